//! Answers calls as Prolog does: clause by clause, with a stack of choices to go back to.
//!
//! The caller may put choices of its own on that stack, so one backtracking serves the clauses and
//! the rules of the calculus.

use std::sync::{Arc, PoisonError};

use super::arithmetic;
use super::parts::EvidenceParts;
use super::program::{ClauseNumber, Instruction, PredicateId, Program};
use super::vocabulary::{Clerk, refusal};
use crate::base::{Budget, bytes_of};
use crate::specification::terms::{Heap, HeapCell, HeapMark, Interruption, Value};

/// How the solver comes back to its caller.
pub(in crate::specification) enum Reply<Retry> {
    /// The call of [`ClerkCall::step`] has an answer, its first or a further one.
    Answered,
    /// Backtracking has reached a choice of the caller's.
    Retry(Retry),
    /// No choice is left.
    Exhausted,
}

/// The call of a clerk that is being answered. Backtracking brings back an earlier one.
#[derive(Clone, Copy, Debug)]
pub(in crate::specification) struct ClerkCall {
    /// The caller's number for it.
    pub step: u32,
    level: u32,
    /// The parts of the evidence that the proof had reached before the call, and has now.
    start: Value,
    pub reached: Value,
    /// The clerk's own clause that is answering.
    pub clause: ClauseNumber,
}

/// The furthest goal that was tried in one of a clerk's clauses.
pub(in crate::specification) struct StuckGoal {
    pub clause: ClauseNumber,
    at: u32,
    pub goal: String,
}

/// What is noted of a call that is known to lead nowhere, in order to explain it.
pub(in crate::specification) struct CallNotes {
    /// Like [`ClerkCall::reached`], with the parts that no clause fits.
    pub reached: Value,
    pub goals: Vec<StuckGoal>,
}

/// Where to go on after an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Continuation {
    /// To the caller, from the clerk's own clause.
    Clerk,
    /// To the caller, from a clause that was the clerk's last goal.
    Caller,
    Body {
        activation: u32,
        at: u32,
    },
}

/// A clause whose body is running.
#[derive(Clone, Copy)]
struct Activation {
    clause: ClauseNumber,
    continuation: Continuation,
    /// Its part of [`ClauseSolver::slots`].
    slots: (u32, u32),
    /// How many choices there were when it was called.
    choices: u32,
}

#[derive(Clone, Copy)]
enum Resumption<Retry> {
    /// The clauses of a predicate from this one on. The arguments are in [`ClauseSolver::saved`].
    Clauses(PredicateId, u32, Continuation),
    /// The other side of a `;`.
    Body {
        activation: u32,
        at: u32,
    },
    Caller(Retry),
}

#[derive(Clone, Copy)]
struct SolverChoice<Retry> {
    resumption: Resumption<Retry>,
    heap: HeapMark,
    asked: ClerkCall,
    activations: u32,
    saved: u32,
}

enum Control<Retry> {
    Call(PredicateId, u32, Continuation),
    Run { activation: u32, at: u32 },
    Backtrack,
    Return(Reply<Retry>),
}

pub(in crate::specification) struct ClauseSolver<Retry> {
    pub program: Arc<Program>,
    pub heap: Heap,
    pub parts: EvidenceParts,
    pub asked: ClerkCall,
    pub watch: Option<CallNotes>,
    /// How many more calls this attempt may make.
    pub fuel: u64,
    /// The bytes that the caller holds.
    pub bytes_of_caller: usize,
    running: PredicateId,
    running_clause: Option<ClauseNumber>,
    /// The arguments of the call at hand.
    arguments: Vec<Value>,
    activations: Vec<Activation>,
    slots: Vec<Option<Value>>,
    choices: Vec<SolverChoice<Retry>>,
    saved: Vec<Value>,
}

impl Program {
    /// A heap with the program's terms.
    pub(in crate::specification) fn heap(&self, budget: Budget) -> Heap {
        self.heap.lock().unwrap_or_else(PoisonError::into_inner).copy(budget)
    }

