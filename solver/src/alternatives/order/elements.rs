//! The elements of a finite group or monoid, as the nodes of its Cayley graph.

use super::powers::Letters;
use crate::algebra::{Letter, Permutation, with_inverses};
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const TICKS_PER_EDGE: u64 = 200;
const TICKS_PER_LETTER: u64 = 10;

/// An order on words that multiplication keeps, and in which no sequence falls for ever.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WordOrder {
    /// By length, and then as in a dictionary.
    Shortlex,
    /// By how often the first letter of the alphabet occurs. Then by the pieces between, from left
    /// to right, each in the same way by the other letters.
    Wreath,
}

/// The identity is element 0.
pub(super) struct Elements {
    pub(super) generators: u32,
    pub(super) is_group: bool,
    pub(super) count: usize,
    /// Multiplication on the right by each letter.
    products: Vec<Permutation>,
}

impl WordOrder {
    /// Words compare as their keys do.
    fn key(self, word: &[Letter], alphabet: &[Letter], key: &mut Vec<usize>) {
        match (self, alphabet) {
            (_, []) => {}
            (WordOrder::Shortlex, _) => {
                key.push(word.len());
                key.extend(word.iter().filter_map(|x| alphabet.iter().position(|y| x == y)));
            }
            (WordOrder::Wreath, [top, lower @ ..]) => {
                key.push(word.iter().filter(|letter| *letter == top).count());
                word.split(|letter| letter == top).for_each(|piece| self.key(piece, lower, key));
            }
        }
    }
}

impl Elements {
    /// From the multiplication by each generator, of which there is at least one.
    pub(super) fn new(products: &[Permutation], is_group: bool) -> Elements {
        Elements {
            generators: products.len() as u32,
            is_group,
            count: products[0].len(),
            products: with_inverses(products),
        }
    }

    pub(super) fn times(&self, element: usize, letter: Letter) -> usize {
        self.products[letter][element] as usize
    }

    pub(super) fn of(&self, word: &[Letter]) -> usize {
        word.iter().fold(0, |element, letter| self.times(element, *letter))
    }

    /// The least word in these letters for each element that has one, from the least up. A prefix
    /// of a least word is one too, so this is Dijkstra's algorithm.
    pub(super) fn least_words(
        &self,
        alphabet: &[Letter],
        order: WordOrder,
        budget: &mut Budget,
    ) -> Result<Vec<Letters>, Stop> {
        let mut words = Vec::new();
        let mut is_spelt = vec![false; self.count];
        let mut waiting = BinaryHeap::from([Reverse((Vec::new(), Letters::new(), 0))]);
        while let Some(Reverse((_, word, element))) = waiting.pop() {
            if std::mem::replace(&mut is_spelt[element], true) {
                continue;
            }
            for &letter in alphabet {
                budget.spend(TICKS_PER_EDGE + TICKS_PER_LETTER * word.len() as u64)?;
                let product = self.times(element, letter);
                if !is_spelt[product] {
                    let longer = [&word[..], &[letter]].concat();
                    let mut key = Vec::new();
                    order.key(&longer, alphabet, &mut key);
                    waiting.push(Reverse((key, longer, product)));
                }
            }
            budget.hold((words.len() + 3 * waiting.len()) * (100 + size_of_val(&word[..])))?;
            words.push(word);
        }
        Ok(words)
    }
}
