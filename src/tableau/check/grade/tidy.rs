//! Makes a hand-in into a document: takes out what is no part of an answer, and mends the headers.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::prose::{closing_mark, is_heading, is_prose};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Edit, Lines, Span};
use crate::statement::{Transcript, read_logics};
use crate::tableau::problem::{Document, Keyword};
use crate::tableau::syntax::keyword::{operators_of, starts_part};
use crate::tableau::syntax::scan::Scan;
use crate::tableau::syntax::terms::is_term_line;
use crate::tableau::write;

/// So many pieces of text get a note.
const MOST_NOTES: usize = 100;
/// A longer line is left as it is. In bytes.
const LONGEST_LINE: u32 = 10_000;

/// The words of a sheet, by which a student's lines are told apart.
#[derive(Default)]
pub(super) struct SheetWords {
    /// Its atoms and modalities.
    symbols: FxHashSet<String>,
    /// By name, and by loose name: the exercise's place among the exercises. `None` if two share it.
    exact: FxHashMap<String, usize>,
    loose: FxHashMap<String, Option<usize>>,
    names: Vec<String>,
    /// The loose names of its other problems.
    examples: FxHashSet<String>,
    /// Each exercise's statement as it is written, without blanks.
    statements: FxHashSet<String>,
}

/// The edits that tidy a text, in order, and what the student is told of them.
#[derive(Default)]
pub(super) struct Tidied {
    pub edits: Vec<Edit>,
    /// Where each edit's text stands once all are made.
    results: Vec<Span>,
    pub notes: Vec<Diagnostic>,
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
            let (forms, place) = (&problem.question.statement.forms, words.names.len());
            for names in [&forms.atoms, &forms.modalities] {
                words.symbols.extend((0..names.count()).map(|it| names.name(it).to_owned()));
            }
            words.exact.insert(name.clone(), place);
            words.loose.entry(loose_name(name)).and_modify(|it| *it = None).or_insert(Some(place));
            words.names.push(name.clone());
            words.statements.insert(without_blanks(sheet.slice(problem.header.statement)));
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
    fn mended_header(&self, line: Scan) -> Option<Edit> {
        let (head, statement) = split_at_colon(line)?;
        // A name may have an `in` of its own.
        let in_logic =
            head.split_at_last("in").filter(|_| self.exercise_titled(head.rest()).is_none());
        let has_logic =
            in_logic.is_some_and(|(_, logic)| read_logics(&logic.rest()["in".len()..]).is_ok());
        let title = in_logic.map_or(head, |(before, _)| before);
        let has_keyword = Keyword::eat(&mut line.clone())
            .is_some_and(|(it, span)| it.word().eq_ignore_ascii_case(&line.text[span.range()]));
        if title.is_empty() || (has_keyword && has_one_name(title)) {
            return None;
        }
        let exercise = self.exercise_titled(title.rest());
        // Otherwise it could be a line of a proof, such as `1. w: p`.
        let longest_label = if exercise.is_some() { 1 } else { 3 };
        let has_word =
            title.rest().split(|c: char| !c.is_alphabetic()).any(|word| word.len() > longest_label);
        let is_stated = self.statements.contains(&without_blanks(statement));
        let is_titled =
            exercise.is_some() || title.rest().contains(' ') || is_heading(title.rest());
        let is_meant = match has_logic {
            true => exercise.is_some() || is_stated || !statement.trim().is_empty(),
            false => (has_keyword && exercise.is_some()) || (is_stated && is_titled && has_word),
        };
        let name = exercise.map_or(title.rest(), |exercise| &self.names[exercise]);
        is_meant.then(|| Edit::replace(title.span(), format!("exercise {}", write::name(name))))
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

/// What the lines so far say about the next.
#[derive(Clone, Copy, Default)]
struct TidyPlace {
    is_in_problem: bool,
    is_right_under_header: bool,
    is_under_sentence: bool,
}

impl Tidied {
    pub fn of(text: &str, words: &SheetWords) -> Tidied {
        let (mut tidied, mut place, lines) =
            (Tidied::default(), TidyPlace::default(), Lines::new(text));
        for number in 0..=lines.line(text.len() as u32) {
            let line = Scan::new(text, lines.span(number)).without_comment();
            if !line.is_empty() && line.span().len() <= LONGEST_LINE {
                place = tidied.take_line(line, place, words);
            }
        }
        let mut growth = 0;
        for edit in &tidied.edits {
            let start = edit.span.start.wrapping_add_signed(growth);
            tidied.results.push(Span::new(start, start + edit.text.len() as u32));
            growth += edit.text.len() as i32 - edit.span.len() as i32;
        }
        tidied
    }

    fn take_line(&mut self, line: Scan, place: TidyPlace, words: &SheetWords) -> TidyPlace {
        let plain = Transcript::plain(line.rest());
        let scan = Scan::new(&plain, Span::from(0..plain.len()));
        let starts_with = |word| scan.clone().eat_word(word).is_some();
        if is_term_line(scan) || (place.is_under_sentence && starts_with("key")) {
            // Only the sheet's own count.
            self.edits.push(Edit::delete(line.span()));
            return place;
        }
        if scan.is_empty() || operators_of(scan).is_some() {
            return place;
        }
        // `Claim: …` right under a header only says that again.
        let may_be_header =
            starts_part(scan) || !place.is_right_under_header || line.rest().contains(" in ");
        let mended = may_be_header.then(|| words.mended_header(line)).flatten();
        let is_only_keyword = !plain.trim_end_matches([':', '.']).contains(' ');
        if mended.is_some() || (starts_part(scan) && !is_only_keyword) {
            self.notes.extend(mended.iter().map(|edit| {
                note(format!("this is read as `{}`", abbreviated(&edit.text, 100)), edit.span)
            }));
            self.edits.extend(mended);
            let is_under_sentence = plain.trim_end().ends_with(['"', '”']);
            return TidyPlace {
                is_in_problem: true,
                is_right_under_header: true,
                is_under_sentence,
            };
        }
        let is_answer = place.is_under_sentence && starts_with("answer");
        if !place.is_in_problem
            || starts_part(scan)
            || (!is_answer && is_prose(scan, &words.symbols))
        {
            self.pass_over(line.span());
            let ends_problem = is_heading(&plain) && !place.is_right_under_header;
            return TidyPlace { is_in_problem: place.is_in_problem && !ends_problem, ..place };
        }
        if let Some(mark) = closing_mark(line) {
            self.pass_over(mark);
        }
        TidyPlace { is_right_under_header: false, ..place }
    }

    fn pass_over(&mut self, span: Span) {
        self.edits.push(Edit::delete(span));
        if self.notes.len() < MOST_NOTES {
            self.notes
                .push(note("this is no part of an answer, and costs nothing".to_owned(), span));
        }
    }

    /// Where a `span` of the tidied text stands in the original.
    pub fn place(&self, span: Span) -> Span {
        let back = |offset: u32, is_end: bool| {
            let before = self
                .results
                .partition_point(|it| it.start < offset || (!is_end && it.start == offset));
            let Some(at) = before.checked_sub(1) else { return offset };
            let (old, new) = (self.edits[at].span, self.results[at]);
            match offset.checked_sub(new.end) {
                Some(beyond) => old.end + beyond,
                None if is_end => old.end,
                None => old.start,
            }
        };
        let start = back(span.start, false);
        Span::new(start, back(span.end, true).max(start))
    }
}

fn note(message: String, span: Span) -> Diagnostic {
    Detail::new(message).at(Code::NotPartOfAnswer, span)
}
