//! The words of a verdict: its statement, and all that the statement assumes.

use super::assumptions::Assumptions;
use super::axiom::Axioms;
use super::formula::Theorem;
use super::logic::Logic;
use super::print::{Canonical, Style};
use super::show::AsWritten;
use super::statement::Statement;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Wording {
    /// A huge one is cut short with `…`.
    pub statement: String,
    /// Each assumption: `reflexive`, or `reflexive(a)` where the logics differ, or `global □p`.
    pub assumes: Vec<String>,
    /// The same as a phrase: `in K`, `in S4 (reflexive, transitive)` or `assuming …`.
    pub frames: String,
    /// The same in few words: `in S4`, or `in KT(a), K(b)`.
    pub logic: String,
}

const GLOBALS_SHOWN: usize = 3;

fn statement_style(spelling: Canonical) -> Style<Canonical> {
    Style { spelling, width: 800, shows_grouping: true }
}

impl Wording {
    pub fn of_theorem(theorem: &Theorem, axioms: &Axioms, spelling: Canonical) -> Wording {
        let assumptions = Assumptions(axioms);
        Wording {
            statement: statement_style(spelling).theorem(theorem),
            assumes: assumptions.list(),
            frames: assumptions.phrase(),
            logic: assumptions.short_phrase(),
        }
    }

    pub fn of_statement(
        statement: &Statement,
        written: &impl AsWritten,
        spelling: Canonical,
    ) -> Wording {
        let mut wording = Wording::of_logics(statement);
        wording.statement = statement_style(spelling).statement(statement, written);
        let global = |place: usize, width: usize| {
            let style = Style { spelling, width, shows_grouping: false };
            style.cut(style.list(
                &statement.forms,
                &statement.globals[place..=place],
                written,
                place,
            ))
        };
        let count = statement.globals.len();
        wording.assumes.extend((0..count).map(|place| format!("global {}", global(place, 200))));
        if count > 0 {
            let mut shown: Vec<_> =
                (0..count.min(GLOBALS_SHOWN)).map(|at| global(at, 40)).collect();
            shown.extend(
                (count > GLOBALS_SHOWN).then(|| format!("and {} more", count - GLOBALS_SHOWN)),
            );
            let premises = if count == 1 { "premise" } else { "premises" };
            wording.frames += &format!(", with {count} global {premises}: {}", shown.join(", "));
        }
        wording
    }

    /// All but the formulas. Modalities are named only if their logics differ.
    fn of_logics(statement: &Statement) -> Wording {
        let named = |m: super::Modality| (statement.forms.modalities.name(m.0), statement.logic(m));
        let logics: Vec<(&str, Logic)> = statement.modalities().map(named).collect();
        let common = logics.first().map_or(statement.logics.others, |&(_, logic)| logic);
        let (assumes, frames, logic) = if logics.iter().all(|&(_, logic)| logic == common) {
            (conditions(common, ""), described(common), common.to_string())
        } else {
            let assumed = |&(name, logic): &(&str, Logic)| conditions(logic, &format!("({name})"));
            let part =
                |&(name, logic): &(&str, Logic)| format!("{} for [{name}]", described(logic));
            let parts: Vec<String> = logics.iter().map(part).collect();
            (
                logics.iter().flat_map(assumed).collect(),
                parts.join(" and "),
                statement.logics.to_string(),
            )
        };
        let (frames, logic) = (format!("in {frames}"), format!("in {logic}"));
        Wording { statement: String::new(), assumes, frames, logic }
    }
}

fn conditions(logic: Logic, suffix: &str) -> Vec<String> {
    logic.conditions().iter().map(|condition| format!("{}{suffix}", condition.name())).collect()
}

/// `K`, or `S4 (reflexive, transitive)`.
fn described(logic: Logic) -> String {
    match logic {
        Logic::K => logic.to_string(),
        _ => format!("{logic} ({})", conditions(logic, "").join(", ")),
    }
}
