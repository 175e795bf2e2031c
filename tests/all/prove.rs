//! `modalcert prove`, through the real binary.

use std::path::PathBuf;

use crate::support;
use crate::support::command;
use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

const AXIOM_K: &str = "box (p -> q) -> box p -> box q";
const LWB: &str = "benchmark formulas k_own.txt\nbegin\n1: (box p1) -> (box(p1 v p2))\n\
                   2: (box p1) -> p1\nend\n";

fn prove(arguments: &[&str]) -> (i32, String, String) {
    command::run("prove", arguments, b"")
}

fn prove_file(text: impl AsRef<[u8]>, arguments: &[&str]) -> (i32, String, String) {
    command::run("prove", &[&["--file", "-"], arguments].concat(), text.as_ref())
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(line).unwrap()
}

/// What a certificate assumes, once `check` has certified it.
#[track_caller]
fn certified(certificate: &str, flags: &[&str]) -> Value {
    let arguments = [&["--json", "-"], flags].concat();
    let (status, report, _) = command::run("check", &arguments, certificate.as_bytes());
    assert_eq!(status, 0, "{report}");
    parsed(&report)["problems"][0]["assumes"].take()
}

fn pigeons(holes: usize) -> String {
    let sits = |pigeon| (0..holes).map(|h| format!("p{pigeon}_{h}")).collect::<Vec<_>>().join("|");
    let all_sit: Vec<_> = (0..=holes).map(|pigeon| format!("({})", sits(pigeon))).collect();
    let pairs = (0..=holes).flat_map(|a| (0..a).map(move |b| (a, b)));
    let shared = pairs.flat_map(|(a, b)| (0..holes).map(move |h| format!("p{a}_{h} & p{b}_{h}")));
    format!("{} -> {}", all_sit.join("&"), shared.collect::<Vec<_>>().join("|"))
}

#[test]
fn a_valid_formula_gets_a_tidy_certificate_of_either_kind() {
    for (evidence, constructor) in [("detailed", "(fitcert"), ("essential", "(simpfitcert")] {
        let (status, certificate, errors) = prove(&["--evidence", evidence, AXIOM_K]);
        assert_eq!((status, &*errors), (0, ""));
        assert!(certificate.starts_with(&format!("% Valid in K:\n%   {AXIOM_K}\n% Read as:\n")));
        assert!(certificate.contains(constructor) && !certificate.contains(":-"));
        assert_eq!(certified(&certificate, &["--strict"]), json!([]));
        assert_eq!(command::run("fmt", &["-"], certificate.as_bytes()).1, certificate);
        let (_, line, _) = prove(&["--json", "--evidence", evidence, AXIOM_K]);
        assert_eq!(
            parsed(&line),
            json!({"verdict": "valid", "certificate": certificate, "evidence": evidence,
            "read_as": "□(p → q) → (□p → □q)", "warnings": [], "version": env!("CARGO_PKG_VERSION")})
        );
    }
}

