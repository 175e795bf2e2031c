//! `modalcert prove`

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use clap::{ArgGroup, Args, ValueEnum};
use serde::Serialize;

use super::output::{Halt, Status, Trouble};
use super::question::note;
use super::{EvidenceFlag, LimitFlags, output, progress, question};
use crate::base::text::{abbreviated, counted};
use crate::base::{Budget, Cancel, Limits};
use crate::engine::answer::{AnswerReport, EvidenceKind, Finding, GaveUp, Task};
use crate::host;
use crate::modal::Logic;
use crate::statement;
use crate::statement::{FileInstance, Letters, Query, Refusal, Setting, Source, WorldNotation};

/// Decide whether a formula or an argument is valid, with a proof or a countermodel
///
/// The exit status is 0 for a proof, 1 for a countermodel, 3 if the prover gave up, and 2 for a
/// syntax, usage or file error.
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true), after_help = "\
Formulas, from the operators that bind tightest:
  box [] □ [a] K_a   dia <> ◇ <a>   ~ - ¬      & ∧      v | ∨      -> => →      <-> <=> ↔
with atoms, true, false, LaTeX, and the certificate's own ++ -- && !!
An argument is `A, B |- C`.

Examples:
  modalcert prove 'box (p -> q) -> box p -> box q' > k.mcert
  modalcert prove --logic S4 --evidence tableau '□p ⊢ □□p'
  modalcert prove --logic 'S5(a), KD45(b)' --global 'p -> q' 'K_a p |- [a]q'
  modalcert prove --notation priest --frame 'wRv -> exists u. wRu & uRv' '□□p → □p'
  modalcert prove --file k_dum_p.txt --instance 7")]
pub(super) struct Prove {
    /// The formula or argument, in quotes
    #[arg(group = "source", allow_hyphen_values = true, value_parser = question::formula)]
    formula: Option<String>,
    /// Read a statement, or a TPTP, QMLTP, KSP, LWB, InToHyLo or ModLeanTAP file; - is standard input
    #[arg(long, group = "source")]
    file: Option<PathBuf>,
    /// Prove this formula of the file, by its number or name, and not all of them in a table
    #[arg(long, value_name = "N", conflicts_with = "formula")]
    instance: Option<String>,
    /// K, T, KD45, S4, S5, S4.2, tense, 'reflexive, dense', …, or one for each modality: 'S5(a), KD45(b)' [default: the file's, or K]
    #[arg(long, value_parser = statement::read_logics)]
    logic: Option<statement::NamedLogics>,
    /// A premise that holds in every world; may be repeated
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, value_parser = question::formula)]
    global: Vec<String>,
    /// A condition on the frame, such as 'dense' or 'wRv & wRu -> exists t. vRt & uRt'; may be repeated
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    frame: Vec<String>,
    /// A book's own letters for boxes and diamonds, such as 'L for □, M for ◇'
    #[arg(long, value_name = "LETTERS", value_parser = Letters::read)]
    operators: Option<Letters>,
    /// Write a tableau in this notation [default: prefixes, or names if there is a frame condition]
    #[arg(long, value_enum, conflicts_with = "sig")]
    notation: Option<NotationFlag>,
    /// Ask whether the formula is satisfiable: a proof is of its negation
    #[arg(long)]
    sat: bool,
    /// The kind of proof [default: detailed where that can hold it, or else a document]
    #[arg(long, value_enum)]
    evidence: Option<EvidenceFlag>,
    /// Print one line of JSON for each formula
    #[arg(long)]
    json: bool,
    /// Also write the signature that Teyjus wants, and name the module after it
    #[arg(long, value_name = "NAME.sig", value_parser = signature_file)]
    sig: Option<SignatureFile>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum NotationFlag {
    /// 1.1: p
    #[value(alias = "fitting", alias = "prefixed")]
    Prefixes,
    /// v: p, with edges such as w R v
    #[value(alias = "named", alias = "labelled")]
    Names,
    /// p, 1, with edges such as 0r1
    Priest,
    /// p (v), with edges such as wRv
    Schwarz,
}

impl From<NotationFlag> for WorldNotation {
    fn from(flag: NotationFlag) -> WorldNotation {
        match flag {
            NotationFlag::Prefixes => WorldNotation::Prefixes,
            NotationFlag::Names => WorldNotation::Names,
            NotationFlag::Priest => WorldNotation::Priest,
            NotationFlag::Schwarz => WorldNotation::Schwarz,
        }
    }
}

#[derive(Clone)]
struct SignatureFile {
    path: PathBuf,
    module: String,
}

#[derive(Serialize)]
struct InstanceLine<T> {
    /// Only in a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<serde_json::Value>,
    #[serde(flatten)]
    answer: T,
}

/// One row of a table, but for its label and its time.
struct TableRow {
    status: Status,
    logic: String,
    detail: String,
}

