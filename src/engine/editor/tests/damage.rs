//! Right documents, and seeded slips in them.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub const TABLEAUX: [&str; 12] = [
    include_str!("../../../../examples/axiom-k.tableau"),
    "theorem t in KT: box p |- dia p\n  1. 1: box p\n  2. 1: ~dia p\n  3. 1: p from 1\n  4. 1: ~p from 2\n  x 3, 4\n",
    "theorem t in S4: (p | q) | r, ~q |- p | r\n  1. 1: ~p\n  2. 1: ~r\n  - 3. 1: p | q\n    - 4. 1: p from 3\n      x 1, 4\n    - 4. 1: q from 3\n      x\n  - 5. 1: r\n    _\n",
    "theorem four in S4: □p → □□p\n  1: F □p → □□p\n  1: T □p\n  1: F □□p\n  1.1: F □p\n  1.1: T □p\n  ×\ntheorem other: q → q\n  _\ntheorem citing in S4: □p ⊢ □□p\n  1. 1: □p → □□p from four\n  2. 1: □□p\n  × 2\n",
    "theorem t in KT: □(p → q), □p ⊢ □q\n  let a = p → q\n  1. ¬a, ¬p, q by a\n  2. ¬□a, ¬□p, □q by □ 1\n",
    "theorem t in S4.2: ◇□p ⊢ □◇p\n  1. ◇□p (w)\n  2. wRv (1)\n  3. □p (v) (1)\n  4. wRu\n  5. ¬◇p (u)\n  6. vRt (2, 4)\n  7. uRt (2, 4)\n  8. p (t) (3, 6)\n  _\n",
    "theorem t: ◇p, ◇¬p ⊢ ⊥\n  frame wRv & wRu -> v = u | vRv\n  frame wRw -> false\n  0r1\n  p, 1\n  0r2\n  ¬p, 2\n  - 1 = 2\n    p, 2\n    ×\n  - 1r1\n    ×\n",
    "countermodel c in KD: □p ⊢ p\n  1: sees 2\n  2: p sees 2\n",
    "operators L for □, M for ◇\ntheorem lettered in KT: L(p ∨ q), L¬q ⊢ Mp\n  1. 1: ¬Mp\n  2. 1: p ∨ q\n  - 3. 1: p from 2\n    _\n  - 3'. 1: q from 2\n    4'. 1: ¬q\n    × 3', 4'\n",
    "theorem typeset: $\\Diamond\\varphi, \\Box{\\sim}\\varphi \\vdash \\bot$\n  1. $w_{0}: \\Diamond\\varphi$\n  2. $Rw_{0}𝑣$ (1)\n  3. 𝑣: $\\varphi$ (1)\n  _\n",
    "theorem bare: p –> q, ¬q ⊢ ¬p\n  1. p → q\n  2. ¬q\n  • 3. ¬p (1)\n    _\n  • 4. q (1)\n    ✖️\n",
    "model m:\n  $W = \\{w_{1}, v\\}$\n  R(w_1, v)\n  V(v) = {p}\n  w_1, v \\models \\Box p\n  M ⊭ p\n",
];

const WORDS: [&str; 12] = ["_", "", "(", ")", "1.1:", "1:", "7", "~p", "x", "none", "eind", "K"];

pub struct Dice(TestRng);

impl Dice {
    pub fn seeded() -> Dice {
        Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// `text` after a slip in one of its lines.
    pub fn damaged(&mut self, text: &str) -> String {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let at = self.below(lines.len());
        let line = lines[at].clone();
        match self.below(8) {
            0 if lines.len() > 1 => drop(lines.remove(at)),
            1 => lines.insert(at, self.pick(&lines)),
            2 => lines[at] = format!("  {line}"),
            3 => lines[at] = line.replacen("  ", "", 1),
            4 => lines[at] = line.replacen(": ", ": ~", 1).replacen("lind", "rind", 1),
            5 => lines[at] = line.replacen(": ", ".1: ", 1).replacen("rind", "lind", 1),
            _ => {
                let mut words: Vec<&str> = line.split(' ').collect();
                let others: Vec<&str> = text.split_whitespace().chain(WORDS).collect();
                let word = self.below(words.len());
                words[word] = self.pick(&others);
                lines[at] = words.join(" ");
            }
        }
        lines.join("\n") + "\n"
    }
}
