//! Names for atoms that a certificate can hold. A capital would start a variable there.

use rustc_hash::FxHashSet;

use super::normal::NormalTheorem;
use crate::modal::{Names, Theorem};

/// Who is to read the certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Audience {
    #[default]
    Modalcert,
    /// Checkers on Teyjus, where an atom is declared beside the checker's own constants.
    Teyjus,
}

const KEYWORDS: &str = "accum_sig accumulate box closed dia end exportdef import infix infixl \
    infixr kind local localkind modalProblem module nil pi postfix postfixl prefix prefixr sig \
    sigma type typeabbrev use_sig useonly";

/// The short constants of Teyjus and Checkers, which a user might take for an atom.
const DECLARED: &str = "abs all append bind boxinfo closure cos dectree div eind fail false \
    fitcert halt is length lind ln log member mod n none not p pr print read rel rind simpfitcert \
    sin size snum some sqrt state stop time true zero znum";

pub(crate) fn is_module_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'))
        && !KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// What [`rename`] calls each of `atoms`.
pub(crate) fn allowed_names(atoms: &Names, audience: Audience) -> Vec<String> {
    let mut theorem = Theorem::default();
    for atom in 0..atoms.count() {
        theorem.add_atom(atoms.name(atom).into());
    }
    let renamed = rename(&NormalTheorem { theorem, constant: None }, audience);
    renamed.atoms().map(|atom| renamed.name(atom).to_owned()).collect()
}

/// The theorem with an allowed name for each atom. Names that are allowed stay.
pub(crate) fn rename(formula: &NormalTheorem, audience: Audience) -> Theorem {
    let written = &formula.theorem;
    let declared = if audience == Audience::Teyjus { DECLARED } else { "" };
    let reserved: FxHashSet<&str> = KEYWORDS.split(' ').chain(declared.split(' ')).collect();
    let is_part = |c: char| match audience {
        _ if matches!(c, '_' | '\'' | '-') => true,
        Audience::Modalcert => c.is_alphanumeric(),
        Audience::Teyjus => c.is_ascii_alphanumeric(),
    };
    let is_allowed = |name: &str| {
        name.starts_with(char::is_lowercase)
            && name.chars().all(is_part)
            && !reserved.contains(name)
    };
    let mut taken: FxHashSet<String> =
        written.atoms().map(|atom| written.name(atom).to_owned()).collect();
    let mut renamed = Theorem::default();
    let mut serial = 0;
    for atom in written.atoms() {
        let is_constant = Some(atom) == formula.constant;
        let mut name = if is_constant { "tt" } else { written.name(atom) }.to_owned();
        if is_constant || !is_allowed(&name) {
            let mut stem = name.to_lowercase().replace('′', "'").replace(|c| !is_part(c), "");
            if !stem.starts_with(char::is_lowercase) {
                stem.insert(0, 'a');
            }
            name.clone_from(&stem);
            while !is_allowed(&name) || !taken.insert(name.clone()) {
                serial += 1;
                name = format!("{stem}_{serial}");
            }
        }
        renamed.add_atom(name.into());
    }
    for &node in written.nodes() {
        renamed.add(node);
    }
    renamed
}
