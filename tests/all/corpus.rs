//! Certificates that other people wrote, with the verdicts that Checkers gave. They are not part
//! of the project: `MODALCERT_CORPUS` names their folder, and without it these tests are skipped.

use std::fs;

use crate::support;
use crate::support::client::{Client, URI};
use modalcert::{Options, Report, Severity, Verdict};

/// The name and text of each `.mod` file in a folder of the corpus, which has `count` of them.
fn files(folder: &str, count: usize) -> Vec<(String, String)> {
    let Some(corpus) = support::corpus() else { return Vec::new() };
    let paths = fs::read_dir(corpus.join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "mod"));
    let mut files: Vec<_> = paths
        .map(|path| {
            (
                path.file_name().unwrap().to_str().unwrap().to_owned(),
                fs::read_to_string(&path).unwrap(),
            )
        })
        .collect();
    files.sort();
    assert_eq!(files.len(), count);
    files
}

fn check(text: &str) -> Report {
    modalcert::check(text, &Options::default())
}

fn error_lines(report: &Report) -> Vec<usize> {
    report.diagnostics.iter().filter(|d| d.severity == Severity::Error).map(|d| d.line).collect()
}

#[test]
fn the_papers_certificates_are_certified() {
    for (name, text) in files("checkers-2016", 8) {
        let report = check(&text);
        assert_eq!(
            (report.verdict, report.diagnostics),
            (Verdict::Certified, Vec::new()),
            "{name}"
        );
    }
}

#[test]
fn other_formats_are_refused_by_name() {
    for (name, text) in files("checkers-other", 2) {
        let (report, format) =
            (check(&text), if name.contains("nseq") { "nested sequent" } else { "resolution" });
        assert_eq!((report.verdict, report.diagnostics.len()), (Verdict::Malformed, 1), "{name}");
        assert!(report.diagnostics[0].message.contains(format), "{name}");
    }
}

#[test]
fn damaged_certificates_get_checkers_verdict_on_the_expected_line() {
    for (name, text) in files("generated", 249) {
        let table =
            fs::read_to_string(support::corpus().unwrap().join("generated/expected.tsv")).unwrap();
        let row: Vec<&str> =
            table.lines().find(|row| row.starts_with(&name)).unwrap().split('\t').collect();
        let (report, is_detailed) = (check(&text), name.starts_with("fit"));
        assert_eq!(report.verdict.to_string(), row[1], "{name}");
        let lines = error_lines(&report);
        assert!(
            row[2].parse().ok().is_none_or(|line| if is_detailed {
                lines[0] == line
            } else {
                lines.contains(&line)
            }),
            "{name}: {lines:?}"
        );
    }
}

#[test]
fn code_actions_mend_every_valid_theorem_and_the_others_show_a_countermodel() {
    let mut client = Client::start();
    for (name, text) in files("generated", 249)
        .into_iter()
        .filter(|(_, text)| check(text).verdict == Verdict::Rejected)
    {
        client.open(URI, &text);
        let is_advice =
            |code: &serde_json::Value| code == "theorem-valid" || code == "theorem-false";
        let mut rounds = 0;
        while client.verdict(URI)["verdict"] != "certified" {
            let found =
                client.diagnostics_where(URI, |found| found.iter().any(|d| is_advice(&d["code"])));
            if found[0]["code"] == "theorem-false" {
                assert!(
                    rounds == 0 && found[0]["message"].as_str().unwrap().contains("\nworld 1 "),
                    "{name}"
                );
                break;
            }
            let error = found.iter().find(|d| d["severity"] == 1).unwrap();
            let actions = client.actions(URI, &error["range"]);
            client.apply_action(
                URI,
                actions
                    .iter()
                    .find(|action| action["kind"] == "quickfix")
                    .unwrap_or_else(|| panic!("{name}: no fix for {error}")),
            );
            // Until the save, the old findings are still shown.
            client.diagnostics(URI);
            client.save(URI);
            rounds += 1;
            assert!(rounds < 10, "{name}");
        }
    }
}

#[test]
fn every_index_of_a_right_tree_can_be_a_hole_at_once() {
    for (name, text) in files("generated", 249)
        .into_iter()
        .filter(|(name, text)| name.starts_with("fit") && check(text).diagnostics.is_empty())
    {
        let blank = |line: &str| {
            line.find("(dectree").map_or(line.to_owned(), |at| {
                format!("{}(dectree _ _ {}", &line[..at], &line[line.find('[').unwrap()..])
            })
        };
        assert_eq!(
            check(&text.lines().map(blank).collect::<Vec<_>>().join("\n")).verdict,
            Verdict::Certified,
            "{name}"
        );
    }
}

/// The list element that starts at `start`, with the comma after it, or else the one before it.
fn element(text: &str, start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let ends = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth < 0 || (depth == 0 && c == ',')
    };
    let end = start + text[start..].find(ends).unwrap();
    let before = text[..start].trim_end().strip_suffix(',').map_or(start, str::len);
    if text[end..].starts_with(',') { start..end + 1 } else { before..end }
}

#[test]
fn labelled_certificates_state_their_assumptions_and_need_all_their_parts() {
    for (name, text) in files("checkers-2017", 22) {
        let assumes: &[&str] = match name.trim_end_matches(".mod").rsplit('-').next().unwrap() {
            "reflx" => &["reflexive"],
            "symm" => &["symmetric"],
            "trans" | "s4" => &["transitive"],
            "s5" => &["symmetric", "transitive"],
            _ => &[],
        };
        let report = check(&text);
        assert!(
            report.verdict == Verdict::Certified && report.problems[0].assumes == assumes,
            "{name}"
        );

        let parts = ["(pr ", "diabox-entry", "init-entry", "axiom-entry"]
            .into_iter()
            .flat_map(|word| text.match_indices(word));
        let removals = parts.map(|(at, _)| (element(&text, at), ""));
        let literals = text
            .match_indices("++ ")
            .chain(text.match_indices("-- "))
            .map(|(at, _)| (at + 3..at + 3, "other"));
        for (range, new) in removals.chain(literals) {
            let mut damaged = text.clone();
            damaged.replace_range(range, new);
            let (report, evidence) =
                (check(&damaged), text[..text.find("-cert").unwrap()].lines().count());
            assert!(
                report.verdict == Verdict::Rejected && error_lines(&report)[0] >= evidence,
                "{damaged}\n{report:?}"
            );
        }
    }
}
