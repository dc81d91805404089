//! Guesses which words should become generators, so that completion ends.
//!
//! The aim is a system whose rules push letters into the first of two neighbouring generators, as
//! in Garside's greedy normal form. The guesses come from the shape of the relations alone.

use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Completion takes about the cube of the number of generators.
const MAX_ADDED: usize = 1 << 10;
const MAX_SQUARE_FREE: usize = 200;
const MAX_SUBWORDS: usize = 32;
/// The longest chain whose subsequences are few enough.
const MAX_CHAIN: usize = MAX_ADDED.ilog2() as usize;
const MAX_CHAINS: usize = 2;
const MAX_PAIRS: usize = 4;
/// What each of the two enumerations may take.
const SEARCH_TICKS: u64 = 20_000_000;
const TICKS_PER_WORD: u64 = 100;
const TICKS_PER_PLACE: u64 = 20;

type Spelling = Vec<Symbol>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Guess {
    /// All the given generators, the least first.
    pub(super) letters: Vec<Symbol>,
    /// The words to add, each of two letters or more.
    pub(super) words: Vec<Spelling>,
}

pub(super) fn guesses(
    generators: u32,
    relations: &[[Spelling; 2]],
    budget: &mut Budget,
) -> Result<Vec<Guess>, Stop> {
    let sides = Sides::new(generators, relations);
    let drift = sides.drift();
    let mut letters: Vec<Symbol> = Symbol::first(generators).collect();
    letters.sort_by_key(|letter| Reverse(drift[*letter]));
    let reversed: Vec<Symbol> = letters.iter().rev().copied().collect();
    let is_ordered = drift.iter().all_unique();
    let chains = match is_ordered {
        true => Vec::from_iter((reversed.len() <= MAX_CHAIN).then(|| reversed.clone())),
        false => {
            budget.within(SEARCH_TICKS, |budget| sides.longest_chains(budget))?.unwrap_or_default()
        }
    };
    let mut lists: Vec<Vec<Spelling>> =
        chains.into_iter().map(|chain| chain.into_iter().powerset().collect()).collect();
    if relations.iter().all(|[left, right]| left.len() == right.len()) {
        lists.extend(budget.within(SEARCH_TICKS, |budget| sides.square_free(budget))?.flatten());
    }
    let subwords = |length| relations.iter().flatten().flat_map(move |side| side.windows(length));
    let all = (2..=sides.longest).flat_map(subwords).unique().take(MAX_SUBWORDS + 1);
    let all: Vec<Spelling> = all.map(<[Symbol]>::to_vec).collect();
    if all.len() <= MAX_SUBWORDS {
        lists.push(all);
        lists.extend(subwords(2).unique().take(MAX_PAIRS).map(|pair| vec![pair.to_vec()]));
    }
    let mut guesses = Vec::new();
    for mut words in lists {
        words.retain(|word| word.len() > 1);
        words.sort_by(|u, v| v.len().cmp(&u.len()).then_with(|| u.cmp(v)));
        guesses.extend((!words.is_empty()).then(|| Guess { letters: letters.clone(), words }));
    }
    // The order alone may be enough, and chance would not find it among so many.
    if is_ordered {
        guesses.extend([letters, reversed].map(|letters| Guess { letters, words: Vec::new() }));
    }
    Ok(guesses.into_iter().unique().collect())
}

/// The relations, read both ways.
struct Sides<'a> {
    generators: u32,
    replacements: FxHashMap<&'a [Symbol], Vec<&'a [Symbol]>>,
    lengths: Vec<usize>,
    longest: usize,
}

impl<'a> Sides<'a> {
    fn new(generators: u32, relations: &'a [[Spelling; 2]]) -> Self {
        let mut replacements = FxHashMap::<_, Vec<_>>::default();
        for [left, right] in relations {
            replacements.entry(&left[..]).or_default().push(&right[..]);
            replacements.entry(&right[..]).or_default().push(&left[..]);
        }
        let lengths = relations.iter().flatten().map(Vec::len).filter(|length| *length > 0);
        let lengths: Vec<usize> = lengths.unique().sorted().collect();
        Sides { generators, replacements, longest: lengths.last().copied().unwrap_or(0), lengths }
    }

    /// For each letter, how far right of the middle it stands in all the sides together. Where the
    /// relations treat every two letters alike but for their order, this sorts them.
    fn drift(&self) -> Vec<i64> {
        let mut drift = vec![0; self.generators as usize];
        for side in self.replacements.keys() {
            let places = (1 - side.len() as i64..).step_by(2);
            side.iter().zip(places).for_each(|(letter, place)| drift[*letter] += place);
        }
        drift
    }

    fn extensions(&self, word: &[Symbol]) -> impl Iterator<Item = Spelling> {
        Symbol::first(self.generators).map(move |letter| [word, &[letter]].concat())
    }

    /// A *chain* repeats no letter, and no relation applies to it. The longest ones order the
    /// letters, and their subsequences are the words that are monotone in that order.
    fn longest_chains(&self, budget: &mut Budget) -> Result<Vec<Spelling>, Stop> {
        let mut chains = vec![Vec::new()];
        for _ in 0..MAX_CHAIN {
            let mut longer = Vec::new();
            for chain in &chains {
                budget.spend(TICKS_PER_WORD * u64::from(self.generators))?;
                longer.extend(self.extensions(chain).filter(|word| {
                    let is_side = |at| self.replacements.contains_key(&word[at..]);
                    !chain.contains(&word[chain.len()]) && !(0..word.len()).any(is_side)
                }));
            }
            // Where so many words are chains, the relations suggest no order.
            if longer.len() > MAX_ADDED {
                return Ok(Vec::new());
            }
            if longer.is_empty() {
                break;
            }
            chains = longer;
        }
        chains.truncate(MAX_CHAINS);
        Ok(chains)
    }

    /// A word for each element that cannot be spelt with a square of a letter, if those are few.
    /// In an Artin monoid they are the simple elements. The relations must keep the length.
    fn square_free(&self, budget: &mut Budget) -> Result<Option<Vec<Spelling>>, Stop> {
        let mut found = vec![Vec::new()];
        let mut seen = FxHashSet::default();
        let mut done = 0;
        while let Some(shorter) = found.get(done).cloned() {
            for word in self.extensions(&shorter) {
                if seen.contains(&word) {
                    continue;
                }
                if let Some(spellings) = self.spellings(&word, budget)? {
                    seen.extend(spellings);
                    found.push(word);
                }
            }
            if found.len() > MAX_SQUARE_FREE {
                return Ok(None);
            }
            done += 1;
        }
        Ok(Some(found))
    }

    /// All the words that equal this one, unless one has a square.
    fn spellings(
        &self,
        word: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Option<FxHashSet<Spelling>>, Stop> {
        let mut spellings = FxHashSet::from_iter([word.to_vec()]);
        let mut waiting = vec![word.to_vec()];
        while let Some(word) = waiting.pop() {
            budget.spend(
                TICKS_PER_WORD + TICKS_PER_PLACE * (word.len() * self.lengths.len()) as u64,
            )?;
            if word.windows(2).any(|pair| pair[0] == pair[1]) {
                return Ok(None);
            }
            for (at, side) in self.lengths.iter().flat_map(|n| word.windows(*n).enumerate()) {
                for other in self.replacements.get(side).into_iter().flatten() {
                    budget.spend(TICKS_PER_WORD)?;
                    let spelling = [&word[..at], other, &word[at + side.len()..]].concat();
                    if spellings.insert(spelling.clone()) {
                        waiting.push(spelling);
                    }
                }
            }
        }
        Ok(Some(spellings))
    }
}
