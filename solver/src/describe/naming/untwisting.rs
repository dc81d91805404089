//! Looks for generators of a presented group that fall into its direct factors.
//!
//! A presentation may be as short with a generator that is a product from two factors. Nielsen
//! moves undo that, and the search is led by how many pairs of generators commute.

use super::ball::{Ball, Element};
use super::name::Product;
use super::splitting::{Splitting, along, listed};
use crate::algebra::{Generator, Letter, UnionFind, Word, letters};
use crate::budget::{Budget, Stop};
use crate::describe::draft::Group;
use crate::model::plain::substitute;
use crate::proof::Isomorphism;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const BYTES_PER_GENERATOR: usize = 100;

/// The first letter becomes the product of the two.
type NielsenMove = (Letter, Letter);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Generators {
    /// How many pairs do not commute, and the length of all.
    cost: (usize, usize),
    elements: Vec<Element>,
    noncommuting: Vec<(Generator, Generator)>,
    moves: Vec<NielsenMove>,
}

/// It searches until the budget ends, unless the group's own generators will do.
pub(super) fn direct(
    group: &Group,
    ball: &mut Ball,
    budget: &mut Budget,
) -> Result<Option<Splitting>, Stop> {
    let elements = group.generators().map(|x| vec![x.letter()]).collect();
    let mut start =
        Generators { cost: (0, 0), elements, noncommuting: Vec::new(), moves: Vec::new() };
    group.generators().try_for_each(|x| start.review(x, ball, budget))?;
    let mut seen = FxHashSet::default();
    let mut queue = BinaryHeap::from([Reverse(start)]);
    while let Some(Reverse(generators)) = queue.pop() {
        let splitting = generators.splitting(group, ball, budget)?;
        // Two factors with a generator each would be abelian.
        if splitting.is_some() || group.rank() < 3 {
            return Ok(splitting);
        }
        budget.hold(seen.len() * group.rank() * BYTES_PER_GENERATOR)?;
        let all = Letter::all(group.rank() as u32);
        for (x, y) in
            all.clone().cartesian_product(all).filter(|(x, y)| x.generator() != y.generator())
        {
            let product = ball.product(&[&generators.of(x), &generators.of(y)], budget)?;
            let mut next = generators.clone();
            next.elements[x.generator()] =
                if x.is_inverse() { letters::inverse(&product) } else { product };
            if seen.insert(next.elements.clone()) {
                next.moves.push((x, y));
                next.review(x.generator(), ball, budget)?;
                queue.push(Reverse(next));
            }
        }
    }
    Ok(None)
}

impl Generators {
    fn of(&self, letter: Letter) -> Element {
        let element = &self.elements[letter.generator()];
        if letter.is_inverse() { letters::inverse(element) } else { element.clone() }
    }

    /// Finds what this one commutes with.
    fn review(&mut self, x: Generator, ball: &mut Ball, budget: &mut Budget) -> Result<(), Stop> {
        self.noncommuting.retain(|(y, z)| *y != x && *z != x);
        for (y, other) in Generator::after(0).zip(&self.elements).filter(|(y, _)| *y != x) {
            if !ball.commute(&self.elements[x], other, budget)? {
                self.noncommuting.push((x, y));
            }
        }
        self.cost = (self.noncommuting.len(), self.elements.iter().map(Vec::len).sum());
        Ok(())
    }

    /// They fall into parts that commute, and each relator holds in each part alone.
    fn splitting(
        &self,
        group: &Group,
        ball: &mut Ball,
        budget: &mut Budget,
    ) -> Result<Option<Splitting>, Stop> {
        let mut parts = UnionFind::new(group.rank());
        for (x, y) in &self.noncommuting {
            parts.union(x.number(), y.number());
        }
        // Together, the central generators get the invariant factors as their name.
        let central = listed(&mut parts).into_iter().filter(|part| part.len() == 1).concat();
        for (x, y) in central.iter().tuple_windows() {
            parts.union(x.number(), y.number());
        }
        let commuting = listed(&mut parts);
        if commuting.len() < 2 {
            return Ok(None);
        }
        let maps = self.maps(budget)?;
        let relators = substitute(&group.relators, &maps.0[0], budget)?;
        for relator in &relators {
            let mut joined = None;
            for part in &commuting {
                let own: Word =
                    relator.syllables().iter().filter(|(x, _)| part.contains(x)).cloned().collect();
                if own != *relator
                    && !ball.is_one(&substitute(&[own], &maps.0[1], budget)?[0], budget)?
                {
                    parts.union(*joined.get_or_insert(part[0].number()), part[0].number());
                }
            }
        }
        let Some(splitting) = along(Product::Direct, &relators, &listed(&mut parts)) else {
            return Ok(None);
        };
        Ok(Some(Splitting { maps: maps.then(&splitting.maps, budget)?, ..splitting }))
    }

    /// From the group's generators to these.
    fn maps(&self, budget: &mut Budget) -> Result<Isomorphism, Stop> {
        let identity = Isomorphism::identity(self.elements.len());
        self.moves.iter().try_fold(identity.clone(), |maps, &(x, y)| {
            let mut step = identity.clone();
            for (images, y) in step.0.iter_mut().zip([y.inverse(), y]) {
                images[x.generator()] = Word::from_letters(&[x, y]).inverse_if(x.is_inverse());
            }
            maps.then(&step, budget)
        })
    }
}
