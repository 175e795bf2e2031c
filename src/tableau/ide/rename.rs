//! Renaming an atom, a prefix, a world, a theorem or the name of a formula.

use std::collections::BTreeSet;

use super::Snapshot;
use super::locate::{Context, Thing};
use super::navigation::everywhere;
use crate::base::text::abbreviated;
use crate::base::{Edit, Limits, Span};
use crate::modal::Atom;
use crate::statement::{Reader, Term, is_world};
use crate::tableau::problem::{Body, Document, PrefixId, Tableau};
use crate::tableau::write;

pub(crate) fn name_at(snapshot: &Snapshot, offset: u32) -> Option<Span> {
    let (thing, span) = Context::near(snapshot, offset)?.thing_at(offset)?;
    (!matches!(thing, Thing::Line(_) | Thing::Lemma(_))).then_some(span)
}

pub(crate) fn rename(snapshot: &Snapshot, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
    const NOTHING: &str = "there is no atom, prefix, world or name here";
    let context = Context::near(snapshot, offset).ok_or(NOTHING)?;
    let (thing, span) = context.thing_at(offset).ok_or(NOTHING)?;
    let (new, shown) = (new.trim(), abbreviated(new.trim(), 40));
    if new == context.slice(span) {
        return Ok(Vec::new());
    }
    if !context.problem.is_readable {
        return Err("this problem has a syntax error, so some uses might be missed".to_owned());
    }
    let replace_all = |text: &str| {
        everywhere(&context, thing).into_iter().map(|place| Edit::replace(place, text)).collect()
    };
    match (thing, &context.problem.body) {
        (Thing::Atom(atom), _) => rename_atom(&context, atom, new),
        (Thing::Prefix(row, old), Body::Tableau(tableau)) if tableau.prefixes.are_names() => {
            rename_world(&context, tableau, (row, old), new)
        }
        (Thing::Prefix(row, old), Body::Tableau(tableau)) => {
            rename_prefix(&context, tableau, (row, old), new)
        }
        (Thing::Name(_), _) if new.starts_with(|c: char| c.is_ascii_digit()) => Err(format!(
            "`{shown}` cannot name a formula, since a hint that starts with a digit is a lemma"
        )),
        (Thing::Name(_), _) => check_atom(&context, new).map(|()| replace_all(new)),
        (Thing::Theorem(_), _) => {
            let name =
                new.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(new);
            if snapshot
                .document
                .problems
                .iter()
                .any(|problem| problem.unplaced().header.name == name)
            {
                return Err(format!("a problem is called `{shown}` already"));
            }
            Ok(replace_all(&write::name(name)))
        }
        (Thing::World(_), Body::Model(listed)) => {
            let is_name = |c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '\'');
            let is_keyword = ["sees", "theorem", "countermodel"]
                .iter()
                .any(|word| new.to_lowercase().starts_with(word));
            if new.is_empty() || !new.chars().all(is_name) || is_keyword {
                return Err(format!("`{shown}` cannot name a world; use letters, digits and dots"));
            }
            if listed.rows.iter().any(|row| context.slice(row.name) == new) {
                return Err(format!("a world is called `{shown}` already"));
            }
            Ok(replace_all(new))
        }
        _ => {
            Err("lines are not renamed one by one; use the action \"Renumber the lines\""
                .to_owned())
        }
    }
}

/// `new` must read as an atom wherever it stands, and as one that the problem does not have.
fn check_atom(context: &Context, new: &str) -> Result<(), String> {
    const KEYWORDS: [&str; 7] = ["from", "sees", "by", "let", "global", "v", "x"];
    let (mut reader, shown) = (Reader::new(&Limits::default()), abbreviated(new, 40));
    reader.letters = context.problem.question.letters.clone();
    let term = reader.formula(new, Span::from(0..new.len())).ok();
    let is_atom = term.is_some_and(|term| {
        matches!(reader.terms.get(term), Term::Atom(_))
            && reader.terms.span(term).len() as usize == new.len()
    });
    reader.doubt_names();
    if !is_atom || !reader.warnings.is_empty() || KEYWORDS.contains(&new) {
        return Err(format!("`{shown}` would not be read as an atom everywhere"));
    }
    match context.problem.question.statement.forms.atoms.find(reader.forms.atoms.name(0)) {
        Some(_) => Err(format!(
            "`{}` already has `{shown}`",
            abbreviated(&context.problem.header.name, 40)
        )),
        None => Ok(()),
    }
}

