//! The real server, over its standard input and output.

use std::fs;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::milliseconds;
use crate::support::client::{Client, URI, anywhere, position};
use crate::support::documents::{derivation, tableau};
use crate::support::large::certificate;
use crate::support::{command, corpus};

const SAMPLES: usize = 200;

/// A server with a large certificate open, and places all over that.
struct Session {
    client: Client,
    places: Vec<Value>,
}

impl Session {
    /// The places are the starts of `needle`.
    fn open(text: &str, needle: &str) -> Session {
        let mut client = Client::start();
        client.open(URI, text);
        client.verdict(URI);
        let offsets: Vec<usize> = text.match_indices(needle).map(|(at, _)| at).collect();
        Session {
            client,
            places: (0..SAMPLES / 2)
                .map(|n| position(text, offsets[2 * n * offsets.len() / SAMPLES]))
                .collect(),
        }
    }

    /// The 95th percentile from typing `key`, or taking it back, to the end of `then`.
    fn percentile(
        &mut self,
        key: &str,
        mut then: impl FnMut(&mut Client, &Value) -> Option<Instant>,
    ) -> f64 {
        let mut times = Vec::new();
        for start in &self.places {
            let end = json!({"line": start["line"], "character": start["character"].as_u64().unwrap() + key.len() as u64});
            for (end, text) in [(start, key), (&end, "")] {
                let typed = Instant::now();
                self.client
                    .send_change(URI, json!({"range": {"start": start, "end": end}, "text": text}));
                times.push(then(&mut self.client, start).unwrap_or(typed).elapsed());
                self.client.unread.clear();
            }
        }
        times.sort();
        milliseconds(times[times.len() * 95 / 100])
    }

    fn keystroke(&mut self, key: &str) -> f64 {
        self.percentile(key, |client, _| client.diagnostics(URI).first().and(None))
    }

    fn request(&mut self, method: &str) -> f64 {
        self.percentile(" ", |client, at| {
            let below = json!({"line": at["line"].as_u64().unwrap() + 60, "character": 0});
            let inside = json!({"line": at["line"], "character": at["character"].as_u64().unwrap() + 1});
            let params = json!({"textDocument": {"uri": URI}, "position": inside, "range": {"start": at, "end": below}});
            assert!(!client.request(method, params).is_null(), "{method} at {at}");
            None
        })
    }

    fn save(&mut self) -> f64 {
        self.percentile(" ", |client, _| {
            let saved = Instant::now();
            client.save(URI);
            assert_eq!(client.verdict(URI)["verdict"], "certified");
            Some(saved)
        })
    }

    /// Hovers again and again, from the start of a request until its answer has come.
    fn slowest_hover_during(&mut self, method: &str) -> Duration {
        let params = anywhere(URI, &self.places[self.places.len() / 2]);
        // The first hover in a text has work of its own.
        self.client.request("textDocument/hover", params.clone());
        let id = self.client.begin(method, params.clone());
        let mut slowest = Duration::ZERO;
        while !self.client.unread.iter().any(|it| it["id"] == id && it.get("method").is_none()) {
            let asked = Instant::now();
            self.client.request("textDocument/hover", params.clone());
            slowest = slowest.max(asked.elapsed());
            std::thread::sleep(Duration::from_millis(2));
        }
        assert!(self.client.response(id).get("error").is_none(), "{method}");
        slowest
    }

    /// Resident memory in MiB, where the system tells it.
    fn memory(&self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.client.process.id()))
            .unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        line.and_then(|line| line.trim_end_matches("kB").trim().parse::<f64>().ok())
            .map_or(f64::NAN, |kib| kib / 1024.0)
    }
}

pub fn requests() {
    let texts = [1024, 8192].map(|n| certificate("wide", n, false));
    let mut evidence = texts.each_ref().map(|text| Session::open(text, "eind"));
    let mut theorems = texts.each_ref().map(|text| Session::open(text, "-- p"));
    println!(
        "\nTargets: on wide 1024, 10 ms for a keystroke or a hover and 50 ms for a save; on wide 8192, 30 ms for a keystroke."
    );
    println!("\n| 95th percentile | wide 1024 | wide 8192 |\n|---|--:|--:|");
    let row = |name: &str, [small, large]: [f64; 2]| {
        println!("| {name} | {small:.1} ms | {large:.1} ms |")
    };
    row(
        "keystroke to diagnostics, in the evidence",
        evidence.each_mut().map(|session| session.keystroke("x")),
    );
    row("the same, in the theorem", theorems.each_mut().map(|session| session.keystroke("-")));
    for bracket in ["(", ")", "["] {
        row(
            &format!("the same, typing an unpaired `{bracket}`"),
            evidence.each_mut().map(|session| session.keystroke(bracket)),
        );
    }
    for (name, method) in [
        ("hover", "textDocument/hover"),
        ("completion", "textDocument/completion"),
        ("inlay hints", "textDocument/inlayHint"),
        ("highlights", "textDocument/documentHighlight"),
        ("the goal", "modalcert/goal"),
        ("the picture", "modalcert/proofTree"),
    ] {
        row(
            &format!("keystroke to {name}"),
            evidence.each_mut().map(|session| session.request(method)),
        );
    }
    row("save to verdict", evidence.each_mut().map(Session::save));
    drop((evidence, theorems));
    long_search();
    many_edits(&texts[0]);
}

