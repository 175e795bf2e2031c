//! Files on disk.

use std::path::PathBuf;

use tower_lsp_server::ls_types::Uri;

/// The file that a `file:` URI names.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    if uri.scheme().as_str() != "file" {
        return None;
    }
    Some(uri.to_file_path()?.into_owned())
}
