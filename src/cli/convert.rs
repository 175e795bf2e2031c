//! `modalcert convert`

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::output::{Halt, Status, Trouble};
use super::proves::{Proves, Refutes};
use super::{EvidenceFlag, LimitFlags, PathFlag, output, snippet};
use crate::base::text::printable;
use crate::base::{Cancel, Limits, Severity};
use crate::engine::answer::GaveUp;
use crate::engine::convert::{ExportFormat, convert, export};
use crate::engine::{CheckedRefutation, Naming, TextKind, language_of};
use crate::host::Input;
use crate::language::{Examiner, FileResult, Modules, Options, Verdict};
use crate::modal::Claim;
use crate::statement::Letters;
use crate::statement::{NamedLogics, Query, read_logics};

/// Print a certificate with another kind of evidence
///
/// Every problem must be certified, and the result is checked again before it is printed.
/// Comments are kept. Within Checkers' language, so is everything outside the evidence.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  modalcert convert --to essential proof.mcert > short.mcert\n  modalcert convert --to detailed - < short.mcert\n  modalcert convert --to tableau proof.mcert > proof.tableau\n  modalcert convert --to lemmas --proves-file problem.ksp ksp-output.txt\n  modalcert convert --to coq proof.tableau > proof.v"
)]
pub(super) struct Convert {
    /// The kind of evidence to write
    #[arg(long, value_name = "EVIDENCE")]
    to: ConvertFlag,
    /// The certificate, or - for standard input
    file: PathBuf,
    /// The logic of the question, if it names none: K, T, S4, KD45, …
    #[arg(long, value_name = "LOGIC", value_parser = read_logics, requires = "question")]
    logic: Option<NamedLogics>,
    #[command(flatten)]
    path: PathFlag,
    #[command(flatten)]
    proves: Proves,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy)]
enum ConvertFlag {
    Evidence(EvidenceFlag),
    Export(ExportFormat),
}

impl ValueEnum for ConvertFlag {
    fn value_variants<'a>() -> &'a [ConvertFlag] {
        &[
            ConvertFlag::Evidence(EvidenceFlag::Detailed),
            ConvertFlag::Evidence(EvidenceFlag::Essential),
            ConvertFlag::Evidence(EvidenceFlag::Tableau),
            ConvertFlag::Evidence(EvidenceFlag::Lemmas),
            ConvertFlag::Evidence(EvidenceFlag::Axioms),
            ConvertFlag::Evidence(EvidenceFlag::Sequents),
            ConvertFlag::Export(ExportFormat::Coq),
            ConvertFlag::Export(ExportFormat::Trace),
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            ConvertFlag::Evidence(evidence) => return evidence.to_possible_value(),
            ConvertFlag::Export(ExportFormat::Coq) => {
                ("coq", "One file for `coqc`, with a theorem for each problem")
            }
            ConvertFlag::Export(ExportFormat::Trace) => {
                ("trace", "The same for the checker that is extracted from Coq, for large proofs")
            }
        };
        Some(PossibleValue::new(name).help(help))
    }
}

impl Convert {
    pub fn run(self) -> Result<Status, Trouble> {
        match self.converted(&Input::named(&self.file)) {
            Ok(text) => output::print_bytes(text.as_bytes()).map(|()| Status::Success),
            Err(halt) => halt.end(),
        }
    }

    fn converted(&self, input: &Input) -> Result<String, Halt> {
        let options = Options { limits: self.limits.into(), advice: true, ..Options::default() };
        let query = self.proves.question(&Refutes::NOTHING, self.logic.as_ref(), options.limits)?;
        let explain = |gave_up| explain(input, gave_up, &options.limits);
        let text = input.read(&options.limits)?.map_err(|refused| refused.report(input))?.text;
        let modules = self.path.modules(input, options.limits);
        let checked = match input.kind(&text) {
            TextKind::Written(language) => language.check_and_keep(text, &modules, &options),
            TextKind::KspOutput => {
                let refutation = CheckedRefutation::new(&text, query.as_ref(), &options);
                require_certified(input, &text, &refutation.result)?;
                let document = refutation.document(&options).map_err(explain)?;
                language_of(Naming::Tableau, &document).check_and_keep(document, &modules, &options)
            }
        };
        require_certified(input, checked.text(), checked.result())?;
        let evidence = match self.to {
            ConvertFlag::Evidence(evidence) => evidence,
            ConvertFlag::Export(format) => {
                if query.is_some() {
                    check_again(
                        input,
                        checked.text().to_owned(),
                        query.as_ref(),
                        &modules,
                        &options,
                    )?;
                }
                return export(&*checked, format, &options).map_err(explain);
            }
        };
        let converted = convert(&*checked, evidence.into(), options.limits).map_err(explain)?;
        drop(checked);
        check_again(input, converted, query.as_ref(), &modules, &options)
    }
}

fn require_certified(input: &Input, text: &str, result: &FileResult) -> Result<(), Halt> {
    let verdict = result.verdict();
    if verdict == Verdict::Certified {
        return Ok(());
    }
    output::eprint_styled(&snippet::render(&input.name(), text, &result.diagnostics()));
    Err(refuse(input, verdict, &format!("its verdict is {verdict}")))
}

fn check_again(
    input: &Input,
    converted: String,
    query: Option<&Query>,
    modules: &Modules,
    options: &Options,
) -> Result<String, Halt> {
    let language = language_of(Naming::Other, &converted);
    let examiner = query.map(|query| Examiner::new(&query.question, Claim::Valid));
    let (converted, result) =
        language.check(converted, examiner, Letters::NONE, modules, options, &Cancel::default());
    if result.verdict() == Verdict::Certified {
        return Ok(converted);
    }
    let error = result.diagnostics().into_iter().find(|d| d.severity == Severity::Error);
    let why = error.map_or_else(|| result.verdict().to_string(), |error| error.message);
    Err(refuse(
        input,
        result.verdict(),
        &format!("the result was not certified: {}", printable(&why)),
    ))
}

fn explain(input: &Input, gave_up: GaveUp, limits: &Limits) -> Halt {
    match gave_up {
        GaveUp::Inexpressible(why) => format!("{}: not converted: {why}", input.name()).into(),
        _ => refuse(input, Verdict::Unknown, &gave_up.describe(limits)),
    }
}

fn refuse(input: &Input, verdict: Verdict, why: &str) -> Halt {
    output::eprint_styled(&format!("{}: not converted: {why}\n", printable(&input.name())));
    Status::from(verdict).into()
}