impl Prove {
    pub fn run(mut self) -> Result<Status, Trouble> {
        if self.notation.is_some()
            && !matches!(self.evidence.get_or_insert(EvidenceFlag::Tableau), EvidenceFlag::Tableau)
        {
            return Err("`--notation` is for the evidence `tableau`".to_owned());
        }
        let is_document =
            self.evidence.is_some_and(|flag| EvidenceKind::from(flag).is_of_documents());
        if self.sig.is_some() && is_document {
            return Err("`--sig` is for Checkers' language, and not for a document".to_owned());
        }
        let source = match &self.file {
            None => Source::new("formula", self.formula.take().unwrap_or_default()),
            Some(path) => match question::read_file(path, &self.limits.into()) {
                Ok(source) => source,
                Err(Halt::Reported(Status::Unknown)) => {
                    return self.unread(None).map(|()| Status::Unknown);
                }
                Err(halt) => return halt.end(),
            },
        };
        let instances = match question::instances(&source) {
            Ok(instances) => instances,
            Err(status) => return Ok(status),
        };
        let titled = statement::logic_in_title(&source.text).filter(|&logic| logic != Logic::K);
        if let (Some(logic), None) = (titled, &self.logic) {
            note(&format!("proving in K, although the file is for {logic}; add `--logic {logic}`"));
        }
        if !self.sat && instances.iter().any(|instance| instance.dialect.asks_satisfiability()) {
            note(
                "this format asks for satisfiability, so the negation is proved: \
                 a certificate means unsatisfiable, and a countermodel satisfies the formula",
            );
        }
        match (&self.instance, &instances[..]) {
            (Some(label), all) => self.prove_one(&source, question::find(all, label, &source)?),
            (None, [only]) if !only.dialect.is_list() => self.prove_one(&source, only),
            (None, _) if self.sig.is_some() => Err("`--sig` needs `--instance` here".to_owned()),
            (None, all) => self.prove_all(&source, all),
        }
    }

    /// The JSON for a statement that was too large to be read.
    fn unread(&self, instance: Option<serde_json::Value>) -> Result<(), Trouble> {
        self.print_json(instance, || serde_json::json!({"verdict": "unknown"}))
    }

    /// Reads `instance`, and shows its warnings or its error.
    fn query(
        &self,
        source: &Arc<Source>,
        instance: &FileInstance,
    ) -> Result<Query, Option<GaveUp>> {
        let setting = Setting {
            logics: self.logic.clone(),
            frames: self.frame.clone(),
            globals: self.global.clone(),
            letters: self.operators.clone().unwrap_or_default(),
            asks_satisfiability: self.sat,
            limits: self.limits.into(),
            include: Some(question::include),
        };
        match Query::read(source, instance, &setting) {
            Ok(query) => {
                question::show(&query.warnings);
                Ok(query)
            }
            Err(Refusal::TooLarge(stop)) => Err(Some(stop.into())),
            Err(Refusal::Malformed(error)) => {
                question::report(*error);
                Err(None)
            }
        }
    }

