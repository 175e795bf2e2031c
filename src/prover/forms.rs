//! The formulas of a statement as the search sees them: with seriality's demands, the worlds of a
//! given branch, and the twins that euclidean logics need. Each has its negation beside it.

use smallvec::SmallVec;

use super::rules::Rules;
use crate::base::{Budget, Stop, bytes_of};
use crate::modal;
use crate::modal::{Atom, Connective, Modality, Statement};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FormId(pub u32);

impl FormId {
    pub fn negated(self) -> FormId {
        FormId(self.0 ^ 1)
    }

    pub fn place(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SearchForm {
    Constant(bool),
    Literal(Atom, bool),
    And(FormId, FormId),
    Or(FormId, FormId),
    Box(Modality, FormId),
    Dia(Modality, FormId),
    /// Seriality's demand for some successor.
    Successor(Modality),
    /// The demand for a world that the given branch already has; see [`SearchForms::given`].
    Given(u32),
}

impl SearchForm {
    fn negated(self) -> SearchForm {
        match self {
            SearchForm::Literal(atom, value) => SearchForm::Literal(atom, !value),
            SearchForm::And(a, b) => SearchForm::Or(a.negated(), b.negated()),
            SearchForm::Or(a, b) => SearchForm::And(a.negated(), b.negated()),
            SearchForm::Box(modality, a) => SearchForm::Dia(modality, a.negated()),
            SearchForm::Dia(modality, a) => SearchForm::Box(modality, a.negated()),
            SearchForm::Constant(value) => SearchForm::Constant(!value),
            SearchForm::Successor(_) | SearchForm::Given(_) => self,
        }
    }

    /// The modality of a box or a demand. A given branch has only one.
    pub fn modality(self) -> Option<Modality> {
        match self {
            SearchForm::Box(modality, _)
            | SearchForm::Dia(modality, _)
            | SearchForm::Successor(modality) => Some(modality),
            SearchForm::Given(_) => Some(Modality::default()),
            _ => None,
        }
    }

    pub fn operands(self) -> impl Iterator<Item = FormId> {
        match self {
            SearchForm::And(a, b) | SearchForm::Or(a, b) => [Some(a), Some(b)],
            SearchForm::Box(_, a) | SearchForm::Dia(_, a) => [Some(a), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }
}

/// A world of a given branch, with its formulas and the demands for its successors.
pub(crate) struct GivenWorld {
    pub forms: Vec<FormId>,
}

pub(crate) struct SearchForms {
    /// Operands precede their users.
    forms: Vec<SearchForm>,
    /// By pair of a formula and its negation.
    pairs: Vec<FormPair>,
    /// By pair of the statement's forms: the id of the first.
    ids: Vec<FormId>,
    /// Whether a formula is the operand of a diamond that the search can meet.
    demanded: Vec<bool>,
    /// By modality.
    pub rules: Vec<Rules>,
    pub globals: Vec<FormId>,
    first_successor: FormId,
    pub given: Vec<GivenWorld>,
}

#[derive(Clone, Copy)]
struct FormPair {
    /// What the first of the two stands for.
    source: modal::Form,
    /// With axiom 5, a box or diamond can be true in the root and false in the cluster below it.
    /// So it gets a second form, its twin, which says that it is true in the cluster. This marks one.
    is_in_cluster: bool,
}

impl SearchForms {
    /// `roots` are the formulas that a search may start from, besides the global premises.
    pub fn new(
        statement: &Statement,
        roots: &[modal::Form],
        budget: &Budget,
    ) -> Result<SearchForms, Stop> {
        // Each of the prover's tables has an entry for each form; those of the trail are largest.
        budget.hold_bytes(bytes_of::<(SearchForm, [u32; 5])>(statement.forms.count()))?;
        let mut forms = SearchForms {
            forms: Vec::new(),
            pairs: Vec::new(),
            ids: Vec::with_capacity(statement.forms.count() / 2),
            demanded: Vec::new(),
            rules: statement.modalities().map(|m| Rules::of(statement.logic(m))).collect(),
            globals: Vec::new(),
            first_successor: FormId(0),
            given: Vec::new(),
        };
        for source in (0..statement.forms.count() as u32).step_by(2).map(modal::Form) {
            budget.tick()?;
            let id = forms.copy(statement, source);
            forms.ids.push(id);
        }
        forms.first_successor = FormId(forms.count() as u32);
        for modality in statement.modalities() {
            forms.push_pair(SearchForm::Successor(modality), modal::Form::TRUE, false);
        }
        forms.globals = statement.globals.iter().map(|&global| forms.of(global)).collect();
        forms.note_demanded(roots);
        Ok(forms)
    }

    /// Adds the pair of `source`, whose operands are here, and gives the id of `source`.
    fn copy(&mut self, statement: &Statement, source: modal::Form) -> FormId {
        let form = match statement.forms.get(source) {
            Connective::Constant(value) => SearchForm::Constant(value),
            Connective::Literal(atom, value) => SearchForm::Literal(atom, value),
            Connective::And(a, b) => SearchForm::And(self.of(a), self.of(b)),
            Connective::Or(a, b) => SearchForm::Or(self.of(a), self.of(b)),
            Connective::Box(modality, a) => SearchForm::Box(modality, self.of(a)),
            Connective::Dia(modality, a) => SearchForm::Dia(modality, self.of(a)),
        };
        let SearchForm::Box(modality, _) = form else { return self.push_pair(form, source, false) };
        // The diamond comes first, since the proof of a clash starts from it.
        let diamond = self.push_pair(form.negated(), !source, false);
        if self.rules_of(modality).has_twins() {
            self.push_pair(form.negated(), !source, true);
        }
        diamond.negated()
    }

    fn note_demanded(&mut self, roots: &[modal::Form]) {
        let mut occurs = vec![false; self.count()];
        for root in roots.iter().map(|&root| self.of(root)).chain(self.globals.iter().copied()) {
            occurs[root.place()] = true;
        }
        self.demanded = vec![false; self.count()];
        for id in self.ids().rev() {
            if !occurs[id.place()] {
                continue;
            }
            for operand in self.get(id).operands() {
                occurs[operand.place()] = true;
                self.demanded[operand.place()] |= matches!(self.get(id), SearchForm::Dia(..));
            }
        }
    }

    fn push_pair(&mut self, first: SearchForm, source: modal::Form, is_in_cluster: bool) -> FormId {
        self.forms.extend([first, first.negated()]);
        self.pairs.push(FormPair { source, is_in_cluster });
        FormId(self.forms.len() as u32 - 2)
    }

    pub fn count(&self) -> usize {
        self.forms.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FormId> + use<> {
        (0..self.forms.len() as u32).map(FormId)
    }

    pub fn get(&self, id: FormId) -> SearchForm {
        self.forms[id.place()]
    }

    pub fn of(&self, form: modal::Form) -> FormId {
        FormId(self.ids[form.number() / 2].0 ^ (form.0 & 1))
    }

    /// The statement's formula that `id`, or its namesake if it is a twin, stands for.
    pub fn source(&self, id: FormId) -> modal::Form {
        modal::Form(self.pairs[id.place() / 2].source.0 ^ (id.0 & 1))
    }

    pub fn rules_of(&self, modality: Modality) -> Rules {
        self.rules[modality.0 as usize]
    }

    /// What must hold in the parent of a world where `id` does, if an edge of `via` leads there.
    ///
    /// With axiom 5, all worlds below the root see each other; we call them a cluster. Since they
    /// have the same successors, they agree on every box and diamond. So they are all searched as
    /// children of the root, and the root chooses their boxes and diamonds once, for all of them.
    pub fn needs(&self, id: FormId, via: Modality) -> SmallVec<[FormId; 2]> {
        let (rules, form, mut needs) = (self.rules_of(via), self.get(id), SmallVec::new());
        if form.modality() != Some(via) {
            return needs;
        }
        if rules.euclidean && matches!(form, SearchForm::Box(..) | SearchForm::Dia(..)) {
            // A twin's pair follows that of its namesake.
            needs.push(FormId(id.0 + if rules.has_twins() { 2 } else { 0 }));
        }
        if let (true, SearchForm::Box(_, operand)) = (rules.symmetric, form) {
            needs.push(operand);
        }
        needs
    }

    /// Whether `id` is a box or a diamond of a reflexive logic.
    pub fn is_reflexive(&self, id: FormId) -> bool {
        self.get(id).modality().is_some_and(|modality| self.rules_of(modality).reflexive)
    }

    pub fn is_box_of(&self, id: FormId, operand: FormId) -> bool {
        matches!(self.get(id), SearchForm::Box(_, own) if own == operand)
    }

    /// Seriality's demand.
    pub fn successor(&self, modality: Modality) -> FormId {
        FormId(self.first_successor.0 + 2 * modality.0)
    }

    pub fn is_demanded(&self, id: FormId) -> bool {
        self.demanded.get(id.place()) == Some(&true)
    }

    pub fn is_in_cluster(&self, id: FormId) -> bool {
        self.pairs[id.place() / 2].is_in_cluster
    }

    /// Adds the demand for the world `index`, as yet without formulas.
    pub fn add_given(&mut self) -> FormId {
        self.given.push(GivenWorld { forms: Vec::new() });
        self.push_pair(SearchForm::Given(self.given.len() as u32 - 1), modal::Form::TRUE, false)
    }

    pub fn forget_given(&mut self) {
        self.given.clear();
        self.forms.truncate(self.first_successor.place() + 2 * self.rules.len());
        self.pairs.truncate(self.forms.len() / 2);
    }
}
