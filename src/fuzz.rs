//! Damages certificates at random, and runs every layer on the result. It is a quick seeded test,
//! unless `MODALCERT_FUZZ_SECONDS` asks for a long run from a new seed.

use std::time::{Duration, Instant, SystemTime};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::base::{Budget, Cancel, Code, Edit, Limits, Span};
use crate::checkers::check::search::decide;
use crate::checkers::check::{Findings, check_text, lint};
use crate::checkers::ide::fixture::{DETAILED, ESSENTIAL, LABELLED};
use crate::checkers::ide::*;
use crate::checkers::problem::Certificate;
use crate::checkers::syntax::{TermLexer, Tree, format};
use crate::language::{Options, Reading, Verdict};

const TABLEAU: &str = r#"modalProblem "five" [pr s (some x\ some y\ p (rel x y) &+& n (rel y x)),
  pr t (some x\ some y\ some z\ p (rel x y) &+& p (rel y z) &-& n (rel x z)), pr d (some x\ all y\ n (rel x y))]
(box (-- p) !! box (dia (++ p)))
(modtab-cert (dectree eind [dectree d [dectree L [dectree R [dectree (modal s (modal t (lind R))) [dectree (bind (lind R) L) []]]]]])
  (diabox-map [diabox-entry (lind R) L, diabox-entry (lind R) (new-ind d [R] 1)]) (init-map [init-entry (bind (lind R) L) (lind L)])
  (axiom-map [axiom-entry (modal s (modal t _)) [default-ind, R, L], axiom-entry d [default-ind]]) (snum znum)
  (state [d, t, s] [eigen-entry default-ind zero] [])) :- L = lind eind, R = rind eind."#;

const PAIRS: &str = r#"modalProblem "pairs" (dia (-- p) !! box (++ p)) (simpfitcert 1 [eind]
  [closure (lind (rind eind)) (bind (lind eind) (rind eind)), closure (lind _) (rind eind) | _]
  [boxinfo (lind eind) (rind eind)] [] [])."#;

const PLAIN: &str = r#"modalProblem "no names" ((box (++ p) && (++ q !! -- q)) !! dia (-- p)) (fitcert [] (dectree eind none [
  (dectree (lind eind) none [(dectree (lind (lind eind)) none [(dectree (rind eind) (lind (lind eind)) [
    (dectree (lind (lind (lind eind))) (bind (rind eind) (lind (lind eind))) [])])]),
  (dectree (rind (lind eind)) none [(dectree (lind (rind (lind eind))) (rind (rind (lind eind))) [])])])]) [])."#;

const PIECES: &[&str] = &[
    "",
    "_",
    "_",
    "_",
    "(",
    ")",
    "[",
    "]",
    "[]",
    "[_]",
    "| _",
    ",",
    ".",
    "::",
    "nil",
    ":-",
    "=",
    "\\",
    "\"",
    "%",
    "/* c */",
    "% c\n",
    "/*",
    "\r",
    "😀",
    "□",
    "0",
    "none",
    "eind",
    "!!",
    "&&",
    "!+!",
    "box",
    "dia",
    "++",
    "--",
    "(dectree _ _ _)",
    "(dectree _ _)",
    "modalProblem",
    "default-ind",
    "all",
    "znum",
];

const LIMITS: Limits = Limits {
    timeout: Duration::from_millis(100),
    max_steps: 100_000,
    max_size: 1,
    are_fixed: false,
};

struct Dice(TestRng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound.max(1)
    }

    /// A term or a token of the text.
    fn span(&mut self, tree: &Tree) -> Span {
        let tokens: Vec<Span> = TermLexer::new(tree.text(), 0).map(|token| token.span).collect();
        let token = tokens.get(self.below(tokens.len())).copied().unwrap_or_default();
        let path = tree.path(token.start);
        path.iter()
            .rev()
            .nth(self.below(5))
            .filter(|_| self.below(4) > 0)
            .map_or(token, |term| term.span())
    }

    /// Mostly one that puts a term where a similar one stood, so that the text stays readable.
    fn edit(&mut self, tree: &Tree) -> Edit {
        let (span, text) = (self.span(tree), tree.text());
        let start = |span: Span| {
            text[span.range()]
                .chars()
                .take(2)
                .map(|c| if c == '(' { 2 } else { u8::from(c.is_uppercase()) })
                .next()
        };
        match self.below(8) {
            0 => Edit::insert(span.start, PIECES[self.below(PIECES.len())]),
            1 | 2 => Edit::replace(span, PIECES[self.below(PIECES.len())]),
            3 => Edit::replace(span, "_"),
            _ => Edit::replace(
                span,
                (0..8)
                    .map(|_| self.span(tree))
                    .find(|&other| start(other) == start(span))
                    .map_or("_", |other| &text[other.range()]),
            ),
        }
    }
}

