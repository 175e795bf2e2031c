//! A statement and its evidence, as values of the types in `coq/`. Coq and the extracted checker
//! read the same text. Their numbers start at 1, where ours start at 0.

use std::fmt::Write;

use super::Support;
use super::setting::{ConditionShape, CoqSetting, VariableEdge};
use super::spelling::{filled, spell};
use crate::evidence::{BranchTerm, Choice, Recording};
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Side, Variable};
use crate::modal::{
    self, Axioms, Connective, Form, Hypothesis, Modality, Names, REL, Refutation, Statement,
};
use crate::statement::{Question, Term, TermId};

/// Coq runs out of stack on a long list, so that is written as a list of lists.
const LONGEST_LIST: usize = 400;

pub(super) struct ConstructorWriter<'a> {
    out: &'a mut String,
    setting: &'a CoqSetting<'a>,
    /// The statement's, and then those that only the evidence has.
    atoms: Names,
    is_for_coq: bool,
}

impl<'a> ConstructorWriter<'a> {
    pub fn new(out: &'a mut String, setting: &'a CoqSetting, is_for_coq: bool) -> Self {
        ConstructorWriter { out, setting, atoms: setting.atoms.clone(), is_for_coq }
    }

    /// Has Coq run the checker, to show that the statement is valid or that it is not.
    pub fn lemma(mut self, name: &str) {
        let (claim, theorem) = match self.setting.problem.support {
            Support::Proof { .. } => ("valid", "accepted_is_valid"),
            _ => ("~ valid", "refuted_is_invalid"),
        };
        let _ = writeln!(self.out, "Lemma {name} : {claim}");
        self.statement();
        let _ = write!(self.out, ".\nProof.\n  apply (fun s => {theorem} s\n");
        self.evidence();
        self.out.push_str(").\n  vm_compute. reflexivity.\nQed.\n\n");
    }

    pub fn problem(mut self) {
        self.statement();
        let is_proof = matches!(self.setting.problem.support, Support::Proof { .. });
        self.out.push_str(if is_proof { "\nProof\n" } else { "\nCountermodel\n" });
        self.evidence();
        self.out.push('\n');
    }

    fn statement(&mut self) {
        let question = &*self.setting.problem.question;
        self.out.push_str("  (Statement");
        self.list(&self.setting.conditions, |writer, &negation| writer.condition(negation));
        self.list(&question.globals, |writer, &global| writer.formula(question, global));
        self.list(&question.premises, |writer, &premise| writer.formula(question, premise));
        self.out.push_str("\n    ");
        self.formula(question, question.conclusion);
        self.out.push(')');
    }

    fn evidence(&mut self) {
        let problem = self.setting.problem;
        match &problem.support {
            Support::Proof { recording, .. } => {
                self.list(&self.setting.cited, |writer, &(question, recording)| {
                    writer.out.push_str("Cited ");
                    writer.formula(question, question.conclusion);
                    writer.derivation(&question.statement, None, recording);
                });
                self.derivation(&problem.question.statement, problem.axioms, recording);
            }
            Support::Countermodel(refutation) => {
                self.model(&problem.question.statement, refutation)
            }
            Support::Nothing => {}
        }
    }

    fn model(&mut self, statement: &Statement, refutation: &Refutation) {
        let valuation = &refutation.model().valuation;
        let (mut edges, mut marks) = (Vec::new(), Vec::new());
        for (world, atoms) in (0..).zip(valuation) {
            for modality in statement.modalities() {
                let seen = refutation.sees(modality, world).iter();
                edges.extend(seen.map(|to| (modality.0 + 1, world + 1, to + 1)));
            }
            marks.extend(atoms.iter().map(|&atom| (self.atom(statement, atom), world + 1)));
        }
        self.out.push_str("  (Model");
        self.list(1..=valuation.len(), |writer, world| _ = write!(writer.out, "{world}"));
        self.list(edges, |writer, (modality, from, to)| {
            _ = write!(writer.out, "Edge {modality} {from} {to}")
        });
        self.list(marks, |writer, (atom, world)| _ = write!(writer.out, "Mark {atom} {world}"));
        self.out.push(')');
    }

