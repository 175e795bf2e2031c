//! Numbering a tableau's lines 1, 2, 3, so that each citation keeps its line.

use rustc_hash::FxHashMap;

use super::hints::written_citation;
use crate::base::{Edit, LineNumber};
use crate::tableau::check::{Justification, Written};
use crate::tableau::problem::Tableau;
use crate::tableau::write::LineStyle;

/// What becomes of rows that cite nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Citations {
    Kept,
    Completed,
}

/// `reasons` tell which line a citation means, where an inserted line has the same number.
///
/// # Errors
///
/// A citation names no line, so that after renumbering it might name the wrong one.
pub(super) fn renumber(
    tableau: &Tableau,
    reasons: &[Option<Justification>],
    citations: Citations,
    style: LineStyle,
) -> Result<Vec<Edit>, String> {
    let (mut edits, mut new_numbers, mut count) = (Vec::new(), Vec::new(), 0);
    // For each old number: where the rows that can cite each of its lines end, and its new number.
    let mut citable: FxHashMap<LineNumber, Vec<(usize, LineNumber)>> = FxHashMap::default();
    let mut scope_end = (usize::MAX, 0);
    for (at, row) in tableau.rows.iter().enumerate() {
        let new = row.content().map(|_| LineNumber::from(count + 1));
        count += u32::from(new.is_some());
        new_numbers.push(new);
        match (row.number, new) {
            (Some(old), Some(new)) if old.value != new => {
                edits.push(Edit::replace(old.span, new.to_string()))
            }
            (None, Some(new)) => edits.push(Edit::insert(row.span.start, format!("{new}. "))),
            _ => {}
        }
        let mut premises = reasons[at].map_or([None; 2], |reason| reason.premises);
        for cited in row.cites() {
            let lines = citable.entry(cited.value).or_default();
            while lines.pop_if(|(end, _)| *end <= at).is_some() {}
            let &(_, latest) = lines.last().ok_or_else(|| {
                format!("a line cites {}, which its branch does not have", cited.value)
            })?;
            let has_number = |above: usize| {
                tableau.rows[above].number.is_some_and(|own| own.value == cited.value)
            };
            // Each premise is taken once, since `× 3, 3` can mean two lines.
            let meant = premises.iter_mut().find_map(|premise| match *premise {
                Some(Written::Row(above)) if has_number(above) => {
                    premise.take().and(new_numbers[above])
                }
                _ => None,
            });
            let new = meant.unwrap_or(latest);
            if new != cited.value {
                edits.push(Edit::replace(cited.span, new.to_string()));
            }
        }
        let number = |written| match written {
            Written::Row(above) => new_numbers[above],
            _ => None,
        };
        let reason = reasons[at].filter(|_| citations == Citations::Completed && !row.is_cited());
        if let Some(citation) = reason.and_then(|reason| written_citation(reason, number, style)) {
            edits.push(Edit::insert(row.span.end, citation));
        }
        if let Some((old, new)) = row.number.zip(new) {
            if scope_end.0 != row.segment {
                scope_end = (row.segment, tableau.scope_of_row(at).end);
            }
            citable.entry(old.value).or_default().push((scope_end.1, new));
        }
    }
    Ok(edits)
}
