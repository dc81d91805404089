//! Retracts of a monoid in which all but a few letters are erased.
//!
//! The left divisors of a word grow in number like a high power of its length, and that power falls
//! quickly with the number of letters. An action of the retract is one of the monoid, in which the
//! erased letters do nothing.

use super::divisors;
use super::refuter::Refuter;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Knowledge, QUESTION_ROUNDS, Submission};
use crate::model::{Goal, Model, WordPresentation};
use crate::problem::Problem;
use dehn_format::v2::{Argument, Int, Presentation, Question, Structure};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// How many sets of letters are looked at, the smallest first.
const MAX_SETS: usize = 1 << 10;
const TICKS_PER_SYLLABLE: u64 = 40;

type Relation = (Word, Word);

/// Where the relations keep the length, every word has finitely many divisors.
pub(super) fn suits(model: &Model) -> bool {
    let presentation = &model.presentation;
    presentation.generators > 2 && presentation.keeps_length() && model.asks(Goal::has_words)
}

pub(super) fn search(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    let is_open = |(question, _): &(usize, Goal)| refuter.board.is_open(*question);
    QUESTION_ROUNDS.each(refuter.open(), budget, is_open, |(question, goal), budget| match goal {
        Goal::Equal(u, v) => separate(refuter, *question, [u, v], budget),
        _ => Ok(()),
    })
}

fn separate(
    refuter: &Refuter,
    question: usize,
    sides: [&Word; 2],
    budget: &mut Budget,
) -> Result<(), Stop> {
    let syllables = sides.iter().flat_map(|side| side.syllables());
    let letters: Vec<Generator> = syllables.map(|(letter, _)| *letter).unique().sorted().collect();
    let sets = (2..letters.len()).flat_map(|size| letters.iter().copied().combinations(size));
    // One more letter costs so much more that each set may take as long as it needs.
    for kept in sets.take(MAX_SETS).take_while(|_| refuter.board.is_open(question)) {
        let Some(problem) = retract(refuter.model, &kept, sides, budget)? else { continue };
        let model = Model::of(problem, budget)?;
        let board = Lifting { board: refuter.board, question, kept: &kept };
        match divisors::search(&Refuter::new(&model, &board), budget) {
            Err(stop) if !stop.is_local() => return Err(stop),
            _ => {}
        }
    }
    Ok(())
}

fn erase(word: &Word, kept: &[Generator]) -> Word {
    word.syllables().iter().filter(|(letter, _)| kept.contains(letter)).cloned().collect()
}

/// The question in the retract on these letters, if they generate one and its sides read differently.
/// The other generators stay, in no relation.
fn retract(
    model: &Model,
    kept: &[Generator],
    sides: [&Word; 2],
    budget: &mut Budget,
) -> Result<Option<Problem>, Stop> {
    let asked: usize = sides.iter().map(|side| side.syllables().len()).sum();
    budget.spend(TICKS_PER_SYLLABLE * (asked + model.presentation.syllables()) as u64)?;
    let [u, v] = sides.map(|side| erase(side, kept));
    let Some(relations) = relations_within(&model.presentation, kept).filter(|_| u != v) else {
        return Ok(None);
    };
    let written = |(left, right): &Relation| (left.expression(), Some(right.expression()));
    let presentation = Presentation {
        generators: model.problem.generators().to_vec(),
        relations: relations.into_iter().map(written).collect(),
    };
    let question = Question::Equal(u.expression(), v.expression());
    Ok(Some(Problem::new(Structure::Monoid(presentation), vec![question])))
}

/// The relations in these letters, if erasing the rest makes each other one trivial or one of them.
fn relations_within<'a>(
    presentation: &'a WordPresentation,
    kept: &[Generator],
) -> Option<Vec<&'a Relation>> {
    let is_within = |word: &Word| word.syllables().iter().all(|(letter, _)| kept.contains(letter));
    let (within, others): (Vec<&Relation>, Vec<&Relation>) =
        presentation.relations.iter().partition(|(u, v)| is_within(u) && is_within(v));
    let known: FxHashSet<[&Word; 2]> = within.iter().flat_map(|(u, v)| [[u, v], [v, u]]).collect();
    let follows = |(u, v): &Relation| {
        let [u, v] = [u, v].map(|side| erase(side, kept));
        u == v || known.contains(&[&u, &v])
    };
    others.into_iter().all(follows).then_some(within)
}

/// Hands on the action that refutes the one question of a retract.
struct Lifting<'a> {
    board: &'a dyn Board,
    question: usize,
    kept: &'a [Generator],
}

impl Board for Lifting<'_> {
    fn is_open(&self, _: usize) -> bool {
        self.board.is_open(self.question)
    }

    fn submit(&self, submission: Submission) {
        for proof in submission.proofs {
            let Argument::Action(mut action) = proof.argument else { continue };
            for (letter, images) in Generator::after(0).zip(&mut action.images) {
                if !self.kept.contains(&letter) {
                    *images = (0..action.points).map(|point| (point, Int(0.into()))).collect();
                }
            }
            self.board.answer(self.question, Argument::Action(action));
        }
    }

    fn abandon(&self, _: usize, _: Stop) {}

    fn has_room(&self, _: usize) -> bool {
        false
    }

    fn learn(&self, _: Box<dyn Knowledge>) {}
}
