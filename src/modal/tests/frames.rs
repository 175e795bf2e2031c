//! Frame conditions: what the kernel is given, what the evaluator tests, and what a verdict says.

use proptest::prelude::*;

use super::definitions::{goal_with, statement};
use super::show::{Polish, SPELLING, words};
use super::truth::{listed, verify};
use crate::modal::testing::{Expression, Rows, relations, seeded};
use crate::modal::{
    Alternative, Condition, Edge, Flaw, Form, Forms, Geometric, Hypothesis, KripkeModel, Logics,
    Modality, Names, Statement, Wording,
};

const SAME: u32 = Modality::IDENTITY.0;

type Links<'a> = &'a [(u32, u32, u32)];

fn rule(variables: usize, premises: Links, alternatives: &[(usize, Links)]) -> Geometric {
    let edges = |links: Links| {
        links.iter().map(|&(from, m, to)| Edge { from, modality: Modality(m), to }).collect()
    };
    let alternative = |&(created, links)| Alternative { created, edges: edges(links) };
    let alternatives = alternatives.iter().map(alternative).collect();
    Geometric { variables, premises: edges(premises), alternatives }
}

fn convergent() -> Geometric {
    rule(3, &[(0, 0, 1), (0, 0, 2)], &[(1, &[(1, 0, 3), (2, 0, 3)])])
}

fn connected() -> Geometric {
    rule(3, &[(0, 0, 1), (0, 0, 2)], &[(0, &[(1, 0, 2)]), (0, &[(2, 0, 1)])])
}

fn framed(logics: &[&str], frames: Vec<Geometric>) -> Statement {
    Statement { frames, ..statement(logics, Expression::Constant(false)) }
}

#[test]
fn each_hypothesis_about_edges_says_what_it_should() {
    let frames = vec![convergent(), connected(), rule(1, &[(0, 0, 0)], &[])];
    let statement = framed(&["K"], frames);
    let same = |condition| Hypothesis::Frame(Modality::IDENTITY, condition);
    for (hypothesis, negation) in [
        (Hypothesis::Stated(0), "∃∃∃(R(2,1) ∧⁺ (R(2,0) ∧⁺ ∀(¬R(2,0) ∨⁻ ¬R(1,0))))"),
        (Hypothesis::Stated(1), "∃∃∃(R(2,1) ∧⁺ (R(2,0) ∧⁺ (¬R(1,0) ∧⁺ ¬R(0,1))))"),
        (Hypothesis::Stated(2), "∃R(0,0)"),
        (same(Condition::Reflexive), "∃¬=(0,0)"),
        (same(Condition::Euclidean), "∃∃∃(=(2,1) ∧⁺ (=(2,0) ∧⁺ ¬=(1,0)))"),
        (Hypothesis::Congruence(Modality(0)), "∃∃∃∃(R(3,2) ∧⁺ (=(3,1) ∧⁺ (=(2,0) ∧⁺ ¬R(1,0))))"),
        (Hypothesis::Substitution(Form::FALSE), "∃(P1(0) ∧⁺ ∃(=(1,0) ∧⁺ ¬P1(0)))"),
    ] {
        let goal = goal_with(&statement, &[], hypothesis).unwrap();
        let goal = goal.replace(&format!("R{SAME}"), "=").replace("R0", "R");
        assert_eq!(goal, format!("({negation} ∨⁻ ∀(¬P0(0) ∨⁻ f⁻))"));
    }
    assert_eq!(goal_with(&statement, &[], Hypothesis::Stated(3)), None);
    let unknown = Hypothesis::Frame(Modality(1), Condition::Reflexive);
    assert_eq!(goal_with(&framed(&["KT"], Vec::new()), &[], unknown), None);
}

#[test]
fn a_theorem_can_be_cited_only_under_each_of_its_conditions() {
    let citing = framed(&["K", "K"], vec![connected(), convergent()]);
    let may_cite = |frames| citing.may_cite(&framed(&["K", "K"], frames));
    assert!(may_cite(Vec::new()) && may_cite(vec![convergent()]));
    let of_another_modality = rule(3, &[(0, 1, 1), (0, 1, 2)], &[(1, &[(1, 1, 3), (2, 1, 3)])]);
    assert!(!may_cite(vec![convergent(), of_another_modality.clone()]));

    // Relations go by their names, and not by their numbers.
    let mut renumbered = framed(&["K"], vec![of_another_modality]);
    renumbered.forms.modalities = Names::default();
    _ = ["a", ""].map(|name| renumbered.forms.modalities.add(name));
    assert!(citing.may_cite(&renumbered));
    renumbered.frames = vec![convergent()];
    assert!(!citing.may_cite(&renumbered));
}

