//! The hypotheses that the kernel may be given, and the forms that they are about.

use proptest::prelude::*;

use super::{Hostile, show};
use crate::kernel::Formulas;
use crate::modal::definitions::goal;
use crate::modal::testing::{Case, Expression, cases, expressions, seeded};
use crate::modal::{
    Condition, Connective, Form, Forms, Hypothesis, Logic, Logics, Modality, Proved, Statement,
};

pub(super) fn statement(logics: &[&str], conclusion: Expression) -> Statement {
    let logics = logics.iter().map(|name| name.parse().unwrap()).collect();
    Case { logics, globals: Vec::new(), premises: Vec::new(), conclusion }.statement()
}

/// The kernel's goal as text, if the hypothesis is allowed.
pub(super) fn goal_with(
    statement: &Statement,
    cited: &[&Statement],
    hypothesis: Hypothesis,
) -> Option<String> {
    let mut formulas = Formulas::default();
    goal(statement, cited, &[hypothesis], &mut formulas).map(|goal| show(&formulas, goal))
}

#[test]
fn each_hypothesis_says_what_it_should() {
    let mut statement = statement(&["K", "KB"], Expression::Atom(0));
    let (p, a) = (statement.conclusion, Modality(1));
    let q = Expression::Atom(1).form(&mut statement.forms);
    let and = statement.forms.add(Connective::And(p, q));
    let boxed = statement.forms.add(Connective::Box(a, q));
    (statement.premises, statement.globals) = (vec![q], vec![and]);
    assert_eq!([p, q, and, boxed].map(|form| form.0), [2, 4, 6, 8]);
    for (hypothesis, negation) in [
        (Hypothesis::Definition(and), "∃(P6(0) ∧⁺ (¬P2(0) ∨⁻ ¬P4(0)))"),
        (Hypothesis::Definition(!and), "∃(P7(0) ∧⁺ (¬P3(0) ∧⁺ ¬P5(0)))"),
        (Hypothesis::Definition(boxed), "∃(P8(0) ∧⁺ ∃(R1(1,0) ∧⁺ ¬P4(0)))"),
        (Hypothesis::Definition(!boxed), "∃(P9(0) ∧⁺ ∀(¬R1(1,0) ∨⁻ ¬P5(0)))"),
        (Hypothesis::Definition(Form::FALSE), "∃(P1(0) ∧⁺ t⁺)"),
        (Hypothesis::Definition(Form::TRUE), "∃(P0(0) ∧⁺ FalsePos)"),
        (Hypothesis::Definition(p), "∃(P2(0) ∧⁺ FalsePos)"),
        (Hypothesis::Exclusive(p), "∃(P2(0) ∧⁺ P3(0))"),
        (Hypothesis::Exhaustive(p), "∃(¬P2(0) ∧⁺ ¬P3(0))"),
        (Hypothesis::Everywhere(and), "∃¬P6(0)"),
        (Hypothesis::Frame(a, Condition::Symmetric), "∃∃(R1(1,0) ∧⁺ ¬R1(0,1))"),
    ] {
        let expected = format!("({negation} ∨⁻ ∀(¬P4(0) ∨⁻ (¬P3(0) ∨⁻ f⁻)))");
        assert_eq!(goal_with(&statement, &[], hypothesis), Some(expected));
    }
    for unfounded in [
        Hypothesis::Everywhere(q),
        Hypothesis::Everywhere(!and),
        Hypothesis::Frame(a, Condition::Reflexive),
        Hypothesis::Frame(Modality(0), Condition::Symmetric),
        Hypothesis::Frame(Modality(2), Condition::Symmetric),
        Hypothesis::Definition(Form(10)),
        Hypothesis::Exclusive(Form(10)),
        Hypothesis::Exhaustive(Form(10)),
        Hypothesis::Substitution(Form(10)),
        Hypothesis::Congruence(Modality(2)),
    ] {
        assert_eq!(goal_with(&statement, &[], unfounded), None, "{unfounded:?}");
    }
}

