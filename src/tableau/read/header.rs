//! `KEYWORD NAME [in LOGIC]: STATEMENT`, and the lines that belong to it.

use super::DocumentReader;
use super::derivation::{Method, forgotten_style, starts_method};
use crate::base::{Code, Detail, Edit, Span, Stop};
use crate::modal::{Geometric, Logic};
use crate::statement::{
    Argument, Extent, NamedLogics, Notation, Reader, TermId, Unreadable, read_logics,
};
use crate::tableau::problem::{Header, Keyword, Symbolising};
use crate::tableau::syntax::keyword::operators_of;
use crate::tableau::syntax::marks::is_plainly_a_row;
use crate::tableau::syntax::scan::{OPENING_QUOTES, Scan, error};
use crate::tableau::syntax::sets::starts_sets;
use crate::tableau::syntax::terms::is_term_line;

/// What a header says, as far as it could be read.
#[derive(Default)]
pub(super) struct Stated {
    pub header: Header,
    pub named: NamedLogics,
    /// The conditions of its `frame` lines, until they are read.
    conditions: Vec<Span>,
    pub frames: Vec<Geometric>,
    pub argument: Option<(Vec<TermId>, TermId)>,
    pub globals: Vec<TermId>,
    pub method: Option<Method>,
    pub symbolising: Option<Symbolising>,
}

impl Stated {
    /// Whether it heads a model with claims, and so has no statement.
    pub fn is_of_model(&self) -> bool {
        match self.header.keyword {
            Keyword::Model => true,
            Keyword::Exercise => self.header.statement.len() == 0,
            Keyword::Theorem | Keyword::Countermodel => false,
        }
    }

    /// Takes the logic that the turnstile names, unless `in` has named another.
    fn take_logic(&mut self, logic: Logic, span: Span, text: &str) -> Result<(), Unreadable> {
        if self.header.logic.is_some()
            && (self.named.logics != logic.into() || !self.named.beyond.is_empty())
        {
            let other = &self.named.written;
            let detail = Detail::new(format!("this names {logic}, but the problem is in {other}"))
                .related(self.header.logic, "the other logic");
            return Err(error(Code::UnknownLogic, span, detail));
        }
        if self.header.logic.is_none() {
            self.named = NamedLogics::called(&text[span.range()], logic);
        }
        Ok(())
    }

    /// The name of the first modality that its formulas or its logics have.
    pub fn first_modality<'s>(&'s self, reader: &'s Reader) -> &'s str {
        let (known, named) = (&reader.forms.modalities, self.named.logics.named.first());
        if known.count() > 0 { known.name(0) } else { named.map_or("", |(name, _)| name) }
    }

    /// How many modalities its formulas and its logics name.
    pub fn modalities(&self, reader: &Reader) -> usize {
        let known = &reader.forms.modalities;
        let only_in_logics =
            self.named.logics.named.iter().filter(|(name, _)| known.find(name).is_none());
        known.count() as usize + only_in_logics.count()
    }
}

impl<'t> DocumentReader<'t> {
    /// `scan` is the first line.
    pub(super) fn header(&mut self, mut scan: Scan<'t>) -> Result<Stated, Stop> {
        let (kind, keyword) = Keyword::eat(&mut scan).unwrap_or((Keyword::Theorem, scan.span()));
        if !scan.text[keyword.range()].eq_ignore_ascii_case(kind.word()) {
            let detail =
                Detail::did_you_mean("no problem starts with this word", keyword, kind.word());
            self.report::<()>(Err(error(Code::UnexpectedTerm, keyword, detail)))?;
        }
        let mut stated = Stated::default();
        stated.header.keyword = kind;
        (stated.header.terms, stated.header.inherited) = (self.sheet_terms, self.sheet_terms);
        (stated.header.head, stated.header.name_span) = (keyword, Span::empty(keyword.end));
        self.end = scan.without_comment().span().end.max(keyword.end);
        stated.header.statement = Span::empty(self.end);
        let up_to_colon = name_and_logic(&mut scan, &mut stated);
        if self.report(up_to_colon)?.is_some() {
            let logics = stated.header.logic.map_or(Ok(NamedLogics::default()), |span| {
                read_logics(&scan.text[span.range()])
                    .map_err(|why| error(Code::UnknownLogic, span, why))
            });
            // An unknown logic leaves the statement readable.
            stated.named = self.report(logics)?.unwrap_or_default();
            self.statement(scan, &mut stated)?;
        }
        self.other_lines(&mut stated)?;
        while let Some(mut line) = self.lines.peek().map(|line| line.scan)
            && let Some(keyword) = line.eat_word("global").or_else(|| line.eat_word("frame"))
            && !line.rest().starts_with([':', ','])
            && (line.rest().starts_with(char::is_alphabetic)
                || !Extent::starts_with_infix(line.text, line.without_comment().span()))
        {
            self.lines.next();
            if keyword.len() as usize == "frame".len() {
                let condition = line.without_comment().span();
                self.end = condition.end.max(keyword.end);
                stated.header.frames.push(Span::new(keyword.start, self.end));
                stated.conditions.push(condition);
            } else {
                let formula = self.continued(line, kind)?;
                stated.header.globals.push(keyword.to(formula));
                let global = self.reader.formula(line.text, formula);
                stated.globals.extend(self.report(global)?);
            }
            self.other_lines(&mut stated)?;
        }
        self.check_terms(&stated)?;
        self.forgotten_method(&mut stated)?;
        // The formulas of a model are still to come.
        if !stated.is_of_model() {
            self.frames(scan.text, &mut stated)?;
        }
        if stated.argument.is_some() {
            let doubt = self.reader.doubt_of_logic(&stated.named.logics, &stated.frames);
            self.doubt_logic(&stated.header, doubt);
        }
        self.doubt_name(scan.text, &stated);
        Ok(stated)
    }

