//! Adapters for getting around a file: definitions, references, outline, folds and selections.

use std::collections::HashSet;

use tower_lsp_server::ls_types::*;

use super::positions::Positions;
use super::session::Session;
use crate::ide::checkers::navigation::{Reference, definition, references};
use crate::ide::checkers::structure::{self, Symbol};

const MOST_REFERENCES: usize = 10_000;
const MOST_HIGHLIGHTS: usize = 300;
const MOST_FOLDS: usize = 5_000;

impl Session {
    pub fn definition_at(&self, place: &TextDocumentPositionParams) -> Option<Location> {
        self.at(place, |file, positions, offset| {
            Some(Location::new(
                place.text_document.uri.clone(),
                positions.range(definition(file, offset)?),
            ))
        })
    }

    pub fn references_at(
        &self,
        place: &TextDocumentPositionParams,
        with_declarations: bool,
    ) -> Option<Vec<Location>> {
        self.at(place, |file, positions, offset| {
            let found = references(file, offset, MOST_REFERENCES)?
                .into_iter()
                .filter(|found| with_declarations || !found.is_declaration);
            Some(
                found
                    .map(|found| {
                        Location::new(place.text_document.uri.clone(), positions.range(found.span))
                    })
                    .collect(),
            )
        })
    }

    pub fn highlights_at(
        &self,
        place: &TextDocumentPositionParams,
    ) -> Option<Vec<DocumentHighlight>> {
        self.at(place, |file, positions, offset| {
            let highlight = |Reference { span, is_declaration }| DocumentHighlight {
                range: positions.range(span),
                kind: Some(if is_declaration {
                    DocumentHighlightKind::WRITE
                } else {
                    DocumentHighlightKind::READ
                }),
            };
            Some(references(file, offset, MOST_HIGHLIGHTS)?.into_iter().map(highlight).collect())
        })
    }

    pub fn outline(&self, uri: &Uri) -> Option<DocumentSymbolResponse> {
        let is_nested = self.supports().nested_symbols;
        self.with_file(uri, |file, positions| {
            let problems =
                structure::outline(file).into_iter().map(|symbol| nested(symbol, positions));
            Some(if is_nested {
                problems.collect::<Vec<_>>().into()
            } else {
                problems.flat_map(|problem| flattened(problem, uri)).collect::<Vec<_>>().into()
            })
        })
    }

    pub fn folds(&self, uri: &Uri) -> Option<Vec<FoldingRange>> {
        let limit = self.supports().fold_limit.map_or(MOST_FOLDS, |limit| limit.min(MOST_FOLDS));
        self.with_file(uri, |file, positions| {
            let folds = structure::folds(file, limit).into_iter().map(|fold| FoldingRange {
                start_line: positions.rope.byte_to_line(fold.span.start as usize) as u32,
                end_line: positions.rope.byte_to_line(fold.span.end as usize) as u32,
                kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
                ..Default::default()
            });
            // A line starts one fold: the outermost.
            let mut starts = HashSet::new();
            let mut folds: Vec<_> = folds.filter(|fold| starts.insert(fold.start_line)).collect();
            folds.sort_by_key(|fold| fold.start_line);
            Some(folds)
        })
    }

    pub fn selections(&self, uri: &Uri, cursors: &[Position]) -> Option<Vec<SelectionRange>> {
        self.with_file(uri, |file, positions| {
            let around = |&cursor: &Position| {
                let ranges = structure::selections(file, positions.offset(cursor))
                    .into_iter()
                    .map(|span| positions.range(span));
                let innermost = ranges.fold(None, |parent: Option<SelectionRange>, range| {
                    Some(SelectionRange { range, parent: parent.map(Box::new) })
                });
                innermost
                    .unwrap_or(SelectionRange { range: Range::new(cursor, cursor), parent: None })
            };
            Some(cursors.iter().map(around).collect())
        })
    }
}

#[expect(deprecated, reason = "the field `deprecated` has no default")]
fn nested(symbol: Symbol, positions: &Positions) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.detail),
        kind: match symbol.kind {
            structure::SymbolKind::Problem => SymbolKind::FUNCTION,
            structure::SymbolKind::Axiom => SymbolKind::CONSTANT,
            structure::SymbolKind::Part => SymbolKind::FIELD,
            structure::SymbolKind::Name => SymbolKind::VARIABLE,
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
