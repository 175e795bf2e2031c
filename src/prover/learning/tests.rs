use index_vec::index_vec;
use proptest::prelude::*;

use super::{Decision, decide};
use crate::base::{Budget, Cancel, Limits, Stop};
use crate::evidence::clerks::certify_lemmas;
use crate::evidence::{Hint, Lemmas, Reason};
use crate::modal::testing::{cases, refutes, seeded};
use crate::modal::{Logic, Statement};
use crate::statement::{Query, Setting, read_logics};

/// An answer that the kernel or the evaluator has confirmed.
#[derive(Debug, PartialEq, Eq)]
enum Confirmed {
    Lemmas(usize),
    Worlds(usize),
}

use Confirmed::Worlds;

fn statement(logics: &str, globals: &[&str], text: &str) -> Statement {
    let setting = Setting {
        logics: Some(read_logics(logics).unwrap()),
        globals: globals.iter().map(|&global| global.to_owned()).collect(),
        ..Setting::default()
    };
    let Ok(query) = Query::typed(text, &setting) else { panic!("cannot read {text:.200}") };
    Statement::clone(&query.question.statement)
}

/// The limit on memory bounds the search, however slow the machine is.
fn budget(max_steps: usize, cancel: Cancel) -> Budget {
    Budget::new(
        Limits { max_steps, timeout: std::time::Duration::MAX, ..Limits::default() },
        cancel,
    )
}

fn confirm(mut statement: Statement) -> Confirmed {
    let budget = budget(4_000_000, Cancel::default());
    match decide(&mut statement, &budget).unwrap() {
        Decision::Valid(lemmas) => {
            certify_lemmas(&statement.clone().into(), &lemmas, &budget, None).unwrap();
            assert_eq!(uncited(&lemmas), 1, "only the last lemma may be unused");
            Confirmed::Lemmas(lemmas.ids().len())
        }
        Decision::Invalid(model) => {
            let worlds = model.valuation.len();
            assert!(refutes(model, &statement));
            Worlds(worlds)
        }
    }
}

fn uncited(lemmas: &Lemmas) -> usize {
    let mut is_cited = index_vec![false; lemmas.ids().len()];
    for id in lemmas.ids() {
        match lemmas.reason(id) {
            Reason::Successor { from, .. } => is_cited[from] = true,
            Reason::Propagation(hints) => {
                for hint in hints {
                    if let Hint::Lemma(cited) = hint {
                        is_cited[*cited] = true;
                    }
                }
            }
        }
    }
    is_cited.into_iter().filter(|is_cited| !is_cited).count()
}

#[track_caller]
fn assert_proved(logics: &str, text: &str, most_lemmas: usize) {
    let answer = confirm(statement(logics, &[], text));
    assert!(matches!(answer, Confirmed::Lemmas(count) if count <= most_lemmas), "{answer:?}");
}

fn joined(operator: &str, parts: impl Iterator<Item = String>) -> String {
    format!("({})", parts.collect::<Vec<_>>().join(operator))
}

/// That each pigeon has a hole, and that no two share one. `sits` writes that a pigeon is in a hole.
fn pigeons(holes: usize, sits: impl Fn(usize, usize, bool) -> String) -> [String; 2] {
    let has_hole = |pigeon| joined(" | ", (0..holes).map(|hole| sits(pigeon, hole, true)));
    let pairs = (0..=holes).flat_map(|one| (0..one).map(move |other| (one, other)));
    let apart = |(one, other)| {
        let either = |hole| format!("({} | {})", sits(one, hole, false), sits(other, hole, false));
        joined(" & ", (0..holes).map(either))
    };
    [joined(" & ", (0..=holes).map(has_hole)), joined(" & ", pairs.map(apart))]
}

fn plain_pigeons(holes: usize) -> String {
    let sits = |pigeon, hole, does| format!("{}p{pigeon}_{hole}", if does { "" } else { "~" });
    let [housed, apart] = pigeons(holes, sits);
    format!("~(<>{housed} & []{apart})")
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_answer_is_confirmed(case in cases(4)) {
        confirm(case.statement());
    }
}

#[test]
fn each_axiom_is_proved_in_just_the_logics_that_have_it() {
    let axioms = ["[]p -> <>p", "[]p -> p", "p -> []<>p", "[]p -> [][]p", "<>p -> []<>p"];
    for logic in Logic::all() {
        for (condition, axiom) in crate::modal::Condition::ALL.into_iter().zip(axioms) {
            let answer = confirm(statement(&logic.to_string(), &[], axiom));
            assert_eq!(
                !matches!(answer, Worlds(_)),
                logic.implies(condition),
                "{axiom} in {logic}"
            );
        }
    }
}

