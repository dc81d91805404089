//! An equation W = 1 over a free group, and the automorphisms that change it into an equivalent one.

use crate::algebra::{Generator, Letter};
use crate::algebra::{MAX_LENGTH, Word};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::problem::Problem;
use dehn_format::{Argument, Obstruction, Question};
use num_bigint::BigUint;
use num_traits::{Signed, ToPrimitive};
use std::collections::{BTreeMap, BTreeSet};

/// What it costs to copy a syllable, and to do a little with it.
const TICKS_PER_SYLLABLE: u64 = 50;

/// A word for each unknown.
pub(crate) type Values = Vec<Word>;

/// Takes a solution, and says whether to go on.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Values) -> bool;

/// The letters below `rank` are the generators, and the unknowns follow them.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub(super) rank: u32,
    pub(super) unknowns: u32,
    /// left · right⁻¹. A certificate speaks of the core of this very word, so it is never rotated.
    pub(super) word: Word,
}

impl Equation {
    pub(crate) fn read(problem: &Problem, question: usize) -> Result<Equation, Stop> {
        match (problem.group(), &problem.questions[question]) {
            (Some(group), Question::Exists(unknowns, left, right)) => Ok(Equation {
                rank: group.generators.len() as u32,
                unknowns: unknowns.len() as u32,
                word: Reader::plain().difference(left, right)?,
            }),
            _ => Err(Stop::gave_up("the question is not an equation over a free group")),
        }
    }

    /// Another equation in the same letters.
    pub(super) fn with(&self, word: Word) -> Equation {
        Equation { word, ..*self }
    }

    pub(super) fn core(&self) -> Word {
        self.word.core().1
    }

    /// The generators that occur. If there is a solution, there is one that uses only these.
    pub(super) fn generators(&self) -> Vec<Generator> {
        let letters = self.word.syllables().iter().map(|(letter, _)| *letter);
        Vec::from_iter(letters.filter(|letter| letter.is_below(self.rank)).collect::<BTreeSet<_>>())
    }

    /// How often each unknown occurs in the word, for those that do.
    pub(super) fn degrees(&self, word: &Word) -> BTreeMap<Generator, BigUint> {
        let mut degrees = BTreeMap::<Generator, BigUint>::new();
        for (letter, exponent) in word.syllables().iter().filter(|(x, _)| !x.is_below(self.rank)) {
            *degrees.entry(*letter).or_default() += exponent.magnitude();
        }
        degrees
    }

    /// Does each unknown occur in the core twice, or not at all?
    pub(super) fn is_quadratic(&self) -> bool {
        self.degrees(&self.core()).values().all(|degree| degree.to_u8() == Some(2))
    }

    /// The value 1 for every unknown.
    pub(super) fn ones(&self) -> Values {
        vec![Word::one(); self.unknowns as usize]
    }

    /// Each unknown as its own value.
    pub(super) fn identity(&self) -> Values {
        Generator::after(self.rank).take(self.unknowns as usize).map(Word::generator).collect()
    }

    /// The place of an unknown's value.
    pub(super) fn index(&self, unknown: Generator) -> usize {
        unknown.index() - self.rank as usize
    }

    pub(super) fn evaluate(
        &self,
        word: &Word,
        values: &[Word],
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let mut result = Word::one();
        for (letter, exponent) in word.syllables() {
            if letter.is_below(self.rank) {
                result.push(*letter, exponent.clone());
            } else {
                let power = values[self.index(*letter)].power(exponent)?;
                charge(&power, budget)?;
                result.append(&power);
            }
            if result.syllables().len() > MAX_LENGTH {
                return Err(Stop::TooLong);
            }
        }
        charge(word, budget)?;
        Ok(result)
    }

    /// The equation after the substitutions.
    pub(super) fn substitute(
        &self,
        substitutions: &[Substitution],
        budget: &mut Budget,
    ) -> Result<Equation, Stop> {
        let (mut word, mut images) = (self.word.clone(), self.identity());
        for Substitution { unknown, left, inverted, right } in substitutions {
            let letter = Word::generator(*unknown);
            images[self.index(*unknown)] = &(left * &letter.inverse_if(*inverted)) * right;
            word = self.evaluate(&word, &images, budget)?;
            images[self.index(*unknown)] = letter;
        }
        Ok(self.with(word))
    }

    /// Turns a solution of the equation after the substitutions into one of this equation.
    pub(super) fn pull_back(
        &self,
        substitutions: &[Substitution],
        mut values: Values,
        budget: &mut Budget,
    ) -> Result<Values, Stop> {
        for Substitution { unknown, left, inverted, right } in substitutions.iter().rev() {
            let image = &(left * &Word::generator(*unknown).inverse_if(*inverted)) * right;
            values[self.index(*unknown)] = self.evaluate(&image, &values, budget)?;
        }
        Ok(values)
    }

    /// Turns a solution of this equation into one of the equation after the substitutions.
    pub(super) fn push_forward(
        &self,
        substitutions: &[Substitution],
        mut values: Values,
        budget: &mut Budget,
    ) -> Result<Values, Stop> {
        for Substitution { unknown, left, inverted, right } in substitutions {
            let image = (&left.inverse() * &Word::generator(*unknown)).over(right);
            values[self.index(*unknown)] =
                self.evaluate(&image.inverse_if(*inverted), &values, budget)?;
        }
        Ok(values)
    }

