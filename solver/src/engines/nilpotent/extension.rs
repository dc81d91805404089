//! From one class to the next, as in the algorithms of Havas and Newman, and of Nickel.
//!
//! Each word of the presentation that defines no letter gets a *tail*, a new central letter. The tests
//! of consistency and the group's relators give linear relations among the tails, and those that
//! survive are the next layer.

use super::collector::Collector;
use super::echelon::Echelon;
use super::quotient::{Factor, Place, Quotient};
use super::vector::Term;
use crate::algebra::expressions;
use crate::budget::{Budget, Stop};
use dehn_format::v2::Presentation;
use rustc_hash::FxHashSet;
use std::ops::Range;

const TICKS_PER_TAIL: u64 = 200;
const BYTES_PER_TAIL: usize = 400;

impl Quotient {
    /// Goes on to the next class, and tells whether that is a larger group. After an error the
    /// quotient is of no more use.
    pub(super) fn extend(
        &mut self,
        group: &Presentation,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let first = self.factors.len();
        self.class += 1;
        self.add_tails(budget)?;
        let lattice = Echelon::new(self.factors.len() - first, self.prime);
        let collector = Collector::new(self, budget);
        let mut tails = Tails { collector, first, lattice, declared: 0 };
        // A test involves only the tails of its own weight and more.
        (2..=self.class).rev().try_for_each(|weight| tails.test_consistency(weight))?;
        for relation in &group.relations {
            let value = tails.collector.evaluate(&expressions::relator(relation))?;
            tails.equate(&value, &[])?;
        }
        let mut lattice = tails.lattice;
        self.factor_out(first, &mut lattice, budget)?;
        Ok(self.factors.len() > first)
    }

    /// The letters of one weight.
    fn layer(&self, weight: usize) -> Range<usize> {
        self.up_to(weight - 1)..self.up_to(weight)
    }

    /// The tails are in the order in which to eliminate them. The last are those that generate the
    /// next layer, so each letter of it is a commutator with one of weight 1, or else a p-th power.
    fn add_tails(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let reaches = self.factors.iter().map(|factor| self.up_to(self.class - factor.weight));
        let reaches: Vec<usize> = reaches.collect();
        let pairs = reaches.iter().enumerate().map(|(by, reach)| reach.saturating_sub(by + 1));
        let most = pairs.sum::<usize>() + self.factors.len() + self.images.len();
        budget.spend(TICKS_PER_TAIL * most as u64)?;
        budget.hold(self.bytes() + BYTES_PER_TAIL * most)?;
        for (by, (factor, reach)) in self.factors.iter_mut().zip(reaches).enumerate() {
            let known = by + 1 + factor.conjugates.len();
            factor.conjugates.extend((known..reach).map(|letter| vec![(letter, 1)]));
        }
        let mut places = Vec::from_iter((0..self.images.len()).rev().map(Place::Image));
        for weight in 2..=self.class {
            let finite = self.layer(weight - 1).filter(|letter| self.factors[*letter].order > 0);
            // In a p-quotient a power that survives is as good a letter as a commutator.
            places.extend(finite.map(Place::Power));
            for by in (0..self.up_to(weight / 2)).rev() {
                let letters = self.layer(weight - self.factors[by].weight).rev();
                places.extend(letters.filter(|x| *x > by).map(|x| Place::Conjugate(x, by)));
            }
            if self.prime > 0 && weight == self.class {
                places.sort_by_key(|place| self.generates_next_layer(*place));
            }
        }
        let definitions: FxHashSet<Place> = self.factors.iter().map(|f| f.definition).collect();
        for definition in places.into_iter().filter(|place| !definitions.contains(place)) {
            let tail = self.factors.len();
            self.word_mut(definition).push((tail, 1));
            let (weight, order) = (self.class, self.prime);
            let (power, conjugates) = (Vec::new(), Vec::new());
            self.factors.push(Factor { weight, order, power, conjugates, definition });
        }
        Ok(())
    }

    fn generates_next_layer(&self, place: Place) -> bool {
        match place {
            Place::Image(_) => false,
            Place::Power(x) | Place::Conjugate(x, _) => self.factors[x].weight + 1 == self.class,
        }
    }
}

/// The relations among the tails, which are the letters from `first` on.
struct Tails<'a> {
    collector: Collector<'a>,
    first: usize,
    lattice: Echelon,
    /// The bytes that have been declared for the lattice.
    declared: usize,
}

impl Tails<'_> {
    /// Makes the tests whose letters' weights have this sum.
    ///
    /// The last letter of a triple needs only be of weight 1 (Vaughan-Lee). Among those triples are the
    /// definitions, which come in such an order that they work out the other tails from the tails of
    /// commutators with weight 1.
    fn test_consistency(&mut self, weight: usize) -> Result<(), Stop> {
        let group = self.collector.group;
        let partners = |letter: usize, sum: usize| {
            let layer = group.layer(sum - group.factors[letter].weight);
            layer.start.max(letter + 1)..layer.end
        };
        for j in 0..group.up_to((weight - 1) / 2) {
            for k in partners(j, weight - 1) {
                for i in 0..group.up_to(1).min(j) {
                    let left = self.collector.product(&[(&[(k, 1), (j, 1), (i, 1)], 1)])?;
                    let moved = [(&[(k, 1), (i, 1)][..], 1), (group.conjugate(j, i), 1)];
                    let right = self.collector.product(&moved)?;
                    self.equate(&left, &right)?;
                }
            }
        }
        // At the top of a p-quotient these say only that the tails have order p.
        if group.prime > 0 && weight == group.class {
            return Ok(());
        }
        for i in 0..group.up_to(weight / 2) {
            let Factor { order, power, .. } = &group.factors[i];
            let letter = &[(i, 1)][..];
            if *order > 0 && 2 * group.factors[i].weight == weight {
                self.compare(&[(power, 1), (letter, 1)], &[(letter, 1), (power, 1)])?;
            }
            for j in partners(i, weight) {
                if *order > 0 {
                    let spelt = [(j, 1), (i, order - 1), (i, 1)];
                    self.compare(&[(&spelt, 1)], &[(&[(j, 1)], 1), (power, 1)])?;
                }
                let Factor { order, power, .. } = &group.factors[j];
                if *order > 0 && group.factors[i].weight == 1 {
                    let moved = [(letter, 1), (group.conjugate(j, i), *order)];
                    self.compare(&[(power, 1), (letter, 1)], &moved)?;
                }
            }
        }
        Ok(())
    }

    fn compare(&mut self, left: &[(&[Term], i64)], right: &[(&[Term], i64)]) -> Result<(), Stop> {
        let (left, right) = (self.collector.product(left)?, self.collector.product(right)?);
        self.equate(&left, &right)
    }

    /// The two differ only in their tails.
    fn equate(&mut self, left: &[Term], right: &[Term]) -> Result<(), Stop> {
        if left == right {
            return Ok(());
        }
        let terms = left.iter().copied().chain(right.iter().map(|&(letter, n)| (letter, -n)));
        let tails = terms.filter_map(|(letter, n)| Some((letter.checked_sub(self.first)?, n)));
        self.lattice.insert(&Vec::from_iter(tails), self.collector.budget)?;
        if self.lattice.bytes() > self.declared {
            let more = 2 * self.lattice.bytes() - self.declared;
            self.declared += more;
            self.collector.hold_more(more)?;
        }
        Ok(())
    }
}
