//! A tableau as labelled sequents. Its script has each step in full, so that is what is followed.
//!
//! A formula of a branch is on the left, or its negation is on the right. Where a branch closes on
//! two formulas that are written differently, both are taken apart until they are alike.

mod tree;

use rustc_hash::FxHashMap;

use self::tree::SequentDraft;
use super::coin::Coiner;
use crate::base::{Budget, Stop};
use crate::evidence::frames::Laws;
use crate::evidence::{Opcode, Script};
use crate::modal::{Condition, Connective, Edge, Form, Geometric, Hypothesis, Modality};
use crate::statement::{Notation, Question, Term, TermId};
use crate::tableau::problem::derivation::SequentMember;
use crate::tableau::problem::derivation::SequentSide::{self, Left, Right};

/// A formula on one side of a sequent.
#[derive(Clone, Copy)]
struct SidedFormula {
    side: SequentSide,
    label: u32,
    formula: TermId,
}

/// A premise that is still to be proved.
struct WaitingCase {
    conclusion: usize,
    /// How long the trail was at the conclusion.
    trail: usize,
    adds: CaseContent,
}

enum CaseContent {
    /// A formula, and perhaps the one that the branch then closes on.
    Formula(SidedFormula, Option<SidedFormula>),
    /// A case of a frame condition, with the labels of the condition's variables.
    Edges(Geometric, usize, Vec<u32>),
}

struct SequentWriter {
    coiner: Coiner,
    laws: Laws,
    draft: SequentDraft,
    /// The formulas of the branch, none of them a negation, and the order in which they came.
    branch: FxHashMap<(u32, Form), SidedFormula>,
    trail: Vec<(u32, Form)>,
    waiting: Vec<WaitingCase>,
    /// By world of the script: its label.
    labels: Vec<u32>,
    label_count: u32,
}

/// `script` proves `question`. The result is `false` if it cites a theorem, as no sequent can.
pub(super) fn write(
    out: &mut String,
    question: &Question,
    script: &Script,
    notation: Notation,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut coiner = Coiner::new(question);
    question.terms.ids().for_each(|term| coiner.adopt(coiner.formulas.of(term)));
    let stated =
        question.premises.iter().map(|&it| (Left, it)).chain([(Right, question.conclusion)]);
    let stated = Vec::from_iter(stated.map(|(side, term)| SidedFormula {
        side,
        label: 0,
        formula: coiner.formulas.of(term),
    }));
    let (draft, branch, trail, waiting) = Default::default();
    let laws = Laws::of(&question.statement);
    let mut writer = SequentWriter {
        coiner,
        laws,
        draft,
        branch,
        trail,
        waiting,
        labels: vec![0],
        label_count: 1,
    };
    stated.iter().for_each(|&formula| _ = writer.learn(formula));
    for (opcode, worlds) in script.steps() {
        budget.watch(writer.draft.bytes())?;
        let Opcode::Hypothesis { number, .. } = opcode else { return Ok(false) };
        let labels = worlds
            .iter()
            .map(|&world| writer.labels.get(world as usize).copied())
            .collect::<Option<Vec<_>>>();
        if labels
            .and_then(|it| writer.take(script.hypotheses()[number as usize], &it, budget))
            .is_none()
        {
            return budget.poll().map(|()| false);
        }
    }
    let root = Vec::from_iter(stated.into_iter().map(SidedFormula::member));
    writer.draft.print(out, &root, &writer.coiner.question, notation, budget).map(|()| true)
}

impl SidedFormula {
    fn member(self) -> SequentMember {
        SequentMember::Formula { side: self.side, label: self.label, formula: self.formula }
    }

    fn with(self, formula: TermId) -> SidedFormula {
        SidedFormula { formula, ..self }
    }

    fn opposite(self) -> SidedFormula {
        SidedFormula { side: if self.side == Left { Right } else { Left }, ..self }
    }
}

impl SequentWriter {
    fn form(&self, sided: SidedFormula) -> Form {
        let form = self.coiner.form(sided.formula);
        if sided.side == Left { form } else { !form }
    }