fn long_search() {
    let mut client = Client::start();
    client.open(URI, &certificate("pigeons", 12, false));
    let progress = |client: &mut Client, kind: &str| {
        client.wait(|message| message["params"]["value"]["kind"] == kind)
    };
    progress(&mut client, "begin");
    let asked = Instant::now();
    assert!(!client.ask_at("textDocument/hover", URI, "eind)").is_null());
    let (hover, edited) = (asked.elapsed(), Instant::now());
    client.replace(URI, "module", " module");
    progress(&mut client, "end");
    let (hover, stop) = (milliseconds(hover), milliseconds(edited.elapsed()));
    println!(
        "\nDuring a search on pigeons 12, a hover takes {hover:.1} ms, and an edit stops it in {stop:.1} ms."
    );
}

/// Each edit makes a text that the server has not seen.
fn many_edits(text: &str) {
    let mut session = Session::open(text, "eind");
    let mut memory = Vec::new();
    for (edit, start) in (1..=10_000).zip(session.places.clone().iter().cycle()) {
        let end =
            json!({"line": start["line"], "character": start["character"].as_u64().unwrap() + 4});
        session.client.send_change(
            URI,
            json!({"range": {"start": start, "end": end}, "text": format!("x{edit:03x}")[..4]}),
        );
        session.client.diagnostics(URI);
        session.client.unread.clear();
        memory.extend((edit % 2000 == 0).then(|| format!("{:.0}", session.memory())));
    }
    println!(
        "After each 2,000 of 10,000 edits to wide 1024, the server holds {} MiB.",
        memory.join(", ")
    );
}

/// What the prover writes for the seventh pigeonhole formula of LWB: a tree with named indexes.
fn provers_output() -> Option<String> {
    let file = corpus()?.join("lwb/k_ph_p.txt").display().to_string();
    let arguments = ["--file", &file, "--instance", "7", "--evidence", "detailed"];
    let (status, text, errors) = command::run("prove", &arguments, b"");
    assert_eq!(status, 0, "{errors}");
    Some(text)
}

fn many_problems() -> String {
    let one = certificate("wide", 1, false);
    one[one.find("modalProblem").unwrap()..].repeat(2000)
}

pub fn keystrokes() {
    println!("\n| keystroke to diagnostics | size | 95th percentile | target |\n|---|--:|--:|--:|");
    let row = |name: &str, text: &str, needle: &str, target: u32| {
        let (size, time) = (text.len() as f64 / 1000.0, Session::open(text, needle).keystroke("x"));
        println!("| {name} | {size:.1} kB | {time:.1} ms | {target} ms |");
    };
    if let Some(text) = provers_output() {
        row("the prover's proof of LWB `k_ph_p` 7", &text, "none", 30);
    }
    row("wide-simp 8192", &certificate("wide-simp", 8192, false), "eind", 30);
    row("2,000 problems", &many_problems(), "eind", 30);
    for family in ["chain", "worlds", "splits"] {
        row(&format!("{family}, 10000 lines"), &tableau(family, 10_000, true), " from ", 20);
    }
    for family in ["axioms", "deduction", "labelled"] {
        for (has_reasons, how) in [(true, "with"), (false, "without")] {
            let name = format!("{family}, 200 lines {how} justifications");
            row(&name, &derivation(family, 200, has_reasons), "q", 20);
        }
    }
    let short =
        "theorem short in KT: box typed -> typed\n  1: box typed\n  1: ~typed\n  1: typed\n  x\n";
    let text = short.to_owned() + &tableau("chain", 300_000, true);
    row("a five-line theorem above a long proof", &text, "typed", 30);
}

/// The requests that can take long, or have long answers.
const HEAVY: [&str; 9] = [
    "textDocument/documentHighlight",
    "textDocument/references",
    "textDocument/formatting",
    "textDocument/semanticTokens/full",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/codeLens",
    "textDocument/codeAction",
    "modalcert/proofTree",
];

pub fn hover_while_busy() {
    println!("\n| input | slowest hover | during | target |\n|---|--:|---|--:|");
    for (name, text, needle) in [
        ("alternating 20000", certificate("alternating", 20_000, false), "eind"),
        ("wide 2048", certificate("wide", 2048, false), "eind"),
        ("wide 8192", certificate("wide", 8192, false), "eind"),
        ("2,000 problems", many_problems(), "eind"),
        ("worlds, 100000 lines", tableau("worlds", 100_000, true), "q  from"),
    ] {
        let mut session = Session::open(&text, needle);
        let waits = HEAVY.map(|method| (session.slowest_hover_during(method), method));
        let (wait, method) = waits.into_iter().max().unwrap();
        println!("| {name} | {:.1} ms | `{method}` | 50 ms |", milliseconds(wait));
    }
}
