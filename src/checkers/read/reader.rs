//! What all parts of the reader share: expecting a constructor or a list, and saying what was
//! found instead.

use super::specification::{Loaded, load};
use crate::base::text::{abbreviated, closest, counted};
use crate::base::{Code, Detail, Diagnostics, Edit, Span};
use crate::checkers::syntax::{
    Application, PrologTerm, PrologTerms, TermTokenKind, TermView, Tree, Word,
};
use crate::language::Modules;
use crate::modal::Atom;

pub(super) struct ClauseReader<'t> {
    pub tree: &'t Tree,
    pub diagnostics: Diagnostics,
    /// Whether the problem at hand has been read without an error so far.
    pub is_sound: bool,
    /// A surplus child, in which nothing is an error.
    pub muted: Span,
    /// Where each fault of the problem at hand starts, reported or not.
    pub flaws: Vec<u32>,
    /// By symbol: its atom in the theorem at hand. It is cleared after each.
    pub atoms: Vec<Option<Atom>>,
    modules: Modules,
    /// Nothing is loaded for a file that has only built-in formats.
    pub loaded: Option<Loaded>,
}

impl<'t> ClauseReader<'t> {
    pub fn new(tree: &'t Tree, modules: Modules) -> ClauseReader<'t> {
        ClauseReader {
            tree,
            diagnostics: tree.errors(),
            is_sound: true,
            muted: Span::default(),
            flaws: Vec::new(),
            atoms: vec![None; tree.symbol_count()],
            modules,
            loaded: None,
        }
    }

    /// The file's specification, which is loaded when it is first needed.
    pub fn load(&mut self) -> &Loaded {
        self.loaded.get_or_insert_with(|| load(self.tree, &self.modules, &mut self.diagnostics))
    }

    /// Keeps quiet about the surplus child at `span`, and all that is under it.
    pub fn mute(&mut self, span: Span) {
        if !self.muted.covers(span) {
            self.muted = span;
        }
    }

    /// Reports a fault of `term`, unless a syntax error in it is the likelier cause.
    pub fn error<D: Into<Detail>>(
        &mut self,
        term: PrologTerm,
        code: Code,
        span: Span,
        detail: impl FnOnce() -> D,
    ) {
        self.flaws.push(span.start);
        if self.muted.len() > 0 && self.muted.covers(span) {
            return;
        }
        self.is_sound = false;
        if !term.bare().is_damaged() {
            self.diagnostics.add(code, span, detail);
        }
    }

    pub fn expected(&mut self, term: PrologTerm, what: &str) {
        let found = match term.bare().view() {
            TermView::Brackets(_) => "a list".to_owned(),
            TermView::Infix { at, .. } => {
                format!("a term with `{}`", &self.tree.text()[at.range()])
            }
            _ => format!("`{}`", abbreviated(term.bare().text(), 40)),
        };
        self.error(term, Code::UnexpectedTerm, term.span(), || {
            format!("expected {what}, found {found}")
        });
    }

    /// `term` as an application of one of `words`, which together make up `what`.
    #[inline]
    pub fn one_of(
        &mut self,
        term: PrologTerm<'t>,
        what: &str,
        words: &[Word],
    ) -> Option<Application<'t>> {
        match term.application() {
            Some(application) if application.word().is_some_and(|word| words.contains(&word)) => {
                return Some(application);
            }
            Some(application)
                if matches!(
                    self.tree.kind(application.head),
                    TermTokenKind::Name | TermTokenKind::Variable
                ) =>
            {
                self.unknown(term, &application, what, words);
            }
            _ => self.expected(term, what),
        }
        None
    }

