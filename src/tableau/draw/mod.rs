//! A problem of a tableau document as a picture, with its author's own formulas and numbers.

mod artist;
mod derivation;
pub(crate) mod exercise;
mod filled;
mod labels;
mod mistakes;
mod statements;

use self::artist::Artist;
pub(crate) use self::labels::{LINE_WIDTH, rule_symbol, shown_edge, shown_line, symbol_of_row};
pub(crate) use self::mistakes::rests_on_mistake;
use self::statements::statements;

use super::check::{Outcome, Voice};
use super::problem::{Body, ListedModel};
use crate::base::Diagnostic;
use crate::base::text::{abbreviated, counted};
use crate::language::editor::{Focus, ProofTree};
use crate::modal::{Claim, Modality};
use crate::picture::{DrawnKind, DrawnLine, DrawnModel, Room, model};

/// What a picture is drawn from.
#[derive(Clone, Copy)]
pub(crate) struct Sitter<'a> {
    pub voice: &'a Voice<'a>,
    /// `None` until the check is done.
    pub outcome: Option<&'a Outcome>,
    pub diagnostics: &'a [Diagnostic],
    /// Whether holes give way to the lines that were found for them.
    pub shows_inferred: bool,
}

impl<'a> Sitter<'a> {
    /// The errors that blame a row. An unfinished branch gets a leaf of its own instead.
    fn errors(self) -> impl Iterator<Item = &'a Diagnostic> {
        self.diagnostics.iter().filter(|one| one.is_mistake())
    }
}

/// Draws what there is `room` for around the focus; without one, around the first error.
pub(crate) fn picture(sitter: Sitter, focus: Option<Focus>, room: Room) -> ProofTree {
    let problem = sitter.voice.problem;
    let mut artist = Artist::new(sitter, room);
    let mut countermodel = sitter
        .outcome
        .and_then(|outcome| outcome.countermodel.as_ref())
        .map(|model| model::of_countermodel(model, room));
    let caption = match &problem.body {
        Body::Tableau(tableau) => {
            artist.draw_tableau(tableau, focus);
            let lines = tableau.rows.iter().filter(|row| row.content().is_some()).count();
            format!("Tableau of {}", counted(lines, "line", "lines"))
        }
        Body::Derivation(own) => {
            (artist.tableau, artist.targets) = derivation::draw(sitter, own, focus, room);
            format!("Proof by {}, of {}", own.calculus.word(), counted(own.size(), "line", "lines"))
        }
        Body::Lemmas(proof) => {
            let last = artist.draw_denial(|_| true);
            let text = counted(proof.rows.len(), "lemma", "lemmas");
            artist.push(
                DrawnLine {
                    parent: last,
                    kind: DrawnKind::Folded,
                    text: text.clone(),
                    ..DrawnLine::default()
                },
                problem.header.head,
            );
            format!("Proof by {text}")
        }
        Body::Model(listed) => {
            countermodel = countermodel.or_else(|| as_listed(sitter.voice, listed, room));
            format!("Model of {}", counted(listed.rows.len(), "world", "worlds"))
        }
        Body::Symbolising(_) if countermodel.is_some() => {
            "The answer and the sentence differ in world 1".to_owned()
        }
        Body::Symbolising(own) => format!("Symbolise “{}”", abbreviated(&own.sentence, room.width)),
    };
    if let Some(model) = &mut countermodel {
        model.refutes = problem.claim() != Claim::Model;
    }
    let title = abbreviated(&problem.header.name, 100);
    let (statements, Artist { tableau, targets, .. }) = (statements(sitter, room), artist);
    ProofTree { title, caption, statements, tableau, targets, countermodel }
}

/// A model that is not verified, with only the edges that it lists.
fn as_listed(voice: &Voice, listed: &ListedModel, room: Room) -> Option<DrawnModel> {
    let forms = &voice.problem.question.statement.forms;
    let names = listed.names(&voice.document.text);
    let universal: &[Modality] = listed.sets.as_ref().map_or(&[], |sets| &sets.universal);
    let atoms = |world: u32| {
        listed.model.valuation[world as usize].iter().map(|atom| forms.atoms.name(atom.0)).collect()
    };
    let label = |modality: u32| {
        if forms.modalities.count() > 1 { forms.modalities.name(modality) } else { "" }
    };
    let successors = |world: u32| {
        let own = listed
            .model
            .edges
            .iter()
            .filter(|edge| edge.from == world || universal.contains(&edge.modality));
        own.map(|edge| (label(edge.modality.0), edge.to)).collect()
    };
    (!names.is_empty()).then(|| model::frame(&names, atoms, successors, room))
}
