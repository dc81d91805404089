//! No certificate can tell which thread does what, so these tasks are made to.

use super::*;
use crate::budget::{Limits, Room, lasting, metered};
use crate::error::reject;
use std::collections::HashSet;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

/// Enough steps for threads to be started.
const LARGE: usize = 1 << 20;

fn limits(threads: usize) -> Limits {
    Limits { threads, work: u64::MAX, ..Limits::default() }
}

fn after_much_work<T>(limits: Limits, run: impl FnOnce() -> Result<T>) -> Result<T, Error> {
    metered(limits, None, || spend(LARGE).and_then(|()| run()))
}

/// Works until the condition holds or the task is ended. A test that would hang fails instead.
fn work_until(holds: impl Fn() -> bool) -> Result {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60));
        spend(1000)?;
        thread::yield_now();
    }
    Ok(())
}

/// Returns once this many tasks have come here.
fn meet(arrived: &AtomicUsize, count: usize) -> Result {
    arrived.fetch_add(1, Relaxed);
    work_until(|| arrived.load(Relaxed) >= count)
}

fn ignore(_: usize, (): ()) -> Result {
    Ok(())
}

#[test]
fn tasks_run_side_by_side_and_are_taken_in_order() {
    let (arrived, mut taken) = (AtomicUsize::new(0), Vec::new());
    let task = |number| meet(&arrived, 4).map(|()| 2 * number);
    let take = |number, value| {
        taken.push((number, value));
        Ok(())
    };
    assert_eq!(after_much_work(limits(4), || in_order(100, task, take)), Ok(()));
    assert!(taken.into_iter().eq((0..100).map(|number| (number, 2 * number))));
}

#[test]
fn a_small_check_or_a_single_thread_starts_none() {
    let caller = thread::current().id();
    for (threads, steps) in [(8, 1000), (1, LARGE), (0, LARGE)] {
        let task =
            |_| spend(steps).map(|()| assert!(!wants_help() && thread::current().id() == caller));
        assert_eq!(metered(limits(threads), None, || in_order(100, task, ignore)), Ok(()));
    }
}

#[test]
fn the_first_failure_in_order_is_reported_and_ends_later_tasks() {
    let (arrived, has_failed) = (AtomicUsize::new(0), AtomicBool::new(false));
    let outcome = after_much_work(limits(3), || {
        each_apart("item", &[0, 1, 2], |item| {
            meet(&arrived, 3).or_else(|error| if *item == 2 { Ok(()) } else { Err(error) })?;
            match item {
                0 => work_until(|| has_failed.load(Relaxed)).and(reject("P1", "late")),
                1 => reject("P2", "early"),
                _ => work_until(|| false).inspect_err(|_| has_failed.store(true, Relaxed)),
            }
        })
    });
    assert_eq!(outcome.map_err(|it| it.to_string()), Err("item 0: late (condition P1)".into()));
}

#[test]
fn nested_tasks_share_the_threads() {
    let (running, most) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let inner = |_| {
        most.fetch_max(running.fetch_add(1, Relaxed) + 1, Relaxed);
        work_until(|| most.load(Relaxed) >= 3)?;
        thread::sleep(POLLING);
        running.fetch_sub(1, Relaxed);
        spend(LARGE)
    };
    let outer = |_| spend(LARGE).and_then(|()| in_order(30, inner, ignore));
    let outcome = after_much_work(limits(3), || in_order(5, outer, ignore));
    assert_eq!((outcome, most.into_inner()), (Ok(()), 3));
}

#[test]
fn a_thread_that_is_done_joins_the_tasks_of_another() {
    let workers = Mutex::new(HashSet::new());
    let is_shared = || workers.lock().is_ok_and(|workers| workers.len() > 1);
    let inner = |_| {
        if !is_shared() {
            workers.lock().map(|mut workers| workers.insert(thread::current().id())).ok();
            thread::sleep(POLLING);
        }
        spend(LARGE)
    };
    let outcome = after_much_work(limits(2), || both(|| in_order(20_000, inner, ignore), || Ok(7)));
    assert_eq!((outcome, is_shared()), (Ok(((), 7)), true));
}

#[test]
fn the_limit_on_work_bounds_all_threads_together() {
    let task = |_| (0..LARGE / 64).try_for_each(|_| spend(64));
    for (work, outcome) in [(41 * LARGE, Err(Error::Limit("work"))), (42 * LARGE, Ok(()))] {
        let limits = Limits { work: work as u64, ..limits(4) };
        assert_eq!(after_much_work(limits, || in_order(40, task, ignore)), outcome);
    }
}

#[test]
fn tasks_that_lack_memory_together_are_done_one_at_a_time() {
    const BLOCK: usize = 10 << 20;
    let refused = AtomicBool::new(false);
    let task = |_| {
        let _room = Room::new(BLOCK).inspect_err(|_| refused.store(true, Relaxed))?;
        work_until(|| refused.load(Relaxed))
    };
    let run = |memory| {
        after_much_work(Limits { memory, ..limits(2) }, || {
            in_order(5, task, ignore)?;
            // The threads have given back all that they had.
            Room::new(15 << 20).map(drop)
        })
    };
    assert_eq!(run(15 << 20), Ok(()));
    assert_eq!(run(9 << 20), Err(Error::Limit("memory")));
}

#[test]
fn stop_is_called_while_the_caller_waits_and_ends_every_thread() {
    let caller = thread::current().id();
    let is_waiting = Arc::new(AtomicBool::new(false));
    let (seen, calls) = (Arc::clone(&is_waiting), std::cell::Cell::new(0));
    let stop = lasting(move || {
        assert!(thread::current().id() == caller && calls.get() < 5);
        calls.set(calls.get() + usize::from(seen.load(Relaxed)));
        calls.get() == 5
    });
    let arrived = AtomicUsize::new(0);
    let endless = || spend(LARGE).and_then(|()| in_order(2, |_| work_until(|| false), ignore));
    let task = |number| {
        meet(&arrived, 2)?;
        if number == 0 {
            is_waiting.store(true, Relaxed);
            return Ok(());
        }
        endless()
    };
    let outcome = metered(limits(3), Some(stop), || spend(LARGE).and(in_order(2, task, ignore)));
    assert_eq!(outcome, Err(Error::Stopped));
}
