//! `modalcert/goal` and `modalcert/proofTree`, through the real server.

use serde_json::{Value, json};

use crate::support::client::{Client, URI};
use crate::support::large;

const DETAILED: &str = include_str!("../../../editors/tests/axiom-k.mod");

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

/// The picture at `needle`, once it has its verdict.
fn checked_tree(client: &mut Client, needle: &str) -> Value {
    loop {
        let tree = client.ask_at("modalcert/proofTree", URI, needle);
        if !tree["verdict"].is_null() || tree.is_null() {
            return tree;
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
}

fn nodes_where<'t>(tree: &'t Value, key: &str, value: impl Into<Value>) -> Vec<&'t Value> {
    let value = value.into();
    tree["nodes"].as_array().unwrap().iter().filter(|node| node[key] == value).collect()
}

#[test]
fn the_goal_names_its_step_and_places_its_formulas_after_an_emoji() {
    let mut client = open(&DETAILED.replace("  ((dia", "/*😀*/((dia"));
    let goal = client.ask_at("modalcert/goal", URI, "Box none");
    assert_eq!(client.covered(URI, &goal["range"]), "dectree Box none");
    assert_eq!(goal["description"], "The ◇ rule creates world 1.1 for 1: ◇¬q1.");
    let added = &goal["worlds"][1]["formulas"][0];
    assert_eq!((&added["text"], &added["role"]), (&json!("¬q1"), &json!("added")));
    assert_eq!(client.covered(URI, &added["range"]).trim_matches(['(', ')']), "++ q1");
    assert_eq!(goal["relation"], json!([]));
}

#[test]
fn the_reading_comes_from_the_request_or_else_the_setting() {
    let options = json!({"capabilities": {}, "initializationOptions": {"reading": "sequent"}});
    let mut client = Client::start_with(options);
    client.open(URI, DETAILED);
    let goal = client.ask_at("modalcert/goal", URI, "Box none");
    assert_eq!(goal["relation"], json!([{"from": "1", "to": "1.1", "role": "added"}]));
    let params = json!({"textDocument": {"uri": URI}, "position": goal["range"]["start"], "reading": "tableau"});
    assert_eq!(client.request("modalcert/goal", params)["worlds"][1]["formulas"][0]["text"], "¬q1");
}

#[test]
fn one_setting_chooses_the_reading_of_an_error_and_of_its_goal() {
    let mut client = open(&DETAILED.replace("(lind Box) (rind Both)", "(lind Box) Both"));
    for (reading, formula) in [("tableau", "`1.1: ¬p1 ∨ q1`"), ("sequent", "`1.1: p1 ∧ ¬q1`")]
    {
        client
            .notify("workspace/didChangeConfiguration", json!({"settings": {"reading": reading}}));
        let goal = client.ask_at("modalcert/goal", URI, "(lind Box) Both");
        assert!(goal["error"].as_str().unwrap().contains(formula), "{goal}");
        client.diagnostics_where(URI, |all| all.iter().any(|one| one["message"] == goal["error"]));
    }
}

#[test]
fn a_picture_unfolds_and_an_export_says_when_it_cannot() {
    let ask = |lines: usize, method: &str, more: Value| {
        let mut client = open(&format!("theorem t: p |- p\n{}  x", "  1: p\n".repeat(lines)));
        client.verdict(URI);
        let mut params =
            json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 0}});
        params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        client.request(method, params)
    };
    assert_eq!(ask(300, "modalcert/proofTree", json!({}))["folded"], true);
    let unfolded = ask(300, "modalcert/proofTree", json!({"unfolded": true}));
    assert_eq!(
        (&unfolded["folded"], unfolded["nodes"].as_array().unwrap().len()),
        (&json!(false), 302)
    );
    let says_folded = |lines, format: &str| {
        ask(lines, "modalcert/render", json!({"format": format}))
            .as_str()
            .unwrap()
            .contains("folded away")
    };
    assert!(!says_folded(300, "svg") && !says_folded(900, "latexFragment"));
    assert!(says_folded(3000, "svg") && says_folded(900, "latex"));
}

