use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::*;
use crate::base::{Budget, Edit, Span};
use crate::checkers::check::tests::{proved, read};
use crate::checkers::check::{Outcome, check_text};
use crate::checkers::problem::{NodeKind, Problem, TreeId};
use crate::checkers::write::Evidence;
use crate::engine::check;
use crate::language::{Options, Verdict};
use crate::modal::Node;
use crate::modal::testing::{formulas, seeded, valid_formulas};

const DETAILED: &str = include_str!("../../../../examples/axiom-k.mcert");
const ESSENTIAL: &str = include_str!("../../../../examples/axiom-k-essential.mcert");
const S4: &str = include_str!("../../../../examples/s4.mcert");
const LEAF: &str = "(dectree (lind World) (rind Split) [])";

fn rewritten(text: &str, rewrite: impl FnOnce(&Problem, &Outcome, &Budget) -> Vec<Edit>) -> String {
    let (_, certificate, analysis) = check_text(text.to_owned(), &Options::default());
    Edit::apply_all(
        &rewrite(&certificate.problems[0], &analysis.outcomes[0], &Budget::default()),
        text,
    )
}

fn filled(text: &str) -> String {
    rewritten(text, |problem, outcome, budget| {
        fill(text, problem, outcome, problem.span, &budget.limits).unwrap()
    })
}

fn cleaned(text: &str) -> String {
    rewritten(text, |problem, outcome, budget| {
        Unused::find(problem, outcome, budget).unwrap().unwrap().remove(text, budget)
    })
}

fn converted(text: &str, to: Evidence) -> String {
    rewritten(text, |problem, outcome, budget| {
        [retarget(&read(text), to, |_| true), convert(text, problem, outcome, to, budget).unwrap()]
            .concat()
    })
}

/// Mends the first failure.
fn repaired(text: &str) -> String {
    rewritten(text, |problem, outcome, budget| {
        let is_written = |&&id: &&TreeId| {
            problem.tree()[id].kind != NodeKind::Hole && outcome.moves[id].is_none()
        };
        match outcome.failures.first().filter(is_written) {
            Some(&id) => repair(text, problem, outcome, id, None, budget),
            None => complete(
                text,
                problem,
                outcome,
                outcome.failures.first().copied().unwrap_or(TreeId::ROOT),
                None,
                budget,
            ),
        }
        .unwrap()
        .expect(text)
    })
}

#[track_caller]
fn with(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old}");
    text.replacen(old, new, 1)
}

fn verdict(text: &str, strict: bool) -> Verdict {
    check(text, &Options { strict, ..Options::default() }).verdict
}

/// Shows the lines of a certified `result` that `original` does not have.
#[track_caller]
fn differs(original: &str, result: &str, expected: Expect) {
    assert_eq!(verdict(result, false), Verdict::Certified, "{result}");
    expected.assert_eq(
        &result
            .lines()
            .filter(|line| !original.lines().any(|old| old == *line))
            .map(|line| format!("{}\n", line.trim_start()))
            .collect::<String>(),
    );
}

#[test]
fn a_small_slip_gets_the_edit_that_undoes_it() {
    for (text, old, new) in [
        (DETAILED, "(rind Split) []", "(lind Split) []"),
        (DETAILED, "dectree Split none", "dectree (lind (lind Split)) none"),
        (DETAILED, "(rind eind) World [", "(rind eind) none ["),
        (DETAILED, &*format!(",\n        {LEAF}"), ""),
        (ESSENTIAL, ",\n     closure (lind World) (rind Split)", ""),
        (ESSENTIAL, ",\n     boxinfo (rind eind) World", ""),
        (S4, ",\n       axiom-entry trans-ind [default-ind, Near, Far]", ""),
    ] {
        assert_eq!(repaired(&with(text, old, new)), text);
    }
    let skipping = with(&with(DETAILED, "(dectree World none [\n      ", ""), "[])])", "[])");
    assert_eq!(repaired(&skipping), DETAILED);
}

