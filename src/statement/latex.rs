//! The LaTeX commands that a formula may use.

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ \
    vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ \
    varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ \
    Omega Ω";

/// The letters after the backslash that `text` starts with.
pub(super) fn command(text: &str) -> &str {
    let letters = text.bytes().skip(1).take_while(u8::is_ascii_alphabetic).count();
    &text[1..=letters]
}

/// The length of the spacing, sizing or math delimiter that `text` starts with, at a backslash.
pub(super) fn layout_length(text: &str) -> Option<usize> {
    match command(text) {
        "" => {
            text[1..].starts_with([',', ';', ':', '!', ' ', '\\', '(', ')', '[', ']']).then_some(2)
        }
        name @ ("left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg"
        | "biggl" | "biggr" | "Bigg" | "Biggl" | "Biggr" | "quad" | "qquad" | "enspace"
        | "thinspace" | "displaystyle" | "mathit" | "mathrm") => Some(1 + name.len()),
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
