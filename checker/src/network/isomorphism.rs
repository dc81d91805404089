//! Isomorphism: two homomorphisms that are inverse to each other join two classes of groups.

use super::bounds::Bounds;
use super::formula::Formula;
use super::transfer::Map;
use crate::budget::spend;
use crate::error::{At, Result, each, ensure};
use crate::list::List;
use crate::word::Word;

/// The classes of isomorphic groups, as a union-find forest.
pub struct Classes {
    parents: List<usize>,
}

impl Classes {
    pub fn new(groups: usize) -> Result<Classes> {
        Ok(Classes { parents: List::of(0..groups)? })
    }

    pub fn are_joined(&mut self, first: usize, second: usize) -> Result<bool> {
        Ok(self.root(first)? == self.root(second)?)
    }

    /// Each group on the way is hung from its grandparent.
    pub fn root(&mut self, mut group: usize) -> Result<usize> {
        loop {
            spend(1)?;
            let parent = *self.parents.at(group)?;
            if parent == group {
                return Ok(group);
            }
            *self.parents.at_mut(group)? = *self.parents.at(parent)?;
            group = parent;
        }
    }
}

pub fn isomorphism(bounds: &Bounds, classes: &mut Classes, forth: &Map, back: &Map) -> Result {
    let ways = [(forth, back), (back, forth)];
    for (map, other) in ways {
        ensure(map.points == 1, "J1", "a map has more than one point")?;
        ensure(map.target == other.source, "J1", "a map does not end where the other starts")?;
    }
    for (map, other) in ways {
        is_undone(bounds, map, other)?;
    }
    let (first, second) = (classes.root(forth.source)?, classes.root(forth.target)?);
    *classes.parents.at_mut(second)? = first;
    Ok(())
}

/// Checks V3 for both maps, and J2 for the generators of the first map's source.
fn is_undone(bounds: &Bounds, map: &Map, other: &Map) -> Result {
    let (there, back) = (map.labels(bounds)?, other.labels(bounds)?);
    each("generator", 0..map.presented.generators(), |generator| {
        let x = Word::letter(generator)?;
        let change = Word::product(&[&x.inverse()?, &back.label(&there.label(&x)?)?])?;
        let trivial = bounds.is_known_trivial(map.source, &Formula::word(&change)?)?;
        ensure(trivial, "J2", "the two maps are not known to bring it back to itself")
    })
}
