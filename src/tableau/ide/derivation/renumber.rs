//! Gives the lines of a derivation new numbers, so that each citation keeps its line.

use std::collections::BTreeMap;
use std::ops::Range;

use super::InDerivation;
use crate::base::{Edit, Span};
use crate::tableau::problem::derivation::{CitedRange, DerivationLine};

impl InDerivation<'_> {
    /// Numbers all lines from 1 on, those without a number too.
    pub fn numbered(self) -> Vec<Edit> {
        let lines = &self.derivation.lines;
        let mut edits = self.renumbered(0, 1, 0..0);
        let unnumbered = (1..).zip(lines).filter(|(_, line)| line.number_span.is_none());
        edits.extend(
            unnumbered.map(|(number, line)| Edit::insert(line.span.start, format!("{number}. "))),
        );
        edits.sort_by_key(|edit| edit.span);
        edits
    }

    /// The edits after whole lines were pasted at `changed`, or deleted there.
    pub fn after_change(self, changed: Span) -> Vec<Edit> {
        let (voice, lines) = (&self.context.voice, &self.derivation.lines);
        let is_blank = |start, end| self.context.slice(Span::new(start, end)).trim().is_empty();
        // Two lines that were joined will most likely be parted again.
        let is_between_lines =
            |at: u32| is_blank(voice.line_start(at), at) || is_blank(at, voice.end_of_line(at));
        let is_numbered = lines.iter().any(|line| line.number_span.is_some());
        if changed.start < self.context.problem.header.end()
            || !is_numbered
            || !is_between_lines(changed.start)
        {
            return Vec::new();
        }
        let [first, end] = [changed.start, changed.end]
            .map(|at| lines.partition_point(|line| line.span.start < at));
        self.renumbered(0, 1, first..end)
    }

    /// Numbers the lines from the place `start` on, with `first_number` for that one. The lines
    /// `fresh` have just come in, so a citation from elsewhere means them only if it has no other line.
    pub(super) fn renumbered(
        self,
        start: usize,
        first_number: u32,
        fresh: Range<usize>,
    ) -> Vec<Edit> {
        let lines = &self.derivation.lines;
        let new_number = |at: usize| {
            at.checked_sub(start)
                .map_or(lines[at].number, |it| first_number.saturating_add(it as u32))
        };
        // By old number: the nearest line above with it, or else the first below. The fresh come second.
        let mut owners = [BTreeMap::new(), BTreeMap::new()];
        for (at, line) in lines.iter().enumerate().rev() {
            owners[usize::from(fresh.contains(&at))].insert(line.number, at);
        }
        let (mut edits, is_padded) = (Vec::new(), self.has_padded_numbers());
        for (at, line) in lines.iter().enumerate() {
            let own = usize::from(fresh.contains(&at));
            if let Some(span) = line.number_span.filter(|_| new_number(at) != line.number) {
                edits.push(self.new_number(span, new_number(at), is_padded));
            }
            let owner = |old: u32| owners[own].get(&old).or(owners[1 - own].get(&old)).copied();
            for range in line.cites().iter().filter(|_| at >= start) {
                // A subproof that has lost its last line ends with the one before.
                let shortened = || {
                    owners[0]
                        .range(range.first.0..range.last.0.max(range.first.0))
                        .next_back()
                        .map(|(_, &it)| it)
                };
                let last =
                    range.is_range().then(|| (range.last, owner(range.last.0).or_else(shortened)));
                for ((old, span), owner) in
                    [(range.first, owner(range.first.0))].into_iter().chain(last)
                {
                    let is_misleading = old != CitedRange::LOST
                        && (start, first_number) == (0, 1)
                        && old as usize <= lines.len();
                    match owner.map(new_number) {
                        Some(new) if new != old => edits.push(Edit::replace(span, new.to_string())),
                        None if is_misleading => edits.push(Edit::replace(span, "?")),
                        _ => {}
                    }
                }
            }
            owners[own].insert(line.number, at);
        }
        edits
    }

    /// Whether blanks after the shorter numbers put all contents in one column, as `fmt` does.
    pub(super) fn has_padded_numbers(self) -> bool {
        let digits = |line: &DerivationLine| line.number_span.map_or(0, Span::len);
        let most = self.derivation.lines.iter().map(digits).max().unwrap_or(0);
        let shorter = self.derivation.lines.iter().filter(|it| !it.is_blank() && digits(it) < most);
        let is_padded = |span: Span| {
            self.context.snapshot.document.text[span.end as usize..].starts_with(".  ")
        };
        let mut spans = shorter.filter_map(|line| line.number_span).peekable();
        spans.peek().is_some() && spans.all(is_padded)
    }

    /// Where numbers are padded, the content stays in its column, since that may tell its subproof.
    fn new_number(self, old: Span, number: u32, is_padded: bool) -> Edit {
        let (digits, after) =
            (number.to_string(), &self.context.snapshot.document.text[old.end as usize..]);
        let blanks = after
            .strip_prefix('.')
            .map_or(0, |rest| rest.bytes().take_while(|&it| it == b' ').count());
        if !is_padded || blanks == 0 || digits.len() == old.len() as usize {
            return Edit::replace(old, digits);
        }
        let padding = " ".repeat((old.len() as usize + blanks).saturating_sub(digits.len()).max(1));
        Edit::replace(
            Span::new(old.start, old.end + 1 + blanks as u32),
            format!("{digits}.{padding}"),
        )
    }
}
