//! Gathers word differences from equations: the rules of a completion, and a multiplier's failures.
//!
//! The rules name the differences. An equation brings new ones only once it is as short as the
//! machine can make it, since every needless difference multiplies the states of the automata.

use super::alphabet::{Alphabet, digits_of};
use super::differences::{Difference, Differences, IDENTITY, NONE};
use super::reduction::{Reading, Reducer};
use super::shortlex::Shortlex;
use crate::algebra::Symbol;
use crate::algebra::automata::{BLANK, Digit, digit};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;

const TICKS_PER_DIGIT: u64 = 10;
const TICKS_PER_LOOKUP: u64 = 40;

/// What a failure has taught. It outlasts the machine, which is made afresh from better rules.
pub(super) enum Lesson {
    Equal([Vec<Digit>; 2]),
    /// The machine must read this word beside its product with the digit.
    Product(Vec<Digit>, Digit),
}

pub(super) struct Learner<'a> {
    rules: &'a mut Shortlex,
    /// The symbol that a rule about cosets starts with.
    marker: Symbol,
    pub(super) alphabet: Alphabet,
    pub(super) machine: Differences,
    numbers: FxHashMap<Vec<Symbol>, Difference>,
    reducer: Reducer,
    /// Whether two differences have turned out equal, so that the machine must be made afresh.
    pub(super) is_stale: bool,
}

impl<'a> Learner<'a> {
    pub(super) fn new(
        rules: &'a mut Shortlex,
        marker: Symbol,
        alphabet: Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (machine, digits) = (Differences::new(alphabet.len()), alphabet.all());
        let (numbers, reducer) = Default::default();
        let mut learner =
            Learner { rules, marker, alphabet, machine, numbers, reducer, is_stale: false };
        learner.add(Vec::new(), budget)?;
        digits_of(digits).skip(1).try_for_each(|x| learner.add(vec![x], budget).map(drop))?;
        Ok(learner)
    }

    pub(super) fn bytes(&self) -> usize {
        self.rules.bytes() + self.machine.bytes()
    }

    /// Takes in every rule, the shortest first.
    pub(super) fn read_rules(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for number in self.rules.by_size() {
            let [left, right] = self.rules.rule(number);
            let skip = usize::from(left[0] == self.marker);
            let reading = if skip == 1 { Reading::Coset } else { Reading::Element };
            let [left, right] = [left, right].map(|side| self.alphabet.read(&side[skip..]));
            budget.spend(2 * TICKS_PER_LOOKUP)?;
            if !self.accepts(&left, &right, IDENTITY, reading, budget)? {
                self.equate(&left, &right, reading, budget)?;
            }
        }
        Ok(())
    }

    /// Tells whether the lesson is news.
    pub(super) fn learn(
        &mut self,
        lesson: &Lesson,
        reading: Reading,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        match lesson {
            Lesson::Equal([u, v]) => self.equate(u, v, reading, budget),
            Lesson::Product(u, x) => self.multiply(u, *x, reading, budget),
        }
    }

    fn reduce(
        &mut self,
        word: &[Digit],
        reading: Reading,
        budget: &mut Budget,
    ) -> Result<Vec<Digit>, Stop> {
        let Learner { machine, reducer, rules, .. } = self;
        let held = rules.bytes() + machine.bytes();
        budget.beside(held, |budget| reducer.reduce(machine, word, reading, budget, |_, _| ()))
    }

    /// Learns that two words are equal, and tells whether that is news.
    fn equate(
        &mut self,
        u: &[Digit],
        v: &[Digit],
        reading: Reading,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (mut u, mut v) = (self.reduce(u, reading, budget)?, self.reduce(v, reading, budget)?);
        if u == v {
            return Ok(false);
        }
        while let Some(lesser) = self.balanced(&mut u, &mut v, reading) {
            (u, v) = (self.reduce(&u, reading, budget)?, self.reduce(&lesser, reading, budget)?);
        }
        if u == v {
            return Ok(false);
        }
        self.connect(&u, &v, IDENTITY, reading, budget)?;
        Ok(true)
    }

    /// Puts the greater side first, and cancels. If a letter can go over to the lesser side, which
    /// stays the lesser, it takes that from the greater, and gives the new lesser side.
    fn balanced(
        &self,
        u: &mut Vec<Digit>,
        v: &mut Vec<Digit>,
        reading: Reading,
    ) -> Option<Vec<Digit>> {
        let is_less = |u: &[Digit], v: &[Digit]| (u.len(), u) < (v.len(), v);
        if is_less(u, v) {
            std::mem::swap(u, v);
        }
        while !v.is_empty() && u.last() == v.last() {
            u.pop();
            v.pop();
        }
        if reading == Reading::Element {
            let shared = u.iter().zip(&*v).take_while(|(x, y)| x == y).count();
            u.drain(..shared);
            v.drain(..shared);
        }
        let (&last, front) = u.split_last()?;
        let lesser = [v, &[self.alphabet.inverse(last)][..]].concat();
        if is_less(&lesser, front) {
            u.pop();
            return Some(lesser);
        }
        let lesser = [&[self.alphabet.inverse(u[0])][..], v].concat();
        (reading == Reading::Element && is_less(&lesser, &u[1..])).then(|| {
            u.remove(0);
            lesser
        })
    }

