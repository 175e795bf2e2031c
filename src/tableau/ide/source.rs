//! A document through its edits and checks.

use std::sync::Arc;

use super::memo::Memo;
use crate::base::{Cancel, Diagnostics, Edit, Limits};
use crate::language::editor::{Buffer, Job, Version};
use crate::language::{FileResult, Options, Reading, Verdict, editor, unread};
use crate::tableau::check::derivation::Traced;
use crate::tableau::check::{self, Findings, Justification};
use crate::tableau::problem::Document;

/// A document that is being edited. Only the problems that change are read and checked again.
pub(crate) struct EditedText {
    text: String,
    limits: Limits,
    /// The last version that was read, and whether it has `text`.
    last: Arc<Snapshot>,
    is_read: bool,
}

/// One version of a document.
#[derive(Default)]
pub(crate) struct Snapshot {
    pub document: Document,
    /// By problem.
    memos: Vec<Arc<Memo>>,
}

/// A version with its check.
#[derive(Clone)]
pub(crate) struct CheckedSnapshot {
    snapshot: Arc<Snapshot>,
    pub analysis: Arc<Findings>,
}

impl EditedText {
    pub fn new(text: String, limits: Limits) -> EditedText {
        EditedText { text, limits, last: Arc::default(), is_read: false }
    }

    pub fn snapshot(&mut self) -> Arc<Snapshot> {
        if !self.is_read {
            let (document, numbers) = self.last.document.read_next(self.text.clone(), &self.limits);
            let memo = |earlier: Option<usize>| {
                earlier.map_or_else(Arc::default, |number| self.last.memos[number].clone())
            };
            let memos = numbers.into_iter().map(memo).collect();
            (self.last, self.is_read) = (Arc::new(Snapshot { document, memos }), true);
        }
        self.last.clone()
    }
}

impl Buffer for EditedText {
    fn text(&self) -> &str {
        &self.text
    }

    fn edit(&mut self, edit: &Edit) {
        self.text.replace_range(edit.span.range(), &edit.text);
        self.is_read = false;
    }

    fn version(&mut self) -> Arc<dyn Version> {
        self.snapshot()
    }

    fn job(&mut self) -> Job {
        let snapshot = self.snapshot();
        Job::new(|options, cancel| CheckedSnapshot::new(snapshot, options, cancel))
    }

    fn is_checked_while_typing(&self) -> bool {
        true
    }

    fn lints(&mut self, _: Reading) -> Diagnostics {
        let document = &self.snapshot().document;
        let mut lints = document.diagnostics.clone();
        if let Some(stop) = document.stopped {
            lints.push(unread(stop, &self.limits));
        }
        lints
    }
}

impl Snapshot {
    pub fn reasons(&self, problem: usize) -> &[Option<Justification>] {
        self.memos[problem].reasons(&self.document, problem)
    }

    pub fn traced(&self, problem: usize) -> &Traced {
        self.memos[problem].traced(&self.document, problem)
    }
}

impl CheckedSnapshot {
    pub fn new(snapshot: Arc<Snapshot>, options: &Options, cancel: &Cancel) -> CheckedSnapshot {
        let Snapshot { document, memos } = &*snapshot;
        let analysis = check::gather(document, options, |number, earlier| {
            memos[number].judgement(document, number, earlier, options, cancel)
        });
        CheckedSnapshot { snapshot, analysis: Arc::new(analysis) }
    }
}

impl editor::Analysis for CheckedSnapshot {
    fn result(&self) -> &FileResult {
        &self.analysis.result
    }

    fn refined(&self, _: Limits, cancel: &Cancel) -> Option<Arc<dyn editor::Analysis>> {
        if self.analysis.result.verdict() == Verdict::Certified {
            return None;
        }
        let mut analysis = Findings::clone(&self.analysis);
        if !check::advise(&self.snapshot.document, &mut analysis, cancel) {
            return None;
        }
        Some(Arc::new(CheckedSnapshot {
            snapshot: self.snapshot.clone(),
            analysis: Arc::new(analysis),
        }))
    }
}
