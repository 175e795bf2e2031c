//! Turns the names in `W`, `R`, `V` and the claims into worlds and relations.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::DocumentReader;
use super::sets::{Said, WrittenClaim, WrittenSets, WrittenValue, given_twice};
use crate::base::text::abbreviated;
use crate::base::{Code, Span, Stop};
use crate::modal::{Atom, Edge, Modality, Statement, Truth};
use crate::statement::{PAST, RelationSign, Unreadable, WrittenEdge};
use crate::tableau::problem::{ClaimHole, ClaimRow, ListedModel, ModelSets, OpenSet, WorldRow};
use crate::tableau::syntax::claims::is_model_name;
use crate::tableau::syntax::scan::error;
use crate::tableau::syntax::sets::SetName;

impl<'t> DocumentReader<'t> {
    /// Without a statement, no modality is known to be wrong. `name` is the problem's.
    pub(super) fn resolve_sets(
        &mut self,
        mut written: WrittenSets,
        name: &str,
        statement: &Statement,
        has_statement: bool,
    ) -> Result<ListedModel, Stop> {
        let text = &*self.transcript.text;
        let listed =
            ListedModel { lines: std::mem::take(&mut written.lines), ..ListedModel::default() };
        let is_open = written.holes.iter().any(|hole| matches!(hole.0, SetName::Worlds));
        let mut model = NumberedWorlds { text, listed, numbers: FxHashMap::default(), is_open };
        let mut sets = ModelSets::default();
        // Without `W`, the check says that it is missing, and no other name is to blame.
        if let Some((_, worlds)) = written.worlds.take() {
            for name in worlds {
                self.report(model.introduce(name))?;
            }
            self.doubt_worlds(text, model.listed.rows.iter().map(|row| row.name));
            if has_statement {
                sets.relations = self.resolve_relations(&written, statement, &mut model)?;
                sets.universal = self.omitted_relations(&sets, statement, &mut model.listed)?;
            }
            sets.lists_every_world = self.resolve_valuation(&written, &mut model)?;
            let open_set = |&(name, span): &(SetName, Span)| {
                Some((model.open_set(name, &written, statement)?, span))
            };
            sets.holes = written.holes.iter().filter_map(open_set).collect();
            for claim in written.claims {
                if let Said::Value(names, _) = &claim.said
                    && names.len() == 2
                    && model.is_model(names[0], name)
                    && model.has(names[0])
                {
                    self.diagnostics.add(Code::DoubtfulReading, names[0], || {
                        "this is read as the name of the model, although a world has it too; rename the world"
                    });
                }
                sets.claims.extend(self.report(model.claims(claim, name))?.into_iter().flatten());
            }
        }
        Ok(ListedModel { sets: Some(sets), ..model.listed })
    }

    /// Adds the edges, and gives the place where each relation is first written.
    fn resolve_relations(
        &mut self,
        written: &WrittenSets,
        statement: &Statement,
        model: &mut NumberedWorlds,
    ) -> Result<Vec<(Modality, Span)>, Stop> {
        let (text, mut places) = (model.text, FxHashMap::default());
        let modality = |sign: RelationSign, span: Span| {
            let own = sign.modality(text, &statement.forms.modalities);
            own.map_err(|why| error(Code::UndefinedName, span, why))
        };
        let mut unknown = FxHashSet::default();
        for &(span, name) in &written.relations {
            let Some(own) = self.report(modality(RelationSign::Letter(name), span))? else {
                unknown.insert(name);
                continue;
            };
            if let Some(first) = places.insert(own, span) {
                self.report::<()>(Err(given_twice(text, span, first)))?;
            }
        }
        for &WrittenEdge { from, sign, to } in &written.edges {
            if matches!(sign, RelationSign::Letter(name) if unknown.contains(&name)) {
                continue;
            }
            let span = from.min(to).to(from.max(to));
            let edge = modality(sign, span).and_then(|modality| {
                Ok(Edge { from: model.find(from)?, modality, to: model.find(to)? })
            });
            if let Some(edge) = self.report(edge)? {
                places.entry(edge.modality).or_insert(span);
                model.listed.model.edges.push(edge);
            }
        }
        let mut places = Vec::from_iter(places);
        places.sort_unstable();
        Ok(places)
    }

    /// Gives the modalities of S5 without an `R`, which become universal. Any other has no edge.
    fn omitted_relations(
        &mut self,
        sets: &ModelSets,
        statement: &Statement,
        listed: &mut ListedModel,
    ) -> Result<Vec<Modality>, Stop> {
        let is_written =
            |modality| sets.relations.binary_search_by_key(&modality, |it| it.0).is_ok();
        let (names, mut universal) = (&statement.forms.modalities, Vec::new());
        for modality in statement.modalities().filter(|&modality| !is_written(modality)) {
            if statement.logic(modality).is_s5() {
                universal.push(modality);
                let edges = &mut listed.model.edges;
                edges.extend((0..listed.rows.len() as u32).map(|to| Edge {
                    from: 0,
                    modality,
                    to,
                }));
                self.held += listed.rows.len() * size_of::<Edge>();
                self.budget.watch(self.held)?;
            } else if let Some(&(_, other)) = sets.relations.first()
                && names.find(PAST).is_none()
            {
                let name = match abbreviated(names.name(modality.0), 40) {
                    name if name.is_empty() => "R".to_owned(),
                    name => format!("R_{name}"),
                };
                self.diagnostics.add(Code::DoubtfulReading, other, || {
                    format!("the formulas also need `{name}`, which is read as empty; if it is, write `{name} = ∅`")
                });
            }
        }
        Ok(universal)
    }

