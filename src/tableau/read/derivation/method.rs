//! `by STYLE [without RULE, …]`

use crate::base::text::{abbreviated, closest};
use crate::base::{Code, Detail};
use crate::statement::{Letters, Unreadable};
use crate::tableau::problem::derivation::{Calculus, RuleRow, RuleSet};
use crate::tableau::syntax::marks::eat_ending;
use crate::tableau::syntax::reason::{ReasonReader, turnstile};
use crate::tableau::syntax::scan::{Scan, error, is_blank};

const STYLES: [(&str, Calculus); 7] = [
    ("axioms", Calculus::Axioms),
    ("hilbert", Calculus::Axioms),
    ("deduction", Calculus::Deduction),
    ("natural deduction", Calculus::Deduction),
    ("fitch", Calculus::Deduction),
    ("sequents", Calculus::Sequents),
    ("sequent calculus", Calculus::Sequents),
];

#[derive(Clone, Copy)]
pub(in crate::tableau::read) struct Method {
    pub calculus: Calculus,
    pub forbidden: RuleSet,
}

/// Whether `line` is a `by` line. An atom or a world of a tableau may be called `by` too.
pub(crate) fn starts_method(line: Scan) -> bool {
    let mut rest = line.without_comment();
    rest.eat_word("by").is_some() && nearest_style(style_and_rules(rest).0).is_some()
}

fn style_and_rules(after_by: Scan) -> (Scan, Option<Scan>) {
    let Some((style, mut rules)) = after_by.split_at_last("without") else {
        return (after_by, None);
    };
    rules.eat_word("without");
    (style, Some(rules))
}

fn nearest_style(written: Scan) -> Option<(&'static str, Calculus)> {
    let word = closest(written.rest(), STYLES.map(|(word, _)| word))?;
    STYLES.into_iter().find(|&(own, _)| own == word)
}

impl Method {
    /// Reads a line that [`starts_method`]. The style is known even if the line has `mistakes`.
    pub fn read(
        mut line: Scan,
        letters: &Letters,
        mistakes: &mut Vec<Unreadable>,
    ) -> Option<Method> {
        line.eat_word("by");
        let (style, rules) = style_and_rules(line);
        let (word, calculus) = nearest_style(style)?;
        if !style.rest().eq_ignore_ascii_case(word) {
            let detail = Detail::did_you_mean(
                "no style of proof has this name",
                style.span(),
                calculus.word(),
            );
            mistakes.push(error(Code::UnexpectedTerm, style.span(), detail));
        }
        let mut method = Method { calculus, forbidden: RuleSet::default() };
        let Some(mut rules) = rules else { return Some(method) };
        let names = ReasonReader::new(calculus, letters);
        loop {
            let start = rules;
            let (name, span) = rules.take_while(|c| c != ',' && !is_blank(c));
            match names.rules_called(name) {
                Some(named) => {
                    // `Dual` is the axiom, although `Def` also goes by that name.
                    let is_own = |rule: &&RuleRow| rule.name().eq_ignore_ascii_case(name);
                    let own = calculus.rules_in(named).find(is_own);
                    let own = own.filter(|_| calculus != Calculus::Sequents);
                    method.forbidden = method.forbidden.and(own.map_or(named, RuleSet::of));
                }
                None if name.is_empty() => mistakes.push(start.expected("the name of a rule")),
                None => {
                    let message = format!(
                        "a proof by {} has no rule `{}`",
                        calculus.word(),
                        abbreviated(name, 40)
                    );
                    mistakes.push(error(Code::UndefinedName, span, message));
                }
            }
            rules.eat(&[","]);
            rules.eat_word("and").or_else(|| rules.eat_word("or"));
            if rules.is_empty() {
                return Some(method);
            }
        }
    }
}

/// The style of a derivation whose `by` line has been forgotten. Its first line names a rule, and
/// none of its `lines` ends a branch, as one of a tableau would.
pub(in crate::tableau::read) fn forgotten_style<'t>(
    mut lines: impl Iterator<Item = Scan<'t>>,
    letters: &Letters,
) -> Option<Calculus> {
    let first = lines.next()?;
    let (content, name) = first.rest().rsplit_once("  ").or(first.rest().rsplit_once('\t'))?;
    let has_world = content.contains(':') && turnstile(first).is_none();
    let is_lemma = content.split(' ').any(|word| word == "by");
    if !name.contains(char::is_alphabetic) || has_world || is_lemma {
        return None;
    }
    let mut fitting = [Calculus::Deduction, Calculus::Axioms, Calculus::Sequents].into_iter();
    let style = fitting.find(|&it| ReasonReader::new(it, letters).rules_called(name).is_some())?;
    let mut is_axiomatic = false;
    for mut line in lines {
        is_axiomatic |= ["Taut", "Nec ", "PL "].iter().any(|name| line.rest().contains(name));
        while !line.is_empty() {
            if eat_ending(&mut line).is_some() {
                return None;
            }
            line.take_while(|c| !is_blank(c));
        }
    }
    Some(if is_axiomatic { Calculus::Axioms } else { style })
}
