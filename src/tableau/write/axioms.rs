//! Lemmas as a proof by axioms.
//!
//! `PL` does all that propagation does, so only a step to a successor needs lines of its own: a `PL`,
//! an `RK`, and the axioms that it uses. As in the books, the proof has `¬□¬` for `◇` until its end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coin::Coiner;
use super::{fits, rule_name};
use crate::base::{Budget, Stop};
use crate::evidence::clerks::trace_lemma;
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};
use crate::modal::{Condition, Connective, Form, Modality};
use crate::statement::{Notation, Question, Term, TermId};

struct AxiomaticLine {
    formula: TermId,
    rule: &'static str,
    cites: Vec<usize>,
}

struct AxiomWriter<'a> {
    coiner: Coiner,
    lemmas: &'a Lemmas,
    /// By modality: the axioms that the logic's name lists, if that is not its usual name.
    listed: Option<&'a [Vec<Condition>]>,
    budget: &'a Budget,
    lines: Vec<AxiomaticLine>,
    /// By formula: its line.
    proved: FxHashMap<TermId, usize>,
    /// By term of the statement: the same without diamonds and double negations.
    plain: Vec<TermId>,
    /// For a box that the statement spells in a second way, the line that equates the two.
    respellings: FxHashMap<TermId, usize>,
    /// For each step to a successor, lines from which its lemma follows by `PL`.
    successors: FxHashMap<LemmaId, Vec<usize>>,
}

/// The forms of `question` have all that `lemmas` speak of.
pub(super) fn write(
    out: &mut String,
    question: &Question,
    lemmas: &Lemmas,
    listed: Option<&[Vec<Condition>]>,
    notation: Notation,
    budget: &Budget,
) -> Result<(), Stop> {
    let (lines, proved, plain, respellings, successors) = Default::default();
    let mut writer = AxiomWriter {
        coiner: Coiner::new(question),
        lemmas,
        listed,
        budget,
        lines,
        proved,
        plain,
        respellings,
        successors,
    };
    writer.spell_statement()?;
    for id in lemmas.ids() {
        if let Reason::Successor { modality, from } = lemmas.reason(id) {
            let lines = writer.step_to_successor(id, modality, from)?;
            writer.successors.insert(id, lines);
        }
    }
    let mut cites = lemmas.ids().next_back().map_or(Ok(Vec::new()), |last| writer.support(last))?;
    question.premises.iter().for_each(|&premise| cites.extend(writer.given(premise, "PR")));
    let plain = writer.plain[question.conclusion.0 as usize];
    cites.extend(writer.respellings_in(plain));
    let nearly = writer.follows(plain, cites);
    let last = writer.line(writer.coiner.formulas.of(question.conclusion), "Def", vec![nearly]);
    writer.print(out, last, notation)
}

