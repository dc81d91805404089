//! Derives the rule for each conjugate from the relators, however they are spelt.

use super::induced::{Sequence, Tracker};
use super::outline::is_conjugation;
use super::presentation::{Relator, rotated};
use crate::algebra::{Generator, Letter, Syllable, Word};
use crate::budget::Stop;
use crate::proof::collector::{Collector, Rewritten};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

/// The most relators by which one letter is tried as a word in others.
const MAX_DEFINITIONS: usize = 4;

/// A word in the letters after some x, and its conjugate by x or by x⁻¹, which is such a word too.
#[derive(Clone)]
struct Pair {
    word: Word,
    conjugate: Rewritten,
}

impl Pair {
    /// The pair for the inverse of `by`.
    fn reversed(&self, by: Letter) -> Pair {
        let by = Word::syllable(by.generator(), by.exponent());
        let proof = self.conjugate.proof.clone().inverse().left_conjugate(&by);
        Pair {
            word: self.conjugate.word.clone(),
            conjugate: Rewritten { word: self.word.clone(), proof },
        }
    }
}

/// Multiplies pairs, and keeps their first words collected.
struct Pairs(Letter);

impl Pairs {
    fn collect(&self, collector: &mut Collector, pair: Pair) -> Result<Pair, Stop> {
        let Rewritten { word, proof } = collector.collect(&pair.word)?;
        let by = Word::syllable(self.0.generator(), -self.0.exponent());
        let conjugate = collector.collected(pair.conjugate)?;
        Ok(Pair {
            word,
            conjugate: collector.then(proof.inverse().left_conjugate(&by), conjugate)?,
        })
    }
}

impl Tracker for Pairs {
    type Element = Pair;

    fn value(pair: &Pair) -> &Word {
        &pair.word
    }

    fn one(&mut self) -> Pair {
        Pair { word: Word::one(), conjugate: Rewritten::default() }
    }

    fn multiply(&mut self, collector: &mut Collector, [x, y]: [&Pair; 2]) -> Result<Pair, Stop> {
        let conjugate = collector.concatenate(&[&x.conjugate, &y.conjugate])?;
        self.collect(collector, Pair { word: &x.word * &y.word, conjugate })
    }

    fn invert(&mut self, collector: &mut Collector, x: &Pair) -> Result<Pair, Stop> {
        let conjugate = x.conjugate.clone().inverse();
        self.collect(collector, Pair { word: x.word.inverse(), conjugate })
    }
}

/// The work on the missing rules.
pub(super) struct Derivation<'a, 'b> {
    collector: &'a mut Collector<'b>,
    relators: &'a [Relator],
    /// For each conjugating letter, its pairs and the places of their relators.
    pairs: FxHashMap<Letter, Vec<(usize, Pair)>>,
    /// For each letter, the relators that have it just once, and where.
    definitions: FxHashMap<Generator, Vec<(usize, usize)>>,
    /// Whether each relator has become a rule.
    is_used: &'a mut [bool],
}

impl<'a, 'b> Derivation<'a, 'b> {
    /// Gives the collector every rule that it needs, or gives up. Its power rules are set already.
    pub(super) fn run(
        collector: &'a mut Collector<'b>,
        relators: &'a [Relator],
        is_used: &'a mut [bool],
    ) -> Result<(), Stop> {
        let (pairs, definitions) = Default::default();
        let mut this = Derivation { collector, relators, pairs, definitions, is_used };
        (0..relators.len()).try_for_each(|place| this.read(place))?;
        let series = this.collector.rules.series().to_vec();
        loop {
            let mut has_gained = false;
            // Whether the letters after the present one have all their rules.
            let mut is_complete = true;
            for &x in series.iter().rev() {
                for by in x.letters() {
                    has_gained |= this.derive_all(by, is_complete)?;
                }
                is_complete &= x.letters().iter().all(|by| !this.lacks(*by));
            }
            if is_complete {
                return Ok(());
            }
            if !has_gained {
                return Err(Stop::gave_up("the presentation is not seen to be polycyclic"));
            }
        }
    }

