//! The language server: the protocol, open documents, position encodings and workers. Only this
//! layer knows LSP.
//!
//! Handlers share one task with the I/O and interleave at every `.await`. So an edit is applied
//! before its handler's first one, and whatever can take long runs on a worker.

mod actions;
mod capabilities;
mod check;
mod checking;
mod diagnostics;
mod document;
mod features;
mod frames;
mod guard;
mod output;
mod panel;
mod positions;
mod progress;
mod protocol;
mod prove;
mod session;
mod settings;
mod shown;
mod snapshot;
mod status;
mod symbols;
mod tokens;
mod typing;
mod workers;
mod workspace;

use std::time::Duration;

use tokio::sync::oneshot;
use tower_lsp_server::{LspService, Server};

use self::session::Session;

/// Requests that wait for a check must not keep an edit from being read.
const CONCURRENT_MESSAGES: usize = 1024;

/// Serves one client on standard input and output, and says whether it shut down in order.
pub(crate) fn serve() -> std::io::Result<bool> {
    keep_freed_memory();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (closed, has_closed) = oneshot::channel();
    let input = frames::Frames::from_stdin(closed)?;
    let (written, has_written) = oneshot::channel();
    let output = output::Output::to_stdout(written)?;
    let is_orderly = runtime.block_on(async {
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
        let server =
            Server::new(input, output.clone(), socket).concurrency_level(CONCURRENT_MESSAGES);
        tokio::select! {
            () = server.serve(guard::RequestGuard::new(service, session.uris.clone(), output.clone())) => {}
            () = end_of_input(has_closed) => {}
            () = client_death(&session) => {}
        }
        output.close();
        // A client that has stopped reading must not keep us.
        let _ = tokio::time::timeout(Duration::from_secs(1), has_written).await;
        session.state().has_shut_down
    });
    // A worker may still be in a search.
    runtime.shutdown_background();
    Ok(is_orderly)
}

/// Each keystroke frees megabytes and needs them again, and a fifth of its time would go to
/// getting them back from the system. glibc keeps up to twice the largest block that it has seen
/// freed, so it is shown a large one. The block is never touched, and so costs nothing.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

/// Ends soon after the input does. Quick requests are still answered, and a search is given up.
async fn end_of_input(has_closed: oneshot::Receiver<()>) {
    let _ = has_closed.await;
    tokio::time::sleep(Duration::from_millis(500)).await;
}

/// Ends when the client's process does. That matters if another process holds our input open.
async fn client_death(session: &Session) {
    while session.state().client_process.as_ref().is_none_or(|entry| entry.exists()) {
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}
