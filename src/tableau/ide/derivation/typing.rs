//! Enter numbers the next line and keeps the bars. On a line that is still empty, it drops a bar, and
//! at last the number. A number or a header that the author types replaces what Enter wrote.

use std::ops::ControlFlow;

use super::InDerivation;
use crate::base::{Edit, Span};
use crate::statement::Extent;
use crate::tableau::problem::derivation::{Calculus, Says};
use crate::tableau::read::{LineKind, LineShape};
use crate::tableau::syntax::margin::{BARS, LineMargin};
use crate::tableau::syntax::scan::Scan;

/// What Enter puts before the content of a line.
#[derive(Clone)]
struct LineStart {
    indentation: String,
    number: Option<u32>,
    /// What stands between the number's digits and the content: `. | | `.
    bars: String,
}

/// A line of text in a stretch of typing.
pub(in crate::tableau::ide) struct TypedLine {
    pub span: Span,
    pub shape: LineShape,
    /// What its margin is about to become, as a line of any document.
    pub indentation: String,
    /// Whether a typed Enter opened it.
    pub is_opened: bool,
}

impl LineStart {
    fn text(&self) -> String {
        format!("{}{}", self.number.map_or(String::new(), |number| number.to_string()), self.bars)
    }

    /// `None` if it has no bar.
    fn with_a_bar_less(&self) -> Option<LineStart> {
        let last = BARS.iter().filter_map(|bar| self.bars.rfind(bar)).max()?;
        Some(LineStart { bars: self.bars[..last].to_owned(), ..self.clone() })
    }
}

/// The edits so far, and what the lines that were typed leave for the next one.
#[derive(Default)]
struct TypingState {
    edits: Vec<Edit>,
    /// The start of the line above, if Enter is to go on from it.
    above: Option<LineStart>,
    /// If the line above has only its start: where it stands, and how many edits come before its own.
    empty_above: Option<(Span, usize)>,
    first_opened: Option<u32>,
    last_number: Option<u32>,
}

