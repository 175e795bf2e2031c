//! Cuts a line of a derivation into its content and its justification.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::row::{StatedWords, WrittenCitation, last_brackets};
use super::scan::{OPENING_QUOTES, Scan, is_blank};
use crate::base::Span;
use crate::modal::{Modality, Names};
use crate::statement::{Extent, Letters, modality_name, with_usual_symbols};
use crate::tableau::problem::derivation::{Calculus, CitedRange, RuleName, RuleSet, WrittenReason};

pub(crate) const TURNSTILES: [&str; 3] = ["⊢", "|-", "⊨"];
/// These are turnstiles in a line that has none of the others.
pub(crate) const ARROWS: [&str; 4] = ["⇒", "⟹", "==>", "=>"];

/// No rule has a longer name. In bytes.
const LONGEST_NAME: usize = 24;
/// As in `KD45`.
const MOST_DIGITS: usize = 2;
/// After a single blank, a justification is looked for only so far from the end of the line.
const LONGEST_UNMARKED: usize = 80;

/// Reads the justifications of one derivation.
pub(crate) struct ReasonReader<'t> {
    calculus: Calculus,
    letters: Letters,
    /// The names that have been met.
    names: RefCell<FxHashMap<&'t str, Option<RuleSet>>>,
}

/// What the rest of the document says about the words of a line.
#[derive(Clone, Copy)]
pub(crate) struct KnownWords<'a> {
    pub stated: StatedWords<'a>,
    pub theorems: &'a FxHashMap<String, usize>,
    pub modalities: &'a Names,
}

/// A justification, and whether words follow its citations.
struct ParsedReason {
    reason: WrittenReason,
    has_remark: bool,
}

