//! The constants that certificates are built from, with their parameters.

macro_rules! words {
    ($($word:ident = $text:literal [$($parameter:literal),*],)+) => {
        /// A constant with a meaning. None is reserved: any may also name an atom or an axiom.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Word {
            $($word,)+
        }

        impl Word {
            pub const ALL: &[Word] = &[$(Word::$word,)+];

            pub fn text(self) -> &'static str {
                match self {
                    $(Word::$word => $text,)+
                }
            }

            /// The parameters of its longest form. `modalProblem` and `dectree` have a shorter
            /// one, without the second.
            pub fn parameters(self) -> &'static [&'static str] {
                match self {
                    $(Word::$word => &[$($parameter),*],)+
                }
            }
        }
    };
}

words! {
    Module = "module" ["NAME"],
    Accumulate = "accumulate" ["MODULE"],
    Type = "type" ["NAME", "TYPE"],
    Kind = "kind" ["NAME", "KIND"],
    End = "end" [],
    ModalProblem = "modalProblem" ["NAME", "AXIOMS", "THEOREM", "EVIDENCE"],
    Nil = "nil" [],

    Positive = "++" ["ATOM"],
    Negative = "--" ["ATOM"],
    Box = "box" ["FORMULA"],
    Dia = "dia" ["FORMULA"],

    Eind = "eind" [],
    None = "none" [],
    Lind = "lind" ["INDEX"],
    Rind = "rind" ["INDEX"],
    Bind = "bind" ["DIA", "BOX"],
    DefaultInd = "default-ind" [],
    NewInd = "new-ind" ["AXIOM", "WORLDS", "NUMBER"],

    Fitcert = "fitcert" ["[]", "TREE", "[]"],
    Dectree = "dectree" ["INDEX", "OTHER", "CHILDREN"],
    Simpfitcert = "simpfitcert" ["1", "[eind]", "CLOSURES", "BOXINFOS", "[]", "[]"],
    Closure = "closure" ["LITERAL", "COMPLEMENT"],
    Boxinfo = "boxinfo" ["DIA", "BOX"],

    ModlabCert = "modlab-cert" ["TREE", "DIABOX-MAP", "INIT-MAP", "AXIOM-MAP", "BOUND", "STATE"],
    ModtabCert = "modtab-cert" ["TREE", "DIABOX-MAP", "INIT-MAP", "AXIOM-MAP", "BOUND", "STATE"],
    Modal = "modal" ["AXIOM", "INDEX"],
    DiaboxMap = "diabox-map" ["ENTRIES"],
    DiaboxEntry = "diabox-entry" ["DIA", "WORLD"],
    InitMap = "init-map" ["ENTRIES"],
    InitEntry = "init-entry" ["POSITIVE", "NEGATIVE"],
    AxiomMap = "axiom-map" ["ENTRIES"],
    AxiomEntry = "axiom-entry" ["AXIOM", "WORLDS"],
    Znum = "znum" [],
    Snum = "snum" ["BOUND"],
    State = "state" ["AXIOMS", "WORLDS", "[]"],
    EigenEntry = "eigen-entry" ["default-ind", "zero"],

    Pr = "pr" ["NAME", "FORMULA"],
    Some = "some" ["x\\ FORMULA"],
    All = "all" ["x\\ FORMULA"],
    P = "p" ["EDGE"],
    N = "n" ["EDGE"],
    Rel = "rel" ["FROM", "TO"],
}

impl Word {
    /// Whether a clause can start with it.
    pub fn starts_clause(self) -> bool {
        matches!(
            self,
            Word::Module
                | Word::Accumulate
                | Word::Type
                | Word::Kind
                | Word::End
                | Word::ModalProblem
        )
    }
}

/// Whether a clause that starts with `keyword` is a declaration. Teyjus needs those, and only
/// `accumulate` and `end` mean anything here.
pub(crate) fn is_declaration(keyword: &str) -> bool {
    matches!(
        keyword,
        "module"
            | "accumulate"
            | "type"
            | "kind"
            | "end"
            | "sig"
            | "accum_sig"
            | "use_sig"
            | "import"
            | "local"
            | "localkind"
            | "closed"
            | "exportdef"
            | "useonly"
            | "infix"
            | "infixl"
            | "infixr"
    )
}
