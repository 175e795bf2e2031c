//! The logics of a statement, as people write them.

use unicode_normalization::UnicodeNormalization;

use super::frames::{Beyond, FUTURE, PAST};
use super::latex;
use super::lexer::is_name_part;
use super::reader::modalities::modality_name;
use crate::base::text::abbreviated;
use crate::modal::{Geometric, Logic, Logics, Modality, Names};

/// A modality's logic is looked up in a list, so that must be short.
const MOST_NAMED: usize = 1000;

/// Refuses to give a logic to another modality, if `count` have one.
pub(super) fn check_room_for_logic(count: usize) -> Result<(), String> {
    if count >= MOST_NAMED {
        return Err(format!("at most {MOST_NAMED} modalities can have a logic of their own"));
    }
    Ok(())
}

/// Logics that a person named.
#[derive(Clone, Debug, Default)]
pub(crate) struct NamedLogics {
    pub logics: Logics,
    /// What their names add: for the modality with this name, or else for all the others.
    pub beyond: Vec<(Option<String>, Beyond)>,
    /// As the person wrote them.
    pub written: String,
    /// The warning, if a name may have been meant otherwise.
    pub doubt: Option<String>,
}

impl From<Logic> for NamedLogics {
    fn from(logic: Logic) -> NamedLogics {
        NamedLogics { logics: logic.into(), written: logic.to_string(), ..NamedLogics::default() }
    }
}

impl NamedLogics {
    /// What the name for all modalities adds.
    pub fn beyond_for_all(&self) -> Option<Beyond> {
        self.beyond.iter().find(|(modality, _)| modality.is_none()).map(|&(_, beyond)| beyond)
    }

    /// Decides what `Kt` means for a statement with these modalities. Tense logic adds its two.
    pub fn settle(&mut self, modalities: &mut Names) {
        if self.beyond_for_all().is_some_and(|beyond| beyond.is_tense(modalities)) {
            (self.logics.others, self.doubt) = (Logic::K, None);
            if modalities.find("").is_some() {
                self.doubt = Some(
                    "in tense logic the boxes are `[F]` and `[P]`, so `□` is read as a third one"
                        .to_owned(),
                );
            }
            modalities.add(FUTURE);
            modalities.add(PAST);
        }
    }

    /// The frame conditions that the names add, once they are settled.
    pub fn frames(&self, modalities: &mut Names) -> Vec<Geometric> {
        let mut frames = Vec::new();
        for (name, beyond) in &self.beyond {
            if beyond.is_tense(modalities) && name.is_none() {
                let [future, past] = [FUTURE, PAST].map(|name| Modality(modalities.add(name)));
                frames
                    .extend([Geometric::converse(future, past), Geometric::converse(past, future)]);
            } else if let Some(name) = name {
                frames.extend(beyond.condition(Modality(modalities.add(name))));
            } else if *beyond != Beyond::TenseIfUsed {
                if modalities.count() == 0 {
                    modalities.add("");
                }
                let has_no_logic = |&number: &u32| {
                    self.logics.named.iter().all(|(name, _)| name != modalities.name(number))
                };
                let others = (0..modalities.count()).filter(has_no_logic);
                frames.extend(others.filter_map(|number| beyond.condition(Modality(number))));
            }
        }
        frames
    }
}

/// Reads `S5`, for every modality, or `S5(a, b), KD45(c)`, with K for the others. The two forms
/// can be mixed, and `S5()` is for the bare □ alone.
pub(crate) fn read_logics(text: &str) -> Result<NamedLogics, String> {
    let (mut named, mut others, mut doubt) = (Vec::new(), None, None);
    let mut seen = rustc_hash::FxHashSet::default();
    let (mut rest, mut beyond) = (text, Vec::new());
    loop {
        let (name, after) = rest.split_at(rest.find(['(', ',']).unwrap_or(rest.len()));
        let (added, logic) = match Beyond::of_name(&letters_of_logic(name.trim())) {
            Some((added, logic)) => (Some(added), logic),
            None => (None, read_logic(name.trim())?),
        };
        doubt = doubt.or_else(|| doubt_of_name(name.trim(), logic));
        rest = after;
        if let Some(inside) = after.strip_prefix('(') {
            if added == Some(Beyond::Tense) {
                return Err(
                    "`tense` is for the modalities `F` and `P`, and takes no others".to_owned()
                );
            }
            let (list, after) =
                inside.split_once(')').ok_or("a `(` in the logic is never closed")?;
            rest = after.trim_start();
            for name in list.split(',').map(|name| modality_name(name.trim()).into_owned()) {
                let shown = abbreviated(&name, 40);
                if !name.chars().all(is_name_part) {
                    return Err(format!("`{shown}` is not the name of a modality"));
                }
                if !seen.insert(name.clone()) {
                    return Err(format!("the modality `{shown}` is given two logics"));
                }
                check_room_for_logic(named.len())?;
                beyond.extend(added.map(|added| (Some(name.clone()), added)));
                named.push((name, logic));
            }
        } else if others.replace(logic).is_some() {
            return Err("two logics are given for every modality; name the modality of each, as \
                        in `S5(a), KD45(b)`"
                .to_owned());
        } else {
            beyond.extend(added.map(|added| (None, added)));
        }
        match rest.strip_prefix(',') {
            Some(after) => rest = after,
            None if rest.is_empty() => {
                let logics = Logics { named, others: others.unwrap_or_default() };
                return Ok(NamedLogics { logics, beyond, written: text.to_owned(), doubt });
            }
            None => return Err(format!("expected `,` before `{}`", abbreviated(rest, 40))),
        }
    }
}

