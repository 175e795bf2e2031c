//! `modalcert prove`

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{ArgGroup, Args};
use serde::Serialize;

use super::output::{self, Status, Trouble};
use super::{EvidenceFlag, LimitFlags, snippet};
use crate::base::text::{abbreviated, counted, listed};
use crate::base::{Cancel, Diagnostic};
use crate::check::Input;
use crate::modal::Logic;
use crate::prove::{Answer, Attempt, ProveOptions, Task};
use crate::statement::{self, Instance};

/// Find a certificate for a formula, or a countermodel
///
/// The exit status is 0 for a certificate, 1 for a countermodel, 3 if the prover gave up, and 2
/// for a syntax, usage or file error.
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true), after_help = "\
Formulas, from the operators that bind tightest:
  box [] □   dia <> ◇   ~ - ¬      & ∧      v | ∨      -> => →      <-> <=> ↔
with atoms, true, false, and the certificate's own ++ -- && !!

Examples:
  modalcert prove 'box (p -> q) -> box p -> box q' > k.mcert
  modalcert prove --logic S4 '□p → □□p'
  modalcert prove --file k_dum_p.txt --instance 7")]
pub(super) struct Prove {
    /// The formula, in quotes
    #[arg(group = "source", allow_hyphen_values = true, value_parser = formula)]
    formula: Option<String>,
    /// Read one formula, or an LWB, InToHyLo or ModLeanTAP file; - is standard input
    #[arg(long, group = "source")]
    file: Option<PathBuf>,
    /// Prove this formula of the file, by its number or name, and not all of them in a table
    #[arg(long, value_name = "N", conflicts_with = "formula")]
    instance: Option<String>,
    /// K, or another logic built from D, T, B, 4 and 5: T, KD45, S4, S5, … [default: K]
    #[arg(long)]
    logic: Option<Logic>,
    /// How much of the proof the certificate spells out
    #[arg(long, value_enum, default_value = "detailed")]
    evidence: EvidenceFlag,
    /// Print one line of JSON for each formula
    #[arg(long)]
    json: bool,
    /// Also write the signature that Teyjus wants, and name the module after it
    #[arg(long, value_name = "NAME.sig", value_parser = signature_file)]
    sig: Option<SignatureFile>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone)]
struct SignatureFile {
    path: PathBuf,
    module: String,
}

#[derive(Serialize)]
struct JsonLine<'a> {
    /// Only in a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<serde_json::Value>,
    #[serde(flatten)]
    answer: &'a Answer,
    /// Whether the verdict is on the negation of the file's formula.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    negated: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumes: Vec<&'static str>,
}

/// A text, and what snippets call it.
struct Source {
    name: String,
    text: String,
    is_encoding_guessed: bool,
}

impl Source {
    fn report(&self, mut error: Diagnostic) -> Status {
        if self.is_encoding_guessed {
            error.message += "\nthis file is not valid UTF-8, so it was read as Windows-1252; \
                              if its symbols look wrong, save it as UTF-8";
        }
        output::eprint_styled(&snippet::render(&self.name, &self.text, &[error]));
        Status::Trouble
    }
}

impl Prove {
    pub fn run(mut self) -> Result<Status, Trouble> {
        let source = match self.file.as_deref().map(Input::named) {
            None => Source {
                name: "formula".into(),
                text: self.formula.take().unwrap_or_default(),
                is_encoding_guessed: false,
            },
            Some(input) => match input.read(&self.limits.into())? {
                Ok(decoded) => Source {
                    name: input.name(),
                    is_encoding_guessed: decoded.is_guessed(),
                    text: decoded.text,
                },
                Err(refused) => return self.after_refusal(refused.report(&input)),
            },
        };
        let instances = match statement::instances(&source.text) {
            Ok(instances) => instances,
            Err(error) => return Ok(source.report(*error)),
        };
        let titled = statement::logic_in_title(&source.text).filter(|&logic| logic != Logic::K);
        if let (Some(logic), None) = (titled, self.logic) {
            note(&format!("proving in K, although the file is for {logic}; add `--logic {logic}`"));
        }
        if instances.iter().any(|instance| instance.dialect.asks_satisfiability()) {
            note(
                "this format asks for satisfiability, so the negation is proved: \
                 a certificate means unsatisfiable, and a countermodel satisfies the formula",
            );
        }
        match (&self.instance, &instances[..]) {
            (Some(label), _) => self.prove_one(&source, find(&instances, label, &source)?),
            (None, [only]) if !only.dialect.is_list() => self.prove_one(&source, only),
            (None, _) if self.sig.is_some() => Err("`--sig` needs `--instance` here".to_owned()),
            (None, all) => self.prove_all(&source, all),
        }
    }

