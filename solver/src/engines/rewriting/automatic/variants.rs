//! Generators and orders of the letters to try. Whether a group is shortlex automatic, and how large
//! its automata are, depends on both.

use super::search::Machine;
use crate::algebra::automata::{BLANK, Digit};
use crate::algebra::{Generator, Letter};
use crate::engines::rewriting::precedence::shuffle;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Added generators stop here, so that all the letters can be digits.
const MAX_GENERATORS: usize = 31;

/// A presentation with perhaps more generators, and an order of its letters.
#[derive(Clone)]
pub(super) struct Variant {
    /// Those of the statement, which come first.
    pub(super) generators: u32,
    /// Each of the others is the product of two earlier letters.
    pub(super) definitions: Vec<[Letter; 2]>,
    /// Written out, each is the core of a stated relator.
    pub(super) relators: Vec<Vec<Letter>>,
    /// The least first.
    pub(super) order: Vec<Letter>,
    /// The others run in this one's share of the time, and do not change it.
    pub(super) is_first: bool,
}

impl Variant {
    /// Each generator is just below its inverse.
    pub(super) fn stated(generators: u32, relators: Vec<Vec<Letter>>) -> Variant {
        let order = Letter::all(generators).collect();
        Variant { generators, definitions: Vec::new(), relators, order, is_first: true }
    }

    /// The other one with this number. The first is triangular, and the later ones are random.
    pub(super) fn other(&self, number: u64) -> Variant {
        let mut random = fastrand::Rng::with_seed(number);
        let mut other = Variant { is_first: false, ..self.clone() };
        let added = match number {
            0 => u32::MAX,
            1 => 1,
            2 => 0,
            _ => random.u32(..3),
        };
        (0..added).take_while(|_| other.add_generator()).for_each(drop);
        match number {
            0 | 1 => {}
            2 => other.order.sort_by_key(|letter| letter.is_inverse()),
            _ => shuffle(&mut other.order, &mut random),
        }
        other
    }

    /// Names the commonest product of two letters in the relators of more than three.
    fn add_generator(&mut self) -> bool {
        let inverse = |[x, y]: [Letter; 2]| [y.inverse(), x.inverse()];
        let mut counts: FxHashMap<[Letter; 2], usize> = FxHashMap::default();
        for pair in self.relators.iter().filter(|word| word.len() > 3).flat_map(|w| w.windows(2)) {
            let pair = [pair[0], pair[1]];
            *counts.entry(pair.min(inverse(pair))).or_default() += 1;
        }
        let commonest = counts.into_iter().max_by_key(|&(pair, count)| (count, Reverse(pair)));
        let Some((pair, _)) = commonest.filter(|_| self.order.len() / 2 < MAX_GENERATORS) else {
            return false;
        };
        let new = Generator::at(self.order.len() / 2).letter();
        for relator in self.relators.iter_mut().filter(|word| word.len() > 3) {
            for letter in std::mem::take(relator) {
                let ending = relator.last().map(|&last| [last, letter]);
                let named = ending.filter(|&ending| ending == pair || ending == inverse(pair));
                relator.pop_if(|_| named.is_some());
                relator.push(named.map_or(letter, |ending| new.inverse_if(ending != pair)));
            }
        }
        self.definitions.push(pair);
        self.order.extend(new.generator().letters());
        true
    }

    /// With those that define generators.
    pub(super) fn all_relators(&self) -> impl Iterator<Item = Vec<Letter>> {
        let defined = Generator::after(self.generators).zip(&self.definitions);
        let defining = defined.map(|(new, &[x, y])| vec![x, y, new.letter().inverse()]);
        defining.chain(self.relators.iter().cloned())
    }

    /// The string as a word in the stated generators.
    pub(super) fn spell(&self, machine: &Machine, string: &[Digit]) -> Vec<Letter> {
        let digits = string.iter().rev().filter(|&&digit| digit != BLANK);
        let mut pending: Vec<Letter> =
            digits.map(|&digit| machine.alphabet.letter(digit)).collect();
        let mut written = Vec::new();
        while let Some(letter) = pending.pop() {
            match letter.generator().beyond(self.generators).map(|place| self.definitions[place]) {
                None => written.push(letter),
                Some([x, y]) if letter.is_inverse() => pending.extend([x.inverse(), y.inverse()]),
                Some([x, y]) => pending.extend([y, x]),
            }
        }
        written
    }
}
