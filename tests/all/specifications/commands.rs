//! Modules on disk, and the commands on a user's format.

use std::fs;

use tempfile::TempDir;

use super::{NESTED, NESTED_K, PERMISSIVE, UNUSUAL_DERIVATIONS, nested_k};
use crate::support::command::run;

const EXAMPLE: &str = "examples/nested/axiom-k.mcert";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The exit status and the output of `check`. An argument that is no flag is a path in `folder`.
fn check_in(folder: &TempDir, arguments: &[&str]) -> (i32, String) {
    let placed = |argument: &&str| match argument.starts_with("--") {
        true => argument.to_string(),
        false => folder.path().join(argument).display().to_string(),
    };
    let arguments = Vec::from_iter(arguments.iter().map(placed));
    let (status, out, errors) =
        run("check", &Vec::from_iter(arguments.iter().map(String::as_str)), b"");
    (status, out + &errors)
}

#[test]
fn a_module_is_looked_for_beside_the_file_and_then_along_the_path() {
    let wrong = "release_ke C C.";
    let files =
        folder(&[("k.mcert", NESTED_K), ("right/nested.mod", NESTED), ("wrong/nested.mod", wrong)]);
    let (status, out) = check_in(&files, &["k.mcert"]);
    assert!(
        status == 1 && out.contains("error[missing-module]: there is no `nested.mod`"),
        "{out}"
    );
    assert_eq!(check_in(&files, &["--path", "right", "--path", "wrong", "k.mcert"]).0, 0);
    assert_eq!(check_in(&files, &["--path", "wrong", "--path", "right", "k.mcert"]).0, 1);
    assert_eq!(check_in(&files, &["--path", "nowhere", "k.mcert"]).0, 2);
    fs::write(files.path().join("nested.mod"), NESTED).unwrap();
    assert_eq!(check_in(&files, &["--path", "wrong", "k.mcert"]).0, 0);
}

#[test]
fn each_module_is_loaded_once_and_a_built_in_one_never() {
    let certificate =
        NESTED_K.replace("accumulate nested.", "accumulate a, b, k, lists, lkf-kernel, debug.");
    let files = folder(&[
        ("k.mod", &certificate),
        ("a.mod", "accumulate b, a, k, nested."),
        ("b.mod", "accumulate a.\nmodalProblem \"passed over\" (++ p) x."),
        ("nested.mod", NESTED),
        ("lists.mod", "( not read"),
    ]);
    let (status, out) = check_in(&files, &["--strict", "k.mod"]);
    assert!(status == 0 && !out.contains("passed over"), "{out}");
}

#[test]
fn a_name_is_never_a_path() {
    for name in ["sub/nested", "\"sub/nested\"", "\"../nested\""] {
        let certificate = NESTED_K.replace("accumulate nested", &format!("accumulate {name}"));
        let files = folder(&[("k.mcert", &certificate), ("sub/nested.mod", NESTED)]);
        let (status, out) = check_in(&files, &["k.mcert"]);
        assert!(status == 1 && out.contains("is a path"), "{out}");
    }
}

#[test]
fn a_fault_in_a_module_is_shown_where_that_is_accumulated_and_its_warnings_are_not() {
    let files = folder(&[("k.mcert", NESTED_K), ("nested.mod", &format!("{NESTED}\nodd Lonely."))]);
    assert_eq!(check_in(&files, &["--strict", "k.mcert"]).0, 0);
    let (status, out) = check_in(&files, &["nested.mod"]);
    assert!(
        status == 1 && out.contains("singleton-variable") && out.contains("is a specification"),
        "{out}"
    );
    let (status, out) = check_in(&files, &["."]);
    assert!(status == 0 && out.contains("1 skipped"), "{out}");

    // A warning is mentioned once a proof fails.
    fs::write(
        files.path().join("nested.mod"),
        NESTED.replace("release_ke Cert", "release_ke Cert _"),
    )
    .unwrap();
    let (_, out) = check_in(&files, &["k.mcert"]);
    assert!(out.contains("there is a warning at nested.mod:21:1: `release_ke` takes 2"), "{out}");

    fs::write(files.path().join("nested.mod"), format!("odd (a.\n{NESTED}")).unwrap();
    let (status, out) = check_in(&files, &["k.mcert"]);
    assert!(status == 1 && out.contains("nested.mod:1:5: this `(` is never closed"), "{out}");
    assert!(out.contains("k.mcert:2:12") && out.contains("malformed"), "{out}");
}