    /// Gives whether each world has a `V` of its own.
    fn resolve_valuation(
        &mut self,
        written: &WrittenSets,
        model: &mut NumberedWorlds,
    ) -> Result<bool, Stop> {
        let (mut of_atoms, mut of_worlds, mut pairs) =
            (FxHashMap::default(), FxHashMap::default(), Vec::new());
        for value in &written.values {
            let (earlier, span) = match *value {
                WrittenValue::OfAtom(atom, span, ref worlds) => {
                    model.listed.atoms.push((atom, span));
                    for &name in worlds {
                        pairs.extend(
                            self.report(model.find(name))?.map(|world| (world, atom, name)),
                        );
                    }
                    (of_atoms.insert(atom, span), span)
                }
                WrittenValue::OfWorld(span, ref atoms) => {
                    let Some(world) = self.report(model.find(span))? else { continue };
                    model.listed.atoms.extend(atoms);
                    pairs.extend(atoms.iter().map(|&(atom, name)| (world, atom, name)));
                    (of_worlds.insert(world, span), span)
                }
            };
            if let Some(first) = earlier {
                self.report::<()>(Err(given_twice(model.text, span, first)))?;
            }
        }
        // A `V` of each kind may speak of the same pair, and then both must have it.
        let mut by_both: FxHashMap<(u32, Atom), Vec<Span>> = FxHashMap::default();
        for (world, atom, name) in pairs {
            model.listed.model.valuation[world as usize].push(atom);
            if of_worlds.contains_key(&world) && of_atoms.contains_key(&atom) {
                by_both.entry((world, atom)).or_default().push(name);
            }
        }
        let said_once = by_both.into_values().filter(|places| places.len() == 1).flatten().min();
        if let Some(name) = said_once {
            let message = "the `V` of this atom and that of this world disagree; give the valuation in one way";
            self.report::<()>(Err(error(Code::DuplicateName, name, message)))?;
        }
        Ok(of_worlds.len() == model.listed.rows.len())
    }
}

/// A model that grows, with the numbers of its worlds.
struct NumberedWorlds<'t> {
    text: &'t str,
    listed: ListedModel,
    numbers: FxHashMap<&'t str, u32>,
    /// Whether `W` is a hole. It then has each world that is mentioned.
    is_open: bool,
}

impl NumberedWorlds<'_> {
    fn introduce(&mut self, name: Span) -> Result<(), Unreadable> {
        let written = &self.text[name.range()];
        if let Some(&first) = self.numbers.get(written) {
            return Err(given_twice(self.text, name, self.listed.rows[first as usize].name));
        }
        self.numbers.insert(written, self.listed.rows.len() as u32);
        self.listed.rows.push(WorldRow { span: name, name });
        self.listed.model.valuation.push(Vec::new());
        Ok(())
    }

    /// `None` if the set's name has an error.
    fn open_set(
        &self,
        name: SetName,
        written: &WrittenSets,
        statement: &Statement,
    ) -> Option<OpenSet> {
        match name {
            SetName::Worlds => Some(OpenSet::Worlds),
            SetName::Relation(name) => {
                let modality =
                    RelationSign::Letter(name).modality(self.text, &statement.forms.modalities);
                modality.ok().map(OpenSet::Relation)
            }
            SetName::Valuation(of) => written.values.iter().find_map(|value| match *value {
                WrittenValue::OfAtom(atom, span, _) if span == of => Some(OpenSet::OfAtom(atom)),
                WrittenValue::OfWorld(span, _) if span == of => {
                    self.numbers.get(&self.text[of.range()]).copied().map(OpenSet::OfWorld)
                }
                _ => None,
            }),
        }
    }

    fn has(&self, name: Span) -> bool {
        self.numbers.contains_key(&self.text[name.range()])
    }

    /// Whether `name` can stand for the model of the problem called `problem`.
    fn is_model(&self, name: Span, problem: &str) -> bool {
        let written = &self.text[name.range()];
        written == "M" || (!self.has(name) && (written == problem || is_model_name(written)))
    }

    /// One for each world that stands before `⊨`.
    fn claims(
        &mut self,
        written: WrittenClaim,
        problem: &str,
    ) -> Result<Vec<ClaimRow>, Unreadable> {
        let WrittenClaim { span, term, worlds, said } = written;
        let row = |truth, worlds| ClaimRow { span, term, truth, worlds };
        match said {
            Said::Nothing => Ok(vec![row(Err(ClaimHole::Set), worlds)]),
            Said::Value(names, value) => {
                let names = match names[..] {
                    [only] if self.is_model(only, problem) && !self.has(only) => {
                        return Ok(vec![row(
                            value.map(Truth::Everywhere).ok_or(ClaimHole::Everywhere),
                            only,
                        )]);
                    }
                    [first, _, ..] if self.is_model(first, problem) => &names[1..],
                    _ => &names[..],
                };
                let of_world = |&name: &Span| {
                    let world = self.find(name)?;
                    Ok(row(value.map(|it| Truth::In(world, it)).ok_or(ClaimHole::In(world)), name))
                };
                names.iter().map(of_world).collect()
            }
            Said::Members(names) => {
                let members: Result<BTreeSet<_>, _> =
                    names.into_iter().map(|name| self.find(name)).collect();
                Ok(vec![row(Ok(Truth::Exactly(Vec::from_iter(members?))), worlds)])
            }
        }
    }

    /// The world with this name, which is noted as a mention of it.
    fn find(&mut self, name: Span) -> Result<u32, Unreadable> {
        if self.is_open && !self.has(name) {
            self.introduce(name)?;
        }
        let written = &self.text[name.range()];
        let world = *self.numbers.get(written).ok_or_else(|| {
            error(
                Code::UndefinedName,
                name,
                format!("`{}` is not in `W`", abbreviated(written, 40)),
            )
        })?;
        self.listed.mentions.push((world, name));
        Ok(world)
    }
}
