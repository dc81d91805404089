//! Independent parts of one search, on several cores.
//!
//! The threads of a search are one search to the scheduler: they share its ticks and its memory,
//! and pause together when its turn ends. It may have more or fewer cores from one turn to the
//! next, so a thread runs only while it has a *seat*.

use super::{Budget, Gauge, Grant, Stop, Supervisor};
use crate::locks::lock;
use crate::workers;
use std::panic::resume_unwind;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// The threads of one `Budget::map`.
struct Gang {
    /// Who gives the search its cores, if they are shared.
    scheduler: Option<Arc<dyn Supervisor>>,
    grant: Grant,
    seats: Mutex<Seats>,
    vacancy: Condvar,
}

#[derive(Default)]
struct Seats {
    taken: usize,
    /// The threads that have not yet ended.
    wanted: usize,
}

impl Gang {
    fn cores(&self, wanted: usize) -> usize {
        self.scheduler.as_ref().and_then(|it| it.cores(wanted)).unwrap_or(wanted)
    }

    fn sit_down(&self, mut seats: MutexGuard<Seats>) {
        while seats.taken >= self.cores(seats.wanted) {
            seats = self.vacancy.wait(seats).unwrap_or_else(PoisonError::into_inner);
        }
        seats.taken += 1;
    }
}

/// A thread's membership of a gang. It gives up the seat even in a panic.
struct Member<'a>(&'a Gang);

impl Drop for Member<'_> {
    fn drop(&mut self) {
        let mut seats = lock(&self.0.seats);
        seats.taken -= 1;
        seats.wanted -= 1;
        self.0.vacancy.notify_one();
    }
}

impl Supervisor for Gang {
    fn checkpoint(&self, _: u64) -> Result<(), Stop> {
        self.grant.show_progress();
        let mut seats = lock(&self.seats);
        let cores = self.cores(seats.wanted);
        if seats.taken > cores {
            seats.taken -= 1;
            self.sit_down(seats);
        } else if seats.taken < cores.min(seats.wanted) {
            self.vacancy.notify_all();
        }
        Ok(())
    }

    /// A part is not split again.
    fn cores(&self, _: usize) -> Option<usize> {
        Some(1)
    }

    fn hold(&self, _: u64) -> Result<(), Stop> {
        Ok(())
    }

    fn favour(&self, _: u64) {}

    fn report(&self, _: String) {}

    fn measure(&self, _: Gauge, _: u64) {}
}

impl Budget {
    /// Who knows how many cores the search has: its own supervisor, or that of a lender.
    fn scheduler(&self) -> Option<&Arc<dyn Supervisor>> {
        let mut supervisors = self.supervisor.iter().chain(self.grant.lending_supervisors());
        supervisors.find(|supervisor| supervisor.cores(1).is_some())
    }

    /// The cores that the search has at present. Asking tells the scheduler that it could use more.
    pub(crate) fn cores(&self) -> usize {
        match self.grant.threads() {
            1 => 1,
            all => self.scheduler().and_then(|it| it.cores(all)).unwrap_or(all),
        }
    }

    /// As `map`, for tasks that end within a turn. It starts no thread unless they are large enough to
    /// pay for one, and there is a core for it now.
    pub(crate) fn map_if<T: Send, R: Send>(
        &mut self,
        are_large: bool,
        tasks: Vec<T>,
        work: impl Fn(T, &mut Budget) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<R>, Stop> {
        match are_large && tasks.len() > 1 && self.cores() > 1 {
            true => self.map(tasks, work),
            false => tasks.into_iter().map(|task| work(task, self)).collect(),
        }
    }

    /// Gives each task's result, in order. The tasks share the cores that the search has, and the
    /// first that fails stops the others. What they declare of their memory is added up.
    pub(crate) fn map<T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        work: impl Fn(T, &mut Budget) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<R>, Stop> {
        let wanted = self.grant.threads().min(tasks.len());
        let threads = if wanted > 1 { workers::that_fit(wanted) } else { 1 };
        if threads == 1 {
            return tasks.into_iter().map(|task| work(task, self)).collect();
        }
        let scheduler = self.scheduler().cloned();
        let outcome = self.lend_to_threads(threads, |grant| {
            let (seats, vacancy) = Default::default();
            let gang = Arc::new(Gang { scheduler, grant: grant.stage(), seats, vacancy });
            share_out(tasks, threads, &gang, &work)
        });
        outcome?
    }
}

fn share_out<T: Send, R: Send>(
    tasks: Vec<T>,
    threads: usize,
    gang: &Arc<Gang>,
    work: &(impl Fn(T, &mut Budget) -> Result<R, Stop> + Sync),
) -> Result<Vec<R>, Stop> {
    let results = Mutex::new(Vec::with_capacity(tasks.len()));
    let tasks = Mutex::new(tasks.into_iter().enumerate());
    let failure = Mutex::new(None);
    let next = || lock(&tasks).next();
    let serve = || {
        let mut seats = lock(&gang.seats);
        seats.wanted += 1;
        gang.sit_down(seats);
        let _member = Member(gang);
        let budget = &mut Budget::supervised(&gang.grant, gang.clone());
        while let Some((place, task)) = next() {
            match work(task, budget) {
                Ok(result) => lock(&results).push((place, result)),
                Err(stop) => {
                    lock(&failure).get_or_insert(stop);
                    gang.grant.end();
                    break;
                }
            }
        }
        budget.hold(0).ok();
        budget.charge();
    };
    thread::scope(|scope| {
        // Where the system refuses a thread, the others do its share.
        let spawn = |_| workers::thread().spawn_scoped(scope, serve).ok();
        let others = Vec::from_iter((1..threads).filter_map(spawn));
        serve();
        others.into_iter().for_each(|other| other.join().unwrap_or_else(|it| resume_unwind(it)));
    });
    lock(&failure).take().map_or(Ok(()), Err)?;
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_unstable_by_key(|(place, _)| *place);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

#[cfg(test)]
mod tests;
