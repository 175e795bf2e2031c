//! Every feature, on damaged specifications and evidence, wherever the cursor is.

use super::Opened;
use super::damage::Dice;
use crate::base::{Budget, Cancel, Span};
use crate::engine::editor::actions;
use crate::language::Reading;
use crate::language::editor::{Focus, PanelQuery, Request};
use crate::picture::Room;
use crate::picture::svg_of_proof;

#[test]
fn no_feature_fails_on_a_users_format_that_is_damaged() {
    let certificate = include_str!("../../../../examples/nested/axiom-k.mcert");
    let whole = [include_str!("../../../../examples/nested/nested.mod"), certificate].concat();
    let code = whole.lines().filter(|line| !line.starts_with(['%']) && !line.is_empty());
    let sound = Vec::from_iter(code).join("\n").replace("accumulate nested.", "");
    let (mut dice, mut drawn, mut hovered) = (Dice::seeded(), 0, 0);
    for _ in 0..150 {
        let text = dice.damaged(&sound);
        let Opened { file, analysis, diagnostics } = Opened::new(&text);
        let analysis = Some(&*analysis);
        file.format(&Cancel::default());
        // The evidence is at the end.
        for offset in
            [dice.below(text.len()), text.len() - dice.below(200), text.len() - dice.below(100)]
        {
            let (offset, step) = (offset as u32, dice.pick(&[None, None, Some(7), Some(1000)]));
            let focus = Focus { offset, line: Span::empty(offset), step };
            let query = PanelQuery { focus, reading: Reading::Tableau, shows_inferred: false };
            let request =
                Request { range: focus.line, can_defer: false, budget: &Budget::default() };
            if let Some(view) = file.picture(analysis, query, Room::of_steps(1 + dice.below(12))) {
                assert_eq!(view.tree.targets.len(), view.tree.tableau.lines.len());
                drawn += usize::from(svg_of_proof(&view.tree.tableau).contains("decide"));
            }
            let hover = file.hover(analysis, offset, true).map(|hover| hover.span);
            let goal = file.goal(analysis, query).map(|goal| goal.span);
            let sites = file.definitions(offset).into_iter().map(|site| site.span);
            assert!(sites.chain(hover).chain(goal).all(|span| text.get(span.range()).is_some()));
            hovered += usize::from(hover.is_some());
            actions(&*file, analysis, &diagnostics, &request);
            file.completions(offset, Reading::Tableau);
            file.signature(offset);
            file.references(offset, 10, &Cancel::default());
            file.moves(query);
        }
    }
    assert!(drawn > 40 && hovered > 40, "{drawn} drawn, {hovered} hovered");
}
