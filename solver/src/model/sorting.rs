//! Sorts a problem's questions into models, so that none can spoil the reading of another.

use super::reading::Reader;
use super::{MAX_POWER, Model, expressions, read_base};
use crate::algebra::Word;
use crate::budget::{Attempt, Budget, Stop};
use crate::problem::Problem;
use dehn_format::v2::Question;
use std::borrow::Cow;

/// A question is long if reading it takes more than this, and this much for each operation.
const READING_TICKS: u64 = 2_000_000;
const TICKS_PER_OPERATION: u64 = 1000;

/// The questions about words.
#[derive(Default)]
pub(crate) struct Reading<'a> {
    /// First the ordinary questions. Those with long powers are apart, since their roots would
    /// change how the others are read.
    pub(crate) models: Vec<Model<'a>>,
    /// Those that are to be read one at a time, when they have their turn.
    pub(crate) long: Vec<usize>,
}

enum Sort {
    Ordinary(Vec<Word>),
    NeedsRoots,
}

impl<'a> Reading<'a> {
    /// It fails only for a reason that holds for all the questions.
    pub(crate) fn new(
        problem: &'a Problem,
        questions: &[usize],
        budget: &mut Budget,
    ) -> Result<Reading<'a>, Stop> {
        if problem.questions.len() == 1 {
            let models = vec![Model::read(problem, questions, budget)?];
            return Ok(Reading { models, long: Vec::new() });
        }
        let (reader, base) = read_base(problem, MAX_POWER, budget)?;
        let mut ordinary = Model::without_goals(Cow::Borrowed(problem), base);
        let mut rooted = Vec::new();
        let mut long = Vec::new();
        // The engines need memory too.
        let room = budget.grant().memory() / 2;
        let mut held = 0;
        for &question in questions {
            let asked = &problem.questions[question];
            let operations: usize = expressions(asked).map(Vec::len).sum();
            let ticks = READING_TICKS + TICKS_PER_OPERATION * operations as u64;
            match Attempt::within(ticks, budget, |budget| sort(asked, &reader, budget))? {
                Attempt::Finished(Sort::Ordinary(words)) if held <= room => {
                    held += ordinary.add_goal(question, words) as u64;
                }
                Attempt::Finished(Sort::NeedsRoots) => rooted.push(question),
                _ => long.push(question),
            }
        }
        let mut models = Vec::from_iter((!ordinary.goals.is_empty()).then_some(ordinary));
        if !rooted.is_empty() {
            match Model::read(problem, &rooted, budget) {
                Ok(model) => models.push(model),
                Err(stop) if stop.is_local() => long.append(&mut rooted),
                Err(stop) => return Err(stop),
            }
        }
        Ok(Reading { models, long })
    }
}

fn sort(question: &Question, reader: &Reader, budget: &mut Budget) -> Result<Sort, Stop> {
    let words = expressions(question).map(|e| reader.read_with_present_roots(e, MAX_POWER, budget));
    if let Some(words) = words.collect::<Result<_, _>>()? {
        return Ok(Sort::Ordinary(words));
    }
    // It may be long even with roots, and then it must not hold up the others that need some.
    let mut own = reader.clone();
    for expression in expressions(question) {
        own.read_adding_roots(expression, MAX_POWER, budget)?;
    }
    Ok(Sort::NeedsRoots)
}
