//! Indexes as source text. Written out, one can be exponentially long, so long ones get names.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::checkers::problem::{Index, IndexNames, IndexShape, Indexes, Problem};

/// Spells a known set of indexes in full, with the names that exist and any new ones it needs.
pub(crate) struct Speller<'a> {
    indexes: &'a Indexes,
    /// The names that the text can use already.
    names: Option<&'a IndexNames>,
    new_names: FxHashMap<Index, String>,
    /// The indexes that got new names, parts first.
    named: Vec<Index>,
}

/// The most constructors in one index, and in all together, that are written out.
const PLAIN: (u64, u64) = (120, 20_000);

impl<'a> Speller<'a> {
    /// Spells with the names that exist, and makes none.
    pub fn with_names(indexes: &'a Indexes, problem: Option<&'a Problem>) -> Speller<'a> {
        let names = problem.map(|problem| &problem.names);
        Speller { indexes, names, new_names: FxHashMap::default(), named: Vec::new() }
    }

    fn name(&self, index: Index) -> Option<&str> {
        let old = self.names.and_then(|names| names.get(&index));
        old.map(|name| &**name).or_else(|| self.new_names.get(&index).map(String::as_str))
    }

    /// Prepares to spell `uses`. If they are long, each part that occurs twice gets a name.
    pub fn new(
        indexes: &'a Indexes,
        problem: Option<&'a Problem>,
        uses: impl IntoIterator<Item = Index>,
    ) -> Speller<'a> {
        Speller::with_names(indexes, problem).naming_what_is_long(problem, uses)
    }

    /// Like [`Speller::new`], when the problem's names are about to be given to other indexes.
    pub fn with_other_names(
        indexes: &'a Indexes,
        problem: &'a Problem,
        names: &'a IndexNames,
        uses: impl IntoIterator<Item = Index>,
    ) -> Speller<'a> {
        let speller = Speller { names: Some(names), ..Speller::with_names(indexes, None) };
        speller.naming_what_is_long(Some(problem), uses)
    }

    fn naming_what_is_long(
        mut self,
        problem: Option<&Problem>,
        uses: impl IntoIterator<Item = Index>,
    ) -> Self {
        let indexes = self.indexes;
        // For each index reached: how often it is used directly, and how often as a part.
        let mut counts: FxHashMap<Index, (u64, u64)> = FxHashMap::default();
        for index in uses {
            counts.entry(index).or_default().0 += 1;
        }
        let mut pending: Vec<Index> = counts.keys().copied().collect();
        while let Some(index) = pending.pop() {
            for part in self.parts(index) {
                let count = counts.entry(part).or_default();
                if *count == (0, 0) {
                    pending.push(part);
                }
                count.1 += 1;
            }
        }
        let mut reached: Vec<(Index, (u64, u64))> = counts.into_iter().collect();
        reached.sort_unstable();
        if !self.is_plain(&reached) {
            let definitions = problem.into_iter().flat_map(|problem| &problem.definitions);
            let taken: FxHashSet<&str> = definitions.map(|definition| &*definition.name).collect();
            let mut fresh = (1u64..)
                .map(|number| format!("I{number}"))
                .filter(|name| !taken.contains(name.as_str()));
            for (index, (direct, as_part)) in reached {
                if direct + as_part > 1
                    && self.name(index).is_none()
                    && !indexes.shape(index).constructor().is_empty()
                {
                    self.new_names.extend(fresh.next().map(|name| (index, name)));
                    self.named.push(index);
                }
            }
        }
        self
    }

    /// The parts that spelling `index` spells. An instance has no name, so its worlds count.
    fn parts(&self, index: Index) -> smallvec::SmallVec<[Index; 3]> {
        match self.indexes.shape(index) {
            _ if self.name(index).is_some() => Default::default(),
            IndexShape::Applied(..) => self.indexes.unapply(index).1.into(),
            IndexShape::Created(instance, _) => self.indexes.unapply(instance).1.into(),
            shape => shape.parts().collect(),
        }
    }

    fn is_plain(&self, reached: &[(Index, (u64, u64))]) -> bool {
        let (mut sizes, mut total) = (FxHashMap::<Index, u64>::default(), 0);
        reached.iter().all(|&(index, (direct, _))| {
            let size = 1 + self.parts(index).iter().map(|part| sizes[part]).sum::<u64>();
            sizes.insert(index, size);
            total += size * direct;
            size <= PLAIN.0 && total <= PLAIN.1
        })
    }

    /// Appends `index` as a constructor's argument.
    pub fn write_argument(&self, out: &mut String, index: Index) {
        self.write(out, vec![IndexPiece::Index(index, true)]);
    }

    pub fn argument(&self, index: Index) -> String {
        let mut text = String::new();
        self.write_argument(&mut text, index);
        text
    }

    /// The new names' definitions, `NAME = INDEX` each.
    pub fn definitions(&self) -> impl Iterator<Item = String> {
        self.named
            .iter()
            .map(|&index| format!("{} = {}", self.new_names[&index], self.value(index)))
    }

    /// `index` without its own name, as a definition spells it.
    pub fn value(&self, index: Index) -> String {
        let (mut text, mut pieces) = (String::new(), Vec::new());
        self.unfold(index, &mut pieces);
        self.write(&mut text, pieces);
        text
    }

    /// Appends `pieces`, the last first.
    fn write(&self, out: &mut String, mut pieces: Vec<IndexPiece>) {
        while let Some(piece) = pieces.pop() {
            match piece {
                IndexPiece::Text(text) => out.push_str(text),
                IndexPiece::Number(number) => out.push_str(&number.to_string()),
                IndexPiece::Worlds(instance) => self.worlds(instance, &mut pieces),
                IndexPiece::Index(index, is_argument) => {
                    match self.name(index).or(self.indexes.word(index)) {
                        Some(word) => out.push_str(word),
                        None if is_argument
                            && !self.indexes.shape(index).constructor().is_empty() =>
                        {
                            pieces.extend([
                                IndexPiece::Text(")"),
                                IndexPiece::Index(index, false),
                                IndexPiece::Text("("),
                            ]);
                        }
                        None => self.unfold(index, &mut pieces),
                    }
                }
            }
        }
    }

    /// The list of an instance's worlds.
    pub fn write_worlds(&self, out: &mut String, instance: Index) {
        self.write(out, vec![IndexPiece::Worlds(instance)]);
    }

    fn worlds(&self, instance: Index, pieces: &mut Vec<IndexPiece>) {
        pieces.push(IndexPiece::Text("]"));
        for (position, world) in self.indexes.unapply(instance).1.into_iter().enumerate().rev() {
            pieces.extend([
                IndexPiece::Index(world, false),
                IndexPiece::Text(if position == 0 { "" } else { ", " }),
            ]);
        }
        pieces.push(IndexPiece::Text("["));
    }

    /// Queues the constructor and the parts of `index`.
    fn unfold(&self, index: Index, pieces: &mut Vec<IndexPiece>) {
        const SPACE: IndexPiece = IndexPiece::Text(" ");
        let shape = self.indexes.shape(index);
        match shape {
            IndexShape::Applied(..) => pieces.push(IndexPiece::Worlds(index)),
            IndexShape::Created(instance, number) => {
                let axiom = IndexPiece::Index(self.indexes.unapply(instance).0, true);
                pieces.extend([
                    IndexPiece::Number(number),
                    SPACE,
                    IndexPiece::Worlds(instance),
                    SPACE,
                    axiom,
                    SPACE,
                ]);
            }
            _ => pieces.extend(
                shape.parts().rev().flat_map(|part| [IndexPiece::Index(part, true), SPACE]),
            ),
        }
        pieces.push(IndexPiece::Text(shape.constructor()));
    }
}

#[derive(Clone, Copy)]
enum IndexPiece {
    Text(&'static str),
    Number(u32),
    Worlds(Index),
    /// An index, and whether it is an argument.
    Index(Index, bool),
}
