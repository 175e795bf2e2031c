//! A row of points for each student.

use super::csv;
use super::marks::GradedStudent;
use crate::base::text::abbreviated;
use crate::engine::Sheet;

const LONGEST_NOTES: usize = 1000;

pub(super) fn heading(sheet: &Sheet) -> Vec<String> {
    let names = ["student", "id"].into_iter().chain(sheet.names()).chain(["total", "notes"]);
    names.map(str::to_owned).collect()
}

impl GradedStudent<'_> {
    pub fn row(&self, sheet: &Sheet) -> Vec<String> {
        let mut row = vec![self.student.name.clone(), self.student.id.clone()];
        row.extend(self.exercises.iter().map(|exercise| exercise.points.to_string()));
        row.push(self.total().to_string());
        row.push(abbreviated(&self.notes(sheet).join("; "), LONGEST_NOTES));
        row
    }
}

/// The students' `rows` as CSV, under their heading.
pub(crate) fn gradebook(sheet: &Sheet, rows: &[Vec<String>]) -> String {
    let heading = heading(sheet);
    let numbers = 2..heading.len() - 1;
    csv::document(&[&[heading], rows].concat(), numbers)
}
