//! Takes an accepted derivation apart again, into products of conjugates.
//!
//! A step's fact is, in the free group, a product of conjugates of the facts that it cites.
//! Expanding those in turn, and unfolding defined letters, leaves conjugates of relators.

use super::replay::{LETTERS_PER_SYLLABLE, spell};
use super::{Consequence, Cursor, Fact, Facts, Triple};
use crate::algebra::{MAX_LENGTH, Meter, Word};
use crate::budget::Stop;
use dehn_format::v2::{Rewrite, Step};
use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A product of conjugates that refuses to outgrow its limits.
struct Conjugates {
    factors: Vec<Consequence>,
    limit: usize,
    syllables: usize,
}

impl Conjugates {
    fn new(limit: usize) -> Conjugates {
        Conjugates { factors: Vec::new(), limit, syllables: 0 }
    }

    fn charge(&mut self, conjugator: &Word, meter: &mut Meter) -> Result<(), Stop> {
        meter.keep(conjugator)?;
        self.syllables += 1 + conjugator.syllables().len();
        if self.syllables > MAX_LENGTH { Err(Stop::TooLong) } else { Ok(()) }
    }

    fn push(&mut self, by: Word, fact: Fact, inverse: bool, meter: &mut Meter) -> Result<(), Stop> {
        if self.factors.len() >= self.limit {
            return Err(too_many(self.limit));
        }
        self.charge(&by, meter)?;
        self.factors.push(Consequence { by, fact, inverse });
        Ok(())
    }
}

fn too_many(limit: usize) -> Stop {
    Stop::gave_up(format!("the proof has more than {limit} conjugates"))
}

impl Facts {
    /// A step's fact as at most `limit` conjugates of the facts that it cites, with defined letters
    /// left as they are. A relator or a definition is its own product.
    pub(crate) fn factors(
        &self,
        fact: Fact,
        limit: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Consequence>, Stop> {
        self.factors_citing(fact, limit, |cited| !self.word(cited).is_one(), meter)
    }

    /// The fact, with defined letters unfolded, as a product of conjugates of relators. There are
    /// no more of them than its area, and an area beyond `limit` is refused.
    pub(crate) fn flatten(
        &self,
        fact: Fact,
        limit: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Consequence>, Stop> {
        if self.area(fact).to_usize().is_none_or(|area| area > limit) {
            return Err(too_many(limit));
        }
        let counts = |fact| !self.area(fact).is_zero() && !self.word(fact).is_one();
        let mut steps: FxHashMap<Fact, Vec<Consequence>> = FxHashMap::default();
        let mut product = Conjugates::new(limit);
        let mut waiting = Vec::from_iter(counts(fact).then(|| Consequence::of(fact)));
        while let Some(Consequence { by: outer, fact, inverse }) = waiting.pop() {
            if self.step(fact).is_none() {
                product.push(self.unfold(&outer, meter)?, fact, inverse, meter)?;
                continue;
            }
            let factors = match steps.entry(fact) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.factors_citing(fact, limit, counts, meter)?),
            };
            let first = waiting.len();
            for inner in factors.iter() {
                let conjugate = inner.clone().left_conjugate(&outer).inverse_if(inverse);
                product.charge(&conjugate.by, meter)?;
                waiting.push(conjugate);
            }
            if !inverse {
                waiting[first..].reverse();
            }
        }
        Ok(product.factors)
    }

    /// The same element, in the generators alone.
    pub(crate) fn unfold(&self, word: &Word, meter: &mut Meter) -> Result<Word, Stop> {
        let mut word = word.clone();
        let mut work = 0;
        while let Some(&(last, _)) = word.syllables().iter().max_by_key(|(letter, _)| *letter)
            && let Some(body) = self.body(last)
        {
            word = meter.replace(&word, last, body)?;
            work += word.syllables().len();
            if work > 8 * MAX_LENGTH {
                return Err(Stop::TooLong);
            }
        }
        Ok(word)
    }

    fn factors_citing(
        &self,
        fact: Fact,
        limit: usize,
        counts: impl Fn(Fact) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Consequence>, Stop> {
        let mut product = Conjugates::new(limit);
        match self.step(fact) {
            Some(Step::Triples(triples)) => expand_triples(triples, counts, &mut product, meter)?,
            Some(Step::Path(start, path)) => {
                self.expand_path(&Word::load(start), path, counts, &mut product, meter)?
            }
            _ if counts(fact) => product.push(Word::one(), fact, false, meter)?,
            _ => {}
        }
        Ok(product.factors)
    }

    /// Putting p⁻¹·r·p into L|R multiplies the word on the left by the conjugate of r by L·p⁻¹.
    fn expand_path(
        &self,
        start: &Word,
        path: &[Rewrite],
        counts: impl Fn(Fact) -> bool,
        product: &mut Conjugates,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut cursor = Cursor::new(spell(start, meter)?);
        for rewrite in path {
            cursor.shift(rewrite.offset);
            let fact = Fact::new(rewrite.fact);
            let cited = self.word(fact);
            let spelt = spell(cited, meter)?;
            meter.spend(rewrite.offset.unsigned_abs() as usize / LETTERS_PER_SYLLABLE)?;
            meter.hold(2 * (cursor.length() + spelt.len()))?;
            if counts(fact) {
                meter.spend(cursor.left().len() / LETTERS_PER_SYLLABLE)?;
                let turned =
                    &cited.inverse_if(rewrite.inverse).spell()?[..rewrite.rotation as usize];
                let conjugator =
                    Word::from_letters(cursor.left()).over(&Word::from_letters(turned));
                product.push(conjugator, fact, !rewrite.inverse, meter)?;
            }
            cursor.apply(&Rewrite { offset: 0, ..*rewrite }, &spelt);
        }
        Ok(())
    }
}

/// In (g·r)ⁿ each r is conjugated by all the words g before it.
fn expand_triples(
    triples: &[dehn_format::v2::Triple],
    counts: impl Fn(Fact) -> bool,
    product: &mut Conjugates,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let mut before = Word::one();
    for Triple { word, count, fact, inverse } in triples.iter().map(Triple::load) {
        if !counts(fact) {
            meter.append_power(&mut before, &word, &count)?;
            continue;
        }
        for _ in 0..count.magnitude().to_usize().ok_or_else(|| too_many(product.limit))? {
            if count.is_negative() {
                product.push(before.clone(), fact, !inverse, meter)?;
                before.append_inverse(&word);
            } else {
                before.append(&word);
                product.push(before.clone(), fact, inverse, meter)?;
            }
        }
    }
    Ok(())
}
