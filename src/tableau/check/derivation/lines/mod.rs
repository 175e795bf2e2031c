//! Proofs by axioms and by deduction: each line follows from lines above it.

mod attempt;
mod elaborate;
mod explain;
mod repair;
mod scopes;
mod search;
mod tautology;

use std::cell::RefCell;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use self::attempt::Misstep;
pub(super) use self::elaborate::elaborate;
pub(crate) use self::scopes::Scopes;
use self::search::CitableIndex;
use self::tautology::Tautologies;
use super::{Citable, DerivationWords, Traced, Warrant};
use crate::base::{Budget, Code, Detail, Diagnostics, Severity, Stop};
use crate::modal::Proved;
use crate::statement::{Term, TermId};
use crate::tableau::problem::derivation::{
    Calculus, Derivation, DerivationLine, RuleKind, RuleName, RuleRow, Says,
};

pub(crate) struct LineChecker<'a> {
    words: DerivationWords<'a>,
    derivation: &'a Derivation,
    earlier: Option<&'a [Option<Proved>]>,
    budget: &'a Budget,
    premises: FxHashSet<TermId>,
    globals: FxHashSet<TermId>,
    /// The numbers at which some citation starts a subproof.
    range_starts: FxHashSet<u32>,
    scopes: Scopes,
    warrants: Vec<Option<Warrant>>,
    /// By line.
    footings: Vec<Footing>,
    index: RefCell<CitableIndex>,
    tautologies: RefCell<Tautologies>,
    /// A step that the last search found, and that only a side condition spoiled.
    near_miss: RefCell<Option<LineFault>>,
}

/// The most that a line of a proof by axioms rests on, and the line that brought that in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Footing {
    Logic,
    Global(usize),
    Premise(usize),
}

/// Why a line is wrong: the rule and the citations that were tried, and what failed.
#[derive(Clone, Debug)]
struct LineFault {
    rule: Option<&'static RuleRow>,
    cited: SmallVec<[Citable; 2]>,
    misstep: Misstep,
}

impl From<Misstep> for LineFault {
    fn from(misstep: Misstep) -> LineFault {
        LineFault { rule: None, cited: SmallVec::new(), misstep }
    }
}

impl From<Stop> for LineFault {
    fn from(stop: Stop) -> LineFault {
        Misstep::Stopped(stop).into()
    }
}

