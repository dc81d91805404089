//! Shares cores and memory among strategies that each have a thread.
//!
//! A thread runs only while it has a turn, and the next turn goes to whoever has had the least
//! for its weight. With one core, that order depends on nothing but the ticks spent.

use crate::locks::lock;
use std::sync::{Condvar, Mutex};

#[derive(Clone, Copy, PartialEq)]
enum Activity {
    Waiting,
    Running,
    Done,
}

struct Thread {
    state: Activity,
    weight: u64,
    /// What the others get for each unit of their weight before its first turn.
    delay: u64,
    used: u64,
    bytes: u64,
    /// It held the most memory when there was too little, and must stop.
    evicted: bool,
}

pub(super) struct Turns {
    threads: Mutex<Vec<Thread>>,
    wakers: Vec<Condvar>,
    cores: usize,
    memory: u64,
}

impl Turns {
    /// Each thread has a weight and a delay.
    pub(super) fn new(shares: impl Iterator<Item = (u64, u64)>, cores: usize, memory: u64) -> Self {
        let thread = |(weight, delay)| Thread {
            state: Activity::Waiting,
            weight,
            delay,
            used: 0,
            bytes: 0,
            evicted: false,
        };
        let threads: Vec<Thread> = shares.map(thread).collect();
        let wakers = threads.iter().map(|_| Condvar::new()).collect();
        Turns { threads: Mutex::new(threads), wakers, cores, memory }
    }

    /// Ends this thread's turn, having used that much in all, and waits for its next.
    pub(super) fn take(&self, thread: usize, used: u64) {
        let mut threads = lock(&self.threads);
        if used > 0 {
            (threads[thread].state, threads[thread].used) = (Activity::Waiting, used);
        }
        self.hand_out(&mut threads);
        drop(
            self.wakers[thread]
                .wait_while(threads, |threads| threads[thread].state == Activity::Waiting),
        );
    }

    pub(super) fn leave(&self, thread: usize) {
        let mut threads = lock(&self.threads);
        (threads[thread].state, threads[thread].bytes) = (Activity::Done, 0);
        self.hand_out(&mut threads);
    }

    /// Records a thread's footprint. If the total is too much, the largest holder is evicted,
    /// and this gives true.
    pub(super) fn hold(&self, thread: usize, bytes: u64) -> bool {
        let mut threads = lock(&self.threads);
        threads[thread].bytes = bytes;
        let total = threads.iter().fold(0, |total: u64, thread| total.saturating_add(thread.bytes));
        let largest = threads.iter_mut().max_by_key(|thread| thread.bytes);
        let Some(largest) = largest.filter(|_| total > self.memory) else { return false };
        largest.evicted = true;
        largest.bytes = 0;
        // It gets the next turn, in which to free its memory.
        largest.used = 0;
        largest.delay = 0;
        true
    }

    /// Whether the thread has been evicted since it last asked.
    pub(super) fn was_evicted(&self, thread: usize) -> bool {
        std::mem::take(&mut lock(&self.threads)[thread].evicted)
    }

    fn hand_out(&self, threads: &mut [Thread]) {
        let running = threads.iter().filter(|thread| thread.state == Activity::Running).count();
        for _ in running..self.cores.min(threads.len()) {
            let waiting =
                (0..threads.len()).filter(|&thread| threads[thread].state == Activity::Waiting);
            if let Some(next) = waiting
                .min_by_key(|&i| threads[i].delay + threads[i].used / threads[i].weight.max(1))
            {
                threads[next].state = Activity::Running;
                self.wakers[next].notify_one();
            }
        }
    }
}
