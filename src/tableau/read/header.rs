//! `theorem NAME [in LOGIC]: STATEMENT`, and the `global` lines after it.

use super::scan::{Scan, error};
use super::{Reading, rows};
use crate::base::{Code, Detail, Edit, Span, Stop};
use crate::modal::Logics;
use crate::statement::{Extent, Reader, TermId, Unreadable, read_logics};
use crate::tableau::Header;

#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Theorem,
    Countermodel,
}

impl Keyword {
    pub fn eat(scan: &mut Scan) -> Option<(Keyword, Span)> {
        let theorem = scan.eat_word("theorem").map(|span| (Keyword::Theorem, span));
        theorem.or_else(|| scan.eat_word("countermodel").map(|span| (Keyword::Countermodel, span)))
    }
}

/// What a header says, as far as it could be read.
#[derive(Default)]
pub(super) struct Stated {
    pub header: Header,
    pub logics: Logics,
    pub argument: Option<(Vec<TermId>, TermId)>,
    pub globals: Vec<TermId>,
}

impl Stated {
    /// How many modalities its formulas and its logics name.
    pub fn modalities(&self, reader: &Reader) -> usize {
        let known = &reader.forms.modalities;
        let only_in_logics =
            self.logics.named.iter().filter(|(name, _)| known.find(name).is_none());
        known.count() as usize + only_in_logics.count()
    }
}

impl<'t> Reading<'t> {
    /// `scan` is what follows the `keyword` on its line.
    pub(super) fn header(&mut self, keyword: Span, mut scan: Scan<'t>) -> Result<Stated, Stop> {
        let mut stated = Stated::default();
        (stated.header.head, stated.header.name_span) = (keyword, Span::empty(keyword.end));
        self.end = scan.without_comment().span().end.max(keyword.end);
        stated.header.statement = Span::empty(self.end);
        let up_to_colon = name_and_logic(&mut scan, &mut stated);
        if let Some(logics) = self.report(up_to_colon)? {
            // An unknown logic leaves the statement readable.
            stated.logics = self.report(logics)?.unwrap_or_default();
            stated.header.statement = self.continued(scan)?;
            let argument = self.reader.argument(scan.text, stated.header.statement);
            stated.argument = self.report(argument)?;
        }
        while let Some(mut line) = self.lines.peek().map(|line| line.scan)
            && let Some(keyword) = line.eat_word("global").filter(|_| !line.rest().starts_with(':'))
        {
            self.lines.next();
            let formula = self.continued(line)?;
            stated.header.globals.push(keyword.to(formula));
            let global = self.reader.formula(line.text, formula);
            stated.globals.extend(self.report(global)?);
        }
        Ok(stated)
    }

    /// The span of a statement that starts with `first`. It goes on while it is incomplete, but
    /// never into what is plainly a line of the body.
    fn continued(&mut self, first: Scan<'t>) -> Result<Span, Stop> {
        let (mut extent, mut last) = (Extent::default(), first.without_comment().span());
        let mut start = last.start;
        while extent.goes_on_after(first.text, last) {
            self.budget.tick()?;
            let Some(line) = self.lines.next_if(|line| !starts_something_else(line.scan)) else {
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
        || ["global", "let"].iter().any(|word| after_word.eat_word(word).is_some());
    // Before an operator, the word is an atom.
    let is_keyword = has_keyword
        && !after_word.is_empty()
        && !Extent::starts_with_infix(scan.text, after_word.span());
    is_keyword || rows::is_plainly_a_row(scan)
}

/// Reads up to the colon and past it.
fn name_and_logic(
    scan: &mut Scan,
    stated: &mut Stated,
) -> Result<Result<Logics, Unreadable>, Unreadable> {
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
    let mut logics = Ok(Logics::default());
    if scan.eat_word("in").is_some() {
        let (text, span) = (scan.text, scan.take_while(|c| c != ':').1);
        let logic = Scan::new(text, span);
        if logic.is_empty() {
            return Err(logic.expected("a logic, such as `S4`"));
        }
        header.logic = Some(logic.span());
        logics =
            read_logics(logic.rest()).map_err(|why| error(Code::UnknownLogic, logic.span(), why));
    }
    if scan.eat(&[":"]).is_none() {
        let what = if header.logic.is_some() {
            "`:` and the statement"
        } else {
            "`in` or `:` after the name"
        };
        return Err(scan.expected(what));
    }
    Ok(logics)
}
