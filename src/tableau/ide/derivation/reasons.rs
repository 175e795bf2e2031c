//! The justifications that the checker found for lines that leave them out: as hints, and as edits.

use super::InDerivation;
use crate::base::{Edit, Span};
use crate::language::editor::StepHint;
use crate::tableau::problem::derivation::{Calculus, RuleName};

impl InDerivation<'_> {
    /// For the lines that end in `range`. An exercise gets none.
    pub fn hints(self, range: Span) -> impl Iterator<Item = StepHint> {
        let (lines, is_exercise) = (&self.derivation.lines, self.context.problem.is_exercise());
        let shown = (self.derivation.line_at(range.start).unwrap_or(0)..lines.len())
            .take_while(move |&at| lines[at].span.start <= range.end);
        shown.filter(move |&at| !is_exercise && range.touches(lines[at].span.end)).filter_map(
            move |at| {
                let (line, warrant) = (&lines[at], self.traced().warrant(at)?);
                let lacks_citations = line.cites().is_empty()
                    && !warrant.cited.is_empty()
                    && self.derivation.calculus != Calculus::Sequents;
                let reason = (line.name() == RuleName::Missing || lacks_citations)
                    .then(|| self.words().reason(warrant, line))?;
                let label = match line.name() {
                    RuleName::Missing => reason.clone(),
                    _ => reason.split_once(' ').map_or("", |(_, citations)| citations).to_owned(),
                };
                Some(StepHint {
                    offset: line.span.end,
                    label,
                    edit: Some(self.words().justify(line, &reason)),
                })
            },
        )
    }

    pub fn all_reasons(self) -> Vec<Edit> {
        self.hints(self.context.problem.span).filter_map(|hint| hint.edit).collect()
    }
}
