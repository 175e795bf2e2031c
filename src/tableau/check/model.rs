//! Judges a countermodel. The trusted evaluator decides; this finds the words for a wrong one.

use rustc_hash::FxHashSet;

use super::voice::Voice;
use super::wrong_edge::in_words;
use crate::base::text::{abbreviated, closest};
use crate::base::{Budget, Code, Detail, Diagnostics, Edit, Stop};
use crate::evidence::Countermodel;
use crate::modal::{Atom, Edge, Evaluator, Flaw, Modality, Refuted, Ruling, Unrefuted};
use crate::statement::{CANONICAL, Printer, Term, TermId};
use crate::tableau::problem::ListedModel;

/// The verified model, or else `None` and an error.
pub(super) fn judge(
    voice: &Voice,
    listed: &ListedModel,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Option<(Ruling, Countermodel)>, Stop> {
    let (question, header) = (&voice.problem.question, &voice.problem.header);
    let statement = &question.statement;
    warn_of_foreign_atoms(voice, listed, diagnostics);
    let flaw = match Refuted::verify(listed.model.clone(), statement, |bytes| budget.watch(bytes)) {
        Ok(refuted) => {
            let ruling = Ruling::refuted(&refuted, question, CANONICAL);
            let names =
                listed.rows.iter().map(|row| voice.document.slice(row.name).to_owned()).collect();
            return Ok(Some((ruling, Countermodel::named(refuted.into_model(), names, statement))));
        }
        Err(Unrefuted::Flawed(flaw)) => flaw,
        Err(Unrefuted::Stopped(stop)) => return Err(stop),
    };
    let (role, term, world, wanted) = match flaw {
        Flaw::IllFormed => {
            let detail =
                Detail::new("this countermodel has no world; list one, such as `1: p sees 1.1`")
                    .fix(
                        "Add a world",
                        [Edit::insert(
                            voice.end_of_line(header.end()),
                            format!("{}  1:", voice.line_end()),
                        )],
                    );
            diagnostics.push(detail.unfinished_work().at(Code::WrongModel, header.head));
            return Ok(None);
        }
        Flaw::NotSerial { modality, world } => {
            diagnostics.push(
                not_serial(voice, listed, modality, world)
                    .at(Code::WrongModel, listed.rows[world as usize].name),
            );
            return Ok(None);
        }
        Flaw::Frame { number, worlds } => {
            let name = listed.rows[worlds.first().map_or(0, |&world| world as usize)].name;
            diagnostics
                .push(unmet_frame(voice, listed, number, &worlds).at(Code::WrongModel, name));
            return Ok(None);
        }
        Flaw::Global { number, world } => {
            ("a global premise must hold in every world", question.globals[number], world, true)
        }
        Flaw::Denial { number } => match question.premises.get(number) {
            Some(&premise) => ("a premise must hold in the first world", premise, 0, true),
            None => ("the conclusion must fail in the first world", question.conclusion, 0, false),
        },
    };
    let Some(evaluator) =
        Evaluator::new(listed.model.clone(), statement, |bytes| budget.watch(bytes))?
    else {
        return Ok(None);
    };
    let whole = Blame { term, world, wanted };
    let culprit = Blamer { voice, evaluator, budget }.narrow(whole)?;
    let says = |blame: Blame| {
        let text = Printer::new(&statement.forms, voice.speller().notation)
            .within(80)
            .term(&question.terms, blame.term);
        let name = abbreviated(voice.document.slice(listed.rows[blame.world as usize].name), 40);
        format!("`{text}` is {} in world {name}", !blame.wanted)
    };
    let mut message = format!("{role}, but {}", says(whole));
    if culprit.term != whole.term {
        message += &format!(", since {}", says(culprit));
    }
    let detail = Detail::new(message)
        .related(listed.rows[culprit.world as usize].span, "this is that world");
    diagnostics.push(detail.at(Code::WrongModel, question.terms.span(culprit.term)));
    Ok(None)
}

/// The frame condition with this `number` fails where its variables are `worlds`.
fn unmet_frame(voice: &Voice, listed: &ListedModel, number: usize, worlds: &[u32]) -> Detail {
    let statement = &voice.problem.question.statement;
    let rule = &statement.frames[number];
    let name = |variable: u32| match worlds.get(variable as usize) {
        Some(&world) => abbreviated(voice.document.slice(listed.rows[world as usize].name), 40),
        None => format!("x{}", "′".repeat(variable as usize - worlds.len())),
    };
    let all = |edges: &[Edge]| {
        let quoted = |edge: &Edge| {
            format!("`{}`", voice.speller().edge(&name(edge.from), edge.modality, &name(edge.to)))
        };
        in_words(edges.iter().map(quoted).collect())
    };
    let lacking = rule.alternatives.iter().map(|alternative| match alternative.created {
        0 => all(&alternative.edges),
        _ => format!("a world `x` with {}", all(&alternative.edges)),
    });
    let lacking = lacking.collect::<Vec<_>>().join(", or ");
    let fault = match (all(&rule.premises), &*lacking) {
        (premises, "") if premises.is_empty() => "no model does".to_owned(),
        (premises, "") => format!("it has {premises}"),
        (premises, _) if premises.is_empty() => format!("it lacks {lacking}"),
        (premises, _) => format!("it has {premises}, and lacks {lacking}"),
    };
    let condition = &statement.frame_texts(statement.modalities().count() > 1)[number];
    Detail::new(format!("this model does not meet the frame condition `{condition}`: {fault}"))
}

fn not_serial(voice: &Voice, listed: &ListedModel, modality: Modality, world: u32) -> Detail {
    let (statement, row) = (&voice.problem.question.statement, listed.rows[world as usize]);
    let (name, label) =
        (voice.document.slice(row.name), statement.forms.modalities.name(modality.0));
    let label = if label.is_empty() || statement.modalities().count() == 1 {
        String::new()
    } else {
        format!("[{label}] ")
    };
    let has_edges = listed.model.edges.iter().any(|edge| edge.from == world);
    let by = if label.is_empty() {
        String::new()
    } else {
        format!(" by `{}`", abbreviated(label.trim_end(), 40))
    };
    Detail::new(format!(
        "world {} sees no world{by}, but {} is serial",
        abbreviated(name, 40),
        statement.logic(modality)
    ))
    .fix(
        "Let it see itself",
        [Edit::insert(
            row.span.end,
            format!("{} {label}{name}", if has_edges { "," } else { " sees" }),
        )],
    )
}

/// An atom that the statement lacks changes nothing, so it is likely a slip.
fn warn_of_foreign_atoms(voice: &Voice, listed: &ListedModel, diagnostics: &mut Diagnostics) {
    let question = &voice.problem.question;
    let atom_of = |term| match question.terms.get(term) {
        Term::Atom(atom) => Some(atom),
        _ => None,
    };
    let stated: FxHashSet<Atom> = question.terms.ids().filter_map(atom_of).collect();
    let name = |atom: &Atom| question.statement.forms.atoms.name(atom.0);
    for (atom, span) in listed.atoms.iter().filter(|(atom, _)| !stated.contains(atom)) {
        diagnostics.add(Code::UnknownAtom, *span, || {
            let cause = format!("the statement has no atom `{}`", abbreviated(name(atom), 40));
            match closest(name(atom), stated.iter().take(1000).map(name)) {
                Some(meant) => Detail::did_you_mean(&cause, *span, meant),
                None => Detail::new(cause),
            }
        });
    }
}

/// A subformula that does not have the `wanted` value in a world.
#[derive(Clone, Copy)]
struct Blame {
    term: TermId,
    world: u32,
    wanted: bool,
}

struct Blamer<'a> {
    voice: &'a Voice<'a>,
    evaluator: Evaluator,
    budget: &'a Budget,
}

