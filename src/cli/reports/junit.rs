//! JUnit's XML, which most CI services show. A file is a suite, and a problem is a test.

use std::time::Duration;

use super::CheckedInput;
use crate::base::{Diagnostic, Lines};
use crate::language::Verdict;
use crate::picture::svg::escape;

pub(super) const OPENING: &str =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"modalcert\">\n";
pub(super) const CLOSING: &str = "</testsuites>\n";

struct TestCase {
    name: String,
    line: usize,
    verdict: Verdict,
    summary: String,
    details: String,
    time: Duration,
}

pub(super) fn suite(checked: &CheckedInput) -> String {
    let CheckedInput { file, text, result, .. } = *checked;
    let (lines, diagnostics) = (Lines::new(text), result.diagnostics());
    let describe = |diagnostic: &Diagnostic| {
        let (line, column) = lines.position(diagnostic.span.start);
        format!("{file}:{line}:{column}: {} [{}]\n", diagnostic.message, diagnostic.code.name())
    };
    let mut cases = Vec::from_iter(result.problems.iter().map(|problem| TestCase {
        name: problem.name.clone(),
        line: lines.position(problem.start).0,
        verdict: problem.verdict(),
        summary: problem.summary(),
        details: match problem.wording() {
            wording if wording.statement.is_empty() => String::new(),
            wording => format!("{}: {}\n", wording.logic, wording.statement),
        },
        time: problem.time,
    }));
    for diagnostic in &diagnostics {
        let above = result.problems.partition_point(|it| it.start <= diagnostic.span.start);
        if let Some(case) = cases.get_mut(above.saturating_sub(1)) {
            case.details += &describe(diagnostic);
        }
    }
    if let Some(verdict) = result.verdict_beyond_problems() {
        let details = result.lints.iter().map(describe).collect();
        cases.push(TestCase::of_file(file, verdict, details));
    }
    write_suite(file, &cases)
}

pub(super) fn trouble(message: &str) -> String {
    write_suite("modalcert", &[TestCase::of_file(message, Verdict::Malformed, message.to_owned())])
}

fn write_suite(file: &str, cases: &[TestCase]) -> String {
    let count = |tag| cases.iter().filter(|case| case.tag() == tag).count();
    let seconds = cases.iter().map(|case| case.time).sum::<Duration>().as_secs_f64();
    let (file, tests, failures, errors) =
        (escape(file), cases.len(), count("failure"), count("error"));
    let mut xml = format!(
        "  <testsuite name=\"{file}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" \
         skipped=\"0\" time=\"{seconds:.3}\">\n"
    );
    xml.extend(cases.iter().map(|case| case.write(&file)));
    xml + "  </testsuite>\n"
}

impl TestCase {
    /// For a fault outside every problem.
    fn of_file(name: &str, verdict: Verdict, details: String) -> TestCase {
        let (name, summary) = (name.to_owned(), verdict.to_string());
        TestCase { name, line: 1, verdict, summary, details, time: Duration::ZERO }
    }

    /// The element that holds its details.
    fn tag(&self) -> &'static str {
        match self.verdict {
            Verdict::Certified => "system-out",
            Verdict::Rejected => "failure",
            Verdict::Unknown | Verdict::Malformed => "error",
        }
    }

    /// `file` is escaped already.
    fn write(&self, file: &str) -> String {
        let (name, line, seconds) = (escape(&self.name), self.line, self.time.as_secs_f64());
        let attributes = match self.verdict {
            Verdict::Certified => String::new(),
            verdict => format!(" type=\"{verdict}\" message=\"{}\"", escape(&self.summary)),
        };
        let (tag, details) =
            (self.tag(), Vec::from_iter(self.details.lines().map(escape)).join("\n"));
        format!(
            "    <testcase name=\"{name}\" classname=\"{file}\" file=\"{file}\" line=\"{line}\" \
             time=\"{seconds:.3}\">\n      <{tag}{attributes}>{details}</{tag}>\n    </testcase>\n"
        )
    }
}
