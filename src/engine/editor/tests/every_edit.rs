//! Applies every edit on offer to right and damaged files of both languages. The results are
//! judged on whole files, by the command line's check, so none of the guard's shortcuts is trusted.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use super::Opened;
use super::damage::{Dice, TABLEAUX};
use crate::base::{Budget, Diagnostic, Edit, Span};
use crate::checkers::ide::fixture::{DETAILED, ESSENTIAL, LABELLED};
use crate::engine::check;
use crate::engine::editor::rename::rename;
use crate::language::editor::Change;
use crate::language::{Options, Verdict};

const NAMES: [&str; 10] = ["7", "z", "Z", "p", "x", "Let", "by", "1.2", "T", "theorem"];

/// Asserts the rule for `edits`.
fn assert_no_worse(before: &Opened, title: &str, edits: &[Edit], answers: Option<&Diagnostic>) {
    let old = before.file.text();
    let new = Edit::apply_all(edits, old);
    let story = format!("{title} made\n{new}\nof\n{old}");
    assert_ne!(new, old, "{title}");
    let (was, is) = (before.analysis.result(), check(&new, &Options::default()));
    for (number, problem) in was.problems.iter().enumerate() {
        let now = is.problems.get(number).filter(|_| is.problems.len() == was.problems.len());
        let now = now.or_else(|| is.problems.iter().find(|one| one.name == problem.name));
        let is_certified = now.is_some_and(|now| now.verdict == Verdict::Certified);
        assert!(is_certified || problem.verdict() != Verdict::Certified, "{story}");
    }
    assert!(is.verdict != Verdict::Malformed || was.verdict() == Verdict::Malformed, "{story}");
    if let Some(error) = answers {
        let growth_before = |offset: u32| -> i64 {
            let earlier = edits.iter().filter(|edit| edit.span.end <= offset);
            earlier.map(|edit| edit.text.len() as i64 - i64::from(edit.span.len())).sum()
        };
        let starts = |opened: &Opened| -> Vec<i64> {
            let same = opened.diagnostics.iter().filter(|one| one.message == error.message);
            same.map(|one| i64::from(one.span.start)).collect()
        };
        // The same words may turn up elsewhere, and a twin may move into the error's place.
        let (had, left) = (starts(before), starts(&Opened::new(&new)));
        let place = i64::from(error.span.start) + growth_before(error.span.start);
        assert!(
            left.len() < had.len() || !left.contains(&place),
            "{} stays: {story}",
            error.message
        );
    }
}

/// Tries the actions for the whole text and each diagnostic, and the actions and a rename at each
/// of `cursors`. Gives the first word of each one's title.
fn try_every_edit(text: &str, cursors: &[u32], dice: &mut Dice) -> Vec<String> {
    let opened = Opened::new(text);
    let mut ranges = vec![Span::from(0..text.len())];
    ranges.extend(opened.diagnostics.iter().map(|one| one.span));
    ranges.extend(cursors.iter().copied().map(Span::empty));
    let (mut tried, mut seen) = (Vec::new(), BTreeSet::new());
    for range in ranges {
        for action in opened.actions(range, dice.below(2) == 0) {
            // One title may stand for other edits at another place.
            let change = match &action.change {
                Change::Edits(edits) => json!(edits),
                Change::Later(work) => json!(work),
                Change::Refused(_) => continue,
            };
            let is_new =
                seen.insert((change.to_string(), action.answers.as_ref().map(|it| it.span)));
            if is_new {
                let refused = |reason| panic!("{} is offered, but {reason}:\n{text}", action.title);
                let edits = opened.edits(action.change).unwrap_or_else(refused);
                assert_no_worse(&opened, &action.title, &edits, action.answers.as_ref());
                tried.extend(action.title.split(' ').next().map(str::to_owned));
            }
        }
    }
    for &cursor in cursors.iter().filter(|&&cursor| opened.file.name_at(cursor).is_some()) {
        let new = dice.pick(&NAMES);
        if let Ok(edits) = rename(&*opened.file, cursor, new, &Budget::default())
            && !edits.is_empty()
        {
            assert_no_worse(&opened, new, &edits, None);
            tried.push("Rename".to_owned());
        }
    }
    tried
}

fn word_starts(text: &str) -> Vec<u32> {
    let starts_word = |&at: &usize| at == 0 || text[..at].ends_with([' ', '\n', '(']);
    let visible = text.char_indices().filter(|(_, character)| !character.is_whitespace());
    visible.map(|(at, _)| at).filter(starts_word).map(|at| at as u32).collect()
}

/// Each of `expected` is the first word of an action that must have come up.
fn try_on_damaged(texts: &[&str], rounds: usize, expected: &[&str]) {
    let mut dice = Dice::seeded();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for (round, &right) in texts.iter().cycle().take(rounds).enumerate() {
        let slips = if round < texts.len() { 0 } else { 1 + dice.below(2) };
        let text = (0..slips).fold(right.to_owned(), |text, _| dice.damaged(&text));
        // A right file is tried at every word, and each damaged one at a few.
        let mut cursors = word_starts(&text);
        while slips > 0 && cursors.len() > 3 {
            cursors.swap_remove(dice.below(cursors.len()));
        }
        for title in try_every_edit(&text, &cursors, &mut dice) {
            *counts.entry(title).or_default() += 1;
        }
    }
    assert!(expected.iter().all(|&title| counts.contains_key(title)), "{counts:?}");
}

#[test]
fn no_edit_makes_a_tableau_document_worse() {
    let expected =
        ["Add", "Change", "Cite", "Fill", "Re-indent", "Rename", "Renumber", "Use", "Write"];
    try_on_damaged(&TABLEAUX, 400, &expected);
}

#[test]
fn no_edit_makes_a_certificate_worse() {
    let with_hole = "modalProblem \"hole\"\n  (dia (-- p) !! box (++ p))\n  (fitcert [] _ []).\n";
    let two = format!("{DETAILED}{with_hole}");
    let expected =
        ["Add", "Convert", "Extract", "Fill", "Inline", "Remove", "Rename", "Repair", "Set"];
    try_on_damaged(&[DETAILED, ESSENTIAL, LABELLED, with_hole, &two], 200, &expected);
}
