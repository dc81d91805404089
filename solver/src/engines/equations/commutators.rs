//! Commutator length: the least n for which [X₁, Y₁] ⋯ [Xₙ, Yₙ] = w is solvable.
//!
//! Gluing closes in on it from both sides, in rounds of growing work. A bound counts only once the
//! checker has accepted it, so a search that is cut short at any point leaves a certified interval.

use super::equation::{EquationVerdict, FreeEquation, Values, footprint, read_word};
use super::exact::{abelian_obstruction, decide};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Rounds};
use crate::certified::Certified;
use crate::error::Error;
use crate::problem::Problem;
use dehn_format::v2::{Argument, Expression, Obstruction, Op, Proof, Question};
use num_traits::ToPrimitive;

const ROUNDS: Rounds = Rounds::new(1 << 20, 2);

/// The proof that the word is, or is not, a product of so many commutators.
struct ProvedBound {
    count: usize,
    argument: Argument,
}

/// What is known of a word's commutator length.
pub(crate) struct CommutatorBounds<'a> {
    /// A free group, with no question.
    group: &'a Problem,
    expression: &'a Expression,
    /// The most commutators known to be too few.
    refuted: Option<ProvedBound>,
    /// The fewest known to be enough.
    solved: Option<ProvedBound>,
    /// A generator whose exponent sum is not 0, so that no number of commutators is enough.
    pub(crate) unbalanced: Option<Generator>,
    /// Of both bounds.
    pub(crate) certificate: Option<Certified>,
}

impl<'a> CommutatorBounds<'a> {
    pub(crate) fn new(group: &'a Problem, expression: &'a Expression) -> Self {
        CommutatorBounds {
            group,
            expression,
            refuted: None,
            solved: None,
            unbalanced: None,
            certificate: None,
        }
    }

    pub(crate) fn at_least(&self) -> usize {
        self.refuted.as_ref().map_or(0, |bound| bound.count + 1)
    }

    pub(crate) fn at_most(&self) -> Option<usize> {
        self.solved.as_ref().map(|bound| bound.count)
    }

    /// X₁, Y₁, X₂, … in the shortest product that is known.
    pub(crate) fn factors(&self) -> Option<Values> {
        let ProvedBound { count, argument: Argument::Solution(values) } = self.solved.as_ref()?
        else {
            return None;
        };
        Some(values.iter().take(2 * count).map(Word::load).collect())
    }

    /// Narrows the interval to one number. For an unbalanced word it refutes one commutator instead.
    pub(crate) fn narrow(&mut self, budget: &mut Budget) -> Result<(), Error> {
        let word = read_word(self.expression, budget)?;
        let constant = FreeEquation { rank: self.rank(), unknowns: 0, word };
        budget.holding(footprint(&constant.word), |budget| {
            let Some(Obstruction::Abelian(generator, _)) = abelian_obstruction(&constant) else {
                return self.close_in(&constant.word, budget);
            };
            self.attempt(&constant.word, 1, u64::MAX, budget)?;
            self.unbalanced = Some(Generator::new(generator));
            Ok(())
        })
    }

    fn close_in(&mut self, word: &Word, budget: &mut Budget) -> Result<(), Error> {
        // Any gluing of a word has a genus of at most a quarter of its length.
        let plenty = (word.length() / 4u8).to_usize().unwrap_or(usize::MAX);
        let mut round = ROUNDS;
        let mut guess = 0;
        while self.is_open() {
            while self.is_open() && self.attempt(word, self.at_least(), round.ticks(), budget)? {}
            if self.solved.is_none() {
                // A generous genus is easy to glue in, and gives a first upper bound.
                guess = plenty.min(2 * guess.max(self.at_least()));
                self.attempt(word, guess.max(self.at_least()), round.ticks(), budget)?;
            }
            while let Some(count) = self.at_most().filter(|count| *count > self.at_least() + 1)
                && self.attempt(word, count - 1, round.ticks(), budget)?
            {}
            round.advance();
        }
        Ok(())
    }

    fn rank(&self) -> u32 {
        self.group.generators().len() as u32
    }

    fn is_open(&self) -> bool {
        self.at_most() != Some(self.at_least())
    }

    /// Says whether so many ticks were enough to decide.
    fn attempt(
        &mut self,
        word: &Word,
        count: usize,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let _attempt = budget.grant().activity(|| {
            let most = self.at_most().map(|most| format!(", at most {most}")).unwrap_or_default();
            format!("at least {}{most}, trying {count}", self.at_least())
        });
        let word = read_word(&product(self.rank(), count), budget)?.over(word);
        let equation = FreeEquation { rank: self.rank(), unknowns: unknowns(count), word };
        let Some(verdict) = budget.within(ticks, |budget| decide(&equation, budget))?.flatten()
        else {
            return Ok(false);
        };
        let is_solved = matches!(verdict, EquationVerdict::Solved(_));
        let new = Some(ProvedBound { count, argument: equation.argument(&[], verdict, budget)? });
        let bounds = if is_solved { [&new, &self.refuted] } else { [&self.solved, &new] };
        let bytes = self.encode(bounds.into_iter().flatten());
        let grant = budget.grant().sparing_memory(footprint(&equation.word));
        self.certificate = Some(Certified::from_bytes(bytes, &grant)?);
        if is_solved {
            self.solved = new;
        } else {
            self.refuted = new;
        }
        tracing::info!(at_least = self.at_least(), at_most = self.at_most(), "commutator length");
        Ok(true)
    }

    fn encode<'b>(&self, bounds: impl Iterator<Item = &'b ProvedBound>) -> Vec<u8> {
        let mut problem = self.group.clone();
        let mut proofs = Vec::new();
        for (number, bound) in (0..).zip(bounds) {
            problem.questions.push(self.question(bound.count));
            proofs.push(Proof::new(vec![number], bound.argument.clone()));
        }
        problem.certificate(proofs)
    }

    /// The equation for so many commutators. Its unknowns avoid the generators' names.
    fn question(&self, count: usize) -> Question {
        let name = |number: usize| {
            let mut name = format!("{}{}", ["X", "Y"][number % 2], number / 2 + 1);
            while self.group.generators().contains(&name) {
                name.push('_');
            }
            name
        };
        let names = (0..unknowns(count) as usize).map(name).collect();
        Question::Exists(names, product(self.rank(), count), self.expression.clone())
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
