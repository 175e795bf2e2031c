//! What a language does for an editor, on byte offsets and with plain data: no LSP types, no I/O.
//!
//! A [`Buffer`] takes the edits. It hands out a [`Version`], which answers requests, and a [`Job`],
//! whose check gives an [`Analysis`]. Both can go to a worker while the user types on.

mod actions;
mod answers;
mod completion;
mod goal;
mod markup;
mod moves;
mod panel;

use std::any::Any;
use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use self::actions::{
    Action, ActionKind, Change, Complaint, DeferredWork, PutOff, Recipe, Request, weakest_logics,
};
pub(crate) use self::answers::{
    DefinitionSite, Fold, Hover, Lens, MOST_HINTS, MOST_SYMBOLS, OutlineSymbol, READING_WIDTH,
    Reference, Signature, StepHint, SymbolKind, TokenClass,
};
pub(crate) use self::completion::{Completions, Item, ItemKind, MOST_ITEMS};
pub(crate) use self::goal::{FACTS_SHOWN, Goal, GoalEdge, GoalFormula, GoalRole, GoalWorld};
pub(crate) use self::markup::Markup;
pub(crate) use self::moves::{BranchMoves, MOST_MOVES, OfferedMove};
pub(crate) use self::panel::{ClickTarget, Focus, ModelMarks, PanelQuery, PanelView, ProofTree};
use super::{FileResult, Language, Modules, Options, Reading};
use crate::base::{Budget, Cancel, Diagnostic, Diagnostics, Edit, Limits, Span, Stop};
use crate::picture::Room;

/// A text that is being edited. It is read on demand, so a burst of edits is read once.
pub(crate) trait Buffer: Send {
    fn text(&self) -> &str;

    /// The edit's span lies on character boundaries.
    fn edit(&mut self, edit: &Edit);

    /// The present text, read. Later edits leave it alone.
    fn version(&mut self) -> Arc<dyn Version>;

    /// What can be said at every keystroke, without a check.
    fn lints(&mut self, reading: Reading) -> Diagnostics;

    /// The check of the present text.
    fn job(&mut self) -> Job;

    /// Whether every edit is followed by a whole check, whatever the settings say.
    fn is_checked_while_typing(&self) -> bool;
}

/// A check that is ready to run. It holds only what it needs of the text, so that an edit need
/// not wait for it or copy anything.
pub(crate) struct Job(Box<CheckFn>);

type CheckFn = dyn FnOnce(&Options, &Cancel) -> Arc<dyn Analysis> + Send;

impl Job {
    pub fn new<A: Analysis>(check: impl FnOnce(&Options, &Cancel) -> A + Send + 'static) -> Job {
        Job(Box::new(|options, cancel| Arc::new(check(options, cancel))))
    }

    pub fn run(self, limits: Limits, reading: Reading, cancel: &Cancel) -> Arc<dyn Analysis> {
        (self.0)(&Options { limits, reading: Some(reading), ..Options::default() }, cancel)
    }
}

/// What a check found.
pub(crate) trait Analysis: Any + Send + Sync {
    /// Its `findings` are the diagnostics that [`Buffer::lints`] does not give.
    fn result(&self) -> &FileResult;

    /// This analysis with what must not delay a verdict: advice on a theorem, and which steps are
    /// not needed. `None` if there is nothing to add.
    fn refined(&self, limits: Limits, cancel: &Cancel) -> Option<Arc<dyn Analysis>>;
}

/// An analysis as the type that its own language gave it.
pub(crate) fn downcast<A: Analysis>(analysis: Option<&dyn Analysis>) -> Option<&A> {
    (analysis? as &dyn Any).downcast_ref()
}

/// One version of a text, with a method for each editor feature. Where a method takes an
/// analysis, that is the check of this very version, or `None` while it is still running.
pub(crate) trait Version: Send + Sync {
    fn language(&self) -> &'static dyn Language;

    fn text(&self) -> &str;

    /// How it finds the files that it names.
    fn modules(&self) -> Modules {
        Modules::default()
    }

