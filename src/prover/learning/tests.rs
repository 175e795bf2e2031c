use proptest::prelude::*;

use super::{Decision, decide};
use crate::base::Budget;
use crate::fpc::certify_lemmas;
use crate::modal::Statement;
use crate::modal::testing::{cases, refutes, seeded};

/// Decides `statement`, and has the kernel or the evaluator confirm the answer.
fn is_valid(mut statement: Statement) -> bool {
    let budget = Budget::default();
    match decide(&mut statement, &budget).unwrap() {
        Decision::Valid(lemmas) => {
            certify_lemmas(&statement, &lemmas, &budget).unwrap();
            true
        }
        Decision::Invalid(model) => {
            assert!(refutes(model, &statement));
            false
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_answer_is_confirmed(case in cases(4)) {
        is_valid(case.statement());
    }
}
