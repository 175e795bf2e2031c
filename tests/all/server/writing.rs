//! A proof while it is being written: the edits that follow keys, and the unfinished state.

use serde_json::{Value, json};

use super::codes;
use crate::support::client::{Client, position};
use crate::support::command::run;

const URI: &str = "file:///proofs/a.tableau";
const INFORMATION: i64 = 3;

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

/// The text after the edits for `key`, which was typed last, at the end of `text`.
fn after_key(text: &str, key: &str) -> String {
    let mut client = open(text);
    let params = json!({
        "textDocument": {"uri": URI},
        "position": position(text, text.len()),
        "ch": key,
        "options": {"tabSize": 2, "insertSpaces": true},
    });
    let edits = client.request("textDocument/onTypeFormatting", params);
    client.apply(URI, edits.as_array().map_or(&[], Vec::as_slice));
    client.text(URI).to_owned()
}

fn lens_titles(client: &mut Client) -> Vec<String> {
    let lenses = client.request("textDocument/codeLens", json!({"textDocument": {"uri": URI}}));
    let title = |lens: &Value| lens["command"]["title"].as_str().unwrap().to_owned();
    lenses.as_array().unwrap().iter().map(title).collect()
}

#[test]
fn a_stretch_of_typing_gets_its_symbols_and_its_indentation() {
    let (old, new) = ("theorem \"😀\": \\box p | q |- r\n", "  - 1: \\box p\n    _\n    - 1: q");
    let mut client = open(&format!("{old}{new}"));
    let params = json!({"textDocument": {"uri": URI}, "range": client.range_of(URI, new)});
    let edits = client.request("modalcert/typed", params);
    client.apply(URI, edits.as_array().unwrap());
    assert_eq!(client.text(URI), format!("{old}  - 1: □ p\n    _\n  - 1: q"));
}

#[test]
fn typing_that_has_no_place_in_a_tableau_gets_no_edits() {
    let mut client = open("theorem t: □p → p");
    client.open(super::URI, "modalProblem \"t\" \\box \n");
    let at = |line: u32, character: u32| json!({"line": line, "character": character});
    for (start, end) in [(at(0, 0), at(9, 9)), (at(0, 14), at(0, 2)), (at(7, 0), at(7, 1))] {
        let mut ask = |uri: &str| {
            let params =
                json!({"textDocument": {"uri": uri}, "range": {"start": start, "end": end}});
            client.request("modalcert/typed", params)
        };
        assert_eq!([ask(URI), ask(super::URI)], [json!([]), json!([])]);
        assert_eq!(ask("file:///unknown.tableau"), Value::Null);
    }
}

#[test]
fn single_keys_get_the_same_edits() {
    let announced = Client::start().announced["capabilities"].take();
    assert_eq!(announced["documentOnTypeFormattingProvider"]["firstTriggerCharacter"], "\n");
    assert_eq!(after_key("theorem t: \\dia ", " "), "theorem t: ◇ ");
    assert_eq!(after_key("theorem t: \\box(", "("), "theorem t: □(");
    assert_eq!(after_key("theorem t: \\dia p", " "), "theorem t: \\dia p");
    for line_end in ["\n", "\r\n"] {
        let start = "theorem t: p | q |- r\n  - 1: p\n    x\n".replace('\n', line_end);
        assert_eq!(after_key(&format!("{start}    -"), "-"), format!("{start}  -"));
        assert_eq!(after_key(&format!("{start}    "), "\n"), format!("{start}  "));
    }
}

