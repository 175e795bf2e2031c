//! Two promises to users: certificates that the first release read or wrote still open, and
//! programs written against its public items still compile. Add to these; change nothing.
//!
//! `released/reports.jsonl` is that release's `check --json` for each file, without the messages,
//! whose wording is free.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use crate::support::command;
use modalcert::{
    Answer, Diagnostic, Evidence, Limits, Logic, Options, Problem, ProveOptions, Report, Severity,
    Verdict, World, kernel,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Whether `now` has all that `released` has. Objects may have gained fields.
fn keeps(now: &Value, released: &Value) -> bool {
    match (now, released) {
        (Value::Object(now), Value::Object(released)) => {
            released.iter().all(|(key, value)| now.get(key).is_some_and(|now| keeps(now, value)))
        }
        (Value::Array(now), Value::Array(released)) => {
            now.len() == released.len() && now.iter().zip(released).all(|(a, b)| keeps(a, b))
        }
        _ => now == released,
    }
}

#[test]
fn released_certificates_keep_their_reports() {
    let reports: Vec<&str> = include_str!("../released/reports.jsonl").lines().collect();
    assert_eq!(reports.len(), 7);
    for line in reports {
        let mut released: Value = serde_json::from_str(line).unwrap();
        let path = format!("tests/released/{}", released["file"].as_str().unwrap());
        released["file"] = path.as_str().into();
        let (status, output, _) = command::run("check", &["--json", &path], b"");
        assert!(keeps(&serde_json::from_str(&output).unwrap(), &released), "{output}");
        assert_eq!(status, i32::from(released["verdict"] != "certified"), "{path}");
        if status == 0 {
            assert_eq!(command::run("render", &["--to", "text", &path], b"").0, 0, "{path}");
            assert_eq!(command::run("convert", &["--to", "detailed", &path], b"").0, 0, "{path}");
        }
    }
}

/// Each file's name starts with the version of the format that it is in.
#[test]
fn released_documents_keep_their_reports() {
    let reports: Vec<&str> = include_str!("../released/documents.jsonl").lines().collect();
    assert_eq!(reports.len(), 10);
    for line in reports {
        let mut released: Value = serde_json::from_str(line).unwrap();
        let path = format!("tests/released/{}", released["file"].as_str().unwrap());
        released["file"] = path.as_str().into();
        let (_, output, _) = command::run("check", &["--json", &path], b"");
        assert!(keeps(&serde_json::from_str(&output).unwrap(), &released), "{output}");
    }
}

fn is_options<T: Copy + Debug + Default + Send + Sync>() {}
fn is_data<T: Clone + Debug + Eq + Serialize + Send + Sync>() {}
fn is_key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
fn is_ranked<T: Ord + Serialize>() {}
fn is_shown<T: Display>() {}
fn is_readable<T: DeserializeOwned + Serialize + Eq>() {}

#[test]
fn a_program_written_for_the_first_release_compiles_and_runs() {
    is_options::<(Options, ProveOptions, Limits, Logic, Evidence)>();
    is_data::<(Report, Problem, Diagnostic, Answer, World)>();
    is_key::<(Verdict, Severity, Logic)>();
    is_ranked::<(Verdict, Severity)>();
    is_shown::<Verdict>();
    is_shown::<Logic>();
    is_shown::<World>();
    is_readable::<Evidence>();
    let check: fn(&str, &Options) -> Report = modalcert::check;
    let prove: fn(&str, &ProveOptions) -> Result<Answer, Diagnostic> = modalcert::prove;

    let mut limits = Limits::default();
    (limits.timeout, limits.max_steps, limits.max_size) =
        (Duration::from_secs(600), 1usize << 20, 1usize);
    let logic: Result<Logic, String> = "T".parse();
    let mut asking = ProveOptions::default();
    (asking.limits, asking.logic) = (limits, logic.unwrap());
    asking.evidence = match Evidence::default() {
        Evidence::Detailed => Evidence::Essential,
        Evidence::Essential => Evidence::Detailed,
    };
    let mut options = Options::default();
    (options.limits, options.logic) = (limits, Logic::all().find(|&logic| logic == Logic::K));
    (options.strict, options.advice) = (false, true);

    // Without `..` or `_` arms, these matches fail to compile if a variant or a field is added.
    let describe = |formula| match prove(formula, &asking) {
        Ok(Answer::Valid { certificate }) => {
            let Report { verdict, problems, diagnostics, .. } = check(&certificate, &options);
            let Problem { name, verdict: own, assumes, .. } = &problems[0];
            let is_error = |found: &&Diagnostic| found.severity == Severity::Error;
            let code: &'static str = diagnostics.iter().find(is_error).unwrap().code;
            let rank = match verdict.max(*own) {
                Verdict::Certified => 0,
                Verdict::Unknown => 1,
                Verdict::Rejected => 2,
                Verdict::Malformed => 3,
            };
            format!("{} {rank} {} {code}", name.is_empty(), assumes.join(","))
        }
        Ok(Answer::Invalid { countermodel }) => {
            let World { name, atoms, sees, .. } = &countermodel[0];
            format!("{name} [{}] [{}]", atoms.join(","), sees.join(","))
        }
        Ok(Answer::Unknown { reason }) => reason,
        Err(Diagnostic { message, line, column, end_line, end_column, .. }) => {
            format!("{} {line} {column} {end_line} {end_column}", message.is_empty())
        }
    };
    assert_eq!(describe("box p -> p"), "false 2 reflexive assumes-too-much");
    assert_eq!(describe("~p"), "1 [p] [1]");
    assert_eq!(describe("p )"), "false 1 3 1 4");
}

#[test]
fn clerks_and_experts_written_for_the_first_release_lead_the_kernel() {
    use kernel::{
        Atom, Certified, Cut, Eigenvariable, Formula, Formulas, Fpc, Rejection, Side, Slot,
    };

    /// Proves `f⁺ ∨⁺ t⁺`. Every method is written out, so that its signature is tested.
    struct Chooses(Side);

    #[rustfmt::skip]
    impl Fpc for Chooses {
        type Cert = ();
        fn and_neg_clerk(&mut self, _: ()) -> Option<((), ())> { None }
        fn or_neg_clerk(&mut self, _: ()) -> Option<()> { None }
        fn false_clerk(&mut self, _: ()) -> Option<()> { None }
        fn all_clerk(&mut self, _: (), _: Eigenvariable) -> Option<()> { None }
        fn store_clerk(&mut self, _: (), _: Slot, _: Option<Atom<Eigenvariable>>) -> Option<()> { Some(()) }
        fn true_expert(&mut self, _: ()) -> Option<()> { Some(()) }
        fn and_pos_expert(&mut self, _: ()) -> Option<((), ())> { None }
        fn or_pos_expert(&mut self, _: ()) -> Option<(Side, ())> { Some((self.0, ())) }
        fn some_expert(&mut self, _: ()) -> Option<(Eigenvariable, ())> { None }
        fn initial_expert(&mut self, _: (), _: Atom<Eigenvariable>) -> Option<Slot> { None }
        fn release_expert(&mut self, _: ()) -> Option<()> { None }
        fn cut_expert(&mut self, _: &()) -> Option<Cut<()>> { None }
        fn decide_expert(&mut self, _: ()) -> Option<(Slot, ())> { Some((Slot(0), ())) }
    }

    let mut formulas = Formulas::default();
    let (falsity, truth) = (formulas.add(Formula::FalsePos), formulas.add(Formula::TruePos));
    let goal = formulas.add(Formula::OrPos(falsity, truth));
    let run = |side| -> Result<Certified, Rejection> {
        kernel::check(formulas.clone(), goal, &mut Chooses(side), ())
    };
    let certified = run(Side::Right).unwrap();
    let (proved, root) = certified.formula();
    assert_eq!(proved.get(root), Some(Formula::OrPos(falsity, truth)));
    assert!(run(Side::Left).is_err());
}
