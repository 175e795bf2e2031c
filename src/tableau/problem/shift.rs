//! Corrects every span of a problem that an edit has moved, or that was read from a transcript.

use super::derivation::{Derivation, Says};
use super::model::ListedModel;
use super::parts::{Body, Citation, Cited, Header, LemmaProof, Problem, Row, RowKind, Tableau};
use crate::base::Span;

/// Moves one span.
type Mover<'a> = &'a dyn Fn(&mut Span);

impl Problem {
    /// Corrects it for a text in which each place has moved as `place` says.
    pub fn move_to(&mut self, place: impl Fn(Span) -> Span) {
        let shift: Mover = &|span| *span = place(*span);
        shift(&mut self.span);
        self.header.shift(shift);
        self.question.terms.spans_mut().for_each(shift);
        match &mut self.body {
            Body::Tableau(tableau) => shift_tableau(tableau, shift),
            Body::Lemmas(proof) => shift_lemmas(proof, shift),
            Body::Derivation(derivation) => shift_derivation(derivation, shift),
            Body::Model(listed) => shift_model(listed, shift),
            Body::Symbolising(own) => {
                let answer = own.answer.iter_mut().map(|(span, _)| span);
                own.keys.iter_mut().map(|(span, _)| span).chain(answer).for_each(shift);
            }
        }
    }
}

impl Header {
    pub(super) fn shift(&mut self, shift: Mover) {
        let Header {
            keyword: _,
            name: _,
            head,
            name_span,
            logic,
            statement,
            globals,
            frames,
            by,
            exercise_lines,
            terms: _,
            inherited: _,
        } = self;
        let spans =
            [head, name_span, statement].into_iter().chain(logic).chain(globals).chain(frames);
        spans.chain(by).chain(exercise_lines).for_each(shift);
    }
}

fn shift_tableau(tableau: &mut Tableau, shift: Mover) {
    tableau.rows.iter_mut().for_each(|row| shift_row(row, shift));
    for (dash, _) in tableau.segments.iter_mut().filter_map(|segment| segment.dash.as_mut()) {
        shift(dash);
    }
    if let Some(misindented) = &mut tableau.misindented {
        shift(&mut misindented.row);
        misindented.edits.iter_mut().for_each(|edit| shift(&mut edit.span));
    }
}

fn shift_row(row: &mut Row, shift: Mover) {
    shift(&mut row.span);
    row.number.iter_mut().for_each(|number| shift(&mut number.span));
    match &mut row.kind {
        RowKind::Line(line) => {
            shift(&mut line.prefix_span);
            shift(&mut line.signed_span);
            shift(&mut line.span);
            line.citation.iter_mut().for_each(|citation| shift_citation(citation, shift));
        }
        RowKind::Edge(edge) => {
            shift(&mut edge.span);
            edge.ends.iter_mut().for_each(|(_, span)| shift(span));
            edge.citation.iter_mut().for_each(|citation| shift_citation(citation, shift));
        }
        RowKind::Close(numbers) => numbers.iter_mut().for_each(|number| shift(&mut number.span)),
        RowKind::Open | RowKind::Hole | RowKind::Unreadable => {}
    }
}

fn shift_citation(citation: &mut Citation, shift: Mover) {
    shift(&mut citation.span);
    shift(&mut citation.source_span);
    if let Cited::Lines(numbers) = &mut citation.source {
        numbers.iter_mut().for_each(|number| shift(&mut number.span));
    }
}

fn shift_lemmas(proof: &mut LemmaProof, shift: Mover) {
    let of_rows = proof.rows.iter_mut().flat_map(|row| [&mut row.span, &mut row.reason]);
    let of_definitions =
        proof.definitions.iter_mut().flat_map(|one| [&mut one.span, &mut one.name]);
    of_rows.chain(of_definitions).for_each(shift);
}

fn shift_derivation(derivation: &mut Derivation, shift: Mover) {
    derivation.label_spans.iter_mut().for_each(shift);
    for line in &mut derivation.lines {
        let spans = [&mut line.span, &mut line.content].into_iter().chain(&mut line.number_span);
        spans.chain(&mut line.dash).for_each(shift);
        if let Says::Sequent(members) = &mut line.says {
            members.iter_mut().for_each(|(_, span)| shift(span));
        }
        if let Some(reason) = &mut line.reason {
            let numbers = reason.cites.iter_mut().flat_map(|it| [&mut it.first.1, &mut it.last.1]);
            numbers.chain([&mut reason.span, &mut reason.name_span]).for_each(shift);
        }
    }
}

fn shift_model(listed: &mut ListedModel, shift: Mover) {
    let of_rows = listed.rows.iter_mut().flat_map(|row| [&mut row.span, &mut row.name]);
    let of_atoms = listed.atoms.iter_mut().map(|(_, span)| span);
    let of_mentions = listed.mentions.iter_mut().map(|(_, span)| span);
    let spans = of_rows.chain(of_atoms).chain(of_mentions).chain(&mut listed.lines);
    spans.for_each(shift);
    if let Some(sets) = &mut listed.sets {
        let of_claims = sets.claims.iter_mut().flat_map(|row| [&mut row.span, &mut row.worlds]);
        let of_relations = sets.relations.iter_mut().map(|(_, span)| span);
        let of_holes = sets.holes.iter_mut().map(|(_, span)| span);
        of_claims.chain(of_relations).chain(of_holes).for_each(shift);
    }
}
