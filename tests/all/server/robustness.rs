//! Odd messages, damaged files and clients that vanish do no harm.

use serde_json::{Value, json};

use super::{BROKEN, DETAILED, ESSENTIAL, S4, codes, hover, opened};
use crate::support::client::{Client, URI, anywhere, position};
use crate::support::large;

const AT_A_POSITION: [&str; 11] = [
    "textDocument/hover",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/selectionRange",
    "textDocument/prepareRename",
    "textDocument/codeAction",
    "textDocument/inlayHint",
    "textDocument/semanticTokens/range",
];
const ON_A_DOCUMENT: [&str; 5] = [
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/codeLens",
    "textDocument/formatting",
    "textDocument/semanticTokens/full",
];

#[test]
fn odd_positions_uris_and_bursts_do_no_harm() {
    let mut client = Client::start();
    let text = format!("% 😀\n{BROKEN}");
    for uri in [
        "untitled:Untitled-1",
        "file:///a%20b/%C3%A9%5E%25.mod",
        "file:///a b/é^100%.mod",
        "file:///c%3A/x.mod",
    ] {
        client.open(uri, &text);
        assert_eq!(codes(&client.diagnostics(uri)), ["not-complementary"], "{uri}");
        assert_eq!(client.ask_at("textDocument/definition", uri, "World none")["uri"], uri);
    }
    client.open(URI, &text);
    for (line, character) in [(0, 3), (0, 999), (999, 0), (u32::MAX, u32::MAX)] {
        let at = json!({"line": line, "character": character});
        AT_A_POSITION.iter().for_each(|method| drop(client.request(method, anywhere(URI, &at))));
        client.send_change(URI, json!({"range": {"start": at, "end": at}, "text": " "}));
    }
    client.send_change(URI, json!({"text": text}));
    for burst in 0..300 {
        client.replace(
            URI,
            if burst % 2 == 0 { "(dectree World" } else { "dectree World" },
            if burst % 2 == 0 { "dectree World" } else { "(dectree World" },
        );
    }
    assert!(hover(&mut client, URI, "Split)").starts_with("**`1.1: ¬p ∨ q`**"));

    client.notify(
        "workspace/didRenameFiles",
        json!({"files": [{"oldUri": URI, "newUri": "file:///moved.mcert"}]}),
    );
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.notify("workspace/didDeleteFiles", json!({"files": [{"uri": URI}]}));
    client.send_change(URI, json!({"text": "after the close"}));
    client.save(URI);
    for (method, uri) in
        AT_A_POSITION.iter().chain(&ON_A_DOCUMENT).zip([URI, "file:///never-opened"].iter().cycle())
    {
        assert_eq!(
            client.request(method, anywhere(uri, &json!({"line": 9, "character": 9}))),
            Value::Null,
            "{method}"
        );
    }
    client.open("file:///moved.mcert", DETAILED);
    assert_eq!(client.verdict("file:///moved.mcert")["verdict"], "certified");
}

#[test]
fn a_message_that_is_not_json_rpc_fails_alone_and_half_a_surrogate_pair_is_text() {
    let mut client = opened(DETAILED);
    for body in ["{\"id\": ", "[]", "{\"no\": \"method\"}"] {
        client.send_body(body);
        client.wait(|message| message["error"]["code"] == -32700);
    }
    let start = json!({"line": 0, "character": 1});
    let change = json!({"range": {"start": start, "end": start}, "text": "HALF \\ud83d 😀\n"});
    let params = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": [change]});
    client.send_body(
        &json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params})
            .to_string()
            .replace("HALF", "\\ud83d"),
    );
    let published = client.wait(|message| {
        message["params"]["version"] == 2 && message["params"]["diagnostics"].is_array()
    });
    assert_eq!(
        published["params"]["diagnostics"][0]["range"]["start"]["line"], 1,
        "the rest of the comment is code now"
    );
}

#[test]
fn no_request_fails_at_any_position_of_a_damaged_file() {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};
    const PIECES: [&str; 14] = [
        "",
        "(",
        ")",
        "[",
        "]",
        ",",
        ".",
        "_",
        "\"",
        "/*",
        "😀",
        " none ",
        " dectree ",
        " [_ | _] ",
    ];
    let (mut rng, mut client) = (TestRng::deterministic_rng(RngAlgorithm::ChaCha), Client::start());
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    for (round, example) in [BROKEN, ESSENTIAL, S4].iter().cycle().take(12).enumerate() {
        let mut text = example[example.find("modalProblem").unwrap()..].to_owned();
        for _ in 0..=below(3) {
            let start = text.floor_char_boundary(below(text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + below(12)),
                PIECES[below(PIECES.len())],
            );
        }
        client.open(URI, &text);
        // The first file gets every position, and the later ones a sample.
        let offsets = text
            .char_indices()
            .map(|(at, _)| at)
            .chain([text.len()])
            .step_by(if round == 0 { 1 } else { 11 });
        for at in offsets.map(|offset| position(&text, offset)) {
            AT_A_POSITION
                .iter()
                .for_each(|method| drop(client.request(method, anywhere(URI, &at))));
        }
        ON_A_DOCUMENT
            .iter()
            .for_each(|method| drop(client.request(method, anywhere(URI, &position(&text, 0)))));
        assert!(client.verdict(URI)["verdict"].is_string());
    }
}

#[test]
fn the_server_ends_when_told_to_or_when_its_client_is_gone() {
    let search = large::certificate("pigeons", 14, false);
    let searching = |initialize: Value| {
        let mut client = Client::start_with(initialize);
        client.open(URI, &search);
        client
    };
    for params in [Value::Null, json!({})] {
        let mut client = searching(json!({"capabilities": {}}));
        assert_eq!(client.request("shutdown", params.clone()), Value::Null);
        client.notify("exit", params);
        assert_eq!(client.process.wait().unwrap().code(), Some(0), "with its input still open");
    }
    let mut client = searching(json!({"capabilities": {}}));
    client.notify("exit", Value::Null);
    assert_eq!(client.process.wait().unwrap().code(), Some(1), "without a shutdown");

    let mut client = searching(json!({"capabilities": {}}));
    client.close_input();
    assert_eq!(client.process.wait().unwrap().code(), Some(1), "at the end of its input");

    if cfg!(target_os = "linux") {
        let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
        let mut client = searching(json!({"capabilities": {}, "processId": editor.id()}));
        editor.kill().unwrap();
        editor.wait().unwrap();
        assert_eq!(
            client.process.wait().unwrap().code(),
            Some(1),
            "when the editor's process is gone"
        );
    }
}
