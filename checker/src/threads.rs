//! Independent tasks on several threads, with the outcome that they have one after another.
//!
//! Tasks are begun in order. One that fails ends those after it, but not those before it, so the
//! first failure in order is the one reported.

use crate::budget::{Helper, also_stopping, poll, spend, wants_help};
use crate::error::{Error, Result, present, within};
use crate::list::List;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

/// How often a thread that waits for others asks whether to stop.
const POLLING: Duration = Duration::from_millis(1);

/// Runs the tasks with the numbers below `count`, and gives their values to `take`, in order.
pub fn in_order<T: Send>(
    count: usize,
    task: impl Fn(usize) -> Result<T> + Sync,
    mut take: impl FnMut(usize, T) -> Result,
) -> Result {
    let mut done = 0;
    let mut alone = false;
    while done < count {
        spend(1)?;
        if alone || count - done == 1 || !wants_help() {
            take(done, task(done)?)?;
            done += 1;
            continue;
        }
        let outcomes = shared(count - done, &|number| task(done + number));
        poll()?;
        for outcome in outcomes {
            match outcome.into_inner().ok().flatten() {
                Some(Ok(value)) => take(done, value)?,
                Some(Err(error)) if *error != Error::Limit("memory") => return Err(error),
                // Other tasks may have held the memory that this one lacked.
                _ => break,
            }
            done += 1;
        }
        alone = true;
    }
    Ok(())
}

/// As `each`, for items that are independent.
pub fn each_apart<I: Sync>(what: &str, items: &[I], check: impl Fn(&I) -> Result + Sync) -> Result {
    let task = |number| within(format_args!("{what} {number}"), check(present(items.get(number))?));
    in_order(items.len(), task, |_, ()| Ok(()))
}

/// The values of two independent tasks.
pub fn both<A: Send, B: Send>(
    first: impl Fn() -> Result<A> + Sync,
    second: impl Fn() -> Result<B> + Sync,
) -> Result<(A, B)> {
    let (mut a, mut b) = (None, None);
    let task = |n| Ok(if n == 0 { (Some(first()?), None) } else { (None, Some(second()?)) });
    in_order(2, task, |_, value| {
        (a, b) = (a.take().or(value.0), value.1);
        Ok(())
    })?;
    present(a.zip(b))
}

/// The outcome of each task, up to the first that fails. There are none if they have no room.
fn shared<T: Send>(
    count: usize,
    task: &(dyn Fn(usize) -> Result<T> + Sync),
) -> List<Mutex<Option<Result<T>>>> {
    let outcomes = List::of((0..count).map(|_| Mutex::new(None))).unwrap_or_default();
    // The tasks from `next` on are not begun, and those from `end` on are not wanted.
    let next = AtomicUsize::new(0);
    let end = Arc::new(AtomicUsize::new(outcomes.len()));
    let begin = || Some(next.fetch_add(1, Relaxed)).filter(|number| *number < end.load(Relaxed));
    let run = |number| {
        let wanted = Arc::clone(&end);
        let outcome = also_stopping(move || wanted.load(Relaxed) <= number, || task(number));
        if outcome.is_err() {
            end.fetch_min(number + 1, Relaxed);
        }
        if let Some(Ok(mut slot)) = outcomes.get(number).map(Mutex::lock) {
            *slot = Some(outcome);
        }
    };
    thread::scope(|scope| {
        // Nothing is sent. Each helper holds a sender until it ends.
        let (working, all_ended) = mpsc::channel::<()>();
        while let Some(number) = begin() {
            for helper in Helper::hire(end.load(Relaxed).saturating_sub(next.load(Relaxed))) {
                let working = working.clone();
                let help = move || {
                    helper.work(|| std::iter::from_fn(begin).for_each(run));
                    drop(working);
                };
                if thread::Builder::new().spawn_scoped(scope, help).is_err() {
                    break;
                }
            }
            run(number);
        }
        drop(working);
        while all_ended.recv_timeout(POLLING) == Err(RecvTimeoutError::Timeout) {
            if poll().is_err() {
                end.store(0, Relaxed);
            }
        }
    });
    outcomes
}

#[cfg(test)]
mod tests;
