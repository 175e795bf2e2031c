//! The editor features of tableau documents, a file for each.

pub(super) mod actions;
pub(super) mod completion;
pub(super) mod hints;
pub(super) mod hover;
mod index;
mod lemma_goal;
mod locate;
mod logic;
pub(super) mod navigation;
mod next;
pub(super) mod panel;
pub(super) mod rename;
mod renumber;
pub(super) mod structure;
mod symbols;
#[cfg(test)]
mod tests;
pub(super) mod typing;

use std::sync::{Arc, OnceLock};

use crate::base::{Cancel, Diagnostics, Edit, Limits};
use crate::check::Options;
use crate::check::tableau::{self as checker, Analysis, Reason};
use crate::tableau::Document;

/// A document that is being edited. Reading one is fast enough to start afresh each time.
pub(crate) struct Source {
    text: String,
    limits: Limits,
    snapshot: Option<Arc<Snapshot>>,
}

/// One version of a document.
pub(crate) struct Snapshot {
    pub document: Document,
    /// By problem and row: why the row is right. Hover and hints need not wait for a check.
    reasons: Vec<OnceLock<Vec<Option<Reason>>>>,
}

/// A version with its check.
#[derive(Clone)]
pub(crate) struct Checked {
    snapshot: Arc<Snapshot>,
    pub analysis: Arc<Analysis>,
}

impl Source {
    pub fn new(text: String, limits: Limits) -> Source {
        Source { text, limits, snapshot: None }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn edit(&mut self, edit: &Edit) {
        self.text.replace_range(edit.span.range(), &edit.text);
        self.snapshot = None;
    }

    pub fn snapshot(&mut self) -> Arc<Snapshot> {
        let read = || {
            let document = Document::read(self.text.clone(), &self.limits);
            let reasons = document.problems.iter().map(|_| OnceLock::new()).collect();
            Arc::new(Snapshot { document, reasons })
        };
        self.snapshot.get_or_insert_with(read).clone()
    }

    pub fn lints(&mut self) -> Diagnostics {
        let document = &self.snapshot().document;
        let mut lints = document.diagnostics.clone();
        if let Some(stop) = document.stopped {
            lints.push(crate::check::unread(stop, &self.limits));
        }
        lints
    }
}

impl Snapshot {
    fn reasons(&self, problem: usize) -> &[Option<Reason>] {
        self.reasons[problem]
            .get_or_init(|| checker::reasons(&self.document, &self.document.problems[problem]))
    }
}

impl Checked {
    pub fn new(snapshot: Arc<Snapshot>, options: &Options, cancel: &Cancel) -> Checked {
        let mut analysis = checker::analyse(&snapshot.document, options, cancel);
        checker::blame_false_theorems(&snapshot.document, &mut analysis);
        Checked { snapshot, analysis: Arc::new(analysis) }
    }

    /// With advice on the theorems, if there is any.
    pub fn refined(&self, cancel: &Cancel) -> Option<Checked> {
        if self.analysis.result.verdict == crate::check::Verdict::Certified {
            return None;
        }
        let mut analysis = Analysis::clone(&self.analysis);
        let has_advice = checker::advise(&self.snapshot.document, &mut analysis, cancel);
        has_advice
            .then(|| Checked { snapshot: self.snapshot.clone(), analysis: Arc::new(analysis) })
    }
}
