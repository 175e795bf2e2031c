//! Corrects every span of a problem that an edit has moved.

use super::model::ListedModel;
use super::parts::{Body, Citation, Cited, Header, LemmaProof, Problem, Row, RowKind, Tableau};
use crate::base::Shift;

impl Problem {
    pub(super) fn shifted(&self, shift: Shift) -> Problem {
        let mut problem = self.clone();
        shift.apply(&mut problem.span);
        problem.header.shift(shift);
        problem.question.terms.shift(shift);
        match &mut problem.body {
            Body::Tableau(tableau) => shift_tableau(tableau, shift),
            Body::Lemmas(proof) => shift_lemmas(proof, shift),
            Body::Model(listed) => shift_model(listed, shift),
        }
        problem
    }
}

impl Header {
    pub(super) fn shift(&mut self, shift: Shift) {
        let Header { keyword: _, name: _, head, name_span, logic, statement, globals, frames } =
            self;
        let spans =
            [head, name_span, statement].into_iter().chain(logic).chain(globals).chain(frames);
        spans.for_each(|span| shift.apply(span));
    }
}

fn shift_tableau(tableau: &mut Tableau, shift: Shift) {
    tableau.rows.iter_mut().for_each(|row| shift_row(row, shift));
    for (dash, _) in tableau.segments.iter_mut().filter_map(|segment| segment.dash.as_mut()) {
        shift.apply(dash);
    }
    if let Some(misindented) = &mut tableau.misindented {
        shift.apply(&mut misindented.row);
        misindented.edits.iter_mut().for_each(|edit| shift.apply(&mut edit.span));
    }
}

fn shift_row(row: &mut Row, shift: Shift) {
    shift.apply(&mut row.span);
    row.number.iter_mut().for_each(|number| shift.apply(&mut number.span));
    match &mut row.kind {
        RowKind::Line(line) => {
            shift.apply(&mut line.prefix_span);
            shift.apply(&mut line.signed_span);
            shift.apply(&mut line.span);
            line.citation.iter_mut().for_each(|citation| shift_citation(citation, shift));
        }
        RowKind::Edge(edge) => {
            shift.apply(&mut edge.span);
            edge.ends.iter_mut().for_each(|(_, span)| shift.apply(span));
            edge.citation.iter_mut().for_each(|citation| shift_citation(citation, shift));
        }
        RowKind::Close(numbers) => {
            numbers.iter_mut().for_each(|number| shift.apply(&mut number.span))
        }
        RowKind::Open | RowKind::Hole | RowKind::Unreadable => {}
    }
}

fn shift_citation(citation: &mut Citation, shift: Shift) {
    shift.apply(&mut citation.span);
    shift.apply(&mut citation.source_span);
    if let Cited::Lines(numbers) = &mut citation.source {
        numbers.iter_mut().for_each(|number| shift.apply(&mut number.span));
    }
}

fn shift_lemmas(proof: &mut LemmaProof, shift: Shift) {
    let of_rows = proof.rows.iter_mut().flat_map(|row| [&mut row.span, &mut row.reason]);
    let of_definitions =
        proof.definitions.iter_mut().flat_map(|one| [&mut one.span, &mut one.name]);
    of_rows.chain(of_definitions).for_each(|span| shift.apply(span));
}

fn shift_model(listed: &mut ListedModel, shift: Shift) {
    let of_rows = listed.rows.iter_mut().flat_map(|row| [&mut row.span, &mut row.name]);
    let of_atoms = listed.atoms.iter_mut().map(|(_, span)| span);
    let of_mentions = listed.mentions.iter_mut().map(|(_, span)| span);
    let spans = of_rows.chain(of_atoms).chain(of_mentions).chain(&mut listed.lines);
    spans.for_each(|span| shift.apply(span));
    if let Some(sets) = &mut listed.sets {
        let of_claims = sets.claims.iter_mut().flat_map(|row| [&mut row.span, &mut row.worlds]);
        let of_relations = sets.relations.iter_mut().map(|(_, span)| span);
        of_claims.chain(of_relations).for_each(|span| shift.apply(span));
    }
}
