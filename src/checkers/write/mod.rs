//! Whole certificates as text.

mod evidence;
mod skeleton;
mod spell;

use std::fmt::Write;

pub(crate) use self::evidence::{Writer, bound};
pub(crate) use self::skeleton::EmptyProblem;
pub(crate) use self::spell::Speller;
use super::problem::{Derivation, Format, Indexes};
use super::syntax::format::formatted;
use super::syntax::{Tree, quote};
use crate::base::text::printable;
use crate::base::{Limits, Stop};
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};
use crate::modal::{Axioms, Logic, Node, NodeId, Theorem};

/// How much of a proof a certificate spells out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Evidence {
    /// Every step: `fitcert`, or beyond K a `modlab-cert` with its tree.
    #[default]
    Detailed,
    /// Only the pairs: `simpfitcert`, or beyond K a `modlab-cert` with `_` for its tree.
    Essential,
}

/// What a module says besides its problem.
pub(crate) struct ModuleHeader<'a> {
    /// A name that starts with a small letter.
    pub module: &'a str,
    pub problem: &'a str,
    /// Any text, to stand in a comment at the top.
    pub comment: &'a str,
}

impl Evidence {
    pub(crate) fn format(self, indexes: &Indexes) -> Format {
        match self {
            _ if indexes.is_labelled() => Format::Labelled,
            Evidence::Detailed => Format::Detailed,
            Evidence::Essential => Format::Essential,
        }
    }
}

/// A whole certificate for the theorem and axioms of `indexes`, whose atoms have valid names.
pub(crate) fn module(
    indexes: &Indexes,
    derivation: &Derivation,
    evidence: Evidence,
    header: &ModuleHeader,
    limits: &Limits,
) -> Result<String, Stop> {
    let format = evidence.format(indexes);
    let mut out = up_to_evidence(indexes, format, header, limits)?;
    let writer = Writer::for_evidence(indexes, None, format, derivation, evidence, limits)?;
    writer.evidence(&mut out, derivation, evidence)?;
    for (position, definition) in writer.speller.definitions().enumerate() {
        out.extend([if position == 0 { " :-\n  " } else { ",\n  " }, &definition]);
        fits(&out, limits)?;
    }
    Ok(finished(out, limits))
}

/// A module whose evidence is all holes. The axioms of `indexes` are those of `logic`.
pub(crate) fn module_with_hole(
    indexes: &Indexes,
    logic: Logic,
    header: &ModuleHeader,
    limits: &Limits,
) -> Result<String, Stop> {
    let EmptyProblem { format, evidence: [before, after], .. } = EmptyProblem::of(logic);
    let out = up_to_evidence(indexes, format, header, limits)?;
    Ok(finished(format!("{out}{before}_{after}"), limits))
}

fn up_to_evidence(
    indexes: &Indexes,
    format: Format,
    header: &ModuleHeader,
    limits: &Limits,
) -> Result<String, Stop> {
    let mut out = String::new();
    for line in header.comment.lines() {
        let _ = writeln!(out, "% {}", printable(&line.replace('\t', " ")));
    }
    let _ = write!(
        out,
        "module {}.\naccumulate {}.\naccumulate lkf-kernel.\n\n",
        header.module,
        format.module()
    );
    let _ = write!(out, "modalProblem {}\n  ", quote(header.problem));
    if format.is_labelled() {
        let _ = write!(out, "{}\n  ", axiom_list(indexes.axioms()));
    }
    theorem(&mut out, indexes.theorem(), limits)?;
    out.push_str("\n  ");
    Ok(out)
}

/// Ends the clause, and lays the text out.
fn finished(mut out: String, limits: &Limits) -> String {
    /// Larger texts keep their plain layout, which costs no second pass.
    const LARGEST_FORMATTED: usize = 1 << 20;
    out.push_str(".\n");
    let tidy =
        (out.len() <= LARGEST_FORMATTED).then(|| formatted(&Tree::parse(out.clone(), *limits)));
    tidy.flatten().unwrap_or(out)
}

