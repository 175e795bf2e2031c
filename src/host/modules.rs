//! Finds the files that a certificate accumulates.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Input, files};
use crate::base::Limits;
use crate::language::{FoundModule, Modules};

/// Where the modules of one file are looked for.
#[derive(Clone, Default)]
pub(crate) struct ModulePath {
    /// The file itself, which need not exist.
    file: Option<PathBuf>,
    folders: Vec<PathBuf>,
    /// The name of each file that has been asked for, found or not.
    asked: Arc<Mutex<BTreeSet<String>>>,
}

impl ModulePath {
    pub fn new(file: Option<PathBuf>, folders: &[PathBuf]) -> ModulePath {
        ModulePath { file, folders: folders.to_vec(), asked: Arc::default() }
    }

    pub fn modules(&self, limits: Limits) -> Modules {
        if self.file.is_none() && self.folders.is_empty() {
            return Modules::default();
        }
        let own = self.clone();
        Modules::new(move |file_name, from| own.find(file_name, from, &limits))
    }

    /// Whether a file whose name `is_changed` has been asked for.
    pub fn depends_on(&self, is_changed: impl Fn(&str) -> bool) -> bool {
        let asked = self.asked.lock().unwrap_or_else(PoisonError::into_inner);
        asked.iter().any(|name| is_changed(name))
    }

    fn find(&self, file_name: &str, from: Option<&Path>, limits: &Limits) -> FoundModule {
        self.asked.lock().unwrap_or_else(PoisonError::into_inner).insert(file_name.to_owned());
        let beside =
            from.into_iter().chain(self.file.as_deref()).map(|it| it.with_file_name(file_name));
        let mut places = beside.chain(self.folders.iter().map(|folder| folder.join(file_name)));
        let Some(path) =
            places.find_map(|place| files::find(&place.to_string_lossy(), Some(&place)))
        else {
            return FoundModule::Missing;
        };
        if self.file.as_ref() == Some(&path) {
            return FoundModule::Own;
        }
        match Input::named(&path).read(limits) {
            Ok(Ok(decoded)) => FoundModule::File { path, text: decoded.text },
            Ok(Err(refused)) => FoundModule::Unreadable(refused.diagnostic.message),
            Err(why) => FoundModule::Unreadable(why),
        }
    }
}
