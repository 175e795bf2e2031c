//! Frame axioms, maps and the bound.

use std::collections::{BTreeSet, HashSet};
use std::hash::BuildHasher;

use super::*;
use crate::checkers::check::search::{Cursor, Entries, everything};
use crate::checkers::problem::{Format, IndexPrinter};

#[test]
fn a_labelled_proof_needs_each_of_its_parts() {
    changes(
        S4,
        &[
            (
                "pr reflx-ind (some (x\\ n (rel x x))),",
                "",
                "rejected invalid-index invalid-index state-mismatch",
            ),
            ("n (rel x z)", "n (rel z x)", "rejected unusual-axiom world-not-accessible"),
            ("axiom-entry reflx-ind [default-ind],", "", "rejected missing-entry"),
            (
                "[default-ind, Near, Far]",
                "[Near, default-ind, Far]",
                "rejected world-not-accessible",
            ),
            (
                "(lind Far) (bind (lind eind) Far)",
                "(bind (lind eind) Far) (lind Far)",
                "rejected missing-entry literal-order",
            ),
            ("(snum znum)", "znum", "rejected bound-exceeded"),
            ("[trans-ind, reflx-ind]", "[reflx-ind, trans-ind]", "rejected state-mismatch"),
            ("[eigen-entry default-ind zero]", "[]", "rejected state-mismatch"),
            // Any matching entry may serve, whatever the order.
            (
                "[diabox-entry (lind eind) default-ind,",
                "[diabox-entry (lind eind) Near, diabox-entry (lind eind) default-ind,",
                "certified",
            ),
            (
                "p (rel x y) &+& p (rel y z) &+& n (rel x z)",
                "(n (rel x z) &-& p (rel y z)) &-& p (rel x y)",
                "certified",
            ),
            (
                "some (y\\ some (z\\ p (rel x y) &+& p",
                "some (y\\ p (rel x y) &-& some (z\\ p",
                "certified",
            ),
            ("[default-ind, Near, Far]", "[_, Near, _]", "certified hole"),
        ],
    );
}

/// A certificate with one axiom named `a`, whose tree is inferred from `maps`.
fn minimal(
    axiom: &str,
    theorem: &str,
    [diaboxes, inits, instances]: [&str; 3],
    bound: usize,
) -> String {
    let (bound, state) = (write::bound(bound), "(state [a] [eigen-entry default-ind zero] [])");
    format!(
        r#"modalProblem "n" [pr a ({axiom})] ({theorem}) (modlab-cert _ (diabox-map [{diaboxes}]) (init-map [{inits}]) (axiom-map [{instances}]) {bound} {state})"#
    )
}

#[test]
fn geometric_axioms_create_worlds_and_split_branches() {
    let maps = [
        "diabox-entry (lind eind) W, diabox-entry (rind eind) W",
        "init-entry (bind (rind eind) W) (bind (lind eind) W)",
        "axiom-entry a [default-ind]",
    ];
    let serial = minimal("some x\\ all y\\ n (rel x y)", "dia (-- p) !! dia (++ p)", maps, 1)
        + ":- W = new-ind a [default-ind] 1.";
    assert_eq!(outcome(&serial), "certified hole");
    changes(
        &serial,
        &[
            (
                "[default-ind] 1",
                "[default-ind] 2",
                "rejected open-branch invalid-index invalid-index invalid-index",
            ),
            (
                "n (rel x y)",
                "n (rel y x)",
                "rejected unusual-axiom open-branch unreachable-entry unreachable-entry unreachable-entry",
            ),
        ],
    );

    let names = ":- L = lind eind, R = rind eind, W = new-ind a [default-ind, L, R] 1.";
    let maps = [
        "diabox-entry (lind L) W, diabox-entry (lind R) W",
        "init-entry (bind (lind R) W) (bind (lind L) W)",
        "axiom-entry a [default-ind, L, R]",
    ];
    let convergent = "some x\\ some y\\ some z\\ p (rel x y) &+& p (rel x z) &+& all w\\ n (rel y w) !-! n (rel z w)";
    for axiom in [convergent, &convergent.replace("!-!", "!+!")] {
        let text = minimal(axiom, "box (dia (-- p)) !! box (dia (++ p))", maps, 1) + names;
        assert_eq!(outcome(&text), "certified unusual-axiom hole");
    }

    let names = ":- L = lind eind, R = rind eind, A = lind (lind L), B = lind (lind R).";
    let maps = [
        "diabox-entry A R, diabox-entry B L",
        "init-entry (rind (lind R)) (bind A R), init-entry (rind (lind L)) (bind B L)",
        "axiom-entry a [default-ind, L, R]",
    ];
    let connected =
        "some x\\ some y\\ some z\\ p (rel x y) &+& p (rel x z) &+& n (rel y z) &-& n (rel z y)";
    let linear =
        minimal(connected, "box (dia (-- p) !! ++ q) !! box (dia (-- q) !! ++ p)", maps, 1) + names;
    assert_eq!(
        check(&linear, &Options::default()).problems[0].assumes,
        ["∀x y z. rel x y ∧ rel x z → rel y z ∨ rel z y"]
    );
    changes(
        &linear,
        &[
            ("\"n\"", "\"m\"", "certified unusual-axiom hole"),
            (", diabox-entry B L", "", "rejected unusual-axiom open-branch unreachable-entry"),
        ],
    );
}

