//! TPTP's non-classical languages and QMLTP's, as far as they are propositional.
//!
//! Both are lists of annotated formulas. They differ in how they spell □, how they name a logic,
//! and in whether an axiom is global.

mod atoms;
mod formula;
mod lists;
mod logic;

use std::collections::HashMap;
use std::sync::Arc;

use self::atoms::Atoms;
use self::logic::Semantics;
use super::scan::{FileToken, Lexicon, Scanner, WordClass};
use crate::base::{Code, Detail, Span, Stop};
use crate::statement::parts::{Parts, Setting};
use crate::statement::terms::{Term, TermId};
use crate::statement::{Refusal, Remark, Source, Unreadable};

const LEXICON: Lexicon = Lexicon {
    symbols: &["<=>", "<~>", "[.]", "<.>", "=>", "<=", "~|", "~&", "==", ":=", "!="],
    has_slash_comments: false,
};

const LANGUAGES: [&str; 7] = ["tff", "thf", "fof", "cnf", "tcf", "qmf", "tpi"];

/// Deeper includes are surely a cycle, and more of them an explosion.
const DEEPEST_INCLUDE: usize = 32;
const MOST_INCLUDES: usize = 4096;

pub(super) fn is_tptp(text: &str) -> bool {
    let scanner = Scanner::new(text, 0, &LEXICON);
    (scanner.next.text == "include" || LANGUAGES.contains(&scanner.next.text))
        && scanner.second().text == "("
}

/// Reads the premises and the logics into `parts`, and gives the conjecture if there is one.
pub(in crate::statement) fn read(
    source: &Arc<Source>,
    setting: &Setting,
    parts: &mut Parts,
) -> Result<Option<TermId>, Refusal> {
    let mut problem = TptpProblem::default();
    let mut files = vec![TptpFile { source: source.clone(), offset: 0, selection: None }];
    let (mut bytes, mut includes) = (source.text.len(), 0);
    while let Some(TptpFile { source, offset, .. }) = files.last() {
        let source = source.clone();
        let mut scanner = Scanner::new(&source.text, *offset, &LEXICON);
        if scanner.next.class == WordClass::End {
            close(&mut files)?;
            continue;
        }
        let include = parts.read_from(&source, |parts| {
            if scanner.eat("include") {
                return include(&mut scanner).map(Some);
            }
            problem.annotated(&source, &mut scanner, &mut files, parts).map(|()| None)
        })?;
        if let Some(file) = files.last_mut() {
            file.offset = scanner.end;
        }
        let Some((path, selection)) = include else { continue };
        let included = match setting.include {
            _ if files.len() > DEEPEST_INCLUDE => {
                Err("the includes form a cycle, or nest too deeply".into())
            }
            _ if includes == MOST_INCLUDES => {
                Err(format!("at most {MOST_INCLUDES} files can be included"))
            }
            Some(load) => load(&source, &unquoted(path), &setting.limits),
            None => Err("only the command line reads included files".into()),
        };
        let included = included.map_err(|why| source.refusal(path.unsupported(why)))?;
        (bytes, includes) = (bytes + included.text.len(), includes + 1);
        if bytes > setting.limits.max_bytes() {
            return Err(Refusal::TooLarge(Stop::Size));
        }
        files.push(TptpFile { source: included, offset: 0, selection });
    }
    problem.finish(parts)
}

/// A file that is being read.
struct TptpFile {
    source: Arc<Source>,
    offset: u32,
    selection: Option<Selection>,
}

/// The names that an `include` lists. Each has its place in the including file, until it is found.
type Selection = HashMap<String, Option<Span>>;

/// Ends the innermost file.
fn close(files: &mut Vec<TptpFile>) -> Result<(), Refusal> {
    let selection = files.pop().and_then(|file| file.selection).unwrap_or_default();
    match (selection.into_values().flatten().min_by_key(|span| span.start), files.last()) {
        (Some(span), Some(including)) => {
            let message = "the included file has no formula of this name";
            Err(including.source.refusal(Unreadable::at(Code::UnexpectedTerm, span, message)))
        }
        _ => Ok(()),
    }
}

/// What follows `include`: the path, and the formulas to take.
fn include<'t>(
    scanner: &mut Scanner<'t>,
) -> Result<(FileToken<'t>, Option<Selection>), Unreadable> {
    scanner.expect("(")?;
    let path = scanner.take();
    if path.class != WordClass::Quoted {
        return Err(path.instead_of("a file's name in quotes"));
    }
    let mut selection = None;
    if scanner.eat(",") && !scanner.eat("*") {
        scanner.expect("[")?;
        let names = selection.insert(Selection::new());
        loop {
            let span = scanner.next.span;
            names.insert(name(scanner)?, Some(span));
            if !scanner.eat(",") {
                break;
            }
        }
        scanner.expect("]")?;
    }
    scanner.expect(")")?;
    scanner.expect(".")?;
    Ok((path, selection))
}

