//! The action that some maps induce on the images of a set, a tuple or a coset.

use super::Permutation;
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most points of an induced action, all of which go into the certificate.
const MAX_INDUCED: usize = 1 << 20;

/// How each map acts on the orbit of `start`, which becomes the point 0.
pub(crate) fn induced<T: std::hash::Hash + Eq>(
    start: Vec<T>,
    maps: &[Permutation],
    act: impl Fn(&[T], &Permutation) -> Vec<T>,
    budget: &mut Budget,
) -> Result<Vec<Permutation>, Stop> {
    const OVERHEAD: usize = 80;
    let bytes = OVERHEAD + size_of_val(&start[..]) + size_of::<u32>() * maps.len();
    let mut orbit: Vec<Rc<[T]>> = vec![start.into()];
    let mut numbers = FxHashMap::from_iter([(orbit[0].clone(), 0)]);
    let mut images = vec![Vec::new(); maps.len()];
    let mut done = 0;
    while let Some(item) = orbit.get(done).cloned() {
        if orbit.len() > MAX_INDUCED {
            return Err(Stop::gave_up(format!("it would need over {MAX_INDUCED} points")));
        }
        budget.hold(bytes * (orbit.len() + maps.len()))?;
        for (map, images) in maps.iter().zip(&mut images) {
            budget.spend(bytes as u64)?;
            images.push(*numbers.entry(act(&item, map).into()).or_insert_with_key(|new| {
                orbit.push(Rc::clone(new));
                orbit.len() as u32 - 1
            }));
        }
        done += 1;
    }
    Ok(images.into_iter().map(Permutation::from).collect())
}
