//! `check`, `fmt` and `convert` through the real binary, on files as people save them.

use std::fs;
use std::process::{Command, Stdio};

use crate::support::{command, large};
use serde_json::{Value, json};

const DETAILED: &str = include_str!("../../examples/axiom-k.mcert");
const BROKEN: &str = include_str!("../../examples/broken.mcert");

fn check(input: impl AsRef<[u8]>, flags: &[&str]) -> (i32, Value) {
    let (status, report, errors) =
        command::run("check", &[&["--json", "-"], flags].concat(), input.as_ref());
    assert_eq!(errors, "");
    (status, serde_json::from_str(&report).unwrap())
}

fn first_error(report: &Value) -> &Value {
    report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .find(|diagnostic| diagnostic["severity"] == "error")
        .unwrap()
}

#[test]
fn json_has_the_documented_shape() {
    let (status, mut report) = check(BROKEN, &[]);
    assert_eq!(status, 1);
    let error = report["diagnostics"].as_array_mut().unwrap().pop().unwrap();
    report["diagnostics"].take();
    assert_eq!(
        report,
        json!({"file": "-", "verdict": "rejected", "problems": [{"name": "axiom K, broken", "verdict": "rejected", "assumes": [], "statement": "(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)"}], "diagnostics": null, "version": env!("CARGO_PKG_VERSION")})
    );
    let message = "this leaf pairs `1.1: ++ q` with `1.1: -- p`, which are not complementary; `-- q` is at `rind Split`";
    assert_eq!(
        error,
        json!({"severity": "error", "code": "not-complementary", "message": message, "line": 16, "column": 10, "end_line": 16, "end_column": 62})
    );
}

#[test]
fn however_a_file_is_saved_it_has_the_same_verdict_and_places() {
    let text = BROKEN
        .replace("(dectree (lind World)", "/* é€ */ (dectree (lind World)")
        .replace("broken\"", "cassé\"");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let variants: [(&str, Vec<u8>); 12] = [
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(&text, u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("  ", "\t\t").into()),
        ("form feeds", text.replace("  ", " \u{c}").into()),
        ("no-break spaces", text.replace(" (", "\u{a0}(").into()),
        ("no final newline", text.trim_end().into()),
        ("emoji", text.replace('€', "😀").into()),
    ];
    let clean = check(&text, &[]);
    assert_eq!((clean.0, &first_error(&clean.1)["column"]), (1, &json!(19)));
    for (name, bytes) in variants {
        assert_eq!(check(bytes, &[]), clean, "{name}");
    }
}

#[test]
fn what_was_pasted_or_mistyped_is_named() {
    for (old, new, cause) in [
        ("\"axiom K\"", "“axiom K”", "curly quote"),
        ("box (++ q)", "□ (++ q)", "write `box`"),
        ("&&", "∧", "write `&&`"),
        ("(-- p)", "(– p)", "typographic dash"),
        ("World.\n", "World\n", "`.` is missing"),
        ("(lind Split)", "(Lind Split)", "did you mean `lind`?"),
        ("(lind Split)", "(lind Split", "never closed"),
        ("fitcert", "\u{1b}[1;32mfitcert\u{1b}[0m", "colour code"),
    ] {
        let (status, report) = check(DETAILED.replace(old, new), &[]);
        assert_eq!((status, &report["verdict"]), (1, &json!("malformed")), "{new}");
        let diagnostics = report["diagnostics"].as_array().unwrap();
        assert!(
            !diagnostics.is_empty()
                && diagnostics.iter().all(|d| d["message"].as_str().unwrap().contains(cause)),
            "{new}: {report}"
        );
    }
    for (bytes, code) in [
        (&b""[..], "no-certificate"),
        (b"% only a comment\n", "no-certificate"),
        (b"\x1f\x8b\x08\0\0\0", "not-text"),
    ] {
        let (status, report) = check(bytes, &[]);
        assert_eq!(
            (status, &report["verdict"], &first_error(&report)["code"]),
            (1, &json!("malformed"), &json!(code))
        );
    }
}

#[test]
fn every_large_family_is_certified_and_rejected_when_broken() {
    for (family, n) in [
        ("wide", 40),
        ("wide-simp", 40),
        ("long", 20_000),
        ("alternating", 5_000),
        ("decoys", 2_000),
        ("pigeons", 5),
    ] {
        for (is_broken, verdict) in [(false, "certified"), (true, "rejected")] {
            let (_, report) =
                check(large::certificate(family, n, is_broken), &["--timeout", "600"]);
            assert_eq!(report["verdict"], verdict, "{family}");
            assert!(report.to_string().len() < 4_000, "{family}: {report}");
        }
    }
}

