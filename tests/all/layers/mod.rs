//! The rules of `docs/architecture.md` that the compiler does not enforce.

mod imports;
mod trust;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use imports::Crate;

/// A room imports only from the rows before its own.
const ROWS: [&[&str]; 14] = [
    &["kernel"],
    &["modal"],
    &["base"],
    &["statement"],
    &["evidence"],
    &["prover"],
    &["resolution", "coq", "specification"],
    &["picture"],
    &["language"],
    &["checkers", "tableau"],
    &["engine"],
    &["classroom", "host"],
    &["server"],
    &["cli"],
];

const TRUSTED: [&str; 2] = ["kernel", "modal"];
const LANGUAGES: [&str; 2] = ["checkers", "tableau"];
const FRONT_ENDS: [&str; 3] = ["host", "server", "cli"];

/// Each source file under `folder`, without its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let files = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|it| it == "rs"));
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

fn folders(of: &Path) -> BTreeSet<String> {
    let paths = fs::read_dir(of).unwrap().map(|entry| entry.unwrap().path());
    let name = |path: PathBuf| path.file_name().unwrap().to_str().unwrap().to_owned();
    paths.filter(|path| path.is_dir()).map(name).collect()
}

fn without_comments(text: &str) -> String {
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// Each file of each room, as its room, its path and its code.
fn code() -> Vec<(String, PathBuf, String)> {
    let of_room = |room: String| {
        let files = sources(&Path::new("src").join(&room)).into_iter();
        files.map(move |(path, text)| (room.clone(), path, without_comments(&text)))
    };
    folders(Path::new("src")).into_iter().flat_map(of_room).collect()
}

/// The first word after each `crate::`, in macros too.
fn rooms_named(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::")
        .skip(1)
        .map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next().unwrap())
}

#[test]
fn a_room_imports_only_from_the_rows_before_it() {
    let row = |room: &str| {
        ROWS.iter()
            .position(|row| row.contains(&room))
            .unwrap_or_else(|| panic!("`{room}` is no room"))
    };
    for (room, path, code) in code() {
        for other in rooms_named(&code).filter(|&other| other != room) {
            assert!(row(other) < row(&room), "{} imports {other}", path.display());
        }
        assert!(
            room == "server" || !code.contains("tower_lsp_server"),
            "{} knows LSP",
            path.display()
        );
    }
}

#[test]
fn the_folders_of_the_tableau_checker_import_one_way() {
    let order = ["branch", "explain", "exercise", "derivation", "judge"];
    for (place, folder) in order.into_iter().enumerate() {
        let files = sources(&Path::new("src/tableau/check").join(folder));
        assert!(!files.is_empty());
        for (path, text) in files {
            for import in text.split("tableau::check::").skip(1) {
                let is_earlier = order[..=place].iter().any(|earlier| import.starts_with(earlier));
                assert!(is_earlier && !text.contains("super::super"), "{}", path.display());
            }
        }
    }
}

#[test]
fn the_languages_have_one_floor_plan() {
    for language in LANGUAGES {
        let plan = Vec::from_iter(folders(&Path::new("src").join(language)));
        assert_eq!(plan, ["check", "draw", "ide", "problem", "read", "syntax", "write"]);
    }
}

#[test]
fn the_server_and_the_command_line_name_no_language() {
    for (_, path, code) in code().iter().filter(|(room, ..)| FRONT_ENDS.contains(&room.as_str())) {
        let language = rooms_named(code).find(|room| LANGUAGES.contains(room));
        assert_eq!(language, None, "{}", path.display());
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(Crate::parse(sources(Path::new("src"))).circles(), Vec::<String>::new());
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let files = [
        ("src/a/mod.rs", "mod b; mod c; pub use b::B; pub struct A(B);"),
        ("src/a/b.rs", "use super::{A, c}; pub struct B(A, c::C);"),
        ("src/a/c.rs", "pub struct C(crate::a::B);"),
    ];
    let found = Crate::parse(files.map(|(path, text)| (path.into(), text.into())).into()).circles();
    assert_eq!(found, ["a::b -> a::c -> a::b", "a::c -> a::b -> a::c"]);
}

#[test]
fn the_trusted_rooms_import_only_std() {
    let files = TRUSTED.iter().flat_map(|room| sources(&Path::new("src").join(room)));
    for (path, text) in files {
        assert_eq!(trust::foreign_paths(&text), Vec::<String>::new(), "{}", path.display());
    }
}

#[test]
fn an_import_is_found_however_it_is_written() {
    let code = "use std::fmt; use crate::{kernel::A, base::B}; use super::super::tableau;
        #[derive(serde::Serialize)] struct S(fmt::Error, ::other::T);
        fn f() { format!(\"{}\", memchr::memchr(usize::MAX)); include!(\"../x.rs\"); }";
    let expected = [
        "crate::{",
        "base::B",
        "super::super::tableau",
        "serde::Serialize",
        "other::T",
        "memchr::memchr",
        "include!",
    ];
    assert_eq!(trust::foreign_paths(code), expected);
}

#[test]
fn a_verdict_rests_on_little_code() {
    let trusted: usize = TRUSTED.into_iter().map(lines).sum();
    assert!(trusted <= 3000, "the trusted rooms have {trusted} lines");
}

#[test]
fn the_engine_needs_no_host() {
    let of_a_host = [
        "std::fs",
        "std::io",
        "std::env",
        "std::process",
        "thread::",
        "time::{",
        "std::time::Instant",
        "SystemTime",
    ];
    for (_, path, code) in code().iter().filter(|(room, ..)| !FRONT_ENDS.contains(&room.as_str())) {
        // A zip is read and written in memory.
        let code = code.replace("std::io::{Cursor, ", "");
        let used = of_a_host.iter().find(|&name| code.contains(name));
        assert_eq!(used, None, "{}", path.display());
    }
}

/// The exceptions are the public types, and counterparts in the two languages.
#[test]
fn no_two_types_share_a_name() {
    const PUBLIC: [&str; 3] =
        ["kernel/formula.rs Atom", "engine/report.rs Diagnostic", "engine/report.rs Problem"];
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (room, path, code) in code() {
        for line in code.lines().filter(|line| !line.starts_with(' ')) {
            let mut words = line.split([' ', '<', '(', ';', ':']);
            let name = words
                .find(|word| ["struct", "enum", "trait", "type"].contains(word))
                .and(words.next());
            let is_public = |public: &&str| {
                public
                    .split_once(' ')
                    .is_some_and(|(file, own)| path.ends_with(file) && Some(own) == name)
            };
            if let Some(name) = name.filter(|_| !PUBLIC.iter().any(is_public)) {
                homes.entry(name.to_owned()).or_default().push(room.clone());
            }
        }
    }
    assert_eq!(homes["Branch"], LANGUAGES);
    homes.retain(|_, rooms| rooms.len() > 1 && *rooms != LANGUAGES);
    assert_eq!(homes, BTreeMap::new());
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
    expect_test::expect_file!["../../../docs/architecture.md"].assert_eq(&manual);
}