    /// The lines that may stand before and between the `global` and `frame` lines.
    fn other_lines(&mut self, stated: &mut Stated) -> Result<(), Stop> {
        self.exercise_lines(stated)?;
        self.method(stated)?;
        self.exercise_lines(stated)
    }

    /// Reads the next line, if it is the problem's first `by` line.
    fn method(&mut self, stated: &mut Stated) -> Result<(), Stop> {
        let line =
            self.lines.next_if(|line| stated.header.by.is_none() && starts_method(line.scan));
        let Some(line) = line.map(|line| line.scan.without_comment()) else { return Ok(()) };
        let mut mistakes = Vec::new();
        (stated.header.by, self.end) = (Some(line.span()), line.span().end);
        if stated.is_of_model()
            || stated.symbolising.is_some()
            || stated.header.keyword == Keyword::Countermodel
        {
            let message =
                "a derivation proves a statement, so it stands under `theorem` or `exercise`";
            mistakes.push(error(Code::UnexpectedTerm, line.span(), message));
        }
        stated.method = Method::read(line, &self.letters, &mut mistakes);
        mistakes.into_iter().try_for_each(|mistake| self.report::<()>(Err(mistake)).map(drop))
    }

    /// Reads on as if the `by` line were there, so that one error is all.
    fn forgotten_method(&mut self, stated: &mut Stated) -> Result<(), Stop> {
        let is_to_prove =
            stated.argument.is_some() && stated.header.keyword != Keyword::Countermodel;
        if stated.method.is_some() || !is_to_prove {
            return Ok(());
        }
        let Some(calculus) = forgotten_style(self.lines_ahead(), &self.letters) else {
            return Ok(());
        };
        let (by, first) = (format!("by {}", calculus.word()), self.lines.peek().map(|it| it.start));
        let line = Edit::insert(first.unwrap_or(self.end), format!("  {by}{}", self.line_end));
        let detail = Detail::new(format!("these lines name rules, so they need `{by}` above them"))
            .fix(format!("Write `{by}`"), [line]);
        stated.method = Some(Method { calculus, forbidden: Default::default() });
        self.report::<()>(Err(error(Code::MissingTerm, stated.header.head, detail))).map(drop)
    }

    /// `scan` is what follows the colon.
    fn statement(&mut self, scan: Scan<'t>, stated: &mut Stated) -> Result<(), Stop> {
        let keyword = stated.header.keyword;
        if keyword == Keyword::Model {
            let message = "a `model` has no statement, and its sets start on the next line; to refute a statement, write `countermodel`";
            let extra =
                (!scan.is_empty()).then(|| error(Code::UnexpectedTerm, scan.span(), message));
            return self.report(extra.map_or(Ok(()), Err)).map(drop);
        }
        if keyword == Keyword::Exercise && scan.rest().starts_with(OPENING_QUOTES) {
            return self.sentence(scan, stated);
        }
        stated.header.statement = self.continued(scan, keyword)?;
        if stated.is_of_model() {
            return Ok(());
        }
        self.reader.is_tex = self.is_in_latex(stated.header.statement);
        let argument = self.reader.argument(scan.text, stated.header.statement);
        if let Some(Argument { premises, conclusion, logic }) = self.report(argument)? {
            stated.argument = Some((premises, conclusion));
            self.report(
                logic.map_or(Ok(()), |(logic, span)| stated.take_logic(logic, span, scan.text)),
            )?;
        }
        Ok(())
    }

