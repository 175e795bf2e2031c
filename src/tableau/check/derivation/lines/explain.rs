//! Why a line is wrong: what its rule needs, and what the line has. Only outside an exercise does a
//! message say what would be right.

use super::attempt::Misstep;
use super::{LineChecker, LineFault};
use crate::base::text::{abbreviated, counted, in_words, listed};
use crate::base::{Code, Detail, Diagnostic, Edit, Span};
use crate::modal::{Condition, Modality};
use crate::statement::TermId;
use crate::tableau::check::derivation::{Citable, DerivationWords, Warrant};
use crate::tableau::problem::derivation::{
    CitedRange, DerivationLine, RuleKind, RuleName, RuleRow, Says,
};

/// A message names and points at no more citations than this.
const MOST_CITED: usize = 8;

type PlacedCause = (Code, Span, Detail);

fn cause(code: Code, span: Span, message: impl Into<Detail>) -> PlacedCause {
    (code, span, message.into())
}

/// A wrong line, with the parts of it that messages point at.
struct WrongLine<'a> {
    checker: &'a LineChecker<'a>,
    words: DerivationWords<'a>,
    lines: &'a [DerivationLine],
    at: usize,
    line: &'a DerivationLine,
    fault: &'a LineFault,
    /// Its rule, in backquotes.
    name: String,
    name_span: Span,
    reason_span: Span,
}

impl LineChecker<'_> {
    pub(super) fn explain(&self, at: usize, fault: &LineFault) -> Diagnostic {
        let (words, lines) = (self.words, &self.derivation.lines[..]);
        let line = &lines[at];
        let reason_span = line.reason.as_ref().map_or(line.content, |it| it.span);
        let name_span = line.reason.as_ref().map(|it| it.name_span).filter(|it| it.len() > 0);
        let wrong = WrongLine {
            checker: self,
            words,
            lines,
            at,
            line,
            fault,
            name: fault.rule.map_or(String::new(), |rule| words.quoted_name(rule, line)),
            name_span: name_span.unwrap_or(reason_span),
            reason_span,
        };
        let (code, span, mut detail) = wrong.cause();
        for &cited in fault.cited.iter().take(MOST_CITED) {
            let place = lines[cited.first].span.to(lines[cited.last].span);
            detail = detail.related(place, words.place(cited));
        }
        let is_mended_elsewhere =
            matches!(fault.misstep, Misstep::OpensNothing | Misstep::NoAssumption);
        if words.is_exercise() || is_mended_elsewhere {
            return detail.at(code, span);
        }
        self.with_repair(detail, at, fault).at(code, span)
    }
}

