//! A problem of a document, as its author wrote it.

use std::ops::Range;

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::derivation::Derivation;
use super::exercise::{ExerciseTerms, HelpLevel, Symbolising};
use super::model::ListedModel;
use super::prefix::{PrefixId, Prefixes};
use crate::base::{Detail, Edit, LineNumber, Span};
use crate::evidence::{LemmaId, Lemmas};
use crate::modal::{Claim, Form, Modality};
use crate::statement::{Question, TermId};

/// All that stands under one keyword.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub header: Header,
    /// From its keyword to the end of its last line.
    pub span: Span,
    /// Its terms and forms also hold those of the body.
    pub question: Question,
    /// Whether the header and the global premises could be read, so that `question` is theirs.
    pub has_statement: bool,
    /// Whether all of it could be read. Only then can it be certified.
    pub is_readable: bool,
    /// Whether the statement has one modality, whatever the body brings in.
    pub has_one_modality: bool,
    /// Whether some of it is unreadable because it is wrong, and not just unfinished.
    pub has_syntax_mistake: bool,
    /// Each name that its lines cite, and the earlier problem with that name.
    pub cites: Vec<(String, Option<usize>)>,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keyword {
    #[default]
    Theorem,
    Countermodel,
    Model,
    Exercise,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub keyword: Keyword,
    pub name: String,
    /// The keyword and the name.
    pub head: Span,
    pub name_span: Span,
    /// What follows `in`.
    pub logic: Option<Span>,
    /// It is empty in a `model`.
    pub statement: Span,
    /// Each `global` line, from its keyword on.
    pub globals: Vec<Span>,
    /// Each `frame` line, likewise.
    pub frames: Vec<Span>,
    /// The `by` line of a derivation.
    pub by: Option<Span>,
    /// Each `points`, `needs`, `help`, `key` and `answer` line.
    pub exercise_lines: Vec<Span>,
    /// What those lines say, on top of what it has `inherited` from the lines for the whole sheet.
    pub terms: ExerciseTerms,
    pub inherited: ExerciseTerms,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Tableau(Tableau),
    Lemmas(LemmaProof),
    Derivation(Derivation),
    Model(ListedModel),
    Symbolising(Symbolising),
}

#[derive(Clone, Debug)]
pub(crate) struct Tableau {
    pub rows: Vec<Row>,
    /// In the order of the text, which is preorder. The first is the trunk.
    pub segments: Vec<Segment>,
    pub prefixes: Prefixes,
    pub misindented: Option<Box<Misindented>>,
    /// Whether some branch ends in `open`. The others then need no ending.
    pub stays_open: bool,
}

/// The rows make no tree as they are indented, and would make one otherwise.
#[derive(Clone, Debug)]
pub(crate) struct Misindented {
    /// The first row that is out of place.
    pub row: Span,
    pub is_too_deep: bool,
    /// Whether some row is on no branch, which is a syntax error.
    pub has_strays: bool,
    /// These indent all rows as they were meant.
    pub edits: Vec<Edit>,
}

/// The trunk or an item: rows that follow each other, up to an ending or a split.
#[derive(Clone, Debug, Default)]
pub(crate) struct Segment {
    pub parent: Option<usize>,
    pub rows: Range<usize>,
    /// The segments of its split.
    pub items: SmallVec<[usize; 2]>,
    /// The `-` that starts an item, and its column.
    pub dash: Option<(Span, usize)>,
    /// How many items it is, or is within.
    pub depth: usize,
}

/// A line of text in a tableau.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Without its indentation, dash and comment.
    pub span: Span,
    pub segment: usize,
    pub number: Option<Number>,
    pub kind: RowKind,
}

#[derive(Clone, Debug)]
pub(crate) enum RowKind {
    Line(Line),
    Edge(EdgeLine),
    /// `×`, with the lines that it cites.
    Close(SmallVec<[Number; 2]>),
    /// `open`
    Open,
    Hole,
    Unreadable,
}

/// `wRv` or `w = v`, and perhaps a citation.
#[derive(Clone, Debug)]
pub(crate) struct EdgeLine {
    /// Without its number and its citation.
    pub span: Span,
    /// The world that sees, and the one that is seen.
    pub ends: [(PrefixId, Span); 2],
    pub modality: Modality,
    pub citation: Option<Citation>,
}

/// `PREFIX: [T|F] FORMULA` or the same in another notation, and perhaps a citation.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// Without its number and its citation.
    pub span: Span,
    pub prefix: PrefixId,
    pub prefix_span: Span,
    /// Whether it is signed `T` or `F`. The sign is the first letter of `signed_span`.
    pub sign: Option<bool>,
    pub signed_span: Span,
    /// The formula without its sign.
    pub term: TermId,
    /// What the line says: with `F`, the negation of its formula.
    pub form: Form,
    pub citation: Option<Citation>,
}

