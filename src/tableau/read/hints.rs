//! The hints of a lemma as its author wrote them. A proof keeps only what they stand for, since
//! it can have millions.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lemmas::hint_word;
use crate::base::Span;
use crate::evidence::LemmaId;
use crate::tableau::problem::LemmaProof;
use crate::tableau::syntax::scan::Scan;

pub(crate) struct WrittenHint {
    pub span: Span,
    /// Which of the lemma's hints it stands for.
    pub hints: Range<usize>,
}

/// Finds the written hints of the lemmas of one proof.
pub(crate) struct WrittenHints<'a> {
    text: &'a str,
    proof: &'a LemmaProof,
    /// By name: how many hints it stands for.
    lengths: FxHashMap<&'a str, usize>,
}

impl<'a> WrittenHints<'a> {
    pub fn new(text: &'a str, proof: &'a LemmaProof) -> WrittenHints<'a> {
        let names = proof.definitions.iter();
        let lengths = names.map(|one| (&text[one.name.range()], one.hints as usize)).collect();
        WrittenHints { text, proof, lengths }
    }

    /// `lemma` is one by propagation.
    pub fn of(&self, lemma: LemmaId) -> Vec<WrittenHint> {
        let mut scan = Scan::new(self.text, self.proof.rows[lemma].reason);
        let (mut written, mut start) = (Vec::new(), 0);
        scan.eat_word("by");
        while !scan.is_empty() {
            let (span, length) = match scan.number() {
                Some(number) => (number.span, 1),
                None => match hint_word(&mut scan) {
                    ("global", span) => (span, 1),
                    (name, span) => (span, self.lengths.get(name).copied().unwrap_or(0)),
                },
            };
            written.push(WrittenHint { span, hints: start..start + length });
            start += length;
            scan.eat(&[","]);
        }
        written
    }
}
