//! One level of a trace as an HNN extension of another, and Britton's lemma in it.

use crate::budget::spend;
use crate::error::{At, Result, cite, each, ensure, in_range, one_each};
use crate::integer::{Integer, ONE, ZERO};
use crate::level::{Judgement, Letters, Level, spelt_in};
use crate::list::List;
use crate::table::Set;
use crate::word::Word;
use dehn_format::{self as stored, Int, Piece};
use num_traits::Zero;

/// The least and greatest subscript of a letter, or none for all of Z.
type Window = Option<(Int, Int)>;

fn in_window(window: &Window, subscript: &Int) -> bool {
    window.as_ref().is_none_or(|(low, high)| low.0 <= subscript.0 && subscript.0 <= high.0)
}

/// Its level is an HNN extension of `base`, with some more free letters.
pub struct Splitting<'a> {
    stored: &'a stored::Splitting,
    base: &'a Level,
    stable: usize,
    /// tⁱxt⁻ⁱ for each letter xᵢ of the base.
    expansions: List<Word>,
    /// The letters of the base that are in A.
    a: Letters,
    /// Those that are in B.
    b: Letters,
}

/// A piece of Britton's rule that has been read.
struct Expanded<'a> {
    word: Word,
    /// None if the piece is written out.
    premise: Option<&'a Judgement>,
}

impl<'a> Splitting<'a> {
    /// Checks B1 to B5.
    pub fn new(levels: &'a [Level], stored: &'a stored::Splitting) -> Result<Splitting<'a>> {
        let level = cite(levels, stored.level, "level")?;
        let base = cite(levels, stored.base, "level")?;
        let stable = in_range(stored.stable, level.letters, "letter")?;
        one_each(&stored.windows, level.letters, "windows")?;
        one_each(&stored.names, base.letters, "names")?;
        for (letter, window) in stored.windows.iter().enumerate() {
            spend(1)?;
            let empty = window.as_ref().is_some_and(|(low, high)| low.0 > high.0);
            ensure(letter == stable || !empty, "B1", "a window is empty")?;
        }

        let expansions = List::with_room(base.letters)?;
        let mut this = Splitting { stored, base, stable, expansions, a: Set::new(), b: Set::new() };
        let mut seen = Set::new();
        each("name", &stored.names, |(letter, subscript)| {
            let window = cite(&stored.windows, *letter, "letter")?;
            let letter = *letter as usize;
            let is_base_letter = letter != stable && in_window(window, subscript);
            ensure(is_base_letter, "B2", "it is not a base letter")?;
            ensure(seen.insert((letter, &subscript.0))?, "B3", "the name is given twice")?;
            this.add_base_letter(letter, subscript, window)
        })?;

