//! Warnings, for text whose author may well mean something other than what is read.

use super::reader::Reader;
use super::token::Token;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostics, Edit, Span};

#[derive(Default)]
pub(super) struct Doubts {}

impl Reader {
    fn doubt(&mut self, span: Span, detail: impl Into<Detail>) {
        if self.warnings.len() < Diagnostics::CAP {
            self.warnings.push(detail.into().at(Code::DoubtfulReading, span));
        }
    }

    /// `bar` is followed by a `-`.
    pub(super) fn doubt_or_not(&mut self, bar: Token) {
        let span = Span::new(bar.span.start, bar.span.end + 1);
        let detail = Detail::new(format!(
            "`{}-` is read as \"or not\"; for a turnstile write `|-` outside brackets and before \
             a space, and for \"or not\" write `| ~`",
            bar.text
        ));
        self.doubt(span, detail.fix("Write \"or not\" as `| ~`", [Edit::replace(span, "| ~")]));
    }

    /// Both stand outside brackets, in a text without a turnstile.
    pub(super) fn doubt_sequent(&mut self, separator: Token, arrow: Token) {
        let meaning = if separator.text == "," { "and" } else { "or" };
        let message = format!(
            "{} is read as \"{meaning}\", which binds more loosely than {}; for an argument \
             write `A, B |- C`, and otherwise add brackets",
            separator.quoted(),
            arrow.quoted()
        );
        self.doubt(separator.span, message);
    }

    /// `subscript` follows `operator` at once, and no formula follows it.
    pub(super) fn doubt_subscript(&mut self, operator: Token, subscript: Token) {
        let message = format!(
            "{} is read as an atom under {}; for a modality write `[a]p`, or `□_a p` with a space",
            subscript.quoted(),
            operator.quoted()
        );
        self.doubt(subscript.span, message);
    }

    pub(super) fn doubt_layout(&mut self, _text: &str, _span: Span) {}

    pub(super) fn doubt_new_modality(&mut self, _name: &str, _span: Span) {}

    pub(super) fn doubt_new_atom(&mut self, name: &str, span: Span) {
        if let Some(advice) = other_meaning(name) {
            self.doubt(span, format!("`{}` is read as one atom; {advice}", abbreviated(name, 40)));
        }
    }
}

/// What to write instead, if `name` looks like more than an atom.
fn other_meaning(name: &str) -> Option<&'static str> {
    let is = |word: &str| name.eq_ignore_ascii_case(word);
    let after_letters = name.trim_start_matches(['L', 'M']);
    let after_words = without_operator_words(name);
    if matches!(name, "T" | "1") || is("top") || is("verum") {
        Some("for truth write `true` or `⊤`")
    } else if matches!(name, "F" | "0") || is("bot") || is("bottom") || is("falsum") {
        Some("for falsity write `false` or `⊥`")
    } else if is("not") || is("and") || is("or") {
        Some("as a connective it lacks a formula here")
    } else if after_letters != name && is_small_variable(after_letters) {
        Some("for necessity and possibility write `[]p` and `<>p`")
    } else if after_words != name && is_variable(after_words) {
        Some("put a space after an operator, as in `box p`")
    } else if is_run_together_disjunction(name) {
        Some("for a disjunction put spaces around the `v`")
    } else if name.starts_with(|c| matches!(c, '₀'..='ₜ' | 'ᵢ'))
        || name.strip_prefix('K').is_some_and(is_knowledge)
    {
        Some("for a modality write `[a]p`, `□_a p` or `K_a p`")
    } else {
        None
    }
}

/// `p`, `q2` or `r'`: what textbooks call an atom, and no word ends in by chance.
fn is_small_variable(text: &str) -> bool {
    text.strip_prefix(['p', 'q', 'r', 's', 'φ', 'ϕ', 'ψ']).is_some_and(is_index)
}

fn is_variable(text: &str) -> bool {
    is_small_variable(text) || text.strip_prefix(char::is_uppercase).is_some_and(is_index)
}

fn is_index(text: &str) -> bool {
    text.chars().all(|c| c.is_numeric() || matches!(c, '_' | '\''))
}

fn without_operator_words(mut name: &str) -> &str {
    let words = ["box", "Box", "diamond", "Diamond", "dia", "Dia", "not", "Not"];
    while let Some(rest) = words.iter().find_map(|word| name.strip_prefix(word)) {
        name = rest;
    }
    name
}

/// `pvq` or `A1vA2vB`, but not `eve` or `ivy`.
fn is_run_together_disjunction(name: &str) -> bool {
    let is_letter = |part: &str| part.strip_prefix(char::is_alphabetic).is_some_and(is_index);
    name.contains(['v', 'V'])
        && name.split(['v', 'V']).all(is_letter)
        && !name.ends_with(['a', 'e', 'i', 'o', 'y'])
}

/// What follows the `K` in `Kp`, `Kap`, `K1p` or `K_ap`.
fn is_knowledge(text: &str) -> bool {
    let agent = |c: char| matches!(c, 'a'..='c' | 'i' | 'j') || c.is_numeric();
    let text = text.strip_prefix('_').unwrap_or(text);
    is_small_variable(text.strip_prefix(agent).unwrap_or(text))
}
