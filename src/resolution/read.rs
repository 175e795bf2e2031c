//! Reads what KSP prints with `-pproof`. A clause is a line such as
//! `(1,1) [83,0]. true => p1 [ Unit Resolution, 1, 66, _t0 ]`.

use smallvec::SmallVec;

use crate::base::text::abbreviated;
use crate::base::{Budget, Code, Diagnostics, Span, Stop};

const HEADING: &str = "FOUND PROOF";
const PREPROCESSED: &str = "Problem was solved during preprocessing";
/// What KSP may print straight after a clause, on its line.
const AFTERWORDS: [&str; 4] = ["[", "Max lit", "Proof size", "Proof max level"];
const SYNTAX_ERRORS: &str = "Number of syntactical errors";
const ANSWERS: [&str; 3] = ["Unsatisfiable.", "Satisfiable.", "Unknown."];

pub(crate) struct PrintedProof<'t> {
    pub heading: Span,
    /// By their numbers, which is the order in which KSP made them.
    pub(super) clauses: Vec<PrintedClause<'t>>,
    /// Whether KSP simplified the whole problem to `false`, and so made no clause.
    pub(super) is_omitted: bool,
}

/// `left => right`, where `right` is a disjunction, or one literal under a modal operator.
pub(super) struct PrintedClause<'t> {
    pub number: u64,
    pub span: Span,
    /// Whether it is said of the first world only.
    pub is_initial: bool,
    /// How many steps from the first world it holds, unless it holds everywhere.
    pub level: Option<u64>,
    /// None for `true` and `start`.
    pub left: Option<PrintedLiteral<'t>>,
    pub operator: Option<PrintedOperator<'t>>,
    pub right: Vec<PrintedLiteral<'t>>,
    pub rule: &'t str,
    pub parents: SmallVec<[u64; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PrintedLiteral<'t> {
    pub symbol: &'t str,
    pub is_positive: bool,
}

#[derive(Clone, Copy)]
pub(super) struct PrintedOperator<'t> {
    pub modality: &'t str,
    pub is_box: bool,
}

impl<'t> PrintedProof<'t> {
    pub(super) fn clause(&self, number: u64) -> Option<&PrintedClause<'t>> {
        Some(&self.clauses[self.clauses.binary_search_by_key(&number, |one| one.number).ok()?])
    }

    /// Whether it shows that `-global2local` was used.
    pub(super) fn has_reductions(&self) -> bool {
        self.clauses.iter().any(PrintedClause::is_reduction)
    }

    pub fn size(&self) -> usize {
        self.clauses.len()
    }
}

impl<'t> PrintedClause<'t> {
    /// The `t` of a clause such as `t → □t`.
    pub fn persisting_symbol(&self) -> Option<&'t str> {
        let (left, _) = self.left.zip(self.operator)?;
        (left.symbol == self.right.first()?.symbol).then_some(left.symbol)
    }

    pub fn is_of_normal_form(&self) -> bool {
        matches!(self.rule, "SNF" | "Given") || self.is_reduction()
    }

    /// Whether `-global2local` has made it for an axiom, as a part of the normal form.
    pub fn is_reduction(&self) -> bool {
        self.parents.is_empty()
            && (self.rule.starts_with("Axiom") || matches!(self.rule, "B4" | "45"))
    }
}

impl std::ops::Not for PrintedLiteral<'_> {
    type Output = Self;

    fn not(self) -> Self {
        PrintedLiteral { is_positive: !self.is_positive, ..self }
    }
}

impl PrintedLiteral<'_> {
    /// An atom of a problem cannot start as KSP's own symbols do.
    pub fn is_invented(self) -> bool {
        self.symbol.starts_with('_')
    }
}

/// Whether `text` has a line that only KSP prints.
pub(crate) fn looks_like_output(text: &str) -> bool {
    lines(text).any(|(line, _)| line.starts_with(HEADING) || is_answer(line))
}

fn is_answer(line: &str) -> bool {
    ANSWERS.contains(&line) || line.starts_with(SYNTAX_ERRORS)
}

/// The proofs in `text`. There is at least one, or else an error in `errors`.
pub(crate) fn read_output<'t>(
    text: &'t str,
    budget: &Budget,
    errors: &mut Diagnostics,
) -> Result<Vec<PrintedProof<'t>>, Stop> {
    let (mut proofs, mut is_in_proof, mut answer) = (Vec::new(), false, ("", Span::empty(0)));
    for (line, span) in lines(text) {
        budget.tick()?;
        let is_clause = line.starts_with('(') || line.contains("=>");
        if line.starts_with(HEADING) {
            proofs.push(PrintedProof { heading: span, clauses: Vec::new(), is_omitted: false });
            is_in_proof = true;
        } else if let Some(proof) = proofs.last_mut().filter(|_| is_in_proof && is_clause) {
            let mut reader = PrintedLine { rest: line, span };
            match reader.clause() {
                Ok(clause) => proof.clauses.push(clause),
                Err(wanted) => reader.report(wanted, errors),
            }
            budget.hold_bytes(size_of_val(&proof.clauses[..]))?;
        } else if !line.chars().all(|c| c == '*') {
            is_in_proof = false;
            answer = if is_answer(line) { (line, span) } else { answer };
        }
    }
    for proof in &mut proofs {
        proof.clauses.sort_by_key(|clause| clause.number);
    }
    if proofs.is_empty() && answer.0 == ANSWERS[0] && text.contains(PREPROCESSED) {
        proofs.push(PrintedProof { heading: answer.1, clauses: Vec::new(), is_omitted: true });
    }
    if proofs.is_empty() {
        errors.add(Code::NoCertificate, answer.1, || match answer.0 {
            "Satisfiable." => {
                "KSP answered `Satisfiable`, and so has no proof; with some options it misses one\n\
                 for a verified answer, run `modalcert prove --file PROBLEM.ksp`, with the same `--logic`"
            }
            line if line.starts_with(SYNTAX_ERRORS) => {
                "KSP could not read its problem or its configuration; the lines above this count say where"
            }
            _ => {
                "this is KSP's answer without a proof; run `ksp -pproof -i PROBLEM.ksp > OUTPUT`, \
                 with your other options"
            }
        });
    }
    Ok(proofs)
}

