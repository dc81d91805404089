//! Reads the statement of a certificate from elsewhere, whose exponents may have a million bits.

use super::reading::Reader;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use dehn_format::v2::{Expression, Op, Presentation};

impl Reader {
    /// The word, which the meter keeps.
    pub(crate) fn read_metered(&self, ops: &Expression, meter: &mut Meter) -> Result<Word, Stop> {
        self.read_with_values(ops, 0, &[], meter)
    }

    /// The same, where the letters after that many generators stand for these values.
    pub(crate) fn read_with_values(
        &self,
        ops: &Expression,
        generators: u32,
        values: &[Word],
        meter: &mut Meter,
    ) -> Result<Word, Stop> {
        let value = |letter: Generator| values.get(letter.beyond(generators)?);
        for op in ops {
            if let Op::Letter(letter) = op
                && let Some(value) = value(Generator::new(*letter))
            {
                meter.keep(value)?;
            }
        }
        let exponents = values.iter().flat_map(Word::syllables).map(|(_, n)| n.bits());
        let bits = exponents.max().unwrap_or(0) + exponent_bits(ops);
        let image = |letter| value(letter).cloned().unwrap_or_else(|| Word::generator(letter));
        let word = meter.with_exponents(bits, |budget| self.read_within(ops, image, budget))?;
        meter.keep(&word)?;
        Ok(word)
    }

    /// Gives a root to each power of more than `longest` syllables.
    pub(crate) fn add_roots_metered(
        &mut self,
        ops: &Expression,
        longest: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let known = self.roots().len();
        let read = |budget: &mut _| self.read_adding_roots(ops, longest, budget);
        meter.with_exponents(exponent_bits(ops), read)?;
        self.roots()[known..].iter().try_for_each(|root| meter.keep(root))
    }

    /// Both sides of each relation, which the meter keeps.
    pub(crate) fn relations_metered(
        &self,
        presentation: &Presentation,
        meter: &mut Meter,
    ) -> Result<Vec<(Word, Word)>, Stop> {
        let mut relations = Vec::new();
        for (left, right) in &presentation.relations {
            let left = self.read_metered(left, meter)?;
            let right = right.as_ref().map(|right| self.read_metered(right, meter)).transpose()?;
            relations.push((left, right.unwrap_or_default()));
        }
        Ok(relations)
    }

    pub(crate) fn relators_metered(
        &self,
        presentation: &Presentation,
        meter: &mut Meter,
    ) -> Result<Vec<Word>, Stop> {
        let relations = self.relations_metered(presentation, meter)?;
        Ok(relations.into_iter().map(|(left, right)| left.over(&right)).collect())
    }
}

/// About the most bits that an exponent gains while the expression is read. Nested powers add up.
fn exponent_bits(ops: &[Op]) -> u64 {
    let mut stack: Vec<u64> = Vec::new();
    for op in ops {
        let (operands, gain) = match op {
            Op::Letter(_) => (0, 0),
            Op::Product(count) => (*count as usize, 0),
            Op::Power(n) => (1, n.0.bits()),
            Op::Conjugate | Op::Commutator => (2, 0),
        };
        let inner = stack.drain(stack.len().saturating_sub(operands)..).max();
        stack.push(inner.unwrap_or(0) + gain);
    }
    stack.pop().unwrap_or(0)
}
