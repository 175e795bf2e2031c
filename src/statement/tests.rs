use std::fmt::Write;

use proptest::prelude::*;

use super::*;
use crate::modal::testing::seeded;
use crate::modal::{Logic, Node, NodeId, Theorem};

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

fn queries(text: &str) -> Result<Vec<Query>, Refusal> {
    let source = Source::new("test", text);
    let all = instances(text).map_err(|error| source.refusal(Unreadable::Malformed(error)))?;
    all.iter().map(|instance| Query::read(&source, instance, &Setting::default())).collect()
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

/// `«` and `»` mark the span of the error.
#[track_caller]
fn refuses(marked: &str, words: &str) {
    let mut text = marked.replace(['«', '»'], "");
    let Err(Refusal::Malformed(error)) = queries(&text) else { panic!("{text} was read") };
    let error = error.diagnostic;
    text.insert(error.span.end as usize, '»');
    text.insert(error.span.start as usize, '«');
    assert_eq!(text, marked);
    assert!(error.message.contains(words), "{}", error.message);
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
fn lwb_files_hold_numbered_formulas() {
    let text = "benchmark formulas k_x_p.txt\nbegin\n1: box p1\r\n\n 07 : p1 v\n  p2 % c\nend\n";
    reads(text, "[]p1; (p1 | p2)");
    let labels: Vec<_> = instances(text).unwrap().into_iter().map(|one| one.label).collect();
    assert_eq!(labels, ["1", "7"]);
    reads("1: a\r2: b", "a; b");
    refuses("begin\n1: a\n2: b &«»\nend", "missing after");
    refuses("begin\n1: a\nend\n«2»: b", "nothing may follow");
}

#[test]
fn intohylo_files_ask_for_the_negation() {
    reads("begin\n[r1]p1 & <r1>~ p1\nend\n", "(<>~p1 | []p1)");
    reads("begin p1 | p2; p3; end", "((~p1 & ~p2) | ~p3)");
    refuses("«begin» p1", "no `end`");
    refuses("begin p1 & «A» p2 end", "`A` is a universal");
    refuses("begin <r1>«n1» end", "nominal");
}

#[test]
fn modleantap_facts_ask_for_the_negation_in_their_logic() {
    let text = "% tests\nfml(N,L,F,k) :- fml(N,L,F).\nfml(one,2,-(box a =>\n a),kt).\n\
                fml(two, 1, (a , -b ; c)).\n";
    reads(text, "(<>~a | a); ((~a | b) & ~c)");
    let facts: Vec<_> = instances(text).unwrap().into_iter().map(|f| (f.label, f.logic)).collect();
    assert_eq!(facts, [("one".into(), "KT".parse().ok()), ("two".into(), Some(Logic::K))]);
    refuses("«fml»(a, p).", "takes a name");
    refuses("fml«(»a, 1, (p).", "never closed");
    refuses("fml(a,1,p,«gl»).", "no logic is called");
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
