//! The clauses of a printed proof as formulas, in which the symbols of KSP's normal form are atoms.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::abbreviations::{Abbreviation, Abbreviations};
use super::owners::SymbolSigns;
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
    /// Each symbol whose negation names a formula too, with an atom that stands for that negation in
    /// owners and bodies.
    pub twins: Vec<(Form, Form)>,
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
        signs: SymbolSigns,
        budget: &Budget,
        faults: &mut Diagnostics,
    ) -> Result<Option<Schema<'p>>, Stop> {
        let mut forms = Forms::default();
        forms.modalities = problem.forms.modalities.clone();
        let mut vocabulary = Vocabulary {
            problem,
            proof,
            signs,
            abbreviations: Abbreviations::of(proof, problem),
            twins: Default::default(),
            forms,
            symbols: Default::default(),
            originals: Default::default(),
        };
        let start = vocabulary.new_atom("start of the model");
        vocabulary.note_negated_names();
        let (normal_form, later): (Vec<_>, Vec<_>) =
            proof.clauses.iter().partition(|clause| clause.is_of_normal_form());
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
        let Vocabulary { forms, originals, twins, symbols, .. } = vocabulary;
        let mut twins = Vec::from_iter(twins.iter().map(|(name, &twin)| (symbols[name], twin)));
        twins.sort_unstable();
        let logics = problem.modalities().map(|modality| problem.logic(modality)).collect();
        Ok(Some(Schema {
            forms,
            logics,
            heading: proof.heading,
            clauses,
            start,
            originals,
            twins,
            owned,
        }))
    }

    /// KSP's name for the atom `symbol`, cut short.
    pub fn name_of(&self, symbol: Form) -> String {
        match self.forms.get(symbol) {
            Connective::Literal(atom, _) => abbreviated(self.forms.atoms.name(atom.0), 40),
            _ => String::new(),
        }
    }

    /// The clauses that say what `symbol` means.
    pub fn clauses_of(&self, symbol: Form) -> impl DoubleEndedIterator<Item = &SchemaClause<'p>> {
        self.owned.get(&symbol).into_iter().flatten().map(|&place| &self.clauses[place])
    }
}

struct Vocabulary<'p: 's, 's> {
    problem: &'s Statement,
    proof: &'p PrintedProof<'p>,
    signs: SymbolSigns,
    abbreviations: Abbreviations<'s>,
    twins: FxHashMap<&'s str, Form>,
    forms: Forms,
    symbols: FxHashMap<&'s str, Form>,
    originals: FxHashMap<Form, Atom>,
}

/// An atom or a modality that the problem lacks, in words.
type ForeignName = String;

impl<'p, 's> Vocabulary<'p, 's> {
    /// A symbol that names a formula only when it is negated is taken for the negation of an atom.
    fn note_negated_names(&mut self) {
        if self.signs == SymbolSigns::One {
            return;
        }
        let names = self.signs.names(self.proof);
        let mut negated = Vec::from_iter(names.iter().filter(|name| !name.is_positive));
        negated.sort_unstable_by_key(|name| (name.symbol.len(), name.symbol));
        for &name in negated {
            let twin = self.new_atom(&format!("~{}", name.symbol));
            if names.contains(&!name) {
                self.twins.insert(name.symbol, twin);
            } else {
                self.symbols.insert(name.symbol, !twin);
            }
        }
    }

    fn clause(
        &mut self,
        printed: &'p PrintedClause<'p>,
        start: Form,
    ) -> Result<SchemaClause<'p>, ForeignName> {
        let mut members = self.members(printed)?;
        let (mut role, mut body) = (ClauseRole::Derived, Form::TRUE);
        let owner = self.signs.owner(printed);
        // What is said of an abbreviation must follow from its meaning.
        let is_abbreviated = |one: PrintedLiteral| self.abbreviations.get(one.symbol).is_some();
        let is_derived = match owner {
            Some(owner) => is_abbreviated(owner),
            None => printed.is_reduction() || printed.left.is_some_and(is_abbreviated),
        };
        if printed.is_of_normal_form() && !is_derived {
            role = match owner {
                Some(owner) => ClauseRole::OwnedBy(self.name(owner)?),
                None => ClauseRole::Input,
            };
            body = self.body(printed, owner)?;
        }
        // What a symbol means, it means in every world.
        let is_initial = printed.is_initial && !matches!(role, ClauseRole::OwnedBy(_));
        members.extend(is_initial.then_some(!start));
        Ok(SchemaClause { printed, role, is_initial, members, body })
    }

    /// The disjunction of all in `clause` but its `owner`.
    fn body(
        &mut self,
        clause: &PrintedClause<'s>,
        owner: Option<PrintedLiteral>,
    ) -> Result<Form, ForeignName> {
        let mut others = Vec::new();
        if let Some(left) = clause.left.filter(|&left| Some(left) != owner) {
            others.push(self.name(!left)?);
        }
        for &literal in &clause.right {
            if clause.operator.is_some() || Some(!literal) != owner {
                let operand = self.name(literal)?;
                others.push(self.under(clause.operator, operand)?);
            }
        }
        others.retain(|&other| other != Form::FALSE);
        let join = |rest, member| self.forms.add(Connective::Or(member, rest));
        Ok(others.into_iter().rev().reduce(join).unwrap_or(Form::FALSE))
    }

    /// `literal` as the name of a formula.
    fn name(&mut self, literal: PrintedLiteral<'s>) -> Result<Form, ForeignName> {
        match self.twins.get(literal.symbol) {
            Some(&twin) if !literal.is_positive => Ok(twin),
            _ => self.literal(literal),
        }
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
        let is_new = |one: &PrintedLiteral| {
            one.is_invented()
                && !self.symbols.contains_key(one.symbol)
                && self.abbreviations.get(one.symbol).is_none()
        };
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
        self.proof.clause(*clause.parents.first()?)?.right.first().copied()
    }

    fn right_side(
        &mut self,
        operator: Option<PrintedOperator>,
        literal: PrintedLiteral<'p>,
    ) -> Result<Form, ForeignName> {
        let operand = self.literal(literal)?;
        self.under(operator, operand)
    }

    fn under(
        &mut self,
        operator: Option<PrintedOperator>,
        operand: Form,
    ) -> Result<Form, ForeignName> {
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

    fn literal(&mut self, literal: PrintedLiteral<'s>) -> Result<Form, ForeignName> {
        // An abbreviation waits for its operand. One that is its own operand stays an atom.
        let (mut waiting, mut innermost) = (Vec::new(), literal);
        let mut seen = FxHashSet::default();
        while let Some(meaning) = self.abbreviations.get(innermost.symbol)
            && !self.symbols.contains_key(innermost.symbol)
            && seen.insert(innermost.symbol)
        {
            waiting.push((innermost.symbol, meaning));
            innermost = meaning.operand;
        }
        for (symbol, Abbreviation { operator, operand }) in waiting.into_iter().rev() {
            let operand = self.known_or_new(operand)?;
            let meaning = self.under(Some(operator), operand)?;
            self.symbols.entry(symbol).or_insert(meaning);
        }
        self.known_or_new(literal)
    }

    fn known_or_new(&mut self, literal: PrintedLiteral<'s>) -> Result<Form, ForeignName> {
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