    pub(in crate::specification) fn defines(&self, clerk: Clerk) -> bool {
        !self.predicates[clerk as usize].clauses.is_empty()
    }
}

impl<Retry: Copy> ClauseSolver<Retry> {
    pub fn new(program: Arc<Program>, heap: Heap, parts: EvidenceParts) -> ClauseSolver<Retry> {
        let (start, reached) = (parts.whole, parts.whole);
        ClauseSolver {
            program,
            heap,
            parts,
            asked: ClerkCall { step: 0, level: 0, start, reached, clause: ClauseNumber(0) },
            watch: None,
            fuel: u64::MAX,
            bytes_of_caller: 0,
            running: PredicateId(0),
            running_clause: None,
            arguments: Vec::new(),
            activations: Vec::new(),
            slots: Vec::new(),
            choices: Vec::new(),
            saved: Vec::new(),
        }
    }

    /// Turns to a new step, on a branch with `level` eigenvariables, at this part of the evidence.
    pub fn turn_to(&mut self, step: u32, level: u32, part: Value) {
        self.asked = ClerkCall { step, level, start: part, reached: part, ..self.asked };
        self.heap.level = level;
    }

    pub fn ask(&mut self, clerk: Clerk, arguments: &[Value]) -> Result<Reply<Retry>, Interruption> {
        self.arguments.clear();
        self.arguments.extend_from_slice(arguments);
        self.run(Control::Call(PredicateId(clerk as u32), 0, Continuation::Clerk))
    }

    pub fn backtrack(&mut self) -> Result<Reply<Retry>, Interruption> {
        self.run(Control::Backtrack)
    }

    /// Has backtracking come back here with `retry`.
    pub fn offer(&mut self, retry: Retry) {
        self.push_choice(Resumption::Caller(retry), self.protected_activations());
    }

    pub fn choice_count(&self) -> u32 {
        self.choices.len() as u32
    }

    /// Keeps only the first `count` choices.
    pub fn cut(&mut self, count: u32) {
        if let Some(first_dropped) = self.choices.get(count as usize) {
            self.saved.truncate(first_dropped.saved as usize);
            self.choices.truncate(count as usize);
            self.heap.protected = self.choices.last().map_or(0, |choice| choice.heap.cells);
        }
    }

    /// The predicate that was called last.
    pub fn running(&self) -> &str {
        self.heap.name(self.program.predicates[self.running.0 as usize].name)
    }

    /// The clause that was tried last, or whose body was running.
    pub fn running_clause(&self) -> Option<ClauseNumber> {
        self.running_clause
    }

    pub fn start_watching(&mut self) {
        self.watch = Some(CallNotes { reached: self.asked.start, goals: Vec::new() });
    }

    /// Frees all but the terms.
    pub fn forget_choices(&mut self) {
        (self.choices, self.saved) = (Vec::new(), Vec::new());
        (self.activations, self.slots) = (Vec::new(), Vec::new());
    }

    fn run(&mut self, mut control: Control<Retry>) -> Result<Reply<Retry>, Interruption> {
        loop {
            control = match control {
                Control::Call(predicate, from, then) => self.call(predicate, from, then)?,
                Control::Run { activation, at } => self.execute(activation, at)?,
                Control::Backtrack => self.resume(),
                Control::Return(reply) => return Ok(reply),
            };
        }
    }

