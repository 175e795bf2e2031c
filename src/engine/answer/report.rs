//! An answer as people read it, and as JSON.

use std::fmt::Write;

use serde::Serialize;

use super::task::{EvidenceKind, Finding, GaveUp};
use crate::base::text::counted;
use crate::base::{Limits, Stop};
use crate::evidence::{Countermodel, World};
use crate::statement::{Notation, Query, Remark};

/// The most characters of a statement in a comment or a message, and in JSON.
pub(super) const SHOWN_WIDTH: usize = 400;
const JSON_WIDTH: usize = 100_000;

/// What came of a query.
pub(crate) struct AnswerReport<'a> {
    pub query: &'a Query,
    pub limits: Limits,
    pub result: Result<Finding, GaveUp>,
}

/// The object that `prove --json` prints.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub(crate) struct Json<'a> {
    verdict: JsonVerdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<EvidenceKind>,
    #[serde(skip_serializing_if = "Option::is_none")]
    countermodel: Option<Vec<World>>,
    /// Whether the verdict is on the negation of the formula.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    negated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    satisfiable: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    szs_status: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    assumes: Vec<String>,
    /// Absent, like `warnings`, for a statement that is too large to be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    read_as: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<String>>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ProverVerdict"))]
#[serde(rename_all = "lowercase")]
enum JsonVerdict {
    Valid,
    Invalid,
    #[default]
    Unknown,
    /// No proof was asked for.
    Stated,
}

impl<'a> Json<'a> {
    /// A query whose `certificate` has a hole for its proof.
    pub fn stated(query: &Query, certificate: &'a str) -> Json<'a> {
        Json { certificate: Some(certificate), ..Json::of(query, JsonVerdict::Stated) }
    }

    /// What there is to say of a query without an answer.
    fn of(query: &Query, verdict: JsonVerdict) -> Json<'static> {
        Json {
            verdict,
            negated: query.asks_satisfiability,
            assumes: query.question.wording().assumes,
            read_as: Some(query.question.read_as(Notation::Unicode, JSON_WIDTH)),
            warnings: Some(query.warnings.iter().map(Remark::with_position).collect()),
            ..Json::default()
        }
    }
}

impl AnswerReport<'_> {
    /// `None` if there is no answer.
    pub fn is_valid(&self) -> Option<bool> {
        self.result.as_ref().ok().map(|finding| matches!(finding, Finding::Proof { .. }))
    }

    pub fn json(&self) -> Json<'_> {
        let mut json = match &self.result {
            Ok(Finding::Proof { certificate, evidence, .. }) => Json {
                certificate: Some(certificate),
                evidence: Some(*evidence),
                ..Json::of(self.query, JsonVerdict::Valid)
            },
            Ok(Finding::Model { model, document }) => Json {
                certificate: document.as_deref(),
                countermodel: can_be_listed(model, &self.limits).then(|| model.worlds().collect()),
                ..Json::of(self.query, JsonVerdict::Invalid)
            },
            Err(_) => Json::of(self.query, JsonVerdict::Unknown),
        };
        if self.query.asks_satisfiability {
            json.satisfiable = self.is_valid().map(|is_valid| !is_valid);
        }
        Json { szs_status: self.szs_status(), ..json }
    }

    /// The answer to a TPTP problem, as that library's tools name it.
    pub fn szs_status(&self) -> Option<&'static str> {
        let status = match (&self.result, self.query.asks_satisfiability) {
            (Ok(Finding::Proof { .. }), false) => "Theorem",
            (Ok(Finding::Proof { .. }), true) => "Unsatisfiable",
            (Ok(Finding::Model { .. }), false) => "CounterSatisfiable",
            (Ok(Finding::Model { .. }), true) => "Satisfiable",
            (Err(GaveUp::Stopped(Stop::Timeout)), _) => "Timeout",
            (Err(GaveUp::Stopped(_) | GaveUp::TheoremTooLarge), _) => "ResourceOut",
            (Err(_), _) => "GaveUp",
        };
        self.query.has_status.then_some(status)
    }

    /// The certificate or document; or else the countermodel or the reason, in words.
    pub fn text(&self) -> std::borrow::Cow<'_, str> {
        match &self.result {
            Ok(Finding::Proof { certificate, .. }) => certificate.into(),
            Ok(Finding::Model { document: Some(document), .. }) => document.into(),
            _ => self.message().into(),
        }
    }

    /// The answer in words, without any certificate.
    pub fn message(&self) -> String {
        let Query { question, asks_satisfiability, .. } = self.query;
        let read_as = question.read_as(Notation::Unicode, SHOWN_WIDTH);
        let frames = question.wording().frames;
        let model = match &self.result {
            Ok(Finding::Model { model, .. }) => model,
            Ok(Finding::Proof { .. }) => return format!("{read_as} is valid {frames}.\n"),
            Err(gave_up) => {
                let reason = gave_up.describe(&self.limits);
                return format!("The prover gave up: {reason}.\nRead as: {read_as}\n");
            }
        };
        let mut text = if *asks_satisfiability {
            format!("The formula is satisfiable {frames}. It is true in world 1 of this model:\n")
        } else if question.premises.is_empty() {
            format!(
                "The formula is not valid {frames}. It is false in world 1 of this countermodel:\n"
            )
        } else {
            format!(
                "The argument is not valid {frames}. Its premises are true and its conclusion is \
                 false in world 1 of this countermodel:\n"
            )
        };
        if can_be_listed(model, &self.limits) {
            for world in model.worlds() {
                let _ = writeln!(text, "  {world}");
            }
        }
        let label = if *asks_satisfiability { "Its negation was read as" } else { "Read as" };
        text + &format!("{label}: {read_as}\n")
    }

    /// A few words on the evidence, for a table.
    pub fn detail(&self) -> String {
        match &self.result {
            Ok(Finding::Proof { certificate, evidence, size, .. }) => {
                let size = match evidence {
                    EvidenceKind::Tableau => counted(*size, "line", "lines"),
                    EvidenceKind::Lemmas => counted(*size, "lemma", "lemmas"),
                    _ => counted(*size, "step", "steps"),
                };
                format!("certified: {size}, {} bytes", certificate.len())
            }
            Ok(Finding::Model { model, .. }) => {
                let noun = if self.query.asks_satisfiability { "model" } else { "countermodel" };
                format!("{noun}: {}", counted(model.names.len(), "world", "worlds"))
            }
            Err(gave_up) => gave_up.describe(&self.limits),
        }
    }
}

/// Whether there is room for the worlds with their whole relations.
pub(super) fn can_be_listed(model: &Countermodel, limits: &Limits) -> bool {
    model.bytes_of_worlds() <= limits.max_memory()
}
