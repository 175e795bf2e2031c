//! From one language to the other. Both directions take a certified file.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::{abbreviated, end_of_line, printable};
use crate::base::{Budget, Cancel, Edit, Limits, Span};
use crate::checkers;
use crate::checkers::check::search::decide::{self, Decided};
use crate::checkers::problem::{Derivation, Index, IndexShape, Indexes, Move};
use crate::checkers::syntax;
use crate::engine::answer::{EvidenceKind, Finding, GaveUp, Task, tableau_as_sequents};
use crate::evidence::{Draft, Drafter, LineId, OpenBranch, WorldId, prepare_for_drafts};
use crate::modal::{Atom, Claim, Form, Forms, Logic, Modality, Node, NodeId, Theorem};
use crate::statement::{Notation, Question, Reader, Term, TermId, Terms, WorldNotation};
use crate::tableau;
use crate::tableau::check::lemmas_of;
use crate::tableau::problem::derivation::Calculus;
use crate::tableau::problem::{Body, Document, Problem};
use crate::tableau::read::comments;
use crate::tableau::write::Subject;

/// A certificate as a document. Its tableaux take the certificate's own steps, if its format is
/// built in.
pub(crate) fn to_document(
    checked: &checkers::check::CheckedText,
    limits: Limits,
) -> Result<String, GaveUp> {
    let mut theorems = Vec::new();
    let (text, problems) = (checked.tree.text(), &checked.certificate.problems);
    let regions = regions(text, problems.iter().map(|problem| problem.span.end));
    for ((problem, outcome), region) in problems.iter().zip(&checked.analysis.outcomes).zip(regions)
    {
        let (budget, assumptions) =
            (Budget::new(limits, Cancel::default()), outcome.indexes.axioms());
        if !assumptions.are_usual() {
            let name = abbreviated(&problem.name, 60);
            return Err(GaveUp::Inexpressible(format!(
                "\"{name}\" assumes a condition other than D, T, B, 4 and 5, which a document cannot state"
            )));
        }
        let stated = StatedTheorem::new(outcome.indexes.theorem(), assumptions.logic());
        let draft = match outcome.proof() {
            Some(derivation) => follow(&stated, &outcome.indexes, derivation, &budget)?,
            // A user's format may have cuts, which a tableau has no line for.
            None => {
                let mut indexes = outcome.indexes.clone();
                let Decided::Proof(derivation) = decide::prove(&mut indexes, &budget)? else {
                    return Err(GaveUp::Bug("a certified theorem got a countermodel"));
                };
                follow(&stated, &indexes, &derivation, &budget)?
            }
        };
        let subject = Subject {
            question: &stated.question,
            name: &problem.name,
            notation: Notation::Unicode,
            worlds: WorldNotation::Prefixes,
        };
        let comments = as_line_comments(text, syntax::comments(text, region));
        theorems.push(comments + &stated.remarks + &subject.with_tableau(&draft, &budget)?);
    }
    Ok(theorems.join("\n"))
}

/// A document with another kind of proof. Where the author's steps cannot be kept, a theorem is
/// proved anew: Checkers' language has no cuts, no lemmas and no closure on a compound formula.
pub(crate) fn from_document(
    checked: &tableau::check::CheckedText,
    to: EvidenceKind,
    limits: Limits,
) -> Result<String, GaveUp> {
    let (mut modules, mut edits) = (Vec::new(), Vec::new());
    let Document { text, problems, .. } = &checked.document;
    let regions = regions(text, problems.iter().map(|problem| end_of_line(text, problem.span.end)));
    let comments_in = |span| as_line_comments(text, comments(text, span));
    for (problem, region) in problems.iter().zip(regions) {
        let name = &problem.header.name;
        let (is_proof, is_exercise) = (problem.claim() == Claim::Valid, problem.is_exercise());
        match (&problem.body, to) {
            (_, EvidenceKind::Detailed | EvidenceKind::Essential) if !is_proof => {
                let kind = if problem.claim() == Claim::Model { "model" } else { "countermodel" };
                return Err(GaveUp::Inexpressible(format!(
                    "\"{}\" is a {kind}, which Checkers' language cannot hold",
                    abbreviated(name, 60)
                )));
            }
            _ if to.is_of_documents() && (!is_proof || is_exercise) => continue,
            (Body::Derivation(own), EvidenceKind::Axioms) if own.calculus == Calculus::Axioms => {
                continue;
            }
            (Body::Derivation(own), EvidenceKind::Sequents)
                if own.calculus == Calculus::Sequents =>
            {
                continue;
            }
            (Body::Tableau(_), EvidenceKind::Tableau) | (Body::Lemmas(_), EvidenceKind::Lemmas) => {
                continue;
            }
            _ => {}
        }
        let certificate =
            converted(&checked.document, problem, to, &Budget::new(limits, Cancel::default()))?;
        if to.is_of_documents() {
            edits.push(Edit::replace(
                problem.span,
                comments_in(problem.span) + certificate.trim_end(),
            ));
        } else {
            modules.push(comments_in(region) + &certificate);
        }
    }
    Ok(if modules.is_empty() { Edit::apply_all(&edits, text) } else { one_module(&modules) })
}

