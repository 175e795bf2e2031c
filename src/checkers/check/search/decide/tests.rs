use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::base::{Cancel, Limits};
use crate::checkers::check::clerks;
use crate::checkers::problem::{Move, StepId};
use crate::evidence::OpenBranch;
use crate::modal::testing::{Case, Tree, cases, formulas, refutes, seeded, valid_formulas};
use crate::modal::{Axioms, Condition, REL, Theorem};
use crate::prover::{Closure, close_branch};
use crate::statement;

/// Whether the theorem is valid. The kernel or `modal` has confirmed the answer.
fn decide(theorem: Theorem, conditions: &[Condition]) -> bool {
    let axioms = Arc::new(Axioms::standard(conditions));
    let mut indexes = Indexes::new(Arc::new(theorem), axioms, !conditions.is_empty());
    let budget = Budget::default();
    match prove(&mut indexes, &budget).unwrap() {
        Decided::Proof(derivation) => {
            clerks::certify(&indexes, &derivation, &budget).unwrap();
            needs(&mut indexes, &mut Branch::default(), &derivation, derivation.root());
            true
        }
        Decided::Refutation(model) => {
            assert!(refutes(
                model,
                &Statement::of_theorem(indexes.theorem(), Logic::of(conditions)).0
            ));
            false
        }
    }
}

/// The facts that a subtree needs. Asserts that each step is allowed, new and used.
fn needs(indexes: &mut Indexes, branch: &mut Branch, tree: &Derivation, id: StepId) -> Vec<Fact> {
    let step = tree.step(id);
    assert!(branch.allows(indexes, step));
    assert_eq!(branch.repeats(indexes, step), None);
    assert_eq!(Move::arity(indexes, step.index), Some(tree.children(id).len()));
    let mut all = step.needs(indexes).to_vec();
    for (number, &child) in tree.children(id).iter().enumerate() {
        let mark = branch.mark();
        branch.enter(indexes, step, number);
        let below = needs(indexes, branch, tree, child);
        assert!(branch.facts()[mark..].iter().any(|fact| below.contains(fact)), "unused step");
        branch.undo(mark);
        all.extend(below);
    }
    all
}

/// Disjunctions of several formulas, of which a fair share is valid.
fn disjunctions() -> impl Strategy<Value = Tree> {
    let or = |a: Tree, b: Tree| Tree::Binary(true, a.into(), b.into());
    (formulas(5), prop::collection::vec(formulas(5), 0..6))
        .prop_map(move |(first, rest)| rest.into_iter().fold(first, or))
}

fn condition_sets() -> impl Strategy<Value = Vec<Condition>> {
    prop::sample::subsequence(Condition::ALL.to_vec(), 0..=5).prop_shuffle()
}

/// Takes the moves that `choices` pick among those that the branch allows.
fn random_branch(indexes: &mut Indexes, choices: &[(usize, usize)]) -> Branch {
    let mut branch = Branch::default();
    for &(formula, second) in choices {
        let (formulas, worlds): (Vec<_>, Vec<_>) =
            (branch.formulas().collect(), branch.worlds().collect());
        let index = formulas[formula % formulas.len()];
        let step = Move { index, other: worlds[second % worlds.len()] };
        let arity = Move::arity(indexes, index).unwrap();
        if arity > 0 && branch.allows(indexes, step) {
            branch.enter(indexes, step, second % arity);
        }
    }
    branch
}

/// The formula that is valid exactly when the part of `branch` from `world` on can be closed.
fn as_formula(indexes: &Indexes, branch: &Branch, world: Index, theorem: &mut Theorem) {
    use crate::modal::Node;
    let here = |index: &Index| indexes.world(*index) == Some(world);
    let mut parts: Vec<_> =
        branch.formulas().filter(here).map(|index| indexes.formula(index).unwrap().0).collect();
    for child in branch.worlds().filter(here) {
        as_formula(indexes, branch, child, theorem);
        parts.push(theorem.add(Node::Box(theorem.root())));
    }
    parts.iter().fold(parts[0], |a, &b| theorem.add(Node::Or(a, b)));
}

