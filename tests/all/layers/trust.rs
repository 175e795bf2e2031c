//! Finds what trusted code takes from outside `std` and the trusted rooms.

/// Each path in `text` that starts at a dependency or at an untrusted room, and each way to bring
/// in another file. It reads plain text, so that macros and attributes hide nothing.
pub fn foreign_paths(text: &str) -> Vec<String> {
    let code = super::without_comments(text);
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let own_modules = own_modules();
    let mut found = Vec::new();
    for path in code.split(|c: char| !is_word(c) && !":!".contains(c)) {
        let parts: Vec<&str> = path.trim_start_matches([':', '!']).split("::").collect();
        let is_known = match parts[..] {
            [word] => !word.starts_with("include") && word != "extern",
            ["crate", room, ..] => super::TRUSTED.contains(&room),
            ["super", "super", ..] => false,
            // A type, or a method with type arguments.
            [first, ..] if first.starts_with(char::is_uppercase) => true,
            [_, ""] if !code.contains(&format!("{path}{{")) => true,
            [first, ..] => {
                ["std", "super", "self", "usize", "u32", "u64", "char", "str", "rustfmt"]
                    .contains(&first)
                    || own_modules.iter().any(|module| module == first)
                    || code.contains(&format!("use std::{first};"))
            }
            [] => true,
        };
        if !is_known {
            found.push(parts.join("::") + if path.ends_with(':') { "{" } else { "" });
        }
    }
    found.extend(code.contains("#[path").then(|| "#[path".to_owned()));
    found
}

fn own_modules() -> Vec<String> {
    let files = super::TRUSTED
        .iter()
        .flat_map(|room| super::sources(&std::path::Path::new("src").join(room)));
    let stems = files.map(|(path, _)| path.file_stem().unwrap().to_str().unwrap().to_owned());
    stems.chain(super::TRUSTED.map(str::to_owned)).collect()
}