fn name(scanner: &mut Scanner) -> Result<String, Unreadable> {
    match scanner.take() {
        token if matches!(token.class, WordClass::Word | WordClass::Quoted) => Ok(unquoted(token)),
        token => Err(token.instead_of("a name")),
    }
}

/// `'p'` is the same word as `p`.
fn unquoted(token: FileToken) -> String {
    match token.class {
        WordClass::Quoted => {
            token.text[1..token.text.len() - 1].replace("\\'", "'").replace("\\\\", "\\")
        }
        _ => token.text.to_owned(),
    }
}

/// Where a premise holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Local,
    Global,
}

struct TptpPremise {
    formula: TermId,
    /// What its subrole says, and otherwise its role.
    subrole: Option<Scope>,
    role: Scope,
}

#[derive(Default)]
struct TptpProblem {
    atoms: Atoms,
    semantics: Semantics,
    premises: Vec<TptpPremise>,
    conjectures: Vec<TermId>,
    /// The error for a global conjecture, should there be a local premise too.
    global_conjecture: Option<Remark>,
}

impl TptpProblem {
    /// `language(name, role, formula, annotations).`
    fn annotated(
        &mut self,
        source: &Arc<Source>,
        scanner: &mut Scanner,
        files: &mut [TptpFile],
        parts: &mut Parts,
    ) -> Result<(), Unreadable> {
        let language = scanner.take();
        if !LANGUAGES.contains(&language.text) {
            return Err(language.instead_of("an annotated formula, such as `tff(…).`"));
        }
        scanner.expect("(")?;
        let name = name(scanner)?;
        let mut selections = files.iter_mut().rev().filter_map(|file| file.selection.as_mut());
        let is_selected = selections.all(|names| names.get_mut(&name).map(Option::take).is_some());
        scanner.expect(",")?;
        let role = scanner.take();
        let subrole = if scanner.eat("-") { Some(scanner.take()) } else { None };
        scanner.expect(",")?;
        match (language.text, role.text) {
            _ if !is_selected => scanner.skip_term(drop)?,
            ("tpi", "set_logic") => self.semantics.read_qmltp(scanner, &mut parts.reader)?,
            ("tpi", _) => {
                return Err(
                    role.unsupported("the only `tpi` command that is supported is `set_logic`")
                );
            }
            (_, "logic") => self.semantics.read(source, scanner, &mut parts.reader)?,
            (_, "type") => self.atoms.declare(scanner)?,
            _ => {
                let TptpProblem { atoms, semantics, .. } = self;
                let formula = formula::read(
                    scanner,
                    &mut parts.reader,
                    atoms,
                    semantics,
                    language.text == "qmf",
                )?;
                self.add(source, formula, language, role, subrole)?;
            }
        }
        while scanner.eat(",") {
            lists::skip_annotation(scanner)?;
        }
        scanner.expect(")")?;
        scanner.expect(".")
    }

    fn add(
        &mut self,
        source: &Arc<Source>,
        formula: TermId,
        language: FileToken,
        role: FileToken,
        subrole: Option<FileToken>,
    ) -> Result<(), Unreadable> {
        let subrole = match subrole {
            None => None,
            Some(token) if token.text == "local" => Some(Scope::Local),
            Some(token) if token.text == "global" => Some(Scope::Global),
            Some(token) => return Err(token.instead_of("`local` or `global`")),
        };
        let (subrole, role) = match role.text {
            "conjecture" => {
                if subrole == Some(Scope::Global) {
                    let detail =
                        Detail::new("a global conjecture beside local premises is not supported");
                    self.global_conjecture =
                        Some(source.remark(detail.at(Code::UnsupportedFormat, role.span)));
                }
                self.conjectures.push(formula);
                return Ok(());
            }
            "negated_conjecture" => (subrole.or(Some(Scope::Local)), Scope::Local),
            "hypothesis" => (subrole, Scope::Local),
            "axiom" | "definition" | "assumption" | "lemma" | "theorem" | "corollary" | "plain" => {
                (subrole, if language.text == "qmf" { Scope::Local } else { Scope::Global })
            }
            _ => {
                return Err(role.instead_of("a role such as `axiom`, `hypothesis` or `conjecture`"));
            }
        };
        self.premises.push(TptpPremise { formula, subrole, role });
        Ok(())
    }

    fn finish(self, parts: &mut Parts) -> Result<Option<TermId>, Refusal> {
        for TptpPremise { formula, subrole, role } in self.premises {
            match subrole.or(self.semantics.consequence).unwrap_or(role) {
                Scope::Local => parts.premises.push(formula),
                Scope::Global => parts.globals.push(formula),
            }
        }
        // Without local premises, what holds in any one world of each model holds in all.
        if let Some(error) = self.global_conjecture.filter(|_| !parts.premises.is_empty()) {
            return Err(Refusal::Malformed(error.into()));
        }
        self.semantics.finish(parts)?;
        // A problem is solved when all its conjectures are proved.
        Ok(self.conjectures.into_iter().rev().reduce(|rest, one| parts.add(Term::And(one, rest))))
    }
}