/// Each line without the space around it.
fn lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let mut next = 0;
    text.split(['\n', '\r']).map(move |line| {
        let start = next + line.len() - line.trim_start().len();
        next += line.len() + 1;
        (line.trim(), Span::from(start..start + line.trim().len()))
    })
}

struct PrintedLine<'t> {
    rest: &'t str,
    span: Span,
}

/// What should have come next.
type Wanting = &'static str;

impl<'t> PrintedLine<'t> {
    fn clause(&mut self) -> Result<PrintedClause<'t>, Wanting> {
        // These two numbers only steer KSP's search.
        self.expect("(")?;
        self.number()?;
        self.expect(",")?;
        self.number()?;
        self.expect(")")?;

        self.expect("[")?;
        let number = self.number()?;
        self.expect(",")?;
        let level = if self.eat("*") || self.eat("-1") { None } else { Some(self.number()?) };
        self.expect("]")?;
        self.expect(".")?;

        let left = self.literal()?;
        let is = |word| left.is_positive && left.symbol == word;
        self.expect("=>")?;
        let operator = self.operator()?;
        let mut right = vec![self.literal()?];
        while operator.is_none() && self.eat("|") {
            right.push(self.literal()?);
        }
        let (rule, parents) = self.justification()?;
        Ok(PrintedClause {
            number,
            span: self.span,
            is_initial: level == Some(0) || is("start"),
            level,
            left: Some(left).filter(|_| !is("true") && !is("start")),
            operator,
            right,
            rule,
            parents,
        })
    }

    /// `box 1`, or `~box 1~` for a diamond.
    fn operator(&mut self) -> Result<Option<PrintedOperator<'t>>, Wanting> {
        let is_box = self.eat("box ");
        if !is_box && !self.eat("~box ") {
            return Ok(None);
        }
        let modality = self.word().ok_or("a modality")?;
        if !is_box {
            self.expect("~")?;
        }
        Ok(Some(PrintedOperator { modality, is_box }))
    }

    /// The rule and its antecedents. A second bracket says why KSP later dropped the clause.
    fn justification(&mut self) -> Result<(&'t str, SmallVec<[u64; 2]>), Wanting> {
        self.expect("[")?;
        let (inside, after) = self.rest.split_once(']').ok_or("a rule and `]`")?;
        self.rest = after.trim_start();
        if !self.rest.is_empty() && !AFTERWORDS.iter().any(|word| self.rest.starts_with(word)) {
            return Err("the end of the line");
        }
        let mut parts = inside.split(',').map(str::trim);
        let rule = parts.next().unwrap_or_default();
        Ok((rule, parts.filter_map(|part| part.parse().ok()).collect()))
    }

    fn literal(&mut self) -> Result<PrintedLiteral<'t>, Wanting> {
        let is_positive = !self.eat("~");
        Ok(PrintedLiteral { symbol: self.word().ok_or("a literal")?, is_positive })
    }

    fn number(&mut self) -> Result<u64, Wanting> {
        let before = self.rest;
        self.word().and_then(|word| word.parse().ok()).ok_or_else(|| {
            self.rest = before;
            "a number"
        })
    }

    fn word(&mut self) -> Option<&'t str> {
        let rest = self.rest.trim_start();
        let end = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
        self.rest = &rest[end..];
        Some(&rest[..end]).filter(|word| !word.is_empty())
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(symbol);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, symbol: &'static str) -> Result<(), Wanting> {
        if self.eat(symbol) { Ok(()) } else { Err(symbol) }
    }

    fn report(&self, wanted: Wanting, errors: &mut Diagnostics) {
        let rest = self.rest.trim_start();
        errors.add(
            Code::UnexpectedTerm,
            Span::new(self.span.end - rest.len() as u32, self.span.end),
            || {
                let wanted =
                    if wanted.contains(' ') { wanted.to_owned() } else { format!("`{wanted}`") };
                match rest {
                    "" => format!("expected {wanted}, but the clause ends here"),
                    _ => {
                        format!("expected {wanted} in this clause, not `{}`", abbreviated(rest, 20))
                    }
                }
            },
        );
    }
}