#[test]
fn an_unfinished_proof_counts_its_open_branches_and_has_no_error() {
    let header = "theorem t: p | p |- p\n";
    for (body, open_branches, verdict) in [
        ("", "1 open branch", "rejected"),
        ("  _\n", "1 open branch", "certified"),
        ("  1: ~p\n", "1 open branch", "rejected"),
        ("  - 1: p\n    x\n", "1 open branch", "rejected"),
        ("  - 1: p\n", "2 open branches", "rejected"),
        ("  - 1: p\n  - 1: p\n", "2 open branches", "rejected"),
        ("  - 1: p\n    _\n  - 1: p\n    _\n", "2 open branches", "certified"),
    ] {
        let (text, summary) =
            (format!("{header}{body}"), format!("unfinished in K: {open_branches}"));
        let mut client = open(&text);
        let status = client.verdict(URI);
        assert_eq!((&status["unfinished"], &status["summary"]), (&json!(true), &json!(summary)));
        assert_eq!(status["problems"][0]["openBranches"].to_string(), open_branches[..1]);
        let tree = client.ask_at("modalcert/proofTree", URI, "theorem");
        assert_eq!((&tree["unfinished"], &tree["summary"]), (&json!(true), &json!(summary)));
        let nodes = tree["nodes"].as_array().unwrap();
        assert!(nodes.iter().all(|node| node["failed"] == false), "{tree}");
        let drawn_open = nodes.iter().filter(|node| node["kind"] == "open").count();
        assert_eq!(status["problems"][0]["openBranches"], drawn_open);
        let lenses = lens_titles(&mut client);
        assert!(lenses[0].contains(&summary), "{lenses:?}");
        if verdict == "rejected" {
            let shown = client.diagnostics_where(URI, |all| !all.is_empty());
            assert!(shown.iter().all(|one| one["severity"] == INFORMATION), "{shown:?}");
        }

        let report: Value =
            serde_json::from_str(&run("check", &["--json", "-"], text.as_bytes()).1).unwrap();
        assert_eq!([&status["verdict"], &report["verdict"]], [verdict; 2], "{text}");
    }
}

#[test]
fn a_finished_a_wrong_and_a_hopeless_proof_are_not_unfinished() {
    for (text, summary, errors) in [
        ("theorem t: p |- p\n  x\n", "certified in K", &[][..]),
        ("theorem t: p |- p\n  1: q\n  _\n", "rejected in K", &["no-rule"]),
        ("theorem t: p |- q\n  1: p\n", "rejected in K", &["theorem-false"]),
    ] {
        let mut client = open(text);
        let status = client.verdict(URI);
        assert_eq!((&status["unfinished"], &status["summary"]), (&json!(false), &json!(summary)));
        assert_eq!(status["problems"][0].get("openBranches"), None);
        assert_eq!(client.ask_at("modalcert/proofTree", URI, "theorem")["unfinished"], false);
        let shown = client.diagnostics_where(URI, |all| codes(all).len() >= errors.len());
        assert_eq!(codes(&shown), errors);
    }
}

#[test]
fn a_file_is_unfinished_only_if_nothing_in_it_is_wrong() {
    let mut client = open("theorem a: p |- p\n  x\ntheorem b: p |- p\n  _\n");
    assert_eq!(client.verdict(URI)["summary"], "1 of 2 problems unfinished: 1 open branch");
    client.replace(URI, "a: p", "a: q");
    let status = client.verdict(URI);
    assert_eq!(status["unfinished"], false);
    assert_eq!(status["summary"], "1 of 2 problems rejected in K");
    assert_eq!(status["problems"][1]["openBranches"], 1);
}

#[test]
fn a_hole_in_a_certificate_is_unfinished_too() {
    let mut client = Client::start();
    client.open(super::URI, "modalProblem \"t\" (-- p !! ++ p) (fitcert [] _ []).");
    assert_eq!(client.verdict(super::URI)["summary"], "unfinished in K: 1 open branch");
}

#[test]
fn a_lens_shows_the_statement_where_that_tells_its_author_something() {
    let mut client = open(
        "theorem plain: box p -> box p\n _\ntheorem grouped: p & q | r -> r | q & p\n _\n\
         countermodel open: p\n 1:\n",
    );
    client.verdict(URI);
    let titles = lens_titles(&mut client);
    assert!(!titles[0].contains("read as"), "{titles:?}");
    assert!(titles[1].ends_with(" · read as (p ∧ q) ∨ r → r ∨ (q ∧ p)"), "{titles:?}");
}

#[test]
fn the_status_counts_countermodels_apart_from_proofs() {
    let mut client = open("theorem t: p |- p\n x\ncountermodel c: p\n 1:\n");
    assert_eq!(client.verdict(URI)["summary"], "1 proof certified, 1 countermodel verified");
}
