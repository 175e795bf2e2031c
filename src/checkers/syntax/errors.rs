//! The syntax errors that a tree holds, in words.

use super::arena::{Enclosure, GroupEnd, GroupId, GroupItem};
use super::grammar::MAX_LAMBDAS;
use super::lexer::TermTokenKind;
use super::tree::Tree;
use crate::base::text::printable;
use crate::base::unicode::refuse_invisible;
use crate::base::{Code, Detail, Diagnostics, Edit, Span};

pub(super) fn collect(tree: &Tree) -> Diagnostics {
    let mut errors = Diagnostics::default();
    let mut pending: Vec<GroupItem> = tree.clauses.iter().rev().copied().collect();
    // Whatever was open at an unterminated comment is unclosed only because of it.
    let is_cut_short = ends_in_open_comment(tree);
    while let Some(item) = pending.pop() {
        let Some(id) = item.group().filter(|&id| tree.arena.group(id).has_error) else { continue };
        report_contents(tree, id, item.start, &mut errors);
        if tree.arena.group(id).ending == GroupEnd::Unclosed && !is_cut_short {
            report_unclosed(tree, id, item, &mut errors);
        }
        pending.extend(tree.arena.items(id).iter().rev().map(|inner| inner.placed(item.start)));
    }
    errors
}

fn ends_in_open_comment(tree: &Tree) -> bool {
    let inner = |item: &GroupItem| tree.arena.items(item.group()?).last().copied();
    let last = std::iter::successors(tree.clauses.last().copied(), inner).last();
    last.is_some_and(|item| tree.arena.kind(item) == Some(TermTokenKind::UnterminatedComment))
}

fn report_unclosed(tree: &Tree, id: GroupId, item: GroupItem, errors: &mut Diagnostics) {
    let (items, span) = (tree.arena.items(id), tree.span(item));
    let (opener, closer) = match tree.arena.group(id).enclosure {
        Enclosure::Parens => ("(", ")"),
        Enclosure::List => ("[", "]"),
        // A string that runs to the end of its line may have taken the dot with it.
        Enclosure::Clause
            if items
                .iter()
                .any(|&item| tree.arena.kind(item) == Some(TermTokenKind::UnterminatedString)) =>
        {
            return;
        }
        Enclosure::Clause => {
            let last = tree.text().floor_char_boundary(span.end as usize - 1);
            return errors.add(Code::MissingDot, Span::new(last as u32, span.end), || {
                Detail::new("a `.` is missing at the end of this clause")
                    .fix("Add the final `.`", [Edit::insert(span.end, ".")])
            });
        }
    };
    errors.add(Code::UnclosedBracket, Span::new(span.start, span.start + 1), || {
        Detail::new(format!("this `{opener}` is never closed"))
            .related(Span::empty(span.end), format!("its `{closer}` most likely belongs here"))
            .fix(format!("Add the missing `{closer}`"), closers(tree, item))
    });
}

/// Closes the bracket of `whole`, and those within it, which would take its closer for their own.
fn closers(tree: &Tree, whole: GroupItem) -> Vec<Edit> {
    const MOST_GROUPS: usize = 64;
    let (mut edits, mut pending) = (Vec::new(), vec![whole]);
    let faulty = |item: &GroupItem| item.group().filter(|&id| tree.arena.group(id).has_error);
    for _ in 0..MOST_GROUPS {
        let Some((item, id)) = pending.pop().and_then(|item| Some((item, faulty(&item)?))) else {
            break;
        };
        let group = tree.arena.group(id);
        if group.ending == GroupEnd::Unclosed {
            let closer = if group.enclosure == Enclosure::List { "]" } else { ")" };
            edits.push(Edit::insert(tree.span(item).end, closer));
        }
        let inner = tree.arena.items(id).iter().filter(|inner| faulty(inner).is_some());
        pending.extend(inner.map(|inner| inner.placed(item.start)));
    }
    // Where several end at one place, the innermost closes first.
    edits.reverse();
    edits
}

