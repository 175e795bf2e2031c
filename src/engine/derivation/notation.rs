//! Sequents and rules in the paper's notation, short enough to read.

use rustc_hash::FxHashMap;

use super::replay::{LkfRule, LkfSequent, Rerun, Substituted};
use crate::base::text::abbreviated;
use crate::evidence::BranchTerm;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};
use crate::modal;
use crate::modal::{Axioms, Node, NodeId, Operator, REL, Shape, Spelling, Style, Theorem};
use crate::statement::CANONICAL;

/// In characters: the `A` of `[A]ₓ`, a whole formula, and the name of an atom or an axiom.
const LONGEST_MODAL: usize = 40;
const LONGEST_FORMULA: usize = 72;
const LONGEST_NAME: usize = 24;

pub(super) struct LkfNotation<'a> {
    theorem: &'a Theorem,
    /// The `A` of each formula that is `[A]ₓ`, except for literals.
    sources: FxHashMap<FormulaId, NodeId>,
    axioms: FxHashMap<FormulaId, &'a str>,
}

/// What is still to be written of a formula.
enum Unwritten {
    Text(&'static str),
    /// An operand, and how many of the formula's own quantifiers are around it.
    Operand(Substituted, usize),
}

impl<'a> LkfNotation<'a> {
    pub fn new(theorem: &'a Theorem, axioms: &'a Axioms, goal: (&Formulas, FormulaId)) -> Self {
        let sources = sources(theorem, goal).unwrap_or_default();
        let axioms = axioms.all().iter().map(|axiom| (axiom.negation, &*axiom.name)).collect();
        LkfNotation { theorem, sources, axioms }
    }

    /// `⊢ Θ₂ ⇓ B`, or `⊢ Θ₂, ⟨3, C⟩ ⇑ Γ` when C has just been stored.
    pub fn sequent(&self, rerun: &Rerun, sequent: LkfSequent) -> String {
        let older = sequent.stored - usize::from(sequent.newest.is_some());
        let mut theta = Vec::from_iter((older > 0).then(|| format!("Θ{}", lowered(older))));
        let newest = sequent.newest.map(|formula| self.formula(rerun, formula));
        theta.extend(newest.map(|formula| format!("⟨{}, {formula}⟩", sequent.stored)));

        let (mut gamma, mut length) = (Vec::new(), 0);
        for formula in rerun.right_of_arrow(sequent) {
            if length > LONGEST_MODAL {
                gamma.push("…".to_owned());
                break;
            }
            length += gamma.push_mut(self.formula(rerun, formula)).chars().count();
        }
        let list = |all: Vec<String>| if all.is_empty() { "·".to_owned() } else { all.join(", ") };
        let arrow = if sequent.is_focused { '⇓' } else { '⇑' };
        format!("⊢ {} {arrow} {}", list(theta), list(gamma))
    }

    fn formula(&self, rerun: &Rerun, whole: Substituted) -> String {
        let (mut text, mut pending) = (String::new(), vec![Unwritten::Operand(whole, 0)]);
        while let Some(next) = pending.pop().filter(|_| text.chars().count() <= LONGEST_FORMULA) {
            match next {
                Unwritten::Text(piece) => text += piece,
                Unwritten::Operand(part, bound) => match self.axiom(part) {
                    // An axiom is spelled out once its rules begin.
                    Some(name) if part.id != whole.id => text += &abbreviated(name, LONGEST_NAME),
                    _ => text += &self.start(rerun, part, bound, &mut pending).unwrap_or_default(),
                },
            }
        }
        abbreviated(&text, LONGEST_FORMULA)
    }

    /// The start of a formula under `bound` quantifiers. The rest is added to `pending`.
    fn start(
        &self,
        rerun: &Rerun,
        formula: Substituted,
        bound: usize,
        pending: &mut Vec<Unwritten>,
    ) -> Option<String> {
        use Formula::*;
        // A variable is named by its quantifier's depth, so it keeps its name from step to step.
        let variable = |depth: usize| bound_variable(rerun.values(formula).count() + depth);
        let term = |Variable(distance)| match (distance as usize).checked_sub(bound) {
            Some(outside) => rerun.values(formula).nth(outside).map(world),
            None => Some(variable(bound - 1 - distance as usize)),
        };
        if let Some(source) = self.source(formula) {
            // Only the goal's own ∀x is ever written around a translation.
            let here = term(Variable(0))?.replace('x', "ₓ");
            return Some(format!("[{}]{here}", self.modal(source)));
        }
        let operand = |id, bound, is_bracketed: bool| {
            let bracket = |mark| Unwritten::Text(if is_bracketed { mark } else { "" });
            [bracket(")"), Unwritten::Operand(formula.operand(id), bound), bracket("(")]
        };
        let is_closed_off = |id| {
            self.source(formula.operand(id)).is_some() || rerun.delay(formula.operand(id)).is_some()
        };
        let top = |id| rerun.connective(formula.operand(id)).filter(|_| !is_closed_off(id));
        let infix = |id| top(id).and_then(infix_sign);
        let own = rerun.connective(formula)?;
        Some(match own {
            Atom(atom) => self.atom(atom, term)?,
            NotAtom(atom) => format!("¬{}", self.atom(atom, term)?),
            TruePos => "t⁺".to_owned(),
            TrueNeg => "t⁻".to_owned(),
            FalsePos => "f⁺".to_owned(),
            FalseNeg => "f⁻".to_owned(),
            AndPos(_, body) | OrNeg(_, body) if let Some(delay) = rerun.delay(formula) => {
                pending.extend(operand(body, bound, !is_closed_off(body)));
                delay.to_owned()
            }
            Exists(body) | All(body) => {
                pending.extend(operand(body, bound + 1, infix(body).is_some()));
                format!("{}{}.", if own == All(body) { '∀' } else { '∃' }, variable(bound))
            }
            AndPos(a, b) | AndNeg(a, b) | OrPos(a, b) | OrNeg(a, b) => {
                let sign = infix_sign(own)?;
                let is_quantified = matches!(top(a), Some(Exists(_) | All(_)));
                pending.extend(operand(b, bound, infix(b).is_some_and(|inner| inner != sign)));
                pending.push(Unwritten::Text(sign));
                pending.extend(operand(a, bound, is_quantified || infix(a).is_some()));
                String::new()
            }
        })
    }