impl<'a> LineChecker<'a> {
    pub fn new(
        words: DerivationWords<'a>,
        earlier: Option<&'a [Option<Proved>]>,
        budget: &'a Budget,
    ) -> LineChecker<'a> {
        let (derivation, question) = (words.derivation, &words.voice.problem.question);
        let distinct =
            |terms: &[TermId]| terms.iter().map(|&it| derivation.formulas.of(it)).collect();
        let ranges =
            derivation.lines.iter().flat_map(DerivationLine::cites).filter(|it| it.is_range());
        LineChecker {
            words,
            derivation,
            earlier,
            budget,
            premises: distinct(&question.premises),
            globals: distinct(&question.globals),
            range_starts: ranges.map(|range| range.first.0).collect(),
            scopes: Scopes::new(),
            warrants: Vec::with_capacity(derivation.lines.len()),
            footings: Vec::with_capacity(derivation.lines.len()),
            index: RefCell::default(),
            tautologies: RefCell::default(),
            near_miss: RefCell::default(),
        }
    }

    pub(super) fn follow(mut self, mut findings: Option<&mut Diagnostics>) -> Traced {
        let lines = 0..self.derivation.lines.len();
        let stop =
            lines.into_iter().try_for_each(|at| self.take(at, findings.as_deref_mut())).err();
        if let (Some(findings), None) = (findings, stop) {
            self.report_unfinished(findings);
        }
        Traced { warrants: self.warrants, scopes: self.scopes, open: Vec::new(), stop }
    }

    /// Each rule that gives the line `at`, with the lines that it would cite.
    pub fn fitting_rules(mut self, at: usize) -> Result<Vec<Warrant>, Stop> {
        (0..at).try_for_each(|above| self.take(above, None))?;
        let opens = self.enter(at);
        let mut found = Vec::new();
        for rule in self.allowed_rules().filter(|_| !opens) {
            found.extend(self.search(at, rule)?);
        }
        let assumption = self.allowed_rules().find(|rule| rule.kind == RuleKind::Assumption);
        found.extend(
            assumption
                .filter(|_| self.derivation.lines[at].depth > 0)
                .map(|rule| Warrant::new(rule, &[])),
        );
        Ok(found)
    }

    fn allowed_rules(&self) -> impl Iterator<Item = &'static RuleRow> + use<> {
        let Derivation { calculus, forbidden, .. } = *self.derivation;
        calculus
            .rules()
            .iter()
            .filter(move |rule| !forbidden.has(rule) && rule.kind != RuleKind::Theorem)
    }

    /// Judges the line `at`. Right or wrong, the lines below can then cite it.
    fn take(&mut self, at: usize, mut findings: Option<&mut Diagnostics>) -> Result<(), Stop> {
        self.budget.tick()?;
        let line = &self.derivation.lines[at];
        let mut judged = Err(Misstep::Unreadable.into());
        if !line.is_blank() {
            let opens = self.enter(at);
            judged = self.judge(at, opens);
            if matches!(judged, Err(LineFault { misstep: Misstep::NoRule, .. }))
                && self.is_next_case(at)
            {
                self.move_to(at, true);
                judged = self.judge(at, true);
            }
        }
        match (&judged, findings.as_deref_mut()) {
            (Err(LineFault { misstep: Misstep::Stopped(stop), .. }), _) => return Err(*stop),
            (Ok(_) | Err(LineFault { misstep: Misstep::Unreadable, .. }), _) | (_, None) => {}
            (Err(_), Some(findings)) if !findings.has_room(Severity::Error) => {
                findings.skip(Severity::Error)
            }
            (Err(fault), Some(findings)) => findings.push(self.explain(at, fault)),
        }
        let namesake = self.scopes.add(at, &self.derivation.lines);
        if let (Some(first), Some(span), Some(findings)) = (namesake, line.number_span, findings) {
            findings.add(Code::DuplicateNumber, span, || {
                Detail::new(format!("a line above has the number {} too", line.number))
                    .related(self.derivation.lines[first].span, "that line")
            });
        }
        self.footings.push(judged.as_ref().map_or(Footing::Logic, |it| self.footing(at, it)));
        self.warrants.push(judged.ok());
        Ok(())
    }

    /// Goes to the subproof of the line `at`, and says whether the line opens it.
    fn enter(&mut self, at: usize) -> bool {
        let line = &self.derivation.lines[at];
        let is_assumption = matches!(line.says, Says::Strict(_))
            || self.derivation.is_named_assumption(line)
            || (line.reason.is_none()
                && (self.range_starts.contains(&line.number) || self.turns_back(at)));
        let opens = line.depth > self.scopes.depth() || (is_assumption && line.depth > 0);
        self.move_to(at, opens);
        opens
    }

    fn move_to(&mut self, at: usize, opens: bool) {
        let line = &self.derivation.lines[at];
        let kept = self.scopes.leave_to(line.depth - usize::from(opens));
        self.index.get_mut().truncate(kept);
        if opens {
            self.scopes.open(at, line);
        }
    }

    /// The assumption of the subproof that the line `at` stands beside, and the line's own formula.
    fn beside(&self, at: usize) -> Option<(TermId, TermId)> {
        let line = &self.derivation.lines[at];
        let first = self.scopes.assumption().filter(|_| line.depth == self.scopes.depth())?;
        self.derivation.lines[first].formula().zip(line.formula())
    }

    /// Whether this line repeats the end of `A … B`, so as to start the other half of `A ↔ B`.
    fn turns_back(&self, at: usize) -> bool {
        let is_written = |term| self.derivation.formulas.find(term).is_some();
        self.beside(at).is_some_and(|(a, b)| {
            let repeats = self.derivation.lines[at - 1].formula() == Some(b);
            repeats && a != b && (is_written(Term::Iff(a, b)) || is_written(Term::Iff(b, a)))
        })
    }

    /// Whether this line, which names no rule, may be the second case after its subproof's first.
    fn is_next_case(&self, at: usize) -> bool {
        let formulas = &self.derivation.formulas;
        let is_other_case =
            |a, b| formulas.get(b) == Term::Not(a) || formulas.find(Term::Or(a, b)).is_some();
        let is_bare = self.derivation.lines[at].reason.is_none();
        is_bare && self.beside(at).is_some_and(|(a, b)| is_other_case(a, b) || is_other_case(b, a))
    }

    fn judge(&self, at: usize, opens: bool) -> Result<Warrant, LineFault> {
        let (derivation, line) = (self.derivation, &self.derivation.lines[at]);
        let of_kind =
            |kind| derivation.calculus.rules().iter().filter(move |rule| rule.kind == kind);
        let named: SmallVec<[_; 2]> = match line.name() {
            _ if matches!(line.says, Says::Unreadable) => return Err(Misstep::Unreadable.into()),
            RuleName::Unknown => return Err(Misstep::UnknownName.into()),
            RuleName::Missing if self.words.is_exercise() => return Err(Misstep::NeedsName.into()),
            RuleName::Missing if opens => of_kind(RuleKind::Assumption).collect(),
            RuleName::Missing if line.formula().is_none() => {
                return Err(Misstep::OpensNothing.into());
            }
            RuleName::Missing => return self.find_rule(at, &self.resolve(at, None)?),
            RuleName::Theorem(_) => of_kind(RuleKind::Theorem).collect(),
            RuleName::Rules(rules) => derivation.calculus.rules_in(rules).collect(),
        };
        let mut first_fault: Option<LineFault> = None;
        for rule in named {
            match self.by_named_rule(at, rule, opens) {
                Ok(warrant) => return Ok(warrant),
                Err(fault)
                    if first_fault
                        .as_ref()
                        .is_none_or(|it| matches!(it.misstep, Misstep::WrongCount))
                        || matches!(fault.misstep, Misstep::Stopped(_)) =>
                {
                    first_fault = Some(LineFault { rule: Some(rule), ..fault });
                }
                Err(_) => {}
            }
        }
        Err(first_fault.unwrap_or(Misstep::NoRule.into()))
    }

    fn by_named_rule(
        &self,
        at: usize,
        rule: &'static RuleRow,
        opens: bool,
    ) -> Result<Warrant, LineFault> {
        let line = &self.derivation.lines[at];
        match (rule.kind == RuleKind::Assumption, opens) {
            _ if self.derivation.forbidden.has(rule) => return Err(Misstep::Forbidden.into()),
            (true, true) if line.cites().is_empty() => return Ok(Warrant::new(rule, &[])),
            (true, true) => return Err(Misstep::WrongCount.into()),
            (false, true) if line.formula().is_none() || rule.kind != RuleKind::Premise => {
                return Err(Misstep::NoAssumption.into());
            }
            (true, false) => return Err(Misstep::OpensNothing.into()),
            (false, _) if line.formula().is_none() => return Err(Misstep::OpensNothing.into()),
            (false, _) => {}
        }
        let mut cited = self.resolve(at, Some(rule))?;
        if cited.is_empty() && rule.premises() != Some(0) {
            if !self.words.is_exercise()
                && let Some(warrant) = self.search(at, rule)?
            {
                return Ok(warrant);
            }
            match (rule.premises(), self.scopes.just_above()) {
                (None, _) => {}
                (Some(1), Some(above)) if self.words.is_exercise() => cited.push(above),
                _ if self.words.is_exercise() => return Err(Misstep::NeedsCitations.into()),
                _ => return Err(self.near_miss.take().unwrap_or(Misstep::NothingToCite.into())),
            }
        }
        self.attempt(at, rule, &cited)
    }

    /// What the line `at` cites, if that is in its scope.
    fn resolve(
        &self,
        at: usize,
        rule: Option<&RuleRow>,
    ) -> Result<SmallVec<[Citable; 2]>, Misstep> {
        let (mut cited, lines) = (SmallVec::new(), &self.derivation.lines);
        let wants_subproof = rule
            .and_then(|it| it.schemas.first())
            .is_some_and(|it| it.premises.iter().any(|part| part.is_subproof()));
        for &range in lines[at].cites() {
            let [first, last] = [range.first, range.last]
                .map(|it| self.scopes.line_numbered(it.0, lines).ok_or(Misstep::NotAbove(it)));
            let (first, last) = (first?, last?);
            match (self.derivation.calculus, range.is_range()) {
                (Calculus::Deduction, true) => {
                    cited.push(self.scopes.subproof(first, last).map_err(|why| why(range))?)
                }
                (_, true) if first > last => return Err(Misstep::NoSubproof(range)),
                (_, true) => cited
                    .extend((first..=last).filter(|&it| !lines[it].is_blank()).map(Citable::line)),
                (_, false) => match self.scopes.subproof(first, first) {
                    Ok(one_line) if wants_subproof => cited.push(one_line),
                    _ if self.scopes.has_in_scope(first) => cited.push(Citable::line(first)),
                    _ => return Err(Misstep::Finished(first, range)),
                },
            }
        }
        let is_unreadable = |at: usize| matches!(lines[at].says, Says::Unreadable);
        if cited.iter().any(|it: &Citable| is_unreadable(it.first) || is_unreadable(it.last)) {
            return Err(Misstep::Unreadable);
        }
        Ok(cited)
    }

    fn footing(&self, at: usize, warrant: &Warrant) -> Footing {
        match warrant.rule.kind {
            RuleKind::Premise => Footing::Premise(at),
            RuleKind::Global => Footing::Global(at),
            _ => warrant
                .cited
                .iter()
                .map(|it| self.footings[it.last])
                .max()
                .unwrap_or(Footing::Logic),
        }
    }

    fn report_unfinished(&self, findings: &mut Diagnostics) {
        let last = self.derivation.lines.iter().rfind(|line| !line.is_blank());
        let conclusion = self.derivation.formulas.of(self.words.voice.problem.question.conclusion);
        let goal = || self.words.formula(conclusion);
        let message = match last {
            Some(line) if matches!(line.says, Says::Unreadable) => return,
            Some(_) if self.derivation.ends_with(conclusion) => return,
            Some(line) if line.formula() == Some(conclusion) => {
                let first = self.scopes.assumption().map_or(line, |at| &self.derivation.lines[at]);
                format!(
                    "this derivation is unfinished: its conclusion must stand outside all \
                     subproofs, and the assumption in line {} is still open",
                    first.number
                )
            }
            Some(line) => {
                let is_alike = line
                    .formula()
                    .is_some_and(|it| self.derivation.formulas.agree_by_definition(it, conclusion));
                let note =
                    if is_alike { "; formulas are compared as they are written" } else { "" };
                format!("this derivation is unfinished: its last line must be {}{note}", goal())
            }
            None => format!("this derivation has no line yet; its last line must be {}", goal()),
        };
        findings.push(self.words.unfinished(last, message));
    }
}