#[test]
fn reconstruction_finds_a_proof_within_the_bound_if_the_first_is_not() {
    // The `dia` closes through the root and the world `W`, or through the world `V` alone.
    let theorem = "dia ((++ p && box (-- q)) !! ++ q) !! -- p !! box (-- q && -- q)";
    let names =
        ":- D = lind eind, R = bind D default-ind, W = rind (lind R), V = rind (rind eind).";
    let maps = [
        "diabox-entry D default-ind, diabox-entry D W, diabox-entry D V",
        "init-entry (lind (lind R)) (lind (rind eind)), init-entry (rind (bind D W)) (lind W), \
         init-entry (rind (bind D V)) (lind (lind V)), init-entry (rind (bind D V)) (rind (lind V))",
        "axiom-entry a [default-ind]",
    ];
    let bounded = |bound| minimal("some x\\ n (rel x x)", theorem, maps, bound) + names;
    let most_decided = |text| {
        check_text(text, &Options::default()).2.outcomes[0]
            .proof()
            .map(|proof| proof.most_decided().1)
    };
    assert_eq!([2, 1].map(|bound| most_decided(bounded(bound))), [Some(2), Some(1)]);
    changes(&bounded(1), &[("(rind (lind V))", "(lind (lind V))", "rejected bound-exceeded")]);

    // Some memory limit lets the first proof through, and stops the search for a better one.
    let reports = (0..400).step_by(4).map(|max_steps| {
        let limits = Limits { max_steps, ..Limits::default() };
        check(&bounded(1), &Options { limits, ..Options::default() })
    });
    let reports: Vec<_> = reports.collect();
    assert!(reports.iter().all(|report| report.verdict != Verdict::Rejected));
    let advice = "the maps allow a proof with the bound 2, and the search for one within 1 gave up";
    assert!(
        reports
            .iter()
            .flat_map(|report| &report.diagnostics)
            .any(|found| found.message.starts_with(advice))
    );
}

const REFLEXIVE: &str = "some x\\ n (rel x x)";

#[test]
fn each_branch_spends_the_bound_on_its_own_entries() {
    // One side of the split needs `D` in the world `V`, and the other needs it in `W`.
    let theorem =
        "dia (-- p) !! box (-- q) !! box (-- r) !! dia (++ p && ++ q) && dia (++ p && ++ r)";
    let maps = [
        "diabox-entry D V, diabox-entry D W, diabox-entry Q V, diabox-entry R W",
        "init-entry (lind (bind Q V)) (bind D V), init-entry (rind (bind Q V)) (lind V), \
         init-entry (lind (bind R W)) (bind D W), init-entry (rind (bind R W)) (lind W)",
        "",
    ];
    let names = ":- D = lind eind, V = lind (rind eind), W = lind (rind (rind eind)), \
                 Split = rind (rind (rind eind)), Q = lind Split, R = rind Split.";
    changes(
        &(minimal(REFLEXIVE, theorem, maps, 1) + names),
        &[
            ("\"n\"", "\"m\"", "certified hole"),
            ("diabox-entry D V, diabox-entry D W", "diabox-entry D _", "certified hole hole"),
            ("(snum znum)", "znum", "rejected bound-exceeded"),
        ],
    );
}

#[test]
fn a_hole_in_an_axiom_entry_stands_for_any_of_very_many_instances() {
    // Only an edge from the last world will do, and 2,500 instances come before the first such.
    let theorem = format!("-- p !! {}box (dia (++ p))", "box (-- q) !! ".repeat(12));
    let last = format!("{}eind{}", "(rind ".repeat(13), ")".repeat(13));
    let maps = ["diabox-entry (lind W) default-ind", "init-entry _ (lind eind)", "axiom-entry a _"];
    let text = minimal("some x\\ some y\\ some z\\ n (rel x z)", &theorem, maps, 1);
    let boxes = (1..13).map(|n| format!("(lind {}eind{})", "(rind ".repeat(n), ")".repeat(n)));
    let disjunctions = (0..13).map(|n| format!("{}eind{}", "(rind ".repeat(n), ")".repeat(n)));
    let steps = disjunctions.chain(boxes).chain(["W", "a", "(lind W)"].map(str::to_owned));
    let leaf = "dectree (bind (lind W) default-ind) []".to_owned();
    let tree = steps.rev().fold(leaf, |below, step| format!("dectree {step} [{below}]"));
    let text = text.replacen("cert _", &format!("cert ({tree})"), 1) + ":- W = " + &last + ".";
    assert_eq!(outcome(&text), "certified unusual-axiom hole hole");
}

