//! Shares cores and memory among strategies that each have a thread.
//!
//! A thread runs only while it has a turn, and the next turn goes to whoever has had the least
//! for its weight. With one core, that order depends on nothing but the ticks spent.

use std::sync::{Condvar, Mutex, MutexGuard};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Running,
    Done,
}

struct Seat {
    state: State,
    weight: u64,
    used: u64,
    bytes: u64,
    /// It held the most memory when there was too little, and must stop.
    evicted: bool,
}

pub(super) struct Turns {
    seats: Mutex<Vec<Seat>>,
    bells: Vec<Condvar>,
    cores: usize,
    memory: u64,
}

/// A panic in an engine is caught and reported, and leaves the portfolio's own state whole.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

impl Turns {
    pub(super) fn new(weights: impl Iterator<Item = u64>, cores: usize, memory: u64) -> Self {
        let seat =
            |weight| Seat { state: State::Waiting, weight, used: 0, bytes: 0, evicted: false };
        let seats: Vec<Seat> = weights.map(seat).collect();
        let bells = seats.iter().map(|_| Condvar::new()).collect();
        Turns { seats: Mutex::new(seats), bells, cores, memory }
    }

    /// Ends this seat's turn, having used that much in all, and waits for its next.
    pub(super) fn take(&self, seat: usize, used: u64) {
        let mut seats = lock(&self.seats);
        if used > 0 {
            (seats[seat].state, seats[seat].used) = (State::Waiting, used);
        }
        self.deal(&mut seats);
        drop(self.bells[seat].wait_while(seats, |seats| seats[seat].state == State::Waiting));
    }

    pub(super) fn leave(&self, seat: usize) {
        let mut seats = lock(&self.seats);
        (seats[seat].state, seats[seat].bytes) = (State::Done, 0);
        self.deal(&mut seats);
    }

    /// Records a seat's footprint. If the total is too much, the largest holder is evicted.
    pub(super) fn hold(&self, seat: usize, bytes: u64) {
        let mut seats = lock(&self.seats);
        seats[seat].bytes = bytes;
        let total = seats.iter().fold(0, |total: u64, seat| total.saturating_add(seat.bytes));
        if total > self.memory
            && let Some(largest) = seats.iter_mut().max_by_key(|seat| seat.bytes)
        {
            // It gets the next turn, in which to free its memory.
            (largest.evicted, largest.bytes, largest.used) = (true, 0, 0);
        }
    }

    /// Whether the seat has been evicted since it last asked.
    pub(super) fn was_evicted(&self, seat: usize) -> bool {
        std::mem::take(&mut lock(&self.seats)[seat].evicted)
    }

    fn deal(&self, seats: &mut [Seat]) {
        let running = seats.iter().filter(|seat| seat.state == State::Running).count();
        for _ in running..self.cores.min(seats.len()) {
            let waiting = (0..seats.len()).filter(|&seat| seats[seat].state == State::Waiting);
            if let Some(next) = waiting.min_by_key(|&i| seats[i].used / seats[i].weight.max(1)) {
                seats[next].state = State::Running;
                self.bells[next].notify_one();
            }
        }
    }
}
