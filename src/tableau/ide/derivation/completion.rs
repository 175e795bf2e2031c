//! After a formula, the rules that give it. After a sequent, the rules that apply, with their premises.
//! An exercise gets only the names of the rules.

use super::InDerivation;
use crate::base::{Budget, Span};
use crate::language::editor::{Completions, Item, ItemKind, MOST_ITEMS};
use crate::tableau::check::derivation::{LineChecker, SequentMove, Warrant};
use crate::tableau::problem::derivation::{Calculus, DerivationLine, RuleKind, RuleRow};

impl InDerivation<'_> {
    pub fn completions(self, offset: u32) -> Option<Completions> {
        let list =
            |span, items| Some(Completions { span, items, is_partial: false, is_indented: true });
        let Some(at) = self.line_on(offset).filter(|&at| !self.derivation.lines[at].is_blank())
        else {
            let is_in_body = offset > self.context.problem.header.end();
            return list(Span::empty(offset), self.first_lines()).filter(|_| is_in_body);
        };
        let line = &self.derivation.lines[at];
        let start = match &line.reason {
            Some(reason) if reason.span.touches(offset) => {
                Some(reason.name_span.start).filter(|&it| it <= offset)?
            }
            None if offset > line.content.end => offset,
            _ => return None,
        };
        // Whoever has got to the numbers is past the choice of a rule.
        if line.cites().first().is_some_and(|cited| (start..offset).contains(&cited.first.1.start))
        {
            return None;
        }
        let items = match self.derivation.calculus {
            _ if self.context.problem.is_exercise() => self.rule_names(),
            Calculus::Sequents => self.steps(at),
            _ => {
                let budget = Budget::brief(&Default::default());
                let fitting = LineChecker::new(self.words(), None, &budget)
                    .fitting_rules(at)
                    .unwrap_or_default();
                fitting.iter().map(|warrant| self.justification(warrant, line)).collect()
            }
        };
        let padding = if line.reason.is_none() && start < line.content.end + 2 { " " } else { "" };
        let padded = |mut item: Item| {
            item.pieces[0].insert_str(0, padding);
            item
        };
        let end = line.reason.as_ref().map_or(offset, |reason| {
            reason.name_span.end.max(line.cites().last().map_or(0, |it| it.last.1.end))
        });
        list(Span::new(start, end.max(offset)), items.into_iter().map(padded).collect())
    }

    fn rule_item(self, rule: &RuleRow, text: &str) -> Item {
        Item::word(ItemKind::Word, text, self.symbols().meaning(rule).replace('`', ""))
    }

    fn justification(self, warrant: &Warrant, line: &DerivationLine) -> Item {
        self.rule_item(warrant.rule, &self.words().reason(warrant, line))
    }

    fn rule_names(self) -> Vec<Item> {
        let derivation = self.derivation;
        let is_allowed = |rule: &&RuleRow| {
            let has_axiom = rule
                .needs
                .is_none_or(|axiom| derivation.axioms.iter().any(|it| it.contains(&axiom)));
            has_axiom
                && rule.suits(derivation.has_labels())
                && !derivation.forbidden.has(rule)
                && rule.kind != RuleKind::Theorem
        };
        derivation
            .calculus
            .rules()
            .iter()
            .filter(is_allowed)
            .map(|rule| self.rule_item(rule, &self.words().name(rule)))
            .collect()
    }

    /// The rule that leads to the premises of the line `at`; or, if it has none yet, each move.
    fn steps(self, at: usize) -> Vec<Item> {
        let line = &self.derivation.lines[at];
        if !line.premises.is_empty() {
            return self
                .traced()
                .warrant(at)
                .map_or_else(|| self.rule_names(), |it| vec![self.justification(it, line)]);
        }
        let item = |offered: &SequentMove| {
            let (name, premises) =
                (self.words().name(offered.rule), self.premise_lines(line, offered, "\n"));
            let mut pieces =
                Vec::from_iter(premises.into_iter().flat_map(|premise| [premise, String::new()]));
            pieces.resize(pieces.len().max(1), String::new());
            pieces[0].insert_str(0, &name);
            Item { pieces, ..Item::word(ItemKind::Word, &name, self.result(offered)) }
        };
        self.moves_on(at).iter().map(item).collect()
    }

    /// What can stand on an empty line: the statement as a sequent, or a premise or the conclusion.
    fn first_lines(self) -> Vec<Item> {
        let (words, question) = (self.words(), &self.context.problem.question);
        if self.derivation.calculus == Calculus::Sequents {
            let starts = self.starts().into_iter();
            return starts
                .map(|(kind, sequent)| {
                    Item::word(ItemKind::Word, &sequent, format!("the statement, {kind}"))
                })
                .collect();
        }
        let written = rustc_hash::FxHashSet::from_iter(
            self.derivation.lines.iter().filter_map(DerivationLine::formula),
        );
        let stated = question.premises.iter().map(|&it| (it, "  PR", "a premise"));
        let stated =
            stated.chain(question.globals.iter().map(|&it| (it, "  global", "a global premise")));
        let unwritten =
            stated.filter(|&(term, ..)| !written.contains(&self.derivation.formulas.of(term)));
        let item = |(term, reason, detail): (_, &str, &str)| {
            Item::word(
                ItemKind::Word,
                &(words.printer(usize::MAX).term(&question.terms, term) + reason),
                detail.to_owned(),
            )
        };
        unwritten
            .take(MOST_ITEMS)
            .chain([(question.conclusion, "", "the conclusion")])
            .map(item)
            .collect()
    }
}
