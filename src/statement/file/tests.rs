use proptest::prelude::*;

use crate::modal::testing::seeded;
use crate::statement::testing::{doubts, means, queries, refuses};
use crate::statement::{Notation, Query, Refusal, Setting, Source, instances};

#[test]
fn lwb_files_hold_numbered_formulas() {
    let text = "benchmark formulas k_x_p.txt\nbegin\n1: box p1\r\n\n 07 : p1 v\n  p2 % c\nend\n";
    means(text, "□p1; p1 ∨ p2");
    let labels: Vec<_> = instances(text).unwrap().into_iter().map(|one| one.label).collect();
    assert_eq!(labels, ["1", "7"]);
    means("1: a\r2: b |- c", "a; b ∨ ¬c");
    means("begin 1: a\n2: b\nend", "a; b");
    doubts("«p -> q»\n1: a", "a", "skipped");
    doubts("«begin»\n1: a\n", "a", "cut short");
    refuses("begin\n1: a\n2: b &«»\nend", "missing after");
    refuses("begin\n1: a\nend\n«2»: b", "nothing may follow");
}

#[test]
fn intohylo_files_ask_for_the_negation() {
    means("begin\n[r1]p1 & <r2>~ p1\nend\n", "¬([r1]p1 ∧ <r2>¬p1)");
    means("begin p1 | p2; p3; end", "¬((p1 ∨ p2) ∧ p3)");
    refuses("«begin» p1", "no `end`");
    refuses("begin p1 & «A» p2 end", "`A` is a universal");
    refuses("begin <r1>«n1» end", "nominal");
}

#[test]
fn intohylo_is_read_as_its_own_tools_read_it() {
    means("{ why } begin p1 { & ~p1 } & --p2 end { so }", "¬(p1 ∧ ¬¬p2)");
    refuses("begin p1 «{» & p2 end", "never closed");
    for name in ["Ap1", "Ep1", "An1", "Dtrue"] {
        doubts(&format!("begin «{name}» end"), &format!("¬{name}"), "without a space");
    }
    doubts("begin p1 & ~«P1» end", "¬(p1 ∧ ¬P1)", "are one in InToHyLo");
    doubts("begin [r1]p1 & «<R1>»p1 end", "¬([r1]p1 ∧ <R1>p1)", "are one in InToHyLo");
    doubts("begin p1 -> p2 «->» p3 end", "¬(p1 → (p2 → p3))", "add brackets");
}

#[test]
fn arrows_need_brackets_where_provers_disagree() {
    doubts("1: a -> b «<->» c", "(a → b) ↔ c", "add brackets");
    means("1: (a -> b) <-> (c <-> d -> e -> --f)", "(a → b) ↔ (c ↔ (d → (e → ¬¬f)))");
    let warnings = |text: &str| {
        let mut source = std::sync::Arc::into_inner(Source::new("file", text)).unwrap();
        source.path = Some("file".into());
        let setting = Setting { asks_satisfiability: true, ..Setting::default() };
        Query::read(&source.into(), &instances(text).unwrap()[0], &setting).unwrap().warnings.len()
    };
    for text in ["a <-> b -> c", "a -> b <-> c", "~(a -> b & c -> a)", "a & ~a; b"] {
        assert_eq!(warnings(text), 1, "{text}");
    }
    for text in ["a <-> b <-> c", "(a -> b) -> (c -> a) & (b -> a);", "a |-b"] {
        assert_eq!(warnings(text), 0, "{text}");
    }
}

#[test]
fn modleantap_facts_ask_for_the_negation_in_their_logic() {
    let text = "% tests\n:- op(1, fy, box).\nfml(N,L,F,k) :-\nfml(N,L,F).\n\
                fml(one,2,-(box a =>\n a),kt).\nfml(two, 1, (a , -b ; c)).\n";
    means(text, "KT: ¬¬(□a → a); ¬((a ∧ ¬b) ∨ c)");
    refuses("«fml»(a, p).", "takes a name");
    refuses("fml«(»a, 1, (p).", "never closed");
    refuses("fml(a,1,p,«gl»).", "not supported");
}

