//! Takes steps on a branch, and writes for each the few steps that show it to the kernel.

use crate::base::Budget;
use crate::base::LineNumber;
use crate::evidence::{Label, Origin, Script};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Connective, Form, Hypothesis, Modality};
use crate::tableau::check::branch::{
    Branch, Fact, FactId, Key, Mark, Rule, Step, Target, WorldNaming, Written,
};
use crate::tableau::problem::{PrefixId, Problem};

pub(crate) struct Elaborator<'a> {
    pub branch: Branch<'a>,
    pub script: Script,
}

/// A line that is about to join the branch.
#[derive(Clone, Copy)]
pub(crate) struct NewLine {
    pub target: Target,
    pub prefix: Option<PrefixId>,
    pub form: Form,
    pub written: Written,
    pub number: Option<LineNumber>,
}

/// A split whose second item is still to come.
#[derive(Clone, Copy)]
pub(crate) struct Split {
    pub step: Step,
    pub world: WorldId,
    pub sides: [Form; 2],
    /// Whether its items cite their premise. Otherwise it is on every biconditional that fits.
    pub is_cited: bool,
}

impl<'a> Elaborator<'a> {
    /// At the root, with the statement's denial on the branch.
    pub fn new(problem: &'a Problem, budget: &'a Budget) -> Elaborator<'a> {
        let (statement, branch) = (&problem.question.statement, Branch::new(problem, budget));
        let mut elaborator = Elaborator { branch, script: Script::default() };
        for (number, form) in statement.denial().enumerate() {
            elaborator.add(Fact {
                world: WorldId::ROOT,
                form,
                written: Written::Denial(number),
                number: None,
            });
        }
        elaborator
    }

    pub fn label(&self, world: WorldId) -> Label {
        self.branch.worlds[world].label
    }

    /// Adds a fact that the kernel has been shown, or else one that will never reach it.
    pub fn add(&mut self, fact: Fact) -> FactId {
        let label = self.label(fact.world);
        self.branch.add(fact, |conjunction| self.script.unfold(conjunction, label))
    }

    /// Adds `line`, which `step` gives.
    pub fn take(&mut self, step: Step, line: NewLine) -> FactId {
        let world = match (line.target, step.premise) {
            (Target::Used(world), _) => {
                self.justify(step, world, line.form);
                if !self.branch.uncited.is_empty() {
                    self.note_witness(step, world, line.form);
                }
                world
            }
            (Target::New { .. }, Some(premise)) => self.create(premise, line.prefix),
            (Target::New { .. }, None) => WorldId::ROOT,
        };
        self.add(Fact { world, form: line.form, written: line.written, number: line.number })
    }

    /// If `world: form` is a diamond's witness, the diamond needs no other. Only if `step` is the
    /// diamond's does the world belong to it.
    fn note_witness(&mut self, step: Step, world: WorldId, form: Form) {
        let branch = &mut self.branch;
        let witnessed = branch.creator(world).or_else(|| branch.diamond_to_spend_on(world, form));
        let Some(diamond) = witnessed else { return };
        let Fact { world: parent, form: whole, .. } = branch.fact(diamond);
        if matches!(branch.forms().get(whole), Connective::Dia(_, operand) if operand == form) {
            branch.file(Key::Demanded(parent, whole), world.0);
        }
        if let Some(unspent) = branch.unspent(world).filter(|_| step.rule == Rule::Diamond) {
            self.script.redirect(unspent.step, whole);
            branch.spend(world, diamond);
        }
    }

    /// Creates the world of a diamond, or the one that seriality gives a box.
    pub fn create(&mut self, premise: FactId, prefix: Option<PrefixId>) -> WorldId {
        let Fact { world: mut parent, form, .. } = self.branch.fact(premise);
        let above = self.label(parent);
        let (modality, label) = match self.branch.forms().get(form) {
            Connective::Box(modality, _) => {
                let label = self.script.successor(modality, above);
                self.script.inherit(form, above, label);
                (modality, label)
            }
            Connective::Dia(modality, _) => {
                self.branch.file(Key::Demanded(parent, form), self.branch.worlds.next_idx().0);
                (modality, self.script.demand(form, above))
            }
            _ => return parent,
        };
        // Prefixes such as 2, 3, 4 can hide a tree of any depth. Keeping it flat keeps edges cheap.
        if self.branch.naming == WorldNaming::FlatPrefixes
            && !self.branch.has_frames()
            && parent != WorldId::ROOT
            && modality == Modality::default()
        {
            self.script.edge(modality, Condition::Transitive, &[Label::ROOT, above, label]);
            parent = WorldId::ROOT;
        }
        let world = self.branch.add_world(prefix, Some(Origin { parent, modality }), label);
        if self.branch.relations.are_stored {
            self.branch.file(Key::Creator(world), premise.0);
        }
        world
    }

    /// Shows the kernel that `world` has `form`.
    fn justify(&mut self, step: Step, world: WorldId, form: Form) {
        let (forms, label) = (self.branch.forms(), self.label(world));
        let Some(premise) = step.premise.map(|premise| self.branch.fact(premise)) else {
            return self.script.assume(form, label);
        };
        let source = self.label(premise.world);
        match (step.rule, forms.get(premise.form), step.other) {
            (Rule::Syllogism, _, Some(other)) => {
                self.follow(premise, self.branch.fact(other).form, form)
            }
            (Rule::Box, Connective::Box(modality, _), _) => {
                self.show(WorldEdge { from: premise.world, modality, to: world });
                self.script.inherit(premise.form, source, label);
            }
            (Rule::Carry, Connective::Box(modality, _), _) => {
                // Otherwise the world has a child that lacks the operand, yet the premise sees it.
                let mark = self.branch.mark();
                self.script.cases(!form, label);
                let beyond = self.script.demand(!form, label);
                let child =
                    self.branch.add_world(None, Some(Origin { parent: world, modality }), beyond);
                self.show(WorldEdge { from: premise.world, modality, to: child });
                self.script.contradict(forms, form, source, beyond);
                self.branch.undo(mark);
            }
            (Rule::Substitution, ..) => {
                self.show(WorldEdge {
                    from: premise.world,
                    modality: Modality::IDENTITY,
                    to: world,
                });
                self.script.apply(Hypothesis::Substitution(form), &[source, label]);
            }
            (Rule::BoxToDiamond, Connective::Box(modality, _), _) => {
                self.script.cases(!form, label);
                let successor = self.script.successor(modality, label);
                self.script.inherit(!form, label, successor);
                self.script.contradict(forms, premise.form, label, successor);
            }
            // The kernel got conjuncts with their conjunction, and partners with their item.
            _ => {}
        }
    }

    /// Shows that `form` follows from a disjunction or a biconditional, given the fact `known`.
    fn follow(&mut self, premise: Fact, known: Form, form: Form) {
        let label = self.label(premise.world);
        if self.branch.forms().get(premise.form) == Connective::Or(!known, form) {
            // The kernel takes the first side first, so modus ponens needs no cut.
            self.script.unfold(premise.form, label);
            self.script.clash(known, label);
        } else if form != known {
            self.script.cases(!form, label);
            self.refute(premise.form, [known, !form], label, 2);
        }
    }

    /// Closes a branch that has `form` and `facts`, by unfolding `form` at most `depth` deep.
    fn refute(&mut self, form: Form, facts: [Form; 2], world: Label, depth: u32) {
        if facts.contains(&!form) {
            return self.script.clash(form, world);
        }
        self.script.unfold(form, world);
        let below = depth.saturating_sub(1);
        match self.branch.forms().get(form) {
            _ if depth == 0 => {}
            Connective::And(a, b) => {
                let conjunct = if self.is_refuted(a, facts, below) { a } else { b };
                self.refute(conjunct, facts, world, below);
            }
            Connective::Or(a, b) => {
                self.refute(a, facts, world, below);
                self.refute(b, facts, world, below);
            }
            _ => {}
        }
    }

    fn is_refuted(&self, form: Form, facts: [Form; 2], depth: u32) -> bool {
        let operand = |operand| depth > 0 && self.is_refuted(operand, facts, depth - 1);
        facts.contains(&!form)
            || match self.branch.forms().get(form) {
                Connective::And(a, b) => operand(a) || operand(b),
                Connective::Or(a, b) => operand(a) && operand(b),
                _ => false,
            }
    }

    /// Starts the first or the second item of `split`, on the branch where it was made. Unless
    /// the items are the sides of a disjunction in order, the kernel splits on the first item's
    /// formula and its negation.
    pub fn enter(
        &mut self,
        split: Split,
        item: usize,
        written: Written,
        number: Option<LineNumber>,
    ) -> FactId {
        let Split { step, world, sides, is_cited } = split;
        let form = sides[item];
        let (label, in_order) = (self.label(world), Connective::Or(sides[0], sides[1]));
        let premise = step.premise.map(|premise| self.branch.fact(premise));
        let disjunction = premise.filter(|own| self.branch.forms().get(own.form) == in_order);
        match (item, disjunction, premise) {
            (0, Some(disjunction), _) => self.script.unfold(disjunction.form, label),
            (0, None, _) => self.script.cases(form, label),
            (_, None, Some(premise)) => self.follow(premise, !sides[0], form),
            _ => {}
        }
        let candidates: Vec<FactId> = match step.premise {
            Some(premise) if is_cited => vec![premise],
            _ => self
                .branch
                .facts_under(Key::Iff(world, form.min(!form)))
                .take(MOST_BICONDITIONALS)
                .collect(),
        };
        for iff in candidates {
            if self.branch.splits(iff, world, sides).is_some_and(|step| step.rule == Rule::IffSide)
                && let Some(partner) = self.branch.partner(iff, form)
            {
                self.follow(self.branch.fact(iff), form, partner);
                self.branch.file(Key::Partner(world, partner), iff.0);
            }
        }
        self.add(Fact { world, form, written, number })
    }

    pub fn close(&mut self, pair: [FactId; 2]) {
        let Fact { world, form, .. } = self.branch.fact(pair[0]);
        if pair[0] == pair[1] {
            self.script.unfold(form, self.label(world));
        } else {
            self.script.clash(form, self.label(world));
        }
    }

    pub fn mark(&self) -> Mark {
        self.branch.mark()
    }
}

/// A split without a citation is tried as one on this many biconditionals, the latest first.
const MOST_BICONDITIONALS: usize = 64;