        let conjugator = level.plain(&stored.conjugator)?;
        let expanded = base.relator.substitute(&this.expansions)?;
        let conjugate = Word::product(&[&conjugator, &expanded, &conjugator.inverse()?])?;
        ensure(
            conjugate == level.relator,
            "B4",
            "the base's relator does not expand to the level's",
        )?;
        if !base.core.is_empty() {
            ensure(!spelt_in(&base.core, &this.a)?, "B5", "the relator has no letter outside A")?;
            ensure(!spelt_in(&base.core, &this.b)?, "B5", "the relator has no letter outside B")?;
        }
        Ok(this)
    }

    fn add_base_letter(&mut self, letter: usize, subscript: &Int, window: &Window) -> Result {
        let number = self.expansions.len();
        if window.as_ref().is_none_or(|(_, high)| subscript != high) {
            self.a.insert(number)?;
        }
        if window.as_ref().is_none_or(|(low, _)| subscript != low) {
            self.b.insert(number)?;
        }
        let subscript = Integer::new(subscript)?;
        let mut expansion = Word::with_room(3)?;
        expansion.push(self.stable, subscript.clone())?;
        expansion.push(letter, ONE)?;
        expansion.push(self.stable, subscript.negate()?)?;
        self.expansions.push(expansion)
    }

    /// Checks B6 to B11, and gives the judgement's word.
    pub fn britton(
        &self,
        level: u32,
        subgroup: &Letters,
        first: &Piece,
        rest: &[(Int, Piece)],
        earlier: &[Judgement],
    ) -> Result<Word> {
        ensure(self.stored.level == level, "B6", "it splits another level")?;
        let Expanded { mut word, mut premise } = self.expand(first, earlier)?;
        let mut exponent_sum = ZERO;
        let mut previous = ZERO;
        each("stable power", rest, |(exponent, piece)| {
            let exponent = Integer::new(exponent)?;
            ensure(!exponent.is_zero(), "B7", "a power of the stable letter is 0")?;
            if !previous.is_zero() && previous.opposes(&exponent) {
                let side = if exponent.is_negative() { &self.a } else { &self.b };
                let avoids = self.avoids(premise, |letter| side.contains(&letter))?;
                ensure(avoids, "B11", "the piece before it may be pinched")?;
            }
            let next = self.expand(piece, earlier)?;
            word.push(self.stable, exponent.clone())?;
            word.append(&next.word)?;
            exponent_sum = exponent_sum.add(&exponent)?;
            premise = next.premise;
            previous = exponent;
            Ok(())
        })?;
        self.check_subgroup(subgroup, &exponent_sum)?;
        if rest.is_empty() {
            let avoids = self.avoids(premise, |letter| self.in_s(subgroup, letter))?;
            ensure(avoids, "B10", "the only piece may be in the subgroup")?;
        }
        Ok(word)
    }

    fn expand<'j>(&self, piece: &Piece, earlier: &'j [Judgement]) -> Result<Expanded<'j>> {
        match piece {
            Piece::Word(word) => {
                let word = self.base.plain(word)?.substitute(&self.expansions)?;
                Ok(Expanded { word, premise: None })
            }
            Piece::Premise(number) => {
                let premise = cite(earlier, *number, "judgement")?;
                ensure(premise.level == self.stored.base, "B6", "a premise is not in the base")?;
                let word = premise.word.substitute(&self.expansions)?;
                Ok(Expanded { word, premise: Some(premise) })
            }
        }
    }

    /// Checks B8 or B9, by which a member of the subgroup would be spelt in the set S.
    fn check_subgroup(&self, subgroup: &Letters, exponent_sum: &Integer) -> Result {
        let has_stable = subgroup.contains(&self.stable)?;
        if has_stable {
            ensure(exponent_sum.is_zero(), "B9", "the stable letter's exponent sum is not 0")?;
        }
        for letter in subgroup.keys().filter(|letter| **letter != self.stable) {
            spend(1)?;
            let window = self.stored.windows.at(*letter)?;
            if has_stable {
                ensure(window.is_none(), "B9", "a letter of the subgroup has a window")?;
            } else {
                ensure(in_window(window, &Int::default()), "B8", "a window does not hold 0")?;
            }
        }
        Ok(())
    }

    /// Whether a letter of the base is in the set S of B8 or B9.
    fn in_s(&self, subgroup: &Letters, base_letter: usize) -> Result<bool> {
        // Every letter of the base has a name. If one had none, to count it in would be safe.
        let Some((letter, subscript)) = self.stored.names.get(base_letter) else { return Ok(true) };
        let any_subscript = subgroup.contains(&self.stable)?;
        Ok(subgroup.contains(&(*letter as usize))? && (any_subscript || subscript.0.is_zero()))
    }

    /// Whether the piece with this premise, if it has one, avoids a set of base letters.
    fn avoids(
        &self,
        premise: Option<&Judgement>,
        in_set: impl Fn(usize) -> Result<bool>,
    ) -> Result<bool> {
        let Some(premise) = premise else { return Ok(false) };
        let covered = |letter| Ok(premise.subgroup.contains(&letter)? || !in_set(letter)?);
        Ok(self.base.relator.only(covered)? && premise.word.only(covered)?)
    }
}
