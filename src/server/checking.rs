//! Checks on a worker: started by an open, a save or a request, and stopped by the next edit.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use tokio::sync::watch;
use tokio::time::timeout;
use tower_lsp_server::ls_types::{ProgressToken, Uri};

use super::positions::Positions;
use super::session::{Session, on_worker};
use crate::base::{Budget, Cancel};
use crate::check::{Analysis, Options, advise, analyse};
use crate::checkers::Certificate;
use crate::ide::checkers::actions::mark_unused;

/// A check that takes longer than this shows progress, and reports this often.
const PROGRESS_AFTER: Duration = Duration::from_millis(200);

const HEAD_START: Duration = Duration::from_millis(20);

/// A check of one text. Dropping it stops the search.
pub(super) struct Check {
    cancel: CancelOnDrop,
    result: watch::Receiver<Option<Arc<Analysis>>>,
    /// Whether the user is to see it. A check that only a request asked for stays silent.
    pub is_shown: bool,
}

#[derive(Default)]
pub(super) struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// One version of a document, with its check if that finished in time.
pub(super) struct Checked {
    pub positions: Positions,
    pub certificate: Arc<Certificate>,
    pub analysis: Option<Arc<Analysis>>,
    /// Set by the next edit.
    pub cancel: Cancel,
}

impl Session {
    /// Checks the document as it is now, and publishes the result.
    pub fn check_and_show(&self, uri: &Uri) {
        let Some(checked) = self.start_check(uri, true, Duration::ZERO) else { return };
        match checked.0.analysis {
            Some(analysis) => self.show(uri, &checked.0.cancel, &analysis),
            None => self.send_status(uri),
        }
    }

    /// The document with the check of its present text, waiting at most `patience` for that.
    /// `None` if the document is not open.
    pub async fn checked(&self, uri: &Uri, patience: Duration) -> Option<Checked> {
        // A request that does not wait for the check should not compete with it for a core either.
        let delay = if patience.is_zero() { HEAD_START } else { Duration::ZERO };
        let (mut checked, mut result) = self.start_check(uri, false, delay)?;
        if !patience.is_zero()
            && let Ok(Ok(analysis)) = timeout(patience, result.wait_for(Option::is_some)).await
        {
            checked.analysis.clone_from(&analysis);
        }
        Some(checked)
    }

    fn start_check(
        &self,
        uri: &Uri,
        is_shown: bool,
        delay: Duration,
    ) -> Option<(Checked, watch::Receiver<Option<Arc<Analysis>>>)> {
        let options = Options { limits: self.settings().limits, ..Options::default() };
        let mut state = self.state();
        let document = state.documents.get_mut(uri)?;
        let certificate = document.read().0.clone();
        let check = document.check.get_or_insert_with(|| {
            let (cancel, (sender, result)) = (Cancel::default(), watch::channel(None));
            let (run, stop) = (
                self.clone().run_check(
                    uri.clone(),
                    certificate.clone(),
                    options,
                    cancel.clone(),
                    sender,
                ),
                cancel.clone(),
            );
            tokio::spawn(async move {
                if !delay.is_zero() {
                    tokio::time::sleep(delay).await;
                }
                if !stop.is_cancelled() {
                    run.await;
                }
            });
            Check { cancel: CancelOnDrop(cancel), result, is_shown }
        });
        check.is_shown |= is_shown;
        let (analysis, cancel) = (check.result.borrow().clone(), check.cancel.0.clone());
        Some((
            Checked { positions: document.positions.clone(), certificate, analysis, cancel },
            check.result.clone(),
        ))
    }

    async fn run_check(
        self,
        uri: Uri,
        certificate: Arc<Certificate>,
        options: Options,
        cancel: Cancel,
        result: watch::Sender<Option<Arc<Analysis>>>,
    ) {
        let (read, stop) = (certificate.clone(), cancel.clone());
        let verdicts = self
            .with_progress(&uri, &cancel, on_worker(move || analyse(&read, &options, &stop)))
            .await;
        let Some(mut analysis) = verdicts.ok().filter(|_| !cancel.is_cancelled()) else { return };
        self.show(&uri, &cancel, &analysis);

        // Advice and fading come second, so that they never delay the verdict.
        let (stop, fades) = (cancel.clone(), self.supports().unnecessary_tag);
        let refined = on_worker(move || {
            let has_advice = advise(&certificate, &mut analysis, &stop);
            let has_unused =
                mark_unused(&certificate, &mut analysis, &Budget::new(options.limits, stop));
            (has_advice || (has_unused && fades), Arc::new(analysis))
        });
        let Ok((has_news, analysis)) = refined.await else { return };
        result.send_replace(Some(analysis.clone()));
        // A save may have come since the verdict.
        if has_news
            || self
                .state()
                .documents
                .get(&uri)
                .is_some_and(|document| document.shown.as_ref().is_none_or(|shown| shown.is_stale))
        {
            self.show(&uri, &cancel, &analysis);
        }
    }

    /// Whether the check that `cancel` belongs to is still wanted, and is for the user to see.
    fn is_shown(&self, uri: &Uri, cancel: &Cancel) -> bool {
        !cancel.is_cancelled()
            && self
                .state()
                .documents
                .get(uri)
                .is_some_and(|document| document.check.as_ref().is_some_and(|check| check.is_shown))
    }

    fn show(&self, uri: &Uri, cancel: &Cancel, analysis: &Analysis) {
        if !self.is_shown(uri, cancel) {
            return;
        }
        self.state()
            .documents
            .get_mut(uri)
            .into_iter()
            .for_each(|document| document.show(analysis));
        self.publish(uri);
        if self.supports().lens_refresh {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
    }

    /// Awaits `work`. While that takes long, the user sees the lints and a progress report.
    async fn with_progress<T>(
        &self,
        uri: &Uri,
        cancel: &Cancel,
        work: impl Future<Output = T>,
    ) -> T {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        let (started, mut work) = (Instant::now(), std::pin::pin!(work));
        loop {
            match timeout(PROGRESS_AFTER, &mut work).await {
                Ok(done) => return done,
                Err(_) if self.is_shown(uri, cancel) => break,
                Err(_) => {}
            }
        }
        self.publish(uri);
        if !self.supports().progress {
            return work.await;
        }
        // On a task of its own, since a client may be slow to accept the token.
        let (client, (finished, mut has_finished)) =
            (self.client.clone(), tokio::sync::oneshot::channel::<()>());
        let token = ProgressToken::String(format!(
            "modalcert/check/{}",
            TOKENS.fetch_add(1, Ordering::Relaxed)
        ));
        tokio::spawn(async move {
            client.create_work_done_progress(token.clone()).await.ok()?;
            let progress = client.progress(token, "Searching for the proof").begin().await;
            while timeout(PROGRESS_AFTER, &mut has_finished).await.is_err() {
                progress.report(format!("{:.1} s", started.elapsed().as_secs_f64())).await;
            }
            progress.finish().await;
            Some(())
        });
        let done = work.await;
        drop(finished);
        done
    }
}
