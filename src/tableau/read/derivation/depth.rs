//! How many subproofs each line of a deduction is in.
//!
//! Bars tell that, or else indentation. Numbers of different widths can make the same indentation
//! look different, so it is measured in two ways, and the one that makes better sense counts.

use crate::base::Code;
use crate::statement::{TermId, Unreadable};
use crate::tableau::problem::derivation::{Derivation, DerivationLine, RuleKind, RuleName, Says};
use crate::tableau::read::TextLine;
use crate::tableau::syntax::margin::LineMargin;
use crate::tableau::syntax::scan::{Scan, error};

/// How far in the content of a line stands.
#[derive(Clone, Copy)]
pub(super) struct Indent {
    bars: usize,
    column: usize,
    /// The column, less the width of the number.
    blanks: usize,
}

impl Indent {
    pub fn of(line: TextLine, margin: LineMargin, content: Scan) -> Indent {
        let column = content.column(line.start);
        let digits = margin.number.map_or(0, |(_, digits)| digits.len() as usize);
        Indent { bars: margin.bars, column, blanks: column.saturating_sub(digits) }
    }
}

/// The depths that one measure gives.
#[derive(Default)]
struct MeasuredDepths {
    depths: Vec<usize>,
    /// The lines that line up with none above.
    strays: Vec<usize>,
    /// How many lines go deeper, and how many of those are not marked as assumptions.
    openings: usize,
    odd_openings: usize,
}

/// Sets the depth of each line, and gives an error for each that has no place.
pub(super) fn assign(
    derivation: &mut Derivation,
    indents: &[Indent],
    premises: &[TermId],
) -> Vec<Unreadable> {
    let by = |measure: fn(&Indent) -> usize| {
        measured(derivation, &Vec::from_iter(indents.iter().map(measure)), premises, indents)
    };
    let has_bars = indents.iter().any(|indent| indent.bars > 0);
    let best = if has_bars {
        by(|indent| indent.bars)
    } else {
        let oddness = |it: &MeasuredDepths| (it.strays.len() + it.odd_openings, it.openings);
        std::cmp::min_by_key(by(|indent| indent.blanks), by(|indent| indent.column), oddness)
    };
    for (line, depth) in derivation.lines.iter_mut().zip(best.depths) {
        line.depth = depth;
    }
    let message = if has_bars {
        "no subproof has this many bars; an assumption has one more than the proof around it"
    } else {
        "this line is indented like no subproof above it"
    };
    best.strays
        .into_iter()
        .map(|at| error(Code::StrayLine, derivation.lines[at].span, message))
        .collect()
}

fn measured(
    derivation: &Derivation,
    levels: &[usize],
    premises: &[TermId],
    indents: &[Indent],
) -> MeasuredDepths {
    let is_premise = |line: &DerivationLine| {
        premises.iter().any(|&it| Some(derivation.formulas.of(it)) == line.formula())
    };
    let is_assumption = |line: &DerivationLine| {
        let is_named = |kind| derivation.rules_named(line).any(|rule| rule.kind == kind);
        matches!(line.says, Says::Strict(_))
            || (is_named(RuleKind::Assumption)
                && !(is_named(RuleKind::Premise) && is_premise(line)))
    };
    let written = || derivation.lines.iter().zip(levels).filter(|(line, _)| !line.is_blank());
    let least = written().map(|(_, &level)| level).min().unwrap_or(0);
    // Some books draw a bar beside the whole proof, so the first line tells where that stands.
    let mut outermost = written().next().and_then(|(line, &level)| {
        let looks_assumed = level > least
            || (line.name() == RuleName::Missing && indents[0].bars > 0 && !is_premise(line));
        (!is_assumption(line) && !looks_assumed).then_some(level)
    });
    let (mut found, mut open) = (MeasuredDepths::default(), Vec::new());
    for (at, (line, &level)) in derivation.lines.iter().zip(levels).enumerate() {
        if line.is_blank() {
            found.depths.push(open.iter().filter(|&&own| own <= level).count());
            continue;
        }
        let mut has_left = false;
        while open.pop_if(|own| *own > level).is_some() {
            has_left = true;
        }
        if has_left && open.is_empty() && !is_assumption(line) {
            outermost.get_or_insert(level);
        }
        match open.last().copied().or(outermost) {
            Some(around) if around == level => {}
            Some(around) if around > level => found.strays.push(at),
            Some(around) if indents[at].bars > around + 1 => found.strays.push(at),
            _ if has_left && !is_assumption(line) => found.strays.push(at),
            _ => {
                open.push(level);
                found.openings += 1;
                found.odd_openings += usize::from(line.reason.is_some() && !is_assumption(line));
            }
        }
        found.depths.push(open.len());
    }
    found
}
