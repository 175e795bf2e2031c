//! The request `modalcert/prove`: a certificate, or a countermodel, for a formula.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Result};

use super::session::Session;
use super::workers::{CancelOnDrop, on_worker};
use crate::base::Lines;
use crate::checkers::write::Evidence;
use crate::prove::{Answer, ProveOptions, prove_formula};

#[derive(Deserialize)]
pub(super) struct ProveParams {
    formula: String,
    logic: Option<String>,
    #[serde(default)]
    evidence: Evidence,
}

impl Session {
    pub async fn prove(
        &self,
        ProveParams { formula, logic, evidence }: ProveParams,
    ) -> Result<Value> {
        let logic = logic.as_deref().unwrap_or("K").parse().map_err(Error::invalid_params)?;
        let options = ProveOptions { limits: self.settings().limits, logic, evidence };
        let running = CancelOnDrop::default();
        let cancel = running.0.clone();
        on_worker(move || {
            let answer = prove_formula(&formula, &options, &cancel).map_err(|error| {
                let (line, column) = Lines::new(&formula).position(error.span.start);
                Error::invalid_params(format!("line {line}, column {column}: {}", error.message))
            })?;
            let mut json = serde_json::to_value(&answer).map_err(|_| Error::internal_error())?;
            if !matches!(answer, Answer::Valid { .. }) {
                json["message"] = answer.into_text("This formula", logic).into();
            }
            Ok(json)
        })
        .await?
    }
}
