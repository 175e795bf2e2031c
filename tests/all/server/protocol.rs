//! The server keeps to LSP's rules with any client, and never shows what is out of date.

use std::fs;

use serde_json::{Value, json};

use super::{BROKEN, DETAILED, uri_of};
use crate::support::client::{Client, URI, rich_capabilities};
use crate::support::large;

fn lens(client: &mut Client) -> String {
    let lenses = client.request("textDocument/codeLens", json!({"textDocument": {"uri": URI}}));
    lenses[0]["command"]["title"].as_str().unwrap().to_owned()
}

fn without_limits() -> Client {
    let options = json!({"timeout": 100_000, "maxSteps": 1e12});
    Client::start_with(
        json!({"capabilities": rich_capabilities(), "initializationOptions": options}),
    )
}

#[test]
fn values_from_a_later_protocol_are_passed_over_and_the_first_known_format_is_used() {
    for (formats, chosen) in [
        (json!(["html", "plaintext", "markdown"]), "plaintext"),
        (json!(["html", "markdown", "plaintext"]), "markdown"),
    ] {
        let mut client = Client::start_with(json!({"trace": "compact", "capabilities": {
            "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
            "textDocument": {"hover": {"contentFormat": formats}},
        }}));
        client.open(URI, DETAILED);
        assert_eq!(client.ask_at("textDocument/hover", URI, "Split)")["contents"]["kind"], chosen);
    }
}

#[test]
fn every_unknown_request_is_answered() {
    let mut client = Client::start();
    for method in ["$/unknown", "unknown"] {
        assert_eq!(client.respond_to(method, json!({}))["error"]["code"], -32601, "{method}");
    }
}

#[test]
fn a_removed_setting_has_its_default_again() {
    let has_hints = |client: &mut Client| {
        client.request("textDocument/inlayHint", client.whole(URI)) != json!([])
    };
    let push = |client: &mut Client, settings: Value| {
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    };
    let options = json!({"inlayHints": false});
    let mut client =
        Client::start_with(json!({"capabilities": {}, "initializationOptions": options}));
    client.open(URI, DETAILED);
    push(&mut client, json!({}));
    assert!(!has_hints(&mut client), "the initialization options hold");
    push(&mut client, json!({"modalcert": options}));
    push(&mut client, json!({"other": {}}));
    assert!(has_hints(&mut client));

    let workspace = json!({"configuration": true, "inlayHint": {"refreshSupport": true}});
    let mut client = Client::start_with(json!({"capabilities": {"workspace": workspace}}));
    client.open(URI, DETAILED);
    client.diagnostics(URI);
    for (settings, expected) in [(options, false), (Value::Null, true)] {
        client.settings = settings;
        push(&mut client, Value::Null);
        client.wait(|message| message["method"] == "workspace/inlayHint/refresh");
        assert_eq!(has_hints(&mut client), expected);
    }
}

/// More pigeons than holes, which no tableau proves in a lifetime.
fn hard_formula() -> String {
    let nest = |pigeon| (0..20).map(|hole| format!("p{pigeon}h{hole}")).collect::<Vec<_>>();
    let mut clauses: Vec<String> = (0..21).map(|pigeon| nest(pigeon).join(" | ")).collect();
    for (first, second) in (0..21).flat_map(|first| (0..first).map(move |second| (first, second))) {
        clauses.extend(nest(first).iter().zip(nest(second)).map(|(a, b)| format!("~{a} | ~{b}")));
    }
    format!("~(({}))", clauses.join(") & ("))
}

