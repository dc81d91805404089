//! A presentation under Tietze moves, each of which is recorded so that it can be proved both ways.
//!
//! No generator and no place of a relator is ever used twice.

use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, Replacement};
use num_bigint::BigUint;
use num_traits::Signed;
use std::rc::Rc;

/// The most syllables in which a generator's meaning is remembered.
const MAX_MEANING: usize = 256;

pub(super) enum Step {
    Add(Definition),
    Remove(Definition),
    Rewrite(Rewriting),
}

/// A generator, and a relator that has it once. No other relator has it.
pub(super) struct Definition {
    pub(super) generator: Generator,
    pub(super) relator: usize,
    pub(super) word: Rc<Word>,
}

/// The new relator is margin⁻¹ · changed · margin, where `change` is made to turn⁻¹ · old · turn.
pub(super) struct Rewriting {
    pub(super) relator: usize,
    pub(super) old: Rc<Word>,
    pub(super) new: Rc<Word>,
    pub(super) turn: Word,
    pub(super) change: Change,
    pub(super) margin: Word,
}

pub(super) enum Change {
    Keep,
    Invert,
    /// On the left, by the conjugate by · tool^±1 · by⁻¹.
    Multiply {
        tool: usize,
        by: Word,
        inverse: bool,
    },
    /// The tool is solved for the syllable at this place, and that is replaced wherever it fits.
    Replace {
        tool: usize,
        word: Rc<Word>,
        place: usize,
    },
}

impl Definition {
    /// The syllable of the generator.
    pub(super) fn place(&self) -> usize {
        self.word.syllables().iter().position(|(x, _)| *x == self.generator).unwrap_or(0)
    }

    pub(super) fn value(&self) -> Word {
        Replacement::solve(&self.word, Consequence::default(), self.place()).value()
    }
}

/// What a transcript has come to.
#[derive(Clone)]
pub(super) struct Stand {
    /// Cyclically reduced. Those that are gone are empty.
    relators: Vec<Rc<Word>>,
    is_live: Vec<bool>,
    /// Each generator as a word of the given ones, unless that is long.
    meanings: Vec<Option<Rc<Word>>>,
    steps: usize,
}

pub(super) struct Transcript {
    stand: Stand,
    steps: Vec<Step>,
}

impl Transcript {
    pub(super) fn new(generators: u32, relators: &[Word], meter: &mut Meter) -> Result<Self, Stop> {
        meter.spend(generators as usize)?;
        relators.iter().try_for_each(|word| meter.keep(word))?;
        let own = |generator| Some(Rc::new(Word::generator(generator)));
        let stand = Stand {
            relators: relators.iter().cloned().map(Rc::new).collect(),
            is_live: vec![true; generators as usize],
            meanings: Generator::first(generators).map(own).collect(),
            steps: 0,
        };
        let mut transcript = Transcript { stand, steps: Vec::new() };
        for (relator, word) in relators.iter().enumerate() {
            if !word.core().0.is_one() {
                transcript.rewrite(relator, Word::one(), Change::Keep, meter)?;
            }
        }
        Ok(transcript)
    }

    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(super) fn word(&self, relator: usize) -> &Rc<Word> {
        &self.stand.relators[relator]
    }

    /// The places of the relators that are not empty.
    pub(super) fn relators(&self) -> Vec<usize> {
        (0..self.stand.relators.len()).filter(|place| !self.word(*place).is_one()).collect()
    }

    pub(super) fn generators(&self) -> Vec<Generator> {
        let all = Generator::after(0).zip(&self.stand.is_live);
        all.filter_map(|(generator, is_live)| is_live.then_some(generator)).collect()
    }

    pub(super) fn meaning(&self, generator: Generator) -> Option<&Word> {
        self.stand.meanings[generator].as_deref()
    }

    pub(super) fn length(&self) -> BigUint {
        self.stand.relators.iter().map(|word| word.length()).sum()
    }

    pub(super) fn mark(&self) -> Stand {
        Stand { steps: self.steps.len(), ..self.stand.clone() }
    }

    pub(super) fn revert(&mut self, mark: Stand) {
        self.steps.truncate(mark.steps);
        self.stand = mark;
    }

    /// The place of a new relator, which is empty.
    pub(super) fn vacancy(&mut self) -> usize {
        self.stand.relators.push(Rc::default());
        self.stand.relators.len() - 1
    }

