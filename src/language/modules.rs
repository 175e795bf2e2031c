//! How a text gets the other files that it names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Finds the modules of one text. The default finds none, as for a text that is in no file.
#[derive(Clone, Default)]
pub(crate) struct Modules(Option<Arc<FindModule>>);

type FindModule = dyn Fn(&str, Option<&Path>) -> FoundModule + Send + Sync;

pub(crate) enum FoundModule {
    File {
        path: PathBuf,
        text: String,
    },
    /// It is the text's own file.
    Own,
    Missing,
    /// It is there, and cannot be read for this reason.
    Unreadable(String),
}

impl Modules {
    pub fn new(
        find: impl Fn(&str, Option<&Path>) -> FoundModule + Send + Sync + 'static,
    ) -> Modules {
        Modules(Some(Arc::new(find)))
    }

    /// The file with this name, for the module at `from`, or else for the text itself.
    pub fn find(&self, file_name: &str, from: Option<&Path>) -> FoundModule {
        self.0.as_ref().map_or(FoundModule::Missing, |find| find(file_name, from))
    }

    pub fn has_files(&self) -> bool {
        self.0.is_some()
    }
}
