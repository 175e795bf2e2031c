//! From a derivation to the kernel's word on it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::elaborate::Elaborator;
use super::holes::Searched;
use crate::base::{Budget, Stop};
use crate::evidence::clerks::{KernelRefusal, LemmaFailure, certify_scripted_lemmas};
use crate::evidence::{Label, Recording, Script};
use crate::kernel::Rejection;
use crate::modal::{Atom, Connective, Form, Forms, Hypothesis, Modality, Proved, Statement};
use crate::tableau::check::derivation::{FormCopier, Groundwork};
use crate::tableau::problem::{Document, Problem};

/// A derivation whose lemmas do not check has met a bug, as one that the kernel refuses has.
const BUG: KernelRefusal = KernelRefusal::Rejected(Rejection::IllFormed);

/// `earlier` has the kernel's word on each problem that `work` has borrowed from.
pub(super) fn certify(
    mut work: Groundwork,
    document: &Document,
    earlier: &[Option<Proved>],
    budget: &Budget,
    recording: Option<&mut Recording>,
) -> Result<Proved, KernelRefusal> {
    let mut proofs = FxHashMap::default();
    for (&lemma, &place) in &work.borrowed {
        let (theorem, instance) =
            (document.problems[place].unplaced(), work.lemmas.clause(lemma)[0]);
        let script = borrow(
            theorem,
            instance,
            &mut work.statement,
            proofs.entry(place).or_default(),
            budget,
        );
        work.scripts.insert(lemma, script.map_err(KernelRefusal::Stopped)?.ok_or(BUG)?);
    }
    let mut places = Vec::from_iter(proofs.into_keys());
    places.sort_unstable();
    let cited = Vec::from_iter(places.into_iter().filter_map(|place| earlier.get(place)?.clone()));
    let statement = Arc::new(work.statement);
    certify_scripted_lemmas(&statement, &cited, &work.lemmas, &work.scripts, budget, recording)
        .map_err(|failure| match failure {
            LemmaFailure::Kernel(refusal) => refusal,
            LemmaFailure::Faults(_) | LemmaFailure::Unfinished(_) => BUG,
        })
}

/// A script that closes a world where `instance` of `theorem` is false.
///
/// The kernel lets a proof use a theorem only as it is stated. For any other instance, the prover
/// finds the theorem's `proof` again, and its steps are taken with the instance's formulas.
fn borrow(
    theorem: &Problem,
    instance: Form,
    statement: &mut Statement,
    proof: &mut Option<Script>,
    budget: &Budget,
) -> Result<Option<Script>, Stop> {
    let (theirs, mut script) = (&*theorem.question.statement, Script::default());
    let formulas = formulas_for_atoms(theirs, &statement.forms, instance);
    let is_itself = |(atom, &form): (&Atom, &Form)| match statement.forms.get(form) {
        Connective::Literal(own, true) => {
            statement.forms.atoms.name(own.0) == theirs.forms.atoms.name(atom.0)
        }
        _ => false,
    };
    if formulas.iter().all(is_itself) {
        script.assume(instance, Label::ROOT);
        script.clash(instance, Label::ROOT);
        return Ok(Some(script));
    }
    if proof.is_none() {
        let mut elaborator = Elaborator::new(theorem, budget);
        let Searched::Closed(..) = elaborator.search(budget)? else { return Ok(None) };
        *proof = Some(elaborator.script);
    }
    let names = statement.forms.modalities.clone();
    let ours = |modality: Modality| match modality {
        Modality::IDENTITY => modality,
        _ => Modality(names.find(theirs.forms.modalities.name(modality.0)).unwrap_or(0)),
    };
    let (mut copier, Statement { forms, frames, .. }) = (FormCopier::default(), statement);
    let letter = |atom, _: &mut Forms| formulas.get(&atom).copied().unwrap_or(Form::TRUE);
    let mut copy = |form| copier.copy(&theirs.forms, forms, form, letter, ours);
    let translated = |hypothesis| match hypothesis {
        Hypothesis::Definition(form) => Hypothesis::Definition(copy(form)),
        Hypothesis::Exclusive(form) => Hypothesis::Exclusive(copy(form)),
        Hypothesis::Exhaustive(form) => Hypothesis::Exhaustive(copy(form)),
        Hypothesis::Everywhere(form) => Hypothesis::Everywhere(copy(form)),
        Hypothesis::Substitution(form) => Hypothesis::Substitution(copy(form)),
        Hypothesis::Frame(modality, condition) => Hypothesis::Frame(ours(modality), condition),
        Hypothesis::Congruence(modality) => Hypothesis::Congruence(ours(modality)),
        Hypothesis::Stated(number) => {
            let rule = theirs.frames[number].renamed(ours);
            Hypothesis::Stated(frames.iter().position(|own| *own == rule).unwrap_or(frames.len()))
        }
    };
    if let Some(proof) = proof {
        script.append(proof, Label::ROOT, translated);
    }
    Ok(Some(script))
}

/// What `instance` has where the conclusion of `theorem` has each of its atoms.
fn formulas_for_atoms(theorem: &Statement, forms: &Forms, instance: Form) -> FxHashMap<Atom, Form> {
    let (mut found, mut seen) = (FxHashMap::default(), FxHashSet::default());
    let mut pairs = vec![(theorem.conclusion, instance)];
    while let Some((general, own)) = pairs.pop() {
        match theorem.forms.get(general) {
            Connective::Literal(atom, value) => {
                _ = found.insert(atom, if value { own } else { !own })
            }
            connective if seen.insert(general) => {
                pairs.extend(connective.operands().zip(forms.get(own).operands()))
            }
            _ => {}
        }
    }
    found
}
