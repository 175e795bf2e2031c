//! What a teacher would say of a wrong citation, number or closure. Wrong lines and wrong splits
//! have files of their own.

use super::voice::Voice;
use crate::base::LineNumber;
use crate::base::{Code, Detail, Edit, Span};
use crate::evidence::Origin;
use crate::evidence::WorldId;
use crate::modal::{Form, Proved};
use crate::tableau::check::branch::{Branch, Fact, FactId, Rule, Step, Target, Written};
use crate::tableau::problem::{Line, Number, PrefixId, Row, Tableau};
use crate::tableau::write::closure_citation;

/// Explains mistakes on one branch.
pub(crate) struct Teacher<'a> {
    pub voice: &'a Voice<'a>,
    pub tableau: &'a Tableau,
    pub branch: &'a Branch<'a>,
    pub proved: &'a [Option<Proved>],
}

pub(crate) struct Mistake {
    pub code: Code,
    pub span: Span,
    pub detail: Detail,
    /// The world and the formula that the author seems to have meant.
    pub meant: Option<(WorldId, Form)>,
    /// Where the line's world hangs, if its prefix is new.
    pub origin: Option<Origin>,
    /// Whether a missing or garbled line above would explain it.
    pub may_follow: bool,
    /// The number that it cites in vain, if that is all that is wrong.
    pub unknown_number: Option<LineNumber>,
}

/// In place of a world: the one that the line's own new prefix will get.
pub(crate) const OWN_WORLD: WorldId = WorldId(u32::MAX);

impl Mistake {
    pub fn new(code: Code, span: Span, detail: Detail) -> Mistake {
        Mistake {
            code,
            span,
            detail,
            meant: None,
            origin: None,
            may_follow: false,
            unknown_number: None,
        }
    }

    pub fn meaning(self, world: WorldId, form: Form) -> Mistake {
        Mistake { meant: Some((world, form)), ..self }
    }

    fn for_want_of(self, unknown: Option<Number>) -> Mistake {
        Mistake {
            may_follow: unknown.is_some(),
            unknown_number: unknown.map(|number| number.value),
            ..self
        }
    }

    pub fn following(self) -> Mistake {
        Mistake { may_follow: true, ..self }
    }
}

