//! Whether the symbols of one formula are plain, and what stands between them.

use smallvec::SmallVec;

use crate::base::{Detail, Edit, Span, unicode};
use crate::modal::Modality;
use crate::statement::lexer::{comment_length, is_name_part};
use crate::statement::reader::Reader;
use crate::statement::syntax::Syntax;
use crate::statement::token::{Binary, Kind, Token};
use crate::statement::{Unreadable, mistakes};

/// Spellings are looked up in a list, so those of very many modalities are not compared.
const MOST_CONNECTIVES: usize = 64;

/// Follows the tokens of one formula. Each has the kind that the parser took it for.
pub(in crate::statement) struct SeenSymbols<'t> {
    text: &'t str,
    span: Span,
    syntax: Syntax,
    last: Option<Token<'t>>,
    /// How many brackets are open.
    depth: usize,
    /// The first use of each connective.
    spellings: SmallVec<[(Kind, Modality, Token<'t>); 8]>,
    /// The last `,` or `;`, and the last implication, that stand outside brackets.
    separator: Option<Token<'t>>,
    implication: Option<Token<'t>>,
}

impl<'t> SeenSymbols<'t> {
    pub fn new(text: &'t str, span: Span, syntax: Syntax) -> SeenSymbols<'t> {
        SeenSymbols {
            text,
            span,
            syntax,
            last: None,
            depth: 0,
            spellings: SmallVec::new(),
            separator: None,
            implication: None,
        }
    }

    /// Takes in the next token. `modality` is that of a box or a diamond.
    pub fn token(
        &mut self,
        reader: &mut Reader,
        token: Token<'t>,
        modality: Modality,
    ) -> Result<(), Unreadable> {
        self.gap_before(reader, token)?;
        match token.kind {
            Kind::Binary(Binary::Comma | Binary::Semicolon) if self.depth == 0 => {
                self.separator = Some(token);
            }
            Kind::Binary(binary) => {
                self.spelling(reader, token, modality);
                if binary == Binary::Implies && self.depth == 0 {
                    self.implication = Some(token);
                }
            }
            Kind::Not | Kind::Sign(false) => {
                self.negation(reader, token);
                self.spelling(reader, token, modality);
            }
            // An `operators` line has said what its letters are the same as.
            Kind::Box | Kind::Dia if reader.letters.at_start_of(token.text).is_some() => {}
            Kind::Box | Kind::Dia => self.spelling(reader, token, modality),
            // The commas so far stood between premises.
            Kind::Turnstile => self.separator = None,
            Kind::Open(_) => self.depth += 1,
            Kind::Close(_) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.last = Some(token);
        Ok(())
    }

    /// Takes in what follows the last token.
    pub fn finish(mut self, reader: &mut Reader) -> Result<(), Unreadable> {
        self.gap_before(
            reader,
            Token { kind: Kind::End, span: Span::empty(self.span.end), text: "" },
        )?;
        let Some(separator) = self.separator else { return Ok(()) };
        let Some(implication) = self.implication else {
            self.spelling(reader, separator, Modality::default());
            return Ok(());
        };
        let meaning = if separator.text == "," { "and" } else { "or" };
        let message = format!(
            "{} is read as \"{meaning}\", which binds more loosely than {}; for an argument \
             write `A, B |- C`, and otherwise add brackets",
            separator.quoted(),
            implication.quoted()
        );
        reader.doubt(separator.span, message);
        Ok(())
    }

    /// Whoever writes two arrows, or two boxes, may well mean two different things by them.
    fn spelling(&mut self, reader: &mut Reader, token: Token<'t>, modality: Modality) {
        let kind = token.connective();
        let first = self.spellings.iter().find(|known| (known.0, known.1) == (kind, modality));
        let Some(&(.., first)) = first else {
            if self.spellings.len() < MOST_CONNECTIVES {
                self.spellings.push((kind, modality, token));
            }
            return;
        };
        if first.text != token.text && !first.symbol().eq_ignore_ascii_case(token.symbol()) {
            let detail = Detail::new(format!(
                "{} and {} are read as the same connective; use one spelling for it",
                token.quoted(),
                first.quoted()
            ));
            reader.doubt(token.span, detail.related(first.span, "the other spelling"));
        }
    }

    /// A negation must not look like the second half of a turnstile.
    fn negation(&self, reader: &mut Reader, not: Token) {
        let is_bar = |last: &Token| last.span.end == not.span.start && last.text.ends_with('|');
        let Some(bar) = self.last.filter(is_bar) else { return };
        let is_spaced = self.text[not.span.end as usize..].starts_with(char::is_whitespace);
        let is_dash = not.text.starts_with(['-', '−']);
        let is_symbol = !not.text.contains(char::is_alphabetic);
        let looks_like_turnstile =
            (is_symbol && is_spaced) || (is_dash && bar.text == "|" && self.depth == 0);
        if looks_like_turnstile && self.syntax.knows_turnstiles() {
            let both = bar.span.to(not.span);
            let detail = Detail::new(format!(
                "`{}{}` is read as \"or not\"; for a turnstile write `|-` outside brackets and \
                 before a space, and for \"or not\" put a space between the two",
                bar.text, not.text
            ));
            let fix = [Edit::replace(both, format!("{} {}", bar.text, not.text))];
            reader.doubt(both, detail.fix("Put a space into \"or not\"", fix));
        }
    }

    /// Looks at what the lexer skipped before `next`.
    fn gap_before(&mut self, reader: &mut Reader, next: Token) -> Result<(), Unreadable> {
        let start = self.last.map_or(self.span.start, |last| last.span.end) as usize;
        let end = next.span.start as usize;
        let mut gap = &self.text[start..end];
        if gap.bytes().all(|byte| byte == b' ') {
            return Ok(());
        }
        if let Some(last) = self.last
            && last.text.ends_with(is_name_part)
            && next.text.starts_with(is_name_part)
            && gap.chars().all(unicode::is_invisible)
        {
            let both = last.span.to(next.span);
            mistakes::check_visible(&self.text[both.range()], both)?;
        }
        while let Some(first) = gap.chars().next() {
            let at = end - gap.len();
            let length = if let Some(length) = comment_length(gap, b'#') {
                self.comment(reader, at, next);
                length
            } else {
                first.len_utf8()
            };
            gap = &gap[length..];
        }
        Ok(())
    }

    /// The comment that starts at the offset `at`, before the token `next`.
    fn comment(&self, reader: &mut Reader, at: usize, next: Token) {
        let mark = if self.text[at..].starts_with('/') { "/*" } else { &self.text[at..=at] };
        let before = self.text[..at].trim_end_matches([' ', '\t', '\u{feff}']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
        let is_inside = self.last.is_some() && !matches!(next.kind, Kind::End | Kind::Dot);
        let advice = if is_inside {
            "put the comment before or after the statement"
        } else if mark != "%" && self.syntax.is_in_document() {
            "a comment in a document starts with `%`"
        } else if mark == "#" && !starts_line {
            "for a comment after a formula write `%`"
        } else {
            return;
        };
        let message = format!("`{mark}` starts a comment, whose text is not read; {advice}");
        reader.doubt(Span::from(at..at + mark.len()), message);
    }
}
