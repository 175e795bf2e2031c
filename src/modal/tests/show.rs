//! The words of a verdict.

use crate::kernel::{self, Formula, Variable};
use crate::modal::testing::{Tree, axiom};
use crate::modal::{
    AsWritten, Atom, Axioms, Canonical, Claim, Condition, Connective, Edge, Form, Forms,
    KripkeModel, Logics, Modality, Names, Operator, REL, Refuted, Ruling, Shape, Spelling,
    Statement, Style, Truth, Wording,
};

pub(super) const SPELLING: Canonical = Canonical(|name| name != "true");

/// Formulas in Polish notation, which say how they were written: `Cpq` is `p → q`. `L` and `M` are
/// the bare □ and ◇, and `B` is `[a]`.
pub(super) struct Polish(pub Vec<&'static str>);

/// What follows the first formula of `text`.
fn after(text: &str) -> &str {
    match text.as_bytes()[0] {
        b'N' | b'L' | b'M' | b'B' => after(&text[1..]),
        b'K' | b'A' | b'C' | b'E' => after(after(&text[1..])),
        _ => &text[1..],
    }
}

impl AsWritten for Polish {
    type Formula = &'static str;

    fn formula(&self, place: usize) -> Option<&'static str> {
        self.0.get(place).copied()
    }

    fn shape(&self, text: &'static str) -> Shape<'_, &'static str> {
        let infix = |operator| Shape::Infix(operator, &text[1..], after(&text[1..]));
        match text.as_bytes()[0] {
            b'N' => Shape::Prefix(Operator::Not, &text[1..]),
            b'L' => Shape::Prefix(Operator::Box(""), &text[1..]),
            b'M' => Shape::Prefix(Operator::Dia(""), &text[1..]),
            b'B' => Shape::Prefix(Operator::Box("a"), &text[1..]),
            b'K' => infix(Operator::And),
            b'A' => infix(Operator::Or),
            b'C' => infix(Operator::Implies),
            b'E' => infix(Operator::Iff),
            b'0' | b'1' => Shape::Constant(text.starts_with('1')),
            _ => Shape::Atom(&text[..1]),
        }
    }
}

impl Polish {
    fn form(&self, text: &'static str, forms: &mut Forms) -> Form {
        let connective = match self.shape(text) {
            Shape::Atom(name) => Connective::Literal(Atom(forms.atoms.add(name)), true),
            Shape::Constant(value) => Connective::Constant(value),
            Shape::Prefix(Operator::Box(name), a) => {
                Connective::Box(Modality(forms.modalities.add(name)), self.form(a, forms))
            }
            Shape::Prefix(Operator::Dia(name), a) => {
                Connective::Dia(Modality(forms.modalities.add(name)), self.form(a, forms))
            }
            Shape::Prefix(_, a) => return !self.form(a, forms),
            Shape::Infix(operator, a, b) => {
                match (operator, self.form(a, forms), self.form(b, forms)) {
                    (Operator::And, a, b) => Connective::And(a, b),
                    (Operator::Or, a, b) => Connective::Or(a, b),
                    (Operator::Implies, a, b) => Connective::Or(!a, b),
                    (_, a, b) => return forms.iff(a, b),
                }
            }
        };
        forms.add(connective)
    }

    /// The first `globals` formulas are global premises.
    fn statement(&self, globals: usize, logics: Logics) -> Statement {
        let mut forms = Forms::default();
        let all: Vec<Form> = self.0.iter().map(|text| self.form(text, &mut forms)).collect();
        let mut statement = Statement::new(forms, logics, all[all.len() - 1]);
        statement.globals = all[..globals].to_vec();
        statement.premises = all[globals..all.len() - 1].to_vec();
        statement
    }
}

fn printed(text: &'static str, width: usize, shows_grouping: bool) -> String {
    let written = Polish(vec![text]);
    let style = Style { spelling: SPELLING, width, shows_grouping };
    style.statement(&written.statement(0, Logics::default()), &written)
}

