//! Searches for a conjugator. The portfolio then proves that it is one.

use super::image::FiniteImage;
use super::meet::{SearchSpace, meet};
use super::oracle::{Oracle, Trial, problem};
use super::{Task, model, word};
use crate::algebra::{Letter, Permutation, Word, expressions};
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::rewriting::Reducer;
use crate::model::{Goal, Maps, Model};
use crate::proof::{NetworkBuilder, STATED};
use dehn_format::v2::{Argument, Finding, Question};

/// The ticks for completion, and as many again for the search with its rules.
pub(super) const REWRITING_ROUNDS: Rounds = Rounds::new(200_000, 3);
const MAX_LETTERS: usize = 1 << 16;
/// The most points in the cycles of tuples by which two classes are told apart.
const MAX_CYCLE_POINTS: usize = 1 << 24;

/// Words that rules have shortened, under conjugation by letters.
pub(super) struct Conjugates {
    pub(super) reducer: Reducer,
    pub(super) generators: u32,
}

impl Conjugates {
    pub(super) fn conjugate(
        &mut self,
        word: &[Letter],
        by: Letter,
        budget: &mut Budget,
    ) -> Result<Vec<Letter>, Stop> {
        self.reducer.reduce([&[by.inverse()], word, &[by]].concat(), budget)
    }

    pub(super) fn shorten(
        &mut self,
        word: &Word,
        budget: &mut Budget,
    ) -> Result<Vec<Letter>, Stop> {
        self.reducer.reduce(word.spell_within(MAX_LETTERS).ok_or(Stop::TooLong)?, budget)
    }
}

impl SearchSpace for Conjugates {
    type State = Vec<Letter>;
    type Move = Letter;

    fn cost(&self, word: &Vec<Letter>) -> usize {
        word.len()
    }

    fn bytes(&self, word: &Vec<Letter>) -> usize {
        size_of::<Letter>() * word.capacity()
    }

    fn moves(
        &mut self,
        word: &Vec<Letter>,
        budget: &mut Budget,
    ) -> Result<Vec<(Letter, Vec<Letter>)>, Stop> {
        Letter::all(self.generators).map(|by| Ok((by, self.conjugate(word, by, budget)?))).collect()
    }
}

/// Permutations under conjugation by letters, breadth first.
struct Class<'a>(&'a FiniteImage);

impl SearchSpace for Class<'_> {
    type State = Permutation;
    type Move = Letter;

    fn cost(&self, _: &Permutation) -> usize {
        0
    }

    fn bytes(&self, element: &Permutation) -> usize {
        size_of_val(&element[..])
    }

    fn moves(
        &mut self,
        element: &Permutation,
        budget: &mut Budget,
    ) -> Result<Vec<(Letter, Permutation)>, Stop> {
        let image = self.0;
        let conjugate = |by: Letter| {
            budget.spend(2 * image.points as u64)?;
            Ok((by, image.of_letter(by.inverse()).then(element).then(image.of_letter(by))))
        };
        Letter::all(image.of_generators().count() as u32).map(conjugate).collect()
    }
}

/// The g with uᵍ = v, from those that take u and v to a common conjugate.
fn joined([from_u, from_v]: [Vec<Letter>; 2]) -> Word {
    Word::from_letters(&from_u).over(&Word::from_letters(&from_v))
}

/// A g with uᵍ = v in the free group.
fn free_conjugator([u, v]: &[Word; 2]) -> Option<Word> {
    let [(from_u, u), (from_v, v)] = [u, v].map(Word::representative);
    (u == v).then(|| from_u.over(&from_v))
}

/// The proof that this is a conjugator, or else the outcome of the trial.
fn try_conjugator(
    task: &Task,
    conjugator: &Word,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Result<Argument, Trial>, Stop> {
    let Question::Conjugate(u, v) = task.question else { return Ok(Err(Trial::Unsettled)) };
    let conjugator = conjugator.expression();
    let relator = expressions::over(&expressions::conjugate(u, &conjugator), v);
    match oracle.try_relators(task.group, vec![relator], u64::MAX, budget)? {
        Trial::Holds(replies) => {
            let mut network = NetworkBuilder::new(task.group.generators.len());
            replies.add_relators(&mut network, STATED)?;
            Ok(Ok(network.finish(vec![Finding::Conjugator(conjugator)])))
        }
        trial => Ok(Err(trial)),
    }
}

/// Conjugates both words by letters, the shortest results first, with more rules in each round.
pub(super) fn by_rewriting(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Question::Conjugate(u, v) = task.question else { return Ok(None) };
    let words = [word(u, budget)?, word(v, budget)?];
    let mut conjugator = free_conjugator(&words);
    let model = model(task.group, budget)?;
    let mut rounds = REWRITING_ROUNDS;
    while conjugator.is_none() {
        let reducer = Reducer::new(&model, rounds.ticks(), budget)?;
        let is_last = reducer.is_convergent;
        let mut space = Conjugates { reducer, generators: model.presentation.generators };
        let starts = [space.shorten(&words[0], budget)?, space.shorten(&words[1], budget)?];
        let ticks = if is_last { u64::MAX } else { rounds.ticks() };
        let paths = budget.holding(space.reducer.bytes(), |budget| {
            budget.within(ticks, |budget| meet(&mut space, starts, is_last, budget))
        })?;
        conjugator = paths.flatten().map(joined);
        if is_last {
            break;
        }
        rounds.advance();
    }
    let Some(conjugator) = conjugator else { return Ok(None) };
    Ok(try_conjugator(task, &conjugator, oracle, budget)?.ok())
}

/// Takes a shortest conjugator in the actions so far. If it is wrong, that brings another action,
/// and if there is none, the answer is no.
pub(super) fn by_quotients(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut image = FiniteImage::trivial(task.group.generators.len());
    let model = Model::of(problem(task.group, vec![task.question.clone()]), budget)?;
    let Some(Goal::Conjugate(first, second)) = model.goal(0) else { return Ok(None) };
    loop {
        let generators = image.of_generators().cloned().collect();
        let maps = Maps::new(&model.presentation, image.points, generators, budget)?;
        let starts = [maps.of_word(first, budget)?, maps.of_word(second, budget)?];
        let Some(paths) = meet(&mut Class(&image), starts, true, budget)? else {
            let action = maps.tell_classes([first, second], MAX_CYCLE_POINTS, budget)?;
            return Ok(action.map(Argument::Action));
        };
        match try_conjugator(task, &joined(paths), oracle, budget)? {
            Ok(argument) => return Ok(Some(argument)),
            Err(Trial::Fails(action)) => image.refine(&action, budget)?,
            Err(_) => return Ok(None),
        }
    }
}
