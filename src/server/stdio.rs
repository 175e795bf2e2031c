//! The server as a process. Its standard input and output each have a thread.

use std::io::{self, Write};
use std::time::Duration;

use tokio::sync::{mpsc, oneshot};

use super::frames::{Frames, framed, next_body};
use super::output::Output;
use super::session::Session;

/// Serves one client on standard input and output, and says whether it shut down in order.
pub(crate) fn serve() -> io::Result<bool> {
    keep_freed_memory();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (closed, has_closed) = oneshot::channel();
    let input = from_stdin(closed)?;
    let (written, has_written) = oneshot::channel();
    let output = to_stdout(written)?;

    let is_orderly = runtime.block_on(async {
        let (session, serving) = super::start(input, output.clone());
        tokio::select! {
            () = serving => {}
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

/// `closed` is dropped at the end of the input.
fn from_stdin(closed: oneshot::Sender<()>) -> io::Result<Frames> {
    let (sender, incoming) = mpsc::channel(16);
    std::thread::Builder::new().spawn(move || {
        let (_closed, mut input) = (closed, io::stdin().lock());
        while next_body(&mut input).is_some_and(|body| sender.blocking_send(framed(body)).is_ok()) {
        }
    })?;
    Ok(Frames::new(incoming))
}

/// `written` is dropped when all that was sent before [`Output::close`] has been written.
fn to_stdout(written: oneshot::Sender<()>) -> io::Result<Output> {
    let (output, mut outgoing) = Output::new();
    std::thread::Builder::new().spawn(move || -> io::Result<()> {
        let (_written, mut stdout) = (written, io::stdout().lock());
        while let Some(parts) = outgoing.blocking_recv().filter(|parts| !parts.is_empty()) {
            parts.iter().try_for_each(|part| stdout.write_all(part))?;
            stdout.flush()?;
        }
        Ok(())
    })?;
    Ok(output)
}
