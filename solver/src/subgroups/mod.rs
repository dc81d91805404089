//! The subgroups of low index, up to conjugacy, each with a proof of its index.
//!
//! Sims's search runs in rounds of growing index, so that one that is cut short is whole up to some
//! index. Each class is put in a standard form and the list is sorted, so it does not depend on the
//! rounds, the threads, or the presentation that was searched.

mod crew;
mod generators;
mod harvest;
mod presentations;
mod proofs;
mod standard;

pub(crate) use proofs::Class;

use crate::algebra::Permutation;
use crate::algebra::cycles::Column;
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::engines::quotients::Backtrack;
use crate::error::{Error, Unknown};
use crate::problem::Problem;
use crate::workers;
use crew::Crew;
use harvest::{Harvest, Reaped, Sheaf};
use presentations::{SearchPresentation, SearchPresentations};
use proofs::IndexProver;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// A round should cost about this many times the last, which it repeats.
const ROUND_GROWTH: f64 = 6.0;
/// After a cheaper round than this, the next has one thread.
const MIN_SHARED_TICKS: u64 = 300_000;
/// After a dearer round than this, the presentations are compared again only if it cost that many
/// times the last.
const MAX_TRIAL_TICKS: u64 = 8_000_000;
const STEEP_GROWTH: u64 = 30;
/// The least memory that is worth a thread.
const BYTES_PER_THREAD: u64 = 16 << 20;

pub(crate) struct SubgroupRequest {
    pub(crate) indices: RangeInclusive<usize>,
    pub(crate) wants_certificate: bool,
    pub(crate) threads: usize,
    /// The bytes of the group's statement.
    pub(crate) heading: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub(crate) classes: Vec<Class>,
    /// For each generator, its column in the tables.
    pub(crate) columns: Vec<Column>,
    pub(crate) certificate: Option<Certified>,
    /// No class was left out up to this index.
    pub(crate) whole_to: usize,
    pub(crate) cut_short: Option<Unknown>,
}

/// A limit that ends the search is no error, but one that keeps it from starting is.
pub(crate) fn list(
    problem: &Problem,
    request: &SubgroupRequest,
    grant: &Grant,
) -> Result<Listing, Error> {
    let budget = &mut Budget::new(grant);
    let prover = IndexProver::new(problem, request.heading, budget)?;
    let greatest = *request.indices.end();
    let on_one_point = vec![Permutation::identity(1); 2 * problem.generators().len()];
    let sufficient = prover.class(&on_one_point, budget)?.generation.words.concat();
    let presentations = budget.beside(prover.bytes, |budget| {
        SearchPresentations::new(problem, greatest, &sufficient, budget)
    })?;
    let columns = prover.cycles().of_generators().collect();
    let grant = grant.sparing_memory(prover.bytes + presentations.bytes);

    // The threads have a quarter of the memory, and the list has the rest.
    let memory = grant.memory();
    let affordable = usize::try_from(memory / 4 / BYTES_PER_THREAD).unwrap_or(usize::MAX);
    let threads = workers::that_fit(request.threads.min(affordable));
    let bytes = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
    let mut rounds = SubgroupRounds {
        harvest: Harvest::new(prover, request.wants_certificate, bytes(memory / 4 * 3)),
        presentations,
        indices: request.indices.clone(),
        threads,
        grant: grant.sparing_memory(bytes(memory - memory / 4 / threads as u64)).with_threads(1),
        done: 0,
    };
    let mut cut_short = match rounds.run() {
        Ok(()) => None,
        Err(Error::Unknown(unknown)) => Some(unknown),
        Err(error) => return Err(error),
    };
    let mut whole_to = rounds.done;
    let Reaped { classes, certificate, loss } = rounds.harvest.reap(&grant)?;
    if let Some((index, unknown)) = loss {
        whole_to = whole_to.min(index - 1);
        cut_short.get_or_insert(unknown);
    }
    Ok(Listing { classes, columns, certificate, whole_to, cut_short })
}

struct SubgroupRounds<'a> {
    harvest: Harvest<'a>,
    presentations: SearchPresentations,
    indices: RangeInclusive<usize>,
    threads: usize,
    /// With the memory of one thread.
    grant: Grant,
    /// The limit of the last round that was finished.
    done: usize,
}

/// What the threads of a round add up.
#[derive(Default)]
struct RoundTally {
    ticks: AtomicU64,
    /// Those of the backtracking alone.
    search_ticks: AtomicU64,
    met_limit: AtomicBool,
}