#[test]
fn a_fault_on_every_branch_is_capped_and_counted() {
    let (_, report) =
        check(large::certificate("wide", 150, false).replace("(box (++ q", "(box (++ r"), &[]);
    let diagnostics = report["diagnostics"].as_array().unwrap();
    assert_eq!((diagnostics.len(), &diagnostics[100]["code"]), (101, &json!("more-diagnostics")));
}

/// The exit status and the first error, with the address space limited to 1 GB.
#[cfg(target_os = "linux")]
fn check_in_little_memory(text: &str, flags: &str) -> (i32, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    let script = format!("ulimit -v 1000000; exec \"$0\" check --json {flags} \"$1\"");
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_modalcert")])
        .arg(file.path())
        .output()
        .unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap();
    (output.status.code().unwrap(), first_error(&report)["message"].as_str().unwrap().to_owned())
}

#[test]
#[cfg(target_os = "linux")]
fn past_a_limit_the_answer_is_unknown_and_says_how_to_raise_it() {
    let (pigeons, brackets) = (large::certificate("pigeons", 14, false), "(".repeat(1_000_000));
    let doubling: String = (0..200).map(|n| format!(", A{} = bind A{n} A{n}", n + 1)).collect();
    for (text, flags, status, words) in [
        (
            &pigeons,
            "--timeout 0.2",
            3,
            "time limit of 0.2 s was reached; raise it with `--timeout`",
        ),
        (
            &pigeons,
            "--timeout 600 --max-steps 20000",
            3,
            "memory limit of 20000 steps was reached; raise it with `--max-steps`",
        ),
        (&brackets, "", 1, "never closed"),
        (
            &brackets,
            "--max-size 64",
            3,
            "nesting limit of 524288 brackets was reached; raise it with `--max-size`",
        ),
        (
            &" ".repeat(2 << 20),
            "--max-size 1",
            3,
            "size limit of 1 MiB was reached; raise it with `--max-size`",
        ),
        (
            &DETAILED
                .replace("dectree Split", "dectree A200")
                .replace("World.", &format!("World, A0 = eind{doubling}.")),
            "",
            1,
            "names nothing",
        ),
    ] {
        let (found, message) = check_in_little_memory(text, flags);
        assert!(found == status && message.contains(words), "{flags}: {found} {message}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn very_many_problems_are_checked_one_at_a_time_and_not_kept() {
    // Kept in memory, these would take more than the gigabyte.
    let lines = "modalProblem.\n".repeat(400_000);
    let (status, message) = check_in_little_memory(&lines, "");
    assert!(status == 1 && message.contains("takes 3 arguments"), "{message}");
    let (status, _, errors) = command::run("render", &["--to", "text", "-"], lines.as_bytes());
    assert!(status == 3 && errors.contains("limit of 262144 clauses"), "{errors}");
}

#[test]
fn deep_parentheses_are_formatted() {
    let nested = |inner: &str| format!("{}{inner}{}", "(".repeat(200_000), ")".repeat(200_000));
    let text = DETAILED.replace("(++ p && -- q)", &nested("++ p  &&  -- q"));
    let (status, formatted, _) = command::run("fmt", &["-"], text.as_bytes());
    let solid = |text: &str| text.replace([' ', '\n'], "");
    assert!(status == 0 && formatted != text && solid(&formatted) == solid(&text));
}

#[test]
fn a_thousand_large_axioms_are_compared_with_the_logic() {
    let chain = "p (rel a b) &+& p (rel b c) &+& p (rel c d) &+& p (rel d e) &+& p (rel e f)";
    let axiom = |number| {
        format!(
            "pr a{number} (some a\\ some b\\ some c\\ some d\\ some e\\ some f\\ {chain} &+& n (rel f a))"
        )
    };
    let axioms: Vec<String> = (0..1000).map(axiom).collect();
    let text = format!(
        "modalProblem \"n\" [{}] (++ p !! -- p) (modlab-cert (dectree eind [dectree (lind eind) []])
         (diabox-map []) (init-map [init-entry (lind eind) (rind eind)]) (axiom-map []) _ (state _ _ [])).",
        axioms.join(", ")
    );
    assert_eq!(check(&text, &["--logic", "S5"]).1["verdict"], "certified");
    assert_eq!(first_error(&check(&text, &["--logic", "S4"]).1)["code"], "assumes-too-much");
}

#[test]
fn a_folder_is_checked_in_name_order_and_other_languages_are_skipped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    fs::write(folder.path().join("go.mod"), "module example.com/modalProblem\n\ngo 1.22\n")
        .unwrap();
    fs::write(folder.path().join("fortran.mod"), b"\x1f\x8b\0\0").unwrap();
    let (status, _, errors) = command::run("check", &[path], b"");
    assert!(status == 2 && errors.contains("there is no certificate in"), "{errors}");

    for (name, text) in
        [("z.mod", DETAILED), ("sub/b.mcert", ""), ("a.mod", BROKEN), ("notes.txt", DETAILED)]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let (status, lines, _) = command::run("check", &["--json", path], b"");
    let verdicts: Vec<Value> = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["verdict"].take())
        .collect();
    assert_eq!(
        (status, verdicts),
        (1, ["rejected", "malformed", "certified"].map(Value::from).into())
    );
    assert!(command::run("check", &[path], b"").1.ends_with(
        "\n3 files: 1 certified, 1 rejected, 1 malformed; 2 skipped (2 with no problem)\n"
    ));
}

