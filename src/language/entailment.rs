//! Whether one statement's logics and frame conditions give those of another. `--logic` and
//! `--proves` rest on it. It is sound, but may fail to see a condition that does follow.

use std::cell::OnceCell;

use crate::base::{Budget, Stop};
use crate::evidence::frames::{EdgeStore, HornClosure, LawUse, Laws, UNBOUND};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Axiom, Edge, Form, Forms, Geometric, Logic, Modality, Statement};
use crate::statement::MOST_VARIABLES;

/// How often a law that creates a world or leaves a choice is applied before giving up.
const EFFORT: usize = 24;

/// What a statement assumes beyond what it is given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Excess {
    /// It assumes the first logic, and is given the second.
    Logic(Logic, Logic),
    Frame(String),
}

/// The frames that a statement speaks of.
pub(crate) struct FrameClass {
    /// It has no formulas.
    statement: Statement,
    laws: OnceCell<Laws>,
}

impl FrameClass {
    pub fn of(statement: &Statement) -> FrameClass {
        let mut forms = Forms::default();
        forms.modalities = statement.forms.modalities.clone();
        let mut own = Statement::new(forms, statement.logics.clone(), Form::TRUE);
        own.frames.clone_from(&statement.frames);
        FrameClass { statement: own, laws: OnceCell::new() }
    }

    /// The modality with this name, which is new if the statement has none.
    pub fn modality(&mut self, name: &str) -> Modality {
        self.laws.take();
        Modality(self.statement.forms.modalities.add(name))
    }

    /// The name of the logic of `modality`, without any condition that has no name.
    pub fn logic_name(&self, modality: Modality) -> String {
        let name = self.statement.name_beyond_the_cube();
        name.map_or_else(|| self.statement.logic(modality).to_string(), |(name, _)| name.to_owned())
    }

    /// The first assumption of `other` that these frames are not known to meet. `name` says which
    /// of their modalities each one of `other` is.
    pub fn excess<'n>(
        mut self,
        other: &Statement,
        name: impl Fn(Modality) -> &'n str,
    ) -> Option<Excess> {
        let own: Vec<Modality> =
            other.modalities().map(|modality| self.modality(name(modality))).collect();
        for (modality, &here) in other.modalities().zip(&own) {
            let (assumed, given) = (other.logic(modality), self.statement.logic(here));
            let follows = |&condition| {
                !self.statement.frames.is_empty() && self.meet(&Geometric::of(condition, here))
            };
            if !given.extends(assumed) && !assumed.conditions().iter().all(follows) {
                return Some(Excess::Logic(assumed, given));
            }
        }
        let unmet = other
            .frames
            .iter()
            .position(|rule| !self.meet(&rule.renamed(|m| own[m.0 as usize])))?;
        Some(Excess::Frame(other.frame_texts(own.len() > 1).swap_remove(unmet)))
    }

    /// Whether they meet an axiom of Checkers' language, whose relation is that of `modality`.
    pub fn meet_axiom(&self, axiom: &Axiom, modality: Modality) -> bool {
        let is_in_logic =
            axiom.condition.map(|condition| self.statement.logic(modality).implies(condition));
        match is_in_logic {
            Some(answer) if answer || self.statement.frames.is_empty() => answer,
            _ => axiom.rule.as_ref().is_some_and(|rule| self.meet(&rule.renamed(|_| modality))),
        }
    }

    /// Takes worlds that have just the premises of `rule`, and adds what the laws say of them until
    /// each case has one of its alternatives.
    fn meet(&self, rule: &Geometric) -> bool {
        if self.statement.frames.contains(rule) {
            return true;
        }
        let created = rule.alternatives.iter().map(|alternative| alternative.created).max();
        if rule.variables + created.unwrap_or(0) > MOST_VARIABLES {
            return false;
        }
        let mut edges = EdgeStore::default();
        edges.worlds = rule.variables.max(1) as u32;
        for &Edge { from, modality, to } in &rule.premises {
            edges.add(WorldEdge { from: WorldId(from), modality, to: WorldId(to) }, ());
        }
        let laws = self.laws.get_or_init(|| Laws::of(&self.statement));
        let (closure, budget) = (HornClosure::default(), Budget::default());
        Chase { laws, goal: rule, edges, closure, effort: EFFORT, budget }.reaches_goal()
            == Ok(true)
    }
}

struct Chase<'a> {
    laws: &'a Laws,
    goal: &'a Geometric,
    edges: EdgeStore<()>,
    closure: HornClosure,
    effort: usize,
    budget: Budget,
}

