//! Diagnostics for a terminal, with the source lines that they point at.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use crate::base::text::{is_control, printable};
use crate::base::{Diagnostic, Lines, Severity, Span};

/// How much of a line is shown on either side of the start of a place. Lines can be megabytes.
const BEFORE: usize = 60;
const AFTER: usize = 110;

/// `diagnostics` on `text`, styled, each followed by an empty line.
pub(super) fn render(name: &str, text: &str, diagnostics: &[Diagnostic]) -> String {
    let lines = Lines::new(if diagnostics.is_empty() { "" } else { text });
    diagnostics
        .iter()
        .map(|diagnostic| render_one(&printable(name), text, &lines, diagnostic) + "\n\n")
        .collect()
}

fn render_one(name: &str, text: &str, lines: &Lines, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::INFO,
    };
    let mut message = diagnostic.message.lines().map(printable);
    let (line, column) = lines.position(diagnostic.span.start);
    let title = level.primary_title(message.next().unwrap_or_default()).id(diagnostic.code.name());
    let mut group = title.element(Origin::path(name).line(line).char_column(column));

    let related = diagnostic.related.iter().map(|(span, label)| (*span, Some(printable(label))));
    let mut windows: Vec<(ShownPart, Vec<_>)> = Vec::new();
    for (span, label) in
        std::iter::once((diagnostic.span, None)).chain(related).filter(|_| !text.is_empty())
    {
        match windows.iter_mut().find(|(window, _)| window.shown.touches(span.start)) {
            Some((_, places)) => places.push((span, label)),
            None => windows.push((ShownPart::around(text, lines, span.start), vec![(span, label)])),
        }
    }
    for (window, places) in windows {
        let annotations = places.into_iter().map(|(span, label)| {
            let kind =
                if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(window.offset_shown(text, span.start)..window.offset_shown(text, span.end))
                .label(label)
        });
        group = group.element(
            Snippet::source(window.text(text)).line_start(window.line + 1).annotations(annotations),
        );
    }
    let notes = message.map(|note| Level::NOTE.message(note));
    let fixes = diagnostic.fixes.iter().map(|fix| Level::HELP.message(printable(&fix.title)));
    let rendered = Renderer::styled()
        .term_width(2 * (BEFORE + AFTER))
        .render(&[group.elements(notes.chain(fixes))]);
    // The origin has the true column, so the snippets have no path; drop their empty headers.
    let is_header = |line: &&str| anstream::adapter::strip_str(line).to_string().trim() == ":::";
    rendered.lines().filter(|line| !is_header(line)).collect::<Vec<_>>().join("\n")
}

/// The part of one line that is shown.
struct ShownPart {
    line: usize,
    whole: Span,
    shown: Span,
}

impl ShownPart {
    fn around(text: &str, lines: &Lines, offset: u32) -> ShownPart {
        let line = lines.line(offset);
        let (whole, offset) = (lines.span(line), offset as usize);
        let start =
            text.floor_char_boundary(offset.saturating_sub(BEFORE)).max(whole.start as usize);
        let end = text.floor_char_boundary(offset + AFTER).min(whole.end as usize);
        ShownPart { line, whole, shown: Span::from(start.min(end)..end) }
    }

    /// The shown text up to `offset`, with nothing in it that a terminal would obey.
    fn up_to(&self, text: &str, offset: u32) -> String {
        let part = &text
            [self.shown.start as usize..offset.clamp(self.shown.start, self.shown.end) as usize];
        let safe = part.chars().map(|c| match c {
            '\t' => c,
            _ if c.is_whitespace() => ' ',
            _ if is_control(c) => '\u{fffd}',
            _ => c,
        });
        (self.shown.start > self.whole.start).then_some('…').into_iter().chain(safe).collect()
    }

    fn offset_shown(&self, text: &str, offset: u32) -> usize {
        self.up_to(text, offset).len()
    }

    fn text(&self, text: &str) -> String {
        self.up_to(text, self.shown.end) + if self.shown.end < self.whole.end { "…" } else { "" }
    }
}
