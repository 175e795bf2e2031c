//! What happens to a document while it is typed: commands such as `\box` become symbols, and
//! lines find their indentation and their numbers.
//!
//! A quick typist may be several lines ahead of these edits. So they are made for a whole stretch
//! of typing, and give the same text however the typing is cut into stretches.

use super::Snapshot;
use super::derivation::InDerivation;
use super::derivation::typing::TypedLine;
use super::locate::Context;
use super::symbols::symbol_for;
use crate::base::{Edit, Span};
use crate::tableau::problem::Document;
use crate::tableau::read::{LineKind, LineShape};

/// `typed` is the text that has been typed since the last such edits. The cursor is at its end.
pub(crate) fn typing_edits(snapshot: &Snapshot, typed: Span) -> Vec<Edit> {
    let document = &snapshot.document;
    let text = document.text.as_str();
    let lines = lines_of(text, Span::new(line_start(text, typed.start), typed.end));
    let lines = Vec::from_iter(lines.map(|span| (span, LineShape::of(text, span))));
    let mut edits = Vec::new();
    if lines.iter().any(|&(_, shape)| is_opened(shape, typed) || is_marked(shape, typed)) {
        let problem = document.problem_at(typed.start).map(|number| &document.problems[number]);
        let start = problem.map_or(0, |problem| line_start(text, problem.span.start));
        edits.extend(indentation(document, start, typed));
    }
    let typed_line = |(span, shape): (Span, LineShape)| {
        let own = edits.binary_search_by_key(&shape.margin.end, |edit| edit.span.end);
        let indentation = match own.map(|at| &edits[at]) {
            Ok(edit) => text[span.start as usize..edit.span.start as usize].to_owned() + &edit.text,
            Err(_) => text[shape.margin.range()].to_owned(),
        };
        TypedLine { span, shape, indentation, is_opened: is_opened(shape, typed) }
    };
    let lines = Vec::from_iter(lines.into_iter().map(typed_line));
    let problems =
        (document.problem_at(typed.start).unwrap_or(0)..).map_while(|it| Context::of(snapshot, it));
    for context in problems.take_while(|it| it.problem.span.start <= typed.end) {
        let numbering =
            InDerivation::of(&context).map_or(Vec::new(), |it| it.typing_edits(&lines, typed));
        edits.retain(|indent| {
            numbering.iter().all(|own| {
                !own.span.meets(indent.span)
                    && line_start(text, own.span.start) != line_start(text, indent.span.start)
            })
        });
        edits.extend(numbering);
    }
    edits.extend(lines.iter().flat_map(|line| symbols(text, line.shape.content, typed)));
    edits.sort_by_key(|edit| edit.span);
    edits
}

pub(crate) fn renumbering_edits(snapshot: &Snapshot, changed: Span) -> Option<Vec<Edit>> {
    Some(InDerivation::of(&Context::near(snapshot, changed.start)?)?.after_change(changed))
}

fn line_start(text: &str, offset: u32) -> u32 {
    text[..offset as usize].rfind(['\n', '\r']).map_or(0, |end| end as u32 + 1)
}

/// The whole lines that `span` touches. It starts where a line does.
fn lines_of(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut next = span.start as usize;
    std::iter::from_fn(move || {
        let rest = text.get(next..).filter(|_| next <= span.end as usize)?;
        let length = rest.find(['\n', '\r']).unwrap_or(rest.len());
        let line = Span::from(next..next + length);
        next += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some(line)
    })
}

fn is_typed(offset: u32, typed: Span) -> bool {
    (typed.start..typed.end).contains(&offset)
}

/// Replaces each command in `content` that has just been ended, by whatever is not a letter.
fn symbols(text: &str, content: Span, typed: Span) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut is_quoted = false;
    let mut previous = ' ';
    for (place, character) in text[content.range()].char_indices() {
        let start = content.start as usize + place;
        match character {
            '"' if previous != '\\' => is_quoted = !is_quoted,
            '“' | '”' => is_quoted = character == '“',
            // `/\` is a connective, and `\\` ends a line in LaTeX.
            '\\' if !is_quoted && !matches!(previous, '/' | '\\') => {
                let letters = text[start + 1..].bytes().take_while(u8::is_ascii_alphabetic).count();
                let command = Span::from(start..start + 1 + letters);
                if is_typed(command.end, typed) {
                    let symbol = symbol_for(&text[start + 1..command.end as usize]);
                    let edit =
                        symbol.map(|symbol| struck_through(text, Edit::replace(command, symbol)));
                    edits.retain(|earlier: &Edit| {
                        edit.as_ref().is_none_or(|it| !it.span.covers(earlier.span))
                    });
                    edits.extend(edit);
                }
            }
            _ => {}
        }
        previous = character;
    }
    edits
}

