//! The files of the prover KSP: options, and then lists of formulas that are to be true together.

use super::scan::{FileToken, Lexicon, Scanner, WordClass};
use super::symbols::Symbols;
use crate::base::text::{abbreviated, closest};
use crate::base::{Detail, Span};
use crate::modal::{Atom, Condition, Logic, Modality};
use crate::statement::Unreadable;
use crate::statement::logics::check_room_for_logic;
use crate::statement::parts::Parts;
use crate::statement::reader::stack::{Infix, Operand, Prefix, Waiting};
use crate::statement::terms::{Term, TermId};
use crate::statement::token::Bracket;

const LEXICON: Lexicon =
    Lexicon { symbols: &["<->", "<=>", "->", "=>", "<-", "<="], has_slash_comments: true };

/// The connectives, from the one that binds tightest.
const AND: Infix = Infix { rank: 0, make: Term::And };
const OR: Infix = Infix { rank: 1, make: Term::Or };
const ONLY_IF: Infix = Infix { rank: 2, make: |a, b| Term::Implies(b, a) };
const IMPLIES: Infix = Infix { rank: 3, make: Term::Implies };
const IFF: Infix = Infix { rank: 4, make: Term::Iff };

pub(super) fn is_ksp(text: &str) -> bool {
    let scanner = Scanner::new(text, 0, &LEXICON);
    ["set", "sos", "usable"].iter().any(|word| scanner.next.is_word(word))
        && scanner.second().text == "("
}

/// Reads the formulas as premises, which are global after `set(global)` without `set(ires)`.
pub(in crate::statement) fn read(text: &str, parts: &mut Parts) -> Result<(), Unreadable> {
    let scanner = Scanner::new(text, 0, &LEXICON);
    let mut file = KspFile {
        default_index: if has_index(scanner.clone()) { "1" } else { "" },
        scanner,
        parts,
        atoms: Symbols::default(),
        modalities: Symbols::default(),
        is_global: false,
        has_start: false,
        conditions: Vec::new(),
    };
    let mut has_list = false;
    while file.scanner.next.class != WordClass::End || !has_list {
        let keyword = file.scanner.take();
        if keyword.is_word("set") {
            file.option()?;
        } else if keyword.is_word("sos") || keyword.is_word("usable") {
            file.list()?;
            has_list = true;
        } else {
            return Err(keyword.instead_of("a list, such as `sos(formulas).`"));
        }
    }
    file.finish();
    Ok(())
}

struct KspFile<'t, 'p> {
    scanner: Scanner<'t>,
    parts: &'p mut Parts,
    atoms: Symbols,
    modalities: Symbols,
    /// `[]` is `[1]`. In a file without any index it stays the bare □.
    default_index: &'static str,
    is_global: bool,
    /// `set(ires)` says the formulas of a first world only, even after `set(global)`.
    has_start: bool,
    conditions: Vec<(Modality, Condition)>,
}

impl KspFile<'_, '_> {
    /// What follows `set`.
    fn option(&mut self) -> Result<(), Unreadable> {
        self.scanner.expect("(")?;
        let name = self.scanner.take();
        if name.text == "[" || name.is_word("box") {
            let modality = self.modality(name)?;
            check_room_for_logic(modality.0 as usize).map_err(|why| name.unsupported(why))?;
            while self.scanner.eat(",") {
                self.conditions.push((modality, condition(self.scanner.take())?));
            }
        } else if name.is_word("global") || name.is_word("local") {
            self.is_global = name.is_word("global");
        } else if name.is_word("ires") {
            self.has_start = true;
        } else if name.class != WordClass::Word || OTHER_BOXES.iter().any(|word| name.is_word(word))
        {
            return Err(name.instead_of("an option, or `box` and its axioms"));
        } else {
            self.search_option(name)?;
        }
        self.scanner.expect(")")?;
        self.scanner.expect(".")
    }

    /// Skips an option that only steers KSP's search. Any other may be a slip for one that matters.
    fn search_option(&mut self, first: FileToken) -> Result<(), Unreadable> {
        let mut name = first.text.to_ascii_lowercase();
        self.scanner.skip_term(|token| name += token.text)?;
        let span = Span::new(first.span.start, self.scanner.end);
        let known = if self.scanner.next.text == "," { OPTIONS_WITH_VALUES } else { SWITCHES };
        while self.scanner.eat(",") {
            let value = self.scanner.take();
            if value.class != WordClass::Word {
                return Err(value.instead_of("a name or a number"));
            }
        }
        if !known.split(' ').any(|option| option == name) {
            let cause = format!(
                "KSP has no option `{}` of this form, so it is not read",
                abbreviated(&name, 40)
            );
            let detail = match closest(&name, known.split(' ').chain(["global", "local", "ires"])) {
                Some(meant) => Detail::did_you_mean(&cause, span, meant),
                None => Detail::new(cause),
            };
            self.parts.reader.doubt(span, detail);
        }
        Ok(())
    }

