//! Dropping the lemmas that a proof does not need.

use index_vec::index_vec;

use crate::base::{Budget, Stop};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};

/// The lemma `last`, after those that it rests on.
pub(crate) fn trim(lemmas: &Lemmas, last: LemmaId, budget: &Budget) -> Result<Lemmas, Stop> {
    let mut is_needed = index_vec![false; lemmas.ids().len()];
    is_needed[last] = true;
    for id in lemmas.ids().rev() {
        budget.tick()?;
        match lemmas.reason(id) {
            _ if !is_needed[id] => {}
            Reason::Successor { from, .. } => is_needed[from] = true,
            Reason::Propagation(hints) => {
                for hint in hints {
                    if let Hint::Lemma(cited) = hint {
                        is_needed[*cited] = true;
                    }
                }
            }
        }
    }
    let (mut trimmed, mut new_ids) = (Lemmas::default(), index_vec![last; is_needed.len()]);
    for id in lemmas.ids().filter(|&id| is_needed[id]) {
        budget.tick()?;
        new_ids[id] =
            trimmed.add_copy(lemmas, id, |form| form, |it| new_ids[it], |modality| modality);
    }
    Ok(trimmed)
}
