//! Code actions that get a problem started: normal form, and the choice of a logic.

use std::sync::Arc;

use super::ParsedFile;
use crate::base::{Budget, Code, Diagnostic, Severity, Span};
use crate::checkers::check::search::decide;
use crate::checkers::ide::rewrite;
use crate::checkers::problem::{Indexes, NodeKind, Problem};
use crate::language::editor::{Action, ActionKind, Change, Request, weakest_logics};
use crate::modal::{Axioms, Logic};

/// The actions for the problem at the start of the range.
pub(super) fn actions(
    file: ParsedFile,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let problems = &file.certificate.problems;
    let number = problems.partition_point(|problem| problem.span.end < request.range.start);
    let Some(problem) = problems.get(number).filter(|problem| problem.span.meets(request.range))
    else {
        return Vec::new();
    };
    let errors: Vec<&Diagnostic> = diagnostics
        .iter()
        .filter(|found| found.severity == Severity::Error && problem.span.covers(found.span))
        .collect();
    if let Some(action) = normal_form(file, problem, &errors, request) {
        return vec![action];
    }
    let (logics, answers) = logics(problem, &errors, request);
    let kind = if answers.is_some() { ActionKind::QuickFix } else { ActionKind::Rewrite };
    let action = |logic: Logic| {
        let edits = rewrite::set_logic(file.tree.text(), file.certificate, number, logic)?;
        let title = format!("Set up a proof in {logic}");
        Some(Action { answers: answers.cloned(), ..Action::new(title, kind, Change::Edits(edits)) })
    };
    logics.into_iter().filter_map(action).collect()
}

fn normal_form(
    file: ParsedFile,
    problem: &Problem,
    errors: &[&Diagnostic],
    request: &Request,
) -> Option<Action> {
    if problem.has_sound_theorem {
        return None;
    }
    let text = file.tree.text();
    let theorem = rewrite::meant_theorem(text, problem)?;
    // Without parentheses around the theorem, the error is about the number of arguments.
    let statement = problem.head.to(theorem);
    let mut own = errors.iter().filter(|error| statement.covers(error.span));
    let error = own.clone().find(|error| error.span.meets(request.range)).or(own.next())?;
    if !statement.meets(request.range) {
        return None;
    }
    let edits = rewrite::normalise(text, problem, theorem, &request.budget.limits)?;
    let title = "Rewrite the theorem in negation normal form";
    let action = Action::new(title, ActionKind::QuickFix, Change::Edits(edits));
    Some(Action { answers: Some((*error).clone()), ..action })
}

/// The logics to offer, and the error that they answer.
fn logics<'d>(
    problem: &Problem,
    errors: &[&'d Diagnostic],
    request: &Request,
) -> (Vec<Logic>, Option<&'d Diagnostic>) {
    let is_near = |span: Span| span.meets(request.range);
    let nearby =
        |code: Code| errors.iter().copied().find(|error| error.code == code && is_near(error.span));
    // Setting up a proof would replace a user's own kind of evidence.
    if !problem.has_sound_theorem || problem.given.specified().is_some() {
        return (Vec::new(), None);
    }
    if problem.evidence.len() == 0 {
        let error = nearby(Code::WrongArity);
        return (error.into_iter().flat_map(|_| Logic::all()).collect(), error);
    }
    let is_unstarted = problem.entries().next().is_none()
        && matches!(**problem.tree(), [root] if root.kind == NodeKind::Hole);
    let is_false = errors.iter().any(|error| error.code == Code::TheoremFalse);
    let at_hole =
        || nearby(Code::UnfillableHole).or(nearby(Code::OpenBranch)).filter(|_| is_unstarted);
    if is_false && let Some(error) = nearby(Code::TheoremFalse).or_else(at_hole) {
        return (logics_that_prove(problem, request.budget), Some(error));
    }
    // With no evidence to lose, any logic can be chosen.
    if is_unstarted && is_near(problem.head) {
        let present = problem.indexes.axioms().logic();
        return (Logic::all().filter(|&logic| logic != present).collect(), None);
    }
    (Vec::new(), None)
}

