//! Assertions on how texts are read. In a text, `«` and `»` mark the span of a diagnostic.

use std::sync::Arc;

use super::*;
use crate::base::Limits;

pub(super) fn queries(text: &str) -> Result<Vec<Query>, Refusal> {
    let source = Source::new("test", text);
    let all = instances(text).map_err(|error| source.refusal(Unreadable::Malformed(error)))?;
    let setting = Setting { include: Some(include), ..Setting::default() };
    all.iter().map(|instance| Query::read(&source, instance, &setting)).collect()
}

fn include(_: &Source, name: &str, _: &Limits) -> Result<Arc<Source>, String> {
    let text = match name {
        "two.ax" => "tff(a, axiom, a). tff(b, hypothesis, b).",
        "nested.ax" => "include('two.ax'). tff(c, axiom, c).",
        "self.ax" => "include('self.ax').",
        _ => return Err("no such file".to_owned()),
    };
    Ok(Source::new(name, text))
}

fn unmarked(marked: &str) -> String {
    marked.replace(['«', '»'], "")
}

/// Each statement of `text`, after its logics unless they are K.
fn shown(queries: &[Query]) -> String {
    let show = |query: &Query| {
        let statement = query.question.read_as(Notation::Unicode, usize::MAX);
        match &*query.question.statement.logics.to_string() {
            "K" => statement,
            logics => format!("{logics}: {statement}"),
        }
    };
    queries.iter().map(show).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn assert_at(marked: &str, diagnostic: &Diagnostic, words: &str) {
    let mut text = unmarked(marked);
    text.insert(diagnostic.span.end as usize, '»');
    text.insert(diagnostic.span.start as usize, '«');
    assert_eq!(text, marked, "{}", diagnostic.message);
    assert!(diagnostic.message.contains(words), "{}", diagnostic.message);
}

/// `text` is read as `expected`, without a warning.
#[track_caller]
pub(super) fn means(text: &str, expected: &str) {
    let all = queries(text).unwrap();
    assert_eq!(shown(&all), expected, "{text}");
    assert!(all.iter().all(|query| query.warnings.is_empty()), "{text}: {:?}", all[0].warnings);
}

/// The text is read as `expected`, and its first warning has `words`.
#[track_caller]
pub(super) fn doubts(marked: &str, expected: &str, words: &str) {
    let all = queries(&unmarked(marked)).unwrap();
    assert_eq!(shown(&all), expected, "{marked}");
    let warning = all.iter().flat_map(|query| &query.warnings).next();
    assert_at(marked, &warning.expect("a warning").diagnostic, words);
}

#[track_caller]
pub(super) fn refuses(marked: &str, words: &str) {
    let Err(Refusal::Malformed(error)) = queries(&unmarked(marked)) else {
        panic!("{marked} was read")
    };
    assert_at(marked, &error.diagnostic, words);
}
