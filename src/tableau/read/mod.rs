//! From text to a [`Document`]: its lines, and the problems that they fall into.

mod derivation;
mod exercise;
mod header;
mod hints;
mod indentation;
mod lemmas;
mod line;
mod model;
mod names;
mod reuse;
mod rows;
mod set_names;
mod sets;
mod shape;
#[cfg(test)]
mod tests;
mod transcript;
mod valuation;

use std::iter::Peekable;

use rustc_hash::FxHashMap;

pub(crate) use self::derivation::starts_method;
use self::header::Stated;
pub(crate) use self::hints::{WrittenHint, WrittenHints};
use self::reuse::Earlier;
pub(crate) use self::shape::{LineKind, LineShape};
use super::problem::{Body, Document, ExerciseTerms, Keyword, Placed, Problem, Receipt};
use super::syntax::keyword::{operators_of, starts_part};
use super::syntax::row::StatedWords;
use super::syntax::scan::Scan;
use super::syntax::sets::starts_sets;
use crate::base::text::{end_of_line, line_end};
use crate::base::{
    Budget, Code, Diagnostic, Diagnostics, Limits, Severity, Span, Stop, bytes_of, unicode,
};
use crate::evidence::prepare_for_drafts;
use crate::modal::Form;
use crate::statement::{
    Letters, PlaceAbove, Question, Reader, Term, Transcript, Unreadable, is_margin,
};

/// Whether the first word of `text`, after any comments, starts a problem or an `operators` line.
pub(crate) fn starts_as_document(text: &str) -> bool {
    let visible = |TextLine { mut scan, .. }| {
        scan.take_while(is_margin);
        (!scan.is_empty() && !scan.rest().starts_with('%')).then_some(scan)
    };
    TextLines { text, next: 0 }.find_map(visible).is_some_and(starts_part)
}

/// The comments in `span`, which does not start inside one.
pub(crate) fn comments(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start as usize;
    text[span.range()].split(['\n', '\r']).filter_map(move |line| {
        let mut scan = Scan::new(text, Span::from(start..start + line.len()));
        start += line.len() + 1;
        scan.advance(scan.without_comment().rest().len());
        Some(scan.span()).filter(|_| !scan.is_empty())
    })
}

impl Document {
    /// Reads as long as it takes, which is linear in the text.
    pub fn read(text: String, limits: &Limits) -> Document {
        Document::default().read_next(text, limits).0
    }

    /// Reads the next version of this document, under the limits that this one had. It also gives,
    /// for each problem that is unchanged, the number that it had here.
    pub fn read_next(&self, text: String, limits: &Limits) -> (Document, Vec<Option<usize>>) {
        let limits = Limits { timeout: std::time::Duration::MAX, ..*limits };
        self.read_next_within(text, Letters::NONE, &Budget::new(limits, Default::default()))
    }

    /// `letters` are operators from the first line on.
    pub fn read_within(text: String, letters: &Letters, budget: &Budget) -> Document {
        Document::default().read_next_within(text, letters, budget).0
    }

    fn read_next_within(
        &self,
        text: String,
        letters: &Letters,
        budget: &Budget,
    ) -> (Document, Vec<Option<usize>>) {
        let stopped = |text, stop| {
            (Document { text, stopped: Some(stop), ..Document::default() }, Vec::new())
        };
        if text.len() > budget.limits.max_bytes() {
            return stopped(text, Stop::Size);
        }
        let transcript = transcript::transcribe(&text, &budget.limits);
        let mut reading = DocumentReader {
            transcript: &transcript,
            letters: letters.clone(),
            operators: Vec::new(),
            sheet_terms: ExerciseTerms::default(),
            has_exercise: false,
            line_end: line_end(&text),
            lines: TextLines { text: &transcript.text, next: 0 }.peekable(),
            budget,
            earlier: Earlier::new(self, line_end(&text)),
            reader: Reader::new(&budget.limits),
            problems: Vec::new(),
            earlier_numbers: Vec::new(),
            theorems: FxHashMap::default(),
            cites: FxHashMap::default(),
            diagnostics: Diagnostics::default(),
            without_bars: None,
            end: 0,
            held: 0,
        };
        let result = if transcript.is_too_large { Err(Stop::Memory) } else { reading.run() };
        let DocumentReader { problems, earlier_numbers, operators, .. } = reading;
        let mut diagnostics = match result {
            Ok(diagnostics) => diagnostics,
            Err(stop) => return stopped(text, stop),
        };
        diagnostics.append(transcript.doubts);
        if problems.is_empty() && !diagnostics.has_errors() {
            let what = if text.trim().is_empty() { "is empty" } else { "has no problem" };
            diagnostics.add(Code::NoCertificate, Span::empty(0), || {
                format!("this file {what}; a document starts with a line such as `theorem T in KT: □p → p`")
            });
        }
        unicode::warn_of_controls(&text, &mut diagnostics);
        unicode::warn_of_lone_returns(&text, &mut diagnostics);
        (Document { text, problems, diagnostics, operators, stopped: None }, earlier_numbers)
    }
}

