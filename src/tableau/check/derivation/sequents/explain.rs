//! Why a step between sequents is wrong, and what is still to be written.

use super::application::ways_to_carry;
use super::{SequentChecker, SequentFault, SequentStep};
use crate::base::text::counted;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Edit, Severity, Span};
use crate::modal::Modality;
use crate::tableau::check::derivation::Traced;
use crate::tableau::problem::derivation::{
    DerivationLine, Instantiation, RuleKind, RuleName, RuleRow, SequentMember,
};

impl SequentChecker<'_> {
    pub(super) fn explain(
        &self,
        step: &SequentStep,
        rule: Option<&'static RuleRow>,
        fault: SequentFault,
    ) -> Diagnostic {
        let (words, line) = (self.words, step.line);
        let span = line.reason.as_ref().map_or(line.content, |reason| reason.span);
        let name_span = line.reason.as_ref().map_or(span, |reason| reason.name_span);
        let name = rule.map_or(String::new(), |rule| words.quoted_name(rule, line));
        let (code, detail): (Code, Detail) = match (fault, rule) {
            (SequentFault::UnknownName, _) => (Code::UnknownRule, words.unknown_name(name_span)),
            (SequentFault::NeedsName, _) => (
                Code::MissingReason,
                "an exercise needs the name of each line's rule, after two spaces".into(),
            ),
            (SequentFault::Unsuited, _) => {
                let (its, ours) = if words.derivation.has_labels() {
                    ("without", "them")
                } else {
                    ("with", "none")
                };
                (
                    Code::WrongRule,
                    format!("{name} is a rule for sequents {its} labels, and these have {ours}")
                        .into(),
                )
            }
            (SequentFault::Forbidden, _) => (Code::RuleNotInLogic, words.forbidden(&name)),
            (SequentFault::LacksAxiom(modality), Some(&RuleRow { needs: Some(axiom), .. })) => {
                (Code::RuleNotInLogic, words.lacking(&name, axiom, modality))
            }
            (SequentFault::NoPrincipal, Some(rule)) => (
                Code::WrongRule,
                format!("{name} {}, and this line has none", self.needs(rule)).into(),
            ),
            (SequentFault::WrongCount(needed), _) => {
                let how = if needed > 1 { ", each an item that starts with `-`" } else { "" };
                let (needed, written) =
                    (counted(needed, "premise", "premises"), self.items_below(line));
                (
                    Code::WrongRule,
                    format!("{name} has {needed}{how}, and this line has {written}").into(),
                )
            }
            (SequentFault::NotNew(label), _) => {
                let message = format!(
                    "{name} needs a new label, and `{}` occurs in this line",
                    words.label(label)
                );
                (Code::PrefixNotNew, message.into())
            }
            (SequentFault::Stray { member, span, modality, .. }, Some(rule)) => {
                let (code, detail) =
                    self.stray(step, rule, &name, member, modality.unwrap_or_default());
                (code, detail.related(span, "it stands here"))
            }
            _ => (Code::NoRule, "no rule leads from this line to what stands below it".into()),
        };
        match self.find_rule(step) {
            Ok(Some(right)) if !words.is_exercise() => {
                let reason = words.reason(&right, line);
                let mut detail =
                    detail.fix(format!("Write `{reason}`"), [words.justify(line, &reason)]);
                detail.message += &format!("\n`{reason}` gives this step");
                detail.at(code, span)
            }
            _ => detail.at(code, span),
        }
    }

    /// What a line must have for `rule` to apply.
    fn needs(&self, rule: &RuleRow) -> String {
        let mut wanted = Vec::from_iter(rule.schemas.iter().filter_map(|schema| {
            let &(side, pattern) = schema.conclusion.members.first()?;
            let terms = &self.words.voice.problem.question.terms;
            let formula =
                schema.print(self.words.printer(80), terms, pattern, Instantiation::default());
            Some(format!("`{formula}` on the {}", side.word()))
        }));
        wanted.dedup();
        match rule.kind {
            RuleKind::Initial => self.words.meaning(rule),
            RuleKind::Global => "needs a global premise of the statement".to_owned(),
            RuleKind::Frame => format!("{}. It needs edges that fit", self.words.meaning(rule)),
            RuleKind::AlongEdge => format!(
                "needs a formula {} together with an edge from its label",
                wanted.join(" or ")
            ),
            RuleKind::AlongIdentity => {
                "needs a formula together with an equation for its label".to_owned()
            }
            _ => format!("needs a formula {}", wanted.join(" or ")),
        }
    }

    fn stray(
        &self,
        step: &SequentStep,
        rule: &RuleRow,
        name: &str,
        member: SequentMember,
        modality: Modality,
    ) -> (Code, Detail) {
        let words = self.words;
        let what = format!("{} on the {}", words.quoted_member(member), member.side().word());
        if rule.kind == RuleKind::Successor {
            let ways = ways_to_carry(words.derivation, &step.conclusion, modality, member);
            return match ways.filter_map(|(carried, ..)| carried.needs).next() {
                Some(axiom) => (
                    Code::RuleNotInLogic,
                    words.lacking(&format!("to have {what} after {name}"), axiom, modality),
                ),
                None => (
                    Code::WrongRule,
                    format!(
                        "{name} goes to a successor, and nothing in this line puts {what} there"
                    )
                    .into(),
                ),
            };
        }
        let does = words.meaning(rule);
        (
            Code::WrongRule,
            format!("{name} {does}, and that does not explain {what} below this line").into(),
        )
    }

    /// The one error on a derivation that starts at a leaf and ends in its statement, as in print.
    pub(super) fn upside_down(&self) -> Option<Diagnostic> {
        let lines = &self.words.derivation.lines;
        let (first, last) = (lines.first()?, lines.last()?);
        let is_statement = |line: &DerivationLine| {
            let written = self.rules.set_of(line.members()?);
            let label = line.members()?.iter().find_map(|it| match it.0 {
                SequentMember::Formula { label, .. } => Some(label),
                SequentMember::Edge(_) => None,
            })?;
            let stated = Vec::from_iter(self.stated(label).map(|member| (member, Span::default())));
            let wanted = self.rules.set_of(&stated);
            Some(
                wanted.members().all(|it| written.has(it))
                    && written.members().all(|it| wanted.has(it)),
            )
        };
        let message = "this is the statement, so it must be the first line: sequents are written \
                       from the root towards the leaves";
        (is_statement(last)? && !is_statement(first)?)
            .then(|| Detail::new(message).at(Code::OtherStatement, last.content))
    }

    pub(super) fn check_first_line(&self, findings: &mut Diagnostics) {
        let Some(first) = self.words.derivation.lines.first() else { return };
        let Some(members) = first.members() else { return };
        let stated = Vec::from_iter(self.stated(0).map(|member| (member, Span::default())));
        let (written, wanted) = (self.rules.set_of(members), self.rules.set_of(&stated));
        let extra = members.iter().find(|&&(member, _)| !wanted.has(member));
        let (cause, span) = match (extra, wanted.members().find(|&member| !written.has(member))) {
            (Some(&(member, span)), _) => (
                format!(
                    "which does not have {} on the {}",
                    self.words.quoted_member(member),
                    member.side().word()
                ),
                span,
            ),
            (None, Some(member)) => (
                format!(
                    "and this one lacks {} on the {}",
                    self.words.quoted_member(member),
                    member.side().word()
                ),
                first.content,
            ),
            (None, None) => return,
        };
        let derivation = self.words.derivation;
        let label = if derivation.has_labels() {
            format!("{}: ", derivation.labels.name(0))
        } else {
            String::new()
        };
        let statement = self.words.statement(&label);
        let detail = Detail::new(format!("the first line must be the statement, {cause}"))
            .related(self.words.voice.problem.header.statement, "the statement")
            .fix("Write the statement", [Edit::replace(first.content, statement)]);
        findings.push(detail.at(Code::OtherStatement, span));
    }

    /// A sequent need cite nothing. If it does, that must be its premises.
    pub(super) fn check_citations(&self, line: &DerivationLine, findings: &mut Diagnostics) {
        let is_premise = |number| {
            line.premises.iter().any(|&it| self.words.derivation.lines[it].number == number)
        };
        let mut numbers = line.cites().iter().flat_map(|range| [range.first, range.last]);
        if let Some((_, span)) = numbers.find(|&(number, _)| !is_premise(number)) {
            findings.add(
                Code::WrongCitation,
                span,
                || "a sequent follows from the lines right below it, and this is none of them",
            );
        }
    }

    pub(super) fn report_open(&self, traced: &Traced, findings: &mut Diagnostics) {
        let lines = &self.words.derivation.lines;
        if lines.iter().all(DerivationLine::is_blank) {
            let message =
                "this derivation has no line yet; its first line is the statement, as a sequent";
            return findings.push(self.words.unfinished(None, message.to_owned()));
        }
        for line in traced.open.iter().map(|&at| &lines[at]) {
            let message = match (line.name(), self.items_below(line)) {
                _ if line.is_blank() => "this branch is unfinished",
                (RuleName::Missing, 0) => {
                    "this branch is unfinished; only a line with `init` can end it"
                }
                (_, 0) => "this branch is unfinished: the premises of this rule are still to come",
                _ => "this rule still lacks a premise",
            };
            match findings.has_room(Severity::Error) {
                true => findings.push(self.words.unfinished(Some(line), message.to_owned())),
                false => findings.skip(Severity::Error),
            }
        }
    }
}