    /// Notes what a relator may be good for.
    fn read(&mut self, place: usize) -> Result<(), Stop> {
        let relator = &self.relators[place];
        let syllables = relator.word.syllables();
        self.collector.meter.spend(4 * syllables.len())?;
        let rules = &self.collector.rules;
        let sorted = (0..syllables.len()).sorted_by_key(|i| rules.place(syllables[*i].0));
        let sorted = sorted.collect_vec();
        if sorted.first().is_none_or(|first| rules.place(syllables[*first].0).is_none()) {
            return Ok(());
        }
        let occurrences = || sorted.chunk_by(|i, j| syllables[*i].0 == syllables[*j].0);
        for lone in occurrences().filter(|all| all.len() == 1 && syllables[all[0]].1.bits() == 1) {
            self.definitions.entry(syllables[lone[0]].0).or_default().push((place, lone[0]));
        }
        let Some(&[i, j]) = occurrences().next() else { return Ok(()) };
        let x = syllables[i].0;
        let order = rules.power(x).map_or(BigInt::zero(), |rule| rule.order.clone());
        let fits = |[i, j]: &[usize; 2]| is_conjugation(&syllables[*i].1, &syllables[*j].1, &order);
        let ends = [[i, j], [j, i]].into_iter().filter(fits);
        let Some([i, j]) = ends.min_by_key(|[i, _]| &syllables[*i].1) else { return Ok(()) };
        let turned = rotated(relator, i);
        let second = (j + syllables.len() - i) % syllables.len();
        if let Some(pair) = attempt(self.pair(turned, second, &order))? {
            self.pairs
                .entry(x.letter().inverse())
                .or_default()
                .push((place, pair.reversed(x.letter())));
            self.pairs.entry(x.letter()).or_default().push((place, pair));
        }
        Ok(())
    }

    /// For a relator xᵉ · u · xᶠ · v whose second power of x is at that place.
    fn pair(&mut self, relator: Relator, second: usize, order: &BigInt) -> Result<Pair, Stop> {
        let (front, back) = relator.word.syllables().split_at(second);
        // Each half loses a multiple of the order, to start with x⁻¹ or x.
        let mut half = |half: &[Syllable], unit: i32| {
            let (x, exponent) = &half[0];
            let rest = Rewritten::unchanged(half[1..].iter().cloned().collect());
            if *exponent == unit.into() {
                return Ok(rest);
            }
            let carried = self.collector.carry(*x, &((exponent - unit) / order))?;
            self.collector.concatenate(&[&carried, &rest])
        };
        let (u, v) = (half(front, -1)?, half(back, 1)?);
        let mut proof = relator.proof;
        if !(u.proof.is_empty() && v.proof.is_empty()) {
            let [back, forth] =
                [-1, 1].map(|n| Rewritten::unchanged(Word::syllable(front[0].0, n)));
            let whole = self.collector.concatenate(&[&back, &u, &forth, &v])?;
            proof = self.collector.then(proof, whole)?.proof;
        }
        let conjugate = Rewritten { word: v.word.inverse(), proof: proof.inverse() };
        Ok(Pair { word: u.word, conjugate })
    }

    /// The later letters without a rule, the last first.
    fn missing(&self, by: Letter) -> Vec<Generator> {
        let rules = &self.collector.rules;
        let later = rules.series().iter().rev().take_while(|letter| **letter != by.generator());
        later.copied().filter(|letter| !rules.can_conjugate(*letter, by)).collect()
    }

    /// Collection never conjugates by the inverse of a letter of finite order.
    fn lacks(&self, by: Letter) -> bool {
        let is_needed = !by.is_inverse() || self.collector.rules.power(by.generator()).is_none();
        is_needed && !self.missing(by).is_empty()
    }

    /// Tries each way to the rules for one conjugating letter, and says whether it has gained any.
    fn derive_all(&mut self, by: Letter, is_complete: bool) -> Result<bool, Stop> {
        self.collector.meter.spend(self.collector.rules.series().len())?;
        let before = self.missing(by).len();
        if before == 0 {
            return Ok(false);
        }
        let pairs = self.pairs.remove(&by).unwrap_or_default();
        let mut has_gained = true;
        while std::mem::take(&mut has_gained) {
            for (place, pair) in pairs.iter().rev() {
                let is_solved = attempt(self.solve(pair, by))? == Some(true);
                self.is_used[*place] |= is_solved;
                has_gained |= is_solved;
            }
        }
        if is_complete && self.lacks(by) {
            self.eliminate(&pairs, by)?;
        }
        self.pairs.insert(by, pairs);
        if !is_complete || self.lacks(by) {
            for letter in self.missing(by) {
                self.use_definitions(letter, by)?;
            }
        }
        Ok(self.missing(by).len() < before)
    }

    /// Solves a pair for its one letter without a rule, if it is like that.
    fn solve(&mut self, pair: &Pair, by: Letter) -> Result<bool, Stop> {
        let collector = &mut *self.collector;
        let syllables = pair.word.syllables();
        collector.meter.spend(syllables.len() / 2)?;
        let unknown = syllables.iter().positions(|(y, _)| !collector.rules.can_conjugate(*y, by));
        let Some([place]) = unknown.collect_array() else { return Ok(false) };
        let (letter, exponent) = &syllables[place];
        if exponent.bits() > 1 {
            return Ok(false);
        }
        let mut conjugate = pair.conjugate.clone();
        if syllables.len() > 1 {
            let before = collector.conjugate(&syllables[..place], &syllable(by))?.inverse();
            let after = collector.conjugate(&syllables[place + 1..], &syllable(by))?.inverse();
            conjugate = collector.concatenate(&[&before, &conjugate, &after])?;
        }
        collector.set_conjugate(*letter, by, conjugate.inverse_if(exponent.is_negative()))?;
        Ok(true)
    }

