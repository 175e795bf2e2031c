//! A text without its typesetting: `$\mathsf{K}_a\varphi$` is `K_a φ`, and `𝑝 –> 𝑞` is `p -> q`.
//!
//! Every reader of statements, trees and models reads a transcript, so none of them knows LaTeX or
//! a word processor's habits. What they find is then put back at its place in the original.

mod doubts;
mod pieces;
mod printed;
#[cfg(test)]
mod tests;
mod transcriber;
mod typography;

use std::borrow::Cow;

pub(crate) use self::transcriber::Transcriber;
pub(crate) use self::typography::{is_margin, may_be_typeset};
use crate::base::{Diagnostics, Limits, Span};

pub(crate) struct Transcript<'t> {
    pub original: &'t str,
    pub text: Cow<'t, str>,
    /// In the order of the text.
    changes: Vec<Transcribed>,
    /// Where the source suggests something that the printed page lacks, or the other way round.
    /// Their spans index the original.
    pub doubts: Diagnostics,
    /// Whether it was given up at the limit on memory.
    pub is_too_large: bool,
}

/// A part of the original, and what stands for it. Either may be empty.
#[derive(Clone, Copy)]
struct Transcribed {
    original: Span,
    plain: Span,
}

impl<'t> Transcript<'t> {
    pub fn unchanged(text: &'t str) -> Transcript<'t> {
        Transcript {
            original: text,
            text: text.into(),
            changes: Vec::new(),
            doubts: Diagnostics::default(),
            is_too_large: false,
        }
    }

    /// All of `text` is one statement, or a part of one.
    pub fn of(text: &'t str, limits: &Limits) -> Transcript<'t> {
        if !may_be_typeset(text) {
            return Transcript::unchanged(text);
        }
        let mut transcriber = Transcriber::new(text, limits);
        transcriber.read(Span::from(0..text.len()));
        transcriber.finish()
    }

    /// The transcript of a short text, where its places do not matter.
    pub fn plain(text: &'t str) -> Cow<'t, str> {
        Transcript::of(text, &Limits::default()).text
    }

    pub fn is_unchanged(&self) -> bool {
        self.changes.is_empty()
    }

    /// Where the original has `span` of the transcript.
    pub fn place(&self, span: Span) -> Span {
        place(&self.changes, span)
    }

    /// Where the transcript has the line end at `offset` of the original.
    pub fn find_line_end(&self, offset: u32) -> u32 {
        let before = self.changes.partition_point(|change| change.original.end <= offset);
        let last = self.changes[..before].last();
        last.map_or(offset, |change| change.plain.end + (offset - change.original.end))
    }
}

/// A span that reaches into a change takes all of it. What was dropped at its ends is left out.
fn place(changes: &[Transcribed], span: Span) -> Span {
    let last_before =
        |offset: u32| changes[..changes.partition_point(|it| it.plain.start < offset)].last();
    let end = match last_before(span.end) {
        Some(change) => change.original.end + span.end.saturating_sub(change.plain.end),
        None => span.end,
    };
    let start = match last_before(span.start + 1) {
        _ if span.len() == 0 => end,
        Some(change) if span.start < change.plain.end => change.original.start,
        Some(change) => change.original.end + (span.start - change.plain.end),
        None => span.start,
    };
    Span::new(start, end)
}
