//! An open document: its text, what was read from it, and what the last check found.

use std::path::PathBuf;

use ropey::Rope;
use tower_lsp_server::ls_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::check::RunningCheck;
use super::positions::{Encoding, Positions};
use super::shown::Shown;
use crate::base::{Diagnostic, Diagnostics, Edit, Limits, Severity, Span};
use crate::engine::Naming;
use crate::engine::editor::{OpenText, is_blank};
use crate::host::{ModulePath, files};
use crate::language::{FileResult, Reading, merge};

pub(super) struct OpenDocument {
    pub version: i32,
    pub positions: Positions,
    pub source: OpenText,
    naming: Naming,
    pub module_path: ModulePath,
    /// The text when it was opened or last saved.
    saved: Rope,
    /// The check of this very text, running or done. An edit drops it, which stops it.
    pub check: Option<RunningCheck>,
    /// What the last check found, moved along with the edits since.
    findings: Diagnostics,
    pub shown: Option<Shown>,
}

/// The regular file that `uri` names, if there is one.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    (uri.scheme().as_str() == "file")
        .then(|| files::find(uri.as_str(), uri.to_file_path().as_deref()))?
}

/// What the name of a file, or the editor's language for it, says.
pub(super) fn naming(name: &str, language_id: &str) -> Naming {
    if name.ends_with(".tableau") || language_id == "modalcert-tableau" {
        Naming::Tableau
    } else {
        Naming::Other
    }
}

impl OpenDocument {
    pub fn new(
        item: TextDocumentItem,
        encoding: Encoding,
        module_path: ModulePath,
        limits: Limits,
    ) -> OpenDocument {
        let positions = Positions::new(&item.text, encoding);
        let naming = naming(item.uri.path().as_str(), &item.language_id);
        OpenDocument {
            version: item.version,
            saved: positions.rope.clone(),
            positions,
            source: OpenText::new(item.text, naming, module_path.modules(limits), limits),
            module_path,
            naming,
            check: None,
            findings: Diagnostics::default(),
            shown: None,
        }
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) {
        let edit = match change.range {
            Some(range) => Edit::replace(self.positions.span(range), change.text),
            None => difference(self.source.text(), &change.text),
        };
        self.forget_check();
        self.positions.apply(&edit);
        self.source.edit(&edit);
        self.findings.retain(|finding| {
            finding.fixes.clear();
            finding
                .related
                .retain_mut(|(span, _)| edit.moved(*span).map(|moved| *span = moved).is_some());
            edit.moved(finding.span).map(|moved| finding.span = moved).is_some()
        });
    }

    pub fn is_blank(&self) -> bool {
        is_blank(self.source.text())
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.positions.rope.clone();
    }

    /// Whether the text is again what it was when it was opened or last saved.
    pub fn is_as_saved(&self) -> bool {
        self.saved == self.positions.rope
    }

    /// Forgets all that was read, from the text and from its modules.
    pub fn read_anew(&mut self, module_path: ModulePath, limits: Limits) {
        self.forget_check();
        self.source = OpenText::new(
            self.source.text().to_owned(),
            self.naming,
            module_path.modules(limits),
            limits,
        );
        self.module_path = module_path;
    }

    pub fn forget_check(&mut self) {
        self.check = None;
        if let Some(shown) = &mut self.shown {
            shown.is_stale = true;
        }
    }

    /// The lints of the present text, with what the last check found. A file that has yet to be
    /// written has no fault.
    pub fn diagnostics(&mut self, reading: Reading) -> Vec<Diagnostic> {
        if self.is_blank() {
            return Vec::new();
        }
        let mut all = merge(self.source.lints(reading), self.findings.clone());
        // The author is at work on this text, and what is still to be written is no error yet.
        for diagnostic in all.iter_mut().filter(|diagnostic| diagnostic.is_unfinished_work) {
            diagnostic.severity = Severity::Information;
        }
        all
    }

    /// Makes a check of this very text the one that the user sees.
    pub fn show(&mut self, result: &FileResult) {
        self.shown = Some(Shown::new(result));
        self.findings = result.findings.clone();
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
