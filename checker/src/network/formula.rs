//! Expressions as the rules build and compare them: operation by operation, with no arithmetic.

use crate::error::Result;
use crate::integer::{Integer, MINUS_ONE, ONE};
use crate::list::List;
use crate::presented::Relation;
use crate::word::Word;
use dehn_format::{Expression, Op};

/// An `Op` whose exponent pays for its memory.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Operation {
    Letter(usize),
    Product(usize),
    Power(Integer),
    Conjugate,
    Commutator,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Formula(List<Operation>);

impl Formula {
    pub fn of(expression: &[Op]) -> Result<Formula> {
        let operations = expression.iter().map(|op| {
            Ok(match op {
                Op::Letter(letter) => Operation::Letter(*letter as usize),
                Op::Product(factors) => Operation::Product(*factors as usize),
                Op::Power(exponent) => Operation::Power(Integer::new(exponent)?),
                Op::Conjugate => Operation::Conjugate,
                Op::Commutator => Operation::Commutator,
            })
        });
        Ok(Formula(List::collect(operations)?))
    }

    pub fn each_of(expressions: &[Expression]) -> impl Iterator<Item = Result<Formula>> {
        expressions.iter().map(|expression| Formula::of(expression))
    }

    pub fn letter(letter: usize) -> Result<Formula> {
        Formula::join(&[&[Operation::Letter(letter)]])
    }

    /// A word, as an expression. The empty word is `Product(0)`.
    pub fn word(word: &Word) -> Result<Formula> {
        let mut operations = List::new();
        for syllable in word.iter() {
            operations.push(Operation::Letter(syllable.letter))?;
            if syllable.exponent != ONE {
                operations.push(Operation::Power(syllable.exponent.clone()))?;
            }
        }
        if word.len() != 1 {
            operations.push(Operation::Product(word.len()))?;
        }
        Ok(Formula(operations))
    }

    pub fn relator((left, right): &Relation) -> Result<Formula> {
        match right {
            Some(right) => Formula::of(left)?.over(&Formula::of(right)?),
            None => Formula::of(left),
        }
    }

    pub fn power(&self, exponent: &Integer) -> Result<Formula> {
        Formula::join(&[&self.0, &[Operation::Power(exponent.clone())]])
    }

    pub fn conjugate(&self, by: &Formula) -> Result<Formula> {
        Formula::join(&[&self.0, &by.0, &[Operation::Conjugate]])
    }

    pub fn commutator(&self, other: &Formula) -> Result<Formula> {
        Formula::join(&[&self.0, &other.0, &[Operation::Commutator]])
    }

    /// self/other.
    pub fn over(&self, other: &Formula) -> Result<Formula> {
        Formula::join(&[&self.0, &other.0, &[Operation::Power(MINUS_ONE), Operation::Product(2)]])
    }

    fn join(parts: &[&[Operation]]) -> Result<Formula> {
        Ok(Formula(List::concat(parts)?))
    }

    /// In machine words. A copy of a large exponent costs nothing to make, but much to compare.
    pub fn size(&self) -> usize {
        let sizes = self.0.iter().map(|operation| match operation {
            Operation::Power(exponent) => exponent.size(),
            _ => 1,
        });
        sizes.fold(0, usize::saturating_add)
    }
}
