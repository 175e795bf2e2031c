//! Fills the holes of an exercise's model: first its sets, with as few worlds as will do, and then
//! its claims.

use std::collections::BTreeMap;

use crate::base::text::end_of_line;
use crate::base::{Budget, Edit, Span};
use crate::modal::{Atom, Claim, Edge, KripkeModel, Modality, Truth};
use crate::prover::{ModelWishes, wished_model};
use crate::statement::{Notation, PAST, Term, TermId};
use crate::tableau::check::Judgement;
use crate::tableau::problem::{Body, ClaimHole, Document, Keyword, ListedModel, OpenSet, Problem};
use crate::tableau::syntax::claims::sign_of_claim;
use crate::tableau::write::handout::{WAS, body_of};

/// The search for a model with more worlds than this, beyond the named ones, is not started.
const MOST_NEW_WORLDS: u32 = 8;

/// The text of `document`, whose only problem is `problem`, without holes.
pub(super) fn filled(document: &Document, problem: &Problem, budget: &Budget) -> Option<String> {
    let Body::Model(listed) = &problem.body else { return None };
    if listed.open_sets().is_empty() {
        return with_claims_filled(document, budget);
    }
    let writer = ModelWriter::find(document, problem, listed, budget)?;
    let mut by_line: BTreeMap<Span, Vec<Edit>> = BTreeMap::new();
    for &(set, hole) in listed.open_sets() {
        let line = *listed.lines.iter().find(|line| line.covers(hole))?;
        by_line.entry(line).or_default().push(Edit::replace(hole, writer.members(set)));
    }
    let mut edits = Vec::from_iter(
        by_line.into_iter().map(|(line, own)| keeping_line(&document.text, line, own)),
    );
    let is_unwritten =
        |set: &OpenSet| listed.is_open(*set) && listed.open_sets().iter().all(|it| it.0 != *set);
    let more =
        writer.sets().filter(is_unwritten).map(|set| format!("\n  {}  {WAS}", writer.line(set)));
    edits.last_mut()?.text.extend(more);
    let mut built = Document::read(Edit::apply_all(&edits, &document.text), &budget.limits);
    built.set_terms(problem.header.terms);
    with_claims_filled(&built, budget)
}

/// The same for an exercise that has only a statement.
pub(super) fn countermodel(
    document: &Document,
    problem: &Problem,
    budget: &Budget,
) -> Option<String> {
    let sets = crate::tableau::problem::ModelSets {
        holes: vec![(OpenSet::Worlds, Span::empty(0))],
        ..Default::default()
    };
    let listed = ListedModel { sets: Some(sets), ..ListedModel::default() };
    let writer = ModelWriter::find(document, problem, &listed, budget)?;
    let body = String::from_iter(writer.sets().map(|set| format!("\n  {}", writer.line(set))));
    Some(Edit::apply_all(&[Edit::replace(body_of(problem, &document.text), body)], &document.text))
}

/// One edit for all `edits` of `line`, which also notes what the line was.
fn keeping_line(text: &str, line: Span, edits: Vec<Edit>) -> Edit {
    let inside = |span: Span| Span::new(span.start - line.start, span.end - line.start);
    let edits =
        Vec::from_iter(edits.into_iter().map(|edit| Edit::replace(inside(edit.span), edit.text)));
    let whole = Span::new(line.start, end_of_line(text, line.end));
    let new = Edit::apply_all(&edits, &text[line.range()]);
    Edit::replace(whole, format!("{new}  {WAS} {}", &text[whole.range()]))
}

