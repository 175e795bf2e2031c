//! Hostile statements, conditions, models and proofs, built through all that `modal/` exports.
//! Whatever is certified must be true as it is printed.

use std::cell::RefCell;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{TestRng, TestRunner};

use super::Hostile;
use super::reading::{Sceptic, eat, name};
use crate::kernel::{self, Formula, FormulaId, Formulas, Rejection, Variable};
use crate::modal::testing::{Rows, relations, seeded};
use crate::modal::*;

const NAMES: [&str; 11] =
    ["p", "", "a", "M", "p ∨ ¬p", "a]p ∨ [a", "⊤", "□", "a), S5(b", "w; M", "++p"];
const CREDULOUS: Canonical = Canonical(|_| true);

/// Builds values at random. Now and then a number is just past the last one that exists.
struct Forger(RefCell<TestRng>);

/// It says of each formula, each time that it is asked, that it was written in another way.
impl AsWritten for Forger {
    type Formula = ();

    fn formula(&self, _: usize) -> Option<()> {
        Some(())
    }

    fn shape(&self, (): ()) -> Shape<'_, ()> {
        match self.below(4) {
            0 => Shape::Prefix(Operator::Not, ()),
            _ => {
                Shape::Infix(self.pick(&[Operator::Implies, Operator::Iff, Operator::And]), (), ())
            }
        }
    }
}

impl Forger {
    fn new() -> Forger {
        Forger(TestRunner::new(seeded(0)).new_rng().into())
    }

    fn below(&self, bound: usize) -> usize {
        self.0.borrow_mut().next_u32() as usize % bound.max(1)
    }