#[test]
fn a_replaced_subtree_keeps_its_comments_and_the_files_line_ends() {
    let text = with(DETAILED, LEAF, "(dectree none % why\n none [/* how */ dectree none none []])");
    assert_eq!(
        repaired(&text),
        with(DETAILED, LEAF, &format!("% why\n        /* how */\n        {LEAF}"))
    );
    assert_eq!(repaired(&text.replace('\n', "\r\n")), repaired(&text).replace('\n', "\r\n"));
}

#[test]
fn a_repair_does_not_bring_an_unreadable_surplus_child_into_play() {
    let text = with(
        &with(DETAILED, "dectree Split none", "dectree (rind Split) none"),
        "(rind Split) []",
        "(rind Split) lind",
    );
    assert_eq!(verdict(&text, false), Verdict::Rejected);
    assert_eq!(repaired(&text), DETAILED);
}

const THEOREM: &str = "((dia (-- p) !! box (++ q)) !! dia (++ p && -- q))";

#[test]
fn steps_follow_their_subformulas_and_keep_their_names() {
    let followed = |text: &str, theorem: &str, expected| {
        let edited = with(text, THEOREM, theorem);
        let result = repaired(&edited);
        assert_eq!(verdict(&result, true), Verdict::Certified, "{result}");
        differs(&edited, &result, expected);
    };
    let commented = with(DETAILED, "Split none [", "Split none [ % splits");
    followed(
        &commented,
        "(dia (++ p && -- q) !! (dia (-- p) !! box (++ q)))",
        expect![[r#"
            (dectree (rind eind) none [
            (dectree (lind (rind eind)) World [
            (dectree (lind eind) World [
            (dectree (lind Split) (bind (lind (rind eind)) World) []),
            World = rind (rind eind),
            Split = bind (lind eind) World.
        "#]],
    );
    followed(
        &commented,
        &format!("(++ r !! box {THEOREM})"),
        expect![[r#"
            (dectree (rind eind) none [
            (dectree (lind (rind eind)) none [
            (dectree (lind (lind (rind eind))) none [
            (dectree (lind (lind (lind (rind eind)))) World [
            (dectree (rind (lind (rind eind))) World [
            (dectree (lind Split) (bind (lind (lind (lind (rind eind)))) World) []),
            (dectree (lind World) (rind Split) [])])])])])])])])])
            World = rind (lind (lind (rind eind))),
            Split = bind (rind (lind (rind eind))) World.
        "#]],
    );
    followed(
        DETAILED,
        "(box (++ q) !! dia (-- q && ++ p) !! dia (-- p))",
        expect![[r#"
            (dectree (rind eind) none [
            (dectree (rind (rind eind)) World [
            (dectree (lind (rind eind)) World [
            (dectree Split none [
            (dectree (lind World) (lind Split) []),
            (dectree (rind Split) (bind (rind (rind eind)) World) [])])])])])])])
            World = lind eind,
            Split = bind (lind (rind eind)) World.
        "#]],
    );
    followed(
        DETAILED,
        "((dia (-- p) !! box (++ q !! ++ r)) !! dia (++ p && -- q && -- r))",
        expect![[r#"
            (dectree (lind World) none [
            (dectree (rind Split) none [
            (dectree (lind (lind World)) (lind (rind Split)) []),
            (dectree (rind (lind World)) (rind (rind Split)) [])])])])])])])])])
        "#]],
    );
    followed(
        ESSENTIAL,
        "(dia (++ p && -- q) !! box (++ q) !! dia (-- p))",
        expect![[r#"
            [closure (lind Split) (bind (rind (rind eind)) World),
            [boxinfo (rind (rind eind)) World,
            boxinfo (lind eind) World]
            World = lind (rind eind),
            Split = bind (lind eind) World.
        "#]],
    );
    let edited = with(
        S4,
        "dia (-- p) !! (++ p && box (box (++ p)))",
        "(++ p && box (box (++ p))) !! dia (-- p)",
    );
    differs(
        &edited,
        &repaired(&edited),
        expect![[r#"
            (dectree (lind eind) [
            (dectree (rind eind) [
            (dectree (lind (lind eind)) [])])]),
            (dectree (rind eind) [
            (diabox-map [diabox-entry (rind eind) default-ind,
            diabox-entry (rind eind) Far])
            [init-entry (lind (lind eind)) (bind (rind eind) default-ind),
            init-entry (lind Far) (bind (rind eind) Far)])
            Near = rind (lind eind),
        "#]],
    );
}

#[test]
fn a_repair_removes_the_names_that_it_leaves_unused_and_no_others() {
    let edited = with(DETAILED, THEOREM, "(++ p !! -- p)");
    assert!(!repaired(&edited).contains(":-"), "{}", repaired(&edited));
    let spare = with(DETAILED, "  World =", "  Spare = lind Wrong, Wrong = lind Split,\n  World =");
    assert_eq!(repaired(&with(&spare, "(rind Split) []", "(lind Split) []")), spare);
    let tidied = rewritten(&spare, |problem, _, _| remove_unused_names(&spare, problem));
    assert_eq!(tidied, DETAILED);
}

#[test]
fn a_false_theorem_has_no_repair() {
    let text = with(DETAILED, "box (++ q)", "box (++ r)");
    rewritten(&text, |problem, outcome, budget| {
        assert_eq!(repair(&text, problem, outcome, outcome.failures[0], None, budget), Ok(None));
        Vec::new()
    });
}

#[test]
fn holes_are_written_out() {
    for (text, old, new) in [
        (DETAILED, LEAF, "_"),
        (DETAILED, "(lind World) (rind Split) []", "_ _ _"),
        (ESSENTIAL, "(lind World) (rind Split)", "_ (rind Split)"),
    ] {
        assert_eq!(filled(&with(text, old, new)), text);
    }
    let open_lists =
        "modalProblem \"n\" (dia (-- p) !! box (++ p))\n(simpfitcert 1 [eind] _ _ [] []).";
    differs(
        open_lists,
        &filled(open_lists),
        expect![[r#"
        (simpfitcert 1 [eind] [closure (lind (rind eind)) (bind (lind eind) (rind eind))] [boxinfo (lind eind) (rind eind)] [] []).
    "#]],
    );
}

#[test]
fn what_is_unused_is_removed() {
    for (text, old, new) in [
        (DETAILED, LEAF, format!("(dectree World none [(dectree Split none [_, {LEAF}])])")),
        (DETAILED, "(rind Split) []", "(rind Split) [dectree none none [], _]".to_owned()),
        (ESSENTIAL, "[closure", "[closure eind eind,\n     closure".to_owned()),
        (S4, "Near, Far]]", "Near, Far], axiom-entry reflx-ind [Far]]".to_owned()),
    ] {
        assert_eq!(cleaned(&with(text, old, &new)), text);
    }
}

#[test]
fn a_combined_entry_with_a_hole_is_a_hole_and_is_kept() {
    let combined = with(
        &S4.replace("modlab", "modtab"),
        "trans-ind [default-ind, Near, Far]",
        "(modal trans-ind (modal trans-ind _)) [Near, _, Far]",
    );
    let combined = with(&combined, "accumulate labeled.", "")
        .replace("axiom-entry (modal trans-ind", "axiom-entry (modal symm-ind");
    let symmetry = "pr symm-ind (some x\\ some y\\ p (rel x y) &+& n (rel y x)), pr reflx-ind";
    let text =
        with(&with(&combined, "pr reflx-ind", symmetry), "reflx-ind] [", "reflx-ind, symm-ind] [");
    assert_eq!(
        [true, false].map(|strict| verdict(&text, strict)),
        [Verdict::Rejected, Verdict::Certified]
    );
    assert_eq!(cleaned(&text), text);
}

#[test]
fn conversion_keeps_names_and_comments() {
    differs(
        DETAILED,
        &converted(&with(DETAILED, "Split none [", "Split none [ % splits"), Evidence::Essential),
        expect![[r#"
            accumulate simpfit-tableaux.
            % splits
            (simpfitcert 1 [eind]
            [closure (lind Split) (bind (lind (lind eind)) World),
            closure (lind World) (rind Split)]
            [boxinfo (lind (lind eind)) World,
            boxinfo (rind eind) World]
            [] []) :-
        "#]],
    );
    assert_eq!(converted(DETAILED, Evidence::Detailed), DETAILED);
}

fn logics() -> impl Strategy<Value = crate::Logic> {
    prop_oneof![
        Just(crate::Logic::K),
        prop::sample::select(crate::Logic::all().collect::<Vec<_>>())
    ]
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn conversions_are_certified(tree in prop_oneof![valid_formulas(4), formulas(4)], logic in logics()) {
        let Some(detailed) = proved(&tree, logic, Evidence::Detailed) else { return Ok(()) };
        let essential = converted(&detailed, Evidence::Essential);
        prop_assert_eq!(verdict(&essential, logic == crate::Logic::K), Verdict::Certified, "{}", essential);
        prop_assert_eq!(Evidence::of(&read(&essential).problems[0]), Some(Evidence::Essential));
        prop_assert_eq!(verdict(&converted(&essential, Evidence::Detailed), true), Verdict::Certified, "{}", essential);
    }

    #[test]
    fn evidence_follows_any_edit_that_keeps_the_theorem_valid(
        tree in valid_formulas(4),
        logic in logics(),
        is_essential: bool,
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3), 1..3),
    ) {
        let Some(mut text) = proved(&tree, logic, if is_essential { Evidence::Essential } else { Evidence::Detailed }) else { return Ok(()) };
        for (at, kind) in edits {
            let problem = read(&text).problems.remove(0);
            let at = at.index(problem.subformulas.len());
            let part = |id: usize| &text[problem.subformulas[id].range()];
            let new = match (kind, problem.indexes.theorem().nodes()[at]) {
                (0, Node::Or(a, b)) => format!("(({}) !! ({}))", part(b.0 as usize), part(a.0 as usize)),
                (0, Node::And(a, b)) => format!("(({}) && ({}))", part(b.0 as usize), part(a.0 as usize)),
                (1, _) => format!("((++ new !! -- new) && ({}))", part(at)),
                _ => format!("(++ new !! ({}))", part(at)),
            };
            text = Edit::apply_all(&[Edit::replace(problem.subformulas[at], new)], &text);
        }
        let followed = super::follow::follow(&text, &read(&text).problems[0], &Budget::default()).unwrap();
        if let Some(followed) = followed {
            let result = Edit::apply_all(&followed.edits, &text);
            prop_assert_eq!(verdict(&result, false), Verdict::Certified, "{}\n{}", text, result);
        }
    }

    #[test]
    fn any_damage_to_a_proof_is_repaired_and_tidied(
        tree in prop_oneof![valid_formulas(4), formulas(4)],
        logic in logics(),
        is_essential: bool,
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<prop::sample::Index>(), 0..4), 1..4),
    ) {
        let Some(mut text) = proved(&tree, logic, if is_essential { Evidence::Essential } else { Evidence::Detailed }) else { return Ok(()) };
        for (here, there, kind) in damage {
            let problem = read(&text).problems.remove(0);
            let nodes = problem.tree().iter().filter(|node| node.kind == NodeKind::Step);
            let pairs = problem.entries().flat_map(|(_, entry)| [entry.first, entry.second]).filter(|w| !text[w.span.range()].starts_with('['));
            let spans: Vec<Span> = match kind {
                0 | 1 => nodes.map(|node| if kind == 0 { node.span } else { node.list }).collect(),
                _ => nodes.flat_map(|node| [node.index, node.other]).chain(pairs).map(|w| w.span).filter(|span| span.len() > 0).collect(),
            };
            if !spans.is_empty() {
                let new = if kind == 3 { "_" } else { &text[there.get(&spans).range()] };
                text = Edit::apply_all(&[Edit::replace(*here.get(&spans), new)], &text);
            }
        }
        for _ in 0..40 {
            text = if verdict(&text, false) == Verdict::Rejected { repaired(&text) } else { text };
        }
        prop_assert_eq!(verdict(&text, false), Verdict::Certified, "{}", text);
        prop_assert_eq!(verdict(&cleaned(&text), false), Verdict::Certified, "{}", text);
        let whole = cleaned(&filled(&text));
        prop_assert!(verdict(&whole, false) == Verdict::Certified && !whole.contains('_'), "{}\n{}", text, whole);
    }
}
