//! Random formulas and brute-force semantics, for the property tests of every layer.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::kernel::{self, Formula, Variable};

use super::{
    Atom, Axiom, Axioms, Condition, Connective, Form, Forms, KripkeModel, Logic, Logics, Modality,
    Node, NodeId, REL, Refuted, Statement, Theorem,
};

/// A property test's settings: `cases` runs from a fixed seed.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..Config::default() }
}

#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Literal(bool, u32),
    Binary(bool, Box<Tree>, Box<Tree>),
    Modal(bool, Box<Tree>),
}

impl Tree {
    pub fn negated(&self) -> Tree {
        match self {
            Tree::Literal(positive, atom) => Tree::Literal(!positive, *atom),
            Tree::Binary(or, a, b) => Tree::Binary(!or, a.negated().into(), b.negated().into()),
            Tree::Modal(is_box, a) => Tree::Modal(!is_box, a.negated().into()),
        }
    }

    pub fn expression(&self) -> Expression {
        let of = |tree: &Tree| Box::new(tree.expression());
        match self {
            Tree::Literal(true, atom) => Expression::Atom(*atom),
            Tree::Literal(false, atom) => Expression::Not(Expression::Atom(*atom).into()),
            Tree::Binary(or, a, b) => Expression::Binary(if *or { "∨" } else { "∧" }, of(a), of(b)),
            Tree::Modal(is_box, a) => Expression::Modal(*is_box, 0, of(a)),
        }
    }

    /// Whether a model of `logic` with two worlds falsifies it.
    pub fn is_falsifiable(&self, logic: Logic) -> bool {
        let conclusion = self.expression();
        Case { logics: vec![logic], globals: Vec::new(), premises: Vec::new(), conclusion }
            .has_countermodel(2)
    }

    pub fn theorem(&self) -> Theorem {
        let mut theorem = Theorem::default();
        theorem.add_atom("p".into());
        theorem.add_atom("q".into());
        self.add_to(&mut theorem);
        theorem
    }

    fn add_to(&self, theorem: &mut Theorem) -> NodeId {
        let node = match self {
            Tree::Literal(true, atom) => Node::Positive(Atom(*atom)),
            Tree::Literal(false, atom) => Node::Negative(Atom(*atom)),
            Tree::Binary(true, a, b) => Node::Or(a.add_to(theorem), b.add_to(theorem)),
            Tree::Binary(false, a, b) => Node::And(a.add_to(theorem), b.add_to(theorem)),
            Tree::Modal(true, a) => Node::Box(a.add_to(theorem)),
            Tree::Modal(false, a) => Node::Dia(a.add_to(theorem)),
        };
        theorem.add(node)
    }
}

/// Formulas over `p` and `q`, at most `depth` connectives deep.
pub(crate) fn formulas(depth: u32) -> impl Strategy<Value = Tree> {
    let literal = (any::<bool>(), 0..2u32).prop_map(|(sign, atom)| Tree::Literal(sign, atom));
    literal.prop_recursive(depth, 24, 2, |inner| {
        prop_oneof![
            3 => (prop::bool::weighted(0.6), inner.clone(), inner.clone())
                .prop_map(|(or, a, b)| Tree::Binary(or, a.into(), b.into())),
            2 => (any::<bool>(), inner).prop_map(|(is_box, a)| Tree::Modal(is_box, a.into())),
        ]
    })
}

/// Formulas of the form A ∨ ¬A, which are valid.
pub(crate) fn valid_formulas(depth: u32) -> impl Strategy<Value = Tree> {
    formulas(depth).prop_map(|a| Tree::Binary(true, a.negated().into(), a.into()))
}

/// Whether the trusted evaluator takes `model` for a countermodel.
pub(crate) fn refutes(model: KripkeModel, statement: &Statement) -> bool {
    Refuted::verify(model, statement, |_| Ok::<(), ()>(())).is_ok()
}

const ATOMS: [&str; 2] = ["p", "q"];
const MODALITIES: [&str; 2] = ["", "a"];

/// A formula with every connective, whose meaning owes nothing to the trusted code.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Atom(u32),
    Constant(bool),
    Not(Box<Expression>),
    Binary(&'static str, Box<Expression>, Box<Expression>),
    /// A box or else a diamond, of the modality with this number.
    Modal(bool, usize, Box<Expression>),
}

