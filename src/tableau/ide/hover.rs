//! Hover: the rule of a line with its premise and its index, a lemma's formula, or how a
//! statement was read.

use std::collections::BTreeSet;

use super::Snapshot;
use super::derivation::InDerivation;
use super::index::index;
use super::locate::{Context, Thing};
use crate::base::text::listed;
use crate::base::{Budget, Span};
use crate::language::editor::Markup;
use crate::modal::{Claim, Condition, Evaluator, Form};
use crate::picture::FLAWED_CLOSURE;
use crate::statement::{Notation, Printer};
use crate::tableau::check::{Justification, Rule, Written, missing_edge};
use crate::tableau::draw::{rests_on_mistake, shown_edge, shown_line, symbol_of_row};
use crate::tableau::problem::{Body, HelpLevel, Keyword, ListedModel, RowKind};

const WIDTH: usize = 300;

pub(crate) fn hover(snapshot: &Snapshot, offset: u32, is_markdown: bool) -> Option<(Span, String)> {
    let context =
        Context::near(snapshot, offset).filter(|context| context.problem.has_statement)?;
    // A hover names the rule of a right line, and so would mark the others.
    if context.problem.help() == HelpLevel::NoMarks && offset > context.problem.header.end() {
        return None;
    }
    let mut markup = Markup::new(is_markdown);
    let span = match (context.thing_at(offset), &context.problem.body) {
        (Some((Thing::Theorem(number), span)), body)
            if number == context.number || !matches!(body, Body::Derivation(_)) =>
        {
            statement(&mut markup, &Context::of(snapshot, number)?);
            span
        }
        (_, Body::Derivation(_)) if offset > context.problem.header.end() => {
            InDerivation::of(&context)?.hover(&mut markup, offset)?
        }
        (Some((Thing::Line(row), span)), _) => {
            describe_row(&mut markup, &context, row)?;
            span
        }
        (Some((Thing::World(world), span)), Body::Model(listed)) => {
            describe_world(&mut markup, &context, listed, world)?;
            span
        }
        (Some((Thing::Name(definition), span)), Body::Lemmas(proof)) => {
            markup
                .strong_code(context.slice(span))
                .words(" stands for ")
                .code(&in_full(&context, proof.definitions[definition].form));
            span
        }
        (found, Body::Lemmas(proof)) if offset > context.problem.header.end() => {
            let own = || {
                let row = proof
                    .rows
                    .raw
                    .partition_point(|row| row.span.start <= offset)
                    .checked_sub(1)?;
                proof.rows[row]
                    .span
                    .touches(offset)
                    .then_some((crate::evidence::LemmaId(row as u32), proof.rows[row].span))
            };
            let (lemma, span) = match found {
                Some((Thing::Lemma(lemma), span)) => (lemma, span),
                _ => own()?,
            };
            let members = proof.lemmas.clause(lemma);
            markup.words(if members.is_empty() {
                "There is no world."
            } else {
                "Every world has one of these:"
            });
            for &member in members.iter().take(20) {
                markup.line().strong_code(&in_full(&context, member));
            }
            if members.len() > 20 {
                markup.line().words("and more");
            }
            span
        }
        _ => match context.row_at(offset) {
            Some(row) => {
                let span = context.problem.tableau()?.rows[row].span;
                describe_row(&mut markup, &context, row).filter(|()| span.touches(offset))?;
                span
            }
            None => in_header(&mut markup, &context, offset)?,
        },
    };
    Some((span, markup.finish()))
}

/// A formula without names.
fn in_full(context: &Context, form: Form) -> String {
    context.problem.question.printer(Notation::Unicode).within(WIDTH).form(form)
}

fn statement(markup: &mut Markup, context: &Context) {
    let question = &context.problem.question;
    if context.problem.claim() != Claim::Model {
        markup.strong_code(&question.read_as(Notation::Unicode, WIDTH)).paragraph();
    }
    markup.code(&question.wording().frames);
}

