//! A derivation from the hypotheses of a statement, in the order in which the kernel meets its
//! steps. Tableau documents and lemmas are both elaborated to one.
//!
//! A step applies a hypothesis to worlds. Where that splits the branch, the steps for the first
//! side come first, and those for the second side follow once the first is closed.

use rustc_hash::FxHashMap;

use crate::modal::{Condition, Connective, Form, Forms, Hypothesis, Modality};

/// A world of a script. They are numbered in the order in which steps create them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub u32);

/// Where a step stands in its script.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepPlace(usize);

/// The first word of a step. The labels that it applies to follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    /// Applies the hypothesis with this number to so many labels.
    Hypothesis { number: u32, labels: u32 },
    /// Closes the branch with the lemma of this number, at one label.
    UseLemma(u32),
    /// Cuts on the next lemma, whose proof follows.
    BeginLemma,
}

#[derive(Debug)]
pub(crate) struct Script {
    hypotheses: Vec<Hypothesis>,
    /// The numbers of the hypotheses about each form, by its number. A table this large would be
    /// slow to look up.
    numbers_by_form: Vec<[Option<u32>; 3]>,
    other_numbers: FxHashMap<Hypothesis, Option<u32>>,
    /// Steps are packed into words, since a large proof has tens of millions.
    words: Vec<u32>,
    labels: u32,
}

impl Label {
    /// The world where the statement's denial holds.
    pub const ROOT: Label = Label(0);
}

impl Opcode {
    /// The low four bits are the number of labels, which is at most eight, or else name the step.
    fn encode(self) -> u32 {
        match self {
            Opcode::Hypothesis { number, labels } => number << 4 | labels,
            Opcode::UseLemma(number) => number << 4 | 14,
            Opcode::BeginLemma => 15,
        }
    }

    pub fn decode(word: u32) -> Opcode {
        match word & 15 {
            14 => Opcode::UseLemma(word >> 4),
            15 => Opcode::BeginLemma,
            labels => Opcode::Hypothesis { number: word >> 4, labels },
        }
    }
}

impl Default for Script {
    fn default() -> Script {
        let (hypotheses, numbers_by_form, other_numbers, words) = Default::default();
        Script { hypotheses, numbers_by_form, other_numbers, words, labels: 1 }
    }
}

impl Script {
    pub fn hypotheses(&self) -> &[Hypothesis] {
        &self.hypotheses
    }

    pub fn words(&self) -> &[u32] {
        &self.words
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
            + size_of_val(&self.hypotheses[..])
            + size_of_val(&self.numbers_by_form[..])
    }

    /// Adds both conjuncts of a conjunction, splits on a disjunction, or closes on ⊥.
    pub fn unfold(&mut self, form: Form, world: Label) {
        self.apply(Hypothesis::Definition(form), &[world]);
    }

    /// Creates the successor that the diamond `form` demands.
    pub fn demand(&mut self, form: Form, world: Label) -> Label {
        self.unfold(form, world);
        self.new_label()
    }

    /// Adds the operand of the box `form` to a world that `from` sees.
    pub fn inherit(&mut self, form: Form, from: Label, to: Label) {
        self.apply(Hypothesis::Definition(form), &[from, to]);
    }

    /// Closes the branch on `form` and its negation.
    pub fn clash(&mut self, form: Form, world: Label) {
        self.apply(Hypothesis::Exclusive(form.min(!form)), &[world]);
    }

    /// Splits into `form` and then its negation.
    pub fn cases(&mut self, form: Form, world: Label) {
        self.apply(Hypothesis::Exhaustive(form), &[world]);
    }

    /// Adds a global premise or a cited theorem.
    pub fn assume(&mut self, form: Form, world: Label) {
        self.apply(Hypothesis::Everywhere(form), &[world]);
    }

    /// Adds ⊤.
    pub fn truth(&mut self, world: Label) {
        self.cases(Form::FALSE, world);
        self.unfold(Form::FALSE, world);
    }

    /// Adds the edge that `condition` gives for `worlds`, which are its x, y and z.
    pub fn edge(&mut self, modality: Modality, condition: Condition, worlds: &[Label]) {
        self.apply(Hypothesis::Frame(modality, condition), worlds);
    }

    /// Creates a successor by seriality.
    pub fn successor(&mut self, modality: Modality, world: Label) -> Label {
        self.edge(modality, Condition::Serial, &[world]);
        self.new_label()
    }

