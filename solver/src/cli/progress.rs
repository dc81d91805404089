//! A line of progress on standard error: only on a terminal, and only after the first second.
//!
//! It gives the seconds, the verb's task, and what the library last said. A thread keeps the seconds
//! going while the library is silent, as it is when it waits for a file.

use dehn::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use itertools::Itertools;
use std::io::{self, IsTerminal};
use std::sync::{LazyLock, Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

/// When the program started. `--timeout` counts from here too.
pub(super) static START: LazyLock<Instant> = LazyLock::new(Instant::now);
pub(super) static IS_SHOWN: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());

const FIRST_AFTER: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(250);
const TICKER_STACK: usize = 256 << 10;

struct Line {
    task: String,
    /// `None` from when something is printed until there is news, so that a pager is left alone.
    detail: Option<String>,
    /// How many texts the user is typing.
    pauses: usize,
    /// While it is on the screen.
    bar: Option<ProgressBar>,
}

static LINE: Mutex<Line> =
    Mutex::new(Line { task: String::new(), detail: None, pauses: 0, bar: None });

impl Line {
    fn draw(&mut self) {
        let is_due = START.elapsed() >= FIRST_AFTER && self.pauses == 0;
        let Some(detail) = self.detail.as_ref().filter(|_| is_due) else {
            return self.bar.take().into_iter().for_each(|bar| bar.finish_and_clear());
        };
        let Ok(style) = ProgressStyle::with_template("{wide_msg}") else { return };
        let seconds = format!("{} s", START.elapsed().as_secs());
        let text = [&seconds, &self.task, detail].iter().filter(|part| !part.is_empty()).join(", ");
        let bar = self.bar.get_or_insert_with(|| ProgressBar::no_length().with_style(style));
        // A file's name can hold a line break.
        bar.set_message(dehn::printable(&text).replace(['\n', '\t'], " "));
    }
}

fn update(change: impl FnOnce(&mut Line)) {
    if *IS_SHOWN && let Ok(mut line) = LINE.lock() {
        change(&mut line);
        line.draw();
    }
}

/// Says how far the task has got.
pub(super) fn show(detail: impl FnOnce() -> String) {
    static TICKER: Once = Once::new();
    update(|line| {
        line.detail = Some(detail());
        let tick = || loop {
            thread::sleep(TICK);
            update(|_| {});
        };
        // Without the thread, the line still changes whenever there is news.
        TICKER.call_once(|| drop(thread::Builder::new().stack_size(TICKER_STACK).spawn(tick)));
    });
}

/// Says what the verb does from now on, such as `completing`.
pub(super) fn begin(task: impl Into<String>) {
    update(|line| (line.task, line.detail) = (task.into(), Some(String::new())));
    show(String::new);
}

/// For a task whose name has a count. It does not bring back a line that has been erased.
pub(super) fn rename(task: impl FnOnce() -> String) {
    update(|line| line.task = task());
}

/// The watcher of a call.
pub(super) fn watch(state: &Progress) {
    show(|| {
        let answered = (state.answered > 0).then(|| format!("{} answered", state.answered));
        let count = match state.steps / 1_000_000 {
            _ if !state.reports.is_empty() => Some(state.reports.join("; ")),
            0 => None,
            millions => Some(format!("{millions} million steps")),
        };
        state.activities.iter().chain(&answered).chain(&count).join(", ")
    });
}

/// Makes room for a line that is to stay. Whatever prints calls this first.
pub(super) fn erase() {
    update(|line| line.detail = None);
}

/// Keeps the line off the screen while it lasts.
pub(super) struct Pause(());

impl Pause {
    pub(super) fn new() -> Pause {
        update(|line| line.pauses += 1);
        Pause(())
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        update(|line| line.pauses -= 1);
    }
}
