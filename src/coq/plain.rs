//! A statement in plain Coq, about worlds and relations. It is what `is_true` in `Semantics.v`
//! unfolds to, so Coq takes a proof of the one for a proof of the other.

use std::fmt::Write;

use super::Support;
use super::identifiers::Identifiers;
use super::setting::{ConditionShape, CoqSetting, VariableEdge};
use super::spelling::{filled, spell};
use crate::kernel::{FormulaId, Variable};
use crate::modal::Modality;
use crate::statement::{Term, TermId};

/// `lemma` says the same of the statement as data.
pub(super) fn theorem(out: &mut String, setting: &CoqSetting, name: &str, lemma: &str) {
    let mut identifiers = Identifiers::for_coq();
    let atoms = identifiers.all(setting.atom_names());
    let relations = identifiers.all(setting.relation_names());
    let worlds = identifiers.fresh("W");
    let mut writer =
        PlainWriter { setting, identifiers, atoms, relations, worlds, variables: Vec::new() };
    let is_proof = matches!(setting.problem.support, Support::Proof { .. });
    let _ = write!(out, "Theorem {name} :\n  {}", if is_proof { "" } else { "~ (" });
    writer.statement(out);
    out.push_str(if is_proof { ".\nProof.\n" } else { ").\nProof.\n" });

    let PlainWriter { atoms, relations, worlds, .. } = writer;
    let list = |names: &[String]| {
        let opened = String::from_iter(names.iter().map(|name| format!("(cons {name} ")));
        opened + "nil" + &")".repeat(names.len())
    };
    let _ = if is_proof {
        let variables = [&[worlds.clone()][..], &relations, &atoms].concat().join(" ");
        let (relations, atoms) = (list(&relations), list(&atoms));
        writeln!(
            out,
            "  exact (fun {variables} => Modalcert.{lemma} {worlds}\n    \
             (Modalcert.relations {relations}) (Modalcert.atoms {atoms})).\nQed."
        )
    } else {
        let values = |of: &str, count: usize| {
            String::from_iter(
                (1..=count).map(|number| format!(" (Modalcert.value_of {of} {number})")),
            )
        };
        let arguments = values("R", relations.len()) + &values("V", atoms.len());
        writeln!(out, "  exact (fun H => Modalcert.{lemma} (fun W R V => H W{arguments})).\nQed.")
    };
}

struct PlainWriter<'a> {
    setting: &'a CoqSetting<'a>,
    identifiers: Identifiers,
    atoms: Vec<String>,
    relations: Vec<String>,
    /// The name of their type.
    worlds: String,
    /// By depth, the name of the world that a quantifier binds there.
    variables: Vec<String>,
}

/// A subformula, with the depth of its world, and whether a compound one needs brackets.
type Placing<Id> = (Id, usize, bool);

