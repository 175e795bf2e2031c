//! Adapters for getting around a file: definitions, references, outline, folds and selections.

use std::collections::HashSet;

use tower_lsp_server::ls_types::*;

use super::modules::uri_of;
use super::positions::Positions;
use super::snapshot::RequestState;
use crate::language::editor;
use crate::language::editor::{DefinitionSite, OutlineSymbol, Reference};

const MOST_REFERENCES: usize = 10_000;
const MOST_HIGHLIGHTS: usize = 300;
const MOST_FOLDS: usize = 5_000;

pub(super) fn definition(at: &RequestState, offset: u32) -> Option<GotoDefinitionResponse> {
    const MOST_DEFINITIONS: usize = 100;
    let location = |DefinitionSite { file, span }| match file {
        Some((path, text)) => {
            let range = Positions::new(&text, at.supports.encoding).range(span);
            Some(Location::new(uri_of(&path)?, range))
        }
        None => Some(Location::new(at.uri.clone(), at.positions.range(span))),
    };
    let origins = at.file.definitions(offset).into_iter().take(MOST_DEFINITIONS);
    let mut locations: Vec<Location> = origins.filter_map(location).collect();
    match locations.len() {
        0 | 1 => locations.pop().map(GotoDefinitionResponse::Scalar),
        _ => Some(GotoDefinitionResponse::Array(locations)),
    }
}

pub(super) fn references(
    at: &RequestState,
    offset: u32,
    with_declarations: bool,
) -> Option<Vec<Location>> {
    let found = at.file.references(offset, MOST_REFERENCES, &at.cancel)?;
    let wanted = found.into_iter().filter(|found| with_declarations || !found.is_declaration);
    Some(
        wanted.map(|found| Location::new(at.uri.clone(), at.positions.range(found.span))).collect(),
    )
}

pub(super) fn highlights(at: &RequestState, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let highlight = |Reference { span, is_declaration }| DocumentHighlight {
        range: at.positions.range(span),
        kind: Some(match is_declaration {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    };
    let found = at.file.references(offset, MOST_HIGHLIGHTS, &at.cancel)?;
    Some(found.into_iter().map(highlight).collect())
}

pub(super) fn outline(at: &RequestState) -> Option<DocumentSymbolResponse> {
    let problems = at.file.outline().into_iter().map(|it| nested(it, &at.positions));
    Some(if at.supports.nested_symbols {
        problems.collect::<Vec<_>>().into()
    } else {
        problems.flat_map(|problem| flattened(problem, &at.uri)).collect::<Vec<_>>().into()
    })
}

pub(super) fn folds(at: &RequestState) -> Option<Vec<FoldingRange>> {
    let limit = at.supports.fold_limit.map_or(MOST_FOLDS, |limit| limit.min(MOST_FOLDS));
    let folds = at.file.folds(limit).into_iter().map(|fold| FoldingRange {
        start_line: at.positions.rope.byte_to_line(fold.span.start as usize) as u32,
        end_line: at.positions.rope.byte_to_line(fold.span.end as usize) as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    // A line starts one fold: the outermost.
    let mut starts = HashSet::new();
    let mut folds: Vec<_> = folds.filter(|fold| starts.insert(fold.start_line)).collect();
    folds.sort_by_key(|fold| fold.start_line);
    Some(folds)
}

pub(super) fn selection(at: &RequestState, cursor: Position) -> SelectionRange {
    let mut innermost = None;
    for span in at.file.selections(at.positions.offset(cursor)) {
        let parent = innermost.map(Box::new);
        innermost = Some(SelectionRange { range: at.positions.range(span), parent });
    }
    innermost.unwrap_or(SelectionRange { range: Range::new(cursor, cursor), parent: None })
}

#[expect(deprecated, reason = "the field `deprecated` has no default")]
fn nested(symbol: OutlineSymbol, positions: &Positions) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.detail),
        kind: match symbol.kind {
            editor::SymbolKind::Problem => SymbolKind::FUNCTION,
            editor::SymbolKind::Axiom => SymbolKind::CONSTANT,
            editor::SymbolKind::Part => SymbolKind::FIELD,
            editor::SymbolKind::Name => SymbolKind::VARIABLE,
        },
        tags: None,
        deprecated: None,
        range: positions.range(symbol.span),
        selection_range: positions.range(symbol.focus),
        children: Some(symbol.children.into_iter().map(|child| nested(child, positions)).collect()),
    }
}

#[expect(deprecated, reason = "the field `deprecated` has no default")]
fn flattened(mut problem: DocumentSymbol, uri: &Uri) -> Vec<SymbolInformation> {
    let (children, container) = (problem.children.take().unwrap_or_default(), problem.name.clone());
    let all = std::iter::once((problem, None))
        .chain(children.into_iter().map(|child| (child, Some(container.clone()))));
    let flat = |(DocumentSymbol { name, kind, range, .. }, container_name)| SymbolInformation {
        name,
        kind,
        tags: None,
        deprecated: None,
        location: Location::new(uri.clone(), range),
        container_name,
    };
    all.map(flat).collect()
}
