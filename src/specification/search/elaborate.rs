//! From the search's derivation to the kernel's.
//!
//! The kernel has one translation, whatever a specification sees, and its goal differs from
//! Checkers' in three ways. Each is made up for here, so none of them adds to the trusted code.
//!
//! - It stores the axioms and the theorem at once. Where the search stores one, it is there
//!   already; where the search takes one apart, the kernel decides on it.
//! - It delays no literal. Where the search releases and stores a delayed one, it is there already.
//! - It has each axiom in a normal form. If that is not how the axiom is written, a cut derives the
//!   written form first.

use super::attempts::{EndedSearch, rest_of, with_evidence};
use super::claim::Claimed;
use super::formulas::{Translated, axiom, is_delayed_literal};
use super::moves::MoveWriter;
use super::replay::{KernelMove, KernelMoves};
use super::rules::ProofSearch;
use super::steps::{Inference, KernelRule};
use crate::base::{Budget, Span, Stop};
use crate::kernel::Side;
use crate::specification::clauses::Clerk;
use crate::specification::terms::{Functor, Interruption, TermPiece, WrittenTerm};

impl EndedSearch {
    /// The kernel's moves for a derivation that was found.
    pub fn elaborate(&self, claimed: Claimed, budget: &Budget) -> Result<KernelMoves, Stop> {
        let mut writer = MoveWriter::new(claimed);
        let mut search = self.lock();
        // A derivation that was found just in time gets the time for its replay too.
        let budget = Budget::new(budget.limits, budget.cancel().clone());
        search.heap().bytes_of_input = search.heap().bytes();
        (search.heap().budget, search.heap().bytes_elsewhere) = (rest_of(&budget), 0);
        match writer.problem(claimed, &mut search, &budget) {
            Err(Interruption::Stopped(stop)) => Err(stop),
            // The kernel refuses moves that break off.
            _ => Ok(writer.out),
        }
    }
}

/// How the kernel's sequent stands to that of a step.
#[derive(Clone, Copy)]
struct Standing<'a> {
    step: usize,
    /// The lengths of the kernel's Θ and Γ.
    stored: u32,
    unfocused: u32,
    /// What the search still has in Γ, and the kernel in these slots. `None` is a ∨⁻ between two.
    roots: &'a [Option<u32>],
    /// The slot that already holds the formula that the search stores next.
    alias: Option<u32>,
    /// Whether the formulas at hand come from a cut, whose delays the kernel has too.
    is_from_cut: bool,
}

#[derive(Clone, Copy, Default)]
struct KernelPlace {
    slot: u32,
    is_from_cut: bool,
    /// Whether the search has a delay before this negative literal, and the kernel none.
    is_delayed_literal: bool,
}

impl MoveWriter {
    fn problem(
        &mut self,
        claimed: Claimed,
        search: &mut ProofSearch,
        budget: &Budget,
    ) -> Result<(), Interruption> {
        let theorem_slot = claimed.axioms.all().len() as u32;
        let (mut stored, mut roots) = (theorem_slot + 1, vec![Some(theorem_slot)]);
        for slot in 0..theorem_slot {
            let is_derived = self.derive_axiom(claimed, slot, stored, budget)?;
            roots.extend([Some(if is_derived { stored } else { slot }), None]);
            stored += u32::from(is_derived);
        }
        roots.reverse();
        let start = Standing {
            step: 0,
            stored,
            unfocused: 0,
            roots: &roots,
            alias: None,
            is_from_cut: false,
        };
        self.derivation(search, start)
    }

    /// Has the axiom in `slot` stored again as it is written, if that differs, and says whether so.
    fn derive_axiom(
        &mut self,
        claimed: Claimed,
        slot: u32,
        stored: u32,
        budget: &Budget,
    ) -> Result<bool, Interruption> {
        let (formulas, written) = claimed.written_axioms;
        let (written, normal) =
            (written[slot as usize], claimed.axioms.all()[slot as usize].negation);
        for decisions in 1.. {
            let (mut solver, _) =
                with_evidence(claimed.bounded_search, &within(decisions), &[], rest_of(budget));
            let heap = &mut solver.heap;
            let written = axiom(heap, formulas, written, false);
            let normal = axiom(heap, claimed.axioms.formulas(), normal, false);
            if heap.unify(written, normal)? {
                return Ok(false);
            }
            let [written, normal] =
                [written, normal].map(|it| heap.structure(Functor::DELAY_POS, &[it]));
            let negation = heap.structure(Functor::NEGATION, &[written]);
            let mut search = ProofSearch::new(solver, Translated::none());
            if search.run(&[normal, negation])? {
                self.cut(search.heap(), negation)?;
                let start = Standing {
                    step: 0,
                    stored,
                    unfocused: 2,
                    roots: &[],
                    alias: Some(slot),
                    is_from_cut: true,
                };
                self.derivation(&mut search, start)?;
                self.terms.clear();
                break;
            }
        }
        Ok(true)
    }

