//! What can be done next on a branch: for completion, for the panel, and to say what is left to do.

use smallvec::{SmallVec, smallvec};

use super::facts::{Branch, Fact, FactId, Key, equivalent_sides};
use super::rules::{Rule, Step, Target};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Connective, Form, Modality};
use crate::tableau::problem::Outline;
use crate::tableau::problem::Prefixes;

/// How many of a world's latest edges are looked at, for one that a diamond's witness can use.
const MOST_WAITING_EDGES: usize = 16;

/// An application of a rule that would add something to the branch.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub step: Step,
    pub target: Target,
    /// The formulas that it adds: one list, or one for each item of a split.
    pub adds: SmallVec<[SmallVec<[Form; 2]>; 2]>,
    /// Whether a branch can be complete without it.
    pub is_optional: bool,
}

/// The moves that were found within some effort.
pub(crate) struct Moves {
    pub found: Vec<Move>,
    /// Whether there may be more.
    pub is_partial: bool,
    limit: usize,
    effort: usize,
}

impl Moves {
    fn add(&mut self, step: Step, target: Target, forms: &[Form]) {
        let is_optional = matches!(step.rule, Rule::Carry | Rule::Syllogism);
        self.add_unless_met(step, target, forms, is_optional);
    }

    /// If what the premise asks for `is_met` in another way, the move is optional.
    fn add_unless_met(&mut self, step: Step, target: Target, forms: &[Form], is_met: bool) {
        self.found.push(Move { step, target, adds: smallvec![forms.into()], is_optional: is_met });
    }

    fn add_split(&mut self, step: Step, target: Target, items: [&[Form]; 2]) {
        let adds = items.into_iter().map(SmallVec::from).collect();
        self.found.push(Move { step, target, adds, is_optional: false });
    }

    fn add_if_given(&mut self, step: Option<Step>, target: Target, form: Form) {
        step.into_iter().for_each(|step| self.add(step, target, &[form]));
    }

    /// Spends some effort, and says whether to go on.
    fn goes_on(&mut self) -> bool {
        self.effort = self.effort.saturating_sub(1);
        self.is_partial |= self.effort == 0 || self.found.len() >= self.limit;
        !self.is_partial
    }
}

