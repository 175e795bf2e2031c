//! What stands at a place in a document, and where else it is named.

use super::Snapshot;
use crate::base::{Edit, Span};
use crate::evidence::LemmaId;
use crate::modal::Atom;
use crate::statement::{Term, TermId};
use crate::tableau::check::{Voice, Written};
use crate::tableau::problem::derivation::{Derivation, DerivationLine, RuleName};
use crate::tableau::problem::{Body, Cited, LemmaProof, ListedModel, PrefixId, Problem, Tableau};

/// The problem that a feature is asked about.
pub(super) struct Context<'a> {
    pub snapshot: &'a Snapshot,
    pub number: usize,
    pub problem: &'a Problem,
    pub voice: Voice<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Thing {
    Atom(Atom),
    /// The world that has this name in this row.
    Prefix(usize, PrefixId),
    /// This row, by its number.
    Line(usize),
    /// This problem, by its name.
    Theorem(usize),
    World(u32),
    Lemma(LemmaId),
    /// The name of this definition.
    Name(usize),
}

impl<'a> Context<'a> {
    /// The last problem that starts at or before `offset`, or else the first.
    pub fn near(snapshot: &'a Snapshot, offset: u32) -> Option<Context<'a>> {
        Context::of(snapshot, snapshot.document.problem_at(offset).unwrap_or(0))
    }

    pub fn of(snapshot: &'a Snapshot, number: usize) -> Option<Context<'a>> {
        let problem = snapshot.document.problems.get(number)?;
        Some(Context { snapshot, number, problem, voice: Voice::new(&snapshot.document, problem) })
    }

    pub fn slice(&self, span: Span) -> &'a str {
        self.snapshot.document.slice(span)
    }

    /// Puts `lines`, which end in `\n`, in place of all that stands under the statement.
    pub fn replace_body(&self, lines: &str) -> Edit {
        let [start, end] = [self.problem.header.end(), self.problem.span.end]
            .map(|offset| self.voice.end_of_line(offset));
        let text = format!("\n{}", lines.trim_end()).replace('\n', self.voice.line_end());
        Edit::replace(Span::new(start, end), text)
    }

    /// `content`, which stands alone on its line, from the end of the line above.
    pub fn with_line_end_before(&self, content: Span) -> Span {
        let above = self
            .slice(Span::new(0, self.voice.line_start(content.start)))
            .trim_end_matches(['\n', '\r']);
        Span::new(above.len() as u32, content.end)
    }

    /// Where a fact is written.
    pub fn span_of(&self, written: Written) -> Option<Span> {
        match written {
            Written::Denial(number) => Some(self.voice.denial_span(number)),
            Written::Row(row) => Some(self.problem.tableau()?.rows[row].span),
            Written::Nowhere => None,
        }
    }

    /// The row of the tableau that `offset` is on.
    pub fn row_at(&self, offset: u32) -> Option<usize> {
        let tableau = self.problem.tableau()?;
        let row = tableau.row_at(self.voice.end_of_line(offset))?;
        (tableau.rows[row].span.end >= self.voice.line_start(offset)).then_some(row)
    }

    /// The subformulas around `offset`, from the innermost out.
    pub fn terms_at(&self, offset: u32) -> impl Iterator<Item = TermId> {
        let terms = &self.problem.question.terms;
        terms.ids().filter(move |&term| terms.span(term).touches(offset))
    }

    pub fn thing_at(&self, offset: u32) -> Option<(Thing, Span)> {
        let header = &self.problem.header;
        if header.name_span.touches(offset) {
            return Some((Thing::Theorem(self.number), header.name_span));
        }
        let in_body = match &self.problem.body {
            Body::Tableau(tableau) => self.in_tableau(tableau, offset),
            Body::Lemmas(proof) => self.in_lemmas(proof, offset),
            Body::Derivation(derivation) => in_derivation(derivation, offset),
            Body::Model(listed) => in_model(listed, offset),
            Body::Symbolising(_) => None,
        };
        in_body.or_else(|| {
            self.atoms()
                .find(|(_, span)| span.touches(offset))
                .map(|(atom, span)| (Thing::Atom(atom), span))
        })
    }

    /// Each atom that the formula reader met, and those that a model lists.
    fn atoms(&self) -> impl Iterator<Item = (Atom, Span)> {
        let terms = &self.problem.question.terms;
        let in_formulas = terms.ids().filter_map(|term| match terms.get(term) {
            Term::Atom(atom) => Some((atom, terms.span(term))),
            _ => None,
        });
        let listed = match &self.problem.body {
            Body::Model(listed) => &listed.atoms[..],
            _ => &[],
        };
        in_formulas.chain(listed.iter().copied())
    }

    fn in_tableau(&self, tableau: &Tableau, offset: u32) -> Option<(Thing, Span)> {
        let at = self.row_at(offset)?;
        let row = &tableau.rows[at];
        if let Some(number) = row.number.filter(|number| number.span.touches(offset)) {
            return Some((Thing::Line(at), number.span));
        }
        if let Some(cited) = row.cites().iter().find(|cited| cited.span.touches(offset)) {
            let has_it = |&above: &usize| {
                tableau.rows[above].number.is_some_and(|own| own.value == cited.value)
            };
            return Some((Thing::Line(tableau.rows_above(at).find(has_it)?), cited.span));
        }
        match row.citation().filter(|citation| citation.source_span.touches(offset)) {
            Some(citation) => match citation.source {
                Cited::Theorem { problem, .. } => {
                    Some((Thing::Theorem(problem), citation.source_span))
                }
                _ => None,
            },
            None => {
                let (prefix, span) =
                    row.worlds().find(|(_, span)| span.len() > 0 && span.touches(offset))?;
                Some((Thing::Prefix(at, prefix), span))
            }
        }
    }

    fn in_lemmas(&self, proof: &LemmaProof, offset: u32) -> Option<(Thing, Span)> {
        let line = Span::new(self.voice.line_start(offset), self.voice.end_of_line(offset));
        if offset <= self.problem.header.end() {
            return None;
        }
        let span = self.words(line).find(|word| word.touches(offset))?;
        let word = self.slice(span);
        if let Ok(number) = word.parse::<u32>() {
            let lemma = proof.rows.binary_search_by_key(&number, |row| row.number).ok()?;
            return Some((Thing::Lemma(lemma), span));
        }
        match proof.definitions.iter().position(|definition| self.slice(definition.name) == word) {
            Some(definition) => Some((Thing::Name(definition), span)),
            None => Some((
                Thing::Atom(Atom(self.problem.question.statement.forms.atoms.find(word)?)),
                span,
            )),
        }
    }

    /// The names and numbers in `span`, without those of modalities in brackets.
    fn words(&self, span: Span) -> impl Iterator<Item = Span> {
        let (text, mut start) = (self.slice(span), span.start);
        let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '′');
        text.split_inclusive(move |c| !is_part(c)).filter_map(move |piece| {
            let word = piece.trim_end_matches(|c| !is_part(c));
            let own = Span::new(start, start + word.len() as u32);
            start += piece.len() as u32;
            (!word.is_empty() && !piece.ends_with([']', '>'])).then_some(own)
        })
    }

