//! The check of a text, as an editor runs it: the verdicts first, and what takes longer after.

use std::sync::Arc;

use super::{checkers, tableau};
use crate::base::{Cancel, Limits};
use crate::check::{self, FileResult, Options};
use crate::checkers::Certificate;

/// What a check needs of a text. Unlike a [`super::File`], it makes no edit wait or copy.
pub(crate) enum Job {
    Checkers(Arc<Certificate>),
    Tableau(Arc<tableau::Snapshot>),
}

/// What a check found.
#[derive(Clone)]
pub(crate) enum Analysis {
    Checkers(checkers::Checked),
    Tableau(tableau::Checked),
}

impl Job {
    pub fn run(self, limits: Limits, cancel: &Cancel) -> Analysis {
        let options = Options { limits, ..Options::default() };
        match self {
            Job::Tableau(snapshot) => {
                Analysis::Tableau(tableau::Checked::new(snapshot, &options, cancel))
            }
            Job::Checkers(certificate) => {
                Analysis::Checkers(checkers::Checked::new(certificate, &options, cancel))
            }
        }
    }
}

impl Analysis {
    /// Its `findings` are the diagnostics that [`super::Source::lints`] does not give.
    pub fn result(&self) -> &FileResult {
        match self {
            Analysis::Checkers(checked) => &checked.analysis.result,
            Analysis::Tableau(checked) => &checked.analysis.result,
        }
    }

    /// This analysis with what must not delay a verdict: advice on a theorem, and which steps are
    /// not needed. `None` if there is nothing to add.
    pub fn refined(&self, limits: Limits, cancel: &Cancel) -> Option<Analysis> {
        match self {
            Analysis::Checkers(checked) => checked.refined(limits, cancel).map(Analysis::Checkers),
            Analysis::Tableau(checked) => checked.refined(cancel).map(Analysis::Tableau),
        }
    }

    pub(super) fn checkers(&self) -> Option<&check::Analysis> {
        match self {
            Analysis::Checkers(checked) => Some(&checked.analysis),
            Analysis::Tableau(_) => None,
        }
    }

    pub(super) fn tableau(&self) -> Option<&check::tableau::Analysis> {
        match self {
            Analysis::Checkers(_) => None,
            Analysis::Tableau(checked) => Some(&checked.analysis),
        }
    }
}
