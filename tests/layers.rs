//! The rules of `docs/architecture.md` that the compiler does not enforce.

use std::fs;
use std::path::{Path, PathBuf};

/// A layer imports only from those before it.
const LAYERS: [&str; 17] = [
    "kernel",
    "modal",
    "base",
    "statement",
    "proof",
    "checkers",
    "tableau",
    "prover",
    "search",
    "fpc",
    "check",
    "prove",
    "rewrite",
    "render",
    "ide",
    "server",
    "cli",
];

/// Each source file under `folder`, without its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let files = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file());
    let is_test = |path: &PathBuf| {
        path.iter().any(|part| {
            ["tests", "tests.rs", "testing.rs", "fixture.rs", "fuzz.rs"]
                .iter()
                .any(|name| part == *name)
        })
    };
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        (path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    };
    files.filter(|path| !is_test(path)).map(read).collect()
}

/// The lines of a file or a folder under `src`.
fn lines(path: &str) -> usize {
    sources(&Path::new("src").join(path)).iter().map(|(_, text)| text.lines().count()).sum()
}

#[test]
fn a_layer_imports_only_from_those_before_it() {
    let folders = fs::read_dir("src")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir());
    for folder in folders {
        let rank = |name: &str| {
            LAYERS
                .iter()
                .position(|layer| *layer == name)
                .unwrap_or_else(|| panic!("{name} is no layer"))
        };
        let own = rank(folder.file_name().unwrap().to_str().unwrap());
        for (path, text) in sources(&folder) {
            let code: String =
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            for rest in code.split("crate::").skip(1) {
                let layer = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(rank(layer) <= own, "{} imports {layer}", path.display());
            }
            assert!(
                LAYERS[own] == "server" || !text.contains("tower_lsp_server"),
                "{} knows LSP",
                path.display()
            );
        }
    }
}

#[test]
fn the_trusted_layers_use_no_other_crate() {
    let manifest = fs::read_to_string("Cargo.toml").unwrap();
    let dependencies =
        manifest.split("[dependencies]").nth(1).unwrap().split("\n[").next().unwrap();
    let crates: Vec<String> = dependencies
        .lines()
        .filter_map(|line| Some(line.split_once(" = ")?.0.replace('-', "_") + "::"))
        .collect();
    assert!(crates.contains(&"serde::".to_owned()));
    for (path, text) in
        ["src/kernel", "src/modal"].iter().flat_map(|folder| sources(Path::new(folder)))
    {
        assert!(crates.iter().all(|name| !text.contains(name)), "{}", path.display());
    }
}

#[test]
fn the_kernel_is_small() {
    assert!(lines("kernel") <= 500, "the kernel has {} lines", lines("kernel"));
}

/// Each row of a table of trusted code names files, and then counts their lines.
#[test]
fn the_manual_says_how_much_code_is_trusted() {
    let (mut manual, mut total, mut rows) = (String::new(), 0, 0);
    for line in fs::read_to_string("docs/architecture.md").unwrap().lines() {
        let mut cells: Vec<String> = line.split(" | ").map(str::to_owned).collect();
        if cells.len() >= 3 && cells[1].parse::<usize>().is_ok() {
            let count: usize = cells[0].split('`').skip(1).step_by(2).map(lines).sum();
            (total, rows) = (total + count, rows + 1);
            cells[1] = if count == 0 { std::mem::take(&mut total) } else { count }.to_string();
        }
        manual += &(cells.join(" | ") + "\n");
    }
    assert!(rows > 10);
    expect_test::expect_file!["../docs/architecture.md"].assert_eq(&manual);
}
