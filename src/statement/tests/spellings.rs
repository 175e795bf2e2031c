//! Random statements in every spelling, with and without each optional space and brace.

use proptest::prelude::*;

use crate::modal::testing::seeded;
use crate::statement::{Letters, Notation, Query, Setting};

#[derive(Clone, Debug)]
enum Tree {
    Atom(usize),
    Not(Box<Tree>),
    /// Whether it is a box, and its agent.
    Modal(bool, usize, Box<Tree>),
    Binary(usize, Box<Tree>, Box<Tree>),
}

/// The first spelling of each is the canonical one.
const ATOMS: [&[&str]; 6] = [
    &["p", "𝑝", r"\mathit{p}"],
    &["q_1", "q_{1}", "𝑞_1"],
    &["r'", "r’", r"r^\prime", r"r^{\prime}"],
    &["φ", r"\varphi", "𝜑"],
    &["A", "𝐴"],
    &["rain", r"\text{rain}", r"\mathrm{rain}"],
];
const AGENTS: [&str; 5] = ["", "a", "b", "1", "alice"];
const NEGATIONS: [&str; 10] =
    ["¬", "-", "!", "∼", "not", r"\neg", r"\lnot", r"{\sim}", r"\mathord{\sim}", r"\text{not }"];
const CONNECTIVES: [&[&str]; 4] = [
    &["∧", "&", "&&", r"/\", "·", "and", r"\land", r"\wedge", r"\mathbin{\&}", r"\text{ and }"],
    &["∨", "v", "||", r"\/", "or", r"\lor", r"\vee", r"{\vee}"],
    &["→", "->", "–>", "=>", "⊃", "➔", r"\to", r"\supset", r"\mathrel{\rightarrow}", r"{}\to{}"],
    &["↔", "<->", "<–>", "<=>", "≡", r"\leftrightarrow", r"\iff"],
];
const TURNSTILES: [&str; 6] = ["⊢", "|- ", "⊨", "∴", r"\vdash", r"\Vdash"];
const BRACKETS: [[&str; 2]; 3] = [["(", ")"], [r"\left(", r"\right)"], [r"\{", r"\}"]];
/// Diamonds, and then boxes: without an agent, and before one.
const BARE: [&[&str]; 2] = [
    &["◇", "<>", "◊", "⬦", "dia", r"\Diamond", r"\Diamond{}", r"{\lozenge}"],
    &["□", "[]", "◻", "box", r"\Box", r"\Box{}", r"\mathop{\square}"],
];
const INDEXED: [&[&str]; 2] = [
    &["◇", r"\Diamond", "M", r"\hat{K}", r"\widehat K", "dia"],
    &["□", r"\Box", "K", "𝐾", r"\mathsf{K}", r"{\bf K}", r"\operatorname{K}", "box"],
];

fn tree() -> impl Strategy<Value = Tree> {
    (0..ATOMS.len()).prop_map(Tree::Atom).prop_recursive(5, 12, 2, |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|a| Tree::Not(a.into())),
            3 => (any::<bool>(), 0..AGENTS.len(), inner.clone())
                .prop_map(|(is_box, agent, a)| Tree::Modal(is_box, agent, a.into())),
            2 => (0..CONNECTIVES.len(), inner.clone(), inner)
                .prop_map(|(own, a, b)| Tree::Binary(own, a.into(), b.into())),
        ]
    })
}

/// An author keeps to one spelling of each connective, and leaves out spaces and braces at will.
struct Author {
    text: String,
    habits: [usize; 10],
    whims: Vec<usize>,
    has_letters: bool,
}

impl Author {
    fn canonical() -> Author {
        Author { text: String::new(), habits: [0; 10], whims: Vec::new(), has_letters: false }
    }

    fn whim(&mut self, choices: usize) -> usize {
        self.whims.pop().unwrap_or(0) % choices
    }

    fn habit<T: Copy>(&self, number: usize, choices: &[T]) -> T {
        choices[self.habits[number] % choices.len()]
    }

