//! The steps of a search, in words: for messages, hovers, the trace and the panel.

use std::sync::MutexGuard;

use super::attempts::{Ending, Searched};
use super::formulas::connective;
use super::rules::{ProofSearch, print_call};
use super::steps::{Inference, KernelRule};
use super::store::StoredFormula;
use crate::base::{Budget, Span};
use crate::modal::NodeId;
use crate::specification::clauses::{ClauseSite, Clerk, Program};
use crate::specification::terms::{Functor, Heap, Value};

/// How many of a sequent's latest stored formulas a line of text shows.
const STORED_SHOWN: usize = 6;

pub(crate) struct ShownFormula {
    /// `1.1: □p` for a subformula of the theorem in a world, and first-order otherwise.
    pub text: String,
    /// That subformula and the world's prefix.
    pub prefixed: Option<(NodeId, String)>,
}

pub(crate) struct ShownEntry {
    pub index: String,
    pub formula: ShownFormula,
    /// Whether the step decides on it or closes with it.
    pub is_used: bool,
}

pub(crate) struct ShownSequent {
    /// The latest of Θ, and the one that the step uses, in order.
    pub stored: Vec<ShownEntry>,
    pub omitted: usize,
    /// The first of Γ, or the formula in focus.
    pub working: Vec<ShownFormula>,
    pub is_focused: bool,
}

/// Steps go by their numbers, from 0. Each comes after its parent.
pub(crate) struct Viewer<'a> {
    pub(super) searched: &'a Searched,
    pub(super) search: MutexGuard<'a, ProofSearch>,
    pub(super) program: &'a Program,
    subformula: Box<dyn Fn(NodeId) -> String + 'a>,
}

impl Searched {
    /// `program` is the one that was run, and `subformula` prints a part of the theorem.
    pub fn viewer<'a>(
        &'a self,
        program: &'a Program,
        subformula: impl Fn(NodeId) -> String + 'a,
    ) -> Viewer<'a> {
        let mut search = self.lock();
        let heap = search.heap();
        (heap.bytes_of_input, heap.bytes_elsewhere) = (heap.bytes(), 0);
        Viewer { searched: self, search, program, subformula: Box::new(subformula) }
    }
}

impl<'a> Viewer<'a> {
    pub fn count(&self) -> usize {
        self.search.steps.len()
    }

    /// By step: the one that it is drawn under. That is its conclusion's, except that the edge
    /// which a diamond needs, and closes at once, makes no fork.
    pub fn drawn_parents(&self) -> Vec<Option<usize>> {
        let steps = &self.search.steps;
        let asks = |step: usize, clerks: &[Clerk]| {
            clerks.iter().any(|&it| steps[step].rule == KernelRule::Asks(it))
        };
        let drawn_parent = |step: usize| {
            let (parent, before) = (steps[step].conclusion.parent as usize, step.checked_sub(1)?);
            let follows_edge = before == parent + 1
                && asks(parent, &[Clerk::AndPos, Clerk::AndPosLeftFirst])
                && asks(before, &[Clerk::Init]);
            Some(if follows_edge { before } else { parent })
        };
        (0..steps.len()).map(drawn_parent).collect()
    }

    /// The step that could not be taken, if the search ended at one.
    pub fn failed_step(&self) -> Option<usize> {
        self.count().checked_sub(1).filter(|_| !matches!(self.searched.ending, Ending::Found))
    }

    /// The part of the evidence that `step` has reached.
    pub fn part(&self, step: usize) -> Option<Span> {
        self.search.solver.parts.span(self.search.steps[step].part)
    }

