//! The refutations of the resolution prover KSP, turned into lemmas.
//!
//! KSP prints its steps, but not what the symbols that it invents stand for. So the steps are first
//! followed with those symbols as atoms ([`steps`]). Each symbol is then replaced by the
//! conjunction of its own clauses ([`meanings`]), which makes those clauses true everywhere. What
//! remains is to show that the problem implies the first clause ([`matching`]).

mod abbreviations;
mod index;
mod matching;
mod meanings;
mod owners;
mod pins;
mod read;
mod rewrites;
mod schema;
mod steps;
#[cfg(test)]
mod tests;
mod witnesses;

use self::matching::StructureMatcher;
use self::meanings::Meanings;
use self::owners::SymbolSigns;
pub(crate) use self::read::{PrintedProof, looks_like_output, read_output};
use self::schema::{ClauseRole, Schema, SchemaClause};
use crate::base::{Budget, Code, Diagnostics, Stop};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};
use crate::modal::{Connective, Form, Statement};
use crate::prover::{Theory, trim};

const REWRITING_OPTIONS: &str =
    "`-prenex`, `-aprenex`, `-bnfsimp`, `-nnfsimp`, `-early_ple` and `-early_mlple`";

/// Lemmas that prove `statement` as `proof` does, or else errors in `faults`. It adds the formulas
/// that the lemmas need to the statement's forms.
pub(crate) fn to_lemmas(
    proof: &PrintedProof,
    statement: &mut Statement,
    budget: &Budget,
    faults: &mut Diagnostics,
) -> Result<Option<Lemmas>, Stop> {
    if proof.is_omitted {
        faults.add(Code::UnexplainedClause, proof.heading, || {
            format!("KSP simplified the whole problem to `false`, and so printed no proof; run it again without {REWRITING_OPTIONS}")
        });
        return Ok(None);
    }
    if SymbolSigns::One.has_negated_name(proof) && !proof.has_reductions() {
        return convert(proof, SymbolSigns::Both, statement, budget, faults);
    }
    let mut usual = Diagnostics::default();
    let mut lemmas = convert(proof, SymbolSigns::One, statement, budget, &mut usual)?;
    // The clauses alone do not always show how they were renamed.
    if lemmas.is_none() && SymbolSigns::Both.has_negated_name(proof) {
        lemmas = convert(proof, SymbolSigns::Both, statement, budget, &mut Diagnostics::default())?;
    }
    if lemmas.is_none() {
        faults.append(usual);
    }
    Ok(lemmas)
}

fn convert(
    proof: &PrintedProof,
    signs: SymbolSigns,
    statement: &mut Statement,
    budget: &Budget,
    faults: &mut Diagnostics,
) -> Result<Option<Lemmas>, Stop> {
    let Some(mut schema) = Schema::new(proof, statement, signs, budget, faults)? else {
        return Ok(None);
    };
    let Some(derivation) = steps::follow(&mut schema, budget, faults)? else { return Ok(None) };

    let (denial, globals) = (Vec::from_iter(statement.denial()), statement.globals.clone());
    let mut trial = Theory::new(statement);
    let source = premises(&denial, &globals, &mut trial).1.form;
    let pins = pins::find(&schema, source, &mut trial, budget)?;
    if let Some(&(unpinned, _)) = schema.twins.iter().find(|(symbol, _)| !pins.contains_key(symbol))
    {
        let name = schema.name_of(unpinned);
        faults.add(Code::UnexplainedClause, proof.heading, || {
            format!("no part of the problem was found that `{name}` names, with `~{name}` for its negation; run KSP again without `-extensive_reuse_renaming`")
        });
        return Ok(None);
    }

    let mut theory = Theory::new(statement);
    let (anywhere, at_start) = premises(&denial, &globals, &mut theory);
    let Some(meanings) = Meanings::new(&schema, at_start.form, &pins, &mut theory, budget, faults)?
    else {
        return Ok(None);
    };
    let first_clauses = || schema.clauses.iter().filter(|clause| clause.role == ClauseRole::Input);
    let targets = first_clauses().map(|clause| meanings.of(clause.body));
    theory.count_users(&Vec::from_iter(targets.chain([at_start.form])), budget)?;

    let mut givens = meanings.own_clauses(&schema, &pins, &mut theory, budget)?;
    let mut matcher =
        StructureMatcher::new(&mut theory, schema.originals.values().copied().collect(), budget);
    for clause in first_clauses() {
        let source = if clause.is_initial { &at_start } else { &anywhere };
        let Some(implication) = matcher.implication(source.form, meanings.of(clause.body))? else {
            blame(clause, source.form, (&schema, &meanings), &mut matcher, faults)?;
            return Ok(None);
        };
        let mut hints = if clause.is_initial { Vec::new() } else { anywhere.hints.clone() };
        hints.push(Hint::Lemma(implication));
        hints.extend(meanings.disjunctions(&schema, clause));
        givens.insert(clause.printed.number, hints);
    }

    for clause in &schema.clauses {
        if let ClauseRole::OwnedBy(owner) = clause.role
            && let Some(&part) = pins.get(&owner)
        {
            let implication = matcher.implication(part, meanings.of(clause.body))?;
            let hints = implication
                .map(Hint::Lemma)
                .into_iter()
                .chain(meanings.disjunctions(&schema, clause));
            givens.insert(clause.printed.number, hints.collect());
        }
    }

    let contradiction = derivation.instantiate(&meanings, &givens, &mut theory, budget)?;
    let last = conclude(&denial, at_start, contradiction, &mut theory);
    trim(theory.lemmas(), last, budget).map(Some)
}

