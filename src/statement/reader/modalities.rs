//! Which modality an operator names. Books write the agent `a` as `[a]`, `K_a`, `⟨K_a⟩` or `B_a`.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::{Reader, normal_name};
use crate::base::text::abbreviated;
use crate::base::unicode::is_subscript;
use crate::base::{Code, Span};
use crate::modal::Modality;
use crate::statement::{Unreadable, mistakes};

/// The modalities that were written as an agent's knowledge, and as an agent's belief.
#[derive(Default)]
pub(in crate::statement) struct Attitudes {
    knowledge: FxHashSet<Modality>,
    belief: FxHashSet<Modality>,
}

/// How an operator holds the name of its modality.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::statement) enum ModalityNaming {
    /// In brackets or as a subscript, or there is no name.
    Index,
    /// `K_a`
    Knows,
    /// `B_a`
    Believes,
}

/// One spelling for the name of a modality. The `K_a` of `⟨K_a⟩` is the modality `a`.
pub(crate) fn modality_name(written: &str) -> Cow<'_, str> {
    let mut agent = written;
    while let Some(rest) = agent.strip_prefix("K_").filter(|rest| !rest.is_empty()) {
        agent = rest;
    }
    if agent.starts_with(is_subscript) && agent.chars().all(is_subscript) {
        return Cow::Owned(agent.nfkc().collect());
    }
    normal_name(agent)
}

impl Reader {
    /// The bare □ has the empty name.
    pub fn modality(&mut self, name: &str) -> Modality {
        let known = &mut self.forms.modalities;
        // Looking up an empty string is slow on some processors, and this is the commonest case.
        if name.is_empty() && known.count() > 0 && known.name(0).is_empty() {
            return Modality(0);
        }
        Modality(known.add(&modality_name(name)))
    }

    /// The modality that is `written` in the operator at `span`.
    pub(in crate::statement) fn named_modality(
        &mut self,
        written: &str,
        naming: ModalityNaming,
        span: Span,
    ) -> Result<Modality, Unreadable> {
        mistakes::check_visible(written, span)?;
        if let Some(belief) = self.known_belief(written, naming) {
            return Ok(belief);
        }
        let known = self.forms.modalities.count();
        let modality = self.modality(written);
        if modality.0 == known {
            self.new_names.modalities.push((modality.0, span));
        }
        let Attitudes { knowledge, belief } = &mut self.attitudes;
        let (own, other) = match naming {
            ModalityNaming::Believes => (belief, knowledge),
            ModalityNaming::Knows => (knowledge, belief),
            ModalityNaming::Index if written.starts_with("K_") => (knowledge, belief),
            ModalityNaming::Index => return Ok(modality),
        };
        own.insert(modality);
        if !other.contains(&modality) {
            return Ok(modality);
        }
        let agent = abbreviated(self.forms.modalities.name(modality.0), 40);
        let message = format!(
            "`K_{agent}` and `B_{agent}` would both be the modality `{agent}`; to tell belief from \
             knowledge, write it as `[B_{agent}]`, or declare `operators B for [B]`"
        );
        Err(Unreadable::at(Code::UnexpectedTerm, span, message))
    }

    /// `B_a` and `⟨B_a⟩` are one modality, which keeps the name that the first of them gave it.
    fn known_belief(&self, written: &str, naming: ModalityNaming) -> Option<Modality> {
        let find = |name: &str| self.forms.modalities.find(&normal_name(name)).map(Modality);
        match naming {
            ModalityNaming::Believes => find(&format!("B_{written}")),
            ModalityNaming::Index => {
                find(written.strip_prefix("B_")?).filter(|own| self.attitudes.belief.contains(own))
            }
            ModalityNaming::Knows => None,
        }
    }
}
