//! Evaluates a derivation that the checker has accepted, whoever wrote it.
//!
//! A few bytes can denote a word of millions of letters, so each is paid for before it is written.

use super::facts::defining;
use super::{Cursor, Fact, Facts, Triple};
use crate::algebra::{Letter, MAX_LENGTH, Meter, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::v2::{Derivation, Presentation, Rewrite, Step};
use num_traits::ToPrimitive;

/// This many letters cost as much as a syllable does.
pub(super) const LETTERS_PER_SYLLABLE: usize = 8;

impl Facts {
    /// The facts of the derivation, and how it reads the statement.
    pub(crate) fn replayed(
        group: &Presentation,
        derivation: &Derivation,
        meter: &mut Meter,
    ) -> Result<(Facts, Reader), Stop> {
        let generators = group.generators.len() as u32;
        let reader = Reader::new(generators, derivation.roots.iter().map(Word::load).collect());
        reader.roots().iter().try_for_each(|root| meter.keep(root))?;
        let relators = reader.relators_metered(group, meter)?;
        let mut facts = Facts::new(generators, relators, reader.roots());
        for step in &derivation.steps {
            facts.replay(step, meter)?;
        }
        Ok((facts, reader))
    }

    /// Adds a step, whose fact the meter keeps.
    pub(crate) fn replay(&mut self, step: &Step, meter: &mut Meter) -> Result<Fact, Stop> {
        let word = match step {
            Step::Triples(triples) => self.eval(triples, meter)?,
            Step::Path(start, path) => self.follow(&Word::load(start), path, meter)?,
            Step::Definition(body) => defining(self.next_letter(), &Word::load(body)),
        };
        meter.keep(&word)?;
        let fact = self.record(step.clone(), word);
        meter.keep_number(self.area(fact).bits())?;
        Ok(fact)
    }

    /// Hughes's Eval.
    fn eval(&self, stored: &[dehn_format::v2::Triple], meter: &mut Meter) -> Result<Word, Stop> {
        let mut with = Word::one();
        let mut without = Word::one();
        let mut written = 0;
        for Triple { word, count, fact, inverse } in stored.iter().map(Triple::load) {
            let factor = &word * &self.word(fact).inverse_if(inverse);
            written += factor.power_size(&count)? + word.power_size(&count)?;
            meter.hold(written)?;
            meter.multiply(&count, &self.area(fact).clone().into())?;
            meter.append_power(&mut with, &factor, &count)?;
            if !word.is_one() {
                meter.append_power(&mut without, &word, &count)?;
            }
        }
        with.append_inverse(&without);
        Ok(with)
    }

    /// start · end⁻¹ of a rewrite path.
    fn follow(&self, start: &Word, path: &[Rewrite], meter: &mut Meter) -> Result<Word, Stop> {
        let mut cursor = Cursor::new(spell(start, meter)?);
        for rewrite in path {
            let cited = spell(self.word(Fact::new(rewrite.fact)), meter)?;
            meter.spend(rewrite.offset.unsigned_abs() as usize / LETTERS_PER_SYLLABLE)?;
            // At the end, each letter may become a syllable.
            meter.hold(2 * (cursor.length() + cited.len()))?;
            cursor.apply(rewrite, &cited);
        }
        meter.spend(cursor.length())?;
        Ok(start.over(&Word::from_letters(&cursor.word())))
    }
}

pub(super) fn spell(word: &Word, meter: &mut Meter) -> Result<Vec<Letter>, Stop> {
    let length = word.length().to_usize().filter(|length| *length <= MAX_LENGTH);
    meter.spend(word.syllables().len() + length.ok_or(Stop::TooLong)? / LETTERS_PER_SYLLABLE)?;
    word.spell()
}
