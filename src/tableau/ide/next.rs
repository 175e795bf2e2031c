//! The next steps of a branch as text, for completion and for the panel.

use rustc_hash::FxHashMap;

use super::hover::labelled;
use super::locate::Context;
use crate::base::{Budget, Edit, LineNumber};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Connective, Form};
use crate::statement::WorldNotation;
use crate::tableau::check::{Branch, EdgeMove, FactId, Move, Rule, Target, Written, branch_at};
use crate::tableau::draw::{LINE_WIDTH, rule_symbol};
use crate::tableau::problem::Worded;
use crate::tableau::problem::{Keyword, Tableau};
use crate::tableau::write::{Speller, closure_citation};

/// The number for a new line, if the tableau numbers its lines or has none yet.
#[derive(Clone, Copy)]
pub(super) struct Numbering(pub Option<u32>);

impl Numbering {
    pub fn of(tableau: &Tableau) -> Numbering {
        let lines = || tableau.rows.iter().filter(|row| row.content().is_some());
        match lines().filter_map(|row| row.number).map(|number| number.value.whole).max() {
            Some(greatest) => Numbering(Some(greatest.saturating_add(1))),
            None => Numbering(lines().next().is_none().then_some(1)),
        }
    }

    /// The next line's number, and its text with the dot.
    fn take(&mut self) -> (Option<LineNumber>, String) {
        let number = self.0;
        self.0 = number.map(|number| number.saturating_add(1));
        (
            number.map(LineNumber::from),
            number.map(|number| format!("{number}. ")).unwrap_or_default(),
        )
    }
}

/// One thing to do next.
pub(super) struct Next {
    /// The fact that it acts on.
    pub premise: Option<Written>,
    pub rule: &'static str,
    /// The world that a modal rule reaches or creates.
    pub target: Option<String>,
    /// What it is listed as, if it has no premise: a global premise, or an edge.
    pub subject: String,
    /// What it adds, in symbols; for a closure, the other formula.
    pub result: String,
    /// The lines to add to the branch, without their indentation.
    pub lines: Vec<String>,
    /// Then the lines of each item, if it is a split.
    pub items: Vec<Vec<String>>,
    pub closes: bool,
    /// What else must change with it.
    pub more_edits: Vec<Edit>,
}

const OPEN: &str = "open";

impl Next {
    pub fn ends_branch(&self) -> bool {
        self.closes || self.rule == OPEN
    }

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
    let restatements: Vec<Next> =
        branch.unwritten_denial().take(limit).filter_map(|id| writer.restatement(id)).collect();
    // An exercise starts with these lines, and no rule may come first.
    if context.problem.is_exercise() && !restatements.is_empty() {
        return Some(Steps { found: restatements, restatements: Vec::new(), is_partial: false });
    }
    let mut found = Vec::from_iter(branch.complete_model(&budget).map(|_| writer.open_ending()));
    if let Some([first, second]) = branch.allowed_clash() {
        found.push(writer.closure(second, first));
        if first != second {
            found.push(writer.closure(first, second));
        }
    }
    let mut moves = branch.moves(limit);
    let is_unnamed = tableau.prefixes.notation == WorldNotation::Unnamed;
    moves.found.retain(|one| !is_unnamed || matches!(one.target, Target::Used(_)));
    // A textbook takes what needs no choice first, and splits last.
    moves
        .found
        .sort_by_key(|one| (one.is_optional, one.adds.len(), one.step.rule != Rule::Conjunct));
    let (due, has_more) = branch.due_edge_moves(limit);
    let (closing, due): (Vec<_>, Vec<_>) = due.iter().partition(|one| one.adds.is_empty());
    let (needed, optional): (Vec<_>, Vec<_>) = moves.found.iter().partition(|one| !one.is_optional);
    let (closing, due) = if is_unnamed { Default::default() } else { (closing, due) };
    found.extend(closing.into_iter().map(|one| writer.edge_step(one)));
    found.extend(needed.into_iter().map(|one| writer.step(one)));
    found.extend(due.into_iter().map(|one| writer.edge_step(one)));
    found.extend(optional.into_iter().map(|one| writer.step(one)));
    if !is_unnamed {
        found.extend(branch.optional_edge_moves(limit).iter().map(|one| writer.edge_step(one)));
    }
    found.truncate(limit);
    Some(Steps { found, restatements, is_partial: moves.is_partial || has_more })
}

struct Writer<'a> {
    context: &'a Context<'a>,
    tableau: &'a Tableau,
    branch: &'a Branch<'a>,
    numbering: Numbering,
}

