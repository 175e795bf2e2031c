//! The predicates that a specification defines, those that it may not, and those that it cannot call.

/// A clerk or an expert, in the order of [`CLERKS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::specification) enum Clerk {
    Decide,
    Store,
    Release,
    Init,
    Cut,
    OrNeg,
    AndNeg,
    All,
    AndPos,
    AndPosLeftFirst,
    OrPos,
    Some,
    True,
    False,
}

/// Each one's predicate, its parameters, and the rule that asks it.
pub(crate) const CLERKS: [(&str, &[&str], &str); 14] = [
    ("decide_ke", &["Cert", "Index", "Cert'"], "decide"),
    ("store_kc", &["Cert", "Formula", "Index", "Cert'"], "store"),
    ("release_ke", &["Cert", "Cert'"], "release"),
    ("initial_ke", &["Cert", "Index"], "init"),
    ("cut_ke", &["Cert", "Formula", "CertA", "CertB"], "cut"),
    ("orNeg_kc", &["Cert", "Formula", "Cert'"], "∨⁻"),
    ("andNeg_kc", &["Cert", "Formula", "CertA", "CertB"], "∧⁻"),
    ("all_kc", &["Cert", "(w\\ Cert')"], "∀"),
    ("andPos_k", &["Cert", "Formula", "Direction", "CertA", "CertB"], "∧⁺"),
    ("andPos_ke", &["Cert", "Formula", "CertA", "CertB"], "∧⁺"),
    ("orPos_ke", &["Cert", "Formula", "Choice", "Cert'"], "∨⁺"),
    ("some_ke", &["Cert", "Term", "Cert'"], "∃"),
    ("true_ke", &["Cert"], "t⁺"),
    ("false_kc", &["Cert", "Cert'"], "f⁻"),
];

impl Clerk {
    pub fn predicate(self) -> &'static str {
        CLERKS[self as usize].0
    }

    pub fn arity(self) -> usize {
        CLERKS[self as usize].1.len()
    }

    pub fn rule(self) -> &'static str {
        CLERKS[self as usize].2
    }

    /// Whether its second argument is the formula that the rule works on.
    pub fn is_given_formula(self) -> bool {
        use Clerk::*;
        matches!(self, Store | OrNeg | AndNeg | AndPos | AndPosLeftFirst | OrPos)
    }
}

pub(crate) fn is_clerk(name: &str) -> bool {
    CLERKS.iter().any(|&(own, ..)| own == name)
}

/// Checkers' kernel and translation. A clause for one of these could certify anything there.
const OF_THE_KERNEL: &str = "check entry_point inCtxt modalToLK optdel prependAx negateForm \
    eager_normalize mapsto isPos isNeg isAtm isPosAtm isNegAtm isCompForm isPosForm isNegForm isPosUM";

const OF_THE_LANGUAGE: &str = ", ; & :- => = < > =< >= is ! not true fail pi sigma :: nil";

const INPUT_AND_OUTPUT: &str = "print printterm read readterm input input_line output flush eof \
    lookahead open_in open_out open_append open_string close_in close_out term_to_string \
    string_to_term announce system getenv time halt stop";

/// What Checkers' `lists` and `debug` have beyond ours.
const HIGHER_ORDER: &str = "foreach forsome foldl normalize if";

fn has(list: &str, name: &str) -> bool {
    list.split(' ').any(|own| own == name)
}

/// Why no clause may define `name`, if none may.
pub(super) fn objection_to_defining(name: &str) -> Option<&'static str> {
    if has(OF_THE_KERNEL, name) {
        Some("belongs to the kernel or the translation, which no specification may change")
    } else {
        has(OF_THE_LANGUAGE, name).then_some("belongs to the language, so no clause can define it")
    }
}

/// What the goal `not A = B` is compiled to a call of. Its author means `not (A = B)`.
pub(super) const NOT_BEFORE_EQUATION: &str = "not A = B";

/// What to say of a call of `name`, which has no clauses, if it is something that is left out.
pub(super) fn refusal(name: &str) -> Option<String> {
    let what = match name {
        "pi" | "sigma" => "a quantifier in a goal",
        "=>" | ":-" => "an implication in a goal",
        NOT_BEFORE_EQUATION => "an equation about `not A`; write `not (A = B)`",
        "\\+" => "Prolog's; write `not (GOAL)`",
        "\\=" => "Prolog's; write `not (A = B)`",
        "==" => "Prolog's; write `=`",
        "<=" => "no comparison; write `=<`",
        "->" => "Prolog's; for `A -> B ; C`, write a predicate with the clauses `A, !, B` and `C`",
        _ if has(INPUT_AND_OUTPUT, name) => "input or output",
        _ if has(HIGHER_ORDER, name) => "a higher-order predicate",
        _ if has(OF_THE_KERNEL, name) => "a part of Checkers' own kernel",
        _ => return None,
    };
    Some(format!("`{name}`, which is {what}"))
}