impl InDerivation<'_> {
    /// The edits for `lines`, which `typed` touches. They replace any others in the same margins.
    pub fn typing_edits(self, lines: &[TypedLine], typed: Span) -> Vec<Edit> {
        let Some(by) = self.context.problem.header.by else { return Vec::new() };
        if self.derivation.calculus == Calculus::Sequents {
            return Vec::new();
        }
        let mut state = TypingState::default();
        for line in lines.iter().filter(|line| line.span.end >= by.end) {
            let is_header = matches!(line.shape.kind, LineKind::Header(_));
            if is_header || self.take_line(line, typed, &mut state).is_break() {
                break;
            }
        }
        let mut edits = state.edits;
        if let Some((opened, number)) = state.first_opened.zip(state.last_number) {
            let lines_before =
                |at: u32| self.derivation.lines.partition_point(|line| line.span.start < at);
            let (fresh, below) = (lines_before(opened), lines_before(typed.end + 1));
            edits.extend(self.renumbered(below, number.saturating_add(1), fresh..below));
        }
        edits.retain(|edit| edit.span.len() > 0 || !edit.text.is_empty());
        edits
    }

    /// It breaks off if the line turns out to be no part of the derivation.
    fn take_line(self, line: &TypedLine, typed: Span, state: &mut TypingState) -> ControlFlow<()> {
        let mut content = Scan::new(&self.context.snapshot.document.text, line.shape.content);
        let margin = LineMargin::eat(&mut content, self.derivation.calculus == Calculus::Deduction);
        let mut start = self.start_of(line, margin, content);
        let edits_before = state.edits.len();
        if line.is_opened {
            state.first_opened = state.first_opened.or(Some(line.span.start));
            let is_in_header = line.span.start < self.context.problem.header.end();
            if let Some(next) = self.start_after_enter(line, state)
                && margin.number.is_none()
                && !is_in_header
            {
                state.edits.push(self.new_start(line, &next));
                start = LineStart { bars: next.bars.clone() + &start.bars, ..next };
            }
        } else if let Some((edit, own)) = self.overruled(line, margin, content, typed) {
            state.edits.push(edit);
            let Some(own) = own else { return ControlFlow::Break(()) };
            start = own;
        }
        state.last_number = start.number.or(state.last_number);
        let has_start = start.number.is_some() || !start.bars.is_empty();
        state.empty_above = (content.is_empty() && has_start).then_some((line.span, edits_before));
        state.above = self.goes_on_from(line, start, content);
        ControlFlow::Continue(())
    }

    /// After a line that is still empty, Enter takes that line back.
    fn start_after_enter(self, line: &TypedLine, state: &mut TypingState) -> Option<LineStart> {
        let (above, empty) = (state.above.take(), state.empty_above.take());
        let above = above?;
        let Some((empty, edits_before)) = empty else { return Some(self.after(above)) };
        let shallower = above.with_a_bar_less();
        let end = if shallower.is_some() { line.span.start } else { empty.end };
        state.edits.truncate(edits_before);
        state.edits.push(Edit::delete(Span::new(empty.start, end)));
        state.last_number = above.number.map(|number| number.saturating_sub(1));
        shallower
    }

    fn start_of(self, line: &TypedLine, margin: LineMargin, content: Scan) -> LineStart {
        let (start, end) = (
            line.shape.margin.end,
            if content.is_empty() { line.span.end } else { content.span().start },
        );
        let after_number = margin.number.map_or(start, |(_, digits)| digits.end);
        // Any other place for a number is left to its author.
        let is_plain = margin.number.is_none_or(|(_, digits)| digits.start == start)
            && line.shape.kind != LineKind::Comment;
        let mut bars = if is_plain {
            self.context.slice(Span::new(after_number, end.max(after_number))).to_owned()
        } else {
            String::new()
        };
        if bars.ends_with(|c: char| !c.is_whitespace()) {
            bars.push(' ');
        }
        let number = margin.number.filter(|_| is_plain).map(|(number, _)| number);
        LineStart { indentation: line.indentation.clone(), number, bars }
    }

    fn after(self, mut start: LineStart) -> LineStart {
        let digits = start.text().len();
        start.number = start.number.map(|number| number.saturating_add(1));
        if start.text().len() > digits && start.bars.starts_with(".  ") && self.has_padded_numbers()
        {
            start.bars.remove(1);
        }
        start
    }

    /// What the next line goes on from. Nothing follows the conclusion, and a formula may go on unnumbered.
    fn goes_on_from(self, line: &TypedLine, start: LineStart, content: Scan) -> Option<LineStart> {
        let (header, question) = (&self.context.problem.header, &self.context.problem.question);
        if line.span.start < header.end() {
            let indentation =
                if start.indentation.is_empty() { "  ".to_owned() } else { start.indentation };
            return (line.span.end >= header.end()).then(|| LineStart {
                indentation,
                number: Some(0),
                bars: ". ".to_owned(),
            });
        }
        let Some(own) = self.line_on(line.shape.margin.end).map(|at| &self.derivation.lines[at])
        else {
            return Some(start);
        };
        let is_incomplete = own.span.end > line.span.end
            || (matches!(own.says, Says::Unreadable)
                && own.reason.is_none()
                && Extent::new(&question.letters).goes_on_after(content.text, own.content));
        let is_conclusion = own.formula() == Some(self.derivation.formulas.of(question.conclusion))
            && own.depth == 0
            && start.with_a_bar_less().is_none();
        // A formula that ends here has its number on the line where it starts.
        let start = match own.number_span.filter(|digits| digits.end < line.span.start) {
            Some(digits) => LineStart {
                indentation: self.context.voice.blanks_up_to(own.span.start),
                number: Some(own.number),
                bars: self.context.slice(Span::new(digits.end, own.content.start)).to_owned(),
            },
            None => start,
        };
        (!is_incomplete && !is_conclusion).then_some(start)
    }

    /// It keeps the blanks that are right, so that a cursor after them ends after the new text.
    fn new_start(self, line: &TypedLine, start: &LineStart) -> Edit {
        let margin = line.shape.margin;
        let kept = self
            .context
            .slice(margin)
            .bytes()
            .zip(start.indentation.bytes())
            .take_while(|(a, b)| a == b && a.is_ascii())
            .count();
        Edit::replace(
            Span::new(margin.start + kept as u32, margin.end),
            start.indentation[kept..].to_owned() + &start.text(),
        )
    }

    /// The edit that removes what Enter wrote, if the author has just typed a number or a keyword
    /// after it. With a number, it also gives the start that the line then has.
    fn overruled(
        self,
        line: &TypedLine,
        margin: LineMargin,
        content: Scan,
        typed: Span,
    ) -> Option<(Edit, Option<LineStart>)> {
        margin.number?;
        let (text, written) =
            (content.text, Span::new(line.shape.margin.end, content.span().start));
        let is_typed = |offset: u32| (typed.start..typed.end).contains(&offset);
        let mut rest = content;
        let own = LineMargin::eat(&mut rest, self.derivation.calculus == Calculus::Deduction);
        if let Some((number, digits)) = own
            .number
            .filter(|&(_, digits)| own.number_end > digits.end && is_typed(own.number_end - 1))
        {
            let end = if rest.is_empty() { line.span.end } else { rest.span().start };
            let (indentation, bars) = (
                self.context.slice(line.shape.margin).to_owned(),
                text[digits.end as usize..end as usize].to_owned(),
            );
            return Some((
                Edit::delete(written),
                Some(LineStart { indentation, number: Some(number), bars }),
            ));
        }
        let shape = LineShape::of(text, Span::new(content.span().start, line.span.end));
        if let LineKind::Header(keyword) = shape.kind {
            return (typed.end > keyword.end)
                .then(|| (Edit::delete(Span::new(line.span.start, written.end)), None));
        }
        let is_first = self.line_on(written.end) == Some(0);
        let keyword = ["global ", "frame ", "points ", "needs ", "help "]
            .into_iter()
            .find(|word| text[written.end as usize..].starts_with(word))?;
        (is_first && is_typed(written.end + keyword.len() as u32 - 1))
            .then(|| (Edit::delete(written), None))
    }
}
