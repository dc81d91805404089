//! The evaluation of powers, words and expressions in any monoid or group.

use super::{Generator, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Op;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

/// A monoid, and the cost of its arithmetic.
pub(crate) trait Monoid {
    type Element: Clone;

    fn one(&self) -> Self::Element;

    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;

    /// The inverse, if the element has one.
    fn inverse(&self, x: &Self::Element) -> Option<Self::Element>;

    /// The ticks for a product with this element, or for its inverse.
    fn ticks(&self, x: &Self::Element) -> u64;

    /// The memory that the element takes up.
    fn bytes(&self, x: &Self::Element) -> usize {
        size_of_val(x)
    }

    /// Fails unless an evaluation may hold values of that many bytes at once.
    fn admit(&self, bytes: usize, budget: &Budget) -> Result<(), Stop> {
        if bytes as u64 > budget.grant().memory() { Err(Stop::Memory) } else { Ok(()) }
    }

    /// Multiplies `x` on the right.
    fn append(&self, x: &mut Self::Element, y: &Self::Element) {
        *x = self.multiply(x, y);
    }

    fn power(
        &self,
        x: &Self::Element,
        n: &BigInt,
        budget: &mut Budget,
    ) -> Result<Self::Element, Stop> {
        if n.is_zero() || n.is_one() {
            // There is no product, but a long run of such powers still takes time.
            budget.spend(self.ticks(x))?;
            Ok(if n.is_zero() { self.one() } else { x.clone() })
        } else if n.is_negative() {
            positive_power(self, &invert(self, x, budget)?, n.magnitude(), budget)
        } else {
            positive_power(self, x, n.magnitude(), budget)
        }
    }

    /// The value of a word, given that of each letter.
    fn evaluate_word(
        &self,
        word: &Word,
        letters: &[Self::Element],
        budget: &mut Budget,
    ) -> Result<Self::Element, Stop> {
        let mut product = self.one();
        for (generator, exponent) in word.syllables() {
            let base = &letters[generator.letter().inverse_if(exponent.is_negative())];
            budget.spend(self.ticks(base))?;
            if exponent.bits() == 1 {
                self.append(&mut product, base);
            } else {
                let power = positive_power(self, base, exponent.magnitude(), budget)?;
                self.append(&mut product, &power);
            }
        }
        Ok(product)
    }

    /// The value of an expression, given that of each generator.
    fn evaluate(
        &self,
        expression: &[Op],
        mut image: impl FnMut(Generator) -> Self::Element,
        budget: &mut Budget,
    ) -> Result<Self::Element, Stop> {
        let mut stack: Vec<Self::Element> = Vec::new();
        let mut held = 0;
        for (op, is_later_factor) in expression.iter().zip(later_factors(expression)) {
            let mut pop = || {
                let operand = stack.pop().ok_or_else(malformed)?;
                held -= self.bytes(&operand);
                Ok::<_, Stop>(operand)
            };
            let mut value = match op {
                Op::Letter(generator) => image(Generator::new(*generator)),
                Op::Product(0) => self.one(),
                // Its factors were multiplied as they came, so a long product holds one value.
                Op::Product(_) => pop()?,
                Op::Power(n) => self.power(&pop()?, &n.0, budget)?,
                Op::Conjugate => {
                    let v = pop()?;
                    conjugate(self, &pop()?, &v, budget)?
                }
                Op::Commutator => {
                    let v = pop()?;
                    let u = pop()?;
                    self.multiply(&invert(self, &u, budget)?, &conjugate(self, &u, &v, budget)?)
                }
            };
            if is_later_factor {
                budget.spend(self.ticks(&value))?;
                let factor = std::mem::replace(&mut value, pop()?);
                self.append(&mut value, &factor);
            }
            held += self.bytes(&value);
            self.admit(held, budget)?;
            stack.push(value);
        }
        stack.pop().ok_or_else(malformed)
    }
}

/// baseⁿ for n ≥ 1, from the highest bit of n down. `first` is base¹, in whatever form products
/// have.
#[inline]
pub(crate) fn square_and_multiply<T, E>(
    first: T,
    base: &T,
    n: &BigUint,
    mut multiply: impl FnMut(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    let mut power = first;
    for bit in (0..n.bits().saturating_sub(1)).rev() {
        power = multiply(&power, &power)?;
        if n.bit(bit) {
            power = multiply(&power, base)?;
        }
    }
    Ok(power)
}

fn positive_power<M: Monoid + ?Sized>(
    monoid: &M,
    base: &M::Element,
    n: &BigUint,
    budget: &mut Budget,
) -> Result<M::Element, Stop> {
    let power = square_and_multiply(base.clone(), base, n, |x, y| {
        budget.spend(monoid.ticks(x))?;
        monoid.admit(monoid.bytes(x) + monoid.bytes(y), budget)?;
        Ok(monoid.multiply(x, y))
    })?;
    // Every bit costs two products, so that the cost of a word is `Word::multiplications`.
    budget.spend(monoid.ticks(base).saturating_mul(n.bits() - n.count_ones()))?;
    Ok(power)
}

fn invert<M: Monoid + ?Sized>(
    monoid: &M,
    x: &M::Element,
    budget: &mut Budget,
) -> Result<M::Element, Stop> {
    budget.spend(monoid.ticks(x))?;
    monoid.inverse(x).ok_or_else(|| Stop::gave_up("an element has no inverse"))
}

/// v⁻¹ · u · v
fn conjugate<M: Monoid + ?Sized>(
    monoid: &M,
    u: &M::Element,
    v: &M::Element,
    budget: &mut Budget,
) -> Result<M::Element, Stop> {
    let mut conjugate = invert(monoid, v, budget)?;
    for factor in [u, v] {
        budget.spend(monoid.ticks(factor))?;
        monoid.append(&mut conjugate, factor);
    }
    Ok(conjugate)
}

/// For each operation, whether its value is a factor of a product, and not the first.
fn later_factors(expression: &[Op]) -> Vec<bool> {
    let mut later = vec![false; expression.len()];
    // Reading backwards: the operations that still lack operands, and how many.
    let mut open: Vec<(&Op, u32)> = Vec::new();
    for (op, is_later) in expression.iter().zip(&mut later).rev() {
        if let Some((parent, lacking)) = open.last_mut() {
            *lacking -= 1;
            *is_later = matches!(parent, Op::Product(_)) && *lacking > 0;
        }
        open.pop_if(|(_, lacking)| *lacking == 0);
        match op {
            Op::Letter(_) | Op::Product(0) => {}
            Op::Product(count) => open.push((op, *count)),
            Op::Power(_) => open.push((op, 1)),
            Op::Conjugate | Op::Commutator => open.push((op, 2)),
        }
    }
    later
}

fn malformed() -> Stop {
    Stop::gave_up("an expression is malformed")
}

impl Word {
    /// The products that `Monoid::evaluate_word` charges for.
    pub(crate) fn multiplications(&self) -> u64 {
        self.syllables().iter().map(|(_, exponent)| 2 * exponent.bits() - 1).sum()
    }
}
