//! Books put more than premises before a turnstile: a logic, a model, a world or a set of formulas.

use rustc_hash::FxHashMap;

use super::runs::is_index;
use crate::base::text::abbreviated;
use crate::modal::Atom;
use crate::statement::logics::is_known_logic;
use crate::statement::reader::Reader;
use crate::statement::terms::{Term, TermId};
use crate::statement::token::Token;

impl Reader {
    /// Warns of a premise that is only a name, occurs nowhere else, and seems to be no atom.
    pub(in crate::statement) fn doubt_premises(&mut self, premises: &[TermId], turnstile: Token) {
        // `(M, w)` was read as a conjunction.
        let parts = match premises {
            &[only] if let Term::And(a, b) = self.terms.get(only) => vec![a, b],
            _ => premises.to_vec(),
        };
        let atom_of = |term: TermId| match self.terms.get(term) {
            Term::Atom(atom) => Some(atom),
            _ => None,
        };
        let mut uses: FxHashMap<Atom, usize> =
            parts.iter().filter_map(|&part| Some((atom_of(part)?, 0))).collect();
        if uses.is_empty() {
            return;
        }
        for atom in self.terms.ids().filter_map(atom_of) {
            uses.entry(atom).and_modify(|count| *count += 1);
        }
        let is_modal = self.forms.modalities.count() > 0;
        let is_of_truth = matches!(turnstile.text, "⊨" | "⊧" | "⊩" | "|=");
        let has_only_names = parts.len() <= 3 && parts.iter().all(|&part| atom_of(part).is_some());
        let mut doubts = Vec::new();
        for (place, &part) in parts.iter().enumerate() {
            let Some(atom) = atom_of(part).filter(|atom| uses[atom] == 1) else { continue };
            let name = self.forms.atoms.name(atom.0);
            let is_one_of =
                |letters: &str| name.strip_prefix(|c| letters.contains(c)).is_some_and(is_index);
            let is_world = is_one_of("w") || (is_of_truth && is_one_of("vustxyz0123456789"));
            let is_model = is_of_truth && is_one_of("MF");
            let shown = abbreviated(name, 40);
            let advice = if has_only_names && (is_world || is_model) {
                "to say what is true in a world of a model, write a `model` with claims".to_owned()
            } else if is_one_of("ΓΔΣ") {
                "for a set of premises, write its members".to_owned()
            } else if seems_to_be_logic(name, place == 0 && is_modal) {
                format!("to name the logic write `⊢_{shown}`")
            } else {
                continue;
            };
            let message = format!("`{shown}` is read as an atom among the premises; {advice}");
            doubts.push((self.terms.span(part), message));
        }
        doubts.into_iter().for_each(|(span, message)| self.doubt(span, message));
    }
}

/// `B` and `s4` are usual atoms too, unless they stand where a logic would.
fn seems_to_be_logic(name: &str, stands_as_logic: bool) -> bool {
    let is_only_a_logic = (name.starts_with('K') && name != "K") || matches!(name, "S4" | "S5");
    let may_be_a_logic = name.len() > 1 || name.starts_with(char::is_uppercase);
    is_known_logic(name) && (is_only_a_logic || (may_be_a_logic && stands_as_logic))
}
