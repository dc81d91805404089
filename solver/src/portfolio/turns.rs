//! Shares cores and memory among strategies that each have a thread.
//!
//! A strategy runs only while it has a turn, and a free core goes to whoever has had the least for
//! its weight: one that waits, or one that runs and could use another. With one core, that order
//! depends on nothing but the ticks spent.

use crate::locks::lock;
use std::sync::{Condvar, Mutex, mpsc};
use std::thread;
use std::time::Duration;

/// Each core that a strategy holds counts as this much used, in ticks or nanoseconds.
const PER_CORE: u64 = 2_000_000;

struct Player {
    /// It waits while this is 0.
    cores: usize,
    /// The most that it has asked for in this turn, and in the last. It has ended once that is 0.
    asked: usize,
    appetite: usize,
    weight: u64,
    /// What the others get for each unit of their weight before its first turn.
    delay: u64,
    used: u64,
    bytes: u64,
    /// It held the most memory when there was too little, and must stop.
    evicted: bool,
}

struct Table {
    players: Vec<Player>,
    /// The one for whom all others pause.
    urgent: Option<usize>,
}

/// What a strategy has to heed at a checkpoint.
pub(super) struct Standing {
    pub(super) cores: usize,
    pub(super) must_pause: bool,
}

pub(super) struct Turns {
    table: Mutex<Table>,
    wakers: Vec<Condvar>,
    cores: usize,
    memory: u64,
}

impl Turns {
    /// Each strategy has a weight and a delay.
    pub(super) fn new(shares: impl Iterator<Item = (u64, u64)>, cores: usize, memory: u64) -> Self {
        let player = |(weight, delay)| Player {
            cores: 0,
            asked: 1,
            appetite: 1,
            weight,
            delay,
            used: 0,
            bytes: 0,
            evicted: false,
        };
        let players: Vec<Player> = shares.map(player).collect();
        let wakers = players.iter().map(|_| Condvar::new()).collect();
        Turns { table: Mutex::new(Table { players, urgent: None }), wakers, cores, memory }
    }

    pub(super) fn cores(&self) -> usize {
        self.cores
    }

    /// Ends this strategy's turn, having used that much in all, and waits for its next.
    pub(super) fn take(&self, number: usize, used: u64) {
        let mut table = lock(&self.table);
        let player = &mut table.players[number];
        if used > 0 {
            (player.cores, player.used) = (0, used);
            player.appetite = std::mem::replace(&mut player.asked, 1);
        }
        self.hand_out(&mut table);
        drop(self.wakers[number].wait_while(table, |table| table.players[number].cores == 0));
    }

    pub(super) fn leave(&self, number: usize) {
        let mut table = lock(&self.table);
        let player = &mut table.players[number];
        (player.cores, player.appetite, player.bytes) = (0, 0, 0);
        self.hand_out(&mut table);
    }

    /// Notes that the strategy could use that many cores, and gives how many it has.
    pub(super) fn ask(&self, number: usize, wanted: usize) -> usize {
        let mut table = lock(&self.table);
        let player = &mut table.players[number];
        player.asked = player.asked.max(wanted);
        if wanted > player.appetite {
            player.appetite = wanted;
            self.hand_out(&mut table);
        }
        table.players[number].cores.max(1)
    }

    /// Does the work while the others pause, and tells it how many cores that leaves to it.
    /// They go on if it outlasts their patience, since one of them may find a cheaper proof.
    pub(super) fn urgently<T>(
        &self,
        number: usize,
        patience: Duration,
        work: impl FnOnce(usize) -> T,
    ) -> T {
        if self.cores == 1 || *lock(&self.table).urgent.get_or_insert(number) != number {
            return work(1);
        }
        let resume = || {
            let mut table = lock(&self.table);
            table.urgent.take_if(|urgent| *urgent == number);
            self.hand_out(&mut table);
        };
        thread::scope(|scope| {
            let (_working, ended) = mpsc::channel::<()>();
            let timer = thread::Builder::new().spawn_scoped(scope, move || {
                ended.recv_timeout(patience).ok();
                resume();
            });
            if timer.is_err() {
                resume();
            }
            work(self.cores)
        })
    }

    pub(super) fn standing(&self, number: usize) -> Standing {
        let table = lock(&self.table);
        let must_pause = table.urgent.is_some_and(|urgent| urgent != number);
        Standing { cores: table.players[number].cores, must_pause }
    }

    /// Records a strategy's footprint. If the total is too much, the largest holder is evicted,
    /// and this gives true.
    pub(super) fn hold(&self, number: usize, bytes: u64) -> bool {
        let players = &mut lock(&self.table).players;
        players[number].bytes = bytes;
        let total = players.iter().fold(0, |total: u64, player| total.saturating_add(player.bytes));
        let largest = players.iter_mut().max_by_key(|player| player.bytes);
        let Some(largest) = largest.filter(|_| total > self.memory) else { return false };
        largest.evicted = true;
        largest.bytes = 0;
        // It gets the next turn, in which to free its memory.
        largest.used = 0;
        largest.delay = 0;
        true
    }

    /// Whether the strategy has been evicted since it last asked.
    pub(super) fn was_evicted(&self, number: usize) -> bool {
        std::mem::take(&mut lock(&self.table).players[number].evicted)
    }

    fn hand_out(&self, Table { players, urgent }: &mut Table) {
        let held: usize = players.iter().map(|player| player.cores).sum();
        for _ in held..self.cores {
            let may_run = |number| urgent.is_none_or(|urgent| urgent == number);
            let hungry = players.iter_mut().enumerate();
            let hungry = hungry.filter(|(number, it)| it.cores < it.appetite && may_run(*number));
            let due = |it: &Player| {
                it.delay + it.used.saturating_add(PER_CORE * it.cores as u64) / it.weight.max(1)
            };
            let Some((number, next)) = hungry.min_by_key(|(_, player)| due(player)) else { return };
            next.cores += 1;
            self.wakers[number].notify_one();
        }
    }
}