/// A relation on at most 64 worlds: for each world, the set of those that it sees.
pub(crate) type Rows = Vec<u64>;

impl Expression {
    pub fn text(&self) -> String {
        match self {
            Expression::Atom(atom) => ATOMS[*atom as usize].to_owned(),
            Expression::Constant(value) => if *value { "⊤" } else { "⊥" }.to_owned(),
            Expression::Not(a) => format!("¬{}", a.text()),
            Expression::Binary(operator, a, b) => format!("({} {operator} {})", a.text(), b.text()),
            Expression::Modal(true, m, a) => format!("[{}]{}", MODALITIES[*m], a.text()),
            Expression::Modal(false, m, a) => format!("<{}>{}", MODALITIES[*m], a.text()),
        }
    }

    pub fn form(&self, forms: &mut Forms) -> Form {
        match self {
            Expression::Atom(atom) => forms.add(Connective::Literal(Atom(*atom), true)),
            Expression::Constant(value) => forms.add(Connective::Constant(*value)),
            Expression::Not(a) => !a.form(forms),
            Expression::Binary(operator, a, b) => match (*operator, a.form(forms), b.form(forms)) {
                ("∧", a, b) => forms.add(Connective::And(a, b)),
                ("∨", a, b) => forms.add(Connective::Or(a, b)),
                ("→", a, b) => forms.implies(a, b),
                (_, a, b) => forms.iff(a, b),
            },
            Expression::Modal(is_box, modality, a) => {
                let make = if *is_box { Connective::Box } else { Connective::Dia };
                let connective = make(Modality(*modality as u32), a.form(forms));
                forms.add(connective)
            }
        }
    }

    /// Truth by the book: the set of worlds where it holds. Bits past the last world mean nothing.
    pub fn extension(&self, relations: &[&Rows], atoms: [u64; 2]) -> u64 {
        let of = |operand: &Expression| operand.extension(relations, atoms);
        match self {
            Expression::Atom(atom) => atoms[*atom as usize],
            Expression::Constant(value) => {
                if *value {
                    !0
                } else {
                    0
                }
            }
            Expression::Not(a) => !of(a),
            Expression::Binary("∧", a, b) => of(a) & of(b),
            Expression::Binary("∨", a, b) => of(a) | of(b),
            Expression::Binary("→", a, b) => !of(a) | of(b),
            Expression::Binary(_, a, b) => !(of(a) ^ of(b)),
            Expression::Modal(is_box, modality, a) => {
                let inner = of(a);
                let holds =
                    |seen: u64| if *is_box { seen & !inner == 0 } else { seen & inner != 0 };
                let worlds = relations[*modality].iter().enumerate();
                worlds.map(|(world, &seen)| u64::from(holds(seen)) << world).sum()
            }
        }
    }
}

pub(crate) fn expressions(depth: u32, modalities: usize) -> impl Strategy<Value = Expression> {
    let leaf = prop_oneof![
        12 => (0..2u32).prop_map(Expression::Atom),
        1 => any::<bool>().prop_map(Expression::Constant),
    ];
    leaf.prop_recursive(depth, 24, 2, move |inner| {
        let operator = prop::sample::select(vec!["∧", "∨", "→", "∧", "∨", "→", "↔"]);
        prop_oneof![
            1 => inner.clone().prop_map(|a| Expression::Not(a.into())),
            3 => (operator, inner.clone(), inner.clone())
                .prop_map(|(operator, a, b)| Expression::Binary(operator, a.into(), b.into())),
            4 => (any::<bool>(), 0..modalities, inner)
                .prop_map(|(is_box, modality, a)| Expression::Modal(is_box, modality, a.into())),
        ]
    })
}

/// A statement, with a logic for each of its modalities.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub logics: Vec<Logic>,
    pub globals: Vec<Expression>,
    pub premises: Vec<Expression>,
    pub conclusion: Expression,
}

/// Statements with one or two modalities and perhaps a global premise. About a third are valid.
pub(crate) fn cases(depth: u32) -> impl Strategy<Value = Case> {
    (1..=2usize).prop_flat_map(move |modalities| {
        let formula = || expressions(depth, modalities);
        let logic = prop::sample::select(Logic::all().collect::<Vec<_>>());
        let some = |most: usize| prop::collection::vec(formula(), 0..=most);
        (prop::collection::vec(logic, modalities), some(1), some(4), formula()).prop_map(
            |(logics, globals, premises, conclusion)| Case {
                logics,
                globals,
                premises,
                conclusion,
            },
        )
    })
}

