//! Which disjunction to split next, and which side to try first.
//!
//! A proof is a tree, so the best split is one with few sides that each refute much. The best
//! side is the one that refutes least, since that is the likeliest to stay open.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use smallvec::{SmallVec, smallvec};

use super::forms::{FormId, SearchForm, SearchForms};
use super::trail::{Trail, TrailMark, TrailPlace};
use crate::base::{Budget, Stop};

/// How many nodes of a long disjunction are looked at to bring its weight up to date.
const HORIZON: usize = 64;

/// Taking back more sound decisions than this costs more than the lemma is likely to save.
const LONGEST_JUMP: usize = 1000;

/// What can be said of a formula before the search.
#[derive(Clone, Copy, Default)]
struct Estimate {
    /// The share of the search that is left after splitting on it, summed over its sides.
    weight: f32,
    /// How much asserting it constrains the branch.
    cost: f32,
}

pub(super) struct Estimates(Vec<Estimate>);

impl Estimates {
    pub fn new(forms: &SearchForms, roots: &[FormId], budget: &Budget) -> Result<Estimates, Stop> {
        let mut uses = vec![0u32; forms.count()];
        for root in roots.iter().chain(&forms.globals) {
            uses[root.place()] += 1;
        }
        for id in forms.ids().rev() {
            if uses[id.place()] > 0 {
                forms.get(id).operands().for_each(|operand| uses[operand.place()] += 1);
            }
        }
        let mut all: Vec<Estimate> = Vec::with_capacity(forms.count());
        for id in forms.ids() {
            budget.tick()?;
            let opposed = uses[id.negated().place()] as f32;
            let of = |operand: FormId| all[operand.place()];
            let undivided = |cost: f32| Estimate { weight: (1.0 + cost).powi(-2), cost };
            all.push(match forms.get(id) {
                SearchForm::Or(a, b) => Estimate {
                    weight: of(a).weight + of(b).weight,
                    cost: of(a).cost.min(of(b).cost),
                },
                SearchForm::And(a, b) => undivided(opposed + of(a).cost + of(b).cost),
                SearchForm::Box(..) => undivided(opposed + 0.25),
                SearchForm::Dia(..) => undivided(opposed + 0.5),
                _ => undivided(opposed),
            });
        }
        Ok(Estimates(all))
    }

    /// The weight of `clause` without its refuted sides.
    fn weight(&self, clause: FormId, forms: &SearchForms, trail: &Trail) -> f32 {
        let mut parts: SmallVec<[FormId; HORIZON]> = smallvec![clause];
        let (mut weight, mut seen) = (0.0, 0);
        while let Some(part) = parts.pop() {
            seen += 1;
            match forms.get(part) {
                _ if trail.has(part, TrailMark::Refuted) => {}
                SearchForm::Or(a, b) if seen < HORIZON => parts.extend([a, b]),
                _ => weight += self.0[part.place()].weight,
            }
        }
        weight
    }
}

/// The bits of a weight, which order as it does, and the place of the asserted disjunction.
type AgendaItem = (u32, Reverse<TrailPlace>);

/// The disjunctions of one world, lightest first. One that loses a side is entered again.
pub(super) struct Agenda {
    items: BTreeSet<AgendaItem>,
    /// Each item that was put in or taken out.
    changes: Vec<AgendaItem>,
    /// The first entry of the trail that has not been looked at.
    scanned: TrailPlace,
    /// The place of each decision, and the number of changes before it.
    decisions: Vec<(TrailPlace, usize)>,
}

impl Agenda {
    pub fn new(base: TrailPlace) -> Agenda {
        Agenda { items: BTreeSet::new(), changes: Vec::new(), scanned: base, decisions: Vec::new() }
    }

    /// The formula to try next, or `None` when every disjunction has a side that holds.
    pub fn choose(
        &mut self,
        forms: &SearchForms,
        estimates: &Estimates,
        trail: &Trail,
        budget: &Budget,
    ) -> Result<Option<FormId>, Stop> {
        let mut enter = |at: TrailPlace| {
            let clause = trail.entry(at).form;
            if open_sides(clause, forms, trail).is_some() {
                let item = (estimates.weight(clause, forms, trail).to_bits(), Reverse(at));
                if self.items.insert(item) {
                    self.changes.push(item);
                }
            }
        };
        for at in std::mem::replace(&mut self.scanned, trail.end())..trail.end() {
            budget.tick()?;
            let entry = trail.entry(at);
            match entry.why.mark() {
                TrailMark::Asserted => enter(at),
                TrailMark::Refuted => shortened_by(entry.form, forms, trail).for_each(&mut enter),
                _ => {}
            }
        }
        while let Some(&item @ (_, Reverse(at))) = self.items.first() {
            budget.tick()?;
            if let Some((a, b)) = open_sides(trail.entry(at).form, forms, trail) {
                let rank = |side: FormId| {
                    let Estimate { weight, cost } = estimates.0[side.place()];
                    (cost, weight)
                };
                return Ok(Some(if rank(b) < rank(a) { b } else { a }));
            }
            self.items.pop_first();
            self.changes.push(item);
        }
        Ok(None)
    }

    /// Notes a decision at the end of the trail, where [`Agenda::choose`] left off.
    pub fn decide(&mut self) {
        self.decisions.push((self.scanned, self.changes.len()));
    }

    /// Takes back the decision at `failed`, and those since `earliest`, so that what is learned
    /// lasts as long as it is true.
    pub fn retract(
        &mut self,
        earliest: TrailPlace,
        failed: TrailPlace,
        forms: &SearchForms,
        trail: &mut Trail,
    ) {
        let before = |place| self.decisions.partition_point(|&(at, _)| at < place);
        let (fewest, most) = (before(earliest), before(failed));
        let kept = if most - fewest <= LONGEST_JUMP { fewest } else { most };
        let Some((end, changes)) = self.decisions.drain(kept..).next() else { return };
        trail.undo(end);
        self.scanned = end;
        for item @ (_, Reverse(at)) in self.changes.split_off(changes) {
            if self.items.remove(&item) {
            } else if at < end && open_sides(trail.entry(at).form, forms, trail).is_none() {
                // It would only be taken out again, after every later decision.
                self.changes.push(item);
            } else {
                self.items.insert(item);
            }
        }
    }
}

/// The sides of a disjunction that does not hold yet.
fn open_sides(clause: FormId, forms: &SearchForms, trail: &Trail) -> Option<(FormId, FormId)> {
    match forms.get(clause) {
        SearchForm::Or(a, b) if !trail.holds(a) && !trail.holds(b) && a != b.negated() => {
            Some((a, b))
        }
        _ => None,
    }
}

/// The asserted disjunctions of which the refuted `side` is a side, as far as they are near.
fn shortened_by(
    side: FormId,
    forms: &SearchForms,
    trail: &Trail,
) -> impl Iterator<Item = TrailPlace> {
    let users = move |form| {
        let first = trail.find(form, TrailMark::Operand).and_then(|at| trail.user(at));
        std::iter::successors(first, |&(_, next)| trail.user(next?)).map(|(user, _)| user)
    };
    users(side).filter_map(move |user| {
        std::iter::successors(Some(user), |&part| users(part).next())
            .take(HORIZON / 2)
            .take_while(|&part| {
                matches!(forms.get(part), SearchForm::Or(..))
                    && !trail.has(part, TrailMark::Refuted)
            })
            .find_map(|part| trail.find(part, TrailMark::Asserted))
    })
}
