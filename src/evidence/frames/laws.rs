//! All that a statement allows to be said of edges, and the ways in which that applies to a branch.

use rustc_hash::FxHashMap;

use super::store::{Binding, EdgeStore, Pattern, UNBOUND};
use crate::base::{Budget, Stop};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Edge, Geometric, Hypothesis, Modality, Statement};
use crate::statement::MOST_VARIABLES;

#[derive(Debug)]
pub(crate) struct Law {
    /// How the kernel knows it.
    pub hypothesis: Hypothesis,
    pub rule: Geometric,
    /// Whether it only respells an edge, so that it needs no line: `v = w` for `w = v`, or the
    /// past for the future. `w = w` is silent too.
    pub is_silent: bool,
}

/// A law, with a world for each of its variables. Once an alternative is taken, the worlds that it
/// creates follow those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LawUse {
    pub law: u32,
    pub worlds: [WorldId; MOST_VARIABLES],
}

#[derive(Debug, Default)]
pub(crate) struct Laws {
    all: Vec<Law>,
    /// By modality: each premise that has it, with its law.
    premises: FxHashMap<Modality, Vec<(u32, Edge)>>,
    /// By modality: each edge of a conclusion that has it, with its law and alternative.
    conclusions: FxHashMap<Modality, Vec<(u32, usize, Edge)>>,
    /// Each variable that no premise has, with its law.
    free: Vec<(u32, usize)>,
    /// By modality: the one that is its converse, and the silent law that says so.
    mirrors: FxHashMap<Modality, (Modality, u32)>,
    pub has_identity: bool,
}

impl Law {
    /// Whether it creates no world and leaves no choice.
    pub fn is_horn(&self) -> bool {
        matches!(&self.rule.alternatives[..], [only] if only.created == 0)
    }

    pub fn premises(&self) -> Pattern<'_> {
        Pattern { edges: &self.rule.premises, variables: self.rule.variables }
    }
}

impl LawUse {
    pub fn new(law: u32, binding: Binding) -> LawUse {
        LawUse { law, worlds: binding.map(|world| world.unwrap_or(WorldId::ROOT)) }
    }

    /// The edge between worlds for an edge between its variables.
    pub fn edge(&self, edge: &Edge) -> WorldEdge {
        let [from, to] = [edge.from, edge.to].map(|variable| self.worlds[variable as usize]);
        WorldEdge { from, modality: edge.modality, to }
    }
}

impl std::ops::Index<u32> for Laws {
    type Output = Law;

    fn index(&self, law: u32) -> &Law {
        &self.all[law as usize]
    }
}

impl Laws {
    pub fn of(statement: &Statement) -> Laws {
        let mut conclusions =
            statement.frames.iter().flat_map(|rule| &rule.alternatives).flat_map(|one| &one.edges);
        let premises = statement.frames.iter().flat_map(|rule| &rule.premises);
        let is_identity = |edge: &Edge| edge.modality == Modality::IDENTITY;
        let has_identity = conclusions.any(is_identity) || premises.into_iter().any(is_identity);

        let of_modality =
            |modality| Condition::ALL.map(|condition| Hypothesis::Frame(modality, condition));
        let mut hypotheses: Vec<Hypothesis> =
            statement.modalities().flat_map(of_modality).collect();
        hypotheses.extend((0..statement.frames.len()).map(Hypothesis::Stated));
        if has_identity {
            let equivalence = [Condition::Reflexive, Condition::Symmetric];
            hypotheses.extend(
                equivalence.map(|condition| Hypothesis::Frame(Modality::IDENTITY, condition)),
            );
            hypotheses.extend(
                statement.modalities().chain([Modality::IDENTITY]).map(Hypothesis::Congruence),
            );
        }
        let mut laws = Laws { has_identity, ..Laws::default() };
        for hypothesis in hypotheses {
            if let Some(rule) = statement.rule(hypothesis) {
                laws.add(hypothesis, rule, statement);
            }
        }
        laws
    }

    fn add(&mut self, hypothesis: Hypothesis, rule: Geometric, statement: &Statement) {
        let law = self.all.len() as u32;
        for &edge in &rule.premises {
            self.premises.entry(edge.modality).or_default().push((law, edge));
        }
        for (number, alternative) in rule.alternatives.iter().enumerate() {
            for &edge in &alternative.edges {
                self.conclusions.entry(edge.modality).or_default().push((law, number, edge));
            }
        }
        let is_in_premise =
            |variable| rule.premises.iter().any(|edge| [edge.from, edge.to].contains(&variable));
        self.free.extend(
            (0..rule.variables).filter(|&own| !is_in_premise(own as u32)).map(|own| (law, own)),
        );

        let mut is_silent = matches!(hypothesis, Hypothesis::Frame(Modality::IDENTITY, _));
        let first_conclusion = rule.alternatives.first().and_then(|first| first.edges.first());
        if let Some((forth, back)) = rule.premises.first().zip(first_conclusion)
            && let (forth, back) = (forth.modality, back.modality)
            && rule == Geometric::converse(forth, back)
            && (is_silent
                || (forth != back && statement.frames.contains(&Geometric::converse(back, forth))))
            && self.mirrors.get(&back).is_none_or(|&(other, _)| other == forth)
        {
            is_silent = *self.mirrors.entry(forth).or_insert((back, law)) == (back, law);
        }
        self.all.push(Law { hypothesis, rule, is_silent });
    }

