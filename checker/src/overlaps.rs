//! Condition W4: the overlaps of a string rewriting system, and that each of them joins.

use crate::budget::spend;
use crate::error::{At, Result, ensure, narrow, within};
use crate::index::{Index, Normal, Position};
use crate::list::{List, MOVES_PER_STEP, look_ahead};
use crate::sides::Side;
use crate::threads::in_order;

/// The overlaps of this many rules are one task, and use the same lists.
const RULES_PER_TASK: usize = 32;

/// A `Reducer` keeps at most this many positions.
const MOST_KEPT: usize = 1 << 14;

pub fn overlaps_join(index: &Index) -> Result {
    let task = |task: usize| {
        let mut walk = Walk::default();
        (task * RULES_PER_TASK..index.rules()).take(RULES_PER_TASK).try_for_each(|rule| {
            within(format_args!("rule {rule}"), walk.overlaps_join(index, narrow(rule)?))
        })
    };
    in_order(index.rules().div_ceil(RULES_PER_TASK), task, |_, ()| Ok(()))
}

/// A way to read on from a left side.
struct Continuation {
    state: u32,
    /// How many symbols have been read after the left side.
    z_length: u32,
}

#[derive(Default)]
struct Walk<'a> {
    longest_prefix: Normal,
    longest_suffix: Normal,
    right: Normal,
    stack: List<Continuation>,
    /// For the results of rewriting xy, and of rewriting yz.
    first: Reducer<'a>,
    second: Reducer<'a>,
}

impl<'a> Walk<'a> {
    /// Checks the overlaps xyz in which xy is the left side of this rule. Reading on from its
    /// longest proper suffix, z ends at the first left side that appears.
    fn overlaps_join(&mut self, index: &'a Index, rule: u32) -> Result {
        let Walk { longest_prefix, longest_suffix, right, stack, first, second } = self;
        let xy = index.left(rule)?;
        // By W3, every proper part of a left side is irreducible.
        index.reduce_into(longest_prefix, xy.part(0..xy.len() - 1)?)?;
        index.reduce_into(longest_suffix, xy.part(1..xy.len())?)?;
        index.reduce_into(right, index.right(rule)?)?;
        first.forget();
        let mut latest_x = None;
        stack.push(Continuation { state: index.state_after(longest_suffix), z_length: 0 })?;
        while let Some(Continuation { state, z_length }) = stack.pop() {
            let y_length = index.length(state)?.saturating_sub(z_length) as usize;
            if y_length == 0 {
                // Any left side that appears from here on starts after xy.
                continue;
            }
            if !index.is_rule(state) {
                let z_length = z_length + 1;
                let row = index.row(state)?;
                look_ahead(row.iter().map(|state| index.glimpse(*state)));
                stack.extend(row.iter().map(|&state| Continuation { state, z_length }))?;
                continue;
            }
            let x = longest_prefix.at(..xy.len() - y_length)?;
            if latest_x.replace(x.len()) != Some(x.len()) {
                second.forget();
            }
            let yz = index.left(state)?;
            let z = yz.part(y_length..yz.len())?;
            let joins = first.reduce_after(index, right, z)?
                == second.reduce_after(index, x, index.right(state)?)?;
            within(
                format_args!("with rule {state}"),
                ensure(joins, "W4", "the overlap does not join"),
            )?;
        }
        Ok(())
    }
}

/// Reduces one head followed by many strings. A string tends to start as the one before it did, so
/// the normal forms at the places where strings parted are kept, to go on from there.
#[derive(Default)]
struct Reducer<'a> {
    normal: Normal,
    latest: Side<'a>,
    /// By increasing length.
    prefixes: List<Prefix>,
    kept: List<Position>,
}

/// A prefix of the latest string, and where in `kept` the normal form of the head and it starts.
#[derive(Clone, Copy)]
struct Prefix {
    length: usize,
    start: usize,
}

impl<'a> Reducer<'a> {
    /// This must be called whenever the head changes.
    fn forget(&mut self) {
        self.latest = Side::default();
    }

    fn reduce_after(
        &mut self,
        index: &Index,
        head: &[Position],
        string: Side<'a>,
    ) -> Result<&[Position]> {
        let Reducer { normal, latest, prefixes, kept } = self;
        let shared = string.shared_length(std::mem::replace(latest, string));
        spend(shared / MOVES_PER_STEP)?;
        while let Some(&Prefix { length, start }) = prefixes.last()
            && length > shared
        {
            prefixes.pop();
            kept.truncate(start);
        }
        let (mut read, head) = match prefixes.last() {
            Some(prefix) => (prefix.length, kept.at(prefix.start..)?),
            None => (0, head),
        };
        normal.set(head)?;
        if read < shared {
            index.absorb(normal, string.part(read..shared)?.symbols())?;
            read = shared;
            if kept.len() + normal.len() <= MOST_KEPT {
                prefixes.push(Prefix { length: shared, start: kept.len() })?;
                kept.extend_as_block(normal)?;
            }
        }
        index.absorb(normal, string.part(read..string.len())?.symbols())?;
        Ok(normal)
    }
}
