//! The requests of the proof panel. `editors/shared/protocol.ts` gives their shapes.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Position, TextDocumentIdentifier};

use super::panel_answers::{
    SentGoal, SentGoalFormula, SentGoalWorld, SentMarks, SentMove, SentOpenBranch, SentProofTree,
    SentTreeNode,
};
use super::session::Session;
use super::snapshot::RequestState;
use crate::base::Span;
use crate::language::editor::{Focus, GoalFormula, GoalWorld, OfferedMove, PanelQuery, PanelView};
use crate::language::{ProblemResult, Reading};
use crate::picture::{PictureFormat, Room, svg, svg_of_proof};

/// The check of a small text is nearly always done within this time, and waiting for it keeps the
/// panel from drawing twice. A large text is answered for at once.
const PATIENCE: Duration = Duration::from_millis(50);
const SMALL_TEXT: usize = 64 << 10;

/// The parameters of the panel's requests.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Place", optional_fields))]
#[serde(rename_all = "camelCase")]
pub(super) struct PanelParams {
    #[cfg_attr(test, ts(type = "TextDocumentIdentifier"))]
    text_document: TextDocumentIdentifier,
    #[cfg_attr(test, ts(type = "Position"))]
    position: Position,
    reading: Option<Reading>,
    step: Option<usize>,
    inferred: Option<bool>,
    /// Whether to draw as much as an export would.
    unfolded: Option<bool>,
}

/// The parameters of `modalcert/render`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct RenderParams {
    #[serde(flatten)]
    panel: PanelParams,
    format: PictureFormat,
}

impl PanelParams {
    fn query(&self, at: &RequestState) -> PanelQuery {
        let position = self.position;
        let [start, offset, end] = [0, position.character, u32::MAX]
            .map(|character| at.positions.offset(Position { character, ..position }));
        PanelQuery {
            focus: Focus { offset, line: Span::new(start, end), step: self.step },
            reading: self.reading.unwrap_or(at.settings.reading),
            shows_inferred: self.inferred.unwrap_or(self.step.is_some()),
        }
    }
}

impl Session {
    pub async fn goal(&self, params: PanelParams) -> Result<Option<Value>> {
        self.for_panel(params, goal).await
    }

    pub async fn proof_tree(&self, params: PanelParams) -> Result<Option<Value>> {
        let room = if params.unfolded == Some(true) { Room::UNFOLDED } else { Room::FOLDED };
        self.for_panel(params, move |at, query| proof_tree(at, query, room)).await
    }

    pub async fn moves(&self, params: PanelParams) -> Result<Option<Value>> {
        self.for_panel(params, moves).await
    }

    pub async fn render(&self, params: RenderParams) -> Result<Option<String>> {
        let RenderParams { panel, format } = params;
        let uri = panel.text_document.uri.clone();
        self.await_check(&uri, Duration::MAX).await;
        self.answer(&uri, move |at| render(at, panel.query(at), format)).await
    }

    async fn for_panel(
        &self,
        params: PanelParams,
        answer: impl FnOnce(&RequestState, PanelQuery) -> Option<Value> + Send + 'static,
    ) -> Result<Option<Value>> {
        let uri = params.text_document.uri.clone();
        let is_small = self.with_document(&uri, |it| it.source.text().len() < SMALL_TEXT);
        let patience = if is_small == Some(true) { PATIENCE } else { Duration::ZERO };
        self.await_check(&uri, patience).await;
        self.answer(&uri, move |at| answer(at, params.query(at))).await
    }
}

fn goal(at: &RequestState, query: PanelQuery) -> Option<Value> {
    let goal = at.file.goal(at.analysis.as_deref(), query)?;
    let formula = |GoalFormula { text, role, span }| SentGoalFormula {
        text,
        role,
        range: at.positions.range(span),
    };
    let world = |GoalWorld { prefix, formulas }| SentGoalWorld {
        prefix,
        formulas: formulas.into_iter().map(formula).collect(),
    };
    let answer = SentGoal {
        reading: query.reading,
        range: at.positions.range(goal.span),
        description: goal.description,
        error: goal.error,
        worlds: goal.worlds.into_iter().map(world).collect(),
        relation: goal.relation,
        omitted: goal.omitted,
    };
    Some(json!(answer))
}

fn proof_tree(at: &RequestState, query: PanelQuery, room: Room) -> Option<Value> {
    let PanelView { tree, result, holes, has_inferred, marks, has_readings } =
        at.file.picture(at.analysis.as_deref(), query, room)?;
    let nodes = tree.tableau.lines.iter().zip(&tree.targets).map(|(line, target)| SentTreeNode {
        parent: line.parent,
        kind: line.kind,
        label: line.label(),
        cites: line.cites.clone(),
        failed: line.failed,
        current: line.current,
        inferred: line.inferred,
        range: at.positions.range(target.span),
        step: target.step,
    });
    let (model, marked) =
        (tree.countermodel.as_ref(), marks.as_ref().map_or(&[][..], |it| &it.worlds));
    let drawn = model.into_iter().flat_map(|model| &model.worlds);
    let worlds = drawn.filter(|it| marked.contains(&it.number)).map(|it| it.name.clone()).collect();
    let answer = SentProofTree {
        version: at.version,
        folded: tree.is_folded(),
        inferable: has_inferred,
        problem: tree.title,
        verdict: result.as_ref().map(|result| result.verdict()),
        unfinished: result.as_ref().is_some_and(|result| result.unfinished.is_some()),
        summary: result.as_ref().map(ProblemResult::progress),
        caption: tree.caption,
        holes,
        readings: has_readings,
        svg: svg_of_proof(&tree.tableau),
        countermodel: model.map(|model| svg::frame(model, marked)),
        marks: marks.map(|marks| SentMarks { formula: marks.formula, worlds }),
        nodes: nodes.collect(),
    };
    Some(json!(answer))
}

fn render(at: &RequestState, query: PanelQuery, format: PictureFormat) -> Option<String> {
    let picture = format.fitted(Room::UNFOLDED, |room| {
        let PanelView { tree, result, .. } =
            at.file.picture(at.analysis.as_deref(), query, room)?;
        Some(tree.captioned(&result.map_or("not checked".to_owned(), |it| it.progress())))
    });
    Some(format.write(&[picture?]))
}

fn moves(at: &RequestState, query: PanelQuery) -> Option<Value> {
    let branch = at.file.moves(query)?;
    let to_protocol = |offered: OfferedMove| SentMove {
        prefix: offered.prefix,
        formula: offered.formula,
        line: offered.line,
        source: at.positions.range(offered.source),
        rule: offered.rule,
        target: offered.target,
        result: offered.result,
        closes: offered.closes,
        edits: at.edits(offered.edits),
    };
    let answer = SentOpenBranch {
        version: at.version,
        range: at.positions.range(branch.span),
        moves: branch.moves.into_iter().map(to_protocol).collect(),
        is_partial: branch.is_partial,
        is_exercise: branch.is_exercise,
        to_model: branch.to_model.map(to_protocol),
    };
    Some(json!(answer))
}
