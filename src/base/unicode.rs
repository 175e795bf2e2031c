//! Text that looks like something else. A verdict is about the characters of a file, and its
//! reader sees only their shapes, so every reader of formulas reports where the two can differ.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_security::skeleton;

use super::code::Code;
use super::diagnostic::{Detail, Diagnostics};
use super::span::{Edit, Span};
use super::text::{abbreviated, is_bidirectional, is_control};

const BRAILLE_BLANK: char = '\u{2800}';
const LONGEST_NAME_SHOWN: usize = 40;

/// Whether `c` has no shape, although it is not white space. Some of these count as letters.
pub(crate) fn is_invisible(c: char) -> bool {
    if c.is_ascii() || matches!(c, '¬' | '×' | '\u{2190}'..='\u{27ff}') {
        return false;
    }
    // A skeleton leaves out exactly the characters that Unicode calls default-ignorable.
    c == BRAILLE_BLANK || skeleton(c.encode_utf8(&mut [0; 4])).next().is_none()
}

/// Whether `c` is a raised digit or letter, such as `²` or `ⁿ`.
pub(crate) fn is_superscript(c: char) -> bool {
    is_styled(c)
        && matches!(c, 'ª'..='º' | 'ʰ'..='ˤ' | 'ᴬ'..='ᵡ' | 'ᵸ'..='ᶿ' | '⁰'..='ⁿ' | 'ⱽ')
        && c != 'µ'
}

/// Whether `c` is a lowered digit or letter, such as `₁` or `ₐ`.
pub(crate) fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

/// Whether `c` is another character in a special style.
fn is_styled(c: char) -> bool {
    !c.is_ascii() && std::iter::once(c).nfkc().ne([c])
}

/// `U+202E`
pub(crate) fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// Reports an error if `name`, which is the text at `span`, holds an invisible character.
/// Returns whether it does.
pub(crate) fn refuse_invisible(name: &str, span: Span, diagnostics: &mut Diagnostics) -> bool {
    if name.is_ascii() {
        return false;
    }
    let Some(first) = name.chars().find(|&c| is_invisible(c)) else { return false };
    diagnostics.add(Code::InvisibleCharacter, span, || {
        let visible: String = name.chars().filter(|&c| !is_invisible(c)).collect();
        Detail::new(format!(
            "the name `{}` holds the invisible character {}, so it is not what it looks like",
            spelled_out(name),
            code_point(first)
        ))
        .fix("Remove the invisible characters", [Edit::replace(span, visible)])
    });
    true
}

/// Warns of each run of control or bidirectional characters in `text`, comments and strings
/// included, unless `diagnostics` already has something there. Tabs, line ends and page breaks are
/// ordinary.
pub(crate) fn warn_of_controls(text: &str, diagnostics: &mut Diagnostics) {
    const BLOCK: usize = 256;
    let is_odd = |c: char| is_control(c) && !c.is_ascii_whitespace();
    let is_reported: FxHashSet<u32> = diagnostics.iter().map(|known| known.span.start).collect();
    let mut comments = LineComments::default();
    let mut reported_up_to = 0;
    for (number, block) in text.as_bytes().chunks(BLOCK).enumerate() {
        if is_plain_ascii(block) || !may_start_control(block) {
            continue;
        }
        for start in (number * BLOCK..).take(block.len()) {
            let Some(first) = text.get(start..).and_then(|rest| rest.chars().next()) else {
                continue;
            };
            // A terminal shows what follows a page break on a new line, as if the comment had ended.
            let hides_text = first == '\u{c}' && comments.contain(text, start);
            if start < reported_up_to || !(is_odd(first) || hides_text) {
                continue;
            }
            let rest = text[start + first.len_utf8()..].trim_start_matches(is_odd);
            reported_up_to = text.len() - rest.len();
            let span = Span::from(start..reported_up_to);
            if !is_reported.contains(&span.start) {
                diagnostics.add(Code::ControlCharacter, span, || control_character(first, span));
            }
        }
    }
}

/// Warns of a carriage return that ends a line alone, in a text whose other lines end in a line
/// feed. A terminal writes the next line over that one, and so hides it.
pub(crate) fn warn_of_lone_returns(text: &str, diagnostics: &mut Diagnostics) {
    let bytes = text.as_bytes();
    if memchr::memchr(b'\n', bytes).is_none() {
        return;
    }
    for at in memchr::memchr_iter(b'\r', bytes) {
        if !matches!(bytes.get(at + 1), None | Some(b'\n' | b'\r')) {
            let span = Span::from(at..at + 1);
            diagnostics.add(Code::ControlCharacter, span, || {
                Detail::new(
                    "this carriage return ends a line, but a terminal writes what follows over that line",
                )
                .fix("End the line with a line feed", [Edit::replace(span, "\n")])
            });
        }
    }
}

