//! Runs a call of the library without the GIL, where Ctrl-C and a lack of memory can end it.
//!
//! The call has a thread of its own, and the interpreter's thread only waits. So it can raise on
//! time even while a search is still freeing its tables.

use crate::allocator;
use crate::errors::{self, Failure};
use crate::settings::Settings;
use dehn::{Cause, Control, Options};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::time::Duration;

/// How often the waiting thread lets Python handle its signals.
const POLL: Duration = Duration::from_millis(20);
/// How long it waits for a call that it has cancelled, so that the next has what that one learnt.
const GRACE: Duration = Duration::from_millis(200);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;
/// A text of at most this size is first read for this many ticks without a thread.
const BRIEF_BYTES: usize = 4096;
const BRIEF_TICKS: u64 = 2_000_000;

pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    settings: &Settings,
    job: impl FnOnce(&Options, &Control) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    need_reserves()?;
    let shortages = allocator::shortages();
    let control = settings.control();
    let (sender, mut receiver) = sync_channel(1);
    let (options, own) = (settings.options(), control.clone());
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(job(&options, &own))))
        .map_err(|error| PyMemoryError::new_err(format!("dehn cannot start a thread: {error}")))?;
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(POLL) {
            Ok(result) => return result.map_err(|failure| failure.into_exception(py)),
            Err(RecvTimeoutError::Disconnected) => return Err(errors::panicked()),
            Err(RecvTimeoutError::Timeout) => {}
        }
        let is_short = allocator::shortages() != shortages;
        if let Some(error) = py.check_signals().err().or_else(|| is_short.then(out_of_memory)) {
            control.cancel();
            drop(wait(GRACE));
            return Err(error);
        }
    }
}

/// As `run`, for reading a text of this size. To start a thread takes longer than to read a word.
pub(crate) fn read<T: Send + 'static>(
    py: Python<'_>,
    settings: &Settings,
    bytes: usize,
    job: impl Fn(&Options, &Control) -> Result<T, Failure> + Send + Sync + 'static,
) -> PyResult<T> {
    if bytes <= BRIEF_BYTES {
        match briefly(py, || job(&settings.options(), &Control::new().with_work(BRIEF_TICKS)))? {
            Err(Failure::Library(error)) if error.cause() == Some(Cause::Work) => {}
            result => return result.map_err(|failure| failure.into_exception(py)),
        }
    }
    run(py, settings, job)
}

/// Does work on the caller's thread. It must end within milliseconds, and need little memory.
pub(crate) fn briefly<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    need_reserves()?;
    Ok(py.detach(work))
}

fn need_reserves() -> PyResult<()> {
    if allocator::has_reserves() { Ok(()) } else { Err(out_of_memory()) }
}

fn out_of_memory() -> PyErr {
    PyMemoryError::new_err("the process has no memory left for dehn")
}
