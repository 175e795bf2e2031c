//! A failure's message once more, in the reading of a picture. The check may have worded it in
//! another, and its formulas would then look like other ones.

use super::explain::{Explainer, Fault};
use super::node::diagnose;
use super::outcome::Outcome;
use super::search::Cursor;
use crate::base::{Code, Diagnostic, Span};
use crate::checkers::problem::{Index, Meaning, TreeId};
use crate::language::Reading;

impl Outcome {
    /// Why the written `node` fails. `cursor` is on its branch.
    pub fn restate_node(
        &self,
        cursor: &mut Cursor,
        node: TreeId,
        reading: Reading,
    ) -> Option<Diagnostic> {
        if let Some(fault) = diagnose(cursor, node, &self.moves, reading) {
            return Some(fault.into_diagnostic());
        }
        let explainer = Explainer::new(cursor.problem, &cursor.indexes, reading);
        let node = &cursor.problem.tree()[node];
        let indexes =
            [Some(node.index), Some(node.other).filter(|other| other.index != Index::NONE)];
        indexes.into_iter().flatten().find_map(|written| {
            let Meaning::Nothing { culprit } = cursor.indexes.meaning(written.index) else {
                return None;
            };
            let detail = explainer.names_nothing(written, culprit);
            Some(Fault::new(Code::InvalidIndex, written.span, detail).into_diagnostic())
        })
    }

    /// Why the hole at `span` has no filling.
    pub fn restate_hole(
        &self,
        cursor: &Cursor,
        span: Span,
        reading: Reading,
    ) -> Option<Diagnostic> {
        let (_, gap) = self.gaps.iter().find(|(hole, _)| *hole == span)?;
        let explainer = Explainer::new(cursor.problem, &cursor.indexes, reading);
        Some(gap.fault(explainer, span).into_diagnostic())
    }
}
