//! Answers from a faithful action of a finite group. `docs/methods/permutations.md` describes them.
//!
//! The permutations give each answer. Its proof rests on an upper bound on the group's order, which
//! a chain of stabilisers meets from below.

mod answers;
mod chain;
mod copy;
mod degree;
mod refining;
mod refutations;

pub(super) use chain::show_subgroup_chain;
pub(super) use refining::search;

use super::image::FiniteImage;
use crate::algebra::stabilisers::SpeltChain;
use crate::algebra::{Permutation, Stabilisers};
use crate::budget::{Budget, Stop};
use crate::proof::NetworkBuilder;
use answers::{Answers, Reply};
use dehn_format::v2::{Argument, Expression, Presentation, Proof, Question};
use num_bigint::BigUint;

/// An action of the stated group whose image has this order, and a network that shows high[G : 1]
/// to be the same.
pub(super) struct Faithful {
    pub(super) network: NetworkBuilder,
    pub(super) image: FiniteImage,
    pub(super) order: BigUint,
}

/// The stated group as permutations of as few points as could be found.
struct Permuted<'a> {
    presentation: &'a Presentation,
    image: FiniteImage,
    generators: Vec<Permutation>,
    chain: Stabilisers,
    /// Unless its words would be too long.
    short: Option<SpeltChain>,
}

pub(super) fn suits(question: &Question) -> bool {
    matches!(
        question,
        Question::Order
            | Question::OrderAtLeast(_)
            | Question::Equal(..)
            | Question::ElementOrder(_)
            | Question::Member(..)
            | Question::SubgroupOrder(_)
            | Question::Index(_)
            | Question::Conjugate(..)
    )
}

pub(super) fn answer(
    group: &Presentation,
    question: &Question,
    faithful: &Faithful,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut proofs = answer_all(group, [(0, question)], faithful, budget)?;
    Ok(proofs.pop().map(|proof| proof.argument))
}

/// Proofs of as many of these numbered questions as it can. All that need the upper bound share one
/// network. The others are refuted by bare actions, as an engine would.
pub(super) fn answer_all<'a>(
    group: &Presentation,
    questions: impl IntoIterator<Item = (usize, &'a Question)>,
    faithful: &Faithful,
    budget: &mut Budget,
) -> Result<Vec<Proof>, Stop> {
    let group = Permuted::new(group, faithful, budget)?;
    budget.holding(group.bytes(), |budget| {
        let mut answers = Answers::new(&group);
        let mut proofs: Vec<Proof> = Vec::new();
        let mut found = Vec::new();
        let mut failure = None;
        for (number, question) in questions {
            match answers.reply(question, budget) {
                Ok(Reply::Found(finding)) => found.push((number as u32, finding)),
                Ok(Reply::Refuted(action)) => {
                    let argument = Argument::Action(action);
                    match proofs.iter_mut().find(|proof| proof.argument == argument) {
                        Some(proof) => proof.questions.push(number as u32),
                        None => proofs.push(Proof::new(vec![number as u32], argument)),
                    }
                }
                Err(stop) if stop.is_local() => failure = Some(stop),
                Err(stop) => return Err(stop),
            }
        }
        if !found.is_empty() {
            let (numbers, findings) = found.into_iter().unzip();
            let network = answers.join(faithful.network.clone(), budget)?;
            proofs.push(Proof::new(numbers, network.finish(findings)));
        }
        failure.filter(|_| proofs.is_empty()).map_or(Ok(proofs), Err)
    })
}

/// Shows that these elements, which act trivially, are 1.
pub(super) fn show_trivial(
    group: &Presentation,
    trivial: Vec<Expression>,
    faithful: &Faithful,
    budget: &mut Budget,
) -> Result<Argument, Stop> {
    let mut network = faithful.network.clone();
    chain::show_order(&mut network, &Permuted::new(group, faithful, budget)?, trivial, budget)?;
    Ok(network.finish(Vec::new()))
}

/// An action with as large an image.
pub(super) fn on_fewer_points(
    image: &FiniteImage,
    budget: &mut Budget,
) -> Result<FiniteImage, Stop> {
    Ok(degree::reduce(image, budget)?.0)
}

impl<'a> Permuted<'a> {
    fn new(
        presentation: &'a Presentation,
        Faithful { image, order, .. }: &Faithful,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (image, chain) = degree::reduce(image, budget)?;
        let generators = image.generators();
        if chain.order() != *order {
            return Err(Stop::gave_up("the permutations do not show the whole group"));
        }
        let short = if_possible(SpeltChain::short(&chain, &generators, budget))?;
        Ok(Permuted { presentation, image, generators, chain, short })
    }

    fn bytes(&self) -> usize {
        let generators = 3 * self.generators.len() * self.image.points * size_of::<u32>();
        generators + self.chain.bytes() + self.short.as_ref().map_or(0, SpeltChain::bytes)
    }
}

/// Nothing, if the attempt failed in a way that leaves room for another.
fn if_possible<T>(attempt: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match attempt {
        Err(stop) if stop.is_local() => Ok(None),
        attempt => attempt.map(Some),
    }
}
