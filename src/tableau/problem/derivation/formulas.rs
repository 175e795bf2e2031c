//! Formulas as derivations compare them: `◇A` is not `¬□¬A`, and `¬¬A` is not `A`.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::modal::{Atom, Modality};
use crate::statement::{Term, TermId, Terms};

/// Of the terms that are written alike, the first stands for all. So comparing two is comparing ids.
#[derive(Clone, Debug, Default)]
pub(crate) struct DistinctFormulas {
    /// By term: the first that is like it, and its connective on such operands.
    entries: IndexVec<TermId, (TermId, Term)>,
    /// By term: the first formula whose latest operand it is. Most have only one such, and finding
    /// that here is much quicker than hashing.
    first_users: IndexVec<TermId, Option<TermId>>,
    /// All other formulas.
    others: FxHashMap<Term, TermId>,
}

/// What a pattern leaves open, and what a formula has there.
pub(crate) enum Meeting {
    Letter(Atom, TermId),
    Modalities(Modality, Modality),
}

impl DistinctFormulas {
    /// Takes in the terms that have been added to `terms` since the last call.
    pub fn catch_up(&mut self, terms: &Terms) {
        for id in terms.ids().skip(self.entries.len()) {
            let term = terms.get(id).map(|operand| self.of(operand));
            let first = match term.operands().max().map(|it| &mut self.first_users[it]) {
                Some(user @ None) => *user.insert(id),
                Some(&mut Some(user)) if self.entries[user].1 == term => user,
                _ => *self.others.entry(term).or_insert(id),
            };
            self.entries.push((first, term));
            self.first_users.push(None);
        }
    }

    pub fn of(&self, term: TermId) -> TermId {
        self.entries[term].0
    }

    pub fn get(&self, formula: TermId) -> Term {
        self.entries[formula].1
    }

    /// `None` if it is written nowhere.
    pub fn find(&self, term: Term) -> Option<TermId> {
        let user = term.operands().max().and_then(|operand| self.first_users[operand]);
        user.filter(|&it| self.get(it) == term).or_else(|| self.others.get(&term).copied())
    }

    /// Whether `formula` is an instance of the part `top` of `pattern`, whose atoms are letters.
    /// `agrees` says whether each letter and modality may stand for what it meets.
    pub fn is_instance(
        &self,
        formula: TermId,
        pattern: impl Fn(TermId) -> Term,
        top: TermId,
        mut agrees: impl FnMut(Meeting) -> bool,
    ) -> bool {
        let mut pairs: SmallVec<[_; 8]> = smallvec![(top, formula)];
        while let Some((part, formula)) = pairs.pop() {
            let (wanted, found) = (pattern(part), self.get(formula));
            let fits = match (wanted, wanted.modality().zip(found.modality())) {
                (Term::Atom(letter), _) => agrees(Meeting::Letter(letter, formula)),
                _ if wanted.connective() != found.connective() => false,
                (_, Some((wanted, found))) => agrees(Meeting::Modalities(wanted, found)),
                (_, None) => true,
            };
            if !fits {
                return false;
            }
            pairs.extend(wanted.operands().zip(found.operands()));
        }
        true
    }

    /// Whether they are the same but for double negations, `◇` against `¬□¬`, and `□` against `¬◇¬`.
    pub fn agree_by_definition(&self, first: TermId, second: TermId) -> bool {
        let mut pairs = vec![[(false, first), (false, second)]];
        while let Some(pair) = pairs.pop() {
            let [first, second] =
                pair.map(|(is_negated, formula)| self.unfolded(is_negated, formula));
            if (first.is_negated, first.top.map(|_| TermId(0)))
                != (second.is_negated, second.top.map(|_| TermId(0)))
            {
                return false;
            }
            let operands = first.top.operands().zip(second.top.operands());
            pairs.extend(
                operands.map(|(a, b)| [(first.negates_operand, a), (second.negates_operand, b)]),
            );
        }
        true
    }

    fn unfolded(&self, mut is_negated: bool, mut formula: TermId) -> WithoutDiamond {
        while let Term::Not(operand) = self.get(formula) {
            (is_negated, formula) = (!is_negated, operand);
        }
        match self.get(formula) {
            Term::Dia(modality, operand) => WithoutDiamond {
                is_negated: !is_negated,
                top: Term::Box(modality, operand),
                negates_operand: true,
            },
            top => WithoutDiamond { is_negated, top, negates_operand: false },
        }
    }
}

/// The top of a formula, with `¬□¬` for `◇` and with at most one negation.
struct WithoutDiamond {
    is_negated: bool,
    top: Term,
    negates_operand: bool,
}