#[test]
fn a_question_a_logic_and_json_work_as_for_the_built_in_formats() {
    assert_eq!(run("check", &["--proves", "dia (p & ~q) | dia ~p | box q", EXAMPLE], b"").0, 0);
    assert_eq!(run("check", &["--proves", "box p -> p", EXAMPLE], b"").0, 1);
    let in_k4 = format!("{PERMISSIVE}modalProblem \"4\" {}.", UNUSUAL_DERIVATIONS[3]);
    let (status, out, _) = run("check", &["--json", "--logic", "S4", "-"], in_k4.as_bytes());
    assert!(status == 0 && out.contains(r#""assumes":["transitive"]"#), "{out}");
    let (status, out, _) = run("check", &["--logic", "T", "-"], in_k4.as_bytes());
    assert!(status == 1 && out.contains("assumes-too-much") && out.contains("rejected"), "{out}");
}

#[test]
fn the_trace_ends_at_the_step_that_fails() {
    let (status, out, _) =
        run("check", &["--trace", "-"], nested_k().replace("(id q not-q)", "(id q p)").as_bytes());
    let last = out
        .lines()
        .take_while(|line| !line.is_empty())
        .filter(|line| line.contains("evidence on line"))
        .last();
    assert!(status == 1 && last.unwrap().contains("init 1.1: q   (not taken"), "{out}");
}

#[test]
fn the_trace_of_an_endless_derivation_has_its_first_steps() {
    let text = "store_kc C _ i C. orNeg_kc C _ C. release_ke C C. decide_ke C i C.\nmodalProblem \"p\" (++ a !! ++ b !! ++ c) go.";
    let (status, out, _) =
        run("check", &["--trace", "--max-steps", "500000", "-"], text.as_bytes());
    let steps = out.matches("evidence on line").count();
    assert!(status == 3 && (100..1100).contains(&steps), "{steps} steps: {out:.500}");
}

#[test]
fn every_certified_problem_is_drawn_and_converted() {
    for problem in UNUSUAL_DERIVATIONS {
        let text = format!("{PERMISSIVE}modalProblem \"p\" {problem}.");
        let (status, out, errors) =
            run("render", &["--derivation", "--to", "text", "-"], text.as_bytes());
        assert!(status == 0 && out.contains("init"), "{problem}\n{errors}");
        assert!(!problem.contains("split") || out.contains("cut"), "{out}");
    }
    let (_, out, _) = run("render", &["--to", "text", EXAMPLE], b"");
    assert!(out.contains("decide ⟨goal, 1: □q⟩   (nested.mod:13)"), "{out}");
    for (to, word) in [
        ("detailed", "fitcert"),
        ("essential", "simpfitcert"),
        ("tableau", "from 1"),
        ("lemmas", " by "),
    ] {
        let (status, out, errors) = run("convert", &["--to", to, EXAMPLE], b"");
        assert!(status == 0 && out.contains(word), "{out}{errors}");
    }
}

#[test]
fn the_formatter_keeps_the_layout_of_clauses_and_of_a_users_evidence() {
    for text in [NESTED, NESTED_K] {
        assert_eq!(run("fmt", &["-"], text.as_bytes()).1, text);
    }
    let crowded = NESTED_K.replace("\"\n  (dia", "\"   (dia");
    assert_eq!(run("fmt", &["-"], crowded.as_bytes()).1, NESTED_K);
}
