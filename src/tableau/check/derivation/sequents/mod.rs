//! Proofs by sequents: each line leads by its rule to the lines below it.
//!
//! The sides are sets, and a premise may leave out anything. So a step is right if some
//! application of its rule gives all that the premises have and the conclusion lacks.

mod application;
mod elaborate;
mod explain;
mod frames;
mod moves;

use smallvec::SmallVec;

use self::application::{MemberSet, SequentRules};
pub(super) use self::elaborate::elaborate;
pub(crate) use self::frames::LawLabels;
pub(crate) use self::moves::{SequentMove, sequent_moves};
use super::{Citable, DerivationWords, Grounds, Traced, Warrant};
use crate::base::{Budget, Diagnostics, Severity, Span, Stop};
use crate::modal::Modality;
use crate::tableau::problem::derivation::{
    DerivationLine, RuleKind, RuleName, RuleRow, Says, SequentMember, SequentSide,
};

/// What is wrong with a step. Of several, the later kind says more.
#[derive(Clone, Copy, Debug)]
enum SequentFault {
    Stopped(Stop),
    UnknownName,
    NeedsName,
    NoRule,
    /// The rule is for the other kind of sequents.
    Unsuited,
    Forbidden,
    /// The line has nothing that the rule acts on.
    NoPrincipal,
    /// The rule has so many premises.
    WrongCount(usize),
    /// A premise has `member`, which the rule does not give, and perhaps `others` like it.
    Stray {
        member: SequentMember,
        span: Span,
        others: usize,
        modality: Option<Modality>,
    },
    NotNew(u32),
    LacksAxiom(Modality),
}

/// A sequent, and those right below it.
struct SequentStep<'a> {
    line: &'a DerivationLine,
    conclusion: MemberSet,
    /// Each line below that has a sequent, with the members that the conclusion lacks.
    premises: SmallVec<[(usize, AddedMembers); 2]>,
}

type AddedMembers = SmallVec<[(SequentMember, Span); 2]>;

struct SequentChecker<'a> {
    words: DerivationWords<'a>,
    rules: SequentRules<'a>,
}

pub(super) fn follow(
    words: DerivationWords,
    budget: &Budget,
    mut findings: Option<&mut Diagnostics>,
) -> Traced {
    let checker = SequentChecker { words, rules: SequentRules::new(words, budget) };
    let (lines, mut traced) = (&words.derivation.lines, Traced::default());
    if let Some(error) = checker.upside_down() {
        findings.into_iter().for_each(|findings| findings.push(error.clone()));
        traced.warrants.resize(lines.len(), None);
        return traced;
    }
    if let Some(findings) = findings.as_deref_mut() {
        checker.check_first_line(findings);
    }
    for (at, line) in lines.iter().enumerate() {
        let is_stray = line.parent.is_none() && at > 0;
        let Some(step) = checker.step(line).filter(|_| !is_stray) else {
            // The line above a hole is open in its place, unless the hole is a whole item.
            if line.is_blank() && (line.dash.is_some() || !line.premises.is_empty()) {
                traced.open.push(at);
            }
            traced.warrants.push(None);
            continue;
        };
        let judged = checker.judge(&step);
        let is_open = match &judged {
            Ok(Some(warrant)) => checker.rules.premise_count(warrant) > checker.items_below(line),
            Ok(None) => true,
            Err(_) => false,
        };
        traced.open.extend(is_open.then_some(at));
        match (&judged, findings.as_deref_mut()) {
            (&Err((_, SequentFault::Stopped(stop))), _) => {
                return Traced { stop: Some(stop), ..traced };
            }
            (Err(_), Some(findings)) if !findings.has_room(Severity::Error) => {
                findings.skip(Severity::Error)
            }
            (&Err((rule, fault)), Some(findings)) => {
                findings.push(checker.explain(&step, rule, fault))
            }
            (Ok(_), Some(findings)) => checker.check_citations(line, findings),
            (_, None) => {}
        }
        traced.warrants.push(judged.ok().flatten());
    }
    if let Some(findings) = findings {
        checker.report_open(&traced, findings);
    }
    traced
}

