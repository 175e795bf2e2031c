//! Makes a user's names into identifiers, and a user's text into comments.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::printable;

/// The keywords of Coq 8.16 and later, and the names that an exported theorem relies on.
const RESERVED: &str = "_ as at by cofix discriminated else end exists exists2 fix for forall fun if IF in \
    is lazymatch let match mod multimatch of return then using where with Axiom CoFixpoint Definition \
    Eval Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable \
    Modalcert True False true false cons nil";

const LONGEST: usize = 100;

/// The identifiers of one scope. No two are the same.
pub(super) struct Identifiers {
    taken: FxHashSet<String>,
    /// By stem, the last number that was put after it.
    numbers: FxHashMap<String, usize>,
    allows_letters_beyond_ascii: bool,
}

impl Identifiers {
    pub fn for_coq() -> Identifiers {
        let taken = RESERVED.split(' ').map(str::to_owned).collect();
        Identifiers { taken, numbers: FxHashMap::default(), allows_letters_beyond_ascii: true }
    }

    pub fn in_ascii() -> Identifiers {
        Identifiers { allows_letters_beyond_ascii: false, ..Identifiers::for_coq() }
    }

    /// A name that is an identifier already keeps it, even if an earlier one would be changed to it.
    pub fn all(&mut self, names: impl Iterator<Item = impl AsRef<str>>) -> Vec<String> {
        let names: Vec<String> = names.map(|name| name.as_ref().to_owned()).collect();
        let keeps = |name: &String| self.stem(name) == *name && self.taken.insert(name.clone());
        let is_kept: Vec<bool> = names.iter().map(keeps).collect();
        let choose =
            |(name, is_kept): (String, bool)| if is_kept { name } else { self.fresh(&name) };
        names.into_iter().zip(is_kept).map(choose).collect()
    }

    pub fn fresh(&mut self, name: &str) -> String {
        let stem = self.stem(name);
        let number = self.numbers.entry(stem.clone()).or_default();
        let mut identifier = stem.clone();
        while !self.taken.insert(identifier.clone()) {
            *number += 1;
            identifier = format!("{stem}_{number}");
        }
        identifier
    }

    fn stem(&self, name: &str) -> String {
        let mut stem = String::new();
        for c in name.chars().take(LONGEST) {
            // Every version of Coq takes these for letters.
            let is_usual =
                matches!(c, 'α'..='ω' | 'Α'..='Ω' | 'À'..='ÿ' | '₀'..='₉') && c.is_alphanumeric();
            if c.is_ascii_alphanumeric()
                || matches!(c, '_' | '\'')
                || (is_usual && self.allows_letters_beyond_ascii)
            {
                stem.push(c);
            } else if c.is_alphanumeric() {
                let _ = write!(stem, "u{:x}", u32::from(c));
            } else if !stem.ends_with('_') {
                stem.push('_');
            }
        }
        if !stem.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            stem.insert(0, '_');
        }
        stem
    }
}

/// A line with `text` as a comment. Coq looks for comments and strings inside a comment.
pub(super) fn comment(text: &str) -> String {
    let text = printable(text).replace("(*", "( *").replace("*)", "* )").replace('"', "''");
    format!("(* {text} *)\n")
}