impl<'t> ReasonReader<'t> {
    pub fn new(calculus: Calculus, letters: &Letters) -> ReasonReader<'t> {
        ReasonReader { calculus, letters: letters.clone(), names: RefCell::default() }
    }

    /// `line` is what follows the number and the bars.
    pub fn split(&self, line: Scan<'t>, known: KnownWords) -> (Scan<'t>, Option<WrittenReason>) {
        let cut = |at: usize| {
            let mut after = line;
            after.advance(at);
            (line.first(at), after)
        };
        let known_at = |at: usize, is_marked: bool| {
            let (before, after) = cut(at);
            let parsed =
                self.parse(after, known).filter(|it| it.reason.name != RuleName::Unknown)?;
            let is_meant = if is_marked {
                self.is_meant_marked(&parsed, before, known.stated)
            } else {
                self.is_meant_unmarked(&parsed, before)
            };
            is_meant.then_some((before, Some(parsed.reason)))
        };
        let unknown_at = |at: usize| {
            let (before, after) = cut(at);
            let reason = self.parse(after, known)?.reason;
            let is_formula =
                reason.cites.is_empty() && Extent::starts_with_infix(line.text, after.span());
            let is_sequent = self.calculus == Calculus::Sequents && turnstile(before).is_none();
            let is_whole = self.ends_whole(before) || after.rest().starts_with(':');
            (is_whole && !is_formula && !is_sequent).then_some((before, Some(reason)))
        };
        let marked = || self.marked_places(line.rest());
        // In `p  Necesitation: 1`, the colon does not start the justification.
        let misspelled_at = |at: usize| {
            let word = line.rest()[at..].trim_start().split_once(':')?.0;
            let is_word = word.len() > 1 && word.chars().all(|c| c.is_alphabetic() || c == ' ');
            is_word.then(|| unknown_at(at))?.filter(|_| self.calculus != Calculus::Sequents)
        };
        marked()
            .find_map(|at| known_at(at, true).or_else(|| misspelled_at(at)))
            .or_else(|| unmarked_places(line.rest()).find_map(|at| known_at(at, false)))
            .or_else(|| marked().find_map(unknown_at))
            .unwrap_or((line, None))
    }

    /// Where `line` has two blanks, a tab, `by` or Carnap's `:`.
    fn marked_places(&self, line: &'t str) -> impl Iterator<Item = usize> + use<'t> {
        let has_labels = self.calculus == Calculus::Sequents;
        let mut previous = ' ';
        line.char_indices().filter_map(move |(at, c)| {
            let is_after_blank = is_blank(std::mem::replace(&mut previous, c));
            let after = || &line[at + c.len_utf8()..];
            let is_marked = match c {
                ':' => !has_labels || (is_after_blank && !after().starts_with(is_blank)),
                _ if is_after_blank || !is_blank(c) => false,
                _ => c == '\t' || after().starts_with(is_blank) || after().starts_with("by "),
            };
            is_marked.then_some(at)
        })
    }

    /// Whether `parsed`, which one blank or a bracket sets off, is a justification and not the rest
    /// of a formula that starts with `before`.
    fn is_meant_unmarked(&self, parsed: &ParsedReason, before: Scan) -> bool {
        let WrittenReason { name, cites, span, .. } = &parsed.reason;
        let text = before.text;
        // `p →I` is a formula.
        if cites.is_empty() && (parsed.has_remark || Extent::starts_with_infix(text, *span)) {
            return false;
        }
        if *name == RuleName::Missing && !text[span.range()].starts_with(['(', '[']) {
            return false;
        }
        // An assumption may be a bare box.
        let is_assumption = self.calculus.rules_called("as").map(RuleName::Rules) == Some(*name);
        is_assumption
            || (self.ends_whole(before) && Extent::is_whole(text, before.span(), &self.letters))
    }

    /// The same, where two blanks or another mark set it off.
    fn is_meant_marked(&self, parsed: &ParsedReason, before: Scan, stated: StatedWords) -> bool {
        let WrittenReason { name_span, cites, span, .. } = &parsed.reason;
        let written = &before.text[name_span.range()];
        // `p → by  Taut` has an atom called `by`.
        if before.text[span.range()].starts_with("by ") && stated.is_atom("by") {
            return self.ends_whole(before);
        }
        if !cites.is_empty() {
            return true;
        }
        // `p  → I` is a formula.
        if written.contains(' ') && Extent::starts_with_infix(before.text, *span) {
            return false;
        }
        let is_like_formula = parsed.has_remark || stated.is_atom(written);
        let may_be_formula = is_like_formula || written.starts_with(char::is_lowercase);
        if !may_be_formula || self.ends_whole(before) || self.is_bare_box(before) {
            return true;
        }
        // `⊥ ⊢  init` has an empty side.
        self.calculus == Calculus::Sequents
            && ends_with_turnstile(before)
            && written.len() > 1
            && !is_like_formula
    }

    fn is_bare_box(&self, content: Scan) -> bool {
        content.rest().len() < LONGEST_NAME
            && with_usual_symbols(content.rest(), &self.letters) == "□"
    }

    /// Whether the last two words of `content` end a formula.
    fn ends_whole(&self, content: Scan) -> bool {
        let (rest, end) = (content.rest(), content.span().end);
        let start = rest.rmatch_indices(' ').nth(1).map_or(0, |(at, _)| at);
        let tail = Span::new(end - (rest.len() - start) as u32, end);
        !rest.ends_with(':') && !Extent::new(&self.letters).goes_on_after(content.text, tail)
    }

    /// `None` if `whole` is not even like a justification.
    fn parse(&self, whole: Scan<'t>, known: KnownWords) -> Option<ParsedReason> {
        let mut scan = whole;
        scan.eat(&[":"]).or_else(|| scan.eat_word("by"));
        scan = scan.first(scan.rest().trim_end_matches('.').len());
        if let Some((before, WrittenCitation::Brackets { inside, .. })) = last_brackets(scan)
            && before.is_empty()
            && !inside.is_empty()
        {
            scan = inside;
        }
        let (mut cites, mut name) = (SmallVec::new(), self.name(&mut scan, known));
        eat_citations(&mut scan, &mut cites);
        if name.is_none() {
            name = self.name(&mut scan, known);
        }
        if name.is_none()
            && let [only] = cites[..]
            && let Some(axiom) = self.rules_called(&whole.text[only.span().range()])
            && !starts_replacement(scan)
        {
            (name, cites) = (Some((RuleName::Rules(axiom), only.span())), SmallVec::new());
        } else {
            name = name.or_else(|| self.unknown_name(&mut scan));
            eat_citations(&mut scan, &mut cites);
        }
        let is_remark = scan.rest().starts_with(|c: char| c.is_alphabetic() || "([{".contains(c));
        if !(scan.is_empty() || is_remark) || (name.is_none() && cites.is_empty()) {
            return None;
        }
        eat_citations_in_remark(scan, &mut cites);
        let (name, name_span) =
            name.unwrap_or((RuleName::Missing, Span::empty(whole.span().start)));
        let agent = agent_in(&whole.text[name_span.range()], known.modalities).and_then(|it| it.1);
        let reason = WrittenReason { span: whole.span(), name, name_span, agent, cites };
        Some(ParsedReason { reason, has_remark: is_remark })
    }

    /// Takes the longest name of a rule or a theorem that `scan` starts with. A number is no name here.
    fn name(&self, scan: &mut Scan<'t>, known: KnownWords) -> Option<(RuleName, Span)> {
        let mut rest = *scan;
        let is_axiom = self.calculus == Calculus::Axioms
            && ["axiom", "ax"].iter().any(|word| rest.eat_word(word).is_some());
        rest.eat(&["."]);
        let rule = name_ends(rest.rest()).rev().find_map(|end| {
            let name = &rest.rest()[..end];
            let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
            // In `∧E1` the digit is a citation, and in `∧E1 4` it tells the side.
            let has_no_citation = || !rest.rest()[end..].contains(|c: char| c.is_ascii_digit());
            let is_indexed = name.ends_with(['1', '2']) && self.calculus == Calculus::Deduction;
            if (is_number && !is_axiom) || (is_indexed && has_no_citation()) {
                return None;
            }
            match agent_in(name, known.modalities) {
                Some((plain, agent)) => Some((end, agent.and(self.rules_called(plain))?)),
                None => Some((end, self.rules_called(name)?)),
            }
        });
        let is_exact = |(end, rules)| self.calculus.is_own_name(rules, &rest.rest()[..end]);
        if !rule.is_some_and(is_exact)
            && self.calculus != Calculus::Sequents
            && let Some((name, span)) = theorem_name(*scan)
            && let Some(&problem) = known.theorems.get(&name)
        {
            scan.advance(span.len() as usize);
            return Some((RuleName::Theorem(problem), span));
        }
        let (end, rules) = rule?;
        *scan = rest;
        Some((RuleName::Rules(rules), scan.advance(end)))
    }

    /// Takes a word that names no rule, unless it starts a replacement such as `◇ for ¬□¬`.
    fn unknown_name(&self, scan: &mut Scan<'t>) -> Option<(RuleName, Span)> {
        if let Some(definition) =
            self.calculus.rules_called("def").filter(|_| starts_replacement(*scan))
        {
            let is_citation = |c: char| c.is_ascii_digit() || matches!(c, ',' | ' ');
            let length = scan.rest().trim_end_matches(is_citation).len();
            return Some((RuleName::Rules(definition), scan.advance(length)));
        }
        let (_, span) = theorem_name(*scan)?;
        scan.advance(span.len() as usize);
        Some((RuleName::Unknown, span))
    }

    /// The rules with this name, however it is spelled.
    pub fn rules_called(&self, written: &'t str) -> Option<RuleSet> {
        const WORDS: [(&str, &str); 11] = [
            ("introduction", "i"),
            ("intro", "i"),
            ("elimination", "e"),
            ("elim", "e"),
            ("box", "□"),
            ("diamond", "◇"),
            ("dia", "◇"),
            ("and", "∧"),
            ("or", "∨"),
            ("not", "¬"),
            ("v", "∨"),
        ];
        // This spares the spelling of atoms such as `p123`.
        if written.bytes().filter(u8::is_ascii_digit).count() > MOST_DIGITS {
            return None;
        }
        let find = || {
            let spelled = |letters| {
                let name = with_usual_symbols(&written.replace("_|_", "⊥"), letters);
                String::from_iter(name.nfkc()).to_lowercase().replace(['_', '{', '}'], "")
            };
            let with_symbols = |name: String| {
                WORDS.iter().fold(name, |name, (word, symbol)| name.replace(word, symbol))
            };
            let names = [
                spelled(Letters::NONE),
                spelled(&self.letters),
                with_symbols(spelled(Letters::NONE)),
            ];
            names.iter().find_map(|name| self.calculus.rules_called(name))
        };
        *self.names.borrow_mut().entry(written).or_insert_with(find)
    }
}

