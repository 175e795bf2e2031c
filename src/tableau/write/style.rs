//! How lines name their worlds, write their edges and cite each other.

use crate::base::Span;
use crate::modal::{Geometric, Modality, Statement};
use crate::statement::{FUTURE, PAST, RelationSign, WorldNotation, WrittenEdge};
use crate::tableau::problem::{Row, Tableau};

#[derive(Clone, Copy)]
pub(crate) struct LineStyle {
    pub notation: WorldNotation,
    letter: char,
    /// `w R v`, and not `wRv`.
    is_spaced: bool,
    future: FutureSign,
    cites_in_brackets: bool,
}

/// How tense logic writes that one time is before another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FutureSign {
    Less,
    BareLetter,
    NamedLetter,
}

impl LineStyle {
    /// As the books with this notation have it.
    pub fn usual(notation: WorldNotation) -> LineStyle {
        let has_colons = matches!(notation, WorldNotation::Prefixes | WorldNotation::Names);
        let letter = if notation == WorldNotation::Priest { 'r' } else { 'R' };
        LineStyle {
            notation,
            letter,
            is_spaced: has_colons,
            future: FutureSign::Less,
            cites_in_brackets: !has_colons,
        }
    }

    /// As the first edge and the first citation of `tableau` have it.
    pub fn of(tableau: &Tableau, text: &str) -> LineStyle {
        let mut style = LineStyle::usual(tableau.prefixes.notation);
        if let Some(citation) = tableau.rows.iter().find_map(Row::citation) {
            style.cites_in_brackets = !text[citation.span.range()].starts_with("from");
        }
        let mut edges = tableau
            .rows
            .iter()
            .filter_map(Row::edge)
            .filter(|edge| edge.modality != Modality::IDENTITY);
        if let Some(edge) = edges.next().and_then(|edge| WrittenEdge::read(text, edge.span))
            && let RelationSign::Letter(name) = edge.sign
        {
            let sign = &text[Span::new(edge.from.end, edge.to.start).range()];
            style.letter = if sign.trim().starts_with('r') { 'r' } else { 'R' };
            style.is_spaced = sign.starts_with(char::is_whitespace);
            style.future =
                if name.len() == 0 { FutureSign::BareLetter } else { FutureSign::NamedLetter };
        }
        style
    }

    /// What follows a line that cites `numbers`.
    pub fn citation(self, numbers: impl IntoIterator<Item = u32>) -> String {
        let numbers: Vec<String> = numbers.into_iter().map(|number| number.to_string()).collect();
        match numbers.join(", ") {
            list if list.is_empty() => list,
            list if self.cites_in_brackets => format!("  ({list})"),
            list => format!("  from {list}"),
        }
    }

    /// That `from` sees `to` by a modality of `statement`.
    pub fn edge(self, statement: &Statement, from: &str, modality: Modality, to: &str) -> String {
        let names = &statement.forms.modalities;
        let name = match modality {
            Modality::IDENTITY => return format!("{from} = {to}"),
            _ if names.count() == 1 => "",
            _ => names.name(modality.0),
        };
        if self.future != FutureSign::NamedLetter
            && [FUTURE, PAST].contains(&name)
            && is_tense(statement)
        {
            let (from, to) = if name == PAST { (to, from) } else { (from, to) };
            let is_bare = self.future == FutureSign::BareLetter && names.find("").is_none();
            return if is_bare { self.bare_edge(from, to) } else { format!("{from} < {to}") };
        }
        if name.is_empty() {
            self.bare_edge(from, to)
        } else {
            format!("{from} {}_{name} {to}", self.letter)
        }
    }

    /// It has blanks if it could not be read without them.
    fn bare_edge(self, from: &str, to: &str) -> String {
        let tight = format!("{from}{}{to}", self.letter);
        let read = WrittenEdge::read(&tight, Span::from(0..tight.len()));
        let is_plain = read.is_some_and(|edge| edge.from.len() as usize == from.len());
        if is_plain && !self.is_spaced { tight } else { format!("{from} {} {to}", self.letter) }
    }
}

fn is_tense(statement: &Statement) -> bool {
    let [future, past] =
        [FUTURE, PAST].map(|name| statement.forms.modalities.find(name).map(Modality));
    let is_stated = |forth, back| statement.frames.contains(&Geometric::converse(forth, back));
    future
        .zip(past)
        .is_some_and(|(future, past)| is_stated(future, past) && is_stated(past, future))
}
