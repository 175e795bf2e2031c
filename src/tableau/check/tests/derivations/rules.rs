//! Each rule, with a use that is right and one that is not.

use std::collections::BTreeSet;

use super::{assert_verdict, derivation, exercise};
use crate::language::Verdict;
use crate::tableau::check::tests::checked;
use crate::tableau::problem::derivation::{Calculus, RuleKind};

/// A header and lines. `«right¦wrong»` marks a place where the two uses differ.
type Cases = &'static [(&'static str, &'static str)];

const AXIOMS: Cases = &[
    ("K: p ⊢ p", "«p  PR¦p  global»"),
    ("K: □p; global p", "p  global; □p  «Nec 1¦RE 1»"),
    ("K: □(p → q) → (□p → □q)", "□(p → q) → (□p → □q)  «K¦Taut»"),
    ("K: ◇¬p ↔ ¬□p", "◇¬p ↔ ¬□p  «Dual¦Taut»"),
    ("«KD¦KT»: □p → ◇p", "□p → ◇p  D"),
    ("«KT¦KD»: □□p → □p", "□□p → □p  T"),
    ("«B¦KT5»: p → □◇p", "p → □◇p  B"),
    ("«S5¦KB5»: □p → □□p", "□p → □□p  4"),
    ("«K45¦KB4»: ◇p → □◇p", "◇p → □◇p  5"),
    ("«T¦K»: p → ◇p", "p → ◇p  T◇"),
    ("«KB¦K5»: ◇□p → p", "◇□p → p  B◇"),
    ("S4(«a¦b»): <a><a>p → <a>p", "<a><a>p → <a>p  4◇"),
    ("«K5¦KB»: ◇□p → □p", "◇□p → □p  5◇"),
    ("K: p, p → q ⊢ q", "p  PR; p → q  PR; q  MP 2, «1¦2»"),
    ("K: ¬¬p, p → q ⊢ q", "¬¬p  PR; p → q  PR; q  «PL¦MP» 1, 2"),
    ("K: p ⊢ □(p ∨ ¬p)", "p  PR; p ∨ ¬p  «Taut¦PL 1»; □(p ∨ ¬p)  Nec 2"),
    ("K: □¬¬p ↔ □p", "¬¬p ↔ p  Taut; □¬¬p ↔ □p  «RE¦RK» 1"),
    ("K: □p → (□q → □(p ∧ q))", "p → (q → «p ∧ q¦q ∧ p»)  Taut; □p → (□q → □(p ∧ q))  RK 1"),
    ("K: (□p ∧ □q) ∧ □r → □r", "«(p ∧ q) ∧ r¦p ∧ (q ∧ r)» → r  Taut; (□p ∧ □q) ∧ □r → □r  RM 1"),
    ("K: □◇p → □¬□¬p", "□◇p → □◇p  Taut; □◇p → □¬□¬p  «Def¦PL» 1"),
    (
        "K: □(p → q) → □(¬p ∨ q)",
        "(p → q) → ¬p ∨ q  Taut; □(p → q) → □(p → q)  Taut; □(p → q) → □(¬p ∨ q)  «RK 1¦Def 2»",
    ),
    ("K: □(◇q → ◇q)", "p → p  Taut; □(p → p)  Nec 1; □(◇q → ◇q)  US «2¦1»"),
    ("K: q ∨ ¬q; global p ∨ ¬p", "p ∨ ¬p  «Taut¦global»; q ∨ ¬q  US 1"),
];