#[test]
fn no_fact_is_lost_in_silence() {
    means("fml(a,1,p). fml(b,1,q).fml(C,1,r) fml(d,1,s)", "¬p; ¬q; ¬r; ¬s");
    means("fml(a,1,p). /*\nfml(b,1,q).\n*/ fml(c,1,r).", "¬p; ¬r");
    doubts("fml(a,1,p). «fm1»(b,1,q).", "¬p", "skipped");
    doubts("«junk»\nfml(a,1,p).", "¬p", "skipped");
    doubts("fml(a,1,p). «fml»(b,1,F) :- F = q.", "¬p", "a rule");
    refuses("fml(a,1,p). «/*» fml(b,1,q).", "never closed");
}

#[test]
fn a_formula_to_satisfy_has_digits_for_constants() {
    let setting = Setting { asks_satisfiability: true, ..Setting::default() };
    let query = Query::typed("<r>1 & [r]0 & $true", &setting).unwrap();
    assert_eq!(query.question.read_as(Notation::Unicode, 99), "¬(<r>⊤ ∧ [r]⊥ ∧ ⊤)");
    assert!(Query::typed("p |- q", &setting).is_err());
}

fn ksp(formulas: &str) -> String {
    format!("sos(formulas).\n{formulas}\nend_of_list.\n")
}

#[test]
fn ksp_lists_are_true_together_in_any_letter_case() {
    means(
        "// c\nUSABLE(formulas). P. end_of_list. SOS(FORMULAS). NOT p. q. END_OF_LIST.",
        "¬(p ∧ ¬p ∧ q)",
    );
    means(&ksp("."), "⊥");
    means(&ksp("a and -b or c then (d <- e) ifonlyif TRUE."), "¬(((a ∧ ¬b) ∨ c → (e → d)) ↔ ⊤)");
    doubts(&ksp("a -> b «=>» c."), "¬((a → b) → c)", "to the left");
    refuses("sos(formulas). p.«»", "end_of_list");
    refuses(&ksp("p «q»."), "a connective");
    refuses("sos(«clauses»). true => p. end_of_list.", "not supported");
    refuses(&(ksp("p.") + "«q»."), "a list");
}

#[test]
fn ksp_indexes_are_optional() {
    means(&ksp("box p & dia (q) & [] <> r & box p v q."), "¬((□p ∧ ◇q ∧ □◇r ∧ □p) ∨ q)");
    means(
        &ksp("box 1 p & [] p & box A p & <a> p & dia b ~p."),
        "¬([1]p ∧ [1]p ∧ [a]p ∧ <a>p ∧ <b>¬p)",
    );
}

#[test]
fn ksp_options_give_logics_and_global_reasoning() {
    means(&format!("set(snf++). set(maxproof,2). set(box,REF,four). {}", ksp("[]p.")), "S4: ¬□p");
    let logics = "set([a],sym). set(box b,ser).";
    means(&format!("{logics} {}", ksp("[a][b]p.")), "KB(a), KD(b): ¬[a][b]p");
    doubts(&format!("«»{logics} {}", ksp("[a]p.")), "KB(a), KD(b): ¬[a]p", "has no `[b]`");
    means(&format!("set(global). {}", ksp("p. <>~p.")), "⊥ (global: p, ◇¬p)");
    for options in
        ["set(global). set(ires).", "set(IRES). set(global).", "set(global). set(local)."]
    {
        means(&format!("{options} {}", ksp("p. <>~p.")), "¬(p ∧ ◇¬p)");
    }
    means(&format!("set(box,res_0100). {}", ksp("[]p.")), "KT: ¬□p");
    refuses(&format!("set(box,«mck»). {}", ksp("p.")), "not supported");
}

#[test]
fn ksp_is_not_read_otherwise_in_silence() {
    doubts(&format!("set(«globall»). {}", ksp("p.")), "¬p", "did you mean `global`");
    doubts(&format!("set(«unit global»). {}", ksp("p.")), "¬p", "no option");
    doubts(&format!("set(«unit», global). {}", ksp("p.")), "¬p", "no option");
    doubts(&ksp("box «L» p."), "¬[l]p", "modal operator for KSP");
    doubts(&ksp("p & «Possible»."), "¬(p ∧ possible)", "modal operator for KSP");
    means(&ksp("l & m."), "¬(l ∧ m)");
}

