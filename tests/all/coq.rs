//! Exports, against Coq and the checker that is extracted from it. `scripts/test-coq` builds that
//! and names it in `MODALCERT_CHECK_TRACE`. Without it, these tests say that they were skipped.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::specifications::{PERMISSIVE, UNUSUAL_DERIVATIONS};
use crate::support;
use crate::support::command::run;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Citations across logics and modalities, an open branch, and names that Coq would misread.
const DOCUMENT: &str = r#"% An (* open comment, a "string, and *) Axiom bad : False. (*)
theorem nil in KT(a): [a]p -> p
  _

theorem "*) Axiom x : False. (*" in S5(a), K(b): [b]([a]p -> p)
  1: ~[b]([a]p -> p)
  1.1: ~([a]p -> p)
  1.1: [a]p -> p from nil
  x

theorem False in S5(a), K(b): <b>q -> <b>(q & true)
  1: ~(<b>q -> <b>(q & true))
  1: [b]([a]p -> p) from "*) Axiom x : False. (*"
  _

theorem Modalcert in KB5: W, R, w, w1, fun, cons, H, φ₁, 真 |- (W <-> ~~R) | false
  _

countermodel fun in K: dia V -> box V
  1: ~(dia V -> box V)
  1: dia V
  1: ~box V
  1.1: V
  1.2: ~V
  open

theorem "9 lives": true
  _
"#;

/// Its axiom is not geometric.
const UNUSUAL: &str = r#"modalProblem "odd"
  [pr odd-ind (some (x\ all (y\ some (z\ n (rel x y) &-& p (rel y z) &+& p (rel z z)))))]
  (++ p !! -- p) (modlab-cert _ (diabox-map []) (init-map [init-entry (lind eind) (rind eind)]) (axiom-map []) (snum znum) (state [odd-ind] [eigen-entry default-ind zero] [])).
"#;

fn checker() -> Option<PathBuf> {
    support::path_in("MODALCERT_CHECK_TRACE")
}

#[track_caller]
fn converted(to: &str, text: &[u8]) -> String {
    let (status, out, errors) = run("convert", &["--to", to, "-"], text);
    assert_eq!(status, 0, "{errors}");
    out
}

/// Runs `command` on a file with `text`, and gives its status and all that it printed.
fn run_on(command: &mut Command, text: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("export.v"), text).unwrap();
    let output = command.arg("export.v").current_dir(folder.path()).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

fn judge(checker: &Path, trace: &str) -> (i32, String) {
    run_on(&mut Command::new(checker), trace)
}

/// Rocq 9 may come without `coqc`. The choice is that of `scripts/build-coq`.
fn coqc(text: &str) -> (i32, String) {
    match Command::new("rocq").arg("--version").output() {
        Ok(_) => run_on(Command::new("rocq").arg("compile"), text),
        Err(_) => run_on(&mut Command::new("coqc"), text),
    }
}

fn proved(arguments: &[&str]) -> String {
    let (status, document, errors) = run("prove", arguments, b"");
    assert!(status < 2, "{errors}");
    document
}

