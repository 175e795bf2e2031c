//! Holds the steps of an exercise to the textbook's rules.
//!
//! The checker has found each step right already, from whichever premise suited it. Another line
//! may be the one that fits as it is written, so the premise is looked for again.

use super::branch::{Branch, FactId, Key, Written};
use super::mistakes::{Mistake, Teacher};
use super::rules::{Rule, Step, Target};
use super::walk::Walk;
use crate::base::{Code, Detail, Span};
use crate::modal::Form;
use crate::tableau::problem::{Cited, Line};
use crate::tableau::problem::{Outline, Textbook, Worded};

/// How many lines of one world with the same normal form are told apart.
const MOST_TWINS: usize = 64;

impl Textbook<'_> {
    /// `None` for an edge.
    fn of(&self, written: Written) -> Option<Worded> {
        let question = self.question;
        match written {
            Written::Denial(number) => Some(match question.premises.get(number) {
                Some(&premise) => self.worded[premise],
                None => self.worded[question.conclusion].negated(),
            }),
            Written::Row(row) => Some(self.of_line(self.tableau?.rows[row].line()?)),
            Written::Nowhere => None,
        }
    }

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

impl Branch<'_> {
    /// How the line `id` is written, under an exercise. The statement's own formulas are no lines.
    pub fn worded(&self, id: FactId) -> Option<Worded> {
        let written = self.fact(id).written;
        self.textbook.as_ref()?.of(written).filter(|_| matches!(written, Written::Row(_)))
    }

    /// The facts of `world` with the normal form `form`, the latest first.
    fn twins(&self, world: u32, form: Form) -> impl Iterator<Item = FactId> {
        self.facts_under(Key::Fact(world, form)).take(MOST_TWINS)
    }

    /// The latest line that has just `formula` in `world`.
    pub(super) fn line_with(&self, world: u32, formula: Worded) -> Option<FactId> {
        let form = self.textbook.as_ref()?.form(formula);
        self.twins(world, form).find(|&id| self.worded(id) == Some(formula))
    }

    /// Whether no later fact says the same as `id`. Under an exercise, that is in the same words.
    pub fn is_latest(&self, id: FactId) -> bool {
        let fact = self.fact(id);
        match self.textbook.as_ref().and_then(|textbook| textbook.of(fact.written)) {
            Some(formula) => self.line_with(fact.world, formula).is_none_or(|line| line == id),
            None => self.find(fact.world, fact.form) == Some(id),
        }
    }

    /// The premises and the negated conclusion that no line has yet.
    pub fn unwritten_denial(&self) -> impl Iterator<Item = FactId> {
        self.fact_ids().take(self.statement.premises.len() + 1).filter(|&id| self.is_latest(id))
    }

    /// Whether a book closes a branch on these two lines. `⊥` makes a pair with itself.
    fn closes_as_written(&self, pair: [FactId; 2]) -> bool {
        let [Some(a), Some(b)] = pair.map(|id| self.worded(id)) else { return false };
        if pair[0] == pair[1] { a.negations <= 1 } else { a == b.negated() || b == a.negated() }
    }

    /// [`Branch::contradiction`], among the pairs on which a book closes.
    fn written_contradiction(&self, id: FactId) -> Option<[FactId; 2]> {
        let fact = self.fact(id);
        let itself = (fact.form == Form::FALSE).then_some(id);
        let others = itself.into_iter().chain(self.twins(fact.world, !fact.form));
        others
            .map(|other| [id.min(other), id.max(other)])
            .find(|&pair| self.closes_as_written(pair))
    }

    /// A pair on which the author may close the branch.
    pub fn allowed_clash(&self) -> Option<[FactId; 2]> {
        match self.textbook {
            Some(_) => self.facts_under(Key::Clash).find_map(|id| self.written_contradiction(id)),
            None => self.clash(),
        }
    }
}

