//! What `-propdia` derives. If a level has only one diamond, KSP asserts its literal one level down.
//!
//! That is true only in the diamond's witness. So the literal is an assumption, and each clause of
//! that level which rests on it gets its negation as a further member. The step that goes back up
//! through the diamond discharges it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::schema::SchemaClause;
use crate::modal::{Connective, Form, Forms};

pub(super) const UNIQUE_DIAMOND: &str = "Unique Diamond Propagation";

type Members = SmallVec<[Form; 4]>;

#[derive(Default)]
pub(super) struct Witnesses {
    /// By the number of a clause `… → ◇A`: its level, and `A`.
    diamonds: FxHashMap<u64, (u64, Form)>,
    /// The other way round.
    numbers: FxHashMap<(u64, Form), Vec<u64>>,
    /// By the number of a clause that rests on assumptions: its level, and their negations.
    assumed: FxHashMap<u64, (u64, Members)>,
}

impl Witnesses {
    /// The members of `clause`, with those for its assumptions. To be called for each in turn.
    pub fn members(&mut self, clause: &SchemaClause, forms: &Forms) -> Members {
        let (printed, mut members) = (clause.printed, clause.members.clone());
        let Some(level) = printed.level else { return members };
        if printed.operator.is_some_and(|operator| !operator.is_box)
            && let Some(operand) = members.iter().rev().find_map(|&it| diamond_operand(it, forms))
        {
            self.diamonds.insert(printed.number, (level, operand));
            self.numbers.entry((level, operand)).or_default().push(printed.number);
        }
        let mut added = Members::new();
        for parent in &printed.parents {
            match (self.diamonds.get(parent), self.assumed.get(parent)) {
                (Some(&(above, operand)), _) if printed.rule == UNIQUE_DIAMOND => {
                    added.extend((level.checked_sub(1) == Some(above)).then_some(!operand));
                }
                (_, Some((own, negations))) if *own == level => added.extend_from_slice(negations),
                _ => {}
            }
        }
        added.sort_unstable();
        added.dedup();
        if !added.is_empty() {
            members.extend_from_slice(&added);
            self.assumed.insert(printed.number, (level, added));
        }
        members
    }

    /// The clauses of the diamonds whose assumptions `clause` must discharge. KSP cites `◇true` in
    /// their place.
    pub fn to_discharge(&self, clause: &SchemaClause) -> Vec<u64> {
        let mut numbers = Vec::new();
        for parent in &clause.printed.parents {
            let Some((below, negations)) = self.assumed.get(parent) else { continue };
            let Some(level) = clause.printed.level.filter(|level| level != below) else { continue };
            let diamonds = negations.iter().filter_map(|&it| self.numbers.get(&(level, !it)));
            numbers.extend(diamonds.flatten().filter(|&&number| number != clause.printed.number));
        }
        numbers
    }
}

fn diamond_operand(form: Form, forms: &Forms) -> Option<Form> {
    match forms.get(form) {
        Connective::Dia(_, operand) => Some(operand),
        _ => None,
    }
}