fn checked(text: String) -> (Tree, Certificate, Findings) {
    check_text(text, &Options { limits: LIMITS, advice: true, ..Options::default() })
}

#[track_caller]
fn applied(mut edits: Vec<Edit>, text: &str) -> String {
    edits.sort_by_key(|edit| edit.span);
    assert!(
        edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start),
        "edits overlap: {edits:?}"
    );
    Edit::apply_all(&edits, text)
}

/// Whatever is certified is valid, and the walk and the kernel agree.
fn examine_verdicts(tree: &Tree, certificate: &Certificate, analysis: &Findings) {
    let diagnostics = analysis.result.diagnostics();
    assert_eq!(
        analysis.result.verdict() == Verdict::Certified || analysis.result.is_specification(),
        diagnostics.iter().all(|d| d.severity != crate::Severity::Error)
    );
    for diagnostic in diagnostics {
        assert_ne!(diagnostic.code, Code::KernelRefused);
        assert!(tree.text().get(diagnostic.span.range()).is_some());
        diagnostic.fixes.into_iter().for_each(|fix| drop(applied(fix.edits, tree.text())));
    }
    for (problem, _) in certificate
        .problems
        .iter()
        .zip(&analysis.outcomes)
        .filter(|(_, outcome)| outcome.verdict == Verdict::Certified)
    {
        let proof =
            decide::prove(&mut problem.indexes.clone(), &Budget::new(LIMITS, Cancel::default()));
        assert!(
            !matches!(proof, Ok(decide::Decided::Refutation(_)))
                || !problem.indexes.axioms().are_usual()
        );
    }
}

/// No rewrite makes a readable text unreadable, or a proof wrong.
fn examine_rewrites(file: ParsedFile, analysis: &mut Findings, offset: u32) {
    let (ParsedFile { tree, certificate }, budget) =
        (file, || Budget::new(LIMITS, Cancel::default()));
    actions::mark_unused(certificate, analysis, &budget());
    let offers = actions::offers(
        certificate,
        analysis,
        &analysis.result.diagnostics(),
        Span::from(0..tree.text().len()),
    );
    let offered = offers.iter().map(|offer| {
        (
            &*offer.title,
            actions::edits(
                tree.text(),
                certificate,
                analysis,
                offer.problem,
                offer.action,
                &budget(),
            )
            .ok()
            .flatten(),
        )
    });
    let others = [
        ("format", format::edits(tree, &Cancel::default())),
        ("extract", names::extract(file, offset)),
        ("inline", names::inline(file, offset).ok()),
    ];
    for (title, edits) in offered.chain(others).filter_map(|(title, edits)| Some((title, edits?))) {
        let (after, _, again) = checked(applied(edits, tree.text()));
        assert!(
            again.result.verdict() <= analysis.result.verdict().max(Verdict::Unknown)
                || analysis.result.verdict() == Verdict::Unknown,
            "{title} gave {}:\n{}",
            again.result.verdict(),
            after.text()
        );
        assert!(
            title != "format" || format::edits(&after, &Cancel::default()) == Some(Vec::new()),
            "formatted twice:\n{}",
            after.text()
        );
    }
}