    /// With `axioms`, it is in the paper's translation.
    fn derivation(
        &mut self,
        statement: &Statement,
        axioms: Option<&Axioms>,
        recording: &Recording,
    ) {
        self.out.push_str("\n  (Derivation");
        let named = if axioms.is_some() { 0 } else { statement.forms.count() as u32 };
        self.list((0..named).step_by(2), |writer, even| writer.entry(statement, Form(even)));
        // The last disjunct is the statement itself.
        match axioms {
            Some(axioms) => {
                self.list(axioms.all().iter().map(Some).chain([None]), |writer, axiom| {
                    let Some(axiom) = axiom else { return writer.out.push_str("Translated") };
                    let _ = write!(writer.out, "Delayed (Law {} ", REL + 1);
                    writer.polarised(statement, axioms.formulas(), axiom.negation);
                    writer.out.push(')');
                })
            }
            None => self.list(
                recording.hypotheses.iter().map(Some).chain([None]),
                |writer, hypothesis| {
                    if let Some(&hypothesis) = hypothesis {
                        return writer.hypothesis(statement, hypothesis);
                    }
                    writer.out.push_str("ByNames");
                    writer
                        .list(statement.denial(), |writer, form| writer.out.push_str(&name(form)));
                },
            ),
        }
        self.list(&recording.choices, |writer, choice| writer.choice(statement, recording, choice));
        self.out.push(')');
    }

    fn entry(&mut self, statement: &Statement, form: Form) {
        let text = match statement.forms.get(form) {
            Connective::Literal(atom, _) => format!("Letter {}", self.atom(statement, atom)),
            Connective::And(a, b) => format!("Conjunction {} {}", name(a), name(b)),
            Connective::Box(modality, a) => {
                format!("Necessity {} {}", self.modality(statement, modality), name(a))
            }
            _ => "Always".to_owned(),
        };
        self.out.push_str(&text);
    }

    fn hypothesis(&mut self, statement: &Statement, hypothesis: Hypothesis) {
        let (constructor, form) = match hypothesis {
            Hypothesis::Definition(form) => ("Defined ", form),
            Hypothesis::Exclusive(form) => ("Exclusive ", form),
            Hypothesis::Exhaustive(form) => ("Exhaustive ", form),
            Hypothesis::Everywhere(form) => ("Everywhere ", form),
            Hypothesis::Substitution(form) => ("Substitutive ", form),
            Hypothesis::Stated(_) => return self.law(statement, Modality::IDENTITY, hypothesis),
            Hypothesis::Frame(modality, _) | Hypothesis::Congruence(modality) => {
                return self.law(statement, modality, hypothesis);
            }
        };
        self.out.extend([constructor, &name(form)]);
    }

    /// The laws for any modality include the stated conditions, and those of identity.
    fn law(&mut self, statement: &Statement, modality: Modality, hypothesis: Hypothesis) {
        let mut formulas = Formulas::default();
        let negation = statement.rule(hypothesis).unwrap_or_default().negated(&mut formulas);
        let number =
            if modality == Modality::IDENTITY { 1 } else { self.modality(statement, modality) };
        let _ = write!(self.out, "Law {number} ");
        self.polarised(statement, &formulas, negation);
    }

    fn choice(&mut self, statement: &Statement, recording: &Recording, choice: &Choice) {
        let term = |term: BranchTerm| term.map_or(1, |place| place + 2);
        match choice {
            Choice::Decide(slot) => _ = write!(self.out, "Decide {}", slot.0 + 1),
            Choice::Witness(witness) => _ = write!(self.out, "Witness {}", term(*witness)),
            Choice::Side(Side::Left) => self.out.push_str("LeftSide"),
            Choice::Side(Side::Right) => self.out.push_str("RightSide"),
            Choice::Cut(formula, arguments) => {
                self.out.push_str("Cut ");
                self.polarised(statement, &recording.formulas, *formula);
                self.list(arguments.iter().rev(), |writer, &one| {
                    _ = write!(writer.out, "{}", term(one))
                });
            }
        }
    }

    /// The numbers of the predicates are those of `identity`, `relation`, `letter` and `named` in `coq/`.
    fn polarised(&mut self, statement: &Statement, formulas: &Formulas, root: FormulaId) {
        let mut literal = |polarity: &str, atom: Atom<Variable>| {
            let (predicate, x, y) = match atom {
                // In the paper's translation only a cut has these, and it may have atoms of its own.
                Atom::Unary(atom, x) if self.setting.problem.axioms.is_some() => {
                    let is_stated = atom < statement.forms.atoms.count();
                    let letter =
                        if is_stated { self.atom(statement, modal::Atom(atom)) } else { atom + 1 };
                    (u64::from(letter) * 4 + 1, x, x)
                }
                Atom::Unary(form, x) => ((u64::from(form) + 2) * 4 + 3, x, x),
                Atom::Binary(modality, x, y) if Modality(modality) == Modality::IDENTITY => {
                    (1, x, y)
                }
                Atom::Binary(modality, x, y) => {
                    (2 * u64::from(self.modality(statement, Modality(modality))), x, y)
                }
            };
            filled(&format!("(Literal {polarity} {predicate} {} {})", x.0, y.0), [])
        };
        let mut text = String::new();
        spell(&mut text, root, |id| match formulas.get(id).unwrap_or(Formula::FalsePos) {
            Formula::Atom(atom) => literal("Plus", atom),
            Formula::NotAtom(atom) => literal("Minus", atom),
            Formula::TruePos => filled("(Truth Plus)", []),
            Formula::TrueNeg => filled("(Truth Minus)", []),
            Formula::FalsePos => filled("(Falsity Plus)", []),
            Formula::FalseNeg => filled("(Falsity Minus)", []),
            Formula::AndPos(a, b) => filled("(Conj Plus # #)", [a, b]),
            Formula::AndNeg(a, b) => filled("(Conj Minus # #)", [a, b]),
            Formula::OrPos(a, b) => filled("(Disj Plus # #)", [a, b]),
            Formula::OrNeg(a, b) => filled("(Disj Minus # #)", [a, b]),
            Formula::Exists(body) => filled("(Ex #)", [body]),
            Formula::All(body) => filled("(All #)", [body]),
        });
        self.out.push_str(&text);
    }

