//! Learning a clause from a conflict, and writing the lemma that proves it.

use super::{Antecedent, FalsifiedLiteral, GateKind, Literal, LiteralValue, Solver};
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::Form;
use crate::prover::learning::theory::Theory;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ConflictMark {
    Unseen,
    /// It is in the clause, or follows from what is.
    Seen,
    /// It was found not to follow from the clause.
    Independent,
}

/// Room that one conflict after another uses.
#[derive(Default)]
pub(super) struct ConflictScratch {
    /// By variable.
    marks: Vec<ConflictMark>,
    marked: Vec<Literal>,
    /// The true literals whose negations make up the clause.
    kept: Vec<Literal>,
    /// The true literals that the lemma derives from those.
    derived: Vec<Literal>,
    antecedents: Vec<Literal>,
    hints: Vec<Hint>,
    /// So many literals at the start of the trail have lemmas of their own.
    facts: usize,
}

impl ConflictScratch {
    pub fn add_variable(&mut self) {
        self.marks.push(ConflictMark::Unseen);
    }

    /// Says whether the literal is new.
    fn see(&mut self, literal: Literal) -> bool {
        let is_new = self.marks[literal.variable()] == ConflictMark::Unseen;
        if is_new {
            self.marks[literal.variable()] = ConflictMark::Seen;
            self.marked.push(literal);
        }
        is_new
    }

    fn clear(&mut self) {
        for literal in self.marked.drain(..) {
            self.marks[literal.variable()] = ConflictMark::Unseen;
        }
        self.kept.clear();
        self.derived.clear();
    }
}

impl Solver {
    /// Learns the clause of the first unique implication point, and goes back to where it is unit.
    pub(super) fn learn_from(&mut self, conflict: FalsifiedLiteral, theory: &mut Theory) {
        self.state_facts(theory);
        let mut analysis = std::mem::take(&mut self.analysis);
        self.antecedents(conflict.literal, conflict.cause, &mut analysis.antecedents);
        analysis.antecedents.push(!conflict.literal);
        self.resolve(&mut analysis);
        self.minimise(&mut analysis);
        let lemma = self.write_lemma(&mut analysis, Some(conflict), theory);
        let mut clause: Vec<Literal> = analysis.kept.iter().map(|&literal| !literal).collect();
        analysis.clear();
        self.analysis = analysis;
        self.order.decay();

        if clause.is_empty() {
            self.refutation = Some(lemma);
        } else if let Some(second) = (1..clause.len()).max_by_key(|&at| self.level(clause[at])) {
            clause.swap(1, second);
            let added = self.clauses.add(&clause, lemma, self.glue(&clause));
            self.backtrack(self.level(clause[1]));
            self.assign(clause[0], Antecedent::Clause(added));
        } else {
            self.backtrack(0);
            self.assign(clause[0], Antecedent::Fact(Hint::Lemma(lemma)));
        }
    }

    /// The lemma that says which assumptions make `assumption` false.
    pub(super) fn core(&mut self, assumption: Literal, theory: &mut Theory) -> LemmaId {
        self.state_facts(theory);
        let mut analysis = std::mem::take(&mut self.analysis);
        analysis.kept.push(assumption);
        analysis.antecedents.push(!assumption);
        while let Some(literal) = analysis.antecedents.pop() {
            if !analysis.see(literal) {
                continue;
            }
            match self.cause(literal) {
                Antecedent::Decision => analysis.kept.push(literal),
                cause => {
                    analysis.derived.push(literal);
                    self.antecedents(literal, cause, &mut analysis.antecedents);
                }
            }
        }
        let lemma = self.write_lemma(&mut analysis, None, theory);
        analysis.clear();
        self.analysis = analysis;
        lemma
    }

    /// The number of levels among the members. All the assumptions count as one.
    pub(super) fn glue(&self, members: &[Literal]) -> u32 {
        let level = |&member: &Literal| self.level(member).max(self.assumptions.len());
        let mut levels: Vec<usize> = members.iter().map(level).collect();
        levels.sort_unstable();
        levels.dedup();
        levels.len() as u32
    }

    /// Replaces antecedents by theirs until one is left on this level. It is kept first.
    fn resolve(&mut self, analysis: &mut ConflictScratch) {
        let (mut open, mut position) = (0, self.trail.len());
        loop {
            while let Some(literal) = analysis.antecedents.pop() {
                if !analysis.see(literal) {
                    continue;
                }
                if self.level(literal) == 0 {
                    analysis.derived.push(literal);
                    continue;
                }
                self.order.bump(literal.variable());
                if self.level(literal) == self.levels.len() {
                    open += 1;
                } else if let Some(conjunction) = self.conjunction_above(literal) {
                    analysis.derived.push(literal);
                    analysis.antecedents.push(conjunction);
                } else {
                    analysis.kept.push(literal);
                }
            }
            if open == 0 {
                return;
            }
            position -= 1;
            while analysis.marks[self.trail[position].variable()] == ConflictMark::Unseen {
                position -= 1;
            }
            let literal = self.trail[position];
            open -= 1;
            if open == 0 {
                analysis.kept.insert(0, literal);
                return;
            }
            analysis.derived.push(literal);
            self.antecedents(literal, self.cause(literal), &mut analysis.antecedents);
        }
    }

    /// A clause would name each disjunction that it came from. One conjunction stands for many.
    fn conjunction_above(&self, literal: Literal) -> Option<Literal> {
        match self.cause(literal) {
            Antecedent::Definition(above) if self.kind(literal) == GateKind::Or => {
                (self.kind(above) == GateKind::And).then_some(above)
            }
            _ => None,
        }
    }

