//! Pictures as SVG.
//!
//! Colours are presentation attributes, which any viewer understands, a strict content security
//! policy allows, and a style sheet can override by class.

use super::columns::{LineCells, runs};
use super::layout;
use super::layout::{
    At, BORDER, FONT, LINE_HEIGHT, LONGEST_ROW, PADDING, ROW, SMALL_FONT, SPACE, Spot,
    WORLD_HEIGHT, characters,
};
use super::margins::Margins;
use super::parts::{DrawnKind, DrawnLine, DrawnModel, DrawnTableau};
use crate::base::text::printable;

pub(super) const INK: &str = "#1f2328";
pub(super) const MUTED: &str = "#6e7781";
pub(super) const BLUE: &str = "#0a5cc2";
const GREEN: &str = "#1a7f37";
const AMBER: &str = "#9a6700";
const RED: &str = "#cf222e";
const PALE_RED: &str = "#ffebe9";
const PALE_BLUE: &str = "#eef5ff";
pub(super) const SHADE: &str = "#dcebff";
const PAPER: &str = "#ffffff";

/// From the middle of a line of text down to its baseline, in ems.
const BASELINE: f64 = 0.35;

/// Part of an image.
pub(super) struct Drawing {
    pub body: String,
    pub width: f64,
    pub height: f64,
}

/// The `marked` worlds, which go by their numbers, get a heavy border and a tick.
pub(crate) fn frame(frame: &DrawnModel, marked: &[u32]) -> String {
    image(if frame.refutes { "Countermodel" } else { "Model" }, &draw_frame(frame, marked))
}

/// Stacks `parts`, centred.
pub(super) fn image(name: &str, parts: &[Drawing]) -> String {
    let width = parts.iter().map(|part| part.width).fold(0.0, f64::max).ceil();
    let height = parts.iter().map(|part| part.height).sum::<f64>().ceil();
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{name}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FONT}" text-anchor="middle">
<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="8" markerHeight="8" orient="auto"><path class="arrow" d="M0 1L10 5L0 9z" fill="{MUTED}"/></marker></defs>
<rect class="paper" width="{width}" height="{height}" fill="{PAPER}"/>
"#,
        name = escape(name)
    );
    let mut top = 0.0;
    for Drawing { body, width: own, height } in parts {
        let left = ((width - own) / 2.0).round();
        svg += &format!("<g transform=\"translate({left} {top:.0})\">\n{body}</g>\n");
        top += height;
    }
    svg + "</svg>\n"
}

pub(super) fn heading(title: &str, caption: &str) -> [Drawing; 2] {
    [paragraph(title, INK, FONT), paragraph(caption, MUTED, SMALL_FONT)]
}

