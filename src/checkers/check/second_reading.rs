//! Reads each certified theorem a second time, from its tokens alone.
//!
//! The parser and the reader are large, because they recover from errors and reuse their work. A
//! fault in them cannot make a verdict false, since a verdict prints what the kernel was given. But
//! it could make the verdict be about something else than the file says, and this catches that.

use crate::checkers::syntax::{TermLexer, TermTokenKind};
use crate::modal::{Node, NodeId, Theorem};

const KEYWORD: &str = "modalProblem";

type SpelledToken<'t> = (TermTokenKind, &'t str);

/// Whether the problem whose keyword is at `start` states just `theorem`.
pub(super) fn states(text: &str, start: u32, theorem: &Theorem) -> bool {
    let mut tokens = tokens(text, start).map(|(_, token)| token);
    if tokens.next() != Some((TermTokenKind::Name, KEYWORD)) {
        return false;
    }
    let is_named =
        argument(&mut tokens).is_some_and(|name| first_word(&name).0 == TermTokenKind::String);
    let mut written = argument(&mut tokens);
    // No formula starts as a list of axioms does.
    if written.as_ref().is_some_and(|axioms| matches!(first_word(axioms).1, "[" | "nil" | "pr")) {
        written = argument(&mut tokens);
    }
    let comparison = Comparison { theorem, matched: 0 };
    is_named && written.and_then(|tokens| comparison.run(&tokens)).is_some()
}

/// Where a problem starts that is not among those at `starts`, which are in order.
pub(super) fn overlooked(text: &str, starts: &[u32]) -> Option<u32> {
    let mentions = memchr::memmem::find_iter(text.as_bytes(), KEYWORD);
    if mentions.map(|start| start as u32).eq(starts.iter().copied()) {
        return None;
    }
    let mut keyword = None;
    for (start, (kind, word)) in tokens(text, 0).filter(|(_, (kind, _))| !is_parenthesis(*kind)) {
        if kind == TermTokenKind::String
            && keyword.is_some_and(|at| starts.binary_search(&at).is_err())
        {
            return keyword;
        }
        keyword = (word == KEYWORD).then_some(start);
    }
    None
}

fn tokens(text: &str, start: u32) -> impl Iterator<Item = (u32, SpelledToken<'_>)> {
    let code = TermLexer::new(text, start).filter(|token| token.kind != TermTokenKind::Comment);
    code.map(|token| (token.span.start, (token.kind, &text[token.span.range()])))
}

fn is_parenthesis(kind: TermTokenKind) -> bool {
    matches!(kind, TermTokenKind::OpenParen | TermTokenKind::CloseParen)
}

fn first_word<'t>(tokens: &[SpelledToken<'t>]) -> SpelledToken<'t> {
    tokens
        .iter()
        .copied()
        .find(|&(kind, _)| !is_parenthesis(kind))
        .unwrap_or((TermTokenKind::OpenParen, ""))
}

/// The next token or bracketed group. A `)` before it closes a partial application, as in `(f a) b`.
fn argument<'t>(
    tokens: &mut impl Iterator<Item = SpelledToken<'t>>,
) -> Option<Vec<SpelledToken<'t>>> {
    let (mut group, mut depth) = (Vec::new(), 0usize);
    for token in tokens.skip_while(|&(kind, _)| kind == TermTokenKind::CloseParen) {
        match token.0 {
            TermTokenKind::OpenParen | TermTokenKind::OpenList => depth += 1,
            TermTokenKind::CloseParen | TermTokenKind::CloseList => depth = depth.checked_sub(1)?,
            _ => {}
        }
        group.push(token);
        if depth == 0 {
            return Some(group);
        }
    }
    None
}

#[derive(Clone, Copy)]
enum ReadOperand<'t> {
    Word(&'t str),
    Formula(NodeId),
}

/// What has been read since a `(`: `disjuncts !! conjuncts && last`.
#[derive(Default)]
struct OpenParenthesis<'t> {
    disjuncts: Vec<NodeId>,
    conjuncts: Vec<NodeId>,
    last: Option<ReadOperand<'t>>,
}

/// Parses a formula, and expects each subformula, as it ends, to be the theorem's next one.
struct Comparison<'a> {
    theorem: &'a Theorem,
    matched: usize,
}

