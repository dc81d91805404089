//! Tells two conjugacy classes of a permutation group apart, by an action with shifts.
//!
//! The powers of u take a tuple of points round a cycle of tuples. The group acts on the images of
//! that cycle, and the shift is how far one is turned. So u fixes its own cycle with shift 1, and
//! so does a conjugate of u with some image. If the tuple is a base, nothing else does.

use super::Maps;
use crate::algebra::rotations::least_rotation;
use crate::algebra::{Permutation, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Action, Int};
use itertools::Itertools;
use rustc_hash::FxHashMap;

const TICKS_PER_EDGE: u64 = 100;
const TICKS_PER_POINT: u64 = 10;
/// Beside the two copies of its points and its edges.
const BYTES_PER_CYCLE: usize = 100;
/// The longest tuple that is tried.
const MAX_TUPLE: usize = 12;

impl Maps {
    /// An action in which one word fixes a point with a shift, and the other fixes none with that
    /// shift. The cycles of tuples that are tried hold at most `limit` points in all.
    pub(crate) fn tell_classes(
        &self,
        words: [&Word; 2],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        let u = self.of_word(words[0], budget)?;
        let v = self.of_word(words[1], budget)?;
        if u == v {
            return Ok(None);
        }
        let has_fixed_point = |map: &Permutation| (0..).zip(map.iter()).any(|(p, q)| p == *q);
        if has_fixed_point(&u) != has_fixed_point(&v) {
            return Ok(Some(self.store(0, 1.into(), |_, _| 0.into())));
        }
        let (u, v) = if u.order() >= v.order() { (u, v) } else { (v, u) };
        // The longest cycles come first, as they say the most about u.
        let mut cycles: Vec<Vec<u32>> = u.cycles().collect();
        cycles.sort_by_key(|cycle| std::cmp::Reverse(cycle.len()));
        let firsts = cycles.iter().map(|cycle| cycle[0]);
        let of_new_length = cycles.iter().dedup_by(|x, y| x.len() == y.len()).map(|cycle| cycle[0]);
        let fixed = (0..self.points as u32).filter(|point| u.image(*point) == *point);
        let mut tuple = Vec::new();
        let mut size = 0;
        for point in of_new_length.chain(firsts).chain(fixed).unique() {
            tuple.push(point);
            let Some(orbit) = CycleOrbit::new(self, &u, &tuple, limit, budget)? else { break };
            if !orbit.has_one_turned_by(&v, budget)? {
                return Ok(Some(orbit.store()));
            }
            // A point that the others determine adds nothing.
            let new_size = orbit.cycles.len() * orbit.length;
            if std::mem::replace(&mut size, new_size) == new_size {
                tuple.pop();
            }
            if tuple.len() == MAX_TUPLE {
                break;
            }
        }
        Ok(None)
    }

    /// The action on the images of u's cycle through this tuple, unless they hold over `limit` points.
    pub(crate) fn on_cycles(
        &self,
        u: &Permutation,
        tuple: &[u32],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        Ok(CycleOrbit::new(self, u, tuple, limit, budget)?.map(|orbit| orbit.store()))
    }
}

/// The images of a cycle of tuples, each from the tuple at which it reads least.
struct CycleOrbit {
    width: usize,
    length: usize,
    cycles: Vec<Vec<u32>>,
    /// For each generator and cycle, the image and its turn.
    images: Vec<Vec<(u32, usize)>>,
}

impl CycleOrbit {
    fn new(
        maps: &Maps,
        u: &Permutation,
        tuple: &[u32],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<CycleOrbit>, Stop> {
        let width = tuple.len();
        let mut first = tuple.to_vec();
        loop {
            let next = first[first.len() - width..].iter().map(|p| u.image(*p)).collect_vec();
            if next == tuple {
                break;
            } else if first.len() > limit {
                return Ok(None);
            }
            budget.spend(TICKS_PER_EDGE)?;
            first.extend(next);
        }
        let images = vec![Vec::new(); maps.of_generators().count()];
        let mut orbit = CycleOrbit { width, length: first.len() / width, cycles: vec![], images };
        let (first, _) = orbit.image(&first, u);
        let points = first.len();
        let bytes = BYTES_PER_CYCLE + 8 * points + 16 * orbit.images.len();
        let mut numbers = FxHashMap::from_iter([(first.clone(), 0)]);
        orbit.cycles.push(first);
        let mut done = 0;
        while done < orbit.cycles.len() {
            if orbit.cycles.len() * points > limit {
                return Ok(None);
            } else if done.is_multiple_of(1024) {
                budget.hold(bytes * orbit.cycles.len())?;
            }
            for (generator, map) in maps.of_generators().enumerate() {
                budget.spend(TICKS_PER_EDGE + TICKS_PER_POINT * points as u64)?;
                let (image, turn) = orbit.image(&orbit.cycles[done], map);
                let number = numbers.entry(image).or_insert_with_key(|image| {
                    orbit.cycles.push(image.clone());
                    orbit.cycles.len() as u32 - 1
                });
                orbit.images[generator].push((*number, turn));
            }
            done += 1;
        }
        Ok(Some(orbit))
    }

    /// The image of a cycle, and the place in it of the image of the first tuple.
    fn image(&self, cycle: &[u32], map: &Permutation) -> (Vec<u32>, usize) {
        let mut image = cycle.iter().map(|point| map.image(*point)).collect_vec();
        let least = least_rotation(&image.chunks(self.width).collect_vec());
        image.rotate_left(least * self.width);
        (image, (self.length - least) % self.length)
    }

    /// Whether the map takes each tuple of some cycle to the next.
    fn has_one_turned_by(&self, map: &Permutation, budget: &mut Budget) -> Result<bool, Stop> {
        budget.spend(TICKS_PER_POINT * self.cycles.len() as u64)?;
        Ok(self.cycles.iter().any(|cycle| {
            let onwards = cycle.iter().cycle().skip(self.width);
            cycle.iter().zip(onwards).all(|(point, next)| map.image(*point) == *next)
        }))
    }

    fn store(&self) -> Action {
        let entry = |&(image, turn): &(u32, usize)| (image, Int(turn.into()));
        Action {
            points: self.cycles.len() as u32,
            modulus: Int(self.length.into()),
            images: self.images.iter().map(|map| map.iter().map(entry).collect()).collect(),
            witness: Vec::new(),
        }
    }
}
