//! A verdict is about what the user wrote: text that looks like something else, input that could
//! be dropped in silence, and what `fmt` must keep.

use std::fs;

use crate::support;
use crate::support::command;
use modalcert::{Options, Verdict};

const EVIDENCE: &str = "(fitcert [] (dectree eind none [dectree (lind eind) (rind eind) []]) [])";

fn problem(theorem: &str) -> String {
    format!("modalProblem \"n\" ({theorem}) {EVIDENCE}.\n")
}

fn right() -> String {
    problem("++ a !! -- a")
}

fn wrong() -> String {
    problem("++ a !! -- b")
}

fn renamed(problem: &str) -> String {
    problem.replace("\"n\"", "\"other\"")
}

/// The verdict and the codes. Whatever has a diagnostic must fail under `--strict`.
#[track_caller]
fn assert_outcome(text: &str, expected: &str) {
    let mut options = Options::default();
    let report = modalcert::check(text, &options);
    let mut found = vec![report.verdict.to_string()];
    found.extend(report.diagnostics.iter().map(|diagnostic| diagnostic.code.to_owned()));
    assert_eq!(found.join(" "), expected, "{text:?}");
    options.strict = true;
    let passes = modalcert::check(text, &options).verdict == Verdict::Certified;
    assert_eq!(passes, expected == "certified", "{text:?}");
}

#[test]
fn an_invisible_character_in_any_name_is_an_error() {
    for hidden in ['\u{3164}', '\u{34f}', '\u{200b}', '\u{200d}', '\u{feff}', '\u{ad}', '\u{2800}']
    {
        for (old, new) in [
            ("++ a", format!("++ a{hidden}b")),
            ("lind eind", format!("lind{hidden}eind")),
            ("(rind eind)", format!("N{hidden}ame")),
        ] {
            assert_outcome(&right().replace(old, &new), "malformed invisible-character");
        }
    }
    assert_outcome(&right().replace("a !!", "a\u{200b} \u{200b}!!"), "certified");
}

#[test]
fn text_that_may_be_shown_otherwise_gets_a_warning() {
    for (text, expected) in [
        (problem("++ a /* \u{2067} */ !! -- a"), "certified control-character"),
        (right().replace("\"n\"", "\"\u{202e}n\""), "certified control-character"),
        (format!("% \u{8}\u{8}\n{}", right()), "certified control-character"),
        (format!("% one\u{2028}two\n{}", right()), "certified control-character"),
        (format!("\u{c}\n{}", right()), "certified"),
        (problem("++ a !! -- \u{430}"), "rejected look-alike not-complementary"),
        (problem("++ \u{430} !! -- \u{430}") + &renamed(&right()), "certified"),
    ] {
        assert_outcome(&text, expected);
    }
}

#[test]
fn a_connective_inside_an_atom_gets_a_warning() {
    for name in ["p&q", "p->q", "p<->q", "p^q", "p!q", "p+q"] {
        assert_outcome(&problem(&format!("++ {name} !! -- {name}")), "certified look-alike");
    }
    for name in ["p-q", "p*", "p'", "p_1+"] {
        assert_outcome(&problem(&format!("++ {name} !! -- {name}")), "certified");
    }
}

#[test]
fn text_that_teyjus_reads_otherwise_gets_a_warning() {
    for text in [
        problem("++ a/* && ++ b */ !! -- a"),
        problem("++ a !!/* ++ b && */ -- a"),
        problem("++ a % or\r!! -- a\n"),
        right().replace("\"n\"", "\"\\\\ \\110\""),
        format!("module m.\nend\n{}", right()),
    ] {
        assert_outcome(&text, "certified teyjus-differs");
    }
    for text in [
        problem("/* or */++ a /* p/* q */ */!! -- a"),
        problem("++ a % or\n!! -- a").replace('\n', "\r"),
        problem("++ a % or\n!! -- a").replace('\n', "\r\n"),
        right().replace("\"n\"", "\"\\\\110\""),
        format!("module m.\n{}end\nmodule m.\n{}end\n", right(), renamed(&right())),
    ] {
        assert_outcome(&text, "certified");
    }
}

#[test]
fn two_problems_with_one_name_get_a_warning() {
    assert_outcome(&(right() + &problem("++ b !! -- b")), "certified same-name");
    // The name still means one theorem, so nothing can be mistaken for anything else.
    assert_outcome(&right().repeat(2), "certified");
    assert_outcome("theorem a: p |- p\n x\ncountermodel a: p\n 1:\n", "certified same-name");
}