    /// Status 1 is for countermodels, so a file that is not text is trouble.
    fn after_refusal(&self, status: Status) -> Result<Status, Trouble> {
        if status == Status::Unknown && self.json {
            let answer = Answer::Unknown { reason: String::new() };
            output::print_bytes(output::json_line(&answer)?.as_bytes())?;
        }
        Ok(if status == Status::Unknown { status } else { Status::Trouble })
    }

    fn logic_for(&self, instance: &Instance) -> Logic {
        self.logic.or(instance.logic).unwrap_or_default()
    }

    fn attempt(&self, source: &Source, instance: &Instance) -> Result<Attempt, Status> {
        let options = &ProveOptions {
            limits: self.limits.into(),
            logic: self.logic_for(instance),
            evidence: self.evidence.into(),
        };
        let teyjus_module = self.sig.as_ref().map(|sig| &*sig.module);
        let task = Task { text: &source.text, instance, options, teyjus_module };
        task.run(&Cancel::default()).map_err(|error| source.report(*error))
    }

    fn prove_one(&self, source: &Source, instance: &Instance) -> Result<Status, Trouble> {
        let Attempt { answer, signature, .. } = match self.attempt(source, instance) {
            Ok(attempt) => attempt,
            Err(status) => return Ok(status),
        };
        let status = status_of(&answer);
        if let (Some(file), Some(text), Status::Success) = (&self.sig, signature, status) {
            super::save::write_atomically(&file.path, text.as_bytes())?;
        }
        if self.json {
            self.print_json(&answer, instance, None)?;
        }
        let negated = instance.dialect.asks_satisfiability();
        let subject =
            if negated { "The formula is satisfiable: its negation" } else { "The formula" };
        let text = || answer.into_text(subject, self.logic_for(instance));
        if status == Status::Unknown {
            output::eprint_styled(&text());
        } else if !self.json {
            output::print_bytes(text().as_bytes())?;
        }
        Ok(status)
    }

    fn prove_all(&self, source: &Source, instances: &[Instance]) -> Result<Status, Trouble> {
        let width = instances.iter().map(|one| one.label.chars().count()).fold(8, usize::max);
        let row = |label: &str, logic: &str, verdict: &str, seconds: &str, detail: &str| {
            let row = format!("{label:>width$}  {logic:5}  {verdict:9}  {seconds:>7}  {detail}");
            if self.json { Ok(()) } else { output::print_styled(&format!("{}\n", row.trim_end())) }
        };
        row("instance", "logic", "verdict", "seconds", "evidence")?;
        let mut statuses = Vec::new();
        for instance in instances {
            let started = Instant::now();
            let attempt = self.attempt(source, instance);
            let seconds = format!("{:.3}", started.elapsed().as_secs_f64());
            let status = attempt.as_ref().map_or(Status::Trouble, |done| status_of(&done.answer));
            let detail = attempt.as_ref().map(evidence).unwrap_or_default();
            let logic = self.logic_for(instance).to_string();
            row(&instance.label, &logic, VERDICTS[status as usize], &seconds, &detail)?;
            if let (true, Ok(Attempt { answer, .. })) = (self.json, &attempt) {
                let label = &*instance.label;
                let label = label.parse::<u64>().map_or_else(|_| label.into(), Into::into);
                self.print_json(answer, instance, Some(label))?;
            }
            statuses.push(status);
        }
        if !self.json {
            output::print_styled(&summary(&statuses))?;
        }
        Ok(statuses.into_iter().fold(Status::Success, Status::max))
    }

