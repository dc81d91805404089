//! Standard output, which may be closed, or blocked by a reader that has stalled.

use super::failure::Failure;
use super::{progress, signals};
use std::fmt::{Display, Write as _};
use std::io::{self, Write};

const BUFFER_BYTES: usize = 1 << 16;
/// A pipe that is ready takes this many bytes without blocking.
const PIPE_BYTES: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// Prints many lines with few system calls. It must be flushed at the end.
///
/// A closed pipe is no error: the verb goes on, so that its files and status are whole.
#[derive(Default)]
pub(super) struct Printer {
    buffer: String,
    is_closed: bool,
}

impl Printer {
    pub(super) fn say(&mut self, line: impl Display) -> Result<(), Failure> {
        if !self.is_closed {
            writeln!(self.buffer, "{line}").map_err(unwritable)?;
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    /// Prints a value as one line of JSON, with its fields in alphabetical order.
    pub(super) fn say_json(&mut self, value: &impl serde::Serialize) -> Result<(), Failure> {
        let sorted = serde_json::to_value(value).map_err(unwritable)?;
        self.say(serde_json::to_string(&sorted).map_err(unwritable)?)
    }

    /// Writes what is waiting, and tells whether anyone still reads it.
    pub(super) fn flush(&mut self) -> Result<bool, Failure> {
        progress::erase();
        let written = write(dehn::printable(&self.buffer).as_bytes());
        self.buffer.clear();
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            written => written.map_err(unwritable)?,
        }
        Ok(!self.is_closed)
    }
}

fn unwritable(error: impl Display) -> Failure {
    Failure::bad_input(format!("cannot write to standard output: {error}"))
}

fn write(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    for piece in bytes.chunks(PIPE_BYTES) {
        // To block in `write` would leave nobody to make a second signal fatal.
        signals::arm_if_cancelled();
        while is_blocked(&stdout) {
            signals::arm_if_cancelled();
        }
        stdout.write_all(piece)?;
        stdout.flush()?;
    }
    Ok(())
}

/// Waits a moment for room. Any fault is left for the write to report.
#[cfg(unix)]
fn is_blocked(stdout: &io::StdoutLock) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
    let ready = poll(&mut [PollFd::new(stdout, PollFlags::OUT)], Some(&MOMENT));
    matches!(ready, Ok(0) | Err(rustix::io::Errno::INTR))
}

#[cfg(not(unix))]
fn is_blocked(_: &io::StdoutLock) -> bool {
    false
}
