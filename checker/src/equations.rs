//! Equations over a free group: a solution, or an obstruction to every solution.

use crate::argument::Asked;
use crate::error::{At, Result, each, ensure, in_range, one_each, reject, unsuited};
use crate::evaluate::{Equality, Monoid};
use crate::free::Free;
use crate::gluing::gluing;
use crate::integer::{Integer, ZERO};
use crate::list::List;
use crate::presented::Presented;
use crate::quotient::Quotient;
use crate::table::Table;
use crate::theorem::Answer;
use crate::word::Word;
use dehn_format::v2::{self as stored, Int, Obstruction, Substitution};

pub fn solution(
    presented: Presented,
    values: &[stored::Word],
    asked: &[Asked],
) -> Result<List<Answer>> {
    let values = List::from_each("value", values, |value| presented.read(value))?;
    let free = Free::PLAIN.mapping(presented.generators(), &values);
    List::from_each("claim", asked, |question| {
        let Asked::Exists(unknowns, left, right) = question else { return unsuited() };
        one_each(&values, unknowns.len(), "values")?;
        ensure(free.equates(left, right)?, "Q1", "the sides differ")?;
        Ok(Answer::Yes)
    })
}

/// By S5 the group is free, if the questions suit the argument.
pub fn unsolvable(
    presented: Presented,
    substitutions: &[Substitution],
    obstruction: &Obstruction,
    asked: &[Asked],
) -> Result<List<Answer>> {
    let generators = presented.generators();
    // The finite group is listed for the first question, and kept for the others.
    let mut listed = None;
    List::from_each("claim", asked, |question| {
        let Asked::Exists(unknowns, left, right) = question else { return unsuited() };
        let mut word = Free::PLAIN.difference(left, right)?;
        each("substitution", substitutions, |substitution| {
            word = substitute(&word, substitution, generators, generators + unknowns.len())?;
            Ok(())
        })?;
        let core = word.core()?;
        match obstruction {
            Obstruction::Abelian(generator, modulus) => {
                abelian(&core, generators, *generator, modulus)?
            }
            Obstruction::Root => root(&core, generators)?,
            Obstruction::Quotient(permutations) => {
                let quotient = match &listed {
                    Some(quotient) => quotient,
                    None => {
                        one_each(permutations, generators, "permutations")?;
                        listed.insert(Quotient::new(permutations, "Q6")?)
                    }
                };
                quotient.has_no_solution(&core)?;
            }
            Obstruction::Gluing(choices) => gluing(&core, generators, choices)?,
        }
        Ok(Answer::No)
    })
}

/// Checks Q2, and replaces the unknown X by left·X·right.
fn substitute(
    word: &Word,
    substitution: &Substitution,
    generators: usize,
    letters: usize,
) -> Result<Word> {
    let x = in_range(substitution.unknown, letters, "letter")?;
    let left = Word::read(&substitution.left, letters)?;
    let right = Word::read(&substitution.right, letters)?;
    ensure(x >= generators, "Q2", "a generator is replaced")?;
    for factor in [&left, &right] {
        ensure(factor.only(|letter| Ok(letter != x))?, "Q2", "the unknown occurs in a factor")?;
    }
    let image = Word::product(&[&left, &Word::letter(x)?, &right])?;
    Free::PLAIN.mapping(x, &[image]).word(word)
}

/// Checks Q3.
fn abelian(word: &Word, generators: usize, generator: u32, modulus: &Int) -> Result {
    let generator = in_range(generator, generators, "generator")?;
    let modulus = Integer::new(modulus)?;
    let mut sums = Table::new();
    for syllable in word.iter() {
        let sum = sums.or_insert(syllable.letter, ZERO)?;
        *sum = sum.add(&syllable.exponent)?.modulo(&modulus)?;
    }
    let multiples = sums.range(generators..).all(|(_, sum)| sum.is_zero());
    ensure(multiples, "Q3", "an unknown's exponent sum is not a multiple of the modulus")?;
    let differs = sums.get(&generator).is_some_and(|sum| !sum.is_zero());
    ensure(differs, "Q3", "the generator's exponent sum is a multiple of the modulus")
}

/// Checks Q4 and Q5: the word is u·Xⁿ·v, and v·u has no nth root.
fn root(word: &Word, generators: usize) -> Result {
    let mut unknowns =
        word.iter().enumerate().filter(|(_, syllable)| syllable.letter >= generators);
    let first = unknowns.next();
    let only = first.filter(|_| unknowns.next().is_none());
    let Some((place, power)) = only else {
        return reject("Q4", "the unknowns do not make exactly one syllable");
    };
    let constant = Word::product(&[word.at(place + 1..)?, word.at(..place)?])?;
    let repeats = constant.core()?.repetitions()?.modulo(&power.exponent)?.is_zero();
    ensure(!repeats, "Q5", "the constant has a root")
}
