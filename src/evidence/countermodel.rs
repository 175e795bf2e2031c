//! Countermodels with their worlds named, for people and for JSON.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;

use serde::Serialize;

use crate::base::text::{abbreviated, listed};
use crate::base::{Budget, Stop, bytes_of};
use crate::modal::{
    Evaluator, Form, Forms, KripkeModel, Modality, Names, Refutation, Refuted, Statement, Unrefuted,
};

/// A world of a countermodel.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct World {
    /// Its name, such as `1.2`. The falsifying world is `1`.
    #[serde(rename = "world")]
    pub name: String,
    /// The atoms that are true in it. All others are false.
    #[serde(rename = "true")]
    pub atoms: Vec<String>,
    /// The names of the worlds that it sees. With several modalities, those of the bare `□`.
    pub sees: Vec<String>,
    /// With several modalities, the worlds that it sees by each named one.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    pub sees_by: BTreeMap<String, Vec<String>>,
}

/// A model that the trusted evaluator has verified, with what it takes to show it.
#[derive(Clone, Debug)]
pub(crate) struct Countermodel {
    pub refutation: Refutation,
    /// By world.
    pub names: Vec<String>,
    pub atoms: Names,
    pub modalities: Names,
}

/// Has the trusted evaluator verify `model`. `None` if it does not refute `statement`.
pub(crate) fn refutation(
    model: KripkeModel,
    statement: &Statement,
    budget: &Budget,
) -> Result<Option<Refutation>, Stop> {
    match Refuted::verify(model, statement, |bytes| budget.watch(bytes)) {
        Ok(refuted) => Ok(Some(refuted.into_model())),
        Err(Unrefuted::Flawed(_)) => Ok(None),
        Err(Unrefuted::Stopped(stop)) => Err(stop),
    }
}

impl Refutation {
    /// How many edges these modalities have, with those that the logic adds.
    pub fn edge_count(&self, modalities: impl Iterator<Item = Modality>) -> usize {
        let edges_of = |modality| {
            let worlds = 0..self.model().valuation.len() as u32;
            worlds.map(move |world| self.sees(modality, world).len())
        };
        modalities.flat_map(edges_of).fold(0, usize::saturating_add)
    }
}

impl Evaluator {
    /// M, world ⊨ form. `forms` are those of the statement.
    pub fn holds<E>(
        &mut self,
        forms: &Forms,
        form: Form,
        world: u32,
        watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        Ok(!self.true_in(forms, form, Some(world), watch)?.is_empty())
    }
}

impl Countermodel {
    /// `None` if `model` does not refute `statement`. The worlds are named like prefixes.
    pub fn verify(
        model: KripkeModel,
        statement: &Statement,
        budget: &Budget,
    ) -> Result<Option<Countermodel>, Stop> {
        Ok(refutation(model, statement, budget)?.map(|refutation| {
            let names = world_names(refutation.model());
            Countermodel::named(refutation, names, statement)
        }))
    }

    pub fn named(
        refutation: Refutation,
        names: Vec<String>,
        statement: &Statement,
    ) -> Countermodel {
        let forms = &statement.forms;
        let (atoms, modalities) = (forms.atoms.clone(), forms.modalities.clone());
        Countermodel { refutation, names, atoms, modalities }
    }

    /// All that `world` sees, and by which modality.
    pub fn successors(&self, world: u32) -> impl Iterator<Item = (Modality, u32)> {
        (0..self.modalities.count()).map(Modality).flat_map(move |modality| {
            self.refutation.sees(modality, world).iter().map(move |&seen| (modality, seen))
        })
    }

    pub fn true_atoms(&self, world: u32) -> impl Iterator<Item = &str> {
        let atoms = &self.refutation.model().valuation[world as usize];
        atoms.iter().map(|atom| self.atoms.name(atom.0))
    }

