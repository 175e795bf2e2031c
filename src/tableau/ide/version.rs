//! The file that serves each editor feature.

use std::collections::BTreeSet;

use super::source::{CheckedSnapshot, Snapshot};
use super::{actions, completion, hints, hover, navigation, panel, rename, structure, typing};
use crate::base::{Budget, Cancel, Diagnostic, Edit, Span, Stop};
use crate::language::editor::{
    Action, Analysis, BranchMoves, Completions, DefinitionSite, Fold, Goal, Hover, Lens,
    OutlineSymbol, PanelQuery, PanelView, Recipe, Reference, Request, StepHint, TokenClass,
    Version, downcast,
};
use crate::language::{Language, Reading};
use crate::picture::Room;
use crate::tableau::syntax::format;
use crate::tableau::{Tableaux, check};

impl Version for Snapshot {
    fn language(&self) -> &'static dyn Language {
        &Tableaux
    }

    fn text(&self) -> &str {
        &self.document.text
    }

    fn hover(&self, _: Option<&dyn Analysis>, offset: u32, is_markdown: bool) -> Option<Hover> {
        hover::hover(self, offset, is_markdown).map(|(span, text)| Hover { span, text })
    }

    fn hints(&self, range: Span, _: Reading) -> Vec<StepHint> {
        hints::hints(self, range)
    }

    fn lenses(&self, _: Option<&dyn Analysis>) -> Vec<Lens> {
        structure::lenses(self)
    }

    fn tokens(&self, range: Span) -> Vec<(Span, TokenClass)> {
        structure::tokens(self, range)
    }

    fn completions(&self, offset: u32, _: Reading) -> Option<Completions> {
        completion::completions(self, offset)
    }

    fn typing_edits(&self, typed: Span) -> Vec<Edit> {
        typing::typing_edits(self, typed)
    }

    fn renumbering_edits(&self, changed: Span) -> Vec<Edit> {
        typing::renumbering_edits(self, changed).unwrap_or_default()
    }

    fn format(&self, cancel: &Cancel) -> Option<Vec<Edit>> {
        format::edits(&self.document, cancel)
    }

    fn definitions(&self, offset: u32) -> Vec<DefinitionSite> {
        Vec::from_iter(navigation::definition(self, offset).map(DefinitionSite::from))
    }

    fn references(&self, offset: u32, limit: usize, _: &Cancel) -> Option<Vec<Reference>> {
        navigation::references(self, offset, limit)
    }

    fn outline(&self) -> Vec<OutlineSymbol> {
        structure::outline(self)
    }

    fn folds(&self, limit: usize) -> Vec<Fold> {
        structure::folds(self, limit)
    }

    fn selections(&self, offset: u32) -> Vec<Span> {
        structure::selections(self, offset)
    }

    fn goal(&self, analysis: Option<&dyn Analysis>, query: PanelQuery) -> Option<Goal> {
        panel::goal(self, own(analysis), query)
    }

    fn picture(
        &self,
        analysis: Option<&dyn Analysis>,
        query: PanelQuery,
        room: Room,
    ) -> Option<PanelView> {
        panel::picture(self, own(analysis), query, room)
    }

    fn moves(&self, query: PanelQuery) -> Option<BranchMoves> {
        panel::moves(self, query)
    }

    fn name_at(&self, offset: u32) -> Option<Span> {
        rename::name_at(self, offset)
    }

    fn rename(&self, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        rename::rename(self, offset, new)
    }

    fn actions(
        &self,
        analysis: Option<&dyn Analysis>,
        diagnostics: &[Diagnostic],
        request: &Request,
    ) -> Vec<Action> {
        actions::actions(self, own(analysis), diagnostics, request)
    }

    fn make_edits(
        &self,
        analysis: Option<&dyn Analysis>,
        recipe: Recipe,
        budget: &Budget,
    ) -> Result<Option<Vec<Edit>>, Stop> {
        let Some(work) = recipe.read() else { return Ok(None) };
        actions::resolve(self, own(analysis), work, budget)
    }

    fn problem_spans(&self) -> Vec<(Span, bool)> {
        let problems = self.document.problems.iter();
        problems.map(|problem| (problem.span(), problem.unplaced().is_readable)).collect()
    }

    fn with_linked_problems(&self, problems: BTreeSet<usize>) -> BTreeSet<usize> {
        rename::linked_by_citations(&self.document, problems)
    }
}

fn own(analysis: Option<&dyn Analysis>) -> Option<&check::Findings> {
    downcast::<CheckedSnapshot>(analysis).map(|checked| &*checked.analysis)
}
