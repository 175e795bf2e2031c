//! From places in the text to indexes and subformulas, and back.

use super::ParsedFile;
use crate::base::{Cancel, Span};
use crate::checkers::problem::{Index, Indexes, Problem, WrittenIndex};
use crate::checkers::read::index_parts;
use crate::checkers::syntax::PrologTerm;
use crate::modal::{Node, NodeId};

/// An index, or a part of one, as it is written.
#[derive(Clone, Copy)]
pub(super) struct Occurrence<'a> {
    pub term: PrologTerm<'a>,
    pub index: Index,
}

/// The innermost index at `offset`. On a definition's name, that is its value.
pub(super) fn index_at(file: ParsedFile, problem: &Problem, offset: u32) -> Option<WrittenIndex> {
    if let Some(definition) =
        problem.definitions.iter().find(|definition| definition.name_span.touches(offset))
    {
        return Some(WrittenIndex::at(definition.value.index, definition.name_span));
    }
    let Occurrence { term, index } = occurrence_at(file, problem, offset)?;
    Some(WrittenIndex::at(index, term.span()))
}

pub(super) fn occurrence_at<'a>(
    file: ParsedFile<'a>,
    problem: &Problem,
    offset: u32,
) -> Option<Occurrence<'a>> {
    let written = problem
        .written_indexes()
        .filter(|written| written.span.touches(offset))
        .max_by_key(|written| written.span.start)?;
    let inwards = |&(term, index): &(PrologTerm<'a>, Index)| {
        let is_at = |(part, _): &(PrologTerm, Index)| {
            part.span().start <= offset
                && (offset < part.span().end || part.span().end == term.span().end)
        };
        index_parts(term, index, &problem.indexes).into_iter().find(is_at)
    };
    let (term, index) =
        std::iter::successors(Some((file.tree.term_at(written.span)?, written.index)), inwards)
            .last()?;
    Some(Occurrence { term, index })
}

/// The places, in order, that hold an index which `is_wanted`, however it is spelled. Of more
/// than `limit`, those around the offset `near`. On `cancel`, only some.
pub(super) fn occurrences<'a>(
    file: ParsedFile<'a>,
    problem: &Problem,
    (limit, near): (usize, u32),
    cancel: &Cancel,
    is_wanted: impl Fn(Index) -> bool,
) -> Vec<Occurrence<'a>> {
    let indexes = &problem.indexes;
    let mut leads_there: Vec<bool> = Vec::with_capacity(indexes.count());
    for index in (0..indexes.count() as u32).map(Index) {
        leads_there.push(
            is_wanted(index) || indexes.shape(index).parts().any(|part| leads_there[part.number()]),
        );
    }
    let mut written: Vec<WrittenIndex> =
        problem.written_indexes().filter(|written| leads_there[written.index.number()]).collect();
    written.sort_by_key(|written| written.span);
    written.dedup_by_key(|written| written.span);
    let centred =
        written.partition_point(|written| written.span.end < near).saturating_sub(limit / 4);
    let mut rest = &written[centred.min(written.len().saturating_sub(limit / 2))..];
    let (mut found, mut batch_size) = (Vec::new(), limit.max(1));
    // A name leads to its parts without holding them, so it is not known how many to look up. Each
    // look-up walks down from the clause, so the batches double.
    while !rest.is_empty() && !cancel.is_cancelled() {
        let batch;
        (batch, rest) = rest.split_at(batch_size.min(rest.len()));
        batch_size = batch_size.saturating_mul(2);
        let terms =
            file.tree.terms_at(&batch.iter().map(|written| written.span).collect::<Vec<_>>());
        let mut pending: Vec<_> = terms
            .into_iter()
            .zip(batch)
            .filter_map(|(term, written)| Some((term?, written.index)))
            .rev()
            .collect();
        while let Some((term, index)) = pending.pop() {
            if is_wanted(index) {
                found.push(Occurrence { term, index });
            }
            if found.len() >= limit || cancel.is_cancelled() {
                return found;
            }
            pending.extend(
                index_parts(term, index, indexes)
                    .into_iter()
                    .rev()
                    .filter(|(_, part)| leads_there[part.number()]),
            );
        }
    }
    found
}

/// The subformulas of the theorem that `offset` is in, from the whole inwards.
pub(super) fn subformulas_at(problem: &Problem, offset: u32) -> Vec<NodeId> {
    let theorem = problem.indexes.theorem();
    let is_at = |&id: &NodeId| problem.subformulas[id].touches(offset);
    let inwards = |&id: &NodeId| match theorem.node(id) {
        Node::Or(a, b) | Node::And(a, b) => [b, a].into_iter().find(is_at),
        Node::Box(a) | Node::Dia(a) => Some(a).filter(is_at),
        Node::Positive(_) | Node::Negative(_) => None,
    };
    std::iter::successors(Some(theorem.root()).filter(is_at), inwards).collect()
}

/// The index of the last of `path`, with a hole for the world under each `dia`.
pub(super) fn index_of_subformula(indexes: &mut Indexes, path: &[NodeId]) -> Index {
    path.windows(2).fold(Index::ROOT, |index, pair| match indexes.theorem().node(pair[0]) {
        Node::Dia(_) => indexes.bind(index, Index::HOLE),
        Node::Or(_, right) | Node::And(_, right) if right == pair[1] => indexes.right(index),
        _ => indexes.left(index),
    })
}

/// The line that `offset` is on, without its line end.
pub(crate) fn line_at(text: &str, offset: u32) -> Span {
    let (before, after) = text.as_bytes().split_at(offset as usize);
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
    Span::from(start..before.len() + memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len()))
}
