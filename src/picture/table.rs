//! A derivation as a table: numbers, Fitch's bars, formulas and justifications.

use super::columns::wrapped;
use super::layout::{
    BORDER, FONT, LINE_HEIGHT, LONGEST_ROW, PADDING, ROW, SMALL_FONT, SPACE, Spot, characters,
    width,
};
use super::parts::{DrawnLine, DrawnTableau};
use super::svg::{Drawing, MUTED, edge, escape, node_start, text};
use super::text::error_rows;
use crate::base::text::printable;

/// From one bar to the next. In pixels.
const BAR: f64 = 14.0;
/// Before the column of justifications.
const GAP: f64 = 18.0;
/// Deeper lines get no more bars, or a picture would be mostly margin.
pub(super) const MOST_BARS: usize = 40;

pub(super) fn number_of(line: &DrawnLine) -> String {
    line.number.map_or(String::new(), |number| format!("{number}."))
}

pub(super) fn draw(table: &DrawnTableau) -> Drawing {
    let rows =
        Vec::from_iter(table.lines.iter().map(|it| wrapped(&it.text, LONGEST_ROW, characters)));
    let widest = |texts: &mut dyn Iterator<Item = f64>| texts.fold(0.0, f64::max);
    let left = BORDER
        + widest(&mut table.lines.iter().map(|it| width(&number_of(it), SMALL_FONT)))
        + SPACE;
    let start = |line: &DrawnLine| left + BAR * line.bars.min(MOST_BARS) as f64;
    let length =
        |rows: &[String]| widest(&mut rows.iter().map(|row| width(row, FONT))) + 2.0 * PADDING;
    let right =
        widest(&mut table.lines.iter().zip(&rows).map(|(line, rows)| start(line) + length(rows)))
            + GAP;
    let (mut bars, mut nodes, mut top) = (String::new(), String::new(), BORDER);
    for (place, (line, rows)) in table.lines.iter().zip(&rows).enumerate() {
        // The gap above an assumption tells its bar from that of the subproof before it.
        let (gap, further) =
            (if line.is_assumption { 4.0 } else { 0.0 }, ROW * (rows.len() - 1) as f64);
        let (y, bottom) = (top + gap + ROW / 2.0, top + 2.0 * gap + ROW + further);
        for bar in 1..=line.bars.min(MOST_BARS) {
            let (x, is_new) =
                (left + BAR * (bar as f64 - 0.5), line.is_assumption && bar == line.bars);
            bars += &format!("M{x:.1} {:.1}V{bottom:.1}", if is_new { top + gap } else { top });
            if is_new {
                bars +=
                    &format!("M{x:.1} {:.1}H{:.1}", bottom - gap / 2.0, start(line) + length(rows));
            }
        }
        let mut spot = Spot::default();
        (spot.half, spot.y, spot.depth) = (length(rows) / 2.0, y + further / 2.0, place);
        spot.x = start(line) + spot.half;
        let (mut group, colour) = node_start(place, line, spot, LINE_HEIGHT + further);
        let label = format!(r#"class="label" fill="{colour}" text-anchor="start""#);
        for (below, row) in rows.iter().enumerate() {
            group +=
                &text((start(line) + PADDING, y + ROW * below as f64), FONT, &label, &escape(row));
        }
        for (words, anchor, x) in
            [(&number_of(line), "end", left - SPACE), (&line.rule, "start", right)]
        {
            let aside = format!(
                r#"class="aside" fill="{MUTED}" font-size="{SMALL_FONT}" text-anchor="{anchor}""#
            );
            group += &text((x, y), SMALL_FONT, &aside, &escape(words));
        }
        (nodes, top) = (nodes + &group + "</g>\n", bottom);
    }
    let reasons = widest(&mut table.lines.iter().map(|line| width(&line.rule, SMALL_FONT)));
    let bars = if bars.is_empty() { bars } else { edge(&bars, "") };
    Drawing { body: bars + &nodes, width: right + reasons + BORDER, height: top + BORDER }
}

pub(super) fn as_text(table: &DrawnTableau) -> String {
    let digits = table.lines.iter().map(|line| number_of(line).len()).max().unwrap_or(0);
    let content = |line: &DrawnLine| {
        let bars = "│ ".repeat(line.bars.min(MOST_BARS) - usize::from(line.is_assumption));
        format!("{bars}{}{}", if line.is_assumption { "┌ " } else { "" }, printable(&line.text))
    };
    let widths = table.lines.iter().map(|line| characters(&content(line)));
    let column = widths.filter(|&width| width <= LONGEST_ROW).max().unwrap_or(0);
    let row = |line: &DrawnLine| {
        let padding = " ".repeat(column.saturating_sub(characters(&content(line))));
        let row =
            format!("{:>digits$} {}{padding}   {}", number_of(line), content(line), line.rule);
        error_rows(row.trim_end(), line, &" ".repeat(digits))
    };
    table.lines.iter().map(row).collect()
}
