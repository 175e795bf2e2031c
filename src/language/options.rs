//! What the caller of a check or a picture can choose.

use serde::{Deserialize, Serialize};

use crate::base::Limits;
use crate::modal::{Form, Forms, Logic, Names, Statement};
use crate::statement::{Beyond, NamedLogics};

/// How to check. Start from `Options::default()` and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// When to answer [`Verdict::Unknown`](super::Verdict::Unknown).
    pub limits: Limits,
    /// Reject a problem that has a hole or a warning.
    pub strict: bool,
    /// Reject a problem that assumes more than this logic gives.
    pub logic: Option<Logic>,
    /// Spend a moment on the theorem of a rejected problem, to say whether it is valid.
    pub advice: bool,
    /// What the name of `logic` adds to it, on the command line.
    pub(crate) beyond: Option<Beyond>,
    /// List the steps of each problem whose format a user has specified.
    pub(crate) trace: bool,
    /// How messages show the formulas of Checkers' language, if not in the file's own words.
    pub(crate) reading: Option<Reading>,
}

impl Options {
    pub(crate) fn reading(&self) -> Reading {
        self.reading.unwrap_or(Reading::Source)
    }

    /// A statement that has the `modalities` and the requested logic, if there is one.
    pub(crate) fn requested_frames(&self, modalities: &Names) -> Option<Statement> {
        let mut named = NamedLogics::from(self.logic?);
        named.beyond.extend(self.beyond.map(|beyond| (None, beyond)));
        let mut forms = Forms::default();
        forms.modalities = modalities.clone();
        named.settle(&mut forms.modalities);
        let frames = named.frames(&mut forms.modalities);
        Some(Statement { frames, ..Statement::new(forms, named.logics, Form::TRUE) })
    }
}

/// A way to show a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reading {
    /// Negated, as a tableau refutes it: `◇¬q`.
    #[default]
    Tableau,
    /// As a sequent proves it: `□q`.
    Sequent,
    /// The sequent reading in the file's own words: `box (++ q)`.
    #[serde(skip)]
    Source,
}
