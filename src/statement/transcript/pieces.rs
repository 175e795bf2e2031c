//! What a command or a short group prints, where that is one name or one symbol.

use super::printed::Printed;
use super::typography;
use crate::modal::Logic;
use crate::statement::latex::{self, Font, Typesetting};
use crate::statement::lexer::is_name_part;
use crate::statement::token::{Kind, Token};

/// A longer or deeper group is not looked at as a whole. That keeps the work linear.
const LONGEST_GROUP: usize = 120;
const DEEPEST_GROUP: usize = 6;

/// Whether a space must stand between `before` and `next`, if one of them is apart.
pub(super) fn would_merge(before: &str, next: &str) -> bool {
    before.ends_with(|c| is_name_part(c) && c != '_') && next.starts_with(char::is_alphanumeric)
}

/// What the start of `rest` prints, if that is not just itself. `before` is the transcript so far.
pub(super) fn piece(before: &str, rest: &str, depth: usize) -> Option<Printed> {
    match rest.as_bytes() {
        [b'\\', ..] => {
            let printed = command(rest, depth)?;
            Some(logic_and_turnstile(before, &printed, rest).unwrap_or(printed))
        }
        [b'_', b'{', ..] => subscript(before, rest, depth),
        [b'^', b'{' | b'\\', ..] => {
            let raised = argument(&rest[1..], depth)?;
            let is_primes = !raised.text.is_empty() && raised.text.chars().all(|c| c == '\'');
            is_primes.then(|| raised.after(1))
        }
        _ => typography::typed(before, rest),
    }
}

fn command(text: &str, depth: usize) -> Option<Printed> {
    let name = latex::command(text);
    let (length, after) = (1 + name.len(), &text[1 + name.len()..]);
    if name.is_empty() {
        return control_symbol(after);
    } else if let Some(symbol) = latex::symbol(name) {
        return Some(Printed::new(symbol, length));
    } else if let Some(letter) = latex::letter(name) {
        return Some(Printed::apart(letter, length));
    } else if name == "prime" {
        return Some(Printed::new("'", length));
    } else if name == "not" {
        let symbol = argument(after, depth)?;
        return Some(Printed::new(latex::struck_out(&symbol.text)?, length + symbol.length));
    }
    match latex::typesetting(name)? {
        Typesetting::Space => Some(Printed::new(" ", length)),
        // `\left.` is a bracket that is not printed.
        Typesetting::Nothing if matches!(name, "left" | "right") && after.starts_with('.') => {
            Some(Printed::apart("", length + 1))
        }
        Typesetting::Nothing => Some(Printed::apart("", length)),
        Typesetting::SwitchesFont(font) => {
            let blanks = after.len() - after.trim_start_matches(' ').len();
            Some(Printed { font, ..Printed::apart("", length + blanks) })
        }
        Typesetting::HidesArgument => Some(Printed::new(" ", length + raw_argument(after)?.1)),
        Typesetting::Hat => {
            let mut under = argument(after, depth).filter(Printed::is_single)?;
            under.text.insert(under.text.chars().next()?.len_utf8(), '\u{302}');
            Some(under.after(length))
        }
        Typesetting::Wraps | Typesetting::Colours | Typesetting::SetsFont(_) => {
            let (length, font) = wrapper(text)?;
            let mut inside = argument(&text[length..], depth)?;
            if name.starts_with("text") || name == "mbox" {
                inside.text = as_one_name(&inside).unwrap_or(inside.text);
            }
            if font != Font::Usual {
                inside.font = font;
            }
            inside.is_single().then(|| inside.after(length))
        }
    }
}

/// `⊢_{KT}` for `\mathbf{KT} \vdash` at the start of a statement. `name` is what `rest` starts with.
fn logic_and_turnstile(before: &str, name: &Printed, rest: &str) -> Option<Printed> {
    let (written, after) = rest.split_at(name.length);
    let is_first = || before.trim_end().chars().next_back().is_none_or(|last| last == ':');
    let is_logic = matches!(name.font, Font::Bold | Font::Sans)
        && name.text.starts_with(char::is_uppercase)
        && name.text.parse::<Logic>().is_ok();
    if !is_logic || !is_first() {
        return None;
    }
    let turnstile = argument(after, 0).filter(|it| it.text == "⊢")?;
    // An author who has bold atoms would use this one again.
    let conclusion = &after[turnstile.length..];
    let is_alone = !conclusion.starts_with('_') && !conclusion.contains(written);
    is_alone.then(|| Printed::new(&format!("⊢_{{{}}}", name.text), name.length + turnstile.length))
}