fn theorem(text: &str) -> Theorem {
    let query = statement::Query::typed(text, &Default::default()).unwrap();
    statement::NormalTheorem::of(&query.question.statement, &Limits::default()).unwrap().theorem
}

/// The number of steps in the proof for K, or of worlds in the model.
fn size(text: &str) -> usize {
    let mut indexes = Indexes::new(Arc::new(theorem(text)), Arc::default(), false);
    match prove(&mut indexes, &Budget::default()).unwrap() {
        Decided::Proof(derivation) => derivation.preorder().count(),
        Decided::Refutation(model) => model.valuation.len(),
    }
}

fn joined(count: usize, connective: &str, part: impl Fn(usize) -> String) -> String {
    format!("({})", (0..count).map(part).collect::<Vec<_>>().join(connective))
}

fn pigeons(holes: usize) -> String {
    let sits = |pigeon| joined(holes, " v ", |hole| format!("p{pigeon}_{hole}"));
    let shared = |hole| {
        joined(holes, " v ", |a| {
            joined(a + 1, " v ", |b| format!("p{}_{hole} & p{b}_{hole}", a + 1))
        })
    };
    format!("{} -> {}", joined(holes + 1, " & ", sits), joined(holes, " v ", shared))
}

#[test]
fn each_axiom_follows_from_exactly_the_conditions_that_imply_it() {
    let axioms = ["[]p -> <>p", "[]p -> p", "p -> []<>p", "[]p -> [][]p", "<>p -> []<>p"];
    for bits in 0..32 {
        let chosen = (0..5).filter(|n| bits >> n & 1 == 1).map(|n| Condition::ALL[n]);
        let conditions: Vec<_> = chosen.collect();
        for (axiom, condition) in axioms.into_iter().zip(Condition::ALL) {
            let expected = Logic::of(&conditions).implies(condition);
            assert_eq!(decide(theorem(axiom), &conditions), expected, "{axiom}, {conditions:?}");
        }
    }
}

#[test]
fn an_axiom_may_bind_its_variables_in_any_order() {
    use crate::kernel::{Atom, Formula, Variable};
    for [x, y, z] in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let mut axioms = Axioms::default();
        let edge = |from, to| Atom::Binary(REL, Variable(from), Variable(to));
        let mut body = axioms.add_formula(Formula::NotAtom(edge(x, z)));
        for premise in [edge(x, y), edge(y, z)] {
            let premise = axioms.add_formula(Formula::Atom(premise));
            body = axioms.add_formula(Formula::AndPos(premise, body));
        }
        let negation = (0..3).fold(body, |body, _| axioms.add_formula(Formula::Exists(body)));
        axioms.assume("any".to_owned(), negation);
        let mut indexes = Indexes::new(Arc::new(theorem("[]p -> [][][]p")), axioms.into(), true);
        let budget = Budget::default();
        let Ok(Decided::Proof(derivation)) = prove(&mut indexes, &budget) else { panic!() };
        clerks::certify(&indexes, &derivation, &budget).unwrap();
    }
}

#[test]
fn symmetric_twins_with_different_parents_stay_apart() {
    let text = "~(<>(p & <>([]p & []~q)) & <>(q & ~p & <>([]q & []~p)))";
    assert!(!decide(theorem(text), &[Condition::Symmetric]));
}

#[test]
fn transitive_searches_end_on_loops() {
    for conditions in [&[Condition::Transitive][..], &[Condition::Reflexive, Condition::Transitive]]
    {
        assert!(!decide(theorem("[]<>p & []<>~p & <>true -> false"), conditions));
        assert!(!decide(theorem("[]([](p -> []p) -> p) -> []p"), conditions));
    }
}

