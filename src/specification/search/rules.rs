//! The rules of LKFᵃ as Checkers runs them: each asks its clerk, and may come back for another answer.

use smallvec::SmallVec;

use super::formulas::{MainConnective, Translated, connective, is_delayed_literal};
use super::steps::{Conclusion, FailedCall, Inference, KernelRule};
use super::store::{Candidates, EntryId, StoreKey, StoredFormula, Theta};
use crate::base::bytes_of;
use crate::specification::clauses::{ClauseNumber, ClauseSolver, Clerk, Reply};
use crate::specification::terms::{Functor, Heap, HeapCell, Interruption, Value};

/// A choice of the calculus's own, for the step at hand.
#[derive(Clone, Copy)]
pub(super) enum Retry {
    /// Cut after decide, or `andPos_ke` after `andPos_k`.
    Ask(Clerk),
    /// The other stored formulas that the index may name.
    LookUp(Candidates),
    GoRight,
    /// Every way to take the watched step has failed.
    EndOfWatch,
}

enum NextMove {
    Enter(Conclusion),
    Hear(Reply<Retry>),
    Backtrack,
    CloseBranch,
}

/// A rule with two premises, the second of which waits.
#[derive(Clone, Copy)]
struct WaitingPremise {
    second: Conclusion,
    /// What there was before the first premise.
    choices: u32,
    cells: u32,
    oldest_bound: u32,
}

/// When the search first had the most steps.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Furthest {
    pub steps: usize,
    /// The same without the steps that only remove a literal's delay, so that the two translations
    /// can be compared.
    pub progress: usize,
    /// How many sequents it had entered by then.
    pub visit: u64,
}

pub(super) struct ProofSearch {
    pub solver: ClauseSolver<Retry>,
    pub translated: Translated,
    pub steps: Vec<Inference>,
    pub theta: Theta,
    pub furthest: Furthest,
    /// Backtracking undoes what a message needs. So a search that has failed is run again, as far
    /// as this visit, and there takes notes.
    pub watched_visit: Option<u64>,
    pub failed_calls: Vec<FailedCall>,
    forks: Vec<WaitingPremise>,
    visits: u64,
}

impl ProofSearch {
    pub fn new(solver: ClauseSolver<Retry>, translated: Translated) -> ProofSearch {
        ProofSearch {
            solver,
            translated,
            steps: Vec::new(),
            theta: Theta::default(),
            furthest: Furthest::default(),
            watched_visit: None,
            failed_calls: Vec::new(),
            forks: Vec::new(),
            visits: 0,
        }
    }

    /// Whether `⊢ · ⇑ formulas` has a derivation.
    pub fn run(&mut self, formulas: &[Value]) -> Result<bool, Interruption> {
        // The solver may halt after it has backtracked, and the later steps have then lost their terms.
        self.derive(formulas).inspect_err(|_| self.return_to(self.solver.asked.step))
    }

    fn derive(&mut self, formulas: &[Value]) -> Result<bool, Interruption> {
        let whole = self.solver.parts.whole;
        let mut next = NextMove::Enter(Conclusion {
            parent: 0,
            evidence: whole,
            theta: EntryId::EMPTY,
            formulas: self.list(formulas, Value::NIL),
            is_focused: false,
            level: 0,
            fork: 0,
            part: whole,
        });
        loop {
            next = match next {
                NextMove::Enter(conclusion) => self.enter(conclusion)?,
                NextMove::Backtrack => NextMove::Hear(self.solver.backtrack()?),
                NextMove::Hear(reply) => {
                    self.return_to(self.solver.asked.step);
                    match reply {
                        Reply::Answered => self.apply()?,
                        Reply::Retry(Retry::Ask(clerk)) => self.ask(clerk)?,
                        Reply::Retry(Retry::LookUp(candidates)) => self.look_up(candidates)?,
                        Reply::Retry(Retry::GoRight) => self.take_side(true)?,
                        Reply::Retry(Retry::EndOfWatch) | Reply::Exhausted => return Ok(false),
                    }
                }
                NextMove::CloseBranch => match self.second_premise() {
                    Some(second) => NextMove::Enter(second),
                    None => return Ok(true),
                },
            };
        }
    }

    pub fn heap(&mut self) -> &mut Heap {
        &mut self.solver.heap
    }

    fn step(&mut self) -> &mut Inference {
        &mut self.steps[self.solver.asked.step as usize]
    }