/// Each certified file under `folder`, with its bytes.
fn certified_in(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let (_, lines, _) = run("check", &["--json", folder.to_str().unwrap()], b"");
    let reports =
        lines.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let paths = reports
        .filter(|report| report["verdict"] == "certified")
        .map(|report| PathBuf::from(report["file"].as_str().unwrap()));
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

#[test]
fn the_definitions_to_read_are_short() {
    assert!(include_str!("../../coq/Semantics.v").lines().count() <= 150);
}

#[test]
fn only_a_certified_file_is_exported() {
    for to in ["coq", "trace"] {
        let (status, out, _) = run("convert", &["--to", to, "examples/broken.mcert"], b"");
        assert_eq!((status, out.as_str()), (1, ""));
        let (status, out, _) =
            run("convert", &["--to", to, "--proves", "p", "examples/s4.mcert"], b"");
        assert_eq!((status, out.as_str()), (1, ""));
    }
}

#[test]
fn a_model_whose_edges_are_too_many_to_list_is_refused() {
    let worlds = String::from_iter((1..20_000).map(|world| format!("  w{world}: sees w0\n")));
    let document = format!("countermodel c in S5: p\n  w0:\n{worlds}");
    let (status, _, errors) = run("convert", &["--to", "trace", "-"], document.as_bytes());
    assert!(status == 3 && errors.contains("size limit"), "{errors}");
}

#[test]
fn every_certified_file_passes_the_extracted_checker() {
    let Some(checker) = checker() else { return };
    let folders = ["examples", "tests"].map(PathBuf::from).into_iter().chain(support::corpus());
    for folder in folders {
        let files = certified_in(&folder);
        assert!(!files.is_empty());
        for (path, _) in files {
            let (status, trace, errors) =
                run("convert", &["--to", "trace", path.to_str().unwrap()], b"");
            assert_eq!(status, 0, "{errors}");
            let (status, printed) = judge(&checker, &trace);
            assert_eq!(status, 0, "{}: {printed}", path.display());
        }
    }
}

#[test]
fn cuts_and_derived_axioms_of_a_users_format_pass_both_checkers() {
    let Some(checker) = checker() else { return };
    let problems =
        (1..).zip(UNUSUAL_DERIVATIONS).map(|(n, it)| format!("modalProblem \"p{n}\" {it}.\n"));
    let text = PERMISSIVE.to_owned() + &String::from_iter(problems);
    for (status, printed) in [
        judge(&checker, &converted("trace", text.as_bytes())),
        coqc(&converted("coq", text.as_bytes())),
    ] {
        assert_eq!(status, 0, "{printed}");
    }
}

#[test]
fn every_proof_from_ksp_passes_the_extracted_checker() {
    let (Some(checker), Some(corpus)) = (checker(), support::corpus()) else { return };
    let paths = fs::read_dir(corpus.join("ksp-proofs")).unwrap().map(|entry| entry.unwrap().path());
    let is_output = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "out");
    let outputs: Vec<PathBuf> = paths.filter(is_output).collect();
    assert!(!outputs.is_empty());
    for output in outputs {
        let problem = output.with_extension("ksp");
        let arguments =
            ["--to", "trace", "--proves-file", problem.to_str().unwrap(), output.to_str().unwrap()];
        assert_eq!(
            judge(&checker, &run("convert", &arguments, b"").1).0,
            0,
            "{}",
            output.display()
        );
    }
}

#[test]
fn a_sample_of_each_kind_passes_coqc() {
    if checker().is_none() {
        return;
    }
    let examples = [
        "axiom-k.mcert",
        "two-worlds-essential.mcert",
        "s4.mcert",
        "wise-men.tableau",
        "tense.tableau",
        "derivations.tableau",
        "convergence.tableau",
        "class/submissions/careful.tableau",
    ];
    let mut samples =
        Vec::from(examples.map(|name| fs::read(Path::new("examples").join(name)).unwrap()));
    samples.push(
        proved(&["--evidence", "lemmas", "--logic", "K5", "<>[]p <-> <>true & [][]p"]).into(),
    );
    samples.push(
        proved(&[
            "--evidence",
            "tableau",
            "--logic",
            "KD45(a), KB(b)",
            "--global",
            "<b>q",
            "[a]p -> p",
        ])
        .into(),
    );
    samples.push(UNUSUAL.into());
    for folder in support::corpus().iter().flat_map(|corpus| {
        ["checkers-2016", "checkers-2017", "tableaux", "named-worlds", "derivations"]
            .map(|name| corpus.join(name))
    }) {
        let certified = certified_in(&folder);
        assert!(!certified.is_empty(), "{}", folder.display());
        samples.extend(certified.into_iter().step_by(20).map(|(_, bytes)| bytes));
    }
    for sample in samples {
        let printed = coqc(&converted("coq", &sample));
        assert_eq!(printed, (0, String::new()), "{}", String::from_utf8_lossy(&sample));
    }
}

#[test]
fn names_and_comments_stay_text_and_a_theorem_can_be_applied() {
    let Some(checker) = checker() else { return };
    let uses = "
        Example used : forall n, (forall m, n <= m -> 0 <= m) -> 0 <= n.
        Proof. exact (nil_1 nat le (fun m => 0 <= m) le_n). Qed.
        Fail Check bad. Fail Check x.
        Print Assumptions False_1.";
    let (status, printed) = coqc(&(converted("coq", DOCUMENT.as_bytes()) + uses));
    assert_eq!(
        (status, printed.as_str()),
        (0, "Axioms:\nClassical_Prop.classic : forall P : Prop, P \\/ ~ P\n")
    );
    assert_eq!(judge(&checker, &converted("trace", DOCUMENT.as_bytes())).0, 0);
}

