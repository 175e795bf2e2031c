//! Assigning literals, drawing their consequences, and taking both back.

use super::clauses::Watch;
use super::{
    Antecedent, Assignment, FalsifiedLiteral, GateKind, Level, Literal, LiteralValue, Solver,
};

impl Solver {
    /// Opens a level. An assumption that is true already gets an empty one.
    pub(super) fn decide(&mut self, literal: Literal) {
        self.levels.push(Level {
            trail: self.trail.len(),
            active: self.active.len(),
            passed_over: self.passed_over.len(),
        });
        if self.value(literal) == LiteralValue::Open {
            self.assign(literal, Antecedent::Decision);
        }
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Literal, cause: Antecedent) {
        self.values[literal.index()] = LiteralValue::True;
        self.values[(!literal).index()] = LiteralValue::False;
        let (level, position) = (self.levels.len() as u32, self.trail.len() as u32);
        self.assignments[literal.variable()] = Assignment { level, position, cause };
        self.trail.push(literal);
    }

    /// Keeps the first `level` decisions.
    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&kept) = self.levels.get(level) else { return };
        self.levels.truncate(level);
        self.deactivate(kept.active);
        for position in kept.trail..self.trail.len() {
            let literal = self.trail[position];
            self.values[literal.index()] = LiteralValue::Open;
            self.values[(!literal).index()] = LiteralValue::Open;
            self.phases[literal.variable()] = Some(literal);
            self.offer(literal);
        }
        for position in kept.passed_over..self.passed_over.len() {
            self.offer(Literal::of_variable(self.passed_over[position] as usize));
        }
        self.trail.truncate(kept.trail);
        self.passed_over.truncate(kept.passed_over);
        self.head = self.head.min(kept.trail);
    }

    /// Keeps the first `count` active disjunctions.
    pub(super) fn deactivate(&mut self, count: usize) {
        for position in count..self.active.len() {
            for operand in self.operand_range(self.active[position]) {
                self.occurrences[self.operands[operand].index()].pop();
            }
        }
        self.active.truncate(count);
    }

    /// Puts a variable back in the order, if a disjunction may need it.
    fn offer(&mut self, literal: Literal) {
        if [literal, !literal].iter().any(|side| !self.occurrences[side.index()].is_empty()) {
            self.order.insert(literal.variable());
        }
    }

    pub(super) fn propagate(&mut self) -> Result<(), FalsifiedLiteral> {
        while let Some(&literal) = self.trail.get(self.head) {
            self.head += 1;
            if self.kind(literal) == GateKind::Or {
                self.activate(literal)?;
            } else if self.kind(literal) != GateKind::ReflexiveDia {
                for operand in self.operand_range(literal) {
                    self.imply(self.operands[operand], Antecedent::Definition(literal))?;
                }
            }
            for occurrence in 0..self.occurrences[(!literal).index()].len() {
                self.propagate_disjunction(self.occurrences[(!literal).index()][occurrence])?;
            }
            self.propagate_clauses(!literal)?;
        }
        Ok(())
    }

    #[inline]
    fn imply(&mut self, literal: Literal, cause: Antecedent) -> Result<(), FalsifiedLiteral> {
        match self.value(literal) {
            LiteralValue::True => {}
            LiteralValue::Open => self.assign(literal, cause),
            LiteralValue::False => return Err(FalsifiedLiteral { literal, cause }),
        }
        Ok(())
    }

    fn activate(&mut self, disjunction: Literal) -> Result<(), FalsifiedLiteral> {
        if self.propagate_disjunction(disjunction)? {
            return Ok(());
        }
        self.active.push(disjunction);
        for operand in self.operand_range(disjunction) {
            let member = self.operands[operand];
            self.occurrences[member.index()].push(disjunction);
            if self.value(member) == LiteralValue::Open {
                self.order.insert(member.variable());
            }
        }
        Ok(())
    }

    /// Makes the last member that is not false true. Says whether a member is true then.
    #[inline]
    fn propagate_disjunction(&mut self, disjunction: Literal) -> Result<bool, FalsifiedLiteral> {
        let members = self.operands_of(disjunction);
        let mut open = None;
        for &member in members {
            match self.value(member) {
                LiteralValue::True => return Ok(true),
                LiteralValue::Open if open.is_some() => return Ok(false),
                LiteralValue::Open => open = Some(member),
                LiteralValue::False => {}
            }
        }
        self.imply(open.unwrap_or(members[0]), Antecedent::Definition(disjunction))?;
        Ok(true)
    }

    /// Visits the clauses that watch a literal which has become false.
    fn propagate_clauses(&mut self, falsified: Literal) -> Result<(), FalsifiedLiteral> {
        if self.clauses.watches[falsified.index()].is_empty() {
            return Ok(());
        }
        let mut watches = std::mem::take(&mut self.clauses.watches[falsified.index()]);
        let (mut kept, mut next, mut outcome) = (0, 0, Ok(()));
        while next < watches.len() && outcome.is_ok() {
            let Watch { clause, blocker } = watches[next];
            next += 1;
            let mut other = blocker;
            if self.value(blocker) != LiteralValue::True {
                let (values, members) = (&self.values, self.clauses.members_mut(clause));
                if members[0] == falsified {
                    members.swap(0, 1);
                }
                other = members[0];
                if values[other.index()] != LiteralValue::True {
                    let is_usable =
                        |member: &Literal| values[member.index()] != LiteralValue::False;
                    if let Some(found) = members[2..].iter().position(is_usable) {
                        members.swap(1, 2 + found);
                        let watched = members[1].index();
                        self.clauses.watches[watched].push(Watch { clause, blocker: other });
                        continue;
                    }
                    outcome = self.imply(other, Antecedent::Clause(clause));
                }
            }
            watches[kept] = Watch { clause, blocker: other };
            kept += 1;
        }
        watches.drain(kept..next);
        self.clauses.watches[falsified.index()] = watches;
        outcome
    }
}
