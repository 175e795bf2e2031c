//! Grades a student's answers against the sheet that set the questions.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::judge::Judgement;
use crate::base::text::{abbreviated, closest};
use crate::base::{Budget, Cancel, Code, Detail, Diagnostic, Limits, Severity, Span};
use crate::language::{Options, Verdict, merge, unread};
use crate::modal::{Claim, Condition, Logic, Modality, Truth};
use crate::statement::{Letters, Notation, Printer, TermId};
use crate::tableau::problem::derivation::{Calculus, RuleSet};
use crate::tableau::problem::{Body, Document, Keyword, ListedModel, Placed, Problem};

/// How many of a file's unknown names are compared with that of a missing exercise.
const MOST_STRANGERS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Grade {
    Right,
    Wrong,
    Unfinished,
    Missing,
}

pub(crate) struct GradedExercise {
    pub grade: Grade,
    /// About the student's text.
    pub diagnostics: Vec<Diagnostic>,
}

/// The exercises of a document.
pub(crate) struct Sheet {
    exercises: Vec<(String, Asked)>,
    /// Those of its first exercise, which a student may leave out when copying it.
    letters: Letters,
    limits: Limits,
}

/// What a problem asks, in words that do not depend on how it is spelled or laid out.
struct Asked {
    /// `None` for a model with claims.
    statement: Option<String>,
    globals: Vec<String>,
    /// By the name of a modality.
    logics: BTreeMap<String, Logic>,
    frames: Vec<String>,
    /// For a derivation: its style, the rules that it may not use, and each modality's axioms.
    method: Option<(Calculus, RuleSet, BTreeMap<String, Vec<Condition>>)>,
    /// By name.
    model: BTreeMap<String, AskedWorld>,
    /// The formula of each claim, and for one with `⊨` or `⊭`, its world, if it has one, and the value.
    claims: BTreeSet<(String, Option<(String, bool)>)>,
}

#[derive(Default, PartialEq, Eq)]
struct AskedWorld {
    atoms: BTreeSet<String>,
    /// The names of a modality and of a world.
    sees: BTreeSet<(String, String)>,
}

impl Grade {
    pub fn word(self) -> &'static str {
        ["right", "wrong", "unfinished", "missing"][self as usize]
    }
}

impl Sheet {
    /// Anything but exercises is passed over, so a sheet may have worked examples.
    ///
    /// # Errors
    ///
    /// The mistakes that keep `text` from being a sheet.
    pub fn read(text: &str, limits: Limits) -> Result<Sheet, Vec<Diagnostic>> {
        let document = read(text, Letters::NONE, limits).map_err(|error| vec![*error])?;
        let (mut errors, mut exercises) = (document.diagnostics.clone().finish(), Vec::new());
        let mut heads = FxHashMap::default();
        for problem in document.problems.iter().filter(|problem| problem.is_exercise()) {
            let (name, head) = (&problem.header.name, problem.header.head);
            if let Some(first) = heads.insert(name, head) {
                let detail =
                    Detail::new("an earlier exercise has this name, and answers go by names");
                errors.push(
                    detail.related(first, "the earlier exercise").at(Code::DuplicateName, head),
                );
            }
            let mut findings = judge(&document, problem, limits).findings.finish();
            // A model without worlds is unfinished to an editor, but no student can finish it.
            findings.iter_mut().for_each(|it| it.is_unfinished_work &= it.code != Code::WrongModel);
            errors.extend(findings);
            exercises.push((name.clone(), Asked::of(&document, problem)));
        }
        errors.retain(Diagnostic::is_mistake);
        if errors.is_empty() && exercises.is_empty() {
            let message = "this sheet has no exercise; write one as `exercise one in KT: □p → p`";
            errors.push(Detail::new(message).at(Code::NoCertificate, Span::empty(0)));
        }
        let first = document.problems.iter().find(|problem| problem.is_exercise());
        let letters = first.map(|problem| problem.question.letters.clone()).unwrap_or_default();
        if errors.is_empty() { Ok(Sheet { exercises, letters, limits }) } else { Err(errors) }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.exercises.iter().map(|(name, _)| name.as_str())
    }

