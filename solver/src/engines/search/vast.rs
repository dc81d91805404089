//! Dehn's algorithm on an equality that is too long for a model.
//!
//! A model's word takes ten times the room of its letters, and so does the start of a path. So the
//! word is held as letters, and its path is written backwards, from the empty word.

use crate::algebra::{Generator, Letter, Monoid, Word, letters};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::problem::Problem;
use crate::proof::{Builder, DehnRules};
use dehn_format::v2::{Argument, Conclusion, Question};
use itertools::Itertools;

/// An equality is vast from this many operations on.
const OPERATIONS: usize = 1 << 20;
/// Powers may make it this many times longer than it was written.
const MAX_GROWTH: usize = 8;
const TICKS_PER_LETTER: u64 = 4;
/// For the word, its reduction, and the path.
const BYTES_PER_LETTER: usize = 24;

/// The numbers of a group's vast equalities.
pub(crate) fn vast_questions(problem: &Problem) -> Vec<usize> {
    let is_vast = |question: &Question| match question {
        Question::Equal(left, right) => left.len() + right.len() >= OPERATIONS,
        _ => false,
    };
    problem.questions.iter().positions(is_vast).filter(|_| problem.group().is_some()).collect()
}

/// The proof of such an equality, if Dehn's algorithm takes its word to 1.
pub(crate) fn prove_vast(
    problem: &Problem,
    question: usize,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Question::Equal(left, right) = &problem.questions[question] else { return Ok(None) };
    let model = Model::read(problem, &[], budget)?;
    let relators = super::rotations(&model, budget)?;
    let strings = Strings { longest: MAX_GROWTH * (left.len() + right.len()) };
    let mut read = |side| strings.evaluate(side, |x: Generator| vec![x.letter()], budget);
    // A path that ends at a word gives the fact of its inverse.
    let word = letters::product(&read(right)?, &letters::inverse(&read(left)?));
    budget.hold(relators.bytes() + BYTES_PER_LETTER * word.len())?;
    let presentation = &model.presentation;
    let mut builder = Builder::new(presentation.generators, presentation.relations.len(), &[]);
    let rules = DehnRules::new(&relators, word.len(), budget)?;
    let Some(rewrites) = rules.grow(word, &mut builder, budget)? else { return Ok(None) };
    let fact = builder.path(&Word::one(), rewrites);
    Ok(Some(Argument::Facts(builder.into_derivation(), vec![Conclusion::Equal(fact.number())])))
}

/// The free group, with its words letter by letter.
struct Strings {
    longest: usize,
}

impl Monoid for Strings {
    type Element = Vec<Letter>;

    fn one(&self) -> Vec<Letter> {
        Vec::new()
    }

    fn multiply(&self, x: &Vec<Letter>, y: &Vec<Letter>) -> Vec<Letter> {
        letters::product(x, y)
    }

    fn append(&self, x: &mut Vec<Letter>, y: &Vec<Letter>) {
        y.iter().for_each(|&letter| letters::push(x, letter));
    }

    fn inverse(&self, x: &Vec<Letter>) -> Option<Vec<Letter>> {
        Some(letters::inverse(x))
    }

    fn ticks(&self, x: &Vec<Letter>) -> u64 {
        TICKS_PER_LETTER * (8 + x.len() as u64)
    }

    fn bytes(&self, x: &Vec<Letter>) -> usize {
        size_of_val(&x[..])
    }

    fn admit(&self, bytes: usize, budget: &Budget) -> Result<(), Stop> {
        match bytes / size_of::<Letter>() {
            length if length > self.longest => Err(Stop::TooLong),
            length if (BYTES_PER_LETTER * length) as u64 > budget.grant().memory() => {
                Err(Stop::Memory)
            }
            _ => Ok(()),
        }
    }
}
