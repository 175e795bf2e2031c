//! A proof by lemmas: `let NAME = FORMULA` and `N. MEMBERS by REASON`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::DocumentReader;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Span, Stop};
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Atom, Connective, Form, Modality};
use crate::statement::{Extent, Reader, Term, TermId, Unreadable};
use crate::tableau::problem::{Definition, LemmaProof, LemmaRow, Number};
use crate::tableau::syntax::row::StatedWords;
use crate::tableau::syntax::scan::{Scan, error, is_blank};

/// Whether the first line under a statement is that of a proof by lemmas.
pub(super) fn starts_lemmas(line: Scan, stated_words: StatedWords) -> bool {
    let mut scan = line.without_comment();
    if scan.clone().eat_word("let").is_some() {
        return !stated_words.is_atom("let") || scan.rest().contains(" =");
    }
    let is_numbered = scan.line_number().is_some() && !scan.rest().contains(':');
    let Some((members, mut hints)) = scan.split_at_last("by").filter(|_| is_numbered) else {
        return false;
    };
    if !stated_words.is_atom("by") {
        return true;
    }
    // An atom `by` stands where a formula is still to come. A first lemma has no lemma to cite.
    hints.advance("by".len());
    let is_after_members = !matches!(members.rest(), "T" | "F")
        && !Extent::new(stated_words.letters).goes_on_after(scan.text, members.span());
    is_after_members || (members.is_empty() && hints.rest() == "global")
}

/// Takes a hint that is no number.
pub(super) fn hint_word<'t>(scan: &mut Scan<'t>) -> (&'t str, Span) {
    scan.take_while(|c| c != ',' && !is_blank(c))
}

#[derive(Default)]
struct GrowingLemmas<'t> {
    proof: LemmaProof,
    /// The names so far, and the atoms that lemmas have had.
    names: FxHashMap<&'t str, Named>,
    /// How many atoms the statement has.
    stated_atoms: u32,
    /// Where each other atom first stands, until a `let` makes it a name.
    first_uses: FxHashMap<Atom, Span>,
    /// How many terms have been searched for those.
    searched_terms: u32,
    /// For all names, the hints that citing one stands for.
    unfoldings: Vec<Hint>,
    globals: FxHashMap<Form, u32>,
    boxes: FxHashMap<&'t str, Modality>,
    /// Those of the present lemma.
    members: Vec<Form>,
    hints: Vec<Hint>,
}

struct Named {
    form: Form,
    /// Its part of [`GrowingLemmas::unfoldings`].
    hints: Range<u32>,
}

impl<'t> DocumentReader<'t> {
    pub(super) fn lemmas(&mut self, globals: &[Form]) -> Result<LemmaProof, Stop> {
        let mut growing = GrowingLemmas {
            globals: globals.iter().copied().zip(0..).collect(),
            stated_atoms: self.reader.forms.atoms.count(),
            ..GrowingLemmas::default()
        };
        let mut bytes = 0;
        while let Some(line) = self.body_line(bytes)? {
            let (mut scan, before) = (line.scan.without_comment(), growing.proof.lemmas.bytes());
            let whole = scan.span();
            let read = match scan.eat_word("let") {
                Some(_) => self.definition(whole, scan, &mut growing),
                None => self.lemma(scan, &mut growing),
            };
            self.report(read)?;
            bytes = size_of::<LemmaRow>() + growing.proof.lemmas.bytes() - before;
        }
        Ok(growing.proof)
    }