    fn decide<'q>(&self, query: &'q Query, activity: &str, budget: &Budget) -> AnswerReport<'q> {
        let teyjus_module = self.sig.as_ref().map(|sig| &*sig.module);
        let asked = self.evidence.map(EvidenceKind::from);
        let evidence = asked.or(teyjus_module.map(|_| EvidenceKind::Detailed));
        let task = Task {
            teyjus_module,
            worlds: self.notation.map(Into::into),
            ..Task::of(query, evidence)
        };
        let result =
            progress::while_showing(activity, budget.limits.timeout, || host::answer(task, budget));
        AnswerReport { query, limits: budget.limits, result }
    }

    fn budget(&self) -> Budget {
        Budget::new(self.limits.into(), Cancel::default())
    }

    fn prove_one(&self, source: &Arc<Source>, instance: &FileInstance) -> Result<Status, Trouble> {
        let budget = self.budget();
        let query = match self.query(source, instance) {
            Ok(query) => query,
            Err(None) => return Ok(Status::Trouble),
            Err(Some(gave_up)) => {
                let reason = gave_up.describe(&budget.limits);
                output::eprint_styled(&format!("The prover gave up: {reason}.\n"));
                return self.unread(None).map(|()| Status::Unknown);
            }
        };
        let report = self.decide(&query, "proving", &budget);
        match (&report.result, &self.sig) {
            (Err(GaveUp::Inexpressible(why)), _) => return Err(why.clone()),
            (Ok(Finding::Proof { signature: Some(text), .. }), Some(file)) => {
                super::save::write_atomically(&file.path, text.as_bytes())?;
            }
            _ => {}
        }
        self.print_json(None, || report.json())?;
        if let (Some(status), false) = (report.szs_status(), self.json) {
            output::print_bytes(format!("% SZS status {status} for {}\n", query.title).as_bytes())?;
        }
        let status = status_of(&report);
        if status == Status::Unknown {
            output::eprint_styled(&report.message());
        } else if !self.json {
            output::print_bytes(report.text().as_bytes())?;
        }
        Ok(status)
    }

    fn prove_all(
        &self,
        source: &Arc<Source>,
        instances: &[FileInstance],
    ) -> Result<Status, Trouble> {
        let is_sat = self.sat || instances.iter().any(|one| one.dialect.asks_satisfiability());
        let verdicts = if is_sat { SATISFIABILITY } else { VALIDITY };
        let width = instances.iter().map(|one| one.label.chars().count()).fold(8, usize::max);
        let room = verdicts.iter().map(|verdict| verdict.len()).fold(0, usize::max);
        let print = |label: &str, logic: &str, verdict: &str, seconds: &str, detail: &str| {
            let row =
                format!("{label:>width$}  {logic:5}  {verdict:room$}  {seconds:>7}  {detail}");
            if self.json { Ok(()) } else { output::print_styled(&format!("{}\n", row.trim_end())) }
        };
        print("instance", "logic", "verdict", "seconds", "evidence")?;
        let mut statuses = Vec::new();
        for instance in instances {
            let started = Instant::now();
            let TableRow { status, logic, detail } = self.row(source, instance)?;
            let seconds = format!("{:.3}", started.elapsed().as_secs_f64());
            print(&instance.label, &logic, verdicts[status as usize], &seconds, &detail)?;
            statuses.push(status);
        }
        if !self.json {
            output::print_styled(&summary(&statuses, verdicts))?;
        }
        Ok(statuses.into_iter().fold(Status::Success, Status::max))
    }

    /// Decides one instance of many, and prints its JSON.
    fn row(&self, source: &Arc<Source>, instance: &FileInstance) -> Result<TableRow, Trouble> {
        let label = &*instance.label;
        let json_label = label.parse::<u64>().map_or_else(|_| label.into(), Into::into);
        let logics = self.logic.clone().unwrap_or(instance.logic.unwrap_or_default().into());
        let (logic, budget) = (
            if logics.beyond.is_empty() { logics.logics.to_string() } else { logics.written },
            self.budget(),
        );
        let query = match self.query(source, instance) {
            Ok(query) => query,
            Err(None) => {
                return Ok(TableRow { status: Status::Trouble, logic, detail: String::new() });
            }
            Err(Some(gave_up)) => {
                self.unread(Some(json_label))?;
                let detail = gave_up.describe(&Limits::from(self.limits));
                return Ok(TableRow { status: Status::Unknown, logic, detail });
            }
        };
        let report = self.decide(&query, &format!("proving {}", abbreviated(label, 20)), &budget);
        if let Err(GaveUp::Inexpressible(why)) = &report.result {
            let status = output::complain(format!("instance {label}: {why}"));
            return Ok(TableRow { status, logic, detail: String::new() });
        }
        self.print_json(Some(json_label), || report.json())?;
        Ok(TableRow { status: status_of(&report), logic, detail: report.detail() })
    }

    fn print_json<T: Serialize>(
        &self,
        instance: Option<serde_json::Value>,
        answer: impl FnOnce() -> T,
    ) -> Result<(), Trouble> {
        if !self.json {
            return Ok(());
        }
        output::print_bytes(
            output::json_line(&InstanceLine { instance, answer: answer() })?.as_bytes(),
        )
    }
}

/// The verdict that goes with each [`Status`], for either question.
const VALIDITY: [&str; 4] = ["valid", "unknown", "invalid", "malformed"];
const SATISFIABILITY: [&str; 4] = ["unsatisfiable", "unknown", "satisfiable", "malformed"];

fn status_of(report: &AnswerReport) -> Status {
    match report.is_valid() {
        Some(true) => Status::Success,
        Some(false) => Status::Failure,
        None => Status::Unknown,
    }
}

/// `21 formulas: 8 valid, 13 unknown`
fn summary(statuses: &[Status], verdicts: [&str; 4]) -> String {
    let order = [Status::Success, Status::Failure, Status::Unknown, Status::Trouble];
    let parts = order.into_iter().filter_map(|status| {
        let count = statuses.iter().filter(|&&other| other == status).count();
        (count > 0).then(|| format!("{count} {}", verdicts[status as usize]))
    });
    let total = counted(statuses.len(), "formula", "formulas");
    format!("\n{total}: {}\n", parts.collect::<Vec<_>>().join(", "))
}

fn signature_file(text: &str) -> Result<SignatureFile, String> {
    let path = Path::new(text);
    let module = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".sig"));
    let module = module.filter(|name| statement::is_module_name(name)).ok_or(
        "expected a file such as proof.sig: a small letter, then letters, digits, `_` or `-`",
    )?;
    Ok(SignatureFile { path: path.to_owned(), module: module.to_owned() })
}