impl PlainWriter<'_> {
    fn statement(&mut self, out: &mut String) {
        let (question, worlds) = (&self.setting.problem.question, self.worlds.clone());
        let _ = write!(out, "forall ({worlds} : Type)");
        if !self.relations.is_empty() {
            let _ = write!(out, " ({} : {worlds} -> {worlds} -> Prop)", self.relations.join(" "));
        }
        if !self.atoms.is_empty() {
            let _ = write!(out, " ({} : {worlds} -> Prop)", self.atoms.join(" "));
        }
        out.push_str(",\n  ");
        for &negation in &self.setting.conditions {
            self.condition(out, negation);
            out.push_str(" ->\n  ");
        }
        let everywhere = self.quantifier("forall", 0);
        for &global in &question.globals {
            out.extend(["(", &everywhere, " "]);
            self.formula(out, global, false);
            out.push_str(") ->\n  ");
        }
        out.extend([&everywhere, "\n    "]);
        for &premise in &question.premises {
            self.formula(out, premise, true);
            out.push_str(" ->\n    ");
        }
        self.formula(out, question.conclusion, false);
    }

    fn formula(&mut self, out: &mut String, root: TermId, is_operand: bool) {
        let question = &self.setting.problem.question;
        spell(out, (root, 0, is_operand), |(id, depth, is_operand): Placing<TermId>| {
            let term = question.terms.get(id);
            // `/\`, `\/` and `->` group to the right.
            let is_alike =
                |b| std::mem::discriminant(&question.terms.get(b)) == std::mem::discriminant(&term);
            let pair = |a, b, is_open: bool| vec![(a, depth, true), (b, depth, !is_open)];
            let (template, children) = match term {
                Term::Atom(atom) => {
                    let number =
                        self.setting.atoms.find(question.statement.forms.atoms.name(atom.0));
                    let world = self.variable(depth);
                    return filled(
                        &format!("{} {world}", self.atoms[number.unwrap_or(0) as usize]),
                        [],
                    );
                }
                Term::Constant(value) => return filled(if value { "True" } else { "False" }, []),
                Term::Not(a) => return filled("~ #", [(a, depth, true)]),
                Term::And(a, b) => (r"# /\ #".to_owned(), pair(a, b, is_alike(b))),
                Term::Or(a, b) => (r"# \/ #".to_owned(), pair(a, b, is_alike(b))),
                Term::Implies(a, b) => ("# -> #".to_owned(), pair(a, b, is_alike(b))),
                Term::Iff(a, b) => ("# <-> #".to_owned(), pair(a, b, false)),
                Term::Box(modality, a) => {
                    (self.step("forall", modality, depth) + " -> #", vec![(a, depth + 1, true)])
                }
                Term::Dia(modality, a) => {
                    (self.step("exists", modality, depth) + r" /\ #", vec![(a, depth + 1, true)])
                }
            };
            filled(&if is_operand { format!("({template})") } else { template }, children)
        });
    }

    /// Here a depth is the number of variables in scope.
    fn condition(&mut self, out: &mut String, negation: FormulaId) {
        spell(out, (negation, 0, true), |(id, depth, is_operand): Placing<FormulaId>| {
            let (template, children) = match self.setting.shape(id) {
                ConditionShape::Edge(edge) => return filled(&self.edge(edge, depth), []),
                ConditionShape::NoEdge(edge) => {
                    return filled(&format!("~ {}", self.edge(edge, depth)), []);
                }
                ConditionShape::Constant(value) => {
                    return filled(if value { "~ False" } else { "False" }, []);
                }
                ConditionShape::Whenever(edge, b) => {
                    (self.edge(edge, depth) + " -> #", vec![(b, depth, false)])
                }
                ConditionShape::Both(a, b) => {
                    (r"# /\ #".to_owned(), vec![(a, depth, true), (b, depth, true)])
                }
                ConditionShape::Either(a, b) => {
                    (r"# \/ #".to_owned(), vec![(a, depth, true), (b, depth, true)])
                }
                ConditionShape::Every(body) => self.quantifiers("forall", body, depth),
                ConditionShape::Any(body) => self.quantifiers("exists", body, depth),
            };
            filled(&if is_operand { format!("({template})") } else { template }, children)
        });
    }

    /// One quantifier for a run of the same kind.
    fn quantifiers(
        &mut self,
        word: &str,
        mut body: FormulaId,
        mut depth: usize,
    ) -> (String, Vec<Placing<FormulaId>>) {
        let mut names = self.variable(depth);
        while let ("forall", ConditionShape::Every(inner))
        | ("exists", ConditionShape::Any(inner)) = (word, self.setting.shape(body))
        {
            (body, depth) = (inner, depth + 1);
            names = format!("{names} {}", self.variable(depth));
        }
        (format!("{word} {names} : {}, #", self.worlds), vec![(body, depth + 1, false)])
    }

    fn edge(&mut self, (modality, from, to): VariableEdge, depth: usize) -> String {
        let [from, to] = [from, to]
            .map(|Variable(outward)| self.variable(depth.saturating_sub(outward as usize + 1)));
        match self.relations.get(modality.0 as usize) {
            Some(relation) => format!("{relation} {from} {to}"),
            None => format!("{from} = {to}"),
        }
    }

    /// `forall w1 : W, R w w1`
    fn step(&mut self, word: &str, modality: Modality, depth: usize) -> String {
        let edge = self.edge((modality, Variable(1), Variable(0)), depth + 2);
        format!("{} {edge}", self.quantifier(word, depth + 1))
    }

    fn quantifier(&mut self, word: &str, depth: usize) -> String {
        format!("{word} {} : {},", self.variable(depth), self.worlds)
    }

    fn variable(&mut self, depth: usize) -> String {
        for next in self.variables.len()..=depth {
            let wanted = if next == 0 { "w".to_owned() } else { format!("w{next}") };
            self.variables.push(self.identifiers.fresh(&wanted));
        }
        self.variables[depth].clone()
    }
}
