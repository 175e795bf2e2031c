//! Evidence in formats that users specify.

mod calculus;
mod commands;
mod damage;
mod language;

use modalcert::{Options, Report, Severity, Verdict};

const NESTED: &str = include_str!("../../../examples/nested/nested.mod");
const NESTED_K: &str = include_str!("../../../examples/nested/axiom-k.mcert");

/// Any derivation with at most N decisions on a branch, after the cuts that the evidence lists.
pub const PERMISSIVE: &str = r"
decide_ke (bound N) _ (bound M) :- N > 0, M is N - 1.
cut_ke (split F A B) F A B.
store_kc C _ any C.
release_ke C C.
initial_ke _ _.
orNeg_kc C _ C.
andNeg_kc C _ C C.
all_kc C (w\ C).
false_kc C C.
andPos_k C _ _ C C.
orPos_ke C _ _ C.
some_ke C _ C.
true_ke _.
";

/// Problems for [`PERMISSIVE`] in which the kernel's derivation is not the search's, step for step.
pub const UNUSUAL_DERIVATIONS: [&str; 9] = [
    // Cuts: on units, on atoms that the theorem lacks, and on quantifiers with delays.
    "[] (++ a !! -- a) (split (t+ &+& (f+ !+! t-)) (bound 1) (bound 1))",
    "[] (++ a !! -- a) (split (p (b zero) !-! n (b zero) !-! p flag) (bound 1) (bound 1))",
    r"[] (box (++ a) !! dia (-- a))
      (split (all y\ d- (n (rel zero y)) !-! d+ (p (a y))) (bound 2) (bound 4))",
    // Axioms that are not written as the kernel has them.
    r"[pr four (some x\ some y\ some z\ (p (rel x y) &+& p (rel y z)) &+& n (rel x z))]
      (dia (-- a) !! box (box (++ a))) (bound 5)",
    r"[pr b (some x\ some y\ n (rel y x) &-& p (rel x y))] (-- a !! box (dia (++ a))) (bound 5)",
    r"[pr d (some x\ all y\ n (rel x y)), pr t (some x\ n (rel x x))] (dia (-- a) !! dia (++ a)) (bound 4)",
    r"[pr both (some x\ n (rel x x) !+! n (rel x x))] (dia (-- a) !! ++ a) (bound 3)",
    // A negative axiom is taken apart before the theorem is reached.
    r"[pr loop (all x\ n (rel x x) &-& n (rel x x))] (++ a !! -- a) (bound 1)",
    // A theorem that is stored at once.
    r"[pr t (some x\ n (rel x x))] (dia (++ a !! -- a)) (bound 4)",
];

fn check(text: &str) -> Report {
    modalcert::check(text, &Options::default())
}

/// The example's specification and certificate, as one text.
fn nested_k() -> String {
    format!("{NESTED}\n{}", NESTED_K.replace("accumulate nested.", ""))
}

/// The code and the message of the first error that is not advice on the theorem.
#[track_caller]
fn error(report: &Report) -> (&str, &str) {
    let mut errors = report.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    let error = errors.find(|it| it.code != "theorem-false").expect("an error");
    (error.code, &error.message)
}

#[track_caller]
fn assert_certified(text: &str) {
    let report = check(text);
    assert_eq!(report.verdict, Verdict::Certified, "{text}\n{:#?}", report.diagnostics);
}
