//! Reads indexes and their names. A name is resolved once and never expanded.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::reader::ClauseReader;
use super::reuse::EarlierIndexes;
use crate::base::text::{abbreviated, closest};
use crate::base::{Code, Detail};
use crate::checkers::problem::{
    Definition, Index, IndexShape, Indexes, Meaning, Problem, WrittenIndex,
};
use crate::checkers::syntax::{
    Application, Element, PrologTerm, TermTokenKind, TermView, TokenSymbol, Tree, Word,
};

/// The index that each token and bracket group was read as, so that a repeated one is read once.
pub(super) struct ReadIndexes {
    /// By group and by symbol: the number of the problem that read it, and its index there.
    groups: Vec<(u32, u32)>,
    symbols: Vec<(u32, u32)>,
    problem: u32,
}

impl ReadIndexes {
    pub fn new(tree: &Tree) -> ReadIndexes {
        let (groups, symbols) =
            (vec![(0, 0); tree.group_count()], vec![(0, 0); tree.symbol_count()]);
        ReadIndexes { groups, symbols, problem: 0 }
    }

    #[inline]
    fn slot(&mut self, element: Element) -> Option<&mut (u32, u32)> {
        match element.group() {
            Some(group) => self.groups.get_mut(group.0 as usize),
            None => self.symbols.get_mut(element.symbol()?.0 as usize),
        }
    }

    #[inline]
    fn get(&mut self, term: PrologTerm) -> Option<Index> {
        let (problem, index) = *self.slot(term.element()?)?;
        (problem == self.problem).then_some(Index(index))
    }

    fn set(&mut self, element: Element, index: Index) {
        let problem = self.problem;
        if let Some(slot) = self.slot(element) {
            *slot = (problem, index.0);
        }
    }
}

pub(super) struct IndexReader<'r, 't> {
    pub reader: &'r mut ClauseReader<'t>,
    pub problem: &'r mut Problem,
    memo: &'r mut ReadIndexes,
    earlier: Option<EarlierIndexes<'r>>,
    axioms: FxHashMap<TokenSymbol, usize>,
    /// The place of each name in `problem.definitions` and in `values`.
    names: FxHashMap<TokenSymbol, usize>,
    values: Vec<DefinitionState<'t>>,
    tasks: Vec<IndexTask<'t>>,
    results: Vec<Index>,
}

enum DefinitionState<'t> {
    Unread(PrologTerm<'t>),
    Reading,
    Read,
}

