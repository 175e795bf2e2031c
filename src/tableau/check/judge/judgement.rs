//! From one problem to its verdict.

use std::sync::Arc;

use super::outcome::Outcome;
use super::symbolising::{self, Symbolised};
use super::walk::Walk;
use super::{claims, derivation, lemmas, model, needs, unfinished};
use crate::base::text::abbreviated;
use crate::base::{Budget, Code, Detail, Diagnostic, Diagnostics, Span};
use crate::evidence::clerks::{KernelRefusal, LemmaFailure, certify_lemmas, certify_script};
use crate::evidence::{Lemmas, Recording};
use crate::language::{Excess, FrameClass, Options, ProblemResult, Unfinished, Verdict};
use crate::modal::{Claim, Modality, Proved, Ruling};
use crate::statement::CANONICAL;
use crate::tableau::check::derivation::{DerivationWords, Traced};
use crate::tableau::check::exercise::withhold;
use crate::tableau::check::explain::Voice;
use crate::tableau::problem::derivation::Derivation;
use crate::tableau::problem::{
    Body, Document, Keyword, LemmaProof, ListedModel, Problem, Symbolising, Tableau,
};

/// All that the check of one problem gives.
#[derive(Clone)]
pub(crate) struct Judgement {
    pub result: ProblemResult,
    pub findings: Diagnostics,
    pub outcome: Arc<Outcome>,
    /// What a later problem needs to cite it.
    pub proved: Option<Proved>,
}

impl Judgement {
    /// `earlier` has the kernel's word on each problem above, where it gave one.
    pub fn new(
        document: &Document,
        problem: &Problem,
        earlier: &[Option<Proved>],
        options: &Options,
        budget: &Budget,
    ) -> Judgement {
        Judgement::recorded(document, problem, earlier, (options, budget), None)
    }

    pub fn recorded(
        document: &Document,
        problem: &Problem,
        earlier: &[Option<Proved>],
        (options, budget): (&Options, &Budget),
        recording: Option<&mut Recording>,
    ) -> Judgement {
        let mut judge = Judge {
            recording,
            voice: Voice::new(document, problem),
            budget,
            outcome: Outcome::default(),
            findings: Diagnostics::default(),
            size: 0,
            proved: None,
        };
        let (ruling, verdict) = judge.verdict(problem, earlier, options);
        if problem.is_exercise() {
            judge.findings.retain(|finding| {
                withhold(problem, finding);
                true
            });
        }
        let Judge { outcome, findings, size, proved, .. } = judge;
        let ruling = ruling.unwrap_or_else(|| uncertified(document, problem));
        let mut result = ProblemResult::new(problem.header.name.clone(), ruling, verdict);
        result.size = size;
        result.unfinished = unfinished::what_is_missing(problem, verdict, &outcome, &findings);
        Judgement { result, findings, outcome: Arc::new(outcome), proved }
    }

    /// No earlier problem counts as proved, and no logic is asked for.
    pub fn alone(document: &Document, problem: &Problem, budget: &Budget) -> Judgement {
        let options = Options { limits: budget.limits, ..Options::default() };
        Judgement::new(document, problem, &[], &options, budget)
    }

    /// What an editor shows under `help marks off`, which is the same for every answer.
    pub fn unmarked(document: &Document, problem: &Problem) -> Judgement {
        let verdict = if problem.is_readable { Verdict::Rejected } else { Verdict::Malformed };
        let mut result = ProblemResult::new(
            problem.header.name.clone(),
            uncertified(document, problem),
            verdict,
        );
        result.unfinished = problem.is_readable.then_some(Unfinished::Unmarked);
        Judgement {
            result,
            findings: Diagnostics::default(),
            outcome: Arc::default(),
            proved: None,
        }
    }

    /// An editor marks no right line as wrong. So where a branch is complete and stays open, it
    /// needs an error on the statement.
    pub fn blame_false_theorem(&mut self, problem: &Problem) {
        if let Some(error) = unfinished::false_theorem(problem, &self.outcome) {
            self.findings.push(error);
        }
    }
}

fn uncertified(document: &Document, problem: &Problem) -> Ruling {
    let mut wording = problem.question.wording();
    if !problem.has_statement {
        wording.statement.clear();
    } else if let Body::Symbolising(own) = &problem.body {
        wording.statement = format!("“{}”", abbreviated(&own.sentence, 800));
        return Ruling::uncertified(Claim::Valid, wording);
    } else if problem.claim() == Claim::Model {
        wording.statement = claims::as_written(document, problem);
    }
    Ruling::uncertified(problem.claim(), wording)
}

struct Judge<'a> {
    voice: Voice<'a>,
    budget: &'a Budget,
    recording: Option<&'a mut Recording>,
    outcome: Outcome,
    findings: Diagnostics,
    size: usize,
    proved: Option<Proved>,
}

