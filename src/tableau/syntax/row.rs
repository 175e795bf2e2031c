//! Cuts a row of a tableau into its parts, in whichever notation it is written.

use super::scan::{OPENING_QUOTES, Scan};
use crate::base::{LineNumber, Span};
use crate::modal::Names;
use crate::statement::{Extent, Letters, WorldNotation, WrittenEdge, is_part_of_world, is_world};

/// Books tick off the lines that they have used.
const TICKS: [char; 5] = ['✓', '✔', '√', '☑', '✅'];

/// What the statement says about the words of a row.
#[derive(Clone, Copy)]
pub(crate) struct StatedWords<'a> {
    /// One of these is no edge, however it looks.
    pub atoms: Option<&'a Names>,
    pub letters: &'a Letters,
}

impl StatedWords<'_> {
    pub const NONE: StatedWords<'static> = StatedWords { atoms: None, letters: Letters::NONE };

    pub fn is_atom(self, name: &str) -> bool {
        self.atoms.is_some_and(|atoms| atoms.find(name).is_some())
    }
}

pub(crate) struct RowParts<'t> {
    pub content: RowContent<'t>,
    /// Where the content stands.
    pub span: Span,
    pub citation: Option<WrittenCitation<'t>>,
}

pub(crate) enum RowContent<'t> {
    /// `1.1: p` counts as `Names` here, since only the whole tableau tells a prefix from a name.
    Formula {
        notation: WorldNotation,
        world: Span,
        formula: Scan<'t>,
    },
    Edge(WrittenEdge),
}

#[derive(Clone, Copy)]
pub(crate) enum WrittenCitation<'t> {
    /// From `from` on.
    From(Scan<'t>),
    Brackets {
        whole: Span,
        inside: Scan<'t>,
    },
}

impl<'t> RowParts<'t> {
    /// The same for a row of a tree that has no worlds.
    pub fn without_world(row: Scan<'t>, letters: &Letters) -> RowParts<'t> {
        let (formula, citation) = after_colon(without_ticks(row), letters);
        let (span, notation) = (formula.span(), WorldNotation::Unnamed);
        let content = RowContent::Formula { notation, world: Span::empty(span.start), formula };
        RowParts { content, span, citation }
    }

    /// `row` is what follows the dash and the number.
    pub fn of(row: Scan<'t>, stated_words: StatedWords) -> Option<RowParts<'t>> {
        let row = without_ticks(row);
        let mut after_world = row;
        let (name, world) = after_world.take_while(is_part_of_world);
        if !name.is_empty()
            && let Some(colon) = after_world.eat(&[":"])
        {
            let (formula, citation) = after_colon(after_world, stated_words.letters);
            let span = world.to(if formula.is_empty() { colon } else { formula.span() });
            let content = RowContent::Formula { notation: WorldNotation::Names, world, formula };
            return Some(RowParts { content, span, citation });
        }
        let parts = |text: Scan<'t>, citation| {
            let text = without_ticks(text);
            let edge = WrittenEdge::read(text.text, text.span())
                .filter(|_| !stated_words.is_atom(text.rest()));
            let content = edge
                .map(RowContent::Edge)
                .or_else(|| before_world(text, citation, stated_words))?;
            Some(RowParts { content, span: text.span(), citation })
        };
        if let Some((before, from)) = split_off_citation(row, stated_words.letters) {
            return parts(before, Some(WrittenCitation::From(from))).or_else(|| parts(row, None));
        }
        let cited = last_brackets(row).and_then(|(before, citation)| parts(before, Some(citation)));
        cited.or_else(|| parts(row, None))
    }
}

fn without_ticks(text: Scan) -> Scan {
    match text.rest().strip_suffix(TICKS) {
        Some(before) => text.first(before.len()),
        None => text,
    }
}

/// Takes `T` or `F`, unless it is one of the `letters`, or an atom: alone, or before a connective.
pub(crate) fn eat_sign(scan: &mut Scan, letters: &Letters) -> Option<bool> {
    let sign = match scan.rest().as_bytes().first()? {
        b'T' => true,
        b'F' => false,
        _ => return None,
    };
    let continues_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '′');
    let mut rest = *scan;
    rest.advance(1);
    if scan.rest()[1..].starts_with(continues_name)
        || rest.is_empty()
        || letters.has(&scan.rest()[..1])
        || Extent::starts_with_infix(scan.text, rest.span())
    {
        return None;
    }
    *scan = rest;
    Some(sign)
}

/// Whether `formula`, which may have a sign, is whole without the brackets that end `row`.
fn is_whole_before(mut row: Scan, formula: Scan, letters: &Letters) -> bool {
    eat_sign(&mut row, letters);
    let (start, end) = (row.span().start, without_ticks(formula).span().end);
    start < end && Extent::is_whole(row.text, Span::new(start, end), letters)
}

