//! The evaluator and the closure of relations, against the definitions in the book.

use std::convert::Infallible;

use crate::modal::{Refuted, Unrefuted};
use proptest::prelude::*;

use crate::modal::testing::{
    Case, Expression, Rows, cases, expressions, formulas, meets, refutes, relations, seeded,
};
use crate::modal::{
    Atom, Condition, Connective, Edge, Evaluator, Flaw, Form, KripkeModel, Logic, Modality,
    Refutation, Statement,
};

pub(super) fn listed(relations: &[Rows], atoms: [u64; 2]) -> KripkeModel {
    let worlds = || 0..relations[0].len() as u32;
    let has = |set: u64, world: u32| set >> world & 1 == 1;
    let true_in = |world| [1, 0].into_iter().filter(move |&p| has(atoms[p as usize], world));
    let mut edges = Vec::new();
    for (modality, rows) in (0..).map(Modality).zip(relations) {
        for from in worlds() {
            let seen = worlds().rev().filter(|&to| has(rows[from as usize], to));
            edges.extend(seen.map(|to| Edge { from, modality, to }));
        }
    }
    KripkeModel { valuation: worlds().map(|w| true_in(w).map(Atom).collect()).collect(), edges }
}

/// Adds whatever edge a condition asks for, until none does.
fn closure(mut rows: Rows, logic: Logic) -> Rows {
    loop {
        let before = rows.clone();
        for x in 0..rows.len() {
            if logic.implies(Condition::Reflexive) {
                rows[x] |= 1 << x;
            }
            for y in (0..rows.len()).filter(|&y| before[x] >> y & 1 == 1) {
                for (condition, world, seen) in [
                    (Condition::Symmetric, y, 1 << x),
                    (Condition::Transitive, x, before[y]),
                    (Condition::Euclidean, y, before[x]),
                ] {
                    if logic.implies(condition) {
                        rows[world] |= seen;
                    }
                }
            }
        }
        if rows == before {
            return rows;
        }
    }
}

fn about(logic: Logic, conclusion: Expression) -> Case {
    Case { logics: vec![logic], globals: Vec::new(), premises: Vec::new(), conclusion }
}

pub(super) fn verify(model: KripkeModel, statement: &Statement) -> Result<Refutation, Flaw> {
    match Refuted::verify(model, statement, |_| Ok::<(), Infallible>(())) {
        Ok(refuted) => Ok(refuted.into_model()),
        Err(Unrefuted::Flawed(flaw)) => Err(flaw),
    }
}

fn assert_closure_is_least(rows: &Rows, logic: Logic) {
    let statement = about(logic, Expression::Constant(false)).statement();
    let model = listed(std::slice::from_ref(rows), [0, 0]);
    let evaluator = Evaluator::new(model, &statement, |_| Ok::<(), ()>(())).unwrap().unwrap();
    for (world, seen) in (0..).zip(closure(rows.clone(), logic)) {
        let expected: Vec<u32> = (0..64).filter(|bit| seen >> bit & 1 == 1).collect();
        assert_eq!(evaluator.sees(Modality(0), world), expected, "{logic} {rows:?}");
    }
}

/// Relations with about one edge for each world.
fn sparse(size: usize) -> impl Strategy<Value = Rows> {
    let row = prop::collection::vec(0..size, 0..3);
    prop::collection::vec(row.prop_map(|seen| seen.iter().fold(0, |set, to| set | 1 << to)), size)
}

