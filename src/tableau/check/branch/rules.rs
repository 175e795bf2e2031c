//! The rules of tableau documents: whether a premise gives a line, and which premise does.

use super::facts::{Branch, Fact, FactId, Key, WorldNaming, equivalent_sides};
use crate::evidence::frames::Law;
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Connective, Form, Hypothesis, Modality};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The formula is on the branch already.
    Repeat,
    /// From `¬¬A` to `A`, or from `¬□A` to `◇¬A`. Only an exercise tells these from a repetition.
    Negation,
    Conjunct,
    /// One side of a disjunction, whose other side is refuted.
    Syllogism,
    /// The first line of an item, in a split on a disjunction.
    Side,
    /// Either line of an item, in a split on a biconditional.
    IffSide,
    /// The first line of an item, in a split on any formula and its negation.
    Cut,
    Diamond,
    /// The operand of a box, in a world that is accessible.
    Box,
    /// The same in a new world, which seriality gives.
    SerialBox,
    /// A box itself, in a world whose successors are all accessible: the 4 and 4r rules.
    Carry,
    /// From `□A` to `◇A`.
    BoxToDiamond,
    /// An edge, by a condition of the cube or else by one of the statement's own.
    Frame(Option<Condition>),
    /// A line about one world, with an identical one in its place.
    Substitution,
    Global,
    Theorem,
    Close,
}

/// A rule, and the facts that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub rule: Rule,
    pub premise: Option<FactId>,
    /// The refutation of a syllogism's other side, the second fact of a closure, or an edge.
    pub other: Option<FactId>,
}

/// The world of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Used(WorldId),
    /// Its prefix is σ.n, where σ is the world `stem`, if it has that shape and σ is used.
    New {
        stem: Option<WorldId>,
    },
}

impl Rule {
    pub fn of_law(law: &Law) -> Rule {
        match law.hypothesis {
            Hypothesis::Congruence(_) | Hypothesis::Frame(Modality::IDENTITY, _) => {
                Rule::Substitution
            }
            Hypothesis::Frame(_, condition) => Rule::Frame(Some(condition)),
            _ => Rule::Frame(None),
        }
    }
}

impl Step {
    pub fn from(rule: Rule, premise: FactId) -> Step {
        Step { rule, premise: Some(premise), other: None }
    }

    pub fn alone(rule: Rule) -> Step {
        Step { rule, premise: None, other: None }
    }
}

