//! The shape of a file: its outline, what folds, and how a selection grows.

use std::collections::VecDeque;

use super::ParsedFile;
use crate::base::Span;
use crate::base::text::abbreviated;
use crate::checkers::problem::Problem;
use crate::checkers::syntax::{PrologTerm, TermView, comments};
use crate::language::Reading;
use crate::language::editor::{Fold, MOST_SYMBOLS, OutlineSymbol, SymbolKind};

const DEEPEST_SELECTION: usize = 48;

pub(crate) fn outline(file: ParsedFile) -> Vec<OutlineSymbol> {
    file.certificate
        .problems
        .iter()
        .take(MOST_SYMBOLS)
        .map(|problem| problem_symbol(file, problem))
        .collect()
}

fn problem_symbol(file: ParsedFile, problem: &Problem) -> OutlineSymbol {
    let (indexes, printer) = (&problem.indexes, problem.printer(&problem.indexes).with_width(60));
    let symbol = |kind, name: &str, detail, span, focus| OutlineSymbol {
        kind,
        name: abbreviated(name, 80),
        detail,
        span,
        focus,
        children: Vec::new(),
    };
    let assumptions = indexes.axioms();
    let axioms = indexes.axioms().all().iter().zip(&problem.axioms);
    let axioms = axioms.map(|(axiom, &(name, whole))| {
        symbol(SymbolKind::Axiom, &axiom.name, assumptions.describe(axiom), whole, name)
    });
    let theorem = printer.formula(indexes.theorem().root(), Reading::Sequent);
    let parts = [
        symbol(
            SymbolKind::Part,
            "theorem",
            theorem,
            problem.theorem_span(),
            problem.theorem_span(),
        ),
        symbol(
            SymbolKind::Part,
            "evidence",
            match problem.given.specified() {
                Some(_) => abbreviated(&file.tree.text()[problem.constructor.range()], 60),
                None => problem.format().constructor().text().to_owned(),
            },
            problem.evidence,
            problem.constructor,
        ),
    ];
    let names = problem.definitions.iter().map(|definition| {
        let formula =
            printer.prefixed(definition.value.index, Reading::Tableau).unwrap_or_default();
        symbol(SymbolKind::Name, &definition.name, formula, definition.span, definition.name_span)
    });
    let name = if problem.name.trim().is_empty() { "(unnamed)" } else { &problem.name };
    OutlineSymbol {
        children: axioms.chain(parts).chain(names).take(MOST_SYMBOLS).collect(),
        ..symbol(SymbolKind::Problem, name, assumptions.phrase(), problem.span, problem.head)
    }
}

/// Clauses, bracket groups and comments of several lines: the outermost `limit` of them.
pub(crate) fn folds(file: ParsedFile, limit: usize) -> Vec<Fold> {
    let text = file.tree.text();
    let is_tall =
        |span: Span| memchr::memchr2(b'\n', b'\r', &text.as_bytes()[span.range()]).is_some();
    let (mut folds, mut pending, mut gap_start) = (Vec::new(), VecDeque::<PrologTerm>::new(), 0);
    let end = Span::empty(text.len() as u32);
    for (span, term) in
        file.tree.clauses().map(|(span, term)| (span, Some(term))).chain([(end, None)])
    {
        let mut remarks: Vec<Span> = comments(text, Span::new(gap_start, span.start)).collect();
        // Line comments fold together while no empty line parts them.
        remarks.dedup_by(|next, run| {
            let continues = text[run.end as usize..next.start as usize].matches('\n').count() <= 1;
            run.end = if continues { next.end } else { run.end };
            continues
        });
        folds.extend(
            remarks
                .into_iter()
                .filter(|&remark| is_tall(remark))
                .map(|span| Fold { span, is_comment: true }),
        );
        if is_tall(span) {
            folds.push(Fold { span, is_comment: false });
        }
        pending.extend(term);
        gap_start = span.end;
    }
    while let Some(term) = pending.pop_front().filter(|_| folds.len() < limit) {
        if is_tall(term.span()) {
            if matches!(term.view(), TermView::Parens(_) | TermView::Brackets(_)) {
                folds.push(Fold { span: term.span(), is_comment: false });
            }
            pending.extend(term.children());
        }
    }
    folds.truncate(limit);
    folds
}

/// The terms around `offset`, from the outermost in.
pub(crate) fn selections(file: ParsedFile, offset: u32) -> Vec<Span> {
    let clause =
        file.tree.clauses().map(|(span, _)| span).filter(|span| span.touches(offset)).last();
    let path = file.tree.path(offset);
    let inner = path[path.len().saturating_sub(DEEPEST_SELECTION)..].iter().map(|term| term.span());
    let mut spans: Vec<Span> =
        clause.into_iter().chain(inner.filter(|span| span.touches(offset))).collect();
    spans.dedup();
    spans
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::checkers::ide::fixture::*;

    #[test]
    fn the_outline_has_each_part_of_a_problem() {
        let problems = at_cursor(LABELLED, |file, _| outline(file));
        let rows = problems
            .iter()
            .chain(&problems[0].children)
            .map(|symbol| format!("{}: {}\n", symbol.name, symbol.detail));
        expect![[r#"
            T and 4 at once: in S4 (reflexive, transitive)
            reflx-ind: reflexive
            trans-ind: transitive
            theorem: ◇¬p ∨ (p ∧ □□p)
            evidence: modlab-cert
            Near: 1: ◇◇¬p
            Far: 1.1: ◇¬p
        "#]]
        .assert_eq(&rows.collect::<String>());
    }

    #[test]
    fn the_outermost_folds_come_first() {
        let starts = at_cursor(DETAILED, |file, _| {
            folds(file, 4)
                .iter()
                .map(|fold| file.tree.text()[fold.span.range()][..8].to_owned())
                .collect::<Vec<_>>()
        });
        assert_eq!(starts, ["% Axiom ", "modalPro", "(fitcert", "(dectree"]);
    }

    #[test]
    fn a_selection_grows_term_by_term() {
        let texts = at_cursor(&marked(DETAILED, "(rind Sp$0lit)"), |file, offset| {
            selections(file, offset)
                .iter()
                .rev()
                .take(4)
                .map(|span| file.tree.text()[span.range()].to_owned())
                .collect::<Vec<_>>()
        });
        assert_eq!(
            texts,
            ["Split", "rind Split", "(rind Split)", "dectree (lind World) (rind Split) []"]
        );
    }
}