    pub(super) fn is_in_latex(&self, span: Span) -> bool {
        let original = &self.transcript.original[self.transcript.place(span).range()];
        !self.transcript.is_unchanged() && Notation::of(original) == Notation::Latex
    }

    /// Reads the frame conditions, after all formulas, since those say what a bare `R` is.
    pub(super) fn frames(&mut self, text: &str, stated: &mut Stated) -> Result<(), Stop> {
        stated.named.settle(&mut self.reader.forms.modalities);
        self.doubt_logic(&stated.header, stated.named.doubt.clone());
        let mut logics = stated.named.logics.clone();
        for &condition in &stated.conditions {
            self.budget.tick()?;
            let read = self.reader.frame(text, condition, &mut logics, &mut stated.frames);
            self.report(read)?;
        }
        stated.frames.splice(..0, stated.named.frames(&mut self.reader.forms.modalities));
        stated.named.logics = logics;
        Ok(())
    }

    pub(super) fn doubt_logic(&mut self, header: &Header, doubt: Option<String>) {
        if let Some(doubt) = doubt {
            self.reader.doubt(header.logic.unwrap_or(header.head), doubt);
        }
    }

    /// The span of a statement that starts with `first`. It goes on while it is incomplete, but
    /// never into what is plainly a line of the body.
    pub(super) fn continued(&mut self, first: Scan<'t>, keyword: Keyword) -> Result<Span, Stop> {
        let letters = self.letters.clone();
        let (mut extent, mut last) = (Extent::new(&letters), first.without_comment().span());
        let mut start = last.start;
        while extent.goes_on_after(first.text, last) {
            self.budget.tick()?;
            let is_body = |line| keyword == Keyword::Exercise && starts_sets(line);
            let Some(line) =
                self.lines.next_if(|line| !starts_something_else(line.scan) && !is_body(line.scan))
            else {
                break;
            };
            let was_empty = last.end == start;
            last = line.scan.without_comment().span();
            if was_empty {
                start = last.start;
            }
        }
        self.end = last.end;
        Ok(Span::new(start, last.end))
    }
}

fn starts_something_else(scan: Scan) -> bool {
    let mut after_word = scan;
    let has_keyword = Keyword::eat(&mut after_word).is_some()
        || ["global", "frame", "let"].iter().any(|word| after_word.eat_word(word).is_some());
    // Before an operator, the word is an atom.
    let is_keyword = has_keyword
        && !after_word.is_empty()
        && !Extent::starts_with_infix(scan.text, after_word.span());
    is_keyword
        || starts_method(scan)
        || is_plainly_a_row(scan)
        || operators_of(scan).is_some()
        || is_term_line(scan)
}

/// Reads up to the colon and past it.
fn name_and_logic(scan: &mut Scan, stated: &mut Stated) -> Result<(), Unreadable> {
    let before_name = *scan;
    let Some((name, name_span)) = scan.name() else {
        return Err(error(
            Code::UnterminatedString,
            scan.span(),
            "this name's `\"` is never closed",
        ));
    };
    *scan = scan.without_comment();
    let is_nameless = name_span.len() == 0
        || (name == "in" && !scan.rest().starts_with(':') && scan.clone().eat_word("in").is_none());
    if is_nameless {
        let detail = Detail::new("a name is missing here: a word, or a string in double quotes")
            .fix("Add a name", [Edit::insert(stated.header.head.end, " unnamed")]);
        return Err(error(Code::MissingTerm, Span::empty(before_name.span().start), detail));
    }
    let header = &mut stated.header;
    (header.name, header.name_span, header.head) = (name, name_span, header.head.to(name_span));
    if scan.eat_word("in").is_some() {
        let (text, span) = (scan.text, scan.take_while(|c| c != ':').1);
        let logic = Scan::new(text, span);
        if logic.is_empty() {
            return Err(logic.expected("a logic, such as `S4`"));
        }
        header.logic = Some(logic.span());
    }
    if scan.eat(&[":"]).is_none() {
        let what = if header.logic.is_some() {
            "`:` and the statement"
        } else {
            "`in` or `:` after the name"
        };
        return Err(scan.expected(what));
    }
    Ok(())
}
