//! What can be drawn.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::base::LineNumber;
use crate::statement::WorldNotation;

/// What a picture, a hover and a goal say of a closure that rests on a mistake.
pub(crate) const FLAWED_CLOSURE: &str = "This closure needs a line that is wrong";

/// How much of a problem a picture has room for. What is beyond that is folded away.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    /// About how many steps of a proof.
    pub steps: usize,
    /// About how many characters of a label.
    pub width: usize,
    pub worlds: usize,
}

impl Room {
    /// For a picture that is drawn again at every key.
    pub const FOLDED: Room = Room { steps: 60, width: 240, worlds: 16 };
    /// For one that the user has unfolded, or that leaves the editor.
    pub const UNFOLDED: Room = Room { steps: 2_000, width: 4_000, worlds: 100 };

    #[cfg(test)]
    pub fn of_steps(steps: usize) -> Room {
        Room { steps, ..Room::FOLDED }
    }
}

#[derive(Default)]
pub(crate) struct Picture {
    pub title: String,
    /// A line under the title, such as the verdict.
    pub caption: String,
    /// What its model refutes, or each thing that is claimed of it.
    pub statements: Vec<String>,
    pub tableau: DrawnTableau,
    pub countermodel: Option<DrawnModel>,
}

/// A tree of lines in preorder. It is empty in the picture of a model alone.
#[derive(Debug, Default)]
pub(crate) struct DrawnTableau {
    pub lines: Vec<DrawnLine>,
    pub arrangement: Arrangement,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Arrangement {
    #[default]
    Tableau,
    /// Each line stands under the last, with its number, its bars and its rule.
    Table,
    /// The root is at the bottom, and each line has its rule on a bar above it.
    Sequents,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DrawnLine {
    /// An earlier line; only the first line has none.
    pub parent: Option<usize>,
    pub kind: DrawnKind,
    /// The number that the author or the whole proof gives it. A fact without one gets one that
    /// fits between its neighbours.
    pub number: Option<LineNumber>,
    /// The world of a formula, or empty.
    pub prefix: String,
    pub notation: WorldNotation,
    pub text: String,
    /// Whether the text is an edge, as its author wrote it.
    pub is_edge: bool,
    /// In a table: how many subproofs it is in, and whether it opens the innermost.
    pub bars: usize,
    pub is_assumption: bool,
    /// The rule that gives this line, or empty.
    pub rule: String,
    /// The earlier lines that the rule uses. For a leaf, these are the literals it pairs.
    pub cites: Vec<usize>,
    /// The numbers of further lines that the rule uses, which are not drawn.
    pub hidden_cites: Vec<LineNumber>,
    /// What a tooltip adds. Lines after the first are notes.
    pub detail: String,
    pub failed: bool,
    /// Whether the line comes from the step at the cursor.
    pub current: bool,
    /// Whether the checker found this line for a hole. It is drawn faintly.
    pub inferred: bool,
    /// Whether it stands for lines that a picture with more room would draw.
    pub can_unfold: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum DrawnKind {
    /// A prefixed formula, or an edge between worlds.
    #[default]
    Fact,
    /// A leaf that closes its branch.
    Closed,
    /// The place where a branch stops without closing: a hole, a fault, or a closure that needs one.
    Open,
    /// Steps that are left out.
    Folded,
}

/// A Kripke model.
#[derive(Debug)]
pub(crate) struct DrawnModel {
    pub worlds: Vec<FrameWorld>,
    /// How many further worlds the model has.
    pub omitted: usize,
    /// Whether it is there to refute a statement, in its first world.
    pub refutes: bool,
}

#[derive(Debug)]
pub(crate) struct FrameWorld {
    /// Its number in the whole model.
    pub number: u32,
    pub name: String,
    /// The atoms that are true here, as one piece of text.
    pub atoms: String,
    pub sees: Vec<DrawnEdge>,
}

/// An edge from a world.
#[derive(Clone, Debug)]
pub(crate) struct DrawnEdge {
    /// A place in [`DrawnModel::worlds`].
    pub to: usize,
    /// Empty for the bare `□`.
    pub modality: String,
}

/// All edges from one world to another, drawn as one.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// Whether the same edges also lead back.
    pub is_mutual: bool,
    /// The modalities, unless the model has only the bare one.
    pub label: String,
}

impl DrawnTableau {
    /// Whether more room would show more.
    pub fn is_folded(&self) -> bool {
        let is_cut = |line: &DrawnLine| line.kind == DrawnKind::Fact && line.label().contains('…');
        self.lines.iter().any(|line| line.can_unfold || is_cut(line))
    }

    pub(super) fn children(&self) -> Vec<Vec<usize>> {
        children(self.lines.iter().map(|line| line.parent))
    }
}

/// The children of each node of a tree, from the parent of each.
pub(super) fn children(parents: impl ExactSizeIterator<Item = Option<usize>>) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); parents.len()];
    for (place, parent) in parents.enumerate() {
        if let Some(parent) = parent {
            children[parent].push(place);
        }
    }
    children
}

impl DrawnKind {
    pub fn name(self) -> &'static str {
        ["fact", "closed", "open", "folded"][self as usize]
    }
}

impl DrawnLine {
    /// A line that says, in `text`, which steps there was no room for.
    pub fn fold(text: String) -> DrawnLine {
        DrawnLine { kind: DrawnKind::Folded, text, can_unfold: true, ..DrawnLine::default() }
    }

    /// Makes this a leaf whose pair is there only because of a mistake above. The leaf is not to
    /// blame, and neither does it close its branch.
    pub fn rest_on_mistake(&mut self) {
        (self.kind, self.text) = (DrawnKind::Open, "rests on a mistake".to_owned());
        self.detail = FLAWED_CLOSURE.to_owned();
        (self.cites, self.hidden_cites) = Default::default();
    }

    pub fn label(&self) -> String {
        self.notation.line(&self.prefix, &self.text)
    }
}

impl DrawnModel {
    /// Whether more room would show more.
    pub fn is_folded(&self) -> bool {
        let is_cut = |world: &FrameWorld| world.name.contains('…') || world.atoms.contains('…');
        self.omitted > 0 || self.worlds.iter().any(is_cut)
    }

    pub(super) fn arrows(&self) -> Vec<Arrow> {
        let mut modalities: BTreeMap<(usize, usize), Vec<&str>> = BTreeMap::new();
        for (from, world) in self.worlds.iter().enumerate() {
            for sight in &world.sees {
                modalities.entry((from, sight.to)).or_default().push(&sight.modality);
            }
        }
        let has_names = modalities.values().flatten().any(|name| !name.is_empty());
        modalities.values_mut().for_each(|names| names.sort_unstable());
        let mut arrows = Vec::new();
        for (&(from, to), names) in &modalities {
            let is_mutual = from != to && modalities.get(&(to, from)) == Some(names);
            if is_mutual && to < from {
                continue;
            }
            let shown = names.iter().map(|&name| if name.is_empty() { "□" } else { name });
            let label = if has_names { Vec::from_iter(shown).join(", ") } else { String::new() };
            arrows.push(Arrow { from, to, is_mutual, label });
        }
        arrows
    }

    pub(super) fn omission(&self) -> Option<String> {
        let worlds = if self.omitted == 1 { "world" } else { "worlds" };
        (self.omitted > 0).then(|| format!("and {} more {worlds}", self.omitted))
    }
}
