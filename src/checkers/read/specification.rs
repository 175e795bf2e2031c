//! Reads the clauses that a file has, and those of the modules that it accumulates.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashSet;

use super::{library, term};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Edit, Limits, Lines, Severity, Span};
use crate::checkers::problem::{Format, Specification};
use crate::checkers::syntax::{ClauseKind, PrologTerm, TermLexer, TermTokenKind, TermView, Tree};
use crate::language::{FoundModule, Modules, unread};
use crate::specification::{Program, SpecificationModule, Translation, WrittenClause, is_clerk};

/// The modules that are never loaded.
const BUILT_IN: [&str; 4] = ["lkf-kernel", "modal-encoding", "lists", "debug"];

static LIBRARY: LazyLock<Arc<SpecificationModule>> =
    LazyLock::new(|| built_in("the built-in library", library::PREDICATES));

/// The format that derives an axiom as it is written from the kernel's form of it.
pub(crate) static BOUNDED_SEARCH: LazyLock<Arc<Program>> = LazyLock::new(|| {
    Arc::new(Program::compile(vec![built_in("bounded search", library::BOUNDED_SEARCH)]))
});

/// What a file has by way of a specification.
#[derive(Default)]
pub(super) struct Loaded {
    /// `None` if it has none. What looks like a clause is then a slip in a certificate.
    pub specification: Option<Arc<Specification>>,
    /// The first module that it accumulates and that is not there, and what to say of that.
    pub missing: Option<Diagnostic>,
}

/// A module whose own clauses wait for those that it accumulates.
struct OpenModule {
    module: SpecificationModule,
    /// The names in its `accumulate` lines that are still to be loaded, the next one last.
    wanted: Vec<(String, Span)>,
    /// The name in the file's own `accumulate` line that leads to it.
    origin: Option<Span>,
}

/// What is wrong with a file's specification.
#[derive(Default)]
struct Complaints {
    /// Those of the file itself, and the errors of its modules.
    shown: Diagnostics,
    /// The warnings of its modules, which are otherwise seen only where those are edited.
    doubts: Vec<String>,
}

impl Complaints {
    /// Adds what was `found` in `module`. An error in another file goes on the name at `origin`.
    fn add(&mut self, found: &Diagnostics, module: &SpecificationModule, origin: Option<Span>) {
        let Some(origin) = origin else { return self.shown.append(found.clone()) };
        let lines = Lines::new(&module.text);
        for Diagnostic { severity, code, span, message, fixes, .. } in found.iter() {
            let (line, column) = lines.position(span.start);
            let placed = format!("{}:{line}:{column}: {message}", module.name);
            if *severity == Severity::Error {
                let written = abbreviated(module.text[lines.span(line - 1).range()].trim(), 120);
                self.shown.add(*code, origin, || format!("{placed}\nthat line is `{written}`"));
            } else if *code != Code::SingletonVariable || fixes.is_empty() {
                // Many sound specifications name a variable that they do not use.
                self.doubts.push(placed);
            }
        }
    }
}

/// Adds to `diagnostics` only if there is a specification.
pub(super) fn load(tree: &Tree, files: &Modules, diagnostics: &mut Diagnostics) -> Loaded {
    let mut complaints = Complaints::default();
    let (mut modules, names) = gather(tree, files, &mut complaints);
    let missing = complaints.shown.iter().find(|fault| fault.code == Code::MissingModule).cloned();
    if modules.len() == 1 && !is_meant_as_specification(tree) {
        return Loaded { specification: None, missing };
    }
    modules.push((LIBRARY.clone(), None));
    let (modules, origins): (Vec<_>, Vec<_>) = modules.into_iter().unzip();
    let program = Program::compile(modules);
    for ((module, remarks), origin) in program.modules.iter().zip(&program.remarks).zip(origins) {
        complaints.add(remarks, module, origin);
    }
    let is_damaged = tree
        .clauses()
        .any(|(span, term)| term.is_damaged() && tree.clause_kind(span) == ClauseKind::Rule);
    let specification = Specification {
        program: Arc::new(program),
        translation: if names.contains("modal-encoding") {
            Translation::DelaysAll
        } else {
            Translation::DelaysCompounds
        },
        is_sound: !complaints.shown.has_errors() && !is_damaged,
        doubts: complaints.doubts,
    };
    diagnostics.append(complaints.shown);
    Loaded { specification: Some(Arc::new(specification)), missing }
}

type ModuleWithOrigin = (Arc<SpecificationModule>, Option<Span>);

/// Each module after those that it accumulates, so the file's own is last; and all names asked for.
fn gather(
    tree: &Tree,
    files: &Modules,
    complaints: &mut Complaints,
) -> (Vec<ModuleWithOrigin>, FxHashSet<String>) {
    let mut open = vec![open_module(tree, SpecificationModule::default(), None, complaints)];
    let (mut modules, mut names) = (Vec::new(), FxHashSet::default());
    while let Some(mut current) = open.pop() {
        let Some((name, span)) = current.wanted.pop() else {
            modules.push((Arc::new(current.module), current.origin));
            continue;
        };
        let is_new = names.insert(name.clone()) && !BUILT_IN.contains(&&*name);
        let found =
            if is_new { find(files, &name, &current.module, tree.limits()) } else { Ok(None) };
        let found = found.unwrap_or_else(|why| {
            let mut fault = Diagnostics::default();
            fault.add(Code::MissingModule, span, || why);
            complaints.add(&fault, &current.module, current.origin);
            None
        });
        let origin = current.origin.or(Some(span));
        open.push(current);
        open.extend(found.map(|(module, tree)| open_module(&tree, module, origin, complaints)));
    }
    (modules, names)
}

