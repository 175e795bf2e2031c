//! From a formula to a certificate that the kernel accepted, or to a verified countermodel.

use std::fmt::Write;
use std::sync::Arc;

use serde::Serialize;

use crate::base::text::abbreviated;
use crate::base::{self, Budget, Cancel, Limits, Lines, Stop};
use crate::check::{Diagnostic, Options, Verdict, check_problem};
use crate::checkers::Certificate;
use crate::checkers::syntax::Tree;
use crate::checkers::write::{self, Evidence, Header};
use crate::modal::{Axioms, Logic, Node, Theorem};
use crate::proof::{Assumptions, Indexes, World};
use crate::prover;
use crate::statement::{self, Audience, Formula, Instance, Unreadable};

/// Decides whether one formula is valid.
///
/// ```
/// use modalcert::{Answer, ProveOptions};
///
/// let mut options = ProveOptions::default();
/// let answer = modalcert::prove("box p -> p", &options);
/// assert!(matches!(answer, Ok(Answer::Invalid { .. })));
///
/// options.logic = "S4".parse().unwrap();
/// let answer = modalcert::prove("box p -> p", &options);
/// assert!(matches!(answer, Ok(Answer::Valid { .. })));
/// ```
///
/// # Errors
///
/// The first place where the text is not a formula.
pub fn prove(formula: &str, options: &ProveOptions) -> Result<Answer, Diagnostic> {
    prove_formula(formula, options, &Cancel::default())
        .map_err(|error| Diagnostic::located(*error, &Lines::new(formula)))
}

/// How to prove. Start from `ProveOptions::default()` and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProveOptions {
    /// When to answer [`Answer::Unknown`]. The time covers checking the answer too.
    pub limits: Limits,
    /// The logic in which the formula is to be valid.
    pub logic: Logic,
    /// How much of the proof the certificate spells out.
    pub evidence: Evidence,
}

/// The result of [`prove`]. It serialises as the output of `prove --json`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
pub enum Answer {
    /// The formula is true in every world of every model of the logic.
    Valid {
        /// A module. This very text was read back and certified.
        certificate: String,
    },
    /// The formula can be false.
    Invalid {
        /// A model of the logic, in whose first world the formula was verified to be false.
        countermodel: Vec<World>,
    },
    /// No answer was reached.
    Unknown {
        /// The limit, and how to raise it.
        #[serde(skip)]
        reason: String,
    },
}

impl Answer {
    /// The answer as people read it: the certificate, the countermodel or the reason.
    pub(crate) fn into_text(self, subject: &str, logic: Logic) -> String {
        match self {
            Answer::Valid { certificate } => certificate,
            Answer::Invalid { countermodel } => {
                let mut text = format!(
                    "{subject} is not valid {}. It is false in world 1 of this countermodel:\n",
                    Assumptions(&Axioms::standard(logic.conditions())).phrase()
                );
                for world in countermodel {
                    let _ = writeln!(text, "  {world}");
                }
                text
            }
            Answer::Unknown { reason } => format!("The prover gave up: {reason}.\n"),
        }
    }
}

/// [`prove`], for callers that can cancel it and want the error's span.
pub(crate) fn prove_formula(
    text: &str,
    options: &ProveOptions,
    cancel: &Cancel,
) -> Result<Answer, Box<base::Diagnostic>> {
    if text.len() > options.limits.max_bytes() {
        return Ok(Answer::Unknown { reason: Stop::Size.describe(&options.limits) });
    }
    let task = Task { text, instance: &Instance::whole(text), options, teyjus_module: None };
    Ok(task.run(cancel)?.answer)
}

/// One formula of a text, and what is wanted for it.
pub(crate) struct Task<'a> {
    pub text: &'a str,
    pub instance: &'a Instance,
    pub options: &'a ProveOptions,
    /// The module's name, if Teyjus is to load it.
    pub teyjus_module: Option<&'a str>,
}

pub(crate) struct Attempt {
    pub answer: Answer,
    /// The steps of the proof, if there is one.
    pub steps: usize,
    /// The `.sig` text for a certificate that Teyjus is to load.
    pub signature: Option<String>,
}

impl From<Answer> for Attempt {
    fn from(answer: Answer) -> Attempt {
        Attempt { answer, steps: 0, signature: None }
    }
}

