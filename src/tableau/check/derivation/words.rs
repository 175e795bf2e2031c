//! How messages, hovers and edits speak of a derivation, in its author's notation.

use super::{Citable, Warrant};
use crate::base::text::{abbreviated, closest, in_words};
use crate::base::{Code, Detail, Diagnostic, Edit, Span};
use crate::modal::{Condition, Logic, Modality, Operator};
use crate::statement::{Printer, TermId, WorldNotation};
use crate::tableau::check::explain::Voice;
use crate::tableau::problem::derivation::{
    Calculus, Derivation, DerivationLine, Instantiation, RuleKind, RuleRow, RuleSchema, Says,
    SchemaPart, SequentMember, SequentSide,
};
use crate::tableau::write::{self, LineStyle, Speller};

/// About the most characters of a formula in a message.
const WIDTH: usize = 80;

#[derive(Clone, Copy)]
pub(crate) struct DerivationWords<'a> {
    pub voice: &'a Voice<'a>,
    pub derivation: &'a Derivation,
    is_in_symbols: bool,
}

impl<'a> DerivationWords<'a> {
    pub fn new(voice: &'a Voice<'a>, derivation: &'a Derivation) -> DerivationWords<'a> {
        DerivationWords { voice, derivation, is_in_symbols: false }
    }

    /// For pictures and hovers.
    pub fn in_symbols(voice: &'a Voice<'a>, derivation: &'a Derivation) -> DerivationWords<'a> {
        DerivationWords { voice, derivation, is_in_symbols: true }
    }

    fn speller(self) -> Speller<'a> {
        if self.is_in_symbols { self.voice.symbols() } else { self.voice.speller() }
    }

    pub fn is_exercise(self) -> bool {
        self.voice.problem.is_exercise()
    }

    pub fn printer(self, width: usize) -> Printer<'a> {
        self.speller().printer(width)
    }

    pub fn formula(self, formula: TermId) -> String {
        format!("`{}`", self.printer(WIDTH).term(&self.voice.problem.question.terms, formula))
    }

    pub fn name(self, rule: &RuleRow) -> String {
        write::rule_name(rule.name(), self.speller().notation)
    }

    /// The rule's name in backquotes: as `line` has it, if it has one.
    pub fn quoted_name(self, rule: &RuleRow, line: &DerivationLine) -> String {
        let is_named = self.derivation.rules_named(line).any(|own| own.number == rule.number);
        match line.reason.as_ref().filter(|_| is_named || rule.kind == RuleKind::Theorem) {
            Some(reason) => self.voice.quoted_text(reason.name_span),
            None => format!("`{}`", self.name(rule)),
        }
    }

    /// `3` or `3-5`
    pub fn citation(self, cited: Citable) -> String {
        let [first, last] = [cited.first, cited.last].map(|at| self.derivation.lines[at].number);
        if cited.is_subproof { format!("{first}-{last}") } else { first.to_string() }
    }

    /// `line 3` or `the subproof 3-5`
    pub fn place(self, cited: Citable) -> String {
        let noun = if cited.is_subproof { "the subproof" } else { "line" };
        format!("{noun} {}", self.citation(cited))
    }

    /// `MP 2, 3`
    pub fn reason(self, warrant: &Warrant, line: &DerivationLine) -> String {
        let name = match &line.reason {
            Some(reason) if warrant.rule.kind == RuleKind::Theorem => {
                self.voice.document.slice(reason.name_span).to_owned()
            }
            _ => self.name(warrant.rule),
        };
        if warrant.cited.is_empty() || self.derivation.calculus == Calculus::Sequents {
            return name;
        }
        format!(
            "{name} {}",
            Vec::from_iter(warrant.cited.iter().map(|&it| self.citation(it))).join(", ")
        )
    }

