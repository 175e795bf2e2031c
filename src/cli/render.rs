//! `modalcert render`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::{Status, Trouble};
use super::{LimitFlags, PathFlag, output, snippet};
use crate::base::text::{abbreviated, printable};
use crate::base::{Limits, Severity};
use crate::engine::derivation::{KernelDerivation, has_derivations};
use crate::engine::{TextKind, refuse_refutation};
use crate::host::Input;
use crate::language::{CheckedFile, Options, ProblemResult, Reading, Verdict};
use crate::modal::Claim;
use crate::picture::{InferencePicture, Picture, PictureFormat, Room, inferences, latex};

/// Draw each proof in a certificate as a tableau, or as the kernel's derivation
///
/// Essential evidence and holes are drawn as reconstructed. A rejected proof is drawn with its
/// failing node marked, and with a countermodel if its theorem is false. Exercises are drawn as a
/// problem sheet, or with their answers as its key. The exit status is 0
/// whenever there is a picture; `check` is the command that judges.
#[derive(Args)]
#[command(after_help = "Examples:
  modalcert render --to text proof.mcert
  modalcert render --to svg --reading sequent proof.mcert > proof.svg
  modalcert render --to latex proof.mcert > proof.tex && pdflatex proof.tex
  modalcert render --to latex --fragment proof.mcert > figure.tex
  modalcert render --derivation --to svg proof.mcert > derivation.svg")]
pub(super) struct Render {
    /// The kind of picture
    #[arg(long, value_name = "FORMAT")]
    to: RenderFormat,
    /// Draw the kernel's derivation in LKFᵃ, with its phases. A problem that is not certified has none, and the exit status is then that of `check`
    #[arg(long, conflicts_with = "reading")]
    derivation: bool,
    /// With --to latex: only the pictures, in parts that fit the page of a paper
    #[arg(long)]
    fragment: bool,
    /// How to read each index
    #[arg(long, default_value = "tableau")]
    reading: ReadingFlag,
    /// Fold a proof with more steps than this; a LaTeX document folds further if its page would be too large
    #[arg(long, value_name = "STEPS", default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    fold_above: u32,
    /// The certificate, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    path: PathFlag,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum RenderFormat {
    /// One image
    Svg,
    /// A document for pdflatex, with a page for each problem
    Latex,
    /// A row for each line or sequent
    Text,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReadingFlag {
    /// Refute the theorem's negation
    Tableau,
    /// Prove the theorem as written
    Sequent,
}

impl Render {
    pub fn run(self) -> Result<Status, Trouble> {
        let options = Options { limits: self.limits.into(), advice: true, ..Options::default() };
        let input = Input::named(&self.file);
        let source = match input.read(&options.limits)? {
            Ok(decoded) => decoded.text,
            Err(refused) => return Ok(refused.report(&input)),
        };
        let TextKind::Written(language) = input.kind(&source) else {
            let refusal = refuse_refutation("drawn");
            output::eprint_styled(&snippet::render(&input.name(), &source, &refusal.diagnostics()));
            return Ok(refusal.verdict().into());
        };
        let checked =
            language.check_and_keep(source, &self.path.modules(&input, options.limits), &options);
        if self.derivation {
            return self.print_derivations(&input, &*checked, &options.limits);
        }
        let result = checked.result();
        if matches!(result.verdict(), Verdict::Malformed | Verdict::Unknown) {
            print_faults(&input, &*checked);
            return Ok(result.verdict().into());
        }
        let format = self.format();
        let pictures = result.problems.iter().enumerate().filter_map(|(number, problem)| {
            let room = Room { steps: self.fold_above as usize, ..Room::UNFOLDED };
            format.fitted(room, |room| Some(self.draw(&*checked, number, problem, room)))
        });
        output::print_bytes(format.write(&Vec::from_iter(pictures)).as_bytes())?;
        Ok(Status::Success)
    }

    fn format(&self) -> PictureFormat {
        match self.to {
            RenderFormat::Svg => PictureFormat::Svg,
            RenderFormat::Latex if self.fragment => PictureFormat::LatexFragment,
            RenderFormat::Latex => PictureFormat::Latex,
            RenderFormat::Text => PictureFormat::Text,
        }
    }

    fn draw(
        &self,
        checked: &dyn CheckedFile,
        number: usize,
        problem: &ProblemResult,
        room: Room,
    ) -> Picture {
        if let Some(exercise) = checked.draw_exercise(number, room) {
            return exercise;
        }
        let reading = match self.reading {
            ReadingFlag::Tableau => Reading::Tableau,
            ReadingFlag::Sequent => Reading::Sequent,
        };
        let tree = checked.draw(number, reading, room);
        let mut verdict = problem.summary();
        if tree.countermodel.is_some() && problem.claim() == Claim::Valid {
            verdict += ", and false in world 1 of this model";
        }
        tree.captioned(&verdict)
    }

    fn print_derivations(
        &self,
        input: &Input,
        checked: &dyn CheckedFile,
        limits: &Limits,
    ) -> Result<Status, Trouble> {
        if !has_derivations(checked) {
            return Err(format!(
                "{}: --derivation draws only certificates in Checkers' language; \
                 `modalcert convert --to detailed` turns a document into one",
                input.name()
            ));
        }
        let result = checked.result();
        let mut status = Status::from(result.verdict());
        if status != Status::Success {
            print_faults(input, checked);
        }
        let mut pictures = Vec::new();
        for (number, problem) in result.problems.iter().enumerate() {
            let title = abbreviated(&problem.name, 100);
            let derivation = match problem.verdict() {
                Verdict::Certified => KernelDerivation::of_problem(checked, number)
                    .map_err(|gave_up| gave_up.describe(limits)),
                verdict => Err(format!("its verdict is {verdict}")),
            };
            match derivation {
                Ok(derivation) => pictures.push(self.picture(&derivation, title, problem)),
                Err(why) => {
                    let file = printable(&input.name());
                    output::eprint_styled(&format!("{file}: \"{title}\": no derivation: {why}\n"));
                    status = status.max(Status::Unknown);
                }
            }
        }
        let write = match self.format() {
            PictureFormat::Svg => inferences::svg::document,
            PictureFormat::LatexFragment => latex::inferences::fragment,
            PictureFormat::Latex => latex::inferences::document,
            PictureFormat::Text => inferences::text::document,
        };
        if !pictures.is_empty() {
            output::print_bytes(write(&pictures).as_bytes())?;
        }
        Ok(status)
    }

    /// Draws a derivation, folded until it fits the format.
    fn picture(
        &self,
        derivation: &KernelDerivation,
        title: String,
        problem: &ProblemResult,
    ) -> InferencePicture {
        let mut budget = self.fold_above as usize;
        loop {
            let (tree, caption) = derivation.draw(budget);
            if self.format() != PictureFormat::Latex
                || budget == 1
                || latex::inferences::fits(&tree)
            {
                let caption = format!("{}. {caption}.", abbreviated(&problem.summary(), 200));
                return InferencePicture { title, caption, tree };
            }
            budget = budget.min(tree.nodes.len()).div_ceil(2);
        }
    }
}

fn print_faults(input: &Input, checked: &dyn CheckedFile) {
    let mut diagnostics = checked.result().diagnostics();
    diagnostics.retain(|diagnostic| diagnostic.severity <= Severity::Warning);
    output::eprint_styled(&snippet::render(&input.name(), checked.text(), &diagnostics));
}
