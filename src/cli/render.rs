//! `modalcert render`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::{Status, Trouble};
use super::{LimitFlags, output, snippet};
use crate::base::Severity;
use crate::engine::{TextKind, refuse_refutation};
use crate::host::Input;
use crate::language::editor::ProofTree;
use crate::language::{CheckedFile, Options, Reading, Verdict};
use crate::modal::Claim;
use crate::picture::{Picture, latex, svg, text};

/// Draw each proof in a certificate as a tableau
///
/// Essential evidence and holes are drawn as reconstructed. A rejected proof is drawn with its
/// failing node marked, and with a countermodel if its theorem is false. The exit status is 0
/// whenever there is a picture; `check` is the command that judges.
#[derive(Args)]
#[command(after_help = "Examples:
  modalcert render --to text proof.mcert
  modalcert render --to svg --reading sequent proof.mcert > proof.svg
  modalcert render --to latex proof.mcert > proof.tex && pdflatex proof.tex
  modalcert render --to latex --fragment proof.mcert > figure.tex")]
pub(super) struct Render {
    /// The kind of picture
    #[arg(long, value_name = "FORMAT")]
    to: RenderFormat,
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
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum RenderFormat {
    /// One image
    Svg,
    /// A document for pdflatex, with a page for each problem
    Latex,
    /// Numbered lines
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
        let checked = language.check_and_keep(source, &options);
        let result = checked.result();
        if matches!(result.verdict(), Verdict::Malformed | Verdict::Unknown) {
            let mut diagnostics = result.diagnostics();
            diagnostics.retain(|diagnostic| diagnostic.severity <= Severity::Warning);
            output::eprint_styled(&snippet::render(&input.name(), checked.text(), &diagnostics));
            return Ok(result.verdict().into());
        }
        let pictures = result.problems.iter().enumerate().map(|(number, problem)| {
            let ProofTree { title, caption, tableau, countermodel, .. } =
                self.draw(&*checked, number);
            let falsity = if countermodel.is_some() && problem.claim() == Claim::Valid {
                ", and false in world 1 of this model"
            } else {
                ""
            };
            let caption = format!("{}{falsity}. {caption}.", problem.summary());
            Picture { title, caption, tableau, countermodel }
        });
        let write = match self.to {
            RenderFormat::Svg => svg::document,
            RenderFormat::Latex if self.fragment => latex::fragment,
            RenderFormat::Latex => latex::document,
            RenderFormat::Text => text::document,
        };
        output::print_bytes(write(&pictures.collect::<Vec<_>>()).as_bytes())?;
        Ok(Status::Success)
    }

    /// Draws a problem, folded until it fits the format.
    fn draw(&self, checked: &dyn CheckedFile, number: usize) -> ProofTree {
        let reading = match self.reading {
            ReadingFlag::Tableau => Reading::Tableau,
            ReadingFlag::Sequent => Reading::Sequent,
        };
        let mut budget = self.fold_above as usize;
        loop {
            let drawn = checked.draw(number, reading, budget);
            // A fragment is cut into parts instead.
            let is_one_page = self.to == RenderFormat::Latex && !self.fragment;
            if !is_one_page || budget == 1 || latex::fits(&drawn.tableau) {
                return drawn;
            }
            budget /= 2;
        }
    }
}