    /// The name of `modality`, where there are several and it has one.
    pub fn label(&self, modality: Modality) -> Option<&str> {
        let name = self.modalities.name(modality.0);
        (self.modalities.count() > 1 && !name.is_empty()).then_some(name)
    }

    /// The worlds with their whole relations, the falsifying one first.
    pub fn worlds(&self) -> impl ExactSizeIterator<Item = World> {
        (0..self.names.len() as u32).map(|number| {
            let mut world = World {
                name: self.names[number as usize].clone(),
                atoms: self.true_atoms(number).map(str::to_owned).collect(),
                sees: Vec::new(),
                sees_by: BTreeMap::new(),
            };
            for (modality, seen) in self.successors(number) {
                let list = match self.label(modality) {
                    Some(label) => world.sees_by.entry(label.to_owned()).or_default(),
                    None => &mut world.sees,
                };
                list.push(self.names[seen as usize].clone());
            }
            world
        })
    }

    /// The first worlds, each after a line end, to follow a message.
    pub fn lines(&self) -> String {
        const WORLDS_SHOWN: usize = 8;
        const ATOMS_SHOWN: usize = 12;
        let mut lines = String::new();
        for world in self.worlds().take(WORLDS_SHOWN) {
            lines += &format!("\n{}", world.describe(ATOMS_SHOWN));
        }
        if self.names.len() > WORLDS_SHOWN {
            lines += &format!("\nand so on, for {} worlds in all", self.names.len());
        }
        lines
    }

    /// The memory that all of [`Countermodel::worlds`] take. A cluster has quadratically many edges.
    pub fn bytes_of_worlds(&self) -> usize {
        let modalities = (0..self.modalities.count()).map(Modality);
        bytes_of::<String>(self.refutation.edge_count(modalities))
    }
}

/// Each world is named after the first world that lists it; where that name would be very long,
/// it is `w` and a number.
pub(crate) fn world_names(model: &KripkeModel) -> Vec<String> {
    const LONGEST: usize = 64;
    let count = model.valuation.len();
    let mut successors = vec![Vec::new(); count];
    for edge in &model.edges {
        successors[edge.from as usize].push(edge.to as usize);
    }
    let mut names: Vec<Option<String>> = vec![None; count];
    let mut queue = VecDeque::new();
    if let Some(first) = names.first_mut() {
        queue.push_back((0, first.insert("1".to_owned()).clone()));
    }
    while let Some((world, prefix)) = queue.pop_front() {
        let mut children = 0;
        for &seen in &successors[world] {
            if names[seen].is_some() {
                continue;
            }
            children += 1;
            let name = if prefix.len() < LONGEST && prefix.starts_with('1') {
                format!("{prefix}.{children}")
            } else {
                format!("w{}", seen + 1)
            };
            queue.push_back((seen, names[seen].insert(name).clone()));
        }
    }
    let or_numbered =
        |(name, number): (Option<String>, usize)| name.unwrap_or(format!("w{number}"));
    names.into_iter().zip(1..).map(or_numbered).collect()
}

impl World {
    /// One line, with at most `limit` atoms and successors.
    pub(crate) fn describe(&self, limit: usize) -> String {
        let shorten = |name: &String| abbreviated(name, limit.saturating_mul(8));
        let atoms = match &self.atoms[..] {
            [] => "no atom".to_owned(),
            atoms => listed(atoms, limit, shorten),
        };
        let mut seen = Vec::new();
        if !self.sees.is_empty() {
            seen.push(listed(&self.sees, limit, shorten));
        }
        for (modality, worlds) in &self.sees_by {
            seen.push(format!("{} by {}", listed(worlds, limit, shorten), shorten(modality)));
        }
        let seen = if seen.is_empty() { "no world".to_owned() } else { seen.join("; ") };
        format!("world {} makes {atoms} true, and sees {seen}", self.name)
    }
}

impl fmt::Display for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(usize::MAX))
    }
}
