//! Pictures for pdfLaTeX, in black and white, as textbooks print them.

mod entry;
mod glyphs;
pub(crate) mod inferences;
mod model;
mod parts;
mod rows;
mod table;
#[cfg(test)]
mod tests;
mod tree;

use self::entry::{LONGEST_ROW, entries, math};
use self::glyphs::{width, words};
use super::columns::wrapped;
use super::parts::{Arrangement, DrawnTableau, Picture};
use super::sequents;

const PACKAGES: &str = r"\usepackage{amsmath,amssymb,forest}";

/// Keeps a caption on one page, and shrinks a drawing that is still too large for that.
const FITTED: &str = r"\interlinepenalty=10000
\def\fitted#1{\sbox0{#1}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>\textheight\sbox0{\resizebox*{!}{.98\textheight}{\usebox0}}\fi
  \usebox0}%
";

/// The largest tree that is safe within TeX's lengths and its memory.
const LARGEST_TREE: parts::Size = parts::Size { width: 1_500, height: 500 };

const NEW_ROW: &str = "\\\\[1em]\n";

/// A picture whose drawings are TeX already.
struct SetPicture<'a> {
    title: &'a str,
    caption: &'a str,
    drawings: Vec<String>,
}

impl SetPicture<'_> {
    fn heading(&self) -> String {
        let (title, caption) = (words(self.title), words(self.caption));
        format!("\\textbf{{{title}}}\\\\*\n{{\\footnotesize {caption}}}")
    }
}

pub(crate) fn document(pictures: &[Picture]) -> String {
    pages(&definitions(pictures), pictures.iter().map(|picture| set(picture, true)))
}

pub(crate) fn fragment(pictures: &[Picture]) -> String {
    centred(&definitions(pictures), pictures.iter().map(|picture| set(picture, false)))
}

fn definitions(pictures: &[Picture]) -> String {
    let has = |wanted| pictures.iter().any(|picture| picture.tableau.arrangement == wanted);
    let of_derivations = [
        (Arrangement::Table, table::DEFINITIONS),
        (Arrangement::Sequents, inferences::DEFINITIONS),
    ];
    let needed = of_derivations
        .into_iter()
        .filter(|&(kind, _)| has(kind))
        .map(|(_, definitions)| definitions);
    [tree::DEFINITIONS, model::DEFINITIONS].into_iter().chain(needed).collect()
}

/// A whole document, with a page for each picture that is as large as the picture.
fn pages<'a>(definitions: &str, pictures: impl Iterator<Item = SetPicture<'a>>) -> String {
    let mut document = format!(
        r"\documentclass[border=8pt,multi=proofpage]{{standalone}}
{PACKAGES}
\newenvironment{{proofpage}}{{\begin{{tabular}}{{c}}}}{{\end{{tabular}}}}
{definitions}\begin{{document}}
"
    );
    for picture in pictures {
        let mut rows = vec![picture.heading()];
        rows.extend(picture.drawings);
        let page = rows.join(NEW_ROW);
        document += &format!("\\begin{{proofpage}}\n{page}\n\\end{{proofpage}}\n");
    }
    document + "\\end{document}\n"
}

/// A `center` environment for each picture, to paste into a paper. Its definitions are local, so
/// that they clash with nothing there.
fn centred<'a>(definitions: &str, pictures: impl Iterator<Item = SetPicture<'a>>) -> String {
    let mut fragment = format!("% The preamble needs {PACKAGES}\n");
    for picture in pictures {
        let fitted = picture.drawings.iter().map(|it| format!("\\fitted{{{it}}}"));
        let rows = Vec::from_iter(fitted).join(NEW_ROW);
        // The star keeps a heading on the page of its picture.
        let rows = format!("{}\\\\*[1em]\n{rows}", picture.heading());
        fragment += &format!("\\begin{{center}}\n{FITTED}{definitions}{rows}\n\\end{{center}}\n");
    }
    fragment
}

/// What is said of the model, the model, and then the proof.
fn set(picture: &Picture, is_whole: bool) -> SetPicture<'_> {
    let mut drawings = Vec::new();
    for some in statement_rows(picture).chunks(parts::PAGE.height) {
        drawings.push(format!(r"\begin{{tabular}}{{l}}{}\end{{tabular}}", some.join(r"\\")));
    }
    if let Some(frame) = &picture.countermodel {
        drawings.push(model::tikz(frame));
        drawings.extend(frame.omission().map(|omission| format!(r"\textit{{{omission}}}")));
    }
    if !picture.tableau.lines.is_empty() {
        drawings.extend(proof_drawings(&picture.tableau, is_whole));
    }
    SetPicture { title: &picture.title, caption: &picture.caption, drawings }
}

/// One drawing if the proof `is_whole`, or else parts that each fit a page.
fn proof_drawings(proof: &DrawnTableau, is_whole: bool) -> Vec<String> {
    match (proof.arrangement, is_whole) {
        (Arrangement::Tableau, true) => vec![tree::forest(&entries(proof))],
        (Arrangement::Tableau, false) => {
            parts::cut(&entries(proof)).iter().map(|part| tree::forest(part)).collect()
        }
        (Arrangement::Table, true) => vec![table::tabular(&table::rows(proof))],
        (Arrangement::Table, false) => {
            table::rows(proof).chunks(parts::PAGE.height).map(table::tabular).collect()
        }
        (Arrangement::Sequents, true) => vec![inferences::tikz(&sequents::inferences(proof, true))],
        (Arrangement::Sequents, false) => inferences::cut(&sequents::inferences(proof, true))
            .iter()
            .map(inferences::tikz)
            .collect(),
    }
}

fn statement_rows(picture: &Picture) -> Vec<String> {
    let rows = picture.statements.iter().flat_map(|it| wrapped(it, LONGEST_ROW, width));
    // `at` is a word between a formula and its worlds.
    rows.map(|row| math(&row).replace(r"\, \mathit{at}\, \lbrace", r"\text{ at }\lbrace")).collect()
}

/// Whether each drawing is sure to stay within TeX's largest page, if the tableau `is_whole` or
/// else if it is cut into parts.
pub(crate) fn fits(picture: &Picture, is_whole: bool) -> bool {
    let mut size = parts::Size::default();
    if is_whole {
        match picture.tableau.arrangement {
            Arrangement::Tableau => size = parts::size(&entries(&picture.tableau)),
            Arrangement::Table => size = table::size(&picture.tableau),
            Arrangement::Sequents
                if inferences::fits(&sequents::inferences(&picture.tableau, true)) => {}
            Arrangement::Sequents => return false,
        }
        size.height += statement_rows(picture).len();
    }
    let model = picture.countermodel.as_ref().map(model::size).unwrap_or_default();
    size.width.max(model.width) <= LARGEST_TREE.width
        && size.height + model.height <= LARGEST_TREE.height
}
