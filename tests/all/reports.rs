//! What `check` prints for a CI job or a paper's artefact.

use crate::support::command::run;
use serde_json::Value;

const FILES: [&str; 3] = ["examples/s4.mcert", "examples/broken.mcert", "missing.mcert"];
const MIXED: &str = "theorem \"a <b> & \\\"c\\\" ##[error]\": p → p\n  1: p\n  1: ¬p\n  ×\n\n\
                     theorem second: p → q\n  1: p\n  1: ¬p\n  ×\n";

fn report(format: &str, paths: &[&str], input: &str) -> (i32, String) {
    let (status, out, _) = run("check", &[&["--format", format], paths].concat(), input.as_bytes());
    (status, out)
}

/// The name of each test, with the tag and the text of what it holds.
fn test_cases(xml: &str) -> Vec<[String; 3]> {
    let document = roxmltree::Document::parse(xml).expect(xml);
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let parts = |case: roxmltree::Node| {
        let inner = case.first_element_child().unwrap();
        [case.attribute("name").unwrap(), inner.tag_name().name(), inner.text().unwrap_or("")]
            .map(str::to_owned)
    };
    cases.map(parts).collect()
}

#[test]
fn junit_has_a_test_for_each_problem_and_for_each_path_that_was_not_checked() {
    let (status, xml) = report("junit", &FILES, "");
    let mut tags = Vec::from_iter(test_cases(&xml).into_iter().map(|[_, tag, _]| tag));
    tags.sort();
    assert_eq!((status, tags.join(" ").as_str()), (2, "error failure system-out"));

    let (status, xml) = report("junit", &["-"], MIXED);
    let [first, second] = &test_cases(&xml)[..] else { panic!("{xml}") };
    assert_eq!((status, &*first[0], &*first[1]), (1, "a <b> & \"c\" ##[error]", "system-out"));
    assert!(second[1] == "failure" && second[2].contains("-:8:"), "{xml}");
    assert!(!first[2].contains("-:8:") && xml.contains(r#"tests="2" failures="1" errors="0""#));

    for text in ["", "\u{1}<", &format!("stray\n{MIXED}")] {
        let cases = test_cases(&report("junit", &["-"], text).1);
        assert_eq!(cases.last().unwrap()[1], "error", "{text}");
    }
}

#[test]
fn github_gets_one_line_for_each_diagnostic_and_no_command_from_the_file() {
    let (status, out) = report("github", &FILES, "");
    let commands = Vec::from_iter(out.lines().filter(|line| line.starts_with("::")));
    assert_eq!((status, commands.len()), (2, 3), "{out}");
    let place = "file=examples/broken.mcert,line=16,endLine=16,col=10,endColumn=61";
    assert!(out.contains(&format!("::error {place},title=not-complementary::this leaf")), "{out}");
    assert!(out.contains("::notice file=") && out.contains("::error::cannot read missing.mcert"));

    let (_, out) = report("github", &["-"], MIXED);
    assert!(!out.contains("##[") && out.contains("%0A"), "{out}");
    let is_expected = |line: &str| ["::", "-: ", "  in K"].iter().any(|it| line.starts_with(it));
    assert!(out.lines().all(is_expected), "{out}");
}

#[test]
fn json_has_the_version_and_on_request_sizes_and_times() {
    let line = |command, flags: &[&str]| -> Value {
        serde_json::from_str(&run(command, flags, MIXED.as_bytes()).1).unwrap()
    };
    let plain = line("check", &["--json", "-"]);
    assert_eq!(plain, line("check", &["--format", "json", "-"]));
    assert_eq!(plain["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(plain["version"], line("prove", &["--json", "p"])["version"]);
    assert!(plain["problems"][0].get("size").or(plain["problems"][0].get("seconds")).is_none());
    let first = &line("check", &["--json", "--stats", "-"])["problems"][0];
    assert!(first["size"].as_u64() > Some(0) && first["seconds"].is_f64(), "{first}");
}