/// In `\not\models`, the `\not` is a stroke through the symbol. It may have become `¬` already.
fn struck_through(text: &str, edit: Edit) -> Edit {
    let before = text[..edit.span.start as usize].trim_end_matches(' ');
    let unnegated = ["\\not", "¬"].iter().find_map(|not| before.strip_suffix(not));
    match (unnegated, &*edit.text) {
        (Some(rest), "⊨") => Edit::replace(Span::new(rest.len() as u32, edit.span.end), "⊭"),
        (Some(rest), "⊢") => Edit::replace(Span::new(rest.len() as u32, edit.span.end), "⊬"),
        _ => edit,
    }
}

/// Whether a typed Enter opened this line. One that only pushed an old line down did not.
fn is_opened(line: LineShape, typed: Span) -> bool {
    let is_old = line.kind != LineKind::Blank && !is_typed(line.margin.end, typed);
    typed.start < line.margin.start && !is_old
}

/// Whether its keyword or its dash has just been typed. A line that the author indents later on
/// is left where it is put.
fn is_marked(line: LineShape, typed: Span) -> bool {
    match line.kind {
        // A `model` or an `exercise` is known to be a header only once its name is not `and`.
        LineKind::Header(keyword) => {
            (0..=" and".len() as u32).any(|at| is_typed(keyword.end + at, typed))
        }
        LineKind::Item => is_typed(line.content.start, typed),
        _ => false,
    }
}

/// An item that later lines may still belong to.
struct TypedItem {
    /// The column of its dash.
    column: usize,
    /// How many more items its split is to have.
    to_come: usize,
}

/// The nesting of a tableau, as far as it has been followed.
#[derive(Default)]
struct Nesting {
    /// The outermost first.
    items: Vec<TypedItem>,
    has_ended: bool,
    /// The column of a line that continues the last one's branch.
    next_column: usize,
    /// The most alternatives of the problem's frame conditions.
    cases: usize,
}

impl Nesting {
    /// The columns of the splits that lack an item, the innermost first.
    fn waiting(&self) -> impl Iterator<Item = usize> {
        self.items.iter().rev().filter(|item| item.to_come > 0).map(|item| item.column)
    }

    /// Where Enter leaves the cursor.
    fn after_enter(&self) -> usize {
        if self.has_ended { self.waiting().next().unwrap_or(0) } else { self.next_column }
    }

    /// Where a line belongs that has just been started at `column`.
    fn place(&self, kind: LineKind, column: usize) -> usize {
        match kind {
            LineKind::Header(_) => 0,
            // The author may go on with an outer split, and come back to the inner one later.
            LineKind::Item if self.has_ended && self.waiting().all(|it| it != column) => {
                self.waiting().next().unwrap_or(column)
            }
            _ => column,
        }
    }

    fn follow(&mut self, text: &str, line: LineShape, column: usize) {
        self.next_column = match line.kind {
            LineKind::Blank | LineKind::Comment => return,
            LineKind::Header(_) | LineKind::Item => column + "- ".len(),
            LineKind::Ending | LineKind::Other => column,
        };
        let mut to_come = if line.starts_with_edge(text) { self.cases.max(2) - 1 } else { 1 };
        while let Some(sibling) = self.items.pop_if(|item| item.column >= column) {
            to_come = sibling.to_come.saturating_sub(1);
        }
        match line.kind {
            LineKind::Header(_) => self.items.clear(),
            LineKind::Item => self.items.push(TypedItem { column, to_come }),
            _ => {}
        }
        self.has_ended = line.ends_branch;
    }
}

