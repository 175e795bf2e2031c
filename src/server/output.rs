//! The messages to the client, on their way to whoever writes them.
//!
//! The protocol library turns a result into JSON on the task that serves every request, and a
//! result of megabytes would hold up the others. So a worker encodes its own, and [`hand_over`]
//! passes that by the library.

use std::cell::Cell;
use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::io::AsyncWrite;
use tokio::sync::mpsc;
use tower_lsp_server::jsonrpc::Id;

tokio::task_local! {
    static ENCODED: Cell<Option<Vec<u8>>>;
}

/// Makes `json` the result of the request being handled, in place of what its handler returns.
pub(super) fn hand_over(json: Vec<u8>) {
    ENCODED.with(|slot| slot.set(Some(json)));
}

/// What `handler` returns, and what it handed over.
pub(super) async fn with_handover<T>(handler: impl Future<Output = T>) -> (T, Option<Vec<u8>>) {
    ENCODED.scope(Cell::default(), async { (handler.await, ENCODED.with(Cell::take)) }).await
}

/// Each item that is sent holds whole messages, in parts. An empty one ends the output.
#[derive(Clone)]
pub(super) struct Output(mpsc::UnboundedSender<Vec<Vec<u8>>>);

impl Output {
    pub fn new() -> (Output, mpsc::UnboundedReceiver<Vec<Vec<u8>>>) {
        let (sender, outgoing) = mpsc::unbounded_channel();
        (Output(sender), outgoing)
    }

    pub fn respond(&self, id: &Id, result: Vec<u8>) {
        self.send(r#""result":"#, result, format!(r#","id":{}"#, serde_json::json!(id)));
    }

    pub fn notify(&self, method: &'static str, params: String) {
        self.send(&format!(r#""method":"{method}","params":"#), params.into_bytes(), String::new());
    }

    pub fn close(&self) {
        let _ = self.0.send(Vec::new());
    }

    /// Sends the message whose fields are `before`, `json` and `after`, without copying `json`.
    fn send(&self, before: &str, json: Vec<u8>, after: String) {
        let (start, end) = (format!(r#"{{"jsonrpc":"2.0",{before}"#), after + "}");
        let length = start.len() + json.len() + end.len();
        let start = format!("Content-Length: {length}\r\n\r\n{start}");
        // This fails only if the client is gone.
        let _ = self.0.send(vec![start.into_bytes(), json, end.into_bytes()]);
    }
}

/// The library offers whole messages. All of them are taken, so none is ever split by another.
impl AsyncWrite for Output {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        let sent = self.0.send(vec![bytes.to_vec()]);
        Poll::Ready(sent.map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