#[test]
fn a_formula_is_printed_as_written_with_the_brackets_that_it_needs() {
    for (polish, fewest, grouped) in [
        ("CCpqCqp", "(p → q) → q → p", "(p → q) → (q → p)"),
        ("AKpqKqNp", "p ∧ q ∨ q ∧ ¬p", "(p ∧ q) ∨ (q ∧ ¬p)"),
        ("KApqKqp", "(p ∨ q) ∧ q ∧ p", "(p ∨ q) ∧ q ∧ p"),
        ("AApqAqp", "(p ∨ q) ∨ q ∨ p", "(p ∨ q) ∨ q ∨ p"),
        ("ECpqNEp1", "p → q ↔ ¬(p ↔ ⊤)", "(p → q) ↔ ¬(p ↔ ⊤)"),
        ("CApqEp0", "p ∨ q → (p ↔ ⊥)", "p ∨ q → (p ↔ ⊥)"),
        ("NNLMBKpq", "¬¬□◇[a](p ∧ q)", "¬¬□◇[a](p ∧ q)"),
    ] {
        assert_eq!([printed(polish, 99, false), printed(polish, 99, true)], [fewest, grouped]);
    }
}

#[test]
fn a_long_formula_loses_its_middle() {
    assert_eq!(
        [6, 7, 8].map(|width| printed("LLLMLLLp", width, true)),
        ["□□□…□□p", "□□□…□□p", "□□□◇□□□p"]
    );
    assert_eq!(printed("KpKpKpKpKpLCqNr", 20, true), "p ∧ p ∧ p … □(q → ¬r)");
    let style = Style { spelling: SPELLING, width: 4, shows_grouping: true };
    assert_eq!(["pqrs", "pqrst"].map(|text| style.shortened(text.to_owned())), ["pqrs", "pq…st"]);
    assert_eq!(
        ["pqrs", "pqrst", "□□□□"].map(|text| style.cut(text.to_owned())),
        ["pqrs", "pqrs…", "□□□□"]
    );
    let written = Polish(Vec::new());
    assert_eq!(style.start_of("LLLLLLLLLLLLp", |text| written.shape(text)), "□□□□…");
}

#[test]
fn a_formula_is_laid_out_only_as_far_as_it_is_shown() {
    // Its text doubles at each of 100 levels, and each letter of its atom has four bytes.
    let shape = |depth: u32| match depth {
        0 => Shape::Atom("𝑝𝑝𝑝𝑝"),
        _ => Shape::Infix(Operator::And, depth - 1, depth - 1),
    };
    let style = Style { spelling: SPELLING, width: 4, shows_grouping: true };
    assert_eq!([1, 100].map(|depth| style.start_of(depth, shape)), ["𝑝𝑝𝑝𝑝…", "((((…"]);
}

#[test]
fn a_long_statement_keeps_its_turnstile_and_its_conclusion() {
    let printed = |formulas: &[&'static str]| {
        let written = Polish(formulas.to_vec());
        let style = Style { spelling: SPELLING, width: 16, shows_grouping: true };
        style.statement(&written.statement(0, Logics::default()), &written)
    };
    let long = "KpKpKpKpKpKpq";
    assert_eq!(printed(&[long, "r", "Cpq"]), "p ∧ p… q, r ⊢ p → q");
    assert_eq!(printed(&["LMr", long]), "□◇r ⊢ p ∧ p … p ∧ q");
    assert_eq!(printed(&[long, long]), "p ∧ … ∧ q ⊢ p ∧…∧ q");
    assert_eq!(printed(&["KpKpr", "Cpq"]), "p ∧ p ∧ r ⊢ p → q");
}

