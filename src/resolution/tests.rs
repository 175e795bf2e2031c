use std::sync::Arc;

use proptest::prelude::*;

use super::{read_output, to_lemmas};
use crate::base::{Budget, Diagnostics, Lines};
use crate::evidence::clerks::certify_lemmas;
use crate::modal::Statement;
use crate::modal::testing::seeded;
use crate::prover::{Decision, decide};
use crate::statement::{Query, Setting, Source, instances};

/// A problem's options, its formula, and its proof. A clause is `LEVEL. CLAUSE [ RULE ]`, and
/// its number is its line's.
type Example = (&'static str, &'static str, &'static str);

const EXAMPLES: [Example; 18] = [
    (
        "",
        "[1](p -> q) & <2>r & [1]p & <1>(~q & r)",
        "0. true => _t0 [ SNF ]
         1. true => ~_t1 | q | ~p [ SNF ]
         1. true => ~_t2 | ~q [ SNF ]
         0. _t0 => box 1 p [ SNF ] [ Backward Subsumption, 9 ]
         0. _t0 => box 1 _t1 [ SNF ]
         0. _t0 => ~box 1~ _t2 [ SNF ]
         0. _t0 => box 1 _t3 [ SNF++, 4 ]
         1. true => ~_t3 | p [ SNF++, 4 ]
         1. true => ~_t2 | ~_t1 | ~p [ LRES, 2, 3, q ]
         1. true => ~_t3 | ~_t2 | ~_t1 [ LRES, 9, 8, p ]
         0. true => ~_t0 [ GEN1, 7, 5, 6, 10, _t3, _t1, _t2 ]
         0. true => false [ Unit Resolution, 1, 11, _t0 ]",
    ),
    (
        "",
        "[]p & (q | <>r) & []~p & ~q",
        "0. true => _t0 [ SNF ]
         0. _t0 => box 1 p [ SNF ]
         0. _t0 => box 1 ~p [ SNF ]
         0. _t1 => ~box 1~ r [ SNF ]
         0. true => _t1 | ~_t0 | q [ SNF ]
         0. true => ~_t0 | ~q [ SNF ]
         0. true => ~_t1 | ~_t0 [ GEN2, 2, 3, 4, p ]
         0. true => ~_t0 | q [ LRES, 7, 5, _t1 ]
         0. true => ~_t0 [ LRES, 8, 6, q ]
         0. true => false [ LRES, 9, 1, _t0 ]",
    ),
    (
        "set(box, ser).",
        "[]p & []~p",
        "*. start => _t0 [ SNF ]
         *. _t0 => box 1 p [ SNF ]
         *. _t0 => box 1 ~p [ SNF ]
         *. _t0 => ~box 1~ p [ Axiom SER, 2 ]
         *. true => ~_t0 [ MRES, 3, 4, p ]
         *. start => false [ IRES1, 1, 5, _t0 ]",
    ),
    (
        "set(box, ref).",
        "[]p & ~p",
        "*. start => _t0 [ SNF ]
         *. _t0 => box 1 p [ SNF ]
         *. true => ~_t0 | ~p [ SNF ]
         *. true => ~_t0 | p [ Axiom T, 2 ]
         *. true => ~_t0 [ LRES, 3, 4, p ]
         *. start => false [ IRES1, 1, 5, _t0 ]",
    ),
    (
        "set(box, sym).",
        "<>[]p & ~p",
        "*. start => _t0 [ SNF ]
         *. _t1 => box 1 p [ SNF ]
         *. _t0 => ~box 1~ _t1 [ SNF ]
         *. true => ~_t0 | ~p [ SNF ]
         *. ~p => box 1 ~_t1 [ Axiom SYM, 2 ]
         *. true => ~_t0 | p [ MRES, 3, 5, _t1 ]
         *. true => ~_t0 [ LRES, 4, 6, p ]
         *. start => false [ IRES1, 1, 7, _t0 ]",
    ),
    (
        "set(box, four).",
        "[]p & <><>~p",
        "*. start => _t0 [ SNF ]
         *. _t0 => box 1 p [ SNF ]
         *. _t1 => ~box 1~ ~p [ SNF ]
         *. _t0 => ~box 1~ _t1 [ SNF ]
         *. _t0 => box 1 ~_pos_1_n_p [ Axiom 4, 2 ]
         *. ~_pos_1_n_p => box 1 p [ Definition Clause ]
         *. true => _pos_1_n_p | ~_t1 [ MRES, 3, 6, p ]
         *. true => ~_t0 [ GEN1, 5, 4, 7, _t1 ]
         *. start => false [ IRES1, 1, 8, _t0 ]",
    ),
    (
        "set(box, five).",
        "<>~p & <>[]p",
        "*. start => _t0 [ SNF ]
         *. _t1 => box 1 p [ SNF ]
         *. _t0 => ~box 1~ _t1 [ SNF ]
         *. _t0 => ~box 1~ ~p [ SNF ]
         *. _pos_1__t1 => ~box 1~ _t1 [ Definition Clause, 2 ]
         *. ~_pos_1__t1 => box 1 ~_t1 [ Definition Clause, 2 ]
         *. _pos_1__t1 => box 1 p [ Axiom 5, EUC2, 2 ]
         *. true => _pos_1__t1 | ~_t0 [ MRES, 3, 6, _t1 ]
         *. true => ~_pos_1__t1 | ~_t0 [ MRES, 4, 7, p ]
         *. true => ~_t0 [ LRES, 8, 9, _pos_1__t1 ]
         *. start => false [ IRES1, 1, 10, _t0 ]",
    ),
    (
        "set(global).",
        "p & <>~p",
        "*. true => _t0 [ SNF ]
         *. true => ~_t0 | p [ SNF ]
         *. _t0 => ~box 1~ ~p [ SNF ]
         *. true => p [ Unit Resolution, 1, 2, _t0 ]
         *. true => ~_t0 [ GEN1, 3, 4, p ]
         *. true => false [ Unit Resolution, 1, 5, _t0 ]",
    ),
    // The boxes are merged, at two depths.
    (
        "",
        "[][]p & (true -> [][]~p) & <><>q",
        "0. true => _t0 [ SNF ]
         1. _t1 => box 1 false [ SNF ]
         1. _t2 => ~box 1~ true [ SNF ]
         0. _t0 => box 1 _t1 [ SNF ]
         0. _t0 => ~box 1~ _t2 [ SNF ]
         1. true => ~_t2 | ~_t1 [ MRES, 2, 3, true ]
         0. true => ~_t0 [ GEN1, 4, 5, 6, _t1, _t2 ]
         0. true => false [ LRES, 1, 7, _t0 ]",
    ),
    // A disjunct is dropped.
    (
        "",
        "(p | <>(q & r & ~q)) & ~p",
        "0. true => _t0 [ SNF ]
         0. true => ~_t0 | p [ SNF ]
         0. true => ~_t0 | ~p [ SNF ]
         0. true => ~_t0 [ LRES, 2, 3, p ]
         0. true => false [ LRES, 1, 4, _t0 ]",
    ),
    // The clause that defines `_pos_1__t1` as `◇_t1` is not printed.
    (
        "set(box, five).",
        "<>~p & <>[]p",
        "*. start => _t0 [ SNF ]
         *. _t1 => box 1 p [ SNF ]
         *. _t0 => ~box 1~ _t1 [ SNF ]
         *. _t0 => ~box 1~ ~p [ SNF ]
         *. ~_pos_1__t1 => box 1 ~_t1 [ Definition Clause ]
         *. _pos_1__t1 => box 1 p [ Axiom 5, EUC2, 2 ]
         *. true => _pos_1__t1 | ~_t0 [ MRES, 3, 5, _t1 ]
         *. true => ~_pos_1__t1 | ~_t0 [ MRES, 4, 6, p ]
         *. true => ~_t0 [ LRES, 7, 8, _pos_1__t1 ]
         *. start => false [ IRES1, 1, 9, _t0 ]",
    ),
    // Symmetry on `□false`.
    (
        "set(box, sym).",
        "<>[]false",
        "*. start => _t0 [ SNF ]
         *. _t1 => box 1 false [ SNF ]
         *. _t0 => ~box 1~ _t1 [ SNF ]
         *. true => box 1 ~_t1 [ Axiom SYM, 2 ]
         *. true => ~_t0 [ MRES, 3, 4, _t1 ]
         *. start => false [ IRES1, 1, 5, _t0 ] Proof size: 6",
    ),
    // The only diamond's literal is asserted one level down, and `◇true` is cited for the diamond.
    (
        "",
        "<>(q & r) & []~q",
        "0. true => _t0 [ SNF ]
         1. true => ~_t1 | q [ SNF ]
         0. _t0 => ~box 1~ _t1 [ SNF ]
         0. _t0 => box 1 ~q [ SNF ]
         1. true => _t1 [ Unique Diamond Propagation, 3 ]
         1. true => q [ Unit Resolution, 5, 2, _t1 ]
         0. true => ~box 1~ _t1 [ LHS Unit Resolution, 1, 3, _t0 ]
         0. true => ~box 1~ true [ Modal Level Pure Literal Elimination, 7, _t1 ]
         0. true => ~_t0 [ GEN3 Unit Resolution, 8, 4, 6, true, ~q ]
         0. true => false [ Unit Resolution, 1, 9, _t0 ]",
    ),
    // `~_t1` names the negation of what `_t1` names.
    (
        "",
        "(q | (p & r)) & ~q & [](p & r) & <>~(p & r)",
        "0. true => _t0 [ SNF ]
         1. true => ~_t1 | p [ SNF ]
         1. true => ~_t1 | r [ SNF ]
         1. true => _t1 | ~p | ~r [ SNF ]
         0. _t0 => box 1 _t1 [ SNF ]
         0. _t0 => ~box 1~ ~_t1 [ SNF ]
         0. true => ~_t0 [ MRES, 5, 6, _t1 ]
         0. true => false [ Unit Resolution, 1, 7, _t0 ]",
    ),
    // `◇false` is dropped.
    (
        "",
        "(p | <>false) & ~p",
        "0. true => _t0 [ SNF ]
         0. true => ~_t0 | p [ SNF ]
         0. true => ~_t0 | ~p [ SNF ]
         0. true => ~_t0 [ LRES, 2, 3, p ]
         0. true => false [ LRES, 1, 4, _t0 ]",
    ),
    // With `-global2local`, the axioms' clauses cite no parent.
    (
        "set(box, ref).",
        "[]p & ~p",
        "0. true => _t0 [ SNF ]
         0. true => ~_t1 | p [ Axiom T ]
         0. true => _t1 | ~_t0 [ SNF ]
         0. true => ~_t0 | ~p [ SNF ]
         0. true => ~_t0 | p [ LRES, 2, 3, _t1 ]
         0. true => ~_t0 [ LRES, 4, 5, p ]
         0. true => false [ LRES, 1, 6, _t0 ]",
    ),
    (
        "set(box, four).",
        "[]p & <><>~p",
        "0. true => _t0 [ SNF ]
         0. _t1 => box 1 _t1 [ Axiom 4 ]
         1. _t1 => box 1 p [ SNF ]
         0. true => _t1 | ~_t0 [ SNF ]
         1. _t2 => ~box 1~ ~p [ SNF ]
         0. _t0 => ~box 1~ _t2 [ SNF ]
         1. true => ~_t2 | ~_t1 [ MRES, 3, 5, p ]
         0. true => ~_t1 | ~_t0 [ GEN1, 2, 6, 7, _t1, _t2 ]
         0. true => ~_t0 [ LRES, 4, 8, _t1 ]
         0. true => false [ LRES, 1, 9, _t0 ]",
    ),
    // `_t2` is `◇_t1`, and `_t1` is `□p`, though no clause says so.
    (
        "set(box, ref, five).",
        "[]p & <>~p",
        "0. true => _t0 [ SNF ]
         0. true => _t2 | ~_t1 [ Axiom T ]
         0. _t2 => box 1 _t2 [ Axiom 5 ]
         1. true => ~_t2 | _t1 [ Axiom 5 ]
         1. true => ~_t1 | p [ Axiom T ]
         0. true => _t1 | ~_t0 [ SNF ]
         0. _t0 => ~box 1~ ~p [ SNF ]
         1. true => ~_t2 | p [ LRES, 4, 5, _t1 ]
         0. true => ~_t2 | ~_t0 [ GEN1, 3, 7, 8, _t2, ~p ]
         0. true => ~_t1 | ~_t0 [ LRES, 2, 9, _t2 ]
         0. true => ~_t0 [ LRES, 6, 10, _t1 ]
         0. true => false [ LRES, 1, 11, _t0 ]",
    ),
];

fn problem(options: &str, formula: &str) -> Option<Statement> {
    let source =
        Source::new("problem", format!("{options} sos(formulas). {formula}. end_of_list."));
    let query =
        Query::read(&source, &instances(&source.text).ok()?[0], &Setting::default()).ok()?;
    Some(Arc::unwrap_or_clone(query.question.statement))
}

/// The number of lemmas that the kernel certified, or else the number and code of each wrong clause.
fn check(mut problem: Statement, proof: &str) -> Result<usize, Vec<(usize, &'static str)>> {
    let mut output = "FOUND PROOF 1\n".to_owned();
    for (number, line) in (1..).zip(proof.lines()) {
        output += &format!("(1,1) [{number},{}\n", line.trim().replacen('.', "].", 1));
    }
    let (budget, mut faults) = (&Budget::default(), Diagnostics::default());
    let proofs = read_output(&output, budget, &mut faults).unwrap();
    if !faults.has_errors()
        && let Some(lemmas) = to_lemmas(&proofs[0], &mut problem, budget, &mut faults).unwrap()
    {
        certify_lemmas(&problem.into(), &lemmas, budget, None).unwrap();
        return Ok(lemmas.ids().len());
    }
    let lines = Lines::new(&output);
    Err(faults
        .finish()
        .iter()
        .map(|one| (lines.position(one.span.start).0 - 1, one.code.name()))
        .collect())
}

#[test]
fn every_rule_and_axiom_is_certified() {
    for (options, formula, proof) in EXAMPLES {
        assert_eq!(check(problem(options, formula).unwrap(), proof).err(), None, "{formula}");
    }
}

#[test]
fn an_axiom_needs_its_logic() {
    let (cited, reduced) = EXAMPLES.split_at(15);
    for (_, formula, proof) in cited.iter().filter(|(options, ..)| !options.is_empty()) {
        let line = proof.lines().position(|line| line.contains("Axiom")).unwrap_or(0) + 1;
        assert_eq!(check(problem("", formula).unwrap(), proof), Err(vec![(line, "wrong-step")]));
    }
    for (_, formula, proof) in reduced {
        assert_eq!(
            check(problem("", formula).unwrap(), proof).unwrap_err()[0].1,
            "unexplained-clause"
        );
    }
}

#[test]
fn a_fault_is_on_its_own_line() {
    let (_, formula, proof) = EXAMPLES[0];
    for (old, new, expected) in [
        ("~_t2 | ~_t1 | ~p", "~_t2 | ~p", (9, "wrong-step")),
        ("GEN1, 7, 5, 6", "GEN1, 7, 6", (11, "wrong-step")),
        ("LRES, 2, 3", "LRES, 2, 10", (9, "wrong-citation")),
        ("~box 1~", "~box 3~", (6, "other-statement")),
        ("_t2 | ~q", "_t2 | ~s", (3, "other-statement")),
        ("_t2 | ~q [", "_t2 | [", (3, "unexpected-term")),
        ("=> false", "=> _t0", (0, "open-branch")),
    ] {
        let found = check(problem("", formula).unwrap(), &proof.replace(old, new));
        assert_eq!(found, Err(vec![expected]), "{new}");
    }
    let other = problem("", &formula.replace("[1]p", "[1](p | r)")).unwrap();
    assert_eq!(check(other, proof), Err(vec![(4, "unexplained-clause")]));
}

#[test]
fn an_initial_clause_does_not_hold_in_a_successor() {
    let proof = EXAMPLES[7].2.replacen("true", "start", 1).replace("true => p", "start => p");
    assert_eq!(
        check(problem("", "p & <>~p").unwrap(), &proof),
        Err(vec![(5, "wrong-step"), (6, "wrong-step")])
    );
}

#[test]
fn what_holds_in_one_diamonds_witness_does_not_hold_in_anothers() {
    let proof = "0. true => _t0 [ SNF ]
                 0. _t0 => ~box 1~ p [ SNF ]
                 0. _t0 => ~box 1~ ~p [ SNF ]
                 1. true => p [ Unique Diamond Propagation, 2 ]
                 0. true => ~_t0 [ GEN1, 3, 4, ~p ]
                 0. true => false [ LRES, 1, 5, _t0 ]";
    assert_eq!(
        check(problem("", "<>p & <>~p").unwrap(), proof),
        Err(vec![(5, "unexplained-clause")])
    );
}

#[test]
fn a_symbol_cannot_define_itself() {
    let proof = "*. start => _t0 [ SNF ]
                 *. _t0 => box 1 _t0 [ SNF ]
                 *. true => ~_t0 [ SNF ]
                 *. start => false [ IRES1, 1, 3, _t0 ]";
    assert_eq!(check(problem("", "[]p").unwrap(), proof), Err(vec![(2, "wrong-step")]));
}

#[test]
fn the_problem_is_never_proved_afresh() {
    let forged = "0. true => _t0 [ SNF ]
                  0. true => ~_t0 [ SNF ]
                  0. true => false [ LRES, 1, 2, _t0 ]";
    let unsatisfiable = ["p & ~p", "<>(p & ~p)", "(p & ~p) | (q & ~q)"];
    for formula in EXAMPLES.map(|(_, formula, _)| formula).into_iter().chain(unsatisfiable) {
        assert_eq!(
            check(problem("", formula).unwrap(), forged),
            Err(vec![(2, "unexplained-clause")])
        );
    }
}

#[test]
fn depth_takes_no_stack_and_few_lemmas() {
    const DEPTH: usize = 3000;
    let formula = format!("{}(q & false)", "<>".repeat(DEPTH));
    let mut proof = "*. start => _t0 [ SNF ]\n".to_owned();
    proof.extend((0..DEPTH).map(|at| format!("*. _t{at} => ~box 1~ _t{} [ SNF ]\n", at + 1)));
    proof += &format!("*. true => ~_t{DEPTH} [ SNF ]\n");
    for (last, at) in (DEPTH + 2..).zip((0..DEPTH).rev()) {
        proof += &format!("*. true => ~_t{at} [ GEN1, {}, {last} ]\n", at + 2);
    }
    proof += &format!("*. start => false [ IRES1, 1, {} ]", 2 * DEPTH + 2);
    assert!(check(problem("", &formula).unwrap(), &proof).unwrap() < 6 * DEPTH);
}

/// Each pair is swapped, either way, to damage a problem or a proof.
const SLIPS: [(&str, &str); 14] = [
    ("~", ""),
    ("p", "q"),
    ("p", "~p"),
    ("&", "|"),
    ("[]", "<>"),
    ("[1]", "[2]"),
    ("_t0", "_t1"),
    ("_t1", "_t2"),
    ("_t1", "false"),
    ("box 1", "~box 1~"),
    ("start", "true"),
    ("0.", "*."),
    ("LRES", "SNF"),
    ("SNF", "Definition Clause"),
];

fn damaged(text: &str, slips: &[(usize, bool, usize)]) -> String {
    let mut text = text.to_owned();
    for &(slip, is_reversed, place) in slips {
        let (old, new) = if is_reversed { (SLIPS[slip].1, SLIPS[slip].0) } else { SLIPS[slip] };
        let places: Vec<usize> = text.match_indices(old).map(|(at, _)| at).collect();
        if let Some(&at) = places.get(place % places.len().max(1)) {
            text.replace_range(at..at + old.len(), new);
        }
    }
    text
}

fn slips() -> impl Strategy<Value = Vec<(usize, bool, usize)>> {
    prop::collection::vec((0..SLIPS.len(), any::<bool>(), any::<usize>()), 0..3)
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn damage_never_gets_a_satisfiable_problem_certified(
        example in 0..EXAMPLES.len(),
        (in_problem, in_proof) in (slips(), slips()),
    ) {
        let (options, formula, proof) = EXAMPLES[example];
        let Some(mut problem) = problem(options, &damaged(formula, &in_problem)) else { return Ok(()) };
        match check(problem.clone(), &damaged(proof, &in_proof)) {
            Ok(_) => prop_assert!(matches!(decide(&mut problem, &Budget::default()), Ok(Decision::Valid(_)))),
            Err(faults) => prop_assert!(!faults.is_empty()),
        }
    }
}
