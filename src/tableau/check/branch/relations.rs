//! The edges that a branch stores, if its worlds have names or its statement has frame conditions.
//!
//! A prefix implies its edge, and with the cube's conditions alone all other edges can be read off
//! the tree of worlds. So a tableau with prefixes stores nothing here, and one with names needs the
//! closure only for frame conditions of its own.

use std::cell::{Cell, RefCell};

use crate::base::{Budget, Stop};
use crate::evidence::frames::{Binding, EdgeStore, HornClosure, LawUse, Laws};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Modality, Statement};

pub(crate) struct Relations<'a> {
    pub are_stored: bool,
    pub laws: Laws,
    /// The edges on the branch: those that are written, those that a diamond implies, and their
    /// other spellings.
    pub edges: EdgeStore<()>,
    /// The laws that lines have applied, each with the alternative that was taken.
    pub applied: Vec<(LawUse, usize)>,
    /// The numbers of the facts that are lines with edges, in order.
    pub lines: Vec<(u32, WorldEdge)>,
    closure: RefCell<HornClosure>,
    pub budget: &'a Budget,
    /// The limit that a look-up has reached. From then on, none finds anything.
    stop: Cell<Option<Stop>>,
}

#[derive(Clone, Copy)]
pub(crate) struct RelationsMark {
    edges: usize,
    applied: usize,
    lines: usize,
}

impl<'a> Relations<'a> {
    pub fn new(statement: &Statement, has_names: bool, budget: &'a Budget) -> Relations<'a> {
        let are_stored = has_names || !statement.frames.is_empty();
        let laws = if are_stored { Laws::of(statement) } else { Laws::default() };
        let (edges, applied, lines, closure, stop) = Default::default();
        let mut relations =
            Relations { are_stored, laws, edges, applied, lines, closure, budget, stop };
        relations.add_world();
        relations
    }

    pub fn add_world(&mut self) {
        let world = WorldId(self.edges.worlds);
        self.edges.worlds += 1;
        if self.laws.has_identity {
            self.edges.add(WorldEdge { from: world, modality: Modality::IDENTITY, to: world }, ());
        }
    }

    pub fn add_edge(&mut self, edge: WorldEdge) {
        if self.are_stored {
            self.spellings(edge).for_each(|edge| self.edges.add(edge, ()));
        }
    }

    /// `edge`, and the same written the other way round, if it can be.
    pub fn spellings(&self, edge: WorldEdge) -> impl Iterator<Item = WorldEdge> + use<> {
        [edge].into_iter().chain(self.laws.mirror(edge).map(|(mirror, _)| mirror))
    }

    pub fn mark(&self) -> RelationsMark {
        RelationsMark {
            edges: self.edges.entries().len(),
            applied: self.applied.len(),
            lines: self.lines.len(),
        }
    }

    pub fn undo(&mut self, mark: RelationsMark, worlds: u32) {
        self.edges.truncate(mark.edges, worlds);
        self.applied.truncate(mark.applied);
        self.lines.truncate(mark.lines);
        self.closure.get_mut().go_back(mark.edges, worlds);
    }

    pub fn check_limits(&self) -> Result<(), Stop> {
        self.stop.get().map_or(Ok(()), Err)
    }

    /// The result of `work`, unless a limit is reached.
    pub fn within_limits<T>(&self, work: impl FnOnce(&Budget) -> Result<T, Stop>) -> Option<T> {
        self.check_limits()
            .and_then(|()| work(self.budget))
            .inspect_err(|&stop| self.stop.set(Some(stop)))
            .ok()
    }

    /// The first way to complete `binding` such that the premises of `law` are on the branch, and
    /// that `is_wanted`.
    pub fn find_use(
        &self,
        law: u32,
        binding: Binding,
        is_wanted: impl Fn(LawUse) -> bool,
    ) -> Option<LawUse> {
        let mut visit = |binding| Some(LawUse::new(law, binding)).filter(|&used| is_wanted(used));
        self.within_limits(|budget| {
            self.edges.find(self.laws[law].premises(), binding, budget, &mut visit)
        })?
    }

    /// Looks at all that follows from the edges by laws that create no world and leave no choice.
    pub fn with_closure<T>(&self, look: impl FnOnce(&HornClosure) -> T) -> Option<T> {
        self.within_limits(|budget| {
            self.closure.borrow_mut().update(&self.laws, &self.edges, budget)
        })?;
        Some(look(&self.closure.borrow()))
    }
}
