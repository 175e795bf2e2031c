//! Who wrote a formula, and where. The same characters mean different things to different tools.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    /// One formula in a line of a document.
    Formula,
    /// The statement of a document: a formula, or premises, a turnstile and a conclusion.
    Argument,
    /// The same as a whole text, which was typed or is a file.
    Question,
    /// A formula that a person asks to satisfy.
    Satisfiable,
    /// The same in a file, as Spartacus and CEGARBox read them.
    SatisfiableFile,
    Lwb,
    ModLeanTap,
    InToHyLo,
}

impl Syntax {
    pub fn allows_premises(self) -> bool {
        matches!(self, Syntax::Argument | Syntax::Question)
    }

    /// Whether the text is part of a document, where only `%` starts a comment.
    pub fn is_in_document(self) -> bool {
        matches!(self, Syntax::Formula | Syntax::Argument)
    }

    /// Whether the file's format says how each connective is spelled.
    pub fn is_benchmark(self) -> bool {
        matches!(self, Syntax::Lwb | Syntax::ModLeanTap | Syntax::InToHyLo)
    }

    /// Whether `|-` may be meant as a turnstile. Other tools read it as "or not".
    pub fn knows_turnstiles(self) -> bool {
        !self.is_benchmark() && self != Syntax::SatisfiableFile
    }

    /// Whether `0` and `1` are the constants, as they are for Spartacus.
    pub fn has_digit_constants(self) -> bool {
        matches!(self, Syntax::Satisfiable | Syntax::SatisfiableFile)
    }
}
