//! What a call is doing, for whoever watches its progress.

use super::Progress;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

/// What the watcher is told next.
#[derive(Default)]
pub(super) struct ProgressBoard {
    /// Its `elapsed` is when it was last shown.
    pub(super) progress: Mutex<Progress>,
    /// Since the innermost activity began.
    pub(super) steps: AtomicU64,
}

/// A part of a call, such as `reading group.g`. It lasts until it is dropped, and has reports and
/// steps of its own.
#[must_use]
#[derive(Default)]
pub(crate) struct Activity(Option<Interrupted>);

/// The state to go back to.
struct Interrupted {
    board: Arc<ProgressBoard>,
    depth: usize,
    reports: Vec<String>,
    steps: u64,
}

impl Activity {
    pub(super) fn begin(board: &Arc<ProgressBoard>, name: String) -> Activity {
        Activity(board.progress.lock().ok().map(|mut progress| {
            progress.activities.push(name);
            Interrupted {
                board: board.clone(),
                depth: progress.activities.len() - 1,
                reports: std::mem::take(&mut progress.reports),
                steps: board.steps.swap(0, Relaxed),
            }
        }))
    }

    pub(crate) fn is_shown(&self) -> bool {
        self.0.is_some()
    }

    /// Says how far it has got.
    pub(crate) fn report(&self, report: impl FnOnce() -> String) {
        if let Some(Interrupted { board, .. }) = &self.0
            && let Ok(mut progress) = board.progress.lock()
        {
            progress.reports = vec![report()];
        }
    }

    /// For a count that is to stay in view during the activities within it.
    pub(crate) fn rename(&self, name: impl FnOnce() -> String) {
        if let Some(Interrupted { board, depth, .. }) = &self.0
            && let Ok(mut progress) = board.progress.lock()
            && let Some(old) = progress.activities.get_mut(*depth)
        {
            *old = name();
        }
    }
}

impl Drop for Activity {
    fn drop(&mut self) {
        if let Some(Interrupted { board, depth, reports, steps }) = self.0.take()
            && let Ok(mut progress) = board.progress.lock()
        {
            progress.activities.truncate(depth);
            progress.reports = reports;
            board.steps.fetch_add(steps, Relaxed);
        }
    }
}
