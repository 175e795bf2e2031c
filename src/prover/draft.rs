//! Unfolding a sketch into the lines of a tableau document.

use rustc_hash::FxHashMap;

use super::forms::{FormId, SearchForm, SearchForms};
use super::sketch::{Sketch, SketchId, Sketches, Visit};
use crate::base::{Budget, Stop};
use crate::evidence::WorldId;
use crate::evidence::{Draft, Drafter, LineId, OpenBranch, SplitPoint};
use crate::modal;
use crate::modal::{Connective, Modality, Statement};

/// A sketch up to this size is spelled out with Fitting's rules alone. A larger one takes the
/// shortcuts that documents allow: nested conjuncts at once, and no split where a side is refuted.
const TEXTBOOK_SIZE: u32 = 160;

/// A branch as one formula of its root world: each world's formulas, and a diamond for each child.
pub(super) struct Folded {
    pub root: modal::Form,
    /// The first form that only the folding has.
    first_own: usize,
    /// The world that each of its diamonds stands for.
    worlds: FxHashMap<modal::Form, WorldId>,
}

impl Folded {
    pub fn new(statement: &mut Statement, branch: &OpenBranch) -> Folded {
        let forms = &mut statement.forms;
        let first_own = forms.count();
        // An atom of its own for each world keeps these formulas apart from the author's.
        let mut labels: Vec<modal::Form> = (0..branch.origins.len())
            .map(|world| {
                let marker = modal::Atom(forms.atoms.add(&format!(" world {world}")));
                forms.add(Connective::Literal(marker, false))
            })
            .collect();
        for &(world, form) in branch.facts.iter().rev() {
            labels[world.place()] = forms.add(Connective::And(form, labels[world.place()]));
        }
        let mut worlds = FxHashMap::default();
        for (world, origin) in branch.origins.iter().enumerate().rev() {
            let Some(origin) = origin else { continue };
            let diamond = forms.add(Connective::Dia(origin.modality, labels[world]));
            worlds.insert(diamond, WorldId(world as u32));
            let parent = &mut labels[origin.parent.place()];
            *parent = forms.add(Connective::And(diamond, *parent));
        }
        Folded { root: labels[0], first_own, worlds }
    }
}

/// The lines that `proof` gives for `branch`. `None` would be a bug: a sketch that uses a formula
/// which it has not put on the branch.
pub(super) fn unfold(
    proof: SketchId,
    (forms, sketches): (&SearchForms, &Sketches),
    statement: &Statement,
    (branch, folded): (&OpenBranch, &Folded),
    budget: &Budget,
) -> Result<Option<Draft>, Stop> {
    let mut unfolding = DraftUnfolding {
        forms,
        sketches,
        folded,
        drafter: Drafter::new(statement, branch),
        takes_shortcuts: sketches.size(proof) as usize
            > TEXTBOOK_SIZE as usize + branch.facts.len(),
        displaced: FxHashMap::default(),
        conjunctions: FxHashMap::default(),
        demanded: FxHashMap::default(),
        successors: FxHashMap::default(),
        visits: vec![Visit { world: WorldId::ROOT, parent: 0, returns: sketches.nothing() }],
        second_sides: Vec::new(),
    };
    let mut next = NextSketch::Step(proof, 0);
    while let NextSketch::Step(proof, visit) = next {
        budget.watch(unfolding.drafter.bytes())?;
        let Some(following) = unfolding.step(proof, visit) else { return Ok(None) };
        next = following;
    }
    unfolding.drafter.finish(budget).map(Some)
}

enum NextSketch {
    /// A sketch, and the visit that it is about.
    Step(SketchId, usize),
    Done,
}

