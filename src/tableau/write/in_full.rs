//! Adds to a short draft the steps that an exercise would ask for and the search has no need of.
//!
//! To the search, `¬¬A` is `A`, and `◇p` contradicts `□¬p` at once. A textbook takes a line for
//! the first, and a new world for the second.

use super::as_written::{Descent, LineFormula};
use crate::evidence::WorldId;
use crate::evidence::{Draft, DraftStep, Origin};
use crate::modal::{Connective, Form};
use crate::tableau::problem::Textbook;

/// A longer tableau is not for reading, and keeps its short cuts. This also bounds the recursion.
const MOST_STEPS: usize = 500;

/// A line of the new draft.
#[derive(Clone, Copy)]
struct FullLine {
    step: u32,
    world: WorldId,
    formula: LineFormula,
}

struct FullDraft<'a> {
    textbook: &'a Textbook<'a>,
    short: &'a Draft,
    ends: Vec<usize>,
    full: Draft,
}

/// By step of the short draft, what stands for it on one branch: a line, or an edge's step.
type Counterparts = Vec<Result<FullLine, u32>>;

/// `None` if `short`, which starts from the statement alone, is too long or takes a short cut.
pub(super) fn in_full(short: &Draft, textbook: &Textbook) -> Option<Draft> {
    if short.steps.len() > MOST_STEPS {
        return None;
    }
    let full = Draft { steps: Vec::new(), ..short.clone() };
    let mut expansion = FullDraft { textbook, short, ends: short.subtree_ends(), full };
    let mut known = Counterparts::new();
    for formula in textbook.first_lines() {
        let given = DraftStep::Given {
            world: WorldId::ROOT,
            form: textbook.form_of(formula),
            is_used: true,
        };
        known.push(Ok(FullLine { step: expansion.push(given)?, world: WorldId::ROOT, formula }));
    }
    let start = known.len();
    known.resize(short.steps.len(), Err(0));
    expansion.branch(start, None, known)?;
    Some(expansion.full)
}

impl FullDraft<'_> {
    fn push(&mut self, step: DraftStep) -> Option<u32> {
        self.full.steps.push(step);
        (self.full.steps.len() <= MOST_STEPS).then(|| self.full.steps.len() as u32 - 1)
    }

    /// Writes the subtree that starts at `start`, which may be an `item` of a split.
    fn branch(
        &mut self,
        start: usize,
        mut item: Option<usize>,
        mut known: Counterparts,
    ) -> Option<()> {
        for at in start.. {
            match *self.short.steps.get(at)? {
                DraftStep::Line { world, form, from: Some(from) } => {
                    let premise = self.premise(from, &mut known)?;
                    known[at] = Ok(self.derive(premise, world, form, item)?);
                }
                DraftStep::Line { world, form, from: None } => {
                    let formula = LineFormula::Part(self.textbook.global(form)?);
                    let step = self.push(self.short.steps[at])?;
                    known[at] = Ok(FullLine { step, world, formula });
                }
                step @ DraftStep::Edge(place) => {
                    self.renumber_citations(place, &mut known);
                    known[at] = Err(self.push(step)?);
                }
                step @ DraftStep::Excluded(place) => {
                    self.renumber_citations(place, &mut known);
                    return self.push(step).map(drop);
                }
                DraftStep::Split(items) => return self.split(at, items, known),
                DraftStep::Close([a, b]) => {
                    return self.close([known[a as usize].ok()?, known[b as usize].ok()?]);
                }
                DraftStep::Given { .. } => break,
            }
            item = None;
        }
        None
    }

    fn split(&mut self, at: usize, items: u32, mut known: Counterparts) -> Option<()> {
        let mut start = at + 1;
        if let DraftStep::Line { from, .. } = *self.short.steps.get(start)? {
            self.premise(from?, &mut known)?;
        }
        self.push(DraftStep::Split(items))?;
        for item in 0..items as usize {
            self.branch(start, Some(item), known.clone())?;
            start = self.ends[start];
        }
        Some(())
    }

    fn renumber_citations(&mut self, place: u32, known: &mut Counterparts) {
        let mut cites = self.short.frame_steps[place as usize].cites.clone();
        for cited in &mut cites {
            self.premise(*cited, known);
            *cited = known[*cited as usize].map_or_else(|edge| edge, |line| line.step);
        }
        self.full.frame_steps[place as usize].cites = cites;
    }

    /// The line for the short draft's step `from`, ready for its rule.
    fn premise(&mut self, from: u32, known: &mut Counterparts) -> Option<FullLine> {
        let line = self.without_double_negations(known[from as usize].ok()?)?;
        known[from as usize] = Ok(line);
        Some(line)
    }

    fn without_double_negations(&mut self, mut line: FullLine) -> Option<FullLine> {
        while self.textbook.without_double_negation(line.formula).is_some() {
            line = self.derive(line, line.world, self.textbook.form_of(line.formula), None)?;
        }
        Some(line)
    }

    fn derive(
        &mut self,
        premise: FullLine,
        world: WorldId,
        form: Form,
        item: Option<usize>,
    ) -> Option<FullLine> {
        let descent = Descent { form, is_in_same_world: world == premise.world, item };
        let formula = self.textbook.descendant(premise.formula, descent)?;
        let step = self.push(DraftStep::Line { world, form, from: Some(premise.step) })?;
        Some(FullLine { step, world, formula })
    }

    /// Closes the branch on two lines with opposite normal forms, or on `⊥` twice.
    fn close(&mut self, mut pair: [FullLine; 2]) -> Option<()> {
        let (textbook, world) = (self.textbook, pair[0].world);
        let form_of = |line: &FullLine| textbook.form_of(line.formula);
        if textbook.are_opposed(pair.map(|line| line.formula)) {
            return self.push(DraftStep::Close(pair.map(|line| line.step))).map(drop);
        }
        if let Some(&falsity) = pair.iter().find(|line| form_of(line) == Form::FALSE) {
            let step = self.without_double_negations(falsity)?.step;
            return self.push(DraftStep::Close([step; 2])).map(drop);
        }
        for end in 0..2 {
            if textbook.without_double_negation(pair[end].formula).is_some() {
                pair[end] = self.derive(pair[end], world, form_of(&pair[end]), None)?;
                return self.close(pair);
            }
        }
        // The conjunction or the box has the even number.
        pair.sort_by_key(form_of);
        let [all, some] = pair;
        match textbook.question.statement.forms.get(form_of(&some)) {
            Connective::Or(a, b) => {
                self.push(DraftStep::Split(2))?;
                for (item, form) in [a, b].into_iter().enumerate() {
                    let side = self.derive(some, world, form, Some(item))?;
                    let conjunct = self.derive(all, world, !form, None)?;
                    self.close([side, conjunct])?;
                }
                Some(())
            }
            Connective::Dia(modality, operand) => {
                let child = WorldId(self.full.origins.len() as u32);
                self.full.origins.push(Some(Origin { parent: world, modality }));
                let witness = self.derive(some, child, operand, None)?;
                let inherited = self.derive(all, child, !operand, None)?;
                self.close([witness, inherited])
            }
            _ => None,
        }
    }
}
