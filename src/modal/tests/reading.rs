//! Reads the words of a verdict back, as a sceptic would, and decides them by brute force.

use super::frames::{fails_at, tuples};
use crate::modal::testing::{Case, Expression, Rows, meets, relations};
use crate::modal::{Alternative, Condition, Edge, Geometric, Modality, Names, Wording};

/// The names that the words may use. Its methods panic at words that mean nothing.
pub(super) struct Sceptic<'a> {
    pub atoms: &'a Names,
    pub modalities: &'a Names,
}

/// What a verdict says about frames.
pub(super) struct Assumed {
    conditions: Vec<(Condition, Option<usize>)>,
    frames: Vec<Geometric>,
}

/// The number of a name that is printed with its symbols spelled out.
pub(super) fn number(names: &Names, printed: &str) -> u32 {
    let mut parts = printed.split("\\u{");
    let mut name = parts.next().unwrap().to_owned();
    for part in parts {
        let (code, rest) = part.split_once('}').unwrap();
        name.push(char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap());
        name += rest;
    }
    names.find(&name).unwrap_or_else(|| panic!("nothing is called {name:?}"))
}

pub(super) fn eat(text: &mut &str, start: &str) -> bool {
    text.strip_prefix(start).map(|rest| *text = rest).is_some()
}

fn until<'t>(text: &mut &'t str, end: char) -> &'t str {
    let (before, after) = text.split_once(end).unwrap();
    *text = after;
    before
}

/// A name, with or without quotes.
pub(super) fn name(text: &mut &str, names: &Names) -> u32 {
    if eat(text, "‹") {
        return number(names, until(text, '›'));
    }
    let mut is_in_code = false;
    let is_end = |c: char| {
        let was_in_code = is_in_code;
        is_in_code = c == '\\' || (is_in_code && c != '}');
        !was_in_code && " ),;}".contains(c)
    };
    let (word, rest) = text.split_at(text.find(is_end).unwrap_or(text.len()));
    *text = rest;
    number(names, word)
}

