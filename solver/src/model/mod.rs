//! A group or monoid and its questions as words, read once and shared by every engine.

mod classes;
mod diagram;
mod goal;
mod maps;
mod metered;
pub(crate) mod plain;
mod presentation;
pub(crate) mod reading;
mod sorting;

pub(crate) use diagram::Diagram;
pub(crate) use goal::Goal;
pub(crate) use maps::Maps;
pub(crate) use presentation::WordPresentation;
pub(crate) use sorting::Reading;

use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use dehn_format::v2::{Expression, Question};
use reading::Reader;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

/// A power of more syllables than this gets a root.
const MAX_POWER: u32 = 4096;
/// A question of more operations than this takes longer to look at than a brief attempt lasts.
const LONG_QUESTION: usize = 20_000;

/// The questions of membership in one subgroup, and of its index.
pub(crate) struct SubgroupGoals<'a> {
    pub(crate) generators: &'a [Word],
    pub(crate) goals: Vec<&'a (usize, Goal)>,
}

/// Some of a problem's questions, which are all read with the same roots.
pub(crate) struct Model<'a> {
    pub(crate) problem: Cow<'a, Problem>,
    /// As a derivation with the model's roots reads it.
    pub(crate) presentation: Arc<WordPresentation>,
    /// With only the roots that the relations need. It is the same whatever the questions.
    pub(crate) base: Arc<WordPresentation>,
    /// Each with the number of its question, in order.
    pub(crate) goals: Vec<(usize, Goal)>,
    /// In a group, the right sides that were moved over to the left, by question.
    right_sides: FxHashMap<usize, Word>,
}