/// One certified theorem, with the evidence `to`.
fn converted(
    document: &Document,
    problem: &Problem,
    to: EvidenceKind,
    budget: &Budget,
) -> Result<String, GaveUp> {
    let (name, notation) = (&problem.header.name, Notation::Unicode);
    let with_own_steps = match to {
        EvidenceKind::Sequents => tableau_as_sequents(document, problem, notation, budget)?,
        EvidenceKind::Lemmas => match lemmas_of(document, problem, budget)? {
            Some((ref question, lemmas)) => Some(
                Subject { question, name, notation, worlds: WorldNotation::Prefixes }
                    .with_lemmas(&lemmas, budget)?,
            ),
            None => None,
        },
        _ => None,
    };
    if let Some(text) = with_own_steps {
        return Ok(text);
    }
    match Task::new(&problem.question, name, Some(to)).run(budget)? {
        Finding::Proof { certificate, .. } => Ok(certificate),
        Finding::Model { .. } => Err(GaveUp::Bug("a certified theorem got a countermodel")),
    }
}

/// The text, cut after each problem. The last region goes on to its end.
pub(super) fn regions(text: &str, problem_ends: impl Iterator<Item = u32>) -> Vec<Span> {
    let mut cuts: Vec<u32> = std::iter::once(0).chain(problem_ends).collect();
    cuts.pop();
    cuts.push(text.len() as u32);
    cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}

/// The comments as lines that start with `%`, which both languages read alike.
fn as_line_comments(text: &str, comments: impl Iterator<Item = Span>) -> String {
    let mut result = String::new();
    for line in comments.flat_map(|comment| text[comment.range()].split(['\n', '\r'])) {
        match line.trim() {
            "" => {}
            line if line.starts_with('%') => result.extend([line, "\n"]),
            line => result.extend(["% ", line, "\n"]),
        }
    }
    result
}

/// Joins modules that `prove` wrote: each line of their heads once, and then all their problems.
fn one_module(modules: &[String]) -> String {
    if let [only] = modules {
        return only.clone();
    }
    let is_head = |line: &&str| line.starts_with("module ") || line.starts_with("accumulate ");
    let (mut head, mut problems) = (Vec::new(), String::new());
    for module in modules {
        for line in module.lines().filter(is_head) {
            if !head.contains(&line) {
                head.push(line);
            }
        }
        for line in module.lines().filter(|line| !is_head(line) && !line.is_empty()) {
            problems.extend(["\n", line]);
        }
        problems.push('\n');
    }
    format!("{}\n{problems}", head.join("\n"))
}

/// A theorem of Checkers' language as a statement.
struct StatedTheorem {
    question: Question,
    /// By node of the theorem.
    terms: IndexVec<NodeId, TermId>,
    /// A comment for each atom that had to be renamed.
    remarks: String,
}

