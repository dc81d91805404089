//! One level of a chain: the orbit of its base, as a Schreier tree that is kept shallow.

use crate::algebra::{Letter, Monoid, Permutation, Symmetric};
use crate::budget::{Budget, Stop};

/// A tree may be this deep, and two deeper for each of its shortcuts.
const FREE_DEPTH: usize = 6;
const TICKS_PER_EDGE: u64 = 4;

/// The permutations on the edges of all the trees, each beside its inverse.
pub(super) struct Labels {
    symmetric: Symmetric,
    letters: Vec<Permutation>,
}

impl Labels {
    pub(super) fn new(points: usize) -> Labels {
        Labels { symmetric: Symmetric(points), letters: Vec::new() }
    }

    pub(super) fn push(&mut self, element: Permutation) -> Letter {
        let inverse = element.inverse().unwrap_or_default();
        self.letters.extend([element, inverse]);
        Letter::at(self.letters.len() - 2)
    }

    /// For one product.
    pub(super) fn ticks(&self) -> u64 {
        self.symmetric.ticks(&Permutation::default())
    }

    pub(super) fn bytes(&self) -> usize {
        self.letters.len() * self.symmetric.0 * size_of::<u32>()
    }
}

pub(super) struct Level {
    pub(super) rank: usize,
    pub(super) base: u32,
    generators: Vec<Letter>,
    /// Products of the generators, which only make the tree shallower.
    shortcuts: Vec<Letter>,
    orbit: Vec<u32>,
    /// For each point of the orbit but the base, the label of the edge from its parent.
    arrivals: Vec<Option<Letter>>,
    /// How many pairs of a generator and a point have had their Schreier generator made.
    tried: usize,
}

impl Level {
    /// It starts with the generators of the level below, which fix its base.
    pub(super) fn new(rank: usize, base: u32, points: usize, below: Option<&Level>) -> Level {
        Level {
            rank,
            base,
            generators: below.map(|level| level.generators.clone()).unwrap_or_default(),
            shortcuts: Vec::new(),
            orbit: vec![base],
            arrivals: vec![None; points],
            tried: 0,
        }
    }

    pub(super) fn orbit(&self) -> &[u32] {
        &self.orbit
    }

    pub(super) fn generators(&self, labels: &Labels) -> Vec<Permutation> {
        self.generators.iter().map(|label| labels.letters[*label].clone()).collect()
    }

    pub(super) fn reaches(&self, point: u32) -> bool {
        point == self.base || self.arrivals[point as usize].is_some()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.arrivals[..]) + size_of_val(&self.orbit[..])
    }

    /// Makes an element that keeps the base in its orbit fix it. Gives the number of products.
    pub(super) fn divide(&self, element: &mut Permutation, labels: &Labels) -> u64 {
        let mut products = 0;
        while let Some(label) = self.arrivals[element.image(self.base) as usize] {
            labels.symmetric.append(element, &labels.letters[label.inverse()]);
            products += 1;
        }
        products
    }

    /// The tree's element that takes the base to this point of the orbit.
    pub(super) fn leading_to(&self, mut point: u32, labels: &Labels) -> Permutation {
        let mut element = labels.symmetric.one();
        while let Some(label) = self.arrivals[point as usize] {
            element = labels.letters[label].then(&element);
            point = labels.letters[label.inverse()].image(point);
        }
        element
    }

    /// At least the ticks of `leading_to`.
    pub(super) fn ticks(&self, labels: &Labels) -> u64 {
        labels.ticks() * (1 + self.depth().min(self.orbit.len())) as u64
    }

    fn depth(&self) -> usize {
        FREE_DEPTH + 2 * self.shortcuts.len()
    }

    pub(super) fn add(
        &mut self,
        generator: Letter,
        labels: &mut Labels,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.generators.push(generator);
        budget.spend(TICKS_PER_EDGE * self.orbit.len() as u64)?;
        if self.orbit.iter().all(|point| self.reaches(labels.letters[generator].image(*point))) {
            return Ok(());
        }
        self.tried = 0;
        // Each shortcut doubles a cube of elements (Babai, Cooperman, Finkelstein and Seress), so
        // there are at most as many as the group's order has bits.
        while let Some(far) = self.grow_tree(labels, budget)? {
            budget.spend(self.ticks(labels))?;
            let shortcut = self.leading_to(far, labels);
            self.shortcuts.push(labels.push(shortcut));
        }
        Ok(())
    }

    /// Grows the tree afresh, breadth first. It stops at a point that is too deep, and gives that.
    fn grow_tree(&mut self, labels: &Labels, budget: &mut Budget) -> Result<Option<u32>, Stop> {
        self.orbit.drain(1..).for_each(|point| self.arrivals[point as usize] = None);
        let letters = self.generators.iter().chain(&self.shortcuts);
        let letters: Vec<Letter> = letters.flat_map(|label| [*label, label.inverse()]).collect();
        let mut done = 0;
        for _ in 0..=self.depth() {
            let layer = done..self.orbit.len();
            done = layer.end;
            for letter in &letters {
                budget.spend(TICKS_PER_EDGE * layer.len() as u64)?;
                for place in layer.clone() {
                    let image = labels.letters[*letter].image(self.orbit[place]);
                    if !self.reaches(image) {
                        self.arrivals[image as usize] = Some(*letter);
                        self.orbit.push(image);
                    }
                }
            }
        }
        Ok(self.orbit.get(done).copied())
    }

    pub(super) fn has_untried_edge(&self) -> bool {
        self.tried < self.generators.len() * self.orbit.len()
    }

    /// The next of Schreier's generators of the stabiliser of the base.
    pub(super) fn next_edge(
        &mut self,
        labels: &Labels,
        budget: &mut Budget,
    ) -> Result<Option<Permutation>, Stop> {
        if !self.has_untried_edge() {
            return Ok(None);
        }
        budget.spend(self.ticks(labels))?;
        let generator = self.generators[self.tried / self.orbit.len()];
        let mut element = self.leading_to(self.orbit[self.tried % self.orbit.len()], labels);
        self.tried += 1;
        labels.symmetric.append(&mut element, &labels.letters[generator]);
        self.divide(&mut element, labels);
        Ok(Some(element))
    }
}
