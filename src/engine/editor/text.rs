//! A text in an editor, whose language can change as it is typed.

use std::any::Any;
use std::sync::Arc;

use crate::base::{Diagnostics, Edit, Limits};
use crate::engine::{Naming, language_of};
use crate::language::editor::{Buffer, Job, Version};
use crate::language::{Language, Modules, Reading};

pub(crate) struct OpenText {
    naming: Naming,
    modules: Modules,
    limits: Limits,
    language: &'static dyn Language,
    buffer: Box<dyn Buffer>,
}

impl OpenText {
    pub fn new(text: String, naming: Naming, modules: Modules, limits: Limits) -> OpenText {
        let language = language_of(naming, &text);
        let buffer = language.open(text, modules.clone(), limits);
        OpenText { naming, modules, limits, language, buffer }
    }

    pub fn text(&self) -> &str {
        self.buffer.text()
    }

    /// The edit can change the first word, and with it the language.
    pub fn edit(&mut self, edit: &Edit) {
        self.buffer.edit(edit);
        let kind = |language: &dyn Language| (language as &dyn Any).type_id();
        if kind(language_of(self.naming, self.text())) != kind(self.language) {
            *self = OpenText::new(
                self.text().to_owned(),
                self.naming,
                self.modules.clone(),
                self.limits,
            );
        }
    }

    pub fn file(&mut self) -> Arc<dyn Version> {
        self.buffer.version()
    }

    pub fn lints(&mut self, reading: Reading) -> Diagnostics {
        self.buffer.lints(reading)
    }

    pub fn job(&mut self) -> Job {
        self.buffer.job()
    }

    pub fn is_checked_while_typing(&self) -> bool {
        self.buffer.is_checked_while_typing()
    }
}

/// Whether there is nothing yet but white space and line comments. An editor finds no fault in that.
pub(crate) fn is_blank(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(str::trim_start);
    lines.all(|line| line.is_empty() || line.starts_with('%'))
}