enum IndexTask<'t> {
    Read(PrologTerm<'t>),
    /// Builds on the last results. For `new-ind`, the numbers are of its worlds and of its own.
    Build(Word, usize, u32),
    /// Remembers the last result for this element, unless there are now more flaws than this.
    Remember(Element, usize),
    Define(usize, PrologTerm<'t>),
}

impl<'r, 't> IndexReader<'r, 't> {
    pub fn new(
        reader: &'r mut ClauseReader<'t>,
        memo: &'r mut ReadIndexes,
        problem: &'r mut Problem,
        axioms: FxHashMap<TokenSymbol, usize>,
        body: Option<PrologTerm<'t>>,
        earlier: Option<&'r Problem>,
    ) -> Self {
        memo.problem += 1;
        let (names, values, tasks, results) = Default::default();
        let mut this = IndexReader {
            reader,
            problem,
            memo,
            earlier: None,
            axioms,
            names,
            values,
            tasks,
            results,
        };
        for number in 0..this.problem.axioms.len() {
            let written =
                WrittenIndex::at(this.problem.indexes.axiom(number), this.problem.axioms[number].0);
            this.problem.loose_indexes.push(written);
        }
        let mut goals = Vec::from_iter(body);
        while let Some(goal) = goals.pop() {
            match goal.bare().view() {
                TermView::Infix { left, operator, right, .. }
                    if this.reader.tree.kind(operator) == TermTokenKind::Comma =>
                {
                    goals.extend([right, left])
                }
                _ => this.declare(goal),
            }
        }
        let groups = this.reader.tree.group_count();
        this.earlier =
            earlier.and_then(|earlier| EarlierIndexes::of(earlier, this.problem, groups));
        this
    }

    fn declare(&mut self, goal: PrologTerm<'t>) {
        let tree = self.reader.tree;
        let sides = match goal.bare().view() {
            TermView::Infix { left, operator, right, .. }
                if tree.kind(operator) == TermTokenKind::Equals =>
            {
                vec![(left, right), (right, left)]
            }
            _ => Vec::new(),
        };
        let named = sides.into_iter().find_map(|(name, value)| {
            Some((name.token().filter(|_| name.is(TermTokenKind::Variable))?, name, value))
        });
        let Some((symbol, name, value)) = named else {
            return self.reader.expected(
                goal,
                "a definition such as `W = rind eind`, whose name starts with a capital",
            );
        };
        if let Some(&first) = self.names.get(&symbol) {
            let first = self.problem.definitions[first].name_span;
            return self.reader.error(name, Code::DuplicateName, name.span(), || {
                Detail::new(format!("`{}` is defined twice", abbreviated(name.text(), 40)))
                    .related(first, "the first definition")
            });
        }
        self.names.insert(symbol, self.values.len());
        self.values.push(DefinitionState::Unread(value));
        self.problem.definitions.push(Definition {
            name: tree.name(symbol).clone(),
            name_span: name.bare().span(),
            value: WrittenIndex::at(Index::UNREADABLE, value.span()),
            span: goal.span(),
            is_used: false,
        });
    }

    /// Reads the definitions that the evidence did not use.
    pub fn finish(mut self) {
        for (definition, value) in self.problem.definitions.iter_mut().zip(&self.values) {
            definition.is_used = matches!(value, DefinitionState::Read);
        }
        for number in 0..self.values.len() {
            self.start_definition(number);
            self.run();
        }
        if self.problem.indexes.has_faulty() {
            self.blame_parts();
        }
        let Problem { definitions, indexes, names, .. } = self.problem;
        let compound = definitions.iter().rev().filter(|d| indexes.word(d.value.index).is_none());
        names.extend(compound.map(|definition| (definition.value.index, definition.name.clone())));
    }

    #[inline]
    pub fn read(&mut self, term: PrologTerm<'t>) -> WrittenIndex {
        WrittenIndex { index: self.index(term), span: term.span(), source: term.element() }
    }

    #[inline]
    pub fn index(&mut self, term: PrologTerm<'t>) -> Index {
        let earlier =
            self.earlier.as_mut().and_then(|it| it.intern(term, &mut self.problem.indexes));
        earlier.or_else(|| self.memo.get(term)).unwrap_or_else(|| {
            self.tasks.push(IndexTask::Read(term));
            self.run()
        })
    }

    /// Notes, for each index that names nothing, which part of its text is at fault.
    fn blame_parts(&mut self) {
        let (indexes, tree) = (&self.problem.indexes, self.reader.tree);
        let has_faulty_part = |written: &WrittenIndex| matches!(indexes.meaning(written.index), Meaning::Nothing { culprit } if culprit != written.index);
        let mut faulty: Vec<WrittenIndex> =
            self.problem.written_indexes().filter(has_faulty_part).collect();
        faulty.sort_by_key(|written| written.span);
        let spans: Vec<_> = faulty.iter().map(|written| written.span).collect();
        let found = if spans.is_empty() { Vec::new() } else { tree.terms_at(&spans) };
        for (written, term) in faulty.into_iter().zip(found) {
            let is_faulty = |&(_, part): &(PrologTerm, Index)| {
                indexes.meaning(part) == indexes.meaning(written.index)
            };
            let inwards = |&(term, index): &(PrologTerm<'t>, Index)| {
                index_parts(term, index, indexes).into_iter().find(is_faulty)
            };
            let innermost =
                std::iter::successors(term.map(|term| (term, written.index)), inwards).last();
            self.problem
                .culprits
                .extend(innermost.map(|(part, _)| (written.span.start, part.span())));
        }
    }

    /// Reads an argument that a half-written term may lack.
    pub fn read_or(&mut self, term: Option<&PrologTerm<'t>>, at: u32) -> WrittenIndex {
        term.map_or(WrittenIndex::absent(Index::UNREADABLE, at), |&term| self.read(term))
    }

    fn run(&mut self) -> Index {
        while let Some(task) = self.tasks.pop() {
            let last = self.results.last().copied().unwrap_or(Index::UNREADABLE);
            match task {
                IndexTask::Read(term) => {
                    let index = self.memo.get(term).or_else(|| self.start(term));
                    self.results.extend(index);
                }
                IndexTask::Build(word, worlds, number) => self.build(word, worlds, number),
                // A faulty element is read again, to be reported at each place.
                IndexTask::Remember(_, flaws) if self.reader.flaws.len() > flaws => {}
                IndexTask::Remember(element, _) => self.memo.set(element, last),
                IndexTask::Define(number, term) => self.define(number, term),
            }
        }
        self.results.pop().unwrap_or(Index::UNREADABLE)
    }

    fn build(&mut self, word: Word, worlds: usize, number: u32) {
        let indexes = &mut self.problem.indexes;
        let first = self.results.len() - worlds - 1;
        let parts = &self.results[first..];
        let shape = match word {
            Word::Lind => IndexShape::Left(parts[0]),
            Word::Rind => IndexShape::Right(parts[0]),
            Word::Bind => IndexShape::Bind(parts[0], parts[1]),
            _ => IndexShape::Created(indexes.instance(parts[0], &parts[1..]), number),
        };
        self.results.truncate(first);
        self.results.push(indexes.intern(shape));
    }

    /// The index of a term without parts; otherwise queues the work on its parts.
    fn start(&mut self, term: PrologTerm<'t>) -> Option<Index> {
        let (tree, words) = (self.reader.tree, self.problem.format().index_words());
        let application = term.application();
        let Some(Application { head, arguments, .. }) = &application else {
            return self.unreadable(term, words);
        };
        if let Some(element) = term.element() {
            self.tasks.push(IndexTask::Remember(element, self.reader.flaws.len()));
        }
        match (head.word().filter(|word| words.contains(word)), &arguments[..]) {
            (Some(Word::Eind), []) => return Some(Index::ROOT),
            (Some(Word::None), []) => return Some(Index::NONE),
            (Some(Word::DefaultInd), []) => return Some(Index::ROOT_WORLD),
            (Some(word @ (Word::Lind | Word::Rind)), &[of]) => {
                self.tasks.extend([IndexTask::Build(word, 0, 0), IndexTask::Read(of)])
            }
            (Some(Word::Bind), &[dia, world]) => self.tasks.extend([
                IndexTask::Build(Word::Bind, 1, 0),
                IndexTask::Read(world),
                IndexTask::Read(dia),
            ]),
            (Some(Word::NewInd), &[axiom, worlds, number]) => {
                let Ok(parsed) = number.bare().text().parse() else {
                    self.reader.expected(number, "the number of the created world");
                    return Some(Index::UNREADABLE);
                };
                let worlds = self.reader.whole_list(worlds, "worlds");
                self.tasks.push(IndexTask::Build(Word::NewInd, worlds.len(), parsed));
                self.tasks.extend(worlds.into_iter().rev().chain([axiom]).map(IndexTask::Read));
            }
            (None, []) => {
                return match (tree.kind(*head), self.axioms.get(head)) {
                    (TermTokenKind::Hole, _) => Some(Index::HOLE),
                    (TermTokenKind::Variable, _) => self.named(term, *head),
                    (TermTokenKind::Name, Some(&number)) => {
                        Some(self.problem.indexes.axiom(number))
                    }
                    (TermTokenKind::Name, None) if self.problem.format().is_labelled() => {
                        Some(self.problem.indexes.unknown(tree.name(*head).clone()))
                    }
                    _ => self.unreadable(term, words),
                };
            }
            _ => return self.unreadable(term, words),
        }
        None
    }

    fn unreadable(&mut self, term: PrologTerm<'t>, words: &[Word]) -> Option<Index> {
        self.reader.constructor(term, "an index", words);
        Some(Index::UNREADABLE)
    }

    fn named(&mut self, term: PrologTerm<'t>, symbol: TokenSymbol) -> Option<Index> {
        let (name, span, definitions) =
            (self.reader.tree.name(symbol), term.bare().span(), &self.problem.definitions);
        match self.names.get(&symbol).map(|&number| (number, &self.values[number])) {
            Some((number, DefinitionState::Read)) => return Some(definitions[number].value.index),
            Some((number, DefinitionState::Unread(_))) => {
                self.start_definition(number);
                return None;
            }
            Some((number, DefinitionState::Reading)) => self.reader.error(term, Code::CyclicName, span, || {
                Detail::new(format!("`{}` is defined in terms of itself", abbreviated(name, 40)))
                    .related(definitions[number].name_span, "its definition")
            }),
            None => self.reader.error(term, Code::UndefinedName, span, || {
                let shown = abbreviated(name, 40);
                let known = definitions.iter().take(1000).map(|definition| &*definition.name).chain(["eind", "none"]);
                match closest(name, known) {
                    Some(meant) => Detail::did_you_mean(&format!("`{shown}` is not defined"), span, meant),
                    None => Detail::new(format!("`{shown}` is not defined; add `:- {shown} = …` before the final dot, or write `_` to infer it")),
                }
            }),
        }
        Some(Index::UNREADABLE)
    }

    fn start_definition(&mut self, number: usize) {
        if let DefinitionState::Unread(term) = self.values[number] {
            self.values[number] = DefinitionState::Reading;
            self.tasks.extend([IndexTask::Define(number, term), IndexTask::Read(term)]);
        }
    }

    fn define(&mut self, number: usize, term: PrologTerm<'t>) {
        let mut index = self.results.pop().unwrap_or(Index::UNREADABLE);
        if self.problem.indexes.meaning(index) == Meaning::Open {
            self.reader.error(
                term,
                Code::UnexpectedTerm,
                term.span(),
                || "a name stands for one index, so its definition cannot hold `_`",
            );
            index = Index::UNREADABLE;
        }
        self.problem.definitions[number].value.index = index;
        self.values[number] = DefinitionState::Read;
        self.results.push(index);
    }
}

/// The written parts of `term`, which was read as `index`, each with its own index.
pub(crate) fn index_parts<'t>(
    term: PrologTerm<'t>,
    index: Index,
    indexes: &Indexes,
) -> SmallVec<[(PrologTerm<'t>, Index); 2]> {
    let instance = |instance: Index, axiom: Option<PrologTerm<'t>>, list: PrologTerm<'t>| {
        let (name, worlds) = indexes.unapply(instance);
        axiom
            .map(|axiom| (axiom, name))
            .into_iter()
            .chain(list.list().elements.into_iter().zip(worlds))
            .collect()
    };
    let arguments = term.application().map(|application| application.arguments).unwrap_or_default();
    match (indexes.shape(index), &arguments[..]) {
        (IndexShape::Applied(..), _) => instance(index, None, term),
        (IndexShape::Created(applied, _), &[axiom, worlds, _]) => {
            instance(applied, Some(axiom), worlds)
        }
        (shape, _) => arguments.iter().copied().zip(shape.parts()).collect(),
    }
}
