//! Warns where Teyjus, which runs Checkers, would read the same text as something else. Text that
//! Teyjus only refuses, such as `--p`, gets no warning: nobody is misled by it.

use crate::base::{Code, Detail, Diagnostics, Edit, Span};
use crate::checkers::syntax::{TermLexer, TermToken, TermTokenKind};

/// Warns of comments that start or end elsewhere for Teyjus.
pub(super) fn warn_of_comments(text: &str, diagnostics: &mut Diagnostics) {
    let bytes = text.as_bytes();
    // A file whose lines all end in CR is plainly meant that way.
    let has_line_feeds = memchr::memchr(b'\n', bytes).is_some();
    let hides_text = |at: usize| has_line_feeds && is_lone_return(&bytes[at..]);
    let is_joined = |at: usize| at > 0 && continues_name(bytes[at - 1]);
    // This runs at every keystroke, so only a text with a suspect is lexed again.
    if !memchr::memchr_iter(b'\r', bytes).any(hides_text)
        && !memchr::memmem::find_iter(bytes, "/*").any(is_joined)
    {
        return;
    }
    let mut previous: Option<TermToken> = None;
    for token in TermLexer::new(text, 0) {
        let before = previous.replace(token);
        let Span { start, end } = token.span;
        if token.kind != TermTokenKind::Comment {
            continue;
        }
        if bytes[start as usize] == b'%' {
            if hides_text(end as usize) {
                let span = Span::new(end, end + 1);
                diagnostics.add(Code::TeyjusDiffers, span, || lone_return(span));
            }
        } else if before.is_some_and(|name| name.span.end == start && takes_in_signs(name.kind)) {
            let span = Span::new(start, start + 2);
            diagnostics.add(Code::TeyjusDiffers, span, || joined_comment(start));
        }
    }
}

/// Warns of a numeric escape in the string at `span`, if octal gives it another value.
pub(super) fn warn_of_escapes(text: &str, span: Span, diagnostics: &mut Diagnostics) {
    let mut rest = &text[span.range()];
    while let Some((_, escape)) = rest.split_once('\\') {
        let digits = escape.bytes().take(3).take_while(u8::is_ascii_digit).count();
        if escape[..digits].parse().is_ok_and(|number: u32| number > 7) {
            let start = span.end - escape.len() as u32 - 1;
            let span = Span::new(start, start + 1 + digits as u32);
            diagnostics.add(Code::TeyjusDiffers, span, || {
                "this escape is read as a decimal number, but Teyjus reads octal; write `\\x` and two hexadecimal digits"
            });
        }
        rest = escape.strip_prefix('\\').unwrap_or(escape);
    }
}

/// The warning for a problem that stands after the `end` of its module.
pub(super) fn after_end(end: Span) -> Detail {
    Detail::new("this problem is checked, but Teyjus stops reading at the `end` above it")
        .related(end, "the module ends here")
        .fix("Remove the `end`", [Edit::delete(end)])
}

/// Whether `rest` starts with a CR that is no part of a CRLF, even one that was converted twice.
fn is_lone_return(rest: &[u8]) -> bool {
    matches!(rest, [b'\r', next, ..] if *next != b'\n') && !rest.starts_with(b"\r\r\n")
}

fn continues_name(byte: u8) -> bool {
    !byte.is_ascii_whitespace() && !b"()[],.\"".contains(&byte)
}

/// Teyjus has no operators of its own: `&&` and `=` are names, and `/` and `*` can continue one.
fn takes_in_signs(kind: TermTokenKind) -> bool {
    matches!(
        kind,
        TermTokenKind::Name
            | TermTokenKind::Variable
            | TermTokenKind::Hole
            | TermTokenKind::And
            | TermTokenKind::Or
            | TermTokenKind::Equals
    )
}

fn lone_return(span: Span) -> Detail {
    Detail::new(
        "a carriage return ends this comment, but Teyjus and many editors go on to the next line feed, and take what follows for more of the comment",
    )
    .fix("End the line here", [Edit::replace(span, "\n")])
}

fn joined_comment(start: u32) -> Detail {
    Detail::new(
        "this starts a comment, but Teyjus takes `/*` for the rest of the name before it, and reads on",
    )
    .fix("Add a space", [Edit::insert(start, " ")])
}
