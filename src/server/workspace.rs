//! Files that are not open: the request `modalcert/checkFiles`, and keeping its findings true.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{self as lsp, ProgressToken, Uri};

use super::capabilities::Supports;
use super::check::RunningCheck;
use super::diagnostics::to_protocol;
use super::document::path_of;
use super::positions::Positions;
use super::progress::Progress;
use super::session::Session;
use super::workers::{CancelOnDrop, on_worker};
use crate::base::{Cancel, Code, Detail, Limits, Span};
use crate::engine::TextKind;
use crate::engine::editor::is_blank;
use crate::host::tasks;
use crate::host::{Input, Refused};
use crate::language::{FileResult, Modules, Options, Verdict};
use crate::statement::Letters;

/// The parameters of `modalcert/checkFiles`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct CheckFilesParams {
    #[cfg_attr(test, ts(type = "Array<string>"))]
    uris: Vec<Uri>,
    #[cfg_attr(test, ts(optional, type = "number | string"))]
    work_done_token: Option<ProgressToken>,
}

/// The answer to `modalcert/checkFiles`: how many files have each verdict.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Tally", optional_fields))]
pub(super) struct SentTally {
    certified: usize,
    unknown: usize,
    rejected: usize,
    malformed: usize,
    /// How many the certified files hold, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    countermodels: Option<usize>,
}

/// What a file adds to the counts.
struct Judged {
    verdict: Verdict,
    countermodels: usize,
}

impl Judged {
    fn of(result: &FileResult) -> Judged {
        Judged { verdict: result.verdict(), countermodels: result.certified().countermodels }
    }
}

impl Session {
    /// Checks one file after another, and says how many have each verdict.
    pub async fn check_files(&self, params: CheckFilesParams) -> Result<Value> {
        let CheckFilesParams { uris, work_done_token } = params;
        let progress = Progress::begin(self, "Checking the workspace", work_done_token);
        let mut verdicts = Vec::new();
        for (done, uri) in uris.iter().enumerate() {
            let percentage = (100 * done / uris.len()) as u32;
            progress.report(format!("{} of {}", done + 1, uris.len()), Some(percentage));
            self.state().on_disk.entry(uri.clone()).or_default();
            verdicts.extend(self.verdict_on(uri).await);
        }
        let count = |verdict| verdicts.iter().filter(|found| found.verdict == verdict).count();
        let right = verdicts.iter().filter(|found| found.verdict == Verdict::Certified);
        let countermodels: usize = right.map(|found| found.countermodels).sum();
        let tally = SentTally {
            certified: count(Verdict::Certified),
            unknown: count(Verdict::Unknown),
            rejected: count(Verdict::Rejected),
            malformed: count(Verdict::Malformed),
            countermodels: (countermodels > 0).then_some(countermodels),
        };
        Ok(json!(tally))
    }

    /// Checks a file again after it was closed, changed or deleted, if it was checked before.
    pub fn recheck_on_disk(&self, uri: &Uri) {
        if let Some(found) = self.state().on_disk.get_mut(uri) {
            found.clear();
            let (session, uri) = (self.clone(), uri.clone());
            tasks::spawn(async move { session.check_on_disk(&uri).await });
        }
    }

    /// An open file is judged as the editor has it.
    async fn verdict_on(&self, uri: &Uri) -> Option<Judged> {
        while let Some(is_blank) = self.with_document(uri, |document| document.is_blank()) {
            if is_blank {
                return None;
            }
            self.await_check(uri, Duration::MAX).await;
            // If an edit came first, there is no check, and the new text is to be judged.
            let check = self.with_document(uri, |it| it.check.as_ref().map(RunningCheck::analysis));
            if let Some(analysis) = check.flatten() {
                let analysis = analysis.filter(|analysis| !analysis.result().is_specification())?;
                return Some(Judged::of(analysis.result()));
            }
        }
        self.check_on_disk(uri).await
    }

    async fn check_on_disk(&self, uri: &Uri) -> Option<Judged> {
        // One at a time and in order, so that what was read last is published last.
        let _turn = self.disk.lock().await;
        if self.with_document(uri, |_| ()).is_some() {
            return None;
        }
        let running = CancelOnDrop::default();
        let (file, cancel) = (uri.clone(), running.0.clone());
        let (limits, supports) = (self.settings().limits, self.supports());
        let module_path = self.module_path(uri);
        let modules = module_path.modules(limits);
        self.state().modules_on_disk.insert(uri.clone(), module_path);
        let checked = on_worker(move || checked(&file, &modules, limits, &supports, &cancel)).await;
        let (verdict, found) = checked.ok().flatten().unzip();
        self.state().on_disk.insert(uri.clone(), found.unwrap_or_default());
        self.publish(uri);
        verdict
    }
}

/// `None` for a file that is gone or blank, or that is a `.mod` file of another language.
fn checked(
    uri: &Uri,
    modules: &Modules,
    limits: Limits,
    supports: &Supports,
    cancel: &Cancel,
) -> Option<(Judged, Vec<lsp::Diagnostic>)> {
    let input = Input { path: path_of(uri)?, folder: Some(0) };
    let contents = input.read(&limits).unwrap_or_else(|why| {
        let diagnostic = Detail::new(why).at(Code::NotText, Span::empty(0));
        Err(Refused { verdict: Verdict::Malformed, diagnostic })
    });
    if input.is_foreign(&contents, &limits) {
        return None;
    }
    let (text, result) = match contents {
        Ok(decoded) if is_blank(&decoded.text) => return None,
        Ok(decoded) => {
            let options = Options { limits, advice: true, ..Options::default() };
            let TextKind::Written(language) = input.kind(&decoded.text) else { return None };
            language.check(decoded.text, None, Letters::NONE, modules, &options, cancel)
        }
        Err(refused) => (String::new(), FileResult::refused(refused.verdict, refused.diagnostic)),
    };
    let positions = Positions::new(&text, supports.encoding);
    let diagnostics = result.diagnostics();
    let found = diagnostics.iter().map(|one| to_protocol(one, uri, &positions, supports));
    Some((Judged::of(&result), found.collect()))
}