    fn pick<T: Copy>(&self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn some<T>(&self, most: usize, make: impl FnMut() -> T) -> Vec<T> {
        std::iter::repeat_with(make).take(self.below(most + 1)).collect()
    }

    fn number(&self, count: usize) -> u32 {
        (if self.below(24) == 0 { count + self.below(2) } else { self.below(count) }) as u32
    }

    fn names(&self, count: usize) -> Names {
        let mut names = Names::default();
        while (names.count() as usize) < count {
            names.add(if self.below(3) == 0 { "" } else { self.pick(&NAMES) });
        }
        names
    }

    fn form(&self, forms: &Forms) -> Form {
        Form(self.number(forms.count()).max(self.number(forms.count())))
    }

    fn modality(&self, forms: &Forms) -> Modality {
        match self.below(12) {
            0 => Modality::IDENTITY,
            _ => Modality(self.number(forms.modalities.count() as usize)),
        }
    }

    fn edges(&self, most: usize, ends: usize, mut modality: impl FnMut() -> Modality) -> Vec<Edge> {
        self.some(most, || Edge {
            from: self.number(ends),
            modality: modality(),
            to: self.number(ends),
        })
    }

    fn rule(&self, modality: impl Fn() -> Modality) -> Geometric {
        let variables = 1 + self.below(2);
        let alternatives = self.some(2, || {
            let created = self.below(2);
            Alternative { created, edges: self.edges(2, variables + created, &modality) }
        });
        Geometric { variables, premises: self.edges(1, variables, &modality), alternatives }
    }

    fn statement(&self) -> Statement {
        let mut forms = Forms::default();
        (forms.atoms, forms.modalities) = (self.names(2), self.names(1 + self.below(2)));
        for _ in 0..=self.below(3) {
            let (a, b, modality) = (self.form(&forms), self.form(&forms), self.modality(&forms));
            let atom = Connective::Literal(Atom(self.number(2)), true);
            forms.add(self.pick(&[atom, Connective::And(a, b), Connective::Box(modality, a)]));
        }
        let logic = || self.pick(&["K", "K", "K", "KT", "KD", "KB", "S5"]).parse().unwrap();
        let modality_name =
            || forms.modalities.name(self.below(forms.modalities.count() as usize) as u32);
        Statement {
            logics: Logics {
                named: self.some(2, || (modality_name().into(), logic())),
                others: logic(),
            },
            frames: self.some(1, || self.rule(|| self.modality(&forms))),
            globals: self.some(1, || self.form(&forms)),
            premises: self.some(1, || self.form(&forms)),
            conclusion: self.form(&forms),
            forms,
        }
    }

    fn model(&self, statement: &Statement) -> KripkeModel {
        let worlds = 1 + self.below(2);
        let valuation = (0..worlds).map(|_| self.some(2, || Atom(self.number(2)))).collect();
        KripkeModel { valuation, edges: self.edges(3, worlds, || self.modality(&statement.forms)) }
    }

    fn hypotheses(&self, statement: &Statement) -> Vec<Hypothesis> {
        let mut hypotheses =
            Vec::from_iter(statement.globals.iter().copied().map(Hypothesis::Everywhere));
        hypotheses.extend((0..statement.frames.len()).map(Hypothesis::Stated));
        for form in (1..statement.forms.count() as u32).map(Form) {
            hypotheses.push(Hypothesis::Definition(form));
            hypotheses.extend((form < !form).then_some(Hypothesis::Exclusive(form)));
        }
        hypotheses.extend(self.some(2, || {
            let (form, modality) = (self.form(&statement.forms), self.modality(&statement.forms));
            self.pick(&[
                Hypothesis::Exhaustive(form),
                Hypothesis::Exhaustive(form),
                Hypothesis::Everywhere(form),
                Hypothesis::Substitution(form),
                Hypothesis::Congruence(modality),
                Hypothesis::Frame(modality, self.pick(&Condition::ALL)),
            ])
        }));
        hypotheses
    }

    /// Grows a proof by random steps, and takes back each step that the kernel refuses.
    fn prove<T>(&self, check: impl Fn(&mut Hostile) -> Result<T, Rejection>) -> Option<T> {
        let (mut choices, mut steps) = (Vec::new(), 1);
        for _ in 0..150 {
            let (kept, mut used) = (choices.len(), 0);
            let random = &mut || {
                choices.extend((used == choices.len()).then(|| self.0.borrow_mut().next_u32()));
                used += 1;
                choices[used - 1]
            };
            let (terms, cuts, stored) = (&mut Vec::new(), Vec::new(), Vec::new());
            match check(&mut Hostile { random, terms, cuts, stored, fuel: steps }) {
                Ok(proved) => return Some(proved),
                Err(Rejection::Forbidden("decide_e")) if steps < 16 => steps += 1,
                Err(_) if used == 0 => return None,
                Err(_) => choices.truncate(kept),
            }
        }
        None
    }

    /// A first-order formula under `scope` quantifiers, with a few faults. Some come from another arena.
    fn first_order(&self, axioms: &mut Axioms, scope: usize, size: usize) -> FormulaId {
        let variable = || Variable(self.number(scope));
        let edge = kernel::Atom::Binary(self.number(1), variable(), variable());
        let formula = match self.below(20) {
            0 => {
                let mut other = Formulas::default();
                return (0..=self.below(6)).map(|_| other.add(Formula::TruePos)).last().unwrap();
            }
            1 => Formula::Atom(kernel::Atom::Unary(0, variable())),
            2 => self.pick(&[Formula::TruePos, Formula::FalsePos]),
            _ if size == 0 => self.pick(&[Formula::Atom(edge), Formula::NotAtom(edge)]),
            _ if scope == 0 || self.below(3) == 0 => {
                let body = self.first_order(axioms, scope + 1, size - 1);
                self.pick(&[Formula::Exists(body), Formula::All(body)])
            }
            _ => {
                let [a, b] = [(); 2].map(|()| self.first_order(axioms, scope, size - 1));
                self.pick(&[Formula::AndPos(a, b), Formula::OrNeg(a, b)])
            }
        };
        axioms.add_formula(formula)
    }
}

fn sceptic(statement: &Statement) -> Sceptic<'_> {
    Sceptic { atoms: &statement.forms.atoms, modalities: &statement.forms.modalities }
}

fn unlimited(_: usize) -> Result<(), ()> {
    Ok(())
}

