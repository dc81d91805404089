//! The invariants that tell two groups apart (J12 to J16).

use super::bound::Interval;
use super::bounds::Bounds;
use super::formula::Formula;
use super::{Parts, Shown};
use crate::budget::afford;
use crate::error::{At, Result, ensure, reject, unsuited};
use crate::integer::all_equal;
use crate::quotient::Quotient;
use dehn_format::v2::Invariant;

pub fn distinct(
    parts: &Parts,
    shown: &mut Shown,
    left: usize,
    right: usize,
    invariant: &Invariant,
) -> Result {
    let bounds = &mut shown.bounds;
    match invariant {
        Invariant::Order => {
            let left = bounds.order(bounds.whole(left)?)?;
            let right = bounds.order(bounds.whole(right)?)?;
            ensure(left.is_disjoint_from(&right)?, "J12", "the orders are not known to differ")
        }
        Invariant::AbelianInvariants => {
            let known = (shown.invariants.at(left)?, shown.invariants.at(right)?);
            let (Some(left), Some(right)) = known else {
                return reject("J13", "the invariants of a group are not known");
            };
            ensure(!all_equal(left, right)?, "J13", "the invariants are the same")
        }
        Invariant::Commutativity => {
            let left = commutators(parts, bounds, left)?;
            let right = commutators(parts, bounds, right)?;
            // K lies in 1 just if high[K : 1] is 1.
            let only = |one: &Interval, other: &Interval| one.high.is_one() && other.excludes_one();
            let differ = only(&left, &right) || only(&right, &left);
            ensure(differ, "J14", "it is not known that just one group is abelian")
        }
        Invariant::Homomorphisms(permutations) => {
            let target = Quotient::new(permutations, "J15")?;
            let left = target.homomorphisms(*parts.groups.at(left)?)?;
            let right = target.homomorphisms(*parts.groups.at(right)?)?;
            ensure(left != right, "J16", "the groups have as many homomorphisms")
        }
        _ => unsuited(),
    }
}

/// The interval of [K : 1], where K lists the commutators of the group's generators.
fn commutators(parts: &Parts, bounds: &mut Bounds, group: usize) -> Result<Interval> {
    let n = parts.groups.at(group)?.generators();
    afford(n.saturating_mul(n))?;
    let pairs = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
    let formulas = pairs.map(|(i, j)| Formula::letter(i)?.commutator(&Formula::letter(j)?));
    let list = bounds.list(group, formulas)?;
    bounds.order(list)
}
