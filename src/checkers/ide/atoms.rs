//! Renames an atom.

use super::ParsedFile;
use crate::base::text::abbreviated;
use crate::base::{Edit, Span};
use crate::checkers::problem::Problem;
use crate::checkers::syntax::{TermLexer, TermToken, TermTokenKind, Word};
use crate::modal::{Atom, Node};

/// The atom at `offset` in a theorem, and its own place.
pub(crate) fn atom_at<'a>(file: ParsedFile<'a>, offset: u32) -> Option<(&'a Problem, Atom, Span)> {
    let problem = file.certificate.problem_at(offset)?;
    let mut around = literals(problem).filter(|(_, literal)| literal.touches(offset));
    around.find_map(|(atom, literal)| {
        let name = name_in(file, literal).filter(|name| name.touches(offset))?;
        Some((problem, atom, name))
    })
}

/// Renames the atom throughout its problem. Its `type` declaration follows, unless another problem
/// needs that.
///
/// # Errors
///
/// Says why the atom cannot be changed to `new`.
pub(crate) fn rename(file: ParsedFile, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
    let (problem, atom, _) =
        atom_at(file, offset).ok_or("only an atom or a named index can be renamed")?;
    let (old, shown) = (problem.indexes.theorem().name(atom), abbreviated(new, 40));
    if !problem.has_sound_theorem {
        return Err("the theorem has errors that must be mended first".to_owned());
    }
    let whole_name = TermToken { kind: TermTokenKind::Name, span: Span::from(0..new.len()) };
    if TermLexer::new(new, 0).next() != Some(whole_name) || !new.starts_with(char::is_alphabetic) {
        return Err(format!(
            "`{shown}` cannot name an atom: that is one word that starts with a small letter"
        ));
    }
    if new != old && has_atom(problem, new) {
        return Err(format!("`{shown}` is already an atom of this theorem"));
    }
    let own = literals(problem).filter(|&(found, _)| found == atom);
    let mut places: Vec<Span> = own.filter_map(|(_, literal)| name_in(file, literal)).collect();
    if file.certificate.problems.iter().filter(|problem| has_atom(problem, old)).count() == 1 {
        places.extend(declarations(file, old));
    }
    places.sort_unstable();
    Ok(places.into_iter().map(|span| Edit::replace(span, new)).collect())
}

fn has_atom(problem: &Problem, name: &str) -> bool {
    let theorem = problem.indexes.theorem();
    theorem.atoms().any(|atom| theorem.name(atom) == name)
}

fn literals(problem: &Problem) -> impl Iterator<Item = (Atom, Span)> {
    let subformulas = problem.indexes.theorem().nodes().iter().zip(&problem.subformulas);
    subformulas.filter_map(|(node, &span)| match *node {
        Node::Positive(atom) | Node::Negative(atom) => Some((atom, span)),
        _ => None,
    })
}

/// The name after the sign of a literal.
fn name_in(file: ParsedFile, literal: Span) -> Option<Span> {
    let text = file.tree.text();
    let mut names = TermLexer::new(&text[..literal.end as usize], literal.start)
        .filter(|token| token.kind == TermTokenKind::Name);
    names.next().filter(|sign| matches!(&text[sign.span.range()], "++" | "--"))?;
    names.next().map(|name| name.span)
}

/// Where `type` lines declare `name`.
fn declarations(file: ParsedFile, name: &str) -> Vec<Span> {
    let (text, mut places) = (file.tree.text(), Vec::new());
    for (clause, _) in file.tree.clauses() {
        let tokens = TermLexer::new(&text[..clause.end as usize], clause.start);
        let mut words =
            tokens.filter(|token| token.kind != TermTokenKind::Comment).map(|token| token.span);
        let mut goes_on =
            words.next().is_some_and(|first| text[first.range()] == *Word::Type.text());
        while goes_on && let Some(declared) = words.next() {
            if text[declared.range()] == *name {
                places.push(declared);
            }
            goes_on = words.next().is_some_and(|next| &text[next.range()] == ",");
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checkers::ide::fixture::at_cursor;

    fn renamed(text: &str, new: &str) -> Result<String, String> {
        at_cursor(text, |file, offset| {
            Ok(Edit::apply_all(&rename(file, offset, new)?, file.tree.text()))
        })
    }

    #[test]
    fn an_atom_is_renamed_in_its_theorem_and_its_declaration_and_nowhere_else() {
        let text = |atom: &str| {
            format!(
                "type q, {atom} A -> atm. % p\nmodalProblem \"p\" [pr a (some x\\ p (rel x x))] (--{atom} !! ++ q !! box (++ ({atom}))) _."
            )
        };
        let marked = text("p").replace("--p", "--p$0");
        assert_eq!(renamed(&marked, "rain"), Ok(text("rain")));
        let other = "\nmodalProblem \"other\" (++ p) _.";
        let shared = renamed(&(marked.clone() + other), "rain").unwrap();
        assert_eq!(shared, text("rain").replace("q, rain", "q, p") + other);

        assert!(renamed(&marked, "q").unwrap_err().contains("already"));
        for unfit in ["", "Rain", "a b", "a!!b", "--", "a\u{3164}", "1"] {
            assert!(renamed(&marked, unfit).unwrap_err().contains("cannot name"), "{unfit}");
        }
    }
}