impl<'a> Model<'a> {
    /// Reads these questions together, and fails if any cannot be read.
    pub(crate) fn read(
        problem: &'a Problem,
        questions: &[usize],
        budget: &mut Budget,
    ) -> Result<Model<'a>, Stop> {
        Model::read_from(Cow::Borrowed(problem), questions, MAX_POWER, budget)
    }

    /// The same, with a root for every power of a product.
    pub(crate) fn read_folded(
        problem: &'a Problem,
        questions: &[usize],
        budget: &mut Budget,
    ) -> Result<Model<'a>, Stop> {
        Model::read_from(Cow::Borrowed(problem), questions, 0, budget)
    }

    /// Reads every question of a problem that the solver has made itself.
    pub(crate) fn of(problem: Problem, budget: &mut Budget) -> Result<Model<'static>, Stop> {
        let questions = questions_about_words(&problem);
        Model::read_from(Cow::Owned(problem), &questions, MAX_POWER, budget)
    }

    fn read_from(
        problem: Cow<'a, Problem>,
        questions: &[usize],
        max_power: u32,
        budget: &mut Budget,
    ) -> Result<Model<'a>, Stop> {
        let (mut reader, base) = read_base(&problem, max_power, budget)?;
        let mut model = Model::without_goals(problem, base);
        // A new root also folds shorter powers that were read before it, so read until none is new.
        loop {
            let known = reader.roots().len();
            if known > model.presentation.roots.len() {
                let again = read_relations(&model.problem, &mut reader, max_power, budget)?;
                model.presentation = Arc::new(again);
            }
            model.goals.clear();
            model.right_sides.clear();
            let mut held = model.bytes();
            for &question in questions {
                let expressions = expressions(&model.problem.questions[question]);
                let words = expressions.map(|e| reader.read_adding_roots(e, max_power, budget));
                let words = words.collect::<Result<_, _>>()?;
                held += model.add_goal(question, words);
                budget.hold(held)?;
            }
            if reader.roots().len() == known {
                return Ok(model);
            }
        }
    }

    fn without_goals(problem: Cow<'a, Problem>, base: Arc<WordPresentation>) -> Model<'a> {
        let presentation = base.clone();
        Model { problem, presentation, base, goals: Vec::new(), right_sides: FxHashMap::default() }
    }

    /// Adds a question, given a word for each of its expressions. Gives the bytes that it takes.
    fn add_goal(&mut self, question: usize, mut words: Vec<Word>) -> usize {
        let goal = match &self.problem.questions[question] {
            Question::Equal(..) => {
                let mut right = words.pop().unwrap_or_default();
                let mut left = words.pop().unwrap_or_default();
                if self.presentation.is_group && !right.is_one() {
                    left.append_inverse(&right);
                    self.right_sides.insert(question, std::mem::take(&mut right));
                }
                Goal::Equal(left, right)
            }
            Question::Member(..) => Goal::Member(words.remove(0), words),
            Question::Order | Question::OrderAtLeast(_) => Goal::Order,
            Question::Convergent => Goal::Convergent,
            Question::Index(_) => Goal::Index(words),
            Question::ElementOrder(_) | Question::SubgroupOrder(_) => Goal::SubgroupOrder(words),
            Question::AbelianInvariants => Goal::AbelianInvariants,
            Question::Conjugate(..) => Goal::Conjugate(words.remove(0), words.remove(0)),
            _ => return 0,
        };
        let bytes = goal.bytes();
        self.goals.push((question, goal));
        bytes
    }

    pub(crate) fn questions(&self) -> impl Iterator<Item = usize> {
        self.goals.iter().map(|(question, _)| *question)
    }

    pub(crate) fn goal(&self, question: usize) -> Option<&Goal> {
        let place = self.goals.binary_search_by_key(&question, |(number, _)| *number).ok()?;
        Some(&self.goals[place].1)
    }

    pub(crate) fn asks(&self, kind: impl Fn(&Goal) -> bool) -> bool {
        self.goals.iter().any(|(_, goal)| kind(goal))
    }

    /// The questions of membership and index, with those about one subgroup together.
    pub(crate) fn by_subgroup(&self) -> Vec<SubgroupGoals<'_>> {
        let mut families: Vec<SubgroupGoals> = Vec::new();
        let mut places: FxHashMap<&[Word], usize> = FxHashMap::default();
        for numbered in &self.goals {
            let (_, Goal::Member(_, generators) | Goal::Index(generators)) = numbered else {
                continue;
            };
            let place = *places.entry(generators).or_insert_with(|| {
                families.push(SubgroupGoals { generators, goals: Vec::new() });
                families.len() - 1
            });
            families[place].goals.push(numbered);
        }
        families
    }

    /// The two sides of an equality as they were written, which is how rewriting compares them.
    pub(crate) fn sides(&self, question: usize) -> Option<[Cow<'_, Word>; 2]> {
        let Goal::Equal(left, right) = self.goal(question)? else { return None };
        Some(match self.right_sides.get(&question) {
            Some(right) => [Cow::Owned(left * right), Cow::Borrowed(right)],
            None => [Cow::Borrowed(left), Cow::Borrowed(right)],
        })
    }

    /// The size of a question as it was written.
    pub(crate) fn operations(&self, question: usize) -> usize {
        expressions(&self.problem.questions[question]).map(Vec::len).sum()
    }

    /// The size of the relations as they were written.
    pub(crate) fn relation_operations(&self) -> usize {
        let relations = self.problem.presentation().into_iter().flat_map(|p| &p.relations);
        relations.flat_map(sides).map(Vec::len).sum()
    }

    /// The operations of the longest question, if it is very long.
    pub(crate) fn long_question(&self) -> Option<usize> {
        let longest = self.questions().map(|question| self.operations(question)).max();
        longest.filter(|operations| *operations > LONG_QUESTION)
    }

    /// The size of the whole, for work that is linear in it.
    pub(crate) fn syllables(&self) -> usize {
        let words = self.goals.iter().flat_map(|(_, goal)| goal.words());
        let asked: usize = words.map(|word| 1 + word.syllables().len()).sum();
        self.presentation.syllables() + self.presentation.generators as usize + asked
    }

    pub(crate) fn bytes(&self) -> usize {
        let goals: usize = self.goals.iter().map(|(_, goal)| goal.bytes()).sum();
        let readings = if Arc::ptr_eq(&self.presentation, &self.base) { 1 } else { 2 };
        readings * self.presentation.bytes() + goals
    }
}