/// A line that is neither blank nor only a comment.
#[derive(Clone, Copy)]
struct TextLine<'t> {
    /// Where its indentation starts.
    start: u32,
    /// It still has its comment, since a `%` in a name starts none.
    scan: Scan<'t>,
}

#[derive(Clone)]
struct TextLines<'t> {
    text: &'t str,
    next: usize,
}

impl<'t> Iterator for TextLines<'t> {
    type Item = TextLine<'t>;

    fn next(&mut self) -> Option<TextLine<'t>> {
        loop {
            let (start, rest) = (self.next, self.text.get(self.next..)?);
            let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
            self.next += length + 1;
            let scan = Scan::new(self.text, Span::from(start..start + length));
            if !scan.is_empty() && !scan.rest().starts_with('%') {
                return Some(TextLine { start: start as u32, scan });
            }
        }
    }
}

/// It reads a transcript. A problem gets its places in the original when it is finished.
struct DocumentReader<'t> {
    transcript: &'t Transcript<'t>,
    /// The `operators` lines so far, and what they declare.
    operators: Vec<Span>,
    letters: Letters,
    /// What the lines above the first exercise say, and whether that has been read.
    sheet_terms: ExerciseTerms,
    has_exercise: bool,
    line_end: &'static str,
    lines: Peekable<TextLines<'t>>,
    budget: &'t Budget,
    earlier: Earlier<'t>,
    problems: Vec<Placed>,
    earlier_numbers: Vec<Option<usize>>,
    /// For each name, the last problem that has it.
    theorems: FxHashMap<String, usize>,
    /// These three belong to the problem that is being read.
    reader: Reader,
    cites: FxHashMap<String, Option<usize>>,
    diagnostics: Diagnostics,
    /// A copy of the transcript, with blanks for the bars that stand within a formula.
    without_bars: Option<String>,
    /// Where the last line that was taken ends.
    end: u32,
    /// The memory of the problems and rows so far.
    held: usize,
}

/// The tables of a problem take about this much before they hold anything.
const BYTES_OF_EMPTY_PROBLEM: usize = 2048;

impl<'t> DocumentReader<'t> {
    /// Reads all problems, and gives their diagnostics.
    fn run(&mut self) -> Result<Diagnostics, Stop> {
        let mut all = Diagnostics::default();
        loop {
            self.skip_stray_lines()?;
            all.append(self.take_diagnostics());
            let Some(line) = self.lines.next() else { return Ok(all) };
            if let Some(declared) = operators_of(line.scan) {
                self.operators.push(self.transcript.place(line.scan.without_comment().span()));
                let letters = self.letters.and_those_in(line.scan.text, declared);
                self.letters = self.report(letters)?.unwrap_or_else(|| self.letters.clone());
                continue;
            }
            if self.line_of_sheet(line)? {
                continue;
            }
            let (problem, earlier_number) = match self.unchanged(line) {
                Some((problem, number)) => (self.count_again(problem, &mut all)?, Some(number)),
                None => (self.read_afresh(line, &mut all)?, None),
            };
            self.theorems.insert(problem.unplaced().header.name.clone(), self.problems.len());
            self.has_exercise |= problem.unplaced().is_exercise();
            self.problems.push(problem);
            self.earlier_numbers.push(earlier_number);
        }
    }