struct DraftUnfolding<'a> {
    forms: &'a SearchForms,
    sketches: &'a Sketches,
    folded: &'a Folded,
    drafter: Drafter<'a>,
    takes_shortcuts: bool,
    /// For a modal formula of a world, a line in another world that the frame makes as good.
    displaced: FxHashMap<(WorldId, FormId), LineId>,
    /// For a line that is a conjunct, the line that it came from.
    conjunctions: FxHashMap<LineId, LineId>,
    /// For a diamond, the line that created its world.
    demanded: FxHashMap<LineId, LineId>,
    /// The worlds that seriality gives.
    successors: FxHashMap<(WorldId, Modality), WorldId>,
    visits: Vec<Visit<WorldId>>,
    second_sides: Vec<SecondSide>,
}

struct SecondSide {
    fork: SplitPoint,
    clause: LineId,
    side: FormId,
    proof: SketchId,
    visit: usize,
    visits: usize,
}

impl DraftUnfolding<'_> {
    fn step(&mut self, proof: SketchId, visit: usize) -> Option<NextSketch> {
        let Visit { world, parent, returns } = self.visits[visit];
        let above = self.visits[parent].world;
        if let Some(form) = self.sketches.clashing(proof) {
            self.close(world, form)?;
            return Some(self.take_second_side());
        }
        let next = match self.sketches.get(proof) {
            Sketch::Both(form, next) => {
                self.add_conjuncts(world, form)?;
                next
            }
            Sketch::Split(clause, left, right) => self.split(visit, clause, [left, right])?,
            Sketch::Global(form, next) => {
                self.drafter.global(world, self.forms.source(form));
                next
            }
            Sketch::Reflect(form, next) => {
                self.pass_operand(world, form, world)?;
                next
            }
            Sketch::Inherit(form, next) => {
                self.pass_operand(above, form, world)?;
                next
            }
            Sketch::Carry(form, next) => {
                self.displace(above, form, world, form)?;
                next
            }
            Sketch::Enter { demand, next, returns } => {
                let world = self.world_for(world, demand)?;
                self.visits.push(Visit { world, parent: visit, returns });
                return Some(NextSketch::Step(next, self.visits.len() - 1));
            }
            Sketch::Return { form, need } => {
                // The parent's edge to itself, or to a sibling, may depend on this world.
                self.drafter.make_used(world);
                if self.forms.is_box_of(form, need) {
                    self.pass_operand(world, form, above)?;
                } else if !self.is_folded(form) {
                    self.displace(world, form, above, need)?;
                }
                return Some(NextSketch::Step(self.sketches.on_return(returns, need), parent));
            }
            Sketch::Close(_) | Sketch::OnReturn { .. } | Sketch::Nothing => return None,
        };
        Some(NextSketch::Step(next, visit))
    }

    /// Whether `form` only holds the given branch together, and so needs no line.
    fn is_folded(&self, form: FormId) -> bool {
        self.forms.source(form).number() >= self.folded.first_own
    }

    fn line(&self, world: WorldId, form: FormId) -> Option<LineId> {
        let displaced = self.displaced.get(&(world, form)).copied();
        let displaced = displaced.filter(|&line| self.drafter.is_on_branch(line));
        // A twin is about the cluster, so the root's line with the same formula does not give it.
        if self.forms.is_in_cluster(form) {
            return displaced;
        }
        self.drafter.find(world, self.forms.source(form)).or(displaced)
    }

    fn displace(
        &mut self,
        from: WorldId,
        form: FormId,
        to: WorldId,
        known_as: FormId,
    ) -> Option<()> {
        if self.line(to, known_as).is_none() {
            let line = self.line(from, form)?;
            self.displaced.insert((to, known_as), line);
        }
        Some(())
    }

    fn add_conjuncts(&mut self, world: WorldId, form: FormId) -> Option<()> {
        if self.is_folded(form) {
            return Some(());
        }
        let mut premise = self.line(world, form)?;
        if self.takes_shortcuts {
            premise = self.conjunctions.get(&premise).copied().unwrap_or(premise);
        }
        for conjunct in self.forms.get(form).operands() {
            let conjunct = self.forms.source(conjunct);
            if self.drafter.find(world, conjunct).is_none() {
                let line = self.drafter.derive(conjunct, premise, None);
                self.conjunctions.insert(line, premise);
            }
        }
        Some(())
    }

    /// Goes on in the first side of `clause` that needs a proof, and gives that proof.
    fn split(&mut self, visit: usize, clause: FormId, proofs: [SketchId; 2]) -> Option<SketchId> {
        let world = self.visits[visit].world;
        let SearchForm::Or(left, right) = self.forms.get(clause) else { return None };
        let sides = [(left, proofs[0]), (right, proofs[1])];
        if let Some(&(_, proof)) = sides.iter().find(|(side, _)| self.line(world, *side).is_some())
        {
            return Some(proof);
        }
        let clause = self.line(world, clause)?;
        if self.takes_shortcuts {
            for (refuted, (side, proof)) in [(left, sides[1]), (right, sides[0])] {
                if let Some(other) = self.drafter.find(world, !self.forms.source(refuted)) {
                    self.drafter.derive(self.forms.source(side), clause, Some(other));
                    return Some(proof);
                }
            }
        }
        let (fork, visits) = (self.drafter.split(), self.visits.len());
        let second = SecondSide { fork, clause, side: right, proof: proofs[1], visit, visits };
        self.second_sides.push(second);
        self.drafter.side(fork, world, self.forms.source(left), Some(clause));
        Some(proofs[0])
    }

    fn take_second_side(&mut self) -> NextSketch {
        let Some(second) = self.second_sides.pop() else { return NextSketch::Done };
        self.visits.truncate(second.visits);
        let (world, form) = (self.visits[second.visit].world, self.forms.source(second.side));
        self.drafter.side(second.fork, world, form, Some(second.clause));
        NextSketch::Step(second.proof, second.visit)
    }

    /// Closes on `form` and its negation. A displaced box is first brought to its diamond.
    fn close(&mut self, world: WorldId, form: FormId) -> Option<()> {
        let (first, second) = match self.forms.get(form) {
            SearchForm::Constant(value) => {
                let falsity = self.line(world, if value { form.negated() } else { form })?;
                (falsity, falsity)
            }
            SearchForm::Dia(..) => {
                let (diamond, boxed) = (self.line(world, form)?, self.line(world, form.negated())?);
                let (there, demand) = self.drafter.fact(diamond);
                (diamond, self.drafter.pass_on(there, !demand, boxed))
            }
            _ => (self.line(world, form)?, self.line(world, form.negated())?),
        };
        self.drafter.close(first, second);
        Some(())
    }

    /// Adds to `target` the operand of the box `form` of `world`.
    fn pass_operand(&mut self, world: WorldId, form: FormId, target: WorldId) -> Option<()> {
        let operand = self.forms.get(form).operands().next()?;
        let boxed = self.line(world, form)?;
        self.drafter.pass_on(target, self.forms.source(operand), boxed);
        Some(())
    }

    /// The world that meets a demand of `world`, created if the branch does not have it.
    fn world_for(&mut self, world: WorldId, demand: FormId) -> Option<WorldId> {
        match self.forms.get(demand) {
            SearchForm::Successor(modality) => {
                let successor = self.successors.entry((world, modality));
                Some(*successor.or_insert_with(|| self.drafter.new_world(world, modality)))
            }
            _ if self.is_folded(demand) => {
                self.folded.worlds.get(&self.forms.source(demand)).copied()
            }
            SearchForm::Dia(modality, operand) => {
                let diamond = self.line(world, demand)?;
                let earlier = self.demanded.get(&diamond).copied();
                let creator =
                    earlier.filter(|&line| self.drafter.is_on_branch(line)).unwrap_or_else(|| {
                        let child = self.drafter.new_world(self.drafter.fact(diamond).0, modality);
                        self.drafter.demand(child, self.forms.source(operand), diamond)
                    });
                self.demanded.insert(diamond, creator);
                Some(self.drafter.fact(creator).0)
            }
            _ => None,
        }
    }
}
