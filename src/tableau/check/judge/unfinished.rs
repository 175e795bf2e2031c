//! Work that is unfinished: what is left to do on a branch, if anything is.

use super::outcome::Outcome;
use super::walk::Walk;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Edit, Severity};
use crate::language::{Unfinished, Verdict};
use crate::tableau::problem::{Body, Keyword, Problem};

impl Walk<'_> {
    pub fn report_unfinished(&mut self, segment: usize) {
        let last = self.tableau.segments[segment]
            .rows
            .clone()
            .next_back()
            .map(|row| &self.tableau.rows[row]);
        // An unreadable last row may be the ending, half typed.
        if last.is_some_and(|row| row.content().is_none()) {
            return;
        }
        if !self.diagnostics.has_room(Severity::Error) {
            return self.diagnostics.skip(Severity::Error);
        }
        let (teacher, voice) = (self.teacher(), &self.voice);
        let (at, indentation) = voice.after(segment);
        let ending =
            |text: &str| [Edit::insert(at, format!("{}{indentation}{text}", voice.line_end()))];
        let (mut model, header) = (None, &voice.problem.header);
        let detail = if voice.problem.is_exercise() {
            Detail::new(if last.is_some() {
                "this branch is unfinished"
            } else {
                "this exercise has no answer yet"
            })
        } else if let Some(pair) = self.branch().clash() {
            let cross = format!("{}{}", voice.cross(), teacher.closure_citation(pair));
            Detail::new(format!(
                "this branch is not marked as closed, though it closes on {}",
                teacher.quoted(pair[1])
            ))
            .fix(format!("Close it with `{cross}`"), ending(&cross))
        } else if self.branch().excluded(|_| true).is_some() {
            Detail::new(
                "this branch is not marked as closed, though a frame condition excludes its edges",
            )
            .fix(format!("Close it with `{}`", voice.cross()), ending(voice.cross()))
        } else if let Some(found) = teacher.countermodel(self.budget) {
            if header.keyword == Keyword::Countermodel {
                Detail::new("this branch is complete, but is not marked as open")
                    .fix("End it with `open`", ending("open"))
            } else {
                let message = "this branch is complete and stays open, so the theorem is false; the branch gives this countermodel";
                let edits = [[header.with_keyword(Keyword::Countermodel)], ending("open")].concat();
                Detail::new(format!("{message}{}", model.insert(found).lines()))
                    .fix("End it with `open`, under `countermodel`", edits)
            }
        } else {
            let start = if last.is_some() {
                "this branch is unfinished"
            } else {
                "this theorem has no proof yet"
            };
            teacher.what_is_left(Detail::new(start)).fix("Leave a hole", ending("_"))
        };
        let span = last.map_or(voice.problem.header.head, |row| row.span);
        self.diagnostics.push(detail.unfinished_work().at(Code::OpenBranch, span));
        if model.is_some() && self.outcome.countermodel.is_none() {
            (self.outcome.countermodel, self.outcome.complete_branch) = (model, Some(segment));
        }
    }
}

/// What a problem lacks, if that is all that is wrong with it. `findings` are those of its check.
pub(super) fn what_is_missing(
    problem: &Problem,
    verdict: Verdict,
    outcome: &Outcome,
    findings: &Diagnostics,
) -> Option<Unfinished> {
    let is_wrong = !problem.has_statement
        || outcome.has_mistakes
        || outcome.complete_branch.is_some()
        || findings.iter().any(Diagnostic::is_mistake);
    if is_wrong {
        return None;
    }
    match &problem.body {
        Body::Tableau(tableau) => {
            let open_branches = tableau.open_branches() + outcome.missing_items;
            (problem.is_readable && open_branches > 0).then_some(Unfinished::Open(open_branches))
        }
        Body::Derivation(_) if verdict == Verdict::Rejected => {
            Some(Unfinished::Open(outcome.traced.open.len()))
        }
        Body::Model(listed) if listed.claims().iter().any(|claim| claim.truth.is_err()) => {
            problem.is_readable.then_some(Unfinished::Open(0))
        }
        Body::Symbolising(own) if own.keys.is_empty() && own.answered().is_some() => {
            problem.is_readable.then_some(Unfinished::Unmarked)
        }
        _ if verdict == Verdict::Certified => None,
        _ => (!problem.has_syntax_mistake).then_some(Unfinished::Open(0)),
    }
}

/// The error on the statement, if a branch is complete and stays open.
pub(super) fn false_theorem(problem: &Problem, outcome: &Outcome) -> Option<Diagnostic> {
    let (tableau, model) = (problem.tableau()?, outcome.countermodel.as_ref()?);
    let rows = tableau.segments[outcome.complete_branch?].rows.clone();
    let last = tableau.rows[rows].last().map_or(problem.header.head, |row| row.span);
    let message = "this theorem is not valid: a branch is complete and stays open, and gives this countermodel";
    let detail =
        Detail::new(format!("{message}{}", model.lines())).related(last, "the open branch");
    Some(detail.at(Code::TheoremFalse, problem.header.statement))
}
