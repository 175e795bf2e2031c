//! The index that Libal and Volpe give a line: the way to its formula from the theorem.
//!
//! The theorem is the statement as `convert` writes it, `A ∧ B → C` in negation normal form.

use super::locate::Context;
use crate::modal::{Connective, Form, Forms};
use crate::tableau::check::{Rule, Written};
use crate::tableau::problem::Tableau;

/// An index can be exponentially long, so one with more constructors than this is not shown.
const MOST_CONSTRUCTORS: usize = 48;

/// `None` if the line comes from a rule that the paper does not have, or if the index is huge.
pub(super) fn index(context: &Context, row: usize) -> Option<String> {
    let mut speller =
        IndexSpeller { context, tableau: context.problem.tableau()?, room: MOST_CONSTRUCTORS };
    speller.of(Written::Row(row))
}

struct IndexSpeller<'a> {
    context: &'a Context<'a>,
    tableau: &'a Tableau,
    /// It also bounds the recursion.
    room: usize,
}

impl IndexSpeller<'_> {
    fn of(&mut self, written: Written) -> Option<String> {
        self.room = self.room.checked_sub(1)?;
        let (voice, statement) = (&self.context.voice, &self.context.problem.question.statement);
        let row = match written {
            Written::Row(row) => row,
            Written::Denial(number) => return self.of_denial(number, statement.premises.len()),
            Written::Nowhere => return None,
        };
        let reason = self.context.snapshot.reasons(self.context.number)[row]?;
        let premise = reason.premises[0]?;
        let (whole, form) = (voice.form_of(premise)?, voice.form_of(written)?);
        let above = self.of(premise)?;
        match reason.rule {
            Rule::Repeat | Rule::Negation => Some(above),
            Rule::Diamond => self.apply("lind", above),
            Rule::Box => {
                let world = self.world(row)?;
                Some(format!("bind {} {}", argument(above), argument(world)))
            }
            Rule::Conjunct | Rule::Side | Rule::Syllogism => {
                let way = way_to(&statement.forms, whole, form, self.room)?;
                way.into_iter().try_fold(above, |index, constructor| self.apply(constructor, index))
            }
            _ => None,
        }
    }

    fn of_denial(&mut self, number: usize, premises: usize) -> Option<String> {
        let root = "eind".to_owned();
        if number == premises {
            return if premises == 0 { Some(root) } else { self.apply("rind", root) };
        }
        let mut index = self.apply("lind", root)?;
        for _ in 0..number {
            index = self.apply("rind", index)?;
        }
        if number + 1 < premises { self.apply("lind", index) } else { Some(index) }
    }

    /// A world is named by the diamond that creates it.
    fn world(&mut self, row: usize) -> Option<String> {
        let prefix = self.tableau.rows[row].line()?.prefix;
        if prefix == self.tableau.prefixes.root {
            return Some("default-ind".to_owned());
        }
        let creator = self.context.snapshot.reasons(self.context.number)
            [self.tableau.scope_of_prefix(row, prefix).start]?;
        self.of(creator.premises[0].filter(|_| creator.rule == Rule::Diamond)?)
    }

    fn apply(&mut self, constructor: &str, index: String) -> Option<String> {
        self.room = self.room.checked_sub(1)?;
        Some(format!("{constructor} {}", argument(index)))
    }
}

fn argument(index: String) -> String {
    if index.contains(' ') { format!("({index})") } else { index }
}

/// The constructors from `whole` down to its conjunct or side `part`, within `longest`.
fn way_to(forms: &Forms, whole: Form, part: Form, longest: usize) -> Option<Vec<&'static str>> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = std::collections::VecDeque::from([(whole, Vec::new())]);
    while let Some((form, way)) = pending.pop_front() {
        let (left, right) = match forms.get(form) {
            _ if form == part => return Some(way),
            _ if way.len() >= longest || !seen.insert(form) => continue,
            Connective::And(left, right) => (left, right),
            Connective::Or(left, right) if form == whole => (left, right),
            _ => continue,
        };
        for (operand, constructor) in [(left, "lind"), (right, "rind")] {
            pending.push_back((operand, [&way[..], &[constructor]].concat()));
        }
    }
    None
}
