//! Code actions on a checked problem: which are offered at a place, and their edits.

use serde::{Deserialize, Serialize};

use super::rewrite::Unused;
use crate::base::{Budget, Code, Detail, Diagnostic, Diagnostics, Edit, Severity, Span, Stop};
use crate::checkers::check::{Findings, Outcome};
use crate::checkers::ide::rewrite;
use crate::checkers::problem::{
    Certificate, Definition, Given, NodeKind, Pairing, Problem, TreeId,
};
use crate::checkers::write::Evidence;

/// An action whose edits take work, and so are made only when asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Rewrite {
    /// Fills the holes between two offsets.
    Fill(u32, u32),
    /// Mends a node, and drops the entry at this place.
    Repair(TreeId, Option<Span>),
    /// Adds what a hole needs, in place of the entry at this place.
    Complete(TreeId, Option<Span>),
    RemoveUnused,
    RemoveUnusedNames,
    Convert(Evidence),
}

pub(crate) struct OfferedRewrite {
    pub title: String,
    /// The number of the problem in the file.
    pub problem: usize,
    pub action: Rewrite,
    /// The diagnostic that it answers, if it is a quick fix.
    pub answers: Option<Diagnostic>,
}

/// The most quick fixes that are offered for one range, which can be the whole file.
const MOST_FIXES: usize = 12;
const UNUSED_NAME: &str = "this name is never used";

/// Fades the names that a problem does not use, and what its proof does not need. Says whether
/// there is anything to fade.
pub(crate) fn mark_unused(
    certificate: &Certificate,
    analysis: &mut Findings,
    budget: &Budget,
) -> bool {
    let mut has_marked = false;
    for (problem, outcome) in certificate.problems.iter().zip(&mut analysis.outcomes) {
        let mut hints = Diagnostics::default();
        if let Ok(Some(unused)) = Unused::find(problem, outcome, budget) {
            for span in unused.steps() {
                hints.add(Code::Unused, span, || "the proof does not need this step");
            }
            for span in unused.entries() {
                hints.add(Code::Unused, span, || "the proof does not need this entry");
            }
        }
        outcome.diagnostics.append(hints.clone());
        for definition in unused_names(problem) {
            hints.add(Code::Unused, definition.span, || UNUSED_NAME);
        }
        has_marked |= hints.count(Severity::Hint) > 0;
        analysis.result.findings.append(hints);
    }
    has_marked
}

/// Where a problem could not be read, a name may be used by the part that was not.
fn unused_names(problem: &Problem) -> impl Iterator<Item = &Definition> {
    problem.definitions.iter().filter(|definition| problem.is_readable && !definition.is_used)
}

/// What is on offer in `range`. `diagnostics` are those of `analysis`.
pub(crate) fn offers(
    certificate: &Certificate,
    analysis: &Findings,
    diagnostics: &[Diagnostic],
    range: Span,
) -> Vec<OfferedRewrite> {
    let mut offers = Vec::new();
    for (number, (problem, outcome)) in certificate
        .problems
        .iter()
        .zip(&analysis.outcomes)
        .enumerate()
        .filter(|(_, (problem, _))| problem.span.meets(range))
    {
        let mut offer = |title: String, action, answers: Option<&Diagnostic>| {
            if offers
                .iter()
                .all(|known: &OfferedRewrite| (known.problem, known.action) != (number, action))
            {
                offers.push(OfferedRewrite {
                    title,
                    problem: number,
                    action,
                    answers: answers.cloned(),
                });
            }
        };
        let own = || diagnostics.iter().filter(|diagnostic| problem.span.covers(diagnostic.span));
        let errors = own().filter(|diagnostic| {
            diagnostic.severity == Severity::Error && outcome.countermodel.is_none()
        });
        let mendable = errors.filter_map(|error| Some((error, mend(problem, outcome, error)?)));
        // Advice on the theorem says that the evidence needs repair, so it offers that repair.
        let is_on_advice =
            own().any(|advice| advice.code == Code::TheoremValid && advice.span.meets(range));
        let is_near = |error: &Diagnostic| {
            is_on_advice
                || error.span.meets(range)
                || problem
                    .tree()
                    .node_at(error.span.start)
                    .is_some_and(|node| problem.tree()[node].head.meets(range))
        };
        for (error, (title, action)) in
            mendable.filter(|(error, _)| is_near(error)).take(MOST_FIXES)
        {
            offer(title, action, Some(error));
        }

        let holes = rewrite::fillable_holes(problem, outcome);
        let hole_at = |span: Span| {
            own().find(|diagnostic| diagnostic.code == Code::Hole && span.covers(diagnostic.span))
        };
        for &hole in holes.iter().filter(|hole| hole.meets(range)).take(MOST_FIXES) {
            offer("Fill this hole".to_owned(), Rewrite::Fill(hole.start, hole.end), hole_at(hole));
        }
        if let Some(&near) = holes.iter().find(|hole| hole.meets(range)).filter(|_| holes.len() > 1)
        {
            offer(
                format!("Fill all {} holes", holes.len()),
                Rewrite::Fill(problem.span.start, problem.span.end),
                hole_at(near),
            );
        }
        if let Some(unused) = unused_names(problem).find(|definition| definition.span.meets(range))
        {
            let hint = Detail::new(UNUSED_NAME).at(Code::Unused, unused.span);
            offer("Remove unused names".to_owned(), Rewrite::RemoveUnusedNames, Some(&hint));
        }
        if outcome.proof().is_none() {
            continue;
        }
        if let Some(first) = outcome.diagnostics.iter().find(|hint| hint.code == Code::Unused) {
            let is_waste = |diagnostic: &&Diagnostic| {
                !matches!(diagnostic.code, Code::Hole | Code::UnusedIndex)
                    && diagnostic.span.meets(range)
            };
            let title = match problem.given {
                Given::Detailed(_) => "Remove unused steps",
                Given::Essential(_) => "Remove unused entries",
                _ => "Remove unused steps and entries",
            };
            offer(title.to_owned(), Rewrite::RemoveUnused, own().find(is_waste).or(Some(first)));
        }
        for (evidence, name) in
            [(Evidence::Detailed, "detailed"), (Evidence::Essential, "essential")]
        {
            if Evidence::of(problem) != Some(evidence) {
                offer(format!("Convert to {name} evidence"), Rewrite::Convert(evidence), None);
            }
        }
    }
    offers
}

