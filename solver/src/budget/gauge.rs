//! How far a search has got, as a number that an `unknown` can put in its reader's words.

use super::Budget;

/// What a search counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gauge {
    /// Every action on up to this many has been tried.
    Points,
    /// Those of a finite subgroup.
    Cosets,
    /// Those of a question's subgroup.
    SubgroupCosets,
    /// The nodes of a monoid's enumeration.
    Elements,
    /// Every model of up to this size has been ruled out.
    ModelSize,
    /// Every solution with values of up to this length has been ruled out.
    ValueLength,
    Rules,
    /// That of a nilpotent quotient.
    Class,
    /// The word differences of an automatic structure.
    Differences,
    /// The p of PSL₂(p).
    Primes,
    /// That of the finite groups in which an equation is tried.
    GroupOrder,
    /// The nodes of the graph search.
    Words,
}

impl Budget {
    /// Notes how far the search has got. It counts only if its strategy has that gauge.
    pub(crate) fn measure(&mut self, gauge: Gauge, reading: u64) {
        if let Some(supervisor) = &self.supervisor {
            supervisor.measure(gauge, reading);
        }
    }
}