    /// The certificate's argument, from a verdict on the equation after the substitutions.
    /// A refutation can cite no substitution that inverts.
    pub(super) fn argument(
        &self,
        substitutions: &[Substitution],
        verdict: Verdict,
        budget: &mut Budget,
    ) -> Result<Argument, Stop> {
        let store = |step: &Substitution| dehn_format::Substitution {
            unknown: step.unknown.number(),
            left: step.left.store(),
            right: step.right.store(),
        };
        Ok(match verdict {
            Verdict::Solved(values) => solution(&self.pull_back(substitutions, values, budget)?),
            Verdict::Refuted(obstruction) => {
                Argument::Unsolvable(substitutions.iter().map(store).collect(), obstruction)
            }
        })
    }
}

pub(crate) fn solution(values: &[Word]) -> Argument {
    Argument::Solution(values.iter().map(Word::store).collect())
}

pub(super) fn charge(word: &Word, budget: &mut Budget) -> Result<(), Stop> {
    charge_passes(1, word, budget)
}

/// Charges for so many passes over a word.
pub(super) fn charge_passes(passes: u64, word: &Word, budget: &mut Budget) -> Result<(), Stop> {
    budget.spend(passes * TICKS_PER_SYLLABLE * (1 + word.syllables().len() as u64))
}

#[derive(Debug)]
pub(super) enum Verdict {
    Solved(Values),
    Refuted(Obstruction),
}

/// The automorphism X ↦ left · X^±1 · right, where X occurs in neither word.
#[derive(Clone, Debug)]
pub(super) struct Substitution {
    pub(super) unknown: Generator,
    pub(super) left: Word,
    pub(super) inverted: bool,
    pub(super) right: Word,
}

impl Substitution {
    /// Sends x, an unknown or its inverse, to left · x · right.
    pub(super) fn around(x: Letter, left: Word, right: Word) -> Substitution {
        let (left, right) =
            if x.is_inverse() { (right.inverse(), left.inverse()) } else { (left, right) };
        Substitution { unknown: x.generator(), left, inverted: false, right }
    }
}

/// A word cut at its unknowns: `constants[0] · places[0] · constants[1] · … · constants[n]`.
pub(super) struct Skeleton {
    pub(super) constants: Vec<Word>,
    pub(super) places: Vec<Letter>,
}

impl Skeleton {
    pub(super) fn of(word: &Word, rank: u32, budget: &mut Budget) -> Result<Skeleton, Stop> {
        charge(word, budget)?;
        let (mut constants, mut places, mut constant) = (Vec::new(), Vec::new(), Word::one());
        for (letter, exponent) in word.syllables() {
            if letter.is_below(rank) {
                constant.push(*letter, exponent.clone());
                continue;
            }
            let count = exponent.magnitude().to_usize().filter(|n| *n <= MAX_LENGTH - places.len());
            for _ in 0..count.ok_or(Stop::TooLong)? {
                budget.spend(TICKS_PER_SYLLABLE)?;
                constants.push(std::mem::take(&mut constant));
                places.push(letter.letter().inverse_if(exponent.is_negative()));
            }
        }
        constants.push(constant);
        Ok(Skeleton { constants, places })
    }

    /// The word from constant `first` to constant `last`, both included.
    pub(super) fn span(&self, first: usize, last: usize) -> Word {
        let mut word = self.constants[first].clone();
        for place in first..last {
            word.append(&Word::from_letters(&self.places[place..=place]));
            word.append(&self.constants[place + 1]);
        }
        word
    }

    /// The word before a place.
    pub(super) fn before(&self, place: usize) -> Word {
        self.span(0, place)
    }

    /// The word between two places.
    pub(super) fn between(&self, first: usize, second: usize) -> Word {
        self.span(first + 1, second)
    }

    /// The word after a place.
    pub(super) fn after(&self, place: usize) -> Word {
        self.span(place + 1, self.places.len())
    }

    /// The word rotated to start at a place, and without the letter there.
    pub(super) fn without(&self, place: usize) -> Word {
        &self.after(place) * &self.before(place)
    }

    /// The constant between a place and the next, reading cyclically.
    pub(super) fn segment(&self, place: usize) -> Word {
        let next = &self.constants[place + 1];
        if place + 1 == self.places.len() { next * &self.constants[0] } else { next.clone() }
    }

    /// For each place, the other place of its unknown; or itself, if there is no other.
    pub(super) fn mates(&self) -> Vec<usize> {
        let mut mates: Vec<usize> = (0..self.places.len()).collect();
        let mut first = BTreeMap::new();
        for (place, letter) in self.places.iter().enumerate() {
            mates.swap(place, *first.entry(letter.generator()).or_insert(place));
        }
        mates
    }

    /// In a quadratic word, the first place whose unknown has the same sign at its other place.
    pub(super) fn twisted(&self) -> Option<usize> {
        let mates = self.mates();
        (0..mates.len()).find(|&place| self.places[place] == self.places[mates[place]])
    }
}
