//! Looking back. With B or 5, what a world makes true binds its parent too.
//!
//! A parent that is not known to comply has to cut: it decides the formula in question, and if it
//! denies that formula, it passes the denial on to its successors.

use rustc_hash::FxHashSet;

use super::sat::Solver;
use super::theory::Theory;
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Connective, Form, Modality};

/// A formula that successors get, and the formula of their parent that gives it to them.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub form: Form,
    pub source: Form,
}

/// What a successor needs of its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Need {
    /// With B: the operand of one of its boxes.
    Operand(Form),
    /// With 4 and 5: one of its modal formulas.
    Same(Form),
    /// With 5 alone: the box of one of its modal formulas, which then holds in all the cluster.
    Boxed(Form),
}

impl Need {
    /// What a world that has `form` needs, if an edge of `via` leads to it.
    pub fn of(form: Form, via: Modality, theory: &Theory) -> [Option<Need>; 2] {
        let rules = theory.rules(via);
        let operand = match theory.forms().get(form) {
            Connective::Box(modality, operand) if modality == via => Some(operand),
            Connective::Dia(modality, _) if modality == via => None,
            _ => return [None, None],
        };
        let in_cluster = if rules.has_twins() { Need::Boxed(form) } else { Need::Same(form) };
        // In S5, a parent that has the box has the operand.
        let needs_operand = rules.symmetric && !(rules.euclidean && rules.reflexive);
        [
            rules.euclidean.then_some(in_cluster),
            operand.filter(|_| needs_operand).map(Need::Operand),
        ]
    }
}

/// The cuts of one world.
#[derive(Default)]
pub(super) struct Cuts {
    needs: Vec<(Modality, Need)>,
    known: FxHashSet<(Modality, Need)>,
    /// So many of the needs have their formulas in `forms`.
    prepared: usize,
    /// The formulas that the world has to decide.
    pub forms: Vec<Form>,
    /// Those of them, and of their negations, that it makes true now.
    chosen: FxHashSet<Form>,
    /// For each [`Need::Boxed`], the box that it asks for.
    boxes: Vec<(Modality, Form, Form)>,
}

impl Cuts {
    /// Whether the parent has cut on a formula of the cluster, and found that it holds there.
    pub fn is_in_cluster(&self, modality: Modality, form: Form, theory: &Theory) -> bool {
        let boxed = theory.forms().find(Connective::Box(modality, form));
        self.known.contains(&(modality, Need::Boxed(form)))
            && boxed.is_some_and(|boxed| self.chosen.contains(&boxed))
    }

    /// Says whether the need is new.
    pub fn add(&mut self, modality: Modality, need: Need) -> bool {
        let is_new = self.known.insert((modality, need));
        if is_new {
            self.needs.push((modality, need));
        }
        is_new
    }

    /// Tells the world's solver of the new needs.
    pub fn prepare(&mut self, solver: &mut Solver, theory: &mut Theory) {
        for number in self.prepared..self.needs.len() {
            let wanted = match self.needs[number] {
                (_, Need::Operand(form) | Need::Same(form)) => form,
                (modality, Need::Boxed(form)) => {
                    self.prepare_cluster(modality, form, solver, theory)
                }
            };
            self.forms.push(wanted);
            solver.prefer(wanted);
        }
        self.prepared = self.needs.len();
    }

    /// Notes how the world, where the `relevant` formulas hold, has decided.
    pub fn choose(&mut self, relevant: &[Form]) {
        if !self.forms.is_empty() {
            self.chosen.clear();
            self.chosen.extend(relevant);
        }
    }

    /// Adds what keeps successors from asking again for what the world denies.
    pub fn pass_on(&self, via: Modality, passed: &mut Vec<Passed>, theory: &mut Theory) {
        for &(_, need) in self.needs.iter().filter(|need| need.0 == via) {
            match need {
                Need::Operand(form) if self.chosen.contains(&!form) => {
                    let seen = theory.form(Connective::Dia(via, !form));
                    passed.push(Passed { form: seen, source: !form });
                }
                Need::Same(form) if self.chosen.contains(&!form) => {
                    passed.push(Passed { form: !form, source: !form });
                }
                _ => {}
            }
        }
    }

    /// The modal formulas that hold throughout the cluster.
    pub fn of_cluster(&self, via: Modality) -> impl Iterator<Item = Form> {
        let holds = move |&&(modality, _, boxed): &&(Modality, Form, Form)| {
            modality == via && self.chosen.contains(&boxed)
        };
        self.boxes.iter().filter(holds).map(|&(_, form, _)| form)
    }

    /// The cluster has `form` or its negation throughout. If that is `□A`, all members have `A`.
    fn prepare_cluster(
        &mut self,
        modality: Modality,
        form: Form,
        solver: &mut Solver,
        theory: &mut Theory,
    ) -> Form {
        let [wanted, other] =
            [form, !form].map(|side| theory.form(Connective::Box(modality, side)));
        let is_box = matches!(theory.forms().get(form), Connective::Box(..));
        let (once, twice) = if is_box { (form, wanted) } else { (!form, other) };
        self.known.insert((modality, Need::Boxed(!form)));
        self.boxes.extend([(modality, form, wanted), (modality, !form, other)]);
        self.forms.extend([other, once]);
        if solver.is_new_axiom(twice) {
            let agreement = agreement(modality, once, theory);
            solver.add_lemma(agreement, theory);
            let from = theory.excluded_middle(once);
            let density = theory.add(&[!twice, once], Reason::Successor { modality, from });
            solver.add_lemma(density, theory);
        }
        wanted
    }
}

/// With 5, for a box `X`: `□X ∨ □¬X`.
pub(super) fn agreement(modality: Modality, form: Form, theory: &mut Theory) -> LemmaId {
    let [all, none] = [form, !form].map(|side| theory.form(Connective::Box(modality, side)));
    let from = theory.excluded_middle(form);
    let from = theory.add(&[none, form], Reason::Successor { modality, from });
    theory.add(&[all, none], Reason::Successor { modality, from })
}

/// The lemma for a cluster's parent, given that `core` rules out the member which the cluster's
/// diamond of `operand` asks for. The first step is to any member, and the second to the parent.
pub(super) fn refute_cluster(
    core: LemmaId,
    used: &[Passed],
    modality: Modality,
    operand: Form,
    theory: &mut Theory,
) -> LemmaId {
    let diamond = theory.form(Connective::Dia(modality, operand));
    let (mut direct, mut indirect) = (vec![!diamond], vec![!diamond]);
    let mut of_parent = vec![!theory.form(Connective::Dia(modality, diamond))];
    let mut hints = Vec::new();
    for &Passed { form, source } in used {
        let boxed = theory.form(Connective::Box(modality, source));
        if form == source && matches!(theory.forms().get(form), Connective::Box(..)) {
            // A member passes a box on because it has the box of that, as it sees one such world.
            let seen = theory.form(Connective::Dia(modality, form));
            hints.push(Hint::Lemma(agreement(modality, form, theory)));
            direct.push(!boxed);
            indirect.push(!seen);
            of_parent.push(!seen);
        } else {
            direct.push(!source);
            indirect.push(!source);
            of_parent.push(!boxed);
        }
    }
    hints.push(Hint::Lemma(theory.add(&direct, Reason::Successor { modality, from: core })));
    let from = theory.add(&indirect, Reason::Propagation(&hints));
    theory.add(&of_parent, Reason::Successor { modality, from })
}
