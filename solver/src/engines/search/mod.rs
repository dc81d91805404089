//! Searches for a rewrite path from a word to 1, as in section 5 of Hughes's thesis.
//!
//! Dehn's algorithm comes first, since it takes linear time. Then letters are eliminated (5.1),
//! and cyclic words are searched best-first (5.2, 5.3).

mod best_first;
mod dehn;
mod eliminate;
mod trail;

#[cfg(test)]
mod tests;

use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, each_question};
use crate::model::reading::Reader;
use crate::options::Method;
use crate::problem::Problem;
use crate::proof::{Fact, Facts};
use best_first::Aim;
use dehn_format::{Argument, Conclusion, Proof, Question};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use trail::{Relators, Trail};

/// The search does not try to beat a greater area than this.
const GREATEST_AREA: u32 = 200;
/// Nor does it try on a longer word.
const LONGEST_TO_SHORTEN: usize = 1000;

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    if problem.group().is_none() || equalities(problem).next().is_none() {
        return Vec::new();
    }
    vec![Strategy::new(Method::Search, "graph search", 6, run)]
}

fn equalities(problem: &Problem) -> impl Iterator<Item = usize> {
    (0..problem.questions.len()).filter(|&q| matches!(problem.questions[q], Question::Equal(..)))
}

fn run(problem: &Problem, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    each_question(equalities(problem), budget, board, |question, budget| {
        board.answer(question, Goal::read(problem, question, budget)?.prove(budget)?);
        Ok(())
    })
}

/// A proof of the equality with less than this area, the least found in that many ticks.
pub(crate) fn shorten(
    problem: &Problem,
    question: usize,
    area: &BigUint,
    budget: &mut Budget,
    ticks: u64,
) -> Option<Proof> {
    let mut bound = area.to_u32().filter(|area| *area <= GREATEST_AREA)?;
    let mut best = None;
    let improve = |budget: &mut Budget| -> Result<(), Stop> {
        let goal = Goal::read(problem, question, budget)?;
        while bound > 1 && goal.letters.len() <= LONGEST_TO_SHORTEN {
            let mut trail = Trail::new(goal.letters.clone());
            best_first::search(&mut trail, &goal.relators, Aim::FewerThan(bound), budget)?;
            bound = trail.steps() as u32;
            best = Some(conclude(goal.facts.clone(), &goal.word, trail)?);
        }
        Ok(())
    };
    // However the search ends, the best path so far stands.
    budget.within(ticks, improve).ok();
    best.map(|argument| Proof { questions: vec![question as u32], argument })
}

/// A word to be proved trivial.
struct Goal {
    word: Word,
    letters: Vec<Letter>,
    facts: Facts,
    relators: Relators,
}

impl Goal {
    fn read(problem: &Problem, question: usize, budget: &mut Budget) -> Result<Goal, Stop> {
        let asked = &problem.questions[question];
        let (Some(group), Question::Equal(left, right)) = (problem.group(), asked) else {
            return Err(Stop::gave_up("not an equality in a group"));
        };
        let reader = Reader::with_roots(group, [asked])?;
        if !reader.roots().is_empty() {
            return Err(Stop::gave_up("a power is too long to search through"));
        }
        let (word, facts) = (reader.difference(left, right)?, Facts::of(group, &reader)?);
        budget.spend(word.length().to_u64().unwrap_or(0).min(1 << 22) * 20)?;
        let relators = Relators::new(&facts, Fact::relators(group.relations.len()), budget)?;
        Ok(Goal { letters: word.spell()?, word, facts, relators })
    }

    fn prove(mut self, budget: &mut Budget) -> Result<Argument, Stop> {
        let mut trail = Trail::new(self.letters);
        dehn::reduce(&mut trail, &self.relators, budget)?;
        if !trail.is_empty() {
            let relators =
                eliminate::eliminate(&mut trail, self.relators, &mut self.facts, budget)?;
            best_first::search(&mut trail, &relators, Aim::Any, budget)?;
        }
        conclude(self.facts, &self.word, trail)
    }
}

/// The argument from a path that has reached the empty word.
fn conclude(mut facts: Facts, word: &Word, trail: Trail) -> Result<Argument, Stop> {
    let mut fact = if word.is_one() {
        Fact::EMPTY
    } else {
        facts.replay(&dehn_format::Step::Path(word.store(), trail.into_rewrites()))?
    };
    let derivation = facts.derivation([&mut fact]);
    Ok(Argument::Facts(derivation, vec![Conclusion::Equal(fact.number())]))
}