/// The definition of the bound: some order of the allowed moves closes every branch.
fn some_order_closes(cursor: &mut Cursor, failed: &mut HashSet<BTreeSet<u64>>) -> bool {
    let state = cursor.branch.facts().iter().map(|fact| failed.hasher().hash_one(fact)).collect();
    if failed.contains(&state) {
        return false;
    }
    let subjects = moves::subjects(&mut cursor.indexes, &cursor.branch);
    let mut allowed = moves::on(&mut cursor.indexes, &cursor.branch, &subjects);
    allowed.retain(|&step| {
        cursor.allows(step) && cursor.branch.repeats(&mut cursor.indexes, step).is_none()
    });
    let is_free = |step: &&Move| {
        matches!(Pairing::of(&cursor.indexes, step.index), None | Some(Pairing::Literals))
    };
    let options = allowed.iter().find(is_free).map_or(allowed.clone(), |&free| vec![free]);
    let closes = options.into_iter().any(|step| {
        (0..Move::arity(&cursor.indexes, step.index).unwrap()).all(|child| {
            let mark = cursor.mark();
            cursor.enter(step, child);
            let closes = some_order_closes(cursor, failed);
            cursor.undo(mark);
            closes
        })
    });
    failed.extend((!closes).then_some(state));
    closes
}

fn entry(indexes: &Indexes, step: Move) -> String {
    IndexPrinter::new(indexes, None).with_width(usize::MAX).entry(Format::Labelled, step)
}

/// The `diabox-entry` of every `dia` for two rounds, and then every `init-entry`.
fn all_entries(text: &str) -> [Vec<String>; 2] {
    let problem = read(text).problems.remove(0);
    let (mut listed, mut indexes) = (Entries::of(&problem).listed, problem.indexes);
    let [_, diaboxes, inits] = [Pairing::World, Pairing::World, Pairing::Literals].map(|pairing| {
        let branch = everything(&mut indexes, &listed, &Budget::default());
        let found = moves::of_kind(&mut indexes, &branch, pairing);
        listed.extend(&found);
        found.into_iter().map(|step| entry(&indexes, step)).collect()
    });
    [diaboxes, inits]
}

fn operands() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["++ p", "++ p", "-- p", "box (-- p)", "box (-- p)", "dia (++ p)"][..])
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The first `dia` can make worlds for itself. Closures that the last proof used are taken
    /// away until none is found, which leaves only ever more awkward proofs.
    #[test]
    fn maps_are_rejected_only_when_no_order_keeps_to_the_bound(
        [a, b, c, d, e] in [operands(), operands(), operands(), operands(), operands()],
        picks in any::<[prop::sample::Index; 32]>(),
    ) {
        let theorem = format!("dia ({a} && {b} !! {c}) !! {d} && {e} !! -- p !! box (-- p)");
        let text = |diaboxes: &[String], inits: &[String]| {
            let maps = [&diaboxes.join(", "), &inits.join(", "), "axiom-entry a [default-ind]"];
            minimal(REFLEXIVE, &theorem, maps, 1) + "."
        };
        let [diaboxes, mut inits] = all_entries(&text(&[], &[]));
        for pick in picks {
            let text = text(&diaboxes, &inits);
            let (_, certificate, analysis) = check_text(text.clone(), &Options { advice: false, ..Options::default() });
            let outcome = &analysis.outcomes[0];
            let Some(proof) = outcome.proof() else {
                let budget = Budget::default();
                let mut cursor = Cursor::new(&certificate.problems[0], &budget);
                prop_assert_eq!(analysis.result.verdict(), Verdict::Rejected, "{}", text);
                prop_assert!(!some_order_closes(&mut cursor, &mut HashSet::new()), "{}", text);
                break;
            };
            prop_assert_eq!(proof.most_decided().1, 1, "{}", text);
            let used = proof.pairs().map(|step| entry(&outcome.indexes, step));
            let used: Vec<String> = used.filter(|entry| inits.contains(entry)).collect();
            inits.retain(|init| init != pick.get(&used));
        }
    }
}