    /// Forgets what came of `step`, which is to be taken in another way.
    fn return_to(&mut self, step: u32) {
        self.steps.truncate(step as usize + 1);
        self.theta.forget_from(step);
        while self.forks.pop_if(|fork| fork.second.parent >= step).is_some() {}
    }

    /// Starts a step with the one rule that fits, or with decide.
    fn enter(&mut self, conclusion: Conclusion) -> Result<NextMove, Interruption> {
        self.visits += 1;
        self.solver.turn_to(self.steps.len() as u32, conclusion.level, conclusion.part);
        let is_detour =
            conclusion.is_focused && is_delayed_literal(self.heap(), conclusion.formulas)?;
        let detours = self.steps.last().map_or(0, |last| last.detours) + u32::from(is_detour);
        if self.steps.len() >= self.furthest.steps {
            // A detour is a decide, a release and a store.
            let (steps, in_detours) = (self.steps.len() + 1, 3 * detours as usize);
            self.furthest =
                Furthest { steps, progress: steps.saturating_sub(in_detours), visit: self.visits };
        }
        self.solver.bytes_of_caller = bytes_of::<Inference>(self.steps.len())
            + bytes_of::<WaitingPremise>(self.forks.len())
            + self.theta.bytes();
        let (rule, formula) = self.rule_for(conclusion)?;
        self.steps.push(Inference {
            conclusion,
            rule,
            formula,
            answers: Value::NIL,
            clause: ClauseNumber(0),
            part: conclusion.part,
            entry: EntryId::EMPTY,
            made: Value::NIL,
            goes_right: false,
            detours,
        });
        if self.watched_visit == Some(self.visits) {
            self.name_worlds();
            self.solver.offer(Retry::EndOfWatch);
            self.solver.start_watching();
        }
        let (first, second) = match rule {
            KernelRule::TrueNeg => return Ok(NextMove::CloseBranch),
            KernelRule::None => return Ok(NextMove::Backtrack),
            KernelRule::Asks(Clerk::Decide) => (Clerk::Decide, Clerk::Cut),
            KernelRule::Asks(Clerk::AndPos) => (Clerk::AndPos, Clerk::AndPosLeftFirst),
            KernelRule::Asks(clerk) => return self.ask(clerk),
        };
        match [first, second].map(|clerk| self.solver.program.defines(clerk)) {
            [false, true] => return self.ask(second),
            [true, true] => self.solver.offer(Retry::Ask(second)),
            _ => {}
        }
        self.ask(first)
    }

    fn rule_for(&mut self, conclusion: Conclusion) -> Result<(KernelRule, Value), Interruption> {
        let (mut formula, delay) = match self.heap().arguments(conclusion.formulas) {
            _ if conclusion.is_focused => (conclusion.formulas, Functor::DELAY_POS),
            &[first, _] => (first, Functor::DELAY_NEG),
            _ => return Ok((KernelRule::Asks(Clerk::Decide), Value::NIL)),
        };
        let name = loop {
            let Some(main) = connective(self.heap(), formula)? else {
                return Ok((KernelRule::None, formula));
            };
            if main.name != delay {
                break main.name;
            }
            self.heap().tick()?;
            formula = main.operands[0];
        };
        let clerk = match (conclusion.is_focused, name) {
            (true, Functor::POSITIVE) => Clerk::Init,
            (true, Functor::AND_POS) => Clerk::AndPos,
            (true, Functor::OR_POS) => Clerk::OrPos,
            (true, Functor::SOME) => Clerk::Some,
            (true, Functor::TRUE_POS) => Clerk::True,
            (true, Functor::FALSE_POS) => return Ok((KernelRule::None, formula)),
            (true, _) => Clerk::Release,
            (false, Functor::OR_NEG) => Clerk::OrNeg,
            (false, Functor::AND_NEG) => Clerk::AndNeg,
            (false, Functor::ALL) => Clerk::All,
            (false, Functor::FALSE_NEG) => Clerk::False,
            (false, Functor::TRUE_NEG) => return Ok((KernelRule::TrueNeg, formula)),
            (false, _) => Clerk::Store,
        };
        Ok((KernelRule::Asks(clerk), formula))
    }

    fn ask(&mut self, clerk: Clerk) -> Result<NextMove, Interruption> {
        let Inference { conclusion, formula, .. } = *self.step();
        let mut arguments: SmallVec<[Value; 5]> = SmallVec::from_slice(&[conclusion.evidence]);
        if clerk.is_given_formula() {
            arguments.push(self.heap().resolve(formula)?);
        }
        (self.step().rule, self.step().answers) =
            (KernelRule::Asks(clerk), Value(self.heap().size()));
        while arguments.len() < clerk.arity() {
            arguments.push(self.heap().variable());
        }
        if self.solver.watch.is_some() {
            self.note_call(clerk, &arguments);
        }
        Ok(NextMove::Hear(self.solver.ask(clerk, &arguments)?))
    }

