//! SIGINT and SIGTERM. The first cancels the verb, which keeps what it has proved, and a second
//! ends the process.
//!
//! No thread waits for them, since each thread reserves 64 MB of address space. So the handlers only
//! read and set flags, and the main thread says when a further signal is to be fatal.

use super::progress;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::{Duration, Instant};

/// `timeout` signals the process and then its group. Signals this close together are one request.
const ECHO: Duration = Duration::from_millis(250);
/// A shell reports a process that a signal has ended as this plus the signal's number.
const SIGNAL_STATUS: i32 = 128;

static CANCELLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// While this is set, a signal ends the process.
static FATAL: AtomicBool = AtomicBool::new(false);
/// When the main thread first saw that it was cancelled.
static NOTICED: OnceLock<Instant> = OnceLock::new();

pub(super) fn catch() {
    // Without its handlers a signal still ends the process, and only the answers so far are lost.
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, SIGNAL_STATUS + signal, &FATAL).ok();
        flag::register(signal, CANCELLED.clone()).ok();
    }
    if is_terminal_job() {
        // The keyboard has no echo, so a second Ctrl-C need not wait for the main thread.
        flag::register(SIGINT, &FATAL).ok();
    }
}

/// Whether a shell has started this very process, with no program such as `timeout` in between.
#[cfg(unix)]
fn is_terminal_job() -> bool {
    use rustix::process::{getpgrp, getpid};
    use std::io::IsTerminal;
    getpgrp() == getpid() && std::io::stderr().is_terminal()
}

#[cfg(not(unix))]
fn is_terminal_job() -> bool {
    true
}

/// A control that the signals cancel, that shows progress, and that has no deadline.
pub(super) fn control() -> dehn::Control {
    let control = dehn::Control::new().with_flag(CANCELLED.clone());
    if *progress::IS_SHOWN { control.with_progress(progress::watch) } else { control }
}

/// Makes the next signal fatal, if there has been one and its echo has passed.
pub(super) fn arm_if_cancelled() {
    if echo_left().is_some_and(|left| left.is_zero()) {
        FATAL.store(true, SeqCst);
    }
}

/// How much longer a signal counts as part of the first, if there has been one.
fn echo_left() -> Option<Duration> {
    CANCELLED.load(SeqCst).then(|| ECHO.saturating_sub(NOTICED.get_or_init(Instant::now).elapsed()))
}

/// Reads or writes a path, where `-` is standard input. A terminal or a pipe can block for ever and
/// never see a cancellation, so while one is in use the first signal ends the process.
pub(super) fn while_using<T>(path: &Path, access: impl FnOnce() -> T) -> T {
    let is_stream = |file: std::fs::Metadata| !file.is_file() && !file.is_dir();
    if path != Path::new("-") && !path.metadata().is_ok_and(is_stream) {
        return access();
    }
    std::thread::sleep(echo_left().unwrap_or_default());
    let was_fatal = FATAL.swap(true, SeqCst);
    let result = access();
    FATAL.store(was_fatal, SeqCst);
    result
}
