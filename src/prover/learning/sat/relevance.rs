//! Reading a world off a solution: only the formulas that its assumptions need.

use super::{GateKind, Literal, Solver};
use crate::modal::Form;

/// The formulas that were found relevant so far.
#[derive(Default)]
struct Relevant {
    relevant: Vec<Literal>,
    /// So many of them have had their operands added.
    expanded: usize,
    /// The disjunctions with several true members.
    choices: Vec<Literal>,
}

impl Solver {
    /// After a solution: the context, the assumptions, the `roots` or their negations, the conjuncts of each
    /// conjunction among these, and one true member of each disjunction.
    pub fn relevant(&mut self, roots: impl Iterator<Item = Form>) -> Vec<Form> {
        let mut walk = Relevant::default();
        for root in roots.chain(self.context) {
            let literal = self.literal(root);
            self.include(if self.is_true(literal) { literal } else { !literal }, &mut walk);
        }
        for number in 0..self.assumptions.len() {
            self.include(self.assumptions[number], &mut walk);
        }
        self.expand(&mut walk);
        // Choices come last, when it is known which members cost nothing more.
        while let Some(disjunction) = walk.choices.pop() {
            let members =
                self.operands_of(disjunction).iter().filter(|&&member| self.is_true(member));
            if let Some(&member) = members.min_by(|&&a, &&b| self.cost(a).total_cmp(&self.cost(b)))
            {
                self.include(member, &mut walk);
                self.expand(&mut walk);
            }
        }
        for literal in &walk.relevant {
            self.is_relevant[literal.index()] = false;
        }
        walk.relevant.iter().map(|&literal| self.form(literal)).collect()
    }

    fn expand(&mut self, walk: &mut Relevant) {
        while let Some(&literal) = walk.relevant.get(walk.expanded) {
            walk.expanded += 1;
            match self.kind(literal) {
                GateKind::And | GateKind::Box | GateKind::ReflexiveDia => {
                    for operand in self.operand_range(literal) {
                        if self.is_true(self.operands[operand]) {
                            self.include(self.operands[operand], walk);
                        }
                    }
                }
                GateKind::Or => {
                    let mut members =
                        self.operands_of(literal).iter().filter(|&&member| self.is_true(member));
                    match (members.next(), members.next()) {
                        (Some(&only), None) => self.include(only, walk),
                        _ => walk.choices.push(literal),
                    }
                }
                GateKind::Unloaded | GateKind::Atom | GateKind::Dia => {}
            }
        }
    }

    fn include(&mut self, literal: Literal, walk: &mut Relevant) {
        if !std::mem::replace(&mut self.is_relevant[literal.index()], true) {
            walk.relevant.push(literal);
        }
    }

    /// How much trouble it is likely to make if a world commits itself to `literal`.
    fn cost(&self, literal: Literal) -> f32 {
        if self.is_relevant[literal.index()] {
            -2.0
        } else if self.kind(literal) == GateKind::Atom {
            -1.0
        } else {
            self.order.activity(literal.variable())
        }
    }
}
