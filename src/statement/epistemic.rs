//! The operators of epistemic logic, such as `K_a`, as their author wrote them. They need no
//! `operators` line, and a picture keeps them.

use rustc_hash::FxHashMap;

use super::letters::{Letter, Letters};
use super::terms::{Question, Term};
use super::transcript::Transcript;

/// An operator is recognised by this many of its first bytes, which may be LaTeX.
const START: usize = 24;

impl Question {
    /// Its declared letters, and the first spelling in `text` of each agent's box and diamond.
    pub fn letters_as_written(&self, text: &str) -> Letters {
        let mut spellings = FxHashMap::default();
        for term in self.terms.ids() {
            let (is_box, modality) = match self.terms.get(term) {
                Term::Box(modality, _) => (true, modality),
                Term::Dia(modality, _) => (false, modality),
                _ => continue,
            };
            let agent = self.statement.forms.modalities.name(modality.0);
            spellings.entry((is_box, agent)).or_insert_with(|| {
                let written = text.get(self.terms.span(term).range())?;
                let start = Transcript::plain(&written[..written.floor_char_boundary(START)]);
                spelling(&start, agent).filter(|_| self.letters.spell(is_box, agent).is_none())
            });
        }
        let letter = |((is_box, agent), text): ((bool, &str), Option<String>)| {
            Some(Letter { text: text?, is_box, modality: agent.to_owned() })
        };
        self.letters.with(spellings.into_iter().filter_map(letter).collect())
    }
}

/// The operator of `agent` that a formula with this `start` has, if it has a letter.
fn spelling(start: &str, agent: &str) -> Option<String> {
    if agent.is_empty() || !agent.chars().all(char::is_alphanumeric) {
        return None;
    }
    let start = start.trim_start_matches(['(', ' ']);
    if start.strip_prefix(['<', '⟨']).is_some_and(|inside| inside.starts_with("K_")) {
        return Some(format!("⟨K_{agent}⟩"));
    }
    let letter = ["K\u{302}", "K", "B", "M"].into_iter().find(|it| start.starts_with(it))?;
    Some(format!("{letter}_{agent}"))
}
