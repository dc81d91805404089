//! Reduces a word by the rules of a certificate, and writes the reduction as one path.
//!
//! The path cites only the facts of the rules, so its cost does not depend on how they were derived.

use super::index::{Index, ROOT};
use crate::algebra::{Symbol, Symbols, Word, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Rewrite, System};

const TICKS_PER_SYMBOL: u64 = 5;
const TICKS_PER_REWRITE: u64 = 100;

/// The rules of a system that the checker has accepted, each with its fact.
pub(crate) struct Rewriter {
    symbols: Symbols,
    index: Index,
    rules: Vec<CitedRule>,
}

struct CitedRule {
    left: Vec<Symbol>,
    right: Vec<Symbol>,
    fact: u32,
}

/// A word's normal form, and the way there.
pub(crate) struct Trail {
    pub(crate) form: Word,
    leaps: Vec<Leap>,
}

/// One use of a rule.
struct Leap {
    rule: u32,
    /// How many symbols stand before the left side.
    place: usize,
    /// The same for the end of what replaced it, once that has cancelled with its neighbours.
    end: usize,
}

impl Rewriter {
    pub(crate) fn new(
        system: &System,
        facts: &[u32],
        is_group: bool,
        budget: &mut Budget,
    ) -> Result<Rewriter, Stop> {
        let mut index = Index::new(system.ranks.len());
        let mut rules = Vec::with_capacity(facts.len());
        for (number, ((left, right), &fact)) in (0..).zip(system.rules.iter().zip(facts)) {
            let rule = CitedRule { left: Symbol::load(left), right: Symbol::load(right), fact };
            budget.hold(2 * index.bytes_with(left.len()).ok_or(Stop::Memory)?)?;
            index.insert(&rule.left, number);
            budget.spend(index.take_ticks())?;
            rules.push(rule);
        }
        Ok(Rewriter { symbols: Symbols::of(is_group), index, rules })
    }

    fn is_group(&self) -> bool {
        matches!(self.symbols, Symbols::OfGroup)
    }

    /// Rewrites leftmost first. In a group the word stays freely reduced, as that of a path does.
    pub(crate) fn reduce(&self, word: &Word, budget: &mut Budget) -> Result<Trail, Stop> {
        let length = u64::try_from(word.length()).unwrap_or(u64::MAX);
        budget.spend(length.saturating_mul(TICKS_PER_SYMBOL))?;
        let mut unread = self.symbols.string(word.spell()?);
        unread.reverse();
        let mut done = Vec::with_capacity(unread.len());
        let mut states = Vec::with_capacity(unread.len() + 1);
        let mut leaps = Vec::new();
        states.push(ROOT);
        while let Some(symbol) = unread.pop() {
            let state = self.index.next(states[done.len()], symbol);
            done.push(symbol);
            states.push(state);
            let Some(number) = self.index.rule(state) else { continue };
            let rule = &self.rules[number as usize];
            budget.spend(TICKS_PER_REWRITE + TICKS_PER_SYMBOL * rule.right.len() as u64)?;
            let place = done.len() - rule.left.len();
            done.truncate(place);
            let kept = self.append(&mut done, &rule.right, &mut unread);
            leaps.push(Leap { rule: number, place, end: done.len() });
            unread.extend(done.drain(kept..).rev());
            states.truncate(kept + 1);
        }
        Ok(Trail { form: self.symbols.word(&done), leaps })
    }

    /// Puts a right side between the two parts, and gives how many symbols of the first are left.
    fn append(&self, done: &mut Vec<Symbol>, right: &[Symbol], unread: &mut Vec<Symbol>) -> usize {
        let mut kept = done.len();
        if !self.is_group() {
            done.extend(right);
            return kept;
        }
        for &symbol in right {
            letters::push(done, symbol);
            kept = kept.min(done.len());
        }
        while done.last().zip(unread.last()).is_some_and(|(x, y)| *x == y.inverse()) {
            done.pop();
            unread.pop();
        }
        kept.min(done.len())
    }

    /// The rewrites from a word to its normal form. In a monoid they may go on to a second word with
    /// that form, by its trail backwards.
    pub(crate) fn rewrites(&self, forth: &Trail, back: Option<&Trail>) -> Vec<Rewrite> {
        let mut cursor = 0;
        let mut rewrite = |rule: &CitedRule, at: usize, end: usize, rotation: usize, inverse| {
            let offset = at as i32 - std::mem::replace(&mut cursor, end) as i32;
            Rewrite { offset, fact: rule.fact, rotation: rotation as u32, inverse }
        };
        let mut rewrites = Vec::with_capacity(forth.leaps.len());
        for &Leap { rule, place, end } in &forth.leaps {
            let rule = &self.rules[rule as usize];
            rewrites.push(match self.is_group() {
                // The fact is l·r⁻¹, in which nothing cancels as the rules are reduced. After l
                // comes l⁻¹·r.
                true => rewrite(rule, place + rule.left.len(), end, rule.right.len(), true),
                false => rewrite(rule, place, end, 0, false),
            });
        }
        for &Leap { rule, place, .. } in back.iter().flat_map(|trail| trail.leaps.iter().rev()) {
            let rule = &self.rules[rule as usize];
            rewrites.push(rewrite(rule, place, place + rule.left.len(), 0, true));
        }
        rewrites
    }
}