#[test]
fn every_small_relation_gets_its_least_closure() {
    for logic in Logic::all() {
        relations(3).for_each(|rows| assert_closure_is_least(&rows, logic));
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_larger_relation_gets_its_least_closure(rows in sparse(9)) {
        Logic::all().for_each(|logic| assert_closure_is_least(&rows, logic));
    }

    #[test]
    fn a_model_is_a_countermodel_exactly_when_it_refutes(
        mut case in cases(3),
        rows in prop::collection::vec(sparse(3), 2),
    ) {
        case.premises.truncate(2);
        let rows = &rows[..case.logics.len()];
        let closed: Vec<Rows> = rows.iter().zip(&case.logics).map(|(r, &l)| closure(r.clone(), l)).collect();
        let is_frame = closed.iter().zip(&case.logics).all(|(r, l)| l.conditions().iter().all(|&c| meets(r, c)));
        let (statement, closed) = (case.statement(), closed.iter().collect::<Vec<_>>());
        for bits in (0..64).step_by(3) {
            let atoms = [bits, bits >> 3];
            let expected = is_frame && case.is_refuted_by(&closed, atoms);
            prop_assert_eq!(refutes(listed(rows, atoms), &statement), expected);
        }
    }

    #[test]
    fn what_is_remembered_is_right_in_every_world(
        formula in expressions(6, 2),
        rows in prop::collection::vec(sparse(30), 2),
        atoms: [u64; 2],
    ) {
        let case = Case { logics: vec![Logic::K; 2], ..about(Logic::K, formula) };
        let (statement, unlimited) = (case.statement(), |_| Ok::<(), ()>(()));
        let mut evaluator = Evaluator::new(listed(&rows, atoms), &statement, unlimited).unwrap().unwrap();
        let expected = case.conclusion.extension(&[&rows[0], &rows[1]], atoms);
        for world in 0..30 {
            let found = evaluator.true_in(&statement.forms, statement.conclusion, Some(world), unlimited);
            prop_assert_eq!(found, Ok(Vec::from_iter((expected >> world & 1 == 1).then_some(world))));
        }
    }

    #[test]
    fn worlds_that_are_far_apart_are_evaluated_like_neighbours(
        case in cases(4),
        rows in prop::collection::vec(sparse(20), 2),
        atoms: [u64; 2],
        places in prop::sample::subsequence(Vec::from_iter(0..200u32), 20).prop_shuffle(),
    ) {
        let rows = &rows[..case.logics.len()];
        let closed: Vec<Rows> = rows.iter().zip(&case.logics).map(|(r, &l)| closure(r.clone(), l)).collect();
        let expected = case.conclusion.extension(&closed.iter().collect::<Vec<_>>(), atoms);
        let (near, mut apart) = (listed(rows, atoms), KripkeModel::default());
        apart.valuation.resize(200, Vec::new());
        places.iter().zip(near.valuation).for_each(|(&place, true_there)| apart.valuation[place as usize] = true_there);
        let moved = |edge: &Edge| Edge { from: places[edge.from as usize], to: places[edge.to as usize], ..*edge };
        apart.edges = near.edges.iter().map(moved).collect();

        let (statement, unlimited) = (case.statement(), |_| Ok::<(), ()>(()));
        let mut evaluator = Evaluator::new(apart, &statement, unlimited).unwrap().unwrap();
        for (world, &place) in places.iter().enumerate() {
            let found = evaluator.true_in(&statement.forms, statement.conclusion, Some(place), unlimited);
            prop_assert_eq!(found, Ok(Vec::from_iter((expected >> world & 1 == 1).then_some(place))));
        }
    }

    #[test]
    fn a_theorem_means_what_its_statement_does(tree in formulas(5), rows in sparse(3), atoms: [u64; 2]) {
        let (statement, _) = Statement::of_theorem(&tree.theorem(), Logic::K);
        let holds = tree.expression().extension(&[&rows], atoms) & 1 == 1;
        prop_assert_eq!(refutes(listed(&[rows], atoms), &statement), !holds);
    }
}

#[test]
fn shared_subformulas_and_worlds_are_evaluated_once() {
    // Forty times A ∨ A, or ◇A where two worlds see each other and themselves.
    let doubling: [fn(Form) -> Connective; 2] =
        [|a| Connective::Or(a, a), |a| Connective::Dia(Modality(0), a)];
    for connective in doubling {
        let mut statement = about(Logic::K, Expression::Atom(0)).statement();
        for _ in 0..40 {
            statement.conclusion = statement.forms.add(connective(statement.conclusion));
        }
        let mut work = 0..1_000;
        let watch = |_| work.next().map(drop).ok_or("too much work");
        assert!(Refuted::verify(listed(&[vec![3, 3]], [0, 0]), &statement, watch).is_ok());
    }
}

#[test]
fn a_flaw_names_what_is_wrong_and_where() {
    let mut case = about("KD".parse().unwrap(), Expression::Atom(0));
    (case.globals, case.premises) =
        (vec![Expression::Constant(true), Expression::Atom(1)], vec![Expression::Atom(1)]);
    let flaw = |model| verify(model, &case.statement()).err();
    let modality = Modality(0);
    assert_eq!(flaw(listed(&[vec![2, 2]], [0, 3])), None);
    assert_eq!(flaw(listed(&[vec![2, 0]], [0, 3])), Some(Flaw::NotSerial { modality, world: 1 }));
    assert_eq!(flaw(listed(&[vec![2, 2]], [0, 2])), Some(Flaw::Denial { number: 0 }));
    assert_eq!(flaw(listed(&[vec![2, 2]], [1, 3])), Some(Flaw::Denial { number: 1 }));
    assert_eq!(flaw(listed(&[vec![2, 2]], [0, 1])), Some(Flaw::Global { number: 1, world: 1 }));
    assert_eq!(flaw(KripkeModel::default()), Some(Flaw::IllFormed));
    for (from, modality, to) in [(0, 0, 1), (1, 0, 0), (0, 1, 0)] {
        let edges = vec![Edge { from, modality: Modality(modality), to }];
        assert_eq!(flaw(KripkeModel { valuation: vec![Vec::new()], edges }), Some(Flaw::IllFormed));
    }
}

#[test]
fn a_refutation_shows_its_model_and_the_closed_relation() {
    let statement = about("S4".parse().unwrap(), Expression::Constant(false)).statement();
    let refutation = verify(listed(&[vec![2, 4, 0]], [1, 1]), &statement).unwrap();
    assert_eq!(refutation.sees(Modality(0), 0), [0, 1, 2]);
    assert_eq!(refutation.model().valuation[0], [Atom(0), Atom(1)]);
    assert_eq!(refutation.model().edges.len(), 2);
}

#[test]
fn a_global_premise_is_tested_in_every_world() {
    let case =
        Case { globals: vec![Expression::Atom(0)], ..about(Logic::K, Expression::Constant(false)) };
    let with_gap = |gap: u32| {
        let valuation = (0..130).map(|world| if world == gap { Vec::new() } else { vec![Atom(0)] });
        verify(KripkeModel { valuation: valuation.collect(), edges: Vec::new() }, &case.statement())
            .err()
    };
    for world in [0, 63, 64, 129] {
        assert_eq!(with_gap(world), Some(Flaw::Global { number: 0, world }));
    }
    assert_eq!(with_gap(130), None);
}

/// The most bytes that verifying a chain of `worlds` says it holds.
fn bytes_held(worlds: u32, logic: &str, boxes: usize) -> usize {
    let mut statement = about(logic.parse().unwrap(), Expression::Atom(0)).statement();
    for _ in 0..boxes {
        statement.conclusion =
            statement.forms.add(Connective::Box(Modality(0), statement.conclusion));
    }
    let edges = (1..worlds).map(|to| Edge { from: to - 1, modality: Modality(0), to }).collect();
    let model = KripkeModel { valuation: vec![Vec::new(); worlds as usize], edges };
    let mut most = 0;
    let watch = |bytes: usize| {
        most = most.max(bytes);
        Ok::<(), ()>(())
    };
    let _ = Refuted::verify(model, &statement, watch);
    most
}

#[test]
fn the_watch_hears_of_each_kind_of_memory() {
    let lists_of_100_worlds = bytes_held(100, "K", 0);
    assert!((800..4_000).contains(&lists_of_100_worlds), "{lists_of_100_worlds}");
    let with_4950_edges = bytes_held(100, "K4", 0);
    assert!((19_000..24_000).contains(&with_4950_edges), "{with_4950_edges}");
    let with_1000_boxes = bytes_held(2, "KB", 1000);
    assert!((24_000..64_000).contains(&with_1000_boxes), "{with_1000_boxes}");
}