    /// The edit that gives `line` the justification `reason`, in the form of the one that it has.
    pub fn justify(self, line: &DerivationLine, reason: &str) -> Edit {
        let Some(old) = &line.reason else {
            return Edit::insert(line.span.end, format!("  {reason}"));
        };
        let written = self.voice.document.slice(old.span);
        let padding = if old.span.start < line.content.end + 2 { "  " } else { "" };
        let new = match written.as_bytes() {
            [b':', ..] => format!(":{reason}"),
            [b'(', .., b')'] => format!("({reason})"),
            [b'b', b'y', b' ', ..] => format!("by {reason}"),
            _ => format!("{padding}{reason}"),
        };
        Edit::replace(old.span, new)
    }

    /// `A`, `A … B`, `□ … A` or `A ⊢ B`, with what is `known` of the letters.
    pub fn part(self, schema: &RuleSchema, part: &SchemaPart, known: Instantiation) -> String {
        let (printer, terms) = (self.printer(WIDTH), &self.voice.problem.question.terms);
        let on = |wanted: SequentSide| {
            let own = part.members.iter().filter(|&&(side, _)| side == wanted);
            Vec::from_iter(own.map(|&(_, pattern)| schema.print(printer, terms, pattern, known)))
                .join(", ")
        };
        let (left, right) = (on(SequentSide::Left), on(SequentSide::Right));
        match self.derivation.calculus {
            Calculus::Sequents => self.sides(&left, &right),
            _ if part.is_strict => {
                format!("{} … {right}", self.speller().notation.spell(Operator::Box("")).trim())
            }
            _ if part.is_subproof() => format!("{left} … {right}"),
            _ => right,
        }
    }

    /// `left ⊢ right`, with the turnstile of the author's notation.
    pub fn sides(self, left: &str, right: &str) -> String {
        let turnstile = self.speller().notation.spell(Operator::Turnstile);
        format!("{left} {turnstile} {right}").trim().to_owned()
    }

    /// The statement as a sequent, with `label` before each formula.
    pub fn statement(self, label: &str) -> String {
        let question = &self.voice.problem.question;
        let member = |&term: &TermId| {
            label.to_owned() + &self.printer(usize::MAX).term(&question.terms, term)
        };
        self.sides(
            &Vec::from_iter(question.premises.iter().map(member)).join(", "),
            &member(&question.conclusion),
        )
    }

    /// What `line` says, in about `width` characters.
    pub fn content(self, line: &DerivationLine, width: usize) -> String {
        let (question, printer) = (&self.voice.problem.question, self.printer(width));
        match &line.says {
            Says::Formula(formula) => printer.term(&question.terms, *formula),
            Says::Strict(modality) => {
                let name = question.statement.forms.modalities.name(modality.0);
                self.speller().notation.spell(Operator::Box(name)).trim().to_owned()
            }
            Says::Sequent(members) => {
                let [left, right] = [SequentSide::Left, SequentSide::Right].map(|side| {
                    let own =
                        members.iter().filter(|(member, _)| member.side() == side).take(width);
                    abbreviated(
                        &Vec::from_iter(own.map(|&(it, _)| self.member(it, printer))).join(", "),
                        width,
                    )
                });
                self.sides(&left, &right)
            }
            Says::Nothing => "_".to_owned(),
            Says::Unreadable => abbreviated(self.voice.document.slice(line.content), width),
        }
    }

    /// What `rule` does, as the rest of a sentence that starts with its name.
    pub fn meaning(self, rule: &RuleRow) -> String {
        self.meaning_by(rule, &rule.schemas)
    }

    /// The same, with only the schema that is used.
    pub fn meaning_here(self, warrant: &Warrant) -> String {
        self.meaning_by(warrant.rule, warrant.schema.map_or(&[], std::slice::from_ref))
    }

