//! Named indexes: extract, inline and rename.

use super::locate::{occurrence_at, occurrences};
use super::rewrite::Editor;
use super::{ParsedFile, atoms};
use crate::base::text::abbreviated;
use crate::base::{Cancel, Edit, Span};
use crate::checkers::problem::{Definition, Meaning, Problem};
use crate::checkers::syntax::{TermLexer, TermTokenKind, TermView, is_variable_name};

/// The most that inlining may add to a file, in bytes, and the longest index that it may spell.
const MOST_GROWTH: usize = 1 << 16;
const LONGEST_INLINED: u64 = 10_000;

/// The definition of the name at `offset`, and the name's own place.
pub(crate) fn name_at<'a>(
    file: ParsedFile<'a>,
    offset: u32,
) -> Option<(&'a Problem, &'a Definition, Span)> {
    let problem = file.certificate.problem_at(offset)?;
    let name = file
        .tree
        .path(offset)
        .pop()
        .filter(|term| {
            term.is(TermTokenKind::Variable) && term.span().start >= problem.evidence.start
        })?
        .bare();
    let definition =
        problem.definitions.iter().find(|definition| *definition.name == *name.text())?;
    Some((problem, definition, name.span()))
}

/// Every place of a name. Those before the evidence are an axiom's own variables.
fn places<'a>(
    file: ParsedFile<'a>,
    problem: &Problem,
    name: &'a str,
) -> impl Iterator<Item = Span> + use<'a> {
    let text = file.tree.text();
    let tokens = TermLexer::new(&text[..problem.span.end as usize], problem.evidence.start);
    tokens
        .filter(move |token| {
            token.kind == TermTokenKind::Variable && text[token.span.range()] == *name
        })
        .map(|token| token.span)
}

/// The place of the named index or the atom at `offset`.
pub(crate) fn renamable_at(file: ParsedFile, offset: u32) -> Option<Span> {
    let name = name_at(file, offset).map(|(_, _, span)| span);
    name.or_else(|| atoms::atom_at(file, offset).map(|(_, _, span)| span))
}

/// # Errors
///
/// Says why the name cannot be changed to `new`.
pub(crate) fn rename(file: ParsedFile, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
    let Some((problem, definition, _)) = name_at(file, offset) else {
        return atoms::rename(file, offset, new);
    };
    let shown = abbreviated(new, 40);
    if !is_variable_name(new) {
        return Err(format!(
            "`{shown}` cannot name an index: a name is one word that starts with a capital"
        ));
    }
    if *definition.name != *new && places(file, problem, new).next().is_some() {
        return Err(format!("`{shown}` is already in use in this problem"));
    }
    Ok(places(file, problem, &definition.name).map(|span| Edit::replace(span, new)).collect())
}

/// Whether there is an index at `offset` that [`extract`] would name.
pub(crate) fn can_extract(file: ParsedFile, offset: u32) -> bool {
    extractable(file, offset).is_some()
}

fn extractable<'a>(
    file: ParsedFile<'a>,
    offset: u32,
) -> Option<(&'a Problem, super::locate::Occurrence<'a>)> {
    let problem = file.certificate.problem_at(offset).filter(|problem| problem.is_readable)?;
    // On `eind` in `rind eind`, the index with parts around it is meant.
    let compound = file
        .tree
        .path(offset)
        .into_iter()
        .rev()
        .find(|term| matches!(term.view(), TermView::Apply))?;
    let found = occurrence_at(file, problem, compound.span().start)?;
    let is_nameable =
        matches!(problem.indexes.meaning(found.index), Meaning::Formula { .. } | Meaning::World);
    let is_definition =
        problem.definitions.iter().any(|definition| definition.value.span == found.term.span());
    (is_nameable && !is_definition && found.term.bare().span() == compound.span())
        .then_some((problem, found))
}

/// Names the index at `offset`, and uses the name wherever that index is spelled out.
pub(crate) fn extract(file: ParsedFile, offset: u32) -> Option<Vec<Edit>> {
    let (problem, found) = extractable(file, offset)?;
    let mut editor = Editor::new(file.tree.text(), problem);
    let stem = if problem.indexes.is_world(found.index) { "W" } else { "I" };
    let taken: rustc_hash::FxHashSet<&str> =
        problem.definitions.iter().map(|definition| &*definition.name).collect();
    let existing = problem.names.get(&found.index).map(|name| name.to_string());
    let name = existing.clone().or_else(|| {
        (1..).map(|number| format!("{stem}{number}")).find(|name| !taken.contains(name.as_str()))
    })?;
    let definitions: Vec<Span> = problem
        .definitions
        .iter()
        .filter(|d| d.value.index == found.index)
        .map(|d| d.value.span)
        .collect();
    for term in occurrences(file, problem, (usize::MAX, 0), &Cancel::default(), |index| {
        index == found.index
    })
    .into_iter()
    .map(|found| found.term)
    {
        if term.token().is_none() && !definitions.contains(&term.span()) {
            editor.replace(term.span(), &name);
        }
    }
    let value = editor.code(found.term.bare().span());
    editor.define(existing.is_none().then(|| format!("{name} = {value}")));
    Some(editor.finish())
}

