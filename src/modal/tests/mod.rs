mod definitions;
mod frames;
mod hostile;
mod reading;
mod show;
mod truth;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::Condition::*;
use super::testing::{Tree, axiom, formulas, meets, relations, seeded, valid_formulas};
use super::*;
use crate::kernel;
use crate::kernel::{Cut, Eigenvariable, Formula, FormulaId, Formulas, Fpc, Side, Slot, Variable};

/// Answers at random. Its guesses are plausible often enough to finish many proofs, and otherwise
/// are any slot, term or cut formula.
struct Hostile<'a> {
    random: &'a mut dyn FnMut() -> u32,
    /// Every term met, in this run or an earlier one.
    terms: &'a mut Vec<Eigenvariable>,
    cuts: Vec<FormulaId>,
    stored: Vec<Option<kernel::Atom<Eigenvariable>>>,
    fuel: usize,
}

impl Hostile<'_> {
    fn below(&mut self, bound: usize) -> usize {
        (self.random)() as usize % bound.max(1)
    }

    fn term(&mut self) -> Option<Eigenvariable> {
        let place = self.below(self.terms.len());
        self.terms.get(place).copied()
    }

    /// A slot that is `plausible`, nearly always.
    fn slot(&mut self, plausible: impl Fn(Option<kernel::Atom<Eigenvariable>>) -> bool) -> Slot {
        let slots: Vec<usize> =
            (0..self.stored.len()).filter(|&slot| plausible(self.stored[slot])).collect();
        let (pick, any) = (self.below(slots.len()), self.below(self.stored.len() + 1));
        Slot(slots.get(pick).copied().filter(|_| self.below(20) > 0).unwrap_or(any))
    }
}

impl Fpc for Hostile<'_> {
    type Cert = ();

    fn and_neg_clerk(&mut self, (): ()) -> Option<((), ())> {
        Some(((), ()))
    }
    fn and_pos_expert(&mut self, (): ()) -> Option<((), ())> {
        Some(((), ()))
    }
    fn or_neg_clerk(&mut self, (): ()) -> Option<()> {
        Some(())
    }
    fn false_clerk(&mut self, (): ()) -> Option<()> {
        Some(())
    }
    fn true_expert(&mut self, (): ()) -> Option<()> {
        Some(())
    }
    fn release_expert(&mut self, (): ()) -> Option<()> {
        Some(())
    }
    fn all_clerk(&mut self, (): (), fresh: Eigenvariable) -> Option<()> {
        self.terms.extend((!self.terms.contains(&fresh) && self.terms.len() < 4).then_some(fresh));
        Some(())
    }
    fn store_clerk(
        &mut self,
        (): (),
        slot: Slot,
        negated: Option<kernel::Atom<Eigenvariable>>,
    ) -> Option<()> {
        self.stored.truncate(slot.0);
        self.stored.push(negated);
        Some(())
    }
    fn or_pos_expert(&mut self, (): ()) -> Option<(Side, ())> {
        Some(([Side::Left, Side::Right][self.below(2)], ()))
    }
    fn some_expert(&mut self, (): ()) -> Option<(Eigenvariable, ())> {
        Some((self.term()?, ()))
    }
    fn initial_expert(&mut self, (): (), atom: kernel::Atom<Eigenvariable>) -> Option<Slot> {
        let has_complement = self.stored.contains(&Some(atom));
        Some(
            self.slot(
                |stored| if has_complement { stored == Some(atom) } else { stored.is_some() },
            ),
        )
    }
    fn decide_expert(&mut self, (): ()) -> Option<(Slot, ())> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some((self.slot(|stored| stored.is_none()), ()))
    }
    fn cut_expert(&mut self, (): &()) -> Option<Cut<()>> {
        let place = self.below(16 * self.cuts.len());
        Some(Cut {
            formula: *self.cuts.get(place)?,
            arguments: vec![self.term()?, self.term()?],
            with_formula: (),
            with_negation: (),
        })
    }
}

