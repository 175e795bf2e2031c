//! A proof as a picture: the tableau around a step, and the countermodel of a false theorem.

mod window;

use self::window::Window;
use super::proof::{Focus, Proof, Step};
use crate::base::Span;
use crate::base::text::{abbreviated, counted};
use crate::modal::Node;
use crate::proof::{Branch, Fact, Index, Move, Printer, Reading};
use crate::render::{Frame, Kind, Line, Tableau};

/// About the most bytes of a formula on a line. Its tooltip has more.
const LINE_WIDTH: usize = 80;
const TOOLTIP_WIDTH: usize = 400;
/// A subtree this small takes no more room drawn than folded.
const NOT_WORTH_FOLDING: usize = 2;

pub(crate) struct ProofTree {
    /// The problem's name, abbreviated.
    pub title: String,
    /// What kind of picture this is.
    pub caption: String,
    pub tableau: Tableau,
    /// By line.
    pub targets: Vec<Target>,
    pub countermodel: Option<Frame>,
}

/// Where a click on a line leads.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub span: Span,
    /// For an inferred step, its [`Focus::step`].
    pub step: Option<usize>,
}

/// Draws about `budget` steps around the focus; without one, around the first failure.
pub(crate) fn proof_tree(
    proof: &mut Proof,
    focus: Option<Focus>,
    reading: Reading,
    budget: usize,
) -> ProofTree {
    let way = focus.and_then(|focus| proof.way_to(focus));
    let current = way.as_ref().and_then(|way| way.last()).map(|&(step, _)| step);
    let window = Window::around(proof, way.unwrap_or_else(|| proof.way_to_failure()), budget);
    let (tableau, targets, branch) = Default::default();
    let mut artist =
        Artist { proof, reading, current, budget, tableau, targets, branch, lines: Vec::new() };
    artist.draw(&window);
    let Artist { tableau, targets, .. } = artist;
    ProofTree {
        title: abbreviated(&proof.problem.name, 100),
        caption: caption(proof, reading),
        tableau,
        targets,
        countermodel: proof
            .outcome
            .and_then(|outcome| outcome.countermodel.as_ref())
            .map(super::model::of_countermodel),
    }
}

fn caption(proof: &Proof, reading: Reading) -> String {
    let (noun, capital) = match reading {
        Reading::Tableau => ("tableau", "Tableau"),
        _ => ("sequent proof, root first", "Sequent proof, root first"),
    };
    let steps = counted(proof.size(proof.root()), "step", "steps");
    let has_inferred = proof.outcome.is_some_and(|outcome| !outcome.filled.is_empty());
    match proof.root() {
        Step::Inferred { .. } => format!("Reconstructed {noun}, {steps}"),
        root @ Step::Hole { .. } if proof.fault(root).is_some() => {
            "A branch that stays open".to_owned()
        }
        Step::Hole { .. } => "Not reconstructed yet".to_owned(),
        Step::Written(_) if has_inferred => format!("{capital}, with its holes filled"),
        Step::Written(_) => format!("{capital}, {steps}"),
    }
}

struct Artist<'p, 'a> {
    proof: &'p mut Proof<'a>,
    reading: Reading,
    current: Option<Step>,
    budget: usize,
    tableau: Tableau,
    targets: Vec<Target>,
    branch: Branch,
    /// By fact of the branch: the line that shows it, if one does.
    lines: Vec<Option<usize>>,
}

/// A child that is still to be drawn, after the lines that its parent adds for it.
struct Pending {
    parent: Step,
    made: Option<Move>,
    child: usize,
    step: Step,
    /// The branch and the last line at the parent.
    mark: usize,
    above: usize,
    extent: Extent,
}

/// How much of a subtree is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// Its root has this place in the window's way.
    OnTheWay(usize),
    Whole,
    Folded,
}

