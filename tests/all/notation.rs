//! Statements, models and trees as people write them in public.

use std::fs;

use crate::support;
use crate::support::command;
use serde_json::Value;

/// The rows of a table of the corpus, without its heading.
fn rows(path: &std::path::Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(path).unwrap();
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect();
    let rows: Vec<_> = text.lines().skip(1).map(cells).collect();
    assert!(!rows.is_empty(), "{path:?}");
    rows
}

#[test]
fn the_corpus_of_statements_is_read_as_meant_or_warned_of() {
    let Some(corpus) = support::corpus() else { return };
    for row in rows(&corpus.join("notation/statements.tsv")) {
        let (status, _, errors) = command::run("prove", &["--logic", &row[0], &row[1]], b"");
        let is_valid = status == 0 && errors.is_empty();
        let is_warned = status == 2 || errors.contains("warning");
        let holds = match &*row[2] {
            "valid" => is_valid,
            "warn" => is_warned,
            "valid-or-warn" => is_valid || is_warned,
            other => status == 2 && errors.contains(other.strip_prefix("refuse:").unwrap()),
        };
        assert!(holds, "{row:?}: {status} {errors}");
    }
}

#[test]
fn the_corpus_of_documents_gets_its_verdicts() {
    let Some(corpus) = support::corpus() else { return };
    for row in rows(&corpus.join("notation/expected.tsv")) {
        let path = corpus.join("notation").join(&row[0]);
        let (_, output, _) = command::run("check", &["--json", path.to_str().unwrap()], b"");
        let report: Value = serde_json::from_str(&output).unwrap();
        assert!(row[1].split(',').any(|verdict| report["verdict"] == verdict), "{output}");
        assert!(row[1] != "certified" || !output.contains("doubtful-reading"), "{output}");
    }
}

#[test]
fn a_proof_keeps_the_letters_of_its_question_and_the_verdict_does_not() {
    let letters = ["--operators", "O for □, P for ◇", "--logic", "serial"];
    for evidence in ["tableau", "lemmas", "detailed"] {
        let asked = [&letters[..], &["--evidence", evidence, "O(p ∧ q) → Pq"]].concat();
        let (status, proof, errors) = command::run("prove", &asked, b"");
        assert_eq!((status, &*errors), (0, ""));
        assert_eq!(proof.contains("KD: O(p ∧ q) → Pq"), evidence != "detailed", "{proof}");
        let asked = [&letters[..], &["--strict", "--proves", "O(p ∧ q) → Pq", "-"]].concat();
        let (status, verdict, _) = command::run("check", &asked, proof.as_bytes());
        assert!(status == 0 && verdict.contains("◇q"), "{verdict}");
    }
    let document = "theorem t in KD: Op → Pp\n  _\n".as_bytes();
    assert_eq!(command::run("check", &[letters[0], letters[1], "-"], document).0, 0);
    assert_eq!(command::run("check", &["-"], document).0, 1);
}

#[test]
fn a_free_variable_prefix_gets_a_pointer_to_essential_evidence() {
    let output = |line: &str| {
        let text = format!("theorem t in K: □p → □p\n1: ¬(□p → □p)\n1: □p\n{line}\n");
        crate::support::command::run("check", &["-"], text.as_bytes()).1
    };
    for line in ["1.x: p", "1.X: p", "1.x p", "1.x.1: p", "1.?x: p", "1.2.y T p"] {
        assert!(output(line).contains("`simpfitcert`"), "{}", output(line));
    }
    for line in ["1.2: p", "w: p", "1..2: p"] {
        assert!(!output(line).contains("`simpfitcert`"), "{line}");
    }
}
