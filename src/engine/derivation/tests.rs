use expect_test::expect;

use super::KernelDerivation;
use crate::evidence::{Choice, Recording};
use crate::kernel::{Atom, Formula, Side, Slot, Variable};
use crate::modal::{Axioms, Node, Theorem};
use crate::picture::{InferencePicture, inferences};

/// `p ∨ ¬p`, by a cut on `q₁(x) ∨⁺ (t⁺ ∨⁺ f⁺)`.
fn with_a_cut() -> (Theorem, Recording) {
    let mut theorem = Theorem::default();
    let p = theorem.add_atom("p".into());
    let (yes, no) = (theorem.add(Node::Positive(p)), theorem.add(Node::Negative(p)));
    theorem.add(Node::Or(yes, no));

    let mut recording = Recording::default();
    let mut add = |formula| recording.formulas.add(formula);
    let units = Formula::OrPos(add(Formula::TruePos), add(Formula::FalsePos));
    let cut = Formula::OrPos(add(Formula::Atom(Atom::Unary(1, Variable(0)))), add(units));
    let decide = |slot| Choice::Decide(Slot(slot));
    let mut choices = vec![Choice::Cut(add(cut), [Some(0)].into())];
    choices.extend([decide(1), Choice::Side(Side::Right), Choice::Side(Side::Left)]);
    choices.extend([decide(0), decide(2), decide(0), decide(1)]);
    (theorem, Recording { choices, ..recording })
}

fn text(derivation: &KernelDerivation, steps: usize) -> String {
    let (tree, caption) = derivation.draw(steps);
    inferences::text::document(&[InferencePicture { title: "cut".to_owned(), caption, tree }])
}

#[test]
fn a_cut_a_positive_disjunction_and_the_units() {
    let ((theorem, recording), axioms) = (with_a_cut(), Axioms::default());
    let derivation = KernelDerivation::new(&theorem, &axioms, recording).unwrap();
    expect![[r#"
        cut
        LKFᵃ derivation, 29 steps. Synchronous phases are shaded

          ⊢ · ⇑ ∀x.∂⁺[p ∨ ¬p]ₓ   (∀ x₁)
          ⊢ · ⇑ ∂⁺[p ∨ ¬p]ₓ₁   (store 1)
          ⊢ ⟨1, ∂⁺[p ∨ ¬p]ₓ₁⟩ ⇑ ·   (cut)
          ├─ ⊢ Θ₁ ⇑ q₁(x₁) ∨⁺ t⁺ ∨⁺ f⁺   (store 2)
          │  ⊢ Θ₁, ⟨2, q₁(x₁) ∨⁺ t⁺ ∨⁺ f⁺⟩ ⇑ ·   (decide 2)
        ░ │  ⊢ Θ₂ ⇓ q₁(x₁) ∨⁺ t⁺ ∨⁺ f⁺   (∨⁺ right)
        ░ │  ⊢ Θ₂ ⇓ t⁺ ∨⁺ f⁺   (∨⁺ left)
        ░ │  ⊢ Θ₂ ⇓ t⁺   (t⁺)
          └─ ⊢ Θ₁ ⇑ ¬q₁(x₁) ∧⁻ f⁻ ∧⁻ t⁻   (∧⁻)
             ├─ ⊢ Θ₁ ⇑ ¬q₁(x₁)   (store 2)
             │  ⊢ Θ₁, ⟨2, ¬q₁(x₁)⟩ ⇑ ·   (decide 1)
        ░    │  ⊢ Θ₂ ⇓ ∂⁺[p ∨ ¬p]ₓ₁   (∂⁺)
        ░    │  ⊢ Θ₂ ⇓ [p ∨ ¬p]ₓ₁   (release)
             │  ⊢ Θ₂ ⇑ [p ∨ ¬p]ₓ₁   (∨⁻)
             │  ⊢ Θ₂ ⇑ p(x₁), ¬p(x₁)   (store 3)
             │  ⊢ Θ₂, ⟨3, p(x₁)⟩ ⇑ ¬p(x₁)   (store 4)
             │  ⊢ Θ₃, ⟨4, ¬p(x₁)⟩ ⇑ ·   (decide 3)
        ░    │  ⊢ Θ₄ ⇓ p(x₁)   (init 4)
             └─ ⊢ Θ₁ ⇑ f⁻ ∧⁻ t⁻   (∧⁻)
                ├─ ⊢ Θ₁ ⇑ f⁻   (f⁻)
                │  ⊢ Θ₁ ⇑ ·   (decide 1)
        ░       │  ⊢ Θ₁ ⇓ ∂⁺[p ∨ ¬p]ₓ₁   (∂⁺)
        ░       │  ⊢ Θ₁ ⇓ [p ∨ ¬p]ₓ₁   (release)
                │  ⊢ Θ₁ ⇑ [p ∨ ¬p]ₓ₁   (∨⁻)
                │  ⊢ Θ₁ ⇑ p(x₁), ¬p(x₁)   (store 2)
                │  ⊢ Θ₁, ⟨2, p(x₁)⟩ ⇑ ¬p(x₁)   (store 3)
                │  ⊢ Θ₂, ⟨3, ¬p(x₁)⟩ ⇑ ·   (decide 2)
        ░       │  ⊢ Θ₃ ⇓ p(x₁)   (init 3)
                └─ ⊢ Θ₁ ⇑ t⁻   (t⁻)
    "#]]
    .assert_eq(&text(&derivation, 100));
    expect![[r#"
        cut
        LKFᵃ derivation, 29 steps, 24 folded. Synchronous phases are shaded

          ⊢ · ⇑ ∀x.∂⁺[p ∨ ¬p]ₓ   (∀ x₁)
          ⊢ · ⇑ ∂⁺[p ∨ ¬p]ₓ₁   (store 1)
          ⊢ ⟨1, ∂⁺[p ∨ ¬p]ₓ₁⟩ ⇑ ·   (cut)
          ├─ ⊢ Θ₁ ⇑ q₁(x₁) ∨⁺ t⁺ ∨⁺ f⁺   (store 2)
          │  ⊢ Θ₁, ⟨2, q₁(x₁) ∨⁺ t⁺ ∨⁺ f⁺⟩ ⇑ ·
          │  … 4 steps folded
          └─ ⊢ Θ₁ ⇑ ¬q₁(x₁) ∧⁻ f⁻ ∧⁻ t⁻   (∧⁻)
             ├─ ⊢ Θ₁ ⇑ ¬q₁(x₁)
             │  … 9 steps folded
             └─ ⊢ Θ₁ ⇑ f⁻ ∧⁻ t⁻
                … 11 steps folded
    "#]]
    .assert_eq(&text(&derivation, 6));
}

#[test]
fn choices_that_do_not_fit_give_no_derivation() {
    for lost in 0..with_a_cut().1.choices.len() {
        let (theorem, mut recording) = with_a_cut();
        recording.choices.remove(lost);
        assert!(KernelDerivation::new(&theorem, &Axioms::default(), recording).is_none());
    }
}
