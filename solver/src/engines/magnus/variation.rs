//! The cost of Magnus' method varies wildly with its free choices, so variations of it take turns.

use super::attempt::{Attempt, Statement, several_relators};
use super::folding::prove_folded;
use super::tally::magnitude;
use crate::algebra::{Generator, Meter};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use dehn_format::{Argument, Conclusion, Presentation, Question, Step};

/// The variations below this number follow the heuristics. The others choose letters at random.
const HEURISTIC: u64 = 4;
/// When this many variations have given up, the rest would too.
const MOST_FAILURES: usize = 8;
/// A proof that took at most this many ticks has rivals, if its area is in this range.
const QUICK: u64 = 1 << 20;
const IMPROVABLE: std::ops::Range<u64> = 3..1 << 9;

#[derive(Clone, Copy)]
pub(super) struct Variation(pub(super) u64);

impl Variation {
    /// Pieces tend to grow as they travel to height 0, so it may pay to put that in the middle.
    pub(super) fn centres(self) -> bool {
        self.0 % 2 == 1
    }

    /// Replacing half a relator is greedy, and now and then a detour.
    pub(super) fn shortens(self) -> bool {
        self.0 != 2
    }

    /// The presentation as given is sometimes the better one.
    pub(super) fn changes_basis(self) -> bool {
        self.0 % 4 != 3
    }

    /// A rank for a letter of a level, arbitrary but fixed.
    pub(super) fn whim(self, level: usize, letter: Generator) -> u32 {
        let seed = (self.0 << 44) ^ ((level as u64) << 22) ^ u64::from(letter.number());
        if self.0 < HEURISTIC { 0 } else { fastrand::Rng::with_seed(seed).u32(..) }
    }

    fn attempt(
        self,
        statement: &Statement,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        budget.within(ticks, |budget| Attempt::new(statement, self, &mut Meter::new(budget))?.run())
    }
}

/// Each round adds variations, and has three times the ticks of the round before.
pub(super) fn solve(
    group: &Presentation,
    question: &Question,
    mut ticks: u64,
    budget: &mut Budget,
) -> Result<Argument, Stop> {
    let statement = Statement::read(group, question, &Reader::with_roots(group, [question])?)?;
    let (mut failures, mut may_fold) = (Vec::new(), true);
    let mut variations = 2 * HEURISTIC;
    loop {
        for number in 0..variations {
            if failures.contains(&number) {
                continue;
            }
            let (share, before) = (if number < 2 { ticks } else { ticks / 2 }, budget.used());
            match Variation(number).attempt(&statement, share, budget) {
                Ok(Some(argument)) => {
                    return Ok(improve(
                        &statement,
                        argument,
                        number,
                        budget.used() - before,
                        budget,
                    ));
                }
                Ok(None) => {}
                Err(stop) if stop.is_local() => {
                    failures.push(number);
                    if failures.len() == MOST_FAILURES || stop == several_relators() {
                        return Err(stop);
                    }
                }
                Err(stop) => return Err(stop),
            }
            if number == 0 && may_fold {
                match budget.within(ticks, |b| prove_folded(group, question, &mut Meter::new(b))) {
                    Ok(Some(Some(argument))) => return Ok(argument),
                    Ok(None) => {}
                    Ok(Some(None)) => may_fold = false,
                    Err(stop) if stop.is_local() => may_fold = false,
                    Err(stop) => return Err(stop),
                }
            }
        }
        ticks = ticks.saturating_mul(3);
        variations += HEURISTIC;
    }
}

/// Lets the later heuristic variations try to beat the area of a proof that came quickly.
fn improve(
    statement: &Statement,
    mut best: Argument,
    found: u64,
    spent: u64,
    budget: &mut Budget,
) -> Argument {
    for number in found + 1..HEURISTIC {
        let Some(least) =
            area(statement, &best).filter(|area| spent <= QUICK && IMPROVABLE.contains(area))
        else {
            break;
        };
        // Whatever stops a rival, the proof in hand stands.
        if let Ok(Some(rival)) = Variation(number).attempt(statement, 2 * spent, budget)
            && area(statement, &rival).is_some_and(|area| area < least)
        {
            best = rival;
        }
    }
    best
}

/// The area of a yes of this engine, up to `u64::MAX`.
fn area(statement: &Statement, argument: &Argument) -> Option<u64> {
    let Argument::Facts(derivation, conclusions) = argument else { return None };
    let mut areas = vec![0];
    areas.extend(statement.relators.iter().map(|_| 1).chain(derivation.roots.iter().map(|_| 0)));
    for step in &derivation.steps {
        let triples = if let Step::Triples(triples) = step { &triples[..] } else { &[] };
        let terms = triples.iter().map(|triple| {
            let count = magnitude(&triple.count.0);
            count.saturating_mul(areas[triple.fact as usize])
        });
        areas.push(terms.fold(0, u64::saturating_add));
    }
    let fact = match conclusions.first()? {
        Conclusion::Equal(fact) => fact,
        Conclusion::Member(links) => &links.first()?.0,
    };
    Some(areas[*fact as usize])
}
