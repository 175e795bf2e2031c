//! What the provers write is certified, and no damage to it gets a false statement certified.

use proptest::prelude::*;

use super::{checked, verdict};
use crate::base::{Budget, Cancel, Limits};
use crate::evidence::OpenBranch;
use crate::language::{Options, Verdict};
use crate::modal::Logic;
use crate::modal::testing::{Case, Expression, cases, expressions, seeded};
use crate::prover::{Closure, Decision, close_branch, decide};
use crate::statement::Notation;
use crate::tableau::check::{CheckedText, Rule, Written};
use crate::tableau::problem::Document;
use crate::tableau::syntax::format;
use crate::tableau::write::Subject;

pub(super) fn header(case: &Case) -> String {
    let second = case.logics.get(1).map(|logic| format!(", {logic}(a)")).unwrap_or_default();
    let premises: Vec<String> = case.premises.iter().map(Expression::text).collect();
    let globals: String =
        case.globals.iter().map(|global| format!("  global {}\n", global.text())).collect();
    format!(
        "theorem t in {}{second}: {} ⊢ {}\n{globals}",
        case.logics[0],
        premises.join(", "),
        case.conclusion.text()
    )
}

/// The document that the tableau prover writes for `case`.
pub(super) fn written(case: &Case, notation: Notation) -> String {
    let (document, budget) = (Document::read(header(case), &Limits::default()), Budget::default());
    let question = &document.problems[0].question;
    let subject = Subject { question, name: "t", notation, worlds: Default::default() };
    match close_branch(&question.statement, &OpenBranch::of(question.statement.denial()), &budget)
        .unwrap()
    {
        Closure::Closed(draft) => subject.with_tableau(&draft, &budget).unwrap(),
        Closure::Open(model) => subject.with_countermodel(&model, &budget).unwrap(),
        Closure::Lost => panic!("lost the proof of {}", document.text),
    }
}

/// The rows of `text`, and the header's logics, with one thing changed.
pub(super) fn damaged(
    text: &str,
    case: &mut Case,
    (kind, first, second): (usize, usize, usize),
    formula: &Expression,
) -> String {
    let mut rows: Vec<String> =
        text.lines().skip(1 + case.globals.len()).map(str::to_owned).collect();
    let (at, other) = (first % rows.len(), second % rows.len());
    match kind {
        0 => case.logics[0] = Logic::all().nth(second % 15).unwrap(),
        1 => case.conclusion = formula.clone(),
        2 => drop(case.premises.pop().or_else(|| case.globals.pop())),
        3 => drop(rows.remove(at)),
        4 => rows.swap(at, other),
        5 => rows[at] = rows[at].replacen(": ", ": F ", 1),
        6 => rows[at] = rows[at].replacen(": ", ".1: ", 1),
        7 => rows[at] = rows[at].replacen(".1:", ":", 1).replacen(".2", ".1", 1),
        8 => {
            rows[at] = rows[at].replacen('□', "◇", 1).replacen('∨', "∧", 1).replacen("[a]", "□", 1)
        }
        _ => rows[at] = rows[at].replacen('p', "q", 1),
    }
    header(case) + &rows.join("\n")
}

