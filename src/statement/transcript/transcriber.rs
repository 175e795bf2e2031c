//! Makes a transcript, stretch by stretch, and pairs LaTeX's delimiters on the way.

use super::doubts::Unprinted;
use super::pieces;
use super::printed::Printed;
use super::typography::{is_filler, is_margin};
use super::{Transcribed, Transcript, place};
use crate::base::{Code, Diagnostics, Limits, Span};
use crate::statement::latex::{self, Font};
use crate::statement::lexer::{Lexer, comment_length};
use crate::statement::token::Kind;

const MATH_DELIMITERS: [(&str, &str); 4] =
    [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];

/// The text between the stretches that it is given, such as names and comments, stays as it is.
pub(crate) struct Transcriber<'t> {
    original: &'t str,
    /// The transcript of the original up to `copied`.
    plain: String,
    copied: usize,
    changes: Vec<Transcribed>,
    most_changes: usize,
    doubts: Diagnostics,
    open: Vec<OpenGroup>,
    /// How many of those are environments in which `&` aligns.
    aligning: usize,
    unprinted: Unprinted,
    /// Whether the stretch has a command, so that its braces and its `~` are LaTeX's.
    is_tex: bool,
    /// Whether a `~` of the stretch was plainly a space.
    has_ties: bool,
    /// Whether nothing has been printed on this line. Blanks would then pass for indentation.
    is_at_margin: bool,
    was_apart: bool,
}

