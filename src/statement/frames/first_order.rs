//! Reads a frame condition as any first-order formula, so that one that is not geometric can be
//! told why.

use super::edge::{WrittenEdge, is_part_of_world, is_world, short_worlds};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Span};
use crate::statement::Unreadable;

/// Of edges, connectives and brackets. It also bounds the recursion.
const MOST_SYMBOLS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FrameSymbol {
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
    (Iff, "<-> <=> ↔ ⇔ ⟷ ⟺ ≡ iff"),
    (Implies, "--> -> ==> => → ⇒ ⟶ ⟹ ⊃ implies"),
    (Constant(false), "false ⊥ _|_"),
    (Constant(true), "true ⊤"),
    (And, r"&& & ∧ ⋀ /\ ^ , and"),
    (Or, r"|| | ∨ ⋁ \/ or"),
    (Not, "¬ ~ ∼ ! ≠ ∄ - not"),
    (Exists, "∃ exists"),
    (All, "∀ forall"),
    (Open, "( ["),
    (Close, ") ]"),
];

/// A part of a condition, and where it stands.
pub(super) struct FramePart {
    pub span: Span,
    pub kind: FramePartKind,
}

pub(super) enum FramePartKind {
    Edge(WrittenEdge),
    Constant(bool),
    /// A conjunction, a disjunction or an implication.
    Joined(FrameSymbol, Vec<FramePart>),
    Quantified(FrameSymbol, Vec<Span>, Box<FramePart>),
}

pub(super) fn invalid(span: Span, message: impl Into<String>) -> Unreadable {
    Unreadable::at(Code::InvalidFrame, span, Detail::new(message))
}

pub(super) fn not_geometric(span: Span, why: &str) -> Unreadable {
    invalid(span, format!("this condition is not geometric: {why}"))
}

