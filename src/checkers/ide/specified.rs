//! The editor features for a specification, and for evidence in a user's format.

use super::ParsedFile;
use crate::base::Span;
use crate::checkers::check::{Findings, Outcome};
use crate::checkers::draw::specified::{failure, source, step_at};
use crate::checkers::problem::Problem;
use crate::checkers::syntax::TermTokenKind;
use crate::language::Reading;
use crate::language::editor::{
    DefinitionSite, FACTS_SHOWN, Focus, Goal, GoalFormula, GoalRole, GoalWorld, Hover, Item,
    ItemKind, Markup,
};
use crate::specification::{CLERKS, ShownFormula, Viewer};

/// How many of the steps that use one part of the evidence a hover lists.
const STEPS_SHOWN: usize = 8;

/// The problem whose evidence `offset` is in, and its place, if that is in a user's format.
pub(super) fn problem_at<'a>(file: ParsedFile<'a>, offset: u32) -> Option<(usize, &'a Problem)> {
    let problems = &file.certificate.problems;
    let number = problems.partition_point(|problem| problem.span.start <= offset).checked_sub(1)?;
    let problem = &problems[number];
    let is_in_evidence = Span::new(problem.evidence.start, problem.span.end).touches(offset);
    (problem.given.specified().is_some() && is_in_evidence).then_some((number, problem))
}

pub(super) fn hover(
    file: ParsedFile,
    analysis: Option<&Findings>,
    offset: u32,
    is_markdown: bool,
) -> Option<Hover> {
    let mut out = Markup::new(is_markdown);
    let Some((number, problem)) = problem_at(file, offset) else {
        let (span, word) = name_at(file, offset)?;
        let &(name, parameters, rule) = CLERKS.iter().find(|&&(name, ..)| name == word)?;
        out.strong_code(&format!("{name} {}", parameters.join(" "))).paragraph();
        out.words("The ").words(rule).words(" rule of the kernel asks this.");
        return Some(Hover { span, text: out.finish() });
    };
    let mut steps = analysis?.outcomes.get(number)?.viewer(problem)?;
    let (part, uses) = steps.uses(offset).unwrap_or_default();
    let span = if let Some((span, entry)) = steps.index_at(offset, &uses) {
        let printer = problem.printer(&problem.indexes).with_width(200);
        match entry.formula.prefixed {
            Some((node, world)) => {
                let prefixed = |reading| format!("{world}: {}", printer.formula(node, reading));
                out.strong_code(&prefixed(Reading::Sequent)).words(" in the sequent").line();
                out.code(&prefixed(Reading::Tableau)).words(" in the tableau")
            }
            None => out.strong_code(&entry.formula.text),
        };
        out.paragraph().words("It is stored under the index ").code(&entry.index);
        span
    } else {
        used_at(&mut out, &mut steps, &uses);
        problem.given.specified()?.first_line(Some(part).filter(|part| part.len() > 0)?)
    };
    Some(Hover { span, text: out.finish() })
}

fn used_at(out: &mut Markup, steps: &mut Viewer, uses: &[usize]) {
    let Some(&first) = uses.first() else {
        out.words("No step of the derivation has come to this part of the evidence.");
        return;
    };
    out.words("This is used at the sequent")
        .line()
        .strong_code(&steps.sequent_line(first))
        .paragraph();
    for &step in uses.iter().take(STEPS_SHOWN) {
        out.code(&steps.summary(step));
        if let Some(site) = steps.clause(step) {
            out.words(" by ").code(&site.to_string());
        }
        out.words(if steps.failed_step() == Some(step) { " fails" } else { "" }).line();
    }
    out.words(if uses.len() > STEPS_SHOWN { "…" } else { "" });
}

/// The clauses that match the constructor at `offset`, or that define the predicate there.
pub(super) fn definitions(file: ParsedFile, offset: u32) -> Vec<DefinitionSite> {
    let is_in_statement =
        file.certificate.problem_at(offset).is_some() && problem_at(file, offset).is_none();
    let Some((specification, (_, name))) = file
        .certificate
        .specification
        .as_ref()
        .zip(name_at(file, offset))
        .filter(|_| !is_in_statement)
    else {
        return Vec::new();
    };
    let (program, file_name) = (&specification.program, format!("{name}.mod"));
    let is_accumulated = file
        .tree
        .path(offset)
        .first()
        .is_some_and(|it| file.tree.first_word(it.span()) == "accumulate");
    let places: Vec<_> = match is_accumulated {
        true => program
            .modules
            .iter()
            .filter(|it| it.name == file_name)
            .map(|it| (&**it, Span::empty(0)))
            .collect(),
        false => program
            .clauses_matching(name)
            .into_iter()
            .map(|(site, span)| (site.module, span))
            .collect(),
    };
    let origin = |(module, span): (&crate::specification::SpecificationModule, Span)| {
        DefinitionSite { file: module.path.clone().map(|path| (path, module.text.clone())), span }
    };
    places.into_iter().map(origin).collect()
}

fn name_at<'a>(file: ParsedFile<'a>, offset: u32) -> Option<(Span, &'a str)> {
    let term = file.tree.path(offset).pop().filter(|term| term.is(TermTokenKind::Name))?.bare();
    Some((term.span(), term.text()))
}

/// A clause for each clerk and expert.
pub(super) fn templates() -> impl Iterator<Item = Item> {
    CLERKS.into_iter().map(|(name, parameters, rule)| {
        let mut pieces = vec![format!("{name} ")];
        pieces.extend(
            parameters.iter().flat_map(|&parameter| [parameter.to_owned(), " ".to_owned()]),
        );
        pieces.pop();
        pieces.push(".".to_owned());
        Item {
            pieces,
            ..Item::word(ItemKind::Template, name, format!("a clause for the {rule} rule"))
        }
    })
}

/// The sequent of the step that `focus` is on: a row for Θ, and one for Γ or the focus.
pub(super) fn goal(problem: &Problem, outcome: &Outcome, focus: Focus) -> Option<Goal> {
    let mut steps = outcome.viewer(problem)?;
    let step = step_at(&steps, focus)?;
    let (span, sequent) = (source(problem, &steps, step), steps.sequent(step, FACTS_SHOWN));
    let written = |formula: &ShownFormula| {
        formula.prefixed.as_ref().map_or(span, |&(node, _)| problem.subformulas[node])
    };
    let stored = sequent.stored.iter().map(|entry| GoalFormula {
        text: entry.to_string(),
        role: entry.is_used.then_some(GoalRole::Used),
        span: written(&entry.formula),
    });
    let working = sequent.working.iter().enumerate().map(|(place, formula)| GoalFormula {
        text: formula.text.clone(),
        role: (place == 0).then_some(GoalRole::Used),
        span: written(formula),
    });
    let row = |label: &str, formulas| GoalWorld { prefix: label.to_owned(), formulas };
    let mut worlds = vec![
        row("stored", stored.collect()),
        row(if sequent.is_focused { "⇓ focus" } else { "⇑ next" }, working.collect()),
    ];
    worlds.retain(|row| !row.formulas.is_empty());
    let mut description = format!("Step {}: {}", step + 1, steps.summary(step));
    if let Some((site, call)) = steps.clause(step).zip(steps.call(step)) {
        description +=
            &format!("\nThe clause ({site}): {}.\nThe call: {call}", site.clause.summary);
    }
    let error = failure(outcome).filter(|_| steps.failed_step() == Some(step)).map(str::to_owned);
    Some(Goal { span, description, error, worlds, relation: Vec::new(), omitted: sequent.omitted })
}
