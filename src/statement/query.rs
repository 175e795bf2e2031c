//! From an instance of a file, and what the user adds to it, to the whole question.

use std::path::Path;
use std::sync::Arc;

use super::Unreadable;
use super::file::{Dialect, FileInstance, ksp, tptp};
use super::latex;
use super::letters::Letters;
use super::lexer::skip_blanks;
use super::logics::NamedLogics;
use super::parts::{Parts, Setting};
use super::print::Notation;
use super::reader::Reader;
use super::reader::parser::Argument;
use super::reader::plain::usual_letters::PlaceAbove;
use super::source::{Refusal, Remark, Source};
use super::syntax::Syntax;
use super::terms::{Question, Term, TermId};
use super::transcript::Transcript;
use crate::base::text::{abbreviated, end_of_line, line_end};
use crate::base::{Code, Detail, Limits, Span, Stop};
use crate::modal::{Geometric, Logic, Modality};

/// The most bytes of a statement that a certificate repeats in its comment.
const LONGEST_QUOTED: usize = 4096;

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
    /// Whether it is a TPTP problem as its file states it, so that the answer is an SZS status.
    pub has_status: bool,
}

impl Query {
    /// All of `text`, as one statement that a person typed.
    pub fn typed(text: &str, setting: &Setting) -> Result<Query, Refusal> {
        if text.len() > setting.limits.max_bytes() {
            return Err(Refusal::TooLarge(Stop::Size));
        }
        Query::read(&Source::new("formula", text), &FileInstance::whole(text), setting)
    }

    pub fn read(
        source: &Arc<Source>,
        instance: &FileInstance,
        setting: &Setting,
    ) -> Result<Query, Refusal> {
        let mut parts = Parts {
            reader: Reader::new(&setting.limits),
            logics: instance.logic.unwrap_or_default().into(),
            names_every_logic: instance.logic.is_some(),
            globals: Vec::new(),
            premises: Vec::new(),
            warnings: instance.warnings.iter().map(|one| source.remark(one.clone())).collect(),
        };
        parts.reader.letters = setting.letters.clone();
        let (goal, stated) = parts.read_instance(source, instance, setting)?;
        let conclusion = goal.unwrap_or_else(|| parts.deny_premises());
        for global in &setting.globals {
            let source = Source::new("--global", &**global);
            let read =
                |reader: &mut Reader, text: &str| reader.formula(text, Span::from(0..text.len()));
            let term = parts.read_typed(&source, &setting.limits, read)?;
            parts.globals.push(term);
        }
        let mut named = setting.logics.clone();
        if let Some(named) = &mut named {
            named.settle(&mut parts.reader.forms.modalities);
        }
        let keeps_logics = match &named {
            Some(logics) => parts.replace_logics(logics),
            None if instance.dialect == Dialect::Tptp => {
                parts.doubt_missing_logic(source);
                true
            }
            None => true,
        };
        let frames = parts.read_frames(named.as_ref(), setting)?;
        match (parts.reader.doubt_of_logic(&parts.logics, &frames), &named) {
            (Some(doubt), Some(named)) => parts.warnings.push(named.remark(doubt)),
            (Some(doubt), None) => parts.doubt_file(source, doubt),
            (None, _) => {}
        }

        let written = match instance.dialect {
            Dialect::Ksp | Dialect::Tptp => None,
            _ => Some(source.text[stated.range()].trim()),
        };
        let Parts { reader, logics, globals, premises, warnings, .. } = parts;
        let Reader { terms, forms, letters, .. } = reader;
        let is_as_stated = keeps_logics
            && setting.globals.is_empty()
            && setting.frames.is_empty()
            && frames.is_empty();
        let mut question = Question::new(terms, forms, logics, globals, premises, conclusion);
        question.statement_mut().frames = frames;
        question.letters = letters;
        Ok(Query {
            question,
            asks_satisfiability: goal.is_none(),
            title: written.map_or_else(|| file_title(source), |text| title(text, goal.is_none())),
            notation: match written.map(Notation::of) {
                Some(Notation::Unicode | Notation::Latex) => Notation::Unicode,
                Some(Notation::Words) => Notation::Words,
                Some(Notation::Ascii) | None => Notation::Ascii,
            },
            written: written.filter(|text| text.len() <= LONGEST_QUOTED).map(str::to_owned),
            warnings,
            has_status: instance.dialect == Dialect::Tptp && is_as_stated,
        })
    }
}

