//! What one exported theorem speaks of: its atoms, its relations and their conditions.

use std::collections::BTreeSet;

use super::{ExportedProblem, Support};
use crate::evidence::Recording;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};
use crate::modal::{Geometric, Modality, Names};
use crate::statement::{Question, Term};

pub(super) struct CoqSetting<'a> {
    pub problem: &'a ExportedProblem<'a>,
    /// The theorems that its proof rests on, each after those that its own proof cites.
    pub cited: Vec<(&'a Question, &'a Recording)>,
    /// Those of the statement, in the order in which it has them.
    pub atoms: Names,
    /// The problem's own, with their own numbers, and then those that only a cited theorem has.
    pub modalities: Names,
    formulas: Formulas,
    /// The negation of each condition on the frame.
    pub conditions: Vec<FormulaId>,
}

/// The main connective of a condition, as `Semantics.v` has them. Its operands are given by their
/// negations, as the kernel has them.
pub(super) enum ConditionShape {
    Edge(VariableEdge),
    NoEdge(VariableEdge),
    Constant(bool),
    Whenever(VariableEdge, FormulaId),
    Both(FormulaId, FormulaId),
    Either(FormulaId, FormulaId),
    Every(FormulaId),
    Any(FormulaId),
}

pub(super) type VariableEdge = (Modality, Variable, Variable);

impl<'a> CoqSetting<'a> {
    pub fn new(problems: &'a [ExportedProblem], place: usize) -> CoqSetting<'a> {
        let problem = &problems[place];
        let (statement, cited) = (&problem.question.statement, cited(problems, place));
        let mut modalities = statement.forms.modalities.clone();
        for own in cited.iter().map(|(question, _)| &question.statement.forms.modalities) {
            for number in 0..own.count() {
                modalities.add(own.name(number));
            }
        }
        let (formulas, conditions) = match problem.axioms {
            Some(axioms) => {
                (axioms.formulas().clone(), axioms.all().iter().map(|one| one.negation).collect())
            }
            None => {
                let usual = (0..modalities.count()).flat_map(|number| {
                    let logic = statement.logics.of(modalities.name(number));
                    logic.conditions().iter().map(move |&one| Geometric::of(one, Modality(number)))
                });
                let (rules, mut formulas) =
                    (usual.chain(statement.frames.clone()), Formulas::default());
                let negations = rules.map(|rule| rule.negated(&mut formulas)).collect();
                (formulas, negations)
            }
        };
        CoqSetting {
            problem,
            cited,
            atoms: atoms(&problem.question),
            modalities,
            formulas,
            conditions,
        }
    }

    pub fn atom_names(&self) -> impl Iterator<Item = &str> {
        (0..self.atoms.count()).map(|number| self.atoms.name(number))
    }

    pub fn relation_names(&self) -> impl Iterator<Item = String> {
        (0..self.modalities.count()).map(|number| match self.modalities.name(number) {
            "" => "R".to_owned(),
            name => format!("R_{name}"),
        })
    }

    /// The condition that `negation` denies.
    pub fn shape(&self, negation: FormulaId) -> ConditionShape {
        let edge = |atom| match atom {
            Atom::Binary(modality, from, to) => (Modality(modality), from, to),
            Atom::Unary(modality, world) => (Modality(modality), world, world),
        };
        match self.formulas.get(negation) {
            Some(Formula::NotAtom(atom)) => ConditionShape::Edge(edge(atom)),
            Some(Formula::Atom(atom)) => ConditionShape::NoEdge(edge(atom)),
            Some(Formula::AndPos(a, b) | Formula::AndNeg(a, b)) => match self.formulas.get(a) {
                Some(Formula::Atom(atom)) => ConditionShape::Whenever(edge(atom), b),
                _ => ConditionShape::Either(a, b),
            },
            Some(Formula::OrPos(a, b) | Formula::OrNeg(a, b)) => ConditionShape::Both(a, b),
            Some(Formula::Exists(body)) => ConditionShape::Every(body),
            Some(Formula::All(body)) => ConditionShape::Any(body),
            Some(Formula::TruePos | Formula::TrueNeg) => ConditionShape::Constant(false),
            Some(Formula::FalsePos | Formula::FalseNeg) | None => ConditionShape::Constant(true),
        }
    }
}

fn cited<'a>(problems: &'a [ExportedProblem], place: usize) -> Vec<(&'a Question, &'a Recording)> {
    let (mut places, mut pending) = (BTreeSet::new(), vec![place]);
    while let Some(next) = pending.pop() {
        if let Support::Proof { cited, .. } = problems[next].support {
            pending.extend(cited.iter().filter(|&&one| places.insert(one)));
        }
    }
    let with_recording = |place: usize| match &problems[place].support {
        Support::Proof { recording, .. } => Some((&*problems[place].question, recording)),
        _ => None,
    };
    places.into_iter().filter_map(with_recording).collect()
}

/// The statement's forms may have further atoms, from its proof.
fn atoms(question: &Question) -> Names {
    let (mut atoms, mut pending) = (Names::default(), vec![question.conclusion]);
    pending.extend(question.globals.iter().chain(&question.premises).rev());
    while let Some(term) = pending.pop() {
        match question.terms.get(term) {
            Term::Atom(atom) => _ = atoms.add(question.statement.forms.atoms.name(atom.0)),
            Term::Constant(_) => {}
            Term::Not(a) | Term::Box(_, a) | Term::Dia(_, a) => pending.push(a),
            Term::And(a, b) | Term::Or(a, b) | Term::Implies(a, b) | Term::Iff(a, b) => {
                pending.extend([b, a])
            }
        }
    }
    atoms
}