    /// Reports what stands under no header.
    fn skip_stray_lines(&mut self) -> Result<(), Stop> {
        let mut is_reported = false;
        while let Some(stray) = self.body_line(0)? {
            if !is_reported && !self.line_of_sheet(stray)? {
                let what = "`theorem`, `countermodel`, `model` or `exercise`, as in `theorem one in K: □p ⊢ p`";
                self.report::<()>(Err(stray.scan.expected(what)))?;
                is_reported = true;
            }
        }
        Ok(())
    }

    /// The diagnostics since the last call, at their places in the original.
    fn take_diagnostics(&mut self) -> Diagnostics {
        let diagnostics = std::mem::take(&mut self.diagnostics);
        if self.transcript.is_unchanged() {
            return diagnostics;
        }
        diagnostics.moved(|span| self.transcript.place(span))
    }

    /// Where the line that starts at `start` in the transcript does so in the original.
    fn original_line_start(&self, start: u32) -> u32 {
        self.transcript.place(Span::empty(start)).start
    }

    fn stated_words(&self) -> StatedWords<'_> {
        StatedWords { atoms: Some(&self.reader.forms.atoms), letters: &self.letters }
    }

    /// The lines of the body that are still to be read, without their comments.
    fn lines_ahead(&self) -> impl Iterator<Item = Scan<'t>> + use<'t> {
        let lines = self.lines.clone().map(|line| line.scan);
        lines.take_while(|&line| !starts_part(line)).map(|line| line.without_comment())
    }

    fn count_again(&mut self, problem: Placed, all: &mut Diagnostics) -> Result<Placed, Stop> {
        if let Some(receipt) = &problem.receipt {
            all.append(receipt.diagnostics.clone());
            self.held += receipt.bytes_held;
        }
        self.budget.watch(self.held)?;
        Ok(problem)
    }

    fn read_afresh(&mut self, first: TextLine<'t>, all: &mut Diagnostics) -> Result<Placed, Stop> {
        let held_before = self.held;
        self.reader.letters = self.letters.clone();
        self.reader.place_above = Some(PlaceAbove { offset: first.start, line_end: self.line_end });
        let mut problem = self.problem(first)?;
        self.budget.watch(self.held)?;
        if !self.transcript.is_unchanged() {
            problem.move_to(|span| self.transcript.place(span));
        }
        let diagnostics = self.take_diagnostics();
        // Without a body, its statement may go on into whatever is written below it.
        let has_body = problem.span.end > problem.header.end();
        // A file with a fault on every line must not keep them all.
        let has_room = all.has_room(Severity::Error) && all.has_room(Severity::Warning);
        let is_kept = has_body && (has_room || diagnostics.iter().next().is_none());
        let receipt = is_kept.then(|| Receipt {
            lines: Span::new(
                self.original_line_start(first.start),
                end_of_line(self.transcript.original, problem.span.end),
            ),
            diagnostics: diagnostics.clone(),
            bytes_held: self.held - held_before,
        });
        all.append(diagnostics);
        Ok(Placed::new(problem, receipt))
    }

    fn problem(&mut self, line: TextLine<'t>) -> Result<Problem, Stop> {
        let mut stated = self.header(line.scan)?;
        let has_statement = !self.diagnostics.has_errors();
        let has_one_modality = stated.modalities(&self.reader) <= 1;
        let (header, first) = (stated.header.clone(), self.lines.peek().map(|line| line.scan));
        let has_sets = match header.keyword {
            Keyword::Theorem => false,
            Keyword::Model => true,
            // After a damaged header, only the body tells what was meant.
            _ => first.is_some_and(starts_sets) || (has_statement && stated.is_of_model()),
        };
        let (body, question) = if let Some(symbolising) = stated.symbolising.take() {
            self.end_of_sentence()?;
            (Body::Symbolising(symbolising), self.question(stated))
        } else if let Some(method) = stated.method {
            let (mut derivation, named) = (self.derivation(method, &stated)?, stated.named.clone());
            let question = self.question(stated);
            let names = &question.statement.forms.modalities;
            derivation.axioms = (0..names.count()).map(|it| named.axioms(names.name(it))).collect();
            (Body::Derivation(derivation), question)
        } else if has_sets || self.lists_worlds(&stated) {
            self.model(line.scan.text, stated, has_sets, has_statement)?
        } else if header.keyword != Keyword::Countermodel
            && first.is_some_and(|line| lemmas::starts_lemmas(line, self.stated_words()))
        {
            let globals =
                Vec::from_iter(stated.globals.iter().map(|&it| self.reader.terms.form(it)));
            (Body::Lemmas(self.lemmas(&globals)?), self.question(stated))
        } else {
            let logic = stated.named.logics.of(stated.first_modality(&self.reader));
            let is_flat = has_one_modality && logic.is_s5();
            (Body::Tableau(self.tableau(is_flat, &stated)?), self.question(stated))
        };
        Ok(Problem {
            header,
            span: Span::new(line.scan.span().start, self.end),
            question,
            has_statement,
            is_readable: !self.diagnostics.has_errors(),
            has_one_modality,
            // Past the cap on diagnostics, a mistake may be among those that were only counted.
            has_syntax_mistake: self.diagnostics.iter().any(Diagnostic::is_mistake)
                || !self.diagnostics.has_room(Severity::Error),
            cites: std::mem::take(&mut self.cites).into_iter().collect(),
            body,
        })
    }

    fn model(
        &mut self,
        text: &'t str,
        mut stated: Stated,
        has_sets: bool,
        has_statement: bool,
    ) -> Result<(Body, Question), Stop> {
        let (is_of_model, beyond) = (stated.is_of_model(), stated.named.beyond_for_all());
        let name = stated.header.name.clone();
        let (mut listed, question);
        if has_sets {
            let written = self.sets(is_of_model)?;
            if is_of_model {
                self.frames(text, &mut stated)?;
                self.doubt_logic(&stated.header, self.reader.doubt_of_tenses(&stated.frames));
            }
            question = self.question(stated);
            listed = self.resolve_sets(written, &name, &question.statement, has_statement)?;
        } else {
            let worlds = self.worlds()?;
            question = self.question(stated);
            listed = self.resolve_model(worlds, &question.statement, has_statement)?;
        }
        let modalities = &question.statement.forms.modalities;
        if beyond.is_some_and(|beyond| beyond.makes_tense(modalities)) {
            model::add_converses(&mut listed.model.edges, modalities);
        }
        Ok((Body::Model(listed), question))
    }

    /// Takes what the reader has gathered, and starts a new one.
    fn question(&mut self, stated: Stated) -> Question {
        let Stated { named, frames, globals, argument, .. } = stated;
        self.held += BYTES_OF_EMPTY_PROBLEM + self.bytes_of_terms();
        self.reader.doubt_names();
        let fresh = Reader::new(&self.budget.limits);
        let Reader { mut terms, mut forms, warnings, letters, .. } =
            std::mem::replace(&mut self.reader, fresh);
        warnings.into_iter().for_each(|warning| self.diagnostics.push(warning));
        let (premises, conclusion) = argument.unwrap_or_else(|| {
            (Vec::new(), terms.add(&mut forms, Term::Constant(false), Span::empty(self.end)))
        });
        let mut question = Question::new(terms, forms, named.logics, globals, premises, conclusion);
        question.statement_mut().frames = frames;
        question.letters = letters;
        prepare_for_drafts(question.statement_mut());
        question
    }

    fn bytes_of_terms(&self) -> usize {
        bytes_of::<(Term, Span, Form)>(self.reader.terms.ids().len())
    }

    /// The next line, unless it ends the problem. `bytes` is the memory that its row will take.
    fn body_line(&mut self, bytes: usize) -> Result<Option<TextLine<'t>>, Stop> {
        self.held += bytes;
        self.budget.watch(self.held + self.bytes_of_terms())?;
        let line = self.lines.next_if(|line| !starts_part(line.scan));
        if let Some(line) = line {
            self.end = line.scan.without_comment().span().end;
        }
        Ok(line)
    }

    /// Notes the error, if there is one, and goes on unless a limit was reached.
    fn report<T>(&mut self, result: Result<T, Unreadable>) -> Result<Option<T>, Stop> {
        match result {
            Ok(value) => return Ok(Some(value)),
            Err(Unreadable::TooLarge(stop)) => return Err(stop),
            Err(Unreadable::Malformed(error)) if self.diagnostics.has_room(Severity::Error) => {
                self.diagnostics.push(*error);
            }
            Err(Unreadable::Malformed(_)) => self.diagnostics.skip(Severity::Error),
        }
        Ok(None)
    }
}
