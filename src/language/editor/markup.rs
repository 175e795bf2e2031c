//! Text for hovers, in Markdown or plain. A user's text enters only as code, so it stays text.

use crate::base::text::printable;

pub(crate) struct Markup {
    is_markdown: bool,
    text: String,
}

impl Markup {
    pub fn new(is_markdown: bool) -> Markup {
        Markup { is_markdown, text: String::new() }
    }

    /// Our own words, which are never a user's.
    pub fn words(&mut self, words: &'static str) -> &mut Markup {
        self.text.push_str(words);
        self
    }

    pub fn code(&mut self, code: &str) -> &mut Markup {
        let code = printable(code);
        let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = if self.is_markdown { "`".repeat(longest_run + 1) } else { String::new() };
        let padding = if self.is_markdown && longest_run > 0 { " " } else { "" };
        self.text.extend([&fence, padding, &code, padding, &fence]);
        self
    }

    /// Our own words, with code between backquotes.
    pub fn with_code(&mut self, own: &str) -> &mut Markup {
        for (place, piece) in own.split('`').enumerate() {
            if place % 2 == 0 { self.text.push_str(piece) } else { _ = self.code(piece) }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn strong_code(&mut self, code: &str) -> &mut Markup {
        let stars = if self.is_markdown { "**" } else { "" };
        self.words(stars).code(code).words(stars)
    }

    pub fn line(&mut self) -> &mut Markup {
        self.words(if self.is_markdown { "  \n" } else { "\n" })
    }

    pub fn paragraph(&mut self) -> &mut Markup {
        self.words(if self.text.is_empty() { "" } else { "\n\n" })
    }

    pub fn finish(self) -> String {
        self.text
    }
}
