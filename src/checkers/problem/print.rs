//! Formulas, prefixes and indexes for people to read. Whatever is huge is abbreviated, so the
//! cost of printing does not depend on the size of the problem.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::branch::Move;
use super::index::{Index, IndexShape, Indexes, Meaning};
use crate::base::text::abbreviated;
use crate::language::Reading;
use crate::modal::{Node, NodeId};

/// The first name of each index that has one, and has parts.
pub(crate) type IndexNames = FxHashMap<Index, Arc<str>>;

#[derive(Clone, Copy)]
pub(crate) struct IndexPrinter<'a> {
    pub indexes: &'a Indexes,
    names: Option<&'a IndexNames>,
    /// About the most characters in one formula or index.
    width: usize,
    /// The reading of what is quoted in messages.
    pub reading: Reading,
}

/// What messages call the parts of a formula.
pub(crate) struct Words {
    pub of_box: &'static str,
    pub of_dia: &'static str,
    /// The sign that `++` has.
    pub first_sign: &'static str,
}

impl Reading {
    pub fn words(self) -> Words {
        match self {
            Reading::Tableau => Words { of_box: "◇", of_dia: "□", first_sign: "negative" },
            Reading::Sequent => Words { of_box: "□", of_dia: "◇", first_sign: "positive" },
            Reading::Source => Words { of_box: "`box`", of_dia: "`dia`", first_sign: "positive" },
        }
    }
}

/// Text that is being printed within a width, down to some depth.
struct FittedText {
    text: String,
    /// How many more characters fit.
    room: usize,
    longest_name: usize,
}

impl FittedText {
    /// The whole text if it fits, and otherwise the deepest printing that does.
    fn best(width: usize, print: impl Fn(&mut FittedText, usize) -> Option<()>) -> String {
        /// Printing recurses, so the depth has a limit whatever the width.
        const DEEPEST: usize = 200;
        const LONGEST_NAME: usize = 40;
        let fitting = [DEEPEST, 12, 8, 6, 4, 3, 2, 1].into_iter().find_map(|depth| {
            let room = if depth == 1 { usize::MAX } else { width };
            let longest_name = if depth == DEEPEST { width } else { LONGEST_NAME };
            let mut attempt = FittedText { text: String::new(), room, longest_name };
            print(&mut attempt, depth).map(|()| attempt.text)
        });
        fitting.unwrap_or_default()
    }

    fn push(&mut self, text: &str) -> Option<()> {
        self.room = self.room.checked_sub(text.chars().count())?;
        self.text.push_str(text);
        Some(())
    }

    fn push_name(&mut self, name: &str) -> Option<()> {
        self.push(&abbreviated(name, self.longest_name))
    }

    fn nested(
        &mut self,
        needs_parens: bool,
        print: impl FnOnce(&mut FittedText) -> Option<()>,
    ) -> Option<()> {
        self.push(if needs_parens { "(" } else { "" })?;
        print(self)?;
        self.push(if needs_parens { ")" } else { "" })
    }
}

