//! An open document: its text, what was read from it, and what the last check found.

use std::sync::Arc;

use tower_lsp_server::ls_types::TextDocumentContentChangeEvent;

use super::checking::Check;
use super::positions::{Encoding, Positions};
use crate::base::{Diagnostics, Edit, Limits, Span};
use crate::check::{Analysis, Problem, Verdict, lint};
use crate::checkers::Certificate;
use crate::checkers::syntax::Tree;
use crate::ide::checkers::File;

pub(super) struct Document {
    pub version: i32,
    pub positions: Positions,
    tree: Tree,
    /// Brought up to date on demand, so that a burst of edits is read once.
    reading: (Arc<Certificate>, Diagnostics),
    is_read: bool,
    /// The check of this very text, running or done. An edit drops it, which stops it.
    pub check: Option<Check>,
    /// What the last shown check found, moved along with the edits since.
    pub findings: Diagnostics,
    pub shown: Option<Shown>,
}

/// The verdicts of the last check that was shown.
pub(super) struct Shown {
    pub verdict: Verdict,
    /// Each problem with its verdict in words.
    pub problems: Vec<(Problem, String)>,
    pub is_stale: bool,
}

impl Document {
    pub fn new(text: String, version: i32, encoding: Encoding, limits: Limits) -> Document {
        let positions = Positions::new(&text, encoding);
        Document {
            version,
            positions,
            tree: Tree::parse(text, limits),
            reading: Default::default(),
            is_read: false,
            check: None,
            findings: Diagnostics::default(),
            shown: None,
        }
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) {
        let edit = match change.range {
            Some(range) => Edit::replace(self.positions.span(range), change.text),
            None => difference(self.tree.text(), &change.text),
        };
        self.forget();
        self.positions.apply(&edit);
        self.tree.edit(&edit);
        self.findings.retain(|finding| {
            finding.fixes.clear();
            finding
                .related
                .retain_mut(|(span, _)| edit.moved(*span).map(|moved| *span = moved).is_some());
            edit.moved(finding.span).map(|moved| finding.span = moved).is_some()
        });
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.forget();
        self.tree = Tree::parse(self.tree.text().to_owned(), limits);
    }

    fn forget(&mut self) {
        (self.check, self.is_read) = (None, false);
        self.shown.iter_mut().for_each(|shown| shown.is_stale = true);
    }

    /// The text as read, and its lints.
    pub fn read(&mut self) -> &(Arc<Certificate>, Diagnostics) {
        if !self.is_read {
            let certificate = Certificate::reread(&self.tree, &self.reading.0);
            let lints = lint(&certificate, self.tree.limits());
            (self.reading, self.is_read) = ((Arc::new(certificate), lints), true);
        }
        &self.reading
    }

    pub fn view(&mut self) -> (File<'_>, &Positions) {
        self.read();
        (File { tree: &self.tree, certificate: &self.reading.0 }, &self.positions)
    }

    /// Makes a check of this very text the one that the user sees.
    pub fn show(&mut self, analysis: &Analysis) {
        let problems = analysis.result.problems.iter();
        let problems = problems.map(|problem| (Problem::new(problem), problem.summary())).collect();
        self.shown = Some(Shown { verdict: analysis.result.verdict, problems, is_stale: false });
        self.findings = analysis.result.findings.clone();
    }
}

/// One edit from `old` to `new`, so that a client which sends whole texts loses no diagnostics.
fn difference(old: &str, new: &str) -> Edit {
    let prefix =
        old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count());
    let suffix = old[prefix..]
        .bytes()
        .rev()
        .zip(new[prefix..].bytes().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let end = old.ceil_char_boundary(old.len() - suffix);
    Edit::replace(Span::from(prefix..end), &new[prefix..new.len() - (old.len() - end)])
}
