//! ModLeanTAP's files: Prolog facts `fml(name, limit, formula, logic).` among other clauses.

use super::{Dialect, FileInstance, skipped};
use crate::base::text::abbreviated;
use crate::base::{Code, Diagnostic, Span};
use crate::modal::Logic;
use crate::statement::error;
use crate::statement::lexer::{Lexer, skip_blanks};
use crate::statement::logics::read_logic;
use crate::statement::token::{Binary, Bracket, Kind, Token};

/// The facts, wherever they stand. Other clauses get a warning, except rules and directives that
/// cannot be meant as one.
pub(super) fn facts(
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<FileInstance>, Box<Diagnostic>> {
    let mut found = Vec::new();
    if !text.contains("fml") {
        return Ok(found);
    }
    let mut lexer = Lexer::new(text, Span::from(0..text.len()));
    loop {
        let first = lexer.token();
        match first.kind {
            Kind::End => return Ok(found),
            Kind::UnclosedComment if found.is_empty() => return Ok(found),
            Kind::UnclosedComment => {
                return Err(error(
                    Code::UnterminatedComment,
                    first.span,
                    "this comment is never closed",
                ));
            }
            Kind::Dot => continue,
            _ => {}
        }
        let is_rule = first.text == ":" || first.text == "?";
        if !starts_fact(first, &lexer) {
            if !skip_clause(text, &mut lexer) && !is_rule {
                skipped(first.span, "this clause is no `fml` fact", warnings);
            }
            continue;
        }
        let arguments = arguments(&mut lexer)?;
        let name = skip_blanks(&text[arguments[0].range()]);
        let has_variable = name.starts_with(|c: char| c.is_uppercase() || c == '_');
        if lexer.peek().text != ":" {
            found.push(instance(text, first.span, &arguments)?);
        } else if skip_clause(text, &mut lexer) && !has_variable {
            skipped(first.span, "this is a rule, and only facts are read", warnings);
        }
    }
}

fn starts_fact(first: Token, rest: &Lexer) -> bool {
    first.text == "fml" && rest.peek().kind == Kind::Open(Bracket::Round)
}

/// Goes to the end of a clause, and says whether it is a rule. If its dot is missing, a fact at
/// the start of a line ends it.
fn skip_clause(text: &str, lexer: &mut Lexer) -> bool {
    let (mut is_rule, mut wants_goal) = (false, false);
    loop {
        let mut after = lexer.clone();
        let token = after.token();
        let starts_line = text[..token.span.start as usize].ends_with(['\n', '\r']);
        if matches!(token.kind, Kind::Dot | Kind::End | Kind::UnclosedComment)
            || (starts_line && !wants_goal && starts_fact(token, &after))
        {
            return is_rule;
        }
        is_rule |= token.text == ":" && after.rest().starts_with('-');
        wants_goal = is_rule && matches!(token.text, "-" | "," | ";" | "(");
        *lexer = after;
    }
}

/// Reads from `(` to `)`. There is at least one argument.
fn arguments(lexer: &mut Lexer) -> Result<Vec<Span>, Box<Diagnostic>> {
    let open = lexer.token();
    let (mut arguments, mut from, mut depth) = (Vec::new(), open.span.end, 0usize);
    loop {
        let token = lexer.token();
        match (token.kind, depth) {
            (Kind::Dot | Kind::End | Kind::UnclosedComment, _) => break,
            _ if token.text == "fml" => break,
            (Kind::Binary(Binary::Comma) | Kind::Close(_), 0) => {
                arguments.push(Span::new(from, token.span.start));
                from = token.span.end;
                if token.text != "," {
                    return Ok(arguments);
                }
            }
            (Kind::Open(_), _) => depth += 1,
            (Kind::Close(_), _) => depth -= 1,
            _ => {}
        }
    }
    Err(error(Code::UnclosedBracket, open.span, "this `(` is never closed"))
}

fn instance(text: &str, head: Span, arguments: &[Span]) -> Result<FileInstance, Box<Diagnostic>> {
    let word = |span: Span| skip_blanks(&text[span.range()]).trim_end();
    let (name, formula, logic) = match *arguments {
        [name, _, formula] => (name, formula, Logic::K),
        [name, _, formula, logic] => {
            let unknown = |message| error(Code::UnknownConstructor, logic, message);
            (name, formula, read_logic(word(logic)).map_err(unknown)?)
        }
        _ => {
            let message = "`fml` takes a name, a limit, a formula, and perhaps a logic";
            return Err(error(Code::WrongArity, head, message));
        }
    };
    let instance = FileInstance::new(&abbreviated(word(name), 40), formula, Dialect::ModLeanTap);
    Ok(FileInstance { logic: Some(logic), ..instance })
}
