//! From an instance of a file, and what the user adds to it, to the whole question.

use std::sync::Arc;

use super::Unreadable;
use super::file::{Dialect, Instance};
use super::parser::{Parser, Syntax};
use super::print::Notation;
use super::reader::Reader;
use super::source::{Refusal, Remark, Source};
use super::terms::{Question, Term, TermId};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Limits, Span, Stop};
use crate::modal::Logics;

/// The most bytes of a statement that a certificate repeats in its comment.
const LONGEST_QUOTED: usize = 4096;

/// What the user says beside the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setting {
    /// They replace those of the file.
    pub logics: Option<Logics>,
    pub globals: Vec<String>,
    pub asks_satisfiability: bool,
    pub limits: Limits,
}

/// A question, and how it was put.
#[derive(Debug)]
pub(crate) struct Query {
    pub question: Question,
    /// Whether the text asks if a formula can be true. The conclusion is then its negation.
    pub asks_satisfiability: bool,
    /// The statement in its author's words, where it is one short piece of text.
    pub written: Option<String>,
    /// A short name for it.
    pub title: String,
    /// The notation for a document about it.
    pub notation: Notation,
    pub warnings: Vec<Remark>,
}

/// The parts of a statement, as far as they have been read.
pub(super) struct Parts {
    pub reader: Reader,
    pub logics: Logics,
    pub globals: Vec<TermId>,
    pub premises: Vec<TermId>,
    pub warnings: Vec<Remark>,
}

impl Query {
    /// All of `text`, as one statement that a person typed.
    pub fn typed(text: &str, setting: &Setting) -> Result<Query, Refusal> {
        if text.len() > setting.limits.max_bytes() {
            return Err(Refusal::TooLarge(Stop::Size));
        }
        Query::read(&Source::new("formula", text), &Instance::whole(text), setting)
    }

    pub fn read(
        source: &Arc<Source>,
        instance: &Instance,
        setting: &Setting,
    ) -> Result<Query, Refusal> {
        let mut parts = Parts {
            reader: Reader::new(&setting.limits),
            logics: instance.logic.unwrap_or_default().into(),
            globals: Vec::new(),
            premises: Vec::new(),
            warnings: Vec::new(),
        };
        let asks_satisfiability =
            setting.asks_satisfiability || instance.dialect.asks_satisfiability();
        let last = parts.read_from(source, |parts| {
            parts.one_piece(&source.text, instance, asks_satisfiability)
        })?;
        let conclusion = if asks_satisfiability { parts.add(Term::Not(last)) } else { last };
        for global in &setting.globals {
            let span = Span::from(0..global.len());
            let source = Source::new("--global", &**global);
            let term = parts.read_from(&source, |parts| parts.reader.formula(global, span))?;
            parts.globals.push(term);
        }
        if let Some(logics) = &setting.logics {
            parts.doubt_unused_modalities(logics);
            parts.logics = logics.clone();
        }

        let written = source.text[instance.span.range()].trim();
        let Parts { reader, logics, globals, premises, warnings } = parts;
        Ok(Query {
            question: Question::new(
                reader.terms,
                reader.forms,
                logics,
                globals,
                premises,
                conclusion,
            ),
            asks_satisfiability,
            title: title(written, asks_satisfiability),
            notation: match Notation::of(written) {
                Notation::Ascii => Notation::Ascii,
                Notation::Unicode | Notation::Latex => Notation::Unicode,
            },
            written: (written.len() <= LONGEST_QUOTED).then(|| written.to_owned()),
            warnings,
        })
    }
}

impl Parts {
    /// Runs `read`, whose errors and warnings are about `source`.
    fn read_from<T>(
        &mut self,
        source: &Arc<Source>,
        read: impl FnOnce(&mut Parts) -> Result<T, Unreadable>,
    ) -> Result<T, Refusal> {
        let result = read(self).map_err(|unreadable| source.refusal(unreadable));
        let warnings = self.reader.warnings.drain(..);
        self.warnings.extend(warnings.map(|warning| source.remark(warning)));
        result
    }

    /// Adds a term that stands nowhere in the text.
    pub fn add(&mut self, term: Term) -> TermId {
        self.reader.terms.add(&mut self.reader.forms, term, Span::empty(0))
    }

    /// Reads an instance that is one formula or argument, and gives its last formula.
    fn one_piece(
        &mut self,
        text: &str,
        instance: &Instance,
        asks_satisfiability: bool,
    ) -> Result<TermId, Unreadable> {
        let syntax = match instance.dialect {
            Dialect::Plain if asks_satisfiability => Syntax::Formula,
            Dialect::Plain => Syntax::Argument,
            Dialect::InToHyLo => Syntax::InToHyLo,
            Dialect::Lwb | Dialect::ModLeanTap => Syntax::Benchmark,
        };
        let (premises, last) = Parser::new(&mut self.reader, text, instance.span, syntax).run()?;
        self.premises = premises;
        Ok(last)
    }

    /// A logic for a modality that no formula has is probably for a misspelled one.
    fn doubt_unused_modalities(&mut self, logics: &Logics) {
        let known = &self.reader.forms.modalities;
        let is_named = |number| logics.named.iter().any(|(name, _)| name == known.name(number));
        let unused = logics.named.iter().find(|(name, _)| known.find(name).is_none());
        let unnamed = (0..known.count()).find(|&number| !is_named(number));
        let (Some((unused, _)), Some(unnamed)) = (unused, unnamed) else { return };
        let message = format!(
            "the statement has no `[{}]`, and its `[{}]` is read in {}",
            abbreviated(unused, 40),
            abbreviated(known.name(unnamed), 40),
            logics.others
        );
        let source = Source::new("--logic", super::print_logics(logics));
        let span = Span::from(0..source.text.len());
        self.warnings.push(source.remark(Detail::new(message).at(Code::DoubtfulReading, span)));
    }
}

/// The start of the statement, on one line.
fn title(written: &str, is_negated: bool) -> String {
    let words: Vec<_> = written.split_whitespace().take(60).collect();
    let formula = abbreviated(&words.join(" "), 60);
    if is_negated { format!("~({formula})") } else { formula }
}
