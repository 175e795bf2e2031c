//! One branch of a tableau: its worlds and its formulas, filed so that finding the premise of a
//! line takes constant time. Going back up is cheap.

use std::cell::RefCell;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::filing::Filing;
use super::relations::{Relations, RelationsMark};
use crate::base::Budget;
use crate::base::LineNumber;
use crate::evidence::{Label, OpenBranch, Origin, StepPlace};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Connective, Form, Forms, Modality, Statement};
use crate::tableau::problem::Textbook;
use crate::tableau::problem::{PrefixId, Problem};

/// Where a fact comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Written {
    /// This member of the statement's denial, which is on the branch from the start.
    Denial(usize),
    Row(usize),
    /// The search found it for a hole.
    Nowhere,
}

/// A line of the branch. One with an edge has the formula ⊤, and [`Branch::edge_of`] tells more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub world: WorldId,
    pub form: Form,
    pub written: Written,
    /// The number by which lines cite it.
    pub number: Option<LineNumber>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FactId(pub u32);

crate::base::indexes_tables!(FactId);

#[derive(Clone, Copy, Debug)]
pub(crate) struct BranchWorld {
    /// Only the worlds of written lines have one.
    pub prefix: Option<PrefixId>,
    /// The root has none, nor has a world that a frame condition created.
    pub origin: Option<Origin>,
    /// The highest ancestor that edges of its origin's modality lead down from.
    pub top: WorldId,
    /// How many ancestors it has, and one of them to leap to in a search. See `depth_and_leap`.
    pub depth: u32,
    pub leap: WorldId,
    pub label: Label,
}

/// The new world of an edge that cites nothing. See `unspent.rs`.
#[derive(Clone, Copy)]
pub(crate) struct UncitedWorld {
    pub world: WorldId,
    /// The row and the line of its edge.
    pub row: usize,
    pub edge: FactId,
    /// The step that creates it for the kernel.
    pub step: StepPlace,
    pub spent_on: Option<FactId>,
}

/// What a fact, or a world, is filed under.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// The fact with this number.
    Number(LineNumber),
    Fact(WorldId, Form),
    /// The facts that have this as a conjunct, however nested.
    Conjunct(WorldId, Form),
    /// The disjunctions with this side.
    Side(WorldId, Form),
    /// The disjunctions with these sides, the smaller first.
    Sides(WorldId, Form, Form),
    /// The biconditionals, negated or not, that have this side with either sign.
    Iff(WorldId, Form),
    /// The biconditionals whose split has given this formula, as the second of an item's two.
    Partner(WorldId, Form),
    /// The diamonds, and the boxes, with this operand.
    Diamond(WorldId, Form),
    Box(WorldId, Form),
    /// Where a new world need not extend its parent's prefix: the diamonds of all worlds.
    AnyDiamond(Form),
    /// With frame conditions: the boxes of all worlds.
    AnyBox(Form),
    /// Where edges are stored: all diamonds of a world.
    Diamonds(WorldId, Modality),
    /// The diamond or the box that created this world.
    Creator(WorldId),
    /// The boxes with this operand that see the world from below.
    Reaches(WorldId, Form),
    /// The boxes with this operand in the cluster under the world.
    InCluster(WorldId, Modality, Form),
    /// The world that this diamond has created.
    Demanded(WorldId, Form),
    /// The world with this prefix.
    Prefix(PrefixId),
    /// The children of a world.
    Child(WorldId, Modality),
    /// An edge that the kernel has been shown: from the tree of worlds, or by any law.
    Edge(Modality, WorldId, WorldId),
    Shown(WorldEdge),
    /// The place among the applied laws of one that gives this edge, which may have no line yet.
    Granted(WorldEdge),
    /// The fact that is the line of this edge.
    EdgeLine(WorldEdge),
    /// The later fact of a contradiction.
    Clash,
    /// A line above cites this number, which no line has.
    Unknown(LineNumber),
    /// A line above is wrong.
    Flawed,
    /// A line above is wrong, and there is no telling what its author meant.
    Obscure,
}

/// Which worlds can be new, and what says who sees them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WorldNaming {
    /// A new prefix extends its parent's, and so implies its edge.
    Prefixes,
    /// Any unused prefix can be new, as in S5 with one modality.
    FlatPrefixes,
    /// Any unused name can be new, and edges are lines of their own.
    Names,
}