    /// Makes the machine read an irreducible word beside its product with a digit, and tells
    /// whether it did not before.
    fn multiply(
        &mut self,
        u: &[Digit],
        x: Digit,
        reading: Reading,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let v = self.reduce(&[u, &[x]].concat(), reading, budget)?;
        if self.accepts(u, &v, x, reading, budget)? || self.reduce(u, reading, budget)? != u {
            return Ok(false);
        }
        // If the way back ends elsewhere, it is a rule that is missing.
        let back = [&v[..], &[self.alphabet.inverse(x)]].concat();
        if !self.equate(u, &back, reading, budget)? {
            self.connect(u, &v, x, reading, budget)?;
        }
        Ok(true)
    }

    /// Whether the machine reads the two from a start to this end. It reads backwards, where there
    /// is no choice.
    fn accepts(
        &self,
        u: &[Digit],
        v: &[Digit],
        end: Difference,
        reading: Reading,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(TICKS_PER_DIGIT * u.len() as u64)?;
        let start = backwards(&self.alphabet, u, v).try_fold(end, |from, (a, b)| {
            Some(self.machine.next(from, a, b)).filter(|&to| to != NONE)
        });
        Ok(start.is_some_and(|start| self.is_start(start, reading)))
    }

    fn is_start(&self, difference: Difference, reading: Reading) -> bool {
        difference == IDENTITY
            || (reading == Reading::Coset && self.machine.starts.contains(&difference))
    }

    /// Adds the differences of u·end = v, and of its inverse.
    fn connect(
        &mut self,
        u: &[Digit],
        v: &[Digit],
        end: Difference,
        reading: Reading,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for (u, v, end) in [(u, v, end), (v, u, self.alphabet.inverse(end))] {
            let mut from = end;
            for (a, b) in backwards(&self.alphabet, u, v).collect::<Vec<_>>() {
                from = match self.machine.next(from, a, b) {
                    NONE => self.add_neighbour(from, a, b, budget)?,
                    to => to,
                };
            }
            if self.is_start(from, reading) {
                continue;
            }
            match reading {
                Reading::Coset => self.machine.starts.push(from),
                Reading::Element => {
                    let name = self.alphabet.symbols(&self.machine.names[from as usize]).collect();
                    self.identify(name, Vec::new());
                }
            }
        }
        Ok(())
    }

    fn identify(&mut self, left: Vec<Symbol>, right: Vec<Symbol>) {
        self.is_stale = true;
        self.rules.assume(left, right);
    }

    fn add_neighbour(
        &mut self,
        from: Difference,
        a: Digit,
        b: Digit,
        budget: &mut Budget,
    ) -> Result<Difference, Stop> {
        let word = [&[self.alphabet.inverse(a)], &self.machine.names[from as usize][..], &[b]];
        let mut symbols = self.alphabet.symbols(&word.concat()).collect();
        self.rules.reduce(&mut symbols, budget)?;
        let name = self.reduce(&self.alphabet.read(&symbols), Reading::Element, budget)?;
        let least: Vec<Symbol> = self.alphabet.symbols(&name).collect();
        let to = match self.numbers.get(&least) {
            Some(&known) => known,
            None => self.add(name, budget)?,
        };
        if least != symbols {
            self.rules.assume(symbols, least);
        }
        self.join(from, a, b, to);
        Ok(to)
    }

    /// Adds a difference, with every edge that the rules find between it and the others.
    fn add(&mut self, name: Vec<Digit>, budget: &mut Budget) -> Result<Difference, Stop> {
        let new = self.machine.len() as Difference;
        if new == NONE {
            return Err(Stop::gave_up("too many word differences"));
        }
        budget.hold(self.bytes() + self.machine.bytes())?;
        let symbols: Vec<Symbol> = self.alphabet.symbols(&name).collect();
        self.numbers.insert(symbols.clone(), new);
        self.machine.push(name);
        let (mut left, mut both) = (Vec::new(), Vec::new());
        for a in digits_of(self.alphabet.all()) {
            left.clear();
            left.extend(self.alphabet.symbols(&[self.alphabet.inverse(a)]));
            left.extend(&symbols);
            self.rules.reduce(&mut left, budget)?;
            for b in digits_of(self.alphabet.all()).filter(|&b| (a, b) != (BLANK, BLANK)) {
                both.clone_from(&left);
                both.extend(self.alphabet.symbols(&[b]));
                self.rules.reduce(&mut both, budget)?;
                budget.spend(TICKS_PER_LOOKUP)?;
                if let Some(&to) = self.numbers.get(&both) {
                    self.join(new, a, b, to);
                }
            }
        }
        Ok(new)
    }

    /// Sets an edge and its reverse. One that leads elsewhere shows two differences to be equal.
    fn join(&mut self, from: Difference, a: Digit, b: Digit, to: Difference) {
        let reverse = (to, self.alphabet.inverse(a), self.alphabet.inverse(b), from);
        for (from, a, b, to) in [(from, a, b, to), reverse] {
            match self.machine.next(from, a, b) {
                NONE => self.machine.set(from, a, b, to),
                other if other == to => {}
                other => {
                    let name =
                        |d: Difference| self.alphabet.symbols(&self.machine.names[d as usize]);
                    self.identify(name(other).collect(), name(to).collect());
                }
            }
        }
    }
}

/// The edges that undo reading the two words.
fn backwards(
    alphabet: &Alphabet,
    u: &[Digit],
    v: &[Digit],
) -> impl Iterator<Item = (Digit, Digit)> {
    let places = (0..u.len().max(v.len())).rev();
    places.map(|place| (alphabet.inverse(digit(u, place)), alphabet.inverse(digit(v, place))))
}
