//! Rewriting formulas before the search, with lemmas which prove that each implies its new form.
//!
//! Conjunctions with the same operands, in any order, become one formula, and so one variable.
//! Constants and repeats drop out. In KD45 and S5, so does a box or diamond before a formula that
//! has only modal operands. With 5 and in S4, [`nesting`] shortens chains of boxes and diamonds.
//! A formula to which none of this applies stays as it was written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::nesting;
use super::theory::{Operands, Theory};
use crate::base::{Budget, Stop, bytes_of};
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Connective, Form, Modality};

/// The simplified form of each of `roots`, with a lemma that the root implies it if they differ.
pub(super) fn simplify(
    roots: &[Form],
    theory: &mut Theory,
    budget: &Budget,
) -> Result<Vec<(Form, Option<LemmaId>)>, Stop> {
    let count = theory.forms().count();
    let mut simplifier = Simplifier {
        theory,
        budget,
        simplified: (0..count as u32).map(Form).collect(),
        links: vec![None; count],
        conjunctions: FxHashMap::default(),
        kept: FxHashSet::default(),
        uniform: FxHashMap::default(),
        persistence: FxHashMap::default(),
    };
    // Operands have smaller numbers than their users.
    let mut occurs = vec![false; count];
    roots.iter().for_each(|root| occurs[root.number()] = true);
    for form in (0..count as u32).rev().map(Form) {
        budget.tick()?;
        if occurs[form.number()] {
            simplifier.operands(form).iter().for_each(|operand| occurs[operand.number()] = true);
        }
    }
    for even in (0..count as u32).step_by(2).map(Form) {
        budget.watch(
            simplifier.theory.bytes() + bytes_of::<Operands>(simplifier.conjunctions.len()),
        )?;
        if occurs[even.number()] || occurs[(!even).number()] {
            simplifier.rewrite(even);
        }
        for form in [even, !even] {
            if occurs[form.number()] && simplifier.simplified[form.number()] != form {
                simplifier.links[form.number()] = Some(simplifier.link(form)?);
            }
        }
    }
    let result =
        |root: &Form| (simplifier.simplified[root.number()], simplifier.links[root.number()]);
    Ok(roots.iter().map(result).collect())
}

struct Simplifier<'a, 'b> {
    theory: &'a mut Theory<'b>,
    budget: &'a Budget,
    /// By form.
    simplified: Vec<Form>,
    /// By form, the lemma that it implies its simplified form.
    links: Vec<Option<LemmaId>>,
    /// By its sorted operands, the one conjunction that stands for all with them.
    conjunctions: FxHashMap<Operands, Form>,
    /// Those of them that are nested as they were written. The others are chains.
    kept: FxHashSet<Form>,
    /// The simplified conjunctions whose operands are all uniform for one modality.
    uniform: FxHashMap<Form, Modality>,
    /// For a uniform formula, the lemma that it implies its box.
    persistence: FxHashMap<Form, LemmaId>,
}

impl Simplifier<'_, '_> {
    /// Those of a disjunction are the negations of those of its negation.
    fn operands(&self, form: Form) -> Operands {
        match self.theory.forms().get(form) {
            Connective::And(..) => self.theory.flatten(form, |_, _| {}),
            Connective::Or(..) => {
                self.theory.flatten(!form, |_, _| {}).iter().map(|&a| !a).collect()
            }
            Connective::Box(_, operand) | Connective::Dia(_, operand) => {
                Operands::from_slice(&[operand])
            }
            Connective::Constant(_) | Connective::Literal(..) => Operands::new(),
        }
    }

    fn rewrite(&mut self, even: Form) {
        let simplified = match self.theory.forms().get(even) {
            Connective::And(..) => self.rewrite_conjunction(even),
            Connective::Box(modality, operand) => {
                let operand = self.simplified[operand.number()];
                if self.uniform_for(operand) == Some(modality) {
                    operand
                } else {
                    let operand = nesting::shorter_operand(modality, operand, self.theory);
                    self.theory.form(Connective::Box(modality, operand))
                }
            }
            _ => even,
        };
        self.simplified[even.number()] = simplified;
        self.simplified[(!even).number()] = !simplified;
    }

