//! The steps of a draft as numbered lines, for a new document or in place of a hole.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::as_written::{Descent, LineFormula};
use super::fits;
use crate::base::{Budget, LineNumber, Stop};
use crate::evidence::{Draft, DraftStep};
use crate::evidence::{WorldEdge, WorldId};
use crate::statement::{Notation, Question};
use crate::tableau::problem::{Line, PrefixId, Prefixes, Textbook};
use crate::tableau::write::Speller;

/// The text that the lines are to stand in.
pub(crate) struct Surroundings<'a> {
    /// Every prefix that the text has. New ones differ from them all.
    pub prefixes: Prefixes,
    /// The prefix of each world of the open branch.
    pub worlds: Vec<PrefixId>,
    /// By fact of the open branch: the number by which lines can cite it.
    pub given: Vec<Option<LineNumber>>,
    /// The facts that follow the statement's denial, where they are lines with a formula.
    pub lines: Vec<Option<&'a Line>>,
    /// The number of the first new line, if lines are numbered.
    pub next_number: Option<u32>,
    pub indentation: &'a str,
    pub line_end: &'a str,
}

impl Surroundings<'_> {
    /// Those of a tableau that has no line yet.
    pub fn of_whole_proof(question: &Question, prefixes: Prefixes) -> Surroundings<'static> {
        Surroundings {
            worlds: vec![prefixes.root],
            prefixes,
            given: vec![None; question.premises.len() + 1],
            lines: Vec::new(),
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
    let Surroundings { prefixes, worlds, given, lines, mut next_number, indentation, line_end } =
        surroundings;
    let mut namer = Namer::new(prefixes, &worlds);
    let mut numbers = given;
    let mut take_number = |out: &mut String| {
        let number = next_number?;
        next_number = Some(number.saturating_add(1));
        let _ = write!(out, "{number}. ");
        Some(LineNumber::from(number))
    };
    for (member, number) in numbers.iter_mut().enumerate().take(speller.question.premises.len() + 1)
    {
        if let Some(DraftStep::Given { is_used: true, .. }) = draft.steps.get(member) {
            out.push_str(indentation);
            *number = take_number(out);
            let formula = speller.denial(member, usize::MAX);
            out.extend([
                &speller.style.notation.line(&namer.name(draft, WorldId::ROOT), &formula),
                line_end,
            ]);
        }
    }
    let textbook = Textbook::new(speller.question, None);
    let of_line = |line: Option<&Line>| Some(LineFormula::Part(textbook.of_line(line?)));
    let mut formulas =
        Vec::from_iter(textbook.first_lines().map(Some).chain(lines.into_iter().map(of_line)));
    // The depth and the place of each item that is still to come, and the place of one that starts here.
    let (mut splits, mut depth, mut next_item) = (Vec::new(), 0, None);
    for &step in &draft.steps[numbers.len()..] {
        let item = next_item.take();
        let formula = formula_of(step, item, draft, &formulas, &textbook);
        formulas.push(formula);
        fits(out, budget)?;
        let mut number = None;
        if !matches!(step, DraftStep::Split(_)) {
            out.push_str(indentation);
            out.extend(std::iter::repeat_n("  ", depth - usize::from(item.is_some())));
            out.push_str(if item.is_some() { "- " } else { "" });
        }
        match step {
            DraftStep::Given { .. } => {}
            DraftStep::Split(items) => {
                (depth, next_item) = (depth + 1, Some(0));
                splits.extend((1..items as usize).rev().map(|place| (depth, Some(place))));
            }
            DraftStep::Line { world, form, from } => {
                number = take_number(out);
                let text = formula.map_or_else(|| speller.line(form), |it| speller.as_written(it));
                out.push_str(&speller.style.notation.line(&namer.name(draft, world), &text));
                out.push_str(&speller.style.citation(from.and_then(|from| numbers[from as usize])));
                out.push_str(line_end);
            }
            DraftStep::Edge(place) => {
                number = take_number(out);
                let step = &draft.frame_steps[place as usize];
                out.extend(step.edge.map(|edge| namer.edge(edge, speller)));
                out.push_str(
                    &speller
                        .style
                        .citation(step.cites.iter().filter_map(|&cited| numbers[cited as usize])),
                );
                out.push_str(line_end);
            }
            DraftStep::Close(_) | DraftStep::Excluded(_) => {
                out.push_str(if speller.notation == Notation::Unicode { "×" } else { "x" });
                out.push_str(&closure_citation(
                    draft.cited_by(step).into_iter().map(|cited| numbers[cited as usize]),
                ));
                out.push_str(line_end);
                if let Some(sibling) = splits.pop() {
                    (depth, next_item) = sibling;
                }
            }
        }
        numbers.push(number);
    }
    Ok(())
}