#[test]
fn a_way_of_writing_that_does_not_fit_is_ignored() {
    let statement = Polish(vec!["KApqCqp"]).statement(0, Logics::default());
    for lie in ["Epq", "Cpq", "p"] {
        let wording = Wording::of_statement(&statement, &Polish(vec![lie]), SPELLING);
        assert_eq!(wording.statement, "(p ∨ q) ∧ (¬q ∨ p)");
    }
}

pub(super) fn words(wording: &Wording) -> String {
    let Wording { statement, assumes, frames, logic } = wording;
    format!("{statement} | {} | {frames} | {logic}", assumes.join("; "))
}

#[test]
fn a_verdict_names_all_that_it_assumes() {
    let wording = |formulas: &[&'static str], globals, named: &str, others: &str| {
        let named = named.parse().ok().map(|logic| ("a".to_owned(), logic));
        let logics = Logics { named: Vec::from_iter(named), others: others.parse().unwrap() };
        let written = Polish(formulas.to_vec());
        words(&Wording::of_statement(&written.statement(globals, logics), &written, SPELLING))
    };
    assert_eq!(wording(&["p"], 0, "", "K"), "p |  | in K | in K");
    assert_eq!(
        wording(&["Cpq", "NNp", "Cqp", "Epq"], 1, "", "S4"),
        "¬¬p, q → p ⊢ p ↔ q (global: p → q) | reflexive; transitive; global p → q | in S4 (reflexive, transitive), with 1 global premise: p → q | in S4"
    );
    assert_eq!(
        wording(&["LBp"], 0, "T", "K"),
        "□[a]p | reflexive(a) | in K for [] and KT (reflexive) for [a] | in KT(a)"
    );
    assert!(wording(&["LBp"], 0, "T", "D").ends_with("in KT(a), KD"));
    assert!(wording(&["p", "q", "r", "s"], 3, "", "K").contains("3 global premises: p, q, r |"));
    assert!(
        wording(&["p", "q", "r", "s", "t", "u"], 5, "", "K")
            .contains("5 global premises: p, q, r, and 2 more |")
    );
}

#[test]
fn a_theorem_is_worded_with_its_axioms() {
    let literal = |positive, atom| Box::new(Tree::Literal(positive, atom));
    let modal = |is_box, operand| Box::new(Tree::Modal(is_box, operand));
    let both = Tree::Binary(false, modal(true, literal(false, 0)), literal(true, 1));
    let theorem = Tree::Binary(true, both.into(), modal(false, literal(true, 0))).theorem();
    let wording = |axioms: &Axioms| words(&Wording::of_theorem(&theorem, axioms, SPELLING));
    assert_eq!(wording(&Axioms::default()), "(□¬p ∧ q) ∨ ◇p |  | in K | in K");
    assert!(
        wording(&Axioms::standard(&[Condition::Serial]))
            .ends_with("| serial | in KD (serial) | in KD")
    );
}

#[test]
fn an_unusual_axiom_is_worded_in_full() {
    let mut axioms = Axioms::standard(&[Condition::Serial]);
    let is_convergent = axiom(3, &[(0, 1), (0, 2)], 1, &[(1, 3), (2, 3)]).rule.unwrap();
    axioms.assume_rule("c".to_owned(), is_convergent);
    let edge = |from, to| kernel::Atom::Binary(REL, Variable(from), Variable(to));
    let mut add = |formula| axioms.add_formula(formula);
    let [forth, back] = [add(Formula::Atom(edge(1, 0))), add(Formula::NotAtom(edge(0, 1)))];
    let either = add(Formula::OrPos(forth, back));
    let both = add(Formula::AndNeg(either, forth));
    let inner = add(Formula::Exists(both));
    let whole = add(Formula::All(inner));
    axioms.assume_formula("odd".to_owned(), whole);
    assert_eq!(
        axioms.phrase(),
        "assuming serial; ∀x y z. rel x y ∧ rel x z → ∃u. rel y u ∧ rel z u; \
         (∃x. (∀y. ((¬rel x y ∧ rel y x) ∨ ¬rel x y)))"
    );
    assert_eq!(Axioms::default().phrase(), "in K");
}

