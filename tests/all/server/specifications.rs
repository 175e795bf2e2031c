//! A specification and a certificate in its format, side by side in an editor.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{codes, hover, uri_of};
use crate::support::client::{Client, URI, rich_capabilities};

const SPECIFICATION: &str = include_str!("../../../examples/nested/nested.mod");
const CERTIFICATE: &str = include_str!("../../../examples/nested/axiom-k.mcert");

/// A client with the certificate open, and the URIs of that and of the specification beside it.
fn opened(specification: &str) -> (TempDir, Client, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let [module, certificate] = ["nested.mod", "k.mcert"].map(|name| folder.path().join(name));
    fs::write(&module, specification).unwrap();
    let mut client = Client::start();
    client.open(&uri_of(&certificate), CERTIFICATE);
    (folder, client, uri_of(&certificate), uri_of(&module))
}

fn await_verdict(client: &mut Client, uri: &str, verdict: &str) {
    client.wait(|it| {
        let status = &it["params"];
        it["method"] == "modalcert/status"
            && status["uri"] == uri
            && status["state"] == "done"
            && status["verdict"] == verdict
    });
}

#[test]
fn a_hover_shows_the_sequent_of_a_part_and_the_formula_of_an_index() {
    let (_folder, mut client, uri, _) = opened(SPECIFICATION);
    assert_eq!(client.verdict(&uri)["verdict"], "certified");
    let shown = ["push minor", "minor here", "not-q)", "both\n    (and"]
        .map(|at| hover(&mut client, &uri, at));
    expect_test::expect![[r#"
        This is used at the sequent  
        **`⊢ ⟨major, 1: ◇(p ∧ ¬q)⟩, ⟨rest, 1: ◇¬p ∨ □q⟩, ⟨minor, 1: ◇¬p⟩, ⟨goal, 1: □q⟩, ⟨edge, ¬R(1, 1.1)⟩, ⟨q, 1.1: q⟩ ⇑ ·`**

        `decide ⟨minor, 1: ◇¬p⟩` by `nested.mod:13`  
        `∃ on 1: ◇¬p, at 1.1` by `nested.mod:39`  
        `∧⁺ on R(1, 1.1) ∧⁺ 1.1: ¬p` by `nested.mod:41`  
        `init R(1, 1.1), with ⟨edge, ¬R(1, 1.1)⟩` by `nested.mod:42`  
        `release 1.1: ¬p` by `nested.mod:21`  
        `store ⟨not-p, 1.1: ¬p⟩` by `nested.mod:24`  

        ---
        **`1: ◇¬p`** in the sequent  
        `1: □p` in the tableau

        It is stored under the index `minor`
        ---
        **`1.1: ¬q`** in the sequent  
        `1.1: q` in the tableau

        It is stored under the index `not-q`
        ---
        **`1.1: p ∧ ¬q`** in the sequent  
        `1.1: ¬p ∨ q` in the tableau

        It is stored under the index `both`"#]].assert_eq(&shown.join("\n---\n"));

    // The text has not been saved, and the hover is about it all the same.
    client.replace(&uri, "(push minor here", "(push minor there");
    assert!(hover(&mut client, &uri, "push minor").contains("fails"));
    assert!(hover(&mut client, &uri, "id q").starts_with("No step"));
}

#[test]
fn the_panel_steps_through_the_derivation_with_its_clauses() {
    let (_folder, mut client, uri, _) = opened(SPECIFICATION);
    client.verdict(&uri);
    let tree = client.ask_at("modalcert/proofTree", &uri, "open goal");
    let nodes = tree["nodes"].as_array().unwrap();
    let current = nodes.iter().find(|node| node["current"] == true).unwrap();
    assert_eq!(current["label"], "decide ⟨goal, 1: □q⟩");
    assert_eq!(client.covered(&uri, &current["range"]), "open goal here q");
    assert_eq!(nodes.iter().filter(|node| node["kind"] == "closed").count(), 2);

    let step = current["step"].as_u64().unwrap() + 2;
    let place =
        json!({"textDocument": {"uri": uri}, "position": current["range"]["start"], "step": step});
    let description = client.request("modalcert/goal", place)["description"].to_string();
    assert!(description.contains("∀ on 1: □q, making 1.1"), "{description}");
    assert!(
        description.contains("(nested.mod:34): all_kc (nested Nests (open _ Nest A Next))"),
        "{description}"
    );
}

#[test]
fn a_constructor_leads_to_the_clauses_that_match_it() {
    let (_folder, mut client, uri, module) = opened(SPECIFICATION);
    client.open(&module, SPECIFICATION);
    let found = client.ask_at("textDocument/definition", &uri, "push minor");
    let shown = |place: &Value| client.covered(place["uri"].as_str().unwrap(), &place["range"]);
    let shown = Vec::from_iter(found.as_array().unwrap().iter().map(shown));
    assert_eq!(shown, ["push Name _ _ _", "push _ Nest A Next"]);
    assert_eq!(client.ask_at("textDocument/definition", &uri, "nested.\n")["uri"], module);
    let clauses = client.ask_at("textDocument/definition", &module, "principal Proof");
    assert_eq!(clauses.as_array().unwrap().len(), 5);
}

#[test]
fn saving_a_specification_checks_its_certificates_again() {
    let lacking = SPECIFICATION.replace("release_ke Cert Cert.", "% here");
    let (folder, mut client, uri, module) = opened(&lacking);
    assert_eq!(client.verdict(&uri)["verdict"], "rejected");
    client.open(&module, &lacking);
    let status = client.verdict(&module);
    assert_eq!((&status["verdict"], &status["summary"]), (&Value::Null, &json!("specification")));

    client.replace(&module, "% here", "release_ke Cert Cert.");
    fs::write(folder.path().join("nested.mod"), SPECIFICATION).unwrap();
    client.save(&module);
    await_verdict(&mut client, &uri, "certified");

    fs::remove_file(folder.path().join("nested.mod")).unwrap();
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": module, "type": 3}]}),
    );
    await_verdict(&mut client, &uri, "malformed");
}

#[test]
fn a_specification_is_checked_as_it_is_typed() {
    let mut client = Client::start();
    client.open(URI, "module m.\nrelease_ke Cert Cert.\n");
    client.verdict(URI);
    client.replace(URI, "Cert.", "Cert'.\ninitial_ke (a.");
    let found = client.diagnostics_where(URI, |found| !found.is_empty());
    assert!(codes(&found).contains(&"unclosed-bracket"));
    assert_eq!(found.iter().filter(|it| it["code"] == "singleton-variable").count(), 2);
    assert!(hover(&mut client, URI, "release_ke").contains("release_ke Cert Cert'"));
    let help = client.ask_at("textDocument/signatureHelp", URI, "Cert'");
    assert_eq!(help["signatures"][0]["label"], "release_ke Cert Cert'");
    assert_eq!(client.ask_at("textDocument/signatureHelp", URI, "\ninitial_ke"), Value::Null);
}

#[test]
fn the_setting_path_starts_at_the_workspace() {
    let root = uri_of(Path::new(env!("CARGO_MANIFEST_DIR")));
    let mut client =
        Client::start_with(json!({"capabilities": rich_capabilities(), "rootUri": root}));
    client.open(URI, CERTIFICATE);
    assert_eq!(client.verdict(URI)["verdict"], "malformed");
    let settings = json!({"settings": {"modalcert": {"path": ["examples/nested"]}}});
    client.notify("workspace/didChangeConfiguration", settings);
    await_verdict(&mut client, URI, "certified");
}

#[test]
fn a_specification_that_loops_holds_up_no_request_and_no_edit() {
    let options =
        json!({"capabilities": rich_capabilities(), "initializationOptions": {"timeout": 1e6}});
    let mut client = Client::start_with(options);
    let certificate = CERTIFICATE.replace("accumulate nested.", "");
    client.open(URI, &format!("release_ke C D :- release_ke C D.\n{SPECIFICATION}{certificate}"));
    assert!(hover(&mut client, URI, "release_ke").contains("release"));
    assert_eq!(client.ask_at("textDocument/hover", URI, "push minor"), Value::Null);
    client.replace(URI, "release_ke C D :- release_ke C D.", "");
    client.save(URI);
    await_verdict(&mut client, URI, "certified");
}
