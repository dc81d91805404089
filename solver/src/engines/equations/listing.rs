//! Lists of solutions that may never end: the instances of a formula, the members of families, and
//! the solutions within ever larger bounds. Each function says whether it came to the end.

use super::bounded::solutions_within;
use super::equation::{FreeEquation, Sink, Values, charge};
use super::families::SolutionSet;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use dehn_format::v2::{Op, Question, Structure};
use rustc_hash::FxHashSet;

/// What a value takes in a set of solutions, apart from its syllables.
const BYTES_PER_VALUE: usize = 80;

/// The numbers of the unknowns that are free in a formula.
pub(super) fn parameters(equation: &FreeEquation, formula: &[Word]) -> Vec<usize> {
    let own = equation.identity();
    (0..own.len()).filter(|&number| formula[number] == own[number]).collect()
}

/// A problem of one equation, over the free group with a further generator for each unknown.
/// There a formula is an ordinary solution, which the checker can confirm.
pub(super) fn with_parameters(problem: &Problem) -> Problem {
    let mut wider = problem.clone();
    if let (Structure::Group(group), [Question::Exists(unknowns, left, right)]) =
        (&mut wider.structure, &mut wider.questions[..])
    {
        let rank = group.generators.len() as u32;
        let added = unknowns.len() as u32;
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
pub(super) fn instances(
    equation: &FreeEquation,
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
pub(super) fn members(set: &SolutionSet, budget: &mut Budget, sink: Sink) -> Result<bool, Stop> {
    if !set.isolated.iter().all(|word| sink(vec![word.clone()])) {
        return Ok(false);
    }
    if set.families.is_empty() {
        return Ok(true);
    }
    for i in [0].into_iter().chain((1..).flat_map(|i| [i, -i])) {
        for (number, family) in set.families.iter().enumerate() {
            let member = family.member(i)?;
            charge(&member, budget)?;
            // Two families can cross.
            let repeated = set.families[..number].iter().any(|other| other.contains(&member));
            if !repeated && !sink(vec![member]) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// One known solution, and then the others by the length of their longest value.
pub(super) fn growing(
    equation: &FreeEquation,
    known: Values,
    budget: &mut Budget,
    sink: Sink,
) -> Result<bool, Stop> {
    let mut seen = FxHashSet::<Values>::default();
    seen.insert(known.clone());
    let mut go_on = sink(known);
    let mut bound = 0;
    while go_on {
        // Within one bound, the solver's clauses against repeats outweigh the new solutions.
        let bytes =
            seen.iter().flatten().map(|value| BYTES_PER_VALUE + size_of_val(value.syllables()));
        go_on = budget.holding(bytes.sum(), |budget| {
            let mut fresh = |values: Values| !seen.insert(values.clone()) || sink(values);
            solutions_within(equation, bound, budget, &mut fresh)
        })?;
        bound += 1;
    }
    Ok(false)
}