    fn definition(
        &mut self,
        span: Span,
        mut scan: Scan<'t>,
        growing: &mut GrowingLemmas<'t>,
    ) -> Result<(), Unreadable> {
        let (name, name_span) = scan.take_while(|c| c != '=' && !is_blank(c));
        scan.eat(&["="]).ok_or_else(|| scan.expected("`=`"))?;
        let first_term = self.reader.terms.ids().len() as u32;
        let formula = self.reader.formula(scan.text, scan.span());
        let known = self.reader.forms.atoms.count();
        let atom = self.reader.atom(scan.text, name_span)?;
        let is_reserved =
            matches!(name, "by" | "global") || name.starts_with(|c: char| c.is_ascii_digit());
        let early_use =
            if atom.0 < known { growing.take_first_use(&self.reader, atom) } else { None };
        if is_reserved || (atom.0 < known && early_use.is_none()) {
            let message = format!(
                "`{}` is taken, as an atom, a name, a number or a keyword",
                abbreviated(name, 40)
            );
            return Err(error(Code::DuplicateName, name_span, message));
        }
        // A name whose formula is unreadable is still a name, so that its uses raise no error.
        let form = formula.as_ref().map_or(Form::TRUE, |&term| self.reader.terms.form(term));
        let start = growing.unfoldings.len() as u32;
        if let Ok(term) = formula {
            unfolding(&self.reader, first_term..term.0 + 1, &mut growing.unfoldings);
        }
        self.reader.terms.define(atom, form);
        growing.names.insert(name, Named { form, hints: start..growing.unfoldings.len() as u32 });
        let hints = growing.unfoldings.len() as u32 - start;
        growing.proof.definitions.push(Definition { span, name: name_span, form, hints });
        formula?;
        let Some(early_use) = early_use else { return Ok(()) };
        let message = format!("`{}` is used before its `let` defines it", abbreviated(name, 40));
        let detail = Detail::new(message).related(name_span, "it is defined here");
        Err(error(Code::UndefinedName, early_use, detail))
    }

    fn lemma(
        &mut self,
        mut scan: Scan<'t>,
        growing: &mut GrowingLemmas<'t>,
    ) -> Result<(), Unreadable> {
        let span = scan.span();
        let number = scan
            .line_number()
            .filter(|number| number.value.primes == 0)
            .ok_or_else(|| scan.expected("`let`, or a lemma such as `7. ¬a, b by 3 5`"))?;
        if let Some(last) =
            growing.proof.rows.last().filter(|last| last.number >= number.value.whole)
        {
            let message =
                format!("lemmas are numbered upwards, and the last one was {}", last.number);
            return Err(error(Code::DuplicateName, number.span, message));
        }
        growing.members.clear();
        growing.hints.clear();
        let (members, reason) =
            scan.split_at_last("by").unwrap_or((scan, Scan::new(scan.text, Span::empty(span.end))));
        let read = self.members(members, growing).and_then(|()| self.reason(reason, growing));
        // An unreadable lemma keeps its number, so that citing it raises no error.
        let because = match read {
            Ok(Some((modality, from))) => Reason::Successor { modality, from },
            _ => Reason::Propagation(&growing.hints),
        };
        growing.proof.lemmas.add(&growing.members, because);
        growing.proof.rows.push(LemmaRow {
            number: number.value.whole,
            span,
            reason: reason.span(),
        });
        read.map(drop)
    }

    fn members(
        &mut self,
        members: Scan<'t>,
        growing: &mut GrowingLemmas<'t>,
    ) -> Result<(), Unreadable> {
        for member in members.list() {
            let negated = member.rest().strip_prefix(['¬', '~', '-']);
            let name = negated.unwrap_or(member.rest());
            let signed = |form: Form| if negated.is_some() { !form } else { form };
            if let Some(named) = growing.names.get(name) {
                growing.members.push(signed(named.form));
                continue;
            }
            let term = self.reader.formula(member.text, member.span())?;
            let form = self.reader.terms.form(term);
            let is_literal = matches!(self.reader.forms.get(form), Connective::Literal(..));
            if is_literal && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
                growing.names.insert(name, Named { form: signed(form), hints: 0..0 });
            }
            growing.members.push(form);
        }
        Ok(())
    }

    /// Gathers the hints of a propagation, or gives the modality and the lemma of a modal step.
    fn reason(
        &mut self,
        mut scan: Scan<'t>,
        growing: &mut GrowingLemmas<'t>,
    ) -> Result<Option<(Modality, LemmaId)>, Unreadable> {
        scan.eat_word("by").ok_or_else(|| scan.expected("`by` and a reason"))?;
        let start = scan;
        let room = self.budget.limits.max_memory() / size_of::<Hint>();
        while !scan.is_empty() {
            if let Some(number) = scan.number() {
                growing.hints.push(Hint::Lemma(growing.lemma(number)?));
            } else {
                let (word, span) = hint_word(&mut scan);
                if let Some(Named { hints, .. }) = growing.names.get(word) {
                    growing
                        .hints
                        .extend(&growing.unfoldings[hints.start as usize..hints.end as usize]);
                } else if word == "global" {
                    growing.cite_globals();
                } else if span.start == start.span().start
                    && let Some(step) = self.modal_step(start, growing)?
                {
                    return Ok(Some(step));
                } else {
                    let message = format!("no `let` above defines `{}`", abbreviated(word, 40));
                    return Err(error(Code::UndefinedName, span, message));
                }
                if growing.hints.len() > room {
                    return Err(Unreadable::TooLarge(Stop::Memory));
                }
            }
            scan.eat(&[","]);
        }
        Ok(None)
    }

    /// `□ N`, with any spelling of a box.
    fn modal_step(
        &mut self,
        scan: Scan<'t>,
        growing: &mut GrowingLemmas<'t>,
    ) -> Result<Option<(Modality, LemmaId)>, Unreadable> {
        let operator = scan.rest().trim_end_matches(|c: char| c.is_ascii_digit());
        let mut cited = scan;
        cited.advance(operator.len());
        let Some(number) = cited.number() else { return Ok(None) };
        let modality = match growing.boxes.get(operator) {
            Some(&modality) => modality,
            None => {
                let Some(modality) = self.box_spelled(operator) else { return Ok(None) };
                *growing.boxes.entry(operator).or_insert(modality)
            }
        };
        Ok(Some((modality, growing.lemma(number)?)))
    }

    /// The modality of `operator`, if that is a box alone, in any spelling.
    pub(super) fn box_spelled(&mut self, operator: &str) -> Option<Modality> {
        let (mut reader, text) = (Reader::new(&self.budget.limits), format!("{operator} ⊤"));
        reader.letters = self.letters.clone();
        let term = reader.formula(&text, Span::from(0..text.len())).ok()?;
        let Term::Box(own, TermId(0)) = reader.terms.get(term) else { return None };
        Some(self.reader.modality(reader.forms.modalities.name(own.0)))
    }
}