    pub fn numbered(&self) -> impl Iterator<Item = (u32, &Law)> {
        (0..).zip(&self.all)
    }

    /// The edges of `modality` in conclusions, each with its law and its alternative.
    pub fn concluding(&self, modality: Modality) -> &[(u32, usize, Edge)] {
        self.conclusions.get(&modality).map_or(&[], |edges| edges)
    }

    /// The other spelling of `edge`, if it has one, and the silent law that gives it.
    pub fn mirror(&self, edge: WorldEdge) -> Option<(WorldEdge, LawUse)> {
        let &(modality, law) = self.mirrors.get(&edge.modality)?;
        let mut binding = UNBOUND;
        (binding[0], binding[1]) = (Some(edge.from), Some(edge.to));
        Some((WorldEdge { from: edge.to, modality, to: edge.from }, LawUse::new(law, binding)))
    }

    /// The same for an edge between labels, with the number of the law.
    pub fn mirror_of(&self, edge: Edge) -> Option<(Edge, u32)> {
        let &(modality, law) = self.mirrors.get(&edge.modality)?;
        Some((Edge { from: edge.to, modality, to: edge.from }, law))
    }

    pub fn premises_of(&self, used: LawUse) -> impl Iterator<Item = WorldEdge> {
        self[used.law].rule.premises.iter().map(move |edge| used.edge(edge))
    }

    pub fn conclusion_of(
        &self,
        used: LawUse,
        alternative: usize,
    ) -> impl Iterator<Item = WorldEdge> {
        self[used.law].rule.alternatives[alternative].edges.iter().map(move |edge| used.edge(edge))
    }

    /// `used`, with the worlds that `alternative` creates numbered from `first_new` on.
    pub fn creating(
        &self,
        mut used: LawUse,
        alternative: usize,
        first_new: WorldId,
    ) -> (LawUse, u32) {
        let rule = &self[used.law].rule;
        let created = rule.alternatives[alternative].created;
        for (world, new) in
            used.worlds[rule.variables..].iter_mut().zip(first_new.0..).take(created)
        {
            *world = WorldId(new);
        }
        (used, created as u32)
    }

    /// The uses of the `wanted` laws that have `edge` for a premise.
    pub fn using_edge<T>(
        &self,
        edge: WorldEdge,
        store: &EdgeStore<T>,
        wanted: fn(&Law) -> bool,
        budget: &Budget,
    ) -> Result<Vec<LawUse>, Stop> {
        let premises = self.premises.get(&edge.modality).into_iter().flatten();
        let fitting =
            premises.filter(|(_, premise)| premise.from != premise.to || edge.from == edge.to);
        let starts = fitting.map(|&(law, premise)| {
            let mut binding = UNBOUND;
            (binding[premise.from as usize], binding[premise.to as usize]) =
                (Some(edge.from), Some(edge.to));
            (law, binding)
        });
        self.uses(starts, store, wanted, budget)
    }

    /// The uses of the `wanted` laws that have `world` for a variable outside their premises. A law
    /// without any variable is used in the first world.
    pub fn using_world<T>(
        &self,
        world: WorldId,
        store: &EdgeStore<T>,
        wanted: fn(&Law) -> bool,
        budget: &Budget,
    ) -> Result<Vec<LawUse>, Stop> {
        let starts = self.free.iter().map(|&(law, variable)| {
            let mut binding = UNBOUND;
            binding[variable] = Some(world);
            (law, binding)
        });
        let closed = self
            .numbered()
            .take_while(|_| world == WorldId::ROOT)
            .filter(|(_, law)| law.rule.variables == 0);
        self.uses(starts.chain(closed.map(|(law, _)| (law, UNBOUND))), store, wanted, budget)
    }

    fn uses<T>(
        &self,
        starts: impl Iterator<Item = (u32, Binding)>,
        store: &EdgeStore<T>,
        wanted: fn(&Law) -> bool,
        budget: &Budget,
    ) -> Result<Vec<LawUse>, Stop> {
        let mut uses = Vec::new();
        for (law, binding) in starts.filter(|&(law, _)| wanted(&self[law])) {
            let is_too_much =
                store.find(self[law].premises(), binding, budget, &mut |binding| {
                    uses.push(LawUse::new(law, binding));
                    budget.hold_bytes(size_of_val(&uses[..])).err()
                })?;
            is_too_much.map_or(Ok(()), Err)?;
        }
        Ok(uses)
    }

    /// Whether `store` has one of the alternatives already.
    pub fn is_met<T>(
        &self,
        used: LawUse,
        store: &EdgeStore<T>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        store.meets(&self[used.law].rule, &used.worlds, budget)
    }
}

impl<T> EdgeStore<T> {
    /// Whether one of the alternatives of `rule` holds, when its variables are `worlds`.
    pub fn meets(
        &self,
        rule: &Geometric,
        worlds: &[WorldId],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut binding = UNBOUND;
        for variable in 0..rule.variables {
            binding[variable] = Some(worlds[variable]);
        }
        for alternative in &rule.alternatives {
            let pattern = Pattern { edges: &alternative.edges, variables: rule.variables };
            if self.find(pattern, binding, budget, &mut |_| Some(()))?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
