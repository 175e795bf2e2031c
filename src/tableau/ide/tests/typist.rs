//! An editor that only keeps or deepens the indentation, and leaves the rest to the edits that follow typing.

use super::open;
use crate::base::{Edit, Span};

/// Types `keys` at the cursor of `marked`, and makes the edits after every `lag` keys and at the end.
pub(in crate::tableau::ide) fn typed_into(marked: &str, keys: &str, lag: usize) -> String {
    let (before, after) = marked.split_once("$0").unwrap();
    let (mut text, mut after, mut settled) = (before.to_owned(), after.to_owned(), before.len());
    for (count, key) in (1..).zip(keys.chars()) {
        let start = text.rfind('\n').map_or(0, |end| end + 1);
        let column = text[start..].len() - text[start..].trim_start().len();
        if key == '\n' && text[start..].trim().is_empty() {
            text.truncate(start);
            settled = settled.min(text.len());
        }
        // VS Code indents after a header, unless the keys come too fast.
        let indents = lag % 2 == 1 && text[start..].trim_start().starts_with("theorem ");
        text.push(key);
        if key == '\n' {
            text += &" ".repeat(if indents { column + 2 } else { column });
        }
        if count % lag == 0 || count == keys.chars().count() {
            let (whole, cursor) = (format!("{text}{after}"), text.len() as u32);
            let edits = open(&whole).1.typing_edits(Span::from(settled..text.len()));
            let above = Vec::from_iter(edits.iter().filter(|it| it.span.end <= cursor).cloned());
            text = Edit::apply_all(&above, &text);
            (after, settled) =
                (Edit::apply_all(&edits, &whole)[text.len()..].to_owned(), text.len());
        }
    }
    text + &after
}