impl Teacher<'_> {
    pub fn target(&self, line: &Line) -> Target {
        match self.branch.world_of(line.prefix) {
            Some(world) => Target::Used(world),
            None => {
                let stem = self.tableau.prefixes.stem(line.prefix);
                Target::New { stem: stem.and_then(|stem| self.branch.world_of(stem)) }
            }
        }
    }

    /// The first line that `row` cites, if it is on the branch.
    pub fn cited(&self, row: usize) -> Option<FactId> {
        self.branch.numbered(self.tableau.rows[row].cites().first()?.value)
    }

    pub fn prefix_of(&self, world: WorldId) -> PrefixId {
        self.branch.prefix_or_root(world)
    }

    pub fn quoted(&self, id: FactId) -> String {
        if let Some(edge) = self.branch.edge_of(id) {
            return self.quoted_edge(edge);
        }
        let Fact { world, form, .. } = self.branch.fact(id);
        self.voice.quoted(self.prefix_of(world), form)
    }

    /// `line 4`, or the fact itself if it has no number.
    pub fn name(&self, id: FactId) -> String {
        self.branch
            .fact(id)
            .number
            .map_or_else(|| self.quoted(id), |number| format!("line {number}"))
    }

    pub fn span_of(&self, id: FactId) -> Option<Span> {
        match self.branch.fact(id).written {
            Written::Row(row) => Some(self.tableau.rows[row].span),
            Written::Denial(number) => Some(self.voice.denial_span(number)),
            Written::Nowhere => None,
        }
    }

    /// Says that the world `name` is not new, and goes on with what is `needed`.
    pub fn already_used(&self, name: PrefixId, needed: &str) -> Detail {
        let world = self.branch.world_of(name).filter(|&world| world != WorldId::ROOT);
        let has_it = |&id: &FactId| {
            let seen = self.branch.edge_of(id).map(|edge| edge.to);
            world.is_some() && (Some(self.branch.fact(id).world) == world || seen == world)
        };
        let first = self.branch.fact_ids().find(has_it);
        let by = first.map(|id| format!(", by {}", self.name(id))).unwrap_or_default();
        Detail::new(format!("{} is already used{by}; {needed}", self.voice.quoted_prefix(name)))
            .related(first.and_then(|id| self.span_of(id)), "it is first used here")
    }

    /// Points at the fact that the rule would use.
    pub fn premise(&self, detail: Detail, id: FactId) -> Detail {
        detail.related(self.span_of(id), "the premise")
    }

    /// The line is right, by `step`, and only its citation is wrong.
    pub fn wrong_citation(&self, row: usize, step: Step) -> Mistake {
        let own = &self.tableau.rows[row];
        let Some((content, citation)) = own.content().zip(own.citation()) else {
            return Mistake::new(
                Code::WrongCitation,
                own.span,
                Detail::new("this citation is wrong"),
            );
        };
        let unknown = self.unknown_number(own);
        let wrong = match (&unknown, self.cited(row)) {
            (Some((_, why)), _) => why.clone(),
            (None, Some(cited)) if own.cites().len() == 1 => {
                format!("{} does not give this line", self.name(cited))
            }
            (None, _) => "this citation is wrong".to_owned(),
        };
        // A frame condition gives an edge from two others, and neither is the main one.
        let second = step.other.filter(|_| own.edge().is_some());
        let sources: Vec<FactId> = step.premise.into_iter().chain(second).collect();
        let mut detail = Detail::new(
            match (step.premise.map(|id| (id, self.branch.fact(id).written)), step.rule) {
                (Some((_, Written::Denial(_))), Rule::Repeat) => {
                    format!("{wrong}; it is on the branch from the start")
                }
                (Some(_), _) => {
                    let names: Vec<String> = sources.iter().map(|&id| self.name(id)).collect();
                    format!("{wrong}; it comes from {}", names.join(" and "))
                }
                (None, Rule::Global) => format!("{wrong}; it is a global premise"),
                (None, Rule::Frame(_) | Rule::Substitution) => format!("{wrong}; it needs no line"),
                (None, _) => {
                    format!("{wrong}; a split on a formula and its negation has no premise")
                }
            },
        );
        if let Some(premise) = step.premise {
            detail = self.premise(detail, premise);
        }
        let numbers =
            sources.iter().filter_map(|&id| Some(self.branch.fact(id).number?.to_string()));
        detail = match numbers.reduce(|first, second| format!("{first}, {second}")) {
            Some(numbers) => detail.fix(
                format!("Cite {} {numbers}", if numbers.contains(',') { "lines" } else { "line" }),
                [Edit::replace(citation.source_span, numbers)],
            ),
            None => detail.fix(
                "Remove the citation",
                [Edit::delete(Span::new(content.end, citation.span.end))],
            ),
        };
        let mistake = Mistake::new(Code::WrongCitation, citation.source_span, detail);
        mistake.for_want_of(unknown.map(|(number, _)| number))
    }

    /// The first number that `row` cites and its branch lacks, and why.
    pub fn unknown_number(&self, row: &Row) -> Option<(Number, String)> {
        let number =
            *row.cites().iter().find(|cited| self.branch.numbered(cited.value).is_none())?;
        let has_it = |other: &&Row| other.number.is_some_and(|own| own.value == number.value);
        let why = match self.tableau.rows.iter().find(has_it) {
            None => format!("there is no line {}", number.value),
            Some(other) if other.span.start < row.span.start => {
                format!("line {} is on another branch", number.value)
            }
            Some(_) => format!("line {} does not stand above this one", number.value),
        };
        Some((number, why))
    }

    pub fn duplicate_number(&self, row: usize, number: Number, first: FactId) -> Mistake {
        let greatest = self
            .tableau
            .rows
            .iter()
            .filter_map(|row| row.number)
            .map(|number| number.value.whole)
            .max();
        let mut detail = Detail::new(format!("this branch already has a line {}", number.value))
            .related(self.span_of(first), "it has that number");
        // A citation below may mean this line, and then only renumbering keeps it right.
        let mut below =
            self.tableau.rows[self.tableau.scope_of_row(row)].iter().skip(1).flat_map(Row::cites);
        let is_cited = below.any(|cited| cited.value == number.value);
        if let Some(unused) =
            greatest.and_then(|greatest| greatest.checked_add(1)).filter(|_| !is_cited)
        {
            detail = detail.fix(
                format!("Number it {unused}"),
                [Edit::replace(number.span, unused.to_string())],
            );
        }
        Mistake::new(Code::DuplicateNumber, number.span, detail)
    }

    pub fn wrong_closure(&self, row: usize) -> Mistake {
        let own = &self.tableau.rows[row];
        let cited: Vec<FactId> =
            own.cites().iter().filter_map(|cited| self.branch.numbered(cited.value)).collect();
        let numbers = own
            .cites()
            .first()
            .zip(own.cites().last())
            .map(|(first, last)| first.span.to(last.span));
        if let Some((pair, numbers)) = self.branch.clash().zip(numbers) {
            return self.miscited_closure(own, pair, numbers);
        }
        let across = match cited[..] {
            [first, second] => Some([first, second])
                .filter(|_| self.branch.fact(first).form == !self.branch.fact(second).form),
            _ => self.opposed_in_two_worlds(),
        };
        if let Some([first, second]) = across {
            let detail = Detail::new(format!(
                "{} and {} are in different worlds, so they do not contradict each other",
                self.quoted(first),
                self.quoted(second)
            ))
            .related(self.span_of(first), "this is in one world")
            .related(self.span_of(second), "and this in another");
            return Mistake::new(Code::DifferentWorlds, own.span, detail).following();
        }
        let mut detail = Detail::new(match (self.unknown_number(own), &cited[..]) {
            (Some((_, why)), _) => format!("{why}, and this branch does not close"),
            (None, &[first, second]) => {
                format!(
                    "{} is not the negation of {}, and this branch does not close",
                    self.quoted(second),
                    self.quoted(first)
                )
            }
            _ => format!(
                "this branch does not close: no {} has both a formula and its negation",
                self.voice.noun()
            ),
        });
        detail = self.what_is_left(detail).fix("Leave a hole", [Edit::replace(own.span, "_")]);
        Mistake::new(Code::NotComplementary, own.span, detail).following()
    }

    /// The branch closes on `pair`, and not on the `numbers` that `row` cites.
    fn miscited_closure(&self, row: &Row, pair: [FactId; 2], numbers: Span) -> Mistake {
        let unknown = self.unknown_number(row);
        let wrong = unknown
            .clone()
            .map_or("these lines do not contradict each other".to_owned(), |(_, why)| why);
        let mut right = self.name(pair[0]);
        if pair[0] != pair[1] {
            right += &format!(" and {}", self.name(pair[1]));
        }
        let cited = self.closure_citation(pair);
        let start = self.voice.document.text[..numbers.start as usize].trim_end().len() as u32;
        let title = if cited.is_empty() {
            "Remove the citation".to_owned()
        } else {
            format!("Cite{cited}")
        };
        let detail = Detail::new(format!("{wrong}; the branch closes on {right}"))
            .fix(title, [Edit::replace(Span::new(start, numbers.end), cited)]);
        let mistake = Mistake::new(Code::WrongCitation, numbers, detail);
        mistake.for_want_of(unknown.map(|(number, _)| number))
    }

    /// What follows the `×` that closes on `pair`.
    pub fn closure_citation(&self, pair: [FactId; 2]) -> String {
        closure_citation(pair.map(|id| self.branch.fact(id).number))
    }

    fn opposed_in_two_worlds(&self) -> Option<[FactId; 2]> {
        let mut latest = rustc_hash::FxHashMap::default();
        self.branch.fact_ids().rev().find_map(|id| {
            let form = self.branch.fact(id).form;
            latest.entry(form).or_insert(id);
            let later = *latest.get(&!form)?;
            (self.branch.fact(later).world != self.branch.fact(id).world).then_some([id, later])
        })
    }
}