    /// Whether [`Version::hover`] knows nothing of this place without an analysis.
    fn hover_needs_check(&self, _offset: u32) -> bool {
        false
    }

    /// What the thing under the pointer means.
    fn hover(
        &self,
        analysis: Option<&dyn Analysis>,
        offset: u32,
        is_markdown: bool,
    ) -> Option<Hover>;

    /// The inlay hints in `range`, in order.
    fn hints(&self, range: Span, reading: Reading) -> Vec<StepHint>;

    /// One for each problem, in order.
    fn lenses(&self, analysis: Option<&dyn Analysis>) -> Vec<Lens>;

    /// The semantic tokens that meet `range`, in order and without overlap.
    fn tokens(&self, range: Span) -> Vec<(Span, TokenClass)>;

    fn completions(&self, offset: u32, reading: Reading) -> Option<Completions>;

    fn signature(&self, _offset: u32) -> Option<Signature> {
        None
    }

    /// The edits that follow typing, such as symbols and indentation. `typed` is the text that
    /// has been typed since the last such edits, and the cursor is at its end.
    fn typing_edits(&self, _typed: Span) -> Vec<Edit> {
        Vec::new()
    }

    /// The edits that follow when whole lines were pasted at `changed`, or deleted there.
    fn renumbering_edits(&self, _changed: Span) -> Vec<Edit> {
        Vec::new()
    }

    /// The edits that format the text, in order. `None` if errors forbid it, or on `cancel`.
    fn format(&self, cancel: &Cancel) -> Option<Vec<Edit>>;

    fn definitions(&self, offset: u32) -> Vec<DefinitionSite>;

    /// The places that name what is at `offset`, in order: about `limit` of them, around it.
    fn references(&self, offset: u32, limit: usize, cancel: &Cancel) -> Option<Vec<Reference>>;

    /// The problems, each with its parts as children. Those have none of their own.
    fn outline(&self) -> Vec<OutlineSymbol>;

    /// At most `limit` folds. Of those that start on one line, the outermost comes first.
    fn folds(&self, limit: usize) -> Vec<Fold>;

    /// The spans around `offset`, from the outermost in.
    fn selections(&self, offset: u32) -> Vec<Span>;

    /// Away from any step, this is the goal at the first failure, or else at the root.
    fn goal(&self, analysis: Option<&dyn Analysis>, query: PanelQuery) -> Option<Goal>;

    /// Draws what there is `room` for around the cursor.
    fn picture(
        &self,
        analysis: Option<&dyn Analysis>,
        query: PanelQuery,
        room: Room,
    ) -> Option<PanelView>;

    /// The open branch at the cursor; or else the next one in its problem, or else the first.
    fn moves(&self, query: PanelQuery) -> Option<BranchMoves>;

    /// The place of the name at `offset`, if it can be renamed.
    fn name_at(&self, offset: u32) -> Option<Span>;

    /// The edits of a rename, or why there are none. The engine's guard has yet to judge them.
    fn rename(&self, offset: u32, new: &str) -> Result<Vec<Edit>, String>;

    /// The actions beyond the fixes that `diagnostics` carry. The guard has yet to judge them.
    fn actions(
        &self,
        analysis: Option<&dyn Analysis>,
        diagnostics: &[Diagnostic],
        request: &Request,
    ) -> Vec<Action>;

    /// The edits of an action that put them off. `None` if the recipe does not fit this text.
    fn make_edits(
        &self,
        analysis: Option<&dyn Analysis>,
        recipe: Recipe,
        budget: &Budget,
    ) -> Result<Option<Vec<Edit>>, Stop>;

    /// Where each problem stands, and whether all of it could be read.
    fn problem_spans(&self) -> Vec<(Span, bool)>;

    /// `problems`, with those that they cite or that cite them. Each goes by its place in the file.
    fn with_linked_problems(&self, problems: BTreeSet<usize>) -> BTreeSet<usize> {
        problems
    }
}
