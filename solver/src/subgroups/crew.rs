//! Threads that share a search, by handing parts of it to those that have run out.
//!
//! `Budget::map` needs its tasks beforehand. A search that must be exhausted has too lopsided a tree.

use crate::budget::{Budget, Grant, Stop};
use crate::error::Error;
use crate::locks::lock;
use crate::workers;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

/// How long an idle thread waits before it looks at the clock.
const PATIENCE: Duration = Duration::from_millis(20);

pub(super) struct Crew<T> {
    state: Mutex<CrewState<T>>,
    changed: Condvar,
    is_hungry: AtomicBool,
}

struct CrewState<T> {
    tasks: Vec<T>,
    busy: usize,
    idle: usize,
    /// The first. Later ones only say that the others were stopped.
    failure: Option<Error>,
}

impl<T: Send> Crew<T> {
    /// Does the task and all that are split from it, on this thread and up to `threads - 1` others.
    pub(super) fn run(
        task: T,
        threads: usize,
        grant: &Grant,
        work: impl Fn(T, &Crew<T>, &mut Budget) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let state = CrewState { tasks: vec![task], busy: 0, idle: 0, failure: None };
        let crew =
            Crew { state: Mutex::new(state), changed: Condvar::new(), is_hungry: false.into() };
        let stage = grant.stage();
        let serve = || -> Result<(), Error> {
            let budget = &mut Budget::new(&stage);
            while let Some(task) = crew.take(&stage)? {
                work(task, &crew, budget)?;
                lock(&crew.state).busy -= 1;
            }
            Ok(())
        };
        let member = || {
            if let Err(error) = serve() {
                lock(&crew.state).failure.get_or_insert(error);
                stage.end();
            }
            crew.changed.notify_all();
        };
        thread::scope(|scope| {
            // Where the system refuses a thread, the others do its share.
            (1..threads).for_each(|_| drop(workers::thread().spawn_scoped(scope, member)));
            member();
        });
        lock(&crew.state).failure.take().map_or(Ok(()), Err)
    }

    /// Whether some thread waits for a task.
    pub(super) fn is_hungry(&self) -> bool {
        self.is_hungry.load(Relaxed)
    }

    pub(super) fn give(&self, task: T) {
        let mut state = lock(&self.state);
        state.tasks.push(task);
        self.note_hunger(&state);
        self.changed.notify_one();
    }

    /// Waits for a task, unless all the work is done.
    fn take(&self, grant: &Grant) -> Result<Option<T>, Stop> {
        loop {
            let mut state = lock(&self.state);
            if let Some(task) = state.tasks.pop() {
                state.busy += 1;
                self.note_hunger(&state);
                return Ok(Some(task));
            }
            if state.busy == 0 {
                return Ok(None);
            }
            grant.poll()?;
            state.idle += 1;
            self.note_hunger(&state);
            let woken = self.changed.wait_timeout(state, PATIENCE);
            woken.unwrap_or_else(PoisonError::into_inner).0.idle -= 1;
            grant.show_progress();
        }
    }

    fn note_hunger(&self, state: &CrewState<T>) {
        self.is_hungry.store(state.idle > state.tasks.len(), Relaxed);
    }
}
