//! Knuth and Bendix's completion for strings, shortest rule first.
//!
//! Every rule reduces from the moment that it is found, and at once displaces the rules whose left
//! sides it reduces. A rule is *active* once its overlaps with the other active rules have been
//! listed. The automaton of all left sides lists them, with another of their mirror images, and so
//! never meets an overlap that contains a third left side (Kapur, Musser and Narendran's prime
//! superpositions). A critical pair that is much longer than the rule in hand is parked as three
//! numbers, and is worked out again when the search reaches its size, if both its rules still live.

mod batches;

use super::equation::StringEquation;
use super::history::{Axiom, History, LemmaNumber, Origin, TRIVIAL};
use super::index::Index;
use super::order::Order;
use super::pairs::{Fate, Judge, Overlap, reduction_ticks};
use super::rules::{Rule, Rules};
use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Right sides are reduced again after this many times the ticks that doing so last took.
const SWEEP_INTERVAL: u64 = 30;
const TICKS_PER_RULE: u64 = 500;
const PASSIVE: u32 = u32::MAX;
/// This many parked overlaps are about as much work as a passive rule.
const OVERLAPS_PER_RULE: usize = 16;
/// Shares of the time, in percent of the usual.
const NEARLY_DONE: u64 = 1500;
const KEEPING_UP: u64 = 800;
const FALLING_BEHIND: u64 = 50;

/// The greatest size of a new rule while one of this size is in hand.
fn cap_for(size: usize) -> usize {
    size + 2 + size / 10
}

/// An axiom, or a rule that another has displaced.
struct Unoriented {
    /// The left side and then the right.
    symbols: Box<[Symbol]>,
    split: u32,
    lemma: LemmaNumber,
}

impl Unoriented {
    fn new(Rule { left, right, lemma }: Rule) -> Unoriented {
        Unoriented { symbols: [left, right].concat().into(), split: left.len() as u32, lemma }
    }

    fn rule(&self) -> Rule<'_> {
        let (left, right) = self.symbols.split_at(self.split as usize);
        Rule { left, right, lemma: self.lemma }
    }
}

/// Work that waits for the cap to reach some size.
#[derive(Default)]
struct Parked {
    equations: Vec<Unoriented>,
    overlaps: Vec<Overlap>,
}

