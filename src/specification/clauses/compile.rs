//! From written clauses to a [`Program`].

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::lint;
use super::program::{
    ClauseNumber, CompiledClause, Instruction, Predicate, PredicateId, Program,
    SpecificationModule, WrittenClause,
};
use super::vocabulary::{CLERKS, NOT_BEFORE_EQUATION, objection_to_defining};
use crate::base::text::abbreviated;
use crate::base::{Code, Diagnostics, Span};
use crate::specification::terms::{Functor, Heap, HeapCell, Value};

impl Program {
    /// Clauses are tried in the order of `modules`. Built-in ones come last.
    pub fn compile(modules: Vec<Arc<SpecificationModule>>) -> Program {
        let heap = Heap::new();
        let program = Program {
            remarks: vec![Diagnostics::default(); modules.len()],
            modules: modules.clone(),
            heap: Mutex::new(Heap::new()),
            predicates: Vec::new(),
            predicate_ids: FxHashMap::default(),
            clauses: Vec::new(),
            code: Vec::new(),
            heads: Vec::new(),
        };
        let spans = vec![Span::default(); heap.size() as usize];
        let mut compiler = Compiler { program, heap, spans, calls: Vec::new(), slots: 0 };
        for (name, parameters, _) in CLERKS {
            let name = compiler.heap.functor(name);
            compiler.predicate(name, parameters.len());
        }
        for (number, module) in modules.iter().enumerate() {
            for (place, clause) in module.clauses.iter().enumerate() {
                compiler.clause(number, place, clause);
            }
        }
        let Compiler { mut program, heap, calls, .. } = compiler;
        lint::lint(&mut program, &heap, &calls);
        Program { heap: Mutex::new(heap), ..program }
    }
}

struct Compiler {
    program: Program,
    heap: Heap,
    /// By cell of the heap.
    spans: Vec<Span>,
    /// Each call of a predicate, with its module and its place.
    calls: Vec<(PredicateId, usize, Span)>,
    /// How many slots the clause at hand has.
    slots: u32,
}

/// What is left to do for a body. The numbers of `Try` and `Jump` are labels until it is done.
enum BodyTask {
    /// A goal, and the mark that a `!` in it cuts to.
    Compile(Value, Option<u32>),
    Emit(Instruction),
    Label(u32),
}

impl Compiler {
    fn predicate(&mut self, name: Functor, arity: usize) -> PredicateId {
        let Program { predicates, predicate_ids, .. } = &mut self.program;
        *predicate_ids.entry((name, arity)).or_insert_with(|| {
            predicates.push(Predicate { name, arity, clauses: Vec::new() });
            PredicateId(predicates.len() as u32 - 1)
        })
    }

    /// The name and the arguments of a term that starts with a constant.
    fn shape(&self, term: Value) -> Option<(&str, &[Value])> {
        let (name, arguments) = self.heap.parts(term).filter(|(name, _)| !name.is_reserved())?;
        Some((self.heap.name(name), arguments))
    }

    fn clause(&mut self, module: usize, place: usize, clause: &WrittenClause) {
        let (mut named, mut slots) = (FxHashMap::default(), 0);
        let whole = self.heap.build(&clause.term, &mut self.spans, |heap, name| {
            let slot = name.map_or(slots, |name| *named.entry(name.clone()).or_insert(slots));
            slots = slots.max(slot + 1);
            heap.add(HeapCell::Slot(slot))
        });
        self.slots = slots;
        let (heads, body) = match self.shape(whole) {
            Some((":-", &[heads, body])) | Some(("=>", &[body, heads])) => {
                (heads, Some(self.body(module, body)))
            }
            _ => (whole, None),
        };
        // `A & B :- C` is two clauses.
        let mut heads = vec![heads];
        while let Some(head) = heads.pop() {
            if let Some(("&", &[first, second])) = self.shape(head) {
                heads.extend([second, first]);
                continue;
            }
            let (module, written) = (module as u32, place as u32);
            self.define(CompiledClause { module, written, head, slots: self.slots, body });
        }
    }

