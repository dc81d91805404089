//! The short solutions of an equation in which no unknown occurs twice, after Bogosian.
//!
//! Put reduced values for the unknowns, and do not reduce. The solution is *short* if the letters
//! can be matched, each with an inverse and without crossings, so that every pair has a letter of a
//! constant. The search makes such matchings with a stack, from left to right, and reads off the values.

use super::equation::{FreeEquation, Sink, Values};
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use num_traits::One;
use rustc_hash::FxHashSet;

const TICKS_PER_STEP: u64 = 30;
/// The search recurses once for each letter of the equation.
const BYTES_PER_LETTER: usize = 600;

/// Whether the equation has short solutions to speak of.
pub(super) fn has_no_repeated_unknown(equation: &FreeEquation) -> bool {
    equation.degrees(&equation.word).values().all(One::is_one)
}

/// Hands over each short solution, once. Says whether it came to the end of them.
pub(super) fn short_solutions(
    equation: &FreeEquation,
    budget: &mut Budget,
    sink: Sink,
) -> Result<bool, Stop> {
    let word = equation.word.spell()?;
    let bytes = word.len() * BYTES_PER_LETTER;
    budget.hold(bytes)?;
    let last_unknown = word.iter().rposition(|letter| !letter.generator().is_below(equation.rank));
    let mut matcher = ShortMatcher {
        equation,
        word: &word,
        tail: last_unknown.map_or(0, |place| place + 1),
        open: Vec::new(),
        starts: vec![Vec::new(); word.len()],
        ends: vec![Vec::new(); word.len()],
        seen: FxHashSet::default(),
        bytes,
        budget,
        sink,
    };
    matcher.visit(0, 0)
}

struct ShortMatcher<'a> {
    equation: &'a FreeEquation,
    word: &'a [Letter],
    /// From this place on there is no unknown.
    tail: usize,
    /// The places of the constant letters that wait for a match, and of the unknowns that may take more.
    open: Vec<usize>,
    /// For the place of an unknown, its letters that are matched to the left, from the first on;
    /// and those that are matched to the right, from the last back.
    starts: Vec<Vec<Letter>>,
    ends: Vec<Vec<Letter>>,
    seen: FxHashSet<Values>,
    bytes: usize,
    budget: &'a mut Budget,
    sink: Sink<'a>,
}

/// Each method says whether to go on. If so, it has left the matcher as it found it.
impl ShortMatcher<'_> {
    fn is_unknown(&self, place: usize) -> bool {
        !self.word[place].generator().is_below(self.equation.rank)
    }

    /// Matches the letters from this place on, while so many constant letters wait.
    fn visit(&mut self, place: usize, waiting: usize) -> Result<bool, Stop> {
        self.budget.spend(TICKS_PER_STEP)?;
        if place >= self.tail && waiting > self.word.len() - place {
            return Ok(true);
        }
        crate::stack::with_stack(|| match place {
            _ if place == self.word.len() => self.emit(),
            _ if self.is_unknown(place) => self.unknown(place, waiting),
            _ => self.constant(place, waiting),
        })
    }

    fn leave_open(&mut self, place: usize, waiting: usize) -> Result<bool, Stop> {
        self.open.push(place);
        let go_on = self.visit(place + 1, waiting)?;
        self.open.pop();
        Ok(go_on)
    }

    /// A constant letter meets an open unknown or the last waiting letter, or waits itself.
    fn constant(&mut self, place: usize, waiting: usize) -> Result<bool, Stop> {
        let letter = self.word[place];
        let mut passed = Vec::new();
        let mut go_on = true;
        while go_on && let Some(&top) = self.open.last() {
            if !self.is_unknown(top) {
                if self.word[top] == letter.inverse() {
                    passed.extend(self.open.pop());
                    go_on = self.visit(place + 1, waiting - 1)?;
                }
                break;
            }
            if self.ends[top].last() != Some(&letter) {
                self.ends[top].push(letter.inverse());
                go_on = self.visit(place + 1, waiting)?;
                self.ends[top].pop();
            }
            passed.extend(self.open.pop());
        }
        self.open.extend(passed.into_iter().rev());
        Ok(go_on && (place >= self.tail || self.leave_open(place, waiting + 1)?))
    }

    /// An unknown meets some of the waiting letters, the most first, and then stays open.
    fn unknown(&mut self, place: usize, mut waiting: usize) -> Result<bool, Stop> {
        let mut passed = Vec::new();
        while let Some(&top) = self.open.last() {
            if !self.is_unknown(top) {
                if self.starts[place].last() == Some(&self.word[top]) {
                    break;
                }
                self.starts[place].push(self.word[top].inverse());
                waiting -= 1;
            }
            passed.extend(self.open.pop());
        }
        self.budget.spend(TICKS_PER_STEP * passed.len() as u64)?;
        for top in passed.into_iter().rev() {
            if !self.is_unknown(top) {
                if !self.leave_open(place, waiting)? {
                    return Ok(false);
                }
                self.starts[place].pop();
                waiting += 1;
            }
            self.open.push(top);
        }
        self.leave_open(place, waiting)
    }

    fn emit(&mut self) -> Result<bool, Stop> {
        self.budget.spend(TICKS_PER_STEP * self.word.len() as u64)?;
        let mut values = self.equation.ones();
        for place in (0..self.tail).filter(|&place| self.is_unknown(place)) {
            let start = &self.starts[place];
            let end = &self.ends[place];
            let x = self.word[place];
            if start.last().is_some_and(|letter| end.last() == Some(&letter.inverse())) {
                return Ok(true);
            }
            let value = Vec::from_iter(start.iter().chain(end.iter().rev()).copied());
            values[self.equation.index(x.generator())] =
                Word::from_letters(&value).inverse_if(x.is_inverse());
        }
        if !self.seen.insert(values.clone()) {
            return Ok(true);
        }
        self.bytes += values.iter().map(|x| 64 + 2 * size_of_val(x.syllables())).sum::<usize>();
        self.budget.hold(self.bytes)?;
        Ok((self.sink)(values))
    }
}