    /// A result for each exercise of the sheet, in its order.
    ///
    /// # Errors
    ///
    /// `text` is past a limit.
    pub fn grade(&self, text: &str) -> Result<Vec<GradedExercise>, Box<Diagnostic>> {
        let document = read(text, &self.letters, self.limits)?;
        let mut by_name: FxHashMap<&str, Vec<&Placed>> = FxHashMap::default();
        for problem in &document.problems {
            by_name.entry(&problem.header.name).or_default().push(problem);
        }
        let set_names = FxHashSet::from_iter(self.names());
        let is_stranger = |problem: &&Placed| !set_names.contains(&*problem.header.name);
        let strangers =
            Vec::from_iter(document.problems.iter().filter(is_stranger).take(MOST_STRANGERS));
        let grade = |(name, asked): &(String, Asked)| {
            let namesakes = by_name.get(&**name).map_or(&[][..], |all| all);
            // A student may leave the question standing, and answer below it.
            let mut answers = namesakes.iter().filter(|problem| problem.is_answered());
            match (answers.next().or(namesakes.first()), answers.next()) {
                (None, _) => missing(name, &strangers),
                (Some(answer), None) => self.grade_answer(asked, &document, answer),
                (Some(_), Some(second)) => refused(
                    Grade::Wrong,
                    "this exercise has two answers; keep one",
                    second.header.head,
                ),
            }
        };
        Ok(self.exercises.iter().map(grade).collect())
    }

    fn grade_answer(&self, asked: &Asked, document: &Document, answer: &Placed) -> GradedExercise {
        let mut lints =
            answer.receipt.as_ref().map_or(&document.diagnostics, |it| &it.diagnostics).clone();
        lints.retain(|lint| answer.span.meets(lint.span));
        let difference =
            answer.is_readable.then(|| asked.difference(&Asked::of(document, answer), answer));
        if let Some(Some(refusal)) = difference {
            return refusal;
        }
        // Whatever keyword the student has put there, the rules are those of an exercise.
        let mut exercise = Problem::clone(answer);
        exercise.header.keyword = Keyword::Exercise;
        let Judgement { result, findings, .. } = judge(document, &exercise, self.limits);
        let grade = match result.verdict() {
            Verdict::Certified => Grade::Right,
            Verdict::Unknown => Grade::Unfinished,
            Verdict::Rejected if result.unfinished.is_some() => Grade::Unfinished,
            Verdict::Rejected | Verdict::Malformed => Grade::Wrong,
        };
        let mut diagnostics = merge(lints, findings);
        diagnostics.retain(|one| one.severity != Severity::Hint);
        GradedExercise { grade, diagnostics }
    }
}

fn read(text: &str, letters: &Letters, limits: Limits) -> Result<Document, Box<Diagnostic>> {
    let document =
        Document::read_within(text.to_owned(), letters, &Budget::new(limits, Cancel::default()));
    document.stopped.map_or(Ok(document), |stop| Err(unread(stop, &limits).into()))
}

/// No earlier problem counts as proved, since an exercise may cite none.
fn judge(document: &Document, exercise: &Problem, limits: Limits) -> Judgement {
    let (options, budget) =
        (Options { limits, ..Options::default() }, Budget::new(limits, Cancel::default()));
    Judgement::new(document, exercise, &[], &options, &budget)
}

/// `strangers` are the student's problems whose names the sheet lacks. One may be a slip for `name`.
fn missing(name: &str, strangers: &[&Placed]) -> GradedExercise {
    let near = closest(name, strangers.iter().map(|problem| &*problem.header.name));
    let Some(slip) = strangers.iter().find(|problem| near == Some(&problem.header.name)) else {
        return GradedExercise { grade: Grade::Missing, diagnostics: Vec::new() };
    };
    let message = format!(
        "the sheet has no exercise of this name; did you mean `{}`?",
        abbreviated(name, 80)
    );
    refused(Grade::Missing, &message, slip.header.head)
}

fn refused(grade: Grade, message: &str, span: Span) -> GradedExercise {
    GradedExercise { grade, diagnostics: vec![Detail::new(message).at(Code::OtherQuestion, span)] }
}

impl Problem {
    /// Whether anything stands in it that a sheet would not have.
    fn is_answered(&self) -> bool {
        match &self.body {
            Body::Model(model) if self.claim() == Claim::Model => {
                model.claims().iter().any(|claim| matches!(claim.truth, Some(Truth::Exactly(_))))
            }
            _ => self.span.end > self.header.end(),
        }
    }
}

