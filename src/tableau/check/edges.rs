//! Judges a row with an edge, and a split whose items start with edges.

use smallvec::SmallVec;

use super::branch::{FactId, Key, Written};
use super::mistakes::Teacher;
use super::outcome::Justification;
use super::rules::{Rule, Step};
use super::show_edges::EdgeSource;
use super::walk::{Start, Walk};
use crate::evidence::frames::{Binding, LawUse, UNBOUND};
use crate::evidence::{Label, Origin};
use crate::modal::{Connective, Edge, Modality};
use crate::tableau::problem::{EdgeLine, Line, Number, PrefixId, Row};

/// How many of the rows that go on about a new world are looked at, to see what it is for.
const LOOKAHEAD: usize = 32;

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
        let right = teacher.read_edge(row, line, cites).filter(|_| !cites_no_lines);
        let Some(reading) = right.or_else(|| teacher.read_edge(row, line, &[])) else {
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

    /// How each item starts, where their first `rows` have edges.
    pub fn judge_frame_split(&mut self, rows: &[usize]) -> Vec<Start> {
        let teacher = self.teacher();
        let found = teacher.frame_split(rows, true).or_else(|| teacher.frame_split(rows, false));
        let Some((used, alternatives)) = found else {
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

    fn read_edge(&self, row: usize, line: &EdgeLine, cites: &[Number]) -> Option<EdgeReading> {
        let spellings = self.spellings(line);
        let first = |read: &dyn Fn(RowEdge) -> Option<(EdgeSource, Step)>| {
            spellings.iter().find_map(|&edge| {
                read(edge).map(|(source, step)| EdgeReading { source, step, names: edge.names })
            })
        };
        let by_diamond = |choose: &dyn Fn(RowEdge, &[FactId]) -> Option<FactId>| {
            first(&|edge| {
                let diamond = choose(edge, &self.diamonds_for(edge, cites))?;
                Some((EdgeSource::Creator(diamond), Step::from(Rule::Diamond, diamond)))
            })
        };
        let known = first(&|edge| self.known_edge(edge, cites));
        if spellings[0].between_used_worlds().is_some() {
            return known.or_else(|| first(&|edge| self.by_law(row, edge, cites, false)));
        }
        // A new world can be for a diamond or for a frame condition. The rows below tell which.
        by_diamond(&|edge, diamonds| self.announced_diamond(row, edge, diamonds, true))
            .or(known)
            .or_else(|| first(&|edge| self.by_law(row, edge, cites, true)))
            .or_else(|| {
                by_diamond(&|edge, diamonds| self.announced_diamond(row, edge, diamonds, false))
            })
            .or_else(|| {
                by_diamond(&|_, diamonds| {
                    diamonds.iter().copied().rfind(|&it| !self.branch.is_demanded(it))
                })
            })
            .or_else(|| {
                by_diamond(&|_, diamonds| diamonds.first().copied().filter(|_| !cites.is_empty()))
            })
            .or_else(|| first(&|edge| self.by_law(row, edge, cites, false)))
            .or_else(|| by_diamond(&|_, diamonds| diamonds.first().copied()))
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
            let creator = branch.facts_under(Key::Creator(edge.to)).next();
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
        let applied = relations.applied.iter().rev().take(LOOKAHEAD);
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

    /// The diamonds that could give `edge` to a new world, the latest first.
    fn diamonds_for(&self, edge: RowEdge, cites: &[Number]) -> Vec<FactId> {
        let [Some(from), None] = edge.worlds else { return Vec::new() };
        let is_candidate = |&id: &FactId| {
            let fact = self.branch.fact(id);
            let is_diamond = matches!(self.branch.forms().get(fact.form), Connective::Dia(own, _) if own == edge.modality);
            is_diamond && fact.world == from && self.cites_only(Some(id), cites)
        };
        if let Some(cited) = cites.first() {
            return self.branch.all_numbered(cited.value).filter(is_candidate).collect();
        }
        self.branch.facts_under(Key::Diamonds(from, edge.modality)).take(LOOKAHEAD).collect()
    }

    /// The next rows on the branches through `row` that have the world `name`.
    fn upcoming(&self, row: usize, name: PrefixId) -> impl Iterator<Item = usize> {
        let rows = self.mentions.get(name).map_or(&[][..], |rows| rows);
        let later = &rows[rows.partition_point(|&other| other <= row)..];
        let in_scope = move |&other: &usize| {
            self.tableau.rows[other].segment == self.tableau.rows[row].segment
                || other < self.tableau.scope_of_row(row).end
        };
        later.iter().copied().take(LOOKAHEAD).take_while(in_scope)
    }

    /// The diamond whose operand a row below gives the new world of `edge`. To be `sure`, that row
    /// must be the next one, or cite the diamond, or have a formula that no box could give. A diamond
    /// that has its world already needs the citation.
    fn announced_diamond(
        &self,
        row: usize,
        edge: RowEdge,
        diamonds: &[FactId],
        sure: bool,
    ) -> Option<FactId> {
        let (branch, from) = (self.branch, edge.worlds[0]?);
        let announced = self.upcoming(row, edge.names[1]).filter_map(|later| {
            let (line, cites) =
                (self.tableau.rows[later].line()?, self.tableau.rows[later].cites());
            let form = branch.forms().find(Connective::Dia(edge.modality, line.form))?;
            let diamond = branch.find(from, form).filter(|_| !diamonds.is_empty())?;
            let is_allowed = self.tableau.rows[row].cites().is_empty()
                || diamonds.iter().any(|&it| branch.fact(it).form == form);
            let is_cited = cites.iter().any(|&cited| self.cites_only(Some(diamond), &[cited]));
            let is_boxed =
                branch.has(Key::Box(from, line.form)) || branch.has(Key::AnyBox(line.form));
            let is_unused = !branch.is_demanded(diamond);
            let doubt = if is_cited || (is_unused && !is_boxed) {
                0
            } else if is_unused && later == row + 1 {
                1
            } else {
                2
            };
            (is_allowed && (is_cited || cites.is_empty())).then_some((doubt, later, diamond))
        });
        announced.min().filter(|&(doubt, ..)| !sure || doubt < 2).map(|(.., diamond)| diamond)
    }

    /// The diamond that gives `line` its new world, if a row below has the edge to that.
    pub fn diamond_with_later_edge(&self, row: usize, line: &Line) -> Option<FactId> {
        let edges =
            self.upcoming(row, line.prefix).filter_map(|later| self.tableau.rows[later].edge());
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
        let at_new_world = name.into_iter().flat_map(|name| self.upcoming(row, name));
        let later = in_segment.take(count).map_while(Row::edge);
        let later = later.chain(at_new_world.filter_map(|later| rows[later].edge()));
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
