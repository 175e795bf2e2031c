//! The errors for single tokens. Each names what its author probably tried.

use super::Unreadable;
use super::token::{Kind, Token};
use crate::base::text::is_bidirectional;
use crate::base::{Code, Detail, Diagnostics, Edit, Span, unicode};

pub(super) const QUANTIFIERS: &str =
    "quantifiers are not supported; only propositional formulas are";
const PROGRAMS: &str =
    "a modality is one name, as in `[a]p`; the programs of dynamic logic are not supported";
pub(super) const COUNTERFACTUALS: &str =
    "counterfactuals are not supported; the strict conditional is `□(p → q)`, or `p ⥽ q`";

/// The error for a token that is wrong wherever it stands.
pub(super) fn stray(previous: Option<Token>, token: Token) -> Option<Unreadable> {
    if token.kind == Kind::UnclosedComment {
        let message = "this comment is never closed";
        return Some(Unreadable::at(Code::UnterminatedComment, token.span, message));
    }
    let character = token.text.chars().next().filter(|_| token.kind == Kind::Invalid)?;
    if character == '\\' && token.text.len() > 1 {
        let hint = match &token.text[1..] {
            "not" => "it strikes out the next symbol; a negation is `\\lnot`",
            "begin" | "end" => "only math environments are, such as `equation` and `align`",
            "overline" | "bar" => "a bar is no operator here; a negation is `\\lnot`",
            _ => {
                "the operators are `\\Box`, `\\Diamond`, `\\lnot`, `\\land`, `\\lor`, `\\to` and \
                 `\\leftrightarrow`; an `operators` line can make a box or a diamond of your own command"
            }
        };
        let message = format!("the LaTeX command {} is not read\n{hint}", token.quoted());
        return Some(Unreadable::at(Code::InvalidCharacter, token.span, message));
    }
    let hint = match character {
        _ if is_bidirectional(character) => "it changes the direction of text; delete it",
        _ if unicode::is_invisible(character) => "it is invisible; delete it",
        '‐'..='―' => "it is a typographic dash; type `-`",
        '\u{f020}'..='\u{f0ff}' => "it is a symbol from one of Word's own fonts",
        '/' => {
            "conditional operators such as `O(q/p)` are not supported; the spellings with it are `/\\` and `\\/`"
        }
        '…' => "a statement has no dots in it; write out each formula",
        '⇝' | '↝' | '⤳' => COUNTERFACTUALS,
        '○' | '◯' | '■' | '◆' | '△' | '∇' | '▲' => {
            "if it is a box or a diamond, say so above, as in `operators ○ for □`"
        }
        '"' | '\'' | '‘'..='‟' | '`' => "leave the quotes out",
        '∀' | '∃' | '∄' => QUANTIFIERS,
        '?' if previous.is_none_or(|last| last.kind != Kind::Name) => QUANTIFIERS,
        ':' if previous.is_some_and(|last| last.text.ends_with(']')) => QUANTIFIERS,
        '*' | '?' | '∪' => PROGRAMS,
        '⟨' => {
            "a modality is one name, as in `⟨a⟩p`; announcements and the programs of dynamic logic are not supported"
        }
        '<' => {
            "the spellings with it are `<->`, `<=>`, `<>` and `<a>`, whose modality is one name; \
             announcements and the programs of dynamic logic are not supported"
        }
        '>' => {
            "the spellings with it are `->`, `=>`, `<->`, `<=>` and `<>`; counterfactuals such as `p > q` are not supported"
        }
        '=' | '≠' => "equality is not supported; the arrows are `->`, `=>`, `<->` and `<=>`",
        '^' => {
            "only a modal operator has a power, as in `[]^2 p`; a conjunction is `p ^ q`, with spaces"
        }
        '⊬' | '⊭' | '⊮' => "state the argument itself; the answer says if it fails",
        '\u{1b}' => "it starts a terminal's colour code; save the formula as plain text",
        ':' if previous
            .is_some_and(|last| ["reflexive", "transitive", "serial"].contains(&last.text)) =>
        {
            "frame conditions are not read here; name the logic instead, such as `S4(r)`"
        }
        '@' | ':' => "hybrid logic is not supported",
        _ => "a formula has atoms, `true`, `false`, `box`, `dia`, `~`, `&`, `v`, `->` and `<->`",
    };
    let code = u32::from(character);
    let message = format!("{} (U+{code:04X}) cannot stand in a formula\n{hint}", token.quoted());
    let mut detail = Detail::new(message);
    for meant in meanings(character) {
        let title =
            if meant.is_empty() { "Delete it".to_owned() } else { format!("Write `{meant}`") };
        detail = detail.fix(title, [Edit::replace(token.span, *meant)]);
    }
    Some(Unreadable::at(Code::InvalidCharacter, token.span, detail))
}

