//! Finds the conjuncts of a long conjunction that may contradict a formula, without trying each.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::{Budget, Stop};
use crate::modal::{Atom, Connective, Form, Forms};
use crate::prover::Theory;

/// A conjunction with no more conjuncts than this is not worth an index.
const NARROW: usize = 8;
/// Listing the atoms of each conjunct reads them whole, so that waits until the index is in demand.
const SCANS_BEFORE_LISTING: usize = 8;

pub(super) struct ConjunctIndex {
    /// By atom, how many formulas have it as an operand. An atom that the proof lacks has no entry.
    uses: FxHashMap<Atom, usize>,
    /// By form.
    features: Vec<Features>,
    wide: FxHashMap<Form, WideConjunction>,
}

#[derive(Clone, Copy)]
struct Features {
    /// The same for formulas that differ only in the order and grouping of operands.
    fingerprint: u64,
    /// Of its atoms that the proof has, the one with the fewest uses.
    rarest: Option<Atom>,
    /// Its connectives and atoms, written out.
    size: u32,
}

struct WideConjunction {
    conjuncts: Vec<Form>,
    by_fingerprint: FxHashMap<u64, Form>,
    by_atom: Option<FxHashMap<Atom, Vec<Form>>>,
    scans: usize,
}

impl ConjunctIndex {
    pub fn new(forms: &Forms, printed: FxHashSet<Atom>) -> ConjunctIndex {
        let mut uses: FxHashMap<Atom, usize> = printed.into_iter().map(|atom| (atom, 0)).collect();
        for operand in
            (0..forms.count() as u32).step_by(2).flat_map(|even| forms.get(Form(even)).operands())
        {
            if let Connective::Literal(atom, _) = forms.get(operand) {
                uses.entry(atom).and_modify(|count| *count += 1);
            }
        }
        ConjunctIndex { uses, features: Vec::new(), wide: FxHashMap::default() }
    }

    pub fn size(&mut self, form: Form, forms: &Forms) -> u32 {
        self.features(form, forms).size
    }

    /// The same for formulas that differ only in the order and grouping of operands.
    pub fn shape(&mut self, form: Form, forms: &Forms) -> u64 {
        self.features(form, forms).fingerprint
    }

    /// Empty unless `form` is a conjunction.
    pub fn conjuncts(&mut self, form: Form, theory: &mut Theory) -> Vec<Form> {
        match (self.wide.get(&form), theory.forms().get(form)) {
            (Some(wide), _) => wide.conjuncts.clone(),
            (None, Connective::And(..)) => theory.operands(form).into_vec(),
            _ => Vec::new(),
        }
    }

    /// The conjunct of a wide conjunction that seems to be the negation of `other`.
    pub fn opposite(&mut self, form: Form, other: Form, theory: &mut Theory) -> Option<Form> {
        if !self.wide.contains_key(&form) {
            let conjuncts = Some(self.conjuncts(form, theory)).filter(|all| all.len() > NARROW)?;
            let keyed = |&one: &Form| (self.features(one, theory.forms()).fingerprint, one);
            let by_fingerprint = conjuncts.iter().map(keyed).collect();
            self.wide.insert(
                form,
                WideConjunction { conjuncts, by_fingerprint, by_atom: None, scans: 0 },
            );
        }
        let wanted = self.features(!other, theory.forms()).fingerprint;
        self.wide.get(&form)?.by_fingerprint.get(&wanted).copied()
    }

    /// At least the conjuncts that have the rarest atom of `other`.
    pub fn related(
        &mut self,
        form: Form,
        other: Form,
        theory: &mut Theory,
        budget: &Budget,
    ) -> Result<Vec<Form>, Stop> {
        let rarest = self.features(other, theory.forms()).rarest;
        if let (Some(wide), Some(atom)) = (self.wide.get_mut(&form), rarest) {
            wide.scans += 1;
            if wide.scans == SCANS_BEFORE_LISTING {
                wide.by_atom = Some(by_atom(&wide.conjuncts, theory.forms(), budget)?);
            }
            if let Some(by_atom) = &wide.by_atom {
                return Ok(by_atom.get(&atom).cloned().unwrap_or_default());
            }
        }
        Ok(self.conjuncts(form, theory))
    }

    fn features(&mut self, form: Form, forms: &Forms) -> Features {
        for next in (self.features.len() as u32..=form.0).map(Form) {
            let parts =
                || forms.get(next).operands().map(|operand| self.features[operand.number()]);
            let rarest = match forms.get(next) {
                Connective::Literal(atom, _) => self.uses.contains_key(&atom).then_some(atom),
                _ => parts().filter_map(|part| part.rarest).min_by_key(|atom| self.uses[atom]),
            };
            let size = parts().fold(1, |size: u32, part| size.saturating_add(part.size));
            self.features.push(Features {
                fingerprint: self.fingerprint(next, forms),
                rarest,
                size,
            });
        }
        self.features[form.number()]
    }

    /// A sum over the operands, in which a nested connective of the same kind leaves no trace.
    fn fingerprint(&self, form: Form, forms: &Forms) -> u64 {
        let kind = |form: Form| std::mem::discriminant(&forms.get(form));
        let scrambled =
            |number: u64| FxBuildHasher.hash_one(number ^ (number >> 29)).rotate_left(17);
        let own = |operand: Form| self.features[operand.number()].fingerprint;
        let inside = |operand: Form| {
            scrambled(FxBuildHasher.hash_one((kind(form), scrambled(own(operand)))))
        };
        match forms.get(form) {
            Connective::And(a, b) | Connective::Or(a, b) => {
                let [a, b] =
                    [a, b].map(|one| if kind(one) == kind(form) { own(one) } else { inside(one) });
                a.wrapping_add(b)
            }
            Connective::Box(modality, a) | Connective::Dia(modality, a) => {
                inside(a) ^ u64::from(modality.0)
            }
            Connective::Constant(_) | Connective::Literal(..) => scrambled(u64::from(form.0) + 1),
        }
    }
}

fn by_atom(
    conjuncts: &[Form],
    forms: &Forms,
    budget: &Budget,
) -> Result<FxHashMap<Atom, Vec<Form>>, Stop> {
    let mut lists: FxHashMap<Atom, Vec<Form>> = FxHashMap::default();
    for &conjunct in conjuncts {
        let (mut pending, mut seen) = (vec![conjunct], FxHashSet::default());
        while let Some(form) = pending.pop() {
            budget.tick()?;
            match forms.get(form) {
                _ if !seen.insert(form.number() / 2) => {}
                Connective::Literal(atom, _) => lists.entry(atom).or_default().push(conjunct),
                _ => pending.extend(forms.get(form).operands()),
            }
        }
    }
    Ok(lists)
}
