//! The names of constants, and those among them that have a meaning.

use std::sync::Arc;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::specification) struct Functor(pub(super) u32);

macro_rules! functors {
    ($($name:ident = $text:literal,)+) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum KnownFunctor { $($name,)+ }

        impl Functor {
            $(pub const $name: Functor = Functor(KnownFunctor::$name as u32);)+
        }

        const KNOWN: &[&str] = &[$($text,)+];
    };
}

functors! {
    // No user can write these three, since a name has no space.
    LAMBDA = "a λ",
    APPLY = "an application",
    NEGATION = "a negation",

    NIL = "nil",
    CONS = "::",

    POSITIVE = "p",
    NEGATIVE = "n",
    AND_POS = "&+&",
    OR_NEG = "!-!",
    OR_POS = "!+!",
    AND_NEG = "&-&",
    SOME = "some",
    ALL = "all",
    DELAY_POS = "d+",
    DELAY_NEG = "d-",
    TRUE_POS = "t+",
    FALSE_NEG = "f-",
    FALSE_POS = "f+",
    TRUE_NEG = "t-",
    REL = "rel",
    ZERO = "zero",

    LEFT = "left",
    RIGHT = "right",
    LEFT_FIRST = "left-first",
    RIGHT_FIRST = "right-first",
}

/// Each positive connective, its negative dual, and how many operands they have.
const DUALS: [(Functor, Functor, usize); 7] = [
    (Functor::POSITIVE, Functor::NEGATIVE, 1),
    (Functor::AND_POS, Functor::OR_NEG, 2),
    (Functor::OR_POS, Functor::AND_NEG, 2),
    (Functor::SOME, Functor::ALL, 1),
    (Functor::DELAY_POS, Functor::DELAY_NEG, 1),
    (Functor::TRUE_POS, Functor::FALSE_NEG, 0),
    (Functor::FALSE_POS, Functor::TRUE_NEG, 0),
];

impl Functor {
    /// Whether a structure with this name stands for something other than itself.
    pub fn is_reserved(self) -> bool {
        self.0 <= Functor::NEGATION.0
    }

    /// The connective of the negation, if this is a connective with `arity` operands.
    pub fn dual(self, arity: usize) -> Option<Functor> {
        let &(positive, negative, operands) =
            DUALS.iter().find(|&&(positive, negative, _)| self == positive || self == negative)?;
        (operands == arity).then_some(if self == positive { negative } else { positive })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Functors {
    names: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, Functor>,
}

impl Functors {
    pub fn new() -> Functors {
        let mut functors = Functors { names: Vec::new(), numbers: FxHashMap::default() };
        KNOWN.iter().for_each(|name| _ = functors.intern(name));
        functors
    }

    pub fn intern(&mut self, name: &str) -> Functor {
        if let Some(&known) = self.numbers.get(name) {
            return known;
        }
        let (name, functor) = (Arc::<str>::from(name), Functor(self.names.len() as u32));
        self.names.push(name.clone());
        self.numbers.insert(name, functor);
        functor
    }

    pub fn name(&self, functor: Functor) -> &str {
        &self.names[functor.0 as usize]
    }
}