#[test]
fn a_changed_statement_or_a_damaged_trace_is_refused() {
    let Some(checker) = checker() else { return };
    let proof = "theorem four in K4: box p -> box box p\n  _\n";
    let model = "countermodel t in KD: box p -> p\n  1: sees 1.1\n  1.1: p sees 1.1\n";
    for (document, old, new) in [
        (proof, "(Implies (Box 1 (Atom 1))", "(Implies (Dia 1 (Atom 1))"),
        (proof, "(Sees 1 2 0)", "(Sees 1 0 2)"),
        (proof, "Witness 2", "Witness 9"),
        (proof, "Decide 1;", "Decide 2;"),
        (proof, "Letter 1", "Always"),
        (model, "Mark 1 2", "Mark 1 1"),
        (model, "Edge 1 2 2", "Edge 1 1 2"),
        (model, "(Box 1 (Atom 1)) (Atom 1)", "(Atom 1) (Atom 1)"),
    ] {
        let [trace, file] = ["trace", "coq"].map(|to| converted(to, document.as_bytes()));
        let (library, rest) = file.split_at(file.find("Lemma checked_1").unwrap());
        assert!(trace.contains(old) && rest.contains(old), "{old}");
        let (status, printed) = judge(&checker, &trace.replacen(old, new, 1));
        assert!(status == 1 && printed.contains(": REFUSED\n"), "{new}: {printed}");
        let (status, printed) = coqc(&format!("{library}{}", rest.replacen(old, new, 1)));
        assert!(
            status == 1 && printed.contains("Unable to unify \"true\" with \"false\""),
            "{new}: {printed}"
        );
    }
    let file = converted("coq", proof.as_bytes());
    assert_eq!(coqc(&file.replace("R w1 w2 -> R w w2", "R w1 w2 -> R w2 w")).0, 1);
    let trace = converted("trace", proof.as_bytes());
    for unreadable in
        [trace.replace("End\n", ""), trace.replace("[p]", "[true]"), trace.replace("[p]", "[]")]
    {
        assert_eq!(judge(&checker, &unreadable).0, 2);
    }
}

fn formulas() -> impl Strategy<Value = String> {
    prop::sample::select(vec!["p", "q", "~p", "true"]).prop_map(str::to_owned).prop_recursive(
        5,
        24,
        2,
        |inner| {
            let [prefixes, infixes] =
                [&["~", "[]", "<>"][..], &["&", "|", "->", "<->"]].map(prop::sample::select);
            prop_oneof![
                (prefixes, inner.clone()).prop_map(|(prefix, a)| format!("{prefix}{a}")),
                (inner.clone(), infixes, inner)
                    .prop_map(|(a, infix, b)| format!("({a} {infix} {b})")),
            ]
        },
    )
}

/// The extracted checker must take the prover's evidence for its own question, and never for one
/// that has the opposite answer.
#[test]
fn random_answers_pass_and_prove_nothing_else() {
    let Some(checker) = checker() else { return };
    let logics: Vec<String> = modalcert::Logic::all().map(|logic| logic.to_string()).collect();
    let kinds = prop::sample::select(vec!["detailed", "essential", "tableau", "lemmas"]);
    let config = Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(2016),
        failure_persistence: None,
        ..Config::default()
    };
    let cases = (formulas(), formulas(), prop::sample::select(logics), kinds);
    let result = TestRunner::new(config).run(&cases, |(a, b, logic, kind)| {
        let trace = |formula: &str| {
            let (status, proof, _) =
                run("prove", &["--logic", &logic, "--evidence", kind, formula], b"");
            let text = if status == 0 {
                proof
            } else {
                proved(&["--logic", &logic, "--evidence", "tableau", formula])
            };
            converted("trace", text.as_bytes())
        };
        let traces = [format!("{a} -> {b}"), format!("[]{a} & <>{b} -> <>({b} & {a})")]
            .map(|formula| trace(&formula));
        for trace in &traces {
            prop_assert_eq!(judge(&checker, trace).0, 0, "{}", trace);
        }
        if let (Some((invalid, _)), Some((_, proof))) =
            (traces[0].split_once("\nCountermodel\n"), traces[1].split_once("\nProof\n"))
        {
            prop_assert_eq!(judge(&checker, &format!("{invalid}\nProof\n{proof}")).0, 1);
        }
        Ok(())
    });
    result.unwrap();
}
