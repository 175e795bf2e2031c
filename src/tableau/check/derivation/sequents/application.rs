//! The ways in which a rule applies to a sequent, and what each lets its premises have.

use rustc_hash::FxHashSet;

use crate::base::{Budget, Span, Stop};
use crate::evidence::frames::Laws;
use crate::modal::{Edge, Modality};
use crate::statement::TermId;
use crate::tableau::check::derivation::{DerivationWords, Grounds, Warrant};
use crate::tableau::problem::derivation::{
    CARRIED, Derivation, Instantiation, RuleKind, RuleRow, RuleSchema, SequentMember,
};

/// Stands for a new label that no premise mentions.
pub(super) const UNNAMED: u32 = u32::MAX;

/// The members of a sequent, in order, with each edge in all its spellings.
pub(super) struct MemberSet(Vec<SequentMember>);

/// By premise: what it has beyond the conclusion.
pub(super) type NewMembers<'a> = &'a [&'a [(SequentMember, Span)]];

pub(super) struct SequentRules<'a> {
    pub words: DerivationWords<'a>,
    pub derivation: &'a Derivation,
    pub laws: Laws,
    pub budget: &'a Budget,
    globals: FxHashSet<TermId>,
}

impl MemberSet {
    pub fn new(laws: &Laws, members: &[(SequentMember, Span)]) -> MemberSet {
        let mut set = Vec::from_iter(members.iter().map(|&(member, _)| member));
        for &(member, _) in members {
            if let SequentMember::Edge(edge) = member {
                set.extend(laws.mirror_of(edge).map(|(other, _)| SequentMember::Edge(other)));
            }
        }
        set.sort_unstable();
        set.dedup();
        MemberSet(set)
    }

    pub fn has(&self, member: SequentMember) -> bool {
        self.0.binary_search(&member).is_ok()
    }

    pub fn members(&self) -> impl Iterator<Item = SequentMember> {
        self.0.iter().copied()
    }

    /// They come first.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.members().map_while(|member| match member {
            SequentMember::Edge(edge) => Some(edge),
            SequentMember::Formula { .. } => None,
        })
    }

    pub fn has_label(&self, label: u32) -> bool {
        self.members().any(|member| member.labels().contains(&label))
    }

    pub fn labels(&self) -> Vec<u32> {
        let mut labels = Vec::from_iter(self.members().flat_map(SequentMember::labels));
        labels.sort_unstable();
        labels.dedup();
        labels
    }
}

/// How `member` reaches a successor of `conclusion` by `modality`, whatever the logic.
pub(super) fn ways_to_carry(
    derivation: &Derivation,
    conclusion: &MemberSet,
    modality: Modality,
    member: SequentMember,
) -> impl Iterator<Item = (&'static RuleRow, &'static RuleSchema, Instantiation)> {
    let schemas =
        CARRIED.iter().flat_map(|rule| rule.schemas.iter().map(move |schema| (rule, schema)));
    schemas.filter_map(move |(rule, schema)| {
        let SequentMember::Formula { side, label, formula } = member else { return None };
        let (own_side, pattern) = *schema.premises.first()?.members.first()?;
        let start = Instantiation { modality: Some(modality), ..Instantiation::default() };
        let known = schema
            .fit(&derivation.formulas, pattern, formula, start)
            .filter(|_| side == own_side)?;
        let formula = schema.find(&derivation.formulas, schema.conclusion.last()?, known)?;
        conclusion
            .has(SequentMember::Formula { side, label, formula })
            .then_some((rule, schema, known))
    })
}

