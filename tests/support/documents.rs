//! Families of large tableau documents, for the benchmarks and, at small sizes, for tests.

use std::fmt::Write;

/// A document of about `lines` lines.
///
/// - `chain`: modus ponens over and over, on one branch.
/// - `worlds`: one branch in S4 that makes a world for every five lines.
/// - `edges`: the same with named worlds, and a line for each edge.
/// - `path`: one branch in S4.2 that goes along a path of worlds, and takes a box to its end.
/// - `splits`: copies of axiom K under a balanced conjunction, with a branch for each.
pub fn tableau(family: &str, lines: usize, has_citations: bool) -> String {
    let mut body = Body { text: String::new(), count: 0, has_citations };
    let header = match family {
        "chain" => chain(&mut body, lines / 2),
        "worlds" => worlds(&mut body, lines / 5, false),
        "edges" => worlds(&mut body, lines / 6, true),
        "path" => path(&mut body, lines / 3),
        "splits" => {
            let copies = lines / 10;
            let root = body.line("  ", &format!("1: ¬({})", axioms_k(0, copies)), 0);
            splits(&mut body, 0, copies, "  ", root);
            format!("in K: {}", axioms_k(0, copies))
        }
        _ => panic!("no family is called {family}"),
    };
    format!("theorem {family} {header}\n{}", body.text)
}

struct Body {
    text: String,
    count: usize,
    has_citations: bool,
}

impl Body {
    /// Adds a line that follows from line `from`, or from the statement if that is 0, and gives
    /// its number.
    fn line(&mut self, margin: &str, line: &str, from: usize) -> usize {
        self.count += 1;
        let _ = match (self.has_citations, from) {
            (false, _) => writeln!(self.text, "{margin}{line}"),
            (true, 0) => writeln!(self.text, "{margin}{}. {line}", self.count),
            (true, _) => writeln!(self.text, "{margin}{}. {line}  from {from}", self.count),
        };
        self.count
    }

    fn close(&mut self, margin: &str) {
        let _ = writeln!(self.text, "{margin}×");
    }
}

fn chain(body: &mut Body, n: usize) -> String {
    let mut header = "in K: p0".to_owned();
    for k in 1..=n {
        let premise = format!("p{} → p{k}", k - 1);
        let line = body.line("  ", &format!("1: {premise}"), 0);
        body.line("  ", &format!("1: p{k}"), line);
        header += &format!(", {premise}");
    }
    body.close("  ");
    format!("{header} ⊢ p{n}")
}

fn worlds(body: &mut Body, n: usize, has_edges: bool) -> String {
    let world = |k: usize| if has_edges { format!("v{k}") } else { format!("1.{k}") };
    let mut header = "in S4: □(q → r), □q".to_owned();
    let [implies, fact] = ["1: □(q → r)", "1: □q"].map(|line| body.line("  ", line, 0));
    for k in 1..=n {
        let world = world(k);
        let possible = body.line("  ", &format!("1: ◇p{k}"), 0);
        if has_edges {
            body.line("  ", &format!("1 R {world}"), possible);
        }
        body.line("  ", &format!("{world}: p{k}"), possible);
        body.line("  ", &format!("{world}: q"), fact);
        let here = body.line("  ", &format!("{world}: q → r"), implies);
        body.line("  ", &format!("{world}: r"), here);
        header += &format!(", ◇p{k}");
    }
    let denial = body.line("  ", "1: ¬◇r", 0);
    body.line("  ", &format!("{}: ¬r", world(n)), denial);
    body.close("  ");
    header + " ⊢ ◇r"
}

fn path(body: &mut Body, n: usize) -> String {
    let denial = body.line("  ", "¬◇p, 0", 0);
    for k in 0..n {
        let possible = body.line("  ", &format!("◇p, {k}"), 0);
        body.line("  ", &format!("{k}r{}", k + 1), possible);
        body.line("  ", &format!("p, {}", k + 1), possible);
    }
    body.line("  ", &format!("¬p, {n}"), denial);
    body.close("  ");
    "in S4.2: ◇p\n  global ◇p".to_owned()
}

fn axioms_k(first: usize, end: usize) -> String {
    if end - first == 1 {
        return format!("□(p{first} → q) → □p{first} → □q");
    }
    let middle = first.midpoint(end);
    format!("({}) ∧ ({})", axioms_k(first, middle), axioms_k(middle, end))
}

/// Closes a branch whose line `from` denies the axioms `first..end`.
fn splits(body: &mut Body, first: usize, end: usize, margin: &str, from: usize) {
    if end - first > 1 {
        let middle = first.midpoint(end);
        for (first, end) in [(first, middle), (middle, end)] {
            let denial = format!("1: ¬({})", axioms_k(first, end));
            let line = body.line(&format!("{margin}- "), &denial, from);
            splits(body, first, end, &format!("{margin}  "), line);
        }
        return;
    }
    let parts = [format!("1: □(p{first} → q)"), format!("1: □p{first}"), "1: ¬□q".to_owned()];
    let [implies, fact, denial] = parts.map(|line| body.line(margin, &line, from));
    body.line(margin, "1.1: ¬q", denial);
    body.line(margin, &format!("1.1: p{first}"), fact);
    let here = body.line(margin, &format!("1.1: p{first} → q"), implies);
    body.line(margin, "1.1: q", here);
    body.close(margin);
}

