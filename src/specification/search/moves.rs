//! The terms and cut formulas of a search, in the kernel's own form.

use rustc_hash::FxHashMap;

use super::claim::Claimed;
use super::formulas::connective;
use super::replay::{KernelMove, KernelMoves};
use crate::base::bytes_of;
use crate::kernel::{Atom, Formula, FormulaId, Variable};
use crate::modal::REL;
use crate::specification::terms::{Functor, Heap, Interruption, Value};

/// The term `zero`. It also stands for every witness that is no eigenvariable: putting one term for
/// others keeps equal atoms equal.
const ROOT: u32 = 0;

pub(super) struct MoveWriter {
    pub out: KernelMoves,
    /// The number of each atom: the theorem's, and then those that only a cut has.
    predicates: FxHashMap<Box<str>, u32>,
    /// The kernel's number for each eigenvariable of the search at hand.
    pub terms: FxHashMap<Value, u32>,
    pub term_count: u32,
    formula_count: usize,
}

enum CutTask {
    /// A formula, under this many quantifiers.
    Read(Value, u32),
    Join(Functor),
}

impl MoveWriter {
    pub fn new(claimed: Claimed) -> MoveWriter {
        let atoms = claimed.theorem.atoms().map(|atom| (claimed.theorem.name(atom).into(), atom.0));
        MoveWriter {
            out: KernelMoves { axioms: claimed.axioms.clone(), moves: Vec::new() },
            predicates: atoms.collect(),
            terms: FxHashMap::default(),
            term_count: ROOT + 1,
            formula_count: 0,
        }
    }

    pub fn term(&self, heap: &mut Heap, value: Value) -> u32 {
        heap.resolve(value).ok().and_then(|value| self.terms.get(&value).copied()).unwrap_or(ROOT)
    }

    pub fn cut(&mut self, heap: &mut Heap, whole: Value) -> Result<(), Interruption> {
        let mut scope = CutScope::default();
        let (mut tasks, mut built) = (vec![CutTask::Read(whole, 0)], Vec::new());
        while let Some(task) = tasks.pop() {
            self.formula_count += 1;
            heap.budget.watch(bytes_of::<Formula>(self.formula_count))?;
            let formula = match task {
                CutTask::Join(name) => self.joined(name, &mut built),
                CutTask::Read(formula, depth) => match connective(heap, formula) {
                    Err(stopped @ Interruption::Stopped(_)) => return Err(stopped),
                    // The derivation never looks at such a part, so any formula will do.
                    Err(_) | Ok(None) => Formula::TruePos,
                    Ok(Some(main)) => match (main.name, main.operands) {
                        (Functor::POSITIVE, [atom, _]) => {
                            Formula::Atom(self.atom(heap, atom, depth, &mut scope))
                        }
                        (Functor::NEGATIVE, [atom, _]) => {
                            Formula::NotAtom(self.atom(heap, atom, depth, &mut scope))
                        }
                        (name @ (Functor::SOME | Functor::ALL), [function, _]) => {
                            let variable = heap.eigenvariable();
                            scope.bound.insert(variable, depth);
                            let body = heap.structure(Functor::APPLY, &[function, variable]);
                            tasks.extend([CutTask::Join(name), CutTask::Read(body, depth + 1)]);
                            continue;
                        }
                        (name, _) => {
                            let operands = heap.arguments(main.whole).iter().rev();
                            tasks.push(CutTask::Join(name));
                            tasks.extend(operands.map(|&operand| CutTask::Read(operand, depth)));
                            continue;
                        }
                    },
                },
            };
            built.push(self.out.axioms.add_formula(formula));
        }
        scope.free.reverse();
        self.out.moves.extend(built.pop().map(|id| KernelMove::Cut(Box::new((id, scope.free)))));
        Ok(())
    }

    /// The connective `name` over the last of the formulas that are `built`.
    fn joined(&mut self, name: Functor, built: &mut Vec<FormulaId>) -> Formula {
        let binary = |connective: fn(FormulaId, FormulaId) -> Formula,
                      built: &mut Vec<FormulaId>| {
            built.pop().zip(built.pop()).map(|(right, left)| connective(left, right))
        };
        let axioms = &mut self.out.axioms;
        let formula = match name {
            Functor::AND_POS => binary(Formula::AndPos, built),
            Functor::AND_NEG => binary(Formula::AndNeg, built),
            Functor::OR_POS => binary(Formula::OrPos, built),
            Functor::OR_NEG => binary(Formula::OrNeg, built),
            Functor::SOME => built.pop().map(Formula::Exists),
            Functor::ALL => built.pop().map(Formula::All),
            Functor::DELAY_POS => {
                built.pop().map(|it| Formula::AndPos(axioms.add_formula(Formula::TruePos), it))
            }
            Functor::DELAY_NEG => {
                built.pop().map(|it| Formula::OrNeg(axioms.add_formula(Formula::FalseNeg), it))
            }
            Functor::TRUE_NEG => Some(Formula::TrueNeg),
            Functor::FALSE_POS => Some(Formula::FalsePos),
            Functor::FALSE_NEG => Some(Formula::FalseNeg),
            _ => None,
        };
        formula.unwrap_or(Formula::TruePos)
    }

    /// An atom that is neither `a W` nor `rel X Y` becomes its name in the root world.
    fn atom(
        &mut self,
        heap: &mut Heap,
        atom: Value,
        depth: u32,
        scope: &mut CutScope,
    ) -> Atom<Variable> {
        let atom = heap.resolve(atom).unwrap_or(Value::NIL);
        let (name, worlds) =
            heap.parts(atom).map_or((Functor::NIL, Vec::new()), |(name, it)| (name, it.to_vec()));
        let mut variable = |world: Value| {
            let world = heap.resolve(world).unwrap_or(Value::ZERO);
            scope.variable(world, self.terms.get(&world).copied().unwrap_or(ROOT), depth)
        };
        let world = match (name, &worlds[..]) {
            (Functor::REL, &[from, to]) => return Atom::Binary(REL, variable(from), variable(to)),
            (_, &[world]) => variable(world),
            _ => variable(Value::ZERO),
        };
        let next = self.predicates.len() as u32;
        Atom::Unary(*self.predicates.entry(heap.name(name).into()).or_insert(next), world)
    }
}

/// The variables of a cut formula.
#[derive(Default)]
struct CutScope {
    /// What stands for each quantifier's variable, and how many quantifiers are around that one.
    bound: FxHashMap<Value, u32>,
    /// The terms of the free variables, the innermost first.
    free: Vec<u32>,
    places: FxHashMap<u32, u32>,
}

impl CutScope {
    /// The variable for `world`, which is the kernel's `term` unless it is bound.
    fn variable(&mut self, world: Value, term: u32, depth: u32) -> Variable {
        if let Some(outer) = self.bound.get(&world) {
            return Variable(depth.saturating_sub(outer + 1));
        }
        let place = self.places.entry(term).or_insert_with(|| {
            self.free.push(term);
            self.free.len() as u32 - 1
        });
        Variable(depth + *place)
    }
}
