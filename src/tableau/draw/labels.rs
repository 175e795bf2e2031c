//! What stands on a line of the picture: its formula and its rule.

use crate::base::text::abbreviated;
use crate::modal::{Condition, Form};
use crate::statement::{Term, Transcript};
use crate::tableau::check::{Rule, Voice};
use crate::tableau::problem;

/// About the most characters of a formula on a line. Its tooltip has more.
pub(crate) const LINE_WIDTH: usize = 80;
const TOOLTIP_WIDTH: usize = 400;

/// A written line as pictures and goals show it: in symbols, whatever notation it was typed in.
pub(crate) fn shown_line(voice: &Voice, line: &problem::Line, width: usize) -> String {
    let question = &voice.problem.question;
    let printer = question.printer(Default::default()).within(width).showing_grouping();
    let sign = line.sign.map_or("", |sign| if sign { "T " } else { "F " });
    format!("{sign}{}", printer.term(&question.terms, line.term))
}

/// A written edge, with single blanks.
pub(crate) fn shown_edge(voice: &Voice, edge: &problem::EdgeLine) -> String {
    let plain = Transcript::plain(voice.document.slice(edge.span));
    let words: Vec<&str> = plain.split_whitespace().collect();
    abbreviated(&words.join(" "), LINE_WIDTH)
}

/// The symbol of `rule`. A rule on a connective is named as its `premise` was written.
pub(crate) fn rule_symbol(voice: &Voice, rule: Rule, premise: Option<Form>) -> &'static str {
    let forms = &voice.problem.question.statement.forms;
    let written = premise.and_then(|premise| voice.symbols().main_connective(premise));
    match (rule, written) {
        (Rule::Repeat, _) => "",
        (Rule::Negation, _) => "¬",
        (
            Rule::Conjunct
            | Rule::Side
            | Rule::Syllogism
            | Rule::IffSide
            | Rule::Diamond
            | Rule::Box,
            Some((term, is_negated)),
        ) => {
            let symbols = match term {
                Term::And(..) => ["∧", "¬∧"],
                Term::Or(..) => ["∨", "¬∨"],
                Term::Implies(..) => ["→", "¬→"],
                Term::Iff(..) => ["↔", "¬↔"],
                Term::Box(..) => ["□", "¬□"],
                _ => ["◇", "¬◇"],
            };
            symbols[usize::from(is_negated)]
        }
        (Rule::Conjunct, None)
            if premise.is_some_and(|form| forms.sides_of_iff(form).is_some()) =>
        {
            "↔"
        }
        (Rule::Conjunct, None) => "∧",
        (Rule::Side | Rule::Syllogism, None) => "∨",
        (Rule::IffSide, None) => "↔",
        (Rule::Diamond, None) => "◇",
        (Rule::Box, None) => "□",
        (Rule::SerialBox | Rule::BoxToDiamond, _) => "D",
        (Rule::Carry | Rule::Frame(Some(Condition::Transitive)), _) => "4",
        (Rule::Frame(Some(Condition::Serial)), _) => "D",
        (Rule::Frame(Some(Condition::Reflexive)), _) => "T",
        (Rule::Frame(Some(Condition::Symmetric)), _) => "B",
        (Rule::Frame(Some(Condition::Euclidean)), _) => "5",
        (Rule::Frame(None), _) => "frame",
        (Rule::Substitution, _) => "=",
        (Rule::Cut, _) => "cut",
        (Rule::Global, _) => "global",
        (Rule::Theorem, _) => "theorem",
        (Rule::Close, _) => "",
    }
}

/// The text of a line, and a longer one if that is cut short.
pub(super) fn with_tooltip(print: impl Fn(usize) -> String) -> (String, String) {
    let text = print(LINE_WIDTH);
    let detail = if text.contains('…') { print(TOOLTIP_WIDTH) } else { String::new() };
    (text, detail)
}