    fn put(&mut self, token: &str) {
        // A command goes on while there are letters, so there the space is not optional.
        let stem = self.text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        let is_in_command = stem.ends_with('\\') && stem.len() < self.text.len();
        // Nor is it beside a word that is a name, since the two together may be another name.
        let is_name_end = ["rain", "alice"].iter().any(|name| self.text.ends_with(name));
        let is_name_start = token == "rain" && self.text.ends_with(char::is_alphanumeric);
        let would_merge = (is_in_command || is_name_end) && token.starts_with(char::is_alphabetic);
        if self.whim(2) == 0 || would_merge || is_name_start {
            self.text.push(' ');
        }
        self.text += token;
    }

    fn modal(&mut self, is_box: bool, agent: &str) {
        let kind = usize::from(is_box);
        let letter = self.has_letters.then_some(["M", "L"][kind]);
        if agent.is_empty() {
            return self.put(letter.unwrap_or(self.habit(kind, BARE[kind])));
        }
        let operator = letter.unwrap_or(self.habit(2 + kind, INDEXED[kind]));
        let token = match (self.habits[2 + kind] % 5, self.whim(2)) {
            (0, _) if is_box => format!("[{agent}]"),
            (0, _) => format!("⟨{agent}⟩"),
            (_, 0) => format!("{operator}_{{{agent}}}"),
            _ => format!("{operator}_{agent}"),
        };
        self.put(&token);
    }

    fn write(&mut self, tree: &Tree) {
        match tree {
            &Tree::Atom(atom) => {
                let spelling = self.whim(ATOMS[atom].len());
                self.put(ATOMS[atom][spelling]);
            }
            Tree::Not(a) => {
                self.put(self.habit(4, &NEGATIONS));
                self.write(a);
            }
            Tree::Modal(is_box, agent, a) => {
                self.modal(*is_box, AGENTS[*agent]);
                self.write(a);
            }
            Tree::Binary(own, a, b) => {
                let [open, close] = BRACKETS[self.whim(BRACKETS.len())];
                self.put(open);
                self.write(a);
                self.put(self.habit(5 + own, CONNECTIVES[*own]));
                self.write(b);
                self.put(close);
            }
        }
    }

    fn statement(mut self, premise: Option<&Tree>, conclusion: &Tree) -> String {
        if let Some(premise) = premise {
            self.write(premise);
            self.put(self.habit(9, &TURNSTILES));
        }
        self.write(conclusion);
        if self.whim(4) == 1 { format!("${}$", self.text) } else { self.text }
    }
}

/// How `text` is read, or `None` if it is refused or gets a warning.
fn reading(text: &str, has_letters: bool) -> Option<String> {
    let letters = if has_letters {
        Letters::read("L for □, M for ◇").unwrap()
    } else {
        Letters::default()
    };
    let query = Query::typed(text, &Setting { letters, ..Setting::default() }).ok()?;
    query.warnings.is_empty().then(|| query.question.read_as(Notation::Unicode, usize::MAX))
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn every_spelling_is_read_as_itself_or_is_warned_of(
        (premise, conclusion) in (prop::option::of(tree()), tree()),
        habits in any::<[usize; 10]>(),
        whims in prop::collection::vec(0..840usize, 120),
        has_letters in prop::bool::weighted(0.25),
    ) {
        let meant = reading(&Author::canonical().statement(premise.as_ref(), &conclusion), false);
        prop_assert!(meant.is_some());
        let write = |whims| {
            Author { text: String::new(), habits, whims, has_letters }.statement(premise.as_ref(), &conclusion)
        };
        let with_all_spaces = write(Vec::new());
        prop_assert_eq!(&reading(&with_all_spaces, has_letters), &meant, "{}", with_all_spaces);
        let text = write(whims);
        let read = reading(&text, has_letters);
        prop_assert!(read.is_none() || read == meant, "{} is read as {:?}", text, read);
    }
}