#[test]
fn exit_statuses_rank_trouble_then_failure_then_unknown() {
    let status = |arguments: &[&str]| command::run("check", arguments, b"").0;
    let (good, searched, bad) =
        ("examples/axiom-k.mcert", "examples/axiom-k-essential.mcert", "examples/broken.mcert");
    assert_eq!(status(&[good, searched]), 0);
    assert_eq!(status(&["--timeout", "0", good, searched]), 3);
    assert_eq!(status(&["--timeout", "0", searched, bad]), 1);
    assert_eq!(status(&["--logic", "K4", "examples/s4.mcert"]), 1);
    for usage in
        [&[bad, "no-such-file"][..], &[], &["--timeout", "-1", good], &["--logic", "S3", good]]
    {
        assert_eq!(status(usage), 2, "{usage:?}");
    }
}

#[test]
fn a_users_text_cannot_drive_the_terminal_and_no_color_is_obeyed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(
        &file,
        BROKEN
            .replace("broken\"", "\\e[2J\u{1b}]0;x\u{9b}\"")
            .replace("(lind World)", "/* \u{1b}[31m */ (lind World)"),
    )
    .unwrap();
    let output = |flags: &[&str], variables: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_modalcert"));
        let output = command
            .arg("check")
            .args(flags)
            .arg(file.path())
            .env_remove("NO_COLOR")
            .envs(variables.iter().map(|name| (name, "1")))
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let coloured = output(&[], &["CLICOLOR_FORCE"]);
    assert!(
        coloured.contains("\u{1b}[1")
            && !["\u{1b}[2J", "\u{1b}]", "\u{1b}[31m ", "\u{9b}"]
                .iter()
                .any(|code| coloured.contains(code))
    );
    for plain in [output(&[], &["CLICOLOR_FORCE", "NO_COLOR"]), output(&["--json"], &[])] {
        assert!(plain.contains("[2J") && !plain.contains(['\u{1b}', '\u{9b}']), "{plain}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in
        [&["check", "examples/axiom-k.mcert"][..], &["completions", "bash"], &["explain", "hole"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(env!("CARGO_BIN_EXE_modalcert"))
            .args(arguments)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn fmt_rewrites_in_place_keeps_the_encoding_and_spares_what_it_cannot_parse() {
    let folder = tempfile::tempdir().unwrap();
    let utf16 = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let (untidy, unclosed) =
        (DETAILED.replace("  ", " "), DETAILED.replace("  (fitcert", " ((fitcert"));
    let files = [
        ("a.mod", utf16(&untidy), utf16(DETAILED)),
        ("b.mcert", unclosed.clone().into(), unclosed.into()),
        ("go.mod", b"module  m.\n".into(), b"module  m.\n".into()),
    ];
    files.iter().for_each(|(name, before, _)| fs::write(folder.path().join(name), before).unwrap());
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();

    let (status, listed, _) =
        command::run("fmt", &["--check", folder.path().to_str().unwrap()], b"");
    assert!(
        status == 1
            && listed.contains("a.mod: would be reformatted")
            && files.iter().all(|(name, before, _)| read(name) == *before)
    );
    let (status, _, errors) = command::run("fmt", &[folder.path().to_str().unwrap()], b"");
    assert!(
        status == 1
            && errors.contains("b.mcert: not formatted")
            && files.iter().all(|(name, _, after)| read(name) == *after)
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), files.len());
    assert_eq!(
        command::run("fmt", &["-"], untidy.as_bytes()),
        (0, DETAILED.to_owned(), String::new())
    );
    assert_eq!(command::run("fmt", &["--check", "examples"], b"").0, 0);
}

#[test]
fn convert_goes_both_ways_in_linear_size_and_refuses_a_wrong_proof() {
    let convert =
        |to: &str, text: &str| command::run("convert", &["--to", to, "-"], text.as_bytes());
    for text in [[DETAILED, DETAILED].concat(), large::certificate("alternating", 300, false)] {
        let essential = convert("essential", &text).1;
        let detailed = convert("detailed", &essential).1;
        assert!(
            !essential.contains("dectree")
                && !detailed.contains("closure")
                && detailed.len() < 2 * text.len()
        );
        assert_eq!([essential, detailed].map(|text| check(text, &["--strict"]).0), [0, 0]);
    }
    let (status, output, errors) = convert("essential", BROKEN);
    assert!(status == 1 && output.is_empty() && errors.contains("not-complementary"));
}
