//! What a problem asks, in words that do not depend on how it is spelled or laid out.

use std::collections::{BTreeMap, BTreeSet};

use super::headers::loose_name;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::modal::{Atom, Claim, Condition, Logic, Modality, Truth};
use crate::statement::{Notation, Printer, TermId};
use crate::tableau::problem::derivation::{Calculus, RuleSet};
use crate::tableau::problem::{Body, ClaimHole, Document, Keyword, ListedModel, OpenSet, Problem};

pub(super) struct Asked {
    /// `None` for a model with claims.
    statement: Option<String>,
    /// What is to be symbolised, as loosely as a name.
    sentence: Option<String>,
    globals: Vec<String>,
    /// By the name of a modality.
    logics: BTreeMap<String, Logic>,
    frames: Vec<String>,
    /// For a derivation: its style, the rules that it may not use, and each modality's axioms.
    method: Option<(Calculus, RuleSet, BTreeMap<String, Vec<Condition>>)>,
    /// The names of its model's worlds, by number, and all that the model has.
    worlds: Vec<String>,
    facts: BTreeSet<ModelFact>,
    /// In the order of the model's own.
    pub claims: Vec<AskedClaim>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ModelFact {
    World(String),
    Edge { modality: String, from: String, to: String },
    True { atom: String, world: String },
}

/// A formula, and what is said of it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct AskedClaim {
    pub formula: String,
    place: ClaimPlace,
}

/// `None` stands for a hole.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum ClaimPlace {
    Exactly(Option<BTreeSet<String>>),
    /// The name is empty for the whole model.
    In(String, Option<bool>),
}

impl AskedClaim {
    pub fn is_hole(&self) -> bool {
        matches!(self.place, ClaimPlace::Exactly(None) | ClaimPlace::In(_, None))
    }

    /// The same with a hole for what it says.
    pub fn as_hole(&self) -> AskedClaim {
        let place = match &self.place {
            ClaimPlace::Exactly(_) => ClaimPlace::Exactly(None),
            ClaimPlace::In(world, _) => ClaimPlace::In(world.clone(), None),
        };
        AskedClaim { formula: self.formula.clone(), place }
    }

    /// Where the whole model is given, there is only one right set, so the student must find it.
    fn in_given_model(self) -> AskedClaim {
        if matches!(self.place, ClaimPlace::Exactly(_)) { self.as_hole() } else { self }
    }
}

impl Asked {
    pub fn of(document: &Document, problem: &Problem) -> Asked {
        let (question, statement) = (&problem.question, &problem.question.statement);
        let printer = Printer::new(&statement.forms, Notation::Unicode);
        let print = |&term: &TermId| printer.term(&question.terms, term);
        let name = |modality: Modality| statement.forms.modalities.name(modality.0).to_owned();
        let argument =
            || printer.argument(&question.terms, &question.premises, question.conclusion);
        let mut asked = Asked {
            statement: (problem.claim() != Claim::Model).then(argument),
            sentence: None,
            globals: question.globals.iter().map(print).collect(),
            logics: statement.modalities().map(|it| (name(it), statement.logic(it))).collect(),
            frames: statement.frame_texts(true),
            method: problem.derivation().map(|own| {
                let axioms = statement.modalities().map(name).zip(own.axioms.iter().cloned());
                (own.calculus, own.forbidden, axioms.collect())
            }),
            worlds: Vec::new(),
            facts: BTreeSet::new(),
            claims: Vec::new(),
        };
        match &problem.body {
            Body::Symbolising(own) => asked.sentence = Some(loose_name(&own.sentence)),
            Body::Model(listed) => {
                let names = listed.names(&document.text);
                asked.facts = facts_of(problem, listed, &names);
                for claim in listed.claims() {
                    let place = place_of(&claim.truth, &names);
                    asked.claims.push(AskedClaim { formula: print(&claim.term), place });
                }
                asked.worlds = names;
            }
            _ => {}
        }
        asked
    }

    /// The claims that an answer must have. This is what the sheet's `question` asks.
    pub fn wanted_claims(&self, question: &Problem) -> BTreeSet<AskedClaim> {
        let claims = self.claims.iter().cloned();
        match open_model(question) {
            Some(_) => claims.collect(),
            None if question.claim() == Claim::Model => {
                claims.map(AskedClaim::in_given_model).collect()
            }
            None => BTreeSet::new(),
        }
    }

    /// The claims that share the points: all where a model is to be built, and else the holes.
    pub fn parts(&self, question: &Problem) -> BTreeSet<AskedClaim> {
        let mut parts = self.wanted_claims(question);
        if open_model(question).is_none() {
            parts.retain(AskedClaim::is_hole);
        }
        parts
    }

