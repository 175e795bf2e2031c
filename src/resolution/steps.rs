//! Follows the derived clauses. Each becomes at most three lemmas, from its own antecedents alone.
//!
//! The name of the rule plays no part. Resolution, in any of its kinds, is unit propagation. The
//! modal rules and axioms are unit propagation in one successor.

use rustc_hash::{FxHashMap, FxHashSet};

use super::meanings::Meanings;
use super::schema::{ClauseRole, Schema, SchemaClause};
use super::witnesses::{UNIQUE_DIAMOND, Witnesses};
use crate::base::text::{abbreviated, listed};
use crate::base::{Budget, Code, Detail, Diagnostics, Stop};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};
use crate::modal::{Condition, Connective, Form, Forms, Logic, Modality};
use crate::prover::Theory;

/// These give a clause that need not follow, and only keeps the clauses satisfiable. With each is
/// the option that turns it on.
const UNCHECKABLE_RULES: [(&str, &str); 4] = [
    (UNIQUE_DIAMOND, "-propdia"),
    ("Unique Box Propagation", "-propbox"),
    ("MLE", "-mle"),
    ("SAT last ML", "-satmle"),
];

/// Lemmas over the schema's formulas.
pub(super) struct FollowedSteps {
    lemmas: Lemmas,
    /// The lemmas that have no reason yet, with the numbers of their clauses.
    givens: FxHashMap<LemmaId, u64>,
    /// The lemma that no world, or no first world, exists.
    contradiction: LemmaId,
}

pub(super) fn follow(
    schema: &mut Schema,
    budget: &Budget,
    faults: &mut Diagnostics,
) -> Result<Option<FollowedSteps>, Stop> {
    let Schema { forms, logics, clauses, heading, start, .. } = schema;
    let mut deriver = StepDeriver { forms, logics, lemmas: Lemmas::default(), budget };
    let (mut by_number, mut givens) = (FxHashMap::default(), FxHashMap::default());
    let (mut contradiction, mut witnesses) = (None, Witnesses::default());
    for clause in clauses.iter() {
        budget.watch(deriver.lemmas.bytes())?;
        let (number, parents) = (clause.printed.number, &clause.printed.parents);
        let (mut derived, members) = (None, witnesses.members(clause, deriver.forms));
        if clause.role == ClauseRole::Derived {
            let diamonds = witnesses.to_discharge(clause);
            let cited = parents.iter().chain(&diamonds);
            let cited = cited.map(|parent| by_number.get(parent).copied().ok_or(parent));
            match cited.collect::<Result<Vec<LemmaId>, _>>() {
                Ok(antecedents) => {
                    derived = deriver.derive(&members, &antecedents)?;
                    if derived.is_none() {
                        report(clause, !diamonds.is_empty(), faults);
                    }
                }
                Err(missing) => faults.add(Code::WrongCitation, clause.printed.span, || {
                    format!("this proof has no clause {missing} before clause {number}")
                }),
            }
        }
        // The steps that cite a wrong one are judged as if it were right.
        let lemma = derived.unwrap_or_else(|| {
            let given = deriver.lemmas.add(&members, Reason::Propagation(&[]));
            givens.insert(given, number);
            given
        });
        if by_number.insert(number, lemma).is_some() {
            faults.add(Code::DuplicateNumber, clause.printed.span, || {
                format!("this proof has another clause {number}")
            });
        }
        if members.iter().all(|&member| member == !*start) {
            contradiction = Some(lemma);
        }
    }
    let Some(contradiction) = contradiction else {
        faults.add(
            Code::OpenBranch,
            *heading,
            || "this proof does not reach the clause `false`; was the output cut short?",
        );
        return Ok(None);
    };
    let lemmas = deriver.lemmas;
    Ok((!faults.has_errors()).then_some(FollowedSteps { lemmas, givens, contradiction }))
}

