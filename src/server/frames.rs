//! The input, as messages that the protocol library can read. It stops reading for good at
//! the first one that it cannot, so those are mended or replaced here.

use std::io::{self, BufRead, Read};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncRead, ReadBuf};
use tokio::sync::mpsc;
use tower_lsp_server::jsonrpc::{Request, Response};

/// The method of the request that stands in for a message which is not JSON-RPC.
pub(super) const UNREADABLE: &str = "modalcert/unreadable";

pub(super) struct Frames {
    incoming: mpsc::Receiver<Vec<u8>>,
    current: io::Cursor<Vec<u8>>,
}

impl Frames {
    /// Each of `incoming` has been through [`framed`].
    pub fn new(incoming: mpsc::Receiver<Vec<u8>>) -> Frames {
        Frames { incoming, current: io::Cursor::default() }
    }
}

/// The message with this `body`, with its header.
pub(super) fn framed(body: Vec<u8>) -> Vec<u8> {
    let body = readable(body);
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat()
}

impl AsyncRead for Frames {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        if self.current.fill_buf()?.is_empty() {
            self.current =
                io::Cursor::new(ready!(self.incoming.poll_recv(context)).unwrap_or_default());
        }
        Pin::new(&mut self.current).poll_read(context, buffer)
    }
}

/// The next message's body. Anything before its `Content-Length` header is passed over.
pub(super) fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(1 << 16).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.split_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                return input
                    .take(length)
                    .read_to_end(&mut body)
                    .ok()
                    .filter(|&read| read as u64 == length)
                    .map(|_| body);
            }
            _ => {}
        }
    }
}

fn readable(body: Vec<u8>) -> Vec<u8> {
    let is_message = |body: &[u8]| {
        serde_json::from_slice::<Request>(body).is_ok()
            || serde_json::from_slice::<Response>(body).is_ok()
    };
    if is_message(&body) {
        return body;
    }
    let mended = without_lone_surrogates(String::from_utf8_lossy(&body).into_owned().into_bytes());
    if is_message(&mended) {
        mended
    } else {
        format!(r#"{{"jsonrpc":"2.0","id":null,"method":"{UNREADABLE}"}}"#).into_bytes()
    }
}

/// An editor's text may hold half a surrogate pair, and Rust's cannot. U+FFFD is as wide.
fn without_lone_surrogates(mut json: Vec<u8>) -> Vec<u8> {
    let unit = |json: &[u8], at: usize| {
        u16::from_str_radix(str::from_utf8(json.get(at..at + 6)?.strip_prefix(b"\\u")?).ok()?, 16)
            .ok()
    };
    let mut at = 0;
    while let Some(skipped) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += skipped;
        match (unit(&json, at), unit(&json, at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => at += 6,
            (Some(0xd800..0xe000), _) => json[at + 2..at + 6].copy_from_slice(b"fffd"),
            _ => {}
        }
        at += 2;
    }
    json
}
