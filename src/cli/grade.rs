//! `modalcert grade`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::folders::FoundFiles;
use super::output::{Status, Trouble};
use super::parallel::in_parallel;
use super::{LimitFlags, csv, folders, output, snippet};
use crate::base::text::{abbreviated, printable};
use crate::base::{Code, Detail, Limits, Lines, Span};
use crate::engine::{Diagnostic, Grade, GradedExercise, Sheet};
use crate::host::Input;

/// Grade each student's file against a sheet of exercises
///
/// An answer is right, wrong, unfinished or missing. The exit status is 0 whenever grading ran, and
/// 2 if the sheet or a path cannot be used.
#[derive(Args)]
#[command(after_help = "\
Examples:
  modalcert grade sheet.tableau submissions/
  modalcert grade --csv sheet.tableau submissions/ > marks.csv")]
pub(super) struct GradeCommand {
    /// A document of exercises
    sheet: PathBuf,
    /// The students' files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each file, with the errors of each answer
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print a table for a spreadsheet
    #[arg(long)]
    csv: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Serialize)]
struct GradedFile<'a> {
    file: String,
    exercises: Vec<ExerciseLine<'a>>,
    /// Why the file could not be read.
    #[serde(skip)]
    remark: Option<String>,
}

#[derive(Serialize)]
struct ExerciseLine<'a> {
    name: &'a str,
    result: Grade,
    diagnostics: Vec<Diagnostic>,
}

impl GradeCommand {
    pub fn run(self) -> Result<Status, Trouble> {
        let (limits, input) = (self.limits.into(), Input::named(&self.sheet));
        let (text, sheet) = match input.read(&limits)? {
            Ok(decoded) => (decoded.text.clone(), Sheet::read(&decoded.text, limits)),
            Err(refused) => (String::new(), Err(vec![refused.diagnostic])),
        };
        let sheet = sheet.map_err(|errors| {
            output::eprint_styled(&snippet::render(&input.name(), &text, &errors));
            format!("{} cannot be used as a sheet, so nothing was graded", input.name())
        })?;
        let files = in_parallel("grading", &self.submissions()?, |input| {
            grade_file(&sheet, input, &limits)
        });
        if self.json {
            let lines: Result<String, Trouble> = files.iter().map(output::json_line).collect();
            return output::print_bytes(lines?.as_bytes()).map(|()| Status::Success);
        }
        let rows = rows(&sheet, &files);
        if self.csv {
            output::print_bytes(csv::document(&rows).as_bytes())?;
        } else {
            output::print_styled(&table(&rows))?;
        }
        for file in &files {
            file.remark
                .iter()
                .for_each(|why| note(&format!("{} was not graded: {why}", file.file)));
        }
        Ok(Status::Success)
    }

    /// Every file under the paths, whatever it is called, but for the sheet.
    fn submissions(&self) -> Result<Vec<Input>, Trouble> {
        let is_absent =
            |path: &&PathBuf| !Input::named(path).is_stdin() && path.symlink_metadata().is_err();
        if let Some(path) = self.paths.iter().find(is_absent) {
            return Err(format!("there is no file or folder {}", path.display()));
        }
        let FoundFiles { inputs, skipped } = folders::discover_all(&self.paths, |_| true);
        skipped.describe().iter().for_each(|skipped| note(skipped));
        let sheet = self.sheet.canonicalize().ok();
        let is_sheet = |input: &Input| {
            input.folder.is_some() && sheet.is_some() && input.path.canonicalize().ok() == sheet
        };
        let readable =
            inputs.into_iter().filter_map(|input| input.inspect_err(|why| note(why)).ok());
        let inputs: Vec<Input> = readable.filter(|input| !is_sheet(input)).collect();
        if inputs.is_empty() { Err("there is no file to grade".to_owned()) } else { Ok(inputs) }
    }
}

fn note(words: &str) {
    output::eprint_styled(&format!("note: {}\n", printable(words)));
}

/// A file that cannot be read has every answer missing, each with the reason.
fn grade_file<'a>(sheet: &'a Sheet, input: &Input, limits: &Limits) -> GradedFile<'a> {
    let (text, graded) = match input.read(limits) {
        Ok(Ok(decoded)) => {
            let graded = sheet.grade(&decoded.text).map_err(|why| *why);
            (decoded.text, graded)
        }
        Ok(Err(refused)) => (String::new(), Err(refused.diagnostic)),
        Err(why) => (String::new(), Err(Detail::new(why).at(Code::NotText, Span::empty(0)))),
    };
    let remark = graded.as_ref().err().map(|why| why.message.clone());
    let graded = graded.unwrap_or_else(|why| {
        let missing = |_| GradedExercise { grade: Grade::Missing, diagnostics: vec![why.clone()] };
        sheet.names().map(missing).collect()
    });
    let lines = Lines::new(&text);
    let exercises =
        sheet.names().zip(graded).map(|(name, GradedExercise { grade, diagnostics })| {
            let diagnostics =
                diagnostics.into_iter().map(|one| Diagnostic::located(one, &lines)).collect();
            ExerciseLine { name, result: grade, diagnostics }
        });
    GradedFile { file: input.name(), exercises: exercises.collect(), remark }
}

/// The heading, and for each file its results and how many are right.
fn rows(sheet: &Sheet, files: &[GradedFile]) -> Vec<Vec<String>> {
    let heading = ["file"].into_iter().chain(sheet.names()).chain(["total"]).map(str::to_owned);
    let row = |file: &GradedFile| {
        let results = || file.exercises.iter().map(|exercise| exercise.result);
        let mut row = vec![file.file.clone()];
        row.extend(results().map(|grade| grade.word().to_owned()));
        row.push(results().filter(|&grade| grade == Grade::Right).count().to_string());
        row
    };
    [heading.collect()].into_iter().chain(files.iter().map(row)).collect()
}

/// Aligned columns, with a colour for each result.
fn table(rows: &[Vec<String>]) -> String {
    let shown = |row: &Vec<String>| Vec::from_iter(row.iter().map(|text| abbreviated(text, 200)));
    let rows: Vec<Vec<String>> = rows.iter().map(shown).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let mut out = String::new();
    for (number, row) in rows.iter().enumerate() {
        for (column, text) in row.iter().enumerate() {
            let style = match &**text {
                _ if number == 0 => "1",
                _ if column == 0 => "0",
                "right" => "92",
                "wrong" => "91",
                "unfinished" => "93",
                _ => "0",
            };
            out += &format!("\x1b[{style}m{text}\x1b[0m");
            if column + 1 < row.len() {
                out += &" ".repeat(widths[column] - text.width() + 2);
            }
        }
        out.push('\n');
    }
    out
}