#[test]
fn an_invalid_formula_gets_a_countermodel_in_its_own_names() {
    let (status, text, _) = prove(&["Rain -> [] Rain"]);
    assert_eq!(status, 1);
    expect![[r#"
        The formula is not valid in K. It is false in world 1 of this countermodel:
          world 1 makes Rain true, and sees 1.1
          world 1.1 makes no atom true, and sees no world
        Read as: Rain → □Rain
    "#]]
    .assert_eq(&text);
    let worlds = json!([
        {"world": "1", "true": ["Rain"], "sees": ["1.1"]},
        {"world": "1.1", "true": [], "sees": []},
    ]);
    let (status, line, _) = prove(&["Rain -> [] Rain", "--json"]);
    let answer = json!({"verdict": "invalid", "countermodel": worlds, "read_as": "Rain → □Rain",
        "warnings": [], "version": env!("CARGO_PKG_VERSION")});
    assert_eq!((status, parsed(&line)), (1, answer));
}

#[test]
fn each_axiom_is_proved_in_exactly_the_logics_that_contain_it() {
    let axioms = [
        ('D', "box p -> dia p"),
        ('T', "box p -> p"),
        ('B', "p -> box dia p"),
        ('4', "box p -> box box p"),
        ('5', "dia p -> box dia p"),
    ];
    let logics = "K= KD=D KT=DT KB=B K4=4 K5=5 K45=45 KB5=B45 KDB=DB KD4=D4 KD5=D5 KD45=D45 \
                  KTB=DTB S4=DT4 S5=DTB45";
    for (logic, contained) in logics.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        for ((letter, axiom), evidence) in
            axioms.into_iter().flat_map(|axiom| [(axiom, "detailed"), (axiom, "essential")])
        {
            let (status, output, _) = prove(&["--logic", logic, "--evidence", evidence, axiom]);
            assert_eq!(status, i32::from(!contained.contains(letter)), "{letter} in {logic}");
            if status == 0 {
                certified(&output, &["--logic", logic]);
            }
        }
    }
    let answer = parsed(&prove(&["--json", "--logic", "s4", "□p → □□p"]).1);
    assert_eq!(answer["assumes"], json!(["reflexive", "transitive"]));
    assert_eq!(certified(answer["certificate"].as_str().unwrap(), &[]), answer["assumes"]);
}

#[test]
fn a_countermodel_may_come_from_the_prover_whose_proofs_were_not_asked_for() {
    let global = "[a]<a>~<b><a><a><a>(<b><b><b>p -> [a]<b>q)";
    let question = ["--logic", "KDB(a), S5(b)", "--global", global, "p"];
    let (status, document, _) = prove(&[&["--evidence", "tableau"], &question[..]].concat());
    assert_eq!(status, 1);
    assert!(document.contains("\ncountermodel "), "{document}");
    certified(&document, &[]);
}

#[test]
fn odd_atoms_and_comments_stay_harmless() {
    let words = "P p nil type eind dectree lind none box1 φ Ω 中 7 _ x' p′ e\u{301} ǅ ª tt true";
    let all = words.replace(' ', " & ");
    let formula = format!("{all} % \"\u{1b}[2J */ \\\r-> {all}");
    let (status, certificate, errors) = prove(&[&formula]);
    assert!(status == 0 && errors.contains("control-character") && !errors.contains('\u{1b}'));
    assert!(!certificate.contains(['\u{1b}', '\r']));
    certified(&certificate, &["--strict"]);
    assert_eq!(prove(&["P -> p"]).0, 1);
    assert_eq!(prove(&["-p v p"]).0, 0);
    assert_eq!(prove(&["--p !! ++p"]).0, 0);
}

#[test]
fn deep_certificates_name_their_indexes_and_grow_linearly() {
    let size = |depth| {
        let modalities = "box dia ".repeat(depth);
        let (status, certificate, _) =
            prove_file(format!("{modalities}(p & q) -> {modalities}p"), &[]);
        assert!(status == 0 && certificate.contains(":-"));
        certificate.len()
    };
    assert!(size(2500) < 12 * size(250));
}

#[test]
fn the_signature_declares_each_atom_and_names_the_module() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("axiom-k.sig");
    let sig = path.to_str().unwrap();
    assert_eq!(prove(&["--sig", sig, "box p -> p"]).0, 1);
    assert!(!path.exists());
    let (_, certificate, _) = prove(&["--sig", sig, AXIOM_K]);
    assert!(certificate.contains("module axiom-k.") && certificate.contains("++ p_1"));
    let signature = std::fs::read_to_string(&path).unwrap();
    assert!(signature.starts_with("sig axiom-k.\n"));
    assert!(signature.ends_with("type p_1 A -> atm.\ntype q A -> atm.\n"));
    assert_eq!(prove(&["--sig", "proof.mod", AXIOM_K]).0, 2);
}

#[test]
fn an_lwb_file_gives_one_instance_or_a_table() {
    assert_eq!(prove_file(LWB, &["--instance", "1"]).0, 0);
    assert_eq!(prove_file(LWB, &["--instance", "2"]).0, 1);
    let (status, _, error) = prove_file(LWB, &["--instance", "3"]);
    assert_eq!((status, &*error), (2, "error: - has no instance 3; it has 1, 2\n"));

    let (status, table, _) = prove_file(LWB, &[]);
    let verdicts: Vec<_> = table.lines().filter_map(|row| row.split_whitespace().nth(2)).collect();
    assert_eq!((status, &verdicts[..3]), (1, &["verdict", "valid", "invalid"][..]));
    assert!(table.ends_with("2 formulas: 1 valid, 1 invalid\n"));

    let (status, lines, _) = prove_file(LWB, &["--json", "--logic", "T"]);
    let numbers: Vec<_> = lines.lines().map(|line| parsed(line)["instance"].take()).collect();
    assert_eq!((status, numbers), (0, vec![json!(1), json!(2)]));
    assert!(prove_file(LWB.replace("k_own", "s4_own"), &[]).2.contains("add `--logic S4`"));
}

#[test]
fn one_broken_instance_does_not_hide_the_others() {
    let (status, table, error) = prove_file(LWB.replace("v p2", "v"), &[]);
    assert!(status == 2 && table.ends_with("2 formulas: 1 invalid, 1 malformed\n"));
    assert!(error.contains("-:3:25") && error.contains("expected a formula after `v`"), "{error}");
}

#[test]
fn satisfiability_formats_have_their_negation_proved() {
    let (status, certificate, note) = prove_file("begin [r1]p1 & <r1>~p1 end", &[]);
    assert!(status == 0 && certificate.starts_with("% Unsatisfiable in K"));
    assert!(note.contains("the negation is proved"));
    let (status, line, _) = prove_file("begin\np1\nend\n", &["--json"]);
    let answer = parsed(&line);
    assert_eq!((status, &answer["negated"]), (1, &json!(true)));
    assert_eq!(answer["countermodel"][0]["true"], json!(["p1"]));

    let facts = "fml(t,1,-(box a => a),kt).\nfml(k,1,-(box a => a)).\n";
    for (instance, status) in [("t", 0), ("k", 1), ("1", 0), ("2", 1), ("3", 2)] {
        assert_eq!(prove_file(facts, &["--instance", instance]).0, status, "{instance}");
    }
}