/// Why a problem is not certified.
enum Failure {
    /// An error says why.
    Explained,
    Kernel(KernelRefusal),
}

impl Judge<'_> {
    fn verdict(
        &mut self,
        problem: &Problem,
        earlier: &[Option<Proved>],
        options: &Options,
    ) -> (Option<Ruling>, Verdict) {
        if !problem.has_statement {
            return (None, Verdict::Malformed);
        }
        let checked = match &problem.body {
            // Its readable lines are judged in any case, so that an editor shows all it can.
            Body::Tableau(tableau) => self.tableau(problem, tableau, earlier),
            Body::Derivation(derivation) => self.derivation(derivation, earlier),
            _ if !problem.is_readable => Err(Failure::Explained),
            Body::Lemmas(proof) if problem.is_exercise() => {
                let span = proof.rows.first().map_or(problem.header.head, |row| row.span);
                self.findings.add(
                    Code::NotTextbook,
                    span,
                    || "an exercise allows no lemmas; answer it with a tableau or a model",
                );
                Err(Failure::Explained)
            }
            Body::Lemmas(proof) => self.lemmas(problem, proof),
            Body::Model(listed) => self.model(listed),
            Body::Symbolising(own) => self.symbolising(own),
        };
        let checked = if problem.is_exercise() { self.within_needs(checked) } else { checked };
        let is_within_logic = self.keeps_to_logic(problem, options);
        let head = problem.header.head;
        match checked {
            _ if !problem.is_readable => (None, Verdict::Malformed),
            Ok(ruling) if is_within_logic => (Some(ruling), Verdict::Certified),
            Ok(_) | Err(Failure::Explained) => (None, Verdict::Rejected),
            Err(Failure::Kernel(KernelRefusal::Stopped(stop))) => {
                let verdict =
                    if self.findings.has_errors() { Verdict::Rejected } else { Verdict::Unknown };
                let limit = stop.describe(&self.budget.limits);
                self.findings.add(Code::LimitReached, self.place_of_stop().unwrap_or(head), || {
                    format!("the check of this problem gave up: {limit}")
                });
                (None, verdict)
            }
            Err(Failure::Kernel(KernelRefusal::Rejected(rejection))) => {
                self.findings.add(Code::KernelRefused, head, || {
                    format!("the kernel refused this proof ({rejection:?}) although no step was found at fault, which is a bug in modalcert")
                });
                (None, Verdict::Rejected)
            }
        }
    }

    fn tableau(
        &mut self,
        problem: &Problem,
        tableau: &Tableau,
        earlier: &[Option<Proved>],
    ) -> Result<Ruling, Failure> {
        let start = || Walk::new(self.voice.document, problem, tableau, earlier, self.budget);
        let (walk, walked) = Walk::under_best_reading(start, Walk::run);
        let Walk { elaborator, outcome, diagnostics, cited, has_mistakes, refuted, .. } = walk;
        self.size = tableau.rows.len();
        (self.outcome, self.findings) = (
            Outcome { has_mistakes, cited: cited.iter().copied().collect(), ..outcome },
            diagnostics,
        );
        walked.map_err(|stop| Failure::Kernel(KernelRefusal::Stopped(stop)))?;
        if has_mistakes || self.findings.has_errors() || !problem.is_readable {
            return Err(Failure::Explained);
        }
        if tableau.stays_open {
            return refuted.ok_or(Failure::Explained);
        }
        let cited: Vec<Proved> =
            cited.into_iter().filter_map(|problem| earlier[problem].clone()).collect();
        let (statement, script) = (&problem.question.statement, &elaborator.script);
        let proved = certify_script(
            statement,
            &cited,
            &Lemmas::default(),
            script,
            self.budget,
            self.recording.take(),
        );
        let proved = proved.map_err(Failure::Kernel)?;
        if problem.claim() != Claim::Valid {
            let detail = Detail::new(
                "every branch closes, so the statement is valid and has no countermodel",
            )
            .fix("Make it a `theorem`", [problem.header.with_keyword(Keyword::Theorem)]);
            self.findings.push(detail.at(Code::WrongKeyword, problem.header.head));
            return Err(Failure::Explained);
        }
        Ok(self.accept(proved))
    }

    fn derivation(
        &mut self,
        derivation: &Derivation,
        earlier: &[Option<Proved>],
    ) -> Result<Ruling, Failure> {
        let stopped = |stop| Failure::Kernel(KernelRefusal::Stopped(stop));
        let traced = Traced::new(
            &self.voice,
            derivation,
            Some(earlier),
            self.budget,
            Some(&mut self.findings),
        );
        self.size = derivation.size();
        self.outcome.has_mistakes = self.findings.iter().any(Diagnostic::is_mistake);
        self.outcome.cited = self.voice.problem.cited_problems().collect();
        self.outcome.cited.sort_unstable();
        self.outcome.traced = traced;
        self.outcome.traced.stop.map_or(Ok(()), |stop| Err(stopped(stop)))?;
        if self.findings.has_errors() || !self.voice.problem.is_readable {
            return Err(Failure::Explained);
        }
        let words = DerivationWords::new(&self.voice, derivation);
        let work = self.outcome.traced.groundwork(words, self.budget).map_err(stopped)?;
        let proved = derivation::certify(
            work,
            self.voice.document,
            earlier,
            self.budget,
            self.recording.take(),
        );
        let proved = proved.map_err(Failure::Kernel)?;
        self.outcome.extended = Some(proved.clone());
        Ok(self.accept(proved))
    }

    /// The line of a derivation at which a limit was reached.
    fn place_of_stop(&self) -> Option<Span> {
        let Traced { warrants, stop, .. } = &self.outcome.traced;
        stop.and(self.voice.problem.derivation()?.lines.get(warrants.len())).map(|line| line.span)
    }

    fn accept(&mut self, proved: Proved) -> Ruling {
        Ruling::proved(self.proved.insert(proved), &self.voice.problem.question, CANONICAL)
    }

    fn lemmas(&mut self, problem: &Problem, proof: &LemmaProof) -> Result<Ruling, Failure> {
        self.size = proof.rows.len();
        let proved = certify_lemmas(
            &problem.question.statement,
            &proof.lemmas,
            self.budget,
            self.recording.take(),
        )
        .map_err(|failure| {
            match failure {
                LemmaFailure::Faults(faults) => lemmas::report_faults(
                    &self.voice,
                    proof,
                    &faults,
                    self.budget,
                    &mut self.findings,
                ),
                LemmaFailure::Unfinished(foreign) => {
                    lemmas::report_unfinished(&self.voice, proof, foreign, &mut self.findings)
                }
                LemmaFailure::Kernel(refusal) => return Failure::Kernel(refusal),
            }
            Failure::Explained
        })?;
        Ok(self.accept(proved))
    }

    fn model(&mut self, listed: &ListedModel) -> Result<Ruling, Failure> {
        self.size = listed.rows.len();
        let verified = model::judge(&self.voice, listed, self.budget, &mut self.findings);
        let verified = verified.map_err(|stop| Failure::Kernel(KernelRefusal::Stopped(stop)))?;
        let (ruling, model, truths) = verified.ok_or(Failure::Explained)?;
        (self.outcome.countermodel, self.outcome.truths) = (Some(model), truths);
        Ok(ruling)
    }

    fn symbolising(&mut self, own: &Symbolising) -> Result<Ruling, Failure> {
        let judged = symbolising::judge(self.voice.problem, own, self.budget, &mut self.findings);
        match judged.map_err(Failure::Kernel)? {
            Symbolised::Rightly(ruling) => return Ok(ruling),
            Symbolised::Wrongly(model) => self.outcome.countermodel = Some(*model),
            Symbolised::Open => {}
        }
        Err(Failure::Explained)
    }

    fn within_needs(&mut self, checked: Result<Ruling, Failure>) -> Result<Ruling, Failure> {
        match needs::are_met(&self.voice, &self.outcome, self.budget, &mut self.findings) {
            Ok(true) => checked,
            Ok(false) => {
                self.proved = None;
                Err(Failure::Explained)
            }
            Err(stop) => Err(Failure::Kernel(KernelRefusal::Stopped(stop))),
        }
    }

    /// A proof may assume no more than the requested logic, and a countermodel no less.
    fn keeps_to_logic(&mut self, problem: &Problem, options: &Options) -> bool {
        let own = &*problem.question.statement;
        let Some(wanted) = options.requested_frames(&own.forms.modalities) else { return true };
        let is_model =
            problem.claim() != Claim::Valid && !matches!(problem.body, Body::Symbolising(_));
        let (given, assumed) = if is_model { (own, &wanted) } else { (&wanted, own) };
        let name = |modality: Modality| assumed.forms.modalities.name(modality.0);
        let Some(excess) = FrameClass::of(given).excess(assumed, name) else { return true };
        let (wanted, _) = wanted.written_logic();
        let noun = if problem.claim() == Claim::Model { "model" } else { "countermodel" };
        self.findings.add(
            Code::AssumesTooMuch,
            problem.header.logic.unwrap_or(problem.header.head),
            || match (excess, is_model) {
                (Excess::Logic(_, own), true) => {
                    format!("a {noun} in {own} need not be one in {wanted}")
                }
                (Excess::Logic(own, _), false) => {
                    format!("{own} assumes something that {wanted} does not give")
                }
                (Excess::Frame(condition), true) => {
                    format!("this {noun} need not meet `{condition}`, as one in {wanted} must")
                }
                (Excess::Frame(condition), false) => format!(
                    "this assumes the frame condition `{condition}`, which {wanted} does not give"
                ),
            },
        );
        false
    }
}