/// The evaluator fills the holes, as it does under `model`.
fn with_claims_filled(document: &Document, budget: &Budget) -> Option<String> {
    let (text, mut problem) = (&document.text, Problem::clone(document.problems.first()?));
    problem.header.keyword =
        if problem.claim() == Claim::Model { Keyword::Model } else { Keyword::Countermodel };
    let outcome = Judgement::alone(document, &problem, budget).outcome;
    let Body::Model(listed) = &problem.body else { return None };
    let (names, answered) =
        (listed.names(text), Vec::from_iter(listed.claims().iter().zip(&outcome.truths)));
    let sign = |value: bool| if value { "⊨" } else { "⊭" };
    let mut edits = Vec::new();
    for rows in answered.chunk_by(|a, b| a.0.span == b.0.span) {
        let (claim, truth) = rows[0];
        let own = match (claim.truth.as_ref().err(), truth) {
            (Some(ClaimHole::Set), Truth::Exactly(worlds)) => Edit::replace(
                claim.worlds,
                braced(worlds.iter().map(|&it| names[it as usize].clone())),
            ),
            (Some(_), &Truth::Everywhere(value)) => {
                Edit::replace(sign_of_claim(text, claim.span)?, sign(value))
            }
            (Some(_), _) => {
                // In `w, v ? A`, the worlds may differ, so each gets a line.
                let formula = text
                    [sign_of_claim(text, claim.span)?.end as usize..claim.span.end as usize]
                    .trim();
                let lines = rows.iter().filter_map(|(_, truth)| match **truth {
                    Truth::In(world, value) => {
                        Some(format!("{} {} {formula}", names[world as usize], sign(value)))
                    }
                    _ => None,
                });
                Edit::replace(claim.span, Vec::from_iter(lines).join(&format!("  {WAS}\n  ")))
            }
            (None, _) => continue,
        };
        edits.push(keeping_line(text, claim.span, vec![own]));
    }
    Some(Edit::apply_all(&edits, text))
}

fn braced(members: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", Vec::from_iter(members).join(", "))
}

struct ModelWriter<'a> {
    problem: &'a Problem,
    model: KripkeModel,
    /// By world.
    names: Vec<String>,
    /// Those of the problem's formulas, each with a place where it stands.
    atoms: BTreeMap<Atom, TermId>,
}

impl<'a> ModelWriter<'a> {
    /// A smallest model that has all that `listed` gives and claims, and refutes any statement.
    fn find(
        document: &Document,
        problem: &'a Problem,
        listed: &ListedModel,
        budget: &Budget,
    ) -> Option<Self> {
        let (question, mut names) = (&problem.question, listed.names(&document.text));
        let atoms =
            BTreeMap::from_iter(question.terms.ids().filter_map(
                |id| match question.terms.get(id) {
                    Term::Atom(atom) => Some((atom, id)),
                    _ => None,
                },
            ));
        let (named, is_open) = (names.len() as u32, listed.is_open(OpenSet::Worlds));
        let most = if is_open { named + MOST_NEW_WORLDS } else { named };
        let most = most.min(problem.header.terms.most_worlds.unwrap_or(most));
        // Of the worlds without a name, any will do to refute the statement.
        let roots =
            |size: u32| 0..if problem.claim() == Claim::Model { 1 } else { size.min(named + 1) };
        let mut tries =
            (named.max(1)..=most).flat_map(|size| roots(size).map(move |root| (size, root)));
        let model = tries
            .find_map(|(size, root)| {
                let mut wishes = given_wishes(problem, listed, &atoms, size);
                let denial =
                    question.statement.denial().filter(|_| problem.claim() != Claim::Model);
                wishes.claims.extend(denial.map(|form| (form, Truth::In(root, true))));
                wished_model(&question.statement, size, &wishes, budget).transpose()
            })?
            .ok()?;
        let is_free = |name: &String| {
            !names.contains(name) && question.statement.forms.atoms.find(name).is_none()
        };
        let usual =
            ["w", "v", "u"].map(str::to_owned).into_iter().chain((1..).map(|it| format!("w{it}")));
        names.extend(Vec::from_iter(
            usual.filter(is_free).take(model.valuation.len() - names.len()),
        ));
        Some(ModelWriter { problem, model, names, atoms })
    }

