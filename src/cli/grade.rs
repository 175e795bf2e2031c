//! `modalcert grade`

use std::fs;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::folders::FoundFiles;
use super::output::{Status, Trouble};
use super::parallel::in_parallel;
use super::sheet::with_sheet;
use super::{LimitFlags, folders, output, save};
use crate::base::text::{abbreviated, printable};
use crate::base::{Code, Detail, Limits, Lines, Span};
use crate::classroom::{GradedStudent, HandedFile, Student, csv, feedback, gradebook, students};
use crate::engine::{Diagnostic, Grade, GradedExercise, Sheet};
use crate::host::{Input, has_extension};

/// Grade each student's file against a sheet of exercises
///
/// An answer is right, wrong, unfinished or missing. The exit status is 0 whenever grading ran, and
/// 2 if the sheet or a path cannot be used.
#[derive(Args)]
#[command(after_help = "\
Examples:
  modalcert grade sheet.tableau submissions/
  modalcert grade --csv sheet.tableau submissions/ > marks.csv
  modalcert grade --gradebook --feedback feedback/ sheet.tableau moodle.zip > gradebook.csv")]
pub(super) struct GradeCommand {
    /// A document of exercises
    sheet: PathBuf,
    /// The students' files, or folders or zips of them, such as a download from Moodle or Canvas
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each file, with the errors of each answer
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print a table for a spreadsheet
    #[arg(long)]
    csv: bool,
    /// Print CSV with each student's points, and notes
    #[arg(long, conflicts_with_all = ["csv", "json"])]
    gradebook: bool,
    /// Also write each student a page of HTML, in this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Serialize)]
struct GradedFile<'a> {
    file: String,
    exercises: Vec<ExerciseLine<'a>>,
    /// Why a file could not be read, or an answer is missing.
    #[serde(skip)]
    remarks: Vec<String>,
    /// Its row of the gradebook.
    #[serde(skip)]
    points: Vec<String>,
}

#[derive(Serialize)]
struct ExerciseLine<'a> {
    name: &'a str,
    result: Grade,
    /// Where the answer is, if not in the student's first file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

impl GradeCommand {
    pub fn run(self) -> Result<Status, Trouble> {
        let limits = self.limits.into();
        let sheet = with_sheet(&self.sheet, &limits, "graded", |text| Sheet::read(text, limits))?;
        let handed = self.submissions()?.into_iter().map(|input| handed_file(input, limits));
        let students = students(handed.collect(), &limits)
            .map_err(|why| format!("{why}, so nothing was graded"))?;
        if students.is_empty() {
            return Err("there is no file to grade".to_owned());
        }
        let files = self.graded(&sheet, &students, &limits)?;
        if self.gradebook {
            let rows = Vec::from_iter(files.into_iter().map(|file| file.points));
            return output::print_bytes(gradebook(&sheet, &rows).as_bytes())
                .map(|()| Status::Success);
        }
        if self.json {
            let lines: Result<String, Trouble> = files.iter().map(output::json_line).collect();
            return output::print_bytes(lines?.as_bytes()).map(|()| Status::Success);
        }
        let rows = rows(&sheet, &files);
        if self.csv {
            output::print_bytes(csv::document(&rows, 0..0).as_bytes())?;
        } else {
            output::print_styled(&table(&rows))?;
        }
        files.iter().flat_map(|file| &file.remarks).for_each(|remark| note(remark));
        Ok(Status::Success)
    }

    /// Grades the students, and writes their feedback if that is wanted.
    fn graded<'a>(
        &self,
        sheet: &'a Sheet,
        students: &[Student],
        limits: &Limits,
    ) -> Result<Vec<GradedFile<'a>>, Trouble> {
        if let Some(folder) = &self.feedback {
            fs::create_dir_all(folder)
                .map_err(|why| format!("cannot make {}: {why}", folder.display()))?;
        }
        let work = Vec::from_iter(students.iter().zip(feedback::file_names(students)));
        let files = in_parallel("grading", &work, |(student, page)| {
            let graded = GradedStudent::of(student, sheet, limits);
            if let Some(folder) = &self.feedback {
                save::write_atomically(
                    &folder.join(page),
                    feedback::page(&graded, sheet).as_bytes(),
                )?;
            }
            Ok(GradedFile::of(graded, sheet))
        });
        files.into_iter().collect()
    }

    /// Every file under the paths, whatever it is called, but for the sheet and the feedback.
    fn submissions(&self) -> Result<Vec<Input>, Trouble> {
        let is_absent =
            |path: &&PathBuf| !Input::named(path).is_stdin() && path.symlink_metadata().is_err();
        if let Some(path) = self.paths.iter().find(is_absent) {
            return Err(format!("there is no file or folder {}", path.display()));
        }
        let FoundFiles { inputs, skipped } = folders::discover_all(&self.paths, |_| true);
        skipped.describe().iter().for_each(|skipped| note(skipped));
        let sheet = self.sheet.canonicalize().ok();
        let feedback = self.feedback.as_ref().and_then(|folder| folder.canonicalize().ok());
        let is_ours = |input: &Input| {
            let path = input.folder.and_then(|_| input.path.canonicalize().ok());
            let is_page = |path: &PathBuf| {
                path.parent() == feedback.as_deref() && has_extension(path, "html")
            };
            path.is_some() && (path == sheet || path.as_ref().is_some_and(is_page))
        };
        let readable =
            inputs.into_iter().filter_map(|input| input.inspect_err(|why| note(why)).ok());
        Ok(readable.filter(|input| !is_ours(input)).collect())
    }
}

fn note(words: &str) {
    output::eprint_styled(&format!("note: {}\n", printable(words)));
}

fn handed_file(input: Input, limits: Limits) -> HandedFile {
    let (path, is_named) = (input.name(), input.folder.is_none());
    let read = move || match input.bytes(&limits) {
        Ok(bytes) => bytes.map_err(|refused| refused.diagnostic.into()),
        Err(why) => Err(Detail::new(why).at(Code::NotText, Span::empty(0)).into()),
    };
    HandedFile { path, is_named, read: Box::new(read) }
}

impl<'a> GradedFile<'a> {
    fn of(graded: GradedStudent, sheet: &'a Sheet) -> GradedFile<'a> {
        let (file, points) = (graded.student.files[0].path.clone(), graded.row(sheet));
        let unread = graded
            .unread
            .iter()
            .map(|(path, why)| format!("{path} was not graded: {}", why.message));
        let missing =
            graded.missing(sheet).map(|(name, why)| format!("{file} lacks \"{name}\": {why}"));
        let (remarks, texts) = (unread.chain(missing).collect(), &graded.texts);
        let lines = Vec::from_iter(texts.iter().map(|(_, text)| Lines::new(text)));
        let no_lines = Lines::new("");
        let line = |(name, GradedExercise { grade, text, diagnostics, .. })| {
            let own = lines.get(text).unwrap_or(&no_lines);
            let diagnostics =
                diagnostics.into_iter().map(|one| Diagnostic::located(one, own)).collect();
            let file = texts.get(text).map(|(path, _)| path.clone()).filter(|path| *path != file);
            ExerciseLine { name, result: grade, file, diagnostics }
        };
        let exercises = sheet.names().zip(graded.exercises).map(line).collect();
        GradedFile { file, exercises, remarks, points }
    }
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