impl WrongLine<'_> {
    fn cause(&self) -> PlacedCause {
        let WrongLine { words, ref name, name_span, reason_span, .. } = *self;
        let content = self.line.content;
        match self.fault.misstep {
            Misstep::UnknownName => (Code::UnknownRule, name_span, words.unknown_name(name_span)),
            Misstep::NeedsName => {
                let message = "an exercise needs the name of each line's rule, after two spaces";
                cause(Code::MissingReason, reason_span, message)
            }
            Misstep::NeedsCitations => {
                let message =
                    format!("an exercise needs the numbers of the lines that {name} uses");
                cause(Code::MissingReason, reason_span, message)
            }
            Misstep::Forbidden => (Code::RuleNotInLogic, name_span, words.forbidden(name)),
            Misstep::LacksAxiom(modality) => self.lacks_axiom(modality),
            Misstep::NoAssumption => {
                let start = "this line opens a subproof, which only an assumption does";
                cause(Code::WrongRule, name_span, format!("{start}, and its rule is {name}"))
            }
            Misstep::OpensNothing => self.opens_nothing(),
            Misstep::PremiseInside => {
                cause(Code::OutOfScope, name_span, "a premise stands outside all subproofs")
            }
            Misstep::NotAbove((number, span)) => {
                cause(Code::WrongCitation, span, self.not_above(number))
            }
            Misstep::Finished(cited, range) => self.finished(cited, range),
            Misstep::NoSubproof(range) => {
                misses_subproof(range, format!("none starts at line {}", range.first.0))
            }
            Misstep::EndsElsewhere(range) => {
                let (first, last) = (range.first.0, range.last.0);
                let end = format!("does not end with line {last} as a line of its own");
                misses_subproof(range, format!("the one from line {first} {end}"))
            }
            Misstep::StillOpen(range) => {
                let message = format!(
                    "the subproof from line {} is still open here; a line that cites it stands \
                     outside it, with a bar less or further left",
                    range.first.0
                );
                cause(Code::OutOfScope, range.span(), message)
            }
            Misstep::WithinFinished(range) => {
                let message = "this subproof is inside another that is finished, so it can no longer be cited";
                cause(Code::OutOfScope, range.span(), message)
            }
            Misstep::Crossings(cited, count) => self.crossings(cited, count),
            Misstep::OtherModality => self.other_modality(),
            Misstep::OtherAgent => cause(
                Code::WrongRule,
                name_span,
                format!("{name} is about another modality than this line"),
            ),
            Misstep::RestsOn(cited, premise) => self.rests_on(cited, premise),
            Misstep::WrongCount => self.wrong_count(),
            Misstep::NothingToCite => {
                let message = format!("{}, and no lines in scope fit that", self.meaning());
                cause(Code::WrongRule, content, message)
            }
            Misstep::NoTheorem(why) => {
                cause(Code::WrongCitation, name_span, format!("{name} {why}"))
            }
            Misstep::Mismatch => (Code::WrongRule, content, self.mismatch()),
            Misstep::Refuted(ref values) => {
                cause(Code::NotTautology, content, self.refutation(values))
            }
            Misstep::NoRule | Misstep::Stopped(_) | Misstep::Unreadable => self.no_rule(),
        }
    }

    fn meaning(&self) -> String {
        let meaning = self.fault.rule.map_or(String::new(), |rule| self.words.meaning(rule));
        format!("{} {meaning}", self.name)
    }

    fn has_kind(&self, kind: RuleKind) -> bool {
        self.fault.rule.is_some_and(|rule| rule.kind == kind)
    }

    fn span_of_citation(&self, cited: Citable) -> Span {
        let number = self.lines[cited.first].number;
        let own = self.line.cites().iter().find(|it| it.first.0 == number);
        own.map_or(self.reason_span, |it| it.span())
    }

    fn lacks_axiom(&self, modality: Modality) -> PlacedCause {
        let axiom = self.fault.rule.and_then(|rule| rule.needs).unwrap_or(Condition::Serial);
        let what = match self.line.name() {
            RuleName::Missing => format!("this is a step by {}, which", self.name),
            _ => self.name.clone(),
        };
        (Code::RuleNotInLogic, self.name_span, self.words.lacking(&what, axiom, modality))
    }

    fn opens_nothing(&self) -> PlacedCause {
        let has_bar = |line: &DerivationLine| {
            self.words
                .voice
                .document
                .slice(Span::new(line.span.start, line.content.start))
                .contains('|')
        };
        let uses_bars = self.lines.iter().all(|line| line.depth == 0 || has_bar(line));
        let deeper = Edit::insert(self.line.content.start, if uses_bars { "| " } else { "  " });
        let message = "an assumption opens a subproof, so it needs one more bar than the proof \
                       around it, or more indentation";
        (Code::WrongRule, self.line.content, Detail::new(message).fix("Open a subproof", [deeper]))
    }

    fn not_above(&self, number: u32) -> String {
        if number == CitedRange::LOST {
            "the line that was cited here is gone".to_owned()
        } else if number == self.line.number {
            "a line cannot cite itself".to_owned()
        } else if self.lines[self.at..].iter().any(|it| it.number == number) {
            format!("line {number} comes later, and a line can cite only those above it")
        } else {
            format!("no line has the number {number}")
        }
    }

    fn finished(&self, cited: usize, range: CitedRange) -> PlacedCause {
        let subproof = self.checker.scopes.around(cited);
        let message = format!(
            "line {} is in {}, which is finished, so the line can no longer be cited",
            range.first.0,
            self.words.place(subproof)
        );
        let start = self.lines[subproof.first].span;
        (
            Code::OutOfScope,
            range.span(),
            Detail::new(message).related(start, "that subproof starts here"),
        )
    }

    fn crossings(&self, cited: Citable, count: usize) -> PlacedCause {
        let (name, place) = (&self.name, self.words.place(cited));
        let message = if !self.has_kind(RuleKind::Crossing) {
            format!(
                "{name} does not reach into a strict subproof, which is about another world, and \
                 {place} stands outside this one"
            )
        } else if count == 0 {
            format!("{name} reaches into one strict subproof, and none has opened since {place}")
        } else {
            format!(
                "{name} reaches into one strict subproof, and line {} is inside {} that opened \
                 after {place}",
                self.line.number,
                in_full(count)
            )
        };
        let opening = (count > 0).then(|| self.lines[self.checker.scopes.world().first].span);
        let detail = Detail::new(message).related(opening, "a strict subproof opens here");
        (Code::OutOfScope, self.span_of_citation(cited), detail)
    }

    fn other_modality(&self) -> PlacedCause {
        let opening = self.lines[self.checker.scopes.world().first].content;
        let (name, written) = (&self.name, self.words.voice.quoted_text(opening));
        let message =
            format!("{name} needs the modality of its strict subproof, which is {written}");
        let detail = Detail::new(message).related(opening, "the subproof opens here");
        (Code::OutOfScope, self.line.content, detail)
    }

    fn rests_on(&self, cited: Citable, premise: usize) -> PlacedCause {
        let kind = if self.has_kind(RuleKind::Substitution) { "premise" } else { "local premise" };
        let how = if premise == cited.first {
            "is one".to_owned()
        } else {
            format!("rests on the one in line {}", self.lines[premise].number)
        };
        let (name, place) = (&self.name, self.words.place(cited));
        let message = format!("{name} needs a line that rests on no {kind}, and {place} {how}");
        let detail = Detail::new(message).related(self.lines[premise].span, "the premise");
        (Code::OutOfScope, self.span_of_citation(cited), detail)
    }

    fn wrong_count(&self) -> PlacedCause {
        let needed = self.fault.rule.and_then(RuleRow::premises).unwrap_or(0);
        let needed = counted(needed, "citation", "citations");
        let written = self.line.cites().len().max(self.fault.cited.len());
        let message =
            format!("{}, so it takes {needed}, and this line has {written}", self.meaning());
        cause(Code::WrongCitation, self.reason_span, message)
    }

    fn no_rule(&self) -> PlacedCause {
        let message = if !self.fault.cited.is_empty() {
            format!("no rule gives this line from {}", self.places())
        } else if self.at == 0 {
            "no rule gives this line, and it is no premise of the statement".to_owned()
        } else {
            "no rule gives this line from the lines in scope".to_owned()
        };
        cause(Code::NoRule, self.line.content, message)
    }

    fn places(&self) -> String {
        let cited = &self.fault.cited[..];
        match cited {
            [only] => self.words.place(*only),
            _ if cited.len() > MOST_CITED => "the cited lines".to_owned(),
            _ => format!(
                "lines {}",
                in_words(cited.iter().map(|&it| self.words.citation(it)).collect())
            ),
        }
    }

    /// `` line 3 is `p` ``
    fn content(&self, cited: Citable) -> String {
        let [first, last] = [cited.first, cited.last].map(|at| match self.lines[at].says {
            Says::Formula(formula) => self.words.formula(formula),
            Says::Nothing => "empty".to_owned(),
            _ => self.words.voice.quoted_text(self.lines[at].content),
        });
        let place = self.words.place(cited);
        if cited.is_subproof {
            format!("{place} goes from {first} to {last}")
        } else {
            format!("{place} is {last}")
        }
    }

    fn mismatch(&self) -> Detail {
        let WrongLine { words, line, fault, .. } = *self;
        let own = line.formula().map_or(String::new(), |formula| words.formula(formula));
        if let RuleName::Theorem(place) = line.name() {
            let theorem = &words.voice.document.problems[place];
            let stated = theorem.unplaced().question.read_as(words.voice.speller().notation, 80);
            let message = format!("that theorem is `{stated}`, and {own} is no instance of it");
            return Detail::new(message).related(theorem.header().head, "it is stated here");
        }
        let mut facts =
            Vec::from_iter(fault.cited.iter().take(MOST_CITED).map(|&it| self.content(it)));
        facts.push(format!("this line is {own}"));
        let detail = Detail::new(format!("{}, but {}", self.meaning(), in_words(facts)));
        let Some(rule) = fault.rule.filter(|_| !words.is_exercise() && !fault.cited.is_empty())
        else {
            return detail;
        };
        // What the rule does give, if its premises settle that.
        let mut given = self.checker.readings(rule, &fault.cited).filter_map(
            |Warrant { schema, known, .. }| {
                let (schema, terms) = (schema?, &words.voice.problem.question.terms);
                let pattern =
                    schema.conclusion.last().filter(|&it| schema.is_settled(it, known))?;
                Some(schema.print(words.printer(usize::MAX), terms, pattern, known))
            },
        );
        match given.next() {
            Some(text) => {
                let shown = abbreviated(&text, 80);
                detail
                    .and(format!("from {} it gives `{shown}`", self.places()))
                    .fix(format!("Write `{shown}`"), [Edit::replace(line.content, text)])
            }
            None => detail,
        }
    }

    fn refutation(&self, values: &[(TermId, bool)]) -> String {
        let cited = &self.fault.cited[..];
        let value = |&(formula, value): &(TermId, bool)| {
            format!("{} is {value}", self.words.formula(formula))
        };
        let when = match values.len() {
            0 => String::new(),
            1..=12 => format!(" when {}", in_words(values.iter().map(value).collect())),
            _ => format!(" when {}", listed(values, 12, value)),
        };
        let is_modal = values.iter().any(|&(formula, _)| {
            self.checker.derivation.formulas.get(formula).modality().is_some()
        });
        let note = if is_modal {
            "\na formula that starts with a box or a diamond counts as an atom, just as it is written"
        } else {
            ""
        };
        match cited {
            [] => format!("this is no tautology: it is false{when}{note}"),
            _ => {
                let (places, verb) = (self.places(), if cited.len() == 1 { "is" } else { "are" });
                format!(
                    "this is no tautological consequence: {places} {verb} true and this line is false{when}{note}"
                )
            }
        }
    }
}

fn misses_subproof(range: CitedRange, why: String) -> PlacedCause {
    let message = format!("a subproof is cited by its first and last lines, and {why}");
    cause(Code::WrongCitation, range.span(), message)
}

fn in_full(count: usize) -> String {
    ["two", "three"].get(count - 2).map_or_else(|| count.to_string(), |&word| word.to_owned())
}
