//! The lines of a derivation. All three styles have a number, a content and a justification.

mod depth;
mod method;
mod sequents;

use smallvec::SmallVec;

use self::depth::Indent;
pub(crate) use self::method::starts_method;
pub(super) use self::method::{Method, forgotten_style};
use self::sequents::SequentTree;
use super::header::Stated;
use super::{DocumentReader, TextLine};
use crate::base::{Code, Detail, Span, Stop};
use crate::modal::Modality;
use crate::statement::{Extent, Unreadable, is_known_logic};
use crate::tableau::problem::derivation::{
    Calculus, Derivation, DerivationLine, RuleName, Says, WrittenReason,
};
use crate::tableau::syntax::keyword::starts_part;
use crate::tableau::syntax::margin::{BARS, LineMargin, is_stroke};
use crate::tableau::syntax::marks::DASHES;
use crate::tableau::syntax::reason::{KnownWords, ReasonReader, TURNSTILES, ends_with_turnstile};
use crate::tableau::syntax::scan::{Scan, error, is_blank};

/// In bytes, with the name of its modality.
const LONGEST_BOX: usize = 64;

/// The content of a line, which may go on over several lines of text, and its justification.
struct LineParts<'t> {
    content: Scan<'t>,
    reason: Option<WrittenReason>,
    /// The bars of the further lines of text, which lie within `content`.
    inner_bars: Vec<Span>,
}

impl<'t> DocumentReader<'t> {
    pub(super) fn derivation(
        &mut self,
        method: Method,
        stated: &Stated,
    ) -> Result<Derivation, Stop> {
        let Method { calculus, forbidden } = method;
        let (axioms, lines, formulas, labels, label_spans) = Default::default();
        let mut derivation =
            Derivation { calculus, forbidden, axioms, lines, formulas, labels, label_spans };
        let reasons = ReasonReader::new(calculus, &self.letters);
        let (mut indents, mut tree) = (Vec::new(), SequentTree::default());
        while let Some(text_line) = self.body_line(size_of::<DerivationLine>())? {
            let mut scan = text_line.scan.without_comment();
            let column = scan.column(text_line.start);
            let dash = if calculus == Calculus::Sequents { eat_dash(&mut scan) } else { None };
            let start = scan.span().start;
            let margin = LineMargin::eat(&mut scan, calculus == Calculus::Deduction);
            if margin.number.is_none() && dash.is_none() && is_stroke(scan.rest()) {
                continue;
            }
            indents.push(Indent::of(text_line, margin, scan));
            let parts = self.line_parts(scan, calculus, &reasons)?;
            let says = self.says(&parts, &mut derivation);
            let counted = derivation.lines.last().map_or(1, |last| last.number.saturating_add(1));
            let mut line = DerivationLine {
                span: Span::new(start, self.end.max(start)),
                number: margin.number.map_or(counted, |(number, _)| number),
                number_span: margin.number.map(|(_, span)| span),
                content: parts.content.span(),
                says: self.report(says)?.unwrap_or(Says::Unreadable),
                reason: parts.reason,
                depth: 0,
                dash,
                parent: None,
                premises: SmallVec::new(),
            };
            self.note_cited_name(&line, calculus);
            if calculus == Calculus::Sequents {
                let placed = tree.place(&mut line, column, &mut derivation.lines);
                self.report(placed)?;
            }
            derivation.lines.push(line);
        }
        derivation.formulas.catch_up(&self.reader.terms);
        if calculus == Calculus::Deduction {
            let premises = stated.argument.as_ref().map_or(&[][..], |(premises, _)| premises);
            for stray in depth::assign(&mut derivation, &indents, premises) {
                self.report::<()>(Err(stray))?;
            }
        }
        Ok(derivation)
    }