impl Blamer<'_> {
    /// Goes down to the smallest subformula that is to blame by itself.
    fn narrow(&mut self, mut blame: Blame) -> Result<Blame, Stop> {
        'down: loop {
            for suspect in self.suspects(blame) {
                let question = &self.voice.problem.question;
                let (forms, form) = (&question.statement.forms, question.terms.form(suspect.term));
                if self
                    .evaluator
                    .holds(forms, form, suspect.world, |bytes| self.budget.watch(bytes))?
                    != suspect.wanted
                {
                    blame = suspect;
                    continue 'down;
                }
            }
            return Ok(blame);
        }
    }

    /// The operands that must each have some value, for the formula to have the wanted one.
    fn suspects(&self, Blame { term, world, wanted }: Blame) -> Vec<Blame> {
        let here = |term, wanted| Blame { term, world, wanted };
        match (self.voice.problem.question.terms.get(term), wanted) {
            (Term::Not(a), _) => vec![here(a, !wanted)],
            (Term::And(a, b), true) | (Term::Or(a, b), false) => {
                vec![here(a, wanted), here(b, wanted)]
            }
            (Term::Implies(a, b), false) => vec![here(a, true), here(b, false)],
            (Term::Box(modality, term), true) | (Term::Dia(modality, term), false) => self
                .evaluator
                .sees(modality, world)
                .iter()
                .map(|&world| Blame { term, world, wanted })
                .collect(),
            _ => Vec::new(),
        }
    }
}