const DEDUCTION: Cases = &[
    ("K: p ⊢ p → p", "p  PR; | p  AS; | p  «R 1¦PR»; p → p  →I 2-3"),
    ("K: □p; global p", "| □  AS; | p  «global¦PR»; □p  □I 1-2"),
    ("K: p, q ⊢ q ∧ p", "p  PR; q  PR; q ∧ p  ∧I 1, «2¦1»"),
    ("K: p ∧ q ⊢ r ∨ q", "p ∧ q  PR; «q¦r»  ∧E 1; r ∨ q  ∨I 2"),
    ("K: p ∨ p ⊢ p", "p ∨ p  PR; | p  AS; | p  AS; p  ∨E 2-2, 1, «3-3¦2-3»"),
    ("K: p, p → q ⊢ q", "p  PR; p → q  PR; q  «→E¦↔E» 1, 2"),
    ("K: p ↔ p", "| p  AS; | p  R 1; p ↔ p  ↔I 1-2«, 1-2¦»"),
    ("K: p ↔ q, q ⊢ p", "p ↔ q  PR; q  PR; p  «↔E¦→E» 1, 2"),
    ("K: p ⊢ ¬¬p", "p  PR; | ¬p  AS; | ⊥  ¬E 1, 2; ¬¬p  «¬I¦IP» 2-3"),
    ("K: ¬¬p ⊢ p", "¬¬p  PR; | ¬p  AS; | ⊥  ¬E 1, 2; p  «IP¦¬I» 2-3"),
    ("K: ⊥ ⊢ p", "⊥  PR; p  «X¦R» 1"),
    ("K: p ∨ q, ¬q ⊢ p", "p ∨ q  PR; ¬q  PR; p  «DS¦MT» 1, 2"),
    ("K: p → q, ¬q ⊢ ¬p", "p → q  PR; ¬q  PR; ¬p  «MT¦DS» 1, 2"),
    ("K: ¬¬p ⊢ p", "¬¬p  PR; p  «DNE¦R» 1"),
    ("K: p ∨ ¬p", "| p  AS; | p ∨ ¬p  ∨I 1; | ¬p  AS; | p ∨ ¬p  ∨I 3; p ∨ ¬p  LEM 1-2, «3-4¦1-2»"),
    ("K: ¬p ∧ ¬q ⊢ ¬(p ∨ q)", "¬p ∧ ¬q  PR; ¬(p ∨ q)  «DeM¦R» 1"),
    ("K: ◇p ⊢ ¬□¬p", "◇p  PR; ¬□¬p  «Def◇¦MC» 1"),
    ("K: ¬◇p ⊢ □¬p", "¬◇p  PR; □¬p  «MC¦Def◇» 1"),
    ("K: □p ⊢ □p", "□p  PR; | «□¦[a]»  AS; | p  □E 1; □p  □I 2-3"),
    ("KT: □p ⊢ p", "□p  PR; p  «RT¦□E» 1"),
    ("KT: □p ⊢ □p", "□p  PR; | □  AS; | p  «□E¦RT» 1; □p  □I 2-3"),
    ("«KD¦KT»: □p ⊢ ◇p", "□p  PR; ◇p  RD 1"),
    ("K4: □p ⊢ □□p", "□p  PR; | □  AS; | □p  «R4¦R» 1; □□p  □I 2-3"),
    ("«K5¦K4»: ¬□p ⊢ □¬□p", "¬□p  PR; | □  AS; | ¬□p  R5 1; □¬□p  □I 2-3"),
    ("«KB¦KT5»: p ⊢ □◇p", "p  PR; | □  AS; | ◇p  RB 1; □◇p  □I 2-3"),
];