#[test]
fn a_proof_search_can_be_cancelled_and_ends_with_the_input() {
    let mut client = without_limits();
    let id = client.begin("modalcert/prove", json!({"formula": hard_formula()}));
    client.request("modalcert/prove", json!({"formula": "p | ~p"}));
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);

    client.begin("modalcert/prove", json!({"formula": hard_formula()}));
    client.close_input();
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn formatting_lets_hover_through_and_can_be_cancelled() {
    let mut client = Client::start();
    client.open(URI, &large::certificate("long", 20_000, false));
    let options = json!({"tabSize": 2, "insertSpaces": true});
    let format = json!({"textDocument": {"uri": URI}, "options": options});
    let hover =
        json!({"textDocument": {"uri": URI}, "position": client.range_of(URI, "eind")["start"]});
    let id = client.begin("textDocument/formatting", format);
    let hover = client.begin("textDocument/hover", hover);
    client.notify("$/cancelRequest", json!({"id": id}));
    assert!(client.response(hover)["result"]["contents"].is_object());
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

#[test]
fn a_text_that_is_undone_or_reloaded_is_checked_without_a_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a b.mcert");
    let (uri, mut client) = (&uri_of(&path), Client::start());
    client.open(uri, BROKEN);
    client.replace(uri, "dectree (lind World)", "dectree (rind World)");
    client.replace(uri, "dectree (rind World)", "dectree (lind World)");
    assert_eq!(client.text(uri), BROKEN);
    assert_eq!(client.verdict(uri)["verdict"], "rejected");

    fs::write(&path, format!("\u{feff}{DETAILED}")).unwrap();
    client.replace(uri, BROKEN, DETAILED);
    assert_eq!(client.verdict(uri)["verdict"], "certified");
}

#[test]
fn the_status_the_lens_and_the_diagnostics_follow_a_check_that_the_panel_asked_for() {
    let mut client = Client::start();
    client.open(URI, DETAILED);
    client.verdict(URI);
    client.replace(URI, "(lind World) (rind Split)", "(lind World) (lind Split)");
    assert!(lens(&mut client).starts_with("edited since it was certified in K"));
    client.ask_at("modalcert/proofTree", URI, "dectree");
    assert_eq!(client.verdict(URI)["summary"], "rejected in K");
    assert!(lens(&mut client).starts_with("rejected in K"));
    client.diagnostics_where(URI, |found| found.iter().any(|d| d["code"] == "not-complementary"));
}

#[test]
fn a_verdict_is_stored_before_it_is_announced() {
    // Finding the unused entries of the first problem takes far longer than its verdict.
    let mut client = without_limits();
    let second = &BROKEN[BROKEN.find("modalProblem").unwrap()..];
    client.open(URI, &(large::certificate("pigeons", 7, false) + second));
    client.verdict(URI);
    assert!(lens(&mut client).starts_with("certified in K"));
    let actions = client.actions(URI, &client.range_of(URI, "dectree (lind World)"));
    assert!(actions.iter().any(|action| action["title"] == "Repair this branch"), "{actions:?}");
}

#[test]
fn a_file_that_has_yet_to_be_written_has_no_error_and_no_verdict() {
    let mut client = Client::start();
    for text in ["", " \r\n% to do\n"] {
        client.open(URI, text);
        assert_eq!(client.verdict(URI)["verdict"], Value::Null);
        assert!(client.diagnostics(URI).is_empty());
    }
    client.replace(URI, "% to do", "module a.");
    assert_eq!(client.verdict(URI)["verdict"], "malformed");
}

#[test]
fn files_that_are_not_open_are_checked_on_request_and_again_when_they_change() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 6] = [
        ("bad é.mod", BROKEN.as_bytes()),
        ("open.mcert", BROKEN.as_bytes()),
        ("good.mcert", DETAILED.as_bytes()),
        ("empty.tableau", b""),
        ("go.mod", b"module example\n"),
        ("binary.mcert", b"\0\x01\x02\xff\0\0\0"),
    ];
    let mut uris = vec![uri_of(&folder.path().join("gone.mcert"))];
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
        uris.push(uri_of(&folder.path().join(name)));
    }
    let (bad, open, mut client) = (&uris[1], &uris[2], Client::start());
    let await_errors = |client: &mut Client, uri: &str, has_errors: bool| {
        client.wait(|message| {
            let found = message["params"]["diagnostics"].as_array();
            let has = found.map(|all| all.iter().any(|d| d["code"] == "not-complementary"));
            message["params"]["uri"] == uri && has == Some(has_errors)
        });
    };
    client.open(open, DETAILED);
    let tally = client.request("modalcert/checkFiles", json!({"uris": uris, "workDoneToken": "t"}));
    assert_eq!(tally, json!({"certified": 2, "unknown": 0, "rejected": 1, "malformed": 1}));
    await_errors(&mut client, bad, true);
    client.wait(|it| it["params"]["token"] == "t" && it["params"]["value"]["percentage"].is_u64());

    fs::write(folder.path().join(files[0].0), DETAILED).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": bad, "type": 2}]}));
    await_errors(&mut client, bad, false);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": open}}));
    await_errors(&mut client, open, true);
}

