//! Finds the subformula, the world and the edge that keep a formula from its value in a model.

use super::voice::Voice;
use crate::base::text::{abbreviated, in_words};
use crate::base::{Budget, Detail, Span, Stop};
use crate::modal::{Connective, Edge, Evaluator, Form, Logics, Modality, Statement};
use crate::statement::{Term, TermId};
use crate::tableau::problem::ListedModel;

/// A subformula that does not have the `wanted` value in a world.
#[derive(Clone, Copy)]
pub(crate) struct Blame {
    pub term: TermId,
    pub world: u32,
    pub wanted: bool,
}

pub(crate) struct Blamer<'a> {
    pub voice: &'a Voice<'a>,
    pub listed: &'a ListedModel,
    budget: &'a Budget,
    /// It is made when it is first asked, which for a right countermodel is never.
    evaluator: Option<Evaluator>,
}

impl<'a> Blamer<'a> {
    pub fn new(voice: &'a Voice<'a>, listed: &'a ListedModel, budget: &'a Budget) -> Blamer<'a> {
        Blamer { voice, listed, budget, evaluator: None }
    }

    /// The worlds where `form` is true: among all, or `only` this one.
    pub fn true_in(&mut self, form: Form, only: Option<u32>) -> Result<Vec<u32>, Stop> {
        let (statement, watch) =
            (&self.voice.problem.question.statement, |bytes| self.budget.watch(bytes));
        if self.evaluator.is_none() {
            self.evaluator = Evaluator::new(self.listed.model.clone(), statement, watch)?;
        }
        self.evaluator
            .as_mut()
            .map_or(Ok(Vec::new()), |it| it.true_in(&statement.forms, form, only, watch))
    }

    fn holds(&mut self, form: Form, world: u32) -> Result<bool, Stop> {
        Ok(!self.true_in(form, Some(world))?.is_empty())
    }

    fn sees(&self, modality: Modality, world: u32) -> Vec<u32> {
        self.evaluator
            .as_ref()
            .map_or(Vec::new(), |evaluator| evaluator.sees(modality, world).to_vec())
    }

    /// The first world that refutes the statement, or else the first that comes nearest to it.
    pub fn likeliest_world(&mut self) -> Result<u32, Stop> {
        let mut worlds: Vec<u32> = (0..self.listed.rows.len() as u32).collect();
        for form in self.voice.problem.question.statement.denial() {
            let mut left = self.true_in(form, None)?;
            left.retain(|world| worlds.binary_search(world).is_ok());
            if left.is_empty() {
                break;
            }
            worlds = left;
        }
        Ok(worlds[0])
    }

    pub fn name(&self, world: u32) -> String {
        abbreviated(self.voice.document.slice(self.listed.rows[world as usize].name), 40)
    }

    /// Says why `whole` does not play its `role`, and gives the place of the subformula to blame.
    pub fn explain(&mut self, role: &str, whole: Blame) -> Result<(Span, Detail), Stop> {
        let question = &self.voice.problem.question;
        let (culprit, way) = self.narrow(whole)?;
        let says = |blame: Blame| {
            let printer = question.printer(self.voice.speller().notation);
            let text = printer.within(80).term(&question.terms, blame.term);
            format!("`{text}` is {} in world {}", !blame.wanted, self.name(blame.world))
        };
        let mut message = format!("{role}, but {}", says(whole));
        if culprit.term != whole.term {
            message += &format!(", since {}", says(culprit));
        }
        message.extend(self.note_on_added_edge(whole, &way)?);
        message.extend(self.note_on_unseen_world());
        let detail = Detail::new(message)
            .related(self.listed.rows[culprit.world as usize].span, "this is that world");
        Ok((question.terms.span(culprit.term), detail))
    }

    /// Goes down to the smallest subformula that is to blame by itself, and gives the edges on the way.
    fn narrow(&mut self, mut blame: Blame) -> Result<(Blame, Vec<Edge>), Stop> {
        let (terms, mut way) = (&self.voice.problem.question.terms, Vec::new());
        self.holds(terms.form(blame.term), blame.world)?;
        'down: loop {
            for suspect in self.suspects(blame) {
                if self.holds(terms.form(suspect.term), suspect.world)? != suspect.wanted {
                    if let Term::Box(modality, _) | Term::Dia(modality, _) = terms.get(blame.term) {
                        way.push(Edge { from: blame.world, modality, to: suspect.world });
                    }
                    blame = suspect;
                    continue 'down;
                }
            }
            return Ok((blame, way));
        }
    }

    /// The operands that must each have some value, for the formula to have the wanted one.
    fn suspects(&self, Blame { term, world, wanted }: Blame) -> Vec<Blame> {
        let here = |term, wanted| Blame { term, world, wanted };
        match (self.voice.problem.question.terms.get(term), wanted) {
            (Term::Not(a), _) => vec![here(a, !wanted)],
            (Term::And(a, b), true) | (Term::Or(a, b), false) => {
                vec![here(a, wanted), here(b, wanted)]
            }
            (Term::Implies(a, b), false) => vec![here(a, true), here(b, false)],
            (Term::Box(modality, term), true) | (Term::Dia(modality, term), false) => self
                .sees(modality, world)
                .into_iter()
                .map(|world| Blame { term, world, wanted })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Names an edge that the logic has added to a listed model, if `whole` is wrong because of it,
    /// or else if it is on the `way` to the culprit.
    fn note_on_added_edge(&mut self, whole: Blame, way: &[Edge]) -> Result<Option<String>, Stop> {
        let question = &self.voice.problem.question;
        if self.listed.sets.is_some() {
            return Ok(None);
        }
        let on_the_way = way.iter().copied().find(|edge| !self.listed.model.edges.contains(edge));
        let decisive = self.decisive_edge(question.terms.form(whole.term), whole.world)?;
        Ok(decisive.or(on_the_way).map(|Edge { from, modality, to }| {
            let logic = question.statement.logic(modality);
            let conditions = logic.conditions().iter().map(|condition| condition.name().to_owned());
            let edge = self.voice.speller().edge(&self.name(from), modality, &self.name(to));
            format!(
                "\nthe edge `{edge}` is not listed, but {logic} adds it, being {}",
                in_words(conditions.collect())
            )
        }))
    }

    /// An added edge without which `form` would have the other value in `world`.
    fn decisive_edge(&mut self, mut form: Form, mut world: u32) -> Result<Option<Edge>, Stop> {
        let (statement, budget) = (&self.voice.problem.question.statement, self.budget);
        let (forms, watch) = (&statement.forms, |bytes| budget.watch(bytes));
        let in_k = Statement { logics: Logics::default(), ..Statement::clone(statement) };
        let Some(mut as_listed) = Evaluator::new(self.listed.model.clone(), &in_k, watch)? else {
            return Ok(None);
        };
        let mut parts = vec![(form, world)];
        let mut has_differed = false;
        // Each round goes on with a part whose value the added edges change.
        while let Some((part, there)) = parts.pop() {
            if self.holds(part, there)? != as_listed.holds(forms, part, there, watch)? {
                (form, world, has_differed) = (part, there, true);
                parts = match forms.get(form) {
                    Connective::And(a, b) | Connective::Or(a, b) => vec![(b, world), (a, world)],
                    Connective::Box(modality, a) | Connective::Dia(modality, a) => {
                        as_listed.sees(modality, world).iter().map(|&seen| (a, seen)).collect()
                    }
                    Connective::Constant(_) | Connective::Literal(..) => Vec::new(),
                };
            }
        }
        let (modality, witness) = match forms.get(form) {
            Connective::Box(modality, a) if has_differed => (modality, !a),
            Connective::Dia(modality, a) if has_differed => (modality, a),
            _ => return Ok(None),
        };
        for to in self.sees(modality, world) {
            if self.holds(witness, to)? {
                return Ok(Some(Edge { from: world, modality, to }));
            }
        }
        Ok(None)
    }

    /// Many take it that in S5 every world sees every world, whatever the edges are.
    fn note_on_unseen_world(&self) -> Option<String> {
        let (statement, modality) = (&self.voice.problem.question.statement, Modality::default());
        if statement.modalities().count() > 1 || !statement.logic(modality).is_s5() {
            return None;
        }
        let seen = self.sees(modality, 0);
        let unseen =
            (0..self.listed.rows.len() as u32).find(|world| seen.binary_search(world).is_err())?;
        Some(format!(
            "\nworld {} does not see world {}: in S5 too, only edges join worlds",
            self.name(0),
            self.name(unseen)
        ))
    }
}
