//! The clauses of a printed proof as formulas, in which the symbols of KSP's normal form are atoms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::read::{PrintedClause, PrintedLiteral, PrintedOperator, PrintedProof};
use crate::base::text::abbreviated;
use crate::base::{Budget, Code, Diagnostics, Span, Stop};
use crate::modal::{Atom, Connective, Form, Forms, Logic, Modality, Statement};

pub(super) struct Schema<'p> {
    /// Its modalities have the problem's numbers.
    pub forms: Forms,
    /// By modality.
    pub logics: Vec<Logic>,
    pub heading: Span,
    pub clauses: Vec<SchemaClause<'p>>,
    /// An atom that is true in the first world.
    pub start: Form,
    /// For each atom that is one of the problem's, its number there.
    pub originals: FxHashMap<Form, Atom>,
    /// For each invented symbol, the places of its own clauses.
    owned: FxHashMap<Form, Vec<usize>>,
}

pub(super) struct SchemaClause<'p> {
    pub printed: &'p PrintedClause<'p>,
    pub role: ClauseRole,
    pub is_initial: bool,
    /// It claims that one of these is true in every world. An initial clause has `¬start` too.
    pub members: SmallVec<[Form; 4]>,
    /// In the normal form: the disjunction of the members other than its owner and `¬start`.
    pub body: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ClauseRole {
    /// It stands for the problem.
    Input,
    /// It is part of what this symbol means.
    OwnedBy(Form),
    Derived,
}

impl<'p> Schema<'p> {
    pub fn new(
        proof: &'p PrintedProof<'p>,
        problem: &Statement,
        budget: &Budget,
        faults: &mut Diagnostics,
    ) -> Result<Option<Schema<'p>>, Stop> {
        let mut forms = Forms::default();
        forms.modalities = problem.forms.modalities.clone();
        let mut vocabulary = Vocabulary {
            problem,
            printed: &proof.clauses,
            forms,
            symbols: Default::default(),
            originals: Default::default(),
        };
        let start = vocabulary.new_atom("start of the model");
        let (normal_form, later): (Vec<_>, Vec<_>) =
            proof.clauses.iter().partition(|clause| is_of_normal_form(clause));
        for clause in normal_form {
            drop(vocabulary.members(clause));
        }
        for clause in later {
            // A foreign name is reported below.
            drop(vocabulary.note_abbreviation(clause));
        }
        let (mut clauses, mut owned) = (Vec::new(), FxHashMap::<Form, Vec<usize>>::default());
        for printed in &proof.clauses {
            budget.tick()?;
            match vocabulary.clause(printed, start) {
                Ok(clause) => {
                    if let ClauseRole::OwnedBy(owner) = clause.role {
                        owned.entry(owner).or_default().push(clauses.len());
                    }
                    clauses.push(clause);
                }
                Err(foreign) => {
                    faults.add(Code::OtherStatement, printed.span, || {
                        format!("the problem has no {foreign}, so this is a proof of another one")
                    });
                    return Ok(None);
                }
            }
        }
        let Vocabulary { forms, originals, .. } = vocabulary;
        let logics = problem.modalities().map(|modality| problem.logic(modality)).collect();
        Ok(Some(Schema { forms, logics, heading: proof.heading, clauses, start, originals, owned }))
    }

    /// The clauses that say what `symbol` means.
    pub fn clauses_of(&self, symbol: Form) -> impl DoubleEndedIterator<Item = &SchemaClause<'p>> {
        self.owned.get(&symbol).into_iter().flatten().map(|&place| &self.clauses[place])
    }
}

fn is_of_normal_form(clause: &PrintedClause) -> bool {
    matches!(clause.rule, "SNF" | "Given")
}

struct Vocabulary<'p, 's> {
    problem: &'s Statement,
    printed: &'p [PrintedClause<'p>],
    forms: Forms,
    symbols: FxHashMap<&'p str, Form>,
    originals: FxHashMap<Form, Atom>,
}

/// An atom or a modality that the problem lacks, in words.
type ForeignName = String;

