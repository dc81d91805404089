//! The classes that have been found, kept within the call's time and memory.
//!
//! They are checked a few at a time, on the thread that found them. If one certificate is wanted
//! for all, that is checked at the end instead, and only a sample before, to tell how long it takes.

use super::proofs::{Class, IndexProver, NETWORK_SIZE};
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::error::{Cause, Error, Unknown};
use crate::locks::lock;
use crate::plural::counted;
use std::sync::Mutex;
use std::time::Duration;

/// A batch is handed in at this weight, or after this many ticks.
const MAX_BATCH_WEIGHT: usize = 1 << 19;
const MAX_BATCH_TICKS: u64 = 20_000_000;
const TICKS_PER_WEIGHT: u64 = 2;
/// One part in this many is checked as a sample. A few samples are noisy, so there are more before
/// they may end the search.
const SPARSE_SAMPLING: usize = 32;
const DENSE_SAMPLING: usize = 4;
/// The time that is set aside, against that for checking in batches. One large certificate outgrows
/// the caches, and printing takes a fraction of the time.
const WHOLE_CHECK_FACTOR: f64 = 3.0;
const PRINTING_FACTOR: f64 = 0.3;
/// For thinning the generators of the first classes, which are those that people read.
const THINNING_TICKS: u64 = 15_000_000;
/// For checking a certificate once the call has ended.
const LAST_MOMENT: Duration = Duration::from_millis(400);

pub(super) struct Harvest<'a> {
    pub(super) prover: IndexProver<'a>,
    wants_certificate: bool,
    /// The bytes for the classes, and for their certificate.
    room: usize,
    store: Mutex<Store>,
}

#[derive(Default)]
struct Store {
    classes: Vec<Class>,
    bytes: usize,
    weight: usize,
    checked_weight: usize,
    checking_time: Duration,
}

impl Store {
    fn time_to_check(&self, weight: usize) -> Duration {
        self.checking_time.mul_f64(weight as f64 / self.checked_weight.max(1) as f64)
    }
}

/// The classes that one thread has not handed in yet.
pub(super) struct Sheaf {
    classes: Vec<Class>,
    weight: usize,
    /// The ticks that the thread had used when it began.
    start: u64,
}

impl Sheaf {
    pub(super) fn new(budget: &Budget) -> Sheaf {
        Sheaf { classes: Vec::new(), weight: 0, start: budget.used() }
    }

    pub(super) fn add(&mut self, class: Class, prover: &IndexProver) {
        self.weight += prover.weight(&class);
        self.classes.push(class);
    }

    pub(super) fn is_due(&self, budget: &Budget) -> bool {
        self.classes.len() >= NETWORK_SIZE
            || self.weight >= MAX_BATCH_WEIGHT
            || budget.used() - self.start >= MAX_BATCH_TICKS
    }
}

/// The classes in their order, all certified.
pub(super) struct Reaped {
    pub(super) classes: Vec<Class>,
    pub(super) certificate: Option<Certified>,
    /// If some had to go, the least index of those, and the reason.
    pub(super) loss: Option<(usize, Unknown)>,
}

impl<'a> Harvest<'a> {
    pub(super) fn new(prover: IndexProver<'a>, wants_certificate: bool, room: usize) -> Self {
        Harvest { prover, wants_certificate, room, store: Mutex::default() }
    }

