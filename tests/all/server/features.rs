//! What an editor's user sees and does.

use serde_json::{Value, json};

use super::{BROKEN, DETAILED, ESSENTIAL, S4, codes, hover, opened};
use crate::support::client::{Client, URI, rich_capabilities};
use crate::support::large;

#[test]
fn a_broken_closure_is_marked_on_save_and_cleared_when_mended() {
    let mut client = opened(ESSENTIAL);
    assert_eq!(client.diagnostics(URI), [(); 0].map(|()| Value::Null));
    client.replace(URI, "(rind Split)", "(lind Split)");
    assert!(client.diagnostics(URI).is_empty(), "the kernel waits for a save");
    client.save(URI);
    let diagnostics = client.diagnostics(URI);
    let error = diagnostics.iter().find(|d| d["code"] == "not-complementary").unwrap();
    assert_eq!(client.covered(URI, &error["range"]), "closure (lind World) (lind Split)");
    assert_eq!(client.covered(URI, &error["relatedInformation"][0]["location"]["range"]), "(++ q)");
    assert!(hover(&mut client, URI, "bind (lind (lind").starts_with("**`1.1: p`**"));

    client.replace(URI, "World) (lind Split)", "World) (rind Split)");
    client.save(URI);
    assert_eq!(client.verdict(URI)["summary"], "certified in K");
    client.diagnostics_where(URI, <[Value]>::is_empty);
}

#[test]
fn between_saves_findings_move_with_the_text_and_lints_are_live() {
    let mut client = opened(BROKEN);
    client.replace(URI, "module", "% é😀\n\nmodule");
    client.replace(URI, "[]),\n", "[]),\n/* 😀 */");
    client.replace(URI, "(lind Split)", "(lind (lind Split))");
    let diagnostics = client.diagnostics(URI);
    assert_eq!(codes(&diagnostics), ["invalid-index", "not-complementary"]);
    assert_eq!(
        client.covered(URI, &diagnostics.last().unwrap()["range"]),
        "dectree (lind World) (bind (lind (lind eind)) World)"
    );

    client.replace(URI, "(lind World)", "(lind World");
    assert_eq!(codes(&client.diagnostics(URI)), ["invalid-index", "unclosed-bracket"]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.wait(|message| message["params"] == json!({"uri": URI, "diagnostics": []}));
}

#[test]
fn settings_take_effect_at_once() {
    let mut client = Client::start_with(
        json!({"capabilities": rich_capabilities(), "initializationOptions": {"checkWhileTyping": true}}),
    );
    client.open(URI, ESSENTIAL);
    client.replace(URI, "(rind Split)", "(lind Split)");
    assert_eq!(client.verdict(URI)["verdict"], "rejected");

    client.replace(URI, "World) (lind Split)", "World) (rind Split)");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"modalcert": {"timeout": 0, "reading": "sequent", "maxSize": "big"}}}),
    );
    client.diagnostics_where(URI, |diagnostics| codes(diagnostics) == ["limit-reached"]);
    client.wait(|message| {
        message["params"]["message"].as_str().is_some_and(|text| text.contains("modalcert.maxSize"))
    });
    let hints = client.request(
        "textDocument/inlayHint",
        json!({"textDocument": {"uri": URI}, "range": client.range_of(URI, "(rind Split)]")}),
    );
    assert_eq!(hints[0]["label"], "1.1: q × 1.1: ¬q");
}

#[test]
fn columns_count_bytes_for_a_client_that_offers_utf8() {
    let text = BROKEN.replace("(dectree (lind World)", "/* é😀 */ (dectree (lind World)");
    for (offered, chosen, column) in
        [(json!(["utf-16"]), "utf-16", 19), (json!(["utf-16", "utf-8"]), "utf-8", 22)]
    {
        let mut client = Client::start_with(
            json!({"capabilities": {"general": {"positionEncodings": offered}}}),
        );
        assert_eq!(client.announced["capabilities"]["positionEncoding"], chosen);
        client.open(URI, &text);
        assert_eq!(
            client.diagnostics(URI).last().unwrap()["range"]["start"],
            json!({"line": 15, "character": column})
        );
    }
}

