//! Arithmetic in a polycyclic presentation, by collection from the left on syllables.
//!
//! An element is a `Word` in the presentation's own letters. Every operation takes any such word and
//! gives a normal form. Powers and conjugates by powers double, so exponents may have any size.

use super::{Generator, Letter, Syllable, Word, square_and_multiply};
use crate::budget::{Budget, Stop};
use crate::stack::with_stack;
use dehn_format::v2::{self as stored, Int, Op, Polycyclic};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

const TICKS_PER_SYLLABLE: u64 = 60;

/// A letter's relations with the later letters.
#[derive(Clone, Default)]
pub(crate) struct Factor {
    /// Modulo the later letters, with 0 for infinity.
    pub(crate) order: BigInt,
    /// The letter to the power of that order.
    pub(crate) power: Word,
    /// The letters that it moves, each with its conjugate. Then the same for its inverse.
    pub(crate) conjugates: [BTreeMap<Generator, Word>; 2],
}

/// A polycyclic presentation, and the images in it of another group's generators.
pub(crate) struct PolycyclicGroup {
    factors: Vec<Factor>,
    images: Vec<Word>,
    /// The conjugates of a generator by the 1st, 2nd, 4th, … power of a letter.
    doublings: RefCell<FxHashMap<(Generator, Letter), Vec<Word>>>,
    cached_bytes: Cell<usize>,
}

impl PolycyclicGroup {
    /// Each factor's words must be in the later letters. If the presentation is not consistent, an
    /// element may have several normal forms.
    pub(crate) fn new(mut factors: Vec<Factor>, images: Vec<Word>) -> Self {
        for conjugates in factors.iter_mut().flat_map(|factor| &mut factor.conjugates) {
            conjugates.retain(|letter, conjugate| *conjugate != Word::generator(*letter));
        }
        PolycyclicGroup { factors, images, doublings: RefCell::default(), cached_bytes: 0.into() }
    }

    /// Fails unless each word is in the letters that it may use.
    pub(crate) fn load(stored: &Polycyclic, budget: &mut Budget) -> Result<Self, Stop> {
        let mut load = |word: &stored::Word, first: usize| {
            budget.spend(TICKS_PER_SYLLABLE * (1 + word.len() as u64))?;
            let allowed = first..stored.factors.len();
            let is_allowed = word.iter().all(|(letter, _)| allowed.contains(&(*letter as usize)));
            is_allowed.then(|| Word::load(word)).ok_or_else(malformed)
        };
        let mut factors = Vec::new();
        for (later, factor) in (1..).zip(&stored.factors) {
            let mut conjugates = [BTreeMap::new(), BTreeMap::new()];
            let lists = [&factor.conjugates, &factor.inverse_conjugates];
            for (loaded, list) in conjugates.iter_mut().zip(lists) {
                for (letter, word) in list {
                    loaded.insert(Generator::new(*letter), load(word, later)?);
                }
            }
            let power = load(&factor.power, later)?;
            factors.push(Factor { order: factor.order.0.abs(), power, conjugates });
        }
        let images = stored.images.iter().map(|image| load(image, 0)).try_collect()?;
        Ok(PolycyclicGroup::new(factors, images))
    }

    pub(crate) fn store(&self) -> Polycyclic {
        let list = |conjugates: &BTreeMap<Generator, Word>| {
            conjugates.iter().map(|(letter, word)| (letter.number(), word.store())).collect()
        };
        let store = |Factor { order, power, conjugates }: &Factor| {
            let mut factor = stored::Factor::default();
            factor.order = Int(order.clone());
            factor.power = power.store();
            factor.conjugates = list(&conjugates[0]);
            if order.is_zero() {
                factor.inverse_conjugates = list(&conjugates[1]);
            }
            factor
        };
        let images = self.images.iter().map(Word::store).collect();
        Polycyclic::new(self.factors.iter().map(store).collect(), images)
    }

    pub(crate) fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub(crate) fn images(&self) -> &[Word] {
        &self.images
    }

