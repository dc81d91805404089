//! Makes the rules consistent. Where a word has two normal forms, their quotient is a relator, and
//! it lowers the relative order of its first letter.

use super::presentation::{Relator, power_rule};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::collector::{Collector, PowerRule, Rewritten};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::One;

/// Changes the power rules until these relators collect to 1, and says whether it has had to.
pub(super) fn impose(collector: &mut Collector, mut relators: Vec<Relator>) -> Result<bool, Stop> {
    let mut has_changed = false;
    while let Some(relator) = relators.pop() {
        let Some((letter, rule)) = power_rule(&collector.collected(relator)?) else { continue };
        has_changed = true;
        // The old rule is collected by the new one, which makes this Euclid's algorithm.
        if let Some(PowerRule { order, value }) = collector.set_power(letter, rule) {
            let word = Word::syllable(letter, order).over(&value.word);
            relators.push(Rewritten { word, proof: value.proof.inverse() });
        }
    }
    Ok(has_changed)
}

/// Goes on until the rules are consistent and the relators hold.
pub(super) fn refine(collector: &mut Collector, relators: &[Relator]) -> Result<(), Stop> {
    let series = collector.rules.series().to_vec();
    let mut has_changed = true;
    while has_changed {
        has_changed = impose(collector, relators.to_vec())?;
        for place in (0..series.len()).rev() {
            let mut test = Test { collector, x: series[place], found: Vec::new() };
            test.run(&series[place + 1..])?;
            let found = test.found;
            has_changed |= impose(collector, found)?;
        }
    }
    Ok(())
}

/// The conditions for one letter to extend the group of the later ones.
struct Test<'a, 'b> {
    collector: &'a mut Collector<'b>,
    x: Generator,
    found: Vec<Relator>,
}

impl Test<'_, '_> {
    fn run(&mut self, later: &[Generator]) -> Result<(), Stop> {
        for (&y, &z) in later.iter().tuple_combinations() {
            self.collector.meter.spend(2)?;
            let rules = &self.collector.rules;
            let moved =
                rules.conjugate(z, y.letter()).map_or(&[][..], |rule| rule.word.syllables());
            if self.fixes([y, z].into_iter().chain(moved.iter().map(|(letter, _)| *letter))) {
                continue;
            }
            let [first, second] = [y, z].map(Word::generator);
            let conjugate = self.collector.conjugate(second.syllables(), &(y, BigInt::one()))?;
            let left = &second * &first;
            let right = self.collector.concatenate(&[&Rewritten::unchanged(first), &conjugate])?;
            self.respects(left, right)?;
        }
        for &y in later {
            if let Some(PowerRule { order, value }) = self.collector.rules.power(y).cloned() {
                self.respects(Word::syllable(y, order), value)?;
            }
        }
        match self.collector.rules.power(self.x).cloned() {
            Some(rule) => self.closes(rule, later),
            None => later.iter().try_for_each(|y| self.inverts(*y)),
        }
    }

    fn fixes(&self, mut letters: impl Iterator<Item = Generator>) -> bool {
        letters.all(|letter| self.collector.rules.commute(self.x, letter))
    }

    /// Conjugation takes the two sides of a relation to the same element.
    fn respects(&mut self, left: Word, right: Rewritten) -> Result<(), Stop> {
        let by = (self.x, BigInt::one());
        let left = self.collector.conjugate_again(Rewritten::unchanged(left), &by)?;
        let right = self.collector.conjugate_again(right, &by)?;
        self.compare(left, right)
    }

    /// The rule for the inverse undoes that for the letter.
    fn inverts(&mut self, y: Generator) -> Result<(), Stop> {
        let letter = Word::generator(y);
        let back = self.collector.conjugate(letter.syllables(), &(self.x, -BigInt::one()))?;
        let forth = self.collector.conjugate_again(back, &(self.x, BigInt::one()))?;
        let same = self.collector.collect(&letter)?;
        self.compare(forth, same)
    }

    /// Hölder's conditions: the letter fixes its power, which conjugates as that power of it does.
    fn closes(
        &mut self,
        PowerRule { order, value }: PowerRule,
        later: &[Generator],
    ) -> Result<(), Stop> {
        let moved = self.collector.conjugate_again(value.clone(), &(self.x, BigInt::one()))?;
        let same = self.collector.collected(value.clone())?;
        self.compare(moved, same)?;
        let (by, inverse) = ((self.x, order), value.clone().inverse());
        for &y in later {
            let letter = Rewritten::unchanged(Word::generator(y));
            let by_value = self.collector.concatenate(&[&inverse, &letter, &value])?;
            let by_value = self.collector.collected(by_value)?;
            let by_power = self.collector.conjugate_again(letter, &by)?;
            self.compare(by_power, by_value)?;
        }
        Ok(())
    }

    /// For two normal forms of one source.
    fn compare(&mut self, one: Rewritten, other: Rewritten) -> Result<(), Stop> {
        if one.word != other.word {
            self.found.push(self.collector.concatenate(&[&one, &other.inverse()])?);
        }
        Ok(())
    }
}
