//! Tietze moves in bulk, for presentations with thousands of generators and relators.
//!
//! Rounds of eliminations alternate with searches for common substrings (Havas, Kenne, Richardson
//! and Robertson). Only the new relators are proved, so the result is just known to map onto the
//! group. `Tietze` is for what people write: it carries proofs both ways, and takes huge powers.

mod log;
mod rules;

pub(crate) use log::Relator;

use crate::algebra::cycles::squared;
use crate::algebra::rotations::period;
use crate::algebra::{Generator, Letter, letters};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use log::Log;
use rules::Rules;
use rustc_hash::FxHashSet;

/// The trie of a search for substrings has at most this many nodes, and one more for each letter.
const TRIE_NODES: usize = 1 << 14;
/// One round of eliminations adds at most this fraction of the letters, or makes only one.
const GROWTH_DIVISOR: usize = 6;
const TICKS_PER_LETTER: u64 = 12;
const TICKS_PER_RELATOR: u64 = 150;
const BYTES_PER_RELATOR: usize = 128;

pub(crate) struct Simplifier {
    generators: u32,
    /// The shortest first.
    relators: Vec<Relator>,
    /// In order, each generator that is gone, and a relator that has it once and none gone before.
    pub(crate) eliminated: Vec<(Generator, Relator)>,
    pub(crate) log: Log,
    is_involution: Vec<bool>,
    pinned: Option<Generator>,
}

impl Simplifier {
    /// The relators are reduced words, and the facts from 1 on. A pinned generator stays, and so
    /// do its powers among the relators.
    pub(crate) fn new(
        generators: u32,
        relators: &[Vec<Letter>],
        pinned: Option<Generator>,
    ) -> Simplifier {
        let given = (1..).zip(relators).map(|(fact, word)| Relator::new(word, fact, false));
        Simplifier {
            generators,
            relators: given.filter(|relator| !relator.word.is_empty()).collect(),
            eliminated: Vec::new(),
            log: Log::new(relators.len()),
            is_involution: vec![false; generators as usize],
            pinned,
        }
    }

    pub(crate) fn relators(&self) -> &[Relator] {
        &self.relators
    }

    pub(crate) fn letters(&self) -> usize {
        self.relators.iter().map(|relator| relator.word.len()).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        let relators = self.relators.len() + self.eliminated.len();
        self.log.bytes() + BYTES_PER_RELATOR * relators + 3 * size_of::<Letter>() * self.letters()
    }

    fn charge_sweep(&self, budget: &mut Budget) -> Result<(), Stop> {
        budget.hold(self.bytes())?;
        let entries = self.letters() as u64 + u64::from(self.generators);
        budget.spend(TICKS_PER_LETTER * entries + TICKS_PER_RELATOR * self.relators.len() as u64)
    }

    /// Shortens each relator by the shorter ones, and drops those that vanish or repeat another.
    pub(crate) fn shorten(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.charge_sweep(budget)?;
        let (room, held) = (TRIE_NODES + self.letters(), self.bytes());
        let mut waiting = std::mem::take(&mut self.relators);
        waiting.sort_by_key(|relator| (relator.word.len(), squared(&relator.word).is_none()));
        let mut squares = Rules::new(self.generators);
        let mut rules = Rules::new(self.generators);
        let mut seen = FxHashSet::default();
        self.is_involution.fill(false);
        for mut relator in waiting {
            if !relator.word.iter().all(|letter| Some(letter.generator()) == self.pinned) {
                relator = rules.reduce(relator, &mut self.log, budget)?;
            }
            if let Some(generator) = squared(&relator.word) {
                self.is_involution[generator] = true;
                relator = if relator.word[0].is_inverse() { relator.inverted() } else { relator };
                squares.add(&relator.inverted(), [(0, 1)].into_iter(), budget)?;
                rules.add(&relator.inverted(), [(0, 1)].into_iter(), budget)?;
                rules.add(&relator, [(0, 2)].into_iter(), budget)?;
                self.relators.push(relator);
                continue;
            }
            let word = &relator.word;
            if word.is_empty() || !seen.insert(self.cyclic_word(word)) {
                continue;
            }
            if rules.nodes() + period(word) * word.len() <= room {
                let inverse = relator.inverted();
                let inverse = squares.pass(&inverse, 0, &mut self.log, budget)?.unwrap_or(inverse);
                for side in [&relator, &inverse].into_iter().filter(|it| !it.word.is_empty()) {
                    rules.add(side, self.greater_halves(&side.word), budget)?;
                }
                budget.hold(held + rules.bytes())?;
            }
            self.relators.push(relator);
        }
        self.relators.sort_by_key(|relator| relator.word.len());
        Ok(())
    }

