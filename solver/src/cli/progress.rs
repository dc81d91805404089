//! A line of progress on a terminal, and Ctrl-C.

use super::output::printable;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const FIRST_AFTER: Duration = Duration::from_secs(1);
const EVERY: Duration = Duration::from_millis(200);
const COLUMNS: usize = 79;
const ERASE_LINE: &str = "\r\x1b[K";

/// Shown on standard error once work has lasted a second, never in a pipe, and erased when dropped.
pub(crate) struct ProgressLine {
    due: Option<Instant>,
    shown: bool,
}

impl ProgressLine {
    pub(crate) fn new() -> Self {
        let due = io::stderr().is_terminal().then(|| Instant::now() + FIRST_AFTER);
        ProgressLine { due, shown: false }
    }

    pub(crate) fn show(&mut self, text: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            let text: String = printable(text()).chars().take(COLUMNS).collect();
            write!(io::stderr(), "{ERASE_LINE}{text}").ok();
            (self.due, self.shown) = (Some(Instant::now() + EVERY), true);
        }
    }

    /// Makes room for a line that is to stay.
    pub(crate) fn erase(&mut self) {
        if std::mem::take(&mut self.shown) {
            write!(io::stderr(), "{ERASE_LINE}").ok();
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.erase();
    }
}

/// A flag that the first Ctrl-C raises. A second ends the process.
pub(crate) fn interruption() -> std::sync::Arc<AtomicBool> {
    let interrupted = std::sync::Arc::new(AtomicBool::new(false));
    let raised = interrupted.clone();
    const STATUS_OF_SIGINT: i32 = 130;
    // `timeout` signals the process and then its group, which is one request and not two.
    const ECHO: Duration = Duration::from_millis(250);
    let mut first = None;
    let handler = move || {
        raised.store(true, Ordering::Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            std::process::exit(STATUS_OF_SIGINT);
        }
    };
    // Without a handler Ctrl-C still stops the process, and only the answers so far are lost.
    ctrlc::set_handler(handler).ok();
    interrupted
}