impl SubgroupRounds<'_> {
    fn run(&mut self) -> Result<(), Error> {
        let greatest = *self.indices.end();
        let mut choice = self.presentations.narrowest();
        let mut last_ticks = 0;
        let mut limit = 1;
        loop {
            let threads = if last_ticks < MIN_SHARED_TICKS { 1 } else { self.threads };
            let tally = self.round(&self.presentations.choices[choice], limit, threads)?;
            if limit == greatest || !tally.met_limit.into_inner() {
                self.done = greatest;
                return Ok(());
            }
            let step = limit - std::mem::replace(&mut self.done, limit);
            let [ticks, searched] = [tally.ticks, tally.search_ticks].map(AtomicU64::into_inner);
            tracing::info!("index {limit}: {ticks} ticks, of which {searched} in the search");
            if limit > 1 && (searched <= MAX_TRIAL_TICKS || searched / STEEP_GROWTH > last_ticks) {
                choice = self.quickest(choice, limit, searched)?;
            }
            let growth = (ticks as f64 / last_ticks.max(1) as f64).ln() / step as f64;
            limit = next_limit(limit, greatest, growth);
            last_ticks = ticks;
        }
    }

    /// Gathers the classes of the indices above those that are done.
    fn round<'p>(
        &self,
        presentation: &'p SearchPresentation,
        limit: usize,
        threads: usize,
    ) -> Result<RoundTally, Error> {
        let tally = RoundTally::default();
        let budget = &mut Budget::new(&self.grant);
        if presentation.generators() == 0 {
            let mut sheaf = Sheaf::new(budget);
            self.consider(presentation, Vec::new(), &mut sheaf, budget)?;
            return self.harvest.gather(&mut sheaf, limit, budget).map(|()| tally);
        }
        let work = |mut search: Backtrack<'p>, crew: &Crew<_>, budget: &mut Budget| {
            let start = budget.used();
            let mut searched = 0;
            let mut sheaf = Sheaf::new(budget);
            while search.is_running() {
                let before = budget.used();
                let found = search.next(budget)?;
                searched += budget.used() - before;
                if let Some(part) = crew.is_hungry().then(|| search.split()).flatten() {
                    crew.give(part);
                }
                if let Some(images) = found {
                    self.consider(presentation, images, &mut sheaf, budget)?;
                }
                if sheaf.is_due(budget) || !search.is_running() {
                    self.harvest.gather(&mut sheaf, limit, budget)?;
                }
            }
            tally.ticks.fetch_add(budget.used() - start, Relaxed);
            tally.search_ticks.fetch_add(searched, Relaxed);
            tally.met_limit.fetch_or(search.met_limit, Relaxed);
            Ok(())
        };
        Crew::run(presentation.search(limit, budget)?, threads, &self.grant, work)?;
        Ok(tally)
    }

    fn consider(
        &self,
        presentation: &SearchPresentation,
        images: Vec<Permutation>,
        sheaf: &mut Sheaf,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let index = images.first().map_or(1, |image| image.len());
        if index > self.done
            && self.indices.contains(&index)
            && let Some(letters) = self.presentations.lift(presentation, images, budget)?
        {
            let prover = &self.harvest.prover;
            sheaf.add(prover.class(&letters, budget)?, prover);
        }
        Ok(())
    }

    /// The presentation that searches up to this limit in the fewest ticks, given those of one.
    /// Fewer generators mean fewer entries to try, but longer relators, which force less.
    fn quickest(&self, known: usize, limit: usize, mut ticks: u64) -> Result<usize, Stop> {
        let budget = &mut Budget::new(&self.grant);
        let mut best = known;
        let choices = self.presentations.choices.iter().enumerate();
        for (place, presentation) in choices.filter(|(place, _)| *place != known) {
            let trial = |budget: &mut Budget| {
                let start = budget.used();
                let mut search = presentation.search(limit, budget)?;
                while search.is_running() {
                    search.next(budget)?;
                }
                Ok(budget.used() - start)
            };
            match budget.within(ticks, trial) {
                Ok(Some(fewer)) => (best, ticks) = (place, fewer),
                Ok(None) | Err(Stop::Memory) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(best)
    }
}

/// The limit after `done`, where each index adds `growth` to the logarithm of the cost. The steps
/// are counted back from the greatest index, so that the last round is not a short step.
fn next_limit(done: usize, greatest: usize, growth: f64) -> usize {
    let step = ((ROUND_GROWTH.ln() / growth.max(0.0)) as usize).clamp(1, 1 + done / 4);
    let left = greatest - done;
    let first = (left - 1) % step + 1;
    done + if 2 * first < step && first < left { first + step } else { first }
}
