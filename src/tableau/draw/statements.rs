//! What the picture of a model says about it: the statement that it refutes, or its claims.

use super::Sitter;
use crate::base::text::{abbreviated, counted};
use crate::modal::{Claim, Names};
use crate::picture::Room;
use crate::tableau::problem::{Body, ClaimHole, ClaimRow, ListedModel};

/// The picture of a proof has none, since it starts with the statement.
pub(super) fn statements(sitter: Sitter, room: Room) -> Vec<String> {
    let (problem, printer) = (sitter.voice.problem, sitter.voice.symbols().printer(room.width));
    let question = &problem.question;
    match (problem.claim(), &problem.body) {
        (Claim::Invalid, _) => {
            vec![printer.argument(&question.terms, &question.premises, question.conclusion)]
        }
        (_, Body::Symbolising(own)) => {
            Vec::from_iter(own.answered().map(|answer| printer.term(&question.terms, answer)))
        }
        (Claim::Model, Body::Model(listed)) => claims(sitter, listed, room),
        _ => Vec::new(),
    }
}

/// A hole is filled, once the model is verified.
fn claims(sitter: Sitter, listed: &ListedModel, room: Room) -> Vec<String> {
    let (voice, mut names) = (sitter.voice, Names::default());
    listed.names(&voice.document.text).iter().for_each(|name| _ = names.add(name));
    let filled = sitter.outcome.map_or(&[][..], |outcome| &outcome.truths);
    let text = |(place, claim): (usize, &ClaimRow)| {
        let terms = &voice.problem.question.terms;
        let formula = voice.symbols().printer(room.width).term(terms, claim.term);
        let text = match (&claim.truth, filled.get(place)) {
            (Ok(truth), _) | (_, Some(truth)) => truth.text(&formula, &names),
            (Err(ClaimHole::Set), None) => format!("{formula} at _"),
            (Err(ClaimHole::In(world)), None) => format!("{} ? {formula}", names.name(*world)),
            (Err(ClaimHole::Everywhere), None) => format!("M ? {formula}"),
        };
        abbreviated(&text, 2 * room.width)
    };
    let mut texts = Vec::from_iter(listed.claims().iter().enumerate().take(room.steps).map(text));
    let left_out = listed.claims().len() - texts.len();
    if left_out > 0 {
        texts.push(format!("… {}", counted(left_out, "more claim", "more claims")));
    }
    texts
}
