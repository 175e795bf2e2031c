//! Finds the use of a frame condition that gives an edge, or a split whose items start with edges.

use rustc_hash::FxHashSet;

use super::walk::{Start, Walk};
use crate::evidence::frames::{Binding, LawUse, UNBOUND};
use crate::modal::Edge;
use crate::tableau::check::branch::RowEdge;
use crate::tableau::problem::{Number, Row};

/// How many of the later edges of a new world are tried as the rest of the law that creates it.
const MOST_LATER_EDGES: usize = 16;

impl Walk<'_> {
    /// How each item starts, where their first `rows` have edges.
    pub fn judge_frame_split(&mut self, rows: &[usize]) -> Vec<Start> {
        let found = self.frame_split(rows, true).or_else(|| self.frame_split(rows, false));
        let Some((used, alternatives)) = found else {
            rows.iter().for_each(|&row| self.suspect_worlds_of(row));
            self.report(|teacher| teacher.wrong_frame_split(rows));
            return vec![Start::Wrong(None); rows.len()];
        };
        let count = self.branch().relations.laws[used.law].rule.alternatives.len();
        let missing: Vec<usize> = (0..count).filter(|one| !alternatives.contains(one)).collect();
        if !missing.is_empty() && !self.tableau.stays_open {
            let error = self.teacher().missing_items(rows, used, &missing);
            // A lone item counts as one open branch already.
            self.outcome.missing_items += missing.len() - usize::from(rows.len() == 1);
            self.diagnostics.push(error);
        }
        alternatives.into_iter().map(|alternative| Start::Frame(used, alternative)).collect()
    }

    /// The uses of laws with one alternative that give `written`. If they must be `confirmed`, a row
    /// below has another edge of that alternative, and each such row makes a use of its own.
    pub fn by_laws(
        &self,
        row: usize,
        written: RowEdge,
        cites: &[Number],
        confirmed: bool,
    ) -> Vec<(LawUse, Edge)> {
        let (branch, mut uses) = (self.branch(), Vec::new());
        let relations = &branch.relations;
        for &(law, _, edge) in relations.laws.concluding(written.modality) {
            let rule = &relations.laws[law].rule;
            let binding = written.as_conclusion(edge, rule.variables, UNBOUND);
            let Some(binding) = binding.filter(|_| rule.alternatives.len() == 1) else { continue };
            let find = |binding| {
                relations.find_use(law, binding, |used| branch.fits_citation(used, cites))
            };
            if !confirmed && let Some(used) = find(binding) {
                return vec![(used, edge)];
            }
            let longer =
                |skipped| self.with_later_edges(row, written, (law, 0, edge), binding, skipped);
            for used in
                (0..MOST_LATER_EDGES).take_while(|_| confirmed).map_while(longer).filter_map(find)
            {
                let edges = |used| {
                    FxHashSet::from_iter(
                        relations.laws.conclusion_of(self.with_new_worlds(used), 0),
                    )
                };
                if uses.iter().all(|&(known, _)| edges(known) != edges(used)) {
                    uses.push((used, edge));
                }
            }
        }
        uses
    }

    fn with_new_worlds(&self, used: LawUse) -> LawUse {
        self.branch().relations.laws.creating(used, 0, self.branch().worlds.next_idx()).0
    }

    /// Extends `binding` by the rows below that have other edges of the same alternative: those
    /// straight after `row`, and those at the new world of `written`. The first few that fit are
    /// `skipped`. `None` if none is left.
    fn with_later_edges(
        &self,
        row: usize,
        written: RowEdge,
        (law, alternative, own): (u32, usize, Edge),
        mut binding: Binding,
        mut skipped: usize,
    ) -> Option<Binding> {
        let (relations, rows) = (&self.branch().relations, &self.tableau.rows);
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
        for next in later.flat_map(|edge| self.branch().spellings(edge)) {
            let extended = others.iter().enumerate().find_map(|(place, other)| {
                let is_same_world = [other.from, other.to].map(|it| Some(it) == variable)
                    == next.names.map(|it| Some(it) == name);
                let binding = next
                    .as_conclusion(*other, rule.variables, binding)
                    .filter(|_| is_same_world)?;
                relations.find_use(law, binding, |_| true).map(|_| (place, binding))
            });
            match extended {
                Some(_) if skipped > 0 => skipped -= 1,
                Some((place, longer)) => {
                    others.remove(place);
                    binding = longer;
                }
                None if others.is_empty() => break,
                None => {}
            }
        }
        (others.len() < count).then_some(binding)
    }

    /// A use of a law that has an alternative for each item, and which one that is. There may be
    /// alternatives left over.
    fn frame_split(&self, rows: &[usize], heeds_citations: bool) -> Option<(LawUse, Vec<usize>)> {
        let laws = self.branch().relations.laws.numbered();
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
        let relations = &self.branch().relations;
        let used =
            relations.find_use(law, binding, |used| self.branch().fits_citation(used, cites))?;
        let Some(&row) = rows.get(taken.len()) else { return Some(used) };
        let rule = &relations.laws[law].rule;
        for written in self.branch().spellings(self.tableau.rows[row].edge()?) {
            for &(_, alternative, edge) in
                relations.laws.concluding(written.modality).iter().filter(|it| it.0 == law)
            {
                let Some(short) = written.as_conclusion(edge, rule.variables, binding) else {
                    continue;
                };
                if taken.contains(&alternative) {
                    continue;
                }
                let long = self.with_later_edges(row, written, (law, alternative, edge), short, 0);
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