/// How `step` is written, given the `formulas` of the earlier ones. `None` after a short cut.
fn formula_of(
    step: DraftStep,
    item: Option<usize>,
    draft: &Draft,
    formulas: &[Option<LineFormula>],
    textbook: &Textbook,
) -> Option<LineFormula> {
    let DraftStep::Line { world, form, from } = step else { return None };
    let Some(from) = from else { return textbook.global(form).map(LineFormula::Part) };
    let is_in_same_world = match draft.steps[from as usize] {
        DraftStep::Given { world: own, .. } | DraftStep::Line { world: own, .. } => own == world,
        _ => false,
    };
    textbook.descendant(formulas[from as usize]?, Descent { form, is_in_same_world, item })
}

/// Gives each world a prefix when a line first has it, counting across branches.
pub(crate) struct Namer {
    prefixes: Prefixes,
    /// Those that the text had.
    known: Range<PrefixId>,
    names: FxHashMap<WorldId, PrefixId>,
    /// The last number that was tried under each prefix.
    children: FxHashMap<PrefixId, u32>,
}

impl Namer {
    /// `worlds` are the prefixes of the open branch, among `prefixes`.
    pub fn new(prefixes: Prefixes, worlds: &[PrefixId]) -> Namer {
        let names = (0..).map(WorldId).zip(worlds.iter().copied()).collect();
        // The table always has `1`, but among names it is free until a line has it.
        let first = if prefixes.has_met_one { PrefixId::ONE } else { PrefixId(1) };
        let known = first..PrefixId(prefixes.count() as u32);
        Namer { known, prefixes, names, children: FxHashMap::default() }
    }

    pub fn name(&mut self, draft: &Draft, world: WorldId) -> String {
        let origin = draft.origins.get(world.place()).copied().flatten();
        self.name_below(world, origin.map_or(WorldId::ROOT, |origin| origin.parent))
    }

    /// The text of `edge`. Either of its worlds may be new.
    pub fn edge(&mut self, edge: WorldEdge, speller: &Speller) -> String {
        let from = self.name_below(edge.from, edge.to);
        speller.edge(&from, edge.modality, &self.name_below(edge.to, edge.from))
    }

    fn name_below(&mut self, world: WorldId, parent: WorldId) -> String {
        if !self.names.contains_key(&world) {
            let parent = self.names.get(&parent).filter(|_| self.prefixes.extends_parents());
            let prefix = self.fresh(parent.copied().unwrap_or(self.prefixes.root));
            self.names.insert(world, prefix);
        }
        self.prefixes.text(self.names[&world])
    }

    fn fresh(&mut self, parent: PrefixId) -> PrefixId {
        let number = self.children.entry(parent).or_default();
        loop {
            *number += 1;
            let prefix = match self.prefixes.are_names() {
                true => self.prefixes.parse(&self.prefixes.suggestion(parent, *number)),
                false => Some(self.prefixes.extend(Some(parent), *number)),
            };
            if let Some(prefix) = prefix.filter(|&prefix| !self.known.contains(&prefix)) {
                return prefix;
            }
        }
    }
}

/// ` 6, 7` for a closure on the lines with these numbers, or nothing unless all have one.
pub(crate) fn closure_citation(numbers: impl IntoIterator<Item = Option<LineNumber>>) -> String {
    let numbers: Option<Vec<LineNumber>> = numbers.into_iter().collect();
    let mut numbers = numbers.unwrap_or_default();
    numbers.dedup();
    numbers.iter().map(|number| format!(" {number}")).collect::<Vec<_>>().join(",")
}