    /// An involution is spelt without its inverse.
    fn spelling(&self, letter: Letter) -> Letter {
        if self.is_involution[letter.generator()] { letter.generator().letter() } else { letter }
    }

    /// The same for all rotations of a word and of its inverse.
    fn cyclic_word(&self, word: &[Letter]) -> Vec<Letter> {
        let inverse = word.iter().rev().map(|letter| self.spelling(letter.inverse())).collect_vec();
        letters::least_rotated(word).min(letters::least_rotated(&inverse))
    }

    /// From each place, the shortest piece that is greater, in shortlex, than the inverse of the rest.
    fn greater_halves(&self, word: &[Letter]) -> impl Iterator<Item = (usize, usize)> {
        let length = word.len();
        (0..period(word)).map(move |start| {
            let piece = (0..length / 2).map(|at| self.spelling(word[(start + at) % length]));
            let rest = (1..=length / 2).map(|at| word[(start + length - at) % length].inverse());
            let is_half = length.is_multiple_of(2) && piece.gt(rest.map(|x| self.spelling(x)));
            (start, length / 2 + usize::from(!is_half))
        })
    }

    /// Makes a round of the cheapest eliminations, and says whether there was any.
    pub(crate) fn eliminate(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        self.charge_sweep(budget)?;
        let chosen = self.choose();
        let mut rules = Rules::new(self.generators);
        for &(relator, place) in &chosen {
            let relator = self.relators[relator].clone();
            let inverse_place = relator.word.len() - 1 - place;
            rules.add(&relator, [(place, 1)].into_iter(), budget)?;
            rules.add(&relator.inverted(), [(inverse_place, 1)].into_iter(), budget)?;
            self.eliminated.push((relator.word[place].generator(), relator));
        }
        for relator in &mut self.relators {
            if let Some(rewritten) = rules.pass(relator, 0, &mut self.log, budget)? {
                *relator = rewritten;
            }
        }
        self.relators.retain(|relator| !relator.word.is_empty());
        Ok(!chosen.is_empty())
    }

    /// Relators, each with the place of a generator that is in none of the others.
    fn choose(&self) -> Vec<(usize, usize)> {
        let candidates = self.candidates();
        let Some(&(least, ..)) = candidates.first() else { return Vec::new() };
        let mut room = self.letters() / GROWTH_DIVISOR;
        let mut is_gone = vec![false; self.generators as usize];
        let mut is_used = is_gone.clone();
        let mut chosen = Vec::new();
        for (cost, _, relator, place) in candidates {
            if cost > 2 * least || (cost > room && !chosen.is_empty()) {
                break;
            }
            let word = &self.relators[relator].word;
            if is_used[word[place].generator()] || word.iter().any(|x| is_gone[x.generator()]) {
                continue;
            }
            word.iter().for_each(|letter| is_used[letter.generator()] = true);
            is_gone[word[place].generator()] = true;
            room = room.saturating_sub(cost);
            chosen.push((relator, place));
        }
        chosen
    }

    /// For each relator with a generator that it has once, the rarest such: the letters that its
    /// elimination would add, its occurrences, the relator and the place. The cheapest come first.
    fn candidates(&self) -> Vec<(usize, usize, usize, usize)> {
        let mut occurrences = vec![0; self.generators as usize];
        let mut within = occurrences.clone();
        let all = self.relators.iter().flat_map(|relator| &relator.word);
        all.for_each(|letter| occurrences[letter.generator()] += 1);
        let candidate = |(number, Relator { word, .. }): (usize, &Relator)| {
            word.iter().for_each(|letter| within[letter.generator()] += 1);
            let once = word.iter().enumerate().filter(|(_, x)| within[x.generator()] == 1);
            let once = once.filter(|(_, letter)| Some(letter.generator()) != self.pinned);
            let rarest = once.map(|(place, x)| (occurrences[x.generator()], place)).min();
            word.iter().for_each(|letter| within[letter.generator()] = 0);
            rarest
                .map(|(count, place)| (count * word.len().saturating_sub(2), count, number, place))
        };
        self.relators.iter().enumerate().filter_map(candidate).sorted_unstable().collect()
    }
}