    fn print_json(
        &self,
        answer: &Answer,
        instance: &Instance,
        label: Option<serde_json::Value>,
    ) -> Result<(), Trouble> {
        let line = JsonLine {
            instance: label,
            answer,
            negated: instance.dialect.asks_satisfiability(),
            assumes: self.logic_for(instance).conditions().iter().map(|c| c.name()).collect(),
        };
        output::print_bytes(output::json_line(&line)?.as_bytes())
    }
}

/// The verdict that goes with each [`Status`].
const VERDICTS: [&str; 4] = ["valid", "unknown", "invalid", "malformed"];

fn status_of(answer: &Answer) -> Status {
    match answer {
        Answer::Valid { .. } => Status::Success,
        Answer::Invalid { .. } => Status::Failure,
        Answer::Unknown { .. } => Status::Unknown,
    }
}

fn evidence(attempt: &Attempt) -> String {
    match &attempt.answer {
        Answer::Valid { certificate } => format!(
            "certified: {}, {} bytes",
            counted(attempt.steps, "step", "steps"),
            certificate.len()
        ),
        Answer::Invalid { countermodel } => {
            format!("countermodel: {}", counted(countermodel.len(), "world", "worlds"))
        }
        Answer::Unknown { reason } => reason.clone(),
    }
}

/// `21 formulas: 8 valid, 13 unknown`
fn summary(statuses: &[Status]) -> String {
    let order = [Status::Success, Status::Failure, Status::Unknown, Status::Trouble];
    let parts = order.into_iter().filter_map(|status| {
        let count = statuses.iter().filter(|&&other| other == status).count();
        (count > 0).then(|| format!("{count} {}", VERDICTS[status as usize]))
    });
    let total = counted(statuses.len(), "formula", "formulas");
    format!("\n{total}: {}\n", parts.collect::<Vec<_>>().join(", "))
}

/// The instance with this label. Where the labels are names, a number counts from 1.
fn find<'a>(all: &'a [Instance], label: &str, source: &Source) -> Result<&'a Instance, Trouble> {
    let number = label.parse::<usize>().ok();
    let is_numbered = all.iter().any(|one| one.label.parse::<usize>().is_ok());
    let wanted = number.map_or_else(|| label.to_owned(), |number| number.to_string());
    let mut labelled = all.iter().filter(|one| one.label == wanted);
    let counted = number.filter(|_| !is_numbered).and_then(|n| all.get(n.checked_sub(1)?));
    let (name, label) = (&source.name, abbreviated(label, 40));
    match (labelled.next().or(counted), labelled.next()) {
        (Some(instance), None) => Ok(instance),
        (Some(_), Some(_)) => Err(format!("{name} has more than one instance {label}")),
        (None, _) => {
            let labels = listed(all, 30, |one| one.label.clone());
            Err(format!("{name} has no instance {label}; it has {labels}"))
        }
    }
}

fn note(text: &str) {
    output::eprint_styled(&format!("\x1b[1mnote\x1b[0m: {text}\n"));
}

/// A formula may start with `-`, so a mistyped option would otherwise pass for one.
fn formula(text: &str) -> Result<String, String> {
    let is_option = text.strip_prefix("--").is_some_and(|name| {
        name.len() > 2 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-')
    });
    if is_option { Err("there is no such option".to_owned()) } else { Ok(text.to_owned()) }
}

fn signature_file(text: &str) -> Result<SignatureFile, String> {
    let path = Path::new(text);
    let module = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".sig"));
    let module = module.filter(|name| statement::is_module_name(name)).ok_or(
        "expected a file such as proof.sig: a small letter, then letters, digits, `_` or `-`",
    )?;
    Ok(SignatureFile { path: path.to_owned(), module: module.to_owned() })
}
