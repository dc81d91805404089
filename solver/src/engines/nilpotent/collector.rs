//! Collection from the left, with the short cuts that weights allow (Vaughan-Lee).
//!
//! A product is kept as its vector of exponents. Those in the abelian part are only added up, and
//! brought into range when they are next moved. A large exponent is taken a power of two at a time.

use super::quotient::{NormalWord, Quotient};
use super::vector::{Term, Vector, times};
use crate::budget::{Budget, Stop};
use crate::stack::with_stack;
use dehn_format::v2::Op;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::rc::Rc;

const TICKS_PER_STEP: u64 = 30;
const TICKS_PER_TERM: u64 = 4;
const TICKS_PER_WORD: u64 = 100;
/// A higher power of a word is taken by squaring.
const MAX_REPEATS: i64 = 3;
/// An exponent beyond machine integers is read in digits of this base.
const DIGIT: i64 = 1 << 30;
/// The stack is looked at once in this many levels of recursion.
const LEVELS_PER_LOOK: usize = 16;

/// After an error it is of no more use.
pub(super) struct Collector<'a> {
    pub(super) group: &'a Quotient,
    pub(super) budget: &'a mut Budget,
    first_abelian: usize,
    /// For each letter before that, the first whose commutators with it commute with it.
    first_linear: Vec<usize>,
    /// A letter conjugated by a power of another, for an exponent ±2ᵏ other than 1.
    conjugates: FxHashMap<(usize, Term), Rc<[Term]>>,
    /// The terms that have been moved out of the way, and wait to be conjugated.
    waiting: Vec<Term>,
    spare: Vec<Vector>,
    depth: usize,
    bytes: usize,
}

impl<'a> Collector<'a> {
    pub(super) fn new(group: &'a Quotient, budget: &'a mut Budget) -> Self {
        let first_abelian = group.first_abelian();
        let moving = group.factors[..first_abelian].iter();
        Collector {
            group,
            budget,
            first_abelian,
            first_linear: moving.map(|f| group.up_to(group.class - 2 * f.weight)).collect(),
            conjugates: FxHashMap::default(),
            waiting: Vec::new(),
            spare: Vec::new(),
            depth: 0,
            bytes: group.bytes(),
        }
    }

    /// Declares that it holds this many more bytes.
    pub(super) fn hold_more(&mut self, bytes: usize) -> Result<(), Stop> {
        self.bytes += bytes;
        self.budget.hold(self.bytes)
    }

    /// The product of powers of words, whose terms need not be in order.
    pub(super) fn product(&mut self, powers: &[(&[Term], i64)]) -> Result<NormalWord, Stop> {
        self.collect(|this, product| {
            powers.iter().try_for_each(|&(word, n)| this.multiply_power(product, word, n))
        })
    }

    pub(super) fn commutator(&mut self, u: &[Term], v: &[Term]) -> Result<NormalWord, Stop> {
        self.product(&[(u, -1), (v, -1), (u, 1), (v, 1)])
    }

    /// The image of an expression in the group's generators.
    pub(super) fn evaluate(&mut self, expression: &[Op]) -> Result<NormalWord, Stop> {
        let malformed = || Stop::gave_up("an expression is malformed");
        let mut stack: Vec<NormalWord> = Vec::new();
        let (mut held, mut most) = (0, 0);
        for op in expression {
            let count = match op {
                Op::Letter(_) => 0,
                Op::Product(count) => *count as usize,
                Op::Power(_) => 1,
                Op::Conjugate | Op::Commutator => 2,
            };
            let operands = stack.split_off(stack.len().checked_sub(count).ok_or_else(malformed)?);
            let value = match op {
                Op::Letter(generator) => self.group.images[*generator as usize].clone(),
                Op::Product(_) => {
                    self.product(&Vec::from_iter(operands.iter().map(|word| (&word[..], 1))))?
                }
                Op::Power(n) => self.power(&operands[0], &n.0)?,
                Op::Conjugate => {
                    self.product(&[(&operands[1], -1), (&operands[0], 1), (&operands[1], 1)])?
                }
                Op::Commutator => self.commutator(&operands[0], &operands[1])?,
            };
            self.budget.spend(TICKS_PER_WORD + value.len() as u64)?;
            held = held + value.len() - operands.iter().map(Vec::len).sum::<usize>();
            if held > 2 * most + 1024 {
                most = held;
                self.budget.hold(self.bytes + 4 * size_of::<Term>() * most)?;
            }
            stack.push(value);
        }
        stack.pop().ok_or_else(malformed)
    }

