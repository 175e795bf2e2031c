//! Whole documents as text: a statement with its proof or its countermodel.

mod as_written;
mod axioms;
mod coin;
pub(crate) mod handout;
mod in_full;
mod lemmas;
mod lines;
mod model;
mod sequents;
mod spell;
mod style;

pub(crate) use self::lines::{Namer, Surroundings, closure_citation, write_lines};
pub(crate) use self::spell::{Speller, Spellings};
pub(crate) use self::style::LineStyle;
use super::problem::derivation::Calculus;
use super::problem::{Document, Prefixes, Textbook};
use super::syntax::format;
use super::syntax::scan::quoted;
use crate::base::{Budget, Stop};
use crate::evidence::{Draft, Lemmas, Script};
use crate::modal::{Condition, KripkeModel, Logic};
use crate::statement::{Notation, OPERATORS, Question, WorldNotation};

/// What a document is about.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub question: &'a Question,
    /// Any text.
    pub name: &'a str,
    pub notation: Notation,
    pub worlds: WorldNotation,
}

impl<'a> Subject<'a> {
    /// The theorem, the lines that its tableau starts with, and a hole for the rest.
    pub fn with_hole(self) -> String {
        let spellings = &Spellings::new(self.question);
        let mut out = self.header("theorem");
        for member in 0..=self.question.premises.len() {
            let formula = self.speller(spellings).denial(member, usize::MAX);
            out +=
                &format!("  {}. {}\n", member + 1, self.worlds.line(self.worlds.root(), &formula));
        }
        out + "  _\n"
    }

    /// The theorem, ready for a derivation.
    pub fn with_method(self, calculus: Calculus) -> String {
        format!("{}  by {}\n", self.header("theorem"), calculus.word())
    }

    /// `draft` closes the branch that has just the statement's denial.
    pub fn with_tableau(self, draft: &Draft, budget: &Budget) -> Result<String, Stop> {
        let spellings = &Spellings::new(self.question);
        let mut out = self.header("theorem");
        let surroundings = Surroundings::of_whole_proof(self.question, Prefixes::new(self.worlds));
        let in_full = in_full::in_full(draft, &Textbook::new(self.question, None));
        let draft = in_full.as_ref().unwrap_or(draft);
        let with_edges = surroundings.prefixes.are_names().then(|| draft.clone().with_edges(1));
        let draft = with_edges.as_ref().unwrap_or(draft);
        write_lines(&mut out, draft, &self.speller(spellings), surroundings, budget)?;
        Ok(aligned(out, budget))
    }

    /// `lemmas` as a proof by axioms. The question's forms must have all that they speak of. It
    /// uses only the axioms that are `listed` for each modality, or else those of the usual name.
    pub fn with_axioms(
        self,
        lemmas: &Lemmas,
        listed: Option<&[Vec<Condition>]>,
        budget: &Budget,
    ) -> Result<String, Stop> {
        let mut out = self.with_method(Calculus::Axioms);
        axioms::write(&mut out, self.question, lemmas, listed, self.notation, budget)?;
        Ok(aligned(out, budget))
    }

    /// The `script` of a tableau as labelled sequents. `None` if it cites a theorem.
    pub fn with_sequents(self, script: &Script, budget: &Budget) -> Result<Option<String>, Stop> {
        let mut out = self.with_method(Calculus::Sequents);
        let is_written = sequents::write(&mut out, self.question, script, self.notation, budget)?;
        Ok(is_written.then(|| aligned(out, budget)))
    }

    /// The question's forms must have all that `lemmas` speak of.
    pub fn with_lemmas(self, lemmas: &Lemmas, budget: &Budget) -> Result<String, Stop> {
        let mut out = self.header("theorem");
        lemmas::write(&mut out, &self.question.statement, lemmas, budget)?;
        Ok(out)
    }

    /// The model's atoms and modalities are those of the question.
    pub fn with_countermodel(self, model: &KripkeModel, budget: &Budget) -> Result<String, Stop> {
        Ok(self.header("countermodel") + &self.worlds(model, budget)?)
    }

    /// The lines of a countermodel, without its header.
    pub fn worlds(self, model: &KripkeModel, budget: &Budget) -> Result<String, Stop> {
        let mut out = String::new();
        model::write(&mut out, &self.question.statement.forms, model, budget)?;
        Ok(out)
    }

    fn speller(self, spellings: &'a Spellings) -> Speller<'a> {
        Speller {
            question: self.question,
            spellings,
            notation: self.notation,
            letters: &self.question.letters,
            is_signed: false,
            style: LineStyle::usual(self.worlds),
        }
    }

    fn header(self, keyword: &str) -> String {
        let Question { statement, terms, globals, premises, conclusion, letters } = self.question;
        let printer = self.question.printer(self.notation).showing_grouping();
        let (name, (logics, frames)) = (name(self.name), statement.written_logic());
        let mut out = String::new();
        if !letters.is_empty() {
            out = format!("{OPERATORS} {letters}\n");
        }
        out += &format!("{keyword} {name} in {logics}: ");
        out += &printer.argument(terms, premises, *conclusion);
        for frame in frames {
            out.extend(["\n  frame ", &in_notation(&frame, self.notation)]);
        }
        for &global in globals {
            out.extend(["\n  global ", &printer.term(terms, global)]);
        }
        out + "\n"
    }
}

/// A large text stays as it is, since aligning costs a second pass.
fn aligned(text: String, budget: &Budget) -> String {
    const LARGEST_ALIGNED: usize = 1 << 20;
    if text.len() > LARGEST_ALIGNED {
        return text;
    }
    let document = Document::read(text, &budget.limits);
    format::formatted(&document).unwrap_or(document.text)
}

/// The `name` of a rule, with the connectives of `notation`.
pub(crate) fn rule_name(name: &str, notation: Notation) -> String {
    const ASCII: [(char, &str); 7] =
        [('¬', "~"), ('∧', "&"), ('∨', "v"), ('→', "->"), ('↔', "<->"), ('□', "[]"), ('◇', "<>")];
    let symbols = if notation == Notation::Unicode { &[][..] } else { &ASCII };
    symbols.iter().fold(name.to_owned(), |name, &(symbol, typed)| name.replace(symbol, typed))
}

/// The names for the labels of sequents, in the order in which they are taken.
pub(crate) fn label_names() -> impl Iterator<Item = String> {
    let letters = ["x", "y", "z", "u", "w"].into_iter().map(str::to_owned);
    letters.chain((1..).map(|number| format!("x{number}")))
}

/// `text` as the name of a problem: a word, or else a string.
pub(crate) fn name(text: &str) -> String {
    let is_word = text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '+' | '.'))
        && !matches!(text, "in" | "global" | "from")
        && (text.len() == 1 || text.parse::<Logic>().is_err());
    if is_word {
        return text.to_owned();
    }
    quoted(text)
}

/// A frame condition, which is printed in symbols, with the connectives of `notation`.
fn in_notation(frame: &str, notation: Notation) -> String {
    match notation {
        Notation::Unicode => frame.to_owned(),
        _ => frame.replace('∧', "&").replace('∨', "|").replace('→', "->").replace('∃', "exists "),
    }
}

/// Call it for each line that is written.
fn fits(out: &str, budget: &Budget) -> Result<(), Stop> {
    budget.tick()?;
    if out.len() > budget.limits.max_bytes() { Err(Stop::Size) } else { Ok(()) }
}
