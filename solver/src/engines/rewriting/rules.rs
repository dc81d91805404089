//! A set of rules in which no left side contains another, and reduction by them.

use super::history::{EquationMove, LemmaNumber, Packed};
use super::index::{Index, ROOT, State};
use crate::algebra::MAX_LENGTH;
use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};

const TICKS_PER_LETTER: u64 = 4;
const TICKS_PER_REWRITE: u64 = 30;
/// A long reduction charges the budget after this many ticks.
const CHARGE_FROM: u64 = 1 << 14;
/// The most rewrites in one reduction. Under the recursive order there can be exponentially many.
const MAX_REWRITES: usize = 1 << 25;

#[derive(Default)]
pub(super) struct StringRule {
    /// The left side and then the right. It is empty once the rule is removed.
    symbols: Box<[Symbol]>,
    split: u32,
    pub(super) lemma: LemmaNumber,
}

impl StringRule {
    pub(super) fn new(left: &[Symbol], right: &[Symbol], lemma: LemmaNumber) -> StringRule {
        StringRule { symbols: [left, right].concat().into(), split: left.len() as u32, lemma }
    }

    pub(super) fn left(&self) -> &[Symbol] {
        &self.symbols[..self.split as usize]
    }

    pub(super) fn right(&self) -> &[Symbol] {
        &self.symbols[self.split as usize..]
    }

    pub(super) fn size(&self) -> usize {
        self.symbols.len()
    }

    pub(super) fn is_live(&self) -> bool {
        !self.symbols.is_empty()
    }
}

pub(super) struct Rules {
    pub(super) index: Index,
    /// Numbers are never used again.
    all: Vec<StringRule>,
    /// The state of each rule's left side.
    ends: Vec<State>,
    live: usize,
    symbols: usize,
    /// The state after each prefix of the word that is being reduced.
    states: Vec<State>,
}

impl Rules {
    pub(super) fn new(symbols: usize) -> Rules {
        Rules {
            index: Index::new(symbols),
            all: vec![],
            ends: vec![],
            live: 0,
            symbols: 0,
            states: vec![ROOT],
        }
    }

    pub(super) fn get(&self, number: u32) -> &StringRule {
        &self.all[number as usize]
    }

    /// The state of a rule's left side.
    pub(super) fn state(&self, number: u32) -> State {
        self.ends[number as usize]
    }

    /// The number that the next rule will get.
    pub(super) fn end(&self) -> u32 {
        self.all.len() as u32
    }

    pub(super) fn count(&self) -> usize {
        self.live
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &StringRule> {
        self.all.iter().filter(|rule| rule.is_live())
    }

    /// Without the index.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.all[..])
            + (self.symbols + self.ends.len() + self.states.len()) * size_of::<Symbol>()
    }

    /// Whether a rule's left side, less its first symbol, is reducible once the word follows it.
    pub(super) fn reduces_after(&self, number: u32, word: &[Symbol]) -> bool {
        self.index.find_after(self.state(number), word).is_some()
    }

    /// Adds a rule whose left side is irreducible. Rules that it reduces must be removed next.
    pub(super) fn insert(&mut self, rule: StringRule) -> State {
        let state = self.index.insert(rule.left(), self.all.len() as u32);
        self.live += 1;
        self.symbols += rule.size();
        self.all.push(rule);
        self.ends.push(state);
        state
    }

    pub(super) fn remove(&mut self, number: u32) -> StringRule {
        let rule = std::mem::take(&mut self.all[number as usize]);
        self.index.remove(rule.left());
        self.live -= 1;
        self.symbols -= rule.size();
        rule
    }

    /// Puts in a rule with the same left side.
    pub(super) fn replace(&mut self, number: u32, rule: StringRule) {
        self.symbols = self.symbols + rule.size() - self.get(number).size();
        self.all[number as usize] = rule;
    }

    /// Rewrites leftmost first until the word is irreducible, and appends the rewrites to `moves`.
    ///
    /// The word is rewritten in place: `word[..done]` is irreducible and `word[next..]` is unread.
    pub(super) fn reduce(
        &mut self,
        word: &mut Vec<Symbol>,
        moves: &mut Vec<Packed>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Rules { index, all, states, .. } = self;
        let mut done = 0;
        let mut next = 0;
        let mut ticks = TICKS_PER_LETTER * word.len() as u64;
        loop {
            if states.len() <= word.len() {
                states.resize(word.len() + 1, ROOT);
            }
            let Some(number) = scan(index, word, states, &mut done, &mut next) else { break };
            let rule = &all[number as usize];
            let right = rule.right();
            done -= rule.split as usize;
            if next - done < right.len() {
                next += widen(word, next, right.len())?;
            }
            next -= right.len();
            word[next..next + right.len()].copy_from_slice(right);
            moves.push(EquationMove::Rewrite(rule.lemma, done as u32).pack());
            ticks += TICKS_PER_REWRITE + TICKS_PER_LETTER * right.len() as u64;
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
}

/// Moves symbols from the unread part to the done part, until a left side ends there.
#[inline]
fn scan(
    index: &Index,
    word: &mut [Symbol],
    states: &mut [State],
    done: &mut usize,
    next: &mut usize,
) -> Option<u32> {
    let mut state = states[*done];
    while let Some(&symbol) = word.get(*next) {
        state = index.next(state, symbol);
        word[*done] = symbol;
        *done += 1;
        *next += 1;
        states[*done] = state;
        if let Some(rule) = index.rule(state) {
            return Some(rule);
        }
    }
    None
}

/// Opens a gap of at least `needed` symbols, and gives its width.
#[cold]
fn widen(word: &mut Vec<Symbol>, at: usize, needed: usize) -> Result<usize, Stop> {
    let width = needed.max(word.len() / 2);
    if word.len() + width > MAX_LENGTH {
        return Err(Stop::TooLong);
    }
    word.splice(at..at, std::iter::repeat_n(Symbol::default(), width));
    Ok(width)
}