/// The logics that prove the theorem and have no weaker one that does, if a moment shows them.
fn logics_that_prove(problem: &Problem, budget: &Budget) -> Vec<Logic> {
    let budget = Budget::brief(budget.cancel());
    let proves = |logic: Logic| {
        let axioms = Arc::new(Axioms::standard(logic.conditions()));
        let mut indexes =
            Indexes::new(problem.indexes.theorem().clone(), axioms, logic != Logic::K);
        Ok(matches!(decide::prove(&mut indexes, &budget)?, decide::Decided::Proof(_)))
    };
    weakest_logics(proves).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::Verdict;
    use crate::base::Edit;
    use crate::check;
    use crate::checkers::check::check_text;
    use crate::checkers::ide::completion::completions;
    use crate::checkers::ide::fixture::*;
    use crate::language::Reading;

    /// Each action at the cursor, with the text that it gives.
    fn offered(marked: &str) -> Vec<(String, String)> {
        let options = Options { advice: true, ..Options::default() };
        let (tree, certificate, analysis) = check_text(marked.replace("$0", ""), &options);
        let range = Span::empty(marked.find("$0").unwrap() as u32);
        let request = Request { range, can_defer: false, budget: &Budget::default() };
        let file = ParsedFile { tree: &tree, certificate: &certificate };
        let result = |action: Action| match action.change {
            Change::Edits(edits) => (action.title, Edit::apply_all(&edits, tree.text())),
            _ => panic!("{} has no edits", action.title),
        };
        actions(file, &analysis.result.diagnostics(), &request).into_iter().map(result).collect()
    }

    #[test]
    fn a_theorem_in_any_notation_is_rewritten_in_normal_form() {
        for (written, normal) in [
            ("(box (p $0-> q) -> ~r)", "(dia (++ p && -- q) !! -- r)"),
            ("($0□p → ◇P)", "(dia (-- p) !! dia (++ p_1))"),
            ("$0([]p | /* note */ <>~p)", "/* note */\n(box (++ p) !! dia (-- p))"),
            ("[] ($0~p)", "[] (-- p)"),
            ("$0[]p -> p", "(dia (-- p) !! ++ p)"),
            (
                "[pr t (some x\\ n (rel x x))] ($0p -> p)",
                "[pr t (some x\\ n (rel x x))] (-- p !! ++ p)",
            ),
        ] {
            let problem =
                |theorem: &str| format!("modalProblem \"n\" {theorem} (fitcert [] _ []).");
            let results: Vec<String> =
                offered(&problem(written)).into_iter().map(|(_, text)| text).collect();
            assert_eq!(results, [problem(normal)], "{written}");
        }
        assert_eq!(offered("modalProblem \"n\" (p $0-> ) (fitcert [] _ [])."), []);
    }

    #[test]
    fn a_problem_without_evidence_is_set_up_in_any_logic() {
        let choices = offered(
            "accumulate fittings-tableaux.\n$0modalProblem \"n\" (dia (-- p) !! box (++ p)).",
        );
        assert_eq!(choices.len(), 15);
        for ((title, text), logic) in choices.into_iter().zip(Logic::all()) {
            let report = check(&text, &Options { logic: Some(logic), ..Options::default() });
            assert_eq!(title, format!("Set up a proof in {logic}"));
            assert_eq!(
                (report.verdict, report.problems[0].assumes.len()),
                (Verdict::Certified, logic.conditions().len())
            );
            assert!(report.diagnostics.iter().all(|found| found.code == "hole"), "{text}");
            assert_eq!(offered(&text.replace("modalProblem", "modal$0Problem")).len(), 14);
        }
    }

    #[test]
    fn a_false_theorem_is_offered_the_weakest_logics_that_prove_it() {
        let theorem = "((dia (-- p) !! box (++ q)) !! dia (++ p && -- q))";
        let choices = offered(&with(DETAILED, theorem, "($0dia (dia (-- p)) !! dia (dia (++ p)))"));
        let [(title, text)] = &choices[..] else { panic!("{choices:?}") };
        assert_eq!(title, "Set up a proof in KD");
        assert!(text.contains("accumulate labeled.") && !text.contains("World"), "{text}");
        assert_eq!(check(text, &Options::default()).verdict, Verdict::Certified);
    }

    #[test]
    fn there_is_a_snippet_for_each_logic() {
        let items = at_cursor("mod$0", |file, offset| completions(file, offset, Reading::Tableau))
            .unwrap()
            .items;
        for logic in Logic::all().skip(1) {
            let item =
                items.iter().find(|item| item.label == format!("modalProblem ({logic})")).unwrap();
            let report =
                check(&item.pieces.concat(), &Options { logic: Some(logic), ..Options::default() });
            assert_eq!(
                (report.verdict, report.problems[0].assumes.len()),
                (Verdict::Certified, logic.conditions().len())
            );
        }
    }
}
