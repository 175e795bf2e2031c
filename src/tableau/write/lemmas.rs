//! Lemmas as text. Each compound formula gets a name, whose definition has one connective.

use std::fmt::Write;

use super::fits;
use crate::base::{Budget, Stop};
use crate::evidence::{Hint, Lemmas, Reason};
use crate::modal::{Connective, Form, Forms, Operator, Statement};
use crate::statement::{Notation, Printer};

/// These proofs are long and are read by programs, so they take the shortest symbols.
const NOTATION: Notation = Notation::Ascii;

pub(super) fn write(
    out: &mut String,
    statement: &Statement,
    lemmas: &Lemmas,
    budget: &Budget,
) -> Result<(), Stop> {
    let (forms, mut is_global_cited) = (&statement.forms, vec![false; statement.globals.len()]);
    let mut is_needed = vec![false; forms.count() / 2];
    for id in lemmas.ids() {
        budget.tick()?;
        lemmas.clause(id).iter().for_each(|member| is_needed[member.number() / 2] = true);
        let Reason::Propagation(hints) = lemmas.reason(id) else { continue };
        for &hint in hints {
            match hint {
                Hint::Definition(form) => is_needed[form.number() / 2] = true,
                Hint::Global(number) => {
                    is_global_cited[number as usize] = true;
                    is_needed[statement.globals[number as usize].number() / 2] = true;
                }
                Hint::Lemma(_) => {}
            }
        }
    }
    let names = LetNames::define(out, forms, is_needed, budget)?;

    // Each global premise that is cited becomes a lemma, ahead of the others.
    let (mut count, mut global_numbers) = (0, Vec::new());
    for (&global, is_cited) in statement.globals.iter().zip(is_global_cited) {
        if is_cited {
            count += 1;
            let _ = writeln!(out, "  {count}. {} by global", names.of(global));
        }
        global_numbers.push(count);
    }
    for id in lemmas.ids() {
        fits(out, budget)?;
        out.push_str("  ");
        push_number(out, count + 1 + id.0);
        let mut separator = ". ";
        for &member in lemmas.clause(id) {
            out.extend([separator, names.of(member)]);
            separator = ", ";
        }
        out.push_str(if lemmas.clause(id).is_empty() { ". by" } else { " by" });
        match lemmas.reason(id) {
            Reason::Successor { modality, from } => {
                let operator = NOTATION.spell(Operator::Box(forms.modalities.name(modality.0)));
                let _ = write!(out, " {operator} {}", count + 1 + from.0);
            }
            Reason::Propagation(hints) => {
                for &hint in hints {
                    out.push(' ');
                    match hint {
                        Hint::Lemma(cited) => push_number(out, count + 1 + cited.0),
                        Hint::Global(number) => push_number(out, global_numbers[number as usize]),
                        Hint::Definition(form) if names.is_defined(forms, form) => {
                            out.push_str(names.of(form.min(!form)))
                        }
                        Hint::Definition(_) => {}
                    }
                }
            }
        }
        out.push('\n');
    }
    Ok(())
}

/// Much of the text is numbers, and this is several times faster than formatting them.
fn push_number(out: &mut String, number: u32) {
    out.push_str(itoa::Buffer::new().format(number));
}

/// By pair of forms: `~` and then the name of the first.
struct LetNames(Vec<String>);

impl LetNames {
    /// Writes a definition for each needed formula and its subformulas.
    fn define(
        out: &mut String,
        forms: &Forms,
        mut is_needed: Vec<bool>,
        budget: &Budget,
    ) -> Result<LetNames, Stop> {
        let first_of = |pair: usize| Form(2 * pair as u32);
        for pair in (0..is_needed.len()).rev() {
            match forms.get(first_of(pair)) {
                Connective::And(a, b) if is_needed[pair] => {
                    (is_needed[a.number() / 2], is_needed[b.number() / 2]) = (true, true)
                }
                Connective::Box(_, a) if is_needed[pair] => is_needed[a.number() / 2] = true,
                _ => {}
            }
        }
        let (stem, mut count) = (unused_stem(forms), 0);
        let mut names = LetNames(vec![String::new(); is_needed.len()]);
        for pair in (0..is_needed.len()).filter(|&pair| is_needed[pair]) {
            fits(out, budget)?;
            let formula = match forms.get(first_of(pair)) {
                Connective::And(a, b) => [names.of(a), " & ", names.of(b)].concat(),
                Connective::Box(modality, a) => {
                    [&NOTATION.spell(Operator::Box(forms.modalities.name(modality.0))), names.of(a)]
                        .concat()
                }
                _ => {
                    names.0[pair] = Printer::new(forms, NOTATION).form(first_of(pair));
                    names.0[pair].insert(0, '~');
                    continue;
                }
            };
            count += 1;
            names.0[pair] = format!("~{stem}{count}");
            out.extend(["  let ", names.of(first_of(pair)), " = ", &formula, "\n"]);
        }
        Ok(names)
    }

    fn of(&self, form: Form) -> &str {
        let negated = &self.0[form.number() / 2];
        if form.0.is_multiple_of(2) { &negated[1..] } else { negated }
    }

    fn is_defined(&self, forms: &Forms, form: Form) -> bool {
        !matches!(forms.get(form), Connective::Constant(_) | Connective::Literal(..))
    }
}

/// A start for names that, with a number after it, is no atom.
fn unused_stem(forms: &Forms) -> String {
    let atoms = (0..forms.atoms.count()).map(|atom| forms.atoms.name(atom));
    let stems = atoms.map(|atom| atom.trim_end_matches(|c: char| c.is_ascii_digit()));
    let taken: rustc_hash::FxHashSet<&str> = stems.collect();
    let mut stem = "d".to_owned();
    while taken.contains(stem.as_str()) {
        stem.push('d');
    }
    stem
}
