//! The goal in a proof by lemmas: the lemma at the cursor, the world that would refute it, and what
//! each hint propagates there. Each of these is one row of the panel.

use super::locate::Context;
use crate::base::text::abbreviated;
use crate::base::{Budget, Diagnostic, Span};
use crate::evidence::clerks::{Trace, trace_lemma};
use crate::evidence::{LemmaId, Reason};
use crate::language::editor::{FACTS_SHOWN, Goal, GoalFormula, GoalRole, GoalWorld};
use crate::modal::Form;
use crate::tableau::draw::LINE_WIDTH;
use crate::tableau::problem::LemmaProof;
use crate::tableau::read::{WrittenHint, WrittenHints};
use crate::tableau::write::Speller;

/// `errors` are those of the problem. Above the first lemma, the goal is that of the first wrong
/// one, or else of the last, which states the theorem.
pub(super) fn goal(
    context: &Context,
    proof: &LemmaProof,
    errors: &[Diagnostic],
    offset: u32,
) -> Option<Goal> {
    let started_by = |offset| proof.rows.raw.partition_point(|row| row.span.start <= offset);
    let lemma_at = |offset| started_by(offset).checked_sub(1);
    let number = lemma_at(context.voice.end_of_line(offset))
        .or_else(|| errors.iter().find_map(|error| lemma_at(error.span.start)))
        .or(proof.rows.len().checked_sub(1))?;
    let (id, row) = (LemmaId(number as u32), proof.rows[number]);
    let trace =
        trace_lemma(&context.problem.question.statement, &proof.lemmas, id, &Budget::default());
    let mut rows = Rows { speller: context.voice.symbols(), worlds: Vec::new(), omitted: 0 };
    let members = proof.lemmas.clause(id);
    rows.add(format!("lemma {}", row.number), members.iter().copied(), row.span);
    rows.add("suppose".to_owned(), members.iter().map(|&member| !member), row.span);
    let description = match proof.lemmas.reason(id) {
        _ if trace.is_tautology => {
            "No world makes all members false, whatever the reason says.".to_owned()
        }
        Reason::Successor { from, .. } => {
            let cited = proof.rows[from];
            let denied = proof.lemmas.clause(from).iter().map(|&member| !member);
            rows.add("successor needs".to_owned(), denied, cited.span);
            format!(
                "A world that makes all members false must have a successor that makes lemma {} false.",
                cited.number
            )
        }
        Reason::Propagation(_) => {
            let hints = WrittenHints::new(&context.snapshot.document.text, proof).of(id);
            rows.add_hints(context, &hints, &trace, offset);
            "In a world that makes all members false, the hints must lead to a conflict.".to_owned()
        }
    };
    let error = errors.iter().find(|error| row.span.covers(error.span));
    Some(Goal {
        span: row.span,
        description,
        error: error.map(|error| error.message.clone()),
        worlds: rows.worlds,
        relation: Vec::new(),
        omitted: rows.omitted,
    })
}

struct Rows<'a> {
    speller: Speller<'a>,
    worlds: Vec<GoalWorld>,
    omitted: usize,
}

impl Rows<'_> {
    /// A row without formulas is left out.
    fn add(&mut self, prefix: String, forms: impl ExactSizeIterator<Item = Form>, span: Span) {
        let formulas = self.formulas(forms, None, span);
        if !formulas.is_empty() {
            self.worlds.push(GoalWorld { prefix, formulas });
        }
    }

    fn formulas(
        &mut self,
        forms: impl ExactSizeIterator<Item = Form>,
        role: Option<GoalRole>,
        span: Span,
    ) -> Vec<GoalFormula> {
        self.omitted += forms.len().saturating_sub(FACTS_SHOWN);
        let formula =
            |form| GoalFormula { text: self.speller.formula(form, LINE_WIDTH), role, span };
        forms.take(FACTS_SHOWN).map(formula).collect()
    }

    /// A row for each hint; of very many, for those around the cursor, or else the last. What the
    /// hint at the cursor gives is marked.
    fn add_hints(&mut self, context: &Context, hints: &[WrittenHint], trace: &Trace, cursor: u32) {
        let current = hints.iter().position(|hint| hint.span.touches(cursor));
        let end = current.map_or(hints.len(), |at| (at + FACTS_SHOWN / 2).max(FACTS_SHOWN));
        let shown = end.min(hints.len()).saturating_sub(FACTS_SHOWN)..end.min(hints.len());
        for (number, &WrittenHint { span, ref hints }) in hints.iter().enumerate() {
            let propagated = trace.propagated_by(hints.clone());
            if !shown.contains(&number) {
                self.omitted += propagated.len();
                continue;
            }
            let role = (current == Some(number)).then_some(GoalRole::Added);
            let mut formulas = self.formulas(propagated, role, span);
            let remark = match trace.conflict {
                Some(conflict) if hints.contains(&conflict) => Some("conflict"),
                Some(conflict) if conflict < hints.start => Some("not needed"),
                _ => formulas.is_empty().then_some("nothing"),
            };
            formulas.extend(remark.map(|text| GoalFormula {
                text: text.to_owned(),
                role: None,
                span,
            }));
            let prefix = format!("by {}", abbreviated(context.slice(span), 40));
            self.worlds.push(GoalWorld { prefix, formulas });
        }
    }
}