impl Sceptic<'_> {
    pub fn formula(&self, text: &mut &str) -> Expression {
        self.joined(text, &["↔", "→", "∨", "∧"])
    }

    fn joined(&self, text: &mut &str, operators: &[&'static str]) -> Expression {
        let Some((&operator, tighter)) = operators.split_first() else { return self.operand(text) };
        let left = self.joined(text, tighter);
        if !eat(text, &format!(" {operator} ")) {
            return left;
        }
        Expression::Binary(operator, left.into(), self.joined(text, operators).into())
    }

    fn operand(&self, text: &mut &str) -> Expression {
        let first = text.chars().next().unwrap();
        if !"(¬⊤⊥□◇[<".contains(first) {
            return Expression::Atom(name(text, self.atoms));
        }
        *text = &text[first.len_utf8()..];
        let modality = match first {
            '(' => {
                let inner = self.formula(text);
                assert!(eat(text, ")"));
                return inner;
            }
            '¬' => return Expression::Not(self.operand(text).into()),
            '⊤' | '⊥' => return Expression::Constant(first == '⊤'),
            '[' => until(text, ']'),
            '<' => until(text, '>'),
            _ => "",
        };
        let modality = number(self.modalities, modality) as usize;
        Expression::Modal("□[".contains(first), modality, self.operand(text).into())
    }

    fn list(&self, text: &mut &str) -> Vec<Expression> {
        let mut list = vec![self.formula(text)];
        while eat(text, ", ") {
            list.push(self.formula(text));
        }
        list
    }

    /// Whether a model with one or two worlds refutes what `wording` says.
    pub fn finds_countermodel(&self, wording: &Wording) -> bool {
        let text = &mut &*wording.statement;
        let mut premises = self.list(text);
        let conclusion = if eat(text, " ⊢ ") { self.formula(text) } else { premises.remove(0) };
        let globals = if eat(text, " (global: ") { self.list(text) } else { Vec::new() };
        assert_eq!(*text, if globals.is_empty() { "" } else { ")" });
        let case = Case { logics: Vec::new(), globals, premises, conclusion };
        let assumed = self.assumed(wording);
        (1..=2).any(|size| {
            let all: Vec<Rows> = relations(size).collect();
            let mut frames =
                all.iter().flat_map(|first| all.iter().map(move |second| [first, second]));
            frames.any(|frame| {
                assumed.is_met_by(&frame)
                    && (0..1 << (2 * size))
                        .any(|bits| case.is_refuted_by(&frame, [bits, bits >> size]))
            })
        })
    }

    pub fn assumed(&self, wording: &Wording) -> Assumed {
        let mut assumed = Assumed { conditions: Vec::new(), frames: Vec::new() };
        for text in wording.assumes.iter().filter(|text| !text.starts_with("global ")) {
            if let Some(condition) = text.strip_prefix("frame ") {
                assumed.frames.push(self.frame(condition, &wording.statement));
                continue;
            }
            let (word, modality) = text.split_once('(').map_or((&**text, None), |(word, rest)| {
                (word, Some(number(self.modalities, rest.strip_suffix(')').unwrap()) as usize))
            });
            let condition = Condition::ALL.into_iter().find(|it| it.name() == word).unwrap();
            assumed.conditions.push((condition, modality));
        }
        assumed
    }

    /// A bare `R` is for □ or, if `statement` has none, for its first modality.
    fn frame(&self, text: &str, statement: &str) -> Geometric {
        let noted = text.strip_suffix(" (R is for □)");
        let unquoted = String::from_iter(statement.split(['‹', '›']).step_by(2));
        let bare = match unquoted.split(['[', ']', '<', '>']).nth(1) {
            Some(first) if noted.is_none() && !statement.contains(['□', '◇']) => {
                number(self.modalities, first)
            }
            _ => self.modalities.find("").unwrap_or(0),
        };
        let edges = |text: &str, variables: &str| {
            let edge = |edge: &str| {
                let variable = |at: usize| variables.find(&edge[at..=at]).unwrap() as u32;
                let modality = match &edge[1..edge.len() - 1] {
                    "R" => Modality(bare),
                    " = " => Modality::IDENTITY,
                    sign => {
                        Modality(number(self.modalities, sign.trim().strip_prefix("R_").unwrap()))
                    }
                };
                Edge { from: variable(0), modality, to: variable(edge.len() - 1) }
            };
            Vec::from_iter(text.split(" ∧ ").filter(|&part| part != "true").map(edge))
        };
        let alternative = |text: &str| {
            let text = text.trim_matches(['(', ')']);
            let (bound, body) =
                text.strip_prefix('∃').map_or(("", text), |it| it.split_once(". ").unwrap());
            // The bound name hides the universal one.
            let variables =
                if bound.is_empty() { "wvu".into() } else { "wvu".replace(bound, "_") + bound };
            Alternative { created: bound.len(), edges: edges(body, &variables) }
        };
        let text = noted.unwrap_or(text);
        let (premises, conclusion) = text.split_once(" → ").unwrap_or(("true", text));
        let alternatives = conclusion.split(" ∨ ").filter(|&part| part != "false").map(alternative);
        Geometric {
            variables: 3,
            premises: edges(premises, "wvu"),
            alternatives: alternatives.collect(),
        }
    }
}

impl Assumed {
    pub fn is_met_by(&self, frame: &[&Rows]) -> bool {
        let holds = |&(condition, only): &(Condition, Option<usize>)| {
            (0..frame.len())
                .all(|m| only.is_some_and(|only| only != m) || meets(frame[m], condition))
        };
        let fails = |rule: &Geometric| {
            tuples(frame[0].len() as u32, 3).iter().any(|worlds| fails_at(rule, frame, worlds))
        };
        self.conditions.iter().all(holds) && !self.frames.iter().any(fails)
    }
}