const SEQUENTS: Cases = &[
    ("K: ⊥ ⊢ p", "⊥ ⊢ p  W; «⊥ ⊢¦⊢ ⊥»  init"),
    ("K: ¬p ⊢ ¬p", "¬p ⊢ ¬p  R¬; p, ¬p ⊢  «L¬¦R¬»; p ⊢ p  ax"),
    (
        "K: p ∧ q → q ∨ r",
        "⊢ p ∧ q → q ∨ r  R→; p ∧ q ⊢ q ∨ r  L∧; q ⊢ q ∨ r  R∨; q ⊢ «q¦q, p»  init",
    ),
    ("K: p, q ⊢ p ∧ q", "p, q ⊢ p ∧ q  R∧; - q ⊢ q  init; - «p ⊢ p¦q ⊢ q»  init"),
    ("K: p ∨ p ⊢ p", "p ∨ p ⊢ p  L∨; «- p ⊢ p  init; - ¦»p ⊢ p  init"),
    ("K: p, p → q ⊢ q", "p, p → q ⊢ q  L→; - p ⊢ p  init; - «q ⊢ q¦p ⊢ p»  init"),
    ("K: p ↔ q, p ⊢ q", "p ↔ q, p ⊢ q  L↔; - p, q ⊢ q  init; - p ⊢ p, q«¦, r»  init"),
    ("K: p ↔ q ⊢ q → p", "p ↔ q ⊢ q → p  «L↔¦L∧»; q → p ⊢ q → p  init"),
    ("K: p ↔ p", "⊢ p ↔ p  «R↔¦R∧»; - p ⊢ p  init; - p ⊢ p  init"),
    ("K: □p ⊢ □p", "x: □p ⊢ x: □p  R□; «xRy¦yRx», x: □p ⊢ y: p  L□; y: p ⊢ y: p  init"),
    (
        "K: ◇p ⊢ ◇p",
        "x: ◇p ⊢ x: ◇p  L◇; «xRy, y: p¦xRx, x: p» ⊢ x: ◇p  R◇; «y: p ⊢ y¦x: p ⊢ x»: p  init",
    ),
    ("«KT¦KD»: p ⊢ ◇p", "x: p ⊢ x: ◇p  Ref; xRx, x: p ⊢ x: ◇p  R◇; x: p ⊢ x: p  init"),
    (
        "KB: ◇□p ⊢ p",
        "x: ◇□p ⊢ x: p  L◇; xRy, y: □p ⊢ x: p  «Sym¦Eucl»; yRx, y: □p ⊢ x: p  L□; x: p ⊢ x: p  init",
    ),
    (
        "«K4¦KB5»: ◇◇p ⊢ ◇p",
        "x: ◇◇p ⊢ x: ◇p  L◇; xRy, y: ◇p ⊢ x: ◇p  L◇; xRy, yRz, z: p ⊢ x: ◇p  Trans; xRz, z: p ⊢ x: ◇p  R◇; z: p ⊢ z: p  init",
    ),
    (
        "K5: □(□p → p)",
        "⊢ x: □(□p → p)  R□; xRy ⊢ y: □p → p  R→; xRy, y: □p ⊢ y: p  «Eucl¦Ref»; yRy, y: □p ⊢ y: p  L□; y: p ⊢ y: p  init",
    ),
    ("KD: ◇⊤", "⊢ x: ◇⊤  Ser; «xRy ⊢ x: ◇⊤  R◇; ⊢ y¦xRx ⊢ x: ◇⊤  R◇; ⊢ x»: ⊤  init"),
    (
        "K: ◇p ⊢ □p; frame «partially functional¦dense»",
        "x: ◇p ⊢ x: □p  L◇; xRy, y: p ⊢ x: □p  R□; xRy, xRz, y: p ⊢ z: p  frame; z = y, y: p ⊢ z: p  Repl; z: p ⊢ z: p  init",
    ),
    (
        "K: ◇p ⊢ ◇◇p; frame dense",
        "x: ◇p ⊢ x: ◇◇p  L◇; xRy, y: p ⊢ x: ◇◇p  frame; «xRz, zRy, y: p ⊢ x: ◇◇p  R◇; zRy, y: p ⊢ z¦xRy, yRy, y: p ⊢ x: ◇◇p  R◇; yRy, y: p ⊢ y»: ◇p  R◇; y: p ⊢ y: p  init",
    ),
    ("«KT¦K»: ⊥; frame irreflexive", "⊢ x: ⊥  Ref; xRx ⊢  frame"),
    ("KT: □p ⊢ p", "□p ⊢ p  «T¦L□»; p ⊢ p  init"),
    ("«K4¦KT»: □p ⊢ □□p", "□p ⊢ □□p  4□; □p ⊢ □p  init"),
    ("«K5¦K4»: ◇□p ⊢ □p", "◇□p ⊢ □p  L◇; □p ⊢ □p  init"),
    ("«KB¦K»: p ⊢ □◇p", "p ⊢ □◇p  K; ◇p ⊢ ◇p  init"),
    ("K: □p ⊢ □p", "□p ⊢ □p  «□¦◇»; p ⊢ p  init"),
    ("«KD¦KT»: □p ⊢ ◇p", "□p ⊢ ◇p  D; p ⊢ p  init"),
    ("K: □p; global «p¦q»", "⊢ □p  R□; ⊢ p  global; p ⊢ p  init"),
    ("K: p ⊢ p", "p ⊢ p  cut; - p ⊢ p, q  init; - p, «q¦r» ⊢ p  init"),
];

fn both_uses(text: &str) -> [String; 2] {
    [0, 1].map(|choice| {
        let pieces = text.split(['«', '»']).enumerate();
        pieces
            .map(
                |(place, piece)| {
                    if place % 2 == 0 { piece } else { piece.split('¦').nth(choice).unwrap() }
                },
            )
            .collect()
    })
}

#[test]
fn every_rule_gives_what_it_should_and_no_more() {
    for (calculus, cases) in Calculus::ALL.into_iter().zip([AXIOMS, DEDUCTION, SEQUENTS]) {
        let mut unused = BTreeSet::from_iter(
            calculus
                .rules()
                .iter()
                .filter(|it| it.kind != RuleKind::Theorem)
                .map(|it| (it.number, it.name())),
        );
        for &(header, lines) in cases {
            let header = header.replace("; ", "\n  ");
            for make in [derivation, exercise] {
                let ([header, other_header], [lines, other_lines]) =
                    (both_uses(&header), both_uses(lines));
                let right = make(calculus.word(), &header, &lines);
                assert_verdict(&right, Verdict::Certified);
                assert_verdict(
                    &make(calculus.word(), &other_header, &other_lines),
                    Verdict::Rejected,
                );
                for warrant in checked(&right).analysis.outcomes[0].traced.warrants.iter().flatten()
                {
                    unused.remove(&(warrant.rule.number, warrant.rule.name()));
                }
            }
        }
        assert_eq!(unused, BTreeSet::new(), "these rules have no case");
    }
}

