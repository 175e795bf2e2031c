//! A certificate through its edits and checks.

use std::sync::Arc;

use super::ParsedFile;
use super::actions::mark_unused;
use crate::base::{Budget, Cancel, Diagnostics, Edit, Limits};
use crate::checkers::check::{Findings, advise, analyse, lint};
use crate::checkers::problem::Certificate;
use crate::checkers::syntax::Tree;
use crate::language::editor::{self, Buffer, Job, Version};
use crate::language::{FileResult, Modules, Reading};

pub(crate) struct EditedText {
    /// The certificate lags behind the tree until `is_read`.
    snapshot: Snapshot,
    /// Those of the present text, in the reading that was last asked for.
    lints: Option<(Reading, Diagnostics)>,
    is_read: bool,
}

#[derive(Clone)]
pub(crate) struct Snapshot {
    pub tree: Arc<Tree>,
    pub certificate: Arc<Certificate>,
    pub modules: Modules,
}

/// A certificate with its check.
#[derive(Clone)]
pub(crate) struct CheckedSnapshot {
    certificate: Arc<Certificate>,
    pub analysis: Findings,
}

impl EditedText {
    pub fn new(text: String, modules: Modules, limits: Limits) -> EditedText {
        let tree = Arc::new(Tree::parse(text, limits));
        let snapshot = Snapshot { tree, certificate: Arc::default(), modules };
        EditedText { snapshot, lints: None, is_read: false }
    }

    fn read(&mut self) {
        if !self.is_read {
            let Snapshot { tree, certificate, modules } = &mut self.snapshot;
            *certificate = Arc::new(Certificate::reread(tree, certificate, modules));
            self.lints = None;
            self.is_read = true;
        }
    }
}

impl Buffer for EditedText {
    fn text(&self) -> &str {
        self.snapshot.tree.text()
    }

    fn edit(&mut self, edit: &Edit) {
        // The tree is copied only if a request is still reading it.
        Arc::make_mut(&mut self.snapshot.tree).edit(edit);
        self.is_read = false;
    }

    fn version(&mut self) -> Arc<dyn Version> {
        self.read();
        Arc::new(self.snapshot.clone())
    }

    fn lints(&mut self, reading: Reading) -> Diagnostics {
        self.read();
        self.lints.take_if(|(own, _)| *own != reading);
        let Snapshot { tree, certificate, .. } = &self.snapshot;
        let find = || (reading, lint(certificate, tree.limits(), reading));
        self.lints.get_or_insert_with(find).1.clone()
    }

    fn job(&mut self) -> Job {
        self.read();
        let certificate = self.snapshot.certificate.clone();
        Job::new(|options, cancel| CheckedSnapshot {
            analysis: analyse(&certificate, options, cancel),
            certificate,
        })
    }

    fn is_checked_while_typing(&self) -> bool {
        false
    }
}

impl Snapshot {
    pub fn view(&self) -> ParsedFile<'_> {
        ParsedFile { tree: &self.tree, certificate: &self.certificate }
    }
}

impl editor::Analysis for CheckedSnapshot {
    fn result(&self) -> &FileResult {
        &self.analysis.result
    }

    fn refined(&self, limits: Limits, cancel: &Cancel) -> Option<Arc<dyn editor::Analysis>> {
        let mut refined = self.clone();
        let budget = Budget::new(limits, cancel.clone());
        let has_advice = advise(&self.certificate, &mut refined.analysis, cancel);
        let has_unused = mark_unused(&self.certificate, &mut refined.analysis, &budget);
        if has_advice || has_unused { Some(Arc::new(refined)) } else { None }
    }
}
