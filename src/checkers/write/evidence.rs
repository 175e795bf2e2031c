//! Evidence as text: all of it for a new certificate, or the nodes and entries that an edit needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evidence, fits};
use crate::base::{Limits, Stop};
use crate::checkers::problem::{
    Derivation, Format, Index, Indexes, Move, Pairing, Problem, StepId,
};
use crate::checkers::syntax::format::NodeIndent;
use crate::checkers::write::Speller;
use crate::modal::{Axioms, Node};

/// `snum (snum znum)`, in parentheses.
pub(crate) fn bound(count: usize) -> String {
    format!("{}znum{}", "(snum ".repeat(count), ")".repeat(count))
}

/// The last argument of a labelled format.
pub(super) fn state(axioms: &Axioms) -> String {
    let names: Vec<&str> = axioms.all().iter().rev().map(|axiom| axiom.name.as_str()).collect();
    format!("(state [{}] [eigen-entry default-ind zero] [])", names.join(", "))
}

/// Writes nodes and entries in one format.
pub(crate) struct Writer<'a> {
    pub indexes: &'a Indexes,
    format: Format,
    limits: &'a Limits,
    pub speller: Speller<'a>,
}

impl<'a> Writer<'a> {
    /// A writer for nodes and entries that make `moves`.
    pub fn new(
        indexes: &'a Indexes,
        problem: Option<&'a Problem>,
        format: Format,
        moves: impl Iterator<Item = Move>,
        limits: &'a Limits,
    ) -> Writer<'a> {
        let uses = moves.flat_map(|step| [step.index, step.other]);
        Writer::with_speller(indexes, format, Speller::new(indexes, problem, uses), limits)
    }

    pub fn with_speller(
        indexes: &'a Indexes,
        format: Format,
        speller: Speller<'a>,
        limits: &'a Limits,
    ) -> Writer<'a> {
        Writer { indexes, format, limits, speller }
    }

    /// A writer for [`Writer::evidence`].
    pub fn for_evidence(
        indexes: &'a Indexes,
        problem: Option<&'a Problem>,
        format: Format,
        derivation: &Derivation,
        evidence: Evidence,
        limits: &'a Limits,
    ) -> Result<Writer<'a>, Stop> {
        // With shared steps, the tree can be far larger than what is held.
        if derivation.preorder().nth(limits.max_steps).is_some() {
            return Err(Stop::Memory);
        }
        let nodes = (evidence == Evidence::Detailed)
            .then(|| derivation.preorder().map(|id| derivation.step(id)));
        let entries =
            if format == Format::Detailed { Vec::new() } else { entries(derivation, evidence) };
        Ok(Writer::new(
            indexes,
            problem,
            format,
            nodes.into_iter().flatten().chain(entries),
            limits,
        ))
    }

    /// The whole evidence term, as it stands at an indentation of two.
    pub fn evidence(
        &self,
        out: &mut String,
        derivation: &Derivation,
        evidence: Evidence,
    ) -> Result<(), Stop> {
        match self.format {
            Format::Detailed => {
                out.push_str("(fitcert []\n    ");
                self.subtree(out, derivation, derivation.root(), NodeIndent::branch(4))?;
                out.push_str("\n    [])");
            }
            Format::Essential => {
                let entries = entries(derivation, evidence);
                out.push_str("(simpfitcert 1 [eind]");
                for pairing in [Pairing::Literals, Pairing::World] {
                    out.push_str("\n    ");
                    self.list(out, &entries, pairing, "    ")?;
                }
                out.push_str("\n    [] [])");
            }
            Format::Labelled | Format::LabelledTableau => {
                self.labelled(out, derivation, evidence)?
            }
        }
        Ok(())
    }

    fn labelled(
        &self,
        out: &mut String,
        derivation: &Derivation,
        evidence: Evidence,
    ) -> Result<(), Stop> {
        let entries = entries(derivation, evidence);
        out.extend(["(", self.format.constructor().text(), "\n    "]);
        let most_decisions = match evidence {
            Evidence::Detailed => {
                self.subtree(out, derivation, derivation.root(), NodeIndent::branch(4))?;
                derivation.most_decided().1
            }
            Evidence::Essential => {
                // A `dia` at the root must wait for an axiom to give it a world.
                let waits = matches!(self.indexes.node(Index::ROOT), Some(Node::Dia(_)));
                out.push_str(if waits { "_" } else { "(dectree eind _)" });
                // A reconstruction may choose other entries than this proof did, but none twice.
                most_entries(&entries)
            }
        };
        for (map, pairing) in [
            ("diabox-map", Pairing::World),
            ("init-map", Pairing::Literals),
            ("axiom-map", Pairing::Instance),
        ] {
            out.extend(["\n    (", map, "\n      "]);
            self.list(out, &entries, pairing, "      ")?;
            out.push(')');
        }
        out.extend([
            "\n    ",
            &bound(most_decisions),
            "\n    ",
            &state(self.indexes.axioms()),
            ")",
        ]);
        Ok(())
    }

    /// The list of those `entries` that are of one kind.
    fn list(
        &self,
        out: &mut String,
        entries: &[Move],
        pairing: Pairing,
        indent: &str,
    ) -> Result<(), Stop> {
        out.push('[');
        let of_kind =
            entries.iter().filter(|entry| Pairing::of(self.indexes, entry.index) == Some(pairing));
        for (position, &entry) in of_kind.enumerate() {
            if position > 0 {
                out.extend([",\n ", indent]);
            }
            self.entry(out, entry);
            fits(out, self.limits)?;
        }
        out.push(']');
        Ok(())
    }

    /// `dectree I O`, or `dectree I` in the labelled formats.
    pub fn head(&self, out: &mut String, step: Move) {
        out.push_str("dectree ");
        self.speller.write_argument(out, step.index);
        if !self.format.is_labelled() {
            out.push(' ');
            self.speller.write_argument(out, step.other);
        }
    }

    pub fn subtree(
        &self,
        out: &mut String,
        derivation: &Derivation,
        root: StepId,
        indent: NodeIndent,
    ) -> Result<(), Stop> {
        // Each entry opens a node after its separator, or else closes one.
        let mut pending = vec![Some((root, indent, ""))];
        while let Some(entry) = pending.pop() {
            let Some((id, indent, separator)) = entry else {
                out.push_str("])");
                continue;
            };
            out.push_str(separator);
            out.extend(std::iter::repeat_n(
                ' ',
                if separator.is_empty() { 0 } else { indent.columns },
            ));
            out.push('(');
            self.head(out, derivation.step(id));
            out.push_str(" [");
            fits(out, self.limits)?;
            pending.push(None);
            let children = derivation.children(id);
            let below = indent.children(children.len());
            pending.extend(
                children
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(n, &child)| Some((child, below, if n == 0 { "\n" } else { ",\n" }))),
            );
        }
        Ok(())
    }

    pub fn entry(&self, out: &mut String, entry: Move) {
        let pairing = Pairing::of(self.indexes, entry.index).unwrap_or(Pairing::Literals);
        out.extend([self.format.entry(pairing).text(), " "]);
        self.speller.write_argument(out, entry.index);
        out.push(' ');
        if pairing == Pairing::Instance {
            self.speller.write_worlds(out, entry.other)
        } else {
            self.speller.write_argument(out, entry.other)
        }
    }
}

/// The entries for a derivation. Under a written tree, an index with several partners gets an
/// entry for each of its nodes, in order, which is the checker's first guess.
fn entries(derivation: &Derivation, evidence: Evidence) -> Vec<Move> {
    let mut partner: FxHashMap<Index, Option<Index>> = FxHashMap::default();
    if evidence == Evidence::Detailed {
        for id in derivation.preorder().filter(|&id| !derivation.children(id).is_empty()) {
            let step = derivation.step(id);
            partner
                .entry(step.index)
                .or_insert(Some(step.other))
                .take_if(|only| *only != step.other);
        }
    }
    let mut seen = FxHashSet::default();
    derivation
        .pairs()
        .filter(|&step| seen.insert(step) || partner.get(&step.index) == Some(&None))
        .collect()
}

fn most_entries(entries: &[Move]) -> usize {
    let mut counts: FxHashMap<Index, usize> = FxHashMap::default();
    entries.iter().for_each(|entry| *counts.entry(entry.index).or_default() += 1);
    counts.into_values().max().unwrap_or(1)
}
