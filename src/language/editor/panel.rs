//! What the proof panel asks about, and the picture that it gets.

use crate::base::Span;
use crate::language::{ProblemResult, Reading};
use crate::picture::{DrawnModel, DrawnTableau, Picture};

/// Which step the user is looking at.
#[derive(Clone, Copy, Default)]
pub(crate) struct Focus {
    pub offset: u32,
    /// The cursor's line. A node that starts on it is preferred to one that only spans it.
    pub line: Span,
    /// The number of an inferred step, which overrides the cursor.
    pub step: Option<usize>,
}

/// What the panel asks about. The problem is the last one that starts before the cursor, or else
/// the first.
#[derive(Clone, Copy)]
pub(crate) struct PanelQuery {
    pub focus: Focus,
    pub reading: Reading,
    /// Whether a hole gives way to the steps that the check found for it. Otherwise it stays an
    /// open branch. Evidence without a tree is always shown as reconstructed.
    pub shows_inferred: bool,
}

pub(crate) struct PanelView {
    /// A countermodel that the user wrote has no lines, only its model.
    pub tree: ProofTree,
    /// Once there is an analysis.
    pub result: Option<ProblemResult>,
    /// How many branches are left to do: holes, and branches without an ending.
    pub holes: usize,
    /// Whether the check has found steps for a hole, which [`PanelQuery::shows_inferred`] shows.
    pub has_inferred: bool,
    pub marks: Option<ModelMarks>,
    /// Whether the picture depends on [`PanelQuery::reading`].
    pub has_readings: bool,
}

/// Where the subformula at the cursor holds, in the model that is drawn.
pub(crate) struct ModelMarks {
    pub formula: String,
    /// By their numbers in the whole model.
    pub worlds: Vec<u32>,
}

/// A problem as a picture.
pub(crate) struct ProofTree {
    /// The problem's name, abbreviated.
    pub title: String,
    /// What kind of picture this is.
    pub caption: String,
    /// What its model refutes, or each thing that is claimed of it.
    pub statements: Vec<String>,
    pub tableau: DrawnTableau,
    /// By line.
    pub targets: Vec<ClickTarget>,
    pub countermodel: Option<DrawnModel>,
}

impl ProofTree {
    /// Whether more room would show more.
    pub fn is_folded(&self) -> bool {
        self.tableau.is_folded()
            || self.countermodel.as_ref().is_some_and(DrawnModel::is_folded)
            || self.statements.iter().any(|statement| statement.contains('…'))
    }

    /// The picture under its `verdict`. It says so if it is not whole.
    pub fn captioned(self, verdict: &str) -> Picture {
        let folded = if self.is_folded() { " Parts of it are folded away." } else { "" };
        let caption = format!("{verdict}. {}.{folded}", self.caption);
        let ProofTree { title, statements, tableau, countermodel, .. } = self;
        Picture { title, caption, statements, tableau, countermodel }
    }
}

/// Where a click on a line leads.
#[derive(Clone, Copy)]
pub(crate) struct ClickTarget {
    pub span: Span,
    /// For an inferred step, its [`Focus::step`].
    pub step: Option<usize>,
}
