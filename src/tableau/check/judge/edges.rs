//! Judges a row with an edge, and a line in a new world.

use smallvec::{SmallVec, smallvec};

use super::outcome::Justification;
use super::show_edges::EdgeSource;
use super::walk::Walk;
use crate::evidence::{Label, Origin};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Connective, Modality};
use crate::tableau::check::branch::{FactId, Key, RowEdge, Rule, Step, Target, Written};
use crate::tableau::problem::{EdgeLine, Line, Number, PrefixId};

/// How many of the latest laws are looked at, for a world that one of them has left without a name.
const MOST_RECENT_LAWS: usize = 32;

/// How many diamonds are tried for a line in a new world, if no edge or citation says which it is.
const MOST_DIAMONDS: usize = 8;

/// How a row comes by its edge.
#[derive(Clone, Copy)]
struct EdgeReading {
    source: EdgeSource,
    step: Step,
    names: [PrefixId; 2],
}

impl Walk<'_> {
    pub fn edge(&mut self, row: usize, line: &EdgeLine) {
        let cites = self.tableau.rows[row].cites();
        let cites_no_lines = line.citation.is_some() && cites.is_empty();
        let readings = self.readings_of_edge(row, line, cites);
        let names = line.ends.iter().map(|&(name, _)| name);
        let new: SmallVec<[PrefixId; 2]> =
            names.filter(|&it| self.branch().world_of(it).is_none()).collect();
        let right = self.readings.choose(row, &new, &readings).filter(|_| !cites_no_lines);
        if right.is_none() {
            self.suspect_worlds_of(row);
        }
        let uncited = || self.readings_of_edge(row, line, &[]).first().copied();
        let Some(reading) = right.or_else(uncited) else {
            self.report(|teacher| teacher.wrong_edge(row, line));
            return self.keep_wrong_edge(row, line);
        };
        if right.is_none() {
            self.report(|teacher| teacher.wrong_citation(row, reading.step));
        }
        self.textbook_edge(row, reading.step);
        self.outcome.reasons[row] = Some(Justification::of(reading.step, self.branch()));
        let number = self.own_number(row);
        self.elaborator.take_edge(
            reading.source,
            reading.names.map(Some),
            Written::Row(row),
            number,
        );
    }

    /// Adds a wrong edge as it is written, so that what follows from it is not blamed too.
    pub fn keep_wrong_edge(&mut self, row: usize, line: &EdgeLine) {
        let branch = &mut self.elaborator.branch;
        branch.file(Key::Flawed, 0);
        branch.file(Key::Obscure, 0);
        let [(from, _), (to, _)] = line.ends;
        let from = branch
            .world_of(from)
            .unwrap_or_else(|| branch.add_world(Some(from), None, Label::ROOT));
        let origin = (line.modality != Modality::IDENTITY)
            .then_some(Origin { parent: from, modality: line.modality });
        let to =
            branch.world_of(to).unwrap_or_else(|| branch.add_world(Some(to), origin, Label::ROOT));
        let number = self.own_number(row);
        self.elaborator.branch.add_edge_line(
            WorldEdge { from, modality: line.modality, to },
            Written::Row(row),
            number,
        );
    }

    /// The step that gives `line`, which cites nothing, its new world.
    pub fn step_to_new_world(&mut self, row: usize, line: &Line, target: Target) -> Option<Step> {
        let branch = self.branch();
        let announced = branch.has_names().then(|| self.diamond_with_later_edge(row, line));
        let likeliest = announced.flatten().map(|diamond| Step::from(Rule::Diamond, diamond));
        let mut steps: SmallVec<[Step; 2]> =
            smallvec![likeliest.or_else(|| branch.infer(target, line.form))?];
        let rivals = match target {
            _ if branch.has_names() => Key::AnyDiamond(line.form),
            Target::New { stem: Some(stem) } if branch.forms().modalities.count() > 1 => {
                Key::Diamond(stem, line.form)
            }
            _ => return Some(steps[0]),
        };
        for diamond in branch.facts_under(rivals).take(MOST_DIAMONDS) {
            let content = |id: FactId| (branch.fact(id).world, branch.fact(id).form);
            if steps.iter().all(|step| step.premise.map(content) != Some(content(diamond))) {
                steps.push(Step::from(Rule::Diamond, diamond));
            }
        }
        self.readings.choose(row, &[line.prefix], &steps)
    }

    /// The ways in which `line` can be right, the likeliest first.
    fn readings_of_edge(
        &self,
        row: usize,
        line: &EdgeLine,
        cites: &[Number],
    ) -> SmallVec<[EdgeReading; 4]> {
        let spellings = self.branch().spellings(line);
        let first = |read: &dyn Fn(RowEdge) -> Option<(EdgeSource, Step)>| {
            spellings.iter().find_map(|&edge| {
                read(edge).map(|(source, step)| EdgeReading { source, step, names: edge.names })
            })
        };
        let known = || first(&|edge| self.known_edge(edge, cites));
        let of_law = |(used, edge)| (EdgeSource::Law(used, edge), self.branch().step_of(used));
        let by_any_law = || first(&|edge| self.by_any_law(edge, cites).map(of_law));
        if spellings[0].between_used_worlds().is_some() {
            return known().or_else(by_any_law).into_iter().collect();
        }
        let successor = first(&|edge| self.new_successor(row, edge, cites));
        if successor.is_some() && !self.branch().has_frames() {
            return successor.into_iter().collect();
        }
        let mut readings = SmallVec::from_iter(successor.into_iter().chain(known()));
        for &edge in &spellings {
            let uses = self.by_confirmed_laws(row, edge, cites).into_iter().map(of_law);
            readings.extend(uses.map(|(source, step)| EdgeReading {
                source,
                step,
                names: edge.names,
            }));
        }
        if readings.is_empty() {
            readings.extend(by_any_law());
        }
        readings
    }

    /// An edge to a new world: for the diamond that it cites, or else unspent.
    fn new_successor(
        &self,
        row: usize,
        edge: RowEdge,
        cites: &[Number],
    ) -> Option<(EdgeSource, Step)> {
        let ([Some(parent), None], branch) = (edge.worlds, self.branch()) else { return None };
        let origin = Origin { parent, modality: edge.modality };
        if let Some(cited) = cites.first() {
            let is_its_diamond = |&id: &FactId| {
                let fact = branch.fact(id);
                let is_diamond = matches!(branch.forms().get(fact.form), Connective::Dia(own, _) if own == edge.modality);
                is_diamond && fact.world == parent && self.branch().cites_only(Some(id), cites)
            };
            let diamond = branch.all_numbered(cited.value).find(is_its_diamond)?;
            return Some((EdgeSource::Creator(diamond), Step::from(Rule::Diamond, diamond)));
        }
        if edge.modality != Modality::IDENTITY && branch.is_serial(edge.modality) {
            let step = Step::alone(Rule::Frame(Some(Condition::Serial)));
            return Some((EdgeSource::Unspent { origin, diamond: None, row }, step));
        }
        let diamonds = || branch.facts_under(Key::Diamonds(parent, edge.modality));
        let is_allowed =
            |&id: &FactId| branch.textbook.is_none() || branch.is_worded_as_diamond(id);
        let diamond = diamonds().find(is_allowed).or_else(|| diamonds().next())?;
        Some((
            EdgeSource::Unspent { origin, diamond: Some(diamond), row },
            Step::from(Rule::Diamond, diamond),
        ))
    }

    /// The edge is on the branch, or an earlier line has applied the law that gives it.
    fn known_edge(&self, written: RowEdge, cites: &[Number]) -> Option<(EdgeSource, Step)> {
        let (branch, relations) = (self.branch(), &self.branch().relations);
        let edge = written.between_used_worlds().or_else(|| self.granted_with_new_name(written))?;
        let granted = branch
            .under(Key::Granted(edge))
            .next()
            .map(|place| relations.applied[place as usize].0);
        let line = branch.line_of(edge);
        let repeat = line
            .filter(|_| self.branch().cites_only(line, cites))
            .map(|line| Step::from(Rule::Repeat, line));
        let by_law = || {
            granted
                .filter(|&used| self.branch().fits_citation(used, cites))
                .map(|used| self.branch().step_of(used))
        };
        let by_creator = || {
            let origin = Origin { parent: edge.from, modality: edge.modality };
            let creator = branch.creator(edge.to);
            let is_its_edge = branch.worlds[edge.to].origin == Some(origin);
            creator
                .filter(|_| is_its_edge && self.branch().cites_only(creator, cites))
                .map(|it| Step::from(Rule::Diamond, it))
        };
        Some((EdgeSource::Known(edge), repeat.or_else(by_law).or_else(by_creator)?))
    }

    /// An edge that one of the last laws has given, to or from a world that has no name yet.
    fn granted_with_new_name(&self, written: RowEdge) -> Option<WorldEdge> {
        let relations = &self.branch().relations;
        let applied = relations.applied.iter().rev().take(MOST_RECENT_LAWS);
        let mut granted = applied
            .flat_map(|&(used, alternative)| relations.laws.conclusion_of(used, alternative));
        let fits = |own: Option<WorldId>, world: WorldId| {
            own.map_or(self.branch().prefix_of(world).is_none(), |own| own == world)
        };
        granted.find(|edge| {
            edge.modality == written.modality
                && fits(written.worlds[0], edge.from)
                && fits(written.worlds[1], edge.to)
                && (edge.from == edge.to) == (written.names[0] == written.names[1])
        })
    }

    /// The edges of the world `name` that stand below `row`, on the branches through it.
    pub fn later_edges(&self, row: usize, name: PrefixId) -> impl Iterator<Item = &EdgeLine> {
        let rows = self.edge_rows.get(name).map_or(&[][..], |rows| rows);
        let later = &rows[rows.partition_point(|&other| other <= row)..];
        let in_scope = move |&other: &usize| {
            self.tableau.rows[other].segment == self.tableau.rows[row].segment
                || other < self.tableau.scope_of_row(row).end
        };
        later
            .iter()
            .copied()
            .take_while(in_scope)
            .filter_map(|other| self.tableau.rows[other].edge())
    }

    /// The diamond that gives `line` its new world, if a row below has the edge to that.
    fn diamond_with_later_edge(&self, row: usize, line: &Line) -> Option<FactId> {
        let edges = self.later_edges(row, line.prefix);
        let mut into = edges
            .flat_map(|edge| self.branch().spellings(edge))
            .filter(|edge| edge.names[1] == line.prefix);
        into.find_map(|edge| {
            self.branch().find(
                edge.worlds[0]?,
                self.branch().forms().find(Connective::Dia(edge.modality, line.form))?,
            )
        })
    }
}
