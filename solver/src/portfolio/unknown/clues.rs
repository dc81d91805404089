//! What searches leave behind about a group's order. None of it has been checked.

use crate::algebra::Permutation;
use crate::locks::lock;
use crate::model::Maps;
use dehn_format::v2::Argument;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::sync::Mutex;

/// The most entries in all the actions that are kept, which is too few to be worth declaring.
const MAX_ENTRIES: usize = 1 << 16;
/// How many actions of one degree a search leaves. The first is often cyclic.
const PER_DEGREE: u8 = 2;
/// Above this, degrees with as many bits count as one.
const SMALL_DEGREE: usize = 64;

/// A permutation for each generator.
type Action = Vec<Permutation>;

#[derive(Clone, Debug, Default)]
pub(in crate::portfolio) struct Remains {
    pub(in crate::portfolio) actions: Vec<Action>,
    /// The largest image that a search for the order has found, with its order.
    pub(in crate::portfolio) image: Option<(BigUint, Action)>,
    /// Its least upper bound, with a network that has it as high[G : 1].
    pub(in crate::portfolio) upper: Option<(BigUint, Argument)>,
}

impl Remains {
    pub(super) fn has_actions(&self) -> bool {
        !self.actions.is_empty()
    }
}

/// Where the strategies of one race leave them.
#[derive(Default)]
pub(in crate::portfolio) struct Clues(Mutex<Remains>);

impl Clues {
    pub(in crate::portfolio) fn keep_action(&self, maps: &Maps) {
        let actions = &mut lock(&self.0).actions;
        let entries = |action: &Action| action.iter().map(|map| map.len()).sum::<usize>();
        let held: usize = actions.iter().map(entries).sum();
        // A strategy that starts afresh meets its actions again.
        if held + maps.points * maps.of_generators().count() <= MAX_ENTRIES
            && !actions.iter().any(|action| action.iter().eq(maps.of_generators()))
        {
            actions.push(maps.of_generators().cloned().collect());
        }
    }

    pub(in crate::portfolio) fn keep_bounds(
        &self,
        image: (BigUint, Action),
        upper: Option<(BigUint, Argument)>,
    ) {
        let kept = &mut *lock(&self.0);
        kept.image = kept.image.take().into_iter().chain([image]).max_by(|x, y| x.0.cmp(&y.0));
        kept.upper = kept.upper.take().into_iter().chain(upper).min_by(|x, y| x.0.cmp(&y.0));
    }

    pub(in crate::portfolio) fn actions(&self) -> Vec<Action> {
        lock(&self.0).actions.clone()
    }

    pub(in crate::portfolio) fn take(&self) -> Remains {
        std::mem::take(&mut lock(&self.0))
    }
}

/// Picks the few actions of one search that are kept, out of what may be millions.
#[derive(Default)]
pub(in crate::portfolio) struct Sampler(FxHashMap<usize, u8>);

impl Sampler {
    pub(in crate::portfolio) fn takes(&mut self, degree: usize) -> bool {
        let class = if degree > SMALL_DEGREE { degree.next_power_of_two() } else { degree };
        let seen = self.0.entry(class).or_default();
        *seen = seen.saturating_add(1);
        degree > 1 && *seen <= PER_DEGREE
    }
}
