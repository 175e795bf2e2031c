//! The ways in which books say that a formula is true in a world.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum WorldNotation {
    /// `1.1: p`, where a world's name says who sees it.
    #[default]
    Prefixes,
    /// `v: p`
    Names,
    /// `p, 1`
    Priest,
    /// `p (v)`
    Schwarz,
    /// `p`, in a tree that stays in its first world.
    #[serde(skip)]
    Unnamed,
}

impl WorldNotation {
    /// `formula` at `world`. Without a world, the text stands alone, as an edge does.
    pub fn line(self, world: &str, formula: &str) -> String {
        match self {
            _ if world.is_empty() => formula.to_owned(),
            WorldNotation::Unnamed if world == self.root() => formula.to_owned(),
            WorldNotation::Prefixes | WorldNotation::Names | WorldNotation::Unnamed => {
                format!("{world}: {formula}")
            }
            WorldNotation::Priest => format!("{formula}, {world}"),
            WorldNotation::Schwarz => format!("{formula} ({world})"),
        }
    }

    /// The usual name of the world where a tableau starts.
    pub fn root(self) -> &'static str {
        match self {
            WorldNotation::Prefixes | WorldNotation::Unnamed => "1",
            WorldNotation::Priest => "0",
            WorldNotation::Names | WorldNotation::Schwarz => "w",
        }
    }
}
