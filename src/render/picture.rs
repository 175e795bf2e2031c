//! What can be drawn.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

pub(crate) struct Picture {
    pub title: String,
    /// A line under the title, such as the verdict.
    pub caption: String,
    pub tableau: Tableau,
    pub countermodel: Option<Frame>,
}

/// A tree of lines in preorder. It is empty in the picture of a model alone.
#[derive(Debug, Default)]
pub(crate) struct Tableau {
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    /// An earlier line; only the first line has none.
    pub parent: Option<usize>,
    pub kind: Kind,
    /// The number that the author or the whole proof gives it. A fact without one gets the next
    /// that no line has.
    pub number: Option<usize>,
    /// The world of a formula, or empty.
    pub prefix: String,
    pub text: String,
    /// The rule that gives this line, or empty.
    pub rule: String,
    /// The earlier lines that the rule uses. For a leaf, these are the literals it pairs.
    pub cites: Vec<usize>,
    /// The numbers of further lines that the rule uses, which are not drawn.
    pub hidden_cites: Vec<usize>,
    /// What a tooltip adds.
    pub detail: String,
    pub failed: bool,
    /// Whether the line comes from the step at the cursor.
    pub current: bool,
    /// Whether the checker found this line for a hole. It is drawn faintly.
    pub inferred: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A prefixed formula, or an edge between worlds.
    #[default]
    Fact,
    /// A leaf that closes its branch.
    Closed,
    /// The place where a branch stops without closing: a hole or a fault.
    Open,
    /// Steps that are left out.
    Folded,
}

/// A Kripke model. The theorem is false in its first world.
#[derive(Debug)]
pub(crate) struct Frame {
    pub worlds: Vec<FrameWorld>,
    /// How many further worlds the model has.
    pub omitted: usize,
}

#[derive(Debug)]
pub(crate) struct FrameWorld {
    pub name: String,
    /// The atoms that are true here, as one piece of text.
    pub atoms: String,
    pub sees: Vec<Sight>,
}

/// An edge from a world.
#[derive(Clone, Debug)]
pub(crate) struct Sight {
    /// A place in [`Frame::worlds`].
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

/// The small print around a line.
pub(super) struct Margins {
    pub number: String,
    /// The rule, and the numbers of the lines it uses, in parentheses.
    pub reason: String,
}

impl Tableau {
    /// Numbers the facts, and words each line's reason with those numbers.
    pub(super) fn margins(&self) -> Vec<Margins> {
        let given = self.lines.iter().flat_map(|line| line.number.iter().chain(&line.hidden_cites));
        let taken: FxHashSet<usize> = given.copied().collect();
        let mut unused = (1..).filter(|number| !taken.contains(number));
        let mut numbers: Vec<Option<usize>> = Vec::with_capacity(self.lines.len());
        let mut margins = Vec::with_capacity(self.lines.len());
        for line in &self.lines {
            let mut cited = line.hidden_cites.clone();
            cited.extend(line.cites.iter().filter_map(|&place| numbers[place]));
            cited.sort_unstable();
            let cited: Vec<String> = cited.iter().map(usize::to_string).collect();
            let reason = match format!("{} {}", line.rule, cited.join(", ")).trim() {
                "" => String::new(),
                reason => format!("({reason})"),
            };
            let number = match line.kind {
                Kind::Fact => line.number.or_else(|| unused.next()),
                _ => line.number,
            };
            numbers.push(number);
            let number = number.map(|number| number.to_string()).unwrap_or_default();
            margins.push(Margins { number, reason });
        }
        margins
    }

    pub(super) fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.lines.len()];
        for (place, line) in self.lines.iter().enumerate() {
            if let Some(parent) = line.parent {
                children[parent].push(place);
            }
        }
        children
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["fact", "closed", "open", "folded"][self as usize]
    }
}

impl Line {
    pub fn label(&self) -> String {
        match &*self.prefix {
            "" => self.text.clone(),
            prefix => format!("{prefix}: {}", self.text),
        }
    }
}

impl Frame {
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