impl Chase<'_> {
    fn reaches_goal(&mut self) -> Result<bool, Stop> {
        self.closure.update(self.laws, &self.edges, &self.budget)?;
        let variables: Vec<WorldId> = (0..self.goal.variables as u32).map(WorldId).collect();
        let mut goal = self.goal.clone();
        // Without a law of identity, no edge says that a world is itself.
        for alternative in &mut goal.alternatives {
            alternative
                .edges
                .retain(|edge| edge.modality != Modality::IDENTITY || edge.from != edge.to);
        }
        if self.closure.edges.meets(&goal, &variables, &self.budget)? {
            return Ok(true);
        }
        let Some(used) = self.oldest_unmet()?.filter(|_| self.effort > 0) else { return Ok(false) };
        self.effort -= 1;
        let (count, worlds) = (self.edges.entries().len(), self.edges.worlds);
        for alternative in 0..self.laws[used.law].rule.alternatives.len() {
            let (used, created) = self.laws.creating(used, alternative, WorldId(worlds));
            self.edges.worlds += created;
            self.laws.conclusion_of(used, alternative).for_each(|edge| self.edges.add(edge, ()));
            if !self.reaches_goal()? {
                return Ok(false);
            }
            self.edges.truncate(count, worlds);
            self.closure.go_back(count, worlds);
        }
        Ok(true)
    }

    /// Taking the uses on the oldest worlds first leaves none out for ever.
    fn oldest_unmet(&self) -> Result<Option<LawUse>, Stop> {
        let (edges, mut oldest) = (&self.closure.edges, None::<LawUse>);
        let age = |used: &LawUse| used.worlds.into_iter().max();
        for (number, law) in self.laws.numbered().filter(|(_, law)| !law.is_horn()) {
            edges.find(law.premises(), UNBOUND, &self.budget, &mut |binding| {
                let used = LawUse::new(number, binding);
                let is_older = oldest.is_none_or(|other| age(&used) < age(&other));
                if is_older && self.laws.is_met(used, edges, &self.budget) == Ok(false) {
                    oldest = Some(used);
                }
                None::<()>
            })?;
        }
        Ok(oldest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modal::testing::axiom;
    use crate::modal::{Axioms, Condition};
    use crate::statement::{Query, Setting, read_logics};

    fn gives(logic: Logic, axiom: &Axiom) -> bool {
        FrameClass::of(&Statement::new(Forms::default(), logic.into(), Form::TRUE))
            .meet_axiom(axiom, Modality(0))
    }

    #[test]
    fn a_logic_gives_only_conditions_that_its_frames_meet() {
        for (logic, condition) in
            Logic::all().flat_map(|logic| Condition::ALL.map(|condition| (logic, condition)))
        {
            assert_eq!(
                gives(logic, &Axioms::standard(&[condition]).all()[0]),
                logic.implies(condition),
                "{logic} {condition:?}"
            );
        }
        let givers = |axiom: Axiom| {
            Logic::all()
                .filter(|&logic| gives(logic, &axiom))
                .map(|logic| logic.to_string())
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(
            givers(axiom(2, &[(0, 1)], 1, &[(0, 2), (2, 1)])),
            "KT K5 K45 KB5 KD5 KD45 KTB S4 S5",
            "dense"
        );
        assert_eq!(
            givers(axiom(3, &[(0, 1), (0, 2)], 1, &[(1, 3), (2, 3)])),
            "KB K5 K45 KB5 KDB KD5 KD45 KTB S5",
            "convergent"
        );
        assert_eq!(givers(axiom(2, &[], 0, &[(0, 1)])), "", "universal");
        let serial = "KD KT KDB KD4 KD5 KD45 KTB S4 S5";
        assert_eq!(givers(axiom(1, &[], 2, &[(0, 1), (1, 2)])), serial, "two steps");
        assert_eq!(
            givers(axiom(1, &[], 2, &[(0, 2), (2, 1)])),
            serial,
            "two steps, named backwards"
        );
        assert_eq!(
            givers(axiom(3, &[], 2, &[(2, 3), (3, 4)])),
            serial,
            "two steps from the last variable"
        );
        assert_eq!(givers(axiom(1, &[], 3, &[(0, 1), (1, 2), (2, 3)])), serial, "three steps");
    }

    /// A logic and its frame conditions, with `;` between them.
    fn frames(text: &str) -> Statement {
        let mut parts = text.split("; ");
        let logics = read_logics(parts.next().unwrap()).ok();
        let setting =
            Setting { logics, frames: parts.map(str::to_owned).collect(), ..Setting::default() };
        let formula = if text.contains("R_") { "[a][b]p" } else { "[]p" };
        Statement::clone(&Query::typed(formula, &setting).unwrap().question.statement)
    }

    #[test]
    fn frame_conditions_are_compared_by_what_they_say() {
        for (given, assumed, follows) in [
            ("S4.3", "S4.2", true),
            ("S4.2", "S4.3", false),
            ("S5", "S4.3", true),
            ("S4", "S4.2", false),
            ("K; xRx; xRy & yRz -> xRz", "S4", true),
            ("K; wRv", "S5", true),
            ("K; wRv & wRu -> v = u", "K; wRv & wRu -> vRu | u = v | uRv", true),
            ("K; wRv & wRu -> vRu | u = v | uRv", "K; wRv & wRu -> v = u", false),
            ("K; wRv -> false", "K; wRw -> false", true),
            ("K", "K; wRv -> v = v", true),
            ("K; w R_a v -> w R_b v", "K; w R_b v -> w R_a v", false),
            ("KT(a); w R_a v -> w R_b v", "K; w R_b w", true),
        ] {
            let other = frames(assumed);
            let name = |modality: Modality| other.forms.modalities.name(modality.0);
            assert_eq!(
                FrameClass::of(&frames(given)).excess(&other, name).is_none(),
                follows,
                "{given} / {assumed}"
            );
        }
    }
}
