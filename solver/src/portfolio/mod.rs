//! Which engines run, on which problems, on which threads, and within what budget.
//!
//! A second thread does the work, in the order that `plan` gives. The caller's thread shows
//! progress and watches the limits, and joins every thread before it returns.

mod as_words;
mod carrying;
mod composed;
mod coverage;
mod kernel;
mod knowledge;
mod laws;
mod ledger;
mod monitor;
mod outcome;
mod plan;
mod polish;
mod priors;
mod race;
mod runner;
mod schedule;
mod sizes;
mod smaller;
mod summary;
mod theories;
mod turns;
mod unknown;
mod vast;

#[cfg(test)]
mod tests;

pub(crate) use as_words::StringCompletion;
pub(crate) use composed::FaithfulAction;
pub(crate) use composed::{Cosets, Effort, ShortPresentation};
pub(crate) use knowledge::Known;
pub(crate) use ledger::restrict;
pub use outcome::{Outcome, Reply};
pub use summary::Summary;
pub use unknown::{Advice, Ceilings, Diagnosis, Learnt, Limit};
pub(crate) use unknown::{diagnose, inquire};
pub(crate) use vast::solve_alone;

use crate::budget::{Grant, Stop};
use crate::machine::Room;
use crate::options::Options;
use crate::problem::{Problem, StructureKind};
use crate::workers;
use race::Race;
use std::thread;
use std::time::Duration;

/// How often the waiting thread shows progress and looks at the limits.
const POLL: Duration = Duration::from_millis(20);
/// The race stops when the process has this many times less room than it had at the start.
/// Engines declare their tables and stop long before; this is for what they do not declare.
const LAST_ROOM: u64 = 8;

/// Answers the problem's questions, and keeps nothing.
pub(crate) fn run(problem: &Problem, options: &Options, grant: &Grant) -> Outcome {
    run_with(problem, options, grant, &mut Known::none())
}

/// Answers the problem's questions, from what is known where it can, and adds to what is known.
/// The reason of an unknown is bare: `inquire` says more.
pub(crate) fn run_with(
    problem: &Problem,
    options: &Options,
    grant: &Grant,
    known: &mut Known,
) -> Outcome {
    match &problem.atomised {
        Some(atomised) if problem.is_symbolic() => {
            laws::solve(problem, &atomised.original, options, grant, known)
        }
        _ if problem.kind() == StructureKind::Theory => {
            theories::solve(problem, options, grant, known).summarised(problem)
        }
        _ => race(problem, options, grant, known).summarised(problem),
    }
}

/// Answers the questions just as they are stated.
fn race(problem: &Problem, options: &Options, grant: &Grant, known: &mut Known) -> Outcome {
    known.fit(grant.memory());
    let grant = grant.sparing_memory(problem.bytes() + known.bytes());
    let mut race = Race::new(problem, options, &grant, known.room());
    let ending = supervise(&race, &grant, &|| plan::work(&race, &[known]));
    if options.for_kernel && !kernel::costly(&race).is_empty() {
        race = race.reopened(&grant);
        supervise(&race, &grant, &|| kernel::work(&race));
    }
    known.extend(race.take_learnt());
    // The answers are in hand by now, so the search for other proofs can lose none.
    if options.for_verify && !problem.is_symbolic() && race.could_be_covered() {
        race = race.reopened_for_verify(&grant);
        supervise(&race, &grant, &|| plan::work(&race, &[known]));
        known.extend(race.take_learnt());
    }
    race.close(ending, &grant)
}

/// As `run`, with just these strategies, and with no timeout.
#[cfg(test)]
pub(crate) fn run_strategies(
    problem: &Problem,
    strategies: Vec<crate::engines::Strategy>,
    threads: usize,
) -> Outcome {
    let options = &Options { threads, timeout: Duration::MAX, ..Options::default() };
    let grant = Grant::new(options, &crate::Control::new());
    let race = Race::new(problem, options, &grant, 0);
    let strategies = std::sync::Mutex::new(strategies);
    let work = || {
        let mut schedule = schedule::Schedule::new(&race, 0);
        schedule.add(std::mem::take(&mut crate::locks::lock(&strategies)));
        schedule.first_attempts();
        schedule.finish();
    };
    let ending = supervise(&race, &grant, &work);
    race.close(ending, &grant)
}

/// Runs the work to its end, or stops it. Gives the limit that ended it, if one did.
fn supervise(race: &Race, grant: &Grant, work: &(dyn Fn() + Sync)) -> Option<Stop> {
    let work = || {
        race.guard("the portfolio", work);
        race.finish();
    };
    thread::scope(|scope| {
        let Ok(worker) = workers::thread().spawn_scoped(scope, work) else {
            // Every search still heeds the deadline by itself.
            work();
            return grant.poll().err();
        };
        let ending = watch(race, grant);
        race.finish();
        // The end of a scope does not wait for the thread itself to be gone.
        worker.join().ok();
        ending
    })
}

fn watch(race: &Race, grant: &Grant) -> Option<Stop> {
    let mut first_room = None;
    loop {
        let searching = grant.sparing_time(race.merging_time());
        let is_finished = race.wait(searching.time_left().min(POLL));
        let ending = searching.poll().err();
        if is_finished || ending.is_some() {
            return ending;
        }
        let room = Room::now().usable();
        if room < *first_room.get_or_insert(room) / LAST_ROOM {
            return Some(Stop::Memory);
        }
        grant.note_progress(race.answered(), race.reports());
        grant.show_progress();
    }
}
