//! The moves on an open sequent: a click on a formula writes its rule and the premises.

use super::InDerivation;
use crate::base::text::abbreviated;
use crate::base::{Budget, Edit, Span};
use crate::language::editor::{BranchMoves, MOST_MOVES, OfferedMove};
use crate::tableau::check::derivation::{SequentMove, sequent_moves};
use crate::tableau::draw::LINE_WIDTH;
use crate::tableau::problem::derivation::{
    Calculus, DerivationLine, RuleKind, SequentMember, SequentSide,
};

impl InDerivation<'_> {
    /// Those of the open sequent at the cursor; or else of the next one, or else of the first.
    pub fn moves(self, offset: u32) -> Option<BranchMoves> {
        let (lines, is_exercise) = (&self.derivation.lines, self.context.problem.is_exercise());
        let offer = |span, moves: Vec<OfferedMove>| {
            Some(BranchMoves {
                span,
                is_partial: moves.len() == MOST_MOVES,
                moves,
                is_exercise,
                to_model: None,
            })
        };
        if self.derivation.calculus != Calculus::Sequents {
            return None;
        }
        if self.derivation.size() == 0 {
            return offer(
                self.context.problem.header.by?,
                self.starts().into_iter().map(|it| self.start(it)).collect(),
            );
        }
        let is_leaf = |&at: &usize| {
            lines[at].members().is_some()
                && lines[at]
                    .premises
                    .iter()
                    .all(|&it| lines[it].is_blank() && lines[it].premises.is_empty())
        };
        // A theorem may leave out `init`, and so has nothing to do there.
        let mut leaves = self.traced().open.iter().copied().filter(is_leaf);
        let near = self
            .line_near(offset)
            .map(|at| lines[at].parent.filter(|_| lines[at].is_blank()).unwrap_or(at));
        let at = leaves.clone().find(|&at| Some(at) >= near).or_else(|| leaves.next())?;
        let (line, found) = (&lines[at], self.moves_on(at));
        let mut moves = Vec::from_iter(found.iter().map(|it| self.offered(line, it)));
        if is_exercise {
            moves.sort_by_key(|offered| offered.source);
        }
        offer(line.span, moves)
    }

    pub(super) fn moves_on(self, at: usize) -> Vec<SequentMove> {
        let budget = Budget::brief(&Default::default());
        sequent_moves(self.words(), self.traced(), at, MOST_MOVES, &budget).unwrap_or_default()
    }

    /// The statement as a sequent, in each way that the logic allows. There are none once a line stands.
    pub(super) fn starts(self) -> Vec<(&'static str, String)> {
        let ways = [("with labels", "x: "), ("without labels", "")].into_iter();
        let is_possible = |&(_, label): &(_, &str)| {
            self.derivation.size() == 0
                && (!label.is_empty() || self.context.problem.question.statement.frames.is_empty())
        };
        ways.filter(is_possible)
            .map(|(kind, label)| (kind, self.words().statement(label)))
            .collect()
    }

    fn start(self, (kind, sequent): (&str, String)) -> OfferedMove {
        OfferedMove {
            prefix: String::new(),
            formula: kind.to_owned(),
            line: kind.to_owned(),
            source: self.context.problem.header.statement,
            rule: "start".to_owned(),
            target: None,
            result: abbreviated(&sequent, LINE_WIDTH),
            closes: false,
            edits: vec![self.context.replace_body(&format!("  {sequent}"))],
        }
    }

    /// `A ⊢` or `⊢ A`
    fn on_its_side(self, member: SequentMember) -> String {
        let text = self.symbols().member(member, self.symbols().printer(LINE_WIDTH));
        if member.side() == SequentSide::Left {
            self.symbols().sides(&text, "")
        } else {
            self.symbols().sides("", &text)
        }
    }

    /// What is new in each premise.
    pub(super) fn result(self, offered: &SequentMove) -> String {
        match offered.principal {
            Some((SequentMember::Formula { label, formula, side }, _))
                if offered.rule.kind == RuleKind::Initial =>
            {
                let is_constant = matches!(
                    self.derivation.formulas.get(formula),
                    crate::statement::Term::Constant(_)
                );
                self.on_its_side(SequentMember::Formula {
                    side: if is_constant { side } else { SequentSide::Right },
                    label,
                    formula,
                })
            }
            _ => {
                Vec::from_iter(offered.premises.iter().map(|(_, new)| abbreviated(new, LINE_WIDTH)))
                    .join("  |  ")
            }
        }
    }

    /// Each premise, with the line end and the margin before it.
    pub(super) fn premise_lines(
        self,
        line: &DerivationLine,
        offered: &SequentMove,
        line_end: &str,
    ) -> Vec<String> {
        let margin = self.context.voice.blanks_up_to(line.span.start);
        let dash = if offered.premises.len() > 1 { "- " } else { "" };
        offered
            .premises
            .iter()
            .map(|(sequent, _)| format!("{line_end}{margin}{dash}{sequent}"))
            .collect()
    }

    fn offered(self, line: &DerivationLine, offered: &SequentMove) -> OfferedMove {
        let (voice, name) = (&self.context.voice, offered.rule.name());
        let holes_end = line
            .premises
            .last()
            .map_or(line.span.end, |&hole| self.derivation.lines[hole].span.end);
        let below = Span::new(voice.end_of_line(line.span.end), voice.end_of_line(holes_end));
        let mut edits = vec![self.words().justify(line, &self.words().name(offered.rule))];
        let premises = self.premise_lines(line, offered, voice.line_end()).concat();
        match &mut edits[0] {
            reason if reason.span.end == below.start => {
                *reason = Edit::replace(reason.span.to(below), reason.text.clone() + &premises)
            }
            _ => edits.push(Edit::replace(below, premises)),
        }
        let shown = |member| self.symbols().member(member, self.symbols().printer(LINE_WIDTH));
        OfferedMove {
            prefix: offered.principal.map_or("", |(member, _)| member.side().word()).to_owned(),
            formula: offered.principal.map_or(name.to_owned(), |(member, _)| shown(member)),
            line: offered.principal.map_or(name.to_owned(), |(member, _)| self.on_its_side(member)),
            source: offered.principal.map_or(line.span, |(_, span)| span),
            rule: name.to_owned(),
            target: offered.target.clone(),
            result: self.result(offered),
            closes: offered.premises.is_empty(),
            edits,
        }
    }
}
