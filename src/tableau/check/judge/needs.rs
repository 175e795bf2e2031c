//! Holds an answer to the `needs` lines of its exercise.

use super::outcome::{Justification, Outcome};
use crate::base::text::counted;
use crate::base::{Budget, Code, Diagnostics, Span, Stop};
use crate::modal::{Claim, Connective, Modality};
use crate::tableau::check::branch::{Rule, Written};
use crate::tableau::check::exercise::names_another_rule;
use crate::tableau::check::explain::Voice;
use crate::tableau::problem::{AnswerForm, Body, ListedModel, RowKind, Tableau};

/// Adds an error for each thing that the answer lacks, and says whether there is none.
pub(super) fn are_met(
    voice: &Voice,
    outcome: &Outcome,
    budget: &Budget,
    findings: &mut Diagnostics,
) -> Result<bool, Stop> {
    let mut lacks = Lacks { voice, findings, is_met: true };
    match &voice.problem.body {
        Body::Tableau(tableau) if !tableau.rows.is_empty() => {
            lacks.of_tableau(tableau, outcome, budget)?
        }
        Body::Model(listed) => lacks.of_model(listed),
        _ => {}
    }
    Ok(lacks.is_met)
}

struct Lacks<'a> {
    voice: &'a Voice<'a>,
    findings: &'a mut Diagnostics,
    is_met: bool,
}

impl Lacks<'_> {
    fn report(&mut self, span: Span, what: &str) {
        self.findings.add(Code::UnmetNeed, span, || format!("this exercise needs {what}"));
        self.is_met = false;
    }

    fn count_worlds(&mut self, worlds: usize, span: Span) {
        let most = self.voice.problem.header.terms.most_worlds.map_or(usize::MAX, |it| it as usize);
        if worlds > most {
            let most = counted(most, "world", "worlds");
            self.report(span, &format!("at most {most}, and this answer has {worlds}"));
        }
    }

    fn of_model(&mut self, listed: &ListedModel) {
        let problem = self.voice.problem;
        let (terms, Some(&first)) = (problem.header.terms, listed.lines.first()) else { return };
        if listed.sets.as_ref().is_some_and(|sets| !sets.holes.is_empty()) {
            return;
        }
        if terms.form == Some(AnswerForm::Tableau) && problem.claim() != Claim::Model {
            self.report(first, "a tableau, and this is a model");
        }
        let leaves_out_edges = listed.sets.as_ref().is_none_or(|sets| !sets.universal.is_empty());
        if terms.needs_edges && leaves_out_edges {
            self.report(first, "every edge, so give the model as `W`, `R` and `V`");
        }
        let last = listed.rows.last().map_or(first, |row| row.name);
        self.count_worlds(listed.rows.len(), last);
    }

    fn of_tableau(
        &mut self,
        tableau: &Tableau,
        outcome: &Outcome,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let terms = self.voice.problem.header.terms;
        let first = tableau.rows.iter().find(|row| !matches!(row.kind, RowKind::Hole));
        if let Some(first) = first.filter(|_| terms.form == Some(AnswerForm::Model)) {
            self.report(first.span, "a model, and this is a tableau");
            return Ok(());
        }
        let open = tableau.rows.iter().find(|row| matches!(row.kind, RowKind::Open));
        if let Some((open, model)) = open.zip(outcome.countermodel.as_ref()) {
            self.count_worlds(model.names.len(), open.span);
        }
        for (at, reason) in outcome.reasons.iter().enumerate() {
            let Some(reason) = *reason else { continue };
            if terms.needs_citations {
                self.check_citation(tableau, at, reason);
            }
            if terms.needs_edges && !self.has_edge(tableau, at, reason, budget)? {
                let what =
                    "edges, so name the worlds, and write the edge that this step goes along";
                self.report(tableau.rows[at].span, what);
            }
        }
        Ok(())
    }

    fn check_citation(&mut self, tableau: &Tableau, at: usize, reason: Justification) {
        let row = &tableau.rows[at];
        let uses_line = reason.premises.iter().any(|it| matches!(it, Some(Written::Row(_))));
        if uses_line && row.cites().is_empty() {
            self.report(row.span, "citations, and this line has none");
        }
        let Some(content) = row.content() else { return };
        let premise = match reason.premises[0] {
            Some(Written::Row(premise)) => tableau.rows[premise].line(),
            _ => None,
        };
        let citation = Span::new(content.end, row.span.end);
        if names_another_rule(self.voice, citation, reason.rule, premise) {
            self.report(citation, "citations, and this one names the wrong rule");
        }
    }

    /// Whether the row `at` stays in its world, or else goes along an edge that its branch writes.
    fn has_edge(
        &self,
        tableau: &Tableau,
        at: usize,
        reason: Justification,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (Some(line), Some(Written::Row(premise))) =
            (tableau.rows[at].line(), reason.premises[0])
        else {
            return Ok(true);
        };
        let (statement, premise) =
            (&self.voice.problem.question.statement, tableau.rows[premise].line());
        let Some(premise) = premise else { return Ok(true) };
        let modality = match (reason.rule, statement.forms.get(premise.form)) {
            (Rule::Carry | Rule::BoxToDiamond, _) => return Ok(false),
            (Rule::Box | Rule::SerialBox, Connective::Box(modality, _))
            | (Rule::Diamond, Connective::Dia(modality, _)) => modality,
            _ => return Ok(true),
        };
        let is_converse = |other: Modality| {
            statement.tenses().is_some_and(|it| it == [modality, other] || it == [other, modality])
        };
        // The edge to a new world may stand just below its first formula.
        let below = tableau.rows.get(at + 1).filter(|it| it.segment == tableau.rows[at].segment);
        for row in below.into_iter().chain(tableau.rows_above(at).map(|it| &tableau.rows[it])) {
            budget.tick()?;
            let Some(edge) = row.edge() else { continue };
            let ends = edge.ends.map(|(world, _)| world);
            if (edge.modality == modality && ends == [premise.prefix, line.prefix])
                || (is_converse(edge.modality) && ends == [line.prefix, premise.prefix])
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
