use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::lexer::TermToken;
use super::*;
use crate::base::{Edit, Limits, Span, Stop};
use crate::modal::testing::seeded;

const SAMPLE: &str = r#"module m. % a (comment
accumulate a, b.
modalProblem "x \" (" [pr t (some x\ n (rel x x))] ((dia (-- p) !! box (++ q)) /* a /* b */ ) */ && ++ r)
(fitcert [] (dectree eind none [
  (dectree (lind (lind eind)) none [(dectree (bind (rind eind) W) _ [])]),
  dectree (rind eind) none nil]) []) :- W = lind(eind), V=W.
end"#;

fn parse(text: &str) -> Tree {
    Tree::parse(text.to_owned(), Limits::default())
}

fn show(term: PrologTerm, tree: &Tree, spans: bool) -> String {
    let parts: Vec<_> = term.children().iter().map(|&child| show(child, tree, spans)).collect();
    let shown = match term.view() {
        TermView::Token(symbol) => tree.name(symbol).to_string(),
        TermView::Parens(_) => parts[0].clone(),
        TermView::Brackets(_) => format!("[{}]", parts[0]),
        TermView::Apply => format!("({})", parts.join(" ")),
        TermView::Infix { operator, .. } => {
            format!("{{{} {} {}}}", parts[0], tree.name(operator), parts[1])
        }
        TermView::Lambda { .. } => format!("λ{}.{}", parts[0], parts[1]),
        TermView::Missing => "?".to_owned(),
    };
    if spans { format!("{shown}@{:?}", term.span().range()) } else { shown }
}

fn dump(tree: &Tree, spans: bool) -> String {
    let clauses = tree.clauses().map(|(_, term)| show(term, tree, spans) + "\n");
    let errors =
        tree.errors().finish().into_iter().map(|e| format!("{:?} {}\n", e.span.range(), e.message));
    clauses.chain(errors).collect()
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&dump(&parse(text), false));
}

