//! The errors of the formula reader. Each names what its author probably tried.

use super::Unreadable;
use super::token::{Bracket, Kind, Token};
use crate::base::text::is_bidirectional;
use crate::base::{Code, Diagnostics, Span, unicode};

const QUANTIFIERS: &str = "quantifiers are not supported; only propositional formulas are";
const PROGRAMS: &str =
    "a modality is one name, as in `[a]p`; the programs of dynamic logic are not supported";
const MODALITIES: &str = "a modality is written `[a]p`, `<a>p`, `□_a p` or `K_a p`";

pub(super) fn missing_operand(previous: Option<Token>, found: Token) -> Unreadable {
    let mut message = match (previous, found.kind) {
        (None, Kind::End) => "there is no formula here".to_owned(),
        (None, _) => format!("expected a formula, found {}", found.quoted()),
        (Some(last), Kind::End) => format!("a formula is missing after {}", last.quoted()),
        (Some(last), _) => {
            format!("expected a formula after {}, found {}", last.quoted(), found.quoted())
        }
    };
    if previous.is_some_and(|last| last.text.starts_with('[') && !last.modality().is_empty()) {
        message += "\none name in square brackets is a modality; group an atom with `(` and `)`";
    }
    stray(previous, found).unwrap_or_else(|| Unreadable::at(Code::MissingTerm, found.span, message))
}

pub(super) fn missing_operator(text: &str, previous: Option<Token>, found: Token) -> Unreadable {
    if let Some(error) = stray(previous, found) {
        return error;
    }
    let last = previous.unwrap_or(found);
    let between = text.get(last.span.end as usize..found.span.start as usize).unwrap_or_default();
    let hint = operator_hint(last, between, found);
    let message =
        format!("expected a connective between {} and {}\n{hint}", last.quoted(), found.quoted());
    Unreadable::at(Code::UnexpectedTerm, found.span, message)
}

fn operator_hint(last: Token, between: &str, found: Token) -> String {
    let name = last.text.to_lowercase();
    let is_operator_name = name.starts_with("box")
        || name.starts_with("dia")
        || matches!(&*name, "nec" | "necessarily" | "pos" | "poss" | "possibly")
        || last.text.chars().all(|c| "LMNKBOG".contains(c));
    let is_subscripted = name.starts_with(|c| matches!(c, '₀'..='ₜ' | 'ᵢ'))
        || (last.text.starts_with(char::is_uppercase) && name.contains('_'))
        || (last.text.starts_with('K') && name.chars().count() == 2);
    let hint = match (&*name, found.kind) {
        ("module" | "modalproblem" | "accumulate", _) => {
            "this looks like a certificate, which `modalcert check` reads"
        }
        ("theorem" | "countermodel", _) => {
            "this looks like a tableau document, which `modalcert check` reads"
        }
        ("forall" | "exists" | "all" | "some" | "ex", _) => QUANTIFIERS,
        _ if between.contains(['\n', '\r']) => {
            "these are two formulas on two lines, and a statement is one; join them with `&`, \
             or write an argument such as `A, B |- C`"
        }
        ("]", kind) if kind.starts_formula() => PROGRAMS,
        _ if matches!(last.text, "A" | "E") => {
            "the universal modality is not supported; a premise that holds in every world is global"
        }
        _ if is_operator_name => {
            return format!(
                "{} is read as an atom; the modal operators are `box` and `dia`, or `[]` and `<>`",
                last.quoted()
            );
        }
        _ if is_subscripted => MODALITIES,
        (_, Kind::Open(Bracket::Round)) if last.kind == Kind::Name && between.is_empty() => {
            "an atom takes no arguments; predicates and quantifiers are not supported"
        }
        _ => "the binary connectives are `&`, `v`, `->` and `<->`",
    };
    hint.to_owned()
}

/// The error for a token that is wrong wherever it stands.
fn stray(previous: Option<Token>, token: Token) -> Option<Unreadable> {
    if token.kind == Kind::UnclosedComment {
        let message = "this comment is never closed";
        return Some(Unreadable::at(Code::UnterminatedComment, token.span, message));
    }
    let character = token.text.chars().next().filter(|_| token.kind == Kind::Invalid)?;
    if character == '\\' && token.text.len() > 1 {
        let hint = match &token.text[1..] {
            "forall" | "exists" | "nexists" => QUANTIFIERS,
            "cup" | "ast" | "langle" => PROGRAMS,
            "not" | "nvdash" | "nvDash" => "state the argument itself; the answer says if it fails",
            _ => {
                "the operators are `\\Box`, `\\Diamond`, `\\lnot`, `\\land`, `\\lor`, `\\to` and \
                 `\\leftrightarrow`"
            }
        };
        let message = format!("the LaTeX command {} is not read\n{hint}", token.quoted());
        return Some(Unreadable::at(Code::InvalidCharacter, token.span, message));
    }
    let hint = match character {
        _ if is_bidirectional(character) => "it changes the direction of text; delete it",
        _ if unicode::is_invisible(character) => "it is invisible; delete it",
        '‐'..='―' => "it is a typographic dash; type `-`",
        '"' | '\'' | '‘'..='‟' | '`' => "leave the quotes out",
        '∀' | '∃' | '∄' => QUANTIFIERS,
        '?' if previous.is_none_or(|last| last.kind != Kind::Name) => QUANTIFIERS,
        ':' if previous.is_some_and(|last| last.text.ends_with(']')) => QUANTIFIERS,
        '*' | '?' | '∪' | '⟨' => PROGRAMS,
        '<' => {
            "the spellings with it are `<->`, `<=>`, `<>` and `<a>`, whose modality is one name; \
             the programs of dynamic logic are not supported"
        }
        '>' => "the spellings with it are `->`, `=>`, `<->`, `<=>` and `<>`",
        '=' | '≠' => "equality is not supported; the arrows are `->`, `=>`, `<->` and `<=>`",
        '^' => {
            "only a modal operator has a power, as in `[]^2 p`; a conjunction is `p ^ q`, with spaces"
        }
        '⊬' | '⊭' => "state the argument itself; the answer says if it fails",
        '\u{1b}' => "it starts a terminal's colour code; save the formula as plain text",
        ':' if previous
            .is_some_and(|last| ["reflexive", "transitive", "serial"].contains(&last.text)) =>
        {
            "frame conditions are not read here; name the logic instead, as in `--logic 'S4(r)'`"
        }
        '@' | ':' => "hybrid logic is not supported",
        _ => "a formula has atoms, `true`, `false`, `box`, `dia`, `~`, `&`, `v`, `->` and `<->`",
    };
    let code = u32::from(character);
    let message = format!("{} (U+{code:04X}) cannot stand in a formula\n{hint}", token.quoted());
    Some(Unreadable::at(Code::InvalidCharacter, token.span, message))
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
