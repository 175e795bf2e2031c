//! Go to definition, and references by meaning.

use super::ParsedFile;
use super::locate::{index_at, occurrence_at, occurrences, subformulas_at};
use crate::base::{Cancel, Span};
use crate::checkers::problem::{Index, Meaning};
use crate::checkers::syntax::TermTokenKind;
use crate::language::editor::Reference;

/// From a name to its definition, from an axiom's name to the axiom, and from any other index
/// to its subformula.
pub(crate) fn definition(file: ParsedFile, offset: u32) -> Option<Span> {
    let problem = file.certificate.problem_at(offset)?;
    if let Some(name) = occurrence_at(file, problem, offset)
        .map(|found| found.term)
        .filter(|term| term.is(TermTokenKind::Variable))
    {
        return problem
            .definitions
            .iter()
            .find(|definition| *definition.name == *name.bare().text())
            .map(|definition| definition.name_span);
    }
    let index = index_at(file, problem, offset)?.index;
    match problem.indexes.meaning(index) {
        Meaning::Axiom { axiom, .. } => Some(problem.axioms[axiom as usize].0),
        _ => problem.subformula(index),
    }
}

/// The places that name what is at `offset`, in order. For a subformula, that is in any world.
pub(crate) fn references(
    file: ParsedFile,
    offset: u32,
    limit: usize,
    cancel: &Cancel,
) -> Option<Vec<Reference>> {
    let problem = file.certificate.problem_at(offset)?;
    let node_of = |index| problem.indexes.formula(index).map(|(node, _)| node);
    let target = index_at(file, problem, offset).map(|written| written.index);
    let node = target.map_or_else(|| subformulas_at(problem, offset).pop(), node_of);
    if matches!(target, Some(Index::NONE | Index::HOLE | Index::UNREADABLE))
        || (target.is_none() && node.is_none())
    {
        return None;
    }
    let is_wanted = |index| target.map_or_else(|| node_of(index) == node, |target| index == target);
    let is_axiom_name = |span: Span| problem.axioms.iter().any(|&(name, _)| name == span);
    let uses = occurrences(file, problem, (limit, offset), cancel, is_wanted)
        .into_iter()
        .map(|found| found.term.span());
    let names = problem
        .definitions
        .iter()
        .filter(|definition| is_wanted(definition.value.index))
        .map(|definition| definition.name_span);
    let declarations = names
        .chain(node.map(|node| problem.subformulas[node]))
        .map(|span| Reference { span, is_declaration: true });
    let mut references: Vec<_> = declarations
        .chain(uses.map(|span| Reference { span, is_declaration: is_axiom_name(span) }))
        .collect();
    references.sort_by_key(|reference| reference.span);
    (!cancel.is_cancelled()).then_some(references)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checkers::ide::fixture::*;

    /// The definition, and the two characters after it.
    fn defined(text: &str) -> String {
        at_cursor(text, |file, offset| {
            definition(file, offset)
                .map(|span| file.tree.text()[span.start as usize..span.end as usize + 2].to_owned())
        })
        .unwrap()
    }

    fn referenced(text: &str) -> Vec<String> {
        at_cursor(text, |file, offset| {
            references(file, offset, 100, &Cancel::default())
                .unwrap()
                .iter()
                .map(|found| file.tree.text()[found.span.range()].to_owned())
                .collect()
        })
    }

    #[test]
    fn a_name_leads_to_its_definition_and_an_index_to_its_subformula() {
        assert_eq!(defined(&marked(DETAILED, "dectree Spl$0it")), "Split =");
        assert_eq!(defined(&marked(DETAILED, "Spl$0it =")), "(++ p && -- q))\n");
        assert_eq!(defined(&marked(DETAILED, "(r$0ind Split)")), "-- q))");
        assert_eq!(defined(&marked(LABELLED, "dectree r$0eflx-ind")), "reflx-ind (");
    }

    #[test]
    fn of_too_many_references_those_at_the_cursor_are_kept() {
        let entries = "closure eind eind, ".repeat(200);
        let text = with(
            ESSENTIAL,
            "[closure",
            &format!("[{entries}closure $0eind none, {entries}closure"),
        );
        let has_cursor = |file: ParsedFile, offset| {
            references(file, offset, 20, &Cancel::default())
                .unwrap()
                .iter()
                .any(|found| found.span.start == offset)
        };
        assert!(at_cursor(&text, has_cursor));
    }

    #[test]
    fn a_cancelled_request_gives_no_references_and_no_formatting() {
        let cancel = Cancel::default();
        at_cursor(&marked(DETAILED, "dectree Spl$0it"), |file, offset| {
            let answers = || {
                let formatting = crate::checkers::syntax::format::edits(file.tree, &cancel);
                [references(file, offset, 100, &cancel).is_some(), formatting.is_some()]
            };
            assert_eq!(answers(), [true, true]);
            cancel.cancel();
            assert_eq!(answers(), [false, false]);
        });
    }

    #[test]
    fn references_go_by_meaning() {
        let text = with(DETAILED, "(lind World)", "(lind (r$0ind ((lind(eind)))))");
        let found = referenced(&text);
        assert_eq!(found[..2], ["box (++ q)", "World"]);
        assert!(
            found.contains(&"(rind ((lind(eind))))".to_owned())
                && found.contains(&"rind (lind eind)".to_owned())
        );
        assert_eq!(found.len(), 9);
        let in_any_world = referenced(&marked(LABELLED, "dia (-$0- p)"));
        assert_eq!(
            in_any_world,
            ["(-- p)", "(bind (lind eind) default-ind)", "(bind (lind eind) Far)"]
        );
    }
}
