//! Takes an accepted derivation apart again, into products of conjugates.
//!
//! A step's fact is, in the free group, a product of conjugates of the facts that it cites.
//! Expanding those in turn, and unfolding defined letters, leaves conjugates of relators.

use super::{Consequence, Cursor, Fact, Facts, Triple};
use crate::algebra::{MAX_LENGTH, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::{Derivation, Presentation, Rewrite, Step};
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

    fn charge(&mut self, conjugator: &Word) -> Result<(), Stop> {
        self.syllables += 1 + conjugator.syllables().len();
        if self.syllables > MAX_LENGTH { Err(Stop::TooLong) } else { Ok(()) }
    }

    fn push(&mut self, by: Word, fact: Fact, inverse: bool) -> Result<(), Stop> {
        if self.factors.len() >= self.limit {
            return Err(too_many(self.limit));
        }
        self.charge(&by)?;
        self.factors.push(Consequence { by, fact, inverse });
        Ok(())
    }
}

fn too_many(limit: usize) -> Stop {
    Stop::gave_up(format!("the proof has more than {limit} conjugates"))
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

    /// A step's fact as at most `limit` conjugates of the facts that it cites, with defined letters
    /// left as they are. A relator or a definition is its own product.
    pub(crate) fn factors(&self, fact: Fact, limit: usize) -> Result<Vec<Consequence>, Stop> {
        self.factors_citing(fact, limit, |cited| !self.word(cited).is_one())
    }

    /// The fact, with defined letters unfolded, as a product of conjugates of relators. There are
    /// no more of them than its area, and an area beyond `limit` is refused.
    pub(crate) fn flatten(&self, fact: Fact, limit: usize) -> Result<Vec<Consequence>, Stop> {
        if self.area(fact).to_usize().is_none_or(|area| area > limit) {
            return Err(too_many(limit));
        }
        let counts = |fact| !self.area(fact).is_zero() && !self.word(fact).is_one();
        let mut steps: FxHashMap<Fact, Vec<Consequence>> = FxHashMap::default();
        let mut product = Conjugates::new(limit);
        let mut waiting = Vec::from_iter(counts(fact).then(|| Consequence::of(fact)));
        while let Some(Consequence { by: outer, fact, inverse }) = waiting.pop() {
            if self.step(fact).is_none() {
                product.push(self.unfold(&outer)?, fact, inverse)?;
                continue;
            }
            let factors = match steps.entry(fact) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.factors_citing(fact, limit, counts)?),
            };
            let first = waiting.len();
            for inner in factors.iter() {
                let conjugate = inner.clone().left_conjugate(&outer).inverse_if(inverse);
                product.charge(&conjugate.by)?;
                waiting.push(conjugate);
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
            word =
                word.substitute(|x| if x == last { body.clone() } else { Word::generator(x) })?;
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
    ) -> Result<Vec<Consequence>, Stop> {
        let mut product = Conjugates::new(limit);
        match self.step(fact) {
            Some(Step::Triples(triples)) => expand_triples(triples, counts, &mut product)?,
            Some(Step::Path(start, path)) => {
                self.expand_path(&Word::load(start), path, counts, &mut product)?
            }
            _ if counts(fact) => product.push(Word::one(), fact, false)?,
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
    ) -> Result<(), Stop> {
        let mut cursor = Cursor::new(start.spell()?);
        for rewrite in path {
            cursor.shift(rewrite.offset);
            let fact = Fact::new(rewrite.fact);
            let cited = self.word(fact);
            if counts(fact) {
                let turned =
                    &cited.inverse_if(rewrite.inverse).spell()?[..rewrite.rotation as usize];
                let conjugator =
                    Word::from_letters(cursor.left()).over(&Word::from_letters(turned));
                product.push(conjugator, fact, !rewrite.inverse)?;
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
    product: &mut Conjugates,
) -> Result<(), Stop> {
    let mut before = Word::one();
    for Triple { word, count, fact, inverse } in triples.iter().map(Triple::load) {
        if !counts(fact) {
            before.append(&word.power(&count)?);
            continue;
        }
        for _ in 0..count.magnitude().to_usize().ok_or_else(|| too_many(product.limit))? {
            if count.is_negative() {
                product.push(before.clone(), fact, !inverse)?;
                before.append_inverse(&word);
            } else {
                before.append(&word);
                product.push(before.clone(), fact, inverse)?;
            }
        }
    }
    Ok(())
}
