//! Diagnostics, and the capped collection that gathers them.

use super::code::{Code, Severity};
use super::span::{Edit, Span};
use super::text::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub span: Span,
    /// Plain text. Lines after the first are notes.
    pub message: String,
    pub related: Vec<(Span, String)>,
    pub fixes: Vec<Fix>,
    /// Whether it says only that something is still to be written, so that the text at `span` is
    /// not wrong. It fails a check all the same, but an editor does not show it as an error.
    pub is_unfinished_work: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// Whether it changes what is to be proved. Such a fix comes after those that mend the proof.
    pub changes_statement: bool,
}

/// The part of a diagnostic that is costly to make.
#[derive(Clone, Debug, Default)]
pub(crate) struct Detail {
    pub message: String,
    related: Vec<(Span, String)>,
    fixes: Vec<Fix>,
    is_unfinished_work: bool,
}

impl Diagnostic {
    /// Whether it is an error in what is written.
    pub fn is_mistake(&self) -> bool {
        self.severity == Severity::Error && !self.is_unfinished_work
    }

    /// Corrects it for a text in which each place has moved as `place` says.
    pub fn move_to(&mut self, place: impl Fn(Span) -> Span) {
        let related = self.related.iter_mut().map(|(span, _)| span);
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
        let spans = related.chain(edits.map(|edit| &mut edit.span)).chain([&mut self.span]);
        spans.for_each(|span| *span = place(*span));
    }
}

impl Detail {
    pub fn new(message: impl Into<String>) -> Detail {
        Detail { message: message.into(), ..Detail::default() }
    }

    /// Suggests `meant` for the text at `span`.
    pub fn did_you_mean(cause: &str, span: Span, meant: &str) -> Detail {
        Detail::new(format!("{cause}; did you mean `{meant}`?"))
            .fix(format!("Replace with `{meant}`"), [Edit::replace(span, meant)])
    }

    /// Points at another place, if there is one and it has no label yet.
    pub fn related(mut self, span: impl Into<Option<Span>>, label: impl Into<String>) -> Detail {
        if let Some(span) = span.into()
            && self.related.iter().all(|(known, _)| *known != span)
        {
            self.related.push((span, label.into()));
        }
        self
    }

    pub fn fix(mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Detail {
        self.fixes.push(Fix { title: title.into(), edits: edits.into(), changes_statement: false });
        self
    }

    /// Offers a fix that changes what is to be proved.
    pub fn fix_of_statement(mut self, title: String, edits: impl Into<Vec<Edit>>) -> Detail {
        self.fixes.push(Fix { title, edits: edits.into(), changes_statement: true });
        self
    }

    /// Also offers the fixes of `other`.
    pub fn with_fixes_of(mut self, other: Detail) -> Detail {
        self.fixes.extend(other.fixes);
        self
    }

    /// Continues the message with a further clause, if there is one.
    pub fn and(mut self, clause: impl Into<Option<String>>) -> Detail {
        self.message.extend(clause.into().map(|clause| format!("; {clause}")));
        self
    }

    /// Sets [`Diagnostic::is_unfinished_work`].
    pub fn unfinished_work(self) -> Detail {
        Detail { is_unfinished_work: true, ..self }
    }

    pub fn at(self, code: Code, span: Span) -> Diagnostic {
        let Detail { message, related, mut fixes, is_unfinished_work } = self;
        fixes.sort_by_key(|fix| fix.changes_statement);
        Diagnostic {
            severity: code.severity(),
            code,
            span,
            message,
            related,
            fixes,
            is_unfinished_work,
        }
    }
}

impl From<String> for Detail {
    fn from(message: String) -> Detail {
        Detail::new(message)
    }
}

impl From<&str> for Detail {
    fn from(message: &str) -> Detail {
        Detail::new(message)
    }
}

/// Gathers diagnostics. Past a cap for each severity it only counts them, so a file with a fault
/// on every line costs no more than a sound one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    kept: Vec<Diagnostic>,
    /// How many there are of each severity, kept or not.
    counts: [usize; 4],
}

impl Diagnostics {
    /// How many diagnostics a file shows.
    pub const CAP: usize = 100;

