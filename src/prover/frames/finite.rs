//! Looks for a model with a given number of worlds, as a problem for the SAT solver.
//!
//! There is a variable for each atom in each world, for each possible edge, and for each way to
//! place a world of the branch among those of the model.

use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop};
use crate::evidence::frames::Laws;
use crate::evidence::{OpenBranch, WorldId};
use crate::modal::{
    Atom, Connective, Edge, Form, Forms, Geometric, Hypothesis, KripkeModel, Logics, Modality,
    Statement, Truth,
};
use crate::prover::learning::{Decision, decide};

/// What a variable of the solver says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SatVariable {
    True { atom: Atom, world: u32 },
    Edge(Edge),
    Placed { of_branch: WorldId, world: u32 },
}

/// About what the solver needs for each formula.
const BYTES_PER_FORM: usize = 200;

/// A model of the frames that has `size` worlds and makes `branch` true, if there is one.
pub(super) fn model(
    statement: &Statement,
    laws: &Laws,
    branch: &OpenBranch,
    size: u32,
    budget: &Budget,
) -> Result<Option<KripkeModel>, Stop> {
    let roots = branch.facts.iter().map(|&(_, form)| form);
    let mut encoding = ModelEncoding::new(statement, roots, size, budget)?;
    encoding.require_branch(branch)?;
    solution(encoding, statement, laws)
}

/// What a model is to have.
pub(crate) struct ModelWishes {
    pub claims: Vec<(Form, Truth)>,
    /// Edges that it has, or lacks.
    pub edges: Vec<(Edge, bool)>,
}

/// A model of the frames and the global premises that has `size` worlds, and is as one `wishes`.
pub(crate) fn wished_model(
    statement: &Statement,
    size: u32,
    wishes: &ModelWishes,
    budget: &Budget,
) -> Result<Option<KripkeModel>, Stop> {
    let mut encoding =
        ModelEncoding::new(statement, wishes.claims.iter().map(|it| it.0), size, budget)?;
    let signed = |form: Form, value: bool| if value { form } else { !form };
    for (form, truth) in &wishes.claims {
        let by_world = encoding.truths[form].clone();
        match truth {
            &Truth::In(world, value) => {
                encoding.constraints.push(signed(by_world[world as usize], value))
            }
            Truth::Exactly(worlds) => {
                let each =
                    (0..).zip(by_world).map(|(world, it)| signed(it, worlds.contains(&world)));
                encoding.constraints.extend(each);
            }
            &Truth::Everywhere(value) => {
                let all =
                    by_world.into_iter().fold(Form::TRUE, |others, it| encoding.and(it, others));
                encoding.constraints.push(signed(all, value));
            }
        }
    }
    for &(edge, value) in &wishes.edges {
        let edge = encoding.edge(edge);
        encoding.constraints.push(signed(edge, value));
    }
    solution(encoding, statement, &Laws::of(statement))
}

/// Adds the global premises and the laws, and asks the solver.
fn solution(
    mut encoding: ModelEncoding,
    statement: &Statement,
    laws: &Laws,
) -> Result<Option<KripkeModel>, Stop> {
    for global in &statement.globals {
        encoding.constraints.extend(&encoding.truths[global]);
    }
    // Identity is that of the worlds themselves, so its laws hold anyway.
    let is_of_identity = |hypothesis| {
        matches!(hypothesis, Hypothesis::Congruence(_) | Hypothesis::Frame(Modality::IDENTITY, _))
    };
    for (_, law) in laws.numbered().filter(|(_, law)| !is_of_identity(law.hypothesis)) {
        encoding.require(&law.rule)?;
    }

    let ModelEncoding { forms, variables, constraints, size, budget, .. } = encoding;
    let mut problem = Statement::new(forms, Logics::default(), Form::FALSE);
    problem.premises = constraints;
    let Decision::Invalid(solution) = decide(&mut problem, budget)? else { return Ok(None) };
    let mut model = KripkeModel { valuation: vec![Vec::new(); size as usize], edges: Vec::new() };
    for variable in solution.valuation.first().into_iter().flatten() {
        match variables[variable.0 as usize] {
            SatVariable::True { atom, world } => model.valuation[world as usize].push(atom),
            SatVariable::Edge(edge) => model.edges.push(edge),
            SatVariable::Placed { .. } => {}
        }
    }
    model.edges.sort_unstable();
    Ok(Some(model))
}

struct ModelEncoding<'a> {
    size: u32,
    budget: &'a Budget,
    /// Propositional formulas, whose atoms are the `variables`.
    forms: Forms,
    variables: Vec<SatVariable>,
    numbers: FxHashMap<SatVariable, Form>,
    /// By modal formula and world: the propositional one that says that it is true there.
    truths: FxHashMap<Form, Vec<Form>>,
    constraints: Vec<Form>,
}

impl<'a> ModelEncoding<'a> {
    /// It can speak of the `roots` and the global premises.
    fn new(
        statement: &Statement,
        roots: impl Iterator<Item = Form>,
        size: u32,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (forms, variables, numbers, truths, constraints) = Default::default();
        let mut encoding =
            ModelEncoding { size, budget, forms, variables, numbers, truths, constraints };
        encoding
            .define(&statement.forms, roots.chain(statement.globals.iter().copied()).collect())?;
        Ok(encoding)
    }

    fn watch(&self) -> Result<(), Stop> {
        self.budget.watch((self.forms.count() + self.constraints.len()) * BYTES_PER_FORM)
    }

    fn variable(&mut self, variable: SatVariable) -> Form {
        *self.numbers.entry(variable).or_insert_with(|| {
            let atom = Atom(self.forms.atoms.add(&self.variables.len().to_string()));
            self.variables.push(variable);
            self.forms.add(Connective::Literal(atom, true))
        })
    }

