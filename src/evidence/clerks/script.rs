//! The clerks and experts that lead the kernel through a [`Script`].
//!
//! Every hypothesis and lemma is one bipole whose only choices are its witnesses, and the kernel
//! proves premises from left to right. So the experts just read the script from start to end.

use std::collections::hash_map::Entry;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::KernelRefusal;
use crate::base::{Budget, Stop};
use crate::evidence::{Lemmas, Opcode, Recorder, Recording, Script};
use crate::kernel::{Atom, Cut, Eigenvariable, Formula, FormulaId, Formulas, Fpc, Slot, Variable};
use crate::modal::{Proved, Statement, holds};

/// Runs the kernel on `script`, whose cuts are on `lemmas`, in order.
pub(crate) fn certify_script(
    statement: &Arc<Statement>,
    cited: &[Proved],
    lemmas: &Lemmas,
    script: &Script,
    budget: &Budget,
    recording: Option<&mut Recording>,
) -> Result<Proved, KernelRefusal> {
    let mut formulas = Formulas::default();
    let cuts = cut_formulas(statement, lemmas, &mut formulas);
    let mut reader = ScriptReader {
        words: script.words(),
        next: 0,
        cuts: cuts.into_iter(),
        hypotheses: script.hypotheses().len(),
        rules: Vec::new(),
        worlds: Vec::new(),
        facts: FxHashMap::default(),
        stored: Vec::new(),
        budget,
        stop: None,
    };
    let hypotheses = script.hypotheses();
    let proved = match recording {
        None => Proved::by_kernel(statement, cited, hypotheses, formulas, &mut reader, 0),
        Some(recording) => {
            (recording.hypotheses, recording.formulas) = (hypotheses.to_vec(), formulas.clone());
            let (mut recorder, start) = Recorder::new(&mut reader, 0, &mut recording.choices);
            Proved::by_kernel(statement, cited, hypotheses, formulas, &mut recorder, start)
        }
    };
    proved.map_err(|rejection| {
        reader.stop.map_or(KernelRefusal::Rejected(rejection), KernelRefusal::Stopped)
    })
}

/// For each lemma, "no world has the negations of all its members".
fn cut_formulas(statement: &Statement, lemmas: &Lemmas, formulas: &mut Formulas) -> Vec<FormulaId> {
    let mut literals = vec![None; if lemmas.ids().len() > 0 { statement.forms.count() } else { 0 }];
    let mut cuts = Vec::with_capacity(lemmas.ids().len());
    for id in lemmas.ids() {
        let mut body = None;
        for &member in lemmas.clause(id).iter().rev() {
            let literal = *literals[member.number()]
                .get_or_insert_with(|| formulas.add(Formula::NotAtom(holds(!member, Variable(0)))));
            body = Some(body.map_or(literal, |rest| formulas.add(Formula::OrNeg(literal, rest))));
        }
        let body = body.unwrap_or_else(|| formulas.add(Formula::FalseNeg));
        cuts.push(formulas.add(Formula::All(body)));
    }
    cuts
}

struct ScriptReader<'a> {
    words: &'a [u32],
    /// Where the next step starts.
    next: usize,
    cuts: std::vec::IntoIter<FormulaId>,
    hypotheses: usize,
    /// The slots of the hypotheses, and then of the lemmas.
    rules: Vec<Slot>,
    /// By label.
    worlds: Vec<Eigenvariable>,
    facts: FxHashMap<Atom<Eigenvariable>, Slot>,
    /// The entries of `facts`, oldest first.
    stored: Vec<(Slot, Atom<Eigenvariable>)>,
    budget: &'a Budget,
    stop: Option<Stop>,
}

impl Fpc for ScriptReader<'_> {
    /// Where in the script the next witness is.
    type Cert = usize;

    fn cut_expert(&mut self, _: &usize) -> Option<Cut<usize>> {
        if Opcode::decode(*self.words.get(self.next)?) != Opcode::BeginLemma {
            return None;
        }
        self.next += 1;
        let formula = self.cuts.next()?;
        Some(Cut { formula, arguments: Vec::new(), with_formula: 0, with_negation: 0 })
    }

    fn decide_expert(&mut self, _: usize) -> Option<(Slot, usize)> {
        if let Err(stop) = self.budget.tick() {
            self.stop = Some(stop);
            return None;
        }
        let (rule, labels) = match Opcode::decode(*self.words.get(self.next)?) {
            Opcode::Hypothesis { number, labels } => (number as usize, labels as usize),
            Opcode::UseLemma(number) => (self.hypotheses + number as usize, 1),
            Opcode::BeginLemma => return None,
        };
        let first_witness = self.next + 1;
        self.next = first_witness + labels;
        Some((*self.rules.get(rule)?, first_witness))
    }

    fn some_expert(&mut self, witness: usize) -> Option<(Eigenvariable, usize)> {
        let label = *self.words.get(witness)?;
        Some((*self.worlds.get(label as usize)?, witness + 1))
    }

    fn all_clerk(&mut self, cert: usize, fresh: Eigenvariable) -> Option<usize> {
        self.worlds.push(fresh);
        Some(cert)
    }

    fn store_clerk(
        &mut self,
        cert: usize,
        slot: Slot,
        negated: Option<Atom<Eigenvariable>>,
    ) -> Option<usize> {
        // The kernel reuses a slot only when it has left the branch that filled it.
        while let Some((_, stale)) = self.stored.pop_if(|(filled, _)| filled.0 >= slot.0) {
            self.facts.remove(&stale);
        }
        match negated.map(|fact| self.facts.entry(fact)) {
            Some(Entry::Vacant(entry)) => {
                self.stored.push((slot, *entry.key()));
                entry.insert(slot);
            }
            Some(Entry::Occupied(_)) => {}
            None => self.rules.push(slot),
        }
        Some(cert)
    }

    fn initial_expert(&mut self, _: usize, atom: Atom<Eigenvariable>) -> Option<Slot> {
        self.facts.get(&atom).copied()
    }

    fn and_pos_expert(&mut self, cert: usize) -> Option<(usize, usize)> {
        Some((cert, cert))
    }

    fn or_neg_clerk(&mut self, cert: usize) -> Option<usize> {
        Some(cert)
    }

    fn release_expert(&mut self, cert: usize) -> Option<usize> {
        Some(cert)
    }

    fn false_clerk(&mut self, cert: usize) -> Option<usize> {
        Some(cert)
    }

    fn true_expert(&mut self, _: usize) -> Option<()> {
        Some(())
    }
}