pub(super) fn without_citations(text: &str) -> String {
    let bare = |line: &str| match line.split_once('×') {
        Some((indentation, _)) => format!("{indentation}×\n"),
        None => format!("{}\n", line.split("  from ").next().unwrap_or_default()),
    };
    text.lines().map(bare).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn what_the_prover_writes_passes_strictly_and_has_no_unused_line(
        case in cases(4),
        notation in prop::sample::select(vec![Notation::Unicode, Notation::Ascii, Notation::Words, Notation::Latex]),
    ) {
        let text = written(&case, notation);
        // A logic for a modality that does not occur gets a warning.
        let has_idle_logic = case.logics.len() > 1 && !header(&case).contains("[a]") && !header(&case).contains("<a>");
        let strict = Options { strict: !has_idle_logic, ..Options::default() };
        let CheckedText { document, analysis } = CheckedText::new(text.clone(), &strict, &Cancel::default());
        prop_assert_eq!(analysis.result.verdict(), Verdict::Certified, "{}{:?}", text, analysis.result.diagnostics());
        prop_assert_eq!(format::formatted(&document), Some(text.clone()));
        let Some(tableau) = document.problems[0].tableau() else { return Ok(()) };
        prop_assert!(!case.has_countermodel(2));
        let reasons = &analysis.outcomes[0].reasons;
        for (row, reason) in reasons.iter().enumerate().filter(|&(row, _)| tableau.rows[row].line().is_some()) {
            let is_cited = reasons.iter().flatten().any(|later| later.premises.contains(&Some(Written::Row(row))));
            let creates_world = matches!(reason.unwrap().rule, Rule::Diamond | Rule::SerialBox);
            // A branch with `⊥` and `⊤` closes on the first alone.
            let is_truth = tableau.rows[row].line().unwrap().form == crate::modal::Form::TRUE;
            let is_stated = row <= case.premises.len();
            prop_assert!(is_cited || creates_world || is_stated || is_truth, "row {} is unused in {}", row, text);
        }
        if case.logics.len() == 1 && notation == Notation::Unicode {
            prop_assert_eq!(verdict(&without_citations(&text)), Verdict::Certified, "{}", text);
        }
    }

    #[test]
    fn damage_never_gets_a_false_statement_certified(
        mut case in cases(3),
        damage in (0..10usize, 0..99usize, 0..99usize),
        formula in expressions(3, 1),
        is_cited: bool,
    ) {
        let text = written(&case, Notation::Unicode);
        if text.starts_with("theorem") {
            let text = if is_cited { text } else { without_citations(&text) };
            let text = damaged(&text, &mut case, damage, &formula);
            // `verdict` also asserts that the kernel agrees with the rule checker.
            if verdict(&text) == Verdict::Certified {
                prop_assert!(!case.has_countermodel(2), "{}", text);
                prop_assert!(written(&case, Notation::Unicode).starts_with("theorem"), "{}", text);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Takes any moves that a branch offers, and leaves the rest to holes.
    #[test]
    fn every_offered_move_is_right_and_a_hole_below_it_is_filled(
        case in cases(3),
        choices in prop::collection::vec(0..99usize, 1..12),
    ) {
        let mut text = header(&case) + "  _\n";
        let expected = verdict(&text);
        for choice in choices {
            let mut source = crate::engine::editor::OpenText::new(text.clone(), crate::engine::Naming::Tableau, Default::default(), Limits::default());
            let query = crate::language::editor::PanelQuery { focus: Default::default(), reading: Default::default(), shows_inferred: false };
            let Some(open) = source.file().moves(query).filter(|open| !open.moves.is_empty()) else { break };
            text = crate::base::Edit::apply_all(&open.moves[choice % open.moves.len()].edits, &text);
        }
        let analysis = checked(&text).analysis;
        prop_assert!(!analysis.outcomes[0].has_mistakes, "{}{:?}", text, analysis.result.diagnostics());
        // The move `open` makes a false theorem its countermodel.
        let is_refuted = text.starts_with("countermodel") && expected == Verdict::Rejected;
        prop_assert_eq!(verdict(&text), if is_refuted { Verdict::Certified } else { expected }, "{}", text);
        prop_assert!(is_refuted || text.starts_with("theorem"));
    }
}

/// The proof by lemmas that the learning prover writes, if `case` is valid.
fn by_lemmas(case: &Case) -> Option<String> {
    let (document, budget) = (Document::read(header(case), &Limits::default()), Budget::default());
    let question = &mut document.problems[0].question.clone();
    let Decision::Valid(lemmas) = decide(question.statement_mut(), &budget).unwrap() else {
        return None;
    };
    Some(
        Subject { question, name: "t", notation: Notation::Unicode, worlds: Default::default() }
            .with_lemmas(&lemmas, &budget)
            .unwrap(),
    )
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn damaged_lemmas_never_get_a_false_statement_certified(
        mut case in cases(3),
        (kind, first, second) in (0..9usize, 0..999usize, 0..999usize),
        formula in expressions(3, 1),
    ) {
        let Some(text) = by_lemmas(&case) else { return Ok(()) };
        prop_assert_eq!(verdict(&text), Verdict::Certified, "{}", text);
        let text = if kind < 5 {
            damaged(&text, &mut case, (kind, first, second), &formula)
        } else {
            // A weaker statement keeps the damage from being harmless.
            let body = text.split_inclusive('\n').skip(1 + case.globals.len()).collect::<String>();
            case.logics.fill(Logic::K);
            let mut words: Vec<String> = body.split(' ').map(str::to_owned).collect();
            let (at, other) = (first % words.len(), second % words.len());
            match kind {
                5 => words[at] = format!("~{}", words[at]),
                6 => words[at] = words[other].clone(),
                7 => words[at] = words[at].replace("[a]", "[]").replace('~', ""),
                _ => drop(words.remove(at)),
            }
            header(&case) + &words.join(" ")
        };
        // `verdict` also asserts that the kernel agrees with the checker of lemmas.
        if verdict(&text) == Verdict::Certified {
            prop_assert!(!case.has_countermodel(2), "{}", text);
            prop_assert!(written(&case, Notation::Unicode).starts_with("theorem"), "{}", text);
        }
    }
}