/// Where one blank or a bracket may start a justification: near the end, and not next to a
/// connective that is still waiting for its operand.
fn unmarked_places(line: &str) -> impl Iterator<Item = usize> {
    const BINARY: [char; 4] = ['∧', '∨', '→', '↔'];
    let near_end = line.ceil_char_boundary(line.len().saturating_sub(LONGEST_UNMARKED));
    let places = line[near_end..].match_indices([' ', '(', '[']).map(move |(at, _)| near_end + at);
    places.filter(move |&at| {
        let (before, after) = (line[..at].trim_end(), line[at..].trim_start());
        let is_infix = after.strip_prefix(BINARY).is_some_and(|rest| {
            rest.starts_with(' ') && !rest[1..].starts_with(['I', 'E', 'L', 'R'])
        });
        !(before.is_empty() || before.ends_with(BINARY) || before.ends_with([',', '¬']) || is_infix)
    })
}

/// Where a rule's name may end in `text`. A blank before a digit always ends it: `R 4` is not `R4`.
fn name_ends(text: &str) -> impl DoubleEndedIterator<Item = usize> + use<> {
    let (mut ends, mut previous) = (SmallVec::<[usize; 4]>::new(), ' ');
    for (at, c) in
        text.char_indices().chain([(text.len(), ',')]).take_while(|&(at, _)| at <= LONGEST_NAME)
    {
        let is_break = matches!(c, ',' | '(' | ':' | ';' | '.' | '?');
        let starts_number = c.is_ascii_digit() && !previous.is_ascii_digit();
        if !is_blank(previous) && (is_break || starts_number || is_blank(c)) {
            ends.push(at);
        }
        if is_break || (starts_number && is_blank(previous) && at > 0) {
            break;
        }
        previous = c;
    }
    ends.into_iter()
}

