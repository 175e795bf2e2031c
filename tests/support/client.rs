//! A language client for the real server process, over its standard input and output.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a hang takes this long.
const HANG: Duration = Duration::from_secs(120);

pub const URI: &str = "file:///proofs/a.mcert";

pub struct Client {
    pub process: Child,
    input: Option<ChildStdin>,
    incoming: Receiver<Value>,
    /// Notifications and requests from the server that nobody has waited for yet.
    pub unread: VecDeque<Value>,
    /// The result of `initialize`.
    pub announced: Value,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    /// Each open document's text and version.
    documents: HashMap<String, (String, i64)>,
    last_id: i64,
}

/// What VS Code announces, as far as the server looks at it.
pub fn rich_capabilities() -> Value {
    json!({
        "window": {"workDoneProgress": true},
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "experimental": {"statusNotification": true},
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
                "dataSupport": true, "disabledSupport": true, "resolveSupport": {"properties": ["edit"]},
            },
        },
    })
}

impl Client {
    pub fn start() -> Client {
        Client::start_with(json!({"capabilities": rich_capabilities()}))
    }

    pub fn start_with(initialize: Value) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_modalcert"));
        let mut process = command
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, incoming) = channel();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || {
            while let Some(body) = read_body(&mut output) {
                let (sender, is_huge) = (sender.clone(), body.len() > 1 << 20);
                let deliver = move || drop(sender.send(serde_json::from_slice(&body).unwrap()));
                // Parsing a huge answer must not count as the server's delay of the next one.
                if is_huge {
                    std::thread::spawn(deliver);
                } else {
                    deliver();
                }
            }
        });
        let (input, documents) = (process.stdin.take(), HashMap::new());
        let mut client = Client {
            process,
            input,
            incoming,
            unread: VecDeque::new(),
            announced: Value::Null,
            settings: Value::Null,
            documents,
            last_id: 0,
        };
        client.announced = client.request("initialize", initialize);
        client.notify("initialized", json!({}));
        client
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(&message.to_string());
    }

    pub fn send_body(&mut self, body: &str) {
        self.input
            .as_mut()
            .unwrap()
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// The whole response, with its `result` or its `error`.
    pub fn respond_to(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.response(id)
    }

    /// Sends a request without waiting for its response, and returns its id.
    pub fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.respond_to(method, params.clone());
        assert!(response.get("error").is_none(), "{method} {params} failed: {response}");
        response["result"].take()
    }

    /// The first message that is `wanted`. Requests from the server are granted on the way.
    pub fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(place) = self.unread.iter().position(&wanted) {
            return self.unread.remove(place).unwrap();
        }
        loop {
            let message = self.incoming.recv_timeout(HANG).expect("the server should answer");
            if message.get("method").is_some() && message.get("id").is_some() {
                let wants_settings = message["method"] == "workspace/configuration";
                let result = if wants_settings { json!([self.settings]) } else { Value::Null };
                self.send(json!({"id": message["id"], "result": result}));
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    pub fn text(&self, uri: &str) -> &str {
        &self.documents[uri].0
    }

    /// The whole text, for a request about a range.
    pub fn whole(&self, uri: &str) -> Value {
        json!({"textDocument": {"uri": uri}, "range": self.range_of(uri, self.text(uri))})
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let version = self.documents.get(uri).map_or(1, |(_, version)| version + 1);
        self.documents.insert(uri.to_owned(), (text.to_owned(), version));
        self.notify("textDocument/didOpen", json!({"textDocument": {"uri": uri, "languageId": "modalcert", "version": version, "text": text}}));
    }

    /// Sends a change without applying it to the client's own copy.
    pub fn send_change(&mut self, uri: &str, change: Value) {
        let version = &mut self.documents.get_mut(uri).unwrap().1;
        *version += 1;
        let params =
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]});
        self.notify("textDocument/didChange", params);
    }

    pub fn change(&mut self, uri: &str, range: &Value, new: &str) {
        let text = &mut self.documents.get_mut(uri).unwrap().0;
        text.replace_range(offset(text, &range["start"])..offset(text, &range["end"]), new);
        self.send_change(uri, json!({"range": range, "text": new}));
    }

    /// Replaces the first `old`.
    pub fn replace(&mut self, uri: &str, old: &str, new: &str) {
        let range = self.range_of(uri, old);
        self.change(uri, &range, new);
    }

    /// Applies text edits, which all refer to the text as it is now.
    pub fn apply(&mut self, uri: &str, edits: &[Value]) {
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| {
            (
                offset(self.text(uri), &edit["range"]["start"]),
                offset(self.text(uri), &edit["range"]["end"]),
            )
        });
        for edit in edits.iter().rev() {
            self.change(uri, &edit["range"], edit["newText"].as_str().unwrap());
        }
    }

    pub fn save(&mut self, uri: &str) {
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": uri}}));
    }

    #[track_caller]
    pub fn range_of(&self, uri: &str, needle: &str) -> Value {
        let start = self
            .text(uri)
            .find(needle)
            .unwrap_or_else(|| panic!("no {needle:?} in {}", self.text(uri)));
        json!({"start": position(self.text(uri), start), "end": position(self.text(uri), start + needle.len())})
    }

    /// The text that a range covers.
    pub fn covered(&self, uri: &str, range: &Value) -> &str {
        let text = self.text(uri);
        &text[offset(text, &range["start"])..offset(text, &range["end"])]
    }

    /// Asks at the start of the first `needle`.
    #[track_caller]
    pub fn ask_at(&mut self, method: &str, uri: &str, needle: &str) -> Value {
        let params =
            json!({"textDocument": {"uri": uri}, "position": self.range_of(uri, needle)["start"]});
        self.request(method, params)
    }

    /// The next diagnostics for the document's present version that are `wanted`.
    pub fn diagnostics_where(
        &mut self,
        uri: &str,
        wanted: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let version = self.documents[uri].1;
        self.unread.retain(|message| {
            message["params"]["uri"] != uri || message["params"]["version"] == version
        });
        let is_current = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        };
        let message = self.wait(|message| {
            is_current(message) && wanted(message["params"]["diagnostics"].as_array().unwrap())
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        self.diagnostics_where(uri, |_| true)
    }

    /// Waits for the status that ends the check of the present version.
    pub fn verdict(&mut self, uri: &str) -> Value {
        let version = self.documents[uri].1;
        let is_done = |params: &Value| {
            params["uri"] == uri && params["version"] == version && params["state"] == "done"
        };
        self.wait(|message| message["method"] == "modalcert/status" && is_done(&message["params"]))
            ["params"]
            .take()
    }

    /// The code actions for a range.
    pub fn actions(&mut self, uri: &str, range: &Value) -> Vec<Value> {
        let params =
            json!({"textDocument": {"uri": uri}, "range": range, "context": {"diagnostics": []}});
        self.request("textDocument/codeAction", params).as_array().unwrap().clone()
    }

    pub fn apply_action(&mut self, uri: &str, action: &Value) {
        let action = if action.get("edit").is_some() {
            action.clone()
        } else {
            self.request("codeAction/resolve", action.clone())
        };
        self.apply(uri, action["edit"]["documentChanges"][0]["edits"].as_array().unwrap());
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_body(output: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = 0;
    for line in output.by_ref().lines() {
        match line.ok()?.strip_prefix("Content-Length: ") {
            Some(number) => length = number.parse().ok()?,
            None if length > 0 => break,
            None => {}
        }
    }
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).ok()?;
    (length > 0 && body.len() as u64 == length).then_some(body)
}

/// The UTF-16 position of a byte offset, in a text whose lines end in LF or CRLF.
pub fn position(text: &str, offset: usize) -> Value {
    let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    json!({"line": text[..offset].matches('\n').count(), "character": text[line_start..offset].encode_utf16().count()})
}

pub fn offset(text: &str, position: &Value) -> usize {
    let line_start: usize = text
        .split_inclusive('\n')
        .take(position["line"].as_u64().unwrap() as usize)
        .map(str::len)
        .sum();
    let mut units = position["character"].as_u64().unwrap() as usize;
    let before = text[line_start..]
        .chars()
        .take_while(|c| units.checked_sub(c.len_utf16()).map(|left| units = left).is_some());
    line_start + before.map(char::len_utf8).sum::<usize>()
}

/// Parameters that every request accepts.
pub fn anywhere(uri: &str, at: &Value) -> Value {
    let (context, options) = (
        json!({"diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false}),
        json!({"tabSize": 2, "insertSpaces": true}),
    );
    json!({"textDocument": {"uri": uri}, "position": at, "positions": [at], "range": {"start": at, "end": at}, "context": context, "options": options})
}
