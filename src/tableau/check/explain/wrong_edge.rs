//! Why no rule gives an edge, in the author's own worlds.

use super::mistakes::{Mistake, Teacher};
use crate::base::text::{abbreviated, in_words};
use crate::base::{Code, Detail, Diagnostic, Edit};
use crate::evidence::frames::{Binding, LawUse, Pattern, UNBOUND};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Connective, Edge, Hypothesis, Logic, Modality};
use crate::tableau::check::branch::{FactId, Key, RowEdge};
use crate::tableau::problem::EdgeLine;

impl Teacher<'_> {
    /// The name of `world`. One that has none yet gets the next that is free.
    pub fn world_name(&self, world: WorldId) -> String {
        let unnamed_before = || {
            let recent = (world.0.saturating_sub(64)..world.0).map(WorldId);
            recent.filter(|&other| self.branch.prefix_of(other).is_none()).count()
        };
        match self.branch.prefix_of(world) {
            Some(prefix) => self.voice.prefix(prefix),
            None => self
                .branch
                .fresh_prefixes(&self.tableau.prefixes, WorldId::ROOT)
                .nth(unnamed_before())
                .unwrap_or_default(),
        }
    }

    pub fn edge_text(&self, edge: WorldEdge) -> String {
        self.voice.speller().edge(
            &self.world_name(edge.from),
            edge.modality,
            &self.world_name(edge.to),
        )
    }

    pub fn quoted_edge(&self, edge: WorldEdge) -> String {
        format!("`{}`", abbreviated(&self.edge_text(edge), 80))
    }

    pub fn wrong_edge(&self, row: usize, line: &EdgeLine) -> Mistake {
        let (spellings, own) = (self.branch.spellings(line), self.voice.quoted_text(line.span));
        let written = spellings[0];
        let detail = match (written.between_used_worlds(), written.worlds) {
            (Some(edge), _) => {
                let skipped = self.skipped_edge(line, edge);
                let old_world =
                    || spellings.iter().find_map(|&edge| self.old_world(row, line, edge));
                if let (None, Some(mistake)) = (&skipped, old_world()) {
                    return mistake;
                }
                let needed = || spellings.iter().find_map(|&edge| self.needed_edges(edge, &own));
                let detail = skipped
                    .or_else(needed)
                    .unwrap_or_else(|| Detail::new(format!("no rule gives {own}")));
                self.with_other_logics(detail, edge)
            }
            (None, [Some(from), None]) => {
                let needed = spellings.iter().find_map(|&edge| self.needed_edges(edge, &own));
                let (from, to) =
                    (self.world_name(from), self.voice.quoted_prefix(written.names[1]));
                needed.unwrap_or_else(|| {
                    Detail::new(format!(
                        "{to} is new, but `{}` has no ◇ to create it",
                        abbreviated(&from, 40)
                    ))
                })
            }
            (None, _) => {
                let (name, span) = line.ends[0];
                let message = format!(
                    "{} is not used above, and no rule creates it here",
                    self.voice.quoted_prefix(name)
                );
                let needed = spellings.iter().find_map(|&edge| self.needed_edges(edge, &own));
                return Mistake::new(
                    Code::PrefixNotUsed,
                    span,
                    needed.unwrap_or(Detail::new(message)),
                )
                .following();
            }
        };
        Mistake::new(Code::WrongEdge, line.span, detail).following()
    }

    /// The edge follows from those on the branch, but only in several steps.
    fn skipped_edge(&self, line: &EdgeLine, edge: WorldEdge) -> Option<Detail> {
        let relations = &self.branch.relations;
        let mut steps = relations.with_closure(|it| {
            it.derivation(&relations.laws, [edge], |it| relations.edges.has(it))
        })?;
        steps.retain(|(_, used)| !relations.laws[used.law].is_silent);
        let (_, last) = steps.pop()?;
        let (first, _) = *steps.first()?;
        let premises = relations.laws.premises_of(last).map(|premise| self.quoted_edge(premise));
        Some(Detail::new(format!(
            "{} needs {}; a step is missing: first write {}",
            self.voice.quoted_text(line.span),
            in_words(premises.collect()),
            self.quoted_edge(first)
        )))
    }

    /// A diamond or a frame condition would give the edge, if one of its worlds were new.
    fn old_world(&self, row: usize, line: &EdgeLine, written: RowEdge) -> Option<Mistake> {
        let (branch, edge) = (self.branch, written.between_used_worlds()?);
        let is_diamond =
            |&id: &FactId| matches!(branch.forms().get(branch.fact(id).form), Connective::Dia(..));
        let unused = || {
            branch
                .facts_under(Key::Diamonds(edge.from, edge.modality))
                .find(|&it| !branch.is_demanded(it))
        };
        let diamond = self
            .cited(row)
            .filter(is_diamond)
            .or_else(|| unused().filter(|_| self.cited(row).is_none()));
        let by_frame = |end: usize| {
            let mut with_new = written;
            with_new.worlds[end] = None;
            let laws = &branch.relations.laws;
            laws.concluding(edge.modality).iter().any(|&(law, _, own)| {
                let cites = self.tableau.rows[row].cites();
                let binding = with_new.as_conclusion(own, laws[law].rule.variables, UNBOUND);
                let is_stated = matches!(laws[law].hypothesis, Hypothesis::Stated(_));
                is_stated
                    && binding
                        .and_then(|it| {
                            branch
                                .relations
                                .find_use(law, it, |used| self.branch.fits_citation(used, cites))
                        })
                        .is_some()
            })
        };
        let (end, cause) = match diamond {
            Some(_) => (1, "◇ needs a new world"),
            None => (
                [1, 0].into_iter().find(|&end| by_frame(end))?,
                "what a frame condition says exists must be a new world",
            ),
        };
        let (name, span) = *line.ends.iter().rfind(|(name, _)| *name == written.names[end])?;
        let fresh = branch.fresh_prefixes(&self.tableau.prefixes, edge.from).next()?;
        let mut detail =
            self.already_used(name, &format!("{cause}, such as `{}`", abbreviated(&fresh, 40)));
        detail = detail.related(diamond.and_then(|id| self.span_of(id)), "the premise");
        detail = detail.fix(
            format!("Use the world `{}`", abbreviated(&fresh, 40)),
            [Edit::replace(span, fresh)],
        );
        Some(Mistake::new(Code::PrefixNotNew, span, detail).following())
    }

    /// A law would give the edge, which is quoted as `own`, but the branch lacks a premise.
    fn needed_edges(&self, written: RowEdge, own: &str) -> Option<Detail> {
        let laws = &self.branch.relations.laws;
        let attempts = laws.concluding(written.modality).iter().filter_map(|&(law, _, edge)| {
            let rule = &laws[law].rule;
            let binding = written.as_conclusion(edge, rule.variables, UNBOUND)?;
            let (missing, binding) = self.nearest_binding(law, binding);
            let ends =
                |edge: &Edge| [edge.from, edge.to].map(|variable| binding[variable as usize]);
            let is_circular = rule
                .premises
                .iter()
                .any(|it| (it.modality, ends(it)) == (written.modality, written.worlds));
            // A condition of the cube is a poor guess if nothing on the branch points to it.
            let is_likely = match laws[law].hypothesis {
                Hypothesis::Stated(_) => true,
                Hypothesis::Frame(..) => missing < rule.premises.len() || rule.variables == 2,
                _ => false,
            };
            (is_likely && !is_circular && !laws[law].is_silent).then_some((missing, binding, law))
        });
        let (_, binding, law) = attempts.min_by_key(|&(missing, ..)| missing)?;
        let rule = &laws[law].rule;
        if rule.alternatives.len() > 1 {
            let message = format!(
                "{own} is only one of {} cases of a frame condition; split the branch, with an item for each",
                rule.alternatives.len()
            );
            return Some(Detail::new(message));
        }
        let is_free = |name: &&str| self.tableau.prefixes.find(name).is_none();
        let unknown: Vec<&str> =
            ["x", "y", "z", "i", "j", "k", "l", "m"].into_iter().filter(is_free).collect();
        let name = |variable: u32| {
            let unknown_before =
                binding[..variable as usize].iter().filter(|world| world.is_none()).count();
            let unknown = unknown.get(unknown_before).unwrap_or(&"…");
            binding[variable as usize].map_or(unknown.to_string(), |world| self.world_name(world))
        };
        let quoted = |edge: &Edge| {
            format!(
                "`{}`",
                abbreviated(
                    &self.voice.speller().edge(&name(edge.from), edge.modality, &name(edge.to)),
                    80
                )
            )
        };
        let is_there = |edge: &&Edge| {
            let ends = binding[edge.from as usize].zip(binding[edge.to as usize]);
            ends.is_some_and(|(from, to)| {
                self.branch.relations.edges.has(WorldEdge { from, modality: edge.modality, to })
            })
        };
        let somewhere =
            if binding[..rule.variables].contains(&None) { " for some world" } else { "" };
        let missing: Vec<String> =
            rule.premises.iter().filter(|edge| !is_there(edge)).map(quoted).collect();
        let lack = if missing.len() == rule.premises.len() {
            "which the branch lacks".to_owned()
        } else {
            format!("and the branch lacks {}", in_words(missing))
        };
        Some(Detail::new(format!(
            "{own} needs {}{somewhere}, {lack}",
            in_words(rule.premises.iter().map(quoted).collect())
        )))
    }

    /// Extends `binding` by as many premises of `law` as the branch has, taken in order. It also
    /// counts the others.
    fn nearest_binding(&self, law: u32, mut binding: Binding) -> (usize, Binding) {
        let (relations, mut missing) = (&self.branch.relations, 0);
        for premise in &relations.laws[law].rule.premises {
            let pattern = Pattern { edges: std::slice::from_ref(premise), variables: 0 };
            match relations
                .within_limits(|budget| relations.edges.find(pattern, binding, budget, &mut Some))
                .flatten()
            {
                Some(longer) => binding = longer,
                None => missing += 1,
            }
        }
        (missing, binding)
    }

    /// Goes on with the logics of the cube in which `edge` would hold, if its own is none of them.
    fn with_other_logics(&self, mut detail: Detail, edge: WorldEdge) -> Detail {
        let WorldEdge { from, modality, to } = edge;
        if modality == Modality::IDENTITY || self.branch.has_frames() || self.branch.reaches(edge) {
            return detail;
        }
        let others: Vec<Logic> =
            Logic::all().filter(|&logic| self.branch.sees(from, to, modality, logic)).collect();
        if !others.is_empty() {
            let names = in_words(others.iter().map(Logic::to_string).collect());
            detail.message += &format!(
                "\n{} lacks this edge; it would hold in {names}",
                self.branch.statement.logic(modality)
            );
        }
        self.offer_logic(detail, modality, &others)
    }

    pub fn wrong_frame_split(&self, rows: &[usize]) -> Mistake {
        let first = &self.tableau.rows[rows[0]];
        let quoted = |&row: &usize| {
            self.voice.quoted_text(self.tableau.rows[row].content().unwrap_or(first.span))
        };
        let mut message = format!(
            "no frame condition splits into {}",
            in_words(rows.iter().take(8).map(quoted).collect())
        );
        let laws = &self.branch.relations.laws;
        let mut spellings = rows
            .iter()
            .filter_map(|&row| self.tableau.rows[row].edge())
            .flat_map(|it| self.branch.spellings(it));
        let meant = spellings.find_map(|written| {
            laws.concluding(written.modality).iter().find_map(|&(law, _, edge)| {
                let rule = &laws[law].rule;
                let binding = written
                    .as_conclusion(edge, rule.variables, UNBOUND)
                    .filter(|_| rule.alternatives.len() > 1)?;
                self.branch.relations.find_use(law, binding, |_| true)
            })
        });
        message += &match meant {
            Some(used) => {
                let premises =
                    in_words(laws.premises_of(used).map(|edge| self.quoted_edge(edge)).collect());
                let items = (0..laws[used.law].rule.alternatives.len())
                    .filter_map(|it| self.first_edge(used, it));
                let items = in_words(items.map(|edge| self.quoted_edge(edge)).collect());
                if premises.is_empty() {
                    format!("; one splits into {items}")
                } else {
                    format!("; from {premises}, one splits into {items}")
                }
            }
            None => " here, with its premises on the branch".to_owned(),
        };
        Mistake::new(Code::WrongSplit, first.span, Detail::new(message)).following()
    }

    fn first_edge(&self, used: LawUse, alternative: usize) -> Option<WorldEdge> {
        let laws = &self.branch.relations.laws;
        let (used, _) = laws.creating(used, alternative, self.branch.worlds.next_idx());
        laws.conclusion_of(used, alternative).next()
    }

    /// The items that start at `rows` are right, but the `missing` alternatives have none yet.
    pub fn missing_items(&self, rows: &[usize], used: LawUse, missing: &[usize]) -> Diagnostic {
        let last = &self.tableau.rows[rows[rows.len() - 1]];
        let edges: Vec<WorldEdge> =
            missing.iter().filter_map(|&alternative| self.first_edge(used, alternative)).collect();
        let mut edit = Edit::insert(self.voice.after(last.segment).0, "");
        for &edge in &edges {
            let indentation = self.voice.item_indentation(last.segment);
            edit.text +=
                &self.voice.second_item(last.segment, indentation, &self.edge_text(edge)).text;
        }
        let starts = in_words(edges.iter().map(|&edge| self.quoted_edge(edge)).collect());
        let message =
            format!("this split has {} items; it still lacks {starts}", rows.len() + missing.len());
        Detail::new(message)
            .fix("Add the other items", [edit])
            .unfinished_work()
            .at(Code::WrongSplit, last.span)
    }
}