#[test]
fn tptp_takes_the_brackets_roles_and_atoms_of_its_grammar() {
    for specification in [
        "($modal) == ([($modalities) == ($modal_system_D)])",
        "($modal == [($domains == [$constant, (t) == $varying]), ($modalities == [($modal_axiom_D)])])",
        "$modal == [$modalities == [(({$box}) == ($modal_system_D))]]",
    ] {
        means(&format!("tff(s, logic, {specification}). tff(c, conjecture, [.] p)."), "KD: □p");
    }
    means(&conjecture("(({$box}) @ `P) => ((~) @ ((([.])) @ `P))"), "□P → ¬□P");
    refuses(&conjecture("({$box}) «p»"), "`@`");
    means("tff(a, plain, p, inference(r, [status(thm)], [b, $fof(~q)])).", "⊥ (global: p)");
}

#[test]
fn a_missing_comma_hides_nothing_in_tptp() {
    let specified = |properties: &str| format!("tff(s, logic, $modal == [{properties}]).");
    refuses(&specified("$domains == $constant «$modalities» == $modal_system_S5"), "`,` or `]`");
    refuses(&specified("$terms == [$local, «$modalities» == $modal_system_S5]"), "next property");
    refuses("tpi(1, set_logic, modal([rigid «global»], s4)).", "`,` or `]`");
    refuses("tff(a, axiom, p, «~»p).", "annotation");
    means("tpi(1, set_logic, modal([rigid, global], s4)). qmf(a, axiom, p).", "S4: ⊥ (global: p)");
}

fn conjecture(formula: &str) -> String {
    format!(
        "tff(s, logic, $modal == [$modalities == $modal_system_K]).\ntff(c, conjecture, {formula})."
    )
}

#[test]
fn tptp_has_long_and_short_connectives() {
    means(
        &conjecture("({$box} @ (p)) => ([.] p & <.> ~ q & ({$possible} @ $true))"),
        "□p → □p ∧ ◇¬q ∧ ◇⊤",
    );
    means(&conjecture("{$knows(#al(x))} @ ([#1] <#b> p)"), "[al_x][1]<b>p");
    means(&conjecture("{$forbidden} @ (p)"), "□¬p");
    means(
        &conjecture("(a <= b) | (~a <~> b) | (a ~| b) | (a ~& b)"),
        "(b → a) ∨ ¬(¬a ↔ b) ∨ ¬(a ∨ b) ∨ ¬(a ∧ b)",
    );
    doubts("qmf(c, conjecture, a & b «=>» c | d).", "a ∧ b → c ∨ d", "add brackets");
    refuses(&conjecture("a & b «=>» c"), "add brackets");
    refuses(&conjecture("{$knows} @ ({«$believes»} @ (p))"), "does not belong");
    refuses(&conjecture("{«$common»($agents := [a, b])} @ (p)"), "not supported");
}

#[test]
fn ground_atoms_get_distinct_names() {
    means(
        &conjecture("f(a, g(b)) | f(a,g( 'b' )) | f_a_g_b | true | 'A b'"),
        "f_a_g_b ∨ f_a_g_b ∨ f_a_g_b_1 ∨ true_0 ∨ A_b",
    );
    means("thf(t, type, p: $i > $o). thf(c, conjecture, (p @ (f @ a)) => (p @ b)).", "p_f_a → p_b");
}

