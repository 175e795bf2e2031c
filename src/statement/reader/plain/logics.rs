//! A logic is plain if its name means nothing else, it is given as a logic, and it has a modality.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::abbreviated;
use crate::base::unicode::spelled_out;
use crate::modal::{Logic, Logics};
use crate::statement::logics::{doubt_of_name, is_known_logic, letters_of_logic};
use crate::statement::reader::Reader;
use crate::statement::terms::{Term, TermId};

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
    /// The warning for a logic whose modality no formula has, which is probably misspelled.
    pub fn doubt_of_unused_logic(&self, logics: &Logics) -> Option<String> {
        if logics.named.is_empty() {
            return None;
        }
        let name_of = |term| match self.terms.get(term) {
            Term::Box(modality, _) | Term::Dia(modality, _) => {
                Some(self.forms.modalities.name(modality.0))
            }
            _ => None,
        };
        let occurring: FxHashSet<&str> = self.terms.ids().filter_map(name_of).collect();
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

    /// Warns of a premise that is a logic's name and occurs nowhere else, as in `S4 ⊢ □p → □□p`.
    pub(in crate::statement) fn doubt_logics_as_premises(&mut self, premises: &[TermId]) {
        let mut uses = FxHashMap::default();
        for (place, &premise) in premises.iter().enumerate() {
            if let Term::Atom(atom) = self.terms.get(premise)
                && is_known_logic(self.forms.atoms.name(atom.0))
            {
                uses.insert(atom, (place, 0));
            }
        }
        if uses.is_empty() {
            return;
        }
        let mut is_modal = false;
        for term in self.terms.ids() {
            match self.terms.get(term) {
                Term::Atom(atom) => drop(uses.entry(atom).and_modify(|(_, count)| *count += 1)),
                Term::Box(..) | Term::Dia(..) => is_modal = true,
                _ => {}
            }
        }
        let mut alone: Vec<_> = uses.into_iter().filter(|(_, (_, count))| *count == 1).collect();
        alone.sort_unstable_by_key(|(_, (place, _))| *place);
        for (atom, (place, _)) in alone {
            let name = self.forms.atoms.name(atom.0);
            // `B` and `s4` are usual atoms too, unless they stand where a logic would.
            let is_only_a_logic =
                (name.starts_with('K') && name != "K") || matches!(name, "S4" | "S5");
            let may_be_a_logic = name.len() > 1 || name.starts_with(char::is_uppercase);
            if is_only_a_logic || (may_be_a_logic && place == 0 && is_modal) {
                let name = abbreviated(name, 40);
                let message = format!(
                    "`{name}` is read as an atom among the premises; to name the logic write `⊢_{name}`"
                );
                self.doubt(self.terms.span(premises[place]), message);
            }
        }
    }
}
