//! A lemma for each line: that it holds in every world where its context does.
//!
//! The context of the whole proof is the conjunction of the premises, and a subproof adds its
//! assumption. A strict subproof starts afresh, from the conjunction of all that is brought into it.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::attempt::Distribution;
use super::scopes::Scopes;
use crate::base::Stop;
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Connective, Form, Modality};
use crate::tableau::check::derivation::template::Vantage;
use crate::tableau::check::derivation::{Citable, Grounds, Groundwork, Traced, Warrant};
use crate::tableau::problem::derivation::{Calculus, Derivation, RuleKind, RuleName};

/// What holds in one scope.
#[derive(Default)]
struct ScopeContext {
    /// ⊤ if nothing is given.
    form: Option<Form>,
    /// For a world: its given formulas, and the hints that make `form` true where they all are.
    given: Vec<Form>,
    joins: Vec<Hint>,
    /// The lines that bring a formula into a strict subproof.
    crossings: Vec<usize>,
    /// The lemma that the whole subproof gives to the scope around it, once it is cited.
    discharged: Option<LemmaId>,
}

struct LineElaborator<'a, 'g> {
    derivation: &'a Derivation,
    traced: &'a Traced,
    scopes: &'a Scopes,
    work: &'a mut Groundwork<'g>,
    /// By scope.
    contexts: Vec<ScopeContext>,
    /// By world and given formula: that the context implies it.
    given: FxHashMap<(usize, Form), LemmaId>,
    globals: FxHashMap<Form, u32>,
    /// By line: its lemma, and whether that has the context.
    lemmas: Vec<(LemmaId, bool)>,
}

/// Every line that says something has a warrant, and the last is the conclusion.
pub(in crate::tableau::check::derivation) fn elaborate(
    derivation: &Derivation,
    traced: &Traced,
    work: &mut Groundwork,
) -> Result<(), Stop> {
    let globals = work.statement.globals.iter().copied().zip(0..).collect();
    let (contexts, given, lemmas) = Default::default();
    let mut elaborator = LineElaborator {
        derivation,
        traced,
        scopes: &traced.scopes,
        work,
        contexts,
        given,
        globals,
        lemmas,
    };
    elaborator.find_contexts();
    let mut last = None;
    for at in 0..derivation.lines.len() {
        elaborator.work.watch()?;
        let lemma = match (traced.warrant(at), elaborator.form(at)) {
            (Some(warrant), Some(form)) => *last.insert(elaborator.line(at, form, warrant)?),
            _ => (LemmaId(0), false),
        };
        elaborator.lemmas.push(lemma);
    }
    let LineElaborator { work, contexts, .. } = elaborator;
    let claim = Vec::from_iter(work.statement.denial().map(|form| !form));
    let hints = contexts[0].joins.iter().copied().chain(last.map(|(lemma, _)| Hint::Lemma(lemma)));
    work.lemma(&claim, &Vec::from_iter(hints));
    Ok(())
}

impl LineElaborator<'_, '_> {
    fn form(&self, line: usize) -> Option<Form> {
        self.derivation.lines[line].formula().map(|formula| self.work.form(formula))
    }

    fn find_contexts(&mut self) {
        self.contexts.resize_with(self.scopes.all.len(), ScopeContext::default);
        self.contexts[0].given = self.work.statement.premises.clone();
        for (at, &scope) in self.scopes.of_line.iter().enumerate() {
            if self.traced.warrant(at).is_some_and(|it| it.rule.kind == RuleKind::Crossing) {
                let (form, world) =
                    (self.form(at), &mut self.contexts[self.scopes.all[scope].world]);
                world.given.extend(form);
                world.crossings.push(at);
            }
        }
        for (own, scope) in self.scopes.all.iter().enumerate() {
            if scope.world == own {
                self.join_given(own);
                continue;
            }
            let (around, assumed) = (self.contexts[scope.parent].form, self.form(scope.first));
            let both = around.zip(assumed).map(|(a, b)| self.work.add(Connective::And(a, b)));
            self.contexts[own].form = both.or(assumed);
            self.contexts[own].joins.extend(both.map(Hint::Definition));
        }
    }

