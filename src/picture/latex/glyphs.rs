//! Text as TeX. It passes through a list of known characters, so nothing in it can be a command.

use crate::base::text::printable;

/// Connectives that are typed with several characters, the longest first.
const DIGRAPHS: [(&str, &str); 8] = [
    ("<->", "↔"),
    ("_|_", "⊥"),
    ("->", "→"),
    ("[]", "□"),
    ("<>", "◇"),
    ("/\\", "∧"),
    ("\\/", "∨"),
    ("|-", "⊢"),
];

/// `text` for math mode.
pub(super) fn formula(text: &str) -> String {
    let mut text = printable(text).to_string();
    for (typed, symbol) in DIGRAPHS {
        text = text.replace(typed, symbol);
    }
    let (mut set, mut rest) = (String::new(), text.as_str());
    while let Some(first) = rest.chars().next() {
        let mut taken = first.len_utf8();
        if let Some((lowered, length)) = subscript(rest) {
            // The empty group lets one subscript follow another.
            set += &format!("{{}}_{{{}}}", name(&lowered));
            taken = length;
        } else if let Some((lowered, length)) = rest.strip_prefix('ₓ').and_then(subscript) {
            set += &format!("{{}}_{{x_{{{}}}}}", name(&lowered));
            taken += length;
        } else if matches!(first, '∧' | '∨')
            && let Some(sign @ ('⁺' | '⁻')) = rest[taken..].chars().next()
        {
            // The space around a connective belongs outside its polarity.
            set += &format!(r"\mathbin{{{}{}}}", symbol(first), symbol(sign));
            taken += sign.len_utf8();
        } else if first.is_ascii_alphabetic() {
            taken = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
            set += &name(&rest[..taken]);
            // Math mode drops spaces, which would join a sign or a word to what follows it.
            if rest[taken..].strip_prefix(' ').is_some_and(|next| !next.starts_with(is_infix)) {
                set += r"\,";
            }
        } else {
            set += &symbol(first);
        }
        rest = &rest[taken..];
    }
    set
}

fn is_infix(character: char) -> bool {
    "∧∨→↔⊃≡⊢⊨&|".contains(character)
}

/// The subscript at the start of `text`, as in `_a`, `_{a}` or `₁₂`, and how many bytes it takes.
fn subscript(text: &str) -> Option<(String, usize)> {
    let is_low = |character: &char| ('₀'..='₉').contains(character);
    let low: Vec<char> = text.chars().take_while(is_low).collect();
    if !low.is_empty() {
        let raised =
            low.iter().filter_map(|&digit| char::from_digit(digit as u32 - '₀' as u32, 10));
        return Some((raised.collect(), low.len() * '₀'.len_utf8()));
    }
    let after = text.strip_prefix('_')?;
    let inside = after.strip_prefix('{').unwrap_or(after);
    let word: String = inside.chars().take_while(|c| c.is_alphanumeric() && !is_low(c)).collect();
    let is_braced = inside.len() < after.len();
    if word.is_empty() || (is_braced && !inside[word.len()..].starts_with('}')) {
        return None;
    }
    let length = word.len() + if is_braced { 3 } else { 1 };
    Some((word, length))
}

/// A name of several letters is set as one word.
fn name(name: &str) -> String {
    let set: String = name.chars().map(symbol).collect();
    let letters = name.chars().filter(char::is_ascii_alphabetic).count();
    if letters > 1 { format!(r"\mathit{{{set}}}") } else { set }
}

/// One character in math mode.
fn symbol(character: char) -> String {
    match (character, known(character)) {
        ('\'' | '′', _) => r"{}^\prime ".to_owned(),
        ('[', _) => r"\lbrack ".to_owned(),
        (']', _) => r"\rbrack ".to_owned(),
        ('<', _) => r"\langle ".to_owned(),
        ('>', _) => r"\rangle ".to_owned(),
        ('~', _) => r"\neg ".to_owned(),
        ('&', _) => r"\wedge ".to_owned(),
        ('|', _) => r"\vee ".to_owned(),
        (_, Some(Glyph::Plain)) => character.to_string(),
        (_, Some(Glyph::Math(command))) => format!("\\{command} "),
        _ => format!(r"\text{{{}}}", words(&character.to_string())),
    }
}

/// `text` for text mode.
pub(super) fn words(text: &str) -> String {
    let set = |character: char| match known(character) {
        Some(Glyph::Plain | Glyph::Text) => character.to_string(),
        Some(Glyph::Math(command)) => format!("$\\{command}$"),
        Some(Glyph::Typewriter) => format!(r"\texttt{{\symbol{{{}}}}}", character as u32),
        Some(Glyph::Low(digit)) => format!(r"\textsubscript{{{digit}}}"),
        None => format!(r"\texttt{{U+{:04X}}}", character as u32),
    };
    let mut all = String::new();
    for character in printable(text).chars() {
        // Some fonts would join two of these into a dash or a quotation mark.
        if matches!(character, '-' | '\'' | ',') && all.ends_with(character) {
            all += "{}";
        }
        all += &set(character);
    }
    all
}