    /// Turns a relator, changes it, and reduces it cyclically.
    pub(super) fn rewrite(
        &mut self,
        relator: usize,
        turn: Word,
        change: Change,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let old = Rc::clone(self.word(relator));
        let turned = old.left_conjugate(&turn.inverse());
        let changed = match &change {
            Change::Keep => turned,
            Change::Invert => turned.inverse(),
            Change::Multiply { tool, by, inverse } => {
                meter.keep(by)?;
                &self.word(*tool).inverse_if(*inverse).left_conjugate(by) * &turned
            }
            Change::Replace { word, place, .. } => {
                let rule = Replacement::solve(word, Consequence::default(), *place);
                let only = |x| (x == word.syllables()[*place].0).then_some(&rule);
                Builder::new(0, 0, &[]).replace(&turned, only, meter)?.0
            }
        };
        let (margin, new) = changed.core();
        meter.keep(&changed)?;
        meter.keep(&turn)?;
        let new = Rc::new(new);
        self.stand.relators[relator] = Rc::clone(&new);
        self.steps.push(Step::Rewrite(Rewriting { relator, old, new, turn, change, margin }));
        Ok(())
    }

    /// Solves the tool for its first syllable of this generator, and uses that in the target.
    pub(super) fn replace(
        &mut self,
        [target, tool]: [usize; 2],
        generator: Generator,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let word = Rc::clone(self.word(tool));
        meter.budget().spend(10 + 2 * self.word(target).syllables().len() as u64)?;
        match word.syllables().iter().position(|(x, _)| *x == generator) {
            Some(place) if target != tool && self.word(target).contains(generator) => {
                self.rewrite(target, Word::one(), Change::Replace { tool, word, place }, meter)
            }
            _ => Ok(()),
        }
    }

    /// A new generator g, and the place of the relator g⁻¹ · body.
    pub(super) fn add(
        &mut self,
        body: &Word,
        meter: &mut Meter,
    ) -> Result<(Generator, usize), Stop> {
        let (generator, relator) = (Generator::at(self.stand.is_live.len()), self.vacancy());
        let word = Rc::new(&Word::syllable(generator, -1) * body);
        meter.keep(&word)?;
        let meaning = self.spell(body, meter)?;
        self.stand.meanings.push(meaning.map(Rc::new));
        self.stand.is_live.push(true);
        self.stand.relators[relator] = Rc::clone(&word);
        self.steps.push(Step::Add(Definition { generator, relator, word }));
        Ok((generator, relator))
    }

    /// The word in the given generators, unless that is long.
    fn spell(&self, word: &Word, meter: &mut Meter) -> Result<Option<Word>, Stop> {
        let mut spelt = Word::one();
        for (generator, exponent) in word.syllables() {
            let is_short = |base: &&Word| {
                base.power_size(exponent).is_ok_and(|size| size + spelt.size() <= MAX_MEANING)
            };
            let Some(base) = self.meaning(*generator).filter(is_short) else { return Ok(None) };
            meter.append_power(&mut spelt, base, exponent)?;
        }
        meter.keep(&spelt).map(|()| Some(spelt))
    }

    /// Drops a generator with the only relator that has it.
    pub(super) fn remove(&mut self, generator: Generator, relator: usize) {
        let word = std::mem::take(&mut self.stand.relators[relator]);
        self.stand.is_live[generator] = false;
        self.steps.push(Step::Remove(Definition { generator, relator, word }));
    }

    /// Replaces a generator everywhere by a relator that has it once, and drops both.
    pub(super) fn eliminate(
        &mut self,
        generator: Generator,
        relator: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.budget().spend(self.stand.relators.len() as u64)?;
        for target in self.relators() {
            self.replace([target, relator], generator, meter)?;
        }
        self.remove(generator, relator);
        Ok(())
    }

    /// Multiplies the target, after this prefix of it, by the power of one generator that the tool
    /// is, or by its inverse. That brings the exponent that follows towards 0.
    pub(super) fn take_power(
        &mut self,
        [target, tool]: [usize; 2],
        (by, is_positive): (Word, bool),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let inverse = self.word(tool).syllables()[0].1.is_positive() == is_positive;
        self.rewrite(target, Word::one(), Change::Multiply { tool, by, inverse }, meter)
    }
}
