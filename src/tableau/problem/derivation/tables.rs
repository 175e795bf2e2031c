//! The rules of the three styles. Another book's rule is one more row.
//!
//! No row is trusted: the prover proves each schema, and the kernel checks that for each use. Where
//! a line names no rule, the rows are tried in order.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::rules::{Labels, RuleKind, RuleRow};
use crate::modal::Condition::{Euclidean, Reflexive, Serial, Symmetric, Transitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calculus {
    Axioms,
    Deduction,
    Sequents,
}

/// Some rows of one table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RuleSet(u64);

fn local(names: &'static str, schemas: &[&str]) -> RuleRow {
    RuleRow::new(names, RuleKind::Local, schemas)
}

fn special(names: &'static str, kind: RuleKind) -> RuleRow {
    RuleRow::new(names, kind, &[])
}

fn axioms() -> Vec<RuleRow> {
    let dual = [
        "◇A ↔ ¬□¬A",
        "□A ↔ ¬◇¬A",
        "¬◇A ↔ □¬A",
        "¬□A ↔ ◇¬A",
        "¬□¬A ↔ ◇A",
        "¬◇¬A ↔ □A",
        "□¬A ↔ ¬◇A",
        "◇¬A ↔ ¬□A",
    ];
    vec![
        special("PR premise prem hyp hypothesis", RuleKind::Premise),
        special("global", RuleKind::Global),
        local("K", &["□(A → B) → (□A → □B)"]),
        local("Dual Df◇ Df□", &dual),
        local("D", &["□A → ◇A"]).needing(Serial),
        local("T", &["□A → A"]).needing(Reflexive),
        local("B", &["A → □◇A"]).needing(Symmetric),
        local("4", &["□A → □□A"]).needing(Transitive),
        local("5", &["◇A → □◇A"]).needing(Euclidean),
        local("T◇", &["A → ◇A"]).needing(Reflexive),
        local("B◇", &["◇□A → A"]).needing(Symmetric),
        local("4◇", &["◇◇A → ◇A"]).needing(Transitive),
        local("5◇", &["◇□A → □A"]).needing(Euclidean),
        local("MP ModusPonens", &["A; A → B / B"]),
        RuleRow::new(
            "Nec RN N necessitation Gen generalization generalisation",
            RuleKind::Necessitation,
            &["A / □A"],
        ),
        RuleRow::new("RE", RuleKind::Necessitation, &["A ↔ B / □A ↔ □B"]),
        special("RK RM", RuleKind::Distribution),
        special("Taut tautology", RuleKind::Tautology),
        special("Def Dual Def◇ ◇Def Df◇ Def□", RuleKind::Definition),
        special("PL CPL PC PropositionalLogic", RuleKind::Consequence),
        // It comes late, since each use copies a proof.
        special("US Sub Subst substitution UniformSubstitution", RuleKind::Substitution),
        special("", RuleKind::Theorem),
    ]
}

fn deduction() -> Vec<RuleRow> {
    let crossing = |names, schemas| RuleRow::new(names, RuleKind::Crossing, schemas);
    let de_morgan =
        ["¬(A ∧ B) / ¬A ∨ ¬B", "¬(A ∨ B) / ¬A ∧ ¬B", "¬A ∨ ¬B / ¬(A ∧ B)", "¬A ∧ ¬B / ¬(A ∨ B)"];
    vec![
        special("PR premise prem hyp hypothesis", RuleKind::Premise),
        special("global", RuleKind::Global),
        special("AS assumption ass assume hyp hypothesis", RuleKind::Assumption),
        local("R reit reiteration", &["A / A"]),
        local("∧I", &["A; B / A ∧ B"]),
        local("∧E ∧E1 ∧E2", &["A ∧ B / A", "A ∧ B / B"]),
        local("∨I ∨I1 ∨I2", &["A / A ∨ B", "B / A ∨ B"]),
        local("∨E", &["A ∨ B; A … C; B … C / C"]),
        local("→I CP", &["A … B / A → B"]),
        local("→E MP", &["A → B; A / B"]),
        local("↔I", &["A … B; B … A / A ↔ B"]),
        local("↔E", &["A ↔ B; A / B", "A ↔ B; B / A"]),
        local("¬I RAA", &["A … ⊥ / ¬A"]),
        local("¬E ⊥I", &["A; ¬A / ⊥"]),
        local("IP RAA", &["¬A … ⊥ / A"]),
        local("X ⊥E", &["⊥ / A"]),
        local("DS", &["A ∨ B; ¬A / B", "A ∨ B; ¬B / A"]),
        local("MT", &["A → B; ¬B / ¬A"]),
        local("DNE", &["¬¬A / A"]),
        local("LEM TND", &["A … C; ¬A … C / C"]),
        local("DeM", &de_morgan),
        local("Def◇ ◇Def Def", &["◇A / ¬□¬A", "¬□¬A / ◇A"]),
        local("MC", &["¬□A / ◇¬A", "¬◇A / □¬A", "◇¬A / ¬□A", "□¬A / ¬◇A"]),
        local("□I □In", &["□ … A / □A"]),
        crossing("□E □Out", &["□A / A"]),
        local("RT", &["□A / A"]).needing(Reflexive),
        local("RD", &["□A / ◇A"]).needing(Serial),
        crossing("R4", &["□A / □A"]).needing(Transitive),
        crossing("R5", &["¬□A / ¬□A", "◇A / ◇A"]).needing(Euclidean),
        crossing("RB", &["A / ◇A"]).needing(Symmetric),
        special("", RuleKind::Theorem),
    ]
}

/// A premise lists what it may have beyond the conclusion.
fn sequents() -> Vec<RuleRow> {
    use RuleKind::{AlongEdge, AlongIdentity, Frame, Global, Initial, NewLabel, Successor};
    let labelled = |names, kind, schemas| RuleRow::new(names, kind, schemas).only(Labels::With);
    let successor = |names, schema| RuleRow::new(names, Successor, &[schema]).only(Labels::Without);
    let iff_left =
        ["A, B ⊢; ⊢ A, B / A ↔ B ⊢", "A → B, B → A ⊢ / A ↔ B ⊢", "(A → B) ∧ (B → A) ⊢ / A ↔ B ⊢"];
    let iff_right =
        ["A ⊢ B; B ⊢ A / ⊢ A ↔ B", "⊢ A → B; ⊢ B → A / ⊢ A ↔ B", "⊢ (A → B) ∧ (B → A) / ⊢ A ↔ B"];
    vec![
        RuleRow::new("init ax axiom id L⊥ ⊥L R⊤", Initial, &["A ⊢ A", "⊥ ⊢", "⊢ ⊤"]),
        local("W weakening exchange contraction LW RW WL WR LX RX XL XR LC RC CL CR", &["⊢ / ⊢"]),
        local("L¬ ¬L", &["⊢ A / ¬A ⊢"]),
        local("R¬ ¬R", &["A ⊢ / ⊢ ¬A"]),
        local("L∧ ∧L L∧1 L∧2 ∧L1 ∧L2", &["A, B ⊢ / A ∧ B ⊢"]),
        local("R∨ ∨R R∨1 R∨2 ∨R1 ∨R2", &["⊢ A, B / ⊢ A ∨ B"]),
        local("R→ →R", &["A ⊢ B / ⊢ A → B"]),
        local("R∧ ∧R", &["⊢ A; ⊢ B / ⊢ A ∧ B"]),
        local("L∨ ∨L", &["A ⊢; B ⊢ / A ∨ B ⊢"]),
        local("L→ →L", &["⊢ A; B ⊢ / A → B ⊢"]),
        local("L↔ ↔L", &iff_left),
        local("R↔ ↔R", &iff_right),
        labelled("R□ □R", NewLabel, &["⊢ A / ⊢ □A"]),
        labelled("L◇ ◇L", NewLabel, &["A ⊢ / ◇A ⊢"]),
        labelled("L□ □L", AlongEdge, &["A ⊢ / □A ⊢"]),
        labelled("R◇ ◇R", AlongEdge, &["⊢ A / ⊢ ◇A"]),
        labelled("Ref Refl", Frame, &[]).needing(Reflexive),
        labelled("Sym Symm", Frame, &[]).needing(Symmetric),
        labelled("Trans", Frame, &[]).needing(Transitive),
        labelled("Eucl Euc", Frame, &[]).needing(Euclidean),
        labelled("Ser", Frame, &[]).needing(Serial),
        labelled("frame", Frame, &[]),
        labelled("Repl", AlongIdentity, &["A ⊢ / A ⊢", "⊢ A / ⊢ A"]),
        local("T T□ T◇ □T ◇T", &["A ⊢ / □A ⊢", "⊢ A / ⊢ ◇A"])
            .needing(Reflexive)
            .only(Labels::Without),
        successor("R□ □R □ K□ B□ 4□ 5□ □K □4 K B 4 5 K4 K45 S4 S5", "⊢ A / ⊢ □A"),
        successor("L◇ ◇L ◇ K◇ B◇ 4◇ 5◇ ◇K ◇4 K B 4 5 K4 K45 S4 S5", "A ⊢ / ◇A ⊢"),
        successor("D D□ D◇ KD D4 KD4 KD45", "⊢ / ⊢").needing(Serial),
        RuleRow::new("global", Global, &["A ⊢ / ⊢"]),
        local("cut", &["⊢ A; A ⊢ / ⊢"]),
    ]
}

/// What a sequent without labels may pass on to a successor.
pub(crate) static CARRIED: LazyLock<[RuleRow; 4]> = LazyLock::new(|| {
    let carried = |schemas| RuleRow::new("", RuleKind::Successor, schemas);
    [
        carried(&["A ⊢ / □A ⊢", "⊢ A / ⊢ ◇A"]),
        carried(&["□A ⊢ / □A ⊢", "⊢ ◇A / ⊢ ◇A"]).needing(Transitive),
        carried(&["◇A ⊢ / ◇A ⊢", "⊢ □A / ⊢ □A"]).needing(Euclidean),
        carried(&["◇A ⊢ / A ⊢", "⊢ □A / ⊢ A"]).needing(Symmetric),
    ]
});

struct RuleTable {
    rows: Vec<RuleRow>,
    /// The names are in lower case.
    by_name: FxHashMap<String, RuleSet>,
}

impl RuleTable {
    fn new(mut rows: Vec<RuleRow>) -> RuleTable {
        let mut by_name: FxHashMap<String, RuleSet> = FxHashMap::default();
        for (number, row) in rows.iter_mut().enumerate() {
            row.number = number;
            for name in row.names.split_whitespace() {
                by_name.entry(name.to_lowercase()).or_default().0 |= 1 << number;
            }
        }
        RuleTable { rows, by_name }
    }
}

impl Calculus {
    pub const ALL: [Calculus; 3] = [Calculus::Axioms, Calculus::Deduction, Calculus::Sequents];

    /// What follows `by`.
    pub fn word(self) -> &'static str {
        ["axioms", "deduction", "sequents"][self as usize]
    }

    fn table(self) -> &'static RuleTable {
        static TABLES: [LazyLock<RuleTable>; 3] = [
            LazyLock::new(|| RuleTable::new(axioms())),
            LazyLock::new(|| RuleTable::new(deduction())),
            LazyLock::new(|| RuleTable::new(sequents())),
        ];
        &TABLES[self as usize]
    }

    pub fn rules(self) -> &'static [RuleRow] {
        &self.table().rows
    }

    pub fn rules_in(self, set: RuleSet) -> impl Iterator<Item = &'static RuleRow> {
        let (rules, mut rest) = (self.rules(), set.0);
        std::iter::from_fn(move || {
            let rule = rules.get(rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(rule)
        })
    }

    /// Whether one of `rules` has `name`, spelled just so.
    pub fn is_own_name(self, rules: RuleSet, name: &str) -> bool {
        self.rules_in(rules).any(|rule| rule.names.split(' ').any(|own| own == name))
    }

    /// `name` is in lower case, with the usual symbols.
    pub fn rules_called(self, name: &str) -> Option<RuleSet> {
        self.table().by_name.get(name).copied()
    }
}

impl RuleSet {
    pub fn of(rule: &RuleRow) -> RuleSet {
        RuleSet(1 << rule.number)
    }

    pub fn has(self, rule: &RuleRow) -> bool {
        self.0 & (1 << rule.number) != 0
    }

    pub fn and(self, other: RuleSet) -> RuleSet {
        RuleSet(self.0 | other.0)
    }
}
