mod names;
mod spellings;

use std::fmt::Write;

use proptest::prelude::*;

use super::testing::{doubts, means, queries, refuses};
use super::*;
use crate::modal::testing::seeded;
use crate::modal::{Names, Node, NodeId, Theorem};

fn shown(theorem: &Theorem, id: NodeId) -> String {
    let of = |id| shown(theorem, id);
    match theorem.node(id) {
        Node::Positive(atom) => theorem.name(atom).to_owned(),
        Node::Negative(atom) => format!("~{}", theorem.name(atom)),
        Node::Or(a, b) => format!("({} | {})", of(a), of(b)),
        Node::And(a, b) => format!("({} & {})", of(a), of(b)),
        Node::Box(a) => format!("[]{}", of(a)),
        Node::Dia(a) => format!("<>{}", of(a)),
    }
}

fn formulas(text: &str) -> Result<Vec<NormalTheorem>, Refusal> {
    let formula = |query: Query| NormalTheorem::of(&query.question.statement, &Default::default());
    queries(text)?.into_iter().map(|query| formula(query).map_err(Refusal::TooLarge)).collect()
}

/// The theorems of a file, with the names that a certificate gives their atoms.
#[track_caller]
fn reads(text: &str, expected: &str) {
    let show = |formula| {
        let theorem = rename(formula, Audience::Modalcert);
        shown(&theorem, theorem.root())
    };
    let all = formulas(text).unwrap();
    assert_eq!(all.iter().map(show).collect::<Vec<_>>().join("; "), expected, "{text}");
}

#[test]
fn every_spelling_means_the_same() {
    for text in [
        "box(p -> q) -> ~dia p v (p & q)",
        "[](p => q) => -<>p | p & q",
        "□(p→q)→¬◇p∨p∧q",
        "\u{feff}[r1](p\u{a0}->\tq) % why\r\n -> /* so */ !<r1>p || p && q.",
        "Box (p ⊃ q) ⇒ (−◊p ; p , q)",
        "dia (++ p && -- q) !! box (--p) !! ++p && ++q",
    ] {
        reads(text, "(<>(p & ~q) | ([]~p | (p & q)))");
    }
}

#[test]
fn precedence_and_association() {
    reads("~box a & b v c -> d", "((([]a | ~b) & ~c) | d)");
    reads("a -> b -> c", "(~a | (~b | c))");
    reads("a -> b <=> c", "(((a & ~b) | c) & (~c | (~a | b)))");
    reads("~(a ↔ b)", "((a & ~b) | (b & ~a))");
    reads("a->b", "(~a | b)");
    reads("- -a", "a");
    reads("v v v1", "(v | v1)");
    reads("-- a-b && dia (-- c)", "(~a-b & <>~c)");
}

#[test]
fn constants_take_an_atom_of_their_own() {
    reads("true", "(tt | ~tt)");
    reads("~True", "(~tt & tt)");
    reads("tt v ⊥", "(tt | (~tt_1 & tt_1))");
}

#[test]
fn atoms_get_distinct_names_that_a_certificate_allows() {
    reads("P & p & Q & 1 & _x & module & φ", "(p_1 & (p & (q & (a1 & (a_x & (module_2 & φ))))))");
    let theorem = rename(&formulas("p & q & φ").unwrap()[0], Audience::Teyjus);
    assert_eq!(shown(&theorem, theorem.root()), "(p_1 & (q & a))");
}

#[test]
fn errors_name_the_place_and_the_cause() {
    refuses("«»", "no formula");
    refuses("p &«» \n", "missing after `&`");
    refuses("p & «|» q", "after `&`, found `|`");
    refuses("«(»p & (q)", "never closed");
    refuses("p«)»", "closes nothing");
    refuses("p «q»", "between `p` and `q`");
    refuses("boxp -> box2 «p»", "`box2` is read as an atom");
    refuses("«–»p -> q", "typographic dash");
    refuses("p «\u{1b}»[2J", "`\\u{1b}`");
    refuses("p «/*» q", "never closed");
    refuses("«--»p -> p", "`~~` for two");
    refuses("module «m».", "modalcert check");
}

#[test]
fn arguments_have_premises_and_one_conclusion() {
    for turnstile in ["|-", "|=", "⊢", "⊨", "∴", "\\vdash", "\\models"] {
        means(&format!("p, p -> q {turnstile} q"), "p, p → q ⊢ q");
        means(&format!("{turnstile} p"), "p");
    }
    means("(p|-p) & p | -p", "((p ∨ ¬p) ∧ p) ∨ ¬p");
    refuses("p |- q«,» r", "one conclusion");
    refuses("p«;» q |- r", "separated by `,`");
    refuses("(p «⊢» q)", "inside brackets");
    refuses("p |- q «|-» r", "only one");
}

