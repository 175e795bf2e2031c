//! A justification that is right for a wrong line: the same rule with other lines, or another rule.

use super::attempt::Misstep;
use super::{LineChecker, LineFault};
use crate::base::Detail;
use crate::tableau::check::derivation::Warrant;
use crate::tableau::problem::derivation::{DerivationLine, RuleRow};

impl LineChecker<'_> {
    pub(super) fn with_repair(&self, detail: Detail, at: usize, fault: &LineFault) -> Detail {
        let Some(warrant) = self.repair(at, fault) else { return detail };
        let line = &self.derivation.lines[at];
        let reason = self.words.reason(&warrant, line);
        let is_same_rule = fault.rule.is_some_and(|rule| rule.number == warrant.rule.number);
        if matches!(fault.misstep, Misstep::Mismatch)
            && is_same_rule
            && self.is_off_by(0, line, &warrant)
        {
            return detail
                .and("two lines have one number, and a citation means the nearer".to_owned());
        }
        let mut detail =
            detail.fix(format!("Write `{reason}`"), [self.words.justify(line, &reason)]);
        detail.message.push('\n');
        if is_same_rule && self.is_off_by(1, line, &warrant) {
            detail.message += "a citation is off by one: ";
        }
        detail.message += &format!("`{reason}` gives this line");
        detail
    }

    fn repair(&self, at: usize, fault: &LineFault) -> Option<Warrant> {
        let line = &self.derivation.lines[at];
        let is_usable =
            |rule: &&RuleRow| !self.derivation.forbidden.has(rule) && !line.cites().is_empty();
        let same_rule = || {
            self.search(at, fault.rule.filter(is_usable)?).ok()?.filter(|it| !it.cited.is_empty())
        };
        let same_lines = || self.find_rule(at, &fault.cited).ok();
        let any = || self.find_rule(at, &[]).ok().filter(|_| !fault.cited.is_empty());
        let found = same_rule().or_else(same_lines).or_else(any)?;
        // Anything may follow from a line that is wrong.
        found.cited.iter().all(|cited| self.warrants[cited.last].is_some()).then_some(found)
    }

    fn is_off_by(&self, most: u32, line: &DerivationLine, right: &Warrant) -> bool {
        let number = |at: usize| self.derivation.lines[at].number;
        let mut written =
            Vec::from_iter(line.cites().iter().flat_map(|it| [it.first.0, it.last.0]));
        let mut right =
            Vec::from_iter(right.cited.iter().flat_map(|it| [it.first, it.last]).map(number));
        written.sort_unstable();
        right.sort_unstable();
        written.len() == right.len()
            && written.iter().zip(right).all(|(a, b)| a.abs_diff(b) <= most)
    }
}
