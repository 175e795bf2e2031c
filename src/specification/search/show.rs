//! A formula in a sequent: with its world if it is a part of the theorem, and else in first-order terms.

use super::formulas::connective;
use super::view::{ShownFormula, Viewer};
use crate::base::text::abbreviated;
use crate::specification::terms::{Functor, Heap, Value};

impl Viewer<'_> {
    pub(super) fn formula(&mut self, formula: Value) -> ShownFormula {
        const DEPTH: usize = 8;
        let mark = self.heap().mark();
        let shown = self.formula_within(formula, DEPTH, &mut Vec::new());
        self.heap().undo(mark);
        shown
    }

    /// `bound` has the constants that stand for the variables of the quantifiers around.
    fn formula_within(
        &mut self,
        formula: Value,
        depth: usize,
        bound: &mut Vec<Value>,
    ) -> ShownFormula {
        let plain = |text: String| ShownFormula { text, prefixed: None };
        let search = &*self.search;
        if let Some((node, world)) = search.translated.prefixed(&search.solver.heap, formula) {
            let prefix = self.variable(world, bound);
            let text = format!("{prefix}: {}", (self.subformula)(node));
            return ShownFormula { text, prefixed: Some((node, prefix)) };
        }
        let Ok(Some(main)) = connective(self.heap(), formula) else {
            return plain(self.heap().print(formula, 60));
        };
        let ([first, second], Some(depth)) = (main.operands, depth.checked_sub(1)) else {
            return plain("…".to_owned());
        };
        let sign = match main.name {
            Functor::POSITIVE => return plain(self.atom(first, "", bound)),
            Functor::NEGATIVE => return plain(self.atom(first, "¬", bound)),
            Functor::DELAY_POS | Functor::DELAY_NEG => {
                // A delay matters to a reader only where it keeps a branch from closing.
                let is_literal = matches!(connective(self.heap(), first), Ok(Some(it)) if it.name == Functor::NEGATIVE);
                let shown = self.formula_within(first, depth, bound);
                let is_shown = is_literal && main.name == Functor::DELAY_POS;
                return if is_shown {
                    ShownFormula { text: format!("∂⁺({})", shown.text), ..shown }
                } else {
                    shown
                };
            }
            Functor::SOME | Functor::ALL => {
                let variable = self.heap().eigenvariable();
                let body = self.heap().structure(Functor::APPLY, &[first, variable]);
                bound.push(variable);
                let (name, body) =
                    (self.variable(variable, bound), self.formula_within(body, depth, bound).text);
                bound.pop();
                return plain(format!(
                    "{}{name}. {body}",
                    if main.name == Functor::ALL { '∀' } else { '∃' }
                ));
            }
            Functor::AND_POS => "∧⁺",
            Functor::AND_NEG => "∧⁻",
            Functor::OR_POS => "∨⁺",
            Functor::OR_NEG => "∨⁻",
            unit => return plain(self.heap().name(unit).replace('+', "⁺").replace('-', "⁻")),
        };
        let [left, right] = [first, second].map(|operand| {
            let text = self.formula_within(operand, depth.min(4), bound).text;
            if text.contains(['∧', '∨', '∀', '∃']) { format!("({text})") } else { text }
        });
        plain(abbreviated(&format!("{left} {sign} {right}"), 160))
    }

    fn atom(&mut self, atom: Value, sign: &str, bound: &[Value]) -> String {
        let atom = self.heap().resolve(atom).unwrap_or(atom);
        match self.heap().parts(atom) {
            Some((Functor::REL, &[from, to])) => {
                format!("{sign}R({}, {})", self.variable(from, bound), self.variable(to, bound))
            }
            Some((name, &[world])) if !name.is_reserved() => {
                let name = abbreviated(self.heap().name(name), 40);
                format!("{}: {sign}{name}", self.variable(world, bound))
            }
            _ => format!("{sign}{}", self.heap().print(atom, 40)),
        }
    }

    fn variable(&mut self, world: Value, bound: &[Value]) -> String {
        match bound.iter().position(|&variable| variable == world) {
            Some(place) => Heap::bound_name(place),
            None => self.world(world),
        }
    }
}