fn report(clause: &SchemaClause, rests_on_witness: bool, faults: &mut Diagnostics) {
    let (rule, span) = (clause.printed.rule, clause.printed.span);
    if rests_on_witness {
        return faults.add(Code::UnexplainedClause, span, || {
            "this step may use what `-propdia` says of another diamond's world; run KSP again without `-propdia`"
        });
    }
    if let Some((_, option)) = UNCHECKABLE_RULES.iter().find(|(name, _)| *name == rule) {
        return faults.add(Code::UnexplainedClause, span, || {
            format!(
                "this use of the rule `{rule}` cannot be checked; run KSP again without `{option}`"
            )
        });
    }
    if clause.printed.is_reduction() {
        return faults.add(Code::UnexplainedClause, span, || {
            format!(
                "no meaning was found for this clause's symbols that makes it true in every world\n\
                 the problem's `set(box, …)`, or `--logic`, must give `{}`",
                abbreviated(rule, 40)
            )
        });
    }
    faults.add(Code::WrongStep, span, || {
        let cause = match &clause.printed.parents[..] {
            [] => "this clause cites no other, and is not true in every world".to_owned(),
            [only] => format!("this clause does not follow from clause {only}"),
            all => format!("this clause does not follow from clauses {}", listed(all, 12, u64::to_string)),
        };
        let advice = format!(
            "it is said to use `{}`; the problem's `set(box, …)`, or `--logic`, must give that axiom",
            abbreviated(rule, 40)
        );
        Detail::new(cause).and(rule.starts_with("Axiom").then_some(advice))
    });
}

impl FollowedSteps {
    /// Adds the lemmas to `theory`, with their meanings for the symbols. `reasons` has the hints
    /// for each clause of the normal form. The result is the contradiction.
    pub fn instantiate(
        &self,
        meanings: &Meanings,
        reasons: &FxHashMap<u64, Vec<Hint>>,
        theory: &mut Theory,
        budget: &Budget,
    ) -> Result<LemmaId, Stop> {
        // Each lemma becomes one, so they keep their distances.
        let offset = theory.lemmas().ids().len() as u32;
        let moved = |id: LemmaId| LemmaId(id.0 + offset);
        for id in self.lemmas.ids() {
            budget.watch(theory.bytes())?;
            let clause = Vec::from_iter(self.lemmas.clause(id).iter().map(|&one| meanings.of(one)));
            let given = self.givens.get(&id).and_then(|number| reasons.get(number));
            match (given, self.lemmas.reason(id)) {
                (Some(hints), _) => theory.add(&clause, Reason::Propagation(hints)),
                (None, Reason::Successor { modality, from }) => {
                    theory.add(&clause, Reason::Successor { modality, from: moved(from) })
                }
                (None, Reason::Propagation(hints)) => {
                    let hints = hints.iter().map(|&hint| match hint {
                        Hint::Lemma(cited) => Hint::Lemma(moved(cited)),
                        Hint::Definition(form) => Hint::Definition(meanings.of(form)),
                        Hint::Global(_) => hint,
                    });
                    theory.add(&clause, Reason::Propagation(&Vec::from_iter(hints)))
                }
            };
        }
        Ok(moved(self.contradiction))
    }
}

struct StepDeriver<'a> {
    forms: &'a mut Forms,
    logics: &'a [Logic],
    lemmas: Lemmas,
    budget: &'a Budget,
}

/// A clause that may propagate, and the hint that stands for it.
type Usable = (Vec<Form>, Hint);

/// A world after unit propagation.
#[derive(Default)]
struct Propagated {
    /// The true formulas, from the assumptions on.
    facts: Vec<Form>,
    hints: Vec<Hint>,
    /// The facts that made a member of some used clause false, or contradict each other.
    used: FxHashSet<Form>,
    has_conflict: bool,
}

