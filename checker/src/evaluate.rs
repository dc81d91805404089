//! The value of an expression in any monoid: free words, actions, matrices or normal forms.

use crate::prelude::*;

/// A group or a monoid, whose statement has been checked.
#[derive(Clone, Copy)]
pub struct Presented<'a> {
    pub group: bool,
    pub generators: usize,
    pub names: &'a [String],
    pub relations: &'a [(Expression, Option<Expression>)],
}

impl<'a> Presented<'a> {
    /// The two sides of each relation.
    pub fn sides(self) -> impl Iterator<Item = (&'a [Op], &'a [Op])> {
        self.relations.iter().map(|(u, v)| (&**u, v.as_deref().unwrap_or(&[Op::Product(0)])))
    }

    /// How many symbols a generator has.
    pub fn width(self) -> usize {
        1 + usize::from(self.group)
    }

    /// The generator of a symbol, and its exponent.
    pub fn syllable(self, symbol: u32) -> (usize, Integer) {
        let inverse = self.group && symbol % 2 == 1;
        (symbol as usize / self.width(), if inverse { Small(-1) } else { ONE })
    }

    /// A stored word in the generators.
    pub fn read(self, stored: &stored::Word) -> Result<Word> {
        let positive = stored.iter().all(|(_, exponent)| exponent.0 >= 0.into());
        ensure(self.group || positive, "S4", "a word of a monoid has a negative exponent")?;
        Word::read(stored, self.generators)
    }
}

pub fn operands(op: &Op) -> usize {
    match op {
        Op::Letter(_) => 0,
        Op::Product(factors) => *factors as usize,
        Op::Power(_) => 1,
        Op::Conjugate | Op::Commutator => 2,
    }
}

/// Marks, last first, each operation whose value is a factor, but not the first, of a product.
/// Multiplying those in at once keeps one value alive for a long product, however it is bracketed.
fn later_factors(expression: &[Op]) -> Vec<bool> {
    // Read from its end, an expression has each operation before its operands.
    let (mut marks, mut awaited) = (Vec::new(), Vec::new());
    for op in expression.iter().rev() {
        let (later, product) = (awaited.pop() == Some(true), matches!(op, Op::Product(_)));
        awaited.extend((0..operands(op)).map(|operand| product && (later || operand > 0)));
        marks.push(later);
    }
    marks
}

pub trait Monoid {
    /// Equal elements have equal representations.
    type Element: PartialEq;

    fn one(&self) -> Result<Self::Element>;
    fn letter(&self, letter: usize) -> Result<Self::Element>;
    fn multiply(&self, left: &mut Self::Element, right: &Self::Element) -> Result;
    /// By S4, this is called only for a group.
    fn inverse(&self, element: &Self::Element) -> Result<Self::Element>;

    fn product(&self, factors: &[&Self::Element]) -> Result<Self::Element> {
        let mut product = self.one()?;
        factors.iter().try_for_each(|factor| self.multiply(&mut product, factor))?;
        Ok(product)
    }

    /// By squaring and multiplying.
    fn power(&self, base: Self::Element, exponent: &Integer) -> Result<Self::Element> {
        if *exponent == ZERO {
            return self.one();
        }
        let base = if exponent.is_negative() { self.inverse(&base)? } else { base };
        let (exponent, mut power) = (exponent.big(), None);
        for bit in (0..exponent.bits() - 1).rev() {
            spend(1)?;
            let half = power.as_ref().unwrap_or(&base);
            let mut square = self.product(&[half, half])?;
            if exponent.magnitude().bit(bit) {
                self.multiply(&mut square, &base)?;
            }
            power = Some(square);
        }
        Ok(power.unwrap_or(base))
    }

    fn word(&self, word: &Word) -> Result<Self::Element> {
        let mut product = self.one()?;
        for (letter, exponent) in word.iter() {
            spend(1)?;
            self.multiply(&mut product, &self.power(self.letter(*letter)?, exponent)?)?;
        }
        Ok(product)
    }

    /// The expression is one of the statement, so S3 has been checked.
    fn evaluate(&self, expression: &[Op]) -> Result<Self::Element> {
        spend(expression.len() + ALLOCATION)?;
        let mut stack = List::new();
        for (op, later) in expression.iter().zip(later_factors(expression).into_iter().rev()) {
            let value = match op {
                Op::Letter(letter) => self.letter(*letter as usize)?,
                Op::Product(0) => self.one()?,
                Op::Product(_) => continue,
                Op::Power(n) => self.power(present(stack.pop())?, &Integer::new(&n.0)?)?,
                Op::Conjugate | Op::Commutator => {
                    let (v, u) = (present(stack.pop())?, present(stack.pop())?);
                    let head = if *op == Op::Conjugate { self.one()? } else { self.inverse(&u)? };
                    self.product(&[&head, &self.inverse(&v)?, &u, &v])?
                }
            };
            if later {
                self.multiply(present(stack.last_mut())?, &value)?;
            } else {
                stack.push(value)?;
            }
        }
        present(stack.pop())
    }

    /// left·right⁻¹.
    fn difference(&self, left: &[Op], right: &[Op]) -> Result<Self::Element> {
        self.product(&[&self.evaluate(left)?, &self.inverse(&self.evaluate(right)?)?])
    }

    fn equates(&self, left: &[Op], right: &[Op]) -> Result<bool> {
        Ok(self.evaluate(left)? == self.evaluate(right)?)
    }

    fn satisfies(&self, presented: Presented, condition: &'static str) -> Result {
        let holds = |(u, v)| ensure(self.equates(u, v)?, condition, "the sides differ");
        each("relation", presented.sides(), holds).map(drop)
    }

    fn separates(&self, left: &[Op], right: &[Op], condition: &'static str) -> Result<Answer> {
        ensure(!self.equates(left, right)?, condition, "the sides do not differ")?;
        Ok(Answer::No)
    }
}
