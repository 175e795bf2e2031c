//! Why a line has no rule: what its author probably tried, and why that fails.

use super::mistakes::{Mistake, OWN_WORLD, Teacher};
use crate::base::{Code, Detail, Edit, Span};
use crate::evidence::Origin;
use crate::evidence::WorldId;
use crate::modal::{Condition, Connective, Form};
use crate::tableau::check::branch::{Fact, FactId, Key, Rule, Step, Target, Written};
use crate::tableau::problem::Line;

/// How many premises that a line may have misused are looked at for a likely one.
const MOST_GUESSES: usize = 8;

impl Teacher<'_> {
    pub fn wrong_line(&self, row: usize, line: &Line) -> Mistake {
        if let Some(mistake) =
            line.citation.as_ref().and_then(|citation| self.wrong_theorem(line, citation))
        {
            return mistake;
        }
        let (branch, target) = (self.branch, self.target(line));
        let misuse = |premise| self.misuse(row, line, premise);
        let flipped = |step: Option<Step>| step.map(|step| self.wrong_sign(line, step.premise));
        if let Some(mistake) = self.misuse_of_cited(row, line) {
            return mistake;
        }
        // In a refutation, the negation of a right line is often derivable too. So a wrong sign
        // is a better guess only than a premise that is far away or used up.
        let is_fresh = |&id: &FactId| !branch.is_demanded(id);
        let is_near = |mistake: &Mistake| {
            !matches!(mistake.code, Code::WrongPrefix | Code::WorldNotAccessible)
        };
        let opposite = branch.infer(target, !line.form);
        let is_written = |id: FactId| matches!(branch.fact(id).written, Written::Row(_));
        let is_repeat = |step: &Step| step.rule == Rule::Repeat;
        let premises = || branch.fact_ids().rev();
        premises()
            .filter(is_fresh)
            .filter_map(misuse)
            .take(MOST_GUESSES)
            .find(is_near)
            .or_else(|| flipped(opposite.filter(|step| !is_repeat(step))))
            .or_else(|| premises().find_map(misuse))
            .or_else(|| flipped(opposite.filter(|step| !step.premise.is_some_and(is_written))))
            .unwrap_or_else(|| self.no_rule(row, line))
    }

    /// What `line` cites does not give it, but `step` does.
    pub fn miscited_line(&self, row: usize, line: &Line, step: Step) -> Mistake {
        let miscited = self.wrong_citation(row, step);
        let is_slip = |mistake: &Mistake| {
            matches!(mistake.code, Code::WrongSign | Code::WrongPrefix | Code::RuleNotInLogic)
        };
        match self.misuse_of_cited(row, line).filter(is_slip) {
            Some(slip) => Mistake { detail: slip.detail.with_fixes_of(miscited.detail), ..slip },
            None => miscited,
        }
    }

    fn misuse_of_cited(&self, row: usize, line: &Line) -> Option<Mistake> {
        let cited = self.cited(row)?;
        let opposite = || {
            self.branch
                .gives(cited, self.target(line), !line.form)
                .filter(|step| step.rule != Rule::Repeat)
        };
        self.misuse(row, line, cited).or_else(|| Some(self.wrong_sign(line, opposite()?.premise)))
    }

    /// The mistake, if `line` looks like an attempt to use `premise`.
    fn misuse(&self, row: usize, line: &Line, premise: FactId) -> Option<Mistake> {
        let (Fact { world, form, .. }, target) = (self.branch.fact(premise), self.target(line));
        let is_here = target == Target::Used(world);
        match self.branch.forms().get(form) {
            // The line is right, and only the rest of its citation is not.
            _ if self.branch.gives(premise, target, line.form).is_some() => None,
            Connective::Dia(_, operand) if operand == line.form => {
                Some(self.not_new(line, premise))
            }
            Connective::Box(modality, operand) if operand == line.form => Some(match target {
                Target::Used(to) => self.not_accessible(line, premise, to, modality),
                Target::New { .. } => self.not_used(line, premise, modality),
            }),
            Connective::Box(modality, _) if form == line.form => {
                let Target::Used(to) = target else {
                    return Some(self.carried_to_new(line, premise, modality));
                };
                let has_it = |logic| self.branch.sees_beyond(world, to, modality, logic);
                let is_below = self.branch.is_above(world, to, modality);
                let rule = if is_below { "4" } else { "4r" };
                let mistake = self.other_logic(line, premise, modality, rule, has_it);
                Some(
                    mistake.unwrap_or_else(|| {
                        self.moved(line, premise, "no rule takes this box there")
                    }),
                )
            }
            Connective::Box(modality, operand)
                if is_here
                    && self.branch.forms().get(line.form) == Connective::Dia(modality, operand) =>
            {
                self.other_logic(line, premise, modality, "D", |logic| {
                    logic.implies(Condition::Serial)
                })
            }
            Connective::Or(a, b) if is_here && [a, b].contains(&line.form) => Some(
                self.side_without_split(row, line, premise, if a == line.form { b } else { a }),
            ),
            _ if is_here => None,
            _ => {
                let step = self.branch.gives(premise, Target::Used(world), line.form)?;
                // A formula that some other world happens to have is poor evidence of an attempt.
                let is_stated = matches!(self.branch.fact(premise).written, Written::Denial(_));
                match step.rule {
                    Rule::Repeat if is_stated => Some(self.moved(
                        line,
                        premise,
                        &format!(
                            "the statement's formulas hold in world {} only",
                            self.voice.root()
                        ),
                    )),
                    Rule::Repeat if self.cited(row) != Some(premise) => None,
                    _ => Some(self.moved(
                        line,
                        premise,
                        &format!("only □ and ◇ lead to another {}", self.voice.noun()),
                    )),
                }
            }
        }
    }

    fn wrong_sign(&self, line: &Line, premise: Option<FactId>) -> Mistake {
        let right = self.voice.quoted(line.prefix, !line.form);
        let (span, replacement) = match line.sign {
            Some(sign) => {
                let letter = Span::new(line.signed_span.start, line.signed_span.start + 1);
                (letter, if sign { "F" } else { "T" }.to_owned())
            }
            None => (line.signed_span, self.voice.speller().formula(!line.form, usize::MAX)),
        };
        let mut detail = Detail::new(match premise.map(|id| (id, self.branch.fact(id))) {
            Some((_, Fact { written: Written::Denial(number), form, .. }))
                if form == !line.form =>
            {
                let is_conclusion = number == self.branch.statement.premises.len();
                let why = if is_conclusion {
                    "a tableau assumes that the conclusion is false"
                } else {
                    "a premise is assumed as it is"
                };
                format!("the sign is wrong: {why}, so the line is {right}")
            }
            Some((id, _)) => format!("the sign is wrong: {} gives {right}", self.name(id)),
            None => format!("the sign is wrong: the global premise gives {right}"),
        });
        let mut mistake = Mistake::new(Code::WrongSign, span, Detail::default());
        if let Some(premise) = premise {
            detail = self.premise(detail, premise);
            mistake.origin = self.origin_from(premise);
        }
        mistake.detail = detail.fix(format!("Write {right}"), [Edit::replace(span, replacement)]);
        mistake.meaning(self.own_world(line), !line.form)
    }

    pub fn own_world(&self, line: &Line) -> WorldId {
        self.branch.world_of(line.prefix).unwrap_or(OWN_WORLD)
    }

    /// Where a world hangs that the box or the diamond `premise` creates.
    pub fn origin_from(&self, premise: FactId) -> Option<Origin> {
        let Fact { world, form, .. } = self.branch.fact(premise);
        match self.branch.forms().get(form) {
            Connective::Box(modality, _) | Connective::Dia(modality, _) => {
                Some(Origin { parent: world, modality })
            }
            _ => None,
        }
    }

    fn no_rule(&self, row: usize, line: &Line) -> Mistake {
        let (branch, own) = (self.branch, self.voice.quoted(line.prefix, line.form));
        let is_new = matches!(self.target(line), Target::New { .. });
        let mut message = match (self.unknown_number(&self.tableau.rows[row]), self.cited(row)) {
            (Some((_, why)), _) => format!("{why}, and no other line gives {own}"),
            (None, Some(cited)) => format!(
                "no rule gives {own} from {}, which is {}",
                self.name(cited),
                self.quoted(cited)
            ),
            (None, None) => format!("no rule gives {own} from a line above"),
        };
        if let Some(missing) = self.missing_step(line) {
            message += &format!("; a step is missing: first write {missing}");
        } else if is_new {
            message += &format!(
                "; {} is new, and only a ◇ creates a {}",
                self.voice.quoted_prefix(line.prefix),
                self.voice.noun()
            );
        }
        let is_everywhere = branch.is_global(line.form);
        let (code, span) = if is_new && is_everywhere {
            (Code::PrefixNotUsed, line.prefix_span)
        } else {
            (Code::NoRule, line.signed_span)
        };
        let mistake = Mistake::new(code, span, Detail::new(message));
        // Forms are numbered as they are read, so the statement's subformulas come first.
        let greatest = branch
            .statement
            .denial()
            .chain(branch.statement.globals.iter().copied())
            .map(|form| form.max(!form))
            .max();
        if Some(line.form) <= greatest { mistake.following() } else { mistake }
    }

    /// A line that the branch allows, and that has the formula of `line` as an operand.
    fn missing_step(&self, line: &Line) -> Option<String> {
        let (branch, forms) = (self.branch, self.branch.forms());
        let own = branch.world_of(line.prefix);
        let parent = own.and_then(|own| branch.worlds[own].origin).map(|origin| origin.parent);
        let stem = self
            .tableau
            .prefixes
            .stem(line.prefix)
            .and_then(|stem| branch.world_of(stem))
            .or(parent.filter(|_| branch.has_names()));
        (0..forms.count() as u32).map(Form).find_map(|form| {
            let world = match forms.get(form) {
                Connective::And(a, b) | Connective::Or(a, b)
                    if a == line.form || b == line.form =>
                {
                    own?
                }
                Connective::Box(_, a) | Connective::Dia(_, a) if a == line.form => stem?,
                _ => return None,
            };
            let is_due = !branch.has(Key::Fact(world, form))
                && branch.infer(Target::Used(world), form).is_some();
            is_due.then(|| self.voice.quoted(self.prefix_of(world), form))
        })
    }
}
