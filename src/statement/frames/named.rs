//! The logics beyond the cube that have names, and the words for properties of frames.

use crate::modal::Condition::{Euclidean, Reflexive, Serial, Symmetric, Transitive};
use crate::modal::{Alternative, Condition, Edge, Geometric, Logic, Modality, Names, Statement};

/// The two modalities of tense logic.
pub(crate) const FUTURE: &str = "F";
pub(crate) const PAST: &str = "P";

const CONVERGENT: &str = "wRv & wRu -> exists t. vRt & uRt";
const CONNECTED: &str = "wRv & wRu -> vRu | uRv";
const AT_MOST_ONE: &str = "wRv & wRu -> v = u";

/// The words for each property, and what it asks: conditions of the cube, and perhaps one more.
const PROPERTIES: [(&str, &[Condition], &str); 21] = [
    ("serial, seriality", &[Serial], ""),
    ("reflexive, reflexivity", &[Reflexive], ""),
    ("symmetric, symmetrical, symmetry", &[Symmetric], ""),
    ("transitive, transitivity", &[Transitive], ""),
    ("euclidean, euclidian, right euclidean, euclideanness", &[Euclidean], ""),
    ("preorder, preordered, quasi order", &[Reflexive, Transitive], ""),
    ("equivalence, equivalence relation", &[Reflexive, Euclidean], ""),
    ("dense, density, weakly dense", &[], "wRv -> exists u. wRu & uRv"),
    (
        "convergent, convergence, confluent, confluence, church rosser, weakly directed",
        &[],
        CONVERGENT,
    ),
    ("connected", &[], CONNECTED),
    ("weakly connected", &[], "wRv & wRu -> vRu | v = u | uRv"),
    ("linear, linearity", &[], "wRv | w = v | vRw"),
    ("functional, functionality", &[Serial], AT_MOST_ONE),
    ("partially functional, deterministic", &[], AT_MOST_ONE),
    ("shift reflexive, shift reflexivity, secondarily reflexive", &[], "wRv -> vRv"),
    ("universal, universality", &[], "wRv"),
    ("irreflexive, irreflexivity", &[], "wRw -> false"),
    ("asymmetric, asymmetry", &[], "wRv & vRw -> false"),
    ("antisymmetric, anti symmetric, antisymmetry", &[], "wRv & vRw -> w = v"),
    ("intransitive, intransitivity", &[], "wRv & vRu & wRu -> false"),
    ("partial order, partially ordered", &[Reflexive, Transitive], "wRv & vRw -> w = v"),
];

/// What the name of a logic adds to its logic of the cube.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Beyond {
    pub(in crate::statement) tense: Tense,
    /// A bit for each of [`PROPERTIES`] whose further condition it adds.
    properties: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::statement) enum Tense {
    #[default]
    No,
    /// `Kt`, which is tense logic if the statement has `F` or `P`, and otherwise KT.
    IfUsed,
    Yes,
}

impl Beyond {
    /// `letters` is a name without its typography. The logic is the one that it adds to.
    pub(in crate::statement) fn of_name(letters: &str) -> Option<(Beyond, Logic)> {
        let tense = |tense| Beyond { tense, properties: 0 };
        let (beyond, cube) = match &*letters.to_ascii_uppercase() {
            "S4.2" => (Beyond::with_condition(CONVERGENT), "S4"),
            "S4.3" => (Beyond::with_condition(CONNECTED), "S4"),
            "TENSE" => (tense(Tense::Yes), "K"),
            _ if letters == "Kt" => (tense(Tense::IfUsed), "KT"),
            _ => return None,
        };
        Some((beyond, cube.parse().ok()?))
    }

    /// The same for a word such as `reflexive` or `Church-Rosser`.
    pub(in crate::statement) fn of_property(written: &str) -> Option<(Beyond, Logic)> {
        let words = written.to_lowercase().replace(['-', '–', '_'], " ");
        let words = Vec::from_iter(words.split_whitespace()).join(" ");
        let (_, cube, further) =
            PROPERTIES.iter().find(|(all, ..)| all.split(", ").any(|own| own == words))?;
        Some((Beyond::with_condition(further), Logic::of(cube)))
    }

    fn with_condition(text: &str) -> Beyond {
        let place = PROPERTIES.iter().position(|it| it.2 == text).filter(|_| !text.is_empty());
        Beyond { tense: Tense::No, properties: place.map_or(0, |place| 1 << place) }
    }

    pub(in crate::statement) fn and(self, other: Beyond) -> Beyond {
        Beyond {
            tense: self.tense.max(other.tense),
            properties: self.properties | other.properties,
        }
    }

    /// Whether it means tense logic for a statement with these modalities.
    pub fn makes_tense(self, modalities: &Names) -> bool {
        let has_a_tense = modalities.find(FUTURE).or(modalities.find(PAST)).is_some();
        self.tense == Tense::Yes || (self.tense == Tense::IfUsed && has_a_tense)
    }

    /// What it asks of each of its modalities, as a `frame` line would say it.
    pub(in crate::statement) fn conditions(self) -> impl Iterator<Item = &'static str> {
        let is_asked = move |(place, _): &(usize, _)| self.properties & (1 << place) != 0;
        PROPERTIES.iter().enumerate().filter(is_asked).map(|(_, property)| property.2)
    }
}

/// The usual word for each property.
pub(crate) fn property_words() -> impl Iterator<Item = &'static str> {
    PROPERTIES.iter().filter_map(|(all, ..)| all.split(", ").next())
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

impl Statement {
    /// `F` and `P`, if its frames say that each is the converse of the other.
    pub fn tenses(&self) -> Option<[Modality; 2]> {
        let [future, past] = [FUTURE, PAST].map(|name| self.forms.modalities.find(name));
        let (future, past) = (Modality(future?), Modality(past?));
        let is_stated = |forth, back| self.frames.contains(&Geometric::converse(forth, back));
        (is_stated(future, past) && is_stated(past, future)).then_some([future, past])
    }
}
