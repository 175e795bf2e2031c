//! How a verdict spells operators and names. No name can pass for a part of a statement.

use std::borrow::Cow;

/// A symbol of a statement. A modality goes by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator<'a> {
    Constant(bool),
    Not,
    Box(&'a str),
    Dia(&'a str),
    And,
    Or,
    Implies,
    Iff,
    Turnstile,
}

pub(crate) trait Spelling: Copy {
    /// A formula can follow the spelling of a prefix at once.
    fn spell(self, operator: Operator) -> Cow<'static, str>;

    fn write_atom(self, text: &mut String, name: &str);
}

/// The spelling of verdicts. Its function says whether a name can be typed as an atom. Any other
/// name is quoted, and so is one that holds a symbol, whatever the function says.
#[derive(Clone, Copy)]
pub(crate) struct Canonical(pub fn(&str) -> bool);

/// Whether `c` has a meaning of its own in a verdict.
fn is_symbol(c: char) -> bool {
    c.is_whitespace() || c.is_control() || "⊤⊥¬□◇∧∨→↔⊢⊨⊭()[]<>‹›{},;…\\".contains(c)
}

/// The name of a modality or a world, with each symbol in it spelled out.
pub(super) fn escaped(name: &str) -> String {
    spelled_out(name, is_symbol)
}

/// `name` between `‹` and `›`.
pub(super) fn quoted(name: &str) -> String {
    format!("‹{}›", spelled_out(name, |c| "›□◇\\".contains(c) || c.is_control()))
}

fn spelled_out(name: &str, is_unsafe: fn(char) -> bool) -> String {
    let spell = |c: char| if is_unsafe(c) { c.escape_unicode().to_string() } else { c.into() };
    name.chars().map(spell).collect()
}

impl Spelling for Canonical {
    fn spell(self, operator: Operator) -> Cow<'static, str> {
        Cow::Borrowed(match operator {
            Operator::Constant(true) => "⊤",
            Operator::Constant(false) => "⊥",
            Operator::Not => "¬",
            Operator::Box("") => "□",
            Operator::Dia("") => "◇",
            Operator::Box(name) => return format!("[{}]", escaped(name)).into(),
            Operator::Dia(name) => return format!("<{}>", escaped(name)).into(),
            Operator::And => "∧",
            Operator::Or => "∨",
            Operator::Implies => "→",
            Operator::Iff => "↔",
            Operator::Turnstile => "⊢",
        })
    }

    fn write_atom(self, text: &mut String, name: &str) {
        // Straight after a box, these would pass for its subscript.
        if name.starts_with('_') && text.ends_with(['□', '◇', ']', '>']) {
            text.push(' ');
        }
        let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let could_mislead = !is_word && (name.contains(is_symbol) || name.starts_with('+'));
        if name.is_empty() || could_mislead || !self.0(name) {
            return text.push_str(&quoted(name));
        }
        // A name can have a hyphen only after `++`, as in Checkers' language.
        text.extend([if name.contains('-') { "++" } else { "" }, name]);
    }
}
