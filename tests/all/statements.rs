//! Whole statements and the field's files, through `prove` and `check --proves`.

use std::fs;

use crate::support;
use crate::support::command;
use serde_json::{Value, json};

fn prove(arguments: &[&str]) -> (i32, String, String) {
    command::run("prove", arguments, b"")
}

fn answer(arguments: &[&str]) -> Value {
    let (_, line, errors) = prove(&[&["--json"], arguments].concat());
    serde_json::from_str(&line).expect(&errors)
}

/// The exit status of `check` on `certificate`, and its report.
fn check(certificate: &str, flags: &[&str]) -> (i32, Value) {
    let arguments = [flags, &["--json", "-"]].concat();
    let (status, report, errors) = command::run("check", &arguments, certificate.as_bytes());
    (status, serde_json::from_str(&report).expect(&errors))
}

/// `certificate` is right, but the question in `flags` gets it rejected with `code`.
#[track_caller]
fn is_no_answer(certificate: &str, flags: &[&str], code: &str) {
    assert_eq!(check(certificate, &[]).0, 0, "{certificate}");
    let (status, report) = check(certificate, flags);
    assert_eq!((status, &report["verdict"]), (1, &json!("rejected")), "{flags:?}");
    let diagnostics = report["diagnostics"].as_array().unwrap();
    assert!(diagnostics.iter().any(|one| one["code"] == code), "{flags:?}: {report}");
}

#[test]
fn a_countermodel_answers_its_own_question_in_its_logic_or_a_weaker_one() {
    let countermodel = |flags: &[&str]| prove(&[&["--evidence", "tableau"], flags].concat()).1;
    let in_s4 = countermodel(&["--logic", "S4", "p |- box dia p"]);
    for logic in ["S4", "T", "K"] {
        assert_eq!(check(&in_s4, &["--logic", logic, "--refutes", "~p | □◇p"]).0, 0, "{logic}");
    }
    for question in [
        &["--logic", "S5", "--refutes", "p |- box dia p"][..],
        &["--frame", "wRv -> vRw", "--refutes", "p |- box dia p"],
        &["--global", "p", "--refutes", "p |- box dia p"],
        &["--refutes", "q |- box dia q"],
        &["--refutes", "p |- p"],
        &["--proves", "p |- box dia p"],
    ] {
        is_no_answer(&in_s4, question, "other-statement");
    }
    for question in [
        &["--logic", "S5(a), KD(b)", "[a]p |- [b]p"][..],
        &["--frame", "wRv, wRu -> vRu", "--global", "dia q", "box p -> p"],
        &["--logic", "S4.2", "dia p -> box dia p"],
        &["--sat", "p & dia ~p"],
    ] {
        let (statement, setting) = question.split_last().unwrap();
        let flags = [setting, &["--refutes", statement]].concat();
        assert_eq!(check(&countermodel(question), &flags).0, 0, "{question:?}");
    }
    let of_two = countermodel(&["--logic", "KT(a), K(b)", "[a]p, [b]p |- p & [b]q"]);
    let swapped = ["--logic", "K(a), KT(b)", "--refutes", "[a]p, [b]p |- p & [b]q"];
    is_no_answer(&of_two, &swapped, "other-statement");
    // The bare □ is the only modality of the question, and must have that one's logic.
    let bare = countermodel(&["box p -> p"]);
    assert_eq!(check(&bare, &["--refutes", "[a]p -> p"]).0, 0);
    is_no_answer(&bare, &["--logic", "KT(a)", "--refutes", "[a]p -> p"], "other-statement");
}

