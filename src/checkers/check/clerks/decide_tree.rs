//! The clerks and experts for decide trees (Libal and Volpe, figure 5), with frame axioms.

use super::axiom::Conjunct;
use super::store::{SlotContent, Store};
use crate::base::Budget;
use crate::checkers::problem::{Derivation, Index, IndexShape, Indexes, Meaning, StepId};
use crate::kernel::{Atom, Eigenvariable, Formula, Formulas, Fpc, Slot};
use crate::modal::Node;

pub(super) struct DerivationGuide<'a> {
    indexes: &'a Indexes,
    derivation: &'a Derivation,
    budget: &'a Budget,
    store: Store,
}

/// Where the kernel is within one bipole, which is one step of the derivation.
#[derive(Clone, Copy)]
pub(super) enum Cert {
    /// The goal, of which this many axioms are stored.
    Goal(u32),
    /// About to store these formulas, and then to take the step.
    Storing(StepId, [Option<SlotContent>; 2]),
    /// On the formula that the step decided on.
    Decided(StepId),
    /// On a conjunct that closes at once: a delay's t⁺, or an edge.
    Closing,
    /// On the delay of the axiom that the step applies.
    Axiom(StepId),
    Conjunct(Conjunct),
    /// A positive conjunct was stored, and must be focused again.
    Refocus(Slot, Conjunct),
    /// In an axiom's alternative: the next world to create, the edges left, and the next step.
    Alternative {
        instance: Index,
        created: u32,
        edges: u32,
        next: StepId,
    },
}

impl<'a> DerivationGuide<'a> {
    pub fn new(indexes: &'a Indexes, derivation: &'a Derivation, budget: &'a Budget) -> Self {
        DerivationGuide { indexes, derivation, budget, store: Store::new(indexes.count()) }
    }

    pub fn start(&self) -> Cert {
        Cert::Goal(0)
    }

    fn label(&self, shape: IndexShape) -> Option<SlotContent> {
        Some(self.indexes.find(shape).map_or(SlotContent::Anonymous, SlotContent::Formula))
    }

    /// Stores the formula of this shape, and goes on to a child of `step`.
    fn descend(&self, step: StepId, child: usize, shapes: [Option<IndexShape>; 2]) -> Option<Cert> {
        let next = *self.derivation.children(step).get(child)?;
        Some(Cert::Storing(next, shapes.map(|shape| self.label(shape?))))
    }

    fn index(&self, step: StepId) -> Index {
        self.derivation.step(step).index
    }

    fn axiom_formulas(&self) -> &Formulas {
        self.indexes.axioms().formulas()
    }

    fn enter(&self, conjunct: Conjunct) -> Option<Cert> {
        if let Formula::Atom(_) | Formula::Exists(_) | Formula::AndPos(..) | Formula::AndNeg(..) =
            self.axiom_formulas().get(conjunct.formula)?
        {
            return Some(Cert::Conjunct(conjunct));
        }
        let instance = self.derivation.step(conjunct.step).other;
        let number = usize::from(conjunct.alternatives);
        let alternatives = self.indexes.rule(instance)?.alternatives.get(..=number)?;
        Some(Cert::Alternative {
            instance,
            created: alternatives[..number].iter().map(|a| a.created as u32).sum::<u32>() + 1,
            edges: alternatives[number].edges.len() as u32,
            next: *self.derivation.children(conjunct.step).get(number)?,
        })
    }

    fn split(&self, conjunct: Conjunct) -> Option<(Cert, Cert)> {
        let (left, right) = conjunct.halves(self.axiom_formulas())?;
        Some((self.enter(left)?, self.enter(right)?))
    }
}

