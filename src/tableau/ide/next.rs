//! The next steps of a branch as text, for completion and for the panel.

use super::locate::Context;
use crate::base::Budget;
use crate::modal::Form;
use crate::tableau::check::{Branch, FactId, Move, Rule, Target, Written, branch_at};
use crate::tableau::draw::{LINE_WIDTH, rule_symbol};
use crate::tableau::problem::{PrefixId, Tableau};
use crate::tableau::write::closure_citation;

/// The number for a new line, if the tableau numbers its lines or has none yet.
#[derive(Clone, Copy)]
pub(super) struct Numbering(pub Option<u32>);

impl Numbering {
    pub fn of(tableau: &Tableau) -> Numbering {
        let lines = || tableau.rows.iter().filter(|row| row.line().is_some());
        match lines().filter_map(|row| row.number).map(|number| number.value).max() {
            Some(greatest) => Numbering(Some(greatest.saturating_add(1))),
            None => Numbering(lines().next().is_none().then_some(1)),
        }
    }

    /// The next line's number, and its text with the dot.
    fn take(&mut self) -> (Option<u32>, String) {
        let number = self.0;
        self.0 = number.map(|number| number.saturating_add(1));
        (number, number.map(|number| format!("{number}. ")).unwrap_or_default())
    }
}

/// One thing to do next.
pub(super) struct Next {
    /// The fact that it acts on.
    pub premise: Option<Written>,
    pub rule: &'static str,
    /// The world that a modal rule reaches or creates.
    pub target: Option<String>,
    /// What it adds, in symbols; for a closure, the other formula.
    pub result: String,
    /// The lines to add to the branch, without their indentation.
    pub lines: Vec<String>,
    /// Then the lines of each item, if it is a split.
    pub items: Vec<Vec<String>>,
    pub closes: bool,
}

impl Next {
    /// Its text, in pieces between which an open branch can go on: one for each item.
    pub fn pieces(&self, indentation: &str, line_end: &str) -> Vec<String> {
        let between = format!("{line_end}{indentation}");
        let mut pieces = vec![self.lines.join(&between)];
        for (number, item) in self.items.iter().enumerate() {
            let start = if number == 0 && self.lines.is_empty() { "" } else { &between };
            let text = format!("{start}- {}", item.join(&format!("{between}  ")));
            match number {
                0 => pieces[0] += &text,
                _ => pieces.push(text),
            }
        }
        pieces
    }
}

/// The steps that a branch offers, the best first.
pub(super) struct Steps {
    pub found: Vec<Next>,
    /// Lines that restate the statement, which a proof starts with.
    pub restatements: Vec<Next>,
    pub is_partial: bool,
}

/// About `limit` steps for the branch of `segment`, with its rows before `end`.
pub(super) fn next_steps(
    context: &Context,
    segment: usize,
    end: usize,
    limit: usize,
) -> Option<Steps> {
    let (tableau, budget) = (context.problem.tableau()?, Budget::default());
    let branch = &branch_at(&context.snapshot.document, context.problem, segment, end, &budget)?;
    let writer = Writer { context, tableau, branch, numbering: Numbering::of(tableau) };
    let mut found = Vec::new();
    if let Some([first, second]) = branch.clash() {
        found.push(writer.closure(second, first));
        if first != second {
            found.push(writer.closure(first, second));
        }
    }
    let mut moves = branch.moves(limit);
    // A textbook takes what needs no choice first, and splits last.
    moves
        .found
        .sort_by_key(|one| (one.is_optional(), one.adds.len(), one.step.rule != Rule::Conjunct));
    found.extend(moves.found.iter().map(|one| writer.step(one)));
    found.truncate(limit);
    let restatements =
        branch.fact_ids().take(limit).filter_map(|id| writer.restatement(id)).collect();
    Some(Steps { found, restatements, is_partial: moves.is_partial })
}

struct Writer<'a> {
    context: &'a Context<'a>,
    tableau: &'a Tableau,
    branch: &'a Branch<'a>,
    numbering: Numbering,
}