#[derive(Clone, Debug)]
pub(crate) struct Citation {
    /// From `from` on, or from bracket to bracket.
    pub span: Span,
    /// What follows `from`, or the numbers in the brackets.
    pub source_span: Span,
    pub source: Cited,
}

#[derive(Clone, Debug)]
pub(crate) enum Cited {
    /// One line, or a disjunction and the line that refutes one of its sides.
    Lines(SmallVec<[Number; 2]>),
    Global,
    /// An earlier problem of the document, and its conclusion among this problem's forms.
    Theorem {
        problem: usize,
        conclusion: Form,
    },
    UnknownName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Number {
    pub value: LineNumber,
    /// Its digits and primes.
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LemmaProof {
    pub lemmas: Lemmas,
    pub rows: IndexVec<LemmaId, LemmaRow>,
    pub definitions: Vec<Definition>,
}

/// `N. MEMBERS by REASON`
#[derive(Clone, Copy, Debug)]
pub(crate) struct LemmaRow {
    pub number: u32,
    pub span: Span,
    /// From `by` on.
    pub reason: Span,
}

/// `let NAME = FORMULA`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Definition {
    pub span: Span,
    pub name: Span,
    pub form: Form,
    /// How many hints citing it stands for.
    pub hints: u32,
}

impl Keyword {
    pub fn word(self) -> &'static str {
        ["theorem", "countermodel", "model", "exercise"][self as usize]
    }
}

impl Header {
    /// The edit that puts `keyword` in place of its own.
    pub fn with_keyword(&self, keyword: Keyword) -> Edit {
        let end = self.head.start + self.keyword.word().len() as u32;
        Edit::replace(Span::new(self.head.start, end), keyword.word())
    }

    /// The lines that belong to it, in order.
    pub fn further_lines(&self) -> Vec<Span> {
        let mut lines =
            [&self.globals[..], &self.frames, self.by.as_slice(), &self.exercise_lines].concat();
        lines.sort_unstable();
        lines
    }

    /// Where the statement and its further lines end.
    pub fn end(&self) -> u32 {
        let last = self.globals.last().max(self.frames.last()).max(self.by.as_ref());
        let last = last.max(self.exercise_lines.last());
        last.unwrap_or(&self.statement).end
    }
}

impl Problem {
    pub fn is_exercise(&self) -> bool {
        self.header.keyword == Keyword::Exercise
    }

    pub fn help(&self) -> HelpLevel {
        if self.is_exercise() { self.header.terms.help } else { HelpLevel::Usual }
    }

    /// What its author says. Under `exercise`, the form of the answer tells.
    pub fn claim(&self) -> Claim {
        match (self.header.keyword, &self.body) {
            // Like a model, it has no statement that it would prove or refute.
            (_, Body::Symbolising(_)) => Claim::Model,
            (Keyword::Theorem, _) => Claim::Valid,
            (Keyword::Countermodel, _) => Claim::Invalid,
            (Keyword::Model, _) => Claim::Model,
            (Keyword::Exercise, Body::Model(_)) if self.header.statement.len() == 0 => Claim::Model,
            (Keyword::Exercise, Body::Model(_)) => Claim::Invalid,
            (Keyword::Exercise, Body::Tableau(tableau)) if tableau.stays_open => Claim::Invalid,
            (Keyword::Exercise, _) => Claim::Valid,
        }
    }

    /// The earlier problems that its lines cite.
    pub fn cited_problems(&self) -> impl Iterator<Item = usize> {
        self.cites.iter().filter_map(|&(_, problem)| problem)
    }

    /// Whether any unused prefix can be a new world, as in S5 with one modality.
    pub fn has_flat_prefixes(&self) -> bool {
        let logic = self.question.statement.logic(Modality::default());
        self.has_one_modality
            && self.tableau().is_none_or(|tableau| !tableau.prefixes.are_names())
            && logic.is_s5()
    }

    pub fn tableau(&self) -> Option<&Tableau> {
        match &self.body {
            Body::Tableau(tableau) => Some(tableau),
            _ => None,
        }
    }

    pub fn derivation(&self) -> Option<&Derivation> {
        match &self.body {
            Body::Derivation(derivation) => Some(derivation),
            _ => None,
        }
    }
}

impl Misindented {
    pub fn detail(&self) -> Detail {
        let message = if self.is_too_deep {
            "this item is indented too far; the two `-` of a split stand in one column"
        } else {
            "this line is not indented far enough; it must stand past the `-` of the item that it is in"
        };
        Detail::new(message).fix("Re-indent the tableau", self.edits.clone())
    }
}

impl Row {
    pub fn line(&self) -> Option<&Line> {
        match &self.kind {
            RowKind::Line(line) => Some(line),
            _ => None,
        }
    }

    pub fn is_ending(&self) -> bool {
        matches!(self.kind, RowKind::Close(_) | RowKind::Open | RowKind::Hole)
    }

