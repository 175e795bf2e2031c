//! The rules of LKFᵃ, read from conclusion to premises.

use super::formula::{Atom, Formula, FormulaId, Formulas, Variable};
use super::fpc::{Cut, Eigenvariable, Fpc, Side, Slot};

/// The kernel's word that a closed formula has an LKF derivation, and so is classically valid.
#[derive(Debug)]
pub struct Certified {
    formulas: Formulas,
    goal: FormulaId,
}

impl Certified {
    /// What was proved: an arena and a formula in it.
    pub fn formula(&self) -> (&Formulas, FormulaId) {
        (&self.formulas, self.goal)
    }
}

/// Why the kernel stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The named clerk or expert did not allow the only rule that applies.
    Forbidden(&'static str),
    /// A formula has a free variable, or is not in the arena.
    IllFormed,
    /// An expert gave a term that no ∀ rule has made yet.
    UnknownTerm,
    /// An expert named a slot that is empty on this branch.
    EmptySlot,
    /// The formula to decide on is negative.
    NotPositive,
    /// The stored formula is not the negation of the focused atom.
    NotComplementary,
    /// The focus is on f⁺, which has no rule.
    False,
}

/// Derives `⊢ · ⇑ goal`, as `fpc` directs from the evidence `cert`, or says which rule failed.
pub fn check<F: Fpc>(
    formulas: Formulas,
    goal: FormulaId,
    fpc: &mut F,
    cert: F::Cert,
) -> Result<Certified, Rejection> {
    let mut kernel = Kernel {
        formulas: &formulas,
        fpc,
        theta: Vec::new(),
        gamma: Vec::new(),
        bindings: Vec::new(),
        eigenvariables: 0,
        postponed: Vec::new(),
    };
    let goal_instance = Instance { id: goal, negated: false, environment: None };
    let mut next = kernel.unfocused(cert, &[goal_instance])?;
    while let Some(sequent) = next.or_else(|| kernel.resume()) {
        next = match sequent {
            Sequent::Up(cert) => kernel.invertible_rule(cert)?,
            Sequent::Down(cert, focus) => kernel.focused_rule(cert, focus)?,
        };
    }
    Ok(Certified { formulas, goal })
}

/// A formula or its negation, under a substitution. Nothing is ever copied.
#[derive(Clone, Copy)]
struct Instance {
    id: FormulaId,
    negated: bool,
    environment: Environment,
}

/// The place in [`Kernel::bindings`] of the innermost variable's value.
type Environment = Option<usize>;

type Ground = Atom<Eigenvariable>;

/// A sequent, less its Θ and Γ, which the kernel holds.
enum Sequent<Cert> {
    /// Ξ ⊢ Θ ⇑ Γ
    Up(Cert),
    /// Ξ ⊢ Θ ⇓ B. Γ is empty.
    Down(Cert, Instance),
}

/// The premise to prove next, or `None` when the rule closed its branch.
type Premise<Cert> = Result<Option<Sequent<Cert>>, Rejection>;

/// A right premise, waiting for the left one. A branch only adds to Θ and to the bindings, so
/// their lengths are enough to undo it.
struct Postponed<Cert> {
    sequent: Sequent<Cert>,
    gamma: Vec<Instance>,
    theta: usize,
    bindings: usize,
}

struct Kernel<'a, F: Fpc> {
    formulas: &'a Formulas,
    fpc: &'a mut F,
    theta: Vec<Instance>,
    /// Γ, with its first formula last.
    gamma: Vec<Instance>,
    bindings: Vec<(Eigenvariable, Environment)>,
    /// How many eigenvariables have been made, on any branch. Every term in use is below this.
    eigenvariables: usize,
    postponed: Vec<Postponed<F::Cert>>,
}

