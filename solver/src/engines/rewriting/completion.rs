//! Knuth and Bendix's completion for strings, shortest rule first.
//!
//! Every rule reduces from the moment that it is found, and at once displaces the rules whose left
//! sides it reduces. A rule is *active* once its overlaps with the other active rules have been
//! listed. The automaton of all left sides lists them, with another of their mirror images, and so
//! never meets an overlap that contains a third left side (Kapur, Musser and Narendran's prime
//! superpositions). A critical pair that is much longer than the rule in hand is parked as three
//! numbers, and is worked out again when the search reaches its size, if both its rules still live.

use super::equation::StringEquation;
use super::history::{Axiom, History, LemmaNumber, Origin, TRIVIAL};
use super::index::Index;
use super::order::Order;
use super::rules::{Rules, StringRule};
use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Right sides are reduced again after this many times the ticks that doing so last took.
const SWEEP_INTERVAL: u64 = 30;
const TICKS_PER_PAIR: u64 = 100;
const TICKS_PER_RULE: u64 = 500;

/// The greatest size of a new rule while one of this size is in hand.
fn cap_for(size: usize) -> usize {
    size + 2 + size / 10
}

/// The ticks in which an equation of this size must reduce, or else wait.
///
/// Under the recursive order a reduction can take exponentially long, for want of a rule that a
/// shorter equation is about to give.
fn reduction_ticks(size: usize) -> u64 {
    (size as u64).saturating_pow(2).saturating_mul(50).saturating_add(30_000)
}

/// Two rules, and how many symbols the end of the first left side shares with the second.
#[derive(Clone, Copy)]
struct Overlap {
    first: u32,
    second: u32,
    shared: u32,
}

/// Work that waits for the cap to grow.
enum Parked {
    Overlap(Overlap),
    Equation(Box<StringRule>),
}

pub(super) struct Completion {
    pub(super) order: Order,
    pub(super) rules: Rules,
    pub(super) history: History,
    /// The symbols below this have inverses.
    invertible: u32,
    /// The index of the left sides read backwards.
    mirror: Index,
    is_active: Vec<bool>,
    /// The sizes and numbers of the rules that are not yet active.
    passive: BinaryHeap<Reverse<(u32, u32)>>,
    /// Axioms and displaced rules, by size.
    unoriented: BTreeMap<usize, Vec<StringRule>>,
    /// By the cap that each waits for.
    parked: BTreeMap<usize, Vec<Parked>>,
    parked_count: usize,
    /// The greatest size of a rule that a critical pair may give at present.
    cap: usize,
    next_sweep: u64,
    held: usize,
    equation: StringEquation,
}

impl Completion {
    /// Starts with the rules xx⁻¹ → 1 for the symbols below `invertible`.
    pub(super) fn new(order: Order, invertible: u32) -> Completion {
        let symbols = order.ranks.len();
        let mut completion = Completion {
            order,
            rules: Rules::new(symbols),
            history: History::new(),
            invertible,
            mirror: Index::new(symbols),
            is_active: Vec::new(),
            passive: BinaryHeap::new(),
            unoriented: BTreeMap::new(),
            parked: BTreeMap::new(),
            parked_count: 0,
            cap: 0,
            next_sweep: 0,
            held: 0,
            equation: StringEquation::default(),
        };
        for x in Symbol::first(invertible) {
            let left = vec![x, x.inverse()];
            completion.assume(Axiom { left, right: vec![], basis: TRIVIAL, generator: None });
        }
        completion
    }

    pub(super) fn assume(&mut self, axiom: Axiom) {
        let rule = StringRule::new(&axiom.left, &axiom.right, self.history.len() as LemmaNumber);
        self.history.record(Origin::Axiom(Box::new(axiom)), &[]);
        self.unoriented.entry(rule.size()).or_default().push(rule);
    }

    /// Frees what only the search needs. The rules can then still reduce, but no longer grow.
    pub(super) fn drop_search(&mut self) {
        self.mirror = Index::new(0);
        self.is_active = Vec::new();
        self.passive = BinaryHeap::new();
    }

    /// Has the next growth declare the memory, as a new budget knows nothing of it.
    pub(super) fn redeclare(&mut self) {
        self.held = 0;
    }

