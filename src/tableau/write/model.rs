//! A model as the lines of a countermodel. Only its listed edges are written.

use super::fits;
use crate::base::{Budget, Stop};
use crate::evidence::world_names;
use crate::modal::{Forms, KripkeModel};

pub(super) fn write(
    out: &mut String,
    forms: &Forms,
    model: &KripkeModel,
    budget: &Budget,
) -> Result<(), Stop> {
    /// Nobody reads a larger model, and prefixes would be most of its text.
    const MOST_WITH_PREFIXES: usize = 2_000;
    let names = match model.valuation.len() {
        count if count <= MOST_WITH_PREFIXES => world_names(model),
        count => (1..=count).map(|number| number.to_string()).collect(),
    };
    let mut edges = model.edges.clone();
    edges.sort_unstable();
    edges.dedup();
    let mut edges = edges.into_iter().peekable();
    for (world, atoms) in (0..).zip(&model.valuation) {
        fits(out, budget)?;
        out.extend(["  ", &names[world as usize], ":"]);
        let mut separator = " ";
        for atom in atoms {
            let name = forms.atoms.name(atom.0);
            // Only a certificate's syntax has names with a hyphen.
            out.extend([separator, if name.contains('-') { "++" } else { "" }, name]);
            separator = ", ";
        }
        separator = " sees ";
        while let Some(edge) = edges.next_if(|edge| edge.from == world) {
            out.push_str(separator);
            let modality = forms.modalities.name(edge.modality.0);
            if forms.modalities.count() > 1 && !modality.is_empty() {
                out.extend(["[", modality, "] "]);
            }
            out.push_str(&names[edge.to as usize]);
            separator = ", ";
        }
        out.push('\n');
    }
    Ok(())
}
