//! The parts of a problem that its logic decides, for a proof that is still to be found.

use super::axiom_list;
use super::evidence::state;
use crate::checkers::problem::Format;
use crate::modal::{Axioms, Logic};

pub(crate) struct EmptyProblem {
    pub format: Format,
    /// The list of axioms and a line break; nothing in K.
    pub axioms: String,
    /// The evidence before and after the `_` that stands for its tree.
    pub evidence: [String; 2],
}

impl EmptyProblem {
    /// Everything that can be inferred is a hole, so the checker certifies any valid theorem.
    pub fn of(logic: Logic) -> EmptyProblem {
        if logic == Logic::K {
            let evidence = ["(fitcert []\n    ", "\n    [])"].map(str::to_owned);
            return EmptyProblem { format: Format::Detailed, axioms: String::new(), evidence };
        }
        let axioms = Axioms::standard(logic.conditions());
        let maps = "\n    (diabox-map _)\n    (init-map _)\n    (axiom-map _)\n    _";
        let state = state(&axioms);
        EmptyProblem {
            format: Format::Labelled,
            axioms: format!("{}\n  ", axiom_list(&axioms)),
            evidence: ["(modlab-cert\n    ".to_owned(), format!("{maps}\n    {state})")],
        }
    }
}
