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

    /// The laws with one alternative that have `written` for an edge, with what that binds.
    fn laws_concluding(&self, written: RowEdge) -> impl Iterator<Item = (u32, Edge, Binding)> {
        let laws = &self.branch().relations.laws;
        laws.concluding(written.modality).iter().filter_map(move |&(law, _, edge)| {
            let rule = &laws[law].rule;
            let binding = written.as_conclusion(edge, rule.variables, UNBOUND)?;
            (rule.alternatives.len() == 1).then_some((law, edge, binding))
        })
    }

    fn cited_use(&self, law: u32, binding: Binding, cites: &[Number]) -> Option<LawUse> {
        let branch = self.branch();
        branch.relations.find_use(law, binding, |used| branch.fits_citation(used, cites))
    }

    /// The first use of such a law that gives `written`.
    pub fn by_any_law(&self, written: RowEdge, cites: &[Number]) -> Option<(LawUse, Edge)> {
        self.laws_concluding(written)
            .find_map(|(law, edge, binding)| Some((self.cited_use(law, binding, cites)?, edge)))
    }

    /// The uses that a row below confirms, by having another edge of the same alternative.
    pub fn by_confirmed_laws(
        &self,
        row: usize,
        written: RowEdge,
        cites: &[Number],
    ) -> Vec<(LawUse, Edge)> {
        let (laws, mut uses) = (&self.branch().relations.laws, Vec::new());
        let edges = |used| FxHashSet::from_iter(laws.conclusion_of(self.with_new_worlds(used), 0));
        for (law, edge, binding) in self.laws_concluding(written) {
            let longer =
                |skipped| self.with_later_edges(row, written, (law, 0, edge), binding, skipped);
            let bindings = (0..MOST_LATER_EDGES).map_while(longer);
            for used in bindings.filter_map(|binding| self.cited_use(law, binding, cites)) {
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
        let used = self.cited_use(law, binding, cites)?;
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
