//! Whether one rule gives one line from what it cites.

use rustc_hash::FxHashMap;

use super::{Footing, LineChecker, LineFault};
use crate::base::{Span, Stop};
use crate::modal::{Atom, Claim, Modality};
use crate::statement::{Term, TermId};
use crate::tableau::check::derivation::{Citable, Grounds, Warrant};
use crate::tableau::problem::derivation::{
    CitedRange, DistinctFormulas, Instantiation, Meeting, RuleKind, RuleName, RuleRow, RuleSchema,
    SchemaPart,
};

/// What is wrong with a line.
#[derive(Clone, Debug)]
pub(super) enum Misstep {
    Stopped(Stop),
    /// It, or a line that it cites, has a syntax error, which is reported already.
    Unreadable,
    UnknownName,
    NeedsName,
    NeedsCitations,
    Forbidden,
    /// It opens a subproof, and names another rule.
    NoAssumption,
    /// It is an assumption, and is in no subproof.
    OpensNothing,
    NotAbove((u32, Span)),
    /// It cites this line of a finished subproof.
    Finished(usize, CitedRange),
    NoSubproof(CitedRange),
    StillOpen(CitedRange),
    EndsElsewhere(CitedRange),
    WithinFinished(CitedRange),
    WrongCount,
    Mismatch,
    NoRule,
    NothingToCite,
    /// These truth values refute it.
    Refuted(Vec<(TermId, bool)>),
    PremiseInside,
    /// The problem that it cites cannot be, for this reason.
    NoTheorem(&'static str),
    /// So many strict subproofs have opened since what it cites.
    Crossings(Citable, usize),
    OtherModality,
    /// The name of its rule has another modality than the step.
    OtherAgent,
    LacksAxiom(Modality),
    /// What it cites rests on the premise in this line.
    RestsOn(Citable, usize),
}

/// The orders in which so many citations may stand for a rule's premises.
const ORDERS: [&[&[usize]]; 4] = [
    &[&[]],
    &[&[0]],
    &[&[0, 1], &[1, 0]],
    &[&[0, 1, 2], &[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]],
];

impl LineChecker<'_> {
    pub(super) fn attempt(
        &self,
        at: usize,
        rule: &'static RuleRow,
        cited: &[Citable],
    ) -> Result<Warrant, LineFault> {
        let fault = |misstep| LineFault { rule: Some(rule), cited: cited.into(), misstep };
        self.budget.tick()?;
        let warrant = self.shape(at, rule, cited).map_err(fault)?;
        if let Err(misstep) = self.side_conditions(at, &warrant) {
            self.near_miss.borrow_mut().get_or_insert_with(|| fault(misstep.clone()));
            return Err(fault(misstep));
        }
        Ok(warrant)
    }

    /// Whether the formulas fit.
    fn shape(
        &self,
        at: usize,
        rule: &'static RuleRow,
        cited: &[Citable],
    ) -> Result<Warrant, Misstep> {
        let (lines, formulas) = (&self.derivation.lines, &self.derivation.formulas);
        let formula = lines[at].formula().ok_or(Misstep::Mismatch)?;
        if rule.premises().is_some_and(|count| count != cited.len()) {
            return Err(Misstep::WrongCount);
        }
        if !rule.schemas.is_empty() {
            let fitting = self.readings(rule, cited).find_map(|warrant| {
                let schema = warrant.schema?;
                let known =
                    schema.fit(formulas, schema.conclusion.last()?, formula, warrant.known)?;
                Some(Warrant { known, ..warrant })
            });
            return fitting.ok_or(Misstep::Mismatch);
        }
        let of_line = |it: &Citable| lines[it.first].formula().filter(|_| !it.is_subproof);
        let sources: Vec<TermId> =
            cited.iter().map(of_line).collect::<Option<_>>().ok_or(Misstep::Mismatch)?;
        let holds = |is_so: bool| is_so.then_some(Grounds::None).ok_or(Misstep::Mismatch);
        let grounds = match (rule.kind, &sources[..]) {
            (RuleKind::Premise, _) => holds(self.premises.contains(&formula)),
            (RuleKind::Global, _) => holds(self.globals.contains(&formula)),
            (RuleKind::Tautology | RuleKind::Consequence, _) => {
                self.tautologies.borrow_mut().decide(formulas, &sources, formula, self.budget)
            }
            (RuleKind::Definition, &[source]) => {
                holds(formulas.agree_by_definition(source, formula))
            }
            (RuleKind::Distribution, &[source]) => {
                let parts = Distribution::of(formulas, source, formula).ok_or(Misstep::Mismatch)?;
                let known = Instantiation { modality: parts.modality, ..Default::default() };
                return Ok(Warrant { known, ..Warrant::new(rule, cited) });
            }
            (RuleKind::Substitution, &[source]) => {
                instance(formulas, formula, |part| formulas.get(part), source, |a, b| a == b)
            }
            (RuleKind::Theorem, _) => self.instance_of_theorem(at, formula),
            _ => Err(Misstep::Mismatch),
        };
        Ok(Warrant { grounds: grounds?, ..Warrant::new(rule, cited) })
    }