    /// Conjoins what is given in `world`, and takes the conjunction apart again, from its end.
    fn join_given(&mut self, world: usize) {
        let (context, work) = (&mut self.contexts[world], &mut *self.work);
        let mut conjunctions: Vec<Form> = Vec::new();
        for &form in &context.given {
            let both = conjunctions.last().map(|&before| work.add(Connective::And(before, form)));
            context.joins.extend(both.map(Hint::Definition));
            conjunctions.push(both.unwrap_or(form));
        }
        context.form = conjunctions.last().copied();
        let Some(whole) = context.form.filter(|_| conjunctions.len() > 1) else { return };
        let mut reached = None;
        for place in (1..conjunctions.len()).rev() {
            let hints = Vec::from_iter(
                reached.map(Hint::Lemma).into_iter().chain([Hint::Definition(conjunctions[place])]),
            );
            self.given.insert(
                (world, context.given[place]),
                work.lemma(&[!whole, context.given[place]], &hints),
            );
            reached = Some(work.lemma(&[!whole, conjunctions[place - 1]], &hints));
        }
        self.given.extend(reached.map(|lemma| ((world, context.given[0]), lemma)));
    }

    fn clause(&self, scope: usize, form: Form) -> SmallVec<[Form; 2]> {
        self.contexts[scope].form.map(|context| !context).into_iter().chain([form]).collect()
    }

    /// The hints by which the context of `scope` gives those around it, as far out as `outer`.
    fn reach(&self, mut scope: usize, outer: usize, hints: &mut Vec<Hint>) {
        while scope > outer {
            hints.extend(&self.contexts[scope].joins);
            scope = self.scopes.all[scope].parent;
        }
    }

    fn line(&mut self, at: usize, form: Form, warrant: &Warrant) -> Result<(LemmaId, bool), Stop> {
        let (scope, mut hints) = (self.scopes.of_line[at], Vec::new());
        let world = self.scopes.all[scope].world;
        let source = warrant.cited.first().map_or(LemmaId(0), |it| self.lemmas[it.last].0);
        match (warrant.rule.kind, &warrant.grounds) {
            (RuleKind::Premise | RuleKind::Crossing, _) => {
                self.reach(scope, world, &mut hints);
                hints.extend(self.given.get(&(world, form)).copied().map(Hint::Lemma));
            }
            (RuleKind::Assumption, _) => hints.extend(&self.contexts[scope].joins),
            (RuleKind::Global, _) => {
                hints.extend(self.globals.get(&form).copied().map(Hint::Global))
            }
            (RuleKind::Theorem, _) => {
                let lemma = self.work.lemma(&[form], &[]);
                if let RuleName::Theorem(problem) = self.derivation.lines[at].name() {
                    self.work.borrowed.insert(lemma, problem);
                }
                hints.push(Hint::Lemma(lemma));
            }
            (RuleKind::Substitution, Grounds::Instance(formulas)) => {
                self.work.substitute(source, formulas, &mut hints)?
            }
            (RuleKind::Distribution, _) => self.distribute(at, warrant.cited[0].first, &mut hints),
            (RuleKind::Necessitation, _) => {
                let premise = Vec::from_iter(self.form(warrant.cited[0].first));
                let boxed = self.necessitate(
                    &[],
                    premise[0],
                    source,
                    warrant.known.modality.unwrap_or_default(),
                );
                hints.push(Hint::Lemma(boxed));
                self.by_schema(warrant, Vantage::Everywhere, &mut hints)?;
            }
            (_, grounds) => {
                let outermost = warrant.cited.iter().map(|&it| self.scopes.home(it)).min();
                self.reach(scope, outermost.unwrap_or(scope), &mut hints);
                for &cited in &warrant.cited {
                    hints.push(Hint::Lemma(self.lemma_of(cited)?));
                }
                if let Grounds::Propositional(template, letters) = grounds {
                    let terms = &self.work.question.terms;
                    let letter =
                        |atom: crate::modal::Atom| Some(terms.form(letters[atom.0 as usize]));
                    template
                        .fill(&mut self.work.statement.forms, letter, None)
                        .write(&mut self.work.lemmas, &mut hints);
                }
                self.by_schema(warrant, Vantage::Here, &mut hints)?;
            }
        }
        // In a proof by axioms, a line that needs no premise must say so, to be necessitated.
        let has_context = self.derivation.calculus == Calculus::Deduction
            || warrant.rule.kind == RuleKind::Premise
            || warrant.cited.iter().any(|it| self.lemmas[it.last].1);
        let clause = if has_context { self.clause(scope, form) } else { smallvec![form] };
        Ok((self.work.lemma(&clause, &hints), has_context))
    }

    fn by_schema(
        &mut self,
        warrant: &Warrant,
        vantage: Vantage,
        hints: &mut Vec<Hint>,
    ) -> Result<(), Stop> {
        if let Some(schema) = warrant.schema {
            let template = self.work.template(warrant.rule, schema, vantage)?;
            self.work.instance(&template, warrant.known, Some(hints));
        }
        Ok(())
    }