    /// `first` is what follows the margin. A formula goes on after a connective or inside brackets.
    fn line_parts(
        &mut self,
        first: Scan<'t>,
        calculus: Calculus,
        reasons: &ReasonReader<'t>,
    ) -> Result<LineParts<'t>, Stop> {
        let letters = self.letters.clone();
        let (mut extent, mut last, mut inner_bars) = (Extent::new(&letters), first, Vec::new());
        loop {
            let known = KnownWords {
                stated: self.stated_words(),
                theorems: &self.theorems,
                modalities: &self.reader.forms.modalities,
            };
            let (own, reason) = reasons.split(last, known);
            let content = Scan::new(first.text, first.span().to(own.span()));
            let may_end = match calculus {
                Calculus::Axioms => false,
                Calculus::Deduction => reason.is_none() && self.bare_box(content).is_some(),
                Calculus::Sequents => reason.is_none() && ends_with_turnstile(content),
            };
            let goes_on = reason.is_none()
                && !may_end
                && !own.is_empty()
                && extent.goes_on_after(first.text, own.span());
            let next = self.lines.peek().copied().filter(|_| goes_on);
            let Some((bars, rest)) = next.and_then(|line| continuation(line, calculus)) else {
                return Ok(LineParts { content, reason, inner_bars });
            };
            self.body_line(0)?;
            inner_bars.extend(bars);
            last = rest;
        }
    }

    fn says(
        &mut self,
        parts: &LineParts<'t>,
        derivation: &mut Derivation,
    ) -> Result<Says, Unreadable> {
        let mut content = parts.content;
        match (content.rest(), &parts.reason) {
            ("" | "_", None) => return Ok(Says::Nothing),
            ("", Some(_)) => return Err(content.expected("a formula before the justification")),
            _ => {}
        }
        if let Some(word) = self.misplaced_word(content) {
            let message = format!("a `{word}` line must come straight after the statement");
            return Err(error(Code::UnexpectedTerm, content.span(), message));
        }
        match derivation.calculus {
            Calculus::Sequents => return self.sequent(content, derivation).map(Says::Sequent),
            Calculus::Axioms => self.eat_assertion_sign(&mut content),
            Calculus::Deduction => {
                if let Some(modality) = self.bare_box(content) {
                    return Ok(Says::Strict(modality));
                }
            }
        }
        let formula = if parts.inner_bars.is_empty() {
            self.reader.formula(content.text, content.span())
        } else {
            let copy = self.without_bars.get_or_insert_with(|| content.text.to_owned());
            for bar in &parts.inner_bars {
                copy.replace_range(bar.range(), &" ".repeat(bar.len() as usize));
            }
            self.reader.formula(copy, content.span())
        };
        let formula = formula.map_err(|unreadable| with_advice_on_blanks(unreadable, parts))?;
        derivation.formulas.catch_up(&self.reader.terms);
        Ok(Says::Formula(derivation.formulas.of(formula)))
    }

    fn bare_box(&mut self, content: Scan) -> Option<Modality> {
        let is_short = content.rest().len() < LONGEST_BOX;
        let lacks_operand =
            is_short && !Extent::is_whole(content.text, content.span(), &self.letters);
        lacks_operand.then(|| self.box_spelled(content.rest()))?
    }

    fn misplaced_word(&self, content: Scan) -> Option<&'static str> {
        let is_atom = |word: &&str| self.stated_words().is_atom(word);
        super::line::misplaced_header_line(content).filter(|word| !is_atom(word))
    }

    /// Takes the `⊢`, `K ⊢` or `⊢_K` with which books start a line.
    fn eat_assertion_sign(&self, content: &mut Scan) {
        let mut rest = *content;
        let (logic, _) = rest.take_while(|c| c.is_alphanumeric() || c == '.');
        let Some(sign) = rest.eat(&TURNSTILES) else { return };
        if !logic.is_empty() && (!is_known_logic(logic) || self.stated_words().is_atom(logic)) {
            return;
        }
        if sign.end == rest.span().start && rest.rest().starts_with('_') {
            rest.take_while(|c| !is_blank(c));
        }
        *content = rest;
    }

    /// A check depends on the theorems that are cited, and on a name that no theorem has yet. That
    /// can be a rule's: a theorem called `k` would take this spelling from the rule K.
    fn note_cited_name(&mut self, line: &DerivationLine, calculus: Calculus) {
        let Some(reason) = &line.reason else { return };
        let mut written = Scan::new(&self.transcript.text, reason.name_span);
        let cited = match reason.name {
            RuleName::Missing => return,
            RuleName::Rules(rules) if calculus.is_own_name(rules, written.rest()) => return,
            RuleName::Rules(_) if self.cites.contains_key(written.rest()) => return,
            RuleName::Rules(_) | RuleName::Unknown => None,
            RuleName::Theorem(problem) => Some(problem),
        };
        self.cites.extend(written.name().map(|(name, _)| (name, cited)));
    }
}

/// Takes the dash of an item. A blank tells it from a negation.
fn eat_dash(scan: &mut Scan) -> Option<Span> {
    let mut rest = *scan;
    let dash = rest.eat(&DASHES).filter(|dash| rest.is_empty() || dash.end < rest.span().start)?;
    *scan = rest;
    Some(dash)
}

/// The bars of `line` and the rest of it, unless it starts something of its own.
fn continuation<'t>(line: TextLine<'t>, calculus: Calculus) -> Option<(Vec<Span>, Scan<'t>)> {
    let (mut rest, mut bars) = (line.scan.without_comment(), Vec::new());
    if calculus == Calculus::Deduction {
        bars.extend(std::iter::from_fn(|| rest.eat(&BARS)));
    }
    let is_new = starts_part(line.scan)
        || eat_dash(&mut rest.clone()).is_some()
        || LineMargin::eat(&mut rest.clone(), false).number.is_some();
    (!is_new).then_some((bars, rest))
}

/// A line that ends in a number has most likely a justification, which was not told from its formula.
fn with_advice_on_blanks(unreadable: Unreadable, parts: &LineParts) -> Unreadable {
    let mut words = parts.content.rest().rsplit([' ', ',', '-']);
    let ends_in_number = words.next().is_some_and(|word| word.parse::<u32>().is_ok());
    match unreadable {
        Unreadable::Malformed(mistake) if parts.reason.is_none() && ends_in_number => {
            let advice = "if the line has a justification, put two spaces before that".to_owned();
            error(mistake.code, mistake.span, Detail::new(mistake.message).and(advice))
        }
        other => other,
    }
}
