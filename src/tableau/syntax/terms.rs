//! The lines `points …`, `needs …` and `help …`.

use super::scan::{Scan, error};
use crate::base::Code;
use crate::statement::{Extent, Unreadable};
use crate::tableau::problem::{AnswerForm, ExerciseTerms, HelpLevel, Score};

const MOST_POINTS: f64 = 10_000.0;

/// `terms` with what `line` adds, or `None` if it is no such line. An atom can have these names too.
pub(crate) fn with_line(
    mut terms: ExerciseTerms,
    line: Scan,
) -> Option<Result<ExerciseTerms, Unreadable>> {
    let mut rest = line;
    let keyword = ["points", "needs", "help"].into_iter().find(|it| rest.eat_word(it).is_some())?;
    let rest = rest.without_comment();
    let is_operator = Extent::starts_with_infix(rest.text, rest.span());
    let is_of_row = ["R", "at", "from"].iter().any(|word| rest.clone().eat_word(word).is_some());
    let is_other = is_operator || (is_of_row && !rest.rest().starts_with("at most"));
    if !rest.rest().starts_with(char::is_alphanumeric) || is_other {
        return None;
    }
    let written = rest.rest().to_lowercase();
    let words = Vec::from_iter(written.split_whitespace());
    match (keyword, &words[..]) {
        ("points", [number]) if let Some(points) = points(number) => terms.points = points,
        ("needs", ["tableau"] | ["a", "tableau"]) => terms.form = Some(AnswerForm::Tableau),
        ("needs", ["model"] | ["a", "model"]) => terms.form = Some(AnswerForm::Model),
        ("needs", ["citations"]) => terms.needs_citations = true,
        ("needs", ["edges"]) => terms.needs_edges = true,
        ("needs", ["at", "most", number, "world" | "worlds"])
            if let Ok(most @ 1..) = number.parse() =>
        {
            terms.most_worlds = Some(most)
        }
        ("help", ["usual"]) => terms.help = HelpLevel::Usual,
        ("help", ["none"]) => terms.help = HelpLevel::NoMoves,
        ("help", ["marks", "off"]) => terms.help = HelpLevel::NoMarks,
        _ => return Some(Err(error(Code::UnexpectedTerm, rest.span(), choices(keyword)))),
    }
    Some(Ok(terms))
}

/// Whether `line` is such a line, without a mistake.
pub(crate) fn is_term_line(line: Scan) -> bool {
    line.rest().starts_with(['p', 'n', 'h', 'P', 'N', 'H'])
        && with_line(ExerciseTerms::default(), line).is_some_and(|read| read.is_ok())
}

fn points(written: &str) -> Option<Score> {
    let is_decimal = written.chars().all(|c| c.is_ascii_digit() || c == '.');
    let value = written.parse::<f64>().ok().filter(|&it| is_decimal && it <= MOST_POINTS)?;
    Some(Score((100.0 * value).round() as u64))
}

fn choices(keyword: &str) -> &'static str {
    match keyword {
        "points" => "`points` takes a number up to 10000, such as `3` or `1.5`",
        "needs" => {
            "`needs` takes one of `tableau`, `model`, `citations`, `edges` and `at most 2 worlds`"
        }
        _ => "`help` takes `none`, `marks off` or `usual`",
    }
}
