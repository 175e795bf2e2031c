//! What certificates mean. The wording of each diagnostic is tested by `docs/diagnostics.md`.

mod labelled;

use std::sync::Arc;
use std::time::Duration;

use proptest::prelude::*;

use super::check_text;
use super::search::moves;
use crate::base::{Budget, Limits};
use crate::checkers::check::search::decide;
use crate::checkers::problem::{Branch, Certificate, Index, Indexes, Move, Pairing};
use crate::checkers::write;
use crate::checkers::write::{Evidence, ModuleHeader};
use crate::engine::check;
use crate::language::{Options, Verdict};
use crate::modal::testing::{Tree, formulas, seeded, valid_formulas};
use crate::modal::{Axioms, Logic};

const DETAILED: &str = include_str!("../../../../examples/axiom-k.mcert");
const ESSENTIAL: &str = include_str!("../../../../examples/axiom-k-essential.mcert");
const S4: &str = include_str!("../../../../examples/s4.mcert");

/// The verdict and the codes, in order.
fn outcome_with(text: &str, options: Options) -> String {
    let report = check(text, &options);
    report
        .diagnostics
        .iter()
        .fold(report.verdict.to_string(), |all, diagnostic| all + " " + diagnostic.code)
}

fn outcome(text: &str) -> String {
    outcome_with(text, Options::default())
}

/// Each row replaces the first occurrence of a text in `base`.
#[track_caller]
fn changes(base: &str, table: &[(&str, &str, &str)]) {
    for &(old, new, expected) in table {
        assert!(base.contains(old), "no {old}");
        assert_eq!(outcome(&base.replacen(old, new, 1)), expected, "with {new} for {old}");
    }
}

#[test]
fn every_spelling_of_a_term_reads_the_same() {
    changes(
        DETAILED,
        &[
            ("(lind eind) none", "(((lind(eind)))) (none)", "certified"),
            ("(dectree Split none [", "((dectree Split) none [", "certified"),
            ("(rind Split) []", "(rind Split) nil", "certified"),
            (
                "[]),\n        (dectree (lind World) (rind Split) [])",
                "[]) | dectree (lind World) (rind Split) [] :: nil",
                "certified",
            ),
            ("World = rind (lind eind)", "(Left=lind eind, rind Left = World)", "certified"),
            ("(-- p) !! box (++ q)", "(--p)!!box(++q)", "certified"),
            ("\"axiom K\"", "\"axiom K\" []", "certified"),
            ("module axiom-k.", "module a. kind k type. type p, q A -> atm.", "certified"),
            ("(rind eind) World.", "(rind eind) World. end", "certified"),
        ],
    );
}

#[test]
fn what_checkers_accepts_is_only_warned_of() {
    changes(
        DETAILED,
        &[
            (
                "(rind Split) []",
                "(rind Split) [foo Undefined (lind 1 2)]",
                "certified surplus-child",
            ),
            ("eind none", "eind (lind (lind (lind (lind eind))))", "certified unused-index"),
            (
                "(dectree (lind World) (rind Split) [])",
                "dectree World none [dectree (lind World) (rind Split) []]",
                "certified repeated-step",
            ),
            (
                "(dectree (lind World) (rind Split) [])",
                "dectree (rind Split) none [dectree (lind World) (rind Split) []]",
                "certified negative-literal-step",
            ),
            (
                "(dectree (lind World) (rind Split) [])",
                "dectree Split none [dectree none none [], dectree (lind World) (rind Split) []]",
                "rejected repeated-step invalid-index",
            ),
        ],
    );
}

#[test]
fn independent_faults_are_all_reported_and_their_echoes_are_not() {
    changes(
        &DETAILED.replace("(rind Split) []", "(lind World) []"),
        &[
            ("(lind Split)", "(rind (lind Split))", "rejected invalid-index not-complementary"),
            ("dectree World none", "dectree (rind eind) World", "rejected world-not-created"),
        ],
    );
    changes(DETAILED, &[("box (++ q)", "dia (++ q)", "rejected not-a-world invalid-index")]);
}

#[test]
fn each_problem_of_a_file_has_its_own_verdict_and_names() {
    let text = [
        DETAILED,
        &DETAILED.replace("World = rind", "World = lind"),
        &DETAILED.replace("(fitcert []", "(fitcert ([]"),
        DETAILED,
    ]
    .concat();
    let report = check(&text, &Options::default());
    let verdicts: Vec<_> =
        report.problems.iter().map(|problem| problem.verdict.to_string()).collect();
    assert_eq!(
        (report.verdict, verdicts.join(" ").as_str()),
        (Verdict::Malformed, "certified rejected malformed certified")
    );
}

