//! Dropping the lemmas that a proof does not need.

use crate::base::{Budget, Stop};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};

/// The lemma `last`, after those that it rests on.
pub(super) fn trim(lemmas: &Lemmas, last: LemmaId, budget: &Budget) -> Result<Lemmas, Stop> {
    let mut is_needed = vec![false; lemmas.ids().len()];
    is_needed[last.0 as usize] = true;
    for id in lemmas.ids().rev() {
        budget.tick()?;
        match lemmas.reason(id) {
            _ if !is_needed[id.0 as usize] => {}
            Reason::Successor { from, .. } => is_needed[from.0 as usize] = true,
            Reason::Propagation(hints) => {
                for hint in hints {
                    if let Hint::Lemma(cited) = hint {
                        is_needed[cited.0 as usize] = true;
                    }
                }
            }
        }
    }
    let (mut trimmed, mut renumbered) = (Lemmas::default(), Vec::new());
    let mut new_ids = vec![last; is_needed.len()];
    for id in lemmas.ids().filter(|id| is_needed[id.0 as usize]) {
        budget.tick()?;
        let reason = match lemmas.reason(id) {
            Reason::Successor { modality, from } => {
                Reason::Successor { modality, from: new_ids[from.0 as usize] }
            }
            Reason::Propagation(hints) => {
                renumbered.clear();
                renumbered.extend(hints.iter().map(|&hint| match hint {
                    Hint::Lemma(cited) => Hint::Lemma(new_ids[cited.0 as usize]),
                    other => other,
                }));
                Reason::Propagation(&renumbered)
            }
        };
        new_ids[id.0 as usize] = trimmed.add(lemmas.clause(id), reason);
    }
    Ok(trimmed)
}
