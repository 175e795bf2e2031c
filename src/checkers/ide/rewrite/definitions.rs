//! Edits to the names in a clause's body. They are made last, when it is known which names the
//! edited evidence still uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::{Changes, Editor};
use crate::base::{Edit, Span};
use crate::checkers::problem::Definition;
use crate::checkers::syntax::{TermLexer, TermTokenKind};
use crate::checkers::write::Speller;

/// Which definitions go if the edited evidence does not use them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prune {
    /// Those that were in use before the edits.
    NewlyUnused,
    EveryUnused,
}

impl Editor<'_> {
    /// Adds definitions, `NAME = INDEX` each.
    pub fn define(&mut self, definitions: impl IntoIterator<Item = String>) {
        self.definitions.added.extend(definitions);
    }

    /// Adds the names that `speller` made.
    pub fn define_new_names(&mut self, speller: &Speller) {
        self.define(speller.definitions());
    }

    pub fn redefine(&mut self, number: usize, value: String) {
        self.definitions.values.insert(number, value);
    }

    /// Removes a definition, with its comma, or with the `:-` if it is the only one.
    ///
    /// # Errors
    ///
    /// The clause's body groups its definitions in parentheses.
    pub fn undefine(&mut self, definition: &Definition) -> Result<(), &'static str> {
        let all = &self.problem.definitions;
        let number = all.partition_point(|other| other.span.start < definition.span.start);
        self.definitions.removed.insert(number);
        match self.removals() {
            Some(_) => Ok(()),
            None => Err("remove the parentheses around the definitions first"),
        }
    }

    /// Like [`Editor::finish`], and removes unused definitions. All other edits are in the evidence.
    pub fn finish_pruned(mut self, prune: Prune) -> Vec<Edit> {
        let used = self.names_in_use(prune);
        let definitions = self.problem.definitions.iter().enumerate();
        let unused = definitions.filter(|(_, definition)| !used.contains(&*definition.name));
        self.definitions.removed.extend(unused.map(|(number, _)| number));
        self.definitions
            .added
            .retain(|added| variables(added).next().is_some_and(|name| used.contains(name)));
        self.finish()
    }

    fn names_in_use(&self, prune: Prune) -> FxHashSet<String> {
        let (problem, changes) = (self.problem, &self.definitions);
        let mut values: FxHashMap<&str, &str> = FxHashMap::default();
        for (number, definition) in problem.definitions.iter().enumerate() {
            let new = changes.values.get(&number).map(String::as_str);
            values.insert(&definition.name, new.unwrap_or(self.text(definition.value.span)));
        }
        values.extend(changes.added.iter().filter_map(|added| added.split_once(" = ")));

        let evidence = self.edited(problem.evidence);
        let mut pending: Vec<&str> = variables(&evidence).collect();
        if prune == Prune::NewlyUnused {
            let spare = problem.definitions.iter().filter(|definition| !definition.is_used);
            pending.extend(spare.map(|definition| &*definition.name));
        }
        let mut used = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if let Some(value) = values.remove(name) {
                used.insert(name.to_owned());
                pending.extend(variables(value));
            }
        }
        used
    }

    /// Turns the changes into edits.
    pub(super) fn edit_definitions(&mut self) {
        let removals = self.removals();
        let Changes { added, values, mut removed } = std::mem::take(&mut self.definitions);
        if removals.is_none() {
            removed.clear();
        }
        let all = &self.problem.definitions;
        for (number, value) in values.iter().filter(|(number, _)| !removed.contains(number)) {
            self.respell(all[*number].value.span, value);
        }
        for span in removals.unwrap_or_default() {
            self.replace(span, "");
        }
        if !added.is_empty() {
            let start = if removed.len() == all.len() { " :-\n  " } else { ",\n  " };
            self.insert(self.problem.body_end, format!("{start}{}", added.join(",\n  ")));
        }
    }

    /// The text that goes with the removed definitions, unless that would unbalance parentheses.
    fn removals(&self) -> Option<Vec<Span>> {
        let (all, removed) = (&self.problem.definitions, &self.definitions.removed);
        let spans: Vec<Span> = match (0..all.len()).find(|number| !removed.contains(number)) {
            None if all.is_empty() => Vec::new(),
            None => vec![Span::new(self.problem.evidence.end, self.problem.body_end)],
            Some(first_kept) => {
                let with_comma = |&number: &usize| {
                    if number < first_kept {
                        Span::new(all[number].span.start, all[number + 1].span.start)
                    } else {
                        Span::new(all[number - 1].span.end, all[number].span.end)
                    }
                };
                removed.iter().map(with_comma).collect()
            }
        };
        let is_balanced = |&span: &Span| {
            let code = self.code(span);
            code.matches('(').count() == code.matches(')').count()
        };
        spans.iter().all(is_balanced).then_some(spans)
    }
}

fn variables(text: &str) -> impl Iterator<Item = &str> {
    let tokens = TermLexer::new(text, 0).filter(|token| token.kind == TermTokenKind::Variable);
    tokens.map(|token| &text[token.span.range()])
}
