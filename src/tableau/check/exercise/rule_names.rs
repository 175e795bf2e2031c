//! Whether the name of a rule in a tableau's citation, such as `(¬→ 3)`, is that of the step.

use crate::base::Span;
use crate::modal::Condition::{Euclidean, Reflexive, Serial, Symmetric, Transitive};
use crate::statement::{Term, Transcript, with_usual_symbols};
use crate::tableau::check::branch::Rule;
use crate::tableau::check::explain::Voice;
use crate::tableau::problem::Line;

const CONNECTIVES: [char; 6] = ['∧', '∨', '→', '↔', '□', '◇'];

/// The names that books give without a connective, and the steps that each can mean.
const NAMED_RULES: [(&str, &[Rule]); 12] = [
    ("α alpha", &[Rule::Conjunct, Rule::Negation, Rule::IffSide]),
    ("β beta", &[Rule::Side, Rule::IffSide]),
    ("ν nu", &[Rule::Box, Rule::SerialBox, Rule::Carry]),
    ("π pi", &[Rule::Diamond]),
    ("k", &[Rule::Box, Rule::Diamond]),
    ("dn dne mn mc", &[Rule::Negation]),
    ("t ref refl ρ", &[Rule::Box, Rule::Frame(Some(Reflexive))]),
    ("b sym symm σ", &[Rule::Box, Rule::Frame(Some(Symmetric))]),
    ("trans τ", &[Rule::Box, Rule::Carry, Rule::Frame(Some(Transitive))]),
    ("eucl euc 4r", &[Rule::Box, Rule::Carry, Rule::Frame(Some(Euclidean))]),
    ("d ser η", &[Rule::SerialBox, Rule::BoxToDiamond, Rule::Frame(Some(Serial))]),
    ("ass assumption prem premise", &[Rule::Repeat, Rule::Global]),
];

/// `citation` is all that follows the content of a row, which `rule` gives from `premise`. Words
/// that name no rule count for nothing.
pub(crate) fn names_another_rule(
    voice: &Voice,
    citation: Span,
    rule: Rule,
    premise: Option<&Line>,
) -> bool {
    let plain = Transcript::plain(voice.document.slice(citation));
    let inside = plain.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let parts = inside.split(|c: char| c.is_whitespace() || ",;.".contains(c));
    let words = Vec::from_iter(parts.filter(|word| !word.chars().all(|c| c.is_ascii_digit())));
    let spelled = |word: &&str| match word.trim_end_matches("-rule") {
        "v" => "∨".to_owned(),
        word => with_usual_symbols(&word.replace("~v", "¬∨"), &voice.problem.question.letters),
    };
    let symbols = Vec::from_iter(words.iter().map(spelled));
    let is_sign =
        |word: &&String| word.chars().all(|c| CONNECTIVES.contains(&c) || "¬TFEI".contains(c));
    let name = String::from_iter(symbols.iter().filter(is_sign).map(String::as_str));
    if let Some(connective) = name.chars().find(|c| CONNECTIVES.contains(c)) {
        let is_negated = name.matches(['¬', 'F']).count() % 2 == 1;
        return premise.and_then(|line| main_connective(voice, line))
            != Some((connective, is_negated));
    }
    if name.contains('¬') {
        return !matches!(rule, Rule::Negation | Rule::Repeat);
    }
    words.iter().any(|word| {
        let is_named =
            |(names, _): &&(&str, _)| names.split(' ').any(|it| it == word.to_lowercase());
        NAMED_RULES.iter().find(is_named).is_some_and(|(_, rules)| !rules.contains(&rule))
    })
}

/// The connective under the negations of `line`, and whether there is an odd number of those.
fn main_connective(voice: &Voice, line: &Line) -> Option<(char, bool)> {
    let (mut term, mut is_negated) = (line.term, line.sign == Some(false));
    loop {
        let connective = match voice.problem.question.terms.get(term) {
            Term::Not(operand) => {
                (term, is_negated) = (operand, !is_negated);
                continue;
            }
            Term::Atom(_) | Term::Constant(_) => return None,
            Term::And(..) => '∧',
            Term::Or(..) => '∨',
            Term::Implies(..) => '→',
            Term::Iff(..) => '↔',
            Term::Box(..) => '□',
            Term::Dia(..) => '◇',
        };
        return Some((connective, is_negated));
    }
}
