//! A model as books give it: `W = {…}`, `R = {…}` and `V(p) = {…}`, and claims about it.

use super::DocumentReader;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Span, Stop};
use crate::modal::Atom;
use crate::statement::{RelationSign, TermId, Unreadable, WrittenEdge, modality_name};
use crate::tableau::syntax::claims::ClaimParts;
use crate::tableau::syntax::keyword::starts_part;
use crate::tableau::syntax::scan::{Scan, error};
use crate::tableau::syntax::sets::{
    CLOSING_BRACES, EMPTY_SETS, OPENING_BRACES, SetName, eat_edge, eat_set_name, eat_world,
    starts_sets,
};

/// The sets while their worlds still go by names, since `W` may come last.
#[derive(Default)]
pub(super) struct WrittenSets {
    pub lines: Vec<Span>,
    /// The `W`, and its members.
    pub worlds: Option<(Span, Vec<Span>)>,
    /// Each `R`, and the name of its modality.
    pub relations: Vec<(Span, Span)>,
    pub edges: Vec<WrittenEdge>,
    /// What each `V` is of, and its members. Then the same, once that is known to be an atom or a world.
    pub valuation: Vec<(Span, Vec<Span>)>,
    pub values: Vec<WrittenValue>,
    pub claims: Vec<WrittenClaim>,
    pub holes: Vec<(SetName, Span)>,
}

/// One `V`, with the place of each name.
pub(super) enum WrittenValue {
    OfAtom(Atom, Span, Vec<Span>),
    OfWorld(Span, Vec<(Atom, Span)>),
}

pub(super) struct WrittenClaim {
    pub span: Span,
    pub term: TermId,
    /// The names before `⊨`, the set, or the hole.
    pub worlds: Span,
    pub said: Said,
}

pub(super) enum Said {
    Value(Vec<Span>, Option<bool>),
    Members(Vec<Span>),
    Nothing,
}

impl<'t> DocumentReader<'t> {
    /// Without a statement, the sets themselves say which modalities there are.
    pub(super) fn sets(&mut self, names_modalities: bool) -> Result<WrittenSets, Stop> {
        let (mut written, mut text) = (WrittenSets::default(), "");
        while let Some(line) = self.body_line(size_of::<WrittenClaim>())? {
            let scan = line.scan.without_comment();
            written.lines.push(scan.span());
            text = scan.text;
            let read = self.line_of_sets(scan, &mut written);
            self.report(read)?;
        }
        self.read_valuation(&mut written)?;
        if names_modalities {
            let of_edges = written.edges.iter().filter_map(|edge| match edge.sign {
                RelationSign::Letter(name) => Some(name),
                _ => None,
            });
            let names: Vec<Span> =
                written.relations.iter().map(|it| it.1).chain(of_edges).collect();
            // A bare `R` alone is the relation of whatever modality the claims have.
            if names.iter().any(|name| name.len() > 0) {
                for name in names {
                    self.reader.forms.modalities.add(&modality_name(&text[name.range()]));
                }
            }
        }
        Ok(written)
    }

    fn line_of_sets(
        &mut self,
        mut scan: Scan<'t>,
        written: &mut WrittenSets,
    ) -> Result<(), Unreadable> {
        if let Some(parts) = ClaimParts::of(scan) {
            written.claims.push(self.claim(scan.span().start, parts)?);
            return Ok(());
        }
        if !starts_sets(scan) && eat_edge(&mut scan.clone(), Span::empty(0)).is_err() {
            let message = "expected a set such as `W = {w, v}`, `R = {(w, v)}` or `V(p) = {v}`, or a claim such as `w ⊨ □p` or `□p at {w}`";
            return Err(error(Code::UnexpectedTerm, scan.span(), message));
        }
        if !starts_sets(scan) {
            written.edges.extend(self.set(&mut scan, |scan| eat_edge(scan, Span::empty(0)))?);
        }
        while !scan.is_empty() {
            let name = eat_set_name(&mut scan).ok_or_else(|| scan.expected("the end of the line"));
            let (name, span) = name?;
            let is_hole = scan.clone().eat_word("_").is_some();
            // From here on, a hole reads as an empty set.
            written.holes.extend(is_hole.then(|| (name, scan.first(1).span())));
            match (name, span) {
                (SetName::Worlds, span) => {
                    if let Some((first, _)) = written.worlds {
                        return Err(given_twice(scan.text, span, first));
                    }
                    written.worlds = Some((span, self.set(&mut scan, eat_world)?));
                }
                (SetName::Relation(name), span) => {
                    written.relations.push((span, name));
                    written.edges.extend(self.set(&mut scan, |scan| eat_edge(scan, name))?);
                }
                (SetName::Valuation(of), _) => {
                    written.valuation.push((of, self.set(&mut scan, eat_world)?))
                }
            }
            scan.eat(&[",", ";", "."]);
        }
        Ok(())
    }

