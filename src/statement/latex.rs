//! What LaTeX's commands print.

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ \
    vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ \
    varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ \
    Omega Ω";

/// The letters after the backslash that `text` starts with.
pub(super) fn command(text: &str) -> &str {
    let letters = text.bytes().skip(1).take_while(u8::is_ascii_alphabetic).count();
    &text[1..=letters]
}

/// Whether `text` has a command. The `\` of `/\` starts none.
pub(super) fn has_command(text: &str) -> bool {
    let starts_one =
        |(at, _): (usize, &str)| !text[..at].ends_with('/') && !command(&text[at..]).is_empty();
    text.match_indices('\\').any(starts_one)
}

/// The symbol that `command` prints.
pub(super) fn symbol(command: &str) -> Option<&'static str> {
    Some(match command {
        "Box" | "square" | "box" | "nec" | "medsquare" => "□",
        "Diamond" | "Dia" | "dia" | "poss" | "meddiamond" => "◇",
        "lozenge" => "◊",
        "diamond" => "⋄",
        "diamondsuit" => "♢",
        "lnot" | "neg" | "textlnot" => "¬",
        "sim" | "thicksim" | "textasciitilde" => "∼",
        "land" | "wedge" => "∧",
        "amp" | "with" => "&",
        "cdot" => "·",
        "lor" | "vee" => "∨",
        "to" | "rightarrow" | "lif" => "→",
        "Rightarrow" => "⇒",
        "longrightarrow" => "⟶",
        "Longrightarrow" | "implies" => "⟹",
        "supset" => "⊃",
        "leftrightarrow" | "liff" => "↔",
        "Leftrightarrow" => "⇔",
        "longleftrightarrow" => "⟷",
        "Longleftrightarrow" | "iff" => "⟺",
        "equiv" => "≡",
        "strictif" | "fishhookright" => "⥽",
        "top" | "ltrue" => "⊤",
        "bot" | "perp" | "lfalse" => "⊥",
        "vdash" => "⊢",
        "models" | "vDash" => "⊨",
        "Vdash" => "⊩",
        "therefore" => "∴",
        "nvdash" => "⊬",
        "nvDash" | "nmodels" => "⊭",
        "nVdash" => "⊮",
        "langle" => "⟨",
        "rangle" => "⟩",
        "lbrack" => "[",
        "rbrack" => "]",
        "lbrace" => "\\{",
        "rbrace" => "\\}",
        "lt" | "prec" => "<",
        "gt" | "succ" => ">",
        "colon" => ":",
        "neq" | "ne" => "≠",
        "in" => "∈",
        "forall" => "∀",
        "exists" => "∃",
        "nexists" => "∄",
        "emptyset" | "varnothing" => "∅",
        "times" => "×",
        "otimes" => "⊗",
        "checkmark" => "✓",
        "uparrow" => "↑",
        "cup" => "∪",
        "ast" => "*",
        "ldots" | "dots" | "cdots" => "…",
        "boxright" => "□→",
        "boxRight" => "□⇒",
        "diamondright" | "Diamondright" => "◇→",
        "leadsto" | "rightsquigarrow" => "⇝",
        "circ" | "bigcirc" => "○",
        "blacksquare" => "■",
        "blacklozenge" => "◆",
        "triangle" | "bigtriangleup" => "△",
        "nabla" => "∇",
        _ => return None,
    })
}

/// What `\not` makes of `symbol`.
pub(super) fn struck_out(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "⊨" | "⊧" => "⊭",
        "⊢" => "⊬",
        "⊩" => "⊮",
        "=" => "≠",
        "∃" => "∄",
        _ => return None,
    })
}

/// What a command without a symbol does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Typesetting {
    Space,
    Nothing,
    /// It takes an argument, and prints at most a space.
    HidesArgument,
    /// It prints its argument as it is.
    Wraps,
    /// It prints its second argument in the colour of the first.
    Colours,
    /// It prints its argument in this font.
    SetsFont(Font),
    /// The rest of its group is in this font.
    SwitchesFont(Font),
    Hat,
}

/// Books tell `p` from a bold `p`, but not from an upright one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Font {
    #[default]
    Usual,
    Bold,
    Sans,
    Script,
    Fraktur,
    Other,
}

pub(super) fn typesetting(command: &str) -> Option<Typesetting> {
    use Typesetting::{Colours, Hat, HidesArgument, Nothing, SetsFont, Space, SwitchesFont, Wraps};
    Some(match command {
        "quad" | "qquad" | "enspace" | "thinspace" | "space" | "hfill" | "newline" => Space,
        "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg" | "biggl"
        | "biggr" | "Bigg" | "Biggl" | "Biggr" | "displaystyle" | "textstyle" | "nonumber"
        | "notag" | "nolimits" | "limits" | "allowbreak" => Nothing,
        "label" | "tag" | "hspace" | "phantom" | "color" => HidesArgument,
        "mathit" | "mathrm" | "mathnormal" | "text" | "textit" | "textrm" | "textnormal"
        | "emph" | "mbox" | "operatorname" | "mathop" | "mathord" | "mathbin" | "mathrel"
        | "ensuremath" | "boxed" => Wraps,
        "textcolor" => Colours,
        "mathbf" | "textbf" | "boldsymbol" | "bm" => SetsFont(Font::Bold),
        "mathsf" | "textsf" => SetsFont(Font::Sans),
        "mathcal" | "mathscr" => SetsFont(Font::Script),
        "mathfrak" => SetsFont(Font::Fraktur),
        "mathbb" | "mathtt" | "texttt" | "textsc" => SetsFont(Font::Other),
        "rm" | "it" => SwitchesFont(Font::Usual),
        "bf" => SwitchesFont(Font::Bold),
        "sf" => SwitchesFont(Font::Sans),
        "cal" => SwitchesFont(Font::Script),
        "tt" | "sc" => SwitchesFont(Font::Other),
        "hat" | "widehat" => Hat,
        _ => return None,
    })
}

/// Whether `&` aligns the lines of the math environment `name`. `None` for any other environment.
pub(super) fn aligns(name: &str) -> Option<bool> {
    match name.trim_end_matches('*') {
        "equation" | "math" | "displaymath" | "gather" | "gathered" | "multline" => Some(false),
        "align" | "aligned" | "alignat" | "flalign" | "split" | "eqnarray" | "array" => Some(true),
        _ => None,
    }
}

fn greek() -> impl Iterator<Item = (&'static str, &'static str)> {
    let words = || GREEK.split(' ');
    words().step_by(2).zip(words().skip(1).step_by(2))
}

/// The Greek letter that a command such as `varphi` draws.
pub(super) fn letter(command: &str) -> Option<&'static str> {
    greek().find(|&(name, _)| name == command).map(|(_, letter)| letter)
}

/// The command that draws `letter`, if it is one Greek letter.
pub(super) fn command_for(letter: &str) -> Option<&'static str> {
    greek().find(|&(_, drawn)| drawn == letter).map(|(name, _)| name)
}
