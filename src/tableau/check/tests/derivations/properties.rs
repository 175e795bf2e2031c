//! Derivations that the provers write or a die rolls, whole and damaged.

use proptest::prelude::*;

use crate::base::{Budget, Code, Limits, Lines};
use crate::engine::answer::{EvidenceKind, Finding, Task};
use crate::engine::convert::convert;
use crate::language::Verdict;
use crate::modal::Logic;
use crate::modal::testing::{expressions, seeded};
use crate::tableau::check::tests::{checked, verdict};
use crate::tableau::problem::Document;

/// The proof of the first problem's statement, if that is valid.
fn proof(document: &str, evidence: EvidenceKind) -> Option<String> {
    let document = Document::read(document.to_owned(), &Limits::default());
    match Task::new(&document.problems[0].question, "t", Some(evidence)).run(&Budget::default()) {
        Ok(Finding::Proof { certificate, .. }) => Some(certificate),
        Ok(Finding::Model { .. }) => None,
        Err(gave_up) => panic!("{gave_up:?} for {}", document.text),
    }
}

/// Statements of which about half are valid, some with two modalities and a global premise.
fn statements() -> impl Strategy<Value = String> {
    (prop::collection::vec(expressions(3, 2), 5), 0..15usize, 0..4u8).prop_map(
        |(parts, logic, shape)| {
            let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|place| parts[place].text());
            let global = if shape == 0 { format!("\n global {e}") } else { String::new() };
            let text = format!(
                "theorem t in {}: {a}, {b} ⊢ {c} ∨ {d}{global}\n",
                Logic::all().nth(logic).unwrap()
            );
            if shape == 1 { text } else { text.replace("[b]", "[a]").replace("<b>", "<a>") }
        },
    )
}

/// A deduction in S5 that `dice` choose step by step.
fn deduction(dice: &[(u8, usize, usize)]) -> String {
    // Each line in scope: its number, its formula, and how many subproofs and strict ones it is in.
    let mut seen: Vec<(usize, String, usize, usize)> = vec![(1, "□(p ∧ □q)".to_owned(), 0, 0)];
    let (mut open, mut lines) =
        (Vec::<(usize, Option<String>)>::new(), vec!["1. □(p ∧ □q)  PR".to_owned()]);
    let closing = std::iter::repeat_n((2, 0, 0), dice.len());
    for (action, first, second) in dice.iter().copied().chain(closing) {
        let (number, strict) = (lines.len() + 1, open.iter().filter(|it| it.1.is_none()).count());
        let pick = |die: usize, crossed: usize| {
            let fitting = Vec::from_iter(seen.iter().filter(|it| it.3 + crossed == strict));
            fitting.get(die % fitting.len().max(1)).map(|it| (it.0, it.1.clone()))
        };
        let unboxed =
            |(n, formula): (usize, String)| Some((n, formula.strip_prefix('□')?.to_owned()));
        let step = match action {
            0 => {
                let assumed = ["p", "□q", "¬p", "◇p"][first % 4].to_owned();
                open.push((number, Some(assumed.clone())));
                Some((assumed, "AS".to_owned()))
            }
            1 => {
                open.push((number, None));
                lines.push(format!("{number}. {}□  AS", "| ".repeat(open.len())));
                open.push((number + 1, Some("q".to_owned())));
                Some(("q".to_owned(), "AS".to_owned()))
            }
            2 => open.pop().and_then(|(start, assumed)| {
                let (end, last, ..) = seen.last()?.clone();
                seen.retain(|it| it.2 <= open.len());
                Some(match assumed {
                    Some(assumed) => (format!("({assumed} → {last})"), format!("→I {start}-{end}")),
                    None => (format!("□{last}"), format!("□I {start}-{end}")),
                })
            }),
            3 => pick(first, 0)
                .zip(pick(second, 0))
                .map(|((m, a), (n, b))| (format!("({a} ∧ {b})"), format!("∧I {m}, {n}"))),
            4 => pick(first, 0).map(|(m, a)| (format!("(q ∨ {a})"), format!("∨I {m}"))),
            5 => pick(first, 0).and_then(unboxed).map(|(m, a)| (a, format!("RT {m}"))),
            6 => pick(first, 1).and_then(unboxed).map(|(m, a)| (a, format!("□E {m}"))),
            7 => {
                pick(first, 1).and_then(unboxed).map(|(m, a)| (format!("□{a}"), format!("R4 {m}")))
            }
            _ => pick(first, 1).map(|(m, a)| (format!("◇{a}"), format!("RB {m}"))),
        };
        if let Some((formula, reason)) = step {
            lines.push(format!(
                "{}. {}{formula}  {reason}",
                lines.len() + 1,
                "| ".repeat(open.len())
            ));
            seen.push((
                lines.len(),
                formula,
                open.len(),
                open.iter().filter(|it| it.1.is_none()).count(),
            ));
        }
        if open.is_empty() && lines.len() > dice.len() {
            break;
        }
    }
    assert!(open.is_empty());
    format!(
        "theorem t in S5: □(p ∧ □q) ⊢ {}\n  by deduction\n  {}\n",
        seen.last().unwrap().1,
        lines.join("\n  ")
    )
}

