//! A proof by axioms, by natural deduction or by sequents, as its author wrote it.

mod formulas;
mod rules;
mod schema;
mod tables;

use smallvec::SmallVec;

pub(crate) use self::formulas::{DistinctFormulas, Meeting};
pub(crate) use self::rules::{RuleKind, RuleRow};
pub(crate) use self::schema::{Instantiation, RuleSchema, SchemaPart};
pub(crate) use self::tables::{CARRIED, Calculus, RuleSet};
use crate::base::Span;
use crate::modal::{Condition, Edge, Modality, Names};
use crate::statement::TermId;

#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub calculus: Calculus,
    /// The rules after `without`.
    pub forbidden: RuleSet,
    /// By modality: the axioms that the name of its logic lists.
    pub axioms: Vec<Vec<Condition>>,
    pub lines: Vec<DerivationLine>,
    /// Every formula of a line is one of these.
    pub formulas: DistinctFormulas,
    /// Those of sequents. There are none if the first line has none.
    pub labels: Names,
    pub label_spans: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct DerivationLine {
    /// Without its indentation, dash and comment. It may go on over several lines of text.
    pub span: Span,
    /// The one that is written, or else one more than that of the line above.
    pub number: u32,
    /// The digits, if it has any.
    pub number_span: Option<Span>,
    /// The formula or the sequent.
    pub content: Span,
    pub says: Says,
    pub reason: Option<WrittenReason>,
    /// How many subproofs it is in, or how many items of splits.
    pub depth: usize,
    /// These three are for sequents: the `-` that starts an item, and its neighbours in the tree.
    pub dash: Option<Span>,
    pub parent: Option<usize>,
    pub premises: SmallVec<[usize; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) enum Says {
    /// It has only a number, or a hole.
    Nothing,
    Unreadable,
    Formula(TermId),
    /// The bare box that opens a strict subproof.
    Strict(Modality),
    Sequent(Vec<(SequentMember, Span)>),
}

/// In a sequent without labels, every formula has the label 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum SequentMember {
    /// It stands on the left.
    Edge(Edge),
    Formula {
        side: SequentSide,
        label: u32,
        formula: TermId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum SequentSide {
    Left,
    Right,
}

/// A justification: the name of a rule, and what it cites.
#[derive(Clone, Debug)]
pub(crate) struct WrittenReason {
    /// All that follows the content.
    pub span: Span,
    pub name: RuleName,
    /// Empty if no name is written.
    pub name_span: Span,
    /// The modality that the name has, as `[a]E` and `K_a` do.
    pub agent: Option<Modality>,
    pub cites: SmallVec<[CitedRange; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleName {
    Missing,
    /// The rules that have this name.
    Rules(RuleSet),
    /// An earlier problem, by its place in the document.
    Theorem(usize),
    Unknown,
}

/// `3-5`, or `3`, which is its own last line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CitedRange {
    pub first: (u32, Span),
    pub last: (u32, Span),
}

impl CitedRange {
    /// The number for `?`, which stands where a cited line was deleted.
    pub const LOST: u32 = u32::MAX;

    pub fn is_range(self) -> bool {
        self.first.1 != self.last.1
    }

    pub fn span(self) -> Span {
        self.first.1.to(self.last.1)
    }
}

impl Derivation {
    pub fn has_axiom(&self, modality: Modality, axiom: Condition) -> bool {
        self.axioms.get(modality.0 as usize).is_some_and(|listed| listed.contains(&axiom))
    }

    /// Whether the logic of `modality` lists the axiom that `rule` needs, if it needs one.
    pub fn supports(&self, rule: &RuleRow, modality: Modality) -> bool {
        rule.needs.is_none_or(|axiom| self.has_axiom(modality, axiom))
    }

    pub fn has_labels(&self) -> bool {
        self.labels.count() > 0
    }

    /// The last line that starts at or before `offset`.
    pub fn line_at(&self, offset: u32) -> Option<usize> {
        self.lines.partition_point(|line| line.span.start <= offset).checked_sub(1)
    }

    /// The line that `number` means in a citation on the line `at`: the nearest above that has it.
    pub fn line_numbered(&self, number: u32, at: usize) -> Option<usize> {
        self.lines[..at].iter().rposition(|line| line.number == number)
    }

    /// How many lines say something.
    pub fn size(&self) -> usize {
        self.lines.iter().filter(|line| !line.is_blank()).count()
    }

    /// Whether the last line is `conclusion`, outside all subproofs.
    pub fn ends_with(&self, conclusion: TermId) -> bool {
        let last = self.lines.iter().rfind(|line| !line.is_blank());
        last.is_some_and(|line| {
            line.depth == 0 && line.formula() == Some(self.formulas.of(conclusion))
        })
    }

    pub fn rules_named(
        &self,
        line: &DerivationLine,
    ) -> impl Iterator<Item = &'static RuleRow> + use<> {
        let named = match line.name() {
            RuleName::Rules(rules) => rules,
            _ => RuleSet::default(),
        };
        self.calculus.rules_in(named)
    }

    pub fn is_named_assumption(&self, line: &DerivationLine) -> bool {
        let mut kinds = self.rules_named(line).map(|rule| rule.kind);
        match kinds.next() {
            // `Hyp` names both, and marks a premise wherever that can be.
            Some(RuleKind::Premise) => kinds.next().is_some() && line.depth > 0,
            first => first == Some(RuleKind::Assumption),
        }
    }
}

impl DerivationLine {
    /// Whether its rule's name allows a step about `modality`.
    pub fn may_be_about(&self, modality: Modality) -> bool {
        self.reason.as_ref().and_then(|reason| reason.agent).is_none_or(|agent| agent == modality)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.says, Says::Nothing)
    }

    pub fn formula(&self) -> Option<TermId> {
        match self.says {
            Says::Formula(formula) => Some(formula),
            _ => None,
        }
    }

    pub fn members(&self) -> Option<&[(SequentMember, Span)]> {
        match &self.says {
            Says::Sequent(members) => Some(members),
            _ => None,
        }
    }

    pub fn name(&self) -> RuleName {
        self.reason.as_ref().map_or(RuleName::Missing, |reason| reason.name)
    }

    pub fn cites(&self) -> &[CitedRange] {
        self.reason.as_ref().map_or(&[], |reason| &reason.cites)
    }
}

impl SequentMember {
    pub fn side(self) -> SequentSide {
        match self {
            SequentMember::Edge(_) => SequentSide::Left,
            SequentMember::Formula { side, .. } => side,
        }
    }

    /// The first and the last label that it has.
    pub fn labels(self) -> [u32; 2] {
        match self {
            SequentMember::Edge(edge) => [edge.from, edge.to],
            SequentMember::Formula { label, .. } => [label; 2],
        }
    }
}

impl SequentSide {
    pub fn word(self) -> &'static str {
        ["left", "right"][self as usize]
    }
}