    /// Writes the moves for all steps of `search`, left premises first.
    fn derivation(
        &mut self,
        search: &mut ProofSearch,
        start: Standing,
    ) -> Result<(), Interruption> {
        let ProofSearch { solver, steps, theta, .. } = search;
        let heap = &mut solver.heap;
        // A step's first premise is the next step. The last one that names it is its other one.
        let mut last_premise = vec![0; steps.len()];
        for (number, step) in steps.iter().enumerate() {
            last_premise[step.conclusion.parent as usize] = number;
        }
        let mut placed = vec![KernelPlace::default(); steps.len()];
        let mut pending = vec![start];
        while let Some(mut at) = pending.pop() {
            heap.tick()?;
            let (number, step) = (at.step, steps[at.step]);
            at.step += 1;
            if !self.take_root(&mut at, step) {
                pending.push(at);
                continue;
            }
            let used = theta.get(step.entry).map(|it| placed[it.step as usize]).unwrap_or_default();
            let KernelRule::Asks(clerk) = step.rule else { continue };
            match clerk {
                Clerk::True => continue,
                Clerk::Init => {
                    self.out.moves.push(KernelMove::Init(used.slot));
                    continue;
                }
                Clerk::Decide if used.is_delayed_literal => at.alias = Some(used.slot),
                Clerk::Decide => {
                    self.out.moves.push(KernelMove::Decide(used.slot));
                    at.is_from_cut = used.is_from_cut;
                }
                Clerk::Store => {
                    let slot = at.alias.take().unwrap_or(at.stored);
                    at.stored += u32::from(slot == at.stored);
                    at.unfocused -= 1;
                    let is_delayed_literal =
                        !at.is_from_cut && is_delayed_literal(heap, step.formula)?;
                    placed[number] =
                        KernelPlace { slot, is_from_cut: at.is_from_cut, is_delayed_literal };
                }
                Clerk::Cut => {
                    self.cut(heap, step.answer(0))?;
                    (at.unfocused, at.is_from_cut) = (1, true);
                }
                Clerk::Release | Clerk::OrNeg => at.unfocused += 1,
                Clerk::False => at.unfocused -= 1,
                Clerk::All => {
                    self.terms.insert(step.made, self.term_count);
                    self.term_count += 1;
                }
                Clerk::Some => {
                    let witness = self.term(heap, step.answer(0));
                    self.out.moves.push(KernelMove::Witness(witness));
                }
                Clerk::OrPos => {
                    let side = if step.goes_right { Side::Right } else { Side::Left };
                    self.out.moves.push(KernelMove::Side(side));
                }
                Clerk::AndNeg | Clerk::AndPos | Clerk::AndPosLeftFirst => {}
            }
            let other = Standing { step: last_premise[number], ..at };
            match clerk {
                _ if other.step == at.step => pending.push(at),
                Clerk::AndPos if step.goes_right => pending.extend([at, other]),
                _ => pending.extend([other, at]),
            }
        }
        Ok(())
    }

    /// Brings in the axiom or theorem that `step` works on, if it does. `false` if the step is one
    /// of the ∨⁻ between them, which the kernel is past.
    fn take_root(&mut self, at: &mut Standing, step: Inference) -> bool {
        let (Some((&root, rest)), 0) = (at.roots.split_first(), at.unfocused) else { return true };
        at.roots = rest;
        let Some(slot) = root else { return false };
        at.unfocused = 1;
        match step.rule {
            KernelRule::Asks(Clerk::Store) => at.alias = Some(slot),
            _ => self.out.moves.push(KernelMove::Decide(slot)),
        }
        true
    }
}

fn within(decisions: i64) -> WrittenTerm {
    let pieces = [TermPiece::Integer(0), TermPiece::Structure { name: 0, arity: 1 }];
    let pieces = pieces.map(|piece| (piece, Span::default())).to_vec();
    WrittenTerm { pieces, names: vec!["within".into()], integers: vec![decisions] }
}
