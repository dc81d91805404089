//! Groups whose generators visibly commute. Each question is one about a lattice.
//!
//! A no is a character, as an action on one point. A yes is in `members`, and a number in `indices`.

mod bound;
mod indices;
mod members;

pub(crate) use bound::abelianisation_bound;

use super::{relation_matrix, rows};
use crate::algebra::smith::{Character, Diagonal, Row, exponent_sums};
use crate::algebra::{Generator, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::engines::{Strategy, each_question};
use crate::model::{Goal, Model};
use crate::options::Method;
use crate::proof::collector::Commutators;
use crate::proof::{GroupId, NetworkBuilder};
use dehn_format::v2::{
    Action, Argument, Expression, Finding, Int, Op, Presentation, Question, Representation,
};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

const WEIGHT: u64 = 10;
/// A problem is small if its words have fewer letters than this, and any order asked for is less.
const SMALL: u32 = 4096;

/// For the questions that the other methods cannot take, or take slowly.
pub(super) fn strategy<'a>(model: &'a Model, group: &'a Presentation) -> Option<Strategy<'a>> {
    let suits = |goal: &Goal| !matches!(goal, Goal::Convergent | Goal::AbelianInvariants);
    deciding(model, group, suits, false)
}

/// For small problems. The others get a head start, since their proofs have less area, and those of
/// an order are of version 1.
pub(super) fn late_strategy<'a>(model: &'a Model, group: &'a Presentation) -> Option<Strategy<'a>> {
    let suits = |goal: &Goal| goal.has_words() || matches!(goal, Goal::Order);
    deciding(model, group, suits, true)
}

/// A strategy for the goals that suit and are small, or else for the rest, if the generators commute.
fn deciding<'a>(
    model: &'a Model,
    group: &'a Presentation,
    suits: fn(&Goal) -> bool,
    takes_small: bool,
) -> Option<Strategy<'a>> {
    let commutators = model.asks(suits).then(|| Commutators::of(&model.base))??;
    let name = if takes_small { "small abelian problems" } else { "abelian group" };
    let strategy = Strategy::new(Method::Lattices, name, WEIGHT, move |budget, board| {
        let relators = relation_matrix(group, budget)?;
        let abelian = Abelian { model, group, commutators: &commutators, relators };
        let has_short_relators = abelian.are_short(model.presentation.relators());
        let mut questions = Vec::new();
        for (question, goal) in model.goals.iter().filter(|(_, goal)| suits(goal)) {
            if takes_small == (has_short_relators && abelian.is_small(goal, budget)?) {
                questions.push(*question);
            }
        }
        each_question(questions, budget, board, |question, budget| {
            board.answer(question, abelian.decide(&model.problem.questions[question], budget)?);
            Ok(())
        })
    });
    Some(strategy.late_if(takes_small))
}

/// An abelian group.
struct Abelian<'a> {
    model: &'a Model<'a>,
    group: &'a Presentation,
    commutators: &'a Commutators,
    /// The exponent sums of each relator.
    relators: Vec<Row>,
}

impl Abelian<'_> {
    fn decide(&self, question: &Question, budget: &mut Budget) -> Result<Argument, Stop> {
        let mut membership = |element: &[Op], subgroup: &[Expression]| match self
            .separate(element, subgroup, budget)?
        {
            Some(character) => Ok(Argument::Action(action(character))),
            None => self.prove(vec![question.clone()], subgroup, budget),
        };
        match question {
            Question::Equal(left, right) => membership(&expressions::over(left, right), &[]),
            Question::Member(element, subgroup) => membership(element, subgroup),
            Question::Conjugate(left, right) => self.conjugacy(left, right, budget),
            Question::Order | Question::OrderAtLeast(_) => self.order(budget),
            _ => self.index(question, budget),
        }
    }

    fn generators(&self) -> usize {
        self.group.generators.len()
    }

    /// The rows of the subgroup's generators, and then those of the relators.
    fn lattice_rows(&self, subgroup: &[Expression], budget: &mut Budget) -> Result<Vec<Row>, Stop> {
        Ok([&rows(subgroup, budget)?[..], &self.relators].concat())
    }

    fn quotient(&self, subgroup: &[Expression], budget: &mut Budget) -> Result<Diagonal, Stop> {
        Diagonal::new(self.generators(), self.lattice_rows(subgroup, budget)?, budget)
    }

    /// A character that is 0 on the subgroup but not on the element, unless that is a member.
    fn separate(
        &self,
        element: &[Op],
        subgroup: &[Expression],
        budget: &mut Budget,
    ) -> Result<Option<Character>, Stop> {
        let quotient = self.quotient(subgroup, budget)?;
        let factor = quotient.first_factor_of(&exponent_sums(element, budget)?, budget)?;
        factor.map(|factor| quotient.character(factor, budget)).transpose()
    }

    /// Only equal elements are conjugate.
    fn conjugacy(&self, left: &[Op], right: &[Op], budget: &mut Budget) -> Result<Argument, Stop> {
        let mut network = NetworkBuilder::new(self.generators());
        let conjugator = expressions::one();
        let quotient = expressions::over(&expressions::conjugate(left, &conjugator), right);
        let finding = match self.separate(&quotient, &[], budget)? {
            Some(character) => {
                let action = network.representation(GroupId::STATED, representation(character));
                Finding::Classes { representation: action.number(), point: 0, swapped: false }
            }
            None => {
                self.include(&mut network, vec![quotient], &[], budget)?;
                Finding::Conjugator(conjugator)
            }
        };
        Ok(network.finish(vec![finding]))
    }

    fn order(&self, budget: &mut Budget) -> Result<Argument, Stop> {
        let whole = self.quotient(&[], budget)?;
        if whole.rank() > 0 {
            let character = whole.character(0, budget)?;
            let shifted = character.values.iter().position(|value| !value.is_zero());
            let witness = Word::generator(Generator::at(shifted.unwrap_or(0))).store();
            return Ok(Argument::Action(Action { witness, ..action(character) }));
        }
        self.index(&Question::Order, budget)
    }

    fn are_short<'w>(&self, mut words: impl Iterator<Item = &'w Word>) -> bool {
        let add = |letters: BigUint, word: &Word| {
            let is_plain = word.is_within(self.model.presentation.generators);
            Some(letters + word.length()).filter(|letters| is_plain && *letters < SMALL.into())
        };
        words.try_fold(BigUint::ZERO, add).is_some()
    }

    /// Whether version 1 of the format holds its answer, and the other methods find that quickly.
    fn is_small(&self, goal: &Goal, budget: &mut Budget) -> Result<bool, Stop> {
        let Goal::Order = goal else { return Ok(goal.has_words() && self.are_short(goal.words())) };
        let times = |order: BigInt, (_, factor): &(u32, BigInt)| {
            Some(order * factor).filter(|order| !order.is_zero() && *order < SMALL.into())
        };
        Ok(self.quotient(&[], budget)?.factors.iter().try_fold(1.into(), times).is_some())
    }
}

/// The action on one point in which each generator shifts by its value.
fn action(Character { modulus, values }: Character) -> Action {
    let images = values.into_iter().map(|value| vec![(0, Int(value))]).collect();
    Action { points: 1, modulus: Int(modulus), images, witness: Vec::new() }
}

fn representation(character: Character) -> Representation {
    Representation::Action(action(character))
}
