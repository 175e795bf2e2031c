//! Warnings for what the source has and the transcript lacks: delimiters and fonts.
//!
//! LaTeX does not print `$ $`, `\( \)` or `{ }`, so the source shows a group where the page shows
//! none. Such a pair is plain only where it makes no difference whether it groups: around a formula
//! without a binary connective, or around all that stands between two brackets, commas or turnstiles.

use rustc_hash::FxHashMap;

use super::Transcribed;
use crate::base::{Code, Detail, Diagnostics, Span};
use crate::statement::latex::Font;
use crate::statement::lexer::Lexer;
use crate::statement::token::{Binary, Kind, Token};

/// What was dropped from one problem. The spans index the transcript.
#[derive(Default)]
pub(super) struct Unprinted {
    pub stretches: Vec<Span>,
    pub groups: Vec<Transcribed>,
    pub fonts: Vec<(Span, Font)>,
}

struct PlacedToken<'t> {
    token: Token<'t>,
    starts_line: bool,
    /// How many brackets are open before it, and after it.
    depths: [usize; 2],
    /// The place of the next binary connective, from this token on, that is in no later bracket.
    next_joint: usize,
}

impl Unprinted {
    pub fn doubt(
        mut self,
        plain: &str,
        in_original: impl Fn(Span) -> Span,
        doubts: &mut Diagnostics,
    ) {
        if self.groups.is_empty() && self.fonts.is_empty() {
            return;
        }
        let tokens = self.tokens(plain);
        for group in
            self.groups.iter().filter(|group| affects_grouping(&tokens, plain, group.plain))
        {
            doubts.add(Code::DoubtfulReading, group.original, || {
                "LaTeX does not print these delimiters, so it is unclear whether they group: \
                 braces are read as brackets, and `$`, `\\(` and `\\[` are not; write `(` and `)`"
            });
        }
        self.fonts.sort_unstable_by_key(|&(span, _)| span);
        for [first, other] in self.in_two_fonts(&tokens) {
            doubts.add(Code::DoubtfulReading, in_original(other.span), || {
                let name = other.quoted();
                Detail::new(format!(
                    "{name} stands in two fonts, and is read as one name; use one font, or two names"
                ))
                .related(in_original(first.span), "the other font")
            });
        }
    }

    fn tokens<'t>(&self, plain: &'t str) -> Vec<PlacedToken<'t>> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        for &stretch in &self.stretches {
            for (place, token) in Lexer::new(plain, stretch).tokens().enumerate() {
                let before: usize = depth;
                match token.kind {
                    Kind::Open(_) => depth += 1,
                    Kind::Close(_) => depth = before.saturating_sub(1),
                    _ => {}
                }
                let (starts_line, depths) = (place == 0, [before, depth]);
                tokens.push(PlacedToken { token, starts_line, depths, next_joint: usize::MAX });
            }
        }
        // By depth, going backwards. To leave a bracket counts as much as a connective.
        let mut next_joints = FxHashMap::default();
        for (place, own) in tokens.iter_mut().enumerate().rev() {
            let [before, after] = own.depths;
            if own.token.joins() || after < before {
                next_joints.insert(before, place);
            }
            own.next_joint = next_joints.get(&before).copied().unwrap_or(usize::MAX);
        }
        tokens
    }

    /// For each atom or world that stands in two fonts, a use in each.
    fn in_two_fonts<'t>(&self, tokens: &[PlacedToken<'t>]) -> Vec<[Token<'t>; 2]> {
        let font_at = |offset: u32| {
            let earlier = &self.fonts[..self.fonts.partition_point(|it| it.0.start <= offset)];
            earlier.last().filter(|it| offset < it.0.end).map_or(Font::Usual, |it| it.1)
        };
        let (mut first_uses, mut found) = (FxHashMap::default(), Vec::new());
        for (place, &PlacedToken { token, .. }) in tokens.iter().enumerate() {
            let next = tokens.get(place + 1).filter(|next| !next.starts_line).map(|it| it.token);
            // An operator, a set and a logic are often in a font of their own.
            let is_operator = token.infix_word().is_some()
                || next.is_some_and(|it| it.kind.starts_formula() || matches!(it.text, "=" | ":"));
            if token.kind != Kind::Name || is_operator {
                continue;
            }
            let font = font_at(token.span.start);
            let first = first_uses.entry(token.text).or_insert(Some((token, font)));
            found.extend(first.take_if(|first| first.1 != font).map(|first| [first.0, token]));
        }
        found
    }
}

/// Whether the formula would be another if the text at `group` stood in brackets, or in none.
fn affects_grouping(tokens: &[PlacedToken], plain: &str, group: Span) -> bool {
    let start = tokens.partition_point(|it| it.token.span.start < group.start);
    let end = tokens.partition_point(|it| it.token.span.start < group.end);
    let (Some(first), Some(last)) = (tokens[start..end].first(), tokens[start..end].last()) else {
        return false;
    };
    // `$\land$` by itself groups nothing.
    if end - start == 1 && first.depths[0] == first.depths[1] {
        return false;
    }
    let has_braces = first.token.text == "{" && last.token.text == "}" && start + 1 < end;
    let inner_end = end - usize::from(has_braces);
    let has_connective = tokens[start + usize::from(has_braces)].next_joint < inner_end;
    let before = start.checked_sub(1).map(|place| &tokens[place]);
    let takes_operand = before.is_some_and(|it| takes_operand(it, plain, first.starts_line));
    let is_continued = tokens.get(end).is_some_and(|next| binds(next.token) && !next.starts_line);
    first.depths[0] != last.depths[1] || (has_connective && (takes_operand || is_continued))
}

fn binds(token: Token) -> bool {
    token.joins() && !matches!(token.kind, Kind::Binary(Binary::Comma) | Kind::Turnstile)
}

/// Whether `before` is an operator of what follows it, which may be `on_next_line`.
fn takes_operand(before: &PlacedToken, plain: &str, on_next_line: bool) -> bool {
    let token = before.token;
    let is_spaced = plain[token.span.end as usize..].starts_with(char::is_whitespace);
    let is_item = before.starts_line && is_spaced && matches!(token.text, "-" | "−" | "•");
    match token.kind {
        _ if is_item => false,
        Kind::Not | Kind::Sign(_) | Kind::Box | Kind::Dia => true,
        Kind::Name if token.joins() => !on_next_line,
        Kind::Name => !on_next_line && !matches!(token.text, "T" | "F" | "global" | "frame" | "at"),
        _ => binds(token),
    }
}