    /// Every place in this problem that names `thing`, in order.
    pub fn places(&self, thing: Thing) -> Vec<Span> {
        let mut places: Vec<Span> = match (thing, &self.problem.body) {
            (Thing::Atom(atom), body) => {
                let mut places: Vec<Span> =
                    self.atoms().filter(|&(own, _)| own == atom).map(|(_, span)| span).collect();
                if let Body::Lemmas(proof) = body {
                    let members =
                        proof.rows.iter().map(|row| Span::new(row.span.start, row.reason.start));
                    places.extend(self.spelled(
                        members,
                        self.problem.question.statement.forms.atoms.name(atom.0),
                    ));
                }
                places
            }
            (Thing::Theorem(cited), Body::Derivation(derivation)) => {
                let reasons = derivation.lines.iter().filter_map(|line| line.reason.as_ref());
                let citing =
                    reasons.filter(|it| it.name == RuleName::Theorem(cited)).map(|it| it.name_span);
                citing
                    .chain((cited == self.number).then_some(self.problem.header.name_span))
                    .collect()
            }
            (Thing::Line(at), Body::Derivation(derivation)) => {
                let (own, below) = (&derivation.lines[at], &derivation.lines[at + 1..]);
                let numbers =
                    below.iter().flat_map(DerivationLine::cites).flat_map(|it| [it.first, it.last]);
                numbers
                    .filter(|it| it.0 == own.number)
                    .map(|it| it.1)
                    .chain([own.number_span.unwrap_or(own.content)])
                    .collect()
            }
            (Thing::Theorem(cited), body) => {
                let rows = match body {
                    Body::Tableau(tableau) => &tableau.rows[..],
                    _ => &[],
                };
                let citations = rows.iter().filter_map(|row| row.line()?.citation.as_ref());
                let citing = citations.filter(
                    |one| matches!(one.source, Cited::Theorem { problem, .. } if problem == cited),
                );
                let own = (cited == self.number).then_some(self.problem.header.name_span);
                own.into_iter().chain(citing.map(|citation| citation.source_span)).collect()
            }
            (Thing::Prefix(row, prefix), Body::Tableau(tableau)) => {
                let worlds = tableau.rows[tableau.scope_of_prefix(row, prefix)]
                    .iter()
                    .flat_map(|row| row.worlds());
                worlds.filter(|&(own, _)| own == prefix).map(|(_, span)| span).collect()
            }
            (Thing::Line(row), Body::Tableau(tableau)) => {
                let own = tableau.rows[row].number;
                let cites =
                    tableau.rows[tableau.scope_of_row(row)].iter().flat_map(|below| below.cites());
                let citing = cites.filter(|cited| own.is_some_and(|own| own.value == cited.value));
                own.iter().chain(citing).map(|number| number.span).collect()
            }
            (Thing::World(world), Body::Model(listed)) => {
                let mentions = listed.mentions.iter().filter(|&&(own, _)| own == world);
                mentions.map(|&(_, span)| span).chain([listed.rows[world as usize].name]).collect()
            }
            (Thing::Lemma(lemma), Body::Lemmas(proof)) => {
                let rows = &proof.rows[lemma..];
                self.spelled(rows.iter().map(|row| row.span), &rows[0].number.to_string()).collect()
            }
            (Thing::Name(definition), Body::Lemmas(proof)) => {
                let lines = proof.definitions[definition..].iter().map(|later| later.span);
                let lines = lines.chain(proof.rows.iter().map(|row| row.span));
                self.spelled(lines, self.slice(proof.definitions[definition].name)).collect()
            }
            _ => Vec::new(),
        };
        places.sort_unstable();
        places.dedup();
        places
    }

