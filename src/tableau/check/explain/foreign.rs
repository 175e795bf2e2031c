//! Formulas of a lemma that the statement does not have, though their author thinks so: a
//! misspelled name, or a subformula that is grouped in another way.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::voice::Voice;
use crate::base::text::abbreviated;
use crate::modal::{Connective, Form, Forms};

/// About the most characters of a formula whose grouping is shown.
const WIDTH: usize = 160;

pub(crate) struct Foreign<'a> {
    voice: &'a Voice<'a>,
    /// Forms are numbered as they are read, so the statement's are those up to this one.
    last_stated: Form,
    /// By form.
    outlines: Vec<GroupingHash>,
    /// The statement's forms, by the hashes of their outlines.
    stated: FxHashMap<u64, Form>,
}

/// A hash of a formula that ignores how chains of `∧` and of `∨` are grouped: that of a chain is a
/// polynomial in those of its links. A collision can only cause a misleading note.
#[derive(Clone, Copy)]
struct GroupingHash {
    hash: u64,
    /// The polynomial, and the power of [`GroupingHash::BASE`] by which it shifts what comes before.
    chain: (u64, u64),
}

impl<'a> Foreign<'a> {
    pub fn new(voice: &'a Voice<'a>) -> Foreign<'a> {
        let statement = &voice.problem.question.statement;
        let roots = statement.denial().chain(statement.globals.iter().copied());
        let last_stated = roots.map(|form| form.max(!form)).max().unwrap_or(Form::FALSE);
        let mut outlines = Vec::with_capacity(statement.forms.count());
        for form in (0..statement.forms.count() as u32).map(Form) {
            outlines.push(GroupingHash::of(form, &statement.forms, &outlines));
        }
        let stated = (0..=last_stated.0).map(|at| (outlines[at as usize].hash, Form(at))).collect();
        Foreign { voice, last_stated, outlines, stated }
    }

    /// A note on the first part of `members` that looks like such a slip.
    pub fn note(&self, members: &[Form]) -> Option<String> {
        let forms = &self.voice.problem.question.statement.forms;
        let mut pending: Vec<Form> = members.iter().rev().copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(form) = pending.pop() {
            if form <= self.last_stated || !seen.insert(form) {
                continue;
            }
            if let Some(&meant) = self.stated.get(&self.outlines[form.number()].hash) {
                return Some(self.regrouped(form, meant));
            }
            match forms.get(form) {
                Connective::Literal(atom, _) => {
                    let name = abbreviated(forms.atoms.name(atom.0), 40);
                    return Some(format!(
                        "`{name}` is no atom of the statement, and no `let` defines it"
                    ));
                }
                Connective::And(a, b) | Connective::Or(a, b) => pending.extend([b, a]),
                Connective::Box(_, a) | Connective::Dia(_, a) => pending.push(a),
                Connective::Constant(_) => {}
            }
        }
        None
    }

    /// The same for a member of the last lemma. It may be a formula of the statement and still
    /// the wrong one, as in a theorem that regroups its premise.
    pub fn note_on_last(&self, member: Form) -> Option<String> {
        let outline = |form: Form| self.outlines[form.number()].hash;
        let mut allowed = self.voice.problem.question.statement.denial().map(|form| !form);
        let meant = allowed.find(|&form| outline(form) == outline(member));
        meant.map(|meant| self.regrouped(member, meant)).or_else(|| self.note(&[member]))
    }

    fn regrouped(&self, own: Form, meant: Form) -> String {
        let speller = self.voice.speller();
        let is_negated = speller.main_connective(meant).is_some_and(|(_, is_negated)| is_negated);
        let [own, meant] = if is_negated { [!own, !meant] } else { [own, meant] };
        // Names would hide the grouping, so the lemma's formula is spelled out.
        let printer = speller.question.printer(speller.notation);
        format!(
            "only the grouping differs: this has `{}` where the statement has `{}`, and a chain without brackets groups to the right",
            printer.within(WIDTH).showing_grouping().form(own),
            speller.formula(meant, WIDTH)
        )
    }
}

impl GroupingHash {
    const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

    /// `known` has the outlines of the operands.
    fn of(form: Form, forms: &Forms, known: &[GroupingHash]) -> GroupingHash {
        let (connective, hash_of) = (forms.get(form), |part: Form| known[part.number()].hash);
        let kind = std::mem::discriminant(&connective);
        let hash = match connective {
            Connective::And(a, b) | Connective::Or(a, b) => {
                let [(left, left_shift), (right, right_shift)] = [a, b].map(|part| {
                    let goes_on = std::mem::discriminant(&forms.get(part)) == kind;
                    if goes_on { known[part.number()].chain } else { (hash_of(part), Self::BASE) }
                });
                let polynomial = left.wrapping_mul(right_shift).wrapping_add(right);
                let chain = (polynomial, left_shift.wrapping_mul(right_shift));
                return GroupingHash { hash: FxBuildHasher.hash_one((kind, chain)), chain };
            }
            Connective::Box(modality, a) | Connective::Dia(modality, a) => {
                FxBuildHasher.hash_one((kind, modality, hash_of(a)))
            }
            Connective::Constant(_) | Connective::Literal(..) => FxBuildHasher.hash_one(connective),
        };
        GroupingHash { hash, chain: (hash, Self::BASE) }
    }
}