#[test]
fn no_proof_refutes_and_a_file_can_hold_the_question() {
    for evidence in EVIDENCE {
        let proof = prove(&["--evidence", evidence, "p -> p"]).1;
        is_no_answer(&proof, &["--refutes", "p -> p"], "other-statement");
    }
    let (status, report) = check(&prove(&["p"]).1, &["--refutes", "p"]);
    let [error] = &report["diagnostics"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(status == 1 && error["message"].as_str().unwrap().contains("--evidence tableau"));
    let output = include_str!("../../examples/ksp/output.txt");
    assert_eq!(check(output, &["--refutes-file", "examples/ksp/problem.ksp"]).0, 1);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("problem.p").display().to_string();
    fs::write(
        &file,
        "tff(l, logic, $modal == [$modalities == $modal_system_K]).\n\
        tff(a, hypothesis, [.] price(seventy)). tff(c, conjecture, price(seventy)).",
    )
    .unwrap();
    let countermodel = prove(&["--evidence", "tableau", "--file", &file]).1;
    assert_eq!(check(&countermodel, &["--refutes-file", &file]).0, 0, "{countermodel}");
    is_no_answer(&countermodel, &["--logic", "T", "--refutes-file", &file], "other-statement");
}

const EVIDENCE: [&str; 4] = ["detailed", "essential", "tableau", "lemmas"];

#[test]
fn an_argument_is_no_disjunction() {
    assert_eq!(prove(&["--logic", "T", "p |- []p"]).0, 1);
    let doubtful = answer(&["--logic", "T", "p|-[]p"]);
    assert_eq!((&doubtful["verdict"], &doubtful["read_as"]), (&json!("valid"), &json!("p ∨ ¬□p")));
    assert!(doubtful["warnings"][0].as_str().unwrap().contains("or not"));
}

#[test]
fn every_answer_says_which_question_it_answers() {
    for evidence in EVIDENCE {
        let first_line = |arguments: &[&str]| {
            let (_, text, _) = prove(&[&["--evidence", evidence], arguments].concat());
            text.lines().next().unwrap().to_lowercase()
        };
        assert!(first_line(&["p v ~p"]).starts_with("% valid in k"));
        assert!(first_line(&["p"]).contains("not valid in k"));
        assert!(first_line(&["--sat", "p & ~p"]).starts_with("% unsatisfiable in k"));
        assert!(first_line(&["--sat", "p"]).contains(" satisfiable in k"));
    }
    assert_eq!(answer(&["--sat", "<>1"])["satisfiable"], true);
    assert_eq!(answer(&["--sat", "<>0"])["satisfiable"], false);
}

#[test]
fn a_countermodel_comes_as_a_document_that_proves_nothing() {
    for evidence in ["tableau", "lemmas"] {
        let refuted = answer(&["--evidence", evidence, "--logic", "S5(a)", "[a]p |- [b]p"]);
        assert_eq!(refuted["countermodel"][0]["true"], json!(["p"]));
        let document = refuted["certificate"].as_str().unwrap();
        assert_eq!(check(document, &["--strict"]).1["problems"][0]["claim"], "invalid");
        is_no_answer(
            document,
            &["--logic", "S5(a)", "--proves", "[a]p |- [b]p"],
            "other-statement",
        );
    }
}

#[test]
fn checkers_language_is_written_wherever_it_holds_the_proof() {
    let evidence = |arguments: &[&str]| answer(arguments)["evidence"].take();
    assert_eq!(evidence(&["--logic", "T(a)", "K_a p, q |- p"]), "detailed");
    assert_eq!(evidence(&["[a]p -> [a]p v [b]p"]), "tableau");
    assert_eq!(evidence(&["--global", "p", "[][]p"]), "tableau");
    let chain = (0..40).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" <-> ");
    assert_eq!(evidence(&[&format!("({chain}) -> ({chain})")]), "lemmas");

    let (status, _, error) = prove(&["--evidence", "essential", "--global", "p", "[]p"]);
    assert!(status == 2 && error.contains("no global premises"), "{error}");
    let (status, _, error) = prove(&["--global", "p &", "p"]);
    assert!(status == 2 && error.contains("--global:1:4"), "{error}");
}

#[test]
fn what_prove_writes_answers_its_own_question_and_no_other() {
    let question = "[r]Rain, [r](Rain -> rain) |- (rain <-> true) & ~<r>false";
    for evidence in EVIDENCE {
        let (_, certificate, _) = prove(&["--evidence", evidence, "--logic", "T", question]);
        for logic in ["T", "S5(r)"] {
            assert_eq!(
                check(&certificate, &["--logic", logic, "--proves", question]).0,
                0,
                "{evidence}"
            );
        }
        is_no_answer(&certificate, &["--proves", question], "assumes-too-much");
        for (old, new) in [
            ("[r]Rain, ", ""),
            ("-> rain", "-> snow"),
            ("true", "false"),
            ("~<r>", "~<s>"),
            ("|-", ", q |-"),
        ] {
            is_no_answer(
                &certificate,
                &["--logic", "T", "--proves", &question.replace(old, new)],
                "other-statement",
            );
        }
        let statement = check(&certificate, &[]).1["problems"][0]["statement"].take();
        assert_eq!(
            check(&certificate, &["--logic", "T", "--proves", statement.as_str().unwrap()]).0,
            0
        );
    }
}

