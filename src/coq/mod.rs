//! Certified problems, written out for the checker that the folder `coq/` proves sound.
//!
//! None of this is trusted. Coq checks the theorem that it is shown, and the extracted checker
//! prints the statement that it has checked.

mod constructors;
mod identifiers;
mod plain;
mod setting;
mod spelling;

use std::borrow::Cow;
use std::fmt::Write;

use self::constructors::ConstructorWriter;
use self::identifiers::{Identifiers, comment};
use self::setting::CoqSetting;
use crate::base::{Limits, Stop};
use crate::evidence::Recording;
use crate::modal::{Axioms, Refutation};
use crate::statement::Question;

/// The files of the proof, each after those that it needs.
const LIBRARY: [&str; 8] = [
    include_str!("../../coq/Semantics.v"),
    include_str!("../../coq/Maps.v"),
    include_str!("../../coq/Kernel.v"),
    include_str!("../../coq/Frames.v"),
    include_str!("../../coq/Names.v"),
    include_str!("../../coq/Translation.v"),
    include_str!("../../coq/Countermodel.v"),
    include_str!("../../coq/Soundness.v"),
];

const PREAMBLE: &str = "\
(* Written by modalcert. The theorems are at the end, and are all that you need to read.
   The module before them holds a checker, its proof of soundness, and the evidence. *)

Set Warnings \"-deprecated-from-Coq\". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require BinNums BinPos Bool Classical_Prop List PeanoNat Pnat.

Module Modalcert.
";

pub(crate) struct ExportedProblem<'a> {
    pub name: &'a str,
    /// Its author's comments.
    pub comments: Vec<&'a str>,
    pub question: Cow<'a, Question>,
    /// For a theorem in Checkers' language: all that it assumes of its frame.
    pub axioms: Option<&'a Axioms>,
    pub support: Support<'a>,
}

pub(crate) enum Support<'a> {
    /// `cited` are places among the earlier problems.
    Proof {
        recording: Recording,
        cited: &'a [usize],
    },
    Countermodel(&'a Refutation),
    /// It is a model with claims, and so has no statement.
    Nothing,
}

impl ExportedProblem<'_> {
    /// A short list of edges can close to more than memory holds, so they are counted first.
    fn least_bytes(&self) -> usize {
        let Support::Countermodel(model) = self.support else { return 0 };
        let edges = model.edge_count(self.question.statement.modalities());
        edges.saturating_mul("Edge 1 1 1; ".len())
    }
}

/// One file for `coqc`, with a theorem for each proof and countermodel.
pub(crate) fn vernacular(problems: &[ExportedProblem], limits: &Limits) -> Result<String, Stop> {
    let (mut out, mut theorems) = (PREAMBLE.to_owned(), String::new());
    for line in LIBRARY.into_iter().flat_map(|file| file.lines().chain([""])) {
        match line.strip_prefix("From Coq Require ") {
            Some(import) => out.extend([import, "\n"]),
            None if line.starts_with("From Modalcert ") || line.starts_with("Set Warnings ") => {}
            None => out.extend([line, "\n"]),
        }
    }
    let names = Identifiers::for_coq().all(problems.iter().map(|problem| problem.name));
    for (place, (problem, name)) in problems.iter().zip(names).enumerate() {
        theorems.push('\n');
        theorems.extend(problem.comments.iter().map(|text| comment(text)));
        if matches!(problem.support, Support::Nothing) {
            theorems += &comment(&format!(
                "{} is a model with claims, which is not exported.",
                problem.name
            ));
            continue;
        }
        if name != problem.name {
            theorems += &comment(problem.name);
        }
        fits(problem.least_bytes(), limits)?;
        let setting = CoqSetting::new(problems, place);
        let lemma = format!("checked_{}", place + 1);
        ConstructorWriter::new(&mut out, &setting, true).lemma(&lemma);
        plain::theorem(&mut theorems, &setting, &name, &lemma);
        fits(out.len() + theorems.len(), limits)?;
    }
    Ok(out + "End Modalcert.\n" + &theorems)
}

/// The same statements and evidence, for the extracted checker.
pub(crate) fn trace(problems: &[ExportedProblem], limits: &Limits) -> Result<String, Stop> {
    let mut out = "modalcert-trace-1\n".to_owned();
    let names = Identifiers::in_ascii().all(problems.iter().map(|problem| problem.name));
    for (place, (problem, name)) in problems.iter().zip(names).enumerate() {
        if matches!(problem.support, Support::Nothing) {
            continue;
        }
        fits(problem.least_bytes(), limits)?;
        let setting = CoqSetting::new(problems, place);
        let atoms = Identifiers::in_ascii().all(setting.atom_names());
        let modalities = Identifiers::in_ascii().all(setting.relation_names());
        let _ = writeln!(out, "Problem {name} [{}] [{}]", atoms.join("; "), modalities.join("; "));
        ConstructorWriter::new(&mut out, &setting, false).problem();
        fits(out.len(), limits)?;
    }
    Ok(out + "End\n")
}

fn fits(bytes: usize, limits: &Limits) -> Result<(), Stop> {
    if bytes > limits.max_bytes() { Err(Stop::Size) } else { Ok(()) }
}