impl Parts {
    /// Runs `read`, whose errors and warnings are about `source`.
    pub fn read_from<T>(
        &mut self,
        source: &Arc<Source>,
        read: impl FnOnce(&mut Parts) -> Result<T, Unreadable>,
    ) -> Result<T, Refusal> {
        let result = read(self).map_err(|unreadable| source.refusal(unreadable));
        self.reader.doubt_names();
        let warnings = self.reader.warnings.drain(..);
        self.warnings.extend(warnings.map(|warning| source.remark(warning)));
        result
    }

    /// The same for a text that a person typed, which `read` gets as a transcript.
    fn read_typed<T>(
        &mut self,
        source: &Arc<Source>,
        limits: &Limits,
        read: impl FnOnce(&mut Reader, &str) -> Result<T, Unreadable>,
    ) -> Result<T, Refusal> {
        let transcript = Transcript::of(&source.text, limits);
        if transcript.is_too_large {
            return Err(Refusal::TooLarge(Stop::Memory));
        }
        self.reader.is_tex |= latex::has_command(&source.text);
        self.warnings.extend(transcript.doubts.iter().map(|doubt| source.remark(doubt.clone())));
        let (first_warning, place) = (self.warnings.len(), |span| transcript.place(span));
        let mut result = self.read_from(source, |parts| read(&mut parts.reader, &transcript.text));
        for warning in &mut self.warnings[first_warning..] {
            warning.diagnostic.move_to(place);
        }
        if let Err(Refusal::Malformed(error)) = &mut result {
            error.diagnostic.move_to(place);
        }
        result
    }

    /// Reads a statement, which may have an `operators` line above it. It also gives where it starts.
    fn read_plain(
        &mut self,
        source: &Arc<Source>,
        syntax: Syntax,
        limits: &Limits,
    ) -> Result<(Argument, Span), Refusal> {
        let (_, stated) = operators_and_statement(&source.text);
        self.reader.place_above = source
            .path
            .is_some()
            .then(|| PlaceAbove { offset: 0, line_end: line_end(&source.text) });
        let argument = self.read_typed(source, limits, |reader, text| {
            let (operators, stated) = operators_and_statement(text);
            if let Some(line) = operators {
                reader.letters = reader.letters.and_those_in(text, line)?;
            }
            reader.parse(text, stated, syntax)
        });
        self.reader.place_above = None;
        Ok((argument?, stated))
    }

    /// Adds a term that stands nowhere in the text.
    pub fn add(&mut self, term: Term) -> TermId {
        self.reader.terms.add(&mut self.reader.forms, term, Span::empty(0))
    }

    pub fn set_logic(&mut self, modality: Modality, logic: Logic) {
        let names = &self.reader.forms.modalities;
        if names.count() == 1 && names.name(0).is_empty() {
            (self.logics.others, self.names_every_logic) = (logic, true);
        } else {
            self.logics.named.push((names.name(modality.0).to_owned(), logic));
        }
    }

    /// Gives the conclusion, and where the statement stands. Without a conclusion, the question is
    /// whether the premises can all be true.
    fn read_instance(
        &mut self,
        source: &Arc<Source>,
        instance: &FileInstance,
        setting: &Setting,
    ) -> Result<(Option<TermId>, Span), Refusal> {
        let syntax = match instance.dialect {
            Dialect::Ksp => {
                return self
                    .read_from(source, |parts| ksp::read(&source.text, parts))
                    .map(|()| (None, instance.span));
            }
            Dialect::Tptp => {
                let conjecture = tptp::read(source, setting, self)?;
                if setting.asks_satisfiability && conjecture.is_some() {
                    let message =
                        "this problem has a conjecture, so it asks for validity; leave `--sat` out";
                    return Err(source.refusal(Unreadable::at(
                        Code::UnexpectedTerm,
                        Span::empty(0),
                        message,
                    )));
                }
                return Ok((conjecture, instance.span));
            }
            Dialect::Plain if !setting.asks_satisfiability => Syntax::Question,
            Dialect::Plain if source.path.is_some() => Syntax::SatisfiableFile,
            Dialect::Plain => Syntax::Satisfiable,
            Dialect::InToHyLo => Syntax::InToHyLo,
            Dialect::Lwb => Syntax::Lwb,
            Dialect::ModLeanTap => Syntax::ModLeanTap,
        };
        let (Argument { premises, conclusion: last, logic }, stated) = match instance.dialect {
            Dialect::Plain => self.read_plain(source, syntax, &setting.limits)?,
            _ => {
                let read =
                    |parts: &mut Parts| parts.reader.parse(&source.text, instance.span, syntax);
                (self.read_from(source, read)?, instance.span)
            }
        };
        self.premises = premises;
        if let Some((logic, _)) = logic {
            (self.logics, self.names_every_logic) = (logic.into(), true);
        }
        if setting.asks_satisfiability || instance.dialect.asks_satisfiability() {
            self.premises.push(last);
            return Ok((None, stated));
        }
        Ok((Some(last), stated))
    }

