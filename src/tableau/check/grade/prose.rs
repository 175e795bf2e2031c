//! Tells a heading, a remark or a signature from a line of an answer, even a wrong one.

use rustc_hash::FxHashSet;

use crate::base::Span;
use crate::tableau::problem::derivation::Calculus;
use crate::tableau::read::starts_method;
use crate::tableau::syntax::claims::ClaimParts;
use crate::tableau::syntax::margin::BARS;
use crate::tableau::syntax::marks::{DASHES, eat_ending};
use crate::tableau::syntax::row::{RowContent, RowParts, StatedWords};
use crate::tableau::syntax::scan::Scan;
use crate::tableau::syntax::sets::starts_sets;

const CLOSING_MARKS: [&str; 7] = ["QED", "qed", "Q.E.D.", "q.e.d.", "∎", "■", "▪"];
const REASON_WORDS: [&str; 3] = [" because ", " since ", " as "];
const HEADINGS: [&str; 5] = ["question", "problem", "task", "ex", "q"];
const WORDS_OF_DOCUMENTS: [&str; 15] = [
    "box", "dia", "diamond", "not", "and", "or", "implies", "iff", "true", "false", "from", "by",
    "at", "open", "global",
];
const CONNECTIVES: [&str; 15] =
    ["¬", "~", "∧", "&", "∨", "→", "->", "↔", "□", "[]", "◇", "<>", "⊥", "⊢", "|-"];

/// `symbols` are the sheet's atoms and modalities.
pub(super) fn is_prose(line: Scan, symbols: &FxHashSet<String>) -> bool {
    let text = line.rest();
    if CLOSING_MARKS.contains(&text.trim_end_matches('!')) || is_decoration(text, symbols) {
        return true;
    }
    if is_plainly_formal(line) {
        return false;
    }
    let mut content = line;
    let is_item = content.eat(&DASHES).is_some();
    let is_numbered = content.line_number().is_some();
    let words = Vec::from_iter(content.rest().split(|c: char| !c.is_alphanumeric() && c != '_'));
    let foreign = words.iter().filter(|word| is_foreign(word, symbols)).count();
    let has_formula = words.iter().any(|&word| !word.is_empty() && symbols.contains(word))
        || CONNECTIVES.iter().any(|connective| text.contains(connective));
    let starts_sentence = words.first().is_some_and(|first| {
        let is_capitalised = first.starts_with(char::is_uppercase) && first.len() > 1;
        is_foreign(first, symbols) && (is_capitalised || foreign > 1)
    });
    match has_formula {
        false => foreign > 0,
        true if is_item || is_numbered => starts_sentence && foreign > 2,
        true => starts_sentence || foreign > 2,
    }
}

/// Whether a line of prose heads another exercise, so that the lines below it are not of the one above.
pub(super) fn is_heading(line: &str) -> bool {
    if CLOSING_MARKS.contains(&line.trim_end_matches('!')) {
        return false;
    }
    let mut words = line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.next().map(str::to_lowercase).is_some_and(|first| {
        HEADINGS.contains(&&*first) || strsim::osa_distance(&first, "exercise") <= 2
    })
}

/// What ends a line that has more: a `QED`, or the reason that is given for a claim about a model.
pub(super) fn closing_remark(line: Scan, symbols: &FxHashSet<String>) -> Option<Span> {
    let text = line.rest();
    let mark = text.rsplit_once([' ', '\t']).filter(|(_, last)| CLOSING_MARKS.contains(last));
    let clause = REASON_WORDS.iter().filter_map(|word| text.find(word)).min();
    let aside = text.strip_suffix(')').and_then(|it| it.rsplit_once(" (")).filter(|(_, inside)| {
        inside.split(' ').any(|word| is_foreign(word, symbols))
            && !CONNECTIVES.iter().any(|connective| inside.contains(connective))
    });
    let reason = clause.or(aside.map(|(before, _)| before.len()));
    let reason = reason.map(|at| text[..at].trim_end_matches(',').len());
    let reason = reason.filter(|&at| ClaimParts::of(line.first(at)).is_some());
    let start = reason.or(mark.map(|(before, _)| before.len() + 1))?;
    Some(Span::new(line.span().start + start as u32, line.span().end))
}

/// A rule across the page, a label such as `2.`, `(b)` or `Q3`, a sign such as a smiley, or `M = ⟨W, R, V⟩`.
fn is_decoration(text: &str, symbols: &FxHashSet<String>) -> bool {
    let is_stroke = text.chars().count() > 1 && text.chars().all(|c| "-–—=_*#~.!: )".contains(c));
    let is_picture =
        text.chars().all(|c| c >= '\u{1f300}' || " ☺✓✔□\u{fe0f}".contains(c)) && text != "□";
    let label = text.trim_matches(['(', ')', '.', '#', ' ']).trim_start_matches('Q');
    let letters = label.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_label = letters.len() <= 1 && letters.chars().all(char::is_alphabetic) && label != text;
    let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
    let is_triple = text.chars().filter(|c| !" ,<>⟨⟩()".contains(*c)).eq("M=WRV".chars());
    is_stroke || is_picture || is_triple || is_number || (is_label && !symbols.contains(label))
}

fn is_plainly_formal(mut line: Scan) -> bool {
    let is_of_header = ["global ", "frame "].iter().any(|word| line.rest().starts_with(word));
    if is_of_header || starts_method(line) || starts_sets(line) || line.rest().contains(" sees ") {
        return true;
    }
    if matches!(ClaimParts::of(line), Some(ClaimParts::InWorlds { value: Some(_), .. })) {
        return true;
    }
    line.eat(&DASHES);
    line.line_number();
    let starts_with_prefix = line.rest().split_once(':').is_some_and(|(prefix, _)| {
        prefix.starts_with(|c: char| c.is_ascii_digit()) && !prefix.contains(' ')
    });
    let is_edge = RowParts::of(line, StatedWords::NONE)
        .is_some_and(|parts| matches!(parts.content, RowContent::Edge(_)));
    let has_bar = line.clone().eat(&BARS).is_some();
    starts_with_prefix || is_edge || has_bar || eat_ending(&mut line).is_some()
}

/// Whether `word` is of a natural language. `xRy`, `w1` and `K_a` are not.
fn is_foreign(word: &str, symbols: &FxHashSet<String>) -> bool {
    let lower = word.to_lowercase();
    let after_first = word.chars().skip(1);
    let is_one_case =
        !after_first.clone().any(char::is_uppercase) || !word.contains(char::is_lowercase);
    let is_rule = || Calculus::ALL.iter().any(|style| style.rules_called(&lower).is_some());
    after_first.count() > 0
        && word.chars().all(char::is_alphabetic)
        && is_one_case
        && !symbols.contains(word)
        && !WORDS_OF_DOCUMENTS.contains(&&*lower)
        && !is_rule()
}