impl Case {
    pub fn statement(&self) -> Statement {
        let mut forms = Forms::default();
        for atom in ATOMS {
            forms.atoms.add(atom);
        }
        for modality in &MODALITIES[..self.logics.len()] {
            forms.modalities.add(modality);
        }
        let named = self.logics.get(1).map(|&logic| (MODALITIES[1].to_owned(), logic));
        let logics = Logics { named: named.into_iter().collect(), others: self.logics[0] };
        let conclusion = self.conclusion.form(&mut forms);
        let mut statement = Statement::new(forms, logics, conclusion);
        statement.globals = self.globals.iter().map(|g| g.form(&mut statement.forms)).collect();
        statement.premises = self.premises.iter().map(|p| p.form(&mut statement.forms)).collect();
        statement
    }

    /// Whether world 0 of this model refutes the statement, whatever its logics.
    pub fn is_refuted_by(&self, relations: &[&Rows], atoms: [u64; 2]) -> bool {
        let everywhere = (1 << relations[0].len()) - 1;
        let of = |formula: &Expression| formula.extension(relations, atoms);
        of(&self.conclusion) & 1 == 0
            && self.premises.iter().all(|premise| of(premise) & 1 == 1)
            && self.globals.iter().all(|global| of(global) & everywhere == everywhere)
    }

    /// Tries every model with `size` worlds.
    pub fn has_countermodel(&self, size: usize) -> bool {
        let frames_of = |logic: Logic| -> Vec<Rows> {
            let is_frame = |rows: &Rows| logic.conditions().iter().all(|&c| meets(rows, c));
            relations(size).filter(is_frame).collect()
        };
        let firsts = frames_of(self.logics[0]);
        let seconds = self.logics.get(1).map_or(vec![Rows::new()], |&logic| frames_of(logic));
        firsts.iter().any(|first| {
            seconds.iter().any(|second| {
                (0..1u64 << (2 * size))
                    .any(|bits| self.is_refuted_by(&[first, second], [bits, bits >> size]))
            })
        })
    }
}

/// Every relation on `size` worlds.
pub(crate) fn relations(size: usize) -> impl Iterator<Item = Rows> {
    let row = move |bits: u64, world: usize| bits >> (world * size) & ((1 << size) - 1);
    (0..1u64 << (size * size)).map(move |bits| (0..size).map(|world| row(bits, world)).collect())
}

pub(crate) fn meets(rows: &Rows, condition: Condition) -> bool {
    let r = |x: usize, y: usize| rows[x] >> y & 1 == 1;
    let worlds = || 0..rows.len();
    worlds().all(|x| match condition {
        Condition::Serial => rows[x] != 0,
        Condition::Reflexive => r(x, x),
        Condition::Symmetric => worlds().all(|y| !r(x, y) || r(y, x)),
        Condition::Transitive => worlds().all(|y| !r(x, y) || rows[y] & !rows[x] == 0),
        Condition::Euclidean => worlds().all(|y| !r(x, y) || rows[x] & !rows[y] == 0),
    })
}

/// Reads `some^variables. premises ∧ all^created. ¬edges`, with variables numbered from outside.
pub(crate) fn axiom(
    variables: u32,
    premises: &[(u32, u32)],
    created: u32,
    edges: &[(u32, u32)],
) -> Axiom {
    let mut axioms = Axioms::default();
    let atom = |(x, y): (u32, u32), scope: u32| {
        kernel::Atom::Binary(REL, Variable(scope - 1 - x), Variable(scope - 1 - y))
    };
    let negated: Vec<_> = edges
        .iter()
        .map(|&edge| axioms.add_formula(Formula::NotAtom(atom(edge, variables + created))))
        .collect();
    let mut body =
        negated.into_iter().reduce(|a, b| axioms.add_formula(Formula::OrNeg(a, b))).unwrap();
    (0..created).for_each(|_| body = axioms.add_formula(Formula::All(body)));
    for &premise in premises {
        let premise = axioms.add_formula(Formula::Atom(atom(premise, variables)));
        body = axioms.add_formula(Formula::AndNeg(body, premise));
    }
    (0..variables).for_each(|_| body = axioms.add_formula(Formula::Exists(body)));
    axioms.assume("name".to_owned(), body);
    axioms.all()[0].clone()
}
