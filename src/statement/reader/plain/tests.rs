use proptest::prelude::*;

use crate::modal::testing::seeded;
use crate::statement::testing::{doubts, means, queries};
use crate::statement::{Notation, Printer, Query, Setting, read_logics};

#[track_caller]
fn is_plain(text: &str) {
    let warnings = &queries(text).unwrap()[0].warnings;
    assert!(warnings.is_empty(), "{text}: {}", warnings[0].diagnostic.message);
}

#[test]
fn ordinary_text_is_plain() {
    for text in [
        "box (rain -> wet)",
        "K_a Rain",
        "p -> q -> r <-> s",
        "A, B, D |- A & C",
        "B ⊢ □B",
        "s1, s4 |- []s1",
        "p|~q",
        "Box p & box q & (p|-p)",
        "Mary & ivy & Bob & OK & No & Map & Car & Has & P1 & A_2 & p' & x₁ & é & notice & diary",
        "# a title\n/* and more */ p % and a remark\n# and the end",
        r"$p$, $p \to q$ \vdash $q$",
        r"\[ \Box{(p \to q)} \to \Diamond{\mathit{rain}} \]",
        r"$$\{p \to q\} \land (\(p \lor q\))$$",
        "dia (-- p)",
    ] {
        is_plain(text);
    }
}

#[test]
fn each_connective_has_one_spelling() {
    doubts("p → q «⇒» p", "p → (q → p)", "one spelling");
    doubts("□p -> «◻»p", "□p → □p", "one spelling");
    doubts("~p & «-»q", "¬p ∧ ¬q", "one spelling");
    doubts("p and q «·» r", "p ∧ q ∧ r", "one spelling");
    doubts("p & (q «,» r)", "p ∧ q ∧ r", "one spelling");
    doubts("p «;» q v r", "p ∨ q ∨ r", "one spelling");
    doubts("K_a p ≡ «[a]»p", "[a]p ↔ [a]p", "one spelling");
    doubts(r"p \to q «\Rightarrow» p", "p → (q → p)", "one spelling");
    doubts("«--»p", "¬p", "one negation");
}

#[test]
fn a_negation_looks_like_one() {
    for bar in ["|−", "|~", "|∼", "||-", "|¬"] {
        doubts(&format!("p «{bar}» q"), "p ∨ ¬q", "or not");
    }
    doubts("p«|-»q", "p ∨ ¬q", "or not");
    doubts("p«|−»q", "p ∨ ¬q", "or not");
    doubts(r"\Box«~»p", "□¬p", "LaTeX's space");
}

#[test]
fn delimiters_group_as_they_look() {
    doubts(r"«\(p \to q\)» \to p", "p → (q → p)", "whether they group");
    doubts(r"\lnot «\[p \land q\]»", "¬p ∧ q", "whether they group");
    doubts(r"«$p \to q$» and $q \to r$", "p → (q ∧ q → r)", "whether they group");
    doubts(r"\Box«{p \to q}»", "□(p → q)", "whether they group");
    doubts(r"«$(p$» \to q)", "p → q", "whether they group");
    doubts(r"«$»p \to q", "p → q", "no partner");
    doubts(r"p \to q«\)»", "p → q", "no partner");
    doubts("a«,» b => c", "a ∧ (b → c)", "for an argument");
    doubts("a«;» b => c", "a ∨ (b → c)", "for an argument");
    doubts("p → q «⥽» r", "p → □(q → r)", "add brackets");
}

#[test]
fn no_comment_stands_inside() {
    doubts("p «#» q", "p", "write `%`");
    doubts("p «/*» & q */ -> r", "p → r", "before or after");
    doubts("p «%» & q\n -> r", "p → r", "before or after");
    doubts("p ->\n«#» q &\n r", "p → r", "before or after");
}

