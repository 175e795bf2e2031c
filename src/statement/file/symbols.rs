//! Names for a file's atoms and modalities that a statement can hold.
//!
//! `price(seventy)` becomes `price_seventy`. Two symbols never get one name.

use std::collections::HashMap;

use crate::modal::Names;

/// Words that are operators or constants wherever they stand in a statement.
const RESERVED: [&str; 4] = ["box", "dia", "true", "false"];

#[derive(Default)]
pub(super) struct Symbols {
    numbers: HashMap<String, u32>,
    serial: usize,
}

impl Symbols {
    pub fn atom(&mut self, symbol: &str, atoms: &mut Names) -> u32 {
        self.number(symbol, atoms, |mut name| {
            if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
                name.insert(0, 'a');
            }
            if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(&name)) {
                name.push_str("_0");
            }
            name
        })
    }

    /// The empty symbol is the bare □.
    pub fn modality(&mut self, symbol: &str, modalities: &mut Names) -> u32 {
        self.number(symbol, modalities, |name| {
            if name.is_empty() && !symbol.is_empty() { "a".to_owned() } else { name }
        })
    }

    fn number(&mut self, symbol: &str, names: &mut Names, adapt: impl Fn(String) -> String) -> u32 {
        if let Some(&number) = self.numbers.get(symbol) {
            return number;
        }
        let words = symbol.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let stem = adapt(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_"));
        let mut name = stem.clone();
        while names.find(&name).is_some() {
            self.serial += 1;
            name = format!("{stem}_{}", self.serial);
        }
        let number = names.add(&name);
        self.numbers.insert(symbol.to_owned(), number);
        number
    }
}
