//! Warnings, for text whose author may well mean something other than what is read.

use super::lexer::{Lexer, is_name_part};
use super::print::Notation;
use super::reader::Reader;
use super::token::{Kind, Token};
use super::{Unreadable, mistakes};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Edit, Span, unicode};
use crate::modal::{Atom, Modality, Names};

#[derive(Default)]
pub(super) struct Doubts {
    /// Where each name that has not yet been compared with the others first stands, by its number.
    new_atoms: Vec<(u32, Span)>,
    new_modalities: Vec<(u32, Span)>,
}

impl Reader {
    pub(super) fn doubt(&mut self, span: Span, detail: impl Into<Detail>) {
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

    /// Looks at what the lexer skips between the tokens at `span`, and at LaTeX's `~`.
    pub(super) fn check_layout(&mut self, text: &str, span: Span) -> Result<(), Unreadable> {
        let written = &text[span.range()];
        // The last two are in the zero-width space and the other invisible blanks.
        if !written.bytes().any(|byte| matches!(byte, b'#' | b'$' | b'\\' | 0x8b | 0xef)) {
            return Ok(());
        }
        let is_latex = Notation::of(written) == Notation::Latex;
        let mut lexer = Lexer::new(text, span);
        let (mut token, mut follows_dollar) = (lexer.token(), false);
        while !matches!(token.kind, Kind::End | Kind::UnclosedComment) {
            let next = lexer.token();
            let end = if next.kind == Kind::End { span.end } else { next.span.start };
            let gap = &text[token.span.end as usize..end as usize];
            let joins_names =
                token.text.ends_with(is_name_part) && next.text.starts_with(is_name_part);
            if joins_names && gap.chars().all(unicode::is_invisible) && !gap.is_empty() {
                let both = token.span.to(next.span);
                mistakes::check_visible(&text[both.range()], both)?;
            }
            let after_spaces = gap.trim_start_matches([' ', '\t']);
            if after_spaces.starts_with('#') {
                let at = end as usize - after_spaces.len();
                let message = "`#` starts a comment, so the rest of its line is not read; for a comment after a formula write `%`";
                self.doubt(Span::from(at..at + 1), message);
            } else if is_latex && token.text == "~" {
                self.doubt(
                    token.span,
                    "`~` is read as a negation, and not as LaTeX's space; write `\\lnot`, or `\\,`",
                );
            } else if follows_dollar && gap.contains('$') && token.infix_word().is_some() {
                let message = format!(
                    "{} is read as a connective inside one formula, since `$` does not group; add brackets",
                    token.quoted()
                );
                self.doubt(token.span, message);
            }
            (token, follows_dollar) = (next, gap.contains('$'));
        }
        Ok(())
    }

    /// Warns of names that look like others. Call it after reading each text.
    pub fn doubt_look_alikes(&mut self) {
        let Doubts { new_atoms, new_modalities } = std::mem::take(&mut self.doubts);
        let mut warnings = look_alikes(&self.forms.atoms, &new_atoms);
        for mut warning in look_alikes(&self.forms.modalities, &new_modalities) {
            warning.message = warning
                .message
                .replace("different atoms", "different modalities")
                .replace("one atom", "one name");
            warning
                .related
                .iter_mut()
                .for_each(|(_, label)| *label = "the other modality".to_owned());
            warnings.push(warning);
        }
        self.warnings.extend(warnings);
    }

    pub(super) fn doubt_new_modality(&mut self, modality: Modality, span: Span) {
        self.doubts.new_modalities.push((modality.0, span));
    }

    pub(super) fn doubt_new_atom(&mut self, atom: Atom, name: &str, span: Span) {
        self.doubts.new_atoms.push((atom.0, span));
        if let Some(advice) = other_meaning(name) {
            self.doubt(span, format!("`{}` is read as one atom; {advice}", abbreviated(name, 40)));
        }
    }
}

/// The warnings for the `new` ones among `names`. The others stand in another text, or in none.
fn look_alikes(names: &Names, new: &[(u32, Span)]) -> Vec<Diagnostic> {
    let Some(&(first_new, _)) = new.first() else { return Vec::new() };
    let elsewhere = (0..first_new).map(|number| (number, Span::empty(0)));
    let all = elsewhere.chain(new.iter().copied()).map(|(number, span)| (names.name(number), span));
    let mut found = Diagnostics::default();
    unicode::warn_of_look_alikes(all, &mut found);
    found.retain(|warning| {
        warning.related.retain(|&(span, _)| span != Span::empty(0));
        warning.span != Span::empty(0)
    });
    found.finish()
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