// The rules.
impl<F: Fpc> Kernel<'_, F> {
    fn invertible_rule(&mut self, cert: F::Cert) -> Premise<F::Cert> {
        let Some(first) = self.gamma.pop() else {
            return match self.fpc.cut_expert(&cert) {
                Some(cut) => self.cut(cut),
                None => self.decide(cert),
            };
        };
        match self.connective(first)? {
            Formula::TrueNeg => Ok(None),
            Formula::FalseNeg => self.false_neg(cert),
            Formula::AndNeg(a, b) => self.and_neg(cert, first.operand(a), first.operand(b)),
            Formula::OrNeg(a, b) => self.or_neg(cert, first.operand(a), first.operand(b)),
            Formula::All(body) => self.all(cert, first.operand(body)),
            _ => self.store(cert, first),
        }
    }

    fn focused_rule(&mut self, cert: F::Cert, focus: Instance) -> Premise<F::Cert> {
        match self.connective(focus)? {
            Formula::TruePos => self.true_pos(cert),
            Formula::FalsePos => Err(Rejection::False),
            Formula::AndPos(a, b) => self.and_pos(cert, focus.operand(a), focus.operand(b)),
            Formula::OrPos(a, b) => self.or_pos(cert, focus.operand(a), focus.operand(b)),
            Formula::Exists(body) => self.some(cert, focus.operand(body)),
            Formula::Atom(atom) => self.init(cert, self.ground(atom, focus.environment)?),
            _ => self.release(cert, focus),
        }
    }

    /// ⊢ Θ ⇑ f⁻, Γ  from  ⊢ Θ ⇑ Γ
    fn false_neg(&mut self, cert: F::Cert) -> Premise<F::Cert> {
        Ok(Some(Sequent::Up(allowed("f_c", self.fpc.false_clerk(cert))?)))
    }

    /// ⊢ Θ ⇑ A ∧⁻ B, Γ  from  ⊢ Θ ⇑ A, Γ  and  ⊢ Θ ⇑ B, Γ
    fn and_neg(&mut self, cert: F::Cert, a: Instance, b: Instance) -> Premise<F::Cert> {
        let (left, right) = allowed("andNeg_c", self.fpc.and_neg_clerk(cert))?;
        self.postpone(Sequent::Up(right), [&self.gamma[..], &[b]].concat());
        self.unfocused(left, &[a])
    }

    /// ⊢ Θ ⇑ A ∨⁻ B, Γ  from  ⊢ Θ ⇑ A, B, Γ
    fn or_neg(&mut self, cert: F::Cert, a: Instance, b: Instance) -> Premise<F::Cert> {
        let cert = allowed("orNeg_c", self.fpc.or_neg_clerk(cert))?;
        self.unfocused(cert, &[a, b])
    }

    /// ⊢ Θ ⇑ ∀x.B, Γ  from  ⊢ Θ ⇑ \[y/x\]B, Γ  where y is new (†)
    fn all(&mut self, cert: F::Cert, body: Instance) -> Premise<F::Cert> {
        let fresh = Eigenvariable(self.eigenvariables);
        self.eigenvariables += 1;
        let cert = allowed("all_c", self.fpc.all_clerk(cert, fresh))?;
        let body = self.substitute(body, fresh)?;
        self.unfocused(cert, &[body])
    }

    /// ⊢ Θ ⇓ t⁺
    fn true_pos(&mut self, cert: F::Cert) -> Premise<F::Cert> {
        allowed("true_e", self.fpc.true_expert(cert))?;
        Ok(None)
    }

    /// ⊢ Θ ⇓ B₁ ∧⁺ B₂  from  ⊢ Θ ⇓ B₁  and  ⊢ Θ ⇓ B₂
    fn and_pos(&mut self, cert: F::Cert, a: Instance, b: Instance) -> Premise<F::Cert> {
        let (left, right) = allowed("andPos_e", self.fpc.and_pos_expert(cert))?;
        self.postpone(Sequent::Down(right, b), Vec::new());
        Ok(Some(Sequent::Down(left, a)))
    }

    /// ⊢ Θ ⇓ B₁ ∨⁺ B₂  from  ⊢ Θ ⇓ Bᵢ
    fn or_pos(&mut self, cert: F::Cert, a: Instance, b: Instance) -> Premise<F::Cert> {
        Ok(Some(match allowed("orPos_e", self.fpc.or_pos_expert(cert))? {
            (Side::Left, cert) => Sequent::Down(cert, a),
            (Side::Right, cert) => Sequent::Down(cert, b),
        }))
    }

    /// ⊢ Θ ⇓ ∃x.B  from  ⊢ Θ ⇓ \[t/x\]B
    fn some(&mut self, cert: F::Cert, body: Instance) -> Premise<F::Cert> {
        let (witness, cert) = allowed("some_e", self.fpc.some_expert(cert))?;
        Ok(Some(Sequent::Down(cert, self.substitute(body, witness)?)))
    }

    /// ⊢ Θ ⇑ ·  from  ⊢ Θ ⇑ B  and  ⊢ Θ ⇑ ¬B
    fn cut(&mut self, cut: Cut<F::Cert>) -> Premise<F::Cert> {
        let mut b = Instance { id: cut.formula, negated: false, environment: None };
        for argument in cut.arguments {
            b = self.substitute(b, argument)?;
        }
        self.postpone(Sequent::Up(cut.with_negation), vec![Instance { negated: true, ..b }]);
        self.unfocused(cut.with_formula, &[b])
    }

    /// ⊢ Θ ⇓ Pₐ  where  ⟨l, ¬Pₐ⟩ ∈ Θ
    fn init(&mut self, cert: F::Cert, atom: Ground) -> Premise<F::Cert> {
        let slot = allowed("initial_e", self.fpc.initial_expert(cert, atom))?;
        if self.negated_atom(self.stored(slot)?)? != Some(atom) {
            return Err(Rejection::NotComplementary);
        }
        Ok(None)
    }

    /// ⊢ Θ ⇓ N  from  ⊢ Θ ⇑ N
    fn release(&mut self, cert: F::Cert, negative: Instance) -> Premise<F::Cert> {
        let cert = allowed("release_e", self.fpc.release_expert(cert))?;
        self.unfocused(cert, &[negative])
    }

    /// ⊢ Θ ⇑ C, Γ  from  ⊢ Θ, ⟨l, C⟩ ⇑ Γ  where C is positive or a negated atom
    fn store(&mut self, cert: F::Cert, formula: Instance) -> Premise<F::Cert> {
        let (slot, negated) = (Slot(self.theta.len()), self.negated_atom(formula)?);
        self.theta.push(formula);
        Ok(Some(Sequent::Up(allowed("store_c", self.fpc.store_clerk(cert, slot, negated))?)))
    }

    /// ⊢ Θ ⇑ ·  from  ⊢ Θ ⇓ P  where  ⟨l, P⟩ ∈ Θ
    fn decide(&mut self, cert: F::Cert) -> Premise<F::Cert> {
        let (slot, cert) = allowed("decide_e", self.fpc.decide_expert(cert))?;
        let focus = self.stored(slot)?;
        if !self.connective(focus)?.is_positive() {
            return Err(Rejection::NotPositive);
        }
        Ok(Some(Sequent::Down(cert, focus)))
    }
}

