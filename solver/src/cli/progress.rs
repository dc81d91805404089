//! A line of progress on standard error: only on a terminal, and only after the first second.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal};
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant};

/// When the program started. `--timeout` counts from here too.
pub(super) static START: LazyLock<Instant> = LazyLock::new(Instant::now);

const FIRST_AFTER: Duration = Duration::from_secs(1);

/// The line, while it is on the screen.
static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub(super) fn show(text: impl FnOnce() -> String) {
    if START.elapsed() < FIRST_AFTER || !io::stderr().is_terminal() {
        return;
    }
    let (Ok(mut line), Ok(style)) = (LINE.lock(), ProgressStyle::with_template("{wide_msg}"))
    else {
        return;
    };
    let bar = line.get_or_insert_with(|| ProgressBar::no_length().with_style(style));
    bar.set_message(dehn::printable(&text()).into_owned());
}

/// Makes room for a line that is to stay. Whatever prints calls this first.
pub(super) fn erase() {
    if let Some(bar) = LINE.lock().ok().and_then(|mut line| line.take()) {
        bar.finish_and_clear();
    }
}
