use proptest::prelude::*;

use super::{Transcriber, Transcript, may_be_typeset};
use crate::base::{Limits, Span};
use crate::modal::testing::seeded;
use crate::statement::testing::{doubts, means, refuses};

#[test]
fn fonts_groups_and_environments_print_nothing() {
    for text in [
        r"\Box{}p \to {\sim}q",
        r"\mathop{\Box}p \mathbin{\rightarrow} \mathord{\sim}q",
        r"\begin{equation*}\label{eq:t} \Box p \to \neg q \end{equation*}",
        r"\begin{align} \Box p &\to \\[2mm] &\neg q \nonumber \end{align}",
        r"\begin{array}{rl} \Box p & {}\to \neg q \end{array}",
        r"$\Box$\textit{p} $\to$ \text{not }$q$",
        r"\Box p~\to~\lnot q",
        r"\textcolor{red}{\Box p} \to \hspace{1em}\left.\neg q\right.",
        r"\mathsf{\Box p} \to {\neg} {\it q}",
        "□𝑝 –> ¬𝑞",
        "□\u{fe0f}p\u{200b} ➔ ～ｑ",
    ] {
        means(text, "□p → ¬q");
    }
    means(
        r"\text{it rains} \mathrel{\wedge} p^\prime \land p_{12}'' \land q’",
        "it_rains ∧ p' ∧ p_12'' ∧ q'",
    );
    means(r"\Box p \Vdash_{\bf K4} \Box\Box p", "K4: □p ⊢ □□p");
    means(r"\mathbf{KT} \vdash \Box p", "KT: □p");
    means(r"\mathbf{B} \vdash \Box\mathbf{B}", "B ⊢ □B");
    means("p <–> q |– p", "p ↔ q ⊢ p");
    means("p <→ q", "p ↔ q");
}

#[test]
fn a_subscript_ends_where_an_operator_starts() {
    for text in [
        "K_aK_b p",
        "□_aK_b p",
        "KₐK_b(p)",
        r"\mathsf{K}_aK_bp",
        r"\Box_a\Box_bp",
        r"\Box _a \Box _ {b}p",
        r"\operatorname{\mathsf{K}{}}_a {\bf K}_b p",
    ] {
        means(text, "[a][b]p");
    }
    means(r"K_a\varphi \to K_\beta\varphi", "[a]φ → [β]φ");
    means(r"K_alice p \to K_{ij} \land K_10", "[alice]p → K_ij ∧ K_10");
    for dual in [r"\hat{K}_a", r"\hat K_a", r"\widehat{K_a}", "M_a", "K\u{302}_a"] {
        means(&format!("{dual} p"), "<a>p");
    }
}

#[test]
fn what_the_page_would_show_otherwise_gets_a_warning() {
    doubts(r"\mathbf{p} \to «p»", "p → p", "two fonts");
    doubts("p → «𝐩»", "p → p", "two fonts");
    doubts(r"\Box\mathit«{p \to q}»", "□(p → q)", "whether they group");
    doubts(r"«\begin{equation}» p", "p", "no partner");
    means(r"\mathbf{K}_a \mathrm{p} \to \mathsf{K}_a 𝑝", "[a]p → [a]p");
}

#[test]
fn an_error_stands_on_the_source() {
    refuses(r"\mathsf{K}_a p \to «\mathbin{\to}» q", "expected a formula");
    refuses(r"p «\not\models» q", "state the argument itself");
    refuses(r"\varphi \land «\foo» p", "is not read");
    refuses(r"𝑝 ∧ 𝑞 «𝑟»", "between `q` and `r`");
    refuses("p «\u{f0e0}» q", "Word's own fonts");
    refuses("p «à» q", "copied from Word");
}

fn whole(text: &str) -> Transcript<'_> {
    let mut transcriber = Transcriber::new(text, &Limits::default());
    transcriber.read(Span::from(0..text.len()));
    transcriber.finish()
}

#[test]
fn the_quick_test_misses_no_character_that_is_transcribed() {
    let candidates =
        ('\u{80}'..'\u{3200}').chain('\u{f000}'..'\u{10000}').chain('\u{1d400}'..'\u{1d800}');
    for c in candidates.chain(['🡪', '\u{e0041}']) {
        for text in [format!("p{c}"), format!("<{c}"), format!("{c}>"), format!("|{c}→")] {
            assert!(may_be_typeset(&text) || whole(&text).is_unchanged(), "{text:?}");
        }
    }
    assert!(!may_be_typeset("1.1: ¬□(p → ◇q) ∧ ⊤ -> φ\r\n  × 1, 2"));
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn every_place_of_a_transcript_is_one_of_the_original(
        text in r"(\\(mathsf|text|hat|not|Box|alpha|begin\{align\}|end\{align\}|bf|label|left|,|\\|\(|\))|[{}$_^&~ %\np1K’𝑝–>\u{200b}]){0,16}",
    ) {
        let transcript = whole(&text);
        let plain = &transcript.text;
        let places = Vec::from_iter((0..=plain.len()).filter(|&at| plain.is_char_boundary(at)));
        for (number, &start) in places.iter().enumerate() {
            for &end in &places[number..] {
                let place = transcript.place(Span::from(start..end));
                prop_assert!(text.get(place.range()).is_some(), "{start}..{end} of {plain:?}");
            }
        }
        for doubt in transcript.doubts.iter() {
            prop_assert!(text.get(doubt.span.range()).is_some());
        }
    }
}
