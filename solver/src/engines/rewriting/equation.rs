//! An equation on its way to becoming a rule, with the moves that have been made on it.

use super::history::{EquationMove, Origin, Packed};
use super::order::Order;
use super::rules::{Rule, Rules};
use super::workspace::Workspace;
use crate::algebra::{Symbol, letters};
use crate::budget::{Budget, Stop};

#[derive(Default)]
pub(super) struct StringEquation {
    pub(super) left: Vec<Symbol>,
    pub(super) right: Vec<Symbol>,
    pub(super) moves: Vec<Packed>,
    pub(super) workspace: Workspace,
}

impl StringEquation {
    /// Becomes the rule's equation with its sides swapped.
    pub(super) fn load(&mut self, rule: Rule) -> Origin {
        self.start(rule, &[]);
        self.right.extend_from_slice(rule.left);
        Origin::Peak { first: rule.lemma, second: rule.lemma, shift: 0 }
    }

    /// Becomes the critical pair of two left sides that share `shared` letters.
    pub(super) fn load_overlap(&mut self, first: Rule, second: Rule, shared: usize) -> Origin {
        let shift = first.left.len() - shared;
        self.start(first, &second.left[shared..]);
        self.swap();
        self.left.extend_from_slice(&first.left[..shift]);
        self.left.extend_from_slice(second.right);
        self.moves.push(EquationMove::Rewrite(second.lemma, shift as u32).pack());
        Origin::Peak { first: first.lemma, second: second.lemma, shift: shift as u32 }
    }

    fn start(&mut self, rule: Rule, suffix: &[Symbol]) {
        self.left.clear();
        self.left.extend_from_slice(rule.right);
        self.left.extend_from_slice(suffix);
        self.right.clear();
        self.moves.clear();
        self.moves.push(EquationMove::Rewrite(rule.lemma, 0).pack());
    }

    pub(super) fn size(&self) -> usize {
        self.left.len() + self.right.len()
    }

    pub(super) fn swap(&mut self) {
        std::mem::swap(&mut self.left, &mut self.right);
        if self.moves.pop_if(|last| *last == EquationMove::Swap.pack()).is_none() {
            self.moves.push(EquationMove::Swap.pack());
        }
    }

    pub(super) fn reduce_left(&mut self, rules: &Rules, budget: &mut Budget) -> Result<(), Stop> {
        self.workspace.reduce(rules, &mut self.left, &mut self.moves, budget)
    }

    /// Reduces both sides, and tells whether they meet.
    pub(super) fn joins(&mut self, rules: &Rules, budget: &mut Budget) -> Result<bool, Stop> {
        self.reduce_left(rules, budget)?;
        self.swap();
        self.reduce_left(rules, budget)?;
        Ok(self.left == self.right)
    }

    pub(super) fn orient(&mut self, order: &Order) {
        if order.greater(&self.right, &self.left) {
            self.swap();
        }
    }

    /// In a group, cancels what the sides share at their ends, and carries letters over to the right
    /// side as long as the left stays greater. Tells whether the right side needs reducing again.
    ///
    /// The old equation follows from the new one through lesser words, so completion loses nothing.
    /// Only letters below `invertible` have inverses.
    pub(super) fn balance(
        &mut self,
        order: &Order,
        invertible: u32,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let has_front = self.left[0].number() < invertible;
        let shared = if has_front { common_prefix(&self.left, &self.right) } else { 0 };
        self.moves
            .extend(self.left.drain(..shared).map(|symbol| EquationMove::Front(symbol).pack()));
        self.right.drain(..shared);
        let mut back = 0;
        let mut grew = false;
        while let [rest @ .., last] = &self.left[..] {
            if self.right.last() == Some(last) {
                self.right.pop();
            } else {
                budget.spend(order.cost(self.size()))?;
                self.right.push(last.inverse());
                if !order.greater(rest, &self.right) {
                    self.right.pop();
                    break;
                }
                grew = true;
            }
            self.left.pop();
            back += 1;
        }
        if back > 0 {
            self.moves.push(EquationMove::Back(back).pack());
        }
        while has_front && self.left.len() > 1 {
            budget.spend(order.cost(self.size()))?;
            if self.right.first() == self.left.first() {
                self.right.remove(0);
            } else {
                self.right.insert(0, self.left[0].inverse());
                if !order.greater(&self.left[1..], &self.right) {
                    self.right.remove(0);
                    break;
                }
            }
            self.moves.push(EquationMove::Front(self.left.remove(0)).pack());
            grew = true;
        }
        Ok(grew)
    }

    /// Does what that many of `EquationMove::Front` stand for.
    pub(super) fn carry_front(&mut self, count: usize) {
        self.right.reverse();
        self.left
            .drain(..count)
            .for_each(|symbol| letters::push(&mut self.right, symbol.inverse()));
        self.right.reverse();
    }

    /// Does what `EquationMove::Back` stands for.
    pub(super) fn carry_back(&mut self, count: usize) {
        let carried = self.left.drain(self.left.len() - count..).rev();
        carried.for_each(|symbol| letters::push(&mut self.right, symbol.inverse()));
    }
}

fn common_prefix(u: &[Symbol], v: &[Symbol]) -> usize {
    u.iter().zip(v).take_while(|(x, y)| x == y).count()
}
