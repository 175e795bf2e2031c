//! The request `modalcert/prove`: a proof or a countermodel for a statement, or the statement alone.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Result};

use super::session::Session;
use super::workers::{CancelOnDrop, on_worker};
use crate::base::text::printable;
use crate::base::{Budget, Diagnostic};
use crate::engine::answer::{AnswerReport, EvidenceKind, GaveUp, Json, Task};
use crate::host;
use crate::statement::{Query, Refusal, Setting, WorldNotation, read_logics};

/// The parameters of `modalcert/prove`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Question", optional_fields))]
pub(super) struct ProveParams {
    formula: String,
    logic: Option<String>,
    #[serde(default)]
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    globals: Vec<String>,
    #[serde(default)]
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    frames: Vec<String>,
    evidence: Option<EvidenceKind>,
    #[cfg_attr(test, ts(optional, type = r#""prefixes" | "names" | "priest" | "schwarz""#))]
    notation: Option<WorldNotation>,
    /// With `false`, the certificate has a hole for its proof.
    proof: Option<bool>,
    /// With `true`, the `data` of an error in the formula is its [`TypingError`].
    locate: Option<bool>,
}

/// Where in the formula an error is, in UTF-16 code units.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct TypingError {
    start: usize,
    end: usize,
}

/// The answer to `modalcert/prove`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Proved", optional_fields))]
pub(super) struct ProveAnswer<'a> {
    #[serde(flatten)]
    json: Json<'a>,
    /// The countermodel in words, or why there is no answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

impl Session {
    pub async fn prove(&self, params: ProveParams) -> Result<Value> {
        let ProveParams { formula, logic, globals, frames, evidence, notation, proof, locate } =
            params;
        let logics = logic.as_deref().map(read_logics).transpose();
        let logics = logics.map_err(|why| wrong("logic", why))?;
        let limits = self.settings().limits;
        let setting = Setting { logics, frames, globals, limits, ..Setting::default() };
        let running = CancelOnDrop::default();
        let cancel = running.0.clone();
        on_worker(move || {
            let query = match Query::typed(&formula, &setting) {
                Ok(query) => query,
                Err(Refusal::Malformed(error))
                    if locate == Some(true) && error.source.text == formula =>
                {
                    return Err(located(&formula, error.diagnostic));
                }
                Err(Refusal::Malformed(error)) => {
                    return Err(wrong("formula", error.with_position()));
                }
                Err(Refusal::TooLarge(stop)) => {
                    let message = format!("The prover gave up: {}.\n", stop.describe(&limits));
                    return proved(Json::default(), Some(message));
                }
            };
            // Prefixes are the default, which gives way to names where edges must be written.
            let worlds = notation.filter(|&notation| notation != WorldNotation::Prefixes);
            let task = Task { worlds, ..Task::of(&query, evidence) };
            if proof == Some(false) {
                let text = task.stated(&limits);
                let text = text.map_err(|why| wrong("evidence", why.describe(&limits)))?;
                return proved(Json::stated(&query, &text), None);
            }
            let report = AnswerReport {
                query: &query,
                limits,
                result: host::answer(task, &Budget::new(limits, cancel)),
            };
            if let Err(GaveUp::Inexpressible(why)) = report.result {
                return Err(wrong("evidence", why));
            }
            let message = (report.is_valid() != Some(true)).then(|| report.message());
            proved(report.json(), message)
        })
        .await?
    }
}

/// The error says which parameter to ask for again.
fn wrong(parameter: &str, why: String) -> Error {
    Error { data: Some(parameter.into()), ..Error::invalid_params(why) }
}

fn located(formula: &str, Diagnostic { span, message, .. }: Diagnostic) -> Error {
    let [start, end] = [span.start, span.end].map(|offset| {
        formula[..formula.floor_char_boundary(offset as usize)].encode_utf16().count()
    });
    let data = serde_json::to_value(TypingError { start, end }).ok();
    Error {
        data,
        ..Error::invalid_params(Vec::from_iter(message.lines().map(printable)).join("\n"))
    }
}

fn proved(json: Json, message: Option<String>) -> Result<Value> {
    serde_json::to_value(ProveAnswer { json, message }).map_err(|_| Error::internal_error())
}
