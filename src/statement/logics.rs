//! The logics of a statement, as people write them.

use unicode_normalization::UnicodeNormalization;

use super::frames::{Beyond, FUTURE, PAST, Tense, of_modality, property_words};
use super::lexer::is_name_part;
use super::reader::modalities::modality_name;
use super::transcript::Transcript;
use crate::base::text::{abbreviated, closest};
use crate::modal::{Condition, Geometric, Logic, Logics, Modality, Names};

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
    /// What words such as `transitive` ask of all the others. `Kt` may yet turn out to ask no more.
    pub described: Logic,
    /// The axioms that the names list: for the modality with this name, or else for all the others.
    listed: Vec<(Option<String>, Condition)>,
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
    /// The `logic` of all modalities, whose `name` tells its axioms.
    pub fn called(name: &str, logic: Logic) -> NamedLogics {
        let listed = listed_axioms(name, logic).into_iter().map(|axiom| (None, axiom)).collect();
        NamedLogics { listed, ..logic.into() }
    }

    /// The axioms that a derivation may use: those that a name lists, and what `frame` lines add.
    /// So `KT5` has the frames of S5, and lacks the axiom 4.
    pub fn axioms(&self, modality: &str) -> Vec<Condition> {
        let is_named = self.listed.iter().any(|(name, _)| name.as_deref() == Some(modality));
        let own =
            self.listed.iter().filter(|(name, _)| name.as_deref() == is_named.then_some(modality));
        let listed = Vec::from_iter(own.map(|&(_, axiom)| axiom));
        let (named, whole) = (Logic::of(&listed), self.logics.of(modality));
        let is_given = |&axiom: &Condition| {
            let is_implicit = named.implies(axiom)
                || (axiom == Condition::Serial && whole.implies(Condition::Reflexive));
            whole.implies(axiom) && (listed.contains(&axiom) || !is_implicit)
        };
        Condition::ALL.into_iter().filter(is_given).collect()
    }

    /// What the name for all modalities adds.
    pub fn beyond_for_all(&self) -> Option<Beyond> {
        self.beyond.iter().find(|(modality, _)| modality.is_none()).map(|&(_, beyond)| beyond)
    }

    /// Decides what `Kt` means for a statement with these modalities. Tense logic adds its two.
    pub fn settle(&mut self, modalities: &mut Names) {
        if self.beyond_for_all().is_some_and(|beyond| beyond.makes_tense(modalities)) {
            (self.logics.others, self.doubt) = (self.described, None);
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
            if beyond.makes_tense(modalities) && name.is_none() {
                let [future, past] = [FUTURE, PAST].map(|name| Modality(modalities.add(name)));
                frames
                    .extend([Geometric::converse(future, past), Geometric::converse(past, future)]);
            }
            for condition in beyond.conditions() {
                let own = self.modalities_named(name.as_deref(), modalities);
                frames.extend(own.into_iter().filter_map(|own| of_modality(condition, own)));
            }
        }
        frames
    }

    /// The modality with this `name`, or else those without a logic of their own.
    fn modalities_named(&self, name: Option<&str>, modalities: &mut Names) -> Vec<Modality> {
        if name.is_some() || modalities.count() == 0 {
            return vec![Modality(modalities.add(name.unwrap_or_default()))];
        }
        let has_no_logic = |&number: &u32| {
            self.logics.named.iter().all(|(name, _)| name != modalities.name(number))
        };
        (0..modalities.count()).filter(has_no_logic).map(Modality).collect()
    }

    /// Adds their conditions of the cube to those of `logics`.
    pub(super) fn strengthen(&self, logics: &mut Logics) {
        for (name, _) in &self.logics.named {
            if logics.named.iter().all(|(known, _)| known != name) {
                logics.named.push((name.clone(), logics.others));
            }
        }
        for (name, logic) in &mut logics.named {
            *logic = both(*logic, self.logics.of(name));
        }
        logics.others = both(logics.others, self.logics.others);
    }

    /// Takes in one name or word, for `modality` or else for all the others.
    fn add(&mut self, modality: Option<String>, (beyond, logic): (Beyond, Logic)) {
        let own = match &modality {
            None => &mut self.logics.others,
            Some(name) => {
                let named = &mut self.logics.named;
                let place =
                    named.iter().position(|(known, _)| known == name).unwrap_or(named.len());
                if place == named.len() {
                    named.push((name.clone(), Logic::K));
                }
                &mut named[place].1
            }
        };
        *own = both(*own, logic);
        match self.beyond.iter_mut().find(|(known, _)| *known == modality) {
            Some((_, known)) => *known = known.and(beyond),
            None if beyond == Beyond::default() => {}
            None => self.beyond.push((modality, beyond)),
        }
    }
}

fn both(first: Logic, second: Logic) -> Logic {
    Logic::of(&[first.conditions(), second.conditions()].concat())
}