/// For a name such as `[a]E` or `K_a`: the name of the rule, and the modality if there is such a one.
fn agent_in<'n>(name: &'n str, modalities: &Names) -> Option<(&'n str, Option<Modality>)> {
    let find = |agent: &str| modalities.find(&modality_name(agent)).map(Modality);
    let bracketed =
        name.split_once(['[', '<', '⟨']).and_then(|it| it.1.split_once([']', '>', '⟩']));
    if let Some((agent, _)) = bracketed.filter(|it| it.0.contains(char::is_alphanumeric)) {
        return Some((name, find(agent.trim())));
    }
    // Anything else after `_` is part of the name, as in `T_◇`.
    let (plain, agent) = name.rsplit_once('_')?;
    let agent = agent.trim_matches(['{', '}']);
    find(agent).filter(|_| !agent.is_empty()).map(|modality| (plain, Some(modality)))
}

/// A number that stands alone among further words, as in `MP applied to 1, 2`, is a citation too.
/// What stands in brackets is left alone.
fn eat_citations_in_remark(mut remark: Scan, cites: &mut SmallVec<[CitedRange; 2]>) {
    while remark.rest().starts_with(char::is_alphabetic) {
        remark.take_while(|c| !is_blank(c));
        eat_citations(&mut remark, cites);
    }
}

fn starts_replacement(mut scan: Scan) -> bool {
    scan.take_while(|c| !is_blank(c));
    scan.eat_word("for").is_some()
}

/// The word or the quoted name that `scan` starts with.
fn theorem_name(mut scan: Scan) -> Option<(String, Span)> {
    if scan.rest().starts_with(OPENING_QUOTES) {
        return scan.name();
    }
    let (word, span) = scan.take_while(|c| !is_blank(c) && !matches!(c, ',' | '(' | ':'));
    (!word.is_empty()).then(|| (word.to_owned(), span))
}

/// Takes numbers and ranges, and what joins them to each other and to a name.
fn eat_citations(scan: &mut Scan, cites: &mut SmallVec<[CitedRange; 2]>) {
    let number = |scan: &mut Scan| match scan.eat(&["?"]) {
        Some(span) => Some((CitedRange::LOST, span)),
        None => scan.number().map(|number| (number.value.whole, number.span)),
    };
    loop {
        while scan.eat(&[",", ";", ":", ")", "×"]).is_some() {}
        let mut rest = *scan;
        while rest.eat(&["(", "&"]).is_some()
            || ["and", "from", "on", "lines", "line"].iter().any(|it| rest.eat_word(it).is_some())
        {
        }
        let Some(first) = number(&mut rest) else { return };
        *scan = rest;
        let last = rest.eat(&["--", "-", "–", "—", "−", "‐", ".."]).and_then(|_| number(&mut rest));
        if last.is_some() {
            *scan = rest;
        }
        cites.push(CitedRange { first, last: last.unwrap_or(first) });
    }
}

/// Where `sequent` has its turnstile.
pub(crate) fn turnstile(sequent: Scan) -> Option<Span> {
    let first_of = |spellings: &[&str]| {
        let found = spellings.iter().filter_map(|it| Some((sequent.rest().find(it)?, it.len())));
        let (at, length) = found.min()?;
        let start = sequent.span().start as usize + at;
        Some(Span::from(start..start + length))
    };
    // `|-` can also be "or not".
    first_of(&TURNSTILES[..1]).or_else(|| first_of(&TURNSTILES)).or_else(|| first_of(&ARROWS))
}

pub(crate) fn ends_with_turnstile(sequent: Scan) -> bool {
    turnstile(sequent).is_some_and(|span| span.end == sequent.span().end)
}