#[test]
fn a_bad_entry_is_an_error_only_when_the_proof_fails() {
    changes(
        ESSENTIAL,
        &[
            ("(lind World) (rind Split)", "(rind Split) (lind World)", "certified"),
            (
                "[closure",
                "[closure (lind World) (lind Split), closure",
                "certified not-complementary",
            ),
            ("[closure", "[closure none eind, closure", "certified invalid-index"),
            (
                "(lind World) (rind Split)",
                "(lind World) (lind Split)",
                "rejected open-branch not-complementary",
            ),
            ("boxinfo (lind (lind eind)) World,", "", "rejected open-branch unreachable-entry"),
            (
                "boxinfo (lind (lind eind)) World,",
                "boxinfo (lind World) (rind Split),",
                "rejected open-branch unreachable-entry invalid-entry",
            ),
        ],
    );
}

#[test]
fn holes_respect_what_is_written() {
    changes(
        DETAILED,
        &[
            ("(dectree (lind World) (rind Split) [])", "_", "certified hole"),
            (",\n        (dectree (lind World) (rind Split) [])", " | _", "certified hole"),
            ("(rind Split) []", "_ _", "certified hole hole"),
            ("(lind World) (rind Split)", "(lind _) (rind (bind _ _))", "certified hole hole"),
            ("(lind World) (rind Split)", "(rind _) _", "rejected unfillable-hole"),
            ("(lind World) (rind Split)", "_ (lind Split)", "rejected unfillable-hole"),
            ("dectree Split none", "dectree _ _", "certified hole hole"),
            ("dectree (rind eind) World", "dectree _ none", "rejected hole not-on-branch"),
        ],
    );
    changes(
        &DETAILED.replace("dectree World none", "dectree _ _"),
        &[("(rind Split) []", "(lind Split) []", "rejected hole hole not-complementary")],
    );
    changes(
        ESSENTIAL,
        &[
            ("(lind World) (rind Split)", "(rind Split) _", "certified hole"),
            ("boxinfo (rind eind) World", "boxinfo _ World", "certified hole"),
            ("(lind World) (rind Split)", "(lind Split) _", "rejected open-branch hole"),
        ],
    );
    assert_eq!(
        outcome("modalProblem \"n\" (dia (-- p) !! box (++ p)) (simpfitcert 1 [eind] _ _ [] [])."),
        "certified hole hole"
    );
    assert_eq!(
        outcome("modalProblem \"n\" (dia (-- p) !! box (++ q)) (fitcert [] _ [])."),
        "rejected unfillable-hole"
    );
}

#[test]
fn strictness_and_logics_refuse_more() {
    let strict = |text: &str| outcome_with(text, Options { strict: true, ..Options::default() });
    assert_eq!(strict(DETAILED), "certified");
    assert_eq!(strict(&DETAILED.replace("eind none", "eind _")), "rejected hole");
    assert_eq!(strict(&DETAILED.replace("fittings-", "simpfit-")), "rejected accumulate-mismatch");
    let within =
        |logic: &str| outcome_with(S4, Options { logic: logic.parse().ok(), ..Options::default() });
    assert_eq!([within("S4"), within("S5")], ["certified"; 2]);
    assert_eq!(within("KD45"), "rejected assumes-too-much");
}

#[test]
fn names_that_double_are_never_expanded() {
    let names: String = (0..200).map(|n| format!(", A{} = bind A{n} A{n}", n + 1)).collect();
    let text = format!(
        "modalProblem \"n\" (++ p) (fitcert [] (dectree A200 none []) []) :- A0 = eind{names}."
    );
    let report = check(&text, &Options::default());
    assert_eq!((report.verdict, report.diagnostics.len()), (Verdict::Rejected, 1));
    assert!(report.diagnostics[0].message.len() < 200);
}

#[test]
fn a_limit_gives_unknown_and_never_rejected() {
    let limited = |limits| outcome_with(ESSENTIAL, Options { limits, ..Options::default() });
    assert_eq!(
        limited(Limits { timeout: Duration::ZERO, ..Limits::default() }),
        "unknown limit-reached"
    );
    assert_eq!(limited(Limits { max_steps: 0, ..Limits::default() }), "unknown limit-reached");
    // A written tree needs no search.
    let limits = Limits { timeout: Duration::ZERO, max_steps: 0, ..Limits::default() };
    assert_eq!(outcome_with(DETAILED, Options { limits, ..Options::default() }), "certified");
}

