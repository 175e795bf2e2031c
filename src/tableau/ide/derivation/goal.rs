//! The goal in a derivation: the lines in scope and the conclusion, or the two sides of a sequent.

use super::InDerivation;
use crate::base::Diagnostic;
use crate::language::editor::{FACTS_SHOWN, Goal, GoalFormula, GoalRole, GoalWorld};
use crate::tableau::check::derivation::Citable;
use crate::tableau::draw::LINE_WIDTH;
use crate::tableau::problem::derivation::{Calculus, SequentSide};

impl InDerivation<'_> {
    /// `errors` are those of the problem. Above the first line, the goal is that of the first wrong
    /// one, or else of the first that is open, or else of the last.
    pub fn goal(self, errors: &[Diagnostic], offset: u32) -> Option<Goal> {
        let (lines, words) = (&self.derivation.lines, self.symbols());
        let is_tree = self.derivation.calculus == Calculus::Sequents;
        let mut at = self
            .line_near(offset)
            .or_else(|| errors.iter().find_map(|error| self.derivation.line_at(error.span.start)))
            .or_else(|| self.traced().open.first().copied())
            .or(if is_tree { lines.first().map(|_| 0) } else { lines.len().checked_sub(1) });
        if is_tree {
            at = at.map(|at| lines[at].parent.filter(|_| lines[at].is_blank()).unwrap_or(at));
        }
        let (line, warrant) =
            (at.map(|at| &lines[at]), at.and_then(|at| self.traced().warrant(at)));
        let description = match line.zip(warrant) {
            Some((line, warrant)) => format!(
                "{} {}.",
                words.reason(warrant, line),
                words.meaning_here(warrant).replace('`', "")
            ),
            None if !is_tree => "These lines are in scope here.".to_owned(),
            None if at.is_some_and(|at| !self.traced().open.contains(&at)) => {
                "No rule leads on from here.".to_owned()
            }
            None => "This sequent is still to be proved.".to_owned(),
        };
        let (worlds, omitted) = if is_tree { self.sides(at?) } else { self.in_scope(at) };
        let span = line.map_or(self.context.problem.header.head, |line| line.span);
        let error =
            errors.iter().find(|error| span.covers(error.span)).map(|error| error.message.clone());
        Some(Goal { span, description, error, worlds, relation: Vec::new(), omitted })
    }

    fn sides(self, at: usize) -> (Vec<GoalWorld>, usize) {
        let (words, members) =
            (self.symbols(), self.derivation.lines[at].members().unwrap_or_default());
        let row = |side: SequentSide| {
            let own = members.iter().filter(|(member, _)| member.side() == side).take(FACTS_SHOWN);
            let formula = |&(member, span): &(_, _)| GoalFormula {
                text: words.member(member, words.printer(LINE_WIDTH)),
                role: None,
                span,
            };
            GoalWorld { prefix: side.word().to_owned(), formulas: own.map(formula).collect() }
        };
        let rows = Vec::from([SequentSide::Left, SequentSide::Right].map(row));
        let shown: usize = rows.iter().map(|row| row.formulas.len()).sum();
        (rows, members.len() - shown)
    }

    /// A row for each line or subproof that the line `at` can cite, for itself, and for the conclusion.
    fn in_scope(self, at: Option<usize>) -> (Vec<GoalWorld>, usize) {
        let (words, lines, question) =
            (self.symbols(), &self.derivation.lines, &self.context.problem.question);
        let used =
            at.and_then(|at| self.traced().warrant(at)).map_or(&[][..], |warrant| &warrant.cited);
        let row = |(cited, is_outside): (Citable, bool)| {
            let [first, last] =
                [cited.first, cited.last].map(|it| words.content(&lines[it], LINE_WIDTH));
            let role = match () {
                _ if Some(cited.first) == at => Some(GoalRole::Added),
                _ => used.contains(&cited).then_some(GoalRole::Used),
            };
            let text = if cited.is_subproof { format!("{first} … {last}") } else { last };
            let prefix =
                format!("{}{}", if is_outside { "outside " } else { "" }, words.citation(cited));
            GoalWorld {
                prefix,
                formulas: vec![GoalFormula { text, role, span: lines[cited.first].span }],
            }
        };
        let visible = at.map_or(Vec::new(), |at| self.traced().scopes.visible_from(at, lines));
        let omitted = visible.len().saturating_sub(FACTS_SHOWN);
        let mut rows = Vec::from_iter(visible.into_iter().take(FACTS_SHOWN).rev().map(row));
        let (text, span) = (
            words.printer(LINE_WIDTH).term(&question.terms, question.conclusion),
            question.terms.span(question.conclusion),
        );
        rows.push(GoalWorld {
            prefix: "goal".to_owned(),
            formulas: vec![GoalFormula { text, role: None, span }],
        });
        (rows, omitted)
    }
}