    /// Goes on to the premises, with what the clerk has answered.
    fn apply(&mut self) -> Result<NextMove, Interruption> {
        (self.step().clause, self.step().part) =
            (self.solver.asked.clause, self.solver.asked.reached);
        let step = *self.step();
        let KernelRule::Asks(clerk) = step.rule else { return Ok(NextMove::Backtrack) };
        if self.solver.watch.is_some() {
            self.note_answer(step);
        }
        let rest = self.heap().arguments(step.conclusion.formulas).get(1).copied();
        let rest = rest.filter(|_| !step.conclusion.is_focused).unwrap_or(Value::NIL);
        let [first, second, third] = [0, 1, 2].map(|number| step.answer(number));
        let premise = match clerk {
            Clerk::Decide | Clerk::Init => return self.start_look_up(step),
            Clerk::AndPos | Clerk::OrPos => return self.take_side(false),
            Clerk::True => return Ok(NextMove::CloseBranch),
            Clerk::False => self.unfocused(first, &[], rest),
            Clerk::Release => self.unfocused(first, &[step.formula], rest),
            Clerk::Store => {
                let theta = self.store(step)?;
                Conclusion { theta, ..self.unfocused(second, &[], rest) }
            }
            Clerk::OrNeg => {
                let operands = self.main(step)?.operands;
                self.unfocused(first, &operands, rest)
            }
            Clerk::AndNeg => {
                let [left, right] = self.main(step)?.operands;
                let premises =
                    [self.unfocused(first, &[left], rest), self.unfocused(second, &[right], rest)];
                self.fork(premises)
            }
            Clerk::Cut => {
                let negation = self.heap().structure(Functor::NEGATION, &[first]);
                let premises = [
                    self.unfocused(second, &[first], rest),
                    self.unfocused(third, &[negation], rest),
                ];
                self.fork(premises)
            }
            Clerk::AndPosLeftFirst => {
                let [left, right] = self.main(step)?.operands;
                let premises = [self.focused(first, left), self.focused(second, right)];
                self.fork(premises)
            }
            Clerk::All => {
                let ([function, _], fresh) =
                    (self.main(step)?.operands, self.heap().eigenvariable());
                self.step().made = fresh;
                let evidence = self.heap().apply(first, fresh)?;
                let body = self.heap().apply(function, fresh)?;
                Conclusion {
                    level: step.conclusion.level + 1,
                    ..self.unfocused(evidence, &[body], rest)
                }
            }
            Clerk::Some => {
                let [function, _] = self.main(step)?.operands;
                let body = self.heap().apply(function, first)?;
                self.focused(second, body)
            }
        };
        Ok(NextMove::Enter(premise))
    }

    fn main(&mut self, step: Inference) -> Result<MainConnective, Interruption> {
        connective(self.heap(), step.formula)?
            .ok_or_else(|| Interruption::Refused("no formula".into()))
    }

    /// ∨⁺ and ∧⁺. An expert that leaves the side open allows both.
    fn take_side(&mut self, goes_right: bool) -> Result<NextMove, Interruption> {
        self.step().goes_right = goes_right;
        let step = *self.step();
        let is_or = step.rule == KernelRule::Asks(Clerk::OrPos);
        let words = match is_or {
            true => [Functor::LEFT, Functor::RIGHT],
            false => [Functor::LEFT_FIRST, Functor::RIGHT_FIRST],
        };
        let (side, answered) = (usize::from(goes_right), self.heap().resolve(step.answer(0))?);
        match self.heap().cell(answered) {
            HeapCell::Structure { name, arity: 0, .. } if name == words[side] => {}
            HeapCell::Unbound { .. } => {
                if !goes_right {
                    self.solver.offer(Retry::GoRight);
                }
                let word = self.heap().structure(words[side], &[]);
                self.heap().unify(answered, word)?;
            }
            _ if goes_right => return Ok(NextMove::Backtrack),
            _ => return self.take_side(true),
        }
        let operands = self.main(step)?.operands;
        if is_or {
            return Ok(NextMove::Enter(self.focused(step.answer(1), operands[side])));
        }
        let premises =
            [side, 1 - side].map(|side| self.focused(step.answer(1 + side as u32), operands[side]));
        Ok(NextMove::Enter(self.fork(premises)))
    }

