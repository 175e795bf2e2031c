use expect_test::expect;
use proptest::prelude::*;

use super::*;
use crate::base::text::printable;
use crate::modal::testing::seeded;

fn fact(parent: Option<usize>, prefix: &str, text: &str, rule: &str, cites: &[usize]) -> DrawnLine {
    let (prefix, text, rule) = (prefix.to_owned(), text.to_owned(), rule.to_owned());
    DrawnLine { parent, prefix, text, rule, cites: cites.to_vec(), ..DrawnLine::default() }
}

/// A tableau with one closed branch, and one that fails.
fn forked(atom: &str) -> DrawnTableau {
    let failed =
        DrawnLine { kind: DrawnKind::Open, failed: true, ..fact(Some(5), "", "no pair", "", &[]) };
    let lines = vec![
        fact(None, "1", &format!("¬p ∧ (p ∨ {atom})"), "", &[]),
        fact(Some(0), "1", "¬p", "∧", &[0]),
        fact(Some(1), "1", &format!("p ∨ {atom}"), "∧", &[0]),
        fact(Some(2), "1", "p", "∨", &[2]),
        DrawnLine { kind: DrawnKind::Closed, ..fact(Some(3), "", "×", "", &[1, 3]) },
        fact(Some(2), "1", atom, "∨", &[2]),
        DrawnLine { detail: format!("{} is open", printable(atom)), ..failed },
    ];
    DrawnTableau { lines, ..Default::default() }
}

fn model(atoms: &str, sees: &[&[usize]]) -> DrawnModel {
    let world = |(place, sees): (usize, &&[usize])| FrameWorld {
        number: place as u32,
        name: format!("w{place}"),
        atoms: format!("{{{atoms}}}"),
        sees: sees.iter().map(|&to| DrawnEdge { to, modality: String::new() }).collect(),
    };
    DrawnModel { worlds: sees.iter().enumerate().map(world).collect(), omitted: 0, refutes: true }
}

fn picture(text: &str) -> [Picture; 1] {
    let countermodel = Some(model(text, &[&[0, 1], &[0]]));
    let (title, caption) = (text.to_owned(), text.to_owned());
    [Picture { title, caption, statements: Vec::new(), tableau: forked(text), countermodel }]
}

