//! The tests that a shortlex automatic structure must pass. Each failure has a shortest witness.
//!
//! The *accepted* words are those that the equality recogniser pairs with themselves.

use super::claimed::Digits;
use super::search::{Found, shortest};
use crate::algebra::Letter;
use crate::algebra::automata::{Automaton, BLANK, Digit, Edge, Label, POINTS, START};
use crate::algebra::automata::{Sets, State, Walker};
use crate::budget::{Budget, Stop};
use crate::syntax::Fsa;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

const TICKS_PER_EDGE: u64 = 20;

/// What is wrong, in words.
type Flaw = Result<Option<String>, Stop>;

/// A word that must take each accepted word to itself.
pub(super) struct Loop {
    pub(super) name: String,
    pub(super) letters: Vec<Letter>,
}

pub(super) struct Inspector<'a> {
    pub(super) multiplier: &'a Automaton,
    pub(super) acceptor: Option<&'a Fsa>,
    pub(super) digits: &'a Digits,
}

impl Inspector<'_> {
    /// Makes the tests that need no composite. Each relies on those before it.
    pub(super) fn flaw(&self, relators: &[Loop], budget: &mut Budget) -> Flaw {
        let tests = [
            Self::letter_after_padding,
            Self::unequal_words,
            Self::other_language,
            Self::bad_extension,
            Self::stray_word,
            Self::late_image,
            Self::missing_image,
        ];
        for test in tests {
            if let Some(flaw) = test(self, budget)? {
                return Ok(Some(flaw));
            }
        }
        let mut walker = Walker::new(self.multiplier, &[]);
        for relator in relators {
            walker.walk(&relator.letters, budget)?;
            if !walker.point().is_empty() {
                return Ok(Some(self.moves(relator, &[], walker.point())));
            }
        }
        Ok(None)
    }

    /// Composes each loop in full, which costs more than the certificate does.
    pub(super) fn moved_word(&self, loops: &[Loop], budget: &mut Budget) -> Flaw {
        for closed in loops.iter().filter(|closed| !closed.letters.is_empty()) {
            let mut pieces: Vec<Label> = closed.letters.iter().map(|x| x.number()).collect();
            let (mut composite, mut points) = (None, POINTS);
            while pieces.len() > 1 {
                let mut pairs = vec![[points; 2]];
                let mut labels = FxHashMap::default();
                let label = |two: &[Label]| {
                    *labels.entry([two[0], *two.get(1).unwrap_or(&points)]).or_insert_with_key(
                        |&pair| {
                            pairs.push(pair);
                            pairs.len() as Label - 1
                        },
                    )
                };
                pieces = pieces.chunks(2).map(label).collect();
                let lower = composite.as_ref().unwrap_or(self.multiplier);
                let higher = budget.holding(lower.bytes(), |b| lower.composites(&pairs, b))?;
                (composite, points) = (Some(higher), 0);
            }
            let whole = composite.as_ref().unwrap_or(self.multiplier);
            if let Some([u, v]) = off_diagonal(whole, pieces[0], budget)? {
                return Ok(Some(self.moves(closed, &u, &v)));
            }
        }
        Ok(None)
    }

    fn moves(&self, closed: &Loop, u: &[Digit], v: &[Digit]) -> String {
        format!("{} takes {} to {}", closed.name, self.digits.show(u), self.digits.show(v))
    }

    fn pairing(&self, label: Label, pair: &[Vec<Digit>; 2]) -> String {
        let [u, v] = pair.each_ref().map(|string| self.digits.show(string));
        format!("{} pairs {u} with {v}", self.digits.multiplier(label))
    }

    /// Reads a digit of a word, for the equality recogniser.
    fn copy(&self, state: Option<State>, digit: Digit) -> Option<State> {
        self.multiplier.next(state?, digit, digit)
    }

    fn accepts(&self, state: Option<State>) -> bool {
        state.is_some_and(|state| self.multiplier.bears(state, POINTS))
    }

    /// The label of an end. Any will do for a witness.
    fn label(&self, state: State) -> Option<Label> {
        self.multiplier.labels(state).first().copied()
    }

    /// A shortest accepted pair that is bad, as a machine which reads it alongside says.
    fn bad_pair<K: Copy + Eq + std::hash::Hash>(
        &self,
        start: K,
        step: impl Fn(K, &Edge) -> K,
        bad_label: impl Fn(K, State) -> Option<Label>,
        budget: &mut Budget,
    ) -> Result<Found<String>, Stop> {
        let found = shortest((START, start), budget, |(state, beside), onward| {
            let edges = self.multiplier.edges(state).iter();
            onward.edges.extend(edges.map(|e| ([e.input, e.output], (e.next, step(beside, e)))));
            bad_label(beside, state)
        })?;
        Ok(found.map(|(label, pair)| (self.pairing(label, &pair), pair)))
    }

    fn letter_after_padding(&self, budget: &mut Budget) -> Flaw {
        // It remembers which words have ended, until one goes on.
        let step = |ended: Option<[bool; 2]>, edge: &Edge| {
            let blanks = [edge.input == BLANK, edge.output == BLANK];
            ended.filter(|ended| ended[0] <= blanks[0] && ended[1] <= blanks[1]).map(|_| blanks)
        };
        let bad = |ended: Option<_>, state| self.label(state).filter(|_| ended.is_none());
        let found = self.bad_pair(Some([false; 2]), step, bad, budget)?;
        Ok(found.map(|(pairing, _)| format!("{pairing}, with a letter after the padding")))
    }

    fn unequal_words(&self, budget: &mut Budget) -> Flaw {
        Ok(off_diagonal(self.multiplier, POINTS, budget)?.map(|pair| self.pairing(POINTS, &pair)))
    }

    fn other_language(&self, budget: &mut Budget) -> Flaw {
        let Some(acceptor) = self.acceptor else { return Ok(None) };
        let found = shortest((Some(START), acceptor.initial), budget, |(ours, theirs), onward| {
            for digit in self.digits.all() {
                let theirs = theirs.and_then(|state| acceptor.next(state, u32::from(digit) - 1));
                onward.edges.push(([digit; 2], (self.copy(ours, digit), theirs)));
            }
            let accepts = theirs.is_some_and(|state| acceptor.accepts(state));
            (accepts != self.accepts(ours)).then_some(accepts)
        })?;
        Ok(found.map(|(accepts, [word, _])| {
            let [one, other] =
                if accepts { ["accepts", "rejects"] } else { ["rejects", "accepts"] };
            let word = self.digits.show(&word);
            format!("the word acceptor {one} {word}, which the equality recogniser {other}")
        }))
    }

    /// If there is none, each accepted word takes the empty word to itself.
    fn bad_extension(&self, budget: &mut Budget) -> Flaw {
        if !self.accepts(Some(START)) {
            return Ok(Some("the empty word is not accepted".to_string()));
        }
        let found = shortest(START, budget, |state, onward| {
            for edge in self.multiplier.edges(state).iter().filter(|e| e.input == e.output) {
                let Some(letter) = self.digits.letter(edge.input) else { continue };
                onward.edges.push(([edge.input; 2], edge.next));
                let end = self.multiplier.next(state, BLANK, edge.input);
                let extends = end.is_some_and(|end| self.multiplier.bears(end, letter.number()));
                if self.accepts(Some(edge.next)) && !(self.accepts(Some(state)) && extends) {
                    return Some((state, letter));
                }
            }
            None
        })?;
        Ok(found.map(|((state, letter), [word, _])| {
            let longer = self.digits.show(&[&word[..], &[self.digits.of(letter)]].concat());
            let (word, multiplier) =
                (self.digits.show(&word), self.digits.multiplier(letter.number()));
            if self.accepts(Some(state)) {
                format!("{longer} is accepted, but {multiplier} does not pair {word} with it")
            } else {
                format!("{longer} is accepted, but its prefix {word} is not")
            }
        }))
    }

    fn stray_word(&self, budget: &mut Budget) -> Flaw {
        for side in 0..2 {
            let step = |word, edge: &Edge| self.copy(word, [edge.input, edge.output][side]);
            let bad = |word, state| self.label(state).filter(|_| !self.accepts(word));
            if let Some((pairing, pair)) = self.bad_pair(Some(START), step, bad, budget)? {
                let word = self.digits.show(&pair[side]);
                return Ok(Some(format!("{pairing}, but {word} is not accepted")));
            }
        }
        Ok(None)
    }

    /// If no x-image of u comes after ux, then by induction no word comes before its normal form.
    fn late_image(&self, budget: &mut Budget) -> Flaw {
        // It compares the image with u so far, and keeps the letter by which the image is longer.
        let step = |(order, extra): (Ordering, Digit), edge: &Edge| match edge.digits() {
            (_, BLANK) => (order, extra),
            (BLANK, output) if extra == BLANK => (order, output),
            (BLANK, _) => (Ordering::Greater, extra),
            (input, output) => (order.then(output.cmp(&input)), extra),
        };
        let bad = |(order, extra): (Ordering, Digit), state| {
            let last = |label| self.digits.of(Letter::new(label));
            let labels = self.multiplier.labels(state).iter().copied();
            let mut letters = labels.filter(|&label| extra != BLANK && label != POINTS);
            letters.find(|&label| order.then(extra.cmp(&last(label))).is_gt())
        };
        let found = self.bad_pair((Ordering::Equal, BLANK), step, bad, budget)?;
        Ok(found
            .map(|(pairing, _)| format!("{pairing}, which is later than the product in shortlex")))
    }

    fn missing_image(&self, budget: &mut Budget) -> Flaw {
        let multiplier = self.multiplier;
        let mut sets = Sets::new();
        let (mut steps, mut targets, mut has_image) = (Vec::new(), Vec::new(), Vec::new());
        let found = shortest((START, sets.number(&[START])), budget, |(word, set), onward| {
            steps.clear();
            has_image.clear();
            has_image.resize(self.digits.all().count() + 1, false);
            for &state in sets.get(set) {
                steps.extend(multiplier.edges(state).iter().map(|edge| (edge.input, edge.next)));
                // An image is longer by at most one letter, and blanks lead from an end to an end.
                let ends =
                    multiplier.reading(state, BLANK).map(|edge| multiplier.labels(edge.next));
                for &label in ends.flatten().filter(|label| **label != POINTS) {
                    has_image[usize::from(self.digits.of(Letter::new(label)))] = true;
                }
            }
            steps.sort_unstable();
            steps.dedup();
            for alike in steps.chunk_by(|x, y| x.0 == y.0).filter(|alike| alike[0].0 != BLANK) {
                let Some(longer) = self.copy(Some(word), alike[0].0) else { continue };
                targets.clear();
                targets.extend(alike.iter().map(|(_, next)| *next));
                onward.edges.push(([alike[0].0; 2], (longer, sets.number(&targets))));
            }
            onward.ticks += TICKS_PER_EDGE * (steps.len() + has_image.len()) as u64;
            onward.bytes = 2 * sets.bytes();
            let lacking = self.digits.all().find(|&digit| !has_image[usize::from(digit)]);
            lacking.filter(|_| self.accepts(Some(word)))
        })?;
        Ok(found.map(|(digit, [word, _])| {
            let (word, letter) = (self.digits.show(&word), self.digits.show(&[digit]));
            format!("{word} is accepted, but the multiplier for {letter} gives it no image")
        }))
    }
}

/// Two different strings of which a relation holds.
fn off_diagonal(
    automaton: &Automaton,
    label: Label,
    budget: &mut Budget,
) -> Result<Option<[Vec<Digit>; 2]>, Stop> {
    let found = shortest((START, false), budget, |(state, differ), onward| {
        let step = |e: &Edge| ([e.input, e.output], (e.next, differ || e.input != e.output));
        onward.edges.extend(automaton.edges(state).iter().map(step));
        (differ && automaton.bears(state, label)).then_some(())
    })?;
    Ok(found.map(|((), pair)| pair))
}