    fn power(&mut self, base: &[Term], n: &BigInt) -> Result<NormalWord, Stop> {
        let mut n = n.clone();
        if self.group.prime > 0 && n.bits() > 1 {
            self.budget.spend(TICKS_PER_WORD + n.bits())?;
            // The exponent of the group divides this.
            n %= BigInt::from(self.group.prime).pow(self.group.class as u32);
        }
        let (mut power, mut base) = (Vec::new(), base.to_vec());
        while !base.is_empty() {
            self.budget.spend(n.bits())?;
            let (rest, digit) = n.div_rem(&DIGIT.into());
            power = self.product(&[(&power, 1), (&base, digit.to_i64().unwrap_or(0))])?;
            base = self.product(&[(&base, if rest.bits() > 0 { DIGIT } else { 0 })])?;
            n = rest;
        }
        Ok(power)
    }

    /// The normal form of what `build` makes of the identity.
    fn collect(
        &mut self,
        build: impl FnOnce(&mut Self, &mut Vector) -> Result<(), Stop>,
    ) -> Result<NormalWord, Stop> {
        let letters = self.group.factors.len();
        if self.spare.is_empty() {
            self.hold_more(9 * letters)?;
        }
        let mut product = self.spare.pop().unwrap_or_else(|| Vector::zero(letters));
        build(self, &mut product)?;
        let base = self.waiting.len();
        self.move_out(&mut product, 0, letters)?;
        self.budget.spend(TICKS_PER_WORD + product.scan_ticks())?;
        self.spare.push(product);
        Ok(self.waiting.drain(base..).collect())
    }

    /// Moves the terms of these letters to those that wait, with their exponents in range.
    fn move_out(&mut self, product: &mut Vector, mut from: usize, end: usize) -> Result<(), Stop> {
        let mut ticks = TICKS_PER_STEP;
        while let Some(letter) = product.next(from, end) {
            from = letter + 1;
            let mut exponent = product.take(letter);
            let factor = &self.group.factors[letter];
            if factor.order > 0 && !(0..factor.order).contains(&exponent) {
                product.add_multiple(&factor.power, exponent.div_euclid(factor.order))?;
                exponent = exponent.rem_euclid(factor.order);
                ticks += TICKS_PER_TERM * (2 + factor.power.len() as u64);
            }
            ticks += 2 * TICKS_PER_TERM;
            if exponent != 0 {
                self.waiting.push((letter, exponent));
            }
        }
        self.budget.spend(ticks)
    }

    fn multiply_power(&mut self, product: &mut Vector, word: &[Term], n: i64) -> Result<(), Stop> {
        self.budget.spend(TICKS_PER_TERM * (1 + word.len() as u64))?;
        match *word {
            _ if n == 0 => Ok(()),
            _ if word.iter().all(|(letter, _)| *letter >= self.first_abelian) => {
                product.add_multiple(word, n)
            }
            [(letter, exponent)] => self.multiply(product, (letter, times(exponent, n)?)),
            _ if n.abs() > MAX_REPEATS => {
                let square = self.product(&[(word, 2)])?;
                self.multiply_power(product, word, n % 2)?;
                with_stack(|| self.multiply_power(product, &square, n / 2))
            }
            _ if n > 0 => (0..n)
                .try_for_each(|_| word.iter().try_for_each(|term| self.multiply(product, *term))),
            _ => (n..0).try_for_each(|_| {
                word.iter().rev().try_for_each(|&(letter, e)| self.multiply(product, (letter, -e)))
            }),
        }
    }