#[test]
fn proofs_and_models_are_small() {
    let decoys = joined(200, " v ", |n| format!("a{n} & b{n}"));
    assert_eq!(size(&format!("([](p -> q) -> []p -> []q) v {decoys}")), 9);
    assert!(size(&pigeons(4)) < 700);
    assert_eq!(size("[]p -> p"), 1);
    assert_eq!(size("[]p v []q v []r"), 1);
    assert_eq!(size("[](p v q) -> []p v []q"), 3);
    assert_eq!(size(&format!("p -> {}", joined(3000, " v ", |n| format!("[][]q{n}")))), 1);
}

#[test]
fn depth_needs_no_stack() {
    let text = format!("{}(p & q) -> {}p", "[]<>".repeat(20_000), "[]<>".repeat(20_000));
    assert_eq!(size(&text), 80_003);
    assert_eq!(size(&format!("{}p", "[]".repeat(150_000))), 150_001);
}

#[test]
fn each_limit_stops_the_search() {
    let stop = |limits, cancel| {
        let mut indexes = Indexes::new(Arc::new(theorem(&pigeons(12))), Arc::default(), false);
        prove(&mut indexes, &Budget::new(limits, cancel)).err()
    };
    let (limits, cancelled) = (Limits::default(), Cancel::default());
    cancelled.cancel();
    assert_eq!(stop(limits, cancelled), Some(Stop::Cancelled));
    assert_eq!(stop(Limits { max_steps: 50_000, ..limits }, Cancel::default()), Some(Stop::Memory));
    let timeout = std::time::Duration::from_millis(20);
    assert_eq!(stop(Limits { timeout, ..limits }, Cancel::default()), Some(Stop::Timeout));
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_answer_is_confirmed(tree in disjunctions(), conditions in condition_sets()) {
        decide(tree.theorem(), &[]);
        decide(tree.theorem(), &conditions);
    }

    #[test]
    fn excluded_middle_is_proved(tree in valid_formulas(5), conditions in condition_sets()) {
        prop_assert!(decide(tree.theorem(), &conditions));
    }

    #[test]
    fn a_branch_is_closed_exactly_when_it_can_be(
        tree in disjunctions(),
        walks in prop::collection::vec(prop::collection::vec((0..99usize, 0..99usize), 0..60), 2),
    ) {
        let mut indexes = Indexes::new(Arc::new(tree.theorem()), Arc::default(), false);
        let budget = Budget::default();
        let mut prover = TheoremProver::new(&indexes, &budget).unwrap();
        for choices in walks {
            let mut branch = random_branch(&mut indexes, &choices);
            let mut formula = tree.theorem();
            as_formula(&indexes, &branch, Index::ROOT_WORLD, &mut formula);
            let closed = prover.prove_branch(&mut indexes, &branch, &budget).unwrap();
            prop_assert_eq!(closed.is_some(), decide(formula, &[]));
            if let Some(derivation) = closed {
                needs(&mut indexes, &mut branch, &derivation, derivation.root());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn agrees_with_brute_force(tree in disjunctions(), conditions in condition_sets()) {
        let theorem = tree.theorem();
        for conditions in [&[], &conditions[..]] {
            if decide(theorem.clone(), conditions) {
                prop_assert!(!tree.is_falsifiable(Logic::of(conditions)));
            }
        }
    }
}

/// Whether `close_branch` closes the root branch. A model has been verified.
fn closes(case: &Case) -> bool {
    let mut statement = case.statement();
    crate::evidence::prepare_for_drafts(&mut statement);
    let branch = OpenBranch::of(statement.denial());
    match close_branch(&statement, &branch, &Budget::default()).unwrap() {
        Closure::Closed(_) => true,
        Closure::Open(model) => {
            assert!(refutes(model, &statement), "the model does not refute {case:?}");
            false
        }
        Closure::Lost => panic!("the proof of {case:?} was lost"),
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn two_modalities_and_a_global_premise_agree_with_brute_force(case in cases(4)) {
        if closes(&case) {
            prop_assert!(!case.has_countermodel(2));
            prop_assert!(case.logics.len() > 1 || case.logics[0] == Logic::K || !case.has_countermodel(3));
        }
    }
}