impl Comparison<'_> {
    fn run(mut self, tokens: &[SpelledToken]) -> Option<()> {
        let (mut group, mut outer) = (OpenParenthesis::default(), Vec::new());
        for &(kind, text) in tokens {
            match (kind, text) {
                (TermTokenKind::Name, word) => self.apply(&mut group, ReadOperand::Word(word))?,
                (TermTokenKind::And, "&&") => group.conjuncts.push(formula(group.last.take()?)?),
                (TermTokenKind::Or, "!!") => {
                    let last = group.last.take()?;
                    let conjunction = self.chain(&mut group.conjuncts, last, Node::And)?;
                    group.disjuncts.push(formula(conjunction)?);
                }
                (TermTokenKind::OpenParen, _) => outer.push(std::mem::take(&mut group)),
                (TermTokenKind::CloseParen, _) => {
                    let conjunction = self.chain(&mut group.conjuncts, group.last?, Node::And)?;
                    let whole = self.chain(&mut group.disjuncts, conjunction, Node::Or)?;
                    group = outer.pop()?;
                    self.apply(&mut group, whole)?;
                }
                _ => return None,
            }
        }
        (formula(group.last?)? == self.theorem.root()).then_some(())
    }

    /// Puts `value` after what the group has.
    fn apply<'t>(&mut self, group: &mut OpenParenthesis<'t>, value: ReadOperand<'t>) -> Option<()> {
        let Some(head) = group.last else {
            group.last = Some(value);
            return Some(());
        };
        let expected = *self.theorem.nodes().get(self.matched)?;
        let agrees = match (head, value, expected) {
            (ReadOperand::Word("++"), ReadOperand::Word(name), Node::Positive(atom))
            | (ReadOperand::Word("--"), ReadOperand::Word(name), Node::Negative(atom)) => {
                self.theorem.name(atom) == name
            }
            (ReadOperand::Word("box"), ReadOperand::Formula(body), Node::Box(operand))
            | (ReadOperand::Word("dia"), ReadOperand::Formula(body), Node::Dia(operand)) => {
                body == operand
            }
            _ => false,
        };
        group.last = Some(self.expect(expected).filter(|_| agrees)?);
        Some(())
    }

    /// Joins `operands` and `last`, nested to the right.
    fn chain<'t>(
        &mut self,
        operands: &mut Vec<NodeId>,
        mut last: ReadOperand<'t>,
        connective: fn(NodeId, NodeId) -> Node,
    ) -> Option<ReadOperand<'t>> {
        while let Some(left) = operands.pop() {
            last = self.expect(connective(left, formula(last)?))?;
        }
        Some(last)
    }

    fn expect<'t>(&mut self, node: Node) -> Option<ReadOperand<'t>> {
        let id = NodeId(self.matched as u32);
        self.matched += 1;
        (self.theorem.nodes().get(id.0 as usize) == Some(&node)).then_some(ReadOperand::Formula(id))
    }
}

fn formula(value: ReadOperand) -> Option<NodeId> {
    match value {
        ReadOperand::Formula(id) => Some(id),
        ReadOperand::Word(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checkers::check::tests::read;

    #[test]
    fn a_theorem_is_confirmed_in_its_own_spellings_and_in_no_other_text() {
        let problem = read("modalProblem \"n\" (box (++ p) && -- q !! dia (++ q) !! -- p) _.")
            .problems
            .remove(0);
        let confirms = |text: &str| {
            states(text, text.find("modal").unwrap() as u32, problem.indexes.theorem())
        };
        for same in [
            "modalProblem \"n\" [] (((box) ((++) (p))) && --q /* !! */ !! (dia (++ q) !! -- p)) _.",
            "((modalProblem (\"n\")) (pr a (n (rel x x)) :: nil)) (box (++ p) && -- q !! dia (++ q) !! -- p) _.",
        ] {
            assert!(confirms(same), "{same}");
        }
        for other in [
            "(box (++ p) && (-- q !! dia (++ q) !! -- p))",
            "((box (++ p) && -- q !! dia (++ q)) !! -- p)",
            "(box (++ p) && -- q !! dia (++ q) !! -- p !! -- p)",
            "(box (++ p) && -- q !! dia (++ q))",
            "(box (++ p) && -- q !! box (++ q) !! -- p)",
            "(box (++ p) && ++ q !! dia (++ q) !! -- p)",
            "(box (++ p) && -- q !! dia (++ r) !! -- p)",
            "(box (++ p) &+& -- q !! dia (++ q) !! -- p)",
            "(box (++ p) && -- q !! dia (++ q) !! -- p q)",
            "(++ r) (box (++ p) && -- q !! dia (++ q) !! -- p)",
        ] {
            assert!(!confirms(&format!("modalProblem \"n\" {other} _.")), "{other}");
        }
    }

    #[test]
    fn a_problem_that_was_passed_over_is_found() {
        let text =
            "modalProblem \"a\". (modalProblem) \"b\". % modalProblem \"c\"\n++ modalProblem.";
        assert_eq!(
            [&[0, 19][..], &[0], &[19]].map(|read| overlooked(text, read)),
            [None, Some(19), Some(0)]
        );
    }
}
