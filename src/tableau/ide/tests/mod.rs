//! `$0` marks the cursor.

mod advice;
mod derivations;
mod named_worlds;
mod notation;
pub(super) mod typist;

use expect_test::{Expect, expect};

use crate::base::{Budget, Cancel, Edit, Limits, Span};
use crate::engine::Naming;
use crate::engine::check;
use crate::engine::editor::{OpenText, actions, rename};
use crate::language::editor::{Change, Focus, PanelQuery, Request, Version};
use crate::language::{Options, Verdict};
use crate::picture::Room;
use crate::picture::{Picture, text_document};

const K: &str = include_str!("../../../../examples/axiom-k.tableau");

fn open(marked: &str) -> (OpenText, std::sync::Arc<dyn Version>, u32) {
    let mut source = OpenText::new(
        marked.replace("$0", ""),
        Naming::Other,
        Default::default(),
        Limits::default(),
    );
    let file = source.file();
    (source, file, marked.find("$0").unwrap_or(0) as u32)
}

/// The example with the cursor put into it, as in `marked`.
fn k_at(marked: &str) -> String {
    assert!(K.contains(&marked.replace("$0", "")), "{marked}");
    K.replacen(&marked.replace("$0", ""), marked, 1)
}

fn query(offset: u32, shows_inferred: bool) -> PanelQuery {
    PanelQuery {
        focus: Focus { offset, ..Focus::default() },
        reading: Default::default(),
        shows_inferred,
    }
}

fn is_strictly_certified(text: &str) -> bool {
    check(text, &Options { strict: true, ..Options::default() }).verdict == Verdict::Certified
}

#[track_caller]
fn check_hover(marked: &str, expected: Expect) {
    let (_, file, offset) = open(marked);
    expected.assert_eq(&file.hover(None, offset, false).unwrap().text);
}

/// The text after the action whose title starts with `title`, or else the titles on offer.
fn after_action(marked: &str, title: &str) -> String {
    let (mut source, file, offset) = open(marked);
    let (limits, cancel) = (Limits::default(), Cancel::default());
    let analysis = source.job().run(limits, Default::default(), &cancel);
    let analysis = analysis.refined(limits, &cancel).unwrap_or(analysis);
    let request =
        Request { range: Span::empty(offset), can_defer: false, budget: &Budget::default() };
    let offered = actions(&*file, Some(&*analysis), &analysis.result().diagnostics(), &request);
    match offered.iter().find(|action| action.title.starts_with(title)).map(|action| &action.change)
    {
        Some(Change::Edits(edits)) => Edit::apply_all(edits, file.text()),
        _ => offered.iter().map(|action| format!("{}\n", action.title)).collect(),
    }
}

fn renamed(marked: &str, new: &str) -> Result<String, String> {
    let (_, file, offset) = open(marked);
    rename(&*file, offset, new, &Budget::default())
        .map(|edits| Edit::apply_all(&edits, file.text()))
}

