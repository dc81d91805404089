//! Spells a transcript's relators out for the search, and writes the search's moves into it.

use super::relators::{Alignment, Move, Relators, Role};
use super::transcript::{Change, Transcript};
use crate::algebra::{Generator, Letter, Meter, Word, magnitude};
use crate::budget::Stop;
use num_traits::Signed;

/// The transcript's number for each generator and relator of the search.
pub(super) struct Spelling {
    generators: Vec<Generator>,
    relators: Vec<usize>,
}

impl Spelling {
    /// All relators but the hidden ones, whose generators are pinned.
    pub(super) fn new(
        transcript: &Transcript,
        hidden: &[usize],
        meter: &mut Meter,
    ) -> Result<(Spelling, Relators), Stop> {
        let generators = transcript.generators();
        let place = |generator| Generator::at(generators.partition_point(|x| *x < generator));
        let mut roles = vec![Role::Free; generators.len()];
        for (generator, _) in hidden.iter().flat_map(|it| transcript.word(*it).syllables()) {
            roles[place(*generator)] = Role::Pinned;
        }
        let mut relators = transcript.relators();
        relators.retain(|relator| hidden.binary_search(relator).is_err());
        let (mut words, mut letters) = (Vec::new(), 0);
        for &relator in &relators {
            let word = transcript.word(relator).rename(place).spell()?;
            letters += word.len();
            meter.spend(word.len())?;
            meter.hold(letters / 2)?;
            words.push(word);
        }
        Ok((Spelling { generators, relators }, Relators::new(roles, words)))
    }

    fn word(&self, letter: Letter) -> Word {
        Word::syllable(self.generators[letter.generator()], letter.exponent())
    }

    /// Makes the move on the same words, which stay the same letter for letter.
    pub(super) fn replay(
        &mut self,
        step: Move,
        transcript: &mut Transcript,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        match step {
            Move::Divide(Alignment { target, start, tool, inverse, turn }) => {
                let (target, tool) = (self.relators[target], self.relators[tool]);
                let by = prefix(&transcript.word(tool).inverse_if(inverse), turn).inverse();
                let turn = prefix(transcript.word(target), start);
                let change = Change::Multiply { tool, by, inverse: !inverse };
                transcript.rewrite(target, turn, change, meter)?;
            }
            Move::Flip { target, place, square } => {
                let pair = [self.relators[target], self.relators[square]];
                let through = prefix(transcript.word(pair[0]), place + 1);
                let is_positive = through.syllables().last().is_some_and(|(_, n)| n.is_positive());
                transcript.take_power(pair, (through, is_positive), meter)?;
            }
            Move::Substitute { target, tool, generator } => {
                let pair = [self.relators[target], self.relators[tool]];
                transcript.replace(pair, self.generators[generator], meter)?;
            }
            Move::Remove { relator, generator } => {
                transcript.remove(self.generators[generator], self.relators[relator]);
            }
            Move::Define { generator, relator, source, start, length } => {
                let word = transcript.word(self.relators[source]);
                let rotated = word.left_conjugate(&prefix(word, start).inverse());
                let (new, place) = transcript.add(&prefix(&rotated, length), meter)?;
                put(&mut self.generators, generator.index(), new);
                put(&mut self.relators, relator, place);
            }
            Move::Copy { relator, source } => {
                let (copy, tool) = (transcript.vacancy(), self.relators[source]);
                put(&mut self.relators, relator, copy);
                let change = Change::Multiply { tool, by: Word::one(), inverse: false };
                transcript.rewrite(copy, Word::one(), change, meter)?;
            }
            Move::Nielsen { letter, by } => {
                let body = self.word(letter).over(&self.word(by)).inverse_if(letter.is_inverse());
                let (new, relator) = transcript.add(&body, meter)?;
                let old = std::mem::replace(&mut self.generators[letter.generator()], new);
                transcript.eliminate(old, relator, meter)?;
            }
        }
        Ok(())
    }
}

/// The place is in the list, or just after it.
fn put<T>(list: &mut Vec<T>, place: usize, item: T) {
    if place == list.len() { list.push(item) } else { list[place] = item }
}

/// The first letters of a word.
fn prefix(word: &Word, letters: usize) -> Word {
    let mut left = letters as u64;
    let taken = word.syllables().iter().map(|(generator, exponent)| {
        let count = left.min(magnitude(exponent));
        left -= count;
        (*generator, count, exponent.signum())
    });
    let taken = taken.take_while(|(_, count, _)| *count > 0);
    taken.map(|(generator, count, sign)| (generator, sign * count)).collect()
}
