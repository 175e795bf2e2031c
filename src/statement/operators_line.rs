//! Reads the line `operators L for □, M for ◇`.

use super::letters::{Letter, Letters, OPERATORS};
use super::lexer::Lexer;
use super::reader::modalities::modality_name;
use super::token::{Binary, Kind, Token};
use super::transcript::Transcript;
use super::{Unreadable, mistakes};
use crate::base::{Code, Span};

/// Each token is compared with all of them.
const MOST_LETTERS: usize = 32;

const EXAMPLE: &str = "as in `operators L for □, M for ◇`";

impl Letters {
    /// These, and those that `span` declares. It is what follows the word `operators`.
    pub fn and_those_in(&self, text: &str, span: Span) -> Result<Letters, Unreadable> {
        let (mut lexer, mut newer) = (Lexer::new(text, span), Vec::<Letter>::new());
        loop {
            let name = lexer.token();
            check_letter(name)?;
            if newer.iter().any(|letter| letter.text == name.text) {
                let message = format!("{} is given twice", name.quoted());
                return Err(Unreadable::at(Code::DuplicateName, name.span, message));
            }
            let joint = lexer.token();
            if !joint.text.eq_ignore_ascii_case("for") {
                return Err(expected("`for`", joint));
            }
            let (is_box, modality) = operator(&mut lexer)?;
            newer.push(Letter { text: name.text.to_owned(), is_box, modality });
            let all = self.with(newer.clone());
            if all.all().len() > MOST_LETTERS {
                let message = format!("at most {MOST_LETTERS} letters can be operators");
                return Err(Unreadable::at(Code::UnexpectedTerm, name.span, message));
            }
            let next = lexer.token();
            match next.kind {
                Kind::End => return Ok(all),
                Kind::Dot if lexer.peek().kind == Kind::End => return Ok(all),
                Kind::Binary(Binary::Comma) => {}
                _ if next.text == "and" => {}
                _ => return Err(expected("`,`", next)),
            }
        }
    }

    /// Reads the value of a flag, which may repeat the word `operators`.
    pub fn read(written: &str) -> Result<Letters, String> {
        let text = Transcript::plain(written.trim());
        let start = text.len() - text.strip_prefix(OPERATORS).unwrap_or(&text).len();
        let letters = Letters::NONE.and_those_in(&text, Span::from(start..text.len()));
        letters.map_err(|unreadable| match unreadable {
            Unreadable::Malformed(error) => error.message,
            Unreadable::TooLarge(_) => "this is too long".to_owned(),
        })
    }

    /// What follows `operators`, if `line` starts with that word and it is no atom or world there.
    pub fn declared_by(text: &str, line: Span) -> Option<Span> {
        let mut lexer = Lexer::new(text, line);
        let (word, letter, joint) = (lexer.token(), lexer.token(), lexer.token());
        let is_declaration = word.text.eq_ignore_ascii_case(OPERATORS)
            && matches!(letter.kind, Kind::Name | Kind::Invalid)
            && (joint.text.eq_ignore_ascii_case("for") || !is_in_row(letter, joint));
        is_declaration.then(|| Span::new(word.span.end, line.end))
    }
}

/// Whether the two tokens after a name fit a formula, an edge or a line with a world.
fn is_in_row(first: Token, second: Token) -> bool {
    first.joins()
        || matches!(first.text, ":" | "=" | "<" | ">" | "⊭" | "⊮" | "at" | "from" | "✓")
        || (first.text.starts_with(['R', 'r']) && second.kind == Kind::Name)
}

fn check_letter(name: Token) -> Result<(), Unreadable> {
    mistakes::check_visible(name.text, name.span)?;
    let is_word = name.kind == Kind::Name
        && name.text.starts_with(char::is_uppercase)
        && name.text.chars().all(char::is_alphabetic);
    let is_free = |c: char| !c.is_ascii() && !c.is_control() && !"×⊭⊮⊬∅∀∃⟨⟩≠∈".contains(c);
    let is_symbol = name.kind == Kind::Invalid
        && (name.text.starts_with(is_free) || name.text.len() > 1 && name.text.starts_with('\\'));
    if is_word || is_symbol {
        return Ok(());
    }
    Err(expected(
        "a capital letter, a word that starts with one, or a symbol with no meaning yet",
        name,
    ))
}

/// Whether it is a box, and its modality.
fn operator(lexer: &mut Lexer) -> Result<(bool, String), Unreadable> {
    let token = lexer.token();
    let kind = token.prefix_word().unwrap_or(token.kind);
    if !matches!(kind, Kind::Box | Kind::Dia) {
        return Err(expected("a box or a diamond, such as `□`, `<>` or `[a]`", token));
    }
    let mut name = token.modality();
    if name.is_empty() && lexer.rest().starts_with('_') {
        name = &lexer.token().text[1..];
    }
    mistakes::check_visible(name, token.span)?;
    Ok((kind == Kind::Box, modality_name(name).into_owned()))
}

fn expected(what: &str, found: Token) -> Unreadable {
    if found.kind == Kind::End {
        return Unreadable::at(
            Code::MissingTerm,
            found.span,
            format!("expected {what}, {EXAMPLE}"),
        );
    }
    let message = format!("expected {what}, found {}\nwrite it {EXAMPLE}", found.quoted());
    Unreadable::at(Code::UnexpectedTerm, found.span, message)
}
