//! Makes a hand-in into a document: takes out what is no part of an answer, and mends the headers.

use super::headers::SheetWords;
use super::prose::{closing_remark, is_heading, is_prose};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Edit, Lines, Span};
use crate::statement::Transcript;
use crate::tableau::syntax::keyword::{operators_of, starts_part};
use crate::tableau::syntax::scan::Scan;
use crate::tableau::syntax::terms::is_term_line;

/// So many pieces of text get a note.
const MOST_NOTES: usize = 100;
/// A longer line is left as it is. In bytes.
const LONGEST_LINE: u32 = 10_000;

/// The edits that tidy a text, in order, and what the student is told of them.
#[derive(Default)]
pub(super) struct Tidied {
    pub edits: Vec<Edit>,
    /// Where each edit's text stands once all are made.
    results: Vec<Span>,
    pub notes: Vec<Diagnostic>,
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
            let restated = mended.as_ref().filter(|edit| edit.span.end == line.span().end);
            let header = restated.map_or(&*plain, |edit| &edit.text);
            let is_under_sentence = header.trim_end().ends_with(['"', '”']);
            self.edits.extend(mended);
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
        if let Some(remark) = closing_remark(line, &words.symbols) {
            self.pass_over(remark);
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