    /// The first letter of a normal form, or the number of letters for the identity.
    pub(crate) fn depth(&self, element: &Word) -> usize {
        element.syllables().first().map_or(self.factors.len(), |(letter, _)| letter.index())
    }

    /// The order of a normal form modulo the letters after its first, with 0 for infinity.
    pub(crate) fn weight(&self, element: &Word) -> BigInt {
        let Some((letter, exponent)) = element.syllables().first() else { return BigInt::one() };
        let order = &self.factors[*letter].order;
        order / exponent.gcd(order)
    }

    /// The image of an expression in the other group's generators.
    pub(crate) fn image(&self, expression: &[Op], budget: &mut Budget) -> Result<Word, Stop> {
        let mut stack: Vec<Word> = Vec::new();
        for op in expression {
            let mut pop = |count: usize| {
                let first = stack.len().checked_sub(count).ok_or_else(malformed)?;
                Ok::<_, Stop>(stack.split_off(first))
            };
            let word = match op {
                Op::Letter(letter) => {
                    self.images.get(*letter as usize).ok_or_else(malformed)?.clone()
                }
                Op::Product(count) => {
                    pop(*count as usize)?.iter().flat_map(Word::syllables).cloned().collect()
                }
                Op::Power(n) => self.power(&pop(1)?[0], &n.0, budget)?,
                Op::Conjugate | Op::Commutator => {
                    let operands = pop(2)?;
                    let conjugate = operands[0].left_conjugate(&operands[1].inverse());
                    match op {
                        Op::Conjugate => conjugate,
                        _ => &operands[0].inverse() * &conjugate,
                    }
                }
            };
            stack.push(self.collect(&word, budget)?);
        }
        stack.pop().ok_or_else(malformed)
    }

    /// The value of a word whose letters stand for these elements.
    pub(crate) fn product(
        &self,
        word: &Word,
        values: &[Word],
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let mut product = Word::one();
        for (letter, exponent) in word.syllables() {
            let value = values.get(letter.index()).ok_or_else(malformed)?;
            product = self.collect(&(&product * &self.power(value, exponent, budget)?), budget)?;
        }
        Ok(product)
    }

    /// The normal form.
    pub(crate) fn collect(&self, word: &Word, budget: &mut Budget) -> Result<Word, Stop> {
        let mut done: Vec<Syllable> = Vec::new();
        let mut pending: Vec<Syllable> = word.syllables().iter().rev().cloned().collect();
        while let Some((letter, mut exponent)) = pending.pop() {
            budget.spend(TICKS_PER_SYLLABLE + exponent.bits() / 8)?;
            let Factor { order, power, .. } = &self.factors[letter];
            if !order.is_zero() && (exponent.is_negative() || exponent >= *order) {
                budget.spend(product_ticks(&exponent, order))?;
                let (quotient, remainder) = exponent.div_mod_floor(order);
                let carried = with_stack(|| self.power(power, &quotient, budget))?;
                pending.extend(carried.syllables().iter().rev().cloned());
                exponent = remainder;
            }
            if exponent.is_zero() {
                continue;
            }
            while let Some(passed) = done.pop_if(|(last, _)| *last > letter) {
                if self.commute(letter, passed.0) {
                    pending.push(passed);
                } else {
                    let conjugate =
                        with_stack(|| self.conjugate(&passed, letter, &exponent, budget))?;
                    pending.extend(conjugate.syllables().iter().rev().cloned());
                }
            }
            match done.pop_if(|(last, _)| *last == letter) {
                Some((_, earlier)) => pending.push((letter, earlier + exponent)),
                None => done.push((letter, exponent)),
            }
        }
        Ok(done.into_iter().collect())
    }

    pub(crate) fn power(&self, base: &Word, n: &BigInt, budget: &mut Budget) -> Result<Word, Stop> {
        if n.is_zero() || base.is_one() {
            return Ok(Word::one());
        }
        if self.all_commute(base.syllables(), budget)? {
            let power = scaled(base.syllables(), n, budget)?;
            return self.collect(&power, budget);
        }
        let base = self.collect(&base.inverse_if(n.is_negative()), budget)?;
        let multiply = |x: &Word, y: &Word| self.collect(&(x * y), budget);
        square_and_multiply(base.clone(), &base, n.magnitude(), multiply)
    }

