//! The free choices of Magnus' method, with which its cost varies wildly.

use crate::algebra::Generator;

#[derive(Clone, Copy)]
pub(super) struct Variation {
    /// Pieces tend to grow as they travel to height 0, so it may pay to put that in the middle.
    pub(super) centres: bool,
    /// Replacing half a relator is greedy, and now and then a detour.
    pub(super) applies_dehn: bool,
    /// The presentation as given is sometimes the better one.
    pub(super) changes_basis: bool,
    /// With a seed, stable letters are chosen at random.
    seed: Option<u64>,
    /// It gets a round's ticks divided by this.
    pub(super) divisor: u64,
}

pub(super) const PLAIN: Variation =
    Variation { centres: false, applies_dehn: true, changes_basis: true, seed: None, divisor: 1 };

/// The variations that follow the heuristics, the likeliest first.
pub(super) const HEURISTIC: [Variation; 4] = [
    PLAIN,
    Variation { centres: true, ..PLAIN },
    Variation { applies_dehn: false, divisor: 2, ..PLAIN },
    Variation { centres: true, changes_basis: false, divisor: 2, ..PLAIN },
];

impl Variation {
    /// The heuristic ones come first, and then come again and again with random choices.
    pub(super) fn numbered(number: usize) -> Variation {
        let pattern = HEURISTIC[number % HEURISTIC.len()];
        if number < HEURISTIC.len() {
            return pattern;
        }
        Variation { applies_dehn: true, seed: Some(number as u64), divisor: 2, ..pattern }
    }

    /// A rank for a generator of a level, which is fixed by the seed. Without one, all are equal.
    pub(super) fn random_rank(self, level: usize, generator: Generator) -> u32 {
        self.seed.map_or(0, |seed| {
            let seed = (seed << 44) ^ ((level as u64) << 22) ^ u64::from(generator.number());
            fastrand::Rng::with_seed(seed).u32(..)
        })
    }
}
