//! What the proof panel shows: the picture, the goal at the cursor, and the moves of an open branch.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::derivation::InDerivation;
use super::hover::{label, rule_in_words};
use super::locate::Context;
use super::next::{Next, next_steps};
use super::start_of_model::start_of_model;
use super::{Snapshot, lemma_goal};
use crate::base::{Budget, Cancel, Edit, Span};
use crate::evidence::{WorldEdge, WorldId};
use crate::language::editor::{
    BranchMoves, FACTS_SHOWN, Focus, Goal, GoalEdge, GoalFormula, GoalRole, GoalWorld, MOST_MOVES,
    ModelMarks, OfferedMove, PanelQuery, PanelView,
};
use crate::modal::{Evaluator, Logic, Modality};
use crate::picture::Room;
use crate::statement::Notation;
use crate::tableau::check::{Branch, Findings, Outcome, Written, branch_at};
use crate::tableau::draw;
use crate::tableau::draw::{LINE_WIDTH, Sitter};
use crate::tableau::problem::{AnswerForm, Body, HelpLevel, RowKind, Tableau};

pub(crate) fn picture(
    snapshot: &Snapshot,
    analysis: Option<&Findings>,
    query: PanelQuery,
    room: Room,
) -> Option<PanelView> {
    let context = Context::near(snapshot, query.focus.offset)
        .filter(|context| context.problem.has_statement)?;
    let diagnostics = &analysis.map(|analysis| analysis.result.diagnostics()).unwrap_or_default();
    let outcome =
        analysis.and_then(|analysis| analysis.outcomes.get(context.number)).map(Arc::as_ref);
    let outcome = outcome.filter(|_| context.problem.help() != HelpLevel::NoMarks);
    let sitter = Sitter {
        voice: &context.voice,
        outcome,
        diagnostics,
        shows_inferred: query.shows_inferred,
    };
    let focus = Focus { offset: context.voice.end_of_line(query.focus.offset), ..query.focus };
    let result = analysis.and_then(|analysis| analysis.result.problems.get(context.number));
    let tree = draw::picture(sitter, Some(focus), room);
    Some(PanelView {
        has_readings: false,
        has_inferred: outcome.is_some_and(|outcome| !outcome.filled.is_empty()),
        marks: tree
            .countermodel
            .as_ref()
            .and_then(|_| marks(&context, outcome, query.focus.offset)),
        tree,
        result: result.cloned(),
        holes: context.problem.tableau().map_or(0, Tableau::open_branches)
            + outcome.map_or(0, |it| it.missing_items + it.traced.open.len()),
    })
}

/// Where the subformula at `offset` holds. A student must work that out.
fn marks(context: &Context, outcome: Option<&Outcome>, offset: u32) -> Option<ModelMarks> {
    let (question, budget) = (&context.problem.question, Budget::brief(&Cancel::default()));
    let term = context.terms_at(offset).next().filter(|&term| question.terms.span(term).len() > 0);
    let term = term.filter(|_| !context.problem.is_exercise())?;
    let model = match (outcome.and_then(|it| it.countermodel.as_ref()), &context.problem.body) {
        (Some(verified), _) => verified.refutation.model(),
        (None, Body::Model(listed)) => &listed.model,
        (None, _) => return None,
    };
    let (statement, watch) = (&question.statement, |bytes| budget.watch(bytes));
    let mut evaluator = Evaluator::new(model.clone(), statement, watch).ok()??;
    let printer =
        context.problem.question.printer(Notation::Unicode).within(LINE_WIDTH).showing_grouping();
    Some(ModelMarks {
        formula: printer.term(&question.terms, term),
        worlds: evaluator.true_in(&statement.forms, question.terms.form(term), None, watch).ok()?,
    })
}

/// The last row that starts on the cursor's line or before it.
fn row_near(context: &Context, tableau: &Tableau, offset: u32) -> Option<usize> {
    tableau.row_at(context.voice.end_of_line(offset))
}

/// A student must choose a line, and gets only the moves of that one.
pub(crate) fn moves(snapshot: &Snapshot, query: PanelQuery) -> Option<BranchMoves> {
    let offset = query.focus.offset;
    let context =
        Context::near(snapshot, offset).filter(|context| context.problem.has_statement)?;
    let (problem, voice) = (context.problem, &context.voice);
    if problem.help() != HelpLevel::Usual {
        return None;
    }
    if let Some(derivation) = InDerivation::of(&context) {
        return derivation.moves(offset);
    }
    let mut branch = moves_of_branch(&context, offset)?;
    if problem.is_exercise() {
        let (line, header) =
            (Span::new(voice.line_start(offset), voice.end_of_line(offset)), &problem.header);
        let is_at_end = line.end >= branch.span.start;
        branch.moves.retain(|offered| match offered.source.start < header.end() {
            // The statement, a global premise or a law gives it, and no line does.
            true => is_at_end || line.start < header.end(),
            false => line.meets(offered.source),
        });
        branch.moves.sort_by_key(|offered| offered.source);
        if problem.header.terms.form == Some(AnswerForm::Model) {
            branch.moves.clear();
        }
        let takes_model = problem.header.terms.form != Some(AnswerForm::Tableau);
        branch.to_model = takes_model.then(|| start_of_model(&context));
    }
    Some(branch)
}

