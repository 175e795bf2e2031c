//! Pictures for pdfLaTeX: tableaux in `forest`, models in TikZ.

mod glyphs;

use self::glyphs::{formula, is_known, words};
use super::layout;
use super::picture::{Frame, Kind, Line, Margins, Picture, Tableau};
use crate::base::text::printable;

const PACKAGES: &str = r"\usepackage{amsmath,amssymb,forest}";

/// These are local to their group, so that they clash with nothing in a paper.
const DEFINITIONS: &str = r"% A line of a tableau: its number, its formula and its reason. The formula is what is centred.
\def\aside#1{{\scriptsize\color{gray}#1}}%
\def\tline#1#2#3{\aside{\hphantom{#3}#1}\enspace#2\enspace\aside{#3\hphantom{#1}}}%
\forestset{
  tableau/.style={for tree={parent anchor=south, child anchor=north, inner sep=2pt, l=0, l sep=7pt,
    s sep=16pt, if n children=2{l sep=16pt}{}}},
  closed/.style={text=green!45!black},
  open/.style={text=orange!75!black},
  folded/.style={text=gray, draw=gray, dotted, rounded corners},
  failed/.style={text=red, draw=red, rounded corners},
  inferred/.style={text opacity=0.5, edge={densely dotted}},
}%
\tikzset{
  link/.style={green!45!black!60, very thin, rounded corners=3pt},
  passed/.style={inner xsep=6pt, inner ysep=0pt},
  world/.style={draw, rounded corners=6pt, align=center, minimum height=30pt},
  modality/.style={fill=white, inner sep=1pt, font=\scriptsize},
}%
";

/// TeX's largest length, in points, less a margin.
const LARGEST_LENGTH: usize = 16_000;
/// Points for each pixel of the shared layout.
const SCALE: f64 = 0.75;

/// A whole document, with a page for each picture.
pub(crate) fn document(pictures: &[Picture]) -> String {
    let mut document = format!(
        r"\documentclass[border=8pt,multi=proofpage]{{standalone}}
{PACKAGES}
\newenvironment{{proofpage}}{{\begin{{tabular}}{{c}}}}{{\end{{tabular}}}}
{DEFINITIONS}\begin{{document}}
"
    );
    for picture in pictures {
        let mut rows = vec![
            format!(r"\textbf{{{}}}", words(&picture.title)),
            format!(r"\aside{{{}}}", words(&picture.caption)),
        ];
        rows.extend(drawings(picture));
        let page = rows.join(NEW_ROW);
        document += &format!("\\begin{{proofpage}}\n{page}\n\\end{{proofpage}}\n");
    }
    document + "\\end{document}\n"
}

/// A `center` environment for each picture, to paste into a paper. Its title is a comment.
pub(crate) fn fragment(pictures: &[Picture]) -> String {
    let mut fragment = format!("% The preamble needs {PACKAGES}\n");
    for picture in pictures {
        let (title, caption) = (words(&picture.title), words(&picture.caption));
        let rows = drawings(picture).join(NEW_ROW);
        fragment += &format!("% {title}: {caption}\n");
        fragment += &format!("\\begin{{center}}\n{DEFINITIONS}{rows}\n\\end{{center}}\n");
    }
    fragment
}

const NEW_ROW: &str = "\\\\[4pt]\n";

fn drawings(picture: &Picture) -> Vec<String> {
    let mut rows = Vec::new();
    if let Some(model) = &picture.countermodel {
        rows.push(frame(model));
        rows.extend(model.omission().map(|omission| format!(r"\aside{{{omission}}}")));
    }
    if !picture.tableau.lines.is_empty() {
        rows.push(tableau(&picture.tableau));
    }
    rows
}

