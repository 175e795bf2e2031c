//! A logic is plain if its name means nothing else, it is given as a logic, and it has a modality.

use rustc_hash::FxHashSet;

use crate::base::unicode::spelled_out;
use crate::modal::{Geometric, Logic, Logics, Modality};
use crate::statement::frames::{FUTURE, PAST};
use crate::statement::logics::{doubt_of_name, letters_of_logic};
use crate::statement::reader::Reader;
use crate::statement::terms::Term;

/// The warning for a logic in the subscript of a turnstile. There, one letter often names a model or a world.
pub(in crate::statement) fn doubt_of_subscript(written: &str, logic: Logic) -> Option<String> {
    let letters = letters_of_logic(written);
    if !matches!(&*letters, "M" | "m" | "b" | "d" | "k" | "t") {
        return doubt_of_name(written, logic);
    }
    Some(format!(
        "`{letters}` is read as the logic {logic}, and not as a model or a world; write `{logic}`"
    ))
}

impl Reader {
    /// The warning, if the logics and the `frames` do not fit the formulas that were read.
    pub fn doubt_of_logic(&self, logics: &Logics, frames: &[Geometric]) -> Option<String> {
        self.doubt_of_unused_logic(logics, frames).or_else(|| self.doubt_of_tenses(frames))
    }

    /// The warning for the letters of tense logic, where nothing ties the past to the future.
    pub fn doubt_of_tenses(&self, frames: &[Geometric]) -> Option<String> {
        let is_declared = |name| self.letters.all().iter().any(|letter| letter.modality == name);
        let past = Modality(self.forms.modalities.find(PAST)?);
        let is_about_past =
            |rule: &Geometric| rule.premises.iter().any(|edge| edge.modality == past);
        (is_declared(FUTURE) && is_declared(PAST) && !frames.iter().any(is_about_past)).then(|| {
            "the past and the future are read as unrelated; for tense logic, give the logic `tense`".to_owned()
        })
    }

    /// A logic whose modality no formula or frame condition has is probably misspelled.
    fn doubt_of_unused_logic(&self, logics: &Logics, frames: &[Geometric]) -> Option<String> {
        if logics.named.is_empty() {
            return None;
        }
        let name_of = |term| match self.terms.get(term) {
            Term::Box(modality, _) | Term::Dia(modality, _) => {
                Some(self.forms.modalities.name(modality.0))
            }
            _ => None,
        };
        let mut occurring: FxHashSet<&str> = self.terms.ids().filter_map(name_of).collect();
        for rule in frames {
            let edges = rule.alternatives.iter().flat_map(|it| &it.edges).chain(&rule.premises);
            let related = edges.filter(|edge| edge.modality != Modality::IDENTITY);
            occurring.extend(related.map(|edge| self.forms.modalities.name(edge.modality.0)));
        }
        let (unused, logic) = logics.named.iter().find(|(name, _)| !occurring.contains(&**name))?;
        let mut message = format!(
            "the statement has no `[{}]`, so {logic} is given to nothing",
            spelled_out(unused)
        );
        let named: FxHashSet<&str> = logics.named.iter().map(|(name, _)| &**name).collect();
        if let Some(other) = occurring.difference(&named).min() {
            message += &format!("; its `[{}]` is read in {}", spelled_out(other), logics.others);
        }
        Some(message)
    }
}
