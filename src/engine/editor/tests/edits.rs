//! The guard's objections, and the edits that generators offer where a plain one would do harm.

use expect_test::expect;

use super::Opened;
use crate::base::{Budget, Code, Edit, Span};
use crate::checkers::ide::fixture::{DETAILED, LABELLED, with};
use crate::engine::check;
use crate::engine::editor::guard::{EditGuard, Objection};
use crate::engine::editor::rename::rename;
use crate::language::editor::{Change, Complaint};
use crate::language::{Options, Verdict};

/// The title and the result of each action at the first `needle`.
fn offered(text: &str, needle: &str) -> Vec<(String, String)> {
    let opened = Opened::new(text);
    let actions = opened.actions(Span::empty(opened.offset_of(needle)), false);
    let result = |change| Edit::apply_all(&opened.edits(change).unwrap(), text);
    actions.into_iter().map(|action| (action.title, result(action.change))).collect()
}

#[track_caller]
fn after(text: &str, needle: &str, title: &str) -> String {
    let all = offered(text, needle);
    let found = all.iter().find(|(own, _)| own.starts_with(title));
    found.unwrap_or_else(|| panic!("no {title} in {all:?}")).1.clone()
}

fn is_strictly_certified(text: &str) -> bool {
    check(text, &Options { strict: true, ..Options::default() }).verdict == Verdict::Certified
}

/// What the guard says of putting `new` for the first `old`, in answer to the diagnostic `code`.
fn judged(text: &str, old: &str, new: &str, code: Option<Code>) -> Result<(), Objection> {
    let opened = Opened::new(text);
    let start = opened.offset_of(old);
    let edit = Edit::replace(Span::new(start, start + old.len() as u32), new);
    let diagnostic = |code| opened.diagnostics.iter().find(|one| one.code == code).unwrap();
    let answers = code.map(diagnostic).map(Complaint::from);
    EditGuard::new(&*opened.file, &Budget::default()).examine(&[edit], answers)
}

#[test]
fn the_guard_objects_to_each_kind_of_harm() {
    let wrong = "theorem t: p & q |- p\n  1. 1: p & q\n  2. 1: p from 7\n  x\n";
    let citation = Some(Code::WrongCitation);
    assert_eq!(judged(wrong, "7", "1", citation), Ok(()));
    assert_eq!(judged(wrong, "7", "7", citation), Err(Objection::ChangesNothing));
    assert_eq!(judged(wrong, "7", "88", citation), Err(Objection::KeepsError));
    assert_eq!(judged(wrong, "  1.", "\n\n  1.", citation), Err(Objection::KeepsError));
    assert_eq!(judged(wrong, "from 7", "(", citation), Err(Objection::BreaksSyntax));
    assert_eq!(judged(wrong, "  x", "  1: r\n  x", None), Err(Objection::AddsErrors));
    let broken = judged(DETAILED, "(rind Split) []", "(lind Split) []", None);
    assert!(matches!(broken, Err(Objection::BreaksProof(_))), "{broken:?}");
}

#[test]
fn the_guard_protects_a_theorem_that_cites_the_edited_one() {
    let text = "theorem a in K4: □p → □□p\n _\ntheorem other: p → p\n _\n\
                theorem b in K4: □p → □□p\n 1: □p → □□p from a\n ×\n";
    assert_eq!(judged(text, "K4", "S4", None), Err(Objection::BreaksProof("b".to_owned())));
}

#[test]
fn edits_that_come_back_from_a_client_may_not_fit() {
    let (opened, budget) = (Opened::new("theorem t: □p → □p\n _\n"), Budget::default());
    let inside_box = opened.offset_of("□") + 1;
    for spans in [vec![(5, 2)], vec![(0, 99)], vec![(0, inside_box)], vec![(0, 3), (2, 4)]] {
        let edits: Vec<Edit> = spans.iter().map(|&(a, b)| Edit::delete(Span::new(a, b))).collect();
        let judged = EditGuard::new(&*opened.file, &budget).examine(&edits, None);
        assert_eq!(judged, Err(Objection::DoesNotFit));
    }
}

#[test]
fn a_fix_in_a_large_problem_is_judged_when_it_is_picked() {
    let padding = "  1: p & q\n".repeat(8_000);
    let text = format!("theorem t: p & q |- p\n  1. 1: p & q\n{padding}  1: p from 7\n  x\n");
    let opened = Opened::new(&text);
    let fix = opened.actions(Span::empty(opened.offset_of("7")), true).remove(0);
    assert!(matches!(fix.change, Change::Later(_)));
    let edits = opened.edits(fix.change).unwrap();
    assert_eq!(Edit::apply_all(&edits, &text), text.replace(" from 7", ""));
}

