//! Finds the rule and the citations that a line leaves out.

use rustc_hash::FxHashMap;

use super::attempt::Misstep;
use super::{Footing, LineChecker, LineFault};
use crate::base::Stop;
use crate::statement::{Term, TermId};
use crate::tableau::check::derivation::{Citable, Warrant};
use crate::tableau::problem::derivation::{
    Derivation, Instantiation, RuleKind, RuleRow, RuleSchema, SchemaPart,
};

/// A rule without a schema looks at so many lines above, since no index tells which might fit.
const NEAREST_LINES: usize = 100;
/// For one premise of a schema.
const MOST_CANDIDATES: usize = 1000;

/// What is in scope, filed so that a premise is found without a look at every line.
#[derive(Default)]
pub(super) struct CitableIndex {
    /// Under each key, places among the visible.
    filed: FxHashMap<CitableKey, Vec<usize>>,
    /// For each of the visible that is filed, its keys.
    keys: Vec<[Option<CitableKey>; 3]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CitableKey {
    Line(TermId),
    /// A line with this connective, which has this formula as its first or second operand.
    Operand(Term, usize, TermId),
    /// A subproof with this last line.
    Subproof(TermId),
    /// Nothing is filed here: the formula that is sought is written nowhere.
    Unwritten,
}

impl CitableIndex {
    pub fn truncate(&mut self, kept: usize) {
        for key in self.keys.drain(kept.min(self.keys.len())..).flatten().flatten() {
            self.filed.entry(key).or_default().pop();
        }
    }

    fn catch_up(&mut self, visible: &[Citable], derivation: &Derivation) {
        for (place, cited) in visible.iter().enumerate().skip(self.keys.len()) {
            let keys = match derivation.lines[cited.last].formula() {
                None => [None; 3],
                Some(last) if cited.is_subproof => [Some(CitableKey::Subproof(last)), None, None],
                Some(formula) => {
                    let term = derivation.formulas.get(formula);
                    let operand = |n| {
                        Some(CitableKey::Operand(term.connective(), n, term.operands().nth(n)?))
                    };
                    [Some(CitableKey::Line(formula)), operand(0), operand(1)]
                }
            };
            keys.into_iter()
                .flatten()
                .for_each(|key| self.filed.entry(key).or_default().push(place));
            self.keys.push(keys);
        }
    }
}

/// The line that is to be given, and by which schema.
#[derive(Clone, Copy)]
struct SoughtStep {
    at: usize,
    rule: &'static RuleRow,
    schema: &'static RuleSchema,
}

impl LineChecker<'_> {
    /// The first rule that gives the line from `cited` or, without those, from any lines. One that
    /// needs no premise of the statement is preferred, so that the line can be necessitated.
    pub(super) fn find_rule(&self, at: usize, cited: &[Citable]) -> Result<Warrant, LineFault> {
        let (mut on_premise, mut near_miss) = (None, None);
        let may_be_necessitated = self.allowed_rules().any(|it| it.kind == RuleKind::Necessitation);
        for rule in self.allowed_rules() {
            if on_premise.is_some() && rule.kind == RuleKind::Consequence {
                continue;
            }
            self.near_miss.take();
            let found = if cited.is_empty() {
                self.search(at, rule)?
            } else {
                self.tried(at, rule, cited)?
            };
            near_miss = near_miss.or(self.near_miss.take());
            match found {
                Some(it)
                    if may_be_necessitated
                        && matches!(self.footing(at, &it), Footing::Premise(_)) =>
                {
                    on_premise.get_or_insert(it);
                }
                Some(warrant) => return Ok(warrant),
                None => {}
            }
        }
        let no_rule = LineFault { rule: None, cited: cited.into(), misstep: Misstep::NoRule };
        on_premise.ok_or_else(|| near_miss.unwrap_or(no_rule))
    }

    /// Finds what `rule` needs to give the line `at`.
    pub(super) fn search(
        &self,
        at: usize,
        rule: &'static RuleRow,
    ) -> Result<Option<Warrant>, Stop> {
        let Some(formula) = self.derivation.lines[at].formula() else { return Ok(None) };
        self.near_miss.take();
        let nearest = self.scopes.visible.iter().rev().take(NEAREST_LINES).copied();
        match rule.premises() {
            Some(0) => self.tried(at, rule, &[]),
            None => self.consequence(at, rule, &Vec::from_iter(nearest)),
            Some(_) if rule.schemas.is_empty() => {
                let likely = nearest.filter(|&line| self.may_give(rule.kind, line, formula));
                first_found(likely, |line| self.tried(at, rule, &[line]))
            }
            Some(_) => {
                self.index.borrow_mut().catch_up(&self.scopes.visible, self.derivation);
                first_found(&rule.schemas, |schema| {
                    let pattern = schema.conclusion.last();
                    match pattern.and_then(|it| {
                        schema.fit(&self.derivation.formulas, it, formula, Default::default())
                    }) {
                        Some(known) => {
                            self.complete(SoughtStep { at, rule, schema }, known, [None; 3])
                        }
                        None => Ok(None),
                    }
                })
            }
        }
    }

