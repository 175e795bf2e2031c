//! Elaborates lemmas to a script. Each is proved once, by cut, in a world that makes its members
//! false; a use then costs one step for each member, whatever the size of their formulas.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::KernelRefusal;
use super::script::certify_script;
use crate::base::{Budget, Stop};
use crate::evidence::{Hint, Label, LemmaId, Lemmas, Reason, Recording, Script};
use crate::modal::{Condition, Connective, Form, Modality, Proved, Statement};

/// Why lemmas were not certified.
#[derive(Debug)]
pub(crate) enum LemmaFailure {
    /// Each wrong lemma. Those that cite one are judged as if it were right.
    Faults(Vec<(LemmaId, LemmaFault)>),
    /// The last lemma, if there is one, does not state the statement, because of this member.
    Unfinished(Option<Form>),
    Kernel(KernelRefusal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LemmaFault {
    /// It cites a later lemma, or a global premise that does not exist.
    BadCitation,
    /// Propagation ends without a conflict.
    NoConflict,
    /// Nothing makes this member of the cited lemma false in the successor.
    Unrefuted(Form),
    /// No diamond gives a successor, and the logic is not serial.
    NoSuccessor,
}

/// Has the kernel certify `statement` by `lemmas`.
pub(crate) fn certify_lemmas(
    statement: &Arc<Statement>,
    lemmas: &Lemmas,
    budget: &Budget,
    recording: Option<&mut Recording>,
) -> Result<Proved, LemmaFailure> {
    certify_scripted_lemmas(statement, &[], lemmas, &FxHashMap::default(), budget, recording)
}

/// The same, where some lemmas have `scripts` in place of their reasons. Each of those starts in a
/// world that makes its lemma false, and may use the `cited` theorems.
pub(crate) fn certify_scripted_lemmas(
    statement: &Arc<Statement>,
    cited: &[Proved],
    lemmas: &Lemmas,
    scripts: &FxHashMap<LemmaId, Script>,
    budget: &Budget,
    recording: Option<&mut Recording>,
) -> Result<Proved, LemmaFailure> {
    let stopped = |stop| LemmaFailure::Kernel(KernelRefusal::Stopped(stop));
    let mut elaborator = LemmaElaborator::new(statement, lemmas);
    let mut faults = Vec::new();
    for id in lemmas.ids() {
        if let Some(own) = scripts.get(&id) {
            let world = elaborator.script.begin_lemma();
            elaborator.script.append(own, world, |hypothesis| hypothesis);
        } else if let Some(fault) = elaborator.prove(id, budget).map_err(stopped)? {
            faults.push((id, fault));
        }
    }
    if !faults.is_empty() {
        return Err(LemmaFailure::Faults(faults));
    }
    elaborator.conclude().map_err(LemmaFailure::Unfinished)?;
    certify_script(statement, cited, lemmas, &elaborator.script, budget, recording)
        .map_err(LemmaFailure::Kernel)
}

/// What the check of one lemma did. Hints go by their places in the lemma.
#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// Whether its members cannot all be false, so that its reason was not looked at.
    pub is_tautology: bool,
    /// Each formula that became true, in order, after the hint that made it so.
    pub propagated: Vec<(usize, Form)>,
    pub conflict: Option<usize>,
    /// For a step to a successor: the diamond that demands it, and each other formula that it gets,
    /// with the axiom that this takes.
    pub demand: Option<Form>,
    pub inherited: Vec<(Form, Option<Condition>)>,
}

impl Trace {
    pub fn propagated_by(&self, hints: Range<usize>) -> impl ExactSizeIterator<Item = Form> {
        let [start, end] = [hints.start, hints.end]
            .map(|bound| self.propagated.partition_point(|&(hint, _)| hint < bound));
        self.propagated[start..end].iter().map(|&(_, form)| form)
    }
}

/// Checks one lemma again, to show what happens. It stops early if `budget` runs out.
pub(crate) fn trace_lemma(
    statement: &Statement,
    lemmas: &Lemmas,
    id: LemmaId,
    budget: &Budget,
) -> Trace {
    let mut elaborator = LemmaElaborator::new(statement, lemmas);
    elaborator.trace = Some(Trace::default());
    let _ = elaborator.prove(id, budget);
    elaborator.trace.unwrap_or_default()
}

struct LemmaElaborator<'a> {
    statement: &'a Statement,
    lemmas: &'a Lemmas,
    script: Script,
    world: Label,
    /// By form: the last world that was found to have it.
    holds_in: Vec<Option<Label>>,
    /// For the successor rule: each operand of a box or diamond of this world, with that formula.
    boxes: FxHashMap<Form, Form>,
    diamonds: FxHashMap<Form, Form>,
    /// The place of the hint that is being applied.
    hint: usize,
    trace: Option<Trace>,
}

/// What a clause does in the present world.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Nothing,
    Propagates,
    Conflicts,
}

/// How a successor comes to have a formula.
#[derive(Clone, Copy)]
enum Inheritance {
    Truth,
    /// It is the operand of this box.
    Inherited(Form),
    Transitive,
    Euclidean,
    Symmetric,
}