struct FrameParser<'t> {
    /// It ends where the condition does.
    text: &'t str,
    at: usize,
    symbols: usize,
    doubt: &'t mut dyn FnMut(Span, String),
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
        if let Some(quantified) = self.bracketed_quantifier()? {
            return Ok(quantified);
        }
        let Some((symbol, length)) = self.symbol_at(start) else { return self.edge() };
        self.at += length;
        let kind = match symbol {
            Constant(value) => FramePartKind::Constant(value),
            Open => {
                let inner = self.joined(&[Implies, Or, And])?;
                return if self.eat(Close) { Ok(inner) } else { Err(self.unexpected("`)`")) };
            }
            Exists | All => {
                let (variables, has_dot) = self.variables()?;
                self.quantified(symbol, variables, has_dot)?
            }
            _ => {
                self.at = start;
                return Err(self.unexpected("an edge such as `wRv`"));
            }
        };
        Ok(FramePart { span: Span::from(start..self.at), kind })
    }

    /// `(∀x)` and what it applies to, if that is next.
    fn bracketed_quantifier(&mut self) -> Result<Option<FramePart>, Unreadable> {
        let start = self.at;
        let quantifier = self.eat(Open).then(|| [All, Exists].into_iter().find(|&it| self.eat(it)));
        if let Some(quantifier) = quantifier.flatten()
            && let Ok((variables, _)) = self.variables()
            && self.eat(Close)
        {
            let kind = self.quantified(quantifier, variables, false)?;
            return Ok(Some(FramePart { span: Span::from(start..self.at), kind }));
        }
        self.at = start;
        Ok(None)
    }

    /// What a quantifier applies to: for ∀ all that follows, and for ∃ a conjunction.
    fn quantified(
        &mut self,
        quantifier: FrameSymbol,
        variables: Vec<Span>,
        has_dot: bool,
    ) -> Result<FramePartKind, Unreadable> {
        self.skip_blanks();
        let start = self.at as u32;
        let body = self.joined(if quantifier == All { &[Implies, Or, And] } else { &[And] })?;
        let mut bound = Vec::new();
        for variable in variables {
            let uses = |part: &FramePart, name: Span| part.has(&self.text[name.range()], self.text);
            let shown = abbreviated(&self.text[variable.range()], 40);
            // In `∃uv`, two variables stand together.
            let parts = short_worlds(self.text, variable).filter(|_| !uses(&body, variable));
            let parts = parts.unwrap_or_else(|| vec![variable]);
            if quantifier == Exists && !parts.iter().all(|&part| uses(&body, part)) {
                (self.doubt)(
                    variable,
                    format!(
                        "no edge has `{shown}`; a variable that no `exists` binds stands for every world"
                    ),
                );
            }
            // A book's quantifier applies only to what comes next, so `∀x Rxx → A` is `(∀x Rxx) → A`.
            if let FramePartKind::Joined(Implies, sides) = &body.kind
                && !has_dot
                && self.covers_no_bracket(start, &body)
                && sides[1..].iter().all(|side| parts.iter().all(|&part| !uses(side, part)))
            {
                (self.doubt)(
                    variable,
                    format!(
                        "this quantifier is read as covering the whole implication; put a dot after `{shown}`, or brackets around what it covers"
                    ),
                );
            }
            bound.extend(parts);
        }
        Ok(FramePartKind::Quantified(quantifier, bound, body.into()))
    }

    /// Whether `body`, which was read from `start` on, is not all in one pair of brackets.
    fn covers_no_bracket(&self, start: u32, body: &FramePart) -> bool {
        let mut depth = 0;
        let text = &self.text[start as usize..body.span.end as usize];
        text.chars().any(|c| {
            depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
            depth == 0
        })
    }

    /// The names after a quantifier, and whether a dot or a colon ends them.
    fn variables(&mut self) -> Result<(Vec<Span>, bool), Unreadable> {
        let (mut variables, mut follows_comma) = (Vec::new(), true);
        loop {
            self.skip_blanks();
            let rest = &self.text[self.at..];
            let word =
                &rest[..rest.find(|c| c == '.' || !is_part_of_world(c)).unwrap_or(rest.len())];
            if !follows_comma && rest.starts_with(['.', ':', ',']) {
                self.at += 1;
                if !rest.starts_with(',') {
                    return Ok((variables, true));
                }
                follows_comma = true;
            } else if !follows_comma
                && let Some(set) = ["∈", "in "].iter().find_map(|it| rest.strip_prefix(it))
            {
                let after = set.trim_start().strip_prefix(['W', 'S', 'T']);
                self.at = self.text.len() - after.ok_or_else(|| self.unexpected("`∈ W`"))?.len();
            } else if !variables.is_empty()
                && (self.symbol_at(self.at).is_some() || self.is_at_edge())
            {
                return Ok((variables, false));
            } else if variables.len() > MOST_SYMBOLS {
                return Err(self.unexpected("a dot"));
            } else if is_world(word) {
                // In `∃yRxy`, the edge follows at once.
                let has_dot =
                    rest[word.len()..].starts_with(['.', ':']) && rest.len() > word.len() + 1;
                let glued = word.find('R').filter(|&at| at > 0 && !has_dot && variables.is_empty());
                let length = glued.unwrap_or(word.len());
                variables.push(Span::from(self.at..self.at + length));
                (self.at, follows_comma) = (self.at + length, false);
            } else {
                return Err(self.unexpected("the variables and a dot, as in `exists t. wRt`"));
            }
        }
    }

    /// Whether an edge comes next, and not more variables up to a dot.
    fn is_at_edge(&self) -> bool {
        let span = self.edge_span();
        let has_dot = self.text[span.range()].contains(['.', ':']);
        !has_dot && WrittenEdge::read(self.text, span).is_some()
    }

    /// Up to the next connective or bracket, but for the brackets of `R(x, y)`.
    fn edge_span(&self) -> Span {
        let (start, rest) = (self.at, &self.text[self.at..]);
        let mut places = rest.char_indices().map(|(at, _)| start + at);
        let end = places.find(|&at| self.symbol_at(at).is_some()).unwrap_or(self.text.len());
        let with_pair = self.text[end..]
            .strip_prefix('(')
            .and_then(|pair| Some(Span::from(start..end + "()".len() + pair.find(')')?)));
        let with_pair = with_pair.filter(|&span| WrittenEdge::read(self.text, span).is_some());
        with_pair.unwrap_or(Span::from(start..start + self.text[start..end].trim_end().len()))
    }

    fn edge(&mut self) -> Result<FramePart, Unreadable> {
        let span = self.edge_span();
        let Some(edge) = WrittenEdge::read(self.text, span) else {
            let next = self.text.len() - self.text[span.end as usize..].trim_start().len();
            if matches!(self.symbol_at(next), Some((Not, _))) {
                self.at = next;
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
    /// `doubt` hears of each place that a reader may take otherwise.
    pub fn parse(
        text: &str,
        span: Span,
        doubt: &mut dyn FnMut(Span, String),
    ) -> Result<FramePart, Unreadable> {
        let text = &text[..span.end as usize];
        let text = text.strip_suffix('.').filter(|_| span.len() > 0).unwrap_or(text);
        let mut parser = FrameParser { text, at: span.start as usize, symbols: 0, doubt };
        let whole = parser.joined(&[Implies, Or, And])?;
        parser.skip_blanks();
        if parser.at < parser.text.len() {
            return Err(parser.unexpected("`&`, `|` or `->`"));
        }
        Ok(whole)
    }

    /// Whether one of its edges has the variable `name`.
    fn has(&self, name: &str, text: &str) -> bool {
        match &self.kind {
            FramePartKind::Edge(edge) => {
                [edge.from, edge.to].iter().any(|end| &text[end.range()] == name)
            }
            FramePartKind::Constant(_) => false,
            FramePartKind::Joined(_, parts) => parts.iter().any(|part| part.has(name, text)),
            FramePartKind::Quantified(_, _, body) => body.has(name, text),
        }
    }

    /// Its operands under `connective`, however they are bracketed.
    pub fn operands(&self, connective: FrameSymbol) -> Vec<&FramePart> {
        match &self.kind {
            FramePartKind::Joined(own, parts) if *own == connective => {
                parts.iter().flat_map(|part| part.operands(connective)).collect()
            }
            _ => vec![self],
        }
    }

    /// What stands under its quantifiers of one kind, and their variables.
    pub fn under(&self, quantifier: FrameSymbol) -> (&FramePart, Vec<Span>) {
        match &self.kind {
            FramePartKind::Quantified(own, variables, body) if *own == quantifier => {
                let (inner, more) = body.under(quantifier);
                (inner, [&variables[..], &more].concat())
            }
            _ => (self, Vec::new()),
        }
    }

    /// The edges of a conjunction. `place` says where it stands, for an error.
    pub fn edges(&self, place: &str) -> Result<Vec<WrittenEdge>, Unreadable> {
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
