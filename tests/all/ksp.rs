//! The output of KSP, through the real binary.

use std::fs;

use crate::support;
use crate::support::command::run;
use serde_json::Value;

const PROBLEM: &str = "examples/ksp/problem.ksp";
const OUTPUT: &str = include_str!("../../examples/ksp/output.txt");

fn report(problem: &str, output: &str) -> Value {
    let (_, out, _) = run("check", &["--json", "--proves-file", problem, "-"], output.as_bytes());
    serde_json::from_str(&out).unwrap()
}

/// The path of each problem of the corpus that has a printed proof, with its output.
fn corpus() -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    for (name, expected) in [("ksp-proofs", 76), ("ksp-options", 79)] {
        let Some(folder) = support::corpus().map(|corpus| corpus.join(name)) else { continue };
        let index = fs::read_to_string(folder.join("index.tsv")).unwrap();
        let before = pairs.len();
        for row in index.lines().skip(1).filter(|row| !row.starts_with("preprocessing")) {
            let stem = folder.join(row.split('\t').next().unwrap()).display().to_string();
            pairs.push((format!("{stem}.ksp"), fs::read_to_string(stem + ".out").unwrap()));
        }
        assert_eq!(pairs.len() - before, expected);
    }
    pairs
}

#[test]
fn an_answer_from_preprocessing_is_unknown_and_says_why() {
    let report = report(PROBLEM, "\n Unsatisfiable.\n Problem was solved during preprocessing\n");
    assert_eq!(report["verdict"], "unknown");
    assert!(report["diagnostics"][0]["message"].as_str().unwrap().contains("printed no proof"));
}

#[test]
fn what_is_missing_is_named_with_the_command_to_run() {
    let with_problem = ["--proves-file", PROBLEM, "-"];
    for (arguments, output, command) in [
        (&["-"][..], OUTPUT, "modalcert check --proves-file PROBLEM.ksp OUTPUT"),
        (&with_problem, "\n Unsatisfiable.\n", "ksp -pproof"),
        (&with_problem, "\n Satisfiable.\n", "modalcert prove --file"),
        (&with_problem, " Error: q, line 1\n Number of syntactical errors: 1\n", "could not read"),
    ] {
        let (status, out, _) = run("check", arguments, output.as_bytes());
        assert!(status == 1 && out.contains(command), "{out}");
    }
}

#[test]
fn the_output_is_neither_formatted_nor_drawn() {
    for (command, arguments, printed) in
        [("fmt", &["-"][..], OUTPUT), ("render", &["--to", "text", "-"], "")]
    {
        let (status, out, errors) = run(command, arguments, OUTPUT.as_bytes());
        assert_eq!((status, out.as_str(), errors.matches("error[").count()), (1, printed, 1));
        assert!(errors.contains("this is KSP's output"), "{errors}");
    }
}

#[test]
fn a_certificate_that_quotes_ksp_is_still_a_certificate() {
    let text = format!("/*{OUTPUT}*/\n{}", include_str!("../../examples/axiom-k.mcert"));
    assert_eq!(run("check", &["-"], text.as_bytes()).0, 0);
}

#[test]
fn a_wrong_step_counts_in_any_of_several_proofs() {
    let second = |old, new| report(PROBLEM, &format!("{OUTPUT}{}", OUTPUT.replace(old, new)));
    assert_eq!(second("LRES, 2, 3", "LRES, 2")["verdict"], "rejected");
    let untraced = second("LRES, 2, 3, q", "SNF");
    assert_eq!(untraced["verdict"], "certified");
    assert_eq!(untraced["diagnostics"][0]["severity"], "warning");
}

#[test]
fn a_rule_that_cannot_be_checked_names_its_option() {
    let report = report(PROBLEM, &OUTPUT.replace("LRES, 2, 3, q", "Unique Diamond Propagation, 3"));
    assert_eq!(report["verdict"], "unknown");
    assert!(report["diagnostics"][0]["message"].as_str().unwrap().contains("`-propdia`"));
}

#[test]
fn every_proof_is_certified_and_so_is_its_document() {
    for (problem, output) in corpus().into_iter().chain([(PROBLEM.to_owned(), OUTPUT.to_owned())]) {
        let (status, document, errors) =
            run("convert", &["--to", "lemmas", "--proves-file", &problem, "-"], output.as_bytes());
        assert_eq!(status, 0, "{problem}: {errors}");
        for text in [&output, &document] {
            assert_eq!(report(&problem, text)["verdict"], "certified", "{problem}");
        }
    }
}

#[test]
fn a_step_with_a_literal_negated_gets_an_error_on_its_line() {
    let mut judged = 0;
    for (problem, output) in corpus() {
        let mut lines: Vec<String> = output.lines().map(str::to_owned).collect();
        let is_step = |line: &String| {
            let is_given =
                ["[ SNF", "[ Axiom", "[ 45", "[ B4"].iter().any(|rule| line.contains(rule));
            line.contains("=> ~_t") && !is_given
        };
        let Some(place) = lines.iter().position(is_step) else { continue };
        lines[place] = lines[place].replacen("=> ~_t", "=> _t", 1);
        let report = report(&problem, &lines.join("\n"));
        let errors = report["diagnostics"].as_array().unwrap();
        assert_eq!(report["verdict"], "rejected", "{problem}");
        assert!(errors.iter().any(|error| error["line"] == place + 1), "{problem}: {report}");
        judged += 1;
    }
    assert!(judged >= corpus().len() / 4, "only {judged} outputs had such a step");
}
