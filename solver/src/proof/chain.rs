//! Writes a word with facts inserted as triples, in run-length form (Hughes, section 3.3.1).

use super::{Consequence, Fact, Triple};
use crate::algebra::{Generator, Word};
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed};

/// A word being read from left to right, with consequences inserted.
#[derive(Default)]
pub(crate) struct Chain {
    triples: Vec<Triple>,
    /// What has been read since the last triple.
    pending: Word,
}

impl Chain {
    pub(crate) fn word(&mut self, word: &Word) {
        self.pending.append(word);
    }

    pub(crate) fn syllable(&mut self, generator: Generator, exponent: BigInt) {
        self.pending.push(generator, exponent);
    }

    pub(crate) fn insert(&mut self, consequence: &Consequence) {
        let Consequence { by, fact, inverse } = consequence;
        if consequence.is_empty() {
            return;
        }
        self.pending.append(by);
        let word = std::mem::replace(&mut self.pending, by.inverse());
        match self.triples.last_mut() {
            Some(last)
                if last.count.is_one()
                    && last.fact == *fact
                    && last.inverse != *inverse
                    && word.is_one() =>
            {
                self.pending = last.word.over(by);
                self.triples.pop();
            }
            Some(last)
                if last.count.is_positive()
                    && (&last.word, last.fact, last.inverse) == (&word, *fact, *inverse) =>
            {
                last.count += 1;
            }
            _ => self.triples.push(Triple::once(word, *fact, *inverse)),
        }
    }

    /// Reads the base once, once backwards or not at all, with the consequence after it.
    pub(crate) fn unit_power(&mut self, base: &Word, count: Sign, after: &Consequence) {
        match count {
            Sign::NoSign => {}
            Sign::Plus => {
                self.word(base);
                self.insert(after);
            }
            Sign::Minus => {
                self.insert(&after.clone().inverse());
                self.pending.append_inverse(base);
            }
        }
    }

    pub(crate) fn triple(&mut self, triple: Triple) {
        let Triple { word, count, fact, inverse } = &triple;
        if count.bits() <= 1 {
            let after = Consequence::of(*fact).inverse_if(*inverse);
            return self.unit_power(word, count.sign(), &after);
        }
        if !self.pending.is_one() {
            self.triples.push(Triple::once(std::mem::take(&mut self.pending), Fact::EMPTY, false));
        }
        self.triples.push(triple);
    }

    /// The triples whose Eval is the word with its insertions, over the word without.
    pub(crate) fn into_triples(mut self) -> Vec<Triple> {
        while self.triples.pop_if(|triple| triple.fact.is_empty()).is_some() {}
        self.triples
    }
}
