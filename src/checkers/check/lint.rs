//! What can be said of a certificate without following its proof, and so at every keystroke:
//! indexes that name nothing, and oddities that one node shows by itself.

use rustc_hash::FxHashSet;

use super::explain::Explainer;
use crate::base::text::counted;
use crate::base::unicode::{is_plain_name, warn_of_look_alikes};
use crate::base::{Code, Detail, Diagnostics, Edit, Limits, Severity};
use crate::checkers::problem::{
    Certificate, Index, Meaning, Move, NodeKind, Pairing, Problem, TreeId, WrittenIndex,
};
use crate::language::{Reading, unread};
use crate::modal::Node;

/// Syntax errors, and every lint of every problem.
pub(crate) fn lint(certificate: &Certificate, limits: &Limits, reading: Reading) -> Diagnostics {
    let mut diagnostics = certificate.diagnostics.clone();
    if let Some(stop) = certificate.stopped {
        diagnostics.push(unread(stop, limits));
    }
    for problem in &certificate.problems {
        diagnostics.append(lint_problem(problem, reading));
    }
    diagnostics
}

pub(super) fn lint_problem(problem: &Problem, reading: Reading) -> Diagnostics {
    let mut linter = Linter {
        problem,
        reading,
        diagnostics: Diagnostics::default(),
        blamed: FxHashSet::default(),
    };
    if problem.has_sound_theorem {
        linter.atoms();
        linter.axioms();
        let mut id = TreeId::ROOT;
        while let Some(node) = problem.tree().get(id) {
            id = if !node.is_surplus && linter.node(id) { id.next() } else { node.end };
        }
        // Whether such an entry matters is known only once the proof has been tried.
        for (_, entry) in problem.entries() {
            if linter.index(entry.first, Severity::Warning) {
                linter.index(entry.second, Severity::Warning);
            }
        }
        for definition in
            problem.definitions.iter().filter(|definition| definition.value.index != Index::NONE)
        {
            if !matches!(problem.indexes.meaning(definition.value.index), Meaning::Nothing { culprit } if linter.blamed.contains(&culprit))
            {
                linter.index(definition.value, Severity::Warning);
            }
        }
    }
    linter.diagnostics
}

struct Linter<'a> {
    problem: &'a Problem,
    reading: Reading,
    diagnostics: Diagnostics,
    /// The faulty indexes that have been reported.
    blamed: FxHashSet<Index>,
}

impl Linter<'_> {
    fn explainer(&self) -> Explainer<'_> {
        Explainer::new(self.problem, &self.problem.indexes, self.reading)
    }

    fn atoms(&mut self) {
        let theorem = self.problem.indexes.theorem();
        // The atoms are far fewer than their occurrences.
        if theorem.atoms().all(|atom| is_plain_name(theorem.name(atom))) {
            return;
        }
        let subformulas = theorem.nodes().iter().zip(&self.problem.subformulas);
        let literals = subformulas.filter_map(|(node, &span)| match *node {
            Node::Positive(atom) | Node::Negative(atom) => Some((theorem.name(atom), span)),
            _ => None,
        });
        warn_of_look_alikes(literals, ["atom", "atoms"], &mut self.diagnostics);
    }

    fn axioms(&mut self) {
        let axioms = self.problem.indexes.axioms();
        for (axiom, &(_, span)) in axioms
            .all()
            .iter()
            .zip(&self.problem.axioms)
            .filter(|(axiom, _)| axiom.condition.is_none())
        {
            self.diagnostics.add(Code::UnusualAxiom, span, || {
                format!(
                    "this axiom is none of the usual frame conditions; the verdict assumes `{}`",
                    axioms.in_full(axiom)
                )
            });
        }
    }

    /// Reports an index that names nothing, and says whether it is sound.
    #[inline]
    fn index(&mut self, written: WrittenIndex, severity: Severity) -> bool {
        let Meaning::Nothing { culprit } = self.problem.indexes.meaning(written.index) else {
            return true;
        };
        self.blamed.insert(culprit);
        let explainer = Explainer::new(self.problem, &self.problem.indexes, self.reading);
        self.diagnostics.add_as(
            severity,
            Code::InvalidIndex,
            explainer.faulty_part(written),
            || explainer.names_nothing(written, culprit),
        );
        false
    }

    /// Says whether the nodes below are worth a look: under a wrong index, they only echo it.
    fn node(&mut self, id: TreeId) -> bool {
        let (problem, indexes) = (self.problem, &self.problem.indexes);
        let node = &problem.tree()[id];
        if matches!(node.kind, NodeKind::Hole | NodeKind::Unreadable)
            || !self.index(node.index, Severity::Error)
        {
            return false;
        }
        let Some(arity) = Move::arity(indexes, node.index.index) else { return true };
        let is_childless = problem.tree().is_leaf(id);
        if Pairing::of(indexes, node.index.index).is_some() {
            if node.other.index != Index::NONE && !self.index(node.other, Severity::Error) {
                return false;
            }
        } else if !is_childless
            && !matches!(node.other.index, Index::NONE | Index::HOLE | Index::UNREADABLE)
        {
            let subject = self.explainer().printer.quoted(node.index.index);
            self.diagnostics.add(Code::UnusedIndex, node.other.span, || {
                Detail::new(format!(
                    "a step on {subject} does not use its second index; write `none`"
                ))
                .fix("Replace with `none`", [Edit::replace(node.other.span, "none")])
            });
        }
        if !is_childless && matches!(indexes.node(node.index.index), Some(Node::Negative(_))) {
            self.diagnostics.add(Code::NegativeLiteralStep, node.head, || {
                format!(
                    "a step on the negative literal {} does nothing",
                    problem.printer(indexes).in_reading(self.reading).quoted(node.index.index)
                )
            });
        }
        for child in problem.tree().children(id).skip(arity) {
            self.diagnostics.add(Code::SurplusChild, problem.tree()[child].head, || {
                let (subject, children) = (
                    problem.printer(indexes).in_reading(self.reading).quoted(node.index.index),
                    counted(arity, "child", "children"),
                );
                Detail::new(format!(
                    "a step on {subject} has {children}, so this one is never checked"
                ))
                .related(node.head, "its parent")
            });
        }
        true
    }
}