    /// The error on `answer`, which asks `own`, if that is not what the sheet's `question` asks.
    pub fn difference(
        &self,
        question: &Problem,
        own: &Asked,
        answer: &Problem,
    ) -> Option<Diagnostic> {
        let header = &answer.header;
        let wrong =
            |message: &str, span: Span| Some(Detail::new(message).at(Code::OtherQuestion, span));
        match (&self.sentence, &own.sentence) {
            // Its formula is judged in the sheet's own logic, whatever stands above that.
            (Some(_), Some(_)) => return None,
            (Some(_), None) => {
                return wrong("the sheet has a sentence to symbolise here", header.head);
            }
            (None, _) => {}
        }
        if (&own.statement, &own.sentence) != (&self.statement, &None) {
            let asked = self.statement.as_ref().map(|it| format!("`{}`", abbreviated(it, 200)));
            let asked = asked.as_deref().unwrap_or("a model");
            let message = format!("this is not the sheet's question, which is {asked}");
            return wrong(&message, header.head.to(header.statement));
        }
        if own.globals != self.globals {
            return wrong(
                "these are not the sheet's global premises",
                header.head.to(header.statement),
            );
        }
        let (logic, by) = (header.logic.unwrap_or(header.head), header.by.unwrap_or(header.head));
        if (&own.logics, &own.frames) != (&self.logics, &self.frames) {
            return wrong("this is not the sheet's logic", logic);
        }
        match (&own.method, &self.method) {
            (own, asked) if own == asked => {}
            (Some(own), Some(asked)) if (own.0, own.1) == (asked.0, asked.1) => {
                return wrong("the sheet's logic lists other axioms", logic);
            }
            (_, Some(_)) => {
                return wrong("this needs the sheet's `by` line, just as the sheet has it", by);
            }
            (_, None) => return wrong("the sheet asks for a tableau or a model", by),
        }
        if !self.has_same_model(question, own) {
            return wrong("this is not the sheet's model", header.head);
        }
        // That is what `prove` prints, so it was most likely pasted.
        if header.keyword != Keyword::Exercise
            && matches!(&answer.body, Body::Model(it) if it.sets.is_none() && !it.rows.is_empty())
        {
            return wrong("a model may go world by world only under `exercise`", header.head);
        }
        None
    }

    /// Whether `own` is the same question. For a sentence, that is more than an answer needs.
    pub fn is_asked_by(&self, question: &Problem, own: &Asked, answer: &Problem) -> bool {
        let holes = BTreeSet::from_iter(own.claims.iter().map(AskedClaim::as_hole));
        let has_claim = |wanted: &AskedClaim| holes.contains(&wanted.as_hole());
        self.sentence == own.sentence
            && self.difference(question, own, answer).is_none()
            && self.wanted_claims(question).iter().all(has_claim)
    }

    /// Whether the two models agree in all that the sheet's `question` gives.
    fn has_same_model(&self, question: &Problem, own: &Asked) -> bool {
        let Some(listed) = open_model(question) else {
            return question.claim() != Claim::Model || self.facts == own.facts;
        };
        let (statement, forms) = (&question.question.statement, &question.question.statement.forms);
        let is_open_relation = |modality| listed.is_open(OpenSet::Relation(modality));
        let has_open_worlds = listed.is_open(OpenSet::Worlds);
        let open_worlds =
            BTreeSet::from_iter(listed.open_sets().iter().filter_map(|it| match it.0 {
                OpenSet::OfWorld(world) => Some(&self.worlds[world as usize]),
                _ => None,
            }));
        let is_given = |fact: &&ModelFact| match fact {
            ModelFact::World(_) => !has_open_worlds,
            ModelFact::Edge { modality, .. } => {
                let own = forms.modalities.find(modality).map(Modality);
                // An edge of one tense brings an edge of the other.
                let tenses =
                    statement.tenses().filter(|it| own.is_some_and(|own| it.contains(&own)));
                own.is_some()
                    && !own.into_iter().chain(tenses.into_iter().flatten()).any(is_open_relation)
            }
            ModelFact::True { atom, world } => {
                let is_open_atom = |atom| listed.is_open(OpenSet::OfAtom(Atom(atom)));
                !forms.atoms.find(atom).is_none_or(is_open_atom) && !open_worlds.contains(world)
            }
        };
        self.facts.iter().filter(is_given).eq(own.facts.iter().filter(is_given))
    }
}

/// The model of an exercise in which a student chooses some of the sets.
fn open_model(question: &Problem) -> Option<&ListedModel> {
    match &question.body {
        Body::Model(listed) if !listed.open_sets().is_empty() => Some(listed),
        _ => None,
    }
}

fn place_of(truth: &Result<Truth, ClaimHole>, names: &[String]) -> ClaimPlace {
    let name = |&world: &u32| names[world as usize].clone();
    match truth {
        Ok(Truth::Exactly(worlds)) => ClaimPlace::Exactly(Some(worlds.iter().map(name).collect())),
        Ok(Truth::In(world, value)) => ClaimPlace::In(name(world), Some(*value)),
        Ok(Truth::Everywhere(value)) => ClaimPlace::In(String::new(), Some(*value)),
        Err(ClaimHole::Set) => ClaimPlace::Exactly(None),
        Err(ClaimHole::In(world)) => ClaimPlace::In(name(world), None),
        Err(ClaimHole::Everywhere) => ClaimPlace::In(String::new(), None),
    }
}

fn facts_of(problem: &Problem, listed: &ListedModel, names: &[String]) -> BTreeSet<ModelFact> {
    let forms = &problem.question.statement.forms;
    let mut facts = BTreeSet::from_iter(names.iter().cloned().map(ModelFact::World));
    for (world, atoms) in names.iter().zip(&listed.model.valuation) {
        let name = |atom: &Atom| forms.atoms.name(atom.0).to_owned();
        facts.extend(
            atoms.iter().map(|atom| ModelFact::True { atom: name(atom), world: world.clone() }),
        );
    }
    let universal = listed.sets.as_ref().map_or(&[][..], |sets| &sets.universal);
    // A relation that is left out has no edges to compare, and one that is written has some.
    for edge in listed.model.edges.iter().filter(|edge| !universal.contains(&edge.modality)) {
        facts.insert(ModelFact::Edge {
            modality: forms.modalities.name(edge.modality.0).to_owned(),
            from: names[edge.from as usize].clone(),
            to: names[edge.to as usize].clone(),
        });
    }
    facts
}
