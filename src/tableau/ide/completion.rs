//! Completion: whole next lines and splits, symbols after `\`, logics, citations and templates.

use super::Snapshot;
use super::derivation::InDerivation;
use super::hover::labelled;
use super::locate::Context;
use super::next::{Next, next_steps};
use super::symbols::SYMBOLS;
use crate::base::Span;
use crate::language::editor::{Completions, Item, ItemKind, MOST_ITEMS};
use crate::modal::{Claim, Logic};
use crate::statement::property_words;
use crate::tableau::check::Written;
use crate::tableau::problem::HelpLevel;
use crate::tableau::problem::derivation::Calculus;
use crate::tableau::problem::{Placed, Problem};
use crate::tableau::problem::{RowKind, Tableau};
use crate::tableau::write;

pub(crate) fn completions(snapshot: &Snapshot, offset: u32) -> Option<Completions> {
    let text = &snapshot.document.text[..offset as usize];
    let before = text.rsplit(['\n', '\r']).next()?;
    if before.contains('%') {
        return None;
    }
    let ending = |bytes: usize| Span::new(offset - bytes as u32, offset);
    let list =
        |span, items| Some(Completions { span, items, is_partial: false, is_indented: true });
    let stem = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
    let word = before.len() - stem.len();
    if stem.ends_with('\\') {
        return list(ending(word + 1), symbols(&before[stem.len()..]));
    }
    let context =
        snapshot.document.problem_at(offset).and_then(|number| Context::of(snapshot, number));
    let Some(context) = context else { return list(ending(word), templates()) };
    let header = &context.problem.header;
    if context.voice.line_start(offset) <= header.head.start && !stem.trim().is_empty() {
        let is_logic = (stem.ends_with(" in ") || stem.ends_with("), ")) && !stem.contains(':');
        return if is_logic { list(ending(word), logics()) } else { None };
    }
    if stem.trim_start() == "frame " {
        return list(ending(word), properties());
    }
    if stem.trim_start() == "by " {
        return list(ending(word), styles());
    }
    if let Some(items) = exercise_words(stem.trim_start()) {
        return list(ending(word), items);
    }
    if context.problem.help() != HelpLevel::Usual && !stem.is_empty() {
        return None;
    }
    if let Some(derivation) = InDerivation::of(&context).filter(|_| !stem.is_empty()) {
        return derivation.completions(offset);
    }
    if stem.ends_with(" from ") {
        return list(ending(word), citations(&context, context.row_at(offset)?));
    }
    let tableau = context.problem.tableau().filter(|_| !context.problem.is_exercise());
    let steps = tableau.and_then(|tableau| next_lines(&context, tableau, offset));
    steps.or_else(|| list(ending(word), templates()).filter(|_| stem.is_empty()))
}

/// For each symbol, the command that best continues what was `typed`.
fn symbols(typed: &str) -> Vec<Item> {
    let item = |&(symbol, commands): &(&str, &[&str])| {
        let command =
            commands.iter().find(|command| command.starts_with(typed)).unwrap_or(&commands[0]);
        let command = format!("\\{command}");
        (
            command[1..] != *typed,
            Item { filter: command.clone(), ..Item::word(ItemKind::Word, symbol, command) },
        )
    };
    let mut items: Vec<(bool, Item)> = SYMBOLS.iter().map(item).collect();
    items.sort_by_key(|(is_inexact, _)| *is_inexact);
    items.into_iter().map(|(_, item)| item).collect()
}

fn logics() -> Vec<Item> {
    let item = |logic: Logic| {
        let conditions: Vec<&str> =
            logic.conditions().iter().map(|condition| condition.name()).collect();
        let detail =
            if conditions.is_empty() { "all frames".to_owned() } else { conditions.join(", ") };
        Item::word(ItemKind::Word, &logic.to_string(), detail)
    };
    let beyond = [
        ("S4.2", "reflexive, transitive, convergent"),
        ("S4.3", "reflexive, transitive, connected"),
        ("tense", "[F] for the future and [P] for the past"),
    ];
    let beyond = beyond.map(|(name, detail)| Item::word(ItemKind::Word, name, detail.to_owned()));
    Logic::all().map(item).chain(beyond).collect()
}

