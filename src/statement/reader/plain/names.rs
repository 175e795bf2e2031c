//! Ordinary names: those that a reader takes for one atom or one modality, and for no other.

use rustc_hash::FxHashMap;

use super::runs::{self, is_index, is_letter_with_index, leading_letters};
use crate::base::text::abbreviated;
use crate::base::unicode::{is_subscript, is_superscript};
use crate::base::{Detail, Diagnostic, Diagnostics, Span, unicode};
use crate::modal::{Atom, Names};
use crate::statement::reader::Reader;
use crate::statement::token::{Kind, Token};

/// Where each name that has not been judged yet first stands, by its number.
#[derive(Default)]
pub(in crate::statement) struct NewNames {
    pub atoms: Vec<(u32, Span)>,
    pub modalities: Vec<(u32, Span)>,
    /// Those that a person typed, and whether in brackets.
    pub typed_modalities: Vec<(u32, Span, bool)>,
    /// The longer atoms. For one that has stood only straight after a book's letter, the first place.
    spacing: FxHashMap<Atom, Option<Span>>,
}

impl Reader {
    /// Warns of the new names that are not ordinary. Call it after reading each text.
    pub fn doubt_names(&mut self) {
        let NewNames { atoms, modalities, typed_modalities, spacing } =
            std::mem::take(&mut self.new_names);
        let mut letters = None;
        for &(number, span) in &atoms {
            let name = self.forms.atoms.name(number);
            let shown = || abbreviated(name, 40);
            if let Some(advice) = other_meaning(name, &self.forms.atoms) {
                let mut detail =
                    Detail::new(format!("`{}` is read as one atom; {advice}", shown()));
                if advice == FOR_OPERATORS && !leading_letters(name).is_empty() {
                    let letters = letters.get_or_insert_with(|| self.letters_before_atoms());
                    detail = self.offer_letters(
                        detail,
                        letters,
                        self.forms.modalities.find("").is_some(),
                    );
                }
                self.doubt(span, detail);
            } else if let Some(&Some(whole)) = spacing.get(&Atom(number)) {
                let message = format!(
                    "this is read as an operator before the atom `{}`; put a space between the two, or start an atom with another letter",
                    shown()
                );
                self.doubt(whole, message);
            }
        }
        for (number, span, is_in_brackets) in typed_modalities {
            let name = self.forms.modalities.name(number);
            if let Some(advice) = self.other_meaning_of_modality(name, is_in_brackets) {
                let name = abbreviated(name, 40);
                self.doubt(span, format!("`{name}` is read as the name of one modality; {advice}"));
            }
        }
        for &(number, span) in &modalities {
            let name = self.forms.modalities.name(number);
            if name.contains(is_superscript) {
                let name = abbreviated(name, 40);
                self.doubt(
                    span,
                    format!("`{name}` is read as one modality; for a power write `[a]²p`"),
                );
            }
        }
        self.warnings.extend(look_alikes(&self.forms.atoms, &atoms, ["atom", "atoms"]));
        let nouns = ["modality", "modalities"];
        self.warnings.extend(look_alikes(&self.forms.modalities, &modalities, nouns));
    }

    /// Takes in an `atom` at `token`. With `M` for ◇, `Mary` is plain only if `ary` is an atom too.
    pub(in crate::statement) fn note_spacing(
        &mut self,
        atom: Atom,
        token: Token,
        previous: Option<Token>,
    ) {
        if is_letter_with_index(token.text) {
            return;
        }
        let letter = previous.filter(|last| {
            matches!(last.kind, Kind::Box | Kind::Dia)
                && last.span.end == token.span.start
                && last.text.ends_with(char::is_alphabetic)
        });
        let whole = letter.map(|letter| letter.span.to(token.span));
        let known = self.new_names.spacing.entry(atom).or_insert(whole);
        *known = whole.and(*known);
    }

    /// The capitals that seem to be operators in the names of atoms.
    pub(in crate::statement) fn letters_before_atoms(&self) -> String {
        let atoms = &self.forms.atoms;
        let names = (0..atoms.count()).map(|number| atoms.name(number));
        let glued = names.filter(|name| runs::is_operators_and_atom(name, atoms));
        let mut letters = Vec::from_iter(glued.flat_map(|name| leading_letters(name).chars()));
        letters.sort_unstable();
        letters.dedup();
        letters.into_iter().collect()
    }