/// Reads `S5`, for every modality, or `S5(a, b), KD45(c)`, with K for the others. The two forms
/// can be mixed, and `S5()` is for the bare □ alone. Words such as `dense` add to a name.
pub(crate) fn read_logics(written: &str) -> Result<NamedLogics, String> {
    let text = Transcript::plain(written).replace(" and ", ", ").replace(",,", ",");
    let mut all = NamedLogics { written: written.to_owned(), ..NamedLogics::default() };
    let mut has_name = rustc_hash::FxHashSet::default();
    let mut rest = &*text;
    loop {
        let (name, after) = rest.split_at(rest.find(['(', ',']).unwrap_or(rest.len()));
        let (name, property) = (name.trim(), Beyond::of_property(name));
        let (added, logic) = match property.or_else(|| Beyond::of_name(&letters_of_logic(name))) {
            Some(meaning) => meaning,
            None => (
                Beyond::default(),
                read_logic(name).map_err(|why| unknown_word(name).unwrap_or(why))?,
            ),
        };
        all.doubt = all.doubt.take().or_else(|| doubt_of_name(name, logic));
        let axioms = listed_axioms(name, logic);
        rest = after;
        if let Some(inside) = after.strip_prefix('(') {
            if added.tense == Tense::Yes {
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
                if property.is_none() && !has_name.insert(Some(name.clone())) {
                    return Err(format!("the modality `{shown}` is given two logics"));
                }
                check_room_for_logic(all.logics.named.len())?;
                all.listed.extend(axioms.iter().map(|&axiom| (Some(name.clone()), axiom)));
                all.add(Some(name), (added, logic));
            }
        } else if property.is_none() && !has_name.insert(None) {
            return Err("two logics are given for every modality; name the modality of each, as \
                        in `S5(a), KD45(b)`"
                .to_owned());
        } else {
            all.listed.extend(axioms.iter().map(|&axiom| (None, axiom)));
            all.add(None, (added, logic));
            if property.is_some() {
                all.described = both(all.described, logic);
            }
        }
        match rest.strip_prefix(',') {
            Some(after) => rest = after,
            None if rest.is_empty() => return Ok(all),
            None => return Err(format!("expected `,` before `{}`", abbreviated(rest, 40))),
        }
    }
}

/// Reads a `frame` line that starts with a word such as `reflexive`. `None` for any other.
pub(super) fn read_properties(text: &str) -> Option<Result<NamedLogics, String>> {
    let text = text.trim().trim_end_matches('.');
    let text = text.strip_prefix("R is ").or(text.strip_prefix("is ")).unwrap_or(text);
    let first = text.split([',', '(']).next()?.split(" and ").next()?.trim();
    if Beyond::of_property(first).is_none() {
        let is_word =
            first.len() > 3 && first.chars().all(|c| c.is_ascii_alphabetic() || " -".contains(c));
        let is_condition = first.chars().skip(1).any(|c| c == 'R')
            || first
                .split(' ')
                .any(|word| matches!(word, "R" | "r" | "true" | "false" | "exists" | "forall"));
        return unknown_word(first).filter(|_| is_word && !is_condition).map(Err);
    }
    Some(read_logics(text).and_then(|mut named| {
        if named.beyond.iter().any(|(_, beyond)| beyond.tense != Tense::No) {
            return Err("tense logic can be named only as the logic of a whole problem, as in `theorem t in tense`".to_owned());
        }
        // What is said of all modalities holds for the named ones too.
        let for_all = (named.beyond_for_all().unwrap_or_default(), named.logics.others);
        for (name, _) in named.logics.named.clone() {
            named.add(Some(name), for_all);
        }
        Ok(named)
    }))
}

/// Why `word` is no property of frames, if it seems to be meant as one.
fn unknown_word(word: &str) -> Option<String> {
    let (shown, lower) = (abbreviated(word, 40), word.to_lowercase());
    if ["founded", "finite", "noether", "acyclic", "discrete"].iter().any(|it| lower.contains(it)) {
        return Some(format!("`{shown}` is not geometric, so no frame condition can say it"));
    }
    let advice = match closest(word, property_words()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the words are {}", Vec::from_iter(property_words()).join(", ")),
    };
    let is_word = word.chars().filter(char::is_ascii_lowercase).count() > 3;
    is_word.then(|| format!("no logic or property of frames is called `{shown}`; {advice}"))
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
    let name = abbreviated(written.trim_matches(['{', '}']), 40);
    let upper = letters_of_logic(written).to_ascii_uppercase();
    if matches!(&*upper, "S4.2" | "S4.3") {
        return Err(format!(
            "{name} can be named only as the logic of a whole problem, as in `theorem t in {name}`"
        ));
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

/// The axioms that `name`, a name of `logic`, lists.
fn listed_axioms(name: &str, logic: Logic) -> Vec<Condition> {
    let letters = letters_of_logic(name).to_ascii_uppercase();
    let axiom = |letter| "DTB45".find(letter).map(|place| Condition::ALL[place]);
    let after_k =
        letters.strip_prefix('K').map(|rest| String::from_iter(rest.chars().map(axioms_of)));
    match after_k.and_then(|rest| rest.chars().map(axiom).collect()) {
        Some(listed) => listed,
        None if logic.is_s5() => "TB45".chars().filter_map(axiom).collect(),
        None => logic.conditions().to_vec(),
    }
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
pub(crate) fn is_known_logic(name: &str) -> bool {
    let is_unsupported = name.len() > 1 && unsupported_logic(&name.to_ascii_uppercase()).is_some();
    is_unsupported || read_logic(name).is_ok()
}

/// The name of a logic without its typography: `Kρτ` for `K_{ρ τ}`.
pub(super) fn letters_of_logic(written: &str) -> String {
    written.chars().filter(|c| !matches!(c, '_' | '{' | '}' | ' ')).nfkc().collect()
}
