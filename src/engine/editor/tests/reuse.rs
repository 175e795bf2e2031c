//! A document that is edited gives what the same text gives when it is opened afresh.

use std::sync::Arc;

use super::damage::{Dice, TABLEAUX};
use crate::base::{Cancel, Edit, Limits, Span};
use crate::language::editor::Buffer;
use crate::language::{Options, Verdict};
use crate::tableau::ide::{CheckedSnapshot, EditedText};

/// Problems with what the others lack: findings in another problem, and unusual ends.
const MORE: [&str; 6] = [
    "theorem late in S4: □p ⊢ □□p % why\n  1: □p → □□p from four % cited\n  1: q → q from othr\n  _ % left\n",
    "theorem false: ◇p → p\n  1: ◇p\n  1: ¬p\n  1.1: p\n",
    "theorem unended: p &\n",
    "theorem & q\n  _\n",
    "theorem g in KT: q\n  global q\n  - 1: q from global\n      - 1: KA\n",
    "% a comment\r\n\r\n",
];

fn check(source: &mut EditedText) -> CheckedSnapshot {
    CheckedSnapshot::new(source.snapshot(), &Options::default(), &Cancel::default())
}

/// All that was read and found.
fn state(source: &mut EditedText) -> String {
    let (snapshot, analysis) = (source.snapshot(), check(source).analysis);
    let mut problems = analysis.result.problems.clone();
    problems.iter_mut().for_each(|problem| problem.time = std::time::Duration::ZERO);
    let mut state = format!("{problems:?}\n{:?}\n", analysis.result.diagnostics());
    for (number, problem) in snapshot.document.problems.iter().enumerate() {
        let terms = &problem.question.terms;
        let rows = problem.tableau().map(|it| (&it.rows, &it.segments, &it.misindented));
        let body = if rows.is_some() { format!("{rows:?}") } else { format!("{:?}", problem.body) };
        state += &format!("{:?} {:?} {terms:?} {body}\n", problem.span, problem.header);
        state += &format!("{:?} {:?}\n", snapshot.reasons(number), analysis.outcomes[number].cited);
    }
    state
}

fn replace_all(source: &mut EditedText, text: &str) {
    source.edit(&Edit::replace(Span::from(0..source.text().len()), text));
}

#[test]
fn an_edited_document_is_checked_as_a_fresh_one() {
    let mut dice = Dice::seeded();
    let pieces: Vec<&str> = TABLEAUX.into_iter().chain(MORE).collect();
    let mut reused = 0;
    for _ in 0..60 {
        let mut right = vec![TABLEAUX[3], MORE[0]];
        for _ in 0..3 {
            right.insert(dice.below(right.len() + 1), dice.pick(&pieces));
        }
        let mut text = right.concat();
        let mut source = EditedText::new(text.clone(), Limits::default());
        for _ in 0..20 {
            let before = check(&mut source).analysis;
            let at = text.floor_char_boundary(dice.below(text.len() + 1));
            match dice.below(6) {
                0 => text = right.concat(),
                1 => text.insert_str(at, dice.pick(&["x", " ", "\n", "\r", "%", "theorem "])),
                2 => text.insert_str(dice.pick(&[0, text.len()]), dice.pick(&pieces)),
                3 => drop(text.drain(at..text.ceil_char_boundary(at + dice.below(4)))),
                _ => text = dice.damaged(&text),
            }
            replace_all(&mut source, &text);
            let mut fresh = EditedText::new(text.clone(), Limits::default());
            assert_eq!(state(&mut source), state(&mut fresh), "{text}");
            let is_old = |new: &&Arc<_>| before.outcomes.iter().any(|old| Arc::ptr_eq(old, new));
            reused += check(&mut source).analysis.outcomes.iter().filter(is_old).count();
        }
    }
    assert!(reused > 4000, "{reused}");
}

/// For each problem after `old` has become `new`: its verdict, and whether it was checked again.
fn after_replacing(old: &str, new: &str) -> Vec<(Verdict, bool)> {
    let mut source = EditedText::new(TABLEAUX[3].to_owned(), Limits::default());
    let before = check(&mut source).analysis;
    replace_all(&mut source, &TABLEAUX[3].replacen(old, new, 1));
    let after = check(&mut source).analysis;
    let is_new = after.outcomes.iter().zip(&before.outcomes).map(|(a, b)| !Arc::ptr_eq(a, b));
    after.result.problems.iter().map(|problem| problem.verdict()).zip(is_new).collect()
}

#[test]
fn a_citing_proof_is_checked_again_only_if_what_it_cites_is_stated_or_judged_otherwise() {
    use Verdict::{Certified, Rejected};
    let same = (Certified, false);
    assert_eq!(after_replacing("  ×\n", "  _\n"), [(Certified, true), same, same]);
    assert_eq!(after_replacing("  ×\n", ""), [(Rejected, true), same, (Rejected, true)]);
    assert_eq!(after_replacing("S4", "S5"), [(Certified, true), same, (Rejected, true)]);
}

#[test]
fn a_cancelled_check_is_not_remembered() {
    let (mut source, cancel) =
        (EditedText::new(TABLEAUX[3].to_owned(), Limits::default()), Cancel::default());
    cancel.cancel();
    let cancelled = CheckedSnapshot::new(source.snapshot(), &Options::default(), &cancel);
    assert_ne!(cancelled.analysis.result.verdict(), Verdict::Certified);
    assert_eq!(check(&mut source).analysis.result.verdict(), Verdict::Certified);
}
