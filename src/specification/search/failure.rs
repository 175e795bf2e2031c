//! Why a search found no derivation.

use super::attempts::SearchEnding;
use super::claim::Translation;
use super::steps::{FailedCall, KernelRule, UselessAnswer};
use super::view::{STORED_SHOWN, ShownSequent, Viewer};
use crate::base::Limits;
use crate::specification::clauses::{Clerk, StuckGoal};

/// How many of the clauses that were tried a message names.
const CLAUSES_SHOWN: usize = 3;
const INDEXES_SHOWN: usize = 20;

impl Viewer<'_> {
    /// The cause, and then a line for each note. Nothing if a derivation was found.
    pub fn failure(&mut self, limits: &Limits) -> Option<String> {
        let step = self.failed_step();
        let mut notes =
            Vec::from_iter(step.map(|step| format!("the sequent: `{}`", self.sequent_line(step))));
        let running = crate::base::text::abbreviated(self.search.solver.running(), 40);
        let cause = match &self.searched.ending {
            SearchEnding::Found => return None,
            SearchEnding::Failed => self.explain(step?, &mut notes),
            SearchEnding::Refused(what) => {
                format!("this proof is refused, since it reaches {what}")
            }
            SearchEnding::Stopped(stop) => {
                format!(
                    "the search for this proof gave up while `{running}` was running: {}",
                    stop.describe(limits)
                )
            }
        };
        if !matches!(self.searched.ending, SearchEnding::Failed) {
            notes.extend(
                step.and_then(|step| self.call(step)).map(|call| format!("the call: `{call}`")),
            );
            let site = self.search.solver.running_clause().map(|it| self.program.site(it));
            notes.extend(site.map(|site| {
                format!("the last clause tried is at {site}: `{}`", site.clause.summary)
            }));
        }
        if matches!(self.searched.ending, SearchEnding::Stopped(_)) && !limits.are_fixed {
            notes.push(
                "if the specification loops, `check --trace` shows the steps that lead there"
                    .to_owned(),
            );
        } else if self.searched.translation == Translation::DelaysAll {
            notes.push("this is in the translation that puts `d+` before literals too".to_owned());
        }
        notes.insert(0, cause);
        Some(notes.join("\n"))
    }

    fn explain(&mut self, step: usize, notes: &mut Vec<String>) -> String {
        let formula = self.search.steps[step].formula;
        if self.search.steps[step].rule == KernelRule::None {
            return match self.formula(formula).text {
                falsity if falsity == "f⁺" => {
                    "the focus is on `f⁺`, which has no rule".to_owned()
                }
                other => format!(
                    "`{other}` is no formula of the kernel, as `p (a zero)` or `A !-! B` would be"
                ),
            };
        }
        let calls = std::mem::take(&mut self.search.failed_calls);
        let mut causes = Vec::new();
        for call in &calls {
            notes.push(format!("the call: `{}`", call.call));
            let useless = |answer| (answer, self.objection(call.clerk, answer, step));
            let answers: Vec<(&UselessAnswer, String)> = call.answers.iter().map(useless).collect();
            for (answer, _) in &answers {
                notes.push(format!(
                    "the clause at {} answers `{}`",
                    self.program.site(answer.clause),
                    answer.given
                ));
            }
            let is_stuck =
                |goal: &&StuckGoal| answers.iter().all(|(it, _)| it.clause != goal.clause);
            for StuckGoal { clause, goal, .. } in
                call.goals.iter().filter(is_stuck).take(CLAUSES_SHOWN)
            {
                notes.push(format!(
                    "the clause at {} fits, but its goal `{goal}` fails",
                    self.program.site(*clause)
                ));
            }
            causes.push(
                answers.into_iter().next().map_or_else(|| self.silence(call), |(_, why)| why),
            );
        }
        let looks_up = |call: &&FailedCall| matches!(call.clerk, Clerk::Decide | Clerk::Init);
        if calls
            .iter()
            .filter(looks_up)
            .flat_map(|call| &call.answers)
            .any(|answer| answer.named.is_empty())
        {
            let ShownSequent { stored, omitted, .. } = self.sequent(step, INDEXES_SHOWN);
            let earlier = (omitted > 0).then(|| "…".to_owned());
            let indexes = Vec::from_iter(
                earlier.into_iter().chain(stored.into_iter().map(|it| format!("`{}`", it.index))),
            );
            notes.extend(
                (indexes.len() > STORED_SHOWN)
                    .then(|| format!("the branch has the indexes {}", indexes.join(", "))),
            );
        }
        self.search.failed_calls = calls;
        format!("the {} rule fails here: {}", self.rule(step), causes.join(", and "))
    }

    fn silence(&self, call: &FailedCall) -> String {
        let name = call.clerk.predicate();
        match (self.program.defines(call.clerk), call.goals.is_empty()) {
            (false, _) if call.clerk == Clerk::AndPos => {
                "no clause defines `andPos_k` or `andPos_ke`".to_owned()
            }
            (false, _) => format!("no clause defines `{name}`"),
            (true, true) => format!("no clause of `{name}` fits the call"),
            (true, false) => format!("`{name}` has no answer"),
        }
    }

    /// Why the rule cannot use `answer`.
    fn objection(&mut self, clerk: Clerk, answer: &UselessAnswer, step: usize) -> String {
        let (given, focus) = (&answer.given, self.search.steps[step].formula);
        let mut shown = |formula| self.formula(formula).text;
        match (clerk, &answer.named[..]) {
            (Clerk::OrPos, _) => format!("the choice `{given}` is neither `left` nor `right`"),
            (Clerk::AndPos, _) => {
                format!("the direction `{given}` is neither `left-first` nor `right-first`")
            }
            (_, []) => format!("no formula is stored under the index `{given}`"),
            (Clerk::Init, &[only]) => {
                let (named, focus) = (shown(only), shown(focus));
                format!(
                    "the index `{given}` names `{named}`, which is not the negation of `{focus}`"
                )
            }
            (Clerk::Init, _) => format!(
                "none of the formulas with the index `{given}` is the negation of `{}`",
                shown(focus)
            ),
            (_, &[named, ..]) => {
                format!(
                    "the index `{given}` names `{}`, and a negative literal cannot be decided on",
                    shown(named)
                )
            }
        }
    }
}
