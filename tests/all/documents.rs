//! Tableau documents through the real binary, and those of the corpus.

use std::fs;

use crate::support;
use crate::support::command::run;
use serde_json::Value;

fn report(text: &[u8]) -> Value {
    serde_json::from_str(&run("check", &["--json", "-"], text).1).unwrap()
}

#[test]
fn a_folder_is_searched_for_documents_and_a_countermodel_says_what_it_claims() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.tableau"), "countermodel c in S4: p → □p\n 1: p sees 2\n 2:")
        .unwrap();
    fs::write(folder.path().join("b.TABLEAU"), "% nothing yet\n").unwrap();
    let (status, output, _) = run("check", &[folder.path().to_str().unwrap()], b"");
    assert_eq!(status, 1);
    assert!(output.contains("\"c\": countermodel verified in S4"), "{output}");
    assert!(output.contains("2 files: 1 verified (1 countermodel), 1 malformed"), "{output}");
    let problems = &report(b"countermodel c: p\n 1:\ntheorem t: true\n x")["problems"];
    assert_eq!(
        [&problems[0]["claim"], &problems[1]["claim"]],
        [&Value::from("invalid"), &Value::Null]
    );
}

#[test]
fn the_examples_are_formatted_and_pass_strictly() {
    for name in ["examples/axiom-k.tableau", "examples/wise-men.tableau"] {
        assert_eq!(run("check", &["--strict", name], b"").0, 0, "{name}");
        assert_eq!(run("fmt", &["--check", name], b"").0, 0, "{name}");
    }
    let picture = run("render", &["--to", "svg", "examples/wise-men.tableau"], b"").1;
    expect_test::expect_file!["../../docs/images/wise-men.svg"].assert_eq(&picture);
}

#[test]
fn a_picture_has_the_authors_formulas_and_keeps_names_as_text() {
    let text =
        "theorem \"<b>\\input{x}\" in KT: \\Box p \\to p\n 7. 1: F \\Box p \\to p\n _".as_bytes();
    let drawn = |format: &str| run("render", &["--to", format, "-"], text).1;
    assert!(drawn("text").contains("7  1: F □p → p"), "{}", drawn("text"));
    assert!(!drawn("svg").contains("<b>") && !drawn("latex").contains("\\input{"));
}

#[test]
fn what_a_language_cannot_hold_is_not_converted() {
    let (status, output, error) =
        run("convert", &["--to", "detailed", "-"], b"theorem t: p\n global p\n _");
    assert_eq!((status, &*output), (2, ""));
    assert!(error.contains("has no global premises"), "{error}");
    assert_eq!(run("convert", &["--to", "detailed", "-"], b"theorem t: p |- p\n").0, 1);
}

#[test]
fn the_corpus_of_documents_gets_its_verdicts_and_lines() {
    let Some(corpus) = support::corpus() else { return };
    has_its_verdicts_and_lines(&corpus.join("tableaux"), 100);
    has_its_verdicts_and_lines(&corpus.join("named-worlds"), 55);
    has_its_verdicts_and_lines(&corpus.join("derivations"), 255);
}

fn has_its_verdicts_and_lines(folder: &std::path::Path, at_least: usize) {
    let expected = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> =
        expected.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(rows.len() >= at_least);
    for row in rows {
        let report = report(&fs::read(folder.join(row[0])).unwrap());
        assert_eq!(report["verdict"], row[1], "{}", row[0]);
        let diagnostics = report["diagnostics"].as_array().unwrap();
        let first = diagnostics.iter().find(|one| one["severity"] == "error" && one["line"] != 1);
        if row[2] != "-" {
            assert_eq!(first.unwrap()["line"].to_string(), row[2], "{}", row[0]);
        }
    }
}

#[test]
fn the_certificates_of_checkers_authors_convert_to_tableaux() {
    let Some(corpus) = support::corpus() else { return };
    let folders =
        ["checkers-2016", "checkers-2017"].map(|name| fs::read_dir(corpus.join(name)).unwrap());
    let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|own| own == "mod")).collect();
    assert_eq!(paths.len(), 30);
    for path in paths {
        let (status, document, error) =
            run("convert", &["--to", "tableau", path.to_str().unwrap()], b"");
        assert_eq!(status, 0, "{}: {error}", path.display());
        assert_eq!(run("check", &["--strict", "-"], document.as_bytes()).0, 0, "{document}");
    }
}

#[test]
fn the_corpus_of_right_tableaux_with_edges_passes_strictly() {
    let Some(corpus) = support::corpus() else { return };
    let (status, output, _) =
        run("check", &["--strict", corpus.join("edges").to_str().unwrap()], b"");
    assert!(status == 0 && output.contains("4 files"), "{output}");
}
