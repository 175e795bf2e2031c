//! The stable codes of diagnostics. `docs/diagnostics.md` has a section for each.

use serde::{Deserialize, Serialize};

/// How serious a diagnostic is, the most serious first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The problem is not certified.
    Error,
    /// The evidence is odd, and stands all the same.
    Warning,
    /// A hole was filled, or there is advice.
    Information,
    /// Only editors show these, by fading text.
    Hint,
}

macro_rules! codes {
    ($($severity:ident: $($code:ident = $name:literal),+;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub(crate) enum Code {
            $($($code,)+)+
        }

        impl Code {
            pub const ALL: &[Code] = &[$($(Code::$code,)+)+];

            pub fn name(self) -> &'static str {
                match self {
                    $($(Code::$code => $name,)+)+
                }
            }

            /// The severity that the code has unless its context says otherwise.
            pub fn severity(self) -> Severity {
                match self {
                    $($(Code::$code)|+ => Severity::$severity,)+
                }
            }
        }
    };
}

codes! {
    // The text is not a readable certificate.
    Error:
        NotText = "not-text",
        NoCertificate = "no-certificate",
        UnsupportedFormat = "unsupported-format",
        InvalidCharacter = "invalid-character",
        InvisibleCharacter = "invisible-character",
        UnterminatedComment = "unterminated-comment",
        UnterminatedString = "unterminated-string",
        UnclosedBracket = "unclosed-bracket",
        UnmatchedBracket = "unmatched-bracket",
        MissingDot = "missing-dot",
        MissingTerm = "missing-term",
        UnexpectedTerm = "unexpected-term",
        UnknownConstructor = "unknown-constructor",
        WrongArity = "wrong-arity",
        VariableInTheorem = "variable-in-theorem",
        UndefinedName = "undefined-name",
        DuplicateName = "duplicate-name",
        CyclicName = "cyclic-name",
        InvalidAxiom = "invalid-axiom",
        InvalidFrame = "invalid-frame",
        UnknownLogic = "unknown-logic",
        StrayLine = "stray-line",
        MissingModule = "missing-module",
        InvalidClause = "invalid-clause";
    // The evidence does not prove the theorem.
    Error:
        InvalidIndex = "invalid-index",
        RootNotEind = "root-not-eind",
        NotOnBranch = "not-on-branch",
        MissingChild = "missing-child",
        LeafNotLiteral = "leaf-not-literal",
        NotComplementary = "not-complementary",
        DifferentWorlds = "different-worlds",
        LiteralOrder = "literal-order",
        NotAWorld = "not-a-world",
        WorldNotCreated = "world-not-created",
        WorldNotAccessible = "world-not-accessible",
        InvalidEntry = "invalid-entry",
        UnreachableEntry = "unreachable-entry",
        OpenBranch = "open-branch",
        MissingEntry = "missing-entry",
        BoundExceeded = "bound-exceeded",
        StateMismatch = "state-mismatch",
        UnusableAxiom = "unusable-axiom",
        AssumesTooMuch = "assumes-too-much",
        OtherStatement = "other-statement",
        NoRule = "no-rule",
        WrongSign = "wrong-sign",
        WrongPrefix = "wrong-prefix",
        PrefixNotNew = "prefix-not-new",
        PrefixNotUsed = "prefix-not-used",
        WrongEdge = "wrong-edge",
        RuleNotInLogic = "rule-not-in-logic",
        MissingSplit = "missing-split",
        WrongSplit = "wrong-split",
        WrongCitation = "wrong-citation",
        DuplicateNumber = "duplicate-number",
        UnknownRule = "unknown-rule",
        WrongRule = "wrong-rule",
        MissingReason = "missing-reason",
        OutOfScope = "out-of-scope",
        NotTautology = "not-tautology",
        WrongLemma = "wrong-lemma",
        WrongStep = "wrong-step",
        WrongModel = "wrong-model",
        WrongClaim = "wrong-claim",
        IncompleteBranch = "incomplete-branch",
        WrongKeyword = "wrong-keyword",
        NotTextbook = "not-textbook",
        UnmetNeed = "unmet-need",
        NotEquivalent = "not-equivalent",
        OtherQuestion = "other-question",
        UnfillableHole = "unfillable-hole",
        NoAnswer = "no-answer",
        UnsupportedGoal = "unsupported-goal",
        TheoremFalse = "theorem-false",
        KernelRefused = "kernel-refused";
    // No verdict was reached.
    Error:
        UnexplainedClause = "unexplained-clause",
        LimitReached = "limit-reached";
    Warning:
        ControlCharacter = "control-character",
        DoubtfulReading = "doubtful-reading",
        LookAlike = "look-alike",
        SameName = "same-name",
        TeyjusDiffers = "teyjus-differs",
        SurplusChild = "surplus-child",
        UnusedIndex = "unused-index",
        NegativeLiteralStep = "negative-literal-step",
        RepeatedStep = "repeated-step",
        AccumulateMismatch = "accumulate-mismatch",
        UnusualAxiom = "unusual-axiom",
        UnknownAtom = "unknown-atom",
        SingletonVariable = "singleton-variable",
        UnknownPredicate = "unknown-predicate",
        ClerkArity = "clerk-arity";
    Information:
        Hole = "hole",
        NotPartOfAnswer = "not-part-of-answer",
        TheoremValid = "theorem-valid",
        MoreDiagnostics = "more-diagnostics";
    Hint:
        Unused = "unused";
}