impl<'a> IndexPrinter<'a> {
    pub fn new(indexes: &'a Indexes, names: Option<&'a IndexNames>) -> IndexPrinter<'a> {
        IndexPrinter { indexes, names, width: 110, reading: Reading::Source }
    }

    pub fn with_width(self, width: usize) -> IndexPrinter<'a> {
        IndexPrinter { width, ..self }
    }

    pub fn in_reading(self, reading: Reading) -> IndexPrinter<'a> {
        IndexPrinter { reading, ..self }
    }

    /// `1.2.1`
    pub fn prefix(&self, world: Index) -> String {
        const LONGEST: usize = 12;
        let (length, backwards) = self.indexes.prefix(world);
        let shown = if length > LONGEST { 4 } else { length };
        let mut numbers: Vec<String> =
            backwards.take(shown).map(|number| number.to_string()).collect();
        if length > LONGEST {
            numbers.extend([format!("(…{} more)", length - shown - 1), "1".to_owned()]);
        }
        numbers.reverse();
        numbers.join(".")
    }

    pub fn formula(&self, node: NodeId, reading: Reading) -> String {
        FittedText::best(self.width, |out, depth| self.write_formula(out, node, reading, depth))
    }

    /// `1.1: p`, if `index` names a formula.
    pub fn prefixed(&self, index: Index, reading: Reading) -> Option<String> {
        let (node, world) = self.indexes.formula(index)?;
        Some(format!("{}: {}", self.prefix(world), self.formula(node, reading)))
    }

    /// What `index` names, for a message: a prefixed formula in backquotes, or else the index
    /// itself.
    pub fn quoted(&self, index: Index) -> String {
        format!("`{}`", self.prefixed(index, self.reading).unwrap_or_else(|| self.index(index)))
    }

    /// `lind (rind eind)`, with the author's names.
    pub fn index(&self, index: Index) -> String {
        FittedText::best(self.width, |out, depth| self.write_index(out, index, depth, false))
    }

    /// The index as a constructor's argument: in parentheses, if it needs them.
    pub fn argument(&self, index: Index) -> String {
        FittedText::best(self.width, |out, depth| self.write_index(out, index, depth, true))
    }

    /// The head of the node that makes `step`.
    pub fn node(&self, step: Move) -> String {
        let other = if self.indexes.is_labelled() {
            String::new()
        } else {
            format!(" {}", self.argument(step.other))
        };
        format!("dectree {}{other}", self.argument(step.index))
    }

    /// `[1, 1.1]`: the prefixes of an instance's worlds.
    pub fn worlds(&self, instance: Index) -> String {
        let (_, worlds) = self.indexes.unapply(instance);
        format!("[{}]", crate::base::text::listed(&worlds, 8, |&world| self.prefix(world)))
    }

    fn name(&self, index: Index) -> Option<&'a str> {
        self.names?.get(&index).map(|name| &**name)
    }

    /// What stands for a subformula that is left out: its first atom, which tells it from others.
    fn elided(&self, mut id: NodeId) -> String {
        let theorem = self.indexes.theorem();
        for _ in 0..64 {
            match theorem.node(id) {
                Node::Positive(atom) | Node::Negative(atom) => {
                    return format!("…{}…", abbreviated(theorem.name(atom), 12));
                }
                Node::Or(a, _) | Node::And(a, _) | Node::Box(a) | Node::Dia(a) => id = a,
            }
        }
        "…".to_owned()
    }

    fn write_formula(
        &self,
        out: &mut FittedText,
        id: NodeId,
        reading: Reading,
        depth: usize,
    ) -> Option<()> {
        let theorem = self.indexes.theorem();
        let words = match reading {
            Reading::Tableau => ["¬", "", " ∧ ", " ∨ ", "◇", "□"],
            Reading::Sequent => ["", "¬", " ∨ ", " ∧ ", "□", "◇"],
            Reading::Source => ["++ ", "-- ", " !! ", " && ", "box ", "dia "],
        };
        let is_binary = |id| matches!(theorem.node(id), Node::Or(..) | Node::And(..));
        let is_literal = |id| matches!(theorem.node(id), Node::Positive(_) | Node::Negative(_));
        let operand = |out: &mut FittedText, id, needs_parens: bool| match depth {
            1 if !is_literal(id) => out.push(&self.elided(id)),
            _ => out.nested(needs_parens, |out| self.write_formula(out, id, reading, depth - 1)),
        };
        let node = theorem.node(id);
        match node {
            Node::Positive(atom) | Node::Negative(atom) => {
                out.push(words[usize::from(node == Node::Negative(atom))])?;
                out.push_name(theorem.name(atom))
            }
            Node::Or(a, b) | Node::And(a, b) => {
                let continues =
                    std::mem::discriminant(&theorem.node(b)) == std::mem::discriminant(&node);
                operand(out, a, is_binary(a))?;
                out.push(words[2 + usize::from(node == Node::And(a, b))])?;
                operand(out, b, is_binary(b) && !continues)
            }
            Node::Box(a) | Node::Dia(a) => {
                out.push(words[4 + usize::from(node == Node::Dia(a))])?;
                operand(out, a, is_binary(a) || reading == Reading::Source)
            }
        }
    }

    fn write_index(
        &self,
        out: &mut FittedText,
        index: Index,
        depth: usize,
        is_argument: bool,
    ) -> Option<()> {
        if let Some(word) = self.name(index).or_else(|| self.indexes.word(index)) {
            return out.push_name(word);
        }
        let Some(depth) = depth.checked_sub(1) else { return out.push("…") };
        let shape = self.indexes.shape(index);
        if let IndexShape::Applied(..) = shape {
            out.push("[")?;
            for (position, world) in self.indexes.unapply(index).1.into_iter().enumerate().take(16)
            {
                out.push(if position == 0 { "" } else { ", " })?;
                self.write_index(out, world, depth, false)?;
            }
            return out.push("]");
        }
        out.nested(is_argument, |out| {
            out.push(shape.constructor())?;
            let axiom = if let IndexShape::Created(instance, _) = shape {
                Some(self.indexes.unapply(instance).0)
            } else {
                None
            };
            for part in axiom.into_iter().chain(shape.parts()) {
                out.push(" ")?;
                self.write_index(out, part, depth, true)?;
            }
            if let IndexShape::Created(_, number) = shape {
                out.push(&format!(" {number}"))
            } else {
                Some(())
            }
        })
    }
}

impl Indexes {
    /// The one word that spells an index without parts.
    pub(crate) fn word(&self, index: Index) -> Option<&str> {
        match (self.shape(index), self.meaning(index)) {
            (IndexShape::Constant, _) => {
                ["eind", "none", "default-ind", "_", "…"].get(index.number()).copied()
            }
            (IndexShape::Axiom(_), Meaning::Axiom { axiom, .. }) => {
                Some(&self.axioms().all()[axiom as usize].name)
            }
            (IndexShape::Unknown(number), _) => Some(self.unknown_name(number)),
            _ => None,
        }
    }
}

impl IndexShape {
    pub fn constructor(self) -> &'static str {
        match self {
            IndexShape::Left(_) => "lind",
            IndexShape::Right(_) => "rind",
            IndexShape::Bind(..) => "bind",
            IndexShape::Created(..) => "new-ind",
            IndexShape::Constant
            | IndexShape::Axiom(_)
            | IndexShape::Unknown(_)
            | IndexShape::Applied(..) => "",
        }
    }
}
