//! A script for a tree of sequents. A branch of the kernel has each formula of the left side, and
//! the negation of each on the right.

use super::application::{MemberSet, UNNAMED, added_edges, ways_to_carry};
use crate::base::Stop;
use crate::evidence::frames::Laws;
use crate::evidence::{Label, Script};
use crate::modal::{Connective, Form, Hypothesis, Modality};
use crate::tableau::check::derivation::template::{ProofTemplate, Vantage};
use crate::tableau::check::derivation::{Grounds, Groundwork, Traced, Warrant};
use crate::tableau::problem::derivation::{Derivation, Instantiation, RuleKind, SequentSide};

struct SequentElaborator<'a, 'g> {
    derivation: &'a Derivation,
    work: &'a mut Groundwork<'g>,
    laws: Laws,
    script: Script,
    /// By label. One that no rule has created may be any world, so it is the first.
    worlds: Vec<Label>,
    /// Each label that has changed its world on this branch, with the world that it had.
    trail: Vec<(u32, Label)>,
}

/// Every sequent has a warrant and all its premises.
pub(in crate::tableau::check::derivation) fn elaborate(
    derivation: &Derivation,
    traced: &Traced,
    work: &mut Groundwork,
) -> Result<(), Stop> {
    let (laws, worlds) =
        (Laws::of(&work.statement), vec![Label::ROOT; derivation.labels.count().max(1) as usize]);
    let mut elaborator = SequentElaborator {
        derivation,
        work,
        laws,
        script: Script::default(),
        worlds,
        trail: Vec::new(),
    };
    // A line, the premise of it that comes next, and how long the trail was at the line.
    let mut pending = vec![(0, 0, 0)];
    while let Some((at, place, trail)) = pending.pop() {
        elaborator.work.watch()?;
        for (label, world) in elaborator.trail.drain(trail..).rev() {
            elaborator.worlds[label as usize] = world;
        }
        let Some(warrant) = traced.warrant(at) else { continue };
        elaborator.enter_premise(at, warrant, place)?;
        if place + 1 < warrant.cited.len() {
            pending.push((at, place + 1, trail));
        }
        pending
            .extend(warrant.cited.get(place).map(|below| (below.first, 0, elaborator.trail.len())));
    }
    let SequentElaborator { work, script, .. } = elaborator;
    let claim = Vec::from_iter(work.statement.denial().map(|form| !form));
    let lemma = work.lemma(&claim, &[]);
    work.scripts.insert(lemma, script);
    Ok(())
}

impl SequentElaborator<'_, '_> {
    fn name_world(&mut self, label: u32, world: Label) {
        if label != UNNAMED {
            self.trail.push((label, std::mem::replace(&mut self.worlds[label as usize], world)));
        }
    }

    /// Writes the steps that lead to the premise with this `place`, or that close the branch.
    fn enter_premise(&mut self, at: usize, warrant: &Warrant, place: usize) -> Result<(), Stop> {
        match warrant.grounds {
            Grounds::Labels { principal, target } => {
                self.by_schema(at, warrant, place, [principal, target])?
            }
            Grounds::Law(law, ref labels) => {
                let (hypothesis, rule) = (self.laws[law].hypothesis, &self.laws[law].rule);
                if place == 0 {
                    let worlds = Vec::from_iter(
                        labels.universal(rule).iter().map(|&it| self.worlds[it as usize]),
                    );
                    self.script.apply(hypothesis, &worlds);
                }
                let created =
                    if rule.alternatives.is_empty() { &[] } else { labels.created(rule, place) };
                for &label in created {
                    let world = self.script.new_label();
                    self.name_world(label, world);
                }
            }
            _ => {}
        }
        let edges = if warrant.cited.is_empty() {
            Vec::new()
        } else {
            added_edges(&self.laws, warrant, place)
        };
        for edge in edges.into_iter().filter(|edge| edge.from != UNNAMED && edge.to != UNNAMED) {
            if let Some((_, law)) = self.laws.mirror_of(edge) {
                let ends = [edge.from, edge.to].map(|label| self.worlds[label as usize]);
                self.script.apply(self.laws[law].hypothesis, &ends);
            }
        }
        Ok(())
    }

