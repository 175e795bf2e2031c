//! Judges a row with an edge, and a split whose items start with edges.

use smallvec::{SmallVec, smallvec};

use super::branch::{FactId, Key, Written};
use super::mistakes::Teacher;
use super::outcome::Justification;
use super::rules::{Rule, Step, Target};
use super::show_edges::EdgeSource;
use super::walk::{Start, Walk};
use crate::evidence::frames::{Binding, LawUse, UNBOUND};
use crate::evidence::{Label, Origin};
use crate::modal::{Condition, Connective, Edge, Modality};
use crate::tableau::problem::{EdgeLine, Line, Number, PrefixId, Row};
use crate::tableau::problem::{Outline, Textbook};

/// How many of the latest laws are looked at, for a world that one of them has left without a name.
const MOST_RECENT_LAWS: usize = 32;

/// How many diamonds are tried for a line in a new world, if no edge or citation says which it is.
const MOST_DIAMONDS: usize = 8;

/// A row's edge in one of its spellings. A world is `None` if its name is new.
#[derive(Clone, Copy)]
pub(super) struct RowEdge {
    pub names: [PrefixId; 2],
    pub worlds: [Option<u32>; 2],
    pub modality: Modality,
}

impl RowEdge {
    pub fn between_used_worlds(self) -> Option<Edge> {
        Some(Edge { from: self.worlds[0]?, modality: self.modality, to: self.worlds[1]? })
    }

    /// Extends `binding` so that this is the `edge` of a law with so many `variables`. The worlds
    /// that the law creates must have new names, and no others may.
    pub fn as_conclusion(
        self,
        edge: Edge,
        variables: usize,
        mut binding: Binding,
    ) -> Option<Binding> {
        for (variable, world) in [edge.from, edge.to].into_iter().zip(self.worlds) {
            match ((variable as usize) < variables, world) {
                (true, Some(world))
                    if *binding[variable as usize].get_or_insert(world) == world => {}
                (false, None) => {}
                _ => return None,
            }
        }
        let fits_loop =
            self.worlds != [None; 2] || (edge.from == edge.to) == (self.names[0] == self.names[1]);
        (edge.modality == self.modality && fits_loop).then_some(binding)
    }
}

/// How a row comes by its edge.
#[derive(Clone, Copy)]
struct EdgeReading {
    source: EdgeSource,
    step: Step,
    names: [PrefixId; 2],
}

