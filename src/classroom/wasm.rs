//! Grading as a JavaScript object, for the web page.

use std::io::{Cursor, Write};

use serde::Serialize;
use wasm_bindgen::prelude::wasm_bindgen;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{GradedStudent, HandedFile, feedback, gradebook, students};
use crate::base::{Limits, Lines, decode};
use crate::engine::{Grade, Sheet};

#[wasm_bindgen]
#[derive(Default)]
pub struct WasmClass {
    files: Vec<HandedFile>,
    /// The name and the text of each page of feedback.
    pages: Vec<(String, String)>,
}

/// `editors/web/src/grading/messages.ts` has this type too.
#[derive(Serialize)]
struct GradedClass<'a> {
    heading: Vec<String>,
    rows: Vec<Vec<String>>,
    results: Vec<Vec<Grade>>,
    gradebook: String,
    pages: &'a [(String, String)],
}

#[wasm_bindgen]
impl WasmClass {
    #[wasm_bindgen(constructor)]
    pub fn new() -> WasmClass {
        WasmClass::default()
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.files.push(HandedFile::in_memory(name, true, bytes));
    }

    /// Gives JSON, or throws the reason why nothing was graded.
    pub fn grade(&mut self, sheet: Vec<u8>) -> Result<String, String> {
        let limits = Limits { are_fixed: true, ..Limits::default() };
        let text = decode(sheet).map_err(|why| format!("The sheet cannot be read: {why}."))?.text;
        let sheet = Sheet::read(&text, limits).map_err(|errors| {
            let first =
                errors.first().map(|it| (Lines::new(&text).line(it.span.start) + 1, &*it.message));
            let (line, why) = first.unwrap_or_default();
            format!("The sheet has a mistake in line {line}: {why}.")
        })?;
        let students = students(std::mem::take(&mut self.files), &limits)
            .map_err(|why| format!("{why}, so nothing was graded."))?;
        let (mut rows, mut results) = (Vec::new(), Vec::new());
        for (student, name) in students.iter().zip(feedback::file_names(&students)) {
            let graded = GradedStudent::of(student, &sheet, &limits);
            rows.push(graded.row(&sheet));
            results.push(graded.exercises.iter().map(|exercise| exercise.grade).collect());
            self.pages.push((name, feedback::page(&graded, &sheet)));
        }
        let (heading, gradebook) = (super::gradebook::heading(&sheet), gradebook(&sheet, &rows));
        let class = GradedClass { heading, rows, results, gradebook, pages: &self.pages };
        serde_json::to_string(&class).map_err(|why| why.to_string())
    }

    /// All pages of feedback, as a zip.
    pub fn feedback(&self) -> Result<Vec<u8>, String> {
        let write = || {
            let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
            for (name, page) in &self.pages {
                zip.start_file(name, SimpleFileOptions::default())?;
                zip.write_all(page.as_bytes())?;
            }
            zip.finish()
        };
        write().map(Cursor::into_inner).map_err(|why| why.to_string())
    }
}