#[test]
fn a_bare_client_gets_nothing_that_it_did_not_announce() {
    let mut client = Client::start_with(json!({"capabilities": {}}));
    client.open(
        URI,
        &[BROKEN, &ESSENTIAL.replace("[closure", "[closure eind eind, closure")].concat(),
    );
    let diagnostics =
        client.diagnostics_where(URI, |found| found.iter().any(|d| d["code"] == "theorem-valid"));
    assert!(
        diagnostics
            .iter()
            .all(|d| d.get("relatedInformation").is_none() && d.get("tags").is_none())
    );
    assert_eq!(client.ask_at("textDocument/hover", URI, "Split)")["contents"]["kind"], "plaintext");
    client.replace(URI, "(dectree Split none [", "_ /*");
    client.replace(URI, "World) [])])])])])])])", "*/])])])])])");
    let item = &client.ask_at("textDocument/completion", URI, "_ /*")["items"][0];
    assert!(
        item.get("insertTextFormat").is_none()
            && item["textEdit"]["newText"] == "(dectree Split none [\n  _,\n  _])"
    );
    let document = json!({"textDocument": {"uri": URI}, "range": client.range_of(URI, "_ /*"), "context": {"diagnostics": []}});
    assert!(
        client.request("textDocument/documentSymbol", document.clone())[0]
            .get("location")
            .is_some()
    );
    assert_eq!(client.request("textDocument/codeAction", document), Value::Null);
    assert!(
        client.unread.iter().all(|message| message["method"] == "textDocument/publishDiagnostics"),
        "{:?}",
        client.unread
    );
}

#[test]
fn axiom_k_is_proved_from_an_empty_tree_by_completions_alone() {
    let mut client = opened(
        "modalProblem \"K\" ((dia (-- p) !! box (++ q)) !! dia (++ p && -- q))\n(fitcert [] _ []).\n",
    );
    for _ in 0..20 {
        if client.text(URI).contains('_') {
            let best = client.ask_at("textDocument/completion", URI, "_")["items"][0].take();
            client.apply(URI, &[best["textEdit"].clone()]);
        }
    }
    client.save(URI);
    assert!(
        client.verdict(URI)["verdict"] == "certified" && !client.text(URI).contains('_'),
        "{}",
        client.text(URI)
    );
}

#[test]
fn code_actions_mend_fill_tidy_convert_and_name() {
    let swapped = DETAILED.replace("(lind World) (rind Split)", "(rind Split) (lind World)");
    let with_hole = DETAILED.replace("(dectree (lind World) (rind Split) [])", "_");
    let wasteful = ESSENTIAL.replace("[closure", "[closure eind eind,\n     closure");
    let incomplete = ESSENTIAL.replace(",\n     boxinfo (rind eind) World", "");
    let named = DETAILED
        .replace("(lind (lind eind))", "I1")
        .replace("World.\n", "World,\n  I1 = lind (lind eind).\n");
    for (text, at, title, expected) in [
        (
            BROKEN,
            "dectree (lind World)",
            "Repair this branch",
            BROKEN.replace(
                "(lind World) (bind (lind (lind eind)) World)",
                "(lind World) (rind Split)",
            ),
        ),
        (&swapped, "dectree (rind Split)", "Swap the literals", DETAILED.to_owned()),
        (&with_hole, "_", "Fill this hole", DETAILED.to_owned()),
        (&wasteful, "eind eind", "Remove unused entries", ESSENTIAL.to_owned()),
        (&incomplete, "simpfitcert", "Add the missing closure or boxinfo", ESSENTIAL.to_owned()),
        (DETAILED, "lind (lind eind))", "Extract a named index", named.clone()),
        (&named, "I1", "Inline this named index", DETAILED.to_owned()),
    ] {
        let mut client = opened(text);
        let actions = client.actions(URI, &client.range_of(URI, at));
        client.apply_action(
            URI,
            actions
                .iter()
                .find(|action| action["title"] == title)
                .unwrap_or_else(|| panic!("no {title}: {actions:?}")),
        );
        assert_eq!(client.text(URI), expected, "{title}");
    }
    let mut client = opened(DETAILED);
    let convert = client.actions(URI, &client.range_of(URI, "fitcert")).remove(0);
    client.apply_action(URI, &convert);
    client.save(URI);
    assert!(
        client.verdict(URI)["verdict"] == "certified" && client.text(URI).contains("simpfitcert")
    );
    assert_eq!(
        client.respond_to("codeAction/resolve", convert)["error"]["code"],
        -32801,
        "an action for an older text"
    );
}

