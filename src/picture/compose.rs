//! Puts a picture together from its heading, its model, and its proof in whatever arrangement.

use super::columns::wrapped;
use super::layout::{FONT, LONGEST_ROW, characters};
use super::parts::{Arrangement, DrawnTableau, Picture};
use super::svg::{self, Drawing, INK};
use super::{sequents, table, text};
use crate::base::text::printable;

/// One image of all `pictures`, each under its title.
pub(crate) fn svg_document(pictures: &[Picture]) -> String {
    let mut parts = Vec::new();
    for picture in pictures {
        parts.extend(svg::heading(&picture.title, &picture.caption));
        let rows = picture.statements.iter().flat_map(|it| wrapped(it, LONGEST_ROW, characters));
        parts.extend(rows.map(|row| svg::paragraph(&row, INK, FONT)));
        parts.extend(picture.countermodel.iter().flat_map(|model| svg::draw_frame(model, &[])));
        if !picture.tableau.lines.is_empty() {
            parts.push(draw_proof(&picture.tableau));
        }
    }
    let title = pictures.first().map_or("", |picture| &picture.title);
    svg::image(title, &parts)
}

/// Line number `n` is the group `.node[data-node="n"]`.
pub(crate) fn svg_of_proof(tableau: &DrawnTableau) -> String {
    let name = if tableau.arrangement == Arrangement::Tableau { "Tableau" } else { "Derivation" };
    svg::image(name, &[draw_proof(tableau)])
}

fn draw_proof(proof: &DrawnTableau) -> Drawing {
    match proof.arrangement {
        Arrangement::Tableau => svg::draw_tableau(proof),
        Arrangement::Table => table::draw(proof),
        Arrangement::Sequents => sequents::draw(proof),
    }
}

pub(crate) fn text_document(pictures: &[Picture]) -> String {
    let draw = |picture: &Picture| {
        let mut parts = vec![text::heading(&picture.title, &picture.caption)];
        parts[0].extend(picture.statements.iter().map(|it| printable(it) + "\n"));
        parts.extend(picture.countermodel.as_ref().map(text::frame));
        if !picture.tableau.lines.is_empty() {
            parts.push(match picture.tableau.arrangement {
                Arrangement::Tableau => text::tableau(&picture.tableau),
                Arrangement::Table => table::as_text(&picture.tableau),
                Arrangement::Sequents => sequents::as_text(&picture.tableau),
            });
        }
        parts.join("\n")
    };
    pictures.iter().map(draw).collect::<Vec<_>>().join("\n")
}