/// The quickest test, for the largest files. It has no branches, so that the compiler can test
/// many bytes at once.
fn is_plain_ascii(block: &[u8]) -> bool {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) | (byte == b'\n');
    block.iter().fold(true, |all, &byte| all & is_plain(byte))
}

/// A test of the same kind that passes text of ASCII and logical symbols.
fn may_start_control(block: &[u8]) -> bool {
    let is_suspect = |byte: u8, next: u8| {
        let is_layout = (byte == b'\t') | (byte == b'\n') | (byte == b'\r');
        let is_ascii_control = ((byte < b' ') & !is_layout) | (byte == 0x7f);
        // U+0080 to U+009F, U+0600 to U+063F, and U+2000 to U+207F.
        let is_other =
            ((byte == 0xc2) & (next < 0xa0)) | (byte == 0xd8) | ((byte == 0xe2) & (next < 0x82));
        is_ascii_control | is_other
    };
    let [_, followers @ ..] = block else { return false };
    let pairs = block.iter().zip(followers);
    let last_is_suspect = is_suspect(block[followers.len()], 0);
    pairs.fold(last_is_suspect, |found, (&byte, &next)| found | is_suspect(byte, next))
}

/// Tells, for offsets in rising order, whether a `%` comes before each on its line.
#[derive(Default)]
struct LineComments {
    seen_up_to: usize,
    is_inside: bool,
}

impl LineComments {
    fn contain(&mut self, text: &str, offset: usize) -> bool {
        let unseen = &text.as_bytes()[self.seen_up_to..offset];
        if let Some(last) = memchr::memrchr3(b'%', b'\n', b'\r', unseen) {
            self.is_inside = unseen[last] == b'%';
        }
        self.seen_up_to = offset;
        self.is_inside
    }
}

fn control_character(c: char, span: Span) -> Detail {
    let what = if is_bidirectional(c) {
        "changes the direction of text, so this line may be shown in another order than it is read"
    } else {
        "is a control character, so this line may be shown otherwise than it is read"
    };
    // A space, because the character may be all that keeps two words apart.
    Detail::new(format!("{} {what}", code_point(c)))
        .fix("Replace with a space", [Edit::replace(span, " ")])
}

/// Whether [`warn_of_look_alikes`] can pass over an atom.
pub(crate) fn is_plain_name(name: &str) -> bool {
    name.is_ascii() && inner_operator(name).is_none()
}

/// Warns of names that differ but look alike, and of what looks like an operator in them.
/// `atoms` are the names of one problem in the order of the text; repeats do no harm. The two
/// nouns say what one of them and several of them are.
///
/// Two ASCII names never look alike: programmers' fonts tell `l` from `1`.
pub(crate) fn warn_of_look_alikes<'a>(
    atoms: impl Iterator<Item = (&'a str, Span)> + Clone,
    [one, many]: [&str; 2],
    diagnostics: &mut Diagnostics,
) {
    if atoms.clone().all(|(name, _)| is_plain_name(name)) {
        return;
    }
    let mut seen = FxHashSet::default();
    let mut first_with_shape: FxHashMap<String, (&str, Span)> = FxHashMap::default();
    let mut first_foreign_with_shape: FxHashMap<String, (&str, Span)> = FxHashMap::default();
    for (name, span) in atoms.filter(|(name, _)| seen.insert(*name)) {
        let shape = shape_of(name);
        let rivals = if name.is_ascii() { &first_foreign_with_shape } else { &first_with_shape };
        if let Some(&(other, other_span)) = rivals.get(&shape) {
            diagnostics.add(Code::LookAlike, span, || {
                Detail::new(format!(
                    "`{}` and `{}` look alike, but are read as two different {many}; use one spelling, or names that differ more",
                    spelled_out(name),
                    spelled_out(other)
                ))
                .related(other_span, format!("the other {one}"))
            });
        } else if let Some((letter, symbol)) = name.chars().find_map(imitated_symbol) {
            diagnostics.add(Code::LookAlike, span, || {
                format!(
                    "`{}` is read as one {one}: {} looks like `{symbol}`, but is a letter",
                    abbreviated(name, LONGEST_NAME_SHOWN),
                    code_point(letter)
                )
            });
        } else if let Some(symbol) = inner_operator(name) {
            diagnostics.add(Code::LookAlike, span, || {
                format!(
                    "`{}` is read as one {one}: its `{symbol}` is part of the name, and no connective",
                    abbreviated(name, LONGEST_NAME_SHOWN)
                )
            });
        }
        if !name.is_ascii() {
            first_foreign_with_shape.entry(shape.clone()).or_insert((name, span));
        }
        first_with_shape.entry(shape).or_insert((name, span));
    }
}

/// Whether `c` is drawn much as `symbol` is.
pub(crate) fn looks_like(c: char, symbol: &str) -> bool {
    let mut buffer = [0; 4];
    let own: &str = c.encode_utf8(&mut buffer);
    if c.is_ascii() { own == symbol } else { skeleton(own).eq(skeleton(symbol)) }
}

