//! On a citation, the line. Elsewhere on a line, its rule, with what each letter stands for here.

use super::InDerivation;
use crate::base::Span;
use crate::language::editor::Markup;
use crate::statement::TermId;
use crate::tableau::check::derivation::{Grounds, Warrant};
use crate::tableau::problem::derivation::RuleName;

const WIDTH: usize = 300;
/// The most letters or atoms that are listed.
const MOST_LETTERS: usize = 20;

impl InDerivation<'_> {
    pub fn hover(self, markup: &mut Markup, offset: u32) -> Option<Span> {
        let at =
            self.line_on(offset).filter(|&at| self.derivation.lines[at].span.touches(offset))?;
        let line = &self.derivation.lines[at];
        if let Some(range) = line.cites().iter().find(|range| range.span().touches(offset)) {
            self.show_line(markup, self.derivation.line_numbered(range.first.0, at)?);
            if range.is_range() {
                self.show_line(
                    markup.line().words("…").line(),
                    self.derivation.line_numbered(range.last.0, at)?,
                );
            }
            return Some(range.span());
        }
        let on_reason = line.reason.as_ref().map(|it| it.span).filter(|span| span.touches(offset));
        if on_reason.is_none() && !line.is_blank() {
            markup.strong_code(&self.symbols().content(line, WIDTH));
        }
        match self.traced().warrant(at) {
            Some(warrant) => self.show_step(markup, at, warrant),
            None => {
                let has_labels = self.derivation.has_labels();
                for rule in self.derivation.rules_named(line).filter(|rule| rule.suits(has_labels))
                {
                    markup
                        .paragraph()
                        .strong_code(rule.name())
                        .words(" ")
                        .with_code(&self.symbols().meaning(rule));
                }
            }
        }
        (!markup.is_empty()).then(|| on_reason.unwrap_or(line.content))
    }

    fn show_line(self, markup: &mut Markup, at: usize) {
        let line = &self.derivation.lines[at];
        markup.strong_code(&format!("{}. {}", line.number, self.symbols().content(line, WIDTH)));
    }

    fn show_step(self, markup: &mut Markup, at: usize, warrant: &Warrant) {
        let (words, line) = (self.symbols(), &self.derivation.lines[at]);
        markup
            .paragraph()
            .strong_code(&words.reason(warrant, line))
            .words(" ")
            .with_code(&words.meaning_here(warrant));
        let mut atoms = &self.context.problem.question.statement.forms.atoms;
        if let RuleName::Theorem(place) = line.name() {
            let theorem = &self.context.snapshot.document.problems[place].unplaced().question;
            markup.words(": ").code(&theorem.read_as(Default::default(), WIDTH));
            atoms = &theorem.statement.forms.atoms;
        }
        let letters: Vec<(&str, TermId)> = match (&warrant.grounds, warrant.schema) {
            (Grounds::Instance(formulas), _) => {
                formulas.iter().map(|&(atom, it)| (atoms.name(atom.0), it)).collect()
            }
            (_, Some(schema)) if !schema.terms.is_empty() => ["A", "B", "C"]
                .into_iter()
                .zip(warrant.known.letters)
                .filter_map(|(name, it)| Some((name, it?)))
                .collect(),
            _ => Vec::new(),
        };
        for (name, formula) in letters.into_iter().take(MOST_LETTERS) {
            let formula = words.printer(WIDTH).term(&self.context.problem.question.terms, formula);
            markup.line().code(name).words(" is ").code(&formula);
        }
    }
}
