//! The flags by which `modalcert check` and `convert` are told the question that a file has to answer.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::output::{Halt, Status};
use super::{output, question};
use crate::base::Limits;
use crate::modal::{Claim, Logic};
use crate::statement;
use crate::statement::{Letters, NamedLogics, Query, Refusal, Setting, Source};

#[derive(Args)]
#[command(next_help_heading = "The question", group = ArgGroup::new("question"))]
pub(super) struct Proves {
    /// Reject a proof of anything but this formula or argument, in K or the logic given
    #[arg(long, value_name = "STATEMENT", group = "question", allow_hyphen_values = true, value_parser = question::formula)]
    proves: Option<String>,
    /// The same, for a file that `prove --file` reads. KSP's output needs its problem here
    #[arg(long, value_name = "FILE", group = "question")]
    proves_file: Option<PathBuf>,
    /// The formula of that file, by its number or name
    #[arg(long, value_name = "N", requires = "question", conflicts_with = "proves")]
    instance: Option<String>,
    /// A premise of the question that holds in every world; may be repeated
    #[arg(long, value_name = "FORMULA", requires = "question", allow_hyphen_values = true, value_parser = question::formula)]
    global: Vec<String>,
    /// A condition on the question's frame; may be repeated
    #[arg(long, value_name = "CONDITION", requires = "question", allow_hyphen_values = true)]
    frame: Vec<String>,
    /// A book's own letters, such as 'L for □, M for ◇'; `check` also reads documents with them
    #[arg(long, value_name = "LETTERS", value_parser = Letters::read)]
    operators: Option<Letters>,
    /// The question is whether the formula is satisfiable, so a proof is of its negation
    #[arg(long, requires = "question")]
    sat: bool,
}

/// Only `check` has these. They share the other flags of [`Proves`].
#[derive(Args)]
#[command(next_help_heading = "The question")]
pub(super) struct Refutes {
    /// Reject all but a countermodel to this formula or argument, in K or the logic given
    #[arg(long, value_name = "STATEMENT", group = "question", conflicts_with = "instance", allow_hyphen_values = true, value_parser = question::formula)]
    refutes: Option<String>,
    /// The same, for a file that `prove --file` reads
    #[arg(long, value_name = "FILE", group = "question")]
    refutes_file: Option<PathBuf>,
}

impl Refutes {
    pub const NOTHING: Refutes = Refutes { refutes: None, refutes_file: None };

    /// What an answer must claim.
    pub fn claim(&self) -> Claim {
        if self.refutes.is_some() || self.refutes_file.is_some() {
            Claim::Invalid
        } else {
            Claim::Valid
        }
    }
}

impl Proves {
    pub fn letters(&self) -> &Letters {
        self.operators.as_ref().unwrap_or(Letters::NONE)
    }

    /// The question, if one is asked.
    pub fn question(
        &self,
        refutes: &Refutes,
        logics: Option<&NamedLogics>,
        limits: Limits,
    ) -> Result<Option<Query>, Halt> {
        let text = self.proves.as_ref().or(refutes.refutes.as_ref());
        let flag = if self.proves.is_some() { "--proves" } else { "--refutes" };
        let source = match (text, self.proves_file.as_ref().or(refutes.refutes_file.as_ref())) {
            (Some(text), _) => Source::new(flag, &**text),
            (None, Some(path)) => question::read_file(path, &limits)?,
            (None, None) if logics.is_some_and(|named| !named.logics.named.is_empty()) => {
                return Err("a logic for each modality needs a question, as `--proves` or `--proves-file` gives"
                    .to_owned()
                    .into());
            }
            (None, None) => {
                let doubt = logics.and_then(|named| Some(named.remark(named.doubt.clone()?)));
                question::show(doubt.as_slice());
                return Ok(None);
            }
        };
        let instances = question::instances(&source)?;
        let instance = match (&self.instance, &instances[..]) {
            (Some(label), all) => question::find(all, label, &source)?,
            (None, [only]) => only,
            (None, all) => {
                return Err(format!(
                    "{} has {} formulas; choose one with `--instance`",
                    source.name,
                    all.len()
                )
                .into());
            }
        };
        let titled = statement::logic_in_title(&source.text).filter(|&logic| logic != Logic::K);
        if let (Some(logic), None) = (titled, logics) {
            question::note(&format!(
                "asking in K, although the file is for {logic}; add `--logic {logic}`"
            ));
        }
        let setting = Setting {
            logics: logics.cloned(),
            frames: self.frame.clone(),
            globals: self.global.clone(),
            letters: self.letters().clone(),
            asks_satisfiability: self.sat,
            limits,
            include: Some(question::include),
        };
        match Query::read(&source, instance, &setting) {
            Ok(query) => {
                question::show(&query.warnings);
                Ok(Some(query))
            }
            Err(Refusal::Malformed(error)) => Err(question::report(*error).into()),
            Err(Refusal::TooLarge(stop)) => {
                output::eprint_styled(&format!(
                    "The question was not read: {}.\n",
                    stop.describe(&limits)
                ));
                Err(Status::Unknown.into())
            }
        }
    }
}
