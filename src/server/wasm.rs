//! The server as a JavaScript object, for a Web Worker or for Node.
//!
//! It has one thread, so a search holds up every message until it ends. A host that cannot wait
//! discards the server and starts another.

use js_sys::Function;
use tokio::sync::mpsc;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};
use wasm_bindgen_futures::spawn_local;

use super::frames::{Frames, framed, next_body};
use super::output::Output;

/// JavaScript cannot wait for room, so there is more than any client fills.
const MOST_WAITING: usize = 1 << 20;

#[wasm_bindgen]
pub struct WasmServer(mpsc::Sender<Vec<u8>>);

#[wasm_bindgen]
impl WasmServer {
    /// `send` gets the JSON of each message for the client, and `null` when the server has ended.
    /// `read_file` takes a `file:` URI and the most bytes that are wanted, and gives those bytes of
    /// a regular file, or else `undefined`.
    #[wasm_bindgen(constructor)]
    pub fn new(send: Function, read_file: Option<Function>) -> WasmServer {
        read_file.into_iter().for_each(crate::host::files::set_reader);
        let ((sender, incoming), (output, mut outgoing)) =
            (mpsc::channel(MOST_WAITING), Output::new());
        let (_, serving) = super::start(Frames::new(incoming), output.clone());
        spawn_local(async move {
            serving.await;
            output.close();
        });
        spawn_local(async move {
            while let Some(parts) = outgoing.recv().await.filter(|parts| !parts.is_empty()) {
                let mut messages = &parts.concat()[..];
                while let Some(body) = next_body(&mut messages) {
                    // If this throws, the client is gone.
                    let _ =
                        send.call1(&JsValue::NULL, &String::from_utf8_lossy(&body).as_ref().into());
                }
            }
            let _ = send.call1(&JsValue::NULL, &JsValue::NULL);
        });
        WasmServer(sender)
    }

    /// Takes the JSON of one message from the client.
    pub fn receive(&self, message: String) {
        let _ = self.0.try_send(framed(message.into_bytes()));
    }
}