impl Fpc for DerivationGuide<'_> {
    type Cert = Cert;

    fn decide_expert(&mut self, cert: Cert) -> Option<(Slot, Cert)> {
        match cert {
            _ if self.budget.is_cancelled() => None,
            Cert::Storing(step, [None, None]) => {
                let index = self.index(step);
                let is_axiom = matches!(self.indexes.meaning(index), Meaning::Axiom { .. });
                Some((
                    self.store.formula(index)?,
                    if is_axiom { Cert::Axiom(step) } else { Cert::Decided(step) },
                ))
            }
            Cert::Refocus(slot, conjunct) => Some((slot, Cert::Conjunct(conjunct))),
            _ => None,
        }
    }

    fn or_neg_clerk(&mut self, cert: Cert) -> Option<Cert> {
        match cert {
            Cert::Decided(step) => {
                let index = self.index(step);
                self.descend(
                    step,
                    0,
                    [Some(IndexShape::Left(index)), Some(IndexShape::Right(index))],
                )
            }
            // The disjunction comes from a `box`, a delay or an axiom, and takes no step.
            _ => Some(cert),
        }
    }

    fn and_neg_clerk(&mut self, cert: Cert) -> Option<(Cert, Cert)> {
        match cert {
            Cert::Decided(step) => Some((
                self.descend(step, 0, [Some(IndexShape::Left(self.index(step))), None])?,
                self.descend(step, 1, [Some(IndexShape::Right(self.index(step))), None])?,
            )),
            Cert::Conjunct(conjunct) => self.split(conjunct),
            _ => None,
        }
    }

    fn and_pos_expert(&mut self, cert: Cert) -> Option<(Cert, Cert)> {
        match cert {
            Cert::Conjunct(conjunct) => self.split(conjunct),
            Cert::Axiom(step) => {
                let Meaning::Axiom { axiom, .. } = self.indexes.meaning(self.index(step)) else {
                    return None;
                };
                let negation = self.indexes.axioms().all().get(axiom as usize)?.negation;
                Some((Cert::Closing, self.enter(Conjunct::whole(step, negation))?))
            }
            _ => Some((Cert::Closing, cert)),
        }
    }

    fn all_clerk(&mut self, cert: Cert, fresh: Eigenvariable) -> Option<Cert> {
        let (world, cert) = match cert {
            Cert::Goal(_) => {
                let root = Cert::Storing(
                    self.derivation.root(),
                    [Some(SlotContent::Formula(Index::ROOT)), None],
                );
                (Some(Index::ROOT_WORLD), root)
            }
            Cert::Decided(step) => {
                let index = self.index(step);
                (Some(index), self.descend(step, 0, [Some(IndexShape::Left(index)), None])?)
            }
            Cert::Alternative { instance, created, edges, next } => (
                self.indexes.find(IndexShape::Created(instance, created)),
                Cert::Alternative { instance, created: created + 1, edges, next },
            ),
            _ => return None,
        };
        self.store.worlds.extend(world.map(|world| (world, fresh)));
        Some(cert)
    }

    fn some_expert(&mut self, cert: Cert) -> Option<(Eigenvariable, Cert)> {
        let (world, cert) = match cert {
            Cert::Decided(step) => {
                let dia = self.derivation.step(step);
                (
                    dia.other,
                    self.descend(step, 0, [Some(IndexShape::Bind(dia.index, dia.other)), None])?,
                )
            }
            Cert::Conjunct(conjunct) => {
                let (_, worlds) = self.indexes.unapply(self.derivation.step(conjunct.step).other);
                (
                    *worlds.get(usize::from(conjunct.variables))?,
                    self.enter(conjunct.body(self.axiom_formulas())?)?,
                )
            }
            _ => return None,
        };
        Some((*self.store.worlds.get(&world)?, cert))
    }

    fn store_clerk(
        &mut self,
        cert: Cert,
        slot: Slot,
        negated: Option<Atom<Eigenvariable>>,
    ) -> Option<Cert> {
        let edge = negated.filter(|atom| matches!(atom, Atom::Binary(..))).map(SlotContent::Edge);
        let (label, cert) = match (cert, edge) {
            (Cert::Alternative { edges: 1, next, .. }, Some(edge)) => {
                (edge, Cert::Storing(next, [None, None]))
            }
            (Cert::Alternative { instance, created, edges, next }, Some(edge)) => {
                (edge, Cert::Alternative { instance, created, edges: edges - 1, next })
            }
            (_, Some(edge)) => (edge, cert),
            (Cert::Storing(step, [first, second]), None) => {
                (first?, Cert::Storing(step, [second, None]))
            }
            (Cert::Goal(axiom), None) => {
                (self.label(IndexShape::Axiom(axiom))?, Cert::Goal(axiom + 1))
            }
            (Cert::Conjunct(conjunct), None) => {
                (SlotContent::Anonymous, Cert::Refocus(slot, conjunct))
            }
            _ => return None,
        };
        self.store.record(slot, label);
        Some(cert)
    }

    fn initial_expert(&mut self, cert: Cert, atom: Atom<Eigenvariable>) -> Option<Slot> {
        match cert {
            Cert::Decided(step)
                if matches!(self.indexes.node(self.index(step))?, Node::Positive(_)) =>
            {
                self.store.formula(self.derivation.step(step).other)
            }
            _ => self.store.edge(atom),
        }
    }

    fn release_expert(&mut self, cert: Cert) -> Option<Cert> {
        Some(cert)
    }

    fn false_clerk(&mut self, cert: Cert) -> Option<Cert> {
        Some(cert)
    }

    fn true_expert(&mut self, _: Cert) -> Option<()> {
        Some(())
    }
}