fn properties() -> Vec<Item> {
    property_words()
        .map(|word| Item::word(ItemKind::Word, word, "a property of frames".to_owned()))
        .collect()
}

/// What can follow `needs ` or `help `.
fn exercise_words(start: &str) -> Option<Vec<Item>> {
    let choices: &[&str] = match start {
        "needs " => &["tableau", "model", "citations", "edges", "at most 2 worlds"],
        "help " => &["none", "marks off", "usual"],
        _ => return None,
    };
    Some(choices.iter().map(|word| Item::word(ItemKind::Word, word, String::new())).collect())
}

fn styles() -> Vec<Item> {
    let details = ["Hilbert's style", "Fitch's style", "with labels or without"];
    let item = |(style, detail): (Calculus, &str)| {
        Item::word(ItemKind::Word, style.word(), detail.to_owned())
    };
    Calculus::ALL.into_iter().zip(details).map(item).collect()
}

fn templates() -> Vec<Item> {
    let template = |keyword: &str, detail: &str, pieces: &[&str]| Item {
        pieces: pieces.iter().map(|&piece| piece.to_owned()).collect(),
        ..Item::word(ItemKind::Template, keyword, detail.to_owned())
    };
    vec![
        template(
            "theorem",
            "a statement, and a tableau that proves it",
            &["theorem ", "name", " in ", "K", ": ", "□(p ∧ q) → □p", "\n  ", "_"],
        ),
        template(
            "countermodel",
            "a statement, and a model in which it fails",
            &["countermodel ", "name", " in ", "K", ": ", "□p → p", "\n  ", "1:"],
        ),
        template(
            "model",
            "worlds, a relation and a valuation, and what is true in them",
            &[
                "model ",
                "name",
                " in ",
                "K",
                ":\n  W = {",
                "w, v",
                "}\n  R = {",
                "(w, v)",
                "}\n  V(p) = {",
                "v",
                "}\n  ",
                "□p at _",
            ],
        ),
        template(
            "exercise",
            "a statement, for a student to prove or to refute",
            &["exercise ", "name", " in ", "K", ": ", "□p → p"],
        ),
        template(
            "operators",
            "a book's own letters for boxes and diamonds",
            &["operators ", "L", " for □, ", "M", " for ◇"],
        ),
    ]
}

/// The numbered lines above `row`, the nearest first, and the earlier theorems.
fn citations(context: &Context, row: usize) -> Vec<Item> {
    let Some(tableau) = context.problem.tableau() else { return Vec::new() };
    let line = |above: usize| {
        let (number, text) =
            (tableau.rows[above].number?, labelled(context, Written::Row(above), 60)?);
        Some(Item::word(ItemKind::Name, &number.value.to_string(), text))
    };
    let earlier =
        context.snapshot.document.problems[..context.number].iter().rev().map(Placed::unplaced);
    let theorems = earlier
        .filter(|problem| problem.claim() == Claim::Valid && !context.problem.is_exercise())
        .filter(|problem| context.problem.question.statement.may_cite(&problem.question.statement));
    let theorem = |problem: &Problem| {
        Item::word(
            ItemKind::Name,
            &write::name(&problem.header.name),
            problem.question.read_as(Default::default(), 60),
        )
    };
    tableau
        .rows_above(row)
        .filter_map(line)
        .take(MOST_ITEMS / 2)
        .chain(theorems.map(theorem))
        .take(MOST_ITEMS)
        .collect()
}

