//! The ways in which a frame condition applies to a sequent.

use smallvec::SmallVec;

use super::application::{MemberSet, NewMembers, SequentRules, UNNAMED};
use crate::base::Stop;
use crate::evidence::frames::Law;
use crate::modal::{Edge, Geometric, Hypothesis, Modality};
use crate::statement::MOST_VARIABLES;
use crate::tableau::check::derivation::{Grounds, Warrant};
use crate::tableau::problem::derivation::{RuleRow, SequentMember};

/// Of the ways that fit equally well, more than these would help no one.
const MOST_WAYS: usize = 200;

/// The labels for the variables of a condition.
#[derive(Clone, Debug)]
pub(crate) struct LawLabels {
    /// First for those of the whole condition, and then for those that each case creates.
    labels: Vec<u32>,
    /// By written premise: the case that it is.
    pub(super) cases: SmallVec<[usize; 2]>,
}

/// One thing that the labels must bring about.
#[derive(Clone, Copy)]
enum LabelDemand {
    /// The next premise is a case of its own.
    NextCase,
    /// The last case adds this edge.
    Adds(Edge),
    /// The conclusion has this edge of the condition.
    Has(Edge),
    /// This variable has a label.
    Names(usize),
}

impl LawLabels {
    fn slot(rule: &Geometric, case: usize, variable: u32) -> usize {
        let variable = variable as usize;
        if variable < rule.variables { variable } else { variable + case * MOST_VARIABLES }
    }

    pub(super) fn universal(&self, rule: &Geometric) -> &[u32] {
        &self.labels[..rule.variables]
    }

    pub(super) fn created(&self, rule: &Geometric, case: usize) -> &[u32] {
        &self.labels[rule.variables + case * MOST_VARIABLES..][..rule.alternatives[case].created]
    }

    /// Gives the labels from `first` on to the worlds that each case creates.
    pub(super) fn name_created(&mut self, rule: &Geometric, first: u32) {
        let created = self.labels[rule.variables..].chunks_mut(MOST_VARIABLES);
        created
            .for_each(|case| case.iter_mut().zip(first..).for_each(|(slot, label)| *slot = label));
    }

    pub(super) fn edge(&self, rule: &Geometric, case: usize, edge: &Edge) -> Edge {
        let [from, to] =
            [edge.from, edge.to].map(|it| self.labels[LawLabels::slot(rule, case, it)]);
        Edge { from, modality: edge.modality, to }
    }

    /// A label of a created world that names another world too.
    pub(super) fn stale(&self, rule: &Geometric, conclusion: &MemberSet) -> Option<u32> {
        (0..rule.alternatives.len()).find_map(|case| {
            let created = self.created(rule, case);
            let is_stale = |&(place, label): &(usize, &u32)| {
                let is_taken =
                    self.universal(rule).contains(label) || created[..place].contains(label);
                *label != UNNAMED && (is_taken || conclusion.has_label(*label))
            };
            created.iter().enumerate().find(is_stale).map(|(_, &label)| label)
        })
    }

    /// These labels, extended so that `pattern` is `edge`.
    fn with(&self, rule: &Geometric, case: usize, pattern: Edge, edge: Edge) -> Option<LawLabels> {
        let ends = [(pattern.from, edge.from), (pattern.to, edge.to)]
            .map(|(it, label)| (LawLabels::slot(rule, case, it), label));
        let is_free = |&(slot, label): &(usize, u32)| [UNNAMED, label].contains(&self.labels[slot]);
        let is_consistent = pattern.from != pattern.to || edge.from == edge.to;
        (pattern.modality == edge.modality && is_consistent && ends.iter().all(is_free)).then(
            || {
                let mut extended = self.clone();
                ends.into_iter().for_each(|(slot, label)| extended.labels[slot] = label);
                extended
            },
        )
    }
}

