//! Signature help: the parameters of the constructor that the cursor is in.

use super::{ParsedFile, specified};
use crate::checkers::syntax::{PrologTerm, TermView, Word};
use crate::language::editor::Signature;
use crate::specification::CLERKS;

pub(crate) fn signature(file: ParsedFile, offset: u32) -> Option<Signature> {
    // After `closure I `, the cursor is past the end of the term that it continues.
    let anchor = file.tree.text()[..offset as usize].trim_end().len() as u32;
    if file.tree.text()[..anchor as usize].ends_with('.') {
        return None;
    }
    let path = file.tree.path(anchor);
    let has_ended = |term: &PrologTerm| {
        term.group().is_some() && !term.is_unclosed() && term.span().end <= offset
    };
    let open = &path[..path.iter().position(has_ended).unwrap_or(path.len())];
    let problem = file.certificate.problem_at(anchor);
    // In a user's format, the built-in constructors may mean anything.
    let is_users = specified::problem_at(file, anchor).is_some()
        || (problem.is_none() && file.certificate.specification.is_some());
    let (application, constructor, parameters) =
        open.iter().enumerate().rev().find_map(|(depth, term)| {
            let is_part = depth > 0 && matches!(open[depth - 1].view(), TermView::Apply);
            let application = term.application().filter(|_| !is_part)?;
            let clerk =
                CLERKS.into_iter().find(|&(name, ..)| *name == **file.tree.name(application.head));
            let word = application.word().filter(|word| !word.parameters().is_empty() && !is_users);
            let known = word.map(|word| (word.text(), word.parameters()));
            let (constructor, parameters) =
                known.or(clerk.map(|(name, parameters, _)| (name, parameters)))?;
            Some((application, constructor, parameters))
        })?;
    let mut parameters = parameters.to_vec();
    let is_short = match application.word() {
        Some(Word::Dectree) => problem.is_some_and(|problem| problem.format().is_labelled()),
        Some(Word::ModalProblem) => {
            application.arguments.get(1).is_some_and(|second| !second.text().starts_with('['))
        }
        _ => false,
    };
    if is_short {
        parameters.remove(1);
    }
    let written =
        application.arguments.iter().filter(|argument| argument.span().end < offset).count();
    Some(Signature { constructor, active: written.min(parameters.len() - 1), parameters })
}

#[cfg(test)]
mod tests {
    use crate::checkers::ide::fixture::*;

    #[test]
    fn the_active_parameter_follows_the_cursor() {
        for (text, expected) in [
            (marked(DETAILED, "dectree Split $0none"), "dectree OTHER"),
            (marked(DETAILED, "dectree (lind eind)$0 none"), "dectree INDEX"),
            (marked(DETAILED, "(bind (lind (lind eind)) W$0orld)"), "bind BOX"),
            (marked(LABELLED, "dectree Near $0["), "dectree CHILDREN"),
            (with(ESSENTIAL, "boxinfo (rind eind) World", "boxinfo (rind eind) $0"), "boxinfo BOX"),
            (with(ESSENTIAL, "boxinfo (rind eind) World", "boxinfo $0"), "boxinfo DIA"),
        ] {
            let found = at_cursor(&text, super::signature).unwrap();
            assert_eq!(
                format!("{} {}", found.constructor, found.parameters[found.active]),
                expected
            );
        }
    }
}
