//! The order in which laws and induction are tried on one question, from the cheapest.

use super::asker::Asker;
use super::guesses::{self, Reach};
use super::pool::{Plan, Pool};
use crate::syntax::symbolic::{Claim, Law, Original};
use itertools::Itertools;

/// How many inductions may lie within one another.
const INDUCTIONS: usize = 2;

#[derive(Clone, Copy)]
enum Move {
    TakeApart,
    Conjugate(Reach),
    /// With a base and a step that follow from their atoms alone.
    PlainInduction,
    Induction,
}

/// A wave is repeated because its laws may prove the premises of further ones.
const MOVES: [Move; 9] = [
    Move::TakeApart,
    Move::Conjugate(Reach::Narrow),
    Move::PlainInduction,
    Move::Conjugate(Reach::Narrow),
    Move::TakeApart,
    Move::Conjugate(Reach::Narrow),
    Move::Conjugate(Reach::Wide),
    Move::Conjugate(Reach::Wide),
    Move::Induction,
];

/// Laws from which the one question follows in atoms.
pub(super) fn prove(goal: &Original, asker: &mut Asker) -> Option<Vec<Plan>> {
    Search { asker, running: Vec::new() }.with_laws(goal)
}

struct Search<'a> {
    asker: &'a mut Asker,
    /// The variables of the inductions that this is within.
    running: Vec<String>,
}

impl Search<'_> {
    fn with_laws(&mut self, goal: &Original) -> Option<Vec<Plan>> {
        let pool = &mut Pool::new(goal);
        for next in MOVES {
            let mut plans = None;
            match next {
                _ if self.asker.is_spent() => break,
                Move::TakeApart => guesses::take_apart(pool, self.asker),
                Move::Conjugate(reach) => guesses::conjugate(pool, reach, self.asker),
                Move::PlainInduction => plans = self.by_induction(goal, Self::in_atoms),
                Move::Induction => plans = self.by_induction(goal, Self::by_any_means),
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

    fn in_atoms(&mut self, goal: &Original) -> Option<Vec<Plan>> {
        Pool::new(goal).attempt(self.asker)
    }

    fn by_any_means(&mut self, goal: &Original) -> Option<Vec<Plan>> {
        self.in_atoms(goal).or_else(|| self.with_laws(goal))
    }

    fn by_induction(
        &mut self,
        goal: &Original,
        prove: fn(&mut Self, &Original) -> Option<Vec<Plan>>,
    ) -> Option<Vec<Plan>> {
        let [Claim::Equal(left, right)] = &goal.questions[..] else { return None };
        let mut variables = left.variables().into_iter().chain(right.variables()).unique();
        variables.find_map(|variable| {
            if !self.may_run_on(&variable) {
                return None;
            }
            self.running.push(variable.clone());
            let law = Law::Induction { variable, left: left.clone(), right: right.clone() };
            let premises = goal.premises_of(&law);
            let lemmas = premises.iter().map(|premise| prove(self, premise)).collect::<Option<_>>();
            self.running.pop();
            Some(vec![Plan { law, lemmas: lemmas? }])
        })
    }

    fn may_run_on(&self, variable: &String) -> bool {
        self.running.len() < INDUCTIONS
            && !self.running.contains(variable)
            && !self.asker.options.no_induction.contains(variable)
    }
}