impl GrowingLemmas<'_> {
    /// Where the proof used `atom` while that was neither the statement's nor a name.
    fn take_first_use(&mut self, reader: &Reader, atom: Atom) -> Option<Span> {
        let (terms, count) = (&reader.terms, reader.terms.ids().len() as u32);
        for term in (std::mem::replace(&mut self.searched_terms, count)..count).map(TermId) {
            if let Term::Atom(own) = terms.get(term)
                && own.0 >= self.stated_atoms
                && reader.forms.get(terms.form(term)) == Connective::Literal(own, true)
            {
                self.first_uses.entry(own).or_insert(terms.span(term));
            }
        }
        self.first_uses.remove(&atom)
    }

    fn lemma(&self, cited: Number) -> Result<LemmaId, Unreadable> {
        let (rows, number, span) = (&self.proof.rows, cited.value.whole, cited.span);
        // Lemmas are mostly numbered 1, 2, 3, and then the last row tells so without a search.
        let is_dense = rows
            .last()
            .is_some_and(|last| last.number as usize == rows.len() && rows[0].number == 1);
        let found = if is_dense {
            (number as usize)
                .checked_sub(1)
                .filter(|&row| row < rows.len())
                .map(|row| LemmaId(row as u32))
        } else {
            rows.binary_search_by_key(&number, |row| row.number).ok()
        };
        let missing = || {
            error(
                Code::UndefinedName,
                span,
                format!("no lemma above has the number {}", cited.value),
            )
        };
        found.filter(|_| cited.value.primes == 0).ok_or_else(missing)
    }

    /// `global` stands for the first member that is a global premise. If there is none, the hint
    /// is one that no statement has, and the checker reports it.
    fn cite_globals(&mut self) {
        let number = self.members.iter().find_map(|member| self.globals.get(member));
        self.hints.push(Hint::Global(number.copied().unwrap_or(u32::MAX)));
    }
}

/// The hints for each connective of one formula's `terms`: from the operands up, and then down
/// again. That propagates all that can be, unless the formula has a part twice.
fn unfolding(reader: &Reader, terms: Range<u32>, hints: &mut Vec<Hint>) {
    let start = hints.len();
    for term in terms.map(TermId) {
        let form = reader.terms.form(term);
        match (reader.terms.get(term), reader.forms.get(form)) {
            (Term::Atom(_) | Term::Constant(_) | Term::Not(_), _) => {}
            (Term::Iff(..), Connective::And(there, back)) => {
                hints.extend([there, back, form].map(Hint::Definition))
            }
            _ => hints.push(Hint::Definition(form)),
        }
    }
    for upward in (start..hints.len().saturating_sub(1)).rev() {
        hints.push(hints[upward]);
    }
}
