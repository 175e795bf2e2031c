//! Progress reports. They are sent from a task of their own, since a client may be slow to accept
//! a token.

use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::watch;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use super::session::Session;

/// Dropping it ends the report.
pub(super) struct Progress(watch::Sender<WorkDoneProgressReport>);

impl Progress {
    /// Reports under the client's `token`, or else under a new one if the client accepts those.
    pub fn begin(session: &Session, title: &str, token: Option<ProgressToken>) -> Progress {
        let (sender, reports) = watch::channel(WorkDoneProgressReport::default());
        if token.is_some() || session.supports().progress {
            tokio::spawn(send_all(session.client.clone(), title.to_owned(), token, reports));
        }
        Progress(sender)
    }

    /// Of reports that come faster than the client reads, only the last is sent.
    pub fn report(&self, message: String, percentage: Option<u32>) {
        let message = Some(message);
        self.0.send_replace(WorkDoneProgressReport { cancellable: None, message, percentage });
    }
}

async fn send_all(
    client: Client,
    title: String,
    token: Option<ProgressToken>,
    mut reports: watch::Receiver<WorkDoneProgressReport>,
) -> Option<()> {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    let token = match token {
        Some(token) => token,
        None => {
            let number = TOKENS.fetch_add(1, Ordering::Relaxed);
            let token = ProgressToken::String(format!("modalcert/check/{number}"));
            client.create_work_done_progress(token.clone()).await.ok()?;
            token
        }
    };
    let send = |progress| {
        let value = ProgressParamsValue::WorkDone(progress);
        let params = ProgressParams { token: token.clone(), value };
        client.send_notification::<notification::Progress>(params)
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, ..Default::default() })).await;
    while reports.changed().await.is_ok() {
        let report = reports.borrow_and_update().clone();
        send(WorkDoneProgress::Report(report)).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    Some(())
}