fn examine_features(file: ParsedFile, offset: u32) {
    let (text, range) = (file.tree.text(), Span::new(offset, file.tree.text().len() as u32));
    let mut spans: Vec<Span> = structure::selections(file, offset);
    spans.extend(hover::hover(file, offset, true).map(|(span, _)| span));
    spans.extend(navigation::definition(file, offset));
    spans.extend(
        navigation::references(file, offset, 50, &Cancel::default())
            .into_iter()
            .flatten()
            .map(|reference| reference.span),
    );
    spans.extend(structure::folds(file, 50).iter().map(|fold| fold.span));
    spans.extend(
        hints::hints(file, range, Reading::Tableau).iter().map(|hint| Span::empty(hint.offset)),
    );
    spans.extend(
        tokens::tokens(text, tokens::boundary_before(file.tree, offset), range)
            .map(|(span, _)| span),
    );
    assert!(spans.iter().all(|span| text.get(span.range()).is_some()));
    assert!(
        signature::signature(file, offset)
            .is_none_or(|found| found.active < found.parameters.len())
    );
    for problem in structure::outline(file) {
        assert!(
            problem
                .children
                .iter()
                .all(|child| problem.span.covers(child.span) && child.span.covers(child.focus))
        );
    }
    if let Some(found) = completion::completions(file, offset, Reading::Tableau) {
        assert!(found.span.touches(offset));
        for item in found.items {
            applied(
                [item.more_edits, vec![Edit::replace(found.span, item.pieces.concat())]].concat(),
                text,
            );
        }
    }
}

#[test]
fn rereading_equals_reading_afresh() {
    let mut dice = Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let all = [PLAIN, DETAILED, ESSENTIAL, LABELLED, TABLEAU, PAIRS].join("\n");
    for text in [PLAIN, &all, PAIRS, DETAILED, LABELLED].iter().cycle().take(400) {
        let mut tree = Tree::parse((*text).to_owned(), LIMITS);
        let mut certificate = Certificate::read(&tree);
        for _ in 0..4 {
            tree.edit(&dice.edit(&tree));
            certificate = Certificate::reread(&tree, &certificate, &Default::default());
            assert_eq!(
                format!("{certificate:?}"),
                format!("{:?}", Certificate::read(&tree)),
                "{}",
                tree.text()
            );
        }
    }
}

#[test]
fn damaged_certificates_break_nothing() {
    let seconds = std::env::var("MODALCERT_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let seed = seconds.map_or(0, |_| SystemTime::UNIX_EPOCH.elapsed().unwrap().as_nanos());
    let mut dice =
        Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 2].concat()));
    let (started, mut verdicts, mut findings) = (Instant::now(), [0; 4], 0);
    let has_more =
        |&round: &usize| seconds.map_or(round < 400, |seconds| started.elapsed() < seconds);
    for round in (0..).take_while(has_more) {
        let mut edited = Tree::parse(
            [DETAILED, ESSENTIAL, LABELLED, TABLEAU, PLAIN][round % 5].to_owned(),
            LIMITS,
        );
        for _ in 0..=dice.below(3) {
            // Most damage makes a text unreadable, which would leave the later layers untried.
            let tries = if dice.below(4) == 0 { 1 } else { 20 };
            let is_readable = |edit: &Edit| {
                let text = Edit::apply_all(std::slice::from_ref(edit), edited.text());
                !Certificate::read(&Tree::parse(text, LIMITS)).diagnostics.has_errors()
            };
            let edit = (1..=tries)
                .map(|nth| (nth, dice.edit(&edited)))
                .find(|(nth, edit)| *nth == tries || is_readable(edit));
            edit.iter().for_each(|(_, edit)| edited.edit(edit));
        }
        let offsets = [dice.span(&edited).start, dice.span(&edited).end];
        let examined = std::panic::catch_unwind(|| {
            let (tree, certificate, mut analysis) = checked(edited.text().to_owned());
            assert_eq!(
                lint(&Certificate::read(&edited), &LIMITS, Reading::Source).finish(),
                lint(&certificate, &LIMITS, Reading::Source).finish()
            );
            let file = ParsedFile { tree: &tree, certificate: &certificate };
            examine_verdicts(&tree, &certificate, &analysis);
            examine_rewrites(file, &mut analysis, offsets[0]);
            offsets.into_iter().for_each(|offset| examine_features(file, offset));
            analysis.result.verdict()
        });
        match examined {
            Ok(verdict) => verdicts[verdict as usize] += 1,
            Err(_) => println!("That was at {offsets:?} in:\n{}\n", edited.text()),
        }
        findings += usize::from(examined.is_err());
        assert!(findings < 8);
    }
    println!("certified, unknown, rejected, malformed: {verdicts:?}");
    assert!(findings == 0 && verdicts[0] > 0 && verdicts[2] > 0);
}
