//! The logics of a statement, as people write them and as verdicts name them.

use super::lexer::is_name_part;
use super::print::{Notation, Printer};
use super::reader::normal_name;
use super::terms::Question;
use crate::base::text::{abbreviated, counted, listed};
use crate::modal::{Logic, Logics};

/// A modality's logic is looked up in a list, so that must be short.
const MOST_NAMED: usize = 1000;

/// Refuses to give a logic to another modality, if `count` have one.
pub(super) fn check_room_for_logic(count: usize) -> Result<(), String> {
    if count >= MOST_NAMED {
        return Err(format!("at most {MOST_NAMED} modalities can have a logic of their own"));
    }
    Ok(())
}

/// Reads `S5`, for every modality, or `S5(a, b), KD45(c)`, with K for the others. The two forms
/// can be mixed, and `S5()` is for the bare □ alone.
pub(crate) fn read_logics(text: &str) -> Result<Logics, String> {
    let (mut named, mut others) = (Vec::new(), None);
    let mut seen = rustc_hash::FxHashSet::default();
    let mut rest = text;
    loop {
        let (name, after) = rest.split_at(rest.find(['(', ',']).unwrap_or(rest.len()));
        let logic = read_logic(name.trim())?;
        rest = after;
        if let Some(inside) = after.strip_prefix('(') {
            let (list, after) =
                inside.split_once(')').ok_or("a `(` in the logic is never closed")?;
            rest = after.trim_start();
            for name in list.split(',').map(|name| normal_name(name.trim()).into_owned()) {
                let shown = abbreviated(&name, 40);
                if !name.chars().all(is_name_part) {
                    return Err(format!("`{shown}` is not the name of a modality"));
                }
                if !seen.insert(name.clone()) {
                    return Err(format!("the modality `{shown}` is given two logics"));
                }
                check_room_for_logic(named.len())?;
                named.push((name, logic));
            }
        } else if others.replace(logic).is_some() {
            return Err("two logics are given for every modality; name the modality of each, as \
                        in `S5(a), KD45(b)`"
                .to_owned());
        }
        match rest.strip_prefix(',') {
            Some(after) => rest = after,
            None if rest.is_empty() => {
                return Ok(Logics { named, others: others.unwrap_or_default() });
            }
            None => return Err(format!("expected `,` before `{}`", abbreviated(rest, 40))),
        }
    }
}

/// One logic, where E is another name for 5.
pub(crate) fn read_logic(name: &str) -> Result<Logic, String> {
    let upper = name.to_ascii_uppercase();
    let known = match &*upper {
        "GL" | "KW" | "K4W" | "G" | "GLS" => Some("a logic of provability"),
        "GRZ" | "S4GRZ" | "S4.GRZ" => Some("Grzegorczyk's logic"),
        "S1" | "S2" | "S3" | "E" => Some("not a normal modal logic"),
        _ if upper.starts_with("S4.") || upper.starts_with("K4.") => Some("beyond the modal cube"),
        _ => None,
    };
    let name = abbreviated(name, 40);
    if let Some(what) = known {
        return Err(format!(
            "{name} is {what}, and is not supported; the logics are those built from K and the \
             axioms D, T, B, 4 and 5"
        ));
    }
    let with_five = upper.starts_with('K').then(|| upper.replace('E', "5").parse().ok());
    with_five.flatten().map_or_else(|| name.parse(), Ok)
}

/// The text that [`read_logics`] reads as `logics`.
pub(crate) fn print_logics(logics: &Logics) -> String {
    let mut parts: Vec<_> =
        logics.named.iter().map(|(name, logic)| format!("{logic}({name})")).collect();
    if parts.is_empty() || logics.others != Logic::K {
        parts.push(logics.others.to_string());
    }
    parts.join(", ")
}

/// What a verdict on a statement rests on: frame conditions and global premises.
#[derive(Clone, Copy)]
pub(crate) struct Assumed<'a>(pub &'a Question);

impl<'a> Assumed<'a> {
    /// `in K`, `in S4 (reflexive, transitive)`, or `in KT (reflexive) for [a] and K for [b]`,
    /// and then any global premises.
    pub fn phrase(self) -> String {
        let mut phrase = match self.common_logic() {
            Some(logic) => format!("in {}", described(logic)),
            None => {
                let part = |(name, logic)| format!("{} for [{name}]", described(logic));
                format!("in {}", self.logics().map(part).collect::<Vec<_>>().join(" and "))
            }
        };
        let globals = &self.0.globals;
        if !globals.is_empty() {
            let printer = Printer::new(&self.0.statement.forms, Notation::Unicode).within(40);
            let count = counted(globals.len(), "global premise", "global premises");
            phrase += &format!(
                ", with {count}: {}",
                listed(globals, 3, |&g| printer.term(&self.0.terms, g))
            );
        }
        phrase
    }

    /// Each assumption: `reflexive`, or `reflexive(a)` where the logics differ, or `global □p`.
    pub fn list(self) -> Vec<String> {
        let mut list = Vec::new();
        match self.common_logic() {
            Some(logic) => list.extend(conditions(logic).map(str::to_owned)),
            None => {
                for (name, logic) in self.logics() {
                    list.extend(conditions(logic).map(|condition| format!("{condition}({name})")));
                }
            }
        }
        let printer = Printer::new(&self.0.statement.forms, Notation::Unicode).within(200);
        list.extend(
            self.0
                .globals
                .iter()
                .map(|&term| format!("global {}", printer.term(&self.0.terms, term))),
        );
        list
    }

    /// The logic of every modality, if they all have the same.
    pub fn common_logic(self) -> Option<Logic> {
        let (_, first) = self.logics().next()?;
        self.logics().all(|(_, logic)| logic == first).then_some(first)
    }

    fn logics(self) -> impl Iterator<Item = (&'a str, Logic)> {
        let statement = &self.0.statement;
        statement
            .modalities()
            .map(move |m| (statement.forms.modalities.name(m.0), statement.logic(m)))
    }
}

fn conditions(logic: Logic) -> impl Iterator<Item = &'static str> {
    logic.conditions().iter().map(|condition| condition.name())
}

fn described(logic: Logic) -> String {
    match logic {
        Logic::K => logic.to_string(),
        _ => format!("{logic} ({})", conditions(logic).collect::<Vec<_>>().join(", ")),
    }
}