#[test]
fn a_verdict_names_each_condition() {
    let wording = |statement: &Statement| {
        let all = words(&Wording::of_statement(statement, &Polish(Vec::new()), SPELLING));
        all.split_once(" | ").unwrap().1.to_owned()
    };
    assert_eq!(
        wording(&framed(&["S4"], vec![convergent()])),
        "reflexive; transitive; convergent | in S4.2 (reflexive, transitive, convergent) | in S4.2"
    );
    assert!(wording(&framed(&["S4"], vec![connected()])).ends_with("connected) | in S4.3"));
    for (logics, frame, text) in [
        (&["KT"][..], convergent(), "KT, frame wRv ∧ wRu → ∃t. vRt ∧ uRt"),
        (&["K4"], connected(), "K4, frame wRv ∧ wRu → vRu ∨ uRv"),
        (&["S4", "S4"], connected(), "S4, frame wRv ∧ wRu → vRu ∨ uRv"),
        (&["K"], rule(1, &[(0, 0, 0)], &[(0, &[])]), "K, frame wRw → true"),
        (&["K"], rule(1, &[(0, 0, 0)], &[]), "K, frame wRw → false"),
        (
            &["K", "K"],
            rule(2, &[], &[(0, &[(0, SAME, 1)]), (2, &[(2, 1, 3)])]),
            "K, frame w = v ∨ (∃u t. u R_a t)",
        ),
    ] {
        let words = wording(&framed(logics, vec![frame]));
        let condition = text.split_once(", ").unwrap().1;
        assert!(words.ends_with(&format!("{condition} | in {text}")), "{words}");
        assert!(words.contains(&format!("{condition} | in {}", logics[0])), "{words}");
    }
    // The only relation needs no name.
    let mut forms = Forms::default();
    forms.modalities.add("a");
    let mut only = Statement::new(forms, Logics::default(), Form::FALSE);
    only.frames = vec![rule(1, &[(0, 0, 0)], &[])];
    assert!(wording(&only).ends_with("in K, frame wRw → false"));
    for (logic, name) in [("K", Some("tense")), ("K4", None)] {
        let converse = |forth, back| rule(2, &[(0, forth, 1)], &[(0, &[(1, back, 0)])]);
        let mut tense = framed(&[logic], Vec::new());
        let [future, past] = ["F", "P"].map(|name| tense.forms.modalities.add(name));
        tense.frames = vec![converse(future, past), converse(past, future)];
        assert_eq!(tense.name_beyond_the_cube().map(|(name, _)| name), name);
    }
}

#[test]
fn a_bare_relation_is_explained_where_only_named_boxes_are_printed() {
    let logic = |conclusion: Expression| {
        let frames = vec![rule(1, &[(0, 0, 0)], &[])];
        let statement = Statement { frames, ..statement(&["K", "K"], conclusion) };
        Wording::of_statement(&statement, &Polish(Vec::new()), SPELLING).logic
    };
    let named = Expression::Modal(true, 1, Expression::Atom(0).into());
    assert_eq!(logic(named.clone()), "in K, frame wRw → false (R is for □)");
    assert_eq!(logic(Expression::Modal(true, 0, named.into())), "in K, frame wRw → false");
}

/// Every list of `length` worlds below `size`.
pub(super) fn tuples(size: u32, length: usize) -> Vec<Vec<u32>> {
    let digits = |number: u32| (0..length as u32).map(|at| number / size.pow(at) % size).collect();
    (0..size.pow(length as u32)).map(digits).collect()
}

/// Whether `rule` fails when its variables are `worlds`, by the book.
pub(super) fn fails_at(rule: &Geometric, relations: &[&Rows], worlds: &[u32]) -> bool {
    let all = |edges: &[Edge], worlds: &[u32]| {
        edges.iter().all(|edge| match (worlds[edge.from as usize], worlds[edge.to as usize]) {
            (from, to) if edge.modality == Modality::IDENTITY => from == to,
            (from, to) => relations[edge.modality.0 as usize][from as usize] >> to & 1 == 1,
        })
    };
    let is_met = |Alternative { created, edges }: &Alternative| {
        tuples(relations[0].len() as u32, *created)
            .iter()
            .any(|own| all(edges, &[worlds, own].concat()))
    };
    all(&rule.premises, worlds) && !rule.alternatives.iter().any(is_met)
}

fn rules() -> impl Strategy<Value = Geometric> {
    let edges = |variables: u32, count| {
        let modality = prop_oneof![1 => Just(Modality::IDENTITY), 4 => Just(Modality(0))];
        let edge = (0..variables, modality, 0..variables);
        prop::collection::vec(
            edge.prop_map(|(from, modality, to)| Edge { from, modality, to }),
            count,
        )
    };
    let alternative = (0..3usize).prop_flat_map(move |created| {
        edges(3 + created as u32, 1..3).prop_map(move |edges| Alternative { created, edges })
    });
    (edges(3, 0..3), prop::collection::vec(alternative, 0..3))
        .prop_map(|(premises, alternatives)| Geometric { variables: 3, premises, alternatives })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_model_is_verified_exactly_when_it_meets_the_conditions(
        rule in rules(),
        rows in prop::sample::select(relations(3).collect::<Vec<_>>()),
    ) {
        let statement = framed(&["K"], vec![self::rule(1, &[], &[(0, &[])]), rule.clone()]);
        match verify(listed(std::slice::from_ref(&rows), [0, 0]), &statement) {
            Ok(_) => prop_assert!(!tuples(3, 3).iter().any(|worlds| fails_at(&rule, &[&rows], worlds))),
            Err(Flaw::Frame { number, worlds }) => prop_assert!(number == 1 && fails_at(&rule, &[&rows], &worlds)),
            Err(other) => prop_assert!(false, "{:?}", other),
        }
    }
}

#[test]
fn a_condition_is_tested_along_the_edges_and_not_on_every_tuple() {
    let ring = (0..60).map(|from| Edge { from, modality: Modality(0), to: (from + 1) % 60 });
    let model = KripkeModel { valuation: vec![Vec::new(); 60], edges: ring.collect() };
    let seen = rule(1, &[], &[(1, &[(1, 0, 0)])]);
    let named = rule(1, &[], &[(1, &[(1, SAME, 0)])]);
    let (statement, mut steps) = (framed(&["K"], vec![convergent(), seen, named]), 0);
    let count = |_| {
        steps += 1;
        Ok::<(), ()>(())
    };
    assert!(crate::modal::Refuted::verify(model, &statement, count).is_ok());
    assert!(steps < 1000, "{steps}");
}
