//! The real server process, over its standard input and output.

mod exercises;
mod features;
mod panel;
mod protocol;
mod robustness;
mod specifications;
mod writing;

use std::path::Path;

use crate::support::client::{Client, URI};
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

const DETAILED: &str = include_str!("../../../examples/axiom-k.mcert");
const ESSENTIAL: &str = include_str!("../../../examples/axiom-k-essential.mcert");
const BROKEN: &str = include_str!("../../../examples/broken.mcert");
const S4: &str = include_str!("../../../examples/s4.mcert");

fn uri_of(path: &Path) -> String {
    Uri::from_file_path(path).unwrap().as_str().to_owned()
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().filter(|d| d["severity"] == 1).map(|d| d["code"].as_str().unwrap()).collect()
}

fn opened(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client.verdict(URI);
    client
}

fn hover(client: &mut Client, uri: &str, needle: &str) -> String {
    client.ask_at("textDocument/hover", uri, needle)["contents"]["value"]
        .as_str()
        .unwrap()
        .to_owned()
}
