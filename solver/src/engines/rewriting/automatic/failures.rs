//! Finds the accepted words that a multiplier gives no image, or two.

use super::alphabet::{Alphabet, Mask};
use crate::algebra::Letter;
use crate::algebra::automata::{Automaton, BLANK, Digit, POINTS, START, State, digit};
use crate::budget::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

const TICKS_PER_EDGE: u64 = 5;
const TICKS_PER_SET: u64 = 40;
const TICKS_PER_TRACK: u64 = 60;
const BATCH: usize = 1 << 10;

pub(super) enum Failure {
    /// The word has no image under these digits.
    Missing(Vec<Digit>, Mask),
    /// It has two outputs that lead to one state.
    Ambiguous(Vec<Digit>),
}

/// A breadth-first search of the sets of states to which words lead, so short failures come first.
pub(super) struct Failures<'a> {
    multiplier: &'a Automaton,
    all: Mask,
    /// For each state, the digits whose ends it reaches once the input has ended.
    ends: Vec<Mask>,
    /// For each state, a random number. The sum over a set stands for the set.
    keys: Vec<u64>,
    seen: FxHashSet<u64>,
    /// For each word that has been met, its longest proper prefix and its last digit.
    words: Vec<(u32, Digit)>,
    /// For each of those from `done` on: the state beside itself, the size of its set, and the set.
    queue: VecDeque<u32>,
    done: u32,
    targets: Vec<Vec<State>>,
    stamps: Vec<u64>,
    stamp: u64,
}

impl<'a> Failures<'a> {
    pub(super) fn new(multiplier: &'a Automaton, alphabet: &Alphabet) -> Self {
        let own = |state: State| {
            let letters = multiplier.labels(state).iter().filter(|&&label| label != POINTS);
            letters.fold(0, |mask, &label| mask | 1 << alphabet.digit(Letter::new(label)))
        };
        let mut ends: Vec<Mask> = multiplier.states().map(own).collect();
        // An image has at most one more digit, and then come the two blanks.
        for state in multiplier.states().chain(multiplier.states()) {
            for edge in multiplier.reading(state, BLANK) {
                ends[state as usize] |= ends[edge.next as usize];
            }
        }
        let mut random = fastrand::Rng::with_seed(0);
        Failures {
            multiplier,
            all: alphabet.all() & !1,
            ends,
            keys: multiplier.states().map(|_| random.u64(..)).collect(),
            seen: FxHashSet::default(),
            words: vec![(0, BLANK)],
            queue: VecDeque::from([START, 1, START]),
            done: 0,
            targets: vec![Vec::new(); alphabet.len()],
            stamps: vec![0; multiplier.len()],
            stamp: 0,
        }
    }

    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<Failure>, Stop> {
        while let (Some(diagonal), Some(size)) = (self.queue.pop_front(), self.queue.pop_front()) {
            let word = self.done;
            self.done += 1;
            if (word as usize).is_multiple_of(BATCH) {
                budget.hold(32 * self.words.len() + 8 * self.queue.len() + 24 * self.keys.len())?;
            }
            let (mut once, mut twice, mut edges) = (0, 0, 0);
            self.targets.iter_mut().for_each(Vec::clear);
            for state in self.queue.drain(..size as usize) {
                twice |= once & self.ends[state as usize];
                once |= self.ends[state as usize];
                for edge in self.multiplier.edges(state) {
                    self.targets[edge.input as usize].push(edge.next);
                    edges += 1;
                }
            }
            budget.spend(TICKS_PER_EDGE * edges)?;
            let merging = self.extend(word, diagonal, budget)?;
            if merging.is_some() || twice != 0 {
                let word = self.word(word).into_iter().chain(merging).collect();
                return Ok(Some(Failure::Ambiguous(word)));
            }
            if self.all & !once != 0 {
                return Ok(Some(Failure::Missing(self.word(word), self.all & !once)));
            }
        }
        Ok(None)
    }

    /// Queues the word's extensions that have new sets. Gives a digit on which two outputs merge.
    fn extend(
        &mut self,
        word: u32,
        diagonal: State,
        budget: &mut Budget,
    ) -> Result<Option<Digit>, Stop> {
        let mut merging = None;
        for edge in self.multiplier.edges(diagonal) {
            if edge.input != edge.output || edge.input == BLANK {
                continue;
            }
            budget.spend(TICKS_PER_SET)?;
            let set = &self.targets[edge.input as usize];
            let keys = set.iter().map(|&state| self.keys[state as usize]);
            if !self.seen.insert(keys.fold(edge.next.into(), u64::wrapping_add)) {
                continue;
            }
            self.stamp += 1;
            let Failures { stamps, stamp, .. } = self;
            if set
                .iter()
                .any(|&state| std::mem::replace(&mut stamps[state as usize], *stamp) == *stamp)
            {
                merging = Some(edge.input);
                continue;
            }
            u32::try_from(self.words.len()).map_err(|_| Stop::Memory)?;
            self.words.push((word, edge.input));
            self.queue.extend([edge.next, set.len() as u32]);
            self.queue.extend(set);
        }
        Ok(merging)
    }

    fn word(&self, number: u32) -> Vec<Digit> {
        let prefixes = std::iter::successors(Some(number), |&n| Some(self.words[n as usize].0));
        let mut word: Vec<Digit> =
            prefixes.take_while(|&n| n != 0).map(|n| self.words[n as usize].1).collect();
        word.reverse();
        word
    }
}

/// Two outputs for a prefix of this input that lead to one state, and so are equal in the group.
pub(super) fn equal_outputs(
    multiplier: &Automaton,
    input: &[Digit],
    budget: &mut Budget,
) -> Result<Option<[Vec<Digit>; 2]>, Stop> {
    let mut outputs: Vec<(State, Vec<Digit>)> = vec![(START, Vec::new())];
    for place in 0..input.len() + 2 {
        budget.spend((TICKS_PER_TRACK + place as u64) * outputs.len() as u64)?;
        let mut longer = FxHashMap::default();
        for (state, output) in &outputs {
            for edge in multiplier.reading(*state, digit(input, place)) {
                let mut output = output.clone();
                output.extend((edge.output != BLANK).then_some(edge.output));
                if let Some(other) = longer.insert(edge.next, output.clone()) {
                    return Ok(Some([output, other]));
                }
            }
        }
        outputs = longer.into_iter().collect();
        outputs.sort_unstable_by_key(|(state, _)| *state);
    }
    Ok(None)
}