/// The numbers of the questions that a model can hold.
pub(crate) fn questions_about_words(problem: &Problem) -> Vec<usize> {
    let suits = |question: &usize| match problem.questions[*question] {
        Question::Exists(..) | Question::Follows(_) | Question::Isomorphic(_) => false,
        Question::SubgroupIsomorphic(..) => false,
        _ => problem.presentation().is_some(),
    };
    (0..problem.questions.len()).filter(suits).collect()
}

/// Whether an argument of version 1 can answer this question about a group.
pub(crate) fn is_direct(question: &Question) -> bool {
    matches!(question, Question::Equal(..) | Question::Member(..) | Question::Order)
}

/// Whether the order of the whole structure answers it.
pub(crate) fn is_about_order(question: &Question) -> bool {
    matches!(question, Question::Order | Question::OrderAtLeast(_))
}

/// The words of a question, in the order of `Goal::words`.
pub(crate) fn expressions(question: &Question) -> impl Iterator<Item = &Expression> {
    let (first, rest) = match question {
        Question::Equal(left, right) | Question::Conjugate(left, right) => {
            (Some(left), std::slice::from_ref(right))
        }
        Question::Member(word, subgroup) => (Some(word), &subgroup[..]),
        Question::Index(subgroup) | Question::SubgroupOrder(subgroup) => (None, &subgroup[..]),
        Question::ElementOrder(element) => (Some(element), &[][..]),
        _ => (None, &[][..]),
    };
    first.into_iter().chain(rest)
}

/// The one or two sides of a relation.
pub(crate) fn sides(
    (left, right): &(Expression, Option<Expression>),
) -> impl Iterator<Item = &Expression> {
    [left].into_iter().chain(right)
}

fn word_bytes(word: &Word) -> usize {
    // A vector that has grown by doubling is about two thirds full.
    size_of::<Word>() + size_of_val(word.syllables()) * 3 / 2
}

/// The relations with the roots that they need, and the reader that has those.
fn read_base(
    problem: &Problem,
    max_power: u32,
    budget: &mut Budget,
) -> Result<(Reader, Arc<WordPresentation>), Stop> {
    let mut reader = Reader::new(problem.generators().len() as u32, Vec::new());
    loop {
        let known = reader.roots().len();
        let base = read_relations(problem, &mut reader, max_power, budget)?;
        if base.roots.len() == known {
            return Ok((reader, Arc::new(base)));
        }
    }
}

/// One pass over the relations. The result stands only if the pass has added no root.
fn read_relations(
    problem: &Problem,
    reader: &mut Reader,
    max_power: u32,
    budget: &mut Budget,
) -> Result<WordPresentation, Stop> {
    let written = problem.presentation().ok_or_else(|| Stop::gave_up("a theory has no words"))?;
    let is_group = problem.group().is_some();
    let mut relations = Vec::with_capacity(written.relations.len());
    let mut held = 0;
    for (left, right) in &written.relations {
        let mut read = |side| reader.read_adding_roots(side, max_power, budget);
        let mut left = read(left)?;
        let mut right = right.as_ref().map(read).transpose()?.unwrap_or_default();
        if is_group {
            left.append_inverse(&std::mem::take(&mut right));
        }
        held += word_bytes(&left) + word_bytes(&right);
        budget.hold(held)?;
        relations.push((left, right));
    }
    let generators = written.generators.len() as u32;
    Ok(WordPresentation { generators, is_group, roots: reader.roots().to_vec(), relations })
}