    fn spelled(&self, lines: impl Iterator<Item = Span>, word: &str) -> impl Iterator<Item = Span> {
        lines.flat_map(|line| self.words(line)).filter(move |&span| self.slice(span) == word)
    }

    /// Where `thing` is introduced.
    pub fn declaration(&self, thing: Thing) -> Option<Span> {
        match (thing, &self.problem.body) {
            (Thing::Theorem(problem), _) => {
                Some(self.snapshot.document.problems[problem].header.name_span)
            }
            (Thing::World(world), Body::Model(listed)) => Some(listed.rows[world as usize].name),
            (Thing::Name(definition), Body::Lemmas(proof)) => {
                Some(proof.definitions[definition].name)
            }
            (Thing::Lemma(lemma), Body::Lemmas(proof)) => self.words(proof.rows[lemma].span).next(),
            _ => self.places(thing).first().copied(),
        }
    }
}

fn in_derivation(derivation: &Derivation, offset: u32) -> Option<(Thing, Span)> {
    let at = derivation.line_at(offset)?;
    let line = &derivation.lines[at];
    if let Some(span) = line.number_span.filter(|span| span.touches(offset)) {
        return Some((Thing::Line(at), span));
    }
    let reason = line.reason.as_ref()?;
    if let (RuleName::Theorem(problem), true) = (reason.name, reason.name_span.touches(offset)) {
        return Some((Thing::Theorem(problem), reason.name_span));
    }
    let (number, span) =
        reason.cites.iter().flat_map(|it| [it.first, it.last]).find(|it| it.1.touches(offset))?;
    Some((Thing::Line(derivation.line_numbered(number, at)?), span))
}

fn in_model(listed: &ListedModel, offset: u32) -> Option<(Thing, Span)> {
    let own = (0..).zip(listed.rows.iter().map(|row| row.name));
    own.chain(listed.mentions.iter().copied())
        .find(|(_, span)| span.touches(offset))
        .map(|(world, span)| (Thing::World(world), span))
}