    fn claim(&mut self, start: u32, parts: ClaimParts<'t>) -> Result<WrittenClaim, Unreadable> {
        let (formula, worlds, said) = match parts {
            ClaimParts::InWorlds { names, value, formula } => {
                self.held += names.len() * size_of::<WrittenClaim>();
                if value == Some(false) {
                    self.reader.doubt_denied_list(formula.text, formula.span());
                }
                (formula, names[0].to(names[names.len() - 1]), Said::Value(names, value))
            }
            ClaimParts::At { formula, worlds } if worlds.rest() == "_" => {
                (formula, worlds.span(), Said::Nothing)
            }
            ClaimParts::At { formula, worlds } => {
                let mut rest = worlds;
                let members = self.set(&mut rest, eat_world)?;
                if !rest.is_empty() {
                    return Err(rest.expected("the end of the line"));
                }
                (formula, Span::new(worlds.span().start, self.end), Said::Members(members))
            }
        };
        self.reader.is_tex |= self.is_in_latex(Span::new(start, self.end));
        let term = self.reader.formula(formula.text, formula.span())?;
        Ok(WrittenClaim { span: Span::new(start, self.end), term, worlds, said })
    }

    /// Takes `∅`, or members with commas between them. Within braces they may fill several lines.
    fn set<T>(
        &mut self,
        scan: &mut Scan<'t>,
        eat_member: impl Fn(&mut Scan<'t>) -> Result<T, Unreadable>,
    ) -> Result<Vec<T>, Unreadable> {
        let mut members = Vec::new();
        if scan.eat(&EMPTY_SETS).or_else(|| scan.eat_word("_")).is_some() {
            return Ok(members);
        }
        let (brace, mut expects_member) = (scan.eat(&OPENING_BRACES), true);
        loop {
            self.held += size_of::<T>();
            self.budget.watch(self.held).map_err(Unreadable::TooLarge)?;
            if let Some(brace) = brace {
                self.go_on_within(brace, scan)?;
                if scan.eat(&CLOSING_BRACES).is_some() {
                    return Ok(members);
                }
            } else if !members.is_empty()
                && (!expects_member || scan.is_empty() || starts_sets(*scan))
            {
                return Ok(members);
            }
            if !expects_member {
                return Err(scan.expected("`,` or `}`"));
            }
            members.push(eat_member(scan)?);
            expects_member = scan.eat(&[","]).is_some() || scan.is_empty();
        }
    }

    /// At the end of a line, moves `scan` to the next one, unless that starts something else.
    fn go_on_within(&mut self, brace: Span, scan: &mut Scan<'t>) -> Result<(), Unreadable> {
        if !scan.is_empty() {
            return Ok(());
        }
        let is_other =
            |line: Scan| starts_sets(line) || ClaimParts::of(line).is_some() || starts_part(line);
        let next = self.lines.next_if(|line| !is_other(line.scan.without_comment()));
        let unclosed = || error(Code::UnclosedBracket, brace, "this `{` is never closed");
        *scan = next.ok_or_else(unclosed)?.scan.without_comment();
        self.end = scan.span().end;
        Ok(())
    }
}

pub(super) fn given_twice(text: &str, span: Span, first: Span) -> Unreadable {
    let detail = Detail::new(format!("`{}` is given twice", abbreviated(&text[span.range()], 40)));
    error(Code::DuplicateName, span, detail.related(first, "it is first given here"))
}