impl<'a> SequentChecker<'a> {
    fn step(&self, line: &'a DerivationLine) -> Option<SequentStep<'a>> {
        let conclusion = self.rules.set_of(line.members()?);
        let premise = |&below: &usize| {
            let members = self.words.derivation.lines[below].members()?;
            Some((below, members.iter().copied().filter(|&(it, _)| !conclusion.has(it)).collect()))
        };
        let premises = line.premises.iter().filter_map(premise).collect();
        Some(SequentStep { line, conclusion, premises })
    }

    /// How many premises of `line` are written, or have a place kept for them.
    fn items_below(&self, line: &DerivationLine) -> usize {
        let is_trailing_hole =
            |it: &DerivationLine| it.is_blank() && it.dash.is_none() && it.premises.is_empty();
        line.premises
            .iter()
            .filter(|&&below| !is_trailing_hole(&self.words.derivation.lines[below]))
            .count()
    }

    /// `None` for a sequent that names no rule and has no premise yet.
    fn judge(
        &self,
        step: &SequentStep,
    ) -> Result<Option<Warrant>, (Option<&'static RuleRow>, SequentFault)> {
        let is_waiting = step.premises.is_empty();
        let is_unreadable =
            |&below: &usize| matches!(self.words.derivation.lines[below].says, Says::Unreadable);
        match step.line.name() {
            RuleName::Unknown | RuleName::Theorem(_) => Err((None, SequentFault::UnknownName)),
            RuleName::Missing if step.line.premises.iter().any(is_unreadable) => Ok(None),
            RuleName::Missing if self.words.is_exercise() && is_waiting => Ok(None),
            RuleName::Missing if self.words.is_exercise() => Err((None, SequentFault::NeedsName)),
            RuleName::Missing => {
                match self.find_rule(step).map_err(|stop| (None, SequentFault::Stopped(stop)))? {
                    None if !is_waiting => Err((None, SequentFault::NoRule)),
                    found => Ok(found),
                }
            }
            RuleName::Rules(named) => {
                let mut worst = (None, SequentFault::NoRule);
                for rule in self.words.derivation.calculus.rules_in(named) {
                    match self.by_rule(step, rule) {
                        Ok(warrant) => return Ok(Some(warrant)),
                        Err(fault) if fault.says_more_than(worst.1) => worst = (Some(rule), fault),
                        Err(_) => {}
                    }
                }
                Err(worst)
            }
        }
    }

    /// The first rule that gives the step. Without premises, that must be one that needs none.
    fn find_rule(&self, step: &SequentStep) -> Result<Option<Warrant>, Stop> {
        for rule in self.words.derivation.calculus.rules() {
            match self.by_rule(step, rule) {
                Ok(warrant)
                    if !step.premises.is_empty() || self.rules.premise_count(&warrant) == 0 =>
                {
                    return Ok(Some(warrant));
                }
                Err(SequentFault::Stopped(stop)) => return Err(stop),
                _ => {}
            }
        }
        Ok(None)
    }

    fn by_rule(&self, step: &SequentStep, rule: &'static RuleRow) -> Result<Warrant, SequentFault> {
        let derivation = self.words.derivation;
        if !rule.suits(derivation.has_labels()) {
            return Err(SequentFault::Unsuited);
        }
        if derivation.forbidden.has(rule) {
            return Err(SequentFault::Forbidden);
        }
        let mut modalities = self.words.voice.problem.question.statement.modalities();
        if rule.needs.is_some_and(|axiom| !modalities.any(|it| derivation.has_axiom(it, axiom))) {
            return Err(SequentFault::LacksAxiom(Modality::default()));
        }
        let news = Vec::from_iter(step.premises.iter().map(|(_, new)| &new[..]));
        let mut worst = SequentFault::NoPrincipal;
        for warrant in
            self.rules.applications(rule, &step.conclusion, &news).map_err(SequentFault::Stopped)?
        {
            if !is_about_named_agent(step, &warrant) {
                continue;
            }
            match self.fits(step, warrant) {
                Ok(warrant) => return Ok(warrant),
                Err(fault) if fault.says_more_than(worst) => worst = fault,
                Err(_) => {}
            }
        }
        Err(worst)
    }

    /// `warrant`, with the lines of its premises, if it gives all that they have.
    fn fits(&self, step: &SequentStep, mut warrant: Warrant) -> Result<Warrant, SequentFault> {
        let lines = &self.words.derivation.lines;
        let (needed, written) = (self.rules.premise_count(&warrant), self.items_below(step.line));
        let has_no_split =
            written == 1 && step.line.premises.iter().all(|&it| lines[it].dash.is_none());
        if written > needed || (needed > 1 && has_no_split) {
            return Err(SequentFault::WrongCount(needed));
        }
        let mut order = match &warrant.grounds {
            Grounds::Law(_, labels) => labels.cases.clone(),
            _ => (0..step.premises.len()).collect(),
        };
        if let Err(fault) = self.gives_all(step, &warrant, &order) {
            let may_swap = needed == 2 && warrant.schema.is_some();
            if !may_swap {
                return Err(fault);
            }
            order.iter_mut().for_each(|place| *place = 1 - (*place).min(1));
            self.gives_all(step, &warrant, &order)
                .map_err(|other| if other.says_more_than(fault) { other } else { fault })?;
        }
        if let Some(old) = self.rules.stale_label(&warrant, &step.conclusion) {
            return Err(SequentFault::NotNew(old));
        }
        let modality = warrant.known.modality.unwrap_or_default();
        if !self.words.derivation.supports(warrant.rule, modality) {
            return Err(SequentFault::LacksAxiom(modality));
        }
        let mut placed =
            Vec::from_iter(order.into_iter().zip(step.premises.iter().map(|&(line, _)| line)));
        placed.sort_unstable();
        warrant.cited = placed.into_iter().map(|(_, line)| Citable::line(line)).collect();
        Ok(warrant)
    }

    /// `order` says which of the rule's premises each written one is.
    fn gives_all(
        &self,
        step: &SequentStep,
        warrant: &Warrant,
        order: &[usize],
    ) -> Result<(), SequentFault> {
        let mut strays = step.premises.iter().zip(order).flat_map(|((line, new), &place)| {
            let is_elsewhere = warrant.rule.kind == RuleKind::Successor;
            let checked = if is_elsewhere {
                self.words.derivation.lines[*line].members().unwrap_or_default()
            } else {
                new
            };
            checked.iter().filter(move |&&(member, _)| {
                !self.rules.gives(warrant, place, member, &step.conclusion)
            })
        });
        match strays.next() {
            Some(&(member, span)) => Err(SequentFault::Stray {
                member,
                span,
                others: strays.count(),
                modality: warrant.known.modality,
            }),
            None => Ok(()),
        }
    }

    /// The members of the statement as a sequent, with `label` on each.
    fn stated(&self, label: u32) -> impl Iterator<Item = SequentMember> {
        let (question, formulas) =
            (&self.words.voice.problem.question, &self.words.derivation.formulas);
        let left = question.premises.iter().map(|&premise| (SequentSide::Left, premise));
        let sided = left.chain([(SequentSide::Right, question.conclusion)]);
        sided.map(move |(side, term)| SequentMember::Formula {
            side,
            label,
            formula: formulas.of(term),
        })
    }
}

impl SequentFault {
    fn says_more_than(self, other: SequentFault) -> bool {
        let rank = |fault| match fault {
            SequentFault::UnknownName | SequentFault::NeedsName | SequentFault::NoRule => (0, 0),
            SequentFault::Unsuited => (1, 0),
            SequentFault::NoPrincipal => (2, 0),
            SequentFault::WrongCount(_) => (3, 0),
            SequentFault::Stray { others, .. } => (4, usize::MAX - others),
            SequentFault::Forbidden | SequentFault::NotNew(_) | SequentFault::LacksAxiom(_) => {
                (5, 0)
            }
            SequentFault::Stopped(_) => (6, 0),
        };
        rank(self) > rank(other)
    }
}

fn is_about_named_agent(step: &SequentStep, warrant: &Warrant) -> bool {
    let new_edge = step.premises.iter().flat_map(|(_, new)| new).find_map(|it| match it.0 {
        SequentMember::Edge(edge) => Some(edge.modality),
        SequentMember::Formula { .. } => None,
    });
    warrant.known.modality.or(new_edge).is_none_or(|modality| step.line.may_be_about(modality))
}
