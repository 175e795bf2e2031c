//! The clauses themselves: what holds, what is refused, and what gets a warning.

use std::time::Duration;

use modalcert::{Options, Report, Verdict};

use super::{assert_certified, check, error};

/// A certificate that is certified just if `goal` holds, given the `clauses`.
fn asking(clauses: &str, goal: &str) -> String {
    format!(
        "store_kc C _ i C.\norNeg_kc C _ C.\ninitial_ke _ i.\ndecide_ke go i done :- {goal}.\n{clauses}\n\
         modalProblem \"goal\" (++ a !! -- a) go."
    )
}

const CLAUSES: &str = r"
one 1. one 2.
first X :- one X, !.
either X :- (X = 1, ! ; X = 2).
either 3.
applied F X (F X).
wrapped (w\ G) (w\ pair w G).
twin a & twin b :- true.
member only mine.
";

#[test]
fn goals_hold_as_in_lambda_prolog() {
    let holding = [
        "one X, X = 2",
        "first X, X = 1",
        "fail ; true",
        "not (one 3), not (not (X = 1)), X = 2",
        "not (one X, !, X = 2)",
        "(one X ; X = 3), X > 2",
        "X is 2 + 3 * 4 - 5 - 1, X = 8",
        "X is 17 div 5 + 17 mod 5 + ~ 1 + -1, X = 3",
        "E = 1 + 2, X is E * 2, X = 6",
        "1 < 2, 2 > 1, 2 =< 2, 2 >= 2",
        "X = 1 & Y = 2, X < Y",
        r#""a" = "a", not ("a" = a)"#,
        "[1, 2 | T] = 1 :: 2 :: 3 :: nil, T = [3]",
        "append X [3] [1, 2, 3], reverse X [2, 1], length X 2",
        "memb_and_rest 2 [1, 2, 3] [1, 3]",
        "member only mine",
        r#"spy "trace" (one 2), spy (one 1)"#,
        r"applied (x\ f x x) a Y, Y = f a a",
        "applied (f a) b Y, Y = f a b",
        r"(x\ y\ f y x) a b = f b a",
        r"(x\ f x) = (y\ f y), (x\ f x) = f",
        r"wrapped (w\ c) F, F d = pair d c",
        "twin a, twin b",
        r"isPos (d+ t-), isNeg (n a), isAtm (p a), isCompForm (all x\ t+), isNegAtm (n a), isPosAtm (p a)",
    ];
    for goal in holding {
        assert_certified(&asking(CLAUSES, goal));
    }
    let failing = [
        "first X, X = 2",
        "either X, X > 1",
        "not (one _)",
        "X = f X",
        "X = f Y, Y = g X",
        "Z = f X, X = Y, Y = Z",
        r"(x\ X) = (x\ x)",
        r"(x\ y\ x) = (x\ y\ y)",
        "1 + 1 = 2",
        "member 1 [1]",
        "undefined 1",
        "isPos (n a) ; isCompForm (p a)",
    ];
    for goal in failing {
        assert_eq!(error(&check(&asking(CLAUSES, goal))).0, "no-answer", "{goal}");
    }
}