#[test]
fn a_name_is_set_apart_where_it_must_be() {
    let atoms =
        [("", "_p"), ("□", "_p"), ("□", "p"), ("", "a-b"), ("", "true")].map(|(before, name)| {
            let mut text = before.to_owned();
            SPELLING.write_atom(&mut text, name);
            text
        });
    assert_eq!(atoms, ["_p", "□ _p", "□p", "++a-b", "‹true›"]);
    assert_eq!(SPELLING.spell(Operator::Dia("a")), "<a>");
}

#[test]
fn a_name_cannot_pass_for_a_formula() {
    let credulous = Canonical(|_| true);
    let mut text = credulous.spell(Operator::Box("a]p ∨ [b")).into_owned();
    credulous.write_atom(&mut text, "p› ∨ ‹q");
    assert_eq!(text, r"[a\u{5d}p\u{20}\u{2228}\u{20}\u{5b}b]‹p\u{203a} ∨ ‹q›");
}

#[test]
fn only_an_answer_of_the_trusted_code_is_certified() {
    let written = Polish(vec!["Cpq"]);
    let statement = written.statement(0, Logics::default());
    let model = KripkeModel { valuation: vec![vec![Atom(0)]], edges: Vec::new() };
    let refuted = Refuted::verify(model, &statement, |_| Ok::<(), ()>(())).unwrap();
    let mut ruling = Ruling::refuted(&refuted, &written, SPELLING);
    assert!(ruling.is_certified());
    assert_eq!((ruling.claim(), &*ruling.wording().statement), (Claim::Invalid, "p → q"));
    assert!(!Ruling::uncertified(Claim::Valid, ruling.wording().clone()).is_certified());
    ruling.withdraw();
    assert!(!ruling.is_certified());
}

/// The checker drops a wrong claim before it asks for a ruling, so no document tests this refusal.
#[test]
fn claims_about_a_model_are_certified_only_if_all_hold() {
    // The statement has one global premise, and is false everywhere. Only `v` has `p`, and `w` sees it.
    let statement = Polish(vec!["ApNp", "Mp", "0"]).statement(1, Logics::default());
    let possibly = statement.premises[0];
    let edges = vec![Edge { from: 0, modality: Modality(0), to: 1 }];
    let model = KripkeModel { valuation: vec![Vec::new(), vec![Atom(0)]], edges };
    let (written, mut names) = (Polish(vec!["ApNp", "NLNp", "Mp", "Mp"]), Names::default());
    _ = ["w", "v"].map(|name| names.add(name));
    let ruled = |truths: &[Truth]| {
        let unlimited = |_| Ok::<(), ()>(());
        let mut verified = Refuted::verify(model.clone(), &statement, unlimited).unwrap();
        let claims = Vec::from_iter(truths.iter().map(|truth| (possibly, truth.clone())));
        Ruling::evaluated(&mut verified, &claims, &names, &written, SPELLING, unlimited).unwrap()
    };
    let right = [Truth::In(0, true), Truth::In(1, false), Truth::Exactly(vec![0])];
    let ruling = ruled(&right).unwrap();
    assert!(ruling.is_certified() && ruling.claim() == Claim::Model);
    assert_eq!(ruling.wording().statement, "w ⊨ ¬□¬p; v ⊭ ◇p; ◇p at {w}");

    let wrong_sets = [vec![], vec![1], vec![0, 1]].map(Truth::Exactly);
    for wrong in
        [Truth::In(0, false), Truth::In(1, true), Truth::In(2, false), Truth::Everywhere(true)]
            .into_iter()
            .chain(wrong_sets)
    {
        assert!(ruled(&[right[0].clone(), wrong.clone()]).is_none(), "{wrong:?}");
    }
}
