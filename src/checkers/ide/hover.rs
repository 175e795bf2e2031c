//! Hover: the prefixed formula of an index, a node or an entry, and the index of a subformula.

use super::ParsedFile;
use super::locate::{index_at, index_of_subformula, subformulas_at};
use crate::base::Span;
use crate::checkers::problem::{Index, IndexPrinter, IndexShape, Meaning, NodeKind, Problem};
use crate::language::Reading;
use crate::language::editor::Markup;
use crate::modal::Node;

const STEPS_SHOWN: usize = 6;

pub(crate) fn hover(file: ParsedFile, offset: u32, is_markdown: bool) -> Option<(Span, String)> {
    let problem = file.certificate.problem_at(offset)?;
    let mut hover = HoverWriter {
        problem,
        printer: problem.printer(&problem.indexes).with_width(200),
        out: Markup::new(is_markdown),
    };
    let span = if let Some(written) = index_at(file, problem, offset) {
        hover.index(written.index)?;
        hover.derivation(written.index);
        written.span
    } else if let Some(node) = problem
        .tree()
        .node_at(offset)
        .map(|id| &problem.tree()[id])
        .filter(|node| node.kind == NodeKind::Step && node.head.touches(offset))
    {
        hover.pair(node.index.index, node.other.index)?;
        node.head
    } else if let Some((_, entry)) = problem.entries().find(|(_, entry)| entry.span.touches(offset))
    {
        hover.pair(entry.first.index, entry.second.index)?;
        entry.span
    } else if let Some(number) = problem.axioms.iter().position(|(_, span)| span.touches(offset)) {
        hover.axiom(number);
        problem.axioms[number].1
    } else {
        hover.subformula(offset)?
    };
    Some((span, hover.out.finish()))
}

/// A prefixed formula as a tableau has it, and under that as a sequent does.
fn readings(out: &mut Markup, printer: IndexPrinter, index: Index) -> Option<()> {
    let (node, _) = printer.indexes.formula(index)?;
    out.paragraph()
        .strong_code(&printer.prefixed(index, Reading::Tableau)?)
        .words(" in the tableau")
        .line();
    out.code(&printer.prefixed(index, Reading::Sequent)?)
        .words(" in the sequent, written ")
        .code(&printer.formula(node, Reading::Source));
    if printer.indexes.is_world(index) {
        out.line().words("It creates world ").code(&printer.prefix(index));
    }
    Some(())
}

struct HoverWriter<'a> {
    problem: &'a Problem,
    printer: IndexPrinter<'a>,
    out: Markup,
}