#[test]
fn text_indents_only_at_forks() {
    expect![[r#"
        q
        q

        w0 {q} → w0, w1
        w1 {q} → w0

        1  1: ¬p ∧ (p ∨ q)
        2  1: ¬p   (∧ 1)
        3  1: p ∨ q   (∧ 1)
        4  ├─ 1: p   (∨ 3)
           │  ×   (2, 4)
        5  └─ 1: q   (∨ 3)
              no pair   ← error: q is open
    "#]]
    .assert_eq(&text_document(&picture("q")));
}

#[test]
fn svg_links_a_closed_leaf_and_marks_the_failure() {
    let svg = svg_of_proof(&forked("q"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let having = |class: &str, attribute: &str| -> Vec<&str> {
        let nodes = document.descendants().filter(|node| node.attribute("class") == Some(class));
        nodes.filter_map(|node| node.attribute(attribute)).collect()
    };
    assert_eq!(having("link", "data-leaf"), ["4"]);
    assert_eq!(having("node closed", "data-parent"), ["3"]);
    assert_eq!(having("node open failed", "data-node"), ["6"]);
    assert!(!svg.contains("style"), "a strict content security policy forbids styles");
}

#[test]
fn the_lines_between_two_forks_stand_in_columns() {
    let mut tableau = forked("q");
    tableau.lines[1].prefix = "1.1.1".to_owned();
    let svg = svg_of_proof(&tableau);
    let document = roxmltree::Document::parse(&svg).unwrap();
    // Where the number, the world, the formula and the reason of a line stand.
    let columns = |node: &str| {
        let line =
            document.descendants().find(|it| it.attribute("data-node") == Some(node)).unwrap();
        let texts = line.descendants().filter(|it| !it.has_tag_name("rect"));
        Vec::from_iter(texts.filter_map(|it| it.attribute("x")))
    };
    assert_eq!((columns("1").len(), columns("1")), (4, columns("2")));
    assert_ne!(columns("2"), columns("3"));
    let latex = latex::document(&[Picture { tableau, ..Picture::default() }]);
    assert!(latex.contains(r"\cell{0.0}{${}1.1.1:$\ }\cell{0.1}{${}\neg p$}"), "{latex}");
}

#[test]
fn a_mutual_edge_is_one_arrow_with_two_heads() {
    let arrows = model("", &[&[0, 1, 2], &[0], &[]]).arrows();
    let edges: Vec<_> =
        arrows.iter().map(|arrow| (arrow.from, arrow.to, arrow.is_mutual)).collect();
    assert_eq!(edges, [(0, 0, false), (0, 1, true), (0, 2, false)]);
    assert!(arrows.iter().all(|arrow| arrow.label.is_empty()));
}

#[test]
fn edges_name_their_modalities_in_every_format() {
    let mut frame = model("p", &[&[1], &[]]);
    let sight = |to, name: &str| DrawnEdge { to, modality: name.to_owned() };
    frame.worlds[0].sees.push(sight(1, "bob"));
    frame.worlds[1].sees.push(sight(0, "bob"));
    let arrows: Vec<_> = frame.arrows().into_iter().map(|it| (it.label, it.is_mutual)).collect();
    assert_eq!(arrows, [("□, bob".to_owned(), false), ("bob".to_owned(), false)]);

    let pictures = [Picture { countermodel: Some(frame), ..Picture::default() }];
    assert!(text_document(&pictures).ends_with("w0 {p} → w1, [bob] w1\nw1 {p} → [bob] w0\n"));
    assert!(svg_document(&pictures).contains(">□, bob</text>"));
    let latex = latex::fragment(&pictures);
    assert!(latex.contains(r"{$\mathit{bob}$}") && !latex.contains(r"\begin{forest}"), "{latex}");
    assert!(!latex.contains("document"), "{latex}");
}

#[test]
fn lines_keep_their_own_numbers_and_inferred_ones_are_marked() {
    let lines = vec![
        DrawnLine { number: Some(7.into()), ..fact(None, "1", "p ∧ q", "", &[]) },
        DrawnLine { inferred: true, ..fact(Some(0), "1", "p", "∧", &[0]) },
        DrawnLine {
            number: Some(8.into()),
            hidden_cites: vec![2.into()],
            ..fact(Some(1), "1", "r", "∨", &[1])
        },
    ];
    let pictures = [Picture {
        tableau: DrawnTableau { lines, ..Default::default() },
        ..picture("q").into_iter().next().unwrap()
    }];
    let rows = " 7  1: p ∧ q\n7a  1: p   (∧ 7)   [inferred]\n 8  1: r   (∨ 2, 7a)\n";
    assert!(text_document(&pictures).ends_with(rows), "{}", text_document(&pictures));
    assert_eq!(svg_document(&pictures).matches("node fact inferred").count(), 1);
    assert_eq!(latex::document(&pictures).matches(", inferred}").count(), 1);
}

#[test]
fn numbers_count_upwards_around_those_that_are_given() {
    let numbered = |given: &[Option<u32>]| {
        let line = |(place, &number): (usize, &Option<u32>)| DrawnLine {
            number: number.map(Into::into),
            ..fact(place.checked_sub(1), "1", "p", "", &[])
        };
        let tableau = DrawnTableau {
            lines: given.iter().enumerate().map(line).collect(),
            ..Default::default()
        };
        Vec::from_iter(tableau.margins().into_iter().map(|margins| margins.number)).join(" ")
    };
    assert_eq!(numbered(&[None, None, None]), "1 2 3");
    assert_eq!(numbered(&[None, None, Some(1), None, Some(2), None]), "0 0a 1 1a 2 3");
    assert_eq!(numbered(&[None, Some(10), None, Some(20)]), "1 10 11 20");
    assert_eq!(numbered(&[None, Some(0)]), "0a 0");
    assert!(numbered(&[&[None; 29][..], &[Some(1)]].concat()).ends_with("0z 0aa 0ab 1"));
}

#[test]
fn the_notes_of_an_error_get_lines_of_their_own() {
    let mut pictures = picture("q");
    pictures[0].tableau.lines[3].failed = true;
    pictures[0].tableau.lines[3].detail = "wrong\ntry <this>".to_owned();
    let rows = text_document(&pictures);
    assert!(rows.contains("← error: wrong\n   │    note: try <this>\n"), "{rows}");
    assert!(svg_document(&pictures).contains("<title>wrong\ntry &lt;this&gt;</title>"));
}

#[test]
fn a_leaf_that_is_not_judged_has_no_link() {
    let mut tableau = forked("q");
    tableau.lines[4].kind = DrawnKind::Open;
    assert!(!svg_of_proof(&tableau).contains("class=\"link"));
}

#[test]
fn a_very_long_branch_is_drawn_but_does_not_fit_tex() {
    let line = |place: usize| fact(place.checked_sub(1), "1", "p", "", &[]);
    let tableau = DrawnTableau { lines: (0..100_000).map(line).collect(), ..Default::default() };
    assert_eq!(svg_of_proof(&tableau).matches("data-node").count(), 100_000);
    let pictures = [Picture { tableau, ..picture("q").into_iter().next().unwrap() }];
    assert!(!latex::fits(&pictures[0], true) && latex::fits(&picture("q")[0], true));
    assert!(text_document(&pictures).ends_with("\n100000  1: p\n"));
    assert!(latex::document(&pictures).contains(&"]".repeat(100_000)));
}

fn hostile_text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        "<script>|</text>|\"|&|\\\\input|\\^\\^5c|\\]\\(|[{}%$#\\[\\]]|\u{1b}\\[2J|\u{202e}|\u{ffff}",
        any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 1..8).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn hostile_text_stays_text(hostile in hostile_text()) {
        let elements = |svg: &str| {
            let document = roxmltree::Document::parse(svg).unwrap();
            let nodes = document.descendants().filter(|node| node.is_element());
            nodes.map(|node| (node.tag_name().name().to_owned(), node.attributes().len())).collect::<Vec<_>>()
        };
        let (plain, odd) = (picture("q"), picture(&hostile));
        prop_assert_eq!(elements(&svg_document(&odd)), elements(&svg_document(&plain)));

        let rows = text_document(&odd);
        prop_assert_eq!(rows.lines().count(), text_document(&plain).lines().count());
        let steers = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
        prop_assert!(!rows.contains(steers));

        let (odd, plain) = (latex::document(&odd), latex::document(&plain));
        prop_assert!(!odd.contains("\\input") && !odd.contains("^^"));
        prop_assert_eq!(odd.matches('{').count(), odd.matches('}').count());
        for special in ['%', '#', '&', '[', ']', '\n'] {
            prop_assert_eq!(odd.matches(special).count(), plain.matches(special).count());
        }
    }

    #[test]
    fn lines_never_overlap(shape in prop::collection::vec((0..4_usize, 0..40_usize), 1..40)) {
        let mut tableau = DrawnTableau::default();
        let mut branch: Vec<usize> = Vec::new();
        for (climb, length) in shape {
            branch.truncate(branch.len().saturating_sub(climb).max(1));
            tableau.lines.push(fact(branch.last().copied(), "1", &"p ∧ ".repeat(length), "∧", &[]));
            branch.push(tableau.lines.len() - 1);
        }
        let cells = Vec::from_iter(tableau.lines.iter().map(|it| columns::LineCells::of(it, 50, str::len)));
        let layout::Layout { spots, width, .. } = layout::tableau(&tableau, &cells, &tableau.margins());
        let bottom = |place: usize| spots[place].y + layout::ROW * cells[place].rows.len() as f64;
        for (place, a) in spots.iter().enumerate() {
            prop_assert!(a.x - a.reach[0] >= 0.0 && a.x + a.reach[1] <= width);
            let is_level = |&other: &usize| spots[other].y < bottom(place) && a.y < bottom(other);
            for b in (place + 1..spots.len()).filter(is_level).map(|other| spots[other]) {
                prop_assert!(a.x + a.reach[1] <= b.x - b.reach[0]);
            }
        }
    }
}