    /// Each way in which `cited` are the premises of a schema of `rule`.
    pub(super) fn readings(
        &self,
        rule: &'static RuleRow,
        cited: &[Citable],
    ) -> impl Iterator<Item = Warrant> {
        let orders = ORDERS.get(cited.len()).copied().unwrap_or_default();
        let schemas =
            rule.schemas.iter().filter(move |schema| schema.premises.len() == cited.len());
        schemas.flat_map(move |schema| {
            orders.iter().filter_map(move |order| {
                let mut warrant = Warrant { schema: Some(schema), ..Warrant::new(rule, &[]) };
                for (part, &place) in schema.premises.iter().zip(*order) {
                    warrant.known = self.fit(schema, part, cited[place], warrant.known)?;
                    warrant.cited.push(cited[place]);
                }
                Some(warrant)
            })
        })
    }

    pub(super) fn fit(
        &self,
        schema: &RuleSchema,
        part: &SchemaPart,
        cited: Citable,
        mut known: Instantiation,
    ) -> Option<Instantiation> {
        let strict = self.scopes.all[self.scopes.of_line[cited.first]]
            .modality
            .filter(|_| cited.is_subproof);
        if part.is_subproof() != cited.is_subproof || part.is_strict != strict.is_some() {
            return None;
        }
        if strict.is_some_and(|own| *known.modality.get_or_insert(own) != own) {
            return None;
        }
        for (&(_, pattern), line) in part.members.iter().rev().zip([cited.last, cited.first]) {
            known = schema.fit(
                &self.derivation.formulas,
                pattern,
                self.derivation.lines[line].formula()?,
                known,
            )?;
        }
        Some(known)
    }

    fn instance_of_theorem(&self, at: usize, formula: TermId) -> Result<Grounds, Misstep> {
        let RuleName::Theorem(place) = self.derivation.lines[at].name() else {
            return Err(Misstep::Mismatch);
        };
        let cited = self.words.voice.document.problems[place].unplaced();
        let (theorem, own) = (&cited.question, &self.words.voice.problem.question.statement);
        let objections = [
            (self.words.is_exercise(), "is a theorem, and an exercise may cite none"),
            (cited.claim() != Claim::Valid, "is no theorem"),
            (
                !theorem.premises.is_empty() || !theorem.globals.is_empty(),
                "has premises, so its conclusion need not hold in every world",
            ),
            (
                !own.may_cite(&theorem.statement),
                "is a theorem of a logic that assumes more than this one states",
            ),
            (
                self.earlier.is_some_and(|proved| proved.get(place).is_none_or(Option::is_none)),
                "is not certified, so it cannot be cited",
            ),
        ];
        if let Some((_, why)) = objections.into_iter().find(|&(applies, _)| applies) {
            return Err(Misstep::NoTheorem(why));
        }
        let is_same = |theirs: Modality, ours: Modality| {
            theorem.statement.forms.modalities.name(theirs.0) == own.forms.modalities.name(ours.0)
        };
        instance(
            &self.derivation.formulas,
            formula,
            |part| theorem.terms.get(part),
            theorem.conclusion,
            is_same,
        )
    }