    /// The name of the rule for the main connective.
    fn rule(&self, sided: SidedFormula) -> &'static str {
        let names = match self.coiner.formulas.get(sided.formula) {
            Term::Not(_) => ["L¬", "R¬"],
            Term::And(..) => ["L∧", "R∧"],
            Term::Or(..) => ["L∨", "R∨"],
            Term::Implies(..) => ["L→", "R→"],
            Term::Iff(..) => ["L↔", "R↔"],
            Term::Box(..) => ["L□", "R□"],
            Term::Dia(..) => ["L◇", "R◇"],
            Term::Atom(_) | Term::Constant(_) => ["init"; 2],
        };
        names[sided.side as usize]
    }

    /// Of the two spellings that an edge may have, the sequents use one.
    fn edge(&self, edge: Edge) -> SequentMember {
        SequentMember::Edge(self.laws.mirror_of(edge).map_or(edge, |(other, _)| {
            std::cmp::min_by_key(edge, other, |it| (it.modality, it.from))
        }))
    }

    fn new_label(&mut self) -> u32 {
        self.label_count += 1;
        self.label_count - 1
    }

    /// Puts `sided` on the branch, and gives what is left of it once its negations are taken off.
    fn learn(&mut self, mut sided: SidedFormula) -> SidedFormula {
        while let Term::Not(operand) = self.coiner.formulas.get(sided.formula) {
            let inner = sided.with(operand).opposite();
            self.draft.step(self.rule(sided), vec![sided.member()], vec![inner.member()]);
            sided = inner;
        }
        let key = (sided.label, self.form(sided));
        if let std::collections::hash_map::Entry::Vacant(entry) = self.branch.entry(key) {
            entry.insert(sided);
            self.trail.push(key);
        }
        sided
    }

    fn take(&mut self, hypothesis: Hypothesis, labels: &[u32], budget: &Budget) -> Option<()> {
        let label = labels.first().copied().unwrap_or(0);
        let on_branch = |form| self.branch.get(&(label, form)).copied();
        match hypothesis {
            Hypothesis::Definition(form) => {
                let sided = on_branch(form)?;
                match self.coiner.connective(form) {
                    Connective::And(..) => _ = self.take_both(sided)?,
                    Connective::Or(..) => _ = self.take_either(sided, [None; 2])?,
                    Connective::Box(..) => _ = self.inherit(sided, *labels.get(1)?)?,
                    Connective::Dia(..) => {
                        let witness = self.demand(sided)?;
                        self.labels.push(witness.label);
                    }
                    _ => self.close([sided; 2], budget)?,
                }
            }
            Hypothesis::Exclusive(form) => {
                self.close([on_branch(form)?, on_branch(!form)?], budget)?
            }
            Hypothesis::Exhaustive(form) => {
                let spelled =
                    SidedFormula { side: Left, label, formula: self.coiner.spelled(form) };
                let first = match self.coiner.formulas.get(spelled.formula) {
                    Term::Not(operand) => spelled.with(operand).opposite(),
                    _ => spelled,
                };
                self.split(
                    "cut",
                    Vec::new(),
                    [first, first.opposite()].map(|it| CaseContent::Formula(it, None)).into(),
                );
            }
            Hypothesis::Everywhere(form) => {
                let global = *self
                    .coiner
                    .question
                    .globals
                    .iter()
                    .find(|&&it| self.coiner.form(it) == form)?;
                let sided =
                    SidedFormula { side: Left, label, formula: self.coiner.formulas.of(global) };
                self.draft.step("global", Vec::new(), vec![sided.member()]);
                self.learn(sided);
            }
            Hypothesis::Substitution(form) => {
                let (sided, to) = (on_branch(form)?, *labels.get(1)?);
                let (same, copy) = (
                    self.edge(Edge { from: label, modality: Modality::IDENTITY, to }),
                    SidedFormula { label: to, ..sided },
                );
                self.draft.step("Repl", vec![sided.member(), same], vec![copy.member()]);
                self.learn(copy);
            }
            Hypothesis::Frame(..) | Hypothesis::Stated(_) | Hypothesis::Congruence(_) => {
                self.apply_law(hypothesis, labels, budget)?
            }
        }
        Some(())
    }

    /// The operands of a binary connective, in the order of its negation normal form.
    fn operands(&mut self, sided: SidedFormula) -> Option<[SidedFormula; 2]> {
        Some(match self.coiner.formulas.get(sided.formula) {
            Term::And(a, b) | Term::Or(a, b) => [sided.with(a), sided.with(b)],
            Term::Implies(a, b) => [sided.with(a).opposite(), sided.with(b)],
            Term::Iff(a, b) => {
                [Term::Implies(a, b), Term::Implies(b, a)].map(|it| sided.with(self.coiner.add(it)))
            }
            _ => return None,
        })
    }

    fn take_both(&mut self, sided: SidedFormula) -> Option<[SidedFormula; 2]> {
        let both = self.operands(sided)?;
        self.draft.step(
            self.rule(sided),
            vec![sided.member()],
            both.map(SidedFormula::member).into(),
        );
        Some(both.map(|operand| self.learn(operand)))
    }

    /// Goes on in the first case. If that has a partner to close on, it gives the two.
    fn take_either(
        &mut self,
        sided: SidedFormula,
        partners: [Option<SidedFormula>; 2],
    ) -> Option<Option<[SidedFormula; 2]>> {
        let cases = self.operands(sided)?.into_iter().zip(partners);
        let cases =
            cases.map(|(operand, partner)| CaseContent::Formula(operand, partner)).collect();
        Some(self.split(self.rule(sided), vec![sided.member()], cases))
    }

    /// The operand of a box or a diamond at `label`, and the edge that leads there.
    fn beyond(&self, sided: SidedFormula, label: u32) -> Option<(SidedFormula, SequentMember)> {
        let term = self.coiner.formulas.get(sided.formula);
        let edge = self.edge(Edge { from: sided.label, modality: term.modality()?, to: label });
        Some((SidedFormula { label, ..sided.with(term.operands().next()?) }, edge))
    }

    fn demand(&mut self, sided: SidedFormula) -> Option<SidedFormula> {
        let label = self.new_label();
        let (operand, edge) = self.beyond(sided, label)?;
        self.draft.step(self.rule(sided), vec![sided.member()], vec![edge, operand.member()]);
        Some(self.learn(operand))
    }

    fn inherit(&mut self, sided: SidedFormula, label: u32) -> Option<SidedFormula> {
        let (operand, edge) = self.beyond(sided, label)?;
        self.draft.step(self.rule(sided), vec![sided.member(), edge], vec![operand.member()]);
        Some(self.learn(operand))
    }

    fn split(
        &mut self,
        rule: &'static str,
        uses: Vec<SequentMember>,
        cases: Vec<CaseContent>,
    ) -> Option<[SidedFormula; 2]> {
        let (conclusion, trail) = (self.draft.add(rule, uses), self.trail.len());
        self.waiting.extend(cases.into_iter().rev().map(|adds| WaitingCase {
            conclusion,
            trail,
            adds,
        }));
        self.next_case()
    }

    /// Goes to the next premise that is waiting, and gives the pair that closes it, if it has one.
    fn next_case(&mut self) -> Option<[SidedFormula; 2]> {
        let WaitingCase { conclusion, trail, adds } = self.waiting.pop()?;
        self.trail.drain(trail..).for_each(|key| _ = self.branch.remove(&key));
        match adds {
            CaseContent::Formula(sided, partner) => {
                self.draft.go_above(conclusion, vec![sided.member()]);
                let learned = self.learn(sided);
                Some([learned, partner?])
            }
            CaseContent::Edges(rule, case, mut labels) => {
                for _ in 0..rule.alternatives[case].created {
                    labels.push(self.new_label());
                    self.labels.extend(labels.last());
                }
                self.draft
                    .go_above(conclusion, self.edges(&rule.alternatives[case].edges, &labels));
                None
            }
        }
    }

    /// Closes the branch on two formulas of which each denies the other, or on `⊥` twice.
    fn close(&mut self, pair: [SidedFormula; 2], budget: &Budget) -> Option<()> {
        let mut next = Some(pair);
        while let Some(mut pair) = next {
            budget.watch(self.draft.bytes()).ok()?;
            // A conjunction or a diamond goes first, so that the other finds what it needs.
            pair.sort_by_key(|&it| {
                !matches!(
                    self.coiner.connective(self.form(it)),
                    Connective::And(..) | Connective::Dia(..) | Connective::Constant(false)
                )
            });
            let [first, second] = pair;
            next = match self.coiner.connective(self.form(first)) {
                Connective::Constant(_) => self.split("init", vec![first.member()], Vec::new()),
                _ if first.formula == second.formula => {
                    self.split("init", vec![first.member(), second.member()], Vec::new())
                }
                Connective::Dia(..) => {
                    let witness = self.demand(first)?;
                    Some([witness, self.inherit(second, witness.label)?])
                }
                _ => {
                    let both = self.take_both(first)?;
                    self.take_either(second, both.map(Some))?
                }
            };
        }
        Some(())
    }

    fn edges(&self, patterns: &[Edge], labels: &[u32]) -> Vec<SequentMember> {
        let edge = |it: &Edge| Edge {
            from: labels[it.from as usize],
            modality: it.modality,
            to: labels[it.to as usize],
        };
        patterns.iter().map(|pattern| self.edge(edge(pattern))).collect()
    }

    /// A sequent may use only the axioms that the name of its logic lists, so two are derived.
    fn apply_law(&mut self, hypothesis: Hypothesis, labels: &[u32], budget: &Budget) -> Option<()> {
        use Condition::{Euclidean, Reflexive, Serial, Symmetric, Transitive};
        let statement = &self.coiner.question.statement;
        let (rule, mut name) = (statement.rule(hypothesis)?, "frame");
        if let Hypothesis::Frame(modality, condition) = hypothesis
            && modality != Modality::IDENTITY
        {
            let (logic, of) =
                (statement.logic(modality), |condition| Hypothesis::Frame(modality, condition));
            match (condition, labels) {
                (Serial, &[x]) if logic.implies(Reflexive) => {
                    self.labels.push(x);
                    return self.apply_law(of(Reflexive), &[x], budget);
                }
                (Transitive, &[x, y, z])
                    if logic.implies(Symmetric) && !logic.implies(Reflexive) =>
                {
                    self.apply_law(of(Symmetric), &[x, y], budget)?;
                    return self.apply_law(of(Euclidean), &[y, x, z], budget);
                }
                _ => name = ["Ser", "Ref", "Sym", "Trans", "Eucl"][condition as usize],
            }
        }
        let uses = self.edges(&rule.premises, labels);
        if let [only] = &rule.alternatives[..]
            && only.created == 0
            && self.edges(&only.edges, labels).iter().all(|it| uses.contains(it))
        {
            return Some(());
        }
        let cases = (0..rule.alternatives.len())
            .map(|case| CaseContent::Edges(rule.clone(), case, labels.to_vec()));
        self.split(name, uses, cases.collect()).map_or(Some(()), |pair| self.close(pair, budget))
    }
}
