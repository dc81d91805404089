//! The arguments that answer a question directly, as a proof or as a leaf of a network (P2).

use crate::error::{Result, present, unsuited};
use crate::list::List;
use crate::statement::Setting;
use crate::theorem::{Answer, Verdict};
use crate::{
    action, completion, conclusions, cosets, equations, lemmas, matrices, model, rewriting, trace,
};
use dehn_format::v2::Question;
use dehn_format::{Argument, Equation, Expression, Op};
use num_bigint::BigUint;
use num_traits::{CheckedSub, One};

/// A question that has been checked. It borrows its parts, so the questions of a leaf can share a
/// subgroup.
#[derive(Clone, Copy)]
pub enum Asked<'a> {
    Equal(&'a [Op], &'a [Op]),
    Member(&'a [Op], &'a [Expression]),
    Order,
    Exists(&'a [String], &'a [Op], &'a [Op]),
    Follows(&'a [Equation]),
    Convergent,
}

impl<'a> Asked<'a> {
    pub fn of(question: &'a Question) -> Result<Asked<'a>> {
        Ok(match question {
            Question::Equal(left, right) => Asked::Equal(left, right),
            Question::Member(element, subgroup) => Asked::Member(element, subgroup),
            Question::Order => Asked::Order,
            Question::Exists(unknowns, left, right) => Asked::Exists(unknowns, left, right),
            Question::Follows(goals) => Asked::Follows(goals),
            Question::Convergent => Asked::Convergent,
            // Only a network answers the others.
            _ => return unsuited(),
        })
    }
}

/// What an argument shows about each question. This is the table of P2; each rule checks the
/// kinds of its questions.
pub fn verdicts(setting: Setting, argument: &Argument, asked: &[Asked]) -> Result<List<Verdict>> {
    let answers = match setting {
        Setting::Words(presented) => match argument {
            Argument::Facts(derivation, conclusions) => {
                return conclusions::facts(presented, derivation, conclusions, asked);
            }
            Argument::Action(action) => action::action(presented, action, asked)?,
            Argument::Matrices(matrices) => matrices::matrices(presented, matrices, asked)?,
            Argument::Trace(trace) if presented.group => trace::trace(presented, trace, asked)?,
            Argument::Rewriting(system) => rewriting::rewriting(presented, system, asked)?,
            Argument::Cosets(enumeration) if presented.group => {
                cosets::cosets(presented, enumeration, asked)?
            }
            Argument::Solution(values) => equations::solution(presented, values, asked)?,
            Argument::Unsolvable(substitutions, obstruction) => {
                equations::unsolvable(presented, substitutions, obstruction, asked)?
            }
            _ => return unsuited(),
        },
        Setting::Terms(theory) => match argument {
            Argument::Lemmas(chains, instances) => {
                lemmas::lemmas(theory, chains, instances, asked)?
            }
            Argument::Model(model) => model::model(theory, model, asked)?,
            Argument::Completion(completion) => completion::completion(theory, completion, asked)?,
            _ => return unsuited(),
        },
    };
    without_areas(setting, answers)
}

/// The verdicts of an argument that read a semigroup as its monoid.
pub fn without_areas(setting: Setting, mut answers: List<Answer>) -> Result<List<Verdict>> {
    if matches!(setting, Setting::Words(presented) if presented.semigroup) {
        answers.iter_mut().try_for_each(leave_out_identity)?;
    }
    Verdict::without_areas(answers)
}

/// By S8, a semigroup is its monoid without the empty string.
fn leave_out_identity(answer: &mut Answer) -> Result {
    if let Answer::Order(order) = answer {
        *order = present(order.checked_sub(&BigUint::one()))?;
    }
    Ok(())
}
