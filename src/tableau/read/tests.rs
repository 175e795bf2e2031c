use expect_test::{Expect, expect};

use super::starts_as_document;
use crate::base::{Limits, Lines, Stop};
use crate::statement::Notation;
use crate::tableau::problem::{Document, Row};
use crate::tableau::syntax::format;
use crate::tableau::write;

fn read(text: &str) -> Document {
    Document::read(text.to_owned(), &Limits::default())
}

#[track_caller]
fn check_errors(text: &str, expected: Expect) {
    let (document, lines) = (read(text), Lines::new(text));
    let describe = |one: &crate::base::Diagnostic| {
        format!(
            "{} «{}» {}\n",
            lines.position(one.span.start).0,
            &text[one.span.range()],
            one.message
        )
    };
    expected.assert_eq(&document.diagnostics.iter().map(describe).collect::<String>());
}

#[test]
fn a_document_is_known_by_its_first_word() {
    for text in ["theorem a: p", "\u{feff}% why\r\n\r\n  Countermodel \"x\": p"] {
        assert!(starts_as_document(text), "{text}");
    }
    for text in ["", "theorems", "module theorem.", "% theorem"] {
        assert!(!starts_as_document(text), "{text}");
    }
}

#[test]
fn a_statement_goes_on_only_while_it_is_incomplete() {
    let statement = |text: &str| read(text).problems[0].question.read_as(Notation::Unicode, 99);
    assert_eq!(
        statement("theorem t:\n p, % why\n\n q or\n (r\n & s) |-\n x\n x"),
        "p, q ∨ (r ∧ s) ⊢ x"
    );
    assert_eq!(
        statement("theorem t: []\n<>\nglobal -> p\n global q &\n r\n x"),
        "□◇global → p (global: q ∧ r)"
    );
    check_errors(
        "theorem t: p\n -> q\n x",
        expect![[r#"
            2 «-> q» a formula cannot go on in this way; only a statement can, and its operator must end the line above
        "#]],
    );
    check_errors(
        "theorem t: (p &\n 1: p\n x\ntheorem u: p ->\ntheorem w: p\n _",
        expect![[r#"
        1 «» a formula is missing after `&`
        4 «» a formula is missing after `->`
    "#]],
    );
}

#[test]
fn a_name_is_a_word_or_a_string() {
    for name in ["t", "in", "a: b % c", "say \"\\\"", "4", ""] {
        let document = read(&format!("theorem {} in S4: p\n _", write::name(name)));
        assert_eq!(
            (&*document.problems[0].header.name, document.diagnostics.has_errors()),
            (name, false)
        );
    }
    check_errors(
        "theorem in K: p\ntheorem \"a: p\ntheorem a b: p\ntheorem a in GL: p\ntheorem a in K p",
        expect![[r#"
            1 «» a name is missing here: a word, or a string in double quotes
            2 «"a: p» this name's `"` is never closed
            3 «b:» expected `in` or `:` after the name, found `b:`
            4 «GL» GL is a logic of provability, and is not supported; the logics are those built from K and the axioms D, T, B, 4 and 5, S4.2, S4.3 and tense; `frame` adds other conditions
            5 «» expected `:` and the statement here
        "#]],
    );
}

#[test]
fn t_and_f_are_signs_only_before_a_formula() {
    for (line, sign) in [
        ("T p", Some(true)),
        ("F□p", Some(false)),
        ("F(p)", Some(false)),
        ("T -p", Some(true)),
        ("T v", Some(true)),
        ("T v v q", Some(true)),
        ("F F", Some(false)),
        ("T", None),
        ("T v q", None),
        ("F -> p", None),
        ("Fp", None),
    ] {
        let document = read(&format!("theorem t: p\n 1: {line}"));
        assert_eq!(
            document.problems[0].tableau().unwrap().rows[0].line().unwrap().sign,
            sign,
            "{line}"
        );
    }
}

#[test]
fn each_bad_line_is_reported_and_the_others_are_read() {
    let text = "p\ntheorem t: p\n 1 p\n 1..2: p\n 2. x\n 1: p from\n 1: p from 1, 2, 3\n global p\n - 1: p\n   x\n   1: q\n   1: r\n - 1: ¬p\n 1: s\n";
    check_errors(
        text,
        expect![[r#"
            1 «p» expected `theorem`, `countermodel`, `model` or `exercise`, as in `theorem one in K: □p ⊢ p`, found `p`
            3 «1» a `:` is missing after this prefix
            4 «1..2» expected a prefix, which is numbers with dots between them, found `1..2`
            5 «2» only a line with a formula has a number
            6 «» expected the number of a line here
            7 «, 3» no rule uses more than two lines
            8 «global p» a `global` line must come straight after the statement
            11 «1: q» this branch has ended, so nothing more can stand on it
            14 «1: s» a split ends its branch, so this line is on none; indent it past the `-` of its item
        "#]],
    );
    let document = read(text);
    assert_eq!(
        document.problems[0].tableau().unwrap().rows.iter().filter_map(Row::line).count(),
        2
    );
    assert_eq!(format::formatted(&document), None);
}

#[test]
fn formatting_aligns_citations_and_changes_only_blanks() {
    let text = "  theorem t: p∨q,¬p ⊢ q  % head\r\n1.   1 :p∨q\r\n% own line\r\n-2. 1: p from  1 % why\r\n\t×  \r\n-    10. 1: ¬¬q from 1\r\n  - 1: q\r\n    _\r\n  - 1:¬q\r\n    x\r\n";
    let formatted = format::formatted(&read(text)).unwrap();
    expect![[r#"
        theorem t: p∨q,¬p ⊢ q  % head
          1. 1: p∨q
        % own line
          - 2. 1: p     from 1 % why
            ×
          - 10. 1: ¬¬q  from 1
            - 1: q
              _
            - 1: ¬q
              x
    "#]]
    .assert_eq(&formatted.replace("\r\n", "\n"));
    assert_eq!(formatted.replace([' ', '\t'], ""), text.replace([' ', '\t'], ""));
    assert_eq!(format::formatted(&read(&formatted)), Some(formatted));
}

#[test]
fn a_document_past_a_limit_is_refused() {
    let limits = Limits { max_steps: 10_000, max_size: 1, ..Limits::default() };
    assert_eq!(Document::read("theorem t: p\n".repeat(1_000), &limits).stopped, Some(Stop::Memory));
    assert_eq!(
        Document::read(format!("theorem t: p\n{}", "1: p\n".repeat(9_000)), &limits).stopped,
        Some(Stop::Memory)
    );
    assert_eq!(Document::read(" ".repeat(2 << 20), &limits).stopped, Some(Stop::Size));
}

#[test]
fn brackets_after_a_whole_formula_are_a_citation() {
    for (row, line, cites) in [
        ("1: ~p (1)", "1: ~p", true),
        ("1: T []p[2, 3]", "1: T []p", true),
        ("1: p (Ass.) ✓", "1: p", false),
        ("1: F(p)", "1: F(p)", false),
        ("1: T v v (q)", "1: T v v (q)", false),
        ("1: K_a (p)", "1: K_a (p)", false),
        ("1: □_a (p)", "1: □_a (p)", false),
        ("1: □²(p)", "1: □²(p)", false),
        ("1: \\Box_{a}^2 (p)", "1: \\Box_{a}^2 (p)", false),
        ("□² p (w) (1)", "□² p (w)", true),
        ("1: F K_a (p) (2)", "1: F K_a (p)", true),
        ("□(p) (w)", "□(p) (w)", false),
        ("F (p) (w)", "F (p) (w)", false),
        ("p (w) (4, Tr.)", "p (w)", true),
        ("p (0) (4)", "p (0)", true),
        ("□(p), 0 (4)", "□(p), 0", true),
    ] {
        let text = format!("theorem t: p\n {row}");
        let document = read(&text);
        let read = document.problems[0].tableau().unwrap().rows[0].line().expect(row).clone();
        assert_eq!((&text[read.span.range()], read.citation.is_some()), (line, cites));
    }
}

#[test]
fn a_number_in_brackets_is_not_taken_for_a_prefix() {
    check_errors(
        "theorem t: p\n (1) 1: ¬p\n 2) 1: ¬p\n 3. 1: (p)",
        expect![[r#"
            2 «(1)» the number of a line is written `1.`
            3 «2)» the number of a line is written `2.`
        "#]],
    );
}
