//! The command line: arguments, files and terminal output. One file a subcommand.

mod check;
mod convert;
mod explain;
mod files;
mod fmt;
mod folders;
mod grade;
mod output;
mod parallel;
mod progress;
mod prove;
mod proves;
mod question;
mod render;
mod reports;
mod save;
mod sheet;
mod snippet;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use self::output::Status;
use crate::base::Limits;
use crate::engine::answer::EvidenceKind;
use crate::host::{Input, ModulePath};
use crate::language::Modules;

/// Checks, finds and edits proof certificates for modal logic.
#[derive(Parser)]
#[command(name = "modalcert", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  modalcert prove 'box (p -> q) -> box p -> box q' > k.mcert
  modalcert check k.mcert
  modalcert render --to text k.mcert
  modalcert explain not-complementary";

#[derive(Subcommand)]
enum Command {
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    Check(check::CheckCommand),
    Grade(grade::GradeCommand),
    Solve(sheet::SolveCommand),
    Handout(sheet::HandoutCommand),
    Fmt(fmt::Fmt),
    Convert(convert::Convert),
    Prove(prove::Prove),
    Render(render::Render),
    Explain(explain::Explain),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  modalcert completions bash > ~/.local/share/bash-completion/completions/modalcert"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
struct PathFlag {
    /// A folder with specifications, where `accumulate NAME.` looks for NAME.mod if that is not beside the file; may be repeated
    #[arg(long = "path", value_name = "FOLDER", value_parser = folder)]
    folders: Vec<PathBuf>,
}

impl PathFlag {
    /// Standard input counts as a file in the current folder.
    fn modules(&self, input: &Input, limits: Limits) -> Modules {
        ModulePath::new(Some(input.path.clone()), &self.folders).modules(limits)
    }
}

/// The limits past which the answer is `unknown`.
#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
struct LimitFlags {
    /// Time for the searches of one problem
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Search memory, in proof steps
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().max_steps)]
    max_steps: usize,
    /// Size of a text that is read or written
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().max_size as u16,
          value_parser = clap::value_parser!(u16).range(1..=Limits::LARGEST_SIZE as i64))]
    max_size: u16,
}

#[derive(Clone, Copy, ValueEnum)]
enum EvidenceFlag {
    /// Checkers' language, with every step of the proof
    Detailed,
    /// Checkers' language, with only the closing literals and the worlds of each `dia`
    Essential,
    /// A document with a tableau as the textbook prints it, or with a countermodel
    Tableau,
    /// A document whose proof shares its lemmas, for hard problems
    Lemmas,
    /// A document with a proof by axioms, in Hilbert's style
    Axioms,
    /// A document with a proof by labelled sequents
    Sequents,
}

/// Runs the `modalcert` command. It is public only so that the binary can call it.
pub fn run_command_line() -> ExitCode {
    crate::host::free_memory_in_background();
    let result = match Arguments::parse().command {
        Command::Lsp { .. } => crate::server::serve()
            .map(|is_orderly| if is_orderly { Status::Success } else { Status::Failure })
            .map_err(|error| format!("cannot start the server: {error}")),
        Command::Check(check) => check.run(),
        Command::Grade(grade) => grade.run(),
        Command::Solve(solve) => solve.run(),
        Command::Handout(handout) => handout.run(),
        Command::Fmt(fmt) => fmt.run(),
        Command::Convert(convert) => convert.run(),
        Command::Prove(prove) => prove.run(),
        Command::Render(render) => render.run(),
        Command::Explain(explain) => explain.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "modalcert", &mut script);
            output::print_bytes(&script).map(|()| Status::Success)
        }
    };
    ExitCode::from(result.unwrap_or_else(output::complain).code())
}

fn folder(text: &str) -> Result<PathBuf, String> {
    Some(PathBuf::from(text))
        .filter(|path| path.is_dir())
        .ok_or_else(|| "there is no such folder".to_owned())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}

impl From<LimitFlags> for Limits {
    fn from(LimitFlags { timeout, max_steps, max_size }: LimitFlags) -> Limits {
        Limits { timeout, max_steps, max_size: max_size.into(), are_fixed: false }
    }
}

impl From<EvidenceFlag> for EvidenceKind {
    fn from(flag: EvidenceFlag) -> EvidenceKind {
        match flag {
            EvidenceFlag::Detailed => EvidenceKind::Detailed,
            EvidenceFlag::Essential => EvidenceKind::Essential,
            EvidenceFlag::Tableau => EvidenceKind::Tableau,
            EvidenceFlag::Lemmas => EvidenceKind::Lemmas,
            EvidenceFlag::Axioms => EvidenceKind::Axioms,
            EvidenceFlag::Sequents => EvidenceKind::Sequents,
        }
    }
}
