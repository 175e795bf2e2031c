//! Reads evidence in a user's format.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::reader::ClauseReader;
use super::{axioms, term};
use crate::base::text::abbreviated;
use crate::base::{Code, Span};
use crate::checkers::problem::{Format, Specification, Specified};
use crate::checkers::syntax::{PrologTerm, TermTokenKind, TermView};
use crate::specification::{TermPiece, WrittenTerm};

/// Whether `evidence` starts with the constructor of a built-in format.
pub(super) fn is_built_in(evidence: PrologTerm) -> bool {
    let word = evidence.application().and_then(|application| application.word());
    Format::ALL.into_iter().any(|format| word == Some(format.constructor()))
}

impl<'t> ClauseReader<'t> {
    /// `clause` is the whole problem, and `body` what follows its `:-`.
    pub(super) fn specified(
        &mut self,
        specification: Arc<Specification>,
        clause: Span,
        axioms: Option<PrologTerm<'t>>,
        evidence: PrologTerm<'t>,
        body: Option<PrologTerm<'t>>,
    ) -> Specified {
        let mut definitions = Vec::new();
        for goal in body.into_iter().flat_map(|body| body.bare().separated(TermTokenKind::Comma)) {
            match goal.bare().view() {
                TermView::Infix { left, operator, .. }
                    if self.tree.kind(operator) == TermTokenKind::Equals && left.is(TermTokenKind::Variable) =>
                {
                    definitions.push(self.written(goal));
                }
                _ => self.error(goal, Code::UnexpectedTerm, goal.span(), || {
                    "after a problem's `:-` come only names for parts of its evidence, as in `Name = TERM`"
                }),
            }
        }
        let (whole, evidence) = (evidence, self.written(evidence));
        let holes = self.holes(whole, &evidence, &definitions);
        let written_axioms =
            if self.is_sound { axioms::as_written(self, axioms) } else { Default::default() };
        self.is_sound &= specification.is_sound;
        let mut start = clause.start;
        let line_end = |line: &str| {
            let end = start + line.trim_end().len() as u32;
            start += line.len() as u32;
            end
        };
        let line_ends =
            self.tree.text()[clause.range()].split_inclusive(['\n', '\r']).map(line_end).collect();
        Specified { specification, evidence, definitions, written_axioms, holes, line_ends }
    }

    fn holes(
        &mut self,
        whole: PrologTerm<'t>,
        evidence: &WrittenTerm,
        definitions: &[WrittenTerm],
    ) -> Vec<Span> {
        let tree = self.tree;
        let text = |span: Span| &tree.text()[span.range()];
        let defined: FxHashSet<&str> =
            definitions.iter().filter_map(|it| Some(text(it.pieces.first()?.1))).collect();
        let pieces = || definitions.iter().chain([evidence]).flat_map(|written| &written.pieces);
        let is_hole = |&&(piece, span): &&(TermPiece, Span)| match piece {
            TermPiece::Variable(_) => !defined.contains(text(span)),
            _ => piece == TermPiece::Anonymous,
        };
        let mut holes: Vec<Span> = pieces().filter(is_hole).map(|&(_, span)| span).collect();
        holes.sort_unstable();
        for (_, applied) in pieces().filter(|(piece, _)| matches!(piece, TermPiece::Apply(_))) {
            if let Ok(place) = holes.binary_search_by_key(&applied.start, |hole| hole.start) {
                let name = abbreviated(text(holes[place]), 40);
                self.error(whole, Code::UnknownConstructor, holes[place], || {
                    format!("`{name}` is a variable, and cannot take arguments; a constructor starts with a small letter")
                });
            }
        }
        holes
    }

    fn written(&mut self, whole: PrologTerm<'t>) -> WrittenTerm {
        self.is_sound &= !whole.is_damaged();
        if whole.is_damaged() {
            return WrittenTerm::default();
        }
        term::read(self.tree, whole).unwrap_or_else(|fault| {
            self.error(whole, fault.code, fault.span, || fault.message);
            WrittenTerm::default()
        })
    }
}
