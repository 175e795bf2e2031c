//! A book's own letters for the modal operators: `operators L for □, M for ◇`.

use std::fmt;
use std::sync::Arc;

use crate::base::unicode::is_subscript;

/// The word that starts their line.
pub(crate) const OPERATORS: &str = "operators";

/// The longest come first, so that `OB` is not read as `O` and `B`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Letters(Option<Arc<[Letter]>>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Letter {
    /// A capital, a word that starts with one, or a symbol.
    pub text: String,
    pub is_box: bool,
    /// It is empty for the bare □.
    pub modality: String,
}

impl Letters {
    pub const NONE: &Letters = &Letters(None);

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(super) fn all(&self) -> &[Letter] {
        self.0.as_deref().unwrap_or_default()
    }

    /// These and the `newer` ones, which replace any with the same text.
    pub(super) fn with(&self, newer: Vec<Letter>) -> Letters {
        let is_kept = |old: &&Letter| newer.iter().all(|new| new.text != old.text);
        let mut all: Vec<Letter> = self.all().iter().filter(is_kept).cloned().collect();
        all.extend(newer);
        all.sort_by_key(|letter| std::cmp::Reverse(letter.text.chars().count()));
        Letters((!all.is_empty()).then(|| all.into()))
    }

    /// Whether `text` is one of them.
    pub fn has(&self, text: &str) -> bool {
        self.all().iter().any(|letter| letter.text == text)
    }

    /// The one that `text` starts with.
    #[inline]
    pub(super) fn at_start_of(&self, text: &str) -> Option<&Letter> {
        let fits = |letter: &&Letter| {
            let is_command = letter.text.starts_with('\\');
            // With a hat, `K` is the dual operator.
            let goes_on = |c: char| c == '\u{302}' || (is_command && c.is_ascii_alphabetic());
            let is_whole = |after: &str| !after.starts_with(goes_on);
            text.strip_prefix(&letter.text).is_some_and(is_whole)
        };
        self.all().iter().find(fits)
    }

    /// How the box or the diamond of `modality` is written with them, ready for its operand.
    pub(super) fn spell(&self, is_box: bool, modality: &str) -> Option<String> {
        let of_kind = || self.all().iter().filter(|letter| letter.is_box == is_box);
        if let Some(letter) = of_kind().find(|letter| letter.modality == modality) {
            let has_words = self.all().iter().any(|letter| letter.text.chars().count() > 1);
            return Some(letter.text.clone() + if has_words { " " } else { "" });
        }
        // A capital in a subscript could start another operator.
        let is_index = |name: &&str| {
            !name.is_empty()
                && name.chars().all(|c| (c.is_lowercase() || c.is_numeric()) && !is_subscript(c))
        };
        of_kind().find_map(|letter| {
            let index = match &*letter.modality {
                "" => Some(modality),
                own => modality.strip_prefix(own).and_then(|rest| rest.strip_prefix('_')),
            };
            Some(format!("{}_{} ", letter.text, index.filter(is_index)?))
        })
    }
}

impl Letter {
    /// The name of its modality, if it has the subscript `index`.
    pub fn modality_with(&self, index: &str) -> String {
        let joint = if self.modality.is_empty() || index.is_empty() { "" } else { "_" };
        [&self.modality, joint, index].concat()
    }
}

/// `L for □, M for ◇`
impl fmt::Display for Letters {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let entry = |letter: &Letter| match (letter.is_box, &*letter.modality) {
            (true, "") => format!("{} for □", letter.text),
            (false, "") => format!("{} for ◇", letter.text),
            (true, name) => format!("{} for [{name}]", letter.text),
            (false, name) => format!("{} for <{name}>", letter.text),
        };
        formatter.write_str(&Vec::from_iter(self.all().iter().map(entry)).join(", "))
    }
}
