//! Models and open branches in the panel, and that no request gives an exercise away.

use serde_json::{Value, json};

use crate::support::client::{Client, anywhere, position};

const URI: &str = "file:///class/a.tableau";

const REQUESTS: [&str; 22] = [
    "textDocument/hover",
    "textDocument/inlayHint",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "textDocument/codeLens",
    "textDocument/codeAction",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/formatting",
    "textDocument/onTypeFormatting",
    "modalcert/typed",
    "modalcert/goal",
    "modalcert/proofTree",
    "modalcert/render",
];

/// All that the server says of `text`, with the cursor at each place in turn. Clicks are left out.
fn everything(text: &str) -> String {
    let mut client = Client::start();
    client.open(URI, text);
    let mut said = vec![client.verdict(URI)];
    for (offset, _) in text.char_indices().chain([(text.len(), ' ')]) {
        let mut params = anywhere(URI, &position(text, offset));
        for (key, value) in [
            ("inferred", json!(true)),
            ("format", json!("text")),
            ("ch", json!("\n")),
            ("newName", json!("r")),
        ] {
            params[key] = value;
        }
        for method in REQUESTS {
            let mut response = client.respond_to(method, params.clone());
            assert_ne!(response["error"]["code"], -32602, "{method}");
            let actions = response["result"].as_array().filter(|_| method.ends_with("codeAction"));
            for action in actions.into_iter().flatten() {
                said.push(client.respond_to("codeAction/resolve", action.clone())["result"].take());
            }
            said.extend([response["result"].take(), response["error"].take()]);
        }
    }
    // By now any advice has come too, and a save has it all published again.
    client.unread.clear();
    client.save(URI);
    said.push(client.diagnostics(URI).into());
    Value::from(said).to_string()
}

#[test]
fn every_request_of_the_server_is_tried() {
    let source = include_str!("../../../src/server/protocol.rs");
    let standard =
        source.matches("    async fn ").count() - source.matches("async fn did_").count();
    let custom = include_str!("../../../src/server/mod.rs").matches(".custom_method(").count();
    // The rest: `initialize`, `initialized`, `shutdown`, resolving an action, `checkFiles` and `moves` below,
    // and `prove`, which takes no document.
    assert_eq!(standard + custom, REQUESTS.len() + 7);
}

/// The statement is valid in KT, and not in K4.
#[test]
fn a_valid_and_an_invalid_exercise_get_the_same_answers() {
    for body in [
        "",
        "  _\n",
        "  1: □□p\n  1: ¬□p\n  \n",
        "  1: □□p\n  1: ¬□p\n  open\n",
        "  1: □□p\n  1: ¬□p\n  1.1: p\n  ×\n",
    ] {
        let [valid, invalid] = ["KT", "K4"].map(|logic| {
            let said = everything(&format!("exercise e in {logic}: □□p ⊢ □p\n{body}"));
            said.replace("KT", "K4").replace("reflexive", "transitive")
        });
        assert_eq!(valid, invalid, "{body}");
    }
}

#[test]
fn what_a_theorem_is_told_an_exercise_is_not() {
    let secrets = [
        ("KT: □□p ⊢ □p\n  _\n", &["can be filled", "[inferred]", "Fill this hole", "1.1: ¬p"][..]),
        ("K: □p ⊢ p\n  1: □p\n  1: ¬p\n", &["not valid", "Change the logic", "Countermodel"][..]),
        ("K: p ∧ q ⊢ p\n  1: p ∧ q\n  1: ¬p\n  1: ¬q\n", &["theorem is valid", "1: q"][..]),
        ("K:\n  W = {w, v}\n  V(p) = {v}\n  ¬p at _\n", &["{w}", "Fill this hole", " marked"][..]),
    ];
    for (problem, secrets) in secrets {
        let keyword = if problem.starts_with("K:\n") { "model" } else { "theorem" };
        let [told, kept] =
            [keyword, "exercise"].map(|it| everything(&format!("{it} e in {problem}")));
        for secret in secrets {
            assert!(told.contains(secret) && !kept.contains(secret), "{secret} in {problem}");
        }
    }
}

