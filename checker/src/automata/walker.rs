//! A point that is moved by one symbol after another.
//!
//! The sets S(p) of its prefixes are kept for as long as those prefixes stay, so a symbol costs
//! only what it changes. Since the automata are an action, any path to an end gives the image.

use super::Multiplier;
use super::automaton::{BLANK, Digit, START, State};
use super::states::{Prefixes, States};
use crate::budget::{afford, spend};
use crate::error::{At, Result, present, reject};
use crate::evaluate::Monoid;
use crate::free::Free;
use crate::list::List;
use crate::word::symbol;
use dehn_format::Op;

pub struct Walker<'a> {
    multiplier: &'a Multiplier<'a>,
    /// The point, without its final blanks.
    digits: List<Digit>,
    /// Of the point's prefixes of length 0, 1, …, which may stop short of its blanks or enter them.
    prefixes: Prefixes,
    /// The outputs and next states of the last symbol's path, from its end back to the prefixes.
    path: List<(Digit, State)>,
    scratch: States,
}

pub fn without_final_blanks(mut digits: &[Digit]) -> Result<&[Digit]> {
    while let [rest @ .., BLANK] = digits {
        spend(1)?;
        digits = rest;
    }
    Ok(digits)
}

impl<'a> Walker<'a> {
    /// Checks U9.
    pub fn new(multiplier: &'a Multiplier, string: &[Digit]) -> Result<Walker<'a>> {
        let automaton = multiplier.automaton;
        let mut state = START;
        for &digit in string {
            state = automaton.next(state, digit, digit)?;
        }
        // By U3 an end is for good. After as many blanks as there are states, none is new.
        for _ in 0..automaton.states() {
            if multiplier.points.has(state) {
                let mut prefixes = Prefixes::default();
                prefixes.push(START, &[START])?;
                let digits = List::copy(without_final_blanks(string)?)?;
                let (path, scratch) = (List::new(), States::new(automaton)?);
                return Ok(Walker { multiplier, digits, prefixes, path, scratch });
            }
            state = automaton.next(state, BLANK, BLANK)?;
        }
        reject("U9", "the string is not a point")
    }

    /// Without the final blanks.
    pub fn point(&self) -> &[Digit] {
        &self.digits
    }

    /// Applies the symbols of the expression's reduced word, and calls `watch` after each.
    pub fn act(&mut self, expression: &[Op], watch: impl Fn(&Self) -> Result) -> Result {
        for syllable in Free::PLAIN.evaluate(expression)?.iter() {
            afford(syllable.exponent.count())?;
            for _ in 0..syllable.exponent.count() {
                self.apply(symbol(syllable.letter, syllable.exponent.is_negative()))?;
                watch(self)?;
            }
        }
        Ok(())
    }

    /// If the last symbol took u to v: the state to which this many digits of (u, v) lead.
    pub fn state_after(&self, digits: usize) -> Result<State> {
        let read = self.longest_prefix() + self.path.len();
        let within = digits.min(read);
        let mut state = match self.path.get(read - within) {
            Some(&(_, state)) => state,
            None => self.prefixes.get(within)?.0,
        };
        for _ in within..digits {
            state = self.multiplier.automaton.next(state, BLANK, BLANK)?;
        }
        Ok(state)
    }

    fn apply(&mut self, symbol: usize) -> Result {
        let mut state = self.find_end(symbol)?;
        // From where the path meets the diagonal back to the start, it can copy its input.
        let mut kept = self.longest_prefix();
        self.path.truncate(0);
        while state != self.prefixes.get(kept)?.0 {
            kept -= 1;
            let (source, output) = self.edge_into(state, kept)?;
            self.path.push((output, state))?;
            state = source;
        }
        self.prefixes.truncate(kept + 1);
        self.digits.truncate(kept);
        self.digits.extend(std::iter::repeat_n(BLANK, kept - self.digits.len()))?;
        self.digits.extend(self.path.iter().rev().map(|&(output, _)| output))?;
        self.digits.truncate(without_final_blanks(&self.digits)?.len());
        Ok(())
    }

    /// Reads the whole point, and then blanks until the set has an end of the symbol. By U4 it will.
    fn find_end(&mut self, symbol: usize) -> Result<State> {
        let ends = self.multiplier.symbols.at(symbol)?;
        while self.longest_prefix() < self.digits.len() {
            self.read_digit()?;
        }
        loop {
            for state in self.prefixes.get(self.longest_prefix())?.1 {
                if ends.contains(state)? {
                    return Ok(*state);
                }
            }
            self.read_digit()?;
        }
    }

    fn read_digit(&mut self) -> Result {
        let (automaton, place) = (self.multiplier.automaton, self.longest_prefix());
        let ((diagonal, set), input) = (self.prefixes.get(place)?, self.digit(place));
        self.scratch.clear()?;
        for state in set {
            for &(_, _, next) in automaton.reading(*state, input)? {
                self.scratch.insert(next)?;
            }
        }
        self.prefixes.push(automaton.next(diagonal, input, input)?, &self.scratch)
    }

    /// The source and output of an edge that reads the digit at this place, and leads to the state.
    fn edge_into(&self, state: State, place: usize) -> Result<(State, Digit)> {
        for &source in self.prefixes.get(place)?.1 {
            for &(_, output, next) in
                self.multiplier.automaton.reading(source, self.digit(place))?
            {
                spend(1)?;
                if next == state {
                    return Ok((source, output));
                }
            }
        }
        present(None)
    }

    fn longest_prefix(&self) -> usize {
        self.prefixes.len() - 1
    }

    fn digit(&self, place: usize) -> Digit {
        self.digits.get(place).copied().unwrap_or(BLANK)
    }
}
