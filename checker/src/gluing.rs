//! Gluing trees: a quadratic equation has no solution, because every way of gluing its circles
//! into closed surfaces needs more genus than it has (Culler; Goldstein and Turner; Olshanskii).
//!
//! Words are spelt in symbols here, so a "letter" is a generator, an unknown or an inverse of one.

use crate::budget::spend;
use crate::error::{At, Result, ensure, in_range, present, reject, within};
use crate::list::List;
use crate::table::Table;
use crate::word::{Word, inverse_of, letter_of};

/// A cyclically reduced word that is not empty, on the boundary of a piece.
struct Boundary {
    piece: usize,
    word: List<usize>,
}

struct State {
    boundaries: List<Boundary>,
    /// Of the gluings that led here.
    genus: usize,
    /// Whether one of them made a cross-cap.
    cross_cap: bool,
}

/// Where a letter is in a state.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    boundary: usize,
    position: usize,
}

/// What the gluings of the unknowns leave for those of the circles.
#[derive(Clone, Copy)]
struct Budget {
    genus: usize,
    orientable: bool,
}

/// A copy of a word, inverted if `inverted` is set.
fn copy(word: &[usize], inverted: bool) -> Result<List<usize>> {
    if inverted { List::of(word.iter().rev().copied().map(inverse_of)) } else { List::copy(word) }
}

impl State {
    /// Adds the core of u·v, unless it is empty. Both u and v are reduced.
    fn add(&mut self, piece: usize, u: &[usize], v: &[usize]) -> Result {
        let cancelled = u.iter().rev().zip(v).take_while(|(x, y)| **x == inverse_of(**y)).count();
        spend(cancelled)?;
        let reduced = List::concat(&[u.at(..u.len() - cancelled)?, v.at(cancelled..)?])?;
        let mut core = &*reduced;
        while let [first, middle @ .., last] = core
            && *first == inverse_of(*last)
        {
            core = middle;
        }
        if core.is_empty() {
            return Ok(());
        }
        self.boundaries.push(Boundary { piece, word: List::copy(core)? })
    }

    /// The letters with their places, word after word. Making the state has paid for reading it.
    fn letters(&self) -> impl Iterator<Item = (usize, Place)> {
        self.boundaries.iter().enumerate().flat_map(|(boundary, Boundary { word, .. })| {
            word.iter()
                .enumerate()
                .map(move |(position, letter)| (*letter, Place { boundary, position }))
        })
    }

    /// Rotates a letter x to the front of its word. Gives the places of x⁻¹, and if `or_equal` is
    /// set the other places of x.
    fn partners(&mut self, place: Place, or_equal: bool) -> Result<List<Place>> {
        let word = &mut self.boundaries.at_mut(place.boundary)?.word;
        let x = *word.at(place.position)?;
        word.rotate_left(place.position);
        let front = Place { position: 0, ..place };
        let mut partners = List::new();
        for (letter, other) in self.letters() {
            if letter == inverse_of(x) || (or_equal && letter == x && other != front) {
                partners.push(other)?;
            }
        }
        Ok(partners)
    }

    /// The gluing table, for x, the first letter of the boundary `own`, and the letter at a place.
    fn glue(&self, own: usize, other: Place) -> Result<State> {
        let Boundary { piece, word: xu } = self.boundaries.at(own)?;
        let Boundary { piece: other_piece, word: other_word } =
            self.boundaries.at(other.boundary)?;
        let same_word = own == other.boundary;
        let same_piece = piece == other_piece;
        // The other letter is x, and not x⁻¹.
        let twisted = xu.at(0)? == other_word.at(other.position)?;

        let genus = if same_word {
            usize::from(twisted)
        } else if same_piece {
            2
        } else {
            0
        };
        let mut glued = State {
            boundaries: List::with_room(self.boundaries.len() + 1)?,
            genus: self.genus + genus,
            cross_cap: self.cross_cap || (twisted && same_piece),
        };
        for (number, boundary) in self.boundaries.iter().enumerate() {
            if number == own || number == other.boundary {
                continue;
            }
            let joins = !same_piece && boundary.piece == *other_piece;
            let piece = if joins { *piece } else { boundary.piece };
            glued
                .boundaries
                .push(Boundary { piece, word: copy(&boundary.word, joins && twisted)? })?;
        }

        let after = other_word.at(other.position + 1..)?;
        if same_word {
            // The word is x U₁ y U₂, and U₂ is `after`.
            let u1 = xu.at(1..other.position)?;
            if twisted {
                glued.add(*piece, u1, &copy(after, true)?)?;
            } else {
                glued.add(*piece, u1, &[])?;
                glued.add(*piece, after, &[])?;
            }
        } else {
            let v = List::concat(&[after, other_word.at(..other.position)?])?;
            glued.add(*piece, xu.at(1..)?, &copy(&v, twisted)?)?;
        }
        Ok(glued)
    }

