//! A document through its edits and checks.

use std::sync::{Arc, OnceLock};

use crate::base::{Cancel, Diagnostics, Edit, Limits};
use crate::language::editor::{Buffer, Job, Version};
use crate::language::{FileResult, Options, Verdict, editor, unread};
use crate::tableau::check as checker;
use crate::tableau::check::{Analysis, Reason};
use crate::tableau::problem::Document;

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

    pub fn snapshot(&mut self) -> Arc<Snapshot> {
        let read = || {
            let document = Document::read(self.text.clone(), &self.limits);
            let reasons = document.problems.iter().map(|_| OnceLock::new()).collect();
            Arc::new(Snapshot { document, reasons })
        };
        self.snapshot.get_or_insert_with(read).clone()
    }
}

impl Buffer for Source {
    fn text(&self) -> &str {
        &self.text
    }

    fn edit(&mut self, edit: &Edit) {
        self.text.replace_range(edit.span.range(), &edit.text);
        self.snapshot = None;
    }

    fn version(&mut self) -> Arc<dyn Version> {
        self.snapshot()
    }

    fn job(&mut self) -> Job {
        let snapshot = self.snapshot();
        Job::new(|options, cancel| Checked::new(snapshot, options, cancel))
    }

    fn is_checked_while_typing(&self) -> bool {
        true
    }

    fn lints(&mut self) -> Diagnostics {
        let document = &self.snapshot().document;
        let mut lints = document.diagnostics.clone();
        if let Some(stop) = document.stopped {
            lints.push(unread(stop, &self.limits));
        }
        lints
    }
}

impl Snapshot {
    pub fn reasons(&self, problem: usize) -> &[Option<Reason>] {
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
}

impl editor::Analysis for Checked {
    fn result(&self) -> &FileResult {
        &self.analysis.result
    }

    fn refined(&self, _: Limits, cancel: &Cancel) -> Option<Arc<dyn editor::Analysis>> {
        if self.analysis.result.verdict == Verdict::Certified {
            return None;
        }
        let mut analysis = Analysis::clone(&self.analysis);
        if !checker::advise(&self.snapshot.document, &mut analysis, cancel) {
            return None;
        }
        Some(Arc::new(Checked { snapshot: self.snapshot.clone(), analysis: Arc::new(analysis) }))
    }
}
