//! Whatever a specification and its evidence say, nothing false is certified and nothing panics.

use std::time::Duration;

use modalcert::{Answer, Options, ProveOptions, Report, Verdict};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{PERMISSIVE, UNUSUAL_DERIVATIONS, nested_k};

/// Checks `text`, and has the prover, which knows nothing of specifications, confirm what is certified.
fn checked(text: &str) -> Report {
    let mut options = Options::default();
    (options.limits.timeout, options.limits.max_steps) = (Duration::from_millis(100), 50_000);
    let report = modalcert::check(text, &options);
    assert!(report.diagnostics.iter().all(|it| it.code != "kernel-refused"), "{text}");
    for problem in report.problems.iter().filter(|it| it.verdict == Verdict::Certified) {
        let letter = |name: &String| {
            let known = [
                ("serial", 'D'),
                ("reflexive", 'T'),
                ("symmetric", 'B'),
                ("transitive", '4'),
                ("euclidean", '5'),
            ];
            known.into_iter().find(|(own, _)| own == name).map(|(_, letter)| letter)
        };
        let Some(letters) = problem.assumes.iter().map(letter).collect::<Option<String>>() else {
            continue;
        };
        let mut question = ProveOptions::default();
        question.logic = format!("K{letters}").parse().unwrap();
        let answer = modalcert::prove(&problem.statement, &question);
        assert!(!matches!(answer, Ok(Answer::Invalid { .. })), "{text}");
    }
    report
}

/// How many of `cases` texts are certified, and how many rejected.
fn verdicts(cases: u32, texts: impl Strategy<Value = String>) -> [usize; 2] {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2016),
        failure_persistence: None,
        ..Config::default()
    };
    let seen = std::cell::RefCell::new(Vec::new());
    let result = TestRunner::new(config).run(&texts, |text| {
        let verdict = checked(&text).verdict;
        seen.borrow_mut().push(verdict);
        Ok(())
    });
    result.unwrap();
    [Verdict::Certified, Verdict::Rejected]
        .map(|wanted| seen.borrow().iter().filter(|&&it| it == wanted).count())
}

#[test]
fn a_damaged_specification_or_certificate_certifies_nothing_false() {
    let unusual =
        UNUSUAL_DERIVATIONS.map(|problem| format!("{PERMISSIVE}modalProblem \"p\" {problem}."));
    let sound = prop_oneof![Just(nested_k()), select(unusual.to_vec())];
    let stray = select(vec![
        "_",
        "!",
        "X",
        "0",
        "zero",
        "t-",
        "t+",
        "++",
        "--",
        "box",
        "dia",
        "&&",
        "!!",
        "p",
        "n",
        "all",
        "some",
        r"(x\ x x)",
        r"w\",
        "[]",
        "(",
        ")",
        ".",
        ":-",
        ";",
        ",",
        "=",
        "is",
        "not",
        "d+",
        "d-",
        "right",
    ]);
    let damage = (any::<Index>(), any::<Index>(), stray, 0..6);
    let texts = (sound, prop::collection::vec(damage, 1..4)).prop_map(|(text, damages)| {
        let code =
            text.lines().filter(|line| !line.starts_with('%')).collect::<Vec<_>>().join("\n");
        let spaced = code.replace('(', " ( ").replace(')', " ) ").replace('.', " .");
        let mut words: Vec<&str> = spaced.split_whitespace().collect();
        for (here, there, stray, kind) in damages {
            // Most damage spares the brackets, so that the text can still be run.
            let is_name = |place: &usize| {
                kind == 0
                    || words[*place].starts_with(|c: char| c.is_alphanumeric() || "_+-".contains(c))
            };
            let places: Vec<usize> = (0..words.len()).filter(is_name).collect();
            let (here, there) = (*here.get(&places), *there.get(&places));
            match kind {
                0 | 1 => words[here] = stray,
                2 => words.swap(here, there),
                3 => words[here] = words[there],
                4 => words[here] = "_",
                _ => {
                    let sign = words[here..].iter().position(|word| ["++", "--"].contains(word));
                    sign.into_iter().for_each(|at| {
                        words[here + at] = if words[here + at] == "++" { "--" } else { "++" }
                    });
                }
            }
        }
        words.join(" ")
    });
    let [certified, rejected] = verdicts(1500, texts);
    assert!(certified > 100 && rejected > 100, "{certified} certified, {rejected} rejected");
}

#[test]
fn the_kernel_accepts_every_derivation_that_a_permissive_format_finds() {
    let literal = select(vec!["(++ a)", "(-- a)", "(++ b)"]).prop_map(str::to_owned);
    let theorem = literal.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (select(vec!["box", "dia"]), inner.clone())
                .prop_map(|(word, a)| format!("({word} {a})")),
            (inner.clone(), select(vec!["!!", "!!", "&&"]), inner)
                .prop_map(|(a, sign, b)| format!("({a} {sign} {b})")),
        ]
    });
    let leaf = select(vec![
        "t+",
        "t-",
        "f+",
        "f-",
        "(p (a zero))",
        "(n (a x))",
        "(p (rel x _))",
        "(n (rel zero x))",
        "(p c)",
    ]);
    let cut = leaf.prop_map(str::to_owned).prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (select(vec!["d+", "d-", r"all x\", r"some x\"]), inner.clone())
                .prop_map(|(word, a)| format!("({word} {a})")),
            (inner.clone(), select(vec!["&+&", "&-&", "!+!", "!-!"]), inner)
                .prop_map(|(a, sign, b)| format!("({a} {sign} {b})")),
        ]
    });
    let axioms = select(vec![
        "",
        r"pr t (some x\ n (rel x x))",
        r"pr b (some x\ some y\ n (rel y x) &-& p (rel x y)), pr d (some x\ all y\ n (rel x y))",
    ]);
    let header = select(vec!["", "accumulate modal-encoding.", "andPos_k C _ right-first C C."]);
    let parts = (header, axioms, theorem.clone(), theorem, prop::option::of(cut));
    let texts = parts.prop_map(|(header, axioms, a, b, cut)| {
        let evidence =
            cut.map_or("(bound 3)".to_owned(), |cut| format!("(split {cut} (bound 3) (bound 3))"));
        format!(
            "{header}{PERMISSIVE}modalProblem \"p\" [{axioms}] ({a} !! -- a !! {b}) {evidence}."
        )
    });
    let [certified, rejected] = verdicts(400, texts);
    assert!(certified > 40 && rejected > 40, "{certified} certified, {rejected} rejected");
}
