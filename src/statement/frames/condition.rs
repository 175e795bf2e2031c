//! A frame condition: `[ATOMS ->] ALTERNATIVE | …`.
//!
//! It is first read as any first-order formula, so that one that is not geometric can be told why.

use super::edge::{RelationSign, WrittenEdge, is_part_of_world, is_world};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Span};
use crate::modal::{Alternative, Edge, Geometric};
use crate::statement::Unreadable;
use crate::statement::reader::Reader;

/// Testing a condition tries every choice of worlds for its variables, so they must be few.
pub(crate) const MOST_VARIABLES: usize = 8;
const MOST_CONDITIONS: usize = 64;
/// Of edges, connectives and brackets. It also bounds the recursion.
const MOST_SYMBOLS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameSymbol {
    Open,
    Close,
    And,
    Or,
    Implies,
    Iff,
    Not,
    Exists,
    All,
    Constant(bool),
}

use FrameSymbol::{All, And, Close, Constant, Exists, Iff, Implies, Not, Open, Or};

/// A spelling comes before any other that it starts with.
const SPELLINGS: [(FrameSymbol, &str); 11] = [
    (Iff, r"<-> <=> ↔ ⇔ ≡ \leftrightarrow \iff iff"),
    (Implies, r"--> -> ==> => → ⇒ ⟶ ⟹ ⊃ \to \rightarrow \Rightarrow \supset \implies implies"),
    (Constant(false), r"false ⊥ _|_ \bot"),
    (Constant(true), r"true ⊤ \top"),
    (And, r"&& & ∧ /\ ^ , \land \wedge and"),
    (Or, r"|| | ∨ \/ \lor \vee or"),
    (Not, r"¬ ~ ! ≠ - \lnot \neg \neq not"),
    (Exists, r"∃ \exists exists"),
    (All, r"∀ \forall forall"),
    (Open, "( ["),
    (Close, ") ]"),
];

/// A part of a condition, and where it stands.
struct FramePart {
    span: Span,
    kind: FramePartKind,
}

enum FramePartKind {
    Edge(WrittenEdge),
    Constant(bool),
    /// A conjunction, a disjunction or an implication.
    Joined(FrameSymbol, Vec<FramePart>),
    Quantified(FrameSymbol, Vec<Span>, Box<FramePart>),
}

fn invalid(span: Span, message: impl Into<String>) -> Unreadable {
    Unreadable::at(Code::InvalidFrame, span, Detail::new(message))
}

fn not_geometric(span: Span, why: &str) -> Unreadable {
    invalid(span, format!("this condition is not geometric: {why}"))
}

struct FrameParser<'t> {
    /// It ends where the condition does.
    text: &'t str,
    at: usize,
    symbols: usize,
}

