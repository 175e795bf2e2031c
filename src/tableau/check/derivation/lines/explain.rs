//! Why a line is wrong: what its rule needs, and what the line has. Only outside an exercise does a
//! message say what would be right.

use super::attempt::Misstep;
use super::{LineChecker, LineFault};
use crate::base::text::{counted, in_words, listed};
use crate::base::{Code, Detail, Diagnostic, Edit, Span};
use crate::statement::TermId;
use crate::tableau::check::derivation::{Citable, Warrant};
use crate::tableau::problem::derivation::{CitedRange, RuleKind, RuleName, RuleRow, Says};

impl LineChecker<'_> {
    pub(super) fn explain(&self, at: usize, fault: &LineFault) -> Diagnostic {
        let (code, span, detail) = self.cause(at, fault);
        let is_mended_elsewhere =
            matches!(fault.misstep, Misstep::OpensNothing | Misstep::NoAssumption);
        if self.words.is_exercise() || is_mended_elsewhere {
            return detail.at(code, span);
        }
        self.with_repair(detail, at, fault).at(code, span)
    }

    fn cause(&self, at: usize, fault: &LineFault) -> (Code, Span, Detail) {
        let (words, lines) = (self.words, &self.derivation.lines);
        let line = &lines[at];
        let reason = line.reason.as_ref().map_or(line.content, |it| it.span);
        let name_span =
            line.reason.as_ref().map(|it| it.name_span).filter(|it| it.len() > 0).unwrap_or(reason);
        let name = fault.rule.map_or(String::new(), |rule| words.quoted_name(rule, line));
        let meaning =
            || format!("{name} {}", fault.rule.map_or(String::new(), |rule| words.meaning(rule)));
        let cited_at = |cited: Citable| {
            let own = line.cites().iter().find(|it| it.first.0 == lines[cited.first].number);
            own.map_or(reason, |it| it.span())
        };
        let (code, span, detail): (Code, Span, Detail) = match fault.misstep {
            Misstep::UnknownName => (Code::UnknownRule, name_span, words.unknown_name(name_span)),
            Misstep::NeedsName => (Code::MissingReason, reason, "an exercise needs the name of each line's rule, after two spaces".into()),
            Misstep::NeedsCitations => (Code::MissingReason, reason, format!("an exercise needs the numbers of the lines that {name} uses").into()),
            Misstep::Forbidden => (Code::RuleNotInLogic, name_span, words.forbidden(&name)),
            Misstep::LacksAxiom(modality) => {
                let axiom = fault.rule.and_then(|rule| rule.needs).unwrap_or(crate::modal::Condition::Serial);
                let what = if line.name() == RuleName::Missing { format!("this is a step by {name}, which") } else { name };
                (Code::RuleNotInLogic, name_span, words.lacking(&what, axiom, modality))
            }
            Misstep::NoAssumption => (Code::WrongRule, name_span, format!("this line opens a subproof, which only an assumption does, and its rule is {name}").into()),
            Misstep::OpensNothing => {
                let bar = if lines.iter().all(|it| it.depth == 0 || words.voice.document.slice(Span::new(it.span.start, it.content.start)).contains('|')) { "| " } else { "  " };
                let detail = Detail::new("an assumption opens a subproof, so it needs one more bar than the proof around it, or more indentation");
                (Code::WrongRule, line.content, detail.fix("Open a subproof", [Edit::insert(line.content.start, bar)]))
            }
            Misstep::PremiseInside => (Code::OutOfScope, name_span, "a premise stands outside all subproofs".into()),
            Misstep::NotAbove((number, span)) => {
                let message = match number {
                    CitedRange::LOST => "the line that was cited here is gone".to_owned(),
                    _ if number == line.number => "a line cannot cite itself".to_owned(),
                    _ if lines[at..].iter().any(|it| it.number == number) => format!("line {number} comes later, and a line can cite only those above it"),
                    _ => format!("no line has the number {number}"),
                };
                (Code::WrongCitation, span, message.into())
            }
            Misstep::Finished(cited, range) => {
                let subproof = self.scopes.around(cited);
                let message = format!("line {} is in {}, which is finished, so the line can no longer be cited", range.first.0, words.place(subproof));
                (Code::OutOfScope, range.span(), Detail::new(message).related(lines[subproof.first].span, "that subproof starts here"))
            }
            Misstep::NoSubproof(range) => (Code::WrongCitation, range.span(), format!("a subproof is cited by its first and last lines, and none starts at line {}", range.first.0).into()),
            Misstep::StillOpen(range) => {
                let message = format!("the subproof from line {} is still open here; a line that cites it stands outside it, with a bar less or further left", range.first.0);
                (Code::OutOfScope, range.span(), message.into())
            }
            Misstep::EndsElsewhere(range) => {
                let message = format!("a subproof is cited by its first and last lines, and the one from line {} does not end with line {} as a line of its own", range.first.0, range.last.0);
                (Code::WrongCitation, range.span(), message.into())
            }
            Misstep::WithinFinished(range) => (Code::OutOfScope, range.span(), "this subproof is inside another that is finished, so it can no longer be cited".into()),
            Misstep::Crossings(cited, count) => {
                let place = words.place(cited);
                let message = match (fault.rule.is_some_and(|it| it.kind == RuleKind::Crossing), count) {
                    (true, 0) => format!("{name} reaches into one strict subproof, and none has opened since {place}"),
                    (true, _) => format!("{name} reaches into one strict subproof, and line {} is inside {} that opened after {place}", line.number, in_full(count)),
                    (false, _) => format!("{name} does not reach into a strict subproof, which is about another world, and {place} stands outside this one"),
                };
                (Code::OutOfScope, cited_at(cited), Detail::new(message).related(lines[self.scopes.world().first].span, "a strict subproof opens here"))
            }
            Misstep::OtherModality => {
                let opening = lines[self.scopes.world().first].content;
                let message = format!("{name} needs the modality of its strict subproof, which is {}", words.voice.quoted_text(opening));
                (Code::OutOfScope, line.content, Detail::new(message).related(opening, "the subproof opens here"))
            }
            Misstep::RestsOn(cited, premise) => {
                let kind = if fault.rule.is_some_and(|it| it.kind == RuleKind::Substitution) { "premise" } else { "local premise" };
                let how = if premise == cited.first { "is one".to_owned() } else { format!("rests on the one in line {}", lines[premise].number) };
                let message = format!("{name} needs a line that rests on no {kind}, and {} {how}", words.place(cited));
                (Code::OutOfScope, cited_at(cited), Detail::new(message).related(lines[premise].span, "the premise"))
            }
            Misstep::WrongCount => {
                let needed = fault.rule.and_then(RuleRow::premises).unwrap_or(0);
                let message = format!("{}, so it takes {}, and this line has {}", meaning(), counted(needed, "citation", "citations"), line.cites().len().max(fault.cited.len()));
                (Code::WrongCitation, reason, message.into())
            }
            Misstep::NothingToCite => (Code::WrongRule, line.content, format!("{}, and no lines in scope give this one so", meaning()).into()),
            Misstep::NoTheorem(why) => (Code::WrongCitation, name_span, format!("{name} {why}").into()),
            Misstep::Mismatch => (Code::WrongRule, line.content, self.mismatch(at, fault, meaning())),
            Misstep::Refuted(ref values) => (Code::NotTautology, line.content, self.refutation(&fault.cited, values).into()),
            Misstep::NoRule | Misstep::Stopped(_) | Misstep::Unreadable => {
                let sources = if fault.cited.is_empty() { "the lines in scope".to_owned() } else { self.places(&fault.cited) };
                (Code::NoRule, line.content, format!("no rule gives this line from {sources}").into())
            }
        };
        let point_at = |detail: Detail, it: &Citable| {
            detail.related(lines[it.first].span.to(lines[it.last].span), words.place(*it))
        };
        (code, span, fault.cited.iter().take(8).fold(detail, point_at))
    }

    fn places(&self, cited: &[Citable]) -> String {
        match cited {
            [only] => self.words.place(*only),
            _ if cited.len() > 8 => "the cited lines".to_owned(),
            _ => format!(
                "lines {}",
                in_words(cited.iter().map(|&it| self.words.citation(it)).collect())
            ),
        }
    }

    /// `` line 3 is `p` ``
    fn content(&self, cited: Citable) -> String {
        let [first, last] =
            [cited.first, cited.last].map(|at| match self.derivation.lines[at].says {
                Says::Formula(formula) => self.words.formula(formula),
                Says::Nothing => "empty".to_owned(),
                _ => self.words.voice.quoted_text(self.derivation.lines[at].content),
            });
        let place = self.words.place(cited);
        if cited.is_subproof {
            format!("{place} goes from {first} to {last}")
        } else {
            format!("{place} is {last}")
        }
    }

    fn mismatch(&self, at: usize, fault: &LineFault, meaning: String) -> Detail {
        let (words, line) = (self.words, &self.derivation.lines[at]);
        let own = line.formula().map_or(String::new(), |formula| words.formula(formula));
        if let RuleName::Theorem(place) = line.name() {
            let theorem = &words.voice.document.problems[place];
            let stated = theorem.unplaced().question.read_as(words.voice.speller().notation, 80);
            let message = format!("that theorem is `{stated}`, and {own} is no instance of it");
            return Detail::new(message).related(theorem.header().head, "it is stated here");
        }
        let mut facts = Vec::from_iter(fault.cited.iter().take(8).map(|&it| self.content(it)));
        facts.push(format!("this line is {own}"));
        let detail = Detail::new(format!("{meaning}, but {}", in_words(facts)));
        let Some(rule) = fault.rule.filter(|_| !words.is_exercise() && !fault.cited.is_empty())
        else {
            return detail;
        };
        // What the rule does give, if its premises settle that.
        let mut given =
            self.readings(rule, &fault.cited).filter_map(|Warrant { schema, known, .. }| {
                let (schema, terms) = (schema?, &words.voice.problem.question.terms);
                let pattern =
                    schema.conclusion.last().filter(|&it| schema.is_settled(it, known))?;
                Some(schema.print(words.printer(usize::MAX), terms, pattern, known))
            });
        match given.next() {
            Some(text) => {
                let shown = crate::base::text::abbreviated(&text, 80);
                detail
                    .and(format!("from {} it gives `{shown}`", self.places(&fault.cited)))
                    .fix(format!("Write `{shown}`"), [Edit::replace(line.content, text)])
            }
            None => detail,
        }
    }

    fn refutation(&self, cited: &[Citable], values: &[(TermId, bool)]) -> String {
        let value = |&(formula, value): &(TermId, bool)| {
            format!("{} is {value}", self.words.formula(formula))
        };
        let when = match values.len() {
            0 => String::new(),
            1..=12 => format!(" when {}", in_words(values.iter().map(value).collect())),
            _ => format!(" when {}", listed(values, 12, value)),
        };
        let is_modal = values
            .iter()
            .any(|&(formula, _)| self.derivation.formulas.get(formula).modality().is_some());
        let note = if is_modal {
            "\na formula that starts with a box or a diamond counts as an atom, just as it is written"
        } else {
            ""
        };
        match cited {
            [] => format!("this is no tautology: it is false{when}{note}"),
            _ => {
                let (places, verb) =
                    (self.places(cited), if cited.len() == 1 { "is" } else { "are" });
                format!(
                    "this is no tautological consequence: {places} {verb} true and this line is false{when}{note}"
                )
            }
        }
    }

    /// Adds a justification that is right: the same rule with other lines, or else another rule.
    fn with_repair(&self, detail: Detail, at: usize, fault: &LineFault) -> Detail {
        let line = &self.derivation.lines[at];
        let is_usable =
            |rule: &&RuleRow| !self.derivation.forbidden.has(rule) && !line.cites().is_empty();
        let same_rule = || {
            self.search(at, fault.rule.filter(is_usable)?).ok()?.filter(|it| !it.cited.is_empty())
        };
        let same_lines = || self.find_rule(at, &fault.cited).ok();
        let any = || self.find_rule(at, &[]).ok().filter(|_| !fault.cited.is_empty());
        // Anything may follow from a line that is wrong.
        let is_sound =
            |it: &Warrant| it.cited.iter().all(|cited| self.warrants[cited.last].is_some());
        let found = same_rule().or_else(same_lines).or_else(any);
        let Some(warrant) = found.filter(is_sound) else { return detail };
        let reason = self.words.reason(&warrant, line);
        let is_off_by_one = fault.rule.is_some_and(|rule| rule.number == warrant.rule.number) && {
            let mut written =
                Vec::from_iter(line.cites().iter().flat_map(|it| [it.first.0, it.last.0]));
            let number = |at: usize| self.derivation.lines[at].number;
            let mut right =
                Vec::from_iter(warrant.cited.iter().flat_map(|it| [it.first, it.last]).map(number));
            written.sort_unstable();
            right.sort_unstable();
            written.len() == right.len()
                && written.iter().zip(right).all(|(a, b)| a.abs_diff(b) <= 1)
        };
        let advice = if is_off_by_one {
            format!("a citation is off by one: `{reason}` gives this line")
        } else {
            format!("`{reason}` gives this line")
        };
        let mut detail =
            detail.fix(format!("Write `{reason}`"), [self.words.justify(line, &reason)]);
        detail.message += &format!("\n{advice}");
        detail
    }
}

fn in_full(count: usize) -> String {
    ["two", "three"].get(count - 2).map_or_else(|| count.to_string(), |&word| word.to_owned())
}