impl Branch<'_> {
    pub fn is_serial(&self, modality: Modality) -> bool {
        self.statement.logic(modality).implies(Condition::Serial)
    }

    /// The step by which `premise` gives the line `target: form`, if there is one.
    pub fn gives(&self, premise: FactId, target: Target, form: Form) -> Option<Step> {
        let Fact { world: from, form: whole, .. } = self.fact(premise);
        let by = |rule, holds: bool| holds.then_some(Step::from(rule, premise));
        if whole == Form::TRUE && self.edge_of(premise).is_some() {
            return None;
        }
        let to = match (target, self.forms().get(whole)) {
            (Target::Used(to), _) => to,
            (Target::New { stem }, Connective::Dia(_, operand)) => {
                let is_new_child = stem == Some(from) || self.naming != WorldNaming::Prefixes;
                return by(Rule::Diamond, operand == form && is_new_child);
            }
            (Target::New { stem }, Connective::Box(modality, operand)) => {
                return by(
                    Rule::SerialBox,
                    operand == form && stem == Some(from) && self.is_serial(modality),
                );
            }
            (Target::New { .. }, _) => return None,
        };
        if to == from && form == whole {
            return by(Rule::Repeat, true);
        }
        let along = |rule, modality| Step {
            other: self.line_of(WorldEdge { from, modality, to }),
            ..Step::from(rule, premise)
        };
        if form == whole
            && self.relations.laws.has_identity
            && self.same_as(from).any(|same| same == to)
        {
            return Some(along(Rule::Substitution, Modality::IDENTITY));
        }
        match self.forms().get(whole) {
            // The edge to the diamond's world has come first.
            Connective::Dia(modality, operand) if operand == form => {
                let creator = self.creator(to).or_else(|| self.diamond_to_spend_on(to, form));
                let creator = creator.map(|id| self.fact(id));
                let is_its_own = creator.is_some_and(|it| (it.world, it.form) == (from, whole));
                is_its_own.then(|| along(Rule::Diamond, modality))
            }
            Connective::Box(modality, operand) => {
                if form == operand {
                    self.reaches(WorldEdge { from, modality, to })
                        .then(|| along(Rule::Box, modality))
                } else if form == whole {
                    by(Rule::Carry, self.carries(from, to, modality))
                } else {
                    let is_diamond = self.forms().get(form) == Connective::Dia(modality, operand);
                    by(Rule::BoxToDiamond, to == from && is_diamond && self.is_serial(modality))
                }
            }
            _ if to != from => None,
            _ if self.facts_under(Key::Partner(to, form)).any(|iff| iff == premise) => {
                by(Rule::IffSide, true)
            }
            Connective::Or(a, b) if form == a || form == b => {
                let refutation = self.find(to, if form == a { !b } else { !a })?;
                Some(Step { other: Some(refutation), ..Step::from(Rule::Syllogism, premise) })
            }
            _ => by(Rule::Conjunct, self.is_conjunct(form, premise)),
        }
    }

    /// A step that gives the line `target: form`, from any premise.
    pub fn infer(&self, target: Target, form: Form) -> Option<Step> {
        let under =
            |key| self.facts_under(key).find_map(|premise| self.gives(premise, target, form));
        let world = match target {
            Target::Used(world) => world,
            Target::New { stem } => {
                let diamond = stem
                    .and_then(|stem| self.diamond_for(stem, form))
                    .or_else(|| self.any_diamond_for(form));
                return match diamond {
                    Some(diamond) => self.gives(diamond, target, form),
                    None => under(Key::Box(stem?, form)),
                };
            }
        };
        under(Key::Fact(world, form))
            .or_else(|| {
                self.relations.are_stored.then(|| self.gives(self.creator(world)?, target, form))?
            })
            .or_else(|| under(Key::Conjunct(world, form)))
            .or_else(|| under(Key::Partner(world, form)))
            .or_else(|| self.box_keys(world, form).find_map(under))
            .or_else(|| under(Key::Side(world, form)))
            .or_else(|| match self.forms().get(form) {
                Connective::Box(modality, operand) => {
                    let cluster = Key::InCluster(self.top(world, modality), modality, operand);
                    under(cluster).or_else(|| self.box_keys(world, operand).find_map(under))
                }
                Connective::Dia(_, operand) => under(Key::Box(world, operand)),
                _ => None,
            })
            .or_else(|| self.is_global(form).then_some(Step::alone(Rule::Global)))
            .or_else(|| self.same_as(world).find_map(|same| under(Key::Fact(same, form))))
            .or_else(|| under(Key::AnyBox(form)))
            .or_else(|| match self.forms().get(form) {
                Connective::Box(_, operand) => under(Key::AnyBox(operand)),
                _ => None,
            })
            // A world is spent only where nothing else will do.
            .or_else(|| self.gives(self.diamond_to_spend_on(world, form)?, target, form))
    }

    /// The latest diamond of any world with this operand. Among names it is one that has no world
    /// yet, if there is one near, since nothing else tells which is meant.
    fn any_diamond_for(&self, operand: Form) -> Option<FactId> {
        let diamonds = || self.facts_under(Key::AnyDiamond(operand));
        let unused =
            diamonds().take(16).find(|&diamond| self.has_names() && !self.is_demanded(diamond));
        unused.or_else(|| diamonds().next())
    }

    /// A diamond of `world` with this operand. Several modalities can have one each, and then the
    /// first that has no world yet is the likeliest.
    fn diamond_for(&self, world: WorldId, operand: Form) -> Option<FactId> {
        const MOST_TRIED: usize = 16;
        let diamonds = || self.facts_under(Key::Diamond(world, operand)).take(MOST_TRIED);
        let unused = diamonds().filter(|&diamond| !self.is_demanded(diamond)).last();
        unused
            .or_else(|| diamonds().next())
            .and_then(|diamond| self.find(world, self.fact(diamond).form))
    }

    /// Whether `step` would spend the world of its line.
    pub fn spends(&self, step: Step, target: Target) -> bool {
        step.rule == Rule::Diamond
            && matches!(target, Target::Used(world) if self.unspent(world).is_some())
    }

    pub fn is_demanded(&self, diamond: FactId) -> bool {
        let Fact { world, form, .. } = self.fact(diamond);
        self.has(Key::Demanded(world, form))
    }

    /// Where the boxes with `operand` are filed that may see `world`, the nearest first.
    fn box_keys(&self, world: WorldId, operand: Form) -> impl Iterator<Item = Key> {
        let own = [Key::Box(world, operand), Key::Reaches(world, operand)];
        let above = self.worlds[world].origin.into_iter().flat_map(move |origin| {
            let (logic, top) =
                (self.statement.logic(origin.modality), self.top(world, origin.modality));
            // In a cluster, the ancestors below the root are filed together.
            let is_cluster = logic.implies(Condition::Euclidean);
            // A prefix is as long as its world is deep, but a name is not. A box far above it is
            // found under `AnyBox`.
            let far = if self.has_names() { 16 } else { usize::MAX };
            let reach = if logic.implies(Condition::Transitive) && !is_cluster { far } else { 1 };
            let ancestors = self.ancestors(world, origin.modality).take(reach);
            let cluster = [Key::InCluster(top, origin.modality, operand), Key::Box(top, operand)];
            ancestors
                .map(move |above| Key::Box(above, operand))
                .chain(cluster.into_iter().filter(move |_| is_cluster))
        });
        above.chain(own)
    }

    /// The step by which `premise` splits `world` into items that start with `sides`.
    pub fn splits(&self, premise: FactId, world: WorldId, sides: [Form; 2]) -> Option<Step> {
        let Fact { world: own, form, .. } = self.fact(premise);
        let [first, second] = sides;
        if own != world {
            return None;
        }
        if [Connective::Or(first, second), Connective::Or(second, first)]
            .contains(&self.forms().get(form))
        {
            return Some(Step::from(Rule::Side, premise));
        }
        let [a, b] = equivalent_sides(self.forms(), form)?;
        let are_opposed = |true_side: Form, false_side: Form| {
            [a, b].contains(&true_side) && [a, b].contains(&!false_side)
        };
        (are_opposed(first, second) || are_opposed(second, first))
            .then_some(Step::from(Rule::IffSide, premise))
    }

    /// A step that splits `world` into items that start with `sides`.
    pub fn infer_split(&self, world: WorldId, sides: [Form; 2]) -> Option<Step> {
        let [first, second] = sides;
        let under =
            |key| self.facts_under(key).find_map(|premise| self.splits(premise, world, sides));
        under(Key::Sides(world, first.min(second), first.max(second)))
            .or_else(|| under(Key::Iff(world, first.min(!first))))
            .or_else(|| (second == !first).then_some(Step::alone(Rule::Cut)))
    }

    /// The other formula of an item that starts with `side`, in a split on the fact `iff`.
    pub fn partner(&self, iff: FactId, side: Form) -> Option<Form> {
        let [a, b] = equivalent_sides(self.forms(), self.fact(iff).form)?;
        let pairs = [(a, b), (b, a), (!a, !b), (!b, !a)];
        pairs.into_iter().find(|&(own, _)| own == side).map(|(_, partner)| partner)
    }
}