impl FrameParser<'_> {
    /// The symbol that starts at `at`, and its length.
    fn symbol_at(&self, at: usize) -> Option<(FrameSymbol, usize)> {
        let rest = &self.text[at..];
        let fits = |spelling: &&str| {
            let Some(after) = rest.strip_prefix(spelling) else { return false };
            let is_word = |text: &str| text.starts_with(|c: char| c.is_ascii_alphabetic());
            let starts_inside = is_word(spelling) && self.text[..at].ends_with(is_part_of_world);
            let is_cut =
                spelling.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphanumeric);
            !starts_inside && !is_cut
        };
        SPELLINGS.iter().find_map(|&(symbol, all)| Some((symbol, all.split(' ').find(fits)?.len())))
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
    }

    fn eat(&mut self, wanted: FrameSymbol) -> bool {
        self.skip_blanks();
        let found = self.symbol_at(self.at).filter(|&(symbol, _)| symbol == wanted);
        self.at += found.map_or(0, |(_, length)| length);
        found.is_some()
    }

    /// Operands between the first of `connectives`. The later ones bind tighter.
    fn joined(&mut self, connectives: &[FrameSymbol]) -> Result<FramePart, Unreadable> {
        let Some((&connective, tighter)) = connectives.split_first() else { return self.operand() };
        let first = self.joined(tighter)?;
        let (mut span, mut parts) = (first.span, vec![first]);
        while self.eat(connective) {
            let next = self.joined(tighter)?;
            span = span.to(next.span);
            parts.push(next);
        }
        Ok(match parts.len() {
            1 => parts.swap_remove(0),
            _ => FramePart { span, kind: FramePartKind::Joined(connective, parts) },
        })
    }

    fn operand(&mut self) -> Result<FramePart, Unreadable> {
        self.skip_blanks();
        let start = self.at;
        self.symbols += 2;
        if self.symbols > MOST_SYMBOLS {
            let message = format!(
                "a frame condition may have at most {} edges and brackets",
                MOST_SYMBOLS / 2
            );
            return Err(invalid(Span::from(start..self.text.len()), message));
        }
        let Some((symbol, length)) = self.symbol_at(start) else { return self.edge() };
        self.at += length;
        let kind = match symbol {
            Constant(value) => FramePartKind::Constant(value),
            Open => {
                let inner = self.joined(&[Implies, Or, And])?;
                return if self.eat(Close) { Ok(inner) } else { Err(self.unexpected("`)`")) };
            }
            Exists => {
                FramePartKind::Quantified(symbol, self.variables()?, self.joined(&[And])?.into())
            }
            All => FramePartKind::Quantified(
                symbol,
                self.variables()?,
                self.joined(&[Implies, Or, And])?.into(),
            ),
            _ => {
                self.at = start;
                return Err(self.unexpected("an edge such as `wRv`"));
            }
        };
        Ok(FramePart { span: Span::from(start..self.at), kind })
    }

    /// The names after a quantifier, up to a dot, a colon, a bracket or another quantifier.
    fn variables(&mut self) -> Result<Vec<Span>, Unreadable> {
        let mut variables = Vec::new();
        loop {
            self.skip_blanks();
            let rest = &self.text[self.at..];
            let length = rest.find(|c| c == '.' || !is_part_of_world(c)).unwrap_or(rest.len());
            let symbol = self.symbol_at(self.at).map(|(symbol, _)| symbol);
            if !variables.is_empty() && matches!(symbol, Some(Open | Exists | All)) {
                return Ok(variables);
            } else if !variables.is_empty() && rest.starts_with(['.', ':', ',']) {
                self.at += 1;
                if !rest.starts_with(',') {
                    return Ok(variables);
                }
            } else if is_world(&rest[..length]) {
                variables.push(Span::from(self.at..self.at + length));
                self.at += length;
            } else {
                return Err(self.unexpected("the variables and a dot, as in `exists t. wRt`"));
            }
        }
    }

    fn edge(&mut self) -> Result<FramePart, Unreadable> {
        let (start, rest) = (self.at, &self.text[self.at..]);
        let mut places = rest.char_indices().map(|(at, _)| start + at);
        let end = places.find(|&at| self.symbol_at(at).is_some()).unwrap_or(self.text.len());
        let span = Span::from(start..start + self.text[start..end].trim_end().len());
        let Some(edge) = WrittenEdge::read(self.text, span) else {
            if matches!(self.symbol_at(end), Some((Not, _))) {
                self.at = end;
            }
            return Err(
                self.unexpected("an edge such as `wRv` or `w R_a v`, or an identity `w = v`")
            );
        };
        self.at = span.end as usize;
        Ok(FramePart { span, kind: FramePartKind::Edge(edge) })
    }

    fn unexpected(&self, wanted: &str) -> Unreadable {
        let (rest, symbol) = (&self.text[self.at..], self.symbol_at(self.at));
        let span = Span::from(self.at..self.at + symbol.map_or(rest.len(), |(_, length)| length));
        match symbol {
            Some((Not, _)) => not_geometric(
                span,
                "it has a negation; move that to the other side of the arrow, so that `¬wRw` becomes `wRw -> false`",
            ),
            Some((Iff, _)) => {
                not_geometric(span, "it has a biconditional; write a condition for each direction")
            }
            _ if rest.is_empty() => invalid(span, format!("expected {wanted} here")),
            _ => invalid(span, format!("expected {wanted}, found `{}`", abbreviated(rest, 40))),
        }
    }
}