    /// Writes each letter without a rule as a product of the pairs' words.
    fn eliminate(&mut self, pairs: &[(usize, Pair)], by: Letter) -> Result<(), Stop> {
        let missing = self.missing(by);
        let collector = &mut *self.collector;
        let first = collector.rules.place(by.generator()).map_or(0, |place| place + 1);
        let mut known = Vec::new();
        for &letter in &collector.rules.series()[first..].to_vec() {
            let word = Word::generator(letter);
            if collector.rules.can_conjugate(letter, by) {
                let conjugate = collector.conjugate(word.syllables(), &syllable(by))?;
                known.push(Pair { word, conjugate });
            } else if let Some(back) = collector.rules.conjugate(letter, by.inverse()) {
                known.push(Pair { word, conjugate: back.clone() }.reversed(by.inverse()));
            }
        }
        let mut sequence = Sequence::new(Pairs(by));
        for pair in known.into_iter().chain(pairs.iter().map(|(_, pair)| pair.clone())) {
            let pair = sequence.tracker.collect(collector, pair)?;
            sequence.add(collector, pair)?;
        }
        sequence.close(collector, |sequence, collector| sequence.is_whole(collector, first))?;
        for letter in missing {
            let Rewritten { word, proof } = collector.collect(&Word::generator(letter))?;
            if let Some(pair) = sequence.express(collector, &word)? {
                let moved = proof.left_conjugate(&Word::from_iter([syllable(by.inverse())]));
                let conjugate = collector.then(moved, pair.conjugate)?;
                collector.set_conjugate(letter, by, conjugate)?;
            }
        }
        Ok(())
    }

    /// Tries one of the two letters as a word in others.
    fn use_definitions(&mut self, letter: Generator, by: Letter) -> Result<(), Stop> {
        for defined in [by.generator(), letter] {
            let definitions = self.definitions.get(&defined).into_iter().flatten();
            for (relator, place) in definitions.take(MAX_DEFINITIONS).copied().collect_vec() {
                let Rewritten { word, proof } = rotated(&self.relators[relator], place);
                self.collector.meter.spend(4 * word.size())?;
                let rest: Word = word.syllables()[1..].iter().cloned().collect();
                let value = Rewritten { word: rest.inverse(), proof: proof.inverse() };
                let value = value.inverse_if(word.syllables()[0].1.is_negative());
                let conjugate = match defined == letter {
                    true => self.conjugate_value(value, by),
                    false => self.conjugate_by_value(letter, value.inverse_if(by.is_inverse())),
                };
                let rule = conjugate.and_then(|it| self.collector.set_conjugate(letter, by, it));
                if attempt(rule)?.is_some() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Conjugates a letter by each syllable of the conjugator's value in turn.
    fn conjugate_by_value(&mut self, letter: Generator, by: Rewritten) -> Result<Rewritten, Stop> {
        let letter = Rewritten::unchanged(Word::generator(letter));
        let mut conjugate = letter.clone();
        for syllable in by.word.syllables() {
            conjugate = self.collector.conjugate_again(conjugate, syllable)?;
        }
        let unfolded = self.collector.concatenate(&[&by.clone().inverse(), &letter, &by])?;
        self.collector.then(unfolded.proof, conjugate)
    }

    /// Conjugates each syllable of a letter's value. Those of earlier letters are collected.
    fn conjugate_value(&mut self, value: Rewritten, by: Letter) -> Result<Rewritten, Stop> {
        let back = Word::from_iter([syllable(by.inverse())]);
        let mut factors = Vec::new();
        for factor in value.word.syllables() {
            let word = Word::from_iter([factor.clone()]);
            factors.push(match self.collector.rules.can_conjugate(factor.0, by) {
                true => self.collector.conjugate(word.syllables(), &syllable(by))?,
                false if self.collector.rules.is_after(&word, by.generator()) => {
                    return Err(Stop::gave_up("a conjugate is not known"));
                }
                false => self.collector.collect(&word.left_conjugate(&back))?,
            });
        }
        let conjugate = self.collector.concatenate(&factors.iter().collect_vec())?;
        self.collector.then(value.proof.left_conjugate(&back), conjugate)
    }
}

fn syllable(letter: Letter) -> Syllable {
    (letter.generator(), if letter.is_inverse() { -BigInt::one() } else { BigInt::one() })
}

/// Gives `None` where the work has needed a rule that is still missing.
fn attempt<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::GaveUp(_)) => Ok(None),
        result => result.map(Some),
    }
}
