//! The text of a web page, as a browser lays it out, but with every blank that was typed.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::blanks;

const BLOCKS: [&str; 17] = [
    "p",
    "div",
    "pre",
    "li",
    "ul",
    "ol",
    "tr",
    "table",
    "blockquote",
    "hr",
    "section",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
];
const UNSEEN: [&str; 7] = ["script", "style", "title", "template", "del", "s", "strike"];
const VOID: [&str; 8] = ["br", "hr", "img", "meta", "link", "input", "col", "wbr"];
/// Deeper elements change nothing.
const DEEPEST: usize = 200;
/// An editor indents a paragraph by 30 or 40 pixels.
const PIXELS_PER_BLANK: usize = 15;

/// An open element, with what it says about the text in it.
#[derive(Clone, Default)]
struct HtmlElement {
    name: String,
    is_unseen: bool,
    keeps_line_ends: bool,
    indentation: usize,
    /// In a numbered list: the number of the next item.
    next_number: Option<u32>,
}

#[derive(Default)]
struct HtmlReader {
    text: String,
    open: Vec<HtmlElement>,
    /// The number or the dash of an item whose text is still to come.
    marker: String,
    is_after_break: bool,
}

pub(super) fn text(html: &str) -> String {
    let (mut emitter, mut reader) = (DefaultEmitter::default(), HtmlReader::default());
    emitter.naively_switch_states(true);
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => reader.start(&tag),
            Token::EndTag(tag) => reader.end(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => reader.write(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    reader.text
}

impl HtmlReader {
    fn is_at_line_start(&self) -> bool {
        self.text.is_empty() || self.text.ends_with('\n')
    }

    fn end_line(&mut self) {
        if !self.is_at_line_start() {
            self.text.push('\n');
        }
        self.is_after_break = false;
    }

    fn start(&mut self, tag: &StartTag<()>) {
        let name = String::from_utf8_lossy(&tag.name).into_owned();
        let attribute = |name: &str| {
            let value = tag.attributes.get(name.as_bytes()).map(|it| String::from_utf8_lossy(it));
            value.unwrap_or_default().replace(' ', "")
        };
        // An item or a paragraph ends the one before it.
        if matches!(&*name, "li" | "p") && self.open.last().is_some_and(|it| it.name == name) {
            self.end(&name);
        }
        if BLOCKS.contains(&&*name) {
            self.end_line();
        }
        let (style, mut own) = (attribute("style"), self.open.last().cloned().unwrap_or_default());
        match &*name {
            "br" if !own.is_unseen => {
                (self.text, self.is_after_break) = (std::mem::take(&mut self.text) + "\n", true)
            }
            "td" | "th" if !self.is_at_line_start() => self.text += "  ",
            "ol" => own.next_number = Some(attribute("start").parse().unwrap_or(1)),
            "ul" => own.next_number = None,
            "li" => {
                self.marker =
                    own.next_number.map_or("- ".to_owned(), |number| format!("{number}. "));
                own.indentation += if own.next_number.is_some() { 0 } else { self.marker.len() };
                let list = self.open.last_mut().and_then(|list| list.next_number.as_mut());
                list.into_iter().for_each(|number| *number = number.saturating_add(1));
            }
            _ => {}
        }
        own.is_unseen |= UNSEEN.contains(&&*name) || style.contains("line-through");
        own.keeps_line_ends |= name == "pre" || style.contains("white-space:pre");
        own.indentation +=
            ["margin-left:", "padding-left:"].map(|it| pixels(&style, it)).iter().sum::<usize>()
                / PIXELS_PER_BLANK;
        if !VOID.contains(&&*name) && !tag.self_closing && self.open.len() < DEEPEST {
            self.open.push(HtmlElement { name, ..own });
        }
    }

    fn end(&mut self, name: &str) {
        if let Some(at) = self.open.iter().rposition(|element| element.name == name) {
            self.open.truncate(at);
        }
        if BLOCKS.contains(&name) {
            self.end_line();
        }
    }

    fn write(&mut self, written: &str) {
        let own = self.open.last().cloned().unwrap_or_default();
        if own.is_unseen {
            return;
        }
        let lines = Vec::from_iter(written.split('\n'));
        for (number, mut line) in lines.iter().copied().enumerate() {
            // Elsewhere, a line end and the blanks around it only lay out the HTML itself.
            if number > 0 && own.keeps_line_ends {
                self.text.push('\n');
            } else if number > 0 && !self.is_after_break {
                line = line.trim_start_matches([' ', '\t']);
                self.text
                    .extend((!self.is_at_line_start() && !self.text.ends_with(' ')).then_some(' '));
            }
            let is_last = number + 1 == lines.len();
            if line.is_empty() || (self.is_at_line_start() && !is_last && line.trim().is_empty()) {
                continue;
            }
            if self.is_at_line_start() {
                let marker = std::mem::take(&mut self.marker);
                let hanging = if marker == "- " { marker.len() } else { 0 };
                self.text += &(blanks(own.indentation.saturating_sub(hanging)) + &marker);
            }
            self.text += &line.replace('\u{a0}', " ");
            self.is_after_break = false;
        }
    }
}

fn pixels(style: &str, property: &str) -> usize {
    let value = style.split_once(property).and_then(|(_, rest)| rest.split_once("px"));
    value.and_then(|(number, _)| number.parse::<u16>().ok()).unwrap_or(0).into()
}
