//! The symbols of KSP that stand for one modal operator on a literal.
//!
//! KSP prints the clause that defines such a symbol only if the proof cites it. So the meaning is
//! read from the symbol's name, or from what the axioms say of it. A wrong guess can only make a
//! step fail.

use rustc_hash::{FxHashMap, FxHashSet};

use super::read::{PrintedClause, PrintedLiteral, PrintedOperator, PrintedProof};
use crate::modal::Statement;

const FALSE: PrintedLiteral = PrintedLiteral { symbol: "false", is_positive: true };

/// The meaning of a symbol.
#[derive(Clone, Copy)]
pub(super) struct Abbreviation<'p> {
    pub operator: PrintedOperator<'p>,
    pub operand: PrintedLiteral<'p>,
}

pub(super) struct Abbreviations<'p>(FxHashMap<&'p str, Abbreviation<'p>>);

impl<'p> Abbreviations<'p> {
    pub fn of(proof: &PrintedProof<'p>, problem: &'p Statement) -> Abbreviations<'p> {
        let mut found = Abbreviations(FxHashMap::default());
        for clause in &proof.clauses {
            found.read_names(clause, proof, problem);
        }
        // Only `-global2local` prints an axiom's clause without a parent, and it has one modality.
        if proof.has_reductions() {
            let name = problem.modalities().next().map(|it| problem.forms.modalities.name(it.0));
            found.read_reductions(proof, name.filter(|name| !name.is_empty()).unwrap_or("1"));
        }
        found
    }

    pub fn get(&self, symbol: &str) -> Option<Abbreviation<'p>> {
        self.0.get(symbol).copied()
    }

    /// Notes that `literal` means `□operand`, unless its meaning is known.
    fn note_box(
        &mut self,
        literal: PrintedLiteral<'p>,
        modality: &'p str,
        operand: PrintedLiteral<'p>,
    ) {
        if literal.is_invented() && literal.symbol != operand.symbol {
            let operator = PrintedOperator { modality, is_box: literal.is_positive };
            let operand = if literal.is_positive { operand } else { !operand };
            self.0.entry(literal.symbol).or_insert(Abbreviation { operator, operand });
        }
    }

    /// `_pos_1_p` is `◇p`, `_pos_1_n_p` is `◇¬p`, and `_def_p` is `□p`. The number is KSP's own,
    /// so the modality is that of the clause which brings the symbol in.
    fn read_names(
        &mut self,
        clause: &PrintedClause<'p>,
        proof: &PrintedProof<'p>,
        problem: &Statement,
    ) {
        let of_parent = || proof.clause(*clause.parents.first()?)?.operator;
        let Some(PrintedOperator { modality, .. }) = clause.operator.or_else(of_parent) else {
            return;
        };
        let is_atom = |name: &str| problem.forms.atoms.find(&name.to_ascii_lowercase()).is_some();
        for literal in clause.left.iter().chain(&clause.right) {
            let mut symbol = literal.symbol;
            while let Some((is_box, named)) = operator_in_name(symbol) {
                let operand = match named.strip_prefix("n_") {
                    // Only a printed definition can tell `¬p` from the atom `n_p`.
                    Some(negated) if is_atom(named) && is_atom(negated) => break,
                    Some(negated) if !is_atom(named) => {
                        PrintedLiteral { symbol: negated, is_positive: false }
                    }
                    _ if named == "_true" => !FALSE,
                    _ if named == "_false" => FALSE,
                    _ => PrintedLiteral { symbol: named, is_positive: true },
                };
                let operator = PrintedOperator { modality, is_box };
                self.0.entry(symbol).or_insert(Abbreviation { operator, operand });
                symbol = operand.symbol;
            }
        }
    }

    /// With `-global2local`, each box has a symbol, and the axioms add clauses on it. The best
    /// evidence for its operand is taken first.
    fn read_reductions(&mut self, proof: &PrintedProof<'p>, modality: &'p str) {
        let clauses = || proof.clauses.iter().filter(|clause| clause.parents.is_empty());
        for clause in clauses() {
            match (clause.left, clause.operator, &clause.right[..], clause.rule) {
                (Some(left), Some(operator), &[operand], rule)
                    if operator.is_box || rule == "Axiom SER" =>
                {
                    self.note_box(left, modality, operand);
                }
                // Only a box's symbol `t` has a diamond `d`, with the clause `d → ◇t`.
                (Some(left), Some(_), &[operand], "Axiom 5" | "45") => {
                    self.note_box(!left, modality, !operand)
                }
                _ => {}
            }
        }
        // In S5, that diamond has the clauses `d → □d` and `d → t`.
        let of_five = || clauses().filter(|clause| clause.rule == "Axiom 5");
        let diamonds = FxHashSet::from_iter(of_five().filter_map(PrintedClause::persisting_symbol));
        for clause in of_five() {
            if let (None, &[a, b]) = (clause.operator, &clause.right[..])
                && a.is_positive != b.is_positive
            {
                let (not_diamond, boxed) = if a.is_positive { (b, a) } else { (a, b) };
                if diamonds.contains(not_diamond.symbol) {
                    self.note_box(not_diamond, modality, !boxed);
                }
            }
        }
        // By symmetry, `A ∨ s`, where `s` is `□¬t`, and `t` is `□A`.
        for clause in clauses().filter(|clause| matches!(clause.rule, "Axiom SYM" | "B4")) {
            let orders = match (clause.operator, &clause.right[..]) {
                (None, &[only]) => vec![(only, FALSE)],
                (None, &[a, b]) => vec![(a, b), (b, a)],
                _ => continue,
            };
            for (surrogate, operand) in orders {
                let meaning = self.get(surrogate.symbol).filter(|_| surrogate.is_positive);
                if let Some(meaning) =
                    meaning.filter(|it| it.operator.is_box && !it.operand.is_positive)
                {
                    self.note_box(!meaning.operand, modality, operand);
                }
            }
        }
        // Axioms that speak of a symbol as a box leave only T or D to say of what.
        let mut boxes =
            FxHashSet::from_iter(clauses().filter_map(PrintedClause::persisting_symbol));
        let is_about_a_box = |it: &&Abbreviation| it.operator.is_box != it.operand.is_positive;
        boxes.extend(self.0.values().filter(is_about_a_box).map(|it| it.operand.symbol));
        for clause in clauses().filter(|clause| matches!(clause.rule, "Axiom T" | "Axiom SER")) {
            let is_its_box = |one: &&PrintedLiteral| {
                !one.is_positive && (clause.right.len() == 1 || boxes.contains(one.symbol))
            };
            let Some(&negated) = clause.right.iter().find(is_its_box) else { continue };
            let other = clause.right.iter().find(|one| one.symbol != negated.symbol);
            let operand = other.copied().unwrap_or(FALSE);
            let is_its_diamond =
                self.get(operand.symbol).is_some_and(|it| it.operand.symbol == negated.symbol);
            if clause.operator.is_none() && clause.right.len() <= 2 && !is_its_diamond {
                self.note_box(!negated, modality, operand);
            }
        }
    }
}

/// Whether the operator in this name is a box, and the rest of the name.
fn operator_in_name(symbol: &str) -> Option<(bool, &str)> {
    match symbol.strip_prefix("_def_") {
        Some(rest) => Some((true, rest)),
        None => Some((false, symbol.strip_prefix("_pos_")?.split_once('_')?.1)),
    }
}