/// Some of the problem's formulas as one, with the hints that make it true.
#[derive(Clone)]
struct Conjoined {
    form: Form,
    hints: Vec<Hint>,
}

impl Conjoined {
    fn add(&mut self, conjunct: Form, theory: &mut Theory) {
        if self.form == Form::TRUE {
            self.form = conjunct;
        } else if conjunct != Form::TRUE {
            self.form = theory.form(Connective::And(self.form, conjunct));
            self.hints.push(Hint::Definition(self.form));
        }
    }
}

/// What the problem says of every world, and of the first.
fn premises(denial: &[Form], globals: &[Form], theory: &mut Theory) -> (Conjoined, Conjoined) {
    let mut anywhere = Conjoined { form: Form::TRUE, hints: Vec::new() };
    for (number, &global) in (0..).zip(globals) {
        anywhere.hints.push(Hint::Global(number));
        anywhere.add(global, theory);
    }
    let mut at_start = anywhere.clone();
    denial.iter().for_each(|&form| at_start.add(form, theory));
    (anywhere, at_start)
}

fn conclude(
    denial: &[Form],
    Conjoined { mut hints, .. }: Conjoined,
    contradiction: LemmaId,
    theory: &mut Theory,
) -> LemmaId {
    hints.push(Hint::Lemma(contradiction));
    let claim: Vec<Form> = denial.iter().map(|&form| !form).collect();
    theory.add(&claim, Reason::Propagation(&hints))
}

/// `clause` was not found in `source`. If it is one symbol, a clause of that symbol is to blame.
fn blame(
    clause: &SchemaClause,
    source: Form,
    (schema, meanings): (&Schema, &Meanings),
    matcher: &mut StructureMatcher,
    faults: &mut Diagnostics,
) -> Result<(), Stop> {
    if source == Form::TRUE && !clause.is_initial {
        faults.add(Code::WrongStep, clause.printed.span, || {
            "this clause is for every world, but the problem has no global formula; if that was \
             meant, start the problem with `set(global).`"
        });
        return Ok(());
    }
    let mut culprit = clause;
    for own in schema.clauses_of(clause.body) {
        if matcher.implication(source, meanings.of(own.body))?.is_none() {
            culprit = own;
            break;
        }
    }
    faults.add(Code::UnexplainedClause, culprit.printed.span, || {
        format!("no part of the problem gives this clause, with the clauses of its symbols\n\
         if KSP rewrote the problem, run it again without {REWRITING_OPTIONS}; otherwise this is no proof of this problem")
    });
    Ok(())
}