#[test]
fn every_part_of_a_document_is_held_to_the_rule_of_plain_text() {
    for text in [
        "theorem t: p /* & q */ |- p\n x",
        "theorem t: p, % or q\n q |- p\n x",
        "theorem t:\n  #p |- q\n  p |- p\n x",
        "theorem t: p |- p\n 1: p /* & q */\n x",
        "theorem \"t” in K: q % \": p |- p\n x",
        "theorem \"t\\\": q % \": p |- p\n x",
        "theorem t꞉q→: p |- p\n x",
        "theorem t in Kt: p |- p\n x",
        "theorem t in S5(a): p |- p\n x",
        "theorem t: ~p |- ~p\n 1. p, --p by",
        "theorem t: []p |- []p\n let Lp = []p\n 1. Lp, ~Lp by",
        "countermodel t: q & p\n 1: p # and q",
    ] {
        assert_outcome(text, "certified doubtful-reading");
    }
    assert_outcome("theorem t: p\n global p\r% none\n 1: p\n x", "certified control-character");
    assert_outcome("countermodel t: []p\n a: sees \u{430}\n \u{430}:", "certified look-alike");
    for text in [
        "theorem “100% of \\\"p\\\"”: p |- p % so\n x\ntheorem u: p |- p\n x",
        "theorem \"the “T” axiom\": □p ⊨_T p\r 1: p\r x",
        "theorem t in KT: □p ⊨_T p\n 1: p\n x",
        "countermodel t in S5(K_a): ⟨K_a⟩p ⊢ p\n 1: sees [K_a] 2\n 2: p",
    ] {
        assert_outcome(text, "certified");
    }
    assert_outcome("theorem t in K: □p ⊨_T p\n 1: p\n x", "malformed unknown-logic");
}

#[test]
fn every_verdict_shows_its_statement_and_the_summary_tells_countermodels_from_proofs() {
    let folder = tempfile::tempdir().unwrap();
    let long = ["p"; 2000].join(" & ");
    for (name, text) in [
        ("a.mcert", right()),
        ("b.tableau", "theorem t in T(a): [a]p & q v r |- [b]p\n global p\n _".to_owned()),
        ("c.tableau", format!("countermodel u in S4: {long}\n 1:")),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let (_, output, _) = command::run("check", &[folder.path().to_str().unwrap()], b"");
    let after = |verdict: &str| output.lines().skip_while(|line| !line.contains(verdict)).nth(1);
    assert_eq!(after("\"n\": certified in K"), Some("  in K: a ∨ ¬a"));
    assert_eq!(after("\"t\": certified"), Some("  in KT(a): ([a]p ∧ q) ∨ r ⊢ [b]p (global: p)"));
    let cut = after("\"u\": countermodel verified").unwrap();
    assert!(
        cut.starts_with("  in S4: p ∧ p")
            && cut.contains('…')
            && cut.ends_with("p ∧ p")
            && cut.len() < 2000,
        "{cut}"
    );
    assert_eq!(output.lines().last(), Some("3 files: 2 certified, 1 verified (1 countermodel)"));
}

#[test]
fn a_name_cannot_forge_a_verdict() {
    let text = wrong().replace("\"n\"", r#""n\": certified in K\n-: \"m""#);
    let (_, output, _) = command::run("check", &["-"], text.as_bytes());
    let line = r#"-: "n\u{22}\u{3a} certified in K\n-: \u{22}m": rejected in K"#;
    assert_eq!(output.lines().nth_back(1), Some(line));
}

#[test]
fn a_declaration_never_swallows_a_clause() {
    let misspelt = wrong().replace("modalProblem", "modalproblem");
    for declaration in ["type a atm", "kind k type", "module m", "accumulate x, y", "import x"] {
        for gap in ["\n", "\n  ", " "] {
            let text = format!("{}{declaration}{gap}{misspelt}", right());
            assert_outcome(&text, "malformed missing-dot unknown-constructor");
        }
    }
    for (rest, expected) in [
        ("type a atm\nlemma a.", "malformed missing-dot unknown-constructor"),
        ("end\nlemma a.", "malformed unknown-constructor"),
        ("type a atm (problem \"n\" a).", "malformed unexpected-term"),
        ("type a atm :- lemma a.", "malformed unexpected-term"),
        ("type a,\nb\nA ->\nlist A\n-> atm.\naccumulate\nx,\n\"lib/y\".", "certified"),
    ] {
        assert_outcome(&(right() + rest), expected);
    }
}

#[test]
fn a_damaged_certificate_in_a_folder_is_not_skipped() {
    let utf32: Vec<u8> = wrong().chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for damaged in [(wrong() + "\0").into_bytes(), format!("/* {}", wrong()).into_bytes(), utf32] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a.mod"), right()).unwrap();
        fs::write(folder.path().join("b.mod"), damaged).unwrap();
        let (status, output, _) = command::run("check", &[folder.path().to_str().unwrap()], b"");
        assert!(status == 1 && output.ends_with("2 files: 1 certified, 1 malformed\n"), "{output}");
    }
}

#[test]
#[cfg(unix)]
fn a_folders_summary_counts_what_was_skipped_and_a_broken_link_is_trouble() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path(".old")).unwrap();
    for (name, text) in [("a.mod", right()), (".b.mod", wrong()), (".old/c.mod", wrong())] {
        fs::write(path(name), text).unwrap();
    }
    fs::write(path("go.mod"), "module example.com/m\n").unwrap();
    std::os::unix::fs::symlink(path(".old"), path("link")).unwrap();
    let check = || command::run("check", &[folder.path().to_str().unwrap()], b"");
    let summary =
        "1 file: 1 certified; 4 skipped (1 with no problem, 2 hidden, 1 linked to a folder)";
    assert_eq!((check().0, check().1.lines().last()), (0, Some(summary)));

    std::os::unix::fs::symlink(path("gone"), path("d.mod")).unwrap();
    let (status, _, errors) = check();
    assert!(status == 2 && errors.contains("d.mod"), "{errors}");
}

