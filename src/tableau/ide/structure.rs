//! The shape of a document: its outline, folds, selections, tokens and lenses.

use super::Snapshot;
use super::locate::Context;
use crate::base::Span;
use crate::base::text::{abbreviated, counted, end_of_line};
use crate::language::editor::{
    Fold, Lens, MOST_SYMBOLS, OutlineSymbol, READING_WIDTH, SymbolKind, TokenClass,
};
use crate::modal::Claim;
use crate::statement::{Notation, Printer, Term, TermId, Transcript, differs_beyond_spelling};
use crate::tableau::problem::derivation::Derivation;
use crate::tableau::problem::{Body, Document, Header, Placed, Problem, RowKind, Tableau};
use crate::tableau::read::comments;

pub(crate) fn outline(snapshot: &Snapshot) -> Vec<OutlineSymbol> {
    let document = &snapshot.document;
    let part = |span: Span| OutlineSymbol {
        kind: SymbolKind::Part,
        name: abbreviated(document.slice(span), 60),
        detail: String::new(),
        span,
        focus: span,
        children: Vec::new(),
    };
    let symbol = |problem: &Placed| {
        let parts: Vec<Span> = match &problem.body {
            Body::Tableau(tableau) => tableau.segments[1..]
                .iter()
                .map(|item| tableau.rows[item.rows.start].span)
                .collect(),
            Body::Model(listed) => listed.lines.clone(),
            Body::Lemmas(_) | Body::Derivation(_) | Body::Symbolising(_) => Vec::new(),
        };
        let parts =
            problem.header.further_lines().into_iter().chain(parts).filter(|span| span.len() > 0);
        let (name, question) = (problem.header.name.trim(), &problem.question);
        let statement = || {
            if problem.claim() == Claim::Model {
                return question.statement.written_logic().0;
            }
            format!(
                "{}: {}",
                question.statement.written_logic().0,
                question.read_as(Notation::Unicode, 60)
            )
        };
        OutlineSymbol {
            kind: SymbolKind::Problem,
            name: if name.is_empty() { "(no name)".to_owned() } else { abbreviated(name, 100) },
            detail: if problem.has_statement { statement() } else { String::new() },
            span: problem.span,
            focus: problem.header.head,
            children: parts.take(MOST_SYMBOLS).map(part).collect(),
        }
    };
    document.problems.iter().take(MOST_SYMBOLS).map(symbol).collect()
}

/// An item, from its dash to the end of its last row.
fn item_span(tableau: &Tableau, segment: usize) -> Option<Span> {
    let (dash, _) = tableau.segments[segment].dash?;
    Some(dash.to(tableau.rows[tableau.last_row_within(segment)?].span))
}

/// Each subproof, or each item of sequents, in order.
fn subproof_spans(derivation: &Derivation) -> Vec<Span> {
    let (mut spans, mut open): (Vec<Span>, Vec<usize>) = Default::default();
    let mut end = 0;
    for line in derivation.lines.iter().filter(|line| !line.is_blank()) {
        let opens =
            line.depth > open.len() || line.dash.is_some() || derivation.is_named_assumption(line);
        let kept = line.depth.saturating_sub(usize::from(opens)).min(open.len());
        open.drain(kept..).for_each(|finished| spans[finished].end = end);
        if opens && line.depth > 0 {
            open.push(spans.len());
            spans.push(line.span);
        }
        end = line.span.end;
    }
    open.into_iter().for_each(|unfinished| spans[unfinished].end = end);
    spans
}

pub(crate) fn folds(snapshot: &Snapshot, limit: usize) -> Vec<Fold> {
    let spans = snapshot.document.problems.iter().flat_map(|problem| {
        let items = problem.tableau().into_iter().flat_map(|tableau| {
            (1..tableau.segments.len()).filter_map(|item| item_span(tableau, item))
        });
        [problem.span]
            .into_iter()
            .chain(items)
            .chain(problem.derivation().map_or(Vec::new(), subproof_spans))
    });
    let has_lines = |span: &Span| snapshot.document.slice(*span).contains(['\n', '\r']);
    spans.filter(has_lines).take(limit).map(|span| Fold { span, is_comment: false }).collect()
}

pub(crate) fn selections(snapshot: &Snapshot, offset: u32) -> Vec<Span> {
    const MOST_SELECTIONS: usize = 200;
    let Some(context) = Context::near(snapshot, offset) else { return Vec::new() };
    let (problem, terms) = (context.problem, &context.problem.question.terms);
    let mut around: Vec<Span> =
        context.terms_at(offset).take(MOST_SELECTIONS).map(|term| terms.span(term)).collect();
    if let Some((tableau, row)) = problem.tableau().zip(context.row_at(offset)) {
        let segments = std::iter::successors(Some(tableau.rows[row].segment), |&own| {
            tableau.segments[own].parent
        });
        around.push(tableau.rows[row].span);
        around.extend(
            segments.take(MOST_SELECTIONS).filter_map(|segment| item_span(tableau, segment)),
        );
    }
    around.extend([problem.header.statement, problem.span]);
    let mut nested: Vec<Span> = Vec::new();
    for span in around.into_iter().rev().filter(|span| span.touches(offset)) {
        if nested.last().is_none_or(|&outer| outer != span && outer.covers(span)) {
            nested.push(span);
        }
    }
    nested
}

