//! Commutator length: the least n for which [X₁, Y₁] ⋯ [Xₙ, Yₙ] = w is solvable.
//!
//! Gluing closes in on it from both sides, in rounds of growing work, so that a search that is cut
//! short still leaves a proved interval.

use super::equation::{Equation, Verdict};
use super::exact::{abelian_obstruction, decide};
use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use dehn_format::{Argument, Expression, Obstruction, Op, Question};
use num_traits::ToPrimitive;

const FIRST_ROUND_TICKS: u64 = 1 << 20;

/// The proof that the word is, or is not, a product of so many commutators.
pub(crate) struct Claim {
    pub(crate) count: usize,
    pub(crate) argument: Argument,
}

impl Claim {
    /// The equation that is answered. Its unknowns avoid the generators' names.
    pub(crate) fn question(&self, generators: &[String], word: &Expression) -> Question {
        let name = |number: usize| {
            let mut name = format!("{}{}", ["X", "Y"][number % 2], number / 2 + 1);
            while generators.contains(&name) {
                name.push('_');
            }
            name
        };
        let names = (0..unknowns(self.count) as usize).map(name).collect();
        Question::Exists(names, product(generators.len() as u32, self.count), word.clone())
    }
}

/// An equation needs an unknown, even if it has no commutator.
fn unknowns(count: usize) -> u32 {
    1.max(2 * count as u32)
}

fn product(rank: u32, count: usize) -> Expression {
    let commutator =
        |n: u32| [Op::Letter(rank + 2 * n), Op::Letter(rank + 2 * n + 1), Op::Commutator];
    let mut product: Expression = (0..count as u32).flat_map(commutator).collect();
    product.extend((count != 1).then_some(Op::Product(count as u32)));
    product
}

/// What is known of a word's commutator length.
pub(crate) struct Length {
    rank: u32,
    word: Word,
    /// The most commutators known to be too few.
    pub(crate) refuted: Option<Claim>,
    /// The fewest known to be enough.
    pub(crate) solved: Option<Claim>,
}

impl Length {
    pub(crate) fn new(rank: u32, word: Word) -> Length {
        Length { rank, word, refuted: None, solved: None }
    }

    /// A generator whose exponent sum is not 0, so that no number of commutators is enough.
    pub(crate) fn unbalanced(&self) -> Option<u32> {
        match abelian_obstruction(&Equation {
            rank: self.rank,
            unknowns: 0,
            word: self.word.clone(),
        }) {
            Some(Obstruction::Abelian(generator, _)) => Some(generator),
            _ => None,
        }
    }

    pub(crate) fn at_least(&self) -> usize {
        self.refuted.as_ref().map_or(0, |claim| claim.count + 1)
    }

    pub(crate) fn at_most(&self) -> Option<usize> {
        self.solved.as_ref().map(|claim| claim.count)
    }

    fn is_open(&self) -> bool {
        self.at_most() != Some(self.at_least())
    }

    /// Narrows the interval to one number. For an unbalanced word it refutes one commutator instead.
    pub(crate) fn narrow(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if self.unbalanced().is_some() {
            return self.attempt(1, u64::MAX, budget).map(drop);
        }
        // Any gluing of a word has a genus of at most a quarter of its length.
        let plenty = (self.word.length() / 4u8).to_usize().unwrap_or(usize::MAX);
        let (mut ticks, mut guess) = (FIRST_ROUND_TICKS, 0);
        while self.is_open() {
            while self.is_open() && self.attempt(self.at_least(), ticks, budget)? {}
            if self.solved.is_none() {
                guess = plenty.min(2 * guess.max(self.at_least()));
                self.attempt(guess.max(self.at_least()), ticks, budget)?;
            }
            while let Some(count) = self.at_most().filter(|count| *count > self.at_least() + 1)
                && self.attempt(count - 1, ticks, budget)?
            {}
            ticks = ticks.saturating_mul(2);
        }
        Ok(())
    }

    /// Says whether so many ticks were enough to decide.
    fn attempt(&mut self, count: usize, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        let word = Reader::plain().read(&product(self.rank, count))?.over(&self.word);
        let equation = Equation { rank: self.rank, unknowns: unknowns(count), word };
        let Some(verdict) = budget.within(ticks, |budget| decide(&equation, budget))?.flatten()
        else {
            return Ok(false);
        };
        let side = match verdict {
            Verdict::Solved(_) => &mut self.solved,
            Verdict::Refuted(_) => &mut self.refuted,
        };
        *side = Some(Claim { count, argument: equation.argument(&[], verdict, budget)? });
        Ok(true)
    }
}
