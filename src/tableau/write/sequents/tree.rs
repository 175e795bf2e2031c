//! The steps of a proof by sequents, and its text. A line has only what the lines below it use, and a
//! step whose result nothing uses is left out.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop, bytes_of};
use crate::modal::Operator;
use crate::statement::{Notation, Question, WorldNotation};
use crate::tableau::problem::derivation::{SequentMember, SequentSide};
use crate::tableau::write::{LineStyle, fits, label_names, rule_name};

struct DraftedSequent {
    rule: &'static str,
    uses: Vec<SequentMember>,
    /// Each with what the rule adds to it.
    premises: Vec<(Vec<SequentMember>, usize)>,
}

#[derive(Default)]
pub(super) struct SequentDraft {
    /// In preorder.
    sequents: Vec<DraftedSequent>,
    /// The sequent whose premise comes next, and what that premise gets.
    place: Option<(usize, Vec<SequentMember>)>,
}

impl SequentDraft {
    pub fn add(&mut self, rule: &'static str, uses: Vec<SequentMember>) -> usize {
        let own = self.sequents.len();
        if let Some((conclusion, adds)) = self.place.take() {
            self.sequents[conclusion].premises.push((adds, own));
        }
        self.sequents.push(DraftedSequent { rule, uses, premises: Vec::new() });
        own
    }

    pub fn go_above(&mut self, conclusion: usize, adds: Vec<SequentMember>) {
        self.place = Some((conclusion, adds));
    }

    /// Adds a rule with one premise.
    pub fn step(&mut self, rule: &'static str, uses: Vec<SequentMember>, adds: Vec<SequentMember>) {
        let own = self.add(rule, uses);
        self.go_above(own, adds);
    }

    pub fn bytes(&self) -> usize {
        4 * bytes_of::<DraftedSequent>(self.sequents.len())
    }

    /// By sequent: the one that takes its place, which may be itself; and for those, their members.
    fn pruned(&self, budget: &Budget) -> Result<(Vec<usize>, Vec<BTreeSet<SequentMember>>), Stop> {
        let mut stand_ins = Vec::from_iter(0..self.sequents.len());
        let (mut needs, mut held) = (vec![BTreeSet::new(); stand_ins.len()], 0);
        for (at, sequent) in self.sequents.iter().enumerate().rev() {
            let premises =
                || sequent.premises.iter().map(|(adds, above)| (adds, stand_ins[*above]));
            if let Some((_, idle)) =
                premises().find(|(adds, above)| !adds.iter().any(|it| needs[*above].contains(it)))
            {
                stand_ins[at] = idle;
                continue;
            }
            let passed_on = premises()
                .flat_map(|(adds, above)| needs[above].iter().filter(|it| !adds.contains(it)));
            needs[at] = passed_on.chain(&sequent.uses).copied().collect();
            held += 2 * bytes_of::<SequentMember>(needs[at].len());
            budget.watch(held)?;
        }
        Ok((stand_ins, needs))
    }

    /// The first line has all of `root`.
    pub fn print(
        &self,
        out: &mut String,
        root: &[SequentMember],
        question: &Question,
        notation: Notation,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let ((stand_ins, needs), printer) =
            (self.pruned(budget)?, question.printer(notation).showing_grouping());
        let (mut names, mut unused) = (FxHashMap::default(), label_names());
        // Members keep the order in which they first stood.
        let mut ranks: FxHashMap<SequentMember, usize> = FxHashMap::default();
        let mut pending =
            Vec::from_iter(stand_ins.first().map(|&first| (first, root.to_vec(), 0, false)));
        while let Some((at, mut members, depth, is_item)) = pending.pop() {
            for &member in &members {
                let next = ranks.len();
                ranks.entry(member).or_insert(next);
                member.labels().into_iter().for_each(|it| {
                    _ = names.entry(it).or_insert_with(|| unused.next().unwrap_or_default())
                });
            }
            members.sort_by_key(|it| (matches!(it, SequentMember::Formula { .. }), ranks[it]));
            let spell = |&member: &SequentMember| match member {
                SequentMember::Edge(it) => LineStyle::usual(WorldNotation::Schwarz).edge(
                    &question.statement,
                    &names[&it.from],
                    it.modality,
                    &names[&it.to],
                ),
                SequentMember::Formula { label, formula, .. } => {
                    format!("{}: {}", names[&label], printer.term(&question.terms, formula))
                }
            };
            let [left, right] = [SequentSide::Left, SequentSide::Right].map(|side| {
                Vec::from_iter(members.iter().filter(|it| it.side() == side).map(spell)).join(", ")
            });
            let sequent = format!("{left} {} {right}", notation.spell(Operator::Turnstile));
            let (margin, dash) =
                ("  ".repeat(depth + usize::from(!is_item)), if is_item { "- " } else { "" });
            *out += &format!(
                "{margin}{dash}{}  {}\n",
                sequent.trim(),
                rule_name(self.sequents[at].rule, notation)
            );
            fits(out, budget)?;
            let premises = &self.sequents[at].premises;
            let is_split = premises.len() > 1;
            let next = |&(_, above): &(_, usize)| {
                (
                    stand_ins[above],
                    Vec::from_iter(needs[stand_ins[above]].iter().copied()),
                    depth + usize::from(is_split),
                    is_split,
                )
            };
            pending.extend(premises.iter().rev().map(next));
        }
        Ok(())
    }
}