impl Branch<'_> {
    /// About `limit` moves, those on the latest lines first.
    pub fn moves(&self, limit: usize) -> Moves {
        let mut moves = Moves { found: Vec::new(), is_partial: false, limit, effort: 400 * limit };
        for id in self.fact_ids().rev() {
            if !moves.goes_on() {
                return moves;
            }
            if self.is_latest(id) {
                self.moves_on(id, &mut moves);
            }
        }
        for world in self.worlds.indices().rev() {
            for &global in &self.statement.globals {
                if moves.goes_on() && self.find(world, global).is_none() {
                    moves.add(Step::alone(Rule::Global), Target::Used(world), &[global]);
                }
            }
        }
        moves
    }

    fn moves_on(&self, id: FactId, moves: &mut Moves) {
        let Fact { world, form, .. } = self.fact(id);
        let (here, has) = (Target::Used(world), |form| self.find(world, form).is_some());
        let outline =
            self.textbook.as_ref().zip(self.worded(id)).map(|(book, own)| book.outline(own));
        if let Some(Outline::DoubleNegation(rest)) = outline {
            if self.line_with(world, rest).is_none() {
                let is_literal = matches!(self.forms().get(form), Connective::Literal(..));
                moves.add_unless_met(Step::from(Rule::Negation, id), here, &[form], is_literal);
            }
            return;
        }
        // The other formulas give what they have to give in their own world.
        if matches!(self.forms().get(form), Connective::Literal(..) | Connective::Box(..)) {
            for same in self.same_as(world).filter(|&same| self.find(same, form).is_none()) {
                moves.add_if_given(
                    self.gives(id, Target::Used(same), form),
                    Target::Used(same),
                    form,
                );
            }
        }
        let may_be_iff = outline.is_none_or(|outline| matches!(outline, Outline::Cases(_)));
        if let Some([a, b]) = equivalent_sides(self.forms(), form).filter(|_| may_be_iff) {
            let granted = [a, b, !a, !b]
                .into_iter()
                .find(|&side| !has(side) && self.has(Key::Partner(world, side)));
            if let Some(step) = granted.and_then(|side| self.gives(id, here, side)) {
                moves.add(step, here, granted.as_slice());
            } else if !((has(a) && has(b)) || (has(!a) && has(!b))) {
                moves.add_split(Step::from(Rule::IffSide, id), here, [&[a, b], &[!a, !b]]);
            }
            return;
        }
        match self.forms().get(form) {
            Connective::And(a, b) => {
                let mut missing: SmallVec<[Form; 2]> =
                    [a, b].into_iter().filter(|&side| !has(side)).collect();
                missing.dedup();
                if !missing.is_empty() {
                    moves.add(Step::from(Rule::Conjunct, id), here, &missing);
                }
            }
            Connective::Or(a, b) if !has(a) && !has(b) => {
                moves.add_split(Step::from(Rule::Side, id), here, [&[a], &[b]]);
                if let Some((side, step)) =
                    [a, b].into_iter().find_map(|side| Some((side, self.gives(id, here, side)?)))
                    && self.textbook.is_none()
                {
                    moves.add(step, here, &[side]);
                }
            }
            Connective::Dia(modality, operand) if !self.is_demanded(id) => {
                // An edge that is written and unspent waits for its witness.
                let mut latest =
                    self.worlds_under(Key::Child(world, modality)).take(MOST_WAITING_EDGES);
                let waiting =
                    latest.find(|&child| self.diamond_to_spend_on(child, operand).is_some());
                let target = waiting.map_or(Target::New { stem: Some(world) }, Target::Used);
                let step = self.gives(id, target, operand).unwrap_or(Step::from(Rule::Diamond, id));
                let repeats = self.original_of(world, modality).is_some();
                // A student would follow such a move for ever.
                if !(repeats && waiting.is_none() && self.textbook.is_some()) {
                    let is_met = repeats || self.sees_one_with(world, modality, operand);
                    moves.add_unless_met(step, target, &[operand], is_met);
                }
            }
            // Its edge is written, and its operand may still be missing.
            Connective::Dia(_, operand) if self.has_names() => {
                let lacking = self
                    .worlds_under(Key::Demanded(world, form))
                    .filter(|&it| self.find(it, operand).is_none());
                for target in lacking.map(Target::Used) {
                    moves.add_if_given(self.gives(id, target, operand), target, operand);
                }
            }
            Connective::Box(modality, operand) => self.moves_on_box(id, modality, operand, moves),
            _ => {}
        }
    }

    fn moves_on_box(&self, id: FactId, modality: Modality, operand: Form, moves: &mut Moves) {
        let (Fact { world, form, .. }, logic) = (self.fact(id), self.statement.logic(modality));
        let mut sees_one = false;
        for to in self.worlds.indices().rev() {
            if !moves.goes_on() {
                return;
            }
            let is_seen = self.reaches(WorldEdge { from: world, modality, to });
            sees_one |= is_seen;
            if is_seen && self.find(to, operand).is_none() {
                let other = self.line_of(WorldEdge { from: world, modality, to });
                moves.add(
                    Step { other, ..Step::from(Rule::Box, id) },
                    Target::Used(to),
                    &[operand],
                );
            }
            // Textbooks carry a box one step at a time.
            let is_neighbour = self.parent(to, modality) == Some(world)
                || self.parent(world, modality) == Some(to);
            if is_neighbour
                && self.find(to, form).is_none()
                && self.sees_beyond(world, to, modality, logic)
            {
                moves.add(Step::from(Rule::Carry, id), Target::Used(to), &[form]);
            }
        }
        if !sees_one && logic.implies(Condition::Serial) {
            // In the model of the branch, such a world sees itself.
            let is_met =
                self.find(world, operand).is_some() || self.original_of(world, modality).is_some();
            let target = Target::New { stem: Some(world) };
            moves.add_unless_met(Step::from(Rule::SerialBox, id), target, &[operand], is_met);
        }
    }

    /// Whether `from` sees a world that has `form`, in the model of the branch.
    pub(super) fn sees_one_with(&self, from: WorldId, modality: Modality, form: Form) -> bool {
        let is_seen = |&to: &WorldId| self.reaches(WorldEdge { from, modality, to });
        let (worlds, has_it) =
            (self.worlds.indices(), |&world: &WorldId| self.find(world, form).is_some());
        let is_serial = self.statement.logic(modality).implies(Condition::Serial);
        worlds.clone().filter(has_it).any(|to| is_seen(&to))
            || (is_serial && has_it(&from) && !worlds.into_iter().any(|to| is_seen(&to)))
    }

    /// The names that the branch does not use, for new worlds that `world` sees.
    pub fn fresh_prefixes(
        &self,
        prefixes: &Prefixes,
        world: WorldId,
    ) -> impl Iterator<Item = String> {
        let parent = self.prefix_or_root(world);
        // On a long branch, most of the first names are taken.
        let first = if prefixes.extends_parents() {
            1
        } else {
            self.worlds.len().saturating_sub(64).max(1) as u32
        };
        let is_free = |name: &String| {
            prefixes.find(name).is_none_or(|prefix| self.world_of(prefix).is_none())
        };
        (first..).map(move |number| prefixes.suggestion(parent, number)).filter(is_free)
    }
}