/// A proof by about `lines` lines of names and lemmas, which go through one box after another.
pub fn lemmas(lines: usize) -> String {
    let depth = lines / 4;
    let boxes = "□".repeat(depth);
    let mut text = format!("theorem lemmas in K: {boxes}(p ∧ q) ⊢ {boxes}(p ∨ r)\n");
    text += "  let a0 = p ∧ q\n  let b0 = p ∨ r\n  1. ¬a0, b0 by a0 b0\n";
    for k in 1..=depth {
        let _ = writeln!(text, "  let a{k} = □a{0}\n  let b{k} = □b{0}", k - 1);
        let _ = writeln!(text, "  {}. ¬a{k}, b{k} by □ {}", 2 * k, 2 * k - 1);
        let _ = writeln!(text, "  {}. b{k}, ¬a{k} by {}", 2 * k + 1, 2 * k);
    }
    text
}

/// A derivation of about `lines` lines.
///
/// - `axioms`: a tautology, `Nec`, `K`, `MP` and `PL`, over and over.
/// - `deduction`: the proof of axiom K, with its strict subproof, over and over.
/// - `sequents` and `labelled`: copies of axiom K under a balanced conjunction.
pub fn derivation(family: &str, lines: usize, has_reasons: bool) -> String {
    let mut text = String::new();
    let mut line = |content: String, reason: String| {
        let _ = if has_reasons {
            writeln!(text, "{content}  {reason}")
        } else {
            writeln!(text, "{content}")
        };
    };
    let (style, statement) = match family {
        "axioms" => {
            for (k, n) in (0..lines / 5).map(|k| (k, 5 * k)) {
                let both = format!("p{k} ∧ q");
                line(format!("  {}. {both} → q", n + 1), "Taut".into());
                line(format!("  {}. □({both} → q)", n + 2), format!("Nec {}", n + 1));
                line(format!("  {}. □({both} → q) → (□({both}) → □q)", n + 3), "K".into());
                line(format!("  {}. □({both}) → □q", n + 4), format!("MP {}, {}", n + 2, n + 3));
                line(format!("  {}. ¬□q → ¬□({both})", n + 5), format!("PL {}", n + 4));
            }
            ("axioms", format!("¬□q → ¬□(p{} ∧ q)", lines / 5 - 1))
        }
        "deduction" => {
            for (k, n) in (0..lines / 9).map(|k| (k, 9 * k)) {
                line(format!("  {}. | □(p{k} → q)", n + 1), "AS".into());
                line(format!("  {}. | | □p{k}", n + 2), "AS".into());
                line(format!("  {}. | | | □", n + 3), "AS".into());
                line(format!("  {}. | | | p{k} → q", n + 4), format!("□E {}", n + 1));
                line(format!("  {}. | | | p{k}", n + 5), format!("□E {}", n + 2));
                line(format!("  {}. | | | q", n + 6), format!("→E {}, {}", n + 4, n + 5));
                line(format!("  {}. | | □q", n + 7), format!("□I {}-{}", n + 3, n + 6));
                line(format!("  {}. | □p{k} → □q", n + 8), format!("→I {}-{}", n + 2, n + 7));
                line(
                    format!("  {}. {}", n + 9, axioms_k(k, k + 1)),
                    format!("→I {}-{}", n + 1, n + 8),
                );
            }
            ("deduction", axioms_k(lines / 9 - 1, lines / 9))
        }
        _ => {
            let copies = lines / if family == "labelled" { 9 } else { 7 };
            sequents(&mut line, 0..copies, "  ", family == "labelled");
            ("sequents", axioms_k(0, copies))
        }
    };
    format!("theorem {family}: {statement}\n  by {style}\n{text}")
}

/// Proves the `axioms`, with `margin` before the first line.
fn sequents(
    line: &mut dyn FnMut(String, String),
    axioms: std::ops::Range<usize>,
    margin: &str,
    has_labels: bool,
) {
    let (x, y) = if has_labels { ("x: ", "y: ") } else { ("", "") };
    let (first, inner) =
        (format!("{margin}⊢ {x}{}", axioms_k(axioms.start, axioms.end)), margin.replace('-', " "));
    if axioms.len() > 1 {
        line(first, "R∧".into());
        let middle = axioms.start.midpoint(axioms.end);
        sequents(line, axioms.start..middle, &format!("{inner}- "), has_labels);
        return sequents(line, middle..axioms.end, &format!("{inner}- "), has_labels);
    }
    let p = format!("p{}", axioms.start);
    line(first, "R→".into());
    line(format!("{inner}{x}□({p} → q) ⊢ {x}□{p} → □q"), "R→".into());
    line(format!("{inner}{x}□({p} → q), {x}□{p} ⊢ {x}□q"), "R□".into());
    if has_labels {
        line(format!("{inner}xRy, x: □({p} → q), x: □{p} ⊢ y: q"), "L□".into());
        line(format!("{inner}xRy, x: □({p} → q), y: {p} ⊢ y: q"), "L□".into());
    }
    line(format!("{inner}{y}{p} → q, {y}{p} ⊢ {y}q"), "L→".into());
    line(format!("{inner}- {y}{p} ⊢ {y}{p}"), "init".into());
    line(format!("{inner}- {y}q ⊢ {y}q"), "init".into());
}
