//! The words of a verdict: its statement, and all that the statement assumes.

use super::axiom::Axioms;
use super::forms::Modality;
use super::formula::Theorem;
use super::frame::Edge;
use super::logic::Logic;
use super::print::{Canonical, Style, escaped, is_symbol};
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

pub(super) fn statement_style(spelling: Canonical) -> Style<Canonical> {
    Style { spelling, width: 800, shows_grouping: true }
}

impl Wording {
    pub fn of_theorem(theorem: &Theorem, axioms: &Axioms, spelling: Canonical) -> Wording {
        let (statement, frames) = (statement_style(spelling).theorem(theorem), axioms.phrase());
        let logic =
            if axioms.are_usual() { format!("in {}", axioms.logic()) } else { frames.clone() };
        Wording { statement, assumes: axioms.list(), frames, logic }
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
        let named = |m: Modality| (statement.forms.modalities.name(m.0), statement.logic(m));
        let logics: Vec<(&str, Logic)> = statement.modalities().map(named).collect();
        let common = logics.first().map_or(statement.logics.others, |&(_, logic)| logic);
        let (mut assumes, mut frames, mut logic) =
            if logics.iter().all(|&(_, logic)| logic == common) {
                (conditions(common, ""), described(common), common.to_string())
            } else {
                let assumed =
                    |&(name, logic): &(&str, Logic)| conditions(logic, &format!("({name})"));
                let part =
                    |&(name, logic): &(&str, Logic)| format!("{} for [{name}]", described(logic));
                let parts: Vec<String> = logics.iter().map(part).collect();
                (
                    logics.iter().flat_map(assumed).collect(),
                    parts.join(" and "),
                    statement.logics.to_string(),
                )
            };
        if let Some((name, condition)) = statement.name_beyond_the_cube() {
            assumes.push(condition.to_owned());
            (frames, logic) = (format!("{name} ({})", assumes.join(", ")), name.to_owned());
        } else {
            for text in statement.frame_texts(logics.len() > 1) {
                assumes.push(format!("frame {text}"));
                (frames, logic) = (frames + ", frame " + &text, logic + ", frame " + &text);
            }
        }
        let (frames, logic) = (format!("in {frames}"), format!("in {logic}"));
        Wording { statement: String::new(), assumes, frames, logic }
    }
}

impl Statement {
    /// Each frame condition, such as `wRv → vRw` or, if it `names_modalities`, `w R_a v → v R_a w`.
    pub fn frame_texts(&self, names_modalities: bool) -> Vec<String> {
        let name = |n| "wvutsxyz".get(n..=n).map_or_else(|| format!("w{n}"), str::to_owned);
        let edge = |&Edge { from, modality, to }: &Edge| {
            let sign = match modality {
                Modality::IDENTITY => " = ".to_owned(),
                _ if !names_modalities || self.forms.modalities.name(modality.0).is_empty() => {
                    "R".to_owned()
                }
                _ => format!(" R_{} ", escaped(self.forms.modalities.name(modality.0), is_symbol)),
            };
            name(from as usize) + &sign + &name(to as usize)
        };
        self.frames.iter().map(|rule| rule.text(edge, name)).collect()
    }

    /// The name of its logic and of its frame condition, if they have names.
    pub fn name_beyond_the_cube(&self) -> Option<(&'static str, &'static str)> {
        let is_in = |name| self.modalities().all(|m| self.logic(m).to_string() == name);
        let has_several = self.forms.modalities.count() > 1;
        let is_s4 = !has_several && is_in("S4");
        match &*self.frame_texts(has_several).join("; ") {
            "wRv ∧ wRu → ∃t. vRt ∧ uRt" if is_s4 => Some(("S4.2", "convergent")),
            "wRv ∧ wRu → vRu ∨ uRv" if is_s4 => Some(("S4.3", "connected")),
            "w R_F v → v R_P w; w R_P v → v R_F w" if is_in("K") => {
                Some(("tense", "F and P converse"))
            }
            _ => None,
        }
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
