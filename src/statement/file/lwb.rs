//! LWB files, of numbered formulas, and InToHyLo files, of one. Both have `begin` and `end`.

use super::{Dialect, FileInstance, skipped};
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::modal::Logic;
use crate::statement::error;
use crate::statement::lexer::{Lexer, skip_blanks};
use crate::statement::token::{Kind, Token};

/// The logic that an LWB file's title starts with, as in `benchmark formulas s4_grz_p.txt`.
pub(crate) fn logic_in_title(text: &str) -> Option<Logic> {
    let title = &text[lines(text).next()?.range()];
    title.strip_prefix("benchmark formulas")?.trim().split_once('_')?.0.parse().ok()
}

/// The formula between `begin` and `end`, if the text starts with `begin`.
pub(super) fn intohylo(
    text: &str,
    _: &mut Vec<Diagnostic>,
) -> Result<Vec<FileInstance>, Box<Diagnostic>> {
    let mut tokens = Lexer::new(text, Span::from(0..text.len())).with_brace_comments().tokens();
    let Some(begin) = tokens.next().filter(|first| is_word(first.text, "begin")) else {
        return Ok(Vec::new());
    };
    let is_last = |token: &Token| is_word(token.text, "end") || token.kind == Kind::UnclosedComment;
    let Some(end) = tokens.find(is_last) else {
        return Err(error(Code::UnclosedBracket, begin.span, "this `begin` has no `end`"));
    };
    if end.kind == Kind::UnclosedComment {
        return Err(error(Code::UnterminatedComment, end.span, "this comment is never closed"));
    }
    nothing_follows(text, end.span)?;
    Ok(vec![FileInstance::new("1", Span::new(begin.span.end, end.span.start), Dialect::InToHyLo)])
}

/// The numbered formulas. Each runs up to the next number, and what precedes the first is a title.
pub(super) fn numbered(
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<FileInstance>, Box<Diagnostic>> {
    let mut found: Vec<FileInstance> = Vec::new();
    let mut begin = None;
    for (place, line) in lines(text).enumerate() {
        let mut lexer = Lexer::new(text, line);
        let mut first = lexer.token();
        if found.is_empty() && is_word(first.text, "begin") {
            begin = Some(first.span);
            first = lexer.token();
        }
        let second = lexer.token();
        if let (Ok(number), ":") = (first.text.parse::<u64>(), second.text) {
            let span = Span::new(second.span.end, line.end);
            found.push(FileInstance::new(&number.to_string(), span, Dialect::Lwb));
        } else if let Some(last) = found.last_mut() {
            if is_word(first.text, "end") {
                return nothing_follows(text, first.span).map(|()| found);
            }
            last.span.end = line.end;
        } else if begin.is_some() && first.kind != Kind::End {
            return Ok(found);
        } else if begin.is_none() && !(place == 0 && is_title(&text[line.range()])) {
            skipped(line, "this line comes before the first numbered formula", warnings);
        }
    }
    if let Some(begin) = begin {
        let detail = Detail::new("this `begin` has no `end`, so the file may have been cut short");
        warnings.push(detail.at(Code::DoubtfulReading, begin));
    }
    Ok(found)
}

/// Words, as opposed to a formula that has lost its number.
fn is_title(line: &str) -> bool {
    line.contains(' ') && line.chars().all(|c| c.is_alphanumeric() || " \t_.-,".contains(c))
}

/// Each line from its first token on, without those that are blank or inside a comment.
fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = skip_blanks(rest);
        let start = text.len() - rest.len();
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        // What follows an unclosed comment holds no formula, and is not searched again.
        rest = if rest.starts_with("/*") { "" } else { &rest[length..] };
        (length > 0).then(|| Span::from(start..start + length))
    })
}

fn is_word(text: &str, word: &str) -> bool {
    text.eq_ignore_ascii_case(word)
}

fn nothing_follows(text: &str, end: Span) -> Result<(), Box<Diagnostic>> {
    let after = Lexer::new(text, Span::from(end.end as usize..text.len())).with_brace_comments();
    after.tokens().find(|token| token.kind != Kind::Dot).map_or(Ok(()), |token| {
        let detail = Detail::new("nothing may follow `end`").related(end, "the file ends here");
        Err(error(Code::UnexpectedTerm, token.span, detail))
    })
}
