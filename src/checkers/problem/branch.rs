//! A branch of a proof, and what each move needs from it and adds to it. This is the one
//! statement of the tableau rules outside the kernel, for every format.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::index::{Index, IndexShape, Indexes, Meaning};
use crate::base::bytes_of_table;
use crate::modal::Edge;
use crate::modal::Node;

/// One application of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    /// The formula decided on, or the name of the axiom applied.
    pub index: Index,
    /// The world for a `dia`, the negative literal for a positive one, the instance for an
    /// axiom, and otherwise [`Index::NONE`].
    pub other: Index,
}

/// Something that is on a branch or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Formula(Index),
    World(Index),
    Edge(Index, Index),
}

/// The kinds of move that need a second index. Essential evidence lists just these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pairing {
    /// A positive literal and its complement.
    Literals,
    /// A `dia` and a world.
    World,
    /// An axiom and an instance of it.
    Instance,
}

impl Pairing {
    pub const ALL: [Pairing; 3] = [Pairing::Literals, Pairing::World, Pairing::Instance];

    /// What a move on `index` pairs it with, if anything.
    pub fn of(indexes: &Indexes, index: Index) -> Option<Pairing> {
        match indexes.node(index) {
            Some(Node::Positive(_)) => Some(Pairing::Literals),
            Some(Node::Dia(_)) => Some(Pairing::World),
            Some(_) => None,
            None => {
                matches!(indexes.meaning(index), Meaning::Axiom { .. }).then_some(Pairing::Instance)
            }
        }
    }
}

pub(crate) type Facts = SmallVec<[Fact; 4]>;

impl Fact {
    /// The `edge` of a rule whose variables stand for `worlds`.
    fn between(worlds: &[Index], edge: &Edge) -> Fact {
        Fact::Edge(worlds[edge.from as usize], worlds[edge.to as usize])
    }
}

impl Move {
    /// A move that needs no second index.
    pub fn on(index: Index) -> Move {
        Move { index, other: Index::NONE }
    }

    /// How many children a node on `index` has, if `index` is something to decide on.
    #[inline]
    pub fn arity(indexes: &Indexes, index: Index) -> Option<usize> {
        match indexes.node(index) {
            Some(Node::Positive(_)) => Some(0),
            Some(Node::And(..)) => Some(2),
            Some(_) => Some(1),
            None => indexes.rule(index).map(|rule| rule.alternatives.len()),
        }
    }

    /// Whether `other` is the kind of thing that `index` needs, whatever the branch.
    pub fn is_well_formed(self, indexes: &Indexes) -> bool {
        match (indexes.node(self.index), indexes.node(self.other)) {
            (Some(Node::Positive(p)), negative) => {
                negative == Some(Node::Negative(p))
                    && indexes.world(self.index) == indexes.world(self.other)
            }
            (Some(Node::Dia(_)), _) => indexes.may_bind(self.index, self.other),
            (Some(_), _) => true,
            (None, _) => {
                indexes.instantiated_rule(self.other).is_some()
                    && indexes.unapply(self.other).0 == self.index
            }
        }
    }

    /// What must be on the branch for a well-formed move.
    pub fn needs(self, indexes: &Indexes) -> Facts {
        let decided = Fact::Formula(self.index);
        match indexes.formula(self.index).map(|(node, world)| (indexes.theorem().node(node), world))
        {
            Some((Node::Positive(_), _)) => smallvec![decided, Fact::Formula(self.other)],
            Some((Node::Dia(_), here)) => {
                smallvec![decided, Fact::World(self.other), Fact::Edge(here, self.other)]
            }
            Some(_) => smallvec![decided],
            None => {
                let (_, worlds) = indexes.unapply(self.other);
                let premises =
                    indexes.instantiated_rule(self.other).map_or(&[][..], |rule| &rule.premises);
                let edges = premises.iter().map(|edge| Fact::between(&worlds, edge));
                worlds.iter().map(|&world| Fact::World(world)).chain(edges).collect()
            }
        }
    }

    /// What a well-formed move adds to the branch of its child number `child`.
    pub fn adds(self, indexes: &mut Indexes, child: usize) -> Facts {
        let Move { index, other } = self;
        let Some((node, here)) = indexes.formula(index) else {
            return Move::added_by_instance(indexes, other, child);
        };
        match indexes.theorem().node(node) {
            Node::Or(..) => {
                smallvec![Fact::Formula(indexes.left(index)), Fact::Formula(indexes.right(index))]
            }
            Node::And(..) if child == 0 => smallvec![Fact::Formula(indexes.left(index))],
            Node::And(..) => smallvec![Fact::Formula(indexes.right(index))],
            Node::Box(_) => smallvec![
                Fact::World(index),
                Fact::Edge(here, index),
                Fact::Formula(indexes.left(index))
            ],
            Node::Dia(_) => smallvec![Fact::Formula(indexes.bind(index, other))],
            Node::Positive(_) | Node::Negative(_) => Facts::new(),
        }
    }