#[test]
fn a_certified_theorem_has_no_countermodel() {
    let (forger, mut theorems, mut certified) = (Forger::new(), Vec::<Proved>::new(), 0);
    for _ in 0..1200 {
        let statement = Arc::new(forger.statement());
        let hypotheses = forger.hypotheses(&statement);
        let cited = &theorems[theorems.len().saturating_sub(3)..];
        let check = |fpc: &mut Hostile| {
            Proved::by_kernel(&statement, cited, &hypotheses, Formulas::default(), fpc, ())
        };
        let Some(proved) = forger.prove(check) else { continue };
        let ruling = Ruling::proved(&proved, &forger, CREDULOUS);
        assert!(!sceptic(&statement).finds_countermodel(ruling.wording()), "{ruling:?}");
        certified += 1;
        theorems.extend(
            (statement.premises.is_empty() && statement.globals.is_empty()).then_some(proved),
        );
    }
    assert!(certified > 100, "only {certified} were certified");
}

#[test]
fn a_verified_countermodel_shows_the_printed_statement_false() {
    let (forger, mut verified) = (Forger::new(), 0);
    for _ in 0..20_000 {
        let statement = forger.statement();
        let Ok(refuted) = Refuted::verify(forger.model(&statement), &statement, unlimited) else {
            continue;
        };
        let ruling = Ruling::refuted(&refuted, &forger, CREDULOUS);
        assert!(sceptic(&statement).finds_countermodel(ruling.wording()), "{ruling:?}");
        verified += 1;
    }
    assert!(verified > 500, "only {verified} were verified");
}

#[test]
fn a_certified_claim_holds_in_its_model_as_it_is_printed() {
    let (forger, mut certified) = (Forger::new(), 0);
    for _ in 0..20_000 {
        let statement =
            Statement { logics: Logics::default(), conclusion: Form::FALSE, ..forger.statement() };
        let model = forger.model(&statement);
        let Ok(mut verified) = Refuted::verify(model.clone(), &statement, unlimited) else {
            continue;
        };
        let (worlds, value) = (model.valuation.len(), forger.below(2) == 0);
        let truth = match forger.below(3) {
            0 => Truth::In(forger.number(worlds), value),
            1 => Truth::Exactly(forger.some(2, || forger.number(worlds))),
            _ => Truth::Everywhere(value),
        };
        let names = forger.names(forger.pick(&[worlds, worlds, worlds, worlds - 1, worlds + 1]));
        let claims = [(forger.form(&statement.forms), truth)];
        let ruling =
            Ruling::evaluated(&mut verified, &claims, &names, &forger, CREDULOUS, unlimited);
        let Some(ruling) = ruling.unwrap() else { continue };
        assert!(
            bears_out(&model, &names, &sceptic(&statement), ruling.wording()),
            "{ruling:?} {model:?}"
        );
        certified += 1;
    }
    assert!(certified > 300, "only {certified} were certified");
}

fn bears_out(model: &KripkeModel, names: &Names, sceptic: &Sceptic, wording: &Wording) -> bool {
    let worlds = model.valuation.len();
    let mut frame = [vec![0; worlds], vec![0; worlds]];
    for edge in &model.edges {
        frame[edge.modality.0 as usize][edge.from as usize] |= 1 << edge.to;
    }
    let (frame, all) = (frame.each_ref(), (1 << worlds) - 1);
    let atoms = [0, 1].map(|atom| {
        (0..worlds)
            .map(|world| u64::from(model.valuation[world].contains(&Atom(atom))) << world)
            .sum()
    });
    let extension = |text: &mut &str| sceptic.formula(text).extension(&frame, atoms) & all;
    let text = &mut &*wording.statement;
    let holds = if !text.contains(['⊨', '⊭']) {
        let (true_in, mut listed) = (extension(text), 0);
        assert!(eat(text, " at {"));
        while !eat(text, "}") {
            listed |= 1 << name(text, names);
            eat(text, ", ");
        }
        true_in == listed
    } else {
        let is_of_model = text.starts_with("M ") && eat(text, "M");
        let among = if is_of_model { all } else { 1 << name(text, names) };
        let value = eat(text, " ⊨ ") || !eat(text, " ⊭ ");
        among & !all == 0 && (extension(text) & among == among) == value
    };
    holds && text.is_empty() && sceptic.assumed(wording).is_met_by(&frame)
}