#[test]
fn names_are_ordinary() {
    let runs = "Lp MLq KA Op GPr Os Kₐp K₁K₂p K_ap Kap K1p B_aq Lφ AGp CLpp boxp notQ diaboxp2";
    let others = "pvq T top bot 0 p² pⁿ p̄ ₁p";
    for atom in runs.split(' ').chain(others.split(' ')) {
        doubts(&format!("q & «{atom}»"), &format!("q ∧ {atom}"), "one atom");
    }
    doubts("«𝐊p»", "Kp", "one atom");
    doubts("«KRain» -> Rain", "KRain → Rain", "one atom");
    doubts("□«ⁿp»", "□ⁿp", "superscript");
    doubts("«[a²]»p", "[a²]p", "one modality");
    doubts("□«_p»", "□ _p", "modality");
}

#[test]
fn a_logic_is_no_premise() {
    doubts("«S4» ⊢ □r → □□r", "S4 ⊢ □r → □□r", "`⊢_S4`");
    doubts("p, «KD45» ⊢ p", "p, KD45 ⊢ p", "among the premises");
    doubts("«B» ⊢ A → □◇A", "B ⊢ A → □◇A", "among the premises");
    doubts("«GL» ⊢ □p", "GL ⊢ □p", "among the premises");
    doubts("⊨«_M» □p", "KT: □p", "a model");
    means("⊨_KT □p", "KT: □p");
}

#[test]
fn a_logic_has_an_ordinary_name_and_a_modality() {
    let warnings = |logics: &str, text: &str| {
        let setting = Setting { logics: Some(read_logics(logics).unwrap()), ..Setting::default() };
        let all = Query::typed(text, &setting).unwrap().warnings;
        all.into_iter().map(|remark| remark.diagnostic.message).collect::<String>()
    };
    assert!(warnings("S5(A)", "[a]p").contains("has no `[A]`"));
    assert!(warnings("S5(a, b)", "[a]p").contains("has no `[b]`"));
    assert!(warnings("S5(a\u{34f}b)", "[ab]p").contains(r"has no `[a\u{34f}b]`"));
    assert!(warnings("S4", "⊨_T p").contains("replaces"));
    for tense in ["Kt", "K_t", "Kₜ", "Kt4"] {
        assert!(warnings(tense, "[]p").contains("tense"), "{tense}");
    }
    assert_eq!(warnings("Kt", "[F]p"), "");
    for (logics, text) in [("kt", "[]p"), ("KT", "⊨_T p"), ("S5(a), D", "[a]p"), ("T()", "p ⥽ q")]
    {
        assert_eq!(warnings(logics, text), "");
    }
}

/// A formula with ordinary names, in any mixture of spellings.
fn formula() -> impl Strategy<Value = String> {
    let atoms = ["p", "q_1", "r_12'", "φ", "Rain", "A", "B", "v", "é", "x₁", "⊤", "false", "++a-b"];
    let prefixes = ["~", "¬", "box ", "◇", "□²", "[a]", "K_a ", "⟨K_b⟩", "B_c ", "<2>"];
    let infixes = ["&", "∧", ",", "|", "or", "->", "⇒", "⥽", "<->"];
    let leaf = prop::sample::select(atoms.to_vec()).prop_map(String::from);
    leaf.prop_recursive(5, 24, 2, move |inner| {
        let prefix = prop::sample::select(prefixes.to_vec());
        let infix = prop::sample::select(infixes.to_vec());
        prop_oneof![
            (prefix, inner.clone()).prop_map(|(op, a)| format!("{op}({a})")),
            (inner.clone(), infix, inner).prop_map(|(a, op, b)| format!("(({a}) {op} ({b}))")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whatever_the_printer_prints_is_plain(
        premises in prop::collection::vec(formula(), 0..3),
        conclusion in formula(),
    ) {
        // A first premise `B` that occurs nowhere else is not plain, however it is printed.
        let text = format!("{} |- {conclusion} & B", premises.join(", "));
        let question = Query::typed(&text, &Setting::default()).unwrap().question;
        for notation in [Notation::Unicode, Notation::Ascii, Notation::Words, Notation::Latex] {
            let printer = Printer::new(&question.statement.forms, notation);
            for printer in [printer, printer.showing_grouping()] {
                is_plain(&printer.argument(&question.terms, &question.premises, question.conclusion));
                is_plain(&printer.form(!question.statement.conclusion));
            }
        }
    }
}