impl SequentRules<'_> {
    /// Those that add the new edges, or else any, so that the first stray member can be named.
    pub(super) fn frame_applications(
        &self,
        rule: &'static RuleRow,
        conclusion: &MemberSet,
        news: NewMembers,
    ) -> Result<Vec<Warrant>, Stop> {
        let mut found = Vec::new();
        for adds_edges in [true, false] {
            for (number, law) in
                self.laws.numbered().filter(|(_, law)| self.is_applied_by(rule, law))
            {
                for labels in self.ways(&law.rule, conclusion, news, adds_edges)? {
                    let mut warrant = Warrant {
                        grounds: Grounds::Law(number, labels),
                        ..Warrant::new(rule, &[])
                    };
                    if let Hypothesis::Frame(modality, _) = law.hypothesis {
                        warrant.known.modality = Some(modality);
                    }
                    found.push(warrant);
                }
            }
            if !found.is_empty() {
                break;
            }
        }
        // A condition with no case ends its branch, and so is best where no premise is written.
        found.sort_by_key(|warrant| self.premise_count(warrant));
        Ok(found)
    }

    fn is_applied_by(&self, rule: &RuleRow, law: &Law) -> bool {
        match (law.hypothesis, rule.needs) {
            (Hypothesis::Frame(Modality::IDENTITY, _), needs) => needs.is_none(),
            (Hypothesis::Frame(_, condition), Some(axiom)) => condition == axiom,
            // `frame reflexive` is a frame condition to its author.
            (Hypothesis::Frame(modality, condition), None) => {
                let is_allowed = |it: &RuleRow| {
                    it.needs != Some(condition) || !self.derivation.forbidden.has(it)
                };
                !self.words.voice.problem.header.frames.is_empty()
                    && self.derivation.has_axiom(modality, condition)
                    && self.derivation.calculus.rules().iter().all(is_allowed)
            }
            (_, needs) => needs.is_none(),
        }
    }

    fn ways(
        &self,
        rule: &Geometric,
        conclusion: &MemberSet,
        news: NewMembers,
        adds_edges: bool,
    ) -> Result<Vec<LawLabels>, Stop> {
        let mut demands = Vec::new();
        for new in news.iter().take(rule.alternatives.len()) {
            demands.push(LabelDemand::NextCase);
            demands.extend(new.iter().filter_map(|&(member, _)| match member {
                SequentMember::Edge(edge) if adds_edges => Some(LabelDemand::Adds(edge)),
                _ => None,
            }));
        }
        demands.extend(rule.premises.iter().copied().map(LabelDemand::Has));
        demands.extend((0..rule.variables).map(LabelDemand::Names));

        let labels = vec![UNNAMED; rule.variables + rule.alternatives.len() * MOST_VARIABLES];
        let (mut pending, mut ways) =
            (vec![(0, LawLabels { labels, cases: SmallVec::new() })], Vec::new());
        while let Some((met, way)) = pending.pop().filter(|_| ways.len() < MOST_WAYS) {
            self.budget.tick()?;
            let (first_new, case) = (pending.len(), way.cases.last().copied().unwrap_or(0));
            let mut go_on = |way| pending.push((met + 1, way));
            match demands.get(met).copied() {
                None => ways.push(way),
                Some(LabelDemand::NextCase) => {
                    for case in
                        (0..rule.alternatives.len()).filter(|case| !way.cases.contains(case))
                    {
                        let mut way = way.clone();
                        way.cases.push(case);
                        go_on(way);
                    }
                }
                Some(LabelDemand::Adds(edge)) => {
                    for edge in [edge].into_iter().chain(self.laws.mirror_of(edge).map(|it| it.0)) {
                        rule.alternatives[case]
                            .edges
                            .iter()
                            .filter_map(|&it| way.with(rule, case, it, edge))
                            .for_each(&mut go_on);
                    }
                }
                Some(LabelDemand::Has(pattern)) => conclusion
                    .edges()
                    .filter_map(|it| way.with(rule, 0, pattern, it))
                    .for_each(go_on),
                Some(LabelDemand::Names(variable)) if way.labels[variable] != UNNAMED => go_on(way),
                Some(LabelDemand::Names(variable)) => {
                    for label in conclusion.labels() {
                        let mut way = way.clone();
                        way.labels[variable] = label;
                        go_on(way);
                    }
                }
            }
            pending[first_new..].reverse();
        }
        Ok(ways)
    }
}