    fn rewrite_conjunction(&mut self, conjunction: Form) -> Form {
        let written = self.operands(conjunction);
        let mut conjuncts: Operands = written.iter().map(|a| self.simplified[a.number()]).collect();
        conjuncts.retain(|&mut conjunct| conjunct != Form::TRUE);
        let is_unchanged = conjuncts == written;
        conjuncts.sort_unstable();
        conjuncts.dedup();
        if conjuncts.contains(&Form::FALSE) || conjuncts.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return Form::FALSE;
        }
        let (&last, others) = match conjuncts.split_last() {
            None => return Form::TRUE,
            Some((&only, [])) => return only,
            Some(split) => split,
        };
        if let Some(&known) = self.conjunctions.get(&conjuncts) {
            return known;
        }
        let join = |rest, &conjunct| self.theory.form(Connective::And(conjunct, rest));
        let simplified =
            if is_unchanged { conjunction } else { others.iter().rev().fold(last, join) };
        if let Some(modality) = self.uniform_for(last)
            && others.iter().all(|&other| self.uniform_for(other) == Some(modality))
        {
            self.uniform.insert(simplified, modality);
        }
        if is_unchanged {
            self.kept.insert(simplified);
        }
        self.conjunctions.insert(conjuncts, simplified);
        simplified
    }

    /// The modality, if there is one, along which a simplified formula never changes its value.
    fn uniform_for(&self, form: Form) -> Option<Modality> {
        match self.theory.forms().get(form) {
            Connective::Box(modality, _) | Connective::Dia(modality, _) => {
                let rules = self.theory.rules(modality);
                (rules.serial && rules.transitive && rules.euclidean).then_some(modality)
            }
            Connective::And(..) => self.uniform.get(&form).copied(),
            Connective::Or(..) => self.uniform.get(&!form).copied(),
            Connective::Constant(_) | Connective::Literal(..) => None,
        }
    }

    /// Proves that `form` implies its simplified form.
    fn link(&mut self, form: Form) -> Result<LemmaId, Stop> {
        let simplified = self.simplified[form.number()];
        let hints = match self.theory.forms().get(form) {
            Connective::Box(modality, operand) | Connective::Dia(modality, operand) => {
                self.modal_hints(form, modality, operand)?
            }
            Connective::And(..) => self.conjunction_hints(form, true),
            _ => self.conjunction_hints(!form, false),
        };
        Ok(match hints[..] {
            [Hint::Lemma(only)] if self.theory.lemmas().clause(only) == [!form, simplified] => only,
            _ => self.theory.add(&[!form, simplified], Reason::Propagation(&hints)),
        })
    }

    /// They take one conjunction apart, link the operands, and put the other together.
    fn conjunction_hints(&self, written: Form, is_forward: bool) -> Vec<Hint> {
        let mut from = Vec::new();
        let operands = self.theory.flatten(written, |_, above| from.push(above));
        let conjuncts: FxHashSet<Form> =
            operands.iter().map(|a| self.simplified[a.number()]).collect();
        let (mut to, mut rest) = (Vec::new(), self.simplified[written.number()]);
        if self.kept.contains(&rest) && !conjuncts.contains(&rest) {
            self.theory.flatten(rest, |_, above| to.push(above));
        } else {
            while let (false, Connective::And(_, next)) =
                (conjuncts.contains(&rest), self.theory.forms().get(rest))
            {
                to.push(rest);
                rest = next;
            }
        }
        if !is_forward {
            std::mem::swap(&mut from, &mut to);
        }
        from.sort_unstable();
        from.dedup();
        to.sort_unstable();
        to.dedup();
        let link = |&a: &Form| self.links[if is_forward { a } else { !a }.number()];
        let mut hints: Vec<Hint> = from.into_iter().rev().map(Hint::Definition).collect();
        hints.extend(operands.iter().filter_map(link).map(Hint::Lemma));
        hints.extend(to.into_iter().map(Hint::Definition));
        hints
    }

    fn modal_hints(
        &mut self,
        form: Form,
        modality: Modality,
        operand: Form,
    ) -> Result<Vec<Hint>, Stop> {
        let is_box = matches!(self.theory.forms().get(form), Connective::Box(..));
        let inner = self.simplified[operand.number()];
        let connective = if is_box { Connective::Box } else { Connective::Dia };
        let halfway = self.theory.form(connective(modality, inner));
        let mut hints = Vec::new();
        if let Some(from) = self.links[operand.number()] {
            hints.push(self.theory.add(&[!form, halfway], Reason::Successor { modality, from }));
        }
        let simplified = self.simplified[form.number()];
        if halfway != simplified && self.uniform_for(inner) != Some(modality) {
            hints.extend(nesting::implication(halfway, simplified, self.theory));
        } else if halfway != simplified {
            hints.push(self.persists(!inner, modality)?);
            if is_box {
                let denial = self.theory.form(Connective::Box(modality, !inner));
                let from = self.theory.excluded_middle(inner);
                hints.push(
                    self.theory.add(&[!halfway, !denial], Reason::Successor { modality, from }),
                );
            }
        }
        Ok(hints.into_iter().map(Hint::Lemma).collect())
    }

    /// Proves that a uniform formula implies its box.
    fn persists(&mut self, uniform: Form, modality: Modality) -> Result<LemmaId, Stop> {
        let mut pending = vec![uniform];
        while let Some(&form) = pending.last() {
            self.budget.tick()?;
            let is_new = |form: &Form| !self.persistence.contains_key(form);
            if !is_new(&form) {
                pending.pop();
            } else if let Connective::And(a, b) | Connective::Or(a, b) =
                self.theory.forms().get(form)
                && let Some(operand) = [a, b].into_iter().find(is_new)
            {
                pending.push(operand);
            } else {
                let lemma = self.persists_as_operands_do(form, modality);
                self.persistence.insert(form, lemma);
            }
        }
        Ok(self.persistence[&uniform])
    }

    fn persists_as_operands_do(&mut self, form: Form, modality: Modality) -> LemmaId {
        let theory = &mut *self.theory;
        let boxed = theory.form(Connective::Box(modality, form));
        let definition = Hint::Definition(form);
        // Each is a set of operands that is enough to make the formula true.
        let cases = match theory.forms().get(form) {
            Connective::And(a, b) => vec![vec![a, b]],
            Connective::Or(a, b) => vec![vec![a], vec![b]],
            _ => {
                let from = theory.excluded_middle(form);
                return theory.add(&[!form, boxed], Reason::Successor { modality, from });
            }
        };
        let mut hints = vec![definition];
        for case in cases {
            let mut clause: Vec<Form> =
                case.iter().map(|&operand| !operand).chain([form]).collect();
            let from = theory.add(&clause, Reason::Propagation(&[definition]));
            clause = case.iter().map(|&a| !theory.form(Connective::Box(modality, a))).collect();
            clause.push(boxed);
            let step = Hint::Lemma(theory.add(&clause, Reason::Successor { modality, from }));
            let operands = case.iter().map(|operand| Hint::Lemma(self.persistence[operand]));
            if case.len() == 1 {
                hints.extend([step].into_iter().chain(operands));
            } else {
                hints.extend(operands.chain([step]));
            }
        }
        if matches!(theory.forms().get(form), Connective::Or(..)) {
            hints.rotate_left(1);
        }
        theory.add(&[!form, boxed], Reason::Propagation(&hints))
    }
}
