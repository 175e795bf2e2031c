//! Shows that a problem implies what is printed of its normal form, by their structure alone.
//!
//! The printed formula is the problem with its operands in another order, and with conjuncts left
//! out. So each step here compares one part of the problem with one part of that formula. No two
//! parts of the problem are played against each other, which would be to prove it afresh.
//!
//! If that fails, KSP may have simplified the problem, and a second try allows for its [`Rewrites`].
//! A third lets a short search compare small parts, but never one that is false by itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::ConjunctIndex;
use super::rewrites::Rewrites;
use crate::base::{Budget, Stop, bytes_of_table};
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Atom, Connective, Form, Modality};
use crate::prover::Theory;

/// Two formulas that should contradict each other: a part of the problem, and the negation of a
/// part of the normal form.
type Opponents = [Form; 2];

const PROBLEM: usize = 0;
const DENIED: usize = 1;

pub(super) struct StructureMatcher<'a, 't> {
    pub theory: &'a mut Theory<'t>,
    budget: &'a Budget,
    index: ConjunctIndex,
    /// The lemma that denies them, or none if they were tried in vain.
    results: FxHashMap<Opponents, Option<LemmaId>>,
    /// Set for the second try.
    rewrites: Option<Rewrites<'a>>,
    /// Set for the third.
    may_search: bool,
}

/// A comparison that has begun. Each kind stops where it needs the result of a smaller one.
enum PendingMatch {
    /// Each disjunct on this side must contradict the other side.
    Cases { side: usize, disjuncts: Vec<Form>, hints: Vec<Hint>, has_match: bool },
    /// Some conjunct of one side must contradict the other side.
    Choice { next_round: usize, side: usize, conjuncts: Vec<Form> },
    /// The operands of a box and a diamond must contradict each other.
    Operands(Modality, Opponents),
    /// In a reflexive logic, this operand of the problem's box must contradict the other side.
    Unboxed(Form),
    /// The two have nothing in common.
    Unlike,
}

enum Pause {
    GoesOn,
    Needs(Opponents),
    Done(Option<LemmaId>),
}

impl<'a, 't> StructureMatcher<'a, 't> {
    pub fn new(theory: &'a mut Theory<'t>, printed: FxHashSet<Atom>, budget: &'a Budget) -> Self {
        StructureMatcher {
            index: ConjunctIndex::new(theory.forms(), printed),
            theory,
            budget,
            results: FxHashMap::default(),
            rewrites: None,
            may_search: false,
        }
    }

    /// The lemma that `source` implies `target`.
    pub fn implication(&mut self, source: Form, target: Form) -> Result<Option<LemmaId>, Stop> {
        let found = self.implication_without_search(source, target)?;
        if found.is_some() || std::mem::replace(&mut self.may_search, true) {
            return Ok(found);
        }
        self.results.retain(|_, lemma| lemma.is_some());
        self.compare([source, !target])
    }

    pub fn shape(&mut self, form: Form) -> u64 {
        self.index.shape(form, self.theory.forms())
    }

    pub fn implication_without_search(
        &mut self,
        source: Form,
        target: Form,
    ) -> Result<Option<LemmaId>, Stop> {
        let found = self.compare([source, !target])?;
        if found.is_some() || self.rewrites.is_some() {
            return Ok(found);
        }
        self.rewrites = Some(Rewrites::new(self.budget));
        self.results.retain(|_, lemma| lemma.is_some());
        self.compare([source, !target])
    }

    fn compare(&mut self, whole: Opponents) -> Result<Option<LemmaId>, Stop> {
        if let Some(&known) = self.results.get(&whole) {
            return Ok(known);
        }
        let mut stack = Vec::from_iter(self.begin(whole));
        while let Some((pair, comparison)) = stack.last_mut() {
            let table = bytes_of_table::<(Opponents, Option<LemmaId>)>(self.results.len());
            self.budget.watch(self.theory.bytes() + table)?;
            match self.resume(*pair, comparison)? {
                Pause::GoesOn => {}
                Pause::Needs(smaller) => stack.extend(self.begin(smaller)),
                Pause::Done(None) if let Some(next) = self.unboxed(*pair, comparison) => {
                    *comparison = next
                }
                Pause::Done(mut result) => {
                    if let (None, Some(rewrites), true) =
                        (result, &mut self.rewrites, self.may_search)
                    {
                        result = rewrites.simplification(*pair, &mut self.index, self.theory)?;
                    }
                    self.results.insert(*pair, result);
                    stack.pop();
                }
            }
        }
        Ok(self.results[&whole])
    }

    /// If the result is plain, it is recorded at once.
    fn begin(&mut self, pair: Opponents) -> Option<(Opponents, PendingMatch)> {
        use Connective::{And, Box, Dia, Or};
        let connectives = pair.map(|form| self.theory.forms().get(form));
        let mut cases = |side: usize| {
            let disjuncts = self.theory.operands(pair[side]).into_vec();
            PendingMatch::Cases { side, disjuncts, hints: Vec::new(), has_match: false }
        };
        let comparison = match connectives {
            _ if pair.contains(&Form::FALSE) || pair[0] == !pair[1] => {
                let lemma = self.deny(pair, &[]);
                self.results.insert(pair, Some(lemma));
                return None;
            }
            [_, Or(..)] => cases(DENIED),
            [Or(..), _] => cases(PROBLEM),
            [And(..), _] | [_, And(..)] => {
                PendingMatch::Choice { next_round: 0, side: PROBLEM, conjuncts: Vec::new() }
            }
            [Box(m, a), Dia(n, b)] | [Dia(m, a), Box(n, b)] if m == n => {
                PendingMatch::Operands(m, [a, b])
            }
            // KSP always takes `◇false` for `false`.
            [Dia(modality, operand), Connective::Constant(_)] => {
                PendingMatch::Operands(modality, [operand, Form::TRUE])
            }
            _ => PendingMatch::Unlike,
        };
        Some((pair, comparison))
    }