impl<'p> Vocabulary<'p, '_> {
    fn clause(
        &mut self,
        printed: &'p PrintedClause<'p>,
        start: Form,
    ) -> Result<SchemaClause<'p>, ForeignName> {
        let mut members = self.members(printed)?;
        let (mut role, mut body) = (ClauseRole::Derived, Form::TRUE);
        if is_of_normal_form(printed) {
            // The problem is in negation normal form, so only the owner is a negated symbol.
            let right = printed.right.iter().filter(|_| printed.operator.is_none());
            let owner = printed
                .left
                .filter(|left| left.is_positive && left.is_invented())
                .or(right.copied().find(|one| !one.is_positive && one.is_invented()))
                .map(|literal| self.symbols[literal.symbol]);
            role = owner.map_or(ClauseRole::Input, ClauseRole::OwnedBy);
            let others = members.iter().copied().filter(|&member| Some(!member) != owner);
            let join = |rest, member| self.forms.add(Connective::Or(member, rest));
            body = others.rev().reduce(join).unwrap_or(Form::FALSE);
        }
        // What a symbol means, it means in every world.
        let is_initial = printed.is_initial && !matches!(role, ClauseRole::OwnedBy(_));
        members.extend(is_initial.then_some(!start));
        Ok(SchemaClause { printed, role, is_initial, members, body })
    }

    fn members(
        &mut self,
        clause: &'p PrintedClause<'p>,
    ) -> Result<SmallVec<[Form; 4]>, ForeignName> {
        let mut members = SmallVec::new();
        if let Some(left) = clause.left {
            members.push(!self.literal(left)?);
        }
        for &literal in &clause.right {
            members.push(self.right_side(clause.operator, literal)?);
        }
        members.retain(|&mut member| member != Form::FALSE);
        Ok(members)
    }

    /// Some later clauses bring in a symbol that only abbreviates a literal or a modal formula.
    fn note_abbreviation(&mut self, clause: &'p PrintedClause<'p>) -> Result<(), ForeignName> {
        let is_new =
            |one: &PrintedLiteral| one.is_invented() && !self.symbols.contains_key(one.symbol);
        let (symbol, meaning) = match (clause.rule, clause.left, clause.operator, &clause.right[..])
        {
            ("Definition Clause", Some(left), operator, &[operand]) if is_new(&left) => {
                (left, self.right_side(operator, operand)?)
            }
            ("SNF++" | "SNF--", None, None, &[a, b]) if is_new(&a) => (a, !self.literal(b)?),
            ("SNF++" | "SNF--", None, None, &[a, b]) if is_new(&b) => (b, !self.literal(a)?),
            ("SNF++" | "SNF--", _, Some(_), &[new]) if is_new(&new) => {
                let Some(old) = self.operand_of_parent(clause) else { return Ok(()) };
                (new, self.literal(old)?)
            }
            _ => return Ok(()),
        };
        self.symbols.entry(symbol.symbol).or_insert(if symbol.is_positive {
            meaning
        } else {
            !meaning
        });
        Ok(())
    }

    fn operand_of_parent(&self, clause: &PrintedClause) -> Option<PrintedLiteral<'p>> {
        let number = clause.parents.first()?;
        let place = self.printed.binary_search_by_key(number, |one| one.number).ok()?;
        self.printed[place].right.first().copied()
    }

    fn right_side(
        &mut self,
        operator: Option<PrintedOperator>,
        literal: PrintedLiteral<'p>,
    ) -> Result<Form, ForeignName> {
        let operand = self.literal(literal)?;
        let Some(PrintedOperator { modality, is_box }) = operator else { return Ok(operand) };
        let names = &self.problem.forms.modalities;
        // For KSP, the bare box is box 1.
        let number = names
            .find(&modality.to_ascii_lowercase())
            .or_else(|| names.find("").filter(|_| modality == "1"))
            .ok_or_else(|| format!("modality `{}`", abbreviated(modality, 40)))?;
        let connective = if is_box { Connective::Box } else { Connective::Dia };
        Ok(self.forms.add(connective(Modality(number), operand)))
    }

    fn literal(&mut self, literal: PrintedLiteral<'p>) -> Result<Form, ForeignName> {
        let form = match (literal.symbol, self.symbols.get(literal.symbol)) {
            ("true", _) => Form::TRUE,
            ("false", _) => Form::FALSE,
            (_, Some(&known)) => known,
            (symbol, None) => {
                let name = symbol.to_ascii_lowercase();
                let form = self.new_atom(&name);
                if !literal.is_invented() {
                    let atom = self.problem.forms.atoms.find(&name);
                    let atom = atom.ok_or_else(|| format!("atom `{}`", abbreviated(symbol, 40)))?;
                    self.originals.insert(form, Atom(atom));
                }
                self.symbols.insert(symbol, form);
                form
            }
        };
        Ok(if literal.is_positive { form } else { !form })
    }

    fn new_atom(&mut self, name: &str) -> Form {
        let atom = Atom(self.forms.atoms.add(name));
        self.forms.add(Connective::Literal(atom, true))
    }
}