#[test]
fn lenses_tokens_renaming_and_formatting_answer_in_the_protocols_terms() {
    let mut client = opened(&format!(
        "/* 😀\n*/ {}",
        S4.replace("(dectree eind [", "(dectree reflx-ind [(dectree eind [")
            .replace("])\n    (diabox-map", "])])\n    (diabox-map")
            .replace("(snum znum)", "_")
            .replace("[axiom-entry", "[axiom-entry reflx-ind [default-ind], axiom-entry")
    ));
    let document =
        json!({"textDocument": {"uri": URI}, "options": {"tabSize": 2, "insertSpaces": true}});
    assert_eq!(
        client.request("textDocument/codeLens", document.clone())[0]["command"]["title"],
        "certified in S4 (reflexive, transitive) · 11 steps · 7 entries"
    );
    let faded =
        client.diagnostics_where(URI, |found| found.iter().any(|d| d["tags"] == json!([1])));
    assert_eq!(
        client.covered(URI, &faded.iter().find(|d| d["code"] == "unused").unwrap()["range"]),
        "dectree reflx-ind"
    );

    let all = client.request("textDocument/semanticTokens/full", document.clone())["data"].take();
    assert_eq!(all.as_array().unwrap()[..10], [0, 0, 5, 9, 0, 1, 0, 2, 9, 0]);
    let range = client.range_of(URI, "(-- p) !!");
    let part = client.request(
        "textDocument/semanticTokens/range",
        json!({"textDocument": {"uri": URI}, "range": range}),
    )["data"]
        .take();
    assert_eq!(part, json!([range["start"]["line"], 8, 2, 3, 0, 0, 3, 1, 4, 0, 0, 3, 2, 3, 0]));

    let mut rename = json!({"textDocument": {"uri": URI}, "position": client.range_of(URI, "Far")["start"], "newName": "far"});
    assert!(
        client.respond_to("textDocument/rename", rename.clone())["error"]["message"]
            .as_str()
            .unwrap()
            .contains("capital")
    );
    rename["newName"] = "Distant".into();
    let edit = json!({"edit": client.request("textDocument/rename", rename)});
    client.apply_action(URI, &edit);
    let edits = client.request("textDocument/formatting", document.clone());
    client.apply(URI, edits.as_array().unwrap());
    client.save(URI);
    assert!(client.verdict(URI)["verdict"] == "certified" && !client.text(URI).contains("Far"));
    assert_eq!(client.request("textDocument/formatting", document), json!([]));
}

#[test]
fn a_formula_is_proved_or_refuted_on_request() {
    let mut client = Client::start();
    let mut prove = |params| client.respond_to("modalcert/prove", params);
    assert!(
        prove(json!({"formula": "box p -> p", "logic": "T"}))["result"]["certificate"]
            .as_str()
            .unwrap()
            .contains("reflx-ind")
    );
    assert!(
        prove(json!({"formula": "box p -> p"}))["result"]["message"]
            .as_str()
            .unwrap()
            .contains("countermodel")
    );
    assert!(
        prove(json!({"formula": "p ->"}))["error"]["message"]
            .as_str()
            .unwrap()
            .starts_with("line 1, column")
    );
}

#[test]
fn a_long_search_shows_progress_lets_hover_through_and_stops_at_an_edit() {
    let options = json!({"timeout": 100_000, "maxSteps": 1e12});
    let mut client = Client::start_with(
        json!({"capabilities": rich_capabilities(), "initializationOptions": options}),
    );
    client.open(URI, &large::certificate("pigeons", 14, false));
    client.wait(|message| message["params"]["value"]["kind"] == "begin");
    assert!(hover(&mut client, URI, "eind)").contains("in the tableau"));
    client.replace(URI, "module", " module");
    client.wait(|message| message["params"]["value"]["kind"] == "end");
    assert!(client.diagnostics(URI).is_empty());
}
