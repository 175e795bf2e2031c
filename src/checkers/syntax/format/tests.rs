use expect_test::expect;
use proptest::prelude::*;

use crate::Options;
use crate::base::Limits;
use crate::check;
use crate::checkers::syntax::{TermLexer, TermTokenKind, Tree};
use crate::modal::testing::seeded;

const EXAMPLES: [&str; 4] = [
    include_str!("../../../../examples/two-worlds.mcert"),
    include_str!("../../../../examples/axiom-k-essential.mcert"),
    include_str!("../../../../examples/broken.mcert"),
    include_str!("../../../../examples/s4.mcert"),
];

fn format(text: &str) -> Option<String> {
    super::formatted(&Tree::parse(text.to_owned(), Limits::default()))
}

fn tokens(text: &str) -> Vec<&str> {
    TermLexer::new(text, 0).map(|token| &text[token.span.range()]).collect()
}

#[test]
fn the_examples_are_formatted() {
    EXAMPLES.iter().for_each(|&example| assert_eq!(format(example).unwrap(), example));
}

#[test]
fn comments_keep_their_places() {
    let text = "\n\n% top\nmodule  m .  /* a */\n\n\n\nmodalProblem \"n\"(--p!!++p) % why\n(fitcert[](dectree eind none[ % first\n\
                % own line\ndectree(rind /* in */ eind) % odd\n(lind eind)[]])[]):-A=eind,B=A.\n% end";
    expect![[r#"
        % top
        module m. /* a */

        modalProblem "n"
          (-- p !! ++ p) % why
          (fitcert []
            (dectree eind none [ % first
              % own line
              dectree (rind /* in */ eind) % odd
                (lind eind) []])
            []) :-
          A = eind,
          B = A.
        % end
    "#]]
    .assert_eq(&format(text).unwrap());
}

#[test]
fn a_long_formula_breaks_at_its_outermost_operators() {
    let half = "dia (++ a_rather_long_atom && box (-- another_rather_long_atom !! ++ a_third_long_atom) && ++ and_one_more)";
    expect![[r#"
        modalProblem "n"
          (dia (++ a_rather_long_atom
              && box (-- another_rather_long_atom !! ++ a_third_long_atom)
              && ++ and_one_more)
           !! ++ p
           !! (++ q && ++ r))
          _.
    "#]]
    .assert_eq(
        &format(&format!("modalProblem \"n\" ({half} !! ++ p !! (++ q && ++ r)) _.")).unwrap(),
    );
}

#[test]
fn no_tree_is_indented_off_the_screen() {
    let widest = |step: &str| {
        let text = format!(
            "modalProblem \"n\" (++ p) (fitcert [] ({}_{}) []).",
            step.repeat(20_000),
            "]".repeat(20_000)
        );
        format(&text).unwrap().lines().map(|line| line.len() - line.trim_start().len()).max()
    };
    assert_eq!(widest("dectree eind none ["), Some(6));
    assert_eq!(widest("dectree eind none [_, "), Some(super::MAX_INDENT));
}

#[test]
fn line_ends_stay_and_syntax_errors_stop_it() {
    for newline in ["\r\n", "\r"] {
        let text = EXAMPLES[0].replace('\n', newline);
        assert_eq!(format(&text.replace("  ", " ")).unwrap(), text);
    }
    assert_eq!(format("modalProblem  (a."), None);
}

const GAPS: &[&str] = &[
    " ",
    "\n",
    "\n\n\n",
    "\t\u{a0}",
    " % note\n",
    "\n% line\n",
    "/* a /* b */ */",
    "\n/* two\nlines */\n",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn formatting_is_idempotent_and_keeps_tokens_comments_and_verdicts(
        example in prop::sample::select(&EXAMPLES[..]),
        gaps in prop::collection::vec(prop::option::weighted(0.2, prop::sample::select(GAPS)), 97),
    ) {
        let code = TermLexer::new(example, 0).filter(|token| token.kind != TermTokenKind::Comment).map(|token| &example[token.span.range()]);
        let text: String = code.zip(gaps.iter().cycle()).flat_map(|(token, gap)| [gap.unwrap_or(" "), token]).collect();
        let once = format(&text).unwrap();
        prop_assert_eq!(&format(&once).unwrap(), &once);
        prop_assert_eq!(tokens(&once), tokens(&text));
        let problems = |text| check(text, &Options::default()).problems;
        prop_assert_eq!(problems(&once), problems(example));
    }
}
