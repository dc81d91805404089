//! Thompson's groups F, T and V, and those of Higman and Brown, as families to search.

use super::multiplier;
use super::prefixes::{PrefixMap, Rule, Thompson};
use super::search::Family;
use super::targets::{Target, letter_values, product};
use crate::algebra::automata::Digit;
use crate::algebra::{Letter, Monoid};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use dehn_format::v2::Proof;
use itertools::{Itertools, iproduct};
use std::ops::RangeInclusive;

const TICKS_PER_LEAF: u64 = 120;
const TICKS_PER_IMAGE: u64 = 80;
/// The bits of a sample point, and the most that its image may have before the last step.
const SAMPLE_BITS: u32 = 16;
const MAX_BITS: u32 = 48;
/// An orbit is followed for this many steps for each digit that its strings have to gain.
const STEPS_PER_DIGIT: usize = 8;

/// How the leaves of one tree may be matched with those of the other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Matching {
    /// As in F.
    InOrder,
    /// As in T.
    Rotated,
    /// As in V.
    Any,
}

/// The size of a pair of trees is the number of carets in each.
#[derive(Clone, Copy)]
pub(super) struct TreePairs {
    /// At most 4.
    pub(super) arity: Digit,
    pub(super) matching: Matching,
    pub(super) carets: usize,
}

/// A point that B fixes.
pub(super) enum Witness {
    Moved(Vec<Digit>),
    /// That many steps by this word in the elements of A have made its string much longer.
    Wandering {
        point: Vec<Digit>,
        member: Vec<Letter>,
        steps: usize,
    },
}

/// A rule for strings that are packed into a number, with the first digit lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct PackedRule {
    from_bits: u8,
    to_bits: u8,
    to: u16,
}

impl TreePairs {
    fn digit_bits(&self) -> usize {
        if self.arity > 2 { 2 } else { 1 }
    }

    fn pack(&self, digits: &[Digit]) -> usize {
        digits.iter().rev().fold(0, |high, digit| high << self.digit_bits() | usize::from(*digit))
    }

    /// The leaves of each tree, in order.
    fn trees(&self, carets: usize) -> Vec<Vec<Vec<Digit>>> {
        // A tree is grown in just one way if no caret is added left of the latest.
        let mut trees = vec![(vec![Vec::new()], 0)];
        for _ in 0..carets {
            let grown = |(leaves, latest): (Vec<Vec<Digit>>, usize)| {
                (latest..leaves.len()).map(move |leaf| {
                    let children =
                        (0..self.arity).map(|digit| [&leaves[leaf][..], &[digit]].concat());
                    ([&leaves[..leaf], &children.collect_vec(), &leaves[leaf + 1..]].concat(), leaf)
                })
            };
            trees = trees.into_iter().flat_map(grown).collect();
        }
        trees.into_iter().map(|(leaves, _)| leaves).collect()
    }

    fn matchings(&self, leaves: usize) -> Vec<Vec<usize>> {
        let rotation = |first| (first..leaves).chain(0..first).collect();
        match self.matching {
            Matching::InOrder => vec![rotation(0)],
            Matching::Rotated => (0..leaves).map(rotation).collect(),
            Matching::Any => (0..leaves).permutations(leaves).collect(),
        }
    }
}

impl Family for TreePairs {
    type Element = PrefixMap;
    /// The rule for each value of the lowest bits.
    type Probe = Vec<PackedRule>;
    type Witness = Witness;

    fn group(&self) -> impl Monoid<Element = PrefixMap> {
        Thompson(self.arity)
    }

    fn sizes(&self) -> RangeInclusive<usize> {
        1 + usize::from(self.matching == Matching::InOrder)..=self.carets
    }

    fn of_size(&self, carets: usize, budget: &mut Budget) -> Result<Vec<PrefixMap>, Stop> {
        let trees = self.trees(carets);
        let leaves = trees[0].len();
        let mut maps = Vec::new();
        for (matching, domain, range) in iproduct!(&self.matchings(leaves), &trees, &trees) {
            budget.spend(TICKS_PER_LEAF * leaves as u64)?;
            let rule = |(from, to): (&Vec<Digit>, &usize)| Rule {
                from: from.clone(),
                to: range[*to].clone(),
            };
            let map = Thompson(self.arity).map(domain.iter().zip(matching).map(rule));
            maps.extend((map.rules().len() == leaves).then_some(map));
        }
        Ok(maps)
    }