#[test]
fn a_hostile_specification_never_certifies_what_a_model_falsifies() {
    let mut runner = TestRunner::new(seeded(0));
    // An id is a position, so these name the first formulas of any translation.
    let mut arena = Formulas::default();
    let cuts: Vec<FormulaId> = (0..24).map(|_| arena.add(Formula::TruePos)).collect();
    let (mut certified, mut with_modalities) = (0, 0);
    let logics = ["K", "K", "T", "KD", "KB", "K4"].map(|name| name.parse::<Logic>().unwrap());
    for logic in logics.into_iter().cycle().take(900) {
        let tree = prop_oneof![3 => formulas(3), 1 => valid_formulas(2)]
            .new_tree(&mut runner)
            .unwrap()
            .current();
        let (theorem, axioms, mut terms) =
            (tree.theorem(), Axioms::standard(logic.conditions()), Vec::new());
        let is_certified = (0..150).any(|_| {
            let mut fpc = Hostile {
                random: &mut || runner.rng().next_u32(),
                terms: &mut terms,
                cuts: cuts.clone(),
                stored: Vec::new(),
                fuel: 30,
            };
            certify(&theorem, &axioms, &mut fpc, ()).is_ok()
        });
        if is_certified {
            assert!(!tree.is_falsifiable(logic), "certified in {logic}: {tree:?}");
            certified += 1;
            with_modalities +=
                usize::from(theorem.nodes().iter().any(|node| matches!(node, Node::Dia(_))));
        }
    }
    assert!(
        certified > 50 && with_modalities > 15,
        "only {certified} and {with_modalities} were certified"
    );
}

/// The first-order formula that the kernel would be asked to prove, as text.
fn show(formulas: &Formulas, id: FormulaId) -> String {
    let infix =
        |a, operator, b| format!("({} {operator} {})", show(formulas, a), show(formulas, b));
    let atom = |atom| match atom {
        kernel::Atom::Unary(p, Variable(x)) => format!("P{p}({x})"),
        kernel::Atom::Binary(REL, Variable(x), Variable(y)) => format!("R({x},{y})"),
        kernel::Atom::Binary(r, Variable(x), Variable(y)) => format!("R{r}({x},{y})"),
    };
    match formulas.get(id).unwrap() {
        Formula::Atom(a) => atom(a),
        Formula::NotAtom(a) => format!("¬{}", atom(a)),
        Formula::AndPos(a, b) => infix(a, "∧⁺", b),
        Formula::AndNeg(a, b) => infix(a, "∧⁻", b),
        Formula::OrPos(a, b) => infix(a, "∨⁺", b),
        Formula::OrNeg(a, b) => infix(a, "∨⁻", b),
        Formula::Exists(body) => format!("∃{}", show(formulas, body)),
        Formula::All(body) => format!("∀{}", show(formulas, body)),
        constant => format!("{constant:?}").replace("TruePos", "t⁺").replace("FalseNeg", "f⁻"),
    }
}

#[test]
fn the_translation_is_the_papers() {
    let literal = |positive, atom| Box::new(Tree::Literal(positive, atom));
    let conjunction = Tree::Binary(false, literal(true, 0), literal(false, 1));
    let tree = Tree::Binary(
        true,
        Tree::Modal(true, literal(true, 1)).into(),
        Tree::Modal(false, conjunction.into()).into(),
    );
    let (formulas, goal) =
        translation::goal(&tree.theorem(), &Axioms::standard(&[Serial, Symmetric]));
    let theorem =
        "∀(t⁺ ∧⁺ ((t⁺ ∧⁺ ∀(¬R(1,0) ∨⁻ P1(0))) ∨⁻ ∃(R(1,0) ∧⁺ (f⁻ ∨⁻ (t⁺ ∧⁺ (P0(0) ∧⁻ ¬P1(0)))))))";
    assert_eq!(
        show(&formulas, goal),
        format!("((t⁺ ∧⁺ ∃∀¬R(1,0)) ∨⁻ ((t⁺ ∧⁺ ∃∃(R(1,0) ∧⁺ ¬R(0,1))) ∨⁻ {theorem}))")
    );
}

