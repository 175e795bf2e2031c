//! Tests of what spans the features: the rule that edits keep, reuse after an edit, and the goal of a lemma.

mod damage;
mod edits;
mod every_edit;
mod format;
mod lemmas;
mod reuse;
mod specified;

use std::sync::Arc;

use super::{OpenText, actions, resolve};
use crate::base::{Budget, Cancel, Code, Diagnostic, Edit, Limits, Severity, Span};
use crate::engine::Naming;
use crate::language::editor::{Action, Analysis, Change, Request, Version};

/// A text as an editor has it once the check is done.
struct Opened {
    file: Arc<dyn Version>,
    analysis: Arc<dyn Analysis>,
    diagnostics: Vec<Diagnostic>,
}

impl Opened {
    fn new(text: &str) -> Opened {
        let (limits, cancel) = (Limits::default(), Cancel::default());
        let mut source = OpenText::new(text.to_owned(), Naming::Other, Default::default(), limits);
        let analysis = source.job().run(limits, Default::default(), &cancel);
        let analysis = analysis.refined(limits, &cancel).unwrap_or(analysis);
        Opened { file: source.file(), diagnostics: analysis.result().diagnostics(), analysis }
    }

    /// The start of the first `needle`.
    #[track_caller]
    fn offset_of(&self, needle: &str) -> u32 {
        self.file.text().find(needle).unwrap() as u32
    }

    fn actions(&self, range: Span, can_defer: bool) -> Vec<Action> {
        let request = Request { range, can_defer, budget: &Budget::default() };
        actions(&*self.file, Some(&*self.analysis), &self.diagnostics, &request)
    }

    /// The edits of a picked action, or why there are none.
    fn edits(&self, change: Change) -> Result<Vec<Edit>, String> {
        match change {
            Change::Edits(edits) => Ok(edits),
            Change::Later(work) => {
                // It goes to the client and back.
                let work = serde_json::from_value(serde_json::to_value(work).unwrap()).unwrap();
                resolve(&*self.file, Some(&*self.analysis), work, &Budget::default())
            }
            Change::Refused(reason) => Err(reason),
        }
    }

    fn errors(&self) -> Vec<Code> {
        let errors = self.diagnostics.iter().filter(|one| one.severity == Severity::Error);
        errors.map(|error| error.code).collect()
    }

    /// Each message, after the text that it marks.
    fn messages(&self) -> String {
        let line = |one: &Diagnostic| {
            format!("«{}» {}\n", &self.file.text()[one.span.range()], one.message)
        };
        self.diagnostics.iter().map(line).collect()
    }
}
