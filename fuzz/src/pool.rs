//! A seeded stream of changed and forged certificates, which builds on those that are accepted.

use crate::mutate::mutate;
use fastrand::Rng;

/// How many accepted certificates are kept to be changed, and the most bytes of one.
const KEPT: usize = 2000;
const LONGEST: usize = 2000;

pub struct Pool {
    rng: Rng,
    given: Vec<Vec<u8>>,
    kept: Vec<Vec<u8>>,
}

impl Pool {
    /// There must be a certificate to start from.
    pub fn new(given: Vec<Vec<u8>>, seed: u64) -> Pool {
        let kept = given.iter().cycle().take(KEPT).cloned().collect();
        Pool { rng: Rng::with_seed(seed), given, kept }
    }

    pub fn draw(&mut self) -> Vec<u8> {
        let Pool { rng, given, kept } = self;
        loop {
            let [one, donor] = [(); 2].map(|()| {
                let from = if rng.bool() { &*given } else { &*kept };
                &from[rng.usize(..from.len())]
            });
            let donor = if rng.bool() { one } else { donor };
            if let Some(bytes) = mutate(one, donor, rng.u32(..)) {
                return bytes;
            }
        }
    }

    pub fn keep(&mut self, accepted: Vec<u8>) {
        if accepted.len() <= LONGEST {
            self.kept[self.rng.usize(..KEPT)] = accepted;
        }
    }
}