    /// Like [`ClauseReader::one_of`], and reports a wrong number of arguments. They are returned all
    /// the same, since a half-written term still has a meaning.
    #[inline]
    pub fn constructor(
        &mut self,
        term: PrologTerm<'t>,
        what: &str,
        words: &[Word],
    ) -> Option<Application<'t>> {
        let application = self.one_of(term, what, words)?;
        let parameters = application.word()?.parameters();
        if application.arguments.len() != parameters.len() {
            self.wrong_arity(term, &application, parameters);
        }
        Some(application)
    }

    pub fn unknown(
        &mut self,
        term: PrologTerm,
        application: &Application,
        what: &str,
        words: &[Word],
    ) {
        let (tree, span) = (self.tree, application.head_span);
        self.error(term, Code::UnknownConstructor, span, || {
            let name = abbreviated(tree.name(application.head), 40);
            let cause = match tree.kind(application.head) {
                TermTokenKind::Variable => {
                    format!("`{name}` starts with a capital, which makes it a variable")
                }
                _ => format!("`{name}` does not start {what}"),
            };
            let sibling =
                counterpart(application.word()).filter(|word| words.contains(word)).map(Word::text);
            match sibling.or_else(|| closest(&name, words.iter().map(|word| word.text()))) {
                Some(meant) => Detail::did_you_mean(&cause, span, meant),
                None => {
                    let options: Vec<_> =
                        words.iter().map(|word| format!("`{}`", word.text())).collect();
                    let others = words.contains(&Word::Fitcert).then(|| {
                        "for a format of your own, `accumulate` its specification".to_owned()
                    });
                    Detail::new(format!("{cause}; expected {}", options.join(" or "))).and(others)
                }
            }
        });
    }

    pub fn wrong_arity(
        &mut self,
        term: PrologTerm,
        application: &Application,
        parameters: &[&str],
    ) {
        let (name, arguments) = (self.tree.name(application.head), &application.arguments);
        self.error(term, Code::WrongArity, application.head_span, || {
            let (takes, usage) = (
                counted(parameters.len(), "argument", "arguments"),
                [&[&**name], parameters].concat().join(" "),
            );
            let detail = Detail::new(format!(
                "`{name}` takes {takes}, as in `{usage}`, but has {}",
                arguments.len()
            ));
            // An argument that is a constructor on its own has lost its parentheses.
            let loose = arguments.iter().enumerate().find_map(|(position, argument)| {
                let wanted = argument.token()?.word()?.parameters().len();
                let last = if parameters.len() == 1 {
                    arguments.last()?
                } else {
                    arguments.get(position + wanted)?
                };
                (wanted > 0 && arguments.len() > parameters.len())
                    .then(|| argument.span().to(last.span()))
            });
            let Some(loose) = loose else { return detail };
            let edits = [Edit::insert(loose.start, "("), Edit::insert(loose.end, ")")];
            detail
                .and("did you mean to put an argument in parentheses?".to_owned())
                .related(loose, "this")
                .fix("Add parentheses", edits)
        });
    }

    /// The elements of a list of `what`, and the `_` that it may end in.
    pub fn list(&mut self, term: PrologTerm<'t>, what: &str) -> (PrologTerms<'t>, Option<Span>) {
        let list = term.list();
        match list.tail {
            Some(tail) if tail.is(TermTokenKind::Hole) => {
                return (list.elements, Some(tail.span()));
            }
            Some(tail) => self.expected(tail, &format!("a list of {what}")),
            None => {}
        }
        (list.elements, None)
    }

    /// The elements of a list that leaves nothing to infer.
    pub fn whole_list(&mut self, term: PrologTerm<'t>, what: &str) -> PrologTerms<'t> {
        let (elements, hole) = self.list(term, what);
        if let Some(hole) = hole {
            self.error(term, Code::UnexpectedTerm, hole, || {
                format!("a list of {what} cannot be inferred; write it out")
            });
        }
        elements
    }
}

/// The word that has the same job in the other family of formats.
fn counterpart(word: Option<Word>) -> Option<Word> {
    Some(match word? {
        Word::Closure => Word::InitEntry,
        Word::InitEntry => Word::Closure,
        Word::Boxinfo => Word::DiaboxEntry,
        Word::DiaboxEntry => Word::Boxinfo,
        _ => return None,
    })
}
