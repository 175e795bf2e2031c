//! Takes a problem from the last version of a document, if reading it again would give the same.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{DocumentReader, TextLine, TextLines};
use crate::base::{Shift, Span};
use crate::tableau::problem::{Document, Keyword, Placed};

pub(super) struct Earlier<'t> {
    document: &'t Document,
    /// By their first line: the problems that have not been met again, in order.
    waiting: FxHashMap<&'t str, VecDeque<usize>>,
}

impl<'t> Earlier<'t> {
    pub fn new(document: &'t Document) -> Earlier<'t> {
        let mut waiting: FxHashMap<_, VecDeque<_>> = FxHashMap::default();
        for (number, problem) in document.problems.iter().enumerate() {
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
        let number = self.earlier.waiting.get_mut(first.scan.rest())?.pop_front()?;
        let (earlier, text) = (self.earlier.document, first.scan.text);
        let problem = &earlier.problems[number];
        let old = problem.receipt.as_ref()?.lines;
        let new = Span::new(first.start, first.start + old.len());
        if text.get(new.range())? != earlier.slice(old) {
            return None;
        }

        let mut following = TextLines { text, next: new.end as usize }.peekable();
        let ends_with_line =
            matches!(text.as_bytes().get(new.end as usize), None | Some(b'\n' | b'\r'));
        let has_no_more_lines =
            following.peek().is_none_or(|line| Keyword::eat(&mut line.scan.clone()).is_some());
        let cites_the_same = problem.unplaced().cites.iter().all(|(name, cited)| {
            let is_stated_alike = |cited: usize| {
                earlier.slice(earlier.problems[cited].stated())
                    == &text[self.problems[cited].stated().range()]
            };
            self.theorems.get(name) == cited.as_ref() && cited.is_none_or(is_stated_alike)
        });
        (ends_with_line && has_no_more_lines && cites_the_same).then(|| {
            self.lines = following;
            (problem.moved(Shift::between(old, new)), number)
        })
    }
}