/// A subformula with its grouping shown, or else the whole statement.
fn in_header(markup: &mut Markup, context: &Context, offset: u32) -> Option<Span> {
    let (question, header) = (&context.problem.question, &context.problem.header);
    if let Some(term) = context.terms_at(offset).next() {
        let printer = question.printer(Notation::Unicode).within(WIDTH).showing_grouping();
        markup.strong_code(&printer.term(&question.terms, term));
        if offset <= header.end() && context.problem.claim() != Claim::Model {
            markup.paragraph().words("The statement is read as ");
            markup.code(&question.read_as(Notation::Unicode, WIDTH));
        }
        return Some(question.terms.span(term));
    }
    let span = [Some(header.head), header.logic]
        .into_iter()
        .flatten()
        .chain(header.frames.iter().copied())
        .find(|span| span.touches(offset))?;
    statement(markup, context);
    Some(span)
}

/// A line in symbols and in the author's notation, such as `1.1: p`.
pub(super) fn labelled(context: &Context, written: Written, width: usize) -> Option<String> {
    label(context, written, width)
        .map(|(world, formula)| context.voice.notation().line(&world, &formula))
}

/// The world and the formula of a line. An edge has no world.
pub(super) fn label(context: &Context, written: Written, width: usize) -> Option<(String, String)> {
    match written {
        Written::Denial(number) => {
            Some((context.voice.root(), context.voice.symbols().denial(number, width)))
        }
        Written::Row(row) => {
            let row = &context.problem.tableau()?.rows[row];
            let Some(line) = row.line() else {
                return Some((String::new(), shown_edge(&context.voice, row.edge()?)));
            };
            let prefix = crate::base::text::abbreviated(&context.voice.prefix(line.prefix), 40);
            Some((prefix, shown_line(&context.voice, line, width)))
        }
        Written::Nowhere => None,
    }
}

/// The `reason` for `row` in words, for a hover or a goal.
pub(super) fn rule_in_words(context: &Context, row: usize, reason: Justification) -> &'static str {
    let premises = context.problem.question.premises.len();
    let is_flawed =
        |tableau| rests_on_mistake(tableau, context.snapshot.reasons(context.number), row);
    match (reason.rule, reason.premises[0]) {
        (Rule::Repeat, Some(Written::Denial(number))) if number < premises => {
            "A premise of the statement"
        }
        (Rule::Repeat, Some(Written::Denial(_))) => "The negation of the conclusion",
        (Rule::Repeat, _) => "A repetition",
        (Rule::Negation, _) => "A negation that is moved inwards, or two that cancel",
        (Rule::Conjunct, _) => "A conjunct",
        (Rule::Syllogism, _) => "One side of a disjunction whose other side is refuted",
        (Rule::Side, _) => "One side of a split on a disjunction",
        (Rule::IffSide, _) => "Part of a split on a biconditional",
        (Rule::Cut, _) => "One side of a split on a formula and its negation",
        (Rule::Diamond, _) => "What a diamond demands, in a new world",
        (Rule::Box, _) => "What a box gives to an accessible world",
        (Rule::SerialBox, _) => {
            "What a box gives to a new world, which exists since the logic is serial"
        }
        (Rule::Carry, _) => "A box, taken to a world whose successors it sees",
        (Rule::BoxToDiamond, _) => "The diamond that a box gives in a serial logic",
        (Rule::Frame(Some(Condition::Serial)), _) => {
            "An edge to a new world, since the logic is serial"
        }
        (Rule::Frame(Some(Condition::Reflexive)), _) => {
            "An edge that holds since the logic is reflexive"
        }
        (Rule::Frame(Some(Condition::Symmetric)), _) => {
            "An edge that holds since the logic is symmetric"
        }
        (Rule::Frame(Some(Condition::Transitive)), _) => {
            "An edge that holds since the logic is transitive"
        }
        (Rule::Frame(Some(Condition::Euclidean)), _) => {
            "An edge that holds since the logic is euclidean"
        }
        (Rule::Frame(None), _) => "What a frame condition gives",
        (Rule::Substitution, _) => "A line about one world, with an identical one in its place",
        (Rule::Global, _) => "A global premise",
        (Rule::Theorem, _) => "An earlier theorem",
        (Rule::Close, _) if context.problem.tableau().is_some_and(is_flawed) => FLAWED_CLOSURE,
        (Rule::Close, _) => "The branch closes",
    }
}

