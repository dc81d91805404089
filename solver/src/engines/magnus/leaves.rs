//! The cases that need no recursion: a relator of one syllable, a letter that occurs once in the
//! relator, and a word that already differs from the subgroup in the abelianisation.

use super::hierarchy::{Alphabet, Generators, Hierarchy, Reason, Substitution, Verdict};
use super::tally::{Tally, Usage};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence, Fact, Replacement};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

impl Hierarchy<'_, '_> {
    /// In a free group, or Z/n ∗ free, deleting the multiples of the relator gives a normal form.
    pub(super) fn cyclic(&mut self, subgroup: usize, word: &Word) -> Result<Verdict, Stop> {
        let level = self.subgroups[subgroup].level;
        let (relator, lemmas) = (&self.levels[level].relator, &mut self.lemmas[level]);
        let (mut normal, mut chain) = (Word::one(), Chain::default());
        for (letter, exponent) in word.syllables() {
            normal.push(*letter, exponent.clone());
            chain.syllable(*letter, exponent.clone());
            if let ([(x, order)], [.., (last, exponent)]) =
                (relator.syllables(), normal.syllables())
                && x == last
            {
                self.meter.multiply(exponent, order)?;
                let (count, rest) = exponent.div_rem(order);
                if rest.is_zero() {
                    lemmas.power(
                        &mut chain,
                        Word::one(),
                        -count,
                        &Consequence::of(Fact::relator(0)),
                    );
                    normal.push(*x, -exponent.clone());
                }
            }
        }
        let proof = lemmas.close(chain, self.meter)?;
        if self.spells(subgroup, &normal) {
            return Ok(Verdict::Member { word: normal, proof });
        }
        let verdict = Verdict::Outside(self.judge(subgroup, Reason::Cyclic(normal)));
        self.rewritten(subgroup, proof, verdict)
    }

    /// The letter at this place of the relator occurs just there, so the others are a free basis.
    pub(super) fn eliminate(
        &mut self,
        subgroup: usize,
        word: &Word,
        place: usize,
    ) -> Result<Verdict, Stop> {
        let level = self.subgroups[subgroup].level;
        let (alphabet, relator) = (self.levels[level].alphabet, &self.levels[level].relator);
        self.meter.pass(relator)?;
        let letter = relator.syllables()[place].0;
        let rule = Replacement::solve(relator, Consequence::of(Fact::relator(0)), place);
        let (normal, proof) =
            self.lemmas[level].replace(word, |x| (x == letter).then_some(&rule), self.meter)?;
        if self.spells(subgroup, &normal) {
            return Ok(Verdict::Member { word: normal, proof });
        }
        self.meter.keep(&normal)?;
        let free = self.quotient(alphabet, Word::one())?;
        let free = self.subgroup(free, Generators::Same(subgroup));
        let premise = self.judge(free, Reason::Cyclic(normal));
        let substitution = Substitution::Keep(vec![(letter, rule.image.power(&rule.exponent)?)]);
        let reason = Reason::Map { premise, fact: Fact::EMPTY, substitution, word: word.clone() };
        Ok(Verdict::Outside(self.judge(subgroup, reason)))
    }

    /// A refutation in a cyclic quotient that kills the subgroup, if there is one.
    pub(super) fn abelianise(
        &mut self,
        subgroup: usize,
        word: &Word,
        tally: &Tally,
    ) -> Result<Option<usize>, Stop> {
        let relator = &self.levels[self.subgroups[subgroup].level].tally;
        let Some(weights) = character(relator, tally, |letter| !self.has(subgroup, letter)) else {
            return Ok(None);
        };
        let image = |tally: &Tally| {
            Word::syllable(
                Generator::new(0),
                weights.iter().map(|(x, weight)| weight * tally.sum(*x)).sum::<BigInt>(),
            )
        };
        let cyclic = self.quotient(Alphabet::Fixed(1), image(relator))?;
        let cyclic = self.subgroup(cyclic, Generators::Nothing);
        let premise = self.judge(cyclic, Reason::Cyclic(image(tally)));
        let images =
            weights.into_iter().map(|(x, weight)| (x, Word::syllable(Generator::new(0), weight)));
        let substitution = Substitution::Kill(images.collect());
        let reason =
            Reason::Map { premise, fact: Fact::relator(0), substitution, word: word.clone() };
        Ok(Some(self.judge(subgroup, reason)))
    }

    pub(super) fn spells(&self, subgroup: usize, word: &Word) -> bool {
        word.syllables().iter().all(|(letter, _)| self.has(subgroup, *letter))
    }
}

/// Weights on letters that are `outside`, under which the word is no multiple of the relator.
fn character(
    relator: &Tally,
    word: &Tally,
    outside: impl Fn(Generator) -> bool,
) -> Option<Vec<(Generator, BigInt)>> {
    let letters = || {
        let unbalanced = |usage: &&Usage| !usage.sum.is_zero() && outside(usage.letter);
        relator.iter().chain(word.iter()).filter(unbalanced).map(|usage| usage.letter)
    };
    if let Some(x) = letters().find(|x| !word.sum(*x).is_multiple_of(&relator.sum(*x))) {
        return Some(vec![(x, 1.into())]);
    }
    let x = letters().next()?;
    let y = letters().find(|y| word.sum(x) * relator.sum(*y) != word.sum(*y) * relator.sum(x))?;
    Some(vec![(x, relator.sum(y)), (y, -relator.sum(x))])
}
