//! Ordinary names: those that a reader takes for one atom or one modality, and for no other.

use unicode_normalization::UnicodeNormalization;

use crate::base::text::abbreviated;
use crate::base::unicode::{is_subscript, is_superscript};
use crate::base::{Diagnostic, Diagnostics, Span, unicode};
use crate::modal::Names;
use crate::statement::reader::Reader;

/// What books write for necessity and possibility, knowledge and belief, obligation and
/// permission, the four tenses, and negation.
const MODAL_LETTERS: &str = "LMKBOPFGHN";
/// The same for groups of agents, paths and Polish notation. These start too many words to be
/// doubted before anything but a small variable.
const OTHER_LETTERS: &str = "ACDEX";
const OPERATOR_WORDS: [&str; 8] = ["box", "Box", "diamond", "Diamond", "dia", "Dia", "not", "Not"];

/// Nobody runs operators together for longer than this many bytes.
const LONGEST_RUN: usize = 64;

/// Where each name that has not been judged yet first stands, by its number.
#[derive(Default)]
pub(in crate::statement) struct NewNames {
    pub atoms: Vec<(u32, Span)>,
    pub modalities: Vec<(u32, Span)>,
}

impl Reader {
    /// Warns of the new names that are not ordinary. Call it after reading each text.
    pub fn doubt_names(&mut self) {
        let NewNames { atoms, modalities } = std::mem::take(&mut self.new_names);
        for &(number, span) in &atoms {
            let name = self.forms.atoms.name(number);
            if let Some(advice) = other_meaning(name, &self.forms.atoms) {
                let message = format!("`{}` is read as one atom; {advice}", abbreviated(name, 40));
                self.doubt(span, message);
            }
        }
        for &(number, span) in &modalities {
            let name = self.forms.modalities.name(number);
            if name.contains(is_superscript) {
                let name = abbreviated(name, 40);
                self.doubt(
                    span,
                    format!("`{name}` is read as one modality; for a power write `[a]²p`"),
                );
            }
        }
        self.warnings.extend(look_alikes(&self.forms.atoms, &atoms, ["atom", "atoms"]));
        let nouns = ["modality", "modalities"];
        self.warnings.extend(look_alikes(&self.forms.modalities, &modalities, nouns));
    }
}

/// The warnings for the `new` ones among `names`. The others stand in another text, or in none.
fn look_alikes(names: &Names, new: &[(u32, Span)], nouns: [&str; 2]) -> Vec<Diagnostic> {
    let Some(&(first_new, _)) = new.first() else { return Vec::new() };
    let elsewhere = (0..first_new).map(|number| (number, Span::empty(0)));
    let all = elsewhere.chain(new.iter().copied()).map(|(number, span)| (names.name(number), span));
    let mut found = Diagnostics::default();
    unicode::warn_of_look_alikes(all, nouns, &mut found);
    found.retain(|warning| {
        warning.related.retain(|&(span, _)| span != Span::empty(0));
        warning.span != Span::empty(0)
    });
    found.finish()
}

/// What to write instead, if `name` looks like more than an atom. `atoms` are those beside it.
fn other_meaning(name: &str, atoms: &Names) -> Option<&'static str> {
    let is = |word: &str| name.eq_ignore_ascii_case(word);
    if matches!(name, "T" | "1") || is("top") || is("verum") {
        Some("for truth write `true` or `⊤`")
    } else if matches!(name, "F" | "0") || is("bot") || is("bottom") || is("falsum") {
        Some("for falsity write `false` or `⊥`")
    } else if is("not") || is("and") || is("or") {
        Some("as a connective it lacks a formula here")
    } else if name.contains(is_superscript) {
        Some("a superscript is a power only as a number after a modal operator, as in `□²p`")
    } else if name.contains(|c| matches!(c, '\u{300}'..='\u{36f}')) {
        Some("a bar or a hat is part of the name, and no operator")
    } else if name.starts_with(is_subscript) {
        Some("for a modality write `[a]p`, `□_a p` or `K_a p`")
    } else if is_run_together_disjunction(name) {
        Some("for a disjunction put spaces around the `v`")
    } else if is_operators_and_atom(name, atoms) {
        Some("for operators write `[]p`, `<>p`, `[a]p` or `~p`, or `box p` or `K_a p` with a space")
    } else {
        None
    }
}