/// About how many characters wide `text` is. One that is not known is set as its code.
pub(super) fn width(text: &str) -> usize {
    let width = |character| if known(character).is_some() { 1 } else { "U+0000".len() };
    printable(text).chars().map(width).sum()
}

/// How a character is set.
enum Glyph {
    /// As itself, in either mode.
    Plain,
    /// As itself, in text mode.
    Text,
    /// By a command of math mode.
    Math(&'static str),
    /// By its code: TeX would act on the character itself.
    Typewriter,
    /// As this digit, lowered.
    Low(u32),
}

const SMALL_GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";
const CAPITAL_GREEK: &str = "mathrm{A} mathrm{B} Gamma Delta mathrm{E} mathrm{Z} mathrm{H} Theta \
    mathrm{I} mathrm{K} Lambda mathrm{M} mathrm{N} Xi mathrm{O} Pi mathrm{P} Sigma Sigma mathrm{T} \
    Upsilon Phi mathrm{X} Psi Omega";

fn known(character: char) -> Option<Glyph> {
    let greek = |names: &'static str, first: char| {
        names.split(' ').nth(character as usize - first as usize)
    };
    Some(match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '(' | ')' | ',' | '.' | ':' => Glyph::Plain,
        '□' | '◻' | '☐' => Glyph::Math("Box"),
        '◇' | '◊' | '⋄' | '♢' => Glyph::Math("Diamond"),
        '¬' => Glyph::Math("neg"),
        '∧' => Glyph::Math("wedge"),
        '∨' => Glyph::Math("vee"),
        '→' => Glyph::Math("rightarrow"),
        '←' => Glyph::Math("leftarrow"),
        '↔' => Glyph::Math("leftrightarrow"),
        '⇒' => Glyph::Math("Rightarrow"),
        '⇔' => Glyph::Math("Leftrightarrow"),
        '⊃' => Glyph::Math("supset"),
        '≡' => Glyph::Math("equiv"),
        '⊤' => Glyph::Math("top"),
        '⊥' => Glyph::Math("bot"),
        '⊢' => Glyph::Math("vdash"),
        '⊨' => Glyph::Math("models"),
        '⊬' => Glyph::Math("nvdash"),
        '⊭' => Glyph::Math("nvDash"),
        '∀' => Glyph::Math("forall"),
        '∃' => Glyph::Math("exists"),
        '∂' => Glyph::Math("partial"),
        '⇑' => Glyph::Math("Uparrow"),
        '⇓' => Glyph::Math("Downarrow"),
        '⁺' => Glyph::Math("mathord{^+}"),
        '⁻' => Glyph::Math("mathord{^-}"),
        'ᵃ' => Glyph::Math("mathord{^a}"),
        'ₓ' => Glyph::Math("mathord{_x}"),
        '∴' => Glyph::Math("therefore"),
        '⟨' => Glyph::Math("langle"),
        '⟩' => Glyph::Math("rangle"),
        '·' => Glyph::Math("cdot"),
        '×' => Glyph::Math("times"),
        '…' => Glyph::Math("ldots"),
        '⋯' => Glyph::Math("cdots"),
        '{' => Glyph::Math("lbrace"),
        '}' => Glyph::Math("rbrace"),
        'ϕ' => Glyph::Math("phi"),
        'α'..='ω' => Glyph::Math(greek(SMALL_GREEK, 'α')?),
        'Α'..='Ω' => Glyph::Math(greek(CAPITAL_GREEK, 'Α')?),
        '₀'..='₉' => Glyph::Low(character as u32 - '₀' as u32),
        // LaTeX's default font encoding lacks these.
        'Ð' | 'ð' | 'Þ' | 'þ' | '÷' => return None,
        '-' | '\'' | '?' | '!' | ';' | '/' | '+' | 'À'..='ÿ' => Glyph::Text,
        '“' | '”' | '‘' | '’' | '–' | '—' => Glyph::Text,
        '!'..='~' => Glyph::Typewriter,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::formula;

    #[test]
    fn formulas_are_set_as_a_paper_would_have_them() {
        for (text, expected) in [
            ("p → ⊤ ↔ ⊥", r"p \rightarrow  \top  \leftrightarrow  \bot "),
            ("[a]p -> <bob>q", r"\lbrack a\rbrack p \rightarrow  \langle \mathit{bob}\rangle q"),
            ("□_a p₁₂", r"\Box {}_{a} p{}_{12}"),
            ("p_{1}_x_", r"p{}_{1}{}_{x}\text{\texttt{\symbol{95}}}"),
            ("F R ∧ Ω'", r"F\, R \wedge  \Omega {}^\prime "),
        ] {
            assert_eq!(formula(text), expected);
        }
    }
}