    /// The created worlds, then the edges, of one alternative of an axiom's instance.
    fn added_by_instance(indexes: &mut Indexes, instance: Index, child: usize) -> Facts {
        let alternatives =
            indexes.instantiated_rule(instance).map_or(&[][..], |rule| &rule.alternatives);
        let Some(alternative) = alternatives.get(child).cloned() else { return Facts::new() };
        let earlier: usize = alternatives[..child].iter().map(|a| a.created).sum();
        let (_, mut worlds) = indexes.unapply(instance);
        let mut facts = Facts::new();
        for number in earlier + 1..=earlier + alternative.created {
            let world = indexes.intern(IndexShape::Created(instance, number as u32));
            worlds.push(world);
            facts.push(Fact::World(world));
        }
        facts.extend(alternative.edges.iter().map(|edge| Fact::between(&worlds, edge)));
        facts
    }

    /// The one move, and its child, that adds the formula `index`.
    pub fn making(indexes: &Indexes, index: Index) -> Option<(Move, usize)> {
        match indexes.shape(index) {
            IndexShape::Left(of) => Some((Move::on(of), 0)),
            IndexShape::Right(of) => {
                Some((Move::on(of), usize::from(matches!(indexes.node(of)?, Node::And(..)))))
            }
            IndexShape::Bind(dia, world) => Some((Move { index: dia, other: world }, 0)),
            _ => None,
        }
    }
}

/// The facts on one branch, in the order they came. Going back up is cheap.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    facts: Vec<Fact>,
    /// For each index, one more than the place in `facts` of it as a formula, or zero.
    formulas: Vec<u32>,
    relations: FxHashMap<Fact, u32>,
}

impl Default for Branch {
    /// The branch at the root: the theorem, in the root world.
    fn default() -> Branch {
        let mut branch =
            Branch { facts: Vec::new(), formulas: Vec::new(), relations: FxHashMap::default() };
        branch.add(Fact::World(Index::ROOT_WORLD));
        branch.add(Fact::Formula(Index::ROOT));
        branch
    }
}

impl Branch {
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.facts[..])
            + size_of_val(&self.formulas[..])
            + bytes_of_table::<(Fact, u32)>(self.relations.len())
    }

    pub fn formulas(&self) -> impl DoubleEndedIterator<Item = Index> {
        self.facts.iter().filter_map(|fact| match *fact {
            Fact::Formula(index) => Some(index),
            _ => None,
        })
    }

    pub fn worlds(&self) -> impl DoubleEndedIterator<Item = Index> {
        self.facts.iter().filter_map(|fact| match *fact {
            Fact::World(world) => Some(world),
            _ => None,
        })
    }

    /// Where `fact` stands in [`Branch::facts`].
    #[inline]
    pub fn position(&self, fact: Fact) -> Option<usize> {
        match fact {
            Fact::Formula(index) => self.formulas.get(index.number())?.checked_sub(1),
            _ => self.relations.get(&fact).copied(),
        }
        .map(|position| position as usize)
    }

    pub fn holds(&self, fact: Fact) -> bool {
        self.position(fact).is_some()
    }

    pub fn has(&self, formula: Index) -> bool {
        self.holds(Fact::Formula(formula))
    }

    pub fn allows(&self, indexes: &Indexes, step: Move) -> bool {
        step.is_well_formed(indexes) && step.needs(indexes).iter().all(|&fact| self.holds(fact))
    }

    /// A child of `step` whose branch would be this one again, which makes the step needless.
    pub fn repeats(&self, indexes: &mut Indexes, step: Move) -> Option<usize> {
        let arity = Move::arity(indexes, step.index)?;
        (0..arity).find(|&child| step.adds(indexes, child).iter().all(|&fact| self.holds(fact)))
    }

    /// The next move towards the formula `index`: the one that adds the first of its parts that
    /// is not here. `None` if the formula is here, or if `index` names none.
    pub fn next_towards(&self, indexes: &Indexes, mut index: Index) -> Option<(Move, usize)> {
        indexes.formula(index).filter(|_| !self.has(index))?;
        loop {
            let (step, child) = Move::making(indexes, index)?;
            let world = Some(step.other).filter(|&world| indexes.formula(world).is_some());
            match world.filter(|&world| !self.holds(Fact::World(world))) {
                _ if !self.has(step.index) => index = step.index,
                Some(world) if self.has(world) => return Some((Move::on(world), 0)),
                Some(world) => index = world,
                None => return Some((step, child)),
            }
        }
    }

    /// Goes down to the child number `child` of `step`.
    pub fn enter(&mut self, indexes: &mut Indexes, step: Move, child: usize) {
        for fact in step.adds(indexes, child) {
            self.add(fact);
        }
    }

    /// Adds `fact`, and says whether it is new.
    pub fn add(&mut self, fact: Fact) -> bool {
        if self.holds(fact) {
            return false;
        }
        let position = self.facts.len() as u32;
        self.facts.push(fact);
        if let Fact::Formula(index) = fact {
            if self.formulas.len() <= index.number() {
                self.formulas.resize((index.number() + 1).next_power_of_two(), 0);
            }
            self.formulas[index.number()] = position + 1;
        } else {
            self.relations.insert(fact, position);
        }
        true
    }

    /// A point to come back to with [`Branch::undo`]: the number of facts.
    pub fn mark(&self) -> usize {
        self.facts.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for fact in self.facts.drain(mark..) {
            match fact {
                Fact::Formula(index) => self.formulas[index.number()] = 0,
                _ => {
                    self.relations.remove(&fact);
                }
            }
        }
    }
}
