//! What is to be proved, with which evidence, and what can come of it.

use serde::{Deserialize, Serialize};

use crate::base::{Budget, Limits, Stop};
use crate::checkers::write::Evidence;
use crate::evidence::Countermodel;
use crate::language::Verdict;
use crate::statement::{Notation, Query, Question, WorldNotation};

/// The kinds of proof, in both languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum EvidenceKind {
    Detailed,
    Essential,
    Tableau,
    Lemmas,
    Axioms,
    Sequents,
}

impl EvidenceKind {
    /// Whether it stands in a tableau document, and not in Checkers' language.
    pub fn is_of_documents(self) -> bool {
        !matches!(self, EvidenceKind::Detailed | EvidenceKind::Essential)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub question: &'a Question,
    /// The name of the problem. Any text.
    pub name: &'a str,
    /// The statement in its author's words, for a comment.
    pub written: Option<&'a str>,
    /// Whether the conclusion is the negation of a formula whose satisfiability was asked.
    pub asks_satisfiability: bool,
    pub notation: Notation,
    /// How a tableau names its worlds. Without one, it has prefixes if no edge must be written.
    pub worlds: Option<WorldNotation>,
    /// Without one, the prover chooses.
    pub evidence: Option<EvidenceKind>,
    /// The module's name, if Teyjus is to load it.
    pub teyjus_module: Option<&'a str>,
}

/// A checked answer.
pub(crate) enum Finding {
    Proof {
        certificate: String,
        evidence: EvidenceKind,
        /// Its steps, lines or lemmas.
        size: usize,
        /// The `.sig` text for a certificate that Teyjus is to load.
        signature: Option<String>,
    },
    Model {
        model: Box<Countermodel>,
        /// The `countermodel` document, if one was asked for or the worlds are too many to list.
        document: Option<String>,
    },
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum GaveUp {
    Stopped(Stop),
    /// Checkers' language was asked for, and the theorem is too large in it.
    TheoremTooLarge,
    /// The evidence that was asked for cannot hold the statement, for this reason.
    Inexpressible(String),
    /// What was found did not pass its check.
    Bug(&'static str),
}

impl<'a> Task<'a> {
    pub fn new(question: &'a Question, name: &'a str, evidence: Option<EvidenceKind>) -> Task<'a> {
        Task {
            question,
            name,
            written: None,
            asks_satisfiability: false,
            notation: Notation::Unicode,
            worlds: None,
            evidence,
            teyjus_module: None,
        }
    }

    pub fn of(query: &'a Query, evidence: Option<EvidenceKind>) -> Task<'a> {
        Task {
            written: query.written.as_deref(),
            asks_satisfiability: query.asks_satisfiability,
            notation: query.notation,
            ..Task::new(&query.question, &query.title, evidence)
        }
    }

    /// `Valid`, `Not valid`, `Unsatisfiable` or `Satisfiable`: the answer to what was asked.
    pub(super) fn verdict(self, is_valid: bool) -> &'static str {
        match (self.asks_satisfiability, is_valid) {
            (false, true) => "Valid",
            (false, false) => "Not valid",
            (true, true) => "Unsatisfiable",
            (true, false) => "Satisfiable",
        }
    }
}

/// Whether the prover's own text passed its check.
pub(super) fn passed(verdict: Verdict, budget: &Budget) -> Result<(), GaveUp> {
    match verdict {
        Verdict::Certified => Ok(()),
        Verdict::Unknown => Err(budget.poll().err().unwrap_or(Stop::Memory).into()),
        Verdict::Rejected | Verdict::Malformed => Err(GaveUp::Bug("its certificate was rejected")),
    }
}

impl GaveUp {
    pub fn describe(&self, limits: &Limits) -> String {
        match self {
            GaveUp::Stopped(stop) => stop.describe(limits),
            GaveUp::TheoremTooLarge => format!(
                "the formula is too large once it is written without `<->`, which doubles both \
                 its sides: {}",
                Stop::Memory.describe(limits)
            ),
            GaveUp::Inexpressible(why) => why.clone(),
            GaveUp::Bug(fault) => format!("{fault}, which is a bug in modalcert"),
        }
    }
}

impl From<Stop> for GaveUp {
    fn from(stop: Stop) -> GaveUp {
        GaveUp::Stopped(stop)
    }
}

impl From<Evidence> for EvidenceKind {
    fn from(evidence: Evidence) -> EvidenceKind {
        match evidence {
            Evidence::Detailed => EvidenceKind::Detailed,
            Evidence::Essential => EvidenceKind::Essential,
        }
    }
}