#[test]
fn files_are_read_however_they_were_saved() {
    let text = LWB.replace('\n', "\r\n").replace("box", "□");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, format!("\u{feff}{text}").into_bytes()] {
        assert!(prove_file(bytes, &[]).1.ends_with("2 formulas: 1 valid, 1 invalid\n"));
    }
    assert_eq!(prove_file(b"\xacp v p % caf\xe9", &[]).0, 0);
}

#[test]
fn bad_input_is_never_mistaken_for_a_countermodel() {
    let refusals = [
        (prove(&["box (p -> q"]), "1 | box (p -> q"),
        (prove(&["--evidence", "detailed", "[a]p -> [b]p"]), "only one modality"),
        (prove(&["--logic", "GL", "p"]), "a logic of provability"),
        (prove(&["--jsno"]), "no such option"),
        (prove(&["--file", "no/such/file"]), "cannot read"),
        (prove_file("", &[]), "no formula"),
        (prove_file(b"\xa1\xf5p -> p", &[]), "not valid UTF-8"),
        (prove_file("\u{1b}[1mp", &[]), "colour code"),
        (prove_file(b"\x7fELF\0\0\0\0", &[]), "binary file"),
        (prove_file("(".repeat(1_000_000) + "p", &[]), "never closed"),
    ];
    for ((status, output, error), words) in refusals {
        assert_eq!((status, &*output), (2, ""), "{words}");
        assert!(error.contains(words) && error.len() < 1000, "{error}");
    }
}

#[test]
fn past_a_limit_the_answer_is_unknown_and_names_it() {
    let exploding = (0..100).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" <-> ");
    for (formula, flags, words) in [
        (pigeons(12), ["--timeout", "0.05"], "`--timeout`"),
        (pigeons(12), ["--max-steps", "100000"], "`--max-steps`"),
        (pigeons(7), ["--max-size", "1"], "`--max-size`"),
        (" ".repeat(2 << 20), ["--max-size", "1"], "`--max-size`"),
        (exploding, ["--timeout", "10"], "without `<->`"),
    ] {
        let (status, line, error) =
            prove_file(formula, &[&["--json", "--evidence", "detailed"], &flags[..]].concat());
        assert_eq!((status, &parsed(&line)["verdict"]), (3, &json!("unknown")), "{words}");
        assert!(error.contains(words), "{error}");
    }
}

fn formulas() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["p", "q", "p", "q", "true", "false"]);
    leaf.prop_map(String::from).prop_recursive(4, 16, 2, |inner| {
        prop_oneof![
            ("~|box |dia ", inner.clone()).prop_map(|(operator, a)| format!("{operator}{a}")),
            (inner.clone(), "&|v|->|<->", inner)
                .prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(2016),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn either_kind_of_evidence_converts_to_the_other_and_back(
        (a, b, c) in (formulas(), formulas(), formulas()),
        logic in "K|K|K|K|KD|KT|KB|K5|KD45|S4|S5",
    ) {
        // The random formula is used where it is valid, and otherwise an instance of K.
        let candidates = [format!("{a} -> {b} v {c}"), format!("[]({a} -> {b}) -> []{a} -> []{b}")];
        for kinds in [["detailed", "essential"], ["essential", "detailed"]] {
            let attempt = |text: &String| prove(&["--logic", &logic, "--evidence", kinds[0], text]);
            let (_, mut text, _) = candidates.iter().map(attempt).find(|run| run.0 == 0).unwrap();
            for to in kinds.into_iter().rev() {
                let (status, converted, error) =
                    command::run("convert", &["--to", to, "-"], text.as_bytes());
                prop_assert_eq!((status, &*error), (0, ""), "{}", text);
                prop_assert_ne!(&converted, &text);
                certified(&converted, &["--logic", &logic]);
                text = converted;
            }
        }
    }
}

/// The files of a folder of the corpus, each with the exit status that its name calls for.
fn corpus(folder: &str) -> Vec<(PathBuf, i32)> {
    let Some(root) = support::corpus() else { return Vec::new() };
    let entries = std::fs::read_dir(root.join(folder)).unwrap();
    let files: Vec<_> = entries
        .map(|entry| entry.unwrap())
        .map(|entry| (entry.path(), entry.file_name().to_str().unwrap().contains("_n.").into()))
        .collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn the_first_lwb_instances_of_every_class_are_decided() {
    for (path, status) in corpus("lwb") {
        let (logic, _) = path.file_name().unwrap().to_str().unwrap().split_once('_').unwrap();
        for instance in ["1", "2", "3"] {
            let arguments =
                ["--logic", logic, "--instance", instance, "--file", path.to_str().unwrap()];
            assert_eq!(prove(&arguments).0, status, "{arguments:?}");
        }
    }
}

#[test]
fn the_intohylo_files_are_decided() {
    for (path, status) in corpus("intohylo") {
        assert_eq!(prove(&["--file", path.to_str().unwrap()]).0, status, "{path:?}");
    }
}