#[test]
fn latex_words_and_other_brackets_are_read() {
    means(r"$\Box\left(p_{1} \to \varphi\right) \land \lnot\,\Diamond \bot$", "□(p_1 → φ) ∧ ¬◇⊥");
    means("not p and q or [p -> {q and r and _|_}]", "(¬p ∧ q) ∨ (p → q ∧ r ∧ ⊥)");
    for necessity in ["[a]", "□_a ", r"\Box_{a} ", "K_a ", "[K_a]"] {
        means(&format!("{necessity}p & <a>K_a"), "[a]p ∧ <a>K_a");
    }
    let query = &queries("e\u{301} -> \u{e9}").unwrap()[0];
    assert_eq!(query.question.statement.forms.atoms.count(), 1);
}

#[test]
fn what_books_print_is_read() {
    for turnstile in
        ["⊨_T", "|=_T", "|-_T", "⊢_{KT}", r"\models_{\mathsf{T}}", r"\vdash_\mathbf{T}", "⊨_Kρ"]
    {
        means(&format!("{turnstile} □p → p"), "KT: □p → p");
        means(&format!("□p {turnstile} p"), "KT: □p ⊢ p");
    }
    means(r"\models_{K_{\rho \tau}} p", "S4: p");
    means("⊢ₛ₄ p", "S4: p");
    means("⊢_T", "_T");
    refuses("⊨«_{GL}» p", "provability");
    means("p ⥽ q ∧ r", "□(p → q ∧ r)");
    means(r"(\lnot p \lor q \strictif (r \strictif s)) \iff p", "□(¬p ∨ q → □(r → s)) ↔ p");
    means("p ⥽ q, p ⊢ q", "□(p → q), p ⊢ q");
    for twice in ["□²p", "□^2p", r"\Box^2 p", r"\Box^{2}p", "[]^2 p", "box² p", "□¹□p"] {
        means(twice, "□□p");
    }
    for twice in ["[a]²p", "K_a^2 p", "K_a² p", "□_a² p", r"\Box_{a}^2 p", r"\Box^2_a p"] {
        means(twice, "[a][a]p");
    }
    means("◇³p ∧ □⁰q", "◇◇◇p ∧ q");
    refuses("«□^1001» p", "at most 1000");
    for dual in ["⟨K_a⟩", "<K_{a}>", r"\langle K_a \rangle "] {
        means(&format!("{dual}p ↔ ¬K_a ¬p"), "<a>p ↔ ¬[a]¬p");
    }
}

#[test]
fn belief_is_never_taken_for_knowledge() {
    means("B_a p → ⟨B_a⟩p ∧ K_b p", "[a]p → <a>p ∧ [b]p");
    means("⟨B_a⟩p → B_a p", "<B_a>p → [B_a]p");
    means("K_a p → [B_a]p", "[a]p → [B_a]p");
    refuses("K_a p → «B_a» p", "belief from knowledge");
    refuses("B_a p → «⟨K_a⟩»p", "belief from knowledge");
}

#[test]
fn text_that_looks_like_something_else_is_reported() {
    doubts("p₁ -> «p1»", "p₁ → p1", "look alike");
    doubts("p -> «\u{440}»", "p → \u{440}", "look alike");
    doubts("[a]p -> «[\u{430}]»p", "[a]p → [\u{430}]p", "different modalities");
    doubts("p % «\u{202e}» q", "p", "direction");
    refuses("p «\u{202e}» -> q", "direction");
    refuses("«p\u{3164}q»", "invisible");
    refuses("«box\u{200b}p»", "invisible");
    refuses("p«\u{2060}»q", "invisible");
    means("\u{feff}p \u{200b}-> p", "p → p");
}

#[test]
fn what_stays_refused_names_its_cause() {
    refuses("«∀»x p", "quantifiers");
    refuses("forall «x» p", "quantifiers");
    refuses("[a«*»]p", "dynamic logic");
    refuses("L«(»p -> q)", "modal operators are");
    refuses("p -> q\n«q» -> p", "two formulas");
    assert!(read_logics("GL").unwrap_err().contains("provability"));
}

