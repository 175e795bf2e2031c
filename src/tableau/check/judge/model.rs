//! Judges a model or a countermodel. The trusted evaluator decides; this finds the words for a
//! wrong one.

use rustc_hash::FxHashSet;

use super::claims;
use crate::base::text::{abbreviated, closest};
use crate::base::{Budget, Code, Detail, Diagnostic, Diagnostics, Edit, Stop};
use crate::evidence::Countermodel;
use crate::modal::{Atom, Claim, Flaw, KripkeModel, Names, Refuted, Ruling, Truth, Unrefuted};
use crate::statement::{CANONICAL, Term};
use crate::tableau::check::explain::wrong_frame;
use crate::tableau::check::explain::{Blame, Blamer, Voice};
use crate::tableau::problem::ListedModel;

/// The verified model and what its claims say, or else `None` and an error.
pub(super) fn judge(
    voice: &Voice,
    listed: &ListedModel,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Option<(Ruling, Countermodel, Vec<Truth>)>, Stop> {
    let (question, is_countermodel) =
        (&voice.problem.question, voice.problem.claim() == Claim::Invalid);
    for &(_, hole) in listed.open_sets() {
        let detail = Detail::new("this set is yours to choose");
        diagnostics.add(Code::OpenBranch, hole, || detail.unfinished_work());
    }
    if !listed.open_sets().is_empty() {
        return Ok(None);
    }
    if listed.rows.is_empty() {
        diagnostics.push(no_world(voice, listed));
        return Ok(None);
    }
    if is_countermodel {
        warn_of_foreign_atoms(voice, listed, diagnostics);
    } else {
        claims::warn_of_unvalued_atoms(voice, listed, diagnostics);
    }
    if let Some(error) = wrong_frame::missing_edge(voice, listed, budget)? {
        diagnostics.push(error);
        return Ok(None);
    }

    // The evaluator looks at world 0, so that trades places with the world that is meant.
    let mut blamer = Blamer::new(voice, listed, budget);
    let first =
        if is_countermodel && listed.sets.is_some() { blamer.likeliest_world()? } else { 0 };
    let trade = |world: u32| {
        if world == 0 {
            first
        } else if world == first {
            0
        } else {
            world
        }
    };
    let mut model = KripkeModel::clone(&listed.model);
    model.valuation.swap(0, first as usize);
    model
        .edges
        .iter_mut()
        .for_each(|edge| (edge.from, edge.to) = (trade(edge.from), trade(edge.to)));
    let mut names = listed.names(&voice.document.text);
    names.swap(0, first as usize);

    let mut refuted = match Refuted::verify(model, &question.statement, |bytes| budget.watch(bytes))
    {
        Ok(refuted) => refuted,
        Err(Unrefuted::Stopped(stop)) => return Err(stop),
        Err(Unrefuted::Flawed(flaw)) => {
            diagnostics.push(explain(&mut blamer, flaw, trade)?);
            return Ok(None);
        }
    };
    let Some(truths) = claims::judge(&mut blamer, diagnostics)? else { return Ok(None) };
    let ruling = if is_countermodel {
        Some(Ruling::refuted(&refuted, question, CANONICAL))
    } else {
        let (written, mut worlds) =
            (claims::WrittenClaims(question, listed.claims()), Names::default());
        names.iter().for_each(|name| _ = worlds.add(name));
        Ruling::evaluated(&mut refuted, &truths, &worlds, &written, CANONICAL, |bytes| {
            budget.watch(bytes)
        })?
    };
    Ok(ruling.map(|ruling| {
        let model = Countermodel::named(refuted.into_model(), names, &question.statement);
        (ruling, model, truths.into_iter().map(|(_, truth)| truth).collect())
    }))
}

fn no_world(voice: &Voice, listed: &ListedModel) -> Diagnostic {
    let (message, line) = match listed.sets {
        Some(_) => ("this model has no world; list them, as in `W = {w, v}`", "W = {w}"),
        None => ("this countermodel has no world; list one, such as `1: p sees 1.1`", "1:"),
    };
    let header = &voice.problem.header;
    let edit =
        Edit::insert(voice.end_of_line(header.end()), format!("{}  {line}", voice.line_end()));
    Detail::new(message)
        .fix("Add a world", [edit])
        .unfinished_work()
        .at(Code::WrongModel, header.head)
}

/// `as_listed` gives the author's world for each of the evaluator's.
fn explain(
    blamer: &mut Blamer,
    flaw: Flaw,
    as_listed: impl Fn(u32) -> u32,
) -> Result<Diagnostic, Stop> {
    let (voice, listed) = (blamer.voice, blamer.listed);
    let (question, is_anywhere) = (&voice.problem.question, listed.sets.is_some());
    let (role, term, world, wanted) = match flaw {
        Flaw::IllFormed => return Ok(no_world(voice, listed)),
        Flaw::NotSerial { modality, world } => {
            return Ok(wrong_frame::not_serial(voice, listed, modality, as_listed(world)));
        }
        Flaw::Frame { number, worlds } => {
            let worlds: Vec<u32> = worlds.into_iter().map(as_listed).collect();
            return Ok(wrong_frame::unmet_frame(voice, listed, number, &worlds));
        }
        Flaw::Global { number, world } => {
            ("a global premise must hold in every world", question.globals[number], world, true)
        }
        Flaw::Denial { number } => match (question.premises.get(number), is_anywhere) {
            (Some(&premise), false) => ("a premise must hold in the first world", premise, 0, true),
            (Some(&premise), true) => ("some world must make all premises true", premise, 0, true),
            (None, false) => {
                ("the conclusion must fail in the first world", question.conclusion, 0, false)
            }
            (None, true) if question.premises.is_empty() => {
                ("the statement must fail in some world", question.conclusion, 0, false)
            }
            (None, true) => (
                "the conclusion must fail in some world where the premises hold",
                question.conclusion,
                0,
                false,
            ),
        },
    };
    let (span, detail) = blamer.explain(role, Blame { term, world: as_listed(world), wanted })?;
    Ok(detail.at(Code::WrongModel, span))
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