    /// From the lemma that `antecedents` imply `consequent`, the lemma that their boxes imply its box.
    fn necessitate(
        &mut self,
        antecedents: &[Form],
        consequent: Form,
        from: LemmaId,
        modality: Modality,
    ) -> LemmaId {
        let mut boxed = |form| self.work.add(Connective::Box(modality, form));
        let mut clause = Vec::from_iter(antecedents.iter().map(|&form| !boxed(form)));
        clause.push(boxed(consequent));
        self.work.lemmas.add(&clause, Reason::Successor { modality, from })
    }

    /// The same, where `hints` prove the implication.
    fn necessitate_by(
        &mut self,
        antecedents: &[Form],
        consequent: Form,
        hints: &[Hint],
        modality: Modality,
    ) -> LemmaId {
        let clause = Vec::from_iter(antecedents.iter().map(|&form| !form).chain([consequent]));
        let implication = self.work.lemma(&clause, hints);
        self.necessitate(antecedents, consequent, implication, modality)
    }

    fn distribute(&mut self, at: usize, source: usize, hints: &mut Vec<Hint>) {
        let [premise, conclusion] = [source, at].map(|line| self.derivation.lines[line].formula());
        let parts = premise
            .zip(conclusion)
            .and_then(|(a, b)| Distribution::of(&self.derivation.formulas, a, b));
        let Distribution { connectives, boxed, modality } = parts.unwrap_or_default();
        let plain = Vec::from_iter(boxed.iter().map(|pair| self.work.form(pair[0])));
        let Some((&consequent, antecedents)) = plain.split_last() else { return };
        let definition = |formula| Hint::Definition(self.work.form(formula));
        let upwards = connectives.iter().rev().map(|pair| definition(pair[0]));
        let inner = Vec::from_iter(upwards.chain([Hint::Lemma(self.lemmas[source].0)]));
        hints.extend(connectives.iter().map(|pair| definition(pair[1])));
        hints.push(Hint::Lemma(self.necessitate_by(
            antecedents,
            consequent,
            &inner,
            modality.unwrap_or_default(),
        )));
    }

    /// For a subproof, the lemma says `A → B`, or `□B` if it is strict, in the scope around it.
    fn lemma_of(&mut self, cited: Citable) -> Result<LemmaId, Stop> {
        let (own, last) = (self.scopes.of_line[cited.first], self.lemmas[cited.last].0);
        if !cited.is_subproof {
            return Ok(last);
        }
        if let Some(lemma) = self.contexts[own].discharged {
            return Ok(lemma);
        }
        let (scope, mut hints) = (&self.scopes.all[own], Vec::new());
        let [first_form, last_form] =
            [cited.first, cited.last].map(|it| self.form(it).unwrap_or(Form::TRUE));
        let inner = [&self.contexts[own].joins[..], &[Hint::Lemma(last)]].concat();
        let meaning = match scope.modality {
            None => {
                let implication = self.work.add(Connective::Or(!first_form, last_form));
                hints.push(Hint::Definition(implication));
                hints.extend(inner);
                implication
            }
            Some(modality) => {
                self.reach(scope.parent, self.scopes.all[scope.parent].world, &mut hints);
                for line in std::mem::take(&mut self.contexts[own].crossings) {
                    self.bring_in(line, &mut hints)?;
                }
                let given = std::mem::take(&mut self.contexts[own].given);
                hints.push(Hint::Lemma(self.necessitate_by(&given, last_form, &inner, modality)));
                self.work.add(Connective::Box(modality, last_form))
            }
        };
        let lemma = self.work.lemma(&self.clause(scope.parent, meaning), &hints);
        Ok(*self.contexts[own].discharged.insert(lemma))
    }

    /// Adds hints that give the box of `line`, outside the strict subproof that it is in.
    fn bring_in(&mut self, line: usize, hints: &mut Vec<Hint>) -> Result<(), Stop> {
        let Some(warrant @ Warrant { schema: Some(schema), .. }) = self.traced.warrant(line) else {
            return Ok(());
        };
        hints.extend(warrant.cited.iter().map(|it| Hint::Lemma(self.lemmas[it.last].0)));
        let template = self.work.template(warrant.rule, schema, Vantage::Outside)?;
        hints.extend(self.work.instance_as_lemma(&template, warrant.known).map(Hint::Lemma));
        Ok(())
    }
}
