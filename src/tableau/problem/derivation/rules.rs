//! What a row of a table of rules says.

use super::schema::RuleSchema;
use crate::modal::Condition;

#[derive(Debug)]
pub(crate) struct RuleRow {
    /// Its place in its table.
    pub number: usize,
    /// With blanks between them. The first is the one that modalcert writes.
    pub names: &'static str,
    pub kind: RuleKind,
    /// A step by the rule is an instance of one of these.
    pub schemas: Vec<RuleSchema>,
    /// The axiom that the logic must list.
    pub needs: Option<Condition>,
    pub labels: Labels,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleKind {
    /// Its schemas speak of one world.
    Local,
    /// Its premise stands outside the strict subproof that its conclusion is in.
    Crossing,
    /// Its premise must rest on no local premise.
    Necessitation,
    /// The same, for `RK`, which has a schema of every length.
    Distribution,
    Substitution,
    Definition,
    Tautology,
    Consequence,
    Premise,
    Global,
    Assumption,
    /// An instance of an earlier theorem, which is cited by its own name.
    Theorem,
    /// A sequent that ends its branch.
    Initial,
    /// Its premise is about a new label, which its conclusion's label sees.
    NewLabel,
    /// Its premise is about a label that its conclusion's label sees.
    AlongEdge,
    /// Its premise is about a label that is the same world.
    AlongIdentity,
    /// It applies the condition of its axiom, or without one a frame condition.
    Frame,
    /// Its premise is about a successor, and has only what is [`super::CARRIED`] there.
    Successor,
}

/// The sequents that a rule is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Labels {
    Either,
    With,
    Without,
}

impl RuleRow {
    pub(super) fn new(names: &'static str, kind: RuleKind, schemas: &[&str]) -> RuleRow {
        let read = Vec::from_iter(schemas.iter().filter_map(|text| RuleSchema::read(text)));
        debug_assert_eq!(read.len(), schemas.len(), "a schema of {names} cannot be read");
        RuleRow { number: 0, names, kind, schemas: read, needs: None, labels: Labels::Either }
    }

    pub(super) fn needing(self, axiom: Condition) -> RuleRow {
        RuleRow { needs: Some(axiom), ..self }
    }

    pub(super) fn only(self, labels: Labels) -> RuleRow {
        RuleRow { labels, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    /// How many lines or subproofs it cites. `None` if it takes any number.
    pub fn premises(&self) -> Option<usize> {
        match self.kind {
            RuleKind::Consequence => None,
            RuleKind::Distribution | RuleKind::Substitution | RuleKind::Definition => Some(1),
            _ => Some(self.schemas.first().map_or(0, |schema| schema.premises.len())),
        }
    }

    pub fn suits(&self, has_labels: bool) -> bool {
        self.labels != if has_labels { Labels::Without } else { Labels::With }
    }
}