#[test]
fn a_file_that_is_checked_on_disk_gives_nothing_away() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("e.tableau");
    std::fs::write(&path, "exercise e: □p ⊢ p\n  1: □p\n  1: ¬p\n").unwrap();
    let (mut client, uri) = (Client::start(), super::uri_of(&path));
    client.request("modalcert/checkFiles", json!({"uris": [uri]}));
    let published = client.wait(|it| it["method"] == "textDocument/publishDiagnostics");
    let messages = Vec::from_iter(
        published["params"]["diagnostics"].as_array().unwrap().iter().map(|it| &it["message"]),
    );
    assert_eq!(messages, ["this branch is unfinished"]);
}

#[test]
fn an_exercise_offers_only_the_moves_of_the_line_at_the_cursor() {
    let mut client = Client::start();
    client.open(URI, "exercise e: ¬◇¬p ⊢ p ∧ ◇⊤\n");
    let mut rules = Vec::new();
    for line in ["exercise", "exercise", "exercise", "1. 1", "2. 1", "3. 1"] {
        let moves = client.ask_at("modalcert/moves", URI, line)["moves"].take();
        let Some(first) = moves.get(0) else {
            rules.push("none".to_owned());
            continue;
        };
        client.apply(URI, first["edits"].as_array().unwrap());
        rules.push(first["rule"].as_str().unwrap().to_owned());
    }
    assert_eq!(rules, ["premise", "negated conclusion", "none", "none", "¬∧", "open"]);
    assert_eq!(client.verdict(URI)["summary"], "countermodel verified in K");
}

#[test]
fn without_help_there_are_no_moves_and_without_marks_every_answer_looks_the_same() {
    let mut client = Client::start();
    client.open(
        URI,
        "help none\nexercise a: p ∧ q ⊢ p\n  1: p ∧ q\nexercise b: p → p\n  by axioms\n  1. p → p  T",
    );
    assert_eq!(client.ask_at("modalcert/moves", URI, "1: p ∧ q"), Value::Null);
    let end = position(client.text(URI), client.text(URI).len());
    let completions = client.request("textDocument/completion", anywhere(URI, &end));
    assert_eq!(completions, Value::Null);
    assert_eq!(client.verdict(URI)["verdict"], "rejected");
    client.replace(URI, "help none", "help usual");
    assert_eq!(client.ask_at("modalcert/moves", URI, "1: p ∧ q")["isExercise"], true);

    // Each answer is right in KT, and wrong in K4.
    for body in ["□p ⊢ p\n  1: □p\n  1: ¬p\n  1: p\n  ×\n", "□p → p\n  by axioms\n  1. □p → p  T\n"]
    {
        let [right, wrong] = ["KT", "K4"].map(|logic| {
            let said = everything(&format!("help marks off\nexercise e in {logic}: {body}"));
            said.replace("KT", "K4").replace("reflexive", "transitive")
        });
        assert!(right.contains("not marked") && !right.contains("certified"));
        assert!(right == wrong, "some request tells a right answer from a wrong one:\n{body}");
    }
}

#[test]
fn the_panel_marks_the_worlds_where_the_subformula_at_the_cursor_holds() {
    let documents = [
        ("model m:\n  W = {w, v}\n  R = wRv\n  V(p) = {v}\n  w ⊨ q ∨ ◇p\n", "◇p", json!(["w"])),
        (
            "model m:\n  W = {w, v}\n  R = wRv\n  V(p) = {v}\n  w ⊭ q ∨ □p\n",
            "□p",
            json!(["w", "v"]),
        ),
        ("countermodel c: □p → p\n  W = {v, w}\n  R = wRv\n  V(p) = {v}\n", "p\n", json!(["v"])),
        ("countermodel c: ◇p ⊢ q\n  w: ◇p\n  v: p\n  open\n", "p\n  open", json!(["v"])),
    ];
    for (text, needle, worlds) in documents {
        let mut client = Client::start();
        client.open(URI, text);
        client.verdict(URI);
        let tree = client.ask_at("modalcert/proofTree", URI, needle);
        assert_eq!(tree["marks"]["worlds"], worlds, "{text}");
        let marked = tree["countermodel"].as_str().unwrap().matches(" marked\"").count();
        assert_eq!(marked, worlds.as_array().unwrap().len());
    }
}