/// Equal for names that look alike. The compatibility form makes `p1` of `p₁`, and `p_1` is
/// printed as that.
fn shape_of(name: &str) -> String {
    let is_lowered = |(_, index): &(&str, &str)| index.starts_with(|c: char| c.is_ascii_digit());
    let joined =
        name.split_once('_').filter(is_lowered).map(|(stem, index)| [stem, index].concat());
    skeleton(&joined.as_deref().unwrap_or(name).nfkc().collect::<String>()).collect()
}

/// `letter` and the ASCII symbol that it looks like, if there is one.
fn imitated_symbol(letter: char) -> Option<(char, char)> {
    if letter.is_ascii() {
        return None;
    }
    let mut buffer = [0; 4];
    let mut shape = skeleton(letter.encode_utf8(&mut buffer));
    let symbol = shape.next().filter(|c| "!&|()[]<>=~^,".contains(*c))?;
    Some((letter, symbol))
}

/// A sign that λProlog allows in a name, where it stands as a binary connective would: a reader
/// takes `-- p&q` for a conjunction.
fn inner_operator(name: &str) -> Option<char> {
    let inner = name.trim_matches(|c: char| c.is_ascii_punctuation());
    inner.chars().find(|c| matches!(c, '&' | '!' | '^' | '<' | '>' | '+' | '*' | '~'))
}

/// `name` with each character outside ASCII as an escape, so that look-alikes differ.
pub(crate) fn spelled_out(name: &str) -> String {
    let mut result = String::new();
    for c in name.chars().take(LONGEST_NAME_SHOWN) {
        if c.is_ascii_graphic() {
            result.push(c);
        } else {
            result.extend(c.escape_unicode());
        }
    }
    if name.chars().nth(LONGEST_NAME_SHOWN).is_some() {
        result.push('…');
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_misses_no_control_character() {
        let is_ordinary = |c: char| matches!(c, '\t' | '\n' | '\r');
        for c in ('\0'..=char::MAX).filter(|&c| is_control(c) && !is_ordinary(c)) {
            let text = format!("p{c}q");
            // A block may end in the middle of a character.
            for end in 2..=text.len() {
                let block = &text.as_bytes()[..end];
                assert!(!is_plain_ascii(block) && may_start_control(block), "{}", code_point(c));
            }
        }
        assert!(!may_start_control("1.1: ¬□(p → ◇q) ∧ ⊤\r\n".as_bytes()));
    }

    fn look_alikes(names: &[&str]) -> Vec<String> {
        let mut diagnostics = Diagnostics::default();
        warn_of_look_alikes(
            names.iter().map(|&name| (name, Span::default())),
            ["atom", "atoms"],
            &mut diagnostics,
        );
        diagnostics.iter().map(|diagnostic| diagnostic.message.clone()).collect()
    }

    #[test]
    fn fillers_joiners_and_selectors_are_invisible() {
        let invisible = "\u{3164}\u{115f}\u{ffa0}\u{34f}\u{200b}\u{200d}\u{ad}\u{fe0f}\u{e0041}";
        assert!(invisible.chars().all(is_invisible));
        assert!(!"p à\u{300}φ□漢\u{a0}".chars().any(is_invisible));
        let mut diagnostics = Diagnostics::default();
        assert!(!refuse_invisible("pà", Span::new(0, 3), &mut diagnostics));
        assert!(refuse_invisible("p\u{3164}q", Span::new(0, 5), &mut diagnostics));
        assert_eq!(diagnostics.finish()[0].fixes[0].edits[0].text, "pq");
    }

    #[test]
    fn a_run_of_controls_is_reported_once_wherever_it_lies() {
        for padding in 250..260 {
            let text =
                "a".repeat(padding) + "\u{202e}\u{1b}\u{200f}□\t\r\n\u{85} \u{c}% \u{c}\n\u{c}";
            let mut diagnostics = Diagnostics::default();
            warn_of_controls(&text, &mut diagnostics);
            let found: Vec<&str> = diagnostics.iter().map(|d| &text[d.span.range()]).collect();
            assert_eq!(found, ["\u{202e}\u{1b}\u{200f}", "\u{85}", "\u{c}"]);
        }
    }

    #[test]
    fn names_look_alike_only_when_one_is_not_ascii() {
        assert!(look_alikes(&["pl", "p1", "m", "rn", "φ", "ψ", "φ", "pà", "pa"]).is_empty());
        for pair in [["p", "\u{440}"], ["\u{440}", "p"], ["p1", "p₁"], ["é", "e\u{301}"]] {
            assert_eq!(look_alikes(&[pair[0], pair[1], pair[1]]).len(), 1, "{pair:?}");
        }
        assert!(look_alikes(&["p\u{1c3}\u{1c3}q"])[0].contains("U+01C3 looks like `!`"));
    }
}