impl AxiomWriter<'_> {
    /// A formula that has a line gets no second one.
    fn line(&mut self, formula: TermId, rule: &'static str, cites: Vec<usize>) -> usize {
        *self.proved.entry(formula).or_insert_with(|| {
            self.lines.push(AxiomaticLine { formula, rule, cites });
            self.lines.len() - 1
        })
    }

    fn follows(&mut self, formula: TermId, cites: Vec<usize>) -> usize {
        self.line(formula, if cites.is_empty() { "Taut" } else { "PL" }, cites)
    }

    fn implication(
        &mut self,
        a: TermId,
        b: TermId,
        rule: &'static str,
        cites: Vec<usize>,
    ) -> usize {
        let formula = self.coiner.add(Term::Implies(a, b));
        self.line(formula, rule, cites)
    }

    /// The one spelling of the box of `form`.
    fn boxed(&mut self, modality: Modality, form: Form) -> TermId {
        let boxed = self.coiner.question.statement_mut().forms.add(Connective::Box(modality, form));
        self.coiner.spelled(boxed)
    }

    /// Lets the statement's own formulas spell their forms.
    fn spell_statement(&mut self) -> Result<(), Stop> {
        let question = &self.coiner.question;
        let last = question
            .premises
            .iter()
            .chain(&question.globals)
            .fold(question.conclusion, |a, &b| a.max(b));
        let mut spellings: Vec<TermId> = Vec::new();
        for id in (0..=last.0).map(TermId) {
            self.budget.tick()?;
            let (term, coiner) = (self.coiner.question.terms.get(id), &mut self.coiner);
            let mut without_diamond = |parts: &[TermId]| match term.map(|it| parts[it.0 as usize]) {
                Term::Not(a) => coiner.negation(a),
                Term::Dia(modality, a) => {
                    let operand = coiner.negation(a);
                    let boxed = coiner.add(Term::Box(modality, operand));
                    coiner.negation(boxed)
                }
                other => coiner.add(other),
            };
            let (plain, mut spelling) = (without_diamond(&self.plain), without_diamond(&spellings));
            if term.modality().is_some() {
                spelling = self.coiner.spelled(self.coiner.form(id));
                self.equate(plain, spelling);
            }
            self.coiner.adopt(spelling);
            self.plain.push(plain);
            spellings.push(spelling);
        }
        Ok(())
    }

    /// Proves two boxes equivalent, or their negations, if their operands differ only in spelling.
    fn equate(&mut self, own: TermId, usual: TermId) {
        let formulas = &self.coiner.formulas;
        let [own, usual] =
            [own, usual].map(|it| if let Term::Not(boxed) = formulas.get(it) { boxed } else { it });
        if let (Term::Box(_, a), Term::Box(_, b), true) =
            (formulas.get(own), formulas.get(usual), own != usual)
        {
            let (operands, boxes) =
                (self.coiner.add(Term::Iff(a, b)), self.coiner.add(Term::Iff(own, usual)));
            let same = self.follows(operands, self.respellings_in(a));
            let line = self.line(boxes, "RE", vec![same]);
            self.respellings.insert(own, line);
        }
    }

    /// The lines for the boxes that `PL` sees in `formula`.
    fn respellings_in(&self, formula: TermId) -> Vec<usize> {
        let (mut pending, mut seen, mut lines) = (vec![formula], FxHashSet::default(), Vec::new());
        while let Some(part) = pending.pop().filter(|_| !self.respellings.is_empty()) {
            match self.coiner.formulas.get(part) {
                Term::Box(..) => lines.extend(self.respellings.get(&part)),
                term => pending.extend(term.operands().filter(|&it| seen.insert(it))),
            }
        }
        lines
    }

    /// The lines that give a premise to `PL`.
    fn given(&mut self, premise: TermId, rule: &'static str) -> Vec<usize> {
        let (stated, plain) = (
            self.line(self.coiner.formulas.of(premise), rule, Vec::new()),
            self.plain[premise.0 as usize],
        );
        [self.line(plain, "Def", vec![stated])]
            .into_iter()
            .chain(self.respellings_in(plain))
            .collect()
    }

    /// Lines from which the lemma follows by `PL`.
    fn support(&mut self, lemma: LemmaId) -> Result<Vec<usize>, Stop> {
        let (lemmas, mut lines) = (self.lemmas, Vec::new());
        for id in lemmas.needed_by(
            &[Hint::Lemma(lemma)],
            |id| !self.successors.contains_key(&id),
            self.budget,
        )? {
            let Reason::Propagation(hints) = lemmas.reason(id) else {
                lines.extend(&self.successors[&id]);
                continue;
            };
            for &hint in hints {
                match hint {
                    Hint::Global(number) => lines.extend(
                        self.given(self.coiner.question.globals[number as usize], "global"),
                    ),
                    Hint::Definition(form) => lines.extend(self.reflexivity(form.min(!form))),
                    Hint::Lemma(_) => {}
                }
            }
        }
        Ok(lines)
    }

    /// The axiom T for `form`, if that is a box that has it.
    fn reflexivity(&mut self, form: Form) -> Option<usize> {
        let Connective::Box(modality, operand) = self.coiner.connective(form) else { return None };
        self.implies(modality, Condition::Reflexive).then(|| {
            // The box is spelled first, so that it has the operand's spelling inside it.
            let (boxed, operand) = (self.coiner.spelled(form), self.coiner.spelled(operand));
            let operand = self.coiner.formulas.get(boxed).operands().next().unwrap_or(operand);
            self.axiom(Condition::Reflexive, modality, operand)
        })
    }

    fn implies(&self, modality: Modality, condition: Condition) -> bool {
        self.coiner.question.statement.logic(modality).implies(condition)
    }

    fn step_to_successor(
        &mut self,
        id: LemmaId,
        modality: Modality,
        from: LemmaId,
    ) -> Result<Vec<usize>, Stop> {
        let trace = trace_lemma(&self.coiner.question.statement, self.lemmas, id, self.budget);
        self.budget.poll()?;
        if trace.is_tautology {
            return Ok(Vec::new());
        }
        let mut lines = Vec::from_iter(
            trace
                .inherited
                .iter()
                .filter_map(|&(form, axiom)| Some(self.carrying(modality, form, axiom?))),
        );
        let mut antecedents = Vec::from_iter(trace.inherited.iter().map(|&(form, _)| form));
        let consequent = match trace.demand.map(|diamond| self.coiner.connective(diamond)) {
            Some(Connective::Dia(_, operand)) => !operand,
            _ => {
                let last = antecedents.pop().unwrap_or(Form::TRUE);
                lines.extend(self.seriality(modality, last));
                !last
            }
        };
        // `PL` needs no help to get a box from itself.
        if antecedents.contains(&consequent) {
            return Ok(lines);
        }
        if antecedents.contains(&Form::TRUE) || consequent == Form::FALSE {
            let truth = self.coiner.spelled(Form::TRUE);
            let (boxed, cited) =
                (self.boxed(modality, Form::TRUE), self.follows(truth, Vec::new()));
            lines.push(self.line(boxed, "Nec", vec![cited]));
        }
        let mut implication = |spell: &mut dyn FnMut(&mut Self, Form) -> TermId| {
            let (parts, last) = (
                Vec::from_iter(antecedents.iter().map(|&it| spell(self, it))),
                spell(self, consequent),
            );
            let all =
                parts.into_iter().rev().reduce(|rest, part| self.coiner.add(Term::And(part, rest)));
            all.map_or(last, |all| self.coiner.add(Term::Implies(all, last)))
        };
        let inner = implication(&mut |writer, form| writer.coiner.spelled(form));
        let outer = implication(&mut |writer, form| writer.boxed(modality, form));
        let support = self.support(from)?;
        let cited = self.follows(inner, support);
        lines.push(self.line(
            outer,
            if antecedents.is_empty() { "Nec" } else { "RK" },
            vec![cited],
        ));
        Ok(lines)
    }

    /// The line by which `axiom` gives the box of `form`.
    fn carrying(&mut self, modality: Modality, form: Form, axiom: Condition) -> usize {
        let (own, boxed) = (self.coiner.spelled(form), self.boxed(modality, form));
        let operand = match self.coiner.connective(form) {
            Connective::Dia(_, operand) => self.coiner.spelled(operand),
            _ => self.coiner.formulas.get(own).operands().next().unwrap_or(own),
        };
        let instance = self.axiom(axiom, modality, operand);
        let plain = if axiom == Condition::Symmetric { operand } else { own };
        self.implication(plain, boxed, "Def", vec![instance])
    }

    /// The line with `axiom` for the formula `a`. It is derived if the logic's name does not list it.
    fn axiom(&mut self, axiom: Condition, modality: Modality, a: TermId) -> usize {
        use Condition::{Euclidean, Reflexive, Serial, Symmetric, Transitive};
        // `□◇` is `◇a` under a box, and so on.
        let mut under = |operators: &str| {
            operators.chars().rev().fold(a, |operand, operator| match operator {
                '□' => self.coiner.add(Term::Box(modality, operand)),
                _ => self.coiner.add(Term::Dia(modality, operand)),
            })
        };
        let [nec, pos, nec_nec, nec_pos, pos_nec, pos_pos, nec_pos_nec, nec_pos_pos] =
            ["□", "◇", "□□", "□◇", "◇□", "◇◇", "□◇□", "□◇◇"].map(&mut under);
        let (name, from, to) = match axiom {
            Serial => ("D", nec, pos),
            Reflexive => ("T", nec, a),
            Symmetric => ("B", a, nec_pos),
            Transitive => ("4", nec, nec_nec),
            Euclidean => ("5", pos, nec_pos),
        };
        let steps = match axiom {
            _ if self.lists(modality, axiom) => {
                return self.implication(from, to, name, Vec::new());
            }
            Serial => {
                vec![self.axiom(Reflexive, modality, a), self.implication(a, pos, "T◇", Vec::new())]
            }
            Reflexive => vec![
                self.axiom(Transitive, modality, a),
                self.implication(nec_nec, pos_nec, "D", Vec::new()),
                self.implication(pos_nec, a, "B◇", Vec::new()),
            ],
            Symmetric => vec![
                self.implication(a, pos, "T◇", Vec::new()),
                self.implication(pos, nec_pos, "5", Vec::new()),
            ],
            Transitive => {
                let back = self.implication(pos_nec, nec, "5◇", Vec::new());
                vec![
                    self.axiom(Symmetric, modality, nec),
                    self.implication(nec_pos_nec, to, "RK", vec![back]),
                ]
            }
            Euclidean => {
                let back = self.implication(pos_pos, pos, "4◇", Vec::new());
                vec![
                    self.axiom(Symmetric, modality, pos),
                    self.implication(nec_pos_pos, to, "RK", vec![back]),
                ]
            }
        };
        self.implication(from, to, "PL", steps)
    }

    /// Of the usual names, only KB5 implies an axiom that it does not list.
    fn lists(&self, modality: Modality, axiom: Condition) -> bool {
        let is_kb5 = self.implies(modality, Condition::Symmetric)
            && !self.implies(modality, Condition::Reflexive);
        match self.listed.and_then(|listed| listed.get(modality.0 as usize)) {
            Some(listed) => listed.contains(&axiom),
            None => axiom != Condition::Transitive || !is_kb5,
        }
    }

    /// Lines that keep `form` and its negation from both being necessary.
    fn seriality(&mut self, modality: Modality, form: Form) -> Vec<usize> {
        let [boxed, opposite] = [form, !form].map(|it| self.boxed(modality, it));
        if self.implies(modality, Condition::Reflexive) {
            return [boxed, opposite]
                .into_iter()
                .filter_map(|it| self.reflexivity(self.coiner.form(it)))
                .collect();
        }
        let operand = self.coiner.spelled(form);
        let (instance, plain) =
            (self.axiom(Condition::Serial, modality, operand), self.coiner.negation(opposite));
        vec![self.implication(boxed, plain, "Def", vec![instance])]
    }

    /// Prints the lines that `last` needs, with the premises first.
    fn print(&self, out: &mut String, last: usize, notation: Notation) -> Result<(), Stop> {
        let mut is_needed = vec![false; last + 1];
        is_needed[last] = true;
        for at in (0..=last).rev() {
            if is_needed[at] {
                self.lines[at].cites.iter().for_each(|&cited| is_needed[cited] = true);
            }
        }
        let mut order = Vec::from_iter((0..=last).filter(|&at| is_needed[at]));
        order.sort_by_key(|&at| !matches!(self.lines[at].rule, "PR" | "global"));
        let (question, mut numbers) = (&self.coiner.question, vec![0; last + 1]);
        let printer =
            question.printer(notation).showing_grouping().within(self.budget.limits.max_bytes());
        for (number, at) in (1..).zip(order) {
            let AxiomaticLine { formula, rule, cites } = &self.lines[at];
            let cited = std::collections::BTreeSet::from_iter(cites.iter().map(|&it| numbers[it]));
            let cited = Vec::from_iter(cited.iter().map(usize::to_string)).join(", ");
            let reason = format!("{} {cited}", rule_name(rule, notation));
            *out += &format!(
                "  {number}. {}  {}\n",
                printer.term(&question.terms, *formula),
                reason.trim_end()
            );
            numbers[at] = number;
            fits(out, self.budget)?;
        }
        Ok(())
    }
}