/// The action that mends the failure which `error` reports.
fn mend(problem: &Problem, outcome: &Outcome, error: &Diagnostic) -> Option<(String, Rewrite)> {
    let entry = problem
        .entries()
        .find(|(_, entry)| entry.span.covers(error.span))
        .map(|(_, entry)| entry.span);
    let is_on = |&id: &TreeId| problem.tree()[id].span.covers(error.span);
    let failure = outcome
        .failures
        .iter()
        .copied()
        .rfind(is_on)
        .or(entry.and(outcome.failures.first().copied()));
    let is_hole =
        |id: TreeId| problem.tree()[id].kind == NodeKind::Hole || outcome.moves[id].is_some();
    let (closure, boxinfo) = (
        problem.format().entry(Pairing::Literals).text(),
        problem.format().entry(Pairing::World).text(),
    );
    let faulty = entry.filter(|_| error.code != Code::UnreachableEntry);
    match failure {
        Some(id) if !is_hole(id) => {
            let title = if faulty.is_some() {
                "Repair this branch without this entry"
            } else {
                "Repair this branch"
            };
            Some((title.to_owned(), Rewrite::Repair(id, faulty)))
        }
        _ if !problem.has_lists() || outcome.open_branch.is_none() => None,
        _ => {
            let title = match faulty {
                Some(_) => "Replace this entry with what the proof needs".to_owned(),
                None if problem.format().is_labelled() => "Add the missing entries".to_owned(),
                None => format!("Add the missing {closure} or {boxinfo}"),
            };
            Some((title, Rewrite::Complete(failure.unwrap_or(TreeId::ROOT), faulty)))
        }
    }
}

/// The edits of an action that was offered for this very text; `None` if it cannot be done.
pub(crate) fn edits(
    text: &str,
    certificate: &Certificate,
    analysis: &Findings,
    number: usize,
    action: Rewrite,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    let Some((problem, outcome)) =
        certificate.problems.get(number).zip(analysis.outcomes.get(number))
    else {
        return Ok(None);
    };
    let edits = match action {
        // The action comes back from the client, so its node may not exist.
        Rewrite::Repair(node, _) if problem.tree().get(node).is_none() => None,
        Rewrite::Complete(node, _)
            if node != TreeId::ROOT && problem.tree().get(node).is_none() =>
        {
            None
        }
        Rewrite::Fill(start, end) => {
            Some(rewrite::fill(text, problem, outcome, Span::new(start, end), &budget.limits)?)
        }
        Rewrite::Repair(node, faulty) => {
            rewrite::repair(text, problem, outcome, node, faulty, budget)?
        }
        Rewrite::Complete(node, faulty) => {
            rewrite::complete(text, problem, outcome, node, faulty, budget)?
        }
        Rewrite::RemoveUnused => {
            Unused::find(problem, outcome, budget)?.map(|unused| unused.remove(text, budget))
        }
        Rewrite::RemoveUnusedNames => Some(rewrite::remove_unused_names(text, problem)),
        Rewrite::Convert(to) => Some(
            [
                rewrite::retarget(certificate, to, |other| other == number),
                rewrite::convert(text, problem, outcome, to, budget)?,
            ]
            .concat(),
        ),
    };
    Ok(edits.filter(|edits| !edits.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checkers::check::check_text;
    use crate::checkers::ide::fixture::*;
    use crate::language::Options;

    #[test]
    fn an_unused_name_is_faded_and_has_a_fix_whether_or_not_the_proof_is_right() {
        for base in [DETAILED.to_owned(), with(DETAILED, "(rind Split) []", "(lind Split) []")] {
            let text = with(&base, "World.", "World,\n  Spare = lind World.");
            let (_, certificate, mut analysis) = check_text(text.clone(), &Options::default());
            assert!(mark_unused(&certificate, &mut analysis, &Budget::default()));
            let diagnostics = analysis.result.diagnostics();
            let faded = diagnostics.last().unwrap();
            assert_eq!(
                (faded.code, &text[faded.span.range()]),
                (Code::Unused, "Spare = lind World")
            );
            let offer = offers(&certificate, &analysis, &diagnostics, faded.span).remove(0);
            assert_eq!(offer.answers.as_ref(), Some(faded));
            let fix = edits(&text, &certificate, &analysis, 0, offer.action, &Budget::default());
            assert_eq!(Edit::apply_all(&fix.unwrap().unwrap(), &text), base);
        }
    }
}