impl Writer<'_> {
    fn prefix(&self, world: u32) -> String {
        self.context
            .voice
            .prefix(self.branch.worlds[world as usize].prefix.unwrap_or(PrefixId::ROOT))
    }

    fn shown(&self, prefix: &str, form: Form) -> String {
        format!("{prefix}: {}", self.context.voice.symbols().shown(form, LINE_WIDTH))
    }

    /// The number by which to cite `id`. A member of the denial that no line has yet is first
    /// added to `lines`.
    fn cite(&self, id: FactId, numbering: &mut Numbering, lines: &mut Vec<String>) -> Option<u32> {
        let fact = self.branch.fact(id);
        let Written::Denial(member) = fact.written else { return fact.number };
        let (number, numeral) = numbering.take();
        lines.push(format!(
            "{numeral}1: {}",
            self.context.voice.speller().denial(member, usize::MAX)
        ));
        number
    }

    fn restatement(&self, id: FactId) -> Option<Next> {
        let (fact, mut lines) = (self.branch.fact(id), Vec::new());
        let Written::Denial(member) = fact.written else { return None };
        self.branch.find(0, fact.form).filter(|&latest| latest == id)?;
        self.cite(id, &mut self.numbering.clone(), &mut lines);
        let rule = if member < self.branch.statement.premises.len() {
            "premise"
        } else {
            "negated conclusion"
        };
        let result = format!("1: {}", self.context.voice.symbols().denial(member, LINE_WIDTH));
        Some(Next {
            premise: None,
            rule,
            target: None,
            result,
            lines,
            items: Vec::new(),
            closes: false,
        })
    }

    fn closure(&self, clicked: FactId, other: FactId) -> Next {
        let (mut numbering, mut lines) = (self.numbering, Vec::new());
        let (first, second) = if clicked.0 < other.0 { (clicked, other) } else { (other, clicked) };
        let earlier = self.cite(first, &mut numbering, &mut lines);
        let later =
            if first == second { earlier } else { self.cite(second, &mut numbering, &mut lines) };
        lines.push(format!("{}{}", self.context.voice.cross(), closure_citation([earlier, later])));
        let (premise, other) = (Some(self.branch.fact(clicked).written), self.branch.fact(other));
        let result = self.shown(&self.prefix(other.world), other.form);
        Next { premise, rule: "×", target: None, result, lines, items: Vec::new(), closes: true }
    }

    fn step(&self, one: &Move) -> Next {
        let (voice, mut numbering, mut lines) = (&self.context.voice, self.numbering, Vec::new());
        let cited =
            one.step.premise.and_then(|premise| self.cite(premise, &mut numbering, &mut lines));
        let citation = cited.map(|number| format!("  from {number}")).unwrap_or_default();
        let prefix = match one.target {
            Target::Used(world) => self.prefix(world),
            Target::New { stem } => {
                self.branch.fresh_prefix(&self.tableau.prefixes, stem.unwrap_or(0))
            }
        };
        let mut line = |&form: &Form| {
            format!("{}{prefix}: {}{citation}", numbering.take().1, voice.speller().line(form))
        };
        let mut items: Vec<Vec<String>> =
            one.adds.iter().map(|forms| forms.iter().map(&mut line).collect()).collect();
        if items.len() == 1 {
            lines.extend(items.drain(..).flatten());
        }
        let side = |forms: &[Form]| {
            forms.iter().map(|&form| self.shown(&prefix, form)).collect::<Vec<_>>().join(", ")
        };
        let premise = one.step.premise.map(|premise| self.branch.fact(premise));
        let is_modal = matches!(
            one.step.rule,
            Rule::Box | Rule::Diamond | Rule::SerialBox | Rule::Carry | Rule::Global
        );
        Next {
            premise: premise.map(|premise| premise.written),
            rule: rule_symbol(voice, one.step.rule, premise.map(|premise| premise.form)),
            result: one.adds.iter().map(|forms| side(forms)).collect::<Vec<_>>().join(" | "),
            target: is_modal.then_some(prefix),
            lines,
            items,
            closes: false,
        }
    }
}