impl Artist<'_, '_> {
    fn draw(&mut self, window: &Window) {
        let theorem = self.fact_line(Fact::Formula(Index::ROOT)).unwrap_or_default();
        self.tableau.lines.push(theorem);
        self.targets.push(Target { span: self.proof.problem.theorem_span(), step: None });
        self.lines = vec![Some(0); self.branch.mark()];

        let mut pending = Vec::new();
        self.visit(self.proof.root(), 0, Extent::OnTheWay(0), window, &mut pending);
        while let Some(Pending { parent, made, child, step, mark, mut above, extent }) =
            pending.pop()
        {
            self.branch.undo(mark);
            self.lines.truncate(mark);
            for fact in self.proof.adds(made, child) {
                above = self.add(fact, made, parent, above);
            }
            self.visit(step, above, extent, window, &mut pending);
        }
    }

    fn visit(
        &mut self,
        mut step: Step,
        mut above: usize,
        mut extent: Extent,
        window: &Window,
        pending: &mut Vec<Pending>,
    ) {
        if extent == Extent::Folded && self.proof.size(step) > NOT_WORTH_FOLDING {
            self.fold(step, None, above);
            return;
        }
        if extent == Extent::OnTheWay(window.gap.start) && !window.gap.is_empty() {
            let resumed = window.way[window.gap.end].0;
            above = self.fold(step, Some(resumed), above);
            for &(next, child) in &window.way[window.gap.start + 1..=window.gap.end] {
                let made = self.proof.move_of(std::mem::replace(&mut step, next), &self.branch);
                self.proof.adds(made, child).into_iter().for_each(|fact| _ = self.branch.add(fact));
            }
            self.lines.resize(self.branch.mark(), None);
            extent = Extent::OnTheWay(window.gap.end);
        }
        if let Some(rest) = self.proof.left_open(step, &self.branch) {
            above = self.open_branch(step, &rest, above);
        }
        let made = self.proof.move_of(step, &self.branch);
        if let Some(line) = self.own_line(step, made) {
            above = self.push(line, step, above);
        }
        for (child, next) in self.proof.children(step).into_iter().enumerate().rev() {
            let extent = match extent {
                Extent::OnTheWay(place) => match window.way.get(place + 1) {
                    Some(&(_, taken)) if taken == child => Extent::OnTheWay(place + 1),
                    None if window.ends_whole => Extent::Whole,
                    _ => Extent::Folded,
                },
                _ => Extent::Whole,
            };
            let mark = self.branch.mark();
            pending.push(Pending { parent: step, made, child, step: next, mark, above, extent });
        }
    }

    /// The line for a step that is more than the facts it adds: a leaf, a fault or a hole.
    fn own_line(&self, step: Step, made: Option<Move>) -> Option<Line> {
        let proof = &*self.proof;
        let cites = made.map(|made| self.cites(made)).unwrap_or_default();
        let line = |kind, text: &str, detail: String| {
            Some(Line {
                kind,
                text: text.to_owned(),
                detail,
                cites: cites.clone(),
                ..Line::default()
            })
        };
        if let Some(error) = proof.fault(step) {
            let text =
                error.map_or("fails".to_owned(), |error| error.code.name().replace('-', " "));
            let detail = error.map_or("this step does not work here", |error| &error.message);
            let detail = detail.lines().next().unwrap_or_default().to_owned();
            return line(Kind::Open, &text, detail).map(|line| Line { failed: true, ..line });
        }
        let Some(made) = made.filter(|&made| proof.works(made, &self.branch)) else {
            return line(
                Kind::Open,
                "?",
                "This step is not complete, or does not work here".to_owned(),
            );
        };
        let formula =
            |index| self.printer(LINE_WIDTH).prefixed(index, self.reading).unwrap_or_default();
        match proof.indexes.node(made.index)? {
            Node::Positive(_) => line(
                Kind::Closed,
                "×",
                format!("Closed by {} and {}", formula(made.index), formula(made.other)),
            ),
            Node::Negative(_) => Some(Line {
                cites,
                rule: "again".to_owned(),
                ..self.fact_line(Fact::Formula(made.index))?
            }),
            _ => None,
        }
    }