#[test]
fn pigeons_take_far_fewer_lemmas_than_a_tree_has_branches() {
    // There are enough conflicts for the solver to restart and to forget clauses.
    assert_proved("K", &plain_pigeons(7), 15_000);
}

#[test]
fn contradictions_that_only_a_parent_sees_are_learned_once() {
    for (logic, never) in [("K5", "<>~z & <>[]z"), ("S5", "<>~z & <>[]z"), ("KDB", "~z & <>[]z")] {
        let [housed, apart] = pigeons(5, |pigeon, hole, does| {
            let never = never.replace('z', &format!("z{pigeon}_{hole}"));
            format!("({}p{pigeon}_{hole} | {never})", if does { "" } else { "~" })
        });
        assert_proved(logic, &format!("~(<>{housed} & []{apart})"), 3000);
    }
}

#[test]
fn a_cluster_may_have_members_that_the_root_does_not_see() {
    assert_eq!(confirm(statement("K5", &[], "~([]p & <><>~p)")), Worlds(3));
    assert_proved("K5", "~(<>[](p -> q) & <>[]p & <><>~q)", 30);
}

#[test]
fn global_premises_close_loops() {
    assert_eq!(confirm(statement("K", &["p -> <>~p", "~p -> <>p"], "p")), Worlds(2));
    let answer = confirm(statement("K", &["p -> <>q", "q -> <>r", "~r"], "~p"));
    assert!(matches!(answer, Confirmed::Lemmas(_)));
}

#[test]
fn the_order_of_operands_makes_no_new_formula() {
    assert_proved("K", "[][](p | q | false | r) -> [][](r | p | q | p)", 12);
    assert_proved("KD45", "<>[](<>p & []q | []r) <-> []r | []q & <>p", 80);
}

#[test]
fn a_world_serves_every_demand_that_it_makes_true() {
    let demands = joined(" & ", (0..2000).map(|atom| format!("<>(~p{atom} & []q{atom})")));
    assert_eq!(confirm(statement("K", &[], &format!("~{demands}"))), Worlds(2));
    assert_eq!(confirm(statement("KT", &[], &format!("~{demands}"))), Worlds(1));
}

#[test]
fn depth_takes_no_stack() {
    let [boxes, diamonds] = ["[]", "<>"].map(|operator| operator.repeat(5000));
    assert_proved("K", &format!("{boxes}p & {diamonds}q -> {diamonds}(p & q)"), 20_000);
    assert_eq!(confirm(statement("K", &[], &format!("{boxes}<>true"))), Worlds(5001));
    let nested: String = (0..5000).map(|atom| format!("p{atom} & (q{atom} | ")).collect();
    let answer = confirm(statement("S4", &[], &format!("~({nested}r{})", ")".repeat(5000))));
    assert_eq!(answer, Worlds(1));
}

#[test]
fn the_budget_stops_the_search() {
    let stop = |budget| decide(&mut statement("K", &[], &plain_pigeons(12)), &budget).err();
    assert_eq!(stop(budget(50_000, Cancel::default())), Some(Stop::Memory));
    let cancel = Cancel::default();
    cancel.cancel();
    assert_eq!(stop(budget(usize::MAX, cancel)), Some(Stop::Cancelled));
}

#[test]
fn every_chain_of_four_operators_keeps_its_meaning() {
    let chain = |bits: u32| -> String {
        (0..4).map(|at| ["[]", "<>"][(bits >> at & 1) as usize]).collect()
    };
    for logic in ["K5", "KD5", "K45", "KB5", "S4"] {
        for (one, other) in (0..256).map(|bits| (chain(bits), chain(bits >> 4))) {
            confirm(statement(logic, &[], &format!("{one}(p & q) -> {other}p")));
        }
    }
}

#[test]
fn long_chains_cost_the_search_nothing() {
    let step = |at: usize| format!("{}(p{at} <-> ~p{})", "[]".repeat(at + 3), at + 1);
    let chains = joined(" & ", (0..200).map(step));
    assert!(matches!(
        confirm(statement("K5", &[], &format!("~({chains} & []q & <><>~q)"))),
        Worlds(_)
    ));
    assert_proved("S4", &format!("{chains} & <><>p0 -> <>p200"), 80_000);
}

#[test]
fn a_transitive_model_is_listed_with_the_edges_that_only_4_gave() {
    let many =
        joined(" & ", (0..6).map(|atom| format!("<>(p{atom} & ~p{} & ~p{})", atom + 1, atom + 2)));
    for logics in ["K5", "KD5", "KD5(a), K5"] {
        assert!(matches!(
            confirm(statement(logics, &[], &format!("~({many} & <a>{many})"))),
            Worlds(_)
        ));
    }
}