/// All moves of the open branch at `offset`, or else of the next. The best is first.
pub(super) fn moves_of_branch(context: &Context, offset: u32) -> Option<BranchMoves> {
    let (tableau, voice) = (context.problem.tableau()?, &context.voice);
    let at = row_near(context, tableau, offset).map_or(0, |row| tableau.rows[row].segment);
    let segment = tableau
        .open_segments()
        .find(|&open| open >= at)
        .or_else(|| tableau.open_segments().next())?;
    let rows = tableau.segments[segment].rows.clone();
    let span = rows
        .clone()
        .next_back()
        .map_or(context.problem.header.head, |last| tableau.rows[last].span);
    let ((after, indentation), line_end) = (voice.after(segment), voice.line_end());
    let edit = |next: &Next| {
        let pieces = next.pieces(&indentation, line_end);
        if !tableau.has_hole(segment) {
            return Edit::insert(after, format!("{line_end}{indentation}{}", pieces.concat()));
        }
        // Each branch that stays open keeps a hole.
        let inner = if next.items.is_empty() { "" } else { "  " };
        let hole = if next.ends_branch() {
            String::new()
        } else {
            format!("{line_end}{indentation}{inner}_")
        };
        Edit::replace(
            span,
            pieces.iter().flat_map(|piece| [piece.as_str(), &hole]).collect::<String>(),
        )
    };
    let steps = next_steps(context, segment, rows.end, MOST_MOVES)?;
    let offer = |next: &Next| {
        let acted_on = next.premise.and_then(|premise| label(context, premise, LINE_WIDTH));
        let (prefix, formula) = acted_on.unwrap_or_else(|| (String::new(), next.subject.clone()));
        OfferedMove {
            line: voice.notation().line(&prefix, &formula),
            prefix,
            formula,
            source: next
                .premise
                .and_then(|premise| context.span_of(premise))
                .unwrap_or(context.problem.header.head),
            rule: next.rule.to_owned(),
            target: next.target.clone(),
            result: next.result.clone(),
            closes: next.closes,
            edits: [&next.more_edits[..], &[edit(next)]].concat(),
        }
    };
    let (moves, is_exercise) =
        (steps.found.iter().map(offer).collect(), context.problem.is_exercise());
    Some(BranchMoves { span, moves, is_partial: steps.is_partial, is_exercise, to_model: None })
}

pub(crate) fn goal(
    snapshot: &Snapshot,
    analysis: Option<&Findings>,
    query: PanelQuery,
) -> Option<Goal> {
    let context = Context::near(snapshot, query.focus.offset)
        .filter(|it| it.problem.has_statement && it.problem.help() != HelpLevel::NoMarks)?;
    let mut errors = analysis.map(|analysis| analysis.result.diagnostics()).unwrap_or_default();
    errors.retain(|one| one.is_mistake() && context.problem.span.covers(one.span));
    if let Body::Lemmas(proof) = &context.problem.body
        && !context.problem.is_exercise()
    {
        return lemma_goal::goal(&context, proof, &errors, query.focus.offset);
    }
    if let Some(derivation) = InDerivation::of(&context) {
        return derivation.goal(&errors, query.focus.offset);
    }
    let (tableau, budget) = (context.problem.tableau()?, Budget::default());
    let first_failure = || errors.iter().find_map(|error| tableau.row_at(error.span.start));
    let row = row_near(&context, tableau, query.focus.offset).or_else(first_failure);
    let (segment, end) = row.map_or((0, 0), |row| (tableau.rows[row].segment, row + 1));
    let branch = branch_at(&snapshot.document, context.problem, segment, end, &budget)?;
    let span = row.map_or(context.problem.header.head, |row| tableau.rows[row].span);
    let reason = row.and_then(|row| snapshot.reasons(context.number)[row]);
    let description = match (row.zip(reason), row.map(|row| &tableau.rows[row].kind)) {
        (Some((row, reason)), _) => rule_in_words(&context, row, reason),
        (None, Some(RowKind::Hole)) => "This branch is open",
        (None, Some(RowKind::Open)) => "This branch is marked as complete and open",
        (None, Some(_)) => "No rule gives this",
        (None, None) => "A tableau starts from the premises and the negated conclusion",
    };
    let role = |written: Written| match reason {
        _ if Some(written) == row.map(Written::Row) => Some(GoalRole::Added),
        Some(reason) if reason.premises.contains(&Some(written)) => Some(GoalRole::Used),
        _ => None,
    };
    let (worlds, shown, omitted) = worlds(&context, &branch, role);
    Some(Goal {
        span,
        description: format!("{description}."),
        error: errors
            .iter()
            .find(|error| span.covers(error.span))
            .map(|error| error.message.clone()),
        relation: relation(&context, &branch, &shown, role),
        worlds,
        omitted,
    })
}

