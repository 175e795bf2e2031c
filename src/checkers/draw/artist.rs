//! Turns the steps in a [`Window`] into lines.

use super::numbers::{LineCounts, added};
use super::proof::{Proof, ProofStep};
use super::window::Window;
use crate::base::LineNumber;
use crate::base::text::counted;
use crate::checkers::check::search::Mark;
use crate::checkers::problem::{Fact, Index, Move};
use crate::language::Reading;
use crate::language::editor::ClickTarget;
use crate::modal::Node;
use crate::picture::{DrawnKind, DrawnLine, DrawnTableau};

/// A subtree this small takes no more room drawn than folded.
const NOT_WORTH_FOLDING: usize = 2;

/// The lines, and the target of each. `current` is the step at the cursor.
pub(super) fn draw(
    proof: &mut Proof,
    window: &Window,
    current: Option<ProofStep>,
    reading: Reading,
) -> (DrawnTableau, Vec<ClickTarget>) {
    let (counts, start) = (LineCounts::of(proof), proof.cursor.mark());
    let mut artist = Artist {
        proof,
        window,
        counts,
        reading,
        current,
        tableau: DrawnTableau::default(),
        targets: Vec::new(),
        citations: Vec::new(),
        rests_on_mistake: Vec::new(),
        pending: Vec::new(),
    };
    artist.draw_all();
    artist.proof.cursor.undo(start);
    (artist.tableau, artist.targets)
}

struct Artist<'p, 'a> {
    proof: &'p mut Proof<'a>,
    window: &'p Window,
    counts: LineCounts,
    reading: Reading,
    current: Option<ProofStep>,
    tableau: DrawnTableau,
    targets: Vec<ClickTarget>,
    /// By fact of the cursor's branch.
    citations: Vec<DrawnCitation>,
    /// By the same facts: whether a wrong step gave it, or gave something that it needs.
    rests_on_mistake: Vec<bool>,
    pending: Vec<PendingChild>,
}

/// How a fact is cited.
#[derive(Clone, Copy)]
enum DrawnCitation {
    /// By this line of the picture.
    Drawn(usize),
    /// By this number, of a line that is folded away.
    Folded(usize),
    /// It has no line, as a world has none.
    None,
}

/// Where the next line goes.
#[derive(Clone, Copy)]
struct Pen {
    /// The line above it.
    above: usize,
    number: usize,
}

/// A child that is still to be drawn, after the lines that its parent adds for it.
struct PendingChild {
    parent: ProofStep,
    made: Option<Move>,
    child: usize,
    step: ProofStep,
    /// The branch at the parent.
    mark: Mark,
    pen: Pen,
    extent: DrawnExtent,
}

/// How much of a subtree is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DrawnExtent {
    /// Its root is at this depth of the window's way.
    OnTheWay(usize),
    Whole,
    Folded,
}

impl Artist<'_, '_> {
    fn draw_all(&mut self) {
        let theorem = self.fact_line(Fact::Formula(Index::ROOT)).unwrap_or_default();
        self.tableau.lines.push(DrawnLine { number: Some(line_number(1)), ..theorem });
        self.targets.push(ClickTarget { span: self.proof.problem.theorem_span(), step: None });
        self.citations = vec![DrawnCitation::Drawn(0); self.proof.cursor.branch.mark()];
        self.rests_on_mistake = vec![false; self.citations.len()];

        self.visit(self.proof.root(), Pen { above: 0, number: 2 }, DrawnExtent::OnTheWay(0));
        while let Some(PendingChild { parent, made, child, step, mark, pen, extent }) =
            self.pending.pop()
        {
            self.proof.cursor.undo(mark);
            self.citations.truncate(mark.facts);
            self.rests_on_mistake.truncate(mark.facts);
            let pen = self.enter(parent, made, child, pen, true);
            self.visit(step, pen, extent);
        }
    }

    fn visit(&mut self, mut step: ProofStep, mut pen: Pen, mut extent: DrawnExtent) {
        let window = self.window;
        if extent == DrawnExtent::Folded && self.proof.size(step) > NOT_WORTH_FOLDING {
            self.fold(step, None, pen.above);
            return;
        }
        if extent == DrawnExtent::OnTheWay(window.gap.start) && !window.gap.is_empty() {
            pen.above = self.fold(step, Some(window.way[window.gap.end].0), pen.above);
            for &(next, child) in &window.way[window.gap.start + 1..=window.gap.end] {
                let made = self.proof.move_of(step);
                pen.number += self.counts.before_child(self.proof, step, child);
                pen = self.enter(step, made, child, pen, false);
                step = next;
            }
            extent = DrawnExtent::OnTheWay(window.gap.end);
        }
        pen.above = self.open_branch(step, pen.above);
        let made = self.proof.move_of(step);
        if let Some(line) = self.own_line(step, made) {
            let number = (line.kind == DrawnKind::Fact).then_some(line_number(pen.number));
            pen.above = self.push(DrawnLine { number, ..line }, step, pen.above);
        }
        for (child, next) in self.proof.children(step).into_iter().enumerate().rev() {
            let extent = match extent {
                DrawnExtent::OnTheWay(depth) => match window.way.get(depth + 1) {
                    Some(&(_, taken)) if taken == child => DrawnExtent::OnTheWay(depth + 1),
                    None if window.ends_whole => DrawnExtent::Whole,
                    _ => DrawnExtent::Folded,
                },
                _ => DrawnExtent::Whole,
            };
            let number = pen.number + self.counts.before_child(self.proof, step, child);
            let (mark, pen) = (self.proof.cursor.mark(), Pen { number, ..pen });
            self.pending.push(PendingChild {
                parent: step,
                made,
                child,
                step: next,
                mark,
                pen,
                extent,
            });
        }
    }