/// The warning for the name of `logic`, if books mean something else by it.
pub(super) fn doubt_of_name(written: &str, logic: Logic) -> Option<String> {
    let letters = letters_of_logic(written);
    let is_tense = letters.starts_with('K') && letters.contains('t');
    is_tense.then(|| {
        format!(
            "`{}` is read as {logic}, with the axiom T, and not as a tense logic; write `{logic}`",
            abbreviated(written, 40)
        )
    })
}

/// One logic, where E is another name for 5.
pub(crate) fn read_logic(written: &str) -> Result<Logic, String> {
    let name = abbreviated(written, 40);
    let upper = letters_of_logic(written).to_ascii_uppercase();
    if matches!(&*upper, "S4.2" | "S4.3") {
        return Err(format!("{name} can be named only after `in`, or by `--logic`"));
    }
    if let Some(what) = unsupported_logic(&upper) {
        return Err(format!(
            "{name} is {what}, and is not supported; the logics are those built from K and the \
             axioms D, T, B, 4 and 5, S4.2, S4.3 and tense; `frame` adds other conditions"
        ));
    }
    let axioms: String = match upper.strip_prefix('K') {
        Some(axioms) => ["K".to_owned()].into_iter().chain(axioms.chars().map(axioms_of)).collect(),
        None => upper,
    };
    axioms.parse().or_else(|_: String| name.parse())
}

/// The axioms that a letter after K stands for. The Greek ones are Priest's.
fn axioms_of(letter: char) -> String {
    match letter {
        'ρ' => "T",
        'σ' => "B",
        'τ' => "4",
        'η' => "D",
        // The universal relation has the same valid statements as an equivalence.
        'υ' => "T5",
        'E' => "5",
        _ => return letter.to_string(),
    }
    .to_owned()
}

fn unsupported_logic(upper: &str) -> Option<&'static str> {
    match upper {
        "GL" | "KW" | "K4W" | "G" | "GLS" => Some("a logic of provability"),
        "GRZ" | "S4GRZ" | "S4.GRZ" => Some("Grzegorczyk's logic"),
        "S1" | "S2" | "S3" | "E" => Some("not a normal modal logic"),
        _ if upper.starts_with("S4.") || upper.starts_with("K4.") => {
            Some("a logic with no name here")
        }
        _ => None,
    }
}

/// Whether books have a logic called `name`, even one that is not supported.
pub(super) fn is_known_logic(name: &str) -> bool {
    let is_unsupported = name.len() > 1 && unsupported_logic(&name.to_ascii_uppercase()).is_some();
    is_unsupported || read_logic(name).is_ok()
}

/// The name of a logic without its typography: `Kρτ` for `\mathbf{K}_{\rho\tau}`.
pub(super) fn letters_of_logic(written: &str) -> String {
    const FONTS: [&str; 13] = [
        "mathbf", "mathsf", "mathrm", "mathit", "textbf", "textsf", "textrm", "textsc", "text",
        "bf", "sf", "rm", "sc",
    ];
    let (mut letters, mut rest) = (String::new(), written);
    while let Some(first) = rest.chars().next() {
        let command = if first == '\\' { latex::command(rest) } else { "" };
        if FONTS.contains(&command) || latex::letter(command).is_some() {
            letters += latex::letter(command).unwrap_or_default();
            rest = rest[1 + command.len()..].trim_start();
        } else {
            if !matches!(first, '_' | '{' | '}') {
                letters.push(first);
            }
            rest = &rest[first.len_utf8()..];
        }
    }
    letters.trim().nfkc().collect()
}