#[test]
fn only_a_filled_hole_has_inferred_steps() {
    for (ending, is_inferable) in [("_", true), ("1: p", false)] {
        let mut client = open(&format!("theorem t: p & q |- p\n  {ending}"));
        assert_eq!(checked_tree(&mut client, "theorem")["inferable"], is_inferable);
    }
}

#[test]
fn the_picture_follows_an_unsaved_edit() {
    let mut client = open(DETAILED);
    let tree = checked_tree(&mut client, "module");
    assert_eq!((&tree["problem"], &tree["summary"]), (&json!("Axiom K"), &json!("certified in K")));
    assert_eq!(nodes_where(&tree, "kind", "closed").len(), 2);

    client.replace(URI, "(lind Box) (rind Both)", "(lind Box) Both");
    let tree = checked_tree(&mut client, "module");
    let [failed] = nodes_where(&tree, "failed", true)[..] else { panic!("{tree}") };
    assert_eq!(client.covered(URI, &failed["range"]), "dectree (lind Box) Both");
    let goal = client.ask_at("modalcert/goal", URI, "module");
    assert!(goal["error"].as_str().unwrap().contains("not a literal"), "{goal}");
}

#[test]
fn a_reconstructed_step_is_selected_by_its_number() {
    let mut client = open(include_str!("../../../examples/two-worlds-essential.mcert"));
    let tree = checked_tree(&mut client, "modalProblem");
    for leaf in nodes_where(&tree, "kind", "closed") {
        assert!(client.covered(URI, &leaf["range"]).contains("closure"));
        let position = json!({"line": 0, "character": 0});
        let params =
            json!({"textDocument": {"uri": URI}, "position": position, "step": leaf["step"]});
        let goal = client.request("modalcert/goal", params);
        assert_eq!(goal["range"], leaf["range"]);
    }
    assert_eq!(nodes_where(&tree, "kind", "closed").len(), 2);
}

#[test]
fn only_the_false_one_of_two_problems_has_a_countermodel() {
    let mut client = open(include_str!("../../pictures/holes.mcert"));
    assert_eq!(checked_tree(&mut client, "fitcert")["countermodel"], Value::Null);
    let tree = checked_tree(&mut client, "modlab-cert");
    assert!(tree["countermodel"].as_str().unwrap().contains(">1.1.1<"), "{tree}");
}

#[test]
fn answers_stay_small_for_large_proofs() {
    for (family, size) in
        [("wide", 256), ("long", 20_000), ("alternating", 2_000), ("wide-simp", 256)]
    {
        let mut client = open(&large::certificate(family, size, true));
        let tree = checked_tree(&mut client, "modalProblem");
        assert!(!nodes_where(&tree, "failed", true).is_empty(), "{family}");
        let goal = client.ask_at("modalcert/goal", URI, "modalProblem");
        assert!(tree.to_string().len() + goal.to_string().len() < 300_000, "{family}");
    }
}

#[test]
fn no_problem_and_no_document_have_no_answer() {
    let mut client = open("% nothing yet");
    for method in ["modalcert/goal", "modalcert/proofTree"] {
        for uri in [URI, "file:///unknown.mcert"] {
            let params =
                json!({"textDocument": {"uri": uri}, "position": {"line": 9, "character": 9}});
            assert_eq!(client.request(method, params), Value::Null);
        }
    }
}

#[test]
fn the_picture_is_exported_in_each_format() {
    let mut client = open(DETAILED);
    for (format, expected) in [
        ("svg", "<svg "),
        ("latex", "\\documentclass"),
        ("latexFragment", "% The preamble needs"),
        ("text", "Axiom K\ncertified in K. Tableau, 8 steps."),
    ] {
        let position = json!({"line": 0, "character": 0});
        let params = json!({"textDocument": {"uri": URI}, "position": position, "format": format});
        let picture = client.request("modalcert/render", params);
        assert!(picture.as_str().unwrap().starts_with(expected), "{picture}");
    }
}
