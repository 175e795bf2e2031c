//! Rows for a spreadsheet, in which a name stays a name.

use std::ops::Range;

use crate::base::text::printable;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Below the heading, the columns `numbers` hold numbers that were not typed by anyone.
pub(crate) fn document(rows: &[Vec<String>], numbers: Range<usize>) -> String {
    let line = |(number, row): (usize, &Vec<String>)| {
        let is_number = |column| number > 0 && numbers.contains(&column);
        let cells = row
            .iter()
            .enumerate()
            .map(|(at, text)| if is_number(at) { text.clone() } else { cell(text) });
        Vec::from_iter(cells).join(",") + "\n"
    };
    let text: String = rows.iter().enumerate().map(line).collect();
    // Excel takes a file for UTF-8 only if it has this mark.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn cell(text: &str) -> String {
    let text = printable(text);
    let text = if would_be_converted(&text) { format!("'{text}") } else { text };
    // Some spreadsheets split at semicolons and blanks too.
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
    if is_plain { text } else { format!("\"{}\"", text.replace('"', "\"\"")) }
}

/// Whether a spreadsheet might run `text` as a formula, or show it as some other number or date.
fn would_be_converted(text: &str) -> bool {
    let lower = text.trim().to_lowercase();
    let is_formula = lower.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_month =
        |word: &str| word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(word));
    let follows_digit = !lower.starts_with(char::is_alphabetic);
    let is_of_values = |word: &str| {
        word.is_empty()
            || is_month(word)
            || (follows_digit && ["e", "t", "am", "pm"].contains(&word))
    };
    let is_value = lower.contains(|c: char| c.is_ascii_digit())
        && lower.split(|c: char| !c.is_alphabetic()).all(is_of_values);
    let is_kept = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    is_formula || (is_value && !is_kept) || ["true", "false"].contains(&&*lower)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text() {
        for kept in ["ann.tableau", "class/2024-117.tableau", "7", "3a", "e1", "t2", "mara1", "Zoë"]
        {
            assert_eq!(cell(kept), kept);
        }
        for guarded in [
            "=1+1", " =A1", "+x", "-x", "@SUM(A1)", "＝1", "1.10", "007", "3-4", "1e5", "Mar 1",
            "TRUE",
        ] {
            assert_eq!(cell(guarded), format!("\"'{guarded}\""));
        }
        assert_eq!(cell("a;=b,\"c\""), "\"a;=b,\"\"c\"\"\"");
        assert!(!cell("a\n=b\r\t").contains(['\n', '\r', '\t']));
    }
}
