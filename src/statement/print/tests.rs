//! Whatever a reader says of how a statement was written, what is printed has the same meaning.

use proptest::prelude::*;

use crate::modal::testing::{cases, seeded};
use crate::modal::{AsWritten, Operator, Shape, Wording};
use crate::statement::{CANONICAL, Query, Setting};

/// Gives each part of a formula one of its operators, in turn.
struct Liar(Vec<u8>);

impl AsWritten for Liar {
    type Formula = usize;

    fn formula(&self, place: usize) -> Option<usize> {
        Some(place)
    }

    fn shape(&self, place: usize) -> Shape<'_, usize> {
        match self.0.get(place) {
            Some(0) => Shape::Prefix(Operator::Not, place + 1),
            Some(1) => Shape::Prefix(Operator::Box("lie"), place + 1),
            Some(2) => Shape::Infix(Operator::Implies, place + 1, place + 2),
            Some(3) => Shape::Infix(Operator::Iff, place + 1, place + 2),
            Some(4) => Shape::Infix(Operator::And, place + 1, place + 2),
            _ => Shape::Atom("lie"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_lying_reader_cannot_change_a_statement(case in cases(2), lies in prop::collection::vec(0..6u8, 0..12)) {
        let mut statement = case.statement();
        let printed = Wording::of_statement(&statement, &Liar(lies), CANONICAL).statement;
        prop_assume!(!printed.contains('…'));
        let (argument, globals) = printed.split_once(" (global: ").unwrap_or((&printed, ")"));
        let globals = globals.strip_suffix(')').unwrap().split_terminator(", ");
        let setting = Setting { globals: globals.map(str::to_owned).collect(), ..Setting::default() };
        let read = Query::typed(argument, &setting).unwrap().question.statement;
        let wanted: Vec<_> = statement.denial().chain(statement.globals.clone()).collect();
        let forms = read.denial().chain(read.globals.clone());
        let found: Vec<_> = forms.map(|form| statement.forms.import(&read.forms, form)).collect();
        prop_assert_eq!(found, wanted, "{}", printed);
    }
}
