//! The lines that only an exercise has: `points`, `needs` and `help`, and `key` and `answer`.

use super::header::Stated;
use super::{DocumentReader, TextLine};
use crate::base::{Code, Detail, Span, Stop};
use crate::tableau::problem::{AnswerForm, Keyword, Symbolising};
use crate::tableau::syntax::scan::{Scan, error};
use crate::tableau::syntax::terms;

impl<'t> DocumentReader<'t> {
    /// Reads such lines under a header, for as long as they come.
    pub(super) fn exercise_lines(&mut self, stated: &mut Stated) -> Result<(), Stop> {
        while let Some(line) = self.lines.peek().map(|line| line.scan) {
            let is_exercise = stated.header.keyword == Keyword::Exercise;
            let span = match terms::with_line(stated.header.terms, line) {
                // Under a worked example, it may be one of the lines for the whole sheet.
                Some(read) if is_exercise || (read.is_ok() && self.has_exercise) => {
                    self.lines.next();
                    stated.header.terms = self.report(read)?.unwrap_or(stated.header.terms);
                    line.without_comment().span()
                }
                _ => match self.key_or_answer(line, stated)? {
                    Some(span) => span,
                    None => break,
                },
            };
            stated.header.exercise_lines.push(span);
            self.end = span.end;
        }
        Ok(())
    }

    /// A line of this kind that stands under no header holds for the whole sheet.
    pub(super) fn line_of_sheet(&mut self, line: TextLine<'t>) -> Result<bool, Stop> {
        let Some(mut read) = terms::with_line(self.sheet_terms, line.scan) else {
            return Ok(false);
        };
        if self.has_exercise && read.is_ok() {
            let message = "this line must stand right under a header, or above the first exercise";
            read = Err(error(Code::StrayLine, line.scan.without_comment().span(), message));
        }
        self.sheet_terms = self.report(read)?.unwrap_or(self.sheet_terms);
        Ok(true)
    }

    /// `scan` is what follows the colon, and starts with a quote.
    pub(super) fn sentence(&mut self, mut scan: Scan<'t>, stated: &mut Stated) -> Result<(), Stop> {
        let start = scan.span();
        let read = match scan.name() {
            None => {
                Err(error(Code::UnterminatedString, start, "this sentence's `\"` is never closed"))
            }
            Some(_) if !scan.without_comment().is_empty() => {
                Err(scan.expected("the end of the line"))
            }
            Some(sentence) => Ok(sentence),
        };
        let (sentence, span) = self.report(read)?.unwrap_or((String::new(), start));
        (stated.header.statement, self.end) = (span, span.end);
        stated.symbolising = Some(Symbolising { sentence, ..Symbolising::default() });
        Ok(())
    }

    fn key_or_answer(
        &mut self,
        mut line: Scan<'t>,
        stated: &mut Stated,
    ) -> Result<Option<Span>, Stop> {
        let Some(symbolising) = &mut stated.symbolising else { return Ok(None) };
        let key = line.eat_word("key");
        let Some(keyword) = key.or_else(|| line.eat_word("answer")) else { return Ok(None) };
        self.lines.next();
        line.eat(&[":"]);
        let written = line.without_comment();
        let (mut span, mut term) = (keyword.hull(written.span()), None);
        if key.is_some() || !matches!(written.rest(), "" | "_") {
            let formula = self.continued(line, Keyword::Exercise)?;
            let read = self.reader.formula(line.text, formula);
            (span, term) = (keyword.hull(formula), self.report(read)?);
        }
        match (key, symbolising.answer) {
            (Some(_), _) => symbolising.keys.extend(term.map(|term| (span, term))),
            (None, Some((first, Some(_)))) if term.is_some() => {
                let detail = Detail::new("this exercise has two answers; keep one");
                let detail = detail.related(first, "the first");
                self.report::<()>(Err(error(Code::DuplicateName, span, detail)))?;
            }
            (None, Some((_, Some(_)))) => {}
            (None, _) => symbolising.answer = Some((span, term)),
        }
        Ok(Some(span))
    }

    /// A sentence has no proof under it.
    pub(super) fn end_of_sentence(&mut self) -> Result<(), Stop> {
        if let Some(stray) = self.body_line(0)? {
            let message = "a sentence is answered by one line, as in `answer □p`";
            let span = stray.scan.without_comment().span();
            self.report::<()>(Err(error(Code::StrayLine, span, message)))?;
            while self.body_line(0)?.is_some() {}
        }
        Ok(())
    }

    /// A `needs` line that no answer could meet is the teacher's slip.
    pub(super) fn check_terms(&mut self, stated: &Stated) -> Result<(), Stop> {
        let (header, form) = (&stated.header, stated.header.terms.form);
        let is_impossible = match form {
            _ if form == header.inherited.form => false,
            Some(AnswerForm::Model) if stated.is_of_model() => false,
            _ => stated.method.is_some() || stated.symbolising.is_some() || stated.is_of_model(),
        };
        let message =
            "only an exercise with a statement and no `by` line can need a tableau or a model";
        let mistake = is_impossible.then(|| error(Code::UnexpectedTerm, header.head, message));
        self.report(mistake.map_or(Ok(()), Err)).map(drop)
    }
}
