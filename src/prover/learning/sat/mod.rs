//! A clause-learning SAT solver for one world at a time. Its variables are formulas.
//!
//! Definitions work from the top down: a true conjunction makes its operands true, and only a true
//! disjunction is a clause. Only the operands of such clauses are decided. So a call costs what its
//! assumptions reach, however many formulas the solver has met.

mod analysis;
mod clauses;
mod loading;
mod order;
mod propagation;
mod relevance;

use std::ops::{Not, Range};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::analysis::ConflictScratch;
use self::clauses::{ClauseId, Clauses};
use self::order::Order;
use super::theory::Theory;
use crate::base::{Budget, Stop, bytes_of};
use crate::evidence::{Hint, LemmaId};
use crate::modal::Form;

/// A formula, in the numbering of one solver. `!literal` is its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Literal(u32);

impl Literal {
    fn index(self) -> usize {
        self.0 as usize
    }

    fn variable(self) -> usize {
        self.index() / 2
    }

    fn of_variable(variable: usize) -> Literal {
        Literal(2 * variable as u32)
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LiteralValue {
    True,
    False,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum GateKind {
    /// No world has asked for the formula with this sign, so its truth has no consequences.
    Unloaded,
    Atom,
    And,
    Or,
    /// In a reflexive logic it implies its operand.
    Box,
    /// It implies `◇⊤`, so that boxes which contradict each other refute all diamonds at once.
    Dia,
    /// It does not imply its operand, but the solver tries that, to save a successor.
    ReflexiveDia,
}

#[derive(Clone, Debug)]
struct Gate {
    kind: GateKind,
    /// In [`Solver::operands`]: the members of a disjunction, or else what the formula implies.
    operands: Range<u32>,
    /// What states a disjunction's clause, once a conflict has used it.
    hint: Option<Hint>,
}

/// The answer of [`Solver::solve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solved {
    Satisfied,
    /// This lemma denies the assumptions.
    Refuted(LemmaId),
    OutOfConflicts,
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Antecedent {
    Decision,
    /// The definition of this true formula.
    Definition(Literal),
    Clause(ClauseId),
    /// It holds before any decision.
    Fact(Hint),
}

#[derive(Clone, Copy, Debug)]
struct Assignment {
    level: u32,
    position: u32,
    cause: Antecedent,
}

/// A literal that is false, although `cause` makes it true.
#[derive(Clone, Copy, Debug)]
struct FalsifiedLiteral {
    literal: Literal,
    cause: Antecedent,
}

/// How long the solver's stacks were before a decision.
#[derive(Clone, Copy, Debug)]
struct Level {
    trail: usize,
    active: usize,
    passed_over: usize,
}

#[derive(Default)]
pub(super) struct Solver {
    /// A formula that this solver takes for granted. Each of its lemmas has the negation.
    context: Option<Form>,
    /// A lemma that the context alone falsifies.
    refutation: Option<LemmaId>,
    literals: FxHashMap<Form, Literal>,
    axioms: FxHashSet<Form>,
    operands: Vec<Literal>,
    clauses: Clauses,
    order: Order,
    analysis: ConflictScratch,

    // By literal.
    forms: Vec<Form>,
    definitions: Vec<Gate>,
    values: Vec<LiteralValue>,
    /// The active disjunctions that it is a member of.
    occurrences: Vec<SmallVec<[Literal; 4]>>,
    is_relevant: Vec<bool>,

    // By variable.
    assignments: Vec<Assignment>,
    /// The literal that was true last.
    phases: Vec<Option<Literal>>,

    trail: Vec<Literal>,
    /// How much of the trail has been propagated.
    head: usize,
    levels: Vec<Level>,
    /// The disjunctions that were not satisfied when they became true.
    active: Vec<Literal>,
    /// Variables that left the order undecided, because no disjunction needed them.
    passed_over: Vec<u32>,
    /// Level `n + 1` belongs to assumption `n`.
    assumptions: Vec<Literal>,
}

/// The restarts of one call follow Luby's sequence, in units of this many conflicts.
const RESTART_UNIT: u64 = 100;

impl Solver {
    /// A solver for worlds where the global premises hold, and `context` if there is one.
    pub fn new(context: Option<Form>, theory: &mut Theory) -> Solver {
        let mut solver = Solver { context, ..Solver::default() };
        let truth = theory.truth();
        for (form, lemma) in [&[(Form::TRUE, truth)], theory.globals()].concat() {
            solver.load(form, theory);
            solver.add_lemma(lemma, theory);
        }
        if let Some(context) = context {
            let literal = solver.load(context, theory);
            let lemma = theory.excluded_middle(context);
            solver.add_clause(vec![literal], lemma, theory);
        }
        solver
    }

    /// Looks for a world where the `assumptions` hold and each of the `cuts` has a value. If there
    /// is none, the answer is a lemma that consists of negated assumptions. There is no answer
    /// after `most_conflicts`.
    ///
    /// What the last call found is kept as far as its assumptions were the same.
    pub fn solve(
        &mut self,
        assumptions: &[Form],
        cuts: &[Form],
        mut most_conflicts: u64,
        theory: &mut Theory,
        budget: &Budget,
    ) -> Result<Solved, Stop> {
        self.assume(assumptions, theory);
        let mut undecided = Vec::with_capacity(cuts.len());
        for &cut in cuts {
            self.load(!cut, theory);
            undecided.push(self.load(cut, theory));
        }
        let (mut restarts, mut since_restart, mut next_cut, mut next_diamond) = (0, 0, 0, 0);
        while most_conflicts > 0 {
            budget.tick()?;
            if let Some(refutation) = self.refutation {
                return Ok(Solved::Refuted(refutation));
            }
            if self.clauses.are_too_many() {
                self.forget_clauses();
            }
            if let Err(conflict) = self.propagate() {
                self.learn_from(conflict, theory);
                most_conflicts -= 1;
                budget.hold_bytes(theory.bytes() + self.bytes())?;
                (since_restart, next_cut, next_diamond) = (since_restart + 1, 0, 0);
                if since_restart >= RESTART_UNIT * luby(restarts) {
                    (restarts, since_restart) = (restarts + 1, 0);
                    self.backtrack(self.assumptions.len());
                }
            } else if let Some(&assumption) = self.assumptions.get(self.levels.len()) {
                if self.value(assumption) == LiteralValue::False {
                    return Ok(Solved::Refuted(self.core(assumption, theory)));
                }
                self.decide(assumption);
            } else if let Some(literal) = self.choose().or_else(|| self.witness(&mut next_diamond))
            {
                self.decide(literal);
            } else {
                while undecided
                    .get(next_cut)
                    .is_some_and(|&cut| self.value(cut) != LiteralValue::Open)
                {
                    next_cut += 1;
                }
                let Some(&cut) = undecided.get(next_cut) else { return Ok(Solved::Satisfied) };
                self.decide(self.phases[cut.variable()].unwrap_or(cut));
            }
        }
        Ok(Solved::OutOfConflicts)
    }

    /// Has later decisions make `form` true, until a conflict says otherwise.
    pub fn prefer(&mut self, form: Form) {
        let literal = self.literal(form);
        self.phases[literal.variable()] = Some(literal);
    }

    /// Takes back all decisions, so that the next call heads for a world with these formulas.
    pub fn return_to(&mut self, forms: &[Form]) {
        self.backtrack(0);
        forms.iter().for_each(|&form| self.prefer(form));
    }

    /// Whether this is the first time that the caller means to add its lemmas about `form`.
    pub fn is_new_axiom(&mut self, form: Form) -> bool {
        self.axioms.insert(form)
    }

    pub fn bytes(&self) -> usize {
        const PER_LITERAL: usize = 128;
        size_of::<Solver>()
            + self.forms.len() * PER_LITERAL
            + bytes_of::<Literal>(self.operands.len())
            + self.clauses.bytes()
    }

    fn assume(&mut self, assumptions: &[Form], theory: &mut Theory) {
        let pairs = self.assumptions.iter().zip(assumptions);
        let kept = pairs.take_while(|&(&old, &new)| self.form(old) == new).count();
        if kept < assumptions.len().max(self.assumptions.len()) {
            self.backtrack(kept);
            self.assumptions.truncate(kept);
            for &form in &assumptions[kept..] {
                let literal = self.load(form, theory);
                self.assumptions.push(literal);
            }
        }
    }

    /// The next decision, unless every true disjunction has a true member.
    fn choose(&mut self) -> Option<Literal> {
        while let Some(variable) = self.order.pop() {
            let positive = Literal::of_variable(variable);
            if self.value(positive) != LiteralValue::Open {
                continue;
            }
            let saved = self.phases[variable];
            let first = saved.unwrap_or(!positive);
            if self.is_wanted(first) {
                return Some(first);
            }
            if self.is_wanted(!first) {
                let is_free = self.kind(!first) == GateKind::Atom;
                return Some(if is_free { !first } else { saved.unwrap_or(!first) });
            }
            self.passed_over.push(variable as u32);
        }
        None
    }

    /// The open operand of a true diamond, from number `next` on, that this world may witness.
    fn witness(&self, next: &mut usize) -> Option<Literal> {
        while let Some(&literal) = self.trail.get(*next) {
            *next += 1;
            if let (GateKind::ReflexiveDia, &[operand]) =
                (self.kind(literal), self.operands_of(literal))
                && self.value(operand) == LiteralValue::Open
            {
                return Some(operand);
            }
        }
        None
    }

    /// Whether `literal` would satisfy a true disjunction that has no true member yet.
    fn is_wanted(&self, literal: Literal) -> bool {
        self.occurrences[literal.index()].iter().any(|&disjunction| {
            self.operands_of(disjunction)
                .iter()
                .all(|&member| self.value(member) != LiteralValue::True)
        })
    }

    fn value(&self, literal: Literal) -> LiteralValue {
        self.values[literal.index()]
    }

    fn form(&self, literal: Literal) -> Form {
        self.forms[literal.index()]
    }

    fn kind(&self, literal: Literal) -> GateKind {
        self.definitions[literal.index()].kind
    }

    fn level(&self, literal: Literal) -> usize {
        self.assignments[literal.variable()].level as usize
    }

    fn operand_range(&self, literal: Literal) -> Range<usize> {
        let range = &self.definitions[literal.index()].operands;
        range.start as usize..range.end as usize
    }

    fn operands_of(&self, literal: Literal) -> &[Literal] {
        &self.operands[self.operand_range(literal)]
    }
}

/// 1, 1, 2, 1, 1, 2, 4, …
fn luby(index: u64) -> u64 {
    let mut position = index + 1;
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
