//! The steps of a draft as numbered lines, for a new document or in place of a hole.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::fits;
use crate::base::{Budget, Stop};
use crate::evidence::{Draft, DraftStep};
use crate::statement::{Notation, Question};
use crate::tableau::problem::{PrefixId, Prefixes};
use crate::tableau::write::Speller;

/// The text that the lines are to stand in.
pub(crate) struct Surroundings<'a> {
    /// Every prefix that the text has. New ones differ from them all.
    pub prefixes: Prefixes,
    /// The prefix of each world of the open branch.
    pub worlds: Vec<PrefixId>,
    /// By fact of the open branch: the number by which lines can cite it.
    pub given: Vec<Option<u32>>,
    /// The number of the first new line, if lines are numbered.
    pub next_number: Option<u32>,
    pub indentation: &'a str,
    pub line_end: &'a str,
}

impl Surroundings<'_> {
    /// Those of a tableau that has no line yet.
    pub fn of_whole_proof(question: &Question) -> Surroundings<'static> {
        Surroundings {
            prefixes: Prefixes::default(),
            worlds: vec![PrefixId::ROOT],
            given: vec![None; question.premises.len() + 1],
            next_number: Some(1),
            indentation: "  ",
            line_end: "\n",
        }
    }
}

/// Appends a line for each step of `draft` that is not given, after those of the statement's
/// denial that it uses.
pub(crate) fn write_lines(
    out: &mut String,
    draft: &Draft,
    speller: &Speller,
    surroundings: Surroundings,
    budget: &Budget,
) -> Result<(), Stop> {
    let Surroundings { prefixes, worlds, given, mut next_number, indentation, line_end } =
        surroundings;
    let mut namer = Namer::new(prefixes, &worlds);
    let mut numbers = given;
    let mut take_number = |out: &mut String| {
        let number = next_number?;
        next_number = Some(number.saturating_add(1));
        let _ = write!(out, "{number}. ");
        Some(number)
    };
    for (member, number) in numbers.iter_mut().enumerate().take(speller.question.premises.len() + 1)
    {
        if let Some(DraftStep::Given { is_used: true, .. }) = draft.steps.get(member) {
            out.push_str(indentation);
            *number = take_number(out);
            out.extend(["1: ", &speller.denial(member, usize::MAX), line_end]);
        }
    }
    // The depth of each split whose second item is still to come.
    let (mut splits, mut depth, mut starts_item) = (Vec::new(), 0, false);
    for &step in &draft.steps[numbers.len()..] {
        fits(out, budget)?;
        let mut number = None;
        if step != DraftStep::Split {
            out.push_str(indentation);
            out.extend(std::iter::repeat_n("  ", depth - usize::from(starts_item)));
            out.push_str(if std::mem::take(&mut starts_item) { "- " } else { "" });
        }
        match step {
            DraftStep::Given { .. } => {}
            DraftStep::Split => {
                (depth, starts_item) = (depth + 1, true);
                splits.push(depth);
            }
            DraftStep::Line { world, form, from } => {
                number = take_number(out);
                let _ = write!(out, "{}: {}", namer.name(draft, world), speller.line(form));
                if let Some(cited) = from.and_then(|from| numbers[from as usize]) {
                    let _ = write!(out, "  from {cited}");
                }
                out.push_str(line_end);
            }
            DraftStep::Close(pair) => {
                out.push_str(if speller.notation == Notation::Unicode { "×" } else { "x" });
                out.push_str(&closure_citation(pair.map(|cited| numbers[cited as usize])));
                out.push_str(line_end);
                if let Some(sibling) = splits.pop() {
                    (depth, starts_item) = (sibling, true);
                }
            }
        }
        numbers.push(number);
    }
    Ok(())
}

/// Gives each world a prefix when a line first has it, counting across branches.
pub(crate) struct Namer {
    prefixes: Prefixes,
    /// How many of them the text had.
    known: usize,
    names: FxHashMap<u32, PrefixId>,
    /// The last number that was tried under each prefix.
    children: FxHashMap<PrefixId, u32>,
}

impl Namer {
    /// `worlds` are the prefixes of the open branch, among `prefixes`.
    pub fn new(prefixes: Prefixes, worlds: &[PrefixId]) -> Namer {
        let names = (0..).zip(worlds.iter().copied()).collect();
        Namer { known: prefixes.count(), prefixes, names, children: FxHashMap::default() }
    }

    pub fn name(&mut self, draft: &Draft, world: u32) -> String {
        if !self.names.contains_key(&world) {
            let parent =
                draft.origins[world as usize].and_then(|origin| self.names.get(&origin.parent));
            let prefix = self.fresh(parent.copied().unwrap_or(PrefixId::ROOT));
            self.names.insert(world, prefix);
        }
        self.prefixes.text(self.names[&world])
    }

    fn fresh(&mut self, parent: PrefixId) -> PrefixId {
        let number = self.children.entry(parent).or_default();
        loop {
            *number += 1;
            let prefix = self.prefixes.extend(Some(parent), *number);
            if prefix.0 as usize >= self.known {
                return prefix;
            }
        }
    }
}

/// ` 6, 7` for a closure on the lines with these numbers, or nothing unless both have one.
pub(crate) fn closure_citation(numbers: [Option<u32>; 2]) -> String {
    match numbers {
        [Some(first), Some(second)] if first == second => format!(" {first}"),
        [Some(first), Some(second)] => format!(" {first}, {second}"),
        _ => String::new(),
    }
}
