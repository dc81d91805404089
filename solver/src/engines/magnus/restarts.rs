//! Variations of Magnus' method take turns at a question, in rounds of growing work.

use super::attempt::{MagnusAttempt, MagnusQuestion};
use super::folding::prove_folded;
use super::torsion::decide_modulo_torsion;
use super::variation::{HEURISTIC, Variation};
use crate::algebra::Meter;
use crate::budget::{Attempt, Budget, Rounds, Stop};
use crate::model::Model;
use crate::proof::{Builder, Fact};
use dehn_format::v2::{Argument, Conclusion};
use num_traits::ToPrimitive;
use std::ops::Range;

/// Each round has this many times the ticks of the last, and four more variations.
const GROWTH: u64 = 3;
const FIRST_VARIATIONS: usize = 2 * HEURISTIC.len();
/// When this many variations have given up, the rest would too.
const MAX_FAILURES: usize = 8;
/// Other variations look for less area if a proof took at most this many ticks, and its area is in
/// this range.
const MAX_TICKS_TO_IMPROVE: u64 = 1 << 20;
const IMPROVABLE_AREAS: Range<u64> = 3..1 << 9;

/// The proof of the answer, or `None` if the group needs more than one relator.
pub(super) fn solve(
    model: &Model,
    question: usize,
    first_ticks: u64,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    // The generators are chosen to suit the roots, so those of other questions would mislead.
    let statement = if model.goals.len() > 1
        && model.presentation.roots.len() > model.base.roots.len()
    {
        MagnusQuestion::of(&Model::read(&model.problem, &[question], budget)?, question, budget)?
    } else {
        MagnusQuestion::of(model, question, budget)?
    };
    let mut rounds = Rounds::new(first_ticks, GROWTH);
    let mut variations = FIRST_VARIATIONS;
    let mut failed = Vec::new();
    let mut may_fold = true;
    loop {
        for number in 0..variations {
            if failed.contains(&number) {
                continue;
            }
            let variation = Variation::numbered(number);
            let start = budget.used();
            let ticks = rounds.ticks() / variation.divisor;
            match Attempt::within(ticks, budget, |budget| run(&statement, variation, budget))? {
                Attempt::Finished(found) => {
                    let spent = budget.used() - start;
                    return Ok(found.map(|found| improve(&statement, found, number, spent, budget)));
                }
                Attempt::Unfinished => {}
                Attempt::Failed(stop) if failed.len() + 1 == MAX_FAILURES => return Err(stop),
                Attempt::Failed(_) => failed.push(number),
            }
            // Folding can only say yes, so it waits for the likeliest variation.
            if number == 0 && may_fold {
                let fold = |b: &mut Budget| prove_folded(model, question, &mut Meter::new(b));
                match Attempt::within(rounds.ticks(), budget, fold)? {
                    Attempt::Finished(Some(argument)) => return Ok(Some(argument)),
                    Attempt::Finished(None) | Attempt::Failed(_) => may_fold = false,
                    Attempt::Unfinished => {}
                }
            }
        }
        rounds.advance();
        variations += HEURISTIC.len();
    }
}

/// One variation's proof, or `None` if the group needs more than one relator.
fn run(
    statement: &MagnusQuestion,
    variation: Variation,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let meter = &mut Meter::new(budget);
    let mut attempt = MagnusAttempt::new(statement, variation, meter)?;
    if !attempt.has_one_relator()? {
        return Ok(None);
    }
    match decide_modulo_torsion(&mut attempt)? {
        None => attempt.answer().map(Some),
        argument => Ok(argument),
    }
}

/// Lets the later heuristic variations try to beat the area of a proof that came quickly.
fn improve(
    statement: &MagnusQuestion,
    mut best: Argument,
    found: usize,
    spent: u64,
    budget: &mut Budget,
) -> Argument {
    if spent > MAX_TICKS_TO_IMPROVE {
        return best;
    }
    for variation in HEURISTIC.into_iter().skip(found + 1) {
        let improvable = area(statement, &best).filter(|area| IMPROVABLE_AREAS.contains(area));
        let Some(least) = improvable else { break };
        // Whatever stops a rival, the proof in hand stands.
        if let Ok(Some(Some(rival))) = budget.within(2 * spent, |b| run(statement, variation, b))
            && area(statement, &rival).is_some_and(|area| area < least)
        {
            best = rival;
        }
    }
    best
}

/// The area of a yes of this engine, unless it is huge.
fn area(statement: &MagnusQuestion, argument: &Argument) -> Option<u64> {
    let Argument::Facts(derivation, conclusions) = argument else { return None };
    let fact = match conclusions.first()? {
        Conclusion::Equal(fact) => *fact,
        Conclusion::Member(links) => links.first()?.0,
    };
    let relations = statement.relators.len();
    Builder::resume(statement.generators, relations, derivation.clone()).areas()[Fact::new(fact)]
        .to_u64()
}
