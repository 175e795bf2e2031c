//! Lines that cite an earlier theorem which does not give them.

use super::mistakes::{Mistake, Teacher};
use crate::base::text::{abbreviated, closest};
use crate::base::{Code, Detail};
use crate::modal::Claim;
use crate::tableau::problem::{Citation, Cited, Line};
use crate::tableau::write;

impl Teacher<'_> {
    /// Why the theorem that `line` cites does not give it, if it cites one.
    pub fn wrong_theorem(&self, line: &Line, citation: &Citation) -> Option<Mistake> {
        let (problems, written) =
            (&self.voice.document.problems, self.voice.document.slice(citation.source_span));
        let shown = abbreviated(written, 60);
        let mut span = citation.source_span;
        let detail = match citation.source {
            Cited::Lines(_) | Cited::Global => return None,
            Cited::UnknownName => {
                let cause = format!("no theorem above is called `{shown}`");
                match closest(
                    written,
                    problems
                        .iter()
                        .take(self.proved.len())
                        .map(|problem| &*problem.unplaced().header.name),
                ) {
                    Some(meant) => Detail::did_you_mean(&cause, span, &write::name(meant)),
                    None => Detail::new(cause),
                }
            }
            Cited::Theorem { problem, conclusion } => {
                let (head, cited) = (problems[problem].header().head, problems[problem].unplaced());
                let theorem = &*cited.question.statement;
                let message = if cited.claim() != Claim::Valid {
                    let kind = if cited.claim() == Claim::Model { "model" } else { "countermodel" };
                    format!("`{shown}` is a {kind}, not a theorem")
                } else if !theorem.premises.is_empty() || !theorem.globals.is_empty() {
                    format!(
                        "`{shown}` has premises, so its conclusion need not hold in every world"
                    )
                } else if !self.branch.statement.may_cite(theorem) {
                    let [there, here] = [theorem, self.branch.statement].map(|own| {
                        let (logics, frames) = own.written_logic();
                        [logics].into_iter().chain(frames).collect::<Vec<_>>().join(", frame ")
                    });
                    // Frame conditions are compared as they are written, not by what they imply.
                    let verb = if theorem.frames.is_empty() { "" } else { " state" };
                    format!(
                        "`{shown}` is a theorem of {there}, which assumes something that {here} does not{verb}"
                    )
                } else if conclusion != line.form {
                    span = line.signed_span;
                    let stated = cited.question.read_as(self.voice.speller().notation, 80);
                    format!("`{shown}` states `{stated}`, and only that can be cited")
                } else if self.branch.world_of(line.prefix).is_none() {
                    span = line.prefix_span;
                    format!(
                        "{} is not used above, and a theorem creates no {}",
                        self.voice.quoted_prefix(line.prefix),
                        self.voice.noun()
                    )
                } else {
                    format!("`{shown}` is not certified, so it cannot be cited")
                };
                Detail::new(message).related(head, "it is stated here")
            }
        };
        Some(
            Mistake::new(Code::WrongCitation, span, detail)
                .meaning(self.own_world(line), line.form),
        )
    }
}
