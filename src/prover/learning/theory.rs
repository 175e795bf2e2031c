//! The formulas of a search, the lemmas that it has proved, and the lemmas that define formulas.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::base::{Budget, Stop, bytes_of, bytes_of_table};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};
use crate::modal::{Connective, Form, Forms, Modality, Statement};
use crate::prover::rules::Rules;

/// Nested conjunctions, or disjunctions, count as one with many operands. It takes in this many
/// freely, and after them only conjunctions that nothing else uses. So all stays linear, and
/// disjunctions stay short enough to be read whole.
const FREELY_NESTED: usize = 30;

pub(crate) type Operands = SmallVec<[Form; 8]>;

pub(crate) struct Theory<'a> {
    forms: &'a mut Forms,
    /// By modality.
    rules: Vec<Rules>,
    /// Each global premise, with the lemma that states it.
    globals: Vec<(Form, LemmaId)>,
    lemmas: Lemmas,
    /// By pair of forms, how many others use it.
    users: Vec<u8>,
    /// What proves that the first formula implies the second.
    implications: FxHashMap<(Form, Form), Hint>,
    /// For a conjunction and a formula that is nested in it, the conjunction just above that one.
    parents: FxHashMap<(Form, Form), Form>,
}

impl<'a> Theory<'a> {
    pub fn new(statement: &'a mut Statement) -> Theory<'a> {
        let rules = statement.modalities().map(|m| Rules::of(statement.logic(m))).collect();
        Theory {
            forms: &mut statement.forms,
            rules,
            globals: Vec::new(),
            lemmas: Lemmas::default(),
            users: Vec::new(),
            implications: FxHashMap::default(),
            parents: FxHashMap::default(),
        }
    }

    /// Notes which subformulas of the `roots` are shared.
    pub fn count_users(&mut self, roots: &[Form], budget: &Budget) -> Result<(), Stop> {
        self.users = vec![0; self.forms.count() / 2];
        let mut pending = roots.to_vec();
        while let Some(form) = pending.pop() {
            budget.tick()?;
            let users = &mut self.users[form.number() / 2];
            *users = users.saturating_add(1);
            match self.forms.get(form) {
                _ if *users > 1 => {}
                Connective::And(a, b) | Connective::Or(a, b) => pending.extend([a, b]),
                Connective::Box(_, a) | Connective::Dia(_, a) => pending.push(a),
                Connective::Constant(_) | Connective::Literal(..) => {}
            }
        }
        Ok(())
    }

    pub fn forms(&self) -> &Forms {
        self.forms
    }

    pub fn form(&mut self, connective: Connective) -> Form {
        self.forms.add(connective)
    }

    pub fn rules(&self, modality: Modality) -> Rules {
        self.rules[modality.0 as usize]
    }

    pub fn all_rules(&self) -> &[Rules] {
        &self.rules
    }

    pub fn globals(&self) -> &[(Form, LemmaId)] {
        &self.globals
    }

    pub fn add_global(&mut self, global: Form, lemma: LemmaId) {
        self.globals.push((global, lemma));
    }

    pub fn lemmas(&self) -> &Lemmas {
        &self.lemmas
    }

    pub fn add(&mut self, clause: &[Form], reason: Reason) -> LemmaId {
        self.lemmas.add(clause, reason)
    }

    pub fn bytes(&self) -> usize {
        self.lemmas.bytes()
            + bytes_of::<Connective>(2 * self.forms.count())
            + bytes_of_table::<((Form, Form), Hint)>(self.implications.len() + self.parents.len())
    }

    pub fn truth(&mut self) -> LemmaId {
        self.add(&[Form::TRUE], Reason::Propagation(&[]))
    }

    pub fn excluded_middle(&mut self, form: Form) -> LemmaId {
        self.add(&[form, !form], Reason::Propagation(&[]))
    }

    /// The members of a disjunction, or what any other formula implies in its own world.
    pub fn operands(&mut self, form: Form) -> Operands {
        match self.forms.get(form) {
            Connective::And(..) | Connective::Or(..) => self.flatten(form, |_, _| {}),
            Connective::Box(modality, operand) if self.rules(modality).reflexive => {
                smallvec![operand]
            }
            Connective::Dia(modality, operand)
                if operand != Form::TRUE && !self.rules(modality).serial =>
            {
                smallvec![self.form(Connective::Dia(modality, Form::TRUE))]
            }
            _ => Operands::new(),
        }
    }

    /// The operand of a diamond that its own world can witness, which saves a successor.
    pub fn own_witness(&self, form: Form) -> Option<Form> {
        let Connective::Dia(modality, operand) = self.forms.get(form) else { return None };
        let rules = self.rules(modality);
        (rules.reflexive && !rules.euclidean).then_some(operand)
    }

    /// States that a disjunction implies one of its [`Theory::operands`].
    pub fn disjunction(&mut self, form: Form) -> Hint {
        let mut nested = Vec::new();
        let mut clause = self.flatten(form, |_, above| nested.push(above));
        nested.sort_unstable();
        nested.dedup();
        if nested.len() == 1 && clause.len() == 2 {
            return Hint::Definition(form);
        }
        clause.insert(0, !form);
        let hints: Vec<Hint> = nested.into_iter().map(Hint::Definition).collect();
        Hint::Lemma(self.add(&clause, Reason::Propagation(&hints)))
    }

    /// States that `form`, which is no disjunction, implies one of its [`Theory::operands`].
    pub fn implication(&mut self, form: Form, operand: Form) -> Hint {
        let connective = self.forms.get(form);
        match connective {
            Connective::And(a, b) if a == operand || b == operand => return Hint::Definition(form),
            Connective::Box(..) => return Hint::Definition(form),
            _ => {}
        }
        if let Some(&hint) = self.implications.get(&(form, operand)) {
            return hint;
        }
        let Connective::Dia(modality, _) = connective else { return self.conjunct(form, operand) };
        let from = self.truth();
        let hint = Hint::Lemma(self.add(&[!form, operand], Reason::Successor { modality, from }));
        self.implications.insert((form, operand), hint);
        hint
    }

    /// Each conjunction on the way gets a lemma, so that the way to the next conjunct is short.
    fn conjunct(&mut self, conjunction: Form, conjunct: Form) -> Hint {
        if !self.parents.contains_key(&(conjunction, conjunct)) {
            let mut parents = std::mem::take(&mut self.parents);
            self.flatten(conjunction, |below, above| {
                parents.entry((conjunction, below)).or_insert(above);
            });
            self.parents = parents;
        }
        let (mut way, mut reached) = (Vec::new(), conjunct);
        let mut hint = loop {
            if let Some(&known) = self.implications.get(&(conjunction, reached)) {
                break known;
            }
            let above = self.parents[&(conjunction, reached)];
            if above == conjunction {
                break Hint::Definition(conjunction);
            }
            way.push((reached, above));
            reached = above;
        };
        for (below, above) in way.into_iter().rev() {
            let hints = [hint, Hint::Definition(above)];
            hint = Hint::Lemma(self.add(&[!conjunction, below], Reason::Propagation(&hints)));
            self.implications.insert((conjunction, below), hint);
        }
        hint
    }

    /// The operands of nested conjunctions or disjunctions, from the left and without repeats.
    /// `visit` hears of each formula on the way, with the one above it.
    pub fn flatten(&self, form: Form, mut visit: impl FnMut(Form, Form)) -> Operands {
        let is_conjunction = matches!(self.forms.get(form), Connective::And(..));
        let (mut operands, mut nested) = (Operands::new(), 0);
        let mut pending: Operands = smallvec![form];
        while let Some(next) = pending.pop() {
            let is_private = self.users.get(next.number() / 2).is_none_or(|&users| users == 1);
            let (a, b) = match self.forms.get(next) {
                Connective::And(a, b)
                    if is_conjunction && (nested < FREELY_NESTED || is_private) =>
                {
                    (a, b)
                }
                Connective::Or(a, b) if !is_conjunction && nested < FREELY_NESTED => (a, b),
                _ => {
                    operands.push(next);
                    continue;
                }
            };
            nested += 1;
            visit(a, next);
            visit(b, next);
            pending.extend([b, a]);
        }
        remove_repeats(&mut operands);
        operands
    }
}

/// Keeps the first of each.
fn remove_repeats(forms: &mut Operands) {
    if forms.len() > FREELY_NESTED {
        let mut seen = FxHashSet::default();
        forms.retain(|form| seen.insert(*form));
        return;
    }
    for last in (1..forms.len()).rev() {
        if forms[..last].contains(&forms[last]) {
            forms.remove(last);
        }
    }
}
