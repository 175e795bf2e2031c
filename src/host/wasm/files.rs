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
