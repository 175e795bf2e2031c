//! No name hides another reading, and a book's letters are operators once they are declared.

use crate::statement::testing::{doubts, means, queries, refuses};
use crate::statement::{Letters, Notation, Query, Setting, read_logics};

#[test]
fn a_modality_that_could_be_something_else_gets_a_warning() {
    doubts("«[p]»K_a p", "[p][a]p", "announcements");
    doubts("«⟨φ⟩»ψ", "<φ>ψ", "announcements");
    doubts("«K_a» a", "[a]a", "also names a formula");
    doubts("«[aK_a]»p", "[aK_a]p", "two operators");
    doubts("«K_aKb» p", "[aKb]p", "two operators");
    doubts("«K_aL_b» p", "[aL_b]p", "two operators");
    doubts("«K_BOB_1» p", "[BOB_1]p", "two operators");
    doubts("[a][b]p → «[ab]»p", "[a][b]p → [ab]p", "one modality after another");
    means(
        "K_alice p ∧ K_agentB q ∧ [r]p ∧ [1][2][12]q",
        "[alice]p ∧ [agentB]q ∧ [r]p ∧ [1][2][12]q",
    );
    means("P → [F]<P>P", "P → [F]<P>P");
}

#[test]
fn an_atom_that_could_be_a_formula_gets_a_warning() {
    for atom in ["LpvMq", "pandq", "porLq", "K_aK_brain", "K_1K_2p"] {
        doubts(&format!("«{atom}»"), atom, "one atom");
    }
    means("sport ∧ sandra ∧ Kevin", "sport ∧ sandra ∧ Kevin");
}

#[test]
fn a_world_or_a_model_is_no_premise() {
    doubts("«w_0» ⊨ ◇p", "w_0 ⊢ ◇p", "a `model` with claims");
    doubts(r"«\mathcal{M}», s \Vdash p", "M, s ⊢ p", "a `model` with claims");
    doubts("(«M», w) |= p", "M ∧ w ⊢ p", "a `model` with claims");
    doubts("«Γ», p ⊢ p", "Γ, p ⊢ p", "set of premises");
    means("s ⊢ ◇p", "s ⊢ ◇p");
    means("w ⊨ ◇w", "w ⊢ ◇w");
}

#[test]
fn announcements_and_counterfactuals_are_refused_by_name() {
    for text in ["[!p]«q»", "[p«!»]q", "[p ∧ q]«K_a» p", "«⟨»!p⟩q", "«<»p & q>r"] {
        refuses(text, "announcements");
    }
    for text in ["p «□»→ q", "p «<>»-> q", r"p «\boxright» q", "p «>» q", r"p «\leadsto» q"]
    {
        refuses(text, "counterfactuals");
    }
}

#[test]
fn declared_letters_are_operators_with_or_without_spaces() {
    let alethic = "operators L for □, M for <>\n";
    for (text, meant) in [
        ("Lp ⊃ M p", "□p → ◇p"),
        ("L(p ∧ q) → LM~Lq", "□(p ∧ q) → □◇¬□q"),
        ("L_aM_bp ∧ L²p ∧ L_{c}q ∧ □p", "[a]<b>p ∧ □□p ∧ [c]q ∧ □p"),
        ("Lrain → rain", "□rain → rain"),
        (r"\mathbf{L}\varphi \to 𝐿 false", "□φ → □⊥"),
    ] {
        means(&format!("{alethic}{text}"), meant);
    }
    means("operators G for [F], D for <d>\np → GDp", "p → [F]<d>p");
    means("operators O for □, OB for [b], F for ◇\nOr or OBp or False", "□r ∨ [b]p ∨ ⊥");
    means("operators K for □, B for [B]\nK_a p → B_a p", "[a]p → [B_a]p");
    means("operators ○ for □, \\Kn for [k]\n\\bigcirc p → \\Kn p", "□p → [k]p");
    doubts(&format!("{alethic}«Mary»"), "◇ary", "an operator before the atom `ary`");
    refuses(&format!("{alethic}M «→» p"), "one of the `operators`");
    refuses("operators «p» for □\np", "a capital letter");
    refuses("operators L for «p»\np", "a box or a diamond");
    refuses("operators L for □, «L» for ◇\np", "twice");
    means("operators ∧ p", "operators ∧ p");
}

#[test]
fn a_text_that_needs_letters_is_told_which() {
    for (text, line) in [
        ("Lp ⊃ p", "L for □, M for ◇"),
        ("Op → Pp", "O for □, P for ◇"),
        ("p → GPp", "G for [F], F for <F>, H for [P], P for <P>"),
        ("OP → P", "O for □`"),
        ("Kp → Bp", "K for □, M for ◇, B for [B]"),
        ("p → ◇Kp", "K for [K], M for <K>"),
    ] {
        let message = queries(text).unwrap().remove(0).warnings.remove(0).diagnostic.message;
        assert!(message.contains(&format!("`operators {line}")), "{text}: {message}");
    }
    refuses("O«(»p ∧ q) → Pq", "`operators O for □, P for ◇`");
}

#[test]
fn what_is_printed_with_letters_reads_back() {
    let letters = Letters::read("operators L for □, M for ◇, B for [B]").unwrap();
    let setting = Setting { letters, ..Setting::default() };
    let text = "□◇p ∧ □rain ∧ [a]<X>q ∧ [B_a]⊤";
    let question = Query::typed(text, &setting).unwrap().question;
    let printed = question.printer(Notation::Unicode).term(&question.terms, question.conclusion);
    assert_eq!(printed, "LMp ∧ L rain ∧ L_a <X>q ∧ B_a ⊤");
    let again = Query::typed(&printed, &setting).unwrap();
    assert_eq!((&*again.question.read_as(Notation::Unicode, 99), again.warnings.len()), (text, 0));
}