    fn meaning_by(self, rule: &RuleRow, schemas: &[RuleSchema]) -> String {
        let is_root_first = self.derivation.calculus == Calculus::Sequents;
        let describe = |schema: &RuleSchema| {
            let quoted = |part| format!("`{}`", self.part(schema, part, Instantiation::default()));
            let (conclusion, premises) = (
                quoted(&schema.conclusion),
                in_words(schema.premises.iter().map(quoted).collect()),
            );
            match is_root_first {
                _ if premises.is_empty() => conclusion,
                true => format!("{conclusion} into {premises}"),
                false => format!("{conclusion} from {premises}"),
            }
        };
        let all = Vec::from_iter(schemas.iter().take(4).map(describe)).join(", or ");
        match rule.kind {
            RuleKind::Local if schemas.iter().all(|it| it.terms.is_empty()) => {
                "only drops or reorders formulas".to_owned()
            }
            RuleKind::Local if rule.premises() == Some(0) => format!("is {all}"),
            RuleKind::Local if is_root_first => format!("turns {all}"),
            RuleKind::Local => format!("gives {all}"),
            RuleKind::Necessitation => format!("gives {all}, if that rests on no local premise"),
            RuleKind::Crossing => format!("gives {all}, inside one strict subproof"),
            RuleKind::NewLabel => format!("turns {all}, at a new label that an edge leads to"),
            RuleKind::AlongEdge => format!("turns {all}, at a label that an edge leads to"),
            RuleKind::Global if is_root_first => "adds a global premise on the left".to_owned(),
            _ => meaning_of(rule).to_owned(),
        }
    }

    pub fn label(self, label: u32) -> String {
        abbreviated(self.derivation.labels.name(label), 40)
    }

    /// `x: p`, `p` or `xRy`
    pub fn member(self, member: SequentMember, printer: Printer) -> String {
        let name = |label| self.derivation.labels.name(label);
        match member {
            SequentMember::Edge(edge) => self.edge(name(edge.from), edge.modality, name(edge.to)),
            SequentMember::Formula { label, formula, .. } => {
                let formula = printer.term(&self.voice.problem.question.terms, formula);
                if self.derivation.has_labels() {
                    format!("{}: {formula}", name(label))
                } else {
                    formula
                }
            }
        }
    }

    pub fn quoted_member(self, member: SequentMember) -> String {
        format!("`{}`", abbreviated(&self.member(member, self.printer(WIDTH)), 2 * WIDTH))
    }

    pub fn edge(self, from: &str, modality: Modality, to: &str) -> String {
        LineStyle::usual(WorldNotation::Schwarz).edge(
            &self.voice.problem.question.statement,
            from,
            modality,
            to,
        )
    }

    /// The error on a name that no rule has.
    pub(super) fn unknown_name(self, span: Span) -> Detail {
        let (calculus, written) = (self.derivation.calculus, self.voice.document.slice(span));
        let cause =
            format!("a proof by {} has no rule {}", calculus.word(), self.voice.quoted_text(span));
        let is_known_to = |other: &Calculus| other.rules_called(&written.to_lowercase()).is_some();
        if let Some(other) = Calculus::ALL.into_iter().find(is_known_to) {
            return Detail::new(format!("{cause}; that is a rule of proofs by {}", other.word()));
        }
        let above = self.voice.document.problems.iter().take_while(|it| it.span().end < span.start);
        let theorems = Vec::from_iter(above.map(|it| write::name(&it.unplaced().header.name)));
        let rules = calculus.rules().iter().flat_map(|rule| rule.names.split_whitespace());
        let has_frames = !self.voice.problem.question.statement.frames.is_empty();
        match closest(written, rules.chain(theorems.iter().map(String::as_str))) {
            Some(meant) if !self.is_exercise() => Detail::did_you_mean(&cause, span, meant),
            _ if calculus != Calculus::Sequents && has_frames => Detail::new(cause)
                .and("only tableaux and labelled sequents can use a frame condition".to_owned()),
            _ => Detail::new(cause),
        }
    }

    pub(super) fn forbidden(self, name: &str) -> Detail {
        Detail::new(format!("{name} is not allowed here"))
            .related(self.voice.problem.header.by, "this line forbids it")
    }

