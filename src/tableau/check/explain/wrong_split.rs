//! Why a split is wrong, or lacks an item.

use super::mistakes::{Mistake, Teacher};
use crate::base::{Code, Detail, Edit};
use crate::evidence::WorldId;
use crate::modal::{Connective, Form};
use crate::tableau::check::branch::{FactId, Key, Target};
use crate::tableau::problem::Line;

impl Teacher<'_> {
    /// A fact that a split with the item `line` could be on, and the formula of its other item.
    pub fn split_with(&self, row: usize, line: &Line) -> Option<(WorldId, FactId, Form)> {
        let (branch, form) = (self.branch, line.form);
        let Target::Used(world) = self.target(line) else { return None };
        let other_side = |premise: FactId| {
            let other = match branch.forms().get(branch.fact(premise).form) {
                Connective::Or(a, b) if a == form => b,
                Connective::Or(a, b) if b == form => a,
                _ => !form,
            };
            branch.splits(premise, world, [form, other]).map(|_| (world, premise, other))
        };
        let cited = self.cited(row).into_iter();
        let filed = [Key::Side(world, form), Key::Iff(world, form.min(!form))];
        cited.chain(filed.into_iter().flat_map(|key| branch.facts_under(key))).find_map(other_side)
    }

    pub fn lone_item(&self, row: usize, line: &Line) -> Mistake {
        let segment = self.tableau.rows[row].segment;
        let other = self.split_with(row, line).map_or(!line.form, |(_, _, other)| other);
        let missing = self.voice.speller().at(&self.voice.prefix(line.prefix), other);
        let detail = Detail::new(format!(
            "a split has two items, and this one has no second; that would start with {}",
            self.voice.quoted(line.prefix, other)
        ))
        .fix(
            "Add the second item",
            [self.voice.second_item(segment, self.voice.item_indentation(segment), &missing)],
        );
        Mistake::new(Code::WrongSplit, self.tableau.rows[row].span, detail).following()
    }

    /// Blames the item that does not fit the other.
    pub fn wrong_split(
        &self,
        items: &[(usize, &Line); 2],
        meant: &mut [Option<(WorldId, Form)>; 2],
    ) -> Mistake {
        let fitting = [0, 1].map(|item| self.split_with(items[item].0, items[item].1));
        // An item that fits the line which it cites is surely the right one.
        let is_cited = |item: usize| {
            fitting[item].is_some_and(|(_, premise, _)| self.cited(items[item].0) == Some(premise))
        };
        let right = [0, 1]
            .into_iter()
            .find(|&item| is_cited(item))
            .or_else(|| fitting.iter().position(Option::is_some));
        let Some((right, (world, premise, expected))) =
            right.and_then(|right| Some((right, fitting[right]?)))
        else {
            let (row, line) = items[0];
            let detail = Detail::new(format!(
                "no line above splits into {} and {}\na split is on a disjunction, on a biconditional, or on a formula and its negation",
                self.voice.quoted(line.prefix, line.form),
                self.voice.quoted(items[1].1.prefix, items[1].1.form),
            ))
            .related(self.tableau.rows[items[1].0].span, "the second item");
            return Mistake::new(Code::WrongSplit, self.tableau.rows[row].span, detail).following();
        };
        let (own, wrong) = (items[right].1, items[1 - right].1);
        (meant[right], meant[1 - right]) = (Some((world, own.form)), Some((world, expected)));
        let message = format!(
            "{} splits into {} and {}",
            self.name(premise),
            self.voice.quoted(own.prefix, own.form),
            self.voice.quoted(own.prefix, expected),
        );
        let mut edits = Vec::new();
        if wrong.prefix != own.prefix {
            edits.push(Edit::replace(wrong.prefix_span, self.voice.prefix(own.prefix)));
        }
        if wrong.form != expected {
            edits.push(Edit::replace(wrong.signed_span, self.voice.speller().line(expected)));
        }
        let (code, span, message) = match wrong.form {
            form if form == expected => (
                Code::WrongPrefix,
                wrong.prefix_span,
                format!("both items keep the {}: {message}", self.voice.noun()),
            ),
            form if form == !expected => {
                (Code::WrongSign, wrong.signed_span, format!("the sign is wrong: {message}"))
            }
            _ => (
                Code::WrongSplit,
                wrong.signed_span,
                format!("this is not the other side: {message}"),
            ),
        };
        let title = format!("Write {}", self.voice.quoted(own.prefix, expected));
        Mistake::new(code, span, self.premise(Detail::new(message), premise).fix(title, edits))
    }

    /// A line takes one side of the disjunction `premise` as if it were a conjunct.
    pub fn side_without_split(
        &self,
        row: usize,
        line: &Line,
        premise: FactId,
        other: Form,
    ) -> Mistake {
        let voice = self.voice;
        let mut detail = Detail::new(format!(
            "{} is only one side of {}; split the branch",
            voice.quoted(line.prefix, line.form),
            self.name(premise),
        ));
        if !other != line.form {
            detail.message += &format!(", or first show {}", voice.quoted(line.prefix, !other));
        }
        detail = self.premise(detail, premise);
        let (segment, start) = (self.tableau.rows[row].segment, self.tableau.rows[row].span.start);
        // The rest of the branch becomes the first item, unless this row already starts one.
        if self.tableau.segments[segment].dash.is_none()
            || self.tableau.segments[segment].rows.start != row
        {
            let last = self.tableau.last_row_within(segment).unwrap_or(row);
            let mut edits = vec![Edit::insert(start, "- ")];
            edits.extend((row + 1..=last).map(|below| {
                Edit::insert(voice.line_start(self.tableau.rows[below].span.start), "  ")
            }));
            let missing = voice.speller().at(&voice.prefix(line.prefix), other);
            edits.push(voice.second_item(segment, voice.indentation(row), &missing));
            detail = detail.fix("Split the branch here", edits);
        }
        Mistake::new(Code::MissingSplit, line.signed_span, detail)
            .meaning(self.branch.fact(premise).world, line.form)
    }
}
