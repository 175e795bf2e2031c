//! One page of HTML for each student. It has no script, and loads nothing.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::marks::GradedStudent;
use super::students::{Student, last_part};
use crate::base::text::abbreviated;
use crate::base::{Diagnostic, Lines, Severity, Span};
use crate::engine::{Grade, GradedExercise, Score, Sheet, picture_of_answer};
use crate::picture::svg::escape;
use crate::picture::{PictureFormat, Room};

const STYLE: &str = include_str!("feedback.css");
/// Of one text, and of one line. In bytes.
const MOST_SHOWN: usize = 500_000;
const LONGEST_LINE: usize = 2000;
const ROOM: Room = Room { steps: 200, ..Room::FOLDED };

/// A name for each student's page that any file system takes, and that no other page has.
pub(crate) fn file_names(students: &[Student]) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let name = |student: &Student| {
        let whole = format!("{} {}", student.name, student.id);
        let words = whole.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let joined = Vec::from_iter(words).join("-");
        let stem = &joined[..joined.floor_char_boundary(100)];
        // Windows keeps names such as `CON` and `COM1` for devices.
        let device = stem.trim_end_matches(char::is_numeric).to_lowercase();
        let is_reserved = ["", "con", "prn", "aux", "nul", "com", "lpt"].contains(&&*device);
        let stem = if is_reserved { format!("student-{stem}") } else { stem.to_owned() };
        let mut choices =
            (1..).map(|n| if n == 1 { format!("{stem}.html") } else { format!("{stem}-{n}.html") });
        choices.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    students.iter().map(name).collect()
}

pub(crate) fn page(graded: &GradedStudent, sheet: &Sheet) -> String {
    let name = escape(&abbreviated(&graded.student.name, 200));
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Feedback for {name}</title>\n<style>\n{STYLE}</style>\n<article>\n<h1>{name}</h1>\n"
    );
    html += &marks(graded, sheet);
    for (path, why) in &graded.unread {
        let _ = writeln!(
            html,
            "<p class=\"error\">{} was not read: {}</p>",
            file_name(path),
            message(&why.message)
        );
    }
    for (number, (path, text)) in graded.texts.iter().enumerate() {
        let own = graded.exercises.iter().filter(|it| it.text == number);
        let placed = own.flat_map(|it| &it.diagnostics).filter(|it| it.span != Span::empty(0));
        let _ = writeln!(html, "<h2>{}</h2>\n{}", file_name(path), listing(text, placed.collect()));
    }
    for exercise in &graded.exercises {
        if let Some(picture) = exercise.answer.as_ref().and_then(|it| picture_of_answer(it, ROOM)) {
            let _ = writeln!(html, "<figure>{}</figure>", PictureFormat::Svg.write(&[picture]));
        }
    }
    html + "</article>\n</html>\n"
}

fn marks(graded: &GradedStudent, sheet: &Sheet) -> String {
    let row = |((name, most), exercise): ((&str, Score), &GradedExercise)| {
        let first_error = exercise.diagnostics.iter().find(|it| it.severity == Severity::Error);
        let why = first_error
            .filter(|_| exercise.grade != Grade::Right)
            .and_then(|it| it.message.lines().next());
        let (name, grade, points) = (escape(name), exercise.grade.word(), exercise.points);
        let why = message(why.unwrap_or_default());
        format!(
            "<tr><th scope=\"row\">{name}<td class=\"{grade}\">{grade}<td>{points} of {most}<td>{why}\n"
        )
    };
    let rows = String::from_iter(sheet.names().zip(sheet.points()).zip(&graded.exercises).map(row));
    let (total, most): (Score, Score) = (graded.total(), sheet.points().sum());
    format!(
        "<table>\n<tr><th>exercise<th>result<th>points<th>why\n{rows}\
         <tr class=\"total\"><th scope=\"row\">total<td><td>{total} of {most}<td>\n</table>\n"
    )
}

/// Each line of `text`, with the places of its `diagnostics` marked and their messages under it.
fn listing(text: &str, mut diagnostics: Vec<&Diagnostic>) -> String {
    diagnostics.sort_by_key(|it| it.span.start);
    let text = text.trim_end();
    let (shown, mut html) = (&text[..text.floor_char_boundary(MOST_SHOWN)], String::new());
    let (lines, mut waiting) = (Lines::new(shown), diagnostics.into_iter().peekable());
    let piece = |start: u32, end: u32| {
        let piece = shown.get(start as usize..end as usize).unwrap_or_default();
        escape(&abbreviated(&piece.replace('\t', "    "), LONGEST_LINE))
    };
    for number in 0..=lines.line(shown.len() as u32) {
        let (line, mut notes) = (lines.span(number), String::new());
        let _ = write!(html, "<div><span class=\"number\">{}</span>", number + 1);
        let mut written = line.start;
        while let Some(one) = waiting.next_if(|it| it.span.start <= line.end) {
            let is_error = one.severity == Severity::Error && !one.is_unfinished_work;
            let kind = if is_error { "error" } else { "note" };
            let (start, end) = (one.span.start.max(written), one.span.end.clamp(written, line.end));
            if start < end {
                let _ = write!(
                    html,
                    "{}<mark class=\"{kind}\">{}</mark>",
                    piece(written, start),
                    piece(start, end)
                );
                written = end;
            }
            let _ = write!(notes, "<p class=\"{kind}\">{}</p>", message(&one.message));
        }
        let _ = write!(html, "{}</div>{notes}", piece(written, line.end));
    }
    let rest = if shown.len() < text.len() {
        "<p class=\"note\">The rest is too long to show.</p>"
    } else {
        ""
    };
    format!("<section class=\"text\">{html}{rest}</section>")
}

/// What stands between backquotes is code.
fn message(text: &str) -> String {
    let line = |line: &str| {
        let part = |(at, part): (usize, &str)| match at % 2 {
            0 => escape(part),
            _ => format!("<code>{}</code>", escape(part)),
        };
        String::from_iter(line.split('`').enumerate().map(part))
    };
    Vec::from_iter(text.lines().map(line)).join("<br>")
}

fn file_name(path: &str) -> String {
    escape(&abbreviated(last_part(path), 200))
}