#[test]
fn each_atom_is_new_and_keeps_its_name() {
    let mut theorem = Theorem::default();
    let atoms = ["p", "q", "p"].map(|name| theorem.add_atom(name.into()));
    assert_eq!(theorem.atoms().collect::<Vec<_>>(), atoms);
    assert_eq!(atoms.map(|atom| theorem.name(atom)), ["p", "q", "p"]);
}

#[test]
fn logics_and_their_consequences_agree_with_all_small_frames() {
    let frames: Vec<_> = relations(3).collect();
    for subset in 0..32 {
        let given: Vec<Condition> =
            (0..5).filter(|bit| subset >> bit & 1 == 1).map(|bit| Condition::ALL[bit]).collect();
        let (logic, is_given) =
            (Logic::of(&given), |frame: &&Vec<u64>| given.iter().all(|&c| meets(frame, c)));
        for condition in Condition::ALL {
            assert_eq!(
                logic.implies(condition),
                frames.iter().filter(is_given).all(|frame| meets(frame, condition)),
                "{given:?} {condition:?}"
            );
        }
    }
}

#[test]
fn logics_have_their_usual_names() {
    assert_eq!(Logic::all().count(), 15);
    assert!(Logic::all().all(|logic| logic.to_string().parse() == Ok(logic)));
    for (alias, name) in [
        ("T", "KT"),
        ("m", "KT"),
        ("d", "KD"),
        ("B", "KTB"),
        ("KT4", "S4"),
        ("KTB4", "S5"),
        ("KB4", "KB5"),
        ("D45", "KD45"),
    ] {
        assert_eq!(alias.parse::<Logic>().unwrap().to_string(), name);
    }
    assert!(
        ["", "S3", "GL"].iter().all(|name| name.parse::<Logic>().unwrap_err().contains("KD45"))
    );
    assert_eq!(
        Condition::ALL.map(Condition::name),
        ["serial", "reflexive", "symmetric", "transitive", "euclidean"]
    );
}

#[test]
fn a_condition_is_recognised_up_to_renaming_and_no_further() {
    for condition in Condition::ALL {
        assert_eq!(Axioms::standard(&[condition]).all()[0].condition, Some(condition));
    }
    let cases: [(Axiom, Option<Condition>); 13] = [
        (axiom(3, &[(0, 1), (2, 0)], 0, &[(2, 1)]), Some(Transitive)),
        (axiom(3, &[(2, 0), (2, 1)], 0, &[(1, 0)]), Some(Euclidean)),
        (axiom(2, &[(1, 0)], 0, &[(0, 1)]), Some(Symmetric)),
        (axiom(1, &[], 1, &[(0, 1)]), Some(Serial)),
        (axiom(1, &[], 1, &[(1, 0)]), None),
        (axiom(2, &[], 0, &[(0, 1)]), None),
        (axiom(1, &[], 1, &[(0, 0)]), None),
        (axiom(0, &[], 1, &[(0, 0)]), None),
        (axiom(3, &[(0, 1)], 0, &[(0, 2)]), None),
        (axiom(3, &[(0, 1), (1, 2)], 0, &[(2, 0)]), None),
        (axiom(3, &[(0, 1), (1, 2), (2, 2)], 0, &[(0, 2)]), None),
        (axiom(2, &[(0, 1)], 0, &[(1, 0), (0, 0)]), None),
        (axiom(2, &[(0, 1)], 0, &[(1, 1)]), None),
    ];
    for (axiom, condition) in cases {
        assert_eq!(axiom.condition, condition, "{:?}", axiom.rule);
    }
    let convergent = axiom(3, &[(0, 1), (0, 2)], 2, &[(1, 3), (2, 4)]).rule.unwrap();
    let edges = [(1, 3), (2, 4)].map(|(from, to)| Edge { from, modality: Modality(REL), to });
    assert_eq!(convergent.alternatives, [Alternative { created: 2, edges: edges.into() }]);
}
