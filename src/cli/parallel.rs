//! Works on many files at once, with a progress bar.

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

/// The results of `work`, in the order of `files`. The bar starts with the word `doing`.
pub(super) fn in_parallel<File: Sync, Outcome: Send>(
    doing: &'static str,
    files: &[File],
    work: impl Fn(&File) -> Outcome + Sync,
) -> Vec<Outcome> {
    // Without threads, as under a tight memory limit, one file at a time still works.
    let pool = (files.len() > 1).then(|| rayon::ThreadPoolBuilder::new().build().ok());
    let Some(pool) = pool.flatten() else { return files.iter().map(work).collect() };
    // The bar draws itself only on a terminal.
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} files");
    let bar = ProgressBar::new(files.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(doing);
    bar.tick();
    let outcomes = pool
        .install(|| files.par_iter().with_max_len(1).map(&work).inspect(|_| bar.inc(1)).collect());
    bar.finish_and_clear();
    outcomes
}
