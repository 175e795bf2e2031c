//! How lines name their worlds, write their edges and cite each other.

use crate::base::{LineNumber, Span};
use crate::modal::{Modality, Statement};
use crate::statement::{FUTURE, PAST, RelationSign, Transcript, WorldNotation, WrittenEdge};
use crate::tableau::problem::{Row, Tableau};

#[derive(Clone, Copy)]
pub(crate) struct LineStyle {
    pub notation: WorldNotation,
    letter: char,
    /// `w R v`, and not `wRv`.
    is_spaced: bool,
    order: EdgeOrder,
    future: FutureSign,
    cites_in_brackets: bool,
}

/// Where the `R` of an edge stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EdgeOrder {
    /// `xRy`
    Between,
    /// `Rxy`
    Before,
    /// `R(x, y)`
    BeforePair,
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
        let has_colons = matches!(
            notation,
            WorldNotation::Prefixes | WorldNotation::Names | WorldNotation::Unnamed
        );
        let letter = if notation == WorldNotation::Priest { 'r' } else { 'R' };
        LineStyle {
            notation,
            letter,
            is_spaced: has_colons,
            order: EdgeOrder::Between,
            future: FutureSign::Less,
            cites_in_brackets: !has_colons,
        }
    }

    /// As the first edge and the first citation of `tableau` have it.
    pub fn of(tableau: &Tableau, text: &str) -> LineStyle {
        let mut style = LineStyle::usual(tableau.prefixes.notation);
        if let Some(citation) = tableau.rows.iter().find_map(Row::citation) {
            style.cites_in_brackets = !text[citation.span.range()].contains("from");
        }
        let mut edges = tableau
            .rows
            .iter()
            .filter_map(Row::edge)
            .filter(|edge| edge.modality != Modality::IDENTITY);
        let text = edges
            .next()
            .map(|edge| Transcript::plain(&text[edge.span.range()]))
            .unwrap_or_default();
        if let Some(edge) = WrittenEdge::read(&text, Span::from(0..text.len()))
            && let RelationSign::Letter(name) = edge.sign
        {
            let sign = &text[Span::new(edge.from.end, edge.to.start).range()];
            style.letter = if sign.trim().starts_with('r') { 'r' } else { 'R' };
            style.is_spaced = sign.starts_with(char::is_whitespace);
            if edge.from.start > 0 {
                style.order =
                    if text.ends_with(')') { EdgeOrder::BeforePair } else { EdgeOrder::Before };
            }
            style.future =
                if name.len() == 0 { FutureSign::BareLetter } else { FutureSign::NamedLetter };
        }
        style
    }

    /// What follows a line that cites `numbers`.
    pub fn citation(self, numbers: impl IntoIterator<Item = LineNumber>) -> String {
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
            && statement.tenses().is_some()
        {
            let (from, to) = if name == PAST { (to, from) } else { (from, to) };
            let is_bare = self.future == FutureSign::BareLetter && names.find("").is_none();
            return if is_bare { self.bare_edge(from, to) } else { format!("{from} < {to}") };
        }
        if name.is_empty() {
            self.bare_edge(from, to)
        } else if self.order != EdgeOrder::Between {
            format!("R_{name}({from}, {to})")
        } else {
            format!("{from} {}_{name} {to}", self.letter)
        }
    }

    /// It has blanks if it could not be read without them.
    fn bare_edge(self, from: &str, to: &str) -> String {
        let tight = match self.order {
            EdgeOrder::Between => format!("{from}{}{to}", self.letter),
            _ => format!("R{from}{to}"),
        };
        let read = WrittenEdge::read(&tight, Span::from(0..tight.len()));
        let is_plain = read.is_some_and(|edge| edge.from.len() as usize == from.len());
        match self.order {
            EdgeOrder::Between if !is_plain || self.is_spaced => {
                format!("{from} {} {to}", self.letter)
            }
            EdgeOrder::Between | EdgeOrder::Before if is_plain => tight,
            _ => format!("R({from}, {to})"),
        }
    }
}
