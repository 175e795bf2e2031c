//! The line `operators …` that a text seems to need, by what books mean by its capitals.

use crate::base::{Detail, Edit};
use crate::statement::letters::OPERATORS;
use crate::statement::reader::Reader;

/// The letters that belong together, and what each stands for. Of two families with one letter,
/// the earlier has it, unless only the later has further letters in the text.
const FAMILIES: [&[(char, &str)]; 6] = [
    &[('L', "□"), ('M', "◇")],
    &[('K', "□"), ('M', "◇")],
    &[('O', "□"), ('P', "◇")],
    &[('G', "[F]"), ('F', "<F>"), ('H', "[P]"), ('P', "<P>")],
    &[('B', "□")],
    &[('N', "□")],
];

/// Where a line can stand above the text that is being read.
#[derive(Clone, Copy)]
pub(crate) struct PlaceAbove {
    pub offset: u32,
    pub line_end: &'static str,
}

impl Reader {
    /// Adds to `detail` how to make operators of the `used` capitals. `has_bare_box` says whether
    /// the text has `□` or `◇` beside them, which then is another modality.
    pub(in crate::statement) fn offer_letters(
        &self,
        mut detail: Detail,
        used: &str,
        has_bare_box: bool,
    ) -> Detail {
        let is_atom = |letter: char| self.forms.atoms.find(&letter.to_string()).is_some();
        let count =
            |family: &[(char, &str)]| family.iter().filter(|it| used.contains(it.0)).count();
        let mut families = FAMILIES;
        families.sort_by_key(|family| std::cmp::Reverse(count(family)));
        let (mut entries, mut taken, mut is_bare_taken) = (Vec::new(), String::new(), has_bare_box);
        for family in families {
            if family.iter().all(|it| !used.contains(it.0) || taken.contains(it.0)) {
                continue;
            }
            let (name, is_bare) = family[0];
            for &(letter, operator) in family {
                if taken.contains(letter) || (!used.contains(letter) && is_atom(letter)) {
                    continue;
                }
                taken.push(letter);
                entries.push(match operator {
                    "□" if is_bare_taken => format!("{letter} for [{name}]"),
                    "◇" if is_bare_taken => format!("{letter} for <{name}>"),
                    _ => format!("{letter} for {operator}"),
                });
            }
            is_bare_taken |= is_bare == "□";
        }
        if entries.is_empty() {
            return detail;
        }
        let line = format!("{OPERATORS} {}", entries.join(", "));
        detail.message += &format!(
            "\nfor a book's own letters, a document takes the line `{line}` above, and the command line `--{OPERATORS}`"
        );
        match self.place_above {
            Some(PlaceAbove { offset, line_end }) => {
                detail.fix(format!("Add `{line}`"), [Edit::insert(offset, line + line_end)])
            }
            None => detail,
        }
    }
}