    fn by_schema(
        &mut self,
        at: usize,
        warrant: &Warrant,
        place: usize,
        [label, target]: [u32; 2],
    ) -> Result<(), Stop> {
        let Some(schema) = warrant.schema else { return Ok(()) };
        let (world, modality) =
            (self.worlds[label as usize], warrant.known.modality.unwrap_or_default());
        let principal = schema.conclusion.members.first().and_then(|&(side, pattern)| {
            let form =
                self.work.form(schema.find(&self.derivation.formulas, pattern, warrant.known)?);
            Some(if side == SequentSide::Left { form } else { !form })
        });
        match (warrant.rule.kind, principal) {
            (RuleKind::Initial, Some(Form::FALSE)) => self.script.unfold(Form::FALSE, world),
            (RuleKind::Initial, Some(form)) => self.script.clash(form, world),
            (RuleKind::NewLabel, Some(form)) => {
                let successor = self.script.demand(form, world);
                self.name_world(target, successor);
            }
            (RuleKind::AlongEdge, Some(form)) => {
                self.script.inherit(form, world, self.worlds[target as usize])
            }
            (RuleKind::AlongIdentity, Some(form)) => {
                self.script
                    .apply(Hypothesis::Substitution(form), &[world, self.worlds[target as usize]]);
            }
            (RuleKind::Successor, _) => {
                let successor = match principal {
                    Some(form) => self.script.demand(form, world),
                    None => self.script.successor(modality, world),
                };
                self.carry(at, warrant.cited[0].first, modality, [world, successor])?;
                self.name_world(label, successor);
            }
            (RuleKind::Global, _) => {
                let global = warrant.known.letters[0].map_or(Form::TRUE, |it| self.work.form(it));
                self.script.assume(global, world);
            }
            // `W` adds nothing.
            _ if schema.terms.is_empty() => {}
            _ => {
                let template = self.work.template(warrant.rule, schema, Vantage::Here)?;
                let added = self.within_world(&template, warrant.known, place, world);
                if let (Some(both), [_, _]) = (added, &schema.premises[place].members[..]) {
                    self.script.unfold(both, world);
                }
            }
        }
        Ok(())
    }

    /// Gives `world` the conjunction of what a premise adds. Most rules only take their formula apart;
    /// for the others, the branch splits on each conjunction, and a lemma closes the last case.
    fn within_world(
        &mut self,
        template: &ProofTemplate,
        known: Instantiation,
        place: usize,
        world: Label,
    ) -> Option<Form> {
        let clause = self.work.instance(template, known, None);
        let (&refuted, added) = clause.split_last()?;
        match (added, self.work.statement.forms.get(!refuted)) {
            (&[only], _) if only == !refuted => {}
            (&[first, second], Connective::Or(a, b)) if (first, second) == (a, b) => {
                if place == 0 {
                    self.script.unfold(!refuted, world);
                }
            }
            _ if place + 1 < added.len() => self.script.cases(added[place], world),
            _ => self.by_lemma(template, known, added[place], world),
        }
        Some(added[place])
    }

    /// Gives `world` the member `form` of the template's clause, whose other members it denies.
    fn by_lemma(
        &mut self,
        template: &ProofTemplate,
        known: Instantiation,
        form: Form,
        world: Label,
    ) {
        if let Some(lemma) = self.work.instance_as_lemma(template, known) {
            self.script.cases(!form, world);
            self.script.use_lemma(lemma.0, world);
        }
    }

    /// Gives the successor each member of the line `below` that is carried there from the line `at`.
    fn carry(
        &mut self,
        at: usize,
        below: usize,
        modality: Modality,
        [world, successor]: [Label; 2],
    ) -> Result<(), Stop> {
        let (derivation, lines) = (self.derivation, &self.derivation.lines);
        let conclusion = MemberSet::new(&self.laws, lines[at].members().unwrap_or_default());
        for &(member, _) in lines[below].members().unwrap_or_default() {
            let mut ways = ways_to_carry(derivation, &conclusion, modality, member);
            if let Some((rule, schema, known)) =
                ways.find(|(rule, ..)| derivation.supports(rule, modality))
            {
                let template = self.work.template(rule, schema, Vantage::Beyond)?;
                let boxed = self.work.instance(&template, known, None)[0];
                self.by_lemma(&template, known, boxed, world);
                self.script.inherit(boxed, world, successor);
            }
        }
        Ok(())
    }
}
