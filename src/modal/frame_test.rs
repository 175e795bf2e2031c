//! Whether the frame of a model meets a geometric condition.

use super::forms::Modality;
use super::frame::{Edge, Geometric};
use super::relation::{Converse, Relation};

/// Called for each small piece of work. An error from it ends the work.
type Tick<'a, E> = &'a mut dyn FnMut() -> Result<(), E>;

/// Says whether a choice of worlds is the one that a search is for.
type Criterion<'a, E> = &'a dyn Fn(&[u32], Tick<E>) -> Result<bool, E>;

pub(super) struct FrameTest<'a> {
    worlds: u32,
    /// Both by modality.
    relations: &'a [Relation],
    converses: Vec<Converse>,
}

/// Worlds for the first `variables` of a condition, among which there are these `edges`.
#[derive(Clone, Copy)]
struct Configuration<'a> {
    variables: usize,
    edges: &'a [Edge],
}

impl<'a> FrameTest<'a> {
    pub fn new(worlds: u32, relations: &'a [Relation]) -> FrameTest<'a> {
        FrameTest { worlds, relations, converses: relations.iter().map(Converse::of).collect() }
    }

    /// Worlds that have the premises of the well-formed `rule`, and none of its alternatives.
    pub fn counterexample<E>(
        &self,
        rule: &Geometric,
        tick: Tick<E>,
    ) -> Result<Option<Vec<u32>>, E> {
        let meets_no_alternative = |chosen: &[u32], tick: Tick<E>| {
            for alternative in &rule.alternatives {
                let variables = rule.variables + alternative.created;
                let conclusion = Configuration { variables, edges: &alternative.edges };
                if self.search(&mut chosen.to_vec(), conclusion, &|_, _| Ok(true), tick)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        let premises = Configuration { variables: rule.variables, edges: &rule.premises };
        let mut chosen = Vec::new();
        let is_found = self.search(&mut chosen, premises, &meets_no_alternative, tick)?;
        Ok(is_found.then_some(chosen))
    }

    /// Tries every way to complete `chosen` to the `configuration`, until one `is_wanted`. If none
    /// is, `chosen` is as it was.
    fn search<E>(
        &self,
        chosen: &mut Vec<u32>,
        configuration: Configuration,
        is_wanted: Criterion<E>,
        tick: Tick<E>,
    ) -> Result<bool, E> {
        tick()?;
        if configuration.edges.iter().any(|edge| self.lacks(edge, chosen)) {
            return Ok(false);
        }
        if chosen.len() == configuration.variables {
            return is_wanted(chosen, tick);
        }
        for world in self.candidates(configuration.edges, chosen) {
            chosen.push(world);
            if self.search(chosen, configuration, is_wanted, tick)? {
                return Ok(true);
            }
            chosen.pop();
        }
        Ok(false)
    }

    /// Whether both ends of `edge` are chosen, and the frame has no such edge between them.
    fn lacks(&self, edge: &Edge, chosen: &[u32]) -> bool {
        match (chosen.get(edge.from as usize), chosen.get(edge.to as usize)) {
            (Some(from), Some(to)) if edge.modality == Modality::IDENTITY => from != to,
            (Some(&from), Some(to)) => {
                self.relations[edge.modality.0 as usize].sees(from).binary_search(to).is_err()
            }
            _ => false,
        }
    }

    /// The worlds that the next variable could be. If one of the `edges` ties it to a chosen world,
    /// they are that world's neighbours.
    fn candidates(&self, edges: &[Edge], chosen: &[u32]) -> Box<dyn Iterator<Item = u32> + '_> {
        let next = chosen.len() as u32;
        let is_tie = |edge: &&Edge| edge.from != edge.to && edge.from.max(edge.to) == next;
        let Some(tie) = edges.iter().find(is_tie) else { return Box::new(0..self.worlds) };
        let (other, modality) = (chosen[tie.from.min(tie.to) as usize], tie.modality.0 as usize);
        if tie.modality == Modality::IDENTITY {
            Box::new([other].into_iter())
        } else if tie.to == next {
            Box::new(self.relations[modality].sees(other).iter().copied())
        } else {
            Box::new(self.converses[modality].seen_by(other))
        }
    }
}
