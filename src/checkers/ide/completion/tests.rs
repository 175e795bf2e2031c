use expect_test::{Expect, expect};

use super::*;
use crate::Options;
use crate::Verdict;
use crate::base::Edit;
use crate::checkers::ide::fixture::*;

const LEAF: &str = "(dectree (lind World) (rind Split) [])";

/// Lists each item's label, and what it would put in place of what.
fn check(text: &str, expected: Expect) {
    let rows = at_cursor(text, |file, offset| {
        let found = completions(file, offset, Reading::Tableau)?;
        let rows = found.items.iter().map(|item| {
            format!("{}  =>  {}\n", item.label, item.pieces.concat().replace("\n  ", ""))
        });
        Some(format!("<{}>\n", &file.tree.text()[found.span.range()]) + &rows.collect::<String>())
    });
    expected.assert_eq(&rows.unwrap_or_default());
}

/// The text after accepting the best item.
fn accepted(text: &str) -> String {
    at_cursor(text, |file, offset| {
        let Completions { span, mut items, .. } =
            completions(file, offset, Reading::Tableau).expect(text);
        let Item { pieces, mut more_edits, .. } = items.remove(0);
        more_edits.push(Edit::replace(span, pieces.concat()));
        Edit::apply_all(&more_edits, file.tree.text())
    })
}

fn is_proof(text: &str) -> bool {
    crate::check(text, &Options { strict: true, ..Options::default() }).verdict
        == Verdict::Certified
}

#[test]
fn a_node_is_offered_the_new_moves_of_its_branch() {
    check(
        &with(DETAILED, "(dectree (lind (lind eind)) World [", "$0(dectree"),
        expect![[r#"
        <>
        1: □p  =>  (lind (lind eind))
        1: □(¬p ∨ q)  =>  (rind eind)
    "#]],
    );
    check(
        &with(DETAILED, LEAF, "_$0"),
        expect![[r#"
        <_>
        1.1: ¬q × 1.1: q  =>  (dectree (lind World) (rind Split) [])
    "#]],
    );
}

#[test]
fn a_leaf_is_completed_however_it_was_begun() {
    for begun in
        ["$0_", "_$0", "$0", "dec$0", "dectree$0", "(dectree $0)", "dectree $0", "($0)", "1.1$0"]
    {
        let text = accepted(&with(DETAILED, LEAF, begun));
        assert!(is_proof(&text), "from {begun}: {text}");
    }
    assert!(is_proof(&accepted(&with(DETAILED, &format!(",\n        {LEAF}"), " $0"))));
}

#[test]
fn a_second_index_is_offered_only_what_fits() {
    check(
        &with(DETAILED, "(rind Split) []", "$0 []"),
        expect![[r#"
        <>
        1.1: q  =>  (rind Split)
    "#]],
    );
    check(
        &with(DETAILED, "(rind eind) World [", "(rind eind) W$0 ["),
        expect![[r#"
        <W>
        world 1.1, created by 1: ◇¬q  =>  World
    "#]],
    );
    check(
        &with(DETAILED, "(dectree Split none", "(dectree $0_ none"),
        expect![[r#"
        <_>
        1.1: ¬p ∨ q  =>  Split
    "#]],
    );
}

#[test]
fn an_entry_is_offered_what_is_not_listed() {
    for (old, begun) in [
        ("closure (lind World) (rind Split)", "$0"),
        ("closure (lind World) (rind Split)", "clo$0"),
        ("closure (lind World) (rind Split)", "closure $0"),
        ("closure (lind World) (rind Split)", "closure (rind Split) $0"),
        (",\n     boxinfo (rind eind) World", " $0"),
        ("boxinfo (rind eind) World", "boxinfo (rind eind) _$0"),
    ] {
        let text = accepted(&with(ESSENTIAL, old, begun));
        assert!(is_proof(&text), "from {begun}: {text}");
    }
}

#[test]
fn a_closure_brings_the_boxinfos_that_it_needs() {
    for (theorem, closures) in [
        ("dia (++ p && -- q) !! dia (-- p) !! box (++ q)", 2),
        ("dia (dia (-- p)) !! box (box (++ p))", 1),
    ] {
        let mut text =
            format!("modalProblem \"n\" ({theorem}) (simpfitcert 1 [eind] [] [] [] []).");
        for _ in 0..closures {
            text = accepted(&text.replacen("[eind] [", "[eind] [$0 ", 1));
        }
        assert!(is_proof(&text), "{text}");
    }
}

#[test]
fn completions_alone_build_a_proof_in_any_format() {
    let labelled = "[pr t (some x\\ n (rel x x))] (dia (-- p) !! dia (dia (++ p))) (modlab-cert _ (diabox-map []) (init-map []) (axiom-map []) znum (state [t] [eigen-entry default-ind zero] []))";
    let detailed =
        "((box (++ p) && box (++ q)) !! dia (-- p !! -- q)) (fitcert [] (dectree eind none _) [])";
    for problem in [labelled, detailed] {
        let mut text = format!("modalProblem \"n\" {problem}.");
        for _ in 0..30 {
            text = if text.contains('_') { accepted(&text.replacen('_', "$0_", 1)) } else { text };
        }
        assert!(is_proof(&text), "{text}");
    }
}

#[test]
fn the_evidence_starts_with_its_format() {
    for rest in ["", ").", " [] _ [])."] {
        let text =
            accepted(&format!("modalProblem \"k\" (dia (-- p) !! box (++ p))\n  (f$0{rest}"));
        assert!(text.ends_with(&format!("(fitcert{rest}")), "{text}");
    }
}

#[test]
fn elsewhere_there_are_words_or_nothing() {
    assert!(accepted("module m.\nmod$0").contains("modalProblem \"name\"\n  (++ p !! -- p)"));
    check(
        &marked(DETAILED, "box (++ $0q)"),
        expect![[r#"
        <q>
        box  =>  box
        dia  =>  dia
        p  =>  p
        q  =>  q
    "#]],
    );
    check(
        &marked(DETAILED, "(lind Wo$0rld)"),
        expect![[r#"
        <World>
        eind  =>  eind
        lind  =>  lind
        rind  =>  rind
        bind  =>  bind
        World  =>  World
        Split  =>  Split
    "#]],
    );
    for quiet in ["% Axi$0om K", "\"axiom$0 K\""] {
        assert!(
            at_cursor(&marked(DETAILED, quiet), |file, offset| completions(
                file,
                offset,
                Reading::Tableau
            ))
            .is_none()
        );
    }
}