fn derivations() -> impl Strategy<Value = String> {
    let written =
        (statements(), any::<bool>()).prop_filter_map("not valid", |(statement, by_axioms)| {
            proof(&statement, if by_axioms { EvidenceKind::Axioms } else { EvidenceKind::Sequents })
        });
    let rolled = prop::collection::vec((0..9u8, 0..100usize, 0..100usize), 1..14);
    prop_oneof![2 => written, 1 => rolled.prop_map(|dice| deduction(&[&dice[..], &vec![(2, 0, 0); dice.len()]].concat()))]
}

/// Each is written in place of the one before it, somewhere.
const SLIPS: [&[&str]; 8] = [
    &["p", "q", "p"],
    &["□", "◇", "□"],
    &["[a]", "<a>", "[a]", "[b]"],
    &["∧", "∨", "→", "∧"],
    &["¬", ""],
    &["1", "2", "3", "4", "5", "1"],
    &["x", "y", "z", "x"],
    &[
        "PL", "Nec", "RK", "Def", "US", "PR", "Taut", "AS", "R", "□E", "RT", "L", "R", "init",
        "cut", "| ", "",
    ],
];

/// `line` with one slip, which `die` chooses.
fn damaged(line: &str, die: usize) -> String {
    let pairs = SLIPS.iter().flat_map(|slips| slips.windows(2));
    let places = Vec::from_iter(
        pairs.flat_map(|pair| line.match_indices(pair[0]).map(move |(at, old)| (at, old, pair[1]))),
    );
    let Some(&(at, old, new)) = places.get(die % places.len().max(1)) else {
        return line.to_owned();
    };
    format!("{}{new}{}", &line[..at], &line[at + old.len()..])
}

proptest! {
    #![proptest_config(seeded(400))]

    /// `prove` reads its text back, so a proof that comes out is certified.
    #[test]
    fn every_style_proves_the_same_statements(statement in statements()) {
        let [tableau, axioms, sequents] = [EvidenceKind::Tableau, EvidenceKind::Axioms, EvidenceKind::Sequents].map(|it| proof(&statement, it));
        prop_assert_eq!([axioms.is_some(), sequents.is_some()], [tableau.is_some(); 2]);
        for (text, to) in [(tableau, EvidenceKind::Sequents), (axioms, EvidenceKind::Lemmas), (sequents, EvidenceKind::Lemmas)] {
            let Some(text) = text else { continue };
            let converted = convert(&checked(&text), to, Limits::default()).unwrap();
            prop_assert_eq!(verdict(&converted), Verdict::Certified, "{}\n{}", text, converted);
        }
    }

    #[test]
    fn the_justifications_of_a_derivation_can_be_found(text in derivations()) {
        let without_reason = |line: &str| match line.trim_start().rsplit_once("  ") {
            Some((_, reason)) if reason != "AS" => line[..line.len() - reason.len()].to_owned(),
            _ => line.to_owned(),
        };
        let bare = Vec::from_iter(text.lines().map(without_reason)).join("\n");
        prop_assert_eq!([verdict(&text), verdict(&bare)], [Verdict::Certified; 2], "{}", text);
        let lemmas = convert(&checked(&bare), EvidenceKind::Lemmas, Limits::default()).unwrap();
        prop_assert_eq!(verdict(&lemmas), Verdict::Certified, "{}", text);
    }

    #[test]
    fn damage_gets_no_error_above_it(text in derivations(), dice in prop::collection::vec((any::<usize>(), any::<usize>()), 8)) {
        let whole = Document::read(text.clone(), &Limits::default());
        let (lines, own) = (Lines::new(&text), &whole.problems[0].derivation().unwrap().lines);
        for (which, die) in dice {
            let line = &own[which % own.len()];
            let new = format!("{}{}{}", &text[..line.span.start as usize], damaged(whole.slice(line.span), die), &text[line.span.end as usize..]);
            // A sequent that is changed no longer fits the rule of the line that leads to it.
            let first_to_blame = lines.line(line.parent.map_or(line, |parent| &own[parent]).span.start);
            for error in checked(&new).analysis.result.diagnostics().iter().filter(|it| it.is_mistake()) {
                prop_assert!(error.code != Code::KernelRefused, "{}", new);
                prop_assert!(Lines::new(&new).line(error.span.start) >= first_to_blame, "{}\n{}", error.message, new);
            }
        }
    }

    /// The same slip is made in every line, the statement included, so that the steps still seem to fit.
    #[test]
    fn damage_gets_no_false_statement_certified(text in derivations(), dice in prop::collection::vec((0..SLIPS.len(), any::<usize>(), 0..15usize), 8)) {
        for (kind, die, logic) in dice {
            let pair = SLIPS[kind].windows(2).nth(die % (SLIPS[kind].len() - 1)).unwrap();
            let (head, rest) = text.split_once(": ").unwrap();
            let head = if die % 3 == 0 { format!("theorem t in {}", Logic::all().nth(logic).unwrap()) } else { head.to_owned() };
            let slip = |line: &str| if line.trim_start().starts_with(['b', 'g']) { line.to_owned() } else { line.replacen(pair[0], pair[1], 1 + die % 4) };
            let new = format!("{head}: {}", Vec::from_iter(rest.lines().map(slip)).join("\n"));
            if verdict(&new) == Verdict::Certified {
                prop_assert!(proof(&new, EvidenceKind::Tableau).is_some(), "{}", new);
            }
        }
    }
}
