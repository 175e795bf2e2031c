//! The errors for a token in the wrong place. Each names what its author probably tried.

use super::Reader;
use super::plain::runs::MODAL_LETTERS;
use super::plain::runs::{is_usual_variable, leading_letters};
use crate::base::{Code, Detail, Edit, Span};
use crate::statement::Unreadable;
use crate::statement::lexer::Lexer;
use crate::statement::mistakes::{COUNTERFACTUALS, QUANTIFIERS, stray};
use crate::statement::token::{Binary, Bracket, Kind, Token};

const IN_BRACKETS: &str = "a modality is one name, as in `[a]p`; announcements such as `[!p]q` and \
    the programs of dynamic logic are not supported";

/// A token that cannot stand where it was `found`, in the formula at `span`.
pub(super) struct Slip<'a> {
    pub reader: &'a Reader,
    pub text: &'a str,
    pub span: Span,
    pub previous: Option<Token<'a>>,
    pub found: Token<'a>,
}

impl Slip<'_> {
    pub fn missing_operand(self) -> Unreadable {
        let Slip { previous, found, .. } = self;
        if let Some(error) = stray(previous, found) {
            return error;
        }
        let mut message = match (previous, found.kind) {
            (None, Kind::End) => "there is no formula here".to_owned(),
            (None, _) => format!("expected a formula, found {}", found.quoted()),
            (Some(last), Kind::End) => format!("a formula is missing after {}", last.quoted()),
            (Some(last), _) => {
                format!("expected a formula after {}, found {}", last.quoted(), found.quoted())
            }
        };
        let is_sequent_arrow = |token: Token| matches!(token.text, "⇒" | "⟹" | "=>");
        let hint = match previous {
            Some(last) if last.text.starts_with('[') && !last.modality().is_empty() => {
                "one name in square brackets is a modality; group an atom with `(` and `)`"
            }
            Some(last) if self.reader.letters.has(last.text) => {
                "that is one of the `operators`, so it cannot be an atom too"
            }
            Some(last) if last.kind == Kind::Turnstile && found.kind == Kind::End => {
                "to say that the premises contradict each other, conclude `⊥`"
            }
            Some(last) if is_sequent_arrow(last) && found.kind == Kind::End => {
                "that arrow is an implication; write a sequent with `⊢`, and `⊥` for an empty right side"
            }
            None if is_sequent_arrow(found) => {
                "that arrow is an implication; write a sequent with `⊢`"
            }
            _ if found.text == "." => "a statement has no dots in it; write out each formula",
            _ if found.text == "^" => "a power is a number, as in `□^2 p`",
            _ => "",
        };
        if !hint.is_empty() {
            message.extend(["\n", hint]);
        }
        Unreadable::at(Code::MissingTerm, found.span, message)
    }

    pub fn missing_operator(self) -> Unreadable {
        let (last, found) = (self.previous.unwrap_or(self.found), self.found);
        if let Some(error) = stray(self.previous, found) {
            return error;
        }
        let mut detail = Detail::new(format!(
            "expected a connective between {} and {}\n{}",
            last.quoted(),
            found.quoted(),
            self.hint(last)
        ));
        // Word's arrows are these letters in the font Wingdings.
        let arrows = [("à", "→"), ("è", "→"), ("ó", "↔")];
        if let Some((_, arrow)) = arrows.into_iter().find(|(letter, _)| *letter == found.text) {
            detail.message +=
                &format!("\nan arrow that is copied from Word becomes {}", found.quoted());
            detail = detail.fix(format!("Write `{arrow}`"), [Edit::replace(found.span, arrow)]);
        }
        if is_run_of_letters(last.text) {
            let (used, has_bare_box) = self.letters_used();
            detail = self.reader.offer_letters(detail, &used, has_bare_box);
        }
        Unreadable::at(Code::UnexpectedTerm, found.span, detail)
    }

    fn hint(&self, last: Token) -> String {
        let found = self.found;
        let between =
            self.text.get(last.span.end as usize..found.span.start as usize).unwrap_or_default();
        let next = Lexer::new(self.text, Span::new(found.span.end, self.span.end)).token();
        let name = last.text.to_lowercase();
        let is_operator_name = name.starts_with("box")
            || name.starts_with("dia")
            || matches!(&*name, "nec" | "necessarily" | "pos" | "poss" | "possibly")
            || is_run_of_letters(last.text);
        let is_subscripted = name.starts_with(|c| matches!(c, '₀'..='ₜ' | 'ᵢ' | '0'..='9'))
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
            (_, Kind::Box | Kind::Dia) if next.kind == Kind::Binary(Binary::Implies) => {
                COUNTERFACTUALS
            }
            _ if between.contains(['\n', '\r']) => {
                "these are two formulas on two lines, and a statement is one; join them with `&`, \
                 or write an argument such as `A, B |- C`"
            }
            ("]", kind) if kind.starts_formula() => IN_BRACKETS,
            (_, Kind::Not) if next.text == "]" => IN_BRACKETS,
            (_, Kind::Dot) if next.kind == Kind::Dot => {
                "a statement has no dots in it; write out each formula"
            }
            _ if matches!(last.text, "A" | "E") => {
                "the universal modality is not supported; a premise that holds in every world is global"
            }
            _ if last.text == "C"
                || ["C_", "D_", "E_"].iter().any(|it| last.text.starts_with(it)) =>
            {
                "common, distributed and mutual knowledge are not supported; for a few agents, write out `K_a p ∧ K_b p`"
            }
            _ if is_operator_name && last.kind == Kind::Name => {
                return format!(
                    "{} is read as an atom; the modal operators are `box` and `dia`, or `[]` and `<>`",
                    last.quoted()
                );
            }
            _ if is_subscripted => "a modality is written `[a]p`, `<a>p`, `□_a p` or `K_a p`",
            (_, Kind::Open(Bracket::Round)) if last.kind == Kind::Name && between.is_empty() => {
                "an atom takes no arguments; predicates and quantifiers are not supported"
            }
            (_, kind) if last.text.starts_with(char::is_uppercase) && kind.starts_formula() => {
                "the binary connectives are `&`, `v`, `->` and `<->`; an `operators` line can make a box or a diamond of a word"
            }
            _ => "the binary connectives are `&`, `v`, `->` and `<->`",
        };
        hint.to_owned()
    }

    /// The capitals that the whole formula seems to use as operators, and whether it has `□` or `◇`.
    fn letters_used(&self) -> (String, bool) {
        let tokens = || Lexer::new(self.text, self.span).tokens();
        let (mut used, mut has_bare_box) = (String::new(), false);
        let followers = tokens().skip(1).map(Some).chain([None]);
        for (token, next) in tokens().zip(followers) {
            let has_operand = next.is_some_and(|next| next.kind.starts_formula() && !next.joins());
            let letters = match leading_letters(token.text) {
                _ if has_operand
                    && is_run_of_letters(token.text)
                    && token.prefix_word().is_none() =>
                {
                    token.text
                }
                letters if is_usual_variable(&token.text[letters.len()..]) => letters,
                _ => "",
            };
            used.extend(
                MODAL_LETTERS
                    .chars()
                    .filter(|&it| letters.contains(it) && !used.contains(it))
                    .collect::<Vec<_>>(),
            );
            has_bare_box |=
                matches!(token.kind, Kind::Box | Kind::Dia) && token.modality().is_empty();
        }
        (used, has_bare_box)
    }
}

/// `L`, `GP` or `O_a`
fn is_run_of_letters(word: &str) -> bool {
    let letters = word.split('_').next().unwrap_or_default();
    !letters.is_empty() && letters.chars().all(|c| MODAL_LETTERS.contains(c))
}
