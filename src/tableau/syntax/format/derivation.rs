//! The layout of a derivation: contents in one column, and justifications in another.

use unicode_width::UnicodeWidthStr;

use super::{Formatter, INDENT, WIDEST_ALIGNED};
use crate::base::{Edit, Span};
use crate::tableau::problem::derivation::{Calculus, Derivation, DerivationLine};
use crate::tableau::syntax::scan::width;

/// What a formatted line has before its content.
struct FormattedMargin {
    indentation: usize,
    /// Its number and its bars. `None` if other text stands there too, and then all of it stays.
    text: Option<String>,
}

impl<'a> Formatter<'a> {
    pub(super) fn derivation(&mut self, derivation: &Derivation) {
        let parts = Vec::from_iter(derivation.lines.iter().map(|line| self.number_and_bars(line)));
        let has_bars = parts.iter().flatten().any(|(_, bars)| !bars.is_empty());
        let widest_number =
            parts.iter().flatten().map(|(number, _)| number.len()).max().unwrap_or(0);
        let margin = |(line, parts): (&DerivationLine, &Option<(&str, Vec<char>)>)| {
            let indentation =
                INDENT * if derivation.calculus == Calculus::Sequents { line.depth + 1 } else { 1 };
            let text = parts.as_ref().map(|(number, bars)| {
                let column = if derivation.calculus == Calculus::Sequents {
                    number.len()
                } else {
                    widest_number
                };
                let mut text =
                    if column > 0 { format!("{number:column$} ") } else { String::new() };
                text.extend(bars.iter().flat_map(|&bar| [bar, ' ']));
                if derivation.calculus == Calculus::Deduction && !has_bars {
                    text += &" ".repeat(INDENT * line.depth);
                }
                if line.content.len() == 0 { text.trim_end().to_owned() } else { text }
            });
            FormattedMargin { indentation, text }
        };
        // Where indentation tells the subproofs, no line may stay behind while others move.
        if derivation.calculus == Calculus::Deduction
            && !has_bars
            && parts.iter().any(Option::is_none)
        {
            return;
        }
        let margins = Vec::from_iter(derivation.lines.iter().zip(&parts).map(margin));
        let ends = Vec::from_iter(
            derivation.lines.iter().zip(&margins).map(|(line, it)| self.end_column(line, it)),
        );
        let with_reasons =
            derivation.lines.iter().zip(&ends).filter(|(line, _)| line.reason.is_some());
        let widest = with_reasons
            .map(|(_, &end)| end)
            .filter(|&end| end <= WIDEST_ALIGNED)
            .max()
            .unwrap_or(0);
        for ((line, margin), end) in derivation.lines.iter().zip(margins).zip(ends) {
            if self.cancel.is_cancelled() {
                return;
            }
            self.lay_out(line, margin, widest.saturating_sub(end) + 2);
        }
    }

    /// The number of `line` with its dot, and its bars, if nothing else stands before its content.
    fn number_and_bars(&self, line: &DerivationLine) -> Option<(&'a str, Vec<char>)> {
        let margin = self.text.get(line.span.start as usize..line.content.start as usize)?;
        let after_number =
            margin.trim_start_matches(|c: char| c.is_ascii_digit() || "().".contains(c));
        let bars = Vec::from_iter(after_number.chars().filter(|c| !c.is_whitespace()));
        let is_bar = |c: &char| !c.is_alphanumeric() && !"$\\{}".contains(*c);
        bars.iter().all(is_bar).then_some((&margin[..margin.len() - after_number.len()], bars))
    }

    /// The column in which the content of `line` will end.
    fn end_column(&self, line: &DerivationLine, margin: &FormattedMargin) -> usize {
        let content = &self.text[line.content.range()];
        match (content.rfind(['\n', '\r']), &margin.text) {
            (Some(end), _) => width(&content[end + 1..]),
            (None, Some(text)) => margin.indentation + text.width() + content.width(),
            (None, None) => {
                margin.indentation
                    + self.text[line.span.start as usize..line.content.end as usize].width()
            }
        }
    }

    fn lay_out(
        &mut self,
        line: &DerivationLine,
        margin: FormattedMargin,
        blanks_before_reason: usize,
    ) {
        // A line without a number among numbered ones is padded as part of its indentation.
        let text = margin.text.as_deref().unwrap_or_default();
        let padding = text.len() - text.trim_start().len();
        match line.dash {
            Some(dash) => {
                self.indent(dash.hull(line.span), margin.indentation - INDENT);
                self.space(dash.end, line.span.start, usize::from(line.span.len() > 0));
            }
            None => self.indent(line.span, margin.indentation + padding),
        }
        let old = Span::new(line.span.start, line.content.start);
        if margin.text.is_some() && self.text[old.range()] != text[padding..] {
            self.edits.push(Edit::replace(old, &text[padding..]));
        }
        if let Some(reason) = &line.reason {
            self.space(line.content.end, reason.span.start, blanks_before_reason);
        }
    }
}