/// A backslash, and then the character that `after` starts with.
fn control_symbol(after: &str) -> Option<Printed> {
    match after.chars().next()? {
        ',' | ';' | ':' | '!' | '>' | ' ' => Some(Printed::new(" ", 2)),
        '&' | '_' => Some(Printed::new(&after[..1], 2)),
        // A line break may say how much space follows, as in `\\[2mm]`.
        '\\' => {
            let rest = after[1..].strip_prefix('[').unwrap_or_default();
            let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c));
            let has_space =
                ["mm]", "cm]", "pt]", "em]", "ex]"].iter().any(|it| unit.starts_with(it));
            let space = if has_space { rest.len() - unit.len() + "[mm]".len() } else { 0 };
            Some(Printed::new(" ", 2 + space))
        }
        _ => None,
    }
}

/// The length and the font of a command that prints its argument, up to that argument.
pub(super) fn wrapper(text: &str) -> Option<(usize, Font)> {
    let length = 1 + latex::command(text).len();
    let (length, font) = match latex::typesetting(latex::command(text))? {
        Typesetting::Wraps => (length + usize::from(text[length..].starts_with('*')), Font::Usual),
        Typesetting::Colours => (length + raw_argument(&text[length..])?.1, Font::Usual),
        Typesetting::SetsFont(font) => (length, font),
        _ => return None,
    };
    Some((text.len() - text[length..].trim_start_matches(' ').len(), font))
}

/// `it_rains` for the words of `\text{it rains}`, unless one of them is an operator.
fn as_one_name(words: &Printed) -> Option<String> {
    let is_word = |token: Token| {
        token.text.chars().all(char::is_alphabetic)
            && token.kind == Kind::Name
            && token.prefix_word().is_none()
            && token.infix_word().is_none()
    };
    let is_phrase = !words.is_single() && words.tokens().all(is_word);
    is_phrase.then(|| Vec::from_iter(words.text.split_whitespace()).join("_"))
}

/// `_1` for `_{1}`. After a capital or a symbol, the braces say where a modality ends, and stay.
fn subscript(before: &str, rest: &str, depth: usize) -> Option<Printed> {
    let lowered = group(&rest[1..], depth)?;
    let name = lowered.text.trim();
    let is_of_name = before.ends_with(char::is_lowercase)
        || (before.ends_with(char::is_uppercase) && name.bytes().all(|it| it.is_ascii_digit()));
    let is_word = !name.is_empty() && name.chars().all(char::is_alphanumeric);
    (is_of_name && is_word).then(|| Printed::apart(&format!("_{name}"), 1 + lowered.length))
}

/// A command's argument: a group, or else one command or character.
fn argument(text: &str, depth: usize) -> Option<Printed> {
    let rest = text.trim_start_matches(' ');
    let first = rest.chars().next().filter(|_| depth < DEEPEST_GROUP)?;
    let printed = match first {
        '{' => group(rest, depth)?,
        '\\' => command(rest, depth + 1)?,
        _ => Printed::new(&rest[..first.len_utf8()], first.len_utf8()),
    };
    Some(printed.after(text.len() - rest.len()))
}

/// The text between the braces that `text` starts with, and the length of all.
pub(super) fn raw_argument(text: &str) -> Option<(&str, usize)> {
    let inside = text.trim_start_matches(['*', ' ']).strip_prefix('{')?;
    let is_end = |byte| matches!(byte, b'}' | b'\n' | b'\r');
    let end = inside.bytes().take(LONGEST_GROUP).position(is_end)?;
    inside[end..].starts_with('}').then(|| (&inside[..end], text.len() - inside.len() + end + 1))
}

/// What the group that `text` starts with prints, if it is short and lies on one line.
pub(super) fn group(text: &str, depth: usize) -> Option<Printed> {
    let mut rest = text.strip_prefix('{').filter(|_| depth < DEEPEST_GROUP)?;
    let (mut whole, mut was_apart) = (Printed::apart("", 0), false);
    while text.len() - rest.len() < LONGEST_GROUP {
        let first = rest.chars().next()?;
        let next = match first {
            '}' => return Some(Printed { length: text.len() - rest.len() + 1, ..whole }),
            '\n' | '\r' | '%' | '#' => return None,
            '$' => Printed::apart("", 1),
            '{' => {
                let inner = group(rest, depth + 1)?;
                let is_kept = whole.text.ends_with(['_', '^']) || !inner.is_single();
                if is_kept {
                    Printed::new(&format!("{{{}}}", inner.text), inner.length)
                } else {
                    inner
                }
            }
            '\\' if rest[1..].starts_with(['{', '}']) => Printed::new(&rest[..2], 2),
            _ => piece(&whole.text, rest, depth + 1)
                .unwrap_or_else(|| Printed::new(&rest[..first.len_utf8()], first.len_utf8())),
        };
        if (was_apart || next.is_apart) && would_merge(&whole.text, &next.text) {
            whole.text.push(' ');
        }
        if whole.font == Font::Usual {
            whole.font = next.font;
        }
        whole.text += &next.text;
        (rest, was_apart) = (&rest[next.length..], next.is_apart);
    }
    None
}
