//! Homomorphisms to groups that are built one cyclic extension at a time.

mod collector;
mod exponents;
mod extension;

use crate::error::{At, Result, one_each, within};
use crate::evaluate::{Equality, Monoid};
use crate::integer::{Integer, MINUS_ONE, ONE};
use crate::list::List;
use crate::presented::Presented;
use crate::word::Word;
use collector::Collector;
use dehn_format::v2 as stored;
use std::cell::RefCell;

/// Its elements are normal forms, and its letters as a `Monoid` are the group's generators.
pub struct Polycyclic {
    /// Its value is the identity between the calls here, none of which calls another.
    collector: RefCell<Collector>,
    images: List<Word>,
}

impl Polycyclic {
    /// Checks Z1 to Z7.
    pub fn read(presented: Presented, stored: &stored::Polycyclic) -> Result<Polycyclic> {
        let mut collector = Collector::new(stored.factors.len())?;
        for (i, factor) in stored.factors.iter().enumerate().rev() {
            within(format_args!("factor {i}"), extension::extend(&mut collector, i, factor))?;
        }
        one_each(&stored.images, presented.generators(), "images")?;
        let images = List::from_each("image", &stored.images, |word| collector.read(word))?;
        let polycyclic = Polycyclic { collector: RefCell::new(collector), images };
        polycyclic.satisfies(presented, "Z7")?;
        Ok(polycyclic)
    }

    /// That of a factor, with 0 for ∞.
    pub fn order(&self, letter: usize) -> Result<Integer> {
        Ok(self.collector.borrow().factors.at(letter)?.order.clone())
    }

    /// The value of a word whose letters stand for these elements.
    pub fn substitute(&self, word: &Word, elements: &[Word]) -> Result<Word> {
        let mut collector = self.collector.borrow_mut();
        for syllable in word.iter() {
            collector.multiply_by_power(elements.at(syllable.letter)?, &syllable.exponent)?;
        }
        collector.take()
    }

    fn product_of_powers(&self, powers: &[(&Word, &Integer)]) -> Result<Word> {
        let mut collector = self.collector.borrow_mut();
        for (base, exponent) in powers {
            collector.multiply_by_power(base, exponent)?;
        }
        collector.take()
    }
}

impl Monoid for Polycyclic {
    type Element = Word;

    fn one(&self) -> Result<Word> {
        Ok(Word::EMPTY)
    }

    fn letter(&self, letter: usize) -> Result<Word> {
        self.images.at(letter)?.copy()
    }

    fn multiply(&self, left: &mut Word, right: &Word) -> Result {
        *left = self.product_of_powers(&[(left, &ONE), (right, &ONE)])?;
        Ok(())
    }

    fn inverse(&self, element: &Word) -> Result<Word> {
        self.product_of_powers(&[(element, &MINUS_ONE)])
    }

    fn multiply_in_place(&self, left: &mut Word, letter: usize, e: &Integer) -> Result<bool> {
        *left = self.product_of_powers(&[(left, &ONE), (self.images.at(letter)?, e)])?;
        Ok(true)
    }

    fn power(&self, base: Word, exponent: &Integer) -> Result<Word> {
        self.product_of_powers(&[(&base, exponent)])
    }
}

impl Equality for Polycyclic {
    fn equal(&self, left: &Word, right: &Word) -> Result<bool> {
        Ok(left == right)
    }
}