#[test]
fn progress_on_a_clients_token_ends_before_the_response() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.mcert");
    fs::write(&file, DETAILED).unwrap();
    let mut client = Client::start();
    // Messages that race are sometimes in order, so one round would show little.
    for round in 0..30 {
        let uris = vec![uri_of(&file); round % 3];
        client.request("modalcert/checkFiles", json!({"uris": uris, "workDoneToken": round}));
        let earlier = client.unread.iter().filter(|message| message["params"]["token"] == round);
        let kinds: Vec<&Value> = earlier.map(|it| &it["params"]["value"]["kind"]).collect();
        assert_eq!(kinds, [vec!["begin"], vec!["report"; uris.len()], vec!["end"]].concat());
    }
}

#[test]
fn a_cancelled_check_of_files_stops_its_search() {
    let folder = tempfile::tempdir().unwrap();
    let [hard, easy] = ["hard.mcert", "easy.mcert"].map(|name| folder.path().join(name));
    fs::write(&hard, large::certificate("pigeons", 14, false)).unwrap();
    fs::write(&easy, DETAILED).unwrap();
    let mut client = without_limits();
    let id = client.begin("modalcert/checkFiles", json!({"uris": [uri_of(&hard)]}));
    client.wait(|message| message["params"]["value"]["message"] == "1 of 1");
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
    client.wait(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(
        client.request("modalcert/checkFiles", json!({"uris": [uri_of(&easy)]}))["certified"],
        1
    );
}

#[test]
fn a_session_that_is_piped_in_gets_all_its_answers() {
    let item = json!({"uri": URI, "languageId": "modalcert", "version": 1, "text": DETAILED});
    let mut client = Client::start();
    client.notify("textDocument/didOpen", json!({"textDocument": item}));
    let params = json!({"textDocument": {"uri": URI}});
    client.send(json!({"id": "\"é", "method": "textDocument/documentSymbol", "params": params}));
    client.close_input();
    assert_eq!(client.wait(|message| message["id"] == "\"é")["result"][0]["name"], "axiom K");
}

#[test]
fn a_question_that_cannot_be_asked_names_the_parameter_at_fault() {
    let mut client = Client::start();
    for (formula, logic, fault) in
        [("p ->", "K", "formula"), ("p", "S9", "logic"), ("[a]p | <b>p", "K", "evidence")]
    {
        for proof in [true, false] {
            let params =
                json!({"formula": formula, "logic": logic, "evidence": "detailed", "proof": proof});
            assert_eq!(client.respond_to("modalcert/prove", params)["error"]["data"], fault);
        }
    }
}

#[test]
fn the_name_or_else_the_first_word_chooses_the_language() {
    let mut client = Client::start();
    let named = "file:///proofs/a.tableau";
    client.open(named, DETAILED);
    assert_eq!(client.verdict(named)["verdict"], "malformed");
    client.open(URI, DETAILED);
    assert_eq!(client.verdict(URI)["verdict"], "certified");
    client.replace(URI, DETAILED, "theorem t in KT: □p ⊢ p\n  1: p\n  ×\n");
    assert_eq!(client.verdict(URI)["summary"], "certified in KT (reflexive)");
    client.replace(URI, "KT", "K");
    assert_eq!(client.verdict(URI)["summary"], "rejected in K", "without a save");
}
