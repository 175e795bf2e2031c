//! The claims about a model: `w ⊨ A`, `w ⊭ A` and `A at {…}`.

use rustc_hash::FxHashSet;

use crate::base::text::{abbreviated, listed};
use crate::base::{Code, Detail, Diagnostics, Edit, Severity, Span, Stop};
use crate::modal::{AsWritten, Atom, Form, Shape, Truth};
use crate::statement::{Question, Term, TermId};
use crate::tableau::check::explain::{Blame, Blamer, Voice};
use crate::tableau::problem::{Body, ClaimHole, ClaimRow, Document, ListedModel, Problem};

/// How the global premises and then the claims were written.
pub(super) struct WrittenClaims<'a>(pub &'a Question, pub &'a [ClaimRow]);

impl AsWritten for WrittenClaims<'_> {
    type Formula = TermId;

    fn formula(&self, place: usize) -> Option<TermId> {
        let WrittenClaims(Question { globals, .. }, claims) = self;
        globals.get(place).copied().or_else(|| Some(claims.get(place - globals.len())?.term))
    }

    fn shape(&self, term: TermId) -> Shape<'_, TermId> {
        self.0.shape(term)
    }
}

/// What each claim says, with its hole filled. `None` if one is wrong, or is left for a student.
pub(super) fn judge(
    blamer: &mut Blamer,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Vec<(Form, Truth)>>, Stop> {
    let (problem, claims) = (blamer.voice.problem, blamer.listed.claims());
    let mut truths = Vec::new();
    for claim in claims {
        let form = problem.question.terms.form(claim.term);
        let truth = match &claim.truth {
            Err(hole) if problem.is_exercise() => {
                let (span, message) = match hole {
                    ClaimHole::Set => {
                        (claim.worlds, "this hole is yours to fill, with a set of worlds")
                    }
                    _ => (claim.span, "the `?` is yours to replace, with `⊨` or `⊭`"),
                };
                diagnostics.add(Code::OpenBranch, span, || Detail::new(message).unfinished_work());
                continue;
            }
            &Err(hole) => fill(blamer, claim, hole, diagnostics)?,
            Ok(truth) => match first_fault(blamer, form, truth)? {
                None => truth.clone(),
                Some((world, wanted)) => {
                    report(blamer, claim, Blame { term: claim.term, world, wanted }, diagnostics)?;
                    continue;
                }
            },
        };
        truths.push((form, truth));
    }
    Ok((truths.len() == claims.len()).then_some(truths))
}

fn fill(
    blamer: &mut Blamer,
    claim: &ClaimRow,
    hole: ClaimHole,
    diagnostics: &mut Diagnostics,
) -> Result<Truth, Stop> {
    let (voice, rows) = (blamer.voice, &blamer.listed.rows);
    let worlds = blamer.true_in(voice.problem.question.terms.form(claim.term), None)?;
    let value = match hole {
        ClaimHole::Set => None,
        ClaimHole::In(world) => Some(Truth::In(world, worlds.binary_search(&world).is_ok())),
        ClaimHole::Everywhere => Some(Truth::Everywhere(worlds.len() == rows.len())),
    };
    if let Some(truth @ (Truth::In(_, value) | Truth::Everywhere(value))) = value {
        let sign = if value { '⊨' } else { '⊭' };
        diagnostics
            .add(Code::Hole, claim.worlds, || format!("for this, the `?` stands for `{sign}`"));
        return Ok(truth);
    }
    diagnostics.add(Code::Hole, claim.worlds, || {
        let names = worlds.iter().map(|&world| voice.document.slice(rows[world as usize].name));
        let edit = Edit::replace(claim.worlds, format!("{{{}}}", Vec::from_iter(names).join(", ")));
        let shown = listed(&worlds, 20, |&world| blamer.name(world));
        Detail::new(format!("this hole can be filled, with `{{{shown}}}`"))
            .fix("Fill this hole", [edit])
    });
    Ok(Truth::Exactly(worlds))
}

/// A world of which `truth` is wrong, and the value that it claims there.
fn first_fault(
    blamer: &mut Blamer,
    form: Form,
    truth: &Truth,
) -> Result<Option<(u32, bool)>, Stop> {
    Ok(match truth {
        &Truth::In(world, value) => {
            (blamer.true_in(form, Some(world))?.is_empty() == value).then_some((world, value))
        }
        &Truth::Everywhere(value) => {
            let actual = blamer.true_in(form, None)?;
            let mut worlds = 0..blamer.listed.rows.len() as u32;
            match worlds.find(|world| actual.binary_search(world).is_err()) {
                Some(world) => value.then_some((world, true)),
                None => (!value).then_some((0, false)),
            }
        }
        Truth::Exactly(claimed) => {
            let actual = blamer.true_in(form, None)?;
            let first_outside = |these: &[u32], those: &[u32]| {
                these.iter().copied().find(|it| those.binary_search(it).is_err())
            };
            let surplus = first_outside(claimed, &actual).map(|world| (world, true));
            surplus.or_else(|| first_outside(&actual, claimed).map(|world| (world, false)))
        }
    })
}

fn report(
    blamer: &mut Blamer,
    claim: &ClaimRow,
    blame: Blame,
    diagnostics: &mut Diagnostics,
) -> Result<(), Stop> {
    if !diagnostics.has_room(Severity::Error) {
        diagnostics.skip(Severity::Error);
        return Ok(());
    }
    let name = blamer.name(blame.world);
    let role = match (&claim.truth, blame.wanted) {
        (Ok(Truth::Exactly(_)), true) => format!("the set has {name}"),
        (Ok(Truth::Exactly(_)), false) => format!("the set lacks {name}"),
        (Ok(Truth::Everywhere(_)), true) => {
            "this says that the formula holds in every world".to_owned()
        }
        (Ok(Truth::Everywhere(_)), false) => {
            "this says that the formula fails in some world".to_owned()
        }
        (_, true) => "this says that the formula holds".to_owned(),
        (_, false) => "this says that the formula fails".to_owned(),
    };
    let (span, detail) = blamer.explain(&role, blame)?;
    let is_of_all = claim.truth == Ok(Truth::Everywhere(false));
    let detail =
        detail.and(is_of_all.then(|| "the formula holds in every other world too".to_owned()));
    diagnostics.push(detail.at(Code::WrongClaim, span));
    Ok(())
}

/// An atom without a `V` is false everywhere, which hides a slip in its name.
pub(super) fn warn_of_unvalued_atoms(
    voice: &Voice,
    model: &ListedModel,
    diagnostics: &mut Diagnostics,
) {
    if model.sets.as_ref().is_some_and(|sets| sets.lists_every_world) {
        return;
    }
    let question = &voice.problem.question;
    let mut known: FxHashSet<Atom> = model.atoms.iter().map(|&(atom, _)| atom).collect();
    for term in question.terms.ids() {
        if let Term::Atom(atom) = question.terms.get(term)
            && known.insert(atom)
        {
            diagnostics.add(Code::UnknownAtom, question.terms.span(term), || {
                let name = abbreviated(question.statement.forms.atoms.name(atom.0), 40);
                format!("the model gives `{name}` no value, so it is false everywhere; if that is meant, write `V({name}) = ∅`")
            });
        }
    }
}

/// The claims of `problem` in its author's words, for a verdict that does not bear them out.
pub(super) fn as_written(document: &Document, problem: &Problem) -> String {
    let Body::Model(model) = &problem.body else { return String::new() };
    let mut lines = Vec::from_iter(model.claims().iter().take(400).map(|claim| claim.span));
    lines.dedup();
    let words =
        |line: Span| Vec::from_iter(document.slice(line).split_whitespace().take(400)).join(" ");
    abbreviated(&Vec::from_iter(lines.into_iter().map(words)).join("; "), 800)
}
