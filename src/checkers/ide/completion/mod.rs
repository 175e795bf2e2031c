//! Completion that knows the proof: it offers the moves that the branch allows, labelled by their
//! prefixed formulas, so that no index is ever typed.

mod context;
mod moves;
#[cfg(test)]
mod tests;

use self::context::{CompletionSite, TermSlot, context};
use super::{ParsedFile, specified};
use crate::checkers::problem::Problem;
use crate::checkers::syntax::Word;
use crate::checkers::write::EmptyProblem;
use crate::language::Reading;
use crate::language::editor::{Completions, Item, ItemKind, MOST_ITEMS};
use crate::modal::Logic;

pub(crate) fn completions(file: ParsedFile, offset: u32, reading: Reading) -> Option<Completions> {
    let CompletionSite { span, slot, problem } = context(file, offset)?;
    let typed = &file.tree.text()[span.start as usize..offset as usize];
    let mut items = match (problem, slot) {
        (None, _) => {
            // Most files are certificates, so a clerk is offered only where one may be wanted.
            let is_wanted = |clerk: &Item| {
                file.certificate.specification.is_some()
                    || (!typed.is_empty() && clerk.label.starts_with(typed))
            };
            templates().into_iter().chain(specified::templates().filter(is_wanted)).collect()
        }
        (Some(problem), TermSlot::Formula) => formula_words(problem),
        (_, TermSlot::Format) => constructors(&[Word::Fitcert, Word::Simpfitcert]).collect(),
        (Some(problem), TermSlot::IndexPart) => index_words(problem, reading, typed),
        (Some(problem), slot) => moves::items(file, problem, slot, reading, typed),
    };
    let is_partial = items.len() > MOST_ITEMS;
    items.truncate(MOST_ITEMS);
    // What stands there is being replaced, not continued, unless it is the start of a word.
    if typed.starts_with(['_', '(', '[']) {
        items.iter_mut().for_each(|item| item.filter.insert_str(0, typed));
    }
    Some(Completions { span, items, is_partial, is_indented: false })
}

fn templates() -> Vec<Item> {
    let template = |label: &str, detail: &str, pieces: &[&str]| Item {
        pieces: pieces.iter().map(|&piece| piece.to_owned()).collect(),
        ..Item::word(ItemKind::Template, label, detail.to_owned())
    };
    let start = ["modalProblem \"", "name", "\"\n  (", "++ p !! -- p"];
    let in_logic = |logic: Logic| {
        let EmptyProblem { axioms, evidence: [before, after], .. } = EmptyProblem::of(logic);
        let (theorem, tree, end) =
            (format!("\"\n  {axioms}("), format!(")\n  {before}"), after + ".");
        let pieces = [start[0], start[1], &theorem, start[3], &tree, "_", &end];
        if logic == Logic::K {
            return template("modalProblem", "a problem with detailed evidence", &pieces);
        }
        template(
            &format!("modalProblem ({logic})"),
            &format!("a problem with the axioms of {logic}"),
            &pieces,
        )
    };
    let mut items = vec![
        in_logic(Logic::K),
        template(
            "modalProblem (essential)",
            "a problem with closures and boxinfos",
            &[&start[..], &[")\n  (simpfitcert 1 [eind]\n    [", "", "]\n    []\n    [] [])."]]
                .concat(),
        ),
        template(
            "module",
            "the lines that Checkers needs",
            &[
                "module ",
                "name",
                ".\naccumulate ",
                "fittings-tableaux",
                ".\naccumulate lkf-kernel.",
            ],
        ),
    ];
    items.extend(Logic::all().filter(|&logic| logic != Logic::K).map(in_logic));
    items
}

fn constructors(words: &[Word]) -> impl Iterator<Item = Item> {
    words.iter().map(|word| Item::word(ItemKind::Word, word.text(), word.parameters().join(" ")))
}

fn formula_words(problem: &Problem) -> Vec<Item> {
    let theorem = problem.indexes.theorem();
    let atoms = theorem
        .atoms()
        .map(|atom| theorem.name(atom))
        .filter(|name| name.starts_with(char::is_alphabetic));
    let atoms = atoms.map(|name| Item::word(ItemKind::Name, name, "atom".to_owned()));
    constructors(&[Word::Box, Word::Dia]).chain(atoms).take(MOST_ITEMS + 1).collect()
}

fn index_words(problem: &Problem, reading: Reading, typed: &str) -> Vec<Item> {
    let printer = problem.printer(&problem.indexes).with_width(60);
    let names = problem.definitions.iter().filter(|definition| {
        problem.definitions.len() < MOST_ITEMS || definition.name.starts_with(typed)
    });
    let names = names.map(|d| {
        Item::word(
            ItemKind::Name,
            &d.name,
            printer.prefixed(d.value.index, reading).unwrap_or_default(),
        )
    });
    let words = problem.format().index_words().iter().copied();
    let words: Vec<Word> = words.filter(|&word| word != Word::None).collect();
    constructors(&words).chain(names).take(MOST_ITEMS + 1).collect()
}