// Contexts and substitution.
impl<F: Fpc> Kernel<'_, F> {
    /// Puts `formulas` at the front of Γ.
    fn unfocused(&mut self, cert: F::Cert, formulas: &[Instance]) -> Premise<F::Cert> {
        self.gamma.extend(formulas.iter().rev());
        Ok(Some(Sequent::Up(cert)))
    }

    fn postpone(&mut self, sequent: Sequent<F::Cert>, gamma: Vec<Instance>) {
        let (theta, bindings) = (self.theta.len(), self.bindings.len());
        self.postponed.push(Postponed { sequent, gamma, theta, bindings });
    }

    fn resume(&mut self) -> Option<Sequent<F::Cert>> {
        let premise = self.postponed.pop()?;
        self.theta.truncate(premise.theta);
        self.bindings.truncate(premise.bindings);
        self.gamma.clear();
        self.gamma.extend(premise.gamma);
        Some(premise.sequent)
    }

    fn stored(&self, slot: Slot) -> Result<Instance, Rejection> {
        self.theta.get(slot.0).copied().ok_or(Rejection::EmptySlot)
    }

    fn connective(&self, instance: Instance) -> Result<Formula, Rejection> {
        let formula = self.formulas.get(instance.id).ok_or(Rejection::IllFormed)?;
        Ok(if instance.negated { formula.dual() } else { formula })
    }

    fn negated_atom(&self, instance: Instance) -> Result<Option<Ground>, Rejection> {
        match self.connective(instance)? {
            Formula::NotAtom(atom) => self.ground(atom, instance.environment).map(Some),
            _ => Ok(None),
        }
    }

    /// \[term/x\]body. Refusing a term not yet made is what keeps later eigenvariables new.
    fn substitute(&mut self, body: Instance, term: Eigenvariable) -> Result<Instance, Rejection> {
        if term.0 >= self.eigenvariables {
            return Err(Rejection::UnknownTerm);
        }
        self.bindings.push((term, body.environment));
        Ok(Instance { environment: Some(self.bindings.len() - 1), ..body })
    }

    fn ground(&self, atom: Atom<Variable>, environment: Environment) -> Result<Ground, Rejection> {
        let value = |Variable(depth)| {
            let binding = |environment: Environment| self.bindings.get(environment?);
            std::iter::successors(binding(environment), |(_, outer)| binding(*outer))
                .nth(depth as usize)
                .map(|(term, _)| *term)
                .ok_or(Rejection::IllFormed)
        };
        Ok(match atom {
            Atom::Unary(predicate, x) => Atom::Unary(predicate, value(x)?),
            Atom::Binary(predicate, x, y) => Atom::Binary(predicate, value(x)?, value(y)?),
        })
    }
}

impl Instance {
    fn operand(self, id: FormulaId) -> Instance {
        Instance { id, ..self }
    }
}

fn allowed<T>(predicate: &'static str, answer: Option<T>) -> Result<T, Rejection> {
    answer.ok_or(Rejection::Forbidden(predicate))
}
