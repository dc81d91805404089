//! The value of an expression in any monoid: free words, actions, matrices or normal forms.

use crate::budget::spend;
use crate::error::{Result, each, ensure, present};
use crate::expression::{USUAL_DEPTH, operands};
use crate::integer::{Integer, ONE};
use crate::list::List;
use crate::presented::{Presented, Relation, sides};
use crate::theorem::Answer;
use crate::word::Word;
use dehn_format::Op;

/// An operation whose operands are not all marked yet.
struct Parent {
    missing_operands: usize,
    is_product: bool,
    is_later_factor: bool,
}

/// Marks each operation whose value is a factor, but not the first, of a product.
/// Multiplying those in at once keeps one value alive for a long product, however it is bracketed.
fn later_factors(expression: &[Op]) -> Result<List<bool>> {
    let mut marks = List::filled(false, expression.len())?;
    let mut parents = List::<Parent>::with_room(USUAL_DEPTH)?;
    // The base of a power comes just before it, so a power need not wait among the parents.
    let mut is_base = false;
    // Read from its end, an expression has each operation before its operands.
    for (op, is_later_factor) in expression.iter().zip(marks.iter_mut()).rev() {
        spend(1)?;
        if !is_base && let Some(parent) = parents.last_mut() {
            parent.missing_operands -= 1;
            let is_first = parent.missing_operands == 0;
            // A product within a product has no value of its own: its factors join the outer one.
            *is_later_factor = parent.is_product && (!is_first || parent.is_later_factor);
            if is_first {
                parents.pop();
            }
        }
        is_base = matches!(op, Op::Power(_));
        if matches!(op, Op::Product(1..) | Op::Conjugate | Op::Commutator) {
            let is_product = matches!(op, Op::Product(_));
            parents.push(Parent {
                missing_operands: operands(op),
                is_product,
                is_later_factor: *is_later_factor,
            })?;
        }
    }
    Ok(marks)
}

pub trait Monoid {
    type Element;

    fn one(&self) -> Result<Self::Element>;
    fn letter(&self, letter: usize) -> Result<Self::Element>;
    fn multiply(&self, left: &mut Self::Element, right: &Self::Element) -> Result;
    /// By S4, this is called only for a group.
    fn inverse(&self, element: &Self::Element) -> Result<Self::Element>;

    /// Multiplies by a power of a letter without making it, if there is such a way. Was there?
    fn multiply_in_place(
        &self,
        _left: &mut Self::Element,
        _letter: usize,
        _exponent: &Integer,
    ) -> Result<bool> {
        Ok(false)
    }

    #[inline(always)]
    fn multiply_by_syllable(
        &self,
        left: &mut Self::Element,
        letter: usize,
        exponent: &Integer,
    ) -> Result {
        if self.multiply_in_place(left, letter, exponent)? {
            return Ok(());
        }
        self.multiply(left, &self.power(self.letter(letter)?, exponent)?)
    }

    fn product(&self, factors: &[&Self::Element]) -> Result<Self::Element> {
        let mut product = self.one()?;
        for factor in factors {
            self.multiply(&mut product, factor)?;
        }
        Ok(product)
    }

    fn power(&self, base: Self::Element, exponent: &Integer) -> Result<Self::Element> {
        self.power_by_squaring(base, exponent)
    }

    fn power_by_squaring(&self, base: Self::Element, exponent: &Integer) -> Result<Self::Element> {
        if exponent.is_zero() {
            return self.one();
        }
        let base = if exponent.is_negative() { self.inverse(&base)? } else { base };
        if exponent.count() == 1 {
            return Ok(base);
        }
        let (magnitude, _room) = exponent.magnitude()?;
        // The leading bit gives the base itself, which is not copied.
        let mut power = None;
        for bit in (0..magnitude.bits() - 1).rev() {
            spend(1)?;
            let half = power.as_ref().unwrap_or(&base);
            let mut square = self.product(&[half, half])?;
            if magnitude.bit(bit) {
                self.multiply(&mut square, &base)?;
            }
            power = Some(square);
        }
        present(power)
    }

    fn word(&self, word: &Word) -> Result<Self::Element> {
        let mut product = self.one()?;
        for syllable in word.iter() {
            spend(1)?;
            self.multiply_by_syllable(&mut product, syllable.letter, &syllable.exponent)?;
        }
        Ok(product)
    }

    /// The expression has been checked for S3.
    fn evaluate(&self, expression: &[Op]) -> Result<Self::Element> {
        let marks = later_factors(expression)?;
        let mut ops = expression.iter().zip(marks.iter());
        let mut stack = List::with_room(USUAL_DEPTH)?;
        while let Some((op, mut is_later_factor)) = ops.next() {
            spend(1)?;
            let value = match op {
                Op::Letter(letter) => {
                    // A letter and its power are taken together, as most expressions are words.
                    let mut exponent = ONE;
                    if let Some((Op::Power(stored), mark)) = ops.clone().next() {
                        ops.next();
                        exponent = Integer::new(stored)?;
                        is_later_factor = mark;
                    }
                    if *is_later_factor {
                        let product = present(stack.last_mut())?;
                        self.multiply_by_syllable(product, *letter as usize, &exponent)?;
                        continue;
                    }
                    self.power(self.letter(*letter as usize)?, &exponent)?
                }
                Op::Product(0) => self.one()?,
                // Its factors have been multiplied already.
                Op::Product(_) => continue,
                Op::Power(exponent) => {
                    self.power(present(stack.pop())?, &Integer::new(exponent)?)?
                }
                Op::Conjugate => {
                    let v = present(stack.pop())?;
                    let u = present(stack.pop())?;
                    self.product(&[&self.inverse(&v)?, &u, &v])?
                }
                Op::Commutator => {
                    let v = present(stack.pop())?;
                    let u = present(stack.pop())?;
                    self.product(&[&self.inverse(&u)?, &self.inverse(&v)?, &u, &v])?
                }
            };
            if *is_later_factor {
                self.multiply(present(stack.last_mut())?, &value)?;
            } else {
                stack.push(value)?;
            }
        }
        present(stack.pop())
    }
}

/// A monoid whose elements can be compared.
pub trait Equality: Monoid {
    fn equal(&self, left: &Self::Element, right: &Self::Element) -> Result<bool>;

    fn equates(&self, left: &[Op], right: &[Op]) -> Result<bool> {
        self.equal(&self.evaluate(left)?, &self.evaluate(right)?)
    }

    /// Checks that the two sides of each relation have the same value.
    fn satisfies(&self, presented: Presented, condition: &'static str) -> Result {
        each("relation", presented.relations, |it| self.satisfies_relation(it, condition))
    }

    fn satisfies_relation(&self, relation: &Relation, condition: &'static str) -> Result {
        let (left, right) = sides(relation);
        ensure(self.equates(left, right)?, condition, "the sides differ")
    }

    /// Checks that the two sides of a question have different values.
    fn separates(&self, left: &[Op], right: &[Op], condition: &'static str) -> Result<Answer> {
        ensure(!self.equates(left, right)?, condition, "the sides do not differ")?;
        Ok(Answer::No)
    }
}
