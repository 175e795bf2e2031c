use proptest::prelude::*;

use super::*;
use crate::base::Stop;
use crate::engine::check;
use crate::language::{Options, Verdict};
use crate::modal::Claim;
use crate::modal::testing::seeded;
use crate::statement::{NormalTheorem, read_logics};

/// A formula with every connective, and its own semantics, which shares no code with the product.
#[derive(Clone, Debug)]
enum Written {
    Atom(usize),
    Constant(bool),
    Unary(&'static str, Box<Written>),
    Binary(&'static str, Box<Written>, Box<Written>),
}

const ATOMS: [&str; 2] = ["p", "Q"];

/// Each world's true atoms and successors, as sets of bits.
type Frame = [(u64, u64)];

impl Written {
    fn text(&self) -> String {
        match self {
            Written::Atom(atom) => ATOMS[*atom].to_owned(),
            Written::Constant(value) => value.to_string(),
            Written::Unary(operator, a) => format!("{operator} {}", a.text()),
            Written::Binary(operator, a, b) => format!("({} {operator} {})", a.text(), b.text()),
        }
    }

    fn is_true(&self, frame: &Frame, at: usize) -> bool {
        let mut seen = (0..frame.len()).filter(|world| frame[at].1 >> world & 1 == 1);
        match self {
            Written::Atom(atom) => frame[at].0 >> atom & 1 == 1,
            Written::Constant(value) => *value,
            Written::Unary("~", a) => !a.is_true(frame, at),
            Written::Unary("box", a) => seen.all(|world| a.is_true(frame, world)),
            Written::Unary(_, a) => seen.any(|world| a.is_true(frame, world)),
            Written::Binary(operator, a, b) => {
                let (a, b) = (a.is_true(frame, at), b.is_true(frame, at));
                match *operator {
                    "&" => a && b,
                    "v" => a || b,
                    "->" => !a || b,
                    _ => a == b,
                }
            }
        }
    }
}

fn written() -> impl Strategy<Value = Written> {
    let leaf = prop_oneof![
        6 => (0..ATOMS.len()).prop_map(Written::Atom),
        1 => any::<bool>().prop_map(Written::Constant),
    ];
    let part = leaf.prop_recursive(4, 16, 2, |inner| {
        let unary = prop::sample::select(vec!["~", "box", "dia"]);
        let binary = prop::sample::select(vec!["&", "v", "->", "<->"]);
        prop_oneof![
            (unary, inner.clone()).prop_map(|(operator, a)| Written::Unary(operator, a.into())),
            (binary, inner.clone(), inner).prop_map(|(operator, a, b)| Written::Binary(
                operator,
                a.into(),
                b.into()
            )),
        ]
    });
    // A chain of implications is often valid.
    let implies = |b: Written, a: Written| Written::Binary("->", a.into(), b.into());
    (part.clone(), prop::collection::vec(part, 0..4))
        .prop_map(move |(last, premises)| premises.into_iter().fold(last, implies))
}

fn is_frame_of(logic: Logic, frame: &Frame) -> bool {
    let (worlds, r) = (0..frame.len(), |x: usize, y: usize| frame[x].1 >> y & 1 == 1);
    let triples = worlds.clone().flat_map(|x| {
        (0..frame.len() * frame.len()).map(move |n| (x, n / frame.len(), n % frame.len()))
    });
    logic.conditions().iter().all(|condition| {
        triples.clone().all(|(x, y, z)| match condition.name() {
            "serial" => frame[x].1 != 0,
            "reflexive" => r(x, x),
            "symmetric" => !r(x, y) || r(y, x),
            "transitive" => !(r(x, y) && r(y, z)) || r(x, z),
            _ => !(r(x, y) && r(x, z)) || r(y, z),
        })
    })
}

fn frame_of(countermodel: &[World]) -> Vec<(u64, u64)> {
    let names: Vec<&str> = countermodel.iter().map(|world| &*world.name).collect();
    let bits = |some: &[String], all: &[&str]| {
        some.iter().map(|name| 1 << all.iter().position(|known| known == name).unwrap()).sum()
    };
    countermodel
        .iter()
        .map(|world| (bits(&world.atoms, &ATOMS), bits(&world.sees, &names)))
        .collect()
}

/// Whether a model of `logic` with at most three worlds falsifies `formula`.
fn has_small_countermodel(formula: &Written, logic: Logic) -> bool {
    let frames = (0..512u64).map(|edges| [0, 3, 6].map(|shift| (0, edges >> shift & 7)));
    frames.filter(|frame| is_frame_of(logic, frame)).any(|frame| {
        (0..64u64).any(|atoms| {
            !formula.is_true(&[0, 1, 2].map(|world| (atoms >> (2 * world) & 3, frame[world].1)), 0)
        })
    })
}

fn agrees_with_kripke_semantics(formula: &Written, logic: Logic) {
    for evidence in [Evidence::Detailed, Evidence::Essential] {
        let options = ProveOptions { logic, evidence, ..ProveOptions::default() };
        match prove(&formula.text(), &options).unwrap() {
            Answer::Valid { certificate } => {
                // Beyond K, essential evidence is a hole.
                let strict = logic == Logic::K || evidence == Evidence::Detailed;
                let options = Options { strict, logic: Some(logic), ..Options::default() };
                let report = check(&certificate, &options);
                assert_eq!(report.verdict, Verdict::Certified, "{certificate}{report:?}");
                assert!(evidence == Evidence::Essential || !has_small_countermodel(formula, logic));
            }
            Answer::Invalid { countermodel } => {
                let frame = frame_of(&countermodel);
                assert!(is_frame_of(logic, &frame) && !formula.is_true(&frame, 0));
            }
            Answer::Unknown { reason } => panic!("{}: {reason}", formula.text()),
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn answers_in_k_agree_with_brute_force(formula in written()) {
        agrees_with_kripke_semantics(&formula, Logic::K);
    }

    #[test]
    fn answers_beyond_k_agree_with_brute_force(
        formula in written(),
        logic in prop::sample::select(Logic::all().skip(1).collect::<Vec<_>>()),
    ) {
        agrees_with_kripke_semantics(&formula, logic);
    }
}

#[test]
fn a_certificate_for_another_theorem_or_a_stronger_logic_is_not_passed_on() {
    let read_back = |proved: &str, logic: &str, asked: &str| {
        let options = ProveOptions { logic: logic.parse().unwrap(), ..ProveOptions::default() };
        let Ok(Answer::Valid { certificate }) = prove(proved, &options) else { panic!() };
        let statement = Query::typed(asked, &Setting::default()).unwrap().question.statement;
        let theorem = NormalTheorem::of(&statement, &options.limits).unwrap().theorem;
        module::read_back(certificate, &theorem, Logic::K, &Budget::default()).is_ok()
    };
    assert!(read_back("p -> p", "K", "p -> p"));
    assert!(!read_back("p -> p", "K", "p -> q"));
    assert!(!read_back("box p -> p", "T", "box p -> p"));
}

fn query(text: &str, logic: &str) -> Query {
    let setting = Setting { logics: read_logics(logic).ok(), ..Setting::default() };
    Query::typed(text, &setting).unwrap()
}

#[test]
fn a_document_about_another_statement_is_not_passed_on() {
    let is_passed_on = |text: &str, asked: &str, claim| {
        let query = query(asked, "T");
        document::read_back(Task::of(&query, None), text.to_owned(), claim, &Budget::default())
            .is_ok()
    };
    let proof = "theorem t in T: [a]p, q |- p\n  _\n";
    assert!(is_passed_on(proof, "[a]p, q |- p", Claim::Valid));
    assert!(!is_passed_on(proof, "[a]p, q |- p", Claim::Invalid));
    for other in ["[b]p, q |- p", "<a>p, q |- p", "[a]p, r |- p", "[a]p, q |- ~p", "[a]p |- p"] {
        assert!(!is_passed_on(proof, other, Claim::Valid), "{other}");
    }
    assert!(!is_passed_on(&proof.replace("in T", "in S5"), "[a]p, q |- p", Claim::Valid));
    assert!(!is_passed_on("theorem t in T: p\n  global p\n  _\n", "p", Claim::Valid));
    assert!(!is_passed_on("theorem t in T: p\n  x\n", "p", Claim::Valid));
}

#[test]
fn a_statement_alone_has_a_hole_that_the_checker_fills() {
    for (text, logic, evidence, language) in [
        ("P, P -> q |- q", "K", None, "modalProblem"),
        ("[]p -> [][]p", "S4", Some(EvidenceKind::Essential), "modalProblem"),
        ("[]p -> [][]p", "S4", Some(EvidenceKind::Tableau), "theorem"),
        ("[a][b]p -> p", "T", None, "theorem"),
    ] {
        let stated = Task::of(&query(text, logic), evidence).stated(&Limits::default()).unwrap();
        let report = check(&stated, &Options::default());
        assert!(stated.contains(language) && report.verdict == Verdict::Certified, "{stated}");
        assert!(report.diagnostics.iter().any(|one| one.code == "hole"), "{stated}");
    }
}

#[test]
fn the_choice_of_prover_can_be_cancelled() {
    // No prover decides fourteen pigeons before the cancellation arrives.
    let sits =
        |pigeon| (0..13).map(|hole| format!("p{pigeon}_{hole}")).collect::<Vec<_>>().join("|");
    let pairs = (0..14).flat_map(|a| (0..a).map(move |b| (a, b)));
    let shared =
        pairs.flat_map(|(a, b)| (0..13).map(move |hole| format!("p{a}_{hole} & p{b}_{hole}")));
    let all_sit: Vec<_> = (0..14).map(sits).collect();
    let query =
        query(&format!("{} |- {}", all_sit.join(", "), shared.collect::<Vec<_>>().join("|")), "K");
    let cancel = Cancel::default();
    cancel.cancel();
    let result = Task::of(&query, None).run(&Budget::new(Limits::default(), cancel));
    assert_eq!(result.err(), Some(GaveUp::Stopped(Stop::Cancelled)));
}

#[test]
fn without_threads_the_second_prover_gets_its_turn() {
    // Eight pigeons have no tableau that is short enough to be preferred.
    let sits =
        |pigeon| (0..7).map(|hole| format!("p{pigeon}_{hole}")).collect::<Vec<_>>().join("|");
    let pairs = (0..8).flat_map(|a| (0..a).map(move |b| (a, b)));
    let shared =
        pairs.flat_map(|(a, b)| (0..7).map(move |hole| format!("p{a}_{hole} & p{b}_{hole}")));
    let all_sit: Vec<_> = (0..8).map(|pigeon| format!("[a]({})", sits(pigeon))).collect();
    let text =
        format!("{}, [b]q |- [a]({})", all_sit.join(", "), shared.collect::<Vec<_>>().join("|"));
    let limits = Limits { timeout: std::time::Duration::MAX, ..Limits::default() };
    let result = Task::of(&query(&text, "K"), None).run(&Budget::new(limits, Cancel::default()));
    assert!(matches!(result, Ok(Finding::Proof { evidence: EvidenceKind::Lemmas, .. })));
}

#[test]
fn a_dia_at_the_root_gets_its_world_from_an_axiom() {
    for logic in ["KD", "KT", "KD45", "S5"] {
        agrees_with_kripke_semantics(
            &Written::Unary("dia", Written::Constant(true).into()),
            logic.parse().unwrap(),
        );
    }
}

#[test]
fn a_syntax_error_has_a_line_and_a_column() {
    let error = prove("□p →\n  □ q r", &ProveOptions::default()).unwrap_err();
    assert_eq!((error.code, error.line, error.column), ("unexpected-term", 2, 7));
}
