//! Reads a theorem, and says what is wrong with one that cannot be read.

use std::sync::Arc;

use super::reader::ClauseReader;
use super::reuse;
use super::reuse::Subformulas;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Edit, Shift, Span};
use crate::checkers::problem::{Problem, Sources, UNREADABLE_ATOM};
use crate::checkers::syntax::{
    Application, GroupId, PrologTerm, TermTokenKind, TermView, TokenSymbol, Word,
};
use crate::modal::{Atom, Node, NodeId, Theorem};

const CONNECTIVES: [Word; 4] = [Word::Positive, Word::Negative, Word::Box, Word::Dia];

enum TheoremTask<'t> {
    Read(PrologTerm<'t>),
    Unary(fn(NodeId) -> Node, PrologTerm<'t>),
    Binary(fn(NodeId, NodeId) -> Node, PrologTerm<'t>),
}

/// The theorem, and the span of each of its nodes. A missing one is an unreadable part at `end`.
pub(super) fn read<'t>(
    reader: &mut ClauseReader<'t>,
    term: Option<PrologTerm<'t>>,
    end: u32,
    earlier: Option<&Problem>,
) -> (Arc<Theorem>, Vec<Span>, Sources) {
    if let Some(whole) = earlier.zip(term).and_then(|(earlier, term)| reuse::theorem(earlier, term))
    {
        return whole;
    }
    let subformulas = earlier.map(|earlier| Subformulas::of(earlier, reader.tree.group_count()));
    let mut theorem = TheoremReader {
        reader,
        theorem: Theorem::default(),
        spans: Vec::new(),
        sources: Sources::default(),
    };
    let mut tasks = Vec::from_iter(term.map(TheoremTask::Read));
    let mut operands: Vec<NodeId> = Vec::new();
    while let Some(task) = tasks.pop() {
        let (node, term) = match task {
            TheoremTask::Read(term)
                if subformulas.as_ref().is_some_and(|known| theorem.copy(known, term)) =>
            {
                operands.push(theorem.theorem.root());
                continue;
            }
            TheoremTask::Read(term) => match theorem.split(term, &mut tasks) {
                Ok(None) => continue,
                Ok(literal) => (literal, term),
                Err(UnreadableTheorem) => (None, term),
            },
            TheoremTask::Unary(connective, term) => (operands.pop().map(connective), term),
            TheoremTask::Binary(connective, term) => (
                operands.pop().zip(operands.pop()).map(|(right, left)| connective(left, right)),
                term,
            ),
        };
        operands.push(theorem.add(node, term.span(), term.group()));
    }
    if operands.is_empty() {
        theorem.add(None, Span::empty(end), None);
    }
    let TheoremReader { reader, theorem, spans, sources } = theorem;
    sources.atoms.iter().for_each(|symbol| reader.atoms[symbol.0 as usize] = None);
    (Arc::new(theorem), spans, sources)
}

struct UnreadableTheorem;

struct TheoremReader<'r, 't> {
    reader: &'r mut ClauseReader<'t>,
    theorem: Theorem,
    spans: Vec<Span>,
    sources: Sources,
}

impl<'t> TheoremReader<'_, 't> {
    /// Adds a node, or else one that stands for an unreadable part.
    #[inline]
    fn add(&mut self, node: Option<Node>, span: Span, group: Option<GroupId>) -> NodeId {
        let node = node.unwrap_or_else(|| {
            self.reader.is_sound = false;
            self.reader.flaws.push(span.start);
            // It has no token, so any will do.
            self.sources.atoms.push(TokenSymbol(0));
            Node::Positive(self.theorem.add_atom(UNREADABLE_ATOM.into()))
        });
        self.spans.push(span);
        self.sources.groups.push(group);
        self.theorem.add(node)
    }

    /// Adds the subformula `term` as it was read before, if it was, and says whether it did.
    fn copy(&mut self, known: &Subformulas, term: PrologTerm) -> bool {
        let Some(ids) = known.nodes(term) else { return false };
        let Problem { subformulas, sources, indexes, .. } = known.earlier;
        let shift = Shift::between(subformulas[*ids.end()], term.span());
        let (first, base) = (*ids.start() as u32, self.spans.len() as u32);
        let moved = |id: NodeId| NodeId(id.0 - first + base);
        for id in ids {
            let node = match indexes.theorem().nodes()[id] {
                Node::Positive(atom) => {
                    Node::Positive(self.atom_named(sources.atoms[atom.0 as usize]))
                }
                Node::Negative(atom) => {
                    Node::Negative(self.atom_named(sources.atoms[atom.0 as usize]))
                }
                Node::Or(a, b) => Node::Or(moved(a), moved(b)),
                Node::And(a, b) => Node::And(moved(a), moved(b)),
                Node::Box(a) => Node::Box(moved(a)),
                Node::Dia(a) => Node::Dia(moved(a)),
            };
            self.add(Some(node), shift.of(subformulas[id]), sources.groups[id]);
        }
        true
    }

    #[inline]
    fn atom_named(&mut self, symbol: TokenSymbol) -> Atom {
        *self.reader.atoms[symbol.0 as usize].get_or_insert_with(|| {
            self.sources.atoms.push(symbol);
            self.theorem.add_atom(self.reader.tree.name(symbol).clone())
        })
    }

    /// Returns a literal, or else queues the term's operands and its connective.
    fn split(
        &mut self,
        term: PrologTerm<'t>,
        tasks: &mut Vec<TheoremTask<'t>>,
    ) -> Result<Option<Node>, UnreadableTheorem> {
        let (tree, bare) = (self.reader.tree, term.bare());
        if let TermView::Infix { left, operator, right, at } = bare.view() {
            let connective = match &**tree.name(operator) {
                "!!" => Node::Or,
                "&&" => Node::And,
                other => {
                    let message =
                        format!("`{other}` is no connective of a theorem; those are `&&` and `!!`");
                    self.reader.error(term, Code::UnexpectedTerm, at, || message);
                    return Err(UnreadableTheorem);
                }
            };
            tasks.extend([
                TheoremTask::Binary(connective, term),
                TheoremTask::Read(right),
                TheoremTask::Read(left),
            ]);
            return Ok(None);
        }
        let application = bare.application();
        match application
            .as_ref()
            .map(|application| (application.word(), &application.arguments[..]))
        {
            Some((Some(Word::Positive), &[atom])) => {
                return Ok(Some(Node::Positive(self.atom(atom)?)));
            }
            Some((Some(Word::Negative), &[atom])) => {
                return Ok(Some(Node::Negative(self.atom(atom)?)));
            }
            Some((Some(Word::Box), &[operand])) => {
                tasks.extend([TheoremTask::Unary(Node::Box, term), TheoremTask::Read(operand)])
            }
            Some((Some(Word::Dia), &[operand])) => {
                tasks.extend([TheoremTask::Unary(Node::Dia, term), TheoremTask::Read(operand)])
            }
            _ => return Err(self.no_formula(term, application)),
        }
        Ok(None)
    }

    fn atom(&mut self, term: PrologTerm<'t>) -> Result<Atom, UnreadableTheorem> {
        let tree = self.reader.tree;
        match term.token().map(|symbol| (symbol, tree.kind(symbol))) {
            Some((symbol, TermTokenKind::Name)) => return Ok(self.atom_named(symbol)),
            Some((_, TermTokenKind::Variable | TermTokenKind::Hole)) => self.variable(term),
            _ => self.reader.expected(term, "an atom (a theorem is in negation normal form)"),
        }
        Err(UnreadableTheorem)
    }

    fn variable(&mut self, term: PrologTerm<'t>) {
        self.reader.error(term, Code::VariableInTheorem, term.span(), || {
            let name = abbreviated(term.bare().text(), 40);
            format!("`{name}` is a variable, and a theorem must be written out; an atom starts with a small letter")
        });
    }

    fn no_formula(
        &mut self,
        term: PrologTerm<'t>,
        application: Option<Application<'t>>,
    ) -> UnreadableTheorem {
        const FOREIGN: [&str; 9] = ["->", "<->", ">", "~", "-", "v", "&", "!", "not"];
        let foreign =
            term.bare().children().into_iter().find(|part| FOREIGN.contains(&part.text()));
        let lone_name = application.filter(|a| {
            a.arguments.is_empty() && a.word().is_none_or(|word| !CONNECTIVES.contains(&word))
        });
        match (foreign, lone_name.map(|name| self.reader.tree.kind(name.head))) {
            (Some(part), _) => self.reader.error(term, Code::UnexpectedTerm, part.span(), || {
                format!(
                    "`{}` is no connective of a theorem; those are `++`, `--`, `box`, `dia`, `&&` and `!!`, and `modalcert prove` can translate to them",
                    part.text()
                )
            }),
            (_, Some(TermTokenKind::Variable | TermTokenKind::Hole)) => self.variable(term),
            (_, Some(TermTokenKind::Name)) => self.reader.error(term, Code::UnexpectedTerm, term.span(), || {
                let name = term.bare().text();
                Detail::new(format!("an atom needs a sign; did you mean `++ {}`?", abbreviated(name, 40)))
                    .fix("Add `++`", [Edit::replace(term.span(), format!("(++ {name})"))])
            }),
            // This reports an unknown constructor, or a wrong number of arguments.
_ => {
self.reader.constructor(term, "a formula", &CONNECTIVES);
}
        }
        UnreadableTheorem
    }
}
