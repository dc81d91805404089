//! Relators that a presentation lacks. The image suggests them, and the oracle proves them.

use super::descent::Descent;
use super::level::Level;
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::oracle::is_one;
use crate::proof::{Consequence, Fact, GroupId, NetworkBuilder};
use dehn_check::Answer;
use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

/// The most generators in a product, the most products that are looked at, and the longest lemma.
const MAX_FACTORS: usize = 5;
const MAX_PRODUCTS: usize = 2000;
const MAX_LEMMA: usize = 64;
const LEMMAS_AT_ONCE: usize = 12;

pub(super) struct Lemmas {
    /// The relators, and then the lemmas.
    pub(super) words: Vec<Vec<Letter>>,
    /// It knows each of them to be 1.
    pub(super) network: NetworkBuilder,
    /// Whether the last asking proved none.
    pub(super) are_exhausted: bool,
    /// The guesses that are not to be asked about, as least rotations.
    settled: FxHashSet<Vec<Letter>>,
}

impl Lemmas {
    pub(super) fn new(level: &Level) -> Result<Lemmas, Stop> {
        let mut network = level.network();
        let words = level.relators.iter().map(|relator| Word::from_letters(relator));
        let facts = Fact::relators(level.relators.len()).map(Consequence::of);
        network.consequences(GroupId::STATED, level.builder(), words.zip(facts))?;
        Ok(Lemmas {
            words: level.relators.clone(),
            network,
            are_exhausted: false,
            settled: FxHashSet::default(),
        })
    }

    /// Lets the guesses that were too hard be asked again.
    pub(super) fn reopen(&mut self) {
        self.settled = self.words.iter().map(|word| letters::least_rotated(word)).collect();
    }

    /// Asks about the shortest new guesses in these generators, and says whether there were any.
    pub(super) fn prove(
        &mut self,
        descent: &mut Descent,
        level: &Level,
        subset: &[Generator],
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let guesses = guesses(level, subset, budget)?.into_iter();
        let guesses = guesses
            .filter(|guess| self.settled.insert(guess.clone()))
            .take(LEMMAS_AT_ONCE)
            .collect_vec();
        self.are_exhausted = true;
        if guesses.is_empty() {
            return Ok(false);
        }
        let questions = guesses.iter().map(|it| is_one(Word::from_letters(it).expression()));
        let replies =
            descent.oracle.ask(&level.presentation, questions.collect(), ticks, budget)?;
        let answered = guesses.into_iter().zip(&replies.answers);
        let proved =
            answered.filter(|(_, it)| **it == Some(Answer::Yes)).map(|(it, _)| it).collect_vec();
        tracing::debug!(count = proved.len(), "lemmas for a subgroup");
        replies.add_relators(&mut self.network, GroupId::STATED)?;
        self.are_exhausted = proved.is_empty();
        self.words.extend(proved);
        Ok(true)
    }
}

/// Products of distinct generators to the power of their orders, the shortest first.
fn guesses(
    level: &Level,
    subset: &[Generator],
    budget: &mut Budget,
) -> Result<Vec<Vec<Letter>>, Stop> {
    let sets = (1..=MAX_FACTORS).flat_map(|size| subset.iter().copied().combinations(size));
    let mut guesses = Vec::new();
    let mut room = MAX_PRODUCTS;
    for set in sets.take(MAX_PRODUCTS) {
        if set.len() > 2 && !is_connected(level, &set, budget)? {
            continue;
        }
        let mut orders = FxHashSet::default();
        for rest in set[1..].iter().permutations(set.len() - 1).take(room) {
            room -= 1;
            let product = set[..1].iter().chain(rest).map(|x| x.letter()).collect_vec();
            let order = level.image.of_word(&Word::from_letters(&product), budget)?.order();
            // Products of one set that have one order are mostly conjugate.
            let order = order.to_usize().filter(|n| *n <= MAX_LEMMA / set.len());
            guesses.extend(order.filter(|n| orders.insert(*n)).map(|n| product.repeat(n)));
        }
    }
    guesses.sort_by_key(Vec::len);
    Ok(guesses)
}

/// Whether the generators do not split into two sets that commute.
fn is_connected(level: &Level, set: &[Generator], budget: &mut Budget) -> Result<bool, Stop> {
    budget.spend((2 * set.len().pow(2) * level.image.points) as u64)?;
    let mut others = set.iter().map(|x| level.image.of_letter(x.letter())).collect_vec();
    let mut waiting = others.split_off(set.len() - 1);
    while let Some(x) = waiting.pop() {
        waiting.extend(others.extract_if(.., |y| x.then(y) != y.then(x)));
    }
    Ok(others.is_empty())
}
