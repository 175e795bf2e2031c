//! Judges a derivation: finds the rule of each line, and writes lemmas and a script for the kernel.
//!
//! `lines/` has axioms and deduction, which cite lines above. `sequents/` has the tree of sequents.
//! Both turn each use of a rule into an instance of a proof of its schema, in `groundwork.rs`.

mod groundwork;
mod lines;
mod sequents;
mod template;
mod words;

use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use self::groundwork::Groundwork;
pub(crate) use self::lines::{LineChecker, Scopes};
pub(crate) use self::sequents::{SequentMove, sequent_moves};
pub(crate) use self::template::FormCopier;
use self::template::ProofTemplate;
pub(crate) use self::words::DerivationWords;
use crate::base::{Budget, Diagnostics, Stop};
use crate::modal::{Atom, Proved};
use crate::statement::TermId;
use crate::tableau::check::explain::Voice;
use crate::tableau::problem::derivation::{
    Calculus, Derivation, Instantiation, RuleRow, RuleSchema,
};

/// What following a derivation has found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Traced {
    /// By line: why it is right, if it is. It ends early if a limit was reached.
    pub warrants: Vec<Option<Warrant>>,
    pub scopes: Scopes,
    /// The sequents that still lack a premise, and the holes among them.
    pub open: Vec<usize>,
    pub stop: Option<Stop>,
}

/// Why a line is right.
#[derive(Clone, Debug)]
pub(crate) struct Warrant {
    pub rule: &'static RuleRow,
    pub schema: Option<&'static RuleSchema>,
    pub known: Instantiation,
    /// In the order of the rule's premises.
    pub cited: SmallVec<[Citable; 2]>,
    pub grounds: Grounds,
}

/// A line or a whole subproof, by the places of its first and last lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Citable {
    pub first: usize,
    pub last: usize,
    pub is_subproof: bool,
}

/// What a step needs beyond its schema.
#[derive(Clone, Debug)]
pub(crate) enum Grounds {
    None,
    /// The proof of a tautology, and the formula for each of its atoms.
    Propositional(Arc<ProofTemplate>, Vec<TermId>),
    /// The formula for each atom of the cited line, or of the cited theorem.
    Instance(Vec<(Atom, TermId)>),
    /// The label of the formula that the rule acts on, and that of the formulas that it adds.
    Labels {
        principal: u32,
        target: u32,
    },
    /// A frame condition, with the labels for its variables.
    Law(u32, sequents::LawLabels),
}

impl Warrant {
    fn new(rule: &'static RuleRow, cited: &[Citable]) -> Warrant {
        let known = Instantiation::default();
        Warrant { rule, schema: None, known, cited: cited.into(), grounds: Grounds::None }
    }
}

impl Citable {
    pub fn line(at: usize) -> Citable {
        Citable { first: at, last: at, is_subproof: false }
    }
}

impl Traced {
    /// Follows every line, and adds an error to `findings` for each that is wrong. `earlier` has
    /// the kernel's word on the problems above; without it, they count as proved.
    pub fn new(
        voice: &Voice,
        derivation: &Derivation,
        earlier: Option<&[Option<Proved>]>,
        budget: &Budget,
        findings: Option<&mut Diagnostics>,
    ) -> Traced {
        let words = DerivationWords::new(voice, derivation);
        match derivation.calculus {
            Calculus::Sequents => sequents::follow(words, budget, findings),
            _ => LineChecker::new(words, earlier, budget).follow(findings),
        }
    }

    pub fn warrant(&self, line: usize) -> Option<&Warrant> {
        self.warrants.get(line)?.as_ref()
    }

    /// The proof for the kernel. Nothing may be wrong or unfinished.
    pub fn groundwork<'a>(
        &self,
        words: DerivationWords<'a>,
        budget: &'a Budget,
    ) -> Result<Groundwork<'a>, Stop> {
        let mut groundwork = Groundwork::new(&words.voice.problem.question, budget);
        match words.derivation.calculus {
            Calculus::Sequents => sequents::elaborate(words.derivation, self, &mut groundwork)?,
            _ => lines::elaborate(words.derivation, self, &mut groundwork)?,
        }
        Ok(groundwork)
    }
}
