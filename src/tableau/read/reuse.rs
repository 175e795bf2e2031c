//! Takes a problem from the last version of a document, if reading it again would give the same.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{DocumentReader, TextLine, TextLines};
use crate::base::text::line_end;
use crate::base::{Shift, Span};
use crate::tableau::problem::{Document, Placed};
use crate::tableau::syntax::keyword::starts_part;

pub(super) struct Earlier<'t> {
    document: &'t Document,
    /// By their first line: the problems that have not been met again, in order.
    waiting: FxHashMap<&'t str, VecDeque<usize>>,
}

impl<'t> Earlier<'t> {
    /// A fix may write a line end, so nothing is kept if the new text has another `own_line_end`.
    pub fn new(document: &'t Document, own_line_end: &str) -> Earlier<'t> {
        let mut waiting: FxHashMap<_, VecDeque<_>> = FxHashMap::default();
        let is_alike = line_end(&document.text) == own_line_end;
        for (number, problem) in document.problems.iter().enumerate().filter(|_| is_alike) {
            let mut lines = TextLines { text: &document.text, next: problem.span().start as usize };
            if let Some(first) = lines.next() {
                waiting.entry(first.scan.rest()).or_default().push_back(number);
            }
        }
        Earlier { document, waiting }
    }
}

impl<'t> DocumentReader<'t> {
    /// The problem that starts with `first`, and its number in the earlier version, if it is
    /// unchanged. Its lines are then skipped.
    pub(super) fn unchanged(&mut self, first: TextLine<'t>) -> Option<(Placed, usize)> {
        let (earlier, text) = (self.earlier.document, self.transcript.original);
        let start = self.transcript.place(first.scan.span()).start;
        let first_line = TextLines { text, next: start as usize }.next()?.scan.rest();
        let number = self.earlier.waiting.get_mut(first_line)?.pop_front()?;
        let problem = &earlier.problems[number];
        let old = problem.receipt.as_ref()?.lines;
        let start = self.original_line_start(first.start);
        let new = Span::new(start, start + old.len());
        if text.get(new.range())? != earlier.slice(old)
            || problem.unplaced().question.letters != self.letters
            || problem.unplaced().header.inherited != self.sheet_terms
            || !(problem.unplaced().is_exercise()
                || problem.unplaced().header.exercise_lines.is_empty())
        {
            return None;
        }

        if !matches!(text.as_bytes().get(new.end as usize), None | Some(b'\n' | b'\r')) {
            return None;
        }
        let next = self.transcript.find_line_end(new.end) as usize;
        let mut following = TextLines { text: first.scan.text, next }.peekable();
        let has_no_more_lines = following.peek().is_none_or(|line| starts_part(line.scan));
        let cites_the_same = problem.unplaced().cites.iter().all(|(name, cited)| {
            let is_stated_alike = |cited: usize| {
                let (then, now) = (&earlier.problems[cited], &self.problems[cited]);
                earlier.slice(then.stated()) == &text[now.stated().range()]
                    && then.unplaced().question.letters == now.unplaced().question.letters
            };
            self.theorems.get(name) == cited.as_ref() && cited.is_none_or(is_stated_alike)
        });
        (has_no_more_lines && cites_the_same).then(|| {
            self.lines = following;
            (problem.moved(Shift::between(old, new)), number)
        })
    }
}