impl StatedTheorem {
    fn new(theorem: &Theorem, logic: Logic) -> StatedTheorem {
        let (mut forms, mut all, mut remarks) = (Forms::default(), Terms::default(), String::new());
        let bare = Modality(forms.modalities.add(""));
        let taken: FxHashSet<&str> = theorem.atoms().map(|atom| theorem.name(atom)).collect();
        let mut spare_names =
            (1u64..).map(|number| format!("a{number}")).filter(|name| !taken.contains(&**name));
        let mut atom = |name: &str| {
            if reads_as_itself(name) {
                return Atom(forms.atoms.add(name));
            }
            let spare = spare_names.next().unwrap_or_default();
            remarks += &format!("% The atom {} is written {spare}.\n", printable(name));
            Atom(forms.atoms.add(&spare))
        };
        let atoms: IndexVec<Atom, Atom> =
            theorem.atoms().map(|own| atom(theorem.name(own))).collect();
        let mut terms: IndexVec<NodeId, TermId> = IndexVec::with_capacity(theorem.nodes().len());
        for &node in theorem.nodes() {
            let of = |operand: NodeId| terms[operand];
            let mut add = |term| all.add(&mut forms, term, Span::default());
            let term = match node {
                Node::Positive(own) => Term::Atom(atoms[own]),
                Node::Negative(own) => Term::Not(add(Term::Atom(atoms[own]))),
                Node::Or(a, b) => Term::Or(of(a), of(b)),
                Node::And(a, b) => Term::And(of(a), of(b)),
                Node::Box(a) => Term::Box(bare, of(a)),
                Node::Dia(a) => Term::Dia(bare, of(a)),
            };
            terms.push(add(term));
        }
        let conclusion = terms[theorem.root()];
        let mut question =
            Question::new(all, forms, logic.into(), Vec::new(), Vec::new(), conclusion);
        prepare_for_drafts(question.statement_mut());
        StatedTheorem { question, terms, remarks }
    }

    /// A tableau refutes the theorem, so its lines have the negations of the theorem's nodes.
    fn form(&self, node: NodeId) -> Form {
        !self.question.terms.form(self.terms[node])
    }
}

/// Whether a statement reads `name` as an atom of that very name, and with no warning.
fn reads_as_itself(name: &str) -> bool {
    let mut reader = Reader::new(&Limits::default());
    let is_atom = reader.atom(name, Span::from(0..name.len())).is_ok();
    reader.doubt_names();
    is_atom && reader.warnings.is_empty() && reader.forms.atoms.name(0) == name && name != "v"
}

/// The tableau that takes the steps of `derivation`. Steps that only derive edges have no line.
fn follow(
    stated: &StatedTheorem,
    indexes: &Indexes,
    derivation: &Derivation,
    budget: &Budget,
) -> Result<Draft, GaveUp> {
    let statement = &stated.question.statement;
    let drafter = Drafter::new(statement, &OpenBranch::of(statement.denial()));
    let mut follower = Follower {
        stated,
        indexes,
        drafter,
        worlds: FxHashMap::from_iter([(Index::ROOT_WORLD, WorldId::ROOT)]),
    };
    let lost = || GaveUp::Bug("a step of the certificate has no line");
    // Each step to take, and for the side of a split how that starts.
    let mut pending = vec![(derivation.root(), None)];
    while let Some((id, side)) = pending.pop() {
        budget.watch(follower.drafter.bytes())?;
        if let Some((fork, clause, form)) = side {
            let (world, _) = follower.drafter.fact(clause);
            follower.drafter.side(fork, world, form, Some(clause));
        }
        let (step, children) = (derivation.step(id), derivation.children(id));
        if let Some(Node::And(a, b)) = indexes.node(step.index) {
            let (clause, fork) =
                (follower.line(step.index).ok_or_else(lost)?, follower.drafter.split());
            let sides = children.iter().zip([a, b]).rev();
            pending.extend(
                sides.map(|(&child, side)| (child, Some((fork, clause, stated.form(side))))),
            );
        } else {
            follower.take(step).ok_or_else(lost)?;
            pending.extend(children.iter().map(|&child| (child, None)));
        }
    }
    Ok(follower.drafter.finish(budget)?)
}

struct Follower<'a> {
    stated: &'a StatedTheorem,
    indexes: &'a Indexes,
    drafter: Drafter<'a>,
    /// The draft's world for each of the certificate's, on the branch that created it last.
    worlds: FxHashMap<Index, WorldId>,
}