fn prefix(context: &Context, branch: &Branch, world: WorldId) -> String {
    let own = branch.prefix_or_root(world);
    crate::base::text::abbreviated(&context.voice.prefix(own), 40)
}

/// The latest facts and those with a role, by world; the worlds' numbers; and how many are left out.
fn worlds(
    context: &Context,
    branch: &Branch,
    role: impl Fn(Written) -> Option<GoalRole>,
) -> (Vec<GoalWorld>, Vec<WorldId>, usize) {
    let mut by_world = std::collections::BTreeMap::<WorldId, Vec<GoalFormula>>::new();
    let (first_shown, mut omitted) = (branch.facts.len().saturating_sub(FACTS_SHOWN), 0);
    for (id, fact) in branch.fact_ids().zip(&branch.facts) {
        // A repeated formula shows once, and what a wrong line may have meant does not show.
        let is_repeated = !branch.is_latest(id);
        let is_meant = id.0 > 0 && branch.facts[id.0 as usize - 1].written == fact.written;
        let role = role(fact.written);
        if is_repeated || is_meant {
            continue;
        }
        if (id.0 as usize) < first_shown && role.is_none() {
            omitted += 1;
        } else if let Some((_, text)) = label(context, fact.written, LINE_WIDTH) {
            let span = context.span_of(fact.written).unwrap_or(Span::empty(0));
            by_world.entry(fact.world).or_default().push(GoalFormula { text, role, span });
        }
    }
    let shown = by_world.keys().copied().collect();
    let world = |(world, formulas)| GoalWorld { prefix: prefix(context, branch, world), formulas };
    (by_world.into_iter().map(world).collect(), shown, omitted)
}

/// The latest edges of the branch. For prefixes they are those that created the worlds, unless the
/// prefixes say it all.
fn relation(
    context: &Context,
    branch: &Branch,
    shown: &[WorldId],
    role: impl Fn(Written) -> Option<GoalRole>,
) -> Vec<GoalEdge> {
    let statement = branch.statement;
    let has_several = statement.modalities().count() > 1;
    let goal_edge = |edge: WorldEdge, role| {
        let is_identity = edge.modality == Modality::IDENTITY;
        let name = if is_identity { "" } else { statement.forms.modalities.name(edge.modality.0) };
        let (from, to) = (prefix(context, branch, edge.from), prefix(context, branch, edge.to));
        GoalEdge {
            text: branch
                .has_names()
                .then(|| context.voice.speller().edge(&from, edge.modality, &to)),
            from,
            to,
            modality: (has_several && !name.is_empty()).then(|| name.to_owned()),
            role,
        }
    };
    if branch.has_names() {
        let mut seen = FxHashSet::default();
        let stored = branch.relations.edges.entries().iter().map(|&(edge, _)| edge);
        let is_told =
            |edge: &WorldEdge| edge.modality != Modality::IDENTITY || edge.from != edge.to;
        let is_new = |&edge: &WorldEdge| {
            branch.relations.spellings(edge).filter(|&it| seen.insert(it)).count() > 0
        };
        let edges: Vec<WorldEdge> = stored.filter(is_told).filter(is_new).collect();
        let with_role = |&edge: &WorldEdge| {
            goal_edge(edge, branch.line_of(edge).and_then(|id| role(branch.fact(id).written)))
        };
        return edges[edges.len().saturating_sub(FACTS_SHOWN)..].iter().map(with_role).collect();
    }
    if !has_several && statement.logic(Default::default()) == Logic::K {
        return Vec::new();
    }
    let created = |&to: &WorldId| {
        let origin = branch.worlds[to].origin?;
        Some(goal_edge(WorldEdge { from: origin.parent, modality: origin.modality, to }, None))
    };
    shown.iter().filter_map(created).collect()
}
