//! Finds the states that lie between a start and an end, given a rule for their edges.

use super::explore::{BATCH, Expansion};
use crate::budget::{Budget, Stop};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};

/// A search starts again on all cores if, at this many states, at most one in so many is live. The
/// way back from the ends is for one core, and is slow.
const TRIAL_STATES: usize = 8 * BATCH;
const DEAD_PARTS: usize = 4;
const SHARDS_PER_THREAD: usize = 4;
/// How many states of each shard are expanded at once.
const STRIDE: usize = 1 << 12;
const TICKS_PER_ARRIVAL: u64 = 10;
const NONE: u32 = u32::MAX;

/// The names of the live states, in no order.
pub(super) fn live_states<K: Copy + Eq + Hash + Send + Sync>(
    starts: &[K],
    rule: &(impl Fn(K, &mut Expansion<K>) + Sync),
    budget: &mut Budget,
) -> Result<Vec<K>, Stop> {
    let has_company = budget.grant().threads() > 1;
    if let Some(live) = depth_first(starts, rule, has_company, budget)? {
        return Ok(live);
    }
    match breadth_first(starts, rule, budget) {
        // The first way keeps no edges.
        Err(Stop::Memory) => Ok(depth_first(starts, rule, false, budget)?.unwrap_or_default()),
        live => live,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// It leads to a state on the search's path.
    Open,
    Live,
    Dead,
}

/// Gabow's search for strong components. A component that closes is dead. When the search meets a
/// live state, everything open is live, and the edges that it has yet to follow become new starts.
///
/// If it `may_yield`, it gives nothing where several cores would do better.
fn depth_first<K: Copy + Eq + Hash>(
    starts: &[K],
    rule: &impl Fn(K, &mut Expansion<K>),
    may_yield: bool,
    budget: &mut Budget,
) -> Result<Option<Vec<K>>, Stop> {
    let expansion = &mut Expansion::new();
    let mut numbers: FxHashMap<K, u32> = FxHashMap::default();
    let (mut fates, mut live) = (Vec::new(), Vec::new());
    let mut waiting = starts.to_vec();
    // Each state on the path has its number, and the length of `waiting` before its edges.
    let mut path: Vec<(u32, usize)> = Vec::new();
    let mut open: Vec<(u32, K)> = Vec::new();
    let mut roots: Vec<u32> = Vec::new();
    loop {
        while let Some((finished, _)) = path.pop_if(|(_, before)| *before == waiting.len()) {
            if roots.pop_if(|root| *root == finished).is_some() {
                while let Some((member, _)) = open.pop_if(|(member, _)| *member >= finished) {
                    fates[member as usize] = Fate::Dead;
                }
            }
        }
        let Some(name) = waiting.pop() else { return Ok(Some(live)) };
        let is_live = match numbers.entry(name) {
            Entry::Occupied(known) => {
                let number = *known.get();
                if fates[number as usize] == Fate::Open {
                    while roots.pop_if(|root| *root > number).is_some() {}
                }
                fates[number as usize] == Fate::Live
            }
            Entry::Vacant(vacant) => {
                let number = u32::try_from(fates.len()).map_err(|_| Stop::Memory)?;
                vacant.insert(number);
                fates.push(Fate::Open);
                open.push((number, name));
                roots.push(number);
                path.push((number, waiting.len()));
                expansion.fill(name, rule, budget)?;
                waiting.extend(expansion.edges.iter().map(|edge| edge.2));
                if may_yield
                    && fates.len() == TRIAL_STATES
                    && live.len() < TRIAL_STATES / DEAD_PARTS
                {
                    return Ok(None);
                }
                if fates.len().is_multiple_of(BATCH) {
                    // The table is copied when it grows.
                    let entries = 3 * numbers.capacity() + waiting.len() + live.len();
                    budget.hold(entries * size_of::<(K, u32)>())?;
                }
                !expansion.labels.is_empty()
            }
        };
        if is_live {
            for (number, name) in open.drain(..) {
                fates[number as usize] = Fate::Live;
                live.push(name);
            }
            path.clear();
            roots.clear();
        }
    }
}

/// The states whose names have one hash, with the edges that lead to them. Among `count` shards,
/// state i of shard s has the number i · count + s.
struct Shard<K> {
    places: FxHashMap<K, u32>,
    /// Each with the last of its arrivals.
    states: Vec<(K, u32)>,
    /// The number of the state that an edge leaves, and the arrival before it.
    arrivals: Vec<(u32, u32)>,
    expanded: usize,
    ends: Vec<u32>,
}

/// For each shard, edges into it: the name of the target, and the number of the source.
type Mail<K> = Vec<Vec<(K, u32)>>;

fn shard_of<K: Hash>(name: &K, count: usize) -> usize {
    // A table takes the lowest bits of the hash and the highest.
    (usize::from((FxBuildHasher.hash_one(name) >> 28) as u16) * count) >> u16::BITS
}

impl<K: Copy + Eq + Hash> Shard<K> {
    fn new() -> Self {
        let (places, states, arrivals, ends) = Default::default();
        Shard { places, states, arrivals, expanded: 0, ends }
    }

    fn bytes(&self) -> usize {
        // A table is copied when it grows.
        2 * self.places.capacity() * size_of::<(K, u32)>()
            + size_of_val(&self.states[..])
            + size_of_val(&self.arrivals[..])
    }

    fn receive(&mut self, edges: &[(K, u32)]) {
        for &(name, source) in edges {
            let place = *self.places.entry(name).or_insert_with(|| {
                self.states.push((name, NONE));
                self.states.len() as u32 - 1
            });
            let last = &mut self.states[place as usize].1;
            let before = std::mem::replace(last, self.arrivals.len() as u32);
            self.arrivals.push((source, before));
        }
    }

    /// Follows the edges of its next states.
    fn send(
        &mut self,
        [own, count]: [usize; 2],
        rule: &impl Fn(K, &mut Expansion<K>),
        budget: &mut Budget,
    ) -> Result<Mail<K>, Stop> {
        if self.arrivals.len().saturating_mul(count) >= NONE as usize {
            return Err(Stop::Memory);
        }
        let (mut mail, mut expansion) = (vec![Vec::new(); count], Expansion::new());
        for place in self.expanded..self.states.len().min(self.expanded + STRIDE) {
            let number = (place * count + own) as u32;
            expansion.fill(self.states[place].0, rule, budget)?;
            self.ends.extend((!expansion.labels.is_empty()).then_some(number));
            for &(.., name) in &expansion.edges {
                mail[shard_of(&name, count)].push((name, number));
            }
            self.expanded += 1;
        }
        Ok(mail)
    }
}

/// In each round every shard takes in the edges that the last has sent it, and follows more. Then a
/// search goes backwards from the ends.
fn breadth_first<K: Copy + Eq + Hash + Send + Sync>(
    starts: &[K],
    rule: &(impl Fn(K, &mut Expansion<K>) + Sync),
    budget: &mut Budget,
) -> Result<Vec<K>, Stop> {
    let count = SHARDS_PER_THREAD * budget.grant().threads().min(u8::MAX.into());
    let mut shards = Vec::from_iter((0..count).map(|_| Shard::new()));
    starts.iter().for_each(|&start| shards[shard_of(&start, count)].receive(&[(start, NONE)]));
    let mut sent: Vec<Mail<K>> = Vec::new();
    loop {
        let in_mail: usize = sent.iter().flatten().map(Vec::len).sum();
        let waiting =
            in_mail + shards.iter().map(|it| it.states.len() - it.expanded).sum::<usize>();
        if waiting == 0 {
            return backwards(&shards, budget);
        }
        let held: usize = shards.iter().map(Shard::bytes).sum();
        budget.hold(held + 4 * in_mail * size_of::<(K, u32)>())?;
        let round = |(own, shard): (usize, &mut Shard<K>), budget: &mut Budget| {
            sent.iter().for_each(|mail| shard.receive(&mail[own]));
            shard.send([own, count], rule, budget)
        };
        let tasks = shards.iter_mut().enumerate().collect();
        sent = budget.map_if(waiting >= BATCH, tasks, round)?;
    }
}

fn backwards<K: Copy>(shards: &[Shard<K>], budget: &mut Budget) -> Result<Vec<K>, Stop> {
    let most = shards.iter().map(|shard| shard.states.len()).max().unwrap_or(0);
    let mut is_live = vec![false; most * shards.len()];
    let mut waiting = Vec::from_iter(shards.iter().flat_map(|shard| &shard.ends).copied());
    waiting.iter().for_each(|&end| is_live[end as usize] = true);
    let mut live = Vec::new();
    while let Some(number) = waiting.pop() {
        let shard = &shards[number as usize % shards.len()];
        let (name, mut arrival) = shard.states[number as usize / shards.len()];
        live.push(name);
        while let Some(&(source, before)) = shard.arrivals.get(arrival as usize) {
            budget.spend(TICKS_PER_ARRIVAL)?;
            if source != NONE && !std::mem::replace(&mut is_live[source as usize], true) {
                waiting.push(source);
            }
            arrival = before;
        }
    }
    Ok(live)
}
