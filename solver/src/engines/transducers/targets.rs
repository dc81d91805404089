//! The questions as indices [A : B], and the exact values of their elements.

use crate::algebra::{Letter, Monoid, expressions, short_classes};
use crate::budget::{Budget, Stop};
use crate::model::{self, Goal, Model};
use dehn_format::v2::{Expression, Question};

/// The checker moves a point by each letter, so a question may have no more than this many.
const MAX_LETTERS: usize = 1 << 17;
/// An expression is evaluated as it was written if it is this many times shorter than its word.
const BREVITY: usize = 4;
/// That multiplies from left to right, which is slow for more operations than these.
const MAX_OPERATIONS: usize = 1024;
/// How many products of the elements of A are tried for an infinite orbit, after those elements.
const MAX_PRODUCTS: usize = 12;
const TICKS_PER_LETTER: u64 = 10;
const TICKS_PER_MEMBER: u64 = 1000;

pub(super) struct Element {
    pub(super) letters: Vec<Letter>,
    /// As it was written, where that is much shorter.
    expression: Option<Expression>,
}

impl Element {
    /// Given the value of each letter.
    pub(super) fn value<M: Monoid>(
        &self,
        group: &M,
        letters: &[M::Element],
        budget: &mut Budget,
    ) -> Result<M::Element, Stop> {
        match &self.expression {
            Some(expression) => group.evaluate(expression, |x| letters[x.letter()].clone(), budget),
            None => product(group, &self.letters, letters, budget),
        }
    }
}

pub(super) struct Target {
    pub(super) question: usize,
    /// A and B.
    pub(super) moving: Vec<Element>,
    pub(super) fixing: Vec<Element>,
    /// Words in the elements of A, under which to look for an infinite orbit. There are none where
    /// it is enough that the one element moves a point.
    pub(super) members: Vec<Vec<Letter>>,
    pub(super) is_whole_order: bool,
}

impl Target {
    /// Nothing, unless an index answers the question and its words are short enough.
    pub(super) fn new(
        model: &Model,
        question: usize,
        budget: &mut Budget,
    ) -> Result<Option<Target>, Stop> {
        let generators = model.base.generators;
        let Some(goal) = model.goal(question) else { return Ok(None) };
        let Some([a, b]) = goal.index(generators).filter(|[a, _]| !a.is_empty()) else {
            return Ok(None);
        };
        let asked = &model.problem.questions[question];
        let mut written = match asked {
            Question::Order | Question::OrderAtLeast(_) | Question::Index(_) => {
                expressions::generators(generators as usize)
            }
            _ => Vec::new(),
        };
        match asked {
            Question::Equal(left, right) => written.push(expressions::over(left, right)),
            _ => written.extend(model::expressions(asked).cloned()),
        }
        let (mut moving, mut room) = (Vec::new(), MAX_LETTERS);
        for (word, expression) in a.iter().chain(&b).zip(written) {
            let Some(letters) = model.presentation.spell(word, room) else { return Ok(None) };
            budget.spend(TICKS_PER_LETTER * (letters.len() + expression.len()) as u64)?;
            room -= letters.len();
            let is_brief = expression.len() <= MAX_OPERATIONS.min(letters.len() / BREVITY);
            moving.push(Element { letters, expression: is_brief.then_some(expression) });
        }
        let fixing = moving.split_off(a.len());
        let count = if goal.has_words() { 0 } else { a.len() + MAX_PRODUCTS };
        let members: Vec<_> = short_classes(a.len() as u32).take(count).collect();
        budget.spend(TICKS_PER_MEMBER * members.len() as u64)?;
        let is_whole_order = matches!(goal, Goal::Order);
        Ok(Some(Target { question, moving, fixing, members, is_whole_order }))
    }

    pub(super) fn letters(&self) -> usize {
        self.moving.iter().chain(&self.fixing).map(|element| element.letters.len()).sum()
    }
}

/// The value of a word, by halves, since a pair of trees grows with the word.
pub(super) fn product<M: Monoid>(
    group: &M,
    word: &[Letter],
    letters: &[M::Element],
    budget: &mut Budget,
) -> Result<M::Element, Stop> {
    let (front, back) = match word {
        [] => return Ok(group.one()),
        [letter] => return Ok(letters[*letter].clone()),
        _ => word.split_at(word.len() / 2),
    };
    let (x, y) = (product(group, front, letters, budget)?, product(group, back, letters, budget)?);
    budget.spend(group.ticks(&x) + group.ticks(&y))?;
    group.admit(group.bytes(&x) + group.bytes(&y), budget)?;
    Ok(group.multiply(&x, &y))
}

/// The value of each letter, given that of each generator.
pub(super) fn letter_values<'e, M: Monoid<Element: 'e>>(
    group: &M,
    generators: impl IntoIterator<Item = &'e M::Element>,
    budget: &mut Budget,
) -> Result<Vec<M::Element>, Stop> {
    let mut letters = Vec::new();
    for value in generators {
        letters.extend([value.clone(), group.power(value, &(-1).into(), budget)?]);
    }
    Ok(letters)
}
