//! The lines of an exercise's branch, as they are written.

use super::facts::{Branch, FactId, Key, Written};
use crate::evidence::WorldId;
use crate::modal::Form;
use crate::tableau::problem::{Outline, Textbook, Worded};

/// How many lines of one world with the same normal form are told apart.
const MOST_TWINS: usize = 64;

impl Textbook<'_> {
    /// `None` for an edge.
    pub fn of(&self, written: Written) -> Option<Worded> {
        let question = self.question;
        match written {
            Written::Denial(number) => Some(match question.premises.get(number) {
                Some(&premise) => self.worded[premise],
                None => self.worded[question.conclusion].negated(),
            }),
            Written::Row(row) => Some(self.of_line(self.tableau?.rows[row].line()?)),
            Written::Nowhere => None,
        }
    }
}

impl Branch<'_> {
    /// How the line `id` is written, under an exercise. The statement's own formulas are no lines.
    pub fn worded(&self, id: FactId) -> Option<Worded> {
        let written = self.fact(id).written;
        self.textbook.as_ref()?.of(written).filter(|_| matches!(written, Written::Row(_)))
    }

    /// Whether an exercise can apply the diamond's rule to the line `id` as it stands.
    pub fn is_worded_as_diamond(&self, id: FactId) -> bool {
        let outline =
            self.textbook.as_ref().zip(self.worded(id)).map(|(book, own)| book.outline(own));
        matches!(outline, Some(Outline::Diamond(..)))
    }

    /// The facts of `world` with the normal form `form`, the latest first.
    pub fn twins(&self, world: WorldId, form: Form) -> impl Iterator<Item = FactId> {
        self.facts_under(Key::Fact(world, form)).take(MOST_TWINS)
    }

    /// The latest line that has just `formula` in `world`.
    pub fn line_with(&self, world: WorldId, formula: Worded) -> Option<FactId> {
        let form = self.textbook.as_ref()?.form(formula);
        self.twins(world, form).find(|&id| self.worded(id) == Some(formula))
    }

    /// Whether no later fact says the same as `id`. Under an exercise, that is in the same words.
    pub fn is_latest(&self, id: FactId) -> bool {
        let fact = self.fact(id);
        match self.textbook.as_ref().and_then(|textbook| textbook.of(fact.written)) {
            Some(formula) => self.line_with(fact.world, formula).is_none_or(|line| line == id),
            None => self.find(fact.world, fact.form) == Some(id),
        }
    }

    /// The premises and the negated conclusion that no line has yet.
    pub fn unwritten_denial(&self) -> impl Iterator<Item = FactId> {
        self.fact_ids().take(self.statement.premises.len() + 1).filter(|&id| self.is_latest(id))
    }

    /// Whether a book closes a branch on these two lines. `⊥` makes a pair with itself.
    pub fn closes_as_written(&self, pair: [FactId; 2]) -> bool {
        let [Some(a), Some(b)] = pair.map(|id| self.worded(id)) else { return false };
        if pair[0] == pair[1] { a.negations <= 1 } else { a == b.negated() || b == a.negated() }
    }

    /// [`Branch::contradiction`], among the pairs on which a book closes.
    pub fn written_contradiction(&self, id: FactId) -> Option<[FactId; 2]> {
        let fact = self.fact(id);
        let itself = (fact.form == Form::FALSE).then_some(id);
        let others = itself.into_iter().chain(self.twins(fact.world, !fact.form));
        others
            .map(|other| [id.min(other), id.max(other)])
            .find(|&pair| self.closes_as_written(pair))
    }

    /// A pair on which the author may close the branch.
    pub fn allowed_clash(&self) -> Option<[FactId; 2]> {
        match self.textbook {
            Some(_) => self.facts_under(Key::Clash).find_map(|id| self.written_contradiction(id)),
            None => self.clash(),
        }
    }
}