#[test]
fn only_a_theorem_without_premises_in_no_stronger_logic_can_be_cited() {
    let formula = || Expression::Modal(true, 1, Expression::Atom(1).into());
    let citing = statement(&["S4", "KD45"], formula());
    let is_citable = |theorem: &Statement| {
        goal_with(&citing, &[theorem], Hypothesis::Everywhere(citing.conclusion)).is_some()
    };
    for (logics, expected) in
        [(["K", "K"], true), (["KD4", "K5"], true), (["S5", "K"], false), (["K", "KT"], false)]
    {
        assert_eq!(is_citable(&statement(&logics, formula())), expected, "{logics:?}");
    }
    let theorem = statement(&["K", "K"], formula());
    assert!(!is_citable(&Statement { premises: vec![Form::TRUE], ..theorem.clone() }));
    assert!(!is_citable(&Statement { globals: vec![Form::TRUE], ..theorem.clone() }));
    assert!(!is_citable(&Statement { conclusion: Form::TRUE, ..theorem }));
}

#[test]
fn a_frame_has_the_relations_that_the_logics_name() {
    let names = |logics: Logics| {
        let statement = Statement::new(Forms::default(), logics, Form::TRUE);
        let name = |m: Modality| {
            format!("{}:{}", statement.forms.modalities.name(m.0), statement.logic(m))
        };
        statement.modalities().map(name).collect::<Vec<_>>()
    };
    let serial: Logic = "KD".parse().unwrap();
    assert_eq!(names(serial.into()), [":KD"]);
    assert_eq!(names(Logics { named: vec![("b".to_owned(), serial)], others: Logic::K }), ["b:KD"]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_formula_is_imported_by_its_names(formula in expressions(5, 2)) {
        let original = statement(&["K", "K"], formula);
        // These forms number the same names the other way round.
        let mut other = Forms::default();
        other.atoms.add("q");
        other.modalities.add("a");
        let copy = other.import(&original.forms, original.conclusion);
        let mut forms = original.forms.clone();
        prop_assert_eq!(forms.import(&other, copy), original.conclusion);
        prop_assert_eq!(forms.count(), original.forms.count());
        for form in (0..forms.count() as u32).map(Form) {
            prop_assert_eq!(forms.find(forms.get(form)), Some(form));
        }
    }
}

#[test]
fn a_hostile_proof_never_certifies_what_a_model_refutes() {
    use proptest::strategy::ValueTree;
    let (mut runner, mut certified) = (proptest::test_runner::TestRunner::new(seeded(0)), 0);
    for _ in 0..200 {
        let case = cases(1).new_tree(&mut runner).unwrap().current();
        let (statement, mut terms) = (std::sync::Arc::new(case.statement()), Vec::new());
        let forms = (0..statement.forms.count() as u32).map(Form);
        let mut hypotheses: Vec<_> = forms
            .flat_map(|form| [Hypothesis::Definition(form), Hypothesis::Exclusive(form)])
            .collect();
        hypotheses.extend(statement.globals.iter().map(|&global| Hypothesis::Everywhere(global)));
        let mut formulas = Formulas::default();
        let cuts = vec![formulas.add(crate::kernel::Formula::TruePos)];
        let is_certified = (0..150).any(|_| {
            let (random, terms, cuts) = (&mut || runner.rng().next_u32(), &mut terms, cuts.clone());
            let mut fpc = Hostile { random, terms, cuts, stored: Vec::new(), fuel: 30 };
            Proved::by_kernel(&statement, &[], &hypotheses, formulas.clone(), &mut fpc, ()).is_ok()
        });
        assert!(!(is_certified && case.has_countermodel(2)), "{case:?}");
        certified += usize::from(is_certified);
    }
    assert!(certified > 10, "only {certified} were certified");
}
