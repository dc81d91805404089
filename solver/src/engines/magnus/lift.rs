//! Carries facts from one group of the hierarchy to the group above it.
//!
//! The map on words is a homomorphism of groupoids: the image of a letter may depend on a state,
//! which letters change and facts preserve. Most maps have one state. Each fact is carried once
//! for each state, so that lemmas stay shared.

use crate::algebra::{Meter, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Chain, Consequence, Fact, Triple};
use crate::stack::with_stack;
use dehn_format::v2::Step;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use rustc_hash::FxHashMap;

/// The fact of a level's one relator.
pub(super) const RELATOR: Fact = Fact::relator(0);

pub(super) trait Lift {
    /// The image of a word that is read from this state, which it updates.
    fn word(&self, word: &Word, state: &mut u64, meter: &mut Meter) -> Result<Word, Stop>;
    /// The image of the relator.
    fn relator(&self, state: u64, meter: &mut Meter) -> Result<Consequence, Stop>;
}

/// The images of the facts carried so far, by fact and state.
pub(super) type Lifted = FxHashMap<(Fact, u64), Consequence>;

/// A homomorphism, given by the images of the letters and of the relator.
pub(super) struct Homomorphism {
    pub(super) images: Vec<Word>,
    pub(super) relator: Consequence,
}

impl Lift for Homomorphism {
    fn word(&self, word: &Word, _: &mut u64, meter: &mut Meter) -> Result<Word, Stop> {
        meter.substitute(word, |generator| self.images.get(generator.index()))
    }

    fn relator(&self, _: u64, _: &mut Meter) -> Result<Consequence, Stop> {
        Ok(self.relator.clone())
    }
}

pub(super) struct Lifting<'a, 'b> {
    pub(super) map: &'a dyn Lift,
    pub(super) from: &'a Builder,
    pub(super) to: &'a mut Builder,
    pub(super) done: &'a mut Lifted,
    pub(super) meter: &'a mut Meter<'b>,
}

impl Lifting<'_, '_> {
    pub(super) fn consequence(&mut self, consequence: &Consequence) -> Result<Consequence, Stop> {
        let mut state = 0;
        let by = self.map.word(&consequence.by, &mut state, self.meter)?;
        Ok(self.fact(consequence.fact, state)?.left_conjugate(&by).inverse_if(consequence.inverse))
    }

    fn fact(&mut self, fact: Fact, state: u64) -> Result<Consequence, Stop> {
        if fact.is_empty() {
            return Ok(Consequence::default());
        }
        if let Some(image) = self.done.get(&(fact, state)) {
            self.meter.pass(&image.by)?;
            return Ok(image.clone());
        }
        let image = match self.from.step(fact) {
            Some(Step::Triples(triples)) => with_stack(|| self.triples(triples, state))?,
            _ => self.map.relator(state, self.meter)?,
        };
        self.meter.keep(&image.by)?;
        self.done.insert((fact, state), image.clone());
        Ok(image)
    }

    fn triples(
        &mut self,
        triples: &[dehn_format::v2::Triple],
        mut state: u64,
    ) -> Result<Consequence, Stop> {
        let mut chain = Chain::default();
        for triple in triples {
            let triple = &Triple::load(triple);
            let mut count = triple.count.clone();
            if !count.is_one() {
                count = self.rounds(triple, state, &mut chain)?;
            }
            while count > BigInt::ZERO {
                self.once(triple, &mut state, &mut chain)?;
                count -= 1;
            }
        }
        self.to.close(chain, self.meter)
    }

    /// Adds one factor of a triple to the chain, and gives the image of its word.
    fn once(&mut self, triple: &Triple, state: &mut u64, chain: &mut Chain) -> Result<Word, Stop> {
        let word = self.map.word(&triple.word, state, self.meter)?;
        chain.word(&word);
        chain.insert(&self.fact(triple.fact, *state)?.inverse_if(triple.inverse));
        Ok(word)
    }

    /// Adds as a power the whole rounds that lead back to this state, and gives the count left.
    fn rounds(&mut self, triple: &Triple, start: u64, chain: &mut Chain) -> Result<BigInt, Stop> {
        let mut round = Chain::default();
        let mut base = Word::one();
        let mut state = start;
        let mut period = BigInt::ZERO;
        loop {
            base.append(&self.once(triple, &mut state, &mut round)?);
            period += 1;
            if state == start {
                break;
            }
            if period == triple.count {
                return Ok(period);
            }
        }
        let round = self.to.close(round, self.meter)?.left_conjugate(&base.inverse());
        let (rounds, rest) = triple.count.div_mod_floor(&period);
        // The checker writes this power out unless its core is a syllable.
        self.meter.append_power(&mut Word::one(), &base, &rounds)?;
        self.to.power(chain, base, rounds, &round);
        Ok(rest)
    }
}
