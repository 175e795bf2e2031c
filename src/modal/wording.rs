//! The words of a verdict: its statement, and all that the statement assumes.

use super::axiom::Axioms;
use super::forms::Modality;
use super::formula::Theorem;
use super::frame::Edge;
use super::logic::Logic;
use super::print::Style;
use super::show::AsWritten;
use super::spelling::{Canonical, escaped};
use super::statement::Statement;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Wording {
    /// A huge one has `…` for its middle.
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
        let text = statement_style(spelling).statement(statement, written);
        Wording::with_assumptions(text, statement, written, spelling)
    }

    /// `text`, under all that `statement` assumes.
    pub(super) fn with_assumptions(
        text: String,
        statement: &Statement,
        written: &impl AsWritten,
        spelling: Canonical,
    ) -> Wording {
        let mut wording = Wording::with_logics(text, statement);
        let global = |place: usize, width: usize| {
            let style = Style { spelling, width, shows_grouping: false };
            style.list(&statement.forms, &statement.globals[place..=place], written, place)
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

    /// `text`, under the logics and frames of `statement`. Modalities are named only if their logics differ.
    fn with_logics(text: String, statement: &Statement) -> Wording {
        let logics: Vec<Logic> = statement.modalities().map(|m| statement.logic(m)).collect();
        let common = logics.first().copied().unwrap_or(statement.logics.others);
        let mut assumes = conditions(common, "");
        let mut frames = described(common);
        let mut logic = common.to_string();
        if logics.iter().any(|&other| other != common) {
            assumes.clear();
            let mut parts = Vec::new();
            for (modality, &own) in statement.modalities().zip(&logics) {
                let name = escaped(statement.forms.modalities.name(modality.0));
                assumes.extend(conditions(own, &format!("({name})")));
                parts.push(format!("{} for [{name}]", described(own)));
            }
            frames = parts.join(" and ");
            logic = statement.logics.to_string();
        }
        if let Some((name, condition)) = statement.name_beyond_the_cube() {
            assumes.push(condition.to_owned());
            frames = format!("{name} ({})", assumes.join(", "));
            logic = name.to_owned();
        } else {
            // Beside `[a]` alone, a bare `R` would be taken for the relation of `a`.
            let has_bare = statement.forms.modalities.find("").is_some();
            let hides_bare = has_bare && text.contains(['[', '<']) && !text.contains(['□', '◇']);
            let note = if hides_bare { " (R is for □)" } else { "" };
            for condition in statement.frame_texts(logics.len() > 1) {
                let assumed = format!("frame {condition}{note}");
                frames += &format!(", {assumed}");
                logic += &format!(", {assumed}");
                assumes.push(assumed);
            }
        }
        let (frames, logic) = (format!("in {frames}"), format!("in {logic}"));
        Wording { statement: text, assumes, frames, logic }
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
                _ => format!(" R_{} ", escaped(self.forms.modalities.name(modality.0))),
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