    /// Empties the sheaf. It fails once the search should end, to leave room for what follows.
    pub(super) fn gather(
        &self,
        sheaf: &mut Sheaf,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let Sheaf { classes, weight, .. } = std::mem::replace(sheaf, Sheaf::new(budget));
        let grant = &budget.grant().clone();
        let is_checked = !classes.is_empty() && {
            let store = lock(&self.store);
            let is_near_end = grant.time_left() < 2 * self.time_set_aside(&store);
            let sampling = if is_near_end { DENSE_SAMPLING } else { SPARSE_SAMPLING };
            !self.wants_certificate || store.checked_weight <= store.weight / sampling
        };
        let start = grant.elapsed();
        if is_checked {
            self.prover.certify(&classes, grant)?;
        }
        let time = grant.elapsed() - start;
        let bytes: usize = classes.iter().map(Class::bytes).sum();

        let mut store = lock(&self.store);
        if is_checked {
            store.checked_weight += weight;
            store.checking_time += time;
        }
        let certificate = if self.wants_certificate { store.weight + weight } else { 0 };
        if store.bytes + bytes + certificate > self.room {
            return Err(Stop::Memory.into());
        }
        store.bytes += bytes;
        store.weight += weight;
        store.classes.extend(classes);
        let found = counted(store.classes.len(), "subgroup");
        let is_sampling = is_checked && store.checked_weight <= store.weight / DENSE_SAMPLING;
        let is_late = !is_sampling && grant.time_left() < self.time_set_aside(&store);
        drop(store);

        budget.report(format!("index {limit}, {found}"));
        budget.spend(TICKS_PER_WEIGHT * weight as u64)?;
        *sheaf = Sheaf::new(budget);
        if is_late { Err(Stop::Time.into()) } else { Ok(()) }
    }

    fn time_set_aside(&self, store: &Store) -> Duration {
        let factor = if self.wants_certificate { WHOLE_CHECK_FACTOR } else { PRINTING_FACTOR };
        store.time_to_check(store.weight).mul_f64(factor)
    }

    /// Sorts the classes, and makes their certificate if that is wanted. Where it cannot be checked
    /// within the limits, the list is shortened until it can.
    pub(super) fn reap(self, grant: &Grant) -> Result<Reaped, Error> {
        let mut store = std::mem::take(&mut *lock(&self.store));
        let mut classes = std::mem::take(&mut store.classes);
        classes.sort_unstable_by(|x, y| x.table.cmp(&y.table));
        let mut grant = grant.sparing_memory(store.bytes);
        match self.thin(&mut classes, &grant) {
            Ok(()) | Err(Error::Unknown(_)) => {}
            Err(error) => return Err(error),
        }
        let mut loss = None;
        while self.wants_certificate && !classes.is_empty() {
            let _certifying = grant.activity(|| counted(classes.len(), "subgroup"));
            let unknown = match self.prover.certify(&classes, &grant) {
                Ok(whole) => return Ok(Reaped { classes, certificate: Some(whole), loss }),
                Err(Error::Unknown(unknown)) => unknown,
                Err(error) => return Err(error),
            };
            let mut kept = classes.len() / 2;
            if matches!(unknown.cause, Cause::Timeout | Cause::Work | Cause::Cancelled) {
                grant = grant.to_the_end();
                let mut weight = 0;
                let is_quick = |class: &&Class| {
                    weight += self.prover.weight(class);
                    store.time_to_check(weight) <= LAST_MOMENT
                };
                kept = classes.iter().take_while(is_quick).count();
            }
            if let Some(lost) = classes.get(kept) {
                loss = Some((lost.table.points as usize, unknown));
            }
            classes.truncate(kept);
        }
        Ok(Reaped { classes, certificate: None, loss })
    }

    /// Changes nothing unless the checker accepts the fewer generators.
    fn thin(&self, classes: &mut [Class], grant: &Grant) -> Result<(), Error> {
        let (mut places, mut thinned) = (Vec::new(), Vec::new());
        Budget::new(grant).within(THINNING_TICKS, |budget| {
            for (place, Class { table, generation }) in classes.iter().enumerate() {
                let index = table.points as usize;
                if let Some(generation) = self.prover.scannable.thin(generation, index, budget)? {
                    places.push(place);
                    thinned.push(Class { table: table.clone(), generation });
                }
            }
            Ok(())
        })?;
        if !thinned.is_empty() {
            self.prover.certify(&thinned, grant)?;
        }
        places.into_iter().zip(thinned).for_each(|(place, class)| classes[place] = class);
        Ok(())
    }
}