fn describe_row(markup: &mut Markup, context: &Context, row: usize) -> Option<()> {
    let (tableau, reason) =
        (context.problem.tableau()?, context.snapshot.reasons(context.number)[row]);
    let prefixed = |written| labelled(context, written, WIDTH);
    match tableau.rows[row].kind {
        RowKind::Line(_) | RowKind::Edge(_) => {
            markup.strong_code(&prefixed(Written::Row(row))?).paragraph()
        }
        RowKind::Open => {
            markup.words("This says that the branch is complete, and gives a countermodel.");
            return Some(());
        }
        RowKind::Hole => {
            markup.words(match context.problem.header.keyword {
                Keyword::Theorem => "A hole: the checker searches for the rest of this branch.",
                _ => "A hole: the rest of this branch is still to be written.",
            });
            return Some(());
        }
        RowKind::Close(_) => markup,
        RowKind::Unreadable => return None,
    };
    let Some(reason) = reason else {
        markup.words("No rule gives this.");
        return Some(());
    };
    markup.words(rule_in_words(context, row, reason));
    let symbol = symbol_of_row(&context.voice, row, reason);
    if !symbol.is_empty()
        && !matches!(reason.rule, Rule::Global | Rule::Theorem | Rule::Frame(None))
    {
        markup.words(", by the rule ").code(symbol);
    }
    let is_restated =
        reason.rule == Rule::Repeat && matches!(reason.premises[0], Some(Written::Denial(_)));
    for premise in reason.premises.into_iter().flatten().filter(|_| !is_restated) {
        markup.line().words(if reason.rule == Rule::Close { "on " } else { "from " });
        let number = match premise {
            Written::Row(above) => {
                tableau.rows[above].number.map(|number| format!("{}. ", number.value))
            }
            _ => None,
        };
        markup.code(&format!("{}{}", number.unwrap_or_default(), prefixed(premise)?));
    }
    if let Some(index) = index(context, row) {
        markup.paragraph().words("Index: ").code(&index);
    }
    Some(())
}

/// What a world sees, and which of the statement's formulas hold there. The logic adds edges only
/// to a model that is listed world by world.
fn describe_world(
    markup: &mut Markup,
    context: &Context,
    model: &ListedModel,
    world: u32,
) -> Option<()> {
    let (question, budget) = (&context.problem.question, Budget::default());
    let (statement, watch) = (&question.statement, |bytes| budget.watch(bytes));
    let mut evaluator = Evaluator::new(model.model.clone(), statement, watch).ok()??;
    let name = |&world: &u32| context.slice(model.rows[world as usize].name).to_owned();
    markup.words("The world ").strong_code(&name(&world));
    let sets = model.sets.as_ref();
    let is_as_written = |modality| sets.is_some_and(|sets| !sets.universal.contains(&modality));
    for modality in statement.modalities().take(8) {
        let mut seen = evaluator.sees(modality, world).to_vec();
        if is_as_written(modality) {
            let own =
                model.model.edges.iter().filter(|it| (it.from, it.modality) == (world, modality));
            seen = Vec::from_iter(BTreeSet::from_iter(own.map(|edge| edge.to)));
        }
        let label = statement.forms.modalities.name(modality.0);
        markup.line().words(if seen.is_empty() { "sees no world" } else { "sees " });
        if !seen.is_empty() {
            markup.code(&listed(&seen, 12, name));
        }
        if !label.is_empty() {
            markup.words(" by ").code(label);
        }
    }
    // With an edge missing, the values would be those of another model.
    if context.problem.header.keyword != Keyword::Countermodel
        || !matches!(missing_edge(&context.voice, model, &budget), Ok(None))
    {
        return Some(());
    }
    markup.paragraph();
    let printer = Printer::new(&statement.forms, Notation::Unicode).within(80);
    for &term in question.premises.iter().take(8).chain([&question.conclusion]) {
        let holds =
            evaluator.holds(&statement.forms, question.terms.form(term), world, watch).ok()?;
        markup
            .code(&printer.term(&question.terms, term))
            .words(if holds { " is true" } else { " is false" })
            .line();
    }
    Some(())
}
