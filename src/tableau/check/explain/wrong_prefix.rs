//! Lines whose formula a premise gives, but not at that prefix or not in that logic.

use super::mistakes::{Mistake, Teacher};
use crate::base::text::{abbreviated, in_words};
use crate::base::{Code, Detail, Edit};
use crate::evidence::{WorldEdge, WorldId};
use crate::language::FrameClass;
use crate::modal::{Condition, Logic, Modality};
use crate::statement::WorldNotation;
use crate::tableau::check::branch::{FactId, Target};
use crate::tableau::problem::{Line, Row};
use crate::tableau::syntax::scan::free_variable_note;

/// How many of the latest worlds are tried for the one that a line was meant for.
const MOST_WORLDS_TRIED: usize = 64;

impl Teacher<'_> {
    /// In a tree without worlds, a `mistake` about a world is that the step needs another one.
    pub fn for_want_of_worlds(&self, mistake: Mistake) -> Mistake {
        let is_about_worlds = matches!(mistake.code, Code::PrefixNotNew | Code::WorldNotAccessible);
        if self.voice.notation() != WorldNotation::Unnamed || !is_about_worlds {
            return mistake;
        }
        let row = self.tableau.row_at(mistake.span.start).map(|row| &self.tableau.rows[row]);
        let message = "this step leads to another world, but the tree names none; start each line with its world, as in `1: ◇p` and `1.1: p`";
        let detail = Detail::new(message).fix("Name the worlds", self.tableau.naming_worlds());
        Mistake { span: row.and_then(Row::content).unwrap_or(mistake.span), detail, ..mistake }
    }

    pub fn not_new(&self, line: &Line, diamond: FactId) -> Mistake {
        let (voice, world) = (self.voice, self.branch.fact(diamond).world);
        if let Some(witness) = self.waiting_world(diamond, line) {
            return self.not_the_witness(line, diamond, witness);
        }
        let fresh =
            self.branch.fresh_prefixes(&self.tableau.prefixes, world).next().unwrap_or_default();
        let noun = voice.noun();
        let (own, shown) = (voice.quoted_prefix(line.prefix), abbreviated(&fresh, 40));
        let mut detail = match self.branch.world_of(line.prefix) {
            Some(used) => {
                let why = self.why_not_its_world(used, diamond).unwrap_or_default();
                self.already_used(
                    line.prefix,
                    &format!("{why}◇ needs a new {noun}, such as `{shown}`"),
                )
            }
            None => Detail::new(format!(
                "{own} does not extend {} by one number; ◇ needs a new prefix that does, such as `{shown}`",
                voice.quoted_prefix(self.prefix_of(world))
            )),
        };
        detail = self
            .premise(detail, diamond)
            .fix(format!("Use the {noun} `{shown}`"), [Edit::replace(line.prefix_span, fresh)]);
        Mistake {
            origin: self.origin_from(diamond),
            ..Mistake::new(Code::PrefixNotNew, line.prefix_span, detail).following()
        }
    }

    /// The latest world where `premise` gives the formula of `line`, and has not yet.
    fn waiting_world(&self, premise: FactId, line: &Line) -> Option<WorldId> {
        let fits = |&to: &WorldId| {
            self.branch.find(to, line.form).is_none()
                && self.branch.gives(premise, Target::Used(to), line.form).is_some()
        };
        self.branch.worlds.indices().rev().take(MOST_WORLDS_TRIED).find(fits)
    }

    fn not_the_witness(&self, line: &Line, diamond: FactId, witness: WorldId) -> Mistake {
        let (voice, prefix) = (self.voice, self.prefix_of(witness));
        let detail = Detail::new(format!(
            "◇ needs a new {}, and the edge above has made one, so {} gives {}",
            voice.noun(),
            self.name(diamond),
            voice.quoted(prefix, line.form)
        ));
        let detail = self.use_world(self.premise(detail, diamond), line, witness);
        Mistake::new(Code::PrefixNotNew, line.prefix_span, detail).meaning(witness, line.form)
    }

    /// Offers to move `line` to `world`.
    fn use_world(&self, detail: Detail, line: &Line, world: WorldId) -> Detail {
        let (voice, prefix) = (self.voice, self.prefix_of(world));
        let title = format!("Use the {} {}", voice.noun(), voice.quoted_prefix(prefix));
        detail.fix(title, [Edit::replace(line.prefix_span, voice.prefix(prefix))])
    }

    /// Why `diamond` cannot have `world`, although an edge that cites nothing leads to it from its own.
    fn why_not_its_world(&self, world: WorldId, diamond: FactId) -> Option<String> {
        let uncited = self.branch.uncited.iter().find(|it| it.world == world)?;
        if self.branch.worlds[world].origin != self.origin_from(diamond) {
            return None;
        }
        Some(match uncited.spent_on {
            Some(other) => format!("it is the witness of {}, and each ", self.name(other)),
            None => "that edge stands above the diamond, so this ".to_owned(),
        })
    }

    pub fn not_used(&self, line: &Line, premise: FactId, modality: Modality) -> Mistake {
        let (world, logic) =
            (self.branch.fact(premise).world, self.branch.statement.logic(modality));
        let message = format!(
            "{} is not used above, and a box reaches only {} that are already used",
            self.voice.quoted_prefix(line.prefix),
            if self.branch.has_names() { "worlds" } else { "prefixes" }
        );
        let (mut detail, meant) = self.offer_accessible(Detail::new(message), line, premise);
        detail.message += free_variable_note(&self.voice.prefix(line.prefix));
        // A slip in the prefix is far likelier than a wish for another logic.
        if meant.is_none()
            && self.target(line) == (Target::New { stem: Some(world) })
            && line.form != self.branch.fact(premise).form
        {
            let serial = names(Logic::all().filter(|logic| logic.implies(Condition::Serial)));
            detail.message += &format!(
                "\napply a ◇ first; creating a prefix here is the D rule, which {logic} lacks, and {serial} have"
            );
        }
        let mistake = Mistake::new(Code::PrefixNotUsed, line.prefix_span, detail).following();
        Mistake {
            origin: self.origin_from(premise),
            meant: meant.map(|world| (world, line.form)),
            ..mistake
        }
    }

    /// The line takes the box `premise` itself to a prefix that is not used.
    pub fn carried_to_new(&self, line: &Line, premise: FactId, modality: Modality) -> Mistake {
        let mistake = self.not_used(line, premise, modality);
        if mistake.meant.is_some() {
            mistake
        } else {
            self.moved(line, premise, &format!("a box creates no {}", self.voice.noun()))
        }
    }

    pub fn not_accessible(
        &self,
        line: &Line,
        premise: FactId,
        to: WorldId,
        modality: Modality,
    ) -> Mistake {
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
            FrameClass::of(branch.statement).logic_name(modality)
        );
        if branch.has_names() {
            message += &format!(
                ": the branch has no {}",
                self.quoted_edge(WorldEdge { from, modality, to })
            );
        }
        let others: Vec<Logic> = Logic::all().filter(|&logic| has_it(logic)).collect();
        if others.is_empty()
            && let Some(origin) =
                branch.worlds[to].origin.filter(|origin| origin.modality != modality)
        {
            let [edge, wanted] = [origin.modality, modality]
                .map(|m| abbreviated(branch.forms().modalities.name(m.0), 40));
            message = format!(
                "{own} is not accessible from {source} for `[{wanted}]`: the edge that leads to it is one of `[{edge}]`"
            );
        }
        let (mut detail, meant) = self.offer_accessible(Detail::new(message), line, premise);
        if !others.is_empty() {
            // After a suggestion, the logics are only a note.
            let start = if meant.is_some() {
                "\nas it is, it would be accessible"
            } else {
                "; it would be"
            };
            detail.message += &format!("{start} in {}", names(others.iter().copied()));
        }
        let detail = self.offer_logic(detail, modality, &others);
        Mistake::new(Code::WorldNotAccessible, line.prefix_span, detail)
            .meaning(meant.unwrap_or(to), line.form)
    }

    /// Suggests a prefix that waits for what the box `premise` gives.
    fn offer_accessible(
        &self,
        detail: Detail,
        line: &Line,
        premise: FactId,
    ) -> (Detail, Option<WorldId>) {
        let meant = self.waiting_world(premise, line);
        let mut detail = detail.related(self.span_of(premise), "the box");
        if let Some(world) = meant {
            let shown = self.voice.quoted_prefix(self.prefix_of(world));
            detail = self.use_world(detail.and(format!("did you mean {shown}?")), line, world);
        }
        (detail, meant)
    }

    /// The line applies `rule`, which only the logics for which `has_it` holds allow here.
    pub fn other_logic(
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
        let span = line.span;
        let detail = self.offer_logic(detail, modality, &others);
        Some(
            Mistake::new(Code::RuleNotInLogic, span, detail)
                .meaning(self.own_world(line), line.form),
        )
    }

    /// Offers the weakest of `others` that keeps all that the modality's logic has.
    pub fn offer_logic(&self, detail: Detail, modality: Modality, others: &[Logic]) -> Detail {
        let statement = self.branch.statement;
        // The name of a logic of the cube would take away what that of the present one adds.
        if self.branch.has_frames() {
            return detail;
        }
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
        detail.fix_of_statement(
            format!("Change the logic to {weakest}"),
            [self.voice.set_logics(&logics)],
        )
    }

    /// The line would be right at the prefix of `premise`.
    pub fn moved(&self, line: &Line, premise: FactId, why: &str) -> Mistake {
        let world = self.branch.fact(premise).world;
        let prefix = self.prefix_of(world);
        let right = self.voice.quoted(prefix, line.form);
        let detail = Detail::new(if self.branch.fact(premise).form == line.form {
            format!("{why}; the branch has {right}")
        } else {
            format!("{why}, so {} gives {right}", self.name(premise))
        });
        let detail = self.use_world(self.premise(detail, premise), line, world);
        Mistake::new(Code::WrongPrefix, line.prefix_span, detail)
            .meaning(world, line.form)
            .following()
    }
}

/// `KT, KTB, S4 and S5`
fn names(logics: impl Iterator<Item = Logic>) -> String {
    in_words(logics.map(|logic| logic.to_string()).collect())
}
