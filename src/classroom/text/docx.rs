//! The text of a Word document.

use std::collections::BTreeMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::indentation;
use crate::classroom::archive;

const DOCUMENT: &str = "word/document.xml";
const NUMBERING: &str = "word/numbering.xml";
const DAMAGED: &str = "this Word document is damaged";

/// One level of a list.
#[derive(Clone, Copy, Default)]
struct ListLevel {
    /// The number of its next item. `None` for bullets.
    next: Option<u32>,
    margin: i32,
}

/// By the number of a list, and that of a level.
type ListLevels = BTreeMap<(i32, i32), ListLevel>;

#[derive(Default)]
struct DocxParagraph {
    text: String,
    list: i32,
    level: i32,
    margin: Option<i32>,
}

/// What an XML document has, one piece after another.
enum XmlPiece<'a> {
    Start(&'a str, &'a BytesStart<'a>),
    End(&'a str),
    Text(&'a str),
}

/// `None` if the archive is something else.
pub(super) fn text(bytes: &[u8], room: u64) -> Result<Option<String>, String> {
    let parts = archive::entries(bytes, room, |path, _| [DOCUMENT, NUMBERING].contains(&path));
    let parts = BTreeMap::from_iter(parts.map_err(|why| format!("this file {why}"))?);
    let levels = parts.get(NUMBERING).map_or(Ok(ListLevels::new()), |xml| list_levels(xml))?;
    parts.get(DOCUMENT).map(|xml| paragraphs(xml, levels)).transpose()
}

fn paragraphs(xml: &[u8], mut levels: ListLevels) -> Result<String, String> {
    let (mut text, mut own) = (String::new(), DocxParagraph::default());
    let (mut is_text, mut is_in_run, mut is_struck, mut unseen) = (false, false, false, 0u32);
    for_each_piece(xml, |piece| match piece {
        // The fallback repeats a text box for older readers.
        XmlPiece::Start("del" | "moveFrom" | "Fallback" | "pPrChange" | "rPrChange", _) => {
            unseen += 1
        }
        XmlPiece::End("del" | "moveFrom" | "Fallback" | "pPrChange" | "rPrChange") => {
            unseen = unseen.saturating_sub(1)
        }
        _ if unseen > 0 => {}
        XmlPiece::Start("r", _) => (is_in_run, is_struck) = (true, false),
        XmlPiece::End("r") => is_in_run = false,
        XmlPiece::Start("strike" | "dstrike" | "vanish", tag) => {
            is_struck = !matches!(attribute(tag, "val").as_deref(), Some("0" | "false"));
        }
        XmlPiece::Start("t", _) => is_text = !is_struck,
        XmlPiece::End("t") => is_text = false,
        XmlPiece::Text(words) if is_text => own.text += &words.replace('\u{a0}', " "),
        XmlPiece::Start("tab", _) if is_in_run => own.text.push('\t'),
        XmlPiece::Start("br" | "cr", _) => own.text.push('\n'),
        XmlPiece::Start("noBreakHyphen", _) => own.text.push('-'),
        // Only its font tells what it is, so it must be an error and not nothing.
        XmlPiece::Start("sym", _) if !is_struck => own.text.push(char::REPLACEMENT_CHARACTER),
        XmlPiece::Start("d", _) => own.text.push('('),
        XmlPiece::End("d") => own.text.push(')'),
        XmlPiece::Start("sub", _) => own.text.push('_'),
        XmlPiece::Start("numId", tag) => own.list = number(tag, "val").unwrap_or(0),
        XmlPiece::Start("ilvl", tag) => own.level = number(tag, "val").unwrap_or(0),
        XmlPiece::Start("ind", tag) => own.margin = Some(margin(tag)),
        XmlPiece::End("p") => text += &std::mem::take(&mut own).finish(&mut levels),
        _ => {}
    })?;
    Ok(text)
}

impl DocxParagraph {
    fn finish(self, levels: &mut ListLevels) -> String {
        let level = levels.get_mut(&(self.list, self.level));
        let margin = indentation(self.margin.or(level.as_ref().map(|it| it.margin)).unwrap_or(0));
        let marker = match level.map(|level| &mut level.next) {
            None => String::new(),
            Some(None) => "- ".to_owned(),
            Some(Some(next)) => format!("{}. ", std::mem::replace(next, next.saturating_add(1))),
        };
        format!("{margin}{marker}{}\n", self.text.replace('\n', &format!("\n{margin}")))
    }
}

fn list_levels(xml: &[u8]) -> Result<ListLevels, String> {
    let (mut designs, mut levels) = (ListLevels::new(), ListLevels::new());
    // The design or the list that is being read, and the level.
    let (mut is_design, mut owner, mut level) = (true, 0, 0);
    for_each_piece(xml, |piece| {
        let XmlPiece::Start(name, tag) = piece else { return };
        match name {
            "abstractNum" => (is_design, owner) = (true, number(tag, "abstractNumId").unwrap_or(0)),
            "num" => (is_design, owner) = (false, number(tag, "numId").unwrap_or(0)),
            "lvl" | "lvlOverride" => level = number(tag, "ilvl").unwrap_or(0).clamp(0, 8),
            "abstractNumId" => {
                let design = number(tag, "val").unwrap_or(0);
                levels.extend(
                    designs.range((design, 0)..=(design, 8)).map(|(key, it)| ((owner, key.1), *it)),
                );
            }
            _ => {}
        }
        let all = if is_design { &mut designs } else { &mut levels };
        match name {
            "lvl" => {
                _ = all.entry((owner, level)).or_insert(ListLevel { next: Some(1), margin: 0 })
            }
            _ if let Some(own) = all.get_mut(&(owner, level)) => match name {
                "start" | "startOverride" => {
                    own.next = own.next.and(number(tag, "val").map(i32::unsigned_abs))
                }
                "numFmt" if attribute(tag, "val").as_deref() == Some("bullet") => own.next = None,
                "ind" => own.margin = margin(tag),
                _ => {}
            },
            _ => {}
        }
    })?;
    Ok(levels)
}

/// Where the first line of a paragraph starts.
fn margin(indent: &BytesStart) -> i32 {
    let [left, start, first, hanging] =
        ["left", "start", "firstLine", "hanging"].map(|name| number(indent, name).unwrap_or(0));
    left.max(start).saturating_add(first).saturating_sub(hanging)
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|it| it.key.local_name().as_ref() == name)?;
    Some(found.value.into_owned())
}

fn number(tag: &BytesStart, name: &str) -> Option<i32> {
    attribute(tag, name)?.parse().ok()
}

/// Names come without their prefixes.
fn for_each_piece(xml: &[u8], mut take: impl FnMut(XmlPiece)) -> Result<(), String> {
    let mut reader = Reader::from_str(std::str::from_utf8(xml).map_err(|_| DAMAGED)?);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(|_| DAMAGED)? {
            Event::Start(tag) => take(XmlPiece::Start(tag.local_name().as_ref(), &tag)),
            Event::End(tag) => take(XmlPiece::End(tag.local_name().as_ref())),
            Event::Text(text) => take(XmlPiece::Text(&text)),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                take(XmlPiece::Text(
                    &quick_xml::escape::unescape(&reference).map_err(|_| DAMAGED)?,
                ));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
