//! Conjugates of one syllable by another. Where they commute that takes two triples, whatever the
//! exponents. Otherwise the lemmas double the exponents.

use super::rewriting::Rewriting;
use super::{Collector, Rewritten, missing};
use crate::algebra::{Generator, Letter, Syllable, Word};
use crate::budget::Stop;
use crate::proof::Consequence;
use crate::stack::with_stack;
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// That by⁻¹ · base · by is base · commutator, where the commutator commutes with both.
struct Bilinear {
    by: Syllable,
    base: Syllable,
    commutator: Word,
    proof: Consequence,
}

impl Bilinear {
    /// The same relation, as a conjugate of `by`.
    fn flipped(self) -> Bilinear {
        let turn = Word::from_iter([(self.base.0, -&self.base.1), self.by.clone()]);
        Bilinear {
            by: self.base,
            base: self.by,
            commutator: self.commutator.inverse(),
            proof: self.proof.inverse().left_conjugate(&turn),
        }
    }
}

impl Collector<'_> {
    /// by⁻¹ · word · by, a syllable at a time. It is not collected.
    pub(crate) fn conjugate(
        &mut self,
        word: &[Syllable],
        by: &Syllable,
    ) -> Result<Rewritten, Stop> {
        let mut rewriting = Rewriting::default();
        let word = self.conjugate_into(&mut rewriting, word, by)?.into_iter().collect();
        Ok(Rewritten { word, proof: self.close(rewriting)? })
    }

    /// Rewrites that conjugate at the cursor, and gives what it has become.
    pub(super) fn conjugate_into(
        &mut self,
        rewriting: &mut Rewriting,
        word: &[Syllable],
        by: &Syllable,
    ) -> Result<Vec<Syllable>, Stop> {
        let mut conjugate = Vec::with_capacity(word.len());
        for syllable @ (letter, exponent) in word {
            self.meter.spend(2)?;
            if *letter == by.0 {
                rewriting.read(std::slice::from_ref(syllable));
                conjugate.push(syllable.clone());
            } else if self.rules.commute(*letter, by.0) {
                let commutator = self.commutator(*letter, by)?;
                self.apply_power(rewriting, Word::generator(*letter), exponent, &commutator)?;
                conjugate.push(syllable.clone());
            } else {
                let moved = with_stack(|| self.conjugate_syllable(syllable, by))?;
                rewriting.apply(&moved);
                conjugate.extend_from_slice(moved.word.syllables());
            }
        }
        Ok(conjugate)
    }

    /// [z, aᵐ], for letters that commute. It is (a · [a, z])⁻ᵐ · aᵐ.
    pub(super) fn commutator(&mut self, z: Generator, by: &Syllable) -> Result<Consequence, Stop> {
        let (a, m) = by;
        let once = self.rules.commutators.get(&[*a, z]).ok_or_else(missing)?;
        if m.is_one() {
            return Ok(once.clone().inverse());
        }
        let key = (z, by.clone());
        if let Some(known) = self.lemmas.commutators.get(&key) {
            return Ok(known.clone());
        }
        let once = once.clone();
        self.meter.keep_number(m.bits())?;
        let mut rewriting = Rewriting::default();
        self.apply_power(&mut rewriting, Word::generator(*a), &-m, &once)?;
        let commutator = self.close(rewriting)?;
        self.lemmas.commutators.insert(key, commutator.clone());
        Ok(commutator)
    }

    fn conjugate_syllable(&mut self, base: &Syllable, by: &Syllable) -> Result<Rewritten, Stop> {
        let ((y, n), (x, m)) = (base, by);
        let is_plain = m.bits() == 1 && self.rules.can_conjugate(*y, direction(by));
        let Some(mut relation) = self.bilinear(*y, *x).filter(|_| !is_plain) else {
            let conjugate = self.conjugate_letter(*y, by)?;
            return self.power(&conjugated(*y, by), &conjugate, n);
        };
        // The doublings of the first exponent serve every pair of exponents, so it is the longer.
        if n.bits() > m.bits() {
            relation = self.raise(relation, n)?.flipped();
            relation = self.raise(relation, m)?.flipped();
        } else {
            relation = self.raise(relation.flipped(), m)?.flipped();
            relation = self.raise(relation, n)?;
        }
        let word = &Word::from_iter([relation.base]) * &relation.commutator;
        Ok(Rewritten { word, proof: relation.proof })
    }

    fn bilinear(&self, y: Generator, x: Generator) -> Option<Bilinear> {
        let Rewritten { word, proof } = self.rules.conjugate(y, x.letter())?;
        let (base, commutator) = word.syllables().split_first()?;
        let is_bilinear = (base.0 == y && base.1.is_one())
            && commutator.iter().all(|(z, _)| self.rules.commute(x, *z))
            && self.all_commute(word);
        is_bilinear.then(|| Bilinear {
            by: (x, BigInt::one()),
            base: base.clone(),
            commutator: commutator.iter().cloned().collect(),
            proof: proof.clone(),
        })
    }

    /// The relation for the nth power of its base, which is a letter.
    fn raise(&mut self, relation: Bilinear, n: &BigInt) -> Result<Bilinear, Stop> {
        let Bilinear { by, base: (letter, _), commutator, proof } = relation;
        let once = Rewritten { word: &Word::generator(letter) * &commutator, proof };
        let Rewritten { word, mut proof } = self.power(&conjugated(letter, &by), &once, n)?;
        let base = (letter, n.clone());
        let others = word.syllables().iter().filter(|(other, _)| *other != letter);
        let commutator: Word = others.cloned().collect();
        if n.is_negative() {
            // The inverse has the base last.
            let mut rewriting = Rewriting::default();
            rewriting.insert(&proof);
            rewriting.read(std::slice::from_ref(&base));
            self.conjugate_into(&mut rewriting, commutator.syllables(), &base)?;
            proof = self.close(rewriting)?;
        }
        Ok(Bilinear { by, base, commutator, proof })
    }

    fn conjugate_letter(&mut self, letter: Generator, by: &Syllable) -> Result<Rewritten, Stop> {
        let m = by.1.magnitude();
        let lowest = m.trailing_zeros().unwrap_or(0);
        let key = (letter, by.clone());
        if let Some(known) = self.lemmas.conjugates.get(&key) {
            return Ok(known.clone());
        }
        let mut conjugate = self.doubled_conjugate(letter, direction(by), lowest as usize)?;
        for bit in (lowest + 1..m.bits()).filter(|bit| m.bit(*bit)) {
            conjugate = self.conjugate_again(conjugate, &(by.0, by.1.signum() << bit))?;
        }
        self.meter.keep(&conjugate.word)?;
        self.lemmas.conjugates.insert(key, conjugate.clone());
        Ok(conjugate)
    }

    /// The conjugate by the power 2^bit.
    fn doubled_conjugate(
        &mut self,
        letter: Generator,
        by: Letter,
        bit: usize,
    ) -> Result<Rewritten, Stop> {
        let once = self.rules.conjugate(letter, by).ok_or_else(missing)?;
        self.lemmas.doubled_conjugates.entry((letter, by)).or_insert_with(|| vec![once.clone()]);
        loop {
            let known = &self.lemmas.doubled_conjugates[&(letter, by)];
            let last = bit.min(known.len() - 1);
            let conjugate = known[last].clone();
            if last == bit {
                return Ok(conjugate);
            }
            let half = (by.generator(), BigInt::from(by.exponent()) << last);
            let doubled = self.conjugate_again(conjugate, &half)?;
            self.meter.keep(&doubled.word)?;
            self.lemmas.doubled_conjugates.entry((letter, by)).or_default().push(doubled);
        }
    }

    /// For by⁻¹ · source · by, collected.
    pub(crate) fn conjugate_again(
        &mut self,
        rewritten: Rewritten,
        by: &Syllable,
    ) -> Result<Rewritten, Stop> {
        let mut rewriting = Rewriting::default();
        rewriting.insert(&rewritten.proof.left_conjugate(&Word::syllable(by.0, -&by.1)));
        let moved = self.conjugate_into(&mut rewriting, rewritten.word.syllables(), by)?;
        let Rewritten { word, proof } = self.collect(&moved.into_iter().collect())?;
        rewriting.seek(&[]);
        rewriting.insert(&proof);
        Ok(Rewritten { word, proof: self.close(rewriting)? })
    }
}

/// The letter of which the syllable is a positive power.
fn direction((generator, exponent): &Syllable) -> Letter {
    generator.letter().inverse_if(exponent.is_negative())
}

/// by⁻¹ · letter · by
fn conjugated(letter: Generator, by: &Syllable) -> Word {
    Word::from_iter([(by.0, -&by.1), (letter, BigInt::one()), by.clone()])
}