    /// Whether the step may be taken in this place, in this logic, and on what its lines rest on.
    fn side_conditions(&self, at: usize, warrant: &Warrant) -> Result<(), Misstep> {
        let (kind, modality) = (warrant.rule.kind, warrant.known.modality.unwrap_or_default());
        if kind == RuleKind::Premise && self.derivation.lines[at].depth > 0 {
            return Err(Misstep::PremiseInside);
        }
        if warrant.known.modality.is_some_and(|it| !self.derivation.lines[at].may_be_about(it)) {
            return Err(Misstep::OtherAgent);
        }
        for &cited in &warrant.cited {
            let crossings = self.scopes.crossings_since(cited);
            if crossings != usize::from(kind == RuleKind::Crossing) {
                return Err(Misstep::Crossings(cited, crossings));
            }
            match (kind, self.footings[cited.last]) {
                (RuleKind::Necessitation | RuleKind::Distribution, Footing::Premise(line))
                | (RuleKind::Substitution, Footing::Premise(line) | Footing::Global(line)) => {
                    return Err(Misstep::RestsOn(cited, line));
                }
                _ => {}
            }
        }
        if kind == RuleKind::Crossing && self.scopes.world().modality != Some(modality) {
            return Err(Misstep::OtherModality);
        }
        if !self.derivation.supports(warrant.rule, modality) {
            return Err(Misstep::LacksAxiom(modality));
        }
        Ok(())
    }
}

/// The formula for each atom of `pattern`, in order, if `formula` is an instance of its part `top`.
fn instance(
    formulas: &DistinctFormulas,
    formula: TermId,
    pattern: impl Fn(TermId) -> Term,
    top: TermId,
    is_same: impl Fn(Modality, Modality) -> bool,
) -> Result<Grounds, Misstep> {
    let mut found: FxHashMap<Atom, TermId> = FxHashMap::default();
    let agrees = |meeting| match meeting {
        Meeting::Letter(atom, part) => *found.entry(atom).or_insert(part) == part,
        Meeting::Modalities(theirs, ours) => is_same(theirs, ours),
    };
    if !formulas.is_instance(formula, pattern, top, agrees) {
        return Err(Misstep::Mismatch);
    }
    let mut found = Vec::from_iter(found);
    found.sort_unstable_by_key(|&(atom, _)| atom.0);
    Ok(Grounds::Instance(found))
}

/// A step by `RK`, taken apart.
#[derive(Default)]
pub(super) struct Distribution {
    /// Each connective of the premise with that of the conclusion, from the outside in.
    pub connectives: Vec<[TermId; 2]>,
    /// Each formula of the premise with its box in the conclusion. The last is the consequent.
    pub boxed: Vec<[TermId; 2]>,
    pub modality: Option<Modality>,
}

impl Distribution {
    pub fn of(
        formulas: &DistinctFormulas,
        premise: TermId,
        conclusion: TermId,
    ) -> Option<Distribution> {
        let (mut parts, mut pending) =
            (Distribution::default(), vec![(premise, conclusion, false)]);
        while let Some((plain, whole, is_antecedent)) = pending.pop() {
            match (formulas.get(plain), formulas.get(whole), is_antecedent) {
                (_, Term::Box(own, operand), _)
                    if operand == plain && *parts.modality.get_or_insert(own) == own =>
                {
                    parts.boxed.push([plain, whole]);
                    continue;
                }
                (Term::Implies(a, b), Term::Implies(c, d), false) => {
                    pending.extend([(b, d, false), (a, c, true)])
                }
                (Term::And(a, b), Term::And(c, d), true) => {
                    pending.extend([(b, d, true), (a, c, true)])
                }
                _ => return None,
            }
            parts.connectives.push([plain, whole]);
        }
        Some(parts)
    }
}