impl StepDeriver<'_> {
    fn derive(
        &mut self,
        members: &[Form],
        antecedents: &[LemmaId],
    ) -> Result<Option<LemmaId>, Stop> {
        let usable = self.usable(members, antecedents);
        let mut world = self.propagate(members.iter().map(|&member| !member), &usable)?;
        if !world.has_conflict {
            let Some(lemma) = self.refute_a_successor(&world.facts, &usable)? else {
                return Ok(None);
            };
            world.hints.push(Hint::Lemma(lemma));
        }
        Ok(Some(self.lemmas.add(members, Reason::Propagation(&world.hints))))
    }

    /// The antecedents, and axiom T for each box in sight.
    fn usable(&self, members: &[Form], antecedents: &[LemmaId]) -> Vec<Usable> {
        let cited =
            antecedents.iter().map(|&id| (self.lemmas.clause(id).to_vec(), Hint::Lemma(id)));
        let mut usable: Vec<Usable> = cited.collect();
        let in_sight = antecedents.iter().flat_map(|&id| self.lemmas.clause(id)).chain(members);
        for form in in_sight.flat_map(|&form| [form, !form]) {
            if let Connective::Box(modality, operand) = self.forms.get(form)
                && self.has(modality, Condition::Reflexive)
            {
                usable.push((vec![!form, operand], Hint::Definition(form)));
            }
        }
        usable
    }

    fn propagate(
        &self,
        assumptions: impl Iterator<Item = Form>,
        usable: &[Usable],
    ) -> Result<Propagated, Stop> {
        let mut world = Propagated { facts: assumptions.collect(), ..Propagated::default() };
        let mut is_true = FxHashSet::from_iter(world.facts.iter().copied().chain([Form::TRUE]));
        if let Some(&clashing) = world.facts.iter().find(|&&fact| is_true.contains(&!fact)) {
            world.used.extend([clashing, !clashing]);
            world.has_conflict = true;
        }
        let mut has_news = !world.has_conflict;
        while std::mem::take(&mut has_news) {
            for (clause, hint) in usable {
                self.budget.tick()?;
                let mut open = clause.iter().copied().filter(|&member| !is_true.contains(&!member));
                let first = open.next();
                if first.is_some_and(|one| is_true.contains(&one) || open.any(|other| other != one))
                {
                    continue;
                }
                world.hints.push(*hint);
                world.used.extend(clause.iter().map(|&member| !member));
                let Some(fact) = first else {
                    return Ok(Propagated { has_conflict: true, ..world });
                };
                world.facts.push(fact);
                has_news |= is_true.insert(fact);
            }
        }
        Ok(world)
    }

    /// A lemma that denies some of the `facts`, because a successor that they demand cannot exist.
    fn refute_a_successor(
        &mut self,
        facts: &[Form],
        usable: &[Usable],
    ) -> Result<Option<LemmaId>, Stop> {
        // Each is a modality, and a diamond with its operand unless seriality gives the successor.
        let (mut demands, mut serial) = (Vec::new(), Vec::new());
        for &fact in facts {
            match self.forms.get(fact) {
                Connective::Dia(modality, operand) => {
                    demands.push((modality, Some((operand, fact))))
                }
                Connective::Box(modality, _) if self.has(modality, Condition::Serial) => {
                    serial.push((modality, None));
                }
                _ => {}
            }
        }
        serial.dedup();
        for (modality, diamond) in demands.into_iter().chain(serial) {
            let mut passed = self.passed_on(facts, modality);
            passed.extend(diamond);
            let successor = self.propagate(passed.iter().map(|&(form, _)| form), usable)?;
            if !successor.has_conflict {
                continue;
            }
            passed.retain(|(form, _)| successor.used.contains(form));
            let inside = Vec::from_iter(passed.iter().map(|&(form, _)| !form));
            let from = self.lemmas.add(&inside, Reason::Propagation(&successor.hints));
            let mut outside =
                Vec::from_iter(passed.iter().chain(&diamond).map(|&(_, source)| !source));
            outside.dedup();
            return Ok(Some(self.lemmas.add(&outside, Reason::Successor { modality, from })));
        }
        Ok(None)
    }

    /// What every successor has, each with the fact that gives it.
    fn passed_on(&mut self, facts: &[Form], via: Modality) -> Vec<(Form, Form)> {
        let mut passed = Vec::new();
        for &fact in facts {
            match self.forms.get(fact) {
                Connective::Box(modality, operand) if modality == via => {
                    passed.push((operand, fact));
                    passed.extend(self.has(via, Condition::Transitive).then_some((fact, fact)));
                }
                Connective::Dia(modality, _) if modality == via => {
                    passed.extend(self.has(via, Condition::Euclidean).then_some((fact, fact)));
                }
                _ => {}
            }
        }
        if self.has(via, Condition::Symmetric) {
            let back = |&fact: &Form| (self.forms.add(Connective::Dia(via, fact)), fact);
            passed.extend(facts.iter().chain([&Form::TRUE]).map(back));
        }
        passed
    }

    fn has(&self, modality: Modality, condition: Condition) -> bool {
        self.logics[modality.0 as usize].implies(condition)
    }
}
