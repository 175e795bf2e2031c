//! The small print around each line: its number, and the numbers of the lines that give it.

use std::fmt;

use rustc_hash::FxHashSet;

use super::parts::{DrawnKind, DrawnTableau};
use crate::base::LineNumber;

pub(super) struct Margins {
    pub number: String,
    /// The numbers of the lines that its rule uses.
    pub cited: String,
    /// The rule and those numbers, in parentheses.
    pub reason: String,
}

/// `7`, or `7a`, `7b` and so on for lines between 7 and 8.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MarginNumber {
    given: LineNumber,
    /// 0 for no letter, 1 for `a`, 27 for `aa`.
    letters: usize,
}

impl MarginNumber {
    fn whole(given: LineNumber) -> MarginNumber {
        MarginNumber { given, letters: 0 }
    }
}

impl fmt::Display for MarginNumber {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (mut letters, mut rest) = (String::new(), self.letters);
        while let Some(less) = rest.checked_sub(1) {
            letters.insert(0, char::from(b'a' + (less % 26) as u8));
            rest = less / 26;
        }
        write!(formatter, "{}{letters}", self.given)
    }
}

impl DrawnTableau {
    pub(super) fn margins(&self) -> Vec<Margins> {
        let numbers = self.numbers();
        let margins = self.lines.iter().zip(&numbers).map(|(line, number)| {
            let mut cited =
                Vec::from_iter(line.hidden_cites.iter().copied().map(MarginNumber::whole));
            cited.extend(line.cites.iter().filter_map(|&place| numbers[place]));
            cited.sort_unstable();
            let cited = Vec::from_iter(cited.iter().map(MarginNumber::to_string)).join(", ");
            let reason = match format!("{} {cited}", line.rule).trim() {
                "" => String::new(),
                reason => format!("({reason})"),
            };
            let number = number.map(|number| number.to_string()).unwrap_or_default();
            Margins { number, cited, reason }
        });
        margins.collect()
    }

    /// A line keeps the number that it has, since messages speak of it by that. The other facts
    /// are numbered so that each branch counts upwards: where no number is free, with a letter.
    fn numbers(&self) -> Vec<Option<MarginNumber>> {
        let given = self.lines.iter().flat_map(|line| line.number.iter().chain(&line.hidden_cites));
        let taken: FxHashSet<u32> = given.map(|number| number.whole).collect();
        let mut numbers = Vec::with_capacity(self.lines.len());
        // By line: the last number on its branch.
        let mut reached: Vec<Option<MarginNumber>> = Vec::with_capacity(self.lines.len());
        let mut next_free = 1;
        for (line, ceiling) in self.lines.iter().zip(self.least_numbers_below()) {
            let above = line.parent.and_then(|parent| reached[parent]);
            let mut number = line.number.map(MarginNumber::whole);
            if number.is_none() && line.kind == DrawnKind::Fact {
                next_free =
                    next_free.max(above.map_or(0, |above| above.given.whole.saturating_add(1)));
                while taken.contains(&next_free) && next_free < u32::MAX {
                    next_free += 1;
                }
                number = Some(match above {
                    _ if next_free < ceiling => {
                        next_free += 1;
                        MarginNumber::whole((next_free - 1).into())
                    }
                    Some(above) => MarginNumber { letters: above.letters + 1, ..above },
                    None => {
                        MarginNumber { given: 0.into(), letters: usize::from(taken.contains(&0)) }
                    }
                });
            }
            numbers.push(number);
            reached.push(number.or(above));
        }
        numbers
    }

    /// By line: the least number that is given to a line below it.
    fn least_numbers_below(&self) -> Vec<u32> {
        let mut least = vec![u32::MAX; self.lines.len()];
        for (place, line) in self.lines.iter().enumerate().rev() {
            if let Some(parent) = line.parent {
                let own = line.number.map_or(u32::MAX, |number| number.whole);
                least[parent] = least[parent].min(least[place]).min(own);
            }
        }
        least
    }
}
