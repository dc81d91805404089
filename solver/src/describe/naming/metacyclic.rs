//! A listed group as an extension of a cyclic group by another.

use super::Recognised;
use super::classes::Classes;
use super::name::Metacyclic;
use crate::algebra::{Listed, ListedGroup, Monoid};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use num_integer::Integer;
use rustc_hash::FxHashMap;

const TICKS_PER_POWER: u64 = 30;

/// The name of a group that is not abelian, and its standard generators. Of all the ways, it takes
/// a split one with the largest normal subgroup and the least exponent, so the name is canonical.
pub(super) fn recognise(
    group: &ListedGroup,
    classes: &Classes,
    budget: &mut Budget,
) -> Result<Option<Recognised<Listed>>, Stop> {
    let subgroups = classes.cyclic_subgroups(group, budget)?;
    let conjugate = |x: Listed, by: Listed| {
        group.multiply(&group.inverse(&by).unwrap_or(0), &group.multiply(&x, &by))
    };
    let mut best = None;
    for normal in &subgroups {
        let (m, n) = (normal.len(), group.order() / normal.len());
        budget.spend(TICKS_PER_POWER * (m + subgroups.len()) as u64)?;
        let logarithm: FxHashMap<Listed, usize> = normal.iter().copied().zip(0..).collect();
        let class = classes.of[normal[1] as usize];
        let conjugates = normal.iter().filter(|x| classes.of[**x as usize] == class).count();
        if conjugates < classes.sizes[class as usize] {
            continue;
        }
        for top in subgroups.iter().filter(|top| n > 1 && top.len().is_multiple_of(n)) {
            budget.spend(TICKS_PER_POWER * top.len() as u64 + 2 * group.ticks(&0))?;
            if top.iter().filter(|y| logarithm.contains_key(y)).count() * n != top.len() {
                continue;
            }
            let action = logarithm[&conjugate(normal[1], top[1])];
            let actions = std::iter::successors(Some(1), |r| Some(r * action % m));
            let generators = (0..top.len()).zip(actions).filter(|(k, _)| k.gcd(&top.len()) == 1);
            let ways = generators.map(|(k, r)| {
                let s = logarithm[&top[k * n % top.len()]];
                // With another generator of the normal subgroup, s divides m.
                let divisor = s.gcd(&m);
                let unit =
                    (s / divisor..).step_by(m / divisor).find(|u| u.gcd(&m) == 1).unwrap_or(1);
                let is_special = n == 2 && r + 1 == m;
                ((!is_special, s != 0, n, r, divisor % m), [normal[unit % m], top[k]])
            });
            best = ways.chain(best).min();
        }
    }
    Ok(best.and_then(|((_, _, n, r, s), generators)| {
        let (m, n, r, s) =
            [group.order() / n, n, r, s].map(Into::into).into_iter().collect_tuple()?;
        Some((Metacyclic { m, n, r, s }.name()?, generators.to_vec()))
    }))
}