fn report_contents(tree: &Tree, id: GroupId, base: u32, errors: &mut Diagnostics) {
    let (group, items, phrase) =
        (tree.arena.group(id), tree.arena.items(id), tree.arena.phrase(id));
    let span = |position: u32| tree.span(items[position as usize].placed(base));
    for &position in &phrase.junk {
        report_junk(tree, tree.arena.kind(items[position as usize]), span(position), errors);
    }
    if items.is_empty() && group.enclosure != Enclosure::List && group.ending != GroupEnd::Unclosed
    {
        let whole = Span::new(base, base + group.length);
        let place = if group.enclosure == Enclosure::Clause {
            "before this `.`"
        } else {
            "between these parentheses"
        };
        errors.add(Code::MissingTerm, whole, || format!("a term is missing {place}"));
    }
    // A gap beside junk is where the junk was meant to be a term.
    for &gap in phrase.gaps.iter().filter(|_| phrase.junk.is_empty()) {
        let (operator, side) =
            gap.checked_sub(1).map_or((span(0), "before"), |before| (span(before), "after"));
        errors.add(Code::MissingTerm, operator, || {
            let text = &tree.text()[operator.range()];
            let detail = Detail::new(format!("a term is missing {side} this `{text}`"));
            if text == "," {
                detail.fix("Remove the comma", [Edit::delete(operator)])
            } else {
                detail
            }
        });
    }
}

fn report_junk(tree: &Tree, kind: Option<TermTokenKind>, span: Span, errors: &mut Diagnostics) {
    let text = &tree.text()[span.range()];
    let remove = |message: String| {
        Detail::new(message).fix(format!("Remove the `{text}`"), [Edit::delete(span)])
    };
    match kind {
        Some(TermTokenKind::UnterminatedComment) => errors.add(Code::UnterminatedComment, span, || {
            "this comment is never closed; comments nest, so each `/*` needs its own `*/`"
        }),
        Some(TermTokenKind::UnterminatedString) => {
            errors.add(Code::UnterminatedString, span, || "this string has no closing `\"` on its line");
        }
        Some(TermTokenKind::InvisibleName) => {
            refuse_invisible(text, span, errors);
        }
        Some(TermTokenKind::Stray) => errors.add(Code::UnmatchedBracket, span, || remove(format!("this `{text}` closes nothing"))),
        Some(TermTokenKind::Dot) => errors.add(Code::UnexpectedTerm, span, || remove("a `.` ends a clause, and cannot stand inside brackets".into())),
        Some(TermTokenKind::Lambda) => errors.add(Code::UnexpectedTerm, span, || {
            format!("a `\\` follows the variable that it binds, at most {MAX_LAMBDAS} times between two brackets")
        }),
        _ => errors.add(Code::InvalidCharacter, span, || invalid_character(text, span)),
    }
}

/// Names a character that was most likely pasted from a paper, and what to write for it.
fn invalid_character(text: &str, span: Span) -> Detail {
    let c = text.chars().next().unwrap_or_default();
    let (what, ascii) = match c {
        '“' | '”' | '„' | '«' | '»' => ("a curly quote", "\""),
        '‘' | '’' | '′' => ("a curly quote", "'"),
        '–' | '—' | '―' => ("a typographic dash", "--"),
        '−' | '‐' | '‑' => ("a typographic dash", "-"),
        '□' | '◻' | '☐' | '▢' => ("the paper's notation", "box "),
        '◇' | '◊' | '⋄' | '♢' => ("the paper's notation", "dia "),
        '∧' => ("the paper's notation", "&&"),
        '∨' => ("the paper's notation", "!!"),
        '¬' => ("the paper's notation", "-- "),
        '\u{1b}' => {
            return Detail::new("this is a terminal's colour code, saved or pasted with the text")
                .fix("Remove it", [Edit::delete(span)]);
        }
        '→' | '↔' | '⇒' | '⊃' => {
            return Detail::new(format!(
                "`{c}` cannot be used: a theorem is in negation normal form, which `modalcert prove` can write for you"
            ));
        }
        _ => {
            return Detail::new(format!(
                "the character `{}` (U+{:04X}) cannot stand outside a comment or a string",
                printable(text),
                u32::from(c)
            ));
        }
    };
    let hint = if what.ends_with("dash") {
        "`--` for a negative literal, and `-` in a name".to_owned()
    } else {
        format!("`{}`", ascii.trim())
    };
    Detail::new(format!("`{c}` is {what}; write {hint}"))
        .fix(format!("Replace with `{}`", ascii.trim()), [Edit::replace(span, ascii)])
}