/// `pvq` or `A1vA2vB`, but not `eve` or `ivy`.
fn is_run_together_disjunction(name: &str) -> bool {
    let is_letter = |part: &str| part.strip_prefix(char::is_alphabetic).is_some_and(is_index);
    name.contains(['v', 'V'])
        && name.split(['v', 'V']).all(is_letter)
        && !name.ends_with(['a', 'e', 'i', 'o', 'y'])
}

/// Whether `name` is a run of operators, and then a usual variable or another of the `atoms`.
fn is_operators_and_atom(name: &str, atoms: &Names) -> bool {
    if name.len() > LONGEST_RUN {
        return false;
    }
    let name = without_styles(name);
    let is_atom = |rest: &&str| rest.starts_with(char::is_alphabetic) && atoms.find(rest).is_some();
    let is_capital =
        |rest: &&str| rest.strip_prefix(|c| "ABCPQRS".contains(c)).is_some_and(is_index);
    let is_modal_letter = |c| MODAL_LETTERS.contains(c);
    let is_any_letter = |c| MODAL_LETTERS.contains(c) || OTHER_LETTERS.contains(c);
    // In Polish notation, as in `CLpp`, operators and variables alternate.
    let is_polish = |rest: &&str| {
        rest.ends_with(['p', 'q', 'r'])
            && rest.chars().all(|c| "pqr".contains(c) || is_any_letter(c))
    };
    after_operators(&name, is_modal_letter).iter().any(|rest| is_atom(rest) || is_capital(rest))
        || after_operators(&name, is_any_letter)
            .iter()
            .any(|rest| is_small_variable(rest) || is_polish(rest))
}

/// `name` in ordinary letters, with `_` before a subscript: `K_ap` for `𝐊ₐp`.
fn without_styles(name: &str) -> std::borrow::Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let (mut plain, mut was_subscript) = (String::new(), false);
    for c in name.chars() {
        if is_subscript(c) && !was_subscript {
            plain.push('_');
        }
        was_subscript = is_subscript(c);
        plain.extend(std::iter::once(c).nfkc());
    }
    plain.into()
}

/// Each end of `name` that is left after one or more operators.
fn after_operators(name: &str, is_letter: impl Fn(char) -> bool + Copy) -> Vec<&str> {
    let mut found = after_operator(name, is_letter);
    let mut next = 0;
    while let Some(&text) = found.get(next) {
        next += 1;
        for rest in after_operator(text, is_letter) {
            if !found.contains(&rest) {
                found.push(rest);
            }
        }
    }
    found
}

/// What may be left of `text` after one operator: a word, or a letter and perhaps an agent.
fn after_operator(text: &str, is_letter: impl Fn(char) -> bool) -> Vec<&str> {
    let mut rests: Vec<&str> =
        OPERATOR_WORDS.iter().filter_map(|word| text.strip_prefix(word)).collect();
    let Some(rest) = text.strip_prefix(is_letter) else { return rests };
    rests.push(rest);
    rests.push(rest.trim_start_matches('_').trim_start_matches(char::is_numeric));
    rests.extend(rest.strip_prefix('_').and_then(|index| index.strip_prefix(char::is_alphabetic)));
    if text.starts_with('K') {
        rests.extend(rest.strip_prefix(['a', 'b', 'c', 'i', 'j']));
    }
    rests
}

/// `p`, `q2` or `r'`: what textbooks call an atom, and few words end in by chance.
fn is_small_variable(text: &str) -> bool {
    text.strip_prefix(|c| "pqrsφϕψχαβ".contains(c)).is_some_and(is_index)
}

fn is_index(text: &str) -> bool {
    text.chars().all(|c| c.is_numeric() || matches!(c, '_' | '\'' | '′'))
}

/// Warns of a new `name` that InToHyLo's own tools read otherwise. `names` are those of its kind.
pub(in crate::statement) fn hybrid_doubt(name: &str, names: &Names) -> Option<String> {
    let first = name.get(..1)?;
    let other_case = match first.to_ascii_lowercase() {
        lower if lower != first => lower,
        _ => first.to_ascii_uppercase(),
    } + &name[1..];
    let shown = abbreviated(name, 40);
    if matches!(first, "A" | "E" | "D" | "B") {
        Some(format!(
            "`{shown}` is read as one name, but in InToHyLo `{first}` is a universal or difference \
             modality even without a space; hybrid logic is not supported"
        ))
    } else if other_case != name && names.find(&other_case).is_some() {
        let other = abbreviated(&other_case, 40);
        Some(format!("`{shown}` and `{other}` are read as two names, but are one in InToHyLo"))
    } else {
        None
    }
}
