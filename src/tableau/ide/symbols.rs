//! The commands that stand for symbols, for those whose keyboard has none.

/// Each symbol, and its commands without their backslash.
pub(super) const SYMBOLS: [(&str, &[&str]); 14] = [
    ("□", &["box", "Box", "square"]),
    ("◇", &["dia", "Diamond", "diamond", "lozenge"]),
    ("→", &["to", "implies", "rightarrow"]),
    ("¬", &["not", "neg", "lnot"]),
    ("∧", &["and", "land", "wedge"]),
    ("∨", &["or", "lor", "vee"]),
    ("↔", &["iff", "leftrightarrow"]),
    ("⊢", &["vdash", "entails"]),
    ("⊨", &["models", "vDash"]),
    ("⊭", &["nmodels", "nvDash"]),
    ("∅", &["emptyset", "empty", "varnothing"]),
    ("⊤", &["top"]),
    ("⊥", &["bot"]),
    ("×", &["times", "close"]),
];

pub(super) fn symbol_for(command: &str) -> Option<&'static str> {
    SYMBOLS.iter().find(|(_, commands)| commands.contains(&command)).map(|&(symbol, _)| symbol)
}
