//! Finds the exercise that a student's line names, and mends the line if it was meant as its header.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::prose::{is_heading, is_prose};
use crate::base::{Edit, Span};
use crate::statement::read_logics;
use crate::tableau::problem::{Document, Keyword};
use crate::tableau::syntax::scan::Scan;
use crate::tableau::write;

/// The words of a sheet, by which a student's lines are told apart.
#[derive(Default)]
pub(super) struct SheetWords {
    /// Its atoms and modalities.
    pub symbols: FxHashSet<String>,
    /// By name, and by loose name: the exercise's place among the exercises. `None` if two share it.
    exact: FxHashMap<String, usize>,
    loose: FxHashMap<String, Option<usize>>,
    headers: Vec<SetHeader>,
    /// The loose names of its other problems.
    examples: FxHashSet<String>,
    /// Each exercise's statement as it is written, without blanks.
    statements: FxHashSet<String>,
}

/// An exercise's header, as the sheet has it.
struct SetHeader {
    name: String,
    logic: Option<String>,
    /// Empty for a model.
    question: String,
}

/// `name` without its case, quotes, blanks or final dot.
pub(super) fn loose_name(name: &str) -> String {
    let is_kept = |c: &char| !c.is_whitespace() && !"\"'`´‘’‚‛“”„«»‹›′\u{200b}".contains(*c);
    let kept = String::from_iter(name.chars().filter(is_kept).nfkc().flat_map(char::to_lowercase));
    kept.trim_end_matches('.').to_owned()
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

impl SheetWords {
    pub fn of(sheet: &Document) -> SheetWords {
        let mut words = SheetWords::default();
        for problem in &sheet.problems {
            let name = &problem.header.name;
            if !problem.is_exercise() {
                words.examples.insert(loose_name(name));
                continue;
            }
            let (forms, place) = (&problem.question.statement.forms, words.headers.len());
            for names in [&forms.atoms, &forms.modalities] {
                words.symbols.extend((0..names.count()).map(|it| names.name(it).to_owned()));
            }
            words.exact.insert(name.clone(), place);
            words.loose.entry(loose_name(name)).and_modify(|it| *it = None).or_insert(Some(place));
            let question = sheet.slice(problem.header.statement).to_owned();
            words.statements.insert(without_blanks(&question));
            let logic = problem.header.logic.map(|span| sheet.slice(span).to_owned());
            words.headers.push(SetHeader { name: name.clone(), logic, question });
        }
        words.statements.remove("");
        words
    }

    pub fn exercise_named(&self, name: &str) -> Option<usize> {
        let loosely = || *self.loose.get(&loose_name(name)).filter(|_| !self.is_example(name))?;
        self.exact.get(name).copied().or_else(loosely)
    }

    pub fn is_example(&self, name: &str) -> bool {
        self.examples.contains(&loose_name(name))
    }

    /// The exercise that `title` ends with the name of. A few words before that may be meant as a keyword.
    fn exercise_titled(&self, title: &str) -> Option<usize> {
        let starts = title.match_indices([' ', '"', '“']).map(|(at, _)| at).take(3);
        [0].into_iter().chain(starts).find_map(|at| self.exercise_named(&title[at..]))
    }

    /// The edit that makes `line` a header, if it was meant as one and is not written as one.
    pub fn mended_header(&self, line: Scan) -> Option<Edit> {
        let (head, statement) = split_at_colon(line).unwrap_or((line, ""));
        // A name may have an `in` of its own.
        let in_logic =
            head.split_at_last("in").filter(|_| self.exercise_titled(head.rest()).is_none());
        let has_logic =
            in_logic.is_some_and(|(_, logic)| read_logics(&logic.rest()["in".len()..]).is_ok());
        let title = in_logic.map_or(head, |(before, _)| before);
        let has_keyword = Keyword::eat(&mut line.clone())
            .is_some_and(|(it, span)| it.word().eq_ignore_ascii_case(&line.text[span.range()]));
        let exercise = self.exercise_titled(title.rest()).map(|place| &self.headers[place]);
        // In Priest's notation, `q, 1` is a line of a proof.
        let is_headed = has_keyword || (is_heading(title.rest()) && is_prose(title, &self.symbols));
        let is_stated = self.statements.contains(&without_blanks(statement));
        let statement = statement.trim();
        let is_remark = || {
            let is_words = statement.chars().all(|c| c.is_alphabetic() || " .,!".contains(c));
            let words = Scan::new(statement, Span::from(0..statement.len()));
            is_words && !has_keyword && is_prose(words, &self.symbols)
        };
        let has_colon = head.span() != line.span();
        // Below a header that ends in its colon, the statement or a model may follow.
        let may_go_on = has_colon && statement.is_empty() && (has_keyword || has_logic);
        if let Some(set) = exercise.filter(|_| is_headed && (has_logic || in_logic.is_none()))
            && !may_go_on
            && (statement.is_empty() || (!is_stated && is_remark()))
        {
            let own_logic = in_logic.map(|(_, logic)| logic.rest()["in".len()..].trim());
            return Some(Edit::replace(line.span(), set.written(own_logic)));
        }
        if !has_colon || title.is_empty() || (has_keyword && has_one_name(title)) {
            return None;
        }
        // Otherwise it could be a line of a proof, such as `1. w: p`.
        let longest_label = if exercise.is_some() { 1 } else { 3 };
        let has_word =
            title.rest().split(|c: char| !c.is_alphabetic()).any(|word| word.len() > longest_label);
        let is_titled =
            exercise.is_some() || title.rest().contains(' ') || is_heading(title.rest());
        let is_meant = match has_logic {
            true => exercise.is_some() || is_stated || !statement.is_empty(),
            false => (is_headed && exercise.is_some()) || (is_stated && is_titled && has_word),
        };
        let name = exercise.map_or(title.rest(), |exercise| &exercise.name);
        is_meant.then(|| Edit::replace(title.span(), format!("exercise {}", write::name(name))))
    }
}

impl SetHeader {
    /// For a student who wrote only its name, and perhaps a logic.
    fn written(&self, own_logic: Option<&str>) -> String {
        let logic = own_logic.or(self.logic.as_deref()).map(|it| format!(" in {it}"));
        format!(
            "exercise {}{}: {}",
            write::name(&self.name),
            logic.unwrap_or_default(),
            self.question
        )
    }
}

/// What stands before and after the first colon of `line` that is not in quotes.
fn split_at_colon(line: Scan<'_>) -> Option<(Scan<'_>, &str)> {
    let mut is_quoted = false;
    let outside = line.rest().find(|c| {
        is_quoted ^= "\"“”".contains(c);
        c == ':' && !is_quoted
    });
    let colon = outside.or_else(|| line.rest().find(':').filter(|_| is_quoted))?;
    Some((line.first(colon), &line.rest()[colon + 1..]))
}

/// Whether a keyword and a name are all that `title` has.
fn has_one_name(mut title: Scan) -> bool {
    title.take_while(char::is_alphabetic);
    let name = title.name();
    name.is_some() && title.is_empty()
}
