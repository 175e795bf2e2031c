//! Trees of inferences as SVG.

use super::layout::{STOREY, place};
use super::{DrawnInference, InferencePicture, InferenceTree};
use crate::picture::layout::{FONT, LINE_HEIGHT, Layout, SMALL_FONT, SPACE, Spot, width};
use crate::picture::svg::{
    BLUE, Drawing, INK, MUTED, SHADE, edge, escape, heading, image, rectangle, text,
};

/// One image of all `pictures`, each under its title.
pub(crate) fn document(pictures: &[InferencePicture]) -> String {
    let mut parts = Vec::new();
    for picture in pictures {
        parts.extend(heading(&picture.title, &picture.caption));
        parts.push(draw(&picture.tree));
    }
    image(pictures.first().map_or("", |picture| &picture.title), &parts)
}

fn draw(tree: &InferenceTree) -> Drawing {
    let Layout { spots, width, height } = place(tree, width);
    let mut body = String::new();
    for (node, spot) in tree.nodes.iter().zip(spots) {
        let shaded = if node.is_shaded { " shaded" } else { "" };
        body += &format!(r#"<g class="inference{shaded}">"#);
        if node.is_shaded {
            body += &rectangle(spot, LINE_HEIGHT + 2.0, SHADE, "none", "");
        }
        let label = format!(r#"class="label" fill="{}""#, if node.is_remark { MUTED } else { INK });
        body += &text((spot.x, spot.y), FONT, &label, &escape(&node.conclusion));
        body += &(bar(node, spot) + "</g>\n");
    }
    Drawing { body, width, height }
}

/// The bar above a conclusion, with the name of its rule.
pub(in crate::picture) fn bar(node: &DrawnInference, spot: Spot) -> String {
    if node.rule.is_empty() {
        return String::new();
    }
    let (left, right, y) = (spot.x - spot.reach[0], spot.x + spot.reach[1], spot.y - STOREY / 2.0);
    let colour = if node.is_shaded { BLUE } else { INK };
    let aside =
        format!(r#"class="aside" fill="{colour}" font-size="{SMALL_FONT}" text-anchor="start""#);
    edge(&format!("M{left:.1} {:.1}H{right:.1}", y + 0.5), "")
        + &text((right + SPACE, y), SMALL_FONT, &aside, &escape(&node.rule))
}
