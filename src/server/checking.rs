//! Checks on a worker: started by an open, a save or a request, and stopped by the next edit.
//!
//! Whoever asked for a check, its result is stored and then published. So the status, the lenses,
//! the diagnostics and the panel all speak of the same one.

use std::time::Duration;

use tokio::sync::watch;
use tower_lsp_server::ls_types::Uri;
use web_time::Instant;

use super::check::{CheckResult, RunningCheck};
use super::document::path_of;
use super::progress::Progress;
use super::session::Session;
use super::settings::Settings;
use super::workers::{CancelOnDrop, on_worker, timeout};
use crate::base::{Cancel, decode};
use crate::host::{files, tasks};
use crate::language::editor::Analysis;

/// A check that takes longer than this shows progress, and reports this often.
const PROGRESS_AFTER: Duration = Duration::from_millis(200);

/// A request that does not wait for a check should not compete with it for a core either.
const HEAD_START: Duration = Duration::from_millis(20);

/// Undo and retyping often only pass through the saved text, and should not compete with its check.
const SETTLING: Duration = Duration::from_millis(50);

/// For this long after a verdict, a request waits for the advice and the fading too.
const GRACE: Duration = Duration::from_millis(400);

impl Session {
    /// Checks the document as it is now, and publishes the result.
    pub fn check(&self, uri: &Uri) {
        self.start_check(uri, tasks::CHECK_DELAY);
    }

    /// Checks the document, unless another edit follows at once.
    pub fn check_when_settled(&self, uri: &Uri) {
        self.start_check(uri, SETTLING);
    }

    /// Checks the document, and waits at most `patience` for the verdict. An edit ends the wait.
    pub async fn await_check(&self, uri: &Uri, patience: Duration) {
        let delay = if patience.is_zero() { HEAD_START } else { Duration::ZERO };
        let Some(mut result) = self.start_check(uri, delay) else { return };
        if !patience.is_zero() {
            let _ = timeout(patience, result.wait_for(Option::is_some)).await;
        }
        let refining = result.borrow().as_ref().and_then(|found| found.refining);
        if let Some(deadline) = refining {
            let is_refined = |found: &Option<CheckResult>| {
                found.as_ref().is_some_and(|it| it.refining.is_none())
            };
            let _ = timeout(
                deadline.saturating_duration_since(Instant::now()),
                result.wait_for(is_refined),
            )
            .await;
        }
    }

    /// Checks the document if its text is that of its file. An editor that reloads or reverts a
    /// file says only that the text has changed.
    pub fn check_if_on_disk(&self, uri: &Uri) {
        let (session, uri) = (self.clone(), uri.clone());
        tasks::spawn(async move {
            let (version, text) =
                session.with_document(&uri, |it| (it.version, it.positions.rope.clone()))?;
            let file = uri.clone();
            let is_on_disk = move || {
                // A byte order mark is not part of the text.
                let bytes = files::read(&path_of(&file)?, text.len_bytes() as u64 + 3).ok()??;
                (text == decode(bytes).ok()?.text).then_some(())
            };
            on_worker(is_on_disk).await.ok()??;
            session
                .with_document(&uri, |it| (it.version == version).then(|| it.mark_saved()))??;
            session.check(&uri);
            Some(())
        });
    }

    fn start_check(
        &self,
        uri: &Uri,
        delay: Duration,
    ) -> Option<watch::Receiver<Option<CheckResult>>> {
        let mut state = self.state();
        let check = state.documents.get_mut(uri)?.check.get_or_insert_with(|| {
            let (running, (sender, result)) = (CancelOnDrop::default(), watch::channel(None));
            let run = self.clone().run_check(uri.clone(), running.0.clone(), delay, sender);
            tasks::spawn(run);
            RunningCheck { _running: running, result }
        });
        Some(check.result.clone())
    }

    async fn run_check(
        self,
        uri: Uri,
        cancel: Cancel,
        delay: Duration,
        result: watch::Sender<Option<CheckResult>>,
    ) -> Option<()> {
        if !delay.is_zero() {
            tasks::sleep(delay).await;
        }
        // Of a burst of edits, only the last text is read.
        if cancel.is_cancelled() {
            return None;
        }
        self.send_status(&uri);
        let Settings { limits, reading, .. } = self.settings();
        let job = self.with_document(&uri, |document| document.source.job())?;
        let stop = cancel.clone();
        let verdicts =
            self.with_progress(&uri, on_worker(move || job.run(limits, reading, &stop))).await;
        let analysis = verdicts.ok().filter(|_| !cancel.is_cancelled())?;
        let refining = Some(Instant::now() + GRACE);
        result.send_replace(Some(CheckResult { analysis: analysis.clone(), refining }));
        self.show(&uri, &*analysis);
        self.refresh_lenses();

        let (first, stop) = (analysis.clone(), cancel.clone());
        let refined = on_worker(move || first.refined(limits, &stop)).await.ok().flatten();
        let refined = refined.filter(|_| !cancel.is_cancelled());
        let analysis = refined.clone().unwrap_or(analysis);
        result.send_replace(Some(CheckResult { analysis, refining: None }));
        self.show(&uri, &*refined?);
        self.refresh_lenses();
        Some(())
    }

    fn show(&self, uri: &Uri, analysis: &dyn Analysis) {
        self.with_document(uri, |document| document.show(analysis.result()));
        self.publish(uri);
    }

    fn refresh_lenses(&self) {
        if self.supports().lens_refresh {
            let client = self.client.clone();
            tasks::spawn(async move { client.code_lens_refresh().await });
        }
    }

    /// Awaits `work`. While that takes long, the user sees the lints and a progress report.
    async fn with_progress<T>(&self, uri: &Uri, work: impl Future<Output = T>) -> T {
        let (started, mut work) = (Instant::now(), std::pin::pin!(work));
        if let Some(done) = timeout(PROGRESS_AFTER, &mut work).await {
            return done;
        }
        self.publish(uri);
        self.refresh_lenses();
        let progress = Progress::begin(self, "Searching for the proof", None);
        loop {
            match timeout(PROGRESS_AFTER, &mut work).await {
                Some(done) => return done,
                None => progress.report(format!("{:.1} s", started.elapsed().as_secs_f64()), None),
            }
        }
    }
}