    /// How long new rules may be at present.
    pub(super) fn cap(&self) -> usize {
        self.cap
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes_with(0).unwrap_or(usize::MAX)
    }

    /// Does a little more work, and tells whether the rules are now reduced and convergent.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        self.orient_waiting(budget)?;
        if budget.used() >= self.next_sweep {
            self.sweep(budget)?;
        }
        while self.passive.peek().is_some_and(|top| !self.rules.get(top.0.1).is_live()) {
            self.passive.pop();
        }
        let next_rule = self.passive.peek().map(|top| top.0.0 as usize);
        let next_parked = self.parked.first_key_value().map(|(size, _)| *size);
        let Some(size) = next_rule.into_iter().chain(next_parked).min() else {
            (0..self.rules.end()).try_for_each(|number| self.reduce_right_side(number, budget))?;
            return Ok(true);
        };
        self.cap = cap_for(size);
        if let Some(entry) = self.parked.first_entry().filter(|entry| *entry.key() <= self.cap) {
            for parked in entry.remove() {
                self.parked_count -= 1;
                match parked {
                    Parked::Overlap(overlap) => self.resolve(overlap, budget)?,
                    Parked::Equation(rule) => {
                        self.restore(*rule, budget)?;
                        self.orient_waiting(budget)?;
                    }
                }
            }
        } else if let Some(Reverse((_, number))) = self.passive.pop() {
            self.activate(number, budget)?;
        }
        Ok(false)
    }

    /// Reduces a word, and gives the lemma that it equals the result.
    pub(super) fn reduce(
        &mut self,
        word: &mut Vec<Symbol>,
        budget: &mut Budget,
    ) -> Result<LemmaNumber, Stop> {
        let start = Box::from(&word[..]);
        let mut moves = Vec::new();
        self.rules.reduce(word, &mut moves, budget)?;
        if moves.is_empty() {
            return Ok(TRIVIAL);
        }
        let lemma = self.history.record(Origin::Word(start), &moves);
        self.reserve(0, budget)?;
        Ok(lemma)
    }

    /// Turns the axioms and the displaced rules into rules, the shortest first.
    fn orient_waiting(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        while let Some(mut entry) = self.unoriented.first_entry() {
            let Some(rule) = entry.get_mut().pop() else {
                entry.remove();
                continue;
            };
            self.restore(rule, budget)?;
        }
        Ok(())
    }

    fn restore(&mut self, rule: StringRule, budget: &mut Budget) -> Result<(), Stop> {
        let origin = self.equation.load(&rule);
        let size = self.cap.max(rule.size());
        match budget.within(reduction_ticks(size), |budget| self.simplify(budget))? {
            Some(true) => self.add(origin, budget),
            Some(false) => Ok(()),
            None => self.park(2 * size, Parked::Equation(Box::new(rule)), budget),
        }
    }

    fn park(&mut self, until: usize, work: Parked, budget: &mut Budget) -> Result<(), Stop> {
        self.parked.entry(until).or_default().push(work);
        self.parked_count += 1;
        self.reserve(0, budget)
    }

    fn activate(&mut self, number: u32, budget: &mut Budget) -> Result<(), Stop> {
        self.freshen(number, budget)?;
        self.is_active[number as usize] = true;
        let Completion { rules, mirror, is_active, .. } = self;
        let left = rules.get(number).left();
        let mut overlaps = Vec::new();
        let (state, mirrored) = (rules.state(number), mirror.state(left.iter().rev()));
        rules.index.overlaps(state, |second, shared| {
            if is_active[second as usize] {
                overlaps.push(Overlap { first: number, second, shared });
            }
        });
        mirror.overlaps(mirrored, |first, shared| {
            if is_active[first as usize] && first != number {
                overlaps.push(Overlap { first, second: number, shared });
            }
        });
        budget.spend(rules.index.take_ticks() + mirror.take_ticks())?;
        overlaps.into_iter().try_for_each(|overlap| self.resolve(overlap, budget))
    }

    fn resolve(&mut self, overlap: Overlap, budget: &mut Budget) -> Result<(), Stop> {
        let first = self.rules.get(overlap.first);
        let second = self.rules.get(overlap.second);
        if !first.is_live() || !second.is_live() {
            return budget.spend(TICKS_PER_PAIR / 4);
        }
        // A left side that came after the overlap was listed may lie inside it.
        let shared = overlap.shared as usize;
        let inside = &second.left()[shared..second.left().len() - 1];
        budget.spend(TICKS_PER_PAIR + 3 * inside.len() as u64)?;
        if self.rules.reduces_after(overlap.first, inside) {
            return Ok(());
        }
        let origin = self.equation.load_overlap(first, second, shared);
        let size = self.cap.max(self.equation.size());
        let until = match budget.within(reduction_ticks(size), |budget| self.simplify(budget))? {
            Some(false) => return Ok(()),
            Some(true) => self.equation.size(),
            None => 2 * size,
        };
        if until > self.cap {
            return self.park(until, Parked::Overlap(overlap), budget);
        }
        self.add(origin, budget)?;
        self.orient_waiting(budget)
    }

    /// Makes the equation fit to be a rule, or gives false if it is trivial.
    fn simplify(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let Completion { equation, rules, order, invertible, .. } = self;
        if equation.joins(rules, budget)? {
            return Ok(false);
        }
        equation.orient(order);
        while *invertible > 0 && equation.balance(order, *invertible, budget)? {
            equation.swap();
            equation.reduce_left(rules, budget)?;
            equation.swap();
        }
        budget.spend(2 * TICKS_PER_PAIR)?;
        Ok(true)
    }

    fn add(&mut self, origin: Origin, budget: &mut Budget) -> Result<(), Stop> {
        self.reserve(self.equation.left.len(), budget)?;
        let lemma = self.history.record(origin, &self.equation.moves);
        self.passive.push(Reverse((self.equation.size() as u32, self.rules.end())));
        self.is_active.push(false);
        self.mirror.insert(self.equation.left.iter().rev(), self.rules.end());
        let state =
            self.rules.insert(StringRule::new(&self.equation.left, &self.equation.right, lemma));
        while let Some(number) = self.rules.index.containing(state) {
            let rule = self.rules.remove(number);
            self.mirror.remove(rule.left().iter().rev());
            self.unoriented.entry(rule.size()).or_default().push(rule);
            budget
                .spend(TICKS_PER_RULE + self.rules.index.take_ticks() + self.mirror.take_ticks())?;
        }
        budget.spend(TICKS_PER_RULE + self.rules.index.take_ticks() + self.mirror.take_ticks())
    }

    fn sweep(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let start = budget.used();
        (0..self.rules.end()).try_for_each(|number| self.freshen(number, budget))?;
        self.next_sweep = budget.used() + SWEEP_INTERVAL * (budget.used() - start);
        Ok(())
    }

    /// Reduces a right side, if that is quick.
    fn freshen(&mut self, number: u32, budget: &mut Budget) -> Result<(), Stop> {
        let ticks = reduction_ticks(self.cap.max(self.rules.get(number).size()));
        budget.within(ticks, |budget| self.reduce_right_side(number, budget)).map(drop)
    }

    fn reduce_right_side(&mut self, number: u32, budget: &mut Budget) -> Result<(), Stop> {
        let rule = self.rules.get(number);
        budget.spend(2 + 4 * rule.right().len() as u64)?;
        if self.rules.index.find(rule.right()).is_some() {
            let origin = self.equation.load(rule);
            self.equation.reduce_left(&mut self.rules, budget)?;
            self.equation.swap();
            let lemma = self.history.record(origin, &self.equation.moves);
            self.rules
                .replace(number, StringRule::new(&self.equation.left, &self.equation.right, lemma));
        }
        Ok(())
    }

    /// The memory in use with that many more states in each automaton, if they could be numbered.
    fn bytes_with(&self, states: usize) -> Option<usize> {
        let waiting =
            self.parked_count * size_of::<Parked>() + size_of_val(self.passive.as_slice());
        let automata = self.rules.index.bytes_with(states)? + self.mirror.bytes_with(states)?;
        Some(self.rules.bytes() + self.history.bytes() + waiting + automata)
    }

    /// Declares the memory in use, with room for that many more states in each automaton.
    fn reserve(&mut self, states: usize, budget: &mut Budget) -> Result<(), Stop> {
        let bytes = self.bytes_with(states).ok_or(Stop::Memory)?;
        if bytes > self.held {
            self.held = bytes + bytes / 4;
            budget.hold(self.held)?;
        }
        Ok(())
    }
}
