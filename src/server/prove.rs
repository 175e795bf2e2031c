//! The request `modalcert/prove`: a proof or a countermodel for a statement, or the statement alone.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Result};

use super::session::Session;
use super::workers::{CancelOnDrop, on_worker};
use crate::base::Budget;
use crate::engine::answer::{AnswerReport, EvidenceKind, GaveUp, Json, Task};
use crate::host;
use crate::statement::{Query, Refusal, Setting, WorldNotation, read_logics};

#[derive(Deserialize)]
pub(super) struct ProveParams {
    formula: String,
    logic: Option<String>,
    #[serde(default)]
    globals: Vec<String>,
    #[serde(default)]
    frames: Vec<String>,
    evidence: Option<EvidenceKind>,
    notation: Option<WorldNotation>,
    /// With `false`, the certificate has a hole for its proof.
    proof: Option<bool>,
}

impl Session {
    pub async fn prove(&self, params: ProveParams) -> Result<Value> {
        let ProveParams { formula, logic, globals, frames, evidence, notation, proof } = params;
        let logics = logic.as_deref().map(read_logics).transpose();
        let logics = logics.map_err(|why| wrong("logic", why))?;
        let limits = self.settings().limits;
        let setting = Setting { logics, frames, globals, limits, ..Setting::default() };
        let running = CancelOnDrop::default();
        let cancel = running.0.clone();
        on_worker(move || {
            let query = match Query::typed(&formula, &setting) {
                Ok(query) => query,
                Err(Refusal::Malformed(error)) => {
                    return Err(wrong("formula", error.with_position()));
                }
                Err(Refusal::TooLarge(stop)) => {
                    let message = format!("The prover gave up: {}.\n", stop.describe(&limits));
                    return Ok(serde_json::json!({"verdict": "unknown", "message": message}));
                }
            };
            // Prefixes are the default, which gives way to names where edges must be written.
            let worlds = notation.filter(|&notation| notation != WorldNotation::Prefixes);
            let task = Task { worlds, ..Task::of(&query, evidence) };
            if proof == Some(false) {
                let text = task.stated(&limits);
                let text = text.map_err(|why| wrong("evidence", why.describe(&limits)))?;
                return with_text(Json::of(&query, "stated"), "certificate", Some(text));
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
            with_text(report.json(), "message", message)
        })
        .await?
    }
}

/// The error says which parameter to ask for again.
fn wrong(parameter: &str, why: String) -> Error {
    Error { data: Some(parameter.into()), ..Error::invalid_params(why) }
}

fn with_text(json: Json, key: &str, text: Option<String>) -> Result<Value> {
    let mut value = serde_json::to_value(json).map_err(|_| Error::internal_error())?;
    if let Some(text) = text {
        value[key] = text.into();
    }
    Ok(value)
}
