//! The logics beyond the cube that have names.

use crate::modal::{Alternative, Edge, Geometric, Logic, Modality, Names};

/// The two modalities of tense logic.
pub(crate) const FUTURE: &str = "F";
pub(crate) const PAST: &str = "P";

/// What the name of a logic adds to its logic of the cube.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Beyond {
    /// S4.2
    Convergent,
    /// S4.3
    Connected,
    Tense,
    /// `Kt`, which is tense logic if the statement has `F` or `P`, and otherwise KT.
    TenseIfUsed,
}

impl Beyond {
    /// `letters` is a name without its typography. The logic is the one that it adds to.
    pub(in crate::statement) fn of_name(letters: &str) -> Option<(Beyond, Logic)> {
        let (beyond, cube) = match &*letters.to_ascii_uppercase() {
            "S4.2" => (Beyond::Convergent, "S4"),
            "S4.3" => (Beyond::Connected, "S4"),
            "TENSE" => (Beyond::Tense, "K"),
            _ if letters == "Kt" => (Beyond::TenseIfUsed, "KT"),
            _ => return None,
        };
        Some((beyond, cube.parse().ok()?))
    }

    /// Whether it means tense logic for a statement with these modalities.
    pub fn is_tense(self, modalities: &Names) -> bool {
        let has_a_tense = modalities.find(FUTURE).or(modalities.find(PAST)).is_some();
        self == Beyond::Tense || (self == Beyond::TenseIfUsed && has_a_tense)
    }

    /// What it asks of one modality by itself.
    pub(in crate::statement) fn condition(self, modality: Modality) -> Option<Geometric> {
        let edge = |from, to| Edge { from, modality, to };
        let just = |edge| Alternative { created: 0, edges: vec![edge] };
        let alternatives = match self {
            Beyond::Convergent => {
                vec![Alternative { created: 1, edges: vec![edge(1, 3), edge(2, 3)] }]
            }
            Beyond::Connected => vec![just(edge(1, 2)), just(edge(2, 1))],
            Beyond::Tense | Beyond::TenseIfUsed => return None,
        };
        Some(Geometric { variables: 3, premises: vec![edge(0, 1), edge(0, 2)], alternatives })
    }
}

impl Geometric {
    /// If one world sees another by `forth`, that one sees it by `back`.
    pub fn converse(forth: Modality, back: Modality) -> Geometric {
        let conclusion =
            Alternative { created: 0, edges: vec![Edge { from: 1, modality: back, to: 0 }] };
        let premises = vec![Edge { from: 0, modality: forth, to: 1 }];
        Geometric { variables: 2, premises, alternatives: vec![conclusion] }
    }
}