    /// Goes to a child of `step`, and numbers the lines that `step` adds for it.
    fn enter(
        &mut self,
        step: ProofStep,
        made: Option<Move>,
        child: usize,
        mut pen: Pen,
        is_drawn: bool,
    ) -> Pen {
        let after = pen.number + added(self.proof, self.proof.plain_move(step), child);
        let is_wrong = |made| !self.proof.works(made) || self.needs_mistake(made);
        let rests_on_mistake = self.proof.has_failed(step) || made.is_some_and(is_wrong);
        for fact in self.proof.adds(made, child) {
            let mut citation = DrawnCitation::None;
            if self.has_line(fact) {
                citation = DrawnCitation::Folded(pen.number);
                if is_drawn {
                    pen.above = self.draw_fact(fact, made, step, pen);
                    citation = DrawnCitation::Drawn(pen.above);
                }
                pen.number += 1;
            }
            self.add(fact, citation, rests_on_mistake);
        }
        self.proof.enter(made, child);
        Pen { number: after, ..pen }
    }

    fn add(&mut self, fact: Fact, citation: DrawnCitation, rests_on_mistake: bool) {
        if self.proof.cursor.branch.add(fact) {
            self.citations.push(citation);
            self.rests_on_mistake.push(rests_on_mistake);
        }
    }

    fn needs_mistake(&self, made: Move) -> bool {
        let position = |fact| self.proof.cursor.branch.position(fact);
        self.proof.uses(made).into_iter().filter_map(position).any(|at| self.rests_on_mistake[at])
    }

    /// The line for a step that is more than the facts it adds: a leaf, a fault or a hole.
    fn own_line(&mut self, step: ProofStep, made: Option<Move>) -> Option<DrawnLine> {
        let cited = made.map(|made| self.citing(made)).unwrap_or_default();
        let line = |kind, text: &str, detail: &str| DrawnLine {
            kind,
            text: text.to_owned(),
            detail: detail.to_owned(),
            ..cited.clone()
        };
        if self.proof.has_failed(step) {
            let failure = match self.proof.error(step, self.reading) {
                Some(error) => {
                    line(DrawnKind::Open, &error.code.name().replace('-', " "), &error.message)
                }
                None => line(DrawnKind::Open, "fails", "this step does not work here"),
            };
            return Some(DrawnLine { failed: true, ..failure });
        }
        if matches!(step, ProofStep::Hole { .. }) {
            return Some(line(DrawnKind::Open, "?", "This branch is open"));
        }
        let Some(made) = made.filter(|&made| self.proof.works(made)) else {
            return Some(line(
                DrawnKind::Open,
                "?",
                "This step is not complete, or does not work here",
            ));
        };
        match self.proof.indexes().node(made.index)? {
            Node::Positive(_) => {
                let [first, second] = [made.index, made.other].map(|index| {
                    self.proof.printer().prefixed(index, self.reading).unwrap_or_default()
                });
                let mut leaf =
                    line(DrawnKind::Closed, "×", &format!("Closed by {first} and {second}"));
                if self.needs_mistake(made) {
                    leaf.rest_on_mistake();
                }
                Some(leaf)
            }
            Node::Negative(_) => {
                let DrawnLine { prefix, text, detail, .. } =
                    self.fact_line(Fact::Formula(made.index))?;
                Some(DrawnLine { prefix, text, detail, rule: "again".to_owned(), ..cited })
            }
            _ => None,
        }
    }

