//! The order in which laws and induction are tried on one question, from the cheapest.

use super::asker::Asker;
use super::guesses::{self, Filled};
use super::pool::{Plan, Pool};
use super::vocabulary::Reach::{self, Close, Near, Wide};
use crate::syntax::symbolic::{Claim, Exponent, Law, Original, Tree};
use Move::{Conjugate, Induct, InductTwice, Pair, TakeApart};
use itertools::Itertools;

#[derive(Clone, Copy)]
enum Move {
    TakeApart,
    Conjugate(Reach),
    Pair(Reach),
    /// With these moves for the base and the step.
    Induct(&'static [Move]),
    /// The same, where the step first gets a lemma on the differences of its two sides.
    InductTwice,
}

/// A wave is repeated because its laws may prove the premises of further ones.
const MOVES: &[Move] = &[
    TakeApart,
    Conjugate(Close),
    Pair(Close),
    Induct(&[]),
    Conjugate(Near),
    Induct(&[TakeApart, Conjugate(Close), Pair(Close)]),
    Pair(Near),
    Conjugate(Near),
    Induct(MODEST),
    TakeApart,
    Conjugate(Wide),
    Pair(Wide),
    Conjugate(Wide),
    Pair(Wide),
    Induct(THOROUGH),
    InductTwice,
];
const MODEST: &[Move] =
    &[TakeApart, Conjugate(Close), Pair(Close), Conjugate(Near), Pair(Near), Conjugate(Near)];
const THOROUGH: &[Move] = &[
    TakeApart,
    Conjugate(Close),
    Pair(Close),
    Conjugate(Near),
    Induct(MODEST),
    Conjugate(Wide),
    Pair(Wide),
    Conjugate(Wide),
];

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
        let filled = &mut Filled::default();
        for &next in moves {
            let mut plans = None;
            match next {
                _ if self.asker.is_spent() => break,
                TakeApart => guesses::take_apart(pool, self.asker),
                Conjugate(reach) => guesses::conjugate(pool, filled, reach, self.asker),
                Pair(reach) => guesses::pair(pool, filled, reach, self.asker),
                Induct(inner) => plans = self.by_induction(goal, inner),
                InductTwice => plans = self.by_differences(goal),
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
        self.on_each_variable(goal, |search, law| search.induct(goal, law, moves))
    }

    fn induct(&mut self, goal: &Original, law: Law, moves: &[Move]) -> Option<Plan> {
        let premises = goal.premises_of(&law);
        let lemmas = premises.iter().map(|premise| self.premise(premise, moves));
        Some(Plan { law, lemmas: lemmas.collect::<Option<_>>()? })
    }

    /// In a group the step follows if both sides grow by the same factor. For a polynomial exponent
    /// that is an identity of lower degree, as a^(3n² + 3n) = 1 is for a^(n³ - n) = 1.
    fn by_differences(&mut self, goal: &Original) -> Option<Vec<Plan>> {
        self.on_each_variable(goal, |search, law| {
            let Law::Induction { variable, left, right } = &law else { return None };
            let (next_left, next_right) = law.premises().pop().filter(|_| !goal.is_monoid)?;
            let minus_one = Exponent::Number((-1).into());
            let over = |next: Tree, side: &Tree| next.times(&side.power(&minus_one));
            let (left, right) = (over(next_left, left), over(next_right, right));
            let lemma = Law::Induction { variable: variable.clone(), left, right };
            let [base, mut step] = goal.premises_of(&law).try_into().ok()?;
            let for_base = search.premise(&base, MODEST)?;
            let lemma = search.induct(&step, lemma, MODEST)?;
            step.assume(&lemma.law);
            let for_step = [vec![lemma], search.premise(&step, MODEST)?].concat();
            Some(Plan { law, lemmas: vec![for_base, for_step] })
        })
    }

    /// The first induction on the question for which `prove` has a plan.
    fn on_each_variable(
        &mut self,
        goal: &Original,
        prove: impl Fn(&mut Self, Law) -> Option<Plan>,
    ) -> Option<Vec<Plan>> {
        let [Claim::Equal(left, right)] = &goal.questions[..] else { return None };
        let mut variables = left.variables().into_iter().chain(right.variables()).unique();
        variables.find_map(|variable| {
            if !self.may_run_on(&variable) {
                return None;
            }
            self.running.push(variable.clone());
            let plan =
                prove(self, Law::Induction { variable, left: left.clone(), right: right.clone() });
            self.running.pop();
            Some(vec![plan?])
        })
    }

    fn may_run_on(&self, variable: &String) -> bool {
        !self.running.contains(variable) && !self.asker.options.no_induction.contains(variable)
    }
}
