//! An exercise as a problem sheet or its key prints it, and a student's answer for the feedback.

use super::{Sitter, picture};
use crate::base::text::{abbreviated, in_words};
use crate::picture::{Picture, Room};
use crate::tableau::check::{JudgedAnswer, Voice};
use crate::tableau::problem::{Body, OpenSet, Problem, Score};

/// The question with its logic and points, and then the answer. A wrong one has its `verdict`.
pub(crate) fn on_sheet(sitter: Sitter, verdict: Option<String>, room: Room) -> Picture {
    let (problem, printer) = (sitter.voice.problem, sitter.voice.symbols().printer(room.width));
    let (question, tree) = (&problem.question, picture(sitter, None, room));
    let folded = if tree.is_folded() { " Parts of it are folded away." } else { "" };
    let mut drawn = tree.captioned("");
    let verdict = verdict.map_or(String::new(), |verdict| format!(" The answer is {verdict}."));
    drawn.caption = format!("{}.{verdict}{folded}", task(sitter.voice, room));
    match &problem.body {
        Body::Symbolising(own) if own.answered().is_none() => {
            drawn.statements =
                own.keys.iter().map(|it| printer.term(&question.terms, it.1)).collect();
        }
        Body::Symbolising(_) => {}
        Body::Model(listed) if problem.header.statement.len() == 0 => {
            drawn.countermodel.take_if(|_| listed.is_open(OpenSet::Worlds));
        }
        _ => {
            drawn.statements =
                vec![printer.argument(&question.terms, &question.premises, question.conclusion)];
            if problem.span.end == problem.header.end() {
                drawn.tableau.lines.clear();
            }
        }
    }
    drawn
}

/// `In KT, 3 points. Prove this by axioms`
fn task(voice: &Voice, room: Room) -> String {
    let (problem, header) = (voice.problem, &voice.problem.header);
    let written = |span| {
        abbreviated(
            &Vec::from_iter(voice.document.slice(span).split_whitespace()).join(" "),
            room.width,
        )
    };
    let logic = header.logic.map_or_else(|| problem.question.statement.written_logic().0, written);
    let assumed = String::from_iter(
        header.frames.iter().chain(&header.globals).map(|&it| format!(", {}", written(it))),
    );
    let (points, needs) = (header.terms.points, header.terms.needs());
    let unit = if points == Score(100) { "point" } else { "points" };
    let what = match (&problem.body, header.by) {
        (Body::Symbolising(own), _) => {
            format!("Symbolise “{}”", abbreviated(&own.sentence, room.width))
        }
        (_, Some(by)) => format!("Prove this {}", written(by)),
        _ => task_on_model(problem).to_owned(),
    };
    let needs =
        if needs.is_empty() { String::new() } else { format!(". It needs {}", in_words(needs)) };
    format!("In {logic}{assumed}; {points} {unit}. {what}{needs}")
}

fn task_on_model(problem: &Problem) -> &'static str {
    match &problem.body {
        _ if problem.header.statement.len() > 0 => "Prove or refute this",
        Body::Model(listed) if !listed.open_sets().is_empty() => "Give a model in which these hold",
        Body::Model(listed) if listed.claims().iter().any(|it| it.truth.is_err()) => {
            "Fill the holes"
        }
        _ => "These hold in the model",
    }
}

/// `None` if there is nothing to see.
pub(crate) fn of_answer(answer: &JudgedAnswer, room: Room) -> Option<Picture> {
    let JudgedAnswer { document, problem, outcome, diagnostics } = answer;
    let voice = &Voice::new(document, problem);
    let sitter = Sitter { voice, outcome: Some(outcome), diagnostics, shows_inferred: false };
    let tree = problem.has_statement.then(|| picture(sitter, None, room))?;
    let has_lines = problem.span.end > problem.header.end();
    let caption = tree.caption.clone();
    (has_lines || tree.countermodel.is_some()).then(|| Picture { caption, ..tree.captioned("") })
}
