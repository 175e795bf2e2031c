//! Frame conditions and named worlds, through the real binary.

use crate::support::command::run;
use expect_test::expect;
use serde_json::{Value, json};

const CONVERGENT: &str = "wRv & wRu -> exists t. vRt & uRt";

fn proof(arguments: &[&str]) -> String {
    let (status, document, error) = run("prove", arguments, b"");
    assert_eq!(status, 0, "{error}");
    document
}

fn status_of_check(document: &str, flags: &[&str]) -> i32 {
    run("check", &[&["--strict", "-"], flags].concat(), document.as_bytes()).0
}

#[test]
fn each_logic_proves_its_axiom_and_a_weaker_one_does_not() {
    for (flags, weaker, axiom) in [
        (["--logic", "S4.2"], "S4", "◇□p → □◇p"),
        (["--logic", "S4.3"], "S4.2", "□(□p → q) ∨ □(□q → p)"),
        (["--logic", "tense"], "K", "p → [F]<P>p ∧ [P]<F>p"),
        (["--frame", "wRv -> exists u. wRu & uRv"], "K4", "□□p → □p"),
        (["--frame", "wRv & wRu -> v = u"], "S5", "◇p → □p"),
        (["--frame", "w R_b v -> w R_k v"], "S5", "[k]p → [b]p"),
    ] {
        for notation in ["prefixes", "names", "priest", "schwarz"] {
            let document = proof(&[&flags[..], &["--notation", notation, axiom]].concat());
            let question = [&flags[..], &["--proves", axiom]].concat();
            assert_eq!(status_of_check(&document, &question), 0, "{document}");
            assert_eq!(status_of_check(&document, &["--logic", weaker]), 1, "{document}");
        }
        assert_eq!(run("prove", &["--logic", weaker, axiom], b"").0, 1, "{axiom}");
    }
}

#[test]
fn an_atom_may_look_like_a_sign_a_number_or_an_edge() {
    for notation in ["prefixes", "names", "priest", "schwarz"] {
        for atom in ["T", "F", "12", "0r1", "wRv", "x", "open"] {
            let statement = format!("{atom} & q, q -> {atom} -> r |- r & {atom}");
            let document = proof(&["--notation", notation, &statement]);
            assert_eq!(run("check", &["--proves", &statement, "-"], document.as_bytes()).0, 0);
        }
    }
    let signed = "theorem t: T & p |- p\n  1. T (T & p) (0)\n  2. T (p) (0)\n  x\n";
    assert_eq!(run("check", &["-"], signed.as_bytes()).0, 0);
}

#[test]
fn the_verdict_names_each_condition_and_the_question_must_give_it() {
    let document = proof(&["--logic", "S4", "--frame", CONVERGENT, "◇□p → □◇p"]);
    let (_, report, _) = run("check", &["--json", "-"], document.as_bytes());
    let report: Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["problems"][0]["assumes"], json!(["reflexive", "transitive", "convergent"]));
    expect![[r#"
        -: "◇□p → □◇p": certified in S4.2 (reflexive, transitive, convergent)
          in S4.2: ◇□p → □◇p
    "#]]
    .assert_eq(&run("check", &["-"], document.as_bytes()).1);
    for (logic, status) in [("S4.2", 0), ("S5", 0), ("S4", 1)] {
        let question = ["--logic", logic, "--proves", "◇□p → □◇p"];
        assert_eq!(status_of_check(&document, &question), status, "{logic}");
    }
    assert_eq!(status_of_check(&document, &["--proves", "◇□p → □◇p"]), 1);
}

#[test]
fn a_countermodel_meets_the_conditions_and_the_global_premises() {
    let flags = ["--evidence", "tableau", "--frame", "wRw -> false", "--global", "◇q", "□p → p"];
    let (status, document, _) = run("prove", &flags, b"");
    assert_eq!((status, status_of_check(&document, &[])), (1, 0), "{document}");
}

#[test]
fn a_proof_that_needs_no_line_of_the_statement_still_starts_at_the_root() {
    let document = proof(&["--frame", "exists t. tRw", "--global", "□⊥", "p"]);
    assert_eq!(status_of_check(&document, &[]), 0, "{document}");
}

#[test]
fn a_statement_with_only_infinite_countermodels_is_unknown() {
    let flags = ["--timeout", "0.2", "--logic", "KD4", "--frame", "wRw -> false", "p"];
    assert_eq!(run("prove", &flags, b"").0, 3);
}

#[test]
fn a_form_that_cannot_hold_a_frame_says_so() {
    let document = proof(&["--logic", "S4.2", "◇□p → □◇p"]);
    for form in ["lemmas", "detailed", "essential"] {
        let (status, output, error) = run("convert", &["--to", form, "-"], document.as_bytes());
        assert!(status == 2 && output.is_empty() && error.contains("frame condition"), "{error}");
    }
    let document = proof(&["--logic", "S4", "--notation", "priest", "□p → □□p"]);
    for form in ["lemmas", "detailed", "tableau"] {
        let (status, converted, error) = run("convert", &["--to", form, "-"], document.as_bytes());
        assert_eq!((status, run("check", &["-"], converted.as_bytes()).0), (0, 0), "{error}");
    }
}

#[test]
fn a_bad_condition_on_the_command_line_is_refused_with_its_cause() {
    let (status, _, error) = run("prove", &["--frame", "wRv -> ~vRw", "□p"], b"");
    assert!(status == 2 && error.contains("not geometric"), "{error}");
}
