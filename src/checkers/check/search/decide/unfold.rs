//! Unfolding a sketch into a derivation, by giving each formula its index on each branch.

use index_vec::IndexSlice;
use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop, bytes_of, bytes_of_table};
use crate::checkers::check::search::builder::{Builder, ChosenMove};
use crate::checkers::problem::{Branch, Derivation, Fact, Index, Indexes, Move};
use crate::evidence::BranchFrame;
use crate::modal::NodeId;
use crate::prover::{FormId, SearchForm, SearchForms, Sketch, SketchId, Sketches, Visit};

/// The derivation that `proof` gives for `branch`.
pub(super) fn unfold(
    proof: SketchId,
    (forms, sketches): (&SearchForms, &Sketches),
    of_nodes: &IndexSlice<NodeId, [FormId]>,
    given_worlds: &[Index],
    indexes: &mut Indexes,
    branch: &mut Branch,
    budget: &Budget,
) -> Result<Derivation, Stop> {
    let given: Vec<_> = branch.formulas().collect();
    let mut unfolding = Unfolding {
        forms,
        sketches,
        of_nodes,
        given_worlds,
        builder: Builder::new(indexes, branch, budget),
        known: FxHashMap::default(),
        visits: vec![Visit { world: Index::ROOT_WORLD, parent: 0, returns: sketches.nothing() }],
    };
    given.into_iter().for_each(|index| unfolding.learn(index));
    let mut next = Some((proof, 0));
    while let Some((proof, visit)) = next {
        budget.tick()?;
        // A sketch is no larger than its derivation, and has been paid for.
        budget.hold_bytes(
            unfolding.builder.bytes()
                + unfolding.builder.indexes.bytes()
                + bytes_of_table::<((Index, FormId), Index)>(unfolding.known.len())
                + bytes_of::<Visit<Index>>(unfolding.visits.len()),
        )?;
        next = unfolding.step(proof, visit)?;
    }
    Ok(unfolding.builder.finish())
}

struct Unfolding<'a> {
    forms: &'a SearchForms,
    sketches: &'a Sketches,
    /// The negation of each node of the theorem.
    of_nodes: &'a IndexSlice<NodeId, [FormId]>,
    given_worlds: &'a [Index],
    builder: Builder<'a, Option<RightSide>>,
    /// An index for a formula in a world. It counts only while it is on the branch. A modal
    /// formula may stand in another world, which the frame conditions make as good.
    known: FxHashMap<(Index, FormId), Index>,
    visits: Vec<Visit<Index>>,
}

#[derive(Clone, Copy)]
struct RightSide {
    clause: Index,
    proof: SketchId,
    visit: usize,
    visits: usize,
}

impl Unfolding<'_> {
    /// Takes the first step of `proof`, and gives the proof and the visit to go on with.
    fn step(&mut self, proof: SketchId, visit: usize) -> Result<Option<(SketchId, usize)>, Stop> {
        let Visit { world, parent, returns } = self.visits[visit];
        let above = self.visits[parent].world;
        let next = match self.sketches.get(proof) {
            Sketch::Close(literal) => {
                // The literal that is true in the tableau is the theorem's negative one.
                let (index, other) =
                    (self.index(world, literal.negated()), self.index(world, literal));
                return self.close(Move { index, other });
            }
            Sketch::Both(form, next) => {
                if self.forms.get(form).operands().any(|a| self.find(world, a).is_none()) {
                    self.apply(Move::on(self.index(world, form)));
                }
                next
            }
            Sketch::Split(form, left, right) => {
                let mut sides = self.forms.get(form).operands().zip([left, right]);
                sides.find(|&(side, _)| self.find(world, side).is_some()).map_or_else(
                    || {
                        let (clause, visits) = (self.index(world, form), self.visits.len());
                        let later = RightSide { clause, proof: right, visit, visits };
                        self.builder.descend(Move::on(clause), Some(later));
                        let side = self.builder.indexes.left(clause);
                        self.learn(side);
                        left
                    },
                    |(_, proof)| proof,
                )
            }
            Sketch::Reflect(form, next) => {
                self.bind(world, form, world);
                next
            }
            Sketch::Inherit(form, next) => {
                self.bind(above, form, world);
                next
            }
            Sketch::Carry(form, next) => {
                self.remember(world, form, self.index(above, form));
                next
            }
            Sketch::Enter { demand, next, returns } => {
                let world = self.world_for(world, demand);
                self.visits.push(Visit { world, parent: visit, returns });
                return Ok(Some((next, self.visits.len() - 1)));
            }
            Sketch::Return { form, need } => {
                if self.forms.is_box_of(form, need) {
                    self.bind(world, form, above);
                } else {
                    self.remember(above, need, self.index(world, form));
                }
                return Ok(Some((self.sketches.on_return(returns, need), parent)));
            }
            // No sketch leads here; the kernel would reject this leaf.
            Sketch::Global(..) | Sketch::OnReturn { .. } | Sketch::Nothing => {
                return self.close(Move::on(Index::NONE));
            }
        };
        Ok(Some((next, visit)))
    }

    fn close(&mut self, leaf: Move) -> Result<Option<(SketchId, usize)>, Stop> {
        let entered =
            self.builder.make(ChosenMove { step: leaf, first_child: 0, point: None }, |_| {})?;
        let Some(right) = entered.and_then(|entered| entered.point) else { return Ok(None) };
        self.visits.truncate(right.visits);
        let side = self.builder.indexes.right(right.clause);
        self.learn(side);
        Ok(Some((right.proof, right.visit)))
    }

    /// The world that meets a demand of `world`, created if the branch does not have it.
    fn world_for(&mut self, world: Index, demand: FormId) -> Index {
        match self.forms.get(demand) {
            SearchForm::Given(number) => self.given_worlds[number as usize],
            SearchForm::Successor(_) => self.builder.successor(world),
            _ => {
                let index = self.index(world, demand);
                if !self.builder.branch.holds(Fact::World(index)) {
                    self.apply(Move::on(index));
                }
                index
            }
        }
    }

    /// Adds to `target` the operand of the box `form` of `world`.
    fn bind(&mut self, world: Index, form: FormId, target: Index) {
        if self.forms.get(form).operands().all(|operand| self.find(target, operand).is_none()) {
            let index = self.index(world, form);
            self.builder.connect(self.builder.indexes.world(index).unwrap_or(world), target);
            self.apply(Move { index, other: target });
        }
    }

    fn apply(&mut self, step: Move) {
        let mark = self.builder.branch.mark();
        self.builder.descend(step, None);
        for place in mark..self.builder.branch.mark() {
            if let Fact::Formula(index) = self.builder.branch.facts()[place] {
                self.learn(index);
            }
        }
    }

    fn learn(&mut self, index: Index) {
        if let Some((node, world)) = self.builder.indexes.formula(index) {
            self.remember(world, self.of_nodes[node], index);
        }
    }

    /// Of two indexes for one formula, the older stays: it needs fewer steps.
    fn remember(&mut self, world: Index, form: FormId, index: Index) {
        let known = self.known.entry((world, form)).or_insert(index);
        if !self.builder.branch.has(*known) {
            *known = index;
        }
    }

    fn find(&self, world: Index, form: FormId) -> Option<Index> {
        self.known.get(&(world, form)).copied().filter(|&index| self.builder.branch.has(index))
    }

    /// The index of a formula that the sketch has put on the branch.
    fn index(&self, world: Index, form: FormId) -> Index {
        self.find(world, form).unwrap_or(Index::NONE)
    }
}