    /// All that a model is written as. The past is the converse of the future.
    fn sets(&self) -> impl Iterator<Item = OpenSet> {
        let statement = &self.problem.question.statement;
        let is_past = |it: &Modality| {
            statement.tenses().is_some() && statement.forms.modalities.name(it.0) == PAST
        };
        let relations =
            statement.modalities().filter(move |it| !is_past(it)).map(OpenSet::Relation);
        [OpenSet::Worlds]
            .into_iter()
            .chain(relations)
            .chain(self.atoms.keys().copied().map(OpenSet::OfAtom))
    }

    fn atom_name(&self, atom: Atom) -> String {
        let question = &self.problem.question;
        let written =
            |&term: &TermId| question.printer(Notation::Unicode).term(&question.terms, term);
        self.atoms.get(&atom).map(written).unwrap_or_default()
    }

    fn line(&self, set: OpenSet) -> String {
        let name = match set {
            OpenSet::Relation(modality) => {
                match self.problem.question.statement.forms.modalities.name(modality.0) {
                    "" => "R".to_owned(),
                    name => format!("R_{name}"),
                }
            }
            OpenSet::OfAtom(atom) => format!("V({})", self.atom_name(atom)),
            OpenSet::OfWorld(world) => format!("V({})", self.names[world as usize]),
            OpenSet::Worlds => "W".to_owned(),
        };
        format!("{name} = {}", self.members(set))
    }

    fn members(&self, set: OpenSet) -> String {
        let (name, valuation) = (|world: u32| &self.names[world as usize], &self.model.valuation);
        match set {
            OpenSet::Worlds => braced(self.names.iter().cloned()),
            OpenSet::Relation(modality) => {
                let own = self.model.edges.iter().filter(|edge| edge.modality == modality);
                braced(own.map(|edge| format!("({}, {})", name(edge.from), name(edge.to))))
            }
            OpenSet::OfAtom(atom) => {
                let own =
                    self.names.iter().zip(valuation).filter(|(_, atoms)| atoms.contains(&atom));
                braced(own.map(|(name, _)| name.clone()))
            }
            OpenSet::OfWorld(world) => {
                braced(valuation[world as usize].iter().map(|&it| self.atom_name(it)))
            }
        }
    }
}

/// What `listed` fixes about a model of `size` worlds, whose first are its own.
fn given_wishes(
    problem: &Problem,
    listed: &ListedModel,
    atoms: &BTreeMap<Atom, TermId>,
    size: u32,
) -> ModelWishes {
    let (terms, statement) = (&problem.question.terms, &problem.question.statement);
    let claimed =
        listed.claims().iter().filter_map(|it| Some((terms.form(it.term), it.truth.clone().ok()?)));
    let mut wishes = ModelWishes { claims: claimed.collect(), edges: Vec::new() };
    for (&atom, &term) in atoms.iter().filter(|(atom, _)| !listed.is_open(OpenSet::OfAtom(**atom)))
    {
        for world in (0..size).filter(|&world| !listed.is_open(OpenSet::OfWorld(world))) {
            let value =
                listed.model.valuation.get(world as usize).is_some_and(|it| it.contains(&atom));
            wishes.claims.push((terms.form(term), Truth::In(world, value)));
        }
    }
    let is_open = |modality| listed.is_open(OpenSet::Relation(modality));
    let has_open_tense = statement.tenses().is_some_and(|tenses| tenses.into_iter().any(is_open));
    for modality in statement.modalities().filter(|&it| !is_open(it) && !has_open_tense) {
        let is_universal =
            listed.sets.as_ref().is_some_and(|sets| sets.universal.contains(&modality));
        for edge in (0..size * size).map(|at| Edge { from: at / size, modality, to: at % size }) {
            wishes.edges.push((edge, is_universal || listed.model.edges.contains(&edge)));
        }
    }
    wishes
}
