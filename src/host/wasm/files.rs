//! Files, where the host can read any. A file's path is its URI.

use std::cell::OnceCell;
use std::io;
use std::path::{Path, PathBuf};

use js_sys::{Function, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};

thread_local! {
    static READER: OnceCell<Function> = const { OnceCell::new() };
}

pub(crate) fn set_reader(reader: Function) {
    READER.with(|own| drop(own.set(reader)));
}

/// The regular file with this `file:` URI and this path, if there is one.
pub(crate) fn find(uri: &str, _path: Option<&Path>) -> Option<PathBuf> {
    let path = PathBuf::from(uri);
    // A file that cannot be read is there, and reading it says why.
    (!matches!(first_bytes(&path, 0), Ok(None))).then_some(path)
}

/// The path of the file or folder with this `file:` URI and this path, whether or not it exists.
pub(crate) fn locate(uri: &str, _path: Option<&Path>) -> Option<PathBuf> {
    Some(PathBuf::from(uri))
}

/// The folder that a setting names. A relative one starts at `root`.
pub(crate) fn folder(setting: &str, root: Option<&Path>) -> PathBuf {
    let escapes = [("%", "%25"), (" ", "%20"), ("#", "%23"), ("?", "%3F"), ("\\", "/")];
    let path =
        escapes.into_iter().fold(setting.to_owned(), |path, (c, escape)| path.replace(c, escape));
    let has_drive = path.as_bytes().get(1) == Some(&b':');
    match root.filter(|_| !path.starts_with('/') && !has_drive) {
        Some(root) => root.join(path),
        None => PathBuf::from(format!("file:///{}", path.trim_start_matches('/'))),
    }
}

/// `None` if the file has more than `limit` bytes.
pub(crate) fn read(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let bytes = first_bytes(path, limit + 1)?.ok_or(io::ErrorKind::NotFound)?;
    Ok((u64::from(bytes.length()) <= limit).then(|| bytes.to_vec()))
}

fn first_bytes(path: &Path, count: u64) -> io::Result<Option<Uint8Array>> {
    let Some(reader) = READER.with(|own| own.get().cloned()) else { return Ok(None) };
    let uri = JsValue::from_str(&path.to_string_lossy());
    match reader.call2(&JsValue::NULL, &uri, &JsValue::from_f64(count as f64)) {
        Ok(bytes) => Ok(bytes.dyn_into().ok()),
        Err(error) => Err(io::Error::other(String::from(js_sys::Error::from(error).message()))),
    }
}
