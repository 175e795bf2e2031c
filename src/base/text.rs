//! Small tools for putting a user's text, and counts, into messages.

/// `text` with control and direction characters spelled out, so that it cannot drive a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for c in text.chars() {
        if is_control(c) {
            result.extend(c.escape_default());
        } else {
            result.push(c);
        }
    }
    result
}

/// Whether `c` steers how text is shown: a control, a line separator or a change of direction.
pub(crate) fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') || is_bidirectional(c)
}

/// Unicode's property `Bidi_Control`.
pub(crate) fn is_bidirectional(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A printable start of `text`, at most `limit` characters and an ellipsis.
pub(crate) fn abbreviated(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

/// "1 child", "2 children".
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// "a, b, and 3 more": the first `limit` of `items`, each described by `describe`.
pub(crate) fn listed<T>(items: &[T], limit: usize, describe: impl FnMut(&T) -> String) -> String {
    let mut parts: Vec<String> = items.iter().take(limit).map(describe).collect();
    if items.len() > limit {
        parts.push(format!("and {} more", items.len() - limit));
    }
    parts.join(", ")
}

/// The candidate that `written` is most likely a slip for.
pub(crate) fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let written = written.get(..written.len().min(64))?.to_lowercase();
    let distance =
        |candidate: &str| strsim::damerau_levenshtein(&written, &candidate.to_lowercase());
    let near = candidates
        .into_iter()
        .filter(|c| c.len() <= 64)
        .map(|candidate| (distance(candidate), candidate));
    near.filter(|(distance, candidate)| *distance <= candidate.len() / 3)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, c)| c)
}

/// The line end that `text` uses first.
pub(crate) fn line_end(text: &str) -> &'static str {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

/// Where the line of `offset` ends.
pub(crate) fn end_of_line(text: &str, offset: u32) -> u32 {
    let after = &text.as_bytes()[offset as usize..];
    offset + memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len()) as u32
}

/// `a`, `a and b`, or `a, b and c`.
pub(crate) fn in_words(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