#[test]
fn what_the_language_lacks_is_refused_by_name_when_it_is_reached() {
    for (goal, name) in [
        (r"pi x\ one x", "`pi`"),
        (r"sigma x\ one x", "`sigma`"),
        ("one 3 => one 3", "`=>`"),
        (r#"print "hello""#, "`print`, which is input or output"),
        (r#"open_in "secret" _"#, "`open_in`"),
        ("G = true, G", "a variable in head position"),
        ("F a = f a", "a variable in head position"),
        (r"\+ one 3", "write `not (GOAL)`"),
        (r"1 \= 2", "write `not (A = B)`"),
        ("not 1 = 2", "write `not (A = B)`"),
        ("1 == 1", "write `=`"),
        ("1 <= 2", "write `=<`"),
        ("(one 1 -> true ; fail)", "`->`"),
        ("inCtxt _ _", "`inCtxt`"),
        ("_ is _ + 1", "a variable that has no value"),
        ("_ is 1 div 0", "division by zero"),
        ("_ is 9223372036854775807 + 1", "beyond 64 bits"),
    ] {
        let report = check(&asking(CLAUSES, goal));
        let (code, message) = error(&report);
        assert_eq!((report.verdict, code), (Verdict::Rejected, "unsupported-goal"), "{goal}");
        assert!(message.contains(name), "{message}");
        assert_certified(&asking(CLAUSES, &format!("true ; {goal}")));
    }
}

#[test]
fn no_clause_may_speak_for_the_kernel_or_the_language() {
    for clause in [
        "check _ _.",
        "entry_point _ _.",
        "inCtxt _ _.",
        "modalToLK _ _.",
        "isPos _.",
        "true.",
        "X :- X.",
        "3.",
    ] {
        let report = check(&asking(clause, "true"));
        assert_eq!((report.verdict, error(&report).0), (Verdict::Malformed, "invalid-clause"));
    }
}

#[test]
fn a_mistyped_problem_is_never_taken_for_a_clause() {
    for keyword in ["modalProblm", "ModalProblem", "modal_problem", "theorem1", "problem"] {
        let text = asking(&format!("{keyword} \"false\" (++ a) go."), "true");
        assert_eq!(check(&text).verdict, Verdict::Malformed, "{keyword}");
    }
}

#[test]
fn slips_in_clauses_get_warnings() {
    let clauses = "odd Lonely _Meant.\nnext N M :- M is N+1, menber M [].\nrelease_ke C C C.\nfalse_ke C C.\nfew :- odd 1.\nfact a\nfact b.";
    let text = asking(clauses, "true");
    let report = check(&text);
    let warnings = report.diagnostics.iter().map(|it| format!("{}: {}\n", it.code, it.message));
    expect_test::expect![[r#"
        singleton-variable: `Lonely` occurs only once in this clause; write `_` if it can be anything
        singleton-variable: `N` occurs only once in this clause; write `_` if it can be anything
        singleton-variable: `N+1` occurs only once in this clause; it is one name, so put spaces around an operator
        unknown-predicate: no clause defines `menber`, so this goal fails; did you mean `member`?
        clerk-arity: `release_ke` takes 2 arguments, as in `release_ke Cert Cert'`; with 3, no rule asks this clause
        unknown-predicate: nothing calls `false_ke`; did you mean `false_kc`?
        unknown-predicate: `odd` takes 2 arguments, but has 1 here
        missing-dot: `fact` is read as one more argument of the line above; is a `.` missing there?
    "#]].assert_eq(&String::from_iter(warnings));
    assert_eq!(report.verdict, Verdict::Certified);
    let mut strict = Options::default();
    strict.strict = true;
    assert_eq!(modalcert::check(&text, &strict).verdict, Verdict::Rejected);
}

#[test]
fn a_slip_in_the_evidence_is_named_where_it_stands() {
    for (evidence, code, words) in [
        ("(pair(a, b))", "unexpected-term", "write `pair a b`"),
        ("(pair (Step a) b)", "unknown-constructor", "`Step` is a variable"),
        ("depth 1", "wrong-arity", "needs parentheses"),
        ("(depth 1x)", "unexpected-term", "no integer"),
        ("go :- one 1", "unexpected-term", "only names for parts"),
    ] {
        let report = check(&asking("", "true").replace("-- a) go.", &format!("-- a) {evidence}.")));
        assert_eq!((report.verdict, error(&report).0), (Verdict::Malformed, code), "{evidence}");
        assert!(error(&report).1.contains(words), "{:?}", report.diagnostics);
    }
}

#[test]
fn a_variable_in_the_evidence_is_a_hole_unless_it_names_a_part() {
    let mut strict = Options::default();
    strict.strict = true;
    for (evidence, verdict) in [
        ("_", Verdict::Rejected),
        ("Go", Verdict::Rejected),
        ("Go :- Go = It, It = go", Verdict::Certified),
    ] {
        let text = asking("", "true").replace("-- a) go.", &format!("-- a) {evidence}."));
        assert_certified(&text);
        assert_eq!(modalcert::check(&text, &strict).verdict, verdict, "{evidence}");
    }
}

fn within_limits(text: &str, timeout: Duration) -> Report {
    let mut options = Options::default();
    (options.limits.timeout, options.limits.max_steps) = (timeout, 100_000);
    modalcert::check(text, &options)
}

#[test]
fn every_kind_of_loop_ends_in_unknown_and_names_what_was_running() {
    let (brief, long) = (Duration::from_millis(200), Duration::from_secs(600));
    for (clauses, timeout, limit) in [
        ("loop :- loop.", brief, "time limit"),
        ("loop :- loop, loop.", long, "memory limit"),
        ("loop :- loop ; true.", long, "memory limit"),
        (r"loop :- (x\ x x) (x\ x x) = a.", long, "memory limit"),
    ] {
        let report = within_limits(&asking(clauses, "loop"), timeout);
        let (_, message) = error(&report);
        assert_eq!(report.verdict, Verdict::Unknown, "{message}");
        assert!(message.contains(limit), "{message}");
        assert!(timeout == brief || message.contains("while `loop` was running"), "{message}");
    }
    // Two terms of size 2⁶⁰, whose parts are shared.
    let doubling = "big 0 X X.\nbig N X (f Y Y) :- N > 0, M is N - 1, big M X Y.";
    let report = within_limits(&asking(doubling, "big 60 a A, big 60 a B, A = B"), brief);
    assert_eq!(report.verdict, Verdict::Unknown);
}

#[test]
fn nothing_recurses_on_the_depth_of_a_term_or_a_search() {
    const DEPTH: usize = 30_000;
    let nested =
        |start: &str, end: &str| format!("{}{end}{}", start.repeat(DEPTH), ")".repeat(DEPTH));
    let clauses = "count z 0.\ncount (s X) N :- count X M, N is M + 1.";
    for goal in [
        format!("count {} {DEPTH}", nested("(s ", "z")),
        format!("{} = {}, X = z", nested("(s ", "X"), nested("(s ", "z")),
        format!("{DEPTH} is {}", nested("(1 + ", "0")),
        nested("(not ", "true"),
        nested("(fail ; ", "true"),
        format!("_ = {} a", nested(r"(x\ ", "x")),
        format!("length [{}z] _", "z, ".repeat(DEPTH)),
    ] {
        let report = check(&asking(clauses, &goal));
        assert_eq!(report.verdict, Verdict::Certified, "{goal:.60}");
    }
}