    fn store(&mut self, step: Inference) -> Result<EntryId, Interruption> {
        let main = self.main(step)?;
        let negated = (main.name == Functor::NEGATIVE).then_some(main.operands[0]);
        let (index, heap) = (step.answer(0), &self.solver.heap);
        let keys = [
            Some(StoreKey::Index(heap.hash(index))),
            negated.map(|atom| StoreKey::Atom(heap.hash(atom))),
        ];
        let stored =
            StoredFormula { step: self.solver.asked.step, index, formula: step.formula, negated };
        self.step().entry = self.theta.add(step.conclusion.theta, stored, keys);
        Ok(self.step().entry)
    }

    fn start_look_up(&mut self, step: Inference) -> Result<NextMove, Interruption> {
        // Many edges share one index, so an atom tells more.
        let atom = self.focused_atom(step)?.and_then(|atom| self.heap().hash(atom));
        let key = match atom {
            Some(_) => StoreKey::Atom(atom),
            None => StoreKey::Index(self.heap().hash(step.answer(0))),
        };
        let candidates = self.theta.candidates(step.conclusion.theta, key);
        self.look_up(candidates)
    }

    fn focused_atom(&mut self, step: Inference) -> Result<Option<Value>, Interruption> {
        Ok(if step.conclusion.is_focused { Some(self.main(step)?.operands[0]) } else { None })
    }

    /// Decide and init, with the newest of `candidates` that has the right polarity.
    fn look_up(&mut self, mut candidates: Candidates) -> Result<NextMove, Interruption> {
        let step = *self.step();
        let (id, stored) = loop {
            self.heap().tick()?;
            let next = self.theta.next(&mut candidates);
            match next.and_then(|id| Some((id, self.theta.get(id)?))) {
                None => return Ok(NextMove::Backtrack),
                Some(found) if found.1.negated.is_some() == step.conclusion.is_focused => {
                    break found;
                }
                Some(_) => {}
            }
        };
        if self.theta.next(&mut candidates.clone()).is_some() {
            self.solver.offer(Retry::LookUp(candidates));
        }
        self.step().entry = id;
        if !self.heap().unify(step.answer(0), stored.index)? {
            return Ok(NextMove::Backtrack);
        }
        Ok(match self.focused_atom(step)?.zip(stored.negated) {
            None => NextMove::Enter(self.focused(step.answer(1), stored.formula)),
            Some((atom, negated)) if self.heap().unify(atom, negated)? => NextMove::CloseBranch,
            Some(_) => NextMove::Backtrack,
        })
    }

    /// A premise of the step at hand, with `formula` in focus.
    fn focused(&mut self, evidence: Value, formula: Value) -> Conclusion {
        let (parent, step) = (self.solver.asked.step, *self.step());
        let (formulas, part) = (formula, step.part);
        Conclusion { parent, evidence, formulas, is_focused: true, part, ..step.conclusion }
    }

    /// A premise whose Γ is `front` and then the list `rest`.
    fn unfocused(&mut self, evidence: Value, front: &[Value], rest: Value) -> Conclusion {
        let formulas = self.list(front, rest);
        Conclusion { is_focused: false, ..self.focused(evidence, formulas) }
    }

    fn list(&mut self, front: &[Value], rest: Value) -> Value {
        front
            .iter()
            .rfold(rest, |rest, &first| self.heap().structure(Functor::CONS, &[first, rest]))
    }

    fn fork(&mut self, [first, second]: [Conclusion; 2]) -> Conclusion {
        let oldest_bound = std::mem::replace(&mut self.heap().oldest_bound, u32::MAX);
        let (choices, cells) = (self.solver.choice_count(), self.heap().size());
        self.forks.push(WaitingPremise { second, choices, cells, oldest_bound });
        Conclusion { fork: self.forks.len() as u32, ..first }
    }

    /// What is left to prove once the branch at hand is closed.
    fn second_premise(&mut self) -> Option<Conclusion> {
        let place = self.step().conclusion.fork.checked_sub(1)?;
        let fork = self.forks[place as usize];
        // A first premise that has bound nothing of the second's cannot help that by being proved
        // in another way. Without this, a late mistake would have every earlier choice tried again.
        if self.heap().oldest_bound >= fork.cells {
            self.solver.cut(fork.choices);
        }
        self.heap().oldest_bound = self.heap().oldest_bound.min(fork.oldest_bound);
        Some(fork.second)
    }
}
