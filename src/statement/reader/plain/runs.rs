//! Names that could be a formula without its spaces: `Lp`, `K_aK_bp` or `pvq`.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use crate::base::unicode::is_subscript;
use crate::modal::Names;
use crate::statement::token::indexed_operator;

/// What books write for necessity and possibility, knowledge and belief, obligation and
/// permission, the four tenses, and negation.
pub(in crate::statement) const MODAL_LETTERS: &str = "LMKBOPFGHN";
/// The same for groups of agents, paths and Polish notation. These start too many words to be
/// doubted before anything but a small variable.
const OTHER_LETTERS: &str = "ACDEX";
const OPERATOR_WORDS: [&str; 8] = ["box", "Box", "diamond", "Diamond", "dia", "Dia", "not", "Not"];
const CONNECTIVE_WORDS: [&str; 4] = ["v", "V", "and", "or"];

/// Nobody runs operators together for longer than this many bytes.
pub(super) const LONGEST_RUN: usize = 128;

/// Whether `name` is operands with `v`, `and` or `or` between them. `atoms` are those beside it.
pub(super) fn has_connective(name: &str, atoms: &Names) -> bool {
    // `xvy` has unusual atoms, and `eve` and `ivy` are words.
    let is_of_letters = name.contains(['v', 'V'])
        && name.split(['v', 'V']).all(is_letter_with_index)
        && !name.ends_with(['a', 'e', 'i', 'o', 'y']);
    let may_have_one = CONNECTIVE_WORDS.iter().any(|word| name.contains(word));
    let ends_formula = |&(rest, has_joined): &(&str, bool)| {
        has_joined && after_atom(rest, atoms).any(str::is_empty)
    };
    is_of_letters || (may_have_one && before_operands(name, atoms).iter().any(ends_formula))
}

/// Whether `text` is operators, or the start of a formula up to where an operand must come.
pub(super) fn awaits_operand(text: &str, atoms: &Names) -> bool {
    !text.is_empty() && before_operands(text, atoms).iter().any(|(rest, _)| rest.is_empty())
}

/// Whether `text` is an operator that no name is likely to end in: `box`, or `L_b` and more.
pub(super) fn is_plainly_an_operator(text: &str) -> bool {
    let is_indexed = text.starts_with(char::is_uppercase) && text.get(1..2) == Some("_");
    is_indexed || OPERATOR_WORDS.contains(&text) || indexed_operator(text).is_some()
}

/// Each end of `text` before which an operand is due, and whether a connective has been passed.
fn before_operands<'t>(text: &'t str, atoms: &Names) -> FxHashSet<(&'t str, bool)> {
    let mut found = FxHashSet::default();
    let mut pending = Vec::from_iter((text.len() <= LONGEST_RUN).then_some((text, false)));
    while let Some((rest, has_joined)) = pending.pop() {
        if !found.insert((rest, has_joined)) {
            continue;
        }
        pending.extend(after_operator(rest, is_any_letter).into_iter().map(|it| (it, has_joined)));
        for after in after_atom(rest, atoms) {
            let joined = CONNECTIVE_WORDS.iter().filter_map(|word| after.strip_prefix(word));
            pending.extend(joined.map(|it| (it, true)));
        }
    }
    found
}

/// What may be left of `text` after a usual variable or one of the `atoms`.
fn after_atom<'t>(text: &'t str, atoms: &Names) -> impl Iterator<Item = &'t str> {
    let ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
    let is_atom = |name: &str| is_usual_variable(name) || atoms.find(name).is_some();
    ends.filter(move |&end| is_atom(&text[..end])).map(|end| &text[end..])
}

/// `K_arain` or `K_1K_2x`, but not `K_12` or `B_ij`.
fn is_indexed_operator_and_more(name: &str) -> bool {
    let Some((_, index)) = indexed_operator(name) else { return false };
    let rest = index.get(index.chars().next().map_or(0, char::len_utf8)..).unwrap_or_default();
    is_usual_variable(rest) || rest.chars().filter(|c| c.is_alphabetic()).count() > 1
}

/// The capitals that `name` starts with and that books use as operators, if an atom is left.
pub(in crate::statement) fn leading_letters(name: &str) -> &str {
    let rest = name.trim_start_matches(is_modal_letter);
    let leaves_atom = rest.starts_with(char::is_alphabetic) || rest.starts_with('_');
    &name[..(name.len() - rest.len()).saturating_sub(usize::from(!leaves_atom))]
}

fn is_modal_letter(c: char) -> bool {
    MODAL_LETTERS.contains(c)
}

fn is_any_letter(c: char) -> bool {
    is_modal_letter(c) || OTHER_LETTERS.contains(c)
}

/// Whether `name` is a run of operators, and then a usual variable or another of the `atoms`.
pub(super) fn is_operators_and_atom(name: &str, atoms: &Names) -> bool {
    if is_indexed_operator_and_more(name) {
        return true;
    }
    if name.len() > LONGEST_RUN {
        return false;
    }
    let name = without_styles(name);
    let is_atom = |rest: &&str| rest.starts_with(char::is_alphabetic) && atoms.find(rest).is_some();
    // In Polish notation, as in `CLpp`, operators and variables alternate.
    let is_polish = |rest: &&str| {
        rest.ends_with(['p', 'q', 'r'])
            && rest.chars().all(|c| "pqr".contains(c) || is_any_letter(c))
    };
    after_operators(&name, is_modal_letter)
        .iter()
        .any(|rest| is_atom(rest) || is_usual_variable(rest))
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
    let words = OPERATOR_WORDS.iter().filter_map(|word| text.strip_prefix(word));
    let hatted = text.strip_prefix("K\u{302}");
    let mut rests = Vec::new();
    for rest in words.chain(text.strip_prefix(is_letter)).chain(hatted) {
        rests.push(rest);
        rests.push(rest.trim_start_matches('_').trim_start_matches(char::is_numeric));
        rests.extend(rest.strip_prefix('_').and_then(|it| it.strip_prefix(char::is_alphabetic)));
    }
    if let Some(rest) = text.strip_prefix('K') {
        rests.extend(rest.strip_prefix(['a', 'b', 'c', 'i', 'j']));
    }
    rests
}

/// `p`, `q2` or `r'`: what textbooks call an atom, and few words end in by chance.
fn is_small_variable(text: &str) -> bool {
    text.strip_prefix(|c| "pqrsφϕψχαβ".contains(c)).is_some_and(is_index)
}

/// The same, or a capital such as `A` or `P_1`.
pub(in crate::statement) fn is_usual_variable(text: &str) -> bool {
    is_small_variable(text) || text.strip_prefix(|c| "ABCPQRS".contains(c)).is_some_and(is_index)
}

pub(in crate::statement) fn is_letter_with_index(text: &str) -> bool {
    text.strip_prefix(char::is_alphabetic).is_some_and(is_index)
}

pub(in crate::statement) fn is_index(text: &str) -> bool {
    text.chars().all(|c| c.is_numeric() || matches!(c, '_' | '\'' | '′'))
}
