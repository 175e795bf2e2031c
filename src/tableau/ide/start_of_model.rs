//! The move by which a student turns from a tableau to a model.

use super::locate::Context;
use crate::base::Span;
use crate::language::editor::OfferedMove;
use crate::modal::Modality;
use crate::statement::{Notation, PAST, Term};

/// It writes empty sets, which say nothing of the answer. The lines so far stay, as comments.
pub(super) fn start_of_model(context: &Context) -> OfferedMove {
    let (problem, voice) = (context.problem, &context.voice);
    let (question, statement) = (&problem.question, &problem.question.statement);
    let mut lines = vec!["W = {}  % the worlds, as in {w, v}".to_owned()];
    let name = |modality: Modality| statement.forms.modalities.name(modality.0);
    // The past is the converse of the future.
    let is_given = |name: &&str| *name != PAST || statement.tenses().is_none();
    for name in statement.modalities().map(name).filter(is_given) {
        let relation = if name.is_empty() { "R".to_owned() } else { format!("R_{name}") };
        lines.push(format!("{relation} = {{}}  % who sees whom, as in {{(w, v)}}"));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    for term in question.terms.ids() {
        if matches!(question.terms.get(term), Term::Atom(atom) if seen.insert(atom)) {
            let atom = question.printer(Notation::Unicode).term(&question.terms, term);
            lines.push(format!("V({atom}) = {{}}  % the worlds where {atom} is true"));
        }
    }
    let [start, end] = [problem.header.end(), problem.span.end].map(|at| voice.end_of_line(at));
    let earlier = context.slice(Span::new(start, end)).split(['\n', '\r']);
    lines.extend(earlier.filter(|line| !line.trim().is_empty()).map(|line| format!("%{line}")));
    let body = String::from_iter(lines.iter().map(|line| format!("  {line}\n")));
    OfferedMove {
        prefix: String::new(),
        formula: String::new(),
        line: String::new(),
        source: problem.header.head,
        rule: "model".to_owned(),
        target: None,
        result: "a model".to_owned(),
        closes: false,
        edits: vec![context.replace_body(&body)],
    }
}