#[test]
fn what_is_not_propositional_is_refused_at_its_place() {
    refuses(&conjecture("«!» [X: $i] : p(X)"), "quantifiers");
    refuses("cnf(a, axiom, p(«X») | q).", "quantifiers");
    refuses(&conjecture("a «=» b"), "equality");
    refuses(&conjecture("f(a) «!=» b"), "equality");
    refuses(&conjecture("«$less»(1, 2)"), "not supported");
    refuses(&conjecture("p => f(«p»)"), "formulas as arguments");
    refuses("tff(t, type, p: $o). tff(c, conjecture, f(«p»)).", "formulas as arguments");
    refuses("tff(s, logic, «$temporal_instant» == []).", "not supported");
    refuses(
        "tff(s, logic, $modal == [$modalities == [$modal_axiom_K, «$modal_axiom_CD»]]).",
        "not supported",
    );
    refuses("tff(a, «unknown», p).", "a role");
    refuses("tff(t, type, p: $o «.» tff(a, axiom, p).", "`)`");
    refuses("tff(a, axiom, p) «tff»(b, axiom, q).", "`.`");
}

#[test]
fn roles_say_where_a_premise_holds() {
    let premises = "tff(a, axiom, a, file('x', a), [note]). tff(b, hypothesis, b).\n\
                    tff(c, axiom-local, c). tff(d, hypothesis-global, d).";
    means(
        &format!("{premises} tff(e, conjecture, e). tff(f, conjecture, f)."),
        "b, c ⊢ e ∧ f (global: a, d)",
    );
    means(&format!("{premises} tff(e, negated_conjecture, ~e)."), "¬(b ∧ c ∧ ¬e) (global: a, d)");
    means("qmf(a, axiom, a). qmf(c, conjecture, c).", "a ⊢ c");
    means(
        "thf(s, logic, ($modal := [$consequence := $local])). thf(a, axiom, a). thf(c, conjecture, c).",
        "a ⊢ c",
    );
    refuses("tff(a, hypothesis, a). tff(c, «conjecture»-global, c).", "not supported");
}

#[test]
fn each_modality_has_the_logic_that_the_file_gives_it() {
    let with = |modalities: &str, formula: &str| {
        format!(
            "tff(s, logic, $modal == [$domains == $constant, $modalities == {modalities}]). tff(c, conjecture, {formula})."
        )
    };
    for (system, logic) in
        [("M", "KT"), ("B", "KTB"), ("DB", "KDB"), ("D45", "KD45"), ("S5U", "S5")]
    {
        means(&with(&format!("$modal_system_{system}"), "[.] p"), &format!("{logic}: □p"));
    }
    means(&with("[$modal_axiom_K, $modal_axiom_B]", "[.] p"), "KB: □p");
    let each = "[$modal_system_D, {$box(#a)} == $modal_system_S5, [#b] == [$modal_axiom_4, $modal_axiom_M]]";
    means(&with(each, "[#a] [#b] [#c] p"), "S5(a), S4(b), KD: [a][b][c]p");
    refuses(&with("«$modal_system_S5U»", "[#a] [#b] p"), "universal");
    let qmltp = "tpi(1, set_logic, modal([cumulative, rigid, local], [(b(al), s5), (c, d)])).\n\
                 qmf(c, conjecture, #box(b(al)) : p => #dia(c) : p).";
    means(qmltp, "S5(b_al), KD(c): [b_al]p → <c>p");
    doubts("«»qmf(c, conjecture, #box : p).", "□p", "no logic");
}

#[test]
fn included_files_are_read_in_place() {
    means("include('nested.ax'). tff(z, conjecture, z).", "b ⊢ z (global: a, c)");
    means("include('nested.ax', [b, c]). tff(z, conjecture, z).", "b ⊢ z (global: c)");
    refuses("include('two.ax', [a, «x»]).", "no formula of this name");
    refuses("include(«'gone.ax'»).", "no such file");
    refuses("include(«'self.ax'»).", "cycle");
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn an_error_lies_within_any_file(
        start in r"sos\(formulas\)\.|set\(|tff\(a,(axiom|type|logic),|tpi\(1,set_logic,modal\(|include\(|fml\(",
        rest in r"(p|box|end_of_list|\$modal|\$box|==|=>|é|/\*|\[\.\]|[ \n(){}~&,.%<>\[\]#@:'\\]){0,12}",
    ) {
        let text = start + &rest;
        if let Err(Refusal::Malformed(error)) = queries(&text) {
            prop_assert!(text.get(error.diagnostic.span.range()).is_some());
        }
    }
}
