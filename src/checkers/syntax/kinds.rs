//! What a clause is for, told from how it starts.

use super::lexer::{TermLexer, TermTokenKind};
use super::tree::Tree;
use super::vocabulary::{Word, is_declaration};
use crate::base::Span;
use crate::base::text::closest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClauseKind {
    Declaration,
    /// Or what may be meant as one. Taken for a rule, a mistyped problem would get no verdict.
    Problem,
    /// A clause of a specification.
    Rule,
}

impl Tree {
    pub fn clause_kind(&self, clause: Span) -> ClauseKind {
        let mut words = self.words(clause);
        let (first, keyword) = (words.next().unwrap_or_default(), Word::ModalProblem.text());
        if is_declaration(first) {
            return ClauseKind::Declaration;
        }
        let is_like_problem = first == keyword
            || closest(first, [keyword]).is_some()
            || (first.to_lowercase().contains("problem")
                && words.next().is_some_and(|it| it.starts_with('"')));
        // Whatever its keyword, a problem has a name and a literal.
        let states_theorem = || {
            self.words(clause).nth(1).is_some_and(|name| name.starts_with('"'))
                && self.words(clause).any(|word| word == "++" || word == "--")
        };
        if is_like_problem || states_theorem() { ClauseKind::Problem } else { ClauseKind::Rule }
    }

    pub fn first_word(&self, clause: Span) -> &str {
        self.words(clause).next().unwrap_or_default()
    }

    fn words(&self, clause: Span) -> impl Iterator<Item = &str> {
        let tokens = TermLexer::new(&self.text()[..clause.end as usize], clause.start);
        let words = tokens.filter(|token| {
            !matches!(token.kind, TermTokenKind::Comment | TermTokenKind::OpenParen)
        });
        words.map(|token| &self.text()[token.span.range()])
    }
}