/// The value of a formula about R alone. It panics at anything else.
fn is_true(formulas: &Formulas, id: FormulaId, rows: &Rows, scope: &[usize]) -> bool {
    let world = |Variable(depth)| scope[scope.len() - 1 - depth as usize];
    let of = |operand| is_true(formulas, operand, rows, scope);
    let each = |body| {
        (0..rows.len()).map(move |it| is_true(formulas, body, rows, &[scope, &[it]].concat()))
    };
    match formulas.get(id).unwrap() {
        Formula::Atom(kernel::Atom::Binary(REL, x, y)) => rows[world(x)] >> world(y) & 1 == 1,
        Formula::NotAtom(kernel::Atom::Binary(REL, x, y)) => rows[world(x)] >> world(y) & 1 == 0,
        Formula::TruePos => true,
        Formula::FalsePos | Formula::FalseNeg => false,
        Formula::AndPos(a, b) => of(a) & of(b),
        Formula::OrNeg(a, b) => of(a) | of(b),
        Formula::Exists(body) => each(body).any(|value| value),
        Formula::All(body) => each(body).all(|value| value),
        other => panic!("{other:?} is no part of a frame condition"),
    }
}

#[test]
fn a_certified_theorem_of_checkers_holds_on_the_frames_of_its_axioms() {
    let (forger, mut certified) = (Forger::new(), 0);
    for _ in 0..1500 {
        let (mut theorem, mut axioms, atoms) =
            (Theorem::default(), Axioms::default(), forger.names(2));
        (0..2).for_each(|atom| _ = theorem.add_atom(atoms.name(atom).into()));
        for count in 0..forger.below(6) {
            let (atom, [a, b]) =
                (Atom(forger.number(2)), [(); 2].map(|()| NodeId(forger.number(count))));
            let nodes = [
                Node::Positive(atom),
                Node::Negative(atom),
                Node::Or(a, b),
                Node::Box(a),
                Node::Dia(a),
                Node::Or(b, a),
            ];
            theorem.add(forger.pick(&nodes[..(2 + 2 * count).min(6)]));
        }
        if forger.below(2) == 0 {
            axioms.assume_rule(String::new(), forger.rule(|| Modality(forger.number(1))));
        } else {
            let negation = forger.first_order(&mut axioms, 0, 2);
            axioms.assume_formula(String::new(), negation);
        }
        let Some(proved) = forger.prove(|fpc| certify(&theorem, &axioms, fpc, ())) else {
            continue;
        };
        let ruling = Ruling::proved_theorem(&proved, CREDULOUS);
        assert!(!ruling.wording().frames.contains('…'), "{ruling:?}");
        let mut modalities = Names::default();
        modalities.add("");
        let sceptic = Sceptic { atoms: &atoms, modalities: &modalities };
        let formula = sceptic.formula(&mut &*ruling.wording().statement);
        for rows in relations(2)
            .filter(|rows| !is_true(axioms.formulas(), axioms.all()[0].negation, rows, &[]))
        {
            assert!(
                (0..16).all(|bits| formula.extension(&[&rows], [bits, bits >> 2]) & 3 == 3),
                "{ruling:?}"
            );
        }
        certified += 1;
    }
    assert!(certified > 100, "only {certified} were certified");
}

#[test]
fn a_form_that_is_its_own_negation_proves_nothing() {
    let mut forms = Forms::default();
    let p = Connective::Literal(Atom(forms.atoms.add("p")), true);
    let (p, liar) = (forms.add(p), forms.add(Connective::And(Form(5), Form(5))));
    assert_eq!(!liar, Form(5));
    let statement = Arc::new(Statement::new(forms, Logics::default(), p));
    let hypotheses = [
        Hypothesis::Exhaustive(liar),
        Hypothesis::Definition(liar),
        Hypothesis::Definition(!liar),
        Hypothesis::Exclusive(liar),
    ];
    let check = |fpc: &mut Hostile| {
        Proved::by_kernel(&statement, &[], &hypotheses, Formulas::default(), fpc, ())
    };
    let forger = Forger::new();
    assert!((0..500).all(|_| forger.prove(check).is_none()));
}
