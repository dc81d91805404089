//! Checks an expression of the statement (X1, S3, S4 and S8) as it prints it.
//!
//! Read from its end, an expression has each operation before its operands. So its text is made
//! from the end too, without recursion, and then turned round.

use crate::budget::{deduct, max_nesting};
use crate::error::{At, Result, ensure, in_range};
use crate::integer::Integer;
use crate::list::List;
use crate::presented::Presented;
use crate::text::Text;
use dehn_format::{Int, Op};
use num_traits::{Signed, Zero};

/// Few expressions are deeper than this.
pub const USUAL_DEPTH: usize = 4;

/// The letters that an expression may use: the generators, and then the unknowns.
#[derive(Clone, Copy)]
pub struct Alphabet<'a> {
    pub group: bool,
    pub semigroup: bool,
    pub generators: &'a [String],
    pub unknowns: &'a [String],
}

/// An operation that is not yet written in full.
struct Parent<'a> {
    op: &'a Op,
    missing_operands: usize,
    bracketed: bool,
}

/// How many values an operation pops.
pub fn operands(op: &Op) -> usize {
    match op {
        Op::Letter(_) => 0,
        Op::Product(factors) => *factors as usize,
        Op::Power(_) => 1,
        Op::Conjugate | Op::Commutator => 2,
    }
}

fn needs_inverse(op: &Op) -> bool {
    match op {
        Op::Letter(_) | Op::Product(_) => false,
        Op::Power(exponent) => exponent.0.is_negative(),
        Op::Conjugate | Op::Commutator => true,
    }
}

fn needs_identity(op: &Op) -> bool {
    match op {
        Op::Product(factors) => *factors == 0,
        Op::Power(exponent) => exponent.0.is_zero(),
        Op::Letter(_) | Op::Conjugate | Op::Commutator => false,
    }
}

fn needs_brackets(op: &Op, parent: Option<&Parent>) -> bool {
    match parent.map(|parent| parent.op) {
        None | Some(Op::Commutator) => false,
        Some(Op::Product(_)) => matches!(op, Op::Product(1..)),
        Some(_) => matches!(op, Op::Product(1..) | Op::Power(_) | Op::Conjugate),
    }
}

impl<'a> Alphabet<'a> {
    pub fn of(presented: Presented<'a>) -> Alphabet<'a> {
        let Presented { group, semigroup, names, .. } = presented;
        Alphabet { group, semigroup, generators: names, unknowns: &[] }
    }

    #[inline]
    fn name(self, letter: u32) -> Result<&'a String> {
        if let Some(name) = self.generators.get(letter as usize) {
            return Ok(name);
        }
        let letter = in_range(letter, self.generators.len() + self.unknowns.len(), "letter")?;
        self.unknowns.at(letter - self.generators.len())
    }

    pub fn write_equation(self, text: &mut Text, left: &[Op], right: &[Op]) -> Result {
        self.write_expression(text, left)?;
        text.push(" = ")?;
        self.write_expression(text, right)
    }

    pub fn write_expression(self, text: &mut Text, expression: &[Op]) -> Result {
        let start = text.bytes().len();
        let max_nesting = max_nesting();
        let mut parents = List::with_room(USUAL_DEPTH)?;
        let mut complete = false;
        for op in expression.iter().rev() {
            ensure(!complete, "S3", "an expression leaves more than one value")?;
            deduct(parents.len() as u64, max_nesting, "nesting")?;
            ensure(
                self.group || !needs_inverse(op),
                "S4",
                "an expression of a monoid needs an inverse",
            )?;
            ensure(
                !self.semigroup || !needs_identity(op),
                "S8",
                "an expression of a semigroup needs an identity",
            )?;
            match op {
                Op::Letter(letter) => text.push_backwards(self.name(*letter)?)?,
                Op::Product(0) => text.push_byte(b'1')?,
                _ => {
                    let bracketed = needs_brackets(op, parents.last());
                    let parent = Parent { op, missing_operands: operands(op), bracketed };
                    parent.write_end(text)?;
                    parents.push(parent)?;
                    continue;
                }
            }
            finish_operand(text, &mut parents)?;
            complete = parents.is_empty();
        }
        ensure(complete, "S3", "an expression pops an empty stack")?;
        text.reverse_from(start)
    }
}

/// An operand has been written. If it was the first of its operation, so has that, and so on.
#[inline(always)]
fn finish_operand(text: &mut Text, parents: &mut List<Parent>) -> Result {
    while let Some(parent) = parents.last_mut() {
        parent.missing_operands -= 1;
        if parent.missing_operands > 0 {
            return parent.write_separator(text);
        }
        parent.write_start(text)?;
        parents.pop();
    }
    Ok(())
}

impl Parent<'_> {
    /// What follows the last operand.
    fn write_end(&self, text: &mut Text) -> Result {
        if self.bracketed {
            text.push_byte(b')')?;
        }
        match self.op {
            Op::Power(exponent) => write_exponent(text, exponent),
            Op::Commutator => text.push_byte(b']'),
            _ => Ok(()),
        }
    }

    fn write_separator(&self, text: &mut Text) -> Result {
        match self.op {
            Op::Commutator => text.push_backwards(", "),
            Op::Conjugate => text.push_byte(b'^'),
            _ => text.push_byte(b'*'),
        }
    }

    /// What precedes the first operand.
    fn write_start(&self, text: &mut Text) -> Result {
        if matches!(self.op, Op::Commutator) {
            text.push_byte(b'[')?;
        }
        if self.bracketed {
            text.push_byte(b'(')?;
        }
        Ok(())
    }
}

#[inline(always)]
fn write_exponent(text: &mut Text, exponent: &Int) -> Result {
    match Integer::new(exponent)? {
        // This is how an inverse is written, so it is most of all exponents.
        Integer::Small(-1) => text.push_backwards("-1")?,
        exponent => text.push_backwards(&exponent.decimal()?)?,
    }
    text.push_byte(b'^')
}