impl HoverWriter<'_> {
    fn index(&mut self, index: Index) -> Option<()> {
        let (indexes, printer) = (&self.problem.indexes, self.printer);
        match indexes.meaning(index) {
            Meaning::Formula { .. } => readings(&mut self.out, printer, index)?,
            Meaning::World => {
                self.out.paragraph().words("World ").strong_code(&printer.prefix(index));
            }
            Meaning::Axiom { axiom, worlds: 0 } => self.axiom(axiom as usize),
            Meaning::Axiom { .. } => {
                self.out.paragraph().words("At the worlds ").code(&printer.worlds(index));
            }
            Meaning::Nothing { culprit } => {
                self.out.paragraph().code(&printer.index(culprit)).words(" names nothing");
            }
            Meaning::Open => {
                self.out.paragraph().words("A hole, which the check infers");
            }
            Meaning::Unreadable => return None,
        }
        Some(())
    }

    fn pair(&mut self, first: Index, second: Index) -> Option<()> {
        self.index(first)?;
        let indexes = &self.problem.indexes;
        if matches!(
            indexes.meaning(second),
            Meaning::Formula { .. } | Meaning::World | Meaning::Axiom { .. }
        ) {
            let joint = match indexes.node(first) {
                Some(Node::Dia(_)) => "applies to the world of",
                Some(Node::Positive(_) | Node::Negative(_)) => "is paired with",
                _ => "with",
            };
            self.out.paragraph().words(joint);
            return self.index(second);
        }
        self.derivation(first);
        Some(())
    }

    /// How the index reaches its formula from the theorem.
    fn derivation(&mut self, index: Index) {
        let (indexes, printer) = (&self.problem.indexes, self.printer.with_width(70));
        let way = std::iter::successors(Some(index), |&index| indexes.shape(index).parts().next());
        let way: Vec<Index> = way.take(STEPS_SHOWN + 1).collect();
        if indexes.formula(index).is_none() || way.len() < 2 {
            return;
        }
        self.out.paragraph().words("Reached by:");
        for (number, &step) in way.iter().enumerate().rev() {
            let out = self.out.words("\n- ");
            match indexes.shape(step) {
                IndexShape::Constant => out.code("eind").words(", the theorem"),
                _ if number == STEPS_SHOWN => out.words("earlier steps"),
                IndexShape::Bind(_, world) => {
                    out.code("bind").words(", its body in world ").code(&printer.prefix(world))
                }
                IndexShape::Left(of) if indexes.is_world(of) => {
                    out.code("lind").words(", its body in the new world")
                }
                IndexShape::Left(_) => out.code("lind").words(", its left operand"),
                _ => out.code("rind").words(", its right operand"),
            };
            out.words(" → ").code(&printer.prefixed(step, Reading::Tableau).unwrap_or_default());
        }
    }

    fn axiom(&mut self, number: usize) {
        let axioms = self.problem.indexes.axioms();
        let (axiom, out) = (&axioms.all()[number], self.out.paragraph());
        match axiom.condition {
            Some(condition) => {
                out.words("Assumes that the frame is ").words(condition.name()).words(": ")
            }
            None => out.words("Assumes an unusual frame condition: "),
        };
        out.code(&axioms.in_full(axiom));
    }

    fn subformula(&mut self, offset: u32) -> Option<Span> {
        let path = subformulas_at(self.problem, offset);
        let (node, mut indexes) = (*path.last()?, self.problem.indexes.clone());
        let index = index_of_subformula(&mut indexes, &path);
        let printer = self.problem.printer(&indexes).with_width(400);
        if indexes.meaning(index) == Meaning::Unreadable {
            return None;
        }
        self.out.words("Index ").strong_code(&printer.index(index));
        if indexes.formula(index).is_some() {
            readings(&mut self.out, printer.with_width(200), index)?;
        } else {
            self.out
                .line()
                .words("Under a ")
                .code("dia")
                .words(", each ")
                .code("_")
                .words(" is the ")
                .code("box")
                .words(" of a world.");
            let named = (0..indexes.count() as u32)
                .map(Index)
                .filter(|&index| indexes.formula(index).is_some_and(|(of, _)| of == node));
            for instance in named.take(STEPS_SHOWN) {
                self.out
                    .words("\n- ")
                    .code(&printer.index(instance))
                    .words(" is ")
                    .code(&printer.prefixed(instance, Reading::Tableau)?);
            }
        }
        Some(self.problem.subformulas[node])
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::checkers::ide::fixture::*;

    fn check(text: &str, expected: Expect) {
        let shown = at_cursor(text, |file, offset| {
            super::hover(file, offset, false)
                .map(|(span, hover)| format!("<{}>\n{hover}", &file.tree.text()[span.range()]))
        });
        expected.assert_eq(&shown.unwrap_or_default());
    }

    #[test]
    fn an_index_shows_both_readings_and_its_way() {
        check(
            &marked(DETAILED, "($0bind (lind (lind eind)) World) []"),
            expect![[r#"
                <(bind (lind (lind eind)) World)>
                1.1: p in the tableau
                1.1: ¬p in the sequent, written -- p

                Reached by:
                - eind, the theorem → 1: (□p ∧ ◇¬q) ∧ □(¬p ∨ q)
                - lind, its left operand → 1: □p ∧ ◇¬q
                - lind, its left operand → 1: □p
                - bind, its body in world 1.1 → 1.1: p"#]],
        );
    }

    #[test]
    fn a_part_or_a_name_shows_its_own_formula() {
        check(
            &marked(DETAILED, "(lind (lind eind)) W$0orld) []"),
            expect![[r#"
                <World>
                1: ◇¬q in the tableau
                1: □q in the sequent, written box (++ q)
                It creates world 1.1

                Reached by:
                - eind, the theorem → 1: (□p ∧ ◇¬q) ∧ □(¬p ∨ q)
                - lind, its left operand → 1: □p ∧ ◇¬q
                - rind, its right operand → 1: ◇¬q"#]],
        );
    }

    #[test]
    fn an_entry_shows_both_sides() {
        check(
            &marked(ESSENTIAL, "clos$0ure (lind World)"),
            expect![[r#"
            <closure (lind World) (rind Split)>
            1.1: ¬q in the tableau
            1.1: q in the sequent, written ++ q

            is paired with

            1.1: q in the tableau
            1.1: ¬q in the sequent, written -- q"#]],
        );
    }

    #[test]
    fn a_subformula_shows_its_index() {
        check(
            &marked(DETAILED, "box (+$0+ q)"),
            expect![[r#"
            <(++ q)>
            Index lind World

            1.1: ¬q in the tableau
            1.1: q in the sequent, written ++ q"#]],
        );
        check(
            &marked(DETAILED, "&& -$0- q"),
            expect![[r#"
            <-- q>
            Index rind (bind (rind eind) _)
            Under a dia, each _ is the box of a world.
            - rind Split is 1.1: q"#]],
        );
    }

    #[test]
    fn an_axiom_shows_what_it_assumes() {
        check(
            &marked(LABELLED, "dectree tr$0ans-ind"),
            expect![[r#"
            <trans-ind>
            Assumes that the frame is transitive: ∀x y z. rel x y ∧ rel y z → rel x z"#]],
        );
    }

    #[test]
    fn an_unclosed_bracket_costs_no_hover() {
        let text = with(
            &marked(DETAILED, "(rind Spl$0it)"),
            "(dectree (lind eind)",
            "(dectree (lind eind",
        );
        let hover = |text: &str| {
            at_cursor(text, |file, offset| super::hover(file, offset, false).unwrap().1)
        };
        assert_eq!(hover(&text), hover(&marked(DETAILED, "(rind Spl$0it)")));
    }

    #[test]
    fn an_atom_stays_code_in_markdown() {
        let text = "modalProblem \"n\" (++ a`<script>`*) (fitcert [] (dectree $0eind none []) []).";
        let hover = at_cursor(text, |file, offset| super::hover(file, offset, true)).unwrap().1;
        assert!(hover.starts_with("**`` 1: ¬a`<script>`* ``** in the tableau"), "{hover}");
    }
}