/// The formula of `w: FORMULA`, and its citation.
fn after_colon<'t>(text: Scan<'t>, letters: &Letters) -> (Scan<'t>, Option<WrittenCitation<'t>>) {
    if let Some((formula, from)) = split_off_citation(text, letters) {
        return (without_ticks(formula), Some(WrittenCitation::From(from)));
    }
    let is_citation = |&(before, citation): &(Scan, WrittenCitation)| {
        let WrittenCitation::Brackets { inside, .. } = citation else { return false };
        let is_words = inside.rest().chars().all(|c| c.is_alphanumeric() || " .,".contains(c));
        // Most brackets belong to the formula, which is cheaper to see from their inside.
        (is_words || numbers_in(inside).next().is_some()) && is_whole_before(text, before, letters)
    };
    match last_brackets(text).filter(is_citation) {
        Some((formula, citation)) => (without_ticks(formula), Some(citation)),
        None => (text, None),
    }
}

/// `FORMULA, w` or `FORMULA (w)`, from which a `citation` may have been cut off.
fn before_world<'t>(
    text: Scan<'t>,
    citation: Option<WrittenCitation>,
    stated_words: StatedWords,
) -> Option<RowContent<'t>> {
    let (letters, is_atom) = (stated_words.letters, |name| stated_words.is_atom(name));
    let (notation, formula, world) = match last_brackets(text) {
        Some((formula, WrittenCitation::Brackets { inside, .. })) => {
            (WorldNotation::Schwarz, formula, inside)
        }
        _ => {
            let comma = text.rest().rfind(',')?;
            let mut world = text;
            world.advance(comma + 1);
            (WorldNotation::Priest, text.first(comma), world)
        }
    };
    // In `□(p) (w)`, the first brackets are the formula's, and the second are no citation.
    let is_formula = match (notation, citation) {
        (WorldNotation::Priest, _) => !formula.is_empty(),
        // `T (w) (1)` has a sign and the world 1, unless `T` is an atom and `w` is none.
        (_, Some(WrittenCitation::Brackets { .. })) => {
            is_whole_before(text, formula, letters)
                || (is_atom(formula.rest()) && !is_atom(world.rest()))
        }
        _ => !Extent::new(letters).goes_on_after(text.text, formula.span()),
    };
    // A formula starts with a number only if that is an atom; `1.1 p (3)` lacks its colon.
    let mut words = formula;
    let (first_word, _) = words.take_while(is_part_of_world);
    let is_prefix = first_word.starts_with(|c: char| c.is_ascii_digit()) && !is_atom(first_word);
    let is_formula = is_formula && !is_prefix;
    let formula = without_ticks(formula);
    (is_formula && is_world(world.rest())).then_some(RowContent::Formula {
        notation,
        world: world.span(),
        formula,
    })
}

/// What stands before the brackets that end `text`, and those as a citation. They hold no others.
pub(crate) fn last_brackets(text: Scan) -> Option<(Scan, WrittenCitation)> {
    let unclosed = text.rest().strip_suffix([')', ']'])?;
    let open = unclosed
        .rfind(['(', '[', ')', ']'])
        .filter(|&at| unclosed[at..].starts_with(['(', '[']))?;
    let (start, end) = (text.span().start + open as u32, text.span().end);
    let inside = Scan::new(text.text, Span::new(start + 1, end - 1));
    Some((text.first(open), WrittenCitation::Brackets { whole: Span::new(start, end), inside }))
}

/// The numbers of a citation in brackets. Its other words say nothing to the checker.
pub(crate) fn numbers_in(mut inside: Scan) -> impl Iterator<Item = Scan> {
    let words = std::iter::from_fn(move || {
        inside.take_while(|c| !is_part_of_world(c));
        let (word, span) = inside.take_while(is_part_of_world);
        (!word.is_empty()).then(|| Scan::new(inside.text, span))
    });
    let is_number = |word: &str| {
        let is_whole =
            LineNumber::at_start_of(word).is_some_and(|(_, length)| length == word.len());
        is_whole || word.bytes().all(|byte| byte.is_ascii_digit())
    };
    words.filter(move |word| is_number(word.rest()))
}

/// The formula, and the citation from its `from` on. An atom can be called `from` too.
fn split_off_citation<'t>(line: Scan<'t>, letters: &Letters) -> Option<(Scan<'t>, Scan<'t>)> {
    let unquoted = line.rest().find(OPENING_QUOTES).map_or(line, |quote| line.first(quote));
    let (formula, from) = unquoted.split_at_last("from")?;
    let is_number =
        from.rest().trim_end_matches(['\'', '′']).ends_with(|c: char| c.is_ascii_digit())
            && from.rest()["from".len()..].trim_start().starts_with(|c: char| c.is_ascii_digit());
    let is_sign = matches!(formula.rest(), "T" | "F");
    let is_atom =
        !is_number && (is_sign || Extent::new(letters).goes_on_after(line.text, formula.span()));
    (!is_atom).then(|| (formula, Scan::new(line.text, from.span().to(line.span()))))
}