#[test]
fn operators_bind_as_in_teyjus() {
    check(
        "a !! ++ b && box c !! --d. X=a::b::nil, [a, b | T]. f x\\ g y\\ a &+& b, c.",
        expect![[r#"
        {a !! {{(++ b) && (box c)} !! (-- d)}}
        {{X = {a :: {b :: nil}}} , [{{a , b} | T}]}
        {(f λx.(g λy.{a &+& b})) , c}
    "#]],
    );
}

#[test]
fn names_hold_signs_and_stop_at_operators() {
    check(
        "trans-ind p' a_1 x<y> a!!b é/*c*/1 _ _X.",
        expect![[r#"
        {(trans-ind p' a_1 x<y> a) !! (b é 1 _ _X)}
    "#]],
    );
}

#[test]
fn a_missing_term_costs_nothing_else() {
    check(
        "f [a, , b,] (&& c) () (x\\).",
        expect![[r#"
        (f [{a , {? , {b , ?}}}] {? && c} ? λx.?)
        4..5 a term is missing after this `,`
        9..10 a term is missing after this `,`
        13..15 a term is missing before this `&&`
        19..21 a term is missing between these parentheses
        24..25 a term is missing after this `\`
    "#]],
    );
}

#[test]
fn a_missing_dot_is_found_before_the_next_clause() {
    check(
        "module m\naccumulate a.\nmodalProblem x y\nend",
        expect![[r#"
        (module m)
        (accumulate a)
        (modalProblem x y)
        end
        7..8 a `.` is missing at the end of this clause
        38..39 a `.` is missing at the end of this clause
    "#]],
    );
}

#[test]
fn pasted_characters_are_named() {
    check(
        "f “a” (□ p ∧ – q) \u{7}.",
        expect![[r#"
        (f a (p q))
        2..5 `“` is a curly quote; write `"`
        6..9 `”` is a curly quote; write `"`
        11..14 `□` is the paper's notation; write `box`
        17..20 `∧` is the paper's notation; write `&&`
        21..24 `–` is a typographic dash; write `--` for a negative literal, and `-` in a name
        28..29 the character `\u{7}` (U+0007) cannot stand outside a comment or a string
    "#]],
    );
}

#[test]
fn unterminated_tokens_do_not_cascade() {
    check(
        "f \"abc.\nmodalProblem (a [b /* /* */ c]).",
        expect![[r#"
        f
        (modalProblem (a [b]))
        2..7 this string has no closing `"` on its line
        27..29 this comment is never closed; comments nest, so each `/*` needs its own `*/`
    "#]],
    );
}

#[test]
fn strings_have_escapes() {
    assert_eq!(
        unquote("\"a\\\"\\\\\\n\\x41\\66\\^A\\e\\ \n \\b\\input\""),
        "a\"\\\nAB\u{1}\u{1b}b\\input"
    );
    for value in ["plain", "\"q\" \\ \u{1b}1\n é"] {
        assert_eq!(unquote(&quote(value)), value);
    }
}

#[test]
fn a_deleted_closer_in_the_evidence_is_put_back_in_its_place() {
    let evidence = SAMPLE.find("(dectree").unwrap();
    let clean = dump(&parse(SAMPLE), false);
    for (at, closer) in SAMPLE.match_indices([')', ']']).filter(|(at, _)| *at > evidence) {
        let damaged = format!("{} {}", &SAMPLE[..at], &SAMPLE[at + 1..]);
        let errors = parse(&damaged).errors().finish();
        assert_eq!(errors.len(), 1, "without the `{closer}` at {at}");
        let repaired = Edit::apply_all(&errors[0].fixes[0].edits, &damaged);
        assert_eq!(dump(&parse(&repaired), false), clean, "without the `{closer}` at {at}");
    }
}

#[test]
fn a_closer_that_comes_too_early_is_blamed() {
    check(
        "f [(dectree (lind eind)) none []), x].",
        expect![[r#"
        (f [{(dectree (lind eind) none [?]) , x}])
        23..24 this `)` closes nothing
    "#]],
    );
}

#[test]
fn depth_costs_no_stack() {
    let depth = 200_000;
    assert!(!parse(&format!("{}a{}.", "(".repeat(depth), ")".repeat(depth))).has_errors());
    assert!(!parse(&format!("{}a.", "a !! ".repeat(depth / 4))).has_errors());
    assert_eq!(parse(&"([".repeat(depth)).errors().finish().len(), 101);
    assert!(parse(&"x\\ ".repeat(depth / 4)).has_errors());
}

#[test]
fn limits_empty_the_tree_until_an_edit_lifts_them() {
    let limits = Limits { max_size: 1, ..Limits::default() };
    assert_eq!(Tree::parse(" ".repeat(2 << 20), limits).stopped(), Some(Stop::Size));
    assert_eq!(Tree::parse("a ".repeat(1 << 18), limits).stopped(), Some(Stop::Size));
    let mut tree = Tree::parse("(".repeat(9000) + "a.", limits);
    assert_eq!(tree.stopped(), Some(Stop::Nesting));
    tree.edit(&Edit::delete(Span::new(0, 9000)));
    assert_eq!(dump(&tree, false), "a\n");
}

#[test]
fn typing_in_a_long_list_leaves_no_copies_of_it_behind() {
    let text = format!("a [b]. c [{}].", vec!["d (e)"; 20_000].join(", "));
    let mut tree = parse(&text);
    let (generation, first_clause) = (tree.generation(), tree.clause_groups().next());
    for (at, _) in text.rmatch_indices("e)").step_by(1_000) {
        tree.edit(&Edit::insert(at as u32, "x"));
    }
    assert_eq!((tree.generation(), tree.clause_groups().next()), (generation, first_clause));
    let words = |tree: &Tree| -> Vec<String> {
        let list = tree.clauses().last().unwrap().1.children()[1].list().elements;
        list.iter().map(|element| show(*element, tree, true)).collect()
    };
    assert_eq!(words(&tree), words(&parse(tree.text())));
}

#[test]
fn edits_do_not_pile_up() {
    let mut tree = parse(SAMPLE);
    let at = SAMPLE.find("W) _").unwrap() as u32;
    tree.edit(&Edit::insert(at, "W00000"));
    let sizes = (0..5000).map(|n| {
        tree.edit(&Edit::replace(Span::new(at, at + 6), format!("W{n:05}")));
        tree.group_count()
    });
    assert!(sizes.max().unwrap() < 10_000);
}

fn leaves(term: PrologTerm, found: &mut Vec<Span>) {
    match term.view() {
        TermView::Token(_) => found.push(term.span()),
        TermView::Infix { at, .. } => found.push(at),
        _ => {}
    }
    term.children().iter().for_each(|&child| leaves(child, found));
}

#[test]
fn every_token_is_in_the_tree() {
    let (tree, mut found) = (parse(SAMPLE), Vec::new());
    tree.clauses().for_each(|(_, term)| leaves(term, &mut found));
    found.sort();
    let implied = |token: &TermToken| {
        "()[].\\".contains(&SAMPLE[token.span.range()]) || token.kind == TermTokenKind::Comment
    };
    let lexed: Vec<_> =
        TermLexer::new(SAMPLE, 0).filter(|token| !implied(token)).map(|token| token.span).collect();
    assert_eq!(found, lexed);
}

const PIECES: &[&str] = &[
    "",
    "(",
    ")",
    "[",
    "]",
    ".",
    ",",
    "\"",
    "%",
    "/*",
    "*/",
    "\n",
    " ",
    "\\",
    "&",
    "+",
    "!",
    "é",
    "□",
    "lind ",
    "(rind eind)",
    "modalProblem",
    "end",
    ":-",
    "|",
    "_",
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn reparsing_equals_parsing_afresh(edits in prop::collection::vec((0..400usize, 0..6usize, prop::sample::select(PIECES)), 1..12)) {
        let mut tree = parse(SAMPLE);
        for (start, length, piece) in edits {
            let boundary = |offset| tree.text().floor_char_boundary(offset);
            tree.edit(&Edit::replace(Span::from(boundary(start)..boundary(start + length.saturating_sub(2))), piece));
            let fresh = parse(tree.text());
            prop_assert_eq!(dump(&tree, true), dump(&fresh, true));
            prop_assert_eq!(tree.has_errors(), tree.errors().has_errors());
        }
    }
}
