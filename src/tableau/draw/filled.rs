//! Draws the lines that the search found for a hole.

use super::artist::Artist;
use super::labels::{LINE_WIDTH, rule_symbol};
use crate::base::text::{abbreviated, counted};
use crate::evidence::DraftStep;
use crate::picture::{DrawnKind, DrawnLine};
use crate::tableau::check::Filled;
use crate::tableau::problem;
use crate::tableau::write::Namer;

impl Artist<'_> {
    /// Draws what was found for a hole, as far as there is room, and gives the last line.
    pub(super) fn draw_filled(
        &mut self,
        tableau: &problem::Tableau,
        filled: &Filled,
        mut last: Option<usize>,
    ) -> usize {
        let (voice, steps, span) =
            (self.sitter.voice, &filled.draft.steps, tableau.rows[filled.row].span);
        let (mut namer, ends) =
            (Namer::new(tableau.prefixes.clone(), &filled.worlds), filled.draft.subtree_ends());
        let (mut drawn, mut forks, mut at) =
            (vec![None; steps.len()], Vec::new(), filled.given.len());
        while let Some(&step) = steps.get(at) {
            let mut line = DrawnLine { parent: last, inferred: true, ..DrawnLine::default() };
            let (mut premises, mut next) = (Vec::new(), at + 1);
            match step {
                DraftStep::Close(_) | DraftStep::Excluded(_) => {
                    (line.kind, line.text) = (DrawnKind::Closed, "×".to_owned());
                    premises = filled.draft.cited_by(step);
                }
                _ if self.tableau.lines.len() >= self.room.steps => {
                    next = ends[at];
                    let fold = DrawnLine::fold(counted(next - at, "more line", "more lines"));
                    line = DrawnLine { parent: last, inferred: true, ..fold };
                }
                DraftStep::Line { world, form, from } => {
                    line.prefix = abbreviated(&namer.name(&filled.draft, world), self.room.width);
                    line.text = voice.symbols().shown(form, self.room.width);
                    let stays = from.is_some_and(|from| {
                        matches!(steps[from as usize], DraftStep::Line { world: own, .. } | DraftStep::Given { world: own, .. } if own == world)
                    });
                    let premise = from.and_then(|from| steps[from as usize].form());
                    line.rule = filled.rules[at]
                        .map_or("", |rule| rule_symbol(voice, rule, premise, stays))
                        .to_owned();
                    premises.extend(from);
                }
                DraftStep::Edge(place) => {
                    let edge = filled.draft.frame_steps[place as usize].edge;
                    let text = edge.map(|edge| namer.edge(edge, &voice.speller()));
                    (line.text, line.is_edge) =
                        (abbreviated(&text.unwrap_or_default(), LINE_WIDTH), true);
                    premises = filled.draft.cited_by(step);
                    let premise = premises.first().and_then(|&from| steps[from as usize].form());
                    line.rule = filled.rules[at]
                        .map_or("", |rule| rule_symbol(voice, rule, premise, false))
                        .to_owned();
                }
                DraftStep::Given { .. } => break,
                DraftStep::Split(items) => {
                    forks.extend((1..items).map(|_| last));
                    at = next;
                    continue;
                }
            }
            for premise in premises.into_iter().map(|premise| premise as usize) {
                match filled.given.get(premise) {
                    Some(fact) => self.cite(&mut line, tableau, fact.written),
                    None => line.cites.extend(drawn[premise]),
                }
            }
            let is_leaf = line.kind != DrawnKind::Fact;
            drawn[at] = Some(self.push(line, span));
            last = if is_leaf { forks.pop().flatten() } else { drawn[at] };
            at = next;
        }
        self.tableau.lines.len().saturating_sub(1)
    }
}
