//! The learned clauses, with two watched members each.

use super::{Antecedent, Literal, LiteralValue, Solver};
use crate::base::bytes_of;
use crate::evidence::LemmaId;

/// Where a clause's header begins in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClauseId(u32);

#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub clause: ClauseId,
    /// Another member. While it is true, the clause need not be read.
    pub blocker: Literal,
}

// The words of a header. They stand beside the members so that one cache line holds both.
const LENGTH: usize = 0;
const LEMMA: usize = 1;
const GLUE: usize = 2;
/// The number of conflicts when one last used the clause.
const USED: usize = 3;
const HEADER: usize = 4;

/// Clauses with no more glue than this are never forgotten.
const LASTING_GLUE: u32 = 2;
const FIRST_CAPACITY: usize = 2000;
const CAPACITY_STEP: usize = 100;

#[derive(Default)]
pub(super) struct Clauses {
    arena: Vec<Literal>,
    /// By literal.
    pub watches: Vec<Vec<Watch>>,
    /// How many clauses may be forgotten.
    count: usize,
    reductions: usize,
    now: u32,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Watches the first two members. `glue` is the number of decision levels among all.
    pub fn add(&mut self, members: &[Literal], lemma: LemmaId, glue: u32) -> ClauseId {
        let clause = ClauseId(self.arena.len() as u32);
        self.now = self.now.wrapping_add(1);
        self.arena.extend([members.len() as u32, lemma.0, glue, self.now].map(Literal));
        self.arena.extend_from_slice(members);
        self.count += usize::from(glue > LASTING_GLUE);
        self.watch(clause);
        clause
    }

    pub fn members(&self, clause: ClauseId) -> &[Literal] {
        &self.arena[clause.0 as usize + HEADER..][..self.word(clause, LENGTH) as usize]
    }

    #[inline]
    pub fn members_mut(&mut self, clause: ClauseId) -> &mut [Literal] {
        let length = self.word(clause, LENGTH) as usize;
        &mut self.arena[clause.0 as usize + HEADER..][..length]
    }

    /// The lemma that states a clause which a conflict is using.
    pub fn cite(&mut self, clause: ClauseId) -> LemmaId {
        self.arena[clause.0 as usize + USED] = Literal(self.now);
        LemmaId(self.word(clause, LEMMA))
    }

    pub fn are_too_many(&self) -> bool {
        self.count > FIRST_CAPACITY + CAPACITY_STEP * self.reductions
    }

    pub fn bytes(&self) -> usize {
        2 * bytes_of::<Literal>(self.arena.len())
    }

    fn word(&self, clause: ClauseId, offset: usize) -> u32 {
        self.arena[clause.0 as usize + offset].0
    }

    fn watch(&mut self, clause: ClauseId) {
        let (first, second) = (self.members(clause)[0], self.members(clause)[1]);
        self.watches[first.index()].push(Watch { clause, blocker: second });
        self.watches[second.index()].push(Watch { clause, blocker: first });
    }

    fn ids(&self) -> Vec<ClauseId> {
        let (mut ids, mut next) = (Vec::new(), ClauseId(0));
        while (next.0 as usize) < self.arena.len() {
            ids.push(next);
            next.0 += HEADER as u32 + self.word(next, LENGTH);
        }
        ids
    }

    /// The half of the clauses that have gone unused the longest, weighted by their glue.
    fn worse_half(&self) -> Vec<ClauseId> {
        let mut worse = self.ids();
        worse.retain(|&clause| self.word(clause, GLUE) > LASTING_GLUE);
        worse.sort_by_cached_key(|&clause| {
            let idle = self.now.wrapping_sub(self.word(clause, USED));
            std::cmp::Reverse(u64::from(idle) * u64::from(self.word(clause, GLUE)))
        });
        worse.truncate(worse.len() / 2);
        worse.sort_unstable();
        worse
    }
}

impl Solver {
    /// Forgets half of the clauses. Their lemmas stay, since others may cite them.
    pub(super) fn forget_clauses(&mut self) {
        let (all, worse) = (self.clauses.ids(), self.clauses.worse_half());
        self.clauses.watches.iter_mut().for_each(Vec::clear);
        self.clauses.reductions += 1;
        let mut moved = ClauseId(0);
        for clause in all {
            let first = self.clauses.members(clause)[0];
            let cause = &mut self.assignments[first.variable()].cause;
            if self.values[first.index()] == LiteralValue::True
                && *cause == Antecedent::Clause(clause)
            {
                *cause = Antecedent::Clause(moved);
            } else if worse.binary_search(&clause).is_ok() {
                self.clauses.count -= 1;
                continue;
            }
            let (start, words) = (clause.0 as usize, HEADER + self.clauses.members(clause).len());
            self.clauses.arena.copy_within(start..start + words, moved.0 as usize);
            self.clauses.watch(moved);
            moved.0 += words as u32;
        }
        self.clauses.arena.truncate(moved.0 as usize);
    }
}