    fn probe(&self, map: &PrefixMap) -> Vec<PackedRule> {
        let bits = |digits: &[Digit]| (self.digit_bits() * digits.len()) as u8;
        let mut table = vec![PackedRule::default(); 1 << (self.digit_bits() * map.depth())];
        for Rule { from, to } in map.rules() {
            let rule =
                PackedRule { from_bits: bits(from), to_bits: bits(to), to: self.pack(to) as u16 };
            let entries = table[self.pack(from)..].iter_mut().step_by(1 << rule.from_bits);
            entries.for_each(|entry| *entry = rule);
        }
        table
    }

    fn sample(&self, random: &mut fastrand::Rng) -> u64 {
        let digits =
            (0..SAMPLE_BITS as usize / self.digit_bits()).map(|_| random.u16(..self.arity));
        self.pack(&digits.collect_vec()) as u64
    }

    #[inline]
    fn image(table: &Vec<PackedRule>, point: u64) -> Option<u64> {
        let PackedRule { from_bits, to_bits, to } = table[point as usize & (table.len() - 1)];
        (point >> MAX_BITS == 0).then(|| point >> from_bits << to_bits | u64::from(to))
    }

    fn suits(&self, target: &Target) -> bool {
        // A subgroup of F that is not trivial maps onto Z, which the quotients would have found.
        !(self.matching == Matching::InOrder && target.is_whole_order)
    }

    fn witness(
        &self,
        target: &Target,
        [moving, fixing]: [&[PrefixMap]; 2],
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Stop> {
        if target.members.is_empty() {
            let points = fixed_points(&moving[0], fixing, budget)?;
            let moved = points.into_iter().find(|point| moving[0].image(point) != *point);
            return Ok(moved.map(Witness::Moved));
        }
        let group = self.group();
        let maps = letter_values(&group, moving, budget)?;
        for member in &target.members {
            let map = product(&group, member, &maps, budget)?;
            for point in fixed_points(&map, fixing, budget)? {
                if let Some(steps) = wandering(&map, &point, budget)? {
                    return Ok(Some(Witness::Wandering { point, member: member.clone(), steps }));
                }
            }
        }
        Ok(None)
    }

    fn prove(
        &self,
        model: &Model,
        maps: &[PrefixMap],
        found: Vec<(&Target, Witness)>,
        budget: &mut Budget,
    ) -> Result<Vec<Proof>, Stop> {
        Ok(Vec::from_iter(multiplier::prove(model, self.arity, maps, found, budget)?))
    }
}

/// Points that all of `fixing` fix, the shortest first. If `moving` moves any such, it moves one of them.
fn fixed_points(
    moving: &PrefixMap,
    fixing: &[PrefixMap],
    budget: &mut Budget,
) -> Result<Vec<Vec<Digit>>, Stop> {
    let mut points = Vec::new();
    for point in fixing.iter().chain([moving]).flat_map(PrefixMap::landmarks) {
        budget.spend((TICKS_PER_IMAGE + point.len() as u64) * (1 + fixing.len() as u64))?;
        if fixing.iter().all(|map| map.image(&point) == point) {
            points.push(point);
        }
    }
    points.sort_by_key(Vec::len);
    Ok(points)
}

/// An infinite orbit tends to a periodic point, so its strings grow steadily. This tells after how
/// many steps they are too long for a finite orbit to be likely.
fn wandering(map: &PrefixMap, point: &[Digit], budget: &mut Budget) -> Result<Option<usize>, Stop> {
    let long = point.len() + 2 * map.depth() + 2;
    let mut image = point.to_vec();
    for steps in 1..STEPS_PER_DIGIT * (long + map.rules().len()) {
        budget.spend(TICKS_PER_IMAGE + 4 * image.len() as u64)?;
        image = map.image(&image);
        if image == point {
            break;
        } else if image.len() > long {
            return Ok(Some(steps));
        }
    }
    Ok(None)
}
