//! The subproofs of a derivation, and what can be cited from the line that has been reached.

use rustc_hash::FxHashMap;

use super::attempt::Misstep;
use crate::modal::Modality;
use crate::tableau::check::derivation::Citable;
use crate::tableau::problem::derivation::{CitedRange, DerivationLine, Says};

#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    /// In the order in which they open. The first is the whole proof.
    pub all: Vec<ProofScope>,
    /// By line.
    pub of_line: Vec<usize>,
    current: usize,
    /// The lines and finished subproofs that are in scope, the nearest last.
    pub(super) visible: Vec<Citable>,
    /// The lines whose number is not their place, counted from 1.
    odd_numbers: FxHashMap<u32, usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ProofScope {
    pub parent: usize,
    pub first: usize,
    pub last: usize,
    pub depth: usize,
    /// Set for a strict subproof.
    pub modality: Option<Modality>,
    /// The innermost strict subproof that it is, or is in; or else the whole proof.
    pub world: usize,
    /// How many strict subproofs it is, or is in.
    crossings: usize,
    is_finished: bool,
    visible_before: usize,
}

impl Scopes {
    pub(super) fn new() -> Scopes {
        Scopes { all: vec![ProofScope::default()], ..Scopes::default() }
    }

    pub(super) fn depth(&self) -> usize {
        self.all[self.current].depth
    }

    /// The first line of the present subproof.
    pub(super) fn assumption(&self) -> Option<usize> {
        (self.current > 0).then(|| self.all[self.current].first)
    }

    /// The innermost strict subproof that is open.
    pub(super) fn world(&self) -> &ProofScope {
        &self.all[self.all[self.current].world]
    }

    /// Finishes the subproofs below `depth`, and gives how many of the visible stay as they were.
    pub(super) fn leave_to(&mut self, depth: usize) -> usize {
        let mut kept = self.visible.len();
        while self.depth() > depth {
            let scope = &mut self.all[self.current];
            scope.is_finished = true;
            let ProofScope { parent, first, last, visible_before, .. } = *scope;
            kept = kept.min(visible_before);
            self.visible.truncate(visible_before);
            if self.of_line.get(last) == Some(&self.current) {
                self.visible.push(Citable { first, last, is_subproof: true });
            }
            (self.current, self.all[parent].last) = (parent, last);
        }
        kept
    }

    pub(super) fn open(&mut self, at: usize, line: &DerivationLine) {
        let (around, own) = (&self.all[self.current], self.all.len());
        let modality = match line.says {
            Says::Strict(modality) => Some(modality),
            _ => None,
        };
        self.all.push(ProofScope {
            parent: self.current,
            first: at,
            last: at,
            depth: around.depth + 1,
            modality,
            world: if modality.is_some() { own } else { around.world },
            crossings: around.crossings + usize::from(modality.is_some()),
            is_finished: false,
            visible_before: self.visible.len(),
        });
        self.current = own;
    }

    /// Adds the next line, and gives the line above that has its number too.
    pub(super) fn add(&mut self, at: usize, lines: &[DerivationLine]) -> Option<usize> {
        let line = &lines[at];
        let namesake = self.line_numbered(line.number, lines);
        if line.number as usize != at + 1 || namesake.is_some() {
            self.odd_numbers.insert(line.number, at);
        }
        self.of_line.push(self.current);
        if !line.is_blank() {
            self.all[self.current].last = at;
        }
        if line.formula().is_some() {
            self.visible.push(Citable::line(at));
        }
        namesake.filter(|&other| !line.is_blank() && !lines[other].is_blank())
    }

    /// The nearest line above with this number.
    pub(super) fn line_numbered(&self, number: u32, lines: &[DerivationLine]) -> Option<usize> {
        let in_place = (number as usize)
            .checked_sub(1)
            .filter(|&at| at < self.of_line.len() && lines[at].number == number);
        self.odd_numbers.get(&number).copied().or(in_place)
    }

    /// Whether `line` is in no finished subproof.
    pub(super) fn has_in_scope(&self, line: usize) -> bool {
        !self.all[self.of_line[line]].is_finished
    }

    pub fn is_opened_by(&self, line: usize) -> bool {
        self.of_line.get(line).is_some_and(|&own| own > 0 && self.all[own].first == line)
    }

    /// The line `at` and what it can cite, the nearest first, once all `lines` have been followed. With
    /// each comes whether it is outside the strict subproof of `at`.
    pub fn visible_from(&self, at: usize, lines: &[DerivationLine]) -> Vec<(Citable, bool)> {
        let Some(&(mut open)) = self.of_line.get(at) else { return Vec::new() };
        // An empty line closes no subproof, though it may stand outside some.
        while self.all[open].depth > lines[at].depth {
            open = self.all[open].parent;
        }
        let (crossings, mut found, mut end) = (self.all[open].crossings, Vec::new(), at + 1);
        while let Some(line) = end.checked_sub(1) {
            while self.all[open].first > line {
                open = self.all[open].parent;
            }
            let outwards =
                std::iter::successors(Some(self.of_line[line]), |&it| Some(self.all[it].parent));
            let finished = outwards.take_while(|&it| it > open).last().map(|it| &self.all[it]);
            let cited = finished.map_or(Citable::line(line), |it| Citable {
                first: it.first,
                last: it.last,
                is_subproof: true,
            });
            let since = crossings - self.all[open].crossings;
            if !lines[cited.first].is_blank() && since <= usize::from(!cited.is_subproof) {
                found.push((cited, since > 0));
            }
            end = cited.first;
        }
        found
    }

    /// The subproof that `line` is directly in.
    pub fn around(&self, line: usize) -> Citable {
        let ProofScope { first, last, .. } = self.all[self.of_line[line]];
        Citable { first, last, is_subproof: true }
    }

    /// The subproof from `first` to `last`, if it can be cited. Otherwise, what is wrong with that range.
    pub(super) fn subproof(
        &self,
        first: usize,
        last: usize,
    ) -> Result<Citable, fn(CitedRange) -> Misstep> {
        let own = self.of_line[first];
        let scope = &self.all[own];
        if own == 0 || scope.first != first {
            Err(Misstep::NoSubproof)
        } else if !scope.is_finished {
            Err(Misstep::StillOpen)
        } else if scope.last != last || self.of_line[last] != own {
            Err(Misstep::EndsElsewhere)
        } else if self.all[scope.parent].is_finished {
            Err(Misstep::WithinFinished)
        } else {
            Ok(Citable { first, last, is_subproof: true })
        }
    }

    /// The line above, or the subproof that it ends.
    pub(super) fn just_above(&self) -> Option<Citable> {
        self.visible.last().copied()
    }

    /// The scope that `cited` stands in.
    pub fn home(&self, cited: Citable) -> usize {
        let own = self.of_line[cited.first];
        if cited.is_subproof { self.all[own].parent } else { own }
    }

    /// How many strict subproofs have opened since `cited`, and are still open.
    pub(super) fn crossings_since(&self, cited: Citable) -> usize {
        self.all[self.current].crossings - self.all[self.home(cited)].crossings
    }
}
