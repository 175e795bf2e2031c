//! Why a line has no rule: what its author probably tried, and why that fails.

use super::branch::{Fact, FactId, Key, Written};
use super::mistakes::{Mistake, OWN_WORLD, Teacher};
use super::rules::{Rule, Step, Target};
use crate::base::text::{abbreviated, closest};
use crate::base::{Code, Detail, Edit};
use crate::modal::{Condition, Connective, Logic, Modality};
use crate::proof::Origin;
use crate::tableau::{Citation, Line, Source};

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
                let is_below = self.branch.ancestors(to, modality).any(|above| above == world);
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
                        "the statement's formulas hold in world 1 only",
                    )),
                    Rule::Repeat if self.cited(row) != Some(premise) => None,
                    _ => Some(self.moved(line, premise, "only □ and ◇ lead to another prefix")),
                }
            }
        }
    }

    fn wrong_sign(&self, line: &Line, premise: Option<FactId>) -> Mistake {
        let right = self.voice.quoted(line.prefix, !line.form);
        let (span, replacement) = match line.sign {
            Some(sign) => {
                let letter =
                    crate::base::Span::new(line.signed_span.start, line.signed_span.start + 1);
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

    fn own_world(&self, line: &Line) -> u32 {
        self.branch.world_of(line.prefix).unwrap_or(OWN_WORLD)
    }

    /// Where a world hangs that the box or the diamond `premise` creates.
    fn origin_from(&self, premise: FactId) -> Option<Origin> {
        let Fact { world, form, .. } = self.branch.fact(premise);
        match self.branch.forms().get(form) {
            Connective::Box(modality, _) | Connective::Dia(modality, _) => {
                Some(Origin { parent: world, modality })
            }
            _ => None,
        }
    }

    fn not_new(&self, line: &Line, diamond: FactId) -> Mistake {
        let (voice, world) = (self.voice, self.branch.fact(diamond).world);
        let fresh = self.branch.fresh_prefix(&self.tableau.prefixes, world);
        let (own, shown) = (voice.quoted_prefix(line.prefix), abbreviated(&fresh, 40));
        let mut detail = match self.branch.world_of(line.prefix) {
            Some(used) => {
                let first = self.branch.fact_ids().find(|&id| self.branch.fact(id).world == used);
                let by = first
                    .filter(|_| used != 0)
                    .map(|id| format!(", by {}", self.name(id)))
                    .unwrap_or_default();
                Detail::new(format!(
                    "{own} is already used{by}; ◇ needs a new prefix, such as `{shown}`"
                ))
                .related(
                    first.filter(|_| used != 0).and_then(|id| self.span_of(id)),
                    "it is first used here",
                )
            }
            None => Detail::new(format!(
                "{own} does not extend {} by one number; ◇ needs a new prefix that does, such as `{shown}`",
                voice.quoted_prefix(self.prefix_of(world))
            )),
        };
        detail = self
            .premise(detail, diamond)
            .fix(format!("Use the prefix `{shown}`"), [Edit::replace(line.prefix_span, fresh)]);
        Mistake {
            origin: self.origin_from(diamond),
            ..Mistake::new(Code::PrefixNotNew, line.prefix_span, detail).following()
        }
    }

    fn not_used(&self, line: &Line, premise: FactId, modality: Modality) -> Mistake {
        let (world, logic) =
            (self.branch.fact(premise).world, self.branch.statement.logic(modality));
        let mut message = format!(
            "{} is not used above, and a box reaches only prefixes that are already used",
            self.voice.quoted_prefix(line.prefix)
        );
        if self.target(line) == (Target::New { stem: Some(world) })
            && line.form != self.branch.fact(premise).form
        {
            let serial = names(Logic::all().filter(|logic| logic.implies(Condition::Serial)));
            message += &format!(
                "\napply a ◇ first; creating a prefix here is the D rule, which {logic} lacks, and {serial} have"
            );
        }
        let (detail, meant) = self.offer_accessible(Detail::new(message), line, premise);
        let mistake = Mistake::new(Code::PrefixNotUsed, line.prefix_span, detail).following();
        Mistake {
            origin: self.origin_from(premise),
            meant: meant.map(|world| (world, line.form)),
            ..mistake
        }
    }

    /// The line takes the box `premise` itself to a prefix that is not used.
    fn carried_to_new(&self, line: &Line, premise: FactId, modality: Modality) -> Mistake {
        let mistake = self.not_used(line, premise, modality);
        if mistake.meant.is_some() {
            mistake
        } else {
            self.moved(line, premise, "a box creates no prefix")
        }
    }

    fn not_accessible(&self, line: &Line, premise: FactId, to: u32, modality: Modality) -> Mistake {
        let (branch, from) = (self.branch, self.branch.fact(premise).world);
        let has_it = |logic| branch.sees(from, to, modality, logic);
        let rule = match () {
            _ if from == to => Some("T"),
            _ if branch.parent(from, modality) == Some(to) => Some("B"),
            _ => None,
        };
        if let Some(mistake) =
            rule.and_then(|rule| self.other_logic(line, premise, modality, rule, has_it))
        {
            let (detail, meant) = self.offer_accessible(mistake.detail, line, premise);
            return Mistake {
                detail,
                meant: meant.map(|world| (world, line.form)).or(mistake.meant),
                ..mistake
            };
        }
        let [source, own] =
            [self.prefix_of(from), line.prefix].map(|prefix| self.voice.quoted_prefix(prefix));
        let mut message = format!(
            "{own} is not accessible from {source} in {}",
            branch.statement.logic(modality)
        );
        let others: Vec<Logic> = Logic::all().filter(|&logic| has_it(logic)).collect();
        if !others.is_empty() {
            message += &format!("; it would be in {}", names(others.iter().copied()));
        } else if let Some(origin) =
            branch.worlds[to as usize].origin.filter(|origin| origin.modality != modality)
        {
            let [edge, wanted] = [origin.modality, modality]
                .map(|m| abbreviated(branch.forms().modalities.name(m.0), 40));
            message = format!(
                "{own} is not accessible from {source} for `[{wanted}]`: the edge that leads to it is one of `[{edge}]`"
            );
        }
        let (detail, meant) = self.offer_accessible(Detail::new(message), line, premise);
        let detail = self.offer_logic(detail, modality, &others);
        Mistake::new(Code::WorldNotAccessible, line.prefix_span, detail)
            .meaning(meant.unwrap_or(to), line.form)
    }

    /// Offers the latest prefix where the box `premise` gives the formula of `line`, and has not yet.
    fn offer_accessible(
        &self,
        detail: Detail,
        line: &Line,
        premise: FactId,
    ) -> (Detail, Option<u32>) {
        let branch = self.branch;
        let fits = |&to: &u32| {
            branch.find(to, line.form).is_none()
                && branch.gives(premise, Target::Used(to), line.form).is_some()
        };
        let meant = (0..branch.worlds.len() as u32).rev().take(64).find(fits);
        let mut detail = detail.related(self.span_of(premise), "the box");
        if let Some(prefix) = meant.map(|world| self.prefix_of(world)) {
            let title = format!("Use the prefix {}", self.voice.quoted_prefix(prefix));
            detail =
                detail.fix(title, [Edit::replace(line.prefix_span, self.voice.prefix(prefix))]);
        }
        (detail, meant)
    }

    /// The line applies `rule`, which only the logics for which `has_it` holds allow here.
    fn other_logic(
        &self,
        line: &Line,
        premise: FactId,
        modality: Modality,
        rule: &str,
        has_it: impl Fn(Logic) -> bool,
    ) -> Option<Mistake> {
        let others: Vec<Logic> = Logic::all().filter(|&logic| has_it(logic)).collect();
        others.first()?;
        let detail = Detail::new(format!(
            "this is the {rule} rule, applied to {}, which {} lacks; {} allow it here",
            self.name(premise),
            self.branch.statement.logic(modality),
            names(others.iter().copied())
        ));
        let span = line.prefix_span.to(line.signed_span);
        let detail = self.offer_logic(detail, modality, &others);
        Some(
            Mistake::new(Code::RuleNotInLogic, span, detail)
                .meaning(self.own_world(line), line.form),
        )
    }

    /// Offers the weakest of `others` that keeps all that the modality's logic has.
    fn offer_logic(&self, detail: Detail, modality: Modality, others: &[Logic]) -> Detail {
        let statement = self.branch.statement;
        let own = statement.logic(modality);
        let strength = |logic: &Logic| {
            Condition::ALL.into_iter().filter(|&condition| logic.implies(condition)).count()
        };
        let Some(weakest) =
            others.iter().copied().filter(|logic| logic.extends(own)).min_by_key(strength)
        else {
            return detail;
        };
        let (mut logics, name) =
            (statement.logics.clone(), statement.forms.modalities.name(modality.0));
        match logics.named.iter_mut().find(|(own, _)| own == name) {
            Some((_, logic)) => *logic = weakest,
            None if statement.modalities().count() == 1 => logics.others = weakest,
            None => logics.named.push((name.to_owned(), weakest)),
        }
        detail.fix(format!("Change the logic to {weakest}"), [self.voice.set_logics(&logics)])
    }

    /// The line would be right at the prefix of `premise`.
    fn moved(&self, line: &Line, premise: FactId, why: &str) -> Mistake {
        let world = self.branch.fact(premise).world;
        let prefix = self.prefix_of(world);
        let right = self.voice.quoted(prefix, line.form);
        let detail = Detail::new(if self.branch.fact(premise).form == line.form {
            format!("{why}; the branch has {right}")
        } else {
            format!("{why}, so {} gives {right}", self.name(premise))
        });
        let title = format!("Use the prefix {}", self.voice.quoted_prefix(prefix));
        let detail = self
            .premise(detail, premise)
            .fix(title, [Edit::replace(line.prefix_span, self.voice.prefix(prefix))]);
        Mistake::new(Code::WrongPrefix, line.prefix_span, detail)
            .meaning(world, line.form)
            .following()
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
                "; {} is new, and only a ◇ creates a prefix",
                self.voice.quoted_prefix(line.prefix)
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
        let stem = self.tableau.prefixes.stem(line.prefix).and_then(|stem| branch.world_of(stem));
        let own = branch.world_of(line.prefix);
        (0..forms.count() as u32).map(crate::modal::Form).find_map(|form| {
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

    /// Why the theorem that `line` cites does not give it, if it cites one.
    fn wrong_theorem(&self, line: &Line, citation: &Citation) -> Option<Mistake> {
        let (problems, written) =
            (&self.voice.document.problems, self.voice.document.slice(citation.source_span));
        let shown = abbreviated(written, 60);
        let mut span = citation.source_span;
        let detail = match citation.source {
            Source::Lines(_) | Source::Global => return None,
            Source::UnknownName => {
                let cause = format!("no theorem above is called `{shown}`");
                match closest(
                    written,
                    problems.iter().take(self.proved.len()).map(|problem| &*problem.header.name),
                ) {
                    Some(meant) => {
                        Detail::did_you_mean(&cause, span, &crate::tableau::write::name(meant))
                    }
                    None => Detail::new(cause),
                }
            }
            Source::Theorem { problem, conclusion } => {
                let (head, theorem) =
                    (problems[problem].header.head, &problems[problem].question.statement);
                let message = if matches!(problems[problem].body, crate::tableau::Body::Model(_)) {
                    format!("`{shown}` is a countermodel, not a theorem")
                } else if !theorem.premises.is_empty() || !theorem.globals.is_empty() {
                    format!(
                        "`{shown}` has premises, so its conclusion need not hold in every world"
                    )
                } else if !self.branch.statement.may_cite(theorem) {
                    let [there, here] = [theorem, self.branch.statement]
                        .map(|own| crate::statement::print_logics(&own.logics));
                    format!(
                        "`{shown}` is a theorem of {there}, which assumes something that {here} does not"
                    )
                } else if conclusion != line.form {
                    span = line.signed_span;
                    let stated =
                        problems[problem].question.read_as(self.voice.speller().notation, 80);
                    format!("`{shown}` states `{stated}`, and only that can be cited")
                } else if self.branch.world_of(line.prefix).is_none() {
                    span = line.prefix_span;
                    format!(
                        "{} is not used above, and a theorem creates no prefix",
                        self.voice.quoted_prefix(line.prefix)
                    )
                } else {
                    format!("`{shown}` is not certified, so it cannot be cited")
                };
                Detail::new(message).related(head, "it is stated here")
            }
        };
        Some(
            Mistake::new(Code::WrongCitation, span, detail)
                .meaning(self.own_world(line), line.form),
        )
    }
}

/// `KT, KTB, S4 and S5`
fn names(logics: impl Iterator<Item = Logic>) -> String {
    let mut names: Vec<String> = logics.map(|logic| logic.to_string()).collect();
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}