    /// A quick test, which most lines fail, of whether a rule without a schema gives `formula`.
    fn may_give(&self, kind: RuleKind, cited: Citable, formula: TermId) -> bool {
        let Some(source) = self.derivation.lines[cited.first].formula() else { return false };
        let (terms, formulas) =
            (&self.words.voice.problem.question.terms, &self.derivation.formulas);
        let is_boxed =
            |plain, whole| matches!(formulas.get(whole), Term::Box(_, it) if it == plain);
        match (kind, formulas.get(source), formulas.get(formula)) {
            (RuleKind::Definition, ..) => terms.form(source) == terms.form(formula),
            (RuleKind::Distribution, Term::Implies(plain, _), Term::Implies(whole, _)) => {
                is_boxed(plain, whole) || matches!(formulas.get(whole), Term::And(..))
            }
            (RuleKind::Distribution, ..) => is_boxed(source, formula),
            _ => true,
        }
    }

    pub(super) fn tried(
        &self,
        at: usize,
        rule: &'static RuleRow,
        cited: &[Citable],
    ) -> Result<Option<Warrant>, Stop> {
        match self.attempt(at, rule, cited) {
            Err(LineFault { misstep: Misstep::Stopped(stop), .. }) => Err(stop),
            attempt => Ok(attempt.ok()),
        }
    }

    /// Finds the premises that are not `chosen` yet.
    fn complete(
        &self,
        sought: SoughtStep,
        known: Instantiation,
        chosen: [Option<Citable>; 3],
    ) -> Result<Option<Warrant>, Stop> {
        let SoughtStep { at, rule, schema } = sought;
        let missing = || (0..schema.premises.len()).filter(|&premise| chosen[premise].is_none());
        let with = |premise: usize, cited: Citable| {
            self.budget.tick()?;
            let Some(known) = self.fit(schema, &schema.premises[premise], cited, known) else {
                return Ok(None);
            };
            let mut chosen = chosen;
            chosen[premise] = Some(cited);
            self.complete(sought, known, chosen)
        };
        if missing().next().is_none() {
            return self.tried(at, rule, &Vec::from_iter(chosen.into_iter().flatten()));
        }
        let index = self.index.borrow();
        let filed = missing().filter_map(|premise| {
            let key = self.key(schema, &schema.premises[premise], known)?;
            Some((premise, index.filed.get(&key).map_or(&[][..], |places| places)))
        });
        match filed.min_by_key(|(_, places)| places.len()) {
            Some((premise, places)) => {
                first_found(places.iter().rev().take(MOST_CANDIDATES), |&it| {
                    with(premise, self.scopes.visible[it])
                })
            }
            None => first_found(self.scopes.visible.iter().rev().take(MOST_CANDIDATES), |&cited| {
                first_found(missing(), |premise| with(premise, cited))
            }),
        }
    }

    /// What `part` must be filed under, if enough of it is `known`.
    fn key(
        &self,
        schema: &RuleSchema,
        part: &SchemaPart,
        known: Instantiation,
    ) -> Option<CitableKey> {
        let settled = |pattern, key: &dyn Fn(TermId) -> CitableKey| {
            let found = || schema.find(&self.derivation.formulas, pattern, known);
            schema.is_settled(pattern, known).then(|| found().map_or(CitableKey::Unwritten, key))
        };
        let last = part.last()?;
        if part.is_subproof() {
            return settled(last, &CitableKey::Subproof);
        }
        let top = schema.get(last);
        let by_operand =
            |(n, operand)| settled(operand, &|it| CitableKey::Operand(top.connective(), n, it));
        settled(last, &CitableKey::Line).or_else(|| top.operands().enumerate().find_map(by_operand))
    }

    /// Some of the `nearest` lines that give the line `at` by `PL`, none of which can be left out.
    fn consequence(
        &self,
        at: usize,
        rule: &'static RuleRow,
        nearest: &[Citable],
    ) -> Result<Option<Warrant>, Stop> {
        let counts = [0, 1, 2, 8, NEAREST_LINES].map(|count| count.min(nearest.len()));
        let Some(mut best) = first_found(counts, |count| self.tried(at, rule, &nearest[..count]))?
        else {
            return Ok(None);
        };
        // What comes first is left out first: lines that rest on premises, and then the farthest.
        let mut cited = best.cited.to_vec();
        cited.sort_by_key(|it| (!matches!(self.footings[it.first], Footing::Premise(_)), it.first));
        let mut chunk = cited.len();
        while chunk > 1 {
            chunk = chunk.div_ceil(2);
            let mut start = 0;
            while start < cited.len() {
                let fewer = [&cited[..start], &cited[cited.len().min(start + chunk)..]].concat();
                match self.tried(at, rule, &fewer)? {
                    Some(_) => cited = fewer,
                    None => start += chunk,
                }
            }
        }
        cited.sort_by_key(|it| it.first);
        best = self.tried(at, rule, &cited)?.unwrap_or(best);
        Ok(Some(best))
    }
}

/// The first warrant that `find` gives for one of `items`.
fn first_found<T>(
    items: impl IntoIterator<Item = T>,
    mut find: impl FnMut(T) -> Result<Option<Warrant>, Stop>,
) -> Result<Option<Warrant>, Stop> {
    items.into_iter().find_map(|item| find(item).transpose()).transpose()
}