    /// Warns of an atom or an index that is an operator for KSP.
    fn doubt_name(&mut self, name: FileToken) {
        let is_operator = matches!(name.text, "L" | "M")
            || ["nec", "necessary", "pos", "possible"].iter().any(|word| name.is_word(word));
        if is_operator {
            let message = format!(
                "{} is read as a name, but it is a modal operator for KSP; write `box` or `dia`, or \
                 another name",
                name.quoted()
            );
            self.parts.reader.doubt(name.span, message);
        }
    }

    /// What follows `sos` or `usable`, which differ only for KSP's search.
    fn list(&mut self) -> Result<(), Unreadable> {
        self.scanner.expect("(")?;
        let kind = self.scanner.take();
        if kind.is_word("clauses") {
            return Err(
                kind.unsupported("lists of clauses are not supported; those of `formulas` are")
            );
        } else if !kind.is_word("formulas") {
            return Err(kind.instead_of("`formulas`"));
        }
        self.scanner.expect(")")?;
        self.scanner.expect(".")?;
        // KSP writes an empty list with a dot.
        self.scanner.eat(".");
        while !self.scanner.next.is_word("end_of_list") {
            if self.scanner.next.class == WordClass::End {
                return Err(self.scanner.next.instead_of("`end_of_list.`"));
            }
            let formula = self.formula()?;
            self.parts.premises.push(formula);
        }
        self.scanner.take();
        self.scanner.expect(".")
    }

    /// A formula and its dot.
    fn formula(&mut self) -> Result<TermId, Unreadable> {
        self.parts.reader.waiting.clear();
        loop {
            let mut operand = self.operand()?;
            let mut token = self.scanner.take();
            while let Some(bracket) = bracket(token, ")", "}") {
                operand = self.parts.reader.close(operand, bracket, token.span)?;
                token = self.scanner.take();
            }
            if token.text == "." {
                return self.parts.reader.finish(operand, token.span);
            }
            let infix = infix(token).ok_or_else(|| token.instead_of("a connective or `.`"))?;
            self.push_infix(operand, infix, token);
        }
    }

    /// KSP groups to the left. That matters only for its two implications.
    fn push_infix(&mut self, left: Operand, infix: Infix, token: FileToken) {
        let reader = &mut self.parts.reader;
        let mut left = reader.reduce(left, infix.rank);
        let is_chain = matches!(reader.waiting.last(), Some(Waiting::Infix(earlier, _)) if earlier.rank == infix.rank);
        if is_chain && [ONLY_IF.rank, IMPLIES.rank].contains(&infix.rank) {
            let message = "KSP groups implications to the left, so `a -> b -> c` is read as \
                           `(a -> b) -> c`; add brackets";
            reader.doubt(token.span, message);
            left = reader.reduce(left, infix.rank + 1);
        }
        reader.push_infix(left, infix);
    }

    fn operand(&mut self) -> Result<Operand, Unreadable> {
        loop {
            self.parts.reader.check_room()?;
            let token = self.scanner.take();
            let waiting = if let Some(bracket) = bracket(token, "(", "{") {
                Waiting::Bracket(bracket, token.span)
            } else if is_negation(token) {
                Waiting::Prefix(Prefix::Not, token.span)
            } else if token.text == "[" || token.is_word("box") {
                Waiting::Prefix(Prefix::Box(self.modality(token)?), token.span)
            } else if token.text == "<" || is_modal_word(token) {
                Waiting::Prefix(Prefix::Dia(self.modality(token)?), token.span)
            } else {
                let leaf = self.leaf(token)?;
                return Ok(self.parts.reader.add(leaf, token.span));
            };
            self.parts.reader.waiting.push(waiting);
        }
    }

    fn leaf(&mut self, token: FileToken) -> Result<Term, Unreadable> {
        let word = token.text.trim_start_matches('$').to_ascii_lowercase();
        match &*word {
            "true" | "false" => Ok(Term::Constant(word == "true")),
            "start" => Err(token.unsupported("KSP's constant `start` is not supported")),
            _ if is_name(token) => {
                self.doubt_name(token);
                Ok(Term::Atom(Atom(self.atoms.atom(&word, &mut self.parts.reader.forms.atoms))))
            }
            _ => Err(token.instead_of("a formula")),
        }
    }

    /// Reads the index of `operator`, and its closing bracket.
    fn modality(&mut self, operator: FileToken) -> Result<Modality, Unreadable> {
        let is_indexed = is_indexed(operator, &self.scanner);
        if is_indexed {
            self.doubt_name(self.scanner.next);
        }
        let index = if is_indexed { self.scanner.take().text } else { self.default_index };
        match operator.text {
            "[" => self.scanner.expect("]")?,
            "<" => self.scanner.expect(">")?,
            _ => {}
        }
        let names = &mut self.parts.reader.forms.modalities;
        Ok(Modality(self.modalities.modality(&index.to_ascii_lowercase(), names)))
    }

