//! The steps that can be taken on a sequent, with their premises written out as G3 has them.

use rustc_hash::FxHashSet;

use super::application::{MemberSet, SequentRules, UNNAMED, added_edges};
use crate::base::{Budget, Span, Stop};
use crate::modal::{Edge, Modality};
use crate::statement::TermId;
use crate::tableau::check::derivation::{DerivationWords, Grounds, Traced, Warrant};
use crate::tableau::problem::derivation::{
    CARRIED, Instantiation, RuleKind, RuleRow, RuleSchema, SequentMember, SequentSide,
};
use crate::tableau::write::label_names;

pub(crate) struct SequentMove {
    pub rule: &'static RuleRow,
    /// What it acts on, and where that is written.
    pub principal: Option<(SequentMember, Span)>,
    /// The label that it reaches or creates.
    pub target: Option<String>,
    /// By premise: the whole sequent, and what is new in it.
    pub premises: Vec<(String, String)>,
}

/// The sequent that moves are sought for.
struct OpenSequent<'a> {
    rules: SequentRules<'a>,
    written: &'a [(SequentMember, Span)],
    conclusion: MemberSet,
    /// All that it or a sequent nearer the root has, back to the last step to a successor.
    met: FxHashSet<SequentMember>,
    /// The derivation's own labels, and then some that it does not have.
    names: Vec<String>,
}

/// A member as text, with its side.
type SpelledMember = (SequentSide, String);