/// Whether it defines a clerk, or is a module of helpers. A certificate that has lost its
/// `modalProblem` is neither, and is known by the kernel that it accumulates.
fn is_meant_as_specification(tree: &Tree) -> bool {
    let spans = || tree.clauses().map(|(span, _)| span);
    let has = |wanted| spans().any(|span| tree.clause_kind(span) == wanted);
    let is_module = spans().any(|span| tree.first_word(span) == "module");
    let has_kernel =
        spans().any(|span| accumulated(tree, span).any(|(name, _)| name == "lkf-kernel"));
    spans().any(|span| is_clerk(tree.first_word(span)))
        || (is_module && has(ClauseKind::Rule) && !has(ClauseKind::Problem) && !has_kernel)
}

/// The names in `clause`, if that is an `accumulate` line.
fn accumulated(tree: &Tree, clause: Span) -> impl Iterator<Item = (&str, Span)> {
    use TermTokenKind::{Name, Number, String, Variable};
    let end = if tree.first_word(clause) == "accumulate" { clause.end } else { clause.start };
    let tokens = TermLexer::new(&tree.text()[..end as usize], clause.start).skip(1);
    let names = tokens.filter(|token| matches!(token.kind, Name | Variable | Number | String));
    names.map(|token| (&tree.text()[token.span.range()], token.span))
}

/// The module `name`, unless there is nothing to load.
fn find(
    files: &Modules,
    name: &str,
    from: &SpecificationModule,
    limits: &Limits,
) -> Result<Option<(SpecificationModule, Tree)>, String> {
    let (file_name, shown) = (format!("{name}.mod"), abbreviated(name, 60));
    if name.contains(['/', '"']) && files.has_files() {
        return Err(format!(
            "`{shown}` is a path, and `accumulate` takes only a name; give its folder with `--path`"
        ));
    }
    let (path, text): (PathBuf, String) = match files.find(&file_name, from.path.as_deref()) {
        FoundModule::File { path, text } => (path, text),
        FoundModule::Own => return Ok(None),
        FoundModule::Missing if Format::ALL.iter().any(|format| format.module() == name) => {
            return Ok(None);
        }
        FoundModule::Missing if files.has_files() => {
            return Err(format!(
                "there is no `{shown}.mod` beside this file, or in a folder given by `--path` or the setting `modalcert.path`"
            ));
        }
        FoundModule::Missing => {
            return Err(format!(
                "`{shown}.mod` cannot be loaded, since this text is in no folder; paste its clauses here"
            ));
        }
        FoundModule::Unreadable(why) => {
            return Err(format!("`{shown}.mod` cannot be loaded: {why}"));
        }
    };
    let tree = Tree::parse(text.clone(), *limits);
    let name = abbreviated(&file_name, 60);
    Ok(Some((SpecificationModule { name, path: Some(path), text, ..Default::default() }, tree)))
}

/// Reads the clauses of `tree` into `module`. A problem in it is passed over.
fn open_module(
    tree: &Tree,
    mut module: SpecificationModule,
    origin: Option<Span>,
    complaints: &mut Complaints,
) -> OpenModule {
    let mut faults = Diagnostics::default();
    // The file's own syntax errors are reported with the rest of it.
    if origin.is_some() {
        faults.append(tree.errors());
        tree.stopped().into_iter().for_each(|stop| faults.push(unread(stop, tree.limits())));
    }
    let (mut wanted, mut lines) = (Vec::new(), None);
    for (span, clause) in tree.clauses() {
        match tree.clause_kind(span) {
            ClauseKind::Declaration => {
                wanted.extend(accumulated(tree, span).map(|(name, span)| (name.to_owned(), span)));
            }
            ClauseKind::Rule if !clause.is_damaged() => match term::read(tree, clause) {
                Ok(term) => {
                    let lines = lines.get_or_insert_with(|| Lines::new(tree.text()));
                    warn_of_lost_dot(tree, clause, &mut faults);
                    module.clauses.push(WrittenClause::new(term, tree.text(), lines));
                }
                Err(fault) => faults.push(*fault),
            },
            _ => {}
        }
    }
    complaints.add(&faults, &module, origin);
    wanted.reverse();
    OpenModule { module, wanted, origin }
}

/// Two clauses without a dot between them are one, in which the second head is some more arguments.
fn warn_of_lost_dot(tree: &Tree, clause: PrologTerm, faults: &mut Diagnostics) {
    let mut terms = vec![clause];
    while let Some(term) = terms.pop() {
        let parts = term.children();
        if matches!(term.view(), TermView::Infix { .. }) {
            terms.extend(parts);
            continue;
        }
        let starts_line =
            |part: PrologTerm| tree.text()[..part.span().start as usize].ends_with(['\n', '\r']);
        let is_name = |part: PrologTerm| {
            part.text().starts_with(char::is_lowercase) && part.token().is_some()
        };
        if let Some(pair) = parts.windows(2).find(|pair| starts_line(pair[1]) && is_name(pair[1])) {
            faults.add_as(Severity::Warning, Code::MissingDot, pair[1].span(), || {
                let name = abbreviated(pair[1].text(), 40);
                Detail::new(format!("`{name}` is read as one more argument of the line above; is a `.` missing there?"))
                    .fix("Add the `.`", [Edit::insert(pair[0].span().end, ".")])
            });
        }
    }
}

fn built_in(name: &str, text: &str) -> Arc<SpecificationModule> {
    let module =
        SpecificationModule { name: name.to_owned(), is_built_in: true, ..Default::default() };
    let tree = Tree::parse(text.to_owned(), Limits::default());
    Arc::new(open_module(&tree, module, None, &mut Complaints::default()).module)
}