    fn atom(
        &self,
        atom: Atom<Variable>,
        term: impl Fn(Variable) -> Option<String>,
    ) -> Option<String> {
        Some(match atom {
            Atom::Unary(predicate, x) => format!("{}({})", self.predicate(predicate), term(x)?),
            Atom::Binary(REL, x, y) => format!("R({}, {})", term(x)?, term(y)?),
            Atom::Binary(other, x, y) => {
                format!("R{}({}, {})", lowered(other as usize), term(x)?, term(y)?)
            }
        })
    }

    /// An atom of the theorem, or `q₁`, `q₂`, … for those that only cuts have.
    fn predicate(&self, number: u32) -> String {
        let (theorem, mut name) = (self.theorem, String::new());
        let Some(extra) = (number as usize).checked_sub(theorem.atoms().len()) else {
            CANONICAL.write_atom(&mut name, theorem.name(modal::Atom(number)));
            return abbreviated(&name, LONGEST_NAME);
        };
        name = format!("q{}", lowered(extra + 1));
        while theorem.atoms().any(|atom| theorem.name(atom) == name) {
            name.push('′');
        }
        name
    }

    fn modal(&self, whole: NodeId) -> String {
        let style = Style { spelling: CANONICAL, width: LONGEST_MODAL, shows_grouping: true };
        // A negative literal comes up a second time, as the atom under its `¬`.
        style.start_of((whole, false), |(id, is_under_not)| match self.theorem.node(id) {
            Node::Negative(_) if !is_under_not => Shape::Prefix(Operator::Not, (id, true)),
            Node::Positive(atom) | Node::Negative(atom) => Shape::Atom(self.theorem.name(atom)),
            Node::Box(a) => Shape::Prefix(Operator::Box(""), (a, false)),
            Node::Dia(a) => Shape::Prefix(Operator::Dia(""), (a, false)),
            Node::And(a, b) => Shape::Infix(Operator::And, (a, false), (b, false)),
            Node::Or(a, b) => Shape::Infix(Operator::Or, (a, false), (b, false)),
        })
    }

    fn source(&self, formula: Substituted) -> Option<NodeId> {
        self.sources.get(&formula.id).copied().filter(|_| !formula.is_cut)
    }

    fn axiom(&self, formula: Substituted) -> Option<&str> {
        self.axioms.get(&formula.id).copied().filter(|_| !formula.is_cut)
    }
}

pub(super) fn rule_name(rule: LkfRule) -> String {
    match rule {
        LkfRule::Plain(name) => name.to_owned(),
        LkfRule::WithSlot(name, slot) => format!("{name} {slot}"),
        LkfRule::WithTerm(name, term) => format!("{name} {}", world(term)),
    }
}

/// Walks the theorem and its translation side by side.
fn sources(
    theorem: &Theorem,
    (formulas, mut goal): (&Formulas, FormulaId),
) -> Option<FxHashMap<FormulaId, NodeId>> {
    use Formula::*;
    let operands = |id| match formulas.get(id)? {
        AndPos(a, b) | AndNeg(a, b) | OrNeg(a, b) => Some((a, b)),
        Exists(body) | All(body) => Some((body, body)),
        _ => None,
    };
    let last = |id| Some(operands(id)?.1);
    while let OrNeg(_axiom, rest) = formulas.get(goal)? {
        goal = rest;
    }
    let (mut sources, mut pending) = (FxHashMap::default(), vec![(theorem.root(), last(goal)?)]);
    while let Some((id, delayed)) = pending.pop() {
        let translation = match theorem.node(id) {
            Node::Positive(_) | Node::Negative(_) => continue,
            Node::Dia(_) => delayed,
            _ => last(delayed)?,
        };
        if sources.insert(translation, id).is_some() {
            continue;
        }
        let (left, right) = operands(translation)?;
        match theorem.node(id) {
            Node::And(a, b) | Node::Or(a, b) => pending.extend([(a, left), (b, right)]),
            Node::Box(a) => pending.push((a, last(right)?)),
            Node::Dia(a) => pending.push((a, last(last(right)?)?)),
            Node::Positive(_) | Node::Negative(_) => {}
        }
    }
    Some(sources)
}

fn infix_sign(formula: Formula) -> Option<&'static str> {
    match formula {
        Formula::AndPos(..) => Some(" ∧⁺ "),
        Formula::AndNeg(..) => Some(" ∧⁻ "),
        Formula::OrPos(..) => Some(" ∨⁺ "),
        Formula::OrNeg(..) => Some(" ∨⁻ "),
        _ => None,
    }
}

/// `x₁`, `x₂`, … along a branch. A term from another branch is `x₀`.
fn world(term: BranchTerm) -> String {
    format!("x{}", lowered(term.map_or(0, |place| place as usize + 1)))
}

fn bound_variable(depth: usize) -> String {
    "xyzuvw".get(depth..=depth).map_or_else(|| format!("y{}", lowered(depth)), str::to_owned)
}

fn lowered(number: usize) -> String {
    let lower = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(lower).collect()
}