struct OpenGroup {
    closer: DelimiterKind,
    /// Its opener in the original, and where it starts in the transcript.
    opener: Span,
    start: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum DelimiterKind {
    Math(&'static str),
    Environment {
        aligns: bool,
    },
    /// A brace that is read as a bracket, and one that is dropped.
    KeptBrace,
    DroppedBrace(Font),
}

impl<'t> Transcriber<'t> {
    pub fn new(original: &'t str, limits: &Limits) -> Transcriber<'t> {
        Transcriber {
            original,
            plain: String::new(),
            copied: 0,
            changes: Vec::new(),
            most_changes: limits.max_memory() / size_of::<(Transcribed, OpenGroup)>(),
            doubts: Diagnostics::default(),
            open: Vec::new(),
            aligning: 0,
            unprinted: Unprinted::default(),
            is_tex: false,
            has_ties: false,
            is_at_margin: false,
            was_apart: false,
        }
    }

    /// Takes in what has no shape at the start of `line`, and gives the rest of the line.
    pub fn margin(&mut self, line: Span) -> Span {
        let text = &self.original[line.range()];
        let length = text.len() - text.trim_start_matches(is_margin).len();
        for (at, c) in text[..length].char_indices().filter(|(_, c)| !c.is_whitespace()) {
            self.copy_to(line.start as usize + at);
            self.replace(Printed::new(if is_filler(c) { " " } else { "" }, c.len_utf8()));
        }
        Span::new(line.start + length as u32, line.end)
    }

    /// Takes in `stretch`, which lies after the earlier ones.
    pub fn read(&mut self, stretch: Span) {
        let end = stretch.end as usize;
        self.copy_to(stretch.start as usize);
        let start = self.plain.len();
        self.is_tex = latex::has_command(&self.original[stretch.range()]);
        self.has_ties = false;
        let before = self.plain.trim_end_matches([' ', '\t']);
        self.is_at_margin = before.is_empty() || before.ends_with(['\n', '\r']);
        while self.copied < end && !self.is_too_large() {
            self.step(&self.original[self.copied..end]);
        }
        self.unprinted.stretches.push(Span::from(start..self.plain.len()));
    }

    /// Ends a problem. No delimiter pairs with one in the next.
    pub fn end_part(&mut self) {
        // The reader of formulas has its own word for a brace without a partner.
        if let Some(group) = self.open.iter().find(|group| group.closer != DelimiterKind::KeptBrace)
        {
            doubt_balance(&mut self.doubts, group.opener);
        }
        self.open.clear();
        self.aligning = 0;
        let in_original = |span| place(&self.changes, span);
        std::mem::take(&mut self.unprinted).doubt(&self.plain, in_original, &mut self.doubts);
    }

    pub fn finish(mut self) -> Transcript<'t> {
        let is_too_large = self.is_too_large();
        self.end_part();
        self.copy_to(self.original.len());
        let Transcriber { original, plain, changes, doubts, .. } = self;
        let text = if changes.is_empty() { original.into() } else { plain.into() };
        Transcript { original, text, changes, doubts, is_too_large }
    }

    fn is_too_large(&self) -> bool {
        self.changes.len() + self.open.len() + self.unprinted.groups.len() > self.most_changes
    }

    /// Takes at least one character of `rest`.
    fn step(&mut self, rest: &'t str) {
        match rest.as_bytes() {
            [b'%' | b'#' | b'/', ..] if let Some(length) = comment_length(rest, b'#') => {
                self.keep(length)
            }
            // After a comment that is never closed, nothing is read.
            [b'/', b'*', ..] => self.keep(rest.len()),
            [b'/', b'\\', ..] | [b'\\', b'/' | b'{' | b'}', ..] => self.keep(2),
            [b'$', ..] if rest.starts_with("$true") || rest.starts_with("$false") => self.keep(1),
            [b'$', ..] | [b'\\', b'(' | b')' | b'[' | b']', ..] => self.math_delimiter(rest),
            [b'{', ..] => self.opening_brace(rest),
            [b'}', ..] => self.closing_brace(),
            [b'&', ..] if self.aligning > 0 => self.replace(Printed::new(" ", 1)),
            [b'~', ..] if self.is_tex => self.tilde(rest),
            [b' ' | b'\t', ..] if self.is_at_margin || self.is_before_script(rest) => {
                self.replace(Printed::new("", 1))
            }
            _ => match pieces::piece(&self.plain, rest, 0) {
                Some(printed) => self.replace(printed),
                None if rest.starts_with('\\') => self.other_command(rest),
                None => self.keep(rest.chars().next().map_or(1, char::len_utf8)),
            },
        }
    }

    /// TeX ignores the blank of `K _{a}` and of `K_ {a}`.
    fn is_before_script(&self, blank: &str) -> bool {
        let next = &blank[1..];
        next.starts_with("_{") || (next.starts_with('{') && self.plain.ends_with('_'))
    }

    fn math_delimiter(&mut self, rest: &str) {
        // In `$p$$q$`, the first `$` of the two closes.
        if let Some(DelimiterKind::Math(closer)) = self.open.last().map(|group| group.closer)
            && rest.starts_with(closer)
        {
            return self.close(closer.len());
        }
        match MATH_DELIMITERS.iter().find(|(opener, _)| rest.starts_with(opener)) {
            Some((opener, closer)) => self.open(DelimiterKind::Math(closer), opener.len()),
            None => self.drop_unpaired("\\)".len()),
        }
    }

    /// An environment, a font for a longer text, or a command that is not known.
    fn other_command(&mut self, rest: &'t str) {
        let name = latex::command(rest);
        let length = 1 + name.len();
        let environment = pieces::raw_argument(&rest[length..])
            .filter(|_| matches!(name, "begin" | "end"))
            .and_then(|(kind, own)| Some((kind, latex::aligns(kind)?, length + own)));
        if let Some((kind, aligns, length)) = environment {
            let closer = DelimiterKind::Environment { aligns };
            if name == "begin" {
                let has_columns = kind == "array" || kind.starts_with("alignat");
                let columns = pieces::raw_argument(&rest[length..]).filter(|_| has_columns);
                self.open(closer, length + columns.map_or(0, |(_, own)| own));
            } else if self.open.last().is_some_and(|group| group.closer == closer) {
                self.close(length);
            } else {
                self.drop_unpaired(length);
            }
        } else if let Some((length, font)) = pieces::wrapper(rest)
            && rest[length..].starts_with('{')
        {
            match pieces::group(&rest[length..], 0) {
                Some(inside) if !inside.needs_brackets() => {
                    self.open(DelimiterKind::DroppedBrace(font), length + 1)
                }
                _ => self.replace(Printed::apart("", length)),
            }
        } else {
            self.keep(length);
        }
    }

    /// Braces are dropped around one symbol, and in LaTeX around one name. Those of a set stay.
    fn opening_brace(&mut self, rest: &str) {
        let before = self.plain.trim_end_matches([' ', '\t']);
        let is_of_script = before.ends_with(['_', '^']);
        let may_be_set = before.ends_with('=') || before.ends_with(" at");
        let single = pieces::group(rest, 0).filter(|inside| {
            let is_operator = inside
                .tokens()
                .all(|token| !matches!(token.kind, Kind::Name | Kind::Constant(_) | Kind::Invalid));
            let is_set = may_be_set && !rest[inside.length..].starts_with('&');
            inside.is_single() && !is_of_script && !is_set && (self.is_tex || is_operator)
        });
        match single {
            Some(inside) => self.replace(inside),
            None => self.open(DelimiterKind::KeptBrace, 1),
        }
    }

    fn closing_brace(&mut self) {
        match self.open.last().map(|group| group.closer) {
            Some(DelimiterKind::KeptBrace | DelimiterKind::DroppedBrace(_)) => self.close(1),
            _ => self.keep(1),
        }
    }

    /// To TeX, `~` is a space. People also type it for a negation, so it is read as that, with a
    /// warning, until one on its line has nothing to negate.
    fn tilde(&mut self, rest: &str) {
        let at = self.copied;
        self.has_ties = self.has_ties || has_nothing_to_negate(&rest[1..]);
        if self.has_ties {
            return self.replace(Printed::new(" ", 1));
        }
        self.doubts.add(
            Code::DoubtfulReading,
            Span::from(at..at + 1),
            || "`~` is read as a negation, and not as LaTeX's space; write `\\lnot`, or `\\,`",
        );
        self.keep(1);
    }

    fn open(&mut self, closer: DelimiterKind, length: usize) {
        let opener = Span::from(self.copied..self.copied + length);
        self.open.push(OpenGroup { closer, opener, start: self.plain.len() as u32 });
        self.aligning += usize::from(closer == DelimiterKind::Environment { aligns: true });
        self.pass_delimiter(closer, length);
    }

    fn close(&mut self, length: usize) {
        let Some(OpenGroup { closer, opener, start }) = self.open.pop() else { return };
        self.aligning -= usize::from(closer == DelimiterKind::Environment { aligns: true });
        self.pass_delimiter(closer, length);
        let plain = Span::new(start, self.plain.len() as u32);
        let original = Span::new(opener.start, self.copied as u32);
        match closer {
            DelimiterKind::DroppedBrace(Font::Usual) => {}
            DelimiterKind::DroppedBrace(font) => self.unprinted.fonts.push((plain, font)),
            DelimiterKind::KeptBrace if !self.is_tex => {}
            _ => self.unprinted.groups.push(Transcribed { original, plain }),
        }
    }

    fn pass_delimiter(&mut self, closer: DelimiterKind, length: usize) {
        if closer == DelimiterKind::KeptBrace {
            self.keep(length);
        } else {
            self.replace(Printed::apart("", length));
        }
    }

    fn drop_unpaired(&mut self, length: usize) {
        doubt_balance(&mut self.doubts, Span::from(self.copied..self.copied + length));
        self.replace(Printed::apart("", length));
    }

    fn keep(&mut self, length: usize) {
        let text = &self.original[self.copied..self.copied + length];
        if std::mem::take(&mut self.was_apart) {
            self.separate_from(text);
        }
        self.is_at_margin = false;
        self.copy_to(self.copied + length);
    }

    fn replace(&mut self, printed: Printed) {
        if self.was_apart || printed.is_apart {
            self.separate_from(&printed.text);
        }
        let text = if self.is_at_margin { printed.text.trim_start() } else { &printed.text };
        self.is_at_margin &= text.is_empty();
        self.was_apart = printed.is_apart || (self.was_apart && text.is_empty());
        let plain = self.write(printed.length, text);
        if printed.font != Font::Usual {
            self.unprinted.fonts.push((plain, printed.font));
        }
    }

    fn separate_from(&mut self, next: &str) {
        if pieces::would_merge(&self.plain, next) {
            self.write(0, " ");
        }
    }

    /// Puts `text` in place of the next `length` bytes.
    fn write(&mut self, length: usize, text: &str) -> Span {
        let original = Span::from(self.copied..self.copied + length);
        let plain = Span::from(self.plain.len()..self.plain.len() + text.len());
        self.changes.push(Transcribed { original, plain });
        self.plain += text;
        self.copied += length;
        plain
    }

    fn copy_to(&mut self, offset: usize) {
        self.plain += &self.original[self.copied..offset];
        self.copied = offset;
    }
}

/// Whether `after`, which follows a `~`, cannot start a formula.
fn has_nothing_to_negate(after: &str) -> bool {
    let after = after.trim_start_matches(' ');
    let command = after.starts_with('\\').then(|| latex::symbol(latex::command(after)));
    let next = command.flatten().unwrap_or(after);
    let first = Lexer::new(next, Span::from(0..next.len())).token();
    matches!(first.kind, Kind::Binary(_) | Kind::Turnstile | Kind::Close(_) | Kind::End)
}

fn doubt_balance(doubts: &mut Diagnostics, delimiter: Span) {
    doubts.add(
        Code::DoubtfulReading,
        delimiter,
        || "this LaTeX delimiter has no partner, and is not read; delete it",
    );
}
