//! The rules as a specification meets them, and their replay in the kernel.

use std::fs;

use modalcert::{Severity, Verdict};

use super::{PERMISSIVE, UNUSUAL_DERIVATIONS, assert_certified, check, error, nested_k};
use crate::support;
use crate::support::command::run;
use crate::support::large::in_users_format;

#[test]
fn the_kernel_follows_cuts_and_axioms_of_every_shape_in_both_translations() {
    for problem in UNUSUAL_DERIVATIONS {
        let text = format!("{PERMISSIVE}modalProblem \"p\" {problem}.");
        assert_certified(&text);
        assert_certified(&format!("accumulate modal-encoding.\n{text}"));
        assert_certified(&text.replace("andPos_k C _ _", "andPos_k C _ right-first"));
    }
}

#[test]
fn a_specification_may_be_written_for_either_translation() {
    let stores = |formula: &str| {
        format!(
            "orNeg_kc C _ C.\nrelease_ke C C.\ninitial_ke _ _.\ndecide_ke (s C) _ C.\n\
             store_kc (s (s z)) ({formula}) i (s (s z)).\nstore_kc (s z) (n _) i (s z).\n\
             modalProblem \"p\" (++ a !! -- a) (s (s z))."
        )
    };
    let [plain, delayed] = ["F", "d+ _"].map(stores);
    for header in ["", "accumulate modal-encoding.\n"] {
        assert_certified(&format!(
            "{header}{}",
            plain.replace("i (s (s z)).", "i (s (s z)) :- isAtm F.")
        ));
        assert_certified(&format!("{header}{delayed}"));
    }
}

#[test]
fn a_specification_sees_the_goal_as_checkers_writes_it() {
    assert_certified(
        r#"orNeg_kc start (A !-! (B !-! T)) (s (s z)) :-
             A = (some x\ all y\ n (rel x y)),
             B = (some x\ some y\ (p (rel x y) &+& p (rel y x)) &+& n (rel x x)),
             T = (p (a zero) !-! d+ (n (a zero) !-! d+ (some y\ p (rel zero y) &+& d- (d+ (all z\ n (rel y z) !-! p (a z)))))).
           orNeg_kc (s N) _ (s N). store_kc C _ i C. release_ke C C. initial_ke _ i.
           decide_ke (s N) i N.
           modalProblem "p"
             [pr b (some x\ some y\ (p (rel x y) &+& p (rel y x)) &+& n (rel x x)), pr a (some x\ all y\ n (rel x y))]
             (++ a !! -- a !! dia (box (++ a))) start."#,
    );
}

/// Unification alone would close the first premise, with the world of the ∀ as the ∃'s witness.
#[test]
fn a_witness_cannot_be_a_world_that_is_made_later() {
    let text = format!(
        r#"store_kc after _ late after :- !. decide_ke before any after. decide_ke after late done.
           initial_ke after _ :- !, fail.
           {PERMISSIVE}
           modalProblem "p" (++ b !! -- b) (split (some x\ all y\ p (a x) !-! n (a y)) before (bound 1))."#
    );
    assert_eq!(error(&check(&text)).0, "no-answer");
    assert_certified(&text.replace("p (a x) !-!", "p (a y) !-!"));
}

/// The first premise fills the hole, in a way that only the second finds wrong.
#[test]
fn the_search_returns_to_a_closed_premise_that_has_bound_something_shared() {
    assert_certified(
        r#"orNeg_kc C _ C. store_kc C _ i C. false_kc C C. initial_ke _ i.
           cut_ke (both X) f- (left X) (right X).
           decide_ke (left 1) i end. decide_ke (left 2) i end. decide_ke (right 2) i end.
           modalProblem "p" (++ a !! -- a) (both _)."#,
    );
}