/// Whether the tableau is sure to stay within TeX's largest page.
pub(crate) fn fits(tableau: &Tableau) -> bool {
    let (margins, children) = (tableau.margins(), tableau.children());
    let mut sizes = vec![(0, 0); tableau.lines.len()];
    for (place, line) in tableau.lines.iter().enumerate().rev() {
        let text = printable(&(line.label() + &margins[place].reason.repeat(2)));
        let own = text.chars().map(|c| if is_known(c) { 8 } else { 48 }).sum::<usize>();
        let below = children[place].iter().map(|&child| sizes[child]);
        let width = below.clone().map(|size| size.0).sum::<usize>().max(own + 48);
        sizes[place] = (width, below.map(|size| size.1).max().unwrap_or(0) + 32);
    }
    sizes.first().is_none_or(|&(width, height)| width.max(height) < LARGEST_LENGTH)
}

fn tableau(tableau: &Tableau) -> String {
    let margins = tableau.margins();
    let spots = layout::tableau(tableau, &margins).spots;
    let (mut tree, mut links) = (String::new(), String::new());
    let mut unclosed: Vec<usize> = Vec::new();
    for (place, line) in tableau.lines.iter().enumerate() {
        while unclosed.pop_if(|last| Some(*last) != line.parent).is_some() {
            tree.push(']');
        }
        unclosed.push(place);
        tree += &format!("\n[{}, name=n{place}", node(line, &margins[place]));
        let Some(link) = layout::link(tableau, &spots, place) else { continue };
        let passed: String = link.passed.iter().map(|place| format!("(n{place})")).collect();
        links += &format!("\\node[passed, fit={passed}] (passed) {{}};\n");
        let side = if link.is_on_right { "east" } else { "west" };
        let colour = match (line.failed, link.is_crowded) {
            (true, _) => ", red",
            (_, true) => ", opacity=0.25",
            _ => "",
        };
        for cited in &line.cites {
            links += &format!(
                "\\draw[link{colour}] (n{place}) -- (n{place} -| passed.{side}) |- (n{cited});\n"
            );
        }
    }
    tree += &"]".repeat(unclosed.len());
    format!("\\begin{{forest}} tableau{tree}\n{links}\\end{{forest}}")
}

fn node(line: &Line, Margins { number, reason }: &Margins) -> String {
    let (label, style) = match line.kind {
        Kind::Fact => (format!("${}$", fact(line)), String::new()),
        kind => (words(&line.text), format!(", {}", kind.name())),
    };
    let failed = if line.failed { ", failed" } else { "" };
    let inferred = if line.inferred { ", inferred" } else { "" };
    format!(r"{{\tline{{{number}}}{{{label}}}{{{}}}}}{style}{failed}{inferred}", words(reason))
}

/// A prefixed formula, or an edge such as `1 R 1.1`.
fn fact(line: &Line) -> String {
    match line.text.split_once(" R ").filter(|_| line.prefix.is_empty()) {
        Some((from, to)) => format!(r"{} \mathrel{{R}} {}", formula(from), formula(to)),
        None => formula(&line.label()),
    }
}

fn frame(frame: &Frame) -> String {
    let spots = layout::frame(frame).spots;
    let mut tikz = format!("\\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, >=stealth]\n");
    for (place, (world, spot)) in frame.worlds.iter().zip(&spots).enumerate() {
        tikz += &format!(
            "\\node[world{}, minimum width={:.1}pt] at ({:.1},{:.1}) {{${}$\\\\${}$}};\n",
            if place == 0 { ", draw=red" } else { "" },
            2.0 * SCALE * spot.half,
            spot.x,
            spot.y,
            formula(&world.name),
            formula(&world.atoms),
        );
    }
    let mut labels = String::new();
    for arrow in frame.arrows() {
        let curve = layout::arrow(spots[arrow.from], spots[arrow.to]);
        let [a, b, c, d] = curve.map(|(x, y)| format!("({x:.1},{y:.1})"));
        let heads = if arrow.is_mutual { "<->" } else { "->" };
        tikz += &format!("\\draw[{heads}] {a} .. controls {b} and {c} .. {d};\n");
        if !arrow.label.is_empty() {
            let ((x, y), label) = (layout::middle(curve), formula(&arrow.label));
            labels += &format!("\\node[modality] at ({x:.1},{y:.1}) {{${label}$}};\n");
        }
    }
    tikz + &labels + r"\end{tikzpicture}"
}
