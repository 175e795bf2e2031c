//! A frame condition: `[ATOMS ->] ALTERNATIVE | …`.

use super::edge::{RelationSign, WrittenEdge};
use super::first_order::FrameSymbol::{All, Exists, Implies, Or};
use super::first_order::{FramePart, FramePartKind, invalid, not_geometric};
use crate::base::text::abbreviated;
use crate::base::{Limits, Span};
use crate::modal::{Alternative, Edge, Geometric, Logics, Modality};
use crate::statement::Unreadable;
use crate::statement::reader::Reader;
use crate::statement::reader::modalities::modality_name;
use crate::statement::reader::plain::runs::{is_index, is_letter_with_index};

/// Testing a condition tries every choice of worlds for its variables, so they must be few.
pub(crate) const MOST_VARIABLES: usize = 8;

/// A condition whose variables still go by their names.
struct WrittenCondition {
    premises: Vec<WrittenEdge>,
    /// Each with the variables that it says exist.
    alternatives: Vec<(Vec<Span>, Vec<WrittenEdge>)>,
}

impl WrittenCondition {
    fn of(whole: &FramePart) -> Result<WrittenCondition, Unreadable> {
        let (body, _) = whole.under(All);
        let (premises, conclusion) = match &body.kind {
            FramePartKind::Joined(Implies, parts) => match &parts[..] {
                [FramePart { kind: FramePartKind::Constant(true), .. }, conclusion] => {
                    (Vec::new(), conclusion)
                }
                [premises, conclusion] => (premises.edges("before the arrow")?, conclusion),
                _ => {
                    return Err(not_geometric(
                        body.span,
                        "it has two arrows; join the premises by `&`",
                    ));
                }
            },
            _ => (Vec::new(), body),
        };
        let mut alternatives = Vec::new();
        for alternative in conclusion.operands(Or) {
            let (body, variables) = alternative.under(Exists);
            if !matches!(body.kind, FramePartKind::Constant(false)) {
                alternatives
                    .push((variables, body.edges("in an alternative, after its `exists`")?));
            }
        }
        Ok(WrittenCondition { premises, alternatives })
    }

    fn all_edges(&self) -> impl Iterator<Item = &WrittenEdge> {
        self.premises.iter().chain(self.alternatives.iter().flat_map(|(_, edges)| edges))
    }

    /// The names that no `exists` binds, in the order in which they are first used.
    fn universal<'t>(&self, text: &'t str) -> Result<Vec<&'t str>, Unreadable> {
        let name = |span: Span| &text[span.range()];
        let scopes = [(&[][..], &self.premises)].into_iter();
        let scopes =
            scopes.chain(self.alternatives.iter().map(|(bound, edges)| (&bound[..], edges)));
        let mut universal = Vec::new();
        for (bound, edges) in scopes {
            for end in edges.iter().flat_map(|edge| [edge.from, edge.to]) {
                let binds = |&variable: &Span| name(variable) == name(end);
                if bound.iter().any(binds) || universal.contains(&name(end)) {
                    continue;
                }
                if self.alternatives.iter().any(|(elsewhere, _)| elsewhere.iter().any(binds)) {
                    let shown = abbreviated(name(end), 40);
                    let message = format!(
                        "`{shown}` stands for every world here, since `exists {shown}` covers only its own alternative; repeat the `exists`, or use another name"
                    );
                    return Err(invalid(end, message));
                }
                universal.push(name(end));
            }
        }
        Ok(universal)
    }
}

