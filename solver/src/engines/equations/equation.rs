//! An equation W = 1 over a free group, and the automorphisms that change it into an equivalent one.

use crate::algebra::{Generator, Letter, MAX_LENGTH, Syllable, Word};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::problem::Problem;
use dehn_format::v2::{Argument, Expression, Obstruction, Question};
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use std::collections::{BTreeMap, BTreeSet};

/// What it costs to copy a syllable, and to do a little with it.
pub(super) const TICKS_PER_SYLLABLE: u64 = 50;
/// How many copies of a word may be alive while it is worked on: its core, a rotation, its value
/// under a solution, what a certificate stores, and the spare halves of vectors.
const COPIES: usize = 6;
/// A pass over more syllables than this takes enough time and memory to ask for first.
const MAX_UNDECLARED_SYLLABLES: usize = 1 << 14;

/// A word for each unknown.
pub(crate) type Values = Vec<Word>;

/// Takes a solution, and says whether to go on.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Values) -> bool;

/// The letters below `rank` are the generators, and the unknowns follow them.
#[derive(Clone, Debug)]
pub(crate) struct FreeEquation {
    pub(super) rank: u32,
    pub(super) unknowns: u32,
    /// left · right⁻¹. A certificate speaks of the core of this very word, so it is never rotated.
    pub(super) word: Word,
}

impl FreeEquation {
    pub(crate) fn read(
        problem: &Problem,
        question: usize,
        budget: &mut Budget,
    ) -> Result<FreeEquation, Stop> {
        let Question::Exists(unknowns, left, right) = &problem.questions[question] else {
            return Err(Stop::gave_up("the question is not an equation over a free group"));
        };
        let mut word = read_word(left, budget)?;
        word.append_inverse(&budget.holding(footprint(&word), |budget| read_word(right, budget))?);
        let rank = problem.generators().len() as u32;
        Ok(FreeEquation { rank, unknowns: unknowns.len() as u32, word })
    }

    pub(crate) fn word(&self) -> &Word {
        &self.word
    }

    /// Another equation in the same letters.
    pub(super) fn with(&self, word: Word) -> FreeEquation {
        FreeEquation { word, ..*self }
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
                let value = &values[self.index(*letter)];
                afford(result.syllables().len() + power_syllables(value, exponent), budget)?;
                let power = value.power(exponent)?;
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
        substitutions: &[NielsenSubstitution],
        budget: &mut Budget,
    ) -> Result<FreeEquation, Stop> {
        let mut word = self.word.clone();
        let mut images = self.identity();
        for NielsenSubstitution { unknown, left, inverted, right } in substitutions {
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
        substitutions: &[NielsenSubstitution],
        mut values: Values,
        budget: &mut Budget,
    ) -> Result<Values, Stop> {
        for NielsenSubstitution { unknown, left, inverted, right } in substitutions.iter().rev() {
            let image = &(left * &Word::generator(*unknown).inverse_if(*inverted)) * right;
            values[self.index(*unknown)] = self.evaluate(&image, &values, budget)?;
        }
        Ok(values)
    }

    /// Turns a solution of this equation into one of the equation after the substitutions.
    pub(super) fn push_forward(
        &self,
        substitutions: &[NielsenSubstitution],
        mut values: Values,
        budget: &mut Budget,
    ) -> Result<Values, Stop> {
        for NielsenSubstitution { unknown, left, inverted, right } in substitutions {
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
        substitutions: &[NielsenSubstitution],
        verdict: EquationVerdict,
        budget: &mut Budget,
    ) -> Result<Argument, Stop> {
        let store = |step: &NielsenSubstitution| dehn_format::v2::Substitution {
            unknown: step.unknown.number(),
            left: step.left.store(),
            right: step.right.store(),
        };
        Ok(match verdict {
            EquationVerdict::Solved(values) => {
                solution(&self.pull_back(substitutions, values, budget)?)
            }
            EquationVerdict::Refuted(obstruction) => {
                Argument::Unsolvable(substitutions.iter().map(store).collect(), obstruction)
            }
        })
    }
}

pub(super) fn read_word(expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
    let word = Reader::plain().read_within(expression, Word::generator, budget)?;
    afford(word.syllables().len(), budget)?;
    Ok(word)
}

/// The bytes to hold while working on a word.
pub(crate) fn footprint(word: &Word) -> usize {
    COPIES * size_of_val(word.syllables())
}

/// Asks for the memory to work on a long word, and fails if the call is over. It charges no ticks.
#[inline]
pub(super) fn afford(syllables: usize, budget: &mut Budget) -> Result<(), Stop> {
    if syllables > MAX_UNDECLARED_SYLLABLES {
        budget.poll()?;
        budget.hold(COPIES * syllables * size_of::<Syllable>())?;
    }
    Ok(())
}

/// About how many syllables the power has. One that is too long to make has none.
fn power_syllables(base: &Word, exponent: &BigInt) -> usize {
    let length = base.syllables().len();
    let count = exponent.magnitude().to_usize().unwrap_or(usize::MAX);
    if count == 1 || length.saturating_mul(count) <= MAX_UNDECLARED_SYLLABLES {
        return length * count;
    }
    match base.core().1.syllables().len() {
        core @ 2.. if count <= MAX_LENGTH / core => length + core * count,
        _ => length,
    }
}

pub(super) fn solution(values: &[Word]) -> Argument {
    Argument::Solution(values.iter().map(Word::store).collect())
}

pub(super) fn charge(word: &Word, budget: &mut Budget) -> Result<(), Stop> {
    charge_passes(1, word, budget)
}

/// Charges for so many passes over a word.
pub(super) fn charge_passes(passes: u64, word: &Word, budget: &mut Budget) -> Result<(), Stop> {
    afford(word.syllables().len(), budget)?;
    budget.spend(passes * TICKS_PER_SYLLABLE * (1 + word.syllables().len() as u64))
}

#[derive(Debug)]
pub(super) enum EquationVerdict {
    Solved(Values),
    Refuted(Obstruction),
}

/// The automorphism X ↦ left · X^±1 · right, where X occurs in neither word.
#[derive(Clone, Debug)]
pub(super) struct NielsenSubstitution {
    pub(super) unknown: Generator,
    pub(super) left: Word,
    pub(super) inverted: bool,
    pub(super) right: Word,
}

impl NielsenSubstitution {
    /// Sends x, an unknown or its inverse, to left · x · right.
    pub(super) fn around(x: Letter, left: Word, right: Word) -> NielsenSubstitution {
        let (left, right) =
            if x.is_inverse() { (right.inverse(), left.inverse()) } else { (left, right) };
        NielsenSubstitution { unknown: x.generator(), left, inverted: false, right }
    }
}