    /// The conditions that the names of `logics` add, and then those of `setting`.
    fn read_frames(
        &mut self,
        logics: Option<&NamedLogics>,
        setting: &Setting,
    ) -> Result<Vec<Geometric>, Refusal> {
        let (mut stated, mut own) = (Vec::new(), self.logics.clone());
        for text in &setting.frames {
            self.read_typed(&Source::new("--frame", &**text), &setting.limits, |reader, text| {
                reader.frame(text, Span::from(0..text.len()), &mut own, &mut stated)
            })?;
        }
        self.logics = own;
        let named = logics.map(|logics| logics.frames(&mut self.reader.forms.modalities));
        Ok([named.unwrap_or_default(), stated].concat())
    }

    /// Replaces the premises by the claim that they are not all true.
    fn deny_premises(&mut self) -> TermId {
        let premises = std::mem::take(&mut self.premises).into_iter().rev();
        let all = premises.reduce(|rest, one| self.add(Term::And(one, rest)));
        let denial = all.map_or(Term::Constant(false), Term::Not);
        self.add(denial)
    }

    /// The modalities for which the text gives no logic.
    fn without_logic(&self) -> impl Iterator<Item = &str> {
        let known = &self.reader.forms.modalities;
        let names = (0..known.count()).map(|number| known.name(number));
        names.filter(|name| {
            !self.names_every_logic && self.logics.named.iter().all(|(named, _)| named != name)
        })
    }

    fn doubt_missing_logic(&mut self, source: &Arc<Source>) {
        let Some(name) = self.without_logic().next() else { return };
        let message = format!(
            "the file gives no logic for `[{}]`, so it is read in K; `--logic` gives another",
            abbreviated(name, 40)
        );
        self.doubt_file(source, message);
    }

    fn doubt_file(&mut self, source: &Arc<Source>, message: String) {
        let warning = Detail::new(message).at(Code::DoubtfulReading, Span::empty(0));
        self.warnings.push(source.remark(warning));
    }

    /// Gives the statement the user's logics, and says whether they agree with the text's own.
    fn replace_logics(&mut self, named: &NamedLogics) -> bool {
        let logics = &named.logics;
        let own = std::mem::replace(&mut self.logics, logics.clone());
        let others_agree = !self.names_every_logic || own.others == logics.others;
        let agree = others_agree && own.named.iter().all(|(name, logic)| logics.of(name) == *logic);
        let replaced = (!agree).then(|| format!("this replaces the statement's own logic, {own}"));
        let doubts = [named.doubt.clone(), replaced];
        self.warnings.extend(doubts.into_iter().flatten().map(|doubt| named.remark(doubt)));
        agree
    }
}

impl NamedLogics {
    /// A warning about the flag that named them.
    pub fn remark(&self, message: String) -> Remark {
        let source = Source::new("--logic", &*self.written);
        let span = Span::from(0..source.text.len());
        source.remark(Detail::new(message).at(Code::DoubtfulReading, span))
    }
}

/// What the first line of `text` declares, if it is an `operators` line, and the rest of `text`.
fn operators_and_statement(text: &str) -> (Option<Span>, Span) {
    let start = (text.len() - skip_blanks(text).len()) as u32;
    let operators = Letters::declared_by(text, Span::new(start, end_of_line(text, start)));
    (operators, Span::new(operators.map_or(0, |line| line.end), text.len() as u32))
}

/// The name of the file, without its folder and its extension.
fn file_title(source: &Source) -> String {
    let stem = source.path.as_deref().and_then(Path::file_stem).filter(|stem| *stem != "-");
    stem.map_or_else(|| "problem".to_owned(), |stem| abbreviated(&stem.to_string_lossy(), 60))
}

/// The start of the statement, on one line.
fn title(written: &str, is_negated: bool) -> String {
    let words: Vec<_> = written.split_whitespace().take(60).collect();
    let formula = abbreviated(&words.join(" "), 60);
    if is_negated { format!("~({formula})") } else { formula }
}