impl Task<'_> {
    pub fn run(&self, cancel: &Cancel) -> Result<Attempt, Box<base::Diagnostic>> {
        let limits = &self.options.limits;
        let budget = Budget::new(*limits, cancel.clone());
        let attempt = match statement::read(self.text, self.instance, limits) {
            Ok(formula) => self.decide(&formula, &budget).map_err(|stop| stop.describe(limits)),
            Err(Unreadable::Malformed(error)) => return Err(error),
            Err(Unreadable::TooLarge(stop)) => Err(format!(
                "the formula is too large once it is written without `<->`, which doubles both \
                 its sides: {}",
                stop.describe(limits)
            )),
        };
        Ok(attempt.unwrap_or_else(|reason| Answer::Unknown { reason }.into()))
    }

    fn decide(&self, formula: &Formula, budget: &Budget) -> Result<Attempt, Stop> {
        let ProveOptions { limits, logic, evidence } = *self.options;
        let audience = self.teyjus_module.map_or(Audience::Modalcert, |_| Audience::Teyjus);
        let theorem = Arc::new(statement::rename(formula, audience));
        let axioms = Arc::new(Axioms::standard(logic.conditions()));
        let mut indexes = Indexes::new(theorem.clone(), axioms, logic != Logic::K);
        let derivation = match prover::prove(&mut indexes, budget)? {
            prover::Outcome::Proof(derivation) => derivation,
            prover::Outcome::Refutation(model) => {
                let written = &formula.theorem;
                return Ok(match prover::verify(model, written, logic, budget)? {
                    Some(model) => {
                        budget.hold_bytes(model.bytes_of_worlds())?;
                        Answer::Invalid { countermodel: model.worlds().collect() }
                    }
                    None => bug("its countermodel does not falsify the formula"),
                }
                .into());
            }
        };
        let steps = derivation.preorder().count();
        // Reading the text back takes more memory than finding the proof did.
        let nodes = if evidence == Evidence::Detailed { steps } else { 0 };
        budget.hold(6 * (nodes + theorem.nodes().len()) + 12 * indexes.count())?;
        let header = Header {
            module: self.teyjus_module.unwrap_or("proof"),
            problem: &self.title(),
            comment: &self.comment(formula, &indexes),
        };
        let text = write::module(&indexes, &derivation, evidence, &header, &limits)?;
        let signature = self.teyjus_module.map(|name| write::signature(&indexes, evidence, name));
        drop((indexes, derivation));
        Ok(Attempt { answer: self.read_back(text, &theorem, budget)?, steps, signature })
    }

    /// Checks `text` as any reader would, and that it states `theorem` and assumes no more than
    /// the logic gives.
    fn read_back(&self, text: String, theorem: &Theorem, budget: &Budget) -> Result<Answer, Stop> {
        let ProveOptions { limits, logic, .. } = *self.options;
        budget.poll()?;
        let tree = Tree::parse(text, limits);
        budget.poll()?;
        let certificate = Certificate::read(&tree);
        certificate.stopped.map_or_else(|| budget.poll(), Err)?;
        let ([problem], false) = (&certificate.problems[..], certificate.diagnostics.has_errors())
        else {
            return Ok(bug("its certificate cannot be read back"));
        };
        if !is_same(problem.indexes.theorem(), theorem) {
            return Ok(bug("its certificate states another theorem"));
        }
        let options = Options { limits, logic: Some(logic), ..Options::default() };
        let verdict = check_problem(problem, &options, budget).verdict;
        drop(certificate);
        match verdict {
            Verdict::Certified => Ok(Answer::Valid { certificate: tree.text().to_owned() }),
            Verdict::Unknown => Err(budget.poll().err().unwrap_or(Stop::Memory)),
            Verdict::Rejected | Verdict::Malformed => Ok(bug("its certificate was rejected")),
        }
    }

    fn written(&self) -> &str {
        self.text[self.instance.span.range()].trim()
    }

    /// The start of the formula, on one line.
    fn title(&self) -> String {
        let words: Vec<_> = self.written().split_whitespace().take(60).collect();
        let formula = abbreviated(&words.join(" "), 60);
        if self.instance.dialect.asks_satisfiability() { format!("~({formula})") } else { formula }
    }

    /// The formula as the user wrote it, and how the theorem differs from it.
    fn comment(&self, formula: &Formula, indexes: &Indexes) -> String {
        let subject = match self.instance.dialect.asks_satisfiability() {
            true => "Unsatisfiable",
            false => "Valid",
        };
        let mut comment = format!("{subject} {}:\n", Assumptions(indexes.axioms()).phrase());
        for line in self.written().split(['\n', '\r']).filter(|line| !line.is_empty()) {
            let _ = writeln!(comment, "  {}", line.trim_end());
        }
        if self.instance.dialect.asks_satisfiability() {
            comment += "The theorem is its negation.\n";
        }
        for atom in formula.theorem.atoms() {
            let (written, name) = (formula.theorem.name(atom), indexes.theorem().name(atom));
            if Some(atom) == formula.constant {
                let _ = writeln!(
                    comment,
                    "true is written (++ {name} !! -- {name}), and false (-- {name} && ++ {name})."
                );
            } else if written != name {
                let _ = writeln!(comment, "The atom {written} is written {name}.");
            }
        }
        comment
    }
}

fn bug(fault: &str) -> Answer {
    Answer::Unknown { reason: format!("{fault}, which is a bug in modalcert") }
}

/// Whether two theorems are the same tree, with the same names.
fn is_same(left: &Theorem, right: &Theorem) -> bool {
    let mut pairs = vec![(left.root(), right.root())];
    while let Some((a, b)) = pairs.pop() {
        match (left.node(a), right.node(b)) {
            (Node::Positive(p), Node::Positive(q)) | (Node::Negative(p), Node::Negative(q))
                if left.name(p) == right.name(q) => {}
            (Node::Box(a), Node::Box(b)) | (Node::Dia(a), Node::Dia(b)) => pairs.push((a, b)),
            (Node::Or(a, c), Node::Or(b, d)) | (Node::And(a, c), Node::And(b, d)) => {
                pairs.extend([(a, b), (c, d)]);
            }
            _ => return false,
        }
    }
    true
}

#[cfg(test)]
mod tests;