#[test]
fn hover_gives_the_rule_the_premise_and_the_index() {
    check_hover(
        &k_at("1.1: p → $0q"),
        expect![[r#"
        1.1: p → q

        What a box gives to an accessible world, by the rule □
        from 1. 1: □(p → q)

        Index: bind (lind (lind eind)) (rind eind)"#]],
    );
    check_hover(
        &k_at("× 6, $07"),
        expect![[r#"
        1.1: ¬p

        One side of a split on a disjunction, by the rule →
        from 5. 1.1: p → q

        Index: lind (bind (lind (lind eind)) (rind eind))"#]],
    );
    check_hover(
        "theorem t in S4: p & q v $0r -> s\n _",
        expect![[r#"
        r

        The statement is read as (p ∧ q) ∨ r → s"#]],
    );
    check_hover(
        "countermodel c in S4: □p\n 1$0: p sees 2\n 2: p sees 3\n 3:",
        expect![[r#"
        The world 1
        sees 1, 2, 3

        □p is false
    "#]],
    );
    check_hover(
        "theorem t: p → p\n let a = p → p\n let b = □a\n 1. ¬b, $0¬a, a by",
        expect![[r#"
        Every world has one of these:
        ◇(p ∧ ¬p)
        p ∧ ¬p
        ¬p ∨ p"#]],
    );
    check_hover(
        "theorem t: p → p\n let a = p → p\n 1. a by a\n 2. a by $01",
        expect![[r#"
        Every world has one of these:
        ¬p ∨ p"#]],
    );
}

#[test]
fn hints_give_the_citations_that_are_left_out() {
    let text = "theorem t: □p ⊢ □(p ∨ q)\n 1. 1: □p\n 2. 1.1: ¬(p ∨ q)\n 3. 1.1: p\n 4. 1.1: ¬p from 2\n ×\n";
    let found = open(text).1.hints(Span::from(0..text.len()), Default::default());
    let labels: Vec<&str> = found.iter().map(|hint| &*hint.label).collect();
    assert_eq!(labels, ["premise", "from 1: ¬□(p ∨ q)", "from 1", "3, 4"]);
    let edits: Vec<Edit> = found.into_iter().filter_map(|hint| hint.edit).collect();
    assert!(edits.len() == 2 && is_strictly_certified(&Edit::apply_all(&edits, text)));
}

#[test]
fn a_proof_can_be_written_by_completion_alone() {
    let mut text = "theorem t in S4: box p -> box box (p v q)\n  $0".to_owned();
    while text.contains("$0") {
        let (_, file, offset) = open(&text);
        let found = file.completions(offset, Default::default()).unwrap();
        let inserted = found.items[0]
            .pieces
            .iter()
            .enumerate()
            .map(|(n, piece)| if n == 1 { "$0" } else { piece });
        text = Edit::apply_all(
            &[Edit::replace(found.span, inserted.collect::<String>())],
            file.text(),
        );
    }
    expect![[r#"
        theorem t in S4: box p -> box box (p v q)
          1. 1: ~(box p -> box box (p | q))
          2. 1: box p  from 1
          3. 1: ~box box (p | q)  from 1
          4. 1.1: ~box (p | q)  from 3
          5. 1.1.1: ~(p | q)  from 4
          6. 1.1.1: ~p  from 5
          7. 1.1.1: ~q  from 5
          8. 1.1.1: p  from 2
          x 6, 8"#]]
    .assert_eq(&text);
    assert!(is_strictly_certified(&text));
}

#[test]
fn completion_offers_splits_symbols_logics_and_citations() {
    let first = |marked: &str| {
        let (_, file, offset) = open(marked);
        let found = file.completions(offset, Default::default()).unwrap();
        (file.text()[found.span.range()].to_owned(), found.items[0].pieces.join("|"))
    };
    let pair = |typed: &str, inserted: &str| (typed.to_owned(), inserted.to_owned());
    assert_eq!(
        first("theorem t: p ∧ q\n  1: F p ∧ q\n  1$0"),
        pair("1", "- 1: F p\n    |_|\n  - 1: F q\n    |_")
    );
    for (command, symbol) in [("\\box", "□"), ("\\dia", "◇"), ("\\to", "→")] {
        assert_eq!(first(&format!("theorem t: p {command}$0")), pair(command, symbol));
    }
    assert_eq!(first("theorem t in $0: p"), pair("", "K"));
    assert_eq!(first("theorem t: p ∧ q ⊢ p\n 7. 1: p ∧ q\n 1: p from $0"), pair("", "7"));
    assert!(first("theorem t: ⊤\n  ×\nth$0").1.starts_with("theorem "));
}

#[test]
fn definition_goes_to_the_cited_line_and_references_come_back() {
    let target = |marked: &str| {
        let (_, file, offset) = open(marked);
        file.definitions(offset).pop().map(|origin| origin.span.start as usize)
    };
    assert_eq!(target(&k_at("from $03")), K.find("3. 1:"));
    assert_eq!(target(&k_at("6. 1.1: $0p")), K.find("2. 1:"));
    assert_eq!(target(&k_at("8. 1.$01")), K.find("1.1: ¬q"));
    let (_, file, offset) = open(&k_at("$05. 1.1"));
    assert_eq!(file.references(offset, 99, &Cancel::default()).unwrap().len(), 3);
}

#[test]
fn atoms_prefixes_and_theorems_are_renamed_where_they_are_the_same() {
    assert_eq!(
        renamed(&k_at("¬$0q"), "rain"),
        Ok(K.replace("→ q", "→ rain")
            .replace("□q", "□rain")
            .replace("¬q", "¬rain")
            .replace(": q", ": rain"))
    );
    assert_eq!(renamed(&k_at("6. 1.$01"), "1.4"), Ok(K.replace("1.1:", "1.4:")));
    for (marked, new) in [
        ("¬$0q", "p"),
        ("¬$0q", "box"),
        ("¬$0q", "a b"),
        ("¬$0q", "T"),
        ("6. 1.$01", "2"),
        ("2. $01", "2"),
    ] {
        assert!(renamed(&k_at(marked), new).is_err(), "{new}");
    }
    let twice =
        "theorem t: ◇◇p ∨ ◇q ⊢ r\n - 1: ◇◇p\n   1.$01: ◇p\n   1.1.1: p\n - 1: ◇q\n   1.1: q\n";
    assert_eq!(renamed(twice, "1.2"), Ok(twice.replace("1.$01", "1.2").replace("1.1.1", "1.2.1")));
    let cited = "theorem a: p → p\n _\ntheorem b: $0p ∨ ¬p\n 1: p → p from a\n _\ntheorem c: p\n";
    assert_eq!(renamed(cited, "s"), Ok(cited.replace("$0", "").replacen('p', "s", 6)));
    assert!(
        renamed(&cited.replace("$0", "").replace("from a", "from $0a"), "the law")
            .unwrap()
            .contains("from \"the law\"")
    );
    assert_eq!(
        renamed("countermodel c: □p\n 1: sees $02\n 2:", "w"),
        Ok("countermodel c: □p\n 1: sees w\n w:".to_owned())
    );
}

#[test]
fn renumbering_keeps_each_citation_with_its_line() {
    let text = "theorem t: p ∨ q, ¬p ⊢ q\n 9. 1: p ∨ q$0\n 1: ¬p\n - 4. 1: p from 9\n   ×\n - 4. 1: q\n   × 4\n";
    expect![[r#"
        theorem t: p ∨ q, ¬p ⊢ q
         1. 1: p ∨ q
         2. 1: ¬p
         - 3. 1: p from 1
           ×
         - 4. 1: q
           × 4
    "#]]
    .assert_eq(&after_action(text, "Renumber"));
    let cited = after_action(text, "Write every citation");
    assert!(
        cited.contains("× 2, 3")
            && cited.contains("4. 1: q  from 1")
            && is_strictly_certified(&cited)
    );
}

#[test]
fn a_hole_is_filled_in_the_authors_notation() {
    let filled = after_action(
        "theorem t in S4: box p |- box box (p & p)\r\n  1. 1.1: F box (p & p)\r\n  $0_ % rest\r\n",
        "Fill",
    );
    expect![[r#"
        theorem t in S4: box p |- box box (p & p)
          1. 1.1: F box (p & p)
          2. 1: T box p
          3. 1.1.1: F p & p  from 1
          4. 1.1.1: T p  from 2
          - 5. 1.1.1: F p  from 3
            x 4, 5
          - 6. 1.1.1: F p  from 3
            x 4, 6 % rest
    "#]]
    .assert_eq(&filled.replace("\r\n", "\n"));
    assert!(is_strictly_certified(&filled));
}

#[test]
fn a_false_theorem_offers_the_weakest_logics_and_its_countermodel() {
    let text = "theorem t: $0◇□p → ◇p\n  _\n";
    expect![[r#"
        Change the logic to KT, a weakest one that proves this
        Change the logic to K5, a weakest one that proves this
        Change the logic to KD4, a weakest one that proves this
    "#]]
    .assert_eq(&after_action(text, "?"));
    assert_eq!(
        after_action("theorem t in S5: $0□p → □□p\n _", "Change"),
        "theorem t in K4: □p → □□p\n _"
    );
    assert!(is_strictly_certified(&after_action(
        "theorem t: □p → p\n  $0_\n",
        "Replace the proof"
    )));
}

#[test]
fn the_panel_shows_a_hole_as_open_and_offers_its_moves() {
    let (mut source, file, offset) = open("theorem t: □(p ∧ q) ⊢ □p\n  1. 1.1: ¬p\n  $0_\n");
    let analysis = source.job().run(Limits::default(), Default::default(), &Cancel::default());
    let drawn = |shows_inferred| {
        let view = file
            .picture(Some(&*analysis), query(offset, shows_inferred), Room::of_steps(100))
            .unwrap();
        assert_eq!(view.holes, 1);
        text_document(&[Picture {
            statements: Vec::new(),
            title: view.tree.title,
            caption: view.tree.caption,
            tableau: view.tree.tableau,
            countermodel: None,
        }])
    };
    expect![[r#"
        t
        Tableau of 1 line

         0  1: □(p ∧ q)   (premise)
        0a  1: ¬□p   (assumed)
         1  1.1: ¬p   (¬□ 0a)
            hole
        t
        Tableau of 1 line

         0  1: □(p ∧ q)   (premise)
        0a  1: ¬□p   (assumed)
         1  1.1: ¬p   (¬□ 0a)
         2  1.1: p ∧ q   (□ 0)   [inferred]
         3  1.1: p   (∧ 2)   [inferred]
            ×   (1, 3)   [inferred]
    "#]]
    .assert_eq(&(drawn(false) + &drawn(true)));
    let goal = file.goal(Some(&*analysis), query(offset, false)).unwrap();
    assert_eq!(goal.worlds.iter().map(|world| world.formulas.len()).collect::<Vec<_>>(), [2, 1]);
    let offered = file.moves(query(offset, false)).unwrap().moves;
    let described: Vec<String> = offered
        .iter()
        .map(|one| format!("{}: {} {} {}", one.prefix, one.formula, one.rule, one.result))
        .collect();
    assert_eq!(described, ["1: □(p ∧ q) □ 1.1: p ∧ q"]);
}

#[test]
fn the_outline_and_the_folds_follow_problems_and_items() {
    let file = open(K).1;
    let outline = file.outline();
    assert_eq!((&*outline[0].name, outline[0].children.len()), ("distribution", 2));
    assert_eq!(file.folds(99).len(), 3);
}

/// Every feature, at every place of every beginning of a document, as while it is typed.
#[test]
fn no_feature_fails_on_a_text_that_is_half_written() {
    let whole = "theorem \"é\" in S4(a): [a]p ⊢ p↔p\n global q\n 1. 1: T [a]p\n - 2. 1: p from 1\n   _\n - ×\ncountermodel c: □p\n 1: q sees [] 1\ntheorem l: p\n let a = □p\n 1. a by □ 1 %\ntheorem e in tense: <F>p\n frame s<t -> ∃é. é=s | false\n 1. s < é (1)\n ¬p (é) (1, ✓)\n - s=é\n   _\noperators L for □\ntheorem x: $L𝑝 \\vdash \\mathsf{K}_a𝑝$\n 1’. $𝑇 L𝑝$ （𝑤_{1}）\n • $R_a(𝑤_{1}, \\alpha)$\n   ✖️\ntheorem y: ◇p\n ¬◇p\n p (1)\n _\nmodel m:\n W = \\{𝑤\\}\n V(𝑤) = {p}\n \\mathcal{M} \\not\\models p";
    let ends: Vec<usize> = (0..=whole.len()).filter(|&end| whole.is_char_boundary(end)).collect();
    let mut answers = 0;
    for &end in &ends {
        let mut source = OpenText::new(
            whole[..end].to_owned(),
            Naming::Tableau,
            Default::default(),
            Limits::default(),
        );
        let (file, analysis) = (
            source.file(),
            source.job().run(Limits::default(), Default::default(), &Cancel::default()),
        );
        let all = Span::from(0..end);
        answers += file.hints(all, Default::default()).len() + file.tokens(all).len();
        answers += file.outline().len() + file.folds(9).len();
        for offset in ends
            .iter()
            .filter(|&&at| at <= end && (end - at < 3 || end == whole.len()))
            .map(|&at| at as u32)
        {
            let request = Request {
                range: Span::empty(offset),
                can_defer: false,
                budget: &Budget::default(),
            };
            answers +=
                actions(&*file, Some(&*analysis), &analysis.result().diagnostics(), &request).len();
            answers += file.selections(offset).len();
            answers += [
                file.hover(None, offset, true).is_some(),
                file.completions(offset, Default::default()).is_some(),
                !file.definitions(offset).is_empty(),
                file.references(offset, 9, &Cancel::default()).is_some(),
                rename(&*file, offset, "z", &Budget::default()).is_ok(),
                file.goal(Some(&*analysis), query(offset, true)).is_some(),
                file.moves(query(offset, true)).is_some(),
                file.picture(
                    Some(&*analysis),
                    query(offset, true),
                    Room::of_steps(1 + offset as usize % 9),
                )
                .is_some(),
            ]
            .iter()
            .filter(|&&has_answer| has_answer)
            .count();
        }
    }
    assert!(answers > 3_000, "{answers}");
}

#[test]
fn a_closure_that_needs_a_wrong_line_is_not_said_to_close() {
    for (world, words) in
        [("1.1", "The branch closes"), ("1.2", "This closure needs a line that is wrong")]
    {
        let (_, file, offset) =
            open(&format!("theorem t: □q ⊢ □q\n  1.1: ¬q\n  {world}: q\n  $0×\n"));
        assert_eq!(file.goal(None, query(offset, false)).unwrap().description, format!("{words}."));
        assert!(file.hover(None, offset, false).unwrap().text.starts_with(words));
    }
}
