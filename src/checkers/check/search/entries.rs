//! What a problem's closures, boxinfos and maps allow.

use rustc_hash::FxHashMap;

use crate::checkers::problem::{Index, Indexes, Move, Pairing, Problem};

#[derive(Default)]
pub(crate) struct Entries {
    /// The well-formed entries without holes, in order.
    pub listed: Vec<Move>,
    /// An entry with a hole stands for every entry that it matches.
    pub patterns: Vec<(Pairing, Move)>,
    /// The second indexes listed for each first one, in order and with repeats.
    partners: FxHashMap<Index, Vec<Index>>,
    /// Only written nodes ask for partners.
    keeps_partners: bool,
    copies: FxHashMap<Move, usize>,
}

impl Entries {
    /// No entries, in the format of `problem`.
    pub fn none(problem: &Problem) -> Entries {
        Entries { keeps_partners: problem.given.tree().is_some(), ..Entries::default() }
    }

    pub fn of(problem: &Problem) -> Entries {
        let (mut entries, indexes) = (Entries::none(problem), &problem.indexes);
        for (pairing, entry) in problem.entries() {
            let step = problem.entry_move(pairing, entry);
            if problem.is_pattern(entry) {
                entries.patterns.push((pairing, step));
                if problem.format().is_unordered(pairing) {
                    entries.patterns.push((pairing, Move { index: step.other, other: step.index }));
                }
            } else if Pairing::of(indexes, step.index) == Some(pairing)
                && step.is_well_formed(indexes)
            {
                entries.add(step);
            }
        }
        let open_lists =
            Pairing::ALL.into_iter().filter(|&pairing| problem.list(pairing).more.is_some());
        entries.patterns.extend(
            open_lists.map(|pairing| (pairing, Move { index: Index::HOLE, other: Index::HOLE })),
        );
        entries
    }

    /// Lists a well-formed entry.
    pub fn add(&mut self, step: Move) {
        self.listed.push(step);
        *self.copies.entry(step).or_default() += 1;
        if self.keeps_partners {
            self.partners.entry(step.index).or_default().push(step.other);
        }
    }

    pub fn partners(&self, index: Index) -> &[Index] {
        self.partners.get(&index).map_or(&[], Vec::as_slice)
    }

    /// How many entries allow `step`.
    pub fn copies(&self, indexes: &Indexes, step: Move) -> usize {
        let matches = |&(pairing, pattern): &(Pairing, Move)| {
            Entries::matches(indexes, pairing, pattern, step)
        };
        if self.patterns.iter().any(matches) {
            usize::MAX
        } else {
            self.copies.get(&step).copied().unwrap_or(0)
        }
    }

    /// Whether an entry with a hole could allow a move on `index`.
    pub fn has_pattern_for(&self, indexes: &Indexes, index: Index) -> bool {
        self.patterns.iter().any(|&(pairing, pattern)| {
            Pairing::of(indexes, index) == Some(pairing) && indexes.matches(pattern.index, index)
        })
    }

    pub fn is_listed(&self, step: Move) -> bool {
        self.copies.contains_key(&step)
    }

    pub fn matches(indexes: &Indexes, pairing: Pairing, pattern: Move, step: Move) -> bool {
        Pairing::of(indexes, step.index) == Some(pairing)
            && indexes.matches(pattern.index, step.index)
            && indexes.matches(pattern.other, step.other)
    }
}