    /// The error on `what`, which needs an `axiom` that the logic of `modality` does not list.
    pub(super) fn lacking(self, what: &str, axiom: Condition, modality: Modality) -> Detail {
        let (header, statement) =
            (&self.voice.problem.header, &self.voice.problem.question.statement);
        let letter = &"DTB45"[axiom as usize..][..1];
        let logic = match (header.logic, statement.forms.modalities.name(modality.0)) {
            (Some(span), "") => self.voice.quoted_text(span),
            (None, "") => format!("`{}`", statement.logic(modality)),
            (_, name) => format!("the logic of `[{}]`", abbreviated(name, 40)),
        };
        let own = statement.logic(modality);
        if own.implies(axiom) {
            let message = format!(
                "{what} needs the axiom {letter}, and {logic} has only the axioms that its name lists; {letter} must be derived"
            );
            return Detail::new(message).related(header.logic, "the logic");
        }
        let detail = Detail::new(format!("{what} needs the axiom {letter}, which {logic} lacks"))
            .related(header.logic, "the logic");
        if self.is_exercise() || !statement.frames.is_empty() {
            return detail;
        }
        let mut logics = statement.logics.clone();
        let name = statement.forms.modalities.name(modality.0);
        let named = logics.named.iter_mut().find(|(own, _)| own == name);
        *named.map_or(&mut logics.others, |(_, logic)| logic) =
            Logic::of(&[own.conditions(), &[axiom]].concat());
        detail.fix_of_statement(
            format!("Change the logic to {logics}"),
            [self.voice.set_logics(&logics)],
        )
    }

    /// The error that there is more to write after `line`, or else under the header.
    pub(super) fn unfinished(self, line: Option<&DerivationLine>, message: String) -> Diagnostic {
        let header = &self.voice.problem.header;
        let span = line.map_or(header.by.unwrap_or(header.head), |line| line.span);
        Detail::new(message).unfinished_work().at(Code::OpenBranch, span)
    }
}

/// For a rule that no schema says all about.
fn meaning_of(rule: &RuleRow) -> &'static str {
    match (rule.kind, rule.needs) {
        (RuleKind::Distribution, _) => {
            "gives `□A₁ → (… → □Aₙ)` from `A₁ → (… → Aₙ)`, or `□A₁ ∧ … ∧ □Aₙ → □B` from `A₁ ∧ … ∧ Aₙ → B`"
        }
        (RuleKind::Substitution, _) => {
            "puts formulas for the atoms of a line, the same for each place of an atom"
        }
        (RuleKind::Definition, _) => {
            "changes only `◇` and `¬□¬`, `□` and `¬◇¬`, and double negations"
        }
        (RuleKind::Tautology, _) => "is an instance of a tautology",
        (RuleKind::Consequence, _) => "is a tautological consequence of the lines that it cites",
        (RuleKind::Premise, _) => "is a premise of the statement",
        (RuleKind::Global, _) => "is a global premise, which holds in every world",
        (RuleKind::Assumption, _) => "opens a subproof",
        (RuleKind::Theorem, _) => "is an instance of that theorem",
        (RuleKind::Initial, _) => {
            "ends a branch with a formula on both sides, or `⊥` on the left, or `⊤` on the right"
        }
        (RuleKind::AlongIdentity, _) => "adds `y: A` beside `x: A`, given `x = y`",
        (RuleKind::Successor, _) => "goes to a successor, and keeps only what holds there",
        (RuleKind::Frame, Some(Condition::Reflexive)) => "adds `xRx`",
        (RuleKind::Frame, Some(Condition::Symmetric)) => "adds `yRx`, given `xRy`",
        (RuleKind::Frame, Some(Condition::Transitive)) => "adds `xRz`, given `xRy` and `yRz`",
        (RuleKind::Frame, Some(Condition::Euclidean)) => "adds `yRz`, given `xRy` and `xRz`",
        (RuleKind::Frame, Some(Condition::Serial)) => "adds `xRy`, for a new label `y`",
        (RuleKind::Frame, None) => {
            "applies a frame condition, with a premise for each of its cases"
        }
        _ => "",
    }
}