impl Asked {
    fn of(document: &Document, problem: &Problem) -> Asked {
        let (question, statement) = (&problem.question, &problem.question.statement);
        let printer = Printer::new(&statement.forms, Notation::Unicode);
        let print = |&term: &TermId| printer.term(&question.terms, term);
        let logic = |modality: Modality| {
            (statement.forms.modalities.name(modality.0).to_owned(), statement.logic(modality))
        };
        let mut asked = Asked {
            statement: Some(printer.argument(
                &question.terms,
                &question.premises,
                question.conclusion,
            )),
            globals: question.globals.iter().map(print).collect(),
            logics: statement.modalities().map(logic).collect(),
            frames: statement.frame_texts(true),
            method: problem.derivation().map(|own| {
                let names = statement.modalities().map(|it| logic(it).0);
                (own.calculus, own.forbidden, names.zip(own.axioms.iter().cloned()).collect())
            }),
            model: BTreeMap::new(),
            claims: BTreeSet::new(),
        };
        if let (Body::Model(listed), Claim::Model) = (&problem.body, problem.claim()) {
            let names = listed.names(&document.text);
            asked.statement = None;
            asked.describe_model(problem, listed, &names);
            for claim in listed.claims() {
                let world = match claim.truth {
                    Some(Truth::In(world, value)) => Some((names[world as usize].clone(), value)),
                    Some(Truth::Everywhere(value)) => Some((String::new(), value)),
                    _ => None,
                };
                asked.claims.insert((print(&claim.term), world));
            }
        }
        asked
    }

    fn describe_model(&mut self, problem: &Problem, listed: &ListedModel, names: &[String]) {
        let forms = &problem.question.statement.forms;
        for (name, atoms) in names.iter().zip(&listed.model.valuation) {
            let atoms = atoms.iter().map(|atom| forms.atoms.name(atom.0).to_owned()).collect();
            self.model.insert(name.clone(), AskedWorld { atoms, sees: BTreeSet::new() });
        }
        let universal = listed.sets.as_ref().map_or(&[][..], |sets| &sets.universal);
        // A relation that is left out has no edges to compare, and one that is written has some.
        for edge in listed.model.edges.iter().filter(|edge| !universal.contains(&edge.modality)) {
            let seen = (
                forms.modalities.name(edge.modality.0).to_owned(),
                names[edge.to as usize].clone(),
            );
            self.model.entry(names[edge.from as usize].clone()).or_default().sees.insert(seen);
        }
    }

    /// The result of `answer`, which asks `own`, if that is not what the sheet asks.
    fn difference(&self, own: &Asked, answer: &Problem) -> Option<GradedExercise> {
        let header = &answer.header;
        let wrong = |message: &str, span| Some(refused(Grade::Wrong, message, span));
        if (&own.statement, &own.globals) != (&self.statement, &self.globals) {
            let asked = self
                .statement
                .as_ref()
                .map_or("a model".to_owned(), |it| format!("`{}`", abbreviated(it, 200)));
            let what = if own.statement == self.statement {
                "these are not the sheet's global premises".to_owned()
            } else {
                format!("this is not the sheet's question, which is {asked}")
            };
            return wrong(&what, header.head.to(header.statement));
        }
        if (&own.logics, &own.frames) != (&self.logics, &self.frames) {
            return wrong("this is not the sheet's logic", header.logic.unwrap_or(header.head));
        }
        match (&own.method, &self.method) {
            (own, asked) if own == asked => {}
            (Some(own), Some(asked)) if (own.0, own.1) == (asked.0, asked.1) => {
                return wrong(
                    "the sheet's logic lists other axioms",
                    header.logic.unwrap_or(header.head),
                );
            }
            (_, Some(_)) => {
                return wrong(
                    "this needs the sheet's `by` line, just as the sheet has it",
                    header.by.unwrap_or(header.head),
                );
            }
            (_, None) => {
                return wrong(
                    "the sheet asks for a tableau or a model",
                    header.by.unwrap_or(header.head),
                );
            }
        }
        if own.model != self.model {
            return wrong("this is not the sheet's model", header.head);
        }
        if matches!(&answer.body, Body::Model(listed) if listed.sets.is_none())
            && answer.is_answered()
        {
            return wrong("an exercise takes a model only as `W`, `R` and `V`", header.head);
        }
        let (formula, _) = self.claims.difference(&own.claims).next()?;
        let grade =
            if own.claims.is_subset(&self.claims) { Grade::Unfinished } else { Grade::Wrong };
        Some(refused(
            grade,
            &format!("the sheet's line about `{}` is missing", abbreviated(formula, 80)),
            header.head,
        ))
    }
}