/// The `.sig` file that Teyjus wants beside a certificate.
pub(crate) fn signature(indexes: &Indexes, evidence: Evidence, module: &str) -> String {
    let format = evidence.format(indexes).module();
    let mut out = format!("sig {module}.\n");
    for library in
        ["base", "lists", "lkf-syntax", "lkf-kernel", "certificatesLKF", "modal-syntax", format]
    {
        let _ = writeln!(out, "accum_sig {library}.");
    }
    for atom in indexes.theorem().atoms() {
        let _ = writeln!(out, "type {} A -> atm.", indexes.theorem().name(atom));
    }
    for axiom in indexes.axioms().all() {
        let _ = writeln!(out, "type {} index.", axiom.name);
    }
    out
}

fn axiom_list(axioms: &Axioms) -> String {
    let pairs = axioms.all().iter().map(|axiom| {
        format!("pr {} ({})", axiom.name, condition(axioms.formulas(), axiom.negation, 0))
    });
    format!("[{}]", pairs.collect::<Vec<_>>().join(",\n   "))
}

fn fits(out: &str, limits: &Limits) -> Result<(), Stop> {
    if out.len() > limits.max_bytes() { Err(Stop::Size) } else { Ok(()) }
}

/// Appends `theorem`, in parentheses.
pub(crate) fn theorem(out: &mut String, theorem: &Theorem, limits: &Limits) -> Result<(), Stop> {
    enum Piece {
        Text(&'static str),
        Operator(&'static str),
        Formula(NodeId),
    }
    let is_binary = |id| matches!(theorem.node(id), Node::Or(..) | Node::And(..));
    let operand = |id, in_parens: bool| {
        let (open, close) = if in_parens { ("(", ")") } else { ("", "") };
        [Piece::Text(close), Piece::Formula(id), Piece::Text(open)]
    };
    let (mut pieces, mut line_start) = (Vec::from(operand(theorem.root(), true)), out.len());
    while let Some(piece) = pieces.pop() {
        fits(out, limits)?;
        match piece {
            Piece::Text(text) => out.push_str(text),
            Piece::Operator(text) if out.len() - line_start > 80 => {
                line_start = out.len();
                out.extend(["\n  ", text]);
            }
            Piece::Operator(text) => out.push_str(text),
            Piece::Formula(id) => match theorem.node(id) {
                Node::Positive(atom) => out.extend(["++ ", theorem.name(atom)]),
                Node::Negative(atom) => out.extend(["-- ", theorem.name(atom)]),
                node @ (Node::Box(a) | Node::Dia(a)) => {
                    out.push_str(if node == Node::Box(a) { "box " } else { "dia " });
                    pieces.extend(operand(a, true));
                }
                node @ (Node::Or(a, b) | Node::And(a, b)) => {
                    let continues =
                        std::mem::discriminant(&theorem.node(b)) == std::mem::discriminant(&node);
                    pieces.extend(operand(b, is_binary(b) && !continues));
                    pieces.push(Piece::Operator(if node == Node::Or(a, b) {
                        " !! "
                    } else {
                        " && "
                    }));
                    pieces.extend(operand(a, is_binary(a)));
                }
            },
        }
    }
    Ok(())
}

/// An axiom's formula under `scope` quantifiers.
fn condition(formulas: &Formulas, id: FormulaId, scope: usize) -> String {
    let name = |number: usize| {
        ["x", "y", "z"].get(number).map_or_else(|| format!("x{number}"), |name| (*name).to_owned())
    };
    let variable = |Variable(depth)| name(scope.saturating_sub(depth as usize + 1));
    let infix = |a, operator: &str, b| {
        format!("({} {operator} {})", condition(formulas, a, scope), condition(formulas, b, scope))
    };
    match formulas.get(id) {
        Some(Formula::Atom(Atom::Binary(_, x, y))) => {
            format!("p (rel {} {})", variable(x), variable(y))
        }
        Some(Formula::NotAtom(Atom::Binary(_, x, y))) => {
            format!("n (rel {} {})", variable(x), variable(y))
        }
        Some(Formula::AndPos(a, b)) => infix(a, "&+&", b),
        Some(Formula::AndNeg(a, b)) => infix(a, "&-&", b),
        Some(Formula::OrPos(a, b)) => infix(a, "!+!", b),
        Some(Formula::OrNeg(a, b)) => infix(a, "!-!", b),
        Some(Formula::Exists(body)) => {
            format!("some ({}\\ {})", name(scope), condition(formulas, body, scope + 1))
        }
        Some(Formula::All(body)) => {
            format!("all ({}\\ {})", name(scope), condition(formulas, body, scope + 1))
        }
        _ => "_".to_owned(),
    }
}