    /// Draws the latest facts of a branch that the entries leave open.
    fn open_branch(&mut self, hole: Step, facts: &[Fact], mut above: usize) -> usize {
        let (hidden, shown) = facts.split_at(facts.len().saturating_sub(self.budget));
        if !hidden.is_empty() {
            let text = format!("⋯ {}", counted(hidden.len(), "line", "lines"));
            above = self.push(Line { kind: Kind::Folded, text, ..Line::default() }, hole, above);
            hidden.iter().for_each(|&fact| _ = self.branch.add(fact));
            self.lines.resize(self.branch.mark(), None);
        }
        for &fact in shown {
            let making = match fact {
                Fact::Formula(index) => Move::making(&self.proof.indexes, index),
                _ => None,
            };
            above = self.add(fact, making.map(|(made, _)| made), hole, above);
        }
        above
    }

    /// One line for the subtree of `step`, less the part from `resumed` on. It leads to the first
    /// failure that it hides, if there is one.
    fn fold(&mut self, step: Step, resumed: Option<Step>, above: usize) -> usize {
        let proof = &*self.proof;
        let hidden = proof.size(step).saturating_sub(resumed.map_or(0, |step| proof.size(step)));
        let shown = resumed.map_or(0..0, |step| proof.nodes_under(step));
        let failure = proof.failures_under(step).filter(|node| !shown.contains(node)).min();
        let line = Line {
            kind: Kind::Folded,
            text: format!("⋯ {}", counted(hidden, "step", "steps")),
            detail: "Unfold these steps".to_owned(),
            failed: failure.is_some(),
            ..Line::default()
        };
        self.push(line, failure.map_or(step, Step::Written), above)
    }

    /// Puts `fact` on the branch, and returns the last line.
    fn add(&mut self, fact: Fact, made: Option<Move>, step: Step, above: usize) -> usize {
        let place = self.fact_line(fact).map(|mut line| {
            if let Some(made) = made {
                line.rule = self.proof.rule(made.index, self.reading);
                line.cites = self.cites(made);
            }
            self.push(line, step, above)
        });
        if self.branch.add(fact) {
            self.lines.push(place);
        }
        place.unwrap_or(above)
    }

    /// In K a prefix says which world sees it, so only the labelled formats draw edges.
    fn fact_line(&self, fact: Fact) -> Option<Line> {
        let printer = self.printer(LINE_WIDTH);
        match fact {
            Fact::Formula(index) => {
                let (node, world) = self.proof.indexes.formula(index)?;
                let (prefix, text) = (printer.prefix(world), printer.formula(node, self.reading));
                let detail = match text.contains('…') {
                    true => self.printer(TOOLTIP_WIDTH).prefixed(index, self.reading)?,
                    false => format!("{prefix}: {text}"),
                };
                Some(Line { prefix, text, detail, ..Line::default() })
            }
            Fact::Edge(from, to) if self.proof.indexes.is_labelled() => {
                let text = format!("{} R {}", printer.prefix(from), printer.prefix(to));
                Some(Line { text, ..Line::default() })
            }
            _ => None,
        }
    }

    fn cites(&self, made: Move) -> Vec<usize> {
        let line = |fact| self.lines[self.branch.place(fact)?];
        let used = self.proof.uses(made).into_iter().filter(|fact| !matches!(fact, Fact::World(_)));
        let mut lines: Vec<usize> = used.filter_map(line).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    fn push(&mut self, line: Line, step: Step, above: usize) -> usize {
        let number = if let Step::Inferred { number, .. } = step { Some(number) } else { None };
        self.targets.push(Target { span: self.proof.source(step), step: number });
        self.tableau.lines.push(Line {
            parent: Some(above),
            current: self.current == Some(step),
            ..line
        });
        self.tableau.lines.len() - 1
    }

    fn printer(&self, width: usize) -> Printer<'_> {
        self.proof.problem.printer(&self.proof.indexes).with_width(width)
    }
}
