//! `V(p) = {w}` gives the worlds of an atom, and `V(w) = {p}` the atoms of a world. `W` tells which.

use rustc_hash::FxHashSet;

use super::DocumentReader;
use super::sets::{WrittenSets, WrittenValue};
use crate::base::text::abbreviated;
use crate::base::{Span, Stop};

impl DocumentReader<'_> {
    /// Fills the `values` of `written`.
    pub(super) fn read_valuation(&mut self, written: &mut WrittenSets) -> Result<(), Stop> {
        let text = &self.transcript.text;
        let names = written.worlds.iter().flat_map(|(_, names)| names);
        let worlds = FxHashSet::from_iter(names.map(|name| &text[name.range()]));
        let is_world = |name: &Span| worlds.contains(&text[name.range()]);
        let is_by_world =
            |(of, members): &(Span, Vec<Span>)| is_world(of) && !members.iter().all(is_world);
        let has_line_by_world = written.valuation.iter().any(is_by_world);
        let has_line_by_atom = written.valuation.iter().any(|(of, _)| !is_world(of));
        for line in std::mem::take(&mut written.valuation) {
            self.budget.tick()?;
            let could_be_either = is_world(&line.0) && !is_by_world(&line);
            let is_of_world = match could_be_either {
                // An empty set says the same either way, but for whether the model has that atom.
                true if line.1.is_empty() => {
                    has_line_by_world
                        || self.reader.forms.atoms.find(&text[line.0.range()]).is_none()
                }
                true => has_line_by_world && !has_line_by_atom,
                // A misspelled world is told by its atoms, so that the error is at its name.
                false => is_world(&line.0) || self.lists_atoms_of_no_atom(&line, is_world),
            };
            let (of, members) = line;
            if could_be_either && !members.is_empty() {
                let name = abbreviated(&text[of.range()], 40);
                let reading =
                    if is_of_world { "the atoms of the world" } else { "the worlds of the atom" };
                self.reader.doubt(of, format!(
                    "`V({name})` could be of an atom or of a world, and is read as {reading} `{name}`; give atoms and worlds different names"
                ));
            }
            let value = if is_of_world {
                let atom = |&name: &Span| Ok((self.reader.atom(text, name)?, name));
                members
                    .iter()
                    .map(atom)
                    .collect::<Result<_, _>>()
                    .map(|atoms| WrittenValue::OfWorld(of, atoms))
            } else {
                self.reader.atom(text, of).map(|atom| WrittenValue::OfAtom(atom, of, members))
            };
            written.values.extend(self.report(value)?);
        }
        Ok(())
    }

    fn lists_atoms_of_no_atom(
        &self,
        (of, members): &(Span, Vec<Span>),
        is_world: impl Fn(&Span) -> bool,
    ) -> bool {
        let is_atom = |name: &Span| {
            self.reader.forms.atoms.find(&self.transcript.text[name.range()]).is_some()
        };
        !is_atom(of) && !members.is_empty() && members.iter().all(|it| is_atom(it) && !is_world(it))
    }
}