/// What may have been typed, where a word processor left `character`. The fonts Symbol and Wingdings
/// put their signs at the same private codes.
fn meanings(character: char) -> &'static [&'static str] {
    match character {
        '‐'..='―' => &["-"],
        '\u{f0e0}' => &["→", "◇"],
        '\u{f0ae}' | '\u{f0e8}' | '\u{f0de}' | '\u{f0c9}' => &["→"],
        '\u{f0ab}' | '\u{f0db}' | '\u{f0f3}' | '\u{f0ba}' => &["↔"],
        '\u{f0d8}' => &["¬"],
        '\u{f0d9}' => &["∧"],
        '\u{f0da}' => &["∨"],
        '\u{f05e}' => &["⊥"],
        '\u{f06f}' | '\u{f0a8}' | '\u{f0a3}' | '\u{f07f}' | '\u{f0ff}' => &["□"],
        _ if unicode::is_invisible(character) => &[""],
        _ => &[],
    }
}

pub(super) fn not_an_atom(found: Token) -> Unreadable {
    let (code, message) = match found.kind {
        Kind::End => (Code::MissingTerm, "an atom is missing here".to_owned()),
        _ => (Code::UnexpectedTerm, format!("expected one atom, found {}", found.quoted())),
    };
    stray(None, found).unwrap_or_else(|| Unreadable::at(code, found.span, message))
}

pub(super) fn several_conclusions(separator: Token) -> Unreadable {
    let message = format!(
        "an argument has one conclusion, and {} could mean \"and\" or \"or\" here; write `&` or `v`",
        separator.quoted()
    );
    Unreadable::at(Code::UnexpectedTerm, separator.span, message)
}

/// The `;` is the first one after `premise`.
pub(super) fn semicolon_between_premises(text: &str, premise: Span) -> Unreadable {
    let at = premise.end as usize + text[premise.end as usize..].find(';').unwrap_or_default();
    let message = "premises are separated by `,`; for a disjunction write `v`";
    Unreadable::at(Code::UnexpectedTerm, Span::from(at..at + 1), message)
}

/// InToHyLo gives some words a meaning that is not supported.
pub(super) fn check_not_hybrid(word: Token) -> Result<(), Unreadable> {
    let number = word.text.strip_prefix(['n', 'N']);
    let what = match word.text {
        "A" | "E" | "D" | "B" => "a universal or difference modality",
        _ if number.is_some_and(|digits| digits.parse::<u64>().is_ok()) => "a nominal",
        _ => return Ok(()),
    };
    let message = format!("{} is {what} in InToHyLo; hybrid logic is not supported", word.quoted());
    Err(Unreadable::at(Code::UnsupportedFormat, word.span, message))
}

/// `name` is the text at `span`, or a part of it.
pub(super) fn check_visible(name: &str, span: Span) -> Result<(), Unreadable> {
    if name.is_ascii() {
        return Ok(());
    }
    let mut errors = Diagnostics::default();
    unicode::refuse_invisible(name, span, &mut errors);
    let Some(mut error) = errors.finish().pop() else { return Ok(()) };
    if name.len() != span.range().len() {
        error.fixes.clear();
    }
    Err(Unreadable::Malformed(error.into()))
}