    /// What to write instead, if the modality `name` looks like something else.
    fn other_meaning_of_modality(&self, name: &str, is_in_brackets: bool) -> Option<&'static str> {
        let (atoms, modalities) = (&self.forms.atoms, &self.forms.modalities);
        let is_atom = atoms.find(name).is_some_and(|atom| !self.terms.is_defined(Atom(atom)));
        let is_variable = name.strip_prefix(['p', 'q', 'φ', 'ϕ', 'ψ', 'χ']).is_some_and(is_index);
        let cuts =
            || name.char_indices().skip(1).take(runs::LONGEST_RUN).map(|(at, _)| name.split_at(at));
        let is_agent = |start: &str| {
            start.chars().count() == 1 || is_index(start) || modalities.find(start).is_some()
        };
        let has_operator = |(start, rest): (&str, &str)| {
            let goes_on = is_agent(start) && runs::awaits_operand(rest, atoms);
            !start.ends_with('_') && (goes_on || runs::is_plainly_an_operator(rest))
        };
        let is_two = |(first, second): (&str, &str)| {
            !is_index(name) && modalities.find(first).and(modalities.find(second)).is_some()
        };
        // `P` is a usual atom, and tense logic has no other name for the past.
        if (is_atom && !matches!(name, "F" | "P")) || (is_variable && is_in_brackets) {
            Some(
                "it also names a formula, and announcements such as `[p]q` are not supported; give the modality a name of its own",
            )
        } else if self.letters.all().iter().any(|it| it.text == name && it.modality != name) {
            Some(
                "it is not the modality that the `operators` give to that letter; write the letter without brackets",
            )
        } else if cuts().any(has_operator) {
            Some(
                "for two operators, or one and its operand, put a space between them, as in `K_a K_b p`",
            )
        } else if cuts().any(is_two) {
            Some(
                "for one modality after another write `[a][b]p`; groups of agents are not supported",
            )
        } else {
            None
        }
    }
}

/// The warnings for the `new` ones among `names`. The others stand in another text, or in none.
fn look_alikes(names: &Names, new: &[(u32, Span)], nouns: [&str; 2]) -> Vec<Diagnostic> {
    let Some(&(first_new, _)) = new.first() else { return Vec::new() };
    let elsewhere = (0..first_new).map(|number| (number, Span::empty(0)));
    let all = elsewhere.chain(new.iter().copied()).map(|(number, span)| (names.name(number), span));
    let mut found = Diagnostics::default();
    unicode::warn_of_look_alikes(all, nouns, &mut found);
    found.retain(|warning| {
        warning.related.retain(|&(span, _)| span != Span::empty(0));
        warning.span != Span::empty(0)
    });
    found.finish()
}

const FOR_OPERATORS: &str =
    "for operators write `[]p`, `<>p`, `[a]p` or `~p`, or `box p` or `K_a p` with a space";

/// What to write instead, if `name` looks like more than an atom. `atoms` are those beside it.
fn other_meaning(name: &str, atoms: &Names) -> Option<&'static str> {
    let is = |word: &str| name.eq_ignore_ascii_case(word);
    if matches!(name, "T" | "1") || is("top") || is("verum") {
        Some("for truth write `true` or `⊤`")
    } else if matches!(name, "F" | "0") || is("bot") || is("bottom") || is("falsum") {
        Some("for falsity write `false` or `⊥`")
    } else if is("not") || is("and") || is("or") {
        Some("as a connective it lacks a formula here")
    } else if name.contains(is_superscript) {
        Some("a superscript is a power only as a number after a modal operator, as in `□²p`")
    } else if name.contains(|c| matches!(c, '\u{300}'..='\u{36f}')) {
        Some("a bar or a hat is part of the name, and no operator")
    } else if name.starts_with(is_subscript) {
        Some("for a modality write `[a]p`, `□_a p` or `K_a p`")
    } else if runs::has_connective(name, atoms) {
        Some("for a connective such as `v`, put spaces around it")
    } else if runs::is_operators_and_atom(name, atoms) {
        Some(FOR_OPERATORS)
    } else {
        None
    }
}

/// Warns of a new `name` that InToHyLo's own tools read otherwise. `names` are those of its kind.
pub(in crate::statement) fn hybrid_doubt(name: &str, names: &Names) -> Option<String> {
    let first = name.get(..1)?;
    let other_case = match first.to_ascii_lowercase() {
        lower if lower != first => lower,
        _ => first.to_ascii_uppercase(),
    } + &name[1..];
    let shown = abbreviated(name, 40);
    if matches!(first, "A" | "E" | "D" | "B") {
        Some(format!(
            "`{shown}` is read as one name, but in InToHyLo `{first}` is a universal or difference \
             modality even without a space; hybrid logic is not supported"
        ))
    } else if other_case != name && names.find(&other_case).is_some() {
        let other = abbreviated(&other_case, 40);
        Some(format!("`{shown}` and `{other}` are read as two names, but are one in InToHyLo"))
    } else {
        None
    }
}
