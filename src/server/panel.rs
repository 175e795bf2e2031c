//! The requests `modalcert/goal` and `modalcert/proofTree`. docs/editors.md gives their shapes.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Position, TextDocumentPositionParams};

use super::checking::Checked;
use super::positions::Positions;
use super::session::{Session, on_worker};
use crate::base::Span;
use crate::ide::checkers::goal::{Formula, World, goal};
use crate::proof::Reading;
use crate::render::svg;
use crate::render::view::proof::{Focus, Proof};
use crate::render::view::proof_tree::proof_tree;

/// About how many steps the panel draws.
const STEPS_DRAWN: usize = 60;

/// The check of a small text is nearly always done within this time, and waiting for it keeps the
/// panel from drawing twice. A large text is answered for at once.
const PATIENCE: Duration = Duration::from_millis(50);
const SMALL_TEXT: usize = 64 << 10;

#[derive(Deserialize)]
pub(super) struct PanelParams {
    #[serde(flatten)]
    place: TextDocumentPositionParams,
    reading: Option<Reading>,
    step: Option<usize>,
}

/// What both requests answer from.
struct View<'a> {
    proof: Proof<'a>,
    focus: Focus,
    reading: Reading,
    checked: &'a Checked,
    /// The problem's place in the file.
    number: usize,
}

impl Session {
    pub async fn goal(&self, params: PanelParams) -> Result<Option<Value>> {
        self.view(params, |View { mut proof, focus, reading, checked, .. }| {
            let goal = goal(&mut proof, focus, reading);
            let formula = |Formula { text, role, span }| {
                json!({"text": text, "role": role, "range": checked.positions.range(span)})
            };
            let world = |World { prefix, formulas }| {
                json!({"prefix": prefix, "formulas": Value::from_iter(formulas.into_iter().map(formula))})
            };
            json!({
                "reading": reading,
                "range": checked.positions.range(goal.span),
                "description": goal.description,
                "error": goal.error,
                "worlds": Value::from_iter(goal.worlds.into_iter().map(world)),
                "relation": goal.relation,
                "omitted": goal.omitted,
            })
        })
        .await
    }

    pub async fn proof_tree(&self, params: PanelParams) -> Result<Option<Value>> {
        self.view(params, |View { mut proof, focus, reading, checked, number }| {
            let tree = proof_tree(&mut proof, Some(focus), reading, STEPS_DRAWN);
            let outcome = checked.analysis.as_ref().map(|analysis| &analysis.outcomes[number]);
            let nodes = tree.tableau.lines.iter().zip(&tree.targets).map(|(line, target)| {
                json!({
                    "parent": line.parent,
                    "kind": line.kind.name(),
                    "label": line.label(),
                    "cites": line.cites,
                    "failed": line.failed,
                    "current": line.current,
                    "range": checked.positions.range(target.span),
                    "step": target.step,
                })
            });
            json!({
                "problem": tree.title,
                "verdict": outcome.map(|outcome| outcome.verdict),
                "summary": outcome.map(|outcome| outcome.summary()),
                "caption": tree.caption,
                "svg": svg::tableau(&tree.tableau),
                "countermodel": tree.countermodel.as_ref().map(svg::frame),
                "nodes": Value::from_iter(nodes),
            })
        })
        .await
    }

    async fn view(&self, params: PanelParams, answer: fn(View) -> Value) -> Result<Option<Value>> {
        let PanelParams { place, reading, step } = params;
        let (uri, reading) = (&place.text_document.uri, reading.unwrap_or(self.settings().reading));
        let is_small = self.snapshot(uri).is_some_and(|text| text.rope.len_bytes() < SMALL_TEXT);
        let patience = if is_small { PATIENCE } else { Duration::ZERO };
        let Some(checked) = self.checked(uri, patience).await else { return Ok(None) };
        on_worker(move || {
            let focus = focus(&checked.positions, place.position, step);
            let problems = &checked.certificate.problems;
            let before = problems.partition_point(|problem| problem.span.start <= focus.offset);
            let number = before.saturating_sub(1);
            let analysis = checked.analysis.as_deref();
            let diagnostics =
                analysis.map(|analysis| analysis.result.diagnostics()).unwrap_or_default();
            let outcome = analysis.and_then(|analysis| analysis.outcomes.get(number));
            let proof = Proof::new(problems.get(number)?, outcome, &diagnostics);
            Some(answer(View { proof, focus, reading, checked: &checked, number }))
        })
        .await
    }
}

fn focus(positions: &Positions, position: Position, step: Option<usize>) -> Focus {
    let [start, offset, end] = [0, position.character, u32::MAX]
        .map(|character| positions.offset(Position { character, ..position }));
    Focus { offset, line: Span::new(start, end), step }
}
