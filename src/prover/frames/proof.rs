//! The lines of a search, and the part of them that a closed branch needs.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::evidence::frames::{LawUse, Laws};
use crate::evidence::{Draft, DraftStep, FrameStep, OpenBranch};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::Form;

/// A place on the branch that is being searched.
pub(super) type BranchPlace = u32;

#[derive(Clone)]
pub(super) struct SearchLine {
    pub content: LineContent,
    pub source: LineSource,
    /// The lines without which this one would be wrong. Those that it cites come first.
    pub needs: SmallVec<[BranchPlace; 4]>,
}

#[derive(Clone, Copy)]
pub(super) enum LineContent {
    Formula(WorldId, Form),
    Edge(WorldEdge),
    /// The branch closes.
    End,
}

#[derive(Clone, Copy)]
pub(super) enum LineSource {
    /// It is on the open branch, and this fact of that is its line.
    Given(Option<u32>),
    Global,
    /// The first of its needs gives it or, at the end of a branch, the first two contradict.
    Formula,
    /// The law and its alternative. The premises are the first of its needs.
    Law(LawUse, usize),
}

#[derive(Clone)]
enum ProofPart {
    Line(BranchPlace, SearchLine),
    Split(u32),
}

/// A closed tableau below some point of the branch. It grows upwards, as the search goes back.
#[derive(Default)]
pub(super) struct Subproof {
    /// In reverse preorder.
    parts: Vec<ProofPart>,
    /// The lines above it that it needs.
    needed: FxHashSet<BranchPlace>,
}

impl Subproof {
    pub fn of_end(end: SearchLine) -> Subproof {
        let needed = end.needs.iter().copied().collect();
        Subproof { parts: vec![ProofPart::Line(0, end)], needed }
    }

    pub fn of_split(items: Vec<Subproof>) -> Subproof {
        let count = items.len() as u32;
        let mut items = items.into_iter().rev();
        let mut whole = items.next().unwrap_or_default();
        for item in items {
            whole.parts.extend(item.parts);
            whole.needed.extend(item.needed);
        }
        whole.parts.push(ProofPart::Split(count));
        whole
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.parts[..])
    }

    /// Takes in those lines of `branch` from `start` on that it needs. The result is whether the
    /// one at `start` is among them.
    pub fn grow(&mut self, branch: &[SearchLine], start: usize) -> bool {
        let mut is_needed = false;
        for (place, line) in branch.iter().enumerate().skip(start).rev() {
            is_needed = self.needed.remove(&(place as BranchPlace));
            if is_needed {
                self.needed.extend(&line.needs);
                self.parts.push(ProofPart::Line(place as BranchPlace, line.clone()));
            }
        }
        is_needed
    }

    /// It has grown to the root.
    pub fn into_draft(self, branch: &OpenBranch, laws: &Laws) -> Draft {
        let given = |&(world, form)| DraftStep::Given { world, form, is_used: false };
        let steps = branch.facts.iter().map(given).collect();
        let mut draft = Draft { origins: branch.origins.clone(), steps, frame_steps: Vec::new() };
        // By place on the branch: the step to cite for the line that was there last.
        let mut numbers: Vec<Option<u32>> = Vec::new();
        for part in self.parts.into_iter().rev() {
            match part {
                ProofPart::Split(items) => draft.steps.push(DraftStep::Split(items)),
                ProofPart::Line(place, line) => {
                    let cites: Vec<Option<u32>> =
                        line.needs.iter().map(|&need| numbers[need as usize]).collect();
                    let number = add_line(&mut draft, &line, &cites, laws);
                    if !matches!(line.content, LineContent::End) {
                        numbers.resize(numbers.len().max(place as usize + 1), None);
                        numbers[place as usize] = number;
                    }
                }
            }
        }
        // The first line names the root, which an edge may not have at its start.
        let is_used = |step: &DraftStep| matches!(step, DraftStep::Given { is_used: true, .. });
        if branch.origins.len() == 1
            && !draft.steps.iter().any(is_used)
            && let Some(DraftStep::Given { is_used, .. }) = draft.steps.first_mut()
        {
            *is_used = true;
        }
        draft
    }
}

/// Gives the step that stands for `line`. `cites` has those for its needs.
fn add_line(
    draft: &mut Draft,
    line: &SearchLine,
    cites: &[Option<u32>],
    laws: &Laws,
) -> Option<u32> {
    let first = cites.first().copied().flatten();
    let mut frame_step = |edge: Option<WorldEdge>, law, cited: usize| {
        let mut cites: Vec<u32> = cites[..cited].iter().flatten().copied().collect();
        cites.sort_unstable();
        cites.dedup();
        let worlds = edge.map_or(0, |edge| edge.from.max(edge.to).place() + 1);
        draft.origins.resize(draft.origins.len().max(worlds), None);
        draft.frame_steps.push(FrameStep { edge, law, cites });
        draft.frame_steps.len() as u32 - 1
    };
    let step = match (line.content, line.source) {
        (_, LineSource::Given(fact)) => {
            if let Some(DraftStep::Given { is_used, .. }) = draft.steps.get_mut(fact? as usize) {
                *is_used = true;
            }
            return fact;
        }
        (_, LineSource::Law(used, _)) if laws[used.law].is_silent => {
            return first.filter(|_| !laws[used.law].rule.premises.is_empty());
        }
        (LineContent::Edge(edge), LineSource::Law(used, alternative)) => DraftStep::Edge(
            frame_step(Some(edge), Some((used, alternative)), laws[used.law].rule.premises.len()),
        ),
        (_, LineSource::Law(used, _)) => DraftStep::Excluded(frame_step(
            None,
            Some((used, 0)),
            laws[used.law].rule.premises.len(),
        )),
        (LineContent::Edge(edge), _) => DraftStep::Edge(frame_step(Some(edge), None, 1)),
        (LineContent::Formula(world, form), LineSource::Global) => {
            DraftStep::Line { world, form, from: None }
        }
        (LineContent::Formula(world, form), _) => DraftStep::Line { world, form, from: first },
        (LineContent::End, _) => {
            let (first, second) = (first?, cites[1]?);
            DraftStep::Close([first.min(second), first.max(second)])
        }
    };
    draft.steps.push(step);
    Some(draft.steps.len() as u32 - 1)
}