#[test]
fn logics_are_named_for_all_modalities_or_for_each() {
    for (written, printed) in [
        ("kt4e", "S5"),
        ("S5(a, b), D", "S5(a), S5(b), KD"),
        ("T()", "KT()"),
        ("Kρστη", "S5"),
        ("Kση", "KDB"),
        ("Kυ(K_a)", "S5(a)"),
    ] {
        assert_eq!(read_logics(written).unwrap().logics.to_string(), printed);
    }
    for wrong in ["", "S5(a", "S5(a), K(a)", "S4, S5", "S5(a) K", "S5(a b)"] {
        assert!(read_logics(wrong).is_err(), "{wrong}");
    }
    let many: Vec<_> = (0..1001).map(|n| format!("T(a{n})")).collect();
    assert!(read_logics(&many.join(",")).unwrap_err().contains("at most 1000"));
}

#[test]
fn deep_formulas_are_read_and_exploding_ones_refused() {
    let deep = format!("{}p{}", "(box ~".repeat(200_000), ")".repeat(200_000));
    assert_eq!(formulas(&deep).unwrap()[0].theorem.nodes().len(), 200_001);
    let chain = (0..300).fold("p".to_owned(), |mut text, n| {
        write!(text, " <-> p{n}").unwrap();
        text
    });
    assert!(matches!(formulas(&chain), Err(Refusal::TooLarge(_))));
}

/// A formula with every bracket written, whose names resemble the operators of some notation.
fn bracketed() -> impl Strategy<Value = String> {
    let names =
        ["p", "q_1", "r_12'", "φ", "v", "or", "not", "K_a", "_x", "T", "é", "true", "false"];
    let prefixes = ["~", "[]", "<>", "[a]", "<b_1>", "[2]", "<α>"];
    prop::sample::select(names.to_vec()).prop_map(String::from).prop_recursive(
        5,
        24,
        2,
        move |inner| {
            prop_oneof![
                (prop::sample::select(prefixes.to_vec()), inner.clone())
                    .prop_map(|(op, a)| format!("{op}({a})")),
                (inner.clone(), r"&|\||->|<->", inner)
                    .prop_map(|(a, op, b)| format!("({a}) {op} ({b})")),
            ]
        },
    )
}

/// The terms in the order in which they were read, and the names that they use.
fn structure(text: &str) -> impl PartialEq + std::fmt::Debug + use<> {
    let question = Query::typed(text, &Setting::default()).expect(text).question;
    let names =
        |names: &Names| (0..names.count()).map(|n| names.name(n).to_owned()).collect::<Vec<_>>();
    let terms: Vec<Term> = question.terms.ids().map(|id| question.terms.get(id)).collect();
    let forms = &question.statement.forms;
    (terms, question.premises, names(&forms.atoms), names(&forms.modalities))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_statement_reads_back_from_every_notation(
        premises in prop::collection::vec(bracketed(), 0..3),
        conclusion in bracketed(),
    ) {
        let text = format!("{} |- {conclusion}", premises.join(", "));
        let question = Query::typed(&text, &Setting::default()).unwrap().question;
        for notation in [Notation::Unicode, Notation::Ascii, Notation::Latex] {
            let plain = Printer::new(&question.statement.forms, notation);
            for printer in [plain, plain.showing_grouping()] {
                let printed = printer.argument(&question.terms, &question.premises, question.conclusion);
                prop_assert_eq!(structure(&printed), structure(&text), "{}", printed);
            }
            let normal = plain.form(question.statement.conclusion);
            let read = Query::typed(&normal, &Setting::default()).unwrap().question.statement;
            let imported = question.statement.forms.clone().import(&read.forms, read.conclusion);
            prop_assert_eq!(imported, question.statement.conclusion, "{}", normal);
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn an_error_lies_within_any_text(
        text in r"(p|Q|v|box|fml\(|begin|end|1:|é|--|\+\+|<->|\[r\]|/\*|\*/|[ \n()~&,;.%<\[□]){0,14}",
    ) {
        if let Err(Refusal::Malformed(error)) = formulas(&text) {
            prop_assert!(text.get(error.diagnostic.span.range()).is_some());
        }
    }
}

#[test]
fn the_canonical_form_is_news_only_beyond_spelling() {
    let differs = |text: &str| {
        let question = Query::typed(text, &Setting::default()).unwrap().question;
        differs_beyond_spelling(text, &question.read_as(Notation::Unicode, 30))
    };
    let long = ["p"; 40].join(" & ");
    for same in [
        "box (p -> q), not q |- ((p v r)).",
        r"|- $\Box_a \varphi \to \{p \land q\}$",
        "K_a p and □_b v",
        "dia (-- p) !! ++ p",
        &long,
    ] {
        assert!(!differs(same), "{same}");
    }
    for other in ["p -> q -> r", "(p) & q v r", "□²p", "p ⥽ q", "(p , q)", r"\(p \to q\) \to p"]
    {
        assert!(differs(other), "{other}");
    }
}