    /// Closes the branch, where `from` has the box `form` and sees `to`, which has the negation
    /// of its operand.
    pub fn contradict(&mut self, forms: &Forms, form: Form, from: Label, to: Label) {
        if let Connective::Box(_, operand) = forms.get(form) {
            self.inherit(form, from, to);
            self.clash(operand, to);
        }
    }

    /// Starts the proof of the next lemma, in a new world that makes all its members false.
    pub fn begin_lemma(&mut self) -> Label {
        self.push(Opcode::BeginLemma, &[]);
        self.new_label()
    }

    /// Closes the branch, where `world` makes all members of the lemma false.
    pub fn use_lemma(&mut self, number: u32, world: Label) {
        self.push(Opcode::UseLemma(number), &[world]);
    }

    /// Applies `hypothesis` to `worlds`. Each world that this creates then needs a [`Script::new_label`].
    pub fn apply(&mut self, hypothesis: Hypothesis, worlds: &[Label]) {
        let number = self.assumed(hypothesis);
        self.push(Opcode::Hypothesis { number, labels: worlds.len() as u32 }, worlds);
    }

    /// Takes the steps of `other`, with `root` for its first world, and with each of its hypotheses
    /// `translated`.
    pub fn append(
        &mut self,
        other: &Script,
        root: Label,
        translated: impl FnMut(Hypothesis) -> Hypothesis,
    ) {
        let hypotheses = Vec::from_iter(other.hypotheses.iter().copied().map(translated));
        let numbers = Vec::from_iter(hypotheses.into_iter().map(|it| self.assumed(it)));
        let offset = self.labels - 1;
        for (opcode, labels) in other.steps() {
            let opcode = match opcode {
                Opcode::Hypothesis { number, labels } => {
                    Opcode::Hypothesis { number: numbers[number as usize], labels }
                }
                _ => opcode,
            };
            self.words.push(opcode.encode());
            self.words.extend(labels.iter().map(|&it| if it == 0 { root.0 } else { it + offset }));
        }
        self.labels += other.labels - 1;
    }

    /// Each step, with the labels that it applies to.
    pub fn steps(&self) -> impl Iterator<Item = (Opcode, &[u32])> {
        let mut rest = &self.words[..];
        std::iter::from_fn(move || {
            let (&word, after) = rest.split_first()?;
            let opcode = Opcode::decode(word);
            let count = match opcode {
                Opcode::Hypothesis { labels, .. } => labels as usize,
                Opcode::UseLemma(_) => 1,
                Opcode::BeginLemma => 0,
            };
            rest = after.get(count..)?;
            Some((opcode, &after[..count]))
        })
    }

    pub fn next_place(&self) -> StepPlace {
        StepPlace(self.words.len())
    }

    /// Lets the diamond `form` demand the world that the step at `place` creates. That step is a
    /// [`Script::demand`] or a [`Script::successor`], in a world that had the diamond by then.
    pub fn redirect(&mut self, place: StepPlace, form: Form) {
        let number = self.assumed(Hypothesis::Definition(form));
        self.words[place.0] = Opcode::Hypothesis { number, labels: 1 }.encode();
    }

    /// The number of `hypothesis`, which is new if no step has applied it.
    fn assumed(&mut self, hypothesis: Hypothesis) -> u32 {
        let unused = self.hypotheses.len() as u32;
        let number = *self.number_of(hypothesis).get_or_insert(unused);
        if number == unused {
            self.hypotheses.push(hypothesis);
        }
        number
    }

    fn number_of(&mut self, hypothesis: Hypothesis) -> &mut Option<u32> {
        let (form, kind) = match hypothesis {
            Hypothesis::Definition(form) => (form, 0),
            Hypothesis::Exclusive(form) => (form, 1),
            Hypothesis::Exhaustive(form) => (form, 2),
            _ => return self.other_numbers.entry(hypothesis).or_default(),
        };
        if form.number() >= self.numbers_by_form.len() {
            self.numbers_by_form.resize(form.number() + 1, [None; 3]);
        }
        &mut self.numbers_by_form[form.number()][kind]
    }

    fn push(&mut self, opcode: Opcode, worlds: &[Label]) {
        self.words.push(opcode.encode());
        self.words.extend(worlds.iter().map(|world| world.0));
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}
