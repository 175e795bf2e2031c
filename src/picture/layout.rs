//! Where the lines of a tableau and the worlds of a model go. Lengths are in pixels.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::columns::{LineCells, runs};
use super::margins::Margins;
use super::parts::{DrawnKind, DrawnModel, DrawnTableau};
use crate::base::text::printable;

pub(super) const FONT: f64 = 14.0;
pub(super) const SMALL_FONT: f64 = 10.5;
pub(super) const LINE_HEIGHT: f64 = 20.0;
pub(super) const WORLD_HEIGHT: f64 = 42.0;
pub(super) const BORDER: f64 = 16.0;
/// Between a line's box and its small print.
pub(super) const SPACE: f64 = 5.0;
/// Beside each column of lines, for the links from leaves to their pairs.
const GUTTER: f64 = 18.0;

/// Between the edge of a line's box and its text.
pub(super) const PADDING: f64 = 6.0;

/// From one row of text to the next. The edges of a fork take a row of their own.
pub(super) const ROW: f64 = 22.0;
/// A longer formula goes on in the next row. In characters.
pub(super) const LONGEST_ROW: usize = 90;
const WORLD_GAP: f64 = 56.0;

/// How many characters wide `text` is.
pub(super) fn characters(text: &str) -> usize {
    printable(text).width()
}

/// The width of `text` in a monospaced font, whose characters are 0.6 em wide.
pub(super) fn width(text: &str, font: f64) -> f64 {
    characters(text) as f64 * font * 0.61
}

/// The centre and half the width of a box. Of a line with several rows, it is the first row's.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub x: f64,
    pub y: f64,
    pub half: f64,
    /// How far the box and its small print reach from the centre, leftwards and rightwards.
    pub reach: [f64; 2],
    /// How far from the centre the neighbouring lines of its row begin, leftwards and rightwards.
    room: [f64; 2],
    pub depth: usize,
    /// For a line: how far the columns of its formula and of a world after it are from the centre.
    pub tabs: [f64; 2],
}

pub(super) struct Layout {
    pub spots: Vec<Spot>,
    pub width: f64,
    pub height: f64,
}

/// The outline of a subtree: its left and right ends in each row, the farthest from its root first.
#[derive(Clone, Default)]
pub(super) struct Contour {
    rows: Vec<[f64; 2]>,
    /// Added to every end, so that moving an outline costs nothing.
    pub shift: f64,
}

impl Contour {
    /// Takes the outlines of `siblings` and joins them. Each gets its `x` relative to the first.
    pub fn side_by_side(
        siblings: &[usize],
        outlines: &mut [Contour],
        spots: &mut [Spot],
    ) -> Contour {
        let mut parts = siblings.iter().map(|&place| (place, std::mem::take(&mut outlines[place])));
        let mut outline = parts.next().unwrap_or_default().1;
        parts.for_each(|(place, part)| spots[place].x = outline.join(part));
        outline
    }