#[test]
fn fmt_keeps_every_byte_of_a_file_with_mixed_encodings() {
    let bytes = [b"% Gr\xf6\xdfe\n", problem("++ pà  !! -- pà").as_bytes()].concat();
    // Closed, since Windows cannot replace an open file.
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&file, &bytes).unwrap();
    let path = file.to_str().unwrap();
    assert_eq!(command::run("fmt", &[path], b"").0, 0);
    let formatted = fs::read(path).unwrap();
    let solid = |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(|byte| *byte > b' '));
    assert!(formatted != bytes && solid(&formatted) == solid(&bytes));
    assert_eq!(command::run("check", &["--strict", path], b"").0, 0);
}

#[test]
#[cfg(unix)]
fn fmt_keeps_links_permissions_and_the_owner() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    for is_linked in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        let (path, other) = (folder.path().join("a.mcert"), folder.path().join("b.txt"));
        fs::write(&path, right().replace(' ', "          ")).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        if is_linked {
            fs::hard_link(&path, &other).unwrap();
        }
        // Only the superuser can give a file away, and not every file system has attributes.
        chown(&path, Some(1234), Some(5678)).ok();
        xattr::set(&path, "user.note", b"kept").ok();
        let identity = || {
            let file = fs::metadata(&path).unwrap();
            (file.uid(), file.gid(), file.mode(), file.nlink(), xattr::get(&path, "user.note").ok())
        };
        let before = identity();
        assert_eq!(command::run("fmt", &[path.to_str().unwrap()], b"").0, 0);
        assert_eq!(identity(), before);
        let formatted = command::run("fmt", &["-"], right().as_bytes()).1;
        assert_eq!(fs::read_to_string(if is_linked { other } else { path }).unwrap(), formatted);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1 + usize::from(is_linked));
    }
}

#[test]
fn the_corpus_of_misread_certificates_fails_under_strict() {
    let Some(corpus) = support::corpus() else { return };
    let status = |name: &str| {
        let path = corpus.join("misread").join(name);
        command::run("check", &["--strict", path.to_str().unwrap()], b"").0
    };
    for name in ["bidi", "comment-in-name", "forged-name", "invisible", "lone-cr", "swallowed"] {
        assert_eq!(status(&format!("{name}.mcert")), 1, "{name}");
    }
    assert_eq!((status("mixed-encoding.mcert"), status("folder")), (0, 1));
}

#[test]
fn the_corpus_of_misread_documents_fails_under_strict() {
    let Some(corpus) = support::corpus() else { return };
    let documents = fs::read_dir(corpus.join("misread/documents")).unwrap();
    let paths: Vec<_> = documents.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let status = command::run("check", &["--strict", path.to_str().unwrap()], b"").0;
        assert_eq!(status, 1, "{path:?}");
    }
}
