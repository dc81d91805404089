//! A finite group whose elements are numbers, with a table for each letter and none for products.
//!
//! So its memory is linear in the order. A product follows a shortest word.

use super::{Generator, Letter, Monoid, Word};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::hash::Hash;

const TICKS_PER_EDGE: u64 = 60;
const TICKS_PER_STEP: u64 = 4;
/// For an element's two copies and the table that holds one, if it is a short list of points.
const BYTES_PER_ELEMENT: usize = 160;

/// An element's place in breadth-first order. The identity is 0.
pub(crate) type Listed = u32;

#[derive(Clone)]
pub(crate) struct ListedGroup {
    /// For each letter, the product of each element with it.
    steps: Vec<Vec<Listed>>,
    /// For each element after the identity, the element and the letter that first led to it.
    tree: Vec<(Listed, Letter)>,
    inverses: Vec<Listed>,
    diameter: u64,
}

impl ListedGroup {
    /// The group that acts regularly on the orbit of `start`, and the point of each element.
    pub(crate) fn of_orbit<P: Clone + Eq + Hash>(
        start: P,
        generators: usize,
        step: impl Fn(&P, Letter) -> P,
        budget: &mut Budget,
    ) -> Result<(ListedGroup, Vec<P>), Stop> {
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut points = vec![start];
        let mut steps = vec![Vec::new(); 2 * generators];
        let mut tree = Vec::new();
        let mut next = 0;
        while next < points.len() {
            budget.spend(TICKS_PER_EDGE * steps.len() as u64)?;
            if next.is_multiple_of(1 << 10) {
                budget
                    .hold(points.len() * (BYTES_PER_ELEMENT + size_of::<Listed>() * steps.len()))?;
            }
            for letter in Letter::all(generators as u32) {
                let number =
                    numbers.entry(step(&points[next], letter)).or_insert_with_key(|point| {
                        points.push(point.clone());
                        tree.push((next as Listed, letter));
                        tree.len() as Listed
                    });
                steps[letter].push(*number);
            }
            next += 1;
        }
        let mut group = ListedGroup { steps, tree, inverses: vec![0], diameter: 0 };
        group.diameter = group.way_back(group.tree.len() as Listed).count() as u64;
        let left = |step: &Vec<Listed>| group.left(step[0], budget);
        let left: Vec<Vec<Listed>> = group.steps.iter().map(left).collect::<Result<_, _>>()?;
        for &(parent, letter) in &group.tree {
            group.inverses.push(left[letter.inverse()][group.inverses[parent as usize] as usize]);
        }
        Ok((group, points))
    }

    /// The group that these generate, and its elements as those of this one.
    pub(crate) fn subgroup(
        &self,
        generators: &[Listed],
        budget: &mut Budget,
    ) -> Result<(ListedGroup, Vec<Listed>), Stop> {
        let letters = generators.iter().flat_map(|x| [*x, self.inverses[*x as usize]]);
        let tables: Vec<_> = letters.map(|x| self.right(x, budget)).collect::<Result<_, _>>()?;
        ListedGroup::of_orbit(0, generators.len(), |x, letter| tables[letter][*x as usize], budget)
    }

    /// The same for the subgroup with just these members, on few generators with short words.
    pub(crate) fn subgroup_of(
        &self,
        is_member: impl Fn(Listed) -> bool,
        budget: &mut Budget,
    ) -> Result<(ListedGroup, Vec<Listed>), Stop> {
        let mut generators = Vec::new();
        loop {
            let (subgroup, members) = self.subgroup(&generators, budget)?;
            let mut is_reached = vec![false; self.order()];
            members.iter().for_each(|x| is_reached[*x as usize] = true);
            match self.elements().find(|x| !is_reached[*x as usize] && is_member(*x)) {
                Some(x) => generators.push(x),
                None => return Ok((subgroup, members)),
            }
        }
    }

    pub(crate) fn order(&self) -> usize {
        self.tree.len() + 1
    }

    pub(crate) fn elements(&self) -> std::ops::Range<Listed> {
        0..self.order() as Listed
    }

    pub(crate) fn generators(&self) -> Vec<Listed> {
        self.steps.iter().step_by(2).map(|step| step[0]).collect()
    }

    /// The product of an element and a generator.
    pub(crate) fn step(&self, x: Listed, generator: Generator) -> Listed {
        self.steps[generator.letter()][x as usize]
    }

    /// g⁻¹·x·g for a generator g.
    pub(crate) fn conjugate(&self, x: Listed, generator: Generator) -> Listed {
        let invert = |y: Listed| self.inverses[y as usize];
        invert(self.step(invert(self.step(x, generator)), generator))
    }

    /// The value of each element under a rule that extends that of a shorter one by a letter.
    pub(crate) fn along_tree<T>(
        &self,
        first: T,
        extend: impl Fn(&T, Letter) -> T,
        budget: &mut Budget,
    ) -> Result<Vec<T>, Stop> {
        budget.spend(TICKS_PER_STEP * self.order() as u64)?;
        let mut values = Vec::with_capacity(self.order());
        values.push(first);
        for &(parent, letter) in &self.tree {
            values.push(extend(&values[parent as usize], letter));
        }
        Ok(values)
    }

    /// h·x for each x.
    pub(crate) fn left(&self, h: Listed, budget: &mut Budget) -> Result<Vec<Listed>, Stop> {
        self.along_tree(h, |x, letter| self.steps[letter][*x as usize], budget)
    }

    /// x·h for each x.
    pub(crate) fn right(&self, h: Listed, budget: &mut Budget) -> Result<Vec<Listed>, Stop> {
        let left = self.left(self.inverses[h as usize], budget)?;
        budget.spend(TICKS_PER_STEP * self.order() as u64)?;
        Ok(self.inverses.iter().map(|x| self.inverses[left[*x as usize] as usize]).collect())
    }

    /// A shortest word for the element.
    pub(crate) fn word(&self, x: Listed) -> Word {
        Word::from_letters(&Vec::from_iter(self.way_back(x))).inverse()
    }

    /// The letters of a shortest word for the inverse.
    fn way_back(&self, x: Listed) -> impl Iterator<Item = Letter> {
        let arrival = |x: Listed| x.checked_sub(1).map(|place| self.tree[place as usize]);
        let way = std::iter::successors(arrival(x), move |(parent, _)| arrival(*parent));
        way.map(|(_, letter)| letter.inverse())
    }
}

impl Monoid for ListedGroup {
    type Element = Listed;

    fn one(&self) -> Listed {
        0
    }

    fn multiply(&self, x: &Listed, y: &Listed) -> Listed {
        let letters = self.way_back(self.inverses[*y as usize]);
        letters.fold(*x, |product, letter| self.steps[letter][product as usize])
    }

    fn inverse(&self, x: &Listed) -> Option<Listed> {
        Some(self.inverses[*x as usize])
    }

    fn ticks(&self, _: &Listed) -> u64 {
        TICKS_PER_STEP * (4 + self.diameter)
    }
}