    pub fn add<D: Into<Detail>>(&mut self, code: Code, span: Span, detail: impl FnOnce() -> D) {
        self.add_as(code.severity(), code, span, detail);
    }

    pub fn add_as<D: Into<Detail>>(
        &mut self,
        severity: Severity,
        code: Code,
        span: Span,
        detail: impl FnOnce() -> D,
    ) {
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] <= Diagnostics::CAP {
            self.kept.push(Diagnostic { severity, ..detail().into().at(code, span) });
        }
    }

    /// Whether a diagnostic of this severity would be kept, and not only counted.
    pub fn has_room(&self, severity: Severity) -> bool {
        self.counts[severity as usize] < Diagnostics::CAP
    }

    /// Counts a diagnostic for which there is no room.
    pub fn skip(&mut self, severity: Severity) {
        self.counts[severity as usize] += 1;
    }

    /// Adds a diagnostic that is already made, whatever the cap.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.counts[diagnostic.severity as usize] += 1;
        self.kept.push(diagnostic);
    }

    pub fn append(&mut self, other: Diagnostics) {
        self.kept.extend(other.kept);
        for (count, more) in self.counts.iter_mut().zip(other.counts) {
            *count += more;
        }
        // Trimming only now and then keeps many small appends linear.
        if self.kept.len() > 10 * Diagnostics::CAP {
            self.keep_the_first_of_each_severity();
        }
    }

    fn keep_the_first_of_each_severity(&mut self) {
        self.kept.sort_by_key(|diagnostic| diagnostic.span.start);
        let mut seen = [0; 4];
        self.kept.retain(|diagnostic| {
            seen[diagnostic.severity as usize] += 1;
            seen[diagnostic.severity as usize] <= Diagnostics::CAP
        });
    }

    /// Changes each kept diagnostic, and forgets those for which `keep` says no.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut Diagnostic) -> bool) {
        self.kept.retain_mut(|diagnostic| {
            let kept = keep(diagnostic);
            self.counts[diagnostic.severity as usize] -= usize::from(!kept);
            kept
        });
    }

    /// A copy for a text in which each place has moved as `place` says.
    pub fn moved(&self, place: impl Fn(Span) -> Span) -> Diagnostics {
        let mut moved = self.clone();
        moved.kept.iter_mut().for_each(|diagnostic| diagnostic.move_to(&place));
        moved
    }

    /// Makes errors of warnings and information.
    pub fn promote(&mut self) {
        let [errors, warnings, information, hints] = self.counts;
        self.counts = [errors + warnings + information, 0, 0, hints];
        for diagnostic in self.kept.iter_mut().filter(|d| d.severity != Severity::Hint) {
            diagnostic.severity = Severity::Error;
        }
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.counts[severity as usize]
    }

    pub fn has_errors(&self) -> bool {
        self.count(Severity::Error) > 0
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    /// The most serious ones in document order, then a count of the rest.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span.start));
        self.kept.truncate(Diagnostics::CAP);
        self.kept.sort_by_key(|diagnostic| diagnostic.span.start);
        let shown =
            self.kept.iter().filter(|diagnostic| diagnostic.severity != Severity::Hint).count();
        let hidden = self.counts[..Severity::Hint as usize].iter().sum::<usize>() - shown;
        if let Some(last) = self.kept.last().filter(|_| hidden > 0) {
            let message = format!(
                "{} not shown",
                counted(hidden, "more diagnostic is", "more diagnostics are")
            );
            self.kept.push(Detail::new(message).at(Code::MoreDiagnostics, last.span));
        }
        self.kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_survive_the_cap_and_the_rest_are_counted() {
        let mut diagnostics = Diagnostics::default();
        for at in 0..250 {
            diagnostics.add(Code::RepeatedStep, Span::empty(at), || "again");
        }
        diagnostics.add(Code::OpenBranch, Span::empty(999), || "open");
        let shown = diagnostics.finish();
        assert_eq!(shown.len(), Diagnostics::CAP + 1);
        assert_eq!(shown[Diagnostics::CAP - 1].code, Code::OpenBranch);
        assert_eq!(shown[Diagnostics::CAP].message, "151 more diagnostics are not shown");
    }
}