impl FramePart {
    /// Its operands under `connective`, however they are bracketed.
    fn operands(&self, connective: FrameSymbol) -> Vec<&FramePart> {
        match &self.kind {
            FramePartKind::Joined(own, parts) if *own == connective => {
                parts.iter().flat_map(|part| part.operands(connective)).collect()
            }
            _ => vec![self],
        }
    }

    /// What stands under its quantifiers of one kind, and their variables.
    fn under(&self, quantifier: FrameSymbol) -> (&FramePart, Vec<Span>) {
        match &self.kind {
            FramePartKind::Quantified(own, variables, body) if *own == quantifier => {
                let (inner, more) = body.under(quantifier);
                (inner, [&variables[..], &more].concat())
            }
            _ => (self, Vec::new()),
        }
    }

    /// The edges of a conjunction. `place` says where it stands, for an error.
    fn edges(&self, place: &str) -> Result<Vec<WrittenEdge>, Unreadable> {
        let mut edges = Vec::new();
        for part in self.operands(And) {
            let what = match part.kind {
                FramePartKind::Edge(edge) => {
                    edges.push(edge);
                    continue;
                }
                FramePartKind::Constant(_) => "a constant",
                FramePartKind::Joined(Or, _) => "a disjunction",
                FramePartKind::Joined(..) => "an implication",
                FramePartKind::Quantified(Exists, ..) => "`exists`",
                FramePartKind::Quantified(..) => "`forall`",
            };
            let why = format!(
                "only edges and identities joined by `&` can stand {place}, and this is {what}"
            );
            return Err(not_geometric(part.span, &why));
        }
        Ok(edges)
    }
}

/// A condition whose variables still go by their names.
struct WrittenCondition {
    premises: Vec<WrittenEdge>,
    /// Each with the variables that it says exist.
    alternatives: Vec<(Vec<Span>, Vec<WrittenEdge>)>,
}

impl WrittenCondition {
    fn parse(text: &str, span: Span) -> Result<WrittenCondition, Unreadable> {
        let mut parser =
            FrameParser { text: &text[..span.end as usize], at: span.start as usize, symbols: 0 };
        let whole = parser.joined(&[Implies, Or, And])?;
        parser.skip_blanks();
        if parser.at < parser.text.len() {
            return Err(parser.unexpected("`&`, `|` or `->`"));
        }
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
    /// Reads the frame condition at `span`, after the statement's formulas and `earlier` others.
    pub fn frame(
        &mut self,
        text: &str,
        span: Span,
        earlier: usize,
    ) -> Result<Geometric, Unreadable> {
        if earlier >= MOST_CONDITIONS {
            return Err(invalid(
                span,
                format!("a statement may have at most {MOST_CONDITIONS} frame conditions"),
            ));
        }
        let written = WrittenCondition::parse(text, span)?;
        self.add_modalities_of(&written, text);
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
        Ok(Geometric {
            variables: universal.len(),
            premises,
            alternatives: alternatives.collect::<Result<_, _>>()?,
        })
    }

    /// A condition may speak of a relation that no formula does, but that is more often a slip.
    fn add_modalities_of(&mut self, written: &WrittenCondition, text: &str) {
        let has_none = self.forms.modalities.count() == 0;
        for edge in written.all_edges() {
            let RelationSign::Letter(span) = edge.sign else { continue };
            let (name, known) = (&text[span.range()], self.forms.modalities.count());
            if (has_none || !name.is_empty()) && self.modality(name).0 == known && !name.is_empty()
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
