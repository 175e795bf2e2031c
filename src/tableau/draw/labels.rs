//! What stands on a line of the picture: its formula and its rule.

use crate::base::text::abbreviated;
use crate::modal::{Condition, Connective, Form};
use crate::picture::Room;
use crate::statement::{Term, Transcript};
use crate::tableau::check::{Justification, Rule, Voice, Written};
use crate::tableau::problem;

/// About the most characters of a formula in a goal or a move. The panel finds the moves of a line
/// by its text, so this is as in its picture.
pub(crate) const LINE_WIDTH: usize = Room::FOLDED.width;

/// A written line as pictures and goals show it: in symbols, whatever notation it was typed in.
pub(crate) fn shown_line(voice: &Voice, line: &problem::Line, width: usize) -> String {
    let (question, printer) = (&voice.problem.question, voice.symbols().printer(width));
    let sign = line.sign.map_or("", |sign| if sign { "T " } else { "F " });
    format!("{sign}{}", printer.term(&question.terms, line.term))
}

/// A written edge, with single blanks.
pub(crate) fn shown_edge(voice: &Voice, edge: &problem::EdgeLine) -> String {
    let plain = Transcript::plain(voice.document.slice(edge.span));
    let words: Vec<&str> = plain.split_whitespace().collect();
    abbreviated(&words.join(" "), LINE_WIDTH)
}

/// The symbol of the rule that gives `row` for this `reason`.
pub(crate) fn symbol_of_row(voice: &Voice, row: usize, reason: Justification) -> &'static str {
    let [first, second] = reason.premises;
    let world_of = |written| {
        let tableau = voice.problem.tableau()?;
        match written {
            Written::Row(row) => Some(tableau.rows[row].line()?.prefix),
            Written::Denial(_) => Some(tableau.prefixes.root),
            Written::Nowhere => None,
        }
    };
    let stays = second.is_none() && first.and_then(world_of) == world_of(Written::Row(row));
    rule_symbol(voice, reason.rule, first.and_then(|written| voice.form_of(written)), stays)
}

/// The symbol of `rule`. A rule on a connective is named as its `premise` was written. `stays` says
/// that the step uses no written edge, and gives a line of its premise's own world.
pub(crate) fn rule_symbol(
    voice: &Voice,
    rule: Rule,
    premise: Option<Form>,
    stays: bool,
) -> &'static str {
    let statement = &voice.problem.question.statement;
    let forms = &statement.forms;
    let is_reflexive = |form| matches!(forms.get(form), Connective::Box(modality, _) if statement.logic(modality).implies(Condition::Reflexive));
    let written = premise.and_then(|premise| voice.symbols().main_connective(premise));
    match (rule, written) {
        (Rule::Repeat, _) => "",
        (Rule::Negation, _) => "¬",
        (Rule::Box, _) if stays && premise.is_some_and(is_reflexive) => "T",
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