    pub fn edge(&self) -> Option<&EdgeLine> {
        match &self.kind {
            RowKind::Edge(edge) => Some(edge),
            _ => None,
        }
    }

    /// Where it has its formula with the world, or its edge.
    pub fn content(&self) -> Option<Span> {
        self.line().map(|line| line.span).or(self.edge().map(|edge| edge.span))
    }

    /// The worlds that it names, and where.
    pub fn worlds(&self) -> impl Iterator<Item = (PrefixId, Span)> {
        let of_line = self.line().map(|line| (line.prefix, line.prefix_span));
        of_line.into_iter().chain(self.edge().into_iter().flat_map(|edge| edge.ends))
    }

    pub fn has_world(&self, prefix: PrefixId) -> bool {
        self.worlds().any(|(own, _)| own == prefix)
    }

    pub fn citation(&self) -> Option<&Citation> {
        match &self.kind {
            RowKind::Line(Line { citation, .. }) | RowKind::Edge(EdgeLine { citation, .. }) => {
                citation.as_ref()
            }
            _ => None,
        }
    }

    /// Whether it says where it comes from, if only by a remark such as `(Ass.)`.
    pub fn is_cited(&self) -> bool {
        !self.cites().is_empty()
            || self.content().is_some_and(|content| content.end < self.span.end)
    }

    /// The numbers that it cites.
    pub fn cites(&self) -> &[Number] {
        match (&self.kind, self.citation()) {
            (RowKind::Close(numbers), _)
            | (_, Some(Citation { source: Cited::Lines(numbers), .. })) => numbers,
            _ => &[],
        }
    }
}

impl Tableau {
    /// The last row that starts at or before `offset`.
    pub fn row_at(&self, offset: u32) -> Option<usize> {
        self.rows.partition_point(|row| row.span.start <= offset).checked_sub(1)
    }

    /// The edits that put `1: ` before each line that has no world.
    pub fn naming_worlds(&self) -> Vec<Edit> {
        let unnamed =
            self.rows.iter().filter_map(Row::line).filter(|line| line.prefix_span.len() == 0);
        unnamed.map(|line| Edit::insert(line.span.start, "1: ")).collect()
    }

    /// The last row of `segment`, or of the items within it.
    pub fn last_row_within(&self, mut segment: usize) -> Option<usize> {
        while let Some(&last) = self.segments[segment].items.last() {
            segment = last;
        }
        self.segments[segment].rows.clone().next_back()
    }

    /// The rows above `row` on its branch, the nearest first.
    pub fn rows_above(&self, row: usize) -> impl Iterator<Item = usize> {
        let segments =
            std::iter::successors(Some(self.rows[row].segment), |&own| self.segments[own].parent);
        segments.flat_map(move |segment| {
            let rows = &self.segments[segment].rows;
            (rows.start..rows.end.min(row)).rev()
        })
    }

    /// The rows whose branches go through `row`, from that one on.
    pub fn scope_of_row(&self, row: usize) -> Range<usize> {
        row..self.last_row_within(self.rows[row].segment).unwrap_or(row) + 1
    }

    /// The rows in which `prefix`, which `row` has, names the same world, from its first use on.
    pub fn scope_of_prefix(&self, row: usize, prefix: PrefixId) -> Range<usize> {
        if prefix == self.prefixes.root {
            return 0..self.rows.len();
        }
        let first = self.rows_above(row).filter(|&above| self.rows[above].has_world(prefix)).last();
        self.scope_of_row(first.unwrap_or(row))
    }

    /// Whether `segment` splits on a frame condition, so that its items start with edges.
    pub fn splits_on_frame(&self, segment: &Segment) -> bool {
        segment.items.iter().any(|&item| self.rows[self.segments[item].rows.start].edge().is_some())
    }

    /// How many branches are still to be closed. The missing second item of a split is one.
    pub fn open_branches(&self) -> usize {
        let lone_items = self.segments.iter().filter(|it| it.items.len() == 1 && !self.stays_open);
        self.open_segments().count() + lone_items.count()
    }

    /// The segments that are still to be closed: they end in a hole, or not at all.
    pub fn open_segments(&self) -> impl Iterator<Item = usize> {
        (0..if self.stays_open { 0 } else { self.segments.len() })
            .filter(|&segment| self.is_unfinished(segment) || self.has_hole(segment))
    }

    pub fn has_hole(&self, segment: usize) -> bool {
        let last = self.rows[self.segments[segment].rows.clone()].last();
        last.is_some_and(|row| matches!(row.kind, RowKind::Hole))
    }

    /// Whether `segment` neither ends nor splits.
    pub fn is_unfinished(&self, segment: usize) -> bool {
        let Segment { rows, items, .. } = &self.segments[segment];
        items.is_empty() && !self.rows[rows.clone()].last().is_some_and(Row::is_ending)
    }
}