/// The logic that a verdict on `[a]p` would print, and the warnings.
fn logic_with(logic: Option<&str>, frames: &[&str]) -> Result<String, String> {
    let logics = logic.map(read_logics).transpose()?;
    let frames = frames.iter().map(|&frame| frame.to_owned()).collect();
    match Query::typed("[a]p", &Setting { logics, frames, ..Setting::default() }) {
        Ok(query) => {
            let warnings = query.warnings.iter().map(|it| format!(" ! {}", it.diagnostic.message));
            Ok(query.question.wording().logic + &String::from_iter(warnings))
        }
        Err(crate::statement::Refusal::Malformed(error)) => Err(error.diagnostic.message),
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn frames_have_their_usual_words() {
    for (words, logic) in [
        ("reflexive, symmetric", "in KTB"),
        ("Serial, transitive and Euclidean", "in KD45"),
        ("preorder, Church–Rosser", "in S4.2"),
        ("transitive, dense", "in K4, frame wRv → ∃u. wRu ∧ uRv"),
        ("functional", "in KD, frame wRv ∧ wRu → v = u"),
        ("irreflexive(a)", "in K, frame wRw → false"),
    ] {
        assert_eq!(logic_with(Some(words), &[]).as_deref(), Ok(logic));
        assert_eq!(logic_with(None, &[words]).as_deref(), Ok(logic));
    }
    assert_eq!(logic_with(Some("S4(a)"), &["symmetric"]).as_deref(), Ok("in S5"));
    assert_eq!(logic_with(Some("S4, connected"), &[]).as_deref(), Ok("in S4.3"));
    assert!(logic_with(None, &["reflexiv"]).unwrap_err().contains("did you mean `reflexive`"));
    assert!(logic_with(Some("converse well-founded"), &[]).unwrap_err().contains("not geometric"));
    for word in crate::statement::property_words() {
        assert_ne!(logic_with(None, &[word]).unwrap(), "in K");
    }
}

#[test]
fn quantifiers_and_edges_are_read_as_books_write_them() {
    let read = |frame: &str| logic_with(None, &[frame]).unwrap_or_else(|why| why);
    for serial in [
        "∀u∃v Ruv",
        "∀x∃yRxy",
        "(∀x)(∃y)R(x, y)",
        r"$\forall w \in W\,\exists w' (wRw')$.",
        "forall x exists y R_a(x,y)",
    ] {
        assert_eq!(read(serial), "in K, frame ∃v. wRv", "{serial}");
    }
    for transitive in [
        "∀x∀y∀z((Rxy ∧ Ryz) → Rxz)",
        "∀xyz(xRy & yRz ⊃ xRz)",
        r"\forall w_1, w_2, w_3\colon Rw_1w_2 \land Rw_{2}w_{3} \to R w_1 w_3",
    ] {
        assert_eq!(read(transitive), "in K, frame wRv ∧ vRu → wRu", "{transitive}");
    }
    assert_eq!(read("∃uv(Ruv)"), read("exists u v. uRv"));
    assert!(read("∃t Rxy").contains("no edge has `t`"));
    assert!(read("∀x Rxx → ∃y Ryy").contains("covering the whole implication"));
    assert!(read("∃x∀y Rxy").contains("not geometric"));
    assert!(read("∀x¬Rxx").contains("it has a negation"));
}

#[test]
fn a_slip_in_a_frame_condition_gets_a_warning() {
    let read = |frame: &str| logic_with(None, &[frame]).unwrap();
    for glued in ["Rxy Ryx", "AxEy Rxy", "notRxx", "Rxy ∧ Rxz → RyzvRzy", "Rxy Ryz → Rxz"] {
        assert!(read(glued).contains("is read as one edge"), "{glued}");
    }
    for mistyped in ["∀x∀y∀z(Rxy ∧ Ryz → Rxw)", "w_1Rw_2 → w_2Rw1", "xRy → yRX"] {
        assert!(read(mistyped).contains("stands only here"), "{mistyped}");
    }
    for plain in ["here R there -> there R here", "forall u. wRv -> vRu", "wRv -> wRu | uRv", "wRv"]
    {
        assert!(!read(plain).contains('!'), "{plain}");
    }
}

#[test]
fn what_a_book_means_otherwise_beside_its_letters_gets_a_warning() {
    let warnings = |letters: &str, logic: &str, text: &str| {
        let (letters, logics) = (Letters::read(letters).unwrap(), read_logics(logic).ok());
        let query = Query::typed(text, &Setting { letters, logics, ..Setting::default() }).unwrap();
        String::from_iter(query.warnings.iter().map(|it| &*it.diagnostic.message))
    };
    assert!(warnings("G for [F], P for <P>", "K", "p → GPp").contains("unrelated"));
    assert_eq!(warnings("G for [F], P for <P>", "tense", "p → GPp"), "");
    assert!(warnings("K for □", "K", "⟨K⟩p → ¬K¬p").contains("without brackets"));
    assert_eq!(warnings("K for □", "K", r"K_a p → \hat{K}_a p"), "");
    assert!(warnings("O for □", "K", "O(p|q)").contains("Conditional obligation"));
    assert_eq!(warnings("O for □", "K", "Op | O¬(p | q)"), "");
    assert!(warnings("O for □", "K", "p₁ → p_1").contains("look alike"));
}
