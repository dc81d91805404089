//! A faithful action of a group whose order has been proved in some other way.
//!
//! While the image is smaller than the group, a random word over the chain's own word for its
//! permutation is likely not to be 1. The proof of that brings another action.

use super::{Faithful, answer};
use crate::algebra::stabilisers::SpeltChain;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Rounds, Stop};
use crate::portfolio::composed::Task;
use crate::portfolio::composed::image::FiniteImage;
use crate::portfolio::composed::oracle::{Oracle, Trial};
use crate::proof::{GroupId, NetworkBuilder};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Question};
use itertools::Itertools;

const KERNEL_ROUNDS: Rounds = Rounds::new(1 << 24, 2);
/// Each of the others at least doubles the image.
const MAX_FRUITLESS_ROUNDS: u64 = 20;
const WORDS_PER_ROUND: usize = 6;

pub(in crate::portfolio::composed) fn search(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let reply = oracle.ask_one(task.group, &Question::Order, u64::MAX, budget)?;
    let Some((Answer::Order(order), argument)) = reply else { return Ok(None) };
    let count = task.group.generators.len();
    let mut network = NetworkBuilder::new(count);
    network.adopt(GroupId::STATED, &Question::Order, argument)?;
    let mut image = FiniteImage::trivial(count);
    let mut random = fastrand::Rng::with_seed(1);
    let mut rounds = KERNEL_ROUNDS;
    let mut length = count + order.bits() as usize;
    for _ in 0..order.bits() + MAX_FRUITLESS_ROUNDS {
        let chain = image.stabilisers(budget)?;
        if chain.order() == order {
            return answer(task.group, task.question, &Faithful { network, image, order }, budget);
        }
        let chain = SpeltChain::short(&chain, &image.generators(), budget)?;
        let mut kernel = Vec::new();
        for _ in 0..WORDS_PER_ROUND {
            length += 1;
            let letters = (0..length).map(|_| Letter::new(random.u32(..2 * count as u32)));
            let word = Word::from_letters(&letters.collect_vec());
            kernel.push(word.over(&chain.spell(&image.of_word(&word, budget)?, budget)?));
        }
        match oracle.try_words(task.group, &kernel, rounds.ticks(), budget)? {
            Trial::Fails(action) => image.refine(&action, budget)?,
            _ => rounds.advance(),
        }
    }
    Ok(None)
}