impl<'a> SequentRules<'a> {
    pub fn new(words: DerivationWords<'a>, budget: &'a Budget) -> SequentRules<'a> {
        let (derivation, question) = (words.derivation, &words.voice.problem.question);
        let globals =
            question.globals.iter().map(|&global| derivation.formulas.of(global)).collect();
        SequentRules { words, derivation, laws: Laws::of(&question.statement), budget, globals }
    }

    pub fn set_of(&self, members: &[(SequentMember, Span)]) -> MemberSet {
        MemberSet::new(&self.laws, members)
    }

    pub fn premise_count(&self, warrant: &Warrant) -> usize {
        match warrant.grounds {
            Grounds::Law(law, _) => self.laws[law].rule.alternatives.len(),
            _ => warrant.schema.map_or(0, |schema| schema.premises.len()),
        }
    }

    /// The labels and the formula that a rule leaves open are taken from `news`. Without any, they
    /// are all that the conclusion offers.
    pub fn applications(
        &self,
        rule: &'static RuleRow,
        conclusion: &MemberSet,
        news: NewMembers,
    ) -> Result<Vec<Warrant>, Stop> {
        self.budget.tick()?;
        if rule.kind == RuleKind::Frame {
            return self.frame_applications(rule, conclusion, news);
        }
        let mut news = news.iter().flat_map(|new| new.iter().map(|&(member, _)| member));
        let (wanted, mut found) = (news.next(), Vec::new());
        for schema in &rule.schemas {
            let mut add = |known, principal, target| {
                let grounds = Grounds::Labels { principal, target };
                found.push(Warrant {
                    schema: Some(schema),
                    known,
                    grounds,
                    ..Warrant::new(rule, &[])
                });
            };
            if schema.conclusion.members.is_empty() {
                self.without_principal(rule, wanted)
                    .into_iter()
                    .for_each(|(known, label)| add(known, label, label));
                continue;
            }
            for (known, label) in
                conclusion.members().filter_map(|it| self.as_principal(schema, it, conclusion))
            {
                self.budget.tick()?;
                let target = wanted.map(|member| match member {
                    SequentMember::Edge(edge) if edge.to == label => edge.from,
                    _ => member.labels()[1],
                });
                let modality = known.modality.unwrap_or(Modality::IDENTITY);
                let is_seen =
                    |to| conclusion.has(SequentMember::Edge(Edge { from: label, modality, to }));
                match (rule.kind, target) {
                    (RuleKind::NewLabel, _) => add(known, label, target.unwrap_or(UNNAMED)),
                    (RuleKind::AlongEdge | RuleKind::AlongIdentity, Some(to)) if is_seen(to) => {
                        add(known, label, to)
                    }
                    (RuleKind::AlongEdge | RuleKind::AlongIdentity, _) => {
                        let seen = conclusion
                            .edges()
                            .filter(|it| (it.from, it.modality) == (label, modality));
                        seen.for_each(|edge| add(known, label, edge.to));
                    }
                    _ => add(known, label, label),
                }
            }
        }
        Ok(found)
    }

    /// The letters and the label, if `member` is what `schema` acts on.
    fn as_principal(
        &self,
        schema: &RuleSchema,
        member: SequentMember,
        conclusion: &MemberSet,
    ) -> Option<(Instantiation, u32)> {
        let SequentMember::Formula { side, label, formula } = member else { return None };
        let ([(own_side, pattern), others @ ..], formulas) =
            (&schema.conclusion.members[..], &self.derivation.formulas)
        else {
            return None;
        };
        let known = (side == *own_side)
            .then(|| schema.fit(formulas, *pattern, formula, Instantiation::default()))??;
        let is_there = |&(side, pattern): &(_, TermId)| {
            schema.find(formulas, pattern, known).is_some_and(|formula| {
                conclusion.has(SequentMember::Formula { side, label, formula })
            })
        };
        others.iter().all(is_there).then_some((known, label))
    }

    /// `W`, `D`, `cut` and `global`, with the label of each.
    fn without_principal(
        &self,
        rule: &RuleRow,
        wanted: Option<SequentMember>,
    ) -> Vec<(Instantiation, u32)> {
        let question = &self.words.voice.problem.question;
        let with = |formula| Instantiation { letters: [Some(formula), None, None], modality: None };
        let label = wanted.map_or(0, |member| member.labels()[0]);
        match (rule.kind, wanted) {
            (RuleKind::Successor, _) => {
                let each = question.statement.modalities();
                each.map(|it| (Instantiation { modality: Some(it), ..Instantiation::default() }, 0))
                    .collect()
            }
            (RuleKind::Global, Some(SequentMember::Formula { formula, .. }))
                if self.globals.contains(&formula) =>
            {
                vec![(with(formula), label)]
            }
            (RuleKind::Global, _) => question
                .globals
                .iter()
                .map(|&it| (with(self.derivation.formulas.of(it)), label))
                .collect(),
            (_, Some(SequentMember::Formula { formula, .. })) => vec![(with(formula), label)],
            _ => vec![(with(question.conclusion), label)],
        }
    }

    /// Whether the rule's premise with this `place` may have `member`.
    pub fn gives(
        &self,
        warrant: &Warrant,
        place: usize,
        member: SequentMember,
        conclusion: &MemberSet,
    ) -> bool {
        let modality = warrant.known.modality.unwrap_or_default();
        match (member, &warrant.grounds, warrant.schema) {
            (SequentMember::Edge(edge), ..) => {
                let is_it = |own: Edge| {
                    own == edge || self.laws.mirror_of(own).is_some_and(|(other, _)| other == edge)
                };
                added_edges(&self.laws, warrant, place).into_iter().any(is_it)
            }
            (
                SequentMember::Formula { side, label, formula },
                &Grounds::Labels { target, .. },
                Some(schema),
            ) => {
                let is_it = |&(own_side, pattern): &(_, TermId)| {
                    (own_side, target) == (side, label)
                        && schema.find(&self.derivation.formulas, pattern, warrant.known)
                            == Some(formula)
                };
                let is_carried = || {
                    let mut ways = ways_to_carry(self.derivation, conclusion, modality, member);
                    ways.any(|(rule, ..)| self.derivation.supports(rule, modality))
                };
                schema.premises[place].members.iter().any(is_it)
                    || (warrant.rule.kind == RuleKind::Successor && is_carried())
            }
            _ => false,
        }
    }

    /// A label that must be new, and is not.
    pub fn stale_label(&self, warrant: &Warrant, conclusion: &MemberSet) -> Option<u32> {
        match warrant.grounds {
            Grounds::Labels { target, .. } if warrant.rule.kind == RuleKind::NewLabel => {
                Some(target).filter(|&it| conclusion.has_label(it))
            }
            Grounds::Law(law, ref labels) => labels.stale(&self.laws[law].rule, conclusion),
            _ => None,
        }
    }
}

/// The edges that a step adds to its premise with this `place`.
pub(super) fn added_edges(laws: &Laws, warrant: &Warrant, place: usize) -> Vec<Edge> {
    match warrant.grounds {
        Grounds::Labels { principal, target } if warrant.rule.kind == RuleKind::NewLabel => {
            vec![Edge {
                from: principal,
                modality: warrant.known.modality.unwrap_or_default(),
                to: target,
            }]
        }
        Grounds::Law(law, ref labels) => {
            let rule = &laws[law].rule;
            rule.alternatives[place]
                .edges
                .iter()
                .map(|edge| labels.edge(rule, place, edge))
                .collect()
        }
        _ => Vec::new(),
    }
}