/// The prover's certificate for a formula, if it is valid.
pub(crate) fn proved(tree: &Tree, logic: Logic, evidence: Evidence) -> Option<String> {
    let mut indexes = Indexes::new(
        Arc::new(tree.theorem()),
        Arc::new(Axioms::standard(logic.conditions())),
        logic != Logic::K,
    );
    let decide::Decided::Proof(proof) = decide::prove(&mut indexes, &Budget::default()).unwrap()
    else {
        return None;
    };
    write::module(
        &indexes,
        &proof,
        evidence,
        &ModuleHeader { module: "m", problem: "n", comment: "" },
        &Limits::default(),
    )
    .ok()
}

pub(crate) fn read(text: &str) -> Certificate {
    Certificate::read(&crate::checkers::syntax::Tree::parse(text.to_owned(), Limits::default()))
}

/// The definition of essential evidence: every fully expanded branch holds a listed pair.
fn every_branch_closes(indexes: &mut Indexes, branch: &mut Branch, listed: &[Move]) -> bool {
    let subjects = moves::subjects(indexes, branch);
    let mut allowed = moves::on(indexes, branch, &subjects);
    allowed.retain(|&step| {
        (step.other == Index::NONE || listed.contains(&step))
            && branch.repeats(indexes, step).is_none()
    });
    allowed.into_iter().min_by_key(|step| Move::arity(indexes, step.index)).is_some_and(|step| {
        (0..Move::arity(indexes, step.index).unwrap()).all(|child| {
            let mark = branch.mark();
            branch.enter(indexes, step, child);
            let closes = every_branch_closes(indexes, branch, listed);
            branch.undo(mark);
            closes
        })
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn essential_evidence_is_certified_exactly_when_every_branch_closes(tree in valid_formulas(4), dropped in any::<u64>()) {
        let text = proved(&tree, Logic::K, Evidence::Essential).unwrap();
        let mut indexes = read(&text).problems.remove(0).indexes;
        let mut all = Vec::new();
        for pairing in [Pairing::World; 4].into_iter().chain([Pairing::Literals]) {
            let everything = super::search::everything(&mut indexes, &all, &Budget::default());
            all.extend(moves::of_kind(&mut indexes, &everything, pairing).into_iter().filter(|step| !all.contains(step)).collect::<Vec<_>>());
        }
        let listed: Vec<Move> = all.into_iter().zip(0..).filter(|&(_, n)| dropped.rotate_left(3 * n) & 7 != 0).map(|(step, _)| step).collect();
        let printer = crate::checkers::problem::IndexPrinter::new(&indexes, None).with_width(usize::MAX);
        let list = |pairing| {
            let entries = listed.iter().filter(|step| Pairing::of(&indexes, step.index) == Some(pairing));
            entries.map(|&step| printer.entry(crate::checkers::problem::Format::Essential, step)).collect::<Vec<_>>().join(", ")
        };
        let text = format!("{}(simpfitcert 1 [eind] [{}] [{}] [] []).", &text[..text.find("(simpfitcert").unwrap()], list(Pairing::Literals), list(Pairing::World));
        let expected = if every_branch_closes(&mut indexes, &mut Branch::default(), &listed) { Verdict::Certified } else { Verdict::Rejected };
        prop_assert_eq!(check(&text, &Options::default()).verdict, expected, "{}", text);
    }

    #[test]
    fn any_indexes_of_a_proof_can_be_holes(
        tree in prop_oneof![valid_formulas(4), formulas(4)],
        logic in prop::sample::select(&["K", "K", "S4", "KD", "KB"][..]),
        holes in prop_oneof![Just(u64::MAX), any::<u64>()],
    ) {
        let Some(text) = proved(&tree, logic.parse().unwrap(), Evidence::Detailed) else { return Ok(()) };
        let written = read(&text).problems[0].tree().iter().flat_map(|node| [node.index.span, node.other.span]).filter(|span| span.len() > 0).collect::<Vec<_>>();
        let edits: Vec<_> = written.into_iter().zip(0..).filter(|&(_, n)| holes.rotate_left(n) & 1 == 1).map(|(span, _)| crate::base::Edit::replace(span, "_")).collect();
        let text = crate::base::Edit::apply_all(&edits, &text);
        prop_assert_eq!(check(&text, &Options::default()).verdict, Verdict::Certified, "{}", text);
    }
}
