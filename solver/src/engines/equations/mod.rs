//! Equations over free groups. `docs/equations.md` says which are decided, and how.

mod bounded;
mod candidates;
mod commutators;
mod cyclic;
mod equation;
mod exact;
mod families;
mod gluing;
mod groups;
mod guessing;
mod listing;
mod moves;
mod quotients;
mod rebuild;
mod search;
mod short;
mod skeleton;
mod solutions;
mod standard;
mod surface;
mod twists;

#[cfg(test)]
mod tests;

pub(crate) use commutators::CommutatorBounds;
pub(crate) use equation::{FreeEquation, Values, footprint};
pub use solutions::SolutionScope;
pub(crate) use solutions::{ListEnd, Listed, list_solutions};
pub(crate) use standard::{StandardForm, surface_form};

use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Strategy, each_question};
use crate::options::Method;
use crate::problem::Problem;
use dehn_format::v2::{Argument, Question};
use equation::{EquationVerdict, solution};

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy<'_>> {
    if equations(problem).next().is_none() {
        return Vec::new();
    }
    vec![
        strategy(problem, Method::Gluing, "gluing", 40, by_gluing),
        strategy(problem, Method::Search, "substitutions", 5, |equation, budget| {
            Ok(solution(&search::abridged(equation, budget, search::explore)?))
        }),
        strategy(problem, Method::Search, "guessing", 10, |equation, budget| {
            Ok(solution(&search::abridged(equation, budget, guessing::guess)?))
        }),
        strategy(problem, Method::Quotients, "finite quotients", 10, by_quotients)
            .gauged(Gauge::GroupOrder),
        strategy(problem, Method::Sat, "bounded model", 5, |equation, budget| {
            by_model(equation, budget, bounded::solve_growing)
        })
        .gauged(Gauge::ValueLength),
    ]
}

/// The bounded model with exactly this bound on the length of each value.
pub(crate) fn bounded_strategy(problem: &Problem, bound: usize) -> Strategy<'_> {
    strategy(problem, Method::Sat, "bounded model", 10, move |equation, budget| {
        by_model(equation, budget, |equation, budget| {
            let reason = format!("no solution has values of length at most {bound}");
            bounded::solve(equation, bound, budget)?.ok_or(Stop::GaveUp(reason))
        })
    })
}

/// The numbers of the questions that are equations.
fn equations(problem: &Problem) -> impl Iterator<Item = usize> {
    (0..problem.questions.len()).filter(|&q| matches!(problem.questions[q], Question::Exists(..)))
}

fn strategy<'a>(
    problem: &'a Problem,
    method: Method,
    name: &'static str,
    weight: u64,
    attempt: impl Fn(&FreeEquation, &mut Budget) -> Result<Argument, Stop> + Send + Sync + 'static,
) -> Strategy<'a> {
    Strategy::new(method, name, weight, move |budget, board| {
        each_question(equations(problem), budget, board, |question, budget| {
            let equation = FreeEquation::read(problem, question, budget)?;
            let bytes = footprint(&equation.word);
            board.answer(question, budget.holding(bytes, |budget| attempt(&equation, budget))?);
            Ok(())
        })
    })
}

fn by_gluing(equation: &FreeEquation, budget: &mut Budget) -> Result<Argument, Stop> {
    if let Some(verdict) = exact::decide(equation, budget)? {
        return equation.argument(&[], verdict, budget);
    }
    let (shorter, substitutions) = moves::shorten(equation, budget)?;
    let verdict = exact::decide(&shorter, budget)?;
    let verdict = verdict.ok_or(Stop::gave_up("the equation is neither linear nor quadratic"))?;
    equation.argument(&substitutions, verdict, budget)
}

fn by_quotients(equation: &FreeEquation, budget: &mut Budget) -> Result<Argument, Stop> {
    if let Some(obstruction) = exact::abelian_obstruction(equation) {
        return Ok(Argument::Unsolvable(Vec::new(), obstruction));
    }
    let (shorter, substitutions) = moves::shorten(equation, budget)?;
    if exact::formula(&shorter).is_some() {
        return Err(Stop::gave_up("a linear equation is solvable in every quotient"));
    }
    let verdict = EquationVerdict::Refuted(quotients::refute(&shorter, budget)?);
    equation.argument(&substitutions, verdict, budget)
}

/// The parity test, in its stronger form of exponent sums, and then the model.
fn by_model(
    equation: &FreeEquation,
    budget: &mut Budget,
    solve: impl Fn(&FreeEquation, &mut Budget) -> Result<Values, Stop>,
) -> Result<Argument, Stop> {
    match exact::abelian_obstruction(equation) {
        Some(obstruction) => Ok(Argument::Unsolvable(Vec::new(), obstruction)),
        None => Ok(solution(&solve(equation, budget)?)),
    }
}