    /// Draws the latest facts of the branch that the entries leave open at `hole`, if they do.
    /// They are no steps of the proof, so their numbers come after all of its own.
    fn open_branch(&mut self, hole: ProofStep, above: usize) -> usize {
        let facts = self.proof.left_open(hole);
        let hidden = facts.len().saturating_sub(self.window.room.steps);
        let mut pen = Pen { above, number: 2 + self.counts.under(self.proof.root()) };
        if hidden > 0 {
            let text = format!("⋯ {}", counted(hidden, "line", "lines"));
            pen.above = self.push(
                DrawnLine { kind: DrawnKind::Folded, text, ..DrawnLine::default() },
                hole,
                above,
            );
        }
        for (count, fact) in facts.into_iter().enumerate() {
            if !self.has_line(fact) {
                self.add(fact, DrawnCitation::None, false);
                continue;
            }
            if count < hidden {
                self.add(fact, DrawnCitation::Folded(pen.number), false);
            } else {
                let making = match fact {
                    Fact::Formula(index) => Move::making(self.proof.indexes(), index),
                    _ => None,
                };
                pen.above = self.draw_fact(fact, making.map(|(made, _)| made), hole, pen);
                self.add(fact, DrawnCitation::Drawn(pen.above), false);
            }
            pen.number += 1;
        }
        pen.above
    }

    /// One line for the subtree of `step`, less the part from `resumed` on. It leads to the first
    /// failure that it hides, if there is one.
    fn fold(&mut self, step: ProofStep, resumed: Option<ProofStep>, above: usize) -> usize {
        let proof = &*self.proof;
        let hidden = proof.size(step).saturating_sub(resumed.map_or(0, |step| proof.size(step)));
        let shown = resumed.map(|step| proof.nodes_under(step));
        let failure = proof
            .failures_under(step)
            .filter(|node| shown.as_ref().is_none_or(|shown| !shown.contains(node)))
            .min();
        let line = DrawnLine {
            kind: DrawnKind::Folded,
            text: format!("⋯ {}", counted(hidden, "step", "steps")),
            detail: "Unfold these steps".to_owned(),
            failed: failure.is_some(),
            can_unfold: true,
            ..DrawnLine::default()
        };
        self.push(line, failure.map_or(step, ProofStep::Written), above)
    }

    fn draw_fact(&mut self, fact: Fact, made: Option<Move>, step: ProofStep, pen: Pen) -> usize {
        let mut line = self.fact_line(fact).unwrap_or_default();
        line.number = Some(line_number(pen.number));
        if let Some(made) = made {
            let DrawnLine { cites, hidden_cites, .. } = self.citing(made);
            line = DrawnLine {
                rule: self.proof.rule(made.index, self.reading),
                cites,
                hidden_cites,
                ..line
            };
        }
        self.push(line, step, pen.above)
    }

    /// In K a prefix says which world sees it, so only the labelled formats draw edges.
    fn has_line(&self, fact: Fact) -> bool {
        match fact {
            Fact::Formula(_) => true,
            Fact::Edge(..) => self.proof.indexes().is_labelled(),
            Fact::World(_) => false,
        }
    }

    fn fact_line(&self, fact: Fact) -> Option<DrawnLine> {
        let printer = self.proof.printer().with_width(self.window.room.width);
        match fact {
            Fact::Formula(index) => {
                let (node, world) = self.proof.indexes().formula(index)?;
                let (prefix, text) = (printer.prefix(world), printer.formula(node, self.reading));
                let detail = format!("{prefix}: {text}");
                Some(DrawnLine { prefix, text, detail, ..DrawnLine::default() })
            }
            Fact::Edge(from, to) => {
                let text = format!("{} R {}", printer.prefix(from), printer.prefix(to));
                Some(DrawnLine { text, ..DrawnLine::default() })
            }
            Fact::World(_) => None,
        }
    }

    /// An empty line that cites what `made` uses.
    fn citing(&self, made: Move) -> DrawnLine {
        let mut line = DrawnLine::default();
        for fact in self.proof.uses(made).into_iter().filter(|&fact| self.has_line(fact)) {
            match self.proof.cursor.branch.position(fact).map(|position| self.citations[position]) {
                Some(DrawnCitation::Drawn(drawn)) => line.cites.push(drawn),
                Some(DrawnCitation::Folded(number)) => line.hidden_cites.push(line_number(number)),
                Some(DrawnCitation::None) | None => {}
            }
        }
        line.cites.sort_unstable();
        line.cites.dedup();
        line.hidden_cites.sort_unstable();
        line.hidden_cites.dedup();
        line
    }

    /// Adds a line that comes from `step`, and returns where it is in the tableau.
    fn push(&mut self, line: DrawnLine, step: ProofStep, above: usize) -> usize {
        let number =
            if let ProofStep::Inferred { number, .. } = step { Some(number) } else { None };
        self.targets.push(ClickTarget { span: self.proof.source(step), step: number });
        self.tableau.lines.push(DrawnLine {
            parent: Some(above),
            current: self.current == Some(step),
            inferred: self.proof.is_inferred(step),
            ..line
        });
        self.tableau.lines.len() - 1
    }
}

fn line_number(number: usize) -> LineNumber {
    u32::try_from(number).unwrap_or(u32::MAX).into()
}
