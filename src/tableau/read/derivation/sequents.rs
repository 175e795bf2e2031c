//! A sequent, and the tree that the dashes and the indentation of sequents make.

use crate::base::{Code, Detail, Span};
use crate::modal::Edge;
use crate::statement::{Unreadable, WrittenEdge, is_part_of_world, is_world};
use crate::tableau::problem::derivation::{Derivation, DerivationLine, SequentMember, SequentSide};
use crate::tableau::read::DocumentReader;
use crate::tableau::syntax::reason::turnstile;
use crate::tableau::syntax::scan::{Scan, error};

impl<'t> DocumentReader<'t> {
    pub(super) fn sequent(
        &mut self,
        content: Scan<'t>,
        derivation: &mut Derivation,
    ) -> Result<Vec<(SequentMember, Span)>, Unreadable> {
        let whole = content.span();
        let Some(sign) = turnstile(content) else {
            let message = "expected a sequent, which has a `⊢` between its two sides";
            return Err(error(Code::MissingTerm, whole, message));
        };
        // The first sequent decides.
        let has_labels = derivation.has_labels()
            || (content.rest().contains(':')
                && derivation.lines.iter().all(|it| it.members().is_none()));
        let mut members = Vec::new();
        for (side, span) in [
            (SequentSide::Left, Span::new(whole.start, sign.start)),
            (SequentSide::Right, Span::new(sign.end, whole.end)),
        ] {
            for member in outside_brackets(Scan::new(content.text, span)) {
                members.push((self.member(member, side, has_labels, derivation)?, member.span()));
            }
        }
        self.held += size_of_val(&members[..]);
        Ok(members)
    }

    fn member(
        &mut self,
        written: Scan<'t>,
        side: SequentSide,
        has_labels: bool,
        derivation: &mut Derivation,
    ) -> Result<SequentMember, Unreadable> {
        let (text, span) = (written.text, written.span());
        let mut label_at = |span: Span| {
            derivation.label_spans.push(span);
            derivation.labels.add(&text[span.range()])
        };
        let mut rest = written;
        let (name, name_span) = rest.take_while(is_part_of_world);
        let is_labelled = is_world(name) && rest.eat(&[":"]).is_some();
        let (label, formula) = match (has_labels, is_labelled) {
            (true, true) => (label_at(name_span), rest),
            (false, false) => (0, written),
            (false, true) => {
                let message = "the first sequent has no labels, so no other may have any";
                return Err(error(Code::UnexpectedTerm, name_span, message));
            }
            (true, false) => {
                let Some(edge) = WrittenEdge::read(text, span) else {
                    return Err(written.expected(
                        "a formula with its label, such as `x: p`, or an edge such as `xRy`",
                    ));
                };
                if side == SequentSide::Right {
                    return Err(error(
                        Code::UnexpectedTerm,
                        span,
                        "an edge can stand only on the left",
                    ));
                }
                let modality = edge.sign.modality(text, &self.reader.forms.modalities);
                let modality = modality.map_err(|why| error(Code::UndefinedName, span, why))?;
                return Ok(SequentMember::Edge(Edge {
                    from: label_at(edge.from),
                    modality,
                    to: label_at(edge.to),
                }));
            }
        };
        let formula = self.reader.formula(text, formula.span())?;
        derivation.formulas.catch_up(&self.reader.terms);
        Ok(SequentMember::Formula { side, label, formula: derivation.formulas.of(formula) })
    }
}

/// The parts of a side between its commas, apart from those in brackets. `∅` has none.
fn outside_brackets(side: Scan) -> impl Iterator<Item = Scan> {
    let (mut depth, mut start) = (0usize, side.span().start as usize);
    let is_comma = move |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    let parts = side.rest().split(is_comma).filter(move |_| !matches!(side.rest(), "" | "∅"));
    parts.map(move |part| {
        let span = Span::from(start..start + part.len());
        start += part.len() + 1;
        Scan::new(side.text, span)
    })
}

/// The trunk and the items that the next line may belong to.
#[derive(Default)]
pub(super) struct SequentTree {
    /// For each, the column of its dash, and its last line so far.
    open: Vec<(Option<usize>, usize)>,
}

impl SequentTree {
    /// Joins `line`, which starts at `column`, to the lines `above` it.
    pub fn place(
        &mut self,
        line: &mut DerivationLine,
        column: usize,
        above: &mut [DerivationLine],
    ) -> Result<(), Unreadable> {
        let at = above.len();
        while self.open.pop_if(|(dash, _)| dash.is_some_and(|dash| column <= dash)).is_some() {}
        let Some((_, last)) = self.open.last_mut() else {
            self.open.push((None, at));
            return Ok(());
        };
        let parent = *last;
        if line.dash.is_some() {
            self.open.push((Some(column), at));
        } else if above[parent].premises.is_empty() {
            *last = at;
        } else {
            let detail = Detail::new(
                "a split ends its branch, so this line is on none; indent it past the `-` of its item",
            );
            return Err(error(Code::StrayLine, line.span, detail));
        }
        (line.parent, line.depth) = (Some(parent), self.open.len() - 1);
        above[parent].premises.push(at);
        Ok(())
    }
}