    /// Drops the literals that follow from the others.
    fn minimise(&self, analysis: &mut ConflictScratch) {
        let bit = |literal: Literal| 1u64 << (self.level(literal) % 64);
        let levels = analysis.kept.iter().fold(0, |levels, &literal| levels | bit(literal));
        let mut next = 1;
        while let Some(&literal) = analysis.kept.get(next) {
            if self.follows(literal, levels, analysis) {
                analysis.derived.push(analysis.kept.swap_remove(next));
            } else {
                next += 1;
            }
        }
    }

    /// Whether the seen literals imply `goal`. `levels` has a bit for the level of each.
    fn follows(&self, goal: Literal, levels: u64, analysis: &mut ConflictScratch) -> bool {
        if self.cause(goal) == Antecedent::Decision {
            return false;
        }
        let known = analysis.marked.len();
        self.antecedents(goal, self.cause(goal), &mut analysis.antecedents);
        while let Some(literal) = analysis.antecedents.pop() {
            let (mark, level) = (analysis.marks[literal.variable()], self.level(literal));
            if mark == ConflictMark::Seen {
                continue;
            }
            let is_foreign = level > 0 && levels & (1 << (level % 64)) == 0;
            if mark == ConflictMark::Independent
                || is_foreign
                || self.cause(literal) == Antecedent::Decision
            {
                for tried in &analysis.marked[known..] {
                    analysis.marks[tried.variable()] = ConflictMark::Independent;
                }
                analysis.antecedents.clear();
                return false;
            }
            analysis.see(literal);
            self.antecedents(literal, self.cause(literal), &mut analysis.antecedents);
        }
        analysis.derived.extend_from_slice(&analysis.marked[known..]);
        true
    }

    fn write_lemma(
        &mut self,
        analysis: &mut ConflictScratch,
        conflict: Option<FalsifiedLiteral>,
        theory: &mut Theory,
    ) -> LemmaId {
        analysis
            .derived
            .sort_unstable_by_key(|literal| self.assignments[literal.variable()].position);
        analysis.hints.clear();
        for &literal in &analysis.derived {
            analysis.hints.extend(self.hint(literal, self.cause(literal), theory));
        }
        if let Some(FalsifiedLiteral { literal, cause }) = conflict {
            analysis.hints.extend(self.hint(literal, cause, theory));
        }
        let members = analysis.kept.iter().map(|&literal| !self.form(literal));
        self.add_to_proof(members, &analysis.hints, theory)
    }

    fn add_to_proof(
        &self,
        members: impl Iterator<Item = Form>,
        hints: &[Hint],
        theory: &mut Theory,
    ) -> LemmaId {
        let clause: Vec<Form> = members.chain(self.context.map(|context| !context)).collect();
        theory.add(&clause, Reason::Propagation(hints))
    }

    /// Gives a lemma to each literal that holds before any decision.
    fn state_facts(&mut self, theory: &mut Theory) {
        let end = self.levels.first().map_or(self.trail.len(), |first| first.trail);
        for position in self.analysis.facts..end {
            let (literal, mut antecedents) = (self.trail[position], Vec::new());
            let cause = self.cause(literal);
            self.antecedents(literal, cause, &mut antecedents);
            let mut hints = Vec::new();
            for fact in antecedents {
                hints.extend(self.hint(fact, self.cause(fact), theory));
            }
            hints.extend(self.hint(literal, cause, theory));
            let hint = match hints[..] {
                [] => continue,
                [only] => only,
                _ => {
                    Hint::Lemma(self.add_to_proof([self.form(literal)].into_iter(), &hints, theory))
                }
            };
            self.assignments[literal.variable()].cause = Antecedent::Fact(hint);
        }
        self.analysis.facts = end;
    }

    /// What makes `literal` true in a proof. The context needs nothing: every lemma assumes it.
    fn hint(&mut self, literal: Literal, cause: Antecedent, theory: &mut Theory) -> Option<Hint> {
        match cause {
            Antecedent::Decision => None,
            Antecedent::Fact(_)
                if self.context == Some(self.form(literal)) && self.is_true(literal) =>
            {
                None
            }
            Antecedent::Fact(hint) => Some(hint),
            Antecedent::Clause(clause) => Some(Hint::Lemma(self.clauses.cite(clause))),
            Antecedent::Definition(above) if self.kind(above) == GateKind::Or => {
                let form = self.form(above);
                let hint = &mut self.definitions[above.index()].hint;
                Some(*hint.get_or_insert_with(|| theory.disjunction(form)))
            }
            Antecedent::Definition(above) => {
                Some(theory.implication(self.form(above), self.form(literal)))
            }
        }
    }

    /// Appends the true literals by which `cause` implies `literal`.
    #[inline]
    fn antecedents(&self, literal: Literal, cause: Antecedent, antecedents: &mut Vec<Literal>) {
        let members = match cause {
            Antecedent::Decision | Antecedent::Fact(_) => &[],
            Antecedent::Clause(clause) => self.clauses.members(clause),
            Antecedent::Definition(above) => {
                antecedents.push(above);
                if self.kind(above) == GateKind::Or { self.operands_of(above) } else { &[] }
            }
        };
        antecedents.extend(members.iter().filter(|&&other| other != literal).map(|&other| !other));
    }

    fn cause(&self, literal: Literal) -> Antecedent {
        self.assignments[literal.variable()].cause
    }

    pub(super) fn is_true(&self, literal: Literal) -> bool {
        self.value(literal) == LiteralValue::True
    }
}