    /// Tries the first clause of `predicate` that may fit, among those `from` this one on.
    fn call(
        &mut self,
        predicate: PredicateId,
        from: u32,
        continuation: Continuation,
    ) -> Result<Control<Retry>, Interruption> {
        self.running = predicate;
        self.spend()?;
        let Some((place, id)) = self.candidate(predicate, from) else {
            let is_undefined = self.program.predicates[predicate.0 as usize].clauses.is_empty();
            return match is_undefined.then(|| refusal(self.running())).flatten() {
                Some(what) => Err(Interruption::Refused(what.into())),
                None => Ok(Control::Backtrack),
            };
        };
        // Nothing can come back to the later activations, so a last call takes no more room.
        let needed = match continuation {
            Continuation::Body { activation, .. } => activation + 1,
            _ => 0,
        };
        let (live, choices) = (needed.max(self.protected_activations()), self.choice_count());
        self.activations.truncate(live as usize);
        if let Some((next, _)) = self.candidate(predicate, place + 1) {
            self.push_choice(Resumption::Clauses(predicate, next, continuation), live);
            self.saved.extend_from_slice(&self.arguments);
        }
        self.running_clause = Some(id);
        let clause = self.program.clauses[id.0 as usize];
        let first = self.activations.last().map_or(0, |activation| activation.slots.1);
        self.slots.truncate(first as usize);
        self.slots.resize((first + clause.slots) as usize, None);
        for number in 0..self.arguments.len() {
            let template = self.heap.arguments(clause.head)[number];
            if !self.fits(template, self.arguments[number], first)? {
                return Ok(Control::Backtrack);
            }
        }
        if continuation == Continuation::Clerk {
            self.asked.clause = id;
        }
        let Some(at) = clause.body else { return Ok(proceed(continuation)) };
        // Backtracking does not clear a slot, so each gets its variable before any choice is made.
        for slot in &mut self.slots[first as usize..] {
            slot.get_or_insert_with(|| self.heap.variable());
        }
        let slots = (first, first + clause.slots);
        self.activations.push(Activation { clause: id, continuation, slots, choices });
        Ok(Control::Run { activation: live, at })
    }

    /// Looking ahead spares most calls a choice. A watched call must meet what does not fit.
    fn candidate(&self, predicate: PredicateId, from: u32) -> Option<(u32, ClauseNumber)> {
        let may_fit = |&(_, id): &(u32, ClauseNumber)| {
            let head = self.heap.arguments(self.program.clauses[id.0 as usize].head);
            let mut pairs = head.iter().zip(&self.arguments).take(2);
            self.watch.is_some() || pairs.all(|(&own, &given)| self.heap.may_fit(own, given, 2))
        };
        let clauses = &self.program.predicates[predicate.0 as usize].clauses[from as usize..];
        (from..).zip(clauses.iter().copied()).find(may_fit)
    }

    fn fits(&mut self, template: Value, value: Value, slots: u32) -> Result<bool, Interruption> {
        let ClauseSolver { heap, parts, asked, watch, .. } = self;
        heap.fits(template, value, &mut self.slots[slots as usize..], |seen, fits| {
            if fits {
                asked.reached = parts.advance(asked.start, asked.reached, seen);
            }
            if let Some(watch) = watch {
                watch.reached = parts.advance(asked.start, watch.reached, seen);
            }
        })
    }

    /// Runs one instruction of a body.
    fn execute(&mut self, activation: u32, at: u32) -> Result<Control<Retry>, Interruption> {
        let Activation { clause, continuation, slots: (first, _), choices } =
            self.activations[activation as usize];
        self.running_clause = Some(clause);
        let instruction = self.program.code[at as usize];
        if self.watch.is_some() && continuation == Continuation::Clerk {
            self.note_goal(instruction, at, first);
        }
        let slots = &mut self.slots[first as usize..];
        let mut holds = true;
        match instruction {
            Instruction::Call(predicate, goal) => {
                self.arguments.clear();
                for number in 0..self.heap.arguments(goal).len() {
                    let template = self.heap.arguments(goal)[number];
                    self.arguments.push(self.heap.instantiate(template, slots));
                }
                let then = match (self.program.code[at as usize + 1], continuation) {
                    (Instruction::Proceed, Continuation::Clerk) => Continuation::Caller,
                    (Instruction::Proceed, _) => continuation,
                    _ => Continuation::Body { activation, at: at + 1 },
                };
                return Ok(Control::Call(predicate, 0, then));
            }
            Instruction::Unify(goal) => {
                let mut sides = [0, 1].map(|side| self.heap.arguments(goal)[side]);
                // The side that is written out is the pattern.
                if matches!(self.heap.cell(sides[0]), HeapCell::Slot(_)) {
                    sides.reverse();
                }
                let value = self.heap.instantiate(sides[1], slots);
                holds = self.fits(sides[0], value, first)?;
            }
            Instruction::Calculate(goal) => holds = arithmetic::holds(&mut self.heap, goal, slots)?,
            Instruction::Refuse(goal) => {
                let what = match self.heap.cell(goal) {
                    HeapCell::Integer(_) => "a number as a goal",
                    _ => "a variable in head position, as a goal",
                };
                return Err(Interruption::Refused(what.into()));
            }
            Instruction::Try(other) => {
                let live = self.protected_activations().max(activation + 1);
                self.push_choice(Resumption::Body { activation, at: other }, live);
            }
            Instruction::Jump(at) => return Ok(Control::Run { activation, at }),
            Instruction::Mark(slot) => {
                let count = HeapCell::Integer(self.choices.len() as i64);
                slots[slot as usize] = Some(self.heap.add(count));
            }
            Instruction::Cut(mark) => {
                match mark.and_then(|slot| slots[slot as usize]).map(|count| self.heap.cell(count))
                {
                    Some(HeapCell::Integer(count)) => self.cut(count as u32),
                    _ => self.cut(choices),
                }
            }
            Instruction::Fail => holds = false,
            Instruction::Proceed => return Ok(proceed(continuation)),
        }
        self.heap.tick()?;
        Ok(if holds { Control::Run { activation, at: at + 1 } } else { Control::Backtrack })
    }