#[test]
fn another_prover_may_group_and_order_as_it_likes() {
    let module = |theorem: &str| format!("modalProblem \"n\" ({theorem}) (fitcert [] _ []).");
    let answers =
        |certificate: &str, question: &str| check(certificate, &["--proves", question]).0 == 0;
    assert!(answers(&module("(++ q !! -- p) !! (-- q && ++ p)"), "p, p -> q |- q"));
    assert!(answers(&module("box (-- t !! ++ t)"), "[]true"));
    assert!(answers("theorem t: p, ~p |- false\n _", "~(~p & p)"));
    assert!(!answers(&module("++ q !! -- q"), "p v ~p"));
    assert!(!answers(&module("box (++ p !! -- p)"), "p v ~p"));
    assert!(!answers("theorem t: []p & <>q -> [a]p v <>q\n _", "[a]p & <a>q -> [a]p v <a>q"));
    // An atom that is called `true` is not the constant.
    let (_, report) = check(&module("++ true !! -- true"), &[]);
    assert_eq!(report["problems"][0]["statement"], "‹true› ∨ ¬‹true›");
}

#[test]
fn a_global_premise_is_not_a_local_one() {
    let document = "theorem t: []p\n global p\n _";
    assert_eq!(check(document, &["--proves", "[]p", "--global", "p"]).0, 0);
    is_no_answer(document, &["--proves", "[]p"], "other-statement");
    is_no_answer(document, &["--proves", "p |- []p"], "other-statement");
}

#[test]
fn only_a_cited_theorem_may_stand_beside_the_answer() {
    let helper = "theorem helper: p -> p\n _\n";
    let citing = format!(
        "{helper}theorem main: [](p -> p)\n 1.1: ~(p -> p)\n 1.1: p -> p from helper\n x\n"
    );
    assert_eq!(check(&citing, &["--proves", "[](p -> p)"]).0, 0);
    is_no_answer(&citing, &["--proves", "p -> p"], "other-statement");
    is_no_answer(
        &format!("{helper}theorem main: q -> q\n _"),
        &["--proves", "q -> q"],
        "other-statement",
    );
}

#[test]
fn a_tptp_problem_gets_its_status_above_a_certificate_that_answers_it() {
    let folder = tempfile::tempdir().unwrap();
    let axioms =
        "tff(s, logic, $modal == [$modalities == $modal_system_D]).\ntff(a, axiom, sold(out)).";
    fs::write(folder.path().join("shop.ax"), axioms).unwrap();
    let path = folder.path().join("shop.p");
    let file = path.to_str().unwrap();
    for (goal, status, word) in [
        ("conjecture, <.> sold(out)", 0, "Theorem"),
        ("conjecture, <.> open", 1, "CounterSatisfiable"),
        ("hypothesis, [.] ~ sold(out)", 0, "Unsatisfiable"),
        ("hypothesis, [.] open", 1, "Satisfiable"),
    ] {
        fs::write(&path, format!("include('shop.ax').\ntff(g, {goal}).")).unwrap();
        let (code, text, _) = prove(&["--evidence", "tableau", "--file", file]);
        assert!(
            code == status && text.starts_with(&format!("% SZS status {word} for shop\n")),
            "{text}"
        );
        assert_eq!(check(&text, &["--strict"]).0, 0);
        assert_eq!(check(&text, &["--proves-file", file]).0, status);
        assert_eq!(answer(&["--file", file])["szs_status"], word);
    }
    let replaced = answer(&["--logic", "K", "--file", file]);
    assert!(replaced["szs_status"].is_null() && replaced["warnings"][0].is_string());
}

