//! Which solver, and which known worlds, serve each depth.

use super::backoff::Backoff;
use super::frame::PathWorld;
use super::sat::Solver;
use super::theory::Theory;
use super::worlds::Pool;
use crate::evidence::LemmaId;
use crate::modal::{Form, Modality};
use crate::prover::rules::Rules;

/// Worlds whose depths differ by this much share a solver.
const MOST_LAYERS: usize = 256;

pub(super) struct Layer {
    pub solver: Solver,
    /// When to look for a world that sees only itself, as a successor of this layer's worlds.
    pub points: Backoff,
    /// The number of the frame that used the solver last.
    user: u64,
    /// The solver's memory when it was last counted.
    bytes: usize,
}

pub(super) struct Layers {
    /// The root has the first to itself.
    layers: Vec<Layer>,
    /// Whether a world's formulas can recur below it. If not, as in K, each depth has formulas of
    /// its own, and so a solver of its own, whose trail outlasts the search of the successors.
    pub may_loop: bool,
    pub bytes: usize,
}

impl Layer {
    fn new(context: Option<Form>, theory: &mut Theory) -> Layer {
        Layer {
            solver: Solver::new(context, theory),
            points: Backoff::default(),
            user: 0,
            bytes: 0,
        }
    }
}

impl Layers {
    pub fn new(root: Form, theory: &mut Theory) -> Layers {
        let recurs = |rules: &Rules| rules.reflexive || rules.transitive || rules.look_back();
        Layers {
            may_loop: !theory.globals().is_empty() || theory.all_rules().iter().any(recurs),
            layers: vec![Layer::new(Some(root), theory)],
            bytes: 0,
        }
    }

    /// The layer for a depth that has had a frame.
    pub fn at(&mut self, depth: usize) -> &mut Layer {
        let number = self.number(depth);
        &mut self.layers[number]
    }

    /// Makes the solver for `depth` ready for `frame`.
    pub fn take(&mut self, depth: usize, frame: &PathWorld, theory: &mut Theory) {
        if self.number(depth) == self.layers.len() {
            self.layers.push(Layer::new(None, theory));
        }
        let layer = self.at(depth);
        if layer.user != frame.number && !frame.relevant.is_empty() {
            layer.solver.return_to(&frame.relevant);
        }
        layer.user = frame.number;
    }

    pub fn count_bytes(&mut self, depth: usize) {
        let layer = self.at(depth);
        let now = layer.solver.bytes();
        let before = std::mem::replace(&mut layer.bytes, now);
        self.bytes = self.bytes - before + now;
    }

    /// Gives every solver a lemma.
    pub fn share(&mut self, lemma: LemmaId, theory: &mut Theory) {
        for layer in &mut self.layers {
            layer.solver.add_lemma(lemma, theory);
        }
    }

    /// That of the worlds at `depth` to which an edge of `via` leads.
    pub fn pool(&self, depth: usize, via: Option<Modality>, theory: &Theory) -> Pool {
        Pool {
            layer: if self.may_loop { 0 } else { self.number(depth) },
            cluster: via.filter(|&via| theory.rules(via).euclidean),
        }
    }

    fn number(&self, depth: usize) -> usize {
        match depth {
            0 => 0,
            _ if self.may_loop => 1,
            _ => 1 + (depth - 1) % MOST_LAYERS,
        }
    }
}
