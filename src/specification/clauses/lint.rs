//! Warnings on clauses. Checkers has types to catch some of these slips, and we read none.

use rustc_hash::FxHashMap;

use super::program::{PredicateId, Program, WrittenClause};
use super::vocabulary::{CLERKS, refusal};
use crate::base::text::{abbreviated, closest, counted};
use crate::base::{Code, Detail, Diagnostics, Edit, Severity, Span};
use crate::specification::terms::{Heap, TermPiece};

pub(super) fn lint(program: &mut Program, heap: &Heap, calls: &[(PredicateId, usize, Span)]) {
    let mut remarks = std::mem::take(&mut program.remarks);
    for (module, remarks) in program.modules.iter().zip(&mut remarks) {
        module.clauses.iter().for_each(|clause| singletons(clause, remarks));
    }
    let mut is_called = vec![false; program.predicates.len()];
    for &(PredicateId(called), module, span) in calls {
        is_called[called as usize] = true;
        if program.predicates[called as usize].clauses.is_empty() {
            undefined(program, heap, called as usize, span, &mut remarks[module]);
        }
    }
    for (predicate, is_called) in program.predicates.iter().zip(is_called).skip(CLERKS.len()) {
        let name = heap.name(predicate.name);
        let meant = closest(name, CLERKS.map(|(name, ..)| name));
        let Some((clerk, parameters, _)) = CLERKS.into_iter().find(|&(own, ..)| Some(own) == meant)
        else {
            continue;
        };
        for clause in predicate.clauses.iter().map(|clause| clause.0 as usize) {
            let remarks = &mut remarks[program.clauses[clause].module as usize];
            if clerk == name {
                remarks.add(Code::ClerkArity, program.heads[clause], || {
                    format!(
                        "`{name}` takes {}, as in `{name} {}`; with {}, no rule asks this clause",
                        counted(parameters.len(), "argument", "arguments"),
                        parameters.join(" "),
                        predicate.arity
                    )
                });
            } else if !is_called {
                remarks.add(Code::UnknownPredicate, program.heads[clause], || {
                    format!("nothing calls `{}`; did you mean `{clerk}`?", abbreviated(name, 40))
                });
            }
        }
    }
    program.remarks = remarks;
}

fn undefined(program: &Program, heap: &Heap, called: usize, span: Span, remarks: &mut Diagnostics) {
    let predicate = &program.predicates[called];
    let name = heap.name(predicate.name);
    if let Some(what) = refusal(name) {
        return remarks.add_as(Severity::Warning, Code::UnsupportedGoal, span, || {
            format!("a proof that reaches this goal is refused: it uses {what}")
        });
    }
    remarks.add(Code::UnknownPredicate, span, || {
        let defined = || program.predicates.iter().filter(|other| !other.clauses.is_empty());
        let shown = abbreviated(name, 40);
        if let Some(other) = defined().find(|other| other.name == predicate.name) {
            let takes = counted(other.arity, "argument", "arguments");
            return format!("`{shown}` takes {takes}, but has {} here", predicate.arity);
        }
        let meant = closest(name, defined().map(|other| heap.name(other.name)));
        let hint = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
        format!("no clause defines `{shown}`, so this goal fails{hint}")
    });
}

fn singletons(clause: &WrittenClause, remarks: &mut Diagnostics) {
    let variables = || {
        clause.term.pieces.iter().filter_map(|&(piece, span)| match piece {
            TermPiece::Variable(name) => Some((name, span)),
            _ => None,
        })
    };
    let mut counts: FxHashMap<u32, usize> = FxHashMap::default();
    variables().for_each(|(name, _)| *counts.entry(name).or_default() += 1);
    for (name, span) in variables().filter(|(name, _)| counts[name] == 1) {
        let name = &*clause.term.names[name as usize];
        if name.starts_with('_') {
            continue;
        }
        remarks.add(Code::SingletonVariable, span, || {
            let cause = format!("`{}` occurs only once in this clause", abbreviated(name, 40));
            // `N+1` and `N-1` are names in λProlog.
            if name.contains(['+', '-', '*', '<', '>']) && name.ends_with(char::is_numeric) {
                return Detail::new(format!(
                    "{cause}; it is one name, so put spaces around an operator"
                ));
            }
            Detail::new(format!("{cause}; write `_` if it can be anything"))
                .fix("Replace with `_`", [Edit::replace(span, "_")])
        });
    }
}