#[test]
fn a_file_of_several_questions_needs_an_instance() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("facts.pl");
    fs::write(&path, "fml(a,1,(p , -p)). fml(b,1,(box p , -p),kt).").unwrap();
    let file = path.to_str().unwrap();
    assert!(prove(&["--file", file]).1.ends_with("2 formulas: 2 unsatisfiable\n"));
    let (_, certificate, _) = prove(&["--file", file, "--instance", "b"]);
    assert_eq!(check(&certificate, &["--proves-file", file, "--instance", "b"]).0, 0);
    is_no_answer(&certificate, &["--proves-file", file, "--instance", "a"], "other-statement");
    for flags in
        [&["--proves-file", file][..], &["--proves", "p &"], &["--sat"], &["--logic", "S5(a)"]]
    {
        let (status, report, _) =
            command::run("check", &[flags, &["-"]].concat(), certificate.as_bytes());
        assert_eq!((status, &*report), (2, ""), "{flags:?}");
    }
}

/// The rows of a table in the corpus, below its heading.
fn rows(table: &str) -> Vec<Vec<String>> {
    let Some(root) = support::corpus() else { return Vec::new() };
    let text = fs::read_to_string(root.join(table)).unwrap();
    let rows: Vec<Vec<_>> =
        text.lines().skip(1).map(|row| row.split('\t').map(str::to_owned).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

/// The path of a file in the corpus, and its size.
fn corpus_file(folder: &str, name: &str) -> (String, u64) {
    let path = support::corpus().unwrap().join(folder).join(name);
    (path.to_str().unwrap().to_owned(), fs::metadata(path).unwrap().len())
}

#[test]
fn statements_that_were_misread_have_their_answers() {
    for row in rows("misread/statements.tsv") {
        let answer = answer(&["--logic", &row[0], &row[1]]);
        let has_warning = answer["warnings"][0].is_string();
        assert_eq!(
            if has_warning { "warning" } else { answer["verdict"].as_str().unwrap() },
            row[2],
            "{row:?}"
        );
    }
}

/// `refuse`, `warn`, or else the verdict.
fn outcome(arguments: &[&str]) -> String {
    if prove(arguments).0 == 2 {
        return "refuse".to_owned();
    }
    let answer = answer(arguments);
    let verdict = answer["verdict"].as_str().unwrap();
    if answer["warnings"][0].is_string() { "warn" } else { verdict }.to_owned()
}

#[test]
fn no_statement_or_dialect_of_the_corpus_is_misread_in_silence() {
    for row in rows("misread/readings.tsv") {
        let found = outcome(&["--logic", &row[0], &row[1]]);
        assert!(found == "warn" || found == row[2], "{row:?}: {found}");
    }
    for row in rows("misread/dialects/index.tsv") {
        let (path, _) = corpus_file("misread/dialects", &row[0]);
        let flags = if row[1] == "-" { vec![] } else { vec![&*row[1]] };
        assert_eq!(outcome(&[&["--file", &path], &flags[..]].concat()), row[2], "{row:?}");
    }
}

#[test]
fn the_small_qmltp_problems_have_their_statuses() {
    // The library lists these as theorems. With local axioms, each has a countermodel.
    const DISPUTED: [&str; 3] = ["MML004+1.p", "MML005+1.p", "MML007+1.p"];
    for row in rows("qmltp/answers.tsv") {
        let (path, size) = corpus_file("qmltp", &row[0]);
        if size < 4000 {
            let logic = if row[1] == "-" { vec![] } else { vec!["--logic", &row[1]] };
            let expected = if DISPUTED.contains(&&*row[0]) { "invalid" } else { &row[2] };
            assert_eq!(
                answer(&[&["--file", &path], &logic[..]].concat())["verdict"],
                expected,
                "{row:?}"
            );
        }
    }
}

#[test]
fn the_t4p_problems_of_the_cube_are_proved_in_both_formats() {
    for row in rows("cube/answers.tsv").into_iter().filter(|row| row[0].contains("_t4p_")) {
        let (ksp, _) = corpus_file("cube", &row[0]);
        assert_eq!(
            prove(&["--evidence", "lemmas", "--logic", &row[1], "--file", &ksp]).0,
            0,
            "{ksp}"
        );
        let tptp = ksp.replace("0005.ksp", "0001.p");
        assert_eq!(answer(&["--file", &tptp])["szs_status"], "Theorem", "{tptp}");
    }
}
