//! Whose each file is. Moodle and Canvas say that in its name; any other file is one student's.

use std::collections::{BTreeMap, BTreeSet};

use super::{archive, text};
use crate::base::{Diagnostic, Limits};

/// A file of the class.
pub(crate) struct HandedFile {
    /// An entry of an archive has the archive's path before its own.
    pub path: String,
    /// Whether the teacher named this very file, and not a folder that has it.
    pub is_named: bool,
    pub read: Box<dyn Fn() -> Result<Vec<u8>, Box<Diagnostic>> + Send + Sync>,
}

pub(crate) struct Student {
    pub name: String,
    /// The number that Moodle or Canvas gives the student, or empty.
    pub id: String,
    pub is_late: bool,
    /// At least one.
    pub files: Vec<HandedFile>,
}

/// What the path of a file says about its owner.
struct FileOwner<'a> {
    name: &'a str,
    id: &'a str,
    is_late: bool,
    /// Canvas gives each upload a number of its own.
    upload: Option<&'a str>,
}

impl HandedFile {
    pub fn in_memory(path: String, is_named: bool, bytes: Vec<u8>) -> HandedFile {
        HandedFile { path, is_named, read: Box::new(move || Ok(bytes.clone())) }
    }

    /// Without its folders.
    pub fn name(&self) -> &str {
        last_part(&self.path)
    }
}

/// The students, in the order of their first files.
///
/// # Errors
///
/// Says why an archive of the whole class cannot be used.
pub(crate) fn students(handed: Vec<HandedFile>, limits: &Limits) -> Result<Vec<Student>, String> {
    let mut files = Vec::new();
    for file in handed {
        files.extend(class_in(&file, limits)?.unwrap_or_else(|| vec![file]));
    }
    let is_canvas = is_from_canvas(&files);
    let folder = common_folder(files.iter().map(|file| &*file.path)).len();
    let (mut students, mut places) = (Vec::<Student>::new(), BTreeMap::new());
    for file in files {
        let owner = moodle(&file.path).or_else(|| canvas(file.name()).filter(|_| is_canvas));
        let Some(FileOwner { name, id, is_late, .. }) = owner else {
            let name = without_extension(&file.path[folder..]).to_owned();
            students.push(Student { name, id: String::new(), is_late: false, files: vec![file] });
            continue;
        };
        let place = *places.entry((name.to_owned(), id.to_owned())).or_insert(students.len());
        if place == students.len() {
            students.push(Student {
                name: name.to_owned(),
                id: id.to_owned(),
                is_late,
                files: Vec::new(),
            });
        }
        students[place].files.push(file);
    }
    Ok(students)
}

/// The files in `file`, if it is an archive of the class. Any other is one student's, and is opened
/// with the rest of that student's files.
fn class_in(file: &HandedFile, limits: &Limits) -> Result<Option<Vec<HandedFile>>, String> {
    let has_owner = |path: &str| moodle(path).or(canvas(last_part(path))).is_some();
    if !file.path.to_lowercase().ends_with(".zip") || (has_owner(&file.path) && !file.is_named) {
        return Ok(None);
    }
    let entries =
        (file.read)().map_err(|why| format!("{}: {}", file.path, why.message)).and_then(|bytes| {
            let found = archive::entries(&bytes, limits.max_bytes() as u64, |_, start| {
                text::may_have_text(start)
            });
            found.map_err(|why| format!("{} {why}", file.path))
        });
    let entries = match entries {
        Ok(entries) if file.is_named || entries.iter().any(|(path, _)| has_owner(path)) => entries,
        Err(why) if file.is_named => return Err(why),
        _ => return Ok(None),
    };
    let inner =
        |(path, bytes)| HandedFile::in_memory(format!("{}/{path}", file.path), false, bytes);
    Ok(Some(entries.into_iter().map(inner).collect()))
}

/// `NAME_ID_assignsubmission_file_…`, as a folder or at the start of the file's name.
fn moodle(path: &str) -> Option<FileOwner<'_>> {
    let (owner, _) =
        path.split(['/', '\\']).find_map(|part| part.split_once("_assignsubmission_"))?;
    // The default team has no number.
    let (name, id) = owner.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((owner, ""));
    Some(FileOwner { name, id, is_late: false, upload: None })
}

/// `name_[LATE_]ID_` and then `UPLOAD_…`, `text.html` or `link.html`. Where marking is anonymous, it
/// starts `[LATE_]anon_ID_`.
fn canvas(file_name: &str) -> Option<FileOwner<'_>> {
    let parts = Vec::from_iter(file_name.split('_'));
    let is_anonymous = |at: usize| matches!(parts[..at], ["anon"] | ["LATE", "anon"]);
    let is_id = |&at: &usize| {
        let is_upload = is_number(parts[at + 1]) && at + 2 < parts.len();
        (is_number(parts[at]) || is_anonymous(at))
            && (is_upload || matches!(parts[at + 1], "text.html" | "link.html"))
    };
    let at = (1..parts.len() - 1).find(is_id)?;
    let before = &file_name[..parts[..at].join("_").len()];
    let name = before.trim_end_matches("_LATE").trim_start_matches("LATE_");
    let upload = Some(parts[at + 1]).filter(|it| is_number(it));
    let owner = FileOwner { name, id: parts[at], is_late: name != before, upload };
    (!name.contains(char::is_uppercase)).then_some(owner)
}

/// `sheet_1_2024_ann` and `sheet_1_2024_bob` only look as if they were from Canvas.
fn is_from_canvas(files: &[HandedFile]) -> bool {
    let owners = Vec::from_iter(files.iter().filter_map(|file| canvas(file.name())));
    let uploads = Vec::from_iter(owners.iter().filter_map(|owner| owner.upload));
    let names = BTreeSet::from_iter(owners.iter().map(|owner| (owner.name, owner.id)));
    BTreeSet::from_iter(&uploads).len() == uploads.len() && (names.len() > 1 || owners.len() == 1)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn last_part(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn without_extension(path: &str) -> &str {
    let extension = last_part(path).rsplit_once('.').filter(|(stem, _)| !stem.is_empty());
    &path[..path.len() - extension.map_or(0, |(_, it)| it.len() + 1)]
}

/// The folder that all `paths` start with.
fn common_folder<'a>(mut paths: impl Iterator<Item = &'a str>) -> &'a str {
    let folder_of = |path: &'a str| &path[..path.len() - last_part(path).len()];
    let mut common = paths.next().map_or("", folder_of);
    for path in paths {
        while !path.starts_with(common) {
            common = folder_of(&common[..common.len() - 1]);
        }
    }
    common
}
