//! A group or monoid and its questions as words, ready to be evaluated in a quotient.
//!
//! Long powers have roots, so every word is short whatever its exponents. A root is a letter after
//! the generators, and its value in a quotient is that of its body.

mod maps;
pub(crate) mod reading;

pub(crate) use maps::Maps;

use crate::algebra::{Letter, Monoid, Word, letters};
use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use dehn_format::{Expression, Question};
use num_traits::ToPrimitive;
use reading::Reader;

const TICKS_PER_OP: u64 = 150;

/// What a question asks.
pub(crate) enum Goal {
    /// In a group the second side is 1.
    Equal(Word, Word),
    Member(Word, Vec<Word>),
    Order,
}

pub(crate) struct Setting {
    pub(crate) generators: u32,
    pub(crate) is_group: bool,
    /// The body of each root, in earlier letters.
    pub(crate) roots: Vec<Word>,
    /// In a group the second side is 1.
    pub(crate) relations: Vec<(Word, Word)>,
    /// Each with the number of its question.
    pub(crate) goals: Vec<(usize, Goal)>,
}

impl Setting {
    pub(crate) fn read(problem: &Problem, budget: &mut Budget) -> Result<Setting, Stop> {
        let presentation = problem.presentation().ok_or(Stop::gave_up("no presentation"))?;
        let relations = presentation.relations.iter().flat_map(|(l, r)| [l].into_iter().chain(r));
        let expressions = relations.chain(problem.questions.iter().flat_map(expressions));
        budget.spend(TICKS_PER_OP * expressions.map(|e| e.len() as u64).sum::<u64>())?;

        let reader = Reader::with_roots(presentation, &problem.questions)?;
        let is_group = problem.group().is_some();
        let sides = |(left, right): (Word, Word)| {
            if is_group { (left.over(&right), Word::one()) } else { (left, right) }
        };
        let mut goals = Vec::new();
        for (number, question) in problem.questions.iter().enumerate() {
            let goal = match question {
                Question::Equal(left, right) => {
                    let (left, right) = sides((reader.read(left)?, reader.read(right)?));
                    Goal::Equal(left, right)
                }
                Question::Member(word, subgroup) => {
                    let subgroup = subgroup.iter().map(|h| reader.read(h));
                    Goal::Member(reader.read(word)?, subgroup.collect::<Result<_, _>>()?)
                }
                Question::Order => Goal::Order,
                _ => continue,
            };
            goals.push((number, goal));
        }
        Ok(Setting {
            generators: presentation.generators.len() as u32,
            is_group,
            roots: reader.roots().to_vec(),
            relations: reader.relations(presentation)?.into_iter().map(sides).collect(),
            goals,
        })
    }

    pub(crate) fn goal(&self, question: usize) -> Option<&Goal> {
        let place = self.goals.binary_search_by_key(&question, |(number, _)| *number).ok()?;
        Some(&self.goals[place].1)
    }

    /// The word in the generators, unless writing it out takes more than `limit` letters.
    pub(crate) fn spell(&self, word: &Word, limit: usize) -> Option<Vec<Letter>> {
        let mut spelt = Vec::new();
        let mut room = limit;
        // Roots are unfolded from a stack, since they may nest to any depth.
        let mut pending: Vec<Letter> = Vec::new();
        let mut schedule = |word: &Word, pending: &mut Vec<Letter>| {
            room = room.checked_sub(word.length().to_usize()?)?;
            pending.extend(word.spell().ok()?.into_iter().rev());
            Some(())
        };
        schedule(word, &mut pending)?;
        while let Some(letter) = pending.pop() {
            match letter.generator().beyond(self.generators) {
                None => letters::push(&mut spelt, letter),
                Some(root) => {
                    schedule(&self.roots[root].inverse_if(letter.is_inverse()), &mut pending)?
                }
            }
        }
        Some(spelt)
    }

    /// Adds the value of each root and of its inverse to those of the generators and theirs.
    /// In a monoid the value of an inverse is never read.
    pub(crate) fn add_roots<M: Monoid>(
        &self,
        monoid: &M,
        values: &mut Vec<M::Element>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for body in &self.roots {
            let inverse = if self.is_group { body.inverse() } else { Word::one() };
            for word in [body, &inverse] {
                values.push(monoid.evaluate_word(word, values, budget)?);
            }
        }
        Ok(())
    }
}

fn expressions(question: &Question) -> Vec<&Expression> {
    match question {
        Question::Equal(left, right) => vec![left, right],
        Question::Member(word, subgroup) => subgroup.iter().chain([word]).collect(),
        _ => Vec::new(),
    }
}