/// A point to come back to with [`Branch::undo`].
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    entries: usize,
    facts: usize,
    worlds: usize,
    relations: RelationsMark,
}

pub(crate) struct Branch<'a> {
    pub statement: &'a Statement,
    pub facts: IndexVec<FactId, Fact>,
    pub worlds: IndexVec<WorldId, BranchWorld>,
    pub naming: WorldNaming,
    pub relations: Relations<'a>,
    /// Set under an exercise.
    pub textbook: Option<Textbook<'a>>,
    /// In the order of their worlds.
    pub uncited: Vec<UncitedWorld>,
    globals: FxHashSet<Form>,
    /// Under each key, facts or worlds.
    filed: Filing<Key>,
    /// All conjuncts of the conjunctions that have been cited.
    conjuncts: RefCell<FxHashMap<Form, FxHashSet<Form>>>,
}

impl<'a> Branch<'a> {
    /// The root world, as yet without facts.
    pub fn new(problem: &'a Problem, budget: &'a Budget) -> Branch<'a> {
        let (statement, prefixes) =
            (&*problem.question.statement, problem.tableau().map(|it| &it.prefixes));
        let naming = match prefixes {
            Some(prefixes) if prefixes.are_names() => WorldNaming::Names,
            _ if problem.has_flat_prefixes() => WorldNaming::FlatPrefixes,
            _ => WorldNaming::Prefixes,
        };
        let prefix = prefixes.map_or(PrefixId::ONE, |prefixes| prefixes.root);
        // Growing the table would cost as much as filling it.
        let trunk = problem.tableau().map_or(0, |tableau| tableau.segments[0].rows.len());
        let root = BranchWorld {
            prefix: Some(prefix),
            origin: None,
            top: WorldId::ROOT,
            depth: 0,
            leap: WorldId::ROOT,
            label: Label::ROOT,
        };
        let mut branch = Branch {
            statement,
            facts: IndexVec::new(),
            worlds: index_vec![root],
            naming,
            relations: Relations::new(statement, naming == WorldNaming::Names, budget),
            textbook: problem
                .is_exercise()
                .then(|| Textbook::new(&problem.question, problem.tableau())),
            uncited: Vec::new(),
            globals: statement.globals.iter().copied().collect(),
            filed: Filing::with_room_for(4 * (trunk + statement.premises.len() + 4)),
            conjuncts: RefCell::default(),
        };
        branch.file(Key::Prefix(prefix), 0);
        branch
    }

    pub fn has_names(&self) -> bool {
        self.naming == WorldNaming::Names
    }

    pub fn forms(&self) -> &'a Forms {
        &self.statement.forms
    }

    pub fn fact(&self, id: FactId) -> Fact {
        self.facts[id]
    }

    pub fn fact_ids(&self) -> impl DoubleEndedIterator<Item = FactId> + use<> {
        (0..self.facts.len() as u32).map(FactId)
    }

    /// The latest fact that says `form` of `world`.
    pub fn find(&self, world: WorldId, form: Form) -> Option<FactId> {
        self.facts_under(Key::Fact(world, form)).next()
    }

    pub fn is_global(&self, form: Form) -> bool {
        self.globals.contains(&form)
    }

    pub fn numbered(&self, number: LineNumber) -> Option<FactId> {
        self.facts_under(Key::Number(number)).next()
    }

    /// The facts that a citation of `number` can mean, the latest first. There are several only
    /// after a mistake: a number is used twice, or a wrong line also stands as it was meant.
    pub fn all_numbered(&self, number: LineNumber) -> impl Iterator<Item = FactId> {
        const MOST_TRIED: usize = 8;
        self.facts_under(Key::Number(number)).take(MOST_TRIED)
    }

    /// The same for a citation of two lines.
    pub fn numbered_pairs(
        &self,
        first: LineNumber,
        second: LineNumber,
    ) -> impl Iterator<Item = [FactId; 2]> {
        self.all_numbered(first).flat_map(move |a| self.all_numbered(second).map(move |b| [a, b]))
    }

    pub fn world_of(&self, prefix: PrefixId) -> Option<WorldId> {
        self.worlds_under(Key::Prefix(prefix)).next()
    }

    /// The latest pair of facts that contradict each other, or ⊥ twice.
    pub fn clash(&self) -> Option<[FactId; 2]> {
        self.contradiction(self.facts_under(Key::Clash).next()?)
    }

    /// The pair that closes the branch on `id`, the earlier fact first.
    pub fn contradiction(&self, id: FactId) -> Option<[FactId; 2]> {
        let Fact { world, form, written, .. } = self.fact(id);
        if self.edge_of(id).is_some() {
            return None;
        }
        // A wrong line does not contradict what it was meant to say.
        let is_another =
            |&other: &FactId| written == Written::Nowhere || self.fact(other).written != written;
        let mut opposed = self.facts_under(Key::Fact(world, !form));
        let other = if form == Form::FALSE { id } else { opposed.find(is_another)? };
        Some(if other.0 < id.0 { [other, id] } else { [id, other] })
    }

    /// What is filed under `key`, the latest first.
    pub fn under(&self, key: Key) -> impl Iterator<Item = u32> {
        self.filed.values(key)
    }

    pub fn facts_under(&self, key: Key) -> impl Iterator<Item = FactId> {
        self.under(key).map(FactId)
    }

    pub fn worlds_under(&self, key: Key) -> impl Iterator<Item = WorldId> {
        self.under(key).map(WorldId)
    }

    pub fn has(&self, key: Key) -> bool {
        self.under(key).next().is_some()
    }

    pub fn file(&mut self, key: Key, value: u32) {
        self.filed.add(key, value);
    }

    pub fn add_world(
        &mut self,
        prefix: Option<PrefixId>,
        origin: Option<Origin>,
        label: Label,
    ) -> WorldId {
        let world = self.worlds.next_idx();
        let top = origin.map_or(world, |origin| self.top(origin.parent, origin.modality));
        let (depth, leap) = origin.map_or((0, world), |origin| self.depth_and_leap(origin.parent));
        self.worlds.push(BranchWorld { prefix: None, origin, top, depth, leap, label });
        self.relations.add_world();
        if let Some(Origin { parent, modality }) = origin {
            self.file(Key::Child(parent, modality), world.0);
            self.file(Key::Edge(modality, parent, world), world.0);
            self.relations.add_edge(WorldEdge { from: parent, modality, to: world });
        }
        self.name_world(world, prefix);
        world
    }

    /// Gives `world` its `prefix`, unless it has one.
    pub fn name_world(&mut self, world: WorldId, prefix: Option<PrefixId>) {
        if let Some(prefix) = prefix.filter(|_| self.prefix_of(world).is_none()) {
            self.worlds[world].prefix = Some(prefix);
            self.file(Key::Prefix(prefix), world.0);
        }
    }

    /// `None` if no line of this branch has named the world. Another branch may have.
    pub fn prefix_of(&self, world: WorldId) -> Option<PrefixId> {
        self.worlds.get(world)?.prefix.filter(|&prefix| self.world_of(prefix) == Some(world))
    }

    /// The prefix of `world`, or else that of the root.
    pub fn prefix_or_root(&self, world: WorldId) -> PrefixId {
        self.prefix_of(world).or(self.worlds[WorldId::ROOT].prefix).unwrap_or(PrefixId::ONE)
    }

    /// Adds a fact. `unfolded` hears of each conjunction whose conjuncts are new to its world.
    pub fn add(&mut self, fact: Fact, unfolded: impl FnMut(Form)) -> FactId {
        let (id, Fact { world, form, .. }) = (FactId(self.facts.len() as u32), fact);
        self.facts.push(fact);
        self.file_conjuncts(id, unfolded);
        self.file(Key::Fact(world, form), id.0);
        if let Some(number) = fact.number {
            self.file(Key::Number(number), id.0);
        }
        if self.contradiction(id).is_some() {
            self.file(Key::Clash, id.0);
        }
        match self.forms().get(form) {
            Connective::Or(a, b) => {
                self.file(Key::Side(world, a), id.0);
                self.file(Key::Side(world, b), id.0);
                self.file(Key::Sides(world, a.min(b), a.max(b)), id.0);
            }
            Connective::Dia(modality, operand) => {
                self.file(Key::Diamond(world, operand), id.0);
                if self.naming != WorldNaming::Prefixes {
                    self.file(Key::AnyDiamond(operand), id.0);
                }
                if self.relations.are_stored {
                    self.file(Key::Diamonds(world, modality), id.0);
                }
            }
            Connective::Box(modality, operand) => self.file_box(id, modality, operand),
            Connective::And(..) | Connective::Literal(..) | Connective::Constant(_) => {}
        }
        for side in equivalent_sides(self.forms(), form).into_iter().flatten() {
            self.file(Key::Iff(world, side.min(!side)), id.0);
        }
        id
    }

    fn file_conjuncts(&mut self, id: FactId, mut unfolded: impl FnMut(Form)) {
        let Fact { world, form, .. } = self.fact(id);
        let is_known = |branch: &Branch, form| {
            branch.has(Key::Conjunct(world, form)) || branch.has(Key::Fact(world, form))
        };
        let Connective::And(a, b) = self.forms().get(form) else { return };
        if is_known(self, form) {
            // The nearest conjunction is the one that a reader would cite.
            self.file(Key::Conjunct(world, a), id.0);
            return self.file(Key::Conjunct(world, b), id.0);
        }
        unfolded(form);
        let mut pending = vec![b, a];
        while let Some(conjunct) = pending.pop() {
            if let Connective::And(a, b) = self.forms().get(conjunct)
                && !is_known(self, conjunct)
            {
                unfolded(conjunct);
                pending.extend([b, a]);
            }
            self.file(Key::Conjunct(world, conjunct), id.0);
        }
    }

    fn file_box(&mut self, id: FactId, modality: Modality, operand: Form) {
        let (world, logic) = (self.fact(id).world, self.statement.logic(modality));
        self.file(Key::Box(world, operand), id.0);
        if self.relations.are_stored {
            self.file(Key::AnyBox(operand), id.0);
        }
        let Some(parent) = self.parent(world, modality) else { return };
        let mut above = parent;
        if logic.implies(Condition::Euclidean) {
            above = self.top(world, modality);
            self.file(Key::InCluster(above, modality, operand), id.0);
        }
        if logic.implies(Condition::Symmetric) {
            self.file(Key::Reaches(above, operand), id.0);
        }
    }

    /// Whether `form` is a conjunct of the fact `of`, however nested.
    pub fn is_conjunct(&self, form: Form, of: FactId) -> bool {
        let Fact { world, form: whole, .. } = self.fact(of);
        if !matches!(self.forms().get(whole), Connective::And(..)) {
            return false;
        }
        match self.facts_under(Key::Conjunct(world, form)).next() {
            None => false,
            Some(latest) if latest == of => true,
            Some(_) => {
                let mut known = self.conjuncts.borrow_mut();
                known
                    .entry(whole)
                    .or_insert_with(|| all_conjuncts(self.forms(), whole))
                    .contains(&form)
            }
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            entries: self.filed.count(),
            facts: self.facts.len(),
            worlds: self.worlds.len(),
            relations: self.relations.mark(),
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.filed.truncate(mark.entries);
        self.facts.truncate(mark.facts);
        self.worlds.truncate(mark.worlds);
        self.uncited.truncate(self.uncited.partition_point(|it| it.world.place() < mark.worlds));
        self.relations.undo(mark.relations, mark.worlds as u32);
    }

    /// The branch as the prover takes it.
    pub fn to_open(&self) -> OpenBranch {
        OpenBranch {
            origins: self.worlds.iter().map(|world| world.origin).collect(),
            facts: self.facts.iter().map(|fact| (fact.world, fact.form)).collect(),
            edges: self
                .relations
                .edges
                .entries()
                .iter()
                .map(|&(edge, _)| (edge, self.line_of(edge).map(|id| id.0)))
                .collect(),
        }
    }
}

/// Two formulas that have the same value wherever `form` holds: `A` and `B` for `A ↔ B`, and `A`
/// and `¬B` for its negation.
pub(crate) fn equivalent_sides(forms: &Forms, form: Form) -> Option<[Form; 2]> {
    let negated = || forms.sides_of_iff(!form).map(|(a, b)| [a, !b]);
    forms.sides_of_iff(form).map(|(a, b)| [a, b]).or_else(negated)
}

fn all_conjuncts(forms: &Forms, whole: Form) -> FxHashSet<Form> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![whole]);
    while let Some(form) = pending.pop() {
        if let Connective::And(a, b) = forms.get(form) {
            pending.extend([a, b].into_iter().filter(|&conjunct| found.insert(conjunct)));
        }
    }
    found
}
