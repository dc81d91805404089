//! Takes an accepted derivation apart again, into products of conjugates.
//!
//! A step's fact is, in the free group, a product of conjugates of the facts that it cites.
//! Expanding those in turn, and unfolding defined letters, leaves conjugates of relators.

use super::{Cursor, Fact, Facts, Triple};
use crate::algebra::{LONGEST, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::{Derivation, Presentation, Rewrite, Step};
use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// (g, r, inverse) stands for g · r^±1 · g⁻¹, as in `Facts::conjugates`.
pub(crate) type Conjugate = (Word, Fact, bool);

/// A product of conjugates that refuses to outgrow its limits.
struct Product {
    factors: Vec<Conjugate>,
    most: usize,
    syllables: usize,
}

impl Product {
    fn new(most: usize) -> Product {
        Product { factors: Vec::new(), most, syllables: 0 }
    }

    fn charge(&mut self, conjugator: &Word) -> Result<(), Stop> {
        self.syllables += 1 + conjugator.syllables().len();
        if self.syllables > LONGEST { Err(Stop::TooLong) } else { Ok(()) }
    }

    fn push(&mut self, factor: Conjugate) -> Result<(), Stop> {
        if self.factors.len() >= self.most {
            return Err(too_many(self.most));
        }
        self.charge(&factor.0)?;
        self.factors.push(factor);
        Ok(())
    }
}

fn too_many(most: usize) -> Stop {
    Stop::gave_up(format!("the proof has more than {most} conjugates"))
}

impl Facts {
    /// The facts of a derivation that the checker has accepted, and how it reads the statement.
    pub(crate) fn replayed(
        group: &Presentation,
        derivation: &Derivation,
    ) -> Result<(Facts, Reader), Stop> {
        let roots = derivation.roots.iter().map(Word::load).collect();
        let reader = Reader::new(group.generators.len() as u32, roots);
        let mut facts = Facts::of(group, &reader)?;
        for step in &derivation.steps {
            facts.replay(step)?;
        }
        Ok((facts, reader))
    }

    /// A step's fact as at most `most` conjugates of the facts that it cites, with defined letters
    /// left as they are. A relator or a definition is its own product.
    pub(crate) fn factors(&self, fact: Fact, most: usize) -> Result<Vec<Conjugate>, Stop> {
        self.factors_citing(fact, most, |cited| !self.word(cited).is_one())
    }

    /// The fact, with defined letters unfolded, as a product of conjugates of relators. There are
    /// no more of them than its area, and an area beyond `most` is refused.
    pub(crate) fn flatten(&self, fact: Fact, most: usize) -> Result<Vec<Conjugate>, Stop> {
        if self.area(fact).to_usize().is_none_or(|area| area > most) {
            return Err(too_many(most));
        }
        let counts = |fact| !self.area(fact).is_zero() && !self.word(fact).is_one();
        let mut steps: FxHashMap<Fact, Vec<Conjugate>> = FxHashMap::default();
        let mut product = Product::new(most);
        let mut waiting = Vec::from_iter(counts(fact).then(|| (Word::one(), fact, false)));
        while let Some((outer, fact, inverse)) = waiting.pop() {
            if self.step(fact).is_none() {
                product.push((self.unfold(&outer)?, fact, inverse))?;
                continue;
            }
            let factors = match steps.entry(fact) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.factors_citing(fact, most, counts)?),
            };
            let first = waiting.len();
            for (inner, cited, inverted) in factors.iter() {
                let conjugator = &outer * inner;
                product.charge(&conjugator)?;
                waiting.push((conjugator, *cited, inverse != *inverted));
            }
            if !inverse {
                waiting[first..].reverse();
            }
        }
        Ok(product.factors)
    }

    /// The same element, in the generators alone.
    pub(crate) fn unfold(&self, word: &Word) -> Result<Word, Stop> {
        let mut word = word.clone();
        let mut work = 0;
        while let Some(&(last, _)) = word.syllables().iter().max_by_key(|(letter, _)| *letter)
            && let Some(body) = self.body(last)
        {
            word = word.substitute(|x| if x == last { body.clone() } else { Word::letter(x) })?;
            work += word.syllables().len();
            if work > 8 * LONGEST {
                return Err(Stop::TooLong);
            }
        }
        Ok(word)
    }

    fn factors_citing(
        &self,
        fact: Fact,
        most: usize,
        counts: impl Fn(Fact) -> bool,
    ) -> Result<Vec<Conjugate>, Stop> {
        let mut product = Product::new(most);
        match self.step(fact) {
            Some(Step::Triples(triples)) => expand_triples(triples, counts, &mut product)?,
            Some(Step::Path(start, path)) => {
                self.expand_path(&Word::load(start), path, counts, &mut product)?
            }
            _ if counts(fact) => product.push((Word::one(), fact, false))?,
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
        product: &mut Product,
    ) -> Result<(), Stop> {
        let mut cursor = Cursor::new(start.spell()?);
        for rewrite in path {
            cursor.shift(rewrite.offset);
            let cited = self.word(rewrite.fact);
            if counts(rewrite.fact) {
                let turned =
                    &cited.inverse_if(rewrite.inverse).spell()?[..rewrite.rotation as usize];
                let conjugator =
                    Word::from_letters(cursor.left()).over(&Word::from_letters(turned));
                product.push((conjugator, rewrite.fact, !rewrite.inverse))?;
            }
            cursor.apply(&Rewrite { offset: 0, ..*rewrite }, &cited.spell()?);
        }
        Ok(())
    }
}

/// In (g·r)ⁿ each r is conjugated by all the words g before it.
fn expand_triples(
    triples: &[dehn_format::Triple],
    counts: impl Fn(Fact) -> bool,
    product: &mut Product,
) -> Result<(), Stop> {
    let mut before = Word::one();
    for Triple { word, count, fact, inverse } in triples.iter().map(Triple::load) {
        if !counts(fact) {
            before.append(&word.power(&count)?);
            continue;
        }
        for _ in 0..count.magnitude().to_usize().ok_or_else(|| too_many(product.most))? {
            if count.is_negative() {
                product.push((before.clone(), fact, !inverse))?;
                before.append_inverse(&word);
            } else {
                before.append(&word);
                product.push((before.clone(), fact, inverse))?;
            }
        }
    }
    Ok(())
}
