//! What a teacher adds to a question: its points, what its answer needs, and a sentence to symbolise.

use std::fmt;

use crate::base::Span;
use crate::statement::TermId;

/// What the `points`, `needs` and `help` lines say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExerciseTerms {
    pub points: Score,
    pub form: Option<AnswerForm>,
    pub needs_citations: bool,
    pub needs_edges: bool,
    pub most_worlds: Option<u32>,
    pub help: HelpLevel,
}

/// In hundredths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AnswerForm {
    Tableau,
    Model,
}

/// What an editor does for a student. Each level takes more away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HelpLevel {
    Usual,
    NoMoves,
    NoMarks,
}

/// `exercise NAME: "SENTENCE"`, with its `key` and `answer` lines.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbolising {
    pub sentence: String,
    /// Each line, and its formula.
    pub keys: Vec<(Span, TermId)>,
    /// The formula is `None` for a hole.
    pub answer: Option<(Span, Option<TermId>)>,
}

impl Default for ExerciseTerms {
    fn default() -> ExerciseTerms {
        ExerciseTerms {
            points: Score(100),
            form: None,
            needs_citations: false,
            needs_edges: false,
            most_worlds: None,
            help: HelpLevel::Usual,
        }
    }
}

impl ExerciseTerms {
    /// What follows each `needs`.
    pub fn needs(&self) -> Vec<String> {
        let form = self.form.map(|form| ["a tableau", "a model"][form as usize].to_owned());
        let worlds = self.most_worlds.map(|most| {
            format!("at most {}", crate::base::text::counted(most as usize, "world", "worlds"))
        });
        let citations = self.needs_citations.then(|| "citations".to_owned());
        let edges = self.needs_edges.then(|| "edges".to_owned());
        [form, worlds, citations, edges].into_iter().flatten().collect()
    }
}

impl Score {
    /// What `earned` of so many equal `parts` are worth, rounded to the nearest.
    pub fn share(self, earned: usize, parts: usize) -> Score {
        let parts = parts.max(1) as u64;
        Score((self.0 * earned as u64 + parts / 2) / parts)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let exact = format!("{}.{:02}", self.0 / 100, self.0 % 100);
        out.write_str(exact.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl std::iter::Sum for Score {
    fn sum<I: Iterator<Item = Score>>(all: I) -> Score {
        Score(all.map(|points| points.0).sum())
    }
}

impl Symbolising {
    pub fn answered(&self) -> Option<TermId> {
        self.answer?.1
    }
}
