//! `check --trace`: each step that the interpreter took, with the clause that answered it.

use std::fmt::Write;

use crate::base::Lines;
use crate::specification::Viewer;

/// Deeper branches are not indented further.
const DEEPEST: usize = 20;

pub(super) fn trace(steps: &mut Viewer, lines: &Lines) -> String {
    let (parents, digits) = (steps.drawn_parents(), steps.count().to_string().len());
    let mut premises = vec![0; parents.len()];
    parents.iter().flatten().for_each(|&parent| premises[parent] += 1);
    let (mut trace, mut depths) = (String::new(), Vec::with_capacity(parents.len()));
    for (step, &parent) in parents.iter().enumerate() {
        let starts_branch = parent.is_some_and(|parent| premises[parent] > 1);
        let depth = parent.map_or(0, |parent| depths[parent]) + usize::from(starts_branch);
        depths.push(depth);
        let indent = "  ".repeat(depth.min(DEEPEST));
        let margin = if starts_branch { format!("{}- ", &indent[2..]) } else { indent.clone() };
        let mut notes = Vec::from_iter(steps.clause(step).map(|site| format!("by {site}")));
        notes.extend((steps.failed_step() == Some(step)).then(|| "not taken".to_owned()));
        let place = steps.part(step).map(|part| lines.line(part.start) + 1);
        notes.extend(place.map(|line| format!("evidence on line {line}")));
        let _ = writeln!(
            trace,
            "{:>digits$}  {margin}{}   ({})",
            step + 1,
            steps.summary(step),
            notes.join(", ")
        );
        if let Some(call) = steps.call(step) {
            let _ = writeln!(trace, "{:digits$}  {indent}  {call}", "");
        }
    }
    trace
}
