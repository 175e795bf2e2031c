//! Between detailed and essential evidence.

use super::editor::Editor;
use crate::base::{Budget, Cancel, Edit, Limits, Stop};
use crate::checkers::check::search::trim;
use crate::checkers::check::{CheckedText, Outcome};
use crate::checkers::problem::{Branch, Certificate, Format, NodeKind, Problem, TreeNode};
use crate::checkers::write::{Evidence, Writer};

impl Evidence {
    /// The kind of evidence that a problem has, unless it is a tree that is written only in part.
    pub(crate) fn of(problem: &Problem) -> Option<Evidence> {
        let has_hole =
            |node: &TreeNode| node.kind == NodeKind::Hole || node.more_children.is_some();
        let is_open = |node: &TreeNode| {
            has_hole(node) || problem.is_hole(node.index) || problem.is_hole(node.other)
        };
        match &**problem.tree() {
            [] => Some(Evidence::Essential),
            [root] if has_hole(root) && problem.has_lists() => Some(Evidence::Essential),
            tree if tree.iter().any(is_open) => None,
            _ => Some(Evidence::Detailed),
        }
    }

    fn format_for(self, problem: &Problem) -> Format {
        if problem.format().is_labelled() {
            problem.format()
        } else {
            self.format(&problem.indexes)
        }
    }
}

/// The text of a certified file, with the evidence of every problem rewritten.
pub(crate) fn convert_file(
    checked: &CheckedText,
    to: Evidence,
    limits: Limits,
) -> Result<String, Stop> {
    let CheckedText { tree, certificate, analysis } = checked;
    let mut edits = retarget(certificate, to, |_| true);
    for (problem, outcome) in certificate.problems.iter().zip(&analysis.outcomes) {
        let budget = Budget::new(limits, Cancel::default());
        edits.extend(convert(tree.text(), problem, outcome, to, &budget)?);
    }
    Ok(Edit::apply_all(&edits, tree.text()))
}

/// Rewrites the evidence of a certified problem. Evidence of that kind already is left alone.
pub(crate) fn convert(
    text: &str,
    problem: &Problem,
    outcome: &Outcome,
    to: Evidence,
    budget: &Budget,
) -> Result<Vec<Edit>, Stop> {
    let mut editor = Editor::new(text, problem);
    if let Some(proof) = outcome.proof().filter(|_| Evidence::of(problem) != Some(to)) {
        let mut indexes = outcome.indexes.clone();
        let proof = trim(&mut indexes, &mut Branch::default(), proof, budget)?.derivation;
        let writer = Writer::for_evidence(
            &indexes,
            Some(problem),
            to.format_for(problem),
            &proof,
            to,
            &budget.limits,
        )?;
        let mut evidence = String::new();
        writer.evidence(&mut evidence, &proof, to)?;
        editor.replace(problem.evidence, &evidence);
        editor.define_new_names(&writer.speller);
    }
    Ok(editor.finish())
}

/// Keeps the `accumulate` lines right when the problems that `is_converted` picks are converted.
pub(crate) fn retarget(
    certificate: &Certificate,
    to: Evidence,
    is_converted: impl Fn(usize) -> bool,
) -> Vec<Edit> {
    let after = |(number, problem): (usize, &Problem)| {
        if is_converted(number) { to.format_for(problem) } else { problem.format() }
    };
    let needed: Vec<Format> = certificate
        .problems
        .iter()
        .enumerate()
        .filter(|(_, it)| it.given.specified().is_none())
        .map(after)
        .collect();
    accumulate(certificate, &needed)
}

/// Makes the `accumulate` lines, if there are any, name the modules of the `needed` formats.
pub(super) fn accumulate(certificate: &Certificate, needed: &[Format]) -> Vec<Edit> {
    let is_accumulated =
        |format: &Format| certificate.accumulated.iter().any(|(named, _)| named == format);
    let Some(missing) = needed.iter().find(|format| !is_accumulated(format)) else {
        return Vec::new();
    };
    let spare = certificate.accumulated.iter().find(|(format, _)| !needed.contains(format));
    let edit = spare.map(|&(_, span)| Edit::replace(span, missing.module()));
    Vec::from_iter(edit.or_else(|| {
        Some(Edit::insert(
            certificate.accumulated.first()?.1.end,
            format!(", {}", missing.module()),
        ))
    }))
}