/// At most `limit` moves that add something to the branch of the sequent `at`, or end it.
pub(crate) fn sequent_moves(
    words: DerivationWords,
    traced: &Traced,
    at: usize,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<SequentMove>, Stop> {
    let (derivation, rules) = (words.derivation, SequentRules::new(words, budget));
    let own = (0..derivation.labels.count()).map(|label| derivation.labels.name(label).to_owned());
    let unused = label_names().filter(|name| derivation.labels.find(name).is_none());
    let names = own.chain(unused.take(crate::statement::MOST_VARIABLES)).collect();
    let lines = &derivation.lines;
    let is_same_world =
        |&below: &usize| traced.warrant(below).is_none_or(|it| it.rule.kind != RuleKind::Successor);
    let branch = std::iter::successors(Some(at), |&own| lines[own].parent.filter(is_same_world));
    let met = branch
        .flat_map(|own| lines[own].members().unwrap_or_default())
        .map(|&(member, _)| member)
        .collect();
    let written = lines[at].members().unwrap_or_default();
    let open = OpenSequent { conclusion: rules.set_of(written), rules, written, met, names };
    let is_offered = |rule: &&RuleRow| {
        let is_structural = rule.kind == RuleKind::Local
            && rule.schemas.iter().all(|it| it.conclusion.members.is_empty());
        rule.suits(derivation.has_labels()) && !derivation.forbidden.has(rule) && !is_structural
    };
    let (mut moves, mut seen) = (Vec::new(), FxHashSet::default());
    for rule in derivation.calculus.rules().iter().filter(is_offered) {
        for warrant in open.applications(rule)? {
            budget.tick()?;
            let is_allowed = derivation.supports(rule, warrant.known.modality.unwrap_or_default());
            // Of the schemas for `↔`, the first is offered.
            let is_other_schema = rule.kind == RuleKind::Local
                && !seen.insert((rule.number, open.principal(&warrant)));
            if is_allowed && !is_other_schema && moves.len() < limit {
                moves.extend(open.written_out(warrant));
            }
        }
    }
    Ok(moves)
}

impl OpenSequent<'_> {
    /// A global premise can go to every label.
    fn applications(&self, rule: &'static RuleRow) -> Result<Vec<Warrant>, Stop> {
        let found = self.rules.applications(rule, &self.conclusion, &[])?;
        if rule.kind != RuleKind::Global {
            return Ok(found);
        }
        let at = |label, warrant: &Warrant| Warrant {
            grounds: Grounds::Labels { principal: label, target: label },
            ..warrant.clone()
        };
        Ok(self
            .conclusion
            .labels()
            .into_iter()
            .flat_map(|label| found.iter().map(move |it| at(label, it)))
            .collect())
    }

    fn principal(&self, warrant: &Warrant) -> Option<(SequentMember, Span)> {
        let member = match (&warrant.grounds, warrant.schema) {
            (&Grounds::Labels { principal: label, .. }, Some(schema)) => {
                let &(side, pattern) = schema.conclusion.members.first()?;
                SequentMember::Formula {
                    side,
                    label,
                    formula: schema.find(
                        &self.rules.derivation.formulas,
                        pattern,
                        warrant.known,
                    )?,
                }
            }
            (Grounds::Law(law, labels), _) => {
                let rule = &self.rules.laws[*law].rule;
                SequentMember::Edge(labels.edge(rule, 0, rule.premises.last()?))
            }
            _ => return None,
        };
        self.written.iter().copied().find(|&(own, _)| own == member)
    }

    fn spelled(
        &self,
        schema: &RuleSchema,
        (side, pattern): (SequentSide, TermId),
        known: Instantiation,
        label: u32,
    ) -> SpelledMember {
        let words = self.rules.words;
        let formula = schema.print(
            words.printer(usize::MAX),
            &words.voice.problem.question.terms,
            pattern,
            known,
        );
        (
            side,
            if words.derivation.has_labels() {
                format!("{}: {formula}", self.names[label as usize])
            } else {
                formula
            },
        )
    }

    /// `None` if some premise would have nothing new.
    fn written_out(&self, mut warrant: Warrant) -> Option<SequentMove> {
        let (words, kind) = (self.rules.words, warrant.rule.kind);
        let (first_new, principal) = (words.derivation.labels.count(), self.principal(&warrant));
        let mut reached = None;
        match &mut warrant.grounds {
            Grounds::Law(law, _) if self.rules.laws[*law].is_silent => return None,
            Grounds::Law(law, labels) => {
                labels.name_created(&self.rules.laws[*law].rule, first_new)
            }
            Grounds::Labels { target, .. } => {
                *target = if *target == UNNAMED { first_new } else { *target };
                reached = Some(*target);
            }
            _ => {}
        }
        let is_used_up =
            kind == RuleKind::NewLabel || (kind == RuleKind::Local && warrant.rule.needs.is_none());
        let spell = |&(member, _): &(SequentMember, Span)| {
            (member.side(), words.member(member, words.printer(usize::MAX)))
        };
        let kept = match kind {
            RuleKind::Successor => self.carried(warrant.known.modality.unwrap_or_default()),
            _ => self
                .written
                .iter()
                .filter(|&&it| !is_used_up || Some(it) != principal)
                .map(spell)
                .collect(),
        };
        let mut premises = Vec::new();
        for place in 0..self.rules.premise_count(&warrant) {
            let is_new = |&edge: &Edge| !self.conclusion.has(SequentMember::Edge(edge));
            let name = |label: u32| &self.names[label as usize];
            let edges = added_edges(&self.rules.laws, &warrant, place).into_iter().filter(is_new);
            let edges = Vec::from_iter(edges.map(|it| {
                (SequentSide::Left, words.edge(name(it.from), it.modality, name(it.to)))
            }));
            let formulas = warrant.schema.zip(reached).into_iter().flat_map(|(schema, label)| {
                schema.premises[place]
                    .members
                    .iter()
                    .map(move |&it| self.spelled(schema, it, warrant.known, label))
            });
            let formulas = Vec::from_iter(formulas.filter(|member| !kept.contains(member)));
            let new = [&edges[..], &formulas].concat();
            if !is_used_up
                && kind != RuleKind::Successor
                && edges.is_empty()
                && self.has_met_all(&warrant, place)
            {
                return None;
            }
            premises
                .push((self.sequent(&[&edges[..], &kept, &formulas].concat()), self.sequent(&new)));
        }
        let is_modal =
            matches!(kind, RuleKind::NewLabel | RuleKind::AlongEdge | RuleKind::AlongIdentity);
        let target = reached.filter(|_| is_modal).map(|label| self.names[label as usize].clone());
        Some(SequentMove { rule: warrant.rule, principal, target, premises })
    }

    /// Whether the branch has had each formula that this premise would get.
    fn has_met_all(&self, warrant: &Warrant, place: usize) -> bool {
        let (Some(schema), &Grounds::Labels { target: label, .. }) =
            (warrant.schema, &warrant.grounds)
        else {
            return true;
        };
        schema.premises[place].members.iter().all(|&(side, pattern)| {
            let found = schema.find(&self.rules.derivation.formulas, pattern, warrant.known);
            found.is_some_and(|formula| {
                self.met.contains(&SequentMember::Formula { side, label, formula })
            })
        })
    }

    /// All that reaches a successor.
    fn carried(&self, modality: Modality) -> Vec<SpelledMember> {
        let derivation = self.rules.derivation;
        let rows = CARRIED.iter().filter(|rule| derivation.supports(rule, modality));
        let mut carried = Vec::new();
        for schema in rows.flat_map(|rule| &rule.schemas) {
            for &(member, _) in self.written {
                let start = Instantiation { modality: Some(modality), ..Instantiation::default() };
                if let (SequentMember::Formula { side, formula, .. }, &[(own_side, pattern)]) =
                    (member, &schema.conclusion.members[..])
                    && let Some(known) = schema
                        .fit(&derivation.formulas, pattern, formula, start)
                        .filter(|_| side == own_side)
                {
                    carried.extend(
                        schema.premises[0]
                            .members
                            .iter()
                            .map(|&it| self.spelled(schema, it, known, 0)),
                    );
                }
            }
        }
        carried
    }

    fn sequent(&self, members: &[SpelledMember]) -> String {
        let mut seen = FxHashSet::default();
        let [left, right] = [SequentSide::Left, SequentSide::Right].map(|side| {
            let own = members.iter().filter(|&member| member.0 == side && seen.insert(member));
            Vec::from_iter(own.map(|(_, text)| text.as_str())).join(", ")
        });
        self.rules.words.sides(&left, &right)
    }
}