    /// Whether two letters do.
    pub(crate) fn commute(&self, x: Generator, y: Generator) -> bool {
        x == y || !self.factors[x.min(y)].conjugates[0].contains_key(&x.max(y))
    }

    fn all_commute(&self, syllables: &[Syllable], budget: &mut Budget) -> Result<bool, Stop> {
        for (place, (x, _)) in syllables.iter().enumerate() {
            budget.spend(8 * place as u64)?;
            if !syllables[..place].iter().all(|(y, _)| self.commute(*x, *y)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The conjugate of yⁿ by xᵐ, for an earlier letter x. It need not be a normal form.
    fn conjugate(
        &self,
        (y, n): &Syllable,
        x: Generator,
        m: &BigInt,
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let Some(once) = self.factors[x].conjugates[0].get(y) else {
            return Ok(Word::syllable(*y, n.clone()));
        };
        // A commutator that commutes with both is bilinear.
        if let [(first, exponent), commutator @ ..] = once.syllables()
            && (first == y && exponent.is_one())
            && commutator.iter().all(|(z, _)| self.commute(x, *z))
            && self.all_commute(once.syllables(), budget)?
        {
            budget.spend(product_ticks(m, n))?;
            return Ok(&Word::syllable(*y, n.clone()) * &scaled(commutator, &(m * n), budget)?);
        }
        let by = x.letter().inverse_if(m.is_negative());
        let mut conjugate = Word::generator(*y);
        for bit in (0..m.bits()).filter(|bit| m.magnitude().bit(*bit)) {
            conjugate = self.conjugate_word(&conjugate, by, bit as usize, budget)?;
        }
        self.power(&conjugate, n, budget)
    }

    /// The conjugate of a word in the later letters by the power 2^bit of this one.
    fn conjugate_word(
        &self,
        word: &Word,
        by: Letter,
        bit: usize,
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let mut conjugate = Word::one();
        for (letter, exponent) in word.syllables() {
            let image = with_stack(|| self.doubling(*letter, by, bit, budget))?;
            conjugate.append(&self.power(&image, exponent, budget)?);
        }
        self.collect(&conjugate, budget)
    }

    fn doubling(
        &self,
        letter: Generator,
        by: Letter,
        bit: usize,
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let conjugates = &self.factors[by.generator()].conjugates[usize::from(by.is_inverse())];
        let Some(once) = conjugates.get(&letter) else { return Ok(Word::generator(letter)) };
        loop {
            let mut doublings = self.doublings.borrow_mut();
            let known = doublings.entry((letter, by)).or_insert_with(|| vec![once.clone()]);
            let last = bit.min(known.len() - 1);
            let conjugate = known[last].clone();
            drop(doublings);
            if last == bit {
                return Ok(conjugate);
            }
            let doubled = self.conjugate_word(&conjugate, by, last, budget)?;
            self.cached_bytes.set(self.cached_bytes.get() + 64 * (1 + doubled.size()));
            // The next doubling and the products on the way to it are larger.
            budget.hold(4 * self.cached_bytes.get())?;
            self.doublings.borrow_mut().entry((letter, by)).or_default().push(doubled);
        }
    }
}

/// The syllables with each exponent multiplied by n.
fn scaled(syllables: &[Syllable], n: &BigInt, budget: &mut Budget) -> Result<Word, Stop> {
    budget.spend(syllables.iter().map(|(_, exponent)| product_ticks(exponent, n)).sum())?;
    Ok(syllables.iter().map(|(letter, exponent)| (*letter, exponent * n)).collect())
}

fn product_ticks(m: &BigInt, n: &BigInt) -> u64 {
    TICKS_PER_SYLLABLE + (m.bits() / 64 + 1) * (n.bits() / 64 + 1)
}

fn malformed() -> Stop {
    Stop::gave_up("a polycyclic presentation or a word in it is malformed")
}
