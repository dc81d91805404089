//! Lists of solutions that may never end: the instances of a formula, the members of families, and
//! the solutions within ever larger bounds. Each function says whether it came to the end.

use super::bounded::solutions_within;
use super::equation::{Equation, Sink, Values, charge};
use super::families::SolutionSet;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use dehn_format::{Op, Question, Structure};
use rustc_hash::FxHashSet;

/// The numbers of the unknowns that are free in a formula.
pub(crate) fn parameters(equation: &Equation, formula: &[Word]) -> Vec<usize> {
    let own = equation.identity();
    (0..own.len()).filter(|&number| formula[number] == own[number]).collect()
}

/// A problem of one equation, over the free group with a further generator for each unknown.
/// There a formula is an ordinary solution, which the checker can confirm.
pub(crate) fn with_parameters(problem: &Problem) -> Problem {
    let mut wider = problem.clone();
    if let (Structure::Group(group), [Question::Exists(unknowns, left, right)]) =
        (&mut wider.structure, &mut wider.questions[..])
    {
        let (rank, added) = (group.generators.len() as u32, unknowns.len() as u32);
        for op in left.iter_mut().chain(right) {
            match op {
                Op::Letter(letter) if *letter >= rank => *letter += added,
                _ => {}
            }
        }
        group.generators = (0..rank + added).map(|number| format!("g{number}")).collect();
        *unknowns = (0..added).map(|number| format!("X{number}")).collect();
    }
    wider
}

/// The instances of a formula, by the total length of the parameters.
pub(crate) fn instances(
    equation: &Equation,
    formula: &[Word],
    budget: &mut Budget,
    sink: Sink,
) -> Result<bool, Stop> {
    let parameters = parameters(equation, formula);
    let mut emit = |words: &[Vec<Letter>]| {
        let mut free = equation.ones();
        for (number, word) in parameters.iter().zip(words) {
            free[*number] = Word::from_letters(word);
        }
        let values = formula.iter().map(|value| equation.evaluate(value, &free, budget));
        Ok(sink(values.collect::<Result<_, _>>()?))
    };
    let mut words = vec![Vec::new(); parameters.len()];
    let longest = if parameters.is_empty() || equation.rank == 0 { 0 } else { usize::MAX };
    for length in 0..=longest {
        if !extend(&mut words, 0, length, equation.rank, &mut emit)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Adds so many letters to the reduced words from `first` on, in every way. Says whether to go on.
fn extend(
    words: &mut [Vec<Letter>],
    first: usize,
    count: usize,
    rank: u32,
    emit: &mut impl FnMut(&[Vec<Letter>]) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    if count == 0 {
        return emit(words);
    }
    for number in first..words.len() {
        let cancelling = words[number].last().map(|last| last.inverse());
        for letter in Letter::all(rank).filter(|letter| Some(*letter) != cancelling) {
            words[number].push(letter);
            let deeper = || extend(words, number, count - 1, rank, emit);
            if !crate::stack::with_stack(deeper)? {
                return Ok(false);
            }
            words[number].pop();
        }
    }
    Ok(true)
}

/// The isolated solutions, and then the members of the families for i = 0, 1, −1, 2, …
pub(crate) fn members(set: &SolutionSet, budget: &mut Budget, sink: Sink) -> Result<bool, Stop> {
    if !set.isolated.iter().all(|word| sink(vec![word.clone()])) {
        return Ok(false);
    }
    let mut i = 0;
    while !set.families.is_empty() {
        for (number, family) in set.families.iter().enumerate() {
            let member = family.member(i)?;
            charge(&member, budget)?;
            // Two families can cross.
            let repeated = set.families[..number].iter().any(|other| other.contains(&member));
            if !repeated && !sink(vec![member]) {
                return Ok(false);
            }
        }
        i = i64::from(i <= 0) - i;
    }
    Ok(true)
}

/// One known solution, and then the others by the length of their longest value.
pub(crate) fn growing(
    equation: &Equation,
    known: Values,
    budget: &mut Budget,
    sink: Sink,
) -> Result<bool, Stop> {
    let mut seen = FxHashSet::default();
    let mut fresh = |values: Values| !seen.insert(values.clone()) || sink(values);
    let (mut go_on, mut bound) = (fresh(known), 0);
    while go_on {
        go_on = solutions_within(equation, bound, budget, &mut fresh)?;
        bound += 1;
    }
    Ok(false)
}