#[test]
fn an_error_names_the_rule_the_sequent_and_the_call_on_the_part_that_fails() {
    let mut shown = String::new();
    for (old, new) in [
        ("(id q not-q)", "(id q not-p)"),
        ("(id q not-q)", "(id not-q q)"),
        ("(id q not-q)", "(id qq not-q)"),
        ("(push minor here", "(push minor there"),
        ("(push major", "(puhs major"),
        ("(open goal", "(open gaol"),
        ("orNeg_kc (naming Names Cert) _ (naming Names Cert).", ""),
        ("release_ke Cert Cert.", ""),
    ] {
        let text = nested_k().replace(old, new);
        let report = check(&text);
        let error = report.diagnostics.iter().find(|it| it.severity == Severity::Error).unwrap();
        let line = text.lines().nth(error.line - 1).unwrap();
        shown +=
            &format!("{}\n{}\n\n", &line[error.column - 1..error.end_column - 1], error.message);
    }
    expect_test::expect![[r#"
        id q not-p
        the init rule fails here: the index `not-p` names `1.1: ¬p`, which is not the negation of `1.1: q`
        the sequent: `⊢ (3 more), ⟨goal, 1: □q⟩, ⟨edge, ¬R(1, 1.1)⟩, ⟨q, 1.1: q⟩, ⟨not-p, 1.1: ¬p⟩, ⟨both, 1.1: p ∧ ¬q⟩, ⟨not-q, 1.1: ¬q⟩ ⇓ 1.1: q`
        the call: `initial_ke (nested [pr here w1.1] (id q not-p)) _`
        the clause at line 44 answers `not-p`

        id not-q q
        the decide rule fails here: the index `not-q` names `1.1: ¬q`, and a negative literal cannot be decided on
        the sequent: `⊢ (3 more), ⟨goal, 1: □q⟩, ⟨edge, ¬R(1, 1.1)⟩, ⟨q, 1.1: q⟩, ⟨not-p, 1.1: ¬p⟩, ⟨both, 1.1: p ∧ ¬q⟩, ⟨not-q, 1.1: ¬q⟩ ⇑ ·`
        the call: `decide_ke (nested [pr here w1.1] (id not-q q)) _ _`
        the clause at line 13 answers `not-q`

        id qq not-q
        the decide rule fails here: no formula is stored under the index `qq`
        the sequent: `⊢ (3 more), ⟨goal, 1: □q⟩, ⟨edge, ¬R(1, 1.1)⟩, ⟨q, 1.1: q⟩, ⟨not-p, 1.1: ¬p⟩, ⟨both, 1.1: p ∧ ¬q⟩, ⟨not-q, 1.1: ¬q⟩ ⇑ ·`
        the call: `decide_ke (nested [pr here w1.1] (id qq not-q)) _ _`
        the clause at line 13 answers `qq`
        the branch has the indexes `major`, `rest`, `minor`, `goal`, `edge`, `q`, `not-p`, `both`, `not-q`

        push minor there not-p
        the ∃ rule fails here: `some_ke` has no answer
        the sequent: `⊢ ⟨major, 1: ◇(p ∧ ¬q)⟩, ⟨rest, 1: ◇¬p ∨ □q⟩, ⟨minor, 1: ◇¬p⟩, ⟨goal, 1: □q⟩, ⟨edge, ¬R(1, 1.1)⟩, ⟨q, 1.1: q⟩ ⇓ 1: ◇¬p`
        the call: `some_ke (nested [pr here w1.1] (push minor there not-p (push major here both (and both p … not-q …)))) _ _`
        the clause at line 39 fits, but its goal `member (pr there _) [pr here w1.1]` fails

        puhs major here both
        the decide rule fails here: `decide_ke` has no answer
        the sequent: `⊢ (1 more), ⟨rest, 1: ◇¬p ∨ □q⟩, ⟨minor, 1: ◇¬p⟩, ⟨goal, 1: □q⟩, ⟨edge, ¬R(1, 1.1)⟩, ⟨q, 1.1: q⟩, ⟨not-p, 1.1: ¬p⟩ ⇑ ·`
        the call: `decide_ke (nested [pr here w1.1] (puhs major here both (and both p (id p not-p) not-q (id q not-q)))) _ _`
        the clause at line 13 fits, but its goal `principal (puhs major here both (and both p (id p not-p) not-q (id q not-q))) _` fails

        open gaol here q
        the decide rule fails here: no formula is stored under the index `gaol`
        the sequent: `⊢ ⟨major, 1: ◇(p ∧ ¬q)⟩, ⟨rest, 1: ◇¬p ∨ □q⟩, ⟨minor, 1: ◇¬p⟩, ⟨goal, 1: □q⟩ ⇑ ·`
        the call: `decide_ke (nested [] (open gaol here q (push minor here not-p (push major here both (and both p … not-q …))))) _ _`
        the clause at line 13 answers `gaol`

        open goal here q
        the ∨⁻ rule fails here: no clause of `orNeg_kc` fits the call
        the sequent: `⊢ ⟨major, 1: ◇(p ∧ ¬q)⟩, ⟨rest, 1: ◇¬p ∨ □q⟩, ⟨minor, 1: ◇¬p⟩, ⟨goal, 1: □q⟩ ⇑ ¬R(1, 1.1) ∨⁻ 1.1: q`
        the call: `orNeg_kc (naming [edge, q] (nested [pr here w1.1] (push minor here not-p (push major here both …)))) (n (rel zero w1.1) !-! p (q w1.1)) _`

        or rest minor goal
        the release rule fails here: no clause defines `release_ke`
        the sequent: `⊢ ⟨major, 1: ◇(p ∧ ¬q)⟩, ⟨rest, 1: ◇¬p ∨ □q⟩ ⇓ 1: ◇¬p ∨ □q`
        the call: `release_ke (nested [] (or rest minor goal (open goal here q (push minor here not-p (push major here both …))))) _`

    "#]].assert_eq(&shown);
}

#[test]
fn decide_trees_get_the_same_verdicts_as_a_users_format() {
    for (family, size) in [("wide", 40), ("long", 3000), ("alternating", 2000)] {
        assert_certified(&in_users_format(family, size, false));
        let broken = in_users_format(family, size, true);
        let (report, leaf) = (check(&broken), broken.find("dectree none none").unwrap());
        let error = report.diagnostics.iter().find(|it| it.code == "no-answer").unwrap();
        assert_eq!(error.line, broken[..leaf].lines().count(), "{family}");
    }
}

#[test]
fn a_built_in_format_ignores_clauses_for_it() {
    let problem = |leaf: &str| {
        format!(
            "{PERMISSIVE}modalProblem \"p\" (++ a !! -- a) (fitcert [] (dectree eind none [{leaf}]) [])."
        )
    };
    assert_certified(&problem("dectree (lind eind) (rind eind) []"));
    assert_eq!(
        error(&check(&problem("dectree (lind eind) (lind eind) []"))).0,
        "not-complementary"
    );
}

#[test]
fn the_corpus_gets_its_verdicts_on_the_expected_lines() {
    let Some(folder) = support::corpus().map(|corpus| corpus.join("specifications")) else {
        return;
    };
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 14);
    for row in rows {
        let (file, timeout) = (folder.join(row[0]), if row[1] == "unknown" { "0.5" } else { "10" });
        let (_, out, _) =
            run("check", &["--json", "--timeout", timeout, file.to_str().unwrap()], b"");
        let report: serde_json::Value = serde_json::from_str(&out).unwrap();
        assert!(row[1].split(',').any(|verdict| report["verdict"] == verdict), "{out}");
        let mut errors =
            report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
        assert!(
            row[2].parse::<u64>().ok().is_none_or(|line| errors.next().unwrap()["line"] == line),
            "{out}"
        );
    }
    assert_ne!(
        check(&fs::read_to_string(folder.join("depth-k.mod")).unwrap()).verdict,
        Verdict::Certified
    );
}
