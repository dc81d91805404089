//! Reduces one word by a set of rules, and notes the rewrites.

use super::history::{EquationMove, Packed};
use super::index::{Index, ROOT, State};
use super::rules::{BLOCK, Rules, TICKS_PER_LETTER, TICKS_PER_REWRITE, Trailer};
use crate::algebra::{MAX_LENGTH, Symbol};
use crate::budget::{Budget, Stop};

/// A long reduction charges the budget after this many ticks.
const CHARGE_FROM: u64 = 1 << 14;
/// The most rewrites in one reduction. Under the recursive order there can be exponentially many.
const MAX_REWRITES: usize = 1 << 25;

/// What one thread needs to reduce words.
#[derive(Default)]
pub(super) struct Workspace {
    /// It ends with the symbols that are yet to be read, and has room for a block before them.
    unread: Vec<Symbol>,
    /// The state after each prefix of those that have been read.
    states: Vec<State>,
}

impl Workspace {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.unread[..]) + size_of_val(&self.states[..])
    }

    /// Rewrites leftmost first until the word is irreducible, and appends the rewrites to `moves`.
    pub(super) fn reduce(
        &mut self,
        rules: &Rules,
        word: &mut Vec<Symbol>,
        moves: &mut Vec<Packed>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut ticks = TICKS_PER_LETTER * word.len() as u64;
        self.fit(word.len(), 0);
        let mut next = self.unread.len() - word.len();
        self.unread[next..].copy_from_slice(word);
        // From here on, `word[..done]` is irreducible, and the rest is room for what is unread.
        let mut done = 0;
        while let Some(place) = self.scan(&rules.index, word, &mut done, &mut next) {
            let Trailer { left, right, lemma, .. } = rules.trailer(place);
            done -= left;
            if right > left {
                next = self.widen(word, done + right, next)?;
            }
            rules.put_right_side(place, &mut self.unread[..next]);
            next -= right;
            moves.push(EquationMove::Rewrite(lemma, done as u32).pack());
            ticks += TICKS_PER_REWRITE + TICKS_PER_LETTER * right as u64;
            if ticks > CHARGE_FROM {
                budget.spend(std::mem::take(&mut ticks))?;
                if moves.len() > MAX_REWRITES {
                    return Err(Stop::TooLong);
                }
            }
        }
        word.truncate(done);
        budget.spend(ticks)
    }

    /// Moves symbols from the unread part to the done part, until a left side ends there.
    #[inline(always)]
    fn scan(
        &mut self,
        index: &Index,
        word: &mut [Symbol],
        done: &mut usize,
        next: &mut usize,
    ) -> Option<u32> {
        let mut state = self.states[*done];
        let unread = &self.unread[*next..];
        let word = &mut word[*done..][..unread.len()];
        let states = &mut self.states[*done + 1..][..unread.len()];
        let mut found = None;
        let mut read = 0;
        while read < unread.len() && found.is_none() {
            state = index.next(state, unread[read]);
            (word[read], states[read]) = (unread[read], state);
            found = index.rule(state);
            read += 1;
        }
        *done += read;
        *next += read;
        found
    }

    /// Makes room for a word of this length, and keeps that many symbols at the end of `unread`.
    #[inline]
    fn fit(&mut self, length: usize, kept: usize) {
        if self.states.len() <= length {
            let (old, room) = (self.unread.len(), length + length / 4 + BLOCK);
            self.states.resize(room + 1, ROOT);
            self.unread.resize(room + BLOCK, Symbol::default());
            self.unread.copy_within(old - kept..old, room + BLOCK - kept);
        }
    }

    /// Makes room for that many symbols before those from `next` on, and gives where these now start.
    fn widen(&mut self, word: &mut Vec<Symbol>, before: usize, next: usize) -> Result<usize, Stop> {
        let unread = self.unread.len() - next;
        if before + unread > word.len() {
            if before + unread > MAX_LENGTH {
                return Err(Stop::TooLong);
            }
            word.resize(before + unread, Symbol::default());
            self.fit(word.len(), unread);
        }
        Ok(self.unread.len() - unread)
    }
}