/// Puts the definition of the name at `offset` in place of each use, and removes it.
///
/// # Errors
///
/// Says why that is refused.
pub(crate) fn inline(file: ParsedFile, offset: u32) -> Result<Vec<Edit>, String> {
    let (problem, definition, _) =
        name_at(file, offset).ok_or("only a named index can be inlined")?;
    if !problem.is_readable {
        return Err("the problem has errors that must be mended first".to_owned());
    }
    let mut editor = Editor::new(file.tree.text(), problem);
    let term =
        file.tree.term_at(definition.value.span).ok_or("the definition is not readable")?.bare();
    let value = editor.code(term.span());
    let uses: Vec<Span> = places(file, problem, &definition.name)
        .filter(|&span| span != definition.name_span)
        .collect();
    if uses.len().saturating_sub(1) * value.len() > MOST_GROWTH
        || written_out(problem, definition) > LONGEST_INLINED
    {
        return Err("written out, this index would make the file explode".to_owned());
    }
    let text = file.tree.text();
    for span in uses {
        let stands_alone = text[..span.start as usize].ends_with('(')
            && text[span.end as usize..].starts_with(')');
        editor.replace(
            span,
            &if term.token().is_some() || stands_alone {
                value.clone()
            } else {
                format!("({value})")
            },
        );
    }
    editor.undefine(definition)?;
    Ok(editor.finish())
}

/// How many constructors the index has with all names expanded.
fn written_out(problem: &Problem, definition: &Definition) -> u64 {
    let mut sizes: Vec<u64> = Vec::new();
    for index in (0..=definition.value.index.0).map(crate::checkers::problem::Index) {
        sizes.push(
            problem
                .indexes
                .shape(index)
                .parts()
                .fold(1, |size, part| size.saturating_add(sizes[part.number()])),
        );
    }
    sizes.pop().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::Verdict;
    use crate::check;
    use crate::checkers::ide::fixture::*;

    fn edited(
        text: &str,
        edit: impl FnOnce(ParsedFile, u32) -> Result<Vec<Edit>, String>,
    ) -> Result<String, String> {
        let result = at_cursor(text, |file, offset| {
            Ok::<_, String>(Edit::apply_all(&edit(file, offset)?, file.tree.text()))
        })?;
        assert_eq!(check(&result, &Options::default()).verdict, Verdict::Certified, "{result}");
        Ok(result)
    }

    fn extracted(text: &str) -> String {
        edited(text, |file, offset| extract(file, offset).ok_or(String::new())).unwrap()
    }

    #[test]
    fn extracting_names_every_spelling_and_inlining_undoes_it() {
        let named = extracted(&marked(DETAILED, "dectree (l$0ind (lind eind))"));
        assert!(
            named.contains("dectree I1 World")
                && named.contains("(bind I1 World)")
                && named.ends_with(",\n  I1 = lind (lind eind).\n")
        );
        assert_eq!(edited(&marked(&named, "dectree $0I1"), inline).unwrap(), DETAILED);
    }

    #[test]
    fn the_first_name_brings_a_body_and_the_last_takes_it_away() {
        let plain = "modalProblem \"n\" (++ p !! -- p) (fitcert [] (dectree eind none [dectree(lind /* kept */ eind)(rind eind) []]) []).";
        let named = extracted(&marked(plain, "lind /* kept */ e$0ind"));
        assert!(
            named.contains("/* kept */") && named.ends_with(" :-\n  I1 = lind   eind."),
            "{named}"
        );
        assert!(edited(&marked(&named, "$0I1 ="), inline).unwrap().ends_with("[]]) [])."));
    }

    #[test]
    fn inlining_is_refused_where_it_would_explode() {
        let names: String = (0..200).map(|n| format!(", A{} = bind A{n} A{n}", n + 1)).collect();
        let text = with(DETAILED, "World.", &format!("World, A0 = eind{names}, B = $0A200."));
        assert!(edited(&text, inline).unwrap_err().contains("explode"));
    }

    #[test]
    fn renaming_checks_the_new_name() {
        let renamed = |new: &str| {
            edited(&marked(DETAILED, "dectree Wor$0ld"), |file, offset| rename(file, offset, new))
        };
        assert_eq!(renamed("W'").unwrap(), DETAILED.replace("World", "W'"));
        assert!(renamed("Split").unwrap_err().contains("already"));
        assert!(
            ["world", "_", "A B", "", "A)"]
                .iter()
                .all(|new| renamed(new).unwrap_err().contains("capital"))
        );
    }
}
