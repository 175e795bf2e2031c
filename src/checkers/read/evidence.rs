//! Reads the arguments of the four evidence constructors.

use super::index::IndexReader;
use super::reader::ClauseReader;
use crate::base::text::closest;
use crate::base::{Code, Detail, Edit, Span};
use crate::checkers::problem::{
    Entry, EntryList, Format, Given, Index, Pairing, Problem, WrittenIndex,
};
use crate::checkers::syntax::{Application, PrologTerm, TermTokenKind, Word};

impl<'t> ClauseReader<'t> {
    pub(super) fn evidence_head(&mut self, term: PrologTerm<'t>) -> Option<Application<'t>> {
        let words = Format::ALL.map(Format::constructor);
        let name = term.application().map(|application| self.tree.name(application.head));
        let known = words.map(Word::text);
        if let Some(name) = name.filter(|name| closest(name, known).is_none()) {
            if name.ends_with("cert") {
                self.unsupported(term, None);
                return None;
            }
            if let Some(missing) = self.load().missing.clone() {
                self.error(term, missing.code, missing.span, || missing.message);
                return None;
            }
        }
        self.constructor(term, "evidence", &words)
    }

    /// An argument that is the checker's own state, and so starts the same in every certificate.
    fn initial_state(&mut self, term: PrologTerm<'t>, value: &str) {
        let list = term.list();
        let is_right = match (value, &list.elements[..], list.tail) {
            ("[]", [], None) => true,
            ("[eind]", [only], None) => only.bare().text() == "eind",
            _ => term.bare().text() == value || term.is(TermTokenKind::Hole),
        };
        if !is_right {
            self.error(term, Code::UnexpectedTerm, term.span(), || {
                Detail::new(format!(
                    "this argument is the checker's starting state, and must be `{value}`"
                ))
                .fix(format!("Replace with `{value}`"), [Edit::replace(term.span(), value)])
            });
        }
    }
}

impl<'t> IndexReader<'_, 't> {
    pub(super) fn evidence(&mut self, arguments: &[PrologTerm<'t>], earlier: Option<&Problem>) {
        let parameters = self.problem.format().constructor().parameters();
        if arguments.len() != parameters.len() {
            // The arity has been reported, and the arguments may be out of place.
            self.reader.muted = self.problem.evidence;
        }
        for (&term, &parameter) in arguments.iter().zip(parameters) {
            match parameter {
                "TREE" => {
                    let tree = self.tree(term, earlier);
                    if let Some(own) = self.problem.given.tree_mut() {
                        *own = tree;
                    }
                }
                "CLOSURES" => self.entries(term, Pairing::Literals),
                "BOXINFOS" => self.entries(term, Pairing::World),
                "INIT-MAP" => self.map(term, Word::InitMap, Pairing::Literals),
                "DIABOX-MAP" => self.map(term, Word::DiaboxMap, Pairing::World),
                "AXIOM-MAP" => self.map(term, Word::AxiomMap, Pairing::Instance),
                "BOUND" => self.bound(term),
                "STATE" => self.state(term),
                value => self.reader.initial_state(term, value),
            }
        }
    }

    fn map(&mut self, term: PrologTerm<'t>, word: Word, pairing: Pairing) {
        if let Some(&list) = self
            .reader
            .constructor(term, "this map", &[word])
            .as_ref()
            .and_then(|map| map.arguments.first())
        {
            self.entries(list, pairing);
        }
    }

    fn entries(&mut self, list: PrologTerm<'t>, pairing: Pairing) {
        let (elements, more) = self.reader.list(list, "entries");
        let mut entries = Vec::with_capacity(elements.len());
        for element in elements {
            let word = self.problem.format().entry(pairing);
            let Some(application) =
                self.reader.constructor(element, "an entry of this list", &[word])
            else {
                continue;
            };
            let span = element.span();
            match application.arguments[..] {
                [axiom, worlds] if pairing == Pairing::Instance => {
                    self.instances(span, axiom, worlds, &mut entries)
                }
                [_, _, _, ..] => {}
                ref pair => entries.push(Entry {
                    span,
                    first: self.read_or(pair.first(), span.end),
                    second: self.read_or(pair.get(1), span.end),
                }),
            }
        }
        if let Some(lists) = self.problem.given.lists_mut() {
            lists[pairing as usize] = EntryList { span: list.span(), entries, more };
        }
    }

    /// The instances that an `axiom-entry` lists: one, or two for `modal S (modal T _)`.
    fn instances(
        &mut self,
        span: Span,
        name: PrologTerm<'t>,
        list: PrologTerm<'t>,
        entries: &mut Vec<Entry>,
    ) {
        let (mut axioms, mut rest) = (Vec::new(), name);
        while let Some((axiom, inner)) = self.modal(rest) {
            axioms.push(self.read(axiom));
            rest = inner;
        }
        let last = self.read(rest);
        if axioms.is_empty() {
            axioms.push(last);
        } else {
            self.problem.loose_indexes.push(last);
        }
        if let ([first], true) = (&axioms[..], list.is(TermTokenKind::Hole)) {
            return entries.push(Entry { span, first: *first, second: self.read(list) });
        }
        let written: Vec<WrittenIndex> = self
            .reader
            .whole_list(list, "worlds")
            .into_iter()
            .map(|world| self.read(world))
            .collect();
        let worlds: Vec<Index> = written.iter().map(|world| world.index).collect();
        match (&axioms[..], &worlds[..]) {
            (&[first], _) => {
                let instance = self.problem.indexes.instance(first.index, &worlds);
                entries.push(Entry { span, first, second: WrittenIndex::at(instance, list.span()) });
            }
            (&[outer, inner], &[a, b, c]) => {
                for (first, worlds) in [(outer, &[a, b][..]), (inner, &[b, a, c])] {
                    let instance = self.problem.indexes.instance(first.index, worlds);
                    entries.push(Entry { span, first, second: WrittenIndex::absent(instance, list.span().start) });
                }
                self.problem.loose_indexes.extend(written);
            }
            _ => self.reader.error(name, Code::WrongArity, span, || {
                "an entry for several axioms has two of them and three worlds: `axiom-entry (modal S (modal T _)) [A, B, C]`"
            }),
        }
    }

    fn bound(&mut self, whole: PrologTerm<'t>) {
        let (mut count, mut term) = (0, whole);
        // `_` puts no cap on the proof.
        while !term.is(TermTokenKind::Hole) {
            let Some(number) = self.reader.constructor(term, "a bound", &[Word::Snum, Word::Znum])
            else {
                return;
            };
            match number.arguments.first() {
                Some(&less) => (count, term) = (count + 1, less),
                None => {
                    if let Given::Labelled(labelled) = &mut self.problem.given {
                        labelled.bound = Some((count, whole.span()));
                    }
                    return;
                }
            }
        }
    }

    fn state(&mut self, term: PrologTerm<'t>) {
        let Some(state) = self.reader.constructor(term, "a state", &[Word::State]) else { return };
        let [axioms, worlds, last] = state.arguments[..] else { return };
        let mut state_axioms = None;
        if !axioms.is(TermTokenKind::Hole) {
            let names: Vec<WrittenIndex> = self
                .reader
                .whole_list(axioms, "axiom names")
                .into_iter()
                .map(|name| self.read(name))
                .collect();
            state_axioms = Some((names.iter().map(|name| name.index).collect(), axioms.span()));
            self.problem.loose_indexes.extend(names);
        }
        let (bindings, hole) = self.reader.list(worlds, "worlds");
        if let Given::Labelled(labelled) = &mut self.problem.given {
            labelled.state_axioms = state_axioms;
            labelled.unbound_root = (bindings.is_empty() && hole.is_none()).then(|| worlds.span());
        }
        for binding in bindings {
            let Some(entry) =
                self.reader.constructor(binding, "a world's entry", &[Word::EigenEntry])
            else {
                continue;
            };
            for (&term, value) in entry.arguments.iter().zip(Word::EigenEntry.parameters()) {
                self.reader.initial_state(term, value);
            }
        }
        self.reader.initial_state(last, "[]");
    }
}
