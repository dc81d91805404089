//! A change of generators before Magnus' method starts, by Nielsen moves.
//!
//! It makes letters of the subgroup's generators and of the bases of large powers, where it can,
//! and shortens the relator. Area does not depend on the generators, so proofs lose nothing.

use crate::algebra::{Generator, Letter, Meter, Word};
use crate::algebra::{GeneratorTally, magnitude};
use crate::budget::Stop;
use num_bigint::BigInt;
use num_traits::Signed;
use std::collections::BTreeMap;

/// A letter of a powered word weighs as much as this many of the relator.
const POWERED_WEIGHT: i128 = 1 << 24;

pub(super) struct Basis {
    /// Each old generator in the new letters.
    pub(super) forward: Vec<Word>,
    /// Each new letter in the old generators.
    pub(super) backward: Vec<Word>,
    /// The new letters in which the subgroup's generators are spelt. No move changes them.
    pub(super) marked: Vec<bool>,
}

/// The automorphism that sends `letter` to left · letter · right.
struct BasisChange {
    generator: Generator,
    left: Word,
    right: Word,
}

impl BasisChange {
    fn apply(&self, words: &mut [Word], meter: &mut Meter) -> Result<(), Stop> {
        let image = &(&self.left * &Word::generator(self.generator)) * &self.right;
        for word in words {
            *word = meter.substitute(word, |x| (x == self.generator).then_some(&image))?;
        }
        Ok(())
    }
}

impl Basis {
    /// Starts from these images, in which some generators may already be eliminated.
    pub(super) fn new(forward: Vec<Word>) -> Basis {
        let letters = forward.len();
        let backward = Generator::first(letters as u32).map(Word::generator).collect();
        Basis { forward, backward, marked: vec![false; letters] }
    }

    /// The word in the new letters. Defined letters stay.
    pub(super) fn image(&self, word: &Word, meter: &mut Meter) -> Result<Word, Stop> {
        meter.substitute(word, |generator| self.forward.get(generator.index()))
    }

    /// Makes each of these words a letter if one that is still free occurs in it once.
    pub(super) fn mark(&mut self, generators: &[Word], meter: &mut Meter) -> Result<(), Stop> {
        let mut words = self.images(generators, meter)?;
        words.sort_by_key(|word| std::cmp::Reverse(word.syllables().len()));
        let mut awkward = 0;
        while words.len() > awkward {
            let word = words.remove(words.len() - 1);
            let tally = GeneratorTally::of(&word);
            let once = tally.iter().find(|usage| usage.count == 1 && !self.marked[usage.generator]);
            match (word.syllables(), once) {
                ([(generator, _)], _) => self.marked[*generator] = true,
                (syllables, Some(usage)) => {
                    let [before, after] =
                        [&syllables[..usage.place], &syllables[usage.place + 1..]]
                            .map(|part| part.iter().cloned().collect::<Word>());
                    let (left, right) = if usage.sum.is_positive() {
                        (before.inverse(), after.inverse())
                    } else {
                        (after, before)
                    };
                    self.make(
                        &BasisChange { generator: usage.generator, left, right },
                        &mut words,
                        meter,
                    )?;
                    self.marked[usage.generator] = true;
                }
                _ => {
                    meter.spend(words.len())?;
                    words.insert(0, word);
                    awkward += 1;
                }
            }
        }
        let letters = words.iter().flat_map(Word::syllables);
        letters.for_each(|(generator, _)| self.marked[*generator] = true);
        Ok(())
    }

    /// Makes moves x ↦ x·yᵏ or yᵏ·x while they shorten these cyclic words, the powered ones first.
    pub(super) fn shorten(
        &mut self,
        relator: &Word,
        powered: &[Word],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut words = vec![self.image(relator, meter)?];
        words.extend(self.images(powered, meter)?);
        loop {
            for word in &mut words {
                meter.spend(4 * word.syllables().len())?;
                *word = word.cyclic_form().1;
            }
            let Some(best) = self.best_move(&words) else { return Ok(()) };
            self.make(&best, &mut words, meter)?;
        }
    }

    fn images(&self, words: &[Word], meter: &mut Meter) -> Result<Vec<Word>, Stop> {
        words.iter().map(|word| self.image(word, meter)).collect()
    }

    /// By Whitehead's formula, X ↦ X·Y⁻¹ saves a letter at each X·Y and costs one at each other X.
    fn best_move(&self, words: &[Word]) -> Option<BasisChange> {
        let mut totals: BTreeMap<Generator, i128> = BTreeMap::new();
        // The weight of each pair, and the least exponent of its second symbol.
        let mut pairs: BTreeMap<(Letter, Letter), (i128, BigInt)> = BTreeMap::new();
        for (number, word) in words.iter().enumerate() {
            let weight = if number == 0 { 1 } else { POWERED_WEIGHT };
            let syllables = word.syllables();
            for ((x, m), (y, n)) in syllables.iter().zip(syllables.iter().cycle().skip(1)) {
                *totals.entry(*x).or_default() += weight * i128::from(magnitude(m));
                let forwards = (
                    x.letter().inverse_if(m.is_negative()),
                    y.letter().inverse_if(n.is_negative()),
                );
                let backwards = (forwards.1.inverse(), forwards.0.inverse());
                for (pair, exponent) in [(forwards, n.abs()), (backwards, m.abs())] {
                    let entry = pairs.entry(pair).or_insert_with(|| (0, exponent.clone()));
                    *entry = (entry.0 + weight, exponent.min(entry.1.clone()));
                }
            }
        }
        let allowed = |x: Generator, y: Generator| {
            x != y && self.marked.get(x.index()) == Some(&false) && y.index() < self.marked.len()
        };
        let (gain, x, y, exponent) = (pairs.into_iter())
            .filter(|((x, y), _)| allowed(x.generator(), y.generator()))
            .map(|((x, y), (weight, exponent))| {
                (2 * weight - totals[&x.generator()], x, y, exponent)
            })
            .max()?;
        let power = Word::syllable(y.generator(), exponent).inverse_if(y.is_inverse());
        let (left, right) =
            if x.is_inverse() { (power, Word::one()) } else { (Word::one(), power.inverse()) };
        (gain > 0).then_some(BasisChange { generator: x.generator(), left, right })
    }

    fn make(
        &mut self,
        step: &BasisChange,
        words: &mut [Word],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        step.apply(words, meter)?;
        step.apply(&mut self.forward, meter)?;
        let undone = (&step.left.inverse() * &Word::generator(step.generator)).over(&step.right);
        self.backward[step.generator] =
            meter.substitute(&undone, |generator| self.backward.get(generator.index()))?;
        Ok(())
    }
}