    /// How many pieces have a word.
    fn pieces(&self) -> Result<usize> {
        let mut pieces = List::of(self.boundaries.iter().map(|boundary| boundary.piece))?;
        pieces.sort_unstable();
        Ok(pieces.chunk_by(|a, b| a == b).count())
    }

    /// g + debt ≤ budget, and either k = 0 or g + k − 2p + 2 ≤ budget.
    fn is_live(&self, budget: Budget) -> Result<bool> {
        let debt = usize::from(!budget.orientable && !self.cross_cap);
        if self.genus + debt > budget.genus {
            return Ok(false);
        }
        let words = self.boundaries.len();
        Ok(words == 0 || self.genus + words + 2 <= budget.genus + 2 * self.pieces()?)
    }
}

/// Checks G1.
fn check_quadratic(word: &Word, generators: usize) -> Result {
    let mut counts = Table::new();
    for syllable in word.iter().filter(|syllable| syllable.letter >= generators) {
        let count: &mut usize = counts.or_insert(syllable.letter, 0)?;
        *count = count.saturating_add(syllable.exponent.count());
    }
    ensure(counts.values().all(|count| *count == 2), "G1", "an unknown does not occur twice")
}

/// What is left when the two letters of each unknown are glued.
fn surface(word: &Word, generators: usize) -> Result<State> {
    let mut state = State { boundaries: List::new(), genus: 0, cross_cap: false };
    state.add(0, &word.spell()?, &[])?;
    loop {
        let unknown = state.letters().find(|(letter, _)| letter_of(*letter) >= generators);
        let Some((_, x)) = unknown else { return Ok(state) };
        let partners = state.partners(x, true)?;
        state = state.glue(x.boundary, *partners.at(0)?)?;
    }
}

/// Checks G1 to G3.
pub fn gluing(word: &Word, generators: usize, choices: &[u32]) -> Result {
    check_quadratic(word, generators)?;
    let State { boundaries: mut circles, genus, cross_cap } = surface(word, generators)?;
    let budget = Budget { genus, orientable: !cross_cap };
    for (number, circle) in circles.iter_mut().enumerate() {
        circle.piece = number;
    }
    let first = State { boundaries: circles, genus: 0, cross_cap: false };

    // The live states that are still to be visited, with the next on top.
    let mut stack = List::new();
    if first.is_live(budget)? {
        stack.push(first)?;
    }
    let mut choices = choices.iter().enumerate();
    while let Some(mut state) = stack.pop() {
        ensure(!state.boundaries.is_empty(), "G2", "the circles can be glued within the budget")?;
        let Some((number, choice)) = choices.next() else {
            return reject("G3", "a live state has no choice");
        };
        let letters = state.letters().count();
        spend(letters)?;
        let chosen = within(format_args!("choice {number}"), in_range(*choice, letters, "letter"))?;
        let (_, x) = present(state.letters().nth(chosen))?;
        for partner in state.partners(x, !budget.orientable)?.iter().rev() {
            let child = state.glue(x.boundary, *partner)?;
            if child.is_live(budget)? {
                stack.push(child)?;
            }
        }
    }
    ensure(choices.next().is_none(), "G3", "a choice is left over")
}