#[test]
fn a_theorem_needs_no_justification_and_an_exercise_does() {
    for (calculus, cases) in Calculus::ALL.into_iter().zip([AXIOMS, DEDUCTION, SEQUENTS]) {
        for &(header, lines) in cases {
            let ([header, _], [lines, _]) =
                (both_uses(&header.replace("; ", "\n  ")), both_uses(lines));
            let bare =
                Vec::from_iter(lines.split("; ").map(|line| line.split("  ").next().unwrap()))
                    .join("; ");
            assert_verdict(&derivation(calculus.word(), &header, &bare), Verdict::Certified);
            assert_verdict(&exercise(calculus.word(), &header, &bare), Verdict::Rejected);
        }
    }
}

#[test]
fn an_instance_of_an_earlier_theorem_is_a_line() {
    let earlier = [
        "theorem dist: □(p ∧ q) → □p\n by axioms\n p ∧ q → p\n □(p ∧ q) → □p\n",
        "theorem dist: □(p ∧ q) → □p\n _\n",
        "exercise dist: □(p ∧ q) → □p\n by deduction\n | □(p ∧ q)  AS\n | | □  AS\n | | p ∧ q  □E 1\n | | p  ∧E 3\n | □p  □I 2-4\n □(p ∧ q) → □p  →I 1-5\n",
    ];
    for above in earlier {
        for (formula, expected) in [
            ("□(p ∧ q) → □p", Verdict::Certified),
            ("□(◇q ∧ ¬◇q) → □◇q", Verdict::Certified),
            ("□(⊥ ∧ ⊤) → □⊥", Verdict::Certified),
            ("□(p ∧ q) → □q", Verdict::Rejected),
            ("[a](p ∧ q) → [a]p", Verdict::Rejected),
        ] {
            for style in ["axioms", "deduction"] {
                assert_verdict(
                    &(above.to_owned()
                        + &derivation(
                            style,
                            &format!("K: {formula}"),
                            &format!("{formula}  dist"),
                        )),
                    expected,
                );
            }
        }
        let lines = "□(r ∧ p) → □r  dist; □(□q ∧ p) → □□q  US 1";
        assert_verdict(
            &(above.to_owned() + &derivation("axioms", "K: □(□q ∧ p) → □□q", lines)),
            Verdict::Certified,
        );
        let in_exercise = exercise("axioms", "K: □(p ∧ q) → □p", "□(p ∧ q) → □p  dist");
        assert_verdict(&(above.to_owned() + &in_exercise), Verdict::Rejected);
    }
}

#[test]
fn a_theorem_of_a_frame_condition_serves_as_an_axiom() {
    let text = |logic| {
        let line = "◇□(p ∨ □q) → □◇(p ∨ □q)";
        format!(
            "theorem G in S4.2: ◇□p → □◇p\n _\n{}",
            derivation("axioms", &format!("{logic}: {line}"), &format!("{line}  G"))
        )
    };
    assert_verdict(&text("S4.2"), Verdict::Certified);
    assert_verdict(&text("S4"), Verdict::Rejected);
    let unproved = "theorem bad: p\n".to_owned() + &derivation("axioms", "K: q", "q  bad");
    assert_eq!(checked(&unproved).analysis.result.problems[1].verdict(), Verdict::Rejected);
}

#[test]
fn a_forbidden_rule_is_neither_taken_nor_found() {
    for (without, expected) in [("LEM", Verdict::Certified), ("X, DNE and IP", Verdict::Rejected)] {
        for lines in ["¬¬p  PR; p  DNE 1", "¬¬p; p"] {
            assert_verdict(
                &derivation(&format!("deduction without {without}"), "K: ¬¬p ⊢ p", lines),
                expected,
            );
        }
    }
}

#[test]
fn a_hard_tautology_is_unknown() {
    let holes = 1..=11;
    let somewhere = |pigeon| {
        format!(
            "({})",
            Vec::from_iter(holes.clone().map(|hole| format!("p{pigeon}_{hole}"))).join(" ∨ ")
        )
    };
    let pairs = holes.clone().flat_map(|hole| {
        (0..12).flat_map(move |a| (0..a).map(move |b| format!("(p{a}_{hole} ∧ p{b}_{hole})")))
    });
    let formula = format!(
        "{} → {}",
        Vec::from_iter((0..12).map(somewhere)).join(" ∧ "),
        Vec::from_iter(pairs).join(" ∨ ")
    );
    let mut options = crate::language::Options::default();
    options.limits.max_steps = 100_000;
    let text = derivation("axioms", &format!("K: {formula}"), &format!("{formula}  Taut"));
    let report = crate::engine::check(&text, &options);
    assert_eq!((report.verdict, report.diagnostics[0].line), (Verdict::Unknown, 3));
}
