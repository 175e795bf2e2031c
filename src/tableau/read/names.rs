//! Warnings for the names of problems and worlds that may be taken for something else.

use rustc_hash::FxHashSet;

use super::DocumentReader;
use super::header::Stated;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Edit, Limits, Span, unicode};
use crate::modal::Logic;
use crate::statement::{Reader, Term, WrittenEdge};
use crate::tableau::syntax::scan::{OPENING_QUOTES, Scan};

impl DocumentReader<'_> {
    /// A name must end where it seems to, and must not pass for the statement or for its logic.
    pub(super) fn doubt_name(&mut self, text: &str, stated: &Stated) {
        let name = stated.header.name_span;
        let written = &text[name.range()];
        let one = |at: usize, c: char| {
            Span::from(name.start as usize + at..name.start as usize + at + c.len_utf8())
        };
        let imitates_colon = |c: char| c != ':' && unicode::looks_like(c, ":");
        let is_quote = |c: char| unicode::looks_like(c, "\"");
        let seems_to_end = |&(at, c): &(usize, char)| {
            let mut rest = Scan::new(text, Span::new(one(at, c).end, name.end));
            let follows_name = rest.rest().starts_with(':') || rest.eat_word("in").is_some();
            (at > 0 && is_quote(c) && follows_name)
                || (imitates_colon(c) && !written.starts_with(is_quote))
        };
        // Emoji are built with joiners and selectors, which stand after a symbol.
        let is_hidden = |&(at, c): &(usize, char)| {
            let is_of_emoji = matches!(c, '\u{200d}' | '\u{fe0e}' | '\u{fe0f}')
                && written[..at]
                    .ends_with(|last: char| !last.is_ascii() && !last.is_alphanumeric());
            unicode::is_invisible(c) && !is_of_emoji && !crate::base::text::is_bidirectional(c)
        };
        if let Some((at, c)) = written.char_indices().find(is_hidden) {
            let message = format!(
                "this name holds the invisible character {}, so it is not what it looks like",
                unicode::code_point(c)
            );
            let fix = [Edit::replace(name, written.replace(unicode::is_invisible, ""))];
            self.reader.doubt(
                one(at, c),
                Detail::new(message).fix("Remove the invisible characters", fix),
            );
        } else if let Some((at, c)) = written.char_indices().find(seems_to_end) {
            let message = format!(
                "the name seems to end at this `{c}` ({}), but it goes on; leave the character out",
                unicode::code_point(c)
            );
            self.reader.doubt(one(at, c), message);
        } else if !written.starts_with(OPENING_QUOTES) {
            let Some(what) = passes_for(written, stated) else { return };
            let message = format!("`{}` is read as the name, {what}", abbreviated(written, 40));
            let fix = [Edit::replace(name, crate::tableau::syntax::scan::quoted(written))];
            self.reader.doubt(name, Detail::new(message).fix("Put the name in quotes", fix));
        }
    }

    /// `worlds` are all that a tableau or a model has, in the order of the text.
    pub(super) fn doubt_worlds(&mut self, text: &str, worlds: impl Iterator<Item = Span> + Clone) {
        let named = worlds.map(|span| (&text[span.range()], span));
        unicode::warn_of_look_alikes(named.clone(), ["world", "worlds"], &mut self.diagnostics);
        let mut all = None;
        for (name, span) in named.clone().filter(|(name, _)| name.contains(['R', 'r'])) {
            let Some(edge) = WrittenEdge::read(text, span) else { continue };
            let all = all.get_or_insert_with(|| FxHashSet::from_iter(named.clone().map(|it| it.0)));
            if [edge.from, edge.to].iter().any(|end| all.contains(&text[end.range()])) {
                self.diagnostics.add(Code::DoubtfulReading, span, || {
                    format!(
                        "`{}` is read as the name of one world, and not as an edge",
                        abbreviated(name, 40)
                    )
                });
            }
        }
    }
}

/// What the bare `name` is not, although it looks so.
fn passes_for(name: &str, stated: &Stated) -> Option<&'static str> {
    let is_in_k = stated.named.logics == Logic::K.into() && stated.header.logic.is_none();
    let is_logic = name.len() > 1
        && !name.contains(char::is_lowercase)
        && name.parse::<Logic>().is_ok_and(|logic| logic != Logic::K);
    if is_logic && is_in_k && stated.header.frames.is_empty() {
        return Some("and the logic is K; a logic follows `in`");
    }
    if !name.contains(['→', '↔', '⊢', '⊨', '∧', '∨', '⊃', '>']) {
        return None;
    }
    let mut reader = Reader::new(&Limits::default());
    let argument = reader.argument(name, Span::from(0..name.len())).ok()?;
    let is_atom = matches!(reader.terms.get(argument.conclusion), Term::Atom(_));
    (!is_atom || !argument.premises.is_empty())
        .then_some("and the statement is what follows the colon")
}