pub(super) fn paragraph(words: &str, colour: &str, font: f64) -> Drawing {
    let width = layout::width(words, font) + 2.0 * BORDER;
    let attributes = format!(r#"fill="{colour}" font-size="{font}""#);
    let body = text((width / 2.0, font), font, &attributes, &escape(words)) + "\n";
    Drawing { body, width, height: 1.7 * font }
}

pub(super) fn draw_tableau(tableau: &DrawnTableau) -> Drawing {
    let (margins, runs) = (tableau.margins(), runs(&tableau.children()));
    let cells =
        Vec::from_iter(tableau.lines.iter().map(|it| LineCells::of(it, LONGEST_ROW, characters)));
    let layout::Layout { spots, width, height } = layout::tableau(tableau, &cells, &margins);
    let (mut body, mut nodes) = (String::new(), String::new());
    for (place, line) in tableau.lines.iter().enumerate() {
        let spot = spots[place];
        // Within a run, each line simply stands under the last.
        if let Some(fork) = line.parent.filter(|_| runs[place] == place) {
            let bottom = spot.y - LINE_HEIGHT / 2.0;
            let top = spot.y - 2.0 * ROW + LINE_HEIGHT / 2.0;
            let dashes = if line.inferred { r#" stroke-dasharray="2 3""# } else { "" };
            let path = format!("M{:.1} {top:.1}L{:.1} {bottom:.1}", spots[fork].x, spot.x);
            body += &edge(&path, dashes);
        }
        body.extend(link(tableau, &spots, place));
        nodes += &node(place, line, &cells[place], &margins[place], spot);
    }
    Drawing { body: body + &nodes, width, height }
}

/// The start of a line's group, with its box around `spot`, and the colour of its text.
pub(super) fn node_start(
    place: usize,
    line: &DrawnLine,
    spot: Spot,
    height: f64,
) -> (String, &'static str) {
    let kind = line.kind.name();
    let (colour, outline) = match line.kind {
        DrawnKind::Fact => (INK, "none"),
        DrawnKind::Closed => (GREEN, "none"),
        DrawnKind::Open => (AMBER, "none"),
        DrawnKind::Folded => (MUTED, MUTED),
    };
    let (failed, colour, fill, outline) =
        if line.failed { (" failed", RED, PALE_RED, RED) } else { ("", colour, PAPER, outline) };
    let current = if line.current { " current" } else { "" };
    let (inferred, faint) =
        if line.inferred { (" inferred", r#" opacity="0.5""#) } else { ("", "") };
    let parent = line.parent.map(|parent| format!(r#" data-parent="{parent}""#));
    let tooltip = match &*line.detail {
        "" => escape(&line.text),
        detail => Vec::from_iter(detail.lines().map(escape)).join("\n"),
    };
    let group = format!(
        r#"<g class="node {kind}{failed}{current}{inferred}" data-node="{place}" data-depth="{}"{}{faint}><title>{tooltip}</title>"#,
        spot.depth,
        parent.unwrap_or_default(),
    );
    let dashes = if line.kind == DrawnKind::Folded { r#" stroke-dasharray="2 3""# } else { "" };
    (group + &rectangle(spot, height, fill, outline, dashes), colour)
}

fn node(
    place: usize,
    line: &DrawnLine,
    cells: &LineCells,
    Margins { number, reason, .. }: &Margins,
    spot: Spot,
) -> String {
    let further = ROW * (cells.rows.len() - 1) as f64;
    let mut middle = spot;
    middle.y += further / 2.0;
    let (mut group, colour) = node_start(place, line, middle, LINE_HEIGHT + further);

    let label = format!(r#"class="label" fill="{colour}" text-anchor="start""#);
    group += &text((spot.x - spot.half + PADDING, spot.y), FONT, &label, &in_columns(cells, spot));
    for (words, anchor, side) in [(number, "end", -1.0), (reason, "start", 1.0)] {
        if !words.is_empty() {
            let aside = format!(
                r#"class="aside" fill="{MUTED}" font-size="{SMALL_FONT}" text-anchor="{anchor}""#
            );
            let at = (spot.x + side * (spot.half + SPACE), spot.y);
            group += &text(at, SMALL_FONT, &aside, &escape(words));
        }
    }
    group + "</g>\n"
}

/// The markup of a line's text. It keeps its blanks, so that it can be searched and copied.
fn in_columns(LineCells { before, rows, after }: &LineCells, spot: Spot) -> String {
    let world = format!(r#"class="prefix" fill="{BLUE}""#);
    let [mut start, end] = spot.tabs.map(|tab| spot.x + tab);
    let (mut markup, mut blank) = (String::new(), "");
    if !before.is_empty() {
        markup += &format!("<tspan {world}>{}</tspan>", escape(before));
        (start, blank) = (start - layout::width(" ", FONT), " ");
    }
    markup += &format!(r#"<tspan x="{start:.1}">{blank}{}</tspan>"#, escape(&rows[0]));
    for row in &rows[1..] {
        let start = spot.x + spot.tabs[0];
        markup += &format!(r#"<tspan x="{start:.1}" dy="{ROW}">{}</tspan>"#, escape(row));
    }
    if !after.is_empty() {
        markup += &format!(r#"<tspan {world} x="{end:.1}"> {}</tspan>"#, escape(after));
    }
    markup
}

/// A bracket from a leaf to each line it pairs, around the outside of the lines between them.
fn link(tableau: &DrawnTableau, spots: &[Spot], leaf: usize) -> Option<String> {
    const CORNER: f64 = 7.0;
    let layout::ClosureLink { passed, is_on_right, x, is_crowded } =
        layout::link(tableau, spots, leaf)?;
    let (line, &highest) = (&tableau.lines[leaf], passed.last()?);
    let (side, sign) = if is_on_right { (1, 1.0) } else { (0, -1.0) };
    let rim = |place: usize| spots[place].x + sign * (spots[place].reach[side] + 3.0);
    let (turn, y) = (sign * CORNER, spots[leaf].y);
    let mut path = format!("M{:.1} {y:.1}H{:.1}q{turn} 0 {turn} -{CORNER}", rim(leaf), x - turn);
    path += &format!("V{:.1}", spots[highest].y + CORNER);
    for &cited in &line.cites {
        let y = spots[cited].y + CORNER;
        path += &format!("M{x:.1} {y:.1}q0 -{CORNER} {} -{CORNER}H{:.1}", -turn, rim(cited));
    }
    // The leaf cites its pair anyway, and the panel shows a hidden link when its leaf is chosen.
    let opacity = if is_crowded && !line.failed { 0.0 } else { 0.7 };
    let (failed, colour) = if line.failed { (" failed", RED) } else { ("", GREEN) };
    Some(
        format!(
            r#"<path class="link{failed}" data-leaf="{leaf}" d="{path}" fill="none" stroke="{colour}" stroke-opacity="{opacity}" stroke-dasharray="3 3"/>"#
        ) + "\n",
    )
}

pub(super) fn draw_frame(frame: &DrawnModel, marked: &[u32]) -> Vec<Drawing> {
    let layout::Layout { spots, width, height } = layout::frame(frame);
    let (mut body, mut labels) = (String::new(), String::new());
    for arrow in frame.arrows() {
        let curve = layout::arrow(spots[arrow.from], spots[arrow.to]);
        let mut points = curve.map(|(x, y)| format!("{x:.1} {y:.1}"));
        // Not every viewer can turn a marker round, so a mutual edge is drawn in each direction.
        for _ in 0..=usize::from(arrow.is_mutual) {
            let path = format!("M{}C{}", points[0], points[1..].join(" "));
            body += &edge(&path, r#" marker-end="url(#head)""#);
            points.reverse();
        }
        if !arrow.label.is_empty() {
            labels += &edge_label(&arrow.label, layout::middle(curve));
        }
    }
    body += &labels;
    for (place, (world, &spot)) in frame.worlds.iter().zip(&spots).enumerate() {
        let (failed, fill, outline) = if place == 0 && frame.refutes {
            (" failed", PALE_RED, RED)
        } else {
            ("", PALE_BLUE, BLUE)
        };
        let name = format!(r#"class="prefix" fill="{BLUE}""#);
        if marked.contains(&world.number) {
            body += &format!(r#"<g class="world{failed} marked">"#);
            body += &rectangle(spot, WORLD_HEIGHT, fill, GREEN, r#" stroke-width="3""#);
            let corner = (spot.x + spot.half - 8.0, spot.y - WORLD_HEIGHT / 2.0 + 9.0);
            body += &text(
                corner,
                SMALL_FONT,
                &format!(r#"class="tick" fill="{GREEN}" font-size="{SMALL_FONT}""#),
                "✓",
            );
        } else {
            body += &format!(r#"<g class="world{failed}">"#);
            body += &rectangle(spot, WORLD_HEIGHT, fill, outline, "");
        }
        body += &text((spot.x, spot.y - 9.0), FONT, &name, &escape(&world.name));
        let atoms = format!(r#"class="label" fill="{INK}""#);
        body += &text((spot.x, spot.y + 9.0), FONT, &atoms, &escape(&world.atoms));
        body += "</g>\n";
    }
    let omission = frame.omission().map(|words| paragraph(&words, MUTED, SMALL_FONT));
    [Drawing { body, width, height }].into_iter().chain(omission).collect()
}

/// The modalities of an edge, on a patch of paper that hides the edge behind them.
fn edge_label(label: &str, (x, y): At) -> String {
    let mut patch = Spot::default();
    (patch.x, patch.y, patch.half) = (x, y, layout::width(label, SMALL_FONT) / 2.0 + 2.0);
    let attributes = format!(r#"class="label" fill="{INK}" font-size="{SMALL_FONT}""#);
    format!(
        "<g class=\"modality\">{}{}</g>\n",
        rectangle(patch, SMALL_FONT + 2.0, PAPER, "none", ""),
        text((x, y), SMALL_FONT, &attributes, &escape(label))
    )
}

pub(super) fn edge(path: &str, attributes: &str) -> String {
    format!("<path class=\"edge\" d=\"{path}\" fill=\"none\" stroke=\"{MUTED}\"{attributes}/>\n")
}

pub(super) fn rectangle(
    spot: Spot,
    height: f64,
    fill: &str,
    outline: &str,
    attributes: &str,
) -> String {
    let (x, y, width) = (spot.x - spot.half, spot.y - height / 2.0, 2.0 * spot.half);
    format!(
        r#"<rect class="box" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" rx="{}" fill="{fill}" stroke="{outline}"{attributes}/>"#,
        height.min(WORLD_HEIGHT) / 4.0
    )
}

pub(super) fn text((x, y): At, font: f64, attributes: &str, markup: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{:.1}" {attributes}>{markup}</text>"#, y + BASELINE * font)
}

pub(crate) fn escape(words: &str) -> String {
    // XML allows neither of these, even as a reference.
    let words =
        printable(words).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}").replace('&', "&amp;");
    words.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
