//! What all the cases of a test share: threads, a progress bar, a time-out, and Ctrl-C.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, Result};
use crate::terminal::signal;

/// More threads than this would only run out of open files.
const MOST_JOBS: usize = 128;

pub struct Runner {
    jobs: usize,
    pub timeout: Duration,
    interrupted: Arc<AtomicBool>,
}

impl Runner {
    pub fn new(jobs: Option<NonZero<usize>>, timeout: Duration) -> Self {
        let jobs = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
        Self { jobs: jobs.min(MOST_JOBS), timeout, interrupted: Arc::default() }
    }

    pub fn interruptible<T>(&self, work: impl FnOnce() -> T) -> T {
        let interrupted = self.interrupted.clone();
        signal::stopping_with(move || interrupted.store(true, Relaxed), work)
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    /// Fails after Ctrl-C, to unwind the work in progress.
    pub fn proceed(&self) -> Result<()> {
        if self.is_interrupted() { Err(Failure::Interrupted) } else { Ok(()) }
    }

    /// Runs the cases `0..count` in parallel, and gives what they keep, in order.
    pub fn each<T: Send>(
        &self,
        label: &'static str,
        count: usize,
        case: impl Fn(usize) -> Result<Option<T>> + Sync,
    ) -> Result<Vec<T>> {
        let (bar, next, kept) =
            (progress(label, count), AtomicUsize::new(0), Mutex::new(Vec::new()));
        let take = || next.fetch_update(Relaxed, Relaxed, |it| (it < count).then(|| it + 1)).ok();
        let work = || {
            while let Some(index) = take() {
                if let Some(result) = self.proceed().and_then(|()| case(index)).transpose() {
                    if result.is_err() {
                        next.store(count, Relaxed);
                    }
                    kept.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
                }
                bar.inc(1);
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.jobs.min(count) {
                // If a thread is refused, the others do its share.
                thread::Builder::new().spawn_scoped(scope, work).ok();
            }
            work();
        });
        let mut kept = kept.into_inner().unwrap_or_else(PoisonError::into_inner);
        kept.sort_by_key(|(index, _)| *index);
        kept.into_iter().map(|(_, result)| result).collect()
    }
}

/// A bar on standard error, if that is a terminal. It goes when it is dropped.
pub fn progress(label: &'static str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} [{bar:40}] {pos}/{len} {elapsed}");
    let bar = ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
        .with_prefix(label)
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}
