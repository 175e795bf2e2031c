//! Which symbol a clause of the normal form is part of the definition of.

use rustc_hash::FxHashSet;

use super::read::{PrintedClause, PrintedLiteral, PrintedProof};

/// The symbol for the whole problem.
const ROOT: &str = "_t0";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SymbolSigns {
    /// The problem is in negation normal form, so only a clause's owner is a negated symbol.
    One,
    /// With `-extensive_reuse_renaming`, `~_t1` also names the negation of what `_t1` names. A
    /// formula gets its symbol after its parts, so the owner is the latest symbol.
    Both,
}

impl SymbolSigns {
    /// The literal that implies the rest of `clause`.
    pub fn owner<'p>(self, clause: &PrintedClause<'p>) -> Option<PrintedLiteral<'p>> {
        let right = clause.right.iter().filter(|_| clause.operator.is_none());
        let mut implying =
            clause.left.into_iter().chain(right.map(|&one| !one)).filter(|one| one.is_invented());
        match self {
            SymbolSigns::One => implying.find(|one| one.is_positive),
            SymbolSigns::Both => implying
                .filter(|one| one.is_positive || one.symbol != ROOT)
                .max_by_key(|one| (one.symbol == ROOT, one.symbol.len(), one.symbol)),
        }
    }

    /// The literals of symbols that name a formula in the normal form of `proof`.
    pub fn names<'p>(self, proof: &PrintedProof<'p>) -> FxHashSet<PrintedLiteral<'p>> {
        let mut names = FxHashSet::default();
        for clause in proof.clauses.iter().filter(|clause| clause.is_of_normal_form()) {
            let owner = self.owner(clause);
            let others = clause
                .right
                .iter()
                .copied()
                .filter(|&one| Some(!one) != owner || clause.operator.is_some());
            names.extend(owner.into_iter().chain(others.filter(|one| one.is_invented())));
        }
        names
    }

    /// Whether a negated symbol names a formula, if `proof` is read in this way.
    pub fn has_negated_name(self, proof: &PrintedProof) -> bool {
        self.names(proof).iter().any(|name| !name.is_positive)
    }
}