impl Inheritance {
    fn axiom(self) -> Option<Condition> {
        match self {
            Inheritance::Truth | Inheritance::Inherited(_) => None,
            Inheritance::Transitive => Some(Condition::Transitive),
            Inheritance::Euclidean => Some(Condition::Euclidean),
            Inheritance::Symmetric => Some(Condition::Symmetric),
        }
    }
}

impl<'a> LemmaElaborator<'a> {
    fn new(statement: &'a Statement, lemmas: &'a Lemmas) -> LemmaElaborator<'a> {
        LemmaElaborator {
            statement,
            lemmas,
            script: Script::default(),
            world: Label::ROOT,
            holds_in: vec![None; statement.forms.count()],
            boxes: FxHashMap::default(),
            diamonds: FxHashMap::default(),
            hint: 0,
            trace: None,
        }
    }

    fn has(&self, form: Form) -> bool {
        self.holds_in[form.number()] == Some(self.world)
    }

    fn learn(&mut self, form: Form) {
        self.holds_in[form.number()] = Some(self.world);
    }

    fn record(&mut self, event: impl FnOnce(&mut Trace)) {
        if let Some(trace) = &mut self.trace {
            event(trace);
        }
    }

    /// Writes the steps that prove a lemma, or else returns its fault.
    fn prove(&mut self, id: LemmaId, budget: &Budget) -> Result<Option<LemmaFault>, Stop> {
        budget.tick()?;
        self.world = self.script.begin_lemma();
        for &member in self.lemmas.clause(id) {
            if member == Form::TRUE {
                self.script.unfold(Form::FALSE, self.world);
            } else if self.has(member) {
                self.script.clash(member, self.world);
            } else {
                self.learn(!member);
                continue;
            }
            self.record(|trace| trace.is_tautology = true);
            return Ok(None);
        }
        match self.lemmas.reason(id) {
            Reason::Propagation(hints) => self.propagate(id, hints, budget),
            Reason::Successor { from, .. } if from >= id => Ok(Some(LemmaFault::BadCitation)),
            Reason::Successor { modality, from } => {
                Ok(self.step_to_successor(id, modality, from).err())
            }
        }
    }

    /// Uses the last lemma in the root world.
    fn conclude(&mut self) -> Result<(), Option<Form>> {
        let last = self.lemmas.ids().next_back().ok_or(None)?;
        self.world = Label::ROOT;
        self.script.truth(Label::ROOT);
        for form in self.statement.denial().chain([Form::TRUE]) {
            self.learn(form);
        }
        if let Some(&foreign) = self.lemmas.clause(last).iter().find(|&&member| !self.has(!member))
        {
            return Err(Some(foreign));
        }
        self.script.use_lemma(last.0, Label::ROOT);
        Ok(())
    }

    fn propagate(
        &mut self,
        id: LemmaId,
        hints: &[Hint],
        budget: &Budget,
    ) -> Result<Option<LemmaFault>, Stop> {
        let world = self.world;
        for (number, &hint) in hints.iter().enumerate() {
            budget.tick()?;
            self.hint = number;
            let effect = match hint {
                Hint::Lemma(cited) if cited < id => {
                    self.apply(self.lemmas.clause(cited), |script| script.use_lemma(cited.0, world))
                }
                Hint::Global(number) if (number as usize) < self.statement.globals.len() => {
                    let global = self.statement.globals[number as usize];
                    self.apply(&[global], |script| {
                        script.assume(global, world);
                        script.clash(global, world);
                    })
                }
                Hint::Definition(form) => self.apply_definition(form),
                Hint::Lemma(_) | Hint::Global(_) => return Ok(Some(LemmaFault::BadCitation)),
            };
            if effect == Effect::Conflicts {
                self.record(|trace| trace.conflict = Some(number));
                return Ok(None);
            }
        }
        Ok(Some(LemmaFault::NoConflict))
    }

    /// Propagates with `clause`. `close` writes the steps for a world that falsifies all of it.
    fn apply(&mut self, clause: &[Form], close: impl FnOnce(&mut Script)) -> Effect {
        let mut open = None;
        for &member in clause {
            if self.has(!member) {
                continue;
            }
            if member == Form::FALSE {
                self.script.truth(self.world);
                self.learn(Form::TRUE);
            } else if self.has(member) || open.is_some_and(|other| other != member) {
                return Effect::Nothing;
            } else {
                open = Some(member);
            }
        }
        if let Some(member) = open {
            self.script.cases(!member, self.world);
            self.learn(member);
            let hint = self.hint;
            self.record(|trace| trace.propagated.push((hint, member)));
        }
        close(&mut self.script);
        if open.is_some() { Effect::Propagates } else { Effect::Conflicts }
    }

    fn apply_definition(&mut self, form: Form) -> Effect {
        let (forms, world) = (&self.statement.forms, self.world);
        let is_dual = matches!(forms.get(form), Connective::Or(..) | Connective::Dia(..));
        let form = if is_dual { !form } else { form };
        match forms.get(form) {
            Connective::And(a, b) => {
                let mut effect = Effect::Nothing;
                for conjunct in [a, b] {
                    effect = effect.max(self.apply(&[!form, conjunct], |script| {
                        script.unfold(form, world);
                        script.clash(conjunct, world);
                    }));
                    if effect == Effect::Conflicts {
                        return effect;
                    }
                }
                effect.max(self.apply(&[form, !a, !b], |script| {
                    script.unfold(!form, world);
                    script.clash(a, world);
                    script.clash(b, world);
                }))
            }
            Connective::Box(modality, operand)
                if self.statement.logic(modality).implies(Condition::Reflexive) =>
            {
                self.apply(&[!form, operand], |script| {
                    script.edge(modality, Condition::Reflexive, &[world]);
                    script.contradict(forms, form, world, world);
                })
            }
            _ => Effect::Nothing,
        }
    }

    fn step_to_successor(
        &mut self,
        id: LemmaId,
        modality: Modality,
        from: LemmaId,
    ) -> Result<(), LemmaFault> {
        let any_diamond = self.collect_modal_facts(id, modality);
        let (mut demand, mut sources) = (None, Vec::new());
        for &member in self.lemmas.clause(from) {
            if let Some(source) = self.source(!member, modality) {
                sources.push((!member, source));
                continue;
            }
            match self.diamonds.get(&!member) {
                Some(&diamond) if demand.is_none_or(|chosen| chosen == diamond) => {
                    demand = Some(diamond);
                }
                _ => return Err(LemmaFault::Unrefuted(member)),
            }
        }
        self.record(|trace| {
            trace.demand = demand.or(any_diamond);
            trace.inherited.extend(sources.iter().map(|&(form, source)| (form, source.axiom())));
        });
        let successor = match demand.or(any_diamond) {
            Some(diamond) => self.script.demand(diamond, self.world),
            None if self.statement.logic(modality).implies(Condition::Serial) => {
                self.script.successor(modality, self.world)
            }
            None => return Err(LemmaFault::NoSuccessor),
        };
        for (form, source) in sources {
            self.pass_on(form, source, modality, successor);
        }
        self.script.use_lemma(from.0, successor);
        Ok(())
    }

    /// Fills `boxes` and `diamonds` from the negated members of a lemma, and gives some diamond.
    fn collect_modal_facts(&mut self, id: LemmaId, modality: Modality) -> Option<Form> {
        let clause = self.lemmas.clause(id);
        // Clearing a table takes time in proportion to its capacity.
        for table in [&mut self.boxes, &mut self.diamonds] {
            table.clear();
            table.shrink_to(4 * clause.len() + 64);
        }
        let mut any_diamond = None;
        for &member in clause {
            match self.statement.forms.get(!member) {
                Connective::Box(own, operand) if own == modality => {
                    self.boxes.insert(operand, !member);
                }
                Connective::Dia(own, operand) if own == modality => {
                    self.diamonds.insert(operand, !member);
                    any_diamond = Some(!member);
                }
                _ => {}
            }
        }
        any_diamond
    }

    /// Why every successor of this world has `form`.
    fn source(&self, form: Form, modality: Modality) -> Option<Inheritance> {
        if let Some(&boxed) = self.boxes.get(&form) {
            return Some(Inheritance::Inherited(boxed));
        }
        let is = |condition| self.statement.logic(modality).implies(condition);
        match self.statement.forms.get(form) {
            Connective::Constant(true) => Some(Inheritance::Truth),
            Connective::Box(own, _) if own == modality && self.has(form) => {
                is(Condition::Transitive).then_some(Inheritance::Transitive)
            }
            Connective::Dia(own, operand) if own == modality => {
                if self.has(form) && is(Condition::Euclidean) {
                    Some(Inheritance::Euclidean)
                } else {
                    (self.has(operand) && is(Condition::Symmetric))
                        .then_some(Inheritance::Symmetric)
                }
            }
            _ => None,
        }
    }

    /// Adds `form` to `successor`. The modal axioms do so by refuting its negation there.
    fn pass_on(&mut self, form: Form, source: Inheritance, modality: Modality, successor: Label) {
        let (script, forms, world) = (&mut self.script, &self.statement.forms, self.world);
        match source {
            Inheritance::Truth => script.truth(successor),
            Inheritance::Inherited(boxed) => script.inherit(boxed, world, successor),
            Inheritance::Transitive => {
                script.cases(!form, successor);
                let beyond = script.demand(!form, successor);
                script.edge(modality, Condition::Transitive, &[world, successor, beyond]);
                script.contradict(forms, form, world, beyond);
            }
            Inheritance::Euclidean => {
                script.cases(!form, successor);
                let sibling = script.demand(form, world);
                script.edge(modality, Condition::Euclidean, &[world, successor, sibling]);
                script.contradict(forms, !form, successor, sibling);
            }
            Inheritance::Symmetric => {
                script.cases(!form, successor);
                script.edge(modality, Condition::Symmetric, &[world, successor]);
                script.contradict(forms, !form, successor, world);
            }
        }
    }
}