    /// How far it reaches from its root, leftwards and rightwards.
    pub fn reach(&self) -> [f64; 2] {
        let ends = |side: usize| self.rows.iter().map(move |row| row[side] + self.shift);
        [-ends(0).fold(0.0, f64::min), ends(1).fold(0.0, f64::max)]
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// Makes the last row reach at least to `ends`. An empty outline gets such a row.
    pub fn widen(&mut self, [left, right]: [f64; 2]) {
        let last = self.rows.pop().map_or([left, right], |row| row.map(|end| end + self.shift));
        self.push([last[0].min(left), last[1].max(right)]);
    }

    pub fn push(&mut self, ends: [f64; 2]) {
        self.rows.push(ends.map(|end| end - self.shift));
    }

    /// Puts `right` as close beside this outline as it can go, and returns how far it moved.
    fn join(&mut self, mut right: Contour) -> f64 {
        let shared = self.rows.iter().rev().zip(right.rows.iter().rev());
        let overlap = shared.map(|(left, right)| left[1] - right[0]).fold(f64::MIN, f64::max);
        let distance = overlap + self.shift - right.shift + 2.0 * GUTTER;
        right.shift += distance;
        // The shorter outline is copied into the longer, which keeps the whole layout linear.
        let mut side = 1;
        if right.rows.len() > self.rows.len() {
            std::mem::swap(self, &mut right);
            side = 0;
        }
        for (kept, copied) in self.rows.iter_mut().rev().zip(right.rows.iter().rev()) {
            kept[side] = copied[side] + right.shift - self.shift;
        }
        distance
    }
}

/// By line: its box, which is as wide as its run needs, and not yet in its place.
fn boxes(children: &[Vec<usize>], cells: &[LineCells], margins: &[Margins]) -> Vec<Spot> {
    let beside = |text: &str| if text.is_empty() { 0.0 } else { SPACE + width(text, SMALL_FONT) };
    let with_blank =
        |text: &str| if text.is_empty() { 0.0 } else { width(text, FONT) + width(" ", FONT) };
    let runs = runs(children);
    let mut columns = vec![[0.0_f64; 5]; runs.len()];
    for ((&run, cells), margins) in runs.iter().zip(cells).zip(margins) {
        let own = [
            beside(&margins.number),
            with_blank(&cells.before),
            cells.rows.iter().map(|row| width(row, FONT)).fold(0.0, f64::max),
            with_blank(&cells.after),
            beside(&margins.reason),
        ];
        columns[run] = std::array::from_fn(|column| columns[run][column].max(own[column]));
    }
    let spot = |&run: &usize| {
        let [number, before, formula, after, reason] = columns[run];
        let half = (before + formula + after) / 2.0 + PADDING;
        let start = PADDING - half + before;
        let (reach, tabs) = ([half + number, half + reason], [start, start + formula]);
        Spot { half, reach, tabs, room: [f64::MAX; 2], ..Spot::default() }
    };
    runs.iter().map(spot).collect()
}

/// Packs subtrees as closely as their outlines allow, and centres each run over its children.
pub(super) fn tableau(tableau: &DrawnTableau, cells: &[LineCells], margins: &[Margins]) -> Layout {
    let children = tableau.children();
    let mut spots = boxes(&children, cells, margins);

    // Upwards: each line's `x` relative to its parent.
    let mut outlines = vec![Contour::default(); spots.len()];
    for (parent, below) in children.iter().enumerate().rev() {
        let mut outline = Contour::side_by_side(below, &mut outlines, &mut spots);
        let middle = below.last().map_or(0.0, |&last| spots[last].x / 2.0);
        below.iter().for_each(|&child| spots[child].x -= middle);
        outline.shift -= middle;
        if below.len() > 1 {
            outline.push([-middle, middle]);
        }
        for _ in &cells[parent].rows {
            outline.push([-spots[parent].reach[0], spots[parent].reach[1]]);
        }
        outlines[parent] = outline;
    }

    let whole = outlines.into_iter().next().unwrap_or_default();
    let [left, right] = whole.reach().map(|reach| BORDER + GUTTER + reach);
    let mut last_in_row: Vec<Option<usize>> = vec![None; whole.height() + 1];
    for (place, line) in tableau.lines.iter().enumerate() {
        let Some(parent) = line.parent else {
            (spots[place].x, spots[place].y) = (left, BORDER + LINE_HEIGHT / 2.0);
            continue;
        };
        spots[place].x += spots[parent].x;
        let rows_down = cells[parent].rows.len() + usize::from(children[parent].len() > 1);
        spots[place].y = spots[parent].y + ROW * rows_down as f64;
        spots[place].depth = spots[parent].depth + 1;
        let top = ((spots[place].y - BORDER) / ROW) as usize;
        let own_rows = &mut last_in_row[top..top + cells[place].rows.len()];
        for before in own_rows.iter_mut().filter_map(|last| last.replace(place)) {
            let apart = spots[place].x - spots[before].x;
            spots[before].room[1] = spots[before].room[1].min(apart - spots[place].reach[0]);
            spots[place].room[0] = spots[place].room[0].min(apart - spots[before].reach[1]);
        }
    }
    Layout { spots, width: left + right, height: ROW * whole.height() as f64 + 2.0 * BORDER }
}

/// The bracket from a leaf to the lines that it pairs.
pub(super) struct ClosureLink {
    /// The lines that it passes, from the leaf up to the highest of the pair.
    pub passed: Vec<usize>,
    pub is_on_right: bool,
    /// Where its upright stands.
    pub x: f64,
    /// Whether it must cross other lines on either side. Such a link is hidden, unless it is wrong.
    pub is_crowded: bool,
}

pub(super) fn link(tableau: &DrawnTableau, spots: &[Spot], leaf: usize) -> Option<ClosureLink> {
    /// No eye follows a bracket past more lines than this. The leaf still cites their numbers.
    const LONGEST: usize = 500;
    let line = &tableau.lines[leaf];
    // A link says that a pair is right or that it is wrong, so an undecided leaf has none.
    let is_judged = line.kind == DrawnKind::Closed || (line.kind == DrawnKind::Open && line.failed);
    let &highest = line.cites.iter().min().filter(|_| is_judged)?;
    let above = |&place: &usize| tableau.lines[place].parent.filter(|&up| up >= highest);
    let passed: Vec<usize> = std::iter::successors(Some(leaf), above).take(LONGEST).collect();
    let on_side = |is_on_right: bool| {
        // Measured outwards, so that the outermost is a maximum on both sides.
        let (side, sign) = if is_on_right { (1, 1.0) } else { (0, -1.0) };
        let passed_spots = passed.iter().map(|&place| spots[place]);
        let rims = passed_spots.clone().map(|spot| sign * spot.x + spot.reach[side]);
        let x = rims.fold(f64::MIN, f64::max) + GUTTER - 4.0;
        let is_crowded = passed_spots.clone().any(|spot| sign * spot.x + spot.room[side] < x);
        ClosureLink { passed: passed.clone(), is_on_right, x: sign * x, is_crowded }
    };
    let outer = spots[leaf].x >= spots[highest].x;
    let best = [outer, !outer].map(on_side).into_iter().min_by_key(|link| link.is_crowded);
    best.filter(|_| passed.len() < LONGEST)
}

/// Puts worlds in columns by their distance from the first, with room around them for arcs.
pub(super) fn frame(frame: &DrawnModel) -> Layout {
    let mut spots = vec![Spot::default(); frame.worlds.len()];
    let mut columns: Vec<Vec<usize>> = Vec::new();
    let mut placed = vec![false; spots.len()];
    for start in 0..spots.len() {
        let mut queue = VecDeque::from([(start, columns.len())]);
        while let Some((place, depth)) = queue.pop_front() {
            if std::mem::replace(&mut placed[place], true) {
                continue;
            }
            let world = &frame.worlds[place];
            let text = width(&world.name, FONT).max(width(&world.atoms, FONT));
            spots[place] = Spot { half: text.max(24.0) / 2.0 + 12.0, depth, ..Spot::default() };
            columns.resize(columns.len().max(depth + 1), Vec::new());
            columns[depth].push(place);
            queue.extend(world.sees.iter().map(|sight| (sight.to, depth + 1)));
        }
    }

    let arrows = frame.arrows();
    let has_arcs = arrows.iter().any(|arrow| spots[arrow.to].depth != spots[arrow.from].depth + 1);
    let labels = arrows.iter().map(|arrow| width(&arrow.label, SMALL_FONT)).fold(0.0, f64::max);
    let gap = WORLD_GAP + labels;
    let room = match (has_arcs, labels > 0.0) {
        (false, _) => 0.0,
        (true, false) => 30.0,
        (true, true) => 44.0,
    };
    let row = WORLD_HEIGHT + BORDER + room;
    let rows = columns.iter().map(Vec::len).max().unwrap_or(0) as f64;
    let mut right = BORDER - gap;
    for column in &columns {
        let half = column.iter().map(|&place| spots[place].half).fold(0.0, f64::max);
        let top = (rows - column.len() as f64) / 2.0;
        for (number, &place) in column.iter().enumerate() {
            spots[place].x = right + gap + half;
            spots[place].y = (top + number as f64 + 1.0) * row - WORLD_HEIGHT / 2.0;
        }
        right += gap + 2.0 * half;
    }
    let width = right.max(0.0) + BORDER + room + labels / 2.0;
    Layout { spots, width, height: rows * row + BORDER + room / 2.0 }
}

/// A point.
pub(super) type At = (f64, f64);

/// The four points of the Bézier curve for an edge. Only edges to the next column are straight.
pub(super) fn arrow(from: Spot, to: Spot) -> [At; 4] {
    let up = WORLD_HEIGHT / 2.0;
    if to.depth == from.depth + 1 {
        let lean = ((to.y - from.y) / 6.0).clamp(-10.0, 10.0);
        let (start, end) = ((from.x + from.half, from.y + lean), (to.x - to.half, to.y - lean));
        let along = |t: f64| (start.0 + t * (end.0 - start.0), start.1 + t * (end.1 - start.1));
        [start, along(0.3), along(0.7), end]
    } else if to.depth != from.depth {
        let (start, end) = ((from.x, from.y + up), (to.x, to.y + up));
        [start, (start.0 - 10.0, start.1 + 34.0), (end.0 + 20.0, end.1 + 34.0), end]
    } else if (from.y - to.y).abs() < 1.0 {
        let (x, y) = (from.x, from.y - up);
        [(x - 8.0, y), (x - 24.0, y - 32.0), (x + 24.0, y - 32.0), (x + 8.0, y)]
    } else {
        let lean = 12.0_f64.copysign(to.y - from.y);
        let (start, end) = ((from.x + from.half, from.y + lean), (to.x + to.half, to.y - lean));
        // An arrow upwards swings wider, since another one may lead down.
        let swing = if to.y < from.y { 24.0 } else { 0.0 };
        let out = start.0.max(end.0) + ((to.y - from.y).abs() / 4.0).min(40.0) + swing;
        [start, (out, start.1 + lean), (out, end.1 - lean), end]
    }
}

/// The middle of a Bézier curve, where its label goes.
pub(super) fn middle([a, b, c, d]: [At; 4]) -> At {
    ((a.0 + 3.0 * (b.0 + c.0) + d.0) / 8.0, (a.1 + 3.0 * (b.1 + c.1) + d.1) / 8.0)
}
