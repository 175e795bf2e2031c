//! How messages and edits speak of one problem: in its author's notation, and with its layout.

use std::cell::{Cell, OnceCell};

use crate::base::text::{abbreviated, end_of_line, line_end};
use crate::base::{Edit, Span};
use crate::modal::Form;
use crate::statement::{Letters, Notation, WorldNotation};
use crate::tableau::check::branch::Written;
use crate::tableau::problem::{Document, PrefixId, Problem, Tableau};
use crate::tableau::write::{LineStyle, Speller, Spellings};

/// About the most characters of a formula in a message.
const WIDTH: usize = 80;

pub(crate) struct Voice<'a> {
    pub document: &'a Document,
    pub problem: &'a Problem,
    /// Most problems are right, and then nothing is ever spelled.
    style: OnceCell<AuthorStyle>,
    shown_letters: OnceCell<Letters>,
    explained: Cell<usize>,
}

struct AuthorStyle {
    spellings: Spellings,
    notation: Notation,
    is_signed: bool,
    lines: LineStyle,
}

impl<'a> Voice<'a> {
    pub fn new(document: &'a Document, problem: &'a Problem) -> Voice<'a> {
        let (style, shown_letters, explained) = Default::default();
        Voice { document, problem, style, shown_letters, explained }
    }

    /// Spells in the author's notation, for messages and edits.
    pub fn speller(&self) -> Speller<'_> {
        let question = &self.problem.question;
        let AuthorStyle { spellings, notation, is_signed, lines } = self.style.get_or_init(|| {
            let first =
                self.tableau().and_then(|tableau| tableau.rows.iter().find_map(|row| row.line()));
            // A model has only its claims to go by.
            let (statement, whole) = (self.problem.header.statement, self.problem.span);
            let stated =
                if statement.len() > 0 { statement } else { Span::new(statement.end, whole.end) };
            AuthorStyle {
                spellings: Spellings::new(question),
                notation: Notation::of(self.document.slice(stated)),
                is_signed: first.is_some_and(|line| line.sign.is_some()),
                lines: self.tableau().map_or(LineStyle::usual(self.notation()), |it| {
                    LineStyle::of(it, &self.document.text)
                }),
            }
        });
        let letters = &question.letters;
        Speller {
            question,
            spellings,
            letters,
            notation: *notation,
            is_signed: *is_signed,
            style: *lines,
        }
    }

    /// Spells in symbols, for pictures.
    pub fn symbols(&self) -> Speller<'_> {
        let as_written = || self.problem.question.letters_as_written(&self.document.text);
        let letters = self.shown_letters.get_or_init(as_written);
        Speller { notation: Notation::Unicode, letters, ..self.speller() }
    }

    pub fn form_of(&self, written: Written) -> Option<Form> {
        let statement = &self.problem.question.statement;
        match written {
            Written::Denial(number) => {
                Some(statement.premises.get(number).copied().unwrap_or(!statement.conclusion))
            }
            Written::Row(row) => Some(self.tableau()?.rows[row].line()?.form),
            Written::Nowhere => None,
        }
    }

    /// Counts an explanation, and says whether there is time for it. Each takes a look at the
    /// whole branch, even if it is then not shown.
    pub fn may_explain(&self) -> bool {
        const MOST_EXPLAINED: usize = 200;
        self.explained.replace(self.explained.get() + 1) < MOST_EXPLAINED
    }

    fn tableau(&self) -> Option<&'a Tableau> {
        self.problem.tableau()
    }

    pub fn prefix(&self, prefix: PrefixId) -> String {
        self.tableau().map(|tableau| tableau.prefixes.text(prefix)).unwrap_or_default()
    }

    pub fn notation(&self) -> WorldNotation {
        self.tableau().map_or(WorldNotation::Prefixes, |tableau| tableau.prefixes.notation)
    }

    /// What messages call the name of a world.
    pub fn noun(&self) -> &'static str {
        if self.notation() == WorldNotation::Prefixes { "prefix" } else { "world" }
    }

    /// The name of the world that the statement is about.
    pub fn root(&self) -> String {
        self.tableau()
            .map_or("1".to_owned(), |tableau| tableau.prefixes.text(tableau.prefixes.root))
    }

    /// The author's own text in backquotes.
    pub fn quoted_text(&self, span: Span) -> String {
        format!("`{}`", abbreviated(self.document.slice(span), WIDTH))
    }

    /// A prefix in backquotes, cut short if it is huge.
    pub fn quoted_prefix(&self, prefix: PrefixId) -> String {
        format!("`{}`", abbreviated(&self.prefix(prefix), 40))
    }

    /// `1.1: ¬p`
    pub fn label(&self, prefix: PrefixId, form: Form) -> String {
        self.notation()
            .line(&abbreviated(&self.prefix(prefix), 40), &self.speller().shown(form, WIDTH))
    }

    pub fn quoted(&self, prefix: PrefixId, form: Form) -> String {
        format!("`{}`", self.label(prefix, form))
    }

    /// A formula without a prefix or a sign, in backquotes.
    pub fn formula(&self, form: Form) -> String {
        format!("`{}`", self.speller().formula(form, WIDTH))
    }

    /// Where a member of the denial stands in the statement.
    pub fn denial_span(&self, number: usize) -> Span {
        let question = &self.problem.question;
        question.terms.span(question.premises.get(number).copied().unwrap_or(question.conclusion))
    }

    /// The ending that closes a branch, in the author's notation.
    pub fn cross(&self) -> &'static str {
        if self.speller().notation == Notation::Unicode { "×" } else { "x" }
    }

    pub fn set_logics(&self, logics: &crate::modal::Logics) -> Edit {
        let (header, text) = (&self.problem.header, logics.to_string());
        match header.logic {
            Some(span) => Edit::replace(span, text),
            None => Edit::insert(header.name_span.end, format!(" in {text}")),
        }
    }

    pub fn line_end(&self) -> &'static str {
        line_end(&self.document.text)
    }

    pub fn line_start(&self, offset: u32) -> u32 {
        let before = &self.document.text.as_bytes()[..offset as usize];
        memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end as u32 + 1)
    }

    /// Where the line of `offset` ends, after any comment.
    pub fn end_of_line(&self, offset: u32) -> u32 {
        end_of_line(&self.document.text, offset)
    }

    /// The blanks that put a line where the text at `offset` stands.
    pub fn blanks_up_to(&self, offset: u32) -> String {
        let before = self.document.slice(Span::new(self.line_start(offset), offset));
        before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// The blanks before a line that goes on the branch of `row`.
    pub fn indentation(&self, row: usize) -> String {
        self.tableau()
            .map(|tableau| self.blanks_up_to(tableau.rows[row].span.start))
            .unwrap_or_default()
    }

    /// The blanks before the dash of an item.
    pub fn item_indentation(&self, segment: usize) -> String {
        let dash = self.tableau().and_then(|tableau| tableau.segments[segment].dash);
        dash.map(|(dash, _)| self.blanks_up_to(dash.start)).unwrap_or_default()
    }

    /// Where a line goes that is to come after all of `segment`, and the blanks before it.
    pub fn after(&self, segment: usize) -> (u32, String) {
        match self.tableau().and_then(|tableau| Some((tableau, tableau.last_row_within(segment)?)))
        {
            Some((tableau, row)) => {
                (self.end_of_line(tableau.rows[row].span.end), self.indentation(row))
            }
            None => (self.end_of_line(self.problem.header.end()), "  ".to_owned()),
        }
    }

    /// Adds an item after all of `segment`, with the line `first` and a hole.
    pub fn second_item(&self, segment: usize, indentation: String, first: &str) -> Edit {
        let end = self.line_end();
        Edit::insert(
            self.after(segment).0,
            format!("{end}{indentation}- {first}{end}{indentation}  _"),
        )
    }
}