impl Reader {
    pub(super) fn condition(
        &mut self,
        text: &str,
        span: Span,
        logics: &Logics,
    ) -> Result<Geometric, Unreadable> {
        let whole = FramePart::parse(text, span, &mut |span, doubt| self.doubt(span, doubt))?;
        let written = WrittenCondition::of(&whole)?;
        self.add_modalities_of(&written, text, logics);
        let mut universal = written.universal(text)?;
        // The kernel applies a hypothesis to a world, so each condition speaks of one.
        if universal.is_empty() {
            universal.push("");
        }
        let numbered = |edges: &[WrittenEdge]| {
            let mut names = universal.clone();
            let mut number = |end: Span| {
                let name = &text[end.range()];
                names.iter().position(|&known| known == name).unwrap_or_else(|| {
                    names.push(name);
                    names.len() - 1
                }) as u32
            };
            let mut numbered = Vec::new();
            for edge in edges {
                let modality = edge.sign.modality(text, &self.forms.modalities);
                let modality = modality.map_err(|why| invalid(edge.from.hull(edge.to), why))?;
                numbered.push(Edge { from: number(edge.from), modality, to: number(edge.to) });
            }
            if names.len() > MOST_VARIABLES {
                let message = format!(
                    "a frame condition may have at most {MOST_VARIABLES} variables, and this one has {}",
                    names.len()
                );
                return Err(invalid(span, message));
            }
            Ok(Alternative { created: names.len() - universal.len(), edges: numbered })
        };
        let premises = numbered(&written.premises)?.edges;
        let alternatives = written.alternatives.iter().map(|(_, edges)| numbered(edges));
        let alternatives = alternatives.collect::<Result<_, _>>()?;
        self.doubt_variables(&written, &whole.under(All).1, text);
        Ok(Geometric { variables: universal.len(), premises, alternatives })
    }

    /// Warns of variables that are more likely slips. `quantified` are those after a `∀`.
    fn doubt_variables(&mut self, written: &WrittenCondition, quantified: &[Span], text: &str) {
        let name = |span: Span| &text[span.range()];
        let ends = || written.all_edges().flat_map(|edge| [edge.from, edge.to]);
        for edge in written.all_edges() {
            let whole = edge.from.hull(edge.to);
            let is_short = |end: Span| is_letter_with_index(name(end)) || is_index(name(end));
            let is_long = !is_short(edge.from) || !is_short(edge.to);
            let is_spaced =
                name(whole).split_whitespace().count() == 3 || name(whole).contains(',');
            if is_long && !is_spaced && matches!(edge.sign, RelationSign::Letter(_)) {
                let [from, to] = [edge.from, edge.to].map(|end| abbreviated(name(end), 40));
                self.doubt(whole, format!(
                    "this is read as one edge, from `{from}` to `{to}`; is a connective such as `&`, `|` or `->` missing? Otherwise put spaces around the `R`"
                ));
            }
        }
        for (bound, edges) in written.alternatives.iter().filter(|_| !written.premises.is_empty()) {
            for end in edges.iter().flat_map(|edge| [edge.from, edge.to]) {
                let is_same = |other: &Span| name(*other) == name(end);
                if ends().filter(is_same).count() == 1
                    && !bound.iter().chain(quantified).any(is_same)
                {
                    let shown = abbreviated(name(end), 40);
                    self.doubt(end, format!(
                        "`{shown}` stands only here, so it is read as every world; if that is meant, start with `forall {shown}.`"
                    ));
                }
            }
        }
    }

    /// A condition may speak of a relation that no formula does, but unless that has a logic of its
    /// own, it is more often a slip.
    fn add_modalities_of(&mut self, written: &WrittenCondition, text: &str, logics: &Logics) {
        let has_none = self.forms.modalities.count() == 0;
        for edge in written.all_edges() {
            let RelationSign::Letter(span) = edge.sign else { continue };
            let (name, known) = (&text[span.range()], self.forms.modalities.count());
            let is_new = (has_none || !name.is_empty()) && self.modality(name).0 == known;
            if is_new
                && !name.is_empty()
                && logics.named.iter().all(|(own, _)| *own != modality_name(name))
            {
                let name = abbreviated(name, 40);
                self.doubt(
                    span,
                    format!("the statement has no `[{name}]`, so this is a relation of its own"),
                );
            }
        }
    }
}

/// The condition `text`, which is written with a bare `R`, for `modality`.
pub(in crate::statement) fn of_modality(text: &str, modality: Modality) -> Option<Geometric> {
    let rule = Reader::new(&Limits::default())
        .condition(text, Span::from(0..text.len()), &Logics::default())
        .ok()?;
    Some(rule.renamed(|_| modality))
}