    /// What is left to try after `failed`. For T, `-global2local` gives a box's symbol the operand too.
    fn unboxed(&self, pair: Opponents, failed: &PendingMatch) -> Option<PendingMatch> {
        let Connective::Box(modality, operand) = self.theory.forms().get(pair[PROBLEM]) else {
            return None;
        };
        let is_due =
            self.theory.rules(modality).reflexive && !matches!(failed, PendingMatch::Unboxed(_));
        is_due.then_some(PendingMatch::Unboxed(operand))
    }

    fn resume(&mut self, pair: Opponents, comparison: &mut PendingMatch) -> Result<Pause, Stop> {
        match comparison {
            PendingMatch::Cases { side, disjuncts, hints, has_match } => {
                let Some(&disjunct) = disjuncts.last() else {
                    hints.push(self.theory.disjunction(pair[*side]));
                    return Ok(Pause::Done(has_match.then(|| self.deny(pair, hints))));
                };
                let smaller = replaced(pair, *side, disjunct);
                let Some(&result) = self.results.get(&smaller) else {
                    return Ok(Pause::Needs(smaller));
                };
                *has_match |= result.is_some();
                let lemma = match result {
                    None if *side == PROBLEM => self.refute(disjunct)?,
                    _ => result,
                };
                let Some(lemma) = lemma else { return Ok(Pause::Done(None)) };
                hints.push(Hint::Lemma(lemma));
                disjuncts.pop();
            }
            PendingMatch::Choice { next_round, side, conjuncts } => {
                let Some(&conjunct) = conjuncts.last() else {
                    let Some(round) = self.candidates(pair, *next_round)? else {
                        return Ok(Pause::Done(None));
                    };
                    ((*side, *conjuncts), *next_round) = (round, *next_round + 1);
                    return Ok(Pause::GoesOn);
                };
                let smaller = replaced(pair, *side, conjunct);
                let Some(&result) = self.results.get(&smaller) else {
                    return Ok(Pause::Needs(smaller));
                };
                if let Some(lemma) = result {
                    let hints = [self.conjunct(pair[*side], conjunct), Hint::Lemma(lemma)];
                    return Ok(Pause::Done(Some(self.deny(pair, &hints))));
                }
                conjuncts.pop();
            }
            PendingMatch::Unlike => return Ok(Pause::Done(None)),
            &mut PendingMatch::Unboxed(operand) => {
                let smaller = replaced(pair, PROBLEM, operand);
                let Some(&result) = self.results.get(&smaller) else {
                    return Ok(Pause::Needs(smaller));
                };
                let hints =
                    result.map(|lemma| [Hint::Definition(pair[PROBLEM]), Hint::Lemma(lemma)]);
                return Ok(Pause::Done(hints.map(|hints| self.deny(pair, &hints))));
            }
            &mut PendingMatch::Operands(modality, operands) => {
                let Some(&result) = self.results.get(&operands) else {
                    return Ok(Pause::Needs(operands));
                };
                let is_box = matches!(self.theory.forms().get(pair[PROBLEM]), Connective::Box(..));
                let from = match result {
                    None if is_box && operands[DENIED] == Form::TRUE => {
                        self.refute(operands[PROBLEM])?
                    }
                    _ => result,
                };
                let denial = pair.map(|form| !form);
                return Ok(Pause::Done(
                    from.map(|from| self.theory.add(&denial, Reason::Successor { modality, from })),
                ));
            }
        }
        Ok(Pause::GoesOn)
    }

    /// A side, and conjuncts of it to try. The early rounds are the likeliest, and cheap to list.
    fn candidates(
        &mut self,
        pair: Opponents,
        round: usize,
    ) -> Result<Option<(usize, Vec<Form>)>, Stop> {
        let side = if round.is_multiple_of(2) { DENIED } else { PROBLEM };
        let (own, other) = (pair[side], pair[1 - side]);
        let conjuncts = match (round / 2, self.theory.forms().get(other)) {
            (0, _) => Vec::from_iter(self.index.opposite(own, other, self.theory)),
            (1, _) => self.index.related(own, other, self.theory, self.budget)?,
            // The problem has every atom of the normal form, but not the other way round.
            (2, _) if side == DENIED => self.index.conjuncts(own, self.theory),
            (3, Connective::Dia(modality, _)) if let Some(rewrites) = &mut self.rewrites => {
                Vec::from_iter(rewrites.merged_box(own, modality, &mut self.index, self.theory)?)
            }
            (2 | 3, _) => Vec::new(),
            _ => return Ok(None),
        };
        Ok(Some((side, conjuncts)))
    }

    /// The hint that a conjunction implies one of its conjuncts, or its merged box.
    fn conjunct(&mut self, conjunction: Form, conjunct: Form) -> Hint {
        match self.rewrites.as_ref().and_then(|rewrites| rewrites.link(conjunction, conjunct)) {
            Some(lemma) => Hint::Lemma(lemma),
            None => self.theory.implication(conjunction, conjunct),
        }
    }

    fn refute(&mut self, part: Form) -> Result<Option<LemmaId>, Stop> {
        let Some(rewrites) = &mut self.rewrites else { return Ok(None) };
        rewrites.refute(part, &mut self.index, self.theory)
    }

    fn deny(&mut self, pair: Opponents, hints: &[Hint]) -> LemmaId {
        self.theory.add(&pair.map(|form| !form), Reason::Propagation(hints))
    }
}

fn replaced(mut pair: Opponents, side: usize, form: Form) -> Opponents {
    pair[side] = form;
    pair
}