    fn edge(&mut self, edge: Edge) -> Form {
        match edge.modality {
            Modality::IDENTITY if edge.from == edge.to => Form::TRUE,
            Modality::IDENTITY => Form::FALSE,
            _ => self.variable(SatVariable::Edge(edge)),
        }
    }

    fn and(&mut self, a: Form, b: Form) -> Form {
        match (a.min(b), a.max(b)) {
            (Form::TRUE, other) => other,
            (Form::FALSE, _) => Form::FALSE,
            _ => self.forms.add(Connective::And(a, b)),
        }
    }

    fn or(&mut self, a: Form, b: Form) -> Form {
        !self.and(!a, !b)
    }

    /// Finds the truth of the `roots` and of all their subformulas, each after its operands.
    fn define(&mut self, modal: &Forms, mut pending: Vec<Form>) -> Result<(), Stop> {
        while let Some(&form) = pending.last() {
            let operands = match modal.get(form) {
                Connective::And(a, b) | Connective::Or(a, b) => vec![a, b],
                Connective::Box(_, a) | Connective::Dia(_, a) => vec![a],
                Connective::Constant(_) | Connective::Literal(..) => Vec::new(),
            };
            if let Some(&undefined) =
                operands.iter().find(|operand| !self.truths.contains_key(operand))
            {
                pending.push(undefined);
                continue;
            }
            self.watch()?;
            let truths = (0..self.size).map(|world| self.truth(modal.get(form), world)).collect();
            self.truths.insert(form, truths);
            pending.pop();
        }
        Ok(())
    }

    fn truth(&mut self, connective: Connective, world: u32) -> Form {
        let here = |operand: Form| self.truths[&operand][world as usize];
        match connective {
            Connective::Constant(true) => Form::TRUE,
            Connective::Constant(false) => Form::FALSE,
            Connective::Literal(atom, true) => self.variable(SatVariable::True { atom, world }),
            Connective::Literal(atom, false) => !self.variable(SatVariable::True { atom, world }),
            Connective::And(a, b) => self.and(here(a), here(b)),
            Connective::Or(a, b) => self.or(here(a), here(b)),
            Connective::Box(modality, a) => !self.sees_one(world, modality, a, false),
            Connective::Dia(modality, a) => self.sees_one(world, modality, a, true),
        }
    }

    /// That `from` sees a world where `form` has the `value`.
    fn sees_one(&mut self, from: u32, modality: Modality, form: Form, value: bool) -> Form {
        (0..self.size).fold(Form::FALSE, |others, to| {
            let (edge, truth) =
                (self.edge(Edge { from, modality, to }), self.truths[&form][to as usize]);
            let this = self.and(edge, if value { truth } else { !truth });
            self.or(this, others)
        })
    }

    /// That the branch's world `of_branch` is this `world` of the model. The roots go together.
    fn placed(&mut self, of_branch: WorldId, world: u32) -> Form {
        match (of_branch, world) {
            (WorldId::ROOT, 0) => Form::TRUE,
            (WorldId::ROOT, _) => Form::FALSE,
            _ => self.variable(SatVariable::Placed { of_branch, world }),
        }
    }

    fn require_branch(&mut self, branch: &OpenBranch) -> Result<(), Stop> {
        for of_branch in (0..branch.origins.len() as u32).map(WorldId) {
            let somewhere = (0..self.size).fold(Form::FALSE, |others, world| {
                let here = self.placed(of_branch, world);
                self.or(here, others)
            });
            self.constraints.push(somewhere);
        }
        for world in 0..self.size {
            for &(of_branch, form) in &branch.facts {
                self.watch()?;
                let is_here = self.placed(of_branch, world);
                let constraint = self.or(!is_here, self.truths[&form][world as usize]);
                self.constraints.push(constraint);
            }
        }
        for &(edge, _) in &branch.edges {
            for ends in choices(self.size, 2) {
                self.watch()?;
                let (from, to) = (self.placed(edge.from, ends[0]), self.placed(edge.to, ends[1]));
                let image = self.edge(Edge { from: ends[0], modality: edge.modality, to: ends[1] });
                let are_there = self.and(from, to);
                let constraint = self.or(!are_there, image);
                self.constraints.push(constraint);
            }
        }
        Ok(())
    }

    fn require(&mut self, rule: &Geometric) -> Result<(), Stop> {
        for worlds in choices(self.size, rule.variables) {
            self.watch()?;
            let mut holds = !self.all(&rule.premises, &worlds);
            for alternative in &rule.alternatives {
                for witnesses in choices(self.size, alternative.created) {
                    self.watch()?;
                    let this = self.all(&alternative.edges, &[&worlds[..], &witnesses].concat());
                    holds = self.or(this, holds);
                }
            }
            self.constraints.push(holds);
        }
        Ok(())
    }

    /// That the `edges` of a rule hold, when its variables are `worlds`.
    fn all(&mut self, edges: &[Edge], worlds: &[u32]) -> Form {
        edges.iter().fold(Form::TRUE, |others, edge| {
            let this = self.edge(Edge {
                from: worlds[edge.from as usize],
                to: worlds[edge.to as usize],
                ..*edge
            });
            self.and(this, others)
        })
    }
}

/// Every list of `length` worlds below `size`.
fn choices(size: u32, length: usize) -> impl Iterator<Item = Vec<u32>> {
    std::iter::successors(Some(vec![0; length]), move |last| {
        let place = last.iter().position(|&world| world + 1 < size)?;
        let mut next = last.clone();
        next[..place].fill(0);
        next[place] += 1;
        Some(next)
    })
}