    fn finish(mut self) {
        if self.is_global && !self.has_start {
            self.parts.globals = std::mem::take(&mut self.parts.premises);
        }
        self.conditions.sort_by_key(|&(modality, _)| modality);
        for group in self.conditions.chunk_by(|a, b| a.0 == b.0) {
            let conditions: Vec<_> = group.iter().map(|&(_, condition)| condition).collect();
            self.parts.set_logic(group[0].0, Logic::of(&conditions));
        }
    }
}

/// The options that change how KSP searches and what it prints, but not the question.
const SWITCHES: &str = "antiprenex backward bnfsimp conjunct_renaming \
    diamond_restricted_resolution early_mlple early_ple extensive_reuse_renaming forward \
    full_check_repeated gen2 global2local greatest improved_extended_snf interleave_ires \
    lhs_unit limited_reuse_renaming mle mlple mres negative negative_ordered newest nnfsimp \
    normal_renaming oldest ordered ordered_selection ple positive prenex print_chosen \
    print_deleted print_generated print_kept print_levels print_numclauses print_proof_maxlevel \
    print_proof_size print_proofs process_by_level propbox propdia satmle satsolver shortest \
    simp_while_reading smallest snf+ snf++ snf- snf-- sos_subsumption unit";
const OPTIONS_WITH_VALUES: &str = "maxproof order order_level parallel populate_usable verbosity";

/// KSP takes these for boxes too, each with relations of its own, which its manual does not say.
const OTHER_BOXES: [&str; 3] = ["l", "nec", "necessary"];

fn has_index(mut scanner: Scanner) -> bool {
    while scanner.next.class != WordClass::End {
        let token = scanner.take();
        if (matches!(token.text, "[" | "<") || is_modal_word(token)) && is_indexed(token, &scanner)
        {
            return true;
        }
    }
    false
}

/// Whether an index follows `operator`: in `box a p` one does, and in `box a` none.
fn is_indexed(operator: FileToken, after: &Scanner) -> bool {
    if operator.class == WordClass::Symbol || after.next.is_number() {
        return after.next.class == WordClass::Word;
    }
    is_name(after.next) && {
        let second = after.second();
        matches!(second.text, "(" | "{" | "[" | "<" | ",")
            || is_negation(second)
            || (matches!(second.class, WordClass::Word | WordClass::Defined)
                && infix(second).is_none())
    }
}

fn is_name(token: FileToken) -> bool {
    token.text.starts_with(|c: char| c.is_ascii_alphabetic())
        && !is_negation(token)
        && !is_modal_word(token)
        && !["true", "false", "and", "or", "end_of_list"].iter().any(|word| token.is_word(word))
}

fn is_negation(token: FileToken) -> bool {
    matches!(token.text, "~" | "-" | "!") || token.is_word("not") || token.is_word("neg")
}

fn is_modal_word(token: FileToken) -> bool {
    token.is_word("box") || token.is_word("dia") || token.is_word("diamond")
}

fn bracket(token: FileToken, round: &str, curly: &str) -> Option<Bracket> {
    if token.text == round {
        Some(Bracket::Round)
    } else {
        (token.text == curly).then_some(Bracket::Curly)
    }
}

fn infix(token: FileToken) -> Option<Infix> {
    let is = |words: &[&str]| words.iter().any(|word| token.is_word(word));
    let spellings: [(&[&str], Infix); 5] = [
        (&["&", "^", "and"], AND),
        (&["|", "+", "or", "v"], OR),
        (&["->", "=>", "then", "imp", "imply", "implies"], IMPLIES),
        (&["<-", "<=", "onlyif"], ONLY_IF),
        (&["<->", "<=>", "iff", "ifonlyif"], IFF),
    ];
    spellings.into_iter().find(|(words, _)| is(words)).map(|(_, infix)| infix)
}

fn condition(axiom: FileToken) -> Result<Condition, Unreadable> {
    match &*axiom.text.to_ascii_lowercase() {
        "ser" | "res_0101" => Ok(Condition::Serial),
        "ref" | "t" | "res_0100" => Ok(Condition::Reflexive),
        "sym" | "res_1100" => Ok(Condition::Symmetric),
        "four" | "four1" | "four2" | "trans" => Ok(Condition::Transitive),
        "five" | "euc1" | "euc2" => Ok(Condition::Euclidean),
        _ => Err(axiom.unsupported(format!(
            "the axiom {} is not supported; `ser`, `ref`, `sym`, `four` and `five` are",
            axiom.quoted()
        ))),
    }
}