impl Writer<'_> {
    fn prefix(&self, world: WorldId) -> String {
        self.context.voice.prefix(self.branch.prefix_or_root(world))
    }

    fn shown(&self, prefix: &str, form: Form) -> String {
        self.context
            .voice
            .notation()
            .line(prefix, &self.context.voice.symbols().shown(form, LINE_WIDTH))
    }

    /// The number by which to cite `id`. A member of the denial that no line has yet is first
    /// added to `lines`.
    fn cite(
        &self,
        id: FactId,
        numbering: &mut Numbering,
        lines: &mut Vec<String>,
    ) -> Option<LineNumber> {
        let fact = self.branch.fact(id);
        let Written::Denial(member) = fact.written else { return fact.number };
        let (number, numeral) = numbering.take();
        let formula = self.context.voice.speller().denial(member, usize::MAX);
        lines.push(
            numeral + &self.context.voice.notation().line(&self.prefix(WorldId::ROOT), &formula),
        );
        number
    }

    fn restatement(&self, id: FactId) -> Option<Next> {
        let (fact, mut lines) = (self.branch.fact(id), Vec::new());
        let Written::Denial(member) = fact.written else { return None };
        self.cite(id, &mut self.numbering.clone(), &mut lines);
        let rule = if member < self.branch.statement.premises.len() {
            "premise"
        } else {
            "negated conclusion"
        };
        let result = self.context.voice.notation().line(
            &self.prefix(WorldId::ROOT),
            &self.context.voice.symbols().denial(member, LINE_WIDTH),
        );
        Some(Next {
            premise: self.context.problem.is_exercise().then_some(fact.written),
            rule,
            target: None,
            subject: String::new(),
            result,
            lines,
            items: Vec::new(),
            closes: false,
            more_edits: Vec::new(),
        })
    }

    fn open_ending(&self) -> Next {
        let header = &self.context.problem.header;
        let is_theorem = header.keyword == Keyword::Theorem;
        Next {
            premise: None,
            rule: OPEN,
            target: None,
            subject: OPEN.to_owned(),
            result: OPEN.to_owned(),
            lines: vec![OPEN.to_owned()],
            items: Vec::new(),
            closes: false,
            more_edits: Vec::from_iter(
                is_theorem.then(|| header.with_keyword(Keyword::Countermodel)),
            ),
        }
    }

    /// The formula that `one` adds as `form`. An exercise must have it just as its premise does.
    fn spelled(&self, speller: Speller, one: &Move, form: Form, width: usize) -> String {
        let worded = self.branch.textbook.as_ref().and_then(|textbook| match one.step.premise {
            Some(premise) => Some(textbook.result(self.branch.worded(premise)?, form)),
            None => textbook.global(form),
        });
        match worded {
            Some(Worded { negations, core }) => speller.negated(negations, core, width),
            None => speller.shown(form, width),
        }
    }

    fn closure(&self, clicked: FactId, other: FactId) -> Next {
        let (mut numbering, mut lines) = (self.numbering, Vec::new());
        let (first, second) = if clicked.0 < other.0 { (clicked, other) } else { (other, clicked) };
        let earlier = self.cite(first, &mut numbering, &mut lines);
        let later =
            if first == second { earlier } else { self.cite(second, &mut numbering, &mut lines) };
        lines.push(format!("{}{}", self.context.voice.cross(), closure_citation([earlier, later])));
        let (premise, other) = (Some(self.branch.fact(clicked).written), self.branch.fact(other));
        let as_written = labelled(self.context, other.written, LINE_WIDTH)
            .filter(|_| self.branch.textbook.is_some());
        let result =
            as_written.unwrap_or_else(|| self.shown(&self.prefix(other.world), other.form));
        Next {
            premise,
            rule: "×",
            target: None,
            subject: String::new(),
            result,
            lines,
            items: Vec::new(),
            closes: true,
            more_edits: Vec::new(),
        }
    }

    fn step(&self, one: &Move) -> Next {
        let (voice, mut numbering, mut lines) = (&self.context.voice, self.numbering, Vec::new());
        let cited =
            one.step.premise.and_then(|premise| self.cite(premise, &mut numbering, &mut lines));
        let (speller, premise) =
            (voice.speller(), one.step.premise.map(|premise| self.branch.fact(premise)));
        let edge = one.step.other.filter(|&other| {
            self.branch.edge_of(other).is_some() && one.step.rule != Rule::Diamond
        });
        let edge_number = edge.and_then(|edge| self.branch.fact(edge).number);
        let citation = speller.style.citation(cited.into_iter().chain(cited.and(edge_number)));
        let prefix = match one.target {
            Target::Used(world) => self.prefix(world),
            Target::New { stem } => self
                .branch
                .fresh_prefixes(&self.tableau.prefixes, stem.unwrap_or(WorldId::ROOT))
                .next()
                .unwrap_or_default(),
        };
        // A name does not say who sees its world, so the edge comes first.
        if let (Target::New { .. }, Some(premise), true) =
            (one.target, premise, self.branch.has_names())
            && let Connective::Box(modality, _) | Connective::Dia(modality, _) =
                self.branch.forms().get(premise.form)
        {
            lines.push(
                numbering.take().1
                    + &speller.edge(&self.prefix(premise.world), modality, &prefix)
                    + &citation,
            );
        }
        let mut line = |&form: &Form| {
            let formula = self.spelled(speller, one, form, usize::MAX);
            numbering.take().1 + &voice.notation().line(&prefix, &formula) + &citation
        };
        let mut items: Vec<Vec<String>> =
            one.adds.iter().map(|forms| forms.iter().map(&mut line).collect()).collect();
        if items.len() == 1 {
            lines.extend(items.drain(..).flatten());
        }
        let side = |forms: &[Form]| {
            let shown = |&form: &Form| self.spelled(voice.symbols(), one, form, LINE_WIDTH);
            forms
                .iter()
                .map(|form| voice.notation().line(&prefix, &shown(form)))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let stays =
            edge.is_none() && premise.is_some_and(|it| one.target == Target::Used(it.world));
        let is_modal = matches!(
            one.step.rule,
            Rule::Box
                | Rule::Diamond
                | Rule::SerialBox
                | Rule::Carry
                | Rule::Global
                | Rule::Substitution
        );
        Next {
            premise: premise.map(|premise| premise.written),
            rule: rule_symbol(voice, one.step.rule, premise.map(|premise| premise.form), stays),
            result: one.adds.iter().map(|forms| side(forms)).collect::<Vec<_>>().join(" | "),
            subject: voice.symbols().shown(one.adds[0][0], LINE_WIDTH),
            target: is_modal.then_some(prefix),
            lines,
            items,
            closes: false,
            more_edits: Vec::new(),
        }
    }

    fn edge_step(&self, one: &EdgeMove) -> Next {
        let (branch, voice, mut numbering) = (self.branch, &self.context.voice, self.numbering);
        let mut fresh = branch.fresh_prefixes(
            &self.tableau.prefixes,
            one.premises.last().map_or(WorldId::ROOT, |edge| edge.to),
        );
        let mut new_names: FxHashMap<WorldId, String> = FxHashMap::default();
        let mut text = |edge: WorldEdge| {
            let [from, to] = [edge.from, edge.to].map(|world| match branch.prefix_of(world) {
                Some(prefix) => voice.prefix(prefix),
                None => new_names
                    .entry(world)
                    .or_insert_with(|| fresh.next().unwrap_or_default())
                    .clone(),
            });
            voice.speller().edge(&from, edge.modality, &to)
        };
        // The numbers of the lines that this step writes for its own premises.
        let mut prepared: FxHashMap<WorldEdge, Option<LineNumber>> = FxHashMap::default();
        let numbers = |edges: &[WorldEdge], prepared: &FxHashMap<WorldEdge, Option<LineNumber>>| {
            let number = |edge: &WorldEdge| {
                prepared
                    .get(edge)
                    .copied()
                    .unwrap_or_else(|| branch.fact(branch.line_of(*edge)?).number)
            };
            edges.iter().filter_map(number).collect::<std::collections::BTreeSet<LineNumber>>()
        };
        let mut lines = Vec::new();
        // The first line names the root, which an edge may not have at its start.
        if self.tableau.rows.iter().all(|row| row.content().is_none())
            && let Some(first) = branch.fact_ids().next()
        {
            self.cite(first, &mut numbering, &mut lines);
        }
        for (edge, premises) in &one.preparation {
            let (number, numeral) = numbering.take();
            lines.push(
                numeral
                    + &text(*edge)
                    + &voice.speller().style.citation(numbers(premises, &prepared)),
            );
            prepared.extend(branch.relations.spellings(*edge).map(|edge| (edge, number)));
        }
        let cited = numbers(&one.premises, &prepared);
        let citation = voice.speller().style.citation(cited.iter().copied());
        let adds: Vec<Vec<String>> =
            one.adds.iter().map(|edges| edges.iter().map(|&it| text(it)).collect()).collect();
        let mut line = |edge: &String| numbering.take().1 + edge + &citation;
        let mut items: Vec<Vec<String>> =
            adds.iter().map(|edges| edges.iter().map(&mut line).collect()).collect();
        match items.len() {
            0 => lines
                .push(voice.cross().to_owned() + &closure_citation(cited.into_iter().map(Some))),
            1 => lines.extend(items.drain(..).flatten()),
            _ => {}
        }
        let closes = adds.is_empty();
        let result = if closes {
            "false".to_owned()
        } else {
            adds.iter().map(|edges| edges.join(", ")).collect::<Vec<_>>().join(" | ")
        };
        let premise = one.premise.map(|premise| branch.fact(premise).written);
        let rule = if closes { "×" } else { rule_symbol(voice, one.rule, None, false) };
        Next {
            premise,
            rule,
            target: None,
            subject: result.clone(),
            result,
            lines,
            items,
            closes,
            more_edits: Vec::new(),
        }
    }
}