pub(super) struct Completion {
    pub(super) order: Order,
    pub(super) rules: Rules,
    pub(super) history: History,
    /// The symbols below this have inverses.
    invertible: u32,
    /// The index of the left sides read backwards.
    mirror: Index,
    /// For each rule, how many were activated before it.
    seniority: Vec<u32>,
    activated: u32,
    /// The sizes and numbers of the rules that are not yet active.
    passive: BinaryHeap<Reverse<(u32, u32)>>,
    /// Axioms and displaced rules, by size.
    unoriented: BTreeMap<usize, Vec<Unoriented>>,
    /// By the cap that each waits for.
    parked: BTreeMap<usize, Parked>,
    parked_count: usize,
    /// The greatest size of a rule that a critical pair may give at present.
    cap: usize,
    next_sweep: u64,
    held: usize,
    /// How many live rules are passive.
    waiting: usize,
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
            seniority: Vec::new(),
            activated: 0,
            passive: BinaryHeap::new(),
            unoriented: BTreeMap::new(),
            parked: BTreeMap::new(),
            parked_count: 0,
            cap: 0,
            next_sweep: 0,
            held: 0,
            waiting: 0,
            equation: StringEquation::default(),
        };
        for x in Symbol::first(invertible) {
            let left = vec![x, x.inverse()];
            completion.assume(Axiom { left, right: vec![], basis: TRIVIAL, generator: None });
        }
        completion
    }

    pub(super) fn assume(&mut self, axiom: Axiom) {
        let lemma = self.history.len() as LemmaNumber;
        let rule = Unoriented::new(Rule { left: &axiom.left, right: &axiom.right, lemma });
        self.history.record(Origin::Axiom(Box::new(axiom)), &[]);
        self.unoriented.entry(rule.symbols.len()).or_default().push(rule);
    }

    /// Frees what only the search needs. The rules can then still reduce, but no longer grow.
    pub(super) fn drop_search(&mut self) {
        self.mirror = Index::new(0);
        self.seniority = Vec::new();
        self.passive = BinaryHeap::new();
    }

    /// Has the next growth declare the memory, as a new budget knows nothing of it.
    pub(super) fn redeclare(&mut self) {
        self.held = 0;
    }

    /// The share of the time that its prospects of converging deserve, in percent of the usual.
    ///
    /// It goes by the work that waits, as a percentage of the rules. Where rules come faster than they
    /// can be taken up, the end is far, if there is one. Where only long pairs wait, a collapse may come.
    pub(super) fn prospect(&self) -> u64 {
        let rules = self.rules.count().max(1);
        let waiting = 100 * self.waiting / rules;
        let backlog = waiting + 100 * self.parked_count / OVERLAPS_PER_RULE / rules;
        match (backlog, waiting) {
            (..=45, _) => NEARLY_DONE,
            (_, ..=10) => KEEPING_UP,
            (..=80, _) => 100,
            _ => FALLING_BEHIND,
        }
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
        while self.passive.peek().is_some_and(|top| !self.rules.is_live(top.0.1)) {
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
            let parked = entry.remove();
            self.resume(parked, budget)?;
        } else {
            self.activate(size, budget)?;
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

    /// The rules as they stand, and the equation in hand.
    fn judge(&mut self) -> (Judge<'_>, &mut StringEquation) {
        let Completion { rules, mirror, seniority, order, invertible, cap, equation, .. } = self;
        (Judge { rules, mirror, seniority, order, invertible: *invertible, cap: *cap }, equation)
    }

    fn restore(&mut self, rule: Unoriented, budget: &mut Budget) -> Result<(), Stop> {
        let (judge, equation) = self.judge();
        match judge.simplify(equation.load(rule.rule()), equation, budget)? {
            Fate::New(origin) => self.add(origin, budget),
            Fate::Trivial => Ok(()),
            Fate::Parked(until) => {
                self.parked.entry(until).or_default().equations.push(rule);
                Ok(())
            }
        }
    }

    fn park(&mut self, until: usize, overlap: Overlap, budget: &mut Budget) -> Result<(), Stop> {
        self.parked.entry(until).or_default().overlaps.push(overlap);
        self.parked_count += 1;
        self.reserve(0, budget)
    }

    fn resolve(&mut self, overlap: Overlap, budget: &mut Budget) -> Result<(), Stop> {
        let (judge, equation) = self.judge();
        match judge.fate(overlap, equation, budget)? {
            Fate::Trivial => Ok(()),
            Fate::Parked(until) => self.park(until, overlap, budget),
            Fate::New(origin) => {
                self.add(origin, budget)?;
                self.orient_waiting(budget)
            }
        }
    }

    fn add(&mut self, origin: Origin, budget: &mut Budget) -> Result<(), Stop> {
        self.reserve(self.equation.size(), budget)?;
        let StringEquation { left, right, moves, .. } = &self.equation;
        let lemma = self.history.record(origin, moves);
        let added = self.rules.insert(Rule { left, right, lemma });
        self.mirror.insert(left.iter().rev(), added);
        self.passive.push(Reverse((self.equation.size() as u32, added)));
        self.seniority.push(PASSIVE);
        self.waiting += 1;
        while let Some(number) = self.rules.containing(added) {
            let rule = self.rules.get(number);
            self.mirror.remove(rule.left.iter().rev());
            self.unoriented.entry(rule.size()).or_default().push(Unoriented::new(rule));
            self.rules.remove(number);
            self.waiting -= usize::from(self.seniority[number as usize] == PASSIVE);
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
        budget.spend(2 + 4 * rule.right.len() as u64)?;
        if self.rules.index.find(rule.right).is_some() {
            let origin = self.equation.load(rule);
            self.equation.reduce_left(&self.rules, budget)?;
            self.equation.swap();
            let StringEquation { left, right, moves, .. } = &self.equation;
            let lemma = self.history.record(origin, moves);
            self.rules.replace(number, Rule { left, right, lemma });
        }
        Ok(())
    }

    /// The memory in use with a rule of that many more symbols, if it could be numbered.
    fn bytes_with(&self, symbols: usize) -> Option<usize> {
        let waiting =
            self.parked_count * size_of::<Overlap>() + size_of_val(self.passive.as_slice());
        let rules = self.rules.bytes_with(symbols)? + self.mirror.bytes_with(symbols)?;
        Some(rules + self.history.bytes() + waiting)
    }

    /// Declares the memory in use, with room for a rule of that many symbols.
    fn reserve(&mut self, symbols: usize, budget: &mut Budget) -> Result<(), Stop> {
        let bytes = self.bytes_with(symbols).ok_or(Stop::Memory)?;
        if bytes > self.held {
            self.held = bytes + bytes / 4;
            budget.hold(self.held)?;
        }
        Ok(())
    }
}
