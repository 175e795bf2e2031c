//! The file that serves each editor feature.

use super::source::{CheckedSnapshot, Snapshot};
use super::{
    completion, hints, hover, lens, names, navigation, offers, panel, signature, specified,
    structure, tokens,
};
use crate::base::{Budget, Cancel, Diagnostic, Edit, Span, Stop};
use crate::checkers::syntax::format;
use crate::checkers::{Checkers, check};
use crate::language::editor::{
    Action, Analysis, BranchMoves, Completions, DefinitionSite, Fold, Goal, Hover, Lens,
    OutlineSymbol, PanelQuery, PanelView, Recipe, Reference, Request, Signature, StepHint,
    TokenClass, Version, downcast,
};
use crate::language::{Language, Modules, Reading};
use crate::picture::Room;

impl Version for Snapshot {
    fn language(&self) -> &'static dyn Language {
        &Checkers
    }

    fn text(&self) -> &str {
        self.tree.text()
    }

    fn modules(&self) -> Modules {
        self.modules.clone()
    }

    fn hover_needs_check(&self, offset: u32) -> bool {
        specified::problem_at(self.view(), offset).is_some()
    }

    fn hover(
        &self,
        analysis: Option<&dyn Analysis>,
        offset: u32,
        is_markdown: bool,
    ) -> Option<Hover> {
        let built_in =
            hover::hover(self.view(), offset, is_markdown).map(|(span, text)| Hover { span, text });
        built_in.or_else(|| specified::hover(self.view(), own(analysis), offset, is_markdown))
    }

    fn hints(&self, range: Span, reading: Reading) -> Vec<StepHint> {
        hints::hints(self.view(), range, reading)
    }

    fn lenses(&self, analysis: Option<&dyn Analysis>) -> Vec<Lens> {
        lens::lenses(self.view(), own(analysis))
    }

    fn tokens(&self, range: Span) -> Vec<(Span, TokenClass)> {
        let start = tokens::boundary_before(&self.tree, range.start);
        tokens::tokens(self.tree.text(), start, range).collect()
    }

    fn completions(&self, offset: u32, reading: Reading) -> Option<Completions> {
        completion::completions(self.view(), offset, reading)
    }

    fn signature(&self, offset: u32) -> Option<Signature> {
        signature::signature(self.view(), offset)
    }

    fn format(&self, cancel: &Cancel) -> Option<Vec<Edit>> {
        format::edits(&self.tree, cancel)
    }

    fn definitions(&self, offset: u32) -> Vec<DefinitionSite> {
        match navigation::definition(self.view(), offset) {
            Some(span) => vec![span.into()],
            None => specified::definitions(self.view(), offset),
        }
    }

    fn references(&self, offset: u32, limit: usize, cancel: &Cancel) -> Option<Vec<Reference>> {
        navigation::references(self.view(), offset, limit, cancel)
    }

    fn outline(&self) -> Vec<OutlineSymbol> {
        structure::outline(self.view())
    }

    fn folds(&self, limit: usize) -> Vec<Fold> {
        structure::folds(self.view(), limit)
    }

    fn selections(&self, offset: u32) -> Vec<Span> {
        structure::selections(self.view(), offset)
    }

    fn goal(&self, analysis: Option<&dyn Analysis>, query: PanelQuery) -> Option<Goal> {
        panel::goal(self.view(), own(analysis), query)
    }

    fn picture(
        &self,
        analysis: Option<&dyn Analysis>,
        query: PanelQuery,
        room: Room,
    ) -> Option<PanelView> {
        panel::picture(self.view(), own(analysis), query, room)
    }

    fn moves(&self, query: PanelQuery) -> Option<BranchMoves> {
        panel::moves(self.view(), query)
    }

    fn name_at(&self, offset: u32) -> Option<Span> {
        names::renamable_at(self.view(), offset)
    }

    fn rename(&self, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        names::rename(self.view(), offset, new)
    }

    fn actions(
        &self,
        analysis: Option<&dyn Analysis>,
        diagnostics: &[Diagnostic],
        request: &Request,
    ) -> Vec<Action> {
        offers::actions(self.view(), own(analysis), diagnostics, request)
    }

    fn make_edits(
        &self,
        analysis: Option<&dyn Analysis>,
        recipe: Recipe,
        budget: &Budget,
    ) -> Result<Option<Vec<Edit>>, Stop> {
        let Some(work) = recipe.read() else { return Ok(None) };
        offers::resolve(self.view(), own(analysis), work, budget)
    }

    fn problem_spans(&self) -> Vec<(Span, bool)> {
        self.certificate
            .problems
            .iter()
            .map(|problem| (problem.span, problem.is_readable))
            .collect()
    }
}

fn own(analysis: Option<&dyn Analysis>) -> Option<&check::Findings> {
    downcast::<CheckedSnapshot>(analysis).map(|checked| &checked.analysis)
}