#[test]
fn a_weaker_logic_comes_with_a_new_proof_if_the_old_one_needs_its_own() {
    let text = "theorem t in KT: box p |- dia p\n  1: p\n  1: ~p\n  x\n";
    expect![[r#"
        theorem t in KD: box p |- dia p
          1. 1: box p
          2. 1: ~dia p
          3. 1.1: p  from 1
          4. 1.1: ~p  from 2
          x 3, 4
    "#]]
    .assert_eq(&after(text, "KT", "Change the logic to KD, and replace the proof"));
    assert!(offered(text, "KT").iter().all(|(_, result)| is_strictly_certified(result)));
}

#[test]
fn renumbering_after_an_inserted_line_keeps_what_each_citation_meant() {
    for (lines, closure) in [("q\n  3. 1: p", "x 2, 3"), ("p\n  3. 1: q", "x 2, 4")] {
        let text = format!(
            "theorem t: p & q |- q\n  1. 1: p & q\n  2. 1: ~q\n  3. 1: {lines}\n  x 2, 3\n"
        );
        assert_eq!(Opened::new(&text).errors(), [Code::DuplicateNumber]);
        let renumbered = after(&text, "1. 1", "Renumber");
        assert!(renumbered.contains(closure) && is_strictly_certified(&renumbered), "{renumbered}");
    }
    let both = "theorem t: p & q |- q\n  1. 1: ~q\n  1. 1: q\n  x 1, 1\n";
    assert!(is_strictly_certified(&after(both, "1. 1: q", "Renumber")));
    assert!(offered(both, "1. 1: q").iter().all(|(title, _)| !title.starts_with("Number it")));
}

#[test]
fn an_action_answers_no_error_of_another_problem() {
    let text = "theorem a: p |- p\n  1: p\n  x\ntheorem b: p |- p\n  1. 1: p\n  1. 1: ~p\n  x\n";
    let actions = Opened::new(text).actions(Span::from(0..text.len()), true);
    let numbering = actions.iter().find(|action| action.title == "Number the lines").unwrap();
    assert_eq!(numbering.answers, None);
}

#[test]
fn a_citation_of_a_wrong_line_is_not_wrong_too() {
    let text = "theorem t: box p -> box box p\n  1. 1: ~box box p\n  2. 1.1: ~box p\n  3. 1.1: box p  from 9\n  x 2, 3\n";
    let messages = Opened::new(text).messages();
    assert!(!messages.contains("«2, 3»") && messages.contains("«1.1»"), "{messages}");
}

#[test]
fn a_wrongly_indented_line_gets_one_error_and_is_indented_rather_than_repeated() {
    let right = "theorem t: (p | p) | p |- p\n  - 1: p | p\n    - 1: p\n      x\n    - 1: p\n      x\n  - 1: p\n    x\n";
    let lines: Vec<&str> = right.lines().collect();
    let mut wrong_texts = 0;
    for (at, column) in (2..lines.len()).flat_map(|at| [0, 2, 4, 6, 8].map(|column| (at, column))) {
        let moved = format!("{:column$}{}", "", lines[at].trim());
        let text = [&lines[..at], &[&moved], &lines[at + 1..]].concat().join("\n") + "\n";
        if is_strictly_certified(&text) {
            continue;
        }
        wrong_texts += 1;
        let opened = Opened::new(&text);
        let mut actions = opened.actions(Span::from(0..text.len()), false);
        actions.retain(|action| action.answers.is_some());
        let titles: Vec<&str> = actions.iter().map(|action| &*action.title).collect();
        assert_eq!(titles, ["Re-indent the tableau"], "{text}");
        assert_eq!(opened.errors().len(), 1, "{text}");
        let edits = opened.edits(actions.remove(0).change).unwrap();
        assert_eq!(Edit::apply_all(&edits, &text), right);
    }
    assert!(wrong_texts > 15, "{wrong_texts}");
}

#[test]
fn a_half_written_split_is_indented_only_if_a_line_is_on_no_branch() {
    let start = "theorem t: p | p |- p\n  - 1: p\n";
    assert_eq!(after(&format!("{start}  x\n"), "x", "Re-indent"), format!("{start}    x\n"));
    let added = after(&format!("{start}    x\n"), "1:", "Add the second item");
    assert_eq!(added, format!("{start}    x\n  - 1: p\n    _\n"));
}

#[test]
fn a_slip_in_a_prefix_is_answered_with_the_prefix() {
    let text = "theorem t: ◇p, □q ⊢ ◇q\n  1.1: p\n  1.2: q\n  _\n";
    let messages = Opened::new(text).messages();
    assert!(messages.contains("did you mean `1.1`?") && !messages.contains("KD"), "{messages}");
}

#[test]
fn a_rename_that_would_break_a_proof_is_refused() {
    let opened = Opened::new("theorem t: p & q |- p\n  let a = p & q\n  1. ~a, p by a\n");
    let renamed = |new| rename(&*opened.file, opened.offset_of("a ="), new, &Budget::default());
    assert_eq!(renamed("both").map(|edits| edits.len()), Ok(3));
    assert_eq!(renamed("a"), Ok(Vec::new()));
    assert!(["7", "7a", "by", "p"].into_iter().all(|new| renamed(new).is_err()));
}

#[test]
fn a_certified_certificate_is_not_set_up_in_a_logic_that_is_too_weak() {
    let unstarted = "modalProblem \"t\" (dia (-- p) !! ++ p) (fitcert [] _ []).";
    let in_kt = after(unstarted, "_", "Set up a proof in KT");
    let choices = offered(&in_kt, "modalProblem");
    let logics = choices.iter().filter_map(|(title, _)| title.strip_prefix("Set up a proof in "));
    assert_eq!(logics.collect::<Vec<_>>(), ["KTB", "S4", "S5"]);
}

#[test]
fn closing_a_bracket_also_closes_those_within_it() {
    let text = "modalProblem \"t\" (dia (-- p) !! box (++ p\n  (fitcert [] _ []).";
    let opened = Opened::new(text);
    assert_eq!(opened.errors().iter().filter(|&&code| code == Code::UnclosedBracket).count(), 2);
    let closed = after(text, "(dia", "Add the missing `)`");
    assert!(!Opened::new(&closed).errors().contains(&Code::UnclosedBracket), "{closed}");
}

#[test]
fn a_repair_drops_the_wrong_entry_that_it_is_offered_for() {
    let text =
        with(LABELLED, "diabox-entry (lind eind) default", "diabox-entry (rind eind) default");
    assert!(is_strictly_certified(&after(&text, "(rind eind) default", "Repair this branch")));
}