    pub fn clause(&self, step: usize) -> Option<ClauseSite<'a>> {
        let Inference { rule, clause, .. } = self.search.steps[step];
        let is_answered = matches!(rule, KernelRule::Asks(_)) && self.failed_step() != Some(step);
        is_answered.then(|| self.program.site(clause))
    }

    pub fn rule(&self, step: usize) -> &'static str {
        match self.search.steps[step].rule {
            KernelRule::Asks(Clerk::Cut)
                if self.search.failed_calls.len() > 1 && self.failed_step() == Some(step) =>
            {
                "decide"
            }
            KernelRule::Asks(clerk) => clerk.rule(),
            KernelRule::TrueNeg => "t⁻",
            KernelRule::None => "no rule for",
        }
    }

    /// The rule and what it works on: `decide ⟨line 2, 1: □p⟩`.
    pub fn summary(&mut self, number: usize) -> String {
        let (step, rule) = (self.search.steps[number], self.rule(number));
        let clerk = match step.rule {
            KernelRule::Asks(clerk) if self.failed_step() != Some(number) => Some(clerk),
            _ => None,
        };
        let subject = match (clerk, self.search.theta.get(step.entry)) {
            (Some(Clerk::Cut), _) => self.formula(step.answer(0)).text,
            (Some(Clerk::Decide | Clerk::Store), Some(stored)) => {
                self.entry(stored, false).to_string()
            }
            _ if step.formula == Value::NIL => return rule.to_owned(),
            _ => self.formula(step.formula).text,
        };
        let outcome = match (clerk, self.search.theta.get(step.entry)) {
            (Some(Clerk::Init), Some(stored)) => format!(", with {}", self.entry(stored, false)),
            (Some(Clerk::All), _) => format!(", making {}", self.world(step.made)),
            (Some(Clerk::Some), _) => format!(", at {}", self.world(step.answer(0))),
            (Some(Clerk::OrPos), _) => {
                (if step.goes_right { ", right" } else { ", left" }).to_owned()
            }
            _ => String::new(),
        };
        format!("{rule} {subject}{outcome}")
    }

    /// The call of the step's clerk, with what that answered.
    pub fn call(&mut self, number: usize) -> Option<String> {
        let step = self.search.steps[number];
        let KernelRule::Asks(clerk) = step.rule else { return None };
        let is_answered = self.failed_step() != Some(number);
        let mut arguments = vec![step.conclusion.evidence];
        arguments.extend(clerk.is_given_formula().then_some(step.formula));
        Some(self.heap().tentatively(|heap| {
            for answer in 0..(clerk.arity() - arguments.len()) as u32 {
                arguments.push(if is_answered { step.answer(answer) } else { heap.variable() });
            }
            print_call(heap, clerk, &arguments)
        }))
    }

    /// The conclusion of a step, with at most about `most` formulas on each side.
    pub fn sequent(&mut self, number: usize, most: usize) -> ShownSequent {
        let Inference { conclusion, entry, .. } = self.search.steps[number];
        let theta = &self.search.theta;
        let is_own = |used: &StoredFormula| {
            (used.step as usize) < number && self.failed_step() != Some(number)
        };
        let used = theta.get(entry).filter(is_own);
        let mut stored: Vec<StoredFormula> = theta.members(conclusion.theta).take(most).collect();
        stored.extend(used.filter(|used| stored.last().is_some_and(|last| used.step < last.step)));
        let omitted = theta.count(conclusion.theta) - stored.len();
        let show =
            |one: StoredFormula| self.entry(one, used.is_some_and(|used| used.step == one.step));
        let stored = stored.into_iter().rev().map(show).collect();

        let (mut working, mut rest) = (Vec::new(), conclusion.formulas);
        if conclusion.is_focused {
            working.push(self.formula(rest));
        }
        while let &[first, tail] = self.heap().arguments(rest)
            && !conclusion.is_focused
            && working.len() < most
        {
            working.push(self.formula(first));
            rest = tail;
        }
        ShownSequent { stored, omitted, working, is_focused: conclusion.is_focused }
    }

    /// `⊢ ⟨line 1, 1: p⟩ ⇓ 1: □q`
    pub fn sequent_line(&mut self, step: usize) -> String {
        let ShownSequent { stored, omitted, working, is_focused } =
            self.sequent(step, STORED_SHOWN);
        let side = |formulas: Vec<String>| {
            if formulas.is_empty() { "·".to_owned() } else { formulas.join(", ") }
        };
        let more = (omitted > 0).then(|| format!("({omitted} more)"));
        let theta =
            side(more.into_iter().chain(stored.iter().map(ShownEntry::to_string)).collect());
        let arrow = if is_focused { '⇓' } else { '⇑' };
        format!("⊢ {theta} {arrow} {}", side(working.into_iter().map(|one| one.text).collect()))
    }

    /// The innermost part of the evidence at `offset` that a proof could get to, and the steps
    /// that took it apart.
    pub fn uses(&self, offset: u32) -> Option<(Span, Vec<usize>)> {
        let ProofSearch { solver, steps, .. } = &*self.search;
        let shape = |part| solver.heap.parts(part).map(|(name, arguments)| (name, arguments.len()));
        let reached: rustc_hash::FxHashSet<_> = steps.iter().map(|step| shape(step.part)).collect();
        let is_like_a_step = |&(part, _): &(Value, Span)| {
            part == solver.parts.whole
                || (solver.parts.is_step(part) && reached.contains(&shape(part)))
        };
        let (part, span) = solver.parts.around(offset).find(is_like_a_step)?;
        Some((span, (0..steps.len()).filter(|&number| steps[number].part == part).collect()))
    }

    /// What the index at `offset` names, and the span of that index. `uses` are the steps that
    /// took apart the evidence around it.
    pub fn index_at(&mut self, offset: u32, uses: &[usize]) -> Option<(Span, ShownEntry)> {
        const MOST_TRIED: usize = 64;
        let ProofSearch { solver, steps, theta, .. } = &*self.search;
        let (heap, own) = (&solver.heap, uses.first().map(|&number| steps[number].part));
        let around = solver.parts.around(offset).take_while(|&(part, _)| Some(part) != own);
        let inner = around.take(MOST_TRIED).find_map(|(part, span)| {
            let hash = heap.hash(part);
            let is_it = |stored: &StoredFormula| hash.is_some() && heap.hash(stored.index) == hash;
            // A clause may build an index from what is written: `line 2` from `2`.
            let holds_it = |stored: &StoredFormula| {
                heap.arguments(heap.follow(stored.index))
                    .iter()
                    .any(|&one| hash.is_some() && heap.hash(one) == hash)
            };
            let asked = uses
                .iter()
                .filter(|&&number| self.failed_step() != Some(number))
                .map(|&number| steps[number]);
            let mut looked_up = asked
                .filter(|step| matches!(step.rule, KernelRule::Asks(Clerk::Decide | Clerk::Init)));
            let by_use = looked_up.find(|step| {
                let index = heap.follow(step.answer(0));
                index == part || heap.arguments(index).iter().any(|&one| heap.follow(one) == part)
            });
            let on_branch = || theta.members(steps[*uses.last()?].conclusion.theta).find(is_it);
            // The steps that failed looked nothing up.
            let by_shape = || {
                let last = *uses.last().filter(|&&last| self.failed_step() == Some(last))?;
                theta.members(steps[last].conclusion.theta).find(holds_it)
            };
            let found =
                by_use.and_then(|step| theta.get(step.entry)).or_else(on_branch).or_else(by_shape);
            Some((span, found.or_else(|| theta.all().find(is_it))?))
        });
        inner.map(|(span, stored)| (span, self.entry(stored, true)))
    }

    /// The heap, with a moment for a term to be reduced in.
    fn heap(&mut self) -> &mut Heap {
        let heap = self.search.heap();
        heap.budget = Budget::brief(&Default::default());
        heap
    }

    fn entry(&mut self, stored: StoredFormula, is_used: bool) -> ShownEntry {
        ShownEntry {
            index: self.heap().print(stored.index, 60),
            formula: self.formula(stored.formula),
            is_used,
        }
    }

    fn world(&mut self, world: Value) -> String {
        self.heap().prefix(world).unwrap_or_else(|| self.heap().print(world, 30))
    }

    pub(super) fn formula(&mut self, formula: Value) -> ShownFormula {
        const DEPTH: usize = 8;
        let mark = self.heap().mark();
        let shown = self.formula_within(formula, DEPTH, &mut Vec::new());
        self.heap().undo(mark);
        shown
    }

    /// `bound` has the constants that stand for the variables of the quantifiers around.
    fn formula_within(
        &mut self,
        formula: Value,
        depth: usize,
        bound: &mut Vec<Value>,
    ) -> ShownFormula {
        let plain = |text: String| ShownFormula { text, prefixed: None };
        let search = &*self.search;
        if let Some((node, world)) = search.translated.prefixed(&search.solver.heap, formula) {
            let prefix = self.variable(world, bound);
            let text = format!("{prefix}: {}", (self.subformula)(node));
            return ShownFormula { text, prefixed: Some((node, prefix)) };
        }
        let Ok(Some(main)) = connective(self.heap(), formula) else {
            return plain(self.heap().print(formula, 60));
        };
        let ([first, second], Some(depth)) = (main.operands, depth.checked_sub(1)) else {
            return plain("…".to_owned());
        };
        let sign = match main.name {
            Functor::POSITIVE => return plain(self.atom(first, "", bound)),
            Functor::NEGATIVE => return plain(self.atom(first, "¬", bound)),
            Functor::DELAY_POS | Functor::DELAY_NEG => {
                // A delay matters to a reader only where it keeps a branch from closing.
                let is_literal = matches!(connective(self.heap(), first), Ok(Some(it)) if it.name == Functor::NEGATIVE);
                let shown = self.formula_within(first, depth, bound);
                let is_shown = is_literal && main.name == Functor::DELAY_POS;
                return if is_shown {
                    ShownFormula { text: format!("∂⁺({})", shown.text), ..shown }
                } else {
                    shown
                };
            }
            Functor::SOME | Functor::ALL => {
                let variable = self.heap().eigenvariable();
                let body = self.heap().structure(Functor::APPLY, &[first, variable]);
                bound.push(variable);
                let (name, body) =
                    (self.variable(variable, bound), self.formula_within(body, depth, bound).text);
                bound.pop();
                return plain(format!(
                    "{}{name}. {body}",
                    if main.name == Functor::ALL { '∀' } else { '∃' }
                ));
            }
            Functor::AND_POS => "∧⁺",
            Functor::AND_NEG => "∧⁻",
            Functor::OR_POS => "∨⁺",
            Functor::OR_NEG => "∨⁻",
            unit => return plain(self.heap().name(unit).replace('+', "⁺").replace('-', "⁻")),
        };
        let [left, right] = [first, second].map(|operand| {
            let text = self.formula_within(operand, depth.min(4), bound).text;
            if text.contains(['∧', '∨', '∀', '∃']) { format!("({text})") } else { text }
        });
        plain(crate::base::text::abbreviated(&format!("{left} {sign} {right}"), 160))
    }

    fn atom(&mut self, atom: Value, sign: &str, bound: &[Value]) -> String {
        let atom = self.heap().resolve(atom).unwrap_or(atom);
        match self.heap().parts(atom) {
            Some((Functor::REL, &[from, to])) => {
                format!("{sign}R({}, {})", self.variable(from, bound), self.variable(to, bound))
            }
            Some((name, &[world])) if !name.is_reserved() => {
                let name = crate::base::text::abbreviated(self.heap().name(name), 40);
                format!("{}: {sign}{name}", self.variable(world, bound))
            }
            _ => format!("{sign}{}", self.heap().print(atom, 40)),
        }
    }

    fn variable(&mut self, world: Value, bound: &[Value]) -> String {
        match bound.iter().position(|&variable| variable == world) {
            Some(place) => Heap::bound_name(place),
            None => self.world(world),
        }
    }
}

/// `⟨line 2, 1: □p⟩`, as the paper writes a stored formula.
impl std::fmt::Display for ShownEntry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "⟨{}, {}⟩", self.index, self.formula.text)
    }
}
