//! The language server: the protocol, open documents, position encodings and workers. Only this
//! layer knows LSP.
//!
//! Handlers share one task with the I/O and interleave at every `.await`. So an edit is applied
//! before its handler's first one, and whatever can take long runs on a worker.
//!
//! `stdio.rs` runs it in a process, and `wasm.rs` in JavaScript. All else is the same for both.

mod actions;
mod capabilities;
mod check;
mod checking;
mod diagnostics;
mod document;
mod features;
mod frames;
mod guard;
mod modules;
mod output;
mod panel;
mod panel_answers;
mod positions;
mod progress;
mod protocol;
mod prove;
mod session;
mod settings;
mod shown;
mod snapshot;
mod status;
#[cfg(not(target_family = "wasm"))]
mod stdio;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;
mod typing;
#[cfg(target_family = "wasm")]
mod wasm;
mod workers;
mod workspace;

use tower_lsp_server::{LspService, Server};

use self::frames::Frames;
use self::output::Output;
use self::session::Session;
#[cfg(not(target_family = "wasm"))]
pub(crate) use self::stdio::serve;

/// Requests that wait for a check must not keep an edit from being read.
const CONCURRENT_MESSAGES: usize = 1024;

/// A new session, and the work of serving it until the input ends or the client says `exit`.
fn start(input: Frames, output: Output) -> (Session, impl Future<Output = ()>) {
    let (service, socket) = LspService::build(|client| Session::start(client, output.clone()))
        .custom_method("modalcert/prove", Session::prove)
        .custom_method("modalcert/goal", Session::goal)
        .custom_method("modalcert/proofTree", Session::proof_tree)
        .custom_method("modalcert/moves", Session::moves)
        .custom_method("modalcert/render", Session::render)
        .custom_method("modalcert/checkFiles", Session::check_files)
        .custom_method("modalcert/typed", Session::typed)
        .finish();
    let session = service.inner().clone();
    let guarded = guard::RequestGuard::new(service, session.uris.clone(), output.clone());
    let server = Server::new(input, output, socket).concurrency_level(CONCURRENT_MESSAGES);
    (session, server.serve(guarded))
}
