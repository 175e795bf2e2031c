//! Pictures as plain text, safe to print on a terminal.

use super::parts::{DrawnEdge, DrawnKind, DrawnModel, DrawnTableau, Picture};
use crate::base::text::printable;

pub(crate) fn document(pictures: &[Picture]) -> String {
    let draw = |picture: &Picture| {
        let mut parts =
            vec![format!("{}\n{}\n", printable(&picture.title), printable(&picture.caption))];
        parts.extend(picture.countermodel.as_ref().map(frame));
        if !picture.tableau.lines.is_empty() {
            parts.push(tableau(&picture.tableau));
        }
        parts.join("\n")
    };
    pictures.iter().map(draw).collect::<Vec<_>>().join("\n")
}

/// One row for each line. Only a fork indents, so a long branch stays at the margin.
fn tableau(tableau: &DrawnTableau) -> String {
    let (margins, children) = (tableau.margins(), tableau.children());
    let digits = margins.iter().map(|margins| margins.number.len()).max().unwrap_or(0);
    let mut rows = String::new();
    let mut stack = Vec::from_iter(tableau.lines.first().map(|_| (0, String::new(), "", "")));
    while let Some((place, indent, fork, under_fork)) = stack.pop() {
        let (line, margins) = (&tableau.lines[place], &margins[place]);
        let mut row = format!("{:>digits$}  {indent}{fork}{}", margins.number, line.label());
        if !margins.reason.is_empty() {
            row += &format!("   {}", margins.reason);
        }
        if line.inferred {
            row += "   [inferred]";
        }
        let error = if line.kind == DrawnKind::Folded { "in here" } else { &line.detail };
        let mut notes = error.lines().filter(|_| line.failed);
        if let Some(message) = notes.next() {
            row += &format!("   ← error: {message}");
        }
        rows += &(printable(&row) + "\n");

        let indent = indent + under_fork;
        for note in notes {
            rows += &format!("{:digits$}  {indent}  note: {}\n", "", printable(note));
        }
        for (number, &child) in children[place].iter().rev().enumerate() {
            let (fork, under_fork) = match (children[place].len(), number) {
                (1, _) => ("", ""),
                (_, 0) => ("└─ ", "   "),
                _ => ("├─ ", "│  "),
            };
            stack.push((child, indent.clone(), fork, under_fork));
        }
    }
    rows
}

fn frame(frame: &DrawnModel) -> String {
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