/// The lines that can stand at `offset`, in place of what is typed there so far.
fn next_lines(context: &Context, tableau: &Tableau, offset: u32) -> Option<Completions> {
    let voice = &context.voice;
    if offset <= context.problem.header.end() || !context.problem.has_statement {
        return None;
    }
    let (segment, end, span, indentation) = match context.row_at(offset) {
        // What starts an item is not free: it depends on the other item.
        Some(row) if row > 0 && tableau.segments[tableau.rows[row].segment].rows.start == row => {
            return None;
        }
        Some(row) if !tableau.rows[row].span.touches(offset) || tableau.rows[row].is_cited() => {
            return None;
        }
        Some(row) => {
            (tableau.rows[row].segment, row, tableau.rows[row].span, voice.indentation(row))
        }
        None => match tableau.row_at(offset) {
            Some(above) if tableau.rows[above].is_ending() => return None,
            Some(above) => (
                tableau.rows[above].segment,
                above + 1,
                Span::empty(offset),
                voice.indentation(above),
            ),
            None => (0, 0, Span::empty(offset), "  ".to_owned()),
        },
    };
    let own = &tableau.segments[segment];
    let following = if span.len() > 0 { end + 1 } else { end };
    let is_last = following >= own.rows.end && own.items.is_empty();
    let is_hole = span.len() > 0 && matches!(tableau.rows[end].kind, RowKind::Hole);
    let typed = context.slice(Span::new(span.start, offset));
    let padding = " "
        .repeat(indentation.len().saturating_sub((span.start - voice.line_start(offset)) as usize));
    let steps = next_steps(context, segment, end, MOST_ITEMS)?;
    let item = |next: &Next| {
        let mut pieces = next.pieces(&indentation, "\n");
        pieces[0].insert_str(0, &padding);
        let inner = if next.items.is_empty() { "" } else { "  " };
        if is_last && !next.ends_branch() {
            // The cursor stops where each open branch goes on. A hole keeps the other item quiet.
            let stop = if is_hole || !next.items.is_empty() { "_" } else { "" };
            pieces = pieces
                .into_iter()
                .flat_map(|piece| [format!("{piece}\n{indentation}{inner}"), stop.to_owned()])
                .collect();
        }
        let text = next
            .lines
            .last()
            .or(next.items.first().and_then(|item| item.first()))
            .cloned()
            .unwrap_or_default();
        let unnumbered = text.split_once(". ").map_or(&*text, |(_, rest)| rest);
        let premise = next.premise.and_then(|premise| labelled(context, premise, 40));
        Item {
            kind: if next.ends_branch() { ItemKind::Closing } else { ItemKind::Move },
            label: if next.closes { text.clone() } else { next.result.clone() },
            detail: match premise {
                Some(line) if next.closes => format!("closes on {line}"),
                Some(line) => format!("{} on {line}", next.rule),
                None => next.rule.to_owned(),
            },
            filter: match () {
                _ if is_hole => format!("_{unnumbered}"),
                _ if next.closes => format!("x {text}"),
                _ if typed.contains(". ") => text.clone(),
                _ => unnumbered.to_owned(),
            },
            pieces,
            more_edits: next.more_edits.clone(),
        }
    };
    let fits = |next: &&Next| is_last || (next.items.is_empty() && !next.ends_branch());
    let closing = steps.found.iter().take(1).filter(|next| next.closes);
    let others = steps.restatements.iter().chain(steps.found.iter().filter(|next| !next.closes));
    let mut items = Vec::from_iter(closing.chain(others).filter(fits).take(MOST_ITEMS).map(item));
    // Whoever types the mark may go on to type its numbers.
    if matches!(typed, "x" | "X" | "×") {
        let (mark, detail) = (format!("{} ", voice.cross()), "the mark alone".to_owned());
        items.insert(
            0,
            Item { filter: typed.to_owned(), ..Item::word(ItemKind::Word, &mark, detail) },
        );
    }
    Some(Completions { span, items, is_partial: steps.is_partial, is_indented: true })
}
