//! Telling the kinds of formula file apart, and finding the formulas in each.

use super::error;
use super::lexer::{Lexer, skip_blanks};
use super::token::{Binary, Bracket, Kind, Token};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::modal::Logic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// One formula and nothing else.
    Plain,
    /// `1: formula`, `2: formula`, … between `begin` and `end`.
    Lwb,
    /// A formula between `begin` and `end`.
    InToHyLo,
    /// Prolog facts `fml(name, limit, formula, logic).`
    ModLeanTap,
}

impl Dialect {
    /// Whether the question is if a formula can be true, so that its negation is to be proved.
    pub fn asks_satisfiability(self) -> bool {
        matches!(self, Dialect::InToHyLo | Dialect::ModLeanTap)
    }

    /// Whether a file can hold several formulas.
    pub fn is_list(self) -> bool {
        matches!(self, Dialect::Lwb | Dialect::ModLeanTap)
    }
}

/// One formula of a file.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    /// Its number or name in the file.
    pub label: String,
    pub span: Span,
    pub dialect: Dialect,
    /// The logic that the file states for it.
    pub logic: Option<Logic>,
}

impl Instance {
    /// All of `text`, as one formula.
    pub fn whole(text: &str) -> Instance {
        Instance::new("1", Span::from(0..text.len()), Dialect::Plain)
    }

    fn new(label: &str, span: Span, dialect: Dialect) -> Instance {
        Instance { label: label.to_owned(), span, dialect, logic: None }
    }
}

/// The formulas of `text`, which are at least one. They are found here, and not yet parsed.
pub(crate) fn instances(text: &str) -> Result<Vec<Instance>, Box<Diagnostic>> {
    let numbered = lwb(text)?;
    if !numbered.is_empty() {
        return Ok(numbered);
    }
    let facts: Vec<_> = lines(text).filter_map(|line| fact(text, line.start)).collect();
    if !facts.is_empty() {
        return facts.into_iter().collect();
    }
    let mut tokens = Lexer::new(text, Span::from(0..text.len())).tokens();
    let Some(begin) = tokens.next().filter(|first| is_word(first.text, "begin")) else {
        return Ok(vec![Instance::whole(text)]);
    };
    let Some(end) = tokens.find(|token| is_word(token.text, "end")) else {
        return Err(error(Code::UnclosedBracket, begin.span, "this `begin` has no `end`"));
    };
    nothing_follows(text, end.span)?;
    Ok(vec![Instance::new("1", Span::new(begin.span.end, end.span.start), Dialect::InToHyLo)])
}

/// The logic that an LWB file's title starts with, as in `benchmark formulas s4_grz_p.txt`.
pub(crate) fn logic_in_title(text: &str) -> Option<Logic> {
    let title = &text[lines(text).next()?.range()];
    title.strip_prefix("benchmark formulas")?.trim().split_once('_')?.0.parse().ok()
}

/// Each line from its first token on, without those that are blank or inside a comment.
fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = skip_blanks(rest);
        let start = text.len() - rest.len();
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        // What follows an unclosed comment holds no formula, and is not searched again.
        rest = if rest.starts_with("/*") { "" } else { &rest[length..] };
        (length > 0).then(|| Span::from(start..start + length))
    })
}

fn is_word(text: &str, word: &str) -> bool {
    text.eq_ignore_ascii_case(word)
}

fn nothing_follows(text: &str, end: Span) -> Result<(), Box<Diagnostic>> {
    let after = Lexer::new(text, Span::from(end.end as usize..text.len()));
    after.tokens().find(|token| token.kind != Kind::Dot).map_or(Ok(()), |token| {
        let detail = Detail::new("nothing may follow `end`").related(end, "the file ends here");
        Err(error(Code::UnexpectedTerm, token.span, detail))
    })
}

/// The numbered formulas. Each runs up to the next number, and what precedes the first is a title.
fn lwb(text: &str) -> Result<Vec<Instance>, Box<Diagnostic>> {
    let mut found: Vec<Instance> = Vec::new();
    let mut has_begun = false;
    for line in lines(text) {
        let mut lexer = Lexer::new(text, line);
        let (first, second) = (lexer.token(), lexer.token());
        if let (Ok(number), ":") = (first.text.parse::<u64>(), second.text) {
            let span = Span::new(second.span.end, line.end);
            found.push(Instance::new(&number.to_string(), span, Dialect::Lwb));
        } else if let Some(last) = found.last_mut() {
            if is_word(first.text, "end") {
                nothing_follows(text, first.span)?;
                break;
            }
            last.span.end = line.end;
        } else if is_word(first.text, "begin") {
            has_begun = true;
        } else if has_begun {
            break;
        }
    }
    Ok(found)
}

/// The `fml` fact that starts at `start`, if one does. A rule for `fml` has a variable for a name.
fn fact(text: &str, start: u32) -> Option<Result<Instance, Box<Diagnostic>>> {
    let mut tokens = Lexer::new(text, Span::from(start as usize..text.len())).tokens();
    let head = tokens.next().filter(|head| head.text == "fml")?;
    let open = tokens.next().filter(|open| open.kind == Kind::Open(Bracket::Round))?;
    let is_variable = |name: &Token| name.text.starts_with(|c: char| c.is_uppercase() || c == '_');
    tokens.next().filter(|name| !is_variable(name))?;
    let (mut arguments, mut from, mut depth) = (Vec::new(), open.span.end, 0usize);
    for token in tokens.take_while(|token| token.kind != Kind::Dot && token.text != "fml") {
        match (token.kind, depth) {
            (Kind::Binary(Binary::Comma) | Kind::Close(_), 0) => {
                arguments.push(Span::new(from, token.span.start));
                from = token.span.end;
                if token.text != "," {
                    return Some(from_arguments(text, head.span, &arguments));
                }
            }
            (Kind::Open(_), _) => depth += 1,
            (Kind::Close(_), _) => depth -= 1,
            _ => {}
        }
    }
    Some(Err(error(Code::UnclosedBracket, open.span, "this `(` is never closed")))
}

fn from_arguments(text: &str, head: Span, arguments: &[Span]) -> Result<Instance, Box<Diagnostic>> {
    let word = |span: Span| skip_blanks(&text[span.range()]).trim_end();
    let (name, formula, logic) = match *arguments {
        [name, _, formula] => (name, formula, Logic::K),
        [name, _, formula, logic] => {
            let unknown = |message| error(Code::UnknownConstructor, logic, message);
            (name, formula, abbreviated(word(logic), 40).parse().map_err(unknown)?)
        }
        _ => {
            let message = "`fml` takes a name, a limit, a formula, and perhaps a logic";
            return Err(error(Code::WrongArity, head, message));
        }
    };
    let instance = Instance::new(&abbreviated(word(name), 40), formula, Dialect::ModLeanTap);
    Ok(Instance { logic: Some(logic), ..instance })
}
