//! Shortlex completion in a group without its proofs, for those who want only the rules.

use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};
use crate::engines::rewriting::completion::Completion;
use crate::engines::rewriting::history::{Axiom, Packed, TRIVIAL};
use crate::engines::rewriting::order::Order;
use dehn_format::v2::StringOrder;

pub(super) struct Shortlex {
    completion: Completion,
    /// Nobody reads these.
    moves: Vec<Packed>,
}

impl Shortlex {
    /// From all the symbols, the least first. Those from `invertible` on have no inverse.
    pub(super) fn new(symbols: &[Symbol], invertible: u32) -> Shortlex {
        let order = Order::ascending(StringOrder::Shortlex, symbols);
        Shortlex { completion: Completion::new(order, invertible), moves: Vec::new() }
    }

    /// The equation becomes a rule in the next `advance`.
    pub(super) fn assume(&mut self, left: Vec<Symbol>, right: Vec<Symbol>) {
        self.completion.assume(Axiom { left, right, basis: TRIVIAL, generator: None });
    }

    /// Works for about that many ticks, and tells whether the rules are convergent.
    pub(super) fn advance(&mut self, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        let until = budget.used().saturating_add(ticks);
        self.completion.redeclare();
        loop {
            let is_convergent = self.completion.advance(budget)?;
            self.completion.history.truncate(1);
            if is_convergent || budget.used() >= until {
                return Ok(is_convergent);
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.completion.bytes()
    }

    pub(super) fn count(&self) -> usize {
        self.completion.rules.count()
    }

    /// The numbers of the rules, the shortest first.
    pub(super) fn by_size(&self) -> Vec<u32> {
        let rules = &self.completion.rules;
        let mut live: Vec<u32> = (0..rules.end()).filter(|&n| rules.get(n).is_live()).collect();
        live.sort_by_cached_key(|&number| rules.get(number).size() as u32);
        live
    }

    pub(super) fn rule(&self, number: u32) -> [&[Symbol]; 2] {
        let rule = self.completion.rules.get(number);
        [rule.left, rule.right]
    }

    pub(super) fn reduce(
        &mut self,
        word: &mut Vec<Symbol>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.moves.clear();
        self.completion.rules.reduce(word, &mut self.moves, budget)
    }
}