    fn formula(&mut self, question: &Question, root: TermId) {
        let (statement, mut text) = (&question.statement, String::new());
        spell(&mut text, root, |id| match question.terms.get(id) {
            Term::Atom(atom) => filled(&format!("(Atom {})", self.atom(statement, atom)), []),
            Term::Constant(value) => filled(if value { "Top" } else { "Bot" }, []),
            Term::Not(a) => filled("(Not #)", [a]),
            Term::And(a, b) => filled("(And # #)", [a, b]),
            Term::Or(a, b) => filled("(Or # #)", [a, b]),
            Term::Implies(a, b) => filled("(Implies # #)", [a, b]),
            Term::Iff(a, b) => filled("(Iff # #)", [a, b]),
            Term::Box(modality, a) => {
                filled(&format!("(Box {} #)", self.modality(statement, modality)), [a])
            }
            Term::Dia(modality, a) => {
                filled(&format!("(Dia {} #)", self.modality(statement, modality)), [a])
            }
        });
        self.out.push_str(&text);
    }

    fn condition(&mut self, negation: FormulaId) {
        let edge = |(modality, Variable(x), Variable(y)): VariableEdge| match modality {
            Modality::IDENTITY => format!("(Same {x} {y})"),
            Modality(number) => format!("(Sees {} {x} {y})", number + 1),
        };
        spell(self.out, negation, |id| match self.setting.shape(id) {
            ConditionShape::Edge(own) => filled(&edge(own), []),
            ConditionShape::NoEdge(own) => filled(&format!("(Fails {})", edge(own)), []),
            ConditionShape::Constant(value) => {
                filled(if value { "(Fails Absurd)" } else { "Absurd" }, [])
            }
            ConditionShape::Whenever(own, b) => filled(&format!("(Whenever {} #)", edge(own)), [b]),
            ConditionShape::Both(a, b) => filled("(Both # #)", [a, b]),
            ConditionShape::Either(a, b) => filled("(Either # #)", [a, b]),
            ConditionShape::Every(body) => filled("(Every #)", [body]),
            ConditionShape::Any(body) => filled("(Any #)", [body]),
        });
    }

    fn list<Item>(
        &mut self,
        items: impl IntoIterator<Item = Item>,
        mut write: impl FnMut(&mut Self, Item),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_none() {
            return self.out.push_str(" []");
        }
        self.out.push_str(if self.is_for_coq { "\n    (concat [[" } else { "\n    [" });
        let mut line_start = self.out.len();
        for (place, item) in items.enumerate() {
            if place > 0 {
                let ends_part = self.is_for_coq && place.is_multiple_of(LONGEST_LIST);
                self.out.push_str(if ends_part { "]; [" } else { "; " });
            }
            if self.out.len() - line_start > 80 {
                self.out.push_str("\n     ");
                line_start = self.out.len();
            }
            write(self, item);
        }
        self.out.push_str(if self.is_for_coq { "]])" } else { "]" });
    }

    /// Atoms and modalities go by their names, since a cited theorem has numbers of its own.
    fn atom(&mut self, of: &Statement, atom: modal::Atom) -> u32 {
        self.atoms.add(of.forms.atoms.name(atom.0)) + 1
    }

    fn modality(&self, of: &Statement, modality: Modality) -> u32 {
        self.setting.modalities.find(of.forms.modalities.name(modality.0)).unwrap_or(0) + 1
    }
}

/// An entry of the table stands for a pair of forms.
fn name(form: Form) -> String {
    format!("({} {})", if form.0.is_multiple_of(2) { "Yes" } else { "No" }, form.0 / 2 + 1)
}
