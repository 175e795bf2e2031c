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

fn formulas(text: &str) -> Result<Vec<Formula>, Refusal> {
    let formula = |query: Query| Formula::of(&query.question.statement, &Default::default());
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
    refuses("p «–»> q", "typographic dash");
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
    means("not p and q or [p -> {q ^ r · _|_}]", "(¬p ∧ q) ∨ (p → q ∧ r ∧ ⊥)");
    means(
        r"[a]p & <a>p & □_a p & \Box_{a} p & K_a p & K_a",
        "[a]p ∧ <a>p ∧ [a]p ∧ [a]p ∧ [a]p ∧ K_a",
    );
    let query = &queries("e\u{301} -> \u{e9}").unwrap()[0];
    assert_eq!(query.question.statement.forms.atoms.count(), 1);
}

#[test]
fn a_doubtful_text_keeps_its_reading_and_gets_a_warning() {
    doubts("p«|-»q", "p ∨ ¬q", "or not");
    for atom in ["Lp", "boxp", "pvq", "T", "top", "bot", "0"] {
        doubts(&format!("q & «{atom}»"), &format!("q ∧ {atom}"), "one atom");
    }
    doubts("□«₁p»", "□₁p", "modality");
    doubts("a«,» b => c", "a ∧ (b → c)", "for an argument");
    doubts("a«;» b => c", "a ∨ (b → c)", "for an argument");
    doubts("p «#» q", "p", "comment");
    doubts(r"\Box«~»p", "□¬p", "LaTeX's space");
    doubts(r"$p \to q$ «and» $q \to r$", "p → (q ∧ q → r)", "does not group");
    means("# a comment\nMary & ivy % and #1", "Mary ∧ ivy");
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
    for (written, printed) in [("kt4e", "S5"), ("S5(a, b), D", "S5(a), S5(b), KD"), ("T()", "KT()")]
    {
        assert_eq!(print_logics(&read_logics(written).unwrap()), printed);
    }
    for wrong in ["", "S5(a", "S5(a), K(a)", "S4, S5", "S5(a) K", "S5(a b)"] {
        assert!(read_logics(wrong).is_err(), "{wrong}");
    }
    let many: Vec<_> = (0..1001).map(|n| format!("T(a{n})")).collect();
    assert!(read_logics(&many.join(",")).unwrap_err().contains("at most 1000"));
    let setting = Setting { logics: read_logics("S5(A)").ok(), ..Setting::default() };
    let warnings = Query::typed("[a]p", &setting).unwrap().warnings;
    assert!(warnings[0].diagnostic.message.contains("has no `[A]`"));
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
