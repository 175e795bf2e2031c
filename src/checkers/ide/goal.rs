//! The goal at a position: the branch there, world by world, and what the step does with it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::checkers::draw::proof::{Proof, ProofStep};
use crate::checkers::problem::{Fact, Index, Move, NodeKind};
use crate::language::Reading;
use crate::language::editor::{
    FACTS_SHOWN, Focus, Goal, GoalEdge, GoalFormula, GoalRole, GoalWorld,
};
use crate::modal::Node;

/// Away from any step, this is the goal at the first failure, or else at the root.
pub(crate) fn goal(proof: &mut Proof, focus: Focus, reading: Reading) -> Goal {
    let way = proof.way_to(focus).unwrap_or_else(|| proof.way_to_failure());
    let (start, mut step) = (proof.cursor.mark(), proof.root());
    // A sequent rule consumes its formula, unless that is a `dia`. A tableau keeps them all.
    let mut consumed = FxHashSet::default();
    for &(next, child) in &way[1..] {
        let made = proof.move_of(step);
        proof.enter(made, child);
        let is_consumed = |&index: &Index| {
            matches!(proof.indexes().node(index), Some(Node::Or(..) | Node::And(..) | Node::Box(_)))
        };
        if reading == Reading::Sequent {
            consumed.extend(made.map(|made| made.index).filter(is_consumed).map(Fact::Formula));
        }
        step = next;
    }
    let error = proof.error(step, reading).map(|error| error.message);
    for fact in proof.left_open(step) {
        proof.cursor.branch.add(fact);
    }

    let made = proof.move_of(step);
    let used = made.map(|made| proof.uses(made)).unwrap_or_default();
    let shows_edges = reading == Reading::Sequent || proof.indexes().is_labelled();
    let is_shown = |fact: &Fact| match fact {
        Fact::Formula(_) => !consumed.contains(fact) || used.contains(fact),
        Fact::Edge(..) => shows_edges,
        Fact::World(_) => false,
    };
    let held: Vec<Fact> = proof.cursor.branch.facts().iter().copied().filter(is_shown).collect();
    let role = |fact: &Fact| used.contains(fact).then_some(GoalRole::Used);
    let (earlier, latest) = held.split_at(held.len().saturating_sub(FACTS_SHOWN));
    let kept = earlier.iter().filter(|fact| used.contains(fact)).chain(latest);
    let mut facts: Vec<_> = kept.map(|fact| (*fact, role(fact))).collect();
    let omitted = held.len() - facts.len();

    let arity = proof.children(step).len();
    for child in 0..arity {
        let role = if arity == 1 {
            GoalRole::Added
        } else {
            [GoalRole::Left, GoalRole::Right][child.min(1)]
        };
        let added = proof.adds(made, child).into_iter();
        facts.extend(
            added
                .filter(|fact| is_shown(fact) && !proof.cursor.branch.holds(*fact))
                .map(|fact| (fact, Some(role))),
        );
    }
    let (worlds, relation) = group(proof, &facts, reading);
    let mut description = describe(proof, step, made, reading);
    if proof.is_inferred(step) {
        description.insert_str(0, "Inferred, not written: ");
    }
    proof.cursor.undo(start);
    Goal { span: proof.source(step), description, error, worlds, relation, omitted }
}

fn group(
    proof: &Proof,
    facts: &[(Fact, Option<GoalRole>)],
    reading: Reading,
) -> (Vec<GoalWorld>, Vec<GoalEdge>) {
    let printer = proof.printer();
    let (mut worlds, mut relation, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
    for &(fact, role) in facts {
        if let Fact::Edge(from, to) = fact {
            relation.push(GoalEdge {
                text: None,
                from: printer.prefix(from),
                to: printer.prefix(to),
                modality: None,
                role,
            });
        } else if let Fact::Formula(index) = fact
            && let Some((node, world)) = proof.indexes().formula(index)
        {
            let position = *places.entry(world).or_insert_with(|| {
                worlds.push(GoalWorld { prefix: printer.prefix(world), formulas: Vec::new() });
                worlds.len() - 1
            });
            let span = proof.problem.subformulas[node];
            worlds[position].formulas.push(GoalFormula {
                text: printer.formula(node, reading),
                role,
                span,
            });
        }
    }
    (worlds, relation)
}

fn describe(proof: &Proof, step: ProofStep, made: Option<Move>, reading: Reading) -> String {
    let Some(made) = made else {
        return match step {
            ProofStep::Written(position)
                if proof.problem.tree()[position].kind == NodeKind::Unreadable =>
            {
                "This node cannot be read."
            }
            ProofStep::Written(_) => "This node does not name a formula yet.",
            _ => "This branch is open.",
        }
        .to_owned();
    };
    let printer = proof.printer();
    let formula = |index| printer.prefixed(index, reading).unwrap_or_else(|| printer.index(index));
    let (rule, subject) = (proof.rule(made.index, reading), formula(made.index));
    if proof.is_unfinished(made) && !proof.has_failed(step) {
        return format!("The step on {subject} leaves a choice to the checker.");
    }
    if !proof.works(made) || proof.has_failed(step) {
        return format!("This step on {subject} does not work here.");
    }
    match proof.indexes().node(made.index) {
        Some(Node::Positive(_)) => {
            format!("The branch closes on {subject} and {}.", formula(made.other))
        }
        Some(Node::Negative(_)) => format!("A step on {subject} adds nothing."),
        Some(Node::Or(..)) => format!("The {rule} rule adds both parts of {subject}."),
        Some(Node::And(..)) => format!("The {rule} rule splits the branch on {subject}."),
        Some(Node::Box(_)) => {
            format!("The {rule} rule creates world {} for {subject}.", printer.prefix(made.index))
        }
        Some(Node::Dia(_)) => {
            format!("The {rule} rule applies {subject} to world {}.", printer.prefix(made.other))
        }
        None => format!("The axiom {rule} applies to the worlds {}.", printer.worlds(made.other)),
    }
}