impl Walk<'_> {
    pub fn edge(&mut self, row: usize, line: &EdgeLine) {
        let (teacher, cites) = (self.teacher(), self.tableau.rows[row].cites());
        let cites_no_lines = line.citation.is_some() && cites.is_empty();
        let readings = teacher.readings_of_edge(row, line, cites);
        let names = line.ends.iter().map(|&(name, _)| name);
        let new: SmallVec<[PrefixId; 2]> =
            names.filter(|&it| self.branch().world_of(it).is_none()).collect();
        let right = self.readings.choose(row, &new, &readings).filter(|_| !cites_no_lines);
        if right.is_none() {
            self.suspect_worlds_of(row);
        }
        let uncited = || self.teacher().readings_of_edge(row, line, &[]).first().copied();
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
            Edge { from, modality: line.modality, to },
            Written::Row(row),
            number,
        );
    }

    /// The step that gives `line`, which cites nothing, its new world.
    pub fn step_to_new_world(&mut self, row: usize, line: &Line, target: Target) -> Option<Step> {
        let branch = self.branch();
        let announced = branch.has_names.then(|| self.teacher().diamond_with_later_edge(row, line));
        let likeliest = announced.flatten().map(|diamond| Step::from(Rule::Diamond, diamond));
        let mut steps: SmallVec<[Step; 2]> =
            smallvec![likeliest.or_else(|| branch.infer(target, line.form))?];
        let rivals = match target {
            _ if branch.has_names => Key::AnyDiamond(line.form),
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

    /// How each item starts, where their first `rows` have edges.
    pub fn judge_frame_split(&mut self, rows: &[usize]) -> Vec<Start> {
        let teacher = self.teacher();
        let found = teacher.frame_split(rows, true).or_else(|| teacher.frame_split(rows, false));
        let Some((used, alternatives)) = found else {
            rows.iter().for_each(|&row| self.suspect_worlds_of(row));
            self.report(|teacher| teacher.wrong_frame_split(rows));
            return vec![Start::Wrong(None); rows.len()];
        };
        let count = self.branch().relations.laws[used.law].rule.alternatives.len();
        let missing: Vec<usize> = (0..count).filter(|one| !alternatives.contains(one)).collect();
        if !missing.is_empty() && !self.tableau.stays_open {
            let error = teacher.missing_items(rows, used, &missing);
            // A lone item counts as one open branch already.
            self.outcome.missing_items += missing.len() - usize::from(rows.len() == 1);
            self.diagnostics.push(error);
        }
        alternatives.into_iter().map(|alternative| Start::Frame(used, alternative)).collect()
    }
}

impl Teacher<'_> {
    pub fn spellings(&self, line: &EdgeLine) -> SmallVec<[RowEdge; 2]> {
        let between_ends = Edge { from: 0, modality: line.modality, to: 1 };
        let spell = |edge: Edge| {
            let names = [edge.from, edge.to].map(|end| line.ends[end as usize].0);
            RowEdge {
                names,
                worlds: names.map(|name| self.branch.world_of(name)),
                modality: edge.modality,
            }
        };
        self.branch.relations.spellings(between_ends).map(spell).collect()
    }

    /// The step that applies a law.
    pub fn step_of(&self, used: LawUse) -> Step {
        let laws = &self.branch.relations.laws;
        let mut lines = laws.premises_of(used).filter_map(|edge| self.branch.line_of(edge));
        let premise = lines.next();
        Step {
            rule: Rule::of_law(&laws[used.law]),
            premise,
            other: lines.find(|&it| Some(it) != premise),
        }
    }

    /// Whether each of `cites` is a premise of `used`. A law without premises is often cited with
    /// the line that calls for it, so there any line will do.
    pub fn fits_citation(&self, used: LawUse, cites: &[Number]) -> bool {
        let relations = &self.branch.relations;
        let is_premise = |id: FactId| {
            let mut spellings =
                self.branch.edge_of(id).into_iter().flat_map(|edge| relations.spellings(edge));
            relations.laws[used.law].rule.premises.is_empty()
                || spellings
                    .any(|edge| relations.laws.premises_of(used).any(|premise| premise == edge))
        };
        cites.iter().all(|cited| self.branch.all_numbered(cited.value).any(is_premise))
    }

    /// Whether each of `cites` says what the fact `id` does.
    fn cites_only(&self, id: Option<FactId>, cites: &[Number]) -> bool {
        let content = |id: FactId| {
            (self.branch.fact(id).world, self.branch.fact(id).form, self.branch.edge_of(id))
        };
        let is_it = |cited: FactId| id.map(content) == Some(content(cited));
        cites.iter().all(|cited| self.branch.all_numbered(cited.value).any(is_it))
    }

    /// The ways in which `line` can be right, the likeliest first.
    fn readings_of_edge(
        &self,
        row: usize,
        line: &EdgeLine,
        cites: &[Number],
    ) -> SmallVec<[EdgeReading; 4]> {
        let spellings = self.spellings(line);
        let first = |read: &dyn Fn(RowEdge) -> Option<(EdgeSource, Step)>| {
            spellings.iter().find_map(|&edge| {
                read(edge).map(|(source, step)| EdgeReading { source, step, names: edge.names })
            })
        };
        let known = || first(&|edge| self.known_edge(edge, cites));
        let by_law = |confirmed| first(&|edge| self.by_law(row, edge, cites, confirmed));
        if spellings[0].between_used_worlds().is_some() {
            return known().or_else(|| by_law(false)).into_iter().collect();
        }
        let successor = first(&|edge| self.new_successor(row, edge, cites));
        if successor.is_some() && !self.branch.has_frames() {
            return successor.into_iter().collect();
        }
        let by_frame = by_law(true).or_else(|| by_law(false).filter(|_| successor.is_none()));
        [successor, known(), by_frame].into_iter().flatten().collect()
    }

    /// An edge to a new world: for the diamond that it cites, or else unspent.
    fn new_successor(
        &self,
        row: usize,
        edge: RowEdge,
        cites: &[Number],
    ) -> Option<(EdgeSource, Step)> {
        let ([Some(parent), None], branch) = (edge.worlds, self.branch) else { return None };
        let origin = Origin { parent, modality: edge.modality };
        if let Some(cited) = cites.first() {
            let is_its_diamond = |&id: &FactId| {
                let fact = branch.fact(id);
                let is_diamond = matches!(branch.forms().get(fact.form), Connective::Dia(own, _) if own == edge.modality);
                is_diamond && fact.world == parent && self.cites_only(Some(id), cites)
            };
            let diamond = branch.all_numbered(cited.value).find(is_its_diamond)?;
            return Some((EdgeSource::Creator(diamond), Step::from(Rule::Diamond, diamond)));
        }
        if edge.modality != Modality::IDENTITY && branch.is_serial(edge.modality) {
            let step = Step::alone(Rule::Frame(Some(Condition::Serial)));
            return Some((EdgeSource::Unspent { origin, diamond: None, row }, step));
        }
        let diamonds = || branch.facts_under(Key::Diamonds(parent, edge.modality));
        let is_allowed = |&id: &FactId| {
            let outline = |book: &Textbook| Some(book.outline(branch.worded(id)?));
            branch
                .textbook
                .as_ref()
                .is_none_or(|book| matches!(outline(book), Some(Outline::Diamond(..))))
        };
        let diamond = diamonds().find(is_allowed).or_else(|| diamonds().next())?;
        Some((
            EdgeSource::Unspent { origin, diamond: Some(diamond), row },
            Step::from(Rule::Diamond, diamond),
        ))
    }

    /// The edge is on the branch, or an earlier line has applied the law that gives it.
    fn known_edge(&self, written: RowEdge, cites: &[Number]) -> Option<(EdgeSource, Step)> {
        let (branch, relations) = (self.branch, &self.branch.relations);
        let edge = written.between_used_worlds().or_else(|| self.granted_with_new_name(written))?;
        let granted = branch
            .under(Key::Granted(edge))
            .next()
            .map(|place| relations.applied[place as usize].0);
        let line = branch.line_of(edge);
        let repeat = line
            .filter(|_| self.cites_only(line, cites))
            .map(|line| Step::from(Rule::Repeat, line));
        let by_law = || {
            granted.filter(|&used| self.fits_citation(used, cites)).map(|used| self.step_of(used))
        };
        let by_creator = || {
            let origin = Origin { parent: edge.from, modality: edge.modality };
            let creator = branch.creator(edge.to);
            let is_its_edge = branch.worlds[edge.to as usize].origin == Some(origin);
            creator
                .filter(|_| is_its_edge && self.cites_only(creator, cites))
                .map(|it| Step::from(Rule::Diamond, it))
        };
        Some((EdgeSource::Known(edge), repeat.or_else(by_law).or_else(by_creator)?))
    }

    /// An edge that one of the last laws has given, to or from a world that has no name yet.
    fn granted_with_new_name(&self, written: RowEdge) -> Option<Edge> {
        let relations = &self.branch.relations;
        let applied = relations.applied.iter().rev().take(MOST_RECENT_LAWS);
        let mut granted = applied
            .flat_map(|&(used, alternative)| relations.laws.conclusion_of(used, alternative));
        let fits = |own: Option<u32>, world: u32| {
            own.map_or(self.branch.prefix_of(world).is_none(), |own| own == world)
        };
        granted.find(|edge| {
            edge.modality == written.modality
                && fits(written.worlds[0], edge.from)
                && fits(written.worlds[1], edge.to)
                && (edge.from == edge.to) == (written.names[0] == written.names[1])
        })
    }

    /// The edges of the world `name` that stand below `row`, on the branches through it.
    fn later_edges(&self, row: usize, name: PrefixId) -> impl Iterator<Item = &EdgeLine> {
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
        let mut into =
            edges.flat_map(|edge| self.spellings(edge)).filter(|edge| edge.names[1] == line.prefix);
        into.find_map(|edge| {
            self.branch.find(
                edge.worlds[0]?,
                self.branch.forms().find(Connective::Dia(edge.modality, line.form))?,
            )
        })
    }

    /// A law with one alternative that gives `written`. If it must be `confirmed`, a row below has
    /// another edge of that alternative.
    fn by_law(
        &self,
        row: usize,
        written: RowEdge,
        cites: &[Number],
        confirmed: bool,
    ) -> Option<(EdgeSource, Step)> {
        let relations = &self.branch.relations;
        relations.laws.concluding(written.modality).iter().find_map(|&(law, _, edge)| {
            let rule = &relations.laws[law].rule;
            let binding = written
                .as_conclusion(edge, rule.variables, UNBOUND)
                .filter(|_| rule.alternatives.len() == 1)?;
            let find =
                |binding| relations.find_use(law, binding, |used| self.fits_citation(used, cites));
            let used = match confirmed {
                true => find(self.with_later_edges(row, written, (law, 0, edge), binding)?),
                false => find(binding),
            }?;
            Some((EdgeSource::Law(used, edge), self.step_of(used)))
        })
    }

    /// Extends `binding` by the rows below that have other edges of the same alternative: those
    /// straight after `row`, and those at the new world of `written`. `None` if there is none.
    fn with_later_edges(
        &self,
        row: usize,
        written: RowEdge,
        (law, alternative, own): (u32, usize, Edge),
        mut binding: Binding,
    ) -> Option<Binding> {
        let (relations, rows) = (&self.branch.relations, &self.tableau.rows);
        let (rule, new_end) =
            (&relations.laws[law].rule, written.worlds.iter().position(Option::is_none));
        let (name, variable) =
            new_end.map(|end| (written.names[end], [own.from, own.to][end])).unzip();
        let mut others = rule.alternatives[alternative].edges.clone();
        others.retain(|&other| other != own);
        let count = others.len();
        let in_segment = rows[row + 1..].iter().take_while(|it| it.segment == rows[row].segment);
        let at_new_world = name.into_iter().flat_map(|name| self.later_edges(row, name));
        let later = in_segment.take(count).map_while(Row::edge);
        let later = later.chain(at_new_world);
        for next in later.flat_map(|edge| self.spellings(edge)) {
            let extended = others.iter().enumerate().find_map(|(place, other)| {
                let is_same_world = [other.from, other.to].map(|it| Some(it) == variable)
                    == next.names.map(|it| Some(it) == name);
                let binding = next
                    .as_conclusion(*other, rule.variables, binding)
                    .filter(|_| is_same_world)?;
                relations.find_use(law, binding, |_| true).map(|_| (place, binding))
            });
            if let Some((place, longer)) = extended {
                others.remove(place);
                binding = longer;
            }
        }
        (others.len() < count).then_some(binding)
    }

    /// A use of a law that has an alternative for each item, and which one that is. There may be
    /// alternatives left over.
    fn frame_split(&self, rows: &[usize], heeds_citations: bool) -> Option<(LawUse, Vec<usize>)> {
        let laws = self.branch.relations.laws.numbered();
        let mut splitting: Vec<_> =
            laws.filter(|(_, law)| law.rule.alternatives.len() >= rows.len().max(2)).collect();
        splitting.sort_by_key(|(_, law)| law.rule.alternatives.len());
        let cites =
            rows.iter().flat_map(|&row| self.tableau.rows[row].cites()).filter(|_| heeds_citations);
        let cites: Vec<Number> = cites.copied().collect();
        splitting.into_iter().find_map(|(law, _)| {
            let mut taken = Vec::new();
            Some((self.match_items(law, rows, UNBOUND, &mut taken, &cites)?, taken))
        })
    }

    /// Finds an alternative for each of `rows` after those that have `taken` one.
    fn match_items(
        &self,
        law: u32,
        rows: &[usize],
        binding: Binding,
        taken: &mut Vec<usize>,
        cites: &[Number],
    ) -> Option<LawUse> {
        let relations = &self.branch.relations;
        let used = relations.find_use(law, binding, |used| self.fits_citation(used, cites))?;
        let Some(&row) = rows.get(taken.len()) else { return Some(used) };
        let rule = &relations.laws[law].rule;
        for written in self.spellings(self.tableau.rows[row].edge()?) {
            for &(_, alternative, edge) in
                relations.laws.concluding(written.modality).iter().filter(|it| it.0 == law)
            {
                let Some(short) = written.as_conclusion(edge, rule.variables, binding) else {
                    continue;
                };
                if taken.contains(&alternative) {
                    continue;
                }
                let long = self.with_later_edges(row, written, (law, alternative, edge), short);
                taken.push(alternative);
                if let Some(used) = long
                    .into_iter()
                    .chain([short])
                    .find_map(|it| self.match_items(law, rows, it, taken, cites))
                {
                    return Some(used);
                }
                taken.pop();
            }
        }
        None
    }
}