impl Follower<'_> {
    fn line(&self, index: Index) -> Option<LineId> {
        let (node, world) = self.indexes.formula(index)?;
        self.drafter.find(*self.worlds.get(&world)?, self.stated.form(node))
    }

    fn create(&mut self, world: Index) -> Option<WorldId> {
        let parent = *self.worlds.get(&self.indexes.parent_world(world)?)?;
        let created = self.drafter.new_world(parent, Modality::default());
        self.worlds.insert(world, created);
        Some(created)
    }

    /// Takes a step that does not split.
    fn take(&mut self, step: Move) -> Option<()> {
        let Some(node) = self.indexes.node(step.index) else {
            if let Some(successor) = self.indexes.find(IndexShape::Created(step.other, 1)) {
                self.create(successor)?;
            }
            return Some(());
        };
        let premise = self.line(step.index)?;
        match node {
            Node::Or(a, b) => {
                self.drafter.derive(self.stated.form(a), premise, None);
                self.drafter.derive(self.stated.form(b), premise, None);
            }
            Node::Box(a) => {
                let world = self.create(step.index)?;
                self.drafter.demand(world, self.stated.form(a), premise);
            }
            Node::Dia(a) => {
                self.drafter.pass_on(*self.worlds.get(&step.other)?, self.stated.form(a), premise);
            }
            Node::Positive(_) => self.drafter.close(premise, self.line(step.other)?),
            Node::And(..) | Node::Negative(_) => {}
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::answer::{Answer, ProveOptions, prove};
    use crate::engine::check;
    use crate::language::{Options, Verdict};
    use crate::modal::testing::{formulas, seeded};

    fn as_document(certificate: &str) -> Result<String, GaveUp> {
        to_document(
            &checkers::check::CheckedText::new(
                certificate.to_owned(),
                &Options::default(),
                &Default::default(),
            ),
            Limits::default(),
        )
    }

    fn as_certificate(document: &str) -> Result<String, GaveUp> {
        let checked = tableau::check::CheckedText::new(
            document.to_owned(),
            &Options::default(),
            &Cancel::default(),
        );
        from_document(&checked, EvidenceKind::Detailed, Limits::default())
    }

    fn passes(text: &str) -> bool {
        check(text, &Options { strict: true, ..Options::default() }).verdict == Verdict::Certified
    }

    #[test]
    fn an_atom_that_a_statement_would_misread_is_renamed() {
        let document =
            as_document("modalProblem \"a\" (++ true !! -- true !! ++ a1) (fitcert [] _ []).")
                .unwrap();
        assert!(
            document.starts_with("% The atom true is written a2.\ntheorem a in K: a2 ∨ ¬a2 ∨ a1\n"),
            "{document}"
        );
        assert!(passes(&document));
    }

    #[test]
    fn several_theorems_make_one_module_and_a_countermodel_makes_none() {
        let module = as_certificate("theorem a: p ⊢ p\n x\ntheorem b in S4: □P → P\n _\n").unwrap();
        assert!(passes(&module) && module.matches("modalProblem").count() == 2, "{module}");
        for text in ["countermodel c: p\n 1:", "theorem t: [a]p → [a]p ∨ [b]p\n _"] {
            assert!(matches!(as_certificate(text), Err(GaveUp::Inexpressible(_))));
        }
    }

    #[test]
    fn comments_go_above_their_problem() {
        let certificate = "% first\nmodalProblem \"a\" (++ p !! /* in\n side */ -- p) (fitcert [] _ []).\n\
            % second\nmodalProblem \"b % c\" (++ q !! -- q) (fitcert [] _ []). % last";
        let document = as_document(certificate).unwrap();
        assert!(document.starts_with("% first\n% /* in\n% side */\ntheorem a "), "{document}");
        assert!(document.contains("\n% second\n% last\ntheorem \"b % c\" "), "{document}");

        let document =
            "% first\ntheorem \"a % b\": p ⊢ p\n x % closed\ntheorem c: q ⊢ q % same\n x\n% last";
        let module = as_certificate(document).unwrap();
        assert!(passes(&module) && !module.contains("\n% b"), "{module}");
        assert!(
            module.contains("\n% first\n% closed\n") && module.contains("\n% same\n% last\n"),
            "{module}"
        );
    }

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn a_certificate_goes_to_a_document_and_back(parts in prop::collection::vec(formulas(4), 4), logic in 0..15usize) {
            let text: Vec<String> = parts.iter().map(|part| part.expression().text()).collect();
            let options = ProveOptions { logic: Logic::all().nth(logic).unwrap(), ..ProveOptions::default() };
            if let Ok(Answer::Valid { certificate }) = prove(&text.join(" ∨ "), &options) {
                let document = as_document(&certificate).unwrap();
                prop_assert!(passes(&document), "{}", document);
                prop_assert!(passes(&as_certificate(&document).unwrap()));
            }
        }
    }
}
