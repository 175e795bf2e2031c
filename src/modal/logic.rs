//! The five usual frame conditions, and the fifteen logics they make.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Condition {
    /// D: every world sees one.
    Serial,
    /// T: xRx
    Reflexive,
    /// B: xRy implies yRx.
    Symmetric,
    /// 4: xRy and yRz imply xRz.
    Transitive,
    /// 5: xRy and xRz imply yRz.
    Euclidean,
}

use Condition::{Euclidean, Reflexive, Serial, Symmetric, Transitive};

impl Condition {
    pub const ALL: [Condition; 5] = [Serial, Reflexive, Symmetric, Transitive, Euclidean];

    pub fn name(self) -> &'static str {
        match self {
            Serial => "serial",
            Reflexive => "reflexive",
            Symmetric => "symmetric",
            Transitive => "transitive",
            Euclidean => "euclidean",
        }
    }
}

/// One of the fifteen normal modal logics built from the axioms D, T, B, 4 and 5.
///
/// It parses from any of its usual names, in either case: `"KT"` or `"T"`, `"KD45"`, `"S4"`.
/// The default is K.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Logic(usize);

/// Each logic's name and the conditions that define it.
const LOGICS: [(&str, &[Condition]); 15] = [
    ("K", &[]),
    ("KD", &[Serial]),
    ("KT", &[Reflexive]),
    ("KB", &[Symmetric]),
    ("K4", &[Transitive]),
    ("K5", &[Euclidean]),
    ("K45", &[Transitive, Euclidean]),
    ("KB5", &[Symmetric, Euclidean]),
    ("KDB", &[Serial, Symmetric]),
    ("KD4", &[Serial, Transitive]),
    ("KD5", &[Serial, Euclidean]),
    ("KD45", &[Serial, Transitive, Euclidean]),
    ("KTB", &[Reflexive, Symmetric]),
    ("S4", &[Reflexive, Transitive]),
    ("S5", &[Reflexive, Euclidean]),
];

impl Logic {
    /// The logic of all frames.
    pub const K: Logic = Logic(0);

    /// All fifteen, K first.
    pub fn all() -> impl Iterator<Item = Logic> {
        (0..LOGICS.len()).map(Logic)
    }

    /// The logic of the frames that meet `conditions`.
    pub(crate) fn of(conditions: &[Condition]) -> Logic {
        let same = |logic: &Logic| {
            Condition::ALL.iter().all(|&c| logic.implies(c) == follows(conditions, c))
        };
        // Every set of conditions has the consequences of exactly one of the fifteen.
        Logic::all().find(same).unwrap_or_default()
    }

    /// The conditions that define the logic.
    pub(crate) fn conditions(self) -> &'static [Condition] {
        LOGICS[self.0].1
    }

    /// Whether every frame of this logic is one of `weaker`.
    pub(crate) fn extends(self, weaker: Logic) -> bool {
        weaker.conditions().iter().all(|&condition| self.implies(condition))
    }

    /// Whether every frame of the logic meets `condition`.
    pub(crate) fn implies(self, condition: Condition) -> bool {
        follows(self.conditions(), condition)
    }
}

fn follows(given: &[Condition], condition: Condition) -> bool {
    let [d, t, b, four, five] = Condition::ALL.map(|condition| given.contains(&condition));
    let b = b || (t && five);
    let partial_equivalence = b && (four || five);
    match condition {
        Serial => d || t,
        Reflexive => t || (d && partial_equivalence),
        Symmetric => b,
        Transitive => four || partial_equivalence,
        Euclidean => five || partial_equivalence,
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(LOGICS[self.0].0)
    }
}
