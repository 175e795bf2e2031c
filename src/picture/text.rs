//! Pictures as plain text, safe to print on a terminal.

use super::parts::{DrawnEdge, DrawnKind, DrawnLine, DrawnModel, DrawnTableau};
use crate::base::text::printable;

pub(super) fn heading(title: &str, caption: &str) -> String {
    format!("{}\n{}\n", printable(title), printable(caption))
}

/// Each node of a tree, with the margin of its row and that of the rows under it. Only a fork
/// indents, so a long branch stays at the margin. `…` stands for all but the last `most_forks`.
pub(super) fn outline(
    children: &[Vec<usize>],
    most_forks: usize,
) -> impl Iterator<Item = (usize, String, String)> {
    let mut stack = Vec::from_iter(children.first().map(|_| (0, String::new(), "", "")));
    std::iter::from_fn(move || {
        let (place, above, fork, under_fork) = stack.pop()?;
        let mut indent = above.clone() + under_fork;
        if indent.chars().count() / 3 > most_forks {
            indent = "…".chars().chain(indent.chars().skip(4)).collect();
        }
        for (number, &child) in children[place].iter().rev().enumerate() {
            let (fork, under_fork) = match (children[place].len(), number) {
                (1, _) => ("", ""),
                (_, 0) => ("└─ ", "   "),
                _ => ("├─ ", "│  "),
            };
            stack.push((child, indent.clone(), fork, under_fork));
        }
        Some((place, above + fork, indent))
    })
}

/// One row for each line.
pub(super) fn tableau(tableau: &DrawnTableau) -> String {
    let (margins, children) = (tableau.margins(), tableau.children());
    let digits = margins.iter().map(|margins| margins.number.len()).max().unwrap_or(0);
    let mut rows = String::new();
    for (place, margin, indent) in outline(&children, usize::MAX) {
        let (line, margins) = (&tableau.lines[place], &margins[place]);
        let mut row = format!("{:>digits$}  {margin}{}", margins.number, line.label());
        if !margins.reason.is_empty() {
            row += &format!("   {}", margins.reason);
        }
        if line.inferred {
            row += "   [inferred]";
        }
        rows += &error_rows(&row, line, &format!("{:digits$}  {indent}", ""));
    }
    rows
}

/// `row` with the error of its `line`, and a row after `margin` for each of the error's notes.
pub(super) fn error_rows(row: &str, line: &DrawnLine, margin: &str) -> String {
    let error = if line.kind == DrawnKind::Folded { "in here" } else { &line.detail };
    let mut notes = error.lines().filter(|_| line.failed);
    let message = notes.next().map_or(String::new(), |message| format!("   ← error: {message}"));
    let notes = notes.map(|note| format!("{margin}  note: {}\n", printable(note)));
    printable(&format!("{row}{message}")) + "\n" + &String::from_iter(notes)
}

pub(super) fn frame(frame: &DrawnModel) -> String {
    let rows = frame.worlds.iter().map(|world| {
        let name = |DrawnEdge { to, modality }: &DrawnEdge| match &**modality {
            "" => frame.worlds[*to].name.clone(),
            modality => format!("[{modality}] {}", frame.worlds[*to].name),
        };
        let seen: Vec<String> = world.sees.iter().map(name).collect();
        let arrow = if seen.is_empty() { "" } else { " → " };
        format!("{} {}{arrow}{}", world.name, world.atoms, seen.join(", "))
    });
    rows.chain(frame.omission()).map(|row| printable(&row) + "\n").collect()
}