impl Walk<'_> {
    /// The facts that `rows` may take their premise from: what they cite, or else any, starting
    /// with those that say what the checker's `own` premise does.
    fn candidates<'w>(
        &'w self,
        rows: &[usize],
        own: Option<FactId>,
    ) -> impl Iterator<Item = FactId> + use<'w> {
        let branch = self.branch();
        let cites = rows.iter().flat_map(|&row| self.tableau.rows[row].cites());
        let cited = Vec::from_iter(cites.flat_map(|cited| branch.all_numbered(cited.value)));
        let own = own.map(|id| branch.fact(id)).into_iter();
        let any =
            own.flat_map(|fact| branch.twins(fact.world, fact.form)).chain(branch.fact_ids().rev());
        let any = cited.is_empty().then_some(any).into_iter().flatten();
        cited.into_iter().chain(any)
    }

    /// The step that counts for `line`, which `step` gives. A mistake is reported.
    pub fn textbook_line(&mut self, row: usize, line: &Line, step: Step) -> Step {
        let (branch, target) = (self.branch(), self.target(line));
        let Some(textbook) = &branch.textbook else { return step };
        let own = textbook.of_line(line);
        let source = line.citation.as_ref().map(|citation| &citation.source);
        let from_line = |premise: FactId| {
            let found = branch.gives(premise, target, line.form)?;
            let rule = textbook.allows(found.rule, branch.worded(premise)?, own)?;
            Some(Step { rule, ..found })
        };
        let from_statement = || {
            let member = textbook.denial.get(&own).filter(|_| target == Target::Used(0))?;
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
        let allowed = match source {
            None => from_statement().or_else(from_global).or_else(from_lines),
            Some(Cited::Lines(_)) => from_lines().filter(|_| step.rule != Rule::Syllogism),
            Some(Cited::Global) => from_global(),
            Some(Cited::Theorem { .. } | Cited::UnknownName) => None,
        };
        allowed.unwrap_or_else(|| self.refuse(line.signed_span, step))
    }

    /// The same for a split of `world` into the items that start at `rows`.
    pub fn textbook_split(
        &mut self,
        rows: &[usize],
        world: u32,
        sides: [Form; 2],
        step: Step,
    ) -> Step {
        let branch = self.branch();
        let Some(textbook) = &branch.textbook else { return step };
        let item = |number: usize| textbook.of(Written::Row(*rows.get(number)?));
        let allowed = self.candidates(rows, step.premise).find_map(|premise| {
            let is_allowed = textbook.allows_split(branch.worded(premise)?, item(0)?, item(1));
            branch.splits(premise, world, sides).filter(|_| is_allowed)
        });
        allowed.unwrap_or_else(|| self.refuse(self.tableau.rows[rows[0]].span, step))
    }

    /// An edge to a new world needs a diamond that is written as one.
    pub fn textbook_edge(&mut self, row: usize, step: Step) {
        let branch = self.branch();
        let (Some(textbook), Rule::Diamond, Some(premise)) =
            (&branch.textbook, step.rule, step.premise)
        else {
            return;
        };
        let content = |id: FactId| (branch.fact(id).world, branch.fact(id).form);
        let is_diamond = |id: FactId| {
            let outline = branch.worded(id).map(|formula| textbook.outline(formula));
            content(id) == content(premise) && matches!(outline, Some(Outline::Diamond(..)))
        };
        if !self.candidates(&[row], step.premise).any(is_diamond) {
            self.refuse(self.tableau.rows[row].span, step);
        }
    }

    /// The pair that counts for the `×` at `row`, where `pair` closes the branch.
    pub fn textbook_closure(&mut self, row: usize, pair: [FactId; 2]) -> [FactId; 2] {
        let (branch, own) = (self.branch(), &self.tableau.rows[row]);
        if branch.textbook.is_none() {
            return pair;
        }
        let allowed = match *own.cites() {
            [] => branch.allowed_clash(),
            [only] => {
                branch.all_numbered(only.value).find_map(|id| branch.written_contradiction(id))
            }
            _ => Some(pair).filter(|&pair| branch.closes_as_written(pair)),
        };
        if self.has_written_statement(row) && allowed.is_none() {
            self.refuse(own.span, Step::alone(Rule::Close));
        }
        allowed.unwrap_or(pair)
    }

    /// Whether the branch that ends at `row` has the lines that an exercise starts with.
    pub fn has_written_statement(&mut self, row: usize) -> bool {
        let branch = self.branch();
        let missing = branch.textbook.as_ref().and_then(|_| branch.unwritten_denial().next());
        if let Some(missing) = missing {
            self.refuse(self.tableau.rows[row].span, Step::from(Rule::Close, missing));
        }
        missing.is_none()
    }

    /// Reports that `step` is right, but no step of a textbook, and gives it back.
    fn refuse(&mut self, span: Span, step: Step) -> Step {
        // Below a wrong line, the branch also has what that line was meant to be.
        if self.branch().has(Key::Flawed) {
            return step;
        }
        let is_unwritten = |&id: &FactId| self.branch().unwritten_denial().any(|it| it == id);
        let unwritten = step.premise.filter(is_unwritten);
        // One error is enough for all that the missing first lines would have given.
        if unwritten.is_none() || !std::mem::replace(&mut self.has_missed_statement, true) {
            self.report(|teacher| teacher.not_textbook(span, step.rule, unwritten));
        }
        step
    }
}

impl Teacher<'_> {
    fn not_textbook(&self, span: Span, rule: Rule, unwritten: Option<FactId>) -> Mistake {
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