/// Follows the lines from `start`, where a problem starts, and moves those that are new. The
/// editor's own indentation counts for nothing: VS Code skips its rules when keys come fast.
fn indentation(document: &Document, start: u32, typed: Span) -> Vec<Edit> {
    let (text, mut nesting, mut edits) = (document.text.as_str(), Nesting::default(), Vec::new());
    for line in lines_of(text, Span::new(start, typed.end)) {
        let shape = LineShape::of(text, line);
        if shape.kind == LineKind::Blank && line.end < typed.end {
            // The editor trims a blank line that the cursor has left.
            continue;
        }
        if let LineKind::Header(keyword) = shape.kind {
            nesting.cases = most_alternatives(document, keyword.end);
        }
        let mut column = shape.column;
        if is_opened(shape, typed) {
            column = nesting.after_enter();
        }
        if is_marked(shape, typed) {
            column = nesting.place(shape.kind, column);
        }
        nesting.follow(text, shape, column);
        if column != shape.column {
            edits.push(indent(text, shape.margin, column));
        }
    }
    edits
}

/// Among the frame conditions of the problem at `offset`.
fn most_alternatives(document: &Document, offset: u32) -> usize {
    let problem = document.problem_at(offset).map(|number| &document.problems[number]);
    let frames = problem.into_iter().flat_map(|problem| &problem.question.statement.frames);
    frames.map(|rule| rule.alternatives.len()).max().unwrap_or(0)
}

/// Keeps the spaces that are right, so that a cursor after them stays after them.
fn indent(text: &str, margin: Span, column: usize) -> Edit {
    let kept = text[margin.range()].bytes().take(column).take_while(|&byte| byte == b' ').count();
    Edit::replace(Span::new(margin.start + kept as u32, margin.end), " ".repeat(column - kept))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Limits;
    use crate::tableau::ide::EditedText;

    fn typed(keys: &str, lag: usize) -> String {
        crate::tableau::ide::tests::typist::typed_into("$0", keys, lag)
    }

    #[test]
    fn lines_find_their_indentation_at_any_speed() {
        let meant = "\
theorem deep: a | b |- c
  - 1: a
    - 1: p
      - 1: q
        x
      - 1: ~q
        x 1, 2  % closed
    % The other side.
    - 1: ~p
      _
  - 1: b
    - 1: p
      ×
    - 1: ~p
      x

countermodel two: p
  x: sees 1
  1:

exercise oracle: p
  - 1: ~p
    open
  - 1: p
    1: q
model m:
  W = {w}
theorem three: p -> p
  x

theorem cases: dia p
  frame wRv & wRu -> vRu | v = u | uRv
  - vRu
    x
  - v = u
    x
  - uRv
    x";
        let keys: Vec<&str> = meant.lines().map(str::trim_start).collect();
        for lag in (1..40).chain([1000]) {
            assert_eq!(typed(&keys.join("\n"), lag), meant, "after every {lag} keys");
        }
    }

    #[test]
    fn a_command_becomes_its_symbol_once_it_has_ended() {
        let keys =
            "theorem \"\\box \": \\box(p /\\top) \\to \\top \\lor \\dia\\not \\p % \\to \n1: \\box";
        let meant = "theorem \"\\box \": □(p /\\top) → ⊤ ∨ ◇¬ \\p % \\to \n  1: \\box";
        for lag in [1, 2, 3, 7, 1000] {
            assert_eq!(typed(keys, lag), meant, "after every {lag} keys");
        }
    }

    #[test]
    fn not_strikes_a_turnstile_through() {
        let keys = "model m:\nw \\not\\models \\not p\nw \\not \\vDash q \\not\\vdash ";
        for lag in [1, 2, 3, 7, 1000] {
            assert_eq!(
                typed(keys, lag),
                "model m:\n  w ⊭ ¬ p\n  w ⊭ q ⊬ ",
                "after every {lag} keys"
            );
        }
    }

    #[test]
    fn text_that_was_not_just_typed_stays() {
        let text = "theorem t: \\box p |- q\r\n  - 1: p\r\n    x\r\n     - 1: ~p \r\n";
        let snapshot = EditedText::new(text.to_owned(), Limits::default()).snapshot();
        let key = |needle: &str| {
            let at = text.rfind(needle).unwrap();
            Edit::apply_all(&typing_edits(&snapshot, Span::from(at..at + 1)), text)
        };
        assert_eq!([key(" -"), key(" \r"), key("q")], [text; 3]);
        assert_eq!(key("\n     -"), text);
        assert_eq!(key("-"), text.replace("     -", "  -"));
    }
}
