//! Collection from the left on syllables, with a proof that grows with the digits of the exponents.
//!
//! The letters of a *series* are in order, and each has rules that conjugate the later ones to
//! words in the later ones. Every rule is proved, so every result holds in the group, even while
//! rules are missing or inconsistent. Work that needs a missing rule gives up.

mod abelian;
mod conjugates;
mod powers;
mod rewriting;

pub(crate) use abelian::Commutators;
pub(crate) use rewriting::Rewritten;

use super::{Builder, Consequence, Fact};
use crate::algebra::{Generator, Letter, Meter, Syllable, Word};
use crate::budget::{Budget, Stop};
use crate::stack::with_stack;
use dehn_format::v2::{Argument, Conclusion};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rewriting::Rewriting;
use rustc_hash::FxHashMap;

/// A letter's order modulo the later ones, and what that power of it is.
#[derive(Clone)]
pub(crate) struct PowerRule {
    pub(crate) order: BigInt,
    pub(crate) value: Rewritten,
}

/// A series and its rules.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    series: Vec<Generator>,
    /// By letter. One without a place is a defined letter, and is collected as its body.
    places: Vec<Option<usize>>,
    powers: FxHashMap<Generator, PowerRule>,
    /// The commutator [x, y], both ways round, of the letters that commute.
    commutators: FxHashMap<[Generator; 2], Consequence>,
    /// The conjugate of any other letter by an earlier one or its inverse.
    conjugates: FxHashMap<(Generator, Letter), Rewritten>,
}

impl Rules {
    pub(crate) fn new(series: Vec<Generator>) -> Rules {
        let mut places = vec![None; series.iter().max().map_or(0, |last| last.index() + 1)];
        series.iter().enumerate().for_each(|(place, letter)| places[*letter] = Some(place));
        Rules { series, places, ..Rules::default() }
    }

    pub(crate) fn series(&self) -> &[Generator] {
        &self.series
    }

    pub(crate) fn place(&self, letter: Generator) -> Option<usize> {
        self.places.get(letter.index()).copied().flatten()
    }

    /// Whether the word is spelt in the letters of the series after this one.
    pub(crate) fn is_after(&self, word: &Word, letter: Generator) -> bool {
        word.syllables().iter().all(|(other, _)| self.place(*other) > self.place(letter))
    }

    pub(crate) fn power(&self, letter: Generator) -> Option<&PowerRule> {
        self.powers.get(&letter)
    }

    /// Whether two different letters are known to commute.
    pub(crate) fn commute(&self, x: Generator, y: Generator) -> bool {
        self.commutators.contains_key(&[x, y])
    }

    /// The rule for by⁻¹ · letter · by, unless the two commute or it is missing.
    pub(crate) fn conjugate(&self, letter: Generator, by: Letter) -> Option<&Rewritten> {
        self.conjugates.get(&(letter, by))
    }

    pub(crate) fn can_conjugate(&self, letter: Generator, by: Letter) -> bool {
        self.commute(letter, by.generator()) || self.conjugate(letter, by).is_some()
    }

    fn set_commutator(&mut self, [x, y]: [Generator; 2], commutator: Consequence) {
        for (letter, by) in [(x, y), (y, x)] {
            by.letters().iter().for_each(|by| drop(self.conjugates.remove(&(letter, *by))));
        }
        self.commutators.insert([y, x], commutator.clone().inverse());
        self.commutators.insert([x, y], commutator);
    }
}

/// What has been proved on the way, and may be needed again.
#[derive(Default)]
struct Lemmas {
    /// [z, aᵐ], for letters that commute.
    commutators: FxHashMap<(Generator, Syllable), Consequence>,
    /// The conjugates of a letter by the 1st, 2nd, 4th, … power of another.
    doubled_conjugates: FxHashMap<(Generator, Letter), Vec<Rewritten>>,
    /// The conjugate of a letter by a syllable.
    conjugates: FxHashMap<(Generator, Syllable), Rewritten>,
    /// For a source that is u·v, where those commute, the same for its 1st, 2nd, 4th, … power.
    doubled_products: FxHashMap<(Word, [Syllable; 2]), Vec<Fact>>,
    /// The defined letters outside the series, collected.
    values: FxHashMap<Generator, Rewritten>,
    /// The letter that was defined for a word.
    names: FxHashMap<Word, Generator>,
}

pub(crate) struct Collector<'a> {
    pub(crate) builder: Builder,
    pub(crate) meter: Meter<'a>,
    pub(crate) rules: Rules,
    lemmas: Lemmas,
}

