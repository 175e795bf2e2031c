//! Holds the steps of an exercise to the textbook's rules.
//!
//! The checker has found each step right already, from whichever premise suited it. Another line
//! may be the one that fits as it is written, so the premise is looked for again.

use crate::base::{Code, Detail, Span};
use crate::evidence::WorldId;
use crate::modal::Form;
use crate::tableau::check::branch::{Branch, FactId, Rule, Step, Target, Written};
use crate::tableau::check::explain::{Mistake, Teacher};
use crate::tableau::problem::Tableau;
use crate::tableau::problem::{Cited, Line};
use crate::tableau::problem::{Outline, Textbook, Worded};

/// Says which steps a textbook would take on one branch.
pub(crate) struct Proctor<'a> {
    pub branch: &'a Branch<'a>,
    pub textbook: &'a Textbook<'a>,
    pub tableau: &'a Tableau,
}

impl Proctor<'_> {
    /// The facts that `rows` may take their premise from: what they cite, or else any, starting
    /// with those that say what the checker's `own` premise does.
    fn candidates<'w>(
        &'w self,
        rows: &[usize],
        own: Option<FactId>,
    ) -> impl Iterator<Item = FactId> + use<'w> {
        let branch = self.branch;
        let cites = rows.iter().flat_map(|&row| self.tableau.rows[row].cites());
        let cited = Vec::from_iter(cites.flat_map(|cited| branch.all_numbered(cited.value)));
        let own = own.map(|id| branch.fact(id)).into_iter();
        let any =
            own.flat_map(|fact| branch.twins(fact.world, fact.form)).chain(branch.fact_ids().rev());
        let any = cited.is_empty().then_some(any).into_iter().flatten();
        cited.into_iter().chain(any)
    }

    /// The step that counts for `line`, which the checker's `step` gives.
    pub fn line(&self, row: usize, line: &Line, target: Target, step: Step) -> Option<Step> {
        let Proctor { branch, textbook, .. } = self;
        let own = textbook.of_line(line);
        let source = line.citation.as_ref().map(|citation| &citation.source);
        let from_line = |premise: FactId| {
            let found = branch.gives(premise, target, line.form)?;
            let rule = textbook.allows(found.rule, branch.worded(premise)?, own)?;
            Some(Step { rule, ..found })
        };
        let from_statement = || {
            let member =
                textbook.denial.get(&own).filter(|_| target == Target::Used(WorldId::ROOT))?;
            Some(Step::from(Rule::Repeat, FactId(*member as u32)))
        };
        let from_global = || {
            let is_global = matches!(target, Target::Used(_)) && textbook.globals.contains(&own);
            is_global.then_some(Step::alone(Rule::Global))
        };
        // If the checker has spent no world on the line, a textbook may not need to either.
        let may_spend = branch.spends(step, target);
        let steps = || self.candidates(&[row], step.premise).filter_map(from_line);
        let from_lines = || {
            steps().find(|&it| may_spend || !branch.spends(it, target)).or_else(|| steps().next())
        };
        match source {
            None => from_statement().or_else(from_global).or_else(from_lines),
            Some(Cited::Lines(_)) => from_lines().filter(|_| step.rule != Rule::Syllogism),
            Some(Cited::Global) => from_global(),
            Some(Cited::Theorem { .. } | Cited::UnknownName) => None,
        }
    }

    /// The same for a split of `world` into the items that start at `rows`.
    pub fn split(
        &self,
        rows: &[usize],
        world: WorldId,
        sides: [Form; 2],
        step: Step,
    ) -> Option<Step> {
        let Proctor { branch, textbook, .. } = self;
        let item = |number: usize| textbook.of(Written::Row(*rows.get(number)?));
        self.candidates(rows, step.premise).find_map(|premise| {
            let is_allowed = textbook.allows_split(branch.worded(premise)?, item(0)?, item(1));
            branch.splits(premise, world, sides).filter(|_| is_allowed)
        })
    }

    /// An edge to a new world needs a diamond that is written as one.
    pub fn allows_edge(&self, row: usize, step: Step) -> bool {
        let branch = self.branch;
        let (Rule::Diamond, Some(premise)) = (step.rule, step.premise) else { return true };
        let content = |id: FactId| (branch.fact(id).world, branch.fact(id).form);
        let is_diamond = |id| content(id) == content(premise) && branch.is_worded_as_diamond(id);
        self.candidates(&[row], step.premise).any(is_diamond)
    }

    /// The pair that counts for the `×` at `row`, where `pair` closes the branch.
    pub fn closure(&self, row: usize, pair: [FactId; 2]) -> Option<[FactId; 2]> {
        let (branch, own) = (self.branch, &self.tableau.rows[row]);
        match *own.cites() {
            [] => branch.allowed_clash(),
            [only] => {
                branch.all_numbered(only.value).find_map(|id| branch.written_contradiction(id))
            }
            _ => Some(pair).filter(|&pair| branch.closes_as_written(pair)),
        }
    }
}

impl Textbook<'_> {
    /// The checker's `rule` leads from `premise` to `line`. This is the rule by which a textbook
    /// does so too, if it has one.
    fn allows(&self, rule: Rule, premise: Worded, line: Worded) -> Option<Rule> {
        let outline = self.outline(premise);
        let is_allowed = match (rule, outline) {
            (Rule::Repeat | Rule::Carry | Rule::Substitution, _) if line == premise => true,
            (Rule::Repeat, Outline::DoubleNegation(rest)) => {
                return (line == rest).then_some(Rule::Negation);
            }
            (Rule::Repeat, Outline::Box(..) | Outline::Diamond(..)) => {
                let is_dual = line.negations == 0 && self.outline(line) == outline;
                return is_dual.then_some(Rule::Negation);
            }
            (Rule::Conjunct | Rule::IffSide, Outline::Both(parts)) => parts.contains(&line),
            (Rule::Conjunct, Outline::Cases(_)) => self.is_direction(premise, line),
            (Rule::IffSide, Outline::Cases(items)) => items.as_flattened().contains(&line),
            (Rule::Box | Rule::SerialBox, Outline::Box(_, operand))
            | (Rule::Diamond, Outline::Diamond(_, operand)) => line == operand,
            (Rule::BoxToDiamond, Outline::Box(modality, operand)) => {
                line.negations == premise.negations
                    && self.outline(line) == Outline::Diamond(modality, operand)
            }
            _ => false,
        };
        is_allowed.then_some(rule)
    }
}

impl Teacher<'_> {
    pub fn not_textbook(&self, span: Span, rule: Rule, unwritten: Option<FactId>) -> Mistake {
        let message = match rule {
            _ if unwritten.is_some() => {
                "an exercise starts with each premise and the negated conclusion, as they are stated, and one of them is not written above"
            }
            Rule::Close => {
                "in an exercise, a branch closes only on a formula and its negation, as they are written"
            }
            Rule::Cut => "an exercise allows no cut; a split is on a line above",
            Rule::Syllogism => "an exercise allows no modus ponens or other short cut past a split",
            Rule::Theorem => "an exercise allows no cited theorem",
            _ => {
                "in an exercise, each line is one textbook rule on a formula as it is written, and this is not"
            }
        };
        let detail = Detail::new(message)
            .related(unwritten.and_then(|id| self.span_of(id)), "it is stated here");
        Mistake::new(Code::NotTextbook, span, detail)
    }
}
