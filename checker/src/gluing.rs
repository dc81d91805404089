//! Gluing trees: a quadratic equation has no solution, because every way of gluing its circles
//! into closed surfaces needs more genus than it has (Culler; Goldstein and Turner; Olshanskii).
//!
//! Words are spelt in symbols here, so the inverse of a letter x is `x ^ 1`.

use crate::prelude::*;

struct State {
    /// Each is a piece, and a cyclically reduced word on its boundary that is not empty.
    words: List<(usize, List<usize>)>,
    /// Of the gluings that led here.
    genus: usize,
    cross_cap: bool,
}

/// The number of a word, and that of a letter in it.
type Place = (usize, usize);

fn copy(word: &[usize], inverted: bool) -> Result<List<usize>> {
    let inverse = word.iter().rev().map(|letter| Ok(letter ^ 1));
    if inverted { List::collect(inverse) } else { List::concat(&[word]) }
}

impl State {
    /// Adds the core of u·v, unless it is empty. Both u and v are reduced.
    fn add(&mut self, piece: usize, u: &[usize], v: &[usize]) -> Result {
        let cancelled = u.iter().rev().zip(v).take_while(|(x, y)| **x == *y ^ 1).count();
        let reduced = List::concat(&[u.at(..u.len() - cancelled)?, v.at(cancelled..)?])?;
        let mut core = &*reduced;
        while let [first, middle @ .., last] = core
            && *first == last ^ 1
        {
            core = middle;
        }
        if core.is_empty() { Ok(()) } else { self.words.push((piece, copy(core, false)?)) }
    }

    /// The letters with their places, word after word.
    fn letters(&self) -> impl Iterator<Item = (usize, Place)> {
        self.words.iter().enumerate().flat_map(|(number, (_, word))| {
            word.iter().enumerate().map(move |(place, letter)| (*letter, (number, place)))
        })
    }

    /// Rotates a letter x to the front of its word. Gives the other places of x⁻¹, and perhaps of x.
    fn partners(&mut self, (own, place): Place, or_equal: bool) -> Result<List<Place>> {
        let (_, word) = self.words.at_mut(own)?;
        let x = *word.at(place)?;
        word.rotate_left(place);
        let fits = |y, place| y == x ^ 1 || (or_equal && y == x && place != (own, 0));
        List::collect(self.letters().filter(|(y, at)| fits(*y, *at)).map(|(_, at)| Ok(at)))
    }

    /// The gluing table, for the first letter of the word `own` and the letter at another place.
    fn glue(&self, own: usize, (other, place): Place) -> Result<State> {
        let ((piece, xu), (other_piece, word)) = (self.words.at(own)?, self.words.at(other)?);
        let (twisted, same_piece) = (xu.at(0)? == word.at(place)?, piece == other_piece);
        let genus = if own == other { usize::from(twisted) } else { 2 * usize::from(same_piece) };
        let cross_cap = self.cross_cap || (twisted && same_piece);
        let mut glued = State { words: List::new(), genus: self.genus + genus, cross_cap };
        for (number, (label, word)) in self.words.iter().enumerate() {
            if number != own && number != other {
                let joins = !same_piece && label == other_piece;
                let label = if joins { piece } else { label };
                glued.words.push((*label, copy(word, joins && twisted)?))?;
            }
        }
        let after = word.at(place + 1..)?;
        if own != other {
            let v = List::concat(&[after, word.at(..place)?])?;
            glued.add(*piece, xu.at(1..)?, &copy(&v, twisted)?)?;
        } else if twisted {
            glued.add(*piece, xu.at(1..place)?, &copy(after, true)?)?;
        } else {
            glued.add(*piece, xu.at(1..place)?, &[])?;
            glued.add(*piece, after, &[])?;
        }
        Ok(glued)
    }

    fn is_live(&self, budget: usize, orientable: bool) -> bool {
        let pieces = BTreeSet::from_iter(self.words.iter().map(|(piece, _)| piece));
        let (g, k, p) = (self.genus, self.words.len(), pieces.len());
        let debt = usize::from(!orientable && !self.cross_cap);
        g + debt <= budget && (k == 0 || g + k + 2 <= budget + 2 * p)
    }
}

/// What is left when the two letters of each unknown are glued.
fn surface(word: &Word, generators: usize) -> Result<State> {
    let mut state = State { words: List::new(), genus: 0, cross_cap: false };
    state.add(0, &word.spell()?, &[])?;
    let mut counts = BTreeMap::new();
    for (unknown, exponent) in word.iter().filter(|(letter, _)| *letter >= generators) {
        *counts.entry(unknown).or_insert(0) += exponent.count();
    }
    ensure(counts.values().all(|count| *count == 2), "G1", "an unknown does not occur twice")?;
    let first_unknown = |state: &State| state.letters().find(|(x, _)| x / 2 >= generators);
    while let Some((_, x)) = first_unknown(&state) {
        let partners = state.partners(x, true)?;
        state = state.glue(x.0, *partners.at(0)?)?;
    }
    Ok(state)
}

pub fn gluing(word: &Word, generators: usize, choices: &[u32]) -> Result {
    let State { mut words, genus: budget, cross_cap } = surface(word, generators)?;
    words.iter_mut().enumerate().for_each(|(number, (piece, _))| *piece = number);
    let (first, orientable) = (State { words, genus: 0, cross_cap: false }, !cross_cap);
    // The live states that are still to be visited, with the next on top.
    let mut stack = List::collect(first.is_live(budget, orientable).then_some(Ok(first)))?;
    let mut choices = choices.iter().enumerate();
    while let Some(mut state) = stack.pop() {
        ensure(!state.words.is_empty(), "G2", "the circles can be glued within the budget")?;
        let Some((number, choice)) = choices.next() else {
            return reject("G3", "a live state has no choice");
        };
        let chosen = in_range(*choice, state.letters().count(), "letter");
        let x = present(state.letters().nth(within(format_args!("choice {number}"), chosen)?))?.1;
        for partner in state.partners(x, !orientable)?.iter().rev() {
            let child = state.glue(x.0, *partner)?;
            if child.is_live(budget, orientable) {
                stack.push(child)?;
            }
        }
    }
    ensure(choices.next().is_none(), "G3", "a choice is left over")
}
