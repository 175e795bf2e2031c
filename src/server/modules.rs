//! The modules that certificates accumulate. They are read from disk, so a check is about a
//! specification as it was last saved.

use std::path::{Path, PathBuf};

use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

use super::session::Session;
use crate::host::{ModulePath, files};

impl Session {
    pub fn module_path(&self, uri: &Uri) -> ModulePath {
        let state = self.state();
        let folders =
            state.settings.path.iter().map(|folder| files::folder(folder, state.root.as_deref()));
        ModulePath::new(locate(uri), &Vec::from_iter(folders))
    }

    pub fn read_anew(&self, uri: &Uri) {
        let (module_path, limits) = (self.module_path(uri), self.settings().limits);
        self.with_document(uri, |document| document.read_anew(module_path, limits));
    }

    /// Checks again each file that has asked for a module with the name of the `changed` one.
    pub fn recheck_dependents(&self, changed: &Uri) {
        let Some(path) = changed.to_file_path() else { return };
        let is_changed =
            |name: &str| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
        let dependent = |(uri, modules): (&Uri, &ModulePath)| {
            (uri != changed && modules.depends_on(is_changed)).then(|| uri.clone())
        };
        let state = self.state();
        let open = state.documents.iter().map(|(uri, document)| (uri, &document.module_path));
        let open: Vec<Uri> = open.filter_map(dependent).collect();
        let closed: Vec<Uri> = state.modules_on_disk.iter().filter_map(dependent).collect();
        drop(state);
        for uri in &open {
            self.read_anew(uri);
            self.check(uri);
        }
        closed.iter().for_each(|uri| self.recheck_on_disk(uri));
    }
}

/// `params` are those of `initialize`.
pub(super) fn root_of_workspace(params: &Value) -> Option<PathBuf> {
    let uri = params["workspaceFolders"][0]["uri"].as_str().or(params["rootUri"].as_str())?;
    locate(&uri.parse().ok()?)
}

fn locate(uri: &Uri) -> Option<PathBuf> {
    (uri.scheme().as_str() == "file")
        .then(|| files::locate(uri.as_str(), uri.to_file_path().as_deref()))?
}

/// In WebAssembly, a path is a URI already.
pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    match path.to_str().filter(|text| text.starts_with("file:")) {
        Some(text) => text.parse().ok(),
        None => Uri::from_file_path(path),
    }
}