    #[inline]
    fn multiply(&mut self, product: &mut Vector, term: Term) -> Result<(), Stop> {
        if term.0 >= self.first_abelian {
            return product.add(term.0, term.1);
        }
        self.depth += 1;
        let outcome = match self.depth % LEVELS_PER_LOOK {
            0 => with_stack(|| self.pass(product, term)),
            _ => self.pass(product, term),
        };
        self.depth -= 1;
        outcome
    }

    /// Multiplies by a term that has to pass later letters.
    fn pass(&mut self, product: &mut Vector, (by, exponent): Term) -> Result<(), Stop> {
        let group = self.group;
        let (factor, reach, linear) = (&group.factors[by], group.reach(by), self.first_linear[by]);
        let (carry, mut rest) = match factor.order {
            order if order == 0 || (0..order).contains(&exponent) => (0, exponent),
            order => exponent.div_mod_floor(&order),
        };
        while rest != 0 {
            let base = self.waiting.len();
            self.move_out(product, by + 1, reach)?;
            let is_linear = self.waiting.get(base).is_none_or(|(first, _)| *first >= linear);
            let step = if is_linear { rest } else { rest.signum() << rest.abs().ilog2() };
            rest -= step;
            product.add(by, step)?;
            if factor.order > 0 && product.get(by) >= factor.order {
                product.add(by, -factor.order)?;
                self.multiply_power(product, &factor.power, 1)?;
            }
            for place in base..self.waiting.len() {
                self.multiply_conjugate(product, self.waiting[place], (by, step))?;
            }
            self.waiting.truncate(base);
        }
        self.multiply_power(product, &factor.power, carry)
    }

    /// Multiplies by a term conjugated by an earlier one. The exponent of that is ±2ᵏ, unless the
    /// commutator of the two letters commutes with it.
    fn multiply_conjugate(
        &mut self,
        product: &mut Vector,
        (letter, n): Term,
        (by, step): Term,
    ) -> Result<(), Stop> {
        let group = self.group;
        if letter >= group.reach(by) {
            return self.multiply(product, (letter, n));
        }
        let tabled;
        let (conjugate, scale) = if step == 1 || letter >= self.first_linear[by] {
            (group.conjugate(letter, by), step)
        } else {
            tabled = self.conjugate_by_power(letter, (by, step))?;
            (&tabled[..], 1)
        };
        if 2 * group.factors[letter].weight + group.factors[by].weight <= group.class {
            return self.multiply_power(product, conjugate, n);
        }
        // The letter commutes with the commutator, which lies in the abelian part.
        self.budget.spend(TICKS_PER_TERM * (2 + conjugate.len() as u64))?;
        self.multiply(product, (letter, n))?;
        product.add_multiple(&conjugate[1..], times(n, scale)?)
    }

    fn conjugate_by_power(&mut self, letter: usize, (by, step): Term) -> Result<Rc<[Term]>, Stop> {
        if let Some(known) = self.conjugates.get(&(letter, (by, step))) {
            return Ok(known.clone());
        }
        let once = self.group.conjugate(letter, by);
        let build = |this: &mut Self, product: &mut Vector| {
            if step == -1 {
                // If x goes to x·c, then x comes from x·d⁻¹, where d goes to c.
                product.add(letter, 1)?;
                let mut inverse = once[1..].iter().rev().map(|&(other, n)| (other, -n));
                return inverse.try_for_each(|t| this.multiply_conjugate(product, t, (by, -1)));
            }
            let half = (by, step / 2);
            let first = this.collect(|this, x| this.multiply_conjugate(x, (letter, 1), half))?;
            first.into_iter().try_for_each(|term| this.multiply_conjugate(product, term, half))
        };
        let conjugate: Rc<[Term]> = with_stack(|| self.collect(build))?.into();
        self.hold_more(128 + size_of_val(&*conjugate))?;
        self.conjugates.insert((letter, (by, step)), conjugate.clone());
        Ok(conjugate)
    }
}