impl<'a> Collector<'a> {
    /// The rules' proofs are facts of this builder.
    pub(crate) fn new(builder: Builder, rules: Rules, budget: &'a mut Budget) -> Self {
        Collector { builder, meter: Meter::new(budget), rules, lemmas: Lemmas::default() }
    }

    /// The value must be spelt in the later letters.
    pub(crate) fn set_power(&mut self, letter: Generator, rule: PowerRule) -> Option<PowerRule> {
        self.lemmas = Lemmas::default();
        self.rules.powers.insert(letter, rule)
    }

    /// Makes a rule of by⁻¹ · letter · by, if that collects to a word in the letters after `by`.
    pub(crate) fn set_conjugate(
        &mut self,
        letter: Generator,
        by: Letter,
        conjugate: Rewritten,
    ) -> Result<(), Stop> {
        let conjugate = self.collected(conjugate)?;
        self.meter.keep(&conjugate.word)?;
        if conjugate.word == Word::generator(letter) {
            self.set_commuting(letter, by, conjugate.proof);
        } else if self.rules.is_after(&conjugate.word, by.generator()) {
            self.rules.conjugates.insert((letter, by), conjugate);
        } else {
            return Err(missing());
        }
        Ok(())
    }

    /// Given the proof that by⁻¹ · letter · by is the letter.
    fn set_commuting(&mut self, letter: Generator, by: Letter, proof: Consequence) {
        let mut commutator = proof.left_conjugate(&Word::syllable(letter, -1));
        if by.is_inverse() {
            commutator = commutator.left_conjugate(&Word::syllable(by.generator(), -1)).inverse();
        }
        self.rules.set_commutator([letter, by.generator()], commutator);
    }

    /// The normal form.
    pub(crate) fn collect(&mut self, word: &Word) -> Result<Rewritten, Stop> {
        let mut done: Vec<Syllable> = Vec::new();
        let mut pending: Vec<Syllable> = word.syllables().iter().rev().cloned().collect();
        let mut rewriting = Rewriting::default();
        while let Some((letter, mut exponent)) = pending.pop() {
            self.meter.spend(1 + done.len() / 4)?;
            let place = self.rules.place(letter);
            let order = self.rules.power(letter).map(|rule| &rule.order);
            let mut carried = None;
            if place.is_none() {
                let n = std::mem::take(&mut exponent);
                carried = Some(with_stack(|| self.defined_power(letter, &n))?);
            } else if let Some(order) = order.filter(|m| exponent.is_negative() || exponent >= **m)
            {
                self.meter.multiply(&exponent, order)?;
                let quotient;
                (quotient, exponent) = exponent.div_mod_floor(order);
                carried = Some(with_stack(|| self.carry(letter, &quotient))?);
            }
            if let Some(Rewritten { word, proof }) = carried {
                rewriting.seek(&done);
                rewriting.insert(&proof.left_conjugate(&Word::syllable(letter, exponent.clone())));
                pending.extend(word.syllables().iter().rev().cloned());
            }
            if exponent.is_zero() {
                continue;
            }
            let syllable = (letter, exponent);
            let kept = done.partition_point(|(other, _)| self.rules.place(*other) <= place);
            if kept < done.len() {
                let tail = done.split_off(kept);
                rewriting.seek(&done);
                rewriting.read(std::slice::from_ref(&syllable));
                let moved = with_stack(|| self.conjugate_into(&mut rewriting, &tail, &syllable))?;
                pending.extend(moved.into_iter().rev());
                self.meter.hold(pending.len() + 2 * rewriting.size())?;
            }
            match done.pop_if(|(last, _)| *last == letter) {
                Some((_, earlier)) => pending.push((letter, earlier + syllable.1)),
                None => done.push(syllable),
            }
        }
        Ok(Rewritten { word: done.into_iter().collect(), proof: self.close(rewriting)? })
    }

    /// The argument with these conclusions. It is a copy of the steps that they need.
    pub(crate) fn argument(mut self, conclusions: Vec<Conclusion>) -> Result<Argument, Stop> {
        let bytes = self.meter.kept_bytes();
        self.meter.budget().hold(2 * bytes)?;
        Ok(self.builder.argument(conclusions))
    }

    /// The same source, with its word collected.
    pub(crate) fn collected(&mut self, first: Rewritten) -> Result<Rewritten, Stop> {
        let second = self.collect(&first.word)?;
        self.then(first.proof, second)
    }
}

fn missing() -> Stop {
    Stop::gave_up("a conjugate is not known")
}