/// What a grammar cannot know, such as which `T` is a sign, and enough for a client that has none.
pub(crate) fn tokens(snapshot: &Snapshot, range: Span) -> Vec<(Span, TokenClass)> {
    let (text, mut tokens) = (&snapshot.document.text, Vec::new());
    let lines = Span::new(
        text[..range.start as usize].rfind(['\n', '\r']).unwrap_or(0) as u32,
        end_of_line(text, range.end),
    );
    tokens.extend(comments(text, lines).map(|span| (span, TokenClass::Comment)));
    let keyword_at = |start: u32| {
        let letters = text[start as usize..].bytes().take_while(u8::is_ascii_alphabetic).count();
        (Span::new(start, start + letters as u32), TokenClass::Keyword)
    };
    tokens.extend(snapshot.document.operators.iter().map(|line| keyword_at(line.start)));
    for problem in snapshot.document.problems.iter().filter(|problem| problem.span().meets(range)) {
        let terms = &problem.question.terms;
        let atoms = terms.ids().filter(|&term| matches!(terms.get(term), Term::Atom(_)));
        if let Some(derivation) = problem.derivation() {
            tokens.extend(problem.header.by.map(|line| (line, TokenClass::Keyword)));
            tokens.extend(derivation.label_spans.iter().map(|&span| (span, TokenClass::Index)));
            for line in derivation.lines.iter().filter(|line| line.span.meets(range)) {
                let cited = line.cites().iter().map(|cited| cited.span());
                tokens.extend(cited.chain(line.number_span).map(|span| (span, TokenClass::Number)));
                tokens.extend(line.reason.as_ref().map(|it| (it.name_span, TokenClass::Function)));
            }
        }
        if matches!(problem.body, Body::Tableau(_) | Body::Derivation(_)) {
            tokens.extend(atoms.map(|atom| (terms.span(atom), TokenClass::Atom)));
        }
        let Header { head, name_span, .. } = problem.header;
        tokens.push(keyword_at(head.start));
        tokens.extend(problem.header.exercise_lines.iter().map(|line| keyword_at(line.start)));
        tokens.extend((name_span.len() > 0).then_some((name_span, TokenClass::Function)));
        tokens.extend(problem.header.logic.map(|logic| (logic, TokenClass::Other)));
        for row in problem
            .tableau()
            .into_iter()
            .flat_map(|tableau| &tableau.rows)
            .filter(|row| row.span.meets(range))
        {
            tokens.extend(
                row.number
                    .iter()
                    .chain(row.cites())
                    .map(|number| (number.span, TokenClass::Number)),
            );
            match &row.kind {
                RowKind::Line(line) => {
                    tokens.push((line.prefix_span, TokenClass::Index));
                    let sign = Span::new(line.signed_span.start, line.signed_span.start + 1);
                    let is_bare = text[line.signed_span.range()].starts_with(['T', 'F']);
                    tokens
                        .extend(line.sign.filter(|_| is_bare).map(|_| (sign, TokenClass::Keyword)));
                }
                RowKind::Edge(edge) => {
                    tokens.extend(edge.ends.map(|(_, span)| (span, TokenClass::Index)))
                }
                RowKind::Hole => tokens.push((row.span, TokenClass::Variable)),
                RowKind::Open => tokens.push((row.span, TokenClass::Keyword)),
                RowKind::Close(_) | RowKind::Unreadable => {}
            }
        }
    }
    tokens.retain(|(span, _)| span.len() > 0 && span.meets(range));
    tokens.sort_by_key(|&(span, _)| span);
    tokens
}

pub(crate) fn lenses(snapshot: &Snapshot) -> Vec<Lens> {
    let lens = |placed: &Placed| {
        let (problem, header) = (placed.unplaced(), placed.header());
        let sizes = match &problem.body {
            Body::Tableau(tableau) => {
                let lines = tableau.rows.iter().filter(|row| row.content().is_some()).count();
                vec![counted(lines, "line", "lines")]
            }
            Body::Derivation(derivation) => vec![counted(derivation.size(), "line", "lines")],
            Body::Lemmas(proof) => vec![counted(proof.rows.len(), "lemma", "lemmas")],
            Body::Model(listed) => vec![counted(listed.rows.len(), "world", "worlds")],
            Body::Symbolising(_) => Vec::new(),
        };
        Lens {
            span: header.head,
            reading: reading(&snapshot.document, problem, &header),
            name: header.name,
            sizes,
        }
    };
    snapshot.document.problems.iter().map(lens).collect()
}

/// The statement as it was read, if it has a warning or differs by more than spelling.
fn reading(document: &Document, problem: &Problem, header: &Header) -> Option<String> {
    let Problem { question, has_statement: true, .. } = problem else { return None };
    if problem.claim() == Claim::Model {
        return None;
    }
    let printer = Printer::new(&question.statement.forms, Notation::Unicode)
        .within(READING_WIDTH)
        .showing_grouping();
    let argument = printer.argument(&question.terms, &question.premises, question.conclusion);
    let is_news = |(line, &global): (&Span, &TermId)| {
        let line = Transcript::plain(document.slice(*line));
        let written = line.get("global".len()..).unwrap_or_default();
        differs_beyond_spelling(written, &printer.term(&question.terms, global))
    };
    let stated = header.head.start..=header.end();
    let is_shown = document.diagnostics.iter().any(|warning| stated.contains(&warning.span.start))
        || differs_beyond_spelling(document.slice(header.statement), &argument)
        || header.globals.iter().zip(&question.globals).any(is_news);
    is_shown.then(|| question.read_as(Notation::Unicode, READING_WIDTH))
}