    fn note_goal(&mut self, instruction: Instruction, at: u32, slots: u32) {
        let Some(CallNotes { goals, .. }) = &mut self.watch else { return };
        let clause = self.asked.clause;
        if goals.last().is_some_and(|last| last.clause == clause && last.at >= at) {
            return;
        }
        let goal = match instruction {
            Instruction::Call(_, goal)
            | Instruction::Unify(goal)
            | Instruction::Calculate(goal) => {
                let goal = self.heap.instantiate(goal, &mut self.slots[slots as usize..]);
                self.heap.print(goal, 120)
            }
            Instruction::Fail => "fail".to_owned(),
            _ => return,
        };
        goals.pop_if(|last| last.clause == clause);
        goals.push(StuckGoal { clause, at, goal });
    }

    fn push_choice(&mut self, resumption: Resumption<Retry>, activations: u32) {
        let (heap, saved) = (self.heap.mark(), self.saved.len() as u32);
        self.choices.push(SolverChoice { resumption, heap, asked: self.asked, activations, saved });
    }

    fn protected_activations(&self) -> u32 {
        self.choices.last().map_or(0, |choice| choice.activations)
    }

    /// Goes back to the latest choice.
    fn resume(&mut self) -> Control<Retry> {
        let Some(&choice) = self.choices.last() else { return Control::Return(Reply::Exhausted) };
        self.heap.undo(choice.heap);
        (self.asked, self.heap.level) = (choice.asked, choice.asked.level);
        self.arguments.clear();
        self.arguments.extend_from_slice(&self.saved[choice.saved as usize..]);
        self.cut(self.choice_count() - 1);
        match choice.resumption {
            Resumption::Clauses(predicate, from, then) => Control::Call(predicate, from, then),
            Resumption::Body { activation, at } => Control::Run { activation, at },
            Resumption::Caller(retry) => Control::Return(Reply::Retry(retry)),
        }
    }

    fn spend(&mut self) -> Result<(), Interruption> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Interruption::OutOfFuel)?;
        self.heap.bytes_elsewhere = self.bytes_of_caller
            + bytes_of::<SolverChoice<Retry>>(self.choices.len())
            + bytes_of::<Value>(self.saved.len())
            + bytes_of::<Activation>(self.activations.len())
            + bytes_of::<Option<Value>>(self.slots.len());
        Ok(self.heap.tick()?)
    }
}

fn proceed<Retry>(continuation: Continuation) -> Control<Retry> {
    match continuation {
        Continuation::Clerk | Continuation::Caller => Control::Return(Reply::Answered),
        Continuation::Body { activation, at } => Control::Run { activation, at },
    }
}