    fn define(&mut self, clause: CompiledClause) {
        let span = self.spans[clause.head.0 as usize];
        let is_built_in =
            |program: &Program, module: u32| program.modules[module as usize].is_built_in;
        let objection = match self.shape(clause.head) {
            _ if is_built_in(&self.program, clause.module) => None,
            Some((name, _)) if !name.starts_with('"') => {
                objection_to_defining(name).map(|why| format!("`{}` {why}", abbreviated(name, 40)))
            }
            _ => Some("a clause starts with the name of a predicate, in small letters".to_owned()),
        };
        if let Some(objection) = objection {
            let remarks = &mut self.program.remarks[clause.module as usize];
            return remarks.add(Code::InvalidClause, span, || objection);
        }
        let Some((name, arguments)) = self.heap.parts(clause.head) else { return };
        let predicate = self.predicate(name, arguments.len()).0 as usize;
        let program = &mut self.program;
        let first = program.predicates[predicate].clauses.first();
        let is_users =
            first.is_some_and(|it| !is_built_in(program, program.clauses[it.0 as usize].module));
        if !(is_users && is_built_in(program, clause.module)) {
            program.predicates[predicate].clauses.push(ClauseNumber(program.clauses.len() as u32));
            program.clauses.push(clause);
            program.heads.push(span);
        }
    }

    /// Compiles a clause's body, and says where it starts.
    fn body(&mut self, module: usize, body: Value) -> u32 {
        let start = self.program.code.len();
        let mut tasks = vec![BodyTask::Emit(Instruction::Proceed), BodyTask::Compile(body, None)];
        let mut labels: Vec<u32> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                BodyTask::Emit(instruction) => self.program.code.push(instruction),
                BodyTask::Label(label) => labels[label as usize] = self.program.code.len() as u32,
                BodyTask::Compile(goal, cut) => {
                    tasks.extend(self.goal(module, goal, cut, &mut labels).into_iter().rev());
                }
            }
        }
        // Backwards, so that a jump to the end is seen as the end: a call before it is a last call.
        let code = &mut self.program.code;
        for at in (start..code.len()).rev() {
            code[at] = match code[at] {
                Instruction::Try(label) => Instruction::Try(labels[label as usize]),
                Instruction::Jump(label) => match code[labels[label as usize] as usize] {
                    Instruction::Proceed => Instruction::Proceed,
                    _ => Instruction::Jump(labels[label as usize]),
                },
                other => other,
            };
        }
        start as u32
    }

    fn call(&mut self, module: usize, name: Functor, goal: Value) -> Instruction {
        let predicate = self.predicate(name, self.heap.arguments(goal).len());
        self.calls.push((predicate, module, self.spans[goal.0 as usize]));
        Instruction::Call(predicate, goal)
    }

    /// What a goal comes to, in order.
    fn goal(
        &mut self,
        module: usize,
        goal: Value,
        cut: Option<u32>,
        labels: &mut Vec<u32>,
    ) -> Vec<BodyTask> {
        use BodyTask::{Compile, Emit, Label};
        use Instruction::{Calculate, Cut, Fail, Jump, Mark, Refuse, Try, Unify};
        let mut label = || {
            labels.push(0);
            labels.len() as u32 - 1
        };
        let (outer, inner) = (self.slots, self.slots + 1);
        match self.shape(goal) {
            Some(("," | "&", &[first, second])) => vec![Compile(first, cut), Compile(second, cut)],
            Some((";", &[first, second])) => {
                let (other, end) = (label(), label());
                let first = [Emit(Try(other)), Compile(first, cut), Emit(Jump(end))];
                first.into_iter().chain([Label(other), Compile(second, cut), Label(end)]).collect()
            }
            Some(("not", &[goal])) => {
                self.slots += 2;
                let end = label();
                let start = [Mark(outer), Try(end), Mark(inner)].map(Emit).into_iter();
                let rest = [Emit(Cut(Some(outer))), Emit(Fail), Label(end)];
                start.chain([Compile(goal, Some(inner))]).chain(rest).collect()
            }
            Some(("spy", &[goal] | &[_, goal])) => {
                self.slots += 1;
                vec![Emit(Mark(outer)), Compile(goal, Some(outer))]
            }
            Some(("true", [])) => Vec::new(),
            Some(("fail", [])) => vec![Emit(Fail)],
            Some(("!", [])) => vec![Emit(Cut(cut))],
            Some(("=", &[left, _])) if matches!(self.shape(left), Some(("not" | "\\+", [_]))) => {
                let name = self.heap.functor(NOT_BEFORE_EQUATION);
                vec![Emit(self.call(module, name, goal))]
            }
            Some(("=", [_, _])) => vec![Emit(Unify(goal))],
            Some(("is" | "<" | ">" | "=<" | ">=", [_, _])) => vec![Emit(Calculate(goal))],
            _ => match self.heap.parts(goal).filter(|(name, _)| !name.is_reserved()) {
                Some((name, _)) => vec![Emit(self.call(module, name, goal))],
                None => vec![Emit(Refuse(goal))],
            },
        }
    }
}
