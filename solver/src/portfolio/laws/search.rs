//! The order in which laws and induction are tried on one question, from the cheapest.

use super::asker::Asker;
use super::guesses::{self, Reach};
use super::pool::{Plan, Pool};
use crate::syntax::symbolic::{Claim, Law, Original};
use itertools::Itertools;

#[derive(Clone, Copy)]
enum Move {
    TakeApart,
    Conjugate(Reach),
    /// With these moves for the base and the step.
    Induct(&'static [Move]),
}

const NARROW: Move = Move::Conjugate(Reach::Narrow);
const WIDE: Move = Move::Conjugate(Reach::Wide);

/// A wave is repeated because its laws may prove the premises of further ones.
const MOVES: &[Move] = &[
    Move::TakeApart,
    NARROW,
    Move::Induct(&[]),
    NARROW,
    Move::Induct(NEAR),
    Move::TakeApart,
    NARROW,
    WIDE,
    WIDE,
    Move::Induct(&[Move::TakeApart, NARROW, NARROW, Move::Induct(NEAR), WIDE, WIDE]),
];
const NEAR: &[Move] = &[Move::TakeApart, NARROW, NARROW];

/// Laws from which the one question follows in atoms.
pub(super) fn prove(goal: &Original, asker: &mut Asker) -> Option<Vec<Plan>> {
    Search { asker, running: Vec::new() }.with_laws(goal, MOVES)
}

struct Search<'a> {
    asker: &'a mut Asker,
    /// The variables of the inductions that this is within.
    running: Vec<String>,
}

impl Search<'_> {
    fn with_laws(&mut self, goal: &Original, moves: &[Move]) -> Option<Vec<Plan>> {
        let pool = &mut Pool::new(goal);
        for &next in moves {
            let mut plans = None;
            match next {
                _ if self.asker.is_spent() => break,
                Move::TakeApart => guesses::take_apart(pool, self.asker),
                Move::Conjugate(reach) => guesses::conjugate(pool, reach, self.asker),
                Move::Induct(inner) => plans = self.by_induction(goal, inner),
            }
            if pool.has_news() {
                plans = pool.attempt(self.asker);
            }
            if plans.is_some() {
                return plans;
            }
        }
        None
    }

    fn premise(&mut self, goal: &Original, moves: &[Move]) -> Option<Vec<Plan>> {
        Pool::new(goal).attempt(self.asker).or_else(|| self.with_laws(goal, moves))
    }

    fn by_induction(&mut self, goal: &Original, moves: &[Move]) -> Option<Vec<Plan>> {
        let [Claim::Equal(left, right)] = &goal.questions[..] else { return None };
        let mut variables = left.variables().into_iter().chain(right.variables()).unique();
        variables.find_map(|variable| {
            if !self.may_run_on(&variable) {
                return None;
            }
            self.running.push(variable.clone());
            let law = Law::Induction { variable, left: left.clone(), right: right.clone() };
            let premises = goal.premises_of(&law);
            let lemmas = premises.iter().map(|premise| self.premise(premise, moves)).collect::<Option<_>>();
            self.running.pop();
            Some(vec![Plan { law, lemmas: lemmas? }])
        })
    }

    fn may_run_on(&self, variable: &String) -> bool {
        !self.running.contains(variable)
            && !self.asker.options.no_induction.contains(variable)
    }
}
