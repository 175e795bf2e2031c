//! Completion: the next steps of a proof, words and templates.

use crate::base::{Edit, Span};

pub(crate) struct Completions {
    /// The text that each item replaces. It is on the cursor's line, and touches the cursor.
    pub span: Span,
    /// The best first.
    pub items: Vec<Item>,
    /// Whether there are more than were listed.
    pub is_partial: bool,
    /// Whether the later lines of an item have their final indentation. Otherwise an editor may
    /// add that of the cursor's line.
    pub is_indented: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    /// A move that closes its branch.
    Closing,
    /// After this or a closing move, completion opens again.
    Move,
    Word,
    Name,
    Template,
}

pub(crate) struct Item {
    pub kind: ItemKind,
    pub label: String,
    pub detail: String,
    /// What typing is matched against.
    pub filter: String,
    /// The text to insert, split where the cursor should stop: every second piece is a stop.
    pub pieces: Vec<String>,
    /// Names and entries that the text needs.
    pub more_edits: Vec<Edit>,
}

impl Item {
    pub fn word(kind: ItemKind, text: &str, detail: String) -> Item {
        Item {
            kind,
            label: text.to_owned(),
            detail,
            filter: text.to_owned(),
            pieces: vec![text.to_owned()],
            more_edits: Vec::new(),
        }
    }
}

pub(crate) const MOST_ITEMS: usize = 100;