/// A cited theorem must keep saying what its citations do, so they are renamed together.
fn rename_atom(context: &Context, atom: Atom, new: &str) -> Result<Vec<Edit>, String> {
    let old = context.problem.question.statement.forms.atoms.name(atom.0);
    let mut edits = Vec::new();
    for linked in linked_by_citations(&context.snapshot.document, [context.number])
        .into_iter()
        .filter_map(|number| Context::of(context.snapshot, number))
    {
        if let Some(own) = linked.problem.question.statement.forms.atoms.find(old) {
            check_atom(&linked, new)?;
            edits.extend(
                linked
                    .places(Thing::Atom(Atom(own)))
                    .into_iter()
                    .map(|place| Edit::replace(place, new)),
            );
        }
    }
    Ok(edits)
}

/// The problems `from`, and those that a chain of citations in either direction ties to them.
pub(crate) fn linked_by_citations(
    document: &Document,
    from: impl IntoIterator<Item = usize>,
) -> BTreeSet<usize> {
    let problems = &document.problems;
    let mut neighbours = vec![Vec::new(); problems.len()];
    for (citing, problem) in problems.iter().enumerate() {
        for cited in problem.unplaced().cited_problems() {
            neighbours[citing].push(cited);
            neighbours[cited].push(citing);
        }
    }
    let (mut linked, mut pending) = (BTreeSet::new(), Vec::from_iter(from));
    while let Some(problem) = pending.pop() {
        if linked.insert(problem) {
            pending.extend(&neighbours[problem]);
        }
    }
    linked
}

/// Renames a world that has a name, in the rows where that names it.
fn rename_world(
    context: &Context,
    tableau: &Tableau,
    (row, old): (usize, PrefixId),
    new: &str,
) -> Result<Vec<Edit>, String> {
    const KEYWORDS: [&str; 7] = ["from", "by", "let", "global", "frame", "theorem", "countermodel"];
    let (shown, scope) = (abbreviated(new, 40), tableau.scope_of_prefix(row, old));
    if !is_world(new) || KEYWORDS.contains(&&*new.to_lowercase()) {
        return Err(format!("`{shown}` cannot name a world; use a word or a number"));
    }
    let mut around = tableau.rows_above(scope.start).chain(scope.clone());
    let is_used = |taken| {
        taken == tableau.prefixes.root || around.any(|row| tableau.rows[row].has_world(taken))
    };
    if tableau.prefixes.find(new).is_some_and(is_used) {
        return Err(format!("`{shown}` is already used on this branch"));
    }
    let mut edits = Vec::new();
    for row in tableau.rows[scope].iter().filter(|row| row.has_world(old)) {
        // An edge without blanks may need them with its new name.
        match row
            .edge()
            .filter(|edge| !context.slice(edge.span).contains([' ', '<', '>', '=', '_']))
        {
            Some(edge) => {
                let [from, to] = edge
                    .ends
                    .map(|(name, span)| if name == old { new } else { context.slice(span) });
                edits.push(Edit::replace(
                    edge.span,
                    context.voice.speller().edge(from, edge.modality, to),
                ));
            }
            None => edits.extend(
                row.worlds()
                    .filter(|&(name, _)| name == old)
                    .map(|(_, span)| Edit::replace(span, new)),
            ),
        }
    }
    edits.sort_by_key(|edit| edit.span);
    Ok(edits)
}

/// Renames the prefix `old` of `row` where it is on the branch, with the prefixes that extend it.
fn rename_prefix(
    context: &Context,
    tableau: &Tableau,
    (row, old): (usize, PrefixId),
    new: &str,
) -> Result<Vec<Edit>, String> {
    let (mut prefixes, shown) = (tableau.prefixes.clone(), abbreviated(new, 40));
    let target = prefixes.parse(new).filter(|_| !prefixes.has_words()).ok_or_else(|| {
        format!("`{shown}` is not a prefix, which is numbers with dots between them")
    })?;
    if old == PrefixId::ONE {
        return Err("the statement is about the prefix 1, so that cannot change".to_owned());
    }
    if prefixes.stem(target) != prefixes.stem(old) && !context.problem.has_flat_prefixes() {
        return Err("only the last number of a prefix can change, since the rest says who sees it"
            .to_owned());
    }
    let extends = |prefix, stem| {
        std::iter::successors(Some(prefix), |&own| prefixes.stem(own)).any(|own| own == stem)
    };
    let scope = tableau.scope_of_prefix(row, old);
    let mut around = tableau
        .rows_above(scope.start)
        .chain(scope.clone())
        .filter_map(|row| tableau.rows[row].line());
    if target == PrefixId::ONE || around.any(|line| extends(line.prefix, target)) {
        return Err(format!("`{shown}` is already used on this branch"));
    }
    let length = prefixes.text(old).len();
    let lines = tableau.rows[scope]
        .iter()
        .filter_map(|row| row.line())
        .filter(|line| extends(line.prefix, old));
    Ok(lines
        .map(|line| {
            Edit::replace(
                line.prefix_span,
                format!("{new}{}", &prefixes.text(line.prefix)[length..]),
            )
        })
        .collect())
}
